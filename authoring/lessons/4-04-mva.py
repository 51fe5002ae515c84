# %% [markdown]
r"""
# 4.4 Mean value analysis

Trucks carry stone from a quarry to a crusher. The one loader fills a truck in 4 minutes on average, and
tipping at the crusher takes 3, one truck at a time. The drive there and back takes 20 minutes. A round
trip is thus 27 minutes, so the owner reckons that 7 trucks will keep the loader busy, at 15 loads an
hour. The contract is for only 14.

**Make a guess.** If the times are exponential, how many trucks does that take: 7, 8, 11 or 20?

We could find out by convolution, as in lesson 4.3. But we want only means, and there is a way to get
them without any probabilities, in which every step has a plain meaning.
"""

# %%
import math

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import ClosedNetwork, Deterministic, Exponential, Gamma
from qlib.views import BLACK, BLUE, GREEN, GREY, ORANGE, Explorer, Slider, draw_network, use_style

use_style()

# %%
NAMES = ["loader", "road", "crusher"]
RING = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
SERVERS = [1, math.inf, 1]

draw_network(RING, names=NAMES, positions=[(0, 0), (1.3, 1), (2.6, 0)])
plt.show()

# %% [markdown]
r"""
We have joined both drives into one station, since the order of the stations does not affect product
form. The road is a **delay station**: it has room for all trucks at once, so nobody waits there.

## What does an arriving truck see?

A truck's time at the loader depends on how many trucks it finds there. In an open queue with Poisson
arrivals, that would be the time average (lesson 2.7). Here it cannot be. A lone truck spends part of its
time at the loader, but never *finds* a truck there. Nobody can meet themselves.

To see what does hold, recall lesson 4.3. State $n$ has probability $w(n) / G(N)$, and one more job at
station $j$ changes the weight according to $w(m + e_j)\, \mu_j(m_j + 1) = V_j\, w(m)$. Catch a job on its
way to station $i$, and let $m$ be the state of the *other* $N - 1$ jobs. The job has just left some
station $j$, so such moments occur at rate

$$\sum_j \frac{w(m + e_j)}{G(N)}\, \mu_j(m_j + 1)\, P_{ji} = \frac{w(m)}{G(N)} \sum_j V_j P_{ji}
= \frac{V_i\, w(m)}{G(N)}.$$

That is proportional to $w(m)$. So the share of the arrivals that see $m$ is $w(m) / G(N - 1)$. This is the
**arrival theorem**: *an arriving job sees the time averages of the same network with one job fewer.* We
test it on a quarry with 4 trucks.
"""


# %%
def quarry(trucks, scv=1):
    services = [Gamma(mean=mean, scv=scv) for mean in (4, 20, 3)]
    return ClosedNetwork(jobs=trucks, services=services, routing=RING, servers=SERVERS, names=NAMES)


loader = quarry(4).simulate(20_000, seed=1).stations[0]
k = np.arange(5)
seen = np.append(loader.arrival_fractions(), 0)
plt.bar(k - 0.2, loader.time_fractions(), 0.4, color=BLUE, label="simulated: share of time")
plt.bar(k + 0.2, seen, 0.4, color=ORANGE, hatch="//", label="simulated: share of arrivals")
plt.plot(k - 0.2, quarry(4).steady().pmf(0, k), "o", color=BLACK, label="product form, 4 trucks")
plt.plot(k + 0.2, quarry(3).steady().pmf(0, k), "^", color=BLACK, label="product form, 3 trucks")
plt.xlabel("trucks at the loader")
plt.ylabel("fraction")
plt.legend()
plt.show()

# %% [markdown]
r"""
## Three steps, one truck at a time

Write $L_i(n)$ for the number at station $i$ when the network holds $n$ jobs, and $W_i(n)$ for the time of
one visit. Suppose that we know the means for $n - 1$ jobs.

**1. Each station.** At a single server, an arrival finds $E[L_i(n - 1)]$ jobs on average. Each needs a mean
time $E[S_i]$, even the one in service, because an exponential time has no memory. Then comes its own service:

$$E[W_i(n)] = \big(E[L_i(n - 1)] + 1\big)\, E[S_i].$$

At a delay station the others are not in the way, and $E[W_i(n)] = E[S_i]$.

**2. The whole network.** A cycle has $V_i$ visits to station $i$. Little's law, applied to all $n$ jobs,
turns the cycle time into the throughput:

$$E[W(n)] = \sum_i V_i\, E[W_i(n)], \qquad \mathit{TH}(n) = \frac{n}{E[W(n)]}.$$

**3. Each station again.** Station $i$ gets jobs at rate $V_i\, \mathit{TH}(n)$, so by Little's law

$$E[L_i(n)] = V_i\, \mathit{TH}(n)\, E[W_i(n)].$$

That is what step 1 needs for $n + 1$ jobs. Starting from the empty network, $E[L_i(0)] = 0$, we can climb
to any $N$. This is **mean value analysis**, or MVA. In the quarry all $V_i$ are 1, and times are in minutes.

| trucks | time at loader | time at crusher | cycle | throughput | number at loader | number at crusher |
|---|---|---|---|---|---|---|
| 1 | 4 | 3 | 27 | $1/27$ | 0.148 | 0.111 |
| 2 | $1.148 \cdot 4 = 4.59$ | $1.111 \cdot 3 = 3.33$ | 27.93 | $2/27.93$ | 0.329 | 0.239 |
| 3 | ? | ? | ? | ? | ? | ? |

Fill in the third row, and compare it with the table below.
"""


# %%
def mva(S, V, queues, N):
    """`queues` has a 1 for each single server, and a 0 for each delay station."""
    S, V, L = np.array(S), np.array(V), np.zeros(len(S))
    for n in range(1, N + 1):
        W = (queues * L + 1) * S
        TH = n / (V @ W)
        L = V * TH * W
    return TH, L


TH, L = mva([4, 20, 3], [1, 1, 1], [1, 0, 1], 11)
by_convolution, table = quarry(11).steady(), quarry(11).mva()
assert np.isclose(TH, by_convolution.total_throughput)
assert np.allclose(L, by_convolution.mean_in_system) and np.allclose(L, table.mean_in_system[11])
table.table([1, 2, 3, 7, 10, 11])

# %% [markdown]
r"""
The contract asks for $14/60 = 0.2333$ loads a minute, and that takes **11 trucks**. Seven deliver only 11.7
loads an hour. They bunch up, so that at one moment they wait for the loader, and at the next the loader
waits for them.

## More trucks, or another loader?

The explorer shows where the time of a round trip goes, for each size of the fleet.

1. Beyond 20 trucks, how many minutes does each extra truck add to the trip? Why that number?
2. With a second loader, how many trucks does the contract need? Where is the queue now?
3. Go back to one loader, and double the drive. Does the most that the quarry can deliver change?
"""


# %%
def draw_fleet(left, right, trucks, loaders, drive):
    servers = [loaders, math.inf, 1]
    table = ClosedNetwork(jobs=24, service_means=[4, drive, 3], routing=RING, servers=servers).mva()
    rates, waits = 60 * table.total_throughput, table.mean_wait[1:]
    left.plot(rates, ".-")
    left.axhline(14, color=GREY, linestyle="--", label="contract")
    left.plot(trucks, rates[trucks], "o", color=ORANGE, markersize=9)
    left.set(xlabel="trucks", ylabel="loads an hour", xlim=(0, 24.5), ylim=(0, 21))
    left.legend(loc="lower right")
    parts = [np.full(24, drive + 7), waits[:, 2], waits[:, 0]]
    labels = ["driving and service", "waiting for the crusher", "waiting for a loader"]
    right.stackplot(np.arange(1, 25), parts, labels=labels, colors=[GREY, ORANGE, BLUE])
    right.axvline(trucks, color=BLACK, linestyle=":")
    right.set(xlabel="trucks", ylabel="round trip (minutes)", xlim=(1, 24), ylim=(0, 120))
    right.legend(loc="upper left", reverse=True)
    return (
        f"The fleet delivers {rates[trucks]:.2f} loads an hour. A round trip takes "
        f"{table.total_sojourn[trucks]:.1f} minutes, of which {waits[trucks - 1].sum():.1f} are waiting."
    )


Explorer(
    draw_fleet,
    panels=2,
    trucks=Slider("trucks", 1, 24, 7),
    loaders=Slider("loaders", 1, 3, 1),
    drive=Slider("drive, both ways (minutes)", 5, 40, 20, step=5),
)

# %% tags=["verify"]
assert np.allclose(loader.time_fractions(), quarry(4).steady().pmf(0, k), atol=0.012)
assert np.allclose(seen, quarry(3).steady().pmf(0, k), atol=0.012)
says(table.mean_in_system[1:3, [0, 2]], "0.148", "0.111", "0.329", "0.239")
says([*table.mean_sojourn[2, [0, 2]], table.total_sojourn[2]], "4.59", "3.33", "27.93")
says([60 * table.total_throughput[7], 14 / 60], "11.7", "0.2333")
assert table.total_throughput[10] < 14 / 60 < table.total_throughput[11] and 7 * 60 / 27 > 15
assert np.allclose(np.diff(quarry(24).mva().total_sojourn[20:]), 4, atol=0.1)

# %% [markdown]
r"""
## Several servers, and a trap

With $c$ servers, an arrival that finds $k \ge c$ jobs must wait for $k - c + 1$ departures, which come
$E[S] / c$ apart. Let $p(k \mid n)$ be the chance of $k$ jobs at the station when the network holds $n$.
Averaging over what the arrival finds turns step 1 into

$$E[W_i(n)] = \frac{E[S_i]}{c} \Big(E[L_i(n - 1)] + 1 + \sum_{k=0}^{c-1} (c - 1 - k)\, p(k \mid n - 1)\Big).$$

So we must carry a few probabilities along after all. Arrivals that find $k - 1$ jobs balance departures
from $k$, so for $1 \le k \le c$ the arrival theorem gives
$p(k \mid n)\, k / E[S_i] = V_i\, \mathit{TH}(n)\, p(k - 1 \mid n - 1)$. That leaves $p(0 \mid n)$. The usual
recipe gets it from the mean number of idle servers, which is both $\sum_{k < c} (c - k)\, p(k \mid n)$ and
$c - V_i\, \mathit{TH}(n)\, E[S_i]$. We try it on a ring with 20 servers at its first station.
"""


# %%
def usual_mva(S, c, N):
    """Throughputs of a ring in which station 0 has c servers, and the others one."""
    L, p, k, rates = np.zeros(len(S)), np.eye(c)[0], np.arange(c), []
    for n in range(1, N + 1):
        W = (L + 1) * S
        W[0] = S[0] / c * (L[0] + 1 + (c - 1 - k) @ p)
        TH = n / W.sum()
        L = TH * W
        p[1:] = TH * S[0] * p[:-1] / k[1:]
        p[0] = (c - TH * S[0] - (c - k[1:]) @ p[1:]) / c  # a tiny difference of large terms
        rates.append(TH)
    return rates


big = ClosedNetwork(jobs=70, service_means=[10, 0.45, 0.3], routing=RING, servers=[20, 1, 1])
usual, right = usual_mva(big.service_means, 20, 70), big.mva().total_throughput[1:]
plt.plot(range(1, 71), right, label="qlib")
plt.plot(range(1, 71), usual, ".:", label="the usual recipe")
plt.xlabel("jobs in the network")
plt.ylabel("throughput (jobs per unit of time)")
plt.ylim(-1, 3)
plt.legend(loc="upper left")
plt.show()

# %% [markdown]
r"""
The algebra is right, and the answer is nonsense. A busy station with 20 servers is almost never empty, so
the subtraction leaves little but rounding error, which each later round magnifies. `qlib` takes the
probabilities that it needs from convolution, which only ever adds.

## An exercise, worked

**A crowded network needs no MVA.** (Exercises 4.4.2 and 4.4.3.) Five single servers in a ring have rates 2,
2.5, 3, 3 and 3, and hold 29 jobs. The slowest is then hardly ever idle, and sends out nearly a Poisson
stream of rate 2. So the next station is nearly M/M/1 with load 0.8, and holds about $0.8 / 0.2 = 4$ jobs.
The shortcut is poor when a second station is almost as slow, as the table shows for a rate of 2.1.
"""

# %%
rows = []
for rate in (2.5, 2.1):
    means = 1 / np.array([2, rate, 3, 3, 3])
    ring = ClosedNetwork(jobs=29, service_means=means, routing=np.roll(np.eye(5), 1, axis=1))
    simulated = ring.simulate(60_000, seed=1).stations[1].estimate().mean_in_system
    rows.append([rate, 2 / (rate - 2), ring.mva().mean_in_system[29, 1], simulated])
qlib.Table(
    ["rate of station 1", "jobs there, by the shortcut", "MVA", "simulation"], rows, digits=3
)

# %% tags=["verify"]
assert np.allclose(usual[:30], right[:30]) and np.abs(usual / right - 1).max() > 0.5
assert all(simulated.covers(exact) for _, _, exact, simulated in rows)

# %% [markdown]
r"""
## Breaking an assumption: times that are not exponential

No drive has an exponential length. Remarkably, that does not matter: product form holds for *any* law at a
delay station. We will not prove this, but here are 7 trucks with a drive of exactly 20 minutes.
"""

# %%
laws = [Exponential(mean=4), Deterministic(20), Exponential(mean=3)]
fixed_drive = ClosedNetwork(jobs=7, services=laws, routing=RING, servers=SERVERS)
trip = fixed_drive.simulate(30_000, seed=1).estimate().total_sojourn
print(f"minutes for a round trip: {table.total_sojourn[7]:.2f} by MVA, {trip} simulated")

# %% [markdown]
r"""
At a queue the law does matter. A popular patch borrows from lesson 2.10: the job in service needs a mean
residual time $\frac{1 + C_s^2}{2} E[S]$, and not $E[S]$. An arrival is taken to find the server busy with
chance $\rho_i(n - 1)$, its utilisation with one job fewer, so that

$$E[W_i(n)] \approx \Big(E[L_i(n - 1)] + 1 + \rho_i(n - 1)\, \frac{C_s^2 - 1}{2}\Big)\, E[S_i].$$

This is an approximation, since the arrival theorem itself no longer holds.
"""


# %%
def patched_mva(scv, N):
    S, queues = np.array([4, 20, 3]), np.array([1, 0, 1])
    L, TH = np.zeros(3), 0
    for n in range(1, N + 1):
        W = (queues * (L + TH * S * (scv - 1) / 2) + 1) * S
        TH = n / W.sum()
        L = TH * W
    return 60 * TH


fleets, loads = range(1, 15), {}
fig, axes = plt.subplots(1, 2, figsize=(9, 3.2), sharey=True)
for ax, scv in zip(axes, (0.5, 0)):
    runs = [quarry(N, scv).simulate(5000, seed=1).estimate().total_throughput for N in fleets[1::2]]
    loads[scv], low, high = 60 * np.array([[x.value, x.low, x.high] for x in runs]).T
    ax.vlines(fleets[1::2], low, high, color=GREEN)
    ax.axhline(15, color=GREY, linestyle=":", label="the loader's capacity")
    ax.plot(fleets, [patched_mva(1, N) for N in fleets], label="plain MVA")
    ax.plot(fleets, [patched_mva(scv, N) for N in fleets], "--", label="patched MVA")
    ax.plot(fleets[1::2], loads[scv], "o", color=GREEN, ms=4, label="simulated, 95% interval")
    ax.set(title=f"all times with SCV {scv}", xlabel="trucks")
axes[0].set_ylabel("loads an hour")
axes[0].legend(loc="lower right")
plt.show()

# %% [markdown]
r"""
For an SCV of 0.5 the patch does well. For constant times it is too low with 6 trucks, and with 12 it promises
16.1 loads an hour from a loader that can fill only 15. Always hold an approximation against the bottleneck
rate. The right panel also shows where the owner's reckoning holds. Without any variability, each truck adds
$60/27$ loads an hour until the loader is full, so 7 trucks are enough.

## What to remember

- Arrival theorem: an arriving job sees the steady state of the network without itself.
- MVA repeats three steps: the time of a visit from the numbers with one job fewer, the throughput from
  Little's law for the network, and the new numbers from Little's law for each station.
- It is exact wherever product form holds. At a delay station only the mean time matters.
- The usual extension to many servers loses its digits. Check it against the bounds.
"""

# %% tags=["verify"]
assert trip.covers(table.total_sojourn[7])
assert np.isclose(patched_mva(1, 11), 60 * TH)
says(patched_mva(0, 12), "16.1")
assert np.allclose(loads[0.5], [patched_mva(0.5, N) for N in fleets[1::2]], rtol=0.025)
assert patched_mva(0, 6) < 0.9 * loads[0][2]
assert 60 * 5000 / quarry(7, 0).simulate(5000).horizon > 14.9
