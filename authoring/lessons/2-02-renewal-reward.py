# %% [markdown]
r"""
# 2.2 Renewal reward and the load

A taxi driver gets two kinds of ride, equally often. A ride in town pays 12 euros and takes
10 minutes, counted until the next passenger gets in. A ride to the airport pays 30 euros and takes
50 minutes. So town rides earn 72 euros an hour, and airport rides 36.

**Make a guess.** What does the driver earn per hour in the long run: 54 euros, halfway between the
two, or more, or less?

The answer comes from a theorem that turns an average *per event* into an average *per unit of
time*. We will use it to find how busy a server is, and then again all through the course.
"""

# %%
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Gamma, Uniform
from qlib.paths import mean_estimate, renewal_reward
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Four rides, by hand

Ride $k$ ends at time $T_k$ and brings a reward $R_k$. Let $Y(t)$ be the earnings up to time $t$.

| ride $k$ | kind | ends at $T_k$ (minutes) | reward $R_k$ (euros) | $Y(T_k)$ |
|---|---|---|---|---|
| 1 | town | 10 | 12 | 12 |
| 2 | airport | 60 | 30 | 42 |
| 3 | airport | 110 | 30 | 72 |
| 4 | town | 120 | 12 | 84 |

That makes 84 euros in 2 hours, or **42 euros an hour**. We can split this ratio in two:

$$\frac{84 \text{ euros}}{2 \text{ hours}} = \frac{4 \text{ rides}}{2 \text{ hours}} \cdot
\frac{84 \text{ euros}}{4 \text{ rides}} = 2 \text{ rides an hour} \cdot 21 \text{ euros a ride}.$$

Why not 54? Half of the *rides* go to the airport, but they fill five sixths of the *time*. Weigh
the two hourly rates by time, and $\frac{1}{6} \cdot 72 + \frac{5}{6} \cdot 36$ is 42 again.

## The theorem

Take any epochs $0 = T_0 < T_1 < \dots$, and let $N(t)$ count those in $(0, t]$. Let $Y(t)$ start at
0 and never decrease, and write $R_k = Y(T_k) - Y(T_{k-1})$ for what it gains in cycle $k$.

> **Renewal reward theorem.** If the epochs have a rate, $N(t)/t \to \lambda$ with
> $0 < \lambda < \infty$, and the rewards have a long-run mean, $\frac{1}{n} \sum_{k=1}^n R_k \to R$,
> then $Y(t)/t \to \lambda R$.

The book calls the mean reward $X$ and the theorem $Y = \lambda X$. We keep $X$ for gaps.

At an epoch this is just the split that we made by hand. Between epochs, a ride is under way and we
do not know how much of it has been paid. But with $n = N(t)$, the earnings lie between those of $n$
rides and those of $n + 1$, since $Y$ never decreases:

$$\frac{n}{t} \cdot \frac{R_1 + \dots + R_n}{n} \;\le\; \frac{Y(t)}{t} \;\le\;
\frac{n + 1}{t} \cdot \frac{R_1 + \dots + R_{n+1}}{n + 1}.$$

Both sides tend to $\lambda R$, which proves the theorem. One ride more or less does not matter in
the long run, and so it does not matter *when* in a cycle the reward is paid. Nor did we assume any
independence: long rides may pay more, and one airport ride may lead to another.

As $1/\lambda$ is the mean length of a cycle, the form to remember is

$$\text{reward per unit of time} = \frac{\text{mean reward per cycle}}{\text{mean length of a cycle}}.$$
"""

# %%
rng = np.random.default_rng(1)
airport = rng.random(100_000) < 0.5
hours, fares = np.where(airport, 50, 10) / 60, np.where(airport, 30, 12)

per_hour = fares.mean() / hours.mean()
assert np.isclose(per_hour, renewal_reward(np.cumsum(hours), fares).reward_rate)
print(f"Ratio of the means: {per_hour:.1f} euros an hour in this run, 42 in the long run")
print(f"Mean of the ratios: {np.mean(fares / hours):.1f}, which nobody earns")

# %% [markdown]
r"""
## Follow the takings

The staircase is $Y(t)$. The theorem predicts its slope, and the dotted line shows what averaging
the hourly rates of the rides would predict.

1. Lengthen the run. The steps stay as large as they were: why do they matter less and less?
2. Find the shares of airport rides at which the two predictions agree.
3. From which airport fare on does the driver gain by having more airport rides?
"""


# %%
def draw_takings(ax, share, fare, span, rng):
    airport = rng.random(6 * span + 1) < share
    ends = np.cumsum(np.where(airport, 50, 10)) / 60
    takings = np.cumsum(np.where(airport, fare, 12))
    rate, reward = 60 / (50 * share + 10 * (1 - share)), fare * share + 12 * (1 - share)
    naive = share * fare * 60 / 50 + (1 - share) * 72
    ax.step(np.append(0, ends), np.append(0, takings), where="post", color=BLUE, label="Y(t)")
    ax.plot([0, span], [0, rate * reward * span], "--", color=ORANGE, label="ratio of the means")
    ax.plot([0, span], [0, naive * span], ":", color=GREY, label="mean of the ratios")
    top = span * (75 if fare <= 60 else 100)
    ax.set(xlabel="time (hours)", ylabel="takings (euros)", xlim=(0, span), ylim=(0, top))
    ax.legend(loc="upper left")
    return (
        f"{rate:.2f} rides an hour at {reward:.2f} euros each make {rate * reward:.1f} euros an "
        f"hour. This run made {takings[ends <= span][-1] / span:.1f}. "
        f"The mean of the ratios is {naive:.1f}."
    )


Explorer(
    draw_takings,
    share=Slider("share of airport rides", 0, 1, 0.5, step=0.05),
    fare=Slider("airport fare (euros)", 10, 80, 30, step=5),
    span=Slider("length of the run (hours)", 4, 200, 16, step=4),
)

# %% [markdown]
r"""
## How busy is a server?

The art is to choose the epochs and the reward. For the **utilisation** $\rho$, the long-run
fraction of time that a single server is busy, pay the server one euro for each minute of work
(Exercise 2.2.1). Then $Y(t)$ is its busy time, and $Y(t)/t \to \rho$.

As epochs take the departures, which come at rate $\delta$. Between two departures the server may be
idle for a while, and then does exactly one job, so $R_k = S_k$. The theorem gives
$\rho = \delta E[S]$. If the queue is rate stable, then $\delta = \lambda$, and

$$\rho = \lambda E[S].$$

The load of lesson 2.1 is thus also the fraction of time that the server works. Only the two means
enter. Here are four queues with a job every 10 minutes and a mean service of 8.
"""

# %%
laws = {
    "clockwork, uniform": (Deterministic(10), Uniform(2, 14)),
    "exponential, fixed": (Exponential(mean=10), Deterministic(8)),
    "exponential, exponential": (Exponential(mean=10), Exponential(mean=8)),
    "bursty, erratic": (Gamma(mean=10, scv=3), Gamma(mean=8, scv=3)),
}
runs = {
    name: qlib.Queue(arrivals=gaps, service=service).simulate(jobs=200_000, seed=2)
    for name, (gaps, service) in laws.items()
}
found = {name: run.estimate() for name, run in runs.items()}

qlib.Table(
    ["gaps, services", "utilisation (exact: 0.8)", "mean wait (minutes)"],
    [[name, result.utilization, result.mean_wait] for name, result in found.items()],
)

# %% [markdown]
r"""
The waits are worlds apart, and the server is equally busy in all four. A manager who watches only
the utilisation cannot tell these queues from each other.

**Several servers** (Exercise 2.2.3). Pay each of $c$ servers one euro per minute of work. Every job
still pays $S_k$ in all, so the mean *number* of busy servers is $\lambda E[S]$, the **offered
load**. Each server's share is $\rho = \lambda E[S] / c$, and spare capacity means
$\lambda < c \mu$. With 40 calls an hour of 6 minutes each, 4 agents are talking on average, so you
need at least 5.

## How long until the next break?

Other epochs answer other questions. A server alternates between idle periods and **busy periods**,
with means $E[I]$ and $E[B]$. Let one of each make a cycle, and again pay for busy time:

$$\rho = \frac{E[B]}{E[I] + E[B]}.$$

An idle period lasts until the next arrival. If arrivals are Poisson, that takes $E[I] = 1/\lambda$,
however long ago the previous one came (lesson 1.4). Solving for $E[B]$ gives

$$E[B] = \frac{\rho}{\lambda (1 - \rho)} = \frac{E[S]}{1 - \rho}.$$

In our two queues with exponential gaps, the server thus works for $8 / 0.2 = 40$ minutes at a stretch
on average, whatever the distribution of the service times.
"""

# %%
names = ["exponential, fixed", "exponential, exponential"]
lengths = {name: np.diff(runs[name].busy_periods()).ravel() for name in names}
qlib.Table(
    ["gaps, services", "mean busy period (exact: 40 minutes)"],
    [[name, mean_estimate(periods)] for name, periods in lengths.items()],
)

# %% tags=["verify"]
assert all(result.utilization.covers(0.8) for result in found.values())
assert all(mean_estimate(periods).covers(40) for periods in lengths.values())
says(qlib.steady.mean_busy_period(0.1, 8), "40")
says([renewal_reward(np.array([10, 60, 110, 120]) / 60, [12, 30, 30, 12])], "42", "2", "21")

# %% [markdown]
r"""
## Breaking an assumption: not every job is served

The last step to $\rho = \lambda E[S]$ needed $\delta = \lambda$. Give the queue room for only three
jobs, and turn away those who find it full.
"""

# %%
rows = []
for gap in (16, 10, 4):
    small = qlib.Queue(arrivals=Exponential(mean=gap), service=Exponential(mean=8), capacity=3)
    result = small.simulate(jobs=50_000, seed=3).estimate()
    done = 8 * result.throughput.value
    rows.append([gap, 8 / gap, done, result.utilization, small.steady().utilization])

header = ["mean gap (minutes)", "λ E[S]", "δ E[S], measured", "utilisation, measured", "exact"]
qlib.Table(header, rows)

# %% [markdown]
r"""
Now $\lambda E[S]$ is too high, and in the last row it is not even a fraction. It measures the work
that is *offered*. The theorem itself is unharmed: $\delta E[S]$, the work that is *done*, matches
the utilisation in every row. Lesson 2.6 derives the exact values.

## What to remember

- Reward per unit of time is the rate of the epochs times the mean reward per epoch. Divide the
  means; do not average the ratios.
- The theorem needs long-run averages to exist, and nothing about distributions or independence.
- A single server is busy for a fraction $\delta E[S]$ of the time. If no work is lost or piles up,
  that is $\rho = \lambda E[S]$.
- With $c$ servers, $\lambda E[S]$ is the mean number that are busy, and it has to stay below $c$.
"""

# %% tags=["verify"]
for gap, offered, done, busy, exact in rows:
    weights = (8 / gap) ** np.arange(4)
    assert np.isclose(exact, 1 - 1 / weights.sum()) and busy.covers(exact)
    assert abs(done / exact - 1) < 0.02 and offered > exact
