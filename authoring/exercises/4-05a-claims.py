# %% [markdown]
r"""
# 4.5a Exam questions: claims about networks, and simulation

These old exam questions practise [lesson 4.1](../notebooks/4-01-open-networks.ipynb),
[lesson 4.2](../notebooks/4-02-tandem.ipynb) and [lesson 4.3](../notebooks/4-03-closed-networks.ipynb). Run the first cell. Then replace
each `...` by `True` or `False`. For a formula, check the units first.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## Open networks
"""

# %% [markdown] tags=["context"]
r"""
In a routing matrix $P$, the entry $P_{ij}$ is the chance that a job goes to station $j$ after its service at station $i$. What a row lacks of 1 is
the chance of leaving.
"""

# %% [markdown]
r"""
### Exercise 4.5.2

True or false? In a Jackson network, station $i$ has the total arrival rate $\lambda_i$ and the mean sojourn time $E[W_i]$ per visit. A job then spends on average
$\sum_i \lambda_i E[W_i]$ in the network.

HINT: What is the unit of $\lambda_i E[W_i]$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. By Little's law $\lambda_i E[W_i]$ is the mean *number* of jobs at station $i$, so the sum is the number in the network. Apply Little's law once more,
to the whole network, which jobs enter at some total rate $|\gamma|$: $E[W] = \sum_i (\lambda_i / |\gamma|)\, E[W_i]$. The weights $\lambda_i/|\gamma|$ are the mean numbers of visits.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("4.5.2", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.3

True or false? In a stable Jackson network in which every station has one server, station $i$ with load $\rho_i$ holds $n$ jobs for a fraction $(1 - \rho_i)\rho_i^n$ of the time. This holds even
if jobs can return to stations that they have visited.

HINT: Sum Jackson's product form over the numbers at all other stations.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The joint distribution is a product of M/M/1 distributions, and summing over the other stations leaves this one factor. That is remarkable, because with feedback the arrivals at a station
are not Poisson. The condition of one server matters: a station with $c$ servers has the M/M/$c$ distribution, which is not geometric.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("4.5.3", answer=answer)

# %% tags=["verify"]
import numpy as np

import qlib

net = qlib.OpenNetwork(arrival_rates=[1, 0], service_means=[0.3, 0.2], routing=[[0, 1], [0.5, 0]])
assert np.isclose(net.steady().pmf(0, 2), 0.4 * 0.6**2)

# %% [markdown]
r"""
### Exercise 4.5.6

True or false? Jobs enter a network at station 1 at rate $\gamma > 0$, and are routed by $P = \begin{pmatrix} 0 & 1 \\ r & 0 \end{pmatrix}$. The total arrival rate at station 1 is finite only if $r = 1$.

HINT: Write down the two traffic equations, and solve them.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. It is the other way round. The traffic equations are $\lambda_1 = \gamma + r\lambda_2$ and $\lambda_2 = \lambda_1$, so $\lambda_1 = \gamma/(1 - r)$. This is finite exactly when $r < 1$. With $r = 1$ no job ever leaves, and the
equations have no solution.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("4.5.6", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.8

True or false? The visit ratios of an open network are found from $V = VP$, with $V$ a row vector.

HINT: Try two stations in series, from which jobs leave after the second.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. That equation is for *closed* networks, in which every visit follows another. In an open one jobs also come from outside, so $\lambda = \gamma + \lambda P$, and the visit ratios are the $\lambda_i$ divided by the total outside rate. For two
stations in series, $V = VP$ reads $V_1 = 0$ and $V_2 = V_1$, as if no job ever came.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("4.5.8", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.9

True or false? After station 1, a fraction $\alpha$ of the jobs goes through station 1 again, and the rest goes to station 2. After station 2, a fraction $\beta_1$ goes back to station 1, a fraction $\beta_2$ repeats station 2, and the rest leaves. For all such fractions,

$$P = \begin{pmatrix} \alpha & 1 - \alpha \\ 1 - \beta_1 - \beta_2 & \beta_2 \end{pmatrix}.$$

HINT: Put each of the four entries into words.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The bottom left entry is the chance of going from station 2 to station 1, which is $\beta_1$. The matrix has the chance of *leaving* there. Leaving has no column: it is what a row lacks of 1. The second row should be $(\beta_1, \beta_2)$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("4.5.9", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.11

True or false? An open network with a positive arrival rate can be stable only if at least one row of its routing matrix adds up to less than 1.

HINT: What would it mean if every row added up to 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. If every row added up to 1, no job would ever leave, while new ones keep coming. So the condition is necessary. It is not sufficient: every job must be able to *reach* an exit, and every station's load must be below 1.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("4.5.11", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.13

True or false? Jobs arrive as a Poisson process with rate $\lambda$ at the first of two exponential single-server stations in series, whose service rates $\mu_1$ and $\mu_2$ are both above $\lambda$. Let $p(i, j)$ be the fraction of time with $i$ jobs at the first and $j$ at the second. In the long run,
$\lambda\, p(0, 0) = \mu_2\, p(0, 1)$.

HINT: List all ways to leave the empty state, and all ways to enter it.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The empty state is left only by an arrival. It is entered only from $(0, 1)$, by a service at station 2, since a service at station 1 keeps the job in the network. It is left as often as it is entered, and that is the equation.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("4.5.13", answer=answer)

# %% [markdown]
r"""
## Production lines
"""

# %% [markdown]
r"""
### Exercise 4.5.1

True or false? A line has several stations in series. Each has a number of identical machines with a constant processing time, which may differ between stations. There are $N$ machines in all, and the line always holds $w > N$ jobs. Then in the long run, on average $w - N$
jobs are waiting.

HINT: The count assumes something about the machines. Try one slow machine followed by one quick one.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The count assumes that all machines are always busy, but only those of the bottleneck are. Take one machine that needs 10 minutes, followed by one that needs 1 minute, and $w = 5$. The second machine works a tenth of the time, so on average 1.1 jobs are in
service and 3.9 are waiting, not 3. In general $w - N$ is only a lower bound.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("4.5.1", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.7

True or false? Three machines in series take exactly 2, 3 and 2 hours for a job. Their *raw processing time* is the time that a lone job needs. The *bottleneck rate* is the highest throughput. The *critical WIP* is the smallest mean number of jobs in the line at that throughput. These are
7 hours, $1/3$ job an hour and $7/3$ jobs.

HINT: Find the first two directly, and join them by Little's law.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. A lone job needs $2 + 3 + 2 = 7$ hours. The slowest machine finishes one job in 3 hours. If we release a job every 3 hours, none ever waits, and by Little's law the line holds $\frac13 \times 7$ jobs on average. More jobs only add waiting, and fewer starve the bottleneck.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("4.5.7", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.4

True or false? The SCV of the gaps between departures from a G/G/1 queue is approximately $(1 - \rho^2) C_a^2 + \rho^2 C_s^2$. For the M/M/1 queue this gives 1 at every load, which is the exact value.

HINT: Fill in the SCVs of exponential times. What do you know about the departures from M/M/1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The formula is a weighted mean of $C_a^2$ and $C_s^2$, and both are 1. The result is exact, because the departures from a stable M/M/1 queue form a Poisson process (Burke's law). At low load the departures copy the arrivals, and at high load the services.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("4.5.4", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.5

True or false? In a line of G/G/1 stations you may halve the service SCV of one station. Whatever the loads, the total mean wait falls most if you choose the first station.

HINT: Let the first station be nearly idle and the second very busy.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Take one arrival an hour, exponential times, and loads of 0.3 and 0.9. The total wait is 8.2 hours. By Sakasegawa's formula, halving the SCV at station 1 gives 8.0 hours, and at station 2 it gives 6.2. A lightly loaded station passes on little of its variability.

The book's answer is "true", as a rule of thumb: if the stations are *alike*, improve the first, because all later ones gain from its smoother departures.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("4.5.5", answer=answer)


# %% tags=["verify"]
def total(c1, c2):
    return (1 + c1) / 2 * 0.09 / 0.7 + (1 - 0.09 + 0.09 * c1 + c2) / 2 * 0.81 / 0.1


says([total(1, 1), total(0.5, 1), total(1, 0.5)], "8.2", "8.0", "6.2")

# %% [markdown]
r"""
### Exercise 4.5.10

True or false? Jobs arrive at rate $\lambda$, and are gathered into batches of $B$. A job waits on average $(B - 1)/(2\lambda)$ for its batch to be complete.

HINT: How many further arrivals does the first job of a batch wait for, and how many the last?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The first job of a batch waits for $B - 1$ more arrivals, the second for $B - 2$, and the last for none. That is $(B - 1)/2$ gaps on average, each with mean $1/\lambda$. Only the mean gap matters, so arrivals need not be Poisson. See lesson 3.2.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("4.5.10", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.12

True or false? Two M/M/1 stations in series have loads $\rho_1$ and $\rho_2$. A job's total mean wait in the queues is $\dfrac{\rho_1}{1 - \rho_1} + \dfrac{\rho_2}{1 - \rho_2}$.

HINT: Would this number change if you measured time in seconds instead of hours?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The expression has no unit, so it cannot be a time. It is the mean *number* of jobs in the line. Each job that an arrival finds at station $i$ delays it by one mean service, so the wait is $\frac{\rho_1}{1 - \rho_1} E[S_1] + \frac{\rho_2}{1 - \rho_2} E[S_2]$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("4.5.12", answer=answer)

# %% [markdown]
r"""
### Exercise 4.5.43

A factory allows at most $w$ jobs on its floor, and we model it as a closed network with exactly $w$ jobs. Why will the real number not always be $w$, and what does that mean for the model's predictions?

HINT: In the model, what happens at the moment that a job is finished? What does that need in real life?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The model replaces each finished job at once, so it assumes that an order is always waiting. Real orders arrive at random, and on average more slowly than the factory can work, or else the backlog would grow without bound. So at times no order is waiting,
and the floor holds fewer than $w$ jobs. The model's throughput is thus the *capacity* under this limit, not the real output, which equals the demand. The model also leaves out the time that orders wait before they are released.
"""

# %% [markdown]
r"""
## Building a simulator
"""

# %% [markdown]
r"""
### Exercise 4.5.51

A discrete-event simulator keeps its future events, such as arrivals and ends of service, in an event list. What is that list for, and which operations must be quick?

HINT: Events are not created in the order in which they happen.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Between events nothing changes, so the clock can jump from one to the next. But events are created out of order: a long service that starts now may end after a short one that starts later. The list hands them back in order of time. The simulator takes the
earliest, updates the state, and adds the events that this causes. So *add* and *take the earliest* must be quick, and a heap (Python's `heapq`) does both in logarithmic time.
"""

# %% [markdown]
r"""
### Exercise 4.5.52

Simulators are often written with classes such as `Job` and `Station`. What does that gain? Is there a price?

HINT: What must the program remember about each job, and what changes if you add a station?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An object keeps together what belongs to one thing. A job carries its own arrival and service times through the network, so its statistics are at hand when it leaves. A station holds its queue and its rule for choosing the next job, so a network is just more
stations, and a new rule changes one class. The price is speed: making millions of objects in Python is slow, which is why a plain recursion on arrays is better where one exists.
"""
