# %% [markdown]
r"""
# 4.5b Exam questions: two stations in series

These old exam questions practise the balance equations of [lesson 4.1](../notebooks/4-01-open-networks.ipynb) and
[lesson 2.4](../notebooks/2-04-level-crossing.ipynb). Run the first cell. Then replace each `...` by your answer. In each case, start by drawing the states.
"""

# %%
import matplotlib.pyplot as plt

from qlib import check
from qlib.views import draw_chain, use_style

use_style()

# %% [markdown]
r"""
## Room for one job in all
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$ (`lam`). Each is served at station 1 and then at station 2, for exponential times with rates $\mu_1$ and $\mu_2$ (`mu1`, `mu2`). The network holds *one job at most*: a job that arrives while
another is at either station is lost. The state $(i, j)$ has $i$ jobs at station 1 and $j$ at station 2, and $p(i, j)$ is its long-run fraction of time.
"""

# %% [markdown]
r"""
### Exercise 4.5.14

Is station 1, seen by itself, an M/M/1/1 queue? Give your reason.

HINT: When does an M/M/1/1 queue turn a job away? When does station 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** No. An M/M/1/1 queue accepts every job that finds its server idle. Station 1 also refuses jobs while it is idle, as long as station 2 is busy. Its idle spells are therefore a service at station 2 *plus* an exponential gap. The network as a whole is a one-place
queue, though: M/G/1/1, with the sum of the two services as its service time.
"""

# %% [markdown]
r"""
### Exercise 4.5.15

Draw the states, and the transitions between them with their rates.

HINT: Follow one job from its arrival until it leaves.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** There are three states, and they are visited in a fixed cycle. An arrival takes the empty network to $(1, 0)$, the first service moves the job on to $(0, 1)$, and the second empties the network. Lost arrivals do not change the state, so they get no arrow.
"""

# %% tags=["solution"]
draw_chain(
    {((0, 0), (1, 0)): r"$\lambda$", ((1, 0), (0, 1)): r"$\mu_1$", ((0, 1), (0, 0)): r"$\mu_2$"}
)
plt.show()

# %% [markdown]
r"""
### Exercise 4.5.16

Write the balance equations. Given any three numbers `p00`, `p10` and `p01`, return for each of the states $(0, 0)$, $(1, 0)$ and $(0, 1)$ the rate in minus the rate out. In the steady state all three would be 0.

HINT: The rate along an arrow is its label times the chance of the state that it starts from.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each state has one arrow in and one out. The three flows round the cycle are $\lambda\, p(0,0)$, $\mu_1\, p(1,0)$ and $\mu_2\, p(0,1)$, and each state gains the flow before it and loses its own. So balance says

$$\lambda\, p(0,0) = \mu_1\, p(1,0) = \mu_2\, p(0,1).$$

These are only two independent equations. The third is that the chances add up to 1.
"""


# %%
def net_flows(p00, p10, p01, lam, mu1, mu2):
    ### BEGIN SOLUTION
    enter, move, leave = lam * p00, mu1 * p10, mu2 * p01
    return leave - enter, enter - move, move - leave
    ### END SOLUTION


check("4.5.16", net_flows=net_flows)

# %% [markdown]
r"""
### Exercise 4.5.17

Find $p(0,0)$, $p(1,0)$ and $p(0,1)$, in that order.

HINT: The states are visited in a cycle. How long does each visit last on average?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The flows round the cycle are equal: $\lambda\, p(0,0) = \mu_1\, p(1,0) = \mu_2\, p(0,1)$. With $\rho_i = \lambda/\mu_i$, the three chances are therefore in the ratio $1 : \rho_1 : \rho_2$, and we divide by $1 + \rho_1 + \rho_2$ to make them add up to 1. Put
differently, each state's share is its mean duration, $1/\lambda$, $1/\mu_1$ or $1/\mu_2$, over that of the whole cycle.
"""


# %%
def chances(lam, mu1, mu2):
    ### BEGIN SOLUTION
    cycle = 1 / lam + 1 / mu1 + 1 / mu2
    return 1 / lam / cycle, 1 / mu1 / cycle, 1 / mu2 / cycle
    ### END SOLUTION


check("4.5.17", chances=chances)

# %% [markdown]
r"""
### Exercise 4.5.18

Find the mean numbers of jobs at station 1 and at station 2.

HINT: Each number is 0 or 1, so its mean is a chance.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Station 1 holds a job only in state $(1, 0)$, so $E[L_1] = p(1,0)$, and likewise $E[L_2] = p(0,1)$. A cycle lasts $1/\lambda + 1/\mu_1 + 1/\mu_2$ on average, of which $1/\mu_i$ is spent at station $i$. With $\rho_i = \lambda/\mu_i$ this gives
$E[L_i] = \rho_i/(1 + \rho_1 + \rho_2)$.
"""


# %%
def mean_numbers(lam, mu1, mu2):
    ### BEGIN SOLUTION
    rho1, rho2 = lam / mu1, lam / mu2
    return rho1 / (1 + rho1 + rho2), rho2 / (1 + rho1 + rho2)
    ### END SOLUTION


check("4.5.18", mean_numbers=mean_numbers)

# %% [markdown]
r"""
### Exercise 4.5.19

Find the variance of the number of jobs at station 1.

HINT: If $L_1$ is 0 or 1, what is $L_1^2$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Since $L_1^2 = L_1$, the variance is $q - q^2$, where $q$ is the chance that station 1 is busy. That is its share of the mean cycle, $q = \rho_1/(1 + \rho_1 + \rho_2)$ with $\rho_i = \lambda/\mu_i$. So

$$V[L_1] = q(1 - q) = \frac{\rho_1 (1 + \rho_2)}{(1 + \rho_1 + \rho_2)^2}.$$
"""


# %%
def variance(lam, mu1, mu2):
    ### BEGIN SOLUTION
    q = lam / mu1 / (1 + lam / mu1 + lam / mu2)
    return q * (1 - q)
    ### END SOLUTION


check("4.5.19", variance=variance)

# %% [markdown]
r"""
### Exercise 4.5.20

Let $\mu_1 = \mu_2 = \mu$. At which `ratio` $\mu/\lambda$ is exactly 5% of the jobs lost?

HINT: By PASTA, the fraction of jobs that is accepted is a fraction of time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Poisson arrivals see time averages, so a fraction $p(0,0)$ is accepted. The network is empty for $1/\lambda$ in each cycle of $1/\lambda + 2/\mu$, so we need $1/(1 + 2\lambda/\mu) = 19/20$. Hence $2\lambda/\mu = 1/19$, and $\mu = 38\lambda$. Any higher rate loses fewer. Without a waiting
room, low losses need servers that are idle nearly all the time.
"""

# %%
### BEGIN SOLUTION
ratio = 2 * 0.95 / 0.05
### END SOLUTION

check("4.5.20", ratio=ratio)

# %% [markdown]
r"""
## A first station that gets blocked
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$ (`lam`). Each is served at station 1 and then at station 2, for exponential times with rates $\mu_1$ and $\mu_2$ (`mu1`, `mu2`). Station 1 has unlimited room. Station 2 holds only the job that it serves, and
*station 1 does not serve while station 2 is busy*.
"""

# %% [markdown]
r"""
### Exercise 4.5.24

Picture a different rule: station 1 does start on its next job while station 2 is busy. Suppose that this job is still
unfinished when station 2 comes free. Why does it then make no difference whether its service resumes, starts afresh, or had never started?

HINT: What is the law of the time that an unfinished exponential service still needs?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An exponential time has no memory. Given that a service is unfinished, what it still needs is exponential with rate $\mu_1$, exactly like a fresh draw. So resuming, starting afresh and not having started all give the same future, and the numbers of jobs are a complete state. With constant
service times this fails: work that is resumed ends sooner than work that starts afresh.
"""

# %% [markdown]
r"""
### Exercise 4.5.25

Is station 2, seen by itself, an M/M/1/1 queue? Give your reason.

HINT: An M/M/1/1 queue has Poisson arrivals, some of which are lost. Are any lost here?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** No. Jobs come to an M/M/1/1 queue as a Poisson process, whatever its state, and those that find it busy are lost. Here no job comes while station 2 is busy, and none is lost. Its idle spells are not exponential with one fixed rate either: they last one service of station 1 if jobs are
waiting there, and longer if not.
"""

# %% [markdown]
r"""
### Exercise 4.5.26

Let $(n, j)$ be the state with $n$ jobs at station 1 and $j$ at station 2. Draw the states for $n \le 3$, with the transitions and their rates.

HINT: Draw a row for $j = 0$ and one for $j = 1$. Which server works in each row?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Arrivals move one step to the right in both rows. In the lower row only station 1 works: it takes $(n, 0)$ to $(n - 1, 1)$ at rate $\mu_1$, for $n \ge 1$. In the upper row only station 2 works: it takes $(n, 1)$ down to $(n, 0)$ at rate $\mu_2$. No $\mu_1$ arrow leaves the upper row, and that is the
blocking. The pattern goes on to the right for ever.
"""

# %% tags=["solution"]
arrows = {((n, j), (n + 1, j)): r"$\lambda$" for n in range(3) for j in (0, 1)}
arrows |= {((n, 0), (n - 1, 1)): r"$\mu_1$" for n in (1, 2, 3)}
arrows |= {((n, 1), (n, 0)): r"$\mu_2$" for n in range(4)}
draw_chain(arrows)
plt.show()

# %% [markdown]
r"""
### Exercise 4.5.27

The network is stable exactly when $\lambda$ is below some limit. Find that limit.

HINT: Can the two servers ever work at the same time?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The two servers never work together, so they act as one server that gives each job both services in turn. That takes $1/\mu_1 + 1/\mu_2$ on average, and stability needs

$$\lambda < \frac{1}{1/\mu_1 + 1/\mu_2} = \frac{\mu_1 \mu_2}{\mu_1 + \mu_2}.$$

With equal rates, blocking halves the capacity.
"""


# %%
def limit(mu1, mu2):
    ### BEGIN SOLUTION
    return 1 / (1 / mu1 + 1 / mu2)
    ### END SOLUTION


check("4.5.27", limit=limit)

# %% [markdown]
r"""
### Exercise 4.5.28

You have money either to speed up one of the servers, or to put a large buffer between the stations. Which would you look into first, and why?

HINT: Compare the capacities for equal service rates $\mu$. What is the most that one faster server can bring?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The buffer. Without it the servers take turns, so with equal rates the capacity is $\mu/2$. Making one server twice as fast raises that to $2\mu/3$, and only an infinitely fast one would reach $\mu$. A large buffer lets both work at once, and gives nearly $\mu$ with the present servers. In general it
raises the capacity to $\min\{\mu_1, \mu_2\}$, so it gains little if one server is far slower than the other: then speed up that one.

The book's stability condition for an unlimited buffer has the shorter of the two mean service times, where the longer one decides.
"""

# %% [markdown]
r"""
## Blocking, and no waiting room
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$ (`lam`). Each is served at station 1 and then at station 2, for exponential times with rates $\mu_1$ and $\mu_2$ (`mu1`, `mu2`). Each station holds one job at most, and an arrival that finds a job at station 1 is lost. *Station 1 does not serve while
station 2 is busy*, though it does accept a job then. Write $p(i, j)$ for the fraction of time with $i$ jobs at station 1 and $j$ at station 2.
"""

# %% [markdown]
r"""
### Exercise 4.5.29

Find $p(0,0)$, $p(1,0)$, $p(0,1)$ and $p(1,1)$, in that order.

HINT: There are five arrows. The only way out of $(1, 1)$ is a service at station 2.

HINT: Balance $(0,0)$, then $(1,1)$, then $(1,0)$. Each gives one more chance as a multiple of $p(0,0)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Write $\rho_i = \lambda/\mu_i$, and balance three of the states.

| state | rate out = rate in | so |
|---|---|---|
| $(0,0)$ | $\lambda\, p(0,0) = \mu_2\, p(0,1)$ | $p(0,1) = \rho_2\, p(0,0)$ |
| $(1,1)$ | $\mu_2\, p(1,1) = \lambda\, p(0,1)$ | $p(1,1) = \rho_2^2\, p(0,0)$ |
| $(1,0)$ | $\mu_1\, p(1,0) = \lambda\, p(0,0) + \mu_2\, p(1,1)$ | $p(1,0) = \rho_1 (1 + \rho_2)\, p(0,0)$ |

The four must add up to 1, so $1/p(0,0) = 1 + \rho_1(1 + \rho_2) + \rho_2 + \rho_2^2$.
"""


# %%
def chances(lam, mu1, mu2):
    ### BEGIN SOLUTION
    rho1, rho2 = lam / mu1, lam / mu2
    weights = [1, rho1 * (1 + rho2), rho2, rho2**2]
    return [weight / sum(weights) for weight in weights]
    ### END SOLUTION


check("4.5.29", chances=chances)

# %% tags=["verify"]
import numpy as np

moves = {("00", "10"): 2, ("01", "11"): 2, ("10", "01"): 3, ("01", "00"): 7, ("11", "10"): 7}
Q = np.zeros((4, 4))
order = ["00", "10", "01", "11"]
for (source, target), rate in moves.items():
    Q[order.index(source), order.index(target)] = rate
assert np.allclose(chances(2, 3, 7) @ (Q - np.diag(Q.sum(axis=1))), 0)

# %% [markdown]
r"""
### Exercise 4.5.30

For what fraction of the time is the network empty?

HINT: Express the chances of the other three states as multiples of $p(0,0)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $\rho_i = \lambda/\mu_i$, balancing $(0,0)$ gives $p(0,1) = \rho_2\, p(0,0)$, and balancing $(1,1)$ gives $p(1,1) = \rho_2\, p(0,1)$. Every accepted job is served at station 1, so $\mu_1\, p(1,0) = \lambda\, (p(0,0) + p(0,1))$. The four chances add up to 1, which leaves

$$p(0,0) = \frac{1}{1 + \rho_1 (1 + \rho_2) + \rho_2 + \rho_2^2}.$$
"""


# %%
def empty(lam, mu1, mu2):
    ### BEGIN SOLUTION
    rho1, rho2 = lam / mu1, lam / mu2
    return 1 / (1 + rho1 * (1 + rho2) + rho2 + rho2**2)
    ### END SOLUTION


check("4.5.30", empty=empty)

# %% [markdown]
r"""
### Exercise 4.5.31

Find the throughput: the rate at which jobs leave station 2.

HINT: Jobs leave at the rate at which they are accepted. In which states is an arrival accepted?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Arrivals are accepted in the states $(0,0)$ and $(0,1)$. With $\rho_i = \lambda/\mu_i$, the balance equations put $p(0,0)$, $p(1,0)$, $p(0,1)$ and $p(1,1)$ in the ratio $1 : \rho_1(1 + \rho_2) : \rho_2 : \rho_2^2$. So the throughput is

$$\lambda\, (p(0,0) + p(0,1)) = \frac{\lambda (1 + \rho_2)}{1 + \rho_1 (1 + \rho_2) + \rho_2 + \rho_2^2}.$$

As a check, count at the exit: $\mu_2\, (p(0,1) + p(1,1))$ is the same.
"""


# %%
def throughput(lam, mu1, mu2):
    ### BEGIN SOLUTION
    rho1, rho2 = lam / mu1, lam / mu2
    return mu2 * (rho2 + rho2**2) / (1 + rho1 * (1 + rho2) + rho2 + rho2**2)
    ### END SOLUTION


check("4.5.31", throughput=throughput)

# %% [markdown]
r"""
### Exercise 4.5.32

What does the throughput tend to as $\mu_2 \to \infty$?

HINT: If station 2 takes no time, which familiar queue is left?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Station 2 then never blocks, and station 1 is an M/M/1/1 queue. It finishes one job in each cycle of an idle time and a service, so the throughput is

$$\frac{1}{1/\lambda + 1/\mu_1} = \frac{\lambda \mu_1}{\lambda + \mu_1}.$$

The book stops at the chance of being empty, which must still be multiplied by $\lambda$. Letting $\mu_1 \to \infty$ instead gives M/M/1/2, since station 1 then serves as a waiting place.
"""


# %%
def limit(lam, mu1):
    ### BEGIN SOLUTION
    return 1 / (1 / lam + 1 / mu1)
    ### END SOLUTION


check("4.5.32", limit=limit)

# %% [markdown]
r"""
## Unlimited room at both stations
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$ (`lam`). Each is served at station 1 and then at station 2, by single servers with exponential times of rates $\mu_1$ and $\mu_2$ (`mu1`, `mu2`), both above $\lambda$. Room is unlimited. Write $p(n_1, n_2)$ for the fraction of time with $n_1$ jobs at
station 1 and $n_2$ at station 2.
"""

# %% [markdown]
r"""
### Exercise 4.5.37

Draw the states with $n_1, n_2 \le 2$, and the transitions between them with their rates.

HINT: Three things can happen. How does each change the pair $(n_1, n_2)$, and when is it impossible?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The states form a grid. An arrival is a step to the right. A service at station 1 lowers $n_1$ and raises $n_2$, a diagonal step, and needs $n_1 > 0$. A service at station 2 is a step down, and needs $n_2 > 0$. No arrow has a partner in the opposite direction, so we cannot balance pairs of states as in a
single queue.
"""

# %% tags=["solution"]
grid = [(i, j) for i in range(3) for j in range(3)]
steps = {(1, 0): r"$\lambda$", (-1, 1): r"$\mu_1$", (0, -1): r"$\mu_2$"}
arrows = {((i, j), (i + x, j + y)): rate for i, j in grid for (x, y), rate in steps.items()}
draw_chain({pair: rate for pair, rate in arrows.items() if pair[1] in grid})
plt.show()

# %% [markdown]
r"""
### Exercise 4.5.38

Write the balance equation of a state $(n, 0)$, in which station 2 is empty. Given a function `p(n1, n2)` and any $n \ge 0$, return the rate out of that state and the rate into it.

HINT: Treat $n = 0$ separately.

HINT: Can a service at station 1 ever end in a state with $n_2 = 0$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** For $n \ge 1$ the state is left by an arrival or by a service at station 1. It is entered by an arrival, or by a service at station 2:

$$(\lambda + \mu_1)\, p(n, 0) = \lambda\, p(n - 1, 0) + \mu_2\, p(n, 1).$$

A service at station 1 cannot lead here, because it puts a job at station 2. For $n = 0$ there is nothing to serve and no state to the left, so $\lambda\, p(0,0) = \mu_2\, p(0,1)$.
"""


# %%
def out_and_in(p, n, lam, mu1, mu2):
    ### BEGIN SOLUTION
    if n == 0:
        return lam * p(0, 0), mu2 * p(0, 1)
    return (lam + mu1) * p(n, 0), lam * p(n - 1, 0) + mu2 * p(n, 1)
    ### END SOLUTION


check("4.5.38", out_and_in=out_and_in)

# %% [markdown]
r"""
### Exercise 4.5.39

With $\rho_i = \lambda/\mu_i$, prove that $p(n_1, n_2) = (1 - \rho_1)(1 - \rho_2)\, \rho_1^{n_1} \rho_2^{n_2}$ balances every state in which station 2 is empty.

HINT: Express $p(n - 1, 0)$ and $p(n, 1)$ as multiples of $p(n, 0)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** One more job at station 2 multiplies the chance by $\rho_2$, so the flow into $(n, 0)$ from above is $\mu_2\, p(n, 1) = \lambda\, p(n, 0)$. That equals the flow out through arrivals, and settles the state $(0, 0)$. For $n \ge 1$, one job fewer at station 1 divides the chance by $\rho_1$, so the flow in from the left is
$\lambda\, p(n - 1, 0) = \mu_1\, p(n, 0)$. That equals the flow out through services. The terms thus cancel in pairs, which is more than we had to show, and is the reason that product form holds.
"""

# %% [markdown]
r"""
## In discrete time
"""

# %% [markdown]
r"""
### Exercise 4.5.36

Two stations in series can serve `c1` and `c2` jobs a period. In period $k$, `a[k]` jobs come to station 1. Station 1 works at its full capacity in a period that starts with fewer than `K` jobs at station 2, and not at all in other periods. A job that enters a station in one period can be served there from the next. Starting empty, return two
lists: the numbers at station 1, and at station 2, at the end of each period.

HINT: Find both stations' departures from the numbers at the start of the period. Then update both queues.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The blocking is an indicator on the departures of station 1:

$$d_{1,k} = \min\{L_{1,k-1}, c_1\}\, \mathbf{1}_{L_{2,k-1} < K}, \qquad d_{2,k} = \min\{L_{2,k-1}, c_2\}.$$

Then $L_{1,k} = L_{1,k-1} - d_{1,k} + a_k$ and $L_{2,k} = L_{2,k-1} - d_{2,k} + d_{1,k}$. Under this rule station 2 can overshoot $K$. If $K$ is a physical limit, use $d_{1,k} = \min\{L_{1,k-1}, c_1, K - L_{2,k-1}\}$ instead.
"""


# %%
def blocked_line(a, c1, c2, K):
    ### BEGIN SOLUTION
    L1, L2, first, second = 0, 0, [], []
    for arrivals in a:
        d1 = min(L1, c1) if L2 < K else 0
        d2 = min(L2, c2)
        L1, L2 = L1 - d1 + arrivals, L2 - d2 + d1
        first.append(L1)
        second.append(L2)
    return first, second
    ### END SOLUTION


check("4.5.36", blocked_line=blocked_line)
