# %% [markdown]
r"""
# 2.12 The queue-length distribution of the M/G/1 queue

An automatic car wash takes exactly 6 minutes a car, and 8 cars an hour come in at random. The forecourt holds
8 cars, the one being washed included. Any more have to queue in the street. The planners used the M/M/1 queue,
and found that this would happen 13% of the time.

**Make a guess.** Lesson 2.10 showed that constant service halves the mean wait. How often are there cars in the
street: still 13% of the time, half as often, less than a quarter as often, or never?

We want the distribution of the number of jobs in the M/G/1 queue, and level crossing is our tool. But there is a
snag. In a state with $n + 1$ cars we can no longer say that the wash ends "at rate $\mu$": one that began a minute
ago will certainly not end in the next.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

import qlib
from qlib import Deterministic, Exponential, Gamma
from qlib.steady import arrivals_during_service, m_g_1
from qlib.views import BLUE, GREY, ORANGE, RED, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Look only when a car leaves

At a departure no wash is half done, and the Poisson arrivals have no memory. The number of cars left behind is then
all that we need to know about the past. Call it $L_k$ for the $k$th departure, and let $Y_k$ be the number of cars that
arrive *during the wash* of car $k$. Here are six cars, with times in minutes.

| car $k$ | arrives | washed from, to | arrivals meanwhile, $Y_k$ | leaves behind, $L_k$ |
|---|---|---|---|---|
| 1 | 1 | 1 to 7 | 2 | 2 |
| 2 | 3 | 7 to 13 | 1 | 2 |
| 3 | 6 | 13 to 19 | 0 | 1 |
| 4 | 11 | 19 to 25 | 0 | 0 |
| 5 | 29 | 29 to 35 | ? | ? |
| 6 | 32 | 35 to 41 | ? | ? |

Car 2 is one of the two that car 1 left behind. While it is washed one more comes, so it leaves $2 - 1 + 1 = 2$. Car 5 is
different. It comes to an empty forecourt and is not among those left behind by car 4, so there is nothing to subtract. Both
cases are covered by

$$L_k = [L_{k-1} - 1]^+ + Y_k.$$
"""

# %%
morning = qlib.fifo([1, 3, 6, 11, 29, 32], [6] * 6)
behind = morning.in_system(morning.departures)

plt.step(*morning.steps(0, 44), where="post", label="cars present")
plt.plot(morning.departures, behind, "o", color=RED, label="left behind by a departure")
plt.xlabel("time (minutes)")
plt.ylabel("cars")
plt.yticks(range(4))
plt.legend(loc="upper right")
plt.show()

# %% tags=["verify"]
assert list(behind) == [2, 2, 1, 0, 1, 0]
assert list(morning.arrived(morning.departures) - morning.arrived(morning.starts)) == [
    2,
    1,
    0,
    0,
    1,
    0,
]

# %% [markdown]
r"""
## How many come during one service?

The $Y_k$ are independent and have the same law. Write $f(j) = P(Y = j)$ and $G(j) = P(Y > j)$. In a service of known length
$x$, the number of arrivals is Poisson with mean $\lambda x$. If the length is random, with distribution function $F$, we average
over it:

$$f(j) = \int_0^\infty e^{-\lambda x} \frac{(\lambda x)^j}{j!}\, dF(x).$$

This is the only place where the law of the service times comes in. Whatever it is, $E[Y] = \lambda E[S] = \rho$. At the car wash
there is nothing to average: $Y$ is Poisson with mean 0.8, so $f(0) = 0.449$, $G(0) = 0.551$ and $G(1) = 0.191$.

## Crossing levels, dot by dot

Now follow the red dots alone. From one to the next they can go up by any amount, but down by at most one. Let $\delta(n)$ be the
fraction of departures that leave $n$ behind, and count the crossings of level $n$, between $n$ and $n + 1$.

| direction | previous dot | what has to happen | fraction of all departures |
|---|---|---|---|
| down | $n + 1$ | $Y = 0$ | $\delta(n + 1)\, f(0)$ |
| up | $m = 1, \ldots, n$ | $m - 1 + Y > n$ | $\delta(m)\, G(n + 1 - m)$ |
| up | $0$ | $Y > n$ | $\delta(0)\, G(n)$ |

Crossings up and down take turns, so the first row equals the sum of the others. That fixes what *departures* see, but we asked
about *time*. Two results of lesson 2.7 bridge the gap. Jobs come and go singly, so departures see the same distribution as arrivals:
$\delta(n) = \pi(n)$. And Poisson arrivals see time averages: $\pi(n) = p(n)$. Hence

$$f(0)\, p(n + 1) = p(0)\, G(n) + \sum_{m=1}^{n} p(m)\, G(n + 1 - m), \qquad p(0) = 1 - \rho.$$

By hand, $p(0) = 0.2$ and $p(1) = 0.2\, G(0) / f(0) = 0.245$. Next, $p(2) = (0.2 + 0.245)\, G(1) / f(0) = 0.189$. The code goes on from there.
"""


# %%
def mg1_pmf(f, rho):
    G = 1 - np.cumsum(f)
    p = [1 - rho]
    for n in range(len(f) - 1):
        up = p[0] * G[n] + sum(p[m] * G[n + 1 - m] for m in range(1, n + 1))
        p.append(up / f[0])
    return np.array(p)


n = np.arange(61)
f = stats.poisson.pmf(n, 0.8)
p = mg1_pmf(f, rho=0.8)
print(f"total {p.sum():.6f}, mean {n @ p:.4f}, P(L > 8) = {p[9:].sum():.4f}")

wash = qlib.Queue(arrivals=Exponential(mean=7.5), service=Deterministic(6))
assert np.allclose(p, wash.steady().pmf(n))

run = wash.simulate(jobs=300_000, seed=1)
seen = [run.departure_fractions(), run.arrival_fractions(), run.time_fractions()]
qlib.Table(
    ["n", "recursion", "one run: departures", "arrivals", "time", "M/M/1"],
    zip(range(6), p, *seen, 0.2 * 0.8**n),
    digits=3,
)

# %% [markdown]
r"""
The probabilities add up to 1, and their mean of 2.4 is what the Pollaczek-Khinchine formula gives. In the simulated run, departures,
arrivals and the clock all agree with the recursion.

There are cars in the street **2.8% of the time**, about a fifth of what the planners found. The wash is empty as often as in the M/M/1
queue, since the load is the same. But it more often holds one or two cars, and much less often many.

## The tail feels the variability most

The explorer uses gamma service times, which are constant at an SCV of 0 and exponential at 1. Predict each result first.

1. Raise the SCV from 0 to 4. The mean of $Y$ stays 0.8. Does "no arrivals during a wash" become more or less likely?
2. How large must the forecourt be to keep cars off the street 99% of the time, at an SCV of 0, 1 and 2?
3. Which point of the right-hand curve does not move with the SCV, and why?
"""

# %% tags=["verify"]
says([f[0], 1 - f[0], 1 - f[:2].sum(), p[1], p[2]], "0.449", "0.551", "0.191", "0.245", "0.189")
says(
    [n @ p, wash.steady().mean_in_system, 100 * p[9:].sum(), 100 * 0.8**9],
    "2.4",
    "2.4",
    "2.8",
    "13",
)
assert round(0.8**9 / p[9:].sum()) == 5
assert all(np.allclose(fractions[:6], p[:6], atol=0.004) for fractions in seen)


# %%
def draw_tail(left, right, scv, load):
    service = Gamma(mean=6, scv=scv)
    f = arrivals_during_service(load / 6, service, up_to=8)
    left.vlines(range(9), 0, f, color=BLUE, linewidth=14)
    left.set(
        xlabel="arrivals during one wash, j", ylabel="chance f(j)", xlim=(-0.6, 8.6), ylim=(0, 1)
    )

    n = np.arange(128)
    beyond = np.maximum(1 - m_g_1(load / 6, service).pmf(n).cumsum(), 1e-12)
    right.semilogy(n, beyond, "o-", color=BLUE, markersize=3, label="M/G/1")
    right.semilogy(n, load ** (n + 1), "--", color=GREY, label="M/M/1")
    right.axhline(0.01, color=ORANGE, linestyle=":", label="1%")
    right.set(xlabel="places on the forecourt, n", ylabel="fraction of time with more than n")
    right.set(xlim=(-0.5, 40), ylim=(1e-4, 1))
    right.legend(loc="lower left")
    return (
        f"There are more than 8 cars {beyond[8]:.1%} of the time. "
        f"For at most 1%, the forecourt needs {np.argmax(beyond <= 0.01)} places."
    )


Explorer(
    draw_tail,
    panels=2,
    scv=Slider("SCV of the service times", 0, 4, 0, step=0.1),
    load=Slider("load", 0.3, 0.9, 0.8, step=0.05),
)

# %% [markdown]
r"""
Erratic service makes both extremes more likely: many washes see no arrival at all, and a few see a crowd. All curves start at
$P(L > 0) = \rho$, but the SCV sets their slope, so the gap between them widens with every place. For 1% the forecourt needs 11 places at an
SCV of 0, 20 at 1, and 29 at 2.

## Two exercises, worked

**What is $f$ for exponential service?** (Exercise 2.12.4.) We can skip the integral. The next arrival and the end of the service are in a race,
which the arrival wins with chance $\alpha = \lambda / (\lambda + \mu)$. Neither has a memory, so after each arrival the race starts afresh. For $Y = j$,
arrivals must win $j$ times and then lose: $f(j) = \alpha^j (1 - \alpha)$.

**And if the integral is too hard?** (Exercise 2.12.6.) Cut the time axis into short cells. The service ends in the cell from $x$ to $x + dx$ with chance
$F(x + dx) - F(x)$, and we treat it as ending at the midpoint. Here that is done for a lognormal wash with mean 6 and SCV 1, and held against the
library.
"""

# %% tags=["verify"]
tails = [1 - m_g_1(0.8 / 6, Gamma(mean=6, scv=scv)).pmf(n).cumsum() for scv in (0, 1, 2)]
says([np.argmax(tail <= 0.01) for tail in tails], "11", "20", "29")

# %%
lognormal = stats.lognorm(np.sqrt(np.log(2)), scale=6 / np.sqrt(2))
edges = np.linspace(0, 1000, 20_001)
midpoints, chances = (edges[:-1] + edges[1:]) / 2, np.diff(lognormal.cdf(edges))
on_grid = [stats.poisson.pmf(j, midpoints / 7.5) @ chances for j in range(41)]

ours, theirs = mg1_pmf(on_grid, rho=0.8), m_g_1(1 / 7.5, lognormal).pmf(range(41))
qlib.Table(
    ["fraction of time with more than", "lognormal, by the grid", "by qlib", "exponential"],
    [
        [k, 1 - ours[: k + 1].sum(), 1 - theirs[: k + 1].sum(), 0.8 ** (k + 1)]
        for k in (2, 8, 20, 30)
    ],
    digits=3,
)

# %% [markdown]
r"""
The lognormal and the exponential wash have the same mean and SCV, and so the same mean queue. Their distributions are close at first, and part in the tail:
more than 30 cars is about 1.6 times as likely with the lognormal. Two moments fix the mean, but not the rare events.

## Breaking an assumption: cars that come in bursts

Poisson arrivals did two jobs for us. They made the $Y_k$ independent of the past, and they turned what arrivals see into time averages. We keep the constant wash
and the 8 cars an hour, but give the gaps an SCV of 3.
"""

# %% tags=["verify"]
assert np.allclose(ours, theirs, atol=1e-5)
says((1 - theirs[:31].sum()) / 0.8**31, "1.6")

# %%
bursts = qlib.Queue(arrivals=Gamma(mean=7.5, scv=3), service=Deterministic(6))
run = bursts.simulate(jobs=300_000, seed=2)

plt.bar(n[:16], p[:16], color=GREY, alpha=0.4, label="recursion")
plt.plot(run.time_fractions()[:16], "s--", color=BLUE, label="time")
plt.plot(run.arrival_fractions()[:16], "o", color=ORANGE, markersize=9, label="found by arrivals")
plt.plot(run.departure_fractions()[:16], "x", color="black", label="left behind by departures")
plt.xlabel("cars present, n")
plt.ylabel("fraction")
plt.legend()
plt.show()

# %% [markdown]
r"""
Departures still see what arrivals see, as that needs only that jobs come and go singly. And the wash is still empty 20% of the time, as that needs only the load. All
else is lost. In this run only 9% of the arrivals find the wash empty, and there are cars in the street about 27% of the time.

## What to remember

- When service has a memory, look at the system at departures: $L_k = [L_{k-1} - 1]^+ + Y_k$.
- The law of service enters only through $f$, the law of the number of arrivals during one service.
- Level crossing gives $f(0)\, p(n + 1) = p(0)\, G(n) + \sum_{m=1}^n p(m)\, G(n + 1 - m)$, from $p(0) = 1 - \rho$.
- In the M/G/1 queue, departures, arrivals and the clock see the same distribution.
- Variability changes the chance of a long queue far more than it changes the mean.
"""

# %% tags=["verify"]
by_time = run.time_fractions()
says([100 * by_time[0], 100 * run.arrival_fractions()[0], 100 * by_time[9:].sum()], "20", "9", "27")
