"""Columns of month, day, hour and minute, known by their values and order in any language.

While the time so far repeats from row to row, a neighbouring column of whole numbers in the next
part's range is that part, if it keeps the rows in time order.
"""

from itertools import pairwise

import pandas as pd

from windlib.reading.columns import station_columns
from windlib.reading.names import is_any_wind, is_no_speed, unit_in
from windlib.reading.tables import Table, usual_kind

_RANGES = {"month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59)}


def _beside_year(table: Table, year: int) -> dict[str, int]:
    """The month and day after the year, or before it in either order; or the month alone."""
    neighbours = [_can_be(table, column, "day") for column in (year - 1, year + 1)]
    if not any(neighbours) or not _repeats(table, [year]):
        return {}
    for orders in ([(year + 1, year + 2)], [(year - 1, year - 2), (year - 2, year - 1)]):
        fitting = [
            {"month": month, "day": day}
            for month, day in orders
            if _can_be(table, month, "month") and _can_be(table, day, "day")
            if _repeats(table, [year, month]) or set(_can_be(table, day, "day")) == {1}
            if _in_order(table, [year, month, day])
        ]
        if len(fitting) == 1:
            return fitting[0]
    for month in (year + 1, year - 1):  # fewer than twelve values could number a few masts
        if len(set(_can_be(table, month, "month"))) == 12 and _in_order(table, [year, month]):
            return {"month": month}
    return {}


def next_part(table: Table, parts: dict[str, int], part: str) -> list[int]:
    """The column whose values make it this part of the time, after those in `parts`; or none."""
    if "date" in parts or part not in _RANGES:
        return []
    if part in ("month", "day"):
        column = _beside_year(table, parts["year"]).get(part)
        return [] if column is None or column in parts.values() else [column]
    so_far = list(parts.values())
    column = max(so_far) + 1
    values = set(_can_be(table, column, part))
    # A clock passes midnight or noon, as the numbers of a few masts do not.
    is_clock = len(values) > 1 and (0 in values or max(values) >= 12)
    follows = is_clock and _repeats(table, so_far) and _in_order(table, [*so_far, column])
    return [column] if follows else []


def after_year(table: Table, year: int) -> list[int]:
    """A month and day that follow the year in any order of rows, as the dates of storms do."""
    pair = [year + 1, year + 2]
    is_date = _can_be(table, year + 1, "month") and _can_be(table, year + 2, "day")
    rest = range(year + 3, len(table.names))
    has_decimals = any(not whole_numbers(table, i, 0, 9999) and _is_number(table, i) for i in rest)
    return pair if is_date and has_decimals else []


def whole_numbers(table: Table, column: int, low: int, high: int) -> list[int]:
    """The column's sample, if all of its numbers are whole and in this range."""
    cells = [cell.removesuffix(".0") for cell in table.sample[column] if cell[0] in "-0123456789"]
    if len(cells) <= len(table.sample[column]) / 2 or not all(map(str.isdecimal, cells)):
        return []
    numbers = list(map(int, cells))
    return numbers if low <= min(numbers) and max(numbers) <= high else []


def _is_number(table: Table, column: int) -> bool:
    return usual_kind(table.sample[column]) == "number"


def _can_be(table: Table, column: int, part: str) -> list[int]:
    """Its sample, if neither its name nor its values rule out this part."""
    if column not in range(len(table.names)) or column in station_columns(table):
        return []
    name = table.names[column]
    if is_any_wind(name) or unit_in(name) or is_no_speed(name):
        return []
    return whole_numbers(table, column, *_RANGES[part])


def _top_rows(table: Table, columns: list[int]) -> list[tuple[float, ...]]:
    """The times of the first rows, as far as all these columns have one."""
    rows = table.top(columns)
    return list(rows.apply(pd.to_numeric, errors="coerce").dropna().itertuples(index=False))


def _repeats(table: Table, columns: list[int]) -> bool:
    rows = _top_rows(table, columns)
    return len(set(rows)) <= 0.6 * len(rows)


def _in_order(table: Table, columns: list[int]) -> bool:
    """Oldest or newest first, but for a new start at each station."""
    steps = [(a < b) - (a > b) for a, b in pairwise(_top_rows(table, columns)) if a != b]
    return abs(sum(steps)) >= 0.9 * len(steps)
