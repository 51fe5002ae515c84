"""From a file of time stamps to a model: reading logs, checking arrivals and fitting laws."""

from qlib.data.counts import read_profile
from qlib.data.example import example_log
from qlib.data.fitting import Fit, Fits, fit_laws
from qlib.data.log import EventLog
from qlib.data.poisson import PoissonCheck, poisson_check
from qlib.data.reading import read_log
from qlib.data.report import DataWarning, Report

__all__ = [
    "DataWarning",
    "EventLog",
    "Fit",
    "Fits",
    "PoissonCheck",
    "Report",
    "example_log",
    "fit_laws",
    "poisson_check",
    "read_log",
    "read_profile",
]
