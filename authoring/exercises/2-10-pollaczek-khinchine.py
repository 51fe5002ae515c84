# %% [markdown]
r"""
# 2.10 The Pollaczek-Khinchine formula

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

Unless an exercise says otherwise, the queue is M/G/1. Jobs arrive as a Poisson process with rate $\lambda$,
and one server takes them in order of arrival. The service times are independent copies of $S$, whose SCV is
$C_s^2 = V[S] / E[S]^2$, and the load $\rho = \lambda E[S]$ is below 1. $W_Q$ is the wait in the queue and $W$
the sojourn time; $L_Q$ counts the jobs that wait, and $L$ all jobs in the system. In code, `ES` and `ES2`
stand for $E[S]$ and $E[S^2]$.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import check

# %% [markdown]
r"""
## Using the formula
"""

# %% [markdown] tags=["context"]
r"""
In this group you may use the Pollaczek-Khinchine formula,

$$E[W_Q] = \frac{1 + C_s^2}{2} \cdot \frac{\rho}{1 - \rho} \cdot E[S].$$
"""

# %% [markdown]
r"""
### Exercise 2.10.1

What does the formula become when service times are exponential? Return it from
`exponential_wait(rho, ES)`, and show that it agrees with the M/M/1 queue.

HINT: How does the standard deviation of an exponential time compare with its mean?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An exponential time has variance $E[S]^2$, so $C_s^2 = 1$ and the first factor is 1:

$$E[W_Q] = \frac{\rho}{1 - \rho}\, E[S].$$

For the M/M/1 queue we can reach this another way. An arrival finds $E[L] = \rho / (1 - \rho)$ jobs on average.
Each needs a mean time $E[S]$, even the one in service, as its service has no memory. The product is the same.
"""


# %%
def exponential_wait(rho, ES):
    ### BEGIN SOLUTION
    return rho / (1 - rho) * ES
    ### END SOLUTION


check("2.10.1", exponential_wait=exponential_wait)

# %% [markdown]
r"""
### Exercise 2.10.2

In the M/D/1 queue all services take equally long. Return its $E[W_Q]$ from `constant_wait(rho, ES)`, and its
$E[L]$ from `constant_in_system(rho)`. Compare both with the M/M/1 queue.

HINT: What is the variance of a constant?

HINT: Little's law takes you from the wait to $E[L_Q]$. How many jobs are in service, on average?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $C_s^2 = 0$ the wait is half that of the M/M/1 queue:

$$E[W_Q] = \frac{\rho}{2 (1 - \rho)}\, E[S].$$

Multiply by $\lambda$ to get $E[L_Q]$, and add the mean number in service, which is $\rho$:

$$E[L] = \frac{\rho^2}{2 (1 - \rho)} + \rho = \frac{\rho\, (2 - \rho)}{2 (1 - \rho)}.$$

This is *not* half of the M/M/1 value, but $1 - \rho/2$ times it. Constant service halves the queue and leaves
the server as busy as before.
"""


# %%
def constant_wait(rho, ES):
    ### BEGIN SOLUTION
    return rho / (1 - rho) * ES / 2
    ### END SOLUTION


def constant_in_system(rho):
    ### BEGIN SOLUTION
    return rho**2 / (1 - rho) / 2 + rho
    ### END SOLUTION


check("2.10.2", constant_wait=constant_wait, constant_in_system=constant_in_system)

# %% [markdown]
r"""
### Exercise 2.10.3

Service times are uniform on $[0, \alpha]$. Find $E[L]$, and return it from `uniform_in_system(lam, alpha)`.

HINT: The density is $1/\alpha$. Integrate $x$ and $x^2$ against it to find the load and the SCV.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The moments are $E[S] = \int_0^\alpha x\, dx / \alpha = \alpha/2$ and
$E[S^2] = \int_0^\alpha x^2\, dx / \alpha = \alpha^2/3$. So $1 + C_s^2 = E[S^2] / E[S]^2 = 4/3$, whatever $\alpha$
is, and the first factor of the formula is $2/3$. By Little's law,

$$E[L] = \lambda \left(E[W_Q] + E[S]\right) = \frac23 \frac{\rho^2}{1 - \rho} + \rho, \qquad
\rho = \frac{\lambda \alpha}{2}.$$

Although a service may take anything from no time to twice the mean, the queue is nearer to that of M/D/1
(factor $1/2$) than to that of M/M/1 (factor 1). The uniform law has no long tail.
"""


# %%
def uniform_in_system(lam, alpha):
    ### BEGIN SOLUTION
    rho = lam * alpha / 2
    return 2 / 3 * rho**2 / (1 - rho) + rho
    ### END SOLUTION


check("2.10.3", uniform_in_system=uniform_in_system)

# %% [markdown]
r"""
### Exercise 2.10.4

Five jobs an hour arrive, and a service takes between 4 and 6 minutes, uniformly. Give $E[W_Q]$ and $E[W]$ in
minutes, as `wait` and `sojourn`. Give $E[L_Q]$ and $E[L]$ as `in_queue` and `in_system`.

HINT: Work in minutes throughout. A uniform law on $[a, b]$ has variance $(b - a)^2 / 12$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In minutes, $\lambda = 1/12$ and $E[S] = 5$, so $\rho = 5/12$. The variance is $2^2/12 = 1/3$, which
makes $C_s^2 = 1/75$. Then

$$E[W_Q] = \frac{76}{150} \cdot \frac57 \cdot 5 = 1.81 \text{ minutes}, \qquad E[W] = 6.81 \text{ minutes}.$$

Multiplying each by $\lambda$ gives $E[L_Q] = 0.151$ and $E[L] = 0.567$. Their difference is $\rho$, as it must be.

Treating the service as constant would give a wait of 1.79 minutes. A minute either way on a five-minute job is
next to no variability.
"""

# %%
### BEGIN SOLUTION
lam, ES, scv = 5 / 60, 5, (2**2 / 12) / 5**2
wait = (1 + scv) / 2 * lam * ES / (1 - lam * ES) * ES
sojourn = wait + ES
in_queue, in_system = lam * wait, lam * sojourn
### END SOLUTION

check("2.10.4", wait=wait, sojourn=sojourn, in_queue=in_queue, in_system=in_system)

# %% tags=["verify"]
says([wait, sojourn, in_queue, in_system], "1.81", "6.81", "0.151", "0.567")
says(constant_wait(5 / 12, 5), "1.79")
assert np.isclose(qlib.steady.m_g_1(lam, qlib.Uniform(4, 6)).mean_in_system, in_system)

# %% [markdown]
r"""
### Exercise 2.10.5

A machine receives 3 jobs in a working day of 8 hours. A job takes 2 hours on average, with $C_s^2 = 1/2$. Count
working hours only, and give the mean `wait`.

The wait has to come down to 1 hour. What is the `lowest_wait` that can be had by changing only the variability
of the service times? And what is the `longest_service`, the largest mean service time that meets the target if
the SCV stays as it is? Give all three in hours, and say what else might be tried.

HINT: How many jobs arrive per working hour?

HINT: The mean service time is in the load too. Setting the wait to 1 gives a quadratic equation.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $\lambda = 3/8$ an hour the load is $3/4$, and $E[W_Q] = \tfrac34 \cdot 3 \cdot 2 = 4.5$ hours.

The best that steadiness can do is $C_s^2 = 0$. That leaves $\tfrac12 \cdot 3 \cdot 2 = 3$ hours, far from the
target. So we try a mean service time $s$, and ask for

$$\frac34 \cdot \frac{3s/8}{1 - 3s/8} \cdot s = 1, \qquad \text{or} \qquad 9 s^2 + 12 s - 32 = 0.$$

The positive root is $s = 4/3$ hours. Taking a third off the service time takes 78% off the wait.

One could also send work elsewhere: at 2 hours a job the target needs $\rho = 0.4$, or 1.6 jobs a day. A second
machine or planned arrivals would help too, but then the queue is no longer M/G/1.
"""

# %%
### BEGIN SOLUTION
wait = (1 + 1 / 2) / 2 * 3 * 2
lowest_wait = (1 + 0) / 2 * 3 * 2
longest_service = (-12 + np.sqrt(12**2 + 4 * 9 * 32)) / (2 * 9)
### END SOLUTION

check("2.10.5", wait=wait, lowest_wait=lowest_wait, longest_service=longest_service)

# %% tags=["verify"]
says(100 * (1 - 1 / wait), "78")
assert np.isclose(qlib.steady.pollaczek_khinchine(3 / 8, longest_service, 0.5), 1)
assert np.isclose(qlib.steady.pollaczek_khinchine(1.6 / 8, 2, 0.5), 1)

# %% [markdown]
r"""
### Exercise 2.10.6

A desk gets 20 customers an hour, and two people have applied to run it.

- (a) needs 2 minutes a customer on average, with a standard deviation of 1 minute.
- (b) needs 2.1 minutes on average, with a standard deviation of 0.1 minutes.

Give $E[L_Q]$ as the list `in_queue` and $E[L]$ as the list `in_system`, with (a) first and to three decimals. Who
has the `shorter_queue`, and who has `fewer_present` in all? Answer `"a"` or `"b"`.

HINT: Each applicant has a load and an SCV of their own.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** A third of a customer arrives per minute. By Little's law,
$E[L_Q] = \tfrac12 (1 + C_s^2)\, \rho^2 / (1 - \rho)$ and $E[L] = E[L_Q] + \rho$.

| | $\rho$ | $C_s^2$ | $E[L_Q]$ | $E[L]$ |
|---|---|---|---|---|
| (a) | 0.667 | 0.25 | 0.833 | 1.500 |
| (b) | 0.7 | 0.0023 | 0.819 | 1.519 |

The steady applicant (b) has the shorter queue. But (b) also keeps each customer at the desk for longer, and with
that included (a) has fewer present. Which is better depends on whether customers mind being served as much as
they mind waiting. Both differences are below 2%, so the manager may as well decide on other grounds.
"""

# %%
### BEGIN SOLUTION
ES, deviation = np.array([2, 2.1]), np.array([1, 0.1])
rho, scv = 20 / 60 * ES, (deviation / ES) ** 2
in_queue = (1 + scv) / 2 * rho**2 / (1 - rho)
in_system = in_queue + rho
shorter_queue, fewer_present = "b", "a"
### END SOLUTION

check(
    "2.10.6",
    in_queue=in_queue,
    in_system=in_system,
    shorter_queue=shorter_queue,
    fewer_present=fewer_present,
)

# %% tags=["verify"]
says([*rho, *scv], "0.667", "0.7", "0.25", "0.0023")
says([*in_queue, *in_system], "0.833", "0.819", "1.500", "1.519")
assert in_queue[0] / in_queue[1] < 1.02 and in_system[1] / in_system[0] < 1.02

# %% [markdown]
r"""
## Idle time, and a server without a waiting room
"""

# %% [markdown]
r"""
### Exercise 2.10.7

An idle period of the M/G/1 queue runs from a departure that empties the system to the next arrival. Find its
mean, and return it from `mean_idle(lam, ES)`.

HINT: When the period begins, the gap between two arrivals is already under way. Does it matter for how long?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The moment at which the system empties is settled by past arrivals and their services. The future of
a Poisson process is independent of all that, so the time until the next arrival is exponential with rate
$\lambda$, like a whole gap. Its mean is $1/\lambda$.

The service times play no part. A slower server has *fewer* idle periods, not shorter ones. This also gives the mean
busy period: busy and idle time stand as $\rho$ to $1 - \rho$, so it is
$\rho / (\lambda (1 - \rho)) = E[S] / (1 - \rho)$.
"""


# %%
def mean_idle(lam, ES):
    ### BEGIN SOLUTION
    return 1 / lam
    ### END SOLUTION


check("2.10.7", mean_idle=mean_idle)

# %% [markdown]
r"""
### Exercise 2.10.8

The M/G/1/1 queue has no waiting room: a job that finds the server busy is lost. Here $\lambda E[S]$ may have any
positive value. What fraction of the time is the server busy? Return it from `busy_fraction(lam, ES)`.

HINT: Cut time into cycles, each from one departure to the next. What does a cycle consist of?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Every departure leaves the system empty. The server then idles until the next arrival, for a mean time
$1/\lambda$, and works for a mean time $E[S]$. By the renewal reward theorem, the busy fraction is the mean busy time
in a cycle divided by the mean length of a cycle:

$$\frac{E[S]}{1/\lambda + E[S]} = \frac{\lambda E[S]}{1 + \lambda E[S]}.$$

This is less than the offered load $\lambda E[S]$, since part of the work is turned away. It stays below 1 however
fast the jobs come.
"""


# %%
def busy_fraction(lam, ES):
    ### BEGIN SOLUTION
    return ES / (1 / lam + ES)
    ### END SOLUTION


check("2.10.8", busy_fraction=busy_fraction)

# %% [markdown]
r"""
### Exercise 2.10.9

In the M/G/1/1 queue a job that finds the server busy is lost. What fraction of the arriving jobs is that? Return it
from `lost_fraction(lam, ES)`.

HINT: For each job that is served, how many arrive during its service, on average?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** During one service, $\lambda E[S]$ jobs arrive on average, and all of them are lost. So for every job
that is served, $1 + \lambda E[S]$ have arrived, and the fraction lost is

$$\frac{\lambda E[S]}{1 + \lambda E[S]}.$$

This equals the fraction of time that the server is busy (Exercise 2.10.8), just as PASTA says it should. It is also
Erlang's loss formula for one server, which thus holds for any law of service.
"""


# %%
def lost_fraction(lam, ES):
    ### BEGIN SOLUTION
    return lam * ES / (1 + lam * ES)
    ### END SOLUTION


check("2.10.9", lost_fraction=lost_fraction)

# %% [markdown]
r"""
### Exercise 2.10.10

Two servers without a waiting room have the same arrival rate and the same service times. One has Poisson arrivals,
and the other does not. Why need they not lose the same fraction of their jobs? Give an example.

HINT: Let every service take 8 minutes, with 6 arrivals an hour. How would you time the arrivals to lose few? And to
lose many?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The loss is the fraction of *arrivals* that find the server busy. That depends on how soon one arrival
follows another, and the rate alone does not tell. Take services of 8 minutes and 6 arrivals an hour.

- With one arrival every 10 minutes, nobody is lost, although the server is busy 80% of the time.
- With six arrivals in the first minute of each hour, five of the six are lost, although the server is busy only 13% of
  the time.
- With Poisson arrivals, 44% are lost and the server is busy 44% of the time.

Only in the last case can we count on arrivals to see the time average.
"""

# %% tags=["verify"]
says([100 * 8 / 60, 100 * lost_fraction(0.1, 8)], "13", "44")

# %% [markdown]
r"""
## Deriving the formula
"""

# %% [markdown] tags=["context"]
r"""
The remaining service time $S_r$ is the time that the job in service still needs. It is 0 while the server is idle.
$E[S_r]$, or `ESr` in code, is its average over all time.
"""

# %% [markdown]
r"""
### Exercise 2.10.11

Express $E[W_Q]$ in terms of $E[S_r]$, $E[L_Q]$ and $E[S]$, and return it from `wait_by_parts(ESr, ELQ, ES)`. Where does
your argument need Poisson arrivals, and where the order of service?

HINT: You have just arrived. List what has to happen before your service can start.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** An arrival waits for the rest of the current service, and then for a whole service of each job in the
queue. Because service is in order of arrival, it waits for all of those and for nobody who comes later.

The jobs in the queue have not started, so their service times have had no effect on the length of the queue. Each
therefore has mean $E[S]$, however many there are, and

$$E[W_Q] = E[S_r] + E[L_Q]\, E[S].$$

The argument is about what *arrivals* find, whereas $E[S_r]$ and $E[L_Q]$ are averages over *time*. Poisson arrivals make
the two equal.
"""


# %%
def wait_by_parts(ESr, ELQ, ES):
    ### BEGIN SOLUTION
    return ESr + ELQ * ES
    ### END SOLUTION


check("2.10.11", wait_by_parts=wait_by_parts)

# %% [markdown]
r"""
### Exercise 2.10.12

Suppose that you know $E[S_r]$ and the load, and nothing else. Find $E[W_Q]$, and return it from
`wait_from_remainder(ESr, rho)`.

HINT: Split the wait into the part due to the job in service and the part due to the queue, as in Exercise 2.10.11.

HINT: Little's law gives a second relation between the length of the queue and the wait.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The jobs in the queue hold $E[L_Q]\, E[S]$ of work. By Little's law $E[L_Q] = \lambda E[W_Q]$, so this is
$\rho\, E[W_Q]$. Adding the job in service,

$$E[W_Q] = E[S_r] + \rho\, E[W_Q], \qquad \text{so} \qquad E[W_Q] = \frac{E[S_r]}{1 - \rho}.$$

A fraction $\rho$ of all waiting is thus for jobs that were themselves still waiting when you came.
"""


# %%
def wait_from_remainder(ESr, rho):
    ### BEGIN SOLUTION
    return ESr / (1 - rho)
    ### END SOLUTION


check("2.10.12", wait_from_remainder=wait_from_remainder)

# %% [markdown]
r"""
### Exercise 2.10.13

Job $k$ starts its service at $\tilde A_k$ and departs at $D_k$, and $D(s)$ counts the departures up to time $s$. Explain why
job $k$ contributes $(D_k - s)\, \mathbf{1}_{\tilde A_k \le s < D_k}$ to the remaining service time at time $s$, and sketch
this function. Then explain why the area under the graph of $S_r$ up to time $t$ is

$$Y(t) = \int_0^t \left(D_{D(s)+1} - s\right) \mathbf{1}_{L(s) > 0}\, ds.$$

HINT: If seven jobs have left and the system is not empty, which job is in service?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Job $k$ is in service from $\tilde A_k$ until $D_k$, and at a time $s$ in between it has $D_k - s$ to go. Before
and after, it is not the job in service, and the indicator makes its contribution 0. The graph is a triangle: it jumps to
$S_k$ and falls with slope $-1$.

Jobs leave in order. So if $D(s)$ of them have left and anybody is present, the one in service is number $D(s) + 1$, and
$S_r = D_{D(s)+1} - s$. If the system is empty, that job has yet to arrive, and the indicator of $L(s) > 0$ keeps it out.
The integrand is therefore $S_r$ at time $s$. The figure evaluates it for three jobs.
"""

# %% tags=["solution"]
from qlib.views import use_style

use_style()
path = qlib.fifo([1, 2, 10], [3, 4, 2])
s = np.arange(0, 14, 0.01)
next_departure = np.append(path.departures, 0)[path.departed(s)]
integrand = (next_departure - s) * (path.in_system(s) > 0)
plt.fill_between(s, integrand, alpha=0.5)
for k, start in enumerate(path.starts, start=1):
    plt.text(start + 0.2, 0.3, f"job {k}")
plt.xlabel("time s (minutes)")
plt.ylabel("remaining service (minutes)")
plt.show()

# %% tags=["verify"]
assert np.allclose(integrand, path.remaining_service(s))

# %% [markdown]
r"""
### Exercise 2.10.14

Let $Y(t)$ be the area under the graph of $S_r$ up to time $t$. Use the renewal reward theorem to find $E[S_r]$, and return
it from `mean_remainder(lam, ES2)`. Then derive the Pollaczek-Khinchine formula from it.

HINT: Look at $Y$ at the departure times. How much does it grow from one to the next?

HINT: For the last step, use Exercise 2.10.12.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Between $D_{k-1}$ and $D_k$ the server may first be idle, which adds no area. Then $S_r$ falls from $S_k$ to 0
in a time $S_k$, a triangle of area $S_k^2/2$. The mean reward for a departure is thus $E[S^2]/2$. In a stable queue
departures have rate $\lambda$, and so

$$E[S_r] = \lim_{t \to \infty} \frac{Y(t)}{t} = \frac{\lambda E[S^2]}{2}.$$

Divide by $1 - \rho$, and put in $E[S^2] = (1 + C_s^2)\, E[S]^2$:

$$E[W_Q] = \frac{\lambda E[S^2]}{2 (1 - \rho)} = \frac{1 + C_s^2}{2} \frac{\rho}{1 - \rho}\, E[S].$$
"""


# %%
def mean_remainder(lam, ES2):
    ### BEGIN SOLUTION
    return lam * ES2 / 2
    ### END SOLUTION


check("2.10.14", mean_remainder=mean_remainder)

# %% [markdown]
r"""
### Exercise 2.10.15

Write $\lambda E[S^2]$ in terms of $\rho$, $E[S]$ and $C_s^2$, and return it from `rate_times_moment(rho, ES, scv)`.

HINT: The second moment is the variance plus something.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** As $V[S] = C_s^2 E[S]^2$, we have $E[S^2] = V[S] + E[S]^2 = (1 + C_s^2)\, E[S]^2$. One factor $E[S]$ joins
$\lambda$ to make the load:

$$\lambda E[S^2] = (1 + C_s^2)\, \rho\, E[S].$$

The units agree. On the left a rate times a squared time is a time, and on the right only $E[S]$ has a unit.
"""


# %%
def rate_times_moment(rho, ES, scv):
    ### BEGIN SOLUTION
    return (1 + scv) * rho * ES
    ### END SOLUTION


check("2.10.15", rate_times_moment=rate_times_moment)

# %% [markdown]
r"""
## The job that you find in service
"""

# %% [markdown] tags=["context"]
r"""
$S_r$ is the time that the job in service still needs when a new job arrives, and 0 if the server is idle. So $E[S_r]$ is an
average over all arrivals, and $E[S_r \mid S_r > 0]$ is an average over those who find the server busy.
"""

# %% [markdown]
r"""
### Exercise 2.10.16

Express $E[S_r]$ in terms of the load and `if_busy` $= E[S_r \mid S_r > 0]$. Return it from `over_all(rho, if_busy)`.

HINT: Split the arrivals into two groups. What share of them is in each, and why?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The server is busy for a fraction $\rho$ of the time. By PASTA, that is also the fraction of arrivals who find it
busy. The others find a remaining service time of 0, so

$$E[S_r] = \rho\, E[S_r \mid S_r > 0] + (1 - \rho) \cdot 0 = \rho\, E[S_r \mid S_r > 0].$$
"""


# %%
def over_all(rho, if_busy):
    ### BEGIN SOLUTION
    return rho * if_busy
    ### END SOLUTION


check("2.10.16", over_all=over_all)

# %% [markdown]
r"""
### Exercise 2.10.17

A student argues: "Exponential service has no memory, so in the M/M/1 queue $E[S_r] = E[S]$." Find the flaw, and return the
right $E[S_r]$ from `exponential_remainder(rho, ES)`.

HINT: What would the student's claim say about a shop with one customer a year?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Lack of memory says that a service *under way* still needs $E[S]$ on average. That is a statement about
$E[S_r \mid S_r > 0]$. But a fraction $1 - \rho$ of the arrivals find no service under way, and count as 0. Hence
$E[S_r] = \rho\, E[S]$.

The student's value would give a mean wait of at least $E[S]$ even in a shop that is nearly always empty.
"""


# %%
def exponential_remainder(rho, ES):
    ### BEGIN SOLUTION
    return rho * ES
    ### END SOLUTION


check("2.10.17", exponential_remainder=exponential_remainder)

# %% [markdown]
r"""
### Exercise 2.10.18

Starting from $E[S_r] = \lambda E[S^2]/2$, find $E[S_r \mid S_r > 0]$ in terms of the moments of $S$ alone. Return it from
`remainder_if_busy(ES, ES2)`.

HINT: What is $P(S_r > 0)$? Write it with $\lambda$ in it.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Only arrivals with $S_r > 0$ add to $E[S_r]$, and they are a fraction $\rho = \lambda E[S]$ of all. So

$$E[S_r \mid S_r > 0] = \frac{E[S_r]}{\rho} = \frac{E[S^2]}{2\, E[S]} = \frac{1 + C_s^2}{2}\, E[S].$$

The arrival rate cancels: it decides how often you find a service under way, but not what that service is like. If
$C_s^2 > 1$, what is *left* of the service you find is on average longer than a *whole* ordinary service, because you are
more likely to arrive during a long one. The experiment has services of 1 or 11 minutes, with a mean of 2, and the formula
gives 3.25.
"""


# %%
def remainder_if_busy(ES, ES2):
    ### BEGIN SOLUTION
    return ES2 / (2 * ES)
    ### END SOLUTION


check("2.10.18", remainder_if_busy=remainder_if_busy)

# %% tags=["solution"]
law = qlib.Discrete({1: 0.9, 11: 0.1})
path = qlib.Queue(arrivals=qlib.Exponential(rate=0.3), service=law).simulate(jobs=50_000, seed=1)
found = path.remaining_service(path.arrivals, left=True)[path.waits > 0]
print("mean remainder found by those who wait:", qlib.paths.mean_estimate(found))

# %% tags=["verify"]
says(remainder_if_busy(law.mean, law.moment(2)), "3.25")
assert qlib.paths.mean_estimate(found).covers(3.25)

# %% [markdown]
r"""
### Exercise 2.10.19

True or false: if $V[S] = 0$, then
$E[S_r \mid S_r > 0] = E[S]/2$.

HINT: Start from the result of Exercise 2.10.18. What does a variance of 0 tell you about $E[S^2]$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. By Exercise 2.10.18 the mean is $E[S^2] / (2 E[S])$. With $V[S] = 0$ we have $E[S^2] = E[S]^2$, and one
factor $E[S]$ cancels. In general

$$\frac{E[S^2]}{2\, E[S]} = \frac{E[S]}{2} + \frac{V[S]}{2\, E[S]},$$

so the converse holds too: "half a service is left" is right *only* for constant service times, and too low for every other
law.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION

check("2.10.19", answer=answer)

# %% [markdown]
r"""
### Exercise 2.10.20

In an M/D/1 queue every service takes a time $T$. Return $E[S_r \mid S_r > 0]$ from `constant_if_busy(T)`. Can you find the
whole distribution of $S_r$, given that it is positive?

HINT: During one service, for how long is the remaining time at most $x$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In every service the remaining time runs down evenly from $T$ to 0, and is at most $x$ during the last $x$ time
units. That is a fraction $x/T$ of all busy time, and Poisson arrivals see the same fraction. So the remainder that they find
is uniform on $[0, T]$, with mean $T/2$. The general formula agrees: $E[S^2] / (2 E[S]) = T^2 / (2T)$.
"""


# %%
def constant_if_busy(T):
    ### BEGIN SOLUTION
    return T / 2
    ### END SOLUTION


check("2.10.20", constant_if_busy=constant_if_busy)

# %% [markdown]
r"""
### Exercise 2.10.21

Service times are uniform on $[0, \alpha]$. Use $E[S_r \mid S_r > 0] = E[S^2] / (2 E[S])$ to write `uniform_if_busy(alpha)`. Why
is the result not half of the mean service time?

HINT: Find both moments by integrating against the density $1/\alpha$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** With $E[S] = \alpha/2$ and $E[S^2] = \int_0^\alpha x^2\, dx / \alpha = \alpha^2/3$,

$$E[S_r \mid S_r > 0] = \frac{\alpha^2/3}{\alpha} = \frac{\alpha}{3}.$$

Half of the mean would be $\alpha/4$. But a service of length $x$ catches arrivals in proportion to $x$, so the one that you
find has density $2x / \alpha^2$ and mean $2\alpha/3$. It is half of *that* service which is left.
"""


# %%
def uniform_if_busy(alpha):
    ### BEGIN SOLUTION
    return alpha / 3
    ### END SOLUTION


check("2.10.21", uniform_if_busy=uniform_if_busy)

# %% [markdown]
r"""
### Exercise 2.10.22

Service times are exponential with rate $\mu$. Use $E[S_r \mid S_r > 0] = E[S^2] / (2 E[S])$ to write `exponential_if_busy(mu)`.
Could you have known the result without computing?

HINT: Integrate $x^2 \mu e^{-\mu x}$ by parts, or use the variance of the exponential law.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Integration by parts gives $E[S^2] = \int_0^\infty 2x e^{-\mu x}\, dx = (2/\mu)\, E[S] = 2/\mu^2$. Hence

$$E[S_r \mid S_r > 0] = \frac{2/\mu^2}{2/\mu} = \frac{1}{\mu}.$$

Lack of memory says the same: what is left of a service is like a new one. The two views fit together because the service that
you land in is twice as long as an ordinary one on average, and you land halfway through it.
"""


# %%
def exponential_if_busy(mu):
    ### BEGIN SOLUTION
    return 1 / mu
    ### END SOLUTION


check("2.10.22", exponential_if_busy=exponential_if_busy)

# %% [markdown]
r"""
## Mixing two kinds of job
"""

# %% [markdown]
r"""
### Exercise 2.10.23

Each job is of type 1 with chance $p$ and of type 2 otherwise, independently of everything else. A job of type $i$ has a service
time $S_i$, for instance an exponential one, with mean `m1` or `m2` and variance `v1` or `v2`.
Find the mean and the variance of the service time $S$ of an arbitrary job. Return them from `mixed_mean(p, m1, m2)` and
`mixed_variance(p, m1, m2, v1, v2)`. Can $S$ vary if neither $S_1$ nor $S_2$ does?

HINT: Condition on the type. That works for $E[S]$ and for $E[S^2]$, but not for the variance directly.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Write $q = 1 - p$ and $m_i = E[S_i]$. Conditioning on the type gives

$$E[S] = p\, m_1 + q\, m_2, \qquad E[S^2] = p \left(V[S_1] + m_1^2\right) + q \left(V[S_2] + m_2^2\right).$$

Subtract $E[S]^2 = p^2 m_1^2 + 2pq\, m_1 m_2 + q^2 m_2^2$. As $p - p^2 = q - q^2 = pq$, the terms with the means form a square:

$$V[S] = p\, V[S_1] + q\, V[S_2] + pq\, (m_1 - m_2)^2.$$

The first two terms are the variance within the types, and the last is the variance between them. It remains when both types
have constant times. Nine washes of exactly 4 minutes to one of exactly 24 have variance $0.9 \times 0.1 \times 20^2 = 36$, as much
as an exponential time with the same mean. Nowhere did we use the laws of $S_1$ and $S_2$. If they are exponential, put in
$V[S_i] = m_i^2$.
"""


# %%
def mixed_mean(p, m1, m2):
    ### BEGIN SOLUTION
    return p * m1 + (1 - p) * m2
    ### END SOLUTION


def mixed_variance(p, m1, m2, v1, v2):
    ### BEGIN SOLUTION
    return p * v1 + (1 - p) * v2 + p * (1 - p) * (m1 - m2) ** 2
    ### END SOLUTION


check("2.10.23", mixed_mean=mixed_mean, mixed_variance=mixed_variance)

# %% tags=["verify"]
says([mixed_variance(0.9, 4, 24, 0, 0), qlib.Discrete({4: 0.9, 24: 0.1}).var], "36", "36")
