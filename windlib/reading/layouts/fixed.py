"""Files whose fields have no names, only places: fixed-width ISD and GHCN-Daily, and EPW."""

import re

import numpy as np
import pandas as pd

from windlib._utils.dates import YEAR
from windlib.errors import InputError
from windlib.reading.headers import find_separator, first_lines, table_at
from windlib.reading.providers import EPW, GHCN_DAILY, ISD
from windlib.reading.request import ANY_TABLE, NothingWanted
from windlib.reading.tables import Table, from_frame, split

_ISD_LINE = re.compile(rb"\s*\d{4}\w{6}\d{5}\d{12}.[+-]\d{5}[+-]\d{6}.{19}\d{3}..\d{4}")
_GHCN_LINE = re.compile(rb"\s*[A-Z]{2}[\w-]{9}\d{6}[A-Z][A-Z0-9]{3}[ \d-]{4}\d")
_EPW_TOP = re.compile(rb'\W*LOCATION\W.*\n"?DESIGN CONDITIONS', re.IGNORECASE)
_EPW_FIELDS = {0: "year", 1: "month", 2: "day", 3: "hour", 21: "wind speed"}
_HOURS_IN_A_LEAP_YEAR = 8784


def find(data: bytes) -> Table | None:
    if _ISD_LINE.match(data):
        return _isd(_lines(data))
    if _GHCN_LINE.match(data):
        return _ghcn_daily(_lines(data))
    return _epw(data) if _EPW_TOP.match(data) else None


def _lines(data: bytes) -> pd.Series:
    lines = pd.Series(data.decode().split("\n"), dtype=object).str.strip()
    lines.index += 1
    return lines[lines != ""]


def _isd(lines: pd.Series) -> Table:
    """The columns of ISD's own CSV files, from the places that its format document gives."""
    additional = lines.str[105:].str.replace(r"(REM|EQD|QNN).*", "", regex=True)
    gust = additional.str.extract(r"OC1(\d{4})(\w)")
    direction = lines.str[60:63] + "," + lines.str[63] + "," + lines.str[64]
    columns = {
        "STATION": lines.str[4:15],
        "DATE": lines.str[15:27],
        "WND": direction + "," + lines.str[65:69] + "," + lines.str[69],
        "OC1": gust[0].astype(object) + "," + gust[1].astype(object),
    }
    return from_frame(pd.DataFrame(columns), provider=ISD)


def _ghcn_daily(lines: pd.Series) -> Table:
    """A line is a month of one element. Each day has a value of five places, and three flags."""
    lines = lines[lines.str[17:21].isin(GHCN_DAILY.speeds)]
    if lines.empty:
        raise NothingWanted("this station reports no wind speed; give another's file.")
    month = pd.to_datetime(lines.str[11:17], format="%Y%m", errors="coerce")
    if month.hasnans:
        raise InputError(f"line {month.isna().idxmax()} has no year and month; correct it.")
    days = []
    for day, place in enumerate(range(21, 21 + 31 * 8, 8)):
        columns = {
            "STATION": lines.str[:11],
            "DATE": month + np.timedelta64(day, "D"),
            "ELEMENT": lines.str[17:21],
            "VALUE": lines.str[place : place + 5],
            "Q_FLAG": lines.str[place + 6 : place + 7],
        }
        days.append(pd.DataFrame(columns)[day < month.dt.days_in_month])
    return from_frame(pd.concat(days).sort_index(kind="stable"), provider=GHCN_DAILY)


def _epw(data: bytes) -> Table:
    """Its hours run from 1 to 24 and are complete, so the minute (0 or 60) adds nothing."""
    lines = first_lines(data)
    separator = find_separator(lines)
    rows = [split(line, separator) for line in lines]
    start = next((i for i, row in enumerate(rows) if row and YEAR.fullmatch(row[0])), None)
    if start is None or len(rows[start]) <= max(_EPW_FIELDS):
        raise InputError("it has no rows of weather; give a whole EPW file.")
    if any(row[:1] == ["DATA PERIODS"] and row[2:3] != ["1"] for row in rows[:start]):
        raise InputError(f"it has several rows an hour; {ANY_TABLE}.")
    names = [_EPW_FIELDS.get(i, str(i + 1)) for i in range(max(map(len, rows[start:])))]
    table = table_at(data, separator, names, None, start, EPW)
    if len(set(table.sample[0])) > 2 and data.count(b"\n") <= _HOURS_IN_A_LEAP_YEAR + start + 1:
        return table.with_warning(
            "it is a typical year, pieced together from ordinary months, and so says nothing of "
            "extremes; use the station's own record."
        )
    return table
