"""How the paper's numbers follow from 39 annual maxima."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np

from windlib.core.distributions import Array, gumbel_variate
from windlib.core.estimators import least_squares, lieblein
from windlib.fitting import Fit, fit
from windlib.goodness import d_index, ks
from windlib.papers.curves import curve_tests, levels, through
from windlib.papers.kanyakumari_estimators.models import (
    ANCHORS,
    MODELS,
    PERIODS,
    WEIBULL,
    WEIBULL_ANCHORS,
    YEARS,
)
from windlib.papers.printed import Cell, Printed
from windlib.units import GUST_FACTOR

SERIES = "kanyakumari_39"
TESTS = ("table_4", "table_5")  # KS and the D-index
FITTED = [("table_3", str(period), model) for model in ANCHORS for period in ANCHORS[model]]


def printed_curve(printed: Mapping[Cell, Printed], model: str) -> tuple[str, dict[str, float]]:
    """The distribution behind a column of Table 3, and its parameters for gusts in km/h."""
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
            return curve_tests(gusts, *printed_curve(printed, model), "hosking")
        return ks(fitted(model), "hosking"), d_index(fitted(model))

    def value(cell: Cell) -> Array:
        item, row, column = cell
        if item in TESTS:
            return tests(column)[TESTS.index(item)]
        return speeds(column)[:, PERIODS.index(int(row))]

    return value
