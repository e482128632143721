"""What a trend in the annual maxima does to the design speeds."""

from collections.abc import Sequence

import pandas as pd

from windlib.errors import FitError
from windlib.records.homogeneity import has_trend
from windlib.trend import Trend, fit_trend
from windlib.uncertainty import confidence_interval

_CAUSE = (
    "The instrument or its surroundings are a likelier cause than the climate, so do not carry the "
    "trend forward."
)


def find_trend(maxima: pd.Series) -> Trend | None:
    """A Gumbel fit with loc linear in the year, if dated maxima show a trend and it has a fit."""
    if maxima.empty or maxima.index.name == "number" or not has_trend(maxima):
        return None
    try:
        return fit_trend(maxima, "gumbel", per_year=1)
    except FitError:
        return None


def size(trend: Trend | None, maxima: pd.Series, period: float) -> str:
    """What follows the sentence that tells of a trend or step."""
    if trend is None:
        undated = maxima.index.name == "number" and has_trend(maxima)
        return "They have no years, so the trend cannot be fitted." if undated else ""
    first, last = (
        f"{trend.at(year=year).return_level(period):.1f} m/s in {year}" for year in _ends(trend)
    )
    return (
        f"With a trend in the Gumbel fit, the {period:g}-year speed is {first} and {last}. {_CAUSE}"
    )


def trend_table(trend: Trend, periods: Sequence[float], period: float) -> pd.DataFrame:
    """The speeds of the record's first and last years, with 95% limits at one period."""
    rows = {}
    for year in _ends(trend):
        in_year = trend.at(year=year)
        row = {f"{each:g}-year": in_year.return_level(each) for each in periods}
        low, high = confidence_interval(in_year, period)
        rows[year] = row | {f"{period:g}-year low": low, f"{period:g}-year high": high}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("year")


def _ends(trend: Trend) -> list[int]:
    years = trend.covariates["year"]
    return [int(years.min()), int(years.max())]
