"""A sample of durations beside the laws that were fitted to it."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from qlib.views.style import BLACK, BLUE, GREEN, ORANGE, PURPLE, RED

if TYPE_CHECKING:
    from qlib.data import Fits

_LOOKS = {
    "exponential": (ORANGE, "--"),
    "gamma": (GREEN, "-."),
    "lognormal": (BLUE, "-"),
    "hyperexponential": (PURPLE, ":"),
    "deterministic": (RED, "-"),
}


def draw_fit(left: Axes, right: Axes, fits: "Fits", *, label: str = "service time") -> None:
    """Draw a histogram with each law's density on `left`, and the tails on `right`.

    The right panel has a logarithmic scale, on which an exponential tail is a straight line.
    """
    sample, n = fits.sample, len(fits.sample)
    top = 1.2 * max(float(np.quantile(sample, 0.98)), fits.mean)
    edges = np.linspace(0, top, int(np.clip(np.sqrt(n), 8, 40)) + 1)
    heights = np.histogram(sample, edges)[0] / n / edges[1]
    left.stairs(heights, edges, fill=True, color="#D0D0D0", label="the data")
    # Ranks that thin out towards the short times keep the whole tail in a few hundred points.
    longer = np.unique(np.geomspace(1, n, 300).round().astype(int))
    right.plot(sample[n - longer], longer / n, ".", color=BLACK, markersize=4, label="the data")
    fine, far = np.linspace(0, top, 201), np.linspace(0, 1.05 * sample[-1], 200)
    for name, law, _ in fits.ranked:
        colour, dashes = _LOOKS[name]
        density = np.diff(law.cdf(fine)) / fine[1]
        left.plot(fine[1:] - fine[1] / 2, density, dashes, color=colour, label=name)
        right.plot(far, np.maximum(1 - law.cdf(far), 1e-300), dashes, color=colour)
    left.set(xlim=(0, top), ylim=(0, 1.3 * heights.max()), xlabel=label, ylabel="density")
    right.set(xlim=(0, far[-1]), ylim=(0.5 / n, 1.2), yscale="log")
    right.set(xlabel=label, ylabel="share that last at least this long")
    left.legend(loc="upper right")
