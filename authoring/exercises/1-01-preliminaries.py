# %% [markdown]
r"""
# 1.1 Tools from probability

Run the first cell. Then work each exercise on paper, replace each `...` by your answer, and run
that cell to have it checked. Where the answer is a formula, you write it as a Python function: for
$a^2 + b/2$ you would put `return a**2 + b / 2`. The check tries your function on several inputs. It
cannot judge a derivation, so compare yours with the solution afterwards.

Throughout, $F(x) = P(X \le x)$ is the distribution function of the random variable $X$, and
$G(x) = P(X > x)$ is its survivor function. The indicator $\mathbf{1}_A$ is 1 if $A$ is true and 0
if not.
"""

# %%
from qlib import check

# %% [markdown]
r"""
## Small o
"""

# %% [markdown]
r"""
### Exercise 1.1.1

A function $f$ is called $o(h)$ if $f(h)/h \to 0$ as $h \to 0$. Suppose that $f$ and $g$ are both
$o(h)$, and that $c$ is a real number. Prove that

1. $f(h) \to 0$ as $h \to 0$;
2. $cf$ is $o(h)$;
3. $f + g$ is $o(h)$;
4. $fg$ is $o(h)$.

HINT: All you know is the limit of $f(h)/h$ and that of $g(h)/h$. Rewrite each expression so that
these ratios appear.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The limit of a sum or a product is the sum or the product of the limits. As $h \to 0$:

1. $f(h) = h \cdot \dfrac{f(h)}{h} \to 0 \cdot 0$.
2. $\dfrac{c f(h)}{h} = c \cdot \dfrac{f(h)}{h} \to c \cdot 0$.
3. $\dfrac{f(h) + g(h)}{h} = \dfrac{f(h)}{h} + \dfrac{g(h)}{h} \to 0 + 0$.
4. $\dfrac{f(h) g(h)}{h} = f(h) \cdot \dfrac{g(h)}{h} \to 0 \cdot 0$, by part 1.

So we may sweep any fixed number of such terms into a single $o(h)$. The converse of part 1 fails:
$f(h) = h$ tends to 0, but its ratio to $h$ stays at 1.
"""

# %% [markdown]
r"""
### Exercise 1.1.2

Prove that $e^x = 1 + x + o(x)$, which means that $(e^x - 1 - x)/x \to 0$ as $x \to 0$.

HINT: Start from the series $e^x = \sum_{k \ge 0} x^k/k!$.

HINT: Infinitely many terms are left over. Take out their common factor, and bound what remains.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Taking $1 + x$ from the series leaves

$$e^x - 1 - x = x^2 \left(\frac{1}{2!} + \frac{x}{3!} + \frac{x^2}{4!} + \cdots\right).$$

For $|x| \le 1$ the bracket is at most $1/2! + 1/3! + \cdots = e - 2 < 1$ in size. Hence
$|e^x - 1 - x| / |x| \le |x|$, which tends to 0. We need this bound because exercise 1.1.1 covers
only finitely many terms.

In a picture, $1 + x$ is the tangent to $e^x$ at 0. To say that the error is $o(x)$ is to say that
the slope there is 1.
"""

# %% [markdown]
r"""
## Variables that count
"""

# %% [markdown] tags=["context"]
r"""
Here $X$ takes values in $0, 1, 2, \ldots$, with probability mass function $f(k) = P(X = k)$.
"""

# %% [markdown]
r"""
### Exercise 1.1.3

Explain both equalities in

$$X = \sum_{n=0}^\infty X\,\mathbf{1}_{X = n} = \sum_{n=0}^\infty n\,\mathbf{1}_{X = n}.$$

HINT: Write out the first five terms of each sum for an outcome in which $X = 3$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Whatever the outcome, $X$ has exactly one value. So exactly one indicator is 1, and
$\sum_n \mathbf{1}_{X = n} = 1$. Multiplying by $X$ gives the first equality.

For the second, compare term by term. If $X = n$, then $X\,\mathbf{1}_{X = n}$ and
$n\,\mathbf{1}_{X = n}$ are both $n$. If not, both are 0.

The gain is that only the indicators are still random. The mean of $\mathbf{1}_{X = n}$ is $f(n)$,
so taking means gives the familiar $E[X] = \sum_n n f(n)$.
"""

# %% [markdown]
r"""
### Exercise 1.1.4

Prove that $G(k) = \sum_{m=0}^\infty \mathbf{1}_{m > k}\, f(m)$ for $k = 0, 1, 2, \ldots$

HINT: List the values of $X$ for which $X > k$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The event $X > k$ consists of the cases $X = k + 1$, $X = k + 2$, and so on. They
exclude each other, so their chances add: $G(k) = \sum_{m=k+1}^\infty f(m)$. We may start this sum
at $m = 0$ if we multiply the unwanted terms by 0 and the others by 1, and that is what
$\mathbf{1}_{m > k}$ does.

Now the limits of the sum no longer depend on $k$. In a double sum, that lets us change the order
without any thought about the limits.
"""

# %% [markdown]
r"""
### Exercise 1.1.5

Suppose that you know only the distribution function $F$. Write `mass(F, k)`, which returns $f(k)$,
and `survivor(F, k)`, which returns $G(k)$. The argument `F` is a Python function, so `F(3)` is
$P(X \le 3)$.

HINT: Mark the values $0, 1, 2, \ldots$ on a line. Which of them does $F(k)$ cover, and which do you
want?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** $F(k)$ covers the values up to and including $k$. To keep only $k$ itself, take away
the values up to and including $k - 1$. To get the values above $k$, take the complement:

$$f(k) = F(k) - F(k - 1), \qquad G(k) = 1 - F(k).$$

The first formula also holds at $k = 0$, as $F(-1) = 0$. In the graph of $F$, the mass is the height
of the jump at $k$, and the survivor function is the distance still to go to 1.
"""


# %%
def mass(F, k):
    ### BEGIN SOLUTION
    return F(k) - F(k - 1)
    ### END SOLUTION


def survivor(F, k):
    ### BEGIN SOLUTION
    return 1 - F(k)
    ### END SOLUTION


check("1.1.5", mass=mass, survivor=survivor)

# %% [markdown]
r"""
### Exercise 1.1.6

Which of these holds for every such $X$ and every $k$? Answer `"a"`, `"b"` or `"c"`.

- (a) $G(k) = 1 - F(k)$
- (b) $G(k) = 1 - F(k - 1)$
- (c) $G(k) = 1 - F(k + 1)$

HINT: Try a variable that always equals 3, at $k = 2$ and at $k = 3$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** (a). Exactly one of $X > k$ and $X \le k$ happens, so their chances add up to 1.

Option (b) is $P(X \ge k)$, which is too large by $f(k)$. Option (c) is $P(X > k + 1)$, too small by
$f(k + 1)$. A constant shows up such errors quickly. If $X$ is always 3, then $G(3) = 0$ where (b)
gives 1, and $G(2) = 1$ where (c) gives 0.
"""

# %%
### BEGIN SOLUTION
answer = "a"
### END SOLUTION

check("1.1.6", answer=answer)

# %% [markdown]
r"""
### Exercise 1.1.7

Use indicators to express $\sum_{k=0}^\infty G(k)$ in the moments of $X$. Return it from
`sum_of_G(EX, EX2)`, whose arguments are $E[X]$ and $E[X^2]$. You may not need both.

HINT: Put in $G(k) = \sum_m \mathbf{1}_{m > k}\, f(m)$, and sum over $k$ first.

HINT: For a fixed $m$, how many of $k = 0, 1, 2, \ldots$ satisfy $m > k$?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** No term is negative, so we may add them in any order:

$$\sum_{k=0}^\infty G(k) = \sum_{k=0}^\infty \sum_{m=0}^\infty \mathbf{1}_{m > k}\, f(m)
= \sum_{m=0}^\infty f(m) \sum_{k=0}^\infty \mathbf{1}_{m > k}.$$

The inner sum has a 1 for each of $k = 0, \ldots, m - 1$, so it equals $m$. What remains is
$\sum_m m f(m) = E[X]$.

For a fair die, the survivor function runs $6/6, 5/6, \ldots, 1/6$. These add up to $21/6 = 3.5$,
the mean throw.
"""


# %%
def sum_of_G(EX, EX2):
    ### BEGIN SOLUTION
    return EX
    ### END SOLUTION


check("1.1.7", sum_of_G=sum_of_G)

# %% [markdown]
r"""
### Exercise 1.1.8

Use indicators to express $\sum_{i=0}^\infty i\,G(i)$ in the moments of $X$, which are finite.
Return it from `weighted_sum(EX, EX2)`, whose arguments are $E[X]$ and $E[X^2]$.

HINT: Write $G(i)$ as a sum over all $m$ with an indicator, and change the order of summation.

HINT: You will need $1 + 2 + \cdots + n = n(n + 1)/2$. What is the last $i$ that counts?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We again sum over $i$ first. For a fixed $m$ the indicator keeps
$i = 0, \ldots, m - 1$, and these numbers add up to $m(m - 1)/2$:

$$\sum_{i=0}^\infty i\,G(i) = \sum_{m=0}^\infty f(m) \sum_{i=0}^\infty i\,\mathbf{1}_{m > i}
= \sum_{m=0}^\infty f(m)\,\frac{m^2 - m}{2} = \frac{E[X^2] - E[X]}{2}.$$

Test it on a variable that always equals 3. The sum is $0 + 1 + 2 = 3$, and the formula gives
$(9 - 3)/2 = 3$. The result returns in lesson 2.9, where $X$ is the size of a batch, and its jobs
have $0, 1, \ldots, X - 1$ of their own batch in front of them.
"""


# %%
def weighted_sum(EX, EX2):
    ### BEGIN SOLUTION
    return (EX2 - EX) / 2
    ### END SOLUTION


check("1.1.8", weighted_sum=weighted_sum)

# %% tags=["verify"]
says(sum((6 - k) / 6 for k in range(6)), "3.5")
assert abs(sum(i * (6 - i) / 6 for i in range(6)) - weighted_sum(3.5, 91 / 6)) < 1e-12

# %% [markdown]
r"""
## Variables that measure time
"""

# %% [markdown] tags=["context"]
r"""
Here $X \ge 0$ has a density $f$, so that $E[g(X)] = \int_0^\infty g(x) f(x)\,dx$. The arguments
`EX` and `EX2` are its moments $E[X]$ and $E[X^2]$, which are finite. A formula may not need both.
"""

# %% [markdown]
r"""
### Exercise 1.1.9

Use indicators to express $\int_0^\infty G(y)\,dy$ in the moments of $X$. Return it from
`area(EX, EX2)`.

HINT: Write $G(y)$ as an integral of the density over all $x \ge 0$, with an indicator that keeps
the right part.

HINT: Integrate over $y$ first. For a fixed $x$, sketch $\mathbf{1}_{x > y}$ as a function of $y$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** We have $G(y) = \int_0^\infty \mathbf{1}_{x > y}\, f(x)\,dx$. Nothing here is
negative, so we may integrate over $y$ first. As a function of $y$, the indicator is a block of
height 1 and width $x$. Hence

$$\int_0^\infty G(y)\,dy = \int_0^\infty f(x) \int_0^\infty \mathbf{1}_{x > y}\,dy\,dx
= \int_0^\infty x f(x)\,dx = E[X].$$

If $X$ is uniform on $[0, 6]$, for example, the graph of $G$ is a triangle of height 1 and base 6.
Its area is 3, the middle of the interval.
"""


# %%
def area(EX, EX2):
    ### BEGIN SOLUTION
    return EX
    ### END SOLUTION


check("1.1.9", area=area)

# %% [markdown]
r"""
### Exercise 1.1.10

Use indicators to express $2 \int_0^\infty y\,G(y)\,dy$ in the moments of $X$. Return it from
`twice_the_integral(EX, EX2)`.

HINT: Put in $G(y) = \int_0^\infty \mathbf{1}_{x > y}\, f(x)\,dx$. In the integral over $y$, the
indicator only sets the upper limit.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** Change the order of integration. For a fixed $x$, the indicator stops the inner
integral at $y = x$, and $\int_0^x 2y\,dy = x^2$:

$$2 \int_0^\infty y\,G(y)\,dy = \int_0^\infty f(x) \int_0^\infty 2y\,\mathbf{1}_{x > y}\,dy\,dx
= \int_0^\infty x^2 f(x)\,dx = E[X^2].$$

The units agree: $y$ and $dy$ are both times and $G$ has no unit, so the result is a squared time.
With $n y^{n-1}$ in place of $2y$, the same steps give $E[X^n]$.
"""


# %%
def twice_the_integral(EX, EX2):
    ### BEGIN SOLUTION
    return EX2
    ### END SOLUTION


check("1.1.10", twice_the_integral=twice_the_integral)

# %% [markdown]
r"""
### Exercise 1.1.11

Find $\int_0^\infty y\,G(y)\,dy$ by integration by parts, without indicators, and say why the
boundary term causes no trouble. Return the result from `by_parts(EX, EX2)`.

HINT: Integrate $y$ and differentiate $G$. How is $G'$ related to the density?

HINT: For the boundary term at a large $b$, compare $b^2 G(b)$ with $\int_b^\infty x^2 f(x)\,dx$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** As $G = 1 - F$, its derivative is $-f$. Up to a finite limit $b$,

$$\int_0^b y\,G(y)\,dy = \frac{b^2}{2}\,G(b) + \int_0^b \frac{y^2}{2} f(y)\,dy.$$

The boundary term is a large number times a small one, so it needs an argument:

$$b^2 G(b) = \int_b^\infty b^2 f(x)\,dx \le \int_b^\infty x^2 f(x)\,dx.$$

The right side is the tail of the integral for $E[X^2]$. That integral is finite, so its tail tends
to 0 as $b$ grows. We are left with $\int_0^\infty y\,G(y)\,dy = E[X^2]/2$, in agreement with
exercise 1.1.10.
"""


# %%
def by_parts(EX, EX2):
    ### BEGIN SOLUTION
    return EX2 / 2
    ### END SOLUTION


check("1.1.11", by_parts=by_parts)

# %% [markdown]
r"""
## Generating functions and conditioning
"""

# %% [markdown]
r"""
### Exercise 1.1.12

The moment-generating function of a random variable $X$ is $M_X(s) = E[e^{sX}]$. Give the number
$M_X(0)$ as `at_zero`.

HINT: Put in $s = 0$ before you take the mean. Is anything still random?
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** At $s = 0$ we take the mean of $e^{0 \cdot X}$, which is 1 whatever $X$ turns out to
be. So $M_X(0) = 1$ for every distribution: it is the total probability. This makes a quick test of
any moment-generating function that you derive. If it is not 1 at 0, a factor has gone missing.
"""

# %%
### BEGIN SOLUTION
at_zero = 1
### END SOLUTION

check("1.1.12", at_zero=at_zero)

# %% [markdown]
r"""
### Exercise 1.1.13

Three children want the same present. A parent secretly draws 1, 2 or 3, each with the same chance.
The children guess aloud in turn, and the first to be right gets the present. Nobody repeats a
number that has proved wrong. Give `chances`, the list of the winning chances of the first, second
and third child.

HINT: The second child gets a turn only if the first is wrong. How many numbers are left then?

HINT: $P(A \text{ and } B) = P(A \mid B)\,P(B)$.
"""

# %% [markdown] tags=["solution"]
r"""
**Solution.** The first child wins with chance $1/3$. The second needs the first to be wrong, which
has chance $2/3$, and then picks from two numbers: $\frac23 \cdot \frac12 = \frac13$. The third
needs both to be wrong, and then cannot miss: $\frac23 \cdot \frac12 \cdot 1 = \frac13$.

A later child is less likely to get a turn, but better informed, and the two effects cancel. Seen
another way, the children share out the three numbers, and each number is as likely as the others.

It matters that they listen. If each guessed blindly from all three numbers, one round would give
them $1/3$, $2/9$ and $4/27$.
"""

# %%
### BEGIN SOLUTION
chances = [1 / 3, 2 / 3 * 1 / 2, 2 / 3 * 1 / 2 * 1]
### END SOLUTION

check("1.1.13", chances=chances)
