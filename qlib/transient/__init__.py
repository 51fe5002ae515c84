"""Queues out of equilibrium: how they start, how they follow a rush, and how fast they settle."""

from qlib.transient.brownian import diffusion, diffusion_curve, relaxation_time
from qlib.transient.closed_forms import clarke, decay_time, morse
from qlib.transient.laplace import m_g_1
from qlib.transient.methods import koopman, solve
from qlib.transient.result import Transient
from qlib.transient.sampling import simulation
from qlib.transient.shortcuts import equilibrium, fluid, gupta

__all__ = [
    "Transient",
    "clarke",
    "decay_time",
    "diffusion",
    "diffusion_curve",
    "equilibrium",
    "fluid",
    "gupta",
    "koopman",
    "m_g_1",
    "morse",
    "relaxation_time",
    "simulation",
    "solve",
]
