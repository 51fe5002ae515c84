# %% [markdown]
r"""
# 1.4 The exponential distribution

You need a taxi. Free ones pass your corner at random, as a Poisson process, one every 10 minutes on
average. You have been standing there for 10 minutes, and none has come.

**Make a guess.** How much longer will you wait, on average: hardly at all, 5 minutes, 10 minutes,
or more than 10?

Lesson 1.2 counted the arrivals in an interval. To answer this question, and to follow a queue from
one customer to the next, we must look at the same stream the other way round: at the *gaps* between
arrivals.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.integrate import trapezoid
from scipy.stats import poisson

import qlib
from qlib import Exponential, Gamma, Uniform
from qlib.paths import mean_estimate, merge
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## From counts to gaps

Let $X$ be the time until the first taxi, and $\lambda = 0.1$ per minute the rate. "The first taxi
comes after time $t$" and "no taxi has come by time $t$" are the same event. We know the chance of
the second:

$$P(X > t) = P(N(t) = 0) = e^{-\lambda t}, \qquad t \ge 0.$$

This is the **exponential distribution** with rate $\lambda$, written
$X \sim \mathrm{Exp}(\lambda)$. Its distribution function is $1 - e^{-\lambda t}$, and its density
is $\lambda e^{-\lambda t}$. A Poisson process takes no notice of its past, so after each taxi the
same holds afresh. All gaps are exponential, and they are independent.

The areas of lesson 1.1 give the moments:

$$E[X] = \int_0^\infty e^{-\lambda t}\,dt = \frac{1}{\lambda}, \qquad
E[X^2] = \int_0^\infty 2t\,e^{-\lambda t}\,dt = \frac{2}{\lambda^2}.$$

So $V[X] = 1/\lambda^2$, and **the SCV is 1** at any rate. This makes the exponential distribution
the yardstick of variability: times with an SCV below 1 are more regular, and those above 1 more
erratic.

Mind the difference between the *rate*, 0.1 per minute, and the *mean*, 10 minutes. Mixing them up
is so common that `qlib` makes you say which you mean: `Exponential(rate=0.1)` or
`Exponential(mean=10)`. Here are 10,000 gaps.
"""

# %%
gap = Exponential(mean=10)
t = np.linspace(0, 50, 201)
heights, edges = np.histogram(gap.sample(10_000, seed=1), bins=np.arange(0, 51, 2))

fig, ax = plt.subplots()
ax.stairs(heights / (10_000 * 2), edges, fill=True, alpha=0.6, label="10,000 gaps")
ax.plot(t, 0.1 * np.exp(-0.1 * t), color=ORANGE, label="exponential density")
ax.axvline(10, color=GREY, linestyle="--", label="mean")
ax.set(xlabel="gap (minutes)", ylabel="density (per minute)", xlim=(0, 50))
ax.legend()
plt.show()

# %% [markdown]
r"""
There is no hump at the mean. The shortest gaps are the most common, and 63% of all gaps are below
average. A few long ones make up for them: 5% last more than half an hour. That is why random
arrivals seem to come in clusters.

## Waiting earns you nothing

Follow 1,000 people who each start to wait at a corner of their own. We expect $1000\,e^{-0.1 t}$ of
them to be there still after $t$ minutes.

| minutes waited | 0 | 10 | 20 | 30 |
|---|---|---|---|---|
| still waiting | 1,000 | 368 | 135 | 50 |
| share of the previous column | | 0.37 | 0.37 | 0.37 |

Those who have waited 20 minutes fare no better in the next ten than those who have just come. In
general,

$$P(X > t + h \mid X > t) = \frac{e^{-\lambda (t + h)}}{e^{-\lambda t}} = e^{-\lambda h} = P(X > h).$$

The distribution is **memoryless**: the time that is left is distributed like a whole new gap. You
will wait another **10 minutes** on average, just as when you arrived.

No other distribution of a positive time does this. Having no memory means $G(t + h) = G(t)\,G(h)$
for the survivor function. Then $G(t) = G(1)^t$, first for whole $t$, then for fractions, and then
for all $t$ because $G$ never rises.

The explorer tries gamma distributions, all with a mean of 10 minutes. At an SCV of 1 the gamma
distribution is the exponential one.

1. Leave the SCV at 1, and change the time that you have waited.
2. Set the SCV to 0.1, as for a bus that nearly keeps to its timetable. Does waiting help now?
3. Set it to 3. Why is a long wait now *bad* news?
"""

# %% tags=["verify"]
says([100 * gap.cdf(10), 100 * (1 - gap.cdf(30))], "63", "5")
says([*(1000 * (1 - gap.cdf([10, 20, 30]))), 1 - gap.cdf(10)], "368", "135", "50", "0.37")


# %%
def draw_time_left(ax, scv, waited):
    law = Gamma(mean=10, scv=scv)
    h = np.linspace(0, 20, 401) ** 2  # up to 400 minutes, with most points near 0
    left = (1 - law.cdf(waited + h)) / (1 - law.cdf(waited))
    ax.fill_between(h, left, color=BLUE, alpha=0.5, label="the rest of this gap")
    ax.plot(h, 1 - law.cdf(h), "--", color=ORANGE, label="a new gap")
    ax.set(xlabel="further time h (minutes)", ylabel="chance that it lasts longer than h")
    ax.set(xlim=(0, 50), ylim=(0, 1.05))
    ax.legend(loc="upper right")
    return (
        f"When a gap has lasted {waited} minutes, on average {trapezoid(left, h):.1f} minutes are "
        "left. That is the blue area."
    )


Explorer(
    draw_time_left,
    scv=Slider("SCV of the gaps", 0.1, 3, 1, step=0.1),
    waited=Slider("waited so far (minutes)", 0, 30, 10),
)

# %% tags=["verify"]
for scv, waited, exact in [(1, 30, "10.0"), (3, 0, "10.0"), (0.5, 10, "6.7")]:
    assert f"average {exact} minutes" in draw_time_left(plt.subplots()[1], scv, waited)
plt.close("all")

# %% [markdown]
r"""
With erratic gaps, a long wait is evidence that you are in one of the very long ones. Only at an SCV
of 1 is the past irrelevant. That is what makes exponential models easy: to predict such a queue we
need to know how many jobs are present, but not how long anything has been going on.

## From gaps back to counts

Now start from independent exponential gaps $X_1, X_2, \ldots$ Taxi $i$ passes at
$A_i = X_1 + \cdots + X_i$. With gaps of 4, 1, 17, 6 and 12 minutes, the taxis pass at 4, 5, 22, 28
and 40, so $N(30) = 4$. In general, $N(t) = k$ exactly when $A_k \le t < A_{k+1}$.

Exercise 1.4.13 proves that this count is Poisson, and the lack of memory makes the counts in
separate intervals independent. So the two descriptions are one: **a stream is a Poisson process if
and only if its gaps are independent and exponential with the same rate.**

This gives a way to simulate it. If $U$ is uniform between 0 and 1, then $-\ln(U)/\lambda$ exceeds
$t$ exactly when $U < e^{-\lambda t}$, which has chance $e^{-\lambda t}$. So that is an exponential
gap. We add up such gaps, and count the taxis in each half hour.
"""

# %%
rng = np.random.default_rng(1)
gaps = -np.log(rng.random(100_000)) / 0.1
half_hours = (np.cumsum(gaps) // 30).astype(int)
counts = np.bincount(half_hours)[:-1]  # the last half hour is not complete

qlib.Table(
    ["taxis in half an hour", "share of half hours (95% interval)", "Poisson with mean 3"],
    [[k, mean_estimate(counts == k), poisson.pmf(k, 3)] for k in range(6)],
)

# %% tags=["verify"]
assert all(abs(np.mean(counts == k) - poisson.pmf(k, 3)) < 0.005 for k in range(6))
assert list(np.cumsum([4, 1, 17, 6, 12])) == [4, 5, 22, 28, 40]

# %% [markdown]
r"""
The time $A_i$ has a distribution with a name of its own. Taxi $i$ passes in $(t, t + h]$ if $i - 1$
taxis came before $t$ and one comes in that short interval, which has chance
$P(N(t) = i - 1)\,\lambda h + o(h)$. Divide by $h$ to get the density of the **Erlang distribution**
with $i$ phases:

$$f_{A_i}(t) = \lambda e^{-\lambda t}\,\frac{(\lambda t)^{i-1}}{(i - 1)!}.$$

Means and variances add, so its mean is $i/\lambda$ and its SCV is $1/i$. A time made of many phases
is more regular than any one of them.

## Two exercises, worked: a race

Cars of a ride service also pass, independently of the taxis, at rate $\mu = 0.15$ per minute. The
time until the first is $S \sim \mathrm{Exp}(\mu)$, and you take whichever comes first.

**How long do you wait?** (Exercise 1.4.15.) You are still there at time $t$ only if both are late:

$$P(\min(X, S) > t) = e^{-\lambda t}\,e^{-\mu t} = e^{-(\lambda + \mu) t}.$$

The minimum is exponential, and the *rates* add. Your mean wait falls to $1/0.25 = 4$ minutes. This
is the merging of lesson 1.2, seen through the gaps.

**Which one do you take?** (Exercise 1.4.16.) If the taxi comes at time $x$, it wins with chance
$P(S \ge x) = e^{-\mu x}$. Average this over $x$:

$$P(X \le S) = \int_0^\infty e^{-\mu x}\,\lambda e^{-\lambda x}\,dx = \frac{\lambda}{\lambda + \mu} = 0.4.$$

Read "next arrival" for $X$ and "end of the service" for $S$, and these two results tell when a
queue will next change, and whether it will grow or shrink. Much of chapter 2 rests on them.

## Breaking an assumption: a timetable

Replace the taxis by a bus whose gaps are uniform between 8 and 12 minutes. You have just missed
one. The mean is 10 minutes as before, but do the results survive? We simulate the race against the
ride service, and also ask how much is left of a gap that has lasted 10 minutes.
"""

# %%
rng = np.random.default_rng(2)
ride = Exponential(rate=0.15).sample(200_000, rng)
results = {}
for name, law in {"taxi": gap, "bus": Uniform(8, 12)}.items():
    X = law.sample(200_000, rng)
    results[name] = [mean_estimate(x) for x in (X[X > 10] - 10, np.minimum(X, ride), ride >= X)]

questions = ["minutes left after 10", "minutes until the first vehicle", "beats the ride service"]
lam, mu = 0.1, 0.15
formulas = [1 / lam, 1 / (lam + mu), lam / (lam + mu)]
qlib.Table(
    ["mean of", "exponential formula", "taxi (95% interval)", "bus (95% interval)"],
    zip(questions, formulas, results["taxi"], results["bus"]),
)

# %% tags=["verify"]
bus_wins = (np.exp(-0.15 * 8) - np.exp(-0.15 * 12)) / (0.15 * 4)
exact = {"taxi": [10, 4, 0.4], "bus": [1, (1 - bus_wins) / 0.15, bus_wins]}
for name in exact:
    assert np.allclose([found.value for found in results[name]], exact[name], rtol=0.015)
assert sum(found.covers(x) for found, x in zip(results["taxi"], exact["taxi"])) == 2
says([100 * bus_wins, exact["bus"][1]], "23", "5.16")

# %% [markdown]
r"""
The taxi agrees with the formulas, although one interval just misses, as one 95% interval in twenty
will.

All three formulas fail for the bus. After 10 minutes it is only 1 minute away on average. It never
comes early, so it wins just 23% of the races, and the first vehicle takes 5.16 minutes instead
of 4. A mean is not enough to justify an exponential model.

Why, then, does the model so often fit arrivals? Because a stream is usually the sum of many
sources. Below, each source is as regular as the bus, but they keep independent timetables.
"""

# %%
fig, axes = plt.subplots(1, 3, figsize=(9, 2.9), sharey=True)
x = np.linspace(0, 4, 81)
for ax, n in zip(axes, [1, 3, 30]):
    sources = [
        Uniform(8, 12).sample(30_000 // n, rng).cumsum() + rng.uniform(0, 10) for _ in range(n)
    ]
    between = np.diff(merge(*sources))
    ax.hist(between / between.mean(), bins=x[::4], density=True, alpha=0.6, label="merged gaps")
    ax.plot(x, np.exp(-x), color=ORANGE, label="exponential")
    ax.set(title=f"{n} source{'s' * (n > 1)}", xlabel="gap / mean gap", xlim=(0, 4))
axes[0].set(ylabel="density")
axes[2].legend()
plt.show()

# %% tags=["verify"]
assert 0.85 < between.var() / between.mean() ** 2 < 1.1

# %% [markdown]
r"""
With 30 sources the gaps are close to exponential, although no source is. Neighbouring arrivals
nearly always come from different sources, which know nothing of each other. No such argument
applies to *service* times, and these are often far from exponential. Check their SCV before you
assume it.

## What to remember

- $X \sim \mathrm{Exp}(\lambda)$ has $P(X > t) = e^{-\lambda t}$, mean $1/\lambda$ and SCV 1.
- It is the only distribution of a time without memory: what is left is as good as new.
- Independent exponential gaps and the Poisson process are the same thing. The time of arrival $i$
  is Erlang.
- In a race between independent exponential times, the first finishes at rate $\lambda + \mu$, and
  $X$ wins with chance $\lambda/(\lambda + \mu)$.
"""
