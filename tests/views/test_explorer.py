import base64
import io
import warnings

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from scipy import stats

import qlib
from qlib import Gamma
from qlib.views import Choice, Explorer, Slider, draw_chain, draw_network, paired_sample


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def draw(left, right, load, style, rng):
    steady = qlib.Queue.from_kendall("M/M/1", arrival_rate=load, service_rate=1).steady()
    left.plot(load * rng.random(20), style, label="draws")
    left.axhline(load)
    left.set(xlim=(0, 20), ylim=(0, 1), title=f"load {load}")
    left.legend(loc="upper left")
    right.bar(range(5), steady.pmf(np.arange(5)))  # scaled automatically
    return f"{steady.mean_wait:.2f} < 100; first draw {rng.random():.6f}"


def explorer(load=0.5):
    style = Choice("style", {"line": "-", "dots": "o"})
    return Explorer(draw, panels=2, load=Slider("load", 0.1, 1.2, load, step=0.05), style=style)


def test_a_moved_slider_gives_the_picture_of_a_fresh_explorer():
    moved = explorer()
    before, draws = moved.picture.value, moved.caption.split(";")[1]
    for load in (0.9, 1.2, 0.2, 0.8):
        moved.inputs["load"].value = load
    assert moved.picture.value != before
    assert moved.caption == f"4.00 < 100;{draws}"
    assert np.array_equal(pixels(moved.picture.value), pixels(explorer(0.8).picture.value))


def test_overload_is_a_message():
    widget = explorer()
    widget.inputs["load"].value = 0.9999999999999999  # how a browser may report 1.00
    assert widget.caption.startswith("No steady state")
    assert explorer(1.2).caption.startswith("No steady state")


def test_another_error_is_raised_and_leaves_no_stale_caption():
    widget = Explorer(lambda ax, n: f"{1 / n}", n=Slider("n", 0, 3, 1))
    with pytest.raises(ZeroDivisionError):
        widget.inputs["n"].value = 0
    assert "could not be drawn" in widget.caption


def test_a_warning_joins_the_caption():
    def doubtful(ax):
        warnings.warn("the run is short", qlib.EstimateWarning, stacklevel=1)
        return "Mean 3."

    assert Explorer(doubtful).caption == "Mean 3.\nNote: the run is short"


def test_a_picture_and_the_key_numbers_are_stored():
    bundle = explorer()._repr_mimebundle_()
    assert bundle["text/plain"].startswith("Explorer: load = 0.5; style = line\n1.00")
    assert pixels(base64.b64decode(bundle["image/png"])).shape[1] == 900
    assert "application/vnd.jupyter.widget-view+json" in bundle


def test_diagrams_have_an_arrow_for_each_move():
    chain = draw_chain({(0, 1): 2, (1, 0): r"$\mu$", (1, 2): 0.5}, ax=Figure().subplots())
    assert len(chain.patches) == 3
    assert {text.get_text() for text in chain.texts} == {"0", "1", "2", r"$\mu$", "0.5"}
    network = draw_network([[0, 0.6], [1, 0]], arrival_rates=[2, 0], ax=Figure().subplots())
    assert len(network.patches) == 4
    assert {"rate 2", "0.6", "out 0.4"} < {text.get_text() for text in network.texts}


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Explorer(draw, load=(0, 1)), "load must be a Slider"),
        (lambda: Explorer(lambda ax: ax.twinx()), "must not add axes"),
        (lambda: Slider("load", 0, 1, 2), "value must lie between"),
        (lambda: Choice("law", ["M"], "D"), "value must be one of"),
        (lambda: draw_network([[0, 1]]), "square"),
        (lambda: draw_chain({(0, 1): 1}, positions={0: (0, 0)}), "no place for the state 1"),
    ],
)
def test_misuse_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_a_paired_sample_keeps_its_order_and_follows_its_law():
    calm, wild = (paired_sample(Gamma(mean=2, scv=scv), 20_000, 1) for scv in (0.5, 2))
    assert (calm.argsort() == wild.argsort()).all()
    assert stats.kstest(wild, stats.gamma(0.5, scale=4).cdf).pvalue > 0.01
    assert abs(stats.spearmanr(wild[:-1], wild[1:]).statistic) < 0.03
