# %% [markdown]
r"""
# 2.7 Poisson arrivals see time averages

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Up to time $t$ there are $A(t)$ arrivals and $D(t)$ departures. Of these, $A(n,t)$ arrivals find $n$
jobs in the system, and $D(n,t)$ departures leave $n$ behind. The system holds $n$ jobs for a total
time $Y(n,t)$. Each symbol below is the limit of its ratio as $t \to \infty$.

| overall rates | shares | rates in state $n$ |
|---|---|---|
| $\lambda$: $A(t)/t$ | $\pi(n)$: $A(n,t)/A(t)$ | $\lambda(n)$: $A(n,t)/Y(n,t)$ |
| $\delta$: $D(t)/t$ | $\delta(n)$: $D(n,t)/D(t)$ | $\mu(n)$: $D(n-1,t)/Y(n,t)$ |
| | $p(n)$: $Y(n,t)/t$ | |
"""

# %%
from math import exp

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## What arrivals and departures see
"""

# %% [markdown]
r"""
### Exercise 2.7.1

Jobs arrive at a single server at the times $0, 2, 4, \ldots$, and each needs exactly 1 unit of
service. Find $\pi(n)$ for all $n$, and give $\pi(0)$ and $\pi(1)$ as `pi0` and `pi1`.

HINT: Sketch $L(t)$ up to time 6, and mark its value just *before* each arrival.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The job that arrives at time $2k$ leaves at $2k + 1$, a whole time unit before the next
one comes. So every arrival finds the system empty: $A(0,t) = A(t)$, and $A(n,t) = 0$ for $n \ge 1$.
Dividing by $A(t)$ gives $\pi(0) = 1$, and $\pi(n) = 0$ for all other $n$.

Yet the server works half of the time. Asking the customers and watching the server give different
answers, because the arrivals keep in step with the service.
"""

# %%
### BEGIN SOLUTION
pi0 = 1
pi1 = 0
### END SOLUTION

check("2.7.1", pi0=pi0, pi1=pi1)

# %% [markdown]
r"""
### Exercise 2.7.2

Again one server gets a job at the times $0, 2, 4, \ldots$, each with service time 1. Test the
identity $\lambda\,\pi(n) = \lambda(n)\,p(n)$ on this system, for all $n$. Give $\lambda$, $p(0)$ and
$\lambda(0)$ as `lam`, `p0` and `lam0`, and the value of both sides for $n = 0$ as `both_sides`.

HINT: Everything repeats after 2 time units. In one such cycle, how long is the system empty, and
how many arrivals find it so?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A cycle of length 2 has one arrival, so $\lambda = 1/2$. The system is empty for 1 of
the 2 time units, so $p(0) = 1/2$. That one unit of empty time ends with the one arrival, so
$\lambda(0) = 1$ and $\pi(0) = 1$. Indeed

$$\lambda\,\pi(0) = \tfrac12 \cdot 1 = 1 \cdot \tfrac12 = \lambda(0)\,p(0).$$

For $n = 1$ both sides are 0: nobody arrives during a service, so $\pi(1) = \lambda(1) = 0$. States
above 1 never occur, and there $\pi(n) = p(n) = 0$. The identity holds although PASTA does not:
$\pi(0)$ is twice $p(0)$ because $\lambda(0)$ is twice $\lambda$.
"""

# %%
### BEGIN SOLUTION
lam = 1 / 2
p0 = 1 / 2
lam0 = 1
both_sides = lam0 * p0
### END SOLUTION

check("2.7.2", lam=lam, p0=p0, lam0=lam0, both_sides=both_sides)

# %% tags=["verify"]
regular = qlib.fifo(np.arange(0, 20_000, 2), np.ones(10_000))
assert np.isclose(regular.arrival_rates()[0], lam0, rtol=1e-3)
assert regular.arrival_fractions()[0] == pi0

# %% [markdown]
r"""
### Exercise 2.7.3

Jobs come and go one at a time, and the rates differ: $\lambda > \delta > 0$. Claim:
$\pi(n) \ge \delta(n)$ for every $n$. Is it true or false

- in a queue that admits every job (`no_loss`)?
- in a queue with room for $K$ jobs, where those who find it full are lost (`with_loss`)? Lost jobs
  count as arrivals, in $\lambda$ and in $\pi$, but not as departures.

HINT: If no job is lost, what does $L(t) = A(t) - D(t)$ do in the long run? How many arrivals will
ever find exactly 5 jobs?

HINT: For the second case try $K = 1$. What can a departure leave behind, and what can an arrival
find?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** *Without loss it is true*, though only because both sides vanish. As
$L(t)/t \to \lambda - \delta > 0$, the queue passes any level $n$ for good at some time. From then on
$A(n,t)$ and $D(n,t)$ stand still while $A(t)$ and $D(t)$ keep growing, so $\pi(n) = \delta(n) = 0$.
This is the case that the book has in mind. It also shows that $\pi(n) = \delta(n)$ does not imply
$\lambda = \delta$.

*With loss it is false.* For $n < K$ the steps up from $n$ still alternate with the steps back, so
$\lambda\,\pi(n) = \delta\,\delta(n)$. Then $\pi(n) = (\delta/\lambda)\,\delta(n)$ is *smaller* than
$\delta(n)$ in every such state that departures see. With $K = 1$, every departure leaves the system
empty, so $\delta(0) = 1$, whereas some arrivals find it full, so $\pi(0) < 1$.
"""

# %%
### BEGIN SOLUTION
no_loss = True
with_loss = False
### END SOLUTION

check("2.7.3", no_loss=no_loss, with_loss=with_loss)

# %% [markdown]
r"""
### Exercise 2.7.4

Prove that, in a queue that admits every job,

$$\lambda\,\pi(n) = \lambda(n)\,p(n) = \mu(n+1)\,p(n+1) = \delta\,\delta(n).$$

Apart from the existence of the limits, what must you assume about the queue? Which of the three
equalities needs that?

HINT: Two of the four expressions are limits of $A(n,t)/t$. Of what are the other two limits?

HINT: Can $L$ step from $n$ to $n + 1$ twice without stepping from $n + 1$ to $n$ in between?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Multiply and divide each count by something that turns it into known ratios:

$$\frac{A(n,t)}{t} = \frac{A(t)}{t}\,\frac{A(n,t)}{A(t)} = \frac{A(n,t)}{Y(n,t)}\,\frac{Y(n,t)}{t},$$

$$\frac{D(n,t)}{t} = \frac{D(n,t)}{Y(n+1,t)}\,\frac{Y(n+1,t)}{t} = \frac{D(t)}{t}\,\frac{D(n,t)}{D(t)}.$$

In the limit the first line gives the first equality, and the second line the third. Both are mere
bookkeeping.

The middle equality needs $L$ to move in **steps of one**. Then an arrival that finds $n$ is the only
way up across the line between $n$ and $n + 1$, and a departure that leaves $n$ is the only way down.
Crossings alternate, so $|A(n,t) - D(n,t)| \le 1$, and the difference vanishes on dividing by $t$.

If jobs arrive in pairs and both are said to find the same number, a pair that finds $n - 1$ crosses
the line without being counted in $A(n,t)$. Lesson 2.11 counts such jumps properly.
"""

# %% [markdown]
r"""
### Exercise 2.7.5

A stable M/M/1 queue has arrival rate $\lambda$ and service rate $\mu$. Balance the moves into and
out of state $n \ge 1$, and use PASTA, to prove that

$$(\lambda + \mu)\,\pi(n) = \lambda\,\pi(n-1) + \mu\,\pi(n+1).$$

What takes the place of this equation for $n = 0$?

HINT: There are two ways to leave state $n$ and two ways to enter it. Write each of the four counts
as some $A(m,t)$ or $D(m,t)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** State $n$ is left by an arrival that finds $n$, or by a departure that leaves $n - 1$.
It is entered by an arrival that finds $n - 1$, or by a departure that leaves $n$. Entries and exits
take turns, so up to an error of at most 1,

$$A(n,t) + D(n-1,t) \approx A(n-1,t) + D(n,t).$$

Divide by $t$. As $A(m,t)/t \to \lambda(m)\,p(m)$ and $D(m-1,t)/t \to \mu(m)\,p(m)$, and in this queue
the rates are $\lambda$ and $\mu$ in every state in which the move is possible,

$$(\lambda + \mu)\,p(n) = \lambda\,p(n-1) + \mu\,p(n+1).$$

The arrivals are Poisson, so PASTA lets us write $\pi$ for $p$. An empty system has no departures and
no state below it, which leaves $\lambda\,\pi(0) = \mu\,\pi(1)$.
"""

# %% [markdown]
r"""
### Exercise 2.7.6

The share of arrivals that find $n$ jobs is most naturally defined job by job, as

$$\lim_{m \to \infty} \frac{1}{m} \sum_{k=1}^m \mathbf{1}_{L(A_k-) = n},$$

but we have been using $\lim_{t \to \infty} A(n,t)/A(t)$, a limit over time. Suppose that the first
limit exists, that jobs arrive singly and that $0 < \lambda < \infty$. Prove that the two agree, with
the renewal reward theorem: if epochs occur at rate $\lambda$, and a non-decreasing total $R(t)$
grows by $r$ on average from one epoch to the next, then $R(t)/t \to \lambda r$.

HINT: Take the arrival times as epochs. Let a job pay 1 in some cases and 0 in others, so that the
total paid is a count that you know.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Take the epochs $A_1 < A_2 < \cdots$, which occur at rate $\lambda$, and the total
$R(t) = A(n,t)$, which never decreases. Between two epochs it grows by

$$R(A_k) - R(A_{k-1}) = \mathbf{1}_{L(A_k-) = n},$$

as job $k$ is the only arrival in $(A_{k-1}, A_k]$. The average $r$ of these increments is the
job-by-job limit, which exists by assumption. The theorem gives $A(n,t)/t \to \lambda r$, and so

$$\frac{A(n,t)}{A(t)} = \frac{A(n,t)/t}{A(t)/t} \to \frac{\lambda r}{\lambda} = r.$$

The last step is where $\lambda > 0$ is needed. Averaging over the first $m$ jobs or over the jobs up
to time $t$ comes to the same, provided that jobs keep coming.
"""

# %% [markdown]
r"""
## The departures of an M/M/1 queue
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$ at one server, whose service times are
exponential with rate $\mu > \lambda$. The queue is in steady state, with $p(n) = (1 - \rho)\rho^n$
and $\rho = \lambda/\mu$. A *departure gap* is the time $D_k - D_{k-1}$ between successive departures.
"""

# %% [markdown]
r"""
### Exercise 2.7.7

*Burke's law* says that the departures from this queue form a Poisson process. List what has to be
shown, and try to prove it. This is hard: if you get stuck, do Exercises 2.7.8 to 2.7.14, which take
you part of the way, and then come back.

HINT: Knowing the distribution of one gap is not enough. What else defines a Poisson process?

HINT: Film $L(t)$ and play the film backwards. What do the departures look like? Use
$\lambda\,p(n) = \mu\,p(n+1)$ to show that nobody could tell which way the film runs.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The gaps must be exponential, and they must be independent. Exercises 2.7.10 to 2.7.14
show the first, which is as far as the book goes. Reversing time gives both at once.

Write $q(m, n)$ for the rate of a jump from $m$ to $n$, and $q(n)$ for the total rate out of $n$.
Take a path on $[0, T]$ that visits the states $n_0, \ldots, n_j$ and stays in them for the times
$t_0, \ldots, t_j$. Stays are exponential, so its probability density is

$$p(n_0)\,q(n_0, n_1) \cdots q(n_{j-1}, n_j)\; e^{-q(n_0) t_0 - \cdots - q(n_j) t_j}.$$

Level crossing says that $p(m)\,q(m, n) = q(n, m)\,p(n)$ for neighbours $m$ and $n$. Use it $j$ times
to move $p$ from the left end of the product to the right end:

$$p(n_0)\,q(n_0, n_1) \cdots q(n_{j-1}, n_j) = q(n_1, n_0) \cdots q(n_j, n_{j-1})\,p(n_j).$$

With the same exponential factor, this is the density of the path *run backwards*. So the reversed
process is the same M/M/1 queue, and its upward jumps form a Poisson process with rate $\lambda$.
Those jumps are our departures. A Poisson process read backwards is still a Poisson process, as its
counts in disjoint intervals are independent and Poisson in either direction.
"""

# %% [markdown]
r"""
### Exercise 2.7.8

In the long run, do jobs leave at (a) the rate $\lambda$, (b) the rate $\mu$, or (c) a rate strictly
between the two? Explain why.

HINT: Suppose that the rates in and out differed. What would $L(t) = A(t) - D(t)$ do?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** (a). No job leaves without having come, so $\delta \le \lambda$. If $\delta$ were less,
then $L(t)$ would grow like $(\lambda - \delta)t$, and the queue would not be stable.

The rate $\mu$ is what the server achieves *while it has work*. That is a share $\rho$ of the time,
and $\rho\mu = \lambda$. A faster server finishes no more jobs; it only rests longer.
"""

# %%
### BEGIN SOLUTION
answer = "a"
### END SOLUTION

check("2.7.8", answer=answer)

# %% [markdown]
r"""
### Exercise 2.7.9

"Every departure ends a service, so the departure gaps have the density $\mu e^{-\mu t}$ of a service
time." Show by a simple argument that this cannot be right, and say what it overlooks.

HINT: What mean would the gaps have, and how many jobs would then leave per unit of time?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Gaps with this density have mean $1/\mu$, so jobs would leave at rate $\mu$. That is
more than the $\lambda$ that come in, which is impossible.

Every gap does *end* with a service, but it need not begin with one. After a departure that empties
the system, the server first stands idle. These idle times must stretch the mean gap to $1/\lambda$.
The next exercises work out what they do to its distribution.
"""

# %% [markdown]
r"""
### Exercise 2.7.10

What is the chance that a departing job leaves at least one job behind, so that the server stays
busy? Justify each step, and return the chance from `stays_busy(lam, mu)`.

HINT: You know $p(0)$ and you need $\delta(0)$. Go by way of $\pi(0)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The queue is stable and moves in steps of one, so departures see what arrivals see:
$\delta(0) = \pi(0)$. The arrivals are Poisson, so they see time averages: $\pi(0) = p(0) = 1 - \rho$.
A departure therefore leaves the server idle with chance $1 - \rho$, and busy with chance
$\rho = \lambda/\mu$.

It is tempting to answer $P(L \ge 2) = \rho^2$. But departures happen only while the server is busy,
so that share of the time has to be divided by $P(L \ge 1) = \rho$, which gives $\rho$ again.
"""


# %%
def stays_busy(lam, mu):
    ### BEGIN SOLUTION
    return lam / mu
    ### END SOLUTION


check("2.7.10", stays_busy=stays_busy)

# %% [markdown]
r"""
### Exercise 2.7.11

A job departs and leaves the system empty. What is the expected time until the next departure? Return
it from `mean_gap(lam, mu)`.

HINT: Two things must happen, one after the other. Does it matter how long ago the last job arrived?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** First a job has to arrive. Part of the current gap between arrivals has already passed,
but the exponential law has no memory, so the rest of it, $X$, is again exponential with rate
$\lambda$. The newcomer starts at once and leaves after its service time $S$. Hence the expected time
is

$$E[X] + E[S] = \frac{1}{\lambda} + \frac{1}{\mu}.$$
"""


# %%
def mean_gap(lam, mu):
    ### BEGIN SOLUTION
    return 1 / lam + 1 / mu
    ### END SOLUTION


check("2.7.11", mean_gap=mean_gap)

# %% [markdown]
r"""
### Exercise 2.7.12

A job departs and leaves the system empty. Find the density, at $t \ge 0$, of the time until the next
departure. Return it from `after_empty(t, lam, mu)`; `exp` has been imported for you.

HINT: Independent times with densities $f$ and $g$ have a sum with density
$\int_0^t f(x)\,g(t - x)\,dx$.

HINT: Take every factor that does not depend on $x$ out of the integral.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The gap is $X + S$: an idle time, exponential with rate $\lambda$, and an independent
service. To make a total of $t$, an idle time $x$ must be followed by a service of $t - x$:

$$f_{X+S}(t) = \int_0^t \lambda e^{-\lambda x}\,\mu e^{-\mu (t - x)}\,dx
= \lambda\mu\,e^{-\mu t} \int_0^t e^{(\mu - \lambda) x}\,dx
= \frac{\lambda\mu}{\mu - \lambda}\left(e^{-\lambda t} - e^{-\mu t}\right).$$

This is 0 at $t = 0$, unlike an exponential density: a very short gap would need both parts to be
very short.
"""


# %%
def after_empty(t, lam, mu):
    ### BEGIN SOLUTION
    return lam * mu / (mu - lam) * (exp(-lam * t) - exp(-mu * t))
    ### END SOLUTION


check("2.7.12", after_empty=after_empty)

# %% [markdown]
r"""
### Exercise 2.7.13

A job departs and leaves at least one job behind. Find the density, at $t \ge 0$, of the time until
the next departure. Return it from `after_busy(t, lam, mu)`.

HINT: What does the server do next? Can an arrival in the meantime change when that ends?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The next job enters service at the very moment of the departure, and is the next to
leave. So the gap is one whole service time, with density $\mu e^{-\mu t}$. That service time is
independent of how many jobs are waiting, and newcomers only join the line behind it, so $\lambda$
plays no part.
"""


# %%
def after_busy(t, lam, mu):
    ### BEGIN SOLUTION
    return mu * exp(-mu * t)
    ### END SOLUTION


check("2.7.13", after_busy=after_busy)

# %% [markdown]
r"""
### Exercise 2.7.14

Find the density of an arbitrary departure gap, by distinguishing whether the departure at its start
leaves the system empty or not. Simplify as far as you can, and return the result from
`gap_density(t, lam, mu)`.

HINT: Weight the densities of Exercises 2.7.12 and 2.7.13 with the chances from Exercise 2.7.10.

HINT: Write $1 - \rho$ as $(\mu - \lambda)/\mu$, and collect the terms with $e^{-\mu t}$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The system is left empty with chance $1 - \rho = (\mu - \lambda)/\mu$, and busy with
chance $\lambda/\mu$. So the density is

$$\frac{\mu - \lambda}{\mu} \cdot \frac{\lambda\mu}{\mu - \lambda}\left(e^{-\lambda t} - e^{-\mu t}\right)
+ \frac{\lambda}{\mu} \cdot \mu e^{-\mu t}
= \lambda e^{-\lambda t} - \lambda e^{-\mu t} + \lambda e^{-\mu t} = \lambda e^{-\lambda t}.$$

The service rate has cancelled. Someone who watches only the exit cannot tell a fast server from a
slow one. The figure shows the two weighted parts for $\lambda = 1$ and $\mu = 2$ per minute: the
short gaps that the one lacks are exactly those that the other supplies.
"""


# %%
def gap_density(t, lam, mu):
    ### BEGIN SOLUTION
    return lam * exp(-lam * t)
    ### END SOLUTION


check("2.7.14", gap_density=gap_density)

# %% tags=["solution"]
from qlib.views import GREY, use_style

use_style()
path = qlib.Queue.from_kendall("M/M/1", arrival_rate=1, service_rate=2).simulate(50_000, seed=1)
gaps = path.departure_gaps()
counts, edges = np.histogram(gaps, np.linspace(0, 4, 41))
plt.stairs(counts / len(gaps) / 0.1, edges, fill=True, color=GREY, alpha=0.3, label="simulated")
grid = np.linspace(0, 4, 200)
plt.plot(grid, [after_empty(t, 1, 2) / 2 for t in grid], "--", label="part from an empty system")
plt.plot(grid, [after_busy(t, 1, 2) / 2 for t in grid], ":", label="part from a busy server")
plt.plot(grid, [gap_density(t, 1, 2) for t in grid], label="their sum")
plt.xlabel("departure gap (minutes)")
plt.ylabel("density (per minute)")
plt.legend()
plt.show()

# %% tags=["verify"]
from scipy.integrate import quad

emptied = path.in_system(path.departures[:-1]) == 0
assert abs(1 - emptied.mean() - stays_busy(1, 2)) < 0.015
assert abs(gaps[emptied].mean() - mean_gap(1, 2)) < 0.03
assert abs(np.mean(gaps[emptied] < 1) - quad(after_empty, 0, 1, (1, 2))[0]) < 0.015
assert abs(np.mean(gaps < 1) - quad(gap_density, 0, 1, (1, 2))[0]) < 0.01
assert abs(np.corrcoef(gaps[1:], gaps[:-1])[0, 1]) < 0.02
