"""The one reader of written dates, for a file's column and for the labels of a Series alike.

The order of day and month is taken only from dates that allow no other.
"""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from windlib._utils.dates import ORDERS, SERIAL, ZONE, layout, tidy
from windlib.errors import InputError

_MOST_LAYOUTS = 12
_HOUR_24 = re.compile(r"(?:(?<=.{7}[T _-])|(?<=\d/\d\d )|(?<=^\d{8}))24(?=:?00|( ?(Z|UTC|GMT))?$)")
_SERIAL_ZERO = np.datetime64("1899-12-30", "us")


class AmbiguousDates(InputError):
    """Dates such as 01/02/2024, with none among them that shows the order of day and month."""


def read_labels(texts: pd.Index, dayfirst: bool | None = None) -> pd.Index | None:
    """The years, months or times that labels spell; None unless all do. May raise AmbiguousDates.

    >>> read_labels(pd.Index(["16/10/1987", "01/11/1987"])).month.tolist()
    [10, 11]
    """
    if texts.str.fullmatch(r"\d{4}").all():
        return texts.astype("int64")
    with suppress(ValueError):  # ISO text has one meaning, and keeps its time zone
        times = pd.to_datetime(texts, format="ISO8601")
        return times.to_period("M") if texts.str.fullmatch(r"\d{4}-\d\d").all() else times
    if "%Y" not in (layout(tidy(texts[0])) or ""):  # no century, or a number that may be no date
        return None
    reader = DateReader(dayfirst, first_year=None)
    try:
        times = pd.DatetimeIndex(reader.read(texts.to_series()), name=texts.name)
    except AmbiguousDates:
        raise
    except InputError:
        return None
    if times.hasnans:
        return None
    return times.to_period("M") if reader.monthly else times


class DateReader:
    """Reads a column of dates a chunk at a time, since as text they take ten times the memory.

    The first chunk that has to settles the order of day and month for all.
    """

    def __init__(self, dayfirst: bool | None, first_year: int | None) -> None:
        self._first_year = first_year
        self._order = None if dayfirst is None else 0 if dayfirst else 1
        self._order_matters = False
        self._daily: bool | None = None
        self._serial = False
        self._layouts: list[str] = []

    def read(self, cells: pd.Series) -> np.ndarray:
        """The times in these cells, with NaT for what cannot be read."""
        if cells.dtype.kind == "M":
            return self._from_timestamps(pd.DatetimeIndex(cells))
        text = cells.to_numpy(dtype=object)
        sample = np.concatenate([text[:100], text[100 :: len(text) // 400 + 1]])
        written = [tidy(cell) for cell in sample if isinstance(cell, str)]
        dated = [cell for cell in written if layout(cell)]
        if not dated and not self._layouts and any(map(SERIAL.fullmatch, written)):
            self._serial = True
            return _from_serials(cells)
        if self._daily is None and dated:
            self._daily = all(re.search(rf"[T ]00:00(:00)?{ZONE}$", cell) for cell in dated)
        if self._daily:  # such values belong to their own date, which a shift to UTC would change
            text = cells.str.replace(rf"{ZONE}\s*$", "", regex=True).to_numpy(dtype=object)
        if any(layout(cell, 0) != layout(cell, 2) for cell in dated):
            self._settle_order(text, sample)
        times, used = _parse(text, self._order or 0, self._first_year)
        if self._order is None and any(re.match(r"%d\W+%m", found) for found in used):
            self._settle_order(text, sample)  # it matters in a few cells, which the sample missed
            times, used = _parse(text, self._order or 0, self._first_year)
        self._layouts += used
        if len(set(map(_has_zone, self._layouts))) > 1:
            raise InputError("some times have a time zone and some have none; write them alike.")
        return times.to_numpy()

    def _settle_order(self, text: np.ndarray, sample: np.ndarray) -> None:
        self._order_matters = True
        if self._order is None:
            self._order = _order(text, sample, self._first_year)

    def _from_timestamps(self, times: pd.DatetimeIndex) -> np.ndarray:
        local = times.tz_localize(None)
        shifted = times.tz is not None and not local.dropna().is_normalized
        self._layouts.append("%d%z" if shifted else "%d")
        return (times.tz_convert(None) if shifted else local).as_unit("us").to_numpy()

    @property
    def monthly(self) -> bool:
        """Whether the dates name months, and no days."""
        return bool(self._layouts) and not any("%d" in found for found in self._layouts)

    @property
    def short_years(self) -> bool:
        """Whether any year had two digits."""
        return any("%y" in found for found in self._layouts)

    def note(self) -> str:
        """How the dates were read, where there was a choice."""
        notes = {
            "spreadsheet serial numbers": self._serial,
            ORDERS[self._order or 0]: self._order_matters,
            "in UTC": any(map(_has_zone, self._layouts)),
        }
        return ", ".join(note for note, holds in notes.items() if holds)


def _has_zone(date_format: str) -> bool:
    return "%z" in date_format or date_format.endswith(("UTC", "GMT"))


def _from_serials(cells: pd.Series) -> np.ndarray:
    """Times from a spreadsheet's count of days, whose fractions are rounded when it is saved."""
    days = pd.to_numeric(cells.str.replace(",", "."), errors="coerce")
    days = days.where(days.between(367, 109_000))
    whole = np.unique(days.dropna() // 1)
    jump = np.diff(whole).max(initial=0)  # such codes jump at the end of a month or a year
    as_yymmdd = jump >= 70 and ((whole // 100 % 100 <= 12) & (whole % 100 <= 31)).all()
    as_yyddd = jump >= 635 and (whole % 1000 <= 366).all()
    if as_yymmdd or as_yyddd:
        raise InputError(
            f"dates such as {whole[0]:.0f} could be a spreadsheet's serial numbers, or begin with "
            "the year; write them as 2024-01-31."
        )
    by_the_second = days.diff().abs().median() < 0.9 / 1440
    times = _SERIAL_ZERO + pd.to_timedelta(days, unit="D")
    return times.dt.round("s" if by_the_second else "min").dt.as_unit("us").to_numpy()


def _order(text: np.ndarray, sample: np.ndarray, first_year: int | None) -> int:
    """The order of day, month and year, if the dates themselves allow only one."""
    orders = [0, 1, 2]
    for cells in (sample, text):
        read = {order: _parse(cells, order, first_year)[0] for order in orders}
        most = max(times.notna().sum() for times in read.values())
        orders = [order for order in orders if read[order].notna().sum() == most]
        if len(orders) == 1:
            return orders[0]
    if all(read[order].equals(read[orders[0]]) for order in orders):
        return orders[0]
    unbroken = [order for order in orders if _runs_past_midnight(read[order])]
    if len(unbroken) == 1:
        return unbroken[0]
    example = text[read[orders[0]].notna() & (read[orders[0]] != read[orders[-1]])][:1]
    possible = [ORDERS[order] for order in orders]
    or_rewrite = ", or write them as 2024-01-31" if "year first" in possible else ""
    raise AmbiguousDates(
        f"dates such as {''.join(example)!r} could be {' or '.join(possible)}; "
        f"give dayfirst as true or false{or_rewrite}."
    )


def _runs_past_midnight(times: pd.DatetimeIndex) -> bool:
    """Whether readings made several times a day mostly go on from one date to the next."""
    times = times.dropna().unique().sort_values()
    steps = times[1:] - times[:-1]
    nights = steps[times[1:].normalize() != times[:-1].normalize()]
    step = steps.median()
    return bool(len(nights) and step <= pd.Timedelta("12h") and (nights <= step).mean() > 0.5)


def _parse(
    text: np.ndarray, order: int, first_year: int | None
) -> tuple[pd.DatetimeIndex, list[str]]:
    """The times, and the layouts that read them. Each is tried on the cells that are left."""
    times = np.full(len(text), np.datetime64("NaT", "us"))
    left, cells = np.arange(len(text)), text
    used: list[str] = []
    for attempt in range(_MOST_LAYOUTS):
        if attempt == 1:  # few cells are left as a rule, so they can be tidied one by one
            cells = np.array([tidy(cell) for cell in cells], dtype=object)
            late = np.array([_is_hour_24(cell) for cell in cells], dtype=bool)
            cells[late] = [_HOUR_24.sub("00", cell, count=1) for cell in cells[late]]
            next_day = left[late]
        looked_at = cells if attempt else cells[:100]
        layouts = (layout(cell, order) for cell in looked_at if isinstance(cell, str))
        tried_on_tidy_cells = used[1:] if attempt else []
        found = next((new for new in layouts if new and new not in tried_on_tidy_cells), None)
        if found:
            used.append(found)
            read = pd.to_datetime(cells, format=found, errors="coerce", utc=True, cache=False)
            read = read.tz_localize(None)
            times[left] = _in_century(read, first_year) if "%y" in found else read
            failed = read.isna()
            left, cells = left[failed], cells[failed]
        elif attempt:
            break
    times[next_day] += np.timedelta64(1, "D")
    absurd = (times < np.datetime64("1700")) | (times >= np.datetime64("2200"))
    times[absurd] = np.datetime64("NaT", "s")
    return pd.DatetimeIndex(times), used


def _is_hour_24(cell: str) -> bool:
    return bool(_HOUR_24.search(cell)) and "%H" in (layout(cell) or "")


def full_years(years: np.ndarray, first_year: int | None) -> np.ndarray:
    """Years of two digits, placed in the hundred years from `first_year` on."""
    if first_year is None:
        raise InputError("its years have two digits; give first_year, such as 1961, to place them.")
    return first_year + (years - first_year) % 100


def _in_century(times: pd.DatetimeIndex, first_year: int | None) -> np.ndarray:
    years = times.year.to_numpy(dtype=float)
    shifts = full_years(years, first_year) - years
    moved = times.to_numpy(copy=True)
    for shift in np.unique(shifts[times.notna()]):
        moved[shifts == shift] = times[shifts == shift] + pd.DateOffset(years=int(shift))
    return moved
