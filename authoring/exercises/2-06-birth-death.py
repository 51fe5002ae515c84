# %% [markdown]
r"""
# 2.6 Birth-death queues

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

With $n$ jobs in the system, jobs enter at rate $\lambda(n)$ and leave at rate $\mu(n)$. The
fractions of time $p(n)$ add up to 1 and satisfy the level-crossing equations

$$\lambda(n) \, p(n) = \mu(n + 1) \, p(n + 1).$$

The *weight* of state $n$ is $p(n)/p(0)$, and the sum of the weights is $G = 1/p(0)$. Jobs come at
rate $\lambda$ and one server works at rate $\mu$. We write $a = \lambda / \mu$ for the offered load
and $\rho = a / c$ for the load per server when there are $c$. $L$, $L_Q$ and $L_S$ are the numbers
in the system, waiting and in service.
"""

# %%
from math import comb, exp, factorial

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## One server, limited room
"""

# %% [markdown]
r"""
### Exercise 2.6.1

The $M/M/1/K$ queue has room for $K$ jobs, the one in service included. Choose $\lambda(n)$ and
$\mu(n)$ to model it, and find the fraction of time that it is full. Return this from
`full(rho, K)`, for any $\rho > 0$.

HINT: What is $\lambda(K)$? How many states does that leave?

HINT: If you use the formula for a finite geometric sum, one value of $\rho$ needs separate care.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Take $\lambda(n) = \lambda$ for $n < K$ and $\lambda(K) = 0$, with $\mu(n) = \mu$ for
$n \ge 1$. Each level multiplies the weight by $\rho$, so the states $0, \ldots, K$ have the weights
$\rho^n$, and

$$p(K) = \frac{\rho^K}{1 + \rho + \dots + \rho^K} = \frac{(1 - \rho) \rho^K}{1 - \rho^{K+1}}.$$

The last form needs $\rho \ne 1$. At $\rho = 1$ all $K + 1$ states are equally likely, and
$p(K) = 1/(K + 1)$. A load above 1 is allowed too, since the sum is finite: the system sheds what it
cannot serve.
"""


# %%
def full(rho, K):
    ### BEGIN SOLUTION
    return rho**K / sum(rho**n for n in range(K + 1))
    ### END SOLUTION


check("2.6.1", full=full)

# %% [markdown]
r"""
### Exercise 2.6.2

Let the room $K$ of the $M/M/1/K$ queue grow without bound, with $\rho < 1$. Find the limit of
$p(n)$ for a fixed $n$, and return it from `limit(rho, n)`. Show that $E[L]$ and the share of lost
jobs converge too. Which queue do you get?

HINT: The weight of state $n$ does not depend on $K$. What does?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For $K \ge n$ we have $p(n) = \rho^n / G$, and only $G$ depends on $K$. As
$\rho^{K+1} \to 0$,

$$G = \frac{1 - \rho^{K+1}}{1 - \rho} \to \frac{1}{1 - \rho}, \qquad p(n) \to (1 - \rho) \rho^n.$$

That is the distribution of the $M/M/1$ queue. The mean is $E[L] = \sum_{n=0}^K n \rho^n / G$. Its
numerator is a partial sum of a series that converges to $\rho / (1 - \rho)^2$, so
$E[L] \to \rho / (1 - \rho)$. The share that is lost, $\rho^K / G$, tends to 0, and with that
$E[L_Q] = E[L] - (1 - p(0))$ and the throughput take their $M/M/1$ values as well.

The condition matters. For $\rho \ge 1$ we get $G \to \infty$, and every $p(n)$ tends to 0.
"""


# %%
def limit(rho, n):
    ### BEGIN SOLUTION
    return (1 - rho) * rho**n
    ### END SOLUTION


check("2.6.2", limit=limit)

# %% [markdown]
r"""
## Several servers, one line
"""

# %% [markdown]
r"""
### Exercise 2.6.3

Model the $M/M/c$ queue, with $c$ servers and unlimited room, as a birth-death queue. For a load per
server $\rho = \lambda / (c \mu) < 1$, find $G$ and $E[L_Q]$. Return them from
`normalisation(c, rho)` and `mean_in_queue(c, rho)`. How many servers are busy on average?

HINT: How many servers are at work in state $n$? Treat $n \le c$ and $n \ge c$ separately.

HINT: From state $c$ on, the weights form a geometric series. You will also need
$\sum_j j x^j = x/(1 - x)^2$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The rates are $\lambda(n) = \lambda$ and $\mu(n) = \min(n, c) \mu$. With $a = c \rho$,
the step up to state $n$ multiplies the weight by $a/n$ while $n \le c$, and by $a/c = \rho$ after
that. So state $n \le c$ has weight $a^n / n!$, and state $c + j$ has weight $\rho^j a^c / c!$.
Adding up,

$$G = \sum_{n=0}^{c-1} \frac{a^n}{n!} + \frac{a^c}{c! \, (1 - \rho)}.$$

In state $c + j$ there are $j$ jobs waiting, so

$$E[L_Q] = \frac{a^c}{c! \, G} \sum_{j=0}^\infty j \rho^j = \frac{a^c}{c! \, G} \frac{\rho}{(1 - \rho)^2}.$$

For the busy servers, add up all the level-crossing equations. The left sides give $\lambda$, and
the right sides give $\mu \sum_n \min(n, c) p(n) = \mu E[L_S]$. Hence $E[L_S] = a$, as renewal
reward also says.
"""


# %%
def normalisation(c, rho):
    ### BEGIN SOLUTION
    a = c * rho
    return sum(a**n / factorial(n) for n in range(c)) + a**c / factorial(c) / (1 - rho)
    ### END SOLUTION


def mean_in_queue(c, rho):
    ### BEGIN SOLUTION
    p_c = (c * rho) ** c / factorial(c) / normalisation(c, rho)
    return p_c * rho / (1 - rho) ** 2
    ### END SOLUTION


check("2.6.3", normalisation=normalisation, mean_in_queue=mean_in_queue)

# %% [markdown]
r"""
### Exercise 2.6.4

A good test of a formula is a case that you already know. Put $c = 1$ in the $M/M/c$ formulas of
Exercise 2.6.3 or of the lesson, and simplify. Let `one_server(rho)` return $(G, E[L_Q], E[L_S])$.
Do they agree with the $M/M/1$ queue?

HINT: A sum from $n = 0$ to $c - 1$ still has one term when $c = 1$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $c = 1$ we have $a = \rho$, and the first part of $G$ is the single term
$a^0/0! = 1$:

$$G = 1 + \frac{\rho}{1 - \rho} = \frac{1}{1 - \rho}, \qquad
E[L_Q] = \frac{\rho}{G} \frac{\rho}{(1 - \rho)^2} = \frac{\rho^2}{1 - \rho}, \qquad E[L_S] = \rho.$$

State $n$ has weight $\rho^n$, so $p(n) = (1 - \rho) \rho^n$, and
$E[L] = E[L_Q] + E[L_S] = \rho / (1 - \rho)$. All of these are the $M/M/1$ results. The test cannot
catch everything: it would miss a forgotten $c!$, or a $\rho$ in the place of $a$.
"""


# %%
def one_server(rho):
    ### BEGIN SOLUTION
    return 1 / (1 - rho), rho**2 / (1 - rho), rho
    ### END SOLUTION


check("2.6.4", one_server=one_server)

# %% [markdown]
r"""
### Exercise 2.6.5

It is tempting to replace $c$ servers by one that is $c$ times as fast, since the formulas are
simpler. Let jobs arrive at 5 a day. Give $[E[L_Q], E[L]]$ as `three_slow` for an $M/M/3$ queue
whose servers each do 2 jobs a day, and as `one_fast` for an $M/M/1$ queue whose server does 6.

Then vary the arrival rate. Plot the ratio of the two values of $E[L_Q]$, and that of $E[L]$,
against $\rho$. Explain what they do as $\rho$ approaches 1.

HINT: $E[L] = E[L_Q] + E[L_S]$, and the two systems differ in both terms.

HINT: In which states do the two systems have different rates? How often are they in those states?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Both have $\rho = 5/6$. For the three servers $a = 2.5$, and state 3 has weight
$2.5^3/6 = 2.604$. Then $G = 1 + 2.5 + 3.125 + 6 \cdot 2.604 = 22.25$, and

$$E[L_Q] = \frac{2.604}{22.25} \cdot \frac{5/6}{(1/6)^2} = 3.51, \qquad E[L] = 3.51 + 2.5 = 6.01.$$

For the fast server, $E[L] = \rho / (1 - \rho) = 5$ and $E[L_Q] = 5 - 5/6 = 4.17$. So the shortcut
overstates the queue and understates the number in the system.

The two systems have the same rates in all states but 1 and 2. As $\rho \to 1$ they are hardly ever
there, and the means grow without bound while their difference stays below 3 jobs. Both ratios
therefore tend to 1. At a low load it is the other way round. Jobs are nearly always alone and stay
three times as long with a slow server, so the ratio of $E[L]$ tends to 3. That of $E[L_Q]$ tends to
0, as it takes four jobs at once to make a queue instead of two.
"""

# %%
### BEGIN SOLUTION
weight = 2.5**3 / 6
waiting = weight / (1 + 2.5 + 2.5**2 / 2 + 6 * weight) * (5 / 6) / (1 / 6) ** 2
three_slow = [waiting, waiting + 2.5]
one_fast = [5 - 5 / 6, 5]
### END SOLUTION

check("2.6.5", three_slow=three_slow, one_fast=one_fast)

# %% tags=["solution"]
from qlib.views import GREY, draw_chain, use_style

use_style()
rho = np.linspace(0.005, 0.995, 199)
slow_queue, fast_queue = mean_in_queue(3, rho), rho**2 / (1 - rho)
plt.plot(rho, (slow_queue + 3 * rho) / (fast_queue + rho), label="in the system, E[L]")
plt.plot(rho, slow_queue / fast_queue, "--", label="waiting, E[L_Q]")
plt.axhline(1, color=GREY, linewidth=0.8)
plt.xlabel("load")
plt.ylabel("three slow / one fast")
plt.legend()
plt.show()

# %% tags=["verify"]
says([*three_slow, one_fast[0], 2.5**3 / 6], "3.51", "6.01", "4.17", "2.604")
says(normalisation(3, 5 / 6), "22.25")
assert np.allclose(slow_queue, [qlib.steady.m_m_c(3 * r, 1, 3).mean_in_queue for r in rho])
assert (abs(slow_queue - fast_queue) < 3).all() and (slow_queue + 2 * rho - fast_queue < 3).all()

# %% [markdown]
r"""
## Nobody waits
"""

# %% [markdown]
r"""
### Exercise 2.6.6

A ward has $c$ beds and sends patients away when all are taken: the $M/M/c/c$ queue. Model it as a
birth-death queue. For an offered load $a = \lambda / \mu$, let `ward(c, a)` return three things:
the fraction of time that the ward is full, the mean number of occupied beds, and the utilisation of
a single bed. What is $E[L_Q]$?

HINT: Each patient present is being served, so how does $\mu(n)$ depend on $n$?

HINT: For the mean, use $n / n! = 1/(n - 1)!$, or ask at what rate patients are admitted.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Take $\lambda(n) = \lambda$ for $n < c$, $\lambda(c) = 0$ and $\mu(n) = n \mu$. The
weights are $a^n / n!$ for $n = 0, \ldots, c$, which gives Erlang's B formula:

$$p(c) = \frac{a^c / c!}{\sum_{n=0}^c a^n / n!}.$$

Nobody waits, so $E[L_Q] = 0$ and $E[L] = E[L_S]$. The level-crossing equations say that
$n \, p(n) = a \, p(n - 1)$. Summing over $n = 1, \ldots, c$ gives

$$E[L_S] = a \, (1 - p(c)).$$

In words, patients are admitted at rate $\lambda (1 - p(c))$, and each holds a bed for $1/\mu$. This
is a *number* of beds, although the book calls it a fraction of time. The utilisation of one bed is
$a (1 - p(c)) / c$.
"""


# %%
def ward(c, a):
    ### BEGIN SOLUTION
    weights = [a**n / factorial(n) for n in range(c + 1)]
    full = weights[c] / sum(weights)
    occupied = a * (1 - full)
    return full, occupied, occupied / c
    ### END SOLUTION


check("2.6.6", ward=ward)

# %% [markdown]
r"""
### Exercise 2.6.7

Keep $\lambda$ and $\mu$ fixed, and let $c \to \infty$ in the $M/M/c$ or the $M/M/c/c$ queue. The
result is the $M/M/\infty$ queue, in which there is always a free server. Find its $p(n)$, and
return it from `pmf(lam, mu, n)`. Do you recognise the distribution? What are the mean wait and the
mean sojourn time?

HINT: For a fixed $n$, the weight stops changing once $c \ge n$. Which well-known series does $G$
become?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Once $c \ge n$, state $n$ has the weight $a^n / n!$ in both models. In the $M/M/c/c$
queue $G = \sum_{n=0}^c a^n / n!$, which tends to $e^a$. In the $M/M/c$ queue the last term is
divided by $1 - a/c$, but that term tends to 0, so the limit is the same. Hence

$$p(n) = e^{-a} \frac{a^n}{n!},$$

the Poisson distribution with parameter $a = \lambda / \mu$. Nobody waits or is lost, so
$E[L_Q] = E[W_Q] = 0$, and the sojourn time is just the service time, with mean $1/\mu$. The number
in the system is the number of busy servers.
"""


# %%
def pmf(lam, mu, n):
    ### BEGIN SOLUTION
    a = lam / mu
    return exp(-a) * a**n / factorial(n)
    ### END SOLUTION


check("2.6.7", pmf=pmf)

# %% [markdown]
r"""
### Exercise 2.6.8

Prove that the $M/M/\infty$ queue, with $\mu(n) = n \mu$, has a long-run distribution however large
the finite arrival rate $\lambda$ is.

HINT: You need $G$ to be finite. Compare successive weights for large $n$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The weight of state $n + 1$ is $\lambda / ((n + 1) \mu)$ times that of state $n$. As
soon as $n + 1 \ge 2 \lambda / \mu$, this factor is at most $1/2$. From there on the weights lie
below a geometric series, and before it there are finitely many. So $G$ is finite, and the weights
can be normalised.

The reason is that capacity grows with the crowd. Whenever more than $\lambda / \mu$ jobs are
present, they leave faster than new ones come. A higher arrival rate raises the level round which
the system hovers, but cannot make it run away.
"""

# %% [markdown]
r"""
### Exercise 2.6.9

Find $E[L]$ for the $M/M/\infty$ queue, and return it from `mean_in_system(lam, mu)`. Give two
arguments: one from the distribution, and one that needs no distribution at all.

HINT: For the second, let each job pay one euro per hour that it is present. What does the system
earn per hour?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The level-crossing equations are $n \, p(n) = a \, p(n - 1)$. Summing them over
$n \ge 1$ gives $E[L] = a = \lambda / \mu$, the mean of the Poisson distribution.

For the second argument, charge one euro per job per hour. The income per hour is then $L(t)$, with
time average $E[L]$. Nobody waits, so a job pays for its service only, $1/\mu$ on average, and
$\lambda$ jobs come per hour. By renewal reward, $E[L] = \lambda / \mu$. This holds for any
distributions of gaps and service times.

The book calls this number $\rho$ here. It is a mean number of busy servers, and may well exceed 1.
"""


# %%
def mean_in_system(lam, mu):
    ### BEGIN SOLUTION
    return lam / mu
    ### END SOLUTION


check("2.6.9", mean_in_system=mean_in_system)

# %% [markdown]
r"""
## Several servers, limited room
"""

# %% [markdown]
r"""
### Exercise 2.6.10

The $M/M/2/3$ queue has two servers, each with rate $\mu$, and one place to wait. Write down its
level-crossing equations and solve them. Let `two_servers(lam, mu)` return the list
$p(0), \ldots, p(3)$.

HINT: Draw the four states. How many servers are at work in each?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Jobs enter at rate $\lambda$ in states 0, 1 and 2. One server works in state 1, and
two work in both states 2 and 3, since the third job only waits. The equations are

$$\lambda p(0) = \mu p(1), \qquad \lambda p(1) = 2 \mu p(2), \qquad \lambda p(2) = 2 \mu p(3).$$

The three steps multiply the weight by $a$, $a/2$ and $a/2$, so

$$\big(p(0), p(1), p(2), p(3)\big) = \frac{(1, \; a, \; a^2/2, \; a^3/4)}{1 + a + a^2/2 + a^3/4}.$$
"""


# %%
def two_servers(lam, mu):
    ### BEGIN SOLUTION
    a = lam / mu
    weights = [1, a, a**2 / 2, a**3 / 4]
    return [weight / sum(weights) for weight in weights]
    ### END SOLUTION


check("2.6.10", two_servers=two_servers)

# %% tags=["solution"]
draw_chain({(0, 1): "λ", (1, 2): "λ", (2, 3): "λ", (1, 0): "μ", (2, 1): "2μ", (3, 2): "2μ"})
plt.show()

# %% [markdown]
r"""
### Exercise 2.6.11

The $M/M/c/(c + K)$ queue has $c$ servers and $K$ places to *wait*. Find its distribution up to the
constant $G$: let `weight(n, c, K, rho)` return $p(n)/p(0)$ for any $n \ge 0$, where
$\rho = \lambda / (c \mu)$.

HINT: There are three ranges of $n$. In the last, nothing needs computing.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The rates are $\mu(n) = \min(n, c) \mu$, and $\lambda(n) = \lambda$ as long as
$n < c + K$. In the full state jobs still come, but cause no jump, so $\lambda(c + K) = 0$. The step
up to state $n$ multiplies the weight by $c \rho / n$ while servers are being added, and by $\rho$
once all are busy:

$$\frac{p(n)}{p(0)} = \begin{cases}
(c \rho)^n / n! & \text{for } n \le c, \\
c^c \rho^n / c! & \text{for } c \le n \le c + K, \\
0 & \text{for } n > c + K.
\end{cases}$$

These are the weights of the $M/M/c$ queue, cut off at the capacity. Limiting the room changes only
$G$, and leaves the ratios of the remaining probabilities as they were. As $G$ is now a finite sum,
any $\rho$ is allowed.
"""


# %%
def weight(n, c, K, rho):
    ### BEGIN SOLUTION
    if n > c + K:
        return 0
    if n <= c:
        return (c * rho) ** n / factorial(n)
    return c**c * rho**n / factorial(c)
    ### END SOLUTION


check("2.6.11", weight=weight)

# %% [markdown]
r"""
## Finite populations and balking
"""

# %% [markdown]
r"""
### Exercise 2.6.12

A single server with rate $\mu$ has a *finite calling population* of $N$ customers. Each customer
who is outside the system comes in at rate $\lambda$; one who is waiting or in service cannot come
again. With $a = \lambda / \mu$, let `one_mechanic(N, a)` return the list $p(0), \ldots, p(N)$.
Check your result for $N = 1$ and $N = 2$. What happens as $N \to \infty$?

HINT: How many customers are outside in state $n$?

HINT: There are two natural limits: keep $\lambda$ fixed, or keep $N \lambda$ fixed.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In state $n$ there are $N - n$ customers outside, so $\lambda(n) = (N - n) \lambda$,
while $\mu(n) = \mu$. The steps multiply the weight by $Na$, $(N - 1) a$, and so on:

$$p(n) = \frac{1}{G} \frac{N!}{(N - n)!} a^n, \qquad G = \sum_{k=0}^N \frac{N!}{(N - k)!} a^k.$$

For $N = 1$ this gives $p(1) = a/(1 + a)$. That is right, as the lone customer alternates between a
mean time $1/\lambda$ outside and $1/\mu$ inside. For $N = 2$ the weights are $1, 2a, 2a^2$, which
satisfy $2 \lambda p(0) = \mu p(1)$ and $\lambda p(1) = \mu p(2)$.

Let $N \to \infty$ with $\lambda$ fixed. The server is then swamped, and $p(n) \to 0$ for each $n$.
Look instead at the number outside, $j = N - n$. Its weights are proportional to $(1/a)^j / j!$, so
it becomes Poisson with mean $\mu / \lambda$. One mechanic keeps that many machines running on
average, however many you buy.

If instead the total rate $N \lambda$ stays fixed, below $\mu$, then
$\lambda(n) = (1 - n/N) N \lambda$ tends to that constant, and we get the $M/M/1$ queue. Poisson
arrivals are the model of a large population whose members each come rarely.
"""


# %%
def one_mechanic(N, a):
    ### BEGIN SOLUTION
    weights = [factorial(N) / factorial(N - n) * a**n for n in range(N + 1)]
    return [weight / sum(weights) for weight in weights]
    ### END SOLUTION


check("2.6.12", one_mechanic=one_mechanic)

# %% [markdown]
r"""
### Exercise 2.6.13

Give an example of a real system with a finite calling population. Say who the customers and the
servers are, and why a constant arrival rate would be a poor model.

HINT: Look for a small, fixed group whose members need the same service again and again.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A bus company has eight buses and a workshop. The buses are the customers, a breakdown
is an arrival, and the mechanics are the servers. With three buses in the workshop, only five can
break down, so the arrival rate is $5/8$ of its highest value. A model with a constant rate misses
this relief, and even allows a queue of nine buses.

A nurse with six patients and a tutor with twelve students are further examples. What counts is that
those in the system are a noticeable share of the population. A town also has finitely many people,
but ten of them at the post office make no difference to the rate.
"""

# %% [markdown]
r"""
### Exercise 2.6.14

A population has $N$ customers, each of whom comes in at rate $\lambda$ while outside the system.
There are also $N$ servers, each with rate $\mu$. With $a = \lambda / \mu$, let `own_server(N, a)`
return the list $p(0), \ldots, p(N)$. Which distribution is this, and what happens as
$N \to \infty$?

HINT: Both rates now depend on $n$. `comb(N, n)` is the binomial coefficient.

HINT: Does any customer ever notice the others?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Now $\lambda(n) = (N - n) \lambda$ and $\mu(n) = n \mu$. The weight of state $n$ is

$$\frac{N (N - 1) \cdots (N - n + 1)}{1 \cdot 2 \cdots n} a^n = \binom{N}{n} a^n,$$

and by the binomial theorem $G = (1 + a)^N$. With $q = a / (1 + a)$ this reads

$$p(n) = \binom{N}{n} q^n (1 - q)^{N-n}.$$

We could have foreseen the binomial distribution. Nobody ever waits, so the customers move in and
out independently, and each is inside for a fraction $q$ of the time.

For $N \to \infty$ with $\lambda$ fixed, the mean $Nq$ grows without bound, and the *share* of the
customers inside settles at $q$. If $N \lambda$ is held fixed instead, $Nq$ tends to
$N \lambda / \mu$ and the binomial distribution becomes Poisson: the $M/M/\infty$ queue.
"""


# %%
def own_server(N, a):
    ### BEGIN SOLUTION
    return [comb(N, n) * a**n / (1 + a) ** N for n in range(N + 1)]
    ### END SOLUTION


check("2.6.14", own_server=own_server)

# %% [markdown]
r"""
### Exercise 2.6.15

In a queue with *balking* at level $b$, customers look at the queue when they arrive and may decide
not to join; with $b$ jobs present nobody joins. In a queue with a finite calling population of size
$b$, there are never more than $b$ jobs either. How do the two differ?

HINT: Write down $\lambda(n)$ for both. Why does it fall in each case?

HINT: What becomes of the demand that does not enter?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With balking, customers *come* at a constant rate $\lambda$, and one who finds $n$
jobs joins with some chance $q_n$. So $\lambda(n) = \lambda q_n$, where $q_b = 0$ and the other
chances depend on the customers' patience. If all of them are 1, we have the $M/M/1/b$ queue. Those
who balk are lost: a share $\sum_n (1 - q_n) p(n)$ of the demand.

With a finite population, $\lambda(n) = (b - n) \lambda'$ for a rate $\lambda'$ per customer. This
must fall in a straight line, and it falls because fewer customers are left outside. Everyone who
comes is served. The cost of congestion is time spent in the system, such as machines standing
still, and not lost customers.

If $q_n = 1 - n/b$ and $\lambda = b \lambda'$, the two have the same rates and thus the same $p(n)$.
A record of $L(t)$ could not tell them apart, but someone at the door would see people turn away in
only one of them.

The book's solution compares balking with blocking instead.
"""

# %% tags=["verify"]
from qlib.steady import birth_death_pmf, m_m_c

assert np.allclose(one_mechanic(5, 0.3), birth_death_pmf(0.3 * np.arange(5, 0, -1), [1] * 5))
assert np.allclose(own_server(5, 0.3), birth_death_pmf(0.3 * np.arange(5, 0, -1), range(1, 6)))
assert np.allclose(one_mechanic(60, 0.25)[::-1][:12], [pmf(4, 1, j) for j in range(12)])
assert np.allclose(two_servers(3, 2), m_m_c(3, 2, 2, capacity=3).pmf(range(4)))
assert np.isclose(full(1, 4), m_m_c(1, 1, 1, capacity=4).p_block)
loss, seats = m_m_c(7, 1, 5, capacity=5), m_m_c(3.6, 1, 3, capacity=7).pmf(range(10))
assert np.allclose(ward(5, 7), [loss.p_block, loss.mean_in_system, loss.utilization])
assert np.allclose([weight(n, 3, 4, 1.2) for n in range(10)], seats / seats[0])
