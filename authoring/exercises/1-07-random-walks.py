# %% [markdown]
r"""
# 1.7 Queues as reflected random walks

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

In period $k$ there are $a_k$ arrivals and a capacity $c_k$. The queue $L$ and the *free walk* $Z$
start at the same point $Z_0 = L_0 \ge 0$, and follow

$$L_k = [L_{k-1} + a_k - c_k]^+, \qquad Z_k = Z_{k-1} + a_k - c_k,$$

where $[x]^+ = \max(x, 0)$. The last two exercises are about waits, which follow Lindley's recursion
$W_{Q,k} = [W_{Q,k-1} + S_{k-1} - X_k]^+$ with independent gaps $X_k$ and service times $S_k$.
"""

# %%
import math

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## The walk and its reflection
"""

# %% [markdown]
r"""
### Exercise 1.7.1

Express $L_k$ in terms of $Z_0, Z_1, \ldots, Z_k$ alone, without a recursion, and prove your formula.
Write it as `queue_length(Z)`, which takes the list of these $k + 1$ values and returns the number $L_k$.

HINT: Replace $a_k - c_k$ by $Z_k - Z_{k-1}$, and find a recursion for the difference $L_k - Z_k$.

HINT: A maximum of maxima is one long maximum. What is the difference at $k = 0$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Since $a_k - c_k = Z_k - Z_{k-1}$, we have $L_k = \max(L_{k-1} - Z_{k-1} + Z_k, 0)$.
Subtract $Z_k$ from both sides, and call the difference $I_k = L_k - Z_k$:

$$I_k = \max(I_{k-1}, -Z_k).$$

As $I_0 = 0$, induction gives $I_k = \max(0, -Z_1, \ldots, -Z_k)$. The largest of some negated numbers is
the negated smallest, so

$$L_k = Z_k - \min(0, Z_1, \ldots, Z_k).$$

The 0 matters. Until the walk first goes negative, no capacity has been wasted and $L_k = Z_k$. The proof
uses no probability, so the formula holds for any arrivals and capacities.
"""


# %%
def queue_length(Z):
    ### BEGIN SOLUTION
    return Z[-1] - min(0, *Z)
    ### END SOLUTION


check("1.7.1", queue_length=queue_length)

# %% [markdown]
r"""
### Exercise 1.7.2

The arrivals $a_1, a_2, \ldots$ are independent, and each is Poisson with mean $\lambda$. Derive the
moment-generating function $E[e^{sN}]$ of the total $N = a_1 + \cdots + a_k$, and return it from
`mgf(s, lam, k)`. Which distribution does $N$ have?

HINT: Start with one period, and recognise the series of the exponential function.

HINT: For independent variables, the expectation of a product is the product of the expectations.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For one period,

$$E[e^{sa_1}] = \sum_{j=0}^\infty e^{sj} e^{-\lambda} \frac{\lambda^j}{j!}
= e^{-\lambda} \sum_{j=0}^\infty \frac{(\lambda e^s)^j}{j!} = e^{\lambda(e^s - 1)}.$$

Now $e^{sN}$ is a product of $k$ independent factors of this kind, so

$$E[e^{sN}] = \big(e^{\lambda(e^s - 1)}\big)^k = e^{\lambda k(e^s - 1)}.$$

This is the first expression again, with $\lambda k$ in place of $\lambda$. A moment-generating function
that is finite around 0 fixes the distribution, so $N$ is Poisson with mean $\lambda k$. The book's sum
has a misprint, $e^{-\lambda j}$ for $e^{-\lambda}$, which does not affect its result.
"""


# %%
def mgf(s, lam, k):
    ### BEGIN SOLUTION
    return math.exp(lam * k * (math.exp(s) - 1))
    ### END SOLUTION


check("1.7.2", mgf=mgf)

# %% [markdown]
r"""
### Exercise 1.7.3

All $a_k$ are Poisson with mean $\lambda$, all $c_k$ are Poisson with mean $\mu$, and they are all
independent. The free walk starts at $Z_0 = m$. Find a series for $P(Z_k = n)$ when $n > m$. Return it
from `walk_pmf(n, m, k, lam, mu)`; for the check, its first 50 terms are enough.

HINT: The walk has risen by the total of the arrivals, less the total of the capacities. Use the previous
exercise for the law of each.

HINT: If the capacities add up to $j$, how many arrivals must there have been?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Over $k$ periods the arrivals add up to a Poisson count with mean $\lambda k$, and the
capacities to an independent one with mean $\mu k$. The walk ends at $n$ if the first exceeds the second
by $n - m$. Split this event by the value $j$ of the second:

$$P(Z_k = n) = \sum_{j=0}^\infty e^{-\lambda k} \frac{(\lambda k)^{n-m+j}}{(n-m+j)!}\;
e^{-\mu k} \frac{(\mu k)^j}{j!}
= e^{-(\lambda + \mu)k} (\lambda k)^{n-m} \sum_{j=0}^\infty \frac{(\lambda \mu k^2)^j}{j!\,(n-m+j)!}.$$

It holds for $n = m$ too. For $n < m$, swap $\lambda$ with $\mu$ and $n$ with $m$. This is the Skellam
distribution, and the series is a Bessel function, with no elementary form. If even the free walk needs
that, we should not hope for a simple formula for the queue at time $k$.
"""


# %%
def walk_pmf(n, m, k, lam, mu):
    ### BEGIN SOLUTION
    def poisson(count, mean):
        return math.exp(-mean) * mean**count / math.factorial(count)

    return sum(poisson(n - m + j, lam * k) * poisson(j, mu * k) for j in range(50))
    ### END SOLUTION


check("1.7.3", walk_pmf=walk_pmf)

# %% tags=["verify"]
from scipy.stats import skellam

assert np.isclose(walk_pmf(5, 2, 3, 1.5, 2), skellam.pmf(3, 4.5, 6))
assert np.isclose(walk_pmf(2, 2, 3, 1.5, 2), skellam.pmf(0, 4.5, 6))
assert np.isclose(walk_pmf(5, 2, 3, 2, 1.5), skellam.pmf(-3, 4.5, 6))

# %% [markdown]
r"""
## Settling down
"""

# %% [markdown]
r"""
### Exercise 1.7.4

*A harder one.* We say that $L_k$ tends to a steady state as $k \to \infty$, and yet a simulated queue
goes up and down for ever. In what sense can there be a limit? Sketch what has to be proved, and how you
would measure the speed of convergence. Take the steps $a_k - c_k$ to be independent, with one and the
same law.

HINT: Look at $P(L_k \le x)$ for a fixed $x$, instead of at one path.

HINT: With $L_0 = 0$, write $L_k$ as a maximum of sums of the *latest* steps. Does its law change if you
number the steps backwards?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** *What converges.* Each $L_k$ is a function of the first $k$ steps, and so a random variable,
with a distribution function $F_k(x) = P(L_k \le x)$. The values $L_k$ do not converge, but the functions
$F_k$ can. This is *convergence in distribution*. We must show that they have a limit $F$, that $F$ rises
all the way to 1, and that it does not depend on the start.

*There is a limit.* Start empty. By the reflection map, $L_k$ is the largest of the differences
$Z_k - Z_i$ for $0 \le i \le k$: the sums of the last $0, 1, \ldots, k$ steps. The steps have the same
joint law in reverse order, so $L_k$ has the law of

$$M_k = \max(0, Z_1, \ldots, Z_k).$$

Unlike the queue, $M_k$ never goes down. It has a limit $M$, the highest point that the walk will ever
reach, and $F_k(x)$ decreases to $F(x) = P(M \le x)$.

*It is a distribution.* If the mean step is negative, the law of large numbers sends $Z_k$ to $-\infty$,
so $M$ is finite. If the mean step is positive, or zero with steps that vary, $M$ is infinite and
$F(x) = 0$ for every $x$: there is no steady state.

*The start does not matter.* Feed the same steps to a queue that starts at $m$ and one that starts empty.
They coincide from the period $T$ in which the first one empties, and a negative drift makes $T$ finite.
So their distribution functions differ by at most $P(T > k)$, which tends to 0.

*The speed* can be measured by the distance $\max_x \lvert F_k(x) - F(x) \rvert$. The next exercise
computes it for an example.
"""

# %% [markdown]
r"""
### Exercise 1.7.5

Each gap is 1 or 3 and each service time is 1 or 2, with equal chances. Job 0 waits $W_{Q,0} = 3$. Write a
program that finds the exact distribution of $W_{Q,k}$ for $k = 1, 2, \ldots$, and measure how much it
still changes by

$$\Delta_k = \max_x \lvert P(W_{Q,k} \le x) - P(W_{Q,k-1} \le x) \rvert.$$

Give `changes`, the list of $\Delta_k$ for $k = 1, 2, 5, 10, 20$, to three significant digits. Then go on
until nothing changes any more, and give the limits `p_no_wait` of $P(W_{Q,k} = 0)$ and `mean_wait` of
$E[W_{Q,k}]$.

HINT: Keep an array whose entry $x$ is the chance of a wait of $x$. Each of the four pairs of service and
gap sends a quarter of that chance to a new place.

HINT: `np.cumsum` turns such an array into a distribution function. A few hundred jobs are enough for the
limits.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The step $S_{k-1} - X_k$ is $-2$, $-1$, $0$ or $1$, each with chance $1/4$, independently of
$W_{Q,k-1}$. So we convolve with these chances, and move what falls below zero to zero.

The first change can be checked by hand. $W_{Q,1}$ is uniform on $1, \ldots, 4$, so $P(W_Q \le 2)$ jumps
from 0 to $\Delta_1 = 0.5$. The program continues with 0.1875, 0.0576, 0.0140 and 0.00173. In the limit
the chance of no wait is 0.586, and the mean is 0.707.

The limit can be derived too. Try $P(W_Q = x) = (1 - r) r^x$. A wait $x \ge 1$ is reached from $x - 1$,
$x$, $x + 1$ or $x + 2$, so $4r = 1 + r + r^2 + r^3$. Dividing out $r - 1$ leaves $r^2 + 2r - 1 = 0$, and
$r = \sqrt{2} - 1$. Then $1 - r = 2 - \sqrt{2}$, and the mean is $r/(1 - r) = 1/\sqrt{2}$.

A small change does not mean that the limit is near, as many small changes lie ahead. At $k = 20$ the
distance to the limit is about six times $\Delta_{20}$.
"""

# %%
### BEGIN SOLUTION
pmfs = [np.where(np.arange(60) == 3, 1.0, 0.0)]  # longer waits have a negligible chance
for _ in range(300):
    free = np.convolve(pmfs[-1], [1 / 4] * 4)  # the chances of -2, -1, 0, 1, ...
    pmfs.append(np.append(free[:3].sum(), free[3:-1]))
cdfs = np.cumsum(pmfs, axis=1)
change = np.abs(np.diff(cdfs, axis=0)).max(axis=1)

changes = [change[k - 1] for k in (1, 2, 5, 10, 20)]
p_no_wait = pmfs[-1][0]
mean_wait = pmfs[-1] @ np.arange(60)
### END SOLUTION

check("1.7.5", changes=changes, p_no_wait=p_no_wait, mean_wait=mean_wait)

# %% tags=["solution"]
from qlib.views import use_style

use_style()
distance = np.abs(cdfs - (1 - (2**0.5 - 1) ** np.arange(1, 61))).max(axis=1)
plt.semilogy(range(1, 41), distance[1:41], "o", markersize=4, label="distance to the limit")
plt.semilogy(range(1, 41), change[:40], "s", markersize=4, label="change from the job before")
plt.xlabel("job number k")
plt.ylabel("largest difference in probability")
plt.legend()
plt.show()

# %% tags=["verify"]
says(changes, "0.5", "0.1875", "0.0576", "0.0140", "0.00173")
says([p_no_wait, mean_wait], "0.586", "0.707")
assert distance[-1] < 1e-12 and round(distance[20] / change[19]) == 6, distance[20] / change[19]

# %% [markdown]
r"""
### Exercise 1.7.6

A gap is 1, 2 or 4 and a service time is 1, 2 or 3, all equally likely, and $W_{Q,0} = 5$. The lesson finds
the laws of these waits exactly. Confirm them by simulation, in two ways.

1. Make 100,000 independent runs of 20 jobs. Estimate $P(W_{Q,k} = 0)$ and $E[W_{Q,k}]$ for
   $k = 5, 10, 15, 20$, and give them as the lists `p_no_wait` and `mean_waits`.
2. Make one run of 500,000 jobs, and give `share`, the fraction of them that do not wait.

The check allows an error of 3%. Which exact value does the second way estimate? Would a run of 1,000 jobs
have done?

HINT: Keep the present waits of all runs in one array, and take 20 steps with `np.maximum`. With
`rng = np.random.default_rng(1)`, `rng.choice([1, 2, 4], n)` draws `n` gaps.

HINT: For the last question, repeat the short run a number of times and compare the results.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The first way averages *across runs*, for a fixed job. The runs are independent, so the usual
interval of 1.96 standard errors applies. The exact chances of no wait are 0.172, 0.268, 0.303 and 0.319,
and the exact means are 3.66, 3.11, 2.86 and 2.72. The table sets the estimates beside them.

The second way averages *along one run*. Nearly all of its jobs come long after the start, so it estimates
the limit, 0.340, and not the value for any early job. Job 20 is still some way from that limit, though the
book regards the law as settled after job 10.

Successive waits are strongly related, so a run tells us less than as many independent draws. With 1,000
independent draws the share would have a standard deviation of 0.015. Among runs of 1,000 jobs it is about
0.04. That is enough to see the shape of the law, but not to tell job 20 from the limit.
"""

# %%
### BEGIN SOLUTION
rng = np.random.default_rng(1)


def steps(n):
    return rng.choice([1, 2, 3], n) - rng.choice([1, 2, 4], n)


waits = [np.full(100_000, 5)]
for _ in range(20):
    waits.append(np.maximum(waits[-1] + steps(100_000), 0))
p_no_wait = [np.mean(waits[k] == 0) for k in (5, 10, 15, 20)]
mean_waits = [np.mean(waits[k]) for k in (5, 10, 15, 20)]

long_run = qlib.paths.reflect(5 + np.cumsum(steps(500_000)))
share = np.mean(long_run == 0)
### END SOLUTION

check("1.7.6", p_no_wait=p_no_wait, mean_waits=mean_waits, share=share)

# %% tags=["solution"]
from qlib.paths import limiting_wait_distribution, mean_estimate, wait_distribution


def across_runs(values):
    return f"{values.mean():.3f} ± {1.96 * values.std() / len(values) ** 0.5:.3f}"


gap = qlib.Discrete({1: 1 / 3, 2: 1 / 3, 4: 1 / 3})
service = qlib.Discrete({1: 1 / 3, 2: 1 / 3, 3: 1 / 3})
laws = {k: wait_distribution(gap, service, k, first_wait=5) for k in (5, 10, 15, 20)}
limit = limiting_wait_distribution(gap, service)
rows = [
    [f"job {k}", across_runs(waits[k] == 0), law.pmf(0), across_runs(waits[k]), law.mean]
    for k, law in laws.items()
]
idle = 1.0 * (long_run == 0)
rows.append(["one run", mean_estimate(idle), limit.pmf(0), mean_estimate(long_run), limit.mean])
qlib.Table(["", "no wait (95% interval)", "exact", "mean wait", "exact"], rows, digits=3)

# %% tags=["verify"]
says([law.pmf(0) for law in laws.values()], "0.172", "0.268", "0.303", "0.319")
says([law.mean for law in laws.values()], "3.66", "3.11", "2.86", "2.72")
says([limit.pmf(0), (limit.pmf(0) * (1 - limit.pmf(0)) / 1000) ** 0.5], "0.340", "0.015")
says(idle.reshape(500, 1000).mean(axis=1).std(), "0.04")
