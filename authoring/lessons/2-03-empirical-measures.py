# %% [markdown]
r"""
# 2.3 Averages over jobs and over time

Once an hour a small ferry lands ten passengers at a passport desk, where each check takes
2 minutes. The passengers complain about the queue. The officer cannot see the problem: "Most of the
time there is nobody here at all. On average I have fewer than two people at my desk."

**Make a guess.** How many people does the average passenger find at the desk: fewer than 2, about
2, or more than 4?

Both sides can be right, because there are two ways to average a queue. This lesson defines both
from a sample path, and then asks how far such a measured average can be trusted.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Gamma
from qlib.paths import mean_estimate
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## One hour, by hand

The ten step up to the desk in one line. The first finds nobody, the second finds 1, and the last
finds 9. On average a passenger finds $(0 + 1 + \dots + 9)/10 =$ **4.5** people.

The officer sees 10 people for 2 minutes, then 9 for 2 minutes, and so on down to 1. For the other
40 minutes the desk is empty. That makes $2 \cdot (10 + 9 + \dots + 1) = 110$ person-minutes in an
hour, or $110/60 = 1.83$ people on average.

The passengers take ten looks at the desk, all at its worst moment. The officer looks all the time.

## Averages over jobs

Give each job one vote. With $W_{Q,k}$ the wait of job $k$, and $W_k$ its sojourn time, which
includes the service, we *define*

$$E[W_Q] = \lim_{n \to \infty} \frac{1}{n} \sum_{k=1}^n W_{Q,k}, \qquad
E[W] = \lim_{n \to \infty} \frac{1}{n} \sum_{k=1}^n W_k.$$

Before the limit is taken, these are **empirical** measures: you can compute them from a log, with
no model at all. A probability is an average too, that of an indicator, which is 1 for the jobs that
count and 0 for the rest:

$$P(W_Q \le x) = \lim_{n \to \infty} \frac{1}{n} \sum_{k=1}^n \mathbf{1}_{W_{Q,k} \le x}, \qquad
\pi(m) = \lim_{n \to \infty} \frac{1}{n} \sum_{k=1}^n \mathbf{1}_{L(A_k-) = m}.$$

Here $L(A_k-)$ is the number in the system just before job $k$ comes in, so $\pi(m)$ is the fraction
of arrivals that find $m$ jobs. Our passengers wait $0, 2, \ldots, 18$ minutes. Hence $E[W_Q] = 9$,
$P(W_Q \le 5) = 0.3$, and $\pi(m) = 0.1$ for $m = 0, \ldots, 9$.

## Averages over time

Now give each *minute* one vote. The sum becomes an integral:

$$E[L] = \lim_{t \to \infty} \frac{1}{t} \int_0^t L(s) \, ds, \qquad
p(m) = \lim_{t \to \infty} \frac{1}{t} \int_0^t \mathbf{1}_{L(s) = m} \, ds.$$

So $p(m)$ is the fraction of time with $m$ jobs present: at the desk $p(0) = 2/3$, and $p(m) = 1/30$
for $m = 1, \ldots, 10$. The book writes $E[L]$ for the mean that arrivals find as well. In this
course $E[L]$ is always the time average.

The integral is easy, because $L$ is constant between events. Sort the arrivals and departures, and
multiply each level by the time for which it holds.
"""


# %%
def time_average(arrivals, departures, end):
    events = sorted([(t, +1) for t in arrivals] + [(t, -1) for t in departures])
    area = level = previous = 0
    for t, jump in events:
        area += level * (t - previous)
        level, previous = level + jump, t
    return area / end  # all jobs have left by the end


hour = qlib.fifo([0] * 10, [2] * 10)
by_time = time_average(hour.arrivals, hour.departures, 60)
by_job = np.arange(10) @ hour.arrival_fractions()

assert np.isclose(by_time, hour.measures(0, 60).mean_in_system)
print(f"Time average: {by_time:.2f}. Found by an arrival: {by_job:.2f}.")

# %% tags=["verify"]
says([by_time, by_job, hour.waits.mean(), np.mean(hour.waits <= 5)], "1.83", "4.5", "9", "0.3")
assert np.allclose(hour.time_fractions(0, 60), [2 / 3] + [1 / 30] * 10)

# %% [markdown]
r"""
## Spread the passengers out

Suppose that the passengers leave the ferry one at a time. The dots show what each finds.

1. Widen the spacing until the two means change places.
2. Set the spacing to 6 minutes and the check to 5.5. The officer is nearly always busy. What do the
   passengers find?
3. Is there any setting at which the two distributions on the right are the same?
"""


# %%
def draw_two_views(left, right, spacing, service):
    path = qlib.fifo(spacing * np.arange(10), [service] * 10)
    found = np.arange(10) - np.searchsorted(path.departures, path.arrivals, side="right")
    p, pi = path.time_fractions(0, 60), path.arrival_fractions()
    left.step(*path.steps(0, 60), where="post", color=BLUE, label="L(t)")
    left.plot(path.arrivals, found, "o", color=ORANGE, markersize=5, label="found on arrival")
    left.set(xlabel="time (minutes)", ylabel="people at the desk", xlim=(-2, 60), ylim=(-0.4, 12))
    left.legend(loc="upper right")
    right.stairs(p, np.arange(len(p) + 1) - 0.5, fill=True, color=BLUE, label="of the time, p(m)")
    right.plot(pi, "o", color=ORANGE, label="of the arrivals, π(m)")
    right.set(xlabel="people at the desk, m", ylabel="fraction", xlim=(-0.6, 10.6), ylim=(0, 1.05))
    right.legend(loc="upper right")
    return (
        f"The time average is {np.arange(len(p)) @ p:.2f} people, and a passenger finds "
        f"{found.mean():.2f} on average. The desk is empty {p[0]:.0%} of the time, and "
        f"{pi[0]:.0%} of the passengers find it so."
    )


Explorer(
    draw_two_views,
    panels=2,
    spacing=Slider("spacing (minutes)", 0, 6, 0.5, step=0.25),
    service=Slider("time of a check (minutes)", 0.5, 5.5, 2, step=0.5),
)

# %% [markdown]
r"""
Arrivals in bunches find more than the time average, since they find each other. Arrivals spread
evenly over the hour find less, since each comes when the server has had the longest time to catch up
(Exercise 2.3.1). Here the two distributions never agree: the highest level is reached *by* an
arrival, so it lasts for a while and yet nobody finds it.

The same happens in random queues. These three have exponential services and a load of 0.8, and
differ only in their gaps.
"""

# %%
gap_laws = {
    "clockwork": Deterministic(10),
    "exponential": Exponential(mean=10),
    "bursty (SCV 4)": Gamma(mean=10, scv=4),
}
rows = []
for name, gaps in gap_laws.items():
    queue = qlib.Queue(arrivals=gaps, service=Exponential(mean=8))
    path, exact = queue.simulate(jobs=200_000, seed=3), queue.steady()
    empty = mean_estimate(path.waits == 0)
    rows.append([name, exact.pmf(0), exact.arrival_pmf(0), empty])

qlib.Table(["gaps", "time empty, p(0)", "arrivals that find it so, π(0)", "π(0), simulated"], rows)

# %% [markdown]
r"""
The server is idle a fifth of the time in all three, as lesson 2.2 says it must be. Only with
exponential gaps, that is, Poisson arrivals, is that also the share of jobs that find it idle.
Lesson 2.7 explains why. In this run the three 95% intervals all contain the exact value. With
another seed one of them may well miss, as about one such interval in twenty does.

So choose the average that fits the question. Rent for a waiting room and interest on stock run by
the clock. A promise that 90% of callers are answered within a minute is a count of jobs.

## An exercise, worked: what does a batch see?

(Exercise 2.3.3.) In the period models of lesson 1.3, several jobs arrive at once, and we must
*decide* what each of them sees. Say that 5 jobs arrive in a period and bring the number in the
system to 6. If they enter one by one, as our passengers did, they find 1, 2, 3, 4 and 5 jobs. Only
the last finds 5 or more.

In general the $a_k$ arrivals of period $k$ take the places $L_k - a_k + 1, \ldots, L_k$. A job
finds $m$ or more if its place is above $m$. There are $[L_k - m]^+$ such places, but older jobs may
hold some of them, so the count is $\min(a_k, [L_k - m]^+)$. The book leaves out this minimum, and
so counts some jobs more than once.

## Breaking an assumption: every run comes to an end

All our definitions are limits, and every log or simulation stops. How close does it get? Below are
the running means of the waits in five runs of the same queue: the one with exponential gaps from
the table, whose exact mean wait is 32 minutes.
"""

# %%
shop = qlib.Queue(arrivals=Exponential(mean=10), service=Exponential(mean=8))
n = np.unique(np.geomspace(10, 100_000, 400).astype(int))
for seed in range(5):
    waits = shop.simulate(jobs=100_000, seed=seed).waits
    plt.semilogx(n, np.cumsum(waits)[n - 1] / n, color=BLUE, linewidth=1)
plt.axhline(32, color=GREY, linestyle="--", label="limit")
plt.xlabel("number of jobs n (logarithmic scale)")
plt.ylabel("mean of the first n waits (minutes)")
plt.legend()
plt.show()

# %% [markdown]
r"""
Short runs tend to be too low, because the queue starts empty. And even after a few thousand jobs
the runs can disagree widely: a long wait is followed by more long waits, so a thousand of them hold
far less information than a thousand independent draws.

That breaks the usual 95% interval, which is the mean plus or minus $1.96 \, s / \sqrt{n}$ for a
standard deviation $s$. The cure is to drop the start of the run, cut the rest into 20 long batches,
and build the interval from the *batch means*, which are nearly independent. `mean_estimate` and
`estimate()` do so. We try both intervals on 100 runs.
"""

# %%
usual = batched = 0
for seed in range(100):
    waits = shop.simulate(jobs=50_000, seed=seed).waits
    usual += abs(waits.mean() - 32) <= 1.96 * waits.std(ddof=1) / np.sqrt(len(waits))
    batched += mean_estimate(waits).covers(32)

print(f"Of 100 intervals, these contain the true mean: usual {usual}, batch means {batched}")

# %% [markdown]
r"""
The usual interval promises 95 hits in 100 and misses most of the time. Batch means come close to the
promise, which is why the intervals in this course allow for the dependence. They are no guarantee:
a few runs in a hundred still miss, and more if the run is too short for its batches to be independent.

## What to remember

- Long-run measures are limits of averages along one path. A probability is the average of an
  indicator.
- Waits and $\pi(m)$ are averages over jobs. $E[L]$ and $p(m)$ are averages over time.
- What arrivals find can be far above or far below the time average. Say which of the two you mean.
- Successive waits are strongly dependent, so measured means settle slowly. Use batch means.
"""

# %% tags=["verify"]
says(shop.steady().mean_wait, "32")
assert usual < 35 and batched >= 88
assert all(np.isclose(row[1], 0.2) and row[3].covers(row[2]) for row in rows)
assert rows[0][2] > 0.3 and np.isclose(rows[1][2], 0.2) and rows[2][2] < 0.1
