"""From a slider's new value to the new picture, in the kernel, for every explorer of the course."""

import contextlib
import io
import time
from collections.abc import Iterator
from statistics import median
from typing import Any

import ipywidgets
import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from benchmarks.timing import Ratio
from qlib.course import notebooks
from qlib.course.workspace import material
from qlib.views import Explorer

STEPS = 7


class _Shell(InteractiveShell):
    def enable_gui(self, gui: str | None = None) -> None:
        """Inline figures need no event loop."""


def _peer() -> Any:
    """The slider of an `interact` with two panels of 2,000 points."""
    import matplotlib.pyplot as plt

    def plot(load: float) -> None:
        walk = np.cumsum(np.random.default_rng(1).normal(load - 1, 1, 2000))
        for ax, curve in zip(plt.subplots(1, 2, figsize=(9, 3.4))[1], [walk, walk**2], strict=True):
            ax.plot(curve)
            ax.set(xlabel="job", ylabel="wait (minutes)")
        plt.show()

    return ipywidgets.interactive(plot, load=(0.1, 1.0, 0.05)).children[0]


def _step(widget: Any, turn: int) -> float:
    """Move a control one notch, away on even turns and back on odd ones."""
    if isinstance(widget, ipywidgets.Dropdown):
        name, value = "index", (widget.index + (-1) ** turn) % len(widget.options)
    else:
        notch = widget.step * (-1) ** turn
        inside = widget.min <= widget.value + notch <= widget.max
        name, value = "value", widget.value + (notch if inside else -notch)
    start = time.perf_counter()
    setattr(widget, name, value)
    return time.perf_counter() - start


def _peer_step(slider: Any, turn: int) -> float:
    import matplotlib

    with matplotlib.rc_context({"figure.constrained_layout.use": False}), capture_output() as shown:
        taken = _step(slider, turn)
    if not any("image/png" in output.data for output in shown.outputs):
        raise SystemExit("interact drew no picture")
    return taken


def _explorers(shell: InteractiveShell) -> Iterator[tuple[str, Explorer]]:
    for path in sorted((material() / "notebooks").glob("*.ipynb")):
        for number, cell in enumerate(notebooks.read(path).cells):
            if cell.kind == "code":
                with capture_output(), contextlib.redirect_stdout(io.StringIO()):
                    outcome = shell.run_cell(cell.text)
                outcome.raise_error()
                if isinstance(outcome.result, Explorer):
                    yield f"{path.stem}, cell {number + 1}", outcome.result


def ratios() -> Iterator[Ratio]:
    shell = _Shell.instance()
    shell.enable_matplotlib("inline")
    with capture_output():
        peer, found = _peer(), []
    for name, explorer in _explorers(shell):
        own = {control: [] for control in explorer.inputs}  # type: dict[str, list[float]]
        theirs = []
        for turn in range(STEPS):
            theirs.append(_peer_step(peer, turn))
            for control, widget in explorer.inputs.items():
                own[control].append(_step(widget, turn))
        ours = median(median(times) for times in own.values())
        found.append((median(theirs) / ours, f"{1000 * ours:.0f} ms", name))
    found.sort()
    for ratio, taken, name in found[:3]:
        yield Ratio(
            "slider to picture, one of the slowest", "interact", ratio, 1, f"{taken}: {name}"
        )
    ratio, taken, _ = found[len(found) // 2]
    yield Ratio(
        "slider to picture, median", "interact", ratio, 2, f"{taken}; {len(found)} explorers"
    )
