# %% [markdown]
r"""
# 3.1 One formula for any queue

A hospital has two scanners with one waiting room. A patient comes in every 10 minutes on average,
and a scan takes 18. Arrivals are more regular than a Poisson stream, with an SCV of 0.5, and the
scans have an SCV of 0.25. Patients complain about the wait, and there are three proposals:

- (a) new software, which makes every scan 10% shorter;
- (b) strict appointments, so that patients come exactly 10 minutes apart;
- (c) a fixed protocol, so that every scan takes exactly 18 minutes.

**Make a guess.** Put the three in order, from the shortest wait to the longest.

Chapter 2 cannot tell us, because its formulas need Poisson arrivals. For this G/G/2 queue no exact
formula is known. We will build an approximation, and then find out when to trust it.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Discrete, Gamma, Hyperexponential, Uniform
from qlib.steady import erlang_c, sakasegawa, scv_from_counts
from qlib.views import BLUE, GREY, ORANGE, Explorer, Slider, paired_sample, use_style

use_style()

# %% [markdown]
r"""
## One server: all but one term is known

Start with one server, independent gaps $X$ and service times $S$, and load $\rho = E[S]/E[X] < 1$.
In lesson 1.5 a job's wait $W_Q$ gave the next one, $W_Q' = [W_Q + S - X]^+$. What the brackets cut
off is the time $I$ that the server stands idle before that next job.

| $W_Q$ | $S$ | $X$ | $W_Q + S - X$ | next wait $W_Q'$ | idle time $I$ |
|---|---|---|---|---|---|
| 0 | 9 | 5 | 4 | 4 | 0 |
| 4 | 8 | 10 | 2 | 2 | 0 |
| 2 | 7 | 15 | $-6$ | 0 | 6 |

In each row one of the last two entries is 0, and

$$W_Q' - I = W_Q + S - X.$$

In the long run $W_Q'$ and $W_Q$ have the same distribution, so taking means gives
$E[I] = E[X] - E[S]$. Now take variances. On the right the three terms are independent. On the left,
$W_Q' I = 0$ makes the covariance $-E[W_Q]\,E[I]$. Hence

$$V[W_Q] + V[I] + 2 E[W_Q]\,E[I] = V[W_Q] + V[S] + V[X].$$

The variance of the wait cancels, and its mean is left:

$$E[W_Q] = \frac{V[X] + V[S] - V[I]}{2\,(E[X] - E[S])}.$$

This is exact, but $V[I]$ depends on the whole shape of both laws. We do know it for Poisson
arrivals. A job then finds the server idle with chance $1 - \rho$, and that idle time is exponential
like a gap. So $V[I] = 2(1 - \rho)/\lambda^2 - (1 - \rho)^2/\lambda^2 = (1 - \rho^2)\,V[X]$.

**Here is the approximation: use that expression for any arrivals.** The numerator becomes
$\rho^2 V[X] + V[S]$. With the SCVs $C_a^2 = V[X]/E[X]^2$ and $C_s^2 = V[S]/E[S]^2$ this is
$(C_a^2 + C_s^2)\,E[S]^2$, and we have **Kingman's formula**:

$$E[W_Q] \approx \frac{C_a^2 + C_s^2}{2}\;\frac{\rho}{1 - \rho}\;E[S].$$

Near full load the server is hardly ever idle, so a wrong guess at $V[I]$ matters little. At a light
load it can matter a lot.

## More servers

Kingman's formula is the M/M/1 wait, times the mean of the two SCVs. Do the same with $c$ servers,
each of which is busy a fraction $\rho = \lambda E[S]/c$ of the time. The M/M/c wait is

$$P(\text{wait})\;\frac{E[S]}{c\,(1 - \rho)}.$$

The chance of waiting is Erlang's C formula, a sum of $c$ terms. Sakasegawa replaced it by a single
power of $\rho$. His exponent is a fit, not a theorem; the figure shows how close it comes.
"""

# %%
loads = np.linspace(0.02, 0.99, 60)
for c, colour, marker in [(1, GREY, "o"), (3, BLUE, "s"), (20, ORANGE, "^")]:
    exact = [erlang_c(c, c * rho) for rho in loads[::4]]
    plt.plot(loads[::4], exact, marker, color=colour, label=f"c = {c}, exact")
    plt.plot(loads, loads ** (np.sqrt(2 * (c + 1)) - 1), color=colour, label=f"c = {c}, power of ρ")
plt.xlabel("load ρ")
plt.ylabel("chance of waiting in M/M/c")
plt.legend()
plt.show()

# %% [markdown]
r"""
The result is **Sakasegawa's formula**:

$$E[W_Q] \approx \underbrace{\frac{C_a^2 + C_s^2}{2}}_{\text{variability}}\;
\underbrace{\frac{\rho^{\sqrt{2(c+1)} - 1}}{c\,(1 - \rho)}}_{\text{congestion}}\;
\underbrace{E[S]}_{\text{time}}.$$

Each factor is a lever. Halve the summed SCVs and the wait halves. Halve the size of the jobs, with
twice as many of them, and it halves too. The load works through $1/(1 - \rho)$, so that one server
at 95% has over twice the wait of one at 90%. More servers at the same load help twice, in the
denominator and in the exponent.

For the scanners, $\rho = 18/20 = 0.9$. The variability is 0.375 and the congestion
$0.9^{1.449}/0.2 = 4.29$. Times 18 minutes, that is a wait of 29 minutes.
"""


# %%
def approximate_wait(lam, ES, c, ca2, cs2):
    rho = lam * ES / c
    congestion = rho ** (np.sqrt(2 * (c + 1)) - 1) / (c * (1 - rho))
    return (ca2 + cs2) / 2 * congestion * ES


library = sakasegawa(0.1, 18, servers=2, arrival_scv=0.5, service_scv=0.25)
assert np.isclose(approximate_wait(0.1, 18, 2, 0.5, 0.25), library)
print(f"{library:.1f} minutes")

# %% tags=["verify"]
says([library, library / 18 / 0.375, np.sqrt(6) - 1], "29", "4.29", "1.449")
assert sakasegawa(0.95, 1) > 2 * sakasegawa(0.9, 1)

# %% [markdown]
r"""
## The three proposals

`Queue.steady()` falls back on this formula when it has nothing exact, and says so. We hold it
against a simulation of each proposal. Two moments do not fix a law, so the simulation has to choose
one: we take gamma laws.
"""


# %%
def hold_against_simulation(queues, jobs):
    rows = []
    for name, (gaps, service, c) in queues.items():
        formula = approximate_wait(gaps.rate, service.mean, c, gaps.scv, service.scv)
        run = qlib.Queue(arrivals=gaps, service=service, servers=c).simulate(jobs=jobs, seed=1)
        rows.append([name, formula, run.estimate().mean_wait])
    return rows


HEADER = ["case", "formula (minutes)", "simulated (95% interval)"]
patients, scan = Gamma(mean=10, scv=0.5), Gamma(mean=18, scv=0.25)
proposals = {
    "today": (patients, scan, 2),
    "(a) shorter scans": (patients, Gamma(mean=16.2, scv=0.25), 2),
    "(b) appointments": (Deterministic(10), scan, 2),
    "(c) fixed protocol": (patients, Deterministic(18), 2),
}
scanners = hold_against_simulation(proposals, jobs=300_000)
qlib.Table(HEADER, scanners, digits=3)

# %% [markdown]
r"""
The order is **(b), (a), (c)**. Appointments remove two thirds of the variability, and so of the
wait, without adding any capacity. Scans that are only 10% shorter cut the wait by some 60%, because
they nearly double the slack $1 - \rho$. The formula is a minute or two high, but it ranks the
proposals correctly, and that is what it is for.

## When can you trust it?

The explorer draws the formula against the load, and simulates 20,000 jobs at the load you choose.
The scale is logarithmic, so the same distance always means the same *factor* of error. A
triangle on the bottom edge stands for a wait that is too small to show.

1. With one server and an arrival SCV of 1, the formula is exact. What you see is simulation noise.
2. Set the arrival SCV to 0.1, and lower the load from 0.85 to 0.4. Which way does the formula err?
3. Set both SCVs to 1 and the load to 0.6, and add servers. Is the error large as a factor? Is it
   large as a time?
"""

# %% tags=["verify"]
for column in ([row[1] for row in scanners], [row[2].value for row in scanners]):
    assert list(np.argsort(column)) == [2, 1, 3, 0]
    assert 0.56 < 1 - column[1] / column[0] < 0.64
assert all(0.5 < formula - run.value < 2.5 for _, formula, run in scanners)
says(
    [approximate_wait(7.2, 1, 12, 1, 1), qlib.steady.m_m_c(7.2, 1, 12).mean_wait], "0.026", "0.016"
)
for load, low, high in [(0.85, 1, 1.25), (0.4, 3, 4)]:
    regular = qlib.Queue(arrivals=Gamma(mean=1 / load, scv=0.1), service=Gamma(mean=1, scv=0.5))
    found = regular.simulate(jobs=200_000, seed=1).waits.mean()
    assert low < approximate_wait(load, 1, 1, 0.1, 0.5) / found < high


# %%
def draw_error(ax, load, c, ca2, cs2, rng):
    arrivals = np.cumsum(paired_sample(Gamma(mean=1 / (c * load), scv=ca2), 20_000, rng))
    services = paired_sample(Gamma(mean=1, scv=cs2), 20_000, rng)
    run = qlib.fifo(arrivals, services, c).estimate().mean_wait
    formula = approximate_wait(c * load, 1, c, ca2, cs2)
    grid = np.linspace(0.25, 0.97, 70)
    ax.semilogy(grid, approximate_wait(c * grid, 1, c, ca2, cs2), label="formula")
    floor = 1e-3
    ax.vlines(load, max(run.low, floor), max(run.high, floor), color=ORANGE)
    marker = "o" if run.value > floor else "v"
    ax.plot(load, max(run.value, floor), marker, color=ORANGE, clip_on=False, label="simulated")
    ax.set(xlabel="load", ylabel="mean wait (service times)", xlim=(0.25, 1), ylim=(floor, 100))
    ax.legend(loc="upper left")
    return (
        f"The formula gives {formula:.3f} service times. "
        f"The simulation gives {run.value:.3f} ({run.low:.3f} to {run.high:.3f})."
    )


Explorer(
    draw_error,
    load=Slider("load", 0.3, 0.85, 0.7, step=0.05),
    c=Slider("servers", 1, 12, 1),
    ca2=Slider("SCV of the gaps", 0.1, 2, 1, step=0.1),
    cs2=Slider("SCV of the services", 0.1, 2, 0.5, step=0.1),
)

# %% [markdown]
r"""
With nearly regular arrivals the formula is too high: by a little at load 0.85, and by a factor of more
than 3 at load 0.4. With 12 servers at load 0.6 it gives 0.026 service times, where the exact M/M/12 wait
is 0.016. As a factor that is a large error, but nobody would notice either wait.

## Where it fails: two moments are not a law

Here are four arrival streams, all with a mean gap of 10 minutes and an SCV of 4. Each feeds one
server that takes exactly 5 minutes a job. The formula cannot tell them apart.
"""

# %%
streams = {
    "gaps of 5, now and then 90": Discrete({5: 16 / 17, 90: 1 / 17}),
    "hyperexponential gaps": Hyperexponential(mean=10, scv=4),
    "gamma gaps": Gamma(mean=10, scv=4),
    "gaps of 0, now and then 50": Discrete({0: 0.8, 50: 0.2}),
}
cases = {name: (gaps, Deterministic(5), 1) for name, gaps in streams.items()}
bursts = hold_against_simulation(cases, jobs=100_000)
qlib.Table(HEADER, bursts, digits=3)

# %% [markdown]
r"""
It says 10 minutes each time, while the truth runs from 0 to about 25. The first stream owes its
variance to rare long gaps, which only make the server idle: no gap is shorter than a service, so
nobody ever waits. The last brings jobs in clumps. The formula is at its best at a high load with
SCVs up to about 1. For light loads or bursty arrivals, simulate.

## Finding $C_a^2$ when you only have counts

Many records hold no arrival times, only the number of arrivals per day. That can be enough. Job $n$
arrives after a sum of $n$ independent gaps, so around time $t = n/\lambda$ it is early or late with
variance $n V[X] = \lambda t\,V[X]$. If it is a time $d$ early, then by $t$ about $\lambda d$ more
jobs have come. So the count $A(t)$ has variance about $\lambda^2 \cdot \lambda t\,V[X]$. Its mean is
$\lambda t$, and therefore

$$\frac{V[A(t)]}{E[A(t)]} \approx \lambda^2 V[X] = C_a^2.$$

The argument needs a period that holds many gaps. Try it on buses whose gaps are uniform between
3 and 9 minutes, with an SCV of $1/12 = 0.083$.
"""

# %%
buses = np.cumsum(Uniform(3, 9).sample(200_000, seed=1))
ratios = {
    period: scv_from_counts(np.histogram(buses, np.arange(0, buses[-1], period))[0])
    for period in (1, 6, 60, 480)
}
qlib.Table(["period (minutes)", "variance / mean of the counts"], ratios.items(), digits=2)

# %% [markdown]
r"""
In one minute there is either a bus or none, and any stream looks nearly Poisson. Counts per hour
come close. With real data, compare like periods only: if Mondays are busier than Fridays, that
difference inflates the variance too.

## Two exercises, worked

**How long do those buses wait for an inspection?** (Exercise 3.1.7.) It takes 5 minutes, with a
standard deviation of 2. So $\rho = 5/6$ and $C_s^2 = 4/25$, and the formula gives
$\frac{1}{2}(1/12 + 4/25) \cdot 5 \cdot 5 = 3.04$ minutes. Had we assumed Poisson arrivals without
looking, we would have found 14.5.

**What if the waiting room is finite?** (Exercise 3.1.3.) Then the formula does not apply, but one
exact relation survives. If a fraction $\beta$ of the jobs is lost, the servers receive
$\lambda(1 - \beta)$ jobs per unit of time. By Little's law, $\lambda(1 - \beta) E[S]$ of them are busy
on average. So you can measure lost demand by watching only the servers, if you know $\lambda$.

## What to remember

- Mean wait $\approx$ variability $\times$ congestion $\times$ service time. Near full load, a little
  more capacity does a great deal; less variability helps in proportion.
- Sakasegawa's formula is exact for M/G/1 and an approximation otherwise. Use it to compare designs,
  and simulate the one you choose.
- It can be off by a large factor at light loads and with bursty arrivals.
- Over long periods, the variance of the counts divided by their mean estimates $C_a^2$.
"""

# %% tags=["verify"]
assert all(np.isclose(gaps.mean, 10) and np.isclose(gaps.scv, 4) for gaps in streams.values())
assert all(np.isclose(row[1], 10) for row in bursts) and bursts[0][2].value == 0
assert bursts[-1][2].covers(25)
says([approximate_wait(1 / 6, 5, 1, ca2, 0.16) for ca2 in (1 / 12, 1)], "3.04", "14.5")
says(Uniform(3, 9).scv, "0.083")
assert ratios[1] > 0.8 and abs(ratios[60] - 1 / 12) < 0.025
assert not qlib.Queue(arrivals=patients, service=scan, servers=2).steady().exact
