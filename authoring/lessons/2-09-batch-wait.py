# %% [markdown]
r"""
# 2.9 Waiting when jobs arrive in batches

One clerk checks passports at a small border post. A check takes 2 minutes on average, and 24
travellers come in an hour, so the clerk is busy 80% of the time. If they come one by one, this is
the M/M/1 queue of lesson 2.5, with a mean wait of 8 minutes. Now let the same 24 travellers an hour
come by car, four to a car.

**Make a guess.** The clerk has no more work than before. How long does the average traveller wait
for the check to start: still 8 minutes, about 11, or more than 20?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Discrete, Exponential
from qlib.paths import mean_estimate
from qlib.views import BLUE, GREEN, GREY, ORANGE, Explorer, Slider, draw_jobs, use_style

use_style()

# %% [markdown]
r"""
## Three cars, by hand

We call a car a **batch**, and a traveller an **item**. Batches arrive as a Poisson process with rate
$\lambda$. Their sizes $B$ are independent draws from one law, and each item needs an exponential
service time $S$ of its own. This is the **M$^X$/M/1 queue**. A batch brings $E[B]\,E[S]$ minutes of
work on average, so the load is

$$\rho = \lambda\, E[B]\, E[S].$$

Picture each car waiting in line, then driving up to the booth, where its passengers are checked one
after another. Here are three cars, with times in minutes.

| car | arrives | service times | reaches the booth | the car waits | its passengers wait |
|---|---|---|---|---|---|
| 1 | 1 | 2, 1, 3 | 1 | 0 | 0, 2, 3 |
| 2 | 4 | 3, 2 | 7 | 3 | 3, 6 |
| 3 | 10 | 1, 2, 1 | ? | ? | ? |

There are two waits here, and we must keep them apart. The **batch's wait** $W_Q^B$ ends when the car
reaches the booth. An **item's wait** $W_Q$ ends when its own check starts. Fill in the last row, then
compare it with the left picture.
"""

# %%
arrivals = np.repeat([1, 4, 10], [3, 2, 3])
post = qlib.fifo(arrivals, [2, 1, 3, 3, 2, 1, 2, 1])

fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2))
draw_jobs(post, unit="minutes", ax=left)
left.set(ylabel="traveller")
for car, (first, size, colour) in enumerate([(0, 3, BLUE), (3, 2, ORANGE), (5, 3, GREEN)], start=1):
    edges = [post.starts[first], *post.departures[first : first + size]]
    right.stairs(range(size, 0, -1), edges, fill=True, color=colour, alpha=0.5)
    right.text(edges[0] + 0.3, 0.4, f"car {car}")
right.set(xlabel="time (minutes)", ylabel="travellers at the booth", yticks=range(4), xlim=(0, 17))
plt.show()

# %% tags=["verify"]
assert list(post.waits) == [0, 2, 3, 3, 6, 2, 3, 5]

# %% [markdown]
r"""
## What an arriving batch finds

A car that drives up has to wait for everyone who is already there. They are of two kinds: the
passengers of the $L_Q^B$ cars in line, and the $L_S^B$ passengers who are left in the car at the
booth. The right picture shows $L_S^B$ through time.

Each of these people needs $E[S]$ on average. That includes the one who is being checked, because an
exponential time has no memory. And since cars arrive as a Poisson process, what they find on average
is the time average (PASTA, lesson 2.7). So

$$E[W_Q^B] = \left(E[L_Q^B]\, E[B] + E[L_S^B]\right) E[S].$$

Little's law, applied to the line of cars, says $E[L_Q^B] = \lambda E[W_Q^B]$. The first term thus
equals $\rho\, E[W_Q^B]$, and we can solve for the wait:

$$E[W_Q^B] = \frac{E[L_S^B]\, E[S]}{1 - \rho}.$$

## The area of a staircase

It remains to find $E[L_S^B]$, the mean height of the right picture. Each car draws one staircase.
That of car 1 has height 3 for 2 minutes, height 2 for 1 minute and height 1 for 3 minutes, an area of
11. A car with $B$ passengers has steps of heights $B, B - 1, \ldots, 1$, each $E[S]$ wide on average,
so its expected area is $\tfrac12 B (B + 1)\, E[S]$.

Staircases are drawn at rate $\lambda$, since every car that comes is served. By the renewal reward
theorem of lesson 2.2, the mean height is the rate times the mean area:

$$E[L_S^B] = \lambda\, \frac{E[B^2] + E[B]}{2}\, E[S].$$

The square is the heart of the matter. A car that is twice as full is at the booth twice as long,
*and* holds twice as many people while it is there. Put this into the wait, and use the SCV of the
batch size, $C_B^2 = V[B] / E[B]^2$, to write $E[B^2] = (1 + C_B^2)\, E[B]^2$:

$$E[W_Q^B] = \frac{(1 + C_B^2)\, E[B] + 1}{2} \cdot \frac{\rho}{1 - \rho}\, E[S].$$

This is the M/M/1 wait times a factor that depends on the batch sizes alone. With one item in each
batch the factor is 1. We started from "the wait is the number of items found, times $E[S]$", so we
have the mean number of items in the system as well: $E[L] = E[W_Q^B] / E[S]$.

## Waiting for your own companions

In a batch of $B$ the items have $0, 1, \ldots, B - 1$ companions in front of them, which makes
$\tfrac12 B (B - 1)$ in all. To average over *items*, divide the mean of this total by the mean number
of items in a batch:

$$E[W_Q] = E[W_Q^B] + \frac{E[B^2] - E[B]}{2\, E[B]}\, E[S].$$

The book's $E[W_Q]$ in this section is the batch's wait. The `mean_wait` of `qlib` is the item's, which
is the one that fits Little's law for items. We compute both, for six cars an hour.
"""


# %%
def batch_waits(lam, ES, EB, EB2):
    rho = lam * EB * ES
    at_server = lam * (EB2 + EB) / 2 * ES
    of_batch = at_server * ES / (1 - rho)
    return of_batch, of_batch + (EB2 - EB) / (2 * EB) * ES


of_car, of_traveller = batch_waits(lam=6 / 60, ES=2, EB=4, EB2=16)
print(f"A car waits {of_car:.1f} minutes, and a traveller {of_traveller:.1f}.")

border = qlib.Queue(
    arrivals=Exponential(mean=10), service=Exponential(mean=2), batch=Deterministic(4)
)
assert np.isclose(border.steady().mean_wait, of_traveller)
long_run = border.simulate(jobs=400_000, seed=1)
qlib.compare(simulation=long_run.estimate(), formula=border.steady())

# %% [markdown]
r"""
The average traveller waits **23 minutes**, nearly three times as long as before. If you guessed 11,
you added the 3 minutes spent behind one's own companions to the old 8. But most of the damage is done
by the other cars: the wait for the booth has gone from 8 minutes to 20. Work now comes in lumps, with
long empty stretches between them, and the clerk cannot save up idle time.
"""

# %% tags=["verify"]
says([of_car, of_traveller, of_traveller - of_car], "20", "23", "3")
says(batch_waits(24 / 60, 2, 1, 1), "8", "8")
assert long_run.estimate().mean_wait.covers(23)
assert mean_estimate(long_run.waits[::4]).covers(20)
assert np.isclose(border.steady().mean_in_system, of_car / 2)

# %% [markdown]
r"""
## Size, or spread of sizes?

The factor $\tfrac12 \left((1 + C_B^2)\, E[B] + 1\right)$ grows with the mean batch size and with its
variability. In the explorer, a share of the *travellers* comes in groups of one size, and the rest
come alone. The load stays the same whatever the mix. Predict each result first.

1. With everyone in groups, go from a size of 4 to 8. Does the wait double?
2. Let only 10% of the travellers come in groups, but in coaches of 40. Is that better or worse than
   everyone in fours?
3. Lower the load to 0.3. Which part of the wait is left?
"""


# %%
def draw_batches(left, right, size, percent, load, rng):
    share, rate = percent / 100, load / 2  # travellers a minute
    lam = rate * (1 - share + share / size)
    large = rate * share / size / lam  # the chance that a batch is a group
    EB, EB2 = 1 - large + large * size, 1 - large + large * size**2
    of_batch, of_item = batch_waits(lam, 2, EB, EB2)
    alone = 2 * load / (1 - load)

    services = rng.exponential(2, 20_000)
    times = np.cumsum(rng.exponential(1 / lam, 450))
    sizes = np.where(rng.random(450) < large, size, 1)
    came = np.repeat(times, sizes * (times < 600))
    t = np.arange(601)
    present = qlib.fifo(came, services[: len(came)]).in_system(t) if len(came) else 0 * t
    left.fill_between(t / 60, present, step="post", color=BLUE, linewidth=0)
    left.set(xlabel="time (hours)", ylabel="travellers at the post", xlim=(0, 10))
    left.set(ylim=(0, 60 * max(1, np.ceil(present.max() / 60))))

    right.bar([0, 1], [alone, of_batch], 0.6, color=BLUE, label="for earlier batches")
    own = {"color": ORANGE, "hatch": "//", "label": "for own companions"}
    right.bar(1, of_item - of_batch, 0.6, bottom=of_batch, **own)
    right.axhline(alone, color=GREY, linestyle="--")
    right.set_xticks([0, 1], ["all alone", "this mix"])
    right.set(xlabel="how travellers come", ylabel="long-run mean wait (minutes)", xlim=(-0.6, 1.6))
    right.set(ylim=(0, 60 * np.ceil(of_item / 60)))
    right.legend(loc="upper left")
    return (
        f"Mean batch size {EB:.2f}, SCV {max(EB2 / EB**2 - 1, 0):.2f}. A batch waits "
        f"{of_batch:.1f} minutes and a traveller {of_item:.1f}, against {alone:.1f} if all came alone."
    )


Explorer(
    draw_batches,
    panels=2,
    size=Slider("size of a group", 1, 40, 4),
    percent=Slider("travellers in groups (%)", 0, 100, 100, step=5),
    load=Slider("load", 0.3, 0.9, 0.8, step=0.05),
)

# %% [markdown]
r"""
Groups of 8 take a traveller's wait from 23 to 43 minutes, a little short of double. At load 0.3 the
wait for earlier batches shrinks, but the 3 minutes behind one's own companions stay: no amount of idle
time removes them.

With the coaches, the mean batch size is only 1.11, and yet a traveller waits 27.5 minutes: longer than
when everyone comes in fours. What counts is $E[B^2] / E[B]$, the size of the batch *that the average
item is in*. Here that is $0.9 \times 1 + 0.1 \times 40 = 4.9$. A rare large batch hardly shows in the
mean size, but it leaves a queue that takes hours to clear.

## Two exercises, worked

**What do equal batches gain?** (Exercise 2.9.4.) A machine gets one batch an hour, of 1, 2 or 3 items
with equal chances, and an item takes 25 minutes. Then $\rho = 5/6$ and $\rho / (1 - \rho) = 5$. The
sizes have mean 2 and variance $2/3$, so $C_B^2 = 1/6$ and the factor is $5/3$. That gives
$E[L] = 8.33$. With exactly 2 items in each batch the factor is $3/2$ and $E[L] = 7.5$, a gain of 10%.
Sending the items singly would bring it down to 5: here the size matters more than the spread.

**Can batching ever shorten the wait?** (Exercise 2.9.6.) Not at the same load and the same $E[S]$. A
batch holds at least one item, so $E[B] \ge 1$, and $C_B^2 \ge 0$. The factor is therefore at least
$(1 + 1)/2 = 1$.

## Breaking an assumption: cars on a timetable

We used Poisson arrivals when we let a car find the time average. Suppose that a shuttle brings four
travellers exactly every 10 minutes. Load and batch size are as before, so the formula still says 23.
"""

# %% tags=["verify"]
says(batch_waits(0.05, 2, 8, 64)[1], "43")
lam = 0.4 * (0.9 + 0.1 / 40)
coach = 0.4 * 0.1 / 40 / lam
mix = Discrete({1: 1 - coach, 40: coach})
says([mix.mean, mix.moment(2) / mix.mean], "1.11", "4.9")
says(qlib.steady.batch_arrivals(lam, 0.5, mix).mean_wait, "27.5")
for sizes, text in [({1: 1 / 3, 2: 1 / 3, 3: 1 / 3}, "8.33"), ({2: 1}, "7.5")]:
    says(qlib.steady.batch_arrivals(1, 60 / 25, Discrete(sizes)).mean_in_system, text)

# %%
shuttle = qlib.Queue(
    arrivals=Deterministic(10), service=Exponential(mean=2), batch=Discrete({4: 1})
)
waits = shuttle.simulate(jobs=200_000, seed=2).waits
qlib.Table(
    ["mean wait (minutes)", "formula for Poisson arrivals", "shuttle, simulated"],
    [
        ["of a batch", of_car, mean_estimate(waits[::4])],
        ["of a traveller", of_traveller, mean_estimate(waits)],
    ],
    digits=3,
)

# %% [markdown]
r"""
A traveller now waits about 5.7 minutes, less than when all came alone but at random. Each shuttle
arrives after the clerk has had a full 10 minutes to clear the last one, so it finds far fewer people
than the time average. Batches do their harm when they can land on top of each other.

## What to remember

- With batch arrivals the load is $\rho = \lambda E[B] E[S]$, where $\lambda$ counts batches.
- A batch waits as long as in the M/M/1 queue, times $\tfrac12 \left((1 + C_B^2) E[B] + 1\right)$. The
  mean number of items in the system grows by the same factor.
- An item also waits for its companions. Say which of the two waits you mean.
- The method has three steps: PASTA for what an arrival finds, Little's law for the queue, and renewal
  reward for the server. Lesson 2.10 takes the same steps for any law of service.
"""

# %% tags=["verify"]
says(waits.mean(), "5.7")
