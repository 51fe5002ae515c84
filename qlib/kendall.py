"""Kendall's notation, read and written: arrivals/service/servers[/capacity[/population]]."""

import math
import re
from collections.abc import Mapping
from typing import Any

from qlib import _inputs
from qlib.distributions import (
    Deterministic,
    Distribution,
    Erlang,
    Exponential,
    Gamma,
    Hyperexponential,
    Uniform,
    as_distribution,
    is_exponential,
)
from qlib.profiles import RateProfile

_LAW = r"(M|D|U|H_?2|GI?|E_?(?:\d{1,9}|K))"
_COUNT = r"(\d{1,18}|INF|[CSKN])"
_NOTATION = re.compile(
    rf"{_LAW}(\^?X)?/{_LAW}(\^?Y)?/{_COUNT}(?:/{_COUNT})?(?:/{_COUNT})?"
    r"(\+(?:[MDUG]|H2|E\d+))?(?:[-/](FIFO|LIFO|SJF))?"
)


def _law(role: str, symbol: str, rate: float, scv: float | None) -> Distribution:
    """The law with this symbol and rate; `role` is "arrival" or "service"."""
    symbol, scv_name = symbol.replace("_", ""), f"{role}_scv"
    if scv is not None:
        scv = _inputs.non_negative(scv_name, scv)
    elif symbol in ("G", "GI", "H2", "EK"):
        raise ValueError(f"{symbol} does not fix the variability of the {role}s: give {scv_name}")
    if rate == 0:
        return Exponential(rate=0)
    mean = _inputs.real(f"1/{role}_rate", 1 / rate)
    law: Distribution
    if symbol == "M":
        law = Exponential(rate=rate)
    elif symbol == "D":
        law = Deterministic(mean)
    elif symbol == "U":
        if scv is not None and not 0 < scv <= 1 / 3:
            raise ValueError(f"{scv_name} of a uniform law must be above 0 and at most 1/3")
        spread = 1.0 if scv is None else math.sqrt(3 * scv)
        return Uniform(mean * (1 - spread), mean * (1 + spread))
    elif symbol == "EK":
        law = Erlang(phases=max(round(1 / max(scv or 0, 1e-9)), 1), mean=mean)
    elif symbol.startswith("E"):
        law = Erlang(phases=int(symbol[1:]), mean=mean)
    else:
        law = (Hyperexponential if symbol == "H2" else Gamma)(mean=mean, scv=scv or 0.0)
    if scv is not None and not math.isclose(scv, law.scv, rel_tol=1e-3):
        raise ValueError(f"{scv_name} is {scv:g}, but {symbol} has an SCV of {law.scv:g}")
    return law


def read(
    notation: str,
    arrival_rate: float,
    service_rate: float,
    arrival_scv: float | None,
    service_scv: float | None,
    options: Mapping[str, Any],
) -> dict[str, Any]:
    """The arguments of `Queue` for a notation, with the caller's further `options` among them."""
    text = re.sub(r"[\s{}]", "", str(notation)).upper()
    match = _NOTATION.fullmatch(re.sub("\N{INFINITY}|INFINITY", "INF", text))
    if not match:
        raise ValueError(
            f"notation {notation!r} is not of the form arrivals/service/servers[/capacity], as in "
            "M/M/3/10. The laws are M, D, E2 (E3, ...), H2, U and G; M^X and M^Y mark batches"
        )
    arrivals, batch, service, service_batch, *counts, patience, discipline = match.groups()
    arrival_rate = _inputs.non_negative("arrival_rate", arrival_rate)
    service_rate = _inputs.positive("service_rate", service_rate)
    found: dict[str, Any] = {
        "arrivals": _law("arrival", arrivals, arrival_rate, arrival_scv),
        "service": _law("service", service, service_rate, service_scv),
    }
    marks = {"batch": batch, "service_batch": service_batch, "patience": patience}
    for name, count in zip(("servers", "capacity", "population"), counts, strict=True):
        if count in ("C", "S", "K", "N"):
            marks[name] = count
        elif count:
            found[name] = math.inf if count == "INF" else int(count)
    if marks.get("capacity") == marks.get("servers", "") and "servers" in options:  # M/G/c/c
        found["capacity"] = options["servers"]
    if discipline:
        found["discipline"] = discipline.lower()
    for name, mark in marks.items():
        if mark and name not in found and options.get(name) is None:
            raise ValueError(f"{notation} leaves {name} open: give {name}= as well")
    if patience and patience != "+G":
        given = _symbol(as_distribution("patience", options["patience"]))
        if given != patience[1:]:
            raise ValueError(f"patience has the law {given}, but {notation} says {patience[1:]}")
    for name in sorted(found.keys() & options.keys()):
        if found[name] != options[name]:
            raise ValueError(f"{name} is {options[name]!r}, but {notation} says {found[name]!r}")
    return {**options, **found}


def _symbol(law: Distribution | RateProfile) -> str:
    if isinstance(law, RateProfile):
        return "M(t)"
    if is_exponential(law):
        return "M"
    if isinstance(law, Erlang):
        return f"E{law.phases}"
    if isinstance(law, Uniform | Hyperexponential):
        return "U" if isinstance(law, Uniform) else "H2"
    return "D" if law.scv == 0 else "G"


def write(queue: Any) -> str:
    """The notation of a `Queue`."""
    fields = [
        _symbol(queue.arrivals) + "(n)" * bool(queue.balking) + "^X" * bool(queue.batch),
        _symbol(queue.service) + "^Y" * bool(queue.service_batch),
        "c(t)" if isinstance(queue.servers, Mapping) else queue.servers,
    ]
    if queue.capacity or queue.population:
        fields.append(queue.capacity or "inf")
    if queue.population:
        fields.append(queue.population)
    patience = f"+{_symbol(queue.patience)}" if queue.patience else ""
    order = "" if queue.discipline == "fifo" else f"-{queue.discipline.upper()}"
    return "/".join(map(str, fields)) + patience + order
