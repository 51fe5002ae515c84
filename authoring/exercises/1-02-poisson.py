# %% [markdown]
r"""
# 1.2 The Poisson process

Run the first cell. Then derive each result on paper, replace the `...` by your formula, and run
that cell to have it checked. You can use `exp(x)` and `factorial(k)`. Since `lambda` is a reserved
word in Python, the rate $\lambda$ is called `lam`.

Throughout, $N(t)$ is the number of arrivals up to and including time $t$, and
$N(s, t] = N(t) - N(s)$. The moment-generating function of a random variable $X$ is
$M_X(s) = E[e^{sX}]$. A function is $o(h)$ if its ratio to $h$ tends to 0 as $h \to 0$.
"""

# %%
from math import exp, factorial

from qlib import check

# %% [markdown]
r"""
## From coins to a stream
"""

# %% [markdown] tags=["context"]
r"""
Customers arrive at rate $\lambda$, so that $E[N(t)] = \lambda t$. To model them, cut the time from
0 to $t$ into $n$ equal slots. Slot $i$ holds $B_i$ arrivals, where $B_i$ is 1 with chance $p$ and 0
otherwise, independently of the other slots. The total is $N_n(t) = B_1 + \cdots + B_n$.
"""

# %% [markdown]
r"""
### Exercise 1.2.1

Find $E[N_n(t)]$, and return it from `mean_count(n, p)`. Which $p$ gives the model the same mean as
the real stream? Return it from `slot_chance(lam, t, n)`.

HINT: Find the mean of a single $B_i$. You do not need the distribution of the total.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** One slot has mean $E[B_i] = 1 \cdot p + 0 \cdot (1 - p) = p$. Means add, so
$E[N_n(t)] = np$. Setting this equal to $\lambda t$ gives $p = \lambda t/n$: the rate times the
length of a slot.

This is a probability only if $n \ge \lambda t$. There must be at least as many slots as expected
customers.
"""


# %%
def mean_count(n, p):
    ### BEGIN SOLUTION
    return n * p
    ### END SOLUTION


def slot_chance(lam, t, n):
    ### BEGIN SOLUTION
    return lam * t / n
    ### END SOLUTION


check("1.2.1", mean_count=mean_count, slot_chance=slot_chance)

# %% [markdown]
r"""
### Exercise 1.2.2

Let $p$ be such that $N_n(t)$ has the same mean as $N(t)$, the count of a Poisson process. In what
ways do the two still differ?

HINT: What is the largest value that each can take? What becomes of two customers who come a moment
apart?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The model allows one arrival in a slot, so $N_n(t)$ is binomial and never exceeds $n$.
In the Poisson process any number of customers can fall within one slot, and $N(t)$ has no upper
limit.

The model is also too regular. Its variance is $np(1 - p) = \lambda t (1 - \lambda t/n)$, below the
$\lambda t$ of the Poisson count. At $n = \lambda t$ every slot is filled, and nothing is random at
all. Both differences fade as $n$ grows.
"""

# %% [markdown]
r"""
### Exercise 1.2.3

The total is binomial: $P(N_n(t) = k) = \binom{n}{k} p^k (1 - p)^{n-k}$. Let $n \to \infty$ and
$p \to 0$ in such a way that the mean stays at $\lambda t$, with $k$ fixed. Derive the limit of this
probability, and return it from `limit_pmf(k, lam, t)`.

HINT: Express $p$ in $n$, and write $\binom{n}{k}$ as $n (n - 1) \cdots (n - k + 1)/k!$.

HINT: Set aside the factors that do not depend on $n$. For one of the others you need
$(1 + x/n)^n \to e^x$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $p = \lambda t/n$, the probability is

$$\frac{(\lambda t)^k}{k!} \cdot \left[\frac{n}{n} \cdot \frac{n - 1}{n} \cdots \frac{n - k + 1}{n}\right]
\cdot \left(1 - \frac{\lambda t}{n}\right)^{-k} \cdot \left(1 - \frac{\lambda t}{n}\right)^n.$$

The square brackets hold a fixed number of factors, each of which tends to 1. The same goes for the
power $-k$. The last factor is different, because its exponent grows as its base approaches 1: it
tends to $e^{-\lambda t}$. The limit is therefore the Poisson probability

$$e^{-\lambda t}\,\frac{(\lambda t)^k}{k!}.$$
"""


# %%
def limit_pmf(k, lam, t):
    ### BEGIN SOLUTION
    return exp(-lam * t) * (lam * t) ** k / factorial(k)
    ### END SOLUTION


check("1.2.3", limit_pmf=limit_pmf)

# %% tags=["verify"]
from scipy.stats import binom, poisson

assert abs(binom.pmf(4, 10**7, 3 / 10**7) / limit_pmf(4, 2, 1.5) - 1) < 1e-5

# %% [markdown]
r"""
## Short intervals
"""

# %% [markdown] tags=["context"]
r"""
$N$ is a Poisson process with rate $\lambda$. An interval of length $t$, wherever it lies, holds $k$
arrivals with chance $e^{-\lambda t} (\lambda t)^k/k!$. Counts in intervals that do not overlap are
independent.
"""

# %% [markdown]
r"""
### Exercise 1.2.4

Write $P(N(t + h) = n \mid N(t) = n)$ in the form $a + bh + o(h)$, where $a$ and $b$ do not depend
on $h$. Return $a + bh$ from `no_arrival(lam, h)`.

HINT: Given $N(t) = n$, what does the event say about the interval $(t, t + h]$? Does the condition
affect that interval?

HINT: $e^x = 1 + x + o(x)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The count stays at $n$ exactly when $(t, t + h]$ is empty. That interval does not
overlap $(0, t]$, so the condition can be dropped:

$$P(N(t + h) = n \mid N(t) = n) = P(N(t, t + h] = 0) = e^{-\lambda h} = 1 - \lambda h + o(h).$$

Neither $n$ nor $t$ is left. However many customers have come so far, the next instant looks the
same.
"""


# %%
def no_arrival(lam, h):
    ### BEGIN SOLUTION
    return 1 - lam * h
    ### END SOLUTION


check("1.2.4", no_arrival=no_arrival)

# %% [markdown]
r"""
### Exercise 1.2.5

Write $P(N(t + h) = n + 1 \mid N(t) = n)$ in the form $a + bh + o(h)$, where $a$ and $b$ do not
depend on $h$. Return $a + bh$ from `one_arrival(lam, h)`.

HINT: Find the exact chance first, then expand the exponential. Which terms are $o(h)$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Now $(t, t + h]$ must hold exactly one arrival, and again the past does not matter.
The chance is

$$\lambda h\,e^{-\lambda h} = \lambda h\,(1 - \lambda h + o(h)) = \lambda h + o(h),$$

because the other terms still tend to 0 after division by $h$. This gives the rate a second meaning.
It is the mean number of arrivals per unit of time, and also the chance of an arrival per unit of
time, over a short interval.
"""


# %%
def one_arrival(lam, h):
    ### BEGIN SOLUTION
    return lam * h
    ### END SOLUTION


check("1.2.5", one_arrival=one_arrival)

# %% [markdown]
r"""
### Exercise 1.2.6

Find the *exact* value of $P(N(t + h) \ge n + 2 \mid N(t) = n)$, and return it from
`several(lam, h)`. Then prove that it is $o(h)$.

HINT: The complement consists of just two cases.

HINT: For the proof, put in $e^x = 1 + x + o(x)$ and multiply out.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We need at least two arrivals in $(t, t + h]$, so we subtract the chances of none and
of one:

$$P(N(t, t + h] \ge 2) = 1 - e^{-\lambda h} - \lambda h\,e^{-\lambda h}.$$

By the two previous exercises this is $1 - (1 - \lambda h + o(h)) - (\lambda h + o(h)) = o(h)$.

How small is it? The leading term is that of exactly two arrivals, about $(\lambda h)^2/2$. An
interval a tenth as long is a hundredth as likely to hold several arrivals. There are only ten times
as many such intervals, which is why short slots may be treated as coins.
"""


# %%
def several(lam, h):
    ### BEGIN SOLUTION
    return 1 - exp(-lam * h) * (1 + lam * h)
    ### END SOLUTION


check("1.2.6", several=several)

# %% tags=["verify"]
assert abs(several(2, 0.3) - poisson.sf(1, 0.6)) < 1e-12
assert abs(several(2, 1e-4) / (2e-4**2 / 2) - 1) < 1e-3

# %% [markdown]
r"""
### Exercise 1.2.7

You learn that exactly one customer came in $(0, t]$. For $0 \le s \le t$, find
$P(N(s) = 1 \mid N(t) = 1)$ and return it from `came_by(s, t, lam)`. What does it say about that
customer's time of arrival?

HINT: $N(s)$ and $N(t)$ are not independent. Describe the joint event by two intervals that do not
overlap.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Both counts are 1 exactly when $(0, s]$ holds one arrival and $(s, t]$ holds none.
These two events are independent, so

$$P(N(s) = 1 \mid N(t) = 1) = \frac{P(N(s) = 1)\,P(N(s, t] = 0)}{P(N(t) = 1)}
= \frac{\lambda s\,e^{-\lambda s}\,e^{-\lambda (t - s)}}{\lambda t\,e^{-\lambda t}} = \frac{s}{t}.$$

The left side is the chance that the customer came by time $s$, so the time of arrival is uniform on
$(0, t]$. The rate has cancelled. It governs how many customers come, but not when they come once we
know how many.
"""


# %%
def came_by(s, t, lam):
    ### BEGIN SOLUTION
    return s / t
    ### END SOLUTION


check("1.2.7", came_by=came_by)

# %% [markdown]
r"""
## Mean and variance
"""

# %% [markdown] tags=["context"]
r"""
The count $N(t)$ has the Poisson distribution $P(N(t) = k) = e^{-\lambda t} (\lambda t)^k/k!$, for
$k = 0, 1, 2, \ldots$
"""

# %% [markdown]
r"""
### Exercise 1.2.8

Compute $E[N(t)]$ by summing the series that defines it. Return the result from `mean(lam, t)`.

HINT: The term for $k = 0$ vanishes. In the others, cancel $k$ against $k!$ and look for the series
of $e^x$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Write $a = \lambda t$. For $k \ge 1$ we have $k/k! = 1/(k - 1)!$, so with $j = k - 1$,

$$E[N(t)] = \sum_{k=1}^\infty k\,e^{-a} \frac{a^k}{k!} = a \sum_{j=0}^\infty e^{-a} \frac{a^j}{j!} = a.$$

The last sum is 1, as it adds up all the Poisson probabilities. The mean is $\lambda t$, just as the
name "rate" promises.
"""


# %%
def mean(lam, t):
    ### BEGIN SOLUTION
    return lam * t
    ### END SOLUTION


check("1.2.8", mean=mean)

# %% [markdown]
r"""
### Exercise 1.2.9

Compute $V[N(t)]$ by summing a series. Return the result from `variance(lam, t)`.

HINT: $k^2$ does not cancel neatly against $k!$, but $k(k - 1)$ does.

HINT: For any $X$, $E[X^2] = E[X(X - 1)] + E[X]$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Write $a = \lambda t$ and $N = N(t)$. Cancelling two factors of the factorial gives

$$E[N(N - 1)] = \sum_{k=2}^\infty k(k - 1)\,e^{-a} \frac{a^k}{k!}
= a^2 \sum_{j=0}^\infty e^{-a} \frac{a^j}{j!} = a^2.$$

Add $E[N] = a$ to get $E[N^2] = a^2 + a$, and subtract the squared mean: $V[N(t)] = a = \lambda t$.
The variance equals the mean, which is easy to test on real counts.
"""


# %%
def variance(lam, t):
    ### BEGIN SOLUTION
    return lam * t
    ### END SOLUTION


check("1.2.9", variance=variance)

# %% [markdown]
r"""
### Exercise 1.2.10

Find the moment-generating function of $N(t)$ in closed form, and return its value at $s$ from
`mgf(s, lam, t)`.

HINT: In $\sum_k e^{sk} P(N(t) = k)$, gather everything that is raised to the power $k$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Since $e^{sk} = (e^s)^k$, the sum is the series of the exponential function at
$\lambda t\,e^s$:

$$M_{N(t)}(s) = e^{-\lambda t} \sum_{k=0}^\infty \frac{(\lambda t\,e^s)^k}{k!}
= e^{-\lambda t}\,e^{\lambda t\,e^s} = e^{\lambda t (e^s - 1)}.$$

It is finite for every $s$, and it is 1 at $s = 0$, as it must be. From now on, whenever we meet a
function of the form $e^{a(e^s - 1)}$, we know that it belongs to a Poisson variable with mean $a$.
"""


# %%
def mgf(s, lam, t):
    ### BEGIN SOLUTION
    return exp(lam * t * (exp(s) - 1))
    ### END SOLUTION


check("1.2.10", mgf=mgf)

# %% [markdown]
r"""
### Exercise 1.2.11

Differentiate the moment-generating function of $N(t)$ (exercise 1.2.10) to find the mean and the
variance by a second route. Let `moments(lam, t)` return three values: $E[N(t)]$, $E[N(t)^2]$ and
$V[N(t)]$.

HINT: $M'(0)$ and $M''(0)$ are the first two moments. Express $M'$ in $M$ itself before you
differentiate again.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $a = \lambda t$ we have $M(s) = e^{a(e^s - 1)}$. The chain rule and then the
product rule give

$$M'(s) = a e^s M(s), \qquad M''(s) = a e^s M(s) + (a e^s)^2 M(s).$$

As $M(0) = 1$, the mean is $a$ and the second moment is $a + a^2$. The variance is
$a + a^2 - a^2 = \lambda t$, the same as by summing the series.
"""


# %%
def moments(lam, t):
    ### BEGIN SOLUTION
    return lam * t, lam * t + (lam * t) ** 2, lam * t
    ### END SOLUTION


check("1.2.11", moments=moments)

# %% [markdown]
r"""
### Exercise 1.2.12

The squared coefficient of variation, or SCV, of a random variable $X$ is $V[X]/E[X]^2$. Return the
SCV of $N(t)$ from `scv(lam, t)`. What happens to it over long periods, and what does that mean for
a shop?

HINT: Use the mean and the variance of exercises 1.2.8 and 1.2.9.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The mean and the variance are both $\lambda t$, so the SCV is
$\lambda t/(\lambda t)^2 = 1/(\lambda t)$. It tends to 0 as $t$ grows.

The count does not settle down in absolute terms: its standard deviation $\sqrt{\lambda t}$ keeps
growing. But it becomes small *beside the mean*. A shop that expects 4 customers in an hour sees a
standard deviation of 2, which is 50%. Over 100 hours it expects 400, with a standard deviation of
20, or 5%. Stock for the month is easier to plan than staff for the hour.
"""


# %%
def scv(lam, t):
    ### BEGIN SOLUTION
    return 1 / (lam * t)
    ### END SOLUTION


check("1.2.12", scv=scv)

# %% tags=["verify"]
says([100 * scv(4, 1) ** 0.5, 100 * scv(4, 100) ** 0.5], "50", "5")

# %% [markdown]
r"""
## Merging and thinning
"""

# %% [markdown] tags=["context"]
r"""
$N_\lambda$ and $N_\mu$ are independent Poisson processes with rates $\lambda$ and $\mu$, say the
adults and the children who walk past a shop. So
$P(N_\lambda(t) = k) = e^{-\lambda t} (\lambda t)^k/k!$, and likewise for $N_\mu$.
"""

# %% [markdown]
r"""
### Exercise 1.2.13

By conditioning on $N_\lambda(t)$, find the chance that $N_\lambda(t) + N_\mu(t) = n$. Simplify it
until no sum is left, and return it from `merged_pmf(n, lam, mu, t)`. What kind of process is the
merged stream?

HINT: If $i$ adults have come, how many children make a total of $n$? Sum over all possible $i$.

HINT: Multiply and divide by $n!$, and look for the binomial theorem.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Given $i$ adults we need $n - i$ children, and by independence the condition does not
change their chance. The total probability is

$$\sum_{i=0}^n e^{-\lambda t} \frac{(\lambda t)^i}{i!}\, e^{-\mu t} \frac{(\mu t)^{n-i}}{(n - i)!}
= \frac{e^{-(\lambda + \mu) t}}{n!} \sum_{i=0}^n \binom{n}{i} (\lambda t)^i (\mu t)^{n-i}
= e^{-(\lambda + \mu) t}\,\frac{((\lambda + \mu) t)^n}{n!}.$$

The same holds for any interval of length $t$. Merged counts in intervals that do not overlap are
independent, since they are made of separate, independent parts. So the merged stream is a Poisson
process with rate $\lambda + \mu$.
"""


# %%
def merged_pmf(n, lam, mu, t):
    ### BEGIN SOLUTION
    return exp(-(lam + mu) * t) * ((lam + mu) * t) ** n / factorial(n)
    ### END SOLUTION


check("1.2.13", merged_pmf=merged_pmf)

# %% tags=["verify"]
by_cases = sum(poisson.pmf(i, 3) * poisson.pmf(5 - i, 0.75) for i in range(6))
assert abs(merged_pmf(5, 2, 0.5, 1.5) - by_cases) < 1e-12

# %% [markdown]
r"""
### Exercise 1.2.14

Find the moment-generating function of $N_\lambda(t) + N_\mu(t)$ from those of its two terms
(exercise 1.2.10), and return it from `merged_mgf(s, lam, mu, t)`. Which distribution does it belong
to?

HINT: What does independence tell you about $E[e^{sX} e^{sY}]$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For a sum of independent terms the functions multiply, and so the exponents add:

$$e^{\lambda t (e^s - 1)}\,e^{\mu t (e^s - 1)} = e^{(\lambda + \mu) t (e^s - 1)}.$$

This is the function of a Poisson variable with mean $(\lambda + \mu) t$, and no other distribution
has it. The merged stream inherits stationary and independent increments from its parts, so it is a
Poisson process with rate $\lambda + \mu$. This route handles ten streams as easily as two.
"""


# %%
def merged_mgf(s, lam, mu, t):
    ### BEGIN SOLUTION
    return exp((lam + mu) * t * (exp(s) - 1))
    ### END SOLUTION


check("1.2.14", merged_mgf=merged_mgf)

# %% [markdown]
r"""
### Exercise 1.2.15

In a period of length $h$, exactly one person walks past. What is the chance that it is an adult?
Return $P(N_\lambda(h) = 1 \mid N_\lambda(h) + N_\mu(h) = 1)$ from `first_kind(lam, mu, h)`. Do not
assume that $h$ is small.

HINT: The total can be 1 in two ways. Find the chance of each.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** One adult and no child has chance $\lambda h\,e^{-\lambda h} \cdot e^{-\mu h}$. One
child and no adult has chance $\mu h\,e^{-\mu h} \cdot e^{-\lambda h}$. The common factor
$h\,e^{-(\lambda + \mu) h}$ cancels when we divide the first by their sum, and leaves

$$\frac{\lambda}{\lambda + \mu}.$$

The length of the period does not matter. Each stream's chance is its share of the total rate.
"""


# %%
def first_kind(lam, mu, h):
    ### BEGIN SOLUTION
    return lam / (lam + mu)
    ### END SOLUTION


check("1.2.15", first_kind=first_kind)

# %% [markdown]
r"""
### Exercise 1.2.16

Each adult enters the shop with chance $p$, independently of everything else. By conditioning on
$N_\lambda(t)$, find the chance that exactly $k$ adults enter by time $t$. Simplify it until no sum
is left, and return it from `thinned_pmf(k, lam, p, t)`. What kind of process do those who enter
form?

HINT: If $n$ adults walk past, what is the distribution of the number who enter?

HINT: Sum over $n \ge k$. Take out all that does not depend on $n$, and substitute $j = n - k$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Of $n$ adults, a binomial number enter. Write $a = \lambda t$ and $q = 1 - p$. The
$n!$ of the binomial coefficient cancels that of the Poisson probability:

$$\sum_{n=k}^\infty \binom{n}{k} p^k q^{n-k}\, e^{-a} \frac{a^n}{n!}
= e^{-a} \frac{(ap)^k}{k!} \sum_{j=0}^\infty \frac{(aq)^j}{j!} = e^{-ap}\,\frac{(ap)^k}{k!},$$

since the last series is $e^{aq}$. This is the Poisson distribution with mean $\lambda p t$, and it
holds for any interval of length $t$. Intervals that do not overlap have their own passers-by, who
make their own decisions, so their counts are independent. Those who enter form a Poisson process
with rate $\lambda p$.
"""


# %%
def thinned_pmf(k, lam, p, t):
    ### BEGIN SOLUTION
    return exp(-lam * p * t) * (lam * p * t) ** k / factorial(k)
    ### END SOLUTION


check("1.2.16", thinned_pmf=thinned_pmf)

# %% tags=["verify"]
by_cases = sum(binom.pmf(2, n, 0.3) * poisson.pmf(n, 3) for n in range(2, 40))
assert abs(thinned_pmf(2, 2, 0.3, 1.5) - by_cases) < 1e-12

# %% [markdown]
r"""
### Exercise 1.2.17

Each adult enters the shop with chance $p$, independently of everything else, and $Y$ is the number
who enter by time $t$. Find the moment-generating function of $Y$ without using its distribution,
and return it from `thinned_mgf(s, lam, p, t)`. Which distribution does it belong to?

HINT: $Y$ is a sum of $N_\lambda(t)$ indicators. Find the moment-generating function of one, then of
a sum of $n$.

HINT: Average over $n$ with the Poisson probabilities.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** One adult adds 1 to $Y$ with chance $p$, and otherwise 0. That contribution has the
moment-generating function $z = 1 - p + p e^s$, and a sum of $n$ independent ones has $z^n$. Now
average over the number who walk past:

$$E[e^{sY}] = \sum_{n=0}^\infty z^n\, e^{-\lambda t} \frac{(\lambda t)^n}{n!} = e^{\lambda t (z - 1)}
= e^{\lambda p t (e^s - 1)}.$$

So $Y$ is Poisson with mean $\lambda p t$. The increments are stationary and independent as in
exercise 1.2.16, which makes the thinned stream a Poisson process with rate $\lambda p$. Note that
$Y$ is not $p\,N_\lambda(t)$. That has the same mean, but lacks the randomness of the decisions.
"""


# %%
def thinned_mgf(s, lam, p, t):
    ### BEGIN SOLUTION
    return exp(lam * p * t * (exp(s) - 1))
    ### END SOLUTION


check("1.2.17", thinned_mgf=thinned_mgf)

# %% [markdown]
r"""
## The limit once more
"""

# %% [markdown]
r"""
### Exercise 1.2.18

Let $N_n(t)$ be the number of successes in $n$ independent trials, each with chance
$p = \lambda t/n$. Return its moment-generating function from `slots_mgf(s, lam, t, n)`, and the
limit of that function as $n \to \infty$ from `limit_mgf(s, lam, t)`. What follows for the
distribution of $N_n(t)$?

HINT: Start with a single trial, and write its function as 1 plus a multiple of $p$.

HINT: $(1 + x/n)^n \to e^x$. What plays the part of $x$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** One trial has the function $1 - p + p e^s = 1 + p(e^s - 1)$. The $n$ trials are
independent, so

$$E[e^{s N_n(t)}] = \left(1 + \frac{\lambda t (e^s - 1)}{n}\right)^n \to e^{\lambda t (e^s - 1)}.$$

The limit is the function of a Poisson variable with mean $\lambda t$. If moment-generating
functions converge for all $s$ near 0, then so do the distributions; we take this *continuity
theorem* on trust. Hence the binomial distribution tends to the Poisson distribution, and this time
we needed no factorials.
"""


# %%
def slots_mgf(s, lam, t, n):
    ### BEGIN SOLUTION
    return (1 + lam * t / n * (exp(s) - 1)) ** n
    ### END SOLUTION


def limit_mgf(s, lam, t):
    ### BEGIN SOLUTION
    return exp(lam * t * (exp(s) - 1))
    ### END SOLUTION


check("1.2.18", slots_mgf=slots_mgf, limit_mgf=limit_mgf)

# %% tags=["verify"]
assert (
    abs(sum(exp(0.4 * k) * binom.pmf(k, 8, 3 / 8) for k in range(9)) - slots_mgf(0.4, 2, 1.5, 8))
    < 1e-10
)
assert (
    abs(sum(exp(0.4 * k) * poisson.pmf(k, 3) for k in range(60)) - limit_mgf(0.4, 2, 1.5)) < 1e-10
)
