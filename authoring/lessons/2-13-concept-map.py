# %% [markdown]
r"""
# 2.13 A map of the chapter

Chapter 2 has many formulas and few ideas. Everything starts from counting on a sample path. Four
laws relate those counts, and each model is solved by combining some of the four. An arrow means
"is used for".
"""

# %%
import matplotlib.pyplot as plt

from qlib.views import BLUE, GREEN, GREY, ORANGE, use_style

use_style()

boxes = {  # name: x, y, width, height, colour, text
    "Rates (2.1)": (2.5, 5.3, 4.4, 0.9, ORANGE, "count A(t) and D(t); stable means δ = λ"),
    "Averages (2.3)": (7.5, 5.3, 4.4, 0.9, ORANGE, "over time: p(n), E[L]; over jobs: π(n), E[W]"),
    "Little's law (2.8)": (1.1, 3.5, 2, 1.15, BLUE, "one area, two sums\nE[L] = λ E[W]"),
    "Renewal reward (2.2)": (3.7, 3.5, 2.1, 1.15, BLUE, "reward per time =\nλ × reward per job"),
    "PASTA (2.7)": (6.3, 3.5, 2, 1.15, BLUE, "Poisson arrivals:\nπ(n) = p(n)"),
    "Level crossing (2.4)": (8.9, 3.5, 2, 1.15, BLUE, "across any level,\nrate up = rate down"),
    "Mean waits": (2.5, 1.1, 3.6, 1.6, GREEN, "M/M/1 (2.8)\nbatch arrivals (2.9)\nM/G/1 (2.10)"),
    "Distributions": (
        *(7.9, 1.1, 3.6, 1.6, GREEN),
        "M/M/1 (2.5), birth-death (2.6)\nbatch arrivals (2.11)\nM/G/1 (2.12)",
    ),
}
arrows = [  # from, to, label
    ((1.1, 4.85), (1.1, 4.08), "what enters\nalso leaves"),
    ((3.7, 4.85), (3.7, 4.08), "rate of\nepochs"),
    ((6.3, 4.85), (6.3, 4.08), "two views"),
    ((8.9, 4.85), (8.9, 4.08), "λ(n), μ(n)"),
    ((4.75, 3.5), (5.3, 3.5), ""),
    ((7.9, 3.5), (7.3, 3.5), ""),
    ((1.1, 2.92), (1.1, 1.9), "number\nto time"),
    ((2.9, 2.92), (2.9, 1.9), "remaining\nservice"),
    ((5.5, 2.92), (4.1, 1.9), "   work found\non arrival"),
    ((6.9, 2.92), (6.9, 1.9), "arrivals\nto time"),
    ((8.9, 2.92), (8.9, 1.9), "a recursion\nin n"),
    ((6.1, 0.9), (4.3, 0.9), ""),
]

fig, ax = plt.subplots(figsize=(9, 5.4))
for name, (x, y, width, height, colour, text) in boxes.items():
    corner = (x - width / 2, y - height / 2)
    ax.add_patch(plt.Rectangle(corner, width, height, facecolor=(colour, 0.15), edgecolor=colour))
    ax.text(x, y + height / 2 - 0.27, name, ha="center", va="center", weight="bold")
    ax.text(x, y - 0.18, text, ha="center", va="center", linespacing=1.4)
for start, end, label in arrows:
    ax.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": GREY, "linewidth": 1.5})
    x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    ax.text(x + (0.1 if start[0] == end[0] else 0.2), y, label, va="center", fontsize=9)
ax.text(5.2, 1, "Σ n p(n), then\nLittle's law", ha="center", va="bottom", fontsize=9)
ax.set(xlim=(0, 10.1), ylim=(0.2, 5.85))
ax.axis("off")
plt.show()

# %% [markdown]
r"""
The sideways arrows into PASTA are two steps of section 2.7. Renewal reward links a count per unit of time
to a share of the arrivals, and level crossing shows that departures see what arrivals see.

## The tools, and what each needs

| tool | says | needs |
|---|---|---|
| [2.1 Rate stability](2-01-stability.ipynb) | $\delta = \lambda$ | $L(t)/t \to 0$; in a G/G/1 queue $\lambda E[S] < 1$ is enough |
| [2.2 Renewal reward](2-02-renewal-reward.ipynb) | reward per time $=$ epochs per time $\times$ reward per epoch | that the averages exist |
| [2.3 Empirical measures](2-03-empirical-measures.ipynb) | an average is taken over time or over jobs | saying which of the two you mean |
| [2.4 Level crossing](2-04-level-crossing.ipynb) | $\lambda(n)\,p(n) = \mu(n+1)\,p(n+1)$ | steps of one; otherwise count every jump across the level |
| [2.7 PASTA](2-07-pasta.ipynb) | $\pi(n) = p(n)$ | Poisson arrivals at a constant rate, not foreseen by the system |
| [2.7 What departures see](2-07-pasta.ipynb) | $\delta(n) = \pi(n)$ | steps of one, and $\delta = \lambda$ |
| [2.8 Little's law](2-08-little.ipynb) | $E[L] = \lambda E[W]$ | finite averages; $\lambda$ counts only the jobs that enter |

## The models, and the route to each

For a **mean**, write down the work that an arrival finds, and close the equation with Little's law.
For a **distribution**, balance the crossings of each level, and scale the result to add up to 1.
Below, $\rho < 1$ is the load, $B$ the size of a batch, and $Y$ the number of arrivals during a service.

| model | route | result |
|---|---|---|
| [2.5 M/M/1](2-05-mm1.ipynb) | level crossing | $p(n) = (1 - \rho)\rho^n$ |
| [2.6 Birth-death](2-06-birth-death.ipynb) | level crossing | $p(n+1) = p(n)\,\lambda(n)/\mu(n+1)$ |
| [2.9 Batches, mean](2-09-batch-wait.ipynb) | PASTA, Little, renewal reward for the batch in service | $E[L] = \dfrac{\rho}{1 - \rho}\,\dfrac{E[B^2] + E[B]}{2E[B]}$ |
| [2.10 M/G/1, mean](2-10-pollaczek-khinchine.ipynb) | PASTA, Little, renewal reward for the remaining service | $E[W_Q] = \dfrac{1 + C_s^2}{2}\,\dfrac{\rho}{1 - \rho}\,E[S]$ |
| [2.11 Batches, distribution](2-11-batch-distribution.ipynb) | level crossing with jumps, PASTA | $\mu\,p(n+1) = \lambda \sum_{m=0}^{n} p(m)\,P(B > n - m)$ |
| [2.12 M/G/1, distribution](2-12-mg1-distribution.ipynb) | level crossing at departures, $\delta(n) = \pi(n) = p(n)$ | $p(n+1)\,P(Y = 0) = p(0)\,P(Y > n) + \sum_{m=1}^{n} p(m)\,P(Y > n + 1 - m)$ |

To see a distribution turned into a decision, go to the supermarket in [lesson 2.5](2-05-mm1.ipynb). It
leads from a limit on the queue to a load, to the cashiers for each hour, and to their shifts.

**Test yourself.** Replace Poisson arrivals by appointments. Which of the four laws in the middle row
of the map do you lose?

<details><summary>Answer</summary>

Only PASTA. But every model in the bottom row rests on PASTA or on knowing $\lambda(n)$. That is why
[chapter 3](3-01-sakasegawa.ipynb) turns to approximations.

</details>
"""

# %% tags=["verify"]
import numpy as np
from scipy.stats import poisson

import qlib

n = np.arange(40)
batches = qlib.Queue(
    arrivals=qlib.Exponential(rate=1),
    service=qlib.Exponential(rate=4),
    batch=qlib.Discrete({1: 0.5, 3: 0.5}),
).steady()
assert np.isclose(batches.mean_in_system, 0.5 / 0.5 * (5 + 2) / (2 * 2))
p = batches.pmf(n)
assert np.allclose(4 * p[1:], np.convolve(p, [1, 0.5, 0.5])[:39])

md1 = qlib.Queue(arrivals=qlib.Exponential(rate=0.3), service=qlib.Deterministic(2)).steady()
assert np.isclose(md1.mean_wait, 1 / 2 * 0.6 / 0.4 * 2)
p, Y = md1.pmf(n), poisson(0.6)
for k in range(8):
    up = p[0] * Y.sf(k) + sum(p[m] * Y.sf(k + 1 - m) for m in range(1, k + 1))
    assert np.isclose(p[k + 1] * Y.pmf(0), up)
