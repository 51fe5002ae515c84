# %% [markdown]
r"""
# 6.2 How M/M/1 forgets its start

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Throughout, $p_n(t)$ is the chance of $n$ jobs in the system at time $t$, and $M(t)$ is the mean number.
"""

# %%
import math

import qlib
from qlib import Exponential, check
from qlib.transient import clarke

# %% [markdown]
r"""
## The forward equations
"""

# %% [markdown]
r"""
### Exercise 6.2.1

A street has one charging point. Cars come by as a Poisson process of rate $\lambda$, and drive on if it is
taken. Charging takes an exponential time with rate $\mu$. You look out of the window and see that the point
is taken. Write `p_taken(t, lam, mu)`, the chance that it is taken a time $t$ later, by this car or another.

HINT: Write the forward equation for $p_1$, and use $p_0 = 1 - p_1$.

HINT: The solution is a constant plus a multiple of one exponential. The start fixes the multiple.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The point fills at rate $\lambda$ while it is free and empties at rate $\mu$ while it is taken, so
$p_1' = \lambda(1 - p_1) - \mu p_1$. This is zero at $p_1 = \lambda/(\lambda + \mu)$, and the distance from that value
shrinks at rate $\lambda + \mu$. At time 0 the distance is $\mu/(\lambda + \mu)$, so

$$p_1(t) = \frac{\lambda + \mu\,e^{-(\lambda + \mu)t}}{\lambda + \mu}.$$

Why the *sum* of the rates? After an arrival the point is taken, whatever it was before, and after a tick of
the service clock it is free, whatever it was before. So the first event of either kind wipes out what you saw.
"""


# %%
def p_taken(t, lam, mu):
    ### BEGIN SOLUTION
    return (lam + mu * math.exp(-(lam + mu) * t)) / (lam + mu)
    ### END SOLUTION


check("6.2.1", p_taken=p_taken)

# %% [markdown]
r"""
### Exercise 6.2.2

A barber has one chair and one seat for waiting, which makes an M/M/1/2 queue with $\lambda = 1$ and $\mu = 4$
per hour. The shop opens empty. By Morse, $p_0(t)$ is its steady-state value plus two terms that fade at the
rates $\lambda + \mu - 2\sqrt{\lambda\mu}\cos(s\pi/3)$, for $s = 1$ and 2. List the two `rates` per hour, the smaller
first. Then find `p_empty`, the chance that the shop is empty a quarter of an hour after opening.

HINT: The steady-state chances are proportional to $1$, $\rho$ and $\rho^2$.

HINT: You need two conditions for the sizes of the two terms. You know $p_0(0)$, and the forward equation
gives $p_0'(0)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The cosines are $\frac12$ and $-\frac12$, so the rates are $5 - 2 = 3$ and $5 + 2 = 7$. With $\rho = 1/4$ the
steady state has $p(0) = 1/(1 + \frac14 + \frac1{16}) = 16/21$. So $p_0(t) = \frac{16}{21} + Ae^{-3t} + Be^{-7t}$.

The shop opens empty, so $A + B = 5/21$. At that moment only an arrival can happen, so $p_0'(0) = -\lambda$, which
gives $3A + 7B = 1$. Hence $A = 1/6$ and $B = 1/14$, and

$$p_0(0.25) = \frac{16}{21} + \frac{e^{-0.75}}{6} + \frac{e^{-1.75}}{14} = 0.853.$$

The slower term is already six times the faster. From here on, one exponential describes the shop well.
"""

# %%
### BEGIN SOLUTION
rates = [3, 7]
p_empty = 16 / 21 + math.exp(-0.75) / 6 + math.exp(-1.75) / 14
### END SOLUTION

check("6.2.2", rates=rates, p_empty=p_empty)

# %% tags=["verify"]
says(p_empty, "0.853")
assert round(14 / 6 * math.e) == 6

# %% [markdown]
r"""
### Exercise 6.2.3

An M/M/1 queue has $\lambda = 0.4$ and $\mu = 0.5$ per minute, and starts with 10 jobs. After 100 minutes the
mean number in the system is 4.99. For how many minutes of these 100 has the server been `idle`, on average?

Over a very long run the server is idle for a fraction $1 - \rho$ of the time, less a fixed number of minutes
that is due to the start. How many minutes of idleness are `lost` in this way?

HINT: The jobs present are those at the start, plus the arrivals, minus the departures.

HINT: Jobs depart at rate $\mu$ while the server is busy. For the second part, what does $M(t)$ tend to?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $I(t)$ be the mean idle time up to $t$. The server is busy for $t - I(t)$, so

$$M(t) = 10 + \lambda t - \mu\bigl(t - I(t)\bigr), \qquad I(t) = (1 - \rho)\,t - \frac{10 - M(t)}{\mu}.$$

At $t = 100$ this is $20 - 2 \times 5.01 = 9.98$ minutes. Had the server worked without a break, it would have
cleared the queue exactly, on average. The 4.99 jobs that remain are the price of that idle time.

In the long run $M(t)$ tends to $\rho/(1-\rho) = 4$, so the last term tends to $6/0.5 = 12$ minutes. That is the
service time of the six jobs by which the start exceeds the steady-state mean.
"""

# %%
### BEGIN SOLUTION
idle = 0.2 * 100 - (10 - 4.99) / 0.5
lost = (10 - 4) / 0.5
### END SOLUTION

check("6.2.3", idle=idle, lost=lost)

# %% tags=["verify"]
says([clarke(0.4, Exponential(rate=0.5), 100, start=10).mean_in_system[0], idle], "4.99", "9.98")

# %% [markdown]
r"""
## How long it takes
"""

# %% [markdown]
r"""
### Exercise 6.2.4

Orders reach a machine as a Poisson process, 9 an hour, and take 6 minutes on average. The relaxation time is
$\lambda E[S^2]/(1-\rho)^2$. Find it in hours for exponential service (`T_exponential`) and for constant service
(`T_constant`).

A planner has solved a different model, with exponential service and 8 orders an hour, and found that it is
near its steady state after 10 hours from empty. After about how many `hours` is the exponential model with 9
orders an hour equally near?

HINT: $E[S^2] = (1 + C_s^2)\,E[S]^2$. Work in hours throughout.

HINT: Two busy queues are equally far along after the same number of relaxation times.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In hours $E[S] = 0.1$, so $\rho = 0.9$. Exponential service has $E[S^2] = 0.02$, which gives
$9 \times 0.02/0.1^2 = 18$ hours. Constant service has half that second moment, and so 9 hours.

With 8 orders an hour the relaxation time is $8 \times 0.02/0.2^2 = 4$ hours, so the planner waited for 2.5 of them.
The busier machine needs $2.5 \times 18 = 45$ hours. One more order an hour turns a long day into more than a
working week. The exact values below show that the rule errs a little on the safe side.
"""

# %%
### BEGIN SOLUTION
T_exponential = 9 * 0.02 / 0.1**2
T_constant = 9 * 0.01 / 0.1**2
hours = 10 / (8 * 0.02 / 0.2**2) * T_exponential
### END SOLUTION

check("6.2.4", T_exponential=T_exponential, T_constant=T_constant, hours=hours)

# %% tags=["solution"]
shares = []
for orders, time in [(8, 10), (9, 45)]:
    machine = qlib.Queue(arrivals=Exponential(rate=orders), service=Exponential(mean=0.1))
    shares.append(machine.transient(time).mean_wait[0] / machine.steady().mean_wait)
    print(f"{orders} orders an hour: {shares[-1]:.1%} of the steady-state wait after {time} hours")

# %% tags=["verify"]
assert 0 < shares[1] - shares[0] < 0.02

# %% [markdown]
r"""
### Exercise 6.2.5

A clerk takes 3 minutes on average, exponentially distributed, and is sent exactly the 20 customers an hour
that she can handle, as a Poisson process. She starts with nobody waiting. In the diffusion approximation the
work in the system is then the absolute value of a normal variable with mean 0 and variance $\lambda E[S^2]\,t$.
What mean `wait` in minutes does this give for a customer who arrives after 8 hours? After how many `hours`
does it reach 60 minutes? Find also the `exact` mean wait after 8 hours, in minutes.

HINT: A normal variable with mean 0 and standard deviation $\sigma$ has mean absolute value $\sigma\sqrt{2/\pi}$.

HINT: `clarke(arrival_rate, service, times).mean_wait` is an array with one entry for each time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In minutes $\lambda = 1/3$ and $E[S^2] = 18$, so the variance is $6t$ and the mean wait is
$\sqrt{12\,t/\pi}$. At $t = 480$ that is 42.8 minutes. It reaches 60 at $t = 300\pi$ minutes, or 15.7 hours.

The exact value is 41.3 minutes, about half a service time less. At load 1 there is no drift, so the noise is
never overtaken and the relaxation time is infinite. The steady-state formula gives an infinite wait, but the
real one grows only like $\sqrt t$: a desk that closes every evening can live with it.
"""

# %%
### BEGIN SOLUTION
wait = math.sqrt(12 * 480 / math.pi)
hours = 60**2 * math.pi / 12 / 60
exact = clarke(1 / 3, Exponential(mean=3), 480).mean_wait[0]
### END SOLUTION

check("6.2.5", wait=wait, hours=hours, exact=exact)

# %% tags=["verify"]
says([wait, hours, exact], "42.8", "15.7", "41.3")

# %% [markdown]
r"""
### Exercise 6.2.6

An M/M/1 queue has $\lambda = 3$ and $\mu = 4$ per hour, so its steady-state mean is 3 jobs. On half of all days it
starts empty and on the others with 6 jobs, so $M(0) = 3$ too. What is the `slope` $M'(0)$, in jobs per hour?
What would the chance of an empty start have to be (`p_empty`) for that slope to be zero?

HINT: Jobs arrive on all days. On which days can they leave?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Jobs arrive at rate 3, and leave at rate 4 on the days on which the server is busy. So
$M'(0) = 3 - 4 \times \frac12 = 1$ job per hour: the mean starts at its limit and moves away from it.

The slope is zero if $\lambda = \mu(1 - p_0)$, that is, if $p_0 = 1 - \rho = 0.25$, its steady-state value. Even then the
mean stays put only for an instant, unless $p_0$ does too. That takes $\mu p_1 = \lambda p_0$, which fixes $p_1$, and so
on upwards. Only the geometric distribution stands still.
"""

# %%
### BEGIN SOLUTION
slope = 3 - 4 * (1 - 0.5)
p_empty = 1 - 3 / 4
### END SOLUTION

check("6.2.6", slope=slope, p_empty=p_empty)
