"""Kolmogorov's forward equations, solved by uniformisation on a state space that grows."""

import math
from collections.abc import Sequence

import numpy as np

from qlib._inputs import Floats
from qlib.transient import _problem
from qlib.transient._chains import Chain, Moves
from qlib.transient._problem import Demand, Piece, Shift, check_size
from qlib.transient._waits import Waits
from qlib.transient.result import Transient

_EVENTS_PER_STEP = 400
"""The terms of one step add up to about exp of this, which must fit in a float."""
_SETTLED = 1e-14


def series(p: Floats, moves: Moves, row: int, arrivals: float, bend: float) -> Floats:
    """The terms v[k] of one step: a share x into it, the law is sum of v[k] x^k, normalised.

    Rates are per step, and the arrival rate is `arrivals + bend * x`. A clock ticks as fast as the
    fastest state is left, and v[k] is the law after k ticks, weighted as in a Poisson law. Only a
    falling arrival rate brings in a subtraction.
    """
    leaving = sum(rates for _, rates in moves)
    clock = float(np.max(leaving))
    stay = clock - np.asarray(leaving)
    stay[-row:] += arrivals  # the last row turns arrivals away

    # The same recursion on total masses bounds the terms, and so tells how many are needed.
    count, before, mass, total = 1, 0.0, 1.0, 1.0
    while mass + before > 1e-17 * total:
        before, mass = mass, ((clock + arrivals) * mass + abs(bend) * before) / count
        count, total = count + 1, total + mass

    if row == len(moves) == 1 and not bend and clock + arrivals > 1e-100:
        return _between_neighbours(p, arrivals, stay, moves[0][1], clock + arrivals, count)
    v = np.empty((count, len(p)))
    v[0] = p
    back = [(cells, rates[cells:]) for cells, rates in moves]
    for k in range(1, count):
        old, new = v[k - 1], v[k]
        np.multiply(stay, old, out=new)
        new[row:] += arrivals * old[:-row]
        for cells, rates in back:
            new[:-cells] += rates * old[cells:]
        if bend and k > 1:
            new[row:] += bend * v[k - 2, :-row]
            new[-row:] += bend * v[k - 2, -row:]
        new *= 1 / k
    return v


def _between_neighbours(
    p: Floats, up: float, stay: Floats, down: Floats, ticks: float, count: int
) -> Floats:
    """`series` for a birth-death chain at constant rates, with one NumPy call for each term."""
    chances = np.array([np.full(len(p), up), stay, np.append(down[1:], 0)]) / ticks
    padded = np.zeros((count, len(p) + 2))
    v = padded[:, 1:-1]
    v[0] = p
    below_here_above = np.lib.stride_tricks.sliding_window_view(padded, len(p), axis=1)
    for old, new in zip(below_here_above, v[1:], strict=False):
        np.einsum("ij,ij->j", chances, old, out=new)
    v[1:] *= np.cumprod(ticks / np.arange(1, count))[:, None]
    return v


class _Run:
    """Carries the law of the state forward, and keeps it at each of the sorted times."""

    def __init__(self, chain: Chain, start: Floats, times: Floats):
        self.chain, self.times = chain, times
        self.p = chain.first_state(start)
        self.kept: list[Floats] = []
        self.work = 0.0

    def change_shift(self, old: Shift, new: Shift) -> None:
        columns = self.chain.column_after(self.p.shape, old, new)
        check_size("states", len(self.p) * (columns.max() + 1), _problem.MAX_STATES)
        p = np.zeros((len(self.p), columns.max() + 1))
        np.add.at(p, (np.arange(len(p))[:, None], columns), self.p)
        self.p = self.chain.narrowed(p)

    def due(self, end: float) -> Floats:
        """The times before `end` that are still to be kept."""
        due = self.times[len(self.kept) : self.times.searchsorted(end)]
        if len(due):
            check_size("probabilities", len(self.times) * self.p.size, _problem.MAX_CELLS)
        return due

    def rows(self, arrivals: float) -> int:
        """How many rows are needed while this many arrivals are expected."""
        rows = len(self.p) + _problem.poisson_reach(arrivals)
        return rows if self.chain.capacity is None else min(rows, self.chain.capacity + 1)

    def cross(self, piece: Piece, shift: Shift) -> None:
        length, peak = piece.end - piece.begin, max(piece.first, piece.last)
        rise, done = piece.last - piece.first, 0.0
        while done < length:
            # Halve the step until its events fit in a float and its terms in memory.
            columns = self.p.shape[1]
            events = min(_EVENTS_PER_STEP, max(4, 5e6 / self.p.size))
            pace = peak + self.chain.top_rate(len(self.p) - 1, shift, columns)
            step = min(length - done, events / pace if pace else math.inf)
            if rise < 0:  # bounds the cancellation
                step = min(step, 2 * math.sqrt(length) / math.sqrt(-rise))
            while True:
                rows = self.rows(peak * step)
                pace = peak + self.chain.top_rate(rows - 1, shift, columns)
                if pace * step <= 1.25 * events:
                    break
                step /= 2
            self.budget(length - done, piece, shift, pace, rows * columns)

            p = np.zeros((rows, columns))
            p[: len(self.p)] = self.p
            moves = [(cells, rates * step) for cells, rates in self.chain.moves(p.shape, shift)]
            rate, bend = piece.first + rise * (done / length), rise * (step / length) * step
            v = series(p.ravel(), moves, columns, rate * step, bend)
            self.work += len(v) * (p.size + _problem.LOOP_COST)

            last = step == length - done
            due = self.due(piece.end if last else min(piece.begin + done + step, piece.end))
            shares = np.append(np.clip((due - piece.begin - done) / step, 0, 1), 1.0)
            laws = np.maximum(shares[:, None] ** np.arange(len(v)) @ v, 0)
            laws /= laws.sum(axis=1, keepdims=True)
            tables = [_problem.trimmed(law.reshape(p.shape)).copy() for law in laws]
            self.kept += tables[:-1]
            self.p = self.chain.narrowed(tables[-1])
            done = length if last else done + step
            if not (last or rise) and np.abs(laws[-1] - p.ravel()).sum() < _SETTLED:
                self.kept += [self.p] * len(self.due(piece.end))
                return

    def budget(self, left: float, piece: Piece, shift: Shift, pace: float, states: int) -> None:
        """Refuse now if the rest of this piece cannot be afforded."""
        check_size("states", states, _problem.MAX_STATES)
        growth = 0.0
        if piece.first == piece.last:
            left = min(left, self.chain.memory(piece.rate, len(self.p), shift))
        if self.chain.capacity is None and not self.chain.patience_rate and shift.speed:
            most = shift.servers * shift.speed * self.chain.service_rate
            growth = max(min(piece.first, piece.last) - most, 0) * left / 2
        ahead = left * pace * (states + growth + _problem.LOOP_COST) if pace else 0.0
        check_size("updates", self.work + ahead, _problem.MAX_WORK)


def forward_equations(
    chain: Chain, demand: Demand, shifts: Sequence[Shift], times: Floats, start: Floats, name: str
) -> Transient:
    """The exact law of `chain` at `times`, and the measures that follow from it."""
    moments, back = np.unique(times, return_inverse=True)
    check_size("states", len(start) * getattr(chain, "phases", 1), _problem.MAX_STATES)
    run, shift = _Run(chain, start, moments), shifts[0]
    changes = {later.begin: later for later in shifts[1:]}
    with np.errstate(all="ignore"):
        for piece in demand.pieces(moments[-1], list(changes)):
            run.cross(piece, shift)
            if piece.end in changes:
                run.change_shift(shift, changes[piece.end])
                shift = changes[piece.end]
    states = [*run.kept, run.p]

    pmf = _problem.stacked([p.sum(axis=1) for p in states])
    on = [shifts[i] for i in _problem.shift_index(shifts, moments)]
    jobs = np.arange(pmf.shape[1])
    room = math.inf if chain.capacity is None else chain.capacity
    must_wait = (jobs >= np.array([s.servers for s in on])[:, None]) & (jobs < room)
    in_queue = [
        np.vdot(p, jobs[: len(p), None] - chain.busy(p.shape, s))
        for p, s in zip(states, on, strict=True)
    ]
    waits = Waits(chain, shifts, moments, states)
    measures = {
        "pmf": pmf[back],
        "mean_in_system": (pmf @ jobs)[back],
        "mean_in_queue": np.array(in_queue)[back],
        "p_wait": (pmf * must_wait).sum(axis=1)[back],
        "mean_wait": lambda: waits.mean()[back],
    }
    if chain.capacity is not None:
        measures["p_block"] = (pmf @ (jobs == room))[back]
    method = f"forward equations of {name}"
    return Transient(times, method, True, measures, lambda limit: waits.longer(limit)[back])
