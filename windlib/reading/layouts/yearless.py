"""Rows of days or months whose year is written elsewhere, as in a workbook with a sheet a month."""

import re

import pandas as pd

from windlib._utils.dates import month_number
from windlib.errors import InputError
from windlib.reading.columns import named
from windlib.reading.request import Request
from windlib.reading.speed_columns import speed_columns
from windlib.reading.tables import Table, as_text
from windlib.reading.time_columns import PARTS, holds_days, time_columns


def add_calendar(table: Table, request: Request, year: int | None, month: int | None) -> Table:
    """The table with columns of the `year` and `month` that its rows lack."""
    months = [i for i in named(table, PARTS["month"]) if _holds_months(table, i)]
    days = [i for i in named(table, f"{PARTS['day']}|date|1") if holds_days(table, i)]
    if request.time is not None or table.provider or not (months or month):
        return table
    parts = time_columns(table, None)
    if "date" in parts or ("year" in parts and months):
        return table
    if not (months or days) and table.sample[0][:3] == ["1", "2", "3"] and holds_days(table, 0):
        days = [0]
    if not (months or days):
        words = "its sheet is named after a month, but it has no days; name their column 'day'."
        return table if parts else table.with_warning(words)

    speeds = [table.speed] if table.speed is not None else speed_columns(table, {*months, *days})
    rows = table.load(speeds).rename(columns=dict.fromkeys(days[:1], "day"))
    if not months:
        rows["month"] = month
    if "year" not in parts:
        year = year or request.first_year or _year_in_heading(table)
        if year is None:
            raise InputError("it has months but no year; give first_year, such as 2011.")
        rows["year"] = year + (_new_years(rows[months[0]]) if months else 0)
    return table.reshaped(rows)


def _holds_months(table: Table, column: int) -> bool:
    cells = table.sample[column]
    return sum(_month(cell) in range(1, 13) for cell in cells) > len(cells) / 2


def _month(cell: object) -> int | None:
    text = as_text(cell)
    return int(text) if text.isdecimal() else month_number(text)


def _new_years(months: pd.Series) -> pd.Series:
    """How often December has turned to January, up to each row, if the rows are in time order."""
    if months.index.has_duplicates:  # months across: each line runs through one year
        return pd.Series(0, months.index)
    steps = months.map(_month).astype(float).ffill().diff()
    return (steps == -11).cumsum()


def _year_in_heading(table: Table) -> int | None:
    title = " ".join(cell for row in table.title for cell in row)
    years = set(re.findall(r"(?i)\byear\W{0,4}((?:19|20)\d\d)\b(?! ?(?:[-/]|to))", title))
    return int(years.pop()) if len(years) == 1 else None
