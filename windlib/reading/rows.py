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


@dataclass(frozen=True)
class Rows:
    cells: pd.DataFrame  # by line and column
    times: pd.Index  # NaT where there is none; the row's number if the table has no times
    timeless: np.ndarray
    unread: pd.DataFrame  # the cells of the time, as written, in the timeless rows
    note: str  # how the dates were read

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
    cells = pd.concat(chunks)
    del chunks

    if not parts:
        return Rows(cells, pd.RangeIndex(len(cells)), np.zeros(len(cells), bool), cells[:0], "none")
    times = assemble({part: cells[i] for part, i in parts.items()}, first_year)
    period = "M" if dates.monthly else provider.period if provider and not request.time else ""
    if period and isinstance(times, pd.DatetimeIndex):
        times = times.to_period(period)
    timeless = np.asarray(times.isna())
    unread = cells.loc[timeless, list(parts.values())].astype(object)
    if date is not None:
        written = np.concatenate(unread_dates)[timeless[cells[date].isna().to_numpy()]]
        unread.loc[unread[date].isna().to_numpy(), date] = written
    return Rows(cells, times, timeless, unread, dates.note() or "as written")


def check_times(rows: Rows, has_speed: np.ndarray) -> None:
    """Refuse speeds whose time cannot be read, other than a few with a word or nothing for one."""
    written = rows.unread[has_speed[rows.timeless]]
    for count, (line, *cells) in enumerate(written.itertuples()):
        text = " ".join(as_text(cell) for cell in cells if pd.notna(cell))
        total = len(cells) > 1 and isinstance(cells[0], str) and cells[0].isalpha()
        if (re.search(r"\d", text) and not total) or count == _MOST_WITHOUT_TIME:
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
