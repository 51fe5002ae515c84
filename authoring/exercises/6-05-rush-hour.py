# %% [markdown]
r"""
# 6.5 Eight models of a rush hour

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.
"""

# %%
import math

import numpy as np

import qlib
from qlib import Exponential, check

# %% [markdown]
r"""
## The quick models
"""

# %% [markdown]
r"""
### Exercise 6.5.1

A toll gate passes 600 cars an hour. When a match ends, cars come at 900 an hour for 30 minutes, and at 450
an hour from then on. There is no queue at first. In the fluid approximation, what is the `longest` queue in
cars? How many minutes after the end of the match is it `gone`? What is the `total` of all waits, in minutes?

HINT: The queue changes at the arrival rate minus the capacity, as long as there is a queue.

HINT: Each waiting car adds one minute to the total per minute, so the total is an area.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The queue grows by 300 cars an hour for half an hour, to 150 cars. Then it shrinks by only
$600 - 450 = 150$ an hour, which takes a full hour, so it is gone 90 minutes after the match. The graph of the
queue is a triangle with base 90 and height 150, and its area is 6,750 minutes.

The rush lasted 30 minutes and the queue three times as long. As many cars join it after the rush as during
it, and they bear half of the waiting.
"""

# %%
### BEGIN SOLUTION
longest = (900 - 600) * 0.5
gone = 30 + 60 * longest / (600 - 450)
total = gone * longest / 2
### END SOLUTION

check("6.5.1", longest=longest, gone=gone, total=total)

# %% [markdown]
r"""
### Exercise 6.5.2

Airport security can screen 400 passengers an hour. The arrival rate rises in a straight line from 200 an
hour at 7:00 to 500 at 8:00, and falls in a straight line to 200 at 10:00. There is no queue at 7:00. In the
fluid approximation, how many minutes after 7:00 is the queue longest (`when`), and how many passengers are in
it then (`longest`)?

HINT: Sketch the arrival rate and the capacity in one graph. When is the queue growing?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The queue grows whenever the arrival rate is above 400. The rate rises by 5 a minute, so it passes
400 at 7:40. After 8:00 it falls by 2.5 a minute, and is back at 400 at 8:40. The queue is longest at that
moment, 100 minutes after 7:00 and 40 minutes after the peak in demand.

Its length is the area between the rate and the capacity: a triangle with a base of one hour and a height of
100 an hour, or 50 passengers. The spare capacity before 7:40 does not count, since it cannot be saved up.
"""

# %%
### BEGIN SOLUTION
when = 60 + (500 - 400) / 2.5
longest = (when - 40) / 60 * (500 - 400) / 2
### END SOLUTION

check("6.5.2", when=when, longest=longest)

# %% [markdown]
r"""
### Exercise 6.5.3

A counter opens empty. Customers come as a Poisson process, 28.5 an hour, and service is exponential with a
mean of 2 minutes. What mean wait does equilibrium analysis give for the first hour (`steady`)? What is the
`exact` mean wait of a customer who arrives at the end of that hour? Both are in minutes.

A sorting machine has the same load, but its arrivals and its service are both 20 times as fast. By what
`factor` does equilibrium analysis overstate its mean wait at the end of the first hour?

HINT: The steady-state wait of M/M/1 is $E[S]\,\rho/(1-\rho)$.

HINT: `qlib.Queue(arrivals=..., service=...).transient(times).mean_wait` has one entry for each time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The load is 0.95, so the steady-state wait is $2 \times 19 = 38$ minutes. That would take 19 customers
in the system, when only some 28 have come at all. The forward equations give 9.81 minutes, about a quarter.

The machine's steady-state wait is $38/20 = 1.9$ minutes and the exact one 1.52, a factor of 1.25. The load is
the same, but the relaxation time $2\rho/(\mu(1-\rho)^2)$ is 76 minutes instead of 1,520. Whether an hour is a
long run depends on how many services fit into it.
"""

# %%
### BEGIN SOLUTION
counter = qlib.Queue(arrivals=Exponential(rate=28.5 / 60), service=Exponential(mean=2))
machine = qlib.Queue(arrivals=Exponential(rate=9.5), service=Exponential(mean=0.1))
steady = 2 * 0.95 / 0.05
exact = counter.transient(60).mean_wait[0]
factor = steady / 20 / machine.transient(60).mean_wait[0]
### END SOLUTION

check("6.5.3", steady=steady, exact=exact, factor=factor)

# %% tags=["verify"]
says([exact, 1.9 / factor, factor], "9.81", "1.52", "1.25")
says([2 * 0.95 / (mu * 0.05**2) for mu in (10, 0.5)], "76", "1,520")

# %% [markdown]
r"""
### Exercise 6.5.4

Gupta's equation needs the load $x$ at which the steady-state mean number waiting would be $q$. For constant
service that number is $x^2/(2(1-x))$. Write `load_for(q)`.

A machine takes exactly 1 minute for a job. Just now the mean number waiting is $q = 0.25$, and jobs arrive at
0.9 a minute. At what `rate`, in jobs a minute, does $q$ grow according to
$q' = \lambda - \mu\,(a\,x + (1 - a)\min(\rho, 1))$, with $a = 1 - x/2$?

HINT: Solve a quadratic equation for $x$. Which root is a load?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** From $x^2 = 2q(1 - x)$ we get $x = \sqrt{q^2 + 2q} - q$; the other root is negative. It is 0 for
$q = 0$ and tends to 1 for a long queue, as a chance of being busy should.

For $q = 0.25$ it gives $x = 0.5$, so $a = 0.75$. The server is taken to be busy with chance
$0.75 \times 0.5 + 0.25 \times 0.9 = 0.6$, and the queue grows by $0.9 - 0.6 = 0.3$ jobs a minute. Below load 1 the
equation is simply $q' = \mu a(\rho - x)$: the queue grows until it is as long as its load warrants.
"""


# %%
def load_for(q):
    ### BEGIN SOLUTION
    return math.sqrt(q * q + 2 * q) - q
    ### END SOLUTION


### BEGIN SOLUTION
x = load_for(0.25)
rate = (1 - x / 2) * (0.9 - x)
### END SOLUTION

check("6.5.4", load_for=load_for, rate=rate)

# %% [markdown]
r"""
## The exact models
"""

# %% [markdown]
r"""
### Exercise 6.5.5

A shop has $c$ exponential servers of rate $\mu$ each. The list `p` holds the chances of $0, 1, \dots, K$ customers,
and arrivals who find $K$ are turned away. Write `step(p, lam, mu, c, dt)`, which returns the list a short time
`dt` later: each chance changes by `dt` times the right-hand side of its forward equation.

HINT: With $n$ customers in the shop, how many are being served?

HINT: Work out the net flow from $n$ to $n + 1$ for each $n < K$, all from the old list. Then move it.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Probability flows from $n$ up to $n + 1$ at rate $\lambda p_n$, and back at rate $\min(n + 1, c)\,\mu\,p_{n+1}$.
We take the net flow from one state and give it to the other, so the chances keep adding up to 1. There is no
flow above $K$, which takes care of the customers who are turned away.

The step has to be short. State $n$ loses a share of up to $(\lambda + c\mu)\,dt$ of what it holds, and if that is more
than 1 a chance can turn negative. Since `lam` and `c` may differ from step to step, these few lines handle
changing demand, and a roster too if a server who goes home hands her customer back to the queue.
"""


# %%
def step(p, lam, mu, c, dt):
    ### BEGIN SOLUTION
    new = list(p)
    for n in range(len(p) - 1):
        flow = (lam * p[n] - min(n + 1, c) * mu * p[n + 1]) * dt
        new[n] -= flow
        new[n + 1] += flow
    return new
    ### END SOLUTION


check("6.5.5", step=step)

# %% tags=["solution"]
p = [1, 0, 0, 0, 0, 0]
for _ in range(1000):
    p = step(p, 3, 1, 2, 0.002)
shop = qlib.Queue(arrivals=Exponential(rate=3), service=Exponential(rate=1), servers=2, capacity=5)
print("1000 steps to time 2:", np.round(p, 3))
print("qlib:                ", shop.transient(2).pmf[0].round(3))

# %% [markdown]
r"""
### Exercise 6.5.6

An M/M/1 queue with load $\rho > 1$ starts empty. Let $Z$ be the difference of two independent Poisson counts with
means $\lambda t$ and $\mu t$, so that $P(Z = k) = \rho^k\,P(Z = -k)$. With a very large room, the thesis's modified form
of Clarke's formula loses its last term, and reads

$$\tilde p_n(t) = P(Z = n) + \rho^n\,P(Z = -n-1), \qquad n = 0, 1, \dots$$

Write `total(rho)`, the limit of the sum of these "probabilities" as $t$ grows.

HINT: Turn the second term into a chance that $Z$ is positive.

HINT: In overload, where is $Z$ after a long time?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $k = n + 1$, the second term is $P(Z = n + 1)/\rho$. Summing over $n$ gives

$$\sum_n \tilde p_n(t) = P(Z \geq 0) + \frac{P(Z \geq 1)}{\rho}.$$

In overload $Z$ drifts upwards, so both chances tend to 1 and the sum tends to $1 + 1/\rho$.

So the error does not fade with time, and in the end it is worst for a *slight* overload, where the sum comes
close to 2. The term that was dropped has to cancel the whole of the second one.
"""


# %%
def total(rho):
    ### BEGIN SOLUTION
    return 1 + 1 / rho
    ### END SOLUTION


check("6.5.6", total=total)

# %% tags=["verify"]
from scipy.stats import skellam

Z, n = skellam(300, 200), np.arange(260)
assert np.isclose(np.sum(Z.pmf(n) + 1.5**n * Z.pmf(-n - 1)), total(1.5), atol=1e-4)
