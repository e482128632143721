"""A fit for each season's maxima, and the year that the seasons make together."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.dates import MONTHS
from windlib._utils.wording import as_list, listed
from windlib.combining import Combination, combine
from windlib.errors import FitError, InputError, warn
from windlib.fitting import Fit
from windlib.records import block_table
from windlib.site.answer import fit_maxima

_REST = "other months"
_HIGH = 0.75  # as for years: the quantile that an incomplete season's maximum must exceed
_EXAMPLE = "such as {winter: [10, 11, 12, 1, 2, 3], summer: Apr-Sep}"


def as_seasons(given: Any) -> dict[str, list[int]]:
    """Each season's months, so that every month is in exactly one.

    >>> as_seasons({"wet": "Nov-Apr", "dry": [5, 6, 7, 8, 9, 10]})["wet"]
    [11, 12, 1, 2, 3, 4]
    """
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"seasons must map names to months, {_EXAMPLE}, not {given!r}.")
    seasons = {str(name): _months(name, months) for name, months in given.items()}
    named = [month for months in seasons.values() for month in months]
    if repeated := [month for month in named if named.count(month) > 1]:
        raise InputError(
            f"Month {repeated[0]} is in seasons twice, so its storms would count twice: "
            "give each month to one season."
        )
    if rest := [month for month in range(1, 13) if month not in named]:
        if _REST in seasons:
            raise InputError(f"seasons leaves out the months {listed(rest)}: add them.")
        warn(f"seasons leaves out the months {listed(rest)}, so they are fitted as {_REST!r}.")
        seasons[_REST] = rest
    if len(seasons) < 2:
        raise InputError(f"One season of twelve months is the year: give two or more, {_EXAMPLE}.")
    return seasons


def _months(season: Any, given: Any) -> list[int]:
    """Months by number or name, from a list or a text. "10-3" runs through the new year."""
    months = []
    for part in ",".join(map(str, as_list(given))).split(","):
        ends = [_month(season, end) for end in re.split("[-–]", part, maxsplit=1)]
        length = (ends[-1] - ends[0]) % 12 + 1
        months += [(ends[0] - 1 + step) % 12 + 1 for step in range(length)]
    return months


def _month(season: Any, text: str) -> int:
    word = text.strip().lower()
    for name, number in MONTHS.items():
        if word in (str(number), f"{number:02}") or (len(word) >= 3 and name.startswith(word)):
            return number
    raise InputError(
        f"The season {season!r} has no month {text!r}: give numbers from 1 to 12, or English "
        f"names, {_EXAMPLE}."
    )


def season_maxima(monthly: pd.DataFrame, months: Sequence[int], min_coverage: float) -> pd.Series:
    """A season's maximum in each year, from a `block_table` of months.

    A season that runs through the new year stays whole, and is named after the year in which it
    begins. One with too few values is left out, unless its maximum is high even so.
    """
    starts = [month for month in months if (month - 2) % 12 + 1 not in months]
    own = monthly[monthly.index.month.isin(months)]
    by_year = own.groupby((own.index - (starts[0] - 1)).year.rename("year"))
    maxima, coverage = by_year["maximum"].max(), by_year["coverage"].sum() / len(months)
    complete = (coverage >= min_coverage) & (maxima > 0)
    return maxima[complete | (maxima > maxima[complete].quantile(_HIGH))]


def fit_seasons(
    record: pd.Series,
    seasons: Mapping[str, Sequence[int]],
    model: Mapping[str, Any],
    min_coverage: float,
) -> Combination | None:
    """The seasons' fits, combined. If one has no fit there is none, and a warning says why."""
    try:
        monthly = block_table(record, "month", screen=False)
    except InputError as error:
        raise InputError(
            "Annual maxima have no seasons: leave seasons out, or give monthly or finer values."
        ) from error
    fits = {}
    for name, months in seasons.items():
        try:
            fits[name] = fit_maxima(season_maxima(monthly, months, min_coverage), model)
        except FitError as error:
            warn(f"The seasons cannot be combined, since {name!r} has no fit. {error}")
            return None
    return combine(fits)


def season_table(
    seasons: Mapping[str, Sequence[int]], whole: Combination, plain: Fit, periods: Sequence[float]
) -> pd.DataFrame:
    """The speeds of each season, of their combination, and of the plain answer."""
    models: list[Any] = [*whole.fits.values(), whole, plain]
    table = pd.DataFrame(
        np.array([model.return_level(periods) for model in models]),
        pd.Index([*seasons, "Seasons combined", "The year as one"], name="season"),
        [f"{period:g}-year" for period in periods],
    )
    table.insert(0, "months", [*(listed(months) for months in seasons.values()), "all", "all"])
    return table
