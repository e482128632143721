"""The unit of a column: from its name, its rows, its provider, the heading, or the user."""

import re

import numpy as np

from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading.names import bare, is_wind, plain, unit_in
from windlib.reading.request import ANY_TABLE
from windlib.reading.tables import Table
from windlib.units import split_label

_OTHER_UNITS = re.compile(
    r"\b([cd]m|ft|feet)( ?/ ?s(ec)?| s(\*\*)?-1)\b|\b(fps|bft)\b|\(beaufort\)", re.IGNORECASE
)
_RESCALED = re.compile(r"scal(e|ing)|factor|multipl|divid|convert|original", re.IGNORECASE)
_INITIALS = re.compile(r"(?<![(\[])\b(MS|KN|KT|[Mm]s)\b(?!\W*-1)")  # as in Jackson MS
_A_SPEED = re.compile(r"(?<![\d.,/])(?!0[.,]1 ?[mk]|1/10)[\d.,]*\d ?(m/s|k[nmtp]|mph)", re.I)


def in_label(table: Table, column: int) -> str | None:
    """The unit in a column's name or under it."""
    name, notes = table.names[column], table.notes[column]
    # Jackson MS is a town, and Gust MS a speed.
    part_of_name = re.fullmatch("(?i:ms|kn|kt)|.*[a-z],? (MS|KN|KT)", name) and not is_wind(name)
    units = set(map(unit_in, notes if part_of_name else [name, *notes])) - {None}
    return units.pop() if len(units) == 1 else None


def of_column(table: Table, column: int, values: np.ndarray, in_rows: set[str]) -> str | None:
    """The unit that the file gives this very column. `in_rows` are those of a column of units."""
    name, provider = table.names[column], table.provider
    if other := _OTHER_UNITS.search(" ".join([name, *table.notes[column]])):
        raise InputError(
            f"{name!r} is in {other[0]}; convert it to m/s, km/h, knots or mph. "
            f"To do so in Python, {ANY_TABLE}."
        )
    if len(in_rows) > 1:
        raise InputError(
            f"its rows mix {listed(sorted(in_rows))}; split it into a file for each, "
            "or choose one by where."
        )
    if stated := in_label(table, column) or next(iter(in_rows), None):
        return stated
    if not (provider and provider.describe(name)):
        return None
    # A provider's tenths are whole numbers, so fractions mean that someone has converted them.
    converted = provider.units.startswith("0.1") and (values % 1 > 0).any()
    return None if converted else provider.units or None


def settle(table: Table, column: int, stated: str | None, given: str | None) -> tuple[str, str]:
    """The unit to read a column in, and a warning if the file's heading names another."""
    name = table.names[column]
    if stated and given and stated != given:
        raise InputError(
            f"{name!r} is in {stated}, not {given}; leave out units, or correct the file."
        )
    if stated:
        return stated, ""
    if given:
        lines = [] if table.provider else [" ".join(row) for row in table.title]
        titled = {split_label(line)[1] for line in lines} - {None}
        warning = f"{name!r} was read in {given}, but the file's heading says {listed(titled)}."
        return given, warning if titled and given not in titled else ""
    if titled_unit := _in_heading(table, name):
        return titled_unit, ""
    raise InputError(
        f"the units of column {name!r} are not stated; give units as m/s, km/h, knots, mph "
        "or tenths, such as '0.1 m/s'."
    )


def _in_heading(table: Table, name: str) -> str | None:
    """The unit in the lines above the header, if they give the wind one and only one."""
    title = [[_INITIALS.sub("", cell) for cell in row] for row in table.title]
    lines = [" ".join(row) for row in title]
    if table.provider or any(map(_RESCALED.search, lines)) or _OTHER_UNITS.search(" ".join(lines)):
        return None
    lines = [line for line in lines if not _A_SPEED.search(line)]  # "gusts above 30 knots"
    own = [line for line in lines if re.match(rf"\W*{re.escape(plain(name))}\b", plain(line))]
    if len(units := set(map(unit_in, own)) - {None}) == 1:
        return units.pop()
    about_wind = [line for line in lines if re.search("(?i)wind|speed|gust|unit|maxim", line)]
    lone = [cell for row in title for cell in row if bare(cell) == cell and unit_in(cell)]
    units = set(map(unit_in, [*about_wind, *lone])) - {None}
    unanimous = units == set(map(unit_in, lines)) - {None} or bool(lone)
    return units.pop() if len(units) == 1 and unanimous else None
