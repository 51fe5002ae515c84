# %% [markdown]
r"""
# 2.8 Little's law

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Job $k$ arrives at $A_k$ and departs at $D_k$. Its sojourn time $W_k = D_k - A_k$ is a wait in the
queue plus a service. $A(t)$ and $D(t)$ count arrivals and departures, the system starts empty, and
$L(t) = A(t) - D(t)$ jobs are present, of which $L_Q$ wait and $L_S$ are in service. $E[L]$ is an
average over time and $E[W]$ an average over jobs; $p(n)$ is the share of the time with $n$ present.
Little's law is $E[L] = \lambda E[W]$. A label such as "Hall 5.2" is the book's credit for a problem
that it took from Hall.
"""

# %%
from math import ceil, factorial, log, sqrt

import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## Why the law holds
"""

# %% [markdown]
r"""
### Exercise 2.8.1

Let the system be empty at time $T$. Prove that

$$\int_0^T L(s)\,ds = \sum_{k=1}^{A(T)} W_k.$$

HINT: The indicator $\mathbf{1}_{A_k \le s < D_k}$ says whether job $k$ is present at time $s$. What
do you get if you sum it over $k$? And if you integrate it over $s$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** At a time $s \le T$ only the first $A(T)$ jobs can be present, so $L(s)$ is the sum of
their indicators. A finite sum can be integrated term by term:

$$\int_0^T L(s)\,ds = \sum_{k=1}^{A(T)} \int_0^T \mathbf{1}_{A_k \le s < D_k}\,ds
= \sum_{k=1}^{A(T)} \big(\min(D_k, T) - A_k\big).$$

So far $T$ could be any time. As the system is empty at $T$, each of these jobs has $D_k \le T$, and
its term is $D_k - A_k = W_k$.
"""

# %% [markdown]
r"""
### Exercise 2.8.2

Suppose that the system is empty at times $T_1 < T_2 < \cdots$ that tend to infinity, and that the
limits which define $\lambda > 0$, $E[L]$ and $E[W]$ exist and are finite. Prove Little's law.

HINT: Apply Exercise 2.8.1 at $T_i$. What must you divide each side by to make it an average?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** At each $T_i$ the area under $L$ equals the sum of the sojourn times. The area wants to
be divided by the time and the sum by the number of jobs, so we write

$$\frac{1}{T_i} \int_0^{T_i} L(s)\,ds = \frac{A(T_i)}{T_i} \cdot \frac{1}{A(T_i)} \sum_{k=1}^{A(T_i)} W_k.$$

Let $i \to \infty$. A limit that exists is also the limit along the times $T_i$, so the left side
tends to $E[L]$, and the first factor on the right to $\lambda$. As $\lambda > 0$, the number $A(T_i)$
tends to infinity, so the second factor tends to $E[W]$. Hence $E[L] = \lambda E[W]$.
"""

# %% [markdown]
r"""
### Exercise 2.8.3

Go through the proof in Exercises 2.8.1 and 2.8.2. Which assumptions does it really use? Name some
usual assumptions of queueing models that it does without.

HINT: Ask at each equals sign and each limit what could make it fail.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** It uses four things.

1. $L$ and $W$ refer to the same jobs in the same box: a job counts in $L$ for exactly its time $W_k$.
2. The system is empty at arbitrarily late times, so that no stay is cut in two.
3. The arrival rate $A(t)/t$ has a positive, finite limit.
4. The averages of $W_k$ and of $L(t)$ converge. Along the times $T_i$, either one forces the other.

It does not need Poisson arrivals, independence, any law for the service times, a number of servers
or an order of service. It does not even need chance: it is a statement about one sample path. The
book's solution also equates the average $W_k$ with the average service time. That is not needed,
and is false as soon as jobs wait.
"""

# %% [markdown]
r"""
### Exercise 2.8.4

Draw $A(t)$ and $D(t)$ in one figure, for a FIFO queue with one server, up to a time $T$ at which it
is empty. Explain Little's law with the region between the two graphs.

HINT: Cut the region into vertical strips, and then into horizontal strips of height 1. What is the
length of each strip?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The vertical strip at time $t$ has height $A(t) - D(t) = L(t)$, so the area is $T$ times
the average number present. The horizontal strip between heights $k - 1$ and $k$ starts where $A$
reaches $k$ and ends where $D$ does. Its length is $D_k - A_k = W_k$, so the area is also $A(T)$ times
the average sojourn time. Equate the two and divide by $T$: the average number is $A(T)/T$ times the
average sojourn time.

If jobs overtake each other, strip $k$ runs from the $k$th arrival to the $k$th departure, which may
be another job's. The *total* length is still the sum of all departure times minus the sum of all
arrival times, so the law survives.
"""

# %% tags=["solution"]
from qlib.views import ORANGE, SKY, use_style

use_style()
path = qlib.fifo([1, 3, 4, 8, 10], [4, 2, 4, 2, 2])
t = np.linspace(0, 16, 1601)
fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3), sharey=True)
minute = np.arange(16)
left.bar(minute + 0.5, path.in_system(minute), 0.8, path.departed(minute), color=SKY)
right.barh(np.arange(5) + 0.5, path.sojourns, 0.85, path.arrivals, color=ORANGE)
for ax, title in [(left, "heights: L(t)"), (right, "lengths: sojourn times")]:
    ax.plot(t, path.arrived(t), "k", label="A(t)")
    ax.plot(t, path.departed(t), "k--", label="D(t)")
    ax.set(xlabel="time (minutes)", title=title, ylim=(0, 5.3))
    ax.legend(loc="upper left")
left.set_ylabel("jobs so far")
plt.show()

# %% [markdown]
r"""
### Exercise 2.8.5

In an exam you cannot remember whether the law is $E[L] = \lambda E[W]$ or $E[W] = \lambda E[L]$. Use
units to rule one of them out.

HINT: Measure time in hours, and write the unit next to each of the three symbols.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** $E[L]$ is in jobs, $\lambda$ in jobs per hour and $E[W]$ in hours. So $\lambda E[W]$ is in
jobs, as $E[L]$ is. But $\lambda E[L]$ is in jobs squared per hour, which is not a time.

Another way to see it: change from hours to minutes. The number $E[W]$ becomes 60 times as large and
$\lambda E[L]$ becomes 60 times as small, so they cannot be equal in both units.
"""

# %% [markdown]
r"""
## First uses
"""

# %% [markdown]
r"""
### Exercise 2.8.6

A stable G/G/1 queue has arrival rate $\lambda$ and mean service time $E[S]$. Apply Little's law to
the server alone to find the long-run share of the time that it is busy. Return it from
`busy_share(lam, ES)`.

HINT: Draw a box round the server. At what rate do jobs enter it, how long do they stay, and how many
can it hold?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In a stable queue all jobs reach the server, so they enter this box at rate $\lambda$.
They stay for their service time. Little's law gives $E[L_S] = \lambda E[S]$.

The box holds one job when the server is busy and none when it is idle. The time average of such a
count is the share of the time that it equals 1. So the server is busy a share $\rho = \lambda E[S]$
of the time, whatever the distributions.
"""


# %%
def busy_share(lam, ES):
    ### BEGIN SOLUTION
    return lam * ES
    ### END SOLUTION


check("2.8.6", busy_share=busy_share)

# %% [markdown]
r"""
### Exercise 2.8.7

Customers come to one server at a rate of 5 an hour. It can serve 6 an hour, and on average 10
customers are in the system. Find their mean time in the system, `EW`, in hours.

HINT: Nothing says that this is an M/M/1 queue. Which of the three numbers do you need?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Customers pass through at 5 an hour, so $E[W] = E[L]/\lambda = 10/5 = 2$ hours. The
service rate is not needed: its effect is already contained in $E[L]$.

The M/M/1 formula $1/(\mu - \lambda)$ would give 1 hour. It does not apply, as an M/M/1 queue with
these rates would hold 5 customers on average. This one must be more variable.
"""

# %%
### BEGIN SOLUTION
EW = 10 / 5
### END SOLUTION

check("2.8.7", EW=EW)

# %% [markdown]
r"""
### Exercise 2.8.8

As before, $\lambda = 5$ and $\mu = 6$ per hour and $E[L] = 10$. The one server works in order of
arrival, and service times are exponential. You arrive and find exactly 10 customers in the system.
What is your expected time in the system, `my_stay`, in hours? Compare it with Little's law.

HINT: How many services must end before you leave? Does it matter who comes after you?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** You wait for the customer in service and the 9 in the queue, and are then served
yourself. The service under way has no memory, so all 11 take $1/6$ hour on average: $11/6$ hours,
or 110 minutes. The arrival rate plays no part.

Little's law gives 120 minutes, and there is no conflict. That is the average over *all* customers,
and 10 is the average over *time*. The average customer here must find 11, since $(11 + 1)/6 = 2$
hours. So arrivals see more than the time average, and cannot be Poisson.
"""

# %%
### BEGIN SOLUTION
my_stay = (10 + 1) / 6
### END SOLUTION

check("2.8.8", my_stay=my_stay)

# %% tags=["verify"]
says([60 * my_stay, 60 * EW], "110", "120")

# %% [markdown]
r"""
### Exercise 2.8.9

In a stable M/M/1 queue with FIFO service, PASTA gives $E[W_Q] = E[L]\,E[S]$. Combine this with
Little's law, without using $p(n)$, to express $E[W]$, $E[L]$, $E[L_Q]$ and $E[L_S]$ in the load
$\rho = \lambda E[S]$ and $E[S]$. Return the four, in that order, from `means(rho, ES)`.

HINT: Start from $E[W] = E[W_Q] + E[S]$, and work towards an equation with $E[W]$ as its only unknown.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Substitute first the given relation, and then $E[L] = \lambda E[W]$:

$$E[W] = E[L]\,E[S] + E[S] = \rho\,E[W] + E[S], \qquad \text{so} \qquad E[W] = \frac{E[S]}{1 - \rho}.$$

Now apply Little's law to the system and to the server. The queue holds the difference:

$$E[L] = \lambda E[W] = \frac{\rho}{1 - \rho}, \qquad E[L_S] = \lambda E[S] = \rho, \qquad
E[L_Q] = E[L] - E[L_S] = \frac{\rho^2}{1 - \rho}.$$

These are the results of lesson 2.5, reached without summing a series.
"""


# %%
def means(rho, ES):
    ### BEGIN SOLUTION
    return ES / (1 - rho), rho / (1 - rho), rho**2 / (1 - rho), rho
    ### END SOLUTION


check("2.8.9", means=means)

# %% [markdown]
r"""
### Exercise 2.8.10

Why does $E[W_Q] = E[L]\,E[S]$ fail, in general, for the M/G/1 queue? Which part of the argument for
it is still sound?

HINT: Let every service take exactly 10 minutes. You arrive and find one job. How long do you wait?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** PASTA still holds, so an arrival finds $E[L]$ jobs on average, and those in the queue
still need $E[S]$ each. The trouble is the job in service, of which only a *remainder* $S_r$ is left.
The server is found busy with chance $\rho$, so the right equation is

$$E[W_Q] = E[L_Q]\,E[S] + \rho\,E[S_r \mid \text{busy}].$$

For exponential services the remainder has mean $E[S]$, and the two terms merge. For services of
exactly 10 minutes its mean is 5. For very variable services it even exceeds $E[S]$, because an arrival
is most likely to land in a long one. Lesson 2.10 computes it.
"""

# %% [markdown]
r"""
## From state probabilities to waiting times
"""

# %% [markdown]
r"""
### Exercise 2.8.11

(Hall 5.2.) A desk with one server receives 10 customers an hour. Several days of counting give these
shares of the time.

| customers present, $n$ | 0 | 1 | 2 | 3 | 4 |
|---|---|---|---|---|---|
| $p(n)$ | 0.4 | 0.3 | 0.2 | 0.05 | 0.05 |

1. Find the means `EL` and `ELQ` of the numbers in the system and in the queue.
2. Find the mean sojourn time `EW` and the mean wait `EWQ`, in minutes.
3. Find the variances `VL` and `VLQ` of the two numbers.
4. Find the mean service time `ES`, in minutes, and the utilisation `rho`.

HINT: Add a row to the table for the number waiting in each state.

HINT: A variance is the mean of the square minus the square of the mean.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In the five states $0, 0, 1, 2, 3$ customers are waiting.

1. $E[L] = 0.3 + 2 \cdot 0.2 + 3 \cdot 0.05 + 4 \cdot 0.05 = 1.05$, and
   $E[L_Q] = 0.2 + 2 \cdot 0.05 + 3 \cdot 0.05 = 0.45$.
2. One customer comes every 6 minutes, so dividing by $\lambda$ is multiplying by 6: $E[W] = 6.3$ and
   $E[W_Q] = 2.7$ minutes.
3. The mean squares are $E[L^2] = 2.35$ and $E[L_Q^2] = 0.85$. Subtracting the squared means leaves
   $V[L] = 1.2475$ and $V[L_Q] = 0.6475$.
4. $E[S] = E[W] - E[W_Q] = 3.6$ minutes, and $\rho = \lambda E[S] = 0.6$. As a check, this is
   $1 - p(0)$.

Little's law converts means only. The variance of the *wait* cannot be had from this table.
"""

# %%
### BEGIN SOLUTION
p, n = np.array([0.4, 0.3, 0.2, 0.05, 0.05]), np.arange(5)
waiting = np.maximum(n - 1, 0)
EL = p @ n
ELQ = p @ waiting
EW = EL / (10 / 60)
EWQ = ELQ / (10 / 60)
VL = p @ n**2 - EL**2
VLQ = p @ waiting**2 - ELQ**2
ES = EW - EWQ
rho = 10 / 60 * ES
### END SOLUTION

check("2.8.11", EL=EL, ELQ=ELQ, EW=EW, EWQ=EWQ, VL=VL, VLQ=VLQ, ES=ES, rho=rho)

# %% tags=["verify"]
says([EL, ELQ, EW, EWQ, VL, VLQ, ES], "1.05", "0.45", "6.3", "2.7", "1.2475", "0.6475", "3.6")
says([rho, p @ n**2, p @ waiting**2], "0.6", "2.35", "0.85")

# %% [markdown]
r"""
### Exercise 2.8.12

(Hall 5.5.) Jobs reach an M/M/1 queue at 100 an hour, and the server can do 140 an hour. Return $p(n)$
from `share(n)`, and give the mean numbers in the queue and in the system, `ELQ` and `EL`.

HINT: Level crossing gives $\lambda\,p(n) = \mu\,p(n+1)$, and the shares add up to 1.

HINT: The two means differ by the mean number in service, which is less than 1.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The load is $\rho = 100/140 = 5/7$. Each state is $\rho$ times as likely as the one below
it, and the server is idle a share $1 - \rho$ of the time, so $p(n) = \frac27 \left(\frac57\right)^n$.

This geometric law has mean $E[L] = \rho/(1 - \rho) = 2.5$. On average $5/7$ of a job is in service,
which leaves $E[L_Q] = 25/14 \approx 1.79$. By Little's law a job stays $2.5/100$ of an hour, or
90 seconds, although its service takes only about 26.
"""


# %%
def share(n):
    ### BEGIN SOLUTION
    return 2 / 7 * (5 / 7) ** n
    ### END SOLUTION


### BEGIN SOLUTION
ELQ = 2.5 - 5 / 7
EL = 2.5
### END SOLUTION

check("2.8.12", share=share, ELQ=ELQ, EL=EL)

# %% tags=["verify"]
exact = qlib.steady.m_m_c(100, 140, 1)
says([exact.mean_in_queue, 3600 * exact.mean_sojourn, 3600 / 140], "1.79", "90", "26")

# %% [markdown]
r"""
### Exercise 2.8.13

(Hall 5.6.) At an M/M/1 queue with 5 arrivals a minute, customers wait 1 minute on average before
their service starts. Find the service rate `mu` per minute, the utilisation `rho`, the mean numbers
`ELQ` and `EL`, and the mean sojourn time `EW` in minutes.

The manager wants a seat for every *waiting* customer, at least 90% of the time. The customer in
service stands. What is the smallest number of `chairs` that will do?

HINT: Little's law gives $E[L_Q]$ at once. Equate it with the M/M/1 formula, and solve for $\rho$.

HINT: With $m$ chairs, how many customers must be in the system for a waiting one to be left
standing? Use $P(L \ge n) = \rho^n$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** By Little's law $E[L_Q] = 5 \cdot 1 = 5$. So $\rho^2/(1 - \rho) = 5$, or
$\rho^2 + 5\rho - 5 = 0$, whose positive root is $\rho = (\sqrt{45} - 5)/2 = 0.854$. Then
$\mu = \lambda/\rho = 5.854$ per minute, $E[L] = E[L_Q] + \rho = 5.854$ and $E[W] = E[L]/\lambda = 1.171$
minutes.

With $m$ chairs there is a place for $m + 1$ customers, one of them at the counter. Seats run short
when $L \ge m + 2$, so we need $\rho^{m+2} \le 0.1$, or $m + 2 \ge \log 0.1 / \log \rho = 14.6$. That
makes **13 chairs**, which suffice 90.6% of the time; 12 give 89.0%. The book arrives at 14 because it
seats the customer in service too. Either way, it takes far more chairs than the mean queue of 5.
"""

# %%
### BEGIN SOLUTION
rho = (sqrt(45) - 5) / 2
mu = 5 / rho
ELQ = 5 * 1
EL = ELQ + rho
EW = EL / 5
chairs = ceil(log(0.1) / log(rho)) - 2
### END SOLUTION

check("2.8.13", mu=mu, rho=rho, ELQ=ELQ, EL=EL, EW=EW, chairs=chairs)

# %% tags=["verify"]
exact = qlib.steady.m_m_c(5, mu, 1)
assert np.isclose(exact.mean_wait, 1)
says([rho, mu, EL, EW, log(0.1) / log(rho)], "0.854", "5.854", "5.854", "1.171", "14.6")
says([100 * exact.pmf(range(m + 2)).sum() for m in (chairs, chairs - 1)], "90.6", "89.0")

# %% [markdown]
r"""
### Exercise 2.8.14

(Hall 5.7.) At a single server, a longer line puts customers off and makes the server hurry. The times
to the next arrival and departure are exponential, with these rates per hour.

| customers present, $n$ | 0 | 1 | 2 | 3 or more |
|---|---|---|---|---|
| arrival rate $\lambda(n)$ | 5 | 3 | 2 | 0 |
| service rate $\mu(n)$ | 0 | 2 | 3 | 4 |

Give `p`, the list $p(0), \ldots, p(3)$. What about larger $n$? Why is the answer not of the form
$(1 - \rho)\rho^n$?

HINT: Balance the crossings between $n$ and $n + 1$. In which state does a downward crossing start?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Level crossing gives $\lambda(n)\,p(n) = \mu(n+1)\,p(n+1)$. From one state to the next
we therefore multiply by $5/2$, $3/3$ and $2/4$, which gives the weights $1, 2.5, 2.5, 1.25$. Scaled
to add up to 1, these are

$$p(0) = \tfrac{4}{29}, \qquad p(1) = p(2) = \tfrac{10}{29}, \qquad p(3) = \tfrac{5}{29}.$$

Nobody joins when 3 are present, so $p(n) = 0$ beyond that. A geometric law needs the *same* factor
$\rho$ at every step, and here each step has its own.
"""

# %%
### BEGIN SOLUTION
weights = np.cumprod([1, 5 / 2, 3 / 3, 2 / 4])
p = weights / weights.sum()
### END SOLUTION

check("2.8.14", p=p)

# %% tags=["verify"]
assert np.allclose(29 * p, [4, 10, 10, 5])
assert np.allclose(p, qlib.steady.birth_death_pmf([5, 3, 2], [2, 3, 4]))

# %% [markdown]
r"""
### Exercise 2.8.15

(Hall 5.14.) An airline's booking line has one agent, and can keep two more callers on hold. Any other
caller is lost. Calls are Poisson at 6 an hour, and service is exponential at only 5 an hour. Find the
mean number on hold, `ELQ_2`, and the number served per hour, `served_2`. Do the same with five places
on hold (`ELQ_5`, `served_5`). What do the extra places achieve?

HINT: How many callers can be in the system in all? A finite queue has a steady state even if
$\lambda > \mu$.

HINT: Every call that gets in is served. Which share gets in?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $b$ places on hold the states are $0, \ldots, b + 1$, and level crossing makes $p(n)$
proportional to $1.2^n$. By PASTA a share $p(b+1)$ of the calls is lost, so $6\,(1 - p(b+1))$ are served
per hour. Counting at the exit gives the same number, $5\,(1 - p(0))$.

For $b = 2$ the weights $1, 1.2, 1.44, 1.728$ add up to 5.368, and
$E[L_Q] = (1.44 + 2 \cdot 1.728)/5.368$. The case $b = 5$ goes likewise, with seven weights.

| places | share lost | served per hour | $E[L_Q]$ | mean wait (minutes) |
|---|---|---|---|---|
| 2 | 0.322 | 4.069 | 0.912 | 13.5 |
| 5 | 0.231 | 4.613 | 2.787 | 36.3 |

The last column is $E[L_Q]$ divided by the rate of *admitted* calls. Three more places gain 0.54 calls
an hour, by keeping the agent from running out of work, but nearly triple the wait. No buffer can lift
the output above 5. (For five places the book reports $E[L] = 3.71$ rather than $E[L_Q]$.)
"""

# %%
### BEGIN SOLUTION
small, large = 1.2 ** np.arange(4), 1.2 ** np.arange(7)
small, large = small / small.sum(), large / large.sum()
ELQ_2 = small[1:] @ np.arange(3)
served_2 = 6 * (1 - small[-1])
ELQ_5 = large[1:] @ np.arange(6)
served_5 = 6 * (1 - large[-1])
### END SOLUTION

check("2.8.15", ELQ_2=ELQ_2, served_2=served_2, ELQ_5=ELQ_5, served_5=served_5)

# %% tags=["verify"]
for K, row in [(3, "0.322 4.069 0.912 13.5"), (6, "0.231 4.613 2.787 36.3")]:
    exact = qlib.steady.m_m_c(6, 5, 1, capacity=K)
    says([exact.p_block, exact.throughput, exact.mean_in_queue, 60 * exact.mean_wait], *row.split())
says([served_5 - served_2, exact.mean_in_system, 1 / small[0]], "0.54", "3.71", "5.368")

# %% [markdown]
r"""
### Exercise 2.8.16

(Hall 5.3.) A desk with *two* servers receives 10 customers an hour, and counting gives these shares.

| customers present, $n$ | 0 | 1 | 2 | 3 | 4 |
|---|---|---|---|---|---|
| $p(n)$ | 0.4 | 0.3 | 0.2 | 0.05 | 0.05 |

Find the means `EL` and `ELQ`, the times `EW` and `EWQ` in minutes, the variances `VL` and `VLQ`, the
mean service time `ES` in minutes, and the utilisation `rho`: the share of its time that a server is
busy, averaged over the two.

HINT: For each state, write down how many customers wait and how many servers work.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The number in the system is distributed as in Exercise 2.8.11, so again $E[L] = 1.05$,
$V[L] = 1.2475$ and $E[W] = 6.3$ minutes. What changes is the split between waiting and service.

Now $0, 0, 0, 1, 2$ customers wait in the five states. So $E[L_Q] = 0.05 + 2 \cdot 0.05 = 0.15$ and
$V[L_Q] = 0.25 - 0.15^2 = 0.2275$. Little's law gives $E[W_Q] = 6 \cdot 0.15 = 0.9$ minutes, which leaves
$E[S] = 5.4$ minutes.

On average $\lambda E[S] = 0.9$ servers are busy, out of two, so the utilisation is $\rho = 0.45$.
Directly: half of the servers work in state 1 and all of them in the higher states, and
$0.3/2 + 0.3 = 0.45$. The book gives both 0.9 and $1 - p(0) = 0.6$. The first is the number of busy
servers, and the second the share of the time that at least one is busy.
"""

# %%
### BEGIN SOLUTION
p, n = np.array([0.4, 0.3, 0.2, 0.05, 0.05]), np.arange(5)
waiting = np.maximum(n - 2, 0)
EL = p @ n
ELQ = p @ waiting
EW = EL / (10 / 60)
EWQ = ELQ / (10 / 60)
VL = p @ n**2 - EL**2
VLQ = p @ waiting**2 - ELQ**2
ES = EW - EWQ
rho = 10 / 60 * ES / 2
### END SOLUTION

check("2.8.16", EL=EL, ELQ=ELQ, EW=EW, EWQ=EWQ, VL=VL, VLQ=VLQ, ES=ES, rho=rho)

# %% tags=["verify"]
says([ELQ, VLQ, EWQ, ES, rho], "0.15", "0.2275", "0.9", "5.4", "0.45")
assert np.isclose(rho, p @ np.minimum(n, 2) / 2)

# %% [markdown]
r"""
### Exercise 2.8.17

(Hall 5.8.) Passers-by distrust a snack stand that has no customers, and avoid one that has many. The
stand has two servers, each with exponential services at 5 an hour. Customers join at these rates.

| customers present, $n$ | 0 | 1 | 2 | 3 | 4 | 5 or more |
|---|---|---|---|---|---|---|
| $\lambda(n)$, per hour | 10 | 15 | 15 | 10 | 5 | 0 |

Given $n$, the time to the next arrival is exponential. Find the list `p` of $p(0), \ldots, p(5)$, the
average arrival rate `lam` per hour, `EL` and `ELQ`, and `EW` and `EWQ` in minutes.

HINT: The departure rate depends on how many servers have a customer.

HINT: Little's law needs the number of customers who join per hour in the long run. For what share of
the time does each $\lambda(n)$ apply?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Customers leave at rate 5 in state 1 and at rate 10 above it. The factors
$\lambda(n)/\mu(n+1)$ are thus $2, 1.5, 1.5, 1, 0.5$, and the weights $1, 2, 3, 4.5, 4.5, 2.25$. Scaling
gives $p = (4, 8, 12, 18, 18, 9)/69$.

The average arrival rate is $\lambda = \sum_n \lambda(n)\,p(n) = 610/69 = 8.84$ an hour. Next,
$E[L] = 203/69 = 2.94$, and as only the customers beyond the second wait,
$E[L_Q] = (18 + 2 \cdot 18 + 3 \cdot 9)/69 = 1.17$.

Dividing by $\lambda$ gives $E[W] = 203/610$ hours, or 19.97 minutes, and $E[W_Q] = 81/610$ hours, or
7.97 minutes. They differ by the 12 minutes of a service, as they should. PASTA fails at this stand,
but Little's law does not need it.
"""

# %%
### BEGIN SOLUTION
joining, n = np.array([10, 15, 15, 10, 5, 0]), np.arange(6)
weights = np.cumprod([1, *(joining[:-1] / (5 * np.minimum(n[1:], 2)))])
p = weights / weights.sum()
lam = p @ joining
EL = p @ n
ELQ = p @ np.maximum(n - 2, 0)
EW = 60 * EL / lam
EWQ = 60 * ELQ / lam
### END SOLUTION

check("2.8.17", p=p, lam=lam, EL=EL, ELQ=ELQ, EW=EW, EWQ=EWQ)

# %% tags=["verify"]
exact = qlib.steady.birth_death(joining[:-1], [5, 10, 10, 10, 10], servers=2)
assert np.allclose([60 * exact.mean_wait, exact.throughput], [EWQ, lam])
assert np.allclose(69 * np.array([*p, lam, EL, ELQ]), [4, 8, 12, 18, 18, 9, 610, 203, 81])
says([lam, EL, ELQ, EW, EWQ], "8.84", "2.94", "1.17", "19.97", "7.97")

# %% [markdown]
r"""
### Exercise 2.8.18

(Hall 5.10.) A plant's mechanics fetch their tools from a store, which has $c$ clerks and one queue.
They come as a Poisson process at 28 an hour, and service is exponential with a mean of 4 minutes.

Consider $c = 1, 2, 3, 4$. What is the `fewest` clerks that can keep up? Give the mean time that a
mechanic spends at the store, service included, as the list `EW` for $c = 2, 3, 4$, in minutes.
Mechanics and clerks earn the same wage. Which number of clerks is `best` for the plant?

HINT: In an M/M/c queue $p(n)$ is proportional to $a^n/n!$ up to $n = c$, where $a = \lambda E[S]$. After
that it falls by a factor $\rho = a/c$ a step.

HINT: How many people is the plant paying, on average, to be at the store, on either side of the
counter?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The mechanics bring work for $a = 28 \cdot 4/60 = 1.867$ clerks, so one clerk falls behind
for ever and it takes at least 2. For $c \ge 2$, with $\rho = a/c$, level crossing gives

$$E[L_Q] = \frac{a^c}{c!\,G} \sum_{j=1}^\infty j\rho^j = \frac{a^c}{c!\,G}\,\frac{\rho}{(1 - \rho)^2},
\qquad G = \sum_{n=0}^{c-1} \frac{a^n}{n!} + \frac{a^c}{c!\,(1 - \rho)}.$$

Then $E[L] = E[L_Q] + a$, and $E[W] = E[L]/\lambda$. The plant pays for $c$ clerks and for $E[L]$
mechanics who are away from their work. With equal wages it should minimise the sum.

| $c$ | $E[L_Q]$ | $E[W]$ (minutes) | people paid, $c + E[L]$ |
|---|---|---|---|
| 2 | 12.62 | 31.03 | 16.48 |
| 3 | 0.63 | 5.35 | 5.50 |
| 4 | 0.12 | 4.27 | 5.99 |

**Three clerks** are best. The third frees 12 mechanics, and a fourth would free only half of one. More
cannot help, since $c + a$ alone is then above 6. The book reaches 3 by making waiting and idling about
equal, which need not give the lowest cost in general; its times leave out the 4 minutes of service.
"""

# %%
### BEGIN SOLUTION
a, at_store = 28 * 4 / 60, {}
for c in (2, 3, 4):
    last = a**c / factorial(c)
    G = sum(a**n / factorial(n) for n in range(c)) + last / (1 - a / c)
    at_store[c] = last / G * (a / c) / (1 - a / c) ** 2 + a
fewest = ceil(a)
EW = [mean / (28 / 60) for mean in at_store.values()]
best = min(at_store, key=lambda c: c + at_store[c])
### END SOLUTION

check("2.8.18", fewest=fewest, EW=EW, best=best)

# %% tags=["verify"]
says(a, "1.867")
for c, row in [(2, "12.62 31.03 16.48"), (3, "0.63 5.35 5.50"), (4, "0.12 4.27 5.99")]:
    exact = qlib.steady.m_m_c(28 / 60, 1 / 4, c)
    says([exact.mean_in_queue, exact.mean_sojourn, c + exact.mean_in_system], *row.split())

# %% [markdown]
r"""
## A taxi rank
"""

# %% [markdown] tags=["context"]
r"""
(Hall 5.22.) Empty cabs reach a hotel at 15 an hour, and parties of guests come out for a cab at 12 an
hour, as independent Poisson processes. A party takes one cab, and boarding takes no time, so cabs and
parties never both wait. Parties wait as long as it takes, in order of arrival. The rank has room for
three cabs, and a cab that finds it full drives on.
"""

# %% [markdown]
r"""
### Exercise 2.8.19

1. Let $p_{ij}$ be the share of the time with $i$ parties and $j$ cabs waiting. Write down the balance
   equations, and solve them.
2. Find the mean numbers of waiting `cabs` and `parties`.
3. Find the mean waits `cab_wait` and `party_wait`, in minutes. Leave out the cabs that drive on.
4. The rank is extended to four cabs. Predict the effect, then compute `cabs_4` and `parties_4`.

HINT: Put the states on a line, starting with the full rank. What moves you to the right, and what to
the left? You have seen this chain before.

HINT: For the cabs' wait you need the rate of the cabs that *stay*. How does each of them leave?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** *Part 1.* Order the states as $(0,3), (0,2), (0,1), (0,0), (1,0), (2,0), \ldots$ and number them
$q = 3 - j + i$. A party raises $q$ by one, at rate 12. A cab lowers it by one, at rate 15, unless
$q = 0$. Balancing the flow out of and into each state gives

$$12\,p_{03} = 15\,p_{02}, \qquad 27\,p(q) = 12\,p(q-1) + 15\,p(q+1) \quad \text{for } q \ge 1.$$

These are the equations of an M/M/1 queue with $\rho = 0.8$, so $p_{ij} = 0.2 \cdot 0.8^{\,3 - j + i}$.

*Part 2.* Cabs wait in the first three states: $3 \cdot 0.2 + 2 \cdot 0.16 + 0.128 = 1.048$ on average. For the
parties, $q \ge 3$ has chance $\rho^3$, and given that, $q - 3$ is geometric again with mean
$\rho/(1 - \rho) = 4$. So $0.8^3 \cdot 4 = 2.048$ parties wait.

*Part 3.* Each cab that stays leaves with a party, so cabs enter the rank at 12 an hour, not 15. Little's law
gives $1.048/12$ hours, or 5.24 minutes, for cabs, and $2.048/12$ hours, or 10.24 minutes, for parties.

*Part 4.* The chain is the same, but now $q = 4 - j + i$. Waiting shifts from the parties to the cabs:
$4 \cdot 0.2 + 3 \cdot 0.16 + 2 \cdot 0.128 + 0.1024 = 1.6384$ cabs, and $0.8^4 \cdot 4 = 1.6384$ parties.
Both now wait 8.19 minutes. There are no extra rides: one cab in five still drives on. The book's
0.8384 cabs omits the state with four cabs.
"""

# %%
### BEGIN SOLUTION
cabs = sum(j * 0.2 * 0.8 ** (3 - j) for j in (1, 2, 3))
parties = 0.8**3 * 4
cab_wait = 60 * cabs / 12
party_wait = 60 * parties / 12
cabs_4 = sum(j * 0.2 * 0.8 ** (4 - j) for j in (1, 2, 3, 4))
parties_4 = 0.8**4 * 4
### END SOLUTION

check(
    "2.8.19",
    cabs=cabs,
    parties=parties,
    cab_wait=cab_wait,
    party_wait=party_wait,
    cabs_4=cabs_4,
    parties_4=parties_4,
)

# %% tags=["verify"]
says([cabs, parties, cab_wait, party_wait], "1.048", "2.048", "5.24", "10.24")
says([cabs_4, parties_4, 5 * cabs_4, cabs_4 - 4 * 0.2], "1.6384", "1.6384", "8.19", "0.8384")
for room, expected in [(3, [cabs, parties]), (4, [cabs_4, parties_4]), (0, [0, 4])]:
    net = np.arange(-room, 150)
    generator = 12 * np.eye(len(net), k=1) + 15 * np.eye(len(net), k=-1)
    generator -= np.diag(generator.sum(axis=1))
    generator[:, -1] = 1
    p = np.linalg.solve(generator.T, np.eye(len(net))[-1])
    assert np.allclose([p @ np.maximum(-net, 0), p @ np.maximum(net, 0)], expected)

# %% [markdown]
r"""
### Exercise 2.8.20

The hotel closes the rank: a cab that finds no party waiting drives on at once. Find the mean wait of
a party, `party_wait`, in minutes.

HINT: The number of waiting parties behaves like a familiar queue. Is the party at the front "waiting"
or "in service" in that queue? And at the hotel?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The number of parties at the kerb rises at rate 12 and, if it is positive, falls at
rate 15. So it is the number in the *system* of an M/M/1 queue with $\rho = 0.8$: the "service" of the
party at the front is its wait for the next cab. On average $0.8/0.2 = 4$ parties wait, each for
$4/12$ of an hour, or 20 minutes. That is about twice as long as with three places, since a cab that
comes too early is now wasted.
"""

# %%
### BEGIN SOLUTION
party_wait = 60 * (0.8 / 0.2) / 12
### END SOLUTION

check("2.8.20", party_wait=party_wait)

# %% [markdown]
r"""
### Exercise 2.8.21

Does Exercise 2.8.19 need PASTA? Point to the step where you used it, or explain how to do without.

HINT: For each quantity in your solution, ask whether it is an average over time or over arrivals, and
what took you from the one kind to the other.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** It can be done without. The $p_{ij}$ are shares of time, and so the mean numbers waiting
are time averages. Little's law turns these into averages over cabs and over parties, and never asks
what an arrival sees. The rate of 12 cabs an hour came from matching cabs with parties.

You did use PASTA if you found that rate as $15\,(1 - p_{03})$, taking the share of *cabs* that find the
rank full to be the share of *time* that it is full. That is legitimate, as cabs are Poisson, and gives
12 as well. The Poisson assumption itself is needed on either route: it is what makes the rates in the
balance equations the same in all states.
"""

# %% [markdown]
r"""
### Exercise 2.8.22

Now a party has 1 to 7 members, each size equally likely, and a cab seats at most 4. Parties do not
share a cab. A large party fills a cab as soon as it can, and the rest stay at the front for the next.

Find recursions that simulate the rank, starting empty. Write `taxi_rank(events)`, where `events` lists
the arrivals in order: 0 for a cab and $b > 0$ for a party of $b$. Return two lists: the number of
*guests* waiting, and the number of cabs waiting, just after each event.

How many cabs an hour do the guests need (`cabs_needed`)? What will a long simulation show?

HINT: The number of waiting guests alone is not enough of a state: 4 guests may need one cab or four.

HINT: Split each party into cab loads when it arrives. After each event, match loads with cabs.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A party of $b \le 4$ is one cab load, and a larger one is the two loads $4$ and $b - 4$.
Let $B_1, B_2, \ldots$ be the sizes of all loads in order. After event $k$, let $N_k$ loads have arrived,
$M_k$ have left, and $C_k$ cabs wait, all starting from 0. If event $k$ is a party of $b_k$, or a cab
($b_k = 0$), then

$$N_k = N_{k-1} + \lceil b_k/4 \rceil, \qquad C'_k = C_{k-1} + \mathbf{1}_{b_k = 0}, \qquad
d_k = \min(N_k - M_{k-1},\ C'_k),$$

$$M_k = M_{k-1} + d_k, \qquad C_k = \min(C'_k - d_k,\ 3).$$

Here $d_k$ is the number of cabs that leave loaded: it takes both a load and a cab. The guests still
waiting are $B_{M_k + 1} + \cdots + B_{N_k}$. The code keeps just those loads, in a list. (The book's
recursion has no waiting cabs, and loads the next party even if it has not yet arrived.)

Three sizes in seven need two cabs, so a party needs $10/7$ cabs on average, and the guests
$12 \cdot 10/7 = 17.14$ an hour. Only 15 come. **The rank is unstable**: the backlog grows by about
2.14 loads an hour, and a simulated mean wait would only tell you how long you ran it.
"""


# %%
def taxi_rank(events):
    ### BEGIN SOLUTION
    loads, cabs = [], 0
    guests_waiting, cabs_waiting = [], []
    for b in events:
        if b == 0:
            cabs += 1
        else:
            loads += [b] if b <= 4 else [4, b - 4]
        leaving = min(len(loads), cabs)
        del loads[:leaving]
        cabs = min(cabs - leaving, 3)
        guests_waiting.append(sum(loads))
        cabs_waiting.append(cabs)
    return guests_waiting, cabs_waiting
    ### END SOLUTION


### BEGIN SOLUTION
cabs_needed = 12 * (4 * 1 + 3 * 2) / 7
### END SOLUTION

check("2.8.22", taxi_rank=taxi_rank, cabs_needed=cabs_needed)

# %% tags=["solution"]
rng = np.random.default_rng(1)
for run in range(5):
    clock = np.cumsum(rng.exponential(1 / 27, 5400))  # cabs and parties together: 27 an hour
    events = np.where(rng.random(5400) < 15 / 27, 0, rng.integers(1, 8, 5400))
    guests, _ = taxi_rank(events.tolist())
    plt.plot(clock, guests, color=SKY, linewidth=1, label=None if run else "five runs")
guests_per_load = 4 / (10 / 7)
plt.plot(clock, (cabs_needed - 15) * guests_per_load * clock, "k--", label="long-run trend")
plt.xlabel("time (hours)")
plt.ylabel("guests waiting")
plt.legend()
plt.show()

# %% tags=["verify"]
says([cabs_needed, cabs_needed - 15], "17.14", "2.14")

# %% [markdown]
r"""
## Systems that are never empty

A hospital or a motorway may never be empty, so the proof of Exercise 2.8.2 does not cover it. These
exercises look for a weaker condition.
"""

# %% [markdown]
r"""
### Exercise 2.8.23

Let jobs leave in the order in which they came. Explain or prove that, at *every* time $t$,

$$\sum_{k=1}^{A(t)} W_k \ \ge\ \int_0^t L(s)\,ds \ \ge\ \sum_{k=1}^{D(t)} W_k.$$

HINT: What does a job add to each of the three expressions if it has left, if it is present at $t$, and
if it has yet to come?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The integral adds up the time that each job has spent in the system *so far*. Compare the
contributions of job $k$.

| at time $t$, job $k$ | left sum | integral | right sum |
|---|---|---|---|
| has left | $W_k$ | $W_k$ | $W_k$ |
| is present | $W_k$ | $t - A_k$ | 0 |
| has yet to come | 0 | 0 | 0 |

For a job that is present, $W_k > t - A_k \ge 0$. So both inequalities hold in every row, and therefore
for the totals. The order of departure was used only to know that the jobs that have left are those
numbered 1 to $D(t)$. With overtaking, let the right sum run over all $k$ with $D_k \le t$.
"""

# %% [markdown]
r"""
### Exercise 2.8.24

Let $A(t)/t \to \lambda$ and $D(t)/t \to \delta > 0$, and assume that the averages $E[W]$ and $E[L]$
exist. Use the bounds of Exercise 2.8.23 to prove that

$$\lambda E[W] \ge E[L] \ge \delta E[W].$$

Where would a law of large numbers come in, if the limits were not simply assumed? Does the one for
independent variables suffice?

HINT: Divide by $t$, and turn each sum into an average over its own number of terms.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Divide the bounds by $t$ and write them as

$$\frac{A(t)}{t} \cdot \frac{1}{A(t)} \sum_{k=1}^{A(t)} W_k \ \ge\ \frac1t \int_0^t L(s)\,ds
\ \ge\ \frac{D(t)}{t} \cdot \frac{1}{D(t)} \sum_{k=1}^{D(t)} W_k.$$

Both $A(t)$ and $D(t)$ tend to infinity, so both averages tend to the same $E[W]$. Limits preserve
$\ge$, which gives the claim. If $\delta = \lambda$, the bounds meet and Little's law follows.

A law of large numbers is behind each limit. For $A(t)/t$ the usual one will do, if the gaps are
independent with one distribution. For the $W_k$ it will not, although the book appeals to it: a job
that waits long is followed by another that does, however late in the run. One needs a version for
dependent sequences, or must group the jobs into busy periods, which in a G/G/1 queue *are*
independent. The same goes for the average of $L$. The experiment shows how strong the dependence is.
"""

# %% tags=["solution"]
mm1 = qlib.Queue.from_kendall("M/M/1", arrival_rate=3, service_rate=4)
late = mm1.simulate(jobs=100_000, seed=1).sojourns[50_000:]
print(
    f"M/M/1 at load 0.75: successive stays correlate {np.corrcoef(late[:-1], late[1:])[0, 1]:.2f}"
)

# %% [markdown]
r"""
### Exercise 2.8.25

Treat jobs as a fluid that leaves in order of arrival, with $A(t) = \lambda t$ and
$D(t) = [A(t) - 10]^+$. Explain why the proof of Exercise 2.8.2 does not apply. Then find the long-run
mean content `EL`, and the sojourn time `stay(lam)`, each straight from $A$ and $D$. Does Little's law
hold?

HINT: Draw both graphs. One answer is a vertical distance, and the other a horizontal one.

HINT: When does the drop numbered $x$ come in, and when does $D$ reach $x$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The content is $L(t) = A(t) - D(t) = \min(\lambda t, 10)$. It is positive for all
$t > 0$, so there are no empty moments for the proof to use. From $t = 10/\lambda$ on it stays at 10, and
the start does not affect a long-run average: $E[L] = 10$.

Drop $x$ arrives when $\lambda t = x$ and leaves when $\lambda t - 10 = x$. Every drop thus stays
$10/\lambda$, and $\lambda E[W] = 10 = E[L]$. The law holds. Think of a conveyor belt with ten places,
which moves up one place for each arrival.
"""

# %%
### BEGIN SOLUTION
EL = 10
### END SOLUTION


def stay(lam):
    ### BEGIN SOLUTION
    return 10 / lam
    ### END SOLUTION


check("2.8.25", EL=EL, stay=stay)

# %% [markdown]
r"""
### Exercise 2.8.26

In the light of Exercises 2.8.23 to 2.8.25, propose conditions for Little's law that do not require the
system ever to be empty. You need not prove that they suffice.

HINT: What makes the two bounds of Exercise 2.8.24 meet?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The bounds suggest two conditions: the system is rate stable, $\delta = \lambda$ with
$0 < \lambda < \infty$, and the average sojourn time has a finite limit. Then the area is squeezed, so
$E[L]$ exists and equals $\lambda E[W]$. What matters is that the unfinished stays become negligible
beside $t$; they need never be zero.

In fact, once $0 < \lambda < \infty$, the second condition implies the first, in any order of
service. If the averages of the $W_k$ converge, then $W_k/k \to 0$, and as $A_k/k \to 1/\lambda$, also
$W_k/A_k \to 0$. So for any $\varepsilon > 0$ and large $t$, all jobs that came by $(1 - \varepsilon)t$
have left by $t$. That puts the area between the sums of the $W_k$ up to $A((1 - \varepsilon)t)$ and up
to $A(t)$. Divide by $t$, let $t$ grow, and then let $\varepsilon$ shrink.
"""
