"""Networks of stations: open (Jackson), closed (Gordon-Newell) and tandem lines."""

from qlib.networks.closed import Bounds, ClosedNetwork, ClosedState
from qlib.networks.mva import MeanValueTable
from qlib.networks.open import OpenNetwork, OpenState
from qlib.networks.path import NetworkPath
from qlib.networks.results import NetworkEstimate
from qlib.networks.routing import traffic_rates, visit_ratios
from qlib.networks.tandem import Tandem, TandemState, departure_scv

__all__ = [
    "Bounds",
    "ClosedNetwork",
    "ClosedState",
    "MeanValueTable",
    "NetworkEstimate",
    "NetworkPath",
    "OpenNetwork",
    "OpenState",
    "Tandem",
    "TandemState",
    "departure_scv",
    "traffic_rates",
    "visit_ratios",
]
