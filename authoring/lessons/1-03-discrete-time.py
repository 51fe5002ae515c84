# %% [markdown]
r"""
# 1.3 Queues in discrete time

Five psychiatrists share the first interviews, or *intakes*, of a clinic's new patients. On average
11.8 patients are referred each week, and the five have time for 12. The aim is a wait of about two
weeks. Yet there are spells in which patients wait for months. Three proposals are on the table.

1. **Share the work evenly.** One psychiatrist does most of the intakes, so her holidays hurt.
2. **Take holidays together**, instead of one after another.
3. **Follow the list.** Offer one intake more in weeks when the waiting list is long, and one fewer
   when it is short.

**Make a guess.** None of these hires anyone. Which of them, if any, will end the long waits?

Trying each for a few years is out of the question. We will build a model of the clinic instead, and
it will take two lines of arithmetic.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import poisson

import qlib
from qlib.paths import mean_estimate, period_queue
from qlib.views import BLUE, GREEN, ORANGE, Choice, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Five weeks, by hand

Cut time into periods, here weeks, and only count. In period $k$, $a_k$ jobs arrive. The
**capacity** $c_k$ is the number that could be served, and $d_k$ is the number that really are, and
so depart. At the end of the period $L_k$ jobs are left. No job is halfway through its service then,
so the queue and the system are one and the same. Jobs do not vanish, which gives the first line:

$$L_k = L_{k-1} + a_k - d_k.$$

The second line says that we serve as many as we can, and here the modeller has a choice. Can a
patient who is referred on Monday be seen that same week?

| arrivals can be served | it is as if they come | departures |
|---|---|---|
| from the **next period** on | at the end of the period | $d_k = \min(L_{k-1}, c_k)$ |
| in the **same period** | at its start | $d_k = \min(L_{k-1} + a_k, c_k)$ |

Take $L_0 = 10$ and a capacity of 12 in each week. Fill in the last row.

| week $k$ | $a_k$ | next period: $d_k$ | next period: $L_k$ | same period: $d_k$ | same period: $L_k$ |
|---|---|---|---|---|---|
| 1 | 15 | 10 | 15 | 12 | 13 |
| 2 | 6 | 12 | 9 | 12 | 7 |
| 3 | 4 | 9 | 4 | 11 | 0 |
| 4 | 17 | 4 | 17 | 12 | 5 |
| 5 | 9 | ? | ? | ? | ? |

Look at week 3 on the right. There is time for 12 intakes, but there are only 11 patients. That slot
is gone for good: it cannot help with the 17 who come a week later.
"""


# %%
def waiting_list(a, c, L0, same_period):
    L = [L0]
    for arrivals, capacity in zip(a, c):
        ready = L[-1] + arrivals if same_period else L[-1]
        L.append(L[-1] + arrivals - min(ready, capacity))
    return L[1:]


a, c = [15, 6, 4, 17, 9], [12] * 5
for same in (False, True):
    ours = waiting_list(a, c, 10, same)
    assert ours == list(period_queue(a, c, start=10, same_period=same).in_system)
    print("same period:" if same else "next period:", ours)

# %% [markdown]
r"""
Our loop agrees with the library's `period_queue`, which we use from here on. Neither convention is
the right one; it depends on how the place is run. From an empty start and with a constant capacity,
the first keeps everybody one period longer, and so adds one period's arrivals to the mean list. For
the clinic we take the second. Either the capacity covers everybody and the list ends at 0, or all of
it is used. So with $[x]^+ = \max(x, 0)$ the two lines merge into one:

$$L_k = [L_{k-1} + a_k - c_k]^+.$$

## A thousand weeks at the clinic

Referrals come from many doctors who do not confer, so we let $a_k$ be Poisson, as in lesson 1.2.
To compare the proposals fairly, we draw the referrals once and give every proposal the *same* ones.

Each psychiatrist is away for one week in five. At present they do 1, 1, 1, 3 and 9 intakes in a
working week, and a more even split would be 2, 2, 3, 4 and 4. Either can be combined with holidays
in turn or together. With holidays together only the total of 15 matters, which leaves three plans.
"""


# %%
def capacity_cycle(intakes, together):
    at_work = np.ones((5, 5), dtype=int)  # a row for each psychiatrist, a column for each week
    at_work[range(5), 0 if together else range(5)] = 0
    return (intakes @ at_work).tolist()


PLANS = {
    "as now": capacity_cycle([1, 1, 1, 3, 9], together=False),
    "work shared evenly": capacity_cycle([2, 2, 3, 4, 4], together=False),
    "holidays together": capacity_cycle([1, 1, 1, 3, 9], together=True),
}
qlib.Table(
    ["capacity in week", 1, 2, 3, 4, 5, "mean"],
    [[name, *cycle, np.mean(cycle)] for name, cycle in PLANS.items()],
)

# %%
# ppf turns uniform draws into Poisson counts; the explorer below reuses the draws at other rates.
referrals = poisson.ppf(np.random.default_rng(27).random(1000), 11.8)
runs = {
    name: period_queue(referrals, cycle * 200, same_period=True) for name, cycle in PLANS.items()
}

weeks = np.arange(1, 1001)
fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), width_ratios=[2, 1])
for (name, run), colour, style in zip(runs.items(), [BLUE, ORANGE, GREEN], ["-", "--", ":"]):
    left.plot(weeks, run.in_system, style, color=colour, linewidth=1, label=name)
    right.plot(weeks[500:530], run.in_system[500:530], style, color=colour)
left.set(xlabel="week", ylabel="patients on the list", title="Three plans, the same referrals")
right.set(xlabel="week", ylabel="patients on the list", title="The worst spell, enlarged")
left.set_ylim(top=175)
left.legend(loc="upper right")
plt.show()

# %% [markdown]
r"""
The three curves are hard to tell apart. Holidays put a ripple on the list that repeats every five
weeks, but the trouble is a swell that lasts for *years*, and all plans ride it alike.

The swell comes from the referrals. Their standard deviation is $\sqrt{11.8} \approx 3.4$ a week,
while the clinic has only $12 - 11.8 = 0.2$ intakes a week to spare. Its **load**, the mean demand
divided by the mean capacity, is 0.98. A run of bad luck easily adds 60 patients, and at 0.2 a week it
takes 300 weeks on average to work them off.

## From the length of the list to the wait

We have counted patients, but the complaints are about time. If patients are seen in order of
referral, the counts tell us that too (exercise 1.3.5). The *first* patient of week $k$ has $L_{k-1}$
others in front, and is seen as soon as the capacity, added up from week $k$ on, exceeds that number.
The *last* one is seen once it covers all $L_{k-1} + a_k$. So each of that week's waits lies between

$$W_{-,k} = \min\{m : c_k + \cdots + c_{k+m} > L_{k-1}\} \quad\text{and}\quad
W_{+,k} = \min\{m : c_k + \cdots + c_{k+m} \ge L_{k-1} + a_k\}.$$

Say that 24 are on the list, 13 more come, and the capacity is 12. Two weeks' capacity is exactly 24,
which does not reach the first newcomer. She is seen in the third week: $W_- = 2$. The last is number
37 in line and needs a fourth: $W_+ = 3$.
"""

# %%
shortest, longest = runs["as now"].wait_bounds()

fig, ax = plt.subplots(figsize=(9, 3))
shown = slice(0, 990)  # the very last patients are still waiting when the run ends
ax.fill_between(weeks[shown], shortest[shown], longest[shown], step="mid", color=BLUE, alpha=0.7)
ax.axhline(2, color=ORANGE, linestyle="--", label="the aim")
ax.set(xlabel="week of referral", ylabel="wait (weeks)", title="From shortest to longest wait")
ax.legend(loc="upper right")
plt.show()

# %% [markdown]
r"""
The bounds are close together, and have the shape of the list: the wait is about $L_{k-1}/12$ weeks.
In the worst spell it reaches 11 weeks.

## Letting the capacity follow the list

The third proposal is of another kind, for it *looks at the list*. With fewer than 12 patients
waiting at the start of a week, the clinic offers $e$ intakes fewer. With 24 or more, it offers $e$
extra. Holidays made so little difference that we start from a flat 12. In place of a list of
capacities, `period_queue` accepts such a rule.
"""


# %%
def follow_the_list(extra, cycle=(12,)):
    def capacity(k, waiting):  # k counts the weeks from 0
        usual = cycle[k % len(cycle)]
        if usual == 0:  # everybody is away
            return 0
        if waiting < 12:
            return usual - extra
        return usual + extra if waiting >= 24 else usual

    return capacity


fixed = period_queue(referrals, 12, same_period=True)
steered = period_queue(referrals, follow_the_list(1), same_period=True)

fig, ax = plt.subplots(figsize=(9, 3.6))
ax.fill_between(weeks, fixed.in_system, color=ORANGE, alpha=0.45, label="always 12 intakes a week")
ax.plot(weeks, steered.in_system, color=BLUE, linewidth=1.2, label="11, 12 or 13, by the list")
ax.set(xlabel="week", ylabel="patients on the list", xlim=(0, 1000), ylim=(0, 135))
ax.set_title("The same patients and the same staff: one intake more or fewer a week")
ax.legend(loc="upper right")
plt.show()

for name, run in {"fixed": fixed, "steered": steered}.items():
    print(
        f"{name}: {run.departures.mean():.2f} intakes a week, longest list {run.in_system.max():.0f}"
    )

# %% [markdown]
r"""
The swell is gone, and the psychiatrists do no more intakes than before. They could not: each
patient is seen once, so the referrals fix the amount of work. The rule changes only *when* it is
done. A long list now shrinks by $13 - 11.8 = 1.2$ a week, six times as fast as it did.

The price shows after week 700. In quiet years the rule holds back, and keeps a list where the old
clinic had almost none. That small stock of patients is useful: a slot seldom goes empty.

## Run the clinic yourself

The explorer also shows the wait of every patient. The $n$-th to be referred is the $n$-th to be
seen, so we list the weeks of both events and subtract. Predict each result before you move a control.

1. Raise the extra intakes from 1 to 5. Which improves, the mean wait or the longest?
2. Set them to 0 and try the holiday plans. Can any plan match a single extra intake?
3. Go back to 1, and raise the referrals to 12.4, then to 13.4. When does the rule give way, and why?
"""


# %%
def patient_waits(run):
    week = np.arange(len(run.arrivals))
    referred = np.repeat(week, (run.arrivals - run.lost).astype(int))
    seen = np.repeat(week, run.departures.astype(int))
    return seen - referred[: len(seen)]


def draw_clinic(left, right, extra, rate, cycle, rng):
    arrivals = poisson.ppf(rng.random(1000), rate)
    without = period_queue(arrivals, follow_the_list(0, cycle), same_period=True)
    with_rule = period_queue(arrivals, follow_the_list(extra, cycle), same_period=True)
    week = np.arange(1, 1001)
    left.fill_between(week, without.in_system, color=ORANGE, alpha=0.45, label="without the rule")
    left.plot(week, with_rule.in_system, color=BLUE, linewidth=1, label="with the rule")
    top = 175 * max(1, np.ceil(without.in_system.max() / 175))
    left.set(xlabel="week", ylabel="patients on the list", xlim=(0, 1000), ylim=(0, top))
    left.legend(loc="upper left")

    old, new = patient_waits(without), patient_waits(with_rule)
    shares = [100 * np.bincount(np.minimum(w, 12), minlength=13) / len(w) for w in (old, new)]
    edges = np.arange(14) - 0.5
    right.stairs(shares[0], edges, fill=True, color=ORANGE, alpha=0.45)
    right.stairs(shares[1], edges, color=BLUE, linewidth=2)
    right.set(xlabel="wait (weeks)", ylabel="patients seen (%)", xlim=(-0.5, 12.5), ylim=(0, 100))
    right.set_xticks(range(0, 13, 2), [0, 2, 4, 6, 8, 10, "12+"])
    return (
        f"In this run the mean wait is {old.mean():.1f} weeks without the rule and "
        f"{new.mean():.1f} with it. The longest wait goes from {old.max()} to {new.max()} weeks."
    )


Explorer(
    draw_clinic,
    panels=2,
    seed=27,
    extra=Slider("extra intakes a week", 0, 5, 1),
    rate=Slider("referrals a week", 11, 13.4, 11.8, step=0.2),
    cycle=Choice("holiday plan", {"a flat 12 a week": [12], **PLANS}),
)

# %% [markdown]
r"""
## Was it luck?

A thousand weeks hold only a few swells, and other referrals would give another picture. So we run
100,000 weeks, and let `mean_estimate` drop the start and give a 95% interval.
"""

# %%
many = np.random.default_rng(1).poisson(11.8, 100_000)
policies = {name: cycle * 20_000 for name, cycle in PLANS.items()}
policies |= {f"follow the list, e = {e}": follow_the_list(e) for e in (1, 2, 5)}
long_runs = {name: period_queue(many, c, same_period=True) for name, c in policies.items()}

qlib.Table(
    ["policy", "mean list (95% interval)", "99% wait at most (weeks)"],
    [
        [name, mean_estimate(run.in_system), np.quantile(patient_waits(run), 0.99)]
        for name, run in long_runs.items()
    ],
)

# %% [markdown]
r"""
The means can also be found without simulation, by following the whole distribution of $L_k$ until
it settles. Lesson 1.7 explains how, so here we only quote the results: 28.9, 27.8 and 31.3 for the
three plans, and 15.7, 16.4 and 16.9 for the three rules. Each lies within its interval. The first
three estimates are all too low by about the same amount, because they share their referrals. So the
*differences* between the plans are far more accurate than the wide intervals suggest.

We showed you a bad thousand weeks. In the long run the present list holds some 29 patients, or two
and a half weeks of referrals, so a manager who watched only the mean would see little wrong. The
complaints come from the last column.

The verdict stands. Sharing the work takes about one patient off the list, and common holidays add
two or three. **Following the list** nearly halves the mean, and all but ends the long waits. A
stronger rule trims the longest waits further, but does not lower the mean, because it holds back
just as strongly when the list is short.

## Breaking an assumption: a list that can be full

So far everybody could join. A manager might instead close the list at $K$ patients, and send the
rest elsewhere. This is **blocking** (exercise 1.3.4). First work out the list as if there were no
limit, $L'_k = L_{k-1} + a_k - d_k$. Then $L_k = \min(L'_k, K)$, and $L'_k - L_k$ patients are lost.
"""

# %%
closed = {K: period_queue(many, 12, same_period=True, room=K) for K in (0, 12, 24, 48)}

qlib.Table(
    ["room K", "% lost (95% interval)", "longest wait (weeks)", "% of capacity unused"],
    [
        [
            K,
            mean_estimate(100 * run.lost / many.mean()),
            patient_waits(run).max(),
            f"{100 * (1 - run.departures.mean() / 12):.1f}",
        ]
        for K, run in closed.items()
    ],
)

# %% [markdown]
r"""
With room for 24, nobody waits more than two weeks, at the price of sending away about 1 patient in
100. With no list at all, nobody waits, but one in ten is lost, and the psychiatrists are idle more
often too. Arrivals vary, and something has to give: the patients' time, the number who are served,
or the capacity.

The exercises stretch the same two lines to priorities, rework, set-ups and stations in a row.

## What to remember

- $L_k = L_{k-1} + a_k - d_k$, and $d_k$ is the smaller of the capacity and the jobs that are ready.
  Always say whether a period's own arrivals count as ready.
- Unused capacity is lost, while unserved jobs stay. Close to full load, this makes long, slow swells.
- When jobs are served in order, adding up capacities turns a queue length into bounds on the wait.
- Compare policies on the same arrivals. Capacity that responds to the queue can do far more than a
  better fixed roster.
"""

# %% tags=["verify"]
assert waiting_list(a, c, 10, False) == [15, 9, 4, 17, 14]
assert waiting_list(a, c, 10, True) == [13, 7, 0, 5, 2]
assert list(period_queue(a, c, start=10).departures[:4]) == [10, 12, 9, 4]
assert list(period_queue(a, c, start=10, same_period=True).departures[:4]) == [12, 12, 11, 12]
later = (
    period_queue(many, 12).mean_in_system - period_queue(many, 12, same_period=True).mean_in_system
)
assert abs(later - 11.8) < 0.05
assert capacity_cycle([2, 2, 3, 4, 4], together=True) == PLANS["holidays together"]
says([11.8**0.5, 11.8 / 12, 60 / (12 - 11.8), 13 - 11.8], "3.4", "0.98", "300", "1.2")
example = period_queue([13, 0, 0, 0], 12, start=24, same_period=True).wait_bounds()
assert (example[0][0], example[1][0]) == (2, 3)
assert np.isfinite(longest[shown]).all() and 500 <= runs["as now"].in_system.argmax() < 530
says([longest[shown].max(), patient_waits(runs["as now"]).max()], "11", "11")
assert abs(steered.departures.mean() - fixed.departures.mean()) < 0.02


def exact_mean_list(rule, cycle, states=800):
    """The long-run mean of L_k, from the balance equations of the list."""
    steps = np.zeros((cycle, states, states))
    counts = np.arange(60)
    chances = poisson.pmf(counts, 11.8)
    for k, n in np.ndindex(cycle, states):
        np.add.at(steps[k, n], np.clip(n + counts - rule(k, n), 0, states - 1), chances)
    whole = np.linalg.multi_dot([*steps, np.eye(states)])
    balance = whole.T - np.eye(states)
    balance[-1] = 1
    law, total = np.linalg.solve(balance, np.eye(states)[-1]), 0
    for step in steps:
        law = law @ step
        total += law @ np.arange(states)
    return total / cycle


solved = [exact_mean_list(follow_the_list(0, cycle), 5) for cycle in PLANS.values()]
solved += [exact_mean_list(follow_the_list(e), 1) for e in (1, 2, 5)]
says(solved, "28.9", "27.8", "31.3", "15.7", "16.4", "16.9")
errors = [mean_estimate(run.in_system).value - m for run, m in zip(long_runs.values(), solved)]
assert max(errors[:3]) < -1 and np.ptp(errors[:3]) < 0.1
assert all(mean_estimate(run.in_system).covers(m) for run, m in zip(long_runs.values(), solved))
assert runs["as now"].mean_in_system > solved[0]
says(solved[0], "29")
assert abs(solved[0] / 11.8 - 2.5) < 0.1
assert steered.in_system[700:].mean() > 2 * fixed.in_system[700:].mean()
assert (steered.capacities - steered.departures)[700:].mean() < 0.1
tails = [np.quantile(patient_waits(run), 0.99) for run in long_runs.values()]
assert min(tails[:3]) >= 9 and 4 >= tails[3] >= tails[4] >= tails[5] and tails[5] < tails[3]
assert patient_waits(closed[24]).max() == 2 and patient_waits(closed[0]).max() == 0
assert round(100 * closed[24].p_block) == 1 and round(10 * closed[0].p_block) == 1
