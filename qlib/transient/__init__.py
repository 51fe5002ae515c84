"""Queues out of equilibrium: how they start, how they follow a rush, and how fast they settle."""

from qlib.transient.brownian import diffusion, diffusion_curve, relaxation_time
from qlib.transient.build_up import build_up_time, sorimachi
from qlib.transient.closed_forms import clarke, decay_time, morse
from qlib.transient.laplace import m_g_1
from qlib.transient.methods import solve
from qlib.transient.nth_wait import mean_wait_of, p_no_wait_of
from qlib.transient.result import Transient
from qlib.transient.sampling import simulation
from qlib.transient.settling import TimeScales, critical_first_wait, dip_threshold, time_scales
from qlib.transient.shortcuts import equilibrium, fluid, gupta
from qlib.transient.staffing import StaffingPlan, service_levels, staff_profile

__all__ = [
    "StaffingPlan",
    "TimeScales",
    "Transient",
    "build_up_time",
    "clarke",
    "critical_first_wait",
    "decay_time",
    "diffusion",
    "diffusion_curve",
    "dip_threshold",
    "equilibrium",
    "fluid",
    "gupta",
    "m_g_1",
    "mean_wait_of",
    "morse",
    "p_no_wait_of",
    "relaxation_time",
    "service_levels",
    "simulation",
    "solve",
    "sorimachi",
    "staff_profile",
    "time_scales",
]
