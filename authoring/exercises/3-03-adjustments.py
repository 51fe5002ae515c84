# %% [markdown]
r"""
# 3.3 Adjustments between jobs

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Before each job, with chance $1/B$, a machine needs an adjustment that takes a time $R$. The job's
*effective* service time $S$ is its net service time $S_0$ plus that adjustment, if there is one. The
net times, the adjustment times and the need for an adjustment are all independent. In code, `ES0`,
`ES0_sq` and `VS0` stand for $E[S_0]$, $E[S_0^2]$ and $V[S_0]$, and likewise for $R$.
"""

# %%
import qlib
from qlib import check

# %% [markdown]
r"""
## Using the model
"""

# %% [markdown]
r"""
### Exercise 3.3.1

A machine runs two shifts of 8 hours a day, and unfinished work waits for the next day. During working
hours jobs come as a Poisson stream, 9 a day. Their net service time has a mean of 1.5 hours and a
standard deviation of half an hour. On average one job in 30 needs an adjustment first, which has a
mean of 5 hours and a standard deviation of 2.

Give the load `rho`, the SCV `cs2` of the effective service time, and the mean `wait` in the queue, in
working hours. A job's own adjustment counts as service, not as waiting.

HINT: Stop the clock at night. How many jobs arrive per hour?

HINT: Take $E[S]$ and $V[S]$ from lesson 3.3, or derive them in the three exercises below. The queue is
then M/G/1.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Nothing happens at night, so we count only working hours: $\lambda = 9/16$. The mean
effective service time is $1.5 + 5/30 = 5/3$ hours, and $\rho = 15/16 = 0.9375$. The machine just keeps
up. For the variance, square the standard deviations first:

$$V[S] = V[S_0] + \frac{V[R]}{B} + (B - 1)\left(\frac{E[R]}{B}\right)^2
= 0.25 + \frac{4}{30} + \frac{29}{36} = 1.189.$$

So $C_s^2 = 1.189/(5/3)^2 = 0.428$. Arrivals are Poisson, and the M/G/1 formula is exact:

$$E[W_Q] = \frac{1 + 0.428}{2} \cdot \frac{15/16}{1/16} \cdot \frac{5}{3} = 17.85 \text{ working hours}.$$

That is more than a working day. Without adjustments it would be 4.5 hours: ten minutes lost per job
make the wait four times as long.
"""

# %%
### BEGIN SOLUTION
ES = 1.5 + 5 / 30
VS = 0.5**2 + 2**2 / 30 + 29 * (5 / 30) ** 2
rho = 9 / 16 * ES
cs2 = VS / ES**2
wait = (1 + cs2) / 2 * rho / (1 - rho) * ES
### END SOLUTION

check("3.3.1", rho=rho, cs2=cs2, wait=wait)

# %% tags=["solution"]
from qlib.paths import simulate_adjustments

orders, net = qlib.Exponential(rate=9 / 16), qlib.Gamma(mean=1.5, scv=1 / 9)
adjustment = qlib.Gamma(mean=5, scv=0.16)
run = simulate_adjustments(
    orders, net, adjustment=adjustment, jobs_between=30, jobs=1_000_000, seed=1
)
simulated = run.estimate().mean_wait
print(f"mean wait in working hours: formula {wait:.2f}, simulated {simulated}")

# %% tags=["verify"]
says([rho, VS, cs2, wait], "0.9375", "1.189", "0.428", "17.85")
says(qlib.Queue(arrivals=orders, service=net).steady().mean_wait, "4.5")
assert simulated.covers(wait)

# %% [markdown]
r"""
## Deriving it
"""

# %% [markdown]
r"""
### Exercise 3.3.2

Derive the mean effective service time $E[S]$, and write it as `mean(B, ES0, ER)`.

HINT: There are two kinds of job. How long does each kind take, and how common is it?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With chance $1 - 1/B$ a job takes $S_0$, and with chance $1/B$ it takes $S_0 + R$. Weigh
the two cases:

$$E[S] = \left(1 - \frac{1}{B}\right)E[S_0] + \frac{1}{B}\,(E[S_0] + E[R]) = E[S_0] + \frac{E[R]}{B}.$$

A setup before every $B$-th job gives the same. For the mean it only matters how often the machine
stops, and not whether the stops are planned.
"""


# %%
def mean(B, ES0, ER):
    ### BEGIN SOLUTION
    return ES0 + ER / B
    ### END SOLUTION


check("3.3.2", mean=mean)

# %% [markdown]
r"""
### Exercise 3.3.3

Derive $E[S^2]$, and write it as `second_moment(B, ES0, ES0_sq, ER, ER_sq)`. Where do you use that
$S_0$ and $R$ are independent?

HINT: Square the service time in each of the two cases first, and only then weigh them.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Without an adjustment the square is $S_0^2$. With one it is $S_0^2 + 2 S_0 R + R^2$. The
term $S_0^2$ is there in both cases, and the other two only with chance $1/B$. Independence turns
$E[S_0 R]$ into $E[S_0]\,E[R]$, so

$$E[S^2] = E[S_0^2] + \frac{2\,E[S_0]\,E[R]}{B} + \frac{E[R^2]}{B}.$$

The last term has $B$, not $B^2$. One job in $B$ gets a whole adjustment, which is far more variable
than every job getting a share $R/B$.
"""


# %%
def second_moment(B, ES0, ES0_sq, ER, ER_sq):
    ### BEGIN SOLUTION
    return ES0_sq + 2 * ES0 * ER / B + ER_sq / B
    ### END SOLUTION


check("3.3.3", second_moment=second_moment)

# %% [markdown]
r"""
### Exercise 3.3.4

Derive $V[S]$, and write it as `variance(B, VS0, ER, VR)`. Check that it makes sense for $B = 1$.

HINT: Subtract $E[S]^2$ from $E[S^2]$, and see what cancels.

HINT: Replace $E[R^2]$ by $V[R] + E[R]^2$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The squared mean is $E[S_0]^2 + 2\,E[S_0]\,E[R]/B + E[R]^2/B^2$. Its middle term also
occurs in $E[S^2]$, and drops out of the difference:

$$V[S] = V[S_0] + \frac{E[R^2]}{B} - \frac{E[R]^2}{B^2}.$$

Put in $E[R^2] = V[R] + E[R]^2$, and use $1/B - 1/B^2 = (B - 1)/B^2$:

$$V[S] = V[S_0] + \frac{V[R]}{B} + (B - 1)\left(\frac{E[R]}{B}\right)^2.$$

For $B = 1$ every job has an adjustment, and this is $V[S_0] + V[R]$, the variance of an independent
sum. The last term is thus the price of some jobs having an adjustment and others not.
"""


# %%
def variance(B, VS0, ER, VR):
    ### BEGIN SOLUTION
    return VS0 + VR / B + (B - 1) * (ER / B) ** 2
    ### END SOLUTION


check("3.3.4", variance=variance)

# %% tags=["verify"]
# Jobs of 1 or 3, and once in 4 jobs an adjustment of 2 or 6: list all outcomes.
listed = qlib.Discrete({1: 6 / 16, 3: 7 / 16, 5: 1 / 16, 7: 1 / 16, 9: 1 / 16})
assert abs(listed.mean - mean(4, 2, 4)) + abs(listed.var - variance(4, 1, 4, 4)) < 1e-12
assert abs(listed.moment(2) - second_moment(4, 2, 5, 4, 20)) < 1e-12
