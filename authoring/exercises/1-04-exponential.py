# %% [markdown]
r"""
# 1.4 The exponential distribution

Run the first cell. Then derive each result on paper, replace the `...` by your answer, and run that
cell to have it checked. You can use `exp(x)` and `factorial(k)`, and the rate $\lambda$ is called
`lam`.

Throughout, $X \sim \mathrm{Exp}(\lambda)$ means that $P(X \le t) = 1 - e^{-\lambda t}$ for
$t \ge 0$, with a rate $\lambda > 0$. The density is then $\lambda e^{-\lambda t}$. The
moment-generating function of $X$ is $M_X(t) = E[e^{tX}]$.
"""

# %%
from math import exp, factorial

from qlib import check

# %% [markdown]
r"""
## Moments
"""

# %% [markdown]
r"""
### Exercise 1.4.1

Why must the rate be positive? Say what is wrong with $P(X \le t) = 1 - e^{-\lambda t}$ if
$\lambda < 0$, and what it would describe if $\lambda = 0$.

HINT: Which values can a distribution function take, and where must it go as $t$ grows?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** If $\lambda < 0$, then $e^{-\lambda t} > 1$ for every $t > 0$. The formula gives
negative "probabilities", which fall without bound.

If $\lambda = 0$, it gives $P(X \le t) = 0$ for every $t$, so $X$ exceeds every number. As a gap
between arrivals, that means that the next customer never comes. It is a fair model of a shop
without customers, but $X$ is not a finite random variable. Only for $\lambda > 0$ does the function
climb from 0 to 1.
"""

# %% [markdown]
r"""
### Exercise 1.4.2

Compute the mean of $X \sim \mathrm{Exp}(\lambda)$ from its density. Return it from `mean(lam)`.

HINT: Integrate $t \cdot \lambda e^{-\lambda t}$ by parts, differentiating the factor $t$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An antiderivative of the density is $-e^{-\lambda t}$, so

$$E[X] = \int_0^\infty t\,\lambda e^{-\lambda t}\,dt = \Big[-t\,e^{-\lambda t}\Big]_0^\infty + \int_0^\infty e^{-\lambda t}\,dt
= 0 + \frac{1}{\lambda}.$$

The boundary term vanishes because the exponential falls faster than $t$ grows. The units confirm
the result: at 6 customers per hour, the mean gap is a sixth of an hour.
"""


# %%
def mean(lam):
    ### BEGIN SOLUTION
    return 1 / lam
    ### END SOLUTION


check("1.4.2", mean=mean)

# %% [markdown]
r"""
### Exercise 1.4.3

Compute $E[X^2]$ for $X \sim \mathrm{Exp}(\lambda)$ from its density. Return it from
`second_moment(lam)`.

HINT: One integration by parts leaves a multiple of the integral for the mean.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Integration by parts lowers the power of $t$ by one, and the boundary term is again 0:

$$E[X^2] = \int_0^\infty t^2\,\lambda e^{-\lambda t}\,dt = \int_0^\infty 2t\,e^{-\lambda t}\,dt = \frac{2}{\lambda}\,E[X]
= \frac{2}{\lambda^2}.$$

The same step gives $E[X^n] = (n/\lambda)\,E[X^{n-1}]$ for every $n \ge 1$, and so
$E[X^n] = n!/\lambda^n$.
"""


# %%
def second_moment(lam):
    ### BEGIN SOLUTION
    return 2 / lam**2
    ### END SOLUTION


check("1.4.3", second_moment=second_moment)

# %% [markdown]
r"""
### Exercise 1.4.4

Return the variance of $X \sim \mathrm{Exp}(\lambda)$ from `variance(lam)`. How does the standard
deviation compare with the mean?

HINT: Combine the first two moments, from exercises 1.4.2 and 1.4.3.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Subtract the squared mean from the second moment:

$$V[X] = E[X^2] - E[X]^2 = \frac{2}{\lambda^2} - \frac{1}{\lambda^2} = \frac{1}{\lambda^2}.$$

The standard deviation $1/\lambda$ is as large as the mean, so gaps of 10 minutes are "10, give or
take 10". Do not confuse this with a Poisson *count*, for which it is the variance that equals the
mean.
"""


# %%
def variance(lam):
    ### BEGIN SOLUTION
    return 1 / lam**2
    ### END SOLUTION


check("1.4.4", variance=variance)

# %% [markdown]
r"""
### Exercise 1.4.5

Let $X \sim \mathrm{Exp}(\lambda)$. Prove that $M_X(t)$ is finite if $t < \lambda$, and infinite
otherwise.

HINT: Write the mean as an integral over $x$, and join the two exponentials. Do not forget the case
$t = \lambda$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** By definition,

$$M_X(t) = \int_0^\infty e^{tx}\,\lambda e^{-\lambda x}\,dx = \lambda \int_0^\infty e^{-(\lambda - t) x}\,dx.$$

If $t < \lambda$, the integrand decays exponentially and the integral is finite. If $t \ge \lambda$,
the integrand is at least 1 on the whole half-line, so the integral is infinite. The weight $e^{tx}$
then grows at least as fast as the density falls.

This does no harm. To find moments or to recognise a distribution, we need $M_X$ only near $t = 0$.
"""

# %% [markdown]
r"""
### Exercise 1.4.6

Find $M_X(t)$ for $X \sim \mathrm{Exp}(\lambda)$ and $t < \lambda$. Return it from `mgf(t, lam)`.

HINT: $E[e^{tX}]$ is the integral of $e^{tx}$ times the density. Here $t$ is a constant, and $x$
runs.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** As $\lambda - t$ is positive, the antiderivative vanishes at infinity:

$$M_X(t) = \lambda \int_0^\infty e^{-(\lambda - t) x}\,dx = \lambda \left[-\frac{e^{-(\lambda - t) x}}{\lambda - t}\right]_0^\infty
= \frac{\lambda}{\lambda - t}.$$

It is 1 at $t = 0$, and it grows without bound as $t$ approaches $\lambda$. Beyond that point the
fraction is negative and means nothing, since $e^{tX}$ is always positive.
"""


# %%
def mgf(t, lam):
    ### BEGIN SOLUTION
    return lam / (lam - t)
    ### END SOLUTION


check("1.4.6", mgf=mgf)

# %% [markdown]
r"""
### Exercise 1.4.7

Use the moment-generating function of $X \sim \mathrm{Exp}(\lambda)$ (exercise 1.4.6) to find the
first two moments without integrating. Let `moments(lam)` return $E[X]$ and $E[X^2]$.

HINT: Differentiate with respect to $t$, and only then put in $t = 0$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** From $M_X(t) = \lambda (\lambda - t)^{-1}$ we get

$$M_X'(t) = \frac{\lambda}{(\lambda - t)^2}, \qquad M_X''(t) = \frac{2\lambda}{(\lambda - t)^3}.$$

Each time, the minus sign of the power cancels that of the inner derivative. At $t = 0$ these are
$E[X] = 1/\lambda$ and $E[X^2] = 2/\lambda^2$. One integral, for $M_X$, has replaced a separate
integral for each moment.
"""


# %%
def moments(lam):
    ### BEGIN SOLUTION
    return 1 / lam, 2 / lam**2
    ### END SOLUTION


check("1.4.7", moments=moments)

# %% [markdown]
r"""
### Exercise 1.4.8

The squared coefficient of variation of $X$ is $V[X]/E[X]^2$. For $X \sim \mathrm{Exp}(\lambda)$ it
is the same number at every rate. Give that number as `scv`, and explain why the rate cannot matter.

HINT: Use exercises 1.4.2 and 1.4.4. What happens to the rate if you measure in hours instead of
minutes?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The variance is $1/\lambda^2$, and so is the squared mean. Their ratio is 1.

Changing the rate is the same as changing the unit of time: a gap that is $\mathrm{Exp}(0.1)$ in
minutes is $\mathrm{Exp}(6)$ in hours. The SCV has no unit, so it cannot change. If measured times
have an SCV far from 1, no choice of $\lambda$ will make an exponential distribution fit them.
"""

# %%
### BEGIN SOLUTION
scv = 1
### END SOLUTION


check("1.4.8", scv=scv)

# %% [markdown]
r"""
## Gaps and counts
"""

# %% [markdown] tags=["context"]
r"""
Customer $i$ arrives at time $A_i = X_1 + \cdots + X_i$, where the $X_k$ are the gaps and $A_0 = 0$.
The count $N(t)$ is the number of arrivals up to and including time $t$.
"""

# %% [markdown]
r"""
### Exercise 1.4.9

Suppose that $N$ is a Poisson process with rate $\lambda$, as in lesson 1.2. From the distribution
of $N(t)$, find $P(X_1 > t)$ and return it from `first_later(t, lam)`. Which distribution does $X_1$
have?

HINT: If the first customer comes after time $t$, what is $N(t)$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The first customer comes after $t$ exactly when nobody has come by $t$. The Poisson
probability of a count of 0 gives

$$P(X_1 > t) = P(N(t) = 0) = e^{-\lambda t}\,\frac{(\lambda t)^0}{0!} = e^{-\lambda t}.$$

So $P(X_1 \le t) = 1 - e^{-\lambda t}$, which says that $X_1 \sim \mathrm{Exp}(\lambda)$. We did not
need an arrival at time 0. From any fixed moment, the time to the next customer has this same
distribution.
"""


# %%
def first_later(t, lam):
    ### BEGIN SOLUTION
    return exp(-lam * t)
    ### END SOLUTION


check("1.4.9", first_later=first_later)

# %% [markdown]
r"""
### Exercise 1.4.10

The gaps are independent and $\mathrm{Exp}(\lambda)$. Find $E[A_i]$ without using the distribution
of $A_i$, and return it from `mean_arrival(i, lam)`. Did you need the independence?

HINT: What is the mean of a sum?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** $A_i$ is a sum of $i$ gaps, each with mean $1/\lambda$, so

$$E[A_i] = E[X_1] + \cdots + E[X_i] = \frac{i}{\lambda}.$$

Means add whether or not the terms are independent, and of the exponential distribution we used only
its mean. We would need the independence for the variance, which is $i/\lambda^2$.
"""


# %%
def mean_arrival(i, lam):
    ### BEGIN SOLUTION
    return i / lam
    ### END SOLUTION


check("1.4.10", mean_arrival=mean_arrival)

# %% [markdown]
r"""
### Exercise 1.4.11

The gaps are independent and $\mathrm{Exp}(\lambda)$. Find the density of $A_i$ for
$i = 1, 2, \ldots$, and prove your formula. Return its value at $t > 0$ from `density(t, i, lam)`.

HINT: $A_{i+1} = A_i + X_{i+1}$. The density of a sum of two independent times with densities $f$
and $g$ is $\int_0^t f(u)\,g(t - u)\,du$.

HINT: Work out $i = 2$ and $i = 3$, guess the pattern, and use induction.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We claim that

$$f_{A_i}(t) = \lambda e^{-\lambda t}\,\frac{(\lambda t)^{i-1}}{(i - 1)!}.$$

For $i = 1$ this is the density of one gap. Suppose that it holds for $i$. The next customer comes
at $t$ if customer $i$ comes at some $u < t$ and the gap is $t - u$. In the product the two
exponentials join into one that does not depend on $u$:

$$f_{A_{i+1}}(t) = \int_0^t \lambda e^{-\lambda u} \frac{(\lambda u)^{i-1}}{(i - 1)!}\,\lambda e^{-\lambda (t - u)}\,du
= \lambda e^{-\lambda t} \int_0^t \frac{\lambda^i u^{i-1}}{(i - 1)!}\,du = \lambda e^{-\lambda t}\,\frac{(\lambda t)^i}{i!}.$$

That is the claim for $i + 1$. This is the Erlang distribution: a gamma distribution whose shape $i$
is a whole number.
"""


# %%
def density(t, i, lam):
    ### BEGIN SOLUTION
    return lam * exp(-lam * t) * (lam * t) ** (i - 1) / factorial(i - 1)
    ### END SOLUTION


check("1.4.11", density=density)

# %% tags=["solution"]
import matplotlib.pyplot as plt
import numpy as np

from qlib.views import GREY, use_style

use_style()
arrivals = np.random.default_rng(1).exponential(10, (20_000, 5)).cumsum(axis=1)
grid = np.linspace(0, 120, 241)
for i, style in [(1, "-"), (2, "--"), (5, ":")]:
    plt.hist(arrivals[:, i - 1], bins=grid[::4], density=True, color=GREY, alpha=0.25)
    plt.plot(grid, [density(t, i, 0.1) for t in grid], style, label=f"customer {i}")
plt.title("The formula over 20,000 simulated streams, with a mean gap of 10 minutes")
plt.xlabel("time of arrival (minutes)")
plt.ylabel("density (per minute)")
plt.legend()
plt.show()

# %% [markdown]
r"""
### Exercise 1.4.12

The gaps are independent and $\mathrm{Exp}(\lambda)$. Compute $E[A_i]$ by integrating against the
density of $A_i$ (exercise 1.4.11), and return it from `mean_by_density(i, lam)`.

HINT: Up to a constant factor, $t\,f_{A_i}(t)$ is another density that you know. What is the
integral of a density?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Multiplying by $t$ raises the power by one, and turns the density of $A_i$ into a
multiple of that of $A_{i+1}$:

$$t\,f_{A_i}(t) = e^{-\lambda t}\,\frac{(\lambda t)^i}{(i - 1)!}
= \frac{i}{\lambda} \cdot \lambda e^{-\lambda t}\,\frac{(\lambda t)^i}{i!} = \frac{i}{\lambda}\,f_{A_{i+1}}(t).$$

A density integrates to 1, so $E[A_i] = i/\lambda$. That agrees with adding up the mean gaps, and so
it is a test of the density too.
"""


# %%
def mean_by_density(i, lam):
    ### BEGIN SOLUTION
    return i / lam
    ### END SOLUTION


check("1.4.12", mean_by_density=mean_by_density)

# %% [markdown]
r"""
### Exercise 1.4.13

The gaps are independent and $\mathrm{Exp}(\lambda)$. Derive $P(N(t) = k)$ from the density of $A_k$
(exercise 1.4.11), and return it from `count_pmf(k, lam, t)`. Which distribution is this?

HINT: $N(t) = k$ means that customer $k$ has come by time $t$, and that the next one has not.

HINT: Suppose that customer $k$ comes at $u \le t$. How long must the next gap be? Integrate over
$u$, and treat $k = 0$ separately.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For $k = 0$ the first gap must exceed $t$, which has chance $e^{-\lambda t}$. For
$k \ge 1$, customer $k$ must come at some time $u \le t$, and the next gap must exceed $t - u$. That
gap is independent of $A_k$, so

$$P(N(t) = k) = \int_0^t \lambda e^{-\lambda u} \frac{(\lambda u)^{k-1}}{(k - 1)!}\,e^{-\lambda (t - u)}\,du
= e^{-\lambda t} \int_0^t \frac{\lambda^k u^{k-1}}{(k - 1)!}\,du = e^{-\lambda t}\,\frac{(\lambda t)^k}{k!}.$$

The last expression covers $k = 0$ as well. So $N(t)$ is Poisson with mean $\lambda t$. Exercise
1.4.9 went from counts to gaps, and this is the way back.
"""


# %%
def count_pmf(k, lam, t):
    ### BEGIN SOLUTION
    return exp(-lam * t) * (lam * t) ** k / factorial(k)
    ### END SOLUTION


check("1.4.13", count_pmf=count_pmf)

# %% tags=["verify"]
from qlib import Erlang

by_difference = Erlang(phases=3, mean=30).cdf(25) - Erlang(phases=4, mean=40).cdf(25)
assert abs(count_pmf(3, 0.1, 25) - by_difference) < 1e-12
slope = np.diff(Erlang(phases=3, mean=30).cdf([24.999, 25.001]))[0] / 0.002
assert abs(density(25, 3, 0.1) - slope) < 1e-8

# %% [markdown]
r"""
## What happens next?
"""

# %% [markdown]
r"""
### Exercise 1.4.14

A service time $X \sim \mathrm{Exp}(\lambda)$ has lasted for $t$ and is not over. Find the chance
that it lasts more than a further $h$, that is $P(X > t + h \mid X > t)$, and return it from
`lasts_on(t, h, lam)`. Compare it with $P(X > h)$: what do you conclude?

HINT: If $X > t + h$, does the event $X > t$ add anything?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A time that exceeds $t + h$ also exceeds $t$, so the chance of both is that of the
first:

$$P(X > t + h \mid X > t) = \frac{P(X > t + h)}{P(X > t)} = \frac{e^{-\lambda (t + h)}}{e^{-\lambda t}} = e^{-\lambda h}.$$

This equals $P(X > h)$, whatever $t$ is. The distribution is *memoryless*: a service that has run
for an hour is no nearer its end than one that has just begun. That may suit the search for a fault,
where each attempt is a new chance. It does not suit a haircut.
"""


# %%
def lasts_on(t, h, lam):
    ### BEGIN SOLUTION
    return exp(-lam * h)
    ### END SOLUTION


check("1.4.14", lasts_on=lasts_on)

# %% [markdown]
r"""
### Exercise 1.4.15

The time to the next arrival is $X \sim \mathrm{Exp}(\lambda)$, and the time to the end of the
current service is $S \sim \mathrm{Exp}(\mu)$, independently of $X$. Something happens after
$Z = \min(X, S)$. Return $P(Z > x)$ from `nothing_yet(x, lam, mu)` and $E[Z]$ from
`mean_time(lam, mu)`. Which distribution does $Z$ have?

HINT: Say what $Z > x$ means for $X$, and what for $S$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The smaller of two times exceeds $x$ exactly when both do. By independence,

$$P(Z > x) = P(X > x)\,P(S > x) = e^{-(\lambda + \mu) x}.$$

So $Z \sim \mathrm{Exp}(\lambda + \mu)$, with mean $1/(\lambda + \mu)$. That is less than either
mean, since there are two ways for something to happen. By repeating the argument, the first of $c$
busy servers with rate $\mu$ finishes at rate $c\mu$.
"""


# %%
def nothing_yet(x, lam, mu):
    ### BEGIN SOLUTION
    return exp(-(lam + mu) * x)
    ### END SOLUTION


def mean_time(lam, mu):
    ### BEGIN SOLUTION
    return 1 / (lam + mu)
    ### END SOLUTION


check("1.4.15", nothing_yet=nothing_yet, mean_time=mean_time)

# %% [markdown]
r"""
### Exercise 1.4.16

Let $X \sim \mathrm{Exp}(\lambda)$ be the time to the next arrival and $S \sim \mathrm{Exp}(\mu)$
the time to the end of the current service, independent of each other. Find the chance $P(X \le S)$
that the arrival comes first, and return it from `arrival_first(lam, mu)`.

HINT: Suppose that $X = x$. What is the chance then? Average it over the density of $X$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Given $X = x$, the arrival is first if $S \ge x$, and by independence that has chance
$e^{-\mu x}$. Hence

$$P(X \le S) = \int_0^\infty e^{-\mu x}\,\lambda e^{-\lambda x}\,dx = \frac{\lambda}{\lambda + \mu}.$$

Equal rates give $1/2$, as symmetry demands, and a very fast server gives nearly 0. We met the same
fraction in exercise 1.2.15, as the chance that an event of a merged stream comes from the first of
its two sources.
"""


# %%
def arrival_first(lam, mu):
    ### BEGIN SOLUTION
    return lam / (lam + mu)
    ### END SOLUTION


check("1.4.16", arrival_first=arrival_first)
