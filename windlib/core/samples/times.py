"""The times in a sample's labels, in whatever form pandas, xarray or a file left them."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from windlib._utils.date_reader import AmbiguousDates, read_labels
from windlib._utils.dates import MONTHS

TIME_NAMES = ("year", "years", "yr", "time", "valid_time", "date", "datetime")
_YEAR = r"(?<!\d)((?:1[7-9]|2[0-3])\d\d)(?!\d)"
_MONTH_NAME = rf"\b({'|'.join(MONTHS)})\b"
_COMPACT = r"((?:1[7-9]|2[0-3])\d\d)(0[1-9]|1[0-2])(?:\d\d){0,3}"  # 200103, 20010331, ...


class Times(NamedTuple):
    """When each value of a sample fell, to the month."""

    years: np.ndarray
    months: np.ndarray | None  # from 1 to 12; None if the labels give only years
    order_assumed: bool = False  # whether the day could as well have been the month

    def at(self, chosen: Any) -> "Times":
        months = None if self.months is None else self.months[chosen]
        return self._replace(years=self.years[chosen], months=months)

    def in_months(self) -> np.ndarray:
        """Each time as a count of months from the year 0."""
        return 12 * self.years + (0 if self.months is None else self.months - 1)


def is_time_name(name: Any) -> bool:
    return str(name).strip().lower() in TIME_NAMES


def is_dated(index: pd.Index) -> bool:
    """Whether pandas itself holds the labels as dates or years, and no text had to be read."""
    if isinstance(index, pd.MultiIndex):
        return any(is_dated(level) for level in index.levels)
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return True
    return index.dtype.kind in "iu" and _whole_years(index) is not None


def times_of(index: pd.Index) -> Times | None:
    """The times that these labels give, or None if they are not times.

    >>> times_of(pd.Index(["2001-03", "2001-04"])).months
    array([3, 4])
    """
    if isinstance(index, pd.MultiIndex):
        return _of_levels(index)
    if index.empty or index.hasnans:
        return None
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return _times(index.year, index.month)
    if index.dtype.kind in "iuf":
        return _whole_years(index) or _of_numbers(index)
    if all(hasattr(label, "month") for label in index):  # datetime.date, or a model's calendar
        return _times([label.year for label in index], [label.month for label in index])
    return _of_text(index.astype(str).str.strip())


def _times(years: Any, months: Any = None) -> Times:
    return Times(np.asarray(years, int), None if months is None else np.asarray(months, int))


def _in_calendar(index: pd.Index) -> bool:
    return len(index) > 0 and 1700 < index.min() <= index.max() < 2400


def _whole_years(index: pd.Index) -> Times | None:
    whole = index.dtype.kind in "iu" or (index % 1 == 0).all()
    named = str(index.name).lower() == "year"
    return _times(index) if whole and (named or _in_calendar(index)) else None


def _of_numbers(index: pd.Index) -> Times | None:
    """Decimal years, as 2001.25, or dates run together, as 200103."""
    if not _in_calendar(index):
        if index.min() <= 170_000:
            return None
        return _of_compact(index.astype(str).str.removesuffix(".0"))
    # The slack puts a month's first instant in that month, though it was rounded to 2001.08.
    years, months = np.divmod(np.floor(12 * index.to_numpy() + 0.2), 12)
    return _times(years, months + 1)


def _of_compact(texts: pd.Index) -> Times | None:
    parts = texts.str.extract(f"^{_COMPACT}$")
    return None if parts.isna().any(axis=None) else _times(parts[0], parts[1])


def _of_text(texts: pd.Index) -> Times | None:
    years = texts.str.extract(_YEAR)[0]
    if years.isna().any():
        return _of_compact(texts)
    try:
        dates = read_labels(texts)
    except AmbiguousDates:
        return _in_likelier_order(texts, years)
    if isinstance(dates, pd.DatetimeIndex | pd.PeriodIndex):
        return _times(dates.year, dates.month)
    # These are no dates, but may still name a month: 1990, 1990/91, or "gale of March 1990".
    months = texts.str.lower().str.extract(_MONTH_NAME)[0].map(MONTHS)
    return _times(years, None if months.hasnans else months)


def _in_likelier_order(texts: pd.Index, years: pd.Series) -> Times:
    """01/02/2001 may be in either month. Maxima differ in their months, and less in their days."""
    readings = [read_labels(texts, dayfirst) for dayfirst in (False, True)]
    months = [dates.month for dates in readings if dates is not None]
    likelier = max(months, key=pd.Index.nunique, default=None)
    return _times(years, likelier)._replace(order_assumed=likelier is not None)


def _of_levels(index: pd.MultiIndex) -> Times | None:
    """The level of dates, or that of years with the level of months if there is one."""
    levels = [index.get_level_values(number) for number in range(index.nlevels)]
    place = next((place for place, level in enumerate(levels) if times_of(level)), None)
    times = None if place is None else times_of(levels[place])
    if place is None or times is None or times.months is not None:
        return times
    for number, level in enumerate(levels):
        named = str(level.name).lower() in ("month", "mon", "mo", "mn")
        # groupby([index.year, index.month]) gives both levels the index's name.
        grouped = number == place + 1 and level.name == levels[place].name
        if (named or grouped) and level.isin(range(1, 13)).all():
            return _times(times.years, level)
        by_name = level.astype(str).str.lower().map(MONTHS)
        if not by_name.hasnans:
            return _times(times.years, by_name)
    return times
