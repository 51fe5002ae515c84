# %% [markdown]
r"""
# 1.2 The Poisson process

A breakdown service looks after the cars of 100,000 members. By day it gets 3 calls an hour on
average, and its patrols can handle 5. With so much to spare, the manager expects an hour with more
than 5 calls to be a rare event.

**Make a guess.** How rare is it: one hour in 10,000, one in 1,000, one in 100, or about one in 10?

It seems that we know too little, since we have only an average. But when many people each act
rarely and independently, the average fixes the whole distribution.
"""

# %%
from math import comb, exp, factorial

import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import binom, poisson

import qlib
from qlib.paths import mean_estimate, merge, poisson_arrivals, thin
from qlib.views import BLUE, GREEN, GREY, ORANGE, Choice, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## What "at random" means

Let $N(t)$ be the number of calls up to and including time $t$, and $N(s, t] = N(t) - N(s)$ the
number between $s$ and $t$. We make three assumptions.

1. **Stationary increments.** The distribution of $N(s, t]$ depends only on the length $t - s$. Its
   mean is then $\lambda (t - s)$ for some constant $\lambda$, the **arrival rate**.
2. **Independent increments.** Counts in intervals that do not overlap are independent. A busy hour
   tells us nothing about the next one.
3. **One at a time.** No two calls come at the same instant.

Here are eight hours of such calls, with $\lambda = 3$ per hour. The clusters and the lulls have no
cause. This is what independence looks like.
"""

# %%
day = poisson_arrivals(rate=3, horizon=8, seed=40)
fig, ax = plt.subplots(figsize=(8, 1.7))
ax.vlines(day, 0, 1, color=BLUE)
for hour, count in enumerate(np.histogram(day, bins=range(9))[0]):
    ax.text(hour + 0.5, 1.2, f"{count} call{'s' * int(count != 1)}", ha="center")
ax.set(xlabel="time (hours)", xlim=(0, 8), ylim=(0, 1.6), yticks=[])
plt.show()

# %% [markdown]
r"""
## Cut the hour into slots

Cut the time from 0 to $t$ into $n$ equal slots, and pretend that a slot holds at most one call.
Each slot is then a toss of a coin, which gives a call with some chance $p$. The tosses are alike by
the first assumption, and independent by the second. The mean count $np$ has to be $\lambda t$, so
$p = \lambda t/n$.

Try six slots of ten minutes, with $p = 3/6$. More than 5 calls means a call in every slot, which
has chance $(1/2)^6 = 1/64$. But this model forbids two calls within one slot, and they are common
in the picture. We need shorter slots. For any $n$, there are $\binom{n}{k}$ ways to choose the $k$
slots with a call, so the count $N_n(t)$ is **binomial**:

$$P(N_n(t) = k) = \binom{n}{k} p^k (1 - p)^{n-k}.$$

Put in $p = \lambda t/n$, and sort the factors:

$$P(N_n(t) = k) = \frac{(\lambda t)^k}{k!} \cdot \frac{n (n - 1) \cdots (n - k + 1)}{n^k}
\cdot \left(1 - \frac{\lambda t}{n}\right)^{-k} \cdot \left(1 - \frac{\lambda t}{n}\right)^n.$$

Now let $n$ grow while $k$ stays fixed. The two middle factors tend to 1, and the last tends to
$e^{-\lambda t}$. By the third assumption, the pretence does no harm in the limit. So

$$P(N(t) = k) = e^{-\lambda t}\,\frac{(\lambda t)^k}{k!}, \qquad k = 0, 1, 2, \ldots$$

This is the **Poisson distribution** with mean $\lambda t$. The whole stream, with all its counts
over all intervals, is the **Poisson process** with rate $\lambda$.
"""


# %%
def binomial_pmf(k, n, p):
    return comb(n, k) * p**k * (1 - p) ** (n - k)


def poisson_pmf(k, mean):
    return exp(-mean) * mean**k / factorial(k)


rows = [
    [f"{n} slots", 1 - sum(binomial_pmf(k, n, 3 / n) for k in range(6))] for n in (6, 12, 60, 3600)
]
overload = 1 - sum(poisson_pmf(k, 3) for k in range(6))

calls = poisson_arrivals(rate=3, horizon=100_000, seed=1)
per_hour = np.bincount(calls.astype(int), minlength=100_000)
simulated = mean_estimate(per_hour > 5)

qlib.Table(
    ["model", "P(more than 5 calls in an hour)"],
    [*rows, ["Poisson", overload], ["100,000 hours simulated by qlib (95% interval)", simulated]],
)

# %% [markdown]
r"""
The chance is 0.084, or **one hour in 12**. A margin of two thirds above the mean is used up on most
days.

The explorer sets the slots beside their limit. From here on we take both distributions from SciPy.

1. Start with 10 slots and add more. Which way does the binomial distribution err?
2. Go back to 10 slots and raise the mean to 10. Why is all randomness gone?
3. With 200 slots, raise the mean from 1 to 4 and then to 9. How fast does the standard deviation
   grow?
"""

# %% tags=["verify"]
says([overload, 1 / overload], "0.084", "12")
assert simulated.covers(overload) and np.isclose(overload, poisson.sf(5, 3))
assert np.isclose(rows[0][1], 1 / 64) and 1 - (1 - overload) ** 12 > 0.5


# %%
def draw_limit(ax, slots, mean):
    k, law = np.arange(23), binom(slots, mean / slots)
    edges = np.arange(24) - 0.5
    ax.stairs(law.pmf(k), edges, fill=True, color=BLUE, alpha=0.6, label="binomial: coins in slots")
    ax.plot(k, poisson.pmf(k, mean), "o", color=ORANGE, label="Poisson: the limit")
    top = 0.42 if law.pmf(k).max() < 0.42 else 1.05
    ax.set(xlabel="calls in an hour", ylabel="probability", xlim=(-0.5, 22.5), ylim=(0, top))
    ax.set_xticks(k[::2])
    ax.legend(loc="upper right")
    return (
        f"Each slot holds a call with chance {mean / slots:.3f}. The standard deviation is "
        f"{law.std():.2f} with slots, and {mean**0.5:.2f} in the limit."
    )


Explorer(
    draw_limit,
    slots=Slider("slots in an hour", 10, 200, 10, step=5),
    mean=Slider("mean calls in an hour", 1, 10, 3),
)

# %% [markdown]
r"""
## Large counts are relatively steady

One slot has variance $p(1 - p)$, and the variances of independent slots add up to
$np(1 - p) = \lambda t (1 - p)$. As $p \to 0$, this suggests what exercise 1.2.9 proves:

$$E[N(t)] = V[N(t)] = \lambda t, \qquad C^2 = \frac{V[N(t)]}{E[N(t)]^2} = \frac{1}{\lambda t}.$$

The standard deviation is the *square root* of the mean. An hour brings 3 calls, give or take 58%,
but 100 hours bring 300, give or take 5.8%. So a monthly report can look calm while the hours within
it swing wildly.

## One short interval

In a short time $h$, the expansion $e^{-\lambda h} = 1 - \lambda h + o(h)$ of lesson 1.1 gives

| calls in $(t, t + h]$ | exact chance | for small $h$ |
|---|---|---|
| none | $e^{-\lambda h}$ | $1 - \lambda h + o(h)$ |
| one | $\lambda h\,e^{-\lambda h}$ | $\lambda h + o(h)$ |
| more | the rest | $o(h)$ |

So the rate is a *chance per unit of time*, whatever has happened before. For one minute,
$\lambda h = 3/60 = 0.05$. The exact chance of one call is 0.0476, and that of more is only 0.0012.

## Merging: the rates add

The service takes over a neighbour, whose calls form an independent Poisson process with rate $\mu$.
In a short time $h$, exactly one call comes from the two together with chance
$\lambda h + \mu h + o(h)$. A call from *each* has a chance of about $\lambda \mu h^2$, which is
$o(h)$. The merged stream is still stationary, with independent increments. It meets all three
assumptions, so it is a **Poisson process with rate $\lambda + \mu$**. Each of its calls comes from
the first region with chance $\lambda h/(\lambda h + \mu h) = \lambda/(\lambda + \mu)$.

Let the neighbour also have 3 calls an hour and room for 5. Apart, each is overloaded in 8.4% of all
hours. Together they have 6 calls an hour and room for 10, and that is exceeded in only 4.3%. One
region's quiet hour absorbs the other's busy one.

## Thinning: a coin for each call

Each car needs a tow with chance $p$, independently of all else. A short interval then holds a tow
with chance $p \lambda h + o(h)$, and the three assumptions again survive. The tows form a **Poisson
process with rate $\lambda p$**.

There is more. To get $j$ tows and $k$ other calls, we need $j + k$ calls, of which the coins pick
$j$. With $q = 1 - p$, that has chance

$$e^{-\lambda t} \frac{(\lambda t)^{j+k}}{(j + k)!} \cdot \frac{(j + k)!}{j!\,k!}\, p^j q^k
= e^{-\lambda p t} \frac{(\lambda p t)^j}{j!} \cdot e^{-\lambda q t} \frac{(\lambda q t)^k}{k!}.$$

The right side is a product, so the two counts are **independent**. Many tows do not mean few other
calls, nor many. In chapter 4, merging and thinning will carry jobs through networks of queues.

The explorer merges the two regions and then picks out the tows. The upper panel shows the first
eight hours, and the lower one counts the tows in each of 3,000 hours.

1. Find two different settings with a mean of 2 tows an hour. Can you tell their histograms apart?
2. Set the share to 0.5 and pick the tows *in turn*: every second call, with no coin. The mean stays
   the same. Is the stream still Poisson?
"""

# %% tags=["verify"]
says([100 / 3**0.5, 100 / 300**0.5], "58", "5.8")
says([poisson_pmf(1, 0.05), poisson.sf(1, 0.05)], "0.0476", "0.0012")
says([100 * overload, 100 * poisson.sf(10, 6)], "8.4", "4.3")


# %%
def draw_streams(top, bottom, mu, p, rule, rng):
    for_ours, for_theirs, for_coins = rng.spawn(3)
    ours = poisson_arrivals(3, 3000, seed=for_ours)
    theirs = poisson_arrivals(mu, 3000, seed=for_theirs)
    merged = merge(ours, theirs)
    if rule == "by a coin":
        tows, _ = thin(merged, p, seed=for_coins)
    else:  # a tow whenever p times the number of calls passes a whole number
        tows = merged[np.diff(np.floor(p * np.arange(len(merged) + 1))) > 0]

    streams = [tows, merged, theirs, ours]
    top.eventplot([s[s < 8] for s in streams], linelengths=0.7, colors=[BLUE, GREY, GREEN, GREEN])
    top.set_yticks(range(4), ["tows", "both", "them", "us"])
    top.set(xlabel="time (hours)", ylabel="calls", xlim=(0, 8), ylim=(-0.6, 3.6))

    counts, k, rate = np.bincount(tows.astype(int), minlength=3000), np.arange(17), (3 + mu) * p
    shares = np.bincount(counts, minlength=17)[:17] / 3000
    bottom.stairs(shares, np.arange(18) - 0.5, fill=True, color=BLUE, alpha=0.6, label="simulated")
    bottom.plot(k, poisson.pmf(k, rate), "o", color=ORANGE, label="Poisson")
    bottom.set(xlabel="tows in an hour", ylabel="share of hours", xlim=(-0.5, 16.5), ylim=(0, 0.65))
    bottom.legend(loc="upper right")
    return (
        f"In this run the tows per hour have mean {counts.mean():.2f} and variance "
        f"{counts.var():.2f}. For a Poisson process both are {rate:.2f}."
    )


Explorer(
    draw_streams,
    panels=(2, 1),
    height=4.6,
    mu=Slider("neighbour's calls per hour", 0, 5, 3),
    p=Slider("share that needs a tow", 0.2, 1, 0.4, step=0.05),
    rule=Choice("pick the tows", ["by a coin", "in turn"]),
)

# %% [markdown]
r"""
Picking every second call gives a stream that is *more regular* than Poisson: after a tow, the next
call cannot be one. Thinning needs independent coins.

## Two exercises, worked

**One call came in the last hour. When?** (Exercise 1.2.7.) It came before time $s$ if $(0, s]$ held
one call and $(s, t]$ none. These are independent, so

$$P(N(s) = 1 \mid N(t) = 1)
= \frac{\lambda s\,e^{-\lambda s} \cdot e^{-\lambda (t - s)}}{\lambda t\,e^{-\lambda t}} = \frac{s}{t}.$$

Every moment of the hour is as likely as any other, whatever the rate.

**Merging in one line.** (Exercises 1.2.10 and 1.2.14.) By the series for the exponential function,
a Poisson count has the moment-generating function

$$E[e^{sN(t)}] = e^{-\lambda t} \sum_{k=0}^\infty \frac{(\lambda t\,e^s)^k}{k!} = e^{\lambda t (e^s - 1)}.$$

Adding independent counts multiplies these functions, which adds the exponents. The product
$e^{(\lambda + \mu) t (e^s - 1)}$ has the same form, with rate $\lambda + \mu$.

## Breaking an assumption: frost

Members break down independently only if nothing acts on all of them at once. Suppose that one day
in four is frosty, with 7.5 calls an hour, and that the other days have 1.5. The mean is still 3.
But a busy hour now hints at frost, and so at another busy hour: the increments are no longer
independent. The law of total probability gives the new distribution.
"""

# %%
k = np.arange(40)
steady = poisson.pmf(k, 3)
frosty = 0.25 * poisson.pmf(k, 7.5) + 0.75 * poisson.pmf(k, 1.5)

qlib.Table(
    ["calls in an hour", "mean", "variance", "P(more than 5)", "P(more than 10)"],
    [
        [name, k @ pmf, (k - 3) ** 2 @ pmf, pmf[6:].sum(), pmf[11:].sum()]
        for name, pmf in [("Poisson", steady), ("with frost", frosty)]
    ],
    digits=3,
)

# %% [markdown]
r"""
Overload now strikes in 19% of the hours, and an hour with more than 10 calls is over a hundred
times as likely as before. The variance gives the warning: it is 9.75 where a Poisson count would
have 3. So before you assume Poisson arrivals, **compare the variance of your counts with their
mean**. If it is much larger, look for a rate that changes, or for customers who come in groups.

## What to remember

- Arrivals that are stationary, independent and single form a Poisson process:
  $P(N(t) = k) = e^{-\lambda t} (\lambda t)^k/k!$.
- The mean and the variance of $N(t)$ are both $\lambda t$, so its SCV is $1/(\lambda t)$.
- A short interval holds an arrival with chance $\lambda h + o(h)$, whatever came before.
- Merging independent Poisson processes adds their rates. Thinning by independent coins gives
  independent Poisson processes, with rates $\lambda p$ and $\lambda (1 - p)$.
"""

# %% tags=["verify"]
says([100 * frosty[6:].sum(), (k - 3) ** 2 @ frosty], "19", "9.75")
assert np.isclose(k @ frosty, 3) and 100 < frosty[11:].sum() / steady[11:].sum() < 200
