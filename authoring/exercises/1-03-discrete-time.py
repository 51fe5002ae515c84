# %% [markdown]
r"""
# 1.3 Queues in discrete time

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

In period $k = 1, 2, \ldots$ there are $a_k$ arrivals and $d_k$ departures, and the server has the
capacity to serve $c_k$ jobs. At the end of the period $L_k$ jobs are left, none of them half done.
Unless an exercise says otherwise, every queue starts empty, and a job can be served from the period
*after* its arrival on. The basic model is then

$$d_k = \min(L_{k-1}, c_k), \qquad L_k = L_{k-1} + a_k - d_k.$$

Most exercises ask you to adapt it. Write your recursion on paper first, and then as a function.
Lists run over the periods $1, \ldots, n$, so `a[0]` is $a_1$, and a list that you return leaves out
$L_0$. Real systems can often be modelled in several sensible ways; each question fixes one, so that
your function can be checked.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## The basic recursion
"""

# %% [markdown]
r"""
### Exercise 1.3.1

A queue starts with $L_0 = 8$ jobs, and has a capacity of 7 in every period. The arrivals are
$a_1 = 5$, $a_2 = 4$ and $a_3 = 9$. Work out the departures `d` and the queue lengths `L` of these
periods on paper, and give each as a list of three numbers.

HINT: In each period, first serve from the jobs that were already there. Then add the newcomers.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Only the jobs left over from the previous period can be served.

| $k$ | $L_{k-1}$ | $d_k = \min(L_{k-1}, 7)$ | $a_k$ | $L_k$ |
|---|---|---|---|---|
| 1 | 8 | 7 | 5 | $8 + 5 - 7 = 6$ |
| 2 | 6 | 6 | 4 | $6 + 4 - 6 = 4$ |
| 3 | 4 | 4 | 9 | $4 + 9 - 4 = 9$ |

In period 3 the server has time for three more jobs, and yet the period ends with the longest queue so
far. Those nine jobs came too late for it.
"""

# %%
### BEGIN SOLUTION
d = [7, 6, 4]
L = [6, 4, 9]
### END SOLUTION

check("1.3.1", d=d, L=L)

# %% [markdown]
r"""
### Exercise 1.3.2

A colleague writes $d_k = \min(L_{k-1} + a_k, c_k)$ where we have $d_k = \min(L_{k-1}, c_k)$. What
does she assume about the system? Think of a place where her model fits, and one where ours does.

HINT: The first argument of the minimum counts the jobs on which the server is allowed to work.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** She lets the server work on a job in the very period in which it arrives, as if all
arrivals came at the start of the period. That fits a laundry that takes in shirts until nine in the
morning and then washes for the rest of the day. Our model fits a workshop that plans each day's work
on the evening before, so that today's orders have to wait for tomorrow's plan.

If jobs trickle in all through the period and are taken up at once, neither is exact. Hers is then
too hopeful and ours too gloomy, and shorter periods bring the two closer together.
"""

# %% [markdown]
r"""
### Exercise 1.3.3

Take $d_k = \min(L_{k-1} + a_k, c_k)$ and $L_k = L_{k-1} + a_k - d_k$. Find a recursion for $L_k$ in
which $d_k$ does not appear, and a way to get $d_k$ back afterwards. Prove that your pair of equations
describes the same system. Use it in `same_period(a, c, L0)`, which returns the lists `L` and `d`.

HINT: Substitute, and use $x - \min(y, z) = \max(x - y, x - z)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Write $x = L_{k-1} + a_k$ for the jobs that are ready. Subtracting the smaller of two
numbers leaves the larger remainder, so $L_k = x - \min(x, c_k) = \max(0, x - c_k)$. Whoever was ready
and is no longer there has departed. With $[y]^+ = \max(y, 0)$,

$$L_k = [L_{k-1} + a_k - c_k]^+, \qquad d_k = L_{k-1} + a_k - L_k.$$

Conversely, these two give $d_k = x - \max(0, x - c_k) = \min(x, c_k)$, and the second is the balance
of jobs, rearranged. From the same $L_{k-1}$ both schemes thus reach the same $d_k$ and $L_k$, and by
induction they agree for ever.
"""


# %%
def same_period(a, c, L0):
    ### BEGIN SOLUTION
    L, d = [L0], []
    for arrivals, capacity in zip(a, c):
        ready = L[-1] + arrivals
        L.append(max(ready - capacity, 0))
        d.append(ready - L[-1])
    return L[1:], d
    ### END SOLUTION


check("1.3.3", same_period=same_period)

# %% [markdown]
r"""
### Exercise 1.3.4

*Blocking.* A workshop counts its queue each evening, and keeps at most $K$ jobs. Those of the day's
arrivals that do not fit by then are lost. No job is served on its day of arrival. Write
`blocking(a, c, K)`, which returns two lists: the queue lengths, and the numbers lost on each day.

Which `fraction` of all jobs is lost if $K = 8$, the capacity is 5 a day, and 10, 3 and 6 jobs arrive
on the first three days?

HINT: First work out the evening's queue as if there were no limit.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The limit does not touch the day's departures, $d_k = \min(L_{k-1}, c_k)$. Without it
the evening's queue would be $L'_k = L_{k-1} + a_k - d_k$. What fits stays, and the rest is lost:

$$L_k = \min(L'_k, K), \qquad l_k = L'_k - L_k.$$

In the example $L'_1 = 10$, so 8 jobs stay and 2 are lost. Then come $8 + 3 - 5 = 6$ and
$6 + 6 - 5 = 7$, which both fit. The fraction lost is $\sum l_k / \sum a_k = 2/19 \approx 0.105$.

The ratio $l_k / a_k$ describes one day. Do not average it over the days: that would give a quiet day
as much weight as a busy one, and it is on busy days that jobs are lost.
"""


# %%
def blocking(a, c, K):
    ### BEGIN SOLUTION
    L, lost = [0], []
    for arrivals, capacity in zip(a, c):
        unlimited = L[-1] + arrivals - min(L[-1], capacity)
        L.append(min(unlimited, K))
        lost.append(unlimited - L[-1])
    return L[1:], lost
    ### END SOLUTION


### BEGIN SOLUTION
fraction = 2 / 19
### END SOLUTION

check("1.3.4", blocking=blocking, fraction=fraction)

# %% tags=["verify"]
says(qlib.paths.period_queue([10, 3, 6], 5, room=8).p_block, "0.105")

# %% [markdown]
r"""
### Exercise 1.3.5

*From queue length to wait.* Jobs are served in order of arrival, and here they *can* be served in the
period in which they arrive; such a job waits 0 periods. In period $k$, $a_k \ge 1$ jobs arrive and find
$L_{k-1}$ jobs in front of them. Find expressions for the shortest wait $W_{-,k}$ and the longest wait
$W_{+,k}$ among the newcomers.

Write `wait_bounds(ahead, arriving, c)`, which returns the two. It gets $L_{k-1}$, $a_k$ and the list
$c_k, c_{k+1}, \ldots$, which is long enough to serve them all.

HINT: With 20 jobs in front and a capacity of 3, in which period is job number 21 served? And with 21
in front, job number 22?

HINT: Add up the capacities from period $k$ on, and see when the total reaches a job's place in line.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** As long as a job is waiting, no capacity goes unused, and later arrivals take none of it.
So the job in place $n$ of the line is served in the first period $k + m$ by which
$c_k + \cdots + c_{k+m} \ge n$. The first newcomer has place $L_{k-1} + 1$ and the last has place
$L_{k-1} + a_k$:

$$W_{-,k} = \min\Big\{m : \sum_{i=k}^{k+m} c_i > L_{k-1}\Big\}, \qquad
W_{+,k} = \min\Big\{m : \sum_{i=k}^{k+m} c_i \ge L_{k-1} + a_k\Big\}.$$

With 20 jobs in front, 3 newcomers and a capacity of 7, the totals are 7, 14, 21, 28. Place 21 is
reached at $m = 2$ and place 23 at $m = 3$.

The first inequality is strict, since a total of exactly $L_{k-1}$ only clears the jobs in front. The
second is not. The book has these formulas, but its program counts a period too many when the total
equals $L_{k-1} + a_k$.
"""


# %%
def wait_bounds(ahead, arriving, c):
    ### BEGIN SOLUTION
    def wait(place):
        m = 0
        while sum(c[: m + 1]) < place:
            m += 1
        return m

    return wait(ahead + 1), wait(ahead + arriving)
    ### END SOLUTION


check("1.3.5", wait_bounds=wait_bounds)

# %% tags=["verify"]
assert wait_bounds(20, 3, [7] * 9) == (2, 3)

# %% [markdown]
r"""
## Work that has to be done again

In this part and in some later exercises, a fraction of a batch need not be a whole number of jobs.
Do not round it: treat the jobs as a fluid.
"""

# %% [markdown]
r"""
### Exercise 1.3.6

*Yield loss.* In each period a machine makes one item for every order that was waiting at the start,
as far as its capacity goes. A fraction $p$ of all that it makes is scrapped, and those orders stay in
the queue. Write `yield_loss(a, c, p, L0)`, which returns the numbers of orders $L_1, \ldots, L_n$,
without rounding.

On average $\lambda$ orders arrive per period. Above which mean capacity does the machine keep up in
the long run? Return it from `least_capacity(lam, p)`.

HINT: Tell apart the items that are made and the orders that leave.

HINT: An item that is made for the second time is no safer than the first.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The machine makes $m_k = \min(L_{k-1}, c_k)$ items, and only the good ones let an order
go:

$$d_k = (1 - p)\,m_k, \qquad L_k = L_{k-1} + a_k - d_k.$$

While the queue is long, the machine works at full capacity. If that is $\bar c$ on average, it fills
$(1 - p)\bar c$ orders per period, and this has to exceed $\lambda$. So we need
$\bar c > \lambda / (1 - p)$. Seen from one order: it takes $1 + p + p^2 + \cdots = 1/(1 - p)$ attempts
on average.

The book's bound $\lambda(1 + p)$ counts only the first two attempts. For $\lambda = 1$ and $p = 0.2$ it
would allow a capacity of 1.22, where more than 1.25 is needed. Below, we try both sides of that limit.
"""


# %%
def yield_loss(a, c, p, L0):
    ### BEGIN SOLUTION
    L = [L0]
    for arrivals, capacity in zip(a, c):
        made = min(L[-1], capacity)
        L.append(L[-1] + arrivals - (1 - p) * made)
    return L[1:]
    ### END SOLUTION


def least_capacity(lam, p):
    ### BEGIN SOLUTION
    return lam / (1 - p)
    ### END SOLUTION


check("1.3.6", yield_loss=yield_loss, least_capacity=least_capacity)

# %% tags=["solution"]
for capacity in (1.22, 1.26):
    orders = yield_loss([1] * 10_000, [capacity] * 10_000, p=0.2, L0=0)
    print(
        f"capacity {capacity}: {orders[999]:.2f} orders after 1,000 periods, "
        f"{orders[-1]:.2f} after 10,000"
    )

# %% tags=["verify"]
says(least_capacity(1, 0.2), "1.25")

# %% [markdown]
r"""
### Exercise 1.3.7

*Rework.* A fraction $p$ of the new jobs that a machine processes come out faulty. They join a repair
queue at the end of that same period. A repair takes half the work of a new job, always succeeds, and
goes before all new jobs. The capacity $c_k$ is counted in new jobs.

Write `rework(a, c, p)`, which returns two lists: the lengths of the repair queue, and those of the
queue of new jobs. Do not round.

HINT: How many repairs fit into a capacity of $c_k$? How much capacity do they leave?

HINT: Each queue has its own balance. What are the arrivals of the repair queue?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Mark the repairs with $R$ and the new jobs with $N$. Repairs go first, and $2c_k$ of them
fit into a period. Each takes half a unit away from the new jobs:

$$d^R_k = \min(L^R_{k-1}, 2c_k), \qquad d^N_k = \min(L^N_{k-1}, c_k - d^R_k / 2).$$

New jobs come from outside, and repairs come from the new jobs just processed:

$$L^R_k = L^R_{k-1} + p\,d^N_k - d^R_k, \qquad L^N_k = L^N_{k-1} + a_k - d^N_k.$$

A job now brings $1 + p/2$ units of work on average, so the mean capacity must exceed
$\lambda(1 + p/2)$. That is less than with scrapping, as a repair is quick and cannot fail.

The book lets faulty items join their queue a period later. Its displayed equations also feed the good
items back as new jobs, where the outside arrivals $a_k$ are meant.
"""


# %%
def rework(a, c, p):
    ### BEGIN SOLUTION
    repairs, new = [0], [0]
    for arrivals, capacity in zip(a, c):
        repaired = min(repairs[-1], 2 * capacity)
        processed = min(new[-1], capacity - repaired / 2)
        repairs.append(repairs[-1] + p * processed - repaired)
        new.append(new[-1] + arrivals - processed)
    return repairs[1:], new[1:]
    ### END SOLUTION


check("1.3.7", rework=rework)

# %% [markdown]
r"""
## Costs and control
"""

# %% [markdown]
r"""
### Exercise 1.3.8

*A cost model.* A manager books the capacity $c_k$ at the start of period $k$, at a price of $\beta$
per unit. Jobs *can* be served in the period in which they arrive. Each job that is still there at the
end of a period costs $h$. Write `average_cost(a, c, beta, h)`, which returns the cost per period,
averaged over the given periods. How would you use it to find the cost in the long run?

HINT: The capacity is booked before the arrivals are known. Does an idle unit cost anything?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The queue follows $L_k = [L_{k-1} + a_k - c_k]^+$. All booked capacity is paid for, used
or not, so over $n$ periods the average cost is

$$\frac{1}{n} \sum_{k=1}^n (\beta c_k + h L_k).$$

The long-run cost is its limit for $n \to \infty$, which we estimate from one long run. The two terms
pull in opposite directions. Below are Poisson arrivals with mean 11.8, as at the clinic, with
$\beta = h = 1$. The cheapest fixed capacity is 14, so it pays to leave about a sixth of the
capacity idle. Booking too little is much dearer than booking too much.
"""


# %%
def average_cost(a, c, beta, h):
    ### BEGIN SOLUTION
    L = total = 0
    for arrivals, capacity in zip(a, c):
        L = max(L + arrivals - capacity, 0)
        total += beta * capacity + h * L
    return total / len(a)
    ### END SOLUTION


check("1.3.8", average_cost=average_cost)

# %% tags=["solution"]
from qlib.paths import mean_estimate
from qlib.views import use_style

use_style()
demand = np.random.default_rng(1).poisson(11.8, 20_000).tolist()
booked = range(12, 20)
costs = [average_cost(demand, [units] * len(demand), beta=1, h=1) for units in booked]
plt.plot(booked, costs, "o-", label="total, in one run of 20,000 periods")
plt.plot(booked, booked, "--", label="capacity alone")
plt.xlabel("capacity (jobs per period)")
plt.ylabel("cost per period")
plt.legend()
plt.show()

# %% tags=["verify"]
says(booked[np.argmin(costs)], "14")
assert round(1 / (1 - 11.8 / 14)) == 6 and costs[0] > costs[4] + 10

# %% [markdown]
r"""
### Exercise 1.3.9

*An $N$-policy.* A machine is either on or off for a whole period, and at first it is off. At the start
of each period it looks at the queue. It switches on if $N$ or more jobs are there, switches off if
there are none, and otherwise stays as it was. While it is on, its capacity is $c_k$.

Write `n_policy(a, c, N)`, which returns two lists: 1 or 0 for on or off in each period, and the queue
lengths. Then write `total_cost(on, L, K, beta, h)` for two such lists. Switching on costs $K$, a
period with the machine on costs $\beta$, and each job left at the end of a period costs $h$.

HINT: A queue of length $N - 1$ may be filling up or emptying. What else must the recursion remember?

HINT: In which periods does the list `on` go from 0 to 1? Do not forget the first.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Between 0 and $N$ the queue length does not tell what the machine is doing, so we need a
second variable. Let $I_k$ be 1 if the machine is on in period $k$, with $I_0 = 0$. Then

$$I_k = \mathbf{1}_{L_{k-1} \ge N} + I_{k-1} \mathbf{1}_{0 < L_{k-1} < N}, \qquad
d_k = \min(L_{k-1}, I_k c_k), \qquad L_k = L_{k-1} + a_k - d_k.$$

The difference $I_k - I_{k-1}$ is 1 when the machine switches on, $-1$ when it switches off and 0
otherwise. Its positive part picks out the switches that we pay for, and the total cost is

$$\sum_{k=1}^n \big(K\,[I_k - I_{k-1}]^+ + \beta I_k + h L_k\big).$$

A larger $N$ means fewer switches but a longer queue. Lesson 5.1 finds the best balance.
"""


# %%
def n_policy(a, c, N):
    ### BEGIN SOLUTION
    on, L = [0], [0]
    for arrivals, capacity in zip(a, c):
        on.append(1 if L[-1] >= N else 0 if L[-1] == 0 else on[-1])
        L.append(L[-1] + arrivals - min(L[-1], on[-1] * capacity))
    return on[1:], L[1:]
    ### END SOLUTION


def total_cost(on, L, K, beta, h):
    ### BEGIN SOLUTION
    switches = sum(now > before for before, now in zip([0, *on], on))
    return K * switches + beta * sum(on) + h * sum(L)
    ### END SOLUTION


check("1.3.9", n_policy=n_policy, total_cost=total_cost)

# %% [markdown]
r"""
### Exercise 1.3.10

*Capacity that depends on the queue.* How would you model a server whose capacity is some function of
the queue length? As an example, take a server that works only in periods that start with more than
$t$ jobs, and then has the fixed capacity $c$. Write `threshold(a, c, t)`, which returns the queue
lengths; here `c` is one number.

HINT: Which queue length is known at the moment when the capacity of period $k$ has to be chosen?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Put one line in front of the basic model: $c_k = f(L_{k-1})$, for a function $f$ of our
choice. It has to be $L_{k-1}$, because $L_k$ itself depends on $c_k$. In the example

$$c_k = c\,\mathbf{1}_{L_{k-1} > t}, \qquad d_k = \min(L_{k-1}, c_k), \qquad
L_k = L_{k-1} + a_k - d_k.$$

Unlike a machine under an $N$-policy, this server has no memory. It stops as soon as a period starts
with $t$ jobs or fewer, so if arrivals cease, up to $t$ jobs are left waiting for ever. The clinic's
rule in the lesson is another $f$, with three levels.
"""


# %%
def threshold(a, c, t):
    ### BEGIN SOLUTION
    L = [0]
    for arrivals in a:
        capacity = c if L[-1] > t else 0
        L.append(L[-1] + arrivals - min(L[-1], capacity))
    return L[1:]
    ### END SOLUTION


check("1.3.10", threshold=threshold)

# %% [markdown]
r"""
## Two queues, one server
"""

# %% [markdown]
r"""
### Exercise 1.3.11

*Fair queueing.* Queues A and B have the arrivals $a^A_k$ and $a^B_k$, and share one server. The
capacity $c_k$ is divided in proportion to their lengths at the start of the period. Write
`fair(aA, aB, c)`, which returns the lengths of A and the lengths of B, as two lists. Do not round.

HINT: Work out both shares before you update either queue.

HINT: What does your formula do in the very first period?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $T = L^A_{k-1} + L^B_{k-1}$. If $T = 0$ the shares would be $0/0$, but there is
nothing to serve. Otherwise queue A gets $c_k L^A_{k-1} / T$, and

$$d^A_k = \min\Big(L^A_{k-1}, \frac{L^A_{k-1}}{T} c_k\Big) = L^A_{k-1} \min\Big(1, \frac{c_k}{T}\Big),
\qquad L^A_k = L^A_{k-1} + a^A_k - d^A_k,$$

and likewise for B. The second form shows in what sense the rule is fair: both queues have the same
*fraction* of their jobs served. It also gives $d^A_k + d^B_k = \min(T, c_k)$, so together they behave
as one ordinary queue.
"""


# %%
def fair(aA, aB, c):
    ### BEGIN SOLUTION
    LA, LB = [0], [0]
    for toA, toB, capacity in zip(aA, aB, c):
        total = LA[-1] + LB[-1]
        served = min(1, capacity / total) if total else 0
        LA.append(LA[-1] * (1 - served) + toA)
        LB.append(LB[-1] * (1 - served) + toB)
    return LA[1:], LB[1:]
    ### END SOLUTION


check("1.3.11", fair=fair)

# %% [markdown]
r"""
### Exercise 1.3.12

*Priority.* Queues A and B share a server with capacity $c_k$, and every job in A goes before every job
in B. Write `priority(aA, aB, c)`, which takes the two lists of arrivals and the capacities, and
returns the lengths of A and the lengths of B.

HINT: Does queue A notice that B exists? Start with A.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Queue A has the server to itself, and B gets what A leaves unused:

$$d^A_k = \min(L^A_{k-1}, c_k), \qquad d^B_k = \min(L^B_{k-1}, c_k - d^A_k).$$

Each queue then keeps its own balance, such as $L^B_k = L^B_{k-1} + a^B_k - d^B_k$. To the jobs in B,
the server looks like one whose capacity is both smaller and more erratic. The departures still add up
to $\min(L^A_{k-1} + L^B_{k-1}, c_k)$, so priority does not shorten the total queue. What A gains, B
loses.
"""


# %%
def priority(aA, aB, c):
    ### BEGIN SOLUTION
    LA, LB = [0], [0]
    for toA, toB, capacity in zip(aA, aB, c):
        dA = min(LA[-1], capacity)
        dB = min(LB[-1], capacity - dA)
        LA.append(LA[-1] + toA - dA)
        LB.append(LB[-1] + toB - dB)
    return LA[1:], LB[1:]
    ### END SOLUTION


check("1.3.12", priority=priority)

# %% [markdown]
r"""
### Exercise 1.3.13

*Reserved capacity that can be lent.* Of a server's capacity $c_k$, $r_A$ units are reserved for queue A
and $r_B$ for queue B, with $r_A + r_B \le c_k$. What a queue does not need of its reservation, the
other may use. On the unreserved capacity A has the first claim. Write `reserved(aA, aB, c, rA, rB)`,
which returns the lengths of A and the lengths of B.

HINT: What is the only part of the capacity that A cannot have in this period?

HINT: Once A has been served, B may be able to get more than $r_B$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Set aside as much of B's reservation as B can use, which is $\min(L^B_{k-1}, r_B)$. Queue A
may take all the rest, and B then gets whatever is left:

$$d^A_k = \min\big(L^A_{k-1}, c_k - \min(L^B_{k-1}, r_B)\big), \qquad
d^B_k = \min(L^B_{k-1}, c_k - d^A_k).$$

The balances of the two queues are as usual. Notice that $r_A$ appears nowhere. Queue A is offered at
least $c_k - r_B \ge r_A$ anyway, so a reservation adds nothing to its priority. It is B that needs one,
to keep moving when A is swamped.
"""


# %%
def reserved(aA, aB, c, rA, rB):
    ### BEGIN SOLUTION
    LA, LB = [0], [0]
    for toA, toB, capacity in zip(aA, aB, c):
        dA = min(LA[-1], capacity - min(LB[-1], rB))
        dB = min(LB[-1], capacity - dA)
        LA.append(LA[-1] + toA - dA)
        LB.append(LB[-1] + toB - dB)
    return LA[1:], LB[1:]
    ### END SOLUTION


check("1.3.13", reserved=reserved)

# %% [markdown]
r"""
### Exercise 1.3.14

*Reserved capacity that cannot be lent.* Again $r_A$ units of the capacity $c_k \ge r_A + r_B$ are
reserved for queue A and $r_B$ for queue B, and A has the first claim on the rest. But now an unused
reservation is wasted, like an operating theatre that is kept free for emergencies. Write
`protected(aA, aB, c, rA, rB)`, which returns the lengths of A and the lengths of B.

HINT: How much capacity is closed to B if A serves fewer than $r_A$ jobs? And if it serves more?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Queue A can never touch $r_B$, however short B is. It takes up $r_A$ units even if it
serves fewer jobs, and $d^A_k$ units if it serves more. The remainder is for B:

$$d^A_k = \min(L^A_{k-1}, c_k - r_B), \qquad
d^B_k = \min\big(L^B_{k-1}, c_k - \max(r_A, d^A_k)\big).$$

This is the first of our four rules that can leave capacity idle while jobs wait. The table gives all
four the same Poisson arrivals, 4 per period for each queue, with a capacity of 10 and reservations of 5
each. The first three only move jobs from one queue to the other: their totals are equal in every
period. Protection makes the total longer.
"""


# %%
def protected(aA, aB, c, rA, rB):
    ### BEGIN SOLUTION
    LA, LB = [0], [0]
    for toA, toB, capacity in zip(aA, aB, c):
        dA = min(LA[-1], capacity - rB)
        dB = min(LB[-1], capacity - max(rA, dA))
        LA.append(LA[-1] + toA - dA)
        LB.append(LB[-1] + toB - dB)
    return LA[1:], LB[1:]
    ### END SOLUTION


check("1.3.14", protected=protected)

# %% tags=["solution"]
given = [*np.random.default_rng(2).poisson(4, (2, 10_000)).tolist(), [10] * 10_000]
rules = {
    "fair": fair(*given),
    "priority for A": priority(*given),
    "reserved": reserved(*given, 5, 5),
    "protected": protected(*given, 5, 5),
}
qlib.Table(
    ["rule", "mean of A (95% interval)", "mean of B", "mean of both together"],
    [[name, *map(mean_estimate, (A, B, np.add(A, B)))] for name, (A, B) in rules.items()],
    digits=3,
)

# %% tags=["verify"]
totals = [np.add(*lengths) for lengths in rules.values()]
assert np.allclose(totals[0], totals[1]) and np.allclose(totals[0], totals[2])
assert (totals[3] >= totals[1]).all() and totals[3].mean() > totals[1].mean() + 1

# %% [markdown]
r"""
## Stations in a network
"""

# %% [markdown]
r"""
### Exercise 1.3.15

*Two stations in tandem.* Jobs arrive at station A, which has the capacity $c^A_k$. What A finishes in
a period joins the queue of station B at the end of that period, and B has the capacity $c^B_k$. Write
`tandem(a, cA, cB)`, which returns the queue lengths at A and those at B.

HINT: Write down the basic model twice. Which symbol of the first copy appears in the second?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each station is a basic queue, and the departures from A are the arrivals at B:

$$d^A_k = \min(L^A_{k-1}, c^A_k), \qquad L^A_k = L^A_{k-1} + a_k - d^A_k,$$

$$d^B_k = \min(L^B_{k-1}, c^B_k), \qquad L^B_k = L^B_{k-1} + d^A_k - d^B_k.$$

Nothing flows back from B to A. We can therefore run A over all periods first, and hand its list of
departures to B. A line of any length works in the same way. A job that arrives in period $k$ leaves B
in period $k + 2$ at the earliest.
"""


# %%
def tandem(a, cA, cB):
    ### BEGIN SOLUTION
    def station(a, c):
        L, d = [0], []
        for arrivals, capacity in zip(a, c):
            d.append(min(L[-1], capacity))
            L.append(L[-1] + arrivals - d[-1])
        return L[1:], d

    LA, dA = station(a, cA)
    LB, _ = station(dA, cB)
    return LA, LB
    ### END SOLUTION


check("1.3.15", tandem=tandem)

# %% [markdown]
r"""
### Exercise 1.3.16

*A tandem with blocking.* Station A passes its output to station B at the end of each period, but the
queue at B is meant to hold at most $M$ jobs. So A makes no more than fits into the room that is free
at the *start* of the period; it does not count on what B will finish. Station A starts empty, and B
starts with $L^B_0$ jobs, which may be more than $M$.

Write `blocked_tandem(a, cA, cB, M, LB0)`, which returns the queue lengths at A and those at B.

HINT: Three things now limit the output of A.

HINT: What does your recursion make A do when B holds more than $M$ jobs?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The free room is $M - L^B_{k-1}$, or none if that is negative. Without the positive part,
A would pull jobs back out of an overfull B. So

$$d^A_k = \min\big(L^A_{k-1}, c^A_k, [M - L^B_{k-1}]^+\big), \qquad d^B_k = \min(L^B_{k-1}, c^B_k),$$

with $L^A_k = L^A_{k-1} + a_k - d^A_k$ and $L^B_k = L^B_{k-1} + d^A_k - d^B_k$. Once B is within its
limit it stays there, even in a period in which it serves nothing. No job is lost: they pile up at A.

Now A depends on B, and the two must be run together. The rule can also choke the line. All that A made
in period $k - 1$ is still at B when period $k$ starts, so $d^A_{k-1} + d^A_k \le M$. However fast the
stations are, at most $M/2$ jobs a period get through in the long run.
"""


# %%
def blocked_tandem(a, cA, cB, M, LB0):
    ### BEGIN SOLUTION
    LA, LB = [0], [LB0]
    for arrivals, atA, atB in zip(a, cA, cB):
        dA = min(LA[-1], atA, max(M - LB[-1], 0))
        dB = min(LB[-1], atB)
        LA.append(LA[-1] + arrivals - dA)
        LB.append(LB[-1] + dA - dB)
    return LA[1:], LB[1:]
    ### END SOLUTION


check("1.3.16", blocked_tandem=blocked_tandem)

# %% tags=["verify"]
choked, _ = blocked_tandem([9] * 101, [50] * 101, [50] * 101, 6, 0)
assert 9 * 101 - choked[-1] == 100 * 6 / 2

# %% [markdown]
r"""
### Exercise 1.3.17

*Merging departures.* Machines A and B each have their own arrivals and capacities. All that they finish
in a period joins the queue of station C at the end of that period. Write
`merged(aA, aB, cA, cB, cC)`, which returns the queue lengths at C.

HINT: A and B do not affect each other. What does C need to know about them?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Each of the three stations $i = A, B, C$ follows the basic model,

$$d^i_k = \min(L^i_{k-1}, c^i_k), \qquad L^i_k = L^i_{k-1} + a^i_k - d^i_k,$$

and one equation joins them: $a^C_k = d^A_k + d^B_k$. It would be wrong to pool A and B into one queue
with the capacity $c^A_k + c^B_k$, since an idle A cannot help with the jobs that wait at B.
"""


# %%
def merged(aA, aB, cA, cB, cC):
    ### BEGIN SOLUTION
    LA = LB = 0
    LC = [0]
    for k in range(len(aA)):
        dA, dB, dC = min(LA, cA[k]), min(LB, cB[k]), min(LC[-1], cC[k])
        LA += aA[k] - dA
        LB += aB[k] - dB
        LC.append(LC[-1] + dA + dB - dC)
    return LC[1:]
    ### END SOLUTION


check("1.3.17", merged=merged)

# %% [markdown]
r"""
### Exercise 1.3.18

*Merging arrivals.* Two streams, A and B, feed one queue that is served in order of arrival, with a
fixed whole capacity $c$. Among the arrivals of one period, those of A line up before those of B. A job
*can* be served in the period in which it arrives, and then waits 0 periods.

Find the shortest and the longest wait among each stream's arrivals of period $k$. Then write
`stream_waits(aA, aB, c)`, which returns two lists: the wait of every job of A, in order of arrival, and
the same for B. Include jobs that will be served after the last of the given periods.

HINT: The total queue is an ordinary one. How many jobs stand in front of the $j$-th newcomer of each
stream?

HINT: With $c = 3$, how long does a job wait that has 2 jobs in front of it? And one that has 3?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The total follows $L_k = [L_{k-1} + a^A_k + a^B_k - c]^+$. A job with $n$ others in front
of it waits one period for each full batch of $c$ among them, which makes $\lfloor n/c \rfloor$
periods. The $j$-th newcomer of A has $L_{k-1} + j - 1$ jobs in front, and that of B has $a^A_k$ more.
If the stream has arrivals in period $k$, its waits therefore run over

$$\Big\lfloor \frac{L_{k-1}}{c} \Big\rfloor \le W^A \le
\Big\lfloor \frac{L_{k-1} + a^A_k - 1}{c} \Big\rfloor, \qquad
\Big\lfloor \frac{L_{k-1} + a^A_k}{c} \Big\rfloor \le W^B \le
\Big\lfloor \frac{L_{k-1} + a^A_k + a^B_k - 1}{c} \Big\rfloor.$$

A histogram of each list gives the distribution of that stream's wait. This is a much milder favour
than priority, as a job of A never passes a job of B from an earlier period.

The book's upper bounds lack the $-1$, and are a period too high when the last job just fills a batch.
If $c$ jobs come to an empty queue, none of them waits.
"""


# %%
def stream_waits(aA, aB, c):
    ### BEGIN SOLUTION
    WA, WB = [], []
    L = 0
    for fromA, fromB in zip(aA, aB):
        WA += [ahead // c for ahead in range(L, L + fromA)]
        WB += [ahead // c for ahead in range(L + fromA, L + fromA + fromB)]
        L = max(L + fromA + fromB - c, 0)
    return WA, WB
    ### END SOLUTION


check("1.3.18", stream_waits=stream_waits)

# %% [markdown]
r"""
### Exercise 1.3.19

*Splitting a stream.* A paint mixer has the arrivals $a_k$ and the capacity $c_k$. Its output goes on, at
the end of each period, to one of two packing machines. Orders for machine A come in at the rate
$\lambda_A$ and those for B at the rate $\lambda_B$. Suppose that every period's output is divided in
exactly that ratio, without rounding.

Write `split(a, c, cA, lamA, lamB)`, which returns the queue lengths at machine A, whose capacities are
$c^A_k$. Would you expect the real queue at A to be longer or shorter than this model says?

HINT: The mixer is a basic queue. What part of its departures are arrivals at A?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The mixer has the departures $d_k = \min(L_{k-1}, c_k)$, as usual. Its recursion does not
know the type of a job, which is why we need an assumption about the split. With ours,

$$a^A_k = \frac{\lambda_A}{\lambda_A + \lambda_B}\,d_k, \qquad d^A_k = \min(L^A_{k-1}, c^A_k), \qquad
L^A_k = L^A_{k-1} + a^A_k - d^A_k.$$

In reality some periods bring mostly paint for A, and others hardly any. The fixed ratio irons out that
variation, and so makes the queue look too short. If each order is for A by an independent toss, then
$a^A_k$ is binomial, with $d_k$ trials. Below, the mixer gets 8 orders a period on average and can do
10. Half are for A, which can pack 5. With the fixed ratio A never gets more than it can handle, and no
job is held over. With tosses, a real backlog forms.
"""


# %%
def split(a, c, cA, lamA, lamB):
    ### BEGIN SOLUTION
    L, LA = 0, [0]
    for arrivals, at_mixer, atA in zip(a, c, cA):
        mixed = min(L, at_mixer)
        L += arrivals - mixed
        LA.append(LA[-1] + mixed * lamA / (lamA + lamB) - min(LA[-1], atA))
    return LA[1:]
    ### END SOLUTION


check("1.3.19", split=split)

# %% tags=["solution"]
rng = np.random.default_rng(3)
paint = rng.poisson(8, 10_000).tolist()
mixed = qlib.paths.period_queue(paint, 10).departures.astype(int)
queues = {
    "fixed ratio": np.array(split(paint, [10] * 10_000, [5] * 10_000, 4, 4)),
    "a toss for each order": qlib.paths.period_queue(rng.binomial(mixed, 0.5), 5).in_system,
}
qlib.Table(
    ["split", "mean queue at A (95% interval)", "longest queue"],
    [[name, mean_estimate(queue), queue.max()] for name, queue in queues.items()],
    digits=3,
)

# %% tags=["verify"]
assert queues["fixed ratio"].max() == 5 and queues["a toss for each order"].max() > 12

# %% [markdown]
r"""
### Exercise 1.3.20

*Set-ups; a harder one.* One server with the capacity $c_k$ works on queue A or on queue B, and starts at
A. If a period begins with the server's own queue empty and jobs in the other, the server spends that
whole period on a set-up. From the next period on it is at the other queue, whatever has arrived
meanwhile. In all other periods it stays, and serves only its own queue.

Write `setups(aA, aB, c)`, which returns the lengths of A and the lengths of B.

HINT: The two queue lengths are not enough to say what happens next. What else is part of the state?

HINT: A set-up takes exactly one period, so it is enough to record where the server is at the *end* of
each period.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $p_k \in \{A, B\}$ be the queue for which the server is set up at the end of period
$k$, with $p_0 = A$. If $p_{k-1} = i$ and $j$ is the other queue, then

$$p_k = \begin{cases} j & \text{if } L^i_{k-1} = 0 \text{ and } L^j_{k-1} > 0, \\
i & \text{otherwise.} \end{cases}$$

A queue is served only in a period that the server both begins and ends there. For A,

$$d^A_k = \min\big(L^A_{k-1}, c_k \mathbf{1}_{p_{k-1} = p_k = A}\big), \qquad
L^A_k = L^A_{k-1} + a^A_k - d^A_k,$$

and likewise for B. The state has to hold all that the future depends on, and that includes where a
set-up is heading. The book's table has a single state for "in set-up", and then prefers the first
queue. If a job arrives there during every set-up, its server keeps turning back and never reaches the
second.
"""


# %%
def setups(aA, aB, c):
    ### BEGIN SOLUTION
    L, here = [0, 0], 0  # index 0 is queue A, and index 1 is queue B
    LA, LB = [], []
    for toA, toB, capacity in zip(aA, aB, c):
        if L[here] == 0 and L[1 - here] > 0:
            here = 1 - here
        else:
            L[here] -= min(L[here], capacity)
        L = [L[0] + toA, L[1] + toB]
        LA.append(L[0])
        LB.append(L[1])
    return LA, LB
    ### END SOLUTION


check("1.3.20", setups=setups)
