"""The Markov chains behind the forward equations.

A state is a cell [n, e] of a table: n jobs are in the system, and e is what else must be known.
In the flattened table an arrival moves one row on, and every other event moves a few cells back.
"""

import math
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from qlib._inputs import Floats
from qlib.transient._problem import NEGLIGIBLE, Shift

Shape: TypeAlias = tuple[int, ...]
Moves: TypeAlias = list[tuple[int, Floats]]
"""Pairs of a number of cells to move back, and the rate at which each state does so."""


@dataclass(frozen=True)
class Chain:
    """M(t)/M/c(t)+M. Nobody is interrupted, so e servers may be finishing a job in overtime."""

    service_rate: float
    patience_rate: float
    capacity: int | None

    def first_state(self, pmf: Floats) -> Floats:
        return pmf[:, None]

    def busy(self, shape: Shape, shift: Shift) -> Floats:
        """The number of jobs in service in each state."""
        return np.minimum(np.arange(shape[0])[:, None], shift.servers + np.arange(float(shape[1])))

    def moves(self, shape: Shape, shift: Shift) -> Moves:
        busy = self.busy(shape, shift)
        served = busy * (self.service_rate * shift.speed)
        leaving = (np.arange(shape[0])[:, None] - busy) * self.patience_rate
        leaving[:, 0] += served[:, 0]
        if shape[1] == 1:
            return [(1, leaving.ravel())]
        served[:, 0] = 0
        return [(shape[1], leaving.ravel()), (shape[1] + 1, served.ravel())]

    def top_rate(self, jobs: float, shift: Shift, columns: int) -> float:
        """No state with up to `jobs` jobs is left faster than this, arrivals apart."""
        busy = min(jobs, shift.servers + columns - 1)
        waiting = max(jobs - shift.servers, 0)
        return busy * self.service_rate * shift.speed + waiting * self.patience_rate

    def column_after(self, shape: Shape, old: Shift, new: Shift) -> Any:
        """The column that each state moves to when the shift changes."""
        if old.servers == new.servers:
            return np.broadcast_to(np.arange(shape[1]), shape)
        return np.maximum(self.busy(shape, old) - new.servers, 0).astype(int)

    def narrowed(self, p: Floats) -> Floats:
        """The table without the columns that have emptied."""
        if p.shape[1] == 1:
            return p
        return p[:, : np.flatnonzero(p.sum(axis=0) > NEGLIGIBLE)[-1] + 1]

    def memory(self, arrival_rate: float, jobs: int, shift: Shift) -> float:
        """A generous guess at the time to equilibrium, used only to refuse hopeless requests."""
        pace = self.service_rate * shift.speed
        most = shift.servers * pace if pace else 0.0
        guesses = [math.inf]
        if most > arrival_rate:
            gap = min((math.sqrt(most) - math.sqrt(arrival_rate)) ** 2, pace)
            guesses.append(40 / max(gap, 1e-300) + jobs / (most - arrival_rate))
        if self.patience_rate:
            guesses.append(40 / min(self.patience_rate, pace or math.inf))
        if self.capacity is not None and most + arrival_rate:
            guesses.append(10 * (self.capacity + 2) ** 2 / (most + arrival_rate))
        return min(guesses)


@dataclass(frozen=True)
class PhaseChain(Chain):
    """M(t)/E_k/1. The job in service has e + 1 phases left; an empty system is the last cell of
    row 0, so that an arrival brings a whole service and each phase moves one cell back."""

    phases: int

    def first_state(self, pmf: Floats) -> Floats:
        p = np.zeros((len(pmf), self.phases))
        p[:, -1] = pmf
        return p

    def busy(self, shape: Shape, shift: Shift) -> Floats:
        return np.broadcast_to(np.minimum(np.arange(shape[0]), 1.0)[:, None], shape)

    def moves(self, shape: Shape, shift: Shift) -> Moves:
        return [(1, self.busy(shape, shift).ravel() * self.top_rate(1, shift, self.phases))]

    def top_rate(self, jobs: float, shift: Shift, columns: int) -> float:
        return self.phases * self.service_rate * shift.speed

    def narrowed(self, p: Floats) -> Floats:
        return p
