"""Several stations under one another, named in a column that could be called anything."""

import re
from dataclasses import replace

import pandas as pd

from windlib.reading.columns import station_columns, unit_columns
from windlib.reading.names import bare, is_no_speed, is_wind, matches, words
from windlib.reading.request import Request
from windlib.reading.tables import Table, as_text, usual_kind
from windlib.reading.time_columns import time_columns

_HINT = re.compile(
    r"\b(stations?|stn|poste|nom usuel|estaci[oó]n|esta[cç][aã]o|stazione|icao|indicativo|"
    r"mast|buoy|airport|town|district|ort|standort|place|stationsnam[en]|lieu|lugar)\b|地点|観測所"
)
# One station may report a time twice: at two time steps, or in two kinds of message.
_KIND_OF_REPORT = re.compile(r"\b(resolution|step|interval|period|duration|frequency|report)\b")
_STEP_OR_REPORT = re.compile(
    r"(?i)PT?\d+[DHMS]|\d+ ?-?(s|sec|min|minutes?|h|hr|hours?)|hourly|daily|monthly|"
    r"FM-?\d\d.*|METAR|SPECI|SYNOP|AUTO|SAO|SO[DM]"
)


def find_column(table: Table, request: Request) -> Table:
    """The table with its station column settled, where the usual names do not settle it.

    It is the column that holds the station asked for. If none is asked for, it is one whose name
    hints at stations, or one that tells apart the rows of each time.
    """
    usual = station_columns(table)
    on_show = [cell for i in usual for cell in table.sample[i]] if usual else map(bare, table.names)
    sought = [name for name in request.stations[:1] if not matches(name, list(on_show))]
    if not sought and (usual or request.stations or table.provider):
        return table
    times = list(time_columns(table, request.time).values())
    free = set(range(len(table.names))) - {*times, *usual, *unit_columns(table), table.speed}
    labels = [i for i in sorted(free) if _may_name_stations(table, i, bool(sought))]
    if not labels:
        return table
    labels.sort(key=lambda i: not _is_text(table, i))  # names are better than numbers

    rows = table.load([], [*usual, *labels, *times])
    names = {i: [as_text(cell) for cell in rows[i].dropna().unique()] for i in usual + labels}
    holding = [i for i in usual + labels if sought and matches(sought[0], names[i])]
    if holding and holding[0] in usual:
        return table
    for i in holding:  # a number can turn up in any column of numbers, so that one must show more
        if _is_text(table, i) or _is_hinted(table, i) or _tells_apart(rows, i, times):
            return replace(table, station=i)
    for i in [] if usual else [i for i in labels if len(names[i]) > 1]:
        filled = rows[i].notna().mean() > 0.9
        if (_is_hinted(table, i) and filled) or _tells_apart(rows, i, times):
            return replace(table, station=i)
    return table


def _is_text(table: Table, column: int) -> bool:
    return usual_kind(table.sample[column]) == "text"


def _is_hinted(table: Table, column: int) -> bool:
    """Whether it is named like a station's column, and holds names or long whole numbers."""
    is_code = all(cell.isdecimal() and len(cell) > 3 for cell in table.sample[column])
    return bool(_HINT.search(words(table.names[column]))) and (is_code or _is_text(table, column))


def _may_name_stations(table: Table, column: int, sought: bool) -> bool:
    """Whether a column is worth loading. A station that is `sought` may be in almost any."""
    name, cells = table.names[column], set(table.sample[column])
    if not cells or is_wind(name) or (any(map(is_wind, cells)) and not sought):
        return False
    if _is_hinted(table, column):
        return True
    if _KIND_OF_REPORT.search(words(name)) or all(map(_STEP_OR_REPORT.fullmatch, cells)):
        return False
    if sought:
        return _is_text(table, column) or all(map(str.isdecimal, cells))
    is_code = bool(re.search(r"\bid\b|^(num|cod|index|staid)", words(name)))
    return len(cells) > 1 and (is_code or (_is_text(table, column) and not is_no_speed(name)))


def _tells_apart(rows: pd.DataFrame, column: int, times: list[int]) -> bool:
    """Whether many times come again, but hardly any under one label, of which there are few."""
    if not times:
        return False
    rows = rows.dropna(subset=[column, *times])
    repeats = rows.duplicated(times).sum()
    if repeats <= max(2, len(rows) / 10):
        return False
    most_at_once = rows.groupby(times).size().max()
    few = rows[column].nunique() <= 2 * most_at_once
    return few and rows.duplicated([column, *times]).sum() <= repeats / 10
