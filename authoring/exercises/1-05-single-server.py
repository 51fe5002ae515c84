# %% [markdown]
r"""
# 1.5 One server in continuous time

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Throughout, job $k = 1, 2, \ldots$ arrives at time $A_k$, a gap $X_k > 0$ after the previous one, with
$A_0 = 0$. It waits $W_{Q,k}$, is served for $S_k > 0$ and departs at $D_k$; its sojourn time is $W_k$.
$A(t)$ and $D(t)$ count the arrivals and the departures up to and including time $t$, and $L(t)$ is
the number in the system. Unless an exercise says otherwise, there is one server, it serves in order
of arrival, and the system starts empty. Python lists start at index 0, so `X[0]` is $X_1$.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## Counting arrivals
"""

# %% [markdown]
r"""
### Exercise 1.5.1

The arrival count is defined as $A(t) = \max\{k : A_k \le t\}$. The indicator $\mathbf{1}_B$ is 1 if
$B$ holds and 0 if not. Prove that

$$A(t) = \sum_{k=1}^\infty \mathbf{1}_{A_k \le t}.$$

HINT: Suppose that $A(t) = n$. Which terms of the sum are 1?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $n = A(t)$, the largest index with $A_n \le t$. Arrival times increase, so each of
$A_1, \ldots, A_n$ is at most $t$, and the first $n$ terms are 1. Because $n$ is the largest such
index, all later terms are 0. The sum is therefore $n$.

The sum has an advantage over the maximum: it counts correctly even if the times are not sorted, as
happens with departures when jobs overtake each other.
"""

# %% [markdown]
r"""
### Exercise 1.5.2

True or false: $k \mapsto A_k$ turns a whole number into a real number, whereas $t \mapsto A(t)$ turns
a real number into a whole number.

HINT: Put each into words. Which one answers "when?", and which one "how many?"
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. $A_k$ takes a job's number and tells *when* that job came, for instance
$A_3 = 9.4$ minutes. $A(t)$ takes a time and tells *how many* jobs had come by then, for instance
$A(9.5) = 3$. They hold the same information, read in opposite directions:
$A_k \le t$ exactly when $A(t) \ge k$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.5.2", answer=answer)

# %% [markdown]
r"""
### Exercise 1.5.3

Say in words what $A_{A(t)}$ and $A(A_n)$ stand for. Does either of them simplify?

HINT: Work from the inside out, with arrivals at 2, 5 and 9, for $t = 7$ and $n = 2$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** $A(t)$ is the number of the latest job to have arrived by time $t$, so $A_{A(t)}$ is
*the time of the latest arrival* at or before $t$. With arrivals at 2, 5 and 9 we get
$A_{A(7)} = A_2 = 5$. This is not $t$ in general: counting forgets how long ago that job came.

$A(A_n)$ is the number of arrivals up to the moment that job $n$ arrives, itself included. As no two
jobs arrive together, $A(A_n) = n$.
"""

# %% [markdown]
r"""
### Exercise 1.5.4

True or false: at least one of $\min\{k : A_k \ge t\}$ and $\min\{k : A_k > t\}$ equals the arrival
count $A(t)$ for all $t$.

HINT: Take arrivals at 2, 5 and 9, and a time between two of them.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. With arrivals at 2, 5 and 9, two jobs have come by $t = 7$, but both minima
are 3. They look ahead to the *next* job. In fact $\min\{k : A_k > t\} = A(t) + 1$ always, and the
version with $\ge$ is right only at the arrival moments themselves.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.5.4", answer=answer)

# %% [markdown]
r"""
## Waits and departures
"""

# %% [markdown]
r"""
### Exercise 1.5.5

Express the wait $W_{Q,k}$ in terms of the previous job's wait, and explain your expression. Then
write `waits(X, S)`, which takes the lists of gaps and service times and returns the list
$W_{Q,1}, \ldots, W_{Q,n}$.

HINT: Start a stopwatch when job $k - 1$ arrives. What does it show when that job leaves, and what
when job $k$ arrives?

HINT: What should happen if job $k$ comes after its predecessor has left?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Measure time from the arrival of job $k - 1$. The server is done with it at
$W_{Q,k-1} + S_{k-1}$, and job $k$ arrives at $X_k$. If job $k$ comes first, it waits for the
difference. If not, it finds the server idle and does not wait. Hence

$$W_{Q,k} = [W_{Q,k-1} + S_{k-1} - X_k]^+, \qquad W_{Q,1} = 0.$$

Neither the first gap nor the last service time affects any of these waits.
"""


# %%
def waits(X, S):
    ### BEGIN SOLUTION
    WQ = [0]
    for k in range(1, len(X)):
        WQ.append(max(WQ[k - 1] + S[k - 1] - X[k], 0))
    return WQ
    ### END SOLUTION


check("1.5.5", waits=waits)

# %% [markdown]
r"""
### Exercise 1.5.6

A service time $S$ is uniform on $[0, 7]$ and a gap $X$ is uniform on $[0, 10]$, independently of
$S$. Their difference is the step by which the wait changes. Find $P(S - X \le u)$ for every real
$u$, and return it from `cdf(u)`.

HINT: The point $(X, S)$ is uniform on a rectangle, so a probability is an area divided by 70. Draw
the rectangle and the line $s = x + u$.

HINT: Slide the line upwards. The shape below it changes each time the line passes a corner.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We need the part of the rectangle $0 \le x \le 10$, $0 \le s \le 7$ that lies below the
line $s = x + u$. The line meets the four corners at $u = -10$, $-3$, $0$ and $7$. Before the first
the area is 0, and after the last it is 70. In between:

- For $-10 \le u \le -3$ the part is a triangle in the lower right corner, with both legs $10 + u$.
  Its area is $(10 + u)^2 / 2$.
- For $-3 \le u \le 0$ the line runs from the bottom edge to the top edge. To the triangle of area
  $49/2$ it adds a parallelogram of width $u + 3$ and height 7, which makes $7u + 91/2$.
- For $0 \le u \le 7$ only a triangle in the upper left corner is missing, with legs $7 - u$. The area
  is $70 - (7 - u)^2 / 2$.

Divide by 70. The pieces join up, at 0.35 for $u = -3$ and at 0.65 for $u = 0$. So a service outlasts
the following gap 35% of the time.
"""


# %%
def cdf(u):
    ### BEGIN SOLUTION
    if u <= -3:
        area = max(10 + u, 0) ** 2 / 2
    elif u <= 0:
        area = 7 * u + 91 / 2
    else:
        area = 70 - max(7 - u, 0) ** 2 / 2
    return area / 70
    ### END SOLUTION


check("1.5.6", cdf=cdf)

# %% tags=["solution"]
from qlib.views import use_style

use_style()
rng = np.random.default_rng(1)
steps = rng.uniform(0, 7, 20_000) - rng.uniform(0, 10, 20_000)
grid = np.arange(-11, 8.1, 0.5)
plt.plot(grid, [cdf(u) for u in grid], label="formula")
plt.plot(grid, [np.mean(steps <= u) for u in grid], "o", markersize=4, label="20,000 draws")
plt.xlabel("u (time units)")
plt.ylabel("P(S - X ≤ u)")
plt.legend()
plt.show()

# %% tags=["verify"]
says([cdf(-3), cdf(0), 100 * (1 - cdf(0))], "0.35", "0.65", "35")

# %% [markdown]
r"""
### Exercise 1.5.7

Find a recursion that gives the sojourn time $W_k$ directly from $W_{k-1}$, and explain it. Write
`sojourns(X, S)`, which returns two lists: the sojourn times and the departure times.

HINT: When job $k$ arrives, how much of its predecessor's stay is left?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Job $k - 1$ stays for $W_{k-1}$, of which $X_k$ has passed when job $k$ comes in. What is
left, if anything, is the newcomer's wait: $W_{Q,k} = [W_{k-1} - X_k]^+$. Its own service follows, so

$$W_k = [W_{k-1} - X_k]^+ + S_k, \qquad D_k = A_k + W_k,$$

starting from $W_0 = 0$. The service time stands outside the brackets: however long the server has
been idle, the job still needs all of $S_k$.
"""


# %%
def sojourns(X, S):
    ### BEGIN SOLUTION
    W, D = [], []
    arrival = stay = 0
    for gap, service in zip(X, S):
        arrival += gap
        stay = max(stay - gap, 0) + service
        W.append(stay)
        D.append(arrival + stay)
    return W, D
    ### END SOLUTION


check("1.5.7", sojourns=sojourns)

# %% [markdown]
r"""
### Exercise 1.5.8

Three jobs have the gaps $X_1 = 10$, $X_2 = 5$, $X_3 = 6$ and the service times $S_1 = 17$,
$S_2 = 20$, $S_3 = 5$. Trace them on paper. Give their arrival times `A`, waits `WQ`, sojourn times
`W` and departure times `D`, each as a list of three numbers, such as `[1, 2, 3]`.

HINT: Finish one job before you start on the next: when does it arrive, when is the server free for
it, and when does it leave?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Adding up the gaps gives arrivals at 10, 15 and 21.

- Job 1 finds the server free. It starts at 10 and leaves at $10 + 17 = 27$.
- Job 2 has to wait from 15 until 27, which is 12. It leaves at $27 + 20 = 47$, after a stay of 32.
- Job 3 waits from 21 until 47, which is 26. It leaves at 52, after a stay of 31.

Lindley's recursion gives the same waits: $[0 + 17 - 5]^+ = 12$ and $[12 + 20 - 6]^+ = 26$. Job 3
needs the least service and waits the longest, because a wait depends only on the jobs in front.
"""

# %%
### BEGIN SOLUTION
A = [10, 15, 21]
WQ = [0, 12, 26]
W = [17, 32, 31]
D = [27, 47, 52]
### END SOLUTION

check("1.5.8", A=A, WQ=WQ, W=W, D=D)

# %% [markdown]
r"""
### Exercise 1.5.9

Every gap is exactly 10 minutes and every service takes exactly 11. Give the arrival rate `lam` and
the service rate `mu`, per hour. Then find formulas, with time in minutes: `job(k)` returns
$(A_k, W_k, D_k)$, and `counts(t)` returns $(A(t), D(t))$ for any $t \ge 0$.

HINT: Once the first job has come, is the server ever idle again?

HINT: `x // y` divides and rounds down. Try your $D(t)$ at $t = 5$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An hour holds $\lambda = 60/10 = 6$ gaps, but only $\mu = 60/11 \approx 5.45$ services.

Job $k$ arrives at $A_k = 10k$. The server starts at minute 10 and never catches up, so it finishes a
job every 11 minutes from then on: $D_k = 10 + 11k$. The sojourn time $W_k = D_k - A_k = k + 10$ grows
without bound.

To count, ask which $k$ satisfy $10k \le t$, and which $10 + 11k \le t$:

$$A(t) = \left\lfloor \frac{t}{10} \right\rfloor, \qquad
D(t) = \left[\left\lfloor \frac{t - 10}{11} \right\rfloor\right]^+.$$

The book leaves out the positive part, which is needed only for $t < 10$.
"""

# %%
### BEGIN SOLUTION
lam = 60 / 10
mu = 60 / 11
### END SOLUTION


def job(k):
    ### BEGIN SOLUTION
    return 10 * k, k + 10, 11 * k + 10
    ### END SOLUTION


def counts(t):
    ### BEGIN SOLUTION
    return t // 10, max((t - 10) // 11, 0)
    ### END SOLUTION


check("1.5.9", lam=lam, mu=mu, job=job, counts=counts)

# %% tags=["verify"]
says(mu, "5.45")

# %% [markdown]
r"""
### Exercise 1.5.10

Each gap is 1 or 3 and each service time is 1 or 2, all by independent tosses of a fair coin. This
time there is a job 0. It waits $W_{Q,0} = 3$ and has a random service time like the others. Find the
distributions of $W_{Q,1}$ and $W_{Q,2}$. Give `first` and `second` as lists of six probabilities,
those of a wait of $0, 1, \ldots, 5$.

HINT: List the values that the step $S_{k-1} - X_k$ can take, with their chances.

HINT: For the second wait, make a table of first wait against step. What becomes of a negative sum?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The step $S_{k-1} - X_k$ is $1 - 3$, $2 - 3$, $1 - 1$ or $2 - 1$. So it takes the values
$-2, -1, 0, 1$ with chance $1/4$ each, and $W_{Q,1} = 3 + \text{step}$ is uniform on $1, 2, 3, 4$.

The next step is independent of this wait, so the 16 entries of this table of $W_{Q,2}$ are equally
likely.

| $W_{Q,1}$ | step $-2$ | step $-1$ | step $0$ | step $1$ |
|---|---|---|---|---|
| 1 | **0** | 0 | 1 | 2 |
| 2 | 0 | 1 | 2 | 3 |
| 3 | 1 | 2 | 3 | 4 |
| 4 | 2 | 3 | 4 | 5 |

The bold entry would be $-1$ without the positive part. Counting gives $3, 3, 4, 3, 2, 1$ sixteenths
for the waits 0 to 5. Lesson 1.7 repeats this step until the distribution settles.
"""

# %%
### BEGIN SOLUTION
first = [0, 1 / 4, 1 / 4, 1 / 4, 1 / 4, 0]
second = [3 / 16, 3 / 16, 4 / 16, 3 / 16, 2 / 16, 1 / 16]
### END SOLUTION

check("1.5.10", first=first, second=second)

# %% [markdown]
r"""
### Exercise 1.5.11

Departure times can be found without computing any wait. Give a recursion for $D_k$ in terms of
$D_{k-1}$, $A_k$ and $S_k$, and say how the sojourn times follow from it. Write `departures(X, S)`,
which takes the gaps and service times and returns $D_1, \ldots, D_n$.

HINT: Two things must have happened before the service of job $k$ can start.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Service cannot start before the job is there, at $A_k = A_{k-1} + X_k$, nor before the
server is free, at $D_{k-1}$. It starts as soon as both hold, and then lasts $S_k$:

$$D_k = \max(A_k, D_{k-1}) + S_k, \qquad D_0 = 0.$$

The sojourn time is $W_k = D_k - A_k$. This form suits a line of stations, where the departures from
one are the arrivals at the next.
"""


# %%
def departures(X, S):
    ### BEGIN SOLUTION
    D = []
    arrival = free = 0
    for gap, service in zip(X, S):
        arrival += gap
        free = max(arrival, free) + service
        D.append(free)
    return D
    ### END SOLUTION


check("1.5.11", departures=departures)

# %% [markdown]
r"""
### Exercise 1.5.12

The virtual waiting time $V(t)$ is the wait of an imaginary job that arrives at time $t$, behind all
real ones so far. Give a formula for it that holds for all $t$. Write it as
`virtual_wait(t, A_last, W_last)`, where the last two are the arrival time and the sojourn time of the
latest job to arrive at or before $t$.

HINT: If nobody else came, at what time would the server fall idle?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The latest arrival is job $n = A(t)$. It is last in line, so all work in the system is
done when it leaves, at $A_n + W_n$. The imaginary job waits until then, unless that moment has
passed:

$$V(t) = [A_{A(t)} + W_{A(t)} - t]^+.$$

With $A_0 = W_0 = 0$ this also holds before the first arrival. The graph jumps to $W_n$ at each
arrival, and falls with slope $-1$ until it reaches zero.
"""


# %%
def virtual_wait(t, A_last, W_last):
    ### BEGIN SOLUTION
    return max(A_last + W_last - t, 0)
    ### END SOLUTION


check("1.5.12", virtual_wait=virtual_wait)

# %% [markdown]
r"""
## How many are there?
"""

# %% [markdown]
r"""
### Exercise 1.5.13

Again let every gap be 10 minutes and every service 11. Write `found(k)`, a formula for $L(A_k-)$: the
number in the system *just before* job $k$ arrives. A job that leaves at the very moment $A_k$ is still
there just before it.

HINT: Of the $k - 1$ earlier jobs, how many left strictly before minute $10k$?

HINT: Test your formula on $k = 1$, and on $k = 12$, which arrives as another job leaves.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The server works without a break from minute 10, so job $j$ leaves at $10 + 11j$. It has
gone before job $k$ arrives if $10 + 11j < 10k$. Both sides are whole numbers, so this says
$11j \le 10k - 11$. Taking these jobs from the $k - 1$ that came earlier leaves

$$L(A_k-) = k - 1 - \left[\left\lfloor \frac{10k - 11}{11} \right\rfloor\right]^+.$$

Job 12 arrives at minute 120, just as job 10 leaves, and so finds 2. The number found goes up by one
every 11 jobs. The book's expression lacks the positive part, which matters only for $k = 1$.
"""


# %%
def found(k):
    ### BEGIN SOLUTION
    return k - 1 - max((10 * k - 11) // 11, 0)
    ### END SOLUTION


check("1.5.13", found=found)

# %% tags=["verify"]
clockwork = qlib.fifo(10 * np.arange(1, 61), [11] * 60)
assert list(clockwork.in_system(clockwork.arrivals, left=True)) == [found(k) for k in range(1, 61)]
assert found(12) == 2

# %% [markdown]
r"""
### Exercise 1.5.14

Let $\tilde A(t)$ count the jobs whose service has started by time $t$. Show that the number waiting
is $L_Q(t) = A(t) - \tilde A(t)$, and that the number in service is
$L_S(t) = \tilde A(t) - D(t) = L(t) - L_Q(t)$.

HINT: Think of the queue and the server as two rooms, with a counter at each door.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A room that starts empty holds those who went in, less those who came out. Jobs enter
the queue on arrival and come out when their service starts, so $L_Q(t) = A(t) - \tilde A(t)$. A job
that need not wait passes both doors at once, and adds nothing.

The queue's exit is the server's entrance, and the server's exit is the departure. Hence
$L_S(t) = \tilde A(t) - D(t)$. In the sum the middle counter cancels:
$L_Q(t) + L_S(t) = A(t) - D(t) = L(t)$.
"""

# %% [markdown]
r"""
### Exercise 1.5.15

We count arrivals at the system and arrivals at the server separately. Why is there no separate
count $D_S(t)$ of the jobs that have left the server?

HINT: Where is a job between the end of its service and its departure?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In this model nothing lies between the server and the exit. A job departs at the moment
its service ends, and in no other way, so $D_S(t) = D(t)$. We would need two counts if a finished job
could be held up, or if a customer could give up and leave without being served.
"""

# %% [markdown]
r"""
### Exercise 1.5.16

$\tilde A(t)$ is the number of services that have started by time $t$. Which of these always holds?
Answer `"a"` or `"b"`.

- (a) $\tilde A(t) \le D(t)$
- (b) $\tilde A(t) \ge D(t)$

HINT: Stop the clock halfway through the first service.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** (b). A service starts before it ends, so each job counted in $D(t)$ is also counted in
$\tilde A(t)$. The difference is the number in service. Halfway through the first service
$\tilde A(t) = 1$ and $D(t) = 0$, which rules out (a).
"""

# %%
### BEGIN SOLUTION
answer = "b"
### END SOLUTION

check("1.5.16", answer=answer)

# %% [markdown]
r"""
### Exercise 1.5.17

A station has $m$ servers, and $\tilde A(t)$ counts the services started. At some moment the records
show $A(t) - D(t) > m$ and yet $\tilde A(t) - D(t) < m$. What is going on, and what might cause it?

HINT: Translate both differences into words.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** More than $m$ jobs are present, but fewer than $m$ are in service. So a server is doing
nothing while a job waits: the station is not *work-conserving*. The server may be on a break, be
broken, or lack the skill that the waiting jobs need. It also happens when each server has its own
line and customers cannot switch. Our recursions assume that it never does.
"""

# %% [markdown]
r"""
### Exercise 1.5.18

Starting from $L(t) = A(t) - D(t)$, prove that

$$L(t) = \sum_{k=1}^\infty \mathbf{1}_{A_k \le t < D_k}.$$

HINT: Write both counts as sums of indicators, and look at one job's two terms together.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Both counts are sums with finitely many terms that are not zero, so we may subtract them
job by job:

$$L(t) = \sum_{k=1}^\infty \left(\mathbf{1}_{A_k \le t} - \mathbf{1}_{D_k \le t}\right).$$

As $A_k \le D_k$, there are three cases. Before the job arrives its term is $0 - 0$. While
$A_k \le t < D_k$ it is $1 - 0$. From its departure on it is $1 - 1$. That is the indicator of
$A_k \le t < D_k$. We used neither the order of service nor the number of servers.
"""

# %% [markdown]
r"""
### Exercise 1.5.19

Prove that job $k \ge 2$ finds the system occupied, $L(A_k-) > 0$, if and only if $A_k \le D_{k-1}$.
Why would this be false with $L(A_k)$ in place of $L(A_k-)$?

HINT: Which of the earlier jobs is the last to leave?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Just before $A_k$, only the jobs $1, \ldots, k - 1$ have arrived. One server who works in
order of arrival lets them go in that order, so job $k - 1$ is the last of them to leave. Somebody is
present just before $A_k$ exactly when that job is, which means $D_{k-1} \ge A_k$.

$L(A_k)$ counts job $k$ itself, so it is always positive. With gaps of 10 and services of 1, we have
$L(A_2) = 1$ although $A_2 = 20$ lies well after $D_1 = 11$. The book states the claim with $L(A_k)$;
it needs the left limit.
"""

# %% [markdown]
r"""
### Exercise 1.5.20

To find $L(A_k-)$ you could go through all earlier departures for each job, but that gets slow. Find a
recursion that gives $L(A_k-)$ from $L(A_{k-1}-)$ and looks only at jobs that could have left in
between. Write `numbers_found(A, D)`, which takes the arrival and departure times and returns
$L(A_1-), \ldots, L(A_n-)$. A job with $D_i = A_k$ is still there just before $A_k$.

HINT: Suppose that job $k - 1$ found $n$ jobs. Which jobs are in the system right after it has joined?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $n = L(A_{k-1}-)$. Jobs leave in order, so the $n$ jobs found are the most recent
ones. Together with the newcomer they are the jobs $k - 1 - n, \ldots, k - 1$. Job $k$ finds these
$n + 1$, less those who left before it came:

$$L(A_k-) = n + 1 - \sum_{i=k-1-n}^{k-1} \mathbf{1}_{D_i < A_k}, \qquad L(A_1-) = 0.$$

The work for each job now depends on the length of the queue, and not on the length of the run.
"""


# %%
def numbers_found(A, D):
    ### BEGIN SOLUTION
    L = [0]
    for k in range(1, len(A)):
        n = L[-1]
        gone = sum(D[i] < A[k] for i in range(k - 1 - n, k))
        L.append(n + 1 - gone)
    return L
    ### END SOLUTION


check("1.5.20", numbers_found=numbers_found)

# %% [markdown]
r"""
### Exercise 1.5.21

Job $k - 1$ found $n$ jobs in the system. To learn what job $k$ finds, we take $n + 1$ and subtract one
for each job from number $k - 1 - n$ on that has left before $A_k$. What would go wrong if we started
at job $k - 2 - n$?

HINT: Try $k = 3$, with gaps so long that every job finds the system empty.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Job $k - 1$ had $k - 2$ predecessors and found $n$ of them, so the first $k - 2 - n$ had
already left. Job $k - 2 - n$ is the last of those. It is not among the $n + 1$ jobs that we start from,
and subtracting it would count its departure twice. With long gaps and $k = 3$, we would take both job 1
and job 2 from $0 + 1$, and conclude that job 3 finds $-1$ jobs.
"""

# %% [markdown]
r"""
### Exercise 1.5.22

*A harder one.* Two identical servers share one queue, and jobs start in order of arrival. Extend the
recursion for the departure times. Write `two_servers(X, S)`, which takes the gaps and service times
and returns the time at which each job leaves, in order of *arrival*.

HINT: A short job can overtake a long one, so job $k$ does not always wait for job $k - 2$.

HINT: Keep track of two numbers: the times at which the two servers next fall free.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** After placing the first $k - 1$ jobs, let $F_{k-1} \le M_{k-1}$ be the times at which the
servers fall free, with $F_0 = M_0 = 0$. Job $k$ takes the one that is free first and leaves at $C_k$.
That time replaces $F_{k-1}$, and we sort the pair again:

$$C_k = \max(A_k, F_{k-1}) + S_k, \qquad F_k = \min(M_{k-1}, C_k), \qquad M_k = \max(M_{k-1}, C_k).$$

With $m$ servers, one comparison no longer sorts the list. Keep all $m$ times and always replace the
smallest, which is what `qlib.fifo` does.
"""


# %%
def two_servers(X, S):
    ### BEGIN SOLUTION
    leaves = []
    arrival = first_free = last_free = 0
    for gap, service in zip(X, S):
        arrival += gap
        leaves.append(max(arrival, first_free) + service)
        first_free, last_free = sorted([last_free, leaves[-1]])
    return leaves
    ### END SOLUTION


check("1.5.22", two_servers=two_servers)

# %% tags=["verify"]
gaps, services = rng.exponential(1, 200), rng.exponential(1.8, 200)
assert np.allclose(two_servers(gaps, services), qlib.fifo(np.cumsum(gaps), services, 2).departures)
