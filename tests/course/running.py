"""Runs a source file's cells in this process, so that tests can reach its widgets and figures."""

import ast
import re
from decimal import Decimal

import matplotlib
import numpy as np

matplotlib.use("Agg")


def quoted_number_check(prose):
    """The `says` of the verify cells: each text is in the prose, and is its value rounded."""

    def says(value, *texts):
        values = np.ravel(value)
        assert len(values) == len(texts), f"{len(values)} values for {len(texts)} texts"
        for number, text in zip(values, texts, strict=True):
            whole_number = rf"(?<![\d.]){re.escape(text)}(?!\.?\d)"
            assert re.search(whole_number, prose), f"the prose does not say {text}"
            written = Decimal(text.replace(",", ""))
            half_a_digit = 0.5 * 10.0 ** written.as_tuple().exponent
            assert abs(number - float(written)) <= half_a_digit * 1.000001, (
                f"{number} is not {text}"
            )

    return says


def run_cells(cells, name):
    """Run the code cells in order, and return the value that each ends in."""
    prose = "\n".join(cell.text for cell in cells if cell.kind == "markdown")
    namespace = {"__name__": "__main__", "says": quoted_number_check(prose)}
    values = []
    for cell in (cell for cell in cells if cell.kind == "code"):
        tree = ast.parse(cell.text)
        last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
        label = f"<{name}: {cell.text.splitlines()[0][:50]}>"
        exec(compile(tree, label, "exec"), namespace)
        if last:
            values.append(eval(compile(ast.Expression(last.value), label, "eval"), namespace))
    return values
