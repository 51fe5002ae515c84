# %% [markdown]
r"""
# 2.14a Exam questions: counts, rates and averages

These old exam questions practise [lesson 2.1](../notebooks/2-01-stability.ipynb),
[lesson 2.2](../notebooks/2-02-renewal-reward.ipynb) and
[lesson 2.3](../notebooks/2-03-empirical-measures.ipynb). The last two groups mostly look back at
[lesson 1.2](../notebooks/1-02-poisson.ipynb), [lesson 1.3](../notebooks/1-03-discrete-time.ipynb),
[lesson 1.5](../notebooks/1-05-single-server.ipynb) and [lesson 1.6](../notebooks/1-06-kendall.ipynb).
Run the first cell, then replace each `...` by `True` or `False`. Many claims can be settled by drawing
a path with two or three jobs.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## Counting along a path
"""

# %% [markdown] tags=["context"]
r"""
A queue starts empty. Job $k$ arrives at time $A_k$, with $0 < A_1 < A_2 < \cdots$, and departs at
$D_k > A_k$. No arrival coincides with a departure. The numbers of arrivals and departures in $[0, t]$
are $A(t)$ and $D(t)$, and $L(t) = A(t) - D(t)$ is the number in the system.
"""

# %% [markdown]
r"""
### Exercise 2.14.15

True or false? For $t \ge A_1$, the count of arrivals can be written as $A(t) = \sup\{k : A_k \le t\}$.

HINT: Let jobs arrive at times 1, 4 and 6, and work out both sides at $t = 4$ and at $t = 5$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Jobs are numbered in order of arrival, so if job $k$ has come by time $t$, so have jobs
$1, \ldots, k - 1$. The highest number that has come is therefore also how many have come. The same
fact is often used in the form: $A(t) \ge k$ precisely when $A_k \le t$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.15", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.58

True or false? The number in the system is $\displaystyle L(t) = \sum_{k=1}^\infty \mathbf{1}_{D_k < t < A_k}$.

HINT: A job arrives at time 2 and leaves at 5. What does it add to the sum at $t = 3$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The indicator asks for a job that has left and is yet to arrive, so the sum is always 0. A job
is present from its arrival until its departure:
$L(t) = \sum_k (\mathbf{1}_{A_k \le t} - \mathbf{1}_{D_k \le t}) = \sum_k \mathbf{1}_{A_k \le t < D_k}$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.58", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.19

True or false? As a function of $t$, $L(t)$ is right-continuous: $L(t + h) \to L(t)$ as $h$ decreases to 0.

HINT: Only the moments of a jump are in doubt. Does $A(t)$ include an arrival at exactly $t$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The interval $[0, t]$ includes its end, so $A(t)$ and $D(t)$ have already counted an event at
time $t$. They then stay put until the next event. Both are right-continuous, and so is their
difference. For the value just before a jump we write $L(t-)$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.19", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.57

True or false? Let $A(t-)$ be the limit of $A(t - h)$ as $h$ decreases to 0. Then $A(A_n-) = n - 1$.

HINT: Take $h$ smaller than the gap before job $n$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Once $h$ is smaller than the gap before job $n$, jobs $1, \ldots, n - 1$ have arrived by time
$A_n - h$, and job $n$ has not. So the limit is $n - 1$, while $A(A_n) = n$. This rests on jobs
arriving one at a time: the third job of a batch would give $n - 3$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.57", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.33

True or false? The number of other jobs that job $k$ finds in the system when it arrives is $L(A_k)$.

HINT: Work out $L(A_1)$ from the definition.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The count $A(A_k)$ includes job $k$ itself, so $L(A_k)$ is never 0, not even for the first
job. What the job finds is the state just before it enters, $L(A_k-)$, which here is $L(A_k) - 1$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.33", answer=answer)

# %% [markdown]
r"""
## Rates and load
"""

# %% [markdown]
r"""
### Exercise 2.14.48

True or false? Mechanics come to a tool store as a Poisson process, at 28 an hour. Handing out a tool takes an
exponential time with a mean of 4 minutes. With one attendant, the store is not rate stable.

HINT: How many mechanics can one attendant help in an hour?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. One attendant helps $60/4 = 15$ mechanics an hour, so the departure rate is 15 and not 28, and
the line grows by 13 an hour. The work offered is $28/15 = 1.87$ hours per hour, which takes at least
two attendants. The distributions play no part in this (lesson 2.1).
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.48", answer=answer)

# %% tags=["verify"]
says(28 / 15, "1.87")

# %% [markdown]
r"""
### Exercise 2.14.62

True or false? In a G/G/1 queue with $E[S] < E[X]$, let $U(t) = \max\{n : D_n \le t\}$, where $D_n$ is the departure time
of job $n$. Then $U(t)/t$ tends to the service rate $\mu = 1/E[S]$.

HINT: Let one job arrive every hour and need one minute.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. $U(t)$ counts departures, so $U(t)/t$ tends to the departure rate, and in this stable queue
that is $\lambda$. With a one-minute job every hour it is 1 an hour, while $\mu$ is 60 an hour. To get
$\mu$, lay the services end to end without the idle time: count $\max\{n : S_1 + \cdots + S_n \le t\}$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.62", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.14

True or false? Job 1 arrives at an empty single-server queue, and job $n + 1$ is the next job to find it empty. With
arrival times $A_k$ and service times $S_k$, the server is busy for a fraction

$$\frac{S_1 + \cdots + S_n}{A_{n+1} - A_1}$$

of the interval $[A_1, A_{n+1})$.

HINT: Which jobs get service in this interval, and does each get all of it there?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. There is no work in the system just before $A_1$, and none just before $A_{n+1}$. So in between
the server does all the work of jobs $1, \ldots, n$ and no other. That takes $S_1 + \cdots + S_n$, out of
an interval of length $A_{n+1} - A_1$. Such cycles are the natural epochs for renewal reward (lesson 2.2).
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.14", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.63

True or false? A G/G/1 queue has mean gap $E[X]$ and mean service time $E[S] < E[X]$. In the long run its server is idle
for a fraction $(E[X] - E[S])/E[X]$ of the time.

HINT: About how long does it take for $n$ jobs to arrive, and how much work do they bring?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. For large $n$, the first $n$ jobs take about $n E[X]$ to arrive, and bring about $n E[S]$ of
work. The queue is stable, so the work still undone is a vanishing part of that. The busy fraction is
$E[S]/E[X] = \rho$, and the rest, $1 - \rho$, is the claimed expression.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.63", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.92

True or false? There are queues in which the number in the system satisfies $L(t)/t \to 0$ as $t \to \infty$, and yet has
a time average with $0 < E[L] < \infty$.

HINT: Say what each of the two quantities measures on the graph of $L(t)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Let a job arrive every 2 minutes and stay for 1. Then $L(t)/t \le 1/t \to 0$, while $E[L] = 1/2$.
The first limit divides the *height* of the path by $t$, and says only that jobs do not pile up at a
steady rate. The time average divides the *area* under the path by $t$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.92", answer=answer)

# %% [markdown]
r"""
## Averages over jobs and over time
"""

# %% [markdown]
r"""
### Exercise 2.14.20

True or false? Jobs arrive at rate $\lambda$, $A(t)$ counts the arrivals up to time $t$, and $W_k$ is the sojourn time of
job $k$. Whatever $\lambda$ is, the long-run share of jobs that stay at most $x$ is

$$P(W \le x) = \lim_{t \to \infty} \frac{1}{t} \sum_{k=1}^{A(t)} \mathbf{1}_{W_k \le x},$$

provided that the limit exists.

HINT: Compare the units of the two sides.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The right side is a rate, in jobs per unit of time, and it can exceed 1. Write $1/t$ as
$(A(t)/t) \cdot (1/A(t))$ to see that it tends to $\lambda P(W \le x)$. A share of the jobs must be divided
by the number of jobs, $A(t)$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.20", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.36

True or false? A G/G/1 queue starts empty, so that it holds $L(s) = A(s) - D(s)$ jobs at time $s$. Whatever the law of
the gaps, the mean number of jobs that arrivals find is the limit of

$$\frac{1}{t} \int_0^t (A(s) - D(s))\, ds.$$

HINT: Let a job arrive every 10 minutes and need 9.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The integral averages over *time*. If a job arrives every 10 minutes and needs 9, the time
average is 0.9, yet every job finds the system empty. The average over *arrivals* is
$\frac{1}{n} \sum_{k=1}^n L(A_k-)$. For Poisson arrivals the two agree (lesson 2.7), but not in general.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.36", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.61

True or false? In a G/G/1 queue with load $\rho < 1$, job $k$ has sojourn time $W_k$. Although successive sojourn times
depend on each other, it makes sense to define their long-run distribution by

$$P(W \le x) = \lim_{n \to \infty} \frac{1}{n} \sum_{k=1}^n \mathbf{1}_{W_k \le x}.$$

HINT: Say in words what is counted, and what it is divided by.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The sum counts the jobs among the first $n$ that stay at most $x$, so the ratio is their share.
With $\rho < 1$ the system empties again and again, and each time it forgets its past, so the share
settles. The dependence only makes it settle slowly (lesson 2.3). With $\rho > 1$ the limit would be 0
for every $x$, which is no distribution.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.61", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.16

True or false? In a model in discrete time, $L_k$ jobs are present at the end of period $k$. Then
$\sum_{k=1}^n \mathbf{1}_{L_k > m}$ is the number of jobs, in the first $n$ periods, that find more than $m$
jobs when they arrive.

HINT: Think of a period with a long queue and no arrivals, and of one with fifty arrivals.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The sum counts *periods* that end with more than $m$ jobs. A period with a long queue and no
arrivals adds 1, though no job came to see that queue. A period in which fifty jobs join a long queue
also adds only 1. To count jobs you need the numbers of arrivals $a_k$ as well.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.16", answer=answer)

# %% [markdown]
r"""
## Models and their assumptions
"""

# %% [markdown]
r"""
### Exercise 2.14.77

True or false? The shorthand M/G/c/K promises Poisson arrivals, exponential service times and $c$ servers.

HINT: Which position in Kendall's notation describes the service times?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The second symbol describes the service times, and G stands for a general law, which may be
exponential but need not be. The rest is right: M means Poisson arrivals, and there are $c$ servers, with
room for $K$ jobs in all. Exponential service is written M/M/c/K (lesson 1.6).
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.77", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.88

True or false? Jobs arrive at an M/G/1 queue at rate $\lambda = 1$ an hour. There is a positive chance that they all
come on the hour: $P(A_k = k \text{ for all } k) > 0$.

HINT: Start with the first job alone.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Already $P(A_1 = 1) = 0$, because $A_1$ is exponential, and a law with a density gives no weight
to a single point. The event for all $k$ is part of that one, so it has chance 0 too. A rate of 1 an hour
fixes only the *mean* gap; arrivals on the hour belong to the D/G/1 queue.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.88", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.56

True or false? Orders for single items reach a machine at $\lambda$ per period. A fraction $p$ of the items come out
faulty and pass through the machine once more, which takes as long as the first time and always cures
the fault. In period $i$ the machine can do $c_i$ passes. In the long run it has capacity to spare
precisely if

$$\lim_{n \to \infty} \frac{1}{n} \sum_{i=1}^n c_i > \lambda (1 + p).$$

HINT: How many passes does one order need, on average?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Each order needs one pass, and a fraction $p$ need exactly one more. So work comes in at
$\lambda (1 + p)$ passes per period, and the mean capacity must exceed that. If repairs could fail in
their turn, with the same chance, an order would need $1 + p + p^2 + \cdots = 1/(1 - p)$ passes.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.56", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.89

True or false? The waits in a single-server queue can be computed from the gaps $X_k$ and the service times $S_k$ only if
all those variables are independent.

HINT: Recall how the wait of job $k$ follows from that of job $k - 1$. Where does probability come in?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The recursion $W_{Q,k} = [W_{Q,k-1} + S_{k-1} - X_k]^+$ is book-keeping, and works on any two lists
of numbers, such as a log with rush hours in it (lesson 1.5). Independence is needed later, for formulas
that predict the mean wait from the *laws* of $X$ and $S$ alone.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.89", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.59

True or false? A Poisson process has rate $\lambda + \mu$, with $\lambda \ne \mu$, and $M(t)$ events up to time $t$.
Independently of it and of each other, $a_k = 1$ with chance $\lambda/(\lambda + \mu)$, and $a_k = 0$
otherwise. Then $N(t) = \sum_{k=1}^\infty a_k \mathbf{1}_{k \le M(t)}$ is Poisson distributed with mean $\mu t$.

HINT: The sum keeps some of the events and drops the others. What share does it keep?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The sum counts the events whose coin shows 1. Thinning a Poisson process with independent coins
does give a Poisson process, but its mean is $(\lambda + \mu) t \cdot \lambda/(\lambda + \mu) = \lambda t$. It is
the dropped events that have mean $\mu t$ (lesson 1.2).
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.59", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.90

True or false? The arrivals and possible services of a queue are drawn from one Poisson clock with rate $\lambda + \mu$,
where $\lambda \ne \mu$. Each tick is marked with chance $\mu/(\lambda + \mu)$, independently of all else. The
number of marked ticks up to time $t$ is Poisson distributed with mean $\lambda t$.

HINT: Try $\lambda = 1$ and $\mu = 9$, and count the marks in one unit of time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. With $\lambda = 1$ and $\mu = 9$ there are 10 ticks per unit of time, and nine in ten are marked. In
general the marked ticks form a Poisson process with rate $(\lambda + \mu) \cdot \mu/(\lambda + \mu) = \mu$. They can
stand for the services, and the unmarked ones for the arrivals (lesson 1.2).
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.90", answer=answer)

# %% [markdown]
r"""
## Rules and code
"""

# %% [markdown]
r"""
### Exercise 2.14.65

True or false? This program prints the four customers in order of their arrival times.

```python
import heapq

events = []
for time, name in [(21, "Jan"), (20, "Piet"), (18, "Klara"), (25, "Cynthia")]:
    heapq.heappush(events, (time, name))
print(events)
```

HINT: A heap is a tree stored in a list. What does it promise about a parent and its children?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. A heap promises only that no parent is larger than its children, which puts the earliest entry
first. The list comes out with the times 18, 21, 20, 25, so Jan is ahead of Piet. To get the customers in
order, call `heapq.heappop` until the heap is empty, or print `sorted(events)`.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.65", answer=answer)

# %% tags=["verify"]
import heapq

events = []
for event in [(21, "Jan"), (20, "Piet"), (18, "Klara"), (25, "Cynthia")]:
    heapq.heappush(events, event)
assert [time for time, _ in events] == [18, 21, 20, 25]

# %% [markdown]
r"""
### Exercise 2.14.97

True or false? A machine looks at its queue $Q_k$ at the start of each period $k$. At $M$ jobs or more it goes to the high
speed $c_+$, at $m$ or fewer to the low speed $c_-$, and in between it keeps the speed that it had. Here
$0 \le m < M$. If $I_k$ is the speed before the look and $I_{k+1}$ the speed after it, then

$$I_{k+1} = c_+ \mathbf{1}_{Q_k \ge M} + I_k \mathbf{1}_{m < Q_k < M} + c_- \mathbf{1}_{Q_k \le m}.$$

HINT: For a given $Q_k$, how many of the three indicators equal 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. As $m < M$, each value of $Q_k$ switches on exactly one indicator, and that term holds the speed
that the rule asks for. The middle term is the machine's memory: between the thresholds, the speed
depends on which of them the queue touched last. That keeps it from switching at every small change.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.97", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.73

True or false? A desk gets 3 jobs per period on average, and a server can do 4. A second server is to be called in when
the queue reaches 20, and to stay until the queue is empty. This program follows that rule.

```python
import numpy as np

rng = np.random.default_rng(1)
queue = 0
for period in range(100_000):
    servers = 2 if queue >= 20 else 1
    served = min(queue, rng.poisson(4 * servers))
    queue += rng.poisson(3) - served
```

HINT: Follow a queue that goes from 21 to 15 to 9.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The program sends the second server home as soon as the queue drops below 20. Under the rule, a
queue of 15 has one server on its way up and two on its way down, so the queue alone is not enough of a
state. Start with `servers = 1` before the loop, set it to 2 if `queue >= 20` and to 1 if `queue == 0`, and
otherwise leave it as it is.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.73", answer=answer)
