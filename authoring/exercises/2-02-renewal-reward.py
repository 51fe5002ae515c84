# %% [markdown]
r"""
# 2.2 Renewal reward and the load

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

$A(t)$ and $D(t)$ count arrivals and departures, with long-run rates $\lambda$ and $\delta$, and
$L(t)$ is the number of jobs in the system, which starts empty. Job $k$ needs a service time $S_k$,
and these have the long-run mean $E[S]$. Jobs are served in order of arrival, and no server is idle
while a job waits. The *utilisation* of a single server is the fraction of time that it is busy:

$$\rho = \lim_{t \to \infty} \frac{1}{t} \int_0^t \mathbf{1}_{L(s) > 0} \, ds.$$
"""

# %%
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## One server
"""

# %% [markdown]
r"""
### Exercise 2.2.1

The renewal reward theorem says: if epochs $T_1 < T_2 < \dots$ come at a rate $r$, and a
non-decreasing $Y(t)$ gains $R$ on average from one epoch to the next, then $Y(t)/t \to rR$.

Use it to find the utilisation of a single server in a rate stable queue ($\delta = \lambda$), with
any distributions of gaps and service times. Return it from `utilisation(lam, ES)`.

HINT: Choose $Y(t)$ so that $Y(t)/t$ tends to the quantity that you want.

HINT: Try both arrivals and departures as epochs. For which do you know the gain per cycle?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $Y(t) = \int_0^t \mathbf{1}_{L(s) > 0} \, ds$, the busy time so far. It never
decreases, and $Y(t)/t \to \rho$. Take the departures as epochs, $T_k = D_k$, so that $r = \delta$.

Between $D_{k-1}$ and $D_k$ the server may first have to wait for job $k$, which earns nothing. Then
it serves that job from start to finish. The gain is thus exactly $S_k$, and $R = E[S]$. The theorem
gives $\rho = \delta E[S]$, and by rate stability

$$\rho = \lambda E[S].$$

Arrivals would be awkward epochs: between two of them the server may do part of a job, or several.
"""


# %%
def utilisation(lam, ES):
    ### BEGIN SOLUTION
    return lam * ES
    ### END SOLUTION


check("2.2.1", utilisation=utilisation)

# %% [markdown]
r"""
### Exercise 2.2.2

Here is a route to the utilisation of a single server that needs no theorem. Explain why

$$\sum_{k=1}^{D(t)} S_k \;\le\; \int_0^t \mathbf{1}_{L(s) > 0} \, ds \;\le\; \sum_{k=1}^{A(t)} S_k.$$

Divide by $t$, and let `bounds(lam, delta, ES)` return the limits of the left and the right side, in
that order. Do not assume rate stability yet. What follows if the queue is rate stable?

HINT: All three are amounts of work. Whose work?

HINT: Multiply and divide each sum by its number of terms.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The middle is the work done by time $t$. It includes all the work of the jobs that
have left, and perhaps part of one more service: that is the left inequality. And the server can
only have worked on jobs that have arrived: that is the right one.

Split the right side into a rate and a mean. As $A(t) \to \infty$,

$$\frac{1}{t} \sum_{k=1}^{A(t)} S_k = \frac{A(t)}{t} \cdot \frac{1}{A(t)} \sum_{k=1}^{A(t)} S_k
\to \lambda E[S].$$

The left side tends to $\delta E[S]$ in the same way, so $\delta E[S] \le \rho \le \lambda E[S]$. In
a rate stable queue the bounds meet, and $\rho = \lambda E[S]$. In an overloaded one they stay
apart, and the lower one is the truth, as this run shows.
"""


# %%
def bounds(lam, delta, ES):
    ### BEGIN SOLUTION
    return delta * ES, lam * ES
    ### END SOLUTION


check("2.2.2", bounds=bounds)

# %% tags=["solution"]
rng = np.random.default_rng(1)
arrivals, t, rows = np.cumsum(rng.exponential(10, 60_000)), 500_000, []
for mean in (8, 12):
    S = rng.uniform(0, 2 * mean, len(arrivals))
    path = qlib.fifo(arrivals, S)
    departed, arrived = S[: path.departed(t)].sum(), S[: path.arrived(t)].sum()
    rows.append([mean, departed / t, 1 - path.time_with(0, t) / t, arrived / t])

header = ["mean service", "departed work / t", "busy time / t", "arrived work / t"]
qlib.Table(header, rows, title="One run with a mean gap of 10", digits=3)

# %% tags=["verify"]
assert np.allclose(rows, [[8, 0.8, 0.8, 0.8], [12, 1, 1, 1.2]], rtol=0.02)

# %% [markdown]
r"""
## Several servers
"""

# %% [markdown]
r"""
### Exercise 2.2.3

A station has $c$ identical servers, each of which can do $\mu$ jobs an hour. Gaps and service times
are random. Give a criterion for the queue to stay under control: `limit(c, mu)` returns the value
that the arrival rate must stay below. Then give `fewest`, the smallest number of servers that will
do for 12 jobs an hour when $\mu = 3$.

HINT: How fast do jobs leave while the queue is long?

HINT: For `fewest`, recall from lesson 2.1 what a queue does when it has no spare capacity.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** While the queue is long, all $c$ servers work, and together they finish $c \mu$ jobs
an hour. The queue tends to shrink only if fewer come in, so the criterion is

$$\lambda < c \mu, \qquad \text{or} \qquad \rho = \frac{\lambda}{c \mu} < 1.$$

Renewal reward says the same. Each job uses $1/\mu$ hours of some server's time, so on average
$\lambda / \mu$ servers have to be busy, and that must be fewer than there are.

For 12 jobs an hour, $12/3 = 4$ servers would be busy all the time, with nothing to spare for
catching up after bad luck. The smallest number that will do is 5.
"""


# %%
def limit(c, mu):
    ### BEGIN SOLUTION
    return c * mu
    ### END SOLUTION


### BEGIN SOLUTION
fewest = 5
### END SOLUTION

check("2.2.3", limit=limit, fewest=fewest)
