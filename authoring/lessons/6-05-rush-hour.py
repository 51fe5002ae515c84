# %% [markdown]
r"""
# 6.5 Eight models of a rush hour

A pharmacy counter serves a customer in 2 minutes on average, exponentially distributed, so it can handle 30 an hour. It opens empty at
9:00. Customers come at random, and in the six hours that follow their rates are 15, 27, 36, 24, 15 and 12 an hour. From 11:00 to 12:00
the counter is overloaded.

**Make a guess.** Who waits longer on average: a customer who arrives at 10:30, when the load is 0.9, or one at 12:30, when it is 0.8?
The steady-state formula says 18 minutes for the first and 8 for the second.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import skellam

import qlib
from qlib import Deterministic, Erlang, Exponential, RateProfile, transient
from qlib.views import BLUE, GREY, ORANGE, Choice, Explorer, Slider, use_style

use_style()


# %%
def demand(rush=36):
    return RateProfile(np.array([15, 27, rush, 24, 15, 12]) / 60, step=60)  # per minute


SERVICE = Exponential(mean=2)
MINUTES = np.arange(0, 361, 3)
CLOCK = 9 + MINUTES / 60
exact = qlib.Queue(arrivals=demand(), service=SERVICE).transient(MINUTES)

fig, (left, right) = plt.subplots(1, 2)
left.stairs(demand().rates * 60, np.arange(9, 16), fill=True, color=BLUE, alpha=0.4)
left.axhline(30, color=GREY, linestyle="--", label="capacity")
left.set(xlabel="time of day (hours)", ylabel="customers an hour", xlim=(9, 15), ylim=(0, 40))
left.legend(loc="upper right")
right.plot(CLOCK, exact.mean_wait, color=BLUE)
right.plot(CLOCK[[30, 70]], exact.mean_wait[[30, 70]], "o", color=ORANGE)
right.set(xlabel="time of day (hours)", ylabel="mean wait (minutes)", xlim=(9, 15), ylim=(0, 26))
plt.show()

# %% [markdown]
r"""
It is the other way round: 6.6 minutes at 10:30, and 19.7 at 12:30. The first customer meets a queue that has had no time to build up,
and the second inherits the rush. The wait is longest at noon, when the rush *ends*.

In a thesis of 1976, Peeter Kivestu compared eight ways to compute such a curve. We take the two crudest first, then those that
follow the whole distribution, and then two compromises. The model numbers are his.

## Two quick answers

The **fluid approximation** (model 2) forgets chance. Customers flow in and out at their mean rates, so a queue forms only in overload.
From 11:00 it grows by $36 - 30 = 6$ an hour, to 6 customers or 12 minutes of waiting at noon. Then it shrinks by $30 - 24 = 6$ an
hour, and is gone at 13:00.

**Equilibrium analysis** (model 3) forgets the past. It gives each hour the steady-state wait of its own load, $2\rho/(1-\rho)$
minutes. The overloaded hour has none, so the thesis patches it: here the wait grows like a fluid, from the previous hour's 18 minutes
to 30.

## Following the whole distribution

The **forward equations** (model 5) of lesson 6.2 forget nothing, and they do not mind if $\lambda$ changes with time. In a short step
$dt$, a share $\lambda\,dt$ of the probability in each state moves one up, and a share $\mu\,dt$ moves one down. An arrival who finds $n$
customers waits for $n$ services, so the mean wait is $\sum_n n\,p_n(t)/\mu$.
"""


# %%
def forward(rates, mu, dt, top=100):
    p = np.zeros(top + 1)
    p[0] = 1
    for lam in rates:  # one arrival rate for each step
        flow = (lam * p[:-1] - mu * p[1:]) * dt  # net, from n to n + 1
        p[:-1] -= flow
        p[1:] += flow
    return p @ np.arange(top + 1) / mu


until_noon = np.repeat(demand().rates[:3], 3000)
print(f"our steps of 0.02 minutes:  {forward(until_noon, 0.5, 0.02):.2f} minutes at noon")
print(f"qlib:                       {exact.mean_wait[60]:.2f}")

# %% [markdown]
r"""
While the rate is constant we can also cross a whole hour in one jump, with **Morse's waves** (model 6) or **Clarke's formula**
(model 8). Both start from a known number of customers, so we average them over the distribution with which the last hour ended. Morse's
sum needs a finite room, and we give it 40 places.

**Simulation** (model 1) plays the day many times, and averages over the days at each time of day. It cannot average over time, as
it did for a steady state, because no two moments are alike.

## Two models in between

The **diffusion approximation** (model 4) is the fluid with noise added. The work in the system moves as a Brownian motion with drift
$\rho - 1$ and variance $\lambda E[S^2]$ per minute, pushed back at zero.

**Gupta's equation** (model 7) follows a single number, the mean queue $q$. It changes at the rate $\lambda - \mu\,P(\text{busy})$, if
we neglect changes in the one place at the counter, but the chance of a busy server is unknown. One guess is the load $x$ at which the
steady queue $x^2/(1-x)$ would be $q$. That guess alone makes the queue settle too fast, so the model mixes it with the fluid's guess,
$\min(\rho, 1)$:

$$q' = \lambda - \mu\,\bigl(a\,x + (1 - a)\min(\rho, 1)\bigr), \qquad a = 1 - x/2.$$

This weight $a$ makes a small disturbance fade in one relaxation time. While a long queue drains, the thesis sets it to 0.9 instead.

## Side by side

All eight take the same arguments in `qlib.transient`, and return the same kind of result. The grey curve is the exact one.
"""

# %%
MODELS = {
    "1 simulation": (transient.simulation, {"runs": 400, "seed": 1}),
    "2 fluid": (transient.fluid, {}),
    "3 equilibrium": (transient.equilibrium, {}),
    "4 diffusion": (transient.diffusion, {}),
    "5 forward equations": (transient.solve, {}),
    "6 Morse": (transient.morse, {"capacity": 40}),
    "7 Gupta": (transient.gupta, {}),
    "8 Clarke": (transient.clarke, {}),
}
results = {
    name: model(demand(), SERVICE, MINUTES, **extra) for name, (model, extra) in MODELS.items()
}

fig, panels = plt.subplots(2, 4, figsize=(8, 4.6), sharex=True, sharey=True)
for ax, (name, result) in zip(panels.flat, results.items()):
    ax.plot(CLOCK, exact.mean_wait, color=GREY, linewidth=4, alpha=0.4)
    ax.plot(CLOCK, result.mean_wait, color=BLUE, linewidth=1.3)
    ax.set(
        title=name,
        xticks=[9, 11, 13, 15],
        xlabel="time of day (hours)",
        ylabel="mean wait (minutes)",
    )
    ax.label_outer()
plt.show()

# %%
rows, total = [], exact.total_wait(demand())
for name, result in results.items():
    worst, day = np.abs(result.mean_wait - exact.mean_wait).max(), result.total_wait(demand())
    miss = round(100 * (day / total - 1), 1) + 0
    rows.append(
        [name, f"{result.mean_wait[60]:.2f}", f"{worst:.2f}", f"{day:.0f}", f"{miss:+.1f}%"]
    )
rows[0][1] += f" +/- {results['1 simulation'].wait_margin[60]:.2f}"
header = ["model", "wait at noon", "largest error", "all waits of the day", "error of that total"]
qlib.Table(header, rows, title="Eight models, in minutes; the simulation with its 95% interval")

# %% tags=["verify"]
says(exact.mean_wait[[30, 70]], "6.6", "19.7")
assert exact.mean_wait.argmax() == 60
assert np.allclose([results[name].mean_wait[60] for name in ("2 fluid", "3 equilibrium")], [12, 30])
errors = {
    name: np.abs(result.mean_wait - exact.mean_wait).max() for name, result in results.items()
}
assert errors["8 Clarke"] < 1e-9 and errors["6 Morse"] < 0.1
assert max(errors["4 diffusion"], errors["7 Gupta"]) < 2
says(
    [100 * (results["3 equilibrium"].total_wait(demand()) / total - 1), errors["3 equilibrium"]],
    "12",
    "15",
)
assert round(results["2 fluid"].total_wait(demand()) / total, 2) == 0.25
says(transient.relaxation_time(0.45, SERVICE), "360")
says(transient.relaxation_time(0.25, SERVICE), "8")

# %% [markdown]
r"""
Models 5 and 8 are exact, and Morse's small error comes from his 40 places. The diffusion and Gupta's equation stay within two minutes
all day. The simulation is right on average, but each further digit costs a hundred times as many runs.

The fluid finds only a quarter of the day's waiting: in a queue this short, most waiting is due to chance. Equilibrium analysis misses the
total by just 12%, but that is luck. It is far too high before noon and far too low after, by up to 15 minutes.

When may we treat each hour as a steady state, as the staffing plans of chapter 2 did? When the relaxation time is much shorter than an
hour, and no backlog is handed down. At 9:00 it is 8 minutes, and the shortcut works. At 10:00 it is 360 minutes.

## Change the rush
"""


# %%
def draw(ax, name, rush):
    model, extra = MODELS[name]
    truth = transient.solve(demand(rush), SERVICE, MINUTES).mean_wait
    result = model(demand(rush), SERVICE, MINUTES, **extra)
    ax.plot(CLOCK, truth, color=GREY, linewidth=4, alpha=0.4, label="exact")
    ax.plot(CLOCK, result.mean_wait, color=BLUE, label="the model")
    ax.set(xlabel="time of day (hours)", ylabel="mean wait (minutes)", xlim=(9, 15), ylim=(0, 70))
    ax.legend(loc="upper left")
    return f"At noon the model gives {result.mean_wait[60]:.1f} minutes, and the exact wait is {truth[60]:.1f}."


Explorer(
    draw,
    name=Choice("model", list(MODELS), "2 fluid"),
    rush=Slider("customers from 11:00 to 12:00", 15, 54, 36),
)

# %% [markdown]
r"""
Things to try:

- Raise the rush to 54. The fluid is still some ten minutes short at noon, but that is now a small part of the whole. Deep overload is
  where it belongs.
- Choose equilibrium analysis, and go from 29 customers to 30. The extra customer cuts the predicted wait at noon from 58 minutes to 18.
  The exact curve hardly moves.
- Choose Morse with a rush of 54. The 40 places fill up, and customers whom he turns away cause no waiting.

## A repair that breaks Clarke's formula

In lesson 6.2 we found the tail $P(L(t) \geq n)$ from a free walk $Z$, the arrivals minus the ticks of the server. Its differences are
Clarke's formula for a start with $j$ customers:

$$p_n(t) = P(Z = n - j) + \rho^n\,P(Z = -n-j-1) + (1-\rho)\,\rho^n\,P(Z < -n-j-1).$$

The factor $(1-\rho)\rho^n$ looks like the steady-state probability, and in overload there is no steady state. So the thesis replaces it
by the steady-state probability of a queue with a large finite room $K$, which always exists, and calls this the *modified* form. Let us
try both on one hour from empty.
"""


# %%
def one_hour(lam, mu=30, K=None):
    rho, n, Z = lam / mu, np.arange(1001), skellam(lam, mu)
    factor = (1 - rho) * rho**n if K is None else (n <= K) * rho**n / np.sum(rho ** n[: K + 1])
    return Z.pmf(n) + rho**n * Z.pmf(-n - 1) + factor * Z.cdf(-n - 2)


rows = []
for lam in (24, 30, 34):
    forms = [one_hour(lam, K=K) for K in (None, 100, 1000)]
    rows.append([lam, *(f"{p.sum():.3f} ({p @ np.arange(1001):.2f})" for p in forms)])
header = ["customers an hour", "Clarke", "modified, K = 100", "modified, K = 1000"]
qlib.Table(header, rows, title="Sum of the probabilities (and the mean number of customers)")

# %% tags=["verify"]
says(
    [one_hour(34, K=1000).sum(), *(one_hour(34, K=K) @ np.arange(1001) for K in (1000, None))],
    "1.304",
    "9.90",
    "8.16",
)
assert np.allclose(one_hour(34)[:50], transient.solve(34, Exponential(rate=30), 1).pmf[0, :50])
says([transient.equilibrium(demand(r), SERVICE, 180).mean_wait[0] for r in (29, 30)], "58", "18")
deep = [
    model(demand(54), SERVICE, 180).mean_wait[0] for model in (transient.solve, transient.fluid)
]
assert 9 < deep[0] - deep[1] < 11
capped = transient.morse(demand(54), SERVICE, MINUTES, capacity=40)
assert capped.mean_wait[60] < deep[0] - 2

# %% [markdown]
r"""
Below load 1 the change is harmless, and at load 1 a larger room mends it. In overload the "probabilities" add up to 1.304 however large
the room, and the mean is 9.90 customers instead of 8.16.

There was nothing to repair. The factor arose as $\rho^n - \rho^{n+1}$, when we subtracted two tails, and it never was a probability. In
overload it is negative, and has to be, because the first two terms add up to more than 1. A large overloaded room is nearly always
almost full, so its chances of a small $n$ are almost zero. The modified form thus drops the subtraction. `clarke` uses the original.

## When service is not exponential

Morse and Clarke now drop out. The forward equations survive if a service consists of exponential phases, for then the state can count
the phases still to do. Constant service has a recursion of its own, which lesson 6.6 derives. For any law in between, B. O. Koopman
proposed to interpolate between the constant and the exponential curve. We give the exponential one the weight $C_s^2$, which is
right for one server in the steady state. Here is the wait at noon when a service has four phases, so that $C_s^2 = 1/4$.
"""

# %%
steadier = Erlang(phases=4, mean=2)
constant = transient.solve(demand(), Deterministic(2), 180).mean_wait[0]
sample = transient.simulation(demand(), steadier, 180, runs=4000, seed=1)
noon = {
    "forward equations (exact)": transient.solve(demand(), steadier, 180).mean_wait[0],
    "Koopman's interpolation": exact.mean_wait[60] / 4 + constant * 3 / 4,
    "diffusion": transient.diffusion(demand(), steadier, 180).mean_wait[0],
    "Gupta": transient.gupta(demand(), steadier, 180).mean_wait[0],
}
rows = [[name, f"{wait:.2f}"] for name, wait in noon.items()]
rows.append(["simulation", f"{sample.mean_wait[0]:.2f} +/- {sample.wait_margin[0]:.2f}"])
qlib.Table(["model", "wait at noon (minutes)"], rows)

# %% tags=["verify"]
truth = noon["forward equations (exact)"]
says(100 * (1 - truth / exact.mean_wait[60]), "13")
assert all(abs(wait - truth) < 1 for wait in noon.values())

# %% [markdown]
r"""
All of them come within a minute. In a steady state, this steadier service would cut the wait by three eighths. Here it saves only 13%,
because the 12 minutes that are due to overload do not depend on variability at all.

## What to remember

- The queue lags behind the demand. It peaks when the overload ends, and the hours after a rush are worse than their load suggests.
- The fluid ignores chance and suits deep overload. Equilibrium analysis ignores the past and suits short relaxation times. Near load 1
  both fail.
- The forward equations are exact and cheap, so use them when the service law allows. Otherwise simulate, and report the interval.
- Test a formula where it is meant to be used. Adding up the probabilities would have exposed the modified form.

Source: P. A. Kivestu, *Alternative methods of investigating the time dependent M/G/k queue*, MIT, 1976.
"""
