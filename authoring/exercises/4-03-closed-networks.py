# %% [markdown]
r"""
# 4.3 Closed networks

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

In a closed network $N$ jobs circulate for ever. A job moves from station $i$ to station $j$ with chance
$P_{ij}$. The visit ratio $V_i$ is the mean number of visits to station $i$ for each visit to a chosen
reference station. Station $i$ has $c_i$ exponential servers, each of rate $\mu_i$.

For many of these exercises the book only points to a text by Zijm. Those marked *our own* are written
for this course, on the point that the book's solution discusses.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check
from qlib.views import draw_network, use_style

use_style()

# %% [markdown]
r"""
## Routing and visit ratios
"""

# %% [markdown]
r"""
### Exercise 4.3.1

A single exponential server of rate $\mu$ has a finite population of $N$ customers. Each customer who is
not already waiting or in service asks for service at rate $\lambda$. Describe this queue as a closed
network: what are the stations, their servers and the routing?

HINT: Where is a customer who is not at the server? Can one ever have to wait there?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Take two stations, each of which sends all its jobs to the other. One is the real server,
with rate $\mu$. The other stands for being away. Customers are away side by side, without hindering each
other, so that station has $N$ servers, each of rate $\lambda$.

With $n$ customers at the real server, $N - n$ are away, and one of them returns at rate
$(N - n)\lambda$. A customer leaves the server at rate $\mu$ whenever $n \ge 1$. These are the birth and
death rates of the finite-population queue, so the two models are the same Markov chain. The table
confirms it for $N = 4$, $\lambda = 1$ and $\mu = 3$.
"""

# %% tags=["solution"]
crossing = np.cumprod([1] + [(4 - n) * 1 / 3 for n in range(4)])
network = qlib.ClosedNetwork(jobs=4, service_means=[1 / 3, 1], visits=[1, 1], servers=[1, 4])
qlib.Table(
    ["customers at the server", "by level crossing", "as a closed network"],
    zip(range(5), crossing / crossing.sum(), network.steady().pmf(0, range(5))),
)

# %% tags=["verify"]
assert np.allclose(crossing / crossing.sum(), network.steady().pmf(0, range(5)))

# %% [markdown]
r"""
### Exercise 4.3.2

Station 0 sends every job to station 1, and station 1 sends every job to station 2. From there a fair
coin decides between stations 0 and 1. With station 0 as the reference, give the visit ratios `V` as the
list $[V_0, V_1, V_2]$.

HINT: Each station's visits are the sum of the flows into it: $V = VP$, with $V$ on the left.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Adding up the flows into each station gives

$$V_0 = \tfrac12 V_2, \qquad V_1 = V_0 + \tfrac12 V_2, \qquad V_2 = V_1.$$

With $V_0 = 1$, the first equation gives $V_2 = 2$ and the third $V_1 = 2$. The second then holds by
itself: one of these equations always follows from the others.

A job goes round stations 1 and 2 until the coin lets it out, which takes two tries on average. Had we
solved $PV = V$ instead, we would have found $(1, 1, 1)$, as for any matrix whose rows sum to 1.
"""

# %%
### BEGIN SOLUTION
V = [1, 2, 2]
### END SOLUTION

check("4.3.2", V=V)

# %% [markdown]
r"""
### Exercise 4.3.3

*Our own.* Parts ride on pallets. At station 0 a finished part is taken off and a raw one put on, in a
single visit. One usually assumes that a part never returns to station 0 in between. To see why, suppose
that 40% of the parts do come back once, to be turned over, and that pallets leave station 0 at a rate of
7 an hour. Find `finished`, the number of parts completed per hour. What does the assumption buy us?

HINT: How many visits to station 0 are there for each finished part?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each part accounts for one visit to be loaded, and on average 0.4 more to be turned. So 7
visits an hour mean $7 / 1.4 = 5$ finished parts an hour.

Under the assumption, one visit to station 0 is one finished part. Setting $V_0 = 1$ then makes every
$V_i$ a number of visits *per part*. The throughput of station 0 is the output of the cell, and a cycle is
the time that a part spends in it. Without the assumption, ratios per part have $V_0 = 1.4$. We may still
scale them to $V_0 = 1$, but a cycle is then no longer a part.
"""

# %%
### BEGIN SOLUTION
finished = 7 / 1.4
### END SOLUTION

check("4.3.3", finished=finished)

# %% [markdown]
r"""
### Exercise 4.3.4

*Our own.* Jobs visit stations 1, 2, 3 and 4 in that order, and then start again at 1. The mean service
times are 2, 4, 1 and 3 minutes. Give the routing matrix `P`, as a list of four rows, and the list `V` of
visit ratios, with station 1 as the reference.

HINT: Row $i$ says where a job goes *from* station $i$. Which of the data do the visit ratios depend on?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each row has a single 1, in the column of the next station:

$$P = \begin{pmatrix} 0 & 1 & 0 & 0 \\ 0 & 0 & 1 & 0 \\ 0 & 0 & 0 & 1 \\ 1 & 0 & 0 & 0 \end{pmatrix}.$$

Then $V = VP$ reads $V_2 = V_1$, $V_3 = V_2$, $V_4 = V_3$ and $V_1 = V_4$, so all four ratios are 1. The
service times play no part. A slow station holds more jobs than a fast one, but is not visited more often.
"""

# %%
### BEGIN SOLUTION
P = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0]]
V = [1, 1, 1, 1]
### END SOLUTION

check("4.3.4", P=P, V=V)

# %% [markdown]
r"""
### Exercise 4.3.5

*Our own.* A part is loaded at station 6, cut at station 1 and inspected at station 2. One inspection in
five sends it back to station 1. Otherwise it is washed at station 3. Then a third of the parts are
painted at station 4, and the others are plated at station 5. All return to station 6 to be unloaded.

Write down the routing matrix. Give the visit ratios `V` as the list $[V_1, \ldots, V_6]$, with station 6
as the reference.

HINT: Draw the network, and work backwards from $V_6 = 1$.

HINT: A part that is cut again is also inspected again, and may fail again.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The routing matrix is

$$P = \begin{pmatrix} 0 & 1 & 0 & 0 & 0 & 0 \\ 1/5 & 0 & 4/5 & 0 & 0 & 0 \\ 0 & 0 & 0 & 1/3 & 2/3 & 0 \\
0 & 0 & 0 & 0 & 0 & 1 \\ 0 & 0 & 0 & 0 & 0 & 1 \\ 1 & 0 & 0 & 0 & 0 & 0 \end{pmatrix}.$$

Every part is washed exactly once, so $V_3 = 1$. It splits into $V_4 = 1/3$ and $V_5 = 2/3$. Column 3 says
that $V_3 = \frac45 V_2$, so $V_2 = 5/4$, and column 2 that $V_1 = V_2$. Column 1 is left as a check:
$V_1 = \frac15 V_2 + V_6 = 5/4$.

A failure rate of 20% thus adds 25% to the work of stations 1 and 2, since rework can itself fail.
"""

# %%
### BEGIN SOLUTION
V = [5 / 4, 5 / 4, 1, 1 / 3, 2 / 3, 1]
### END SOLUTION

check("4.3.5", V=V)

# %% tags=["solution"]
P = np.zeros((6, 6))
P[0, 1] = P[3, 5] = P[4, 5] = P[5, 0] = 1
P[1, [0, 2]] = 1 / 5, 4 / 5
P[2, [3, 4]] = 1 / 3, 2 / 3
names = ["1: cut", "2: inspect", "3: wash", "4: paint", "5: plate", "6: load"]
places = [(0, 1.6), (2.2, 1.6), (4.4, 1.6), (2.2, 0.6), (2.7, -0.4), (0, 0)]
draw_network(P, names=names, positions=places)
plt.show()

# %% tags=["verify"]
assert np.allclose(qlib.networks.visit_ratios(P, reference=5), V)

# %% [markdown]
r"""
## Product form
"""

# %% [markdown] tags=["context"]
r"""
The fraction of time with $n_i$ jobs at each station $i = 0, \ldots, M$ is

$$p(n) = \frac{f_0(n_0) \cdots f_M(n_M)}{G}, \qquad
f_i(k) = \frac{(V_i / \mu_i)^k}{\prod_{j=1}^k \min(j, c_i)},$$

for the states with $n_0 + \cdots + n_M = N$. The constant $G$ makes these fractions add up to 1.
"""

# %% [markdown]
r"""
### Exercise 4.3.6

How is the factor $f_i(k)$ related to the steady-state distribution of an M/M/c queue? Does it follow
that the number at station $i$ has that distribution?

HINT: Write down the M/M/c probabilities by level crossing. What stands where $V_i$ stands here?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In an M/M/c queue, level crossing gives $\lambda\, p(k - 1) = \min(k, c)\,\mu\, p(k)$, so

$$p(k) = p(0)\, \frac{(\lambda/\mu)^k}{\prod_{j=1}^k \min(j, c)}.$$

That is $f_i(k)$ with $\lambda = V_i$, apart from the constant $p(0)$. Multiplying all visit ratios by a
number $a$ multiplies every state's weight by $a^N$, and changes no probability. So we can make them small
enough for all those queues to be stable. A closed network is then a set of independent M/M/c queues,
*on the condition* that together they hold $N$ jobs.

That condition changes the distribution at each station, so the answer to the second question is no. For
one thing, a station never holds more than $N$ jobs.
"""

# %% [markdown]
r"""
### Exercise 4.3.7

*Our own.* Find three different routing matrices for four stations under which all stations are visited
equally often. At least one should involve chance. Which property of $P$ do you need? If the stations and
the number of jobs stay the same, which measures can differ between your three networks?

HINT: Put $V = (1, 1, 1, 1)$ into $V = VP$. What does that say about each column?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Equal ratios solve $V = VP$ exactly when each *column* of $P$ sums to 1, as the rows do. Such
a matrix is called doubly stochastic. Every station must also be reachable from every other. Three
examples are the ring $0 \to 1 \to 2 \to 3 \to 0$, the ring $0 \to 2 \to 1 \to 3 \to 0$, and the matrix
with $1/4$ everywhere.

The formula for $p(n)$ contains $P$ only through $V$. So the three networks have the same distribution,
and with it the same throughput, mean numbers and mean times. What can differ is how things unfold in
time. In a ring each cycle has exactly four visits. Under random routing it has four on average, so the
cycle time has the same mean but another distribution.
"""

# %% tags=["solution"]
routings = {
    "ring 0, 1, 2, 3": np.eye(4)[[1, 2, 3, 0]],
    "ring 0, 2, 1, 3": np.eye(4)[[2, 3, 1, 0]],
    "at random": np.full((4, 4), 1 / 4),
}
rows = []
for name, routing in routings.items():
    network = qlib.ClosedNetwork(jobs=5, service_means=[2, 4, 1, 3], routing=routing)
    simulated = network.simulate(10_000, seed=1).estimate().total_sojourn
    rows.append([name, network.steady().total_sojourn, simulated])
qlib.Table(["routing", "mean cycle time", "simulation"], rows)

# %% tags=["verify"]
assert all(simulated.covers(rows[0][1]) for _, _, simulated in rows)

# %% [markdown]
r"""
### Exercise 4.3.8

*Our own.* Two jobs circulate among stations 0, 1 and 2. Station 1 has two servers, and the others have
one each. List all states, and find the constant $G$. Write it as `G(V, mu)`, where `V` and `mu` are lists
of the three visit ratios and the three service rates.

HINT: The two jobs are either together or apart. In how many ways can each happen?

HINT: The second server counts only when there is a second job for it.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Write $D_i = V_i / \mu_i$. One job at a station gives the factor $D_i$. Two jobs give
$D_i^2$ at a single server, but $D_1^2 / 2$ at station 1.

| state | $(2,0,0)$ | $(0,2,0)$ | $(0,0,2)$ | $(1,1,0)$ | $(1,0,1)$ | $(0,1,1)$ |
|---|---|---|---|---|---|---|
| weight | $D_0^2$ | $D_1^2 / 2$ | $D_2^2$ | $D_0 D_1$ | $D_0 D_2$ | $D_1 D_2$ |

$G$ is the sum of these six weights. A state says how many jobs are at each station, and not which ones,
so the mixed terms count once each.
"""


# %%
def G(V, mu):
    ### BEGIN SOLUTION
    D0, D1, D2 = np.divide(V, mu)
    return D0**2 + D1**2 / 2 + D2**2 + D0 * D1 + D0 * D2 + D1 * D2
    ### END SOLUTION


check("4.3.8", G=G)

# %% tags=["verify"]
network = qlib.ClosedNetwork(jobs=2, service_means=[2, 5, 4], visits=[1, 3, 0.5], servers=[1, 2, 1])
assert np.isclose(G([1, 3, 0.5], [0.5, 0.2, 0.25]), network.normalising_constants()[2])
