# %% [markdown]
r"""
# 6.4 Build-up time

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Throughout, $M(t)$ is the mean number of jobs in the system at time $t$, and $m$ its limit. The build-up
time is

$$T = \frac{1}{m - M(0)} \int_0^\infty \bigl(m - M(t)\bigr)\,dt.$$
"""

# %%
import math

import numpy as np

import qlib
from qlib import Exponential, check
from qlib.transient import build_up_time

# %% [markdown]
r"""
## From an empty start
"""

# %% [markdown]
r"""
### Exercise 6.4.1

Counts taken on many mornings in a waiting room fit $M(t) = 6 - 4e^{-t/2} - 2e^{-t/20}$, with $t$ in
minutes. Find the build-up time `T` in minutes, and the `share` of its way that the mean has covered at
time $3T$, as a fraction. For a single exponential that share would be 0.95.

HINT: The area under $e^{-t/\tau}$ is $\tau$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The mean goes from $M(0) = 0$ to $m = 6$. The area between them is $4 \times 2 + 2 \times 20 = 48$, so
$T = 48/6 = 8$ minutes: the average of the two time constants, weighted by how much of the rise each
carries.

At $t = 24$ the fast term has gone, and the slow one is $2e^{-1.2} = 0.60$. The share is
$1 - 0.60/6 = 0.90$. The build-up time is an average over the whole rise, but the last stretch belongs to
the slowest term alone, so "three build-up times" promises too much.
"""

# %%
### BEGIN SOLUTION
T = (4 * 2 + 2 * 20) / 6
share = (6 - 4 * math.exp(-3 * T / 2) - 2 * math.exp(-3 * T / 20)) / 6
### END SOLUTION

check("6.4.1", T=T, share=share)

# %% tags=["verify"]
says([share, 6 * (1 - share)], "0.90", "0.60")

# %% [markdown]
r"""
### Exercise 6.4.2

A post office counter is an M/M/1 queue with a mean service time of 3 minutes and 16 customers an hour.
It opens empty, so that its build-up time is $1/(\mu(1-\rho)^2)$. Find `T` in minutes. An analyst trusts
steady-state formulas only if the build-up time is at most a tenth of the eight-hour day. What is the
`highest_load` that meets this, at the same service time?

HINT: Put the arrival rate and the service rate in the same unit before you work out the load.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The counter can serve 20 customers an hour, so $\rho = 0.8$ and $T = 3/0.2^2 = 75$ minutes.

A tenth of the day is 48 minutes. From $3/(1-\rho)^2 \le 48$ we get $1 - \rho \ge 1/4$, so the load may be
at most 0.75. Our counter, at 0.8, fails. Notice how slowly the limit moves: a day four times as long would only
halve the spare capacity needed, to a load of 0.875.
"""

# %%
### BEGIN SOLUTION
T = 3 / (1 - 16 / 20) ** 2
highest_load = 1 - math.sqrt(3 / 48)
### END SOLUTION

check("6.4.2", T=T, highest_load=highest_load)

# %% [markdown]
r"""
### Exercise 6.4.3

A call centre gets 96 calls an hour, with exponential lengths of 5 minutes on average, and opens empty.
By Sorimachi's closing rule the build-up time is one mean service time whenever there are three servers or
more. Find the true build-up time in minutes with the smallest number of agents that keeps the queue stable
(`T_tight`). Find also the fewest `agents` for which the true value is at most 10% above the rule's.

HINT: The offered load is the arrival rate times the mean service time. Stability needs strictly more
agents than that.

HINT: `build_up_time(arrival_rate, service_rate, servers)` answers in the time unit of its rates.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Calls come at 1.6 a minute, so the offered load is $1.6 \times 5 = 8$ and we need at least 9 agents.
With 9 the load is 0.89 and the build-up time 32.1 minutes, more than six times the rule's 5. Each further
agent shortens it, and 13 is the first number that brings it under 5.5 minutes.

The table shows what the rule really depends on. It is the answer for a system in which nobody waits, and
it becomes accurate as the chance of waiting becomes small. Having more than three servers has nothing to
do with it.
"""

# %%
### BEGIN SOLUTION
T_tight = build_up_time(1.6, 0.2, 9)
agents = 9
while build_up_time(1.6, 0.2, agents) > 5.5:
    agents += 1
### END SOLUTION

check("6.4.3", T_tight=T_tight, agents=agents)

# %% tags=["solution"]
rows = []
for c in range(9, 15):
    centre = qlib.Queue(arrivals=Exponential(rate=1.6), service=Exponential(mean=5), servers=c)
    rows.append([c, 8 / c, centre.steady().p_wait, centre.build_up_time()])
qlib.Table(["agents", "load", "chance of waiting", "build-up time (minutes)"], rows, digits=3)

# %% tags=["verify"]
says([T_tight, agents], "32.1", "13")

# %% [markdown]
r"""
### Exercise 6.4.4

You estimate $m$ for an M/M/1 queue with $\lambda = 0.45$ and $\mu = 0.5$ per minute. You simulate it from
empty, discard nothing, and take the time average of the number in the system. From empty,
$T = 1/(\mu(1-\rho)^2)$. Approximately what is the `expected` value of your estimate after a run of
2,500 minutes? How many `minutes` must the run last to bring the bias down to 1% of $m$?

HINT: The expected time average is $\frac1t \int_0^t M(u)\,du$. Write $M = m - (m - M)$.

HINT: If $t$ is many build-up times, nearly all of the area between $m$ and $M$ lies before $t$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The load is 0.9, so $m = 9$ and $T = 2/0.1^2 = 200$ minutes. By definition the whole area between $m$
and $M$ is $mT$. A long run contains nearly all of it, so

$$\frac1t \int_0^t M(u)\,du \approx m - \frac{mT}{t} = m\Bigl(1 - \frac{T}{t}\Bigr).$$

For $t = 2500$ that is $9 \times 0.92 = 8.28$. The relative bias is $T/t$, so 1% takes $100\,T$, or 20,000
minutes. This gives the build-up time a practical meaning: a run from empty collects as much as if it had
recorded zeros for a time $T$ and been in equilibrium from then on.
"""

# %%
### BEGIN SOLUTION
T = 1 / (0.5 * 0.1**2)
expected = 9 * (1 - T / 2500)
minutes = T / 0.01
### END SOLUTION

check("6.4.4", expected=expected, minutes=minutes)

# %% tags=["solution"]
queue = qlib.Queue(arrivals=Exponential(rate=0.45), service=Exponential(rate=0.5))
times = np.linspace(0, 2500, 501)
average = np.trapezoid(queue.transient(times).mean_in_system, times) / 2500
print(f"The time average of the exact M(t) over 2,500 minutes is {average:.2f}.")

# %% tags=["verify"]
says([expected, average], "8.28", "8.28")

# %% [markdown]
r"""
## From other starts
"""

# %% [markdown]
r"""
### Exercise 6.4.5

A shop closes its door with $i \ge 1$ customers inside, and nobody else comes in. One server serves them at
exponential rate $\mu$. Write `drain_time(i, mu)`, the build-up time $T$ of this queue, whose mean now runs
down to 0. Is it the mean time until the shop is empty?

HINT: The area under the number in the shop is the sum of the times that the customers spend there.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Now $m = 0$ and $M(0) = i$, so $T$ is the area under $M(t)$ divided by $i$. Each customer adds to that
area for as long as she stays, and the $k$-th in line leaves after $k/\mu$ on average. So

$$T = \frac{1}{i} \cdot \frac{1 + 2 + \dots + i}{\mu} = \frac{i+1}{2\mu}.$$

This is the mean departure time of a customer picked at random. The shop is empty only after $i/\mu$, nearly
twice as long for a large $i$: the build-up time marks the middle of a change and not its end.
"""


# %%
def drain_time(i, mu):
    ### BEGIN SOLUTION
    return (i + 1) / (2 * mu)
    ### END SOLUTION


check("6.4.5", drain_time=drain_time)

# %% [markdown]
r"""
### Exercise 6.4.6

An M/M/1 queue has $\mu = 1$ and $\lambda = 0.9$. From empty its build-up time is $1/(\mu(1-\rho)^2)$, and
starting with $n + 1$ jobs instead of $n$ adds $(n+1)/(\mu - \lambda)$ to the area under $M(t)$. Find the
build-up time `T_10` from a start with 10 jobs. List, in increasing order, all `starts` for which the
build-up time is negative.

HINT: Let $h(i)$ be the integral of $M(t) - m$ from a start with $i$ jobs. Get $h(0)$ from the build-up time
from empty, and mind its sign.

HINT: $T = h(i)/(i - m)$ is negative when numerator and denominator differ in sign. Find where each changes
sign.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The limit is $m = 9$, and from empty $T = 100$. So $h(0)$, the integral of $M(t) - m$, is $-900$. The
first $i$ jobs add $10\,(1 + 2 + \dots + i)$, which gives

$$T = \frac{h(i)}{i - m} = \frac{5\,i(i+1) - 900}{i - 9}.$$

For $i = 10$ this is $-350$. The denominator is positive from $i = 10$ on, but the numerator only from
$i = 13$, as $12 \times 13 < 180 < 13 \times 14$. So $T$ is negative for the starts 10, 11 and 12, and at 9 it
does not exist.

From those starts the mean begins above its limit, drops through it because the server cannot be idle for a
good while, and then stays below it for so long that the area there is the larger one.
"""

# %%
### BEGIN SOLUTION
areas = {i: 5 * i * (i + 1) - 900 for i in range(50)}
T_10 = areas[10] / (10 - 9)
starts = [i for i, area in areas.items() if area * (i - 9) < 0]
### END SOLUTION

check("6.4.6", T_10=T_10, starts=starts)

# %% tags=["verify"]
says(-build_up_time(0.9, 1, start=10), "350")
