# %% [markdown]
r"""
# 4.2 Stations in a row

Run the first cell. Then replace each `...` by your answer and run that cell to have it checked.

All stations serve in order of arrival, have unlimited room and have a load below 1. For one server with
load $\rho$, you may use

$$E[W_Q] \approx \frac{C_a^2 + C_s^2}{2}\, \frac{\rho}{1 - \rho}\, E[S],$$

where $C_a^2$ and $C_s^2$ are the SCVs of the gaps between arrivals and of the service times. With
Poisson arrivals this formula is exact.
"""

# %%
import numpy as np

import qlib
from qlib import Deterministic, Exponential, Gamma, check
from qlib.networks import Tandem

# %% [markdown]
r"""
## Where to remove variability
"""

# %% [markdown] tags=["context"]
r"""
Jobs arrive as a Poisson process with rate $\lambda$, and pass through station 1 and then station 2.
Station $i$ has one server, with mean service time $1/\mu_i$ and load $\rho_i = \lambda / \mu_i$. The
*total wait* of a job is its time in the two queues, without the service times.
"""

# %% [markdown]
r"""
### Exercise 4.2.1

Both service times are exponential. Derive the mean total wait, and write it as
`total_wait(lam, mu1, mu2)`.

HINT: What does the stream that leaves an M/M/1 queue look like?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Station 1 is an M/M/1 queue. By Burke's law its departures are a Poisson process with
rate $\lambda$, so station 2 is an M/M/1 queue as well. All SCVs are 1, and the mean of a sum is the sum
of the means:

$$E[W_Q] = \frac{\rho_1}{1 - \rho_1} \frac{1}{\mu_1} + \frac{\rho_2}{1 - \rho_2} \frac{1}{\mu_2}.$$

This is exact. It is also symmetric: swapping the two stations would not change the mean wait.
"""


# %%
def total_wait(lam, mu1, mu2):
    ### BEGIN SOLUTION
    rho1, rho2 = lam / mu1, lam / mu2
    return rho1 / (1 - rho1) / mu1 + rho2 / (1 - rho2) / mu2
    ### END SOLUTION


check("4.2.1", total_wait=total_wait)

# %% [markdown]
r"""
### Exercise 4.2.2

Service is exponential at station 1, but takes exactly $1/\mu_2$ at station 2. Write the mean total wait
as `second_constant(lam, mu1, mu2)`. Is your answer exact?

HINT: Can station 1 notice what happens behind it? Then name station 2 in Kendall's notation.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Nothing changes at station 1, so it still sends out a Poisson stream. Station 2 is then an
M/D/1 queue, with $C_a^2 = 1$ and $C_s^2 = 0$, and its wait is half that of M/M/1:

$$E[W_Q] = \frac{\rho_1}{1 - \rho_1} \frac{1}{\mu_1} + \frac12\, \frac{\rho_2}{1 - \rho_2} \frac{1}{\mu_2}.$$

Both stations have Poisson arrivals, so the answer is exact.
"""


# %%
def second_constant(lam, mu1, mu2):
    ### BEGIN SOLUTION
    rho1, rho2 = lam / mu1, lam / mu2
    return rho1 / (1 - rho1) / mu1 + rho2 / (1 - rho2) / mu2 / 2
    ### END SOLUTION


check("4.2.2", second_constant=second_constant)

# %% [markdown]
r"""
### Exercise 4.2.3

Now service takes exactly $1/\mu_1$ at station 1, and is exponential at station 2. For a first
approximation, pretend that jobs leave station 1 at perfectly even intervals. Write the resulting mean
total wait as `first_constant(lam, mu1, mu2)`, and compare it with that of two exponential stations.
For which loads is the pretence reasonable?

HINT: What are $C_a^2$ and $C_s^2$ at each station, under the pretence?

HINT: How long is the gap after a departure that leaves station 1 empty?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Station 1 is M/D/1, with $C_a^2 = 1$ and $C_s^2 = 0$. Under the pretence station 2 is
D/M/1, with $C_a^2 = 0$ and $C_s^2 = 1$. Both get the factor $1/2$:

$$E[W_Q] \approx \frac12\, \frac{\rho_1}{1 - \rho_1} \frac{1}{\mu_1} + \frac12\, \frac{\rho_2}{1 - \rho_2} \frac{1}{\mu_2},$$

which is half the wait of two exponential stations.

But departures are evenly spaced only while server 1 stays busy. Each time it falls idle, a random gap
gets through. The book calls the approximation reasonable; that holds only for $\rho_1$ near 1. In truth
the departures have SCV $1 - \rho_1^2$, which turns the second factor $1/2$ into $1 - \rho_1^2 / 2$. The
table has $\lambda = 1$ and $\rho_2 = 0.9$. At $\rho_1 = 0.3$ the pretence misses about half of the wait.
"""


# %%
def first_constant(lam, mu1, mu2):
    ### BEGIN SOLUTION
    rho1, rho2 = lam / mu1, lam / mu2
    return (rho1 / (1 - rho1) / mu1 + rho2 / (1 - rho2) / mu2) / 2
    ### END SOLUTION


check("4.2.3", first_constant=first_constant)

# %% tags=["solution"]
rows = []
for load in (0.3, 0.9):
    line = Tandem(Exponential(rate=1), [Deterministic(load), Exponential(mean=0.9)])
    simulated = qlib.paths.mean_estimate(line.simulate(200_000, seed=1).waits)
    rows.append([load, first_constant(1, 1 / load, 1 / 0.9), line.steady().total_wait, simulated])
qlib.Table(
    ["load of station 1", "even intervals", "with the true SCV", "simulation"], rows, digits=3
)

# %% tags=["verify"]
assert 0.45 < rows[0][1] / rows[0][3].value < 0.58

# %% [markdown]
r"""
### Exercise 4.2.4

Both stations are exponential, with $\lambda = 1$, and you may make the service time constant at one of
them. Which one lowers the total wait most? Answer `"a"` for station 1 or `"b"` for station 2:

- `balanced`, if $\rho_1 = \rho_2 = 0.8$;
- `unbalanced`, if $\rho_1 = 0.3$ and $\rho_2 = 0.9$.

Use the fact that the gaps between departures from an M/D/1 queue have SCV $1 - \rho^2$. What general
advice follows?

HINT: Call the two waits before the change $w_1$ and $w_2$. How much of each does either choice save?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Let $w_i = \rho_i^2 / (1 - \rho_i)$ be the M/M/1 waits for $\lambda = 1$. Constant service
at station 2 saves $w_2 / 2$. At station 1 it saves $w_1 / 2$, and it also lowers the SCV of the arrivals
at station 2 by $\rho_1^2$, which saves about $\rho_1^2 w_2 / 2$ more. So station 1 is the better choice
if

$$w_1 > (1 - \rho_1^2)\, w_2.$$

With equal loads this always holds. At 0.8 the savings are 2.62 for station 1 and 1.60 for station 2: (a).
With loads 0.3 and 0.9 they are 0.43 and 4.05: (b).

The book advises starting at the first station, because all later ones benefit too. That is good advice
when the loads are similar. A clear bottleneck comes first, wherever it stands.
"""

# %%
### BEGIN SOLUTION
balanced = "a"
unbalanced = "b"
### END SOLUTION

check("4.2.4", balanced=balanced, unbalanced=unbalanced)

# %% tags=["verify"]
savings = []
for means in ([0.8, 0.8], [0.3, 0.9]):
    for scvs in ([0, 1], [1, 0]):
        changed = Tandem(Exponential(rate=1), [Gamma(mean=m, scv=s) for m, s in zip(means, scvs)])
        savings.append(total_wait(1, 1 / means[0], 1 / means[1]) - changed.steady().total_wait)
says(savings, "2.62", "1.60", "0.43", "4.05")

# %% [markdown]
r"""
## The variability of departures
"""

# %% [markdown] tags=["context"]
r"""
The gaps between the departures from a single server with load $\rho$ have an SCV of about

$$C_d^2 \approx (1 - \rho^2)\, C_a^2 + \rho^2\, C_s^2.$$
"""

# %% [markdown]
r"""
### Exercise 4.2.5

What value `cd2` does the approximation give for the D/D/1 queue? Is that the true value?

HINT: What is the variance of a constant? For the second question, ask whether any job waits.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Constant gaps and constant service have $C_a^2 = C_s^2 = 0$, so $C_d^2 = 0$ at every load.
That is the true value. Each job is finished before the next one comes, so it leaves one service time
after it arrived. The departures are the arrivals, shifted by a constant.
"""

# %%
### BEGIN SOLUTION
cd2 = 0
### END SOLUTION

check("4.2.5", cd2=cd2)

# %% [markdown]
r"""
### Exercise 4.2.6

What value `cd2` does the approximation give for the M/M/1 queue? Is that the true value?

HINT: An exponential time with mean $m$ has variance $m^2$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Here $C_a^2 = C_s^2 = 1$, so $C_d^2 = (1 - \rho^2) + \rho^2 = 1$ at every load. This too is
the true value: by Burke's law the departures are a Poisson process, whose gaps are exponential. Any
weights that add up to 1 would have passed this test and the previous one, so neither is evidence for the
particular weight $\rho^2$.
"""

# %%
### BEGIN SOLUTION
cd2 = 1
### END SOLUTION

check("4.2.6", cd2=cd2)

# %% [markdown]
r"""
### Exercise 4.2.7

Write `departure_scv(rho, ca2)` for the G/D/1 queue, according to the approximation. Show that for
$\rho > 0$ and $C_a^2 > 0$ the departures are more regular than the arrivals, and say in words why.

HINT: Which of the two SCVs does the D fix? Then picture three jobs that arrive almost together.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Constant service has $C_s^2 = 0$, which leaves $C_d^2 \approx (1 - \rho^2)\, C_a^2$. As
$0 < \rho < 1$, the factor in front is below 1, and so $C_d^2 < C_a^2$.

The server stretches every short gap to a full service time. The mean gap stays the same, so the time
that it adds comes out of the long gaps. Both move towards the mean. The price of this smoothing is the
wait in the station's own queue.
"""


# %%
def departure_scv(rho, ca2):
    ### BEGIN SOLUTION
    return (1 - rho**2) * ca2
    ### END SOLUTION


check("4.2.7", departure_scv=departure_scv)

# %% [markdown]
r"""
### Exercise 4.2.8

A line of two single-server stations gets 2 jobs an hour, with gaps of SCV 2. The mean service time is 20
minutes at the first station and 25 at the second, and its SCV is 0.5 at both. Approximate `sojourn`, the
mean time in *hours* from entering the line to leaving it, and `in_system`, the mean number of jobs in the
line.

HINT: Finish station 1 first: its load, its wait and the SCV of its departures.

HINT: For the number of jobs, treat the whole line as one system.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** In hours the service times are $1/3$ and $5/12$, so the loads are $2/3$ and $5/6$. At
station 1,

$$E[W_{Q,1}] \approx \frac{2 + 0.5}{2} \cdot \frac{2/3}{1/3} \cdot \frac13 = 0.833, \qquad
C_{d,1}^2 \approx \frac59 \cdot 2 + \frac49 \cdot 0.5 = \frac43.$$

That SCV belongs to the arrivals at station 2, so

$$E[W_{Q,2}] \approx \frac{4/3 + 0.5}{2} \cdot \frac{5/6}{1/6} \cdot \frac{5}{12} = 1.910.$$

The two waits and 0.75 hours of service add up to $E[W] \approx 3.49$ hours. By Little's law the line
holds $\lambda E[W] \approx 6.99$ jobs.

The last digits mean little. With gamma laws for all three times, a simulation gives about 4 hours.
"""

# %%
### BEGIN SOLUTION
sojourn = 3.49
in_system = 6.99
### END SOLUTION

check("4.2.8", sojourn=sojourn, in_system=in_system)

# %% tags=["solution"]
line = Tandem(Gamma(mean=1 / 2, scv=2), [Gamma(mean=1 / 3, scv=0.5), Gamma(mean=5 / 12, scv=0.5)])
simulated = qlib.paths.mean_estimate(line.simulate(200_000, seed=1).sojourns)
print(f"hours in the line: {line.steady().total_sojourn:.2f} by formula, {simulated} simulated")

# %% tags=["verify"]
steady = line.steady()
says([*steady.mean_wait, steady.total_sojourn], "0.833", "1.910", "3.49")
says(steady.total_in_system, "6.99")
assert simulated.covers(4)

# %% [markdown]
r"""
## Several servers
"""

# %% [markdown]
r"""
### Exercise 4.2.9

For a station with $c$ servers, each with load $\rho$, a common approximation is

$$C_d^2 \approx 1 + (1 - \rho^2)(C_a^2 - 1) + \frac{\rho^2}{\sqrt{c}}\,(C_s^2 - 1).$$

Rearrange it as $u\, C_a^2 + v\, C_s^2 + w$, and let `weights(rho, c)` return $(u, v, w)$. Show that for
$c = 1$ you get the single-server approximation back. What does $w$ stand for?

HINT: Multiply out, and collect the terms that contain neither SCV.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The terms without an SCV are $1 - (1 - \rho^2) - \rho^2 / \sqrt{c}$. Hence

$$u = 1 - \rho^2, \qquad v = \frac{\rho^2}{\sqrt{c}}, \qquad w = \rho^2 \Big(1 - \frac{1}{\sqrt{c}}\Big).$$

For $c = 1$ we have $v = \rho^2$ and $w = 0$, which leaves $(1 - \rho^2)\, C_a^2 + \rho^2\, C_s^2$.

The three weights add up to 1. So $C_d^2$ is an average of $C_a^2$, $C_s^2$ and the number 1, and $w$ is
the weight of a Poisson stream. It grows with $c$, because the merged output of many busy servers looks
random even if each of them works like a clock.
"""


# %%
def weights(rho, c):
    ### BEGIN SOLUTION
    v = rho**2 / np.sqrt(c)
    return 1 - rho**2, v, rho**2 - v
    ### END SOLUTION


check("4.2.9", weights=weights)
