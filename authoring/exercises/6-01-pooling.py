# %% [markdown]
r"""
# 6.1 One fast server or many slow ones

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Throughout, $c$ equal servers share one queue and a total capacity of $M$ jobs per unit of time, so
each works at rate $M/c$. The load is $\rho = \lambda/M$. Unless an exercise says otherwise, arrivals
are Poisson and service times exponential. The sojourn time is the wait plus the service.
"""

# %%
import math

import qlib
from qlib import check

# %% [markdown]
r"""
## One server or two
"""

# %% [markdown]
r"""
### Exercise 6.1.1

Nine cars an hour come to a car wash. The owner can install one machine that washes a car in
5 minutes on average, or two that take 10 minutes each. Find the mean wait and the mean sojourn time,
in minutes, with one machine (`wait_one`, `sojourn_one`) and with two (`wait_two`, `sojourn_two`).

HINT: The mean wait is the chance of waiting times the mean wait of a car that does wait. Which of
the two factors is the same in both designs?

HINT: The chance of waiting is $\rho$ with one server and $2\rho^2/(1+\rho)$ with two.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Both designs can wash $M = 12$ cars an hour, so $\rho = 0.75$. A car that has to wait finds
every machine busy, and then waits $1/(M - \lambda) = 1/3$ hour, or 20 minutes, in either design.

With one machine the chance of waiting is 0.75, so the mean wait is 15 minutes and the sojourn
$15 + 5 = 20$. With two it is $2 \times 0.75^2/1.75 = 9/14$, so the mean wait is 12.86 minutes. But the
wash now takes 10 minutes, and the sojourn is 22.86. Drivers start sooner and leave later.
"""

# %%
### BEGIN SOLUTION
rho, wait_if_any = 9 / 12, 60 / (12 - 9)
wait_one = rho * wait_if_any
sojourn_one = wait_one + 5
wait_two = 2 * rho**2 / (1 + rho) * wait_if_any
sojourn_two = wait_two + 10
### END SOLUTION

check(
    "6.1.1", wait_one=wait_one, sojourn_one=sojourn_one, wait_two=wait_two, sojourn_two=sojourn_two
)

# %% tags=["verify"]
says([wait_two, sojourn_two], "12.86", "22.86")

# %% [markdown]
r"""
### Exercise 6.1.2

By how much is the mean sojourn time with two servers longer than with one server of the same total
capacity? Write `extra_sojourn(M, rho)`, simplified as far as you can, and use it to prove that one
server is better at every load below 1. What happens as $\rho \to 1$?

HINT: The chance of waiting is $\rho$ with one server and $2\rho^2/(1+\rho)$ with two, and a wait that
is not zero has mean $1/(M(1-\rho))$.

HINT: Work out the waiting time saved first. A factor $1 - \rho$ cancels.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The second server lowers the chance of waiting by
$\rho - 2\rho^2/(1+\rho) = \rho(1-\rho)/(1+\rho)$. Multiply by $1/(M(1-\rho))$: it saves
$\rho/(M(1+\rho))$ of waiting. The service takes $2/M$ instead of $1/M$. On balance the sojourn is
longer by

$$\frac{1}{M} - \frac{\rho}{M(1+\rho)} = \frac{1}{M(1+\rho)},$$

which is positive at every load. As $\rho \to 1$ it tends to half a fast service, while the sojourn
times themselves grow without bound. So in relative terms the difference vanishes.
"""


# %%
def extra_sojourn(M, rho):
    ### BEGIN SOLUTION
    return 1 / (M * (1 + rho))
    ### END SOLUTION


check("6.1.2", extra_sojourn=extra_sojourn)

# %% [markdown]
r"""
### Exercise 6.1.3

A lab receives 6 samples an hour and has two analysers, each of which needs 15 minutes per sample on
average. They are to be replaced by a single new one. How many samples per hour must it be able to
handle to keep the mean sojourn time the same (`rate_same_sojourn`)? And to keep the mean wait the
same (`rate_same_wait`)?

HINT: First find the present mean wait and sojourn time. With two servers the chance of waiting is
$2\rho^2/(1+\rho)$.

HINT: One server of rate $\mu$ has mean sojourn $1/(\mu - \lambda)$ and mean wait
$\lambda/(\mu(\mu - \lambda))$. The second leads to a quadratic equation.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** At present $M = 8$ an hour and $\rho = 0.75$. The mean wait is
$(9/14)/(8 - 6) = 9/28$ hour, and the mean sojourn $9/28 + 1/4 = 4/7$ hour.

For the same sojourn we need $1/(\mu - 6) = 4/7$, so $\mu = 7.75$. For the same wait we need
$6/(\mu(\mu - 6)) = 9/28$, or $\mu^2 - 6\mu - 56/3 = 0$, whose positive root is $\mu = 8.26$.

The two answers lie on either side of the old capacity of 8, as Makino's two theorems demand: at
exactly 8, the single analyser has the shorter sojourn and the longer wait.
"""

# %%
### BEGIN SOLUTION
wait = 2 * 0.75**2 / 1.75 / (8 - 6)
rate_same_sojourn = 6 + 1 / (wait + 1 / 4)
rate_same_wait = 3 + math.sqrt(9 + 6 / wait)
### END SOLUTION

check("6.1.3", rate_same_sojourn=rate_same_sojourn, rate_same_wait=rate_same_wait)

# %% tags=["verify"]
says([rate_same_sojourn, rate_same_wait], "7.75", "8.26")

# %% [markdown]
r"""
## Other arrivals and other services
"""

# %% [markdown]
r"""
### Exercise 6.1.4

A conveyor delivers a parcel exactly every 3 minutes to a station with a total capacity of one parcel
per 2 minutes. Service times are exponential. Find `sigma`, the root between 0 and 1 of
$\sigma = E[e^{-M(1-\sigma)X}]$, where $X$ is a gap between arrivals. Then find `wait_if_any`, the mean
wait in minutes of a parcel that has to wait, if the station consists of three equal servers.

HINT: The gap is constant, so the expectation falls away. Start at 0 and apply the equation
repeatedly.

HINT: A wait that is not zero is exponential. Does its rate depend on the number of servers?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Here $M = 1/2$ per minute and $X = 3$, so $\sigma = e^{-1.5(1-\sigma)}$. From 0 the iteration gives
0.223, 0.312, 0.356, and so on up to $\sigma = 0.417$. (The equation also has the root 1, which does not
give a distribution.)

A parcel that has to wait finds $k$ others in the queue with chance $(1-\sigma)\sigma^k$, and must see
$k + 1$ completions. That is $1/(1-\sigma)$ completions on average. All servers are busy meanwhile, so
completions come every 2 minutes, whether there are three servers or one. The answer is
$2/(1-\sigma) = 3.43$ minutes. With Poisson arrivals $\sigma$ would be $2/3$, and the answer 6 minutes.
"""

# %%
### BEGIN SOLUTION
sigma = 0
for _ in range(100):
    sigma = math.exp(-1.5 * (1 - sigma))
wait_if_any = 2 / (1 - sigma)
### END SOLUTION

check("6.1.4", sigma=sigma, wait_if_any=wait_if_any)

# %% tags=["solution"]
station = qlib.Queue(arrivals=qlib.Deterministic(3), service=qlib.Exponential(mean=6), servers=3)
steady = station.steady()
print(
    f"{steady.p_wait:.1%} of the parcels wait, for {steady.mean_wait / steady.p_wait:.2f} minutes."
)

# %% tags=["verify"]
says([sigma, wait_if_any], "0.417", "3.43")

# %% [markdown]
r"""
### Exercise 6.1.5

One fast server is replaced by five that are each a fifth as fast and share one queue. Service times
are exponential, and the gaps between arrivals are independent and bursty. The load is below 1. Which
of these become smaller? Give all their letters in one string.

- (a) the chance of having to wait
- (b) the mean wait of those who have to wait
- (c) the mean number in the queue
- (d) the mean number in the system
- (e) the fraction of time that a server is busy

HINT: Makino's theorems are about times. Which law turns times into numbers of jobs?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** (a) and (c). The mean wait falls, by Makino's second theorem. It is the product of the chance of
waiting and $1/(M(1-\sigma))$, and $\sigma$ does not depend on the number of servers. So (b) stays the
same and (a) must fall. By Little's law the mean queue is $\lambda$ times the mean wait, so (c) falls too.
The same law makes (d) $\lambda$ times the mean sojourn time, which *rises*, by the first theorem.
Finally each server gets a fifth of the jobs and takes five times as long over them, so (e) stays at
$\rho$.
"""

# %%
### BEGIN SOLUTION
answer = "ac"
### END SOLUTION

check("6.1.5", answer=answer)

# %% [markdown]
r"""
### Exercise 6.1.6

Arrivals are Poisson, but service times have a squared coefficient of variation $C_s^2$. A common
approximation, which is exact for one server, multiplies the mean wait of the exponential queue by
$(1 + C_s^2)/2$. According to it, at which $C_s^2$ do two slow servers give the same mean sojourn time
as one that is twice as fast? Write `break_even_scv(rho)`.

HINT: Variability scales the waits and leaves the mean service times alone.

HINT: With exponential service the chance of waiting is $\rho$ or $2\rho^2/(1+\rho)$, and a wait that
is not zero has mean $1/(M(1-\rho))$. How much waiting does the second server save?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With exponential service the second server saves $\rho/(M(1+\rho))$ of waiting. Variability
multiplies that saving by $(1 + C_s^2)/2$, while the extra service time stays $1/M$. The two balance if

$$\frac{1 + C_s^2}{2}\,\frac{\rho}{1+\rho} = 1, \qquad\text{so}\qquad C_s^2 = 1 + \frac{2}{\rho}.$$

At load 0.8 that is 3.5. The value is always above 3, so it takes service times that are much more
variable than exponential ones to overturn Makino's ranking. Take it as a guide: for two servers the
scaling is an approximation, and the true break-even point depends on more of the law than its SCV.
"""


# %%
def break_even_scv(rho):
    ### BEGIN SOLUTION
    return 1 + 2 / rho
    ### END SOLUTION


check("6.1.6", break_even_scv=break_even_scv)
