"""From one ordinary table to each station's speeds in m/s, with the rows that were left out."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading import columns, speed_columns, stated_units, wide
from windlib.reading.companion import Companion, summarise
from windlib.reading.names import plain, unit_in
from windlib.reading.request import Request
from windlib.reading.rows import Rows, by_station, check_one_table, check_times, load
from windlib.reading.speeds import (
    GOOD,
    INCOMPLETE,
    NO_TIME,
    REASONS,
    keep_high_incomplete,
    mark_flagged,
    mark_nines,
    parse_speeds,
)
from windlib.reading.tables import Table
from windlib.reading.time_columns import check_undated, spare_parts, time_columns, undated_warning
from windlib.units import convert

DROPPED = ["file", "line", "time", "value", "reason"]
_MOST_NEGATIVE = 0.1  # of the values; a few are faults, which screening removes


@dataclass(frozen=True)
class Piece:
    """One station's rows in one file."""

    file: str
    station: str | None
    speeds: pd.Series
    lines: np.ndarray
    dropped: pd.DataFrame
    about: dict[str, str | None]
    companion: Companion | None
    warnings: list[str]
    placed_years: tuple[int, int] | None  # its first and last, if they were written in two digits


@dataclass(frozen=True)
class _Column:
    """A column of speeds, as numbers in the file's unit, and each row's place in REASONS."""

    values: np.ndarray
    reasons: np.ndarray
    stated: str | None  # the unit that the file gives this very column


def read_table(file: str, table: Table, request: Request) -> Iterator[Piece]:
    parts = time_columns(table, request.time)
    if not parts:
        check_undated(table)
    labels = columns.station_columns(table)
    taken = {*parts.values(), *labels, *columns.unit_columns(table)}
    taken |= set(spare_parts(table, parts)) - set(columns.look_up(table, request.column))
    by_column, left_out = wide.stations(table, taken, request)
    table = table.with_warning(left_out) if left_out else table
    chosen: dict[int, str | None] = dict(by_column)
    others = []
    if not chosen:
        speed = speed_columns.choose_speed(table, taken, request)
        chosen, others = {speed: None}, speed_columns.other_winds(table, speed, taken)
    marks = [mark for i in (*chosen, *others) for mark in _mark_columns(table, i)]
    texts = [*labels, *columns.unit_columns(table), *marks]
    rows = load(table, request, parts, list(chosen), texts, others)
    stations = by_station(table, rows, labels)

    for place, name in chosen.items():
        column, units, warnings = _read_speeds(table, rows, place, request)
        winds = _other_winds(table, rows, others, request, None if column.stated else units)
        about = {
            "column": table.names[place],
            "units": units,
            "averaging": speed_columns.averaging(table, place),
            "provider": table.provider.name if table.provider else None,
            "dates": rows.note,
            "gust_column": speed_columns.unread_gusts(table, place, others, request),
        }
        for station, own in stations:
            values, reasons, times = column.values[own], column.reasons[own], rows.times[own]
            keep_high_incomplete(values, reasons)
            good = reasons == GOOD
            speeds = pd.Series(convert(values, units, "m/s")[good], times[good], copy=False)
            beside = {label: pd.Series(wind[own], times).dropna() for label, wind in winds.items()}
            found = _warnings(table, rows, place, own, speeds, reasons)
            yield Piece(
                file=file,
                station=name or station,
                speeds=speeds,
                lines=_lines(rows.cells.index[own])[good],
                dropped=_dropped(file, table, rows, place, own, reasons),
                about=about,
                companion=summarise(speeds, beside),
                warnings=[words for words in (*warnings, *found) if words],
                placed_years=rows.placed_years,
            )


def _read_speeds(
    table: Table, rows: Rows, place: int, request: Request
) -> tuple[_Column, str, list[str]]:
    """The record's own column after every check, its unit, and what to warn of."""
    warnings = [*table.warnings, speed_columns.check_choice(table, place, request)]
    check_one_table(table, rows, place)
    column = _read_column(table, rows, place, request, strict=True)
    units, warning = stated_units.settle(table, place, column.stated, request.units)
    warnings += [warning, "" if rows.dated else undated_warning(table, place, len(rows.cells))]
    ask = not table.provider and "none" not in map(plain, request.missing)
    mark_nines(column.values, column.reasons, units, ask=ask)
    check_times(rows, column.reasons == GOOD)
    timeless = rows.timeless & (column.reasons == GOOD)
    column.reasons[timeless] = NO_TIME
    warnings.append(_undated_storm(rows, column, timeless))
    return column, units, warnings


def _undated_storm(rows: Rows, column: _Column, timeless: np.ndarray) -> str:
    """A warning if a row with no time is too high for a mean, and too low for a total."""
    if not timeless.any():
        return ""
    highest = column.values[column.reasons == GOOD].max(initial=0)
    lines = rows.cells.index[timeless & (column.values > highest) & (column.values < 3 * highest)]
    if lines.empty:
        return ""
    return f"line {lines[0]} has the highest speed but no date, and was left out; date it if real."


def _homogeneity_column(table: Table, speed: int) -> int | None:
    return columns.provided(table, table.provider.homogeneity, speed) if table.provider else None


def _mark_columns(table: Table, speed: int) -> list[int]:
    found = [*columns.flag_columns(table, speed), _homogeneity_column(table, speed)]
    return [i for i in found if i is not None]


def _read_column(
    table: Table, rows: Rows, place: int, request: Request, *, strict: bool
) -> _Column:
    cells, provider = rows.cells, table.provider
    above = [cell for i, cell in table.above if i == place]
    values, reasons = parse_speeds(
        cells[place], table.decimal([place]), provider, request.missing, above, strict=strict
    )
    if provider and (flags := columns.flag_columns(table, place)):
        absent = pd.Series("", cells.index, dtype=object)
        marks = [absent if i is None else cells[i] for i in flags]
        mark_flagged(reasons, marks, provider, table.names[place])
    in_rows = {
        unit_in(cell) or cell
        for i in columns.unit_columns(table)
        for cell in cells[i][reasons == GOOD].dropna().unique()
    }
    good_values = values[reasons == GOOD] if provider else values
    return _Column(values, reasons, stated_units.of_column(table, place, good_values, in_rows))


def _other_winds(
    table: Table, rows: Rows, places: list[int], request: Request, usual_units: str | None
) -> dict[str, np.ndarray]:
    """The other wind columns in m/s, by what they hold. One of unknown unit is passed over."""
    winds = {}
    for place in places if isinstance(rows.times, pd.DatetimeIndex) else []:
        with suppress(InputError):  # the record itself does not rest on them
            column = _read_column(table, rows, place, request, strict=False)
            if units := column.stated or usual_units:
                mark_nines(column.values, column.reasons, units, ask=False)
                good = np.where((column.reasons == GOOD) & ~rows.timeless, column.values, np.nan)
                label = f"{table.names[place]}: {speed_columns.averaging(table, place)}"
                winds[label] = convert(good, units, "m/s")
    return winds


def _lines(index: pd.Index) -> np.ndarray:
    """Line numbers in half the memory, which a range would also keep a copy of."""
    if isinstance(index, pd.RangeIndex):
        return np.arange(index.start, index.stop, index.step, dtype=np.int32)
    return index.to_numpy(dtype=np.int32)


def _dropped(
    file: str, table: Table, rows: Rows, place: int, own: np.ndarray | slice, reasons: np.ndarray
) -> pd.DataFrame:
    """The rows that were left out. A blank row is no loss, but in a bare column it is a year."""
    cells = rows.cells[place].iloc[own]
    if rows.dated:
        no_loss = rows.timeless[own]
    else:
        no_loss = cells.index > cells.index[reasons == GOOD].to_numpy().max(initial=0)
    no_loss = no_loss & cells.isna().to_numpy()
    if table.beside is not None:
        no_loss |= table.beside[own]
    bad = np.flatnonzero((reasons != GOOD) & ~no_loss)
    why = np.array(REASONS, dtype=object)[reasons[bad]]
    return drop_list(file, cells.index[bad], rows.times[own][bad], cells.to_numpy()[bad], why)


def drop_list(*fields: Any) -> pd.DataFrame:
    return pd.DataFrame(dict(zip(DROPPED, fields, strict=True)))


def _warnings(
    table: Table,
    rows: Rows,
    place: int,
    own: np.ndarray | slice,
    speeds: pd.Series,
    reasons: np.ndarray,
) -> Iterator[str]:
    """What one station's values show that its user should know."""
    name = table.names[place]
    if (negative := (speeds < 0).sum()) > max(2, _MOST_NEGATIVE * len(speeds)):
        yield (
            f"{negative:,} values of {name!r} are negative; if it is a component of the wind, give "
            "components, and if they are a code, give it as missing."
        )
    if isinstance(speeds.index, pd.PeriodIndex) and (reasons == INCOMPLETE).any():
        periods = listed(rows.times[own][reasons == INCOMPLETE])
        yield f"left out {periods}, which the provider marks as incomplete."
    if (column := _homogeneity_column(table, place)) is not None:
        numbers = pd.Series(rows.cells[column].to_numpy()[own][reasons == GOOD], speeds.index)
        numbers = numbers.dropna().sort_index()
        if len(changes := numbers.index[numbers != numbers.shift()][1:]):
            yield (
                f"the homogeneity number of {name!r} changes at {listed(changes.astype(str))}: the "
                "site, instrument or method changed, so earlier and later speeds are not alike."
            )
