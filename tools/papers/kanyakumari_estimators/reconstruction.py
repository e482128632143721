"""Solving for series of 39 annual maxima that give the paper's numbers."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from tools.papers import solver
from windlib.core.distributions import LAWS, Array
from windlib.papers import reconstructed
from windlib.papers.kanyakumari_estimators.from_series import (
    FITTED,
    SERIES,
    TESTS,
    calculator,
    printed_curve,
)
from windlib.papers.kanyakumari_estimators.models import (
    ANCHORS,
    NAME,
    WEIBULL,
    YEARS,
)
from windlib.papers.printed import Cell, read_printed
from windlib.units import GUST_FACTOR

STARTS = 60  # of which the nearest twenty are kept


def problem(cells: Sequence[Cell]) -> solver.Problem:
    """To meet these cells. Only Lieblein's fits (OSA) depend on the order of the years."""
    printed = read_printed(NAME)
    targets = partial(solver.Targets, printed, calculator=partial(calculator, printed), tests=TESTS)
    unordered = [cell for cell in cells if "OSA" not in cell[2]]
    ordered = [cell for cell in cells if "OSA" in cell[2] and cell[0] not in TESTS]
    last = [cell for cell in cells if "OSA" in cell[2] and cell[0] in TESTS]
    return solver.Problem(
        unordered=[targets(unordered)],
        bounds=solver.BOUNDS,
        ordered=targets(ordered),
        span=len(YEARS),
        last=targets(last) if last else None,
    )


def every_cell() -> list[Cell]:
    """All that a series can be solved on: Tables 3 to 5, less the Weibull speeds and errors."""
    printed = read_printed(NAME)
    speeds = [cell for cell in printed if cell[0] == "table_3" and WEIBULL not in cell[2]]
    return speeds + [cell for cell in printed if cell[0] in TESTS]


def draw(seed: int) -> Array:
    """Hourly maxima from one of the printed curves, taken in turn so that none is favoured."""
    model = list(ANCHORS)[seed % len(ANCHORS)]
    law, params = printed_curve(read_printed(NAME), model)
    return LAWS[law].draw(np.random.default_rng(seed), len(YEARS), **params) / GUST_FACTOR


def store() -> None:
    """Solve for the held-out series on the anchors alone, and for the notebook's on every cell."""
    series = solver.exact_solutions(problem(FITTED), draw)
    reconstructed.save(SERIES, solver.as_table(series, YEARS), held_out=True)

    series = solver.nearest_solutions(problem(every_cell()), map(draw, range(STARTS)))
    reconstructed.save(SERIES, solver.as_table(series, YEARS))
