# %% [markdown]
r"""
# 2.14d Exam questions: Little's law and batch arrivals

These old exam questions practise [lesson 2.8](../notebooks/2-08-little.ipynb),
[lesson 2.9](../notebooks/2-09-batch-wait.ipynb) and [lesson 2.11](../notebooks/2-11-batch-distribution.ipynb).
Run the first cell, then replace each `...` by `True` or `False`. Two quick tests of a formula are to check its
units, and to try it on the simplest case that you know.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## Little's law
"""

# %% [markdown]
r"""
### Exercise 2.14.46

True or false? A system starts empty. It holds $L(s)$ jobs at time $s$, $A(T)$ jobs arrive up to time $T$, and job $k$ stays for $W_k$.
The proof of Little's law needs the following to hold for *every* $T \ge 0$:

$$\int_0^T L(s)\, ds = \sum_{k=1}^{A(T)} W_k.$$

HINT: Let one job arrive at time 1 and stay until time 5, and take $T = 2$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. If a job is present at $T$, the right side counts its whole stay, and the left side only the part before $T$.
For one job that stays from time 1 to 5, $T = 2$ gives 1 on the left and 4 on the right. The proof needs less: only that
the difference, divided by $T$, vanishes in the long run.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.46", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.9

True or false? A G/G/1 queue starts empty, and is empty again at time $T$. By then $A(T)$ jobs have come. Job $k$ arrives at $A_k$ and
departs at $D_k = A_k + W_k$. For the number in the system $L(s)$, every step below is right:

$$\int_0^T L(s)\, ds = \int_0^T \sum_{k=1}^{A(T)} \mathbf{1}_{A_k \le s < D_k}\, ds
= \sum_{k=1}^{A(T)} \int_0^T \mathbf{1}_{A_k \le s < D_k}\, ds = \sum_{k=1}^{A(T)} W_k.$$

HINT: Draw each job as a bar of height 1, from its arrival to its departure.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The first step counts the jobs present at time $s$, and the second swaps a finite sum with an integral.
The last uses that the system is empty at $T$: every $D_k \le T$, so each integral is the whole stay $D_k - A_k$. It is one
area, added up first by time and then by job. Divide by $T$ and you are a step from Little's law.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.9", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.28

True or false? In a stable M/M/1 queue with arrival rate $\lambda$ and load $\rho$, the mean number in the system is $E[L] = \rho/(1 - \rho)$, so the mean
sojourn time is $E[W] = \lambda E[L]$.

HINT: Let $\lambda$ be in jobs per hour. What is the unit of each side?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. A rate times a number is not a time. Little's law is $E[L] = \lambda E[W]$, so we must divide:
$E[W] = E[L]/\lambda = 1/(\mu - \lambda)$. With $\lambda = 3$ and $\mu = 4$ an hour, a job stays for 1 hour, where the claim gives 9.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.28", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.78

True or false? Take the server of a stable G/G/1 queue as a system by itself. Jobs enter it at rate $\lambda$ and stay for $E[S]$ on
average, so by Little's law it is busy for a fraction $\lambda E[S]$ of the time.

HINT: Little's law gives a mean number of jobs. Which values can that number take here?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Little's law holds for any box, and gives $\lambda E[S]$ for the mean number of jobs at the server. That number
is 1 while the server is busy and 0 otherwise, so its mean is the busy fraction. Stability ensures that jobs reach the
server at the rate at which they reach the queue.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.78", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.86

True or false? Customers come in bursts to one server, at $\lambda = 4$ an hour on average. They are served in order of arrival, with
exponential service times at $\mu = 5$ an hour. On average $E[L] = 10$ are in the system. Today you arrive and find exactly
10. By Little's law, you can expect to stay for $10/4 = 2.5$ hours.

HINT: What has to happen before you can leave?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Little's law gives the mean stay of *all* customers, which is indeed 2.5 hours. It says nothing about one who
finds a given number. You stay for 11 services, your own included, and by memorylessness each takes $1/5$ hour on average.
That makes 2.2 hours, whatever the arrival rate.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.86", answer=answer)

# %% tags=["verify"]
says(11 / 5, "2.2")

# %% [markdown]
r"""
### Exercise 2.14.94

True or false? An M/M/1 queue has $\lambda = 3$ and $\mu = 4$ an hour, and now holds 10 jobs. By Little's law, the expected time until it is
empty is $3 \times 10 = 30$ hours.

HINT: Jobs keep arriving. How fast does the number present fall, on average?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Little's law links long-run averages, and does not say how long it takes to get from one state to another.
Nor is $3 \times 10$ a time. While the server is busy, the number present falls by $\mu - \lambda = 1$ an hour on average, so
clearing 10 jobs takes $10/(\mu - \lambda) = 10$ hours.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.94", answer=answer)

# %% tags=["verify"]
import numpy as np

first_step = 7 * np.eye(200) - 3 * np.eye(200, k=1) - 4 * np.eye(200, k=-1)
assert np.isclose(np.linalg.solve(first_step, np.ones(200))[9], 10)

# %% [markdown]
r"""
## Means in the batch queue
"""

# %% [markdown] tags=["context"]
r"""
In the M$^X$/M/1 queue, batches arrive as a Poisson process with rate $\lambda$, and are served in order of arrival. A batch
holds $B \ge 1$ items, and $C_B^2 = V[B]/E[B]^2$. One server handles the items one by one, each in an exponential time with
mean $E[S] = 1/\mu$. It is busy for a fraction $\rho < 1$ of the time, and $L$ is the number of items in the system.
"""

# %% [markdown]
r"""
### Exercise 2.14.31

True or false? The load is $\rho = \lambda E[S]$.

HINT: Double the size of every batch. What should happen to the load?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The rate $\lambda$ counts batches, while $E[S]$ is the time for one item. A batch brings $E[B]\, E[S]$ of work, so
$\rho = \lambda E[B]\, E[S]$. With 6 batches an hour of 4 items, at 2 minutes an item, the load is 0.8, where the claim gives 0.2.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.31", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.12

True or false? With $G(n) = P(B > n)$, every step below is right:

$$\sum_{n=0}^\infty G(n) = \sum_{n=0}^\infty \sum_{i=0}^\infty \mathbf{1}_{n < i}\, P(B = i)
= \sum_{i=0}^\infty P(B = i) \sum_{n=0}^\infty \mathbf{1}_{n < i} = \sum_{i=0}^\infty i\, P(B = i) = E[B].$$

HINT: Try batches that always hold 3 items.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The first step writes $P(B > n)$ as a sum over the sizes above $n$. No term is negative, so the sums may swap. The
indicator is then 1 for $n = 0, \ldots, i - 1$, which makes $i$ terms. If $B$ is always 3, then $G(0) = G(1) = G(2) = 1$ and the
rest are 0.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.12", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.11

True or false? The second moment of the batch size satisfies $\dfrac{\lambda}{\mu}\, E[B^2] = \rho\, C_B^2\, E[B]$.

HINT: Try batches of a constant size.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. For batches of a constant size the right side is 0 and the left side is not. The claim puts the variance in
the place of $E[B^2] = V[B] + E[B]^2$. With $\rho = \lambda E[B]/\mu$, the right identity is
$\lambda E[B^2]/\mu = \rho\, (1 + C_B^2)\, E[B]$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.11", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.74

True or false? The first two moments of the batch size satisfy $\dfrac{E[B^2]}{E[B]} = (1 + C_B^2)\, E[B]$.

HINT: Fill in the definition of $C_B^2$, and multiply out.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. We have $E[B^2] = E[B]^2 + V[B] = (1 + C_B^2)\, E[B]^2$; now divide by $E[B]$. The ratio has a meaning: it is the mean
size of the batch that a random *item* belongs to. If sizes vary it exceeds $E[B]$, because large batches hold more of the items.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.74", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.41

True or false? Let $L_Q^B$ be the number of batches whose service has not begun. Let $L_S^B$ be the number of items that remain of the batch at
the server, including the one in service, with $L_S^B = 0$ if the server is idle. Then $E[L] = E[L_Q^B]\, E[B] + E[L_S^B]$.

HINT: Each item is in one of two places. Are the batches in line larger or smaller than usual?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. An item belongs to a batch in line or to the batch at the server. How long a batch stands in line depends on the
work ahead of it and not on its own size, so the batches in line have mean size $E[B]$. The batch at the server needs its own
term: it is partly done, and large batches stay there longer.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.41", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.42

True or false? Batch $k$ has $B_k$ items. It reaches the server at time $\tilde A_k$, and its last item leaves at $D_k$. Number its items by
counting down, so that item $B_k$ is served first and item 1 last, and let item $i$ take $S_{k,i}$. If $L_S^B(s)$ items of the batch
remain at time $s$, including the one in service, then for $i \ge 1$

$$\int_{\tilde A_k}^{D_k} \mathbf{1}_{L_S^B(s) = i}\, ds = S_{k,i}\, \mathbf{1}_{B_k \ge i}.$$

HINT: Draw $L_S^B(s)$ for a batch of three.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. $L_S^B$ is a staircase that comes down from $B_k$ to 1, and the integral is the width of its step at height $i$. There
is such a step only if $B_k \ge i$, and it lasts as long as the service of item $i$. Had we numbered the items in order of
service, it would be that of item $B_k - i + 1$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.42", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.51

True or false? Level crossing leads to $\mu E[L] = \frac{\lambda}{2} E[B^2] + \lambda E[B]\, E[L] + \frac{\lambda}{2} E[B]$. This can be rewritten as

$$(1 - \rho)\, E[L] = \frac{\rho}{2} \left( \frac{E[B^2]}{E[B]} + 1 \right).$$

HINT: Divide by $\mu$, and express $\lambda/\mu$ in terms of $\rho$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Divide by $\mu$ and use $\lambda/\mu = \rho/E[B]$. The three terms on the right become $\rho E[B^2]/(2 E[B])$,
$\rho E[L]$ and $\rho/2$. Move the middle one to the left. For batches of one item the result is $(1 - \rho) E[L] = \rho$, as in the
M/M/1 queue.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.51", answer=answer)

# %% tags=["verify"]
import qlib

steady = qlib.Queue(
    arrivals=qlib.Exponential(rate=1),
    service=qlib.Exponential(rate=4),
    batch=qlib.Discrete({1: 0.5, 3: 0.5}),
).steady()
assert np.isclose(0.5 * steady.mean_in_system, 0.25 * (5 / 2 + 1))

# %% [markdown]
r"""
### Exercise 2.14.49

True or false? The mean number of items in this queue is

$$\frac{E[B^2]}{2 E[B]} + \frac{1}{2}$$

times that in an M/M/1 queue with the same load. It follows that the batch queue never holds fewer items on average, whatever
the law of $B$.

HINT: Compare $B^2$ with $B$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. As $B \ge 1$, we have $B^2 \ge B$, so $E[B^2] \ge E[B]$ and the factor is at least $1/2 + 1/2 = 1$. It equals 1 only if
every batch is a single item. Batches of four make it 2.5: the same work causes more queueing when it comes in lumps.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.49", answer=answer)

# %% [markdown]
r"""
## Crossings in the batch queue
"""

# %% [markdown] tags=["context"]
r"""
Batches arrive at one server as a Poisson process with rate $\lambda$. Their sizes $B$ are independent, with $G(k) = P(B > k)$.
Items are served one by one, in exponential times with rate $\mu$. A fraction $\pi(n)$ of all arriving batches find $n$ items in
the system.
"""

# %% [markdown]
r"""
### Exercise 2.14.34

True or false? Batch $k$ has size $B_k$ and finds $L(A_k-)$ items, and $A(t)$ batches arrive up to time $t$. For $m \le n$, define

$$A(m, n, t) = \sum_{k=1}^{A(t)} \mathbf{1}_{L(A_k-) = m}\, \mathbf{1}_{B_k > n - m}.$$

Then $A(n - 1, n, t)$ counts all batches that have arrived up to time $t$.

HINT: Put $m = n - 1$, and read both conditions aloud.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. It counts only the batches that find exactly $n - 1$ items and bring two or more: those that jump from $n - 1$ to
beyond $n$. The book proposes $A(n, n, t)$, which drops the condition on the size but still counts only batches that find $n$
items. All batches together are $A(t) = \sum_n A(n, n, t)$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.34", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.35

True or false? The system has room for $K$ items. Of a batch that does not fit, as many items enter as there is room for, and the rest are
lost. Then for $n = 0, \ldots, K - 1$,

$$\mu\, \pi(n + 1) = \lambda \sum_{m=0}^n \pi(m)\, G(n - m).$$

HINT: A batch finds $m \le n$ items. For which sizes does it take the system above $n$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. A batch that finds $m \le n$ items crosses the level above $n$ if $B > n - m$. Cutting it down does not change that,
because it then fills the system to $K \ge n + 1$. Crossings down come from state $n + 1$, at rate $\mu$, and PASTA lets us write $\pi$
for the time fractions. If such a batch were refused whole, the equations would change.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.35", answer=answer)

# %% tags=["verify"]
flows = 2 * np.eye(5, k=-1)
for m in range(4):
    for size in (1, 3):
        flows[m, min(m + size, 4)] += 0.5
p = np.linalg.solve(np.vstack([(flows - np.diag(flows.sum(1))).T[:4], np.ones(5)]), np.eye(5)[4])
G = [1, 0.5, 0.5, 0]
for n in range(4):
    assert np.isclose(2 * p[n + 1], sum(p[m] * G[n - m] for m in range(n + 1)))

# %% [markdown]
r"""
### Exercise 2.14.95

True or false? With unlimited room, $\pi(n) = \frac{\lambda}{\mu} \sum_{i=0}^{n-1} \pi(n - 1 - i)\, G(i)$. This program uses that recursion to find
$\pi(0), \ldots, \pi(4)$ of the M/M/1 queue, up to a common factor.

```python
lam, mu = 3, 4
G = [1, 0]
weights = [1]
for n in range(1, 5):
    flow = sum(weights[n - 1 - i] * G[i] for i in range(min(n, len(G))))
    weights.append(lam / mu * flow)
```

HINT: What are $G(0)$ and $G(1)$ if every batch is a single item?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Single arrivals have $G(0) = 1$ and $G(i) = 0$ for $i \ge 1$, so nothing is lost by stopping the sum at the end of the
list. Only the term $i = 0$ counts, and each weight is $\rho = 3/4$ times the one before. Multiply the weights by $1 - \rho$ to get the
probabilities.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.95", answer=answer)

# %% tags=["verify"]
G, weights = [1, 0], [1]
for n in range(1, 5):
    weights.append(3 / 4 * sum(weights[n - 1 - i] * G[i] for i in range(min(n, len(G)))))
assert np.allclose(weights, 0.75 ** np.arange(5))
