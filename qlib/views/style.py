"""One look for every figure, in colours that colour-blind readers can tell apart."""

from typing import Any

import matplotlib
from cycler import cycler

# The palette of Okabe and Ito, without its yellow, which is faint on white.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
BLACK, GREY = "#000000", "#7F7F7F"

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK, GREY]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 11,
    "grid.color": "#E6E6E6",
    "figure.figsize": (8, 3.4),
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "font.size": 10,
    "image.cmap": "cividis",
    "legend.edgecolor": "none",
    "legend.fontsize": 9,
    "legend.framealpha": 0.85,
    "lines.linewidth": 1.8,
}


def use_style() -> None:
    """Give this notebook's figures the look of the course."""
    import matplotlib.pyplot as plt

    plt.get_backend()  # the notebook's backend brings settings of its own: let it go first
    matplotlib.rcParams.update(STYLE | {"figure.constrained_layout.use": True})
