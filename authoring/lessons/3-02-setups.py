# %% [markdown]
r"""
# 3.2 Setups and batch sizes

A booth paints bicycle frames red or blue. On average one frame of each colour comes in per hour, and
painting one takes 15 minutes. But cleaning the booth and loading a colour takes an hour and a half.
So the shop collects frames until it has a batch of $B$ of one colour, and sets up once for them all.

**Make a guess.** Which $B$ gets a frame through the shop fastest: 2, 5, 10 or 50? And how long does a
frame then stay, for its quarter of an hour of paint?
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Exponential, Gamma
from qlib.paths import simulate_setups
from qlib.steady import batch_sojourn, best_batch, sakasegawa, smallest_batch
from qlib.views import BLACK, BLUE, GREY, ORANGE, SKY, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## One batch, by hand

Take $B = 3$. Red frames arrive at hours 0, 1 and 2. The batch is then complete and joins a queue of
batches. Say that the booth is busy with blue until hour 3. It sets up until 4.5, and paints the
frames one by one. Each leaves as soon as it is done.

| frame | arrives | waits for its batch to form | waits with the batch | at the booth | leaves |
|---|---|---|---|---|---|
| 1 | 0 | 2 | 1 | 1.5 + 0.25 | 4.75 |
| 2 | 1 | 1 | 1 | 1.5 + 0.5 | 5 |
| 3 | 2 | 0 | 1 | 1.5 + 0.75 | 5.25 |
| mean | | 1 | 1 | 2 | |

A frame's sojourn time has these three parts, and we will find the mean of each. In general, jobs
arrive at total rate $\lambda$, and those of the *family* that we follow, red, at rate $\lambda_r$. A
job's own work is its **net** service time $S_0$, and a setup takes $R$. All these times are
independent. Every batch gets a setup, even if it follows one of the same colour.

## Small batches overload the machine

A batch keeps the machine busy for $E[R] + B\,E[S_0]$. Shared among its jobs, that gives the
**effective service time** and the load

$$E[S] = E[S_0] + \frac{E[R]}{B}, \qquad \rho = \lambda\,E[S].$$

Painting alone takes half of the booth's time, and setups take $2 \cdot 1.5/B$ of it. So with our
batches of 3 the load is 1.5, and the queue grows for ever. Solving $\rho < 1$ gives

$$B > \frac{\lambda\,E[R]}{1 - \lambda\,E[S_0]}.$$

For the booth the right-hand side is 6. A batch size of 6 makes the load exactly 1, so the smallest
that works is 7. Two of the four guesses are out.

## The three parts of a stay

**Forming the batch.** The first job of a batch waits for $B - 1$ more arrivals of its own family, and
the last for none. The average over the positions is $(B - 1)/2$ gaps, of $1/\lambda_r$ each.

**At the machine.** Job $i$ of the batch sits through the setup and $i$ services, its own included.
The average of $i = 1, \ldots, B$ is $(B + 1)/2$.

**In the queue.** Treat a whole batch as one customer in a G/G/1 queue, and use lesson 3.1. Its
service is a setup and $B$ jobs, whose variances add. For the gap between batches we take the sum of
$B$ gaps between jobs. That has $B$ times the variance and $B$ times the mean, so

$$C_{s,B}^2 = \frac{V[R] + B\,V[S_0]}{(E[R] + B\,E[S_0])^2}, \qquad C_{a,B}^2 = \frac{C_a^2}{B}.$$

Both are small: in a batch, long and short times cancel. Adding up the parts,

$$E[W] \approx \underbrace{\frac{B - 1}{2\lambda_r}}_{\text{forming}}
+ \underbrace{\frac{C_{a,B}^2 + C_{s,B}^2}{2}\,\frac{\rho}{1 - \rho}\,(E[R] + B\,E[S_0])}_{\text{in the queue}}
+ \underbrace{E[R] + \frac{B + 1}{2}\,E[S_0]}_{\text{at the machine}}.$$

Only the middle term is an approximation. For the booth we take Poisson arrivals, exponential
painting times, and setups with an SCV of 0.25.
"""


# %%
def three_parts(B, lam, lam_r, net, setup, ca2=1):
    work = setup.mean + B * net.mean
    cs2 = (setup.var + B * net.var) / work**2
    forming = (B - 1) / (2 * lam_r)
    queueing = sakasegawa(lam / B, work, arrival_scv=ca2 / B, service_scv=cs2)
    at_machine = setup.mean + (B + 1) / 2 * net.mean
    return forming, queueing, at_machine


PAINT, CLEAN = Exponential(mean=0.25), Gamma(mean=1.5, scv=0.25)
parts = {B: three_parts(B, 2, 1, PAINT, CLEAN) for B in (7, 8, 9, 10, 20, 50)}
assert np.isclose(sum(parts[9]), batch_sojourn(2, PAINT, CLEAN, 9, family_rate=1).mean_sojourn)
qlib.Table(
    ["B", "load", "forming", "in the queue", "at the machine", "sojourn (hours)"],
    [[B, 0.5 + 3 / B, *hours, sum(hours)] for B, hours in parts.items()],
    digits=3,
)

# %% [markdown]
r"""
The best batch size is **9**, so 10 was the guess to make. A frame then stays about **8.5 hours**, for
15 minutes of paint. Most of that is not spent in the queue at all. With $B = 50$ the queue has all
but gone and the load looks comfortable, yet a frame stays 33 hours.

## What moves the best batch size?

To the left of the best size the load nears 1 and the queue explodes. To the right, forming and
painting a batch take longer, in a straight line. Predict, then try:

1. Which mistake costs more, a batch size that is two too small or two too large?
2. Cut the setup from 90 minutes to 30. What happens to the best size, and to the stay?
3. Go back to 90, and share the same demand among more colours. The load does not change. What does?
"""

# %% tags=["verify"]
assert smallest_batch(2, PAINT, CLEAN) == 7 and best_batch(2, PAINT, CLEAN, family_rate=1) == 9
says([sum(parts[9]), sum(parts[50])], "8.5", "33")
assert parts[9][1] < sum(parts[9]) / 4 and parts[50][1] < 0.5


# %%
def draw_parts(ax, minutes, lam, colours):
    setup = Gamma(mean=minutes / 60, scv=0.25)
    smallest = smallest_batch(lam, PAINT, setup)
    sizes = np.arange(smallest, 41)
    hours = np.array([three_parts(B, lam, lam / colours, PAINT, setup) for B in sizes])
    forming, queueing, at_machine = hours.T
    names = ["at the machine", "forming the batch", "in the queue"]
    ax.stackplot(sizes, at_machine, forming, queueing, labels=names, colors=[BLUE, SKY, ORANGE])
    ax.axvspan(0, smallest, color=GREY, alpha=0.2, linewidth=0, label="overloaded")
    total = hours.sum(axis=1)
    best = sizes[total.argmin()]
    ax.plot(best, total.min(), "o", color=BLACK, label="best")
    top = 30 * np.ceil(total.min() / 25)
    ax.set(xlabel="batch size B", ylabel="mean sojourn (hours)", xlim=(0, 40), ylim=(0, top))
    ax.legend(loc="upper left")
    return (
        f"The smallest batch size that keeps up is {smallest}. "
        f"The best is {best}, with a sojourn of about {total.min():.1f} hours."
    )


Explorer(
    draw_parts,
    minutes=Slider("mean setup (minutes)", 10, 120, 90, step=10),
    lam=Slider("frames per hour, all colours", 1, 3, 2, step=0.1),
    colours=Slider("equally popular colours", 1, 8, 2),
)

# %% [markdown]
r"""
Two too small costs 2 hours, and two too large only 0.6. More colours leave the load alone, but each
batch fills more slowly: with 8 colours the best stay is 19 hours.

With a setup of 30 minutes the best size drops to 4, and the stay to 3.5 hours. Saving one hour per
*batch* saves five per *frame*, because it allows small batches. This is why factories work so
hard on quick changeovers.

## Where it fails: many families

The step $C_{a,B}^2 = C_a^2/B$ is right when there is one family: then a batch is complete at every
$B$-th arrival. With several, each family fills its batches by itself, and two can be ready at almost
the same moment. We simulate the booth with 1, 2 and 8 colours, at the same total demand. The formula
gives the same time in the queue for all three.
"""

# %% tags=["verify"]
says([sum(three_parts(B, 2, 1, PAINT, CLEAN)) - sum(parts[9]) for B in (7, 11)], "2", "0.6")
says(min(sum(three_parts(B, 2, 2 / 8, PAINT, CLEAN)) for B in range(7, 41)), "19")
quick = Gamma(mean=0.5, scv=0.25)
assert best_batch(2, PAINT, quick, family_rate=1) == 4
says(sum(three_parts(4, 2, 1, PAINT, quick)), "3.5")
assert 4.9 < sum(parts[9]) - sum(three_parts(4, 2, 1, PAINT, quick)) < 5.1

# %%
sizes, runs = [7, 8, 9, 10, 12, 16, 20], {}
fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6))
for colours, marker in [(1, "o"), (2, "s"), (8, "^")]:
    families = [Exponential(rate=2 / colours)] * colours
    for B in sizes:
        run = simulate_setups(families, PAINT, setup=CLEAN, batch_size=B, jobs=200_000, seed=1)
        runs[colours, B] = run.estimate()
    formula = np.array([three_parts(B, 2, 2 / colours, PAINT, CLEAN) for B in sizes])
    right.plot(sizes, formula.sum(axis=1), color=GREY)
    for ax, measure in [(left, "mean_batch_wait"), (right, "mean_sojourn")]:
        found = [getattr(runs[colours, B], measure) for B in sizes]
        errors = np.transpose([(e.value - e.low, e.high - e.value) for e in found])
        label = f"simulated, {colours} colour" + "s" * (colours > 1)
        colour = {1: BLUE, 2: ORANGE, 8: BLACK}[colours]
        ax.errorbar(sizes, [e.value for e in found], errors, fmt=marker, color=colour, label=label)
left.plot(sizes, formula[:, 1], color=GREY, label="formula")
left.set(xlabel="batch size B", ylabel="time in the queue (hours)", xticks=sizes, ylim=(0, 8))
right.set(xlabel="batch size B", ylabel="sojourn (hours)", xticks=sizes, ylim=(0, 50))
left.legend()
plt.show()

# %% [markdown]
r"""
The bars are 95% intervals. On the left, with 8 colours and $B = 20$, the formula says 0.56 hours and
the truth is about six times that. Eight regular streams of batches add up to an irregular one. With
one colour the formula errs the other way, as it did for regular arrivals in lesson 3.1.

On the right the damage is modest: the sojourn time is within about 10% everywhere. Where the queueing
term is badly wrong, the two exact terms are much larger. The formula is a good guide to the batch
size, and a poor guide to the floor space that waiting batches need.

## Two exercises, worked

**A busier machine.** (Exercise 3.2.9.) Three jobs arrive per hour, each needs 15 minutes, and a setup
takes 2 hours. Net work leaves a quarter of the time free, so $B > 3 \cdot 2/0.25 = 24$. Red jobs are
rare, one per 2 hours. With $B = 30$ a red job therefore waits $29/2 \cdot 2 = 29$ hours just for its
batch to form. One batch size for all families is hard on the rare ones.

**What if a batch leaves on one pallet?** (Compare Exercise 3.2.7.) Then every job stays at the machine
for the whole $E[R] + B\,E[S_0]$, which is $(B - 1)\,E[S_0]/2$ longer. For the booth with $B = 9$ that
is one more hour. Letting jobs go on one by one saves it, without any extra setup.

## What to remember

- Setups add $E[R]/B$ to the service time, so there is a smallest batch size that keeps up.
- A job waits for its batch to form, waits with its batch, and waits at the machine. Large batches
  shorten the second wait and lengthen the other two.
- The best size lies somewhat above the smallest, and too small is worse than too large. To do much
  better, shorten the setup.
- The queueing term is an approximation, and is too low when there are many families.
"""

# %% tags=["verify"]
says(parts[20][1], "0.56")
assert 5.5 < runs[8, 20].mean_batch_wait.value / parts[20][1] < 6.5
assert runs[1, 20].mean_batch_wait.high < parts[20][1]
for (colours, B), found in runs.items():
    formula = sum(three_parts(B, 2, 2 / colours, PAINT, CLEAN))
    assert abs(formula / found.mean_sojourn.value - 1) < 0.1
together = batch_sojourn(2, PAINT, CLEAN, 9, family_rate=1, leave_together=True)
assert np.isclose(together.mean_sojourn - sum(parts[9]), 1)
