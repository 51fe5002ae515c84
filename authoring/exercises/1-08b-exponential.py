# %% [markdown]
r"""
# 1.8b Exam questions: exponential times and Kendall's notation

These old exam questions practise [lesson 1.4](../notebooks/1-04-exponential.ipynb) and
[lesson 1.6](../notebooks/1-06-kendall.ipynb). Run the first cell. Then replace each `...` by `True` or `False`. If you
think that a claim is false, try to mend it.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## One exponential time
"""

# %% [markdown]
r"""
### Exercise 1.8.1

True or false? An exponential time $X$ with rate $\lambda$ has $E[X^2] = 1/\lambda^2$.

HINT: Compare with $E[X]^2$. When are the two equal?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. $1/\lambda^2$ is the square of the mean, so the claim would leave no variance. Integrating by parts gives
$E[X^2] = \int_0^\infty 2t\, e^{-\lambda t}\, dt = 2/\lambda^2$. That factor 2 returns in chapter 2, where the second moment of the
service time sets the wait.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.1", answer=answer)

# %% tags=["verify"]
import numpy as np
from scipy import integrate, stats

assert np.isclose(stats.expon(scale=1 / 3).moment(2), 2 / 9)

# %% [markdown]
r"""
### Exercise 1.8.23

True or false? The mean of an exponential time with rate $\lambda$ is $\int_0^\infty \lambda e^{-\lambda t}\, dt$, whatever $\lambda$ is.

HINT: You know the integrand by another name. What is its integral?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The integrand is the density, so the integral is 1 for every $\lambda$. A mean weighs the density with $t$:
$E[X] = \int_0^\infty t\, \lambda e^{-\lambda t}\, dt = 1/\lambda$. Dropping the factor $\lambda$ works too, because the mean is also the
integral of the survivor function $e^{-\lambda t}$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.23", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.30

True or false? This is a sound proof that an exponential time $X$ with rate $\lambda$ has no memory. For $t, h \ge 0$,

$$P(X > t + h \mid X > t) = \frac{P(X > t + h)}{P(X > t)} = \frac{e^{-\lambda (t + h)}}{e^{-\lambda t}} = P(X > h).$$

HINT: The definition of a conditional chance has *both* events in its numerator. May one be left out here?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The numerator should be $P(X > t + h,\ X > t)$, but the first event implies the second, so the second can go. That step
holds for any law. The last step is special: only an exponential survivor function turns a sum of times into a product, so that
the age $t$ cancels.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.30", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.47

True or false? An exponential time with rate $\lambda$ has variance $1/\lambda^2$.

HINT: Find the first two moments.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The mean is $1/\lambda$ and the second moment $2/\lambda^2$, so the variance is $2/\lambda^2 - 1/\lambda^2 = 1/\lambda^2$.
The standard deviation thus equals the mean: gaps of 10 minutes on average are typically some 10 minutes off that average.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.47", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.58

True or false? For an exponential time $X$ with rate $\lambda$, the moment-generating function $E[e^{sX}]$ is finite at every real $s$.

HINT: Write the expectation as an integral, and look at the exponent.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. $E[e^{sX}] = \int_0^\infty \lambda e^{(s - \lambda) t}\, dt$. For $s < \lambda$ this is $\lambda/(\lambda - s)$. For $s \ge \lambda$ the
integrand does not decay, and the integral is infinite. That does no harm, because the moments come from the derivatives at
$s = 0$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.58", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.64

True or false? The squared coefficient of variation (SCV) of an exponential time exceeds 1.

HINT: Divide the variance by the square of the mean.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The SCV is $(1/\lambda^2) / (1/\lambda)^2 = 1$ exactly, for every rate. That makes the exponential law the yardstick: times with an SCV
below 1 are called regular, and those above 1 bursty.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.64", answer=answer)

# %% [markdown]
r"""
## Several exponential times
"""

# %% [markdown]
r"""
### Exercise 1.8.2

True or false? If $X$ and $Y$ are independent exponential times with rates $\lambda$ and $\mu$, the longer of the two is exponential with rate
$\lambda + \mu$.

HINT: Compare the mean that this would give with $E[X]$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Rate $\lambda + \mu$ gives a mean *below* both $1/\lambda$ and $1/\mu$, which cannot be for a maximum. It is the *shorter*
time that has this law: $P(\min\{X, Y\} > t) = e^{-\lambda t} e^{-\mu t}$. The maximum has the distribution function
$(1 - e^{-\lambda t})(1 - e^{-\mu t})$, and is not exponential at all.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.2", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.11

True or false? A gap $X$ and a service time $S$ are independent and exponential, with rates $\lambda$ and $\mu$. Every step below is right:

$$P(X \le S) = \int_0^\infty \mu e^{-\mu y} \int_0^y \lambda e^{-\lambda x}\, dx\, dy
= \int_0^\infty \mu e^{-\mu y}\, e^{-\lambda y}\, dy = \frac{\mu}{\lambda + \mu}.$$

HINT: Work out the inner integral yourself. Or test the result for a very large $\lambda$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The second step fails. The inner integral is $P(X \le y) = 1 - e^{-\lambda y}$, not $e^{-\lambda y}$. With that,

$$P(X \le S) = \int_0^\infty \mu e^{-\mu y} (1 - e^{-\lambda y})\, dy = 1 - \frac{\mu}{\lambda + \mu} = \frac{\lambda}{\lambda + \mu}.$$

As it should, the chance tends to 1 when arrivals come very quickly.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.11", answer=answer)

# %% tags=["verify"]
assert np.isclose(
    integrate.quad(lambda y: 3 * np.exp(-3 * y) * -np.expm1(-2 * y), 0, np.inf)[0], 2 / 5
)

# %% [markdown]
r"""
### Exercise 1.8.41

True or false? Two independent exponential times $X$ and $Y$ have means $1/\lambda$ and $1/\mu$. For all rates,
$P(X \le Y) = 1 - \lambda/(\lambda + \mu)$.

HINT: Let $\lambda$ be a thousand times $\mu$. Which time ends first, nearly always?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. That is the chance of the opposite event. Each time wins the race in proportion to its own rate:
$P(X \le Y) = \lambda/(\lambda + \mu)$. With $\lambda = 9$ and $\mu = 1$, $X$ is the shorter one nine times in ten, where the claim says
once in ten. The two agree only if the rates are equal.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.41", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.3

True or false? The gaps between arrivals are independent and exponential with rate $\lambda$, and $A_k$ is the time of arrival $k$. Then

$$P(A_{k+1} \le t) = P(A_k \le t) - e^{-\lambda t} \frac{(\lambda t)^k}{k!}.$$

HINT: Translate both events into statements about the number of arrivals by time $t$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. $A_k \le t$ means at least $k$ arrivals by time $t$, and $A_{k+1} \le t$ at least $k + 1$. The difference of the two chances is
therefore the chance of exactly $k$ arrivals. Exponential gaps make that count Poisson with mean $\lambda t$, which is the term
that is subtracted.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.3", answer=answer)

# %% tags=["verify"]
assert np.isclose(stats.gamma.cdf(2.5, 4), stats.gamma.cdf(2.5, 3) - stats.poisson.pmf(3, 2.5))

# %% [markdown]
r"""
### Exercise 1.8.34

True or false? With independent exponential gaps of rate $\lambda$, counted from time 0, job $i$ arrives on average at time $i/\lambda$.

HINT: Write the arrival time as a sum.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The arrival time is $A_i = X_1 + \cdots + X_i$, and the mean of a sum is the sum of the means: $i$ times $1/\lambda$. This needs neither
independence nor the exponential law. Independence is needed for the variance, which is $i/\lambda^2$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.34", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.48

True or false? Job $i$ arrives at time $A_i$, a gap $X_i$ after the previous job, with $A_0 = 0$. The gaps are independent and exponential. The
moment-generating function of $A_i$ is $E[\exp(s (X_1 + \cdots + X_{i-1}))]$.

HINT: Try $i = 1$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. One gap is missing. For $i = 1$ the claim gives 1, as if the first job always came at time 0. Since
$A_i = X_1 + \cdots + X_i$, independence gives $E[e^{sA_i}] = (\lambda/(\lambda - s))^i$ for $s$ below the rate $\lambda$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.48", answer=answer)

# %% [markdown]
r"""
## Choosing a model
"""

# %% [markdown]
r"""
### Exercise 1.8.22

True or false? Patients reach an emergency department from a large town, each for reasons of their own. It is reasonable to model the gaps
between them as exponential, with a mean that is held constant over short periods such as half an hour.

HINT: Think of many people who each have a tiny chance of turning up in the next minute.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Many people who each come with a small chance, independently, give a count that is nearly Poisson, and so gaps that are nearly
exponential. The rate changes over the day, which is why we hold it constant only for short periods. The model fails when
arrivals are linked, as after a bus accident, or planned, as with appointments.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.22", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.40

True or false? Customers phone a call centre independently of each other, at a rate that is steady between 10:00 and 10:30. Exponential gaps
are a reasonable model for that half hour.

HINT: A minute has passed without a call. Does that tell you anything about the next minute?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Callers do not know when the last call came, so the time since then says nothing about the time to the next. A gap without memory
is exponential. A steady *rate* does not mean regular *gaps*: calls still come in clumps, and those cause the queues.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.40", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.6

True or false? In the M/D/1 queue, jobs arrive at fixed intervals and have exponential service times.

HINT: In which order does Kendall's notation list arrivals and services?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The first letter is for the gaps and the second for the services. So M/D/1 has exponential gaps (M, for memoryless) and constant
service times (D, for deterministic), like a car wash with random customers. The claim describes D/M/1.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.6", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.25

True or false? All jobs in a D/M/1 queue take equally long to serve.

HINT: Which position does the D have?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The D stands first, so it is the gaps between arrivals that are equal. The service times are exponential. Think of a doctor who
books a patient every ten minutes, while consultations vary a great deal.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.25", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.50

True or false? At a check-in, $c$ desks serve economy passengers. One more desk is for business passengers, who keep it busy for much of the
day, but it takes economy passengers whenever it has none of its own. Arrivals are Poisson and services exponential. The economy
passengers are then in an M/M/$(c+1)$ queue.

HINT: In M/M/$(c+1)$, can a job be waiting while only $c$ of its kind are in service?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. In M/M/$(c+1)$ all servers are always available. Here the extra desk is often taken by business passengers, so economy passengers
can be waiting while only $c$ of them are in service. Their wait lies between those of M/M/$(c+1)$ and M/M/$c$. These are useful
bounds, but neither is the model.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.50", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.51

True or false? No job ever waits in the M/G/$\infty$ queue.

HINT: What does the third symbol count?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. There are infinitely many servers, so every arrival finds a free one, and its sojourn time is just its service time. The model is
still useful: it tells how many servers *would* be busy if there were always enough, as for cars in a very large car park.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.51", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.31

True or false? In a G/G/1 queue you must tell each job on arrival when it will be finished. Service times are known on arrival. Your promises
can be more accurate under shortest-job-first than under first-in-first-out.

HINT: Under each rule, does a job's finishing time depend on jobs that have not come yet?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Under first-in-first-out a job leaves after the work now present plus its own, so the promise can be exact. Under shortest-job-first,
every shorter job that arrives while it waits goes ahead of it, and those arrivals are still unknown. That rule lowers the mean
wait, but at the price of predictability, above all for long jobs.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.31", answer=answer)
