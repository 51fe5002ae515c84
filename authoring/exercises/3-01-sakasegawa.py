# %% [markdown]
r"""
# 3.1 One formula for any queue

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Jobs arrive at rate $\lambda$ and have service times $S$. The SCV of a time is its variance divided
by its squared mean: $C_a^2$ for the gaps between arrivals, $C_s^2$ for the services. With $c$ servers
the load is $\rho = \lambda E[S]/c$, and Sakasegawa's formula for the mean wait in the queue is

$$E[W_Q] \approx \frac{C_a^2 + C_s^2}{2}\;\frac{\rho^{\sqrt{2(c+1)} - 1}}{c\,(1 - \rho)}\;E[S].$$
"""

# %%
import qlib
from qlib import check

# %% [markdown]
r"""
## What carries over from Poisson arrivals?
"""

# %% [markdown]
r"""
### Exercise 3.1.1

An approximation should agree with the exact results that we have. Simplify Sakasegawa's formula for
the M/G/1 queue, as `wait_mg1(rho, ES, cs2)`, and for the M/M/1 queue, as `wait_mm1(rho, ES)`. Here
`ES` is $E[S]$. Compare both with chapter 2.

HINT: What does each letter in M/G/1 tell you about $c$, $C_a^2$ and $C_s^2$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $c = 1$ the exponent is $\sqrt{4} - 1 = 1$. Poisson arrivals have exponential gaps,
whose standard deviation equals their mean, so $C_a^2 = 1$. That leaves

$$E[W_Q] = \frac{1 + C_s^2}{2}\;\frac{\rho}{1 - \rho}\;E[S],$$

the Pollaczek-Khinchine formula of lesson 2.10. Exponential services have $C_s^2 = 1$ as well. The
first factor is then 1, and $\rho E[S]/(1 - \rho)$ is the M/M/1 wait. In both cases the approximation
is exact. That is not so for M/M/c with $c > 1$.
"""


# %%
def wait_mg1(rho, ES, cs2):
    ### BEGIN SOLUTION
    return (1 + cs2) / 2 * rho / (1 - rho) * ES
    ### END SOLUTION


def wait_mm1(rho, ES):
    ### BEGIN SOLUTION
    return rho / (1 - rho) * ES
    ### END SOLUTION


check("3.1.1", wait_mg1=wait_mg1, wait_mm1=wait_mm1)

# %% [markdown]
r"""
### Exercise 3.1.2

For the M/G/1 queue, lesson 2.10 found $E[W_Q] = E[S_r] + E[L_Q]\,E[S]$. Here $E[S_r]$ is the time
average of the remaining service time, counted as 0 while the server is idle, and $E[L_Q]$ is the
time average of the number waiting. Does the relation hold for every G/G/1 queue? Give a reason or a
counterexample.

HINT: A job waits for the work that *it* finds. Which step turned that into time averages?

HINT: Try a queue without any randomness.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** No. A job waits for the rest of the current service, and then for everyone in the queue.
So the relation is right if both averages are taken *at arrival moments*. Replacing them by time
averages took PASTA, and that needs Poisson arrivals.

Let a job come every 4 minutes and take exactly 2. Nobody waits, so $E[W_Q] = E[L_Q] = 0$. But half of
the time a service is going on, with on average 1 minute left, so $E[S_r] = 1/2$. The relation would
claim that $0 = 1/2$. These arrivals always miss the moments at which the server is busy.
"""

# %% [markdown]
r"""
### Exercise 3.1.3

A G/G/c/K queue turns away jobs that find $K$ present. Jobs are offered at rate $\lambda$, and a busy
server works at rate $\mu = 1/E[S]$. Over a long time you measure that on average $b$ servers are busy.
What fraction $\beta$ of the jobs is lost? Write it as `lost(lam, mu, busy)`, with `busy` for $b$.

HINT: At what rate are jobs let in, and at what rate are they completed?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Jobs are let in at rate $\lambda(1 - \beta)$. As there is room for only $K$, they also
enter service at that rate, and each stays there $1/\mu$ on average. Little's law, applied to the
servers alone, gives $b = \lambda(1 - \beta)/\mu$. So

$$\beta = 1 - \frac{b\,\mu}{\lambda}.$$

This is exact for any laws. If 10 calls an hour are offered, a call takes half an hour and 4 lines are
busy on average, then 8 calls an hour are served and a fifth is lost. The book writes $\rho$ for $b$
here; it is $c$ times the busy fraction of one server.
"""


# %%
def lost(lam, mu, busy):
    ### BEGIN SOLUTION
    return 1 - busy * mu / lam
    ### END SOLUTION


check("3.1.3", lost=lost)

# %% tags=["verify"]
lines = qlib.Queue.from_kendall("M/M/3/5", arrival_rate=10, service_rate=2).steady()
assert abs(lost(10, 2, 3 * lines.utilization) - lines.p_block) < 1e-12
assert abs(lost(10, 2, 4) - 0.2) < 1e-12

# %% [markdown]
r"""
## The load is not the whole story
"""

# %% [markdown]
r"""
### Exercise 3.1.4

A customer arrives at a single server each minute, on the dot, and needs exactly 50 seconds. Give the
load `rho`, the time-average number in the system `EL`, and the SCVs `ca2` and `cs2`.

HINT: Sketch the number in the system over the first three minutes.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each minute brings 50 seconds of work, so $\rho = 50/60 = 5/6$. A customer has left
10 seconds before the next one comes. The system thus holds one customer for 50 seconds and none for
10, which makes $E[L] = 5/6$ too. Neither gaps nor services vary, so $C_a^2 = C_s^2 = 0$.

Sakasegawa's formula gives a wait of 0, which is right. An M/M/1 queue with this load holds
$\rho/(1 - \rho) = 5$ customers on average.
"""

# %%
### BEGIN SOLUTION
rho = 50 / 60
EL = 1 * 50 / 60 + 0 * 10 / 60
ca2 = 0
cs2 = 0
### END SOLUTION

check("3.1.4", rho=rho, EL=EL, ca2=ca2, cs2=cs2)

# %% [markdown]
r"""
### Exercise 3.1.5

Customers still arrive exactly a minute apart at one server. Now a fair coin decides whether a service
takes 20 seconds or 80. Give `rho`, `ca2` and `cs2`. Does anybody wait?

HINT: How far is each of the two service times from their mean?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The mean service is $(20 + 80)/2 = 50$ seconds, so again $\rho = 5/6$. The gaps are
constant, so $C_a^2 = 0$. Each service is 30 seconds away from the mean, so $V[S] = 900$ and
$C_s^2 = 900/50^2 = 0.36$.

A long service lasts beyond the next arrival, so now customers do wait, at the very load at which
nobody did before. Sakasegawa's formula estimates $0.18 \cdot 5 \cdot 50 = 45$ seconds. The true mean is
about 32, as the simulation below bears out. With arrivals this regular, the formula is too high.
"""

# %%
### BEGIN SOLUTION
rho = 50 / 60
ca2 = 0
cs2 = 30**2 / 50**2
### END SOLUTION

check("3.1.5", rho=rho, ca2=ca2, cs2=cs2)

# %% tags=["solution"]
desk = qlib.Queue(arrivals=qlib.Deterministic(60), service=qlib.Discrete({20: 0.5, 80: 0.5}))
simulated = desk.simulate(jobs=200_000, seed=1).estimate().mean_wait
print(f"mean wait in seconds: formula {desk.steady().mean_wait:.0f}, simulated {simulated}")

# %% tags=["verify"]
# The wait is 20 times a geometric variable, whose ratio solves s = (1 + s**3) / 2.
ratio = (5**0.5 - 1) / 2
says([desk.steady().mean_wait, 20 * ratio / (1 - ratio)], "45", "32")
assert simulated.covers(20 * ratio / (1 - ratio))

# %% [markdown]
r"""
### Exercise 3.1.6

In a G/G/1 queue, let $\pi(n)$ be the long-run fraction of arrivals that find $n$ jobs, and
$\delta(n)$ the fraction of departures that leave $n$ behind. Prove that $\pi(n) = \delta(n)$, and name
the conditions that your proof uses.

HINT: Draw a line between the levels $n$ and $n + 1$. Which events cross it, and in which order?

HINT: Write $A(n, t)$ for the number of arrivals up to $t$ that found $n$. Then
$A(n, t)/t$ is the product of $A(t)/t$ and $A(n, t)/A(t)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Up to time $t$, let $A(n, t)$ of the $A(t)$ arrivals find $n$ jobs, and $D(n, t)$ of the
$D(t)$ departures leave $n$. The former are the steps from $n$ up to $n + 1$, the latter the steps back
down. If *jobs come and go one at a time*, there is no other way across, so these steps alternate and
$|A(n, t) - D(n, t)| \le 1$. Divide by $t$:

$$\left|\frac{A(t)}{t}\,\frac{A(n, t)}{A(t)} - \frac{D(t)}{t}\,\frac{D(n, t)}{D(t)}\right|
\le \frac{1}{t}.$$

Provided that *the limits exist*, letting $t \to \infty$ gives $\lambda\,\pi(n) = \delta\,\delta(n)$,
where $\delta$ alone is the departure rate. If the queue is *rate stable*, then
$\delta = \lambda > 0$, and the rates cancel.

We did not need Poisson arrivals. Those are needed only to equate $\pi(n)$ with the fraction of
*time* that there are $n$ jobs.
"""

# %% [markdown]
r"""
### Exercise 3.1.7

At the terminus one mechanic inspects each bus. An inspection has a mean of 5 minutes and a standard
deviation of 2. The gaps between buses are uniform between 3 and 9 minutes. (The book takes this case
from Hall, problem 5.19.)

Give the SCV of the gaps, `ca2`, and Sakasegawa's estimate of the mean wait in the queue, `wait`.
Then give `wait_poisson`, the mean wait if instead 10 buses an hour came as a Poisson stream. Both are
in minutes. Explain the difference.

HINT: A uniform law on an interval of length $w$ has variance $w^2/12$.

HINT: Which of the three factors in the formula differs between the two cases?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The gaps have mean 6 and variance $6^2/12 = 3$, so $C_a^2 = 3/36 = 1/12$. The inspections
have $C_s^2 = 2^2/5^2 = 0.16$. The load is $5/6$, so $\rho/(1 - \rho) = 5$, and

$$E[W_Q] \approx \frac{1/12 + 0.16}{2} \cdot 5 \cdot 5 = 3.04 \text{ minutes}.$$

Ten buses an hour is also one per 6 minutes, so only $C_a^2$ changes, to 1. The wait becomes
$0.58 \cdot 25 = 14.5$ minutes. In a Poisson stream 39% of the gaps are below 3 minutes, and such
clumps build the queue. The uniform stream has none of them.

The second answer is exact, and the first is not. With gamma inspection times, the simulation below
finds about 2.3 minutes.
"""

# %%
### BEGIN SOLUTION
ca2 = 3 / 6**2
wait = (ca2 + 0.16) / 2 * 5 * 5
wait_poisson = (1 + 0.16) / 2 * 5 * 5
### END SOLUTION

check("3.1.7", ca2=ca2, wait=wait, wait_poisson=wait_poisson)

# %% tags=["solution"]
rows = []
for name, gaps in [("uniform", qlib.Uniform(3, 9)), ("exponential", qlib.Exponential(mean=6))]:
    terminus = qlib.Queue(arrivals=gaps, service=qlib.Gamma(mean=5, scv=0.16))
    run = terminus.simulate(jobs=200_000, seed=1)
    rows.append([name, terminus.steady().mean_wait, run.estimate().mean_wait])
qlib.Table(["gaps", "formula (minutes)", "simulated (95% interval)"], rows, digits=3)

# %% tags=["verify"]
says([wait, wait_poisson, 100 * qlib.Exponential(mean=6).cdf(3)], "3.04", "14.5", "39")
says(rows[0][2].value, "2.3")
assert rows[1][2].covers(14.5)
