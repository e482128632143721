"""Which columns hold the time, and whether a table without any can be annual maxima."""

import re
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.date_reader import AmbiguousDates, read_labels
from windlib._utils.dates import SERIAL, layout, month_number, season, tidy
from windlib._utils.wording import as_list, listed
from windlib.core.samples.rates import LONGEST_RECORD
from windlib.errors import InputError
from windlib.reading import date_parts
from windlib.reading.columns import find_column, named
from windlib.reading.headers import TIME_NAME
from windlib.reading.names import is_direction, plain
from windlib.reading.request import ANY_TABLE
from windlib.reading.tables import Table, kind, usual_kind

PARTS = {
    "year": "year|years|yr|yy|yyyy|season|jahr|jaar|année|annee|año|ano|anno|年",
    "month": "month|months|mon|mo|mm|mn|monat|maand|mois|mes|月",
    "day": "day|days|da|dy|dd|tag|dag|jour|día|dia|日",
    "hour": "hour|hr|hh|hhmm|hrmn|time|stunde|uur|heure|hora|hora medicao|時",
    "minute": "minute|min|mm|mn|mi|分",
    "second": "second|sec|ss",
}
_DAY_OF_YEAR = "doy|day|day of year|julian day|jday"
_DATE_NAME = re.compile(r"date|datum|^(day|data|fecha|tag|日付)$")
_ANOTHER_COUNT = re.compile(r"mjd|julian|since|epoch|elapsed|unix|sec")
_COUNTS = {12: "months", 23: "hours", 24: "hours", 365: "days", 366: "days"}
_COUNTS |= dict.fromkeys(range(28, 32), "days")


def time_columns(table: Table, time: Any) -> dict[str, int]:
    """The column of each part of the time: a date or a year, and whatever refines it."""
    if time is None and table.provider and table.provider.time:
        present = set(map(plain, table.names))
        time = table.provider.time if present.issuperset(map(plain, table.provider.time)) else None
    if time is not None:
        return _given(table, time)
    parts = _date_or_year(table)
    if not parts or ("date" in parts and any(map(_has_time_of_day, table.sample[parts["date"]]))):
        return parts
    hour = min(named(table, PARTS["hour"]), default=len(table.names))
    months = [i for i in named(table, PARTS["month"]) if i < hour or i not in named(table, "mm|mn")]
    if "date" not in parts and not months and named(table, _DAY_OF_YEAR):
        parts["day"] = named(table, _DAY_OF_YEAR)[0]
    clocks = [i for i, cells in enumerate(table.sample) if usual_kind(cells) == "clock"]
    for part in list(PARTS)[3 if "date" in parts or "day" in parts else 1 :]:
        found = named(table, PARTS[part])
        if part == "hour":
            found += clocks
        if part == "day":  # where DT is the day, as in IMD's tables, DD is the direction
            found = _days(table, "dt") + found + _days(table, "date")
        unused = [i for i in found if i not in parts.values()]
        unused = unused or date_parts.next_part(table, parts, part)  # which reads some rows
        if not unused:
            break
        parts[part] = unused[0]
    return parts


def spare_parts(table: Table, parts: dict[str, int]) -> list[int]:
    """Columns of whole numbers that are parts of a date, though the time is not made of them."""
    by_name = named(table, "|".join([*list(PARTS.values())[:4], _DAY_OF_YEAR]))
    by_place = date_parts.after_year(table, parts["year"]) if "year" in parts else []
    return [i for i in by_name + by_place if date_parts.whole_numbers(table, i, 0, 9999)]


def _days(table: Table, name: str) -> list[int]:
    return [i for i in named(table, name) if holds_days(table, i)]


def _given(table: Table, time: Any) -> dict[str, int]:
    names = time.split(",") if isinstance(time, str) and time not in table.names else time
    given = [find_column(table, str(name).strip(), "time") for name in as_list(names)]
    dated = given and (usual_kind(table.sample[given[0]]) == "date" or _is_serial(table, given[0]))
    return dict(zip(["date", *list(PARTS)[3:]] if dated else PARTS, given, strict=False))


def _date_or_year(table: Table) -> dict[str, int]:
    kinds = [usual_kind(cells) for cells in table.sample]
    seasons = [i for i, cells in enumerate(table.sample) if cells and all(map(season, cells))]
    dates = [i for i, found in enumerate(kinds) if found == "date" and i not in seasons]
    dates = [i for i in dates if TIME_NAME.search(table.names[i])] or dates
    if len(dates) > 1 and (finest := _finest_of_equals(table, dates)) is not None:
        dates = [finest]
    if len(dates) > 1:
        names = listed(table.names[i] for i in dates)
        raise InputError(f"several columns hold dates; give time as one of {names}.")
    years = sorted(named(table, PARTS["year"]), key=lambda i: kinds[i] != "year")
    if len({plain(table.names[i]) for i in years}) < len(years):
        raise InputError(
            f"it has several tables side by side; give it one column of years, or {ANY_TABLE}."
        )
    if not dates:
        years = years or seasons or [i for i, found in enumerate(kinds) if found == "year"]
    if not dates and not years:
        dates = [i for i in range(len(kinds)) if _is_serial(table, i) and _counts_days(table, i)]
    return {part: found[0] for part, found in (("date", dates), ("year", years)) if found}


def _finest_of_equals(table: Table, dates: list[int]) -> int | None:
    """Of columns that give the same times, or only their days, the first with the whole time."""
    samples = [[tidy(cell) for cell in table.sample[i]] for i in dates]
    if all(sample == samples[0] for sample in samples):
        return dates[0]
    try:
        read = [read_labels(pd.Index(sample)) for sample in samples]
    except AmbiguousDates:
        return None
    times = [
        each.tz_localize(None).as_unit("us") for each in read if isinstance(each, pd.DatetimeIndex)
    ]
    for column, own in zip(dates, times, strict=False) if len(times) == len(dates) else ():
        if all(other.equals(own) or other.equals(own.normalize()) for other in times):
            return column
    return None


def _is_serial(table: Table, column: int) -> bool:
    """Whether a column's numbers can be a spreadsheet's count of days."""
    cells = table.sample[column]
    return sum(bool(SERIAL.fullmatch(cell)) for cell in cells) > 0.8 * len(cells)


def _counts_days(table: Table, column: int) -> bool:
    """Whether its name says so. Under "time", whole numbers are as likely to be seconds."""
    name = plain(table.names[column])
    has_fractions = not all(map(str.isdecimal, table.sample[column]))
    of_days = _DATE_NAME.search(name) or ("time" in name and has_fractions)
    return bool(of_days) and not _ANOTHER_COUNT.search(name)


def holds_days(table: Table, column: int) -> bool:
    """Whether most of a column's cells can be days of a month."""
    cells = [cell.removesuffix(".0") for cell in table.sample[column]]
    numbers = [int(cell) for cell in cells if cell.isdecimal()]
    return len(numbers) > len(cells) / 2 and 1 <= min(numbers) <= max(numbers) <= 31


def _has_time_of_day(cell: str) -> bool:
    """A spreadsheet's dates come with midnight attached, which does not count."""
    cell = tidy(cell)
    if serial := SERIAL.fullmatch(cell):
        return bool((serial[1] or "").strip(".,0"))
    midnight = re.search(r"[T ]0?0:00(:00)?$", cell)
    return bool(re.search("%[HI]", layout(cell) or "")) and not midnight


def check_undated(table: Table) -> None:
    """A table without times is taken for annual maxima, so it must not look like a raw record."""
    signs = [i for i, name in enumerate(table.names) if re.search("date|time|datum", name, re.I)]
    signs += named(table, "month|day|hour")
    signs += [i for i, name in enumerate(table.names) if is_direction(name)]
    signs += [i for i, cells in enumerate(table.sample) if _may_be_times(cells[:10])]
    first_row = [cells[0] for cells in table.sample if cells]
    if any(list(map(kind, cells)).count("year") > 1 for cells in (first_row, table.names)):
        raise InputError(
            f"its years run across the page; turn it so that each year is a row, or {ANY_TABLE}."
        )
    if signs and len(table.names) > 1:
        raise InputError(
            f"it has a column {table.names[signs[0]]!r} but no dates that can be read; write them "
            "as 2024-01-31 18:00, give time as the columns of year, month, day and hour, "
            f"or {ANY_TABLE}."
        )


def _may_be_times(cells: list[str]) -> bool:
    """Whether cells all differ, and hold a year among words or count days or seconds."""
    dated = all(re.search(r"\W(19|20)\d\d\b|^(19|20)\d\d\W|^\d{5,}\b", cell) for cell in cells)
    return dated and len(set(cells)) == len(cells) > 2


def undated_warning(table: Table, speed: int, count: int) -> str:
    """A warning if the `count` rows of a table without times do not look like years."""
    said = " ".join([table.names[speed], *(cell for row in table.title for cell in row)])
    if re.search("(?i)annual|yearly", said):
        return ""
    remedy = "They were taken as annual maxima; if they are not, give each row its date."
    others = [i for i in range(len(table.names)) if i != speed]
    others = [i for i in others if not re.search("(?i)year|rank|order", table.names[i])]
    for _, cells in table.load([], others).items():
        if counted := _counted(cells.dropna()):
            return f"its rows are numbered like {counted}. {remedy}"
        if _runs_through_months(cells.dropna()):
            return (
                f"its rows, such as {cells.dropna().iloc[0]!r}, look like days or months. {remedy}"
            )
    return f"it has {count:,} values and no times. {remedy}" if count > LONGEST_RECORD else ""


def _runs_through_months(cells: pd.Series) -> bool:
    """Whether labels such as Jan-81 or 01-Jan follow the calendar, as dates of storms do not."""
    names = cells.iloc[:LONGEST_RECORD].str.extract(r"([A-Za-z]{3,})")[0]
    steps = np.diff(names.dropna().map(month_number).astype(float)) % 12
    return len(steps) >= 9 and bool(np.mean(steps <= 1) > 0.9)


def _counted(cells: pd.Series) -> str | None:
    """What a column seems to count, once or over and over: months, hours or days."""
    numbers = pd.to_numeric(cells.map(lambda cell: month_number(cell) or cell), errors="coerce")
    numbers = numbers.dropna().to_numpy()
    if len(numbers) < 10:
        return None
    counts_up = numbers.min() in (0, 1) and np.mean(np.diff(numbers) == 1) > 0.8
    # pandas numbers any rows from 0, as only hours are.
    if not counts_up or (numbers.min() == 0) != (numbers.max() == 23):
        return None
    return _COUNTS.get(numbers.max())
