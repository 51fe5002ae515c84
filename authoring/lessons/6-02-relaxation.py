# %% [markdown]
r"""
# 6.2 How M/M/1 forgets its start

A ticket desk serves a traveller in 2 minutes on average, exponentially distributed, and 24 travellers an hour arrive at random.
The load is 0.8, so in the long run 4 people are at the desk on average. This morning the printer broke down. Now that it works
again, there are 20.

The clerk can serve 6 people an hour more than arrive, so she expects to have worked off the 16 extra in 160 minutes.

**Make a guess.** How many people will be at the desk after those 160 minutes, on average? And on a morning that starts with
nobody there, how long does the mean take to come within 5% of 4?
"""

# %%
import math

import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import skellam

import qlib
from qlib import Deterministic, Exponential, Hyperexponential
from qlib.transient import clarke, decay_time, diffusion_curve, m_g_1, morse, relaxation_time
from qlib.views import BLACK, BLUE, GREEN, GREY, ORANGE, Explorer, Slider, use_style

use_style()

# %%
SERVICE = Exponential(mean=2)
desk = qlib.Queue(arrivals=Exponential(rate=0.4), service=SERVICE)  # per minute
t = np.arange(0, 481, 2)
crowded, empty = (desk.transient(t, start=start).mean_in_system for start in (20, 0))

fig, ax = plt.subplots()
ax.plot(t, crowded, color=BLUE, label="from 20 people")
ax.plot([0, 160], [20, 4], color=BLACK, linestyle=":", label="the clerk's estimate")
ax.plot(t, empty, color=ORANGE, linestyle="-.", label="from empty")
ax.axhline(4, color=GREY, linestyle="--", label="steady state")
ax.set(xlabel="minutes", ylabel="mean number at the desk", xlim=(0, 480), ylim=(0, 21))
ax.legend(loc="upper right")
plt.show()

# %% tags=["verify"]
says([crowded[80], t[np.argmax(empty > 3.8)] / 60], "8.0", "3.4")

# %% [markdown]
r"""
After 160 minutes there are still 8.0 people on average, twice the usual number. The empty desk needs 3.4 hours, about a hundred
service times. Nothing in this queue takes longer than a few minutes, so where does such a long memory come from?

## The forward equations

Let $p_n(t)$ be the chance of $n$ jobs in the system at time $t$. In the steady state, the flow of probability into each state equals
the flow out of it. Before that, the difference between the two is the rate at which $p_n$ changes:

$$p_0' = \mu p_1 - \lambda p_0, \qquad p_n' = \lambda p_{n-1} + \mu p_{n+1} - (\lambda + \mu)\,p_n \quad (n \geq 1).$$

These are Kolmogorov's **forward equations**, which `transient` solved for the figure. Multiply equation $n$ by $n$ and add them up,
and the mean $M(t) = \sum_n n\,p_n(t)$ turns out to grow by the arrivals and shrink by the departures:

$$M'(t) = \lambda - \mu\bigl(1 - p_0(t)\bigr).$$

The clerk's straight line is this equation with $p_0 = 0$. It holds for the first hour or so. After that she has emptied the queue on
some lucky mornings, and the capacity that goes unused there is no help on the unlucky ones.

The smallest case can be solved by hand. With room for one job only, $p_0 = 1 - p_1$, so $p_1' = \lambda - (\lambda + \mu)\,p_1$. From
empty,

$$p_1(t) = \frac{\lambda}{\lambda + \mu}\bigl(1 - e^{-(\lambda + \mu)t}\bigr).$$

That is the steady state plus a term that dies out, at our rates within a few minutes. So the long memory must come from the room
that the queue has to wander in.

## Morse: a sum of fading waves

With more room, look again for terms that keep their shape while they fade. Try $\rho^{n/2}\sin(ny)\,e^{-wt}$ for $p_n(t)$. The factor
$\rho^{n/2}$ gives both neighbours of state $n$ the same weight $\sqrt{\lambda\mu}$, and
$\sin(n-1)y + \sin(n+1)y = 2\cos y\,\sin ny$. So the equation for $n \geq 1$ holds if

$$w = \lambda + \mu - 2\sqrt{\lambda\mu}\,\cos y.$$

The equation for $p_0$ asks for the combination $B_n = \sin ny - \sqrt\rho\,\sin(n+1)y$ of two such waves. With room for $K$ jobs, the
equation for $p_K$ allows only $y = s\pi/(K+1)$, for $s = 1, \dots, K$, much as a string of fixed length has only certain tones.
P. M. Morse worked out how much of each wave makes up a start with $j$ jobs:

$$p_n(t) = p(n) + \frac{2\mu}{K+1}\,\rho^{(n-j)/2} \sum_{s=1}^{K} \frac{B_n B_j}{w}\,e^{-wt},$$

where $p(n)$ is the steady state of M/M/1/K.
"""


# %%
def waves(lam, mu, K, j, t):
    rho, n = lam / mu, np.arange(K + 1)
    p = rho**n / np.sum(rho**n)
    for y in np.arange(1, K + 1) * math.pi / (K + 1):
        w = lam + mu - 2 * math.sqrt(lam * mu) * math.cos(y)
        B = np.sin(n * y) - math.sqrt(rho) * np.sin((n + 1) * y)
        p += 2 * mu / (K + 1) * rho ** ((n - j) / 2) * B * B[j] / w * math.exp(-w * t)
    return p


print(f"our waves, room for 100:  {waves(0.4, 0.5, 100, 20, 160) @ np.arange(101):.4f} people")
print(f"qlib's morse:             {morse(0.4, SERVICE, 160, start=20).mean_in_system[0]:.4f}")
print(f"the forward equations:    {crowded[t == 160][0]:.4f}")

# %% [markdown]
r"""
Short waves have a large $w$ and vanish at once. The longest one lasts: in a large room its $y$ is near 0, so its $w$ is near
$(\sqrt\mu - \sqrt\lambda)^2$. The reciprocal is the **decay time**, the time in which that wave shrinks by a factor $e$. For our desk
it is 179 minutes.

## Clarke: a walk and its mirror image

A second formula needs no limit on the room. Let the server tick at rate $\mu$ whether or not anybody is there, and let $Z$ be the
arrivals minus the ticks up to time $t$. This is the free random walk of lesson 1.7. As a difference of two Poisson counts, it has

$$P(Z = k) = e^{-(\lambda+\mu)t}\,\rho^{k/2}\,I_k\bigl(2t\sqrt{\lambda\mu}\bigr),$$

where $I_k$ is a modified Bessel function. SciPy knows this law as `skellam`.

The queue holds $n$ jobs or more at time $t$ in two cases. Either $j + Z \geq n$, or that fails but the walk has climbed by $n$ since
some earlier moment. In the second case, go back from $t$ to the latest such moment, and swap arrivals and ticks from there on. The
climb of $n$ becomes a fall of $n$, which gives a path that ends below $-n - j$. Each such path arises once, and the original is
$\rho^n$ times as likely as its mirror image. So

$$P\bigl(L(t) \geq n\bigr) = P(Z \geq n - j) + \rho^n\,P(Z < -n - j).$$

Subtracting the same for $n + 1$ gives $p_n(t)$ in the form that A. B. Clarke found. For the mean we only need to add these tails up.
"""


# %%
def at_least(n, lam, mu, j, t):
    Z = skellam(lam * t, mu * t)
    return Z.sf(n - j - 1) + (lam / mu) ** n * Z.cdf(-n - j - 1)


print(f"our mirror formula:  {at_least(np.arange(1, 200), 0.4, 0.5, 20, 160).sum():.4f} people")
print(f"qlib's clarke:       {clarke(0.4, SERVICE, 160, start=20).mean_in_system[0]:.4f}")

# %% tags=["verify"]
says(decay_time(0.4, 0.5), "179")
assert abs(crowded[30] - 14) < 0.15
law = clarke(0.6, SERVICE, 30, start=3).pmf[0, :20]
assert np.allclose(-np.diff(at_least(np.arange(21), 0.6, 0.5, 3, 30)), law, atol=1e-12)
assert np.allclose(waves(0.4, 0.5, 5, 2, 3), morse(0.4, SERVICE, 3, capacity=5, start=2).pmf[0])

# %% [markdown]
r"""
The formula shows what forgetting means. If $\rho < 1$ the walk drifts down, so in time the first chance goes to 0 and the second to
1. What is left is $\rho^n$, the steady-state tail, and $j$ has gone. The argument itself never used $\rho < 1$, so the formula holds in
overload too. Lesson 6.5 will need that.

## Drift against noise

The start is forgotten once the walk is almost sure to have gone down, that is, once its drift outweighs its noise. This idea works
for any service law if we count work instead of jobs. In time $t$ the server could do $(1-\rho)\,t$ more work than arrives on
average, while the work that arrives has standard deviation $\sqrt{\lambda E[S^2]\,t}$. The two are equal at the **relaxation time**

$$T_r = \frac{\lambda E[S^2]}{(1-\rho)^2}, \qquad \text{which is } \frac{2\rho}{\mu(1-\rho)^2} \text{ for M/M/1.}$$

For the desk that is 80 minutes. Halve the spare capacity, and the steady queue roughly doubles but the time to reach it grows about fourfold.

The **diffusion approximation** keeps only this drift and this variance. It replaces the work in the system, which is also the wait
of a job that arrives now, by a Brownian motion that is pushed back at zero. Measure time in units of $T_r$ and the wait in units of
its steady-state mean, and no parameter is left. So every M/G/1 queue that starts empty should follow one curve. With
$\tau = t/T_r$, and $\Phi$ and $\varphi$ the standard normal distribution function and density, `diffusion_curve` is

$$1 - 2(1 + \tau)\,\Phi(-\sqrt\tau) + 2\sqrt\tau\,\varphi(\sqrt\tau).$$
"""

# %%
tau = np.linspace(0, 3, 121)
fig, ax = plt.subplots()
ax.plot(tau, diffusion_curve(tau), color=BLACK, label="diffusion")
for load, colour, style in [(0.95, GREEN, "--"), (0.8, BLUE, "-."), (0.5, ORANGE, ":")]:
    T_r = relaxation_time(load / 2, SERVICE)
    share = clarke(load / 2, SERVICE, tau * T_r).mean_wait / (2 * load / (1 - load))
    ax.plot(tau, share, color=colour, linestyle=style, label=f"load {load}: {T_r:.0f} minutes")
ax.set(
    xlabel="time (relaxation times)",
    ylabel="mean wait / steady-state wait",
    xlim=(0, 3),
    ylim=(0, 1),
)
ax.legend(loc="lower right")
plt.show()

# %% tags=["verify"]
says([relaxation_time(0.4, SERVICE), *(100 * diffusion_curve([1, 2]))], "80", "85", "94")
from scipy.stats import norm

z = np.sqrt(tau)
assert np.allclose(diffusion_curve(tau), 1 - 2 * (1 + tau) * norm.cdf(-z) + 2 * z * norm.pdf(z))
assert round(relaxation_time(0.475, SERVICE) / relaxation_time(0.25, SERVICE)) == 190

# %% [markdown]
r"""
The three time scales in the legend differ by a factor of 190, yet the curves have much the same shape. The diffusion is too quick at
load 0.5, and fits well from 0.8 on. It reaches 85% of the steady state after one relaxation time and 94% after two. This is no exponential curve: it
shoots up while the short waves die, and then creeps. The decay time, about $2T_r$ at high load, describes only the creeping.

## Watch the start fade

On the left is the mean, and on the right the whole distribution at the time that you choose.
"""


# %%
def draw(left, right, load, start, minutes):
    t = np.arange(0, 481, 5)
    result = clarke(load / 2, SERVICE, t, start=start)
    now = minutes // 5
    left.plot(t, result.mean_in_system, color=BLUE)
    left.plot(minutes, result.mean_in_system[now], "o", color=BLUE)
    top = next(size for size in (10, 25, 65) if size > result.mean_in_system.max())
    left.set(xlabel="minutes", ylabel="mean number at the desk", xlim=(0, 480), ylim=(0, top))
    edges = np.arange(result.pmf.shape[1] + 1) - 0.5
    right.stairs(result.pmf[now], edges, fill=True, color=BLUE, alpha=0.5, label="now")
    caption = f"After {minutes} minutes the mean is {result.mean_in_system[now]:.1f}."
    if load < 0.999:
        left.axhline(load / (1 - load), color=GREY, linestyle="--")
        n = np.arange(61)
        right.plot(n, (1 - load) * load**n, color=GREY, linestyle="--", label="steady state")
        T_r = relaxation_time(load / 2, SERVICE)
        caption += (
            f" Its limit is {load / (1 - load):.1f}, and the relaxation time is {T_r:.0f} minutes."
        )
    else:
        caption += " At this load it has no limit."
    top = 0.32 if result.pmf[now].max() < 0.32 else 0.55
    right.set(xlabel="number at the desk", ylabel="probability", xlim=(-0.5, 60), ylim=(0, top))
    right.legend(loc="upper right")
    return caption


Explorer(
    draw,
    panels=2,
    load=Slider("load", 0.7, 1.1, 0.8, step=0.05),
    start=Slider("people at the start", 0, 30, 20),
    minutes=Slider("time (minutes)", 5, 480, 60, step=5),
)

# %% [markdown]
r"""
Things to try:

- Move the time forward. The hump slides left and spreads, and the steady-state shape grows out of the barrier at zero.
- Start with 4 people, exactly the steady-state mean. The mean does not stay there but dips to 3.2. A queue is in equilibrium only if
  its whole distribution is.
- Start empty at load 0.95. After eight hours the mean is 11.6, far from its limit of 19.
- Go on to loads 1 and 1.05. The steady state ceases to exist, yet within one day nothing abrupt happens.

## Service that is not exponential

The formulas of Morse and Clarke need exponential service. The relaxation time claims not to. Let us test it on two more desks with
the same load and mean service time. `m_g_1` gives their exact mean wait from empty, by inverting a Laplace transform numerically.
"""

# %%
laws = {
    "constant": Deterministic(2),
    "exponential": SERVICE,
    "SCV 4": Hyperexponential(mean=2, scv=4),
}
rows, shares = [], []
for name, law in laws.items():
    T_r, limit = relaxation_time(0.4, law), 0.4 * law.moment(2) / (2 * (1 - 0.8))
    shares.append(m_g_1(0.4, law, [60, T_r, 2 * T_r]).mean_wait / limit)
    rows.append([name, limit, T_r, *(f"{share:.0%}" for share in shares[-1])])
header = ["service", "steady wait (min)", "T_r (min)", "after an hour", "after T_r", "after 2 T_r"]
qlib.Table(header, rows, title="Share of the steady-state wait reached from empty, at load 0.8")

# %% tags=["verify"]
says(desk.transient(t, start=4).mean_in_system.min(), "3.2")
says(clarke(0.475, SERVICE, 480).mean_in_system[0], "11.6")
assert np.ptp(shares, axis=0)[0] > 0.3 and np.ptp(shares, axis=0)[1:].max() < 0.05

# %% [markdown]
r"""
After an hour by the clock the three desks are at quite different stages. After one or two of their own relaxation times they are
within a few points of each other. Variable service hurts twice: the queue is longer, and it remembers longer, both in proportion to
$E[S^2]$.

## What to remember

- The forward equations are the balance equations with the imbalance left in. They hold at any load.
- Morse writes their solution as the steady state plus fading waves, and Clarke as a free walk plus its mirror image.
- The relaxation time $\lambda E[S^2]/(1-\rho)^2$ is when drift overtakes noise. From empty, allow two or three of them before you
  trust a steady-state formula. After a backlog, add the time to work it off.
- A busy queue forgets slowly: half the spare capacity means about four times the memory.

Source: P. A. Kivestu, *Alternative methods of investigating the time dependent M/G/k queue*, MIT, 1976, which collects the formulas
of Morse and Clarke and the diffusion approximation.
"""
