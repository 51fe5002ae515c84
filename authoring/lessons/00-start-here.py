# %% [markdown]
r"""
# Queueing theory that runs

Why does the wait explode when a desk gets just a little busier? Is one fast server better than two
slow ones? How many people should answer the phone at ten in the morning? This course teaches you to
answer such questions in three ways: by formula, by recursion, and by watching a simulated queue.
Seeing them agree, and seeing where they stop agreeing, is the whole method.

You need a first course in probability, some calculus, and enough Python to write a loop. This page
takes five minutes. Choose **Run > Run All Cells** from the menu now, then read on.

## Is everything installed?

The next cell should end in "Ready". If it cannot find `qlib`, close JupyterLab and start it with
`python start.py` or `qlib lab`, which use the Python that has the course installed.
"""

# %%
import sys
from importlib.util import find_spec

import numpy as np

import qlib
from qlib import Exponential, check
from qlib.views import ORANGE, Explorer, Slider

assert sys.version_info >= (3, 11), "the course needs Python 3.11 or later"
missing = [name for name in ("scipy", "pandas", "openpyxl") if not find_spec(name)]
print(f"Please install {', '.join(missing)}." if missing else "Ready.")

# %% [markdown]
r"""
## One queue, two answers

A post office has three counters. Customers come in at random, 5 per minute on average, and a counter
serves 2 per minute. We describe this queue once, and ask both a formula and a simulation of 200,000
customers how it behaves.
"""

# %%
office = qlib.Queue(arrivals=Exponential(rate=5), service=Exponential(rate=2), servers=3)
qlib.compare(formula=office.steady(), simulation=office.simulate(200_000, seed=1).estimate())

# %% [markdown]
r"""
The first row is the mean wait in the queue: 0.70 minutes. A simulation is never exact, so its values
come with a 95% interval. You will meet the other rows one by one.

## Move a slider

Every lesson has an *explorer* like the one below. Raise the arrival rate a step at a time. The three
counters can handle 6 customers per minute: what happens just below that, and what at 6? Then open a
fourth counter.
"""

# %% tags=["verify"]
says(office.steady().mean_wait, "0.70")


# %%
def mean_wait(rate, counters):
    queue = qlib.Queue(
        arrivals=Exponential(rate=rate), service=Exponential(rate=2), servers=counters
    )
    return queue.steady().mean_wait


def draw_office(ax, rate, counters):
    wait = mean_wait(rate, counters)
    rates = 2 * counters * (1 - np.geomspace(1, 0.005, 50))
    ax.plot(rates, [mean_wait(r, counters) for r in rates], label="any arrival rate")
    ax.plot(rate, wait, "o", color=ORANGE, markersize=10, label="your setting")
    ax.set(xlabel="arrivals per minute", ylabel="mean wait (minutes)", xlim=(0, 10), ylim=(0, 11))
    ax.legend(loc="upper left")
    return f"The counters are busy {rate / 2 / counters:.0%} of the time. The mean wait is {wait:.2f} minutes."


Explorer(
    draw_office,
    rate=Slider("arrivals per minute", 0.5, 9.5, 5, step=0.1),
    counters=Slider("counters", 1, 5, 3),
)

# %% [markdown]
r"""
If you see a picture without sliders, the cell has not run yet. If a notebook that you saved says
"Error displaying widget" when you come back to it, run all its cells again.

## Have an answer checked

Each lesson has a notebook of exercises, with folded hints, and one of worked solutions. Try this one,
from lesson 1.5. Customers come exactly every 10 minutes. What is the arrival rate `lam`, per hour?
Replace the `...` by a number, and press Shift+Enter. Try a wrong answer too, such as 0.1.
"""

# %%
lam = ...

check("1.5.9", lam=lam)

# %% [markdown]
r"""
That exercise has three more parts, which can wait. Three significant digits are always enough, and
you may write a sum such as `60 / 11`. Where an exercise asks for a formula or a recursion, you write a
small function, and `check` tries it on several inputs.

The notebooks in this folder are your own copies, so change whatever you like. To get a fresh copy of
one, rename yours and start the course again. To see how far you are, save your exercises and run
`qlib.progress()`.

## Contents

Chapters 1 and 2 are the core, and are best taken in order. After them, chapters 3 to 7 can be read
much as you please, though 4.2 builds on 3.1 and 7.2 on 6.5.

<!-- contents -->

## Sources

Chapters 1 to 5 follow Nicky D. van Foreest, *Analysis of Queueing Systems with Sample Paths and
Simulation* (2020), and keep its section and exercise numbers. You do not need the book. Chapter 6
reproduces work by Toji Makino, Masao Mori, Michiko Sorimachi and Peeter A. Kivestu, which its lessons
cite.
"""
