# %% [markdown]
r"""
# 2.10 The Pollaczek-Khinchine formula

A car wash has one bay, and 8 cars an hour come in at random. Nine cars in ten are washed in 4 minutes,
but one in ten is caked in mud and takes 24. That makes 6 minutes on average. The owner is offered a
machine that takes 6.4 minutes for every car, clean or muddy.

**Make a guess.** The machine is slower on average, and would raise the load from 80% to 85%. Would
customers drive off sooner with it, or later?

Neither way of washing has exponential times, so the M/M/1 queue cannot tell us. We need the
**M/G/1 queue**: Poisson arrivals at rate $\lambda$, one server, and independent service times $S$ with
any law. Its load is $\rho = \lambda E[S] < 1$.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy import special, stats

import qlib
from qlib import Deterministic, Discrete, Exponential, Gamma
from qlib.paths import lindley, mean_estimate
from qlib.steady import pollaczek_khinchine
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## What an arrival waits for

You drive in. First the car in the bay has to be finished, which takes the **remaining service time**
$S_r$. If the bay is empty, $S_r = 0$. Then each of the $L_Q$ cars in line needs a whole service. Poisson
arrivals see time averages (lesson 2.7), so

$$E[W_Q] = E[S_r] + E[L_Q]\, E[S].$$

By Little's law $E[L_Q] = \lambda E[W_Q]$, which turns the last term into $\rho\, E[W_Q]$. Solving for the
wait gives

$$E[W_Q] = \frac{E[S_r]}{1 - \rho}.$$

All that we lack is the time average of $S_r$. It is tempting to say that a busy bay has on average half
of a 6-minute wash to go. Let us look before we believe that.

## Ten cars, by hand

Here are 75 minutes in which ten cars are washed, one of them muddy. When a wash starts, $S_r$ jumps to
its full length. It then falls by one minute per minute.
"""

# %%
arrivals = [1, 3, 12, 14, 20, 27, 33, 58, 60, 69]
services = np.array([4, 4, 4, 24, 4, 4, 4, 4, 4, 4])
shift = qlib.fifo(arrivals, services)

for start, end in zip(shift.starts, shift.departures):
    plt.fill([start, start, end], [0, end - start, 0], color=BLUE, alpha=0.6)
plt.annotate("the muddy car", (26, 14), (34, 19), arrowprops={"arrowstyle": "->"})
plt.xlabel("time (minutes)")
plt.ylabel("remaining service (minutes)")
plt.axis((0, 75, 0, 25))
plt.show()

# %% [markdown]
r"""
A service of length $S$ draws a triangle with base $S$ and height $S$, so with area $S^2/2$.

| cars | minutes in the bay | area of one triangle | area of all |
|---|---|---|---|
| 9 ordinary | 36 | 8 | 72 |
| 1 muddy | 24 | 288 | 288 |
| together | 60 | | 360 |

The mean height is $360/75 = 4.8$ minutes. Over the 60 busy minutes alone it is $360/60 = 6$: not half of
the mean service time, but all of it. The muddy car is one car in ten, yet it fills 40% of the busy time,
so that is how often it is the one you find. Arriving at a random moment favours the long services. This
is the **inspection paradox**.

## The formula

The same count works for any law. Triangles are completed at rate $\lambda$ and have mean area
$E[S^2]/2$, so by the renewal reward theorem (lesson 2.2)

$$E[S_r] = \frac{\lambda E[S^2]}{2}.$$

Now write the second moment with the SCV of the service times, $E[S^2] = (1 + C_s^2)\, E[S]^2$, and divide
by $1 - \rho$. The result is the **Pollaczek-Khinchine formula**:

$$E[W_Q] = \frac{\lambda E[S^2]}{2 (1 - \rho)}
= \frac{1 + C_s^2}{2} \cdot \frac{\rho}{1 - \rho} \cdot E[S].$$

Read it as *variability* times *congestion* times a *time scale*. For exponential service $C_s^2 = 1$, and
the M/M/1 wait is back. For constant service $C_s^2 = 0$, and the wait is half of that. The half that
remains is due to the random arrivals.
"""

# %% tags=["verify"]
assert shift.departures[-1] < 75
says(shift.remaining_service(np.arange(0.005, 75, 0.01)).mean(), "4.8")
says([(services**2).sum() / 2, 100 * 24 / services.sum(), 100 * 8 / 60 * 6.4], "360", "40", "85")


# %%
def mean_wait(lam, ES, scv):
    rho = lam * ES
    return (1 + scv) / 2 * rho / (1 - rho) * ES


lam = 8 / 60  # cars a minute
by_hand, machine = Discrete({4: 0.9, 24: 0.1}), Deterministic(6.4)
rows, runs = [], {}
for name, law in {"by hand": by_hand, "machine": machine}.items():
    wait = mean_wait(lam, law.mean, law.scv)
    assert np.isclose(wait, pollaczek_khinchine(lam, law.mean, law.scv))
    wash = qlib.Queue(arrivals=Exponential(rate=lam), service=law)
    runs[name] = wash.simulate(jobs=300_000, seed=1).estimate().mean_wait
    rows.append([name, lam * law.mean, law.scv, wait, runs[name], wait + law.mean])

qlib.Table(["washing", "load", "SCV", "wait (minutes)", "simulated", "wait + wash"], rows, digits=3)

# %% [markdown]
r"""
The slower machine wins. A visit takes **25 minutes instead of 30**. Congestion, $\rho / (1 - \rho)$, goes
up from 4 to 5.8, but the variability factor drops from 1 to $1/2$, and that counts for more.

## Raising the variability

In the explorer a wash takes 6 minutes on average, whatever the SCV. On the left are the same 400 cars at
every setting: raising the SCV shortens their short washes and stretches their long ones. On the right is
the long run. Predict each result first.

1. Take the SCV from 0 to 1, and then to 3. By what factor does the mean wait grow each time?
2. At an SCV of 4, look at the left panel. How does a spell of long waits begin?
3. Note the wait at load 0.8 and SCV 0. With an SCV of 4, how far must the load fall to match it?
"""

# %% tags=["verify"]
says([rows[0][5], rows[1][5], lam * 6.4 / (1 - lam * 6.4)], "30", "25", "5.8")
assert runs["by hand"].covers(24) and runs["machine"].covers(rows[1][3])
assert np.isclose(by_hand.scv, 1)


# %%
def draw_variability(left, right, scv, load, rng):
    gaps, ranks = rng.exponential(6 / load, 400), rng.random(400)
    washes = 6 * scv * special.gammaincinv(1 / scv, ranks) if scv else np.full(400, 6.0)
    waits, exact = lindley(gaps, washes), mean_wait(load / 6, 6, scv)
    left.fill_between(range(1, 401), waits, step="mid", color=BLUE, lw=0, label="wait of each car")
    left.axhline(exact, color=ORANGE, linestyle="--", label="long-run mean")
    top = 250 * np.ceil(1.2 * max(waits.max(), exact) / 250)
    left.set(xlabel="car number", ylabel="wait (minutes)", xlim=(0, 401), ylim=(0, top))
    left.legend(loc="upper left")

    scvs = np.array([0, 4])
    right.plot(scvs, mean_wait(load / 6, 6, scvs), color=BLUE, label="Pollaczek-Khinchine")
    right.axhline(mean_wait(load / 6, 6, 1), color=GREY, linestyle=":", label="M/M/1")
    right.plot(scv, exact, "o", color=ORANGE, markersize=9)
    right.set(xlabel="SCV of the service times", ylabel="long-run mean wait (minutes)")
    right.set(xlim=(-0.1, 4.1), ylim=(0, 70 if load <= 0.8 else 140))
    right.legend(loc="upper left")
    return (
        f"Mean wait = {(1 + scv) / 2:.2f} (variability) x {load / (1 - load):.2f} (congestion) "
        f"x 6 minutes = {exact:.1f} minutes.\n"
        f"The longest of these 400 washes takes {washes.max():.0f} minutes."
    )


Explorer(
    draw_variability,
    panels=2,
    scv=Slider("SCV of the service times", 0, 4, 1, step=0.1),
    load=Slider("load", 0.3, 0.9, 0.8, step=0.01),
)

# %% [markdown]
r"""
The wait is a straight line in the SCV, and doubles in each of the two steps. At a high SCV the long waits
start with a cliff: one very long wash, behind which everyone piles up. To make up for an SCV of 4, the load
has to fall from 0.8 to 0.44. Variability is paid for in waiting or in idle capacity.

## Two moments are enough, for the mean

The formula asks for nothing about the service law but its mean and its variance. That is a strong claim, so
we try three laws that look nothing alike. Each has mean 6 and SCV 1.
"""

# %% tags=["verify"]
says(0.8 / (0.8 + 5 * 0.2), "0.44")
assert np.isclose(mean_wait(4 / 9 / 6, 6, 4), mean_wait(0.8 / 6, 6, 0))

# %%
laws = {
    "4 or 24 minutes": by_hand,
    "exponential": Exponential(mean=6),
    "lognormal": stats.lognorm(np.sqrt(np.log(2)), scale=6 / np.sqrt(2)),
}
rows = []
for name, law in laws.items():
    wash = qlib.Queue(arrivals=Exponential(rate=lam), service=law)
    exact, simulated = wash.steady(), mean_estimate(wash.simulate(jobs=300_000, seed=2).waits)
    rows.append([name, exact.mean_wait, simulated, np.sqrt(exact.var_wait)])

qlib.Table(["service", "mean wait (minutes)", "simulated", "standard deviation"], rows, digits=3)

# %% [markdown]
r"""
The means agree. The standard deviations of the wait do not quite, because they involve the third moment
of $S$. For the chance of a long queue we need the whole law, and lesson 2.12 shows how to use it.

## Two exercises, worked

**Can steadiness alone meet a target?** (Exercise 2.10.5.) A machine gets 3 jobs in an 8-hour day, with
$E[S] = 2$ hours and $C_s^2 = 1/2$. So $\rho = 3/4$, and the wait is $\tfrac34 \times 3 \times 2 = 4.5$ hours.
The target is one hour. Even with $C_s^2 = 0$ the wait would be 3 hours, so the machine has to get faster.
That lowers the time scale and the congestion at once: with $E[S] = 4/3$ hours the load is $1/2$, and the
wait is $\tfrac34 \times 1 \times \tfrac43 = 1$ hour.

**What if nobody waits?** (Exercises 2.10.8 and 2.10.9.) Let drivers who find the bay taken drive on: the
M/G/1/1 queue. After each wash the bay stands empty until the next arrival, for $1/\lambda = 7.5$ minutes on
average, and is then busy for 6. It is thus busy for a fraction $6/13.5 = 0.44$ of the time, and by PASTA the
same fraction of the cars is lost. The SCV plays no part, as there is no line for a long wash to hold up.

## Breaking an assumption: arrivals that are not Poisson

The triangles have the same area however the cars arrive. But we needed Poisson arrivals to say that a driver
*sees* their time average. We keep the washing by hand and the 8 cars an hour, and vary the SCV of the gaps.
"""

# %% tags=["verify"]
assert all(np.isclose(row[1], 24) and row[2].covers(24) for row in rows)
says([mean_wait(3 / 8, 2, 0.5), mean_wait(3 / 8, 2, 0)], "4.5", "3")
assert np.isclose(mean_wait(3 / 8, 4 / 3, 0.5), 1)
says([1 / lam, qlib.steady.m_g_1(lam, by_hand, capacity=1).p_block], "7.5", "0.44")

# %%
rows = []
for name, gap_scv in {"by appointment": 0, "Poisson": 1, "in bursts": 3}.items():
    wash = qlib.Queue(arrivals=Gamma(mean=7.5, scv=gap_scv), service=by_hand)
    waits = wash.simulate(jobs=300_000, seed=3).waits
    rows.append([name, gap_scv, mean_wait(lam, 6, 1), mean_estimate(waits)])

qlib.Table(["arrivals", "SCV of the gaps", "formula (minutes)", "simulated"], rows, digits=3)

# %% [markdown]
r"""
Appointments about halve the wait, and bursts about double it. The formula knows nothing of either. But the
table suggests a repair: the 1 in $(1 + C_s^2)/2$ seems to stand for the SCV of Poisson gaps. Lesson 3.1 builds
an approximation on that idea.

## What to remember

- In the M/G/1 queue, $E[W_Q] = \dfrac{1 + C_s^2}{2} \dfrac{\rho}{1 - \rho}\, E[S]$, exactly. Little's law gives
  the other means.
- The mean remaining service time is $\lambda E[S^2]/2$. Given that the server is busy it is $E[S^2] / (2 E[S])$,
  which is more than half a service unless all services are equal.
- Rare long jobs weigh heavily, because they count with their square.
- A slower but steadier server can be the better one.
"""

# %% tags=["verify"]
assert 0.42 < rows[0][3].value / 24 < 0.58 and 1.85 < rows[2][3].value / 24 < 2.2
assert rows[1][3].covers(24)
