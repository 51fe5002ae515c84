# %% [markdown]
r"""
# 2.9 Waiting when jobs arrive in batches

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

These exercises are about the M$^X$/M/1 queue. Batches arrive as a Poisson process with rate
$\lambda$. Their sizes are independent copies of $B \ge 1$, whose SCV is $C_B^2 = V[B] / E[B]^2$. One
server handles the items one at a time, in independent exponential times with mean $E[S] = 1/\mu$.
The load $\rho$ is below 1, and $L$ is the number of *items* in the system. A batch waits $W_Q^B$,
until its first item goes into service. In code, `EB`, `EB2` and `ES` stand for $E[B]$, $E[B^2]$ and
$E[S]$.
"""

# %%
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## The load
"""

# %% [markdown]
r"""
### Exercise 2.9.1

How long does the server need for a whole batch, on average? Return that from `batch_time(EB, ES)`,
and the load from `load(lam, EB, ES)`. Explain both.

HINT: First suppose that you know the batch to hold $k$ items. Then average over $k$.

HINT: The load is the amount of work that arrives per unit of time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A batch of $k$ items takes $S_1 + \cdots + S_k$, with mean $k\, E[S]$: knowing the size
tells us nothing about the service times. Averaging over the sizes gives

$$\sum_k P(B = k)\, k\, E[S] = E[B]\, E[S].$$

Batches bring this much work $\lambda$ times per unit of time, so $\rho = \lambda E[B] E[S]$. You can
also read it as the arrival rate of items, $\lambda E[B]$, times the work in one item.
"""


# %%
def batch_time(EB, ES):
    ### BEGIN SOLUTION
    return EB * ES
    ### END SOLUTION


def load(lam, EB, ES):
    ### BEGIN SOLUTION
    return lam * EB * ES
    ### END SOLUTION


check("2.9.1", batch_time=batch_time, load=load)

# %% [markdown]
r"""
## Using the formula
"""

# %% [markdown] tags=["context"]
r"""
In this group you may use that

$$E[L] = \frac{E[B^2] + E[B]}{2\, E[B]} \cdot \frac{\rho}{1 - \rho}, \qquad E[W_Q^B] = E[L]\, E[S].$$
"""

# %% [markdown]
r"""
### Exercise 2.9.2

Every batch holds exactly 3 items, $\lambda = 1$ and $\mu = 6$. Give the load `rho`, and $E[L]$ as
`in_system`.

HINT: $\lambda$ counts batches, but $\mu$ counts items.

HINT: A constant has no variance. Does that make its second moment zero?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Three items arrive per unit of time and the server can do six, so $\rho = 1/2$ and
$\rho / (1 - \rho) = 1$. With $E[B] = 3$ and $E[B^2] = 9$,

$$E[L] = \frac{9 + 3}{2 \cdot 3} \cdot 1 = 2.$$

The same items arriving singly would give $E[L] = 1$. Batches lengthen the queue even when their size
never varies.
"""

# %%
### BEGIN SOLUTION
rho = 1 * 3 / 6
in_system = (9 + 3) / (2 * 3) * rho / (1 - rho)
### END SOLUTION

check("2.9.2", rho=rho, in_system=in_system)

# %% tags=["verify"]
assert np.isclose(qlib.steady.batch_arrivals(1, 6, qlib.Deterministic(3)).mean_in_system, 2)

# %% [markdown]
r"""
### Exercise 2.9.3

The batch size is geometric: $P(B = k) = (1 - p)^{k-1} p$ for $k = 1, 2, \ldots$ Find $E[L]$ in terms of
$\rho$ and $p$, as simply as you can, and return it from `geometric_items(rho, p)`.

HINT: You need two moments of $B$. After its first item, a batch ends with chance $p$. Otherwise the
rest of it is like a new batch.

HINT: So $B = 1 + I B'$, where $I$ is 1 with chance $1 - p$ and else 0, and $B'$ is an independent copy
of $B$. Take the mean of this equation, and of its square.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Put $q = 1 - p$. After the first item, the batch goes on with chance $q$, and what follows
is distributed as $B$ again. So $E[B] = 1 + q E[B]$, which gives $E[B] = 1/p$. For the square,

$$E[B^2] = 1 + 2 q E[B] + q E[B^2], \qquad \text{so} \qquad E[B^2] = \frac{2 - p}{p^2}.$$

Then $E[B^2] + E[B] = 2 / p^2$. Dividing by $2 E[B] = 2/p$ leaves $1/p$, and

$$E[L] = \frac{1}{p} \cdot \frac{\rho}{1 - \rho}.$$

There is a reason why this is so simple. A geometric sum of exponential times is exponential, so the
*batches* form an M/M/1 queue, with $\rho / (1 - \rho)$ of them present on average. Each has $1/p$ items
left on average, even the one in service, because the geometric law has no memory either.
"""


# %%
def geometric_items(rho, p):
    ### BEGIN SOLUTION
    return rho / (1 - rho) / p
    ### END SOLUTION


check("2.9.3", geometric_items=geometric_items)

# %% tags=["verify"]
from scipy import stats

exact = qlib.steady.batch_arrivals(0.7 * 0.3, 1, stats.geom(0.3))
assert np.isclose(exact.pmf(range(600)) @ np.arange(600), geometric_items(0.7, 0.3))

# %% [markdown]
r"""
### Exercise 2.9.4

A machine receives one batch an hour on average, of 1, 2 or 3 items with equal chances. An item takes
25 minutes on average. The planner could arrange for every batch to hold exactly 2 items, and wants to
know whether that is worth the trouble. Give $E[L]$ as it is now, `varying`, and as it would be,
`constant`. Give the `saving` as a fraction of the present value.

HINT: Put both times in the same unit. Does the plan change the load?

HINT: $E[B^2]$ is the average of the squares, not the square of the average.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In both cases two items come in an hour and bring 50 minutes of work. So $\rho = 5/6$ and
$\rho / (1 - \rho) = 5$. Only the second moment changes, from $(1 + 4 + 9)/3 = 14/3$ to 4:

$$E[L] = \frac{14/3 + 2}{4} \cdot 5 = 8.33 \quad \text{now}, \qquad
E[L] = \frac{4 + 2}{4} \cdot 5 = 7.5 \quad \text{under the plan}.$$

That is 0.83 items fewer, or 10%, and a batch's wait falls by the same share. For comparison, saving
a single minute on each item would lower the load to 0.8 and $E[L]$ to 6.67. That is twice the gain,
so the planner may want to look at the machine first.
"""

# %%
### BEGIN SOLUTION
varying = (14 / 3 + 2) / 4 * 5
constant = (4 + 2) / 4 * 5
saving = (varying - constant) / varying
### END SOLUTION

check("2.9.4", varying=varying, constant=constant, saving=saving)

# %% tags=["verify"]
sizes = qlib.Discrete({1: 1 / 3, 2: 1 / 3, 3: 1 / 3})
faster = qlib.steady.batch_arrivals(1, 60 / 24, sizes).mean_in_system
says([varying, constant, varying - constant, faster], "8.33", "7.5", "0.83", "6.67")
assert np.isclose(varying - faster, 2 * (varying - constant))

# %% [markdown]
r"""
### Exercise 2.9.5

Test the formula for $E[L]$ on batches that always hold one item. Return what is left of it from
`single_items(rho)`. Which earlier result must this agree with? Name a mistake in the formula that this
test would catch, and one that it would miss.

HINT: What are $E[B]$ and $E[B^2]$ now? Write the queue in Kendall's notation.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Now $E[B] = E[B^2] = 1$, so the first fraction is $(1 + 1)/2 = 1$ and
$E[L] = \rho / (1 - \rho)$. Batches of one are ordinary Poisson arrivals, and this is indeed the mean of
the M/M/1 queue.

The test takes seconds, and would catch a lost factor 2 or a wrong sign. It would miss $E[B]^2$ written
for $E[B^2]$, since both are 1 here. To catch that you need a case in which the size varies, such as the
geometric batches of Exercise 2.9.3.
"""


# %%
def single_items(rho):
    ### BEGIN SOLUTION
    return rho / (1 - rho)
    ### END SOLUTION


check("2.9.5", single_items=single_items)

# %% [markdown]
r"""
### Exercise 2.9.6

Compare the M$^X$/M/1 queue with an M/M/1 queue that has the same load *and* the same mean service time
per item. Write `wait_ratio(EB, EB2)`: the mean wait of a batch in the first, divided by the mean wait in
the second. Prove that it is at least 1. What does that mean in practice?

HINT: The second queue is the first with other batch sizes. What cancels in the ratio?

HINT: For the proof, compare $B^2$ with $B$ for each value that $B$ can take.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The M/M/1 queue has the mean wait $\rho E[S] / (1 - \rho)$. As $\rho$ and $E[S]$ are the
same in both queues, all of this cancels, and the ratio is

$$\frac{E[B^2] + E[B]}{2\, E[B]} = \frac12 + \frac{E[B^2]}{2\, E[B]}.$$

Since $B \ge 1$, we have $B^2 \ge B$, and so $E[B^2] \ge E[B]$. The ratio is thus at least 1, with
equality only if every batch holds one item. The same items wait longer when they come at random in
batches than when they come at random one by one, even before we count the wait for their companions.

Equal loads alone would not do. Take batches of 2, and compare them with an M/M/1 queue that has the
same $\lambda$ and services twice as long. That doubles the denominator, so the ratio is $3/4$. A sum
of two exponential times varies less than a single one with the same mean.
"""


# %%
def wait_ratio(EB, EB2):
    ### BEGIN SOLUTION
    return (EB2 + EB) / (2 * EB)
    ### END SOLUTION


check("2.9.6", wait_ratio=wait_ratio)

# %% tags=["verify"]
pairs = qlib.steady.batch_arrivals(0.3, 1, qlib.Deterministic(2)).mean_in_system
assert np.isclose(pairs / qlib.steady.pollaczek_khinchine(0.3, 2, 1), 3 / 4)

# %% [markdown]
r"""
## Deriving the formula
"""

# %% [markdown] tags=["context"]
r"""
Think of a batch as waiting in the queue as a whole, and then moving to the server as a whole, where its
items leave one by one. $L_Q^B$ is the number of *batches* in the queue. $L_S^B$ is the number of *items*
at the server, the one in service included. Batch $k$ is finished at time $D_k$.
"""

# %% [markdown]
r"""
### Exercise 2.9.7

An arriving batch waits for all items that it finds, so by PASTA

$$E[W_Q^B] = \left(E[L_Q^B]\, E[B] + E[L_S^B]\right) E[S].$$

Get rid of $E[L_Q^B]$. Write `wait_from_server(ELS, ES, rho)`, which gives $E[W_Q^B]$ in terms of
`ELS` $= E[L_S^B]$, $E[S]$ and $\rho$.

HINT: Apply Little's law to the queue alone, with batches as its customers.

HINT: The unknown wait then appears on both sides.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Batches enter the queue at rate $\lambda$ and stay there for $E[W_Q^B]$ on average, so
$E[L_Q^B] = \lambda E[W_Q^B]$. Substitute this, and recognise $\lambda E[B] E[S]$ as the load:

$$E[W_Q^B] = \rho\, E[W_Q^B] + E[L_S^B]\, E[S], \qquad \text{so} \qquad
E[W_Q^B] = \frac{E[L_S^B]\, E[S]}{1 - \rho}.$$

The numerator is the work left at the server. The queue magnifies it by $1 / (1 - \rho)$: longer waits
mean more batches in the queue, and these make the waits longer again.
"""


# %%
def wait_from_server(ELS, ES, rho):
    ### BEGIN SOLUTION
    return ELS * ES / (1 - rho)
    ### END SOLUTION


check("2.9.7", wait_from_server=wait_from_server)

# %% [markdown]
r"""
### Exercise 2.9.8

Let $Y(t) = \int_0^t L_S^B(s)\, ds$, and let $X_k = Y(D_k) - Y(D_{k-1})$ be what batch $k$ adds to this
area. Find the long-run average $E[X]$ of the $X_k$, and return it from `mean_area(EB, EB2, ES)`.

HINT: Draw $L_S^B$ between $D_{k-1}$ and $D_k$ for a batch of three items.

HINT: Find the mean area for a batch of known size $b$. Only then average over $b$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Any idle time after $D_{k-1}$ adds no area. Then a batch of $b$ items arrives at the server,
and $L_S^B$ is $b$ during the first service, $b - 1$ during the second, and so on. The area of this
staircase is $b S_1 + (b - 1) S_2 + \cdots + S_b$, with mean

$$(b + (b - 1) + \cdots + 1)\, E[S] = \frac{b (b + 1)}{2}\, E[S].$$

Service times are independent of the size, so we may now average over $b$:

$$E[X] = \frac{E[B^2] + E[B]}{2}\, E[S].$$

The $X_k$ are independent and have the same law, so their long-run average is this mean. Putting $E[B]$
in the place of $b$ would give too little, because large batches add more area than small ones save.
"""


# %%
def mean_area(EB, EB2, ES):
    ### BEGIN SOLUTION
    return (EB2 + EB) / 2 * ES
    ### END SOLUTION


check("2.9.8", mean_area=mean_area)

# %% [markdown]
r"""
### Exercise 2.9.9

$E[L_S^B]$ is the limit of $Y(t)/t$, where $Y(t) = \int_0^t L_S^B(s)\, ds$. Find it with the renewal reward
theorem, looking at $Y$ at the times $D_1, D_2, \ldots$ Return it from `at_server(lam, EB, EB2, ES)`.

HINT: The theorem says that the reward per unit of time is the rate of the chosen moments, times the mean
reward from one of them to the next. Exercise 2.9.8 is about the second factor.

HINT: In a stable queue, how many batches are finished per unit of time?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The queue is stable, so batches leave as fast as they come: the times $D_k$ have rate
$\lambda$. Between two of them $Y$ grows by the area of one staircase, with steps of heights
$B, B - 1, \ldots, 1$. Its mean is $\tfrac12 E[B (B + 1)]\, E[S]$. Rate times mean reward gives

$$E[L_S^B] = \lambda\, \frac{E[B^2] + E[B]}{2}\, E[S] = \frac{\lambda E[B^2] E[S]}{2} + \frac{\rho}{2}.$$

For batches of one this is $\rho$, the fraction of time that the server holds an item. Below we test it
by looking at a simulated queue at evenly spaced times, with batches of 1 or 5 items.
"""


# %%
def at_server(lam, EB, EB2, ES):
    ### BEGIN SOLUTION
    return lam * (EB2 + EB) / 2 * ES
    ### END SOLUTION


check("2.9.9", at_server=at_server)

# %% tags=["solution"]
rng = np.random.default_rng(1)
B = rng.choice([1, 5], 20_000)
A = np.cumsum(rng.exponential(1 / 0.2, 20_000))
path = qlib.fifo(np.repeat(A, B), rng.exponential(1, B.sum()))
reached_server = np.repeat(path.starts[np.cumsum(B) - B], B)  # with the first item of its batch
t = np.arange(0, A[-1], 2)
seen = qlib.paths.mean_estimate(np.searchsorted(reached_server, t) - path.departed(t))
print(f"simulated {seen}, formula {at_server(lam=0.2, EB=3, EB2=13, ES=1):.3f}")

# %% tags=["verify"]
assert seen.covers(1.6)

# %% [markdown]
r"""
### Exercise 2.9.10

Express $E[B^2] / E[B]^2$ in terms of the SCV of the batch size, and return it from `moment_ratio(scv)`.

HINT: Write the variance in terms of the first two moments.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** From $V[B] = E[B^2] - E[B]^2$ we get

$$\frac{E[B^2]}{E[B]^2} = \frac{V[B] + E[B]^2}{E[B]^2} = C_B^2 + 1.$$

This holds for any random variable with a mean other than zero. It splits a second moment into a scale,
$E[B]^2$, and a measure of variability that has no unit.
"""


# %%
def moment_ratio(scv):
    ### BEGIN SOLUTION
    return 1 + scv
    ### END SOLUTION


check("2.9.10", moment_ratio=moment_ratio)

# %% [markdown]
r"""
### Exercise 2.9.11

Put the pieces together. Starting from

$$(1 - \rho)\, E[W_Q^B] = E[L_S^B]\, E[S], \qquad 2 E[L_S^B] = \lambda E[B^2] E[S] + \rho,$$

find a batch's mean wait in terms of $\rho$, $E[B]$, $C_B^2$ and $E[S]$ alone. Return it from
`batch_wait(rho, EB, scv, ES)`.

HINT: Replace $E[B^2]$ by an expression in the mean and the SCV. Then look for the load in the result.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** As $E[B^2] = (1 + C_B^2) E[B]^2$ and $\rho = \lambda E[B] E[S]$, one factor $E[B]$ goes into
the load and the other stays: $\lambda E[B^2] E[S] = (1 + C_B^2)\, \rho\, E[B]$. Hence

$$E[W_Q^B] = \frac{1 + C_B^2}{2} \frac{\rho}{1 - \rho}\, E[B]\, E[S]
+ \frac12 \frac{\rho}{1 - \rho}\, E[S].$$

The first term is the wait that there would be if every item took exactly $E[S]$: it comes from the random
arrivals and sizes of the batches. The second is the price of the random service times, and does not depend
on the batches at all.

This wait ends when the batch reaches the server. The average item then still has
$\tfrac12 (E[B^2] / E[B] - 1)$ companions in front of it, and the `mean_wait` of `qlib` includes their
service.
"""


# %%
def batch_wait(rho, EB, scv, ES):
    ### BEGIN SOLUTION
    return ((1 + scv) * EB + 1) / 2 * rho / (1 - rho) * ES
    ### END SOLUTION


check("2.9.11", batch_wait=batch_wait)

# %% tags=["verify"]
assert qlib.paths.mean_estimate(path.waits[np.cumsum(B) - B]).covers(batch_wait(0.6, 3, 4 / 9, 1))
library = qlib.steady.batch_arrivals(0.2, 1, qlib.Discrete({1: 0.5, 5: 0.5}))
assert np.isclose(library.mean_wait, batch_wait(0.6, 3, 4 / 9, 1) + (13 / 3 - 1) / 2)
