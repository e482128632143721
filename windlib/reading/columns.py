"""Columns by their names: the one that is asked for, the station, the unit and the flags."""

import re
from typing import Any

from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading.names import bare, is_no_speed, plain, unit_in
from windlib.reading.providers import key
from windlib.reading.request import NothingWanted
from windlib.reading.tables import Table
from windlib.units import split_label

_STATION = (
    "usaf",
    "(stations?|stn|site|wmo) ?(id|no|number|code)",
    "station|stn|site",
    "(station|site) ?name|location|city|name",
)


def named(table: Table, pattern: str) -> list[int]:
    """The columns whose whole name, brackets and time zone apart, fits the pattern."""
    stems = (re.sub(r" ?[(\[].*| (utc|gmt|lst)$", "", plain(name)) for name in table.names)
    return [i for i, name in enumerate(stems) if re.fullmatch(pattern, name)]


def look_up(table: Table, wanted: Any) -> list[int]:
    """The columns of this name, in any letter case, and with or without its unit."""
    for form in (str, plain, lambda name: plain(bare(str(name)))):
        found = [i for i, name in enumerate(table.names) if form(name) == form(wanted)]
        unit = split_label(str(wanted))[1]
        if len(found) > 1 or (found and unit in (None, split_label(table.names[found[0]])[1])):
            return found
    return []


def find_column(table: Table, wanted: Any, argument: str) -> int:
    """The one column that an argument names, or numbers from 1."""
    found = look_up(table, wanted)
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"several columns are called {wanted!r}; "
            f"give {argument} as the number of one ({listed(i + 1 for i in found)})."
        )
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(table.names):
        return int(wanted) - 1
    if argument == "column" and table.provider and table.provider.describe(str(wanted)):
        speeds = listed(filter(table.provider.describe, table.names))
        raise NothingWanted(f"it has no column {wanted!r}; give column as one of {speeds}.")
    offered = [name for name in table.names if argument != "column" or not is_no_speed(name)]
    raise InputError(
        f"it has no column {wanted!r}; give {argument} as one of {listed(offered, 40)}."
    )


def station_columns(table: Table) -> list[int]:
    """The column that names the station, or the two that do so together."""
    if table.station is not None:
        return [table.station]
    for pattern in _STATION:
        if found := named(table, pattern):
            second_half = named(table, "wban") if pattern == "usaf" else []
            return found[:1] + second_half
    return named(table, "id")[:1] if table.provider else []


def unit_columns(table: Table) -> list[int]:
    found = named(table, "units?|uom|einheit|unité|unidade?")
    return [i for i in found if any(map(unit_in, table.sample[i]))][:1]


def provided(table: Table, template: str, speed: int) -> int | None:
    """The column that a provider names after a speed's, such as "{}_Quality_Code"."""
    wanted = key(template.format(table.names[speed]))
    return next((i for i, name in enumerate(table.names) if template and key(name) == wanted), None)


def flag_columns(table: Table, speed: int) -> list[int | None]:
    """The provider's columns of flags for a speed, with None for any that the file lacks."""
    provider = table.provider
    if not provider:
        return []
    found = [provided(table, template, speed) for template in provider.flags]
    if found and found[0] is not None:
        return found
    return [speed - 1] if speed - 1 in nameless_flags(table) else []


def nameless_flags(table: Table) -> list[int]:
    """The provider's columns of flags that only their place ties to a value."""
    pattern = table.provider.flag_before if table.provider else ""
    return named(table, pattern) if pattern else []
