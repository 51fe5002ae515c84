# %% [markdown]
r"""
# 7.2 How many servers

The help desk of lesson 7.1 has five agents all day, and in its busiest hour only half of the callers
are answered within 30 seconds. The manager wants 80%, in every hour. That busiest hour brings 73 calls
of 4 minutes each, which is work for 4.9 agents.

**Make a guess.** How many agents does that hour need? And how many agent-hours will the whole day
take, where it now takes 45?

We start from what the log told us. **It is a simulated log**; the last section shows how to plan
for a desk of your own.
"""

# %%
import warnings

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Exponential, RateProfile
from qlib.data import DataWarning, example_log
from qlib.paths import replicate
from qlib.steady import erlang_a, erlang_c, fewest_servers, service_level
from qlib.transient import service_levels, staff_profile
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, use_style

use_style()

# %%
with warnings.catch_warnings(action="ignore", category=DataWarning):  # lesson 7.1 read the report
    log = qlib.read_log(example_log())

day = RateProfile(log.arrival_profile().rates[8:17], step=60)  # time 0 is 8:00
fits = log.fit_service()
lam, mu, theta = day.rates.max(), 1 / fits.mean, 1 / log.mean_patience
print(f"busiest hour: {lam:.2f} calls a minute, offered load {lam / mu:.2f}")
print(f"mean service {1 / mu:.2f} minutes, mean patience {1 / theta:.1f} minutes")

# %% [markdown]
r"""
## One hour, with patient callers

The **service level** is the share of all callers whose service starts within a time $t$. Treat the
hour as an $M/M/c$ queue in steady state, with offered load $a = \lambda/\mu$. A caller must wait with
probability $C(c, a)$, Erlang's C formula of lesson 2.6. For how long?

While all agents are busy, calls end at rate $c\mu$. A caller who has to wait needs one such ending for
each person in the line, and one more. That number is geometric: each ending is the last one needed
with probability $1 - \rho$, where $\rho = a/c$. So the caller's turn comes at the constant rate
$c\mu(1 - \rho) = c\mu - \lambda$, and the wait is exponential:

$$\text{service level} = 1 - C(c, a)\, e^{-(c\mu - \lambda) t}.$$

Try six agents. Then $C = 0.55$, and they can finish $c\mu - \lambda = 0.28$ more calls a minute than
come in. The level for half a minute is $1 - 0.55\, e^{-0.14} = 0.52$. To find the fewest agents,
start just above the load and count up.
"""


# %%
def level(c, lam, mu, t):
    return 1 - erlang_c(c, lam / mu) * np.exp(-(c * mu - lam) * t)


c = int(lam / mu) + 1
while level(c, lam, mu, 0.5) < 0.8:
    c += 1

assert c == fewest_servers(lam, mu, within=0.5, target=0.8).servers
print(
    f"{c} agents reach {level(c, lam, mu, 0.5):.0%}, and {c - 1} only {level(c - 1, lam, mu, 0.5):.0%}"
)

# %% [markdown]
r"""
Eight agents, for the work of 4.9. But try the model on what we already know. For five agents it
predicts a level of 7%, and the log showed 50%. Something is missing.

## Callers who hang up: Erlang A

Let each waiting caller give up at rate $\theta$. With $n$ callers present, $\min(n, c)$ are being
served and $[n - c]^+$ wait, so level crossing gives

$$\lambda\, p(n - 1) = \bigl(\min(n, c)\,\mu + [n - c]^+\,\theta\bigr)\, p(n).$$

This is the **Erlang A** model, with A for abandonment. The longer the line, the faster it drains, so
it is stable at any load. Callers hang up at rate $\theta E[L_Q]$, out of the $\lambda$ who come.
With Little's law, the share lost is

$$P(\text{abandon}) = \frac{\theta E[L_Q]}{\lambda} = \theta E[W_Q],$$

where $E[W_Q]$ is over all callers, served or not. With this relation lesson 7.1 estimated the patience.

The service level has no short formula now. A caller with $k$ others ahead in the line moves up at
rate $c\mu + k\theta$, and must reach an agent before both the time $t$ and their own patience run
out. `service_level` averages the chance of that over what an arrival finds.
"""


# %%
def share_lost(c, lam, mu, theta, top=200):
    n = np.arange(1, top)
    weights = np.cumprod(lam / (np.minimum(n, c) * mu + np.maximum(n - c, 0) * theta))
    in_queue = weights @ np.maximum(n - c, 0) / (1 + weights.sum())
    return theta * in_queue / lam


assert np.isclose(share_lost(5, lam, mu, theta), erlang_a(lam, mu, 5, theta).p_abandon)
rows = [
    [c, level(c, lam, mu, 0.5), service_level(lam, mu, c, within=0.5, patience_rate=theta)]
    + [share_lost(c, lam, mu, theta)]
    for c in range(5, 10)
]
qlib.Table(["agents", "level, Erlang C", "level, Erlang A", "share lost"], rows, digits=2)

# %% tags=["verify"]
says([60 * lam, lam / mu, erlang_c(6, lam / mu), 6 * mu - lam], "73", "4.9", "0.55", "0.28")
says([(6 * mu - lam) / 2, level(6, lam, mu, 0.5)], "0.14", "0.52")
says([100 * rows[0][1], 100 * rows[0][2], 100 * rows[0][3]], "7", "49", "14")
busiest = log.arrivals % 1440 // 60 == 10
says(100 * (log.served & (log.waits <= 0.5))[busiest].mean(), "50")
says(100 * (1 - log.served[busiest].mean()), "12")
says([100 * rows[2][2], 100 * rows[2][3]], "83", "3.5")
assert rows[1][2] < 0.8 and rows[2][1] < 0.8 < rows[3][1]

# %% [markdown]
r"""
A caller who hangs up counts as a miss, however soon. Even so the level is higher than in Erlang C,
since everyone behind that caller moves up. For five agents the model gives 49% in time and 14% lost,
close to the log's 50% and 12%. Now we have reason to trust it: **seven agents** reach 83%, and lose
3.5% of the callers.

## How much to spare?

The explorer shows both models for calls of 4 minutes.

1. Raise the patience. Where do the two models differ most, and where does the choice hardly matter?
2. Compare 75, 300 and 1,200 calls an hour. How many agents does Erlang C want *above* the load?
3. At 1,200 calls, cut the patience to a minute. Fewer agents than the load now meet the target. Who pays?
"""


# %%
def draw_levels(ax, calls, patience):
    lam, mu, load = calls / 60, 1 / 4, calls / 15
    agents = np.arange(max(int(load) - 11, 1), int(load) + 9)
    fewest = []
    for name, theta, style in (("Erlang C", 0, "s--"), ("Erlang A", 1 / patience, "o-")):
        levels = [service_level(lam, mu, c, within=0.5, patience_rate=theta) for c in agents]
        ax.plot(agents - load, levels, style, color=BLUE if theta else ORANGE, label=name)
        fewest.append(fewest_servers(lam, mu, within=0.5, target=0.8, patience_rate=theta).servers)
    ax.axhline(0.8, color=GREY, linestyle=":", label="target")
    ax.set(xlabel="agents above the offered load", ylabel="share answered in 30 seconds")
    ax.set(xlim=(-11.5, 8.5), xticks=range(-10, 9, 2), ylim=(-0.02, 1.02))
    ax.legend(loc="lower right")
    lost = erlang_a(lam, mu, fewest[1], 1 / patience).p_abandon
    return (
        f"Offered load {load:.0f}. Erlang C needs {fewest[0]} agents. "
        f"Erlang A needs {fewest[1]}, and then {lost:.1%} hang up."
    )


Explorer(
    draw_levels,
    calls=Slider("calls an hour", 15, 1200, 75, step=15),
    patience=Slider("mean patience (minutes)", 1, 30, 7),
)

# %% [markdown]
r"""
For loads of 5, 20 and 80, Erlang C wants 3, 4 and 6 agents to spare. The margin grows far more slowly
than the load. With unlimited agents the number of calls in progress would be Poisson, with mean $a$
and standard deviation $\sqrt{a}$, and it is this spread that the margin must cover. Hence the
**square-root rule** $c \approx a + \beta\sqrt{a}$: a fixed $\beta$ keeps the chance of waiting about
the same at any size. Our margin grows more slowly still, since a large team also clears its line faster.

## A plan for the day

Give each hour the fewest agents for its own steady state. That assumes that an hour does not feel the
one before, which lesson 6.5 showed can be badly wrong. So `staff_profile` checks the plan: it solves
the forward equations through the whole day, from an empty desk at 8:00, and averages the chance of a
timely answer over each hour's callers. An agent whose shift ends finishes the call in hand.
"""

# %%
service, patience = Exponential(rate=mu), Exponential(rate=theta)
plan = staff_profile(day, service, within=0.5, target=0.8, patience=patience)
now = service_levels(day, service, [5] * 9, within=0.5, patience=patience)

edges = np.arange(8, 18)
fig, (left, right) = plt.subplots(1, 2)
left.stairs(day.rates / mu, edges, fill=True, color=GREY, alpha=0.3, label="offered load")
for ax, old, new in ((left, [5] * 9, plan.servers), (right, now, plan.levels)):
    ax.stairs(old, edges, baseline=None, color=ORANGE, linestyle="--", linewidth=2, label="now")
    ax.stairs(new, edges, baseline=None, color=BLUE, linewidth=2, label="the plan")
    ax.set(xlabel="time of day (hours)", xlim=(8, 17))
right.axhline(0.8, color=GREY, linestyle=":", label="target")
left.set(ylabel="agents", ylim=(0, 9))
right.set(ylabel="share answered in 30 seconds", ylim=(0, 1.02))
left.legend(loc="upper right")
right.legend(loc="lower right")
plt.show()
plan

# %% [markdown]
r"""
In the table, "from" is in minutes since 8:00. What the steady plan *promises* is close to what it
*delivers*, because calls of 4 minutes are soon forgotten, and no hour needs mending. The plan takes
**45 agent-hours**, just as many as now. The desk had enough staff, at the wrong times.

These are agents at their phones. If breaks and training take 30% of paid time, `shrinkage=0.3` tells
how many to roster, and `qlib.steady.cheapest_cover` turns hourly needs into shifts.

## Breaking an assumption: long services

A repair counter has a tenth as many customers, who each take ten times as long and accept ten times
the wait. They do not leave. Each hour has the same offered load as at the help desk, so Erlang C
sees no difference between the two. But now one service lasts two thirds of an hour.
"""

# %%
counter = RateProfile(day.rates / 10, step=60)
slow = staff_profile(counter, Exponential(rate=mu / 10), within=5, target=0.8)
slow

# %% tags=["verify"]
spare = [fewest_servers(a / 4, 1 / 4, within=0.5, target=0.8).servers - a for a in (5, 20, 80)]
assert spare == [3, 4, 6], spare
assert fewest_servers(20, 1 / 4, within=0.5, target=0.8, patience_rate=1).servers == 70  # in view
says(plan.server_time / 60, "45")
assert (plan.servers == plan.steady_servers).all()
assert np.abs(plan.promised_levels - plan.steady_levels).max() < 0.03
says(100 * np.array([slow.promised_levels[4], slow.steady_levels[4]]), "86", "66")
says(100 * slow.steady_levels[0], "98")
assert (slow.servers - slow.steady_servers).tolist() == [0, 0, 0, 1, 1, 0, 0, 0, 1]

# %% [markdown]
r"""
From noon (minute 240) the steady plan promises 86% and delivers 66%. Staff go home while the morning's
customers are still there: the work *lags* the arrivals by about one service time. For the same reason
the first hour is overstaffed, at 98%. The mended plan adds a server in three hours of falling demand.
It only ever adds, so it meets the target but need not be the cheapest plan that does.

## Checking by simulation

Back at the help desk one doubt remains. Both formulas and forward equations take service times to be
exponential, and lesson 7.1 found them lognormal. So we simulate the plan with the fitted law.

A day that starts empty has no long run to average over. Instead we make **replications**: many days,
each with a random stream of its own. Their results are independent, so the mean of $n$ of them, with
standard deviation $s$, has a 95% margin of about $2s/\sqrt{n}$.

What should a day report? Its own share of timely answers would give a quiet day as much weight as a
busy one, on which more callers suffer. We count its misses, and divide by the *expected* number of
calls. The mean of that is the share of all callers who are missed.
"""

# %%
desk = qlib.Queue(arrivals=day, service=fits.best.law, servers=plan.roster, patience=patience)


def one_day(rng):
    path = desk.simulate(horizon=600, seed=rng)  # an hour extra, to finish the last calls
    hour, missed = (path.arrivals // 60).astype(int), ~(path.served & (path.waits <= 0.5))
    levels = 1 - np.bincount(hour, weights=missed, minlength=9) / (60 * day.rates)
    by_hour = {f"{8 + k}:00": levels[k] for k in range(9)}
    return by_hour | {"good peak": missed[hour == 2].mean() <= 0.2}


days = replicate(one_day, 500, seed=1, progress=False)
hours = [f"{8 + k}:00" for k in range(9)]
rows = [[h, c, x, days.estimate(h)] for h, c, x in zip(hours, plan.servers, plan.levels)]
print("share of days on which 10:00 to 11:00 meets the target:", days.estimate("good peak"))
qlib.Table(["hour", "agents", "exponential, exact", "lognormal, simulated"], rows, digits=3)

# %% tags=["verify"]
simulated = np.array([days.estimate(h).value for h in hours])
assert fits.best.name == "lognormal"
assert np.abs(simulated - plan.levels).max() < 0.03 and simulated.min() > 0.8
assert 0.6 < days.estimate("good peak").value < 0.72

# %% [markdown]
r"""
The two columns differ by less than 0.03, and the plan holds. Yet the busiest hour misses its target on
about one day in three. A service level is an average over many days, and one bad morning does not
show that the plan is wrong. The intervals also take our rates for the truth, although five days fixed
the busiest one only to within 10%. Before you hire, plan again with a higher and a lower rate.

For long runs, leave out `progress=False` to see a progress bar, and pass `executor=` a process pool
or a Dask cluster's executor. Each run keeps its own stream, so the same seed gives the same result.
A process pool needs `one_day` in a module that it can import, not in a notebook.

## Your own desk

From a log, take the profile of your opening hours, here 8:00 to 17:00. If it records when people gave
up, add `patience=Exponential(mean=log.mean_patience)`.

```python
log = qlib.read_log("my-log.csv")
day = RateProfile(log.arrival_profile().rates[8:17], step=60)
staff_profile(day, Exponential(mean=log.fit_service().mean), within=0.5, target=0.8)
```

If you have counts instead of time stamps, save them with a row for each interval, under the headings
`time` and `calls`:

```python
day = qlib.read_profile("my-counts.csv")
staff_profile(day, Exponential(mean=4), within=0.5, target=0.8)
```

## What to remember

- With patient callers, the service level is $1 - C(c, a)\, e^{-(c\mu - \lambda) t}$.
- Erlang A lets callers leave, and usually needs fewer servers. State the share lost beside the service level.
- Try a model on the present staffing before you believe it about another.
- Staffing each interval by its steady state works if services are short against the interval.
  Otherwise it fails after the peak, and the transient solution shows where.
"""
