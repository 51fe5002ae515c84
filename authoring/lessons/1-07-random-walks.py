# %% [markdown]
r"""
# 1.7 Queues as reflected random walks

A new repair centre receives 10 phones a day on average. Its manager dislikes waste, and has hired
just enough staff to mend 10 a day on average. Both numbers vary from day to day, but she expects
the good days and the bad days to cancel out. The centre opens with empty shelves.

**Make a guess.** How many phones can she expect on the shelves after 400 days: about none, about 5,
about 70, or about 400?

She is right that something cancels out. We will see what it is, and why it is not the queue. That
leads to a question on which the rest of the course depends: when does a queue settle down?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import poisson, skellam

import qlib
from qlib import Discrete
from qlib.paths import (
    limiting_wait_distribution,
    lindley,
    mean_estimate,
    period_queue,
    reflect,
    wait_distribution,
)
from qlib.views import BLUE, GREEN, GREY, ORANGE, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Two ways to keep the books

On day $k$, $a_k$ phones come in and there is time to mend $c_k$. A phone can be mended on the day it
comes, so the queue follows the recursion of lesson 1.3. The manager's own ledger simply adds up the
differences, from the same start $Z_0 = L_0$:

$$L_k = [L_{k-1} + a_k - c_k]^+, \qquad Z_k = Z_{k-1} + a_k - c_k.$$

If the steps $a_k - c_k$ are independent and all have the same law, $Z$ is a **random walk**. We call
it *free*, since nothing stops it from going below zero. Here is the first week. Fill in the last day.

| day $k$ | 1 | 2 | 3 | 4 | 5 | 6 | 7 |
|---|---|---|---|---|---|---|---|
| step $a_k - c_k$ | 2 | $-5$ | 4 | $-1$ | $-6$ | 5 | 1 |
| ledger $Z_k$ | 2 | $-3$ | 1 | 0 | $-6$ | $-1$ | ? |
| queue $L_k$ | 2 | 0 | 4 | 3 | 0 | 5 | ? |
| difference $L_k - Z_k$ | 0 | 3 | 3 | 3 | 6 | 6 | ? |

After seven days the steps have cancelled exactly, and yet 6 phones are waiting. The two parted on
days 2 and 5, when the staff ran out of phones. The ledger credits them for repairs that they had time
for, but could not do.

## The reflection map

The difference $I_k = L_k - Z_k$ is thus all the capacity that has gone unused. To find it, write the step as
$Z_k - Z_{k-1}$, and subtract $Z_k$ from both sides of the queue's recursion (exercise 1.7.1):

$$I_k = \max(L_{k-1} + Z_k - Z_{k-1},\, 0) - Z_k = \max(I_{k-1}, -Z_k).$$

So $I_k$ starts at 0 and keeps a record: it is the greatest depth that the walk has reached so far.

$$L_k = Z_k - \min(0, Z_1, \ldots, Z_k).$$

This is the **reflection map**. Once the queue has been empty, *it is the height of the walk above its
lowest point so far*. The name misleads a little, for nothing bounces. The walk is pushed up just enough
to stay off the negative numbers.
"""


# %%
def queue_from(Z):
    lowest = np.minimum.accumulate(np.minimum(Z, 0))
    return Z - lowest


assert list(queue_from(np.cumsum([2, -5, 4, -1, -6, 5, 1]))) == [2, 0, 4, 3, 0, 5, 6]

a, c = np.random.default_rng(3).poisson(10, (2, 400))
Z = np.cumsum(a - c)
day_by_day = period_queue(a, c, same_period=True)
assert list(queue_from(Z)) == list(reflect(Z)) == list(day_by_day.in_system)
print(
    f"Day 400: the walk is at {Z[-1]}, its lowest was {Z.min()}, the queue is {reflect(Z)[-1]:.0f}."
)

# %% [markdown]
r"""
Our two lines agree with the library's `reflect`, and with running the queue day by day. The daily
counts are independent and Poisson, here and below.

## Tilt the walk

The explorer shows the walk and its lowest point on the left, and the queue on the right. The grey
heights are the same in both. The mean step is the **drift**. Predict each result first.

1. What is the walk doing whenever the queue is empty?
2. Raise the arrivals to 10.5. What does the reflection still do after the first weeks?
3. Lower them to 9.5, and start with 100 phones. About when will the shelves first be empty? Does
   the start matter after that day?
"""


# %%
def draw_walk(left, right, rate, start, rng):
    came, could = poisson.ppf(rng.random((2, 400)), [[rate], [10]])
    walk = np.cumsum([start, *(came - could)])
    queue, days = reflect(walk), np.arange(401)
    left.fill_between(days, walk - queue, walk, color=GREY, alpha=0.25)
    left.plot(days, walk, color=BLUE, linewidth=1.2, label="free walk")
    left.plot(days, walk - queue, "--", color=ORANGE, label="lowest so far, or 0")
    right.fill_between(days, queue, color=GREY, alpha=0.25)
    right.plot(days, queue, color=GREEN, linewidth=1.2)
    span = 120 * max(1, np.ceil(np.abs(walk).max() / 120))
    left.set(xlabel="day", ylabel="free walk (phones)", xlim=(0, 400), ylim=(-span, span))
    right.set(xlabel="day", ylabel="queue (phones)", xlim=(0, 400), ylim=(0, 2 * span))
    left.legend(loc="upper left")
    empty = np.flatnonzero(queue[1:] == 0) + 1
    when = f"are first empty on day {empty[0]}" if len(empty) else "are never empty"
    return (
        f"Drift {rate - 10:+.1f} a day. The shelves {when}. On day 400 the walk is at "
        f"{walk[-1]:.0f} and {queue[-1] - walk[-1]:.0f} repair slots have gone unused, "
        f"so {queue[-1]:.0f} phones wait."
    )


Explorer(
    draw_walk,
    panels=2,
    seed=2,
    rate=Slider("phones arriving a day", 9, 11, 10, step=0.1),
    start=Slider("phones at the start", 0, 150, 0, step=10),
)

# %% [markdown]
r"""
With an upward drift the walk soon leaves zero behind, and the queue grows along with it. With a
downward drift the walk keeps setting new lows, and each of them empties the queue. Clearing a backlog
is then a *hitting time* of the walk: falling 100 at 0.5 a day takes about 200 days on average, though
single runs differ widely.

## The answer for the repair centre

The free walk is easy to describe. With $\lambda$ arrivals and $\mu$ repair slots a day, $Z_k - Z_0$
is a Poisson count with mean $\lambda k$ less an independent one with mean $\mu k$ (exercises 1.7.2
and 1.7.3; SciPy calls this law `skellam`). Its mean is $(\lambda - \mu)k$, which is the manager's
zero. But variances add, so its standard deviation is $\sqrt{(\lambda + \mu)k}$. After 400 days that
is 89 phones.

The queue depends on the walk's whole past, and has no such simple law. We can still compute it
exactly, by applying the recursion to *distributions*. Split on yesterday's queue, which is
independent of today's step:

$$P(L_{k-1} + a_k - c_k = n) = \sum_{m \ge 0} P(L_{k-1} = m)\,P(a_k - c_k = n - m).$$

Such a sum is called a **convolution**, and `np.convolve` works it out for all $n$ at once. Taking
$[\,\cdot\,]^+$ then moves all the chance of a negative result to 0.
"""


# %%
def push(pmf, step_pmf, down):
    """From the law of L to that of [L + step]^+, where step_pmf starts at the step -down."""
    free = np.convolve(pmf, step_pmf)
    return np.append(free[: down + 1].sum(), free[down + 1 :])


def mean_queues(rate, days):
    step_pmf = skellam.pmf(np.arange(-40, 41), rate, 10)
    pmf, means = [1], []
    for _ in range(days):
        pmf = push(pmf, step_pmf, 40)[:2000]  # a longer queue is out of reach
        means.append(pmf @ np.arange(len(pmf)))
    return means


expected = {rate: mean_queues(rate, 1600) for rate in (10, 9.8, 9.5)}
for (rate, means), style in zip(expected.items(), ["-", "--", ":"]):
    plt.plot(range(1, 1601), means, style, label=f"{rate} phones a day")
plt.xlabel("day")
plt.ylabel("expected queue (phones)")
plt.legend(title="10 repair slots a day")
plt.show()

arrivals, slots = np.random.default_rng(1).poisson(10, (2, 1000, 400))
on_day_400 = [reflect(walk)[-1] for walk in np.cumsum(arrivals - slots, axis=1)]
qlib.Table(
    ["expected queue on day 400", "phones"],
    [["exact", expected[10][399]], ["1,000 runs (95% interval)", mean_estimate(on_day_400)]],
    digits=3,
)

# %% [markdown]
r"""
The manager should expect **69 phones**, a week's work, and it does not stop there. By day 1,600 it is
140. The walk's lowest point sinks in step with its standard deviation, so four times as many days make
the queue about twice as long. *Capacity that only equals demand is not enough.*

With 5% to spare, the curve levels off. The law of $L_k$ then tends to a limit, which is called the
**steady state**. The queue itself never comes to rest; only its probabilities do. Notice that with 2%
to spare the limit is higher, and also takes much longer to reach.

## How quickly is the start forgotten?

Lindley's recursion from lesson 1.5, $W_{Q,k} = [W_{Q,k-1} + S_{k-1} - X_k]^+$, has the very same shape.
Waits are a reflected walk too, with one step for each job. Let a gap be 1, 2 or 4 minutes and a
service 1, 2 or 3, all equally likely. The drift is $2 - 7/3 = -1/3$ minute a job. Job 0 waits 5
minutes.

Of the nine pairs of service and gap, one gives the step $-3$, one $-2$, two each give $-1$, $0$ and
$1$, and one gives $2$. With these chances `push` finds the law of every later wait, as does the
library's `wait_distribution`.
"""

# %%
GAP = Discrete({1: 1 / 3, 2: 1 / 3, 4: 1 / 3})
SERVICE = Discrete({1: 1 / 3, 2: 1 / 3, 3: 1 / 3})
LIMIT = limiting_wait_distribution(GAP, SERVICE)
laws = {k: wait_distribution(GAP, SERVICE, k, first_wait=5) for k in (5, 10, 20, 50)}

pmf = [0, 0, 0, 0, 0, 1]
for _ in range(20):
    pmf = push(pmf, np.array([1, 1, 2, 2, 2, 1]) / 9, 3)
assert np.allclose(pmf, laws[20].pmf(range(len(pmf))))

qlib.Table(
    ["job", "chance of no wait", "mean wait (minutes)"],
    [[k, law.pmf(0), law.mean] for k, law in (laws | {"limit": LIMIT}).items()],
    digits=3,
)

# %% [markdown]
r"""
The mean wait of job 10 is still 25% above the limit. By job 50 the difference is about 1%.
The explorer measures the **distance** to the limit as the largest difference between the two
distribution functions, which is known as the Kolmogorov-Smirnov distance.

1. Step through the first ten jobs, and watch the hump slide down and pile up at zero.
2. Let job 0 wait 0 minutes, and then 20. Does the limit change? How many jobs does each start need
   to come within 0.05 of it? Relate the second answer to the drift.
"""


# %%
def draw_settling(left, right, k, first_wait):
    minutes, step_pmf = np.arange(120), np.array([1, 1, 2, 2, 2, 1]) / 9
    pmfs = [np.where(minutes == first_wait, 1.0, 0.0)]
    for _ in range(150):
        pmfs.append(push(pmfs[-1], step_pmf, 3)[:120])
    distances = np.abs(np.cumsum(pmfs, axis=1) - LIMIT.cdf(minutes)).max(axis=1)
    left.stairs(pmfs[k][:26], np.arange(27) - 0.5, fill=True, alpha=0.7, label="this job")
    left.plot(minutes[:26], LIMIT.pmf(minutes[:26]), "o", color=ORANGE, ms=4, label="limit")
    top = 0.5 if pmfs[k].max() < 0.5 else 1.05
    left.set(xlabel="wait (minutes)", ylabel="probability", xlim=(-0.5, 25.5), ylim=(0, top))
    left.legend(loc="upper right")
    right.plot(distances, color=GREY)
    right.plot(k, distances[k], "o", color=BLUE, clip_on=False)
    right.set(xlabel="job number", ylabel="distance to the limit", xlim=(0, 150), ylim=(0, 1))
    return (
        f"Job {k} waits {pmfs[k] @ minutes:.2f} minutes on average, against {LIMIT.mean:.2f} in "
        f"the limit. The distance is {distances[k]:.3f}; it is below 0.05 from job "
        f"{np.argmax(distances < 0.05)} on."
    )


Explorer(
    draw_settling,
    panels=2,
    k=Slider("job number", 0, 150, 5),
    first_wait=Slider("wait of job 0 (minutes)", 0, 20, 5),
)

# %% [markdown]
r"""
Every start leads to the same limit, and the reflection map says why. Give two queues the same steps.
The higher one stays at or above the lower, so when it empties, both are empty. From then on they are
identical. A downward drift makes sure that this day comes.

Chapter 2 studies such limits directly, which is far easier than following a queue through time. That is
sound when the start is forgotten quickly. Chapter 6 deals with the cases in which it is not.

## Breaking an assumption: steps that come in spells

The limit also describes a single long run: the share of its jobs that wait $x$ minutes tends to the
limit's chance of $x$ (exercise 1.7.6). We use that to test the assumption of independent steps. Let each
pair of service and gap be repeated for 2 or for 5 jobs in a row. A histogram of the gaps or of the
services would show no change.
"""

# %%
rng = np.random.default_rng(2)
estimates = {}
for spell in (1, 2, 5):
    gaps = np.repeat(GAP.sample(100_000, rng), spell)
    services = np.repeat(SERVICE.sample(100_000, rng), spell)
    # A step pairs a service with the gap after it, so the gaps move up one place.
    estimates[spell] = mean_estimate(lindley(np.roll(gaps, 1), services))

qlib.Table(
    ["jobs in a spell", "mean wait (minutes, 95% interval)", "limit for independent steps"],
    [[spell, estimate, LIMIT.mean] for spell, estimate in estimates.items()],
    digits=3,
)

# %% [markdown]
r"""
Spells of five make the wait about five times as long. Seen once every five jobs, the walk is the old one
with every step multiplied by five, and so is its reflection. The reflection map holds for any steps
whatever. It is `push` that fails, because a convolution takes the next step to be independent of the
present wait. Before you trust a formula with real data, look for busy spells.

## What to remember

- A queue is a free walk plus the capacity that went unused:
  $L_k = Z_k - \min(0, Z_1, \ldots, Z_k)$. The same holds for Lindley's waits.
- With an upward drift the queue grows like $k$, and with no drift like $\sqrt{k}$. With a downward
  drift its law tends to a steady state that does not depend on the start.
- For independent steps, convolve and then move the negative part to zero. This gives the exact law
  after any number of steps.
- The closer the drift is to zero, the longer it takes to forget the start.
"""

# %% tags=["verify"]
says([(20 * 400) ** 0.5, expected[10][399], expected[10][1599]], "89", "69", "140")
# Spitzer's identity gives the mean by another route: the sum of E[max(Z_j, 0)] / j.
j, n = np.arange(1, 401)[:, None], np.arange(1, 800)
assert abs((skellam.pmf(n, 10 * j, 10 * j) * n / j).sum() - expected[10][399]) < 1e-6
assert mean_estimate(on_day_400).covers(expected[10][399])
assert expected[9.5][-1] - expected[9.5][799] < 0.01 < expected[9.8][-1] - expected[9.8][799]
says(100 * (laws[10].mean / LIMIT.mean - 1), "25")
assert round(100 * (laws[50].mean / LIMIT.mean - 1)) == 1
assert estimates[1].covers(LIMIT.mean) and round(estimates[5].value / LIMIT.mean) == 5
assert abs(LIMIT.mean - 2.493474635799678) < 1e-9
slowest = wait_distribution(GAP, SERVICE, 150, first_wait=20)
assert np.abs(slowest.cdf(range(120)) - LIMIT.cdf(range(120))).max() < 0.05
