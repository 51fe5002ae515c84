"""Figures and the Explorer widget. No other part of qlib imports matplotlib or ipywidgets."""

from qlib.views.controls import Choice, Slider
from qlib.views.diagrams import draw_chain, draw_network
from qlib.views.draws import paired_sample
from qlib.views.explorer import Explorer
from qlib.views.fits import draw_fit
from qlib.views.style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, use_style
from qlib.views.timelines import draw_jobs

__all__ = [
    "BLACK",
    "BLUE",
    "Choice",
    "Explorer",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "Slider",
    "draw_chain",
    "draw_fit",
    "draw_jobs",
    "draw_network",
    "paired_sample",
    "use_style",
]
