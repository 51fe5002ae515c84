# %% [markdown]
r"""
# 2.14c Exam questions: the M/M/1 queue and its relatives

These old exam questions practise [lesson 2.5](../notebooks/2-05-mm1.ipynb) and
[lesson 2.6](../notebooks/2-06-birth-death.ipynb). Run the first cell, then replace each `...` by `True` or
`False`. A derivation counts as true only if every step of it is right.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## One server
"""

# %% [markdown] tags=["context"]
r"""
An M/M/1 queue has arrival rate $\lambda$, service rate $\mu$ and load $\rho = \lambda/\mu$, with $0 < \rho < 1$. In the long
run it holds $L$ jobs, of which $L_Q$ are waiting, and $p(n) = P(L = n)$.
"""

# %% [markdown]
r"""
### Exercise 2.14.3

True or false? If $\lambda = 3$ and $\mu = 5$, then $E[L_Q] \le 1$.

HINT: Find the mean number in the system, and the mean number in service.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The load is 0.6, so $E[L] = \rho/(1 - \rho) = 1.5$. On average $\rho$ jobs are in service, which leaves
$E[L_Q] = 1.5 - 0.6 = 0.9$. In general $E[L_Q] = \rho^2/(1 - \rho)$, which passes 1 at a load of 0.618.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.3", answer=answer)

# %% tags=["verify"]
import numpy as np

import qlib

steady = qlib.Queue.from_kendall("M/M/1", arrival_rate=3, service_rate=5).steady()
says([steady.mean_in_system, steady.mean_in_queue, (5**0.5 - 1) / 2], "1.5", "0.9", "0.618")

# %% [markdown]
r"""
### Exercise 2.14.29

True or false? The distribution function of $L$ is $P(L \le n) = \sum_{k=0}^n \rho^k$.

HINT: Try $n = 0$ and $n = 1$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The sum is 1 for $n = 0$ and exceeds 1 from then on. The powers $\rho^k$ are only the weights that level
crossing gives, and must still be divided by their total $1/(1 - \rho)$. So
$P(L \le n) = (1 - \rho) \sum_{k=0}^n \rho^k = 1 - \rho^{n+1}$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.29", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.47

True or false? If a fraction $\pi(n)$ of the arrivals find $n$ jobs in the system, then $E[L_Q] = \sum_{n=1}^\infty (n - 1)\, \pi(n)$.

HINT: First write $E[L_Q]$ in terms of $p(n)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. With $n \ge 1$ jobs present, one is in service and $n - 1$ wait; with none present, none wait. So
$E[L_Q] = \sum_{n \ge 1} (n - 1)\, p(n)$. The arrivals are Poisson, so $\pi(n) = p(n)$ by PASTA (lesson 2.7). For other
arrivals the sum would give only the mean queue that *they* find.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.47", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.38

True or false? If the server is busy at time 0, the time until the next departure has density $\mu e^{-\mu t}$, however long
the current service has already lasted.

HINT: Can jobs that arrive after time 0 affect the next departure?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The next to depart is the job in service, whatever arrives meanwhile. If it has been in service for a
time $a$, it needs more than $t$ extra with chance $e^{-\mu (a + t)}/e^{-\mu a} = e^{-\mu t}$. The age $a$ drops out, and
differentiating gives the density.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.38", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.39

True or false? If the server is idle at time 0, the next departure comes after a gap $X$ and an independent service time $S$.
Every step below is right:

$$\begin{aligned}
P(X + S \le t) &= \lambda \mu \int_0^\infty \int_0^\infty e^{-\lambda x - \mu y}\, \mathbf{1}_{x + y \le t}\, dy\, dx
= \lambda \mu \int_0^t e^{-\lambda x} \int_0^{t - x} e^{-\mu y}\, dy\, dx \\
&= \lambda \int_0^t e^{-\lambda x} \left(1 - e^{-\mu (t - x)}\right) dx
= \lambda \int_0^t e^{-\lambda x}\, dx - \lambda e^{-\mu t} \int_0^t e^{(\mu - \lambda) x}\, dx.
\end{aligned}$$

HINT: Sketch the region where the indicator is 1, and keep track of the factor $\mu$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. By independence the joint density is a product. The indicator keeps the triangle $0 \le x \le t$,
$0 \le y \le t - x$. The inner integral is $(1 - e^{-\mu (t - x)})/\mu$, which cancels the $\mu$ in front, and the last
step multiplies out. Finishing the integrals gives $1 - (\mu e^{-\lambda t} - \lambda e^{-\mu t})/(\mu - \lambda)$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.39", answer=answer)

# %% tags=["verify"]
from scipy.integrate import dblquad, quad

whole = dblquad(lambda y, x: 15 * np.exp(-3 * x - 5 * y), 0, 0.7, 0, lambda x: 0.7 - x)[0]
last = quad(lambda x: 3 * np.exp(-3 * x) - 3 * np.exp(-3.5 + 2 * x), 0, 0.7)[0]
assert np.allclose([last, 1 - (5 * np.exp(-2.1) - 3 * np.exp(-3.5)) / 2], whole)

# %% [markdown]
r"""
### Exercise 2.14.23

True or false? A snack bar keeps up to $S$ burgers ready. Each customer takes one, or waits for one if the shelf is empty, and
in either case gives the cook an order for one more. The cook's orders form this M/M/1 queue. The mean number of
burgers on the shelf is $\sum_{i=0}^S (S - i)\, p(i)$.

HINT: How many burgers are on the shelf when the cook has $i$ orders? Treat $i > S$ separately.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. With $i \le S$ orders outstanding the shelf holds $S - i$ burgers. With more it is empty, and $i - S$
customers wait. So the mean stock is $E[[S - L]^+]$, which is the sum. It is not $S - E[L]$, which counts waiting
customers as negative stock: for $S = 3$ and $\rho = 0.8$ the sum is 1.048, while $S - E[L] = -1$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.23", answer=answer)

# %% tags=["verify"]
says(sum((3 - i) * 0.2 * 0.8**i for i in range(4)), "1.048")

# %% [markdown]
r"""
## Sums and transforms
"""

# %% [markdown] tags=["context"]
r"""
In an M/M/1 queue with load $0 < \rho < 1$, the number in the system $L$ has the distribution
$p(n) = (1 - \rho) \rho^n$, for $n = 0, 1, \ldots$
"""

# %% [markdown]
r"""
### Exercise 2.14.10

True or false? The generating function of $L$ is $\phi(z) = E[z^L] = \dfrac{1 - \rho}{1 - \rho z}$, and the mean is $E[L] = \phi'(0)$.

HINT: Differentiate $\sum_n z^n p(n)$ term by term.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The function is right, but $\phi'(z) = \sum_n n z^{n-1} p(n)$, so that $\phi'(0)$ is just $p(1)$. The mean is
$\phi'(1) = \rho/(1 - \rho)$. The book poses this for the M/G/1 queue; differentiating at 1 works there too, but the
geometric $p(n)$ belongs to exponential service.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.10", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.22

True or false? Every step of this route to the mean is right. For $s$ with $\rho e^s < 1$,

$$M(s) = E[e^{sL}] = (1 - \rho) \sum_{n=0}^\infty (\rho e^s)^n = \frac{1 - \rho}{1 - \rho e^s}, \qquad
M'(s) = \frac{(1 - \rho)\, \rho e^s}{(1 - \rho e^s)^2},$$

and so $E[L] = M'(0) = \rho/(1 - \rho)$.

HINT: Check the geometric series, the chain rule, and the point at which the derivative is taken.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The series is geometric with ratio $\rho e^s$. In the derivative two minus signs cancel, and the chain
rule brings the factor $\rho e^s$. Since $M'(s) = E[L e^{sL}]$, the mean is found at $s = 0$, and that point is
allowed because $\rho < 1$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.22", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.4

True or false? From $n^2 = 2 \sum_{i=1}^n i - n$ and $\sum_n n \rho^n = \rho/(1 - \rho)^2$, every step below follows:

$$\begin{aligned}
\sum_{n=0}^\infty n^2 \rho^n &= \sum_{n=0}^\infty \sum_{i=1}^\infty 2 i\, \mathbf{1}_{i \le n}\, \rho^n - \sum_{n=0}^\infty n \rho^n
= \sum_{i=1}^\infty 2 i \sum_{n=i}^\infty \rho^n - \frac{\rho}{(1 - \rho)^2} \\
&= \frac{2}{1 - \rho} \sum_{i=1}^\infty i \rho^i - \frac{\rho}{(1 - \rho)^2} = \frac{\rho\, (1 + \rho)}{(1 - \rho)^3}.
\end{aligned}$$

HINT: After the two sums swap, over which $n$ does the indicator equal 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. No term of the double sum is negative, so its order may be swapped. For a fixed $i$ the indicator keeps
$n \ge i$, and that geometric tail is $\rho^i/(1 - \rho)$. What is left is
$2\rho/(1 - \rho)^3 - \rho (1 - \rho)/(1 - \rho)^3$, which is the last expression. For $\rho = 1/2$ both ends are 6.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.4", answer=answer)

# %% tags=["verify"]
n = np.arange(400)
assert np.isclose(np.sum(n**2 * 0.5**n), 6)
assert np.isclose(np.sum(n**2 * 0.7**n), 0.7 * 1.7 / 0.3**3)

# %% [markdown]
r"""
### Exercise 2.14.70

True or false? Since $n^2 = 2 \sum_{i=1}^n i - n$, every step below is right:

$$\begin{aligned}
E[L^2] &= (1 - \rho) \sum_{n=0}^\infty n^2 \rho^n
= (1 - \rho) \sum_{n=0}^\infty \left( \sum_{i=1}^\infty 2 i\, \mathbf{1}_{i \le n} - n \right) \rho^n \\
&= (1 - \rho) \sum_{n=0}^\infty \sum_{i=1}^\infty 2 i\, \mathbf{1}_{i \le n}\, \rho^n - \sum_{n=0}^\infty n \rho^n.
\end{aligned}$$

HINT: Work out each line yourself from the one before it, and then compare.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The factor $1 - \rho$ multiplies both parts of the bracket, and the last line drops it from the second.
That part should be $(1 - \rho) \sum_n n \rho^n = E[L]$. For $\rho = 1/2$ the last line gives $4 - 2 = 2$, where
$E[L^2] = 4 - 1 = 3$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.70", answer=answer)

# %% tags=["verify"]
assert np.allclose([0.5 * np.sum(n * (n + 1) * 0.5**n), np.sum(n * 0.5**n)], [4, 2])

# %% [markdown]
r"""
### Exercise 2.14.27

True or false? Swapping two sums has brought a student to the first equality below, which you may take as given. The steps
after it are right as well:

$$\begin{aligned}
\sum_{n=0}^\infty n^2 \rho^n &= \sum_{i=0}^\infty 2 i \rho^i \sum_{n=0}^\infty \rho^n - \frac{E[L]}{1 - \rho}
= \frac{2\, E[L]}{(1 - \rho)^2} - \frac{E[L]}{1 - \rho} \\
&= \frac{E[L]}{1 - \rho} \cdot \frac{1 + \rho}{1 - \rho} = \frac{\rho}{1 - \rho} \cdot \frac{1 + \rho}{(1 - \rho)^2}.
\end{aligned}$$

HINT: Express $\sum_i i \rho^i$ in terms of $E[L]$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. As $E[L] = (1 - \rho) \sum_i i \rho^i$, the sum over $i$ is $2 E[L]/(1 - \rho)$, and the geometric series
brings a second factor $1/(1 - \rho)$. Then $2/(1 - \rho) - 1 = (1 + \rho)/(1 - \rho)$, and $E[L] = \rho/(1 - \rho)$.
Multiply the result by $1 - \rho$ and subtract $E[L]^2$, and you have the variance, $\rho/(1 - \rho)^2$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.27", answer=answer)

# %% tags=["verify"]
assert np.isclose(0.3 * np.sum(n**2 * 0.7**n) - (0.7 / 0.3) ** 2, 0.7 / 0.3**2)

# %% [markdown]
r"""
## Several servers
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive at rate $\lambda$ at $c \ge 2$ servers, each of which works at rate $\mu$. They share one queue. The system
holds $n$ jobs for a fraction $p(n)$ of the time.
"""

# %% [markdown]
r"""
### Exercise 2.14.7

True or false? In a stable M/M/c queue, with $\rho = c \lambda/\mu$,

$$p(n + 1) = \frac{\rho^{n+1}}{\prod_{k=1}^{n+1} \min\{c, k\}}\, p(0).$$

HINT: Cross the level between states 0 and 1.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The first level gives $\lambda p(0) = \mu p(1)$, so $p(1)/p(0) = \lambda/\mu$, and the claim is $c$ times too
large. Each step up multiplies by $\lambda/(\min\{c, k\} \mu)$, so the numerator should be $(\lambda/\mu)^{n+1}$. The load
of a server is $\rho = \lambda/(c \mu)$: more servers must make it smaller.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.7", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.30

True or false? In a stable M/M/c queue the mean number of waiting jobs is $E[L_Q] = \sum_{n=0}^\infty \max\{n - c, 0\}\, p(n)$.

HINT: Take $c = 3$, and count the waiting jobs when there are 2 in the system, and when there are 5.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Of $n$ jobs, $\min\{n, c\}$ are in service and the other $\max\{n - c, 0\}$ wait. Weighing that number by
the fraction of time with $n$ jobs gives its time average. This needs no exponential times, only that no server
idles while a job waits.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.30", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.66

True or false? The M/M/c queue has $\lambda(n) = \lambda$ and $\mu(n) = \min\{n, c\}\, \mu$. With $\rho = \lambda/(c \mu) < 1$, it follows that
$p(n) = p(0)\, (c \rho)^n / n!$ for all $n$.

HINT: Work out $p(n + 1)/p(n)$ from the rates, and from the claim.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The formula holds up to $n = c$. Beyond that the departure rate stays at $c \mu$, so each further step
multiplies by $\rho$ and not by $c \rho/(n + 1)$. Hence $p(n) = p(c)\, \rho^{n-c}$ for $n \ge c$. The claim describes
infinitely many servers, and would make long queues look far too rare.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.66", answer=answer)

# %% tags=["verify"]
steady = qlib.Queue.from_kendall("M/M/2", arrival_rate=1.6, service_rate=1).steady()
assert np.allclose([steady.pmf(2) / steady.pmf(0), steady.pmf(5) / steady.pmf(2)], [1.28, 0.8**3])

# %% [markdown]
r"""
### Exercise 2.14.72

True or false? For a G/G/2 queue, `p[n]` below is the fraction of time with `n` jobs in the system. The program prints the
time average of the number of jobs that wait.

```python
p = [0.4, 0.3, 0.2, 0.05, 0.05]
print(sum(n * share for n, share in enumerate(p)))
```

HINT: How many jobs wait when there are two in the system?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. It prints the mean number in the *system*, 1.05, which includes the jobs in service. With two servers, one
job waits in state 3 and two wait in state 4, so the mean queue is $0.05 + 2 \times 0.05 = 0.15$. Replace `n * share`
by `max(n - 2, 0) * share`.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.72", answer=answer)

# %% tags=["verify"]
p = np.array([0.4, 0.3, 0.2, 0.05, 0.05])
says([p @ [0, 1, 2, 3, 4], p @ [0, 0, 0, 1, 2]], "1.05", "0.15")

# %% [markdown]
r"""
## Rates that depend on the state
"""

# %% [markdown] tags=["context"]
r"""
In an M(n)/M(n)/1 queue with $n$ jobs present, new jobs join at rate $\lambda(n)$ and jobs depart at rate $\mu(n)$.
"""

# %% [markdown]
r"""
### Exercise 2.14.71

True or false? A manager notices that as the queue gets longer her staff speed up, as far as they can, and fewer customers join.
These rates fit what she sees.

| $n$ | 0 | 1 | 2 | 3 or more |
|---|---|---|---|---|
| $\lambda(n)$ | 5 | 3 | 2 | 0 |
| $\mu(n)$ | 0 | 2 | 3 | 4 |

HINT: Read each row from left to right.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The rate of joining falls with $n$ and the rate of service rises, as she says. And $\mu(0) = 0$ is as it
must be, since nobody can leave an empty system. Because $\lambda(3) = 0$, there are never more than three
customers in the long run, so it does no harm that $\lambda(0)$ exceeds every service rate.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.71", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.83

True or false? To model the M/M/c/(c + K) queue, which has $c$ servers and $K$ places to wait, take $\lambda(n) = \lambda$ for all $n$.

HINT: What happens to a job that finds $c + K$ others?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. With those rates the queue could grow beyond its room, and we would have the M/M/c queue. Jobs do keep
*coming* when the system is full, but they do not *join*. So take $\lambda(n) = \lambda$ for $n < c + K$, and
$\lambda(n) = 0$ from there on.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.83", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.82

True or false? Fix $\lambda < \mu$. As $K \to \infty$, the probabilities $p(n)$ and the mean number of jobs of the M/M/1/K queue tend to
those of the M/M/1 queue.

HINT: The two queues have the same weights $\rho^n$ up to $n = K$. Compare the totals of the weights.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. With room $K$, $p(n) = (1 - \rho) \rho^n / (1 - \rho^{K+1})$, and $\rho^{K+1} \to 0$. The mean falls short of
$\rho/(1 - \rho)$ by $(K + 1) \rho^{K+1}/(1 - \rho^{K+1})$, which vanishes too. The condition $\lambda < \mu$ is needed:
otherwise the M/M/1 queue has no long-run distribution to tend to.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.82", answer=answer)

# %% tags=["verify"]
steady = qlib.Queue.from_kendall("M/M/1/9", arrival_rate=0.8, service_rate=1).steady()
assert np.isclose(4 - steady.mean_in_system, 10 * 0.8**10 / (1 - 0.8**10))

# %% [markdown]
r"""
### Exercise 2.14.24

True or false? A queue whose customers refuse to join when they find $b \ge 2$ others behaves just like a queue with the same server
and a population of only $b$ customers.

HINT: Write down $\lambda(n)$ for both.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Both hold at most $b$ customers, but they fill up differently. With balking, $\lambda(n) = \lambda$ all the way up
to $n = b - 1$. In a finite population only the $b - n$ customers outside can come, each at some rate $\alpha$, so
$\lambda(n) = (b - n) \alpha$ falls step by step. No choice of $\alpha$ makes the two agree.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.24", answer=answer)
