# %% [markdown]
r"""
# 2.6 Birth-death queues

A hospital ward gets 2 emergency patients a day, and each stays 5 days on average. That is work for
10 beds. The planners add a margin of 20% and build 12. A patient who finds all beds taken is sent
to another hospital.

**Make a guess.** What share of the patients is sent away: fewer than 1 in 100, about 1 in 30, or
about 1 in 8?

The ward has many servers and no queue, and looks nothing like the $M/M/1$ queue. Yet the same three
lines of arithmetic solve it, and a whole family of other models too. All that changes is the rates.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Hyperexponential
from qlib.steady import MarkovChain, birth_death, cheapest_cover, erlang_b, erlang_c, m_m_c
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, draw_chain, use_style

use_style()

# %% [markdown]
r"""
## Three beds, by hand

Start with a smaller ward: 3 beds, Poisson arrivals at $\lambda = 2$ a day, and exponential stays
with rate $\mu = 1$ a day. Patients enter at rate 2 until the ward is full. With $n$ patients, $n$
clocks are running, and the first of them rings at rate $n \mu$ (lesson 1.4).
"""

# %%
small_ward = MarkovChain({(0, 1): 2, (1, 2): 2, (2, 3): 2, (1, 0): 1, (2, 1): 2, (3, 2): 3})
draw_chain(small_ward)
plt.show()

# %% [markdown]
r"""
At each level the flow up equals the flow down, $\lambda(n) p(n) = \mu(n + 1) p(n + 1)$. So we give
state 0 a weight of 1, and get each next weight by multiplying by the rate up and dividing by the
rate down.

| state $n$ | 0 | 1 | 2 | 3 | total $G$ |
|---|---|---|---|---|---|
| factor $\lambda(n - 1) / \mu(n)$ | | 2/1 | 2/2 | 2/3 | |
| weight | 1 | 2 | 2 | 4/3 | 19/3 |
| $p(n)$ | 3/19 | 6/19 | 6/19 | 4/19 | 1 |

The ward is full for $4/19$ of the time, or 21%. Poisson arrivals come at the same rate whether it
is full or not, so that is also the share of the patients who are sent away.

## One recipe, many queues

In a **birth-death queue**, also written $M(n)/M(n)/1$, two exponential clocks race in each state
$n$: one for an arrival, at rate $\lambda(n)$, and one for a departure, at rate $\mu(n)$. The first
to ring moves the system, and the race starts again with the rates of the new state. To model a
system is to choose these rates.

| model | $\lambda(n)$ | $\mu(n)$ | example |
|---|---|---|---|
| $M/M/1/K$ | $\lambda$ for $n < K$ | $\mu$ | a machine with a small buffer |
| $M/M/c$ | $\lambda$ | $\min(n, c) \mu$ | a call centre |
| $M/M/c/c$ | $\lambda$ for $n < c$ | $n \mu$ | beds, parking places |
| $M/M/\infty$ | $\lambda$ | $n \mu$ | shoppers in the aisles |
| a population of $N$ | $(N - n) \lambda$ | $\mu$ | $N$ machines, one mechanic |
| balking | $\lambda$ times the chance to join | $\mu$ | a food stall |

Where the room ends, $\lambda(n) = 0$: jobs still come, but they do not enter.
"""


# %%
def distribution(birth, death, top):
    weights = [1]
    for n in range(top):
        weights.append(weights[n] * birth(n) / death(n + 1))
    return np.array(weights) / sum(weights)


assert np.allclose(distribution(lambda n: 2, lambda n: n, 3), list(small_ward.steady().values()))

p = distribution(lambda n: 2, lambda n: n / 5, 12)
ward = qlib.Queue(
    arrivals=Exponential(rate=2), service=Exponential(mean=5), servers=12, capacity=12
)
assert np.allclose(p, ward.steady().pmf(range(13)))
print(f"Sent away: {p[12]:.1%}. Beds in use on average: {np.arange(13) @ p:.1f} of 12.")

# %% [markdown]
r"""
About **1 patient in 8** is sent away, although more than 3 beds are empty on average.

## No room to wait: Erlang B

Write $a = \lambda / \mu$ for the **offered load**, here 10 beds. The weight of state $n$ is
$a^n / n!$, so with $c$ servers the share that is lost is

$$B(c) = \frac{a^c / c!}{\sum_{n=0}^c a^n / n!}.$$

This is **Erlang's B formula**. For a large $c$ its powers and factorials overflow, but there is a
safe way. Scale the weights for $c - 1$ servers to add up to 1, so that the top one is $B(c - 1)$.
One more server adds a state with $a/c$ times that weight, and therefore

$$B(c) = \frac{a B(c - 1)}{c + a B(c - 1)}, \qquad B(0) = 1.$$
"""

# %%
beds, lost = 0, 1
while lost > 0.01:
    beds += 1
    lost = 10 * lost / (beds + 10 * lost)

assert np.isclose(lost, erlang_b(beds, 10))
print(
    f"To send away at most 1% takes {beds} beds, of which {10 * (1 - lost) / beds:.0%} are in use."
)

# %% [markdown]
r"""
With unlimited beds the weights add up to $e^a$. So in the $M/M/\infty$ queue the number present has
a Poisson distribution with mean $a$ and standard deviation $\sqrt{a}$. That explains the ward's
trouble: its margin of 2 beds is less than one standard deviation, $\sqrt{10} = 3.2$.

## Room to wait: Erlang C

In the $M/M/c$ queue, those who find all servers busy wait in one line. Up to state $c$ the weights
are as before. From there on the departure rate stays at $c \mu$, so each weight is $\rho = a/c$
times the previous one. For $\rho < 1$ this tail is a geometric series, and its share of the total
is the chance of having to wait, **Erlang's C formula**:

$$C = \frac{1}{G} \frac{a^c}{c! \, (1 - \rho)}, \qquad
G = \sum_{n=0}^{c-1} \frac{a^n}{n!} + \frac{a^c}{c! \, (1 - \rho)}.$$

While all servers are busy, the line moves like an $M/M/1$ queue with service rate $c \mu$, whose
mean is $\rho / (1 - \rho)$. A job that has to wait needs one departure for each job in the line,
and one more, at $1/(c \mu)$ apiece. Hence

$$E[L_Q] = C \frac{\rho}{1 - \rho}, \qquad E[W_Q] = \frac{C}{c \mu - \lambda}.$$

If the ward's patients waited for a bed, 45% of them would have to, and the mean wait over all
patients would be 1.1 days.

**The supermarket again.** Lesson 2.5 planned 55 till hours with one fast server, at a cost of 57. We
can now do without that shortcut. More than 10 are waiting when $L \ge c + 11$, which by the geometric
tail is a fraction $C \rho^{11}$ of the time. In each hour we add cashiers until that is at most 1%.
"""


# %%
def cashiers(a):
    c = int(a) + 1  # the fewest that keep up
    while erlang_c(c, a) * (a / c) ** 11 > 0.01:
        c += 1
    return c


demand = np.array([40, 80, 104, 112, 120, 124, 108, 76, 100, 132, 140, 92, 48])  # per hour
needed = [cashiers(a) for a in demand * 1.5 / 60]
plans = ["++-++", "+++-+", "++-+++", "+++-++"]
cover = cheapest_cover(needed, plans)
print("Cashiers each hour from 8:00:", *needed)
print(f"Till hours: {sum(needed)} needed, {cover.cost:.0f} rostered")

# %% tags=["verify"]
from scipy.optimize import linprog

says([sum(needed), cover.cost], "50", "52")
quick = np.ceil(demand / 40 / 0.01 ** (1 / 11))
says([quick.sum(), cheapest_cover(quick, plans).cost], "55", "57")


def crowded(a, c):
    return distribution(lambda n: a, lambda n: min(n, c), 400)[c + 11 :].sum()


assert all(crowded(a, c) <= 0.01 < crowded(a, c - 1) for a, c in zip(demand / 40, needed))
shifts = [("-" * s + x).ljust(13) for x in plans for s in range(14 - len(x))]
works = np.array([[sign == "+" for sign in shift] for shift in shifts], int)
assert np.ceil(linprog(works.sum(axis=1), -works.T, -np.array(needed)).fun) == 52

# %% [markdown]
r"""
The better model meets the same target with 50 till hours at a cost of 52, which saves five paid
hours a day.

## Servers or seats?

Erlang B has no places to wait and Erlang C has infinitely many. The explorer shows what lies between.
Time is counted in mean service times.

1. Add waiting places to the ward. What falls, and what is the price?
2. With an offered load of 14 on 12 servers, can seats bring the loss below 10%? Why not?
3. With no seats, compare a load of 5 on 6 servers with a load of 20 on 24. Both have a margin of 20%.
"""


# %%
def draw_states(ax, a, c, seats):
    result, top = m_m_c(a, 1, c, capacity=c + seats), c + seats
    p, edges = result.pmf(range(top + 1)), np.arange(top + 2) - 0.5
    ax.stairs(p[:c], edges[: c + 1], fill=True, color=BLUE, label="an arrival starts at once")
    ax.stairs(p[c:], edges[c:], fill=True, color=GREY, alpha=0.5, label="it waits")
    ax.stairs(p[top:], edges[top:], fill=True, facecolor=ORANGE, hatch="///", label="it is lost")
    height = 0.25 if p.max() < 0.25 else 1
    ax.set(xlabel="jobs in the system, n", ylabel="fraction of time, p(n)")
    ax.set(xlim=(-0.5, 50.5), ylim=(0, height))
    ax.legend(loc="upper right")
    return (
        f"Of all arrivals {result.p_block:.1%} are lost and {result.p_wait:.1%} wait. Those who get "
        f"in wait {result.mean_wait:.2f} service times on average. Each server is busy "
        f"{result.utilization:.0%} of the time."
    )


Explorer(
    draw_states,
    a=Slider("offered load (servers)", 1, 25, 10),
    c=Slider("servers", 1, 30, 12),
    seats=Slider("waiting places", 0, 20, 0),
)

# %% tags=["verify"]
says([100 * small_ward.steady()[3], np.sqrt(10)], "21", "3.2")
assert round(1 / p[12]) == 8 and 12 - np.arange(13) @ p > 3
long_line = distribution(lambda n: 2, lambda n: min(n, 12) / 5, 400)
assert np.isclose(long_line[12:].sum(), erlang_c(12, 10))
says([100 * erlang_c(12, 10), erlang_c(12, 10) / (12 / 5 - 2)], "45", "1.1")
assert np.isclose(m_m_c(2, 1 / 5, 12).mean_wait, np.arange(389) @ long_line[12:] / 2)

# %% [markdown]
r"""
## Two exercises, worked

**Three slow servers or one fast one?** (Exercise 2.6.5.) Jobs come at 5 a day. We can have three
servers that each do 2 a day, or one that does 6. For the three, $a = 2.5$ and $\rho = 5/6$. The
weights of states 0, 1 and 2 are 1, 2.5 and 3.125, and those from 3 on add up to 15.625. So
$C = 15.625 / 22.25 = 0.702$ and $E[L_Q] = 5C = 3.51$.
"""

# %%
qlib.compare(three_slow=m_m_c(5, 2, 3), one_fast=m_m_c(5, 6, 1))

# %% [markdown]
r"""
The slow servers have the shorter queue, and yet the fast one gets jobs home sooner. With only one
or two jobs present, the fast server works at full speed while some slow ones stand idle.

**Customers who cannot come twice.** (Exercise 2.6.12.) One mechanic looks after $N = 4$ machines. A
running machine fails at rate $\lambda = 1$ a week, and repairs go at $\mu = 4$ a week. A broken
machine cannot fail again, so the arrival rates in states 0 to 3 are 4, 3, 2 and 1. The weights are
$1, 1, \frac{3}{4}, \frac{3}{8}, \frac{3}{32}$.

Compare this with a stall that 4 customers an hour pass by, and that serves 4 an hour. A customer
who sees $n$ people joins with chance $1 - n/4$, and otherwise **balks**. The rates of entry are
again 4, 3, 2 and 1.
"""

# %%
repair = birth_death([4, 3, 2, 1], [4, 4, 4, 4])
n = np.arange(5)
qlib.Table(
    ["n", *n],
    [["fraction of time", *repair.pmf(n)], ["fraction of entrants", *repair.arrival_pmf(n)]],
    title="Who sees n jobs in the system?",
    digits=3,
)

# %% [markdown]
r"""
The same rates give the same $p(n)$, but the stories differ: the stall loses 31% of its customers,
and the mechanic loses none. In both, those who *enter* find a shorter queue than the time average,
because entries are most frequent when the system is empty. Lesson 2.7 follows this up.

## Breaking an assumption: stays that are not exponential

Real stays in hospital do not lack memory. We give the ward other distributions with the same mean,
once as it is and once with a waiting list.
"""

# %%
stays = {
    "always 5 days": Deterministic(5),
    "exponential": Exponential(mean=5),
    "erratic (SCV 4)": Hyperexponential(mean=5, scv=4),
}
rows = []
for name, stay in stays.items():
    common = {"arrivals": Exponential(rate=2), "service": stay, "servers": 12}
    losing = qlib.Queue(**common, capacity=12).simulate(jobs=100_000, seed=1).estimate()
    waiting = qlib.Queue(**common).simulate(jobs=300_000, seed=1).estimate()
    rows.append([name, losing.p_block, waiting.mean_wait])

formulas = ["Erlang's formulas", erlang_b(12, 10), m_m_c(2, 1 / 5, 12).mean_wait]
qlib.Table(["stays", "no waiting: share lost", "waiting: mean wait (days)"], [formulas, *rows])

# %% [markdown]
r"""
The wait depends strongly on the distribution, as it did for one server. The loss does not depend on
it at all. That is a theorem, which we do not prove here: with Poisson arrivals and no waiting room,
only the *mean* service time affects $p(n)$. So Erlang B can be trusted for real wards, as far as
their arrivals are Poisson, while Erlang C needs the correction of lesson 3.1.

## What to remember

- Write down $\lambda(n)$ and $\mu(n)$, multiply their ratios into weights, and normalise.
- With $n$ jobs on $c$ servers, the departure rate is $\min(n, c) \mu$.
- Erlang B gives the share lost without a waiting room, and Erlang C the share that waits in an unlimited one.
- A finite room or population always has a long-run distribution. An unlimited line needs $\lambda < c \mu$.
- The margin that you need grows like $\sqrt{a}$, so large systems can run fuller than small ones.
"""

# %% tags=["verify"]
says([erlang_c(3, 2.5), m_m_c(5, 2, 3).mean_in_queue], "0.702", "3.51")
says([2.5**3 / 6 * 6, 1 / m_m_c(5, 2, 3).pmf(0)], "15.625", "22.25")
assert np.allclose(repair.pmf(n) / repair.pmf(0), [1, 1, 3 / 4, 3 / 8, 3 / 32])
assert np.allclose(repair.arrival_pmf(n), np.array([32, 24, 12, 3, 0]) / 71)
says(100 * (n / 4) @ repair.pmf(n), "31")
assert all(row[1].covers(erlang_b(12, 10)) for row in rows) and rows[1][2].covers(formulas[2])
assert rows[0][2].high < 0.7 and rows[2][2].low > 1.8
