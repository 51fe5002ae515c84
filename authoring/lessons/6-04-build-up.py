# %% [markdown]
r"""
# 6.4 Build-up time

A help desk has three agents, and a call takes 10 minutes on average, exponentially distributed. It opens empty. On a quiet day it
gets 5.4 calls an hour, a load of 0.3, and the mean number of callers on the line builds up in about 11 minutes, by a measure
that we shall make precise.
On a busy day it gets three times as many calls, a load of 0.9.

**Make a guess.** How long does the build-up take on the busy day? Less, since calls come in faster? The same? Three
times as long?
"""

# %%
import math

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Exponential
from qlib.transient import build_up_time, sorimachi
from qlib.views import BLUE, GREEN, GREY, ORANGE, PURPLE, Explorer, Slider, use_style

use_style()


# %%
def desk(load, agents=3):
    arrivals = Exponential(rate=load * agents / 10)  # per minute
    return qlib.Queue(arrivals=arrivals, service=Exponential(mean=10), servers=agents)


fig, panels = plt.subplots(1, 2)
for ax, load, end in zip(panels, (0.3, 0.9), (60, 1500)):
    queue, t = desk(load), np.linspace(0, end, 151)
    mean, limit = queue.transient(t).mean_in_system, queue.steady().mean_in_system
    ax.plot(t, mean, color=BLUE)
    ax.fill_between(t, mean, limit, color=BLUE, alpha=0.15)
    ax.axhline(limit, color=GREY, linestyle="--")
    ax.axvline(queue.build_up_time(), color=ORANGE, linestyle=":")
    ax.set(
        xlabel="minutes since opening",
        ylabel="mean number of callers",
        xlim=(0, end),
        ylim=(0, 1.1 * limit),
    )
    ax.set_title(f"load {load}: build-up time {queue.build_up_time():.0f} minutes")
plt.show()

# %% [markdown]
r"""
The dashed lines are the limits, and the dotted lines mark the build-up times. Mind the time axes: the busy desk needs 304 minutes, 28 times as long. It has further to go, to 10.1 callers instead of 0.93, and
once all agents are busy only chance carries it there.

## One number for a whole curve

The mean number in the system, $M(t)$, never quite reaches its limit $m = E[L]$, so "the time it takes" needs a definition. H. Davis
proposed in 1960 to take the shaded area, and divide it by the distance that the mean has to cover:

$$T = \frac{1}{m - M(0)} \int_0^\infty \bigl(m - M(t)\bigr)\,dt.$$

This is the **build-up time**. A curve that stayed at $M(0)$ until time $T$ and then jumped to $m$ would leave the same area. It is
an average of the times at which the rise takes place, not the moment at which the rise is over.

Take the simplest case by hand: so many agents that nobody waits. Callers come at rate $\lambda$ and each leaves at rate $\mu$, so
$M'(t) = \lambda - \mu M(t)$. From empty, $M(t) = m(1 - e^{-\mu t})$ with $m = \lambda/\mu$. The area is $m/\mu$, so $T = 1/\mu$: one
mean service time, whatever the arrival rate. At that time the mean has covered 63% of its way. The quiet desk, at which few callers
wait, is close to this case.

## The area without the curve

We can find the area without solving for $M(t)$. Let $h(i) = \int_0^\infty (M(t) - m)\,dt$ for a start with $i$ jobs, so that
$T = h(i)/(i - m)$. Let $d(i) = h(i+1) - h(i)$ be the area that one extra job at the start adds.

For one server there is a shortcut. The number in the system does not depend on the order of service, so let the extra job give way
to all others. It then disturbs nobody, and stays until the system is empty for the first time. Going down by one job takes a busy
period, $1/(\mu - \lambda)$ on average, so $d(i) = (i+1)/(\mu - \lambda)$.

To get $h(0)$ itself, note that a queue whose start is drawn from the equilibrium distribution has $M(t) = m$ for ever. So $h$ is
zero on average: $\sum_i p(i)\,h(i) = 0$. Write $h(i) = h(0) + d(0) + \dots + d(i-1)$ and collect the terms with each $d(n)$:

$$h(0) = -\sum_{n \geq 0} d(n)\,P(L > n).$$

With one server $P(L > n) = \rho^{n+1}$, the sum is $\rho/(\mu(1-\rho)^3)$, and $m = \rho/(1-\rho)$. So from empty

$$T = \frac{1}{\mu(1-\rho)^2} \qquad \text{for M/M/1.}$$

At load 0.5 that is 4 service times, at 0.9 it is 100, and at 0.99 it is 10,000.

With $c$ servers only $d$ changes. Write $\mu_n = \min(n, c)\,\mu$. From $n$ jobs the queue stays put for a mean time
$1/(\lambda + \mu_n)$, collecting area at rate $n - m$, and then moves up or down:
$(\lambda + \mu_n)\,h(n) = n - m + \lambda h(n+1) + \mu_n h(n-1)$. In terms of $d$ that is a recursion,

$$\mu_n\,d(n-1) = n - m + \lambda\,d(n),$$

which we run downwards from a state so high that the queue never gets there.
"""


# %%
def build_up(lam, mu, c, start=0, top=1000):
    n = np.arange(top + 1)
    down = mu * np.minimum(n, c)
    p = np.cumprod([1, *(lam / down[1:])])
    p /= p.sum()
    m = n @ p
    d = np.zeros(top + 1)
    for k in range(top, 0, -1):
        d[k - 1] = (k - m + lam * d[k]) / down[k]
    h = -d @ (1 - p.cumsum()) + d[:start].sum()
    return h / (start - m)


print(f"our recursion:        {build_up(0.27, 0.1, 3):.2f} minutes")
print(f"qlib:                 {desk(0.9).build_up_time():.2f}")
print(f"Sorimachi's formula:  {sorimachi(0.27, 0.1, 3):.2f}")

# %% tags=["verify"]
quiet, busy = desk(0.3), desk(0.9)
says(
    [quiet.build_up_time(), busy.build_up_time(), busy.build_up_time() / quiet.build_up_time()],
    "11",
    "304",
    "28",
)
says([busy.steady().mean_in_system, quiet.steady().mean_in_system], "10.1", "0.93")
assert np.isclose(build_up(0.27, 0.1, 3, start=20), busy.build_up_time(start=20))

# %% [markdown]
r"""
The last line uses a closed formula for the empty start, which Michiko Sorimachi derived from the forward equations when she
corrected a slip in Davis's. It is long, and the two routes agree.

## A rule that fails at high load

Sorimachi tabulated $T$ with $\mu = 1$, for one to five servers and arrival rates up to 0.99. Here are three rows, recomputed.
"""

# %%
rows = [[lam, *(f"{sorimachi(lam, 1, c):.2f}" for c in range(1, 6))] for lam in (0.5, 0.9, 0.99)]
qlib.Table(
    ["arrival rate", *(f"c = {c}" for c in range(1, 6))],
    rows,
    title="Build-up time in mean service times",
)

# %% [markdown]
r"""
The numbers rush to 1 along every row. The paper concludes that from three servers on, one may take $T = 1$ in practice at any
arrival rate. For our busy desk that would be 10 minutes, where we found 304. What went wrong?

The rows hold the *arrival rate* fixed, not the load. An arrival rate of 0.99 nearly saturates one server, but it gives three servers a
load of 0.33, and five a load of 0.2. The table is right, but its columns for three and more servers only show quiet systems. Plot
against the load, and the rest of the picture appears.
"""

# %%
loads = np.linspace(0.01, 0.98, 98)
fig, ax = plt.subplots()
for c, colour, style in [(1, BLUE, "-"), (3, ORANGE, "--"), (10, GREEN, "-."), (100, PURPLE, ":")]:
    ax.semilogy(
        loads,
        [build_up_time(rho * c, 1, c) for rho in loads],
        color=colour,
        linestyle=style,
        label=f"c = {c}",
    )
ax.plot(0.33, sorimachi(0.99, 1, 3), "o", color=ORANGE)
ax.annotate(
    "the table's last row\nfor c = 3", (0.33, 1.2), (0.28, 12), arrowprops={"arrowstyle": "->"}
)
ax.set(xlabel="load", ylabel="build-up time (mean service times)", xlim=(0, 1))
ax.legend(loc="upper left")
plt.show()

# %% [markdown]
r"""
More servers postpone the trouble but do not remove it. Near load 1 all servers are busy nearly always, so they act as one server
of rate $c\mu$, and $T$ grows like $1/(c\mu(1-\rho)^2)$. For the busy desk this gives 333 minutes, not far off. The rule $T = 1/\mu$
is safe only while few jobs have to wait: the true value is 10% higher at load 0.32 with three servers, and at load 0.62 with ten.

## Other starts, and a negative time

The definition works for any start. Now the mean may lie on either side of its limit. The explorer shades the area on the side where
the mean starts in blue, and any area on the far side, which counts as negative, in orange. It shows the first five hours,
while $T$ counts the area for all time.
"""


# %%
def draw(ax, load, agents, start):
    queue = desk(load, agents)
    limit = queue.steady().mean_in_system
    t = np.linspace(0, 300, 151)
    gap = queue.transient(t, start=start).mean_in_system - limit
    side = 1 if start > limit else -1
    ax.plot(t, gap, color=BLUE)
    ax.fill_between(t, side * np.maximum(side * gap, 0), color=BLUE, alpha=0.2)
    ax.fill_between(t, side * np.minimum(side * gap, 0), color=ORANGE, alpha=0.5)
    ax.axhline(0, color=GREY, linestyle="--")
    reach = next(size for size in (0.4, 2, 12) if size >= np.abs(gap).max())
    ax.set(
        xlim=(0, 300),
        ylim=(-reach, reach),
        xlabel="minutes since opening",
        ylabel="mean minus limit (callers)",
    )
    if math.isclose(start, limit):
        return f"The desk starts at its limit of {limit:.2f} callers, so T is not defined."
    return f"From {start} to a limit of {limit:.2f} callers: T = {queue.build_up_time(start=start):.1f} minutes."


Explorer(
    draw,
    load=Slider("load", 0.1, 0.85, 0.4, step=0.05),
    agents=Slider("agents", 1, 6, 1),
    start=Slider("callers at opening", 0, 12, 1),
)

# %% [markdown]
r"""
It opens with one agent at load 0.4 and one caller on the line, above the limit of 0.67. The build-up time is $-5.6$ minutes. A.
Hashida reported such negative values in 1971, and the picture explains them. The agent is certain to be busy at first, so the mean
falls at the full rate $\mu - \lambda$. In equilibrium the mean is held up by an occasional long queue, and those have had no time to
form. So the mean shoots through its limit and returns from below, and the orange area outweighs the blue. It is the dip of lesson
6.3, seen in the number of jobs.

Things to try:

- Add a second agent, which at the same load means twice the calls. The limit moves to 0.95, just under the start. We now divide by almost nothing, and $T$ is $-51.6$ minutes.
- With one agent, set the load to 0.5. The start equals the limit and $T$ does not exist, although the mean plainly moves.
- Start with 12 callers. Now $T$ is mostly the time to work off a backlog, and it grows steadily with the start.

So $T$ measures speed only when the mean moves in one direction, as it does from empty. Otherwise areas cancel, and a value near zero
does not mean that the queue settles at once.

## Is the queue settled after a few build-up times?

If the curve were exponential, it would have covered 63%, 86% and 95% of its way after one, two and three build-up times. With a
queue it is not exponential. Let us see how much that matters.
"""

# %%
multiples = np.array([0.1, 1, 2, 3, 5])
rows = [["an exponential curve", *(f"{share:.1%}" for share in 1 - np.exp(-multiples))]]
for load in (0.3, 0.9):
    queue = desk(load)
    shares = (
        queue.transient(multiples * queue.build_up_time()).mean_in_system
        / queue.steady().mean_in_system
    )
    rows.append([f"the desk at load {load}", *(f"{share:.1%}" for share in shares)])
qlib.Table(["", *(f"t = {k:g} T" for k in multiples)], rows, title="Share of the way covered")

# %% tags=["verify"]
says(10 / (3 * 0.1**2), "333")
assert [round(sorimachi(rho * c, 1, c), 1) for rho, c in [(0.32, 3), (0.62, 10)]] == [1.1, 1.1]
says([desk(0.4, 1).steady().mean_in_system, desk(0.4, 2).steady().mean_in_system], "0.67", "0.95")
says([-desk(0.4, 1).build_up_time(start=1), -desk(0.4, 2).build_up_time(start=1)], "5.6", "51.6")
says(
    [*(100 * shares[[0, 3]]), *(busy.build_up_time() * multiples[3:] / 60)], "32", "91", "15", "25"
)
assert 0.96 < shares[4] < 0.965
says(100 * busy.transient(480).mean_in_system[0] / busy.steady().mean_in_system, "81")

# %% [markdown]
r"""
The quiet desk is close to exponential. The busy one covers 32% of its way in a tenth of a build-up time, while its agents fill up, and
is slow at the end, while the rare long queues form. Three build-up times, or 15 hours, bring it only to 91%, and even five, or 25
hours, leave it nearly 4% short. At the close of an eight-hour day it has reached 81%, so the steady-state formula overstates the
queue all day long.

## What to remember

- The build-up time is the area between the mean and its limit, divided by the distance from the start to the limit.
- From empty it is $1/\mu$ when nobody waits, $1/(\mu(1-\rho)^2)$ for one server, and about $1/(c\mu(1-\rho)^2)$ near load 1.
- Compare systems at equal load. A table over arrival rates hides what happens to many servers when they are busy.
- From a start just above the limit the mean overshoots, and the build-up time can be negative.

Source: M. Sorimachi, *Tabulation of the build-up time of waiting line*. Hashida's result is quoted in Mori's paper of lesson 6.3.
"""
