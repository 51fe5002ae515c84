# %% [markdown]
r"""
# 4.4 Mean value analysis

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

All networks here are closed, and each station has one exponential server. Station $i$ has mean service
time $E[S_i]$ and visit ratio $V_i$, with $V_0 = 1$. With $n$ jobs in the network, it holds $L_i(n)$ jobs
and one visit takes $W_i(n)$. The throughput $\mathit{TH}(n)$ is that of station 0, and the cycle time is
the time between a job's successive arrivals there.

For some of these exercises the book only points to a text by Zijm. Those marked *our own* are written for
this course, on the point that the book's solution discusses.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check
from qlib.views import use_style

use_style()

# %% [markdown]
r"""
## By hand
"""

# %% [markdown]
r"""
### Exercise 4.4.1

Station 0 has a mean service time of 2 hours, and station 1 of 3 hours. The routing matrix is

$$P = \begin{pmatrix} 0 & 1 \\ 1/2 & 1/2 \end{pmatrix}.$$

Carry out mean value analysis on paper, for one job and then for two. For *two* jobs, give the mean
`cycle_time` in hours, the `throughput` of station 0 per hour, and `L`, the list of the mean numbers at the
two stations.

HINT: Find the visit ratios first. A lone job never waits.

HINT: With two jobs, an arrival finds on average what the station holds when there is only one.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** From $V_0 = V_1 / 2$ we get $V = (1, 2)$.

*One job.* Its visits take 2 and 3 hours, so a cycle takes $1 \cdot 2 + 2 \cdot 3 = 8$, and
$\mathit{TH}(1) = 1/8$. Little's law at each station gives $E[L_0(1)] = \frac18 \cdot 2 = \frac14$ and
$E[L_1(1)] = 2 \cdot \frac18 \cdot 3 = \frac34$.

*Two jobs.* An arrival finds those numbers, so

$$E[W_0(2)] = \left(\tfrac14 + 1\right) 2 = 2.5, \qquad E[W_1(2)] = \left(\tfrac34 + 1\right) 3 = 5.25.$$

A cycle takes $2.5 + 2 \cdot 5.25 = 13$ hours. There are two jobs on their way, so $\mathit{TH}(2) = 2/13$.
Finally $E[L_0(2)] = \frac{2}{13} \cdot 2.5 = \frac{5}{13}$ and
$E[L_1(2)] = 2 \cdot \frac{2}{13} \cdot 5.25 = \frac{21}{13}$.

The numbers add up to 2, as they must. That is worth checking after every round, since it catches a visit
ratio that was used in one step and forgotten in the other.
"""

# %%
### BEGIN SOLUTION
cycle_time = 13
throughput = 2 / 13
L = [5 / 13, 21 / 13]
### END SOLUTION

check("4.4.1", cycle_time=cycle_time, throughput=throughput, L=L)

# %% tags=["verify"]
table = qlib.ClosedNetwork(jobs=2, service_means=[2, 3], routing=[[0, 1], [0.5, 0.5]]).mva()
says([table.total_sojourn[1], *table.mean_sojourn[2]], "8", "2.5", "5.25")

# %% [markdown]
r"""
## A ring of five stations
"""

# %% [markdown] tags=["context"]
r"""
Jobs visit stations 0, 1, 2, 3 and 4 in that order, and then start again. The service rates are 2, 2.5, 3, 3
and 3 jobs an hour.
"""

# %% [markdown]
r"""
### Exercise 4.4.2

*Our own.* The ring holds a very large number of jobs. Without mean value analysis, find the values that the
`throughput` per hour and `L1`, the mean number at station 1, approach as that number grows.

HINT: Where will most of the jobs be?

HINT: What kind of stream leaves an exponential server that is never idle?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** All stations are visited equally often, so the slowest, station 0, is the bottleneck. The jobs
pile up there, and it is hardly ever idle. Its departures are then one exponential service time apart: a
Poisson stream of 2 an hour. That is the throughput.

To the other stations this stream is as good as one from outside. Station 1 thus behaves as an M/M/1 queue
with load $\rho = 2 / 2.5 = 0.8$, and holds $\rho / (1 - \rho) = 4$ jobs. In the same way stations 2, 3 and 4
hold 2 each. Every further job only lengthens the queue at station 0.
"""

# %%
### BEGIN SOLUTION
throughput = 2
L1 = 0.8 / (1 - 0.8)
### END SOLUTION

check("4.4.2", throughput=throughput, L1=L1)

# %% [markdown]
r"""
### Exercise 4.4.3

*Our own.* Now the ring holds 29 jobs. Use mean value analysis to find the `throughput` per hour, to four
significant digits, and `L`, the list of the mean numbers at the five stations. Are 29 jobs "very many", in
the sense of the previous exercise?

HINT: Keep an array of five mean numbers, all 0 at first, and update it in a loop over $n = 1, \ldots, 29$.

HINT: In each round, find the five times first, then the throughput, and only then the new numbers.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** All visit ratios are 1. So each round computes $E[W_i] = (E[L_i] + 1) / \mu_i$, divides $n$ by
the sum of these times to get the throughput, and multiplies that by $E[W_i]$ for the new $E[L_i]$.

After 29 rounds the throughput is 1.995 an hour. Station 0 holds 19.23 jobs, station 1 holds 3.84, and the
other three 1.98 each. Those three are equal, because a station's place in the ring does not matter.

So 29 jobs are nearly "very many". The throughput is within a quarter of a per cent of its limit. Station 1 is
the furthest from its limit, by 4%. It is the second slowest, and now and then collects so many jobs that
station 0 runs dry.
"""

# %%
### BEGIN SOLUTION
mu = np.array([2, 2.5, 3, 3, 3])
L = np.zeros(5)
for n in range(1, 30):
    W = (L + 1) / mu
    throughput = n / W.sum()
    L = throughput * W
### END SOLUTION

check("4.4.3", throughput=throughput, L=L)

# %% tags=["verify"]
says([throughput, *L[:3], 100 * (1 - L[1] / 4)], "1.995", "19.23", "3.84", "1.98", "4")
assert 1 - throughput / 2 < 0.0025

# %% [markdown]
r"""
### Exercise 4.4.4

Program mean value analysis for any closed network of single servers. `mva(S, V, N)` takes the lists of mean
service times and visit ratios, and the number of jobs. It returns two lists: the throughputs
$\mathit{TH}(1), \ldots, \mathit{TH}(N)$, and the mean number at each station with $N$ jobs.

*Our own, in place of a figure in Zijm's text:* for the ring, plot the throughput and the mean numbers against
$N = 1, \ldots, 29$. What happens to each curve as $N$ grows?

HINT: The visit ratios are needed twice in each round.

HINT: Test your function on exercise 4.4.1. Do the mean numbers add up to $N$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Start from $E[L_i(0)] = 0$. For $n = 1, \ldots, N$, use the arrival theorem once and Little's
law twice:

$$E[W_i(n)] = (E[L_i(n - 1)] + 1)\, E[S_i], \qquad \mathit{TH}(n) = \frac{n}{\sum_i V_i\, E[W_i(n)]}, \qquad
E[L_i(n)] = V_i\, \mathit{TH}(n)\, E[W_i(n)].$$

The throughput needs the times of *all* stations, so the three steps cannot share one loop over the stations.

In the plot, the throughput rises steeply and then creeps up to the bottleneck rate. The numbers at stations 1
to 4 level off at their M/M/1 values. The curve of station 0 turns into a line of slope 1, as in the end it
takes in every job that is added.
"""


# %%
def mva(S, V, N):
    ### BEGIN SOLUTION
    S, V = np.array(S), np.array(V)
    L, throughputs = np.zeros(len(S)), []
    for n in range(1, N + 1):
        W = (L + 1) * S
        throughputs.append(n / (V @ W))
        L = V * throughputs[-1] * W
    return throughputs, L
    ### END SOLUTION


check("4.4.4", mva=mva)

# %% tags=["solution"]
means, jobs = 1 / np.array([2, 2.5, 3, 3, 3]), range(1, 30)
numbers = np.array([mva(means, [1] * 5, N)[1] for N in jobs])
fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2))
left.plot(jobs, mva(means, [1] * 5, 29)[0], ".-", label="MVA")
left.axhline(2, color="grey", linestyle="--", label="bottleneck rate")
left.set(xlabel="jobs in the ring", ylabel="throughput (jobs an hour)", ylim=(0, 2.2))
left.legend(loc="lower right")
right.plot(jobs, numbers[:, 0], label="station 0")
right.plot(jobs, numbers[:, 1], "--", label="station 1")
right.plot(jobs, numbers[:, 2], ":", label="stations 2, 3 and 4, each")
right.set(xlabel="jobs in the ring", ylabel="mean number of jobs")
right.legend()
plt.show()
