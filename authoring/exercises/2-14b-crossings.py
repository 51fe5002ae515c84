# %% [markdown]
r"""
# 2.14b Exam questions: level crossing and what arrivals see

These old exam questions practise [lesson 2.4](../notebooks/2-04-level-crossing.ipynb) and
[lesson 2.7](../notebooks/2-07-pasta.ipynb). Run the first cell, then replace each `...` by `True` or
`False`. Where a claim is full of indices, say in words which step of the path each symbol counts.
"""

# %%
import matplotlib.pyplot as plt

from qlib import check
from qlib.views import ORANGE, draw_chain, use_style

use_style()

# %% [markdown]
r"""
## Counting crossings
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive and depart one at a time, job $k$ at times $A_k$ and $D_k$. There are $L(s)$ jobs in the system
at time $s$, and $L(s-)$ just before it. Define

$$A(n, t) = \sum_{k=1}^\infty \mathbf{1}_{A_k \le t}\, \mathbf{1}_{L(A_k-) = n}, \qquad
D(n, t) = \sum_{k=1}^\infty \mathbf{1}_{D_k \le t}\, \mathbf{1}_{L(D_k) = n}, \qquad
Y(n, t) = \int_0^t \mathbf{1}_{L(s) = n}\, ds.$$

In the long run, the system holds $n$ jobs for a fraction $p(n)$ of the time. Per unit of time spent with
$n$ jobs, there are $\lambda(n)$ arrivals and $\mu(n)$ departures.
"""

# %% [markdown]
r"""
### Exercise 2.14.64

True or false? $A(n, t)$ is the number of jobs that have arrived by time $t$ and found exactly $n$ others in the system.

HINT: When is a product of two indicators equal to 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Job $k$ adds 1 if it meets both conditions: it has come by time $t$, and just before it came there
were $n$ jobs. Each such arrival takes the path from $n$ to $n + 1$, so $A(n, t)$ also counts the
up-crossings of the level between those two states.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.64", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.6

True or false? Jobs arrive at times $0, 2, 4, \ldots$ at one server, which was empty, and each needs 1 unit of service. Then

$$Y(1, t) = \begin{cases} t, & 0 \le t < 1, \\ 1, & 1 \le t < 2, \\ 1 + (t - 2), & 2 \le t < 3. \end{cases}$$

HINT: Draw $L(s)$ for $0 \le s < 3$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. There is one job on $[0, 1)$, none on $[1, 2)$ and one again on $[2, 3)$. $Y(1, t)$ is a stopwatch that
runs only while there is one job. It climbs to 1, rests for a unit of time, and climbs on from 1 at
$t = 2$. In the long run $Y(1, t)/t \to p(1) = 1/2$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.6", answer=answer)

# %% tags=["verify"]
import numpy as np

import qlib

path = qlib.fifo([0, 2, 4], [1, 1, 1])
assert np.allclose(path.time_with(1, [0.5, 1.5, 2.5]), [0.5, 1, 1.5])

# %% [markdown]
r"""
### Exercise 2.14.81

True or false? The departure rate from state $n + 1$ is
$\displaystyle \mu(n + 1) = \lim_{t \to \infty} \frac{D(n + 1, t)}{Y(n + 1, t)}$.

HINT: Between which two states does the path step, at a departure that the numerator counts?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. $D(n + 1, t)$ counts departures that *leave* $n + 1$ jobs, and those start from state $n + 2$. The
numerator must be $D(n, t)$. For a check, take a queue that never holds more than one job: $D(1, t) = 0$, so
the claim gives $\mu(1) = 0$, although every job departs from state 1.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.81", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.79

True or false? The total number of arrivals up to time $t$ is $A(t) = \sum_{n=0}^\infty A(n, t)$.

HINT: Swap the sums over $n$ and $k$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Each arrival finds one number of jobs and no other, so $\sum_n \mathbf{1}_{L(A_k-) = n} = 1$ for every
$k$. Swapping the two sums leaves $\sum_k \mathbf{1}_{A_k \le t} = A(t)$. This is why the shares
$A(n, t)/A(t)$ add up to 1.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.79", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.40

True or false? During $[0, t]$ the path enters state $n \ge 1$ a total of $A(n, t) + D(n - 1, t)$ times, and leaves it
$A(n - 1, t) + D(n, t)$ times.

HINT: Write each of the four counters as a step "from ... to ...".
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The two are swapped. An arrival that finds $n$ jobs and a departure that leaves $n - 1$ both *start*
from state $n$, so $A(n, t) + D(n - 1, t)$ counts the exits. The entries are the arrivals that find $n - 1$ and
the departures that leave $n$. The totals differ by at most 1, so the swap does no harm to a balance equation.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.40", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.17

True or false? For a state $n \ge 1$ in which the system spends a positive fraction of its time,
$\displaystyle \mu(n) = \lim_{t \to \infty} \frac{D(n - 1, t)}{Y(n, t)}$.

HINT: A rate is a number of events, divided by the time during which they could happen.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. A departure from state $n$ leaves $n - 1$ jobs, so $D(n - 1, t)$ counts just those departures. They can
happen only while there are $n$ jobs, which is so for a time $Y(n, t)$. The indices differ because $D$ looks at
the state after the step, and $Y$ at the state before it.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.17", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.21

True or false? In an M/M/1 queue, for every $n$ and every $t > 0$ at which both ratios are defined,

$$\left| \frac{A(n, t)}{Y(n, t)} \frac{Y(n, t)}{t} - \frac{D(n, t)}{Y(n + 1, t)} \frac{Y(n + 1, t)}{t} \right| \le 1.$$

HINT: Cancel what you can. How does the rest depend on $t$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The left side is $|A(n, t) - D(n, t)|/t$. Crossings alternate, so it is at most $1/t$, which is
above 1 for $t < 1$. Let the first job arrive at time $1/3$ and still be the only one, in service, at
$t = 2/3$. For $n = 0$ the left side is then $3/2$. What matters for level crossing is that $1/t \to 0$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.21", answer=answer)

# %% tags=["verify"]
path = qlib.fifo([1 / 3, 5], [1, 1])
assert path.arrivals_finding(0, 2 / 3) - path.departures_leaving(0, 2 / 3) == 1

# %% [markdown]
r"""
### Exercise 2.14.2

True or false? In a stable G/G/1 queue, for a state $n \ge 1$ with $p(n) > 0$, as $t \to \infty$,

$$\frac{D(n - 1, t)}{t} = \frac{D(n - 1, t)}{Y(n, t)} \frac{Y(n, t)}{t} \to \mu(n)\, p(n).$$

HINT: Take the limit of each factor by itself.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The equality only multiplies and divides by $Y(n, t)$. The first factor is the number of departures
from state $n$ per unit of time in that state, and tends to $\mu(n)$. The second tends to $p(n)$. No law of
service is assumed, but in a G/G/1 queue $\mu(n)$ need not equal $1/E[S]$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.2", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.45

True or false? The level-crossing equations $\lambda(n)\, p(n) = \mu(n + 1)\, p(n + 1)$ of the M(n)/M(n)/1 queue hold only if
the gaps between arrivals are independent and identically distributed.

HINT: Recall the argument. What does it use about the path?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The argument uses only that crossings up and down alternate, and that the long-run rates exist
(lesson 2.4). Indeed the gaps of an M(n)/M(n)/1 queue are in general not i.i.d.: if a long queue puts
customers off, then a run of short gaps tends to be followed by a long one.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.45", answer=answer)

# %% [markdown]
r"""
## A box round a state
"""

# %% [markdown] tags=["context"]
r"""
The figure shows the first states of a queue whose rates depend on the number of jobs. The chain goes on
to the right, and spends a fraction $p(n)$ of its time in state $n$.
"""

# %% tags=["context"]
ups = {(n, n + 1): rf"$\lambda({n})$" for n in range(4)}
downs = {(n, n - 1): rf"$\mu({n})$" for n in range(1, 5)}
ax = draw_chain(ups | downs)
ax.add_patch(plt.Rectangle((1.72, -0.4), 0.56, 0.8, fill=False, linestyle="--", color=ORANGE))
plt.show()

# %% [markdown]
r"""
### Exercise 2.14.18

True or false? The balance equation of state 2 comes from comparing how often the path leaves the dashed box with how
often it enters it, rather than from the crossings of a single level.

HINT: Can the path leave the box twice without entering it in between?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Exits and entries alternate, so their long-run rates are equal. Two arrows lead out and two in:
$(\lambda(2) + \mu(2))\, p(2) = \lambda(1)\, p(1) + \mu(3)\, p(3)$. That is the balance equation. A level is the edge
of a larger box, round all states up to $n$. It cuts fewer arrows, and so gives a shorter equation.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.18", answer=answer)

# %% [markdown]
r"""
## Jobs in pairs
"""

# %% [markdown] tags=["context"]
r"""
In this diagram a state is the number of jobs in a system with room for three.
"""

# %% tags=["context"]
ups = {(n, n + 1): r"$\lambda$" for n in range(3)}
draw_chain(ups | {(2, 0): r"$\mu$", (3, 1): r"$\mu$"})
plt.show()

# %% [markdown]
r"""
### Exercise 2.14.37

True or false? The diagram shows all transitions of the M$^2$/M$^2$/1/3 queue, in which jobs arrive in pairs and are served
in pairs.

HINT: Start from an empty system, and let one arrival happen.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. A pair that arrives at an empty system takes it from 0 to 2, and the diagram has no such arrow. Its
arrivals move up by one and only its services move by two, so it shows the M/M$^2$/1/3 queue, with a server
that waits until it has a full pair.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.37", answer=answer)

# %% [markdown]
r"""
## A taxi rank
"""

# %% [markdown] tags=["context"]
r"""
(Hall 5.22.) Parties of guests come out of a hotel at rate $\lambda = 12$ an hour, and empty cabs drive up at
rate $\mu = 15$ an hour, as independent Poisson processes. A party and a cab that meet leave at once. Parties
wait as long as it takes, but a cab that finds three cabs waiting drives on. State $(i, j)$ has $i$ parties
and $j$ cabs waiting, and long-run probability $p(i, j)$. Someone proposes this diagram, which goes on to the right.
"""

# %% tags=["context"]
states = [(0, 3), (0, 2), (0, 1), (0, 0), (1, 0), (2, 0)]
right = {(states[k], states[k + 1]): r"$\lambda$" for k in range(5)}
left = {(states[k + 1], states[k]): r"$\mu$" for k in range(5)}
draw_chain(right | left, positions={state: (1.3 * k, 0) for k, state in enumerate(states)})
plt.show()

# %% [markdown]
r"""
### Exercise 2.14.54

True or false? The diagram describes the rank correctly.

HINT: In each state, ask what the next party does, and what the next cab does.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Parties and cabs never both wait, so the states lie on one line. A party takes a cab or joins the
queue: a step to the right in either case. A cab takes a party or joins the rank: a step to the left,
except in $(0, 3)$, where it drives on. Numbered $0, 1, 2, \ldots$ from the left, these are the states of an
M/M/1 queue with load $12/15$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.54", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.55

True or false? Taking the diagram as given, its balance equations are

$$\begin{aligned}
\lambda\, p(0, 3) &= \mu\, p(0, 2), \\
(\lambda + \mu)\, p(0, j) &= \mu\, p(0, j - 1) + \lambda\, p(0, j + 1) && \text{for } j = 1, 2, \\
(\lambda + \mu)\, p(0, 0) &= \mu\, p(1, 0) + \lambda\, p(0, 1), \\
(\lambda + \mu)\, p(i, 0) &= \mu\, p(i + 1, 0) + \lambda\, p(i - 1, 0) && \text{for } i \ge 1.
\end{aligned}$$

HINT: Draw a box round each state. Weigh each arrow by the probability of the state where it starts.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. State $(0, 3)$ has one arrow out, at rate $\lambda$, and one in, from $(0, 2)$ at rate $\mu$. Every other
state is left at rate $\lambda + \mu$, and entered from its left neighbour at rate $\lambda$ and from its right
neighbour at rate $\mu$. The equations say just that. They are solved by $p(0, 3) = 0.2$ and a factor 0.8 for
each step to the right.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.55", answer=answer)

# %% tags=["verify"]
p = {state: 0.2 * 0.8**k for k, state in enumerate([*states, (3, 0)])}
assert np.isclose(12 * p[0, 3], 15 * p[0, 2])
assert np.isclose(27 * p[0, 0], 15 * p[1, 0] + 12 * p[0, 1])
for k in (1, 2):
    assert np.isclose(27 * p[0, k], 15 * p[0, k - 1] + 12 * p[0, k + 1])
    assert np.isclose(27 * p[k, 0], 15 * p[k + 1, 0] + 12 * p[k - 1, 0])

# %% [markdown]
r"""
## What arrivals find
"""

# %% [markdown] tags=["context"]
r"""
In the long run, a system holds $n$ jobs for a fraction $p(n)$ of the time, and a fraction $\pi(n)$ of the
arrivals find $n$ jobs in it. PASTA stands for "Poisson arrivals see time averages".
"""

# %% [markdown]
r"""
### Exercise 2.14.8

True or false? A customer comes to a single server at the start of every hour, and needs exactly 59 minutes. Then
$\pi(0) = 1/60$.

HINT: Put yourself in the place of the second customer.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Each customer leaves a minute before the next one comes, so *all* of them find the system empty, and
$\pi(0) = 1$. The value $1/60$ is $p(0)$, the fraction of the time that it is empty. These arrivals are far from
Poisson: they always hit the one free minute.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.8", answer=answer)

# %% tags=["verify"]
path = qlib.fifo(60 * np.arange(50), np.full(50, 59))
assert path.arrival_fractions()[0] == 1

# %% [markdown]
r"""
### Exercise 2.14.67

True or false? By PASTA, $\sum_n n\, p(n) = \sum_n n\, \pi(n)$ in every stable G/M/1 queue.

HINT: Which part of the queue does PASTA make an assumption about?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. PASTA needs Poisson *arrivals*, and here only the services are memoryless. Let a job arrive every 10
minutes and need 1 minute on average. The time average is about 0.1 jobs. But a service outlasts the gap with
chance $e^{-10}$, so that arrivals almost never find anyone.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.67", answer=answer)

# %% tags=["verify"]
from scipy.optimize import brentq

found_busy = brentq(lambda x: x - np.exp(-10 * (1 - x)), 0, 0.5)
assert found_busy / (1 - found_busy) < 1e-4
says(0.1 / (1 - found_busy), "0.1")

# %% [markdown]
r"""
### Exercise 2.14.1

True or false? In an M/G/1 queue with load $\rho < 1$, let $L(A_k)$ be the number in the system just after job $k$ has
arrived. By PASTA,

$$\lim_{n \to \infty} \frac{1}{n} \sum_{k=1}^n L(A_k) = 1 - \rho.$$

HINT: What is the smallest value that a term of the sum can take?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Every term is at least 1, as it includes the new job, while $1 - \rho < 1$. By PASTA the limit is
$E[L] + 1$. Looking just *before* each arrival, as the book proposes, is not enough of a repair: that gives
$E[L]$. For $\pi(0) = 1 - \rho$ you must average the indicator $\mathbf{1}_{L(A_k-) = 0}$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.1", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.50

True or false? In a stable queue that moves in steps of one, the flows out of and into a state $n \ge 1$ balance:

$$(\lambda(n) + \mu(n))\, p(n) = \lambda(n - 1)\, p(n - 1) + \mu(n + 1)\, p(n + 1).$$

For the M/D/1 queue with service time $1/\mu$ we may put $\lambda(n) = \lambda$ and $\mu(n) = \mu$, so that by PASTA
$(\lambda + \mu)\, \pi(n) = \lambda\, \pi(n - 1) + \mu\, \pi(n + 1)$.

HINT: The claim takes three steps: balance, the two rates, and PASTA. What does each of them assume?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The faulty step is $\mu(n) = \mu$, which needs memoryless service. With a fixed service time, a
service is never about to end when it has just begun, and the number present holds information on how far it
has got. The claimed equations would give the M/M/1 distribution, with $\pi(1) = 0.25$ at load $1/2$. The M/D/1
queue has $\pi(1) = (1 - \rho)(e^\rho - 1) = 0.324$ (lesson 2.12).
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.50", answer=answer)

# %% tags=["verify"]
steady = qlib.Queue(arrivals=qlib.Exponential(rate=0.5), service=qlib.Deterministic(1)).steady()
says(steady.pmf(1), "0.324")
assert np.isclose(steady.pmf(1), 0.5 * np.expm1(0.5))

# %% [markdown]
r"""
### Exercise 2.14.25

True or false? In an M/G/1 queue with load $\rho < 1$, a fraction $\rho$ of the arrivals find the server busy and a fraction
$1 - \rho$ find it free, whatever the law of the service times.

HINT: First find the fraction of the *time* that the server is busy.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Work comes in at rate $\lambda E[S] = \rho$ and all of it gets done, so the server is busy for a fraction
$\rho$ of the time. The arrivals are Poisson, so by PASTA the same fraction of them find it busy. The law of
the service times affects how long they then wait, but not how many must wait.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.25", answer=answer)

# %% tags=["verify"]
assert np.isclose(
    qlib.Queue(arrivals=qlib.Exponential(rate=0.7), service=qlib.Uniform(0, 2)).steady().p_wait, 0.7
)

# %% [markdown]
r"""
### Exercise 2.14.91

True or false? One server works at rate $\mu = 2$, with exponential service times. With $n$ jobs present, new ones arrive at
rate $\lambda(n) = 1$, except that $\lambda(15) = 0$. If the system starts with 100 jobs, then $\pi(90) > 0$.

HINT: Follow the path for a very long time. Which states can it come back to?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The server is faster than the arrivals, so sooner or later the path comes down to 15, and it can never
climb to 16 again. A few early arrivals may have found 90 jobs, but that number stays fixed while the total
grows without bound. So $\pi(90) = 0$: long-run fractions forget the start.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.91", answer=answer)

# %% [markdown]
r"""
## Arrival rates and departure rates
"""

# %% [markdown] tags=["context"]
r"""
Jobs come one at a time, at long-run rate $\lambda$. They finish service one at a time, at rate $\delta > 0$. Of
the $A(t)$ arrivals up to time $t$, $A(n, t)$ found $n$ jobs. Of the $D(t)$ jobs that finished, $D(n, t)$ left $n$
behind. The long-run shares are $\pi(n) = \lim A(n, t)/A(t)$ and $\delta(n) = \lim D(n, t)/D(t)$.
"""

# %% [markdown]
r"""
### Exercise 2.14.80

True or false? Every arrival joins, and stays until it has been served. If $\lambda > \delta$, there can still be a number $n$
with $\lim_{t \to \infty} A(n, t)/t > 0$.

HINT: How does $L(t) = A(t) - D(t)$ behave for large $t$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The number present satisfies $L(t)/t \to \lambda - \delta > 0$, so from some moment on it stays above $n$.
Then $A(n, t)$ stops growing, and $A(n, t)/t \to 0$. It matters that every job joins. A finite room that turns
jobs away has $\lambda > \delta$ too, yet keeps returning to its states.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.80", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.84

True or false? Arrivals that find the system full are turned away, but do count in $A(t)$ and $A(n, t)$. If $\lambda \ne \delta$,
then $\pi(n) > \delta(n)$ for every $n$ that arrivals can find.

HINT: Try a system with room for just one job.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Both sets of shares add up to 1, so one cannot be larger throughout. Below the limit of the room,
level crossing gives $\lambda\, \pi(n) = \delta\, \delta(n)$, and as $\delta < \lambda$ the inequality runs the other way.
In an M/M/1/1 queue with $\lambda = \mu$, half of the arrivals find it empty, but every served job leaves it
empty: $\pi(0) = 1/2$ and $\delta(0) = 1$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.84", answer=answer)

# %% [markdown]
r"""
### Exercise 2.14.68

True or false? Nobody is turned away or gives up. If $\lambda > \delta$, then $\pi(n) < \delta(n)$ for every $n$.

HINT: Compare $A(n, t)$ with $D(n, t)$, and follow both counts as $t$ grows.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. It is tempting to read this off from $\lambda\, \pi(n) = \delta\, \delta(n)$, but that needs the shares to
be positive. Here jobs pile up for ever, so each state is visited only finitely often, and
$\pi(n) = \delta(n) = 0$. The equation holds as $0 = 0$, and the strict inequality fails.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.68", answer=answer)
