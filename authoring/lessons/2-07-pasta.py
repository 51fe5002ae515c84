# %% [markdown]
r"""
# 2.7 Poisson arrivals see time averages

A clinic has one X-ray room. On average a patient comes every 10 minutes and needs the room for 7,
so the machine's log shows it in use 70% of the time. The manager is asked how often patients have
to wait, and answers, "70%, of course."

**Make a guess.** Is she right if patients come by appointment, exactly 10 minutes apart? If they
walk in at random? If they come in bursts, off the bus?

The log watches the room all day. A patient sees it at one moment only, the moment of arrival. We
will find the exact link between these two views, and the case in which they agree.
"""

# %%
import matplotlib.pyplot as plt
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Gamma, RateProfile
from qlib.views import BLUE, GREY, ORANGE, SKY, Choice, Explorer, Slider, paired_sample, use_style

use_style()

# %% [markdown]
r"""
## Forty minutes, seen in two ways

Four patients have appointments at minutes 5, 15, 25 and 35. They need 6, 13, 4 and 5 minutes. The
figure shows $L(t)$, the number present, with a dot for what each patient finds on coming in.
"""

# %%
session = qlib.fifo([5, 15, 25, 35], [6, 13, 4, 5])
found = session.in_system(session.arrivals, left=True)

fig, ax = plt.subplots(figsize=(8, 2.4))
ax.step(*session.steps(), where="post", label="L(t), as in the log")
ax.plot(session.arrivals, found, "o", markersize=8, label="what an arrival finds")
ax.set(xlabel="time (minutes)", ylabel="patients present", yticks=[0, 1, 2])
ax.legend(loc="upper left")
plt.show()

# %% [markdown]
r"""
As in lesson 2.4, let $Y(n,t)$ be the time up to $t$ with $n$ jobs present, and $A(n,t)$ the number
of the $A(t)$ arrivals that find $n$. From these we form three ratios, whose long-run values are

$$p(n) = \lim_{t \to \infty} \frac{Y(n,t)}{t}, \qquad
\pi(n) = \lim_{t \to \infty} \frac{A(n,t)}{A(t)}, \qquad
\lambda(n) = \lim_{t \to \infty} \frac{A(n,t)}{Y(n,t)}.$$

So $p(n)$ is a share of the *time*, $\pi(n)$ a share of the *arrivals*, and $\lambda(n)$ the rate at
which jobs come while $n$ are present. Read them off the figure for $t = 40$.

| $n$ | minutes $Y(n,t)$ | arrivals $A(n,t)$ | $p(n)$ | $\pi(n)$ | $\lambda(n)$, per minute |
|---|---|---|---|---|---|
| 0 | 12 | 3 | 0.3 | 0.75 | 0.25 |
| 1 | 25 | 1 | 0.625 | 0.25 | 0.04 |
| 2 | 3 | 0 | 0.075 | 0 | 0 |

The room is in use for 70% of the time, yet only one patient in four finds it so. The last column
says why: these patients come much more readily when the room is empty. That is what an appointment
book is for.
"""


# %%
def two_views(path, end):
    times, levels = path.steps(0, end)
    Y = np.bincount(levels[:-1], weights=np.diff(times))
    A = np.bincount(path.in_system(path.arrivals, left=True), minlength=len(Y))
    return Y / end, A / A.sum(), A / Y


p, pi, lam_n = two_views(session, end=40)
assert np.allclose(p, session.time_fractions())
assert np.allclose(pi[:2], session.arrival_fractions()[:2])
assert np.allclose(lam_n, session.arrival_rates())
qlib.Table(["n", "p(n)", "π(n)", "λ(n)"], zip(range(3), p, pi, lam_n))

# %% tags=["verify"]
says([*p, *pi[:2], *lam_n[:2]], "0.3", "0.625", "0.075", "0.75", "0.25", "0.25", "0.04")
assert np.allclose(0.1 * pi, lam_n * p) and list(session.departures) == [11, 28, 32, 40]
assert np.allclose(session.departure_fractions()[:2], pi[:2])

# %% [markdown]
r"""
## One count, split in two ways

How many arrivals per minute find $n$ jobs? We can start from all arrivals and take a share of them,
or start from the time spent at $n$ and multiply by the rate there:

$$\frac{A(t)}{t} \cdot \frac{A(n,t)}{A(t)} = \frac{A(n,t)}{t}
= \frac{A(n,t)}{Y(n,t)} \cdot \frac{Y(n,t)}{t}.$$

Let $t$ grow. With $\lambda$ for the overall arrival rate, this becomes

$$\lambda\,\pi(n) = \lambda(n)\,p(n).$$

In the first row of our table it reads $0.1 \times 0.75 = 0.25 \times 0.3$. We assumed nothing about
any distribution. Arrivals see the time average, *reweighted* by $\lambda(n)/\lambda$: a state in
which jobs come twice as fast as usual is seen twice as often as its time deserves. For every state
with $p(n) > 0$,

$$\pi(n) = p(n) \quad \text{exactly when} \quad \lambda(n) = \lambda.$$

## Why Poisson arrivals have no favourite state

Cut time into tiny slots of length $h$. In a Poisson process each slot holds an arrival with chance
about $\lambda h$, *independently of all that went before*. The number present at the start of a slot
is decided by what went before. So it tells us nothing about whether this slot will get an arrival.

Now keep only the slots that start with $n$ jobs. There are $Y(n,t)/h$ of them, and each is a fresh
toss of the same coin. By the law of large numbers they bring about $\lambda h \cdot Y(n,t)/h$
arrivals, which is to say that $\lambda(n) = \lambda$. Hence

$$\pi(n) = p(n).$$

This is **PASTA: Poisson arrivals see time averages**. The argument never mentions the service
times, the number of servers or the order of service. It needs a constant rate, and a system that
cannot see arrivals coming: a radiographer who hurries when she spots the next patient in the car
park would spoil it.

## From clockwork to bursts

The explorer sends 10,000 patients through the room. The SCV of the gaps is 0 for appointments,
1 for Poisson arrivals and more than 1 for bursts. On the right is the weight $\lambda(n)/\lambda$
that turns each bar on the left into its dot, for the states that take at least 1% of the time.

1. Start at SCV 1, where dots and bars agree up to noise. Go down to 0, then up to 4. Which way does
   the dot at $n = 0$ move? Does its bar move?
2. Go back to 1, and try to break PASTA with the load or the service times.
3. Find settings at which the room is in use 80% of the time and nobody ever finds it so.
"""


# %%
def draw_views(left, right, gap_scv, load, service_scv, rng):
    gaps = paired_sample(Gamma(mean=10, scv=gap_scv), 10_000, rng)
    services = paired_sample(Gamma(mean=10 * load, scv=service_scv), 10_000, rng)
    # Rescaling gives every run exactly the chosen load.
    path = qlib.fifo(np.cumsum(gaps * 10 / gaps.mean()), services * 10 * load / services.mean())
    n = np.arange(9)
    p, pi = (np.pad(x, (0, 9))[:9] for x in (path.time_fractions(), path.arrival_fractions()))
    often = p >= 0.01
    weight = pi[often] / p[often]

    left.vlines(n, 0, p, color=SKY, linewidth=14, label="p(n): share of time")
    left.plot(n, pi, "o", color=ORANGE, markeredgecolor="k", label="π(n): share of arrivals")
    left.set(xlabel="patients present, n", ylabel="share", xlim=(-0.6, 8.6), ylim=(0, 1.05))
    left.legend(loc="upper right", handleheight=1.8)
    right.axhline(1, color=GREY, linestyle="--", label="PASTA")
    right.plot(n[often], weight, "s-", color=BLUE, clip_on=False, label="this run")
    right.set(xlabel="patients present, n", ylabel="weight λ(n) / λ", xlim=(-0.6, 8.6))
    right.set_ylim(0, 2.5 if weight.max() < 2.4 else 5.5)
    right.legend(loc="upper right")
    return (
        f"In this run the room is in use {1 - p[0]:.0%} of the time, "
        f"and {1 - pi[0]:.0%} of the patients find it in use."
    )


Explorer(
    draw_views,
    panels=2,
    gap_scv=Slider("SCV of the gaps", 0, 4, 1, step=0.25),
    load=Slider("load", 0.4, 0.8, 0.7, step=0.05),
    service_scv=Choice("service times", {"exponential": 1, "constant": 0, "erratic (SCV 3)": 3}),
)

# %% [markdown]
r"""
The bar at 0 stays at $1 - \rho$, since the same work has to be done however it arrives. The dot
does move. With appointments, a busy room suggests that someone has just come, so the next patient
is *not* due. With bursts, it suggests that a burst is under way, so the next patient *is*.

## The answer for the clinic

We take exponential service times and the three arrival patterns. The exact values are there to
check the simulation; only the Poisson one follows from this lesson.
"""

# %%
clinics = {
    name: qlib.Queue(arrivals=gaps, service=Exponential(mean=7))
    for name, gaps in [
        ("appointments", Deterministic(10)),
        ("Poisson", Exponential(mean=10)),
        ("bursts (SCV 4)", Gamma(mean=10, scv=4)),
    ]
}
runs = {name: clinic.simulate(jobs=200_000, seed=3) for name, clinic in clinics.items()}
rows = []
for name, clinic in clinics.items():
    estimate = runs[name].estimate()
    rows.append([name, estimate.utilization, estimate.p_wait, clinic.steady().p_wait])
qlib.Table(["arrivals", "share of time in use", "share who must wait", "the same, exact"], rows)

# %% [markdown]
r"""
The same 70% in the log goes with **47%**, **70%** or **87%** of the patients having to wait. The
manager is right only about the walk-ins.

The brackets hold 95% intervals. All six contain the exact value in this run, but each misses in about
one run in twenty. If you change the seed, do not be surprised to see one that does.

## Departures see what arrivals see

Let $D(n,t)$ count the departures that leave $n$ jobs behind, and let $\delta(n)$ be their long-run
share of all departures. If $L$ moves in steps of one, then steps from $n$ up to $n + 1$ alternate
with steps back down, so $A(n,t)$ and $D(n,t)$ differ by at most 1. Divide by $t$, and split each
count as before. With $\delta$ for the departure rate,

$$\lambda\,\pi(n) = \delta\,\delta(n).$$

A stable queue that loses nobody has $\delta = \lambda$, and then $\delta(n) = \pi(n)$. This needs
no Poisson arrivals. Check it in the first figure: three patients find the room empty, and three
leave it empty. In lesson 2.12 we will get $p(n)$ by studying departures, through the chain
$\delta(n) = \pi(n) = p(n)$.

## Two exercises, worked

**How far apart can the two views be?** (Exercise 2.7.1.) Let a job come every 2 minutes and take
exactly 1. The server is busy half of the time, so $p(0) = p(1) = 1/2$. But each job has gone before
the next one comes, so $\pi(0) = 1$. No customer ever finds this server at work.

**What comes out of an M/M/1 queue?** (Exercises 2.7.10 to 2.7.14.) A departure leaves the system
empty with chance $\delta(0) = \pi(0) = p(0) = 1 - \rho$. The next departure then takes a wait for an
arrival plus a service; otherwise it takes only a service. The mean gap between departures is

$$(1 - \rho)\left(\frac{1}{\lambda} + \frac{1}{\mu}\right) + \rho\,\frac{1}{\mu}
= \frac{1 - \rho}{\lambda} + \frac{\rho}{\lambda} = \frac{1}{\lambda},$$

as it must be if all that comes in goes out. The surprise is that $\mu$ drops out of the whole
distribution, too. By **Burke's law**, the departures of an M/M/1 queue in steady state are again a
Poisson process. The exercises prove it, and chapter 4 builds networks on it.

## Breaking an assumption: a rush hour

Keep the arrivals Poisson, but let the rate switch every two hours between 2 and 10 patients an
hour. That is still 6 an hour on average, and the patients still ignore the queue and each other.
"""

# %%
rates = RateProfile([2 / 60, 10 / 60] * 5_000, step=120)
rush = qlib.Queue(arrivals=rates, service=Exponential(mean=7)).simulate(horizon=1_200_000, seed=1)
overall = rush.estimate()
print("share of time in use:", overall.utilization)
print("share who must wait: ", overall.p_wait)

# %% [markdown]
r"""
PASTA fails, and in the direction of bursts. Five in six patients come during a rush, which is also
when the room tends to be occupied. An empty room is thus a sign of a quiet spell: in this run
$\lambda(0)$ is only 4.1 an hour, against 6 overall. Beware of a utilisation averaged over the whole
day. It flatters what customers meet.

## What to remember

- $p(n)$ is a share of time and $\pi(n)$ a share of arrivals. They are linked by
  $\lambda\,\pi(n) = \lambda(n)\,p(n)$.
- Poisson arrivals at a constant rate have $\lambda(n) = \lambda$, so they see time averages,
  whatever the service times.
- Regular arrivals tend to find an emptier system than the clock does, and bursty ones a fuller.
- In a stable queue that moves in steps of one, departures leave behind what arrivals find.
"""

# %% tags=["verify"]
says([100 * clinic.steady().p_wait for clinic in clinics.values()], "47", "70", "87")
for name, transform in [
    ("appointments", lambda s: np.exp(-10 * s)),
    ("bursts (SCV 4)", lambda s: (1 + 40 * s) ** -0.25),
]:
    sigma = 0.5
    for _ in range(2000):
        sigma = transform((1 - sigma) / 7)
    assert np.isclose(sigma, clinics[name].steady().p_wait)
assert all(share.covers(exact) and use.covers(0.7) for _, use, share, exact in rows)
assert overall.utilization.covers(0.7) and overall.p_wait.low > 0.75
says(60 * rush.arrival_rates()[0], "4.1")
