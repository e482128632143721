"""A table's rows, loaded: the time of each, and the station that it belongs to."""

import operator
import re
from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd

from windlib._utils.date_reader import DateReader
from windlib.errors import InputError
from windlib.reading.names import plain, unit_in
from windlib.reading.request import ANY_TABLE, Request
from windlib.reading.speeds import is_speed
from windlib.reading.tables import Table, as_text
from windlib.reading.times import assemble

_MOST_WITHOUT_TIME = 5  # rows such as "Total" and "Mean"
_MOST_SUMMARIES = 0.15  # or this share of the rows, which allows four for each month of days


@dataclass(frozen=True)
class Rows:
    cells: pd.DataFrame  # by line and column
    times: pd.Index  # NaT where there is none; the row's number if the table has no times
    timeless: np.ndarray
    unread: pd.DataFrame  # the cells of the time, as written, in the timeless rows
    note: str  # how the dates were read
    summary: np.ndarray  # whether each of the timeless rows is a month's or year's mean or total
    placed_years: tuple[int, int] | None = None  # the first and last, if written in two digits

    @property
    def dated(self) -> bool:
        return not isinstance(self.times, pd.RangeIndex)


def load(
    table: Table,
    request: Request,
    parts: dict[str, int],
    speeds: list[int],
    texts: list[int],
    others: list[int],
) -> Rows:
    """The rows of these columns. `parts` are those of the time, and `texts` stay as written."""
    provider, date = table.provider, parts.get("date")
    first_year = request.first_year or (provider.first_year if provider else None)
    dates = DateReader(request.dayfirst, first_year)
    texts = texts if date is None else [*texts, date]
    chunks, unread_dates = [], []
    for chunk in table.chunks(speeds, texts, [*others, *parts.values()]):
        if date is not None:
            read = dates.read(chunk[date])
            unread_dates.append(chunk[date].to_numpy()[np.isnat(read)])
            chunk[date] = read
        chunks.append(chunk)
    cells = pd.concat(chunks) if chunks[1:] else chunks[0]
    del chunks

    if not parts:
        timeless = np.zeros(len(cells), bool)
        return Rows(cells, pd.RangeIndex(len(cells)), timeless, cells[:0], "none", timeless[:0])
    times = assemble({part: cells[i] for part, i in parts.items()}, first_year)
    period = "M" if dates.monthly else provider.period if provider and not request.time else ""
    if period and isinstance(times, pd.DatetimeIndex):
        times = times.to_period(period)
    timeless = np.asarray(times.isna())
    unread = cells.loc[timeless, list(parts.values())].astype(object)
    if date is not None:
        written = np.concatenate(unread_dates)[timeless[cells[date].isna().to_numpy()]]
        unread.loc[unread[date].isna().to_numpy(), date] = written
    note = dates.note() or "as written"
    summary = _summaries(unread, parts)
    placed = None
    if (dates.short_years or _has_short_years(cells, parts)) and not timeless.all():
        placed = times.min().year, times.max().year
        _refuse_row_numbers(table, cells, parts, first_year, placed[0])
    return Rows(cells, times, timeless, unread, note, summary, placed)


def _has_short_years(cells: pd.DataFrame, parts: dict[str, int]) -> bool:
    if "date" in parts:
        return False
    return bool((pd.to_numeric(cells[parts["year"]].unique(), errors="coerce") < 100).any())


def _refuse_row_numbers(
    table: Table, cells: pd.DataFrame, parts: dict[str, int], first_year: int | None, first: int
) -> None:
    """Years that count 1, 2, 3 and do not begin with `first_year` are the numbers of the rows."""
    if list(parts) == ["year"] and first != first_year:
        numbers = pd.to_numeric(cells[parts["year"]], errors="coerce").dropna()
        if numbers.iloc[0] in (0, 1) and (np.diff(numbers) == 1).all():
            raise InputError(
                f"column {table.names[parts['year']]!r} counts from {numbers.iloc[0]:g}, so it "
                f"holds no years that begin with first_year, {first_year}; write the years in full."
            )


def _summaries(unread: pd.DataFrame, parts: dict[str, int]) -> np.ndarray:
    """Which timeless rows may be means or totals: they have no day, or begin with a word."""
    finest = next(parts[part] for part in ("date", "day", "month", "year") if part in parts)
    dayless = [not re.search(r"\d", as_text(cell)) for cell in unread[finest]]
    labelled = [isinstance(cell, str) and cell.isalpha() for cell in unread.iloc[:, 0]]
    return np.array(dayless, bool) | np.array(labelled, bool)


def check_times(rows: Rows, has_speed: np.ndarray) -> None:
    """Refuse speeds whose time cannot be read, other than a few rows of means or totals."""
    with_speed = has_speed[rows.timeless]
    refused = with_speed & ~rows.summary
    if with_speed.sum() > max(_MOST_WITHOUT_TIME, _MOST_SUMMARIES * len(rows.cells)):
        refused |= with_speed & (with_speed.cumsum() > _MOST_WITHOUT_TIME)
    for line, *cells in rows.unread[refused].itertuples():
        text = " ".join(as_text(cell) for cell in cells if pd.notna(cell))
        raise InputError(
            f"line {line} has a speed but its time, {text[:40]!r}, cannot be read; "
            f"correct it, check time and dayfirst, or {ANY_TABLE}."
        )


def check_one_table(table: Table, rows: Rows, column: int) -> None:
    """Refuse a new header among the rows, below which the column may hold something else."""
    cells = rows.cells
    if cells[column].dtype.kind in "fiu":
        return
    if rows.dated:  # what follows the last time is a footer
        before_a_time = np.logical_or.accumulate(~rows.timeless[::-1])[::-1]
        suspects = cells[rows.timeless].astype(object)
        for i, written in rows.unread.items():
            suspects[i] = written.to_numpy()
        suspects = suspects[before_a_time[rows.timeless]]
    else:
        labels = [cell for cell in cells[column].unique() if unit_in(str(cell))]
        suspects = cells[cells[column].isin(labels)]
    for line, row in suspects.dropna(subset=[column]).drop_duplicates().iterrows():
        texts = {i: str(cell).strip() for i, cell in sorted(row.dropna().items())}
        new = [text for i, text in texts.items() if text and (i, text) not in table.above]
        if new and texts[column] and not is_speed(texts[column]) and not new[0][0].isdigit():
            raise InputError(
                f"line {line} has {new[0][:40]!r}, as if another table began there; "
                f"give each table a file of its own, remove the line, or {ANY_TABLE}."
            )


def by_station(
    table: Table, rows: Rows, labels: list[int]
) -> list[tuple[str | None, np.ndarray | slice]]:
    """Each station's rows. A label without a time, as in a repeated header, is no station."""
    everything = slice(None)
    if not labels:
        pattern = table.provider.station if table.provider else ""
        found = re.search(pattern, table.head, re.MULTILINE) if pattern else None
        return [(found[1].strip() if found else None, everything)]
    timed = ~rows.timeless
    codes, spellings = pd.factorize(reduce(operator.add, (rows.cells[i] for i in labels)))
    first = {plain(name): name.strip().strip("\0") for name in reversed(spellings)}
    merged, names = pd.factorize(pd.Index([*(first[plain(name)] for name in spellings), None]))
    groups = pd.Series(codes).groupby(merged[codes]).indices
    stations = [(names[i], group) for i, group in groups.items() if i >= 0 and timed[group].any()]
    if len(stations) < 2:
        return [(stations[0][0] if stations else None, everything)]
    if (nameless := timed & (codes < 0)).any():
        raise InputError(f"line {rows.cells.index[nameless][0]} names no station; fill it in.")
    return stations
