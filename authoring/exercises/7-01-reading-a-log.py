# %% [markdown]
r"""
# 7.1 What does my log say

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

These exercises are not from the book, and all their logs are made up.
"""

# %%
import io

import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## From rows to times
"""

# %% [markdown]
r"""
### Exercise 7.1.1

A night pharmacy has one counter. This is its log of one night.

| customer | arrives | service starts | service ends | gives up |
|---|---|---|---|---|
| 1 | 23:40 | 23:40 | 23:52 | |
| 2 | 23:45 | 23:52 | 0:04 | |
| 3 | 23:49 | | | 23:58 |
| 4 | 23:56 | 0:04 | 0:10 | |
| 5 | 0:15 | 0:15 | 0:20 | |

Find `mean_wait` and `mean_service` of the customers who were served, in minutes. Then find
`in_queue`, the time-average number of people waiting from 23:40 to 0:20, whether served later or not.

HINT: Count all times in minutes since 23:40.

HINT: Each minute that someone waits adds 1 to the area under the graph of the number waiting.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In minutes since 23:40, the served customers arrive at 0, 5, 16 and 35, start at 0, 12,
24 and 35, and leave at 12, 24, 30 and 40. Their waits are 0, 7, 8 and 0, with mean $15/4 = 3.75$.
Their service times are 12, 12, 6 and 5, with mean $35/4 = 8.75$.

Customer 3 stood in the queue too, for 9 minutes. The area under the number waiting is therefore
$15 + 9 = 24$, and its average over the 40 minutes is 0.6. From the served customers alone, as in
`log.path`, we would get only $15/40$.
"""

# %%
### BEGIN SOLUTION
mean_wait = (0 + 7 + 8 + 0) / 4
mean_service = (12 + 12 + 6 + 5) / 4
in_queue = (7 + 8 + 9) / 40
### END SOLUTION

check("7.1.1", mean_wait=mean_wait, mean_service=mean_service, in_queue=in_queue)

# %% [markdown]
r"""
### Exercise 7.1.2

The text in the cell is a file from a town hall's counter, for 3 and 4 April 2025. Its system writes
`00:00` for something that never happened. Read it with `qlib.read_log(io.StringIO(FILE), ...)`, where
`io.StringIO` lets a text pass for a file.

One row cannot be right. Give its number as `bad_row`, counting the title as row 1. Give the number
of visitors who were never served as `unserved`, and the `mean_wait` in minutes of the served
visitors in the rows that remain.

HINT: Start with no further arguments, and let each error message tell you what to add.

HINT: You need `arrival=`, `start=`, `departure=`, `dayfirst=` and `missing=`. Then read `log.report`.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The title and the semicolons need no help. The headings are unusual, so we name them.
The file cannot tell whether 03/04 is in April or in March, nor whether `00:00` is midnight, so we
pass `dayfirst=True` and `missing="00:00"`.

Row 6 ends at 09:13, before its start at 09:26. Probably 09:31 was meant, but that is for the owner of
the file to say. Rows 5 and 9 have no service. The five others waited 0, 6, 3, 0 and 8 minutes, which
is $17/5 = 3.4$ on average. Taking `00:00` at face value would have added two waits of some 15 hours.
"""

# %%
FILE = """Counter 2, week 14
Date;Ticket drawn;Called;Closed
03/04/2025;09:02;09:02;09:11
03/04/2025;09:05;09:11;09:26
03/04/2025;09:08;00:00;00:00
03/04/2025;09:14;09:26;09:13
03/04/2025;09:28;09:31;09:40
04/04/2025;09:01;09:01;09:15
04/04/2025;09:04;00:00;00:00
04/04/2025;09:07;09:15;09:22
"""

### BEGIN SOLUTION
import warnings

with warnings.catch_warnings(action="ignore", category=qlib.data.DataWarning):
    columns = {"arrival": "Ticket drawn", "start": "Called", "departure": "Closed"}
    log = qlib.read_log(io.StringIO(FILE), **columns, dayfirst=True, missing="00:00")
print(log.report)
bad_row = 6
unserved = log.report.unserved
mean_wait = log.measures().mean_wait
### END SOLUTION

check("7.1.2", bad_row=bad_row, unserved=unserved, mean_wait=mean_wait)

# %% [markdown]
r"""
## Arrivals
"""

# %% [markdown]
r"""
### Exercise 7.1.3

A log covers `days` whole days, and `arrivals` lists its arrival times in hours since the first
midnight, in any order. Cut the day into intervals of `step` hours, a whole number that divides 24.
Write `rates(arrivals, days, step)`, which returns the estimated arrival rate per hour in each interval
of the average day, from midnight on. An arrival on a boundary belongs to the later interval.

HINT: `t % 24` is the time of day.

HINT: For how many hours in all was each interval watched?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An arrival at time $t$ falls in interval $\lfloor (t \bmod 24) / \text{step} \rfloor$.
Each interval was watched once a day, for `days * step` hours in all. At rate $\lambda$ its expected
count is $\lambda$ times that, so the count divided by the time watched is right on average.

The number of days is an argument because the arrivals cannot tell it: a day on which the desk was
open and nobody came leaves no row. `log.arrival_profile()` takes such a day to be a closed one.
"""


# %%
def rates(arrivals, days, step):
    ### BEGIN SOLUTION
    counts = [0] * (24 // step)
    for t in arrivals:
        counts[int(t % 24 // step)] += 1
    return [count / (days * step) for count in counts]
    ### END SOLUTION


check("7.1.3", rates=rates)

# %% [markdown]
r"""
### Exercise 7.1.4

Calls are Poisson, at rate $\lambda_1$ for half of the time and at rate $\lambda_2$ for the other half.
Each spell is so long that we can neglect the gaps that span a change. An analyst pools all gaps and
computes their SCV. What does she find in a long log? Return it from `scv(lam1, lam2)`.

HINT: Half of the *time* is not half of the *gaps*. What share of the gaps comes from each rate?

HINT: An exponential gap with rate $\lambda$ has second moment $2/\lambda^2$. Average the moments,
not the variances.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A spell yields gaps in proportion to its rate, so a share
$w_i = \lambda_i / (\lambda_1 + \lambda_2)$ of the gaps has rate $\lambda_i$. Hence

$$E[X] = \sum_i \frac{w_i}{\lambda_i} = \frac{2}{\lambda_1 + \lambda_2}, \qquad
E[X^2] = \sum_i \frac{2 w_i}{\lambda_i^2} = \frac{2}{\lambda_1 \lambda_2},$$

and

$$C_a^2 = \frac{E[X^2]}{E[X]^2} - 1 = 1 + \frac{(\lambda_1 - \lambda_2)^2}{2 \lambda_1 \lambda_2}.$$

This exceeds 1 whenever the rates differ: for 20 and 80 calls an hour it is 2.125. Putting that number
into a $G/G/c$ formula would be a mistake. It describes a slow change of rate, not bursts, and the
cure is to treat the two spells separately.
"""


# %%
def scv(lam1, lam2):
    ### BEGIN SOLUTION
    return 1 + (lam1 - lam2) ** 2 / (2 * lam1 * lam2)
    ### END SOLUTION


check("7.1.4", scv=scv)

# %% tags=["solution"]
gaps = np.diff(qlib.RateProfile([20, 80], step=2000).arrival_times(seed=1))
print(f"SCV of {len(gaps):,} simulated gaps: {gaps.var() / gaps.mean() ** 2:.2f}")

# %% tags=["verify"]
says(scv(20, 80), "2.125")
assert abs(gaps.var() / gaps.mean() ** 2 - 2.125) < 0.05

# %% [markdown]
r"""
### Exercise 7.1.5

A test of whether 60 arrivals are Poisson gives a p-value of 0.40. Which conclusion is justified?

- (a) The chance that the arrivals are Poisson is 40%.
- (b) Poisson arrivals would often fit as badly as these, or worse.
- (c) A longer log of the same desk would pass the test too.
- (d) The arrival rate is the same all day.

HINT: A p-value is computed under an assumption. Which one?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** (b). The p-value *assumes* Poisson arrivals, and says that 40% of such samples lie at
least as far from the ideal as ours. It cannot also be the chance of that assumption, as in (a). The
test lets each block have its own rate, so it is silent on (d).

As for (c), a small sample passes easily. Below, the gaps are gamma with SCV 0.7, so the arrivals are
not Poisson. Yet most logs of 60 arrivals pass, and it takes a far longer one to be sure of failing.
"""

# %%
### BEGIN SOLUTION
answer = "b"
### END SOLUTION

check("7.1.5", answer=answer)

# %% tags=["solution"]
rng, passed = np.random.default_rng(1), {}
for n in (60, 2000):
    logs = [np.cumsum(qlib.Gamma(mean=1, scv=0.7).sample(n, rng)) for _ in range(100)]
    passed[n] = sum(qlib.data.poisson_check(times, 30).plausible for times in logs)
    print(f"{n} arrivals: {passed[n]} of 100 logs pass")

# %% tags=["verify"]
assert passed[60] > 70 and passed[2000] < 3

# %% [markdown]
r"""
## Patience and replay
"""

# %% [markdown]
r"""
### Exercise 7.1.6

In one week 900 callers were answered, after a mean wait of 40 seconds. Another 100 hung up, after a
mean wait of 60 seconds. Patience is exponential. Estimate its mean in seconds, as `patience`.

Next week the mean time in the queue, over all callers, is expected to fall to 21 seconds. What
`share` of the callers will then hang up?

HINT: A caller who was answered after 40 seconds also ran the risk of hanging up for that long.

HINT: How many seconds of waiting were there for each caller lost?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Together the callers waited $900 \cdot 40 + 100 \cdot 60 = 42{,}000$ seconds, and this
cost 100 of them. That is one for every 420 seconds, so the mean patience is 420 seconds.

It is also the most likely value. With patience rate $\theta$, a caller who hangs up at $w$ contributes
the density $\theta e^{-\theta w}$, and one still there at $w$ the chance $e^{-\theta w}$. The product
is $\theta^{100} e^{-42000\,\theta}$, which is largest at $\theta = 100/42000$.

Next week each caller is at risk for 21 seconds on average, so a share $21/420 = 0.05$ hangs up. The
share lost is proportional to the mean wait: this week it was $42/420$.
"""

# %%
### BEGIN SOLUTION
patience = (900 * 40 + 100 * 60) / 100
share = 21 / patience
### END SOLUTION

check("7.1.6", patience=patience, share=share)

# %% [markdown]
r"""
### Exercise 7.1.7

One clerk served six customers in order of arrival. The log gives minutes since opening.

| customer | 1 | 2 | 3 | 4 | 5 | 6 |
|---|---|---|---|---|---|---|
| arrives | 0 | 1 | 3 | 4 | 9 | 10 |
| starts | 0 | 8 | 12 | 18 | 21 | 26 |
| leaves | 8 | 12 | 18 | 21 | 26 | 28 |

Replay the log with two clerks and one line. Give the list of the six `waits`, in minutes.

HINT: What stays the same in a replay is each customer's arrival time and service time.

HINT: Keep track of when each clerk is next free. A customer takes the one who is free first.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The service times are 8, 4, 6, 3, 5 and 2. Customers 1 and 2 start at once, and keep the
clerks until minutes 8 and 5.

| customer | arrives | clerks free at | starts | waits | leaves |
|---|---|---|---|---|---|
| 3 | 3 | 5 and 8 | 5 | 2 | 11 |
| 4 | 4 | 8 and 11 | 8 | 4 | 11 |
| 5 | 9 | 11 and 11 | 11 | 2 | 16 |
| 6 | 10 | 11 and 16 | 11 | 1 | 13 |

The total wait falls from 58 minutes to 9, far more than by half. The replay does assume that a
shorter line would not have drawn in more customers, and that clerks work no slower when it is quiet.
"""

# %%
### BEGIN SOLUTION
waits = qlib.fifo([0, 1, 3, 4, 9, 10], [8, 4, 6, 3, 5, 2], servers=2).waits
### END SOLUTION

check("7.1.7", waits=waits)

# %% tags=["verify"]
says([qlib.fifo([0, 1, 3, 4, 9, 10], [8, 4, 6, 3, 5, 2]).waits.sum(), waits.sum()], "58", "9")
