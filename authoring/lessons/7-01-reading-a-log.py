# %% [markdown]
r"""
# 7.1 What does my log say

Five agents staff a help desk from 8:00 to 17:00. The manager has last week's figures: the agents
were on the phone 55% of the time, and an answered call had waited 23 seconds on average. She wonders
why people complain, and sends you the telephone system's log.

**Make a guess.** Of those who call between 10:00 and 11:00, what share is answered within half a
minute: 95%, 80% or 50%?

Until now, rates and laws were given. Here we get them from time stamps. **This log is simulated**,
so that we can hold our estimates against the truth. The last section shows where your own file goes.
"""

# %%
import warnings

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Exponential
from qlib.data import DataWarning, example_log, poisson_check
from qlib.paths import replicate
from qlib.views import BLUE, GREY, ORANGE, Choice, Explorer, Slider, draw_fit, use_style

use_style()

# %%
table = example_log()  # simulated
print(table.loc[39:45])

# %% [markdown]
r"""
## Seven rows, by hand

A row is a call. The one in row 39 came at 9:05:26 and was answered at 9:05:45, so it waited 19
seconds. Its service lasted until 9:12:13, which is 388 seconds. The caller in row 45 was never
served, and hung up after 97 seconds. Work out the wait and the service time of row 43.

Row 41 has a start but no end. We cannot know its service time, and counting it as zero would pull
the mean down. Real logs are full of such rows, so before any average comes an account of what was
done with each. `read_log` warns when it leaves rows out. We silence that, since we are about to read
the whole report.
"""

# %%
with warnings.catch_warnings(action="ignore", category=DataWarning):
    log = qlib.read_log(table, servers=5)
log.report

# %% [markdown]
r"""
Served, unserved and rejected add up to all 1,975 rows. Two are rejected: row 41, and one with a
typing error. Nine calls seem to be answered before they arrive, as happens when two machines' clocks
differ, and their waits are set to zero. Two rows in two thousand do no harm. Had there been two
hundred, we would ask what they share: if it is the longest calls that lose their end, every mean
below is too low.

The times are now minutes since midnight on the first day. `log.arrivals`, `log.waits` and
`log.services` have an entry for each call, and `log.path` is the sample path of the served ones, with
all the methods of chapters 1 and 2. Row 43 should show 131 and 390 seconds.
"""

# %%
(k,) = np.flatnonzero(log.rows == 43)
print(f"row 43 waited {60 * log.waits[k]:.0f} s and was served for {60 * log.services[k]:.0f} s")
log.measures()

# %% [markdown]
r"""
The mean wait of 0.386 minutes is the manager's 23 seconds. But the utilization is 24%, not 55%.
Both are right: this table runs from Monday morning to Friday evening, nights included, and she
divided by the 45 opening hours. **A time average depends on its window.** For Monday's opening hours
alone, ask for `log.path.measures(start=480, end=1020)`.

## The week's mean hides the morning

To estimate the arrival rate in an hour of the day, count the calls in that hour and divide by the
time watched, here five times 60 minutes. Count *all* calls, since those who hung up wanted an agent
too. In the same way we find each hour's **service level**: the share of its calls that were answered
within half a minute.
"""

# %%
hour = (log.arrivals % 1440 // 60).astype(int)
calls = np.bincount(hour, minlength=24)
assert np.allclose(calls / (5 * 60), log.arrival_profile().rates)

in_time = log.served & (log.waits <= 0.5)
level = np.bincount(hour, weights=in_time)[8:17] / calls[8:17]

# %%
edges, per_hour = np.arange(8, 18), calls[8:17] / 5
fig, (left, right) = plt.subplots(1, 2)
left.stairs(per_hour, edges, fill=True, color=BLUE, alpha=0.4)
left.errorbar(edges[:-1] + 0.5, per_hour, 1.96 * np.sqrt(calls[8:17]) / 5, fmt=".", color=BLUE)
left.axhline(75, color=GREY, linestyle="--", label="what five agents can handle")
left.set(xlabel="time of day (hours)", ylabel="calls an hour", xlim=(8, 17), ylim=(0, 100))
left.legend(loc="upper right")
right.stairs(level, edges, baseline=None, color=BLUE, linewidth=2, label="each hour")
right.axhline(in_time.mean(), color=ORANGE, linestyle="--", label="the whole week")
right.set(xlabel="time of day (hours)", ylabel="share answered in 30 seconds")
right.set(xlim=(8, 17), ylim=(0, 1.05))
right.legend(loc="lower right")
plt.show()

# %% tags=["verify"]
says(log.services[log.served].sum() / (5 * 45 * 60) * 100, "55")
says([60 * log.measures().mean_wait, log.measures().mean_wait], "23", "0.386")
says(100 * log.measures().utilization, "24")
assert (log.report.rows, log.report.rejected, log.report.repaired) == (1975, 2, 9)
says(60 * log.waits[np.isin(log.rows, [39, 43, 45])], "19", "131", "97")
says(60 * log.services[np.isin(log.rows, [39, 43])], "388", "390")
says([100 * level[2], 100 * in_time.mean(), per_hour[2]], "50", "75", "73")
says(1.96 * np.sqrt(calls[10]) / 5, "7")
assert calls[10] == 366

# %% [markdown]
r"""
From 10:00 to 11:00 only **50%** are answered in time, against 75% over the week. That hour brings 73
calls, about as many as five agents can handle at 4 minutes a call. The bars are 95% intervals: a
Poisson count of 366 has standard deviation $\sqrt{366}$, so five days fix this rate to within 7
calls an hour. Shorter intervals would follow the day more closely, but each with more noise.

## Are the arrivals Poisson?

It is tempting to test whether the gaps are exponential. But short gaps from the morning and long
ones from the afternoon make a mixture, which is more variable than either. We must take the
changing rate out first.

Cut the day into blocks so short that the rate hardly changes within one. Given their number, Poisson
arrivals fall in a block independently and uniformly, *whatever the rate*. Suppose that $n$ are still
to come in the block, and that the next one leaves a share $U$ of the remaining time. Then $U$ is the
largest of $n$ uniform numbers, so $P(U \le u) = u^n$, and

$$P(-n \ln U \ge x) = P(U \le e^{-x/n}) = e^{-x}.$$

These **rescaled gaps** $-n \ln U$ are exponential with mean 1 in every block, so we can pool them and
test them together. We do so with half-hour blocks, and with one block for each opening day.
"""

# %%
open_time = log.arrivals // 1440 * 540 + log.arrivals % 1440 - 480  # with the nights cut out
checks = {"half an hour": log.poisson_check(), "a whole day": poisson_check(open_time, 540)}
rows = [
    [name, f"{c.scv:.2f}", f"{c.p_value:.2f}" if c.p_value > 0.01 else "below 0.01"]
    for name, c in checks.items()
]
qlib.Table(["rate constant for", "SCV of the rescaled gaps", "p-value"], rows)

# %% [markdown]
r"""
The p-value is the chance that Poisson arrivals would stray at least this far from the exponential
law. One rate for the whole day is rejected, but a rate for each half hour fits. That is no proof,
only a lack of evidence against it. Appointments would show as gaps that are too regular, and groups
or repeated attempts as gaps that are too bunched.

## A law for the service times

Queueing formulas use the mean and the SCV, so `fit_service` gives each candidate law the sample's
mean and, if it has a shape to adjust, the sample's SCV. It ranks them by **distance**: the largest
gap between the law's cdf and the sample's.
"""

# %%
fits = log.fit_service()
fig, (left, right) = plt.subplots(1, 2)
draw_fit(left, right, fits, label="service time (minutes)")
plt.show()
fits

# %% [markdown]
r"""
The exponential law expects many very short calls, and there are hardly any. The gamma law has the
right mean and SCV, but its tail is too thin, as the logarithmic scale on the right shows. The
lognormal law, that of a time whose logarithm is normal, fits with mean 4.01 and SCV 0.59.
The log was indeed made with a lognormal law, of mean
4 and SCV 0.6.

## How patient are the callers?

The 115 callers who hung up had waited 1.06 minutes on average. Is that the mean patience? No: we
only see a caller's patience when it runs out before an agent is free, so we see the shortest ones.
Of the others we know only that their patience *exceeded* their wait.

Suppose that patience is exponential with rate $\theta$. Then every minute that anyone spends waiting
carries the same risk, and the expected number who hang up is $\theta$ times the total time waited,
by served and unserved alike. So

$$\text{mean patience} = \frac{1}{\theta} \approx
\frac{\text{total wait of all callers}}{\text{number who gave up}}.$$
"""

# %%
gave_up = ~log.served
patience = log.waits.sum() / gave_up.sum()
assert np.isclose(patience, log.mean_patience)
print(f"{log.waits.sum():.0f} minutes of waiting / {gave_up.sum()} = {patience:.1f} minutes")

# %% tags=["verify"]
assert checks["half an hour"].plausible and not checks["a whole day"].plausible
assert fits.best.name == "lognormal" and fits.best.distance < fits.noise < fits["gamma"].distance
says([fits.mean, fits.scv], "4.01", "0.59")
says([gave_up.sum(), log.waits[gave_up].mean(), patience], "115", "1.06", "7.3")
says(196 / np.sqrt(gave_up.sum()), "18")
assert abs(8 / patience - 1) < 0.18

# %% [markdown]
r"""
The estimate is 7.3 minutes, seven times the naive one. It rests on 115 events, so its 95% margin is
about $1.96/\sqrt{115}$, or 18%. The true mean of 8 minutes lies within that.

## The same week with other staff

A **replay** feeds the logged arrivals and service times to the FIFO recursion, with another number of
servers. It needs no law for either. But we must decide about those who hung up, since the log has no
service times for them. We can leave them out, or lend each the service time of a served call and give
all callers a patience.

1. Replay the served calls with five agents. Why does this match the log so well?
2. How many agents bring the worst hour's mean wait below 20 seconds? Does it matter who takes part?
3. Go back to five, and let nobody hang up. The rush is over at 11:00. Why do the waits go on?
"""

# %%
LOG = log
CALLERS = {
    "served calls only": None,
    "all, patience 7.3 minutes": Exponential(mean=7.3),
    "all, nobody hangs up": np.inf,
}


def wait_by_hour(path):
    hours = (path.arrivals[path.served] % 1440 // 60).astype(int) - 8
    return np.bincount(hours, weights=path.waits[path.served]) / np.bincount(hours)


def draw_replay(ax, agents, patience):
    path = LOG.replay(agents, patience=patience, seed=1)
    waits, edges = wait_by_hour(path), np.arange(8, 18)
    ax.stairs(wait_by_hour(LOG.path), edges, fill=True, color=GREY, alpha=0.3, label="as logged")
    ax.stairs(waits, edges, baseline=None, color=BLUE, linewidth=2, label="replayed")
    top = next(top for top in (2, 10, 40) if top > waits.max())
    ax.set(xlabel="time of day (hours)", ylabel="mean wait if served (minutes)")
    ax.set(xlim=(8, 17), ylim=(0, top))
    ax.legend(loc="upper right")
    lost = f"{path.abandoned.mean():.1%} hang up" if patience else "Those who hung up are left out"
    return (
        f"Served calls wait {60 * path.waits[path.served].mean():.1f} seconds on average, and "
        f"{60 * waits.max():.1f} in the worst hour. {lost}."
    )


Explorer(
    draw_replay,
    agents=Slider("agents", 4, 9, 6),
    patience=Choice("who takes part", CALLERS),
)

# %% [markdown]
r"""
Callers who hung up never took an agent's time, so five agents serve the others just as in the log.
With more agents, though, many of them would have stayed. A replay of the served calls alone is
therefore too hopeful: it meets the 20 seconds with six agents, where the replay with patience needs
seven.

## Breaking an assumption: one rate, and endless patience

Suppose that we had skipped all this, and put the week's mean rate and mean service time into the
$M/M/5$ formula.
"""

# %%
rate = len(log.arrivals) / (45 * 60)
naive = qlib.Queue(arrivals=Exponential(rate=rate), service=Exponential(mean=fits.mean), servers=5)
nobody_leaves = replicate(
    lambda rng: 60 * log.replay(5, patience=np.inf, seed=rng).waits.mean(),
    40,
    seed=1,
    progress=False,
)
rows = [
    ["M/M/5 at the mean rate", 60 * naive.steady().mean_wait],
    ["the log, served calls", 60 * log.measures().mean_wait],
    ["40 replays in which nobody hangs up", nobody_leaves.value],
]
qlib.Table(["", "mean wait (seconds)"], rows, digits=2)

# %% tags=["verify"]
says([rows[0][1], rows[1][1]], "25", "23")
says(100 * log.p_unserved, "6")
assert 100 < nobody_leaves.value.low < nobody_leaves.value.high < 120
assert np.isin(hour[gave_up], [9, 10]).mean() > 0.7
assert abs(log.replay(5).waits.mean() / log.path.waits.mean() - 1) < 0.02
assert wait_by_hour(log.replay(5, patience=np.inf, seed=1))[3] > 5 * wait_by_hour(log.path)[3]
for name, needed in zip(CALLERS, (6, 7, 8)):
    worst = [
        wait_by_hour(log.replay(c, patience=CALLERS[name], seed=1)).max() for c in range(5, 10)
    ]
    assert 5 + np.argmax(np.array(worst) < 1 / 3) == needed, (name, worst)

# %% [markdown]
r"""
The formula gives 25 seconds and the log 23, and the agreement is an accident. The formula overlooks
the morning peak, which makes waits longer. It also overlooks the 6% who hang up, mostly in that
peak, which makes them shorter. Had everybody stayed, the mean wait would have been almost two minutes.
This desk's waits look short because it loses callers. One matching mean does not validate a model.

## Your own log

Save a CSV or xlsx file beside this notebook, with a row of headings and a row for each job. It needs
the arrival, and either the start and the departure or the service time. Write clock times with
colons and on the 24-hour clock, as in 13:05:20, and add a date column if there are several days.
Usual headings are recognised, and you can name others. Give `servers` if you want the utilization:

```python
log = qlib.read_log("my-log.csv", arrival="came in", start="seen at", departure="left", servers=1)
log.report
```

Where the file can be read in two ways, as with the date 03/04/2025, the error names the argument
that settles it. Then `log.measures()`, `log.arrival_profile()`, `log.poisson_check()`,
`log.fit_service()` and `log.replay(servers)` work as above. Only our own cells assume five days of
nine hours. In a terminal, `qlib analyze my-log.csv` gives a first look, and takes the headings as in
`--arrival "came in"`.

The file does not say when you were watching. If that was from 11:40 to 13:10, the profile spreads the
first 20 minutes' arrivals over a whole hour, and shows a rush at noon that never was. And a replay's
time averages start at midnight. So give the window, in minutes since midnight:

```python
log.between(700, 790).arrival_profile()
log.replay(2).measures(start=700, end=790)
```

For the same 90 minutes on several days, use `log.arrival_profile(step=10)`, whose intervals fit them.

## What to remember

- Account for every row before you take a mean, and know the window of every time average.
- Estimate the arrival rate by time of day, from all arrivals. Test for Poisson within short blocks.
- Mean patience is all waiting time divided by the number who gave up, if patience is exponential.
- The waits of served jobs flatter a queue that loses jobs. Report the share lost beside them.
"""
