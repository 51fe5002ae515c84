"""The wait of the n-th customer of a single-server queue with Poisson arrivals, after Mori.

Customer 0 waits `first_wait` and is then served like everybody else. With a_n the chance that
customer n does not wait,

    E w_n = E w_(n-1) + (a_n - (1 - load)) / arrival_rate.

We call a_n - (1 - load) the excess. Let A count the arrivals during n services and V those
during the first wait. The ballot theorem gives a_n = E[(1 - A / n); A + V < n], which is Mori's
sum for M/M/1 and his Poisson formula for M/D/1. Both are evaluated here through upper tails, so
that the excess keeps its digits when it is tiny. Gamma service needs nothing more than
exponential service does, since A is negative binomial for both.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Ints
from qlib.distributions import Distribution, Gamma, as_distribution, is_exponential
from qlib.errors import UnavailableError

MAX_CUSTOMER = 1_000_000
"""The highest customer number: every customer before it costs a step."""

MAX_TERMS = 50_000_000
"""The most terms summed in one call, which a long first wait multiplies: a few seconds' worth."""

MAX_LOAD = 1e6
"""Above this load, rounding would swamp the chance of no wait."""

GAMMA_SCV_RANGE = (0.01, 100)
"""The gamma laws for which the negative binomial terms keep eight digits."""


def mean_wait_of(
    arrival_rate: float, service: Distribution, n: ArrayLike, *, first_wait: float = 0
) -> Any:
    """The mean wait in queue of customer n, when customer 0 waits `first_wait`.

    Exact at any load for exponential, constant and gamma service times. `n` is one whole number
    or an array of them, and the result has the same shape.
    """
    rate, law, customers, first_wait = _cleaned(arrival_rate, service, n, first_wait)
    if rate * first_wait + rate * law.mean < 1e-100:  # the work is gone before anyone comes
        return _inputs.like_input(np.where(customers == 0, first_wait, 0.0))
    excess = _excess(int(customers.max(initial=0)), rate * law.mean, law.scv, rate * first_wait)
    with np.errstate(over="ignore"):
        waits = first_wait + _running_sums(excess)[customers] / rate
    if not np.isfinite(waits).all():
        raise ValueError("service and first_wait are too large to compute with: use a longer unit")
    return _inputs.like_input(np.maximum(waits, 0))


def p_no_wait_of(
    arrival_rate: float, service: Distribution, n: ArrayLike, *, first_wait: float = 0
) -> Any:
    """The chance that customer n finds the server free, when customer 0 waits `first_wait`."""
    rate, law, customers, first_wait = _cleaned(arrival_rate, service, n, first_wait)
    load = rate * law.mean
    excess = _excess(int(customers.max(initial=0)), load, law.scv, rate * first_wait)
    chances = np.concatenate([[float(first_wait == 0)], 1 - load + excess])
    return _inputs.like_input(np.clip(chances[customers], 0, 1))


def excess_constant_service(n: Floats, load: float, backlog: float) -> Floats:
    """The excess in M/D/1, where `backlog` customers arrive on average during the first wait."""
    arrivals = backlog + n * load
    return load * _poisson_at_least(n - 1, arrivals) - _poisson_at_least(n, arrivals)


def excess_gamma_service(n: Floats, load: float, scv: float, backlog: float) -> Floats:
    """The excess with gamma service; an `scv` of 1 is M/M/1."""
    from scipy.special import betainc, gammaln, xlogy

    odds = load * scv
    p = odds / (1 + odds)

    def at_least(count: Floats, shape: Floats) -> Floats:
        return np.where(count > 0, betainc(np.maximum(count, 1), shape, p), 1.0)

    # First as if V were `fewest`, which it all but surely reaches; then each further value of V.
    fewest, most = _likely_counts(backlog)
    shape = n / scv
    excess = load * at_least(n - fewest - 1, shape + 1) - at_least(n - fewest, shape)
    counts = np.arange(fewest + 1, min(most, n.max(initial=0)) + 1)
    common = -gammaln(shape) - shape * math.log1p(odds)
    for count, reached in zip(counts, _poisson_at_least(counts, backlog), strict=True):
        late = n >= count
        a = n[late] - count
        log_pmf = gammaln(shape[late] + a) - gammaln(a + 1) + xlogy(a, p) + common[late]
        excess[late] -= count / n[late] * np.exp(log_pmf) * reached
    return excess


def gamma_family(service: Any) -> Distribution:
    """The service law, if it is exponential, constant or gamma."""
    law = as_distribution("service", service)
    low, high = GAMMA_SCV_RANGE
    if law.scv == 0 or is_exponential(law) or (isinstance(law, Gamma) and low <= law.scv <= high):
        return law
    raise UnavailableError(
        f"service must be Exponential, Deterministic, or Erlang or Gamma with an scv from {low:g} "
        f"to {high:g}, not {law!r}; for other laws, average the waits of many simulate() runs"
    )


def _excess(last: int, load: float, scv: float, backlog: float) -> Floats:
    """The excess of customers 1 to `last`."""
    n = np.arange(1.0, last + 1)
    backlog = min(backlog, 1e15)  # far more than MAX_CUSTOMER either way
    if scv == 0:
        return excess_constant_service(n, load, backlog)
    fewest, most = _likely_counts(backlog)
    if last > fewest and (last - fewest) * (min(most, last) - fewest) > MAX_TERMS:
        raise ValueError(
            f"n = {last:,} with so long a first_wait takes more than the limit of "
            f"{MAX_TERMS:,} terms: ask for an earlier customer"
        )
    return excess_gamma_service(n, load, scv, backlog)


def _poisson_at_least(count: Floats, mean: Floats | float) -> Floats:
    from scipy.special import gammainc

    return np.where(count > 0, gammainc(np.maximum(count, 1), mean), 1.0)


def _likely_counts(mean: float) -> tuple[float, float]:
    """Bounds that a Poisson count leaves with a chance below 1e-17."""
    spread = 9 * math.sqrt(mean)
    most = math.ceil(mean + spread + 20) if mean else 0
    return float(max(math.floor(mean - spread), 0)), float(most)


def _running_sums(terms: Floats) -> Floats:
    """The sums of the first 0, 1, 2, ... terms, added in rows so that rounding does not pile up."""
    width = 1000
    rows = np.pad(terms, (1, -(len(terms) + 1) % width)).reshape(-1, width).cumsum(axis=1)
    rows[1:] += rows[:-1, -1].cumsum()[:, None]
    return rows.ravel()[: len(terms) + 1]


def _cleaned(
    arrival_rate: float, service: Any, n: ArrayLike, first_wait: float
) -> tuple[float, Distribution, Ints, float]:
    rate = _inputs.non_negative("arrival_rate", arrival_rate)
    law = gamma_family(service)
    if rate * law.mean > MAX_LOAD:
        raise ValueError(
            f"arrival_rate and service give a load of {rate * law.mean:g}, "
            f"above the limit of {MAX_LOAD:,.0f}"
        )
    customers = _inputs.numbers("n", n)
    if np.asarray(n).dtype.kind in "bSU" or (customers != np.floor(np.abs(customers))).any():
        raise ValueError("n must be a whole number of at least 0, or an array of them")
    if customers.max(initial=0) > MAX_CUSTOMER:
        raise ValueError(f"n is {customers.max():g}, above the limit of {MAX_CUSTOMER:,}")
    return rate, law, customers.astype(np.int64), _inputs.non_negative("first_wait", first_wait)
