# %% [markdown]
r"""
# Formula sheet

A formula with $=$ is **exact** under the conditions above its table and in its row. One with $\approx$
is an **approximation**. The last column leads to the lesson that explains it. Unless a row says
otherwise, times are independent, jobs are served in order of arrival, the room is unlimited, and a mean
is taken over the long run. Use one unit of time throughout.

| symbol | meaning |
|---|---|
| $X$, $S$ | gap between arrivals, service time |
| $\lambda$, $\mu$, $\delta$, $c$ | arrival rate $1/E[X]$, rate of one server $1/E[S]$, departure rate, number of servers |
| $a$, $\rho$ | offered load $\lambda E[S]$, load of one server $a/c$ |
| $W_Q$, $W$ | wait in the queue, sojourn time (wait plus service) |
| $L_Q$, $L_S$, $L$ | number waiting, in service, in the system |
| $p(n)$, $\pi(n)$, $\delta(n)$ | share of time with $n$ jobs, of arrivals that find $n$, of departures that leave $n$ |
| $C_a^2$, $C_s^2$, $C_d^2$ | SCV of the gaps between arrivals, of the service times, of the gaps between departures |
| $[x]^+$ | $\max(x, 0)$ |

Some letters, such as $A$, $B$, $G$ and $N$, change their meaning with the subject. Each part says how it
uses them.

## Probability

Here $X$ and $Y$ are any random variables that cannot be negative, and $G(x) = P(X > x)$.

| what | formula | conditions | lesson |
|---|---|---|---|
| mean of a count | $E[X] = \sum_{k \ge 0} G(k)$ | whole numbers | [1.1](1-01-preliminaries.ipynb) |
| mean of a time | $E[X] = \int_0^\infty G(y)\,dy$ | | [1.1](1-01-preliminaries.ipynb) |
| second moment | $E[X^2] = \int_0^\infty 2y\,G(y)\,dy$ | | [1.1](1-01-preliminaries.ipynb) |
| squared coefficient of variation (SCV) | $C^2 = V[X]/E[X]^2$, so $E[X^2] = (1 + C^2)\,E[X]^2$ | $E[X] > 0$ | [1.1](1-01-preliminaries.ipynb) |
| moment-generating function, $M_X(s) = E[e^{sX}]$ | $M_{X+Y}(s) = M_X(s)\,M_Y(s)$ | independent terms | [1.1](1-01-preliminaries.ipynb) |
| geometric series | $\sum_{k \ge 0} x^k = 1/(1 - x)$ | $-1 < x < 1$ | [1.1](1-01-preliminaries.ipynb) |

## Poisson arrivals and exponential times

$N(t)$ counts Poisson arrivals at rate $\lambda$ up to time $t$. The times $X$ and $S$ are exponential,
with rates $\lambda$ and $\mu$.

| what | formula | conditions | lesson |
|---|---|---|---|
| number of arrivals | $P(N(t) = k) = e^{-\lambda t}\,(\lambda t)^k/k!$ | | [1.2](1-02-poisson.ipynb) |
| its mean and variance | $E[N(t)] = V[N(t)] = \lambda t$ | | [1.2](1-02-poisson.ipynb) |
| merging | Poisson, with rate $\lambda_1 + \lambda_2$ | independent Poisson streams | [1.2](1-02-poisson.ipynb) |
| thinning | independent Poisson streams, with rates $\lambda p$ and $\lambda(1 - p)$ | a fresh coin for each arrival | [1.2](1-02-poisson.ipynb) |
| a gap | $P(X > t) = e^{-\lambda t}$, with mean $1/\lambda$ and SCV 1 | | [1.4](1-04-exponential.ipynb) |
| no memory | $P(X > t + h \mid X > t) = P(X > h)$ | | [1.4](1-04-exponential.ipynb) |
| density of the time of arrival $i$ | $f_{A_i}(t) = \lambda e^{-\lambda t}\,(\lambda t)^{i-1}/(i - 1)!$ | | [1.4](1-04-exponential.ipynb) |
| the first of two | $P(\min(X, S) > t) = e^{-(\lambda + \mu)t}$ | | [1.4](1-04-exponential.ipynb) |
| which is first | $P(X \le S) = \lambda/(\lambda + \mu)$ | | [1.4](1-04-exponential.ipynb) |
"""

# %% tags=["verify"]
import itertools
import math

import numpy as np
from scipy import integrate, stats

import qlib
from qlib import Deterministic, Discrete, Exponential, Gamma, networks, paths, steady, transient


def same(formula, other):
    np.testing.assert_allclose(formula, other, rtol=1e-6, atol=1e-10)


def integral(f, end=np.inf):
    return integrate.quad(f, 0, end)[0]


n = np.arange(60)
count, time = stats.binom(7, 0.3), stats.gamma(3, scale=0.7)
same(count.sf(n).sum(), count.mean())
same([integral(time.sf), integral(lambda y: 2 * y * time.sf(y))], [time.mean(), time.moment(2)])
same((1 + Gamma(mean=2.1, scv=1 / 3).scv) * 2.1**2, time.moment(2))
mgf = [stats.binom(m, 0.3).expect(lambda k: np.exp(0.4 * k)) for m in (3, 4, 7)]
same(mgf[0] * mgf[1], mgf[2])
same(1 / (1 - 0.6), (0.6**n).sum())

lam, mu, t = 1.5, 2.5, 0.8
N, X, S = stats.poisson(lam * t), stats.expon(scale=1 / lam), stats.expon(scale=1 / mu)
same([math.exp(-lam * t) * (lam * t) ** k / math.factorial(k) for k in range(9)], N.pmf(n[:9]))
same(N.stats(), [lam * t] * 2)
same(np.convolve(N.pmf(n), stats.poisson(mu * t).pmf(n))[:60], stats.poisson.pmf(n, (lam + mu) * t))
kept, dropped = stats.poisson(lam * t * 0.3), stats.poisson(lam * t * 0.7)
same(kept.pmf(2) * dropped.pmf(3), N.pmf(5) * stats.binom.pmf(2, 5, 0.3))
gap = Exponential(rate=lam)
same([math.exp(-lam * t), 1 / lam, 1], [1 - gap.cdf(t), gap.mean, gap.scv])
same(X.sf(t + 0.3) / X.sf(t), X.sf(0.3))
same(lam * math.exp(-lam * t) * (lam * t) ** 3 / 6, stats.erlang(4, scale=1 / lam).pdf(t))
same(math.exp(-(lam + mu) * t), X.sf(t) * S.sf(t))
same(lam / (lam + mu), integral(lambda x: X.pdf(x) * S.sf(x)))

# %% [markdown]
r"""
## Building a sample path

These hold for any numbers, random or not. Period $k$ has $a_k$ arrivals, capacity $c_k$ and $d_k$
departures. Job $k$ arrives at $A_k$, a gap $X_k$ after the job before it, and leaves at $D_k$.

| what | formula | conditions | lesson |
|---|---|---|---|
| jobs at the end of a period | $L_k = L_{k-1} + a_k - d_k$ | | [1.3](1-03-discrete-time.ipynb) |
| departures in a period | $d_k = \min(L_{k-1}, c_k)$ | arrivals wait for the next period | [1.3](1-03-discrete-time.ipynb) |
| both in one step | $L_k = [L_{k-1} + a_k - c_k]^+$ | arrivals can be served at once | [1.3](1-03-discrete-time.ipynb) |
| the same as a reflected walk | $L_k = Z_k - \min(0, Z_1, \ldots, Z_k)$ | $Z_k = Z_{k-1} + a_k - c_k$ and $Z_0 = L_0$ | [1.7](1-07-random-walks.ipynb) |
| Lindley's recursion | $W_{Q,k} = [W_{Q,k-1} + S_{k-1} - X_k]^+$ | one server | [1.5](1-05-single-server.ipynb) |
| departure time | $D_k = A_k + W_{Q,k} + S_k$ | | [1.5](1-05-single-server.ipynb) |
| arrivals so far, less departures | $L(t) = A(t) - D(t)$ | empty at the start | [1.5](1-05-single-server.ipynb) |

## General laws

These need no independence and no order of service, only that the long-run averages exist. The rates
$\lambda(n)$ and $\mu(n)$ count steps up and down per unit of time *spent with $n$ jobs*.

| what | formula | conditions | lesson |
|---|---|---|---|
| departure rate | $\delta = \min(\lambda, \mu)$ | one server that works whenever it can | [2.1](2-01-stability.ipynb) |
| renewal reward | reward per time $= \dfrac{\text{mean reward per cycle}}{\text{mean length of a cycle}}$ | | [2.2](2-02-renewal-reward.ipynb) |
| busy servers | $E[L_S] = \delta\,E[S]$ | this is $a$ if $\rho < 1$ and no job is lost | [2.2](2-02-renewal-reward.ipynb) |
| level crossing | $\lambda(n)\,p(n) = \mu(n + 1)\,p(n + 1)$ | steps of one | [2.4](2-04-level-crossing.ipynb) |
| what arrivals find | $\lambda\,\pi(n) = \lambda(n)\,p(n)$ | single arrivals, all admitted | [2.7](2-07-pasta.ipynb) |
| PASTA | $\pi(n) = p(n)$ | Poisson arrivals at a constant rate, not foreseen; count the lost ones too | [2.7](2-07-pasta.ipynb) |
| what departures leave | $\delta(n) = \pi(n)$ | steps of one, and $\delta = \lambda$ | [2.7](2-07-pasta.ipynb) |
| Little's law | $E[L] = \lambda\,E[W]$ and $E[L_Q] = \lambda\,E[W_Q]$ | $\lambda$ counts only the jobs that enter | [2.8](2-08-little.ipynb) |
| sojourn time | $E[W] = E[W_Q] + E[S]$ | every job that enters is served | [2.8](2-08-little.ipynb) |

With the last two rows, any one of $E[W_Q]$, $E[W]$, $E[L_Q]$ and $E[L]$ gives the other three.
"""

# %% tags=["verify"]
rng = np.random.default_rng(1)
a_k, c_k = rng.poisson(3, 200), rng.poisson(3.3, 200)
L = np.r_[4, paths.period_queue(a_k, c_k, start=4, same_period=False).in_system]
same(L[:-1] + a_k - np.minimum(L[:-1], c_k), L[1:])
L = np.r_[4, paths.period_queue(a_k, c_k, start=4, same_period=True).in_system]
same(np.maximum(L[:-1] + a_k - c_k, 0), L[1:])
Z = 4 + np.cumsum(a_k - c_k)
same(Z - np.minimum(0, np.minimum.accumulate(Z)), L[1:])

gaps, work = rng.gamma(2, 0.5, 20_000), rng.uniform(0, 1.5, 20_000)
path = qlib.fifo(np.cumsum(gaps), work)
same(np.maximum(path.waits[:-1] + work[:-1] - gaps[1:], 0), path.waits[1:])
same(path.arrivals + path.waits + work, path.departures)
same(path.arrived(n * 7.5) - path.departed(n * 7.5), path.in_system(n * 7.5))

end = path.departures[-1]  # the path starts and ends empty, so the laws hold without a limit
rate, found = 20_000 / end, path.measures(0, end)
same(rate * work.mean(), found.utilization)
same(
    [rate * found.mean_sojourn, rate * found.mean_wait], [found.mean_in_system, found.mean_in_queue]
)
same(found.mean_wait + work.mean(), found.mean_sojourn)
same(path.departure_fractions()[:6], path.arrival_fractions()[:6])
p, up, down = path.time_fractions(), path.arrival_rates(), path.departure_rates()
same(up[:6] * p[:6], down[1:7] * p[1:7])
np.testing.assert_allclose(rate * path.arrival_fractions()[:6], up[:6] * p[:6], rtol=1e-3)
starts = np.flatnonzero(path.waits == 0)
cycles = np.diff(np.r_[0, path.arrivals[starts[1:]], end])
same(np.add.reduceat(work, starts).mean() / cycles.mean(), found.utilization)
overloaded = qlib.fifo(path.arrivals, 2 * work)
assert abs(20_000 / overloaded.departures[-1] - min(1, 1 / 1.5)) < 0.01
poisson_path = qlib.fifo(paths.poisson_arrivals(1, 21_000, seed=1)[:20_000], work)
assert np.allclose(
    poisson_path.arrival_fractions()[:6], poisson_path.time_fractions()[:6], atol=0.01
)

# %% [markdown]
r"""
## M/M/1, M/M/c and other birth-death queues

Arrivals are Poisson and service is exponential. M/M/1 and M/M/c need $\rho < 1$.

| what | formula | queue | lesson |
|---|---|---|---|
| distribution | $p(n) = p(0)\,\dfrac{\lambda(0) \cdots \lambda(n - 1)}{\mu(1) \cdots \mu(n)}$, scaled to sum to 1 | any birth-death queue whose sum is finite | [2.4](2-04-level-crossing.ipynb) |
| distribution | $p(n) = (1 - \rho)\,\rho^n$ and $P(L \ge n) = \rho^n$ | M/M/1 | [2.5](2-05-mm1.ipynb) |
| mean number | $E[L] = \dfrac{\rho}{1 - \rho}$ | M/M/1 | [2.5](2-05-mm1.ipynb) |
| mean times | $E[W_Q] = \dfrac{\rho}{1 - \rho}\,E[S]$ and $E[W] = \dfrac{1}{\mu - \lambda}$ | M/M/1 | [2.5](2-05-mm1.ipynb) |
| distribution; $p(K)$ is the share lost | $p(n) = \dfrac{(1 - \rho)\,\rho^n}{1 - \rho^{K+1}}$ for $n \le K$ | M/M/1/K; if $\rho = 1$, each is $1/(K + 1)$ | [2.6](2-06-birth-death.ipynb) |
| distribution | $p(n) = e^{-a}\,a^n/n!$ | M/M/∞ | [2.6](2-06-birth-death.ipynb) |
| Erlang B, the share lost | $B(c) = \dfrac{a^c/c!}{\sum_{n=0}^c a^n/n!}$ | M/M/c/c; also M/G/c/c | [2.6](2-06-birth-death.ipynb) |
| the same, without overflow | $B(c) = \dfrac{a\,B(c - 1)}{c + a\,B(c - 1)}$ from $B(0) = 1$ | M/M/c/c; also M/G/c/c | [2.6](2-06-birth-death.ipynb) |
| normalising constant, $1/p(0)$ | $G = \sum_{n=0}^{c-1} \dfrac{a^n}{n!} + \dfrac{a^c}{c!\,(1 - \rho)}$ | M/M/c | [2.6](2-06-birth-death.ipynb) |
| Erlang C, the share that waits | $C = \dfrac{1}{G}\,\dfrac{a^c}{c!\,(1 - \rho)}$ | M/M/c | [2.6](2-06-birth-death.ipynb) |
| mean queue and wait | $E[L_Q] = C\,\dfrac{\rho}{1 - \rho}$ and $E[W_Q] = \dfrac{C}{c\mu - \lambda}$ | M/M/c | [2.6](2-06-birth-death.ipynb) |
| service level | $P(W_Q \le t) = 1 - C\,e^{-(c\mu - \lambda)t}$ | M/M/c | [7.2](7-02-staffing.ipynb) |
| share that gives up | $P(\text{abandon}) = \theta\,E[L_Q]/\lambda$ | Erlang A: exponential patience with rate $\theta$, at any load | [7.2](7-02-staffing.ipynb) |
"""

# %% tags=["verify"]
rho = lam / mu
mm1 = steady.m_m_c(lam, mu, 1)
same((1 - rho) * rho**n, mm1.pmf(n))
same(rho**4, 1 - mm1.pmf(n[:4]).sum())
same([rho / (1 - rho), rho / (1 - rho) / mu], [mm1.mean_in_system, mm1.mean_wait])
same(1 / (mu - lam), mm1.mean_sojourn)
for load in (0.6, 1, 1.4):
    limited = steady.m_m_c(load * mu, mu, 1, capacity=5)
    p = np.full(6, 1 / 6) if load == 1 else (1 - load) * load ** n[:6] / (1 - load**6)
    same([*p, p[5]], [*limited.pmf(n[:6]), limited.p_block])

a, c = 3.2, 4
terms = np.array([a**k / math.factorial(k) for k in range(c + 1)])
ample = qlib.Queue(arrivals=Exponential(rate=a), service=Exponential(rate=1), servers=math.inf)
same(math.exp(-a) * terms, ample.steady().pmf(n[: c + 1]))
B = 1
for servers in range(1, c + 1):
    B = a * B / (servers + a * B)
same([terms[c] / terms.sum(), B], [steady.erlang_b(c, a)] * 2)
G = terms[:c].sum() + terms[c] / (1 - a / c)
C = terms[c] / (1 - a / c) / G
mmc = steady.m_m_c(a * mu, mu, c)
same([G, C], [1 / mmc.pmf(0), steady.erlang_c(c, a)])
same(mmc.pmf(0) * np.cumprod(a * mu / (np.minimum(n[1:], c) * mu)), mmc.pmf(n[1:]))
same([C * (a / c) / (1 - a / c), C / (c * mu - a * mu)], [mmc.mean_in_queue, mmc.mean_wait])
same(1 - C * math.exp(-(c * mu - a * mu) * t), mmc.wait_cdf(t))
impatient = steady.erlang_a(a * mu, mu, 3, 0.7)
same(0.7 * impatient.mean_in_queue / (a * mu), 1 - impatient.throughput / (a * mu))

# %% [markdown]
r"""
## Batch arrivals

Batches of $B$ items, with SCV $C_B^2$, come as a Poisson process with rate $\lambda$. One exponential
server handles the items one by one. The load is $\rho = \lambda\,E[B]\,E[S] < 1$, and $G(k) = P(B > k)$.

| what | formula | lesson |
|---|---|---|
| wait of a batch, until its first item starts | $E[W_Q^B] = \dfrac{(1 + C_B^2)\,E[B] + 1}{2}\,\dfrac{\rho}{1 - \rho}\,E[S]$ | [2.9](2-09-batch-wait.ipynb) |
| wait of an item | $E[W_Q] = E[W_Q^B] + \dfrac{E[B^2] - E[B]}{2E[B]}\,E[S]$ | [2.9](2-09-batch-wait.ipynb) |
| items in the system | $E[L] = E[W_Q^B]/E[S]$ | [2.9](2-09-batch-wait.ipynb) |
| items that a batch finds, from $\pi(0) = 1 - \rho$ | $\mu\,\pi(n + 1) = \lambda \sum_{m=0}^n \pi(m)\,G(n - m)$ | [2.11](2-11-batch-distribution.ipynb) |

## M/G/1

Arrivals are Poisson, the one server has any law of service, and $\rho < 1$. A service sees $Y$ arrivals,
with $f(j) = P(Y = j)$ and $G(j) = P(Y > j)$. The service time has distribution function $F$.

| what | formula | lesson |
|---|---|---|
| mean length of a busy period $B$ | $E[B] = \dfrac{E[S]}{1 - \rho}$ | [2.2](2-02-renewal-reward.ipynb) |
| remaining service, with 0 for an idle server | $E[S_r] = \lambda\,E[S^2]/2$ | [2.10](2-10-pollaczek-khinchine.ipynb) |
| remaining service, given a busy server | $E[S_r \mid S_r > 0] = \dfrac{E[S^2]}{2E[S]}$ | [2.10](2-10-pollaczek-khinchine.ipynb) |
| Pollaczek–Khinchine | $E[W_Q] = \dfrac{\lambda\,E[S^2]}{2(1 - \rho)} = \dfrac{1 + C_s^2}{2}\,\dfrac{\rho}{1 - \rho}\,E[S]$ | [2.10](2-10-pollaczek-khinchine.ipynb) |
| arrivals during a service | $f(j) = \int_0^\infty e^{-\lambda x}\,\dfrac{(\lambda x)^j}{j!}\,dF(x)$ | [2.12](2-12-mg1-distribution.ipynb) |
| distribution, from $p(0) = 1 - \rho$ | $f(0)\,p(n + 1) = p(0)\,G(n) + \sum_{m=1}^n p(m)\,G(n + 1 - m)$ | [2.12](2-12-mg1-distribution.ipynb) |
"""

# %% tags=["verify"]
B = Discrete({1: 0.5, 2: 0.2, 4: 0.3})
rho = 0.8 * B.mean / mu
batches = steady.batch_arrivals(0.8, mu, B)
batch_wait = ((1 + B.scv) * B.mean + 1) / 2 * rho / (1 - rho) / mu
same(batch_wait + (B.moment(2) - B.mean) / (2 * B.mean) / mu, batches.mean_wait)
same(batch_wait * mu, batches.mean_in_system)
pi = batches.arrival_pmf(n)
same([1 - rho, *(0.8 / mu * np.convolve(pi, 1 - B.cdf(n))[:59])], pi)

law = stats.gamma(3, scale=0.15)
rho, mg1 = lam * law.mean(), steady.m_g_1(lam, law)
same(law.mean() / (1 - rho), steady.mean_busy_period(lam, law.mean()))
same(lam * law.moment(2) / 2, mg1.mean_wait - mg1.mean_in_queue * law.mean())
same(law.moment(2) / (2 * law.mean()), integral(lambda x: x * law.sf(x)) / law.mean())
same(lam * law.moment(2) / (2 * (1 - rho)), mg1.mean_wait)
same((1 + 1 / 3) / 2 * rho / (1 - rho) * law.mean(), mg1.mean_wait)
f = np.array(
    [integral(lambda x, j=j: stats.poisson.pmf(j, lam * x) * law.pdf(x)) for j in range(6)]
)
same(f, steady.arrivals_during_service(lam, law, 5))
p, G = mg1.pmf(n), 1 - np.cumsum(f)
same(p[0], 1 - rho)
for k in range(6):
    same(f[0] * p[k + 1], p[0] * G[k] + sum(p[m] * G[k + 1 - m] for m in range(1, k + 1)))

# %% [markdown]
r"""
## Any queue, approximately

| what | formula | accuracy | lesson |
|---|---|---|---|
| G/G/1, for $\rho < 1$ | $E[W_Q] \approx \dfrac{C_a^2 + C_s^2}{2}\,\dfrac{\rho}{1 - \rho}\,E[S]$ | exact for M/G/1, and good near full load | [3.1](3-01-sakasegawa.ipynb) |
| G/G/c, for $\rho < 1$ (Sakasegawa) | $E[W_Q] \approx \dfrac{C_a^2 + C_s^2}{2}\,\dfrac{\rho^{\sqrt{2(c+1)} - 1}}{c\,(1 - \rho)}\,E[S]$ | can be far off at light loads and with bursty arrivals | [3.1](3-01-sakasegawa.ipynb) |
| SCV from counts | $C_a^2 \approx V[A(t)]/E[A(t)]$ | needs periods with many arrivals, at a constant rate | [3.1](3-01-sakasegawa.ipynb) |

## Setups, adjustments and failures

One machine needs a net time $S_0$ for a job, with SCV $C_0^2$. A setup, adjustment or repair takes $R$,
with SCV $C_r^2$. The effective service time $S$ includes these stops, and the load is $\rho = \lambda E[S]$.
With adjustments or failures, put its mean and SCV into the G/G/1 formula above.

**A setup before each batch of $B$ jobs.** The job's own family arrives at rate $\lambda_r$, and a job
leaves as soon as it is done.

| what | formula | lesson |
|---|---|---|
| effective service time | $E[S] = E[S_0] + E[R]/B$ | [3.2](3-02-setups.ipynb) |
| batch sizes that keep up, if $\lambda E[S_0] < 1$ | $B > \dfrac{\lambda\,E[R]}{1 - \lambda\,E[S_0]}$ | [3.2](3-02-setups.ipynb) |
| SCV of a batch's time at the machine | $C_{s,B}^2 = \dfrac{V[R] + B\,V[S_0]}{(E[R] + B\,E[S_0])^2}$ | [3.2](3-02-setups.ipynb) |
| SCV of the gaps between batches; exact for one family | $C_{a,B}^2 \approx C_a^2/B$ | [3.2](3-02-setups.ipynb) |
| mean time for the batch to form | $\dfrac{B - 1}{2\lambda_r}$ | [3.2](3-02-setups.ipynb) |
| mean wait of the batch; too low with many families | $\approx \dfrac{C_{a,B}^2 + C_{s,B}^2}{2}\,\dfrac{\rho}{1 - \rho}\,(E[R] + B\,E[S_0])$ | [3.2](3-02-setups.ipynb) |
| mean time of a job at the machine | $E[R] + \dfrac{B + 1}{2}\,E[S_0]$ | [3.2](3-02-setups.ipynb) |

The last three add up to $E[W]$.

**An adjustment before a job, with chance $1/B$,** independently for each job.

| what | formula | lesson |
|---|---|---|
| mean | $E[S] = E[S_0] + E[R]/B$ | [3.3](3-03-adjustments.ipynb) |
| variance | $V[S] = V[S_0] + \dfrac{V[R]}{B} + (B - 1)\left(\dfrac{E[R]}{B}\right)^2$ | [3.3](3-03-adjustments.ipynb) |

**Failures during a job.** They are Poisson at rate $\lambda_f = 1/m_f$ while the machine works. After a
repair, with mean $m_r = E[R]$, the job goes on where it stopped.

| what | formula | lesson |
|---|---|---|
| availability | $A = \dfrac{m_f}{m_f + m_r}$ | [3.4](3-04-failures.ipynb) |
| mean | $E[S] = E[S_0]/A$ | [3.4](3-04-failures.ipynb) |
| variance | $V[S] = V[S_0]/A^2 + \lambda_f\,E[S_0]\,E[R^2]$ | [3.4](3-04-failures.ipynb) |
| SCV | $C_s^2 = C_0^2 + (1 + C_r^2)\,A\,(1 - A)\,\dfrac{E[R]}{E[S_0]}$ | [3.4](3-04-failures.ipynb) |
"""

# %% tags=["verify"]
for c, rho in [(1, 0.7), (3, 0.7)]:
    congestion = (
        rho / (1 - rho) if c == 1 else rho ** (math.sqrt(2 * (c + 1)) - 1) / (c * (1 - rho))
    )
    wait = steady.sakasegawa(c * rho / 2, 2, c, arrival_scv=0.4, service_scv=1.7)
    same((0.4 + 1.7) / 2 * congestion * 2, wait)
counts = np.bincount((path.arrivals // 40).astype(int))[:-1]
assert abs(counts.var() / counts.mean() - 0.5) < 0.1

S0, R, B = Gamma(mean=0.4, scv=0.3), Gamma(mean=1.7, scv=0.6), 9
ES = S0.mean + R.mean / B
rho, batch_time = lam * ES, R.mean + B * S0.mean
cs2 = (R.var + B * S0.var) / batch_time**2
parts = [
    (B - 1) / (2 * 0.5),
    (0.8 / B + cs2) / 2 * rho / (1 - rho) * batch_time,
    R.mean + (B + 1) / 2 * S0.mean,
]
made = steady.batch_sojourn(lam, S0, R, B, family_rate=0.5, arrival_scv=0.8)
same([ES, cs2, 0.8 / B], [made.effective_service, made.batch_service_scv, made.batch_arrival_scv])
same(parts, [made.mean_to_form, made.mean_batch_wait, made.mean_at_server])
same(sum(parts), made.mean_sojourn)
assert math.floor(lam * R.mean / (1 - lam * S0.mean)) + 1 == steady.smallest_batch(lam, S0, R)

adjusted = steady.WithAdjustments(S0, adjustment=R, jobs_between=B)
same([ES, S0.var + R.var / B + (B - 1) * (R.mean / B) ** 2], [adjusted.mean, adjusted.var])
failing, A = steady.WithFailures(S0, failure_rate=1 / 12, repair=R), 12 / (12 + R.mean)
same([A, S0.mean / A], [failing.availability, failing.mean])
same(S0.var / A**2 + S0.mean * R.moment(2) / 12, failing.var)
same(S0.scv + (1 + R.scv) * A * (1 - A) * R.mean / S0.mean, failing.scv)

# %% [markdown]
r"""
## Open networks

Station $i$ gets outside jobs at rate $\gamma_i$, and $|\gamma|$ is the sum of these. It sends a job on to
station $j$ with chance $P_{ij}$, and a visit to it takes $W_i$. Every job can get out, and every load
$\rho_i = \lambda_i/(c_i \mu_i)$ is below 1.

| what | formula | conditions | lesson |
|---|---|---|---|
| traffic equations | $\lambda = \gamma + \lambda P$, for row vectors | any laws | [4.1](4-01-open-networks.ipynb) |
| visits per job | $V_i = \lambda_i/\lvert\gamma\rvert$ | any laws | [4.1](4-01-open-networks.ipynb) |
| whole stay | $E[W] = \sum_i E[L_i]/\lvert\gamma\rvert = \sum_i V_i\,E[W_i]$ | any laws | [4.1](4-01-open-networks.ipynb) |
| Jackson's theorem | $p(n) = p_1(n_1) \cdots p_M(n_M)$, with $p_i$ as in M/M/c at rate $\lambda_i$ | Poisson from outside, exponential service | [4.1](4-01-open-networks.ipynb) |
| departures from one server | $C_d^2 \approx (1 - \rho^2)\,C_a^2 + \rho^2\,C_s^2$ | exact for M/G/1 | [4.2](4-02-tandem.ipynb) |
| departures from $c$ servers | $C_d^2 \approx 1 + (1 - \rho^2)(C_a^2 - 1) + \dfrac{\rho^2}{\sqrt{c}}\,(C_s^2 - 1)$ | exact for M/G/1 and M/M/c | [4.2](4-02-tandem.ipynb) |

In a line, one station's $C_d^2$ is the next one's $C_a^2$.

## Closed networks

$N$ jobs circulate among stations $0, \ldots, M$, and $\mathit{TH}(N)$ counts the cycles per unit of time.
The first three rows hold for any laws. The others need exponential service wherever a job can queue.

| what | formula | lesson |
|---|---|---|
| visit ratios and demands | $V = VP$ with $V_0 = 1$, and $D_i = V_i\,E[S_i]$ | [4.3](4-03-closed-networks.ipynb) |
| raw process time, bottleneck rate | $T_0 = \sum_i D_i$ and $r_b = \min_i c_i/D_i$ | [4.3](4-03-closed-networks.ipynb) |
| bound, with its corner at the critical WIP $r_b T_0$ | $\mathit{TH}(N) \le \min(N/T_0,\, r_b)$ | [4.3](4-03-closed-networks.ipynb) |
| a station's factors, from $f_i(0) = 1$ | $f_i(k) = f_i(k - 1)\,D_i/\min(k, c_i)$ | [4.3](4-03-closed-networks.ipynb) |
| Gordon–Newell theorem | $p(n) = f_0(n_0) \cdots f_M(n_M)/G(N)$ | [4.3](4-03-closed-networks.ipynb) |
| convolution, from $G(0, N) = f_0(N)$ to $G(N) = G(M, N)$ | $G(j, N) = \sum_{k=0}^N f_j(k)\,G(j - 1, N - k)$ | [4.3](4-03-closed-networks.ipynb) |
| the same, if station $j$ has one server | $G(j, N) = G(j - 1, N) + D_j\,G(j, N - 1)$ | [4.3](4-03-closed-networks.ipynb) |
| throughput | $\mathit{TH}(N) = G(N - 1)/G(N)$ | [4.3](4-03-closed-networks.ipynb) |
| arrival theorem | an arrival sees the time averages of the network with $N - 1$ jobs | [4.4](4-04-mva.ipynb) |
| MVA step 1, one server, from $E[L_i(0)] = 0$ | $E[W_i(n)] = (E[L_i(n - 1)] + 1)\,E[S_i]$ | [4.4](4-04-mva.ipynb) |
| MVA step 1, delay station | $E[W_i(n)] = E[S_i]$ | [4.4](4-04-mva.ipynb) |
| MVA step 2 | $\mathit{TH}(n) = n/\sum_i V_i\,E[W_i(n)]$ | [4.4](4-04-mva.ipynb) |
| MVA step 3 | $E[L_i(n)] = V_i\,\mathit{TH}(n)\,E[W_i(n)]$ | [4.4](4-04-mva.ipynb) |
"""

# %% tags=["verify"]
gamma, P, means = np.array([1, 0.5]), np.array([[0.1, 0.6], [0.3, 0]]), [0.4, 0.9]
shop = qlib.OpenNetwork(arrival_rates=gamma, routing=P, service_means=means, servers=[1, 2])
rates, state = shop.traffic_rates, shop.steady()
same(gamma + rates @ P, rates)
same(rates / 1.5, state.visits)
same(
    [state.mean_in_system.sum() / 1.5, rates / 1.5 @ state.mean_sojourn], [state.total_sojourn] * 2
)
alone = [steady.m_m_c(rates[i], 1 / means[i], i + 1) for i in range(2)]
same(alone[0].pmf(2) * alone[1].pmf(3), state.joint_pmf([2, 3]))
same((1 - 0.7**2) * 2 + 0.7**2 * 0.4, networks.departure_scv(2, 0.4, 0.7))
several = 1 + (1 - 0.7**2) * (2 - 1) + 0.7**2 / math.sqrt(3) * (0.4 - 1)
same(several, networks.departure_scv(2, 0.4, 0.7, servers=3))

P, means = np.array([[0, 0.7, 0.3], [0.5, 0, 0.5], [1, 0, 0]]), np.array([1.2, 4, 2.5])
servers = np.array([1, math.inf, 1])
cell = qlib.ClosedNetwork(jobs=5, routing=P, service_means=means, servers=servers)
V, bounds, state = cell.visits, cell.bounds(), cell.steady()
same([1, *(V @ P)], [V[0], *V])
D = V * means
T0, rb = D.sum(), min(servers / D)
same([T0, rb, rb * T0], [bounds.raw_time, bounds.bottleneck_rate, bounds.critical_wip])
assert state.total_throughput <= min(5 / T0, rb)
f = [np.cumprod([1, *(D[i] / np.minimum(n[1:6], servers[i]))]) for i in range(3)]
before = np.convolve(f[0], f[1])[:6]
G = np.convolve(before, f[2])[:6]
same(G, cell.normalising_constants())
same(before[1:] + D[2] * G[:-1], G[1:])
for jobs in (k for k in itertools.product(range(6), repeat=3) if sum(k) == 5):
    same(math.prod(f[i][jobs[i]] for i in range(3)) / G[5], state.joint_pmf(jobs))
fewer = qlib.ClosedNetwork(jobs=4, routing=P, service_means=means, servers=servers).steady()
same(fewer.pmf(2, n[:5]), state.arrival_pmf(2, n[:5]))
L = np.zeros(3)
for jobs in range(1, 6):
    W = np.where(servers == 1, L + 1, 1) * means
    TH = jobs / (V @ W)
    L = V * TH * W
same([G[4] / G[5], TH, *L], [state.total_throughput] * 2 + [*state.mean_in_system])

# %% [markdown]
r"""
## Switching the server on at N jobs

The queue is M/M/1 with $\rho < 1$, and the server goes off when the system is empty. Each job present costs
$h$ per unit of time, and each start costs $K$.

| what | formula | lesson |
|---|---|---|
| mean time to clear $q$ jobs | $T(q) = \dfrac{q}{\mu - \lambda}$ | [5.1](5-01-n-policies.ipynb) |
| mean cost in that time | $V(q) = \dfrac{h\,\mu}{(\mu - \lambda)^2}\,q + \dfrac{h}{\mu - \lambda}\,\dfrac{q(q - 1)}{2}$ | [5.1](5-01-n-policies.ipynb) |
| mean cost while the server is off | $W(N) = \dfrac{h\,N(N - 1)}{2\lambda}$ | [5.1](5-01-n-policies.ipynb) |
| mean length of a cycle | $C(N) = \dfrac{N}{\lambda(1 - \rho)}$ | [5.1](5-01-n-policies.ipynb) |
| cost per unit of time | $h\,\dfrac{\rho}{1 - \rho} + h\,\dfrac{N - 1}{2} + \dfrac{K\lambda(1 - \rho)}{N}$ | [5.1](5-01-n-policies.ipynb) |
| the best $N$ is a whole number next to | $N^* = \sqrt{2K\lambda(1 - \rho)/h}$ | [5.1](5-01-n-policies.ipynb) |

## Before the steady state

Arrivals are Poisson, and there is one server. At time $t$ there are $n$ jobs with chance $p_n(t)$, and $M(t)$
on average, which tends to $m$. Customer $n$ waits $w_n$, and finds the server free with chance $a_n$.

| what | formula | conditions | lesson |
|---|---|---|---|
| forward equations, $n \ge 1$ | $p_n' = \lambda p_{n-1} + \mu p_{n+1} - (\lambda + \mu)\,p_n$ | M/M/1, any load | [6.2](6-02-relaxation.ipynb) |
| forward equation, $n = 0$ | $p_0' = \mu p_1 - \lambda p_0$ | M/M/1, any load | [6.2](6-02-relaxation.ipynb) |
| relaxation time | $T_r = \dfrac{\lambda\,E[S^2]}{(1 - \rho)^2}$ | a rough time scale: from empty, allow two or three | [6.2](6-02-relaxation.ipynb) |
| mean wait of customer $n$ | $E[w_n] = E[w_{n-1}] + \dfrac{a_n - (1 - \rho)}{\lambda}$ | M/G/1, any load | [6.3](6-03-nth-wait.ipynb) |
| build-up time | $T = \int_0^\infty \dfrac{m - M(t)}{m - M(0)}\,dt = \dfrac{1}{\mu(1 - \rho)^2}$ | M/M/1 from empty, $\rho < 1$ | [6.4](6-04-build-up.ipynb) |
"""

# %% tags=["verify"]
h, K, N, rho = 1.3, 40, 6, lam / mu
policy = steady.n_policy(lam, mu, N, holding_cost=h, switching_cost=K)
same(N / (mu - lam), steady.clearing_time(lam, mu, N))
same(h * mu / (mu - lam) ** 2 * N + h / (mu - lam) * N * (N - 1) / 2, policy.on_cost)
same([h * N * (N - 1) / (2 * lam), N / (lam * (1 - rho))], [policy.off_cost, policy.cycle_time])
same(h * rho / (1 - rho) + h * (N - 1) / 2 + K * lam * (1 - rho) / N, policy.average_cost)
for K in (1, 7, 40, 300):
    best = steady.best_threshold(lam, mu, holding_cost=h, switching_cost=K)
    assert abs(best - math.sqrt(2 * K * lam * (1 - rho) / h)) < 1

queue = qlib.Queue(arrivals=Exponential(rate=lam), service=Exponential(rate=mu))
early, p, late = queue.transient([0.999, 1, 1.001]).pmf[:, :6]
slopes = [mu * p[1] - lam * p[0], *(lam * p[:4] + mu * p[2:] - (lam + mu) * p[1:5])]
assert np.allclose(slopes, (late - early)[:5] / 0.002, atol=1e-5)
same(lam * S0.moment(2) / (1 - lam * S0.mean) ** 2, transient.relaxation_time(lam, S0, 1))
fixed = Deterministic(1 / mu)
w = [transient.mean_wait_of(lam, fixed, k) for k in (4, 5)]
same(w[0] + (transient.p_no_wait_of(lam, fixed, 5) - (1 - rho)) / lam, w[1])
times, m = np.linspace(0, 150, 1501), rho / (1 - rho)
area = integrate.simpson(1 - queue.transient(times).mean_in_system / m, x=times)
assert np.allclose([area, queue.build_up_time()], 1 / (mu * (1 - rho) ** 2), rtol=1e-3)
