"""The library under the queueing theory course: one queue, three routes to its measures.

Names load on first use, so that `import qlib` is quick and a notebook pays only for what it calls.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from qlib import course as course
    from qlib import data as data
    from qlib import networks as networks
    from qlib import paths as paths
    from qlib import steady as steady
    from qlib import transient as transient
    from qlib import views as views
    from qlib.course.checker import check as check
    from qlib.course.progress import progress as progress
    from qlib.data import read_log as read_log
    from qlib.data import read_profile as read_profile
    from qlib.distributions import Deterministic as Deterministic
    from qlib.distributions import Discrete as Discrete
    from qlib.distributions import Erlang as Erlang
    from qlib.distributions import Exponential as Exponential
    from qlib.distributions import Gamma as Gamma
    from qlib.distributions import Hyperexponential as Hyperexponential
    from qlib.distributions import Uniform as Uniform
    from qlib.errors import EstimateWarning as EstimateWarning
    from qlib.errors import UnavailableError as UnavailableError
    from qlib.errors import UnstableError as UnstableError
    from qlib.measures import compare as compare
    from qlib.model import Queue as Queue
    from qlib.networks import ClosedNetwork as ClosedNetwork
    from qlib.networks import OpenNetwork as OpenNetwork
    from qlib.paths import SamplePath as SamplePath
    from qlib.paths import fifo as fifo
    from qlib.profiles import RateProfile as RateProfile
    from qlib.tables import Table as Table

_SUBPACKAGES = ("course", "data", "networks", "paths", "steady", "transient", "views")
_EXPORTS = {
    "course.checker": "check",
    "course.progress": "progress",
    "data": "read_log read_profile",
    "distributions": "Deterministic Discrete Erlang Exponential Gamma Hyperexponential Uniform",
    "errors": "EstimateWarning UnavailableError UnstableError",
    "measures": "compare",
    "model": "Queue",
    "networks": "ClosedNetwork OpenNetwork",
    "paths": "SamplePath fifo",
    "profiles": "RateProfile",
    "tables": "Table",
}
_HOME = {name: module for module, names in _EXPORTS.items() for name in names.split()}

if not TYPE_CHECKING:
    __all__ = sorted(_HOME)

    def __getattr__(name: str) -> Any:
        if name in _SUBPACKAGES:
            return import_module(f"qlib.{name}")
        if name not in _HOME:
            raise AttributeError(f"module 'qlib' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"qlib.{_HOME[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted([*_HOME, *_SUBPACKAGES, "__version__"])
