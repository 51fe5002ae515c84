# %% [markdown]
r"""
# 6.6 A day at Schiphol

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

`HOURLY[h]` is twice the number of landings at Schiphol between `h` and `h + 1` o'clock on 11 March 1976. There
is one runway, and the sky is empty at midnight. The *day's delay* is the mean total wait of the aircraft that
arrive in the 24 hours.
"""

# %%
import math

import numpy as np

import qlib
from qlib import Exponential, RateProfile, check

HOURLY = np.array(
    [0, 2, 6, 6, 2, 2, 12, 20, 10, 12, 28, 34, 28, 14, 6, 30, 34, 14, 22, 28, 18, 12, 16, 6]
)
MINUTES = np.arange(0, 1441, 2)

# %% [markdown]
r"""
## By hand
"""

# %% [markdown]
r"""
### Exercise 6.6.1

Hold each rate of `HOURLY` for its hour, and let the runway take 30 aircraft an hour. Only the hours from 11:00
and from 16:00 are overloaded, with 34 each. They are followed by hours with 28 and 14, and by an hour with 14.
Find the day's `delay` in the fluid approximation, in minutes.

HINT: Draw the backlog against time. The delay is the area under it.

HINT: The first backlog is not yet gone at 13:00.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The backlog grows to 4 aircraft at 12:00, falls to 2 at 13:00, and then drains at 16 an hour, which
takes 1/8 of an hour. The areas are $2 + 3 + 1/8$ aircraft-hours. In the afternoon it again grows to 4, and drains
in a quarter of an hour, for $2 + 1/2$. Together that is 7.625 hours, or 457.5 minutes.

With Poisson arrivals and exponential landings the same rates give 3157 minutes. Six sevenths of the delay is
thus due to chance. A backlog of 4 is small beside the standard deviation of an hour's arrivals, which is
nearly 6.
"""

# %%
### BEGIN SOLUTION
delay = 60 * (4 / 2 + (4 + 2) / 2 + 2 * (2 / 16) / 2 + 4 / 2 + 4 * (4 / 16) / 2)
### END SOLUTION

check("6.6.1", delay=delay)

# %% tags=["verify"]
held, grid = RateProfile(HOURLY / 60, 60), np.arange(0, 1440.1, 0.5)
says(qlib.transient.solve(held, Exponential(mean=2), grid).total_wait(held), "3157")
says(
    np.trapezoid(qlib.transient.fluid(held, Exponential(mean=2), grid).mean_in_queue, grid), "457.5"
)

# %% [markdown]
r"""
### Exercise 6.6.2

Every landing takes exactly 2 minutes, and aircraft arrive as a Poisson process, 24 an hour. At noon one aircraft
begins to land and one other is waiting. Find the chance `p_empty` that there is no aircraft in the system just
after 12:06, and the `mean` number in the system then.

HINT: Use $L(t + 2) = [L(t) - 1]^+ + A$ three times. What is the mean of $A$?

HINT: In the first two steps the runway is sure to be busy.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The arrivals $A_1$, $A_2$, $A_3$ of the three steps are Poisson with mean 0.8. At 12:02 there are $1 + A_1$
aircraft, and at 12:04 there are $B = A_1 + A_2$, which is Poisson with mean 1.6. At 12:06 there are $[B - 1]^+ + A_3$.

That is zero if $B \leq 1$ and $A_3 = 0$, which has chance $(1 + 1.6)\,e^{-1.6} \times e^{-0.8} = 0.236$.

For the mean, $[B - 1]^+$ equals $B - 1$ except when $B = 0$, when it is one more. So the mean is
$0.6 + e^{-1.6} + 0.8 = 1.60$. A fluid would be down to 1.4. The difference is the chance that the runway had
nothing to do at 12:04.
"""

# %%
### BEGIN SOLUTION
p_empty = 2.6 * math.exp(-2.4)
mean = 0.6 + math.exp(-1.6) + 0.8
### END SOLUTION

check("6.6.2", p_empty=p_empty, mean=mean)

# %% tags=["verify"]
later = qlib.transient.solve(0.4, qlib.Deterministic(2), 6, start=2)
says([later.pmf[0, 0], later.mean_in_system[0]], "0.236", "1.60")

# %% [markdown]
r"""
## Decisions for the airport

In these exercises arrivals are Poisson and landing times exponential. For a `RateProfile` called `day`,
`qlib.Queue(arrivals=day, service=...).transient(MINUTES)` follows the queue through the day, and `total_wait(day)`
of the result is the day's delay. Give the profile its rates per minute, and `step=60`.
"""

# %% [markdown]
r"""
### Exercise 6.6.3

Join the rates of `HOURLY` by straight lines (`interpolate=True`), and let landing times be exponential. The
airlines ask that at no time of day an arriving aircraft has a chance above 10% of waiting more than 15 minutes.
What is the smallest whole `capacity`, in landings an hour, that meets this?

HINT: `p_wait_longer(15)` of the result gives that chance at each time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We raise the capacity until the worst moment of the day passes. With 39 landings an hour the largest
chance is 11.2%, and with 40 it is 9.0%. So the answer is 40.

Compare a planner who treats the peak rate of 34 as a steady state. In M/M/1 the chance of waiting more than
$t$ is $\rho\,e^{-(\mu - \lambda)t}$, which for a quarter of an hour first drops below 10% at a capacity of 43. She would
buy three landings an hour too many, for a queue that the short peak has no time to build.
"""

# %%
### BEGIN SOLUTION
day = RateProfile(HOURLY / 60, step=60, interpolate=True)
worst = {}
for capacity in range(37, 60):
    runway = qlib.Queue(arrivals=day, service=Exponential(mean=60 / capacity))
    worst[capacity] = runway.transient(MINUTES).p_wait_longer(15).max()
    if worst[capacity] <= 0.1:
        break
### END SOLUTION

check("6.6.3", capacity=capacity)

# %% tags=["verify"]
says([100 * worst[39], 100 * worst[40]], "11.2", "9.0")
says(next(mu for mu in range(35, 60) if 34 / mu * math.exp(-(mu - 34) / 4) < 0.1), "43")

# %% [markdown]
r"""
### Exercise 6.6.4

Hold each rate of `HOURLY` for its hour, with exponential landings at 30 an hour. An airline wants to add a flight,
which raises one hour's rate by 1. By how many minutes does the day's delay grow if that is the hour from 10:00
(`at_10`)? And if it is the hour from 13:00 (`at_13`)? Guess first which is worse: the queue is longer
in the second.

HINT: Compute the day's delay three times. Change a copy of `HOURLY`, not the array itself.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The flight adds 77 minutes at 10:00 and 22 at 13:00, although its own mean wait is only 7 minutes in the
first case and 12 in the second.

The rest falls on others. An extra aircraft holds up everyone behind it by one landing time, until the runway is
next idle. At 10:00 the whole noon rush is still to come. At 13:00 the queue is long but draining, and few
aircraft follow. A fee for congestion should therefore be highest *before* the queue is longest.
"""

# %%
### BEGIN SOLUTION
results = {}
for hour in (None, 10, 13):
    day = RateProfile((HOURLY + (np.arange(24) == hour)) / 60, step=60)
    result = qlib.Queue(arrivals=day, service=Exponential(mean=2)).transient(MINUTES)
    results[hour] = result.total_wait(day)
at_10 = results[10] - results[None]
at_13 = results[13] - results[None]
### END SOLUTION

check("6.6.4", at_10=at_10, at_13=at_13)

# %% tags=["verify"]
says([at_10, at_13], "77", "22")
own = []
for hour in (10, 13):
    within = 60 * hour + np.arange(0.5, 60)
    own.append(qlib.transient.solve(held, Exponential(mean=2), within).mean_wait.mean())
says(own, "7", "12")

# %% [markdown]
r"""
### Exercise 6.6.5

With the rates of `HOURLY` joined by straight lines and exponential landings at 30 an hour, the day's delay is 2862
minutes. Find the day's delay in minutes if traffic grows by 10% in every hour (`grown`), and for the traffic that
was actually recorded, which is half of `HOURLY` (`recorded`).

HINT: Scale the rates, and pass the new profile to `total_wait` as well as to the queue.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With 10% more traffic the delay is 4675 minutes, a rise of 63%. More aircraft wait, and each waits
longer: the two peaks are further above capacity, and the hours next to them, at 28 and 30, go into overload too.

The recorded traffic gives only 226 minutes, or 1.2 for each aircraft. Its busiest hour has a load of 0.57, so the
queue never builds up. Twice the traffic makes nearly 13 times the delay, which is why a quiet airport's
records say so little about its future.
"""

# %%
### BEGIN SOLUTION
totals = []
for growth in (1.1, 0.5):
    day = RateProfile(growth * HOURLY / 60, step=60, interpolate=True)
    result = qlib.Queue(arrivals=day, service=Exponential(mean=2)).transient(MINUTES)
    totals.append(result.total_wait(day))
grown = totals[0]
recorded = totals[1]
### END SOLUTION

check("6.6.5", grown=grown, recorded=recorded)

# %% tags=["verify"]
says(
    [grown, 100 * (grown / 2862 - 1), recorded, recorded / 181, 2862 / recorded],
    "4675",
    "63",
    "226",
    "1.2",
    "13",
)
