"""Every lesson and solution is run: its quoted numbers, figures, checks and explorers."""

import dis
import itertools
import re
import types

import matplotlib.pyplot as plt
import pytest

from authoring import contents, source
from qlib.course.checker import CheckResult
from qlib.views import Explorer, Slider
from tests.course.running import quoted_number_check, run_cells


def assert_labelled(axes):
    for ax in axes:
        if not ax.axison or ax.get_label() == "<colorbar>":
            continue
        for name, axis, shared in (
            ("x", ax.xaxis, ax.get_shared_x_axes()),
            ("y", ax.yaxis, ax.get_shared_y_axes()),
        ):
            labels = [getattr(other, f"get_{name}label")() for other in shared.get_siblings(ax)]
            assert any(labels) or not len(axis.get_ticklocs()), f"an {name} axis has no label"


def globals_read(code):
    names = {i.argval for i in dis.get_instructions(code) if i.opname == "LOAD_GLOBAL"}
    nested = [c for c in code.co_consts if isinstance(c, types.CodeType)]
    return names.union(*map(globals_read, nested))


def assert_reads_no_variables(function, seen):
    """A later cell may rebind a notebook variable, and the picture would change with it."""
    if function in seen or getattr(function, "__module__", "") != "__main__":
        return
    seen.add(function)
    for name in globals_read(function.__code__) & set(function.__globals__):
        value = function.__globals__[name]
        fixed = name.isupper() or callable(value) or isinstance(value, types.ModuleType)
        assert fixed, f"{function.__name__} reads the notebook variable {name}"
        if isinstance(value, types.FunctionType):
            assert_reads_no_variables(value, seen)


def assert_sound(explorer):
    assert explorer.caption, "an explorer's draw function returns a caption"
    assert not re.search(r"\bnan\b", explorer.caption), explorer.caption
    assert_labelled(explorer.canvas.axes)
    for label in (ax.yaxis.label for ax in explorer.canvas.axes if ax.axison):
        assert not label.get_text() or label.get_window_extent().x0 >= 0, f"{label} is cut off"


def exercise_controls(explorer):
    """Each control to each end, then all of them to their first and to their last together."""
    assert_reads_no_variables(explorer.draw, set())
    assert_sound(explorer)
    first, caption = explorer.picture.value, explorer.caption
    start = {name: widget.value for name, widget in explorer.inputs.items()}
    for name, control in explorer.controls.items():
        assert len(control.label) <= 30, f"the label {control.label!r} would be cut off"
        seen = {(first, caption)}
        for end in control.ends():
            explorer.inputs[name].value = end
            assert_sound(explorer)
            seen.add((explorer.picture.value, explorer.caption))
        assert len(seen) > 1, f"the control {name} changes nothing"
        explorer.inputs[name].value = start[name]
    assert explorer.picture.value == first, "the same settings must give the same picture"
    sliders = [name for name, c in explorer.controls.items() if isinstance(c, Slider)]
    for end, name in itertools.product((0, -1), sliders if len(sliders) > 1 else []):
        explorer.inputs[name].value = explorer.controls[name].ends()[end]
        assert_sound(explorer)


@pytest.fixture
def run(monkeypatch, tmp_path):
    def show():
        for number in plt.get_fignums():
            assert_labelled(plt.figure(number).axes)
        plt.close("all")

    def run(path):
        with plt.rc_context():
            values = run_cells(source.read(path), path.stem)
        assert not plt.get_fignums(), "a plotting cell ends with plt.show()"
        assert not list(tmp_path.iterdir()), "a notebook leaves no files behind"
        return values

    plt.close("all")
    monkeypatch.setattr(plt, "show", show)
    monkeypatch.chdir(tmp_path)
    return run


@pytest.mark.parametrize("path", source.sources("lessons"), ids=lambda path: path.stem)
def test_lesson_runs_and_its_explorers_survive_their_controls(run, path):
    explorers = [value for value in run(path) if isinstance(value, Explorer)]
    assert explorers or path.stem in contents.REFERENCE_PAGES
    for explorer in explorers:
        exercise_controls(explorer)


@pytest.mark.parametrize("path", source.sources("exercises"), ids=lambda path: path.stem)
def test_every_solution_is_marked_correct(run, path):
    results = [value for value in run(path) if isinstance(value, CheckResult)]
    assert results
    assert [result for result in results if result.status != "correct"] == []


def test_a_quoted_number_must_be_in_the_prose_and_be_right():
    says = quoted_number_check("The wait is 4.44 minutes, for 1,200 jobs.")
    says([4.4449, 1200], "4.44", "1,200")
    for value, text in [(4.446, "4.44"), (4.4, "4.4"), (44, "44")]:
        with pytest.raises(AssertionError):
            says(value, text)
