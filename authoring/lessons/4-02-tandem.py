# %% [markdown]
r"""
# 4.2 Stations in a row

A print shop gets an order every 10 minutes on average, at random. Each order is printed and then
bound. Both steps are done by hand, and both take an exponential time with a mean of 8 minutes.
There is money for one machine. It is no faster than a person, but takes *exactly* 8 minutes every
time.

**Make a guess.** To cut the waiting most, should the machine do the printing or the binding? Or does
it make no difference?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Gamma
from qlib.networks import Tandem
from qlib.paths import lindley, mean_estimate
from qlib.views import BLACK, BLUE, GREY, ORANGE, Explorer, Slider, draw_network, use_style

use_style()

# %%
draw_network([[0, 1], [0, 0]], arrival_rates=[0.1, 0], names=["1: print", "2: bind"])
plt.show()

# %% [markdown]
r"""
## One station's departures are the next one's arrivals

Stations in a row form a **tandem line**. We assume unlimited room between them, so that a station is
never held up by the one after it. Follow five orders through a printer that takes exactly 8 minutes.

| order | gap before it | arrives | starts | is printed | gap at the binder |
|---|---|---|---|---|---|
| 1 | | 0 | 0 | 8 | |
| 2 | 2 | 2 | 8 | 16 | 8 |
| 3 | 1 | 3 | 16 | 24 | 8 |
| 4 | 25 | 28 | 28 | 36 | 12 |
| 5 | 4 | 32 | 36 | 44 | 8 |

The gaps going in range from 1 to 25 minutes, and those coming out only from 8 to 12. A station
reshapes the stream that passes through it. To simulate a line, we apply Lindley's recursion of
lesson 1.5 to the first station, and hand its departures to the next.
"""


# %%
def through_line(gaps, services):
    """The waits at each station, and the gaps between the departures from each."""
    waits, streams = [], []
    for S in services:
        waits.append(lindley(gaps, S))
        departures = np.cumsum(gaps) + waits[-1] + S
        gaps = np.maximum(np.diff(departures, prepend=0), 0)  # rounding may dip below 0
        streams.append(gaps)
    return waits, streams


waits, streams = through_line([0, 2, 1, 25, 4], [[8] * 5])
print("gaps at the binder:", streams[0][1:])

# %% [markdown]
r"""
## Two cases that we can solve exactly

**No machine.** The line is a Jackson network, so by lesson 4.1 both stations behave as M/M/1 queues
with load $\rho = 0.8$. Each has a mean wait of $\frac{\rho}{1 - \rho} E[S] = 32$ minutes, which makes
64 in all.

**A machine for binding.** The printer is still M/M/1, and by Burke's law (lesson 2.7) its departures
are a Poisson process. The binder is therefore M/D/1. The Pollaczek–Khinchine formula of lesson 2.10
says that constant service halves the wait, so the total is $32 + 16 = 48$ minutes.

**A machine for printing** halves the printer's wait in the same way. But the table shows that the
binder's arrivals are then no longer Poisson. For such a station we have only the approximation of
lesson 3.1,

$$E[W_Q] \approx \frac{C_a^2 + C_s^2}{2}\, \frac{\rho}{1 - \rho}\, E[S],$$

and it needs the SCV of the arrivals, $C_a^2$. So we need $C_d^2$, the SCV of the gaps between the
departures from the station before.

## How variable are the departures?

For Poisson arrivals we can work it out. A departing job leaves the station empty with chance
$1 - \rho$, since departures see what arrivals see, and those see time averages. The server then idles
for an exponential time with mean $1/\lambda$. Otherwise it goes straight on. So the gap until the next
departure is $I + S$, where the idle time $I$ has

$$E[I] = \frac{1 - \rho}{\lambda}, \qquad E[I^2] = \frac{2(1 - \rho)}{\lambda^2}, \qquad
V[I] = \frac{1 - \rho^2}{\lambda^2}.$$

The service time $S$ is independent of $I$, with $V[S] = C_s^2 \rho^2 / \lambda^2$. Add the two
variances, and divide by the square of the mean gap $1/\lambda$. For M/G/1 this gives, exactly,
$C_d^2 = (1 - \rho^2) + \rho^2 C_s^2$.

That is a weighted average of the service SCV and of 1, the SCV of Poisson arrivals. For other
arrivals we keep the weights and replace the 1:

$$C_d^2 \approx (1 - \rho^2)\, C_a^2 + \rho^2\, C_s^2.$$

This step is a guess, but it is right at both ends. A server that is hardly ever busy lets the stream
through as it came. One that is always busy releases a job after each service time.

Now we can walk down a line of any length, carrying the SCV from each station to the next.
"""


# %%
def line_waits(lam, ca2, means, scvs):
    waits = []
    for mean, cs2 in zip(means, scvs):
        rho = lam * mean
        waits.append((ca2 + cs2) / 2 * rho / (1 - rho) * mean)
        ca2 = (1 - rho**2) * ca2 + rho**2 * cs2  # the next station's arrivals
    return waits


shop = Tandem(
    Exponential(mean=10), [Deterministic(8), Exponential(mean=8)], names=["print", "bind"]
)
assert np.allclose(line_waits(0.1, 1, [8, 8], [0, 1]), shop.steady().mean_wait)
shop.steady()

# %% [markdown]
r"""
`Tandem` also takes stations with $c$ servers. Their departures are a merger of $c$ streams, which
looks more like a Poisson process than each stream alone. The usual rule of thumb therefore damps the
effect of the service times:

$$C_d^2 \approx 1 + (1 - \rho^2)(C_a^2 - 1) + \frac{\rho^2}{\sqrt{c}}\,(C_s^2 - 1).$$

## The answer for the print shop

Behind a printing machine, the binder gets a stream with $C_a^2 = 1 - 0.8^2 = 0.36$. Its wait falls
from 32 to about 22 minutes, although nothing about the binder has changed. We hold all three designs
against a simulation of 500,000 orders, with gamma laws of the right mean and SCV.
"""


# %%
def simulate_line(ca2, means, scvs, rng, jobs=500_000):
    """A line that gets a job every 10 minutes on average."""
    for_gaps, *for_stations = rng.spawn(1 + len(means))
    gaps = Gamma(mean=10, scv=ca2).sample(jobs, for_gaps)
    laws = [Gamma(mean=mean, scv=scv) for mean, scv in zip(means, scvs)]
    return through_line(gaps, [law.sample(jobs, own) for law, own in zip(laws, for_stations)])


rng = np.random.default_rng(1)
designs = {"no machine": [1, 1], "machine binds": [1, 0], "machine prints": [0, 1]}
totals = []
for name, scvs in designs.items():
    waits, _ = simulate_line(1, [8, 8], scvs, rng)
    totals.append([name, sum(line_waits(0.1, 1, [8, 8], scvs)), mean_estimate(sum(waits))])
qlib.Table(["design", "total wait (minutes), by formula", "simulation"], totals, digits=3)

# %% [markdown]
r"""
**The machine should print.** The formula gives 38 minutes against 48, and the simulation shows it to
be only a little optimistic. Regularity at the front of a line pays twice: at the station itself, and
at those behind it.

## When does the second station feel the first?

The explorer holds the formula against 40,000 simulated orders. Their 95% interval is the black line.

1. Raise the SCV of station 1 from 0 to 3, and watch the wait at station 2.
2. Do so again with a mean of 3 minutes at station 1. Why does station 2 hardly react?
3. Set both means to 8 and both SCVs to 0. How far can you trust the formula?
"""


# %%
def draw_line(ax, mean1, scv1, mean2, scv2, rng):
    formula = line_waits(0.1, 1, [mean1, mean2], [scv1, scv2])
    waits, _ = simulate_line(1, [mean1, mean2], [scv1, scv2], rng, jobs=42_000)
    batches = np.reshape(waits, (2, 21, -1)).mean(axis=2)[:, 1:]  # the first is warm-up
    found, margin = batches.mean(axis=1), 2.093 * batches.std(axis=1, ddof=1) / np.sqrt(20)
    ax.bar([0.8, 1.8], formula, 0.4, color=ORANGE, hatch="//", label="formula")
    ax.bar([1.2, 2.2], found, 0.4, color=BLUE, label="simulation")
    ax.vlines([1.2, 2.2], found - margin, found + margin, color=BLACK)
    top = 80 * np.ceil(max(*formula, *(found + margin)) / 80)
    ax.set(xlabel="station", ylabel="mean wait (minutes)")
    ax.set(xticks=[1, 2], xlim=(0.4, 3), ylim=(0, top))
    ax.legend(loc="upper right")
    return (
        f"At station 2 the formula gives {formula[1]:.1f} minutes, and the simulation "
        f"{found[1]:.1f}, give or take {margin[1]:.1f}."
    )


Explorer(
    draw_line,
    mean1=Slider("mean at station 1 (minutes)", 1, 9, 8, step=0.5),
    scv1=Slider("SCV at station 1", 0, 3, 0, step=0.25),
    mean2=Slider("mean at station 2 (minutes)", 1, 9, 8, step=0.5),
    scv2=Slider("SCV at station 2", 0, 3, 1, step=0.25),
)

# %% tags=["verify"]
says([row[1] for row in totals], "64", "48", "38")
says([shop.steady().arrival_scv[1], shop.steady().mean_wait[1]], "0.36", "22")
says(line_waits(0.1, 1, [8, 8], [1, 0]), "32", "16")
assert totals[0][2].covers(64) and totals[1][2].covers(48)
assert 1 < totals[2][2].value / totals[2][1] < 1.1
assert list(streams[0][1:]) == [8, 8, 12, 8]

# %% [markdown]
r"""
## Two exercises, worked

**Is the front always the place to start?** (Exercise 4.2.4.) No. Let printing take 3 minutes and
binding 9. The printer's wait is then 1.3 minutes, and the binder's 81. A printing machine barely
smooths the stream, as its weight is only $\rho^2 = 0.09$, and the formula has it save 4.3 minutes in
all. A binding machine saves 40.5. Start at the front when loads are alike, and otherwise at the
bottleneck.

**A line with irregular orders.** (Exercise 4.2.8.) Two jobs arrive an hour, with $C_a^2 = 2$. The
stations take 20 and 25 minutes, both with $C_s^2 = 0.5$, so their loads are $2/3$ and $5/6$. The first
wait is $\frac{2 + 0.5}{2} \cdot 2 \cdot 20 = 50$ minutes. The stream leaves with SCV
$\frac59 \cdot 2 + \frac49 \cdot 0.5 = \frac43$, so the second wait is
$\frac{4/3 + 0.5}{2} \cdot 5 \cdot 25 \approx 115$ minutes. Add the two service times, and the formula
gives a job about 3.5 hours. A simulation with gamma laws, in the solutions, finds about 4.

## Breaking an assumption: one number for a whole stream

All that we tell station 2 about its arrivals is their rate and their SCV. Here are three lines in
which that is too little. In each, station 1 takes exactly 8 minutes.
"""

# %%
cases = [(1, 8, 0), (1, 9, 0), (4, 9, 1)]
misses = []
for ca2, mean2, scv2 in cases:
    waits, _ = simulate_line(ca2, [8, mean2], [0, scv2], rng)
    formula = line_waits(0.1, ca2, [8, mean2], [0, scv2])[1]
    misses.append([ca2, mean2, scv2, formula, mean_estimate(waits[1].round(6))])
qlib.Table(
    ["SCV of orders", "mean at 2", "SCV at 2", "wait at 2 (minutes), by formula", "simulation"],
    misses,
    digits=3,
)

# %% [markdown]
r"""
In the first row the formula predicts a wait where there is none. Jobs leave station 1 at least 8
minutes apart, so a second station that takes exactly 8 is always free in time. An SCV cannot tell that
a stream has no short gaps.

In the other rows the formula is far too *low*. The second row even has an exact answer. With constant
times, a line makes jobs wait as long in total as its slowest station would by itself. That is 40.5
minutes here, of which 16 are spent at station 1, and the other 24.5 at station 2.

To see the cause, add up $k$ successive gaps behind station 1. If they were independent, the variance
of the sum would be $k$ times that of one gap, and the curve below would be flat.
"""

# %%
_, (leaving,) = simulate_line(1, [8], [0], rng)
sizes = [1, 2, 5, 10, 20, 50, 100, 200, 500]
spread = [leaving.reshape(-1, k).sum(axis=1).var() / (k * 10**2) for k in sizes]

plt.semilogx(sizes, spread, "o-", label="departures from M/D/1, simulated")
plt.axhline(0.36, color=ORANGE, linestyle="--", label="what the formula assumes")
plt.axhline(1, color=GREY, linestyle=":", label="the Poisson arrivals")
plt.xlabel("number of successive gaps, k")
plt.ylabel("variance of their sum,\ndivided by k × (mean gap)²")
plt.ylim(0, 1.15)
plt.legend(loc="lower right")
plt.show()

# %% [markdown]
r"""
The smoothing is only local. A station can spread out a burst of five orders, but a busy week at its
entrance is a busy week at its exit. A heavily loaded station builds its queue over hundreds of jobs,
and on that scale it feels the variability of the *original* stream. So use the formula to compare
designs quickly, and simulate before you promise a number.

## What to remember

- Behind M/M/1 stations the stream is still Poisson, and the waits are exact.
- Otherwise carry the SCV down the line: $C_d^2 \approx (1 - \rho^2) C_a^2 + \rho^2 C_s^2$. A busy
  station passes on the variability of its service, and a quiet one that of its arrivals.
- With similar loads, reduce variability at the front. With a clear bottleneck, reduce it there.
- One SCV ignores the dependence between gaps. Be wary behind constant service, and at a bottleneck
  far down the line.
"""

# %% tags=["verify"]
base = line_waits(0.1, 1, [3, 9], [1, 1])
says(base, "1.3", "81")
says([sum(base) - sum(line_waits(0.1, 1, [3, 9], s)) for s in ([0, 1], [1, 0])], "4.3", "40.5")
worked = line_waits(1 / 30, 2, [20, 25], [0.5, 0.5])
says([*worked, (sum(worked) + 45) / 60], "50", "115", "3.5")
assert misses[0][4].high == 0 and misses[0][3] > 5
assert misses[1][4].covers(24.5) and all(row[3] < 0.75 * row[4].value for row in misses[1:])
says(line_waits(0.1, 1, [9], [0])[0] - 16, "24.5")
some_gaps = rng.exponential(10, 2000)
both, _ = through_line(some_gaps, [[8] * 2000, [9] * 2000])
assert np.allclose(sum(both), lindley(some_gaps, [9] * 2000), atol=1e-6)
assert abs(spread[0] - 0.36) < 0.01 and spread[-1] > 0.85
