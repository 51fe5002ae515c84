# %% [markdown]
r"""
# 2.3 Averages over jobs and over time

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

$L(t)$ is the number of jobs in the system at time $t$. Job $k$ arrives at $A_k$ and finds $L(A_k-)$
jobs. The time average of the number in the system, and the average that arrivals find, are

$$E[L] = \lim_{t \to \infty} \frac{1}{t} \int_0^t L(s) \, ds \qquad \text{and} \qquad
\lim_{n \to \infty} \frac{1}{n} \sum_{k=1}^n L(A_k-).$$
"""

# %%
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## Two points of view
"""

# %% [markdown]
r"""
### Exercise 2.3.1

Design a single-server queue in which the time average $E[L]$ is very different from the average
number that arriving jobs find. Can you make the difference go either way?

HINT: You need no randomness. Can a server be nearly always busy although nobody ever waits?

HINT: For the other direction, let the jobs come in tight groups with long silences between them.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** *Arrivals find less.* Let a job come every 10 minutes and need 9.9. Each leaves just
before the next arrives, so every job finds 0. Yet one job is present 99% of the time, and
$E[L] = 0.99$.

*Arrivals find more.* Every 1,000 minutes, let 21 jobs come in quick succession, each needing 1
minute. They find $0, 1, \ldots, 20$ jobs, or 10 on average. The area under $L(t)$ in one cycle is
$21 + 20 + \dots + 1 = 231$, so $E[L] = 0.231$. Longer silences bring $E[L]$ as close to 0 as we
like, and change nothing for the jobs.

In both designs the moments of arrival are tied to the state of the queue, so they are a biased
sample of all moments.
"""

# %% tags=["verify"]
group = qlib.fifo([0] * 21, [1] * 21)
says(group.measures(0, 1000).mean_in_system, "0.231")
says(np.arange(21) @ group.arrival_fractions(), "10")
says(qlib.fifo(10 * np.arange(9), [9.9] * 9).measures(0, 90).mean_in_system, "0.99")

# %% [markdown]
r"""
### Exercise 2.3.2

True or false: there are queues in which $L(t)/t \to 0$ as $t \to \infty$, and yet $E[L] > 0$.

HINT: One expression divides a height by $t$. What does the other divide by $t$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. $L(t)/t$ takes the *height* of the graph at the single moment $t$, and $E[L]$
takes the whole *area* under it up to $t$. Let a job come every 2 minutes and stay for 1. Then
$L(t)/t \le 1/t \to 0$, while the area grows by 1 every 2 minutes, so that $E[L] = 1/2$.

This is the normal state of affairs. $L(t)/t \to 0$ says that the queue has no upward trend of so
many jobs per hour. It does not say that the queue is empty.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.3.2", answer=answer)

# %% [markdown]
r"""
## Jobs that arrive together
"""

# %% [markdown]
r"""
### Exercise 2.3.3

In a queue in discrete time, period $k$ begins with $L_{k-1}$ jobs. First $d_k$ of them leave, and
then a batch of $a_k$ jobs arrives, so that $L_k = L_{k-1} - d_k + a_k$. What the jobs of a batch
"see" is a matter of definition.

1. Let $L_{k-1} = 5$, $d_k = 0$ and $a_k = 3$. If the three enter one by one, how many jobs does each
   find? Give the list `seen`.
2. Suppose instead that a batch enters as a whole, and each of its jobs sees all the $L_k - 1$ others.
   Write `together(a, L, m)`: the fraction of all arriving jobs that see $m$ or more others.
3. Write `one_by_one(a, L, m)`: the fraction that find $m$ or more when they enter one by one.

The lists `a` and `L` hold $a_1, \ldots, a_n$ and $L_1, \ldots, L_n$. Try your functions on
`a = [2, 5, 1, 2]`, `L = [2, 6, 7, 9]` and `m = 5`.

HINT: You are averaging over jobs, not over periods. What belongs in the denominator?

HINT: For the example, write down what each of the ten jobs finds. Which places in the line does
batch $k$ take?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** One by one, the three find 5, 6 and 7 jobs: each finds the earlier members of its
batch, but not itself.

If a batch enters as a whole, either all its $a_k$ jobs count or none does. They count if
$L_k - 1 \ge m$, so the fraction is

$$\frac{\sum_{k=1}^n a_k \mathbf{1}_{L_k > m}}{\sum_{k=1}^n a_k}.$$

One by one, the jobs of batch $k$ find $L_k - a_k, \ldots, L_k - 1$. Count from the back: the
numbers $m, \ldots, L_k - 1$ are $[L_k - m]^+$ in all, but the batch has only $a_k$ members. The
fraction is

$$\frac{\sum_{k=1}^n \min(a_k, [L_k - m]^+)}{\sum_{k=1}^n a_k}.$$

In the example the four batches find (0, 1), (1, 2, 3, 4, 5), (6) and (7, 8). Four of the ten jobs
find 5 or more, a fraction of 0.4. Entering together, all jobs of the last three batches count,
which gives 0.8. The same path thus supports two quite different figures, so a service target has to
say which it means.

The book's second formula lacks the minimum. It then counts jobs of earlier periods again, and gives
0.7 here.
"""

# %%
### BEGIN SOLUTION
seen = [5, 6, 7]
### END SOLUTION


def together(a, L, m):
    ### BEGIN SOLUTION
    return sum(batch for batch, level in zip(a, L) if level > m) / sum(a)
    ### END SOLUTION


def one_by_one(a, L, m):
    ### BEGIN SOLUTION
    return sum(min(batch, max(level - m, 0)) for batch, level in zip(a, L)) / sum(a)
    ### END SOLUTION


check("2.3.3", seen=seen, together=together, one_by_one=one_by_one)

# %% tags=["verify"]
a, L = [2, 5, 1, 2], [2, 6, 7, 9]
says([one_by_one(a, L, 5), together(a, L, 5)], "0.4", "0.8")
says(sum(max(level - 5, 0) for level in L) / sum(a), "0.7")
rng = np.random.default_rng(1)
a = rng.poisson(2, 300)
L = qlib.paths.period_queue(a, rng.poisson(2.3, 300)).in_system.astype(int)
listed = np.concatenate([np.arange(level - batch, level) for batch, level in zip(a, L)])
assert all(np.isclose(one_by_one(a, L, m), np.mean(listed >= m)) for m in range(12))
