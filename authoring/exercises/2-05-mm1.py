# %% [markdown]
r"""
# 2.5 The M/M/1 queue

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

All exercises are about the $M/M/1$ queue with load $0 < \rho < 1$. The fraction of time that it
holds $L = n$ jobs, the one in service included, is

$$p(n) = (1 - \rho) \rho^n, \qquad n = 0, 1, 2, \ldots$$

Several exercises reach the same result by different methods. The methods are the point, as later
queues yield to only one or another of them. Give closed forms, without an infinite sum. You will
often need the geometric series, $\sum_{n=0}^\infty x^n = 1/(1 - x)$ for $\lvert x \rvert < 1$.
"""

# %%
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## The mean, in three ways
"""

# %% [markdown]
r"""
### Exercise 2.5.1

What does $\sum_{n=1}^\infty p(n)$ mean for the server? Return its value from `total(rho)`.

HINT: Which state is missing from the sum, and what does the server do in that state?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The sum is the fraction of time with at least one job in the system. The server works
at exactly those times, so it is the utilisation. Only $p(0)$ is missing from a total of 1:

$$\sum_{n=1}^\infty p(n) = 1 - p(0) = \rho.$$

Renewal reward gave the same in lesson 2.2, without any use of exponential distributions. It is also
the mean number of jobs in service, as that number is either 1 or 0.
"""


# %%
def total(rho):
    ### BEGIN SOLUTION
    return rho
    ### END SOLUTION


check("2.5.1", total=total)

# %% [markdown]
r"""
### Exercise 2.5.2

Find $E[L] = \sum_n n \, p(n)$ with indicators: write $n = \sum_{i=1}^\infty \mathbf{1}_{i \le n}$,
and change the order of summation. Return $P(L > n)$ from `above(rho, n)`, and $E[L]$ from
`mean(rho)`.

HINT: After the swap, fix $i$. Over which $n$ does the inner sum run, and what probability is it?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** No term is negative, so the order of summation is free:

$$E[L] = \sum_{n=0}^\infty \sum_{i=1}^\infty \mathbf{1}_{i \le n} \, p(n)
= \sum_{i=1}^\infty \sum_{n=i}^\infty p(n) = \sum_{i=1}^\infty P(L > i - 1).$$

So far this holds for any distribution on the whole numbers: the mean is the sum of the tails. Our
tail is a geometric series,

$$P(L > n) = (1 - \rho) \rho^{n+1} (1 + \rho + \rho^2 + \dots) = \rho^{n+1},$$

and so is the sum of the tails: $E[L] = \rho + \rho^2 + \dots = \rho / (1 - \rho)$. Exercise 2.5.6
takes the same method on to the second moment, and so to the variance.
"""


# %%
def above(rho, n):
    ### BEGIN SOLUTION
    return rho ** (n + 1)
    ### END SOLUTION


def mean(rho):
    ### BEGIN SOLUTION
    return rho / (1 - rho)
    ### END SOLUTION


check("2.5.2", above=above, mean=mean)

# %% [markdown]
r"""
### Exercise 2.5.3

Differentiate both sides of $\sum_{n=0}^\infty \rho^n = 1/(1 - \rho)$ with respect to $\rho$. Use
the result to find $\sum_{n=0}^\infty n \rho^n$, which `series(rho)` returns, and from it $E[L]$,
which `mean(rho)` returns.

HINT: Differentiating brings down the factor $n$ but lowers the power. How do you get the power
back?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A power series may be differentiated term by term inside its radius of convergence,
which gives $\sum_n n \rho^{n-1} = 1/(1 - \rho)^2$. Multiply by $\rho$ to restore the power:

$$\sum_{n=0}^\infty n \rho^n = \frac{\rho}{(1 - \rho)^2}.$$

The probabilities carry a further factor $1 - \rho$, so
$E[L] = (1 - \rho) \sum_n n \rho^n = \rho / (1 - \rho)$. Each round of "differentiate, then multiply
by $\rho$" puts one more factor $n$ in the sum, so the trick gives every moment in turn.
"""


# %%
def series(rho):
    ### BEGIN SOLUTION
    return rho / (1 - rho) ** 2
    ### END SOLUTION


def mean(rho):
    ### BEGIN SOLUTION
    return (1 - rho) * series(rho)
    ### END SOLUTION


check("2.5.3", series=series, mean=mean)

# %% [markdown]
r"""
### Exercise 2.5.4

Find the moment-generating function $M(s) = E[e^{sL}]$, and say for which $s$ it is finite. Return
it from `mgf(rho, s)`, for such $s$. Then derive $E[L]$ from it, and return that from `mean(rho)`.
The exponential function is `np.exp`.

HINT: $e^{sn} \rho^n$ is the $n$-th power of a single number.

HINT: Differentiate $E[e^{sL}]$ with respect to $s$, and put $s = 0$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The sum is geometric with ratio $\rho e^s$:

$$M(s) = (1 - \rho) \sum_{n=0}^\infty (\rho e^s)^n = \frac{1 - \rho}{1 - \rho e^s}.$$

It is finite if $\rho e^s < 1$, or $s < -\ln \rho$, which includes an interval round 0. As it must,
$M(0) = 1$. Since $M'(s) = E[L e^{sL}]$, the mean is the slope at 0. By the chain rule

$$M'(s) = \frac{(1 - \rho) \rho e^s}{(1 - \rho e^s)^2}, \qquad E[L] = M'(0) = \frac{\rho}{1 - \rho}.$$
"""


# %%
def mgf(rho, s):
    ### BEGIN SOLUTION
    return (1 - rho) / (1 - rho * np.exp(s))
    ### END SOLUTION


def mean(rho):
    ### BEGIN SOLUTION
    return rho / (1 - rho)
    ### END SOLUTION


check("2.5.4", mgf=mgf, mean=mean)

# %% [markdown]
r"""
## The second moment, in three ways
"""

# %% [markdown]
r"""
### Exercise 2.5.5

Find $E[L^2] = \sum_n n^2 p(n)$ by differentiating the geometric series twice. Return it from
`second_moment(rho)`.

HINT: Two derivatives bring down $n(n - 1)$, not $n^2$. What must you add?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Two derivatives of $\sum_n \rho^n = 1/(1 - \rho)$ give
$\sum_n n(n - 1) \rho^{n-2} = 2/(1 - \rho)^3$. Multiply by $(1 - \rho) \rho^2$ to turn the powers
into probabilities:

$$E[L(L - 1)] = \frac{2 \rho^2}{(1 - \rho)^2}.$$

As $L^2 = L(L - 1) + L$, and one derivative gives $E[L] = \rho / (1 - \rho)$,

$$E[L^2] = \frac{2 \rho^2}{(1 - \rho)^2} + \frac{\rho}{1 - \rho} = \frac{\rho (1 + \rho)}{(1 - \rho)^2}.$$

The book's worked solution ends with a square in the denominator of the second term, which should
not be there.
"""


# %%
def second_moment(rho):
    ### BEGIN SOLUTION
    return 2 * rho**2 / (1 - rho) ** 2 + rho / (1 - rho)
    ### END SOLUTION


check("2.5.5", second_moment=second_moment)

# %% [markdown]
r"""
### Exercise 2.5.6

Now do without derivatives. Since $1 + 2 + \dots + n = n(n + 1)/2$, we have
$n^2 = 2 \sum_{i=1}^n i - n$. First find $E[1 + 2 + \dots + L]$, where an empty sum is 0, and return
it from `triangle(rho)`. Then return $E[L^2]$ from `second_moment(rho)`.

HINT: Write the inner sum as $\sum_{i=1}^\infty i \, \mathbf{1}_{i \le n}$, and change the order of
summation.

HINT: The sum that is left looks like the one for $E[L]$, apart from a constant factor.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The term $i$ is present whenever $L \ge i$, which has probability $\rho^i$. So

$$E\left[\sum_{i=1}^L i\right] = \sum_{i=1}^\infty i \, P(L \ge i) = \sum_{i=1}^\infty i \rho^i
= \frac{E[L]}{1 - \rho} = \frac{\rho}{(1 - \rho)^2},$$

where we recognised $\rho^i = p(i)/(1 - \rho)$. Now take expectations in the identity for $n^2$:

$$E[L^2] = \frac{2 \rho}{(1 - \rho)^2} - \frac{\rho}{1 - \rho} = \frac{\rho (1 + \rho)}{(1 - \rho)^2}.$$
"""


# %%
def triangle(rho):
    ### BEGIN SOLUTION
    return rho / (1 - rho) ** 2
    ### END SOLUTION


def second_moment(rho):
    ### BEGIN SOLUTION
    return 2 * triangle(rho) - rho / (1 - rho)
    ### END SOLUTION


check("2.5.6", triangle=triangle, second_moment=second_moment)

# %% [markdown]
r"""
### Exercise 2.5.7

Find $E[L^2]$ from the moment-generating function $M(s) = E[e^{sL}]$. Return $M''(s)$ from
`curvature(rho, s)`, for $\rho e^s < 1$, and $E[L^2]$ from `second_moment(rho)`.

HINT: Sum the series for $M(s)$ first. It saves writing to put $x = \rho e^s$, for which
$dx/ds = x$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $x = \rho e^s$ we have $M(s) = (1 - \rho)/(1 - x)$. A derivative with respect to
$s$ is $x$ times the derivative with respect to $x$. So $M'(s) = (1 - \rho) \, x / (1 - x)^2$, and
by the product rule

$$M''(s) = (1 - \rho) \left( \frac{x}{(1 - x)^2} + \frac{2 x^2}{(1 - x)^3} \right)
= (1 - \rho) \frac{x (1 + x)}{(1 - x)^3}.$$

On the other hand $M''(s) = E[L^2 e^{sL}]$. At $s = 0$ we have $x = \rho$, which leaves
$E[L^2] = \rho (1 + \rho) / (1 - \rho)^2$.
"""


# %%
def curvature(rho, s):
    ### BEGIN SOLUTION
    x = rho * np.exp(s)
    return (1 - rho) * x * (1 + x) / (1 - x) ** 3
    ### END SOLUTION


def second_moment(rho):
    ### BEGIN SOLUTION
    return curvature(rho, 0)
    ### END SOLUTION


check("2.5.7", curvature=curvature, second_moment=second_moment)

# %% [markdown]
r"""
## Spread, tail and queue
"""

# %% [markdown]
r"""
### Exercise 2.5.8

Find the variance $V[L]$, in its simplest form, and return it from `variance(rho)`. How large are
the mean and the standard deviation at a load of 0.9?

HINT: You need the first two moments. Put them over the same denominator.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $E[L] = \rho/(1 - \rho)$ and $E[L^2] = \rho (1 + \rho)/(1 - \rho)^2$ from the
exercises above,

$$V[L] = E[L^2] - (E[L])^2 = \frac{\rho + \rho^2 - \rho^2}{(1 - \rho)^2} = \frac{\rho}{(1 - \rho)^2}.$$

At a load of 0.9 the mean is 9 jobs and the variance 90, so the standard deviation is 9.5 jobs. An
empty system and one with 18 jobs are both within one standard deviation of the mean.
"""


# %%
def variance(rho):
    ### BEGIN SOLUTION
    return rho / (1 - rho) ** 2
    ### END SOLUTION


check("2.5.8", variance=variance)

# %% [markdown]
r"""
### Exercise 2.5.9

Find the squared coefficient of variation of $L$, which is $V[L] / (E[L])^2$, and return it from
`scv(rho)`. What does it tell someone who wants to size a waiting room by the mean?

HINT: Once you have it, compare it with the SCV of an exponential distribution.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The powers of $1 - \rho$ cancel:

$$\frac{V[L]}{(E[L])^2} = \frac{\rho}{(1 - \rho)^2} \cdot \frac{(1 - \rho)^2}{\rho^2} = \frac{1}{\rho}.$$

This falls as the load rises, but stays above 1, the SCV of an exponential distribution. So at every
load the standard deviation of $L$ exceeds its mean, and a long queue is not a steady one. Room for
the mean number is far too little: at load 0.9 there are more than 9 jobs for 35% of the time. Size
the room by a tail probability instead.
"""


# %%
def scv(rho):
    ### BEGIN SOLUTION
    return 1 / rho
    ### END SOLUTION


check("2.5.9", scv=scv)

# %% [markdown]
r"""
### Exercise 2.5.10

Find the fraction of time that the system holds *at least* $n$ jobs, $P(L \ge n)$, and return it
from `at_least(rho, n)`.

HINT: Sum $p(k)$ from $k = n$ on, and take out the common factor. Test your result at $n = 0$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Substitute $k = n + j$:

$$P(L \ge n) = \sum_{k=n}^\infty (1 - \rho) \rho^k = \rho^n \sum_{j=0}^\infty (1 - \rho) \rho^j = \rho^n,$$

because the last sum is that of all probabilities. For $n = 0$ this is 1, and for $n = 1$ it is the
utilisation. The tail is very sensitive to the load: 10 or more jobs are present 0.1% of the time at
load 0.5, and 35% of the time at load 0.9.
"""


# %%
def at_least(rho, n):
    ### BEGIN SOLUTION
    return rho**n
    ### END SOLUTION


check("2.5.10", at_least=at_least)

# %% [markdown]
r"""
### Exercise 2.5.11

Explain why the mean number of jobs that *wait* is $E[L_Q] = \sum_{n=1}^\infty (n - 1) \, p(n)$.
Work out the sum, and return it from `mean_in_queue(rho)`. Do arriving jobs find the same number
waiting, on average?

HINT: Split the sum in two. You know both parts.

HINT: For the last question, at what rate do jobs arrive that find $n$ others?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $n \ge 1$ jobs present, one is in service and $n - 1$ wait. With none present
nobody waits, which is why the sum starts at 1. Splitting it gives

$$E[L_Q] = \sum_{n=1}^\infty n \, p(n) - \sum_{n=1}^\infty p(n) = \frac{\rho}{1 - \rho} - \rho
= \frac{\rho^2}{1 - \rho}.$$

We subtract $\rho$ and not 1, because the server is not always occupied.

Arrivals come at rate $\lambda$ in every state, so those that find $n$ jobs come at rate
$\lambda p(n)$. Their share of all arrivals is $\pi(n) = p(n)$, and they find $E[L_Q]$ jobs waiting
on average. That is why the book can write this sum with $\pi(n)$.
"""


# %%
def mean_in_queue(rho):
    ### BEGIN SOLUTION
    return rho**2 / (1 - rho)
    ### END SOLUTION


check("2.5.11", mean_in_queue=mean_in_queue)

# %% tags=["verify"]
n = np.arange(1500)
p = qlib.steady.m_m_c(0.9, 1, 1).pmf(n)
says([n @ p, (n - 9) ** 2 @ p, np.sqrt(variance(0.9)), 100 * p[10:].sum()], "9", "90", "9.5", "35")
says(100 * at_least(0.5, 10), "0.1")
assert np.allclose(
    [n**2 @ p, n * (n + 1) / 2 @ p, np.maximum(n - 1, 0) @ p],
    [second_moment(0.9), triangle(0.9), mean_in_queue(0.9)],
)
