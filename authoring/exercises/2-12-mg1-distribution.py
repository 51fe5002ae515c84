# %% [markdown]
r"""
# 2.12 The queue-length distribution of the M/G/1 queue

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

In the M/G/1 queue, jobs arrive as a Poisson process with rate $\lambda$, and one server takes them in order of arrival. The
service times $S_1, S_2, \ldots$ are independent, with distribution function $F$, and the load $\rho = \lambda E[S]$ is below 1.
$Y_k$ is the number of jobs that arrive during the service of job $k$. We write $f(j) = P(Y_k = j)$ and $G(j) = P(Y_k > j)$.
"""

# %%
from math import exp, factorial

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## Arrivals during one service
"""

# %% [markdown]
r"""
### Exercise 2.12.1

A service takes exactly $s$ time units. What is the chance that $j$ jobs arrive during it? Return it from `given_length(j, lam, s)`.
Why does it not matter when the service starts?

HINT: What do you know about the number of Poisson arrivals in an interval?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The number of Poisson arrivals in an interval of length $s$ has the Poisson law with mean $\lambda s$:

$$P(Y_k = j \mid S_k = s) = e^{-\lambda s} \frac{(\lambda s)^j}{j!}.$$

The service starts at a random moment, but that moment is settled by what came before it. What a Poisson process does next is independent
of its past, so the interval is as good as any other. A job whose arrival starts the service is not counted in $Y_k$.
"""


# %%
def given_length(j, lam, s):
    ### BEGIN SOLUTION
    return exp(-lam * s) * (lam * s) ** j / factorial(j)
    ### END SOLUTION


check("2.12.1", given_length=given_length)

# %% [markdown]
r"""
### Exercise 2.12.2

Now the service time is random. Explain why

$$f(j) = \int_0^\infty P(Y_k = j \mid S_k = x)\, dF(x),$$

and write out the integrand. What does $dF(x)$ mean if $S$ has a density, and what if it takes only a few values?

HINT: Start with a service that takes 2 minutes with chance 0.7, and 5 minutes otherwise.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** This is the law of total probability: split by the length of the service, find the chance in each case, and weigh each case by how likely
it is. The service time is independent of the arrivals, so given $S_k = x$ the count is still Poisson with mean $\lambda x$:

$$f(j) = \int_0^\infty e^{-\lambda x} \frac{(\lambda x)^j}{j!}\, dF(x).$$

Read $dF(x)$ as the chance that $S$ lies in a tiny interval at $x$. With a density it is $F'(x)\, dx$. If $S$ takes the values $s_i$, then $F$ is flat but for a jump of
$P(S = s_i)$ at each of them, and the integral is a sum with these weights. Either way it is the mean of $e^{-\lambda S} (\lambda S)^j / j!$.

In general the result is not a Poisson law. Its mean is $\rho$, but its variance is $\rho + \lambda^2 V[S]$.
"""

# %% tags=["verify"]
two = qlib.Discrete({2: 0.7, 5: 0.3})
counts = qlib.steady.arrivals_during_service(0.2, two, 40)
load = 0.2 * two.mean
assert np.isclose(counts @ (np.arange(41) - load) ** 2, load + 0.2**2 * two.var)

# %% [markdown]
r"""
### Exercise 2.12.3

For any law of service, $f(j) = \int_0^\infty P(Y_k = j \mid S_k = x)\, dF(x)$. Work this integral out when $S$ always equals $s$, and return the result from
`constant_f(j, lam, s)`. Then do the same for a service that takes $a$ with chance $p$ and $b$ otherwise, as `two_valued_f(j, lam, a, b, p)`.

HINT: Sketch $F$. Where does it increase, and by how much?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For a constant service time, $F$ is 0 before $s$ and 1 from $s$ on. All of its increase is one jump of size 1, so the integral picks out the integrand at $x = s$:

$$f(j) = e^{-\lambda s} \frac{(\lambda s)^j}{j!}.$$

That is the answer to Exercise 2.12.1, as it should be: conditioning on something certain changes nothing. With two values, $F$ jumps by $p$ at $a$ and by $1 - p$ at $b$, and

$$f(j) = p\, e^{-\lambda a} \frac{(\lambda a)^j}{j!} + (1 - p)\, e^{-\lambda b} \frac{(\lambda b)^j}{j!}.$$

We average the chances. Averaging the two times first would hide the variability of the service.
"""


# %%
def constant_f(j, lam, s):
    ### BEGIN SOLUTION
    return exp(-lam * s) * (lam * s) ** j / factorial(j)
    ### END SOLUTION


def two_valued_f(j, lam, a, b, p):
    ### BEGIN SOLUTION
    return p * constant_f(j, lam, a) + (1 - p) * constant_f(j, lam, b)
    ### END SOLUTION


check("2.12.3", constant_f=constant_f, two_valued_f=two_valued_f)

# %% tags=["verify"]
assert np.allclose([two_valued_f(j, 0.2, 2, 5, 0.7) for j in range(9)], counts[:9])

# %% [markdown]
r"""
### Exercise 2.12.4

Service times are exponential with rate $\mu$. Find $f(j)$ in closed form, and return it from `exponential_f(j, lam, mu)`.

HINT: Average the Poisson probability over the density $\mu e^{-\mu x}$. You may use that $\int_0^\infty x^j e^{-c x}\, dx = j! / c^{j+1}$.

HINT: Or do without integrals. Which comes first, the next arrival or the end of the service?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The two exponential factors join into one, with rate $\lambda + \mu$:

$$f(j) = \frac{\mu \lambda^j}{j!} \int_0^\infty x^j e^{-(\lambda + \mu) x}\, dx
= \frac{\mu \lambda^j}{(\lambda + \mu)^{j+1}} = \frac{\mu}{\lambda + \mu} \left(\frac{\lambda}{\lambda + \mu}\right)^j.$$

This geometric law has a story. The next arrival beats the end of the service with chance $\lambda / (\lambda + \mu)$. If it does, both clocks are as good as new, and the race is run
again. $Y_k = j$ means that arrivals win $j$ races in a row and lose the next.
"""


# %%
def exponential_f(j, lam, mu):
    ### BEGIN SOLUTION
    return mu / (lam + mu) * (lam / (lam + mu)) ** j
    ### END SOLUTION


check("2.12.4", exponential_f=exponential_f)

# %% [markdown]
r"""
### Exercise 2.12.5

Service times are exponential with rate $\mu$. Find $G(j) = P(Y_k > j)$ in closed form, and return it from `exponential_G(j, lam, mu)`.

HINT: Add up the $f(i)$ of Exercise 2.12.4. At which $i$ does the sum start?

HINT: Test your result at $j = 0$, against the chance that an arrival comes before the service ends.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $\alpha = \lambda / (\lambda + \mu)$ we have $f(i) = (1 - \alpha)\, \alpha^i = \alpha^i - \alpha^{i+1}$. In the sum over $i > j$, each term cancels part of the one before, and only the
very first part is left:

$$G(j) = \sum_{i=j+1}^\infty \left(\alpha^i - \alpha^{i+1}\right) = \alpha^{j+1}.$$

In words: more than $j$ jobs arrive if arrivals beat the end of the service $j + 1$ times in a row. What happens after that does not matter.
"""


# %%
def exponential_G(j, lam, mu):
    ### BEGIN SOLUTION
    return (lam / (lam + mu)) ** (j + 1)
    ### END SOLUTION


check("2.12.5", exponential_G=exponential_G)

# %% [markdown]
r"""
### Exercise 2.12.6

For most laws of service, the integral

$$f(j) = \int_0^\infty e^{-\lambda x} \frac{(\lambda x)^j}{j!}\, dF(x)$$

has no closed form. Design a numerical method that needs only $F$, and write it as `numerical_f(j, lam, F, longest)`. The function `F` takes one number at a time, and you may ignore services that
take more than `longest`. Aim for an error below 0.1%. Try it on a case that you know: exponential service with $\mu = 4$, for $\lambda = 3$ and $j = 5$.

HINT: Cut the range into short cells. What is the chance that the service ends in a given cell?

HINT: Within one cell the Poisson probability hardly changes. Which point of the cell represents it best?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Take a grid $x_i = i\, dx$. The service ends in the cell from $x_i$ to $x_{i+1}$ with chance $F(x_{i+1}) - F(x_i)$. Pretend that it then ends at the midpoint $m_i$, and the integral becomes a sum:

$$f(j) \approx \sum_i e^{-\lambda m_i} \frac{(\lambda m_i)^j}{j!} \left(F(x_{i+1}) - F(x_i)\right).$$

There are two errors, and each needs its own check. Stopping at `longest` loses at most $1 - F(\text{longest})$. For the grid, shrink $dx$ and see whether the result moves. The table shows why we take midpoints:
a tenth of the step gives a hundredth of the error, whereas left ends gain only a factor of ten.

The exact value for the test case is $\tfrac47 (\tfrac37)^5 = 0.0082619$. The book's program prints a value about 100 times too small, because it multiplies the weights, which are probabilities already, by
$dx = 0.01$ once more. Testing on a known case catches such a slip at once.
"""


# %%
def numerical_f(j, lam, F, longest):
    ### BEGIN SOLUTION
    edges = np.linspace(0, longest, 2001)
    chances = np.diff([F(x) for x in edges])
    means = lam * (edges[:-1] + edges[1:]) / 2
    return (np.exp(-means) * means**j / factorial(j)) @ chances
    ### END SOLUTION


check("2.12.6", numerical_f=numerical_f)

# %% tags=["solution"]
exact, rows = 4 / 7 * (3 / 7) ** 5, []
for dx in (0.1, 0.01, 0.001):
    x = np.arange(0, 10, dx)
    chances = np.exp(-4 * x) - np.exp(-4 * (x + dx))
    sums = [np.exp(-3 * at) * (3 * at) ** 5 / 120 @ chances for at in (x, x + dx / 2)]
    rows.append([dx, *(100 * (total / exact - 1) for total in sums)])

qlib.Table(["dx", "error with left ends (%)", "error with midpoints (%)"], rows, digits=2)

# %% tags=["verify"]
says(exact, "0.0082619")
assert 9 < rows[1][1] / rows[2][1] < 11 and 90 < rows[1][2] / rows[2][2] < 110
assert np.isclose(exact * (1 + rows[1][1] / 100) * 0.01, 8.0988e-05, rtol=1e-5, atol=0)

# %% [markdown]
r"""
## From one departure to the next
"""

# %% [markdown] tags=["context"]
r"""
Job $k$ departs at time $D_k$ and leaves $L(D_k)$ jobs behind. Up to time $t$ there are $D(t)$ departures. Their long-run rate is $\delta$, and $\delta(n)$ is the fraction of them that leave $n$ jobs behind. Job $k$
*crosses level $n$* downwards if $L(D_{k-1}) > n \ge L(D_k)$, and upwards if $L(D_{k-1}) \le n < L(D_k)$. In code, `rate` is $\delta$ and `left` is the list $\delta(0), \delta(1), \ldots$
"""

# %% [markdown]
r"""
### Exercise 2.12.7

How many jobs per unit of time cross level $n$ downwards, in the long run? Return that from `rate_down(n, rate, left, f)`, where `f` is the list $f(0), f(1), \ldots$

HINT: By how much can the number left behind fall from one departure to the next, and what must happen for it to fall at all?

HINT: Count the crossings up to time $t$, and write count over $t$ as a product of three ratios.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Only one job leaves at a time, so job $k$ crosses downwards only if job $k - 1$ left exactly $n + 1$ behind and nobody arrives during the service of job $k$. Let $C(t)$ count these crossings, and $N(t)$ the
departures that leave $n + 1$ behind. Then

$$\frac{C(t)}{t} = \frac{D(t)}{t} \cdot \frac{N(t)}{D(t)} \cdot \frac{C(t)}{N(t)} \to \delta\, \delta(n + 1)\, f(0).$$

The first two limits are the definitions of $\delta$ and $\delta(n + 1)$. The third is the fraction of those departures that are followed by a service without arrivals. It tends to $f(0)$ because $Y_k$ depends only on $S_k$ and on
arrivals after $D_{k-1}$, and both are independent of $L(D_{k-1})$.
"""


# %%
def rate_down(n, rate, left, f):
    ### BEGIN SOLUTION
    return rate * left[n + 1] * f[0]
    ### END SOLUTION


check("2.12.7", rate_down=rate_down)

# %% [markdown]
r"""
### Exercise 2.12.8

Explain why $D_k - D_{k-1} = S_k$ if $L(D_{k-1}) > 0$, but not if $L(D_{k-1}) = 0$. What is the distribution of $D_k - D_{k-1}$ in the second case?

HINT: Where is job $k$ at the moment that job $k - 1$ leaves?

HINT: Arrivals have no memory. How long does the server stay idle?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** If job $k - 1$ leaves anybody behind, job $k$ is at the head of the queue. It starts at $D_{k-1}$ and leaves $S_k$ later.

If the system is left empty, job $k$ has yet to arrive. By lack of memory, that takes an exponential time $I$ with rate $\lambda$, independent of $S_k$. So the gap is $I + S_k$, and conditioning on the service time gives

$$P(I + S_k \le x) = \int_0^x \left(1 - e^{-\lambda (x - s)}\right) dF(s).$$

As a check, a fraction $1 - \rho$ of the departures leave the system empty, so the mean gap is $E[S] + (1 - \rho)/\lambda = 1/\lambda$, as it must be.

This is why $Y_k$ counts the arrivals during a *service* and not between two departures: only the former have the same law in both cases. The figure shows the gaps of an M/D/1 queue with $S = 6$ and $\rho = 0.6$. Of these, 60% are
exactly 6, and the rest are 6 plus an exponential time.
"""

# %% tags=["solution"]
from qlib.views import use_style

use_style()
queue = qlib.Queue(arrivals=qlib.Exponential(rate=0.1), service=qlib.Deterministic(6))
path = queue.simulate(jobs=50_000, seed=1)
gaps = path.departure_gaps()
x, points = np.linspace(6, 40, 100), np.arange(0.5, 40, 2)
plt.plot([0, 6, *x], [0, 0, *(0.6 + 0.4 * (1 - np.exp(-0.1 * (x - 6))))], label="formula")
plt.plot(points, [np.mean(gaps <= point) for point in points], "o", label="simulation")
plt.xlabel("x (minutes)")
plt.ylabel("fraction of gaps of at most x")
plt.legend(loc="lower right")
plt.show()

# %% tags=["verify"]
assert abs(np.isclose(gaps, 6).mean() - 0.6) < 0.01

# %% [markdown]
r"""
### Exercise 2.12.9

How many jobs per unit of time cross level $n$ upwards, in the long run? Derive the rate, and return it from `rate_up(n, rate, left, G)`, where `G` is a function.

HINT: Job $k - 1$ left $m$ behind. Write $L(D_k)$ in terms of $m$ and $Y_k$. How large must $Y_k$ be?

HINT: The case $m = 0$ needs a term of its own.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let job $k - 1$ leave $m \le n$ behind. If $m \ge 1$, job $k$ is one of these, so $L(D_k) = m - 1 + Y_k$. This is above $n$ if $Y_k > n + 1 - m$. If $m = 0$, job $k$ first has to arrive, and leaves behind just those who came
during its service. Then $L(D_k) = Y_k$, and a crossing needs $Y_k > n$.

Let $N_m(t)$ count the departures that leave $m$ behind, and $C_m(t)$ those of them that are followed by a crossing. For $m \ge 1$,

$$\frac{C_m(t)}{t} = \frac{D(t)}{t} \cdot \frac{N_m(t)}{D(t)} \cdot \frac{C_m(t)}{N_m(t)} \to \delta\, \delta(m)\, G(n + 1 - m),$$

since $Y_k$ is independent of $L(D_{k-1})$. For $m = 0$ the last factor tends to $G(n)$. Adding up, the rate is

$$\delta \left(\delta(0)\, G(n) + \sum_{m=1}^{n} \delta(m)\, G(n + 1 - m)\right).$$

States 0 and 1 have the same factor $G(n)$. In both cases the next service starts with one job present.
"""


# %%
def rate_up(n, rate, left, G):
    ### BEGIN SOLUTION
    return rate * (left[0] * G(n) + sum(left[m] * G(n + 1 - m) for m in range(1, n + 1)))
    ### END SOLUTION


check("2.12.9", rate_up=rate_up)

# %% tags=["verify"]
behind, shares = path.in_system(path.departures), path.departure_fractions()
poisson = [given_length(j, 0.1, 6) for j in range(9)]
for n in range(3):
    counted = np.sum((behind[:-1] <= n) & (behind[1:] > n)) / path.departures[-1]
    assert np.isclose(
        rate_up(n, 0.1, shares, lambda j: 1 - sum(poisson[: j + 1])), counted, rtol=0.04
    )
    assert np.isclose(rate_down(n, 0.1, shares, poisson), counted, rtol=0.04)

# %% [markdown]
r"""
### Exercise 2.12.10

In the M/G/1 queue, the fractions $\pi(n)$ of arrivals that find $n$ jobs satisfy

$$f(0)\, \pi(n + 1) = \pi(0)\, G(n) + \sum_{m=1}^{n} \pi(m)\, G(n + 1 - m), \qquad n = 0, 1, \ldots$$

Solve these equations for exponential service, and return $\pi(n)$ from `exponential_pi(n, rho)`. Prove that your answer satisfies all of them, and compare it with what you know of the M/M/1 queue.

HINT: Take $f(0)$ and $G$ from Exercises 2.12.4 and 2.12.5, and write $\alpha = \lambda / (\lambda + \mu)$. Solve the equations for $n = 0$ and $n = 1$, and guess.

HINT: Multiply the equation for $n - 1$ by $\alpha$, and subtract it from the equation for $n$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $\alpha = \lambda / (\lambda + \mu)$ we have $f(0) = 1 - \alpha$, $G(j) = \alpha^{j+1}$ and $\alpha / (1 - \alpha) = \rho$. The equation for $n = 0$ reads $(1 - \alpha)\, \pi(1) = \alpha\, \pi(0)$, so $\pi(1) = \rho\, \pi(0)$.

Call the right-hand side $U_n$. From $n - 1$ to $n$, every term gains a factor $\alpha$, and a new term $\pi(n)\, G(1)$ joins. So $U_n = \alpha\, U_{n-1} + \alpha^2 \pi(n)$. The previous equation says that $U_{n-1} = (1 - \alpha)\, \pi(n)$, and therefore

$$U_n = \alpha (1 - \alpha)\, \pi(n) + \alpha^2 \pi(n) = \alpha\, \pi(n).$$

By induction, the equations hold exactly when $(1 - \alpha)\, \pi(n + 1) = \alpha\, \pi(n)$ for all $n$, that is, when $\pi(n + 1) = \rho\, \pi(n)$. Scaling to a total of 1 gives

$$\pi(n) = (1 - \rho)\, \rho^n.$$

This is the distribution of the M/M/1 queue, found this time by looking only at its departures.
"""


# %%
def exponential_pi(n, rho):
    ### BEGIN SOLUTION
    return (1 - rho) * rho**n
    ### END SOLUTION


check("2.12.10", exponential_pi=exponential_pi)

# %% tags=["verify"]
geometric = [exponential_pi(n, 3 / 4) for n in range(9)]
for n in range(8):
    up = rate_up(n, 3, geometric, lambda j: exponential_G(j, 3, 4))
    assert np.isclose(up, rate_down(n, 3, geometric, [exponential_f(0, 3, 4)]))
