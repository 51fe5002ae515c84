# %% [markdown]
r"""
# 6.3 The wait of the n-th customer

A walk-in clinic has one doctor. A consultation takes 5 minutes on average, exponentially distributed, and 10.8 patients an hour
arrive at random, so the load is 0.9. The M/M/1 formula promises a mean wait of 45 minutes. But the clinic opens empty every
morning. The day's first patient, whom we call number 0, walks straight in, and some 86 more follow in eight hours.

**Make a guess.** How long does patient 10 wait on average? Which patient is the first to wait 95% of the 45 minutes?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import brentq
from scipy.special import pdtr, pdtrc

import qlib
from qlib import Deterministic, Exponential
from qlib.transient import critical_first_wait, dip_threshold, mean_wait_of, time_scales
from qlib.views import BLUE, GREEN, GREY, ORANGE, Choice, Explorer, Slider, use_style

use_style()

# %%
clinic = qlib.Queue(arrivals=Exponential(rate=0.18), service=Exponential(mean=5))
patients = np.arange(501)
exact = clinic.mean_wait_of(patients)

rng, days = np.random.default_rng(1), 2000
wait, means, margins = np.zeros(days), [], []
for _ in patients:  # Lindley's recursion, for all days at once
    means.append(wait.mean())
    margins.append(1.96 * wait.std() / days**0.5)
    wait = np.maximum(wait + rng.exponential(5, days) - rng.exponential(1 / 0.18, days), 0)

fig, ax = plt.subplots()
ax.axhline(45, color=GREY, linestyle="--", label="equilibrium")
ax.plot(patients, exact, color=BLUE, label="exact")
ax.errorbar(
    patients[::25],
    means[::25],
    margins[::25],
    fmt="o",
    markersize=3,
    color=ORANGE,
    label="2,000 simulated days, 95% interval",
)
ax.axvspan(0, 86, color=GREY, alpha=0.12, label="one real day")
ax.set(xlabel="patient number n", ylabel="mean wait (minutes)")
ax.legend(loc="lower right")
plt.show()

# %% [markdown]
r"""
Patient 10 waits 11.7 minutes, and patient 86, at closing time, 30.6. The first to reach 95% of the equilibrium wait would be
patient 409, after more than four working days without a break. This clinic never sees its steady state. Masao Mori showed in a paper
written in 1974 how to compute the blue curve exactly, and found a surprise on the way.

## From one customer to the next

Let $w_n$ be the wait in the queue of customer $n$, and let customer 0 wait a given time $w_0 = v$, the *first wait*. If the doctor
is 20 minutes late for the first patient, then $v = 20$. Lindley's recursion says $w_n = [w_{n-1} + S_{n-1} - X_n]^+$. The $[\,\cdot\,]^+$ adds
exactly the time $I_n$ for which the server stands idle before customer $n$ comes, so

$$w_n = w_{n-1} + S_{n-1} - X_n + I_n.$$

The server idles only if customer $n$ does not have to wait. Call the chance of that $a_n$. Arrivals are Poisson, so from the moment
that the server falls idle, the next one is on average $1/\lambda$ away, whatever came before. Hence $E[I_n] = a_n/\lambda$. With
$E[S] - E[X] = -(1-\rho)/\lambda$ we get

$$E[w_n] = E[w_{n-1}] + \frac{a_n - (1-\rho)}{\lambda}.$$

In equilibrium a share $1 - \rho$ of the customers does not wait. So **the mean wait rises as long as a free server is more likely
than in equilibrium**, and falls when it is less likely. This holds for any service law and any load.

Try it for patient 1. She finds the doctor free if the first consultation ends before she arrives. In that race between two
exponential times, $a_1 = \mu/(\lambda + \mu) = 0.2/0.38 = 0.526$. So $E[w_1] = (0.526 - 0.1)/0.18 = 2.37$ minutes. As a check: she
waits with chance 0.474, and then for the rest of a consultation, 5 minutes on average.

## The chance of not waiting

It remains to find $a_n$. Take a constant service time $b$ first, and look back in time from the arrival of customer $n$. She finds
the server free if all earlier work has had time to be done. That asks two things:

- customer 0 came at least $v + nb$ ago, enough for the first wait and $n$ services;
- for each $j < n$, the last $j$ customers began to arrive at least $jb$ ago, enough for their $j$ services.

Read backwards, the gaps still form a Poisson process. The number $N$ of its points within $v + nb$ is Poisson with mean
$\lambda v + n\rho$, and the first condition says $N \leq n - 1$. Given $N = k$, those points are spread uniformly. The *ballot
theorem*, which we quote without proof, then gives the second condition the chance $1 - kb/(v + nb)$: the share of the interval that
$k$ services leave free. Sum over $k \leq n - 1$, and use $k\,P(N = k) = \lambda(v + nb)\,P(N = k-1)$. The result is Mori's formula

$$a_n = P(N \leq n-1) - \rho\,P(N \leq n-2).$$

For $n = 1$ this is the chance $e^{-\lambda(v+b)}$ that nobody arrives until customer 0 has left. For large $n$ and $\rho < 1$ both
probabilities tend to 1, and $a_n$ to $1 - \rho$, as it should. In code, `pdtr(k, mean)` is the Poisson chance of at most $k$.
"""


# %%
def md1_waits(lam, b, v, last):
    rho, waits = lam * b, [v]
    for n in range(1, last + 1):
        mean = lam * v + n * rho
        free = pdtr(n - 1, mean) - (rho * pdtr(n - 2, mean) if n > 1 else 0)
        waits.append(waits[-1] + (free - (1 - rho)) / lam)
    return np.array(waits)


ours = md1_waits(0.18, 5, 0, 86)
assert np.allclose(ours, mean_wait_of(0.18, Deterministic(5), range(87)))
print(f"With consultations of exactly 5 minutes, patient 86 waits {ours[86]:.1f} minutes.")
print(f"In equilibrium it would be {0.9 * 5 / (2 * 0.1):.1f}.")

# %% tags=["verify"]
says(
    [exact[10], exact[86], exact[1], 0.2 / 0.38, 0.18 / 0.38],
    "11.7",
    "30.6",
    "2.37",
    "0.526",
    "0.474",
)
says(int(np.argmax(exact >= 0.95 * 45)), "409")
assert np.argmax(exact >= 0.95 * 45) > 4 * 86.4

# %% [markdown]
r"""
For exponential service the formula is a longer sum of the same kind, which `mean_wait_of` evaluates for us.

## How many customers does it take?

Each customer changes the wait by $S - X$, as long as the server stays busy. After $n$ customers the downward drift has added up to
$n(1-\rho)/\lambda$, and the noise to $\sqrt{n\,V[S - X]}$. The queue only starts to feel its drift when the first catches up with
the second, at $n = V[S-X]\,\lambda^2/(1-\rho)^2$. Mori calls that number $\tau_1$. He tried four such scales, and found that a
slight variation on it lines up the curves best:

$$\tau_1 = \frac{1 + \rho^2 C_s^2}{(1-\rho)^2}, \qquad \tau_2 = \frac{1 + \rho\,C_s^2}{(1-\rho)^2}.$$
"""

# %%
rows = []
for name, service in [("M/M/1", Exponential(mean=1)), ("M/D/1", Deterministic(1))]:
    for rho in (0.5, 0.8, 0.9):
        tau = time_scales(rho, service).tau_2
        limit = rho * (1 + service.scv) / (2 * (1 - rho))
        shares = mean_wait_of(rho, service, [round(k * tau) for k in (1, 2, 3)]) / limit
        rows.append([name, rho, tau, *(f"{share:.0%}" for share in shares)])
qlib.Table(
    ["queue", "load", "tau_2", "n = tau_2", "n = 2 tau_2", "n = 3 tau_2"],
    rows,
    title="Mean wait from empty, as a share of equilibrium",
)

# %% [markdown]
r"""
The scale runs from 4 customers to 190, yet the percentages hardly move. That gives a rule of thumb: **from an empty start, the mean
wait reaches about 95% of equilibrium at customer $2\tau_2$**. Halve the spare capacity $1 - \rho$, and it takes about four times as many
customers. The same number tells you how much of a simulation run to throw away.

## Starting at the right level does not help

Could we skip the warm-up by giving customer 0 exactly the equilibrium wait $E[W_Q]$? One would expect the mean to stay put. In the
explorer the first wait is measured in units of $E[W_Q]$, and it starts at 1. The right panel magnifies the band round equilibrium,
and changes its scale to fit the dip.
"""


# %%
def draw(left, right, load, first, service):
    limit = load * (1 + service.scv) / (2 * (1 - load))
    n = np.arange(101)
    ratio = mean_wait_of(load, service, n, first_wait=first * limit) / limit
    reach = next(size for size in (0.01, 0.2, 0.5, 1.05) if size > 1 - ratio.min())
    for ax, band in [(left, (0, 3.6)), (right, (max(1 - reach, 0), 1 + reach))]:
        ax.axhline(1, color=GREY, linestyle="--")
        ax.plot(n, ratio, color=BLUE, marker=".", markersize=4)
        ax.set(xlim=(0, 100), ylim=band, xlabel="customer n")
    left.set_ylabel("mean wait / equilibrium wait")
    right.set_ylabel("the same, magnified")
    critical, threshold = (
        critical_first_wait(load, service) / limit,
        dip_threshold(load, service) / limit,
    )
    if first <= critical:
        story = "The mean only rises."
    elif first >= threshold - 1e-9:
        story = "The mean only falls."
    elif ratio.argmin() < 100 and ratio.min() < 0.9999:
        story = f"The mean dips to {ratio.min():.2%} of equilibrium, at customer {ratio.argmin()}."
    else:
        story = "The lowest point comes after customer 100, or is too shallow to see."
    return f"{story} First waits between {critical:.2f} and {threshold:.2f} give a dip."


Explorer(
    draw,
    panels=2,
    load=Slider("load", 0.3, 0.9, 0.6, step=0.05),
    first=Slider("first wait / equilibrium wait", 0.0, 3.5, 1.0, step=0.05),
    service=Choice(
        "service times", {"constant": Deterministic(1), "exponential": Exponential(mean=1)}
    ),
)

# %% [markdown]
r"""
The mean *drops*, and then creeps back. Equilibrium is a distribution and not a number: many customers do not wait at all, and a few
wait very long. The idle time that holds the mean up against the drift comes from the short waits. A start with everybody at the
average has too few of those, so the drift wins until the waits have spread out again.

Things to try:

- Lower the first wait until the dip disappears. The *critical first wait* is the $v$ at which $E[w_1] = v$. Mori proved that
  from any $v$ up to it the mean never falls. For M/D/1 at load 0.6 that is 0.70 of the equilibrium wait.
- Set the first wait to 1.5. The mean comes from above, overshoots to 99.43% at customer 11, and returns from below.
- Go on to 1.7 and 1.9. Is the dip gone, or only too small to see?

## Mori's open question

Mori conjectured that the dip is always there, however large $v$ is. His own computations showed none at $v = 2E[W_Q]$, but he could
not tell whether rounding errors had hidden it. Neither can our `md1_waits`: it subtracts numbers that agree in all their digits.

So ask a sharper question. The mean rises at customer $n$ if $a_n > 1 - \rho$. A longer first wait makes a free server less likely,
so there is one first wait $v_n$ at which $a_n = 1 - \rho$: the mean rises at customer $n$ exactly if $v < v_n$. Mori's conjecture
needs the $v_n$ to grow without bound. And we can compute them accurately, since for constant service

$$a_n - (1-\rho) = \rho\,P(N > n-2) - P(N > n-1).$$

Both tails are tiny, but a computer holds a tiny number to 16 digits. We look for the $v$ at which their ratio is $\rho$.
"""


# %%
def turning_wait(rho, n):
    """v_n of M/D/1 in units of the equilibrium wait, for n of at least 2."""

    def balance(first):
        mean = first * rho**2 / (2 * (1 - rho)) + n * rho
        return pdtrc(n - 1, mean) / pdtrc(n - 2, mean) - rho

    return brentq(balance, 0, 10)


numbers = np.unique(np.geomspace(2, 2000, 30).round())
fig, ax = plt.subplots()
for rho, colour, marker in [(0.4, BLUE, "o"), (0.6, ORANGE, "s"), (0.8, GREEN, "^")]:
    roots = [turning_wait(rho, n) for n in numbers]
    ax.semilogx(numbers, roots, color=colour, marker=marker, markersize=4, label=f"load {rho}")
ax.axhline(2, color=GREY, linestyle="--")
ax.set(xlabel="customer n", ylabel="$v_n$ / equilibrium wait", ylim=(0, 2.5))
ax.legend(loc="lower right")
plt.show()

# %% [markdown]
r"""
The $v_n$ rise, but at all three loads they level off at twice the equilibrium wait. At load 0.6, customer 2,000 has 1.994. Read the
figure along a horizontal line at your first wait: the mean falls while the curve is below the line, and rises once it is above. A
line at 2 or higher never meets the curve. The evidence says that **the conjecture is false**, and that Mori's run at $2E[W_Q]$ sat
exactly on the boundary. There are three patterns:

| first wait | the mean wait |
|---|---|
| up to the critical first wait $v_1$ | rises all the way |
| between $v_1$ and a threshold $v^*$ | falls to a lowest point below equilibrium, then rises |
| from $v^*$ on | falls all the way |

An expansion of $a_n$ for large $n$ gives the same limit, $v^* = 2E[W_Q]$ for M/D/1, and $v^* = 4E[W_Q]/(1+\rho)$ for M/M/1. This is
what `dip_threshold` returns. That the $v_n$ never step back, so that the mean turns only once, we have seen but not proved.

## When the day starts with a backlog

The rule of $2\tau_2$ assumes an empty start. Suppose that the doctor of our clinic arrives four hours late.
"""

# %%
late = clinic.mean_wait_of(np.arange(2001), first_wait=240)
print(f"Patient 380 = 2 tau_2 waits {late[380]:.0f} minutes, {late[380] / 45:.0%} of equilibrium.")
print(f"The first within 5% of equilibrium is patient {np.argmax(late <= 1.05 * 45)}.")

# %% tags=["verify"]
says([critical_first_wait(0.6, Deterministic(1)) / 0.75, turning_wait(0.6, 2000)], "0.70", "1.994")
dip = md1_waits(0.6, 1, 1.125, 50) / 0.75
says([100 * dip.min(), dip.argmin()], "99.43", "11")
for rho in (0.4, 0.6, 0.8):
    roots = [turning_wait(rho, n) for n in numbers]
    assert np.all(np.diff(roots) > 0) and 1.95 < roots[-1] < 2
for n, v in [(1, 2.0), (4, 0.0), (9, 1.5)]:  # the sum over k, against Lindley's recursion
    k, span = np.arange(n), v + n
    chances = np.diff(pdtr(k, 0.6 * span), prepend=0)
    wait = np.full(200_000, v)
    for _ in range(n):
        wait = np.maximum(wait + 1 - rng.exponential(1 / 0.6, len(wait)), 0)
    assert abs(chances @ (1 - k / span) - np.mean(wait == 0)) < 0.005
says([(1 - 0.9) / 0.18, 240 * 0.18 / 0.1], "0.56", "432")

# %% [markdown]
r"""
While the doctor is never idle, $a_n = 0$ and the recursion takes just $(1-\rho)/\lambda = 0.56$ minutes off the wait per patient.
At that pace the backlog alone lasts 432 patients, and the settling comes on top. The recursion stays exact; the rule of thumb does
not.

## What to remember

- With Poisson arrivals, $E[w_n] = E[w_{n-1}] + (a_n - (1-\rho))/\lambda$, where $a_n$ is the chance that customer $n$ does not wait.
- From empty it takes about $2\tau_2 = 2(1 + \rho\,C_s^2)/(1-\rho)^2$ customers to reach 95% of the equilibrium wait. A busy system
  that restarts every day may never get there.
- Starting at the equilibrium *mean* is not starting in equilibrium: the mean first dips below it.
- After a first wait beyond the threshold, twice the equilibrium wait in M/D/1, the dip no longer occurs.

Source: M. Mori, *Transient behaviour of the mean waiting time and its exact forms in M/M/1 and M/D/1* (received 1974).
"""
