# %% [markdown]
r"""
# 1.6 Kendall's notation

A car wash has one bay. Cars turn up at random, 8 an hour, and are washed by hand in 6 minutes on
average. Some take a minute and some a quarter of an hour: the times are exponential. Drivers wait
24 minutes on average, and complain. The owner has two plans.

1. **A machine** that takes exactly 6 minutes for every car.
2. **Appointments**, so that a car comes exactly every 7.5 minutes.

**Make a guess.** Neither plan changes the number of cars or the mean time of a wash. Which cuts the
wait more, and by how much?

These are three different queues with the same averages. Before we can compute anything, or look it
up, we need a short way to say which one we mean.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import norm

import qlib
from qlib import Deterministic, Erlang, Exponential, Hyperexponential
from qlib.paths import lindley, mean_estimate
from qlib.views import BLUE, ORANGE, RED, Choice, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Four questions describe a queue

In lesson 1.5 we built a queue from its gaps and its service times. Add the number of servers and
the amount of room, and we have **Kendall's notation**:

$$A/B/c/K.$$

| place | question | if it is left out |
|---|---|---|
| $A$ | How are the gaps between arrivals distributed? | |
| $B$ | How are the service times distributed? | |
| $c$ | How many identical servers share the queue? | |
| $K$ | How many jobs fit in, *including those in service*? | there is no limit |

The first two places hold a letter for a family of distributions. The rates are not part of the
name.

| letter | distribution | SCV |
|---|---|---|
| $M$ | exponential, for *memoryless* or *Markov*; in the first place it means Poisson arrivals | 1 |
| $D$ | deterministic: always the same | 0 |
| $E_k$ | Erlang: the sum of $k$ exponential phases with the same rate | $1/k$ |
| $H_2$ | hyperexponential: a coin chooses between two exponential distributions | above 1 |
| $G$ | general: any distribution with a finite mean | any |

Much goes without saying. The gaps are independent and all have the same distribution, and so have
the service times, which are also independent of the gaps. Jobs are served in order of arrival, no
server idles while a job waits, and nobody who has joined gives up.
"""

# %%
LAWS = {
    "D": Deterministic,
    "E4": lambda mean: Erlang(phases=4, mean=mean),
    "M": lambda mean: Exponential(mean=mean),
    "H2": lambda mean: Hyperexponential(mean=mean, scv=4),
}

rng = np.random.default_rng(3)
times = [np.cumsum(law(7.5).sample(100, rng)) for law in LAWS.values()]
fig, ax = plt.subplots(figsize=(8, 2.6))
ax.eventplot(times, linelengths=0.7, colors=BLUE)
ax.set_yticks(range(4), [f"{letter} (SCV {law(1).scv:g})" for letter, law in LAWS.items()])
ax.set(title="Four ways for 8 cars an hour to arrive", xlabel="time (minutes)", xlim=(0, 300))
ax.set(ylabel="gaps", ylim=(3.6, -0.6))
plt.show()

# %% [markdown]
r"""
## The car wash, by name

Today the gaps and the washes are both exponential, and there is one bay: that is $M/M/1$. The
machine changes the *second* letter, to $M/D/1$. Appointments change the *first*, to $D/M/1$. Doing
both gives $D/D/1$.

The name and two rates are all that `qlib` needs. For each queue we set the exact mean wait beside
that of 200,000 simulated cars. Chapter 2 derives the formulas for Poisson arrivals.
"""

# %%
waits = {}
for name in ["M/M/1", "M/D/1", "D/M/1", "D/D/1"]:
    queue = qlib.Queue.from_kendall(name, arrival_rate=1 / 7.5, service_rate=1 / 6)
    waits[name] = queue.steady().mean_wait, queue.simulate(200_000, seed=1).estimate().mean_wait

qlib.Table(
    ["queue", "mean wait (minutes)", "simulated (95% interval)"],
    [[name, *wait] for name, wait in waits.items()],
)

# %% tags=["verify"]
says([waits[name][0] for name in ["M/M/1", "M/D/1", "D/M/1"]], "24", "12", "10.2")
assert all(simulated.covers(exact) for exact, simulated in waits.values())

# %% [markdown]
r"""
The machine halves the wait, to **12 minutes**. Appointments do a little better, at **10.2
minutes**. With both, each car has left before the next one comes, and nobody waits. The bay is busy
80% of the time in all four queues, so the letters matter as much as the rates.

## When the room runs out

Suppose that the forecourt has room for just one waiting car, and that drivers who find it taken
drive on. With the car in the bay that makes $K = 2$, so the machine would be an $M/D/1/2$ queue.
Some authors count only the waiting places, so check before you borrow a formula. Here are five
cars.

| car | arrives | finds | starts | leaves |
|---|---|---|---|---|
| 1 | 1 | 0 | 1 | 7 |
| 2 | 3 | 1 | 7 | 13 |
| 3 | 5 | 2: drives on | | |
| 4 | 8 | 1 | 13 | 19 |
| 5 | 12 | ? | ? | ? |

Fill in the last row. The rule is that of lesson 1.5, with one test added: a car gets in only if it
finds fewer than $K$.
"""


# %%
def departures(arrivals, service, K):
    D = []
    for now in arrivals:
        if sum(leaves > now for leaves in D) < K:
            D.append(max([now, *D]) + service)
    return D


cars = [1, 3, 5, 8, 12]
by_qlib = qlib.fifo(cars, [6] * 5, capacity=2).departures
assert departures(cars, 6, K=2) == list(by_qlib[np.isfinite(by_qlib)])
departures(cars, 6, K=2)

# %% [markdown]
r"""
Only three cars leave clean: at minute 12, cars 2 and 4 are still there, so car 5 is lost as well.

The explorer runs a day of ten hours, with 8 cars an hour. Say what each name means before you set
it.

1. Go from $M/M/1$ to $M/D/1$, $D/M/1$ and $D/D/1$. Then try $H_2$ in either place.
2. Build $M/M/1/3$. The waits are shorter: who pays for that?
3. Build $M/M/2/2$. How many waiting places does it have?
"""


# %%
def draw_day(ax, arrivals, service, c, places, rng):
    gaps, washes = LAWS[arrivals](7.5), LAWS[service](6)
    K = None if places is None else c + places
    name = qlib.Queue(arrivals=gaps, service=washes, servers=c, capacity=K).kendall

    for_gaps, for_washes = rng.spawn(2)
    A = np.cumsum(gaps.sample(300, for_gaps))
    A = A[A < 600]
    day = qlib.fifo(A, washes.sample(300, for_washes)[: len(A)], c, capacity=K)
    lost = ~np.isfinite(day.departures)

    t = np.arange(0, 600, 0.25)
    present, in_service = day.in_system(t), day.in_service(t)
    ax.fill_between(t / 60, in_service, color=BLUE, linewidth=0, label="being washed")
    ax.fill_between(t / 60, in_service, present, color=ORANGE, linewidth=0, label="waiting")
    ax.plot(A[lost] / 60, day.in_system(A[lost]) + 0.5, "x", color=RED, label="drives on")
    top = 20 * (1 + present.max() // 18)
    ax.set(xlabel="time (hours)", ylabel="cars", xlim=(0, 10), ylim=(0, top))
    ax.set_yticks(range(0, top + 1, top // 4))
    ax.legend(loc="upper left", ncols=3)
    return (
        f"{name}. On this day {len(A)} cars come and {lost.sum()} drive on. Those that stay wait "
        f"{day.waits[~lost].mean():.1f} minutes on average."
    )


Explorer(
    draw_day,
    seed=271,
    arrivals=Choice("A: gaps", list(LAWS), "M"),
    service=Choice("B: washing times", list(LAWS), "M"),
    c=Slider("c: bays", 1, 3, 1),
    places=Choice("waiting places, K - c", {"no limit": None, "5": 5, "2": 2, "1": 1, "0": 0}),
)

# %% tags=["verify"]
for gaps, washes in [("H2", "M"), ("M", "H2")]:
    erratic = qlib.Queue(arrivals=LAWS[gaps](7.5), service=LAWS[washes](6)).steady()
    assert erratic.exact and abs(erratic.mean_wait - 60) < 1.5
that_day = [
    float(draw_day(plt.subplots()[1], *name, 1, None, np.random.default_rng(271)).split()[-4])
    for name in [("D", "M"), ("M", "D"), ("M", "M"), ("H2", "M"), ("M", "H2")]
]
plt.close("all")
assert that_day == sorted(that_day)

# %% [markdown]
r"""
We picked a typical day. Single days differ so much that they can even rank two queues the wrong way
round, and an empty start keeps the waits down. In the long run, $H_2$ in either place raises the
mean wait from 24 minutes to about an hour.

## Saying more

A few additions cover the other queues of this course.

| name | what it adds | example |
|---|---|---|
| $M/M/c/c$ | no waiting places: a job is served at once or lost | the beds of a ward |
| $M/G/\infty$ | a server for everyone, so that nobody waits | visitors in a park |
| $M^X/M/1$ | jobs arrive in batches of random size $X$ | coach parties at a ticket desk |
| $M/M^Y/1$ | jobs are served in batches of size $Y$ | an oven |
| $M(n)/M(n)/1$ | the rates depend on the number $n$ present | a long line puts people off |
| $M/D/1$-LIFO | another order of service, here last in, first out | crates on a stack |

To name a real system, ask the four questions in turn. Many independent callers suggest $M$. If you
know of the calls only that their lengths vary, write $G$. With 12 agents and 20 telephone lines, of
which a caller holds one whether waiting or talking, you have $M/G/12/20$.

## Two exercises, worked

**Is $M/D/1$ a kind of $M/G/c$?** (Exercise 1.6.13.) Yes. The letter $G$ does not mean "irregular"
but "no assumption", so it includes $D$, and $c$ may be 1. Results pass from the general to the
special: whatever we prove for $G/G/1$ holds for all four car washes. The reverse is false, as their
four mean waits show.

**How long will I wait behind $n$ others?** (Exercise 1.6.15.) At one server you wait for $n$
services, if we count the one under way as a whole one. Their sum has mean $n E[S]$ and variance
$n V[S]$, and by the central limit theorem it is roughly normal. Behind 9 cars at the hand wash that
is 54 minutes, with a standard deviation of $6\sqrt{9} = 18$. For exponential washes we can test
this. The rest of the current wash is as good as a new one, so the wait is exactly Erlang with 9
phases.
"""

# %%
normal, erlang = norm(54, 18), Erlang(phases=9, mean=54)
qlib.Table(
    ["chance of waiting more than", "normal approximation", "exact"],
    [
        [f"{t} minutes", f"{normal.sf(t):.3f}", f"{1 - erlang.cdf(t):.3f}"]
        for t in (30, 60, 75, 105)
    ],
)

# %% tags=["verify"]
assert np.isclose(erlang.var, 18**2)
assert all(abs(normal.cdf(t) - erlang.cdf(t)) < 0.045 for t in (30, 60, 75))
assert 3 < (1 - erlang.cdf(105)) / normal.sf(105) < 5

# %% [markdown]
r"""
That is good enough to tell a driver what to expect, but it makes very long waits look several times
rarer than they are.

## Breaking an assumption: what the letters leave unsaid

The notation takes independence for granted. Suppose that dirty cars come in spells, as they do
after rain. To imitate this, we take the washing times of an $M/M/1$ run and sort them within each
group of 80 cars, a day's worth, so that long washes follow long washes. The numbers are the very
same, and so is their histogram.
"""

# %%
rng = np.random.default_rng(1)
X = Exponential(mean=7.5).sample(400_000, rng)
S = Exponential(mean=6).sample(400_000, rng)
orders = {"independent": S, "in spells": np.sort(S.reshape(-1, 80)).ravel()}
found = {order: mean_estimate(lindley(X, washes)) for order, washes in orders.items()}

qlib.Table(
    ["washing times", "mean", "SCV", "mean wait in minutes (95% interval)", "M/M/1 formula"],
    [
        [order, s.mean(), s.var() / s.mean() ** 2, found[order], waits["M/M/1"][0]]
        for order, s in orders.items()
    ],
    digits=3,
)

# %% tags=["verify"]
assert found["independent"].covers(24) and 1.75 < found["in spells"].value / 24 < 2

# %% [markdown]
r"""
The mean wait nearly doubles. Short washes used to make up for long ones, but now a whole spell of
long ones overloads the bay. Exponential times alone do not make a queue $M/M/1$: they must also be
independent, and no histogram will tell you whether they are.

## What to remember

- $A/B/c/K$ gives the gaps, the service times, the number of servers and the room, in that order.
- $M$ is exponential, $D$ is constant, and $G$ is anything, including those two.
- $K$ counts the jobs in service too, so there are $K - c$ waiting places. Without $K$ there is no
  limit.
- Unless the name says otherwise, all times are independent and service is in order of arrival.
- Queues with the same rates but other letters can have very different waits.
"""
