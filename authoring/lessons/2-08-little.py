# %% [markdown]
r"""
# 2.8 Little's law

The owner of a café wants to know how long her guests stay. She has no time to follow them with a
stopwatch. But the till shows 30 guests an hour, and whenever she looks up she counts the heads:
12 on average. Some guests gulp an espresso, and others sit all afternoon.

**Make a guess.** Is the average stay about 10 minutes, 25 or 60? Or can it not be known without
more information about how the stays vary?

We will answer with one picture. The result holds for almost anything that things enter and leave,
and at the end of the lesson it helps us to staff a supermarket.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Exponential
from qlib.paths import lifo, shortest_job_first
from qlib.steady import cheapest_cover, m_m_c
from qlib.views import BLACK, BLUE, GREY, ORANGE, SKY, Choice, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Four guests, two bills

Suppose that a seat costs one cent a minute. In the first 50 minutes four guests come and go.

| guest $k$ | arrives $A_k$ | leaves $D_k$ | stays $W_k$ |
|---|---|---|---|
| 1 | 5 | 25 | 20 |
| 2 | 10 | 45 | 35 |
| 3 | 20 | 30 | 10 |
| 4 | 35 | 50 | 15 |

The owner can charge each guest at the door: $20 + 35 + 10 + 15 = 80$ cents. Or she can go round every
minute and take a cent from each of the $L(t)$ guests present. On the left below is the first way. Let
those bars drop to the floor, piece by piece, and you get the second.
"""

# %%
A, D = np.array([5, 10, 20, 35]), np.array([25, 45, 30, 50])
minutes = np.arange(50)
present = (A[:, None] <= minutes) & (minutes < D[:, None])  # a row per guest, a column per minute
by_guest, by_minute = present.sum(axis=1), present.sum(axis=0)

fig, (left, right) = plt.subplots(1, 2, figsize=(9, 2.8), sharex=True)
for k, (colour, hatch) in enumerate([(SKY, ""), (ORANGE, "//"), (BLUE, ".."), (GREY, "\\\\")]):
    look = {"facecolor": colour, "hatch": hatch, "edgecolor": "white", "linewidth": 0}
    left.barh(k + 1, by_guest[k], left=A[k], height=1, **look)
    below = present[:k].sum(axis=0)
    right.stairs(below + present[k], range(51), baseline=below, fill=True, **look)
right.stairs(by_minute, range(51), color=BLACK, linewidth=1.5)
left.set(xlabel="time (minutes)", ylabel="guest", yticks=[1, 2, 3, 4], ylim=(0.5, 4.5))
right.set(xlabel="time (minutes)", ylabel="guests present, L(t)", yticks=range(5), xlim=(0, 52))
plt.show()

# %%
assert (by_guest.sum(), by_minute.sum()) == qlib.fifo(A, D - A, servers=4).little_areas()
print("guest by guest:", by_guest.sum(), " minute by minute:", by_minute.sum())

# %% [markdown]
r"""
## From one area to a law

The table `present` can be added up by rows or by columns, and that is the whole proof. At any time
$T$ at which the system is empty, the area under $L$ equals the sum of the stays so far. Divide by
$T$, and bring in the number of arrivals $A(T)$:

$$\frac{1}{T} \int_0^T L(t)\,dt = \frac{A(T)}{T} \cdot \frac{1}{A(T)} \sum_{k=1}^{A(T)} W_k.$$

On the left is the average number present. On the right are the arrival rate and the average stay.
For our four guests this reads $1.6 = 0.08 \times 20$. If the system empties again and again, and the
averages settle as $T$ grows, we have **Little's law**:

$$E[L] = \lambda\,E[W].$$

Note that $E[L]$ is an average over *time*, and $E[W]$ an average over *jobs*. We used no
distribution, no independence and no order of service. So the owner knows enough: her guests stay
$12/30$ of an hour, or **24 minutes**.

## Stopping the clock at any moment

What if we stop at a time $T$ when jobs are still present? The explorer shows 25 jobs at one server.
The blue areas count only what lies before $T$. Orange is the rest of the stays that have begun.

1. Move $T$. The two blue areas always agree. When does the orange vanish?
2. Put $T$ at the far right, and change the order of service. Which rule makes the area smallest?
   Can a rule shorten the mean stay without lowering the mean number present?
3. Raise the load above 1, and move $T$ towards minute 100, when the last job comes. Does the orange
   still vanish now and then?
"""


# %%
def draw_areas(left, right, T, load, rule, rng):
    gaps, work = rng.exponential(size=(2, 25))
    path = rule(np.cumsum(gaps * 4 / gaps.mean()), work * 4 * load / work.mean())
    jobs, A, D = np.arange(1, 26), path.arrivals, path.departures
    came = A <= T
    cut = np.minimum(D, T)
    left.hlines(jobs[~came], A[~came], D[~came], color="lightgrey", linewidth=6)
    left.hlines(jobs[came], A[came], cut[came], color=BLUE, linewidth=6, label="stay before T")
    left.hlines(jobs[came], cut[came], D[came], color=ORANGE, linewidth=3, label="rest of the stay")
    left.set(ylabel="job number", ylim=(0, 26), title="job by job")
    left.legend(loc="upper left")
    times, levels = path.steps(0, T)
    right.step(*path.steps(), where="post", color=GREY, linewidth=1)
    right.stairs(levels[:-1], times, fill=True, color=BLUE)
    right.set(ylabel="jobs present, L(t)", ylim=(0, 15), title="minute by minute")
    for ax in (left, right):
        ax.axvline(T, color=BLACK, linestyle="--", linewidth=1)
        ax.set(xlabel="time (minutes)", xlim=(0, 160))
    bars, under, rest = (cut - A)[came].sum(), levels[:-1] @ np.diff(times), (D - cut)[came].sum()
    return (
        f"Blue bars: {bars:.1f} job-minutes. Area under L: {under:.1f}. Orange: {rest:.1f}. "
        f"So the mean number present is {under / T:.2f}, and the arrival rate times the mean "
        f"whole stay is {(bars + rest) / T:.2f}."
    )


Explorer(
    draw_areas,
    panels=2,
    height=3.8,
    seed=12,
    T=Slider("stop at T (minutes)", 10, 160, 70, step=2),
    load=Slider("load", 0.4, 1.4, 0.8, step=0.1),
    rule=Choice(
        "order of service",
        {"FIFO": qlib.fifo, "LIFO": lifo, "shortest job first": shortest_job_first},
    ),
)

# %% [markdown]
r"""
The orange is the only error. In a stable system it comes and goes while the blue keeps growing, so
it does not matter in the long run, even if the system is never empty (Exercises 2.8.23 to 2.8.26).
In overload it grows along with the blue. Be wary of the law in a short window that cuts a rush in two.

## Choose your box

The "system" is any box that you care to draw, as long as all three quantities refer to that box.

| box | time in it | Little's law |
|---|---|---|
| queue and servers | sojourn time | $E[L] = \lambda\,E[W]$ |
| the queue alone | wait | $E[L_Q] = \lambda\,E[W_Q]$ |
| the servers alone | service time | $E[L_S] = \lambda\,E[S]$ |

The last line counts the busy servers. With $c$ of them, each is busy a share $\rho = \lambda E[S]/c$
of the time.

## Two exercises, worked

**The M/M/1 queue without a single sum.** (Exercise 2.8.9.) By PASTA an arrival finds $E[L]$ jobs on
average. Each takes $E[S]$, even the one in service, since the exponential law has no memory. Add the
job's own service, and then use Little's law to remove $E[L]$:

$$E[W] = E[L]\,E[S] + E[S] = \rho\,E[W] + E[S], \qquad \text{so} \qquad E[W] = \frac{E[S]}{1 - \rho}.$$

One equation says what an arrival finds, and Little's law supplies the other. Lessons 2.9 and 2.10
repeat this move for harder queues.

**Waits from head counts.** (Exercise 2.8.11.) One server gets 10 customers an hour, and has 0 to 4
present for the shares 0.4, 0.3, 0.2, 0.05 and 0.05 of the time. Weighting gives $E[L] = 1.05$. The
server is busy unless the system is empty, so $E[L_S] = 0.6$, which leaves $E[L_Q] = 0.45$. Dividing
by $\lambda = 1/6$ per minute gives a wait of 2.7 minutes and a service of 3.6, with no stopwatch.

## Breaking an assumption: not everyone gets in

A phone line gets 6 calls an hour, serves 5 an hour, and has room for three callers in all
(Exercise 2.8.15). Those who find it full are lost. We simulate it, and try the law with two rates.
"""

# %%
line = qlib.Queue(arrivals=Exponential(rate=6), service=Exponential(rate=5), capacity=3)
measured, exact = line.simulate(jobs=50_000, seed=1).estimate(), line.steady()
qlib.Table(
    ["route to the mean sojourn time", "hours"],
    [
        ["timing the simulated callers", measured.mean_sojourn],
        ["E[L] / rate of all calls", exact.mean_in_system / 6],
        ["E[L] / rate of admitted calls", exact.mean_in_system / (6 * (1 - exact.p_block))],
    ],
    digits=3,
)

# %% [markdown]
r"""
The rate of all calls gives a time that is 32% too short. It spreads the area over callers who added
nothing to it. **In Little's law, $\lambda$ is the rate of the jobs that enter the box.**
"""

# %% tags=["verify"]
says([by_guest.sum(), by_minute.mean(), 4 / 50, by_guest.mean()], "80", "1.6", "0.08", "20")
says(12 / 30 * 60, "24")
shares = np.array([0.4, 0.3, 0.2, 0.05, 0.05])
says([shares @ range(5), shares @ [0, 0, 1, 2, 3], 6 * 0.45, 6 * 0.6], "1.05", "0.45", "2.7", "3.6")
says([100 * exact.p_block, 100 * 1.2**3 / (1 + 1.2 + 1.2**2 + 1.2**3)], "32", "32")
assert measured.mean_sojourn.covers(exact.mean_sojourn)

# %% [markdown]
r"""
## Case: the cashiers of a supermarket

A supermarket is open from 8:00 to 21:00, and a customer takes 1.5 minutes at the till on average.
The manager wants **more than 10 people waiting for less than 1% of the time**, in every hour, at the
lowest wage bill. This case, from section 2.5 of the book, takes three steps.

### Step 1: the demand profile

The tills record how many customers pay in each hour. We take arrivals to be Poisson at that hour's
rate, and service times to be exponential. By Little's law for the servers, $\lambda E[S]$ cashiers are
then busy on average: 3 at noon, when 120 customers an hour come. With only 3 open the queue would
never settle, so we need a margin.

### Step 2: the cashiers needed each hour

Treat each hour as a queue in steady state. A **quick rule** replaces the $c$ cashiers by one who is
$c$ times as fast, and counts those being served among the 10. In that M/M/1 queue
$P(L > 10) = \rho^{11}$, which is at most 0.01 if $\rho \le 0.01^{1/11} = 0.658$. So

$$c \ge \frac{\lambda E[S]}{0.658} = 2.28\,\lambda, \qquad \lambda \text{ in customers per minute}.$$

The book rounds the bound up to 0.67, which gives $2.25\,\lambda$. But $0.67^{11} = 0.0122$ misses the
1%, and at 9:00 and 17:00 that makes one cashier fewer than the rule requires.

With lesson 2.6 we can also do without the short cut. In the **M/M/c queue**, more than 10 are waiting
when $L > c + 10$, and we raise $c$ until that is rare enough. Little's law then tells us what the
customers will notice: the wait $E[L_Q]/\lambda$.
"""

# %%
hours = np.arange(8, 21)
demand = np.array([40, 80, 104, 112, 120, 124, 108, 76, 100, 132, 140, 92, 48])  # per hour
ES = 1.5  # minutes


def crowded(lam, c):
    """The share of the time with more than 10 waiting."""
    return 1 - m_m_c(lam, 1 / ES, c).pmf(range(c + 11)).sum()


def cashiers(lam):
    c = int(lam * ES + 1e-9) + 1  # the fewest that keep up
    while crowded(lam, c) >= 0.01:
        c += 1
    return c


rates = demand / 60
quick = np.ceil(rates * ES / 0.01 ** (1 / 11)).astype(int)
needed = np.array([cashiers(lam) for lam in rates])
risks = [f"{crowded(lam, c):.2%}" for lam, c in zip(rates, needed)]
waits = np.array([m_m_c(lam, 1 / ES, c).mean_in_queue / lam for lam, c in zip(rates, needed)])
qlib.Table(
    ["from", "customers", "busy", "quick rule", "M/M/c", "time crowded", "wait (minutes)"],
    zip([f"{hour}:00" for hour in hours], demand, rates * ES, quick, needed, risks, waits.round(2)),
)

# %% [markdown]
r"""
The quick rule asks for 55 cashier-hours and the M/M/c model for 50. The rule errs on the safe side
here, because it counts the customers at the tills as if they were waiting.

### Step 3: the cheapest shifts

Nobody comes in for a single hour. Suppose that four shift plans are allowed, with `+` for an hour at
the till and `-` for an unpaid break: `++-++`, `+++-+`, `++-+++` and `+++-++`. A shift $i$ is a plan
with a starting hour, and must end by closing time. Let $x_i$ people work it, at a cost $w_i$ each.
We want whole numbers $x_i \ge 0$ that

$$\text{minimise } \sum_i w_i x_i \quad \text{subject to} \quad
\sum_{i \text{ at the till in hour } t} x_i \ge c_t \quad \text{for every hour } t,$$

where $c_t$ comes from step 2. This is an *integer program*, which `cheapest_cover` hands to SciPy's
`milp`. The book gives no wages, so we let a shift cost its hours at the till.
"""

# %%
plans = ["++-++", "+++-+", "++-+++", "+++-++"]
cover = cheapest_cover(needed, plans)
print(f"M/M/c:      {needed.sum()} hours needed, {cover.cost:.0f} paid")
print(f"quick rule: {quick.sum()} hours needed, {cheapest_cover(quick, plans).cost:.0f} paid")

fig, (top, bottom) = plt.subplots(2, figsize=(8, 5.4), sharex=True)
edges = np.arange(8, 22)
top.stairs(cover.on_duty, edges, fill=True, color=SKY, label="at the tills")
top.stairs(needed, edges, baseline=None, color=BLACK, linewidth=2, label="needed")
top.stairs(rates * ES, edges, baseline=None, color=BLACK, linestyle=":", label="busy on average")
top.set(ylabel="cashiers", ylim=(0, 7.5))
top.legend(loc="upper left", ncols=3)
people = [shift for shift, count in cover.shifts.items() for _ in range(count)]
for row, (plan, start) in enumerate(people, start=1):
    at_till = [8 + start + i for i, sign in enumerate(plan) if sign == "+"]
    bottom.hlines(row, 8 + start, 8 + start + len(plan), color=GREY, linewidth=1, zorder=1)
    bottom.barh(row, 1, left=at_till, height=0.7, color=BLUE)
bottom.set(xlabel="time of day (hours)", ylabel="cashier", xticks=edges)
bottom.set_yticks(range(1, len(people) + 1))
plt.show()

# %% [markdown]
r"""
The cheapest roster pays for **52 hours**, two more than needed, because the shifts do not fit the
profile exactly. Several rosters tie, so yours may look different. The quick rule would cost 57.
Try a shorter plan such as `+++`, or charge an hour's travel for each shift with
`cost=lambda plan, start: plan.count("+") + 1`.

One doubt remains: each hour inherits the queue of the hour before, and we treated it as a steady
state of its own. With services this short, the queue adapts quickly and the target still holds in
every hour. Lesson 6.5 shows when it does not.

## What to remember

- $E[L] = \lambda E[W]$: one area, added up by time or by job. It needs no distributions.
- It holds for any box: the system, the queue, the servers. Use the rate of the jobs that *enter* it,
  and the same unit of time throughout.
- It links two averages. To find either, you need a measurement or a second equation, often from PASTA.
- To staff a day, go from demand to servers for each hour, and from servers to shifts.
"""

# %% tags=["verify"]
from math import factorial

from scipy.optimize import linprog

bound = 0.01 ** (1 / 11)
says([bound, ES / bound, 0.67**11, rates[4] * ES], "0.658", "2.28", "0.0122", "3")
assert list(hours[np.ceil(2.25 * rates - 1e-9) < quick]) == [9, 17] and all(quick >= needed)
says([quick.sum(), needed.sum(), cover.cost], "55", "50", "52")
says(cheapest_cover(quick, plans).cost, "57")


def by_hand(a, c):
    if a >= c:
        return 1, np.inf
    last = a**c / factorial(c) / (1 - a / c)
    delayed = last / (last + sum(a**n / factorial(n) for n in range(c)))
    return delayed * (a / c) ** 11, delayed * ES / (c - a)


for a, c, wait in zip(demand / 40, needed.tolist(), waits):
    assert by_hand(a, c)[0] < 0.01 <= by_hand(a, c - 1)[0]
    assert np.allclose(by_hand(a, c), [crowded(a / ES, c), wait])

# No roster can beat the optimum with fractional people, rounded up.
works = np.array(
    [[x == "+" for x in ("-" * s + p).ljust(13)] for p in plans for s in range(14 - len(p))], int
)
for profile, paid in [(needed, 52), (quick, 57)]:
    assert np.ceil(linprog(works.sum(axis=1), -works.T, -profile).fun) == paid
rostered = sum(np.array([x == "+" for x in ("-" * s + p).ljust(13)], int) for p, s in people)
assert all(rostered >= needed) and rostered.sum() == 52

day = qlib.Queue(
    arrivals=qlib.RateProfile(rates, step=60),
    service=Exponential(mean=ES),
    servers=dict(zip(range(0, 780, 60), needed.tolist())),
).transient(np.arange(780) + 0.5)
tails = [pmf[c + 11 :].sum() for pmf, c in zip(day.pmf, np.repeat(needed, 60))]
assert np.reshape(tails, (13, 60)).mean(axis=1).max() < 0.01
