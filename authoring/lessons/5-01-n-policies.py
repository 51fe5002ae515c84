# %% [markdown]
r"""
# 5.1 When to switch the server on

A workshop hardens tools in a furnace, one at a time. Tools come in at 3 an hour, and the furnace can do
4 an hour. It is shut down as soon as there is no work, and firing it up again costs 100 euros. Each
tool in the workshop, waiting or in the furnace, costs 2 euros an hour.

Lighting the furnace for a single tool seems wasteful. Under an **N-policy** it stays off until $N$
tools are present, and then works until none is left.

**Make a guess.** Which $N$ is cheapest: 1, 3, 9 or 27? And does a larger $N$ make the furnace busy for
more of the time, or for less?

So far we have taken a queue as given. Now we control it, and need a way to price a rule.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Exponential, Gamma
from qlib.paths import simulate_n_policy
from qlib.steady import best_threshold, n_policy
from qlib.views import BLACK, BLUE, GREEN, GREY, ORANGE, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Time falls into cycles

Take an M/M/1 queue with rates $\lambda < \mu$. Call the holding cost $h$ per job per unit of time, and
the switching cost $K$. Switching takes no time. Here is a run with $N = 4$.
"""

# %%
tools, furnace = Exponential(rate=3), Exponential(rate=4)
run = simulate_n_policy(tools, furnace, 4, jobs=200, seed=2)
end = run.switch_offs[2]
t = np.linspace(0, end, 2000)
plt.plot(t, run.path.in_system(t), drawstyle="steps-post", label="tools present")
for k, (on, off) in enumerate(zip(run.switch_ons[:3], run.switch_offs)):
    plt.axvspan(on, off, color=ORANGE, alpha=0.25, linewidth=0, label=None if k else "furnace on")
plt.axhline(4, color=GREY, linestyle="--", label="N = 4")
plt.xlabel("time (hours)")
plt.ylabel("number of tools")
plt.legend(loc="upper left", bbox_to_anchor=(1, 1))
plt.show()

# %% [markdown]
r"""
The number climbs to $N$ while the server is off, and wanders down to 0 while it is on. Then all starts
afresh, because the arrivals have no memory. By renewal reward (lesson 2.2),

$$\text{cost per unit of time} = \frac{\text{mean cost of a cycle}}{\text{mean length of a cycle}}.$$

## While the server is off

For $N = 4$ the system holds 0, 1, 2 and 3 tools, each for a mean gap of a third of an hour. That takes
$4/3$ hours and costs $2 \cdot (0 + 1 + 2 + 3)/3 = 4$ euros. In general the off period lasts
$N/\lambda$, and costs

$$W(N) = \frac{h}{\lambda}\,(0 + 1 + \cdots + (N - 1)) = \frac{h\,N(N - 1)}{2\lambda}.$$

In this lesson $W$ and $V$ are costs, as in the book, and not a sojourn time or a variance.

## How long does it take to clear the system?

Let $T(q)$ be the mean time until the system is empty, when the server is on and $q \ge 1$ jobs are
present. Look just **one step** ahead. The next event comes after a mean time $1/(\lambda + \mu)$. It is
an arrival with chance $\alpha = \lambda/(\lambda + \mu)$, and a departure with chance
$\beta = 1 - \alpha$. After it we face the same problem, with one job more or fewer:

$$T(q) = \frac{1}{\lambda + \mu} + \alpha\,T(q + 1) + \beta\,T(q - 1), \qquad T(0) = 0.$$

We cannot just run this recursion, as it needs $T(1)$ to get going. The picture supplies what is missing.
To get from $q$ to 0 the path must come down one level $q$ times, and each such descent is like the one
from 1 to 0, only higher up. So $T(q) = q\,T(1)$. Put $T(2) = 2\,T(1)$ into the equation for $q = 1$ and
multiply by $\lambda + \mu$. That gives $(\mu - \lambda)\,T(1) = 1$, and

$$T(q) = \frac{q}{\mu - \lambda}.$$

On average the queue drains like a bath with the tap left running.

## What does clearing cost?

The same step works for the mean holding cost $V(q)$ until the system is empty. Until the next event we
pay $hq$ per unit of time:

$$V(q) = \frac{h\,q}{\lambda + \mu} + \alpha\,V(q + 1) + \beta\,V(q - 1), \qquad V(0) = 0.$$

The descent from $q$ to $q - 1$ costs $V(1)$, plus the cost of $q - 1$ more jobs that are there all the
while, for a time $T(1)$. In particular $V(2) = 2\,V(1) + h\,T(1)$. With that, the equation for $q = 1$
gives $V(1) = h\mu/(\mu - \lambda)^2$. Adding up the $q$ descents,

$$V(q) = \frac{h\,\mu}{(\mu - \lambda)^2}\,q + \frac{h}{\mu - \lambda}\,\frac{q(q - 1)}{2}.$$

For the furnace with $N = 4$, clearing takes 4 hours and costs $32 + 12 = 44$ euros. A whole cycle costs
$4 + 100 + 44 = 148$ euros and lasts $16/3$ hours, which makes 27.75 euros an hour.
"""


# %%
def average_cost(N, lam, mu, h, K):
    cycle = N / lam + N / (mu - lam)
    W = h * N * (N - 1) / (2 * lam)
    V = h * mu * N / (mu - lam) ** 2 + h * N * (N - 1) / (2 * (mu - lam))
    return (W + K + V) / cycle


COSTS = {"holding_cost": 2, "switching_cost": 100}
rows = []
for N in (1, 3, 4, 9, 27):
    assert np.isclose(average_cost(N, 3, 4, 2, 100), n_policy(3, 4, N, **COSTS).average_cost)
    run = simulate_n_policy(tools, furnace, N, jobs=200_000, seed=1)
    busy = run.path.measures().utilization
    rows.append([N, average_cost(N, 3, 4, 2, 100), run.average_cost(**COSTS), f"{busy:.2f}"])
qlib.Table(["N", "euros an hour", "simulated (95% interval)", "busy, simulated"], rows)

# %% [markdown]
r"""
$N = 9$ costs **22.33 euros an hour**, against 81 for lighting the furnace at once. And the furnace is
busy three quarters of the time, *whatever* $N$ is. Every tool is served sooner or later, so the work is
the same. The policy only gathers the idle time into fewer, longer stretches.

## The best threshold

With $\rho = \lambda/\mu$, a cycle lasts $C(N) = N/\lambda + T(N) = N/(\lambda(1 - \rho))$. Divide each
cost by it. The two terms with $N(N - 1)$ add up to $h\,C(N)\,(N - 1)/2$, and so

$$\frac{W(N) + K + V(N)}{C(N)} = \underbrace{h\,\frac{\rho}{1 - \rho}}_{\text{plain M/M/1}}
+ \underbrace{h\,\frac{N - 1}{2}}_{\text{jobs held back}}
+ \underbrace{\frac{K\lambda(1 - \rho)}{N}}_{\text{switching}}.$$

Going from $N$ to $N + 1$ adds $h/2$ and saves $K\lambda(1 - \rho)/(N(N + 1))$. So the best $N$ is the
first with $N(N + 1) \ge 2K\lambda(1 - \rho)/h$, which is a whole number next to

$$N^* = \sqrt{\frac{2K\lambda(1 - \rho)}{h}}.$$

For the furnace that is $\sqrt{75} = 8.66$, and 9 is indeed the best. Predict, then try:

1. Make switching four times as dear. What happens to the best $N$?
2. How far can $N$ be from the best before the cost is 5% higher?
3. Raise the arrival rate from 0.5 to 3.8. Why does the best $N$ first rise and then fall?
"""

# %% tags=["verify"]
four = n_policy(3, 4, 4, **COSTS)
assert np.allclose([four.off_cost, four.on_time, four.on_cost, four.cycle_time], [4, 4, 44, 16 / 3])
says([four.average_cost, rows[3][1], rows[0][1], 75**0.5], "27.75", "22.33", "81", "8.66")
assert best_threshold(3, 4, **COSTS) == 9
assert all(row[2].covers(row[1]) and row[3] == "0.75" for row in rows)
assert all(np.isclose(cost, 6 + (N - 1) + 75 / N) for N, cost, *_ in rows)


# %%
def draw_costs(ax, N, lam, K):
    chosen = n_policy(lam, 4, N, holding_cost=2, switching_cost=K)
    best = best_threshold(lam, 4, holding_cost=2, switching_cost=K)
    sizes = np.arange(1, 31)
    total, holding = average_cost(sizes, lam, 4, 2, K), average_cost(sizes, lam, 4, 2, 0)
    ax.plot(sizes, total, color=BLUE, label="total")
    ax.plot(sizes, holding, "--", color=ORANGE, label="holding")
    ax.plot(sizes, total - holding, ":", color=GREEN, label="switching")
    ax.plot(best, total[best - 1], "*", color=BLACK, markersize=12, label="best N")
    ax.plot(N, chosen.average_cost, "o", color=BLUE, label="your N")
    top = 90 * np.ceil(chosen.average_cost / 88)
    ax.set(xlabel="threshold N", ylabel="cost (euros an hour)", xlim=(0, 31), ylim=(0, top))
    ax.legend(loc="upper center", ncols=5)
    return (
        f"N = {N} costs {chosen.average_cost:.2f} euros an hour, and a tool stays "
        f"{chosen.mean_sojourn:.1f} hours. The best, N = {best}, costs {total[best - 1]:.2f}."
    )


Explorer(
    draw_costs,
    N=Slider("threshold N", 1, 30, 4),
    lam=Slider("tools per hour", 0.5, 3.8, 3, step=0.1),
    K=Slider("cost of firing up (euros)", 0, 400, 100, step=25),
)

# %% [markdown]
r"""
Because of the square root, four times the switching cost only about doubles the best $N$, to 17. And the
minimum is flat: at 100 euros, every $N$ from 7 to 12 is within 5% of it.

The factor $\lambda(1 - \rho)$ is the number of starts per hour when $N = 1$. A quiet furnace seldom has
to start, and a very busy one seldom gets to stop. In both cases there is little to save.

## Two exercises, worked

**A new route to $E[L]$.** (Exercise 5.1.4.) With $N = 1$ and $K = 0$ this is the plain M/M/1 queue,
whose cost per unit of time is $h\,E[L]$. Our cycle gives

$$\frac{V(1)}{C(1)} = \frac{h\mu}{(\mu - \lambda)^2} \cdot \frac{\lambda(\mu - \lambda)}{\mu}
= h\,\frac{\rho}{1 - \rho}.$$

That is the result of lesson 2.5, found without any state probabilities.

**Solving by a guess.** (Exercise 5.1.1.) Try $T(q) = aq$ in the one-step equation. The terms with $q$
cancel and leave $a = 1/(\mu - \lambda)$. That is quick, but a solution need not be *the* solution: you
can add any multiple of $(\mu/\lambda)^q - 1$, and the equation still holds. It was the argument by
descents that ruled those out.

## Breaking an assumption: other laws

The formula is exact for M/M/1. What if we use it anyway when service or arrivals are nearly regular,
with an SCV of 0.1?
"""

# %%
cases = {
    "regular service": (tools, Gamma(mean=1 / 4, scv=0.1), "s", ORANGE),
    "regular service and arrivals": (
        Gamma(mean=1 / 3, scv=0.1),
        Gamma(mean=1 / 4, scv=0.1),
        "^",
        GREEN,
    ),
}
sizes, found = np.array([1, 2, 3, 5, 7, 9, 12, 16]), {}
plt.plot(range(1, 17), average_cost(np.arange(1, 17), 3, 4, 2, 100), label="M/M/1 formula")
for name, (gaps, service, marker, colour) in cases.items():
    runs = [simulate_n_policy(gaps, service, N, jobs=50_000, seed=1) for N in sizes]
    found[name] = [run.average_cost(**COSTS) for run in runs]
    errors = np.transpose([(e.value - e.low, e.high - e.value) for e in found[name]])
    values = [e.value for e in found[name]]
    plt.errorbar(sizes, values, errors, fmt=marker, color=colour, label=f"{name}, simulated")
plt.yscale("log")
plt.yticks([20, 30, 50, 100, 200], [20, 30, 50, 100, 200])
plt.minorticks_off()
plt.xlabel("threshold N")
plt.ylabel("cost (euros an hour)")
plt.legend()
plt.show()

# %% [markdown]
r"""
Most of the 95% intervals are smaller than the markers. Regular service lowers the cost by about
2 euros an hour at every $N$. With Poisson arrivals, only the first of our three terms depends on the
service law, so the best $N$ does not move.

Regular arrivals are another matter. At $N = 1$ the true cost is more than twice what the formula says.
The furnace now finishes most tools before the next one comes, so it is shut down and lit again all day.
Regularity, which shortened every queue so far, is expensive here. Near the best threshold the formula
is too high instead, but $N = 9$ remains a good choice.

## What to remember

- To price a rule, find a moment at which the system starts afresh. Then divide the mean cost of a cycle
  by its mean length.
- Looking one step ahead gives equations for mean times and costs. For M/M/1, clearing $q$ jobs takes
  $q/(\mu - \lambda)$.
- An N-policy adds $(N - 1)/2$ jobs to the system and divides the number of starts by $N$. It does not
  change the busy fraction.
- The best $N$ is near $\sqrt{2K\lambda(1 - \rho)/h}$, and the cost is flat around it.
"""

# %% tags=["verify"]
says(best_threshold(3, 4, holding_cost=2, switching_cost=400), "17")
costs = average_cost(np.arange(1, 31), 3, 4, 2, 100)
assert list(np.flatnonzero(costs < 1.05 * costs.min()) + 1) == list(range(7, 13))
formula = average_cost(sizes, 3, 4, 2, 100)
shift = 2 * 0.75**2 / 0.25 * (1 - 0.1) / 2  # Pollaczek-Khinchine, at both SCVs
says(shift, "2")
assert np.allclose([e.value for e in found["regular service"]], formula - shift, rtol=0.03)
regular = np.array([e.value for e in found["regular service and arrivals"]])
assert regular[0] > 2 * formula[0] and regular[0] > 0.5 * 300
assert regular[5] < formula[5] and regular[5] < 1.02 * regular.min()
