# %% [markdown]
r"""
# 4.3 Closed networks

In a machining cell, each part travels on a pallet. An operator clamps it on, in 4 minutes on average.
It is then milled, in 4 minutes, and gauged, in 2. One time in three the gauge sends it back to the
mill. Otherwise the pallet returns to the operator, who swaps the finished part for a raw one. There
are always raw parts, but there are only 3 pallets, and the cell makes 8 parts an hour.

**Make a guess.** The manager buys 3 more pallets. How many parts an hour will the cell make now: 16,
12, 10, or fewer still?
"""

# %%
import itertools

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import ClosedNetwork, Deterministic, Exponential, Hyperexponential
from qlib.paths import mean_estimate
from qlib.views import BLUE, GREEN, GREY, ORANGE, Explorer, Slider, draw_network, use_style

use_style()

# %%
NAMES = ["0: load", "1: mill", "2: gauge"]
MEANS = np.array([4, 4, 2])  # minutes
P = np.array([[0, 1, 0], [0, 0, 1], [2 / 3, 1 / 3, 0]])

draw_network(P, names=NAMES, positions=[(0, 0), (1.6, 1.4), (2.8, 0)])
plt.show()

# %% [markdown]
r"""
Parts come and go, but the pallets never leave. In a **closed network**, a fixed number $N$ of jobs
circulates among stations $0, 1, \ldots, M$. The same model fits trucks in a quarry, or a factory that
admits a new order only when one is finished. In an open network we chose the arrival rate and asked how
many jobs there would be. Now we choose the number of jobs, and ask for the rate.

## Visits and demands

Nothing comes from outside, so the traffic equations of lesson 4.1 become $\lambda = \lambda P$. Any
multiple of a solution is again a solution: routing fixes only the *ratios* between the rates. We call a
trip from station 0 back to station 0 a **cycle**, and count the visits per cycle. These **visit ratios**
solve

$$V = V P, \qquad V_0 = 1.$$

For the cell, $V_2 = V_1$ and $V_1 = 1 + V_2 / 3$, so $V = (1, 1.5, 1.5)$. The work that one cycle brings
to station $i$ is its **demand** $D_i = V_i\, E[S_i]$. The demands are 4, 6 and 3 minutes.

They already limit the **throughput** $\mathit{TH}(N)$, the number of cycles per unit of time, in two ways.

- Station $i$, with $c_i$ servers, can handle at most $c_i / D_i$ cycles per unit of time. The smallest
  of these is the **bottleneck rate** $r_b$. Here that is the mill's, 10 an hour.
- A cycle takes at least the **raw process time** $T_0 = \sum_i D_i$, which is 13 minutes. Little's law
  says that $N$ is the throughput times the cycle time, so the throughput is at most $N / T_0$.

Hence $\mathit{TH}(N) \le \min(N / T_0,\, r_b)$, for any service laws. The two limits meet at
$N = r_b T_0$, here 2.17 jobs, which is called the **critical WIP** (work in process). So 16 and 12 were
impossible. But 3 pallets are above the critical WIP, and still make only 8 parts an hour. To explain
that, we need the queues.

## Product form again

Let service be exponential, so that station $i$ with $k$ jobs works at rate
$\mu_i(k) = \min(k, c_i) / E[S_i]$. The numbers at the stations cannot be independent now, since they add
up to $N$. Still, let us try what worked before, with $V_i$ in the role of the unknown arrival rate. Give
each station the factors

$$f_i(0) = 1, \qquad f_i(k) = f_i(k - 1)\, \frac{V_i}{\mu_i(k)} = f_i(k - 1)\, \frac{D_i}{\min(k, c_i)},$$

and give the state $n = (n_0, \ldots, n_M)$ the weight $w(n) = f_0(n_0) \cdots f_M(n_M)$. With one server,
$f_i(k)$ is simply $D_i^k$. Write $m + e_j$ for state $m$ with one more job at station $j$. Then

$$w(m + e_j)\, \mu_j(m_j + 1) = V_j\, w(m). \tag{1}$$

To check the balance equations, take a state $n$ with $n_i \ge 1$, and let $m = n - e_i$. By (1), the
flow out of $n$ through a service at station $i$ is $V_i\, w(m)$. The flow into $n$ through an arrival at
station $i$ comes from the states $m + e_j$, and is

$$\sum_j w(m + e_j)\, \mu_j(m_j + 1)\, P_{ji} = w(m) \sum_j V_j P_{ji} = V_i\, w(m).$$

The flows match station by station, so they match in total. It remains to scale the weights to sum to 1.
This is the **Gordon–Newell theorem**:

$$p(n) = \frac{w(n)}{G(N)}, \qquad G(N) = \sum_{n_0 + \cdots + n_M = N} w(n).$$

With 2 pallets there are six states, and we can do this by hand. State $(1, 1, 0)$ has weight
$4 \cdot 6 = 24$, state $(0, 2, 0)$ has $6^2 = 36$, and all six add up to $G(2) = 115$. Here they are,
beside snapshots of a simulated cell.
"""


# %%
def simulated_shares(services, states):
    path = ClosedNetwork(jobs=2, services=services, routing=P).simulate(20_000, seed=1)
    times = np.sort(np.random.default_rng(1).uniform(0, path.horizon, 50_000))
    snapshots = path.in_system(times)
    return [mean_estimate((snapshots == n).all(axis=1)) for n in states]


D = [4, 6, 3]
states = [n for n in itertools.product(range(3), repeat=3) if sum(n) == 2]
w = np.array([np.prod(np.power(D, n)) for n in states])
shares = simulated_shares([Exponential(mean=mean) for mean in MEANS], states)
qlib.Table(["state", "weight", "weight / 115", "simulation"], zip(states, w, w / w.sum(), shares))

# %% [markdown]
r"""
The agreement is within 0.01 everywhere. Do not be alarmed if one of six 95% intervals just misses:
that happens in about one run in four.

## Convolution: one station at a time

Listing the states soon becomes hopeless: 50 jobs on 10 stations have over 12 billion. Instead, let
$G(j, N)$ be the sum of the weights when only stations $0, \ldots, j$ exist. Sort its states by the number
$k$ at station $j$. The other $N - k$ jobs are spread over the earlier stations in every possible way, so

$$G(j, N) = \sum_{k=0}^N f_j(k)\, G(j - 1, N - k), \qquad G(0, N) = f_0(N).$$

A sum of this shape is a **convolution**. For a single server there is a shortcut. Either station $j$ is
empty, or we can take one job from it and a factor $D_j$ from the weight:

$$G(j, N) = G(j - 1, N) + D_j\, G(j, N - 1).$$

In the table, each entry is thus the one above it plus the demand times the one to its left. For
instance, $115 = 76 + 3 \cdot 13$. Fill in the last entry.

| stations so far | $N = 0$ | $N = 1$ | $N = 2$ | $N = 3$ |
|---|---|---|---|---|
| load, $D_0 = 4$ | 1 | 4 | 16 | 64 |
| and mill, $D_1 = 6$ | 1 | 10 | 76 | 520 |
| and gauge, $D_2 = 3$ | 1 | 13 | 115 | ? |
"""


# %%
def constants(demands, servers, N):
    """G(0), ..., G(N) of the whole network."""
    G = [1] + [0] * N  # without stations, there can only be 0 jobs
    for demand, c in zip(demands, servers):
        f = np.cumprod([1] + [demand / min(k, c) for k in range(1, N + 1)])
        G = np.convolve(f, G)[: N + 1]
    return G


G = constants(D, [1, 1, 1], 6)
cell = ClosedNetwork(jobs=6, service_means=MEANS, routing=P, names=NAMES)
assert np.allclose(G, cell.normalising_constants())
print(G.round().astype(int))

# %% [markdown]
r"""
These numbers grow like $6^N$, and overflow a float near 400 jobs. That is why `qlib` works with their
logarithms.

## From the constants to the throughput

The rate at which station $i$ finishes jobs is the sum of $p(n)\, \mu_i(n_i)$ over the states with
$n_i \ge 1$. By (1), each term is $V_i\, w(m) / G(N)$, where $m$ runs through all states with $N - 1$
jobs. Those weights add up to $G(N - 1)$. So station $i$ has throughput $V_i\, \mathit{TH}(N)$, with

$$\mathit{TH}(N) = \frac{G(N - 1)}{G(N)}.$$

The constants also give a station's distribution. The chance of $k$ jobs at the last station is term $k$
of the convolution over the whole sum, $f_M(k)\, G(M - 1, N - k) / G(N)$, and any station can be numbered
last. Means follow from there.
"""

# %%
print("parts an hour with 1 to 6 pallets:", (60 * G[:-1] / G[1:]).round(2))
cell.steady()

# %% [markdown]
r"""
Three pallets make $115 / 865$ parts a minute, which is the 8 an hour that we started with. Six make
**9.4 an hour**. Doubling the pallets buys 18% more output, and stretches a cycle from 23 to 38 minutes.
Most of the extra pallets just stand in front of the mill.

## How many pallets are worth having?

1. How many pallets give 90% of the bottleneck rate? And 99%?
2. Add a second mill. Where do the pallets go, and why does the output not double?
3. With one mill, stop the rework: 1 visit per part. The mill and the operator are now equally busy. What happens
   to the picture on the right?
"""


# %%
def draw_pallets(left, right, pallets, mills, tries):
    routing = [[0, 1, 0], [0, 0, 1], [1 / tries, 1 - 1 / tries, 0]]
    spec = {"service_means": MEANS, "routing": routing, "servers": [1, mills, 1]}
    network = ClosedNetwork(jobs=pallets, **spec)
    steady, bounds = network.steady(), network.bounds()
    rates, top = 60 * ClosedNetwork(jobs=15, **spec).mva().total_throughput, bounds.bottleneck_rate
    left.plot(
        [0, bounds.critical_wip, 15], [0, 60 * top, 60 * top], "--", color=GREY, label="bound"
    )
    left.plot(rates, ".-", label="product form")
    left.plot(pallets, rates[pallets], "o", color=ORANGE, markersize=9)
    left.set(xlabel="pallets", ylabel="parts an hour", xlim=(0, 15.4), ylim=(0, 16))
    left.legend(loc="lower right")
    right.stairs(steady.pmf(1, np.arange(16)), np.arange(17) - 0.5, fill=True)
    right.set(xlabel="pallets at the mill", ylabel="fraction of time")
    right.set(xlim=(-0.5, 15.5), ylim=(0, 0.7))
    return (
        f"{rates[pallets]:.2f} parts an hour, {steady.total_throughput / top:.1%} of the "
        f"bottleneck rate. A cycle takes {steady.total_sojourn:.1f} minutes."
    )


Explorer(
    draw_pallets,
    panels=2,
    pallets=Slider("pallets", 1, 15, 6),
    mills=Slider("mills", 1, 3, 1),
    tries=Slider("visits to the mill per part", 1, 2.5, 1.5, step=0.25),
)

# %% tags=["verify"]
import math

assert np.allclose(cell.visits, [1, 1.5, 1.5]) and np.allclose(cell.visits * MEANS, D)
limits = cell.bounds()
says([60 * limits.bottleneck_rate, limits.raw_time, limits.critical_wip], "10", "13", "2.17")
says([*constants(D[:2], [1, 1], 3)[1:], *G[1:4]], "10", "76", "520", "13", "115", "865")
assert w.sum() == 115 and all(abs(x.value - p) < 0.01 for x, p in zip(shares, w / 115))
three, six = G[2] / G[3], G[5] / G[6]
says(
    [60 * three, 60 * six, 100 * (six / three - 1), 3 / three, 6 / six],
    "8",
    "9.4",
    "18",
    "23",
    "38",
)
assert 12e9 < math.comb(59, 9) < 13e9 and 390 < math.log(1.79e308, 6) < 400
assert np.diff(cell.mva().mean_in_queue[[3, 6], 1]) > 1.5

# %% [markdown]
r"""
## Two exercises, worked

**Machines that break down.** (Exercise 4.3.1.) One mechanic looks after $N$ machines, each of which
fails at rate $\lambda$ while it runs. See the machines as the jobs, and "running" as a station with a
server for each of them. Nobody waits at such a **delay station**, and its factor is
$f(k) = (1/\lambda)^k / k!$. The mechanic's is $(1/\mu)^k$. So the chance of $n$ broken machines is
proportional to $(\lambda/\mu)^n / (N - n)!$, just as level crossing gives for a finite population.

**Does the order of the stations matter?** (Exercise 4.3.7.) The routing matrix enters the weights only
through the visit ratios. So four stations in a ring have the same distribution and throughput in any
order, and even if each job picks its next station at random. That is why `ClosedNetwork` accepts
`visits` in place of `routing`.

## Breaking an assumption: machines are not exponential

A real mill takes much the same time for each part. We go back to 2 pallets, keep the means and the
random rework, and make all service times constant.
"""

# %%
constant = [Deterministic(mean) for mean in MEANS]
regular = simulated_shares(constant, states)
qlib.Table(["state", "product form", "constant service, simulated"], zip(states, w / 115, regular))

# %% [markdown]
r"""
The pallets now keep out of each other's way, and product form is far off. They never even meet at the
gauge: it is done with one before the mill can deliver the next. The figure shows what regular and
irregular service do to the output.
"""

# %%
erratic = [Hyperexponential(mean=mean, scv=4) for mean in MEANS]
pallets, output = range(1, 7), {}
plt.plot([0, cell.bounds().critical_wip, 6], [0, 10, 10], "--", color=GREY, label="bound")
plt.plot(pallets, 60 * G[:-1] / G[1:], "o-", color=BLUE, label="exponential: product form")
for name, laws, marker, color in [
    ("constant", constant, "s", GREEN),
    ("SCV 4", erratic, "^", ORANGE),
]:
    networks = [ClosedNetwork(jobs=N, services=laws, routing=P) for N in pallets]
    found = [network.simulate(8_000, seed=1).estimate().total_throughput for network in networks]
    output[name], low, high = 60 * np.array([[x.value, x.low, x.high] for x in found]).T
    plt.plot(pallets, output[name], marker, color=color, label=f"{name}: simulated, 95% interval")
    plt.vlines(pallets, low, high, color=color)
plt.xlabel("pallets")
plt.ylabel("parts an hour")
plt.legend(loc="lower right")
plt.show()

# %% [markdown]
r"""
With one pallet there is no queueing, and only the means count. From then on, variability costs output.
A regular cell makes more with 3 pallets than the exponential one with 6, and an erratic cell with 6 only
about as much as the exponential one with 3. In an open network variability shows up as waiting. In a
closed one it also starves the bottleneck.

## What to remember

- Visit ratios solve $V = VP$ with $V_0 = 1$. The demands are $D_i = V_i\, E[S_i]$.
- For any service laws, $\mathit{TH}(N) \le \min(N / T_0,\, r_b)$. The limits meet at the critical WIP
  $r_b T_0$.
- With exponential service, $p(n) = f_0(n_0) \cdots f_M(n_M) / G(N)$. It is a product, but the stations
  are not independent.
- Convolution builds $G$ station by station, and $\mathit{TH}(N) = G(N - 1) / G(N)$.
"""

# %% tags=["verify"]
assert regular[states.index((0, 0, 2))].high == 0
assert output["constant"][2] > 60 * six and abs(output["SCV 4"][5] / (60 * three) - 1) < 0.05
