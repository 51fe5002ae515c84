# %% [markdown]
r"""
# 4.1 Open networks

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Stations are numbered $1, \ldots, M$. Station $i$ gets jobs from outside at rate $\gamma_i$, and from
all sources together at rate $\lambda_i$. Each of its $c_i$ servers works at rate $\mu_i$. A job moves
from station $i$ to $j$ with chance $P_{ij}$, and leaves with the chance that remains.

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
## Two reminders about matrices
"""

# %% [markdown]
r"""
### Exercise 4.1.1

Find two square matrices with $AB \ne BA$. Then find a pair of numbers $x$ for which $xA$, with $x$ as
a row, has other entries than $Ax$, with $x$ as a column. Why does this matter for a routing matrix?

HINT: Two rows and two columns are enough, with only zeros and ones. Avoid symmetric matrices.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Take

$$A = \begin{pmatrix} 0 & 1 \\ 0 & 0 \end{pmatrix}, \quad B = \begin{pmatrix} 0 & 0 \\ 1 & 0 \end{pmatrix},
\qquad \text{so that} \qquad
AB = \begin{pmatrix} 1 & 0 \\ 0 & 0 \end{pmatrix}, \quad BA = \begin{pmatrix} 0 & 0 \\ 0 & 1 \end{pmatrix}.$$

For $x = (5, 3)$ the row $xA$ is $(0, 5)$, but the column $Ax$ has the entries 3 and 0.

Read $A$ as the routing matrix of a line in which station 1 feeds station 2, and $x$ as the rates at
which the stations finish jobs. Then $xA$ rightly says that station 2 receives 5 jobs per unit of time
from inside the network, and station 1 none. The product $Ax$ sends the jobs against the arrow.
"""

# %% [markdown]
r"""
### Exercise 4.1.2

A square matrix $A$ has 0 as an eigenvalue. What does that say about the map $x \mapsto Ax$,
geometrically? Can the map be undone?

HINT: Let $v$ be an eigenvector for 0. Compare the images of $x$ and of $x + v$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** There is a direction $v \ne 0$ with $Av = 0$. Then $A(x + tv) = Ax$ for every number
$t$: each line in that direction is squashed to a single point. The map flattens space into fewer
dimensions, as the sun flattens a tree into its shadow. From the shadow you cannot tell which point of
a ray cast it, so $A$ has no inverse.

This is why closed networks need a method of their own. If no job ever leaves, all rows of $P$ sum to
1, so $I - P$ maps the column of ones to zero. The formula $\lambda = \gamma (I - P)^{-1}$ then has no
meaning.
"""

# %% [markdown]
r"""
## Two stations in a row
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive at station 1 as a Poisson process with rate $\lambda$, go on to station 2, and then leave.
Each station has one exponential server, with rate $\mu_1$ or $\mu_2$, and unlimited room. Write
$\rho_i = \lambda / \mu_i$.
"""

# %% [markdown]
r"""
### Exercise 4.1.3

*Our own.* Let $\mu_1 = 5$ and $\mu_2 = 8$ per hour. At what long-run rates do jobs leave the two
stations if $\lambda = 3$ per hour? And if $\lambda = 6$? Give `quiet` and `busy`, each as a list of
two rates per hour.

HINT: A server completes jobs at its own rate only while it has work. Can it complete more jobs than it
receives?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $\lambda = 3$, station 1 is stable. Its queue does not grow and it makes no jobs of
its own, so 3 an hour leave it. This agrees with its speed: it works at rate 5, but only $3/5$ of the
time. Station 2 thus receives 3 an hour, and by the same argument passes on 3.

With $\lambda = 6$, station 1 falls behind and in the long run is never idle. It delivers $\mu_1 = 5$
an hour, which station 2 can handle, so both rates are 5. In general a station puts out the smaller of
its input and its capacity. The traffic equations assume that this is always the input.
"""

# %%
### BEGIN SOLUTION
quiet = [3, 3]
busy = [5, 5]
### END SOLUTION

check("4.1.3", quiet=quiet, busy=busy)

# %% [markdown]
r"""
### Exercise 4.1.4

*Our own.* Let $\lambda = 3$, $\mu_1 = 5$ and $\mu_2 = 8$ per hour, with the line in steady state.
What kind of process do the arrivals at station 2 form? Find `sojourn`, the mean time that a job
spends at station 2, in *minutes*. Would it change if server 1 were twice as fast?

HINT: The arrivals at station 2 are the departures from an M/M/1 queue. Recall lesson 2.7.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** By Burke's law, the departures from an M/M/1 queue in steady state form a Poisson process
with the rate of the arrivals. So station 2 is an M/M/1 queue with $\lambda = 3$, and

$$E[W_2] = \frac{1}{\mu_2 - \lambda} = \frac{1}{5} \text{ hour} = 12 \text{ minutes}.$$

The rate $\mu_1$ appears nowhere. As long as it exceeds $\lambda$, station 2 cannot tell from its
arrivals how fast server 1 is, or whether there is a station 1 at all.
"""

# %%
### BEGIN SOLUTION
sojourn = 60 / (8 - 3)
### END SOLUTION

check("4.1.4", sojourn=sojourn)

# %% [markdown]
r"""
### Exercise 4.1.5

*Our own.* Again $\lambda = 3$, $\mu_1 = 5$ and $\mu_2 = 8$ per hour. You walk in at an arbitrary moment
and see that station 1 is empty. Given that, find `idle`, the chance that station 2 is empty too, and
`until_next`, the mean time in *minutes* until the next job reaches station 2. Compare both with what
you would have said without looking at station 1. Is there a conflict with product form?

HINT: One question is about the present, and the other about the future.

HINT: What has to happen, step by step, before a job can reach station 2?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** At one moment the two numbers are independent, so the look tells us nothing about
station 2. It is empty with chance $1 - \rho_2 = 5/8$ either way.

For a job to reach station 2, it must first arrive, which takes 20 minutes on average, and then be
served, which takes 12. That makes 32 minutes. Without the look we would have said 20, the mean gap in
a Poisson stream of 3 an hour.

There is no conflict. Had we seen station 1 busy, the answer would have been 12 minutes, and the two
cases average out: $0.4 \cdot 32 + 0.6 \cdot 12 = 20$. The stream is Poisson to somebody who sees only
the stream. Product form makes the numbers at the *same* moment independent, but the state of station 1
now does bear on station 2 later.
"""

# %%
### BEGIN SOLUTION
idle = 1 - 3 / 8
until_next = 60 / 3 + 60 / 5
### END SOLUTION

check("4.1.5", idle=idle, until_next=until_next)

# %% tags=["verify"]
line = qlib.OpenNetwork(arrival_rates=[3, 0], routing=[[0, 1], [0, 0]], service_means=[0.2, 0.125])
path = line.simulate(40_000, seed=1)
looks = np.arange(10, path.entries[-1] - 10, 0.5)
looks = looks[path.stations[0].in_system(looks) == 0]
reach = path.stations[1].arrivals
assert abs(60 * np.mean(reach[np.searchsorted(reach, looks)] - looks) - 32) < 1
assert abs(np.mean(path.stations[1].in_system(looks) == 0) - 5 / 8) < 0.02

# %% [markdown]
r"""
### Exercise 4.1.6

*Our own.* Let $p(i, j)$ be the fraction of time with $i$ jobs at station 1 and $j$ at station 2, and
let both loads be below 1. Write down the balance equations, those for $i = 0$ or $j = 0$ included, and
show that they are solved by

$$p(i, j) = (1 - \rho_1)\rho_1^i\,(1 - \rho_2)\rho_2^j.$$

HINT: Draw the states on a grid. An arrival moves one step to the right. Where do the two kinds of
service completion lead?

HINT: Divide each equation by $p(i, j)$. Every neighbour's probability becomes a simple ratio.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** State $(i, j)$ is entered from $(i - 1, j)$ by an arrival, from $(i + 1, j - 1)$ by a
service at station 1, and from $(i, j + 1)$ by a service at station 2. With indicators for the edges of
the grid, one equation covers all states:

$$(\lambda + \mu_1 \mathbf{1}_{i > 0} + \mu_2 \mathbf{1}_{j > 0})\, p(i, j)
= \lambda\, p(i - 1, j)\, \mathbf{1}_{i > 0} + \mu_1\, p(i + 1, j - 1)\, \mathbf{1}_{j > 0} + \mu_2\, p(i, j + 1).$$

Insert the product and divide by $p(i, j)$. The three terms on the right become

$$\frac{\lambda}{\rho_1} \mathbf{1}_{i > 0} = \mu_1 \mathbf{1}_{i > 0}, \qquad
\frac{\mu_1 \rho_1}{\rho_2} \mathbf{1}_{j > 0} = \mu_2 \mathbf{1}_{j > 0}, \qquad
\mu_2 \rho_2 = \lambda.$$

These are the three terms on the left. Finally, $p$ sums to 1, as it is a product of two geometric
distributions.
"""

# %% tags=["solution"]
from qlib.views import draw_chain

moves = {(1, 0): r"$\lambda$", (-1, 1): r"$\mu_1$", (0, -1): r"$\mu_2$"}
grid = [(i, j) for i in range(4) for j in range(3)]
steps = {((i, j), (i + a, j + b)): rate for i, j in grid for (a, b), rate in moves.items()}
draw_chain({pair: rate for pair, rate in steps.items() if pair[1] in grid})
plt.show()

# %% [markdown]
r"""
## The traffic equations
"""

# %% [markdown]
r"""
### Exercise 4.1.7

*Our own.* In a network of $M$ stations, some route of positive chance leads from every station to
every other. At least one row of $P$ sums to less than 1. Prove that *every* row of $P^M$ sums to less
than 1.

HINT: Follow a job that starts at station $k$. What is the meaning of $(P^n)_{kj}$, and of its sum
over $j$?

HINT: How many moves can the shortest route from $k$ to the leaking station have?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The entry $(P^n)_{kj}$ is the chance that a job which starts at station $k$ is at station
$j$ after $n$ moves. So the sum of row $k$ is the chance that it is still in the network after $n$
moves.

Let station $i$ be one whose row sums to less than 1, so that $P_{i0} > 0$. Take a shortest route from
$k$ to $i$. It visits no station twice, or we could cut out the loop, and so has at most $M - 1$ moves.
The job follows this route and then leaves with chance

$$P_{k j_1} P_{j_1 j_2} \cdots P_{j_r i}\, P_{i0} > 0.$$

That takes at most $M$ moves, and a job that has left stays away. Hence the chance of still being
inside after $M$ moves is below 1. One leak drains the whole network.
"""

# %% [markdown]
r"""
### Exercise 4.1.8

*Our own.* Suppose that every row of $P^M$ sums to less than 1. Prove that $P^n \to 0$, and that the
traffic equations $\lambda = \gamma + \lambda P$ have exactly one solution, the finite vector
$\lambda = \gamma\,(I + P + P^2 + \cdots)$. What does the term $\gamma P^n$ count?

HINT: Let $a < 1$ be the largest row sum of $P^M$. Bound the row sums of $P^{2M}$.

HINT: Substitute the traffic equations into themselves, again and again.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** There are finitely many rows, so the largest row sum $a$ of $P^M$ is below 1. Wherever a
job is, it survives the next $M$ moves with chance at most $a$. It thus survives $kM$ moves with chance
at most $a^k$. Every entry of $P^n$ is therefore at most $a^{\lfloor n/M \rfloor}$, which tends to 0,
and every entry of $\sum_n P^n$ is at most $M / (1 - a)$.

The vector $\gamma \sum_n P^n$ is a solution: multiplying it by $P$ removes the first term, and adding
$\gamma$ puts that back. There is no other, because any solution satisfies

$$\lambda = \gamma + (\gamma + \lambda P) P = \cdots = \gamma\,(I + P + \cdots + P^{n-1}) + \lambda P^n,$$

and the last term vanishes as $n$ grows. Entry $j$ of $\gamma P^n$ is the rate of the jobs that reach
station $j$ after exactly $n$ moves inside the network.

The book bounds single entries, but the argument needs row sums. A $2 \times 2$ matrix filled with
$1/2$ has all entries below 1, and yet it equals each of its own powers.
"""

# %% [markdown]
r"""
## Jackson networks
"""

# %% [markdown]
r"""
### Exercise 4.1.9

A station in a Jackson network has $c$ servers of rate $\mu$, total arrival rate $\lambda$ and load
$\rho = \lambda / (c\mu)$. With $G$ the normalising constant, it holds $n$ jobs with chance

$$f(n) = \frac{1}{G} \frac{(c\rho)^n}{n!} \quad \text{if } n < c, \qquad
f(n) = \frac{1}{G} \frac{c^c \rho^n}{c!} \quad \text{if } n \ge c.$$

Find a single expression for all $n \ge 0$, in terms of $\lambda / \mu$ and without cases. Write it as
`f(n, lam, mu, c, G)`.

HINT: Work out $f(k) / f(k - 1)$, for $k \le c$ and for $k > c$. How many servers are busy in each case?

HINT: `np.prod([...])` multiplies the entries of a list, and gives 1 for an empty one.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We have $f(0) = 1/G$ and $c\rho = \lambda/\mu$. For $k < c$ the first formula gives
$f(k) / f(k - 1) = (\lambda/\mu) / k$. At $n = c$ both formulas have the same value, so this holds for
$k = c$ too. For $k > c$ the ratio is $\rho = (\lambda/\mu) / c$. Each time we divide by the number of
busy servers, $\min(k, c)$. Multiplying the ratios for $k = 1, \ldots, n$ gives

$$f(n) = \frac{1}{G}\, \frac{(\lambda/\mu)^n}{\prod_{k=1}^n \min(k, c)}.$$

As a check, for $n \ge c$ the product is $c!\, c^{n-c}$, and indeed
$(\lambda/\mu)^n / c^{n-c} = c^c \rho^n$. The book's version of this last step has a factor $c^n$ too
many, but its result is right.
"""


# %%
def f(n, lam, mu, c, G):
    ### BEGIN SOLUTION
    return np.prod([lam / mu / min(k, c) for k in range(1, n + 1)]) / G
    ### END SOLUTION


check("4.1.9", f=f)

# %% [markdown]
r"""
### Exercise 4.1.10

Outside jobs enter station 1 at rate $\gamma$. After service there, a fraction $\alpha$ rejoins
station 1 and the others go to station 2. After service at station 2, a fraction $\beta_1$ goes back to
station 1, a fraction $\beta_2$ rejoins station 2, and the others leave. Both stations are stable.

Write `rates(gamma, alpha, beta1, beta2)`, which returns $(\lambda_1, \lambda_2)$. What happens to them
as $\alpha \to 1$, and as $\beta_1 \to 0$?

HINT: Draw the network. For each station, add up the arrows that point *into* it.

HINT: There is a shortcut to $\lambda_2$: at what rate must jobs leave the network?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The traffic equations are

$$\lambda_1 = \gamma + \alpha \lambda_1 + \beta_1 \lambda_2, \qquad
\lambda_2 = (1 - \alpha) \lambda_1 + \beta_2 \lambda_2.$$

Adding them cancels $\lambda_1$ and leaves $\gamma = (1 - \beta_1 - \beta_2) \lambda_2$: what enters
must leave through the only exit. The second equation then gives $\lambda_1$:

$$\lambda_2 = \frac{\gamma}{1 - \beta_1 - \beta_2}, \qquad
\lambda_1 = \frac{1 - \beta_2}{1 - \alpha} \cdot \frac{\gamma}{1 - \beta_1 - \beta_2}.$$

As $\alpha \to 1$, jobs circle round station 1 ever longer and $\lambda_1$ grows without bound.
Station 2 notices nothing, until $\lambda_1$ passes the capacity of station 1 and the equations cease to
apply. As $\beta_1 \to 0$ we get $\gamma / (1 - \alpha)$ and $\gamma / (1 - \beta_2)$: a line of two
stations, at each of which a job makes a geometric number of visits.
"""


# %%
def rates(gamma, alpha, beta1, beta2):
    ### BEGIN SOLUTION
    lam2 = gamma / (1 - beta1 - beta2)
    return lam2 * (1 - beta2) / (1 - alpha), lam2
    ### END SOLUTION


check("4.1.10", rates=rates)

# %% tags=["solution"]
P = [[0.2, 0.8], [0.1, 0.4]]
draw_network(P, arrival_rates=[3, 0], names=["station 1", "station 2"])
plt.show()
print("formula:", np.round(rates(3, 0.2, 0.1, 0.4), 3))
print("qlib:   ", qlib.networks.traffic_rates([3, 0], P).round(3))

# %% [markdown]
r"""
### Exercise 4.1.11

*Our own.* We make one change to a Jackson network, and all stations remain stable. After which of
these changes is it still a Jackson network? Give all the letters as `still_jackson`, as in `"cd"`.

- (a) A second, independent Poisson stream from outside joins at one station.
- (b) A station's output is sent to two other stations in strict turns.
- (c) A station's output is divided over two other stations by the toss of a coin.
- (d) Each job that is done at a station rejoins its queue with chance 0.8.
- (e) A station's output goes to whichever of two other stations has fewer jobs.

True or false, as `all_poisson`: in every Jackson network, all the arrivals at a station together form
a Poisson process.

HINT: Can the changed network be described by outside rates and a routing matrix alone?

HINT: For the last question, picture (d) at a very fast server that seldom gets a new job.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** (a), (c) and (d). Two independent Poisson streams merge into one, so (a) only raises a
$\gamma_i$. Changes (c) and (d) only alter a row of $P$. But in (b) a job's route depends on that of the
job before it, and in (e) on the state. No routing matrix can express that, and the proof of product
form no longer applies.

The statement is false. It does hold when no job can visit a station twice: then Burke's law, merging
and thinning carry the Poisson property from station to station. The book argues in this way for all
networks, but feedback breaks it. Below, one job an hour comes from outside to a server of rate 10, and
rejoins with chance 0.8. The gaps between arrivals have an SCV of about 5, where a Poisson stream has 1.
Still the number at the station is that of an M/M/1 queue with load $5/10$.
"""

# %%
### BEGIN SOLUTION
still_jackson = "acd"
all_poisson = False
### END SOLUTION

check("4.1.11", still_jackson=still_jackson, all_poisson=all_poisson)

# %% tags=["solution"]
loop = qlib.OpenNetwork(arrival_rates=[1], routing=[[0.8]], service_means=[0.1])
station = loop.simulate(30_000, seed=1).stations[0]
gaps = np.diff(station.arrivals)
print(f"SCV of the gaps between arrivals: {gaps.var() / gaps.mean() ** 2:.1f}")
qlib.Table(
    ["jobs at the station", "M/M/1", "fraction of time in this run"],
    [[n, 0.5 ** (n + 1), station.time_fractions()[n]] for n in range(4)],
    digits=3,
)

# %% tags=["verify"]
says(gaps.var() / gaps.mean() ** 2, "5")
assert np.allclose(station.time_fractions()[:4], 0.5 ** np.arange(1, 5), atol=0.01)
