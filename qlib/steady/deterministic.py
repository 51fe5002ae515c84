"""The exact steady state of M/D/c.

Looked at once per service time, the queue follows Q' = max(Q + A - c, 0) with A Poisson. So Q is
the maximum of a random walk, which by Spitzer's identity is compound Poisson: jumps of size k come
with intensity b[k] = sum over n of P(A_1 + ... + A_n = n c + k) / n.
"""

import math

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.steady._poisson import poisson_pmf
from qlib.steady.result import SteadyState, from_mean_wait, require_stable, within_floats

MAX_SERVERS = 1_000_000
"""The work grows in proportion to the number of servers."""


def _tail_rate(load: float) -> float:
    """The s > 0 with load (exp(s) - 1) = s. Far out, P(Q = n) falls like exp(-s n)."""
    from scipy.optimize import brentq

    if load < 1e-20:
        return 50.0  # the tail is far below rounding by then

    def miss(s: float) -> float:
        rise = s / 2 + s * s / 6 + s**3 / 24 if s < 1e-4 else math.expm1(s) / s - 1
        return load * rise - (1 - load)

    return float(brentq(miss, 0, 60, xtol=1e-300, rtol=1e-15))


def _jumps(offered: float, servers: int, decay: float) -> tuple[Floats, float, float]:
    """The first intensities b[1], b[2], ..., and over all k the sums of b[k] and of k b[k]."""
    k = np.arange(1.0, int(30 * math.sqrt(servers)) + 60)
    load = offered / servers
    if not load or servers * (load - 1 - math.log(load)) > 1:  # term n is below exp(-n)
        b = np.sum([poisson_pmf(n * servers + k, n * offered) / n for n in range(1, 41)], axis=0)
        return b, float(b.sum()), float(k @ b)

    # Near load 1 the series crawls. But b holds the Laurent coefficients of -log(1 - E z^(A - c)):
    # divide out the two zeros that make it slow, and Fourier-transform the smooth remainder.
    from scipy.special import expm1

    size = 2 ** math.ceil(math.log2(8 * len(k)))
    log_z = decay / 2 + 2j * math.pi * (np.arange(size) - size // 2 + 0.5) / size
    rest = np.log(-expm1(offered * expm1(log_z) - servers * log_z))
    rest -= np.log(-expm1(-log_z)) + np.log(-expm1(log_z - decay))
    smooth = -(np.fft.fft(rest)[1 : len(k) + 1] * np.exp(-k * log_z[0])).real / size
    return (
        np.maximum(np.exp(-decay * k) / k + smooth, 0),
        float(smooth.sum()) - math.log(-math.expm1(-decay)),
        float(k @ smooth) + 1 / math.expm1(decay),
    )


@within_floats()
def m_d_c(arrival_rate: float, service_time: float, servers: int) -> SteadyState:
    """Poisson arrivals at `servers` servers that each take exactly `service_time` for a job."""
    rate = _inputs.non_negative("arrival_rate", arrival_rate)
    duration = _inputs.positive("service_time", service_time)
    servers = _inputs.whole("servers", servers, least=1, most=MAX_SERVERS)
    offered = rate * duration
    require_stable(offered, servers)
    decay = _tail_rate(offered / servers)
    b, intensity, mean_in_queue = _jumps(offered, servers, decay)

    # Panjer's recursion gives the first chances of Q; the others are geometric.
    last, weights = len(b), (np.arange(1, len(b) + 1) * b)[::-1].copy()
    queue = np.full(last + 1, math.exp(-intensity))
    for n in range(1, last + 1):
        queue[n] = weights[last - n :] @ queue[:n] / n
    at_least = queue[::-1].cumsum()[::-1] + queue[-1] / math.expm1(decay)

    def plus_arrivals(values: Floats, below: float, n: float, mean: float) -> float:
        """E values[n - A] for A Poisson; `values` is `below` before 0 and ends geometrically."""
        width = 10 * math.sqrt(mean) + 40
        come = np.arange(max(mean - width, 0) // 1, mean + width)
        rest = n - come
        known = np.clip(rest, 0, last)
        chances = values[known.astype(int)] * np.exp(-decay * np.maximum(rest - last, 0))
        return float(poisson_pmf(come, mean) @ np.where(rest < 0, below, chances))

    def pmf(counts: Floats) -> Floats:
        return np.array([plus_arrivals(queue, 0.0, n, offered) for n in counts])

    def wait_tail(times: Floats) -> Floats:
        """Count the jobs still ahead after the odd part of t; c leave in each service time."""
        slots = np.minimum(times / duration, 1e200)
        ahead, means = (slots // 1 + 1) * servers, offered * (1 - slots % 1)
        return np.array(
            [plus_arrivals(at_least, 1.0, n, mean) for n, mean in zip(ahead, means, strict=True)]
        )

    def var_wait() -> float:
        """The queue holds the arrivals during one wait, so V[Q] = E[Q] + rate^2 V[wait]."""
        k, gap = np.arange(1.0, last + 1), -math.expm1(-decay)
        beyond = b[-1] * last * math.exp(-decay) * (last - 1 + 1 / gap) / gap  # k b[k] is geometric
        return float((k * (k - 1)) @ b + beyond) / rate / rate if rate else 0.0

    return from_mean_wait(
        rate,
        duration,
        servers,
        mean_in_queue / rate if rate else 0.0,
        method=f"M/D/{servers} by Spitzer's identity",
        _p_wait=plus_arrivals(at_least, 1.0, servers, offered),
        _var_wait=var_wait,
        _var_sojourn=var_wait,
        _pmf=pmf,
        _arrival_pmf=pmf,
        _wait_tail=wait_tail,
    )
