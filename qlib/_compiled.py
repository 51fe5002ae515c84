"""The one switch to numba, the optional compiler of the ``fast`` extra.

Loops are written once, in plain Python. For a long run the same function is compiled, so the
results are identical with and without numba.
"""

import functools
import importlib
import os
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

Loop = TypeVar("Loop", bound=Callable[..., Any])

WORTH_COMPILING = 1_000_000
"""Loading numba takes about as long as this many steps of a plain Python loop."""


def compiled(function: Loop, size: float) -> Loop | None:
    """Return ``function`` compiled by numba, or None if the plain function should be used.

    ``size`` is the number of steps ahead. The environment variable ``QLIB_FAST`` overrides it:
    0 never compiles, and 1 compiles whenever numba is installed.
    """
    setting = os.environ.get("QLIB_FAST", "")
    # Once numba is loaded, fetching one more loop from its cache costs little.
    enough = WORTH_COMPILING / 25 if sys.modules.get("numba") else WORTH_COMPILING
    if setting == "0" or (setting != "1" and size < enough):
        return None
    return cast("Loop | None", _compile(function))


@functools.cache
def _compile(function: Callable[..., Any]) -> Any:
    try:
        numba = importlib.import_module("numba")
    except ImportError:
        return None
    try:
        return numba.njit(cache=True)(function)
    except RuntimeError:  # There is no writable folder for numba's cache.
        return numba.njit(function)
