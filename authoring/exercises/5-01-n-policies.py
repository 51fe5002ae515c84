# %% [markdown]
r"""
# 5.1 When to switch the server on

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

An M/M/1 queue has arrival rate $\lambda$ and service rate $\mu > \lambda$. Its server switches off when
the system is empty, and on again once $N$ jobs are present. Each job in the system costs $h$ per unit of
time. While the server is on, the next event is an arrival with chance
$\alpha = \lambda/(\lambda + \mu)$, and a departure with chance $\beta = \mu/(\lambda + \mu)$.
"""

# %%
import numpy as np

from qlib import check

# %% [markdown]
r"""
## Clearing the system
"""

# %% [markdown]
r"""
### Exercise 5.1.1

The server is on and $q$ jobs are present. Let $T(q)$ be the mean time until the system is first empty.
Explain why $T(0) = 0$ and, for $q \ge 1$,

$$T(q) = \alpha\,T(q + 1) + \beta\,T(q - 1) + \frac{1}{\lambda + \mu}.$$

Then find $T(q)$, and write it as `clearing_time(q, lam, mu)`.

HINT: Compare the time to get from 7 jobs to 6 with the time to get from 1 to 0. What does that say
about the shape of $T$?

HINT: Substitute $T(q) = aq$, and use $\alpha + \beta = 1$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An empty system needs no time. Otherwise an arrival and a departure race each other. The
first of them comes after a mean time $1/(\lambda + \mu)$, and leaves $q + 1$ or $q - 1$ jobs. Neither
clock has a memory, so from there the mean time is $T(q + 1)$ or $T(q - 1)$.

The number present has to come down one level $q$ times, and each descent takes equally long on average.
So $T(q) = aq$. Substituting gives $aq = aq + a(\alpha - \beta) + 1/(\lambda + \mu)$. As
$\beta - \alpha = (\mu - \lambda)/(\lambda + \mu)$,

$$T(q) = \frac{q}{\mu - \lambda}.$$

This is what you would guess: jobs leave at rate $\mu$ while new ones come at rate $\lambda$, so the pile
shrinks at the net rate $\mu - \lambda$.
"""


# %%
def clearing_time(q, lam, mu):
    ### BEGIN SOLUTION
    return q / (mu - lam)
    ### END SOLUTION


check("5.1.1", clearing_time=clearing_time)

# %% [markdown]
r"""
### Exercise 5.1.2

The mean holding cost $V(q)$ until the system is first empty satisfies $V(0) = 0$ and, for $q \ge 1$,

$$V(q) = \alpha\,V(q + 1) + \beta\,V(q - 1) + \frac{h\,q}{\lambda + \mu}.$$

Find the solution of the form $V(q) = aq^2 + bq$, and write it as `clearing_cost(q, lam, mu, h)`.

HINT: Substitute, and expand $(q + 1)^2$ and $(q - 1)^2$. The equation must hold for every $q$.

HINT: The terms with $q$ give you $a$. The constant terms then give $b$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We have $V(q \pm 1) = V(q) \pm (2aq + b) + a$. Substitute this. Since
$\alpha + \beta = 1$, the $V(q)$ on both sides cancels, and after multiplying by $\lambda + \mu$ we are
left with

$$0 = -(\mu - \lambda)(2aq + b) + (\lambda + \mu)\,a + hq.$$

The terms with $q$ give $2a(\mu - \lambda) = h$, and the constants $b(\mu - \lambda) = a(\lambda + \mu)$.
Hence

$$V(q) = \frac{h}{2(\mu - \lambda)}\,q^2 + \frac{h\,(\lambda + \mu)}{2(\mu - \lambda)^2}\,q.$$

The first term is the cost if the pile shrank smoothly: a triangle of height $q$ and base $T(q)$. The
second is the price of moving in random steps.

A footnote in the book calls the solution unique, but adding any multiple of $(\mu/\lambda)^q - 1$ gives
another. The true cost is the quadratic one. Coming down from level $k$ costs $V(1) + h(k - 1)\,T(1)$,
and the sum of these over $k = 1, \ldots, q$ is quadratic in $q$. The experiment below agrees.
"""


# %%
def clearing_cost(q, lam, mu, h):
    ### BEGIN SOLUTION
    a = h / (2 * (mu - lam))
    b = a * (lam + mu) / (mu - lam)
    return a * q**2 + b * q
    ### END SOLUTION


check("5.1.2", clearing_cost=clearing_cost)

# %% tags=["solution"]
rng = np.random.default_rng(1)
present, cost = np.full(20_000, 5), np.zeros(20_000)  # many runs, with lam = 1, mu = 2, h = 3
while (busy := np.flatnonzero(present)).size:
    cost[busy] += 3 * present[busy] * rng.exponential(1 / 3, busy.size)
    present[busy] += np.where(rng.random(busy.size) < 1 / 3, 1, -1)
margin = 1.96 * cost.std() / np.sqrt(cost.size)
print(f"V(5): formula {clearing_cost(5, 1, 2, 3):.1f}, simulated {cost.mean():.1f} +- {margin:.1f}")

# %% tags=["verify"]
assert abs(cost.mean() - clearing_cost(5, 1, 2, 3)) < margin
other = [clearing_cost(q, 1, 2, 3) + 7 * (2**q - 1) for q in range(6)]
assert all(np.isclose(other[q], other[q + 1] / 3 + 2 * other[q - 1] / 3 + q) for q in range(1, 5))

# %% [markdown]
r"""
## Whole cycles
"""

# %% [markdown]
r"""
### Exercise 5.1.3

Take $N = 1$, the ordinary M/M/1 queue. A cycle runs from one moment at which the system becomes empty to
the next. Find its mean length $C(1)$, as `cycle(lam, mu)`.

HINT: A cycle has two parts. The first starts at a departure, somewhere inside a gap between arrivals.
Does that matter?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** First the server is idle until a job arrives. Part of the current gap has already passed,
but an exponential gap has no memory, so what is left still has mean $1/\lambda$. Then a busy period
starts with one job, and lasts $T(1)$ on average:

$$C(1) = \frac{1}{\lambda} + T(1) = \frac{1}{\lambda} + \frac{1}{\mu - \lambda}
= \frac{\mu}{\lambda(\mu - \lambda)}.$$

As a check, the busy fraction $T(1)/C(1)$ comes out as $\lambda/\mu$.
"""


# %%
def cycle(lam, mu):
    ### BEGIN SOLUTION
    return 1 / lam + 1 / (mu - lam)
    ### END SOLUTION


check("5.1.3", cycle=cycle)

# %% [markdown]
r"""
### Exercise 5.1.4

Still with $N = 1$, divide the mean holding cost of a cycle by the mean length of a cycle. Simplify the
ratio, and write it as `cost_rate(lam, mu, h)`. Which measure of the M/M/1 queue have you found, and why
did it have to come out?

HINT: What does the idle part of the cycle cost? The busy part is covered by Exercise 5.1.2.

HINT: What does the renewal reward theorem say about this ratio?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An empty system costs nothing, so a cycle costs

$$V(1) = \frac{h\,(\mu - \lambda) + h\,(\lambda + \mu)}{2(\mu - \lambda)^2}
= \frac{h\mu}{(\mu - \lambda)^2}.$$

Dividing by $C(1) = \mu/(\lambda(\mu - \lambda))$ gives

$$\frac{V(1)}{C(1)} = \frac{h\lambda}{\mu - \lambda} = h\,\frac{\rho}{1 - \rho}.$$

This is $h\,E[L]$. Cycles are independent and alike, so by renewal reward the ratio is the long-run cost
per unit of time. But at any moment cost builds up at rate $h\,L(t)$, whose time average is $h\,E[L]$. We
have found the mean number in the M/M/1 queue without its state probabilities.
"""


# %%
def cost_rate(lam, mu, h):
    ### BEGIN SOLUTION
    return h * lam / (mu - lam)
    ### END SOLUTION


check("5.1.4", cost_rate=cost_rate)

# %% [markdown]
r"""
### Exercise 5.1.5

The server has just switched off. Let $W(q)$ be the mean holding cost from now until the $q$-th job
arrives, for $q \le N$. Find a recursion that gives $W(q)$ from $W(q - 1)$. Solve it, and write the result
as `build_up_cost(q, lam, h)`.

HINT: Between arrival $q - 1$ and arrival $q$, how many jobs are present, and for how long?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Between arrival $q - 1$ and arrival $q$ there are $q - 1$ jobs, as nobody is served. That
gap has mean $1/\lambda$, so

$$W(q) = W(q - 1) + \frac{h\,(q - 1)}{\lambda}, \qquad W(0) = 0.$$

Adding up the steps,

$$W(q) = \frac{h}{\lambda}\,(0 + 1 + \cdots + (q - 1)) = \frac{h\,q(q - 1)}{2\lambda}.$$

This was the last piece. With a cost $K$ for each start, the N-policy costs
$(W(N) + K + V(N))/(N/\lambda + T(N))$ per unit of time. The lesson finds the $N$ that minimises it.
"""


# %%
def build_up_cost(q, lam, h):
    ### BEGIN SOLUTION
    return h * q * (q - 1) / (2 * lam)
    ### END SOLUTION


check("5.1.5", build_up_cost=build_up_cost)
