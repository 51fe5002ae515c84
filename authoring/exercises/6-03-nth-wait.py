# %% [markdown]
r"""
# 6.3 The wait of the n-th customer

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Throughout there is one server, and customers arrive as a Poisson process of rate $\lambda$. Customer
$n$ waits $w_n$ in the queue, and finds the server free with chance $a_n$. Customer 0 waits a given time
$v$, the first wait, and is then served like all others. At load $\rho$,

$$E[w_n] = E[w_{n-1}] + \frac{a_n - (1-\rho)}{\lambda}.$$
"""

# %%
import math

import numpy as np

from qlib import Deterministic, Exponential, check
from qlib.transient import mean_wait_of

# %% [markdown]
r"""
## The first few customers
"""

# %% [markdown]
r"""
### Exercise 6.3.1

A ticket window gets a customer every 8 minutes on average, and service is exponential with a mean of
4 minutes. Customer 0 does not wait. Find by hand the mean wait `wait_1` of customer 1, the chance
`free_2` that customer 2 does not wait, and her mean wait `wait_2`. Give the waits in minutes.

HINT: While the server is busy, the next event is a completion with chance $\mu/(\lambda + \mu)$.

HINT: Just after customer 1 arrives there are one or two customers present. How many completions in a
row does customer 2 need in each case?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The load is $1/2$, and a completion beats the next arrival with chance
$(1/4)/(1/4 + 1/8) = 2/3$. So $a_1 = 2/3$, and $E[w_1] = 8\,(2/3 - 1/2) = 4/3$ minutes.

With chance $2/3$ customer 1 is alone, and customer 2 needs one completion before she comes. With chance
$1/3$ customer 0 is still there, and she needs two in a row. By memorylessness the races are
independent:

$$a_2 = \frac23 \cdot \frac23 + \frac13 \cdot \Bigl(\frac23\Bigr)^2 = \frac{16}{27}.$$

Then $E[w_2] = 4/3 + 8\,(16/27 - 1/2) = 56/27$, or 2.07 minutes. That is already half of the
equilibrium wait of 4 minutes: at a low load the queue settles within a handful of customers.
"""

# %%
### BEGIN SOLUTION
win = 2 / 3
wait_1 = 8 * (win - 1 / 2)
free_2 = win * win + (1 - win) * win**2
wait_2 = wait_1 + 8 * (free_2 - 1 / 2)
### END SOLUTION

check("6.3.1", wait_1=wait_1, free_2=free_2, wait_2=wait_2)

# %% tags=["verify"]
says(mean_wait_of(1 / 8, Exponential(mean=4), 2), "2.07")

# %% [markdown]
r"""
### Exercise 6.3.2

Every service takes exactly $b$. Write `next_wait(lam, b, v)`, the mean wait of customer 1 when
customer 0 waits $v$. It should hold at any load.

HINT: When does customer 0 leave, counted from her arrival? What must happen until then for customer 1
to find the server free?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Customer 0 leaves $v + b$ after she came. Customer 1 does not wait if nobody arrives in that time,
so $a_1 = e^{-\lambda(v+b)}$. The recursion, with $\rho/\lambda = b$, gives

$$E[w_1] = v + b - \frac{1 - e^{-\lambda(v+b)}}{\lambda}.$$

Integrating $(v + b - x)\,\lambda e^{-\lambda x}$ over the gaps $x$ from 0 to $v + b$ gives the same. For
a large $v$ the exponential vanishes, and the wait simply changes by a service minus a mean gap.
"""


# %%
def next_wait(lam, b, v):
    ### BEGIN SOLUTION
    return v + b - (1 - math.exp(-lam * (v + b))) / lam
    ### END SOLUTION


check("6.3.2", next_wait=next_wait)

# %% [markdown]
r"""
### Exercise 6.3.3

Find the mean waits in M/M/1 without Mori's recursion, by following the distribution of the number of
customers that each arrival finds. The mean service time is 1, and customer 0 finds nobody. Write
`mm1_waits(rho, last)`, which returns the list $E[w_1], \ldots, E[w_{\text{last}}]$.

HINT: A customer who finds $k$ others waits $k$ on average. Just after her arrival, $k + 1$ are present.

HINT: Each completion beats the next arrival with chance $q = 1/(1+\rho)$. What is the chance that
exactly $j$ of the $k + 1$ leave before that arrival? Treat $j = k + 1$ separately.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Suppose that a customer finds $k$ others, so that $k + 1$ are present. Exactly $j \le k$ of them
leave before the next arrival if completions win $j$ races and then lose one, which has chance
$q^j(1-q)$ with $q = 1/(1+\rho)$. The next customer then finds $k + 1 - j$. With the remaining chance,
$q^{k+1}$, everybody leaves: there is no last race to lose, because the server has stopped.

Applying this step to the whole distribution takes us from one customer to the next. The service in
progress is memoryless, so each customer found costs a full mean service time, and the mean wait is the
mean number found.
"""


# %%
def mm1_waits(rho, last):
    ### BEGIN SOLUTION
    q = 1 / (1 + rho)
    found, waits = [1.0], []
    for _ in range(last):
        following = [0.0] * (len(found) + 1)
        for k, chance in enumerate(found):
            for j in range(k + 1):
                following[k + 1 - j] += chance * q**j * (1 - q)
            following[0] += chance * q ** (k + 1)
        found = following
        waits.append(sum(k * chance for k, chance in enumerate(found)))
    return waits
    ### END SOLUTION


check("6.3.3", mm1_waits=mm1_waits)

# %% tags=["solution"]
print(f"Customer 40 at load 0.9: {mm1_waits(0.9, 40)[-1]:.6f} by this route,")
print(f"and {mean_wait_of(0.9, Exponential(mean=1), 40):.6f} by Mori's.")

# %% [markdown]
r"""
## The long run
"""

# %% [markdown]
r"""
### Exercise 6.3.4

A scanner takes exactly 5 minutes per item, and 9.6 items an hour arrive. Find the `critical` first wait,
in minutes, for which $E[w_1] = v$. Then say how the mean wait develops after a first wait of 4 minutes
(`after_4`), of 10 minutes (`after_10`) and of 25 minutes (`after_25`):

- (a) it rises all the way to equilibrium;
- (b) it falls all the way to equilibrium;
- (c) it falls below equilibrium and then rises to it;
- (d) it stays constant.

HINT: By the recursion, $E[w_1] = v$ exactly if $a_1$ has its equilibrium value.

HINT: In M/D/1 the equilibrium wait is $\rho b/(2(1-\rho))$, and the dip ends at twice that.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Here $\lambda = 0.16$ per minute and $\rho = 0.8$. We need $a_1 = e^{-\lambda(v + 5)} = 0.2$, so
$v = \ln(5)/0.16 - 5 = 5.06$ minutes. The equilibrium wait is $0.8 \times 5/0.4 = 10$ minutes, which puts
the threshold of the dip at 20.

A first wait of 4 is below the critical value: (a). One of 25 is above the threshold: (b). One of 10
lies between the two: (c), although it equals the equilibrium wait. Customer 1 then finds the scanner
free with chance $e^{-2.4} = 0.09$ only, less than 0.2, so the mean has to fall. It reaches 8.50 minutes
at item 7 before it turns.
"""

# %%
### BEGIN SOLUTION
critical = -math.log(0.2) / 0.16 - 5
after_4 = "a"
after_10 = "c"
after_25 = "b"
### END SOLUTION

check("6.3.4", critical=critical, after_4=after_4, after_10=after_10, after_25=after_25)

# %% tags=["solution"]
for v in (4, 10, 25):
    waits = mean_wait_of(0.16, Deterministic(5), [0, 1, 3, 7, 20, 60, 200], first_wait=v)
    print(f"v = {v:2}, items 0, 1, 3, 7, 20, 60, 200:", *(f"{wait:5.2f}" for wait in waits))

# %% tags=["verify"]
dip = mean_wait_of(0.16, Deterministic(5), range(50), first_wait=10)
says([critical, dip.min(), dip.argmin()], "5.06", "8.50", "7")

# %% [markdown]
r"""
### Exercise 6.3.5

You will simulate M/M/1 at load 0.95 from empty, and want to discard all customers before the first one
whose mean wait is at least 95% of equilibrium. Which customer is that by Mori's rule of $2\tau_2$, with
$\tau_2 = (1 + \rho\,C_s^2)/(1-\rho)^2$ (`by_rule`)? Which is it exactly (`exactly`)?

HINT: `mean_wait_of(arrival_rate, service, n)` takes a whole range of customers as `n`. The unit of time
does not matter, so take a mean service time of 1.

HINT: `np.argmax` of an array of `True` and `False` gives the position of the first `True`.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Exponential service has $C_s^2 = 1$, so $\tau_2 = 1.95/0.05^2 = 780$ and the rule says customer 1560.

The equilibrium wait is $0.95/0.05 = 19$ service times, and 95% of it is 18.05. From empty the mean wait
only rises, so we compute it for a few thousand customers and take the first that passes: customer 1676.
The rule is 7% short in customers, but the curve is so flat there that customer 1560 already has 94.3% of
the equilibrium wait. Either way, a run of a thousand customers at this load is all warm-up.
"""

# %%
### BEGIN SOLUTION
by_rule = 2 * 1.95 / 0.05**2
waits = mean_wait_of(0.95, Exponential(mean=1), range(3000))
exactly = int(np.argmax(waits >= 0.95 * 19))
### END SOLUTION

check("6.3.5", by_rule=by_rule, exactly=exactly)

# %% tags=["verify"]
says([by_rule, exactly, 100 * waits[1560] / 19], "1560", "1676", "94.3")

# %% [markdown]
r"""
### Exercise 6.3.6

A counter is overloaded: 18 customers an hour arrive, and service is exponential with a mean of
4 minutes. Customer 0 does not wait. For large $n$ the mean wait approaches a straight line,
$E[w_n] \approx$ `slope` $\times\, n\, +$ `offset`. Find both, in minutes. You may use that in M/M/1 with
$\rho > 1$, a busy period ever ends with chance $1/\rho$.

HINT: Add up the recursion from 1 to $n$. What does $a_1 + a_2 + \dots$ count?

HINT: Each time a busy period ends, exactly one later customer finds the server free, and a new busy
period begins.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Here $\lambda = 0.3$ per minute and $\rho = 1.2$. Adding up the recursion gives

$$E[w_n] = n\,\frac{\rho - 1}{\lambda} + \frac{a_1 + \dots + a_n}{\lambda}.$$

The slope is $0.2/0.3 = 2/3$ minute: each customer brings 4 minutes of work, and only $10/3$ pass until the
next. The sum of all $a_n$ is the mean number of customers after customer 0 who find the server free, which
is the mean number of busy periods that end. At least $k$ of them end with chance $\rho^{-k}$, so that mean
is $1/(\rho - 1) = 5$. The offset is $5/0.3 = 16.7$ minutes.

This is the total time that the server ever stands idle. An overloaded server never makes it up, so every
late customer pays for it. A fluid model, in which the server never idles, misses the offset.
"""

# %%
### BEGIN SOLUTION
slope = (1.2 - 1) / 0.3
offset = 1 / (1.2 - 1) / 0.3
### END SOLUTION

check("6.3.6", slope=slope, offset=offset)

# %% tags=["solution"]
for n in (10, 100, 1000):
    exact = mean_wait_of(0.3, Exponential(mean=4), n)
    print(f"customer {n:4}: exact {exact:6.1f}, line {slope * n + offset:6.1f}")

# %% tags=["verify"]
says(mean_wait_of(0.3, Exponential(mean=4), 3000) - 2000, "16.7")
