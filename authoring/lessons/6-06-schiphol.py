# %% [markdown]
r"""
# 6.6 A day at Schiphol

In 1976 Amsterdam's airport had one runway for landings, good for about 30 an hour. Aircraft that find it taken must circle. Kivestu's
thesis lists the landings of 11 March 1976 by the hour. The real traffic was too light to cause much delay, so the study doubles every
count, and we do the same: 362 landings, on a runway that could take 720 in a day.

The runway is thus idle half of the time. With Poisson arrivals spread evenly over the day and exponential service, the M/M/1 formula
gives a wait of 2.0 minutes, or 732 minutes for all aircraft together.

**Make a guess.** What is the day's total with the real peaks and lulls? And how much of it would five more landings an hour save?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import poisson

import qlib
from qlib import Deterministic, Exponential, RateProfile, transient
from qlib.views import BLUE, GREY, ORANGE, Choice, Explorer, Slider, use_style

use_style()

# %%
HOURLY = np.array(
    [0, 2, 6, 6, 2, 2, 12, 20, 10, 12, 28, 34, 28, 14, 6, 30, 34, 14, 22, 28, 18, 12, 16, 6]
)
DAY = RateProfile(HOURLY / 60, step=60, interpolate=True)  # per minute
MINUTES = np.arange(0, 1441, 5)
result = qlib.Queue(arrivals=DAY, service=Exponential(mean=2)).transient(MINUTES)

fig, (top, bottom) = plt.subplots(2, 1, figsize=(8, 4.8), sharex=True)
top.stairs(HOURLY, np.arange(25), fill=True, color=BLUE, alpha=0.25, label="hourly counts")
top.plot(MINUTES[:-1] / 60, DAY.rate(MINUTES[:-1]) * 60, color=BLUE, label="arrival rate")
top.axhline(30, color=GREY, linestyle="--", label="capacity")
top.set(ylabel="landings an hour", ylim=(0, 36))
top.legend(loc=(0.01, 0.3))
bottom.plot(MINUTES / 60, result.mean_wait, color=ORANGE)
bottom.set(
    xlabel="time of day (hours)",
    ylabel="mean wait (minutes)",
    xlim=(0, 24),
    ylim=(0, 22),
    xticks=range(0, 25, 3),
)
plt.show()

# %% [markdown]
r"""
## From hourly counts to a day's delay

The data are counts, and the model needs a rate $\lambda(t)$. The line in the figure joins the counts at the middle of each hour. With
that rate and an empty sky at midnight, the forward equations give the mean wait $w(t)$ of an aircraft that arrives at time $t$. It peaks
at 20.3 minutes at 12:30, when demand has already been falling for an hour.

Between $t$ and $t + dt$ we expect $\lambda(t)\,dt$ aircraft. Poisson arrivals do not depend on the queue that they find, so these wait
$w(t)$ each, and

$$\text{the day's delay} = \int_0^{24\text{ h}} \lambda(t)\,w(t)\,dt.$$
"""

# %%
ours = np.trapezoid(DAY.rate(MINUTES) * result.mean_wait, MINUTES)
print(f"our integral:        {ours / 60:.1f} hours")
print(
    f"qlib's total_wait:   {result.total_wait(DAY) / 60:.1f} hours, or {result.total_wait(DAY):.0f} minutes"
)

# %% tags=["verify"]
even = (
    qlib.Queue(arrivals=Exponential(rate=362 / 1440), service=Exponential(mean=2))
    .steady()
    .mean_wait
)
says([HOURLY.sum(), even, 362 * even], "362", "2.0", "732")
says(
    [result.mean_wait.max(), result.total_wait(DAY), result.total_wait(DAY) / 362],
    "20.3",
    "2862",
    "7.9",
)
assert MINUTES[result.mean_wait.argmax()] == 750
says([result.mean_wait.mean(), 100 * result.p_wait_longer(15).max()], "5.0", "55")

# %% [markdown]
r"""
The total is **2862 minutes**, the very figure that the thesis prints, and nearly four times that of an even day. Per aircraft it is 7.9
minutes. The curve itself averages only 5.0 minutes over the day, but few aircraft are there to enjoy the night. For the worst-timed
flights, the chance of circling for more than a quarter of an hour is 55%.

## Landings of constant length

Controllers keep aircraft a set distance apart, so exponential service surely overstates the variability. Take the other extreme: every
landing holds the runway for exactly $D = 2$ minutes.

The number of aircraft is then no Markov chain in continuous time, since it matters how far the present landing has got. But look only
once every $D$ minutes. Whoever was landing at the last look has gone, and nobody else can have. So

$$L(t + D) = [L(t) - 1]^+ + A,$$

where $A$, the number of arrivals in between, is Poisson. This is the recursion of lesson 1.3, and we can apply it to the whole
distribution: move every probability down by one, except that of 0, and convolve with the law of $A$.

At 30 arrivals an hour $A$ has mean 1. From empty, the chances of 0 and of 1 aircraft after one step are both $e^{-1} = 0.368$. Either
leaves nobody behind, so the chance of an empty sky after two steps is $0.736 \times 0.368 = 0.271$.

For the wait the thesis uses Koopman's rule. An arrival who finds $n \geq 1$ aircraft waits for $n - 1$ whole landings and half of the
present one. That half is exact in a steady state, and an approximation while the queue is changing.
"""


# %%
def constant_landings(day, capacity, top=200):
    D, n = 60 / capacity, np.arange(top)
    ends = D * np.arange(1, 24 * capacity + 1)
    expected = day.rate(ends - D / 2) * D  # arrivals in each step
    p, waits = np.array([1.0, 0.0]), []
    for A in poisson.pmf(np.arange(20), expected[:, None]):
        p = np.convolve(np.append(p[0] + p[1], p[2:]), A)[:top]
        waits.append(D * p @ np.maximum(n[: len(p)] - 0.5, 0))
    return ends, np.array(waits), expected @ waits


ends, waits, delay = constant_landings(DAY, 30)
library = qlib.Queue(arrivals=DAY, service=Deterministic(2)).transient(ends)
print(f"our recursion:  peak {waits.max():.2f} minutes, the day's delay {delay:.0f}")
print(
    f"qlib:           peak {library.mean_wait.max():.2f} minutes, the day's delay {library.total_wait(DAY):.0f}"
)

# %% tags=["verify"]
says([delay, library.total_wait(DAY), result.total_wait(DAY) / delay], "1905", "1899", "1.5")
assert np.abs(waits - library.mean_wait).max() < 1e-6
says(transient.solve(0.5, Deterministic(2), [2, 4]).pmf[:, 0], "0.368", "0.271")

# %% [markdown]
r"""
We get **1905 minutes**, and the thesis prints 1908. Our sum charges the arrivals of a step with the wait at its end. `total_wait` averages the
waits at both ends, which is a little more accurate and gives 1899.

In a steady state, exponential service would give exactly twice the wait of constant service. Here the factor is 1.5. The backlog of an
overloaded hour is the same for both, and the exponential queue, with its longer relaxation time, gets less far towards its steady state
before a peak is over. The variability of real landings lies between the two extremes.

## What is capacity worth?

A whole day of the forward equations takes too long for a smooth slider, so we solve them beforehand for each capacity.
"""


# %%
SOLVED = {
    capacity: transient.solve(DAY, Exponential(mean=60 / capacity), MINUTES)
    for capacity in range(24, 46)
}


def delays(capacity, landings):
    if landings == "constant":
        return constant_landings(DAY, capacity)
    return MINUTES, SOLVED[capacity].mean_wait, SOLVED[capacity].total_wait(DAY)


def draw(top, bottom, capacity, landings):
    t, waits, delay = delays(capacity, landings)
    hours, rate = MINUTES[:-1] / 60, DAY.rate(MINUTES[:-1]) * 60
    top.plot(hours, rate, color=BLUE)
    top.fill_between(
        hours, capacity, np.maximum(rate, capacity), color=ORANGE, alpha=0.6, linewidth=0
    )
    top.axhline(capacity, color=GREY, linestyle="--")
    top.set(xlabel="time of day (hours)", ylabel="landings an hour", xlim=(0, 24), ylim=(0, 47))
    bottom.plot(t / 60, waits, color=ORANGE)
    bottom.set(
        xlabel="time of day (hours)", ylabel="mean wait (minutes)", xlim=(0, 24), ylim=(0, 55)
    )
    for ax in (top, bottom):
        ax.set_xticks(range(0, 25, 3))
    return f"The day's delay is {delay:.0f} minutes, and the mean wait peaks at {waits.max():.1f} minutes."


Explorer(
    draw,
    panels=(2, 1),
    capacity=Slider("capacity (landings an hour)", min(SOLVED), max(SOLVED), 30),
    landings=Choice("landing times", ["exponential", "constant"]),
)

# %% [markdown]
r"""
Things to try:

- Raise the capacity to 35. No hour is overloaded any more, yet half of the delay remains.
- Lower it to 25, as bad weather might. The afternoon peak now starts before the noon queue has cleared.
- With constant landings, find the capacity at which the delay matches that of exponential landings at 30. What is regularity worth, in
  landings an hour?

Here are four settings, beside the thesis's own results.
"""

# %%
printed = {25: (7008, 5256), 30: (2862, 1908), 35: (1458, 846), 40: (852, 456)}
rows = []
for capacity, (random_1976, fixed_1976) in printed.items():
    random, fixed = (delays(capacity, landings)[2] for landings in ("exponential", "constant"))
    rows.append(
        [capacity, round(random), random_1976, round(fixed), fixed_1976, f"{random / fixed:.2f}"]
    )
header = ["capacity", "exponential", "in the thesis", "constant", "in the thesis", "ratio"]
qlib.Table(header, rows, title="The day's delay in minutes")

# %% tags=["verify"]
assert all(abs(row[1] - row[2]) <= 6 and abs(row[3] - row[4]) <= 6 for row in rows)
says([round(rows[1][1] - rows[2][1], -2), round(rows[0][1] - rows[1][1], -2)], "1400", "4200")
assert round(rows[2][1] / rows[1][1], 1) == 0.5

# %% [markdown]
r"""
We agree with every entry to within six minutes. Five more landings an hour save some 1400 minutes a day, but five fewer cost some 4200.
So a runway whose capacity varies with the weather does worse than one that always has the average. The last column shows that regular
landings save the largest share of the delay when there is capacity to spare.

## How much of this is in the data?

We made a choice when we drew a line through the counts. We might as well have held each rate for its hour, or pooled the hours in pairs.
And within an hour the flights may come in a bunch, which hourly counts cannot show. Let us try these, with three quarters of each hour's
flights in its first half for the bunches, and see what the steady-state shortcut of lesson 6.5 makes of them.
"""

# %%
readings = {
    "a line through the counts": DAY,
    "each rate held for its hour": RateProfile(HOURLY / 60, step=60),
    "hours pooled in pairs": RateProfile(HOURLY.reshape(12, 2).mean(axis=1) / 60, step=120),
    "bunched within each hour": RateProfile(np.outer(HOURLY, [1.5, 0.5]).ravel() / 60, step=30),
}
rows, fine = [], np.arange(1441)
for name, day in readings.items():
    exact = transient.solve(day, Exponential(mean=2), MINUTES).total_wait(day)
    shortcut = transient.equilibrium(day, Exponential(mean=2), fine).total_wait(day)
    rows.append(
        [name, 10 * round(exact / 10), "" if day.interpolate else 10 * round(shortcut / 10)]
    )
header = ["the same 362 landings", "forward equations", "equilibrium analysis"]
qlib.Table(header, rows, title="The day's delay, to the nearest ten minutes")

# %% tags=["verify"]
says(100 * (rows[1][1] / rows[0][1] - 1), "10")
assert 1.22 < rows[3][1] / rows[1][1] < 1.25
assert rows[2][1] < rows[0][1] and max(rows[2][2], rows[3][2]) < rows[1][2] / 2

# %% [markdown]
r"""
The forward equations are exact for each reading, and yet the answers differ widely. Holding each rate for its hour adds 10%, and bunching
adds nearly a quarter to that. Smoothing hides peaks, and peaks make the delay. The thesis saw the same with counts by the quarter hour, for
which it reports 4986 minutes. That need not be nearer the truth: the finer we cut one day's record, the more of its accidents we take for
the rate, and the Poisson model then adds chance a second time.

Equilibrium analysis is erratic. Pooling the hours more than halves its answer. So does bunching, which
actually makes the delay worse.

Not every printed figure can be recovered. The thesis gives 2282 minutes for equilibrium analysis on pairs of hours, and 3161 for Clarke's
formula in half-hour steps. Reading the wait every quarter of an hour, which reproduces its hourly values, we get 2173 for the first. For the second we get 3360 with
rates held for the hour, and 2883 with the line through the counts.

## What to remember

- The day's delay is $\int \lambda(t)\,w(t)\,dt$. The average aircraft waits longer than the average of the curve, because most come at
  busy times.
- A daily load of one half says little. A few hours near capacity make most of the delay.
- With constant service, look at the queue once per service time. Exponential and constant service bracket a real runway's variability.
- Losing capacity costs more than gaining the same amount saves.
- An exact method is no better than its arrival rates. Try more than one reading of the data before you quote four digits.

Source: P. A. Kivestu, *Alternative methods of investigating the time dependent M/G/k queue*, MIT, 1976. He takes the case from J. Scalea's
thesis of the same year, and the counts are the airport authority's.
"""

# %% tags=["verify"]
quarters, halves = np.arange(15, 1441, 15), np.arange(30, 1441, 30)
pairs = readings["hours pooled in pairs"]
steady = transient.equilibrium(pairs, Exponential(mean=2), quarters).mean_wait
says(15 * pairs.rate(quarters - 1) @ steady, "2173")
cyclic = np.interp(halves - 15, np.arange(30, 1440, 60), HOURLY / 60, period=1440)
for rates, text in [(HOURLY.repeat(2) / 60, "3360"), (cyclic, "2883")]:
    stepped = transient.clarke(RateProfile(rates, 30), Exponential(mean=2), halves).mean_wait
    says(30 * rates @ stepped, text)
