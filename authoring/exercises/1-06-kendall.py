# %% [markdown]
r"""
# 1.6 Kendall's notation

Run the first cell. Most of these exercises ask you to put the name of a queue into words. Write
your answer down before you look at a hint, and then compare it with the solution. Where there is a
work cell, replace the `...` and run it to have your answer checked.

The wait of a job is its time in the queue, without its own service.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## Three letters
"""

# %% [markdown]
r"""
### Exercise 1.6.1

Describe the $M/M/1$ queue in words. Include what the name implies without showing it.

HINT: Take the three places in turn. Then ask how many jobs fit in, who goes next, and which times
depend on each other.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The first $M$ says that the gaps between arrivals are exponential, so that jobs arrive
as a Poisson process. The second says that the service times are exponential too, with a rate of
their own. There is one server.

As there is no fourth place, any number of jobs can wait. They are served in order of arrival, and
all gaps and service times are independent. A help desk with one employee, many unrelated callers,
and mostly short calls with now and then a long one comes close.
"""

# %% [markdown]
r"""
### Exercise 1.6.2

How many numbers must you be given, besides the name, to fix the model of an $M/M/1$ queue
completely? Leave aside the state in which it starts. Give the count as `parameters`.

HINT: What does it take to single out one exponential distribution? What does the name fix already?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Two: the arrival rate $\lambda$ and the service rate $\mu$. An exponential
distribution is fixed by its rate, so there is no separate variance to choose. The number of servers
and the unlimited room are in the name.

The load $\lambda/\mu$ alone is not enough. It does not tell whether a service takes seconds or
days, and so it cannot give a waiting time.
"""

# %%
### BEGIN SOLUTION
parameters = 2
### END SOLUTION


check("1.6.2", parameters=parameters)

# %% [markdown]
r"""
### Exercise 1.6.3

Describe the $D/D/1$ queue. If it starts empty, does anybody ever wait?

HINT: Call the gap $a$ and the service time $b$, and follow the first three jobs. There are two
cases.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Jobs arrive at fixed intervals $a$, each needs the same service time $b$, and there is
one server. Think of bottles on a belt that pass a filling machine. Nothing is random.

If $b \le a$, each job has left by the time that the next one comes, and nobody waits, even if the
server is never idle. If $b > a$, each job waits $b - a$ longer than the one before. Job $k$ then
waits $(k - 1)(b - a)$, which grows without bound.
"""

# %% [markdown]
r"""
### Exercise 1.6.4

True or false: in an $M/M/c$ queue the arrivals form a Poisson process, and each of $c$ servers
takes an exponentially distributed time for a job.

HINT: The first letter describes the gaps. What do such gaps imply for the counts?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. The first $M$ stands for independent exponential gaps, and by lesson 1.4 that is
the same as a Poisson process. The second $M$ gives the service times, and $c$ is the number of
servers.

The servers all have the same rate and take their jobs from *one* queue, as in a post office with
numbered tickets. A supermarket with a line at each till is a different model.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION


check("1.6.4", answer=answer)

# %% [markdown]
r"""
## Room, rates and batches
"""

# %% [markdown]
r"""
### Exercise 1.6.5

Describe the $M/M/c/K$ queue. How many jobs can be waiting at most, and what happens to a job that
finds no room?

HINT: Decide first which jobs $K$ counts.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Jobs arrive as a Poisson process, and $c$ servers have exponential service times. The
system holds at most $K$ jobs, *including* those in service, so at most $K - c$ can wait. A job that
finds $K$ others is lost and does not come back.

A barber's shop with 2 barbers and 3 chairs for waiting is $M/M/2/5$. Some authors would write a 3
in the last place, so check the convention when you use another source.
"""

# %% [markdown]
r"""
### Exercise 1.6.6

Describe the $M/M/c/c$ queue, and give an example. How would you measure its quality of service?

HINT: Work out the number of waiting places.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Arrivals are Poisson and service times exponential, and there is room for exactly as
many jobs as there are servers. So there is no waiting place: a job starts at once or is lost. This
is called a *loss system*. In a car park the spaces are the servers, and in an intensive care unit
the beds are.

The mean wait is 0 however bad things are, so it tells us nothing. What counts is the fraction of
arrivals that is turned away, which lesson 2.6 computes.
"""

# %% [markdown]
r"""
### Exercise 1.6.7

Describe the $M(n)/M(n)/1$ queue. Give a reason why each of the two rates might behave in this way.

HINT: The $n$ is the number of jobs in the system at that moment.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** There is one server, and the rates depend on the number $n$ of jobs present. As long
as there are $n$, the time to the next arrival is exponential with rate $\lambda(n)$, and the time
to the next departure is exponential with rate $\mu(n)$. When $n$ changes, the rates change with it.

Arrivals may slow down because a long line puts people off, and service may speed up because a cook
hurries when orders pile up. The model covers more than its name suggests. With $\lambda(n) = 0$ for
$n \ge K$ the room is limited, and with $\mu(n) = \min(n, c)\,\mu$ the number of jobs moves as if
there were $c$ servers.
"""

# %% [markdown]
r"""
### Exercise 1.6.8

Describe the $M^X/M/1$ queue. Do its *jobs* arrive as a Poisson process?

HINT: The superscript belongs to the first letter. It is a random number of jobs, and not a time.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** *Batches* arrive as a Poisson process. Each holds a random number of jobs, distributed
as $X$ and independent of all else. One server handles the jobs one by one, each in an exponential
time. An example is a packer who gets orders that consist of several items.

Unless every batch is a single job, the jobs do not form a Poisson process, since several come at
the same instant. Their stream is called *compound Poisson*. If batches come at rate $\lambda$, then
jobs come at rate $\lambda E[X]$.
"""

# %% [markdown]
r"""
## General distributions
"""

# %% [markdown]
r"""
### Exercise 1.6.9

Describe the $M/G/1$ queue. Why is it often more realistic than $M/M/1$?

HINT: Lesson 1.4 gave a reason why arrivals tend to be Poisson. Does it apply to services?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Jobs arrive as a Poisson process at one server. The service times are independent and
share one distribution, which may be any with a finite mean.

Arrivals from many unrelated customers are close to Poisson by their nature. But a service time
depends on the task, and need not be memoryless at all: an oil change always takes about as long,
whereas repairs vary enormously. $M/G/1$ keeps the assumption that usually holds, and drops the
doubtful one.
"""

# %% [markdown]
r"""
### Exercise 1.6.10

Describe the $M/G/\infty$ queue. How long does a job wait, and what is left to find out?

HINT: Can an arrival ever find all servers busy?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Arrivals are Poisson, service times have any distribution, and there is no limit to
the number of servers. Every job starts at once, so its wait is 0 and its sojourn time is its own
service time. Jobs never affect each other.

What is of interest is how many are present. Visitors to a museum each "serve" themselves, and the
director wants to know how full the rooms get. The model also shows how many servers a real system
would need for hardly anyone to wait.
"""

# %% [markdown]
r"""
### Exercise 1.6.11

Describe the $G/G/1$ queue. Does it cover every queue with one server?

HINT: The letters say nothing about the two distributions. What does the notation still take for
granted?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** There is one server with unlimited room, who works in order of arrival. The gaps have
any distribution with a finite mean, and so have the service times. The two $G$s need not stand for
the same distribution.

It does not cover everything. We still assume that all gaps have one distribution, that all service
times have one, and that they are all independent. That rules out a rush hour, or a server who
speeds up when the line is long. Some books write $GI/G/1$ to stress the independence.
"""

# %% [markdown]
r"""
### Exercise 1.6.12

Describe the $M/D/1$-LIFO queue. If no service is interrupted, what differs from the ordinary
$M/D/1$ queue, and what stays the same?

HINT: All jobs take equally long. Could you tell the order of service from the times at which jobs
leave?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Arrivals are Poisson, every service takes the same time, and there is one server. LIFO
means last in, first out: when the server falls free, it takes the waiting job that came *last*,
like the top crate of a stack.

As all services are equal, they start and end at the same moments as under first in, first out. The
number in the system is therefore the same at all times, and so are the total and the mean of the
waits. Only their division changes. Many jobs get through sooner, while one at the bottom of the
stack can stay for very long.
"""

# %% [markdown]
r"""
### Exercise 1.6.13

True or false: every $M/D/1$ queue is also an $M/G/c$ queue, for a suitable $c$.

HINT: Compare the names place by place. What does $G$ demand of a distribution?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** True. Both have Poisson arrivals. A constant service time is one of the distributions
that $G$ allows, and $c = 1$ is one of the possible numbers of servers. So any result for $M/G/c$
applies to $M/D/1$, with a variance of 0 for the service times. It does not work the other way: a
formula for $M/D/1$ need not hold once the services vary.
"""

# %%
### BEGIN SOLUTION
answer = True
### END SOLUTION


check("1.6.13", answer=answer)

# %% [markdown]
r"""
## Order of service and waiting time
"""

# %% [markdown]
r"""
### Exercise 1.6.14

Whenever a server falls free, it takes the waiting job with the shortest service time. This rule is
called shortest processing time first (SPTF), or shortest job first. What speaks for it, and what
against it, compared with serving in order of arrival?

HINT: Two jobs wait, of 1 and of 10 minutes. Add up their waits for both orders.

HINT: Now imagine being the long job on a busy day. What could the server promise you?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** *For.* With jobs of 1 and 10 minutes, the second in line waits 10 if the long one goes
first, and 1 if the short one does. Putting the shorter of two neighbours first always lowers the
total wait. So SPTF cuts the mean wait, and with it the mean number of jobs in the system, without
any extra capacity.

*Against.* Long jobs are overtaken again and again, and at a high load they can wait very long. A
wait now depends on jobs that have yet to come, so it is hard to promise a time, and due dates play
no part. The service times must be known beforehand, and customers gain by understating them.

The experiment gives both rules the same 100,000 jobs, with Poisson arrivals and exponential
services of 1 minute on average.
"""

# %% tags=["solution"]
import numpy as np

import qlib
from qlib.paths import shortest_job_first

rng = np.random.default_rng(1)
gaps, services = rng.exponential(1, (2, 100_000))
runs = {
    (load, name): rule(np.cumsum(gaps) / load, services)
    for load in (0.5, 0.9)
    for name, rule in [("FIFO", qlib.fifo), ("SPTF", shortest_job_first)]
}
qlib.Table(
    ["load", "rule", "mean wait in minutes (95% interval)", "variance", "longest wait"],
    [
        [*case, run.estimate().mean_wait, run.waits.var(), run.waits.max()]
        for case, run in runs.items()
    ],
    digits=3,
)

# %% [markdown] tags=["solution"]
r"""
SPTF lowers the mean at both loads; under FIFO the exact means are 1 and 9. It raises the variance
of the waits at load 0.9, but lowers it at load 0.5. The book expects a larger variance in general,
and also a larger $C_s^2$. That is the SCV of the service times, which no order of service can
change.
"""

# %% tags=["verify"]
from scipy.integrate import quad
from scipy.special import gammainc


def exact_sptf(lam):
    """The mean and variance of the wait, from the formulas for non-preemptive priorities."""

    def free(x):
        return 1 - lam * gammainc(2, x)

    def second(x):
        return 2 * lam / free(x) ** 3 + 4 * lam**2 * gammainc(3, x) / free(x) ** 4

    mean = quad(lambda x: np.exp(-x) * lam / free(x) ** 2, 0, 50)[0]
    return mean, quad(lambda x: np.exp(-x) * second(x), 0, 50)[0] - mean**2


for load, fifo_mean, fifo_variance, rises in [(0.5, 1, 3, False), (0.9, 9, 99, True)]:
    mean, variance = exact_sptf(load)
    assert mean < fifo_mean and (variance > fifo_variance) == rises
    assert runs[load, "SPTF"].estimate().mean_wait.covers(mean)
    assert runs[load, "FIFO"].estimate().mean_wait.covers(fifo_mean)
    assert (runs[load, "SPTF"].waits.var() > runs[load, "FIFO"].waits.var()) == rises
assert round(exact_sptf(0.5)[1], 2) == 2.04 and round(exact_sptf(0.9)[1]) == 209

# %% [markdown]
r"""
### Exercise 1.6.15

A job arrives at a $G/G/1$ queue and finds $n$ jobs in the system, where $n$ is large. Service times
have mean `ES` and variance `VS`. Count the service under way as if it had only just begun. Which
distribution does the central limit theorem suggest for the job's wait in the queue? Let
`wait_moments(n, ES, VS)` return its mean and its variance.

HINT: Write the wait as a sum. How many terms does it have, and are they independent?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The job starts when the $n$ jobs in front of it are done, so
$W_Q = S_1 + \cdots + S_n$. The terms are independent and have the same distribution, so their means
add and so do their variances. By the central limit theorem the sum is approximately *normal*, with

$$E[W_Q] = n\,E[S], \qquad V[W_Q] = n\,V[S].$$

The gaps play no part, since later arrivals go behind this job. The book's last line has $E[X]$
where $E[S]$ is meant.

The standard deviation grows only as $\sqrt{n}$, so a long line gives a *relatively* predictable
wait. Counting the current service in full is exact for exponential services. Otherwise it changes
one term in $n$, which matters little if $n$ is large.
"""


# %%
def wait_moments(n, ES, VS):
    ### BEGIN SOLUTION
    return n * ES, n * VS
    ### END SOLUTION


check("1.6.15", wait_moments=wait_moments)
