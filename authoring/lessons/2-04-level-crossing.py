# %% [markdown]
r"""
# 2.4 Level crossing

A pharmacy has a sensor that records how many customers are inside. They come and go one at a time,
and the shop is empty when it opens and when it closes. Today was hectic, with a lunch rush and a
member of staff off sick. The record shows that the count went from 2 to 3 on 17 occasions.

**Make a guess.** How often did it go from 3 to 2? Or can you not tell without knowing more about
the customers and the staff?

You can tell, exactly. The reason is almost too simple, and yet it will give us the whole
distribution of the number in the system for most queues of this chapter.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential
from qlib.steady import MarkovChain, birth_death_pmf
from qlib.views import BLUE, GREEN, GREY, ORANGE, RED, Explorer, Slider, draw_chain, use_style

use_style()

# %% [markdown]
r"""
## What goes up must come down

The system is in **state** $n$ when it holds $n$ jobs. **Level** $n$ is a line drawn between states
$n$ and $n + 1$. The path $L(t)$ crosses it upwards when an arrival finds $n$ jobs, and downwards
when a departure leaves $n$ behind. We count both, and also the time spent in each state:

- $A(n, t)$ is the number of arrivals up to time $t$ that *found* $n$ jobs, so that $L(A_k-) = n$;
- $D(n, t)$ is the number of departures up to time $t$ that *left* $n$ jobs, so that $L(D_k) = n$;
- $Y(n, t)$ is the time up to $t$ during which there were $n$ jobs.

After crossing a line upwards you are above it, and cannot cross it upwards again until you have
come down. The crossings alternate, so at every moment

$$\lvert A(n, t) - D(n, t) \rvert \le 1.$$

The pharmacy starts and ends below level 2, so the answer is **17**. Try to break the rule:

1. Drag the level up and down over the path, and compare the two counts.
2. Stop the clock at a moment when they differ. Where is the path then?
3. Raise the load above 1. What becomes of the crossings of a low level?
"""


# %%
def draw_crossings(top, bottom, level, clock, load, rng):
    arrivals = np.cumsum(rng.exponential(1, 200))
    times, states = qlib.fifo(arrivals, rng.exponential(load, 200)).steps(0, 40)
    before, after, at = states[:-1], states[1:], times[1:]
    ups = at[(before == level) & (after == level + 1) & (at <= clock)]
    downs = at[(before == level + 1) & (after == level) & (at <= clock)]

    top.step(times, states, where="post", color=BLUE, linewidth=1.2)
    top.plot([0, 40], [level + 0.5] * 2, "--", color=GREY, linewidth=1.2)
    top.fill_between([clock, 40], -1, 100, color="white", alpha=0.7, linewidth=0, zorder=3)
    for moments, y, marker, line, colour, name in [
        (ups, level + 0.2, "^", "-", GREEN, "up: A(n, t)"),
        (downs, level + 0.8, "v", "--", RED, "down: D(n, t)"),
    ]:
        top.plot(moments, np.full(len(moments), y), marker, color=colour)
        counts = np.append(np.arange(len(moments) + 1), len(moments))
        bottom.step([0, *moments, clock], counts, line, where="post", color=colour, label=name)
    height = 10 * np.ceil((states.max() + 1) / 10)
    top.set(xlabel="time (minutes)", ylabel="jobs present", xlim=(0, 40), ylim=(-0.3, height))
    bottom.set(xlabel="time (minutes)", ylabel="crossings", xlim=(0, 40), ylim=(-0.5, 19))
    for ax in (top, bottom):
        ax.locator_params(axis="y", integer=True, nbins=5)
    bottom.legend(loc="upper left")
    side = "above" if states[times <= clock][-1] > level else "below"
    return (
        f"Crossings between {level} and {level + 1} by minute {clock}: {len(ups)} up and "
        f"{len(downs)} down. The path is now {side} the line."
    )


Explorer(
    draw_crossings,
    panels=(2, 1),
    height=5.4,
    seed=3,
    level=Slider("level n", 0, 9, 2),
    clock=Slider("stop the clock (minutes)", 1, 40, 40),
    load=Slider("load", 0.5, 1.4, 0.8, step=0.1),
)

# %% [markdown]
r"""
## Twenty minutes, by hand

To get more than a count out of this, we turn the crossings into rates. Five customers arrive at
minutes 1, 3, 4, 9 and 14, and leave at 5, 7, 10, 12 and 17.
"""

# %%
short = qlib.fifo([1, 3, 4, 9, 14], [4, 2, 3, 2, 3])

plt.figure(figsize=(8, 2.4))
plt.step(*short.steps(0, 20), where="post")
plt.xticks(range(21))
plt.yticks(range(4))
plt.xlabel("time (minutes)")
plt.ylabel("jobs present")
plt.show()

# %% [markdown]
r"""
The system is in state 1 during minutes 1 to 3, 7 to 9, 10 to 12 and 14 to 17, which is 9 minutes in
all. Two of these spells end with an arrival, so *while there is one job*, arrivals come at a rate
of $2/9$ per minute. In general, the fraction of time in state $n$, and the arrival and departure
rates in that state, are the limits for $t \to \infty$ of

$$p(n) \approx \frac{Y(n, t)}{t}, \qquad \lambda(n) \approx \frac{A(n, t)}{Y(n, t)}, \qquad
\mu(n) \approx \frac{D(n - 1, t)}{Y(n, t)}.$$

Mind the $n - 1$: a departure *from* state $n$ leaves $n - 1$ behind. Check the table against the
picture.

| $n$ | $Y(n, 20)$ | $A(n, 20)$ | $D(n, 20)$ | $p(n)$ | $\lambda(n)$ | $\mu(n)$ |
|---|---|---|---|---|---|---|
| 0 | 6 | 2 | 2 | 6/20 | 2/6 | 0 |
| 1 | 9 | 2 | 2 | 9/20 | 2/9 | 2/9 |
| 2 | 4 | 1 | 1 | 4/20 | 1/4 | 2/4 |
| 3 | 1 | 0 | 0 | 1/20 | 0 | 1/1 |

## The level-crossing equations

Write the number of crossings per unit of time as a product, for each direction:

$$\frac{A(n, t)}{t} = \frac{A(n, t)}{Y(n, t)} \frac{Y(n, t)}{t} \to \lambda(n) p(n),$$

$$\frac{D(n, t)}{t} = \frac{D(n, t)}{Y(n + 1, t)} \frac{Y(n + 1, t)}{t} \to \mu(n + 1) p(n + 1).$$

The two left sides differ by at most $1/t$, so their limits are equal:

$$\lambda(n) \, p(n) = \mu(n + 1) \, p(n + 1).$$

**The flow up equals the flow down**, where a flow is the fraction of time in a state times the rate
of leaving it in that direction. For level 1 of the table, $\frac{2}{9} \cdot \frac{9}{20}$ and
$\frac{2}{4} \cdot \frac{4}{20}$ are both $\frac{1}{10}$.

Read from left to right, each equation gives the next probability from the one before. The last
unknown, $p(0)$, follows because the fractions add up to 1:

$$p(n) = \frac{1}{G} \frac{\lambda(0) \lambda(1) \cdots \lambda(n - 1)}{\mu(1) \mu(2) \cdots \mu(n)},
\qquad G = 1 + \sum_{n=1}^\infty \frac{\lambda(0) \cdots \lambda(n - 1)}{\mu(1) \cdots \mu(n)}.$$

$G$ is called the **normalisation constant**. If it is infinite, there is no long-run distribution.
In code we start from a weight of 1 for state 0, climb, and divide by the total.
"""


# %%
def distribution(up, down):
    """p(0), ..., p(K) from up = lambda(0), ..., lambda(K-1) and down = mu(1), ..., mu(K)."""
    weights = [1]
    for lam, mu in zip(up, down):
        weights.append(weights[-1] * lam / mu)
    return np.array(weights) / sum(weights)


up, down = [2 / 6, 2 / 9, 1 / 4], [2 / 9, 2 / 4, 1 / 1]
p = distribution(up, down)

assert np.allclose(p, birth_death_pmf(up, down)) and np.allclose(p, short.time_fractions(0, 20))
print("p(n) =", p.round(2), f" E[L] = {np.arange(4) @ p:.2f}")

# %% tags=["verify"]
assert list(short.departures) == [5, 7, 10, 12, 17]
assert np.allclose([short.time_with(n, 20) for n in range(4)], [6, 9, 4, 1])
assert [short.arrivals_finding(n, 20) for n in range(4)] == [2, 2, 1, 0]
assert [short.departures_leaving(n, 20) for n in range(4)] == [2, 2, 1, 0]
assert np.allclose(short.arrival_rates(0, 20), [*up, 0])
assert np.allclose(short.departure_rates(0, 20), [0, *down])

# %% [markdown]
r"""
The rates alone have given back the fractions of time. Other measures follow from them: the mean
$E[L] = \sum_n n \, p(n)$ (Exercise 2.4.11), or a tail $P(L \ge n) = \sum_{i \ge n} p(i)$. If each
job present costs $w$ per hour, the cost per hour is $w E[L]$.

## Where do the rates come from?

The equations hold for any path with single steps, but they *predict* something only if we know
$\lambda(n)$ and $\mu(n)$ beforehand. It is tempting to put the overall arrival rate for every
$\lambda(n)$. We measure whether that is right in two queues, both with 6 arrivals an hour and
exponential services at rate 8.
"""

# %%
fig, panels = plt.subplots(1, 2, figsize=(9, 3.2), sharey=True)
gap_laws = {"Poisson arrivals": Exponential(rate=6), "clockwork arrivals": Deterministic(1 / 6)}
measured = {}
for ax, (name, gaps) in zip(panels, gap_laws.items()):
    path = qlib.Queue(arrivals=gaps, service=Exponential(rate=8)).simulate(jobs=200_000, seed=1)
    lam, mu = measured[name] = path.arrival_rates()[:7], path.departure_rates()[:7]
    ax.plot(range(7), lam, "o-", color=BLUE, label="λ(n)")
    ax.plot(range(1, 7), mu[1:], "s--", color=ORANGE, label="μ(n)")
    ax.set(title=name, xlabel="state n (jobs)", ylim=(0, 12))
    ax.legend(loc="lower right")
panels[0].set_ylabel("measured rate (per hour)")
plt.show()

# %% [markdown]
r"""
An exponential clock has no memory (lesson 1.4), so it rings at the same rate whatever has happened
before. That makes $\mu(n) = 8$ in both queues, and $\lambda(n) = 6$ on the left.

On the right, the state gives away the time. An empty system suggests that the last arrival was a
while ago and the next is due: $\lambda(0)$ is about 11, and the other rates are near 4.4. So the
counting is always true, but it is **memoryless** gaps and services that let us read the rates from
the model. Lessons 2.5 and 2.6 do just that.

## Breaking an assumption: jumps of two

(Exercises 2.4.12 and 2.4.13.) A kiln fires pots in pairs only. Pots come as a Poisson process at
rate $\lambda = 1$ a day, and a firing takes an exponential time with rate $\mu = 2$ a day. There is
room for three pots, those in the kiln included. A **transition diagram** shows each possible jump
with its rate.
"""

# %%
kiln = MarkovChain({(0, 1): 1, (1, 2): 1, (2, 3): 1, (2, 0): 2, (3, 1): 2})
draw_chain(kiln)
plt.show()

# %% [markdown]
r"""
Our formula fails: no arrow leads from 1 to 0, so $\mu(1) = 0$ and we would divide by it. But
crossings still alternate. Draw a vertical line between two states, and add up the flows of *all*
arrows that cross it:

| line between | flow up | flow down |
|---|---|---|
| 0 and 1 | $\lambda p(0)$ | $\mu p(2)$ |
| 1 and 2 | $\lambda p(1)$ | $\mu p(2) + \mu p(3)$ |
| 2 and 3 | $\lambda p(2)$ | $\mu p(3)$ |

Give state 0 a weight of 4, to avoid fractions. The first row makes the weight of state 2 equal to
2, the last gives 1 for state 3, and the middle one then gives 6 for state 1. The weights add up to
13.
"""

# %%
by_hand = np.array([4, 6, 2, 1]) / 13
qlib.Table(["pots", "by hand", "MarkovChain"], zip(range(4), by_hand, kiln.steady().values()))

# %% [markdown]
r"""
## Balance equations: a ring round one state

The line need not be straight. Draw a ring round any set of states, and entries and exits alternate.
A ring round a single state gives its **balance equation**: flow in equals flow out. For single
steps it reads

$$\lambda(n - 1) p(n - 1) + \mu(n + 1) p(n + 1) = \big(\lambda(n) + \mu(n)\big) p(n),$$

where at $n = 0$ the terms with $\lambda(-1)$ and $\mu(0)$ drop out. This has three unknowns where
level crossing has two, but it also works when the states do not lie on a line. Take a machine that
wears, and is then either serviced in time or breaks down, with rates per week.
"""

# %%
machine = MarkovChain(
    {("good", "worn"): 1, ("worn", "good"): 3, ("worn", "down"): 1, ("down", "good"): 2}
)
draw_chain(machine, positions={"good": (0, 0), "worn": (2, 0), "down": (1, -1.3)})
plt.show()

print({state: round(share, 3) for state, share in machine.steady().items()})

# %% [markdown]
r"""
The ring round "worn" gives $1 \cdot p(\text{good}) = (3 + 1) \, p(\text{worn})$, and that round
"down" gives $1 \cdot p(\text{worn}) = 2 \, p(\text{down})$. So the weights are 8, 2 and 1, and the
machine is down for $1/11$ of the time. The third ring adds nothing new: one balance equation always
follows from the others, and normalisation takes its place. `MarkovChain` solves these equations for
any finite diagram, and chapter 4 uses them for networks.

## What to remember

- Crossings of a level alternate, so in the long run the flow up equals the flow down.
- With single steps, $\lambda(n) p(n) = \mu(n + 1) p(n + 1)$. Climb from state 0, then normalise.
- $\lambda(n)$ and $\mu(n)$ are rates per unit of time *spent in state* $n$. With memoryless gaps and
  services you can read them from the model.
- With larger jumps, count every arrow that crosses the line. Where no line will do, balance the flows
  into and out of each state.
"""

# %% tags=["verify"]
assert np.allclose(by_hand, [kiln.steady()[n] for n in range(4)])
assert np.allclose(list(machine.steady().values()), np.array([8, 2, 1]) / 11)
assert np.allclose(measured["Poisson arrivals"][0], 6, rtol=0.03)
assert all(np.allclose(mu[1:], 8, rtol=0.05) for _, mu in measured.values())
sigma = 0.5
for _ in range(200):
    sigma = np.exp(-8 / 6 * (1 - sigma))
says([6 * (1 - sigma) / 0.25, 8 * sigma], "11", "4.4")
assert np.allclose(
    measured["clockwork arrivals"][0], [24 * (1 - sigma)] + [8 * sigma] * 6, rtol=0.05
)
