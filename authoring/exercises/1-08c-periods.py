# %% [markdown]
r"""
# 1.8c Exam questions: queues in discrete time

These old exam questions practise [lesson 1.3](../notebooks/1-03-discrete-time.ipynb). Run the first cell. Then replace each `...`
by your answer. The quickest way to refute a recursion is to run it by hand for one period, on an edge case.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## One queue
"""

# %% [markdown] tags=["context"]
r"""
In period $k$, $a_k$ jobs arrive, there is capacity to serve $c_k$, and $d_k$ depart. At its end $L_k$ jobs are present.
"""

# %% [markdown]
r"""
### Exercise 1.8.26

True or false? If jobs cannot be served in the period in which they arrive, then $d_k = \min\{L_{k-1}, c_k\}$ and $L_k = L_{k-1} - d_k + a_k$.

HINT: Which jobs are available for service in period $k$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Only the $L_{k-1}$ jobs left from the previous period can be served, and at most $c_k$ of them. The second equation is book-keeping:
what was there, less what left, plus what came. One consequence is that $L_k \ge a_k$, however large the capacity.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.26", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.52

True or false? Pasted into a freshly started Python, this program runs without an error.

```python
import numpy as np

L = np.full(len(a) + 1, 10)
for k in range(len(a)):
    served = min(L[k], c[k])
    L[k + 1] = L[k] - served + a[k]
```

HINT: Read it as Python does, from the top, and note where each name gets its value.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The recursion is fine, but `a` and `c` are never given values, so the line that makes `L` stops with a `NameError`. In a notebook
such code may seem to work, because an earlier cell left an `a` behind. Restarting the kernel and running all cells shows up
that kind of fault.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.52", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.54

True or false? Given lists `a` and `c` and a starting value `L`, this loop simulates a queue in which jobs can be served in the period of their
arrival, and `d` is each period's number of departures.

```python
for arrivals, capacity in zip(a, c):
    before = L
    L = max(before + arrivals - capacity, 0)
    d = before + arrivals - L
```

HINT: Substitute the new `L` into the last line, and simplify.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Substituting gives $d_k = L_{k-1} + a_k - \max\{L_{k-1} + a_k - c_k, 0\} = \min\{c_k, L_{k-1} + a_k\}$, which is the rule for service in the
same period. The loop merely finds the queue first and the departures afterwards. In this form the queue is a random walk with
steps $a_k - c_k$ that is stopped from going below 0.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.54", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.55

True or false? Jobs are served in order of arrival, and can be served in the period in which they come. Of the $a_k \ge 1$ jobs that arrive in period
$k$, the last one is served $m$ periods later, where $m \ge 0$ is the smallest number with

$$c_k + c_{k+1} + \cdots + c_{k+m} \ge L_{k-1} + a_k.$$

HINT: How many jobs must be served up to and including that last one? Is any capacity wasted before then?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. That job is number $L_{k-1} + a_k$ in line, and later arrivals stay behind it. While it is present no capacity is wasted, so it is
served in the first period in which the capacity since period $k$ adds up to its place in line. If $c_k$ alone is enough, then
$m = 0$. No job of period $k$ waits longer.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.55", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.59

True or false? Arrivals per period are Poisson with mean 2, and capacities Poisson with mean 1, all independent. Jobs are served from the period
after their arrival, and $L_0 = 0$. Then $P(L_{10000} \ge 100) \le 1/2$.

HINT: About how many jobs come in 10,000 periods, and how many can leave at most?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The queue is at least total arrivals minus total capacity. That difference has mean 10,000 and standard deviation
$\sqrt{30000} \approx 173$, so 100 lies some 57 standard deviations below its mean. The chance is 1 for all practical purposes. An
overloaded queue grows in a straight line.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.59", answer=answer)

# %% tags=["verify"]
says([30000**0.5, 9900 / 30000**0.5], "173", "57")

# %% [markdown]
r"""
### Exercise 1.8.61

True or false? A simulation draws all its random numbers from `np.random.default_rng(seed)`. Running it twice on one computer with `seed = 3` gives
the same draws, whereas with no seed the draws differ from run to run.

HINT: A computer's random numbers come from a recursion. What decides where that starts?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The generator is a deterministic recursion, and the seed fixes its start. Without a seed, NumPy takes a fresh one from the operating
system. A fixed seed lets you repeat a result, and compare two policies on the very same customers. It does not make one run any
more accurate.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.61", answer=answer)

# %% tags=["verify"]
import numpy as np

assert np.random.default_rng(3).random() == np.random.default_rng(3).random()

# %% [markdown]
r"""
### Exercise 1.8.67

True or false? A machine makes one item for each waiting customer, as far as its capacity allows, starting in the period after their arrival. A
fraction $p_k$ of the items of period $k$ is faulty and has to be made again. With $m_k$ the number of items made, and fractions of
items allowed, the queue of customers follows

$$m_k = \min\{L_{k-1}, c_k\}, \qquad L_k = L_{k-1} - (1 - p_k)\, m_k + a_k.$$

HINT: Which of the items made let a customer go home?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. All $m_k$ items use capacity, but only the good ones, $(1 - p_k)\, m_k$, release a customer. The others stay in the queue, so their
items are made again without a separate term. The useful capacity is only $(1 - p_k)\, c_k$, and that is what must exceed the demand on
average.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.67", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.75

What are the drawbacks of studying a queue by simulation? Name three.

HINT: Think of what a formula gives you that one number does not, and of how you would know that the number is right.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** First, the answer is noisy. Ten times the precision takes a hundred times the run, and successive waits are so strongly correlated at
high load that runs must be very long. Second, it is a number for one setting: it does not show, as a formula does, *why* the
wait explodes or what to change. Third, a wrong program gives plausible numbers too, so you need exact cases to test it on.

That a simulation is "only a model" is no drawback of its own, since a formula is one as well. Nor is simulation limited to discrete
time.
"""

# %% [markdown]
r"""
## Capacity that follows the queue
"""

# %% [markdown] tags=["context"]
r"""
In period $k$, $a_k$ jobs arrive, there is capacity to serve $c_k$, and $d_k$ depart. At its end $L_k$ jobs are present. The indicator
$\mathbf{1}_B$ is 1 if $B$ holds, and 0 if not.
"""

# %% [markdown]
r"""
### Exercise 1.8.7

True or false? A machine switches on once $N$ jobs are present, and off once none are. With $I_k = 1$ if it is on in period $k$ and $I_k = 0$ if not,
this models it:

$$\begin{aligned} I_{k+1} &= \mathbf{1}_{L_k \ge N} + I_k\, \mathbf{1}_{0 < L_k < N}, \\
d_k &= \min\{L_{k-1}, c_k\}, \\ L_k &= L_{k-1} - (1 - I_k)\, d_k + a_k. \end{aligned}$$

HINT: Run one period with the machine on, and one with it off.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The switching rule is right, but the factor $1 - I_k$ makes the machine serve when it is *off* and rest when it is on. Once the queue
reaches $N$ it would never shrink again. The mended lines are $d_k = I_k \min\{L_{k-1}, c_k\}$ and $L_k = L_{k-1} - d_k + a_k$.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.7", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.35

True or false? A team normally serves $c$ jobs a period. It serves 2 more if the period starts with 24 jobs or more, and 1 fewer if it starts with fewer
than 12. Its capacity is therefore $c_k = c + 2 \cdot \mathbf{1}_{L_{k-1} \ge 24} - \mathbf{1}_{L_{k-1} \le 12}$.

HINT: Test the formula exactly at both thresholds.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. With exactly 12 jobs the rule asks for $c$, but the formula gives $c - 1$. The last indicator should be $\mathbf{1}_{L_{k-1} < 12}$. Such a slip
hardly shows in a plot, yet it changes the policy that you are judging, so always test a rule at its thresholds.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.35", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.36

True or false? A simulation of a queue with a control rule gives $L_1, \ldots, L_n$. The number of periods that end with more than 30 jobs is
$n - \sum_{k=1}^n \mathbf{1}_{L_k \le 30}$.

HINT: Write $n$ as a sum of ones.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The sum counts the periods that end with at most 30 jobs, and all the others end with more. In symbols,
$\sum_k (1 - \mathbf{1}_{L_k \le 30}) = \sum_k \mathbf{1}_{L_k > 30}$. The control rule shapes the $L_k$, but plays no part in how we count them.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.36", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.53

True or false? A server works only when the queue is long: $c_k = c\, \mathbf{1}_{L_{k-1} > t}$, for a threshold $t$ and a capacity $c < t$. If $L_0 > 0$, the
queue is never empty at the end of a period.

HINT: Take two cases: a period that starts above the threshold, and one that does not.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. In a period that starts with $0 < L_{k-1} \le t$, nothing is served and the queue cannot fall. In one that starts with $L_{k-1} > t$, at most
$c$ jobs leave, so more than $t - c > 0$ remain. By induction $L_k > 0$ for all $k$. Under this rule the last few jobs wait until others
come to push them through.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.53", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.60

True or false? Each unit of capacity costs $\beta$ a period, used or not, and each job that is present at the end of a period costs $h > 0$. The total cost
of periods 1 to $T$ is $\beta \sum_{k=1}^T c_k$.

HINT: Which capacities would minimise this expression?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The cost of holding jobs is missing, so the cheapest plan would be to serve nobody. The total is $\sum_{k=1}^T (\beta c_k + h L_k)$. More
capacity raises the first term and lowers the second, and that trade-off is what a control rule has to settle.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.60", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.74

Arrivals are Poisson with mean 2 a period, and can be served at once. The capacity is 3 in a period that starts with 5 to 10 jobs, and 1 in
every other period. So the server can work faster than jobs arrive. Why does the queue nevertheless grow without bound?

HINT: Work out the mean change per period below 5, from 5 to 10, and above 10.

HINT: Can the queue jump over the top of the fast band? Is it then sure to come back?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Below 5 the queue rises by about 1 a period, and from 5 to 10 it falls by 1 a period, so it hovers near 5 for a while. But Poisson
arrivals have no upper limit, and sooner or later a burst lifts it above 10. There the capacity is 1 again, and the queue is a random walk that
rises by 1 a period on average. It may dip back into the band, but each time that it is above 10 it has a fixed positive chance of never
doing so. Eventually that happens. Stability is decided by the capacity when the queue is *long*.

The book lets the capacity depend on the queue at the end of the same period, which is circular; we use its start.
"""

# %% [markdown]
r"""
## Several queues
"""

# %% [markdown]
r"""
### Exercise 1.8.32

True or false? One server with capacity $c_k \ge r_A + r_B$ serves queues A and B, which start period $k$ with $L_A$ and $L_B$ jobs. A is guaranteed $r_A$ of the
capacity and B is guaranteed $r_B$. What one queue leaves unused may go to the other, and A has the first claim on all that is not
guaranteed. The departures are then

$$d_A = \min\{L_A,\ c_k - \min\{L_A, r_A\}\}, \qquad d_B = \min\{L_B,\ c_k - d_A\}.$$

HINT: Let both queues be very long, with $c_k = 10$, $r_A = 1$ and $r_B = 4$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** False. The guarantee $r_B$ appears nowhere. With two long queues, $c_k = 10$, $r_A = 1$ and $r_B = 4$, the formulas give A 9 and B only 1. A has priority,
so it is *B's* share that must be set aside first: $d_A = \min\{L_A,\ c_k - \min\{L_B, r_B\}\}$. That gives A 6 and B 4.
"""

# %%
### BEGIN SOLUTION
answer = False
### END SOLUTION

check("1.8.32", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.63

True or false? One server shares a whole number $c$ of services between two queues with $L_1$ and $L_2$ jobs, not both empty. The rule

$$c_1 = \left\lfloor \frac{L_1}{L_1 + L_2}\, c + \frac12 \right\rfloor, \qquad c_2 = c - c_1$$

hands out all the capacity in whole jobs, and gives each queue its proportional share to within half a job.

HINT: What does $\lfloor x + 1/2 \rfloor$ do to a number $x$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Adding $1/2$ and rounding down gives the nearest whole number, so $c_1$ is at most half a job from its exact share. The second queue gets the rest, so
it is off by as much the other way, and the two add up to $c$. Rounding both shares down could lose a unit of capacity. In code, two empty
queues need a guard against $0/0$.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("1.8.63", answer=answer)

# %% [markdown]
r"""
### Exercise 1.8.73

Two stations stand in series. In period $k$, `a[k]` jobs come to station 1. They are all accepted if the two stations together held fewer than `K`
jobs at the start of the period, and otherwise all are turned away. The stations can serve `c1` and `c2` jobs a period. A job that enters a
station in one period can be served there from the next. Starting empty, return two lists: the numbers at station 1, and at station 2, at the end of
each period.

HINT: In each period, decide on acceptance and on both stations' departures before you update either queue.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** All three decisions use the state at the start of the period:

$$a'_k = a_k\, \mathbf{1}_{L_{1,k-1} + L_{2,k-1} < K}, \qquad d_{i,k} = \min\{L_{i,k-1}, c_i\}.$$

The departures of station 1 are the arrivals of station 2, so $L_{1,k} = L_{1,k-1} - d_{1,k} + a'_k$ and $L_{2,k} = L_{2,k-1} - d_{2,k} + d_{1,k}$.
The total can exceed $K$, because a whole period's arrivals are let in together.
"""


# %%
def series(a, c1, c2, K):
    ### BEGIN SOLUTION
    L1, L2, first, second = 0, 0, [], []
    for arrivals in a:
        accepted = arrivals if L1 + L2 < K else 0
        d1, d2 = min(L1, c1), min(L2, c2)
        L1, L2 = L1 - d1 + accepted, L2 - d2 + d1
        first.append(L1)
        second.append(L2)
    return first, second
    ### END SOLUTION


check("1.8.73", series=series)

# %% [markdown]
r"""
### Exercise 1.8.76

A fraction `p` of a machine's new jobs turns out faulty, and needs one repair, which always succeeds. A repair takes half the capacity of a new job, and
repairs have priority. The capacity is `c` new jobs a period, and fractions of jobs are allowed. In period $k$, `a[k]` new jobs arrive. They can be served
from the next period on, and so can a job that turns out faulty. Starting empty, return two lists: the new jobs waiting, and the repairs waiting, at the end of
each period.

HINT: Keep two queues. How many repairs fit in a period, and how much capacity do they leave?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $N_k$ count the new jobs and $R_k$ the repairs. Up to $2c$ repairs fit in a period, so $r_k = \min\{R_{k-1}, 2c\}$ are done. They use $r_k/2$ of the capacity,
which leaves $n_k = \min\{N_{k-1},\ c - r_k/2\}$ for new jobs. Then

$$N_k = N_{k-1} - n_k + a_k, \qquad R_k = R_{k-1} - r_k + p\, n_k.$$

A job takes $1 + p/2$ units of capacity on average, so the machine keeps up if fewer than $c/(1 + p/2)$ jobs arrive a period. The book's solution feeds the
first queue with the machine's own output, where the outside arrivals $a_k$ belong.
"""


# %%
def rework(a, c, p):
    ### BEGIN SOLUTION
    N, R, new, repairs = 0, 0, [], []
    for arrivals in a:
        r = min(R, 2 * c)
        n = min(N, c - r / 2)
        N, R = N - n + arrivals, R - r + p * n
        new.append(N)
        repairs.append(R)
    return new, repairs
    ### END SOLUTION


check("1.8.76", rework=rework)

# %% [markdown]
r"""
## Sharing in proportion
"""

# %% [markdown] tags=["context"]
r"""
One server works on $n$ queues. On day $k$ it can do an amount $c_k$ of work, which it shares out in proportion to the amounts $L^i_{k-1}$ that the queues
held at the end of the day before. Work $a^i_k$ arrives for queue $i$ on day $k$, and can be served from day $k + 1$. All amounts are real numbers.
"""

# %% [markdown]
r"""
### Exercise 1.8.70

Write the recursion. Given the list `L` of yesterday's amounts, the list `a` of today's arrivals and today's capacity `c`, return the list of amounts at the end of
today. Your function must also work if all queues were empty.

HINT: First find each queue's share of the capacity, then what it can use of that share.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With the total $T = \sum_j L^j_{k-1}$, queue $i$ gets $c^i_k = c_k L^i_{k-1} / T$, or nothing if $T = 0$. Then

$$d^i_k = \min\{L^i_{k-1}, c^i_k\}, \qquad L^i_k = L^i_{k-1} - d^i_k + a^i_k.$$

So every queue loses the same fraction of its work, $\min\{1, c_k/T\}$, and no capacity is wasted while work is left. The book starts each update from queue 1,
where queue $i$ is meant.
"""


# %%
def next_day(L, a, c):
    ### BEGIN SOLUTION
    total = sum(L)
    done = min(1, c / total) if total else 0
    return [(1 - done) * old + new for old, new in zip(L, a)]
    ### END SOLUTION


check("1.8.70", next_day=next_day)

# %% [markdown]
r"""
### Exercise 1.8.71

Describe a real system that behaves roughly like this. What does the rule do well there, and what does the model leave out?

HINT: Look for one resource that serves several kinds of work, and is planned once a day or week.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A hospital may divide next week's operating hours over its specialties by the lengths of their waiting lists. A machine that makes several product families may
likewise give each a run in proportion to its backlog. The rule needs no forecast, since capacity moves to where work piles up, and no queue is ever shut out. The
model leaves out urgency, the time lost in switching between kinds of work, and the fact that operations come in whole numbers.
"""

# %% [markdown]
r"""
### Exercise 1.8.72

Each queue serves its own work in order of arrival. At the end of day $k$, queue $i$ holds the amount `L` $> 0$, that day's arrivals included. The list `shares` holds
the capacities $c^i_{k+1}, c^i_{k+2}, \ldots$ that it gets on the following days, and is long enough. Return the most days that any work of day $k$ spends in the system,
counting 1 for work that is done on day $k + 1$.

HINT: The last of day $k$'s work is done when everything that was present that evening is done.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The last bit of $a^i_k$ stands at the back of the amount $L^i_k$, and later arrivals stay behind it. It is done after

$$\min\{m : c^i_{k+1} + \cdots + c^i_{k+m} \ge L^i_k\}$$

days. The bound is tight, because that last bit takes just so long. Dividing $L^i_k$ by one day's share will not do: the share changes daily, with the arrivals at *all*
queues. The book gives the number of the day on which the work is done, $k + m$, where the duration $m$ is asked.
"""


# %%
def most_days(L, shares):
    ### BEGIN SOLUTION
    days = 0
    while sum(shares[:days]) < L:
        days += 1
    return days
    ### END SOLUTION


check("1.8.72", most_days=most_days)
