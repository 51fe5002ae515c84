# %% [markdown]
r"""
# 1.1 Tools from probability

A hospital ward admits ten patients every morning. Five of them stay one night, three stay two
nights, one stays three and one stays six. That is 20 nights for ten patients, so the mean stay is 2
nights. One evening a new doctor goes from bed to bed, and notes how long each patient's whole stay
is.

**Make a guess.** What is the average of the doctor's notes: less than 2 nights, exactly 2, a little
more, or more than 3?

The answer takes three tools that we will use all through the course: indicators, the survivor
function and the second moment. After those come three more, for conditioning, for sums and for
short intervals of time. If you know them all, try the exercises and move on.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Discrete, Gamma
from qlib.paths import mean_estimate
from qlib.views import BLUE, ORANGE, Explorer, Slider, use_style

use_style()

# %% [markdown]
r"""
## Three ways to describe a stay

Let $X$ be the stay of a patient picked at random from one morning's ten. Its **probability mass
function** is $f(k) = P(X = k)$, and its **distribution function** is $F(k) = P(X \le k)$. Questions
about queues tend to ask "is it still there?", so we also name the **survivor function**
$G(k) = P(X > k) = 1 - F(k)$.

| nights $k$ | 0 | 1 | 2 | 3 | 4 | 5 | 6 |
|---|---|---|---|---|---|---|---|
| $f(k)$ | 0 | 0.5 | 0.3 | 0.1 | 0 | 0 | 0.1 |
| $F(k)$ | 0 | 0.5 | 0.8 | 0.9 | 0.9 | 0.9 | 1 |
| $G(k)$ | 1 | 0.5 | 0.2 | 0.1 | 0.1 | 0.1 | 0 |

The mean is $E[X] = \sum_k k f(k) = 2$. Now add up the bottom row: that gives 2 as well. The picture
shows why. Each block is one night of one patient.
"""

# %%
stays = [6, 3, 2, 2, 2, 1, 1, 1, 1, 1]
fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), sharey=True)
for patient, nights in enumerate(stays, start=1):
    left.barh(patient, [1] * nights, 0.75, left=range(nights), color=BLUE, edgecolor="white")
    right.bar(np.arange(nights) + 0.5, 1, 0.8, patient - 0.5, color=ORANGE, edgecolor="white")
left.set(title="by rows: 6 + 3 + 2 + 2 + 2 + 1 + 1 + 1 + 1 + 1", ylabel="patient")
right.set(title="by columns: 10 + 5 + 2 + 1 + 1 + 1", yticks=range(1, 11))
for ax in (left, right):
    ax.set(xlabel="time since admission (nights)", xlim=(0, 6))
plt.show()

# %% [markdown]
r"""
## Count by rows, then by columns

A row is the stay of one patient. The column that starts at $k$ holds those who stay *more* than $k$
nights, and there are $10\,G(k)$ of them. Both counts cover the same 20 blocks.

To turn the picture into a proof, we use an **indicator**: $\mathbf{1}_A$ is 1 if $A$ is true and 0
if not. Its mean is a probability, $E[\mathbf{1}_A] = 1 \cdot P(A) + 0 = P(A)$. A stay of $X$ nights
exceeds exactly $X$ of the numbers $0, 1, 2, \ldots$, so $X = \sum_{k \ge 0} \mathbf{1}_{X > k}$.
The mean of a sum is the sum of the means, and therefore

$$E[X] = \sum_{k=0}^\infty E[\mathbf{1}_{X > k}] = \sum_{k=0}^\infty G(k).$$
"""

# %%
f = {1: 0.5, 2: 0.3, 3: 0.1, 6: 0.1}
by_rows = sum(k * f[k] for k in f)
by_columns = sum(f[m] for k in range(6) for m in f if m > k)

stay = Discrete(f)
print(f"by rows {by_rows:.1f}, by columns {by_columns:.1f}, by qlib {stay.mean:.1f}")

# %% [markdown]
r"""
## What the doctor finds

The columns also tell who is in the ward tonight: all ten of today's patients, five of yesterday's,
two from the day before, and so on. That fills 20 beds. The six-night patients are only a tenth of
those admitted, but six of them are present, one from each of the last six mornings.

In general, $10\,k f(k)$ beds hold a patient whose stay is $k$. Averaged over the beds, the stay is

$$\frac{\sum_k k \cdot 10\,k f(k)}{\sum_k 10\,k f(k)} = \frac{E[X^2]}{E[X]} = \frac{6.2}{2} = 3.1.$$

The doctor finds **3.1 nights**, because a long stay has more chances to be seen. A customer who
joins a queue meets the job in service in just this way, which is why the **second moment**
$E[X^2] = \sum_k k^2 f(k)$ turns up in formulas for waiting times.

We usually express it through the variance $V[X] = E[X^2] - E[X]^2$, or better still through the
**squared coefficient of variation**, or SCV,

$$C^2 = \frac{V[X]}{E[X]^2}, \qquad \text{so that} \qquad \frac{E[X^2]}{E[X]} = E[X]\,(1 + C^2).$$

Here the variance is 2.2 and the SCV is 0.55. Measure the stays in hours and the variance grows
576-fold, but the SCV does not change. It has no unit, so it can compare a ward with a web server.
"""

# %% tags=["verify"]
beds = [nights for nights in stays for _ in range(nights)]
says([stay.moment(2), np.mean(beds), stay.var, stay.scv, 24**2], "6.2", "3.1", "2.2", "0.55", "576")
assert len(beds) == 20 and np.isclose(by_rows, 2) and np.isclose(by_columns, 2)
assert np.allclose(1 - stay.cdf(range(7)), [1, 0.5, 0.2, 0.1, 0.1, 0.1, 0])

# %% [markdown]
r"""
## Moments are areas

A time that can take any value $x \ge 0$ has a density $f = F'$ in place of masses, and
$E[g(X)] = \int_0^\infty g(x) f(x)\,dx$. The book writes $dF(x)$ for $f(x)\,dx$. Our argument
carries over, because $X = \int_0^\infty \mathbf{1}_{X > y}\,dy$ and
$X^2 = \int_0^\infty 2y\,\mathbf{1}_{X > y}\,dy$. Take means:

$$E[X] = \int_0^\infty G(y)\,dy, \qquad E[X^2] = \int_0^\infty 2y\,G(y)\,dy.$$

The explorer draws both areas for a stay with a **gamma distribution**. That family has a member for
every mean and every SCV, so we can change one and keep the other. (A distribution is also called a
*law*, as in the code.)

1. Set the SCV to 0, so that all stays are equal. Work out both areas from their shapes.
2. Raise the SCV. The left area changes its shape: does it change its size?
3. At an SCV of 3, do most patients stay longer or shorter than the mean? Who makes the right area
   so large?
"""


# %%
def draw_areas(left, right, mean, scv):
    law = Gamma(mean=mean, scv=scv)
    y = np.linspace(0, 20, 801)
    G = 1 - law.cdf(y)
    left.fill_between(y, G, color=BLUE, alpha=0.7)
    left.set(title="area: the mean", ylabel="G(y)", ylim=(0, 1.05))
    right.fill_between(y, 2 * y * G, color=ORANGE, alpha=0.7)
    right.set(title="area: the second moment", ylabel="2y G(y) (nights)", ylim=(0, 6.2))
    for ax in (left, right):
        ax.set(xlabel="y (nights)", xlim=(0, 20), xticks=range(0, 21, 4))
    return (
        f"The areas are {law.mean:.1f} and {law.moment(2):.1f}, so the doctor finds "
        f"{law.moment(2) / law.mean:.1f} nights. Of those admitted, {1 - law.cdf(mean):.0%} stay "
        "longer than the mean."
    )


Explorer(
    draw_areas,
    panels=2,
    mean=Slider("mean stay (nights)", 1, 3, 2, step=0.5),
    scv=Slider("SCV of the stay", 0, 3, 0.5, step=0.1),
)

# %% [markdown]
r"""
## Conditioning: use what you know

A patient has spent two nights in the ward and is not going home today. What is the chance that this
is a six-night stay? Knowing $B$ rules out everything outside $B$, and we rescale what is left:

$$P(A \mid B) = \frac{P(A \text{ and } B)}{P(B)}, \qquad \text{so} \qquad
P(X = 6 \mid X > 2) = \frac{0.1}{0.2} = \frac12.$$

This patient has one or four nights to go, 2.5 on average. That is more than a newcomer has!

Conditioning also splits a hard question into easy cases. If *exactly one* of the events
$B_1, B_2, \ldots$ must happen, and each has a positive chance, then

$$P(A) = \sum_i P(A \mid B_i)\,P(B_i).$$

This is the **law of total probability**. The book's version does not say that the cases must
exclude each other; if they overlap, part of $A$ is counted twice.

**Is it better to guess first?** (Exercise 1.1.13.) Three children guess in turn at a number drawn
from 1, 2 and 3, and none repeats a guess. The first wins with chance $1/3$. For the second, split
on whether the first was right: $0 \cdot \frac13 + \frac12 \cdot \frac23 = \frac13$. That leaves
$1/3$ for the third, so the order does not matter.

## Sums: the moment-generating function

Work in a queue is a sum of service times, and the distribution of a sum is awkward to compute. The
**moment-generating function** $M_X(s) = E[e^{sX}]$ turns sums into products. For independent $X$
and $Y$,

$$M_{X+Y}(s) = E[e^{sX} e^{sY}] = M_X(s)\,M_Y(s).$$

If $M_X$ is finite for all $s$ near 0, two more things hold. It fixes the distribution, so that
recognising $M_X$ is as good as finding $f$. And we may differentiate under the mean:
$M_X'(s) = E[X e^{sX}]$, so $M_X'(0) = E[X]$, and likewise $M_X''(0) = E[X^2]$.

For the ward, $M_X(s) = 0.5e^s + 0.3e^{2s} + 0.1e^{3s} + 0.1e^{6s}$. In its square, the coefficient
of $e^{3s}$ is $0.5 \cdot 0.3 + 0.3 \cdot 0.5 = 0.3$. That is the chance that two independent stays
add up to three nights: the algebra lists the cases for us.

## Short intervals: small o

We will often ask what happens in a very short time $h$, and keep only what is proportional to $h$.
The rest is written $o(h)$, "small o of $h$". It stands for any function $r$ with $r(h)/h \to 0$ as
$h \to 0$. Tending to zero is not enough: $h^2$ is $o(h)$, but $h/1000$ is not.

**Why is $e^h = 1 + h + o(h)$?** (Exercise 1.1.2.) In the series $e^h = 1 + h + h^2/2 + \cdots$,
each term after the second still has a factor $h$ when we have divided by $h$. The table shows the
remainder vanishing faster than $h$ does.
"""

# %%
qlib.Table(
    ["h", "remainder r(h) = exp(h) - 1 - h", "r(h) / h"],
    [
        [h, f"{np.exp(h) - 1 - h:.7f}", f"{(np.exp(h) - 1 - h) / h:.4f}"]
        for h in (1, 0.1, 0.01, 0.001)
    ],
)

# %% tags=["verify"]
says(sum((k - 2) * f[k] for k in f if k > 2) / (1 - stay.cdf(2)), "2.5")
assert np.isclose(np.convolve(stay.pmf(range(7)), stay.pmf(range(7)))[3], 0.3)

# %% [markdown]
r"""
## Breaking an assumption: stays that go together

Means always add: $E[X + Y] = E[X] + E[Y]$. For variances, $V[X + Y] = V[X] + V[Y]$ relies on
independence. Take two patients, first strangers, and then a mother and her baby who go home
together. We draw 100,000 pairs of each kind. A simulated value is never exact, so each comes with a
95% confidence interval in brackets.
"""

# %%
rng = np.random.default_rng(1)
X, Y = stay.sample(100_000, rng), stay.sample(100_000, rng)
totals = {"strangers": X + Y, "mother and baby": X + X}
means = {pair: mean_estimate(total) for pair, total in totals.items()}
variances = {pair: mean_estimate((total - 4) ** 2) for pair, total in totals.items()}

qlib.Table(
    ["pair", "mean total (nights)", "sum of the means", "variance", "sum of the variances"],
    [[pair, means[pair], 2 * stay.mean, variances[pair], 2 * stay.var] for pair in totals],
)

# %% tags=["verify"]
assert all(mean.covers(4) for mean in means.values())
assert variances["strangers"].covers(4.4) and variances["mother and baby"].covers(8.8)
says([4 * stay.var, 2 * stay.var], "8.8", "4.4")

# %% [markdown]
r"""
The mean does not notice the link. The variance doubles, from 4.4 to $V[2X] = 4V[X] = 8.8$, because
a long stay is no longer offset by a short one. Keep this in mind whenever a model says
"independent": if that is wrong, the averages may look fine while the fluctuations, which cause
queues, are far off.

## What to remember

- To find a mean, write the quantity as a sum of indicators. This gives $E[X] = \sum_{k \ge 0} G(k)$
  for counts, and $E[X] = \int_0^\infty G(y)\,dy$ for times.
- The SCV, $C^2 = V[X]/E[X]^2$, measures variability without a unit.
- Split a hard probability into cases of which exactly one happens.
- For independent terms, variances add and moment-generating functions multiply.
- $o(h)$ is anything that still tends to 0 after division by $h$.

The next lessons also use this notation and these identities without comment.

| name | formula |
|---|---|
| positive part | $[x]^+ = \max(x, 0)$ |
| just before and just after $t$ | $g(t-) = \lim_{u \uparrow t} g(u)$ and $g(t+) = \lim_{u \downarrow t} g(u)$ |
| binomial theorem | $(a + b)^n = \sum_{i=0}^n \binom{n}{i} a^i b^{n-i}$ |
| exponential function | $e^x = \sum_{k=0}^\infty x^k/k! = \lim_{n \to \infty} (1 + x/n)^n$ |
| geometric sum, for $a \ne 1$ | $\sum_{k=0}^n a^k = (1 - a^{n+1})/(1 - a)$ |
| geometric series, for $-1 < a < 1$ | $\sum_{k=0}^\infty a^k = 1/(1 - a)$ |
"""
