# %% [markdown]
r"""
# 3.2 Setups and batch sizes

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

One machine serves red and blue jobs, which arrive at rates $\lambda_r$ and $\lambda_b$, together
$\lambda$. Jobs of one colour gather until there are $B$ of them. The complete batch joins a queue,
served in order of arrival. For each batch the machine does a setup of length $R$, and then the jobs
one by one, each with a net service time $S_0$. A job leaves as soon as it is done. All these times
are independent. In code, `ES0` and `VS0` are the mean and variance of $S_0$, and `ER` and `VR` those
of $R$.
"""

# %%
import qlib
from qlib import check

# %% [markdown]
r"""
## Forming batches, and keeping up with them
"""

# %% [markdown]
r"""
### Exercise 3.2.1

How long does a red job wait, on average, from its own arrival until its batch is complete? Write
`forming(B, lam_r)`.

HINT: How many more red jobs does the first job of a batch have to wait for? And the last?

HINT: Equally many jobs are first, second, and so on. Average over the positions.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The job in position $i$ waits for $B - i$ more red arrivals, each after a mean gap of
$1/\lambda_r$. Every position holds a fraction $1/B$ of the jobs, so the mean wait is

$$\frac{1}{B}\sum_{i=1}^B \frac{B - i}{\lambda_r} = \frac{1}{B}\,\frac{B(B - 1)}{2\lambda_r}
= \frac{B - 1}{2\lambda_r}.$$

For $B = 1$ this is 0, as it should be. The book calls it the time to form a batch. From the first job
to the last, forming takes twice as long; the average job is there for half of it.
"""


# %%
def forming(B, lam_r):
    ### BEGIN SOLUTION
    return (B - 1) / (2 * lam_r)
    ### END SOLUTION


check("3.2.1", forming=forming)

# %% [markdown]
r"""
### Exercise 3.2.2

The *effective* service time $E[S]$ is the machine time that is used per job, setups included. Find
it, and write it as `effective(B, ES0, ER)`.

HINT: How long does one batch occupy the machine?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A batch takes one setup and $B$ services, on average $E[R] + B\,E[S_0]$, and yields $B$
finished jobs. Per job that is

$$E[S] = E[S_0] + \frac{E[R]}{B}.$$

This is bookkeeping, and no particular job takes that long. It is the right definition because
$\lambda E[S]$ is then the fraction of time that the machine is occupied.
"""


# %%
def effective(B, ES0, ER):
    ### BEGIN SOLUTION
    return ES0 + ER / B
    ### END SOLUTION


check("3.2.2", effective=effective)

# %% [markdown]
r"""
### Exercise 3.2.3

Now look on a whole batch as one customer. Write `batch_rate(B, lam)`, the rate $\lambda_B$ at which
complete batches of either colour join the queue, and `load(B, lam, ES0, ER)`, the load of this queue
of batches. Is that the same as $\lambda E[S]$, the load counted by jobs?

HINT: In a long time $t$, how many red batches are completed, and how many blue ones?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each $B$ red jobs make one batch, and so do each $B$ blue ones. Therefore
$\lambda_B = \lambda_r/B + \lambda_b/B = \lambda/B$. The load is this rate times the work in a batch:

$$\rho = \frac{\lambda}{B}\,(E[R] + B\,E[S_0]) = \lambda\left(E[S_0] + \frac{E[R]}{B}\right).$$

That is $\lambda E[S]$. It has to be, since both are the fraction of time that the machine is
occupied, whichever way we count.
"""


# %%
def batch_rate(B, lam):
    ### BEGIN SOLUTION
    return lam / B
    ### END SOLUTION


def load(B, lam, ES0, ER):
    ### BEGIN SOLUTION
    return lam / B * (ER + B * ES0)
    ### END SOLUTION


check("3.2.3", batch_rate=batch_rate, load=load)

# %% [markdown]
r"""
### Exercise 3.2.4

Suppose that $\lambda E[S_0] < 1$. The load, setups included, is below 1 exactly when $B$ exceeds a
certain real number. Write that number, not rounded, as `bound(lam, ES0, ER)`.

HINT: What fraction of its time does the machine have left after the net work, and what fraction do
the setups need?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Net work leaves a fraction $1 - \lambda E[S_0]$ of the time free. Setups come at rate
$\lambda/B$ and so need a fraction $\lambda E[R]/B$. They fit if
$\lambda E[R]/B < 1 - \lambda E[S_0]$. The right-hand side is positive, so we may divide by it:

$$B > \frac{\lambda\,E[R]}{1 - \lambda\,E[S_0]}.$$

The inequality is strict. If $\lambda E[S_0] \ge 1$, no time is left and no batch size will do.
"""


# %%
def bound(lam, ES0, ER):
    ### BEGIN SOLUTION
    return lam * ER / (1 - lam * ES0)
    ### END SOLUTION


check("3.2.4", bound=bound)

# %% [markdown]
r"""
## The queue of batches, and the time at the machine
"""

# %% [markdown]
r"""
### Exercise 3.2.5

The gaps between red jobs are independent, with SCV $C_a^2$. Find the SCV of the time between the
completions of two successive *red* batches, as `batch_ca2(B, ca2)`. Would you expect the same for the
gaps between batches of either colour?

HINT: That time is a sum of gaps between jobs. What are its mean and its variance?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** From one complete red batch to the next takes $B$ gaps $X$. Means add, and so do the
variances of independent terms:

$$C_{a,B}^2 = \frac{B\,V[X]}{(B\,E[X])^2} = \frac{C_a^2}{B}.$$

It does not hold for the two colours together. Even if each colour's batches came like clockwork, a
blue one could fall anywhere between two red ones, and the gaps would vary. The book uses $C_a^2/B$ for
the merged stream as well, and so do we, but as an approximation. For Poisson streams of 0.5 and
2.5 jobs per hour and $B = 30$ it gives 0.033, while the experiment below finds 0.15.
"""


# %%
def batch_ca2(B, ca2):
    ### BEGIN SOLUTION
    return ca2 / B
    ### END SOLUTION


check("3.2.5", batch_ca2=batch_ca2)

# %% tags=["solution"]
import numpy as np

rng = np.random.default_rng(1)
red = np.cumsum(rng.exponential(1 / 0.5, 100_000))[29::30]  # every 30th job completes a batch
blue = np.cumsum(rng.exponential(1 / 2.5, 600_000))[29::30]
both = np.sort(np.append(red, blue[blue < red[-1]]))
for name, times in [("red batches", red), ("all batches", both)]:
    gaps = np.diff(times)
    print(f"SCV of the gaps between {name}: {gaps.var() / gaps.mean() ** 2:.3f}")

# %% tags=["verify"]
says([1 / 30, gaps.var() / gaps.mean() ** 2], "0.033", "0.15")

# %% [markdown]
r"""
### Exercise 3.2.6

Find the SCV $C_{s,B}^2$ of the time for which one batch occupies the machine, setup included. Write
`batch_cs2(B, ES0, VS0, ER, VR)`.

HINT: Is the sum of $B$ independent service times as variable as $B$ times a single one?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The batch takes $R + S_{0,1} + \cdots + S_{0,B}$. These terms are independent, so their
variances add up to $V[R] + B\,V[S_0]$. Divide by the squared mean:

$$C_{s,B}^2 = \frac{V[R] + B\,V[S_0]}{(E[R] + B\,E[S_0])^2}.$$

The variance has a factor $B$ and not $B^2$, because the jobs are not all long or all short together.
For large batches the SCV therefore falls like $1/B$.
"""


# %%
def batch_cs2(B, ES0, VS0, ER, VR):
    ### BEGIN SOLUTION
    return (VR + B * VS0) / (ER + B * ES0) ** 2
    ### END SOLUTION


check("3.2.6", batch_cs2=batch_cs2)

# %% [markdown]
r"""
### Exercise 3.2.7

Find the mean time from the start of the setup for a job's batch until that job leaves. Remember that
it does not wait for the jobs behind it. Write `at_machine(B, ES0, ER)`.

HINT: When does the job in position $i$ leave? Test your result on $B = 1$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The job in position $i$ sits through the whole setup, the $i - 1$ services before it, and
its own. On average that takes $E[R] + i\,E[S_0]$. The mean of $i = 1, \ldots, B$ is $(B + 1)/2$, which
gives

$$E[R] + \frac{B + 1}{2}\,E[S_0].$$

The setup is not divided by $B$ here. The jobs share the machine time that it costs, but each of them
waits for all of it.
"""


# %%
def at_machine(B, ES0, ER):
    ### BEGIN SOLUTION
    return ER + (B + 1) / 2 * ES0
    ### END SOLUTION


check("3.2.7", at_machine=at_machine)

# %% [markdown]
r"""
## Choosing the batch size
"""

# %% [markdown]
r"""
### Exercise 3.2.8

One planner wants batches as large as possible, "to waste no time on setups". Another wants the
smallest with which the machine keeps up, "so that no job waits for others". What would you tell them,
if the aim is a short sojourn time?

HINT: Sketch each of the three parts of the sojourn time against $B$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each sees only part of the sojourn time. Large batches do lower the load, but never below
$\lambda E[S_0]$. Meanwhile each extra job in a batch adds $1/(2\lambda_r)$ to the forming time and
$E[S_0]/2$ to the time at the machine, without limit.

The smallest batch keeps those two parts short, but puts the load just below 1. The time in the queue
grows like $1/(1 - \rho)$, so it is then long, and a slight rise in demand overloads the machine.

The best size lies in between. The curve is steep on its left and gentle on its right, so when in
doubt, round up. Rare families prefer smaller batches than common ones, as theirs fill slowly. And the
trade-off itself can be moved: a shorter setup lowers the load at every $B$, and makes small batches
possible.
"""

# %% [markdown]
r"""
### Exercise 3.2.9

Jobs arrive as Poisson streams: 0.5 red and 2.5 blue per hour. Net service times are exponential, with
a mean of 15 minutes. The cleaning before each batch has a mean of 2 hours and a standard deviation of
1 hour.

1. What is the `smallest` batch size with a load below 1?
2. For $B = 30$, estimate the mean time `queueing` that a complete batch waits for the machine, and the
   mean `sojourn` time of a red job, both in hours. Use the G/G/1 formula of lesson 3.1. For the SCV of
   the gaps between batches, pretend that all jobs were of one colour.
3. By the same method, which batch size is `best` for the red jobs?

HINT: Work in hours. A job waits for its batch to form, then in the queue, and is then at the machine. The G/G/1 wait is
$\frac{1}{2}(C_a^2 + C_s^2)\,\frac{\rho}{1 - \rho}\,E[S]$, where the customer is a batch.

HINT: For the last part, make the sojourn time a function of $B$ and try all sizes up to 100.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** 1. The load is $3\,(0.25 + 2/B) = 0.75 + 6/B$. At $B = 24$ it is exactly 1, so the
smallest size is 25. (The book gives 24, which is the bound that $B$ has to exceed.)

2. With $B = 30$ the load is 0.95. A batch takes $2 + 30 \cdot 0.25 = 9.5$ hours. An exponential time
has variance $0.25^2$, so the batch has variance $1 + 30/16 = 2.875$ and SCV 0.0319. With
$C_{a,B}^2 = 1/30$, the time in the queue is about

$$\frac{0.0333 + 0.0319}{2} \cdot \frac{0.95}{0.05} \cdot 9.5 = 5.88 \text{ hours}.$$

Before that, a red job waits $29/(2 \cdot 0.5) = 29$ hours for its batch to form. After it, it spends
$2 + 15.5 \cdot 0.25 = 5.875$ hours at the machine. Together that is 40.76 hours.

3. The sizes 28, 29 and 30 give 41.09, 40.67 and 40.76 hours. So 29 is best, by a small margin.

The simulation below, with gamma cleaning times, finds about 42 hours for $B = 30$. The formula is too
low for the queue, since batches of two colours come less regularly than those of one.
"""

# %%
### BEGIN SOLUTION
smallest = 25


def red_parts(B):
    batch_time = 2 + B * 0.25
    rho = 3 / B * batch_time
    ca2, cs2 = 1 / B, (1 + B * 0.25**2) / batch_time**2
    in_queue = (ca2 + cs2) / 2 * rho / (1 - rho) * batch_time
    return (B - 1) / (2 * 0.5), in_queue, 2 + (B + 1) / 2 * 0.25


queueing = red_parts(30)[1]
sojourn = sum(red_parts(30))
best = min(range(smallest, 101), key=lambda B: sum(red_parts(B)))
### END SOLUTION

check("3.2.9", smallest=smallest, queueing=queueing, sojourn=sojourn, best=best)

# %% tags=["solution"]
from qlib.paths import simulate_setups

colours = [qlib.Exponential(rate=0.5), qlib.Exponential(rate=2.5)]
net, cleaning = qlib.Exponential(mean=0.25), qlib.Gamma(mean=2, scv=0.25)
run = simulate_setups(colours, net, setup=cleaning, batch_size=30, jobs=1_500_000, seed=1)
found = run.estimate(family=0)
qlib.Table(
    ["red jobs", "formula (hours)", "simulated (95% interval)"],
    zip(
        ["forming", "in the queue", "at the machine", "sojourn"],
        [*red_parts(30), sojourn],
        [found.mean_to_form, found.mean_batch_wait, found.mean_at_server, found.mean_sojourn],
    ),
)

# %% tags=["verify"]
says([queueing, sojourn, batch_cs2(30, 0.25, 1 / 16, 2, 1)], "5.88", "40.76", "0.0319")
says([sum(red_parts(B)) for B in (28, 29)], "41.09", "40.67")
assert red_parts(30)[::2] == (forming(30, 0.5), at_machine(30, 0.25, 2))
says(found.mean_sojourn.value, "42")
assert found.mean_batch_wait.low > queueing
