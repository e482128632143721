"""From files and tables to records in m/s: the arguments, and which station is wanted."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from windlib._utils.wording import as_list, listed
from windlib.errors import InputError, warn
from windlib.reading.decoding import is_garbled
from windlib.reading.joining import join
from windlib.reading.names import matches
from windlib.reading.pieces import Piece, read_table
from windlib.reading.request import NothingWanted, Request
from windlib.reading.sources import naming, sources


def read_wind(
    path_or_paths: Any,
    column: str | int | None = None,
    units: str | None = None,
    *,
    station: str | int | None = None,
    where: Mapping[str, Any] | None = None,
    components: str | Iterable[str] | None = None,
    dayfirst: bool | None = None,
    time: str | list[str] | None = None,
    first_year: int | None = None,
    missing: Any = None,
    sheet: str | list[str] | None = None,
    member: str | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """One station's wind speeds in m/s, in time order, from files or from a table.

    Parameters
    ----------
    path_or_paths : path, list of paths, DataFrame, Series, DataArray or Dataset
        A path may hold a wildcard.
    column : str or int, optional
        The speeds, by name or by number from 1.
    units : str, optional
        "m/s", "km/h", "knots", "mph" or tenths ("0.1 m/s"), where the file does not say.
    station : str or int, optional
        One of several in the file.
    where : mapping, optional
        The rows to read, as a value or a list of them for each of some columns, such as
        {"element": "WSF5"}; of a grid, the point, such as {"latitude": 52.5, "longitude": 13.25}.
    components : (str, str), optional
        The two columns whose hypotenuse is the speed, such as ("u10", "v10").
    dayfirst : bool, optional
        Whether 01/02/2024 is in February.
    time : str or list of str, optional
        The column of dates, or those of year, month, day, hour and minute.
    first_year : int, optional
        The record's first year, where years have two digits or are not written.
    missing : number, str or list of them, optional
        Further codes for a missing value, or "none" if 99 is a wind.
    sheet : str or list of str, optional
        The sheets of a workbook, by name or pattern.
    member : str, optional
        The files of a zip archive, by name or pattern.
    encoding : str, optional
        The code page, if names come out garbled.

    Returns
    -------
    Series
        `attrs` has "kind", "column", "units" (the file's), "averaging", "provider", "station",
        "dates" (how they were read), "gust_column" (one that was passed over), "dropped" (counts
        by reason; see `dropped_rows`) and "cautions" (the text of each DataWarning). Kind "series"
        is indexed by time. Kind "maxima" has "per_year", and is indexed by "year", by "month", or,
        if the file has no times, by "number" from 1.

    Raises
    ------
    InputError
        Where a file leaves something open. Nothing is guessed: it names the argument to give.

    Examples
    --------
    >>> table = pd.DataFrame({"date": ["2024-01-30", "2024-01-31"], "gust (km/h)": [72, 90]})
    >>> read_wind(table).tolist()
    [20.0, 25.0]
    """
    request = Request(
        column=column,
        units=units,
        stations=as_list(station),
        several=False,
        where=where,
        components=components,
        dayfirst=dayfirst,
        time=time,
        first_year=first_year,
        missing=missing,
        sheet=sheet,
        member=member,
        encoding=encoding,
    )
    pieces = [piece for _, piece in _read(path_or_paths, request)]
    names = list(dict.fromkeys(piece.station for piece in pieces if piece.station is not None))
    if station is not None:
        name = _match(station, names, "station")
        if nameless := [piece.file for piece in pieces if piece.station is None]:
            raise InputError(f"{nameless[0]} names no station: name it there, or leave it out.")
        pieces = [piece for piece in pieces if piece.station == name]
    elif len(names) > 1:
        raise InputError(
            f"There are {len(names)} stations: give station as one of {listed(names)}."
        )
    record = join(pieces)
    _warn([record])
    return record


def read_stations(
    path_or_paths: Any,
    column: str | int | None = None,
    units: str | None = None,
    *,
    stations: Iterable[str | int] | None = None,
    where: Mapping[str, Any] | None = None,
    components: str | Iterable[str] | None = None,
    dayfirst: bool | None = None,
    time: str | list[str] | None = None,
    first_year: int | None = None,
    missing: Any = None,
    sheet: str | list[str] | None = None,
    member: str | None = None,
    encoding: str | None = None,
) -> dict[str, pd.Series]:
    """Several stations' records in m/s, by name.

    A table may have a column for each station, a column that names the station, or one station,
    which then takes the name of its file or sheet.

    Parameters
    ----------
    path_or_paths, column, units
        As for `read_wind`.
    stations : list of str or int, optional
        Those to read, in this order. By default all that have speeds.
    where, components, dayfirst, time, first_year, missing, sheet, member, encoding
        As for `read_wind`.

    Returns
    -------
    dict of Series
        Each station's record, as `read_wind` gives it.
    """
    wanted = as_list(stations)
    request = Request(
        column=column,
        units=units,
        stations=wanted,
        several=True,
        where=where,
        components=components,
        dayfirst=dayfirst,
        time=time,
        first_year=first_year,
        missing=missing,
        sheet=sheet,
        member=member,
        encoding=encoding,
    )
    groups = defaultdict(list)
    for source_name, piece in _read(path_or_paths, request):
        name = piece.station or source_name
        groups[name].append(replace(piece, station=name))
    names = [_match(station, list(groups), "stations") for station in wanted] or list(groups)
    if len(set(names)) < len(names):
        raise InputError(f"A station is named twice in {listed(wanted)}: give stations once each.")
    empty = [name for name in names if not any(len(piece.speeds) for piece in groups[name])]
    if not wanted and 0 < len(empty) < len(names):
        warn(f"Left out, having no speeds: {listed(empty)}.")
        names = [name for name in names if name not in empty]
    records = {name: join(groups[name]) for name in names}
    _warn(records.values())
    return records


def _match(wanted: Any, names: list[str], argument: str) -> str:
    found = matches(wanted, names)
    if not names:
        raise InputError(f"The file names no station: leave out {argument}.")
    if len(found) != 1:
        raise InputError(
            f"{'Several stations match' if found else 'There is no station'} {wanted!r}: "
            f"give {argument} as text, from {listed(found or names)}."
        )
    return found[0]


def _read(given: Any, request: Request) -> list[tuple[str, Piece]]:
    """Every piece, with the name that its station takes if it has none."""
    found, passed_over = [], []
    for source in sources(given, request):
        with naming(source.label):
            try:
                pieces = read_table(source.label, source.table(request), request)
                found += [(source.name, piece) for piece in pieces]
            except NothingWanted as error:
                passed_over.append(f"{source.label}: {error}")
    if passed_over and not found:
        raise InputError(passed_over[0])
    if passed_over:
        warn(f"Left out {len(passed_over)} of the tables, such as {passed_over[0]}")
    _check_placed_years([piece for _, piece in found], request.first_year)
    names = (name for _, piece in found for name in (piece.station, piece.about["column"]) if name)
    if request.encoding is None and (garbled := next(filter(is_garbled, names), None)):
        warn(f"The name {garbled!r} looks garbled: give encoding, such as cp1251 or cp932.")
    return found


def _check_placed_years(pieces: list[Piece], first_year: int | None) -> None:
    """Years of two digits were placed from `first_year` on, which must not reach the future.

    A bare column of such numbers may be no years at all, so it should begin with `first_year`.
    """
    spans = [piece.placed_years for piece in pieces if piece.placed_years]
    if not spans or first_year is None:
        return
    first, last = min(span[0] for span in spans), max(span[1] for span in spans)
    placed = f"With first_year {first_year}, the years of two digits run from {first} to {last}"
    if first_year <= date.today().year < last:
        raise InputError(
            f"{placed}, which is in the future: give the record's first year, check time, or "
            "write the years in full."
        )
    are_bare = all(str(piece.speeds.index.dtype).startswith("period[Y") for piece in pieces)
    if first != first_year and are_bare:
        warn(f"{placed}: if that is right, give first_year as {first}; if not, check time.")


def _warn(records: Iterable[pd.Series]) -> None:
    for warning in dict.fromkeys(words for record in records for words in record.attrs["cautions"]):
        warn(warning)
