"""How the paper's numbers follow from a site's annual maxima."""

from collections.abc import Callable, Mapping
from functools import cache

from windlib.core.distributions import Array
from windlib.core.estimators.moments import sample_moments
from windlib.fitting import Fit, fit
from windlib.goodness import d_index, ks
from windlib.papers.curves import curve_tests, through
from windlib.papers.five_distributions.models import ANCHORS, MODELS, MOMENTS, PERIODS, SITES
from windlib.papers.printed import Cell, Printed

TESTS = ("table_5", "table_6")  # KS and the D-index


def fitted_cells(site: str) -> list[Cell]:
    """All that a site's held-out series are solved on."""
    item = SITES[site].table
    anchors = [(item, str(period), model) for model in ANCHORS for period in ANCHORS[model]]
    return [("table_2", site, name) for name in MOMENTS] + anchors


def printed_curve(printed: Mapping[Cell, Printed], site: str, model: str) -> dict[str, float]:
    """The parameters of a column that is no fit, from a few of its cells."""
    item, periods = SITES[site].table, SITES[site].curves[model]
    speeds = [printed[item, str(period), model].centre for period in periods]
    return through(MODELS[model][0], periods, speeds)


def uses_printed_curve(site: str, cell: Cell) -> bool:
    """Whether a KS value or D-index is taken against its column's curve, and not against a fit.

    The exponential KS values are those of true likelihood fits, though the columns are not.
    """
    item, model, _ = cell
    return model in SITES[site].curves and (item, model) != ("table_5", "EXP MLM")


def calculator(
    printed: Mapping[Cell, Printed], site: str, series: Array
) -> Callable[[Cell], Array]:
    """A site's cells of Tables 2 to 6, from rows of all its 45 years."""
    moments = dict(zip(MOMENTS, sample_moments(series), strict=True))

    @cache
    def fitted(model: str) -> Fit:
        return fit(series, *MODELS[model])

    @cache
    def speeds(model: str) -> Array:
        return fitted(model).return_level(PERIODS)

    def value(cell: Cell) -> Array:
        item, row, column = cell
        if item == "table_2":
            return moments[column]
        if item not in TESTS:
            return speeds(column)[:, PERIODS.index(int(row))]
        if uses_printed_curve(site, cell):
            curve = MODELS[row][0], printed_curve(printed, site, row)
            return curve_tests(series, *curve, "weibull")[TESTS.index(item)]
        return ks(fitted(row), "weibull") if item == "table_5" else d_index(fitted(row))

    return value
