"""Which columns hold wind speeds, and which of them is to be read."""

import re

from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading import stated_units
from windlib.reading.columns import (
    find_column,
    flag_columns,
    named,
    nameless_flags,
)
from windlib.reading.names import (
    bare,
    hints_at_wind,
    is_ambiguous,
    is_any_wind,
    is_gust,
    is_lowest,
    is_no_speed,
    is_other_symbol,
    is_wind,
    may_be_a_place,
    plain,
    rules_out_speed,
    same_place,
    words,
)
from windlib.reading.providers import GHCN_DAILY, entry, key
from windlib.reading.request import ANY_TABLE, Request
from windlib.reading.tables import Table, usual_kind

_EASTWARD = re.compile(
    r"\bu(?=(wnd|wind|grd|as?|comp[a-z]*)?\b)|eastward|zonal|"
    r"\b(x|east)(?= wind)|(?<=wind )(x|east)\b|(?<=^u)x\b"
)
# Masts may be called U, X or East too. Only components have negative values other than codes.
_SURELY_A_COMPONENT = re.compile(r"(?!.*\b(x|east)\b).*(\d|wnd|wind|grd|comp|ward|zonal)|uas?$")
_NEGATIVE = re.compile(r"-(?!99)")
_NORTHWARD = {"u": "v", "x": "y", "east": "north", "eastward": "northward", "zonal": "meridional"}


def component_pairs(table: Table) -> list[tuple[int, int]]:
    """The eastward and northward components whose names pair up, such as u10 and v10."""
    names = [words(name) for name in table.names]
    pairs = []
    for east, name in enumerate(names):
        partner = _EASTWARD.sub(lambda found: _NORTHWARD[found[0]], name, count=1)
        if table.provider or partner == name or partner not in names:
            continue
        north = names.index(partner)
        signed = any(map(_NEGATIVE.match, table.sample[east] + table.sample[north]))
        of_wind = not is_no_speed(name) and "current" not in name
        if of_wind and (signed or _SURELY_A_COMPONENT.match(words(bare(table.names[east])))):
            pairs.append((east, north))
    return pairs


def speed_columns(table: Table, taken: set[int]) -> list[int]:
    """The columns that may hold the speed: one, if the table leaves no choice."""
    if known := _providers_speeds(table):
        return known
    sure, unknown = sure_and_unknown(table, taken)
    if any(is_wind(table.names[i]) for i in sure):
        sure = [i for i in sure if not is_ambiguous(table.names[i])]
    return sorted(sure + [i for i in unknown if not sure or hints_at_wind(table.names[i])])


def _providers_speeds(table: Table) -> list[int]:
    if not (provider := table.provider):
        return []
    places = {key(name): i for i, name in reversed(list(enumerate(table.names)))}
    default, known, refused = (
        [places[key(name)] for name in group if key(name) in places]
        for group in (provider.default, provider.speeds, provider.refused)
    )
    filled = [i for i in default if table.sample[i]]
    return filled[:1] or default[:1] or known or refused[:1]


def sure_and_unknown(table: Table, taken: set[int]) -> tuple[list[int], list[int]]:
    """The columns that a name or unit shows to be speeds, and those of numbers that could be."""
    taken = taken.union(*component_pairs(table))
    flags = {f"q{key(name)}" for name in table.names}  # Q_FX is the quality of FX
    sure, unknown = [], []
    for i, (name, cells) in enumerate(zip(table.names, table.sample, strict=True)):
        if i in taken or key(name) in flags:
            continue
        if is_no_speed(name) or any(map(rules_out_speed, table.notes[i])):
            continue
        numeric = holds_numbers(table, i)
        if stated_units.in_label(table, i) or is_wind(name):
            if numeric or any(cell[0].isdigit() and ":" not in cell for cell in cells):
                sure.append(i)
        elif numeric and not counts_rows(table, i):
            unknown.append(i)
    return sure, unknown


def holds_numbers(table: Table, column: int) -> bool:
    """Or seems empty, yet has a name."""
    cells = table.sample[column]
    return usual_kind(cells) == "number" or (not cells and table.names[column] != str(column + 1))


def counts_rows(table: Table, column: int) -> bool:
    return table.sample[column][:8] in ([*"01234567"], [*"12345678"]) and len(table.names) > 1


def choose_speed(table: Table, taken: set[int], request: Request) -> int:
    """The one column to read. One that is empty is never chosen in place of asking."""
    if table.speed is not None:
        return table.speed
    if request.column is not None:
        chosen = find_column(table, request.column, "column")
        if chosen in taken:
            raise InputError(f"{table.names[chosen]!r} is not a speed; give another as column.")
        return chosen
    found = speed_columns(table, taken)
    found = [i for i in found if table.provider or not is_other_symbol(table.names[i])]
    filled = [i for i in found if not table.is_empty(i)]
    if found and not filled:
        rest = _providers_known(table) if table.provider else speed_columns(table, {*taken, *found})
        offered = [table.names[i] for i in rest if not table.is_empty(i)]
        if not offered:
            return found[0]  # to be refused for having no speeds
        raise InputError(
            f"column {table.names[found[0]]!r} has no speeds; give column as one of "
            f"{listed(offered, 40)}."
        )
    if len(filled) == 1:
        return filled[0]
    raise InputError(_which_column([table.names[i] for i in filled]))


def _providers_known(table: Table) -> list[int]:
    provider = table.provider
    return [i for i, name in enumerate(table.names) if provider and provider.describe(name)]


def _which_column(names: list[str]) -> str:
    if not names:
        return (
            "no column looks like the wind speed; if one is, give its name or number as column, "
            f"or {ANY_TABLE}."
        )
    if len(names) >= 12 and all(map(str.isdecimal, names)):
        return (
            f"{len(names)} numbered columns could be the wind speed; if they are months or days, "
            "give it a header such as year, month, 1, 2, 3, and otherwise give column as one of "
            f"{listed(names, 40)}."
        )
    if {"u", "v"} <= {plain(bare(name)) for name in names}:
        return "if u and v are the wind's components, give components as u,v; if not, give column."
    return f"several columns could be the wind speed; give column as one of {listed(names, 40)}."


def check_choice(table: Table, column: int, request: Request) -> str:
    """Refuse a provider's column that is of no use. Return a warning if it may be no wind speed."""
    name = table.names[column]
    if table.provider and (held := entry(table.provider.refused, name)):
        speeds = [other for other in table.names if table.provider.describe(other)]
        remedy = f"give column as {listed(speeds)}" if speeds else "give a file of speeds or gusts"
        raise InputError(f"{name!r} holds {held}; {remedy}.")
    if _flags_are_displaced(table, column):
        return (
            f"its columns are not in the provider's order, so the quality flags of {name!r} cannot "
            f"be told, and defective values may remain; name their column 'i{name}'."
        )
    for pair in component_pairs(table):
        if column in pair:
            both = ",".join(table.names[i] for i in pair)
            return (
                f"{name!r} is one component of the wind; for its speed give components as {both}."
            )
    titled_as_wind = table.speed is not None and re.search("(?i)wind|speed|gust", name)
    is_a_station = request.column is None and may_be_a_place(name)
    if is_no_speed(name) and not (titled_as_wind or is_a_station):
        return f"{name!r} was read as wind speed, which by its name it is not."
    unasked = request.column is None and not (request.several or request.stations)
    if unasked and is_ambiguous(name) and stated_units.in_label(table, column):
        return f"{name!r} was taken for wind speed; if it is, give it as column."
    return ""


def _flags_are_displaced(table: Table, speed: int) -> bool:
    """Whether flags that should each stand just before their value do not."""
    flags, own = nameless_flags(table), flag_columns(table, speed)
    if not flags or (own and own[0] not in flags):
        return False
    no_values = {*flags, *named(table, "date"), len(table.names)}
    if any(i + 1 in no_values for i in flags):
        return True
    daily_mean = table.provider and table.provider.describe(table.names[speed]) == "daily mean"
    return not own and not daily_mean  # which has no flag


def other_winds(table: Table, speed: int, taken: set[int]) -> list[int]:
    """The table's other wind columns from the same anemometer, such as the mean beside a gust."""
    if table.provider:
        return [i for i in _providers_known(table) if i != speed]
    sure, unknown = sure_and_unknown(table, taken | {speed})
    return [
        i
        for i in sure + unknown
        if (is_any_wind(table.names[i]) or (i in sure and hints_at_wind(table.names[i])))
        and not is_lowest(table.names[i])
        and same_place(table.names[i], table.names[speed])
    ]


def unread_gusts(table: Table, speed: int, others: list[int], request: Request) -> str | None:
    """The name of a column of gusts that was passed over, though the user chose no column."""
    if request.column is not None or is_gust(averaging(table, speed)):
        return None
    return next((table.names[i] for i in others if is_gust(averaging(table, i))), None)


def averaging(table: Table, column: int) -> str:
    name = table.names[column]
    known = (table.provider and table.provider.describe(name)) or GHCN_DAILY.describe(name)
    gust = any(map(is_gust, [name, *table.notes[column]]))
    return known or ("gust, duration not stated" if gust else "not stated")
