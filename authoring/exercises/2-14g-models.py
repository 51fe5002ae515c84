# %% [markdown]
r"""
# 2.14g Exam questions: building and testing models

These open questions from old exams practise [lesson 1.3](../notebooks/1-03-discrete-time.ipynb),
[lesson 2.6](../notebooks/2-06-birth-death.ipynb), [lesson 2.8](../notebooks/2-08-little.ipynb),
[lesson 2.10](../notebooks/2-10-pollaczek-khinchine.ipynb) and
[lesson 2.11](../notebooks/2-11-batch-distribution.ipynb). The question on breakdowns looks ahead to
[lesson 3.4](../notebooks/3-04-failures.ipynb). Run the first cell. Work each question on paper, naming
the results that you use, and then enter the outcome where there is a check.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## A machine with two speeds
"""

# %% [markdown] tags=["context"]
r"""
A machine works in periods $k = 1, 2, \ldots$ In period $k$, $a_k$ jobs arrive, which can be served from
period $k + 1$ on. At the end of period $k$ there are $Q_k$ jobs, and $Q_0 = 0$. The speed $I_k$ is the
number of jobs that the machine can finish in period $k$. It is either $c_-$ (`slow`) or $c_+$ (`fast`),
with $c_- < c_+$.

The speed is set at the start of each period, by two thresholds $0 \le m < M$. With $M$ or more jobs
present the machine runs fast, and with $m$ or fewer it runs slowly. In between, it keeps the speed that
it had. Take $I_0 = c_-$.
"""

# %% [markdown]
r"""
### Exercise 2.14.107

Write recursions with which to simulate the machine. Given the list `a` of $a_1, \ldots, a_n$, return
two lists: $Q_1, \ldots, Q_n$ and $I_1, \ldots, I_n$.

HINT: The number of jobs alone does not tell you the speed. What else must you carry from one period to
the next?

HINT: In each period, first set the speed, then serve, then add the arrivals.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Between the thresholds the speed depends on the past, so the state is the pair $(Q_k, I_k)$.
Period $k$ starts with $Q_{k-1}$ jobs, which sets the speed:

$$I_k = \begin{cases} c_+ & \text{if } Q_{k-1} \ge M, \\ c_- & \text{if } Q_{k-1} \le m, \\
I_{k-1} & \text{otherwise.} \end{cases}$$

Only the jobs present at the start can be served, so as in lesson 1.3

$$d_k = \min\{Q_{k-1}, I_k\}, \qquad Q_k = Q_{k-1} - d_k + a_k.$$
"""


# %%
def two_speeds(a, m, M, slow, fast):
    ### BEGIN SOLUTION
    queue, speed, jobs, speeds = 0, slow, [], []
    for arrivals in a:
        if queue >= M:
            speed = fast
        elif queue <= m:
            speed = slow
        queue = queue - min(queue, speed) + arrivals
        jobs.append(queue)
        speeds.append(speed)
    return jobs, speeds
    ### END SOLUTION


check("2.14.107", two_speeds=two_speeds)

# %% [markdown]
r"""
### Exercise 2.14.108

Give a formula for the number of switches from slow to fast in periods $1, \ldots, n$. Return that
number, given the list `speeds` of $I_0, I_1, \ldots, I_n$.

HINT: A switch is a property of two neighbouring periods. Write it as an indicator.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The machine switches up in period $k$ if it runs fast then, and ran slowly in the period
before. So the count is

$$\sum_{k=1}^n \mathbf{1}_{I_{k-1} = c_-}\, \mathbf{1}_{I_k = c_+}.$$

Counting the periods that start with $M$ or more jobs gives too many, since the machine may be running
fast already. And $\sum_k \mathbf{1}_{I_k \ne I_{k-1}}$ counts the switches down as well. With a cost
for each switch, the right count tells you what it saves to move $m$ and $M$ further apart.
"""


# %%
def switches(speeds, slow, fast):
    ### BEGIN SOLUTION
    return sum(speeds[k - 1] == slow and speeds[k] == fast for k in range(1, len(speeds)))
    ### END SOLUTION


check("2.14.108", switches=switches)

# %% [markdown]
r"""
### Exercise 2.14.109

On average `a` jobs arrive in a period, with $c_- < a < c_+$. A cycle lasts from one switch to the fast
speed until the next. Estimate the mean length of a cycle, in periods, by treating the jobs as a fluid
that flows in at the constant rate `a` and is watched continuously. For whole jobs that arrive at random,
do you expect longer or shorter cycles?

HINT: Sketch the amount of fluid during one cycle. What are the two slopes?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** At the fast speed the level falls from $M$ to $m$ at the net rate $c_+ - a$. At the slow speed
it climbs back at the rate $a - c_-$. A cycle therefore takes

$$\frac{M - m}{c_+ - a} + \frac{M - m}{a - c_-}$$

periods. The book presents this as the mean cycle time, but it is an approximation. A real queue jumps
*past* a threshold before the machine reacts, and has to travel that extra distance twice, which makes
cycles longer. Take Poisson arrivals with $a = 5$, speeds 4 and 6, $m = 10$ and $M = 20$: the fluid takes
20 periods, and the true mean is about 24.

One effect works the other way. If the queue often holds fewer than $c_-$ jobs, some slow capacity goes
unused, and the climb is quicker than the formula says.
"""


# %%
def cycle(a, m, M, slow, fast):
    ### BEGIN SOLUTION
    return (M - m) / (fast - a) + (M - m) / (a - slow)
    ### END SOLUTION


check("2.14.109", cycle=cycle)

# %% tags=["verify"]
import numpy as np

arrivals = np.random.default_rng(1).poisson(5, 400_000).tolist()
says(len(arrivals) / switches(two_speeds(arrivals, 10, 20, 4, 6)[1], 4, 6), "24")
says(cycle(5, 10, 20, 4, 6), "20")

# %% [markdown]
r"""
### Exercise 2.14.110

Describe a real system that is run in this way. What are the two speeds there, and why would its manager
use two thresholds rather than one?

HINT: Look for extra capacity that costs something to keep, and also something to start.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A warehouse packs orders with its own staff, at speed $c_-$. When the backlog reaches $M$
orders it hires agency workers, and packs at speed $c_+$ until the backlog is down to $m$. The extra hands
cost money every day, so it does not keep them all year. Taking them on costs money too, for fees and
instruction. With a single threshold the backlog would hover round that level, and workers would be
hired and sent home every few days. The gap between $m$ and $M$ makes switches rare, at the price of a
backlog that swings more.

A kiln that is fired only when enough work has gathered, and left to cool when it is all done, is the
special case $c_- = 0$ and $m = 0$.
"""

# %% [markdown]
r"""
## A snack stand
"""

# %% [markdown] tags=["context"]
r"""
Passers-by distrust a deserted snack stand, and dislike a crowded one. With $n$ customers at the stand,
those being served included, new ones join as a Poisson process with rate $\lambda(n)$:

| $n$ | 0 | 1 | 2 | 3 | 4 | 5 or more |
|---|---|---|---|---|---|---|
| $\lambda(n)$, per hour | 10 | 15 | 15 | 10 | 5 | 0 |

Two people work at the stand. Each serves one customer at a time, in an exponential time, at a rate of
5 an hour.
"""

# %% [markdown]
r"""
### Exercise 2.14.114

Find the steady-state probabilities, as the list `p` of $p(0), \ldots, p(5)$.

HINT: Write down the departure rate in each state. Take care with a single customer.

HINT: Express each $p(n + 1)$ in $p(n)$ by level crossing, and normalise at the end.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A lone customer keeps only one server busy, so $\mu(1) = 5$, and $\mu(n) = 10$ for $n \ge 2$.
Level crossing (lesson 2.6) gives $p(n + 1) = p(n)\, \lambda(n) / \mu(n + 1)$. The five ratios are
$10/5$, $15/10$, $15/10$, $10/10$ and $5/10$. Starting from a weight of 4 to avoid fractions, the weights
are 4, 8, 12, 18, 18 and 9. They add up to 69, so

$$\big(p(0), \ldots, p(5)\big) = \frac{1}{69}\, (4, 8, 12, 18, 18, 9).$$
"""

# %%
### BEGIN SOLUTION
weights = [1]
for up, down in zip([10, 15, 15, 10, 5], [5, 10, 10, 10, 10]):
    weights.append(weights[-1] * up / down)
p = [weight / sum(weights) for weight in weights]
### END SOLUTION

check("2.14.114", p=p)

# %% tags=["verify"]
assert np.allclose(p, np.array([4, 8, 12, 18, 18, 9]) / 69)

# %% [markdown]
r"""
### Exercise 2.14.115

A customer spends 10 euros on average. Find the stand's long-run `revenue`, in euros an hour. Which
theorem justifies your computation?

HINT: Money comes in once for each customer, however long that customer stays.

HINT: You need the fractions of time $p(n)$, to weigh the rates at which customers join.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With departure rates $\mu(1) = 5$ and $\mu(n) = 10$ for $n \ge 2$, level crossing gives
$p(0), \ldots, p(5)$ in the ratio $4 : 8 : 12 : 18 : 18 : 9$, with total 69. Customers join at the rate

$$\sum_n \lambda(n)\, p(n) = \frac{40 + 120 + 180 + 180 + 90}{69} = \frac{610}{69} \approx 8.84$$

an hour. The departures confirm it: $(5 \cdot 8 + 10 \cdot 57)/69$ is the same number. By the renewal
reward theorem (lesson 2.2), the reward per hour is the rate of customers times the mean reward per
customer, which makes 88.41 euros an hour.

PASTA is not needed, and does not hold here, as the arrival rate depends on the state. Nor is the answer
$10\, E[L]$: that would charge customers for each hour that they stand there.
"""

# %%
### BEGIN SOLUTION
weights = [4, 8, 12, 18, 18, 9]
joining = sum(lam * weight for lam, weight in zip([10, 15, 15, 10, 5, 0], weights)) / 69
revenue = 10 * joining
### END SOLUTION

check("2.14.115", revenue=revenue)

# %% tags=["verify"]
says([joining, revenue], "8.84", "88.41")
assert np.isclose(joining, 5 * p[1] + 10 * sum(p[2:]))

# %% [markdown]
r"""
## Means from general laws
"""

# %% [markdown]
r"""
### Exercise 2.14.120

Start from the Pollaczek-Khinchine formula for the M/G/1 queue, and derive the mean number of jobs
$E[L]$ in an M/M/1 system. Return it as a function of the load `rho` $< 1$.

HINT: What is the SCV of an exponential service time?

HINT: The formula gives a time in the queue. Two more steps lead to a number in the system.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The formula of lesson 2.10 reads

$$E[W_Q] = \frac{1 + C_s^2}{2}\, \frac{\rho}{1 - \rho}\, E[S].$$

It is the SCV of the *services* that enters. For exponential services that is 1, so the first factor
drops out. Add the job's own service to get $E[W] = E[W_Q] + E[S] = E[S]/(1 - \rho)$. Little's law and
$\lambda\, E[S] = \rho$ then give

$$E[L] = \lambda\, E[W] = \frac{\rho}{1 - \rho}.$$
"""


# %%
def in_system(rho):
    ### BEGIN SOLUTION
    return rho / (1 - rho)
    ### END SOLUTION


check("2.14.120", in_system=in_system)

# %% [markdown]
r"""
### Exercise 2.14.125

A G/G/c/K queue has $c$ servers and room for $K$ jobs in all; a job that finds it full is lost. Jobs are
offered at rate `lam`, and a service takes 1/`mu` on average. Over a long time you measure that on average
`busy` servers are at work. Derive the fraction $\beta$ of the jobs that is lost.

HINT: Draw a box round the servers only. At what rate do jobs enter it, and how long do they stay?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Apply Little's law (lesson 2.8) to the servers, without the waiting room. Every admitted job
gets there in the end, so jobs enter at rate $\lambda (1 - \beta)$. Each stays for one service, $1/\mu$ on
average. The mean number of jobs in this box is the mean number of busy servers, $E[L_S]$. Hence
$E[L_S] = \lambda (1 - \beta)/\mu$, or

$$\beta = 1 - \frac{\mu\, E[L_S]}{\lambda}.$$

In words: $\mu\, E[L_S]$ jobs are completed per unit of time, and the rest of what is offered must have
been lost. This needs neither Poisson arrivals nor exponential services.
"""


# %%
def loss(lam, mu, busy):
    ### BEGIN SOLUTION
    return 1 - mu * busy / lam
    ### END SOLUTION


check("2.14.125", loss=loss)

# %% [markdown]
r"""
### Exercise 2.14.101

Jobs arrive at a single machine as a Poisson process, one every 3 days on average. A job needs an
exponential amount of work with a mean of 2 days. The machine can break down only while it works, and does
so at a constant rate of once per 10 days of work. A repair takes an exponential time with a mean of 1 day,
after which the job resumes where it stopped. Find the mean `sojourn` time $E[W]$, in days.

HINT: Count the repairs as part of the service of the job that they interrupt. What kind of queue is it then?

HINT: Breakdowns change the mean of the service time, and its variance too. Condition on the job's work.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $S$ be the work $S_0$ plus the repairs that interrupt it. These times are independent from
job to job, so we have an M/G/1 queue. Given $S_0$, the number of repairs is Poisson with mean $S_0/10$.
A repair $R$ has $E[R] = 1$ and $E[R^2] = 2$, so the total repair time has mean $0.1\, S_0$ and variance
$0.1\, S_0\, E[R^2] = 0.2\, S_0$. With $E[S_0] = 2$ and $V[S_0] = 4$,

$$E[S] = 1.1 \cdot 2 = 2.2, \qquad V[S] = 1.1^2 \cdot 4 + 0.2 \cdot 2 = 5.24.$$

Lesson 3.4 gives the same from the availability $A = 10/11$. Now $E[S^2] = 5.24 + 2.2^2 = 10.08$ and
$\rho = 2.2/3 = 11/15$, so by Pollaczek-Khinchine

$$E[W_Q] = \frac{\lambda\, E[S^2]}{2 (1 - \rho)} = \frac{10.08/3}{8/15} = 6.3, \qquad E[W] = 6.3 + 2.2 = 8.5$$

days. Without breakdowns it would be 6 days. The book takes $A = 9/10$, which fits 9 days of work between
repairs and leads to 8.86 days.
"""

# %%
### BEGIN SOLUTION
lam, mean, variance = 1 / 3, 1.1 * 2, 1.1**2 * 4 + 0.2 * 2
wait = lam * (variance + mean**2) / (2 * (1 - lam * mean))
sojourn = wait + mean
### END SOLUTION

check("2.14.101", sojourn=sojourn)

# %% tags=["verify"]
says([mean, variance, variance + mean**2, wait, sojourn], "2.2", "5.24", "10.08", "6.3", "8.5")


def by_chain(failure, top=150):
    """State 2n: n jobs and working; state 2n + 1: n jobs and under repair."""
    rates = np.zeros((2 * top, 2 * top))
    for i in range(2 * top - 2):
        rates[i, i + 2] = 1 / 3
    for n in range(top):
        rates[2 * n + 1, 2 * n] = 1
        if n:
            rates[2 * n, 2 * n - 2], rates[2 * n, 2 * n + 1] = 1 / 2, failure
    balance = (rates - np.diag(rates.sum(axis=1))).T
    balance[0] = 1
    return 3 * np.linalg.solve(balance, np.eye(2 * top)[0]) @ (np.arange(2 * top) // 2)


says([by_chain(1 / 10), by_chain(1 / 9), by_chain(0)], "8.5", "8.86", "6")

# %% [markdown]
r"""
## Batch arrivals
"""

# %% [markdown] tags=["context"]
r"""
In an M$^X$/M/1 queue, batches arrive as a Poisson process with rate $\lambda$. Their sizes are
independent and distributed as $B$, with $G(k) = P(B > k)$. One server handles the jobs one by one, at
rate $\mu$. The queue is stable, and holds $n$ jobs for a fraction $p(n)$ of the time.
"""

# %% [markdown]
r"""
### Exercise 2.14.135

Explain, in words or with a sketch, each part of the equation

$$\lambda \sum_{m=0}^n G(n - m)\, p(m) = \mu\, p(n + 1).$$

HINT: Draw the states in a row, with a line between $n$ and $n + 1$. Which arrows cross it?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Both sides are rates at which the line between $n$ and $n + 1$ is crossed. They are equal,
because crossings up and down alternate.

*Upwards*, a batch can jump the line from any state $m \le n$. The system is in state $m$ for a fraction
$p(m)$ of the time, and Poisson batches come at rate $\lambda$ in every state. Such a batch ends above the
line if $m + B > n$, which has chance $G(n - m)$. Adding over $m$ gives the left side.

*Downwards*, jobs leave one at a time, so the only way across is from $n + 1$ to $n$. That happens at rate
$\mu$ during a fraction $p(n + 1)$ of the time.

The term $\lambda\, G(n - m)\, p(m)$ is not the rate of jumps from $m$ *into* state $n + 1$. It also counts
the batches that fly over that state. See lesson 2.11.
"""

# %% [markdown]
r"""
### Exercise 2.14.136

The mean number of jobs in the system satisfies

$$\mu\, E[L] = \lambda\, \frac{E[B^2]}{2} + \lambda\, E[B]\, E[L] + \lambda\, \frac{E[B]}{2}.$$

Work out what this equation says for the M/M/1 queue, and return $E[L]$ as a function of
`rho` $= \lambda/\mu$.

HINT: Which batch size turns this queue into the M/M/1 queue? What are its two moments?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Jobs that come singly are batches with $B = 1$, so $E[B] = E[B^2] = 1$. The two halves add up,
and the equation becomes $\mu\, E[L] = \lambda + \lambda\, E[L]$. Hence

$$E[L] = \frac{\lambda}{\mu - \lambda} = \frac{\rho}{1 - \rho},$$

which is what lesson 2.5 found from the geometric distribution. Note that a constant batch has variance 0,
but second moment 1.
"""


# %%
def in_system(rho):
    ### BEGIN SOLUTION
    return rho / (1 - rho)
    ### END SOLUTION


check("2.14.136", in_system=in_system)

# %% [markdown]
r"""
### Exercise 2.14.137

You have derived a formula for $E[L]$ in this queue. Why is it worth trying it on a special case, such as
batches of one job? What can such a test show, and what can it not?

HINT: Think of a mistake in the formula that batches of one job would reveal, and of one that they would hide.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A general formula must hold in each of its special cases. For batches of one job we know the
answer by another route, the M/M/1 queue, so a minute's work can expose a lost factor 2 or an index that is
off by one. A single mismatch proves that something is wrong.

A match proves much less. If $B = 1$, then $E[B]$, $E[B^2]$ and $E[B]^2$ are all 1, so a formula that mixes
them up passes. Try several cases that probe different parts: a batch size that varies, a load near 0 or
near 1, and a simulation. The same goes for testing a program.
"""
