# %% [markdown]
r"""
# 4.1 Open networks

A phone repair centre gets 5 phones an hour. Each is diagnosed at the desk, in 8 minutes on average.
That settles 40% of them. The rest go to the bench, where one of two technicians needs 24 minutes,
and then to a test of 6 minutes. As long as every repair succeeds, a phone spends 52 minutes in the
centre on average.

Now a bad lot of spare parts comes in. One test in four fails, and sends its phone back to the bench.
That adds 6 minutes of work to the average phone.

**Make a guess.** How long does the average phone stay now: 58 minutes, 65, 85, or three hours?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Hyperexponential, OpenNetwork
from qlib.paths import mean_estimate
from qlib.views import BLACK, BLUE, GREY, ORANGE, Explorer, Slider, draw_network, use_style

use_style()

# %%
NAMES = ["desk", "bench", "test"]
MEANS = np.array([8, 24, 6]) / 60  # hours
gamma = np.array([5, 0, 0])  # phones an hour, from outside
P = np.array([[0, 0.6, 0], [0, 0, 1], [0, 0.25, 0]])

draw_network(P, arrival_rates=gamma, names=NAMES)
plt.show()

# %% [markdown]
r"""
This is an **open network**: jobs come from outside, move among stations $1, \ldots, M$, and leave.
Station $i$ gets outside jobs at rate $\gamma_i$, and has $c_i$ servers of rate $\mu_i$. A job that
is done there goes to station $j$ with chance $P_{ij}$. These chances form the **routing matrix**
$P$. What a row lacks to make 1 is the chance of leaving, $P_{i0} = 1 - \sum_{j=1}^M P_{ij}$. (Python
and `qlib` number the stations from 0.)

## How much traffic does each station get?

Let $\lambda_i$ be the rate of all arrivals at station $i$, repeat visits included. A stable station
passes jobs on at the rate at which it gets them, however fast its servers are. So the desk has
$\lambda_1 = 5$, the test has $\lambda_3 = \lambda_2$, and the bench, with its two sources, has

$$\lambda_2 = 0.6 \lambda_1 + 0.25 \lambda_3 = 3 + 0.25 \lambda_2, \qquad \text{so } \lambda_2 = 4.$$

The same bookkeeping in any network gives the **traffic equations**

$$\lambda_i = \gamma_i + \sum_{j=1}^M \lambda_j P_{ji}, \qquad \text{or} \qquad \lambda = \gamma + \lambda P.$$

The row vector $\lambda$ stands to the *left* of $P$, because column $i$ lists the routes into
station $i$. If every job can get out, there is exactly one solution,
$\lambda = \gamma (I - P)^{-1}$ (exercises 4.1.7 and 4.1.8).
"""

# %%
lam = gamma @ np.linalg.inv(np.eye(3) - P)
rho = lam * MEANS / [1, 2, 1]

centre = OpenNetwork(
    arrival_rates=gamma, routing=P, service_means=MEANS, servers=[1, 2, 1], names=NAMES
)
assert np.allclose(lam, centre.traffic_rates)
qlib.Table(["station", "arrivals an hour", "load"], zip(NAMES, lam, rho), digits=3)

# %% [markdown]
r"""
The network is stable if every load $\rho_i = \lambda_i / (c_i \mu_i)$ is below 1. The station with
the highest load is the **bottleneck**. Rework has moved it from the desk to the bench, whose load
has gone from 0.6 to 0.8.

## A bold guess for the queues

Rates needed no assumption about distributions, but queues do. In a **Jackson network** the outside
arrivals are Poisson, service times are exponential, each move is drawn independently of all else,
and there is no limit on waiting room. The state is then the list $n = (n_1, \ldots, n_M)$ of the
numbers at the stations. We want $p(n)$, the fraction of time spent in that state.

With $k$ jobs, station $i$ finishes services at rate $\mu_i(k) = \min(k, c_i)\,\mu_i$. If it stood
alone, with Poisson arrivals at rate $\lambda_i$, it would be the M/M/c queue of lesson 2.6. Level
crossing would give its distribution $p_i$:

$$p_i(k + 1)\,\mu_i(k + 1) = \lambda_i\, p_i(k).$$

The stations do not stand alone: whatever leaves the bench lands on the test. Let us ignore that, and
guess that they behave as independent queues. That is the **product form**

$$p(n) = p_1(n_1)\, p_2(n_2) \cdots p_M(n_M).$$

## Why the guess is right

A distribution is the steady state if, for each state, the flow out of it equals the flow into it.
Write $n + e_j$ for state $n$ with one more job at station $j$. That job changes only one factor of
the product, so by the level-crossing equation our guess satisfies

$$p(n + e_j)\,\mu_j(n_j + 1) = \lambda_j\, p(n). \tag{1}$$

Now fix a state $n$, and pair each way out with a way in.

**Out by a service at station $i$, in by an arrival at station $i$.** This needs $n_i \ge 1$; let
$m = n - e_i$ be the state without that one job. By (1) the flow out is
$p(n)\,\mu_i(n_i) = \lambda_i\, p(m)$. The job can come in from outside, when the state is $m$, or from
a station $j$, when the state is $m + e_j$. Using (1) again, that flow is

$$\gamma_i\, p(m) + \sum_j p(m + e_j)\,\mu_j(m_j + 1)\, P_{ji}
= \Big(\gamma_i + \sum_j \lambda_j P_{ji}\Big)\, p(m).$$

The bracket is $\lambda_i$, by the traffic equations. The two flows are equal.

**Out by an arrival from outside, in by a job that leaves the network.** The flow out is
$p(n) \sum_i \gamma_i$. The flow in is
$\sum_j p(n + e_j)\,\mu_j(n_j + 1)\, P_{j0} = p(n) \sum_j \lambda_j P_{j0}$. Adding up all the traffic
equations gives $\sum_i \gamma_i = \sum_j \lambda_j P_{j0}$: the network as a whole loses what it
takes in. These flows are equal too.

No other transitions exist, so we have proved **Jackson's theorem**: in a stable Jackson network, the
numbers at the stations *at any one moment* are independent, and each is distributed as in an M/M/c
queue with arrival rate $\lambda_i$.

## The answer for the repair centre

Three separate queues are easy. The M/M/1 formula $\rho / (1 - \rho)$ puts $E[L_1] = 2$ phones at
the desk and $E[L_3] = 0.67$ at the test. For two servers, the M/M/c formulas of
lesson 2.6 boil down to $2\rho / (1 - \rho^2)$, which puts $E[L_2] = 4.44$ at the bench. Now draw a box round the whole centre and apply Little's law, first to
the box and then to each station. With $|\gamma| = \sum_i \gamma_i$ for the total rate,

$$E[W] = \frac{\sum_i E[L_i]}{|\gamma|} = \sum_i \frac{\lambda_i}{|\gamma|}\, E[W_i].$$

Here $E[W_i]$ is the time for *one visit*, and the **visit ratio** $V_i = \lambda_i / |\gamma|$ is the
mean number of visits that a job pays to station $i$.
"""

# %%
L = [rho[0] / (1 - rho[0]), 2 * rho[1] / (1 - rho[1] ** 2), rho[2] / (1 - rho[2])]
steady = centre.steady()
assert np.allclose(L, steady.mean_in_system)

run = centre.simulate(80_000, seed=1)
found = run.estimate()
rows = [[f"phones at the {name}", L[i], found.mean_in_system[i]] for i, name in enumerate(NAMES)]
rows.append(["hours in the centre", sum(L) / gamma.sum(), found.total_sojourn])
qlib.Table(["mean", "product form", "simulation (95% interval)"], rows, digits=3)

# %% [markdown]
r"""
The centre holds 7.11 phones, so a phone stays $7.11 / 5 = 1.42$ hours, or **85 minutes**. Six
minutes of extra work have cost over half an hour, because most of them fell on a station that
was fairly busy already.

## How much rework can the centre take?

1. Raise the share of failed tests. At which share must the bench give way? Work it out first, from
   $\lambda_2 = 3 / (1 - \text{share})$.
2. Go back to 0.25. Which helps more: a third technician, or good parts?
3. With three technicians, raise the arrival rate. Which station gives way first?
"""


# %%
def repair_centre(rate, failed, technicians):
    routing = [[0, 0.6, 0], [0, 0, 1], [0, failed, 0]]
    servers = [1, technicians, 1]
    return OpenNetwork(
        arrival_rates=[rate, 0, 0], routing=routing, service_means=MEANS, servers=servers
    )


def draw_rework(left, right, failed, rate, technicians):
    network = repair_centre(rate, failed, technicians)
    left.bar([0, 1, 2], network.loads, color=BLUE, tick_label=NAMES)
    left.axhline(1, color=BLACK, linestyle=":")
    left.set(xlabel="station", ylabel="load", xlim=(-0.6, 2.6), ylim=(0, 1.5))

    others = {share: repair_centre(rate, share, technicians) for share in np.arange(25) / 40}
    stable = {share: other for share, other in others.items() if other.loads.max() < 0.999}
    right.plot(list(stable), [60 * other.steady().total_sojourn for other in stable.values()])
    right.set(xlabel="share of tests failed", ylabel="mean stay (minutes)")
    right.set(xlim=(0, 0.6), ylim=(0, 300))

    busiest = f"The {NAMES[network.loads.argmax()]} has load {network.loads.max():.2f}"
    if network.loads.max() >= 0.999:
        return f"{busiest}: its queue grows without end."
    minutes = 60 * network.steady().total_sojourn
    right.plot(failed, minutes, "o", color=ORANGE)
    return f"{busiest} and is the bottleneck. A phone stays {minutes:.0f} minutes on average."


Explorer(
    draw_rework,
    panels=2,
    failed=Slider("share of tests failed", 0, 0.6, 0.25, step=0.025),
    rate=Slider("arrivals (phones an hour)", 2, 8, 5, step=0.5),
    technicians=Slider("technicians at the bench", 2, 4, 2),
)

# %% tags=["verify"]
good_parts = repair_centre(5, 0, 2)
before, after = 60 * good_parts.steady().total_sojourn, 60 * steady.total_sojourn
says([before, after], "52", "85")
says([*L, sum(L), sum(L) / 5], "2", "4.44", "0.67", "7.11", "1.42")
says([good_parts.loads[1], rho[1]], "0.6", "0.8")
says(60 * (centre.visits - good_parts.visits) @ MEANS, "6")
assert good_parts.steady().bottleneck == 0 and steady.bottleneck == 1
assert found.total_sojourn.covers(steady.total_sojourn)
assert all(estimate.covers(mean) for estimate, mean in zip(found.mean_in_system, L))

# %% [markdown]
r"""
## Two exercises, worked

**What does an empty station tell us about the next one?** (Exercise 4.1.5.) Take two stations in a
row, and suppose that the first is empty. By product form that says nothing about the number at the
second *now*. It does say something about the *future*: before a job can reach the second station,
it must both arrive and be served at the first. The theorem is about snapshots. It does not make the
stations independent as processes in time.

**Are the streams inside the network Poisson?** (Exercise 4.1.11.) Not if jobs can come back. Picture
a fast server that is rarely visited, and that sends most jobs back into its own queue. Each outside
arrival sets off a quick burst of repeat visits, and then all is quiet. That is far from Poisson, and
yet the number at the station is exactly as in M/M/1. Our proof never used Poisson streams *between*
stations, which is just as well.

## Breaking an assumption: service that is not exponential

Independence can be tested. We take a snapshot of the simulated centre every 15 minutes, sort the
snapshots by the number at the desk, and ask how often the bench is empty. Under product form the desk
makes no difference. Then we repeat this with the same means, but with constant service times, and
with highly variable ones.
"""

# %%
laws = {
    "exponential": [Exponential(mean=mean) for mean in MEANS],
    "constant": [Deterministic(mean) for mean in MEANS],
    "SCV 4": [Hyperexponential(mean=mean, scv=4) for mean in MEANS],
}
stays, empty = {}, {}
for name, services in laws.items():
    network = OpenNetwork(arrival_rates=gamma, routing=P, services=services, servers=[1, 2, 1])
    path = network.simulate(80_000, seed=1)
    desk, bench, _ = path.in_system(np.arange(100, path.entries[-1], 0.25)).T
    empty[name] = [mean_estimate(bench[desk == k] == 0) for k in range(6)]
    stays[name] = path.estimate().total_sojourn

# %%
fig, axes = plt.subplots(1, 3, figsize=(9, 3), sharey=True)
for ax, (name, shares) in zip(axes, empty.items()):
    ax.axhline(steady.pmf("bench", 0), color=GREY, linestyle="--", label="product form")
    ax.vlines(range(6), [x.low for x in shares], [x.high for x in shares], color=BLUE)
    ax.plot([x.value for x in shares], "o", label="simulation, 95% interval")
    ax.set(title=f"service: {name}", xlabel="phones at the desk", ylim=(0, 0.18))
axes[0].set_ylabel("fraction of time\nthat the bench is empty")
axes[0].legend(loc="lower left")
plt.show()

qlib.Table(
    ["service", "hours in the centre, by product form", "simulation (95% interval)"],
    [[name, steady.total_sojourn, stay] for name, stay in stays.items()],
    digits=3,
)

# %% [markdown]
r"""
On the left the points lie level, as the theorem promises. With constant service, a crowd at the desk
means that it has been feeding the bench at full speed for a while, so the bench is seldom empty. With
highly variable service, a crowd often means that one long diagnosis is holding everybody up, and the
bench runs dry. In an exponential network these two effects cancel exactly.

The means go wrong as well. Product form is about 50% too high in one case, and gives only about half
of the true stay in the other. That is why `steady()` refuses such networks. The next lesson finds an
approximation for them.

## What to remember

- The traffic equations $\lambda = \gamma + \lambda P$ give each station's arrival rate, whatever the
  distributions. Every load must be below 1.
- In a Jackson network, $p(n)$ is a product of M/M/c distributions. Solve each station by itself.
- The whole stay is $E[W] = \sum_i E[L_i] / |\gamma| = \sum_i V_i\, E[W_i]$. Weigh each station by its
  visits.
- Product form means independence at one moment. It does not mean Poisson streams, and it fails for
  FIFO stations whose service is not exponential.
"""

# %% tags=["verify"]
assert all(share.covers(1 / 9) for share in empty["exponential"])
assert empty["constant"][5].high < empty["constant"][0].low / 2
assert empty["SCV 4"][5].low > empty["SCV 4"][0].high
assert 1.43 < steady.total_sojourn / stays["constant"].value < 1.57
assert 0.45 < steady.total_sojourn / stays["SCV 4"].value < 0.55
