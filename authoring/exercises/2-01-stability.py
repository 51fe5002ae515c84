# %% [markdown]
r"""
# 2.1 Rates and stability

Run the first cell. Most of these exercises ask for an argument: write it out before you open the
solutions. In the last one, replace the `...` by your answer and run the cell to have it checked.

Job $k$ arrives at $A_k$, a gap $X_k > 0$ after the previous one, and needs a service time $S_k$.
$A(t)$ and $D(t)$ count the arrivals and the departures up to and including time $t$. The arrival
rate is $\lambda = \lim_{t \to \infty} A(t)/t$ and the departure rate is
$\delta = \lim_{t \to \infty} D(t)/t$. A system is *rate stable* if $\delta = \lambda$.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

from qlib import check

# %% [markdown]
r"""
## Rates as limits
"""

# %% [markdown]
r"""
### Exercise 2.1.1

Invent an arrival process for which $A(t)/t$ has no finite limit. Can you also do it while $A(t)/t$
stays bounded? Remember that a count can never go down.

HINT: A daily rhythm will not do, because each new day weighs less in the average.

HINT: Alternate busy and silent spells. How long must a spell be to matter as much as the whole
past?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The easy way is to let jobs come ever faster. With $A_k = \sqrt{k}$ we have
$A(t) = \lfloor t^2 \rfloor$, and $A(t)/t$ grows without bound.

For a bounded example, make each spell as long as all earlier time together. Let one job arrive at
each whole time in $(1, 2]$, $(4, 8]$, $(16, 32]$, and so on, and none in between. At the end of a
busy spell, at $t = 2 \cdot 4^j$, the count is

$$A(t) = 1 + 4 + \dots + 4^j = \frac{4^{j+1} - 1}{3},$$

so $A(t)/t$ is close to $2/3$. The silent spell that follows doubles $t$ and adds no job, which
brings the ratio down to about $1/3$. It swings between the two for ever.

The book multiplies an on-off rate by $t$. That product drops to zero in each silent spell, so the
rate has to be added up over time instead, as here.
"""

# %% tags=["solution"]
from qlib.views import use_style

use_style()
arrivals = np.concatenate([np.arange(4**j + 1, 2 * 4**j + 1) for j in range(8)])
t = np.geomspace(1, 4**8, 1000)
plt.semilogx(t, np.searchsorted(arrivals, t, side="right") / t)
plt.xlabel("t (time units, logarithmic scale)")
plt.ylabel("A(t) / t (jobs per time unit)")
plt.show()

# %% tags=["verify"]
assert abs(len(arrivals) / arrivals[-1] - 2 / 3) < 1e-4

# %% [markdown]
r"""
### Exercise 2.1.2

*For those who like proofs.* The mean gap is a limit over jobs,
$E[X] = \lim_{n \to \infty} A_n / n$, and the arrival rate is a limit over time. Suppose that
$0 < E[X] < \infty$.

1. Prove that $t / A(t) \to E[X]$ as $t \to \infty$ through *all* times, not only arrival times.
2. Prove that $A(t) = \max\{k : A_k \le t\}$ is right-continuous.

HINT: Any $t$ lies between two arrival times. Write them with $A(t)$ as an index.

HINT: For the second part, how long after $t$ does the count keep its value?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Write $n = A(t)$. Job $n$ has come by time $t$ and job $n + 1$ has not, so
$A_n \le t < A_{n+1}$. For $n \ge 1$, divide by $n$:

$$\frac{A_n}{n} \le \frac{t}{A(t)} < \frac{A_{n+1}}{n + 1} \cdot \frac{n + 1}{n}.$$

Every $A_k$ is finite, so $n \to \infty$ as $t \to \infty$. The left side then tends to $E[X]$, and
the right side to $E[X] \cdot 1$. The middle is squeezed to the same limit, and $\lambda = 1/E[X]$.

For the second part, fix $t$ and keep $n = A(t)$, which is finite because $A_k \to \infty$. The
inequality $t < A_{n+1}$ is strict, so $[t, A_{n+1})$ is an interval of positive length, and
$A(u) = n$ all through it. Hence $A(u) \to A(t)$ as $u$ comes down to $t$. From the left this fails
at each arrival: $A(A_n-) = n - 1$.
"""

# %% [markdown]
r"""
### Exercise 2.1.3

Build the departure rate in the same way as the arrival rate. Starting from the departure times
$D_1 \le D_2 \le \dots$, define the count $D(t)$ and the gaps between departures. Show that if those
gaps have a long-run mean $m$, with $0 < m < \infty$, then $\delta$ exists and equals $1/m$.

HINT: The first $n$ gaps add up to a single departure time.

HINT: Trap $t$ between two successive departures.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Put $D_0 = 0$ and $D(t) = \max\{k : D_k \le t\}$. The gaps are $D_k - D_{k-1}$. The
first $n$ of them add up to $D_n$, so the assumption says that $D_n / n \to m$.

With $n = D(t)$ we have $D_n \le t < D_{n+1}$, and therefore

$$\frac{n}{n + 1} \cdot \frac{n + 1}{D_{n+1}} < \frac{D(t)}{t} \le \frac{n}{D_n}.$$

Both outer terms tend to $1/m$, so $\delta = 1/m$. We never used independence, which is just as
well: departure gaps usually depend on each other. Note also that $m$ is not the mean service time,
since a gap between departures includes any idle time of the server.
"""

# %% [markdown]
r"""
## Keeping up
"""

# %% [markdown]
r"""
### Exercise 2.1.4

For a single server, let $\tilde X_k = S_{k-1} - X_k$. The waits can settle down only if
$E[\tilde X_k] < 0$, leaving aside queues that run like clockwork. Say in everyday words what this
inequality demands, and why it matters.

HINT: Where does $\tilde X_k$ appear in Lindley's recursion?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Job $k - 1$ brings $S_{k-1}$ units of work, and the server has $X_k$ units of time
before the next job comes. So $\tilde X_k$ is the ground that the server loses on this job, and the
inequality demands that on average a job takes less time than the gap that follows it.

It matters because $W_{Q,k} = [W_{Q,k-1} + \tilde X_k]^+$. Single steps may well be positive, and
that is how queues form. A negative mean pulls the wait back to zero after each such spell. With a
positive mean the steps add up, and each job inherits a longer wait on average than the one before.
"""

# %% [markdown]
r"""
### Exercise 2.1.5

All gaps have the same distribution, with mean $1/\lambda$, and so have all service times, with mean
$1/\mu$. Prove that $E[S_{k-1} - X_k] < 0$ implies $\lambda < \mu$. Does your proof need gaps and
service times to be independent?

HINT: Split the expectation in two.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The mean of a difference is the difference of the means, so

$$E[S_{k-1} - X_k] = \frac{1}{\mu} - \frac{1}{\lambda} = \frac{\lambda - \mu}{\lambda \mu}.$$

The denominator is positive. The expression is therefore negative if and only if $\lambda < \mu$,
which proves the converse too. Expectations add whether or not the variables are independent, so the
result holds even if, say, long services tend to be followed by long gaps.
"""

# %% [markdown]
r"""
### Exercise 2.1.6

A system starts empty, so that it holds $L(t) = A(t) - D(t)$ jobs, and it has a finite arrival rate
$\lambda$. Prove that it is rate stable if $L(t)/t \to 0$, and in particular if $L(t)$ is bounded.

HINT: Solve for $D(t)$ before you take a limit. You do not know yet that $\delta$ exists.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For every $t > 0$,

$$\frac{D(t)}{t} = \frac{A(t)}{t} - \frac{L(t)}{t}.$$

The two terms on the right tend to $\lambda$ and to 0. So the left side has a limit, and that limit
is $\delta = \lambda$. If $L(t) \le K$ at all times, then $0 \le L(t)/t \le K/t \to 0$.

The condition is a weak one. A queue with $L(t) \approx \sqrt{t}$ meets it and still grows beyond
every bound.
"""

# %% [markdown]
r"""
### Exercise 2.1.7

A machine mixes two kinds of paint. Orders for kind A come at rate $\lambda_A$ per hour and take
$t_A$ hours each; for kind B these are $\lambda_B$ and $t_B$. Going from A to B takes $S$ hours of
cleaning, and going back takes none. The machine repeats a cycle: $k_A$ orders of A, cleaning, $k_B$
orders of B. Explain each line of this linear programme for the smallest batches that keep up:

$$\begin{aligned}
\text{minimise} \quad & T \\
\text{subject to} \quad & T = k_A t_A + S + k_B t_B, \\
& \lambda_A T \le k_A, \quad \lambda_B T \le k_B.
\end{aligned}$$

Then solve it, allowing batch sizes that are not whole numbers. Let `smallest_cycle` return
$(T, k_A, k_B)$, for data at which a solution exists. When is there none?

HINT: What do $\lambda_A T$ and $k_A$ count, in one cycle?

HINT: A batch that is larger than it has to be only lengthens the cycle. So what do the two
inequalities become at the optimum?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We choose $k_A$ and $k_B$. The equation adds up the three parts of a cycle. During one
cycle $\lambda_A T$ orders for A come in on average, and $k_A$ are made, so the first inequality
says that A keeps up. The second says the same of B. Short cycles mean small batches, and an order
that has just missed its turn waits less for the next one: hence we minimise $T$.

Put both inequalities into the equation, and write $\rho = \lambda_A t_A + \lambda_B t_B$ for the
share of time that the mixing itself needs. This gives $T \ge \rho T + S$. If $\rho \ge 1$ no cycle
will do, as no time is left for cleaning. Otherwise the smallest $T$ comes with equality:

$$T = \frac{S}{1 - \rho}, \qquad k_A = \lambda_A T, \qquad k_B = \lambda_B T.$$

In words, the cleaning has to fit into the spare share $1 - \rho$ of the cycle. With 2 orders of A
an hour at 0.2 hours each, 1 of B at 0.5 hours, and 1 hour of cleaning, $\rho = 0.9$. The cycle then
lasts 10 hours, with batches of 20 and 10.

These batches load the machine fully. With random orders they are a bound that a real plan must
exceed, in both kinds, which is why the book writes the inequalities with $<$. That version comes
arbitrarily close to our $T$ but has no minimum.
"""


# %%
def smallest_cycle(lam_A, t_A, lam_B, t_B, S):
    ### BEGIN SOLUTION
    T = S / (1 - lam_A * t_A - lam_B * t_B)
    return T, lam_A * T, lam_B * T
    ### END SOLUTION


check("2.1.7", smallest_cycle=smallest_cycle)

# %% tags=["verify"]
from scipy.optimize import linprog

best = linprog([1, 0, 0], [[2, -1, 0], [1, 0, -1]], [0, 0], [[1, -0.2, -0.5]], [1]).x
assert np.allclose(best, smallest_cycle(2, 0.2, 1, 0.5, 1))
says(best, "10", "20", "10")
