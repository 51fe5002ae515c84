# %% [markdown]
r"""
# 6.1 One fast server or many slow ones

A print shop gets 12 orders an hour, at random moments. The owner can afford a capacity of 15 orders an hour, and has two offers:
one fast printer that needs 4 minutes for an average order, or four slow ones that need 16 minutes each and take their orders from
one common queue. The load is 0.8 either way.

**Make a guess.** With which offer does an order *start* sooner? With which is it *finished* sooner?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Erlang, Exponential, Hyperexponential
from qlib.views import BLUE, GREY, ORANGE, Choice, Explorer, Slider, use_style

use_style()

# %%
FAST = 4  # minutes per order if one printer has all the capacity


def shop(gaps, printers):
    service = Exponential(mean=FAST * printers)
    return qlib.Queue(arrivals=gaps, service=service, servers=printers).steady()


counts = np.arange(1, 9)
waits = np.array([shop(Exponential(mean=5), c).mean_wait for c in counts])

fig, ax = plt.subplots()
ax.bar(counts, waits, color=ORANGE, label="waiting")
ax.bar(counts, FAST * counts, bottom=waits, color=BLUE, hatch="//", label="being printed")
ax.set(xlabel="printers that share the capacity", ylabel="mean time in the shop (minutes)")
ax.legend(loc="upper left")
plt.show()

# %% [markdown]
r"""
The two questions have opposite answers. Four slow printers cut the mean wait from 16 minutes to 11.9, but the mean sojourn time,
wait plus service, grows from 20 minutes to 27.9. Each further split makes both effects stronger. Toji Makino proved in 1969 that
this is no accident of our numbers: with exponential service it happens at every load and for every law of the gaps between
arrivals. This lesson shows why, and where it stops being true.

## Where the capacity goes

Write $M$ for the total capacity, so that each of $c$ servers works at rate $\mu = M/c$ and the load is $\rho = \lambda/M$. Service
times are exponential. With $n$ orders in the shop, orders are completed at rate $\min(n, c)\,\mu$:

| orders in the shop | 1 | 2 | 3 | 4 or more |
|---|---|---|---|---|
| one fast printer, orders per hour | 15 | 15 | 15 | 15 |
| two printers | 7.5 | 15 | 15 | 15 |
| four printers | 3.75 | 7.5 | 11.25 | 15 |

A crowded shop drains equally fast in every design. The difference lies in the quiet moments: a lone order gets all of the fast
printer, but only a quarter of the capacity when there are four. Give the shops the same arrivals, and the one with more printers
never empties faster, whatever the state. So it holds more orders on average, and by Little's law its sojourn time is longer.

That leaves the shorter wait to explain. Let us work out two printers by hand. For Poisson arrivals, level crossing gives
$p(1) = 2\rho\,p(0)$ and $p(n+1) = \rho\,p(n)$ from there on. The probabilities add up to one if $p(0) = (1-\rho)/(1+\rho)$, and
an order waits when it finds both printers busy:

$$P(W_Q > 0) = 1 - p(0) - p(1) = \frac{2\rho^2}{1+\rho}.$$

At $\rho = 0.8$ that is 0.711, against 0.8 for one printer. An order that does have to wait finds $k$ others in the queue with
chance $(1-\rho)\rho^k$ in both designs. It must see $k + 1$ completions, or $1/(1-\rho)$ on average, and a shop in which everything is
busy completes orders at rate $M$ however it is divided. So its wait has the same mean in both, $1/(M(1-\rho))$, or 20 minutes.
The mean wait with two printers is $0.711 \times 20 = 14.2$ minutes. **Splitting makes waits
rarer, not shorter.** It saves 1.8 minutes of waiting and costs 4 minutes of printing.

## Any number of servers

The same reasoning holds for every $c$:

$$E[W_Q] = \frac{P(W_Q > 0)}{M(1-\rho)}, \qquad E[W] = E[W_Q] + \frac{c}{M}.$$

All that we need is the chance of waiting. Level crossing gives weights for the states up to $c$, and the states from $c$ on form a
geometric series.
"""


# %%
def p_wait(rho, c):
    weights = [1.0]
    for n in range(1, c + 1):
        weights.append(weights[-1] * c * rho / n)
    all_busy = weights[c] / (1 - rho)
    return all_busy / (sum(weights[:c]) + all_busy)


rows = []
for c in (1, 2, 4, 8):
    steady = shop(Exponential(mean=5), c)
    assert np.isclose(p_wait(0.8, c) * 20, steady.mean_wait)
    rows.append([c, steady.p_wait, steady.mean_wait, steady.mean_sojourn, steady.var_sojourn**0.5])
qlib.Table(
    ["printers", "chance of waiting", "mean wait", "mean sojourn", "its standard deviation"],
    rows,
    title="Times in minutes",
    digits=3,
)

# %% tags=["verify"]
says([waits[0], waits[3], waits[0] + 4, waits[3] + 16], "16", "11.9", "20", "27.9")
says([p_wait(0.8, 2), waits[1], waits[0] - waits[1]], "0.711", "14.2", "1.8")

# %% [markdown]
r"""
The last column shows a third effect: the sojourn time also becomes less predictable. A wait that is not zero is a geometric
number of exponential times, and so is exponential itself. Its second moment is twice its squared mean, which gives the variance of
the wait. The service is independent of the wait, so its variance comes on top:

$$V[W] = \frac{P(W_Q > 0)\,\bigl(2 - P(W_Q > 0)\bigr)}{M^2(1-\rho)^2} + \frac{c^2}{M^2}.$$

The first term shrinks a little with $c$, and the second grows by more.

## Arrivals that are not Poisson

Orders may come by appointment, or in bursts. Suppose only that the gaps $X$ are independent and have one law: the GI/M/c queue.
Look at the shop just before each arrival. While all servers are busy, completions form a Poisson process of rate $M$, and the
number that an arrival finds has a geometric tail: $\pi(n+1) = \sigma\,\pi(n)$ for $n \geq c - 1$.

To find $\sigma$, note that an arrival finds $n$ if the previous one found $n - 1 + k$ and $k$ orders were completed in between.
Put $\pi(n) \propto \sigma^n$ into that balance. It leaves $\sigma = E[\sigma^N]$, with $N$ the Poisson number of completions in a
gap, or

$$\sigma = E\bigl[e^{-M(1-\sigma)X}\bigr].$$

**The number of servers does not appear.** So a wait that is not zero is exponential with rate $M(1-\sigma)$ in every design. The
formulas for $E[W_Q]$ and $V[W]$ hold with $\sigma$ in place of $\rho$, though `p_wait` does not. For Poisson arrivals the
root below 1 is $\rho$ itself. For other gaps we start at 0 and apply the equation over and over.
"""


# %%
def find_sigma(transform, capacity):
    """`transform(s)` is the mean of exp(-s X)."""
    sigma = 0.0
    for _ in range(500):
        sigma = transform(capacity * (1 - sigma))
    return sigma


sigma = find_sigma(lambda s: np.exp(-5 * s), 1 / FAST)  # an order exactly every 5 minutes
print(f"sigma = {sigma:.4f}, so those who wait should wait {FAST / (1 - sigma):.2f} minutes")
for c in (1, 2, 4):
    steady = shop(Deterministic(5), c)
    print(f"c = {c}: {steady.p_wait:.1%} wait, for {steady.mean_wait / steady.p_wait:.2f} minutes")

# %% [markdown]
r"""
With one server the chance of waiting is $\sigma$. With more, it takes the balance equations of the states below $c$ as well,
which `steady()` solves exactly. Makino's two theorems compare $c$ servers with $c - 1$ of the same total capacity:

1. the mean sojourn time is longer with $c$;
2. the mean wait is shorter with $c$.

He also proved that the variance of the sojourn time is larger, but for Poisson arrivals only. `qlib`'s tests find the same for
gaps from constant to extremely bursty, which is evidence and not a proof.

## How much does the choice matter?

The left panel shows the means. The right one shows the chance that an order is still waiting after a given time, on a logarithmic
scale.
"""


# %%
GAPS = {
    "Poisson": lambda mean: Exponential(mean=mean),
    "like clockwork": Deterministic,
    "fairly regular (SCV 0.5)": lambda mean: Erlang(phases=2, mean=mean),
    "in bursts (SCV 4)": lambda mean: Hyperexponential(mean=mean, scv=4),
}


def draw(left, right, load, printers, gaps):
    one, many = shop(gaps(FAST / load), 1), shop(gaps(FAST / load), printers)
    means = [one.mean_wait, many.mean_wait]
    left.bar([0, 1], means, color=ORANGE, label="waiting")
    left.bar(
        [0, 1], [FAST, FAST * printers], bottom=means, color=BLUE, hatch="//", label="being printed"
    )
    top = 60 if many.mean_sojourn < 50 else 300
    left.set(xlim=(-0.6, 1.6), ylim=(0, top), ylabel="mean time (minutes)", xlabel="design")
    left.set_xticks([0, 1], ["one fast printer", "split"])
    left.legend(loc="upper left")
    t = np.linspace(0, 60, 61)
    right.semilogy(t, 1 - one.wait_cdf(t), color=GREY, linestyle="--", label="one fast printer")
    right.semilogy(t, 1 - many.wait_cdf(t), color=ORANGE, label="split")
    right.set(
        xlim=(0, 60), ylim=(1e-3, 1), xlabel="time (minutes)", ylabel="chance of waiting longer"
    )
    right.legend(loc="lower left")
    return (
        f"Splitting into {printers} takes the mean wait from {one.mean_wait:.1f} to {many.mean_wait:.1f} minutes, "
        f"and the mean sojourn from {one.mean_sojourn:.1f} to {many.mean_sojourn:.1f} "
        f"({many.mean_sojourn / one.mean_sojourn:.2f} times as long)."
    )


Explorer(
    draw,
    panels=2,
    load=Slider("load", 0.3, 0.96, 0.8, step=0.02),
    printers=Slider("printers after the split", 2, 10, 4),
    gaps=Choice("orders arrive", GAPS),
)

# %% [markdown]
r"""
Things to try:

- Move any control. The two lines on the right stay parallel: their slope is $-M(1-\sigma)$, and splitting only lowers the start.
- Lower the load to 0.3. Waits are now short and the printing itself counts, so four slow printers take nearly three times as long as the fast one.
- Raise it to 0.96. Now the shop is nearly always crowded, little capacity is lost, and the mean sojourn times are within 8% of each other.
- Back at load 0.8, let the orders come in bursts. That costs more than splitting the capacity in four.

## Slow servers with a queue each

Do not confuse splitting the *capacity* with splitting the *queue*. If each of the four slow printers has its own queue, and orders
pick one at random, we get four M/M/1 queues with 3 arrivals and a capacity of 3.75 an hour. The mean sojourn time is then
$1/(3.75 - 3)$ hours, or 80 minutes, against 27.9 with the common queue. Now a printer can stand idle while orders wait at another.
At this load most of the gain from pooling comes from sharing the queue, and only the last 7.9 minutes from merging the machines.

## When a few orders are huge

Makino's theorems need exponential service. Real print jobs are mostly a few pages with now and then a thesis. Keep the means, but
give the service times an SCV of 10. One printer is an M/G/1 queue, for which we have the exact answer. For four we simulate.
"""

# %%
rows, sojourns = [], {}
for c in (1, 4):
    service = Hyperexponential(mean=FAST * c, scv=10)
    queue = qlib.Queue(arrivals=Exponential(mean=5), service=service, servers=c)
    found = sojourns[c] = queue.simulate(jobs=600_000, seed=1).estimate().mean_sojourn
    exact = queue.steady().mean_sojourn if c == 1 else None
    rows.append(
        [
            c,
            shop(Exponential(mean=5), c).mean_sojourn,
            exact,
            f"{found.value:.0f} ({found.low:.0f} to {found.high:.0f})",
        ]
    )
qlib.Table(
    ["printers", "SCV 1, exact", "SCV 10, exact", "SCV 10, simulated (95% interval)"],
    rows,
    title="Mean sojourn time in minutes",
    digits=3,
)

# %% tags=["verify"]
says([60 / 0.75, waits[3] + 16 - 20], "80", "7.9")
assert sojourns[4].high < sojourns[1].low < 92 < sojourns[1].high
ratios = [
    shop(Exponential(mean=4 / r), 4).mean_sojourn / shop(Exponential(mean=4 / r), 1).mean_sojourn
    for r in (0.3, 0.96)
]
assert 2.7 < ratios[0] < 3 and 1.06 < ratios[1] < 1.08
assert shop(Hyperexponential(mean=5, scv=4), 1).mean_sojourn > waits[3] + 16

# %% [markdown]
r"""
The ranking has flipped: the slow printers now finish an order sooner as well. One thesis blocks the fast printer for everybody,
while in the other shop the small orders pass it on the three remaining machines. The table of completion rates no longer applies,
because the rate now depends on *which* orders are in service and not just on how many.

## What to remember

- At equal total capacity and with exponential service, more servers give a shorter mean wait and a longer mean sojourn time,
  whatever the law of the gaps. Decide which of the two your customers care about.
- A wait that is not zero is exponential with rate $M(1-\sigma)$ for any number of servers. Splitting only makes it rarer.
- The fast server's lead is large at low load and hardly matters near load 1. There a common queue matters far more.
- With highly variable service times, several servers can win on both counts.

Source: T. Makino, *Investigation of the mean waiting time for queueing system with many servers* (1969).
"""
