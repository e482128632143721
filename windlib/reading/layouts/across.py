"""Months, days or hours across the page, as in the station tables of India and Bangladesh."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from windlib._utils.date_reader import DateReader
from windlib._utils.dates import are_the_months, layout, month_number, season
from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading.columns import look_up, named, station_columns, unit_columns
from windlib.reading.names import bare, is_gust, is_no_speed, plain, unit_in, words
from windlib.reading.request import Request
from windlib.reading.tables import Table, Text, usual_kind
from windlib.reading.time_columns import PARTS, holds_days, time_columns
from windlib.reading.times import assemble

_NUMBERED = re.compile(
    r"(?:[dhmx]|d[a-z]{1,2}|date|d[ií]a|tag|jour|month|hour|hr|value)?[ (.-]?(\d\d?)"
    r"(?:st|nd|rd|th|:00|(?<=\d\d)00|h|日|時|\))?"
)
_TOTAL = re.compile(
    r"(?i)\W*(total|sum|mean|av(?!r)|max|min|high|low|ann|year|all|s\.?d|std|norm|season)"
)
_OF_WIND = re.compile("(?i)wind|speed|gust")
_NOT_OF_WIND = re.compile(r"(?i)\b(rainfall|precipitation|temperature|humidity|pressure)\b")
_HEADING = re.compile(r"(?i)(station( name)?|year) ?[:=]")
_WITH_DIRECTION = r"^\s*(?:([\d.]+)[ /(-]*[NESW]{1,3}\)?|[NESW]{1,3}[ /-]*([\d.]+))\s*$"  # 24/NW


def unfold(table: Table, request: Request) -> Table:
    """A row for each cell under a month, a day or an hour."""
    if table.provider or len(table.names) < 4:
        return table
    part, across = "month", _month_columns(table, request)
    if not across:
        part, across = _numbered_columns(table, request)
    if not across:
        return table
    if asked := _asked_for(table, request.column):
        warning = f"column {request.column!r} is one {part} of many; leave out column to read all."
        return table.with_warning(warning) if asked[0] in across else table
    if part == "hour" and all(table.names[i].isdecimal() for i in across):
        table = table.with_warning(
            "its numbered columns were taken for hours, and not for stations."
        )
    if title := _of_another_quantity(table):
        table = table.with_warning(f"it was read as wind speed, but its title says {title!r}.")
    if part == "day":
        table = _allow_short_months(table, across)
    return _stack(table, part, across, request)


def _asked_for(table: Table, column: str | int | None) -> list[int]:
    """The table's own column that the user names or numbers, if any."""
    if column is None:
        return []
    return look_up(table, column) or ([int(column) - 1] if str(column).isdecimal() else [])


def _stack(table: Table, part: str, across: dict[int, int], request: Request) -> Table:
    """`across` gives the number of the month, day or hour that each column is of."""
    name, notes = _label(table, across)
    down = _down_columns(table, across, part, request)
    cells = _without_totals(table, table.load(list(across), list(down)), down, across)
    rows = cells[list(down)].rename(columns=down)
    for label in ("year", *station_columns(table)):
        if label in rows and _is_merged(rows[label]):
            rows[label] = rows[label].ffill()
    if part == "day" and "date" in rows:  # such as 1990-01
        months = pd.DatetimeIndex(DateReader(None, request.first_year).read(rows.pop("date")))
        rows = rows.assign(year=months.year, month=months.month)
    stacked = pd.concat(rows.assign(**{part: n, name: cells[i]}) for i, n in across.items())
    stacked = stacked.sort_index(kind="stable")
    if part == "month" and "year" in rows and _spans_two_years(rows["year"], [*across.values()]):
        table = table.with_warning(
            "its months run past December, and all were put in their row's year; if a row spans "
            "two years, write it as 1990-91."
        )
    stacked[name] = _without_directions(stacked[name])
    stacked = stacked[~_is_filler(stacked, name, request.first_year)]
    return table.reshaped(stacked, {name: notes}, speed=stacked.columns.get_loc(name))


def _is_merged(labels: pd.Series) -> bool:
    """Whether each label stands only on the first of its rows, as a merged cell is saved."""
    given = labels.notna()
    return bool(given.iloc[:1].all() and given.mean() <= 0.5)


def _spans_two_years(years: pd.Series, months: list[int]) -> bool:
    """Whether rows run from July to June, say, with no label such as 1990-91 to show it."""
    past_december = np.sum(np.diff(months) < 0) == 1 and months[-1] < months[0]
    return bool(past_december) and not any(season(str(year)) for year in years)


def _of_another_quantity(table: Table) -> str:
    """A title such as "Monthly rainfall (mm)", if none speaks of wind."""
    if any(map(_OF_WIND.search, _titles(table))):
        return ""
    return next(filter(_NOT_OF_WIND.search, _titles(table)), "")


def _titles(table: Table) -> list[str]:
    return [" ".join(filter(None, row)) for row in table.title]


def _month_columns(table: Table, request: Request) -> dict[int, int]:
    """The column of each month's speed. A month may have others too, such as a direction."""
    under: dict[int, dict[int, str]] = {}  # by month, each of its columns and what else names it
    month = None
    for i, name in enumerate(table.names):
        months = {word: month_number(word) for word in words(name).split() if month_number(word)}
        unnamed = name in (str(i + 1), *table.notes[i][:1]) or name.startswith("Unnamed:")
        if not (unnamed and table.notes[i]):  # else it shares the heading on its left
            month = next(iter(months.values())) if len(months) == 1 else None
        if month:
            rest = [word for word in words(name).split() if word not in months and not unnamed]
            under.setdefault(month, {})[i] = " ".join(rest) or " ".join(table.notes[i])
    if len(under) < 3:
        firsts = [i for i in range(len(table.names)) if are_the_months(table.names[i : i + 12])]
        return {firsts[0] + month - 1: month for month in range(1, 13)} if firsts else {}
    across = {i: month for month, found in under.items() for i in _speed_among(found, request)}
    if len(across) in (0, 12) or _asked_for(table, request.column):
        return across
    return _with_unknown_months(table, across)


def _with_unknown_months(table: Table, across: dict[int, int]) -> dict[int, int]:
    """Months in another language, or misspelt, are known by their place among the English ones."""
    unknown = {
        i
        for i, name in enumerate(table.names)
        if i not in across
        and usual_kind(table.sample[i]) == "number"
        and not (_TOTAL.match(name) or is_no_speed(name) or name == str(i + 1))
    } - {*named(table, "|".join(PARTS.values())), *station_columns(table)}
    offsets = {i - month for i, month in across.items()}
    twelve = {min(offsets) + month: month for month in range(1, 13)}
    if len(offsets) == 1 and unknown.issuperset(twelve.keys() - across.keys()):
        return twelve
    alongside = [i for i in sorted(unknown) if i > min(across) and not table.notes[i]]
    if alongside:
        raise InputError(
            f"some of its columns are months, but not {listed(table.names[i] for i in alongside)}; "
            "name each month in English, and remove the others."
        )
    return across


def _speed_among(labels: dict[int, str], request: Request) -> list[int]:
    speeds = {
        i: label
        for i, label in labels.items()
        if not is_no_speed(label) and plain(label) not in ("date", "day", "time")
    }
    if len(speeds) > 1:
        asked = [i for i, label in speeds.items() if words(bare(label)) == words(request.column)]
        if len(asked) == 1 or request.column is not None:
            return asked
        offered = listed(map(bare, speeds.values()))
        raise InputError(f"each month has several columns; give column as one of {offered}.")
    return list(speeds)


def _numbered_columns(table: Table, request: Request) -> tuple[str, dict[int, int]]:
    """Columns numbered as months, days or hours, if the rows give the rest of such a time."""
    numbers = {
        i: int(found[1])
        for i, name in enumerate(table.names)
        if (found := _NUMBERED.fullmatch(plain(name)))
        and (name != str(i + 1) or not isinstance(table.rows, Text))  # or it had no name
    }
    stations_wanted = (request.several or request.stations) and not station_columns(table)
    if len(numbers) < 4:
        return "", {}
    run, parts = list(numbers.values()), time_columns(table, request.time)
    dated_by_day = "date" in parts and "%d" in (layout(table.sample[parts["date"]][0]) or "")
    step = 24 // len(run)
    if dated_by_day or "day" in parts:
        hours = step and run in (list(range(0, 24, step)), list(range(step, 25, step)))
        return ("hour", numbers) if hours and not stations_wanted else ("", {})
    if run != list(range(1, len(run) + 1)):
        return "", {}
    if "date" in parts or named(table, PARTS["month"]):
        return ("day", numbers) if 28 <= len(run) <= 31 else ("", {})
    has_rows = "year" in parts or named(table, PARTS["day"])
    return ("month", numbers) if len(run) == 12 and has_rows and not stations_wanted else ("", {})


def _label(table: Table, across: dict[int, int]) -> tuple[str, list[str]]:
    """A name for the speeds, which only a title can give, and the unit of their columns."""
    of_wind = list(filter(_OF_WIND.search, _titles(table)))
    labels = [label for i in across for label in (table.names[i], *table.notes[i])]
    units = {unit for unit in map(unit_in, labels) if unit}
    if len(units) > 1:
        raise InputError(f"its columns mix {listed(sorted(units))}; write them all in one unit.")
    if all(is_gust([table.names[i], *table.notes[i]]) for i in across):
        return "gust", list(units)
    return bare(of_wind[0]).removesuffix(" in") if of_wind else "speed", list(units)


def _allow_short_months(table: Table, across: dict[int, int]) -> Table:
    """Where spaces part the cells, a row may end with its month, if nothing follows the days."""
    days = list(across)
    if isinstance(table.rows, Text) and table.rows.least == days[-1] + 1:
        return replace(table, rows=replace(table.rows, least=days[27] + 1))
    return table


def _down_columns(
    table: Table, across: dict[int, int], part: str, request: Request
) -> dict[int, int | str]:
    """The columns that describe a whole row, each with its label in the reshaped table.

    The row's own total, maximum, or date of that maximum is left behind.
    """
    before = range(min(across))
    labels = [i for i in before if usual_kind(table.sample[i]) in ("text", "number")]
    down: dict[int, int | str] = {i: i for i in labels}
    down |= {i: i for i in station_columns(table) + unit_columns(table)}
    down |= {i: i for column in request.where for i in look_up(table, column)}
    parts = time_columns(table, request.time)
    if part == "month":
        dates = [i for i in named(table, "date|1") if i in before]
        days = [i for i in named(table, PARTS["day"]) + dates if holds_days(table, i)]
        days = [i for i in days if i in before or "year" not in parts]
        parts = {"year": parts["year"]} if "year" in parts else {}
        parts |= {"day": days[0]} if days else {}
    elif part == "day" and "date" not in parts:
        parts = {"month": named(table, PARTS["month"])[0]} | parts
    return down | {i: name for name, i in parts.items()}


def _without_totals(
    table: Table, cells: pd.DataFrame, down: dict[int, int | str], across: dict[int, int]
) -> pd.DataFrame:
    """The rows but for those such as "Mean", and a repeated title or header."""
    speeds = cells[list(across)]
    no_numbers = ~speeds.astype(str).map(lambda cell: bool(re.search(r"\d", str(cell)))).any(axis=1)
    is_extra = pd.Series(False, cells.index)
    for i in (i for i, label in down.items() if isinstance(label, str)):
        text = cells[i].fillna("").astype(str)
        is_word = text.str.match(r"[^\W\d]") & text.map(month_number).isna()
        is_extra |= is_word & (no_numbers | text.str.match(_TOTAL) | (text == table.names[i]))
    said = [" ".join(map(str, row.dropna())) for _, row in cells[is_extra].iterrows()]
    headings = [line for line in said if _HEADING.match(line) and line not in _titles(table)]
    if titles := [line for line in said if unit_in(line)] or headings:
        raise InputError(
            f"{titles[0][:40]!r} stands among its rows, as if another table began there; "
            "give each table a file of its own, or give the station and the year a column each."
        )
    return cells[~is_extra & speeds.notna().any(axis=1)]


def _without_directions(cells: pd.Series) -> pd.Series:
    """The speeds alone, if most cells have a compass point beside theirs."""
    text = cells.dropna().astype(str)
    if cells.dtype.kind in "fiu" or text.str.match(_WITH_DIRECTION).mean() < 0.5:
        return cells
    return cells.replace(_WITH_DIRECTION, r"\1\2", regex=True)


def _is_filler(rows: pd.DataFrame, speed: str, first_year: int | None) -> np.ndarray:
    """Which cells only fill the place of a day that does not exist, such as 30 February."""
    if "day" not in rows or "month" not in rows:
        return np.zeros(len(rows), dtype=bool)
    year = rows["year"] if "year" in rows else pd.Series(first_year or 2000, rows.index)
    times = assemble({"year": year, "month": rows["month"], "day": rows["day"]}, first_year)
    has_wind = pd.to_numeric(rows[speed].astype(str).str.replace(",", "."), errors="coerce") > 0
    return np.asarray(times.isna()) & ~has_wind.to_numpy()
