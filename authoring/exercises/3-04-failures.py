# %% [markdown]
r"""
# 3.4 Failures during a job

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

While a machine works, it fails according to a Poisson process with rate $\lambda_f$. It does not fail
while idle or under repair. After a repair the job resumes where it stopped. A job with net service
time $S_0$ that meets $N$ failures thus has the *effective* service time

$$S = S_0 + \sum_{i=1}^N R_i.$$

The repair times $R_i$ are distributed like $R$, and are independent of each other, of $S_0$ and of
$N$. The *availability* $A$ is the fraction of its occupied time in which the machine works and is not
under repair. In code, `lam_f` is $\lambda_f$, and `ES0`, `ES0_sq` and `VS0` are $E[S_0]$, $E[S_0^2]$
and $V[S_0]$; likewise for $R$ and $N$.
"""

# %%
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## Using the model
"""

# %% [markdown]
r"""
### Exercise 3.4.1

Jobs arrive as a Poisson stream of 4 per hour, and each needs exactly 10 minutes of work. The machine's
mean time to failure is 3 hours. Repairs are exponential, with a mean of 30 minutes. Give the
availability `A`, the SCV `cs2` of the effective service time, and the mean `sojourn` time in hours.

HINT: Put all times in hours. Take $E[S]$ and $C_s^2$ from lesson 3.4, or derive them first in the
exercises below.

HINT: With the effective service time, this is an M/G/1 queue.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** On average 3 hours of work are followed by half an hour of repair, so $A = 3/3.5 = 6/7$.
The effective service time has mean $E[S] = (1/6)/A = 7/36$ hours. The load is $4 \cdot 7/36 = 7/9$, so
the machine keeps up. The net time is constant and the repairs are exponential, which gives

$$C_s^2 = 0 + 2A(1 - A)\,\frac{E[R]}{E[S_0]} = 2 \cdot \frac{6}{7} \cdot \frac{1}{7} \cdot 3
= \frac{36}{49} = 0.735.$$

Arrivals are Poisson, so the M/G/1 formula is exact:

$$E[W_Q] = \frac{1 + 36/49}{2} \cdot \frac{7/9}{2/9} \cdot \frac{7}{36} = 0.590 \text{ hours}.$$

Add $E[S]$, which includes the job's own repairs. The sojourn time is 0.785 hours, or 47 minutes.
"""

# %%
### BEGIN SOLUTION
A = 3 / (3 + 0.5)
ES = (1 / 6) / A
rho = 4 * ES
cs2 = 2 * A * (1 - A) * 0.5 / (1 / 6)
sojourn = (1 + cs2) / 2 * rho / (1 - rho) * ES + ES
### END SOLUTION

check("3.4.1", A=A, cs2=cs2, sojourn=sojourn)

# %% tags=["solution"]
from qlib.paths import simulate_failures

orders, net = qlib.Exponential(rate=4), qlib.Deterministic(1 / 6)
life, repair = qlib.Exponential(mean=3), qlib.Exponential(mean=0.5)
run = simulate_failures(orders, net, time_to_failure=life, repair=repair, jobs=300_000, seed=1)
simulated = run.estimate().mean_sojourn
print(f"mean sojourn in hours: formula {sojourn:.4f}, simulated {simulated}")

# %% tags=["verify"]
says([cs2, sojourn - ES, sojourn, 60 * sojourn], "0.735", "0.590", "0.785", "47")
assert simulated.covers(sojourn)
failing_wait = sojourn - ES

# %% [markdown]
r"""
### Exercise 3.4.2

The same jobs, a Poisson stream of 4 per hour with exactly 10 minutes of work each, go to a machine that
never fails. What is the mean `sojourn` time now, in hours? Compare it with the previous exercise.

HINT: Two things change in the formula for the wait. One is the load.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** This is an M/D/1 queue with $\rho = 4/6$ and $C_s^2 = 0$. The wait is
$\frac{1}{2} \cdot 2 \cdot \frac{1}{6} = \frac{1}{6}$ hour. With the service, the sojourn time is $1/3$
hour, or 20 minutes.

The failing machine was down for only a seventh of its occupied time, yet its wait was 3.54 times as
long. The longer mean service and the higher load account for a factor 2.04, and the variability of the
service for a factor 1.73.
"""

# %%
### BEGIN SOLUTION
rho = 4 / 6
sojourn = (1 + 0) / 2 * rho / (1 - rho) / 6 + 1 / 6
### END SOLUTION

check("3.4.2", sojourn=sojourn)

# %% tags=["verify"]
says([failing_wait * 6, failing_wait * 6 / (1 + cs2), 1 + cs2], "3.54", "2.04", "1.73")

# %% [markdown]
r"""
## The mean
"""

# %% [markdown]
r"""
### Exercise 3.4.3

Without summing any repair times, explain how $E[S]$ follows from $E[S_0]$ and the availability $A$.

HINT: Watch the machine during 1,000 hours in which it holds a job. How much net work gets done?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A large number $n$ of jobs occupy the machine for about $n\,E[S]$. It works during a
fraction $A$ of that time, and that work is the $n\,E[S_0]$ that the jobs needed. So
$A\,E[S] = E[S_0]$, or $E[S] = E[S_0]/A$.

As far as the mean goes, a machine that is up 80% of the time is a flawless one that runs at 80% of the
speed. Jobs take 25% longer on it, not 20%.
"""

# %% [markdown]
r"""
### Exercise 3.4.4

Suppose that you know the mean number $E[N]$ of failures per job. Express $E[S]$ in it, as
`mean_from_count(ES0, ER, EN)`. Then explain how this leads to the result of the previous exercise.

HINT: Over many jobs, add up the net times, and count the repairs. The next two exercises make this
precise.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The mean of a sum is the sum of the means, even though $S_0$ and the repair time are
dependent. A large number $n$ of jobs bring about $n\,E[N]$ repairs, of $E[R]$ each. Per job,

$$E[S] = E[S_0] + E[N]\,E[R].$$

Failures come at rate $\lambda_f$ during work, so $E[N] = \lambda_f E[S_0]$. Each hour of work thus
brings $\lambda_f E[R]$ hours of repair, and takes $1 + \lambda_f E[R]$ hours in all. By the definition
of availability that factor is $1/A$.
"""


# %%
def mean_from_count(ES0, ER, EN):
    ### BEGIN SOLUTION
    return ES0 + EN * ER
    ### END SOLUTION


check("3.4.4", mean_from_count=mean_from_count)

# %% [markdown]
r"""
### Exercise 3.4.5

A job meets exactly $n$ failures. Write the mean of its total repair time $R_1 + \cdots + R_n$ as
`mean_of_n(n, ER)`. Does your argument need the repair times to be independent of each other?

HINT: What if all $n$ repairs took the same random time?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Expectation is linear, so $E[R_1 + \cdots + R_n] = E[R_1] + \cdots + E[R_n] = n\,E[R]$.
This needs only that each repair has the same mean. If all $n$ took the same random time $R$, the total
would be $nR$, with the same mean. Independence will matter for the variance, which in that case would
be $n^2 V[R]$ instead of $n\,V[R]$.
"""


# %%
def mean_of_n(n, ER):
    ### BEGIN SOLUTION
    return n * ER
    ### END SOLUTION


check("3.4.5", mean_of_n=mean_of_n)

# %% [markdown]
r"""
### Exercise 3.4.6

Now the number of repairs $N$ is random. Derive $E\left[\sum_{i=1}^N R_i\right]$, and write it as
`wald(EN, ER)`; the result is known as Wald's equation. Where do you use that $N$ is independent of the
repair times?

HINT: Multiply by $1 = \sum_n \mathbf{1}_{N = n}$, so that each term has a fixed number of repairs.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Split by the value of $N$:

$$E\left[\sum_{i=1}^N R_i\right] = \sum_{n=0}^\infty E\left[\mathbf{1}_{N=n} \sum_{i=1}^n R_i\right]
= \sum_{n=0}^\infty P(N = n)\;n\,E[R] = E[N]\,E[R].$$

The second step writes the mean of a product as a product of means, and that uses independence. Some
such condition is needed. Let $R_1$ be 1 or 3 by the toss of a coin, with $N = 0$ in the first case and
$N = 1$ in the second. The sum then has mean $3/2$, but $E[N]\,E[R] = 1$.
"""


# %%
def wald(EN, ER):
    ### BEGIN SOLUTION
    return EN * ER
    ### END SOLUTION


check("3.4.6", wald=wald)

# %% [markdown]
r"""
### Exercise 3.4.7

Express the availability in the failure rate and the mean repair time, as `availability(lam_f, ER)`.

HINT: Leave out the idle time. The machine then alternates between working and being repaired. How long
does each last on average?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The working time until a failure is exponential with rate $\lambda_f$, so its mean is
$m_f = 1/\lambda_f$. A repair follows, with mean $m_r = E[R]$. By renewal reward (lesson 2.2), the
fraction of time spent working is the mean working time in a cycle over the mean length of a cycle:

$$A = \frac{m_f}{m_f + m_r} = \frac{1/\lambda_f}{1/\lambda_f + E[R]} = \frac{1}{1 + \lambda_f E[R]}.$$
"""


# %%
def availability(lam_f, ER):
    ### BEGIN SOLUTION
    return 1 / (1 + lam_f * ER)
    ### END SOLUTION


check("3.4.7", availability=availability)

# %% [markdown]
r"""
### Exercise 3.4.8

Derive $E[N]$ by first fixing the net service time. Use it to write $E[S]$ as `mean(ES0, lam_f, ER)`,
and confirm the intuition of Exercise 3.4.3.

HINT: How many failures do you expect in $s$ hours of work?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Given $S_0 = s$, the number of failures is Poisson with mean $\lambda_f s$. Averaging over
$s$ gives $E[N] = \lambda_f E[S_0]$. By Wald's equation,

$$E[S] = E[S_0] + \lambda_f E[S_0]\,E[R] = E[S_0]\,(1 + \lambda_f E[R]).$$

The bracket is $1/A$, so indeed $E[S] = E[S_0]/A$. Note that $N$ is Poisson only *given* $S_0$, although
the book's text says so without that condition. If the net time varies, the variance of $N$ exceeds its
mean by $\lambda_f^2 V[S_0]$.
"""


# %%
def mean(ES0, lam_f, ER):
    ### BEGIN SOLUTION
    return ES0 * (1 + lam_f * ER)
    ### END SOLUTION


check("3.4.8", mean=mean)

# %% [markdown]
r"""
## The second moment

A mean such as $E[\,\cdots \mid S_0]$ treats the net service time as a known number, `S0` in code.
"""

# %% [markdown]
r"""
### Exercise 3.4.9

A student writes $V[S] = V[S_0] + V\left[\sum_{i=1}^N R_i\right]$. Why is that wrong in general? Is the
true variance larger or smaller, and is there a case in which the student is right?

HINT: You hear that a job spent a long time in repairs. What would you guess about its net time?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Variances add only for uncorrelated terms, and a long job meets more failures. Call the
total repair time $T$. Given $S_0$ its mean is $\lambda_f E[R]\,S_0$, so the covariance is

$$E[S_0 T] - E[S_0]\,E[T] = \lambda_f E[R]\,(E[S_0^2] - E[S_0]^2) = \lambda_f E[R]\,V[S_0].$$

The true variance is larger than the student's by twice this. On a machine that does fail, the student
is right only if the net time is constant.

In the experiment, $S_0$ and $R$ are exponential with means 2 and 1, and $\lambda_f = 0.5$. The gap
should be $2 \cdot 0.5 \cdot 1 \cdot 4 = 4$.
"""

# %% tags=["solution"]
rng = np.random.default_rng(1)
net_times = rng.exponential(2, 1_000_000)
failures = rng.poisson(0.5 * net_times)
repair_times = rng.gamma(failures, 1)  # a sum of that many exponential repairs
total_times = net_times + repair_times
print(f"variance of the sum: {total_times.var():.1f}")
print(f"sum of the variances: {net_times.var() + repair_times.var():.1f}")

# %% [markdown]
r"""
### Exercise 3.4.10

Prove that

$$E[S^2] = E[S_0^2] + 2\,E\left[S_0 \sum_{i=1}^N R_i\right] + E\left[\sum_{i=1}^N R_i^2\right]
+ E\left[\sum_{i=1}^N \sum_{j \ne i} R_i R_j\right],$$

where $j$ also runs from 1 to $N$. Why is it useful to keep the last two terms apart?

HINT: Write out $(R_1 + R_2 + R_3)^2$ as a table of three rows and three columns.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $T = \sum_{i=1}^N R_i$ we have $S^2 = S_0^2 + 2 S_0 T + T^2$. The square $T^2$ is the
sum of all products $R_i R_j$, a table of $N$ rows and $N$ columns. Its diagonal holds the $R_i^2$, and
the rest are the products with $j \ne i$. This is so for every outcome, so we may take means, term by
term.

The two kinds of product have different means. Off the diagonal the factors are independent, which gives
$E[R]^2$. On it we get $E[R^2]$, which is larger by $V[R]$.
"""

# %% [markdown]
r"""
### Exercise 3.4.11

This exercise and the next two evaluate the terms of Exercise 3.4.10 for a known net time. First find
$E\left[S_0 \sum_{i=1}^N R_i \mid S_0\right]$, as `cross_term(S0, lam_f, ER)`.

HINT: A known number can be taken out of a mean. What is the law of $N$, given $S_0$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Given $S_0$, the factor in front is a constant, and $N$ is Poisson with mean
$\lambda_f S_0$. Wald's equation handles the sum:

$$E\left[S_0 \sum_{i=1}^N R_i \mid S_0\right] = S_0 \cdot E[N \mid S_0]\,E[R] = \lambda_f E[R]\,S_0^2.$$

The net time enters twice: once as a factor, and once through the number of failures.
"""


# %%
def cross_term(S0, lam_f, ER):
    ### BEGIN SOLUTION
    return lam_f * ER * S0**2
    ### END SOLUTION


check("3.4.11", cross_term=cross_term)

# %% [markdown]
r"""
### Exercise 3.4.12

Find $E\left[\sum_{i=1}^N R_i^2 \mid S_0\right]$, as `squares(S0, lam_f, ER_sq)`.

HINT: Wald's equation does not care what the terms of the sum stand for.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The squares $R_i^2$ all have mean $E[R^2]$, and are independent of $N$ because the $R_i$
are. So Wald's equation applies to them too:

$$E\left[\sum_{i=1}^N R_i^2 \mid S_0\right] = E[N \mid S_0]\,E[R^2] = \lambda_f S_0\,E[R^2].$$

This is the only one of the four terms in which the spread of the repair times plays a part.
"""


# %%
def squares(S0, lam_f, ER_sq):
    ### BEGIN SOLUTION
    return lam_f * S0 * ER_sq
    ### END SOLUTION


check("3.4.12", squares=squares)

# %% [markdown]
r"""
### Exercise 3.4.13

Find $E\left[\sum_{i=1}^N \sum_{j \ne i} R_i R_j \mid S_0\right]$, as `pairs(S0, lam_f, ER)`.

HINT: How many terms has the double sum, and what is the mean of each?

HINT: The variance of a Poisson variable equals its mean. That gives you its second moment.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** There are $N$ choices for $i$ and then $N - 1$ for $j$. Each product has two independent
factors, and so has mean $E[R]^2$. Given $S_0$, the count $N$ is Poisson with mean $m = \lambda_f S_0$.
Its second moment is $m + m^2$, so $N(N - 1)$ has mean $m^2$. Therefore

$$E\left[\sum_{i=1}^N \sum_{j \ne i} R_i R_j \mid S_0\right] = (\lambda_f S_0\,E[R])^2.$$
"""


# %%
def pairs(S0, lam_f, ER):
    ### BEGIN SOLUTION
    return (lam_f * S0 * ER) ** 2
    ### END SOLUTION


check("3.4.13", pairs=pairs)

# %% [markdown]
r"""
### Exercise 3.4.14

Put the terms together to get $E[S^2 \mid S_0]$, and simplify it with the availability $A$. Then average
over the net time, and write $E[S^2]$ as `second_moment(ES0, ES0_sq, lam_f, ER_sq, A)`.

HINT: Collect the terms with $S_0^2$. Their coefficient is a perfect square.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Write $x = \lambda_f E[R]$, so that $1 + x = 1/A$. In order, the four terms are $S_0^2$,
$2x\,S_0^2$, $\lambda_f E[R^2]\,S_0$ and $x^2 S_0^2$. As $1 + 2x + x^2 = 1/A^2$,

$$E[S^2 \mid S_0] = \frac{S_0^2}{A^2} + \lambda_f E[R^2]\,S_0.$$

The mean of a conditional mean is the plain mean. So take means on both sides:

$$E[S^2] = \frac{E[S_0^2]}{A^2} + \lambda_f E[R^2]\,E[S_0].$$
"""


# %%
def second_moment(ES0, ES0_sq, lam_f, ER_sq, A):
    ### BEGIN SOLUTION
    return ES0_sq / A**2 + lam_f * ER_sq * ES0
    ### END SOLUTION


check("3.4.14", second_moment=second_moment)

# %% [markdown]
r"""
## Variance and SCV
"""

# %% [markdown]
r"""
### Exercise 3.4.15

Derive $V[S]$, and write it as `variance(ES0, VS0, lam_f, ER_sq, A)`. What does each of its terms stand
for?

HINT: You have $E[S^2]$ from Exercise 3.4.14 and $E[S]$ from Exercise 3.4.8. Write both with $A$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Subtract $E[S]^2 = E[S_0]^2/A^2$ from the second moment. It combines with $E[S_0^2]/A^2$:

$$V[S] = \frac{V[S_0]}{A^2} + \lambda_f E[R^2]\,E[S_0].$$

The first term is the variance on a flawless machine that is slower by a factor $A$. The second is there
because the lost time comes in random lumps. For the experiment of Exercise 3.4.9, where $A = 2/3$, we
get $9 + 2 = 11$, as observed.
"""


# %%
def variance(ES0, VS0, lam_f, ER_sq, A):
    ### BEGIN SOLUTION
    return VS0 / A**2 + lam_f * ER_sq * ES0
    ### END SOLUTION


check("3.4.15", variance=variance)

# %% tags=["verify"]
says([variance(2, 4, 0.5, 2, 2 / 3), total_times.var()], "11", "11")
assert abs(total_times.var() - net_times.var() - repair_times.var() - 4) < 0.05
assert abs(failures.var() - failures.mean() - 0.5**2 * 4) < 0.02
assert abs(np.mean(total_times**2) / second_moment(2, 8, 0.5, 2, 2 / 3) - 1) < 0.01

# %% [markdown]
r"""
### Exercise 3.4.16

The net service time has SCV $C_0^2$. Derive the SCV $C_s^2$ of the effective service time, as
`scv(c02, ES0, lam_f, ER_sq, A)`.

HINT: Divide the variance by the square of the *effective* mean.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Dividing $V[S]$ by $E[S]^2$ is multiplying it by $A^2/E[S_0]^2$. In the first term $A^2$
cancels, and $V[S_0]/E[S_0]^2$ is left:

$$C_s^2 = C_0^2 + \frac{\lambda_f E[R^2]\,A^2}{E[S_0]}.$$

Merely slowing a machine down leaves the SCV as it is. The lumps raise it, and most of all for short
jobs, which usually escape but now and then take many times their net time.
"""


# %%
def scv(c02, ES0, lam_f, ER_sq, A):
    ### BEGIN SOLUTION
    return c02 + lam_f * ER_sq * A**2 / ES0
    ### END SOLUTION


check("3.4.16", scv=scv)

# %% [markdown]
r"""
### Exercise 3.4.17

Now let the repair times be exponential. Eliminate $\lambda_f$ and $E[R^2]$ from $C_s^2$, and write it as
`scv_exponential(c02, ES0, ER, A)`. Of two machines with the same availability, which would you buy?

HINT: What is the second moment of an exponential time with mean $E[R]$?

HINT: Express $\lambda_f E[R]$ in $A$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An exponential time has variance $E[R]^2$, so $E[R^2] = 2\,E[R]^2$. From
$1/A = 1 + \lambda_f E[R]$ we get $\lambda_f E[R] = (1 - A)/A$. Then
$\lambda_f E[R^2]\,A^2 = 2\,E[R]\,A\,(1 - A)$, and

$$C_s^2 = C_0^2 + 2A(1 - A)\,\frac{E[R]}{E[S_0]}.$$

At equal availability the load is the same, but the SCV grows with $E[R]$. Buy the machine that fails
often and is quickly repaired.
"""


# %%
def scv_exponential(c02, ES0, ER, A):
    ### BEGIN SOLUTION
    return c02 + 2 * A * (1 - A) * ER / ES0
    ### END SOLUTION


check("3.4.17", scv_exponential=scv_exponential)
