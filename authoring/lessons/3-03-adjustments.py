# %% [markdown]
r"""
# 3.3 Adjustments between jobs

A print shop's cutter gets a job every 15 minutes on average, and a job takes 10. Now and then the
operator sees that the blade has drifted, and has to adjust it before the next job. The shop can
choose between two kinds of blade:

- the **quick** one needs 10 minutes of adjustment, on average once in 5 jobs;
- the **durable** one needs 100 minutes, on average once in 50 jobs.

Either way the adjustments cost 2 minutes a job, and the cutter is occupied 80% of the time.

**Make a guess.** Is the mean wait the same with both blades? If not, which is better, and by how
much?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Gamma
from qlib.paths import lindley, simulate_adjustments
from qlib.steady import WithAdjustments, sakasegawa
from qlib.views import BLUE, GREY, RED, Explorer, Slider, paired_sample, use_style

use_style()

# %% [markdown]
r"""
## Why the length of a stop matters

Strip the problem of all chance. Jobs come exactly 15 minutes apart and take exactly 10, so the cutter
catches up 5 minutes with each job. A stop of 10 minutes before job 1 makes job 2 wait 5 minutes, and
job 3 is on time again.

A stop of 100 minutes makes job 2 wait 95 minutes, job 3 wait 90, and so on down to 5. These 19 waits
add up to 950 minutes, while ten short stops cause $10 \cdot 5 = 50$. A longer stop delays *more* jobs,
and each of them by *more*. So expect the harm to grow with the square of its length.
"""

# %%
fig, axes = plt.subplots(1, 2, figsize=(9, 3), sharey=True)
totals = []
for ax, (name, every, length) in zip(axes, [("quick", 5, 10), ("durable", 50, 100)]):
    stops = length * (np.arange(50) % every == 0)
    waits = lindley([15] * 50, 10 + stops)
    totals.append(waits.sum())
    ax.bar(np.arange(1, 51), waits)
    ax.set(xlabel="job number", title=f"{name} blade: {waits.sum():.0f} minutes in all")
axes[0].set_ylabel("wait (minutes)")
plt.show()

# %% tags=["verify"]
says(totals, "50", "950")
assert np.count_nonzero(waits) == 19

# %% [markdown]
r"""
## Hide the adjustment in the service time

An adjustment never breaks into a job: it is a **non-preemptive** outage. Unlike the setups of
lesson 3.2 it is not planned, and nobody forms batches. We assume that each job, whatever happened
before, needs an adjustment first with chance $p = 1/B$. The number of jobs from one adjustment to the
next is then geometric, with mean $B$.

To those in the queue it makes no difference whether the machine is cutting or being adjusted. So we
count the adjustment as part of the job that needs it. With net service time $S_0$ and adjustment time
$R$, the **effective service time** is

$$S = S_0 + I\,R,$$

where $I$ is 1 with chance $1/B$ and otherwise 0. All three are independent. What remains is an
ordinary G/G/1 queue, and for lesson 3.1 we need only the mean and the variance of $S$.

The mean is immediate. For the variance, $I^2 = I$ gives $E[(IR)^2] = E[R^2]/B$. Subtract the square
of $E[IR] = E[R]/B$, write $E[R^2] = V[R] + E[R]^2$, and add the variance of $S_0$:

$$E[S] = E[S_0] + \frac{E[R]}{B}, \qquad
V[S] = V[S_0] + \frac{V[R]}{B} + (B - 1)\left(\frac{E[R]}{B}\right)^2.$$

The mean is the same as with setups. The variance has three sources: jobs differ, adjustments differ,
and some jobs get an adjustment while others do not. The last term is there even if all adjustments
are equally long. For our blades $E[R]/B$ is 2, so it is $4 \cdot 4 = 16$ for the quick one and
$49 \cdot 4 = 196$ for the durable one.
"""


# %%
def effective(net, adjustment, B):
    share = adjustment.mean / B
    return net.mean + share, net.var + adjustment.var / B + (B - 1) * share**2


def mean_wait(lam, ES, VS, ca2=1):
    return sakasegawa(lam, ES, arrival_scv=ca2, service_scv=VS / ES**2)


CUT, DURABLE = Gamma(mean=10, scv=0.25), Gamma(mean=100, scv=0.25)
service = WithAdjustments(CUT, adjustment=DURABLE, jobs_between=50)
assert np.allclose(effective(CUT, DURABLE, 50), (service.mean, service.var))
print(f"E[S] = {service.mean:.0f}, V[S] = {service.var:.0f}, SCV = {service.scv:.2f}")

# %% [markdown]
r"""
## The two blades

We have given both jobs and adjustments a standard deviation of half their mean. With Poisson arrivals
the queue is M/G/1, so the formula is exact. The simulation knows nothing of it: it tosses a coin
before each job.
"""

# %%
orders, blades = Exponential(mean=15), []
for name, adjustment, B in [("quick", Gamma(mean=10, scv=0.25), 5), ("durable", DURABLE, 50)]:
    ES, VS = effective(CUT, adjustment, B)
    run = simulate_adjustments(
        orders, CUT, adjustment=adjustment, jobs_between=B, jobs=500_000, seed=1
    )
    blades.append([name, ES, VS / ES**2, mean_wait(1 / 15, ES, VS), run.estimate().mean_wait])
qlib.Table(["blade", "E[S]", "SCV", "wait (minutes)", "simulated (95% interval)"], blades, digits=3)

# %% [markdown]
r"""
The quick blade gives a wait of **32 minutes** and the durable one **69**, at the very same load. A
report that lists only the hours lost would show no difference between them.

These waits end when the machine turns to the job. An adjustment for the job itself counts as service,
so until the first cut it takes $E[R]/B = 2$ minutes more on average.

## How rare and how long?

In the explorer you set the time lost per job, and how many jobs share one adjustment. On the left is
a run of 1,000 jobs, and on the right the long-run mean.

1. Move $B$ from 5 to 100. The load stays put. What shape does the mean wait follow?
2. At $B = 50$, make all adjustments equally long. How much of the harm goes away?
3. A durable blade with $B = 50$ loses only 1 minute a job. Does it beat the quick one's 32 minutes?
"""

# %% tags=["verify"]
says([row[3] for row in blades], "32", "69")
assert all(row[4].covers(row[3]) for row in blades)


# %%
def draw_adjustments(left, right, B, lost, scv, rng):
    for_jobs, for_stops = rng.spawn(2)
    gaps, net = for_jobs.exponential(15, 1000), CUT.sample(1000, for_jobs)
    hit = for_jobs.random(1000) < 1 / B
    stops = hit * paired_sample(Gamma(mean=lost * B, scv=scv), 1000, for_stops)
    waits = lindley(gaps, net + stops)
    top = 500 * max(1, np.ceil(waits.max() / 500))
    left.fill_between(range(1, 1001), waits, step="mid", color=BLUE, linewidth=0)
    left.vlines(np.flatnonzero(hit), 0.95 * top, top, color=RED, lw=0.8, label="adjustments")
    left.set(xlabel="job number", ylabel="wait (minutes)", xlim=(0, 1000), ylim=(0, top))
    left.legend(loc="upper left", bbox_to_anchor=(0, 0.95))

    def long_run(B):
        return mean_wait(1 / 15, *effective(CUT, Gamma(mean=lost * B, scv=scv), B))

    sizes = [1, 25, 50, 75, 100]
    right.plot(sizes, [long_run(size) for size in sizes], label="formula")
    right.plot(B, long_run(B), "o", color=BLUE, clip_on=False)
    right.axhline(mean_wait(1 / 15, 10, 25), color=GREY, linestyle="--", label="no adjustments")
    top = 200 * np.ceil(long_run(100) / 200)
    right.set(xlabel="jobs per adjustment B", ylabel="mean wait (minutes)")
    right.set(xlim=(0, 100), ylim=(0, top))
    right.legend(loc="upper left")
    return (
        f"Stops of {lost * B:g} minutes, load {(10 + lost) / 15:.2f}. "
        f"Mean wait: {long_run(B):.1f} minutes in the long run, {waits.mean():.1f} in this short one."
    )


Explorer(
    draw_adjustments,
    panels=2,
    B=Slider("jobs per adjustment B", 1, 100, 50),
    lost=Slider("time lost per job (minutes)", 0.5, 3, 2, step=0.5),
    scv=Slider("SCV of an adjustment", 0, 2, 0.25, step=0.25),
)

# %% [markdown]
r"""
The wait is a straight line in $B$: the harm of a stop grows with the square of its length, but longer
stops are rarer in proportion. Equally long adjustments bring the 69 minutes down only to 61, since the
trouble is their length and not their spread. Halving the time lost does beat the quick blade, with 26
minutes: it shortens the stops and lowers the load as well.

## Two exercises, worked

**A machine on two shifts.** (Exercise 3.3.1.) Nine jobs come per day of 16 working hours. They take
1.5 hours with a standard deviation of 0.5. Once in 30 jobs there is an adjustment of 5 hours, with a
standard deviation of 2. Count in working hours, so that $\lambda = 9/16$. Then $E[S] = 1.5 + 5/30$
and $\rho = 0.9375$. The variance is $0.25 + 4/30 + 29/36 = 1.19$, of which the last term is two
thirds. With $C_s^2 = 0.428$ the wait is $0.714 \cdot 15 \cdot 5/3 = 17.85$ working hours.

**The second moment, directly.** (Exercise 3.3.3.) Squaring $S = S_0 + IR$ gives
$E[S^2] = E[S_0^2] + 2\,E[S_0]\,E[R]/B + E[R^2]/B$. The M/G/1 wait is proportional to this. Make the
stops ten times as long and ten times as rare: the middle term stays the same, and the last grows
tenfold. That is the square we expected from the clockwork example.

## Where it fails: regular arrivals, and planned stops

The mean and variance of $S$ are exact. The wait can still be wrong, for two reasons. Arrivals may not
be Poisson, and then lesson 3.1 only approximates. Or the stops may not come by coin toss. Suppose that
the durable blade is adjusted before *every 50th* job. One job in 50 still has a long service, so
$E[S]$ and $V[S]$ are as before, but service times are no longer independent.
"""

# %%
cases = {
    "Poisson arrivals, random stops": (orders, False),
    "clockwork arrivals, random stops": (Deterministic(15), False),
    "Poisson arrivals, planned stops": (orders, True),
    "clockwork arrivals, planned stops": (Deterministic(15), True),
}
rows = []
for name, (gaps, planned) in cases.items():
    run = simulate_adjustments(
        gaps, CUT, adjustment=DURABLE, jobs_between=50, planned=planned, jobs=500_000, seed=1
    )
    formula = mean_wait(1 / 15, service.mean, service.var, gaps.scv)
    rows.append([name, formula, run.estimate().mean_wait])
qlib.Table(["case", "formula (minutes)", "simulated (95% interval)"], rows, digits=3)

# %% [markdown]
r"""
Clockwork arrivals alone do the formula little harm. Planned stops do: in the last row it is some 75%
too high. Random stops sometimes come close together, and the second then hits a queue that has not
recovered from the first. A schedule rules that out. So planning the stops shortens the wait without
saving a minute of work, and two moments of $S$ cannot show it.

## What to remember

- Count an outage between jobs as part of the next job's service, and the queue is G/G/1 again.
- Adjustments add $E[R]/B$ to the mean service time, and $V[R]/B + (B - 1)(E[R]/B)^2$ to its variance.
- For the same time lost, many short stops are better than a few long ones.
- The formula assumes that stops strike at random. For stops on a schedule it is too pessimistic.
"""

# %% tags=["verify"]
stops = [Deterministic(100), Gamma(mean=50, scv=0.25)]
says([mean_wait(1 / 15, *effective(CUT, stop, 50)) for stop in stops], "61", "26")
ES, VS = effective(Gamma(mean=1.5, scv=1 / 9), Gamma(mean=5, scv=0.16), 30)
says([9 / 16 * ES, VS, VS / ES**2, mean_wait(9 / 16, ES, VS)], "0.9375", "1.19", "0.428", "17.85")
assert abs(rows[1][1] / rows[1][2].value - 1) < 0.1
assert 1.7 < rows[3][1] / rows[3][2].value < 1.8
assert rows[2][2].high < rows[0][2].low
