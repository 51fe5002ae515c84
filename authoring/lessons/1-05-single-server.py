# %% [markdown]
r"""
# 1.5 One server in continuous time

A bicycle shop has one mechanic for walk-in repairs. On average a customer comes in every
10 minutes, and a repair takes 8. The mechanic is free a fifth of the time, so the owner sees no
reason why anyone should have to wait long.

**Make a guess.** How long does the average customer wait before the repair starts: not at all,
about 2 minutes, about 8, or half an hour?

Periods, as in lesson 1.3, are too coarse for this question. We will follow the customers one by
one, and find that a single line of arithmetic gives all of their waits.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import gamma

import qlib
from qlib import Exponential
from qlib.paths import lifo, lindley, shortest_job_first
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, draw_jobs, use_style

use_style()

# %% [markdown]
r"""
## Five customers, by hand

Two numbers describe job $k$: the gap $X_k$ since the previous arrival, and its service time $S_k$.
It arrives at $A_k = A_{k-1} + X_k$, with $A_0 = 0$. The mechanic takes jobs in the order in which
they came: first in, first out, or FIFO. Here is the start of a morning, in minutes.

| job $k$ | gap $X_k$ | arrives $A_k$ | service $S_k$ | starts | waits $W_{Q,k}$ | departs $D_k$ |
|---|---|---|---|---|---|---|
| 1 | 2 | 2 | 6 | 2 | 0 | 8 |
| 2 | 3 | 5 | 7 | 8 | 3 | 15 |
| 3 | 4 | 9 | 3 | 15 | 6 | 18 |
| 4 | 13 | 22 | 5 | 22 | 0 | 27 |
| 5 | 2 | 24 | 4 | ? | ? | ? |

Job 2 comes at minute 5, but the mechanic is busy until minute 8. Job 3 inherits that delay. Job 4
comes after a long gap and finds the shop empty. Fill in the last row, then compare it with the
picture.
"""

# %%
X = [2, 3, 4, 13, 2]
S = [6, 7, 3, 5, 4]
morning = qlib.fifo(np.cumsum(X), S)

draw_jobs(morning, unit="minutes")
plt.show()

# %% [markdown]
r"""
## Each wait follows from the one before

Look at job 3. Its predecessor stays $3 + 7 = 10$ minutes in the shop, counted from its own arrival.
Job 3 comes 4 minutes later, so $10 - 4 = 6$ of those minutes are left, and that is its wait. For
job 4 the same sum gives $6 + 3 - 13 = -4$. A negative result means that the mechanic has been idle
for 4 minutes, and then the wait is 0. With $[x]^+ = \max(x, 0)$, both cases read

$$W_{Q,k} = [W_{Q,k-1} + S_{k-1} - X_k]^+.$$

This is **Lindley's recursion**. Mind the indices: a job waits for the service of the job *before*
it, never for its own. Its own service does count in its **sojourn time**
$W_k = W_{Q,k} + S_k$, the whole stay, which ends at $D_k = A_k + W_k$.
"""


# %%
def waits(X, S):
    WQ = [0]  # the first job finds the shop empty
    for k in range(1, len(X)):
        WQ.append(max(WQ[k - 1] + S[k - 1] - X[k], 0))
    return WQ


assert waits(X, S) == list(lindley(X, S)) == list(morning.waits)
waits(X, S)

# %% [markdown]
r"""
Our five lines agree with the table and with `qlib`. From here on we use the library's `lindley`,
or `fifo`, which takes arrival times and returns the whole **sample path**: all that happened in one
run of the queue.

## The same morning, seen by the clock

The owner cares less about job numbers than about how full the shop is at time $t$. So count:
$A(t)$ is the number of arrivals up to and including $t$, and $D(t)$ the number of departures.
Whoever has come and not gone is still there, so in a shop that starts empty

$$L(t) = A(t) - D(t).$$

A third curve answers a caller who asks, "How long would I wait if I walked in now?" That is the
**virtual waiting time** $V(t)$, the work that the mechanic has on hand. It jumps by $S_k$ when job
$k$ arrives, and falls by one minute per minute until it reaches zero.
"""

# %%
t = np.linspace(0, 33, 1321)
fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2))
left.plot(t, morning.arrived(t), label="arrivals A(t)")
left.plot(t, morning.departed(t), "--", label="departures D(t)")
left.fill_between(t, morning.departed(t), morning.arrived(t), color=GREY, alpha=0.2, label="L(t)")
left.set(xlabel="time (minutes)", ylabel="jobs so far")
left.legend()
right.plot(t, morning.virtual_wait(t), label="V(t)")
right.plot(morning.arrivals, morning.waits, "o", label="wait of an arrival")
right.set(xlabel="time (minutes)", ylabel="work on hand (minutes)")
right.legend()
plt.show()

# %% [markdown]
r"""
On the left, the *height* of the grey band is the number in the shop, and its *width* at step $k$ is
the sojourn time of job $k$. One area thus measures both, which will give us Little's law in
lesson 2.8. On the right, each job's wait is the value of $V$ just before its own jump.

"Just before" needs a notation, because these curves jump: $L(t-)$ is the value an instant before
$t$. Job 3 arrives at minute 9. It *finds* $L(9-) = 1$ job, and then there are $L(9) = 2$.
"""

# %%
print("L(9-) =", morning.in_system(9, left=True), " L(9) =", morning.in_system(9))

# %% [markdown]
r"""
## What makes the waits long?

The explorer runs 300 customers, one every 10 minutes on average. Variability is measured by the
SCV, the variance divided by the squared mean: 0 is clockwork, and 1 is the exponential law of
lesson 1.4. The **load** $\rho = E[S]/E[X]$ is the work that comes in per minute: 0.8 in our shop.
Predict each result before you move the slider.

1. Set both SCVs to 0. Who waits?
2. Keep them at 0, and raise the mean repair time past 10 minutes.
3. Go back to 8 minutes, and raise one SCV at a time. The mechanic has no more work than before.
"""


# %%
def times(mean, scv, rng):
    """300 gamma times, scaled to have exactly this mean, so that the SCV cannot change the load."""
    uniform = rng.random(300)
    draws = gamma.ppf(uniform, 1 / scv) if scv > 0 else np.ones(300)
    return mean * draws / draws.mean()


def draw_waits(ax, repair, gap_scv, repair_scv, rng):
    wait = lindley(times(10, gap_scv, rng), times(repair, repair_scv, rng))
    ax.stairs(wait, np.arange(301) + 0.5, fill=True, color=BLUE, label="wait of each customer")
    ax.axhline(wait.mean(), color=ORANGE, linestyle="--", label="mean of these 300")
    top = 150 * max(1, np.ceil(wait.max() / 150))
    ax.set(xlabel="customer number", ylabel="wait (minutes)", xlim=(0, 301), ylim=(0, top))
    ax.legend(loc="upper left")
    return (
        f"Load {repair / 10:.2f}. In this run {np.mean(wait > 0):.0%} of the customers wait. "
        f"The mean wait is {wait.mean():.1f} minutes and the longest {wait.max():.0f}."
    )


Explorer(
    draw_waits,
    repair=Slider("mean repair (minutes)", 4, 12, 8, step=0.5),
    gap_scv=Slider("SCV of the gaps", 0, 2, 1, step=0.1),
    repair_scv=Slider("SCV of the repairs", 0, 2, 1, step=0.1),
)

# %% tags=["verify"]
for weights in [(1, 0), (0, 1), (1, 1)]:
    rising = []
    for scv in np.arange(21) / 10:
        rng = np.random.default_rng(1)
        rising.append(
            lindley(times(10, weights[0] * scv, rng), times(8, weights[1] * scv, rng)).mean()
        )
    assert rising[0] == 0 and (np.diff(rising) > 0).all()

# %% [markdown]
r"""
Waits have two causes. If repairs take longer than the gaps on average, work piles up without end.
If they do not, variability still makes people wait, and the $[\,\cdot\,]^+$ shows why. A run of
short gaps is carried forward in full, but idle time is cut off at zero: the mechanic cannot save it
for later.

## The answer for the shop

The waits come in long waves, so 300 customers say little about the long run. We simulate 200,000,
with exponential gaps and repairs. `estimate()` drops the start, when the shop is unusually empty,
and gives a 95% interval. Beside it stands the exact value, which we will derive in lesson 2.5.
For now only the first row matters. The others are the mean stay, the mean numbers waiting and in the
shop, the share of time that the mechanic is busy, the repairs per minute and the share who must wait.
"""

# %%
shop = qlib.Queue(arrivals=Exponential(mean=10), service=Exponential(mean=8))
long_run = shop.simulate(jobs=200_000, seed=1)
qlib.compare(simulation=long_run.estimate(), formula=shop.steady())

# %% [markdown]
r"""
The mean wait is **32 minutes**, four times as long as the repair. Had the same customers come like
clockwork for repairs of exactly 8 minutes, it would have been zero. Averages alone do not tell you
how long a queue will be.
"""

# %% tags=["verify"]
says(shop.steady().mean_wait, "32")
assert long_run.estimate().mean_wait.covers(32)
assert not lindley([10] * 9, [8] * 9).any()
assert list(morning.departures) == [8, 15, 18, 27, 31]

# %% [markdown]
r"""
## Two exercises, worked

**Can we get the departures without the waits?** (Exercise 1.5.11.) A repair can start once two
things have happened: the job has arrived, and the previous job has left. The later of the two
decides, so $D_k = \max(A_k, D_{k-1}) + S_k$. For job 5 that is $\max(24, 27) + 4 = 31$. Subtract
$A_k + S_k$ from both sides and Lindley's recursion is back.

**What if repairs take a little too long?** (Exercise 1.5.9.) Let every gap be 10 minutes and every
repair 11. Each step of the recursion adds $11 - 10 = 1$ minute and the maximum never acts, so
$W_{Q,k} = k - 1$. The hundredth customer waits 99 minutes, and there is no long-run mean.

## Breaking an assumption: another order of service

Lindley's recursion needs FIFO, as it takes job $k$ to start right after job $k - 1$. Let the
mechanic pick the newest job instead (last in, first out: LIFO), or the shortest one, without
breaking off a repair. We give all three rules the same customers.
"""

# %%
rng = np.random.default_rng(2)
arrivals = np.cumsum(Exponential(mean=10).sample(100_000, rng))
repairs = Exponential(mean=8).sample(100_000, rng)
rules = {"FIFO": qlib.fifo, "LIFO": lifo, "shortest job first": shortest_job_first}
runs = {name: rule(arrivals, repairs) for name, rule in rules.items()}

qlib.Table(
    ["rule", "mean wait (minutes)", "median wait", "99% wait less than"],
    [
        [name, run.estimate().mean_wait, *np.quantile(run.waits, [0.5, 0.99])]
        for name, run in runs.items()
    ],
    digits=3,
)

# %% [markdown]
r"""
LIFO has the same mean as FIFO, up to simulation noise, but shares it out unfairly: most customers
are helped sooner, and a few are buried under newcomers for hours. Serving the shortest job first
about halves the mean, since one long repair no longer holds up several short ones. In all three
runs the mechanic is busy at exactly the same moments. The order only decides *who* waits.

## What to remember

- Gaps and service times fix the whole path of a FIFO queue, through
  $W_{Q,k} = [W_{Q,k-1} + S_{k-1} - X_k]^+$.
- The wait $W_{Q,k}$ leaves out the job's own service. The sojourn time $W_k$ includes it.
- By the clock, $L(t) = A(t) - D(t)$, and an arrival finds $L(A_k-)$.
- Below full load, it is variability that makes people wait, because idle time cannot be stored.
"""

# %% tags=["verify"]
means = {name: run.waits.mean() for name, run in runs.items()}
assert abs(means["LIFO"] / means["FIFO"] - 1) < 0.05
assert 0.42 < means["shortest job first"] / means["FIFO"] < 0.55
assert np.median(runs["LIFO"].waits) < np.median(runs["FIFO"].waits)
assert np.quantile(runs["LIFO"].waits, 0.99) > 240
