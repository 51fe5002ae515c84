# %% [markdown]
r"""
# 2.14e Exam questions: the M/G/1 queue

These old exam questions practise [lesson 2.10](../notebooks/2-10-pollaczek-khinchine.ipynb) and
[lesson 2.12](../notebooks/2-12-mg1-distribution.ipynb). Run the first cell, then replace each `...` by `True` or
`False`. A claim about every law of service must survive both the exponential and the constant one, so try those first.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## Service times
"""

# %% [markdown] tags=["context"]
r"""
The squared coefficient of variation (SCV) of a service time $S$ is $C_s^2 = V[S]/E[S]^2$.
"""

# %% [markdown]
r"""
### Exercise 2.14.5

True or false? If $S$ is uniform on $[0, a]$, then $C_s^2 = 1/3$, whatever $a > 0$ is.

HINT: Integrate $x$ and $x^2$ against the density $1/a$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The moments are $E[S] = a/2$ and $E[S^2] = a^2/3$, so $V[S] = a^2/12$. Dividing by $a^2/4$ gives $1/3$. The length $a$
had to drop out, because changing it only changes the unit of time, and an SCV has no unit.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.5", answer=answer)

# %% tags=["verify"]
import numpy as np

import qlib

assert np.isclose(qlib.Uniform(0, 7).scv, 1 / 3)

# %% [markdown]
r"""
### Exercise 2.14.43

True or false? To find $E[S^2]$ for an exponential service time with rate $\mu$, a student integrates by parts up to a bound $b$, and will let
$b \to \infty$ afterwards. This first step is right:

$$\int_0^b x^2\, \mu e^{-\mu x}\, dx = \Big[ x^2 e^{-\mu x} \Big]_0^b + 2 \int_0^b x e^{-\mu x}\, dx.$$

HINT: Differentiate both sides with respect to $b$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. An antiderivative of $\mu e^{-\mu x}$ is $-e^{-\mu x}$, so the boundary term needs a minus sign. The slip is easy to
miss, because that term vanishes as $b \to \infty$, and the student still ends at the right value, $E[S^2] = 2/\mu^2$. A right result
does not prove the steps right.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.43", answer=answer)

# %% tags=["verify"]
from scipy.integrate import quad

left = quad(lambda x: 3 * x**2 * np.exp(-3 * x), 0, 1)[0]
assert np.isclose(left, -np.exp(-3) + 2 * quad(lambda x: x * np.exp(-3 * x), 0, 1)[0])

# %% [markdown]
r"""
### Exercise 2.14.76

True or false? Each job is of type 1 with chance $p$, and of type 2 with chance $q = 1 - p$. The service time of type $i$ is exponential with rate
$\mu_i$. Then $E[S] = p/\mu_1 + q/\mu_2$.

HINT: Split the expectation by the type of the job.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Given its type $i$, a job takes $1/\mu_i$ on average, and weighing these means by the chances of the types gives the
claim. Average the times, not the rates: an even mix of rates 1 and 9 has $E[S] = 5/9$, far more than the $1/5$ that the mean rate
suggests.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.76", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.32

True or false? In an M/G/1 queue with arrival rate $\lambda$, $\lambda E[S^2] = (1 + C_s^2)\, E[S]$.

HINT: Halve $\lambda$. What happens to each side?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The left side depends on $\lambda$ and the right side does not. From $E[S^2] = (1 + C_s^2)\, E[S]^2$ we get
$\lambda E[S^2] = (1 + C_s^2)\, \rho\, E[S]$, with $\rho = \lambda E[S]$. The missing factor $\rho$ is the one in the numerator of the
Pollaczek-Khinchine formula.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.32", answer=answer)

# %% [markdown]
r"""
## Remaining service and waiting
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$ at one server, and are served in order of arrival. Their service times $S$ are
independent draws from one law, and $\rho = \lambda E[S] < 1$. A job waits for $W_Q$, and stays for $W$ in all. The system holds $L$ jobs.
The remaining service time $S_r$ is what is left of the service in progress, or 0 if the server is idle.
"""

# %% [markdown]
r"""
### Exercise 2.14.75

True or false? Job $k$ starts its service at time $\tilde A_k$ and departs at $D_k$. The area under the graph of the remaining service time, from time 0
to $D_n$, is

$$\sum_{k=1}^n \int_0^{D_n} (D_k - s)\, \mathbf{1}_{\tilde A_k \le s < D_k}\, ds.$$

HINT: At a given time $s$, how many of the indicators equal 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. At any time at most one job is in service. If it is job $k$, then $D_k - s$ of its service remains, and all other terms are
0. So the integrands add up to the remaining service time. Each job draws a triangle with area $S_k^2/2$, which is how the second
moment gets into the mean wait.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.75", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.87

True or false? In general $E[S_r \mid S_r > 0] = E[S^2]/(2 E[S])$. So if $V[S] = 0$, a job that finds the server busy can expect the service in progress
to last for another $E[S]/2$.

HINT: What is $E[S^2]$ if the variance is 0?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Without variance $E[S^2] = E[S]^2$, and the ratio is $E[S]/2$. By PASTA an arrival sees this time average: it lands at a
uniformly random point of a service of fixed length. With any variance the ratio is larger, since long services are more likely to be hit.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.87", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.69

True or false? Whatever the law of $S$, the mean wait is $E[W_Q] = E[L]\, E[S]$: the mean number of jobs found, times the mean time that each needs.

HINT: Go through the jobs that an arrival finds. How long does each of them hold it up?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The jobs in the queue each need $E[S]$, but the one in service needs only its remainder, so
$E[W_Q] = E[L_Q]\, E[S] + E[S_r]$. For exponential service the remainder is as good as new, and the claim holds. For a constant service
time of 1 at load $1/2$, the mean wait is 0.5 while $E[L]\, E[S] = 0.75$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.69", answer=answer)

# %% tags=["verify"]
steady = qlib.Queue(arrivals=qlib.Exponential(rate=0.5), service=qlib.Deterministic(1)).steady()
says([steady.mean_wait, steady.mean_in_system], "0.5", "0.75")

# %% [markdown]
r"""
### Exercise 2.14.26

True or false? Let $N$ be the number of jobs that an arrival finds, and $\pi(n) = P(N = n)$. Then

$$E[W] = \sum_{n=0}^\infty E[W_Q \mid N = n]\, \pi(n) + E[S].$$

HINT: What does the sum add up to, by itself?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The sum splits the arrivals by what they find, and so equals $E[W_Q]$. The job's own service comes on top. This holds for
any arrivals; PASTA adds that $\pi(n)$ is also the fraction of time with $n$ jobs. The hard part is $E[W_Q \mid N = n]$, which is in general
not $n E[S]$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.26", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.13

True or false? A machine gets $\lambda = 3/8$ jobs an hour. Their service times have a mean of 2 hours and an SCV of $1/2$. The mean wait in the queue lies
between 4 and 5 hours.

HINT: Find the load, and use the Pollaczek-Khinchine formula.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The load is $\rho = 3/4$, so

$$E[W_Q] = \frac{1 + C_s^2}{2} \cdot \frac{\rho}{1 - \rho}\, E[S] = \frac{3}{4} \times 3 \times 2 = 4.5 \text{ hours}.$$

This is exact for Poisson arrivals. If you knew only that the gaps have an SCV of 1, it would be an approximation (lesson 3.1).
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.13", answer=answer)

# %% tags=["verify"]
machine = qlib.Queue(arrivals=qlib.Exponential(rate=3 / 8), service=qlib.Gamma(mean=2, scv=0.5))
says(machine.steady().mean_wait, "4.5")

# %% [markdown]
r"""
### Exercise 2.14.60

True or false? A busy period runs from an arrival at an idle server until the server is next idle. Its mean length is always $\rho$.

HINT: Measure time in minutes instead of hours. What happens to each of the two quantities?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The load is a fraction without a unit, and a busy period is a time. Idle periods last $1/\lambda$ on average, so by renewal
reward (lesson 2.2) the mean busy period $b$ satisfies $b/(b + 1/\lambda) = \rho$. That gives $b = E[S]/(1 - \rho)$: with 6-minute services at
load 0.9, a full hour.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.60", answer=answer)

# %% [markdown]
r"""
## The queue at departures
"""

# %% [markdown] tags=["context"]
r"""
Look at a stable M/G/1 queue only just after departures. Job $k$ leaves $L(D_k)$ jobs behind, and $Y_k$ jobs arrive during its service, with
$G(j) = P(Y_k > j)$. Jobs depart at rate $\delta$, and a fraction $\delta(n)$ of them leave $n$ behind. Level $n$ lies between states $n$ and
$n + 1$. The sequence $L(D_1), L(D_2), \ldots$ crosses it when two successive terms lie on different sides.
"""

# %% [markdown]
r"""
### Exercise 2.14.52

True or false? Whenever job $k$ leaves exactly $n$ jobs behind, this sequence crosses level $n$ downwards.

HINT: Let job $k - 1$ leave $n \ge 1$ jobs behind, and let one job arrive during the next service.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. It also matters where the sequence came from. If job $k - 1$ leaves 2 jobs and one arrives during the next service, job $k$
leaves 2 as well, and nothing is crossed. A crossing down needs both $L(D_{k-1}) = n + 1$ and $L(D_k) = n$, so a service without arrivals. The
path in continuous time does step from $n + 1$ to $n$ at $D_k$, but the sequence does not see that.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.52", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.44

True or false? For $1 \le m \le n$, let $D(m, n, t)$ count the jobs $k$ that depart by time $t$ and have both $L(D_{k-1}) = m$ and $Y_k > n - m + 1$. With $D(t)$
departures in all,

$$\lim_{t \to \infty} \frac{D(m, n, t)}{t} = \lim_{t \to \infty} \frac{D(t)}{t} \cdot \frac{D(m, n, t)}{D(t)} = \delta\, G(n - m + 1).$$

HINT: What fraction of the jobs meet both conditions?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The last step forgets the first condition. Only a fraction $\delta(m)$ of the jobs follow a departure that left $m$ behind. The
arrivals during their service are independent of that, so a fraction $G(n - m + 1)$ of *those* meet the second condition too. The limit is
$\delta\, \delta(m)\, G(n - m + 1)$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.44", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.96

True or false? Per unit of time, the sequence crosses level $n$ upwards at the rate

$$\delta\, \delta(0)\, G(n) + \delta \sum_{m=1}^n \delta(m)\, G(n - m + 1).$$

HINT: Express $L(D_k)$ in $L(D_{k-1})$ and $Y_k$. Treat an empty system separately.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. From $m \ge 1$ the next term is $m - 1 + Y_k$, which exceeds $n$ if $Y_k > n - m + 1$. From 0 the server first waits for a job, and
that job leaves just $Y_k$ behind, so we need $Y_k > n$. Multiply each chance by the rate $\delta\, \delta(m)$ at which the sequence is in that
state, and add. Equating this with the rate down, $\delta\, \delta(n + 1)\, P(Y_k = 0)$, gives the recursion of lesson 2.12.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.96", answer=answer)

# %% tags=["verify"]
from scipy import stats

Y = stats.poisson(0.5)
for n in range(4):
    up = steady.pmf(0) * Y.sf(n) + sum(steady.pmf(m) * Y.sf(n - m + 1) for m in range(1, n + 1))
    assert np.isclose(up, steady.pmf(n + 1) * Y.pmf(0))

# %% [markdown]
r"""
### Exercise 2.14.53

True or false? With exponential service, $G(j) = \alpha^{j+1}$, where $\alpha = \rho/(1 + \rho)$ and $\rho$ is the load. Testing the M/G/1 recursion on this case leads
to the sum below, for $n \ge 1$. Every step is right:

$$\begin{aligned}
\alpha^{n+1} + \sum_{m=1}^n \rho^m \alpha^{n-m+2} &= \alpha^{n+1} + \alpha^{n+1} \rho \sum_{m=0}^{n-1} (\rho/\alpha)^m \\
&= \alpha^{n+1} + \alpha^{n+1} \rho\, \frac{1 - (\rho/\alpha)^n}{1 - \rho/\alpha} \\
&= \alpha^{n+1} - \alpha^{n+1}\, \frac{\rho}{\alpha} \left(1 - (\rho/\alpha)^n\right).
\end{aligned}$$

HINT: Simplify $\rho/\alpha$ first.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The first two lines are right. But $\rho/\alpha = 1 + \rho$, so $\rho/(1 - \rho/\alpha) = -1$, and the factor $\rho/\alpha$ in the last line
should not be there. That line should be $\alpha^{n+1} - \alpha^{n+1} (1 - (\rho/\alpha)^n)$, which is simply $\alpha \rho^n$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.53", answer=answer)

# %% tags=["verify"]
rho, alpha, n = 0.5, 1 / 3, 3
head, ratio = alpha ** (n + 1), rho / alpha
total = head + sum(rho**m * alpha ** (n - m + 2) for m in range(1, n + 1))
assert np.allclose([head + head * rho * (1 - ratio**n) / (1 - ratio), alpha * rho**n], total)
assert not np.isclose(head - head * ratio * (1 - ratio**n), total)

# %% [markdown]
r"""
## Gaps between departures
"""

# %% [markdown]
r"""
### Exercise 2.14.93

True or false? In a stable M/G/1 queue, the time between two successive departures has the same law as a service time.

HINT: Compare the two means.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. In a stable queue jobs leave at the rate $\lambda$ at which they come, so the mean gap is $1/\lambda$, which exceeds $E[S]$. The gap is one
service time only if a job was waiting. A fraction $1 - \rho$ of the departures leave the system empty, and then the server first waits for an
arrival.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.93", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.85

True or false? An M/D/1 queue has $\lambda = 1$ and a service time of 0.1. The gaps between its departures have an SCV below 0.5.

HINT: Most jobs do not wait. What does the stream of departures then look like?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. At load 0.1 nine jobs in ten do not wait, and leave exactly 0.1 after they came. So the departures are nearly a shifted copy of the
Poisson arrivals, whose gaps have SCV 1. In the M/D/1 queue the SCV of the departure gaps is $1 - \rho^2$, here 0.99. Constant service smooths the
stream only if the server is often busy.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.85", answer=answer)

# %% tags=["verify"]
quiet = qlib.Queue(arrivals=qlib.Exponential(rate=1), service=qlib.Deterministic(0.1))
gaps = np.diff(quiet.simulate(jobs=200_000, seed=1).departures)
assert abs(gaps.var() / gaps.mean() ** 2 - 0.99) < 0.02

# %% [markdown]
r"""
### Exercise 2.14.98

True or false? In an M/D/1 queue with any load $0 < \rho < 1$, the gaps between departures have an SCV below 1.

HINT: A gap is one service, plus an idle time if the system was left empty. How often is that?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. A gap is the constant service time plus an idle time $I$. With chance $1 - \rho$ the system was left empty and $I$ is exponential with
rate $\lambda$; otherwise $I = 0$. So $V[I] = 2 (1 - \rho)/\lambda^2 - (1 - \rho)^2/\lambda^2 = (1 - \rho^2)/\lambda^2$. The mean gap is $1/\lambda$, which makes
the SCV $1 - \rho^2 < 1$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.98", answer=answer)

# %% tags=["verify"]
busy = qlib.Queue(arrivals=qlib.Exponential(rate=1), service=qlib.Deterministic(0.7))
gaps = np.diff(busy.simulate(jobs=200_000, seed=1).departures)
assert abs(gaps.var() / gaps.mean() ** 2 - 0.51) < 0.02
