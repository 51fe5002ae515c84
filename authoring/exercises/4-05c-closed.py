# %% [markdown]
r"""
# 4.5c Exam questions: closed networks

These old exam questions practise [lesson 4.3](../notebooks/4-03-closed-networks.ipynb) and [lesson 4.4](../notebooks/4-04-mva.ipynb). Run the first cell. Then replace each `...` by your answer. The networks are small enough for pen and paper.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## Two stations in a loop
"""

# %% [markdown] tags=["context"]
r"""
Two jobs go round between station 0, where they are loaded and unloaded, and station 1. Each station has one server, with exponential times of rate $\mu_0$ or $\mu_1$ (`mu0`, `mu1`). Visit ratios count the visits for each visit to station 0.
"""

# %% [markdown]
r"""
### Exercise 4.5.21

Give the list `V` of the visit ratios of stations 0 and 1.

HINT: How often does a job come to station 1 between two visits to station 0?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A job alternates between the stations, so $V_0 = V_1 = 1$. Formally, $V = VP$ says that $V_1 = V_0$, and we choose $V_0 = 1$. The service rates play no part: they decide how long a visit lasts, not how often it is made.
"""

# %%
### BEGIN SOLUTION
V = [1, 1]
### END SOLUTION

check("4.5.21", V=V)

# %% [markdown]
r"""
### Exercise 4.5.22

The state with $n_0$ and $n_1$ jobs has a chance proportional to $f_0(n_0) f_1(n_1)$, where $f_i(n) = (V_i/\mu_i)^n$. Use convolution to find the constant $G$ by which these products must be divided.

HINT: Station 1 holds 0, 1 or 2 jobs, and station 0 the rest.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Both visit ratios are 1. For station 0 alone, the constant for $n$ jobs is $f_0(n) = \mu_0^{-n}$. Adding station 1 means summing over the number $k$ that it holds:

$$G = \sum_{k=0}^2 f_1(k) f_0(2 - k) = \frac{1}{\mu_0^2} + \frac{1}{\mu_0 \mu_1} + \frac{1}{\mu_1^2}.$$

The middle term has no factor 2, because a state says how many jobs are where, not which ones.
"""


# %%
def G(mu0, mu1):
    ### BEGIN SOLUTION
    return sum(mu1**-k * mu0 ** -(2 - k) for k in range(3))
    ### END SOLUTION


check("4.5.22", G=G)

# %% [markdown]
r"""
### Exercise 4.5.23

What fraction of the jobs that move to station 0 finds it idle?

HINT: These arrivals are not Poisson. What does the arrival theorem say that they see?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** By the arrival theorem, a moving job sees the network as it would be with only the *other* job in it. That lone job spends on average $1/\mu_0$ at station 0 and $1/\mu_1$ at station 1 in each round. So it is away from station 0 with chance

$$\frac{1/\mu_1}{1/\mu_0 + 1/\mu_1} = \frac{\mu_0}{\mu_0 + \mu_1}.$$

The book gives the fraction of *time* that station 0 is idle, which is smaller. For $\mu_0 = 4$ and $\mu_1 = 3$ that is $16/37$, while arrivals find it idle in $4/7$ of the cases.
"""


# %%
def finds_idle(mu0, mu1):
    ### BEGIN SOLUTION
    return (1 / mu1) / (1 / mu0 + 1 / mu1)
    ### END SOLUTION


check("4.5.23", finds_idle=finds_idle)

# %% tags=["verify"]
import numpy as np

import qlib

loop = qlib.ClosedNetwork(jobs=2, service_means=[1 / 4, 1 / 3], visits=[1, 1]).steady()
assert np.allclose([loop.pmf(0, 0), loop.arrival_pmf(0, 0)], [16 / 37, 4 / 7])

# %% [markdown]
r"""
## Four stations
"""

# %% [markdown] tags=["context"]
r"""
A closed network has single-server stations 0 to 3, whose exponential service times have means 10, 1, 2 and 3. With visit ratios $V_i$ and service rates $\mu_i$, the product form has the factors $f_i(k) = (V_i/\mu_i)^k$.
"""

# %% [markdown]
r"""
### Exercise 4.5.33

Stations 0 and 3 send all their jobs to station 1. Station 1 splits its jobs evenly between stations 0 and 2. Station 2 returns a third of its jobs to station 1, and passes the others to station 3. Give the routing matrix `P` as a list of rows, one for each station that jobs come from.

HINT: In a closed network every row adds up to 1.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Row $i$ lists where jobs go after station $i$:

$$P = \begin{pmatrix} 0 & 1 & 0 & 0 \\ 1/2 & 0 & 1/2 & 0 \\ 0 & 1/3 & 0 & 2/3 \\ 0 & 1 & 0 & 0 \end{pmatrix}.$$

Every row adds up to 1, as no job leaves. The columns need not: that of station 1 adds up to more, because three stations feed it.
"""

# %%
### BEGIN SOLUTION
P = [[0, 1, 0, 0], [1 / 2, 0, 1 / 2, 0], [0, 1 / 3, 0, 2 / 3], [0, 1, 0, 0]]
### END SOLUTION

check("4.5.33", P=P)

# %% [markdown]
r"""
### Exercise 4.5.34

Take a new routing, under which the visit ratios are 1, 2, 3 and 4. By convolution, find the normalising constant `G` for two jobs in the part of the network that consists of stations 0, 1 and 2.

HINT: Start with station 0 alone, for 0, 1 and 2 jobs. Then add one station at a time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The demands $V_i E[S_i]$ of the three stations are 10, 2 and 6. Adding single-server station $j$ with demand $D_j$ gives $G(j, n) = G(j - 1, n) + D_j\, G(j, n - 1)$.

| stations | 0 jobs | 1 job | 2 jobs |
|---|---|---|---|
| 0 | 1 | 10 | 100 |
| 0, 1 | 1 | 12 | 124 |
| 0, 1, 2 | 1 | 18 | 232 |

Listing the six states confirms it: $100 + 4 + 36 + 20 + 60 + 12 = 232$. The solution printed in the book belongs to another question.
"""

# %%
### BEGIN SOLUTION
row = [1, 0, 0]
for demand in (10, 2, 6):
    for n in (1, 2):
        row[n] += demand * row[n - 1]
G = row[2]
### END SOLUTION

check("4.5.34", G=G)

# %% [markdown]
r"""
### Exercise 4.5.35

The factors satisfy $\mu_i f_i(k) = V_i f_i(k - 1)$. That is plain from their formula, but the formula was chosen to make it so. Which balance of flows does this equation express?

HINT: Multiply both sides by the factors of all other stations. Which states do you get?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Take a state with $k$ jobs at station $i$, and multiply both sides by the other stations' factors. The left side is then proportional to the rate at which that state is *left* through a service at station $i$. The state is *entered* by a job that moves to $i$ from some station $j$, which had one job more. By the same equation for $j$, that flow
carries the weight $V_j P_{ji}\, f_i(k - 1)$, and $\sum_j V_j P_{ji} = V_i$ gives the right side. So the equation balances the flows station by station. Adding over the stations gives the full balance equations, and that proves the product form.
"""

# %% [markdown]
r"""
## A station that repeats its work
"""

# %% [markdown] tags=["context"]
r"""
A closed network has two single-server stations, whose exponential service times have a mean of 1 hour at station 0 and 2 hours at station 1. Jobs go from station 0 to station 1. After a service there, a job returns to station 0 with chance $1/3$, and otherwise joins station 1 again. A *cycle* runs from one arrival of a job at station 0 to its next.
"""

# %% [markdown]
r"""
### Exercise 4.5.40

Give the routing matrix `P` as a list of rows, and the list `V` of the mean numbers of visits to each station in a cycle.

HINT: Solve $V = VP$ with $V_0 = 1$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The rows are $(0, 1)$ and $(1/3, 2/3)$. The first equation of $V = VP$ reads $V_0 = V_1/3$, so $V = (1, 3)$. This makes sense: each service at station 1 is the last with chance $1/3$, so their number is geometric with mean 3.
"""

# %%
### BEGIN SOLUTION
P = [[0, 1], [1 / 3, 2 / 3]]
V = [1, 3]
### END SOLUTION

check("4.5.40", P=P, V=V)

# %% [markdown]
r"""
### Exercise 4.5.41

With one job in the network, what is the mean `cycle` time, in hours?

HINT: A lone job never waits. How often does it visit each station?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A service at station 1 is the last of the cycle with chance $1/3$, so there are 3 on average. The job never waits, so a cycle takes $1 \times 1 + 3 \times 2 = 7$ hours. It spends $6/7$ of its time at station 1.
"""

# %%
### BEGIN SOLUTION
cycle = 1 * 1 + 3 * 2
### END SOLUTION

check("4.5.41", cycle=cycle)

# %% [markdown]
r"""
### Exercise 4.5.42

Use mean value analysis to find the mean `cycle` time with two jobs, in hours, and the `throughput`, in cycles an hour.

HINT: First find where a lone job spends its time. That is what each of two jobs sees on arrival.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The visit ratios are 1 and 3. A lone job needs 7 hours a cycle, and is at station 0 for $1/7$ of the time and at station 1 for $6/7$. By the arrival theorem, each of two jobs finds those numbers, so a visit takes

$$E[W_0] = \left(1 + \tfrac17\right) \times 1 = \tfrac87, \qquad E[W_1] = \left(1 + \tfrac67\right) \times 2 = \tfrac{26}{7}.$$

A cycle takes $\frac87 + 3 \times \frac{26}{7} = \frac{86}{7} \approx 12.3$ hours. By Little's law the throughput is $2/(86/7) = 7/43 \approx 0.163$ cycles an hour, close to the bottleneck's limit of $1/6$. The book leaves out the visit ratio 3, and so finds a cycle that is shorter than that of a lone job.
"""

# %%
### BEGIN SOLUTION
cycle = (1 + 1 / 7) * 1 + 3 * (1 + 6 / 7) * 2
throughput = 2 / cycle
### END SOLUTION

check("4.5.42", cycle=cycle, throughput=throughput)

# %% tags=["verify"]
exact = qlib.ClosedNetwork(jobs=2, service_means=[1, 2], visits=[1, 3]).steady()
says([exact.total_sojourn, exact.total_throughput], "12.3", "0.163")

# %% [markdown]
r"""
## A hub with two machines
"""

# %% [markdown] tags=["context"]
r"""
In a closed network, station 0 loads and unloads the jobs. It sends two thirds of them to station 1 and one third to station 2, and from both they come straight back. Each station has one server, with exponential times whose means are 1, 2 and 3 hours at stations 0, 1 and 2. A *cycle* runs from one arrival of a job at station 0 to its next.
"""

# %% [markdown]
r"""
### Exercise 4.5.44

Sketch the routes, and give the routing matrix `P` as a list of rows.

HINT: Row $i$ lists where jobs go after station $i$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The sketch is a star with station 0 in the middle. Only that station has a choice, so its row is $(0, 2/3, 1/3)$. The other two rows are both $(1, 0, 0)$, since those stations send everything back to the hub.
"""

# %%
### BEGIN SOLUTION
P = [[0, 2 / 3, 1 / 3], [1, 0, 0], [1, 0, 0]]
### END SOLUTION

check("4.5.44", P=P)

# %% tags=["solution"]
import matplotlib.pyplot as plt

from qlib.views import draw_network

draw_network(P, positions=[(0, 0), (-2.5, 0), (2.5, 0)])
plt.show()

# %% [markdown]
r"""
### Exercise 4.5.45

Give the list `V` of the mean numbers of visits to stations 0, 1 and 2 in a cycle.

HINT: Put $V_0 = 1$. From where can a job reach station 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A cycle has one visit to station 0, and then one to either machine. So $V = (1, 2/3, 1/3)$. The remaining equation of $V = VP$, which is $V_0 = V_1 + V_2$, then holds by itself. Visit ratios are not chances, and need not add up to 1.
"""

# %%
### BEGIN SOLUTION
V = [1, 2 / 3, 1 / 3]
### END SOLUTION

check("4.5.45", V=V)

# %% [markdown]
r"""
### Exercise 4.5.46

With one job in the network, what is the mean `cycle` time, in hours?

HINT: A lone job never waits, and it visits only one of the two machines in a cycle.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The job spends 1 hour at the hub, and then 2 hours with chance $2/3$ or 3 hours with chance $1/3$. That makes $1 + \frac43 + 1 = \frac{10}{3}$ hours. Station 1 takes the largest share, so it is the bottleneck, although station 2 is the slower machine.
"""

# %%
### BEGIN SOLUTION
cycle = 1 + 2 / 3 * 2 + 1 / 3 * 3
### END SOLUTION

check("4.5.46", cycle=cycle)

# %% [markdown]
r"""
### Exercise 4.5.47

With two jobs in the network, what is the mean `number` of jobs at station 2, the one with the 3-hour services?

HINT: Do mean value analysis for one job, and then for two.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The visit ratios are $(1, 2/3, 1/3)$. A lone job spends 1, $4/3$ and 1 hours of a cycle at the three stations, so it is found there with chances 0.3, 0.4 and 0.3. By the arrival theorem, with two jobs a visit takes $1.3 \times 1$, $1.4 \times 2$ and $1.3 \times 3$ hours. A cycle then takes

$$1.3 + \tfrac23 \times 2.8 + \tfrac13 \times 3.9 = \tfrac{67}{15} \text{ hours},$$

of which 1.3 are spent at station 2. Each of the two jobs is there for that share of the time, so the mean number is $2 \times 1.3 / (67/15) = 39/67 \approx 0.582$.
"""

# %%
### BEGIN SOLUTION
hours = [1 * 1.3 * 1, 2 / 3 * 1.4 * 2, 1 / 3 * 1.3 * 3]
number = 2 * hours[2] / sum(hours)
### END SOLUTION

check("4.5.47", number=number)

# %% tags=["verify"]
hub = qlib.ClosedNetwork(jobs=2, service_means=[1, 2, 3], visits=[1, 2 / 3, 1 / 3]).steady()
says(hub.mean_in_system[2], "0.582")

# %% [markdown]
r"""
## Reading a program
"""

# %% [markdown] tags=["context"]
r"""
This program is meant to do mean value analysis for single-server stations, with visit ratios `V` and mean service times `S`. One of its lines has a mistake.

```text
 1  V, S = [1, 2 / 3, 1 / 3], [1, 2, 3]
 2  L, W = [0, 0, 0], [0, 0, 0]
 3  for n in (1, 2, 3):
 4      for i in range(3):
 5          W[i] = (L[i] + 1) * S[i]
 6      cycle = sum(W[i] for i in range(3))
 7      rate = n / cycle
 8      for i in range(3):
 9          L[i] = V[i] * rate * W[i]
10  print(L)
```
"""

# %% [markdown]
r"""
### Exercise 4.5.48

Which line decides how many jobs the network holds? How would you change it for ten jobs?

HINT: Every loop makes three passes. Which one is not about the stations?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Line 3. Its variable `n` is the number of jobs, as its use in Little's law on line 7 shows, so the result is for three jobs. For ten, write `for n in range(1, 11)`. It will not do to run the loop for `n = 10` alone: each pass needs the queue lengths for one job fewer.
"""

# %% [markdown]
r"""
### Exercise 4.5.49

Find the mistake, and write the mended program as a function that returns the list `L` for any `V`, `S` and number of `jobs`.

HINT: The numbers in `L` should add up to the number of jobs. Do they, after the first pass?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Line 6 adds the times of one visit to each station, but a cycle has `V[i]` visits to station `i`. It should compute $\sum_i V_i E[W_i]$. The mistake is easy to detect: after the first pass the faulty program has $1/6 + 2/9 + 1/6 = 5/9$ of a job in the network instead of 1. That the queue lengths add up to $n$ is a test worth keeping.
"""


# %%
def mva(V, S, jobs):
    ### BEGIN SOLUTION
    L = [0] * len(V)
    for n in range(1, jobs + 1):
        W = [(found + 1) * mean for found, mean in zip(L, S)]
        rate = n / sum(v * w for v, w in zip(V, W))
        L = [v * rate * w for v, w in zip(V, W)]
    return L
    ### END SOLUTION


check("4.5.49", mva=mva)

# %% [markdown]
r"""
### Exercise 4.5.50

Suppose that the mistake has been mended. To save lines, someone now merges lines 4 to 9 into one loop over the stations. For each station in turn, it computes `W[i]`, adds that station's part to `cycle`, and then computes `rate` and `L[i]`. Why is this wrong?

HINT: What is in `cycle` when `L[0]` is computed?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The throughput depends on the time at *all* stations, but when `L[0]` is computed, `cycle` holds only the part of station 0. So `L[0]` comes out as $n$, as if all jobs were there, and only the last station sees the right throughput. The three steps must each finish before the next starts: all visit times, then the throughput, then all queue lengths.
"""
