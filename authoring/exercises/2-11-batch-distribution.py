# %% [markdown]
r"""
# 2.11 The queue-length distribution with batch arrivals

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

In the M$^X$/M/1 queue, batches arrive as a Poisson process with rate $\lambda$. Their sizes $B_1, B_2, \ldots$
are independent copies of $B \ge 1$, with $f(k) = P(B = k)$ and $G(k) = P(B > k)$. One server handles the items one at
a time, at the exponential rate $\mu$, so the load is $\rho = \lambda E[B] / \mu$. $L$ is the number of items in the system,
and $\pi(n)$ the fraction of batches that find $n$ items; by PASTA this is also the fraction of time. *Level $n$* lies
between the states $n$ and $n + 1$. In code, `EB` and `EB2` stand for $E[B]$ and $E[B^2]$.
"""

# %%
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## Counting the crossings
"""

# %% [markdown] tags=["context"]
r"""
Batch $k$ arrives at time $A_k$ and finds $L(A_k-)$ items. Up to time $t$ there are $A(t)$ batches, of which $A(m, t)$ find $m$
items. For $m \le n$, the number that find $m$ items and take the system past level $n$ is

$$A(m, n, t) = \sum_{k=1}^{A(t)} \mathbf{1}_{L(A_k-) = m}\, \mathbf{1}_{B_k > n - m}.$$
"""

# %% [markdown]
r"""
### Exercise 2.11.1

Prove that $A(n, n, t) = A(n, t)$, and say in words what this means.

HINT: What does the second indicator ask of a batch when $m = n$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For $m = n$ the second indicator is $\mathbf{1}_{B_k > 0}$. No batch is empty, so it is always 1, and what remains is
$\sum_{k=1}^{A(t)} \mathbf{1}_{L(A_k-) = n} = A(n, t)$.

In words: from the state just below a level, every arrival crosses it. Size matters only for batches that start further down.
"""

# %% [markdown]
r"""
### Exercise 2.11.2

Let $L(A-)$ be the number of items that an arbitrary batch finds, and $B$ the size of that batch. Suppose that long-run fractions
of batches exist, and that $\pi(m) > 0$. Show that

$$\lim_{t \to \infty} \frac{A(m, n, t)}{A(m, t)} = P(B > n - m \mid L(A-) = m).$$

HINT: Divide both counts by $A(t)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The probability of an event for an arbitrary batch is the long-run fraction of batches for which it holds. Dividing both
counts by $A(t)$ turns them into such fractions:

$$\frac{A(m, n, t)}{A(m, t)} = \frac{A(m, n, t) / A(t)}{A(m, t) / A(t)}
\to \frac{P(L(A-) = m \text{ and } B > n - m)}{P(L(A-) = m)}.$$

The denominator is $\pi(m) > 0$, and the quotient is the definition of the conditional probability. To condition is to count among a
smaller group: here, among the batches that find $m$ items.
"""

# %% [markdown]
r"""
### Exercise 2.11.3

An arbitrary batch has size $B$ and finds $L(A-)$ items. Show that $P(B > n - m \mid L(A-) = m) = P(B > n - m)$. Describe a real queue for
which this would fail.

HINT: Which random variables decide what batch $k$ finds? Is $B_k$ among them?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** What batch $k$ finds is settled by the arrival times, the sizes of the *earlier* batches and their service times. The size
$B_k$ is independent of all of these, and so of $L(A_k-)$. The joint probability is then a product, and the condition cancels:

$$\frac{P(B > n - m)\, P(L(A-) = m)}{P(L(A-) = m)} = P(B > n - m).$$

It fails if customers look before they order, and bring less to a busy workshop. It also fails if large batches tend to follow each other,
for then a long queue is a sign that the next batch is large too.
"""

# %% [markdown]
r"""
### Exercise 2.11.4

Find the limit of $A(m, n, t) / t$, the rate at which level $n$ is crossed from state $m$. Return it from `rate_up(m, n, lam, pi, G)`, where `pi`
is the list $\pi(0), \pi(1), \ldots$ and `G` is a function.

HINT: Write the ratio as a product of three ratios, by way of $A(t)$ and $A(m, t)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Narrow the count down in steps:

$$\frac{A(m, n, t)}{t} = \frac{A(t)}{t} \cdot \frac{A(m, t)}{A(t)} \cdot \frac{A(m, n, t)}{A(m, t)} \to \lambda\, \pi(m)\, G(n - m).$$

The first factor is the rate of all batches. The second is the fraction of them that find $m$ items. The third is the fraction of *those* that
hold more than $n - m$ items, and it tends to $G(n - m)$ because a batch's size is independent of what it finds. A batch of exactly $n - m$ items
ends in state $n$, still below the level.
"""


# %%
def rate_up(m, n, lam, pi, G):
    ### BEGIN SOLUTION
    return lam * pi[m] * G(n - m)
    ### END SOLUTION


check("2.11.4", rate_up=rate_up)

# %% [markdown]
r"""
## The recursion
"""

# %% [markdown] tags=["context"]
r"""
With unlimited room and $\rho < 1$, level $n$ is crossed equally often in both directions:

$$\lambda \sum_{m=0}^{n} \pi(m)\, G(n - m) = \mu\, \pi(n + 1), \qquad n = 0, 1, \ldots$$
"""

# %% [markdown]
r"""
### Exercise 2.11.5

Explain the left-hand side of the level-crossing equation by thinning a Poisson process. Do the crossings of level $n$ themselves form a
Poisson process?

HINT: Fix $m$ and $n$. Keep only the batches that would cross the level if they found $m$ items.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Keep a batch if it has more than $n - m$ items. Each is kept with chance $G(n - m)$, independently of the others, so the kept batches
form a Poisson process with rate $\lambda G(n - m)$. Such a batch makes a crossing from $m$ if it comes while the system is in state $m$, and by PASTA
a fraction $\pi(m)$ of them do. Adding over $m = 0, \ldots, n$ gives all crossings up.

The crossings are not Poisson. The second selection, by the state found, is no independent toss of a coin: right after a crossing up, another is
impossible until the system has come down again.
"""

# %% [markdown]
r"""
### Exercise 2.11.6

Show that the level-crossing equation becomes $\lambda\, \pi(n) = \mu\, \pi(n + 1)$ when every batch holds one item.

HINT: Write down $G(0)$, $G(1)$ and $G(2)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Now $G(0) = P(B > 0) = 1$, and $G(k) = 0$ for $k \ge 1$. In the sum, $G(n - m)$ is therefore 0 except at $m = n$, and the left-hand side is
$\lambda\, \pi(n)$. This is the equation of the M/M/1 queue.

The test is good for catching a slip of one in the index. With $P(B \ge k)$ in the place of $G(k)$, a term $\pi(n - 1)$ would survive.
"""

# %% [markdown]
r"""
### Exercise 2.11.7

Let $\delta(n)$ be the fraction of departing *items* that leave $n$ items behind. When jobs come and go one at a time, $\delta(n) = \pi(n)$. Why does this fail
for batch arrivals? Give an example.

Then write `left_behind(n, pi, G, EB)`, which gives $\delta(n)$ from the list $\pi(0), \ldots, \pi(n)$, the function `G` and $E[B]$.

HINT: With batches of exactly two items, can the first of a pair leave the system empty?

HINT: Items that leave $n$ behind are the crossings of level $n$ downwards. Divide their rate by the rate at which all items leave.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With single arrivals, each crossing of level $n$ upwards is an arrival that finds $n$, and each crossing downwards is a departure that leaves $n$.
With batches the second still holds, but the first does not: a batch that finds fewer than $n$ can cross too.

Departures that leave $n$ behind have rate $\mu\, \pi(n + 1)$, and all items together leave at rate $\lambda E[B]$. With the level-crossing equation,

$$\delta(n) = \frac{\mu\, \pi(n + 1)}{\lambda E[B]} = \frac{1}{E[B]} \sum_{m=0}^{n} \pi(m)\, G(n - m).$$

In particular $\delta(0) = \pi(0) / E[B]$. For an example, take batches of two and a very low load. Nearly every batch finds the system empty, but half of the
items leave their partner behind. The experiment has sizes 1, 2 and 3 with equal chances, $\lambda = 1$ and $\mu = 3$.

The book takes the departure rate to be $\lambda$ and so lacks the factor $1 / E[B]$; its $\delta(n)$ add up to $E[B]$ instead of 1.
"""


# %%
def left_behind(n, pi, G, EB):
    ### BEGIN SOLUTION
    return sum(pi[m] * G(n - m) for m in range(n + 1)) / EB
    ### END SOLUTION


check("2.11.7", left_behind=left_behind)

# %% tags=["solution"]
sizes = qlib.Discrete({1: 1 / 3, 2: 1 / 3, 3: 1 / 3})
queue = qlib.Queue(arrivals=qlib.Exponential(rate=1), service=qlib.Exponential(rate=3), batch=sizes)
path = queue.simulate(jobs=200_000, seed=1)
found, left = path.arrival_fractions(per_batch=True), path.departure_fractions()
pi = queue.steady().pmf(range(4))
delta = [left_behind(n, pi, lambda k: 1 - sizes.cdf(k), 2) for n in range(4)]
qlib.Table(
    ["n", "pi(n)", "found in one run", "delta(n)", "left behind in that run"],
    zip(range(4), pi, found, delta, left),
    digits=3,
)

# %% tags=["verify"]
assert np.allclose(found[:4], pi, atol=0.005) and np.allclose(left[:4], delta, atol=0.005)

# %% [markdown]
r"""
### Exercise 2.11.8

Multiply the level-crossing equation by $n + 1$ and add over all $n$, so that the right-hand side becomes $\mu E[L]$. Express the other side in $\lambda$, $E[B]$,
$E[B^2]$ and $E[L]$, and return it from `weighted_sum(lam, EB, EB2, EL)`.

HINT: Swap the two sums, and put $k = n - m$.

HINT: You will need $\sum_{k \ge 0} G(k)$ and $\sum_{k \ge 0} k\, G(k)$. Write $G(k) = E[\mathbf{1}_{k < B}]$, and do the sums inside the expectation.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** All terms are non-negative, so we may swap the sums. With $k = n - m$, the weight $n + 1$ becomes $m + (k + 1)$, and both $m$ and $k$ run freely from 0:

$$\mu E[L] = \lambda \sum_{m \ge 0} \pi(m) \sum_{k \ge 0} \bigl(m + (k + 1)\bigr)\, G(k).$$

As $G(k)$ is the mean of $\mathbf{1}_{k < B}$, a sum against $G$ is the mean of a sum over $k = 0, \ldots, B - 1$:

$$\sum_{k \ge 0} G(k) = E[B], \qquad \sum_{k \ge 0} (k + 1)\, G(k) = E[1 + \cdots + B] = \frac{E[B^2] + E[B]}{2}.$$

Finally $\sum_m m\, \pi(m) = E[L]$ and $\sum_m \pi(m) = 1$, so

$$\mu E[L] = \lambda E[B]\, E[L] + \lambda\, \frac{E[B^2] + E[B]}{2}.$$
"""


# %%
def weighted_sum(lam, EB, EB2, EL):
    ### BEGIN SOLUTION
    return lam * EB * EL + lam * (EB2 + EB) / 2
    ### END SOLUTION


check("2.11.8", weighted_sum=weighted_sum)

# %% [markdown]
r"""
### Exercise 2.11.9

The mean number of items satisfies $2 \mu E[L] = \lambda E[B(B + 1)] + 2 \lambda E[B]\, E[L]$. Use the load to collect the terms with $E[L]$, and return $(1 - \rho)\, E[L]$ from
`collected(lam, mu, EB, EB2)`. Have you met this quantity before?

HINT: Divide by $2\mu$, and look for $\rho$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** After division by $2\mu$ the last term is $\rho\, E[L]$. Move it to the left:

$$(1 - \rho)\, E[L] = \frac{\lambda}{\mu} \frac{E[B^2] + E[B]}{2} = \frac{\lambda}{\mu} \frac{E[B^2]}{2} + \frac{\rho}{2}.$$

This is the mean number of items that are left of the batch in service, which Exercise 2.9.9 found from the area of a staircase. The subtraction needs $E[L]$ to be finite,
which it is when $\rho < 1$ and $E[B^2]$ is finite.
"""


# %%
def collected(lam, mu, EB, EB2):
    ### BEGIN SOLUTION
    return lam / mu * (EB2 + EB) / 2
    ### END SOLUTION


check("2.11.9", collected=collected)

# %% [markdown]
r"""
### Exercise 2.11.10

Go all the way from the level-crossing equation to $E[L] = \sum_n n\, \pi(n)$, in terms of $\rho$, $E[B]$ and the SCV of the batch size, $C_B^2 = V[B] / E[B]^2$. Return it from
`mean_items(rho, EB, scv)`.

HINT: Exercises 2.11.8 and 2.11.9 are the first two steps.

HINT: Write $E[B^2]$ with the SCV, and $\lambda / \mu$ with the load.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Weighting the equation of level $n$ by $n + 1$ and adding up gives $(1 - \rho)\, E[L] = \tfrac12 (\lambda / \mu) (E[B^2] + E[B])$, as in the last two exercises. Now put in
$\lambda / \mu = \rho / E[B]$ and $E[B^2] = (1 + C_B^2)\, E[B]^2$:

$$E[L] = \frac{(1 + C_B^2)\, E[B] + 1}{2} \cdot \frac{\rho}{1 - \rho}.$$

Lesson 2.9 reached the same formula with Little's law and renewal reward, without any distribution. Two such different routes are unlikely to share a mistake.
"""


# %%
def mean_items(rho, EB, scv):
    ### BEGIN SOLUTION
    return ((1 + scv) * EB + 1) / 2 * rho / (1 - rho)
    ### END SOLUTION


check("2.11.10", mean_items=mean_items)

# %% [markdown]
r"""
### Exercise 2.11.11

Turn the level-crossing equation into a program. `weights(lam, mu, f, top)` returns the list of the ratios $\pi(n) / \pi(0)$ for $n = 0, \ldots,$ `top`. The list `f` holds $f(0) = 0$,
$f(1), \ldots$, up to the largest batch size.

Use it for $\lambda = 1$, $\mu = 3$ and $f(1) = f(2) = f(3) = 1/3$. Give $\pi(0), \ldots, \pi(5)$ as the list `first_six`, and $E[L]$ as `in_system`, to three significant digits.

HINT: Start from `[1]` and append one state at a time. Try `f = [0, 1]` first: you know that answer.

HINT: Divide the weights by their sum. Raise `top` until the mean stops changing.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The equation is linear, so it holds for the ratios too, and they start at 1. Here $G(0), G(1), G(2) = 1, \tfrac23, \tfrac13$ and $\lambda / \mu = 1/3$. The first ratios after 1 are
$\tfrac13$, then $\tfrac13 (\tfrac13 + \tfrac23) = \tfrac13$, then $\tfrac13 (\tfrac13 + \tfrac29 + \tfrac13) = \tfrac{8}{27}$.

To scale them we have to stop somewhere. With 30 states the mean comes out as 3.309, and with 100 as 3.333. The states that we cut off are unlikely, but they weigh heavily in the mean.

Two facts tell us that 100 is enough. The load is $2/3$, so $\pi(0)$ has to be $1/3$. And the formula of Exercise 2.11.10, with $C_B^2 = 1/6$, gives $E[L] = 10/3$.
"""


# %%
def weights(lam, mu, f, top):
    def G(k):
        return sum(f[k + 1 :])

    ### BEGIN SOLUTION
    w = [1]
    for n in range(top):
        w.append(lam / mu * sum(w[m] * G(n - m) for m in range(n + 1)))
    return w
    ### END SOLUTION


### BEGIN SOLUTION
w = np.array(weights(1, 3, [0, 1 / 3, 1 / 3, 1 / 3], top=99))
pi = w / w.sum()
first_six = pi[:6]
in_system = np.arange(100) @ pi
print(first_six.round(4), f"mean {in_system:.4f}")
### END SOLUTION

check("2.11.11", weights=weights, first_six=first_six, in_system=in_system)

# %% tags=["verify"]
says([np.arange(30) @ w[:30] / w[:30].sum(), in_system], "3.309", "3.333")
assert np.allclose(w[:4], [1, 1 / 3, 1 / 3, 8 / 27])
assert np.isclose(mean_items(2 / 3, 2, 1 / 6), 10 / 3)
assert np.allclose(pi, queue.steady().pmf(range(100)))

# %% [markdown]
r"""
## Limited room
"""

# %% [markdown] tags=["context"]
r"""
The M$^X$/M/1/K queue turns items away by a rule that depends on $K$, and its load may exceed 1. In each exercise, derive the level-crossing equations for the rule, and write a function of
`(lam, mu, f, K)` that returns the list $\pi(0), \pi(1), \ldots$, scaled to add up to 1. The list `f` holds $f(0) = 0, f(1), \ldots$, up to the largest batch size. Here $\pi$ counts all
arriving batches, let in or not.
"""

# %% [markdown]
r"""
### Exercise 2.11.12

Under *complete rejection*, a batch is let in only if all of it fits, so that at most $K$ items are present afterwards. Otherwise all of it is lost. Write `complete_rejection`, which returns
$\pi(0), \ldots, \pi(K)$.

HINT: A batch finds $m \le n$ items. Which sizes take the system past level $n$? There is a lower and an upper limit.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** From state $m$, a batch crosses level $n$ if it is large enough, $B > n - m$, and is let in, $B \le K - m$. The batches with $B > K - m$ are among those with $B > n - m$, so we subtract
their chance. The only way down is still a service in state $n + 1$:

$$\mu\, \pi(n + 1) = \lambda \sum_{m=0}^{n} \pi(m) \left(G(n - m) - G(K - m)\right), \qquad n = 0, \ldots, K - 1.$$

Test the edges. For $n = K$ every term is 0, so nothing passes level $K$. As $K$ grows, $G(K - m)$ vanishes and the unlimited queue is back. For $K = 1$ we get
$\mu\, \pi(1) = \lambda f(1)\, \pi(0)$, since only batches of one ever fit. (The book's version of this last test leaves out $f(1)$.)
"""


# %%
def complete_rejection(lam, mu, f, K):
    def G(k):
        return sum(f[k + 1 :])

    ### BEGIN SOLUTION
    w = [1]
    for n in range(K):
        w.append(lam / mu * sum(w[m] * (G(n - m) - G(K - m)) for m in range(n + 1)))
    return [weight / sum(w) for weight in w]
    ### END SOLUTION


check("2.11.12", complete_rejection=complete_rejection)

# %% [markdown]
r"""
### Exercise 2.11.13

Under *complete acceptance*, a batch that finds $K$ or fewer items is let in whole, however large it is. A batch that finds more is lost. Write `complete_acceptance`, whose list goes on to the
highest state that can be reached.

HINT: The largest batch has `len(f) - 1` items. From which state does it get furthest?

HINT: For a level above $K$, from which states can a crossing start?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A batch that is let in crosses level $n$ from $m$ with chance $G(n - m)$, just as with unlimited room. But no batch is let in from a state above $K$, so the sum stops there:

$$\mu\, \pi(n + 1) = \lambda \sum_{m=0}^{\min(n, K)} \pi(m)\, G(n - m).$$

If the largest batch has $b$ items, the highest state is $K + b$, and indeed all terms are 0 from $n = K + b$ on. So $K$ is a threshold here and not a capacity. With batches of one, this is the
M/M/1 queue with room for $K + 1$.
"""


# %%
def complete_acceptance(lam, mu, f, K):
    def G(k):
        return sum(f[k + 1 :])

    ### BEGIN SOLUTION
    w = [1]
    for n in range(K + len(f) - 1):
        w.append(lam / mu * sum(w[m] * G(n - m) for m in range(min(n, K) + 1)))
    return [weight / sum(w) for weight in w]
    ### END SOLUTION


check("2.11.13", complete_acceptance=complete_acceptance)

# %% [markdown]
r"""
### Exercise 2.11.14

Under *partial acceptance*, the items of a batch are let in until $K$ are present, and the rest are lost. Write `partial_acceptance`, which returns $\pi(0), \ldots, \pi(K)$.

HINT: In which state does the system end up when a batch is cut short? Which levels has it then crossed?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A batch that finds $m$ takes the system to $\min(m + B, K)$. For a level $n < K$, this is above $n$ exactly when $m + B > n$. Cutting the batch short makes no difference to these levels, so

$$\mu\, \pi(n + 1) = \lambda \sum_{m=0}^{n} \pi(m)\, G(n - m), \qquad n = 0, \ldots, K - 1.$$

These are the first $K$ equations of the unlimited queue. If that queue is stable, we can take its distribution, cut it off after $K$ and scale it up.

Mind that $\pi(K)$ is only the fraction of batches that are lost *whole*. The fraction of items lost is $1 - \mu (1 - \pi(0)) / (\lambda E[B])$: all that are offered and not served.
"""


# %%
def partial_acceptance(lam, mu, f, K):
    def G(k):
        return sum(f[k + 1 :])

    ### BEGIN SOLUTION
    w = [1]
    for n in range(K):
        w.append(lam / mu * sum(w[m] * G(n - m) for m in range(n + 1)))
    return [weight / sum(w) for weight in w]
    ### END SOLUTION


check("2.11.14", partial_acceptance=partial_acceptance)

# %% tags=["verify"]
for solve in (complete_rejection, complete_acceptance, partial_acceptance):
    ours, rule = solve(2, 3, [0, 1 / 3, 1 / 3, 1 / 3], 5), solve.__name__.replace("_", " ")
    theirs = qlib.steady.batch_arrivals(2, 3, sizes, capacity=5, acceptance=rule)
    assert np.allclose(ours, theirs.pmf(range(len(ours))))
    assert np.isclose(theirs.p_block, 1 - 3 * (1 - ours[0]) / 4)

# %% [markdown]
r"""
## Service in batches
"""

# %% [markdown]
r"""
### Exercise 2.11.15

*A harder one.* In the M/M$^Y$/1 queue, jobs arrive singly at rate $\lambda$. A lift calls at the moments of a Poisson process with rate $\mu$. It has $Y \ge 1$ free places, drawn afresh each time, and takes away
$Y$ jobs, or all of them if there are fewer. Assume that $\lambda < \mu E[Y]$.

Write down the level-crossing equations. Why can they not be solved one state at a time? Show that they have a solution $\pi(n) = (1 - r)\, r^n$, and write `decay(lam, mu, f)`, which returns $r$ to six
decimals. Here `f[k]` is $P(Y = k)$.

HINT: The picture is that of batch arrivals in a mirror: one way up, and many ways down.

HINT: Substitute the geometric law and divide by $\pi(n)$. Solve what is left by bisection, or with `scipy.optimize.brentq`.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Level $n$ is crossed upwards only by an arrival in state $n$. It is crossed downwards from state $n + k$ by a lift with at least $k$ places:

$$\lambda\, \pi(n) = \mu \sum_{k \ge 1} \pi(n + k)\, P(Y \ge k).$$

Each probability is now given by *higher* ones, so there is no place to start. But the equation looks the same at every level, which suggests a geometric law. Substituting it and dividing by $\pi(n)$ leaves a single
equation, without $n$:

$$\lambda = \mu \sum_{k \ge 1} r^k\, P(Y \ge k).$$

The right-hand side rises from 0 at $r = 0$ to $\mu E[Y] > \lambda$ at $r = 1$. So there is exactly one root in between, and with it the geometric law satisfies the equations of all levels.

For $Y = 1$ we get $r = \lambda / \mu$, as in the M/M/1 queue. For $Y = 2$ and $\lambda = \mu$, the equation $r + r^2 = 1$ gives $r = 0.618$. That is above the load of $1/2$, because a lift that finds only one job wastes a place.
"""


# %%
def decay(lam, mu, f):
    ### BEGIN SOLUTION
    low, high = 0, 1
    for _ in range(50):
        r = (low + high) / 2
        if mu * sum(r**k * sum(f[k:]) for k in range(1, len(f))) < lam:
            low = r
        else:
            high = r
    return r
    ### END SOLUTION


check("2.11.15", decay=decay)

# %% tags=["verify"]
says(decay(1, 1, [0, 0, 1]), "0.618")
moves = {(n, n + 1): 1 for n in range(80)} | {(n, max(n - 2, 0)): 1 for n in range(1, 81)}
assert np.isclose(1 - qlib.steady.MarkovChain(moves).steady()[0], decay(1, 1, [0, 0, 1]))
assert np.isclose(1 - qlib.steady.batch_service(4, 3, sizes).pmf(0), decay(4, 3, [0, *[1 / 3] * 3]))
