# %% [markdown]
r"""
# 2.14h Exam questions: small chains with loss

These open questions from old exams practise [lesson 2.4](../notebooks/2-04-level-crossing.ipynb),
[lesson 2.6](../notebooks/2-06-birth-death.ipynb) and [lesson 2.7](../notebooks/2-07-pasta.ipynb) on two
systems that no standard formula covers. The last question looks ahead to
[lesson 3.1](../notebooks/3-01-sakasegawa.ipynb). Run the first cell. All the equations are small enough
to solve on paper, as you would in an exam.
"""

# %%
import matplotlib.pyplot as plt

from qlib import check
from qlib.views import draw_chain, use_style

use_style()

# %% [markdown]
r"""
## Service in pairs
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$ at a system that holds at most 3 of them. A job that
finds it full is lost. The server handles two jobs at once, and they leave together; a lone job has to
wait for a partner. Services are exponential. A pair is finished at rate $2\mu$ while there are 2 jobs in
the system, and at rate $\mu$ while there are 3. The diagram shows the number of jobs, and $p(n)$ is the
long-run fraction of time in state $n$.
"""

# %% tags=["context"]
draw_chain({(n, n + 1): r"$\lambda$" for n in range(3)} | {(2, 0): r"$2\mu$", (3, 1): r"$\mu$"})
plt.show()

# %% [markdown]
r"""
### Exercise 2.14.121

Find $p(2)$, as `p2`, for $\lambda = \mu = 1$.

HINT: Draw a vertical line between each two neighbouring states, and list all the arrows that cross it.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Balance the flows over the three lines between neighbouring states (lesson 2.4). Both long
arrows cross the middle line:

$$\lambda\, p(0) = 2\mu\, p(2), \qquad \lambda\, p(1) = 2\mu\, p(2) + \mu\, p(3), \qquad
\lambda\, p(2) = \mu\, p(3).$$

With $\lambda = \mu$ these give $p(0) = 2 p(2)$, $p(3) = p(2)$ and $p(1) = 3 p(2)$. The four add up to
$7 p(2)$, which must be 1. So $p(2) = 1/7$.
"""

# %%
### BEGIN SOLUTION
p2 = 1 / (2 + 3 + 1 + 1)
### END SOLUTION

check("2.14.121", p2=p2)

# %% tags=["verify"]
import numpy as np


def solve(rates):
    """The steady state from the balance equation of each state."""
    states = list(dict.fromkeys(state for pair in rates for state in pair))
    balance = np.zeros((len(states), len(states)))
    for (a, b), rate in rates.items():
        balance[states.index(b), states.index(a)] += rate
        balance[states.index(a), states.index(a)] -= rate
    balance[0] = 1
    return dict(zip(states, np.linalg.solve(balance, np.eye(len(states))[0])))


def pairs(x, room=3):
    up = {(n, n + 1): x for n in range(room)}
    return solve(up | {(n, n - 2): 2 if n == 2 else 1 for n in range(2, room + 1)})


assert np.allclose(list(pairs(1).values()), np.array([2, 3, 1, 1]) / 7)

# %% [markdown]
r"""
### Exercise 2.14.122

For $\lambda = \mu = 1$, what fraction `lost` of the jobs is turned away? Name the result that lets you
compute it from the $p(n)$.

HINT: Which jobs are lost? Is their share a fraction of time, or a fraction of arrivals?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The lost jobs are those that find 3 others, a fraction $\pi(3)$ of the arrivals. Since arrivals
are Poisson, PASTA (lesson 2.7) says that $\pi(3) = p(3)$. Level crossing gives $p(0) = 2p(2)$,
$p(1) = 2p(2) + p(3)$ and $p(2) = p(3)$, so the four probabilities are in the ratio $2 : 3 : 1 : 1$, and a
fraction $1/7$ is lost.

As a check, count what comes out. Pairs leave at rate $2\mu\, p(2) + \mu\, p(3) = 3/7$. That is $6/7$ of a
job per unit of time, out of the 1 that is offered.
"""

# %%
### BEGIN SOLUTION
lost = 1 / 7
### END SOLUTION

check("2.14.122", lost=lost)

# %% [markdown]
r"""
### Exercise 2.14.123

The manager wants to lose less than a fraction $\alpha$ of the jobs. What condition does that put on
$x = \lambda/\mu$? Return the fraction lost as a function of `x`, and write down the condition. You need
not solve it for $x$.

HINT: Divide the level-crossing equations by $\mu$, and express all probabilities in $p(2)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** After division by $\mu$, the flows over the three lines between neighbouring states give

$$x\, p(0) = 2 p(2), \qquad x\, p(1) = 2 p(2) + p(3), \qquad x\, p(2) = p(3).$$

Give state 2 the weight $x$. Then states 0, 1 and 3 have the weights $2$, $2 + x$ and $x^2$. By PASTA the
fraction lost is $p(3)$, so the condition is

$$\frac{x^2}{x^2 + 2x + 4} < \alpha.$$

The left side rises from 0 to 1 as $x$ grows, so this is an upper limit on $x$. The book's solution has the
inequality the wrong way round.
"""


# %%
def loss(x):
    ### BEGIN SOLUTION
    return x**2 / (x**2 + 2 * x + 4)
    ### END SOLUTION


check("2.14.123", loss=loss)

# %% tags=["verify"]
assert all(np.isclose(loss(x), pairs(x)[3]) for x in (0.3, 2.5))

# %% [markdown]
r"""
### Exercise 2.14.126

A G/G/c/K queue with service rate $\mu$ completes $\mu\, E[L_S]$ jobs per unit of time, where $E[L_S]$ is
the mean number of busy servers. Comparing that with $\lambda$ gives the fraction lost. Why does this not
work for the system in the diagram?

HINT: What does a G/G/c/K queue assume about the service times, and about the number of jobs that a busy
server holds?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The rule assumes that each busy server holds one job, whose service takes $1/\mu$ on average
whatever goes on around it. Here a service removes *two* jobs, and its rate depends on the state: $2\mu$
with two jobs present and $\mu$ with three. The server even stands idle while a job waits. So this is not a
G/G/c/K queue, although it has a finite room.

For $\lambda = \mu = 1$ the $p(n)$ are in the ratio $2 : 3 : 1 : 1$. The server is busy for $2/7$ of the
time, so the rule would have $5/7$ of the jobs lost, where the truth is $1/7$.

The idea behind the rule survives: what does not come out was lost. Count the departures state by state, and
the fraction lost is $1 - 2\, \big(2\mu\, p(2) + \mu\, p(3)\big)/\lambda$.
"""

# %% tags=["verify"]
p = pairs(1.7)
assert np.isclose(1 - 2 * (2 * p[2] + p[3]) / 1.7, p[3])

# %% [markdown]
r"""
## Pairs, with a fourth place
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$, and are served in pairs that leave together. A lone job
waits for a partner. A pair is finished at rate $2\mu$ while 2 jobs are present, and at rate $\mu$ while there
are more. A job that finds the system full is lost. There used to be room for 3 jobs, and the manager adds a
place, which gives this diagram.
"""

# %% tags=["context"]
services = {(2, 0): r"$2\mu$", (3, 1): r"$\mu$", (4, 2): r"$\mu$"}
draw_chain({(n, n + 1): r"$\lambda$" for n in range(4)} | services)
plt.show()

# %% [markdown]
r"""
### Exercise 2.14.124

Take $\lambda = \mu = 1$. Find the fraction `lost` with four places. Is it smaller than with three? Set
`reduced` to `True` or `False`.

HINT: Give state 4 the weight 1, and work downwards, one line between neighbouring states at a time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** From the top down, level crossing gives

$$p(3) = p(4), \qquad p(2) = p(3) + p(4), \qquad p(1) = 2 p(2) + p(3), \qquad p(0) = 2 p(2).$$

So $p(0), \ldots, p(4)$ are in the ratio $4 : 5 : 2 : 1 : 1$, and by PASTA a fraction $p(4) = 1/13$ is lost.
With three places the second equation is $p(2) = p(3)$, the ratio is $2 : 3 : 1 : 1$, and the loss is $1/7$.
The extra place nearly halves the loss.

It is tempting to keep the old ratio and just append a state. That is right when all steps are single, but
here the new arrow from 4 to 2 crosses an old line, and so changes an old equation.
"""

# %%
### BEGIN SOLUTION
lost = 1 / (4 + 5 + 2 + 1 + 1)
reduced = lost < 1 / 7
### END SOLUTION

check("2.14.124", lost=lost, reduced=reduced)

# %% tags=["verify"]
assert np.allclose(list(pairs(1, room=4).values()), np.array([4, 5, 2, 1, 1]) / 13)

# %% [markdown]
r"""
## Two unequal servers
"""

# %% [markdown] tags=["context"]
r"""
A station has two servers, with exponential service times at rates $\mu_1$ (`mu1`) and $\mu_2$ (`mu2`). Jobs
arrive as a Poisson process with rate $\lambda$ (`lam`). A job that finds both servers free goes to server 1,
and one that finds a single server free takes that one. It stays there until it is done. There is no waiting
room: a job that finds both busy is lost.

In state $(i, j)$ there are $i$ jobs at server 1 and $j$ at server 2, and $p(i, j)$ is the long-run fraction of
time in that state.
"""

# %% [markdown]
r"""
### Exercise 2.14.127

Explain why the four states $(0, 0)$, $(1, 0)$, $(0, 1)$ and $(1, 1)$ are all that a model of the station needs.
Could it do with fewer?

HINT: A state must tell you the rate of everything that can happen next. Does the number of jobs do that?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each server is free or busy, and no job can be anywhere else, which makes $2 \times 2$
combinations. Gaps and services are memoryless, so we need not record how long any of them has lasted.

All four occur. No arrival to an empty station leads to $(0, 1)$, but the station gets there from $(1, 1)$ when
server 1 finishes first. Nor can we merge $(1, 0)$ and $(0, 1)$ into "one job", unless $\mu_1 = \mu_2$: the job
leaves at rate $\mu_1$ in the one state and $\mu_2$ in the other.
"""

# %% [markdown]
r"""
### Exercise 2.14.128

Draw the transition diagram: the four states, and an arrow with its rate for each possible move.

HINT: For each state, ask what an arrival does, and what happens when either server finishes.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An arrival, at rate $\lambda$, takes $(0, 0)$ to $(1, 0)$, and takes both $(1, 0)$ and $(0, 1)$ to
$(1, 1)$. In $(1, 1)$ it is lost and changes nothing. Server 1 turns the first entry from 1 to 0 at rate $\mu_1$,
and server 2 the second at rate $\mu_2$. That makes seven arrows.

There is none from $(0, 0)$ to $(0, 1)$, because of the routing rule. There is none from $(1, 1)$ to $(0, 0)$
either: two exponential services end at the same instant with probability 0.
"""

# %% tags=["solution"]
arrivals = dict.fromkeys([((0, 0), (1, 0)), ((1, 0), (1, 1)), ((0, 1), (1, 1))], r"$\lambda$")
first = {((1, j), (0, j)): r"$\mu_1$" for j in (0, 1)}
second = {((i, 1), (i, 0)): r"$\mu_2$" for i in (0, 1)}
draw_chain(arrivals | first | second)
plt.show()

# %% [markdown]
r"""
### Exercise 2.14.129

Find the long-run fraction of time for which the station is empty, in terms of the three rates.

HINT: For each state, the flow out equals the flow in. Three of these equations are enough.

HINT: Start with the equation of $(0, 1)$, and express everything in $p(1, 1)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Equate the flows out of and into the states $(0, 1)$, $(1, 1)$ and $(0, 0)$:

$$(\lambda + \mu_2)\, p(0, 1) = \mu_1\, p(1, 1),$$

$$(\mu_1 + \mu_2)\, p(1, 1) = \lambda\, p(1, 0) + \lambda\, p(0, 1),$$

$$\lambda\, p(0, 0) = \mu_1\, p(1, 0) + \mu_2\, p(0, 1).$$

In this order each equation brings one new unknown. To keep clear of fractions, give $(1, 1)$ the weight
$\lambda^2 (\lambda + \mu_2)$. The others follow one by one:

| state | weight |
|---|---|
| $(1, 1)$ | $\lambda^2 (\lambda + \mu_2)$ |
| $(0, 1)$ | $\lambda^2 \mu_1$ |
| $(1, 0)$ | $\lambda \mu_2 (\lambda + \mu_1 + \mu_2)$ |
| $(0, 0)$ | $\mu_1 \mu_2 (2\lambda + \mu_1 + \mu_2)$ |

Divide the last weight by the sum of all four, which factorises:

$$p(0, 0) = \frac{\mu_1 \mu_2\, (2\lambda + \mu_1 + \mu_2)}
{(\lambda + \mu_1) \big((\lambda + \mu_2)^2 + \mu_1 \mu_2\big)}.$$

As a check, server 1 is offered every job, and so behaves as an M/M/1/1 queue. Indeed the weights give
$p(1, 0) + p(1, 1) = \lambda/(\lambda + \mu_1)$.
"""


# %%
def empty(lam, mu1, mu2):
    ### BEGIN SOLUTION
    both = lam**2 * (lam + mu2)
    only_second = lam**2 * mu1
    only_first = lam * mu2 * (lam + mu1 + mu2)
    neither = mu1 * mu2 * (2 * lam + mu1 + mu2)
    return neither / (neither + only_first + only_second + both)
    ### END SOLUTION


check("2.14.129", empty=empty)


# %% tags=["verify"]
def unequal(lam, mu1, mu2, places=0):
    rates = {((0, 0), (1, 0)): lam, ((1, 0), (1, 1)): lam, ((0, 1), (1, 1)): lam}
    rates |= {((1, j), (0, j)): mu1 for j in (0, 1)} | {((i, 1), (i, 0)): mu2 for i in (0, 1)}
    line = [(1, 1), *range(1, places + 1)]
    for a, b in zip(line, line[1:]):
        rates |= {(a, b): lam, (b, a): mu1 + mu2}
    return solve(rates)


p = unequal(8, 6, 3)
assert np.allclose([empty(8, 6, 3), 6 * 3 * 25 / (14 * (11**2 + 18))], p[0, 0])
assert np.isclose(p[1, 0] + p[1, 1], 8 / 14)

# %% [markdown]
r"""
### Exercise 2.14.130

Suppose that you know the four probabilities, `p00`, `p10`, `p01` and `p11`. What fraction of the jobs is lost?
Return it, using only the arguments that you need, and justify each step.

HINT: What does a lost job see when it arrives? How often do arrivals see that?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A job is lost exactly when it finds both servers busy. The arrivals are Poisson, so by PASTA
(lesson 2.7) the fraction of them that finds the state $(1, 1)$ equals the fraction of time in that state:
$p(1, 1)$.

Do not answer $\lambda\, p(1, 1)$. That is the number of jobs lost per unit of time, and would change if you
measured in minutes instead of hours. A fraction has no unit.
"""


# %%
def loss(lam, p00, p10, p01, p11):
    ### BEGIN SOLUTION
    return p11
    ### END SOLUTION


check("2.14.130", loss=loss)

# %% [markdown]
r"""
### Exercise 2.14.131

If $\mu_1 = \mu_2 = \mu$, the number of jobs at the station behaves as a standard queue. Which one? Set `model`
to its letter, and write down its steady-state probabilities.

(a) M/M/1/2 with service rate $2\mu$; (b) M/M/2; (c) M/M/2/2; (d) M/M/2/4.

HINT: Find the departure rate with one job and with two. What does the last number in Kendall's notation count?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With equal rates it no longer matters which server holds a lone job, so $(1, 0)$ and $(0, 1)$ merge.
The number of jobs rises at rate $\lambda$ from 0 and from 1. It falls at rate $\mu$ from 1, and $2\mu$ from 2.
That is two servers and room for two jobs in all: (c), Erlang's loss system of lesson 2.6. With
$a = \lambda/\mu$,

$$\big(p(0), p(1), p(2)\big) = \frac{(1,\ a,\ a^2/2)}{1 + a + a^2/2}.$$

In (a) a lone job would be served twice as fast, and (b) and (d) let jobs wait.
"""

# %%
### BEGIN SOLUTION
model = "c"
### END SOLUTION

check("2.14.131", model=model)

# %% tags=["verify"]
assert np.isclose(unequal(3, 2, 2)[1, 1], 1.125 / (1 + 1.5 + 1.125))

# %% [markdown]
r"""
## Unequal servers, and room to wait
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$ (`lam`) at two servers, whose service times are exponential
with rates $\mu_1$ (`mu1`) and $\mu_2$ (`mu2`). A job that finds both free goes to server 1, and one that finds a single
server free takes that one. A job that finds both busy waits in a common queue, if there is room, for the first server to come free. Otherwise it is lost. While
nobody waits, the state is $(i, j)$, with $i$ jobs at server 1 and $j$ at server 2, and $p(i, j)$ is the fraction
of time in that state.
"""

# %% [markdown]
r"""
### Exercise 2.14.132

There is room for one job to wait. Draw the transition diagram, with all states and rates.

HINT: When a job waits, what do you know about the servers? What is the state just after one of them finishes?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A job waits only if both servers are busy, so a single new state is enough; call it Q. An arrival in
$(1, 1)$ leads there, at rate $\lambda$. When either server finishes, the waiting job takes its place at once, and
both are busy again. So one arrow leads back to $(1, 1)$, with rate $\mu_1 + \mu_2$. Arrivals in Q are lost.

Among the other four states, arrivals fill server 1 first, and each busy server empties at its own rate. This is
not an M/M/2/3 queue, because with one job present it matters which server has it.
"""

# %% tags=["solution"]
arrivals = dict.fromkeys([((0, 0), (1, 0)), ((1, 0), (1, 1)), ((0, 1), (1, 1))], r"$\lambda$")
first = {((1, j), (0, j)): r"$\mu_1$" for j in (0, 1)}
second = {((i, 1), (i, 0)): r"$\mu_2$" for i in (0, 1)}
waiting = {((1, 1), "Q"): r"$\lambda$", ("Q", (1, 1)): r"$\mu_1 + \mu_2$"}
places = {(i, j): (1.3 * i, 1.2 * j) for i in (0, 1) for j in (0, 1)} | {"Q": (3, 1.2)}
draw_chain(arrivals | first | second | waiting, positions=places)
plt.show()

# %% [markdown]
r"""
### Exercise 2.14.133

There is room for one job to wait. Use level crossing to express the fraction of time for which a job is waiting
in the rates and `p11` $= p(1, 1)$.

HINT: Draw a line between the states with two jobs in the system and those with three.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $q$ be the fraction of time with a job waiting, that is, with three jobs in the system. The only way
up from two jobs to three is an arrival in $(1, 1)$. The way down is that either server finishes, at the total rate
$\mu_1 + \mu_2$. The two flows balance, so $\lambda\, p(1, 1) = (\mu_1 + \mu_2)\, q$ and

$$q = \frac{\lambda}{\mu_1 + \mu_2}\, p(1, 1).$$

By PASTA this is also the fraction of jobs lost. Note that $p(1, 1)$ is smaller than without the waiting place,
since five probabilities must now add up to 1.
"""


# %%
def job_waiting(lam, mu1, mu2, p11):
    ### BEGIN SOLUTION
    return lam * p11 / (mu1 + mu2)
    ### END SOLUTION


check("2.14.133", job_waiting=job_waiting)

# %% tags=["verify"]
p = unequal(8, 6, 3, places=1)
assert np.isclose(job_waiting(8, 6, 3, p[1, 1]), p[1])

# %% [markdown]
r"""
### Exercise 2.14.134

Now the queue has no limit, and $\lambda = 8$, $\mu_1 = 6$ and $\mu_2 = 3$ an hour. Approximate the station by a
G/G/2 queue with identical servers. For its service time, assume that the two real servers share the jobs in
proportion to their rates. Find the `mean` (in hours) and the `scv` of that service time, and estimate the mean
`wait` (in hours) by Sakasegawa's formula,

$$E[W_Q] \approx \frac{C_a^2 + C_s^2}{2}\, \frac{\rho^{\sqrt{2(c + 1)} - 1}}{c\, (1 - \rho)}\, E[S].$$

HINT: The service time is a mixture of two exponentials. Mix their moments, not their rates or variances.

HINT: An exponential time with rate $\mu$ has second moment $2/\mu^2$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Server 1 gets $2/3$ of the jobs and server 2 gets $1/3$, so

$$E[S] = \frac{2}{3} \cdot \frac{1}{6} + \frac{1}{3} \cdot \frac{1}{3} = \frac{2}{9}, \qquad
E[S^2] = \frac{2}{3} \cdot \frac{2}{6^2} + \frac{1}{3} \cdot \frac{2}{3^2} = \frac{1}{9}.$$

Then $C_s^2 = E[S^2]/E[S]^2 - 1 = 5/4$. With $c = 2$ the load is $\rho = \lambda\, E[S]/2 = 8/9$, and Poisson
arrivals have $C_a^2 = 1$. So

$$E[W_Q] \approx \frac{9}{8} \cdot \frac{(8/9)^{\sqrt{6} - 1}}{2/9} \cdot \frac{2}{9} = 0.948$$

hours. The book leaves out the factor 2 in the second moments, which halves the estimate.

Solving the Markov chain of the real station gives 0.836 hours, so the estimate is 13% too high. In the G/G/2 model,
two slow services can run at once and hold up the queue. In the real station one server is always the fast one, and
while jobs wait, they leave at the steady rate $6 + 3$, just as in an M/M/2 queue. Indeed, putting $C_s^2 = 1$ gives
0.843.
"""

# %%
### BEGIN SOLUTION
mean = 2 / 3 / 6 + 1 / 3 / 3
scv = (2 / 3 * 2 / 6**2 + 1 / 3 * 2 / 3**2) / mean**2 - 1
rho = 8 * mean / 2
wait = (1 + scv) / 2 * rho ** (6**0.5 - 1) / (2 * (1 - rho)) * mean
### END SOLUTION

check("2.14.134", mean=mean, scv=scv, wait=wait)

# %% tags=["verify"]
p = unequal(8, 6, 3, places=300)
exact = sum(n * p[n] for n in range(1, 301)) / 8
says([wait, exact, 100 * (wait / exact - 1), wait / 1.125], "0.948", "0.836", "13", "0.843")
