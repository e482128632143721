"""From the parts of a time, each in a column of its own, to times."""

import numpy as np
import pandas as pd

from windlib._utils.date_reader import full_years
from windlib._utils.dates import CLOCK, MILITARY, month_number, season, tidy


def assemble(parts: dict[str, pd.Series], first_year: int | None) -> pd.Index:
    """Times from their parts: dates that have been read or a year, and whatever refines it.

    Years alone give a yearly PeriodIndex, and months a monthly one. What cannot be read is NaT.
    """
    if "year" in parts and 10 <= parts["year"].count() <= 500 and parts["year"].dropna().is_unique:
        parts = {"year": parts["year"]}  # annual maxima; any date is that of the year's storm
    if "date" in parts:
        times = pd.DatetimeIndex(parts["date"], copy=False)
    else:
        times = _from_fields(parts, first_year)
    if isinstance(times, pd.DatetimeIndex):
        for part, seconds in (("hour", 3600), ("minute", 60), ("second", 1)):
            if part in parts:
                times += pd.to_timedelta(_seconds(parts[part], seconds), unit="s")
    return times


def _whole(cells: pd.Series, low: int, high: int) -> np.ndarray:
    """Whole numbers within bounds, months' names among them, and NaN for the rest."""
    codes, distinct = pd.factorize(cells)
    text = [tidy(cell).casefold() for cell in distinct]
    number_of = month_number if high == 12 else season
    named = [number_of(cell) or cell for cell in text]
    numbers = pd.to_numeric(pd.Series([*named, None]), errors="coerce").astype(float)
    return numbers.where(numbers.between(low, high) & (numbers % 1 == 0)).to_numpy()[codes]


def _from_fields(parts: dict[str, pd.Series], first_year: int | None) -> pd.Index:
    years = _whole(parts["year"], 0, 9999)
    if (years < 100).any():
        years = np.where(years < 100, full_years(years, first_year), years)
    years = np.where((years >= 1700) & (years < 2200), years, np.nan)
    months = (years - 1970) * 12
    if "month" in parts:
        month = _whole(parts["month"], 1, 12)
        months = months + month - 1 + 12 * _in_second_year(parts["year"], month)
    starts = pd.DatetimeIndex(months.astype("datetime64[M]").astype("datetime64[us]"))
    if "day" not in parts:
        return starts.to_period("M" if "month" in parts else "Y")
    times = starts + pd.to_timedelta(_whole(parts["day"], 1, 366) - 1, unit="D")
    within = times.month == starts.month if "month" in parts else True
    return times.where(within & (times.year == starts.year))


def _in_second_year(labels: pd.Series, months: np.ndarray) -> np.ndarray | bool:
    """Which rows of seasons such as 1990-91 come after December, if the rows are in time order."""
    if labels.dtype.kind in "fiu" or not any(season(tidy(cell)) for cell in labels.unique()):
        return False
    steps = np.diff(months) % 12
    if np.sum(steps == 1) < max(np.sum(steps > 1), 1):
        return False
    first_months = pd.Series(months).groupby(labels.to_numpy(), sort=False).first().dropna()
    whole_seasons = first_months.iloc[1:] if len(first_months) > 1 else first_months
    return months < whole_seasons.mode().min()


def _seconds(cells: pd.Series, unit: int) -> np.ndarray:
    """The seconds in a column of hours (13, 1330, 13:30, 1:30 pm), minutes or seconds."""
    codes, distinct = pd.factorize(cells)
    text = pd.Series([*map(tidy, distinct), ""], dtype=object)
    text = text.str.replace(MILITARY, r"\1:\2", regex=True)
    text = text.str.replace(r" ?(Z|UTC|GMT|h)$", "", regex=True)
    numbers = pd.to_numeric(text.str.replace(",", "."), errors="coerce").astype(float)
    if unit == 3600:
        numbers = _as_hours(numbers, np.bincount(codes[codes >= 0], minlength=len(text)))
    seconds = (numbers * unit).round().to_numpy(copy=True)
    for position, cell in enumerate(text):
        if clock := CLOCK.fullmatch(cell):
            hour, half = int(clock[1]), (clock[5] or "").strip().upper()
            hour = hour % 12 + 12 * (half == "PM") if half else hour
            seconds[position] = hour * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
    return np.where((seconds >= 0) & (seconds <= min(86400, 60 * unit)), seconds, np.nan)[codes]


def _as_hours(numbers: pd.Series, counts: np.ndarray) -> pd.Series:
    """Hours from the distinct numbers in their column, each of which comes `counts` times."""
    if 0 < numbers.max() < 1:  # a spreadsheet's fractions of a day
        return (numbers * 1440).round() / 60
    # Hours and minutes run together, if most rows say so: one total or code does not.
    if counts[numbers >= 100].sum() > counts[numbers.between(1, 24)].sum():
        return (numbers // 100 + numbers % 100 / 60).where(numbers % 100 < 60)
    return numbers
