"""A table with a column for each station, whose names may look like words of the weather.

Any column of numbers is either read as a station or, if it could be one, named in a warning.
"""

import numpy as np
import pandas as pd

from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading import speed_columns, stated_units
from windlib.reading.columns import station_columns
from windlib.reading.names import (
    bare,
    hints_at_wind,
    is_any_wind,
    is_gust,
    is_no_speed,
    matches,
    may_be_a_place,
    same_place,
)
from windlib.reading.request import Request
from windlib.reading.tables import Table

_ALIKE = 3  # the factor by which a station's median speed may lie outside the others'


def stations(table: Table, taken: set[int], request: Request) -> tuple[dict[int, str], str]:
    """Each station's column and name, or none if the table is not of this kind; and a warning."""
    is_settled = table.speed is not None or request.column is not None
    if is_settled or table.provider or station_columns(table):
        return {}, ""
    if not (request.several or request.stations):
        return {}, ""
    numeric = [
        i
        for i in range(len(table.names))
        if i not in taken and speed_columns.holds_numbers(table, i)
    ]
    found = _station_columns(table, taken, numeric)
    names = {i: bare(table.names[i]) for i in sorted({*numeric, *found})}
    asked = [i for i in names if any(matches(one, [names[i]]) for one in request.stations)]
    is_wide = len(found) > 1 and not _mixes_gusts_and_means([names[i] for i in found])
    if request.stations and len(asked) >= len(request.stations):
        return _named(asked, names), ""

    left_out = [i for i in numeric if i not in found and not speed_columns.counts_rows(table, i)]
    if is_wide or asked:
        return _named(sorted({*found, *asked}), names), _warning(table, left_out)
    # Beside one station's wind, only what could be another's is worth a word.
    unexplained = [i for i in left_out if not _is_a_quantity(table.names[i])]
    return {}, _warning(table, [i for i in unexplained if _is_like(table, i, found)])


def _station_columns(table: Table, taken: set[int], numeric: list[int]) -> list[int]:
    """The speeds, and any column whose name may be a place's and whose values are like theirs."""
    sure, unknown = speed_columns.sure_and_unknown(table, taken)
    found = speed_columns.speed_columns(table, taken)
    doubtful = [i for i in numeric if is_no_speed(table.names[i])]
    doubtful = [i for i in doubtful if may_be_a_place(table.names[i])]
    if any(stated_units.in_label(table, i) or not may_be_a_place(table.names[i]) for i in sure):
        return found  # some column is plainly named as a speed, so the others would be too
    return sorted({*found, *(i for i in unknown + doubtful if _is_like(table, i, found))})


def _is_a_quantity(name: str) -> bool:
    return is_any_wind(name) or (is_no_speed(name) and not may_be_a_place(name))


def _is_like(table: Table, column: int, speeds: list[int]) -> bool:
    """Whether a column varies, and has a median like that of some speeds. Rain's is about 0."""
    own, others = _numbers(table, column), [_numbers(table, i) for i in speeds]
    medians = [np.median(values) for values in others if len(values)]
    if own.nunique() < 2 or not medians:
        return False
    return bool(min(medians) / _ALIKE < own.median() < max(medians) * _ALIKE)


def _numbers(table: Table, column: int) -> pd.Series:
    cells = pd.Series([cell.replace(",", ".") for cell in table.sample[column]], dtype=object)
    return pd.to_numeric(cells, errors="coerce").dropna()


def _mixes_gusts_and_means(names: list[str]) -> bool:
    gusts = [name for name in names if is_gust(name)]
    return any(
        is_any_wind(name) or hints_at_wind(name) or same_place(name, gust)
        for name in names
        for gust in gusts
        if name not in gusts
    )


def _named(columns: list[int], names: dict[int, str]) -> dict[int, str]:
    if len({names[i] for i in columns}) < len(columns):
        raise InputError("two columns have one name; give each station its own.")
    return {i: names[i] for i in columns}


def _warning(table: Table, left_out: list[int]) -> str:
    by_name = [table.names[i] for i in left_out if is_no_speed(table.names[i])]
    others = [table.names[i] for i in left_out if table.names[i] not in by_name]
    reasons = [
        f"{listed(names, len(names))} ({why})"
        for names, why in [(by_name, "named as no wind speed"), (others, "not named as a speed")]
        if names
    ]
    if not reasons:
        return ""
    return f"left out {' and '.join(reasons)}; if one is a station, name it in stations."
