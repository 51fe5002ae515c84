# %% [markdown]
r"""
# 2.14f Exam questions: arguments about arrivals and crossings

These open questions from old exams practise [lesson 1.4](../notebooks/1-04-exponential.ipynb),
[lesson 2.1](../notebooks/2-01-stability.ipynb), [lesson 2.4](../notebooks/2-04-level-crossing.ipynb),
[lesson 2.7](../notebooks/2-07-pasta.ipynb) and [lesson 2.11](../notebooks/2-11-batch-distribution.ipynb).
Run the first cell. In an exam the argument earns the marks, so write yours out on paper before you
look at a solution. Where a question ends in a formula or a number, a check marks that part.
"""

# %%
from math import exp, factorial

from qlib import check

# %% [markdown]
r"""
## Gaps and counts
"""

# %% [markdown]
r"""
### Exercise 2.14.103

Let $X$ be exponentially distributed with rate $\lambda$. Prove that $X$ has no memory: for all
$s, t \ge 0$,

$$P(X > s + t \mid X > s) = P(X > t).$$

HINT: Write the conditional probability as a ratio. What is the intersection of the two events?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** If $X > s + t$ then certainly $X > s$, so the intersection of the two events is just
$\{X > s + t\}$. With $P(X > x) = e^{-\lambda x}$,

$$P(X > s + t \mid X > s) = \frac{P(X > s + t)}{P(X > s)} = \frac{e^{-\lambda (s + t)}}{e^{-\lambda s}}
= e^{-\lambda t} = P(X > t).$$

The first step holds for any distribution. It is the cancelling of $e^{-\lambda s}$ that needs the
exponential, so a proof that never uses this survivor function cannot be complete. See lesson 1.4.
"""

# %% [markdown]
r"""
### Exercise 2.14.104

An M/M/1 queue has arrival rate `lam` and mean service time 1/`mu`. Right now it holds 5 jobs. Let $T$
be the time until the next event, be it an arrival or a departure. What is the distribution of $T$?
Return $P(T > x)$.

HINT: Which clocks are running, and does it matter for how long they have run?

HINT: $T > x$ means that none of these clocks rings within $x$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Two clocks run: the rest $X$ of the current gap, and the rest $S$ of the current service.
The four waiting jobs cannot leave, so they have no clock. Neither clock has a memory, so $X$ and $S$
are exponential with rates $\lambda$ and $\mu$, however long ago they started. They are independent,
and $T = \min\{X, S\}$, so

$$P(T > x) = P(X > x)\, P(S > x) = e^{-(\lambda + \mu) x}.$$

Thus $T$ is exponential with rate $\lambda + \mu$. Do not call it Poisson: that is the distribution
of a *count*, and $T$ is a time.
"""


# %%
def survivor(x, lam, mu):
    ### BEGIN SOLUTION
    return exp(-(lam + mu) * x)
    ### END SOLUTION


check("2.14.104", survivor=survivor)

# %% [markdown]
r"""
### Exercise 2.14.105

An M/M/4 queue has arrival rate `lam`, and each server has mean service time 1/`mu`. Right now the
system holds 5 jobs. Find the distribution of the time $T$ until the next arrival or departure, and
return $P(T > x)$.

HINT: How many of the jobs could be the next to leave?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Four jobs are in service and one waits. So five independent clocks run: one for the next
arrival, and one for each server. All are memoryless, and $T$ exceeds $x$ only if all five do:

$$P(T > x) = e^{-\lambda x} \left(e^{-\mu x}\right)^4 = e^{-(\lambda + 4\mu) x}.$$

So $T$ is exponential with rate $\lambda + 4\mu$. With $n$ jobs the rate would be
$\lambda + \min\{n, 4\}\, \mu$: a longer queue does not make the servers any faster.
"""


# %%
def survivor(x, lam, mu):
    ### BEGIN SOLUTION
    return exp(-(lam + 4 * mu) * x)
    ### END SOLUTION


check("2.14.105", survivor=survivor)

# %% [markdown]
r"""
### Exercise 2.14.106

The gaps between arrivals are independent and exponential with rate `lam`. You may use that the time
$A_k$ of arrival $k \ge 1$ then satisfies

$$P(A_k \le t) = \int_0^t \lambda e^{-\lambda s}\, \frac{(\lambda s)^{k-1}}{(k-1)!}\, ds.$$

Derive from this the distribution of the number $N(t)$ of arrivals in $[0, t]$, and return
$P(N(t) = k)$.

HINT: Say in terms of $A_k$ that there are *at least* $k$ arrivals by time $t$.

HINT: Integrate $P(A_{k+1} \le t)$ by parts, so that $P(A_k \le t)$ appears.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** There are at least $k$ arrivals by time $t$ exactly when $A_k \le t$. Exactly $k$ means at
least $k$, but not at least $k + 1$, so

$$P(N(t) = k) = P(A_k \le t) - P(A_{k+1} \le t).$$

Integrate the last term by parts, taking $-e^{-\lambda s}$ as the primitive of $\lambda e^{-\lambda s}$.
For $k \ge 1$,

$$P(A_{k+1} \le t) = -e^{-\lambda t}\, \frac{(\lambda t)^k}{k!}
+ \int_0^t \lambda e^{-\lambda s}\, \frac{(\lambda s)^{k-1}}{(k-1)!}\, ds.$$

The integral is $P(A_k \le t)$, and cancels in the difference. What remains is

$$P(N(t) = k) = e^{-\lambda t}\, \frac{(\lambda t)^k}{k!}.$$

This also covers $k = 0$, since $P(N(t) = 0) = P(A_1 > t) = e^{-\lambda t}$. So $N(t)$ is Poisson
distributed with mean $\lambda t$.
"""


# %%
def chance(k, t, lam):
    ### BEGIN SOLUTION
    return exp(-lam * t) * (lam * t) ** k / factorial(k)
    ### END SOLUTION


check("2.14.106", chance=chance)

# %% tags=["verify"]
from scipy import stats

by_gamma = stats.gamma.cdf(2, 3, scale=1 / 0.7) - stats.gamma.cdf(2, 4, scale=1 / 0.7)
assert abs(chance(3, 2, 0.7) - by_gamma) < 1e-12

# %% [markdown]
r"""
### Exercise 2.14.111

Let $A(t)$ count the arrivals up to time $t$. Construct arrivals for which $A(t)/t$ stays bounded,
yet has no limit as $t \to \infty$.

HINT: Let busy and quiet spells alternate. How long must a spell be to outweigh the whole past?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let spells of $1, 2, 4, 8, \ldots$ hours alternate between busy and quiet, starting with a
busy one. A busy spell brings one job at the end of each hour, and a quiet spell none. When the busy
spell of $4^j$ hours ends, $t = 2 \cdot 4^j - 1$ and

$$A(t) = 1 + 4 + \cdots + 4^j = \frac{4^{j+1} - 1}{3}.$$

At these moments $A(t)/t$ tends to $2/3$. The next quiet spell doubles $t$, plus one hour, and adds no
jobs, so at its end $A(t)/t = 1/3$. The ratio swings between the two for ever, and the process has no
arrival rate in the sense of lesson 2.1.

Each spell must be comparable in length to all the time before it. The book's spells of
$2, 2, 3, 3, 4, 4, \ldots$ periods grow too slowly, and their ratio settles at $1/2$.
"""

# %% tags=["verify"]
import numpy as np

busy = np.concatenate([np.full(2**i, 1 - i % 2) for i in range(16)])
ratio = busy.cumsum() / np.arange(1, len(busy) + 1)
assert abs(ratio[2**15 - 2] - 2 / 3) < 1e-4 and abs(ratio[-1] - 1 / 3) < 1e-12
busy = np.concatenate([np.repeat([0, 1], i) for i in range(2, 400)])
assert np.allclose((busy.cumsum() / np.arange(1, len(busy) + 1))[-5000:], 0.5, atol=0.002)

# %% [markdown]
r"""
## Counting crossings
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive and leave one at a time, and none is turned away. The system starts empty. Up to time $t$,

- $A(t)$ jobs have arrived, of which $A(n, t)$ found $n$ jobs in the system;
- $D(t)$ jobs have left, of which $D(n, t)$ left $n$ jobs behind;
- the system has held $n$ jobs for a total time $Y(n, t)$.

Assume that these ratios have limits as $t \to \infty$:

| ratio | limit | ratio | limit |
|---|---|---|---|
| $A(t)/t$ | $\lambda$ | $D(t)/t$ | $\delta$ |
| $A(n, t)/A(t)$ | $\pi(n)$ | $D(n, t)/D(t)$ | $\delta(n)$ |
| $A(n, t)/Y(n, t)$ | $\lambda(n)$ | $D(n, t)/Y(n + 1, t)$ | $\mu(n + 1)$ |
| $Y(n, t)/t$ | $p(n)$ | | |
"""

# %% [markdown]
r"""
### Exercise 2.14.99

Prove, by counting how often a level is crossed, that

$$\lambda\, \pi(n) = \mu(n + 1)\, p(n + 1).$$

HINT: How far apart can $A(n, t)$ and $D(n, t)$ be?

HINT: Divide both counts by $t$, and write each as a product of two ratios from the table.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Draw a line between $n$ and $n + 1$ jobs. An arrival that finds $n$ jobs crosses it upwards,
and a departure that leaves $n$ behind crosses it downwards. With single steps nothing else crosses it.
Up and down must alternate, so $\lvert A(n, t) - D(n, t) \rvert \le 1$, and $A(n, t)/t$ and $D(n, t)/t$
have the same limit. Now

$$\frac{A(n, t)}{t} = \frac{A(t)}{t} \cdot \frac{A(n, t)}{A(t)} \to \lambda\, \pi(n),$$

$$\frac{D(n, t)}{t} = \frac{D(n, t)}{Y(n + 1, t)} \cdot \frac{Y(n + 1, t)}{t} \to \mu(n + 1)\, p(n + 1).$$

Mind the indices: a departure that leaves $n$ behind happens while $n + 1$ jobs are present, so
$D(n, t)$ goes with $Y(n + 1, t)$. The book's solution has $D(n + 1, t)$ here by a slip. See lesson 2.4.
"""

# %% [markdown]
r"""
### Exercise 2.14.100

Level crossing gives $\lambda\, \pi(n) = \mu(n + 1)\, p(n + 1)$. What condition on the rates makes
arrivals see time averages, so that $\pi(n) = p(n)$ for all $n$? Derive it.

HINT: There is a second way to write $A(n, t)/t$ as a product of two ratios from the table.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Split the rate of upward crossings in two ways:

$$\frac{A(t)}{t} \cdot \frac{A(n, t)}{A(t)} = \frac{A(n, t)}{t} = \frac{A(n, t)}{Y(n, t)} \cdot \frac{Y(n, t)}{t}.$$

In the limit, $\lambda\, \pi(n) = \lambda(n)\, p(n)$. Hence $\pi(n) = p(n)$ exactly when
$\lambda(n) = \lambda$ in every state with $p(n) > 0$: jobs must come at the same rate, whatever the
number present. The equation in the question then turns into $\lambda\, p(n) = \mu(n + 1)\, p(n + 1)$.

Poisson arrivals meet the condition, because their future is independent of all that has shaped the
present state (lesson 2.7). To answer "$\pi(n) = p(n)$" is to repeat the property, not to give a
condition for it.
"""

# %% [markdown]
r"""
### Exercise 2.14.116

Use level crossing to prove that $\pi(n) = \delta(n)$ in an M/M/1 queue with load $\rho < 1$.

HINT: Compare $A(n, t)$ with $D(n, t)$. Both $\pi(n)$ and $\delta(n)$ are fractions of *jobs*, so you do
not need $Y(n, t)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Between two steps from $n$ up to $n + 1$ there is a step back down, and the other way round.
So $A(n, t)$ and $D(n, t)$ differ by at most 1, and after division by $t$ the difference vanishes. Write

$$\frac{A(n, t)}{t} = \frac{A(t)}{t} \cdot \frac{A(n, t)}{A(t)}, \qquad
\frac{D(n, t)}{t} = \frac{D(t)}{t} \cdot \frac{D(n, t)}{D(t)}.$$

The limits are equal: $\lambda\, \pi(n) = \delta\, \delta(n)$. As $\rho < 1$, the queue keeps returning
to empty, and at each such moment $D(t) = A(t)$. Therefore $\delta = \lambda$, and the two rates cancel.
"""

# %% [markdown]
r"""
### Exercise 2.14.117

To prove that $\pi(n) = \delta(n)$, one starts from $\lvert A(n, t) - D(n, t) \rvert \le 1$. Which
further condition does the proof need? Describe a queue that does not meet it.

HINT: Divide both counts by $t$, and express their limits in $\pi(n)$ and $\delta(n)$. What must cancel?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The two counts give $\lambda\, \pi(n) = \delta\, \delta(n)$. To cancel the rates we need
$\delta = \lambda > 0$: the queue must be *rate stable*, so that in the long run jobs leave as fast as
they come (lesson 2.1).

An M/M/1 queue with $\lambda > \mu$ is not: its departure rate is only $\mu$. The number of jobs drifts
off, and each $n$ is visited only finitely often. Then $\pi(n)$ and $\delta(n)$ are both 0 for every
$n$. They are equal in an empty sense, for there is no long-run distribution to speak of.

To see the two really differ, turn jobs away and still count them as arrivals. In an M/M/1/1 queue with
$\lambda = \mu$, half of the jobs are lost, so $\delta = \lambda/2$. Half of the arrivals find the system
empty, but every served job leaves it empty: $\pi(0) = 1/2$ and $\delta(0) = 1$.
"""

# %% [markdown]
r"""
### Exercise 2.14.118

True or false? In every rate-stable G/G/1 queue, $\pi(n) = \delta(n)$ for all $n$. Give your reasons.

HINT: Try to prove it by comparing $A(n, t)$ with $D(n, t)$, and mark each place where you need an assumption.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The proof only counts. Single steps give $\lvert A(n, t) - D(n, t) \rvert \le 1$, and hence
$\lambda\, \pi(n) = \delta\, \delta(n)$. Rate stability gives $\delta = \lambda$. Neither step asks how
gaps or services are distributed, or even whether they are independent.

The single steps do matter. If jobs come in pairs, and each pair is served before the next arrives, then
every pair finds the system empty, while half of the departures leave a job behind. But that is a batch
queue, not a G/G/1 queue.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.14.118", answer=answer)

# %% tags=["verify"]
import qlib

rng = np.random.default_rng(1)
path = qlib.fifo(rng.uniform(0, 2, 2000).cumsum(), rng.gamma(0.5, 1.4, 2000))
assert np.allclose(path.arrival_fractions()[:5], path.departure_fractions()[:5])

# %% [markdown]
r"""
### Exercise 2.14.119

True or false? If $\pi(n) = \delta(n)$ for all $n$, then arrivals see time averages: $\pi(n) = p(n)$ for all $n$. Give
your reasons.

HINT: Work out all three distributions for the simplest queue that you know.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. Let a job arrive every 2 minutes and need exactly 1 minute. Every arrival finds the system
empty, and every departure leaves it empty, so $\pi(0) = \delta(0) = 1$. Yet the server works half of
the time, so $p(0) = 1/2$.

The equality $\pi(n) = \delta(n)$ compares two averages over jobs, and says nothing about how long each
state lasts. Time enters through $\lambda\, \pi(n) = \lambda(n)\, p(n)$, and so arrivals see time averages
only if $\lambda(n) = \lambda$. In the example $\lambda(0) = 1$ and $\lambda(1) = 0$. See lesson 2.7.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("2.14.119", answer=answer)

# %% [markdown]
r"""
## One queue, seen on arrival
"""

# %% [markdown] tags=["context"]
r"""
An M/M/1 queue gets 3 jobs an hour, and a service takes 10 minutes on average. Job $k$ arrives at time
$A_k$, and $L(A_k-)$ is the number of jobs in the system just before that. We are interested in

$$\lim_{n \to \infty} \frac{1}{n} \sum_{k=1}^n \mathbf{1}_{L(A_k-) = 3}.$$
"""

# %% [markdown]
r"""
### Exercise 2.14.112

Say in words what this limit is, and compute it as `fraction`.

HINT: Is this an average over time, or over jobs? How are the two related here?

HINT: Put the arrival rate and the service time in the same unit before you compute the load.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The sum counts how many of the first $n$ jobs find exactly 3 others, so the limit is the
fraction $\pi(3)$ of arrivals that do. Arrivals are Poisson, so by PASTA it equals the fraction of time
$p(3)$. The load is $\rho = 3 \cdot 10/60 = 1/2$, below 1, and lesson 2.5 gives

$$\pi(3) = p(3) = (1 - \rho)\, \rho^3 = \frac{1}{16}.$$
"""

# %%
### BEGIN SOLUTION
rho = 3 * 10 / 60
fraction = (1 - rho) * rho**3
### END SOLUTION

check("2.14.112", fraction=fraction)

# %% [markdown]
r"""
### Exercise 2.14.113

To compute this limit from the steady-state probabilities $p(n)$ takes several assumptions and results.
List them, and say what would go wrong without each.

HINT: Ask three things: why there is a steady state, why it has the form that you use, and why it says
anything about arrivals.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** There are three ingredients.

1. *Stability.* The load is $1/2 < 1$. With a load of 1 or more there is no steady state, and the
   fraction of arrivals that find 3 jobs tends to 0. In a stable queue the initial state is forgotten.
2. *Independent, exponential gaps and services.* They make the rates up and down the same in all states,
   and level crossing then gives $p(n) = (1 - \rho) \rho^n$. Other service times with the same mean keep
   $p(0) = 1 - \rho$, but change the rest.
3. *PASTA.* The limit is an average over arrivals, and $p(3)$ one over time. They agree because the
   arrivals are Poisson. With one job exactly every 20 minutes, arrivals would meet an emptier system
   than someone who looks in at a random moment.
"""

# %% [markdown]
r"""
## Crossing a level in one jump
"""

# %% [markdown]
r"""
### Exercise 2.14.102

In an M$^X$/M/1 queue, batches arrive at rate `lam` and single jobs are served at rate `mu`. A batch has
size $B \ge 1$, and $G(k) = P(B > k)$. A fraction $\pi(m)$ of the batches finds $m$ jobs in the system.
A student writes the level-crossing equation as

$$\lambda \sum_{m=0}^n G(n - 1 - m)\, \pi(m) = \mu\, \pi(n + 1).$$

What is wrong with it? Repair it, and return $\pi(n + 1)$ from the list `pi`, which holds
$\pi(0), \ldots, \pi(n)$, and the function `G`.

HINT: A batch finds $m \le n$ jobs. How large must it be to take the system above $n$?

HINT: Test the equation on batches of one job.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A batch that finds $m$ jobs crosses the line between $n$ and $n + 1$ if $m + B > n$, which has
chance $G(n - m)$. The student's $G(n - 1 - m) = P(m + B \ge n)$ also counts batches that land exactly on
$n$, below the line. Downwards, only a departure from state $n + 1$ crosses. By PASTA the $\pi(m)$ are
also fractions of time, so

$$\lambda \sum_{m=0}^n G(n - m)\, \pi(m) = \mu\, \pi(n + 1).$$

Batches of one job expose the slip. The repaired equation keeps only the term $m = n$, as the M/M/1
queue should, while the student's keeps $m = n - 1$ as well. See lesson 2.11.
"""


# %%
def next_pi(pi, G, lam, mu):
    ### BEGIN SOLUTION
    n = len(pi) - 1
    return lam / mu * sum(G(n - m) * pi[m] for m in range(n + 1))
    ### END SOLUTION


check("2.14.102", next_pi=next_pi)
