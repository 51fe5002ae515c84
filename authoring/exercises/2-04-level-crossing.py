# %% [markdown]
r"""
# 2.4 Level crossing

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Job $k$ arrives at $A_k$ and departs at $D_k$, and $A(t)$ counts all arrivals up to and including
time $t$. $L(t)$ is the number in the system, counting what happens at $t$ itself, and $L(t-)$ is
the number just before. The arrivals that find $n$ jobs, the departures that leave $n$ behind, and
the time spent with $n$ jobs are

$$A(n, t) = \sum_{k} \mathbf{1}_{A_k \le t} \mathbf{1}_{L(A_k-) = n}, \qquad
D(n, t) = \sum_{k} \mathbf{1}_{D_k \le t} \mathbf{1}_{L(D_k) = n}, \qquad
Y(n, t) = \int_0^t \mathbf{1}_{L(s) = n} \, ds.$$

The fraction of time in state $n$ is $p(n) = \lim_{t \to \infty} Y(n, t)/t$, and the arrival rate in
that state is $\lambda(n) = \lim_{t \to \infty} A(n, t)/Y(n, t)$. For a state that never occurs,
take all rates to be 0.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## What arrivals find
"""

# %% [markdown]
r"""
### Exercise 2.4.1

Why does the definition of $A(n, t)$ use $L(A_k-) = n$, and not $L(A_k) = n$?

HINT: What would $A(0, t)$ be with the other definition?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** $L$ is right-continuous: at the moment of a jump it already has its new value. So
$L(A_k)$ includes job $k$ itself, and what the job *finds* is the value just before,
$L(A_k-) = L(A_k) - 1$. With $L(A_k)$ in the definition, nobody would ever find the system empty.

We also want to divide $A(n, t)$ by the time spent in state $n$. That makes sense only for the
arrivals that *end* a stay in state $n$, not for those that begin one.
"""

# %% [markdown]
r"""
### Exercise 2.4.2

True or false: $A(t) = \sum_{n=0}^\infty A(n, t)$ at every time $t$, in any queue.

HINT: Pick one job that has arrived. To how many terms of the sum does it contribute?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Each arrival finds exactly one of the numbers $0, 1, 2, \ldots$, so
$\sum_n \mathbf{1}_{L(A_k-) = n} = 1$. No term is negative, so we may swap the two sums:

$$\sum_{n=0}^\infty A(n, t) = \sum_k \mathbf{1}_{A_k \le t} \sum_{n=0}^\infty \mathbf{1}_{L(A_k-) = n}
= \sum_k \mathbf{1}_{A_k \le t} = A(t).$$

The fractions $A(n, t)/A(t)$ therefore form a distribution: that of the number found on arrival.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.4.2", answer=answer)

# %% [markdown]
r"""
### Exercise 2.4.3

Prove that $A(n, t) \le A(t)$ for all $n$ and $t$. When are the two equal?

HINT: Write $A(t)$ as a sum of indicators too, and compare term by term.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An indicator is at most 1, so dropping it cannot make a term smaller:

$$A(n, t) = \sum_k \mathbf{1}_{A_k \le t} \mathbf{1}_{L(A_k-) = n} \le \sum_k \mathbf{1}_{A_k \le t} = A(t).$$

Equality holds exactly when every arrival so far has found $n$ jobs. The first arrival at an empty
system finds 0, so after that it can only hold for $n = 0$, and only as long as no two jobs have
met.
"""

# %% [markdown]
r"""
### Exercise 2.4.4

In an overloaded queue the arrival rate exceeds the departure rate: $\lambda > \delta$. True or
false: it can then happen that $\lim_{t \to \infty} A(n, t)/t > 0$ for some fixed $n$.

HINT: What does $L(t) = A(t) - D(t)$ do as $t$ grows?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Since $L(t)/t \to \lambda - \delta > 0$, there is a time $s$ after which $L(t)$
stays above $n$ for good. No later arrival finds $n$ jobs, so $A(n, t)$ is stuck at the finite value
$A(n, s)$, and $A(n, t)/t \to 0$.

For the same reason $p(n) = 0$ for every $n$. These do not add up to 1: an overloaded queue has no
long-run distribution.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.4.4", answer=answer)

# %% [markdown]
r"""
## A queue like clockwork
"""

# %% [markdown] tags=["context"]
r"""
In the *clockwork queue*, jobs arrive at times $0, 2, 4, \ldots$ at a single server. Each needs
exactly 1 unit of service, and the system is empty before time 0. Sketch $L(t)$ before you start.
"""

# %% [markdown]
r"""
### Exercise 2.4.5

For the clockwork queue, write `arrivals_finding(n, t)`, which returns $A(n, t)$ exactly, for any
$t \ge 0$. Then give its name in Kendall's notation as `kendall`:

- (a) $M/D/1$
- (b) $D/M/1$
- (c) $D/D/1$
- (d) $D/D/2$

HINT: Is the previous job still there when the next one comes?

HINT: `x // y` divides and rounds down. Test your formula at $t = 0$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A job that comes at time $2i$ leaves at $2i + 1$, a full unit before the next one
comes. So every arrival finds the system empty. Up to time $t$ the arrivals are those with
$i = 0, 1, \ldots, \lfloor t/2 \rfloor$, and therefore

$$A(0, t) = \left\lfloor \frac{t}{2} \right\rfloor + 1, \qquad A(n, t) = 0 \text{ for } n \ge 1.$$

For large $t$ the first is about $t/2$. Gaps and services are both deterministic and there is one
server, so this is a $D/D/1$ queue: (c).
"""


# %%
def arrivals_finding(n, t):
    ### BEGIN SOLUTION
    return t // 2 + 1 if n == 0 else 0
    ### END SOLUTION


### BEGIN SOLUTION
kendall = "c"
### END SOLUTION

check("2.4.5", arrivals_finding=arrivals_finding, kendall=kendall)

# %% [markdown]
r"""
### Exercise 2.4.6

For the clockwork queue, write `time_with(n, t)`, which returns $Y(n, t)$ exactly, for any $n \ge 0$
and $t \ge 0$.

HINT: Split $[0, t]$ into whole cycles and a remainder. In Python the remainder is `t % 2`.

HINT: Once you have $Y(1, t)$, the other states take no further work.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each cycle of length 2 begins with one unit in state 1 and ends with one in state 0.
By time $t$ there have been $\lfloor t/2 \rfloor$ whole cycles, and a remainder
$r = t - 2 \lfloor t/2 \rfloor$. Of that remainder at most the first unit is spent in state 1, so

$$Y(1, t) = \left\lfloor \frac{t}{2} \right\rfloor + \min(r, 1).$$

There are never two jobs, so $Y(n, t) = 0$ for $n \ge 2$, and the rest of the time is
$Y(0, t) = t - Y(1, t)$. The two graphs take turns to rise.
"""


# %%
def time_with(n, t):
    ### BEGIN SOLUTION
    busy = t // 2 + min(t % 2, 1)
    return {0: t - busy, 1: busy}.get(n, 0)
    ### END SOLUTION


check("2.4.6", time_with=time_with)

# %% tags=["solution"]
from qlib.views import draw_chain, use_style

use_style()
grid = np.arange(0, 7.1, 0.5)
plt.plot(grid, [time_with(1, t) for t in grid], label="Y(1, t)")
plt.plot(grid, [time_with(0, t) for t in grid], "--", label="Y(0, t)")
plt.xlabel("t (time units)")
plt.ylabel("time in the state (time units)")
plt.legend()
plt.show()

# %% [markdown]
r"""
### Exercise 2.4.7

For the clockwork queue, give `p` as the list $[p(0), p(1), p(2)]$ and `lam` as the list
$[\lambda(0), \lambda(1), \lambda(2)]$.

HINT: For large $t$, about how large are $A(n, t)$ and $Y(n, t)$?

HINT: $\lambda(0)$ counts arrivals per unit of *empty* time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Up to an error of at most 1, each of $Y(0, t)$, $Y(1, t)$ and $A(0, t)$ is $t/2$. All
the other counts and times are 0. Hence $p(0) = p(1) = 1/2$ and $p(2) = 0$, while

$$\lambda(0) = \lim_{t \to \infty} \frac{t/2}{t/2} = 1, \qquad \lambda(1) = \lim_{t \to \infty} \frac{0}{t/2} = 0.$$

State 2 never occurs, so $\lambda(2) = 0$ by our convention. Neither $\lambda(0)$ nor $\lambda(1)$
is the overall arrival rate of $1/2$. That rate is their average, weighted by $p(n)$: all arrivals
are packed into the half of the time that the system is empty.
"""

# %%
### BEGIN SOLUTION
p = [1 / 2, 1 / 2, 0]
lam = [1, 0, 0]
### END SOLUTION

check("2.4.7", p=p, lam=lam)

# %% [markdown]
r"""
### Exercise 2.4.8

In any queue with single departures, $\mu(n)$ is to be the rate of departures while the system holds
$n$ jobs. Of which ratio is it the limit?

- (a) $D(n - 1, t) / Y(n, t)$
- (b) $D(n, t) / Y(n, t)$
- (c) $D(n - 1, t) / Y(n - 1, t)$

HINT: Try $n = 1$. Which count goes up when the only job leaves?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** (a). A departure from state $n$ takes the system to $n - 1$, and departures are filed
under the number that they *leave behind*. So they are counted in $D(n - 1, t)$. The time during
which they could happen is the time in state $n$, which is $Y(n, t)$.

Arrivals are filed under the state *before* the jump and departures under the state *after* it, so
that $A(n, t)$ and $D(n, t)$ count crossings of the same line.
"""

# %%
### BEGIN SOLUTION
answer = "a"
### END SOLUTION

check("2.4.8", answer=answer)

# %% [markdown]
r"""
### Exercise 2.4.9

For the clockwork queue, write `departures_leaving(n, t)`, which returns $D(n, t)$ exactly, for any
$t \ge 0$. Then give `mu` as the list $[\mu(1), \mu(2)]$, where $\mu(n)$ is the number of departures
from state $n$ per unit of time spent in that state.

HINT: List the departure times. How many jobs does each departure leave behind?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Jobs leave at times $1, 3, 5, \ldots$, and each leaves an empty system. The $j$-th
departure is at $2j - 1$, which is at most $t$ if $j \le (t + 1)/2$. So

$$D(0, t) = \left\lfloor \frac{t + 1}{2} \right\rfloor, \qquad D(n, t) = 0 \text{ for } n \ge 1.$$

Both $D(0, t)$ and $Y(1, t)$ are about $t/2$, which gives $\mu(1) = 1$: one departure per unit of
busy time, as befits a service time of 1. State 2 never occurs, so $\mu(2) = 0$, and likewise for
all higher states.
"""


# %%
def departures_leaving(n, t):
    ### BEGIN SOLUTION
    return (t + 1) // 2 if n == 0 else 0
    ### END SOLUTION


### BEGIN SOLUTION
mu = [1, 0]
### END SOLUTION

check("2.4.9", departures_leaving=departures_leaving, mu=mu)

# %% tags=["verify"]
clockwork = qlib.fifo(2 * np.arange(50), [1] * 50)
for n in range(3):
    for t in np.arange(0, 9, 0.25):
        assert arrivals_finding(n, t) == clockwork.arrivals_finding(n, t)
        assert departures_leaving(n, t) == clockwork.departures_leaving(n, t)
        assert np.isclose(time_with(n, t), clockwork.time_with(n, t))

# %% [markdown]
r"""
### Exercise 2.4.10

Test the level-crossing equations on the clockwork queue. Give the flows `up`, the list of
$\lambda(n) p(n)$ for $n = 0, 1$, and the flows `down`, the list of $\mu(n + 1) p(n + 1)$ for
$n = 0, 1$. What would go wrong if you put the overall arrival rate in place of each $\lambda(n)$?

HINT: A flow is a number of crossings per unit of time. You can count these in your sketch, as a
check on the products.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For level 0 we have $\lambda(0) p(0) = 1 \cdot \frac{1}{2}$ and
$\mu(1) p(1) = 1 \cdot \frac{1}{2}$. Indeed the path goes up once and down once in every 2 units of
time. For level 1, $\lambda(1) p(1) = 0 \cdot \frac{1}{2}$ and $\mu(2) p(2) = 0$. All higher flows
are 0 as well, so every level is in balance.

With the overall rate $1/2$, level 0 would have a flow of $1/4$ up against $1/2$ down, and there
would be a flow into state 2, which is never reached. The equations need no randomness, but they do
need the rates *in each state*.
"""

# %%
### BEGIN SOLUTION
up = [1 * 1 / 2, 0]
down = [1 * 1 / 2, 0]
### END SOLUTION

check("2.4.10", up=up, down=down)

# %% [markdown]
r"""
## From fractions of time to measures
"""

# %% [markdown]
r"""
### Exercise 2.4.11

The mean number in the system is defined as a time average,
$E[L] = \lim_{t \to \infty} \frac{1}{t} \int_0^t L(s) \, ds$. Derive an expression for it in terms
of the $p(n)$. Write it as `mean_in_system(p)`, for a list $p(0), \ldots, p(K)$.

HINT: Write the number $L(s)$ as a sum over $n$, with the indicators $\mathbf{1}_{L(s) = n}$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** At any time exactly one of the indicators $\mathbf{1}_{L(s) = n}$ is 1, so
$L(s) = \sum_n n \mathbf{1}_{L(s) = n}$. Nothing is negative, so we may integrate term by term:

$$\frac{1}{t} \int_0^t L(s) \, ds = \sum_{n=0}^\infty \frac{n}{t} \int_0^t \mathbf{1}_{L(s) = n} \, ds
= \sum_{n=0}^\infty n \frac{Y(n, t)}{t}.$$

We have cut the area under the graph into columns and sorted them by height. Letting $t \to \infty$
gives

$$E[L] = \sum_{n=0}^\infty n \, p(n).$$

The last step swaps a limit and a sum. That is safe if there are finitely many states. With
infinitely many, we must assume that ever rarer and higher peaks do not keep a share of the area.
"""


# %%
def mean_in_system(p):
    ### BEGIN SOLUTION
    return sum(n * share for n, share in enumerate(p))
    ### END SOLUTION


check("2.4.11", mean_in_system=mean_in_system)

# %% [markdown]
r"""
## Service in pairs
"""

# %% [markdown] tags=["context"]
r"""
In the *pair queue*, $M/M^2/1/3$, single jobs arrive as a Poisson process with rate $\lambda$. The
server takes exactly two jobs at a time, never one, and both leave together after an exponential
time with mean $1/\mu$. The system holds at most 3 jobs, those in service included. Further arrivals
are lost.
"""

# %% [markdown]
r"""
### Exercise 2.4.12

Draw the transition diagram of the pair queue: a circle for each state, and an arrow with its rate
for each possible jump.

HINT: Ask for each state: can a job enter, and is the server working?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The states are 0, 1, 2 and 3. An arrival moves the system one up at rate $\lambda$,
except in state 3, where it is lost and nothing changes.

In states 0 and 1 the server has no pair and waits, so no arrow leads down from them. In states 2
and 3 it works, and two jobs leave at rate $\mu$: from 2 to 0, and from 3 to 1. The rate is $\mu$
and not $2\mu$, because the pair shares one service. An arrival during a service does not change
this rate, as the service time has no memory.
"""

# %% tags=["solution"]
draw_chain({(0, 1): "λ", (1, 2): "λ", (2, 3): "λ", (2, 0): "μ", (3, 1): "μ"})
plt.show()

# %% [markdown]
r"""
### Exercise 2.4.13

Use level crossing to find the long-run distribution of the pair queue. Let `pair_queue(lam, mu)`
return the list $p(0), \ldots, p(3)$.

HINT: Draw a line between each two neighbouring states. An arrow may cross more than one line.

HINT: Express everything in $p(0)$. Leave the middle line until last.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The jump from 2 to 0 crosses levels 1 and 0, and the jump from 3 to 1 crosses levels 2
and 1. Equating the flows over levels 0, 1 and 2 gives

$$\lambda p(0) = \mu p(2), \qquad \lambda p(1) = \mu p(2) + \mu p(3), \qquad \lambda p(2) = \mu p(3).$$

Write $r = \lambda / \mu$. The outer two say that $p(2) = r \, p(0)$ and $p(3) = r^2 p(0)$. The
middle one then gives $p(1) = (r + r^2) p(0) / r = (1 + r) \, p(0)$. These must add up to 1, so

$$\big(p(0), p(1), p(2), p(3)\big) = \frac{(1, \; 1 + r, \; r, \; r^2)}{2 + 2r + r^2}.$$

As a check, let $r \to 0$. The system is then empty only half of the time, however rare the
arrivals: every other job has to wait for a partner.

The book's first equation has $p(1)$ on the right, where it needs $p(2)$. Its results are not
affected.
"""


# %%
def pair_queue(lam, mu):
    ### BEGIN SOLUTION
    r = lam / mu
    weights = [1, 1 + r, r, r**2]
    return [weight / sum(weights) for weight in weights]
    ### END SOLUTION


check("2.4.13", pair_queue=pair_queue)

# %% tags=["verify"]
chain = qlib.steady.MarkovChain({(0, 1): 3, (1, 2): 3, (2, 3): 3, (2, 0): 5, (3, 1): 5})
assert np.allclose(list(chain.steady().values()), pair_queue(3, 5))
