"""Solving for a series of annual maxima that comes as near to printed numbers as it can.

Each number's misfit is measured in units of its rounding. The cost of a misfit grows only as its
logarithm, so a number that cannot be met is given up, and does not drag the others off theirs.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from windlib.core.distributions import Array
from windlib.papers.printed import Cell, Printed

SERIES = 20
DECIMALS = 4
BOUNDS = (5.0, 200.0)  # km/h, for a series of which nothing else is known

_AIM = 0.85  # of a rounding: nothing is gained by coming nearer
_NO_FIT = 1e4  # the misfit of a number that a series does not have
_NUDGE = 1e-4  # km/h, for the slopes
_DAMPINGS = np.geomspace(1e-3, 1e6, 19)[:, None]
_MOST_STEPS = 40
_SHUFFLES = 2
_SHAKES = 40
# The misfit at which a number starts to be given up: for the curves, and for the tests.
# The tests' rounding is far finer, so they come in by stages.
_ROUGH_STAGES = ((10.0, 300.0), (2.0, 30.0), (0.7, 8.0), (0.7, 2.0))
_FINE_STAGES = ((0.7, 0.7), (0.2, 0.2), (0.05, 0.05))

#: Takes series (a row each) to a function that gives a cell's value in each of them.
Calculator = Callable[[Array], Callable[[Cell], Array]]


class Targets:
    """Some of a paper's printed numbers, and how they follow from a series.

    Args:
        printed: The paper's numbers.
        cells: Those to meet.
        calculator: Computes them.
        tests: The items that hold tests of fit, and not moments or curves.
    """

    def __init__(
        self,
        printed: Mapping[Cell, Printed],
        cells: Iterable[Cell],
        calculator: Calculator,
        tests: Sequence[str] = (),
    ) -> None:
        self.cells, self.calculator = list(cells), calculator
        self.centres = np.array([printed[cell].centre for cell in self.cells])
        self.roundings = np.array([printed[cell].rounding for cell in self.cells])
        self.is_test = np.array([cell[0] in tests for cell in self.cells])

    def misfits(self, series: Array) -> Array:
        """A row for each series and a column for each cell. From -1 to 1, print is met."""
        value = self.calculator(series)
        ours = np.column_stack([value(cell) for cell in self.cells])
        return np.nan_to_num((ours - self.centres) / self.roundings, nan=_NO_FIT)


class Problem(NamedTuple):
    """What a series is to meet, in the order in which `solve` takes it up."""

    unordered: list[Targets]  # numbers that do not depend on the order of the years
    bounds: tuple[float, float]  # km/h
    ordered: Targets | None = None  # numbers that the order of the first `span` values is to meet
    span: int = 0
    last: Targets | None = None  # numbers that are worth trying only once the order is found

    @property
    def targets(self) -> list[Targets]:
        return [*self.unordered, *filter(None, [self.ordered, self.last])]

    def misses(self, series: Array) -> int:
        """How many of the printed numbers one series does not meet."""
        return int(np.sum(np.abs(_misfits(self.targets, series[None])) > 1))


def solve(
    problem: Problem, start: Array, random: np.random.Generator, *, nearby: bool = False
) -> Array:
    """Search the order of the values and move them, by turns, ever less patiently.

    A start that is `nearby` a solution skips the most patient stages.
    """
    series = np.clip(start, *problem.bounds)
    curves = [*problem.unordered, *filter(None, [problem.ordered])]
    for stage in _ROUGH_STAGES[-2:] if nearby else _ROUGH_STAGES:
        if problem.ordered:
            series = _reorder(problem.ordered, series, problem.span, random)
        series = _descend(curves, series, problem.bounds, stage)
    for stage in _FINE_STAGES:
        series = _descend(problem.targets, series, problem.bounds, stage)
    return series.round(DECIMALS)


def exact_solutions(problem: Problem, draw: Callable[[int], Array]) -> Array:
    """The first twenty solutions that miss nothing. `draw(seed)` gives a start."""
    found = []
    for seed in range(30 * SERIES):
        series = solve(problem, draw(seed), np.random.default_rng(seed))
        if problem.misses(series) == 0:
            found.append(series)
        if len(found) == SERIES:
            return np.array(found)
    raise RuntimeError(f"Only {len(found)} series meet all the numbers.")


def nearest_solutions(problem: Problem, starts: Iterable[Array]) -> Array:
    """The twenty solutions that miss the fewest numbers, the nearest first.

    The search is local, so the nearest is shaken and solved again, and kept if that helps.
    """
    random = np.random.default_rng(0)
    nearest, *others = sorted((solve(problem, x, random) for x in starts), key=problem.misses)
    for _ in range(_SHAKES):
        shaken = random.normal(nearest, random.uniform(0.1, 1.0))
        nearest = min(nearest, solve(problem, shaken, random, nearby=True), key=problem.misses)
    return np.array([nearest, *others[: SERIES - 1]])


def as_table(series: Array, years: Iterable[int]) -> pd.DataFrame:
    """Rows of series in the layout that `reconstructed.save` takes."""
    return pd.DataFrame(series.T, pd.Index(years, name="year"), range(1, len(series) + 1))


def _misfits(targets: Sequence[Targets], series: Array) -> Array:
    return np.hstack([each.misfits(series) for each in targets])


def _excess(misfits: Array) -> Array:
    return misfits - np.clip(misfits, -_AIM, _AIM)


def _descend(
    targets: Sequence[Targets],
    series: Array,
    bounds: tuple[float, float],
    stage: tuple[float, float],
) -> Array:
    """Levenberg and Marquardt's method on Cauchy's loss, with all the dampings tried at once."""
    for_curves, for_tests = stage
    patience = np.where(np.hstack([each.is_test for each in targets]), for_tests, for_curves)
    nudges = np.vstack([np.zeros(len(series)), _NUDGE * np.eye(len(series))])

    def cost(misfits: Array) -> Array:
        return np.log1p((_excess(misfits) / patience) ** 2).sum(axis=-1)

    for _ in range(_MOST_STEPS):
        misfits, *nudged = _misfits(targets, series + nudges)
        slopes = (np.array(nudged) - misfits).T / _NUDGE
        weights = 1 / np.hypot(patience, _excess(misfits))
        weights[np.abs(misfits) < 0.7] = 0.05  # a number that is well met may move a little
        left, singular, right = np.linalg.svd(weights[:, None] * slopes, full_matrices=False)
        pull = singular * (left.T @ (weights * _excess(misfits)))
        steps = pull / (singular**2 + _DAMPINGS) @ right
        trials = np.clip(series - np.vstack([steps, steps / 3]), *bounds)
        costs = cost(_misfits(targets, trials))
        if costs.min() > cost(misfits) - 1e-3:
            break
        series = trials[costs.argmin()]
    return series


def _reorder(targets: Targets, series: Array, span: int, random: np.random.Generator) -> Array:
    """Exchange two of the first `span` values for as long as that helps, from several orders."""
    first, second = np.triu_indices(span)  # the first pair exchanges nothing
    rows = np.arange(len(first))
    found = []
    shuffled = [np.r_[random.permutation(series[:span]), series[span:]] for _ in range(_SHUFFLES)]
    for order in [series, *shuffled]:
        while True:
            trials = np.tile(order, (len(rows), 1))
            trials[rows, first], trials[rows, second] = order[second], order[first]
            costs = np.sum(targets.misfits(trials) ** 2, axis=-1)
            if not costs.min() < 0.99 * costs[0]:
                break
            order = trials[costs.argmin()]
        found.append((costs[0], order))
    return min(found, key=lambda pair: pair[0])[1]
