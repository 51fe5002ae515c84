# %% [markdown]
r"""
# 2.8 Little's law

The owner of a café wants to know how long her guests stay. She has no time to follow them with a
stopwatch. But the till shows 30 guests an hour, and whenever she looks up she counts the heads:
12 on average. Some guests gulp an espresso, and others sit all afternoon.

**Make a guess.** Is the average stay about 10 minutes, 25 or 60? Or can it not be known without
more information about how the stays vary?

We will answer with one picture. The result holds for almost anything that things enter and leave:
a café, a warehouse, a waiting list.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Exponential
from qlib.paths import lifo, shortest_job_first
from qlib.views import BLACK, BLUE, GREY, ORANGE, SKY, Choice, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Four guests, two bills

Suppose that a seat costs one cent a minute. In the first 50 minutes four guests come and go.

| guest $k$ | arrives $A_k$ | leaves $D_k$ | stays $W_k$ |
|---|---|---|---|
| 1 | 5 | 25 | 20 |
| 2 | 10 | 45 | 35 |
| 3 | 20 | 30 | 10 |
| 4 | 35 | 50 | 15 |

The owner can charge each guest at the door: $20 + 35 + 10 + 15 = 80$ cents. Or she can go round every
minute and take a cent from each of the $L(t)$ guests present. On the left below is the first way. Let
those bars drop to the floor, piece by piece, and you get the second.
"""

# %%
A, D = np.array([5, 10, 20, 35]), np.array([25, 45, 30, 50])
minutes = np.arange(50)
present = (A[:, None] <= minutes) & (minutes < D[:, None])  # a row per guest, a column per minute
by_guest, by_minute = present.sum(axis=1), present.sum(axis=0)

fig, (left, right) = plt.subplots(1, 2, figsize=(9, 2.8), sharex=True)
for k, (colour, hatch) in enumerate([(SKY, ""), (ORANGE, "//"), (BLUE, ".."), (GREY, "\\\\")]):
    look = {"facecolor": colour, "hatch": hatch, "edgecolor": "white", "linewidth": 0}
    left.barh(k + 1, by_guest[k], left=A[k], height=1, **look)
    below = present[:k].sum(axis=0)
    right.stairs(below + present[k], range(51), baseline=below, fill=True, **look)
right.stairs(by_minute, range(51), color=BLACK, linewidth=1.5)
left.set(xlabel="time (minutes)", ylabel="guest", yticks=[1, 2, 3, 4], ylim=(0.5, 4.5))
right.set(xlabel="time (minutes)", ylabel="guests present, L(t)", yticks=range(5), xlim=(0, 52))
plt.show()

# %%
assert (by_guest.sum(), by_minute.sum()) == qlib.fifo(A, D - A, servers=4).little_areas()
print("guest by guest:", by_guest.sum(), " minute by minute:", by_minute.sum())

# %% [markdown]
r"""
## From one area to a law

The table `present` can be added up by rows or by columns, and that is the whole proof. At any time
$T$ at which the system is empty, the area under $L$ equals the sum of the stays so far. Divide by
$T$, and bring in the number of arrivals $A(T)$:

$$\frac{1}{T} \int_0^T L(t)\,dt = \frac{A(T)}{T} \cdot \frac{1}{A(T)} \sum_{k=1}^{A(T)} W_k.$$

On the left is the average number present. On the right are the arrival rate and the average stay.
For our four guests this reads $1.6 = 0.08 \times 20$. If the system empties again and again, and the
averages settle as $T$ grows, we have **Little's law**:

$$E[L] = \lambda\,E[W].$$

Note that $E[L]$ is an average over *time*, and $E[W]$ an average over *jobs*. We used no
distribution, no independence and no order of service. So the owner knows enough: her guests stay
$12/30$ of an hour, or **24 minutes**.

## Stopping the clock at any moment

What if we stop at a time $T$ when jobs are still present? The explorer shows 25 jobs at one server.
The blue areas count only what lies before $T$. Orange is the rest of the stays that have begun.

1. Move $T$. The two blue areas always agree. When does the orange vanish?
2. Put $T$ at the far right, and change the order of service. Which rule makes the area smallest?
   Can a rule shorten the mean stay without lowering the mean number present?
3. Raise the load above 1, and move $T$ towards minute 100, when the last job comes. Does the orange
   still vanish now and then?
"""


# %%
def draw_areas(left, right, T, load, rule, rng):
    gaps, work = rng.exponential(size=(2, 25))
    path = rule(np.cumsum(gaps * 4 / gaps.mean()), work * 4 * load / work.mean())
    jobs, A, D = np.arange(1, 26), path.arrivals, path.departures
    came = A <= T
    cut = np.minimum(D, T)
    left.hlines(jobs[~came], A[~came], D[~came], color="lightgrey", linewidth=6)
    left.hlines(jobs[came], A[came], cut[came], color=BLUE, linewidth=6, label="stay before T")
    left.hlines(jobs[came], cut[came], D[came], color=ORANGE, linewidth=3, label="rest of the stay")
    left.set(ylabel="job number", ylim=(0, 26), title="job by job")
    left.legend(loc="upper left")
    times, levels = path.steps(0, T)
    right.step(*path.steps(), where="post", color=GREY, linewidth=1)
    right.stairs(levels[:-1], times, fill=True, color=BLUE)
    right.set(ylabel="jobs present, L(t)", ylim=(0, 15), title="minute by minute")
    for ax in (left, right):
        ax.axvline(T, color=BLACK, linestyle="--", linewidth=1)
        ax.set(xlabel="time (minutes)", xlim=(0, 160))
    bars, under, rest = (cut - A)[came].sum(), levels[:-1] @ np.diff(times), (D - cut)[came].sum()
    return (
        f"Blue bars: {bars:.1f} job-minutes. Area under L: {under:.1f}. Orange: {rest:.1f}. "
        f"So the mean number present is {under / T:.2f}, and the arrival rate times the mean "
        f"whole stay is {(bars + rest) / T:.2f}."
    )


Explorer(
    draw_areas,
    panels=2,
    height=3.8,
    seed=12,
    T=Slider("stop at T (minutes)", 10, 160, 70, step=2),
    load=Slider("load", 0.4, 1.4, 0.8, step=0.1),
    rule=Choice(
        "order of service",
        {"FIFO": qlib.fifo, "LIFO": lifo, "shortest job first": shortest_job_first},
    ),
)

# %% [markdown]
r"""
The orange is the only error. In a stable system it comes and goes while the blue keeps growing, so
it does not matter in the long run, even if the system is never empty (Exercises 2.8.23 to 2.8.26).
In overload it grows along with the blue. Be wary of the law in a short window that cuts a rush in two.

## Choose your box

The "system" is any box that you care to draw, as long as all three quantities refer to that box.

| box | time in it | Little's law |
|---|---|---|
| queue and servers | sojourn time | $E[L] = \lambda\,E[W]$ |
| the queue alone | wait | $E[L_Q] = \lambda\,E[W_Q]$ |
| the servers alone | service time | $E[L_S] = \lambda\,E[S]$ |

The last line counts the busy servers. With $c$ of them, each is busy a share $\rho = \lambda E[S]/c$
of the time.

A box can also hold just one kind of job. If 3 of the café's 30 guests an hour bring a laptop, and the
owner counts 6 laptops on average, those guests stay $6/3 = 2$ hours. That leaves 6 heads for the other
27 guests an hour, who stay about 13 minutes. So the overall mean of 24 minutes describes neither kind.
Little's law gives the mean for a box, and cannot tell how the stays in that box vary.

## Two exercises, worked

**The M/M/1 queue without a single sum.** (Exercise 2.8.9.) By PASTA (lesson 2.7) an arrival finds $E[L]$ jobs on
average. Each takes $E[S]$, even the one in service, since the exponential law has no memory. Add the
job's own service, and then use Little's law to remove $E[L]$:

$$E[W] = E[L]\,E[S] + E[S] = \rho\,E[W] + E[S], \qquad \text{so} \qquad E[W] = \frac{E[S]}{1 - \rho}.$$

One equation says what an arrival finds, and Little's law supplies the other. Lessons 2.9 and 2.10
repeat this move for harder queues.

**Waits from head counts.** (Exercise 2.8.11.) One server gets 10 customers an hour, and has 0 to 4
present for the shares 0.4, 0.3, 0.2, 0.05 and 0.05 of the time. Weighting gives $E[L] = 1.05$. The
server is busy unless the system is empty, so $E[L_S] = 0.6$, which leaves $E[L_Q] = 0.45$. Dividing
by $\lambda = 1/6$ per minute gives a wait of 2.7 minutes and a service of 3.6, with no stopwatch.

## Breaking an assumption: not everyone gets in

A phone line gets 6 calls an hour, serves 5 an hour, and has room for three callers in all
(Exercise 2.8.15). Those who find it full are lost. We simulate it, and try the law with two rates.
"""

# %%
line = qlib.Queue(arrivals=Exponential(rate=6), service=Exponential(rate=5), capacity=3)
measured, exact = line.simulate(jobs=50_000, seed=1).estimate(), line.steady()
qlib.Table(
    ["route to the mean sojourn time", "hours"],
    [
        ["timing the simulated callers", measured.mean_sojourn],
        ["E[L] / rate of all calls", exact.mean_in_system / 6],
        ["E[L] / rate of admitted calls", exact.mean_in_system / (6 * (1 - exact.p_block))],
    ],
    digits=3,
)

# %% [markdown]
r"""
The rate of all calls gives a time that is 32% too short. It spreads the area over callers who added
nothing to it. **In Little's law, $\lambda$ is the rate of the jobs that enter the box.**
"""

# %% tags=["verify"]
says([by_guest.sum(), by_minute.mean(), 4 / 50, by_guest.mean()], "80", "1.6", "0.08", "20")
says([12 / 30 * 60, (12 - 6) / (30 - 3) * 60], "24", "13")
shares = np.array([0.4, 0.3, 0.2, 0.05, 0.05])
says([shares @ range(5), shares @ [0, 0, 1, 2, 3], 6 * 0.45, 6 * 0.6], "1.05", "0.45", "2.7", "3.6")
says([100 * exact.p_block, 100 * 1.2**3 / (1 + 1.2 + 1.2**2 + 1.2**3)], "32", "32")
assert measured.mean_sojourn.covers(exact.mean_sojourn)

# %% [markdown]
r"""
## What to remember

- $E[L] = \lambda E[W]$: one area, added up by time or by job. It needs no distributions.
- It holds for any box: the system, the queue, the servers. Use the rate of the jobs that *enter* it,
  and the same unit of time throughout.
- It links two averages, and says nothing about their spread. To find either, you need a measurement
  or a second equation, often from PASTA.
"""
