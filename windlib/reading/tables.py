"""The ordinary table, to which every layout is brought: named columns, and a row for each time."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.dates import CLOCK, MILITARY, YEAR, layout, tidy
from windlib.errors import InputError
from windlib.reading.providers import Provider
from windlib.reading.request import ANY_TABLE
from windlib.reading.speeds import BLANKS, decimal_mark, is_speed

SAMPLE = 40  # rows from the top of a table, and as many again from all through it
_CHUNK = 1_000_000  # rows
_TOP = 400  # rows


@dataclass(frozen=True)
class Text:
    """Rows that are still text. Only the columns that are wanted will be parsed."""

    body: memoryview
    separator: str
    first_line: int
    least: int = 0  # the cells that a row must have, where spaces part them and hide a blank


@dataclass(frozen=True)
class Table:
    """A table's columns, which are known by their place from 0, and what was written above them."""

    names: list[str]
    notes: list[list[str]]  # for each column, its cells between the header and the rows
    sample: list[list[str]]  # for each column, some of its cells that are not blank
    rows: Text | pd.DataFrame  # a frame is indexed by the line that each row came from
    head: str = ""  # the first lines, down to the first row
    title: list[list[str]] = field(default_factory=list)  # the rows above the header
    above: frozenset[tuple[int, str]] = frozenset()  # each cell above the rows, with its column
    provider: Provider | None = None
    warnings: tuple[str, ...] = ()  # what the user is to be warned of

    # What a reshaping has settled.
    speed: int | None = None
    station: int | None = None
    beside: np.ndarray | None = None  # the rows that only hold another wind element

    def chunks(
        self, speeds: Sequence[int], texts: Sequence[int] = (), others: Sequence[int] = ()
    ) -> Iterator[pd.DataFrame]:
        """These columns, some rows at a time. Those in `texts` stay as written."""
        if isinstance(self.rows, Text):
            yield from _parse(self, self.rows, speeds, texts, others)
            return
        frame = self.rows[sorted({*speeds, *texts, *others})].copy(deep=False)
        for i in texts:
            frame[i] = frame[i] if frame[i].dtype.kind == "M" else as_texts(frame[i])
        yield frame

    def load(self, speeds: Sequence[int], texts: Sequence[int] | None = None) -> pd.DataFrame:
        """These columns whole. By default all that are not speeds come as text."""
        if texts is None:
            texts = [i for i in range(len(self.names)) if i not in speeds]
        return pd.concat(self.chunks(speeds, texts))

    def top(self, columns: Sequence[int]) -> pd.DataFrame:
        """These columns as text in the first rows, enough for over a year of days."""
        if not isinstance(self.rows, Text):
            return self.rows[list(columns)].iloc[:_TOP]
        lines = bytes(self.rows.body[: 1000 * _TOP]).split(b"\n", _TOP)[:-1]
        rows = [split(line.decode("utf-8", "replace"), self.rows.separator) for line in lines]
        return pd.DataFrame([dict(enumerate(row)) for row in rows]).reindex(columns=columns)

    def is_empty(self, column: int) -> bool:
        """A sample can miss the few values of a column, so one that seems empty is loaded."""
        return not self.sample[column] and bool(self.load([], [column])[column].isna().all())

    def decimal(self, speeds: Sequence[int]) -> str:
        if self.provider and self.provider.number:  # a comma there comes before a flag
            return "."
        return decimal_mark([cell for i in speeds for cell in self.sample[i]])

    def with_warning(self, words: str) -> "Table":
        return replace(self, warnings=(*self.warnings, words))

    def reshaped(
        self, frame: pd.DataFrame, notes: dict[Any, list[str]] | None = None, **settled: Any
    ) -> "Table":
        """This table with other rows.

        A column that `frame` labels by its present place keeps its name and notes. Any other
        label is a new column's name, and `notes` may give it some.
        """
        old = range(len(self.names))
        all_notes = dict(enumerate(self.notes)) | (notes or {})
        places = {label: place for place, label in enumerate(frame.columns)}
        rows = frame.set_axis(range(frame.shape[1]), axis=1)
        return replace(
            self,
            names=[self.names[label] if label in old else label for label in frame.columns],
            notes=[all_notes.get(label, []) for label in frame.columns],
            sample=[_sample(rows[i]) for i in rows],
            rows=rows,
            above=frozenset((places[i], cell) for i, cell in self.above if i in places),
            **settled,
        )


def from_frame(frame: pd.DataFrame, **about: Any) -> Table:
    """A frame as a table. Its labels are the names, and its index the lines."""
    unsampled = Table([str(name) for name in frame.columns], [], [], frame)
    return unsampled.reshaped(frame.set_axis(range(frame.shape[1]), axis=1), **about)


def _sample(cells: pd.Series) -> list[str]:
    filled = cells.dropna() if cells.hasnans else cells
    some = [*filled.iloc[:SAMPLE], *filled.iloc[SAMPLE :: len(filled) // SAMPLE + 1]]
    return [text for text in map(as_text, some) if text not in BLANKS]


def as_text(cell: Any) -> str:
    """A cell as it would be written. pandas makes 3772.0 of 3772 in a column with a gap."""
    return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell).strip()


def as_texts(cells: pd.Series) -> pd.Series:
    """A column as text, with NaN for its blanks."""
    codes, distinct = pd.factorize(cells)
    texts = [np.nan if text in BLANKS else text for text in map(as_text, distinct)]
    return pd.Series(np.array([*texts, np.nan], dtype=object)[codes], cells.index, dtype=object)


@lru_cache(maxsize=4096)
def kind(cell: str) -> str:
    """What a cell looks like: a date, year, number, clock or text."""
    cell = tidy(cell)
    if YEAR.fullmatch(cell):
        return "year"
    if layout(cell):
        return "date"
    if is_speed(cell):
        return "number"
    return "clock" if CLOCK.match(cell) or MILITARY.fullmatch(cell) else "text"


def usual_kind(cells: list[str]) -> str:
    return Counter(map(kind, cells)).most_common(1)[0][0] if cells else "empty"


def split(line: str, separator: str) -> list[str]:
    line = line.replace("\t", " ").strip() if separator == " " else line
    cells = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


class _Stream(io.RawIOBase):
    """A header and then a body, without a copy of either."""

    def __init__(self, header: bytes, body: memoryview) -> None:
        self._parts = [memoryview(header), body]

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        part = 0 if self._parts[0] else 1
        piece = self._parts[part][: len(buffer)]
        buffer[: len(piece)] = piece
        self._parts[part] = self._parts[part][len(piece) :]
        return len(piece)


def _parse(
    table: Table, text: Text, speeds: Sequence[int], texts: Sequence[int], others: Sequence[int]
) -> Iterator[pd.DataFrame]:
    width = len(table.names)
    wanted = sorted({*speeds, *texts, *others})
    # A header of our own, one name too long, shows up the rows that have too many cells.
    header = text.separator.join(map(str, range(width + 1))).encode() + b"\n"
    count = 0
    try:
        with pd.read_csv(
            io.BufferedReader(_Stream(header, text.body)),
            sep=r"\s+" if text.separator == " " else text.separator,
            usecols=sorted({*wanted, (text.least or width + 1) - 1, width}),
            dtype={str(i): object for i in texts},
            decimal=table.decimal(speeds),
            na_values=BLANKS,
            keep_default_na=False,
            skipinitialspace=True,
            skip_blank_lines=False,
            index_col=False,
            chunksize=_CHUNK,
        ) as reader:
            while (chunk := _next_chunk(reader)) is not None:
                chunk.index += text.first_line
                count += len(chunk)
                _check_widths(chunk, list(speeds), width, text.least)
                yield chunk.reindex(columns=wanted)
    except pd.errors.ParserError as error:
        raise InputError("a quotation mark is never closed; close or remove it.") from error
    _check_quotes(text, count)


def _next_chunk(reader: Iterator[pd.DataFrame]) -> pd.DataFrame | None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # of words among the numbers
        chunk = next(reader, None)
    return None if chunk is None else chunk.rename(columns=int)


def _check_widths(frame: pd.DataFrame, speeds: list[int], width: int, least: int) -> None:
    """Refuse a row with too many or too few cells, whose speed may have slipped a column."""
    uneven = frame[width].notna()
    if least:
        uneven |= frame[least - 1].isna()
    if not uneven.any():
        return
    for line, *cells in frame.loc[uneven, speeds].dropna(how="all").itertuples():
        if any(is_speed(str(cell).strip()) for cell in cells):
            raise InputError(
                f"line {line} does not have {width} cells, as the header has; give each row one "
                "cell for each name, in quotes if it holds the separator or a decimal comma, "
                f"or {ANY_TABLE}."
            )


def _check_quotes(text: Text, rows: int) -> None:
    """A cell may hold a line break, but not whole rows, as it does after a stray quotation mark."""
    whole: Any = text.body.obj
    start = len(whole) - len(text.body)
    if whole.find(b'"', start) < 0 or whole.count(b"\n", start) <= rows:
        return
    body = str(text.body, "utf-8")
    for cell in re.finditer(rf'(?:^|[{text.separator}]) *"([^"]*(?:""[^"]*)*)"', body, re.M):
        for line in cell[1].split("\n")[1:]:
            cells = split(line, text.separator)
            if len(cells) > 1 and not {"date", "year"}.isdisjoint(map(kind, cells)):
                number = text.first_line + body.count("\n", 0, cell.start(1))
                raise InputError(f"a quotation mark on line {number} is not closed; close it.")
