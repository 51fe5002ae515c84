# %% [markdown]
r"""
# 1.8a Exam questions: probability and the Poisson process

These old exam questions practise [lesson 1.1](../notebooks/1-01-preliminaries.ipynb) and
[lesson 1.2](../notebooks/1-02-poisson.ipynb). Run the first cell. For each claim, replace the `...` by `True` or
`False`, but only once you could defend your answer: a coin gets half of them right.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## Tools
"""

# %% [markdown]
r"""
### Exercise 1.8.24

True or false? A random variable $B$ takes values in $0, 1, 2, \ldots$, and $F(i) = P(B \le i)$. Its mean is then
$\sum_{i=0}^\infty i\, F(i)$.

HINT: Try the simplest case: $B$ is always 1.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. As $i$ grows, $F(i)$ tends to 1, so the terms grow without bound and the sum is infinite, even if
$B$ is a constant. The weights must be the chances of the single values: $E[B] = \sum_i i\, P(B = i)$. If you want
to use $F$, sum the tail: $E[B] = \sum_{i=0}^\infty (1 - F(i))$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.24", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.29

True or false? For any real numbers $a$, $b$ and $c$, the nested maximum $\max\{a, \max\{b, c\}\}$ equals $\max\{a, b, c\}$.

HINT: Go through three cases, by which of the numbers is the largest.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. If $a$ is the largest, both sides are $a$. If not, the largest is $b$ or $c$; it wins the inner
maximum and then beats $a$ as well. This small fact is what lets us unfold a recursion like
$L_k = \max\{L_{k-1} + a_k - c_k, 0\}$ into one maximum over all earlier periods.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.29", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.42

True or false? A service time $S \ge 0$ has density $f$, survivor function $G(y) = P(S > y)$ and a finite second moment. Every step
below is right:

$$\int_0^\infty y\, G(y)\, dy = \int_0^\infty \int_0^\infty y\, \mathbf{1}_{y \le x}\, f(x)\, dx\, dy
= \int_0^\infty f(x) \int_0^x y\, dy\, dx = \frac{E[S^2]}{2}.$$

HINT: Test the outer ends on an exponential law with mean 1. Then ask what allows the two integrals to swap.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The first step writes $G(y)$ as the integral of $f$ over $x \ge y$. The integrand is never
negative, so the integrals may swap. For a fixed $x$ the indicator keeps $y \le x$, and $\int_0^x y\, dy = x^2/2$.
What remains is $\int f(x)\, x^2/2\, dx = E[S^2]/2$. It matters that $S \ge 0$: the integral never sees negative values.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.42", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.45

True or false? The function $f(x) = 10^6 x^2$ is $o(x)$ as $x \to 0$.

HINT: Write down the ratio that the definition of $o(x)$ is about.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The ratio $f(x)/x = 10^6 x$ tends to 0, and that is all that $o(x)$ asks. The large constant only
delays the moment: the ratio drops below 1 when $x < 10^{-6}$. Small-o says that a term *eventually* becomes
negligible, not how soon.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.45", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.46

True or false? The $Z_i$ are independent Bernoulli variables with one success chance, and $N$ is a random count that is
independent of them. For $Y = Z_1 + \cdots + Z_N$ and $s > 0$,

$$E[e^{sY}] = \sum_{n=0}^\infty E\left[e^{s (Z_1 + \cdots + Z_n)}\right] E[\mathbf{1}_{N \le n}].$$

HINT: To split an expectation into cases, each outcome must fall in exactly one case.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The events $\{N \le n\}$ overlap: an outcome with $N = 3$ is counted for every $n \ge 3$. In fact the
terms do not even tend to 0, so the sum is infinite. The events $\{N = n\}$ do not overlap, and give the
right formula: $E[e^{sY}] = \sum_n E[e^{s (Z_1 + \cdots + Z_n)}]\, P(N = n)$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.46", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.49

True or false? A gap $X$ is uniform on $[0, 10]$ and a service time $S$ is uniform on $[0, 7]$, independently. Their joint density
is 1 on the rectangle $0 \le x \le 10$, $0 \le s \le 7$, and 0 outside it.

HINT: What must the volume under any joint density be?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The volume under that function is $10 \times 7 = 70$, where a density needs 1. By independence the
joint density is the product of the two densities, $\frac{1}{10} \cdot \frac{1}{7} = \frac{1}{70}$ on the rectangle.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.49", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.66

True or false? As $x \to 0$, $e^x = 1 + x^2 + o(x^2)$.

HINT: Move $1 + x^2$ to the left, divide by $x^2$, and try $x = 0.01$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The series is $e^x = 1 + x + x^2/2 + o(x^2)$. The claim drops the term $x$, which is far larger than
$x^2$ near 0, and it has the wrong coefficient for $x^2$. At $x = 0.01$ the ratio $(e^x - 1 - x^2)/x^2$ is
99.5, and it grows as $x$ shrinks, where it should vanish.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.66", answer=answer)

# %% tags=["verify"]
import numpy as np

says((np.exp(0.01) - 1 - 1e-4) / 1e-4, "99.5")

# %% [markdown]
r"""
## The Poisson distribution
"""

# %% [markdown]
r"""
### Exercise 1.8.5

True or false? If $N$ is Poisson distributed with mean $\lambda t$, then $E[N^2] = (\lambda t)^2$.

HINT: What would the variance of $N$ be?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. That would make the variance $E[N^2] - E[N]^2$ zero, so $N$ would be a constant. Cancelling
$n(n-1)$ against $n!$ in the Poisson sum gives $E[N(N-1)] = (\lambda t)^2$. Add $E[N]$ to find
$E[N^2] = (\lambda t)^2 + \lambda t$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.5", answer=answer)

# %% tags=["verify"]
from scipy import stats

assert np.isclose(stats.poisson(3).moment(2), 9 + 3)

# %% [markdown]
r"""
### Exercise 1.8.17

True or false? The number of arrivals $N(t)$ of a Poisson process with rate $\lambda$ has variance $\lambda t$.

HINT: Cut the time into $n$ slots with at most one arrival each. What is the variance of a binomial count?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Cut $(0, t]$ into $n$ slots, each with an arrival with chance $p = \lambda t / n$. The count is binomial, with
variance $np(1 - p) = \lambda t\, (1 - \lambda t/n)$, which tends to $\lambda t$. So the standard deviation grows only
as $\sqrt{t}$, and over long periods the count is ever more predictable relative to its mean.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.17", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.18

True or false? For every real $\lambda$, $\displaystyle \sum_{n=0}^\infty n\, \frac{\lambda^n}{n!} = \lambda e^\lambda$.

HINT: The first term is 0. In the others, cancel $n$ against $n!$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The term for $n = 0$ vanishes, and for the rest $n/n! = 1/(n-1)!$. So the sum is
$\lambda \sum_{n \ge 1} \lambda^{n-1}/(n-1)! = \lambda e^\lambda$. Multiply by $e^{-\lambda}$, and you have shown that a
Poisson variable has mean $\lambda$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.18", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.20

True or false? A Poisson variable $N$ with mean $\lambda$ has the moment-generating function $E[e^{sN}] = \exp(\lambda (s - 1))$.

HINT: Every moment-generating function has the same value at $s = 0$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. At $s = 0$ the left side is 1 and the right side $e^{-\lambda}$. The sum is
$e^{-\lambda} \sum_n (\lambda e^s)^n / n! = \exp(\lambda (e^s - 1))$. The claimed formula belongs to another transform, the
probability-generating function $E[s^N]$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.20", answer=answer)

# %% tags=["verify"]
assert np.isclose(stats.poisson(2).expect(lambda n: np.exp(0.3 * n)), np.exp(2 * np.expm1(0.3)))

# %% [markdown]
r"""
### Exercise 1.8.43

True or false? For a Poisson variable $N$ with parameter $\lambda$, $V[N] = \lambda$.

HINT: $E[N(N-1)]$ is easier to sum than $E[N^2]$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. In $E[N(N-1)] = \sum_n n(n-1)\, e^{-\lambda} \lambda^n / n!$, cancel $n(n-1)$ to be left with $\lambda^2$. Hence
$V[N] = \lambda^2 + \lambda - \lambda^2 = \lambda$. This gives a quick test for data: counts whose variance is far from
their mean are not Poisson.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.43", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.44

True or false? The squared coefficient of variation (SCV) of a Poisson variable with parameter $\lambda$ is $1/\lambda^2$.

HINT: The SCV is the variance divided by the square of the mean.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Mean and variance are both $\lambda$, so the SCV is $\lambda / \lambda^2 = 1/\lambda$. The value $1/\lambda^2$ is the
variance of an *exponential* variable with rate $\lambda$, with which it is easily confused.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.44", answer=answer)

# %% [markdown]
r"""
## The Poisson process
"""

# %% [markdown]
r"""
### Exercise 1.8.4

True or false? In a period of length $t$, two independent streams bring Poisson numbers of jobs, with means $\lambda t$ and $\mu t$. The
chance that they bring $n$ jobs together is

$$e^{-(\lambda + \mu) t} \sum_{i=0}^n \frac{(\lambda t)^i}{i!}\, \frac{(\mu t)^{n-i}}{(n-i)!}.$$

HINT: Split by the number $i$ that the first stream brings.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. If the first stream brings $i$ jobs, the second must bring $n - i$. By independence the two Poisson
chances multiply, and we add over $i$. The binomial theorem turns the sum into $((\lambda + \mu) t)^n / n!$, so the merged
stream is Poisson again, with rate $\lambda + \mu$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.4", answer=answer)

# %% tags=["verify"]
assert np.isclose(
    sum(stats.poisson.pmf(i, 2) * stats.poisson.pmf(4 - i, 3) for i in range(5)),
    stats.poisson.pmf(4, 5),
)

# %% [markdown]
r"""
### Exercise 1.8.19

True or false? Let $N(s, t]$ count the arrivals of a Poisson process in $(s, t]$, and take $0 < s < t$. These two events are the same:

$$\{N(0, s] + N(s, t] = 1\} \cap \{N(0, t] = 1\} \quad \text{and} \quad \{N(0, s] = 1\}.$$

HINT: Put each event into words. Look for a pattern of arrivals that is in one and not in the other.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Both halves of the first event say the same thing: exactly one arrival in $(0, t]$. That arrival may
come after $s$, and then $N(0, s] = 0$. Conversely, $N(0, s] = 1$ allows any number of arrivals after $s$. What does hold is
$\{N(0, s] = 1\} \cap \{N(0, t] = 1\} = \{N(0, s] = 1\} \cap \{N(s, t] = 0\}$, which is useful because the last two
events are independent.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.19", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.21

True or false? A Poisson number $N$ of jobs arrives, with mean $\lambda$. Each is kept with chance $p$, independently, and $N_1$ counts those kept.
With $q = 1 - p$, every step below is right:

$$P(N_1 = k) = \sum_{n=k}^\infty \binom{n}{k} p^k q^{n-k}\, e^{-\lambda} \frac{\lambda^n}{n!}
= e^{-\lambda} \frac{(\lambda p)^k}{k!} \sum_{j=0}^\infty \frac{(\lambda q)^j}{j!}
= e^{-\lambda p} \frac{(\lambda p)^k}{k!}.$$

HINT: Given $N = n$, what is the law of $N_1$? In the second step, $j = n - k$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Given $N = n$, the number kept is binomial, which gives the first sum. The $n!$ of the binomial coefficient
cancels, and $\lambda^n = \lambda^k \lambda^{n-k}$ shares out over $p^k$ and $q^{n-k}$. The remaining series is $e^{\lambda q}$, and
$e^{-\lambda} e^{\lambda q} = e^{-\lambda p}$. So thinning a Poisson count leaves a Poisson count.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.21", answer=answer)

# %% tags=["verify"]
n = np.arange(60)
assert np.isclose(stats.binom.pmf(2, n, 0.3) @ stats.poisson.pmf(n, 5), stats.poisson.pmf(2, 1.5))

# %% [markdown]
r"""
### Exercise 1.8.39

True or false? For a Poisson process with rate $\lambda$, let $N(t)$ count the arrivals up to $t$, and $N(s, t]$ those in $(s, t]$. As $h \to 0$,
every step below is right:

$$\begin{aligned} P(N(t+h) = n \mid N(t) = n) &= \frac{P(N(t, t+h] = 0,\ N(t) = n)}{P(N(t) = n)} \\
&= P(N(t, t+h] = 0) = P(N(0, h] = 0) \\ &= e^{-\lambda h} = 1 - \lambda h + o(h). \end{aligned}$$

HINT: Name the property of the Poisson process that each equals sign needs.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The count stays at $n$ exactly when nothing arrives in $(t, t+h]$. That interval does not overlap $(0, t]$, so the
numerator factors and $P(N(t) = n)$ cancels: *independent* increments. Only the interval's length matters: *stationary*
increments. The last line is the Poisson chance of 0, and the start of its series.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.39", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.57

True or false? A Poisson process has gaps $X_1, X_2, \ldots$ and counts $N(t)$. For all $s, t > 0$, the chance that $X_1 \le s$ and
$X_2 \le t$ equals the chance that $N(s + t) = 2$.

HINT: Let $s$ and $t$ both be very large.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. For large $s$ and $t$ the first chance tends to 1 and the second to 0. Two short gaps guarantee *at least* two
arrivals by $s + t$, but do not forbid a third. Nor does $N(s + t) = 2$ force $X_1 \le s$. The right translation is
$\{N(u) = 2\} = \{X_1 + X_2 \le u < X_1 + X_2 + X_3\}$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.57", answer=answer)
