# %% [markdown]
r"""
# 2.11 The queue-length distribution with batch arrivals

A technician repairs laptops, in 24 minutes each on average. About once an hour there is a delivery:
half of the time a single laptop, and half of the time a box of three. That is two laptops an hour, and a
load of 0.8. Every laptop in the workshop needs a slot in a locked cabinet, and the cabinet should be
large enough for 95% of the time.

**Make a guess.** If the laptops came one by one, 13 slots would do. How many does the workshop need:
the same 13, about 15 to allow for the rest of a box, or more than 20?

Lesson 2.9 gave the *mean* number of items in this M$^X$/M/1 queue. A mean does not size a cabinet. We
need the whole distribution, and level crossing will give it.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Discrete, Exponential, Gamma
from qlib.paths import mean_estimate
from qlib.steady import batch_arrivals
from qlib.views import BLUE, GREEN, GREY, ORANGE, RED, Explorer, Slider, draw_chain, use_style

use_style()

# %% [markdown]
r"""
## Up in jumps, down in steps

Batches arrive at rate $\lambda$, and hold $B = k$ items with chance $f(k)$. Items are served one at a
time, at rate $\mu$. Here $\lambda = 1$ and $\mu = 2.5$ an hour. Let $\pi(n)$ be the fraction of batches that
find $n$ items. By PASTA it is also the fraction of time with $n$ items.

**Level $n$** is a line between the states $n$ and $n + 1$. The diagram shows every transition that crosses
level 3, with its rate.
"""

# %%
crossings = {(1, 4): "λ/2", (2, 5): "λ/2", (3, 6): "λ/2", (3, 4): "λ/2", (4, 3): "μ"}
ax = draw_chain(crossings)
middle = np.mean(ax.get_xlim())
ax.axvline(middle, color=RED, linestyle="--", zorder=0)
ax.text(middle + 0.08, -0.7, "level 3", color=RED)
plt.show()

# %% [markdown]
r"""
There is one way down: a repair ends in state $n + 1$. That happens at rate $\mu\, \pi(n + 1)$. But there are
several ways up. A batch that finds $m \le n$ items crosses the level if $m + B > n$. With the survivor
function $G(k) = P(B > k)$, the chance of that is $G(n - m)$. A path cannot cross a line upwards twice without
coming down in between, so the two rates are equal:

$$\mu\, \pi(n + 1) = \lambda \sum_{m=0}^{n} \pi(m)\, G(n - m).$$

The right-hand side has only states up to $n$, so each probability follows from those before it. We also know
where to start: the server is idle for a fraction $\pi(0) = 1 - \rho$ of the time, with $\rho = \lambda E[B] / \mu$.

## The first steps, by hand

Every batch has more than 0 items, and half of them have more than 1 and more than 2. So $G(0) = 1$,
$G(1) = G(2) = 1/2$, and $G$ is 0 from there on. With $\lambda / \mu = 0.4$:

| level | equation | result |
|---|---|---|
| | $\pi(0) = 1 - 0.8$ | 0.2 |
| 0 | $\pi(1) = 0.4\, \pi(0)$ | 0.08 |
| 1 | $\pi(2) = 0.4 \left(\pi(1) + \tfrac12 \pi(0)\right)$ | 0.072 |
| 2 | $\pi(3) = 0.4 \left(\pi(2) + \tfrac12 \pi(1) + \tfrac12 \pi(0)\right)$ | 0.0848 |
| 3 | $\pi(4) = {}$? | ? |

State 3 is more likely than state 2, because a box that arrives at an empty workshop lands there. Read the
last row off the diagram, and then let the code go on. In the code, `f[k]` is $f(k)$.
"""


# %%
def batch_pmf(lam, mu, f, top):
    G = [sum(f[k + 1 :]) for k in range(top)]
    pi = [1 - lam * np.dot(f, range(len(f))) / mu]
    for n in range(top):
        pi.append(lam / mu * sum(pi[m] * G[n - m] for m in range(n + 1)))
    return np.array(pi)


pi = batch_pmf(lam=1, mu=2.5, f=[0, 0.5, 0, 0.5], top=200)
n = np.arange(201)
print("pi(0), ..., pi(4):", pi[:5].round(5))
print(f"total {pi.sum():.6f}, mean {n @ pi:.4f}, slots needed {np.argmax(pi.cumsum() >= 0.95)}")

boxes = Discrete({1: 0.5, 3: 0.5})
workshop = qlib.Queue(arrivals=Exponential(rate=1), service=Exponential(rate=2.5), batch=boxes)
assert np.allclose(pi, workshop.steady().pmf(n))

# %% [markdown]
r"""
Two checks come for free. The probabilities add up to 1, although we never scaled them. And their mean is 7, as
the formula of lesson 2.9 says. For a third, we simulate.
"""

# %%
run = workshop.simulate(jobs=400_000, seed=1)
singly = 0.2 * 0.8**n

fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2))
left.bar(n[:21], pi[:21], color=BLUE, alpha=0.6, label="recursion")
left.plot(run.time_fractions()[:21], "o", color=RED, markersize=4, label="simulation")
left.plot(singly[:21], "--", color=GREY, label="laptops one by one")
left.set(xlabel="laptops present, n", ylabel="fraction of time", xticks=range(0, 21, 5))
left.legend()
right.semilogy(1 - pi.cumsum()[:31], color=BLUE, label="with boxes")
right.semilogy(1 - singly.cumsum()[:31], "--", color=GREY, label="laptops one by one")
right.axhline(0.05, color=RED, linestyle=":", label="5% of the time")
right.set(xlabel="slots, n", ylabel="fraction of time with more than n")
right.legend(loc="lower left")
plt.show()

# %% [markdown]
r"""
The workshop needs **23 slots**. With 13 it would overflow 16% of the time. On the logarithmic scale both tails are
straight lines, so they fall by a fixed factor for each slot, but that factor is 0.88 instead of 0.8. Batches do not
just shift the tail by the size of a box. They tilt it.

## When the cabinet is full

Suppose that there are only $K$ slots, and that laptops which do not fit are sent elsewhere. A box of three arrives and
one slot is free. We need a rule, and three are in common use.

| rule | what is let in | most ever present |
|---|---|---|
| **complete rejection** | the whole batch if it fits, and otherwise nothing | $K$ |
| **partial acceptance** | as many items as fit | $K$ |
| **complete acceptance** | the whole batch if it finds at most $K$ items, and otherwise nothing | $K$ plus the largest batch |

Crossings down are as before. All that changes is the chance that a batch which finds $m$ takes the system past level $n$.

- Under complete rejection it must be large enough to cross and small enough to fit, $n - m < B \le K - m$. The chance is
  $G(n - m) - G(K - m)$.
- Under partial acceptance a batch that is cut short still reaches $K$. So it crosses every level $n < K$ that it would have
  crossed anyway, and the chance stays $G(n - m)$.
- Under complete acceptance the chance is $G(n - m)$ if $m \le K$, and 0 if not.

Lost items bring no work, so $\pi(0)$ is no longer $1 - \rho$. We start from 1 instead, and scale at the end. The loss then follows
from a balance: $\lambda E[B]$ items are offered in an hour, and $\mu (1 - \pi(0))$ are repaired.
"""

# %% tags=["verify"]
says(pi[:4], "0.2", "0.08", "0.072", "0.0848")
says([n @ pi, np.argmax(pi.cumsum() >= 0.95), np.argmax(singly.cumsum() >= 0.95)], "7", "23", "13")
says([100 * pi[14:].sum(), pi[41] / pi[40]], "16", "0.88")
assert np.abs(run.time_fractions()[:21] - pi[:21]).max() < 0.004

# %%
RULES = ("complete rejection", "partial acceptance", "complete acceptance")


def finite_queue(lam, mu, f, K, rule):
    """The distribution of the number of items, and the fraction of items that is lost."""
    top = K + len(f) - 1 if rule == "complete acceptance" else K
    G = [sum(f[k + 1 :]) for k in range(top + 1)]
    pi = [1]
    for n in range(top):
        up = 0
        for m in range(min(n, K) + 1):
            too_large = G[K - m] if rule == "complete rejection" else 0
            up += pi[m] * (G[n - m] - too_large)
        pi.append(lam / mu * up)
    pi = np.array(pi) / sum(pi)
    return pi, 1 - mu * (1 - pi[0]) / (lam * np.dot(f, range(len(f))))


rows = []
for rule in RULES:
    small, lost = finite_queue(1, 2.5, [0, 0.5, 0, 0.5], 6, rule)
    exact = batch_arrivals(1, 2.5, boxes, capacity=6, acceptance=rule)
    assert np.allclose(small, exact.pmf(range(len(small)))) and np.isclose(lost, exact.p_block)
    rows.append([rule, 100 * lost, exact.mean_in_system, 60 * exact.mean_wait])

qlib.Table(
    ["rule, with K = 6", "laptops lost (%)", "mean present", "wait (minutes)"], rows, digits=3
)

# %% [markdown]
r"""
## Which rule?

A rule that lets more in loses less, and makes those who get in wait longer. In the explorer, half of the deliveries are
single laptops and half are boxes. Predict each result first.

1. Put one laptop in a box. Two of the rules become the same. Why not all three?
2. With $K = 6$, go from 6 laptops in a box to 7. What happens to complete rejection?
3. Raise the load to 1.5. Can any cabinet bring the loss below a third?
"""

# %% tags=["verify"]
assert rows[0][1] > rows[1][1] > rows[2][1] and rows[0][3] < rows[1][3] < rows[2][3]


# %%
def draw_rules(left, right, K, box, load):
    f = [0, 0.5] + [0] * (box - 1)
    f[box] += 0.5
    lam, slots, losses = load * 2.5 / ((1 + box) / 2), range(1, 16), []
    for rule, colour, marks in zip(RULES, (ORANGE, BLUE, GREEN), ("s--", "o-", "^:")):
        solved = [finite_queue(lam, 2.5, f, k, rule) for k in slots]
        pi, lost = solved[K - 1]
        left.plot(pi, marks, color=colour, markersize=4, label=rule)
        right.plot(slots, [100 * s[1] for s in solved], marks, color=colour, markersize=4)
        losses.append(f"{lost:.1%} under {rule}")
    highest = max(max(line.get_ydata()) for line in left.lines)
    left.axvline(K, color=GREY, linewidth=1)
    left.set(xlabel="laptops present", ylabel="fraction of time", xlim=(-0.5, 23.5))
    left.set(ylim=(0, 0.5 if highest < 0.5 else 1))
    left.legend(loc="upper right")
    right.axvline(K, color=GREY, linewidth=1)
    right.set(xlabel="slots, K", ylabel="laptops lost (%)", xlim=(0.5, 15.5), ylim=(0, 100))
    right.set_xticks(range(1, 16, 2))
    return f"Lost with K = {K}: {', '.join(losses)}."


Explorer(
    draw_rules,
    panels=2,
    K=Slider("slots, K", 1, 15, 6),
    box=Slider("laptops in a box", 1, 8, 3),
    load=Slider("offered load", 0.3, 1.5, 0.8, step=0.05),
)

# %% [markdown]
r"""
Complete acceptance is not a fair rival: it admits a batch even when $K$ items are present, so it uses more room than the other
two. With single laptops it simply has one more slot. Complete rejection is hard on large batches. A box of 7 never fits in 6
slots, so seven laptops in eight are lost while the technician is mostly idle. And at load 1.5 no rule and no cabinet can help
with the third of the work for which there is no time.

## Two exercises, worked

**Do departures see what arrivals see?** (Exercise 2.11.7.) When jobs come and go singly, they do. Here an item leaves $n$ behind
exactly when it crosses level $n$ downwards, at rate $\mu\, \pi(n + 1)$. All items together leave at rate $\lambda E[B]$, so the
fraction that leave $n$ behind is

$$\delta(n) = \frac{\mu\, \pi(n + 1)}{\lambda E[B]} = \frac{\pi(n + 1)}{\rho}.$$

In the workshop, 20% of the deliveries find it empty, but only $0.08 / 0.8$, or 10%, of the laptops leave it empty. Both events
happen once in each busy period, and there are twice as many laptops as deliveries.

**What if all batches hold one item?** (Exercise 2.11.6.) Then $G(0) = 1$ and the rest of $G$ is 0. Only the term $m = n$ is left of
the sum, and $\mu\, \pi(n + 1) = \lambda\, \pi(n)$ is the equation of the M/M/1 queue.

## Breaking an assumption: repairs that are not exponential

We took the rate of crossing down to be $\mu\, \pi(n + 1)$: a repair is as likely to end in the next minute whatever its age. That
holds only for exponential times. We keep the mean of 24 minutes, change the SCV, and look at how often the 23 slots fall short.
"""

# %% tags=["verify"]
pi_7, lost_7 = finite_queue(0.5, 2.5, [0, 0.5, 0, 0, 0, 0, 0, 0.5], 6, "complete rejection")
assert abs(lost_7 - 7 / 8) < 1e-4 and pi_7[0] > 0.85
assert np.allclose(
    finite_queue(2, 2.5, [0, 1], 6, RULES[2])[0], finite_queue(2, 2.5, [0, 1], 7, RULES[1])[0]
)
assert abs(run.departure_fractions()[0] - 0.1) < 0.003
for rule, row in zip(RULES, rows):
    limited = qlib.Queue(
        arrivals=workshop.arrivals,
        service=workshop.service,
        batch=boxes,
        capacity=6,
        acceptance=rule,
    )
    assert abs(100 * limited.simulate(jobs=60_000, seed=1).measures().p_block - row[1]) < 1

# %%
rows = []
for scv in (0, 1, 3):
    other = qlib.Queue(arrivals=Exponential(rate=1), service=Gamma(mean=0.4, scv=scv), batch=boxes)
    path = other.simulate(horizon=150_000, seed=2)
    overflowing = path.in_system(np.arange(150_000)) > 23  # a look every hour
    rows.append([scv, 100 * pi[24:].sum(), mean_estimate(100 * overflowing)])

qlib.Table(["SCV of a repair", "recursion (% of time)", "simulated"], rows, digits=3)

# %% [markdown]
r"""
The recursion is right for an SCV of 1 only. With constant repairs the cabinet overflows about 2% of the time, and with erratic
ones about 12%. Lesson 2.12 shows how to cross levels when service does have a memory.

## What to remember

- A batch can jump over a level, so crossings up come from all lower states:
  $\mu\, \pi(n + 1) = \lambda \sum_{m=0}^n \pi(m)\, G(n - m)$, with $G(k) = P(B > k)$.
- With unlimited room, start from $\pi(0) = 1 - \rho$. With limited room, start from 1 and scale.
- A finite queue with batches needs an acceptance rule, and the rule changes both the loss and the wait.
- With batch arrivals, departing items do not see the distribution that arriving batches see.
"""

# %% tags=["verify"]
assert rows[1][2].covers(rows[1][1])
says([rows[0][2].value, rows[2][2].value], "2", "12")
