# %% [markdown]
r"""
# 3.4 Failures during a job

A milling machine gets 3 orders an hour, and an order takes 15 minutes. On average the machine breaks
down after 18 hours of work, in the middle of an order, and the repair takes 2 hours. There is money
for one improvement:

- **better parts**, which double the time between failures;
- **a mechanic on site**, who halves the repair time.

Both halve the hours lost, so the accountant sees no difference.

**Make a guess.** Do the customers? And by how much do breakdowns lengthen the wait now, when the
machine is up nine tenths of the time that it is needed?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Gamma
from qlib.paths import simulate_failures
from qlib.steady import WithFailures, sakasegawa
from qlib.views import BLUE, GREEN, GREY, ORANGE, RED, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## One unlucky job

An outage that breaks into a job is called **preemptive**. Here is a job with 15 minutes of work, which
is hit after 4 minutes and again 8 working minutes later. The repairs take 10 and 6 minutes. Each time
the job resumes where it stopped, so it holds the machine for $15 + 10 + 6 = 31$ minutes.
"""

# %%
fig, ax = plt.subplots(figsize=(8, 1.6))
ax.broken_barh([(0, 4), (14, 8), (28, 3)], (0, 1), color=BLUE, label="work")
ax.broken_barh([(4, 10), (22, 6)], (0, 1), fc="white", ec=RED, hatch="//", label="repair")
ax.set(xlabel="time since the job started (minutes)", yticks=[], xlim=(0, 37), ylim=(-0.2, 1.2))
ax.set_xticks([0, 4, 14, 22, 28, 31])
ax.legend(loc="center right")
plt.show()

# %% [markdown]
r"""
As in lesson 3.3 we hide the outages in an **effective service time**, and keep an ordinary G/G/1
queue. A job with net service time $S_0$ that meets $N$ failures takes

$$S = S_0 + R_1 + \cdots + R_N.$$

The repair times $R_i$ are independent of each other and of all else. Failures come as a Poisson
process with rate $\lambda_f$, on a clock that runs only while the machine *works*. It does not fail
while idle or under repair.

What is new is that $N$ depends on $S_0$: long jobs meet more failures. So we first fix the net time at
$S_0 = s$, which makes $N$ Poisson with mean $\lambda_f s$, and average over $s$ afterwards.

## The mean: divide by the availability

With $n$ failures the repairs take $n\,E[R]$ on average. Averaging over $n$ gives $E[N]\,E[R]$, which
is **Wald's equation**. Hence

$$E[S \mid S_0 = s] = s + \lambda_f s\,E[R] = \frac{s}{A}, \qquad A = \frac{1}{1 + \lambda_f E[R]}.$$

The number $A$ is the **availability**. With the mean time to failure $m_f = 1/\lambda_f$ and the mean
repair time $m_r = E[R]$, it is $m_f/(m_f + m_r)$: the part of its occupied time in which the machine
really works. Averaging over $s$,

$$E[S] = \frac{E[S_0]}{A}, \qquad \rho = \frac{\lambda\,E[S_0]}{A}.$$

The mill has $A = 18/20 = 0.9$, which raises its load from 0.75 to 0.83. Both improvements give
$A = 18/19$.

## The variance: rare, long repairs count heavily

We use one rule twice. If a quantity depends on some circumstance, its variance is the mean of its
variance *within* each circumstance, plus the variance of its mean *between* them.

First keep $s$ fixed, and let the circumstance be $N$. Given $N$, the total repair time has variance
$N\,V[R]$ and mean $N\,E[R]$. A Poisson count has $V[N] = E[N] = \lambda_f s$, so

$$V[S \mid S_0 = s] = E[N]\,V[R] + V[N]\,E[R]^2 = \lambda_f s\,E[R^2].$$

Now let the circumstance be $S_0$. We have just found the variance within, and the mean is $S_0/A$:

$$V[S] = \lambda_f\,E[S_0]\,E[R^2] + \frac{V[S_0]}{A^2}.$$

Divide by $E[S]^2$ to get the SCV. Write $C_0^2$ for the SCV of the net time and $C_r^2$ for that of a
repair, so that $E[R^2] = (1 + C_r^2)\,E[R]^2$. Since $\lambda_f E[R]\,A = 1 - A$,

$$C_s^2 = C_0^2 + (1 + C_r^2)\,A\,(1 - A)\,\frac{E[R]}{E[S_0]}.$$

For exponential repairs the factor $1 + C_r^2$ is 2. Look at the last fraction: at a given
availability, what counts is the length of a repair, *measured in jobs*. One repair of the mill lasts
8 jobs. With $C_0^2 = 0.25$ and exponential repairs, $C_s^2 = 0.25 + 2 \cdot 0.09 \cdot 8 = 1.69$.
"""


# %%
def effective(net, m_f, repair):
    A = m_f / (m_f + repair.mean)
    cs2 = net.scv + (1 + repair.scv) * A * (1 - A) * repair.mean / net.mean
    return net.mean / A, cs2


ORDER = Gamma(mean=15, scv=0.25)  # all times in minutes
service = WithFailures(ORDER, failure_rate=1 / 1080, repair=Exponential(mean=120))
assert np.allclose(effective(ORDER, 1080, Exponential(mean=120)), (service.mean, service.scv))
print(f"A = {service.availability:.2f}, E[S] = {service.mean:.2f}, SCV = {service.scv:.2f}")

# %% tags=["verify"]
says([service.availability, service.mean / 20, service.scv], "0.9", "0.83", "1.69")

# %% [markdown]
r"""
## Better parts, or a mechanic?

Orders come as a Poisson stream, so the formula of lesson 3.1 is exact. The simulation beside it lets
the machine run until it fails, and uses none of our algebra.
"""

# %%
orders = Exponential(mean=20)
options = {"today": (1080, 120), "better parts": (2160, 120), "mechanic on site": (1080, 60)}
mills = []
for name, (m_f, m_r) in options.items():
    life, repair = Exponential(mean=m_f), Exponential(mean=m_r)
    ES, cs2 = effective(ORDER, m_f, repair)
    run = simulate_failures(
        orders, ORDER, time_to_failure=life, repair=repair, jobs=500_000, seed=1
    )
    wait = sakasegawa(1 / 20, ES, service_scv=cs2)
    mills.append([name, ES / 20, cs2, wait, run.estimate().mean_wait])
qlib.Table(["option", "load", "SCV", "wait (minutes)", "simulated (95% interval)"], mills, digits=3)

# %% [markdown]
r"""
A mill that never failed would have a wait of 28 minutes. Today it is **112**, four times as much.
Better parts bring it to **62** minutes and the mechanic to **50**. Both lower the load equally, but
only the mechanic shortens the stops, and with them the queue that builds up during each.

## Is availability all you need to know?

The explorer shows where the wait comes from. The lowest band is the wait without failures. The middle
one is added by the higher load, and the top one by the higher SCV.

1. Keep the availability at 0.9, and shorten the repairs. Failures become more frequent. Which band
   vanishes, and which does not?
2. A supplier offers a machine with availability 0.95 and repairs of 6 hours. Is it better than ours?
3. Lower the availability. At what value does the mill stop keeping up? Predict it first.
"""

# %% tags=["verify"]
says([row[3] for row in mills], "112", "62", "50")
says(sakasegawa(1 / 20, 15, service_scv=0.25), "28")
assert all(row[4].covers(row[3]) for row in mills)


# %%
def draw_sources(ax, A, m_r, repair_scv):
    def wait(m_r):
        ES, cs2 = effective(ORDER, m_r * A / (1 - A), Gamma(mean=m_r, scv=repair_scv))
        return sakasegawa(1 / 20, ES, service_scv=cs2)

    never = sakasegawa(1 / 20, 15, service_scv=0.25)
    slower = sakasegawa(1 / 20, 15 / A, service_scv=0.25)
    ax.fill_between([0, 480], 0, never, color=GREY, label="without failures")
    ax.fill_between([0, 480], never, slower, color=GREEN, label="from the higher load")
    ax.fill_between(
        [0, 480], slower, [slower, wait(480)], color=ORANGE, label="from the higher SCV"
    )
    ax.plot(m_r, wait(m_r), "ko", clip_on=False)
    top = 400 * np.ceil(wait(m_r) / 380)
    ax.set(xlabel="mean repair (minutes)", ylabel="mean wait (minutes)")
    ax.set(xlim=(0, 480), ylim=(0, top))
    ax.legend(loc="upper left", reverse=True)
    return (
        f"A failure every {m_r * A / (1 - A) / 60:.1f} hours of work, and a load of {0.75 / A:.2f}. "
        f"The mean wait is {wait(m_r):.0f} minutes."
    )


Explorer(
    draw_sources,
    A=Slider("availability", 0.7, 0.99, 0.9, step=0.01),
    m_r=Slider("mean repair (minutes)", 10, 480, 120, step=10),
    repair_scv=Slider("SCV of a repair", 0, 3, 1, step=0.25),
)

# %% [markdown]
r"""
Very short repairs remove the top band but not the middle one: the mill then acts as a flawless machine
that works at 90% of the speed. The supplier's machine loses less than half as many hours as ours, yet
its long repairs leave a wait of 105 minutes, hardly better than 112. And at an availability of 0.75
the load reaches 1.

## Two exercises, worked

**Constant jobs on a machine that fails.** (Exercise 3.4.1.) Four jobs come per hour and take exactly
10 minutes. The machine fails after 3 hours on average, and an exponential repair takes half an hour.
Then $A = 6/7$, so $E[S] = 11.67$ minutes and $\rho = 7/9$. A repair lasts 3 jobs, which gives
$C_s^2 = 2 \cdot \frac{6}{7} \cdot \frac{1}{7} \cdot 3 = 0.73$ where it was 0. The wait is
35.4 minutes, and the sojourn time 47.1. For that last step add $E[S]$, not $E[S_0]$: a job also sits
through its own repairs.

**Why not just add two variances?** (Exercise 3.4.9.) $S$ is the net time plus the repair time, but
these two rise together. A job that is one minute longer expects $\lambda_f E[R]$ more minutes of
repair. Their covariance is therefore $\lambda_f E[R]\,V[S_0]$, and adding the variances would miss
twice that.

## Where it fails: parts that wear out

Poisson failures have no memory: a machine fresh from repair is as likely to fail as any. Real parts
may wear out after a fairly fixed time. Or faults may cluster, because a repair does not always find
the cause. We keep the mill's 18 hours between failures and change only their SCV. The availability
stays 0.9, and our formula does not notice.
"""

# %%
lives = {
    "wear: exactly 18 hours": Deterministic(1080),
    "no memory: SCV 1": Exponential(mean=1080),
    "clustered: SCV 4": Gamma(mean=1080, scv=4),
}
rows = []
for name, life in lives.items():
    run = simulate_failures(
        orders, ORDER, time_to_failure=life, repair=Exponential(mean=120), jobs=500_000, seed=1
    )
    rows.append([name, mills[0][3], run.estimate().mean_wait])
qlib.Table(["time to failure", "formula (minutes)", "simulated (95% interval)"], rows, digits=3)

# %% [markdown]
r"""
With wear the formula is some 20% too high, since the queue gets time to recover between
failures. With clusters it is roughly a third too low: several repairs in a row act as one long one. Before
you use the formula, look at the spread of the times between failures, and not only at their mean.

Check the other assumptions too. If the machine can fail while idle, or a failure spoils the job so
that it must start again, jobs stay longer than we have computed.

## What to remember

- Failures stretch the mean service time to $E[S_0]/A$, where $A = m_f/(m_f + m_r)$.
- They add $(1 + C_r^2)\,A(1 - A)\,E[R]/E[S_0]$ to its SCV. At equal availability, short repairs win.
- When the number of terms in a sum is random, condition: fix what it depends on, then average.
- The formula rests on failures without memory, which strike only during work.
"""

# %% tags=["verify"]
ES, cs2 = effective(ORDER, 19 * 360, Exponential(mean=360))
says(sakasegawa(1 / 20, ES, service_scv=cs2), "105")
ES, cs2 = effective(Deterministic(10), 180, Exponential(mean=30))
wait = sakasegawa(4 / 60, ES, service_scv=cs2)
says([ES, cs2, wait, wait + ES], "11.67", "0.73", "35.4", "47.1")
assert 1.15 < rows[0][1] / rows[0][2].value < 1.25
assert 0.62 < rows[2][1] / rows[2][2].value < 0.71
