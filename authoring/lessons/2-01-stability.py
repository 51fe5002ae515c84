# %% [markdown]
r"""
# 2.1 Rates and stability

A hospital laboratory receives 12 blood samples an hour, day and night, at random moments. It is
about to buy a new analyser. The buyer wants no money spent on idle time, and picks the model that
handles 12 samples an hour on average: exactly what comes in.

**Make a guess.** The analyser starts with an empty rack. How many samples do you expect in the
laboratory after 1,000 hours, some six weeks: about 1, about 12, or more than 100?

Before asking how long a queue is, we have to know whether the server keeps up at all. That takes
only three rates, and no assumption about distributions.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Exponential, Gamma
from qlib.paths import mean_estimate, poisson_arrivals
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, paired_sample, use_style

use_style()

# %% [markdown]
r"""
## A rate is a count divided by a time

As in lesson 1.5, job $k$ arrives at $A_k$, a gap $X_k$ after the previous one, and $A(t)$ counts
the arrivals up to time $t$. Here are five samples, with times in minutes.

| sample $k$ | 1 | 2 | 3 | 4 | 5 |
|---|---|---|---|---|---|
| gap $X_k$ | 2 | 10 | 1 | 7 | 5 |
| arrival $A_k$ | 2 | 12 | 13 | 20 | 25 |
| rate so far, $k / A_k$ | 0.50 | 0.17 | 0.23 | 0.20 | 0.20 |

The last row swings at first and then calms down, as each new gap weighs less in the total. Its
limit is the **arrival rate**

$$\lambda = \lim_{t \to \infty} \frac{A(t)}{t}.$$

Now read the last column upside down: 25 minutes for 5 samples is the mean gap. That is so in every
column, since $A_n = X_1 + \dots + X_n$ and $A(A_n) = n$. Therefore

$$E[X] = \lim_{n \to \infty} \frac{A_n}{n} = \lim_{n \to \infty} \frac{A_n}{A(A_n)} = \frac{1}{\lambda}.$$

For independent gaps with one distribution, the law of large numbers guarantees that these limits
exist. Mind the order: first average the gaps, then invert. The average of the five values $1/X_k$
is 0.39 per minute, nearly twice the true rate, because one short gap dominates it.

## Three rates

The same construction gives two more rates. The **departure rate**, or throughput, is
$\delta = \lim D(t)/t$. For the **service rate**, imagine a server that never runs out of work. It
finishes job $n$ at $U_n = S_1 + \dots + S_n$, and has done $U(t)$ jobs by time $t$. Then

$$\mu = \lim_{t \to \infty} \frac{U(t)}{t} = \frac{1}{E[S]}.$$

So $\mu$ is what the server *could* deliver, and $\delta$ is what it *does* deliver. Let us measure
all three for a slow analyser and a fast one, fed with the same samples.
"""


# %%
def rates(path, t):
    """Arrivals, possible services and departures, per unit of time up to t."""
    return path.arrived(t) / t, 1 / path.services.mean(), path.departed(t) / t


rng = np.random.default_rng(1)
arrivals = poisson_arrivals(12, 10_000, seed=rng)
work = rng.exponential(1, len(arrivals))
runs = {mu: qlib.fifo(arrivals, work / mu) for mu in (10, 15)}

qlib.Table(
    ["analyser", "arrival rate", "service rate", "departure rate", "present at the end"],
    [[f"{mu} an hour", *rates(run, 10_000), run.in_system(10_000)] for mu, run in runs.items()],
    title="One run of 10,000 hours; rates per hour",
    digits=3,
)

# %% tags=["verify"]
gaps = np.array([2, 10, 1, 7, 5])
says(np.arange(1, 6) / gaps.cumsum(), "0.50", "0.17", "0.23", "0.20", "0.20")
says(np.mean(1 / gaps), "0.39")
for mu, run in runs.items():
    assert np.allclose(rates(run, 10_000), [12, mu, min(12, mu)], rtol=0.01)

# %% [markdown]
r"""
## The smaller rate decides

The fast analyser delivers 12 an hour and the slow one 10. Two bounds explain this. In a system
that starts empty no job leaves before it has come, so $D(t) \le A(t)$. And a real server, which is
sometimes idle, never gets ahead of the imagined one, so $D(t) \le U(t)$. Divide by $t$ to get
$\delta \le \min(\lambda, \mu)$.

If the server works whenever there is work, the bound is reached. To see it, unroll the recursion
$D_n = \max(A_n, D_{n-1}) + S_n$ of lesson 1.5:

$$D_n = \max_{1 \le k \le n} \left(A_k + S_k + \dots + S_n\right).$$

The term for $k$ is $k/\lambda + (n - k)/\mu$, up to an error that is small compared with $n$. This
is linear in $k$, so it is largest at one of the two ends, where it is about $n/\mu$ or $n/\lambda$.
Hence $D_n / n \to \max(1/\lambda, 1/\mu)$, or

$$\delta = \min(\lambda, \mu).$$

A system is **rate stable** if $\delta = \lambda$: in the long run, jobs leave as fast as they come.
Whatever does not leave stays, since $L(t) = A(t) - D(t)$, and so

$$\frac{L(t)}{t} \to \lambda - \delta.$$

Behind the slow analyser the pile grows by $12 - 10 = 2$ samples an hour, for ever.

## Watch the two counts drift apart

The explorer feeds 12 samples an hour to an analyser of your choice. The SCV sets the variability of
both gaps and service times: 0 is clockwork and 1 is exponential.

1. Raise the service rate step by step. From where on does the slope of $D(t)$ stay the same?
2. At a service rate of 10, change the SCV. Does variability change the slope of the pile?
3. Set the service rate to 12. Compare an SCV of 0 with an SCV of 1, and lengthen the run.
"""


# %%
def draw_counts(left, right, mu, scv, hours, rng):
    gaps = paired_sample(Gamma(mean=1 / 12, scv=scv), 13_000, rng)
    path = qlib.fifo(np.cumsum(gaps), paired_sample(Gamma(mean=1 / mu, scv=scv), 13_000, rng))
    t = np.linspace(0, hours, 602)
    came, went = path.arrived(t), path.departed(t)
    left.plot(t, came, color=BLUE, label="arrivals A(t)")
    left.plot(t, went, "--", color=ORANGE, label="departures D(t)")
    left.set(xlabel="time (hours)", ylabel="samples so far", xlim=(0, hours), ylim=(0, 14 * hours))
    left.legend(loc="upper left")
    right.plot(t, came - went, color=BLUE, linewidth=1, label="L(t)")
    right.plot(t, max(12 - mu, 0) * t, "--", color=ORANGE, label="growth from the rates alone")
    top = 100 * np.ceil(1.3 * max((came - went).max(), (12 - mu) * hours, 1) / 100)
    right.set(xlabel="time (hours)", ylabel="samples present", xlim=(0, hours), ylim=(0, top))
    right.legend(loc="upper left")
    return (
        f"In {hours:,} hours {came[-1] / hours:.2f} samples an hour came and "
        f"{went[-1] / hours:.2f} left; the long-run departure rate is {min(12, mu):g}. "
        f"Still present at the end: {came[-1] - went[-1]:,}."
    )


Explorer(
    draw_counts,
    panels=2,
    mu=Slider("service rate (per hour)", 9, 16, 11, step=0.5),
    scv=Slider("SCV of gaps and services", 0, 2, 1, step=0.25),
    hours=Slider("length of the run (hours)", 100, 1000, 200, step=100),
)

# %% [markdown]
r"""
## Exactly enough is not enough

With $\mu = \lambda$ the formula gives $\delta = \lambda$, so the buyer's laboratory is rate stable.
But that only says that $L(t)/t \to 0$, and leaves room for $L(t)$ to grow more slowly than $t$. We
run the laboratory 200 times, with exponential gaps and services.
"""

# %%
balanced = qlib.Queue(arrivals=Exponential(rate=12), service=Exponential(rate=12))
hours = np.arange(0, 1001, 10)
piles = np.array([balanced.simulate(horizon=1000, seed=s).in_system(hours) for s in range(200)])

plt.plot(hours, piles[:4].T, color=GREY, linewidth=0.8, label=["single runs", "_", "_", "_"])
plt.plot(hours, piles.mean(axis=0), color=BLUE, label="mean of 200 runs")
plt.plot(hours, np.sqrt(4 * 12 * hours / np.pi), "--", color=ORANGE, label="square-root law")
plt.xlabel("time (hours)")
plt.ylabel("samples present")
plt.legend(loc="upper left")
plt.show()

mean, margin = piles[:, -1].mean(), 1.96 * piles[:, -1].std(ddof=1) / np.sqrt(200)
print(f"After 1,000 hours: {mean:.0f} (95% interval {mean - margin:.0f} to {mean + margin:.0f})")

# %% [markdown]
r"""
Expect **more than 100** samples, and it gets worse. While the analyser is busy, $L(t)$ is a random
walk that steps up and down equally often, as in lesson 1.7. It makes $2 \lambda t$ steps by time
$t$, so it wanders over a distance of the order $\sqrt{2 \lambda t}$, and the wall at zero sends all
of that wandering upwards. For large $t$ the mean is close to $\sqrt{4 \lambda t / \pi}$, which is
124 after 1,000 hours. Single runs do return to zero, but the mean grows without bound.

So from here on we ask for **spare capacity**: $\lambda < \mu$, or in terms of the **load**,

$$\rho = \frac{\lambda}{\mu} = \frac{E[S]}{E[X]} < 1.$$

`qlib` holds to the same rule when you ask for long-run averages.
"""

# %%
try:
    balanced.steady()
except qlib.UnstableError as error:
    print(error)

# %% tags=["verify"]
says(np.sqrt(4 * 12 * 1000 / np.pi), "124")
assert 100 < mean - margin < 123.1 < mean + margin

# %% [markdown]
r"""
## Two exercises, worked

**What does stability mean for a single job?** (Exercises 2.1.4 and 2.1.5.) In Lindley's recursion
the wait changes from one job to the next by $S_{k-1} - X_k$, unless it hits zero. The mean of this
step is $1/\mu - 1/\lambda$, which is negative exactly when $\lambda < \mu$. With 12 samples an hour
and $\mu = 15$, each sample brings 4 minutes of work and the next comes 5 minutes later. A backlog
shrinks by a minute per sample on average, so half an hour's backlog takes some 30 samples to clear.

**Is a bounded queue always rate stable?** (Exercise 2.1.6.) Yes. Divide $A(t) = D(t) + L(t)$ by
$t$. If $L(t)$ stays below some bound, the last term vanishes and $\lambda = \delta$ is left. Where
a full system turns jobs away, $A(t)$ must count only those that were let in.

## Breaking an assumption: a server that needs time off

We assumed that the server works whenever there is work. Suppose that the laboratory buys the faster
analyser, at 4 minutes a sample, and learns that it needs 10 minutes of cleaning after every $k$
samples. The load is still $4/5$ on paper. But $k$ samples now occupy the machine for $4k + 10$
minutes, while they take $5k$ minutes to arrive. It keeps up with room to spare only if $k > 10$.
"""

# %%
rows = []
for k in (2, 5, 20, 50):
    cleaning = (10 / 60) * (np.arange(1, len(arrivals) + 1) % k == 0)
    run = qlib.fifo(arrivals, work / 15 + cleaning)
    capacity = 60 * k / (4 * k + 10)
    wait = mean_estimate(60 * run.waits) if capacity > 12 else "grows without end"
    rows.append([k, capacity, min(12, capacity), run.departed(10_000) / 10_000, wait])

header = ["k", "capacity", "departure rate: formula", "this run", "mean wait (minutes)"]
qlib.Table(header, rows, title="Cleaning after every k samples; rates per hour", digits=3)

# %% [markdown]
r"""
The rule $\delta = \min(\lambda, \mu)$ survives, provided that $\mu$ counts *all* the time that jobs
take from the server. Exercise 2.1.7 finds the smallest batches for a machine that switches between
two products, and lesson 3.2 asks which batch size gives the shortest wait.

## What to remember

- A rate is a long-run count per unit of time, and 1 over a mean time: $\lambda = 1/E[X]$ and
  $\mu = 1/E[S]$.
- One server that works whenever it can delivers $\delta = \min(\lambda, \mu)$, whatever the
  distributions. The rest piles up at rate $\lambda - \delta$.
- Rate stable means $\delta = \lambda$. That does not yet keep the queue short: if gaps or services
  vary at random, independently from job to job, you need $\rho = \lambda / \mu < 1$.
- Check the load before anything else, and count setups and cleaning as work.
"""

# %% tags=["verify"]
assert all(abs(row[3] / row[2] - 1) < 0.01 for row in rows)
