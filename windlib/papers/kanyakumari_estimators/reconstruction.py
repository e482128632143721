"""How the paper's numbers follow from 39 annual maxima, and the series solved to meet them."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

import numpy as np

from windlib.core.distributions import LAWS, Array, gumbel_variate
from windlib.core.estimators import least_squares, lieblein
from windlib.fitting import Fit, fit
from windlib.goodness import d_index, ks
from windlib.papers import reconstructed, solver
from windlib.papers.curves import levels, through
from windlib.papers.kanyakumari_estimators.models import (
    ANCHORS,
    MODELS,
    NAME,
    PERIODS,
    WEIBULL,
    WEIBULL_ANCHORS,
    YEARS,
)
from windlib.papers.printed import Cell, Printed, read_printed
from windlib.units import GUST_FACTOR

SERIES = "kanyakumari_39"
TESTS = ("table_4", "table_5")  # KS and the D-index
STARTS = 60  # of which the nearest twenty are kept
FITTED = [("table_3", str(period), model) for model in ANCHORS for period in ANCHORS[model]]


def printed_curve(printed: Mapping[Cell, Printed], model: str) -> tuple[str, dict[str, float]]:
    """The law behind a column of Table 3, and its parameters for gusts in km/h."""
    law, periods = MODELS[model][0], ANCHORS.get(model, WEIBULL_ANCHORS)
    if model == WEIBULL:
        law = "gev"
    speeds = [printed["table_3", str(period), model].centre for period in periods]
    return law, through(law, periods, speeds)


def standard_errors(model: str, params: Mapping, n: int) -> Array:
    """Table 3's errors of a fit to n years. For Frechet it is W (exp(s) - 1), s that of ln W."""
    y = gumbel_variate(1 - 1 / np.array(PERIODS))
    if model == "Frechet OSA":
        of_logarithm = lieblein.standard_error(1 / params["shape"], n, y)
        return levels("frechet", dict(params), PERIODS) * np.expm1(of_logarithm)
    method = least_squares if model == "Gumbel MLS" else lieblein
    return method.standard_error(params["scale"], n, y)


def calculator(printed: Mapping[Cell, Printed], hourly: Array) -> Callable[[Cell], Array]:
    """Tables 3 to 5 from each row of 39 years. Weibull's tests use its published curve."""
    gusts = GUST_FACTOR * hourly

    @cache
    def fitted(model: str) -> Fit:
        return fit(gusts, *MODELS[model])

    @cache
    def speeds(column: str) -> Array:
        model = column.removesuffix(" SE")
        if column == model:
            return fitted(model).return_level(PERIODS)
        return standard_errors(model, fitted(model).expanded(), len(YEARS))

    @cache
    def tests(model: str) -> tuple[Array, Array]:
        if model == WEIBULL:
            return solver.curve_tests(gusts, *printed_curve(printed, model), "hosking")
        return ks(fitted(model), "hosking"), d_index(fitted(model))

    def value(cell: Cell) -> Array:
        item, row, column = cell
        if item in TESTS:
            return tests(column)[TESTS.index(item)]
        return speeds(column)[:, PERIODS.index(int(row))]

    return value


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
