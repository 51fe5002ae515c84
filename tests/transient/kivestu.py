"""Computes the cells of Kivestu's tables, under the conventions that the thesis uses.

`python tests/transient/kivestu.py` prints how far each table is from print.
"""

import math
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from qlib import Deterministic, Erlang, Exponential, Gamma, RateProfile, transient
from qlib.steady import m_m_c
from qlib.steady.deterministic import m_d_c

HOURLY = np.array(
    [0, 2, 6, 6, 2, 2, 12, 20, 10, 12, 28, 34, 28, 14, 6, 30, 34, 14, 22, 28, 18, 12, 16, 6]
)
ALPHA = RateProfile(HOURLY / 60, step=60)
# The thesis's day is a cycle, so its line also joins hour 23 to hour 0. Start half a step early.
BETA = RateProfile(np.r_[HOURLY[-1], HOURLY, HOURLY[0]] / 60, step=60, interpolate=True)
RUNWAY = Exponential(mean=2)
LAWS = {"M/M/1": Exponential(mean=1), "M/E3/1": Erlang(phases=3, mean=1), "M/D/1": Deterministic(1)}


class FromMidnight(RateProfile):
    """BETA from its 60th minute on."""

    def pieces(self):
        edges = np.r_[0, np.arange(30, 1440, 60), 1440.0]
        rates = BETA.rate(edges + 60)
        return edges, rates[:-1], rates[1:]


DAYS = {"alpha": ALPHA, "beta": FromMidnight(HOURLY / 60, step=60, interpolate=True)}


def read_tables():
    """{table: [(keys, printed or None, recomputed)]}"""

    def value(text):
        try:
            return float(text)
        except ValueError:
            return None if text == "-" else text

    tables = {}
    text = Path(__file__).with_name("kivestu_tables.txt").read_text(encoding="utf-8")
    for line in text.splitlines():
        if line.startswith("["):
            cells = tables[line.strip("[]")] = []
        elif not line.startswith("#"):
            *keys, printed, computed = map(value, line.split("|"))
            cells.append((keys, printed, computed))
    return tables


@cache
def equilibrium_waits(mesh):
    rates = HOURLY.reshape(-1, mesh).mean(axis=1) / 60
    quarters = np.arange(1, 97) * 15
    day = transient.equilibrium(RateProfile(rates, step=60 * mesh), RUNWAY, quarters)
    return day.mean_wait.reshape(24, 4).mean(axis=1)


@cache
def daily_delay(queue, method, mu=30):
    day = DAYS[method]
    if queue == "M/M/1":  # Gauss-Legendre on five-minute panels
        nodes, weights = np.polynomial.legendre.leggauss(4)
        times = (np.arange(288)[:, None] * 5 + 2.5 * (nodes + 1)).ravel()
        waits = transient.solve(day, Exponential(mean=60 / mu), times).mean_wait
        return (day.rate(times) * waits) @ np.tile(2.5 * weights, 288)
    slot = 60 / mu
    ends = np.arange(1, 24 * mu + 1) * slot
    rates = day.rate(ends - slot / 2)
    waits = transient.solve(RateProfile(rates, step=slot), Deterministic(slot), ends).mean_wait
    return rates @ waits * slot


def table_4_3(mu, queue):
    if queue == "ratio":
        return table_4_3(mu, "M/M/1") / table_4_3(mu, "M/D/1")
    return daily_delay(queue, "beta", int(mu))


def stepped_delay(method, step):
    ends = np.arange(step, 1441, step)
    rates = DAYS[method].rate(ends - step / 2)
    return rates @ transient.clarke(RateProfile(rates, step), RUNWAY, ends).mean_wait * step


def schiphol_daily_delay(case):
    method = "beta" if "beta" in case else "alpha"
    if case.startswith("equilibrium"):
        mesh = 1 if "one-hour" in case else 2
        return HOURLY.reshape(-1, mesh).mean(axis=1).repeat(mesh) @ equilibrium_waits(mesh)
    if case.startswith("exact"):
        return stepped_delay(method, 60 if "60 min" in case else 30)
    return daily_delay(case[:5], method)


@cache
def hourly_waits(method):
    return transient.solve(DAYS[method], RUNWAY, np.arange(25) * 60).mean_wait


@cache
def curve(kind, load, k=1, capacity=1.0):
    """(t -> mean wait, its limit) of a queue that starts empty; `capacity` is of all servers."""
    rate, mean = load * capacity, k / capacity
    if kind == "D":
        epochs = np.arange(600 // k) * mean
        waits = transient.solve(rate, Deterministic(mean), epochs, servers=k).mean_wait
        n = np.arange(k, 2000)
        limit = m_d_c(rate, mean, k).pmf(n[:400]) @ (n[:400] - k + 0.5) / capacity
        return partial(np.interp, xp=epochs, fp=waits), limit
    law = Exponential(mean=mean) if kind == "M" else Erlang(phases=3, mean=mean)
    steady = m_m_c(rate, law.rate, k).mean_wait if kind == "M" else load / (1 - load) * 2 / 3
    return lambda t: transient.solve(rate, law, t, servers=k).mean_wait[0], steady


@cache
def time_to(share, *queue):
    wait, limit = curve(*queue)
    return brentq(lambda t: wait(t) - share * limit, 0, 160, xtol=1e-9)


def table_4_6(t, queue):
    if queue == "ratio":
        return table_4_6(t, "M/M/1") / table_4_6(t, "M/D/1")
    return curve(queue[2], 0.9)[0](t)


def table_4_7(load, queue, quantity):
    if quantity == "T_r":
        return transient.relaxation_time(load, LAWS[queue])
    observed = time_to(1 - 1 / math.e, queue[2], load)
    return observed if quantity == "observed" else observed / table_4_7(load, "M/M/1", "observed")


def table_4_8(load, queue, tau):
    wait, limit = curve(queue[2], load)
    return 100 * wait(tau * transient.relaxation_time(load, LAWS[queue])) / limit


def table_4_10(model, t, case, rate, second_moment):
    law = Gamma(mean=1, scv=second_moment - 1)
    if t == math.inf:
        return transient.equilibrium(rate, law, 1).mean_wait[0]
    return model(rate, law, t).mean_wait[0]


def percent_reached(kind, k, t):
    wait, limit = curve(kind, 0.8, int(k))
    if isinstance(t, str):
        return limit
    return 100 * wait(t // k * k if kind == "D" else t) / limit


def times_to_reach(kind, load, capacity, *keys):
    if len(keys) == 2:  # "t_f ratio k=3 over k=2"
        share, text = keys
        more, fewer = (int(word[2:]) for word in text.split() if word.startswith("k="))
        times = [time_to(share, kind, load, k, capacity) for k in (more, fewer)]
        return times[0] / times[1]
    k, share, quantity = keys
    queue = (kind, load, int(k), capacity)
    return share * curve(*queue)[1] if quantity == "wait" else time_to(share, *queue)


def table_4_17(k, quantity, queue):
    if queue == "ratio":
        return table_4_17(k, quantity, "M/M/k") / table_4_17(k, quantity, "M/D/k")
    queue = (queue[2], 0.8, int(k), 1.0)
    return curve(*queue)[1] if quantity == "E W" else time_to(float(quantity[2:]), *queue)


CELL = {
    "4.2_one_hour": lambda hour, rate: equilibrium_waits(1)[int(hour)],
    "4.2_two_hour": lambda hour, rate: equilibrium_waits(2)[int(hour)],
    "4.3_60min": table_4_3,
    "schiphol_daily_delay": schiphol_daily_delay,
    "schiphol_wait_by_hour": lambda method, hour: hourly_waits(method)[int(hour)],
    "4.6": table_4_6,
    "4.7": table_4_7,
    "4.8": table_4_8,
    "4.10_exact": partial(table_4_10, transient.m_g_1),
    "4.10_diffusion": partial(table_4_10, transient.diffusion),
    "4.9_rejected_reading": partial(table_4_10, transient.m_g_1),
    "4.11": partial(percent_reached, "M"),
    "4.12": partial(percent_reached, "D"),
    "4.13": partial(times_to_reach, "M", 0.8, 1.0),
    "4.14": partial(times_to_reach, "D", 0.8, 1.0),
    "4.15": partial(times_to_reach, "D", 0.8, 0.5),
    "4.16": partial(times_to_reach, "D", 0.9, 1.0),
    "4.17": table_4_17,
    "MDk_exact_wait": lambda load, k: m_d_c(load, k, int(k)).mean_wait,
}

if __name__ == "__main__":
    for name, cells in read_tables().items():
        ours = [(CELL[name](*keys), printed, computed, keys) for keys, printed, computed in cells]
        drift = max(abs(x - computed) / max(computed, 1) for x, _, computed, _ in ours)
        gaps = sorted(
            ((abs(x - p), p, x, keys) for x, p, _, keys in ours if p is not None),
            key=lambda row: -row[0],
        )
        print(f"{name}: {len(cells)} cells, {len(gaps)} in print; off the stored by {drift:.0e}")
        for _, printed, x, keys in gaps[:4]:
            print(f"    {keys}: printed {printed:g}, computed {x:.6g}")
