# %% [markdown]
r"""
# 7.2 How many servers

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

These exercises are not from the book. Arrivals are Poisson, service times are exponential, and there is
one line, served in order of arrival. Nobody gives up unless an exercise says so. The **service level**
is the share of all arrivals whose service starts within a given time $t$. In the $M/M/c$ queue with
offered load $a = \lambda/\mu < c$ it is

$$1 - C(c, a)\, e^{-(c\mu - \lambda) t},$$

where $C(c, a)$, or `erlang_c(c, a)`, is the chance of having to wait.
"""

# %%
import numpy as np

from qlib import Exponential, RateProfile, check
from qlib.steady import erlang_c
from qlib.transient import service_levels, staff_profile

# %% [markdown]
r"""
## One interval
"""

# %% [markdown]
r"""
### Exercise 7.2.1

Two receptionists get 18 visitors an hour, who take 5 minutes each on average. What `level` of service
do they reach for a wait of at most 2 minutes? And within what `time` of arriving, in minutes, do 90% of all
visitors start their service?

HINT: Put both rates in the same unit as the wait.

HINT: For the second question, set the service level equal to 0.9 and take logarithms.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Per minute, $\lambda = 0.3$ and $\mu = 0.2$, so $a = 1.5$ and $\rho = 0.75$. States 0 and 1
have weights 1 and 1.5. The states in which both are busy together have
$\frac{a^2/2}{1 - \rho} = 4.5$, so $C = 4.5/7 = 9/14$. With $c\mu - \lambda = 0.1$ the level is
$1 - \frac{9}{14} e^{-0.2} = 0.474$.

For 90% we need $\frac{9}{14} e^{-0.1 t} = 0.1$, which gives $t = 10 \ln(90/14) = 18.6$ minutes. That is
almost three times the mean wait of $C/0.1 = 6.4$ minutes.
"""

# %%
### BEGIN SOLUTION
level = 1 - 9 / 14 * np.exp(-0.1 * 2)
time = 10 * np.log(90 / 14)
### END SOLUTION

check("7.2.1", level=level, time=time)

# %% tags=["verify"]
says([level, time, erlang_c(2, 1.5) / 0.1], "0.474", "18.6", "6.4")

# %% [markdown]
r"""
### Exercise 7.2.2

Write `fewest(lam, mu, t, target)`, which returns the smallest number of servers whose service level for
the time `t` is at least `target`. You may use `erlang_c`.

HINT: Each further server raises the level, so you can stop at the first number that is enough.

HINT: Where should the search begin? Try your rule on a load of 2.8, and on a load of exactly 6.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $c \le a$ the line grows without end, and the formula does not apply. The first
candidate is therefore $\lfloor a \rfloor + 1$. Rounding $a$ up is not the same: it fails when the load is
a whole number. From there each extra server lowers $C$ and raises $c\mu - \lambda$, so the level climbs
towards 1 and the search ends for any target below 1.
"""


# %%
def fewest(lam, mu, t, target):
    ### BEGIN SOLUTION
    a = lam / mu
    c = int(a) + 1
    while 1 - erlang_c(c, a) * np.exp(-(c * mu - lam) * t) < target:
        c += 1
    return c
    ### END SOLUTION


check("7.2.2", fewest=fewest)

# %% [markdown]
r"""
### Exercise 7.2.3

A bank has three call centres. Each gets 60 calls an hour, of 5 minutes on average, and must answer 80%
within 20 seconds. How many agents must be at the phones in all while the centres are `separate`, and how
many if they are `pooled` into one?

Breaks, training and absence take 30% of the time for which an agent is rostered. How many must be
`rostered` for the pooled centre?

HINT: Work in minutes. Start just above the offered load, and add agents until the service level is enough.

HINT: If $n$ agents are rostered, how many are at the phones on average?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** One centre has load 5. Seven agents reach 72% and eight reach 86%, so the three centres need
24. The pooled load is 15, for which 18 agents reach 70% and 19 reach 81%. The work is the same, but the
margin falls from 9 agents to 4, since one centre's busy moment is often another's quiet one.

Of $n$ rostered agents $0.7n$ are at the phones. We need $0.7n \ge 19$, or $n \ge 27.1$, so 28. Adding 30%
to 19 would give 25, too few because the added agents take breaks as well.
"""


# %%
### BEGIN SOLUTION
def agents(a):
    c = a + 1
    while erlang_c(c, a) * np.exp(-(c - a) / 15) > 0.2:  # 20 seconds are 1/15 of a mean call
        c += 1
    return c


separate = 3 * agents(5)
pooled = agents(15)
rostered = int(np.ceil(pooled / 0.7))
### END SOLUTION

check("7.2.3", separate=separate, pooled=pooled, rostered=rostered)

# %% tags=["verify"]
from qlib.steady import service_level

cases = [(1, 7), (1, 8), (3, 18), (3, 19)]
says([100 * service_level(lam, 0.2, c, within=1 / 3) for lam, c in cases], "72", "86", "70", "81")
says(19 / 0.7, "27.1")
assert (separate, pooled) == (3 * fewest(1, 1 / 5, 1 / 3, 0.8), fewest(3, 1 / 5, 1 / 3, 0.8))

# %% [markdown]
r"""
### Exercise 7.2.4

Two agents get 30 calls an hour, of 6 minutes on average. A waiting caller hangs up after an exponential
time that also has mean 6 minutes. Without a computer, find the steady-state chance `p_wait` that a caller
finds both agents busy, and the share `p_abandon` of all callers who hang up.

HINT: At what rate do callers leave, in either way, when $n$ are present? Which other queue has these rates?

HINT: Callers hang up at rate $\theta E[L_Q]$. To avoid an infinite sum, use $[n - 2]^+ = n - \min(n, 2)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Served or waiting, each caller leaves at rate 10 an hour. The number present thus moves as
in the $M/M/\infty$ queue, and is Poisson with mean $30/10 = 3$. So $p(0) = e^{-3}$ and $p(1) = 3e^{-3}$,
and by PASTA a caller finds both agents busy with probability $1 - 4e^{-3} = 0.801$.

The mean number in service is $2 - 2p(0) - p(1) = 2 - 5e^{-3}$, which leaves
$E[L_Q] = 3 - (2 - 5e^{-3}) = 1.249$ in the line. They hang up at rate $10 \cdot 1.249$, out of 30 an hour:
a share of 0.416.

Two agents can serve 20 calls an hour at most, so a third had to be lost in any case. The rest is lost
because the agents are sometimes idle.
"""

# %%
### BEGIN SOLUTION
p_wait = 1 - 4 * np.exp(-3)
p_abandon = 10 * (1 + 5 * np.exp(-3)) / 30
### END SOLUTION

check("7.2.4", p_wait=p_wait, p_abandon=p_abandon)

# %% tags=["verify"]
from qlib.steady import erlang_a

exact = erlang_a(30, 10, 2, 10)
says([exact.p_wait, exact.mean_in_queue, exact.p_abandon], "0.801", "1.249", "0.416")

# %% [markdown]
r"""
## A changing day
"""

# %% [markdown]
r"""
### Exercise 7.2.5

A day has three hours, with 20, 100 and 40 expected calls. Their service levels are 0.95, 0.70 and 0.90. The
contract asks that 80% of the day's calls be answered in time. What is the day's `level`?

HINT: How many calls are answered in time in each hour?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The hours answer 19, 70 and 36 calls in time. That is 125 out of 160, or 0.781, and the
contract is broken. The plain mean of the three levels, 0.85, gives the quiet hours too much weight: most
callers call when it is busy.
"""

# %%
### BEGIN SOLUTION
level = np.average([0.95, 0.70, 0.90], weights=[20, 100, 40])
### END SOLUTION

check("7.2.5", level=level)

# %% [markdown]
r"""
### Exercise 7.2.6

To see how work lags behind arrivals, imagine a desk with unlimited servers that opens empty. The arrival
rate is `rates[k]` during interval `k`, each interval has length `step`, and the mean service time is `S`.
Write `busy(rates, step, S)`, which returns the mean number of busy servers at the end of each interval.

HINT: Let $m(t)$ be that mean. Jobs come in at rate $\lambda$, and each one present leaves at rate $1/S$.
Write down $m'(t)$.

HINT: To what value would $m$ tend if the rate never changed? Follow its distance from that value.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Inflow minus outflow gives $m' = \lambda - m/S$. The distance $d = m - \lambda S$ from the
steady value then satisfies $d' = -d/S$, so one interval multiplies it by $e^{-\text{step}/S}$:

$$m_k = \lambda_k S + (m_{k-1} - \lambda_k S)\, e^{-\text{step}/S},$$

starting from 0. Staffing each interval by its own steady state pretends that this factor is zero. For calls
of 4 minutes and intervals of an hour it is $e^{-15}$. For services of 40 minutes it is 0.22, so a fifth of
any change in the load has still not come through when the hour ends.
"""


# %%
def busy(rates, step, S):
    ### BEGIN SOLUTION
    m, means = 0, []
    for lam in rates:
        m = lam * S + (m - lam * S) * np.exp(-step / S)
        means.append(m)
    return means
    ### END SOLUTION


check("7.2.6", busy=busy)

# %% tags=["verify"]
says(np.exp(-60 / 40), "0.22")

# %% [markdown]
r"""
### Exercise 7.2.7

A walk-in clinic opens empty, and expects 4, 12, 12 and 3 patients in its four hours. A consultation takes 30
minutes on average. In each hour, 80% of the arrivals should be seen within 10 minutes. A doctor whose shift
ends finishes the consultation, and the last shift stays until all patients have left.

Give the list `doctors` with the fewest for each hour, if that hour were in steady state. Then give the level
that this plan really reaches in the `last_hour`. For that, use
`service_levels(profile, service, doctors, within=...)`, with a `RateProfile(rates, step)` and an
`Exponential(mean=...)`.

HINT: Work in minutes: the profile's rates are per minute, and its step is 60.

HINT: Before you compute the last hour, estimate how many consultations are under way when it begins.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The offered loads are 2, 6, 6 and 1.5, for which the search of Exercise 7.2.2 gives 4, 8, 8 and
3 doctors. In steady state, three doctors would see 86% of the last hour's patients in time.

But that hour begins with about six consultations under way. A new patient is not called until fewer than
three are left, and until those who were already waiting have been seen. The level is only 0.46. The mended
plan below keeps more doctors for the last hour. Its second hour, still filling up, is well above the target.
"""

# %%
### BEGIN SOLUTION
profile, service = RateProfile(np.array([4, 12, 12, 3]) / 60, step=60), Exponential(mean=30)
doctors = [
    min(c for c in range(int(a) + 1, 20) if erlang_c(c, a) * np.exp(-(c - a) * 10 / 30) <= 0.2)
    for a in (2, 6, 6, 1.5)
]
last_hour = service_levels(profile, service, doctors, within=10)[-1]
### END SOLUTION

check("7.2.7", doctors=doctors, last_hour=last_hour)

# %% tags=["solution"]
plan = staff_profile(profile, service, within=10, target=0.8)
plan

# %% tags=["verify"]
says([100 * plan.promised_levels[-1], last_hour], "86", "0.46")
assert doctors == [fewest(lam, 1 / 30, 10, 0.8) for lam in profile.rates]
assert plan.servers[-1] > 3 and plan.levels[1] > 0.95

# %% [markdown]
r"""
## Replications
"""

# %% [markdown]
r"""
### Exercise 7.2.8

You simulate 25 independent days, of about 400 calls each. The number of calls lost on a day has mean 14 and
standard deviation 6. Give the `margin` of the 95% interval for the expected daily loss, that is, half of its
width. Use the factor 2 for Student's quantile. How many `days` in all would bring the margin down to 0.5?

HINT: What are the independent observations here, the calls or the days?

HINT: The variance of a mean of $n$ independent observations is that of one, divided by $n$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The mean of 25 days has standard deviation $6/\sqrt{25} = 1.2$, so the margin is 2.4 calls. For
a margin of 0.5 we need $2 \cdot 6/\sqrt{n} = 0.5$, or $n = 24^2 = 576$ days.

It would be wrong to treat the 10,000 calls as independent trials. A day's loss would then have a standard
deviation of about $\sqrt{14} = 3.7$, and we saw 6. Callers are lost in clusters, whenever the line is long,
and only whole days are independent.
"""

# %%
### BEGIN SOLUTION
margin = 2 * 6 / np.sqrt(25)
days = round((2 * 6 / 0.5) ** 2)
### END SOLUTION

check("7.2.8", margin=margin, days=days)
