# %% [markdown]
r"""
# 2.5 The M/M/1 queue

Back to the bicycle shop of lesson 1.5. A customer comes every 10 minutes on average, a repair takes
8, and the mean wait is 32 minutes. The mechanic is idle a fifth of the time, so the owner plans to
advertise. That should bring 20% more customers, which the mechanic can still just handle.

**Make a guess.** What will the mean wait be then: about 40 minutes, an hour, or more than three
hours?

So far we needed a long simulation for each such question. Level crossing answers them all with one
formula. We then use that formula to plan the cashiers of a supermarket for a whole day.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Hyperexponential
from qlib.steady import cheapest_cover, m_m_c
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, draw_chain, use_style

use_style()

# %% [markdown]
r"""
## One ratio at every level

In the $M/M/1$ queue, jobs arrive as a Poisson process with rate $\lambda$, and one server works
through them with independent exponential service times of rate $\mu$. Neither clock has a memory,
and neither depends on the length of the queue. So the rates of lesson 2.4 are
$\lambda(n) = \lambda$ in every state, and $\mu(n) = \mu$ whenever there is a job to serve.
"""

# %%
states = [0, 1, 2, 3, "…"]
steps = list(zip(states, states[1:]))
arrows = dict.fromkeys(steps, "λ") | {(high, low): "μ" for low, high in steps}
draw_chain(arrows, positions={state: (x, 0) for x, state in enumerate(states)})
plt.show()

# %% [markdown]
r"""
The flow up over level $n$ equals the flow down: $\lambda p(n) = \mu p(n + 1)$. With the load
$\rho = \lambda / \mu$, each state is thus $\rho$ times as likely as the one below it. In the shop
$\rho = 0.8$, and the weights of the states are

$$1, \quad 0.8, \quad 0.64, \quad 0.512, \quad \ldots$$

This geometric series adds up to $1/(1 - 0.8) = 5$. So the shop is empty for $1/5$ of the time,
holds one customer for $0.8/5 = 0.16$ of it, and so on. In general the sum is finite only if
$\rho < 1$, and then

$$p(n) = (1 - \rho) \rho^n, \qquad n = 0, 1, 2, \ldots$$

The server is busy for a fraction $1 - p(0) = \rho$ of the time, just as lesson 2.2 found.

## Two exercises, worked: the tail and the mean

**How often is it crowded?** (Exercise 2.5.10.) Take $\rho^n$ out of the sum, and what remains is
the whole distribution again:

$$P(L \ge n) = \sum_{k=n}^\infty (1 - \rho) \rho^k = \rho^n \sum_{j=0}^\infty (1 - \rho) \rho^j = \rho^n.$$

**How many are there on average?** (Exercise 2.5.2.) Number the places in the shop, with place 1 at
the mechanic. Place $i$ is taken whenever $L \ge i$, which is a fraction $\rho^i$ of the time. Add
up over the places:

$$E[L] = \rho + \rho^2 + \rho^3 + \dots = \frac{\rho}{1 - \rho}.$$

Leave out place 1, and you have the mean number waiting, $E[L_Q] = \rho^2 / (1 - \rho)$. For the
shop these are 4 and 3.2 customers. The variance is $\rho / (1 - \rho)^2$ (Exercise 2.5.8), so the
standard deviation is 4.5: larger than the mean itself.

## From numbers to waits

A wait depends on what an arrival finds, and that need not be the time average (lesson 2.3). But
here arrivals that find $n$ jobs come at rate $\lambda(n) p(n) = \lambda p(n)$, out of $\lambda$ in
all. So a fraction $p(n)$ of them finds $n$ jobs, and on average they find $E[L]$.

Served in order of arrival, a newcomer waits for each of those jobs. Each takes $1/\mu$ on average,
even the one in service, since an exponential service has no memory of the work already done. Hence

$$E[W_Q] = \frac{E[L]}{\mu} = \frac{\rho}{1 - \rho} E[S], \qquad
E[W] = E[W_Q] + E[S] = \frac{1}{\mu - \lambda}.$$
"""


# %%
def mean_wait(lam, mu):
    rho = lam / mu
    return rho / (1 - rho) / mu


today, advertised = mean_wait(1 / 10, 1 / 8), mean_wait(1.2 / 10, 1 / 8)
print(f"Mean wait today: {today:.0f} minutes. With 20% more customers: {advertised:.0f} minutes.")

shop = qlib.Queue(arrivals=Exponential(mean=10), service=Exponential(mean=8))
assert np.isclose(today, shop.steady().mean_wait)
run = shop.simulate(jobs=200_000, seed=1).estimate()
qlib.compare(formula=shop.steady(), simulation=run)

# %% [markdown]
r"""
The advertisement raises the load from 0.8 to 0.96, and the wait to **192 minutes**, six times what
it was. The wait is governed by the spare capacity $1 - \rho$ in the denominator, and that has
shrunk from 20% to 4%. Idle time is what lets a server catch up after a run of bad luck.

## Climb the curve

1. Go from load 0.5 to 0.6, and then from 0.85 to 0.95. Compare what the same step costs.
2. Find the highest load at which there are more than 10 jobs for at most 1% of the time.
3. Which state is the most likely one at load 0.95? Is it anywhere near the mean?
"""


# %%
def draw_mm1(left, right, rho, crowd):
    n, loads = np.arange(31), np.linspace(0, 0.98, 197)
    p, edges = (1 - rho) * rho**n, np.arange(32) - 0.5
    left.stairs(p, edges, fill=True, color=BLUE, label="p(n)")
    tail = {"facecolor": ORANGE, "hatch": "///", "label": "crowded"}
    left.stairs(p[crowd + 1 :], edges[crowd + 1 :], fill=True, **tail)
    left.set(xlabel="jobs in the system, n", ylabel="fraction of time")
    left.set(xlim=(-0.5, 30.5), ylim=(0, 0.52))
    left.legend(loc="upper right")
    right.plot(loads, loads / (1 - loads), color=BLUE)
    right.plot(rho, rho / (1 - rho), "o", color=ORANGE, markersize=8)
    right.set(xlabel="load", ylabel="mean number in the system (jobs)", xlim=(0, 1), ylim=(0, 35))
    return (
        f"At load {rho:.2f} there are {rho / (1 - rho):.2f} jobs on average, and a job waits for as "
        f"many mean service times. There are more than {crowd} jobs {rho ** (crowd + 1):.2%} of "
        "the time."
    )


Explorer(
    draw_mm1,
    panels=2,
    rho=Slider("load", 0.5, 0.97, 0.8, step=0.01),
    crowd=Slider("crowded above (jobs)", 1, 20, 10),
)

# %% tags=["verify"]
n = np.arange(2000)
pmf, exact = shop.steady().pmf(n), shop.steady()
assert np.allclose(pmf, 0.2 * 0.8**n) and run.mean_wait.covers(32)
says([today, advertised, exact.mean_in_system, exact.mean_in_queue], "32", "192", "4", "3.2")
says([pmf[1], np.sqrt((n - 4) ** 2 @ pmf)], "0.16", "4.5")

# %% [markdown]
r"""
## Planning the cashiers of a supermarket

A supermarket is open from 8:00 to 21:00. In every hour, its manager accepts a line of more than 10
waiting customers for at most 1% of the time, and she wants the lowest wage bill that achieves this.
The till records give the **demand profile**, the mean number of customers in each hour, and a mean
service time of 1.5 minutes.

We simplify in four ways. Within an hour, arrivals are Poisson at a constant rate. Each hour counts
as a long run by itself. The $c$ cashiers act as one exponential server that is $c$ times as fast,
with load $\rho = \lambda E[S] / c$. And we apply the limit of 10 to $L$, which also counts those in
service.

**From the target to a load.** We need $P(L > 10) = \rho^{11} \le 0.01$, so
$\rho \le 0.01^{1/11} = 0.658$.

**From the load to cashiers.** That requires $c \ge \lambda E[S] / 0.658$. From 12:00 to 13:00 there
are 120 customers, or 2 a minute. They bring work for 3 cashiers, and $3/0.658 = 4.56$, so we open 5
tills.
"""

# %%
hours = np.arange(8, 21)
demand = np.array([40, 80, 104, 112, 120, 124, 108, 76, 100, 132, 140, 92, 48])
offered = demand / 60 * 1.5
needed = np.ceil(offered / 0.01 ** (1 / 11)).astype(int)

qlib.Table(["hour from", *hours], [["customers", *demand], ["cashiers needed", *needed]])

# %% [markdown]
r"""
The book takes 0.67 for the highest load. But $0.67^{11} = 0.0122$ misses the 1%, and at 9:00 and
17:00 it gives one cashier fewer than the rule requires.

**From cashiers to shifts.** People do not come in for a single hour. Suppose that four shift plans
are allowed, with `+` for an hour at the till and `-` for an unpaid break:

`++-++`, `+++-+`, `++-+++` and `+++-++`.

A plan may start at any full hour that lets it end by closing time.
Let $x_i$ people work shift $i$, which is a
plan with a starting time and costs $w_i$. We seek whole numbers $x_i \ge 0$ that

$$\text{minimise } \sum_i w_i x_i \quad \text{subject to} \quad
\sum_{i \text{ at work in hour } t} x_i \ge c_t \text{ for every hour } t,$$

where $c_t$ is the number of cashiers needed. This is an *integer programme*, which `cheapest_cover`
hands to SciPy's `milp`. We let a shift cost its hours of work.
"""

# %%
plans = ["++-++", "+++-+", "++-+++", "+++-++"]
cover = cheapest_cover(needed, plans)
print(f"Till hours: {offered.sum():.1f} of work, {needed.sum()} needed, {cover.cost:.0f} rostered")

fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4))
edges = np.arange(8, 22)
left.stairs(cover.on_duty, edges, fill=True, color=GREY, alpha=0.3, label="rostered")
left.stairs(needed, edges, color=BLUE, linewidth=1.8, label="needed")
left.stairs(offered, edges, color=ORANGE, linewidth=1.8, linestyle="--", label="busy on average")
left.set(xlabel="time of day (hours)", ylabel="cashiers", ylim=(0, 9))
left.legend(loc="upper left", ncols=3)
people = [shift for shift, count in cover.shifts.items() for _ in range(count)]
for person, (plan, start) in enumerate(people, start=1):
    at_work = [8 + start + i for i, sign in enumerate(plan) if sign == "+"]
    right.hlines(person, 8 + start, 8 + start + len(plan), color=GREY, linewidth=1, zorder=1)
    right.barh(person, 1, left=at_work, height=0.6, color=BLUE)
right.set(xlabel="time of day (hours)", ylabel="cashier number", yticks=range(1, len(people) + 1))
plt.show()

# %% [markdown]
r"""
The customers bring 31.9 hours of work. Keeping the queues short takes 55 till hours, and the
shifts raise that to 57. Most of the margin pays for randomness, and little of it for the roster.
Several rosters tie, so yours may look different. Try adding a short plan such as `+++`, or charge an
hour's travel for each shift with `cost=lambda plan, start: plan.count("+") + 1`.

How much harm does the one fast server do? With $c$ real cashiers and one line, the $M/M/c$ queue of
lesson 2.6, more customers are in service at once. We check our plan against that model, counting
either everyone at the tills or only those who wait.
"""

# %%
tills = [m_m_c(rate / 60, 1 / 1.5, c) for rate, c in zip(demand, needed)]
present = [1 - hour.pmf(range(11)).sum() for hour in tills]
waiting = [1 - hour.pmf(range(c + 11)).sum() for hour, c in zip(tills, needed)]
print(f"In the worst hour, more than 10 are present {max(present):.1%} of the time,")
print(f"and more than 10 are waiting {max(waiting):.1%} of the time.")

# %% [markdown]
r"""
Two shortcuts pull in opposite directions. The fast server is too optimistic about the number
*present*, but counting those in service was too strict, and the manager's target for the number
*waiting* is met with room to spare. Lesson 2.6 turns that room into a cheaper plan. Lesson 6.5 asks
when an hour may count as a long run by itself.

## Breaking an assumption: repairs that are not exponential

We used the lack of memory twice: for $\mu(n) = \mu$, and for the job in service. Keep the bicycle
shop at load 0.8, and change only the spread of the repair times.
"""

# %%
repairs = {
    "always 8 minutes": Deterministic(8),
    "exponential": Exponential(mean=8),
    "erratic (SCV 4)": Hyperexponential(mean=8, scv=4),
}
rows = []
for name, law in repairs.items():
    queue = qlib.Queue(arrivals=Exponential(mean=10), service=law)
    simulated = queue.simulate(jobs=300_000, seed=1).estimate().mean_wait
    rows.append([name, today, queue.steady().mean_wait, simulated])

qlib.Table(["repairs", "M/M/1 formula", "exact", "simulated"], rows, title="Mean wait (minutes)")

# %% [markdown]
r"""
The formula gives twice the true wait for fixed repairs, and less than half of it for erratic ones.
Lesson 2.10 finds the correction, a factor that depends only on the SCV. The $1/(1 - \rho)$ stays,
and with it the warning against running close to full load.

## What to remember

- In the $M/M/1$ queue $p(n) = (1 - \rho) \rho^n$ and $P(L \ge n) = \rho^n$, provided that $\rho < 1$.
- $E[L] = \rho / (1 - \rho)$, and a job waits for that many mean service times.
- Near full load, halving the spare capacity about doubles the queue.
- To plan staff, turn the target into a highest load, the demand into servers per hour, and cover those
  with shifts.
"""

# %% tags=["verify"]
from scipy.optimize import linprog

says([0.01 ** (1 / 11), 3 / 0.01 ** (1 / 11), 0.67**11], "0.658", "4.56", "0.0122")
assert list(hours[np.ceil(2.25 * demand / 60) < needed]) == [9, 17]
assert list(hours[np.ceil(offered / 0.67) < needed]) == [9, 17]
says([offered.sum(), needed.sum(), cover.cost], "31.9", "55", "57")
assert (cover.on_duty >= needed).all() and max(waiting) < 0.01 < max(present)
assert np.allclose([row[2] for row in rows], [16, 32, 80])
assert all(row[3].covers(row[2]) for row in rows)

# No roster can beat the optimum with fractional people, rounded up.
works = {
    (plan, start): np.array([sign == "+" for sign in ("-" * start + plan).ljust(13)], int)
    for plan in plans
    for start in range(14 - len(plan))
}
matrix = np.array(list(works.values()))
assert np.ceil(linprog(matrix.sum(axis=1), -matrix.T, -needed).fun) == 57
assert np.array_equal(sum(works[shift] for shift in people), cover.on_duty)
