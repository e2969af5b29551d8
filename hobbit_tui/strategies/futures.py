"""SCOUT's imagination: made-up corridors that carry on from the piles seen so far.

A load's promise is what the best part of it, topped up from a corridor, is worth on average. Floats only rank
the loads. They all come from ratios of exact numbers, so scaling a lair changes no choice, and the load chosen
is checked exactly.
"""

from collections import deque
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import log, prod
from random import Random
from statistics import NormalDist

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from hobbit_tui.figures import Exact
from hobbit_tui.rules import Pile, Row, Sack

_CORRIDORS = 256
_LONGEST = 10
_CELLS = 120
"""Steps of free room at which each corridor's best filling is known."""
_LOADS = 1500
"""Loads weighed at a pile, at most."""
_MEMORY = 24
_SAFE_PILES, _FADING, _LIKELIEST_END = 4, 20, 0.5
"""After the first few piles, the chance that the corridor ends grows with each one, up to a limit."""
_NOVELTY = 30
"""After this many piles, half of the imagined weights would be ones already seen."""
_BELIEFS = (
    (np.array([0.0, 0.75, 0.03]), np.diag([0.0, 4.0, 1000.0])),
    (np.array([0.0, -1.0, 0.0]), np.diag([0.0, 0.1, 1000.0])),
)
"""How log(value per weight) is expected to vary with weight and with time, and how firmly.

The first is that heavier and later piles are finer. If the piles seen scatter round that by more than
`_SURPRISE`, SCOUT falls back on a loose belief that value has little to do with weight. All of these numbers
were tuned on seeds that start with tune-.
"""
_SCATTER, _SURPRISE = 0.15, 0.25


class Futures:
    def __init__(self) -> None:
        self._recent: deque[Pile] = deque(maxlen=_MEMORY)
        self._seen = 0

    def observe(self, pile: Pile) -> None:
        self._seen += 1
        if pile.value:
            self._recent.append(pile)

    def choose(self, sack: Sack, pile: Pile, richest: Sack, floor: Exact) -> Sack:
        """The most promising load worth at least `floor`; `richest` if none is more promising."""
        offer = [(lot.kind, lot.most) for lot in sack.offer(pile)]
        if not pile.value or 2 ** len(offer) > _LOADS or any(most > 2**53 for _, most in offer):
            return richest
        kinds, options = [kind for kind, _ in offer], _counts(offer, richest)
        grid = np.stack(np.meshgrid(*[np.array(counts, float) for counts in options], indexing="ij"), -1)
        weights = grid @ [float(Fraction(kind.weight, sack.capacity)) for kind in kinds]
        values = grid @ [float(Fraction(kind.value, richest.value)) for kind in kinds]
        barred = (weights > 1 + 1e-9) | (values < float(Fraction(floor, richest.value)) - 1e-9)
        if (barred | (grid <= [richest.count(kind) for kind in kinds]).all(-1)).all():
            return richest  # no part of a load promises more than the whole
        room = np.clip((1 - weights) * _CELLS + 1e-9, 0, _CELLS).astype(np.intp)
        outcomes = self._fillings(sack.capacity, richest.value)[room] + values[..., None].astype(np.float32)
        for axis in range(len(offer)):  # any part of a load can be dropped later
            for fewer, more in pairwise(np.moveaxis(outcomes, axis, 0)):  # many times quicker than accumulate
                np.maximum(fewer, more, out=more)
        promise = outcomes.mean(-1, dtype=np.float64)
        promise[barred] = -1
        to_beat = promise[tuple(counts.index(richest.count(k)) for counts, k in zip(options, kinds, strict=True))]
        for flat in np.argsort(-promise, axis=None, kind="stable")[:20]:
            if promise.flat[flat] <= to_beat + 1e-6:
                break
            load = Sack(sack.capacity, zip(kinds, map(int, grid.reshape(-1, len(kinds))[flat]), strict=True))
            if load.room >= 0 and load.value >= floor:
                return load
        return richest

    def _fillings(self, capacity: Exact, unit: Exact) -> NDArray[np.float32]:
        """best[room, corridor]: what each corridor could put into that much room, in multiples of `unit`."""
        seen = np.array([float(Fraction(pile.weight, capacity)) for pile in self._recent])
        worths = [pile.density * capacity / unit for pile in self._recent]
        logs = np.array([max(-9, log(worth.numerator) - log(worth.denominator)) for worth in worths])
        (level, tilt, trend), scatter = _fit(seen, logs)
        sizes, sources, shocks = _draws()
        familiar = sources < len(seen) / (len(seen) + _NOVELTY)
        weights = np.where(familiar, seen[(sizes * len(seen)).astype(np.intp)], 0.03 + 0.85 * sizes**1.3)
        cells = np.clip(np.ceil(weights * _CELLS - 1e-9), 2, _CELLS).astype(np.intp)
        ahead = np.arange(1, _LONGEST + 1, dtype=np.intp)[:, None]
        values = np.exp(np.minimum(9, level + tilt * weights + trend * ahead + scatter * shocks))
        values = (values * np.maximum(weights, 2 / _CELLS)).astype(np.float32)
        padded = np.zeros((_CORRIDORS, 2 * _CELLS + 1), np.float32)
        padded[:, :_CELLS] = -np.inf  # less than no room
        best, shifted = padded[:, _CELLS:], sliding_window_view(padded, _CELLS + 1, axis=1)
        reach = float(_CORRIDORS)
        for step in range(_LONGEST):
            reach *= 1 - min(max((self._seen + step - _SAFE_PILES) / _FADING, 0.02), _LIKELIEST_END)
            rows = np.arange(round(reach), dtype=np.intp)
            weight, value = cells[step, rows], values[step, rows]
            while len(rows):
                filled = shifted[rows, _CELLS - weight] + value[:, None]
                best[rows] = np.maximum(best[rows], filled)
                twice = 2 * weight <= _CELLS
                rows, weight, value = rows[twice], 2 * weight[twice], 2 * value[twice]
        return np.ascontiguousarray(best.T)


def _fit(weights: NDArray[np.float64], logs: NDArray[np.float64]) -> tuple[NDArray[np.float64], float]:
    """Ridge regression of log(value per weight) on weight and time, and the scatter that is left."""
    if len(logs) > 1 and logs.min() == logs.max():  # a proportional lair
        return np.array([logs[0], 0, 0]), 0
    facts = np.column_stack((np.ones(len(logs)), weights, np.arange(1 - len(logs), 1, dtype=np.intp)))
    for prior, firmness in _BELIEFS:
        fit = np.linalg.solve(facts.T @ facts + firmness, facts.T @ logs + firmness @ prior)
        scatter = ((float(((logs - facts @ fit) ** 2).sum()) + 2 * _SCATTER**2) / (len(logs) + 1)) ** 0.5
        if scatter < _SURPRISE:
            break
    return fit.astype(float), scatter


def _counts(offer: list[Row], richest: Sack) -> list[list[int]]:
    """The counts to try of each kind: all of them, or evenly thinned until the grid is small enough."""
    steps = [min(most, 64) for _, most in offer]
    while prod(step + 1 for step in steps) > _LOADS:
        steps[steps.index(max(steps))] -= 1
    return [
        sorted({most * i // step for i in range(step + 1)} | {richest.count(kind)})
        for (kind, most), step in zip(offer, steps, strict=True)
    ]


@cache
def _draws() -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.float64]]:
    """Two uniform numbers and a normal one for each imagined pile: the same at every move and in every run."""
    dice = Random(0)
    sizes, sources, luck = np.array([dice.random() for _ in range(3 * _LONGEST * _CORRIDORS)]).reshape(3, _LONGEST, -1)
    return sizes, sources, np.vectorize(NormalDist().inv_cdf)(0.03 + 0.94 * luck)
