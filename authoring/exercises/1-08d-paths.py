# %% [markdown]
r"""
# 1.8d Exam questions: sample paths and random walks

These old exam questions practise [lesson 1.5](../notebooks/1-05-single-server.ipynb) and
[lesson 1.7](../notebooks/1-07-random-walks.ipynb). Run the first cell. Then replace each `...` by `True` or `False`. A sketch of two or three
jobs settles most of them.
"""

# %%
import matplotlib.pyplot as plt

from qlib import check
from qlib.views import BLUE, ORANGE, use_style

use_style()

# %% [markdown]
r"""
## One server
"""

# %% [markdown] tags=["context"]
r"""
One server takes jobs in order of arrival, and starts empty. Job $k$ arrives at time $A_k$, a gap $X_k$ after the previous one. It waits $W_{Q,k}$, is served for
$S_k$, and departs at $D_k$, after a sojourn time $W_k$. The number of arrivals up to time $t$ is $A(t)$, and $[x]^+ = \max\{x, 0\}$.
"""

# %% [markdown]
r"""
### Exercise 1.8.8

True or false? Sojourn and departure times follow from $W_k = [W_{k-1} - X_k]^+ + S_k$ and $D_k = A_k + W_k$.

HINT: When job $k$ arrives, how much longer does job $k - 1$ stay?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Job $k - 1$ leaves $W_{k-1}$ after its own arrival, which is $W_{k-1} - X_k$ after the arrival of job $k$. If that is positive, job $k$ waits so long, and otherwise not
at all. Its own service comes on top. Arrival time plus sojourn time is the departure time, by definition.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.8", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.12

True or false? The sojourn times follow $W_k = [W_{k-1} - X_k + S_k]^+$.

HINT: Let job $k$ come long after the previous job has left.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. With $W_{k-1} = 5$, $X_k = 8$ and $S_k = 2$ the formula gives 0, though the job needs 2 minutes of service. It lets the server work on a job before that has arrived. The service
belongs outside the brackets: $W_k = [W_{k-1} - X_k]^+ + S_k$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.12", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.62

True or false? Waits and sojourn times can be computed in turns, by $W_{Q,k} = [W_{k-1} - X_k]^+$ and $W_k = W_{Q,k} + S_k$.

HINT: Use $D_{k-1} = A_{k-1} + W_{k-1}$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. A job waits until its predecessor has left: $W_{Q,k} = [D_{k-1} - A_k]^+$. Since $D_{k-1} = A_{k-1} + W_{k-1}$ and $A_k = A_{k-1} + X_k$, this is the first equation. The second defines the
sojourn time. Substitute the second, for job $k - 1$, into the first, and you have Lindley's recursion.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.62", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.65

True or false? The waits follow $W_{Q,k} = [W_{Q,k-1} + S_k - X_k]^+$.

HINT: Whose service does job $k$ wait for?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. A job waits for the service of the job *before* it, so the index must be $k - 1$: $W_{Q,k} = [W_{Q,k-1} + S_{k-1} - X_k]^+$. If job 1 takes 10 minutes, and job 2 comes 1 minute later and
needs 1 minute, then job 2 waits 9 minutes. The claimed formula gives 0.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.65", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.9

True or false? Gaps are 1 with chance $1/5$ and otherwise 3. Service times are 1 with chance $1/3$ and otherwise 2. All are independent. If a job waits 3, then the next job waits exactly 1 with
chance $4/15$.

HINT: List the four pairs of a service time and a gap, with the next wait for each.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The next wait is $[3 + S - X]^+$, which is 1 only if $X - S = 2$. Of the four pairs only $S = 1$, $X = 3$ does that, and it has chance $\frac13 \cdot \frac45 = \frac{4}{15}$. The other pairs give waits
of 2, 3 and 4.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.9", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.27

True or false? If the service time $S_2$ and the gap $X_3$ are independent, then $P(S_2 = 1, X_3 = 3) = P(S_2 = 1)\, P(X_3 = 3)$.

HINT: Write down the definition of independence.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. This is the definition of independence, applied to two events. We use it at each step when we compute the law of a wait from that of the previous one. It is an assumption, though: it fails
if a long service of job 2 makes the next customer put off coming.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.27", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.13

True or false? Let $V(t)$ be the work in the system at time $t$, including that of a job that arrives at $t$. From the first arrival on,
$V(t) = [V(A_{A(t)}) - (t - A_{A(t)})]^+$.

HINT: Say in words what the moment $A_{A(t)}$ is. What happens to the work between then and $t$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. $A_{A(t)}$ is the time of the latest arrival. Since then no work has come in, and the server has removed one unit of work per unit of time, until none was left. This gives the saw-tooth of the
virtual waiting time: a jump at each arrival, then a slope of $-1$ down to 0.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.13", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.28

True or false? The number of jobs in the system at time $t$ is $\sum_{k=1}^\infty (\mathbf{1}_{A_k \le t} - \mathbf{1}_{D_k \le t})$.

HINT: Find the term of a job that has not come yet, of one that is present, and of one that has left.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. A job that is still to come adds $0 - 0$, one that has left adds $1 - 1$, and one that is present adds $1 - 0$. So the sum counts the jobs present. It is $A(t) - D(t)$ written job by job, and it holds
for any number of servers and any order of service.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.28", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.68

True or false? The number of departures up to and including time $t$ is $\sum_{k=1}^\infty \mathbf{1}_{D_k \le t}$.

HINT: Take departures at 2, 5 and 9, and $t = 5$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Each job that has left by time $t$ adds 1, and every other job adds 0. Unlike $\max\{k : D_k \le t\}$, the sum stays right when jobs overtake each other, because it does not need the departure times to be
sorted.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.68", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.38

True or false? Between the arrivals of jobs 1 and $n + 1$, the server is always busy for exactly this fraction of the time:

$$\frac{S_1 + \cdots + S_n}{X_2 + \cdots + X_{n+1}}.$$

HINT: Can this ratio exceed 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The denominator is the length of the period, but the numerator is the work that *arrived* in it, not the work that was *done*. With $n = 1$, $S_1 = 10$ and $X_2 = 2$, the "fraction" is 5. Subtract the work that is
still there, $W_{Q,n+1}$, from the numerator, and it is right. So the claim holds only if job $n + 1$ finds the system empty.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.38", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.14

True or false? A queue with load $\rho = E[S]/E[X] < 1$ alternates between busy periods, of length $B$, and idle periods, of length $I$.
Their long-run means satisfy $E[B] = \dfrac{\rho}{1 - \rho}\, E[I]$.

HINT: What fraction of the time is the server busy? Express it in $E[B]$ and $E[I]$ too.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. All work gets done, so the server is busy a fraction $\rho$ of the time. There are as many busy periods as idle ones, so that fraction is also $E[B]/(E[B] + E[I])$. Solve for $E[B]$. At load 0.9, a busy period lasts
on average nine times as long as an idle one.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.14", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.16

True or false? Simulate $n$ jobs of a stable queue with random gaps and services. The long-run chance $P(W \le x)$ then equals $\frac1n \sum_{k=1}^n \mathbf{1}_{W_k \le x}$, for any $n$.

HINT: Take $n = 1$, and simulate twice.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The right side is an estimate, which changes from run to run. For $n = 1$ it can only be 0 or 1. It is also biased, since the first jobs find a nearly empty system. The long-run chance is its *limit* as $n \to \infty$, and
a finite run needs an interval to say how far off it may be.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.16", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.33

True or false? The Kolmogorov-Smirnov distance between two distribution functions $F$ and $G$, such as those of two successive waits, is $\max_x\, (F(x) - G(x))$.

HINT: A distance should not change when $F$ and $G$ swap.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The absolute value is missing: the distance is $\max_x |F(x) - G(x)|$. This matters here. From an empty start, each wait tends to be longer than the one before, so its distribution function $F$ lies below the previous one, $G$.
The claimed formula would then report a distance of 0 at the very first step.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.33", answer=answer)

# %% [markdown]
r"""
## Reading a figure
"""

# %% [markdown] tags=["context"]
r"""
The figure counts the arrivals and the departures of a queue that serves in order of arrival.
"""

# %% tags=["context"]
counts = [0, 1, 2, 3, 4, 5, 6, 6]
plt.step([0, 0, 1, 3, 4, 7, 9, 14], counts, where="post", color=BLUE, label="arrivals A(t)")
plt.step(
    [0, 5, 6, 8, 10, 11, 13, 14], counts, "--", where="post", color=ORANGE, label="departures D(t)"
)
plt.annotate("", (8, 2.5), (3, 2.5), arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0})
plt.xticks(range(15))
plt.xlabel("time (minutes)")
plt.ylabel("number of jobs")
plt.legend(loc="upper left")
plt.show()

# %% [markdown]
r"""
### Exercise 1.8.69

True or false? The length of the arrow is the sojourn time of the third job: its wait plus its service.

HINT: At which moments do the two staircases step from 2 to 3?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The arrow runs between heights 2 and 3, from the third arrival at $A_3 = 3$ to the third departure at $D_3 = 8$. Jobs leave in order of arrival, so that is the same job, and $W_3 = 5$ minutes. With one server, its wait in the queue
ends at $D_2 = 6$, after 3 minutes. Horizontal distances between the staircases are times, and vertical ones are numbers of jobs.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.69", answer=answer)

# %% [markdown]
r"""
## Batches
"""

# %% [markdown]
r"""
### Exercise 1.8.15

True or false? A paint mixer makes a batch of $k_A$ jobs of type A, is cleaned for a time $S_{AB}$, makes $k_B$ jobs of type B, is cleaned for $S_{BA}$, and starts again. Jobs take $t_A$ and $t_B$ hours and arrive at rates $\lambda_A$ and $\lambda_B$, with
$\lambda_A t_A + \lambda_B t_B < 1$. Allow fractional batches. The smallest batches with which its capacity matches the demand solve this linear programme: minimise $T$, subject to

$$T = k_A t_A + S_{AB} + k_B t_B + S_{BA}, \qquad k_A \ge \lambda_A T, \qquad k_B \ge \lambda_B T.$$

HINT: Say in words what $T$ and $\lambda_A T$ are.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. $T$ is the length of one cycle, in which $\lambda_A T$ jobs of type A arrive. The batch must be at least that large, and likewise for B. At the optimum both hold with equality, which gives

$$T = \frac{S_{AB} + S_{BA}}{1 - \lambda_A t_A - \lambda_B t_B}, \qquad k_i = \lambda_i T.$$

These batches are the edge of stability. With random arrivals you need larger ones, or the queues get very long.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.15", answer=answer)

# %% tags=["verify"]
import numpy as np
from scipy import optimize, stats

best = optimize.linprog([1, 0, 0], [[2, -1, 0], [1, 0, -1]], [0, 0], [[1, -0.2, -0.3]], [1.5]).x
assert np.allclose(best, np.array([1, 2, 1]) * 1.5 / (1 - 0.4 - 0.3))

# %% [markdown]
r"""
## Random walks
"""

# %% [markdown]
r"""
### Exercise 1.8.10

True or false? A walk starts at $Z(0) = m$. It steps up at the events of a Poisson process with rate $\lambda$, and down at those of an independent one with rate $\mu$. It may go negative. Then

$$P(Z(t) = n) = \sum_{k \ge \max\{0,\, n - m\}} e^{-\lambda t} \frac{(\lambda t)^k}{k!}\; e^{-\mu t} \frac{(\mu t)^{k + m - n}}{(k + m - n)!}.$$

HINT: Suppose that there were $k$ steps up. How many steps down lead to $n$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. With $k$ steps up, the walk ends at $n$ if it takes $k + m - n$ steps down. The two counts are independent and Poisson, so their chances multiply. We add over all $k$ for which neither count is negative, which explains the lower limit.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.10", answer=answer)

# %% tags=["verify"]
k = np.arange(60)
assert np.isclose(
    stats.poisson.pmf(k, 2) @ stats.poisson.pmf(k + 1 - 4, 3), stats.skellam.pmf(3, 2, 3)
)

# %% [markdown]
r"""
### Exercise 1.8.37

True or false? For positive $\lambda$, $\mu$ and $t$, and whole numbers $k$, $m$ and $n$,

$$(\lambda t)^k\, (\mu t)^{k + m - n} = \left(\frac{\lambda}{\mu}\right)^{(n - m)/2} \left(t \sqrt{\lambda \mu}\right)^{2k + m - n}.$$

HINT: Collect the powers of $\lambda$, of $\mu$ and of $t$ on the right, one at a time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. On the right, $\lambda$ has the power $\frac{n - m}{2} + \frac{2k + m - n}{2} = k$, and $\mu$ has $\frac{m - n}{2} + \frac{2k + m - n}{2} = k + m - n$. The power of $t$ is $2k + m - n$ on both sides. The point of the rewrite is that $k$ now
appears with one base only, so that the walk's distribution becomes the series of a Bessel function.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.37", answer=answer)

# %% tags=["verify"]
assert np.isclose((2 * 1.5) ** 4 * (3 * 1.5) ** 2, (2 / 3) ** 1 * (1.5 * 6**0.5) ** 6)

# %% [markdown]
r"""
### Exercise 1.8.56

True or false? A walk starts at 0, and takes independent steps of $+1$ with chance $p$ and $-1$ otherwise, where $0 < p < 1$. After many steps $n$, it lies above $np + 2\sqrt{np(1 - p)}$ with a chance of about 2.5%.

HINT: Find the mean and the variance of one step. Try $p = 1/2$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The numbers $np$ and $np(1 - p)$ are the mean and variance for steps of 1 and *0*. A step of $\pm 1$ has mean $2p - 1$ and variance $4p(1 - p)$. For $p = 1/2$ the walk is centred on 0, while the claimed level is above $n/2$, so the chance tends to 0.
The level that is exceeded with a chance of about 2.3% is $n(2p - 1) + 4\sqrt{np(1 - p)}$. The book has $2p(1 - 2p)$ for the variance of a step, by a slip.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.56", answer=answer)

# %% tags=["verify"]
says(100 * stats.norm.sf(2), "2.3")
assert abs(stats.binom.sf((10**6 + 4e5 + 4 * (21e4) ** 0.5) / 2, 10**6, 0.7) - 0.0228) < 5e-4

# %% [markdown]
r"""
### Exercise 1.8.77

What does a random walk, followed through time, have to do with queues? And why does it lead us to study the long run instead?

HINT: What can a random walk do that a queue cannot?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Arrivals minus possible services form a random walk, and the queue is that walk reflected at 0: capacity that finds no job is lost. So the free walk is the *easier* of the two problems. Yet even with Poisson steps its law at time $t$ is an infinite
series, a Bessel function, and reflection adds an infinite sum of those. Such formulas give little insight, and other laws seldom have any. The long run has short formulas that show what matters, which is why chapter 2 turns to it. Chapter 6 returns to
queues through time, with a computer to do the sums.
"""
