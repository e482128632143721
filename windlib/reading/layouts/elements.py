"""A row for each element, such as gust and temperature, and the rows that `where` chooses."""

import re
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading.columns import find_column, look_up, named
from windlib.reading.names import is_no_speed, is_wind, matches, unit_in
from windlib.reading.request import NothingWanted, Request
from windlib.reading.tables import Table, as_text, usual_kind

_ELEMENT = "elem(ent)?|var(iable)?|param(eter)?|quantity|data ?type|measure(ment)?|metric"
_NO_ELEMENT = "(?i)remark|note|comment|weather|cond|event|station|site|location|city"
_VALUE = "(data |obs )?val(ues?)?|wert|valeur|valor|valore|waarde|result|reading"


def select(table: Table, request: Request) -> Table:
    """The rows that `where` chooses, and of a table of elements, those of one wind element.

    Its value column takes the element's name. Other wind elements get columns beside it.
    """
    where = {find_column(table, name, "where"): values for name, values in request.where.items()}
    value = _value_column(table, request)
    element = None if value is None else _element_column(table, where)
    if not where and element is None:
        return table
    rows = table.load([] if value is None else [value])
    table = _with_unmatched(table, rows, where)
    for column, values in where.items():
        if column != element:
            rows = rows[_holds(rows[column], values, table.names[column])]
    if value is None or element is None:
        return table.reshaped(rows)

    present = [as_text(name) for name in rows[element].dropna().unique()]
    wanted = where.get(element) or _elements_meant(table, element, present, request)
    if not wanted:
        return table.reshaped(rows) if where else table
    own = _holds(rows[element], wanted, table.names[element])
    own_names = [as_text(name) for name in rows.loc[own, element].unique()]
    others = [name for name in present if is_wind(name) and name not in own_names]
    needed = own | rows[element].str.strip().isin(others).to_numpy()
    rows, own = rows[needed], own[needed]

    values, elements = rows.pop(value), rows.pop(element).str.strip()
    name = " and ".join(own_names)
    winds = {name: values.where(own)} | {other: values.where(elements == other) for other in others}
    notes = {wind: [table.names[value], *table.notes[value]] for wind in winds}
    if len(own_names) > 1:
        notes[name] += _in_common(table, own_names)
    return table.reshaped(rows.assign(**winds), notes, speed=rows.shape[1], beside=~own)


def _value_column(table: Table, request: Request) -> int | None:
    if table.speed is not None:
        return table.speed
    found = named(table, _VALUE) or (look_up(table, request.column) if request.where else [])
    return found[0] if len(found) == 1 else None


def _element_column(table: Table, where: dict[int, list[Any]]) -> int | None:
    """The column that says what each value is: by its name, or since some cells name a wind."""
    of_wind = [i for i, values in where.items() if any(is_wind(str(each)) for each in values)]
    if named(table, _VALUE):
        of_wind += [
            i
            for i, cells in enumerate(table.sample)
            if usual_kind(cells) == "text"
            and any(map(is_wind, set(cells)))
            and not re.search(_NO_ELEMENT, table.names[i])
        ]
    elif table.speed is None:
        return None
    return next(iter(of_wind + named(table, _ELEMENT)), None)


def _elements_meant(table: Table, element: int, present: list[str], request: Request) -> list[str]:
    """The element to read when `where` names none. Nothing, if the rows are all of one quantity."""
    if request.column is not None and (asked := matches(request.column, present)):
        return asked
    winds = [name for name in present if is_wind(name)]
    if table.provider and (request.column is None or look_up(table, request.column)):
        usual = [name for name in table.provider.default if name in present]
        if not winds:
            raise NothingWanted("this station reports no wind speed; give another's file.")
        return usual[:1] or winds[:1]
    if request.column is not None and not look_up(table, request.column):
        if str(request.column).isdecimal():
            return []
        remedy = f"give column as one of {listed(winds)}" if winds else "give another"
        raise NothingWanted(f"it has no element {request.column!r}; {remedy}.")
    stations = not winds and (request.several or request.stations)
    offered = winds or [name for name in present if not is_no_speed(name)]
    if offered and (len(present) < 2 or stations):
        return []
    if not offered:
        raise NothingWanted("none of its elements is a wind speed; give a table that has one.")
    raise InputError(
        f"it has a row for each {table.names[element]}; give where as "
        f"{listed((f'{{{table.names[element]}: {name}}}' for name in offered), 8)}."
    )


def _in_common(table: Table, names: list[str]) -> list[str]:
    """What holds for several elements that are read as one: their unit, and that all are gusts."""
    provider = table.provider
    if provider and all(map(provider.describe, names)):
        gusts = all("gust" in str(provider.describe(name)) for name in names)
        return [provider.units, *(["gust"] if gusts else [])]
    if len(set(map(unit_in, names))) > 1:
        raise InputError(f"{listed(names)} are in different units; give where one of them.")
    return []


def matching(cells: list[str], wanted: list[Any]) -> list[str]:
    """The cells that are one of the wanted values, as text or as a number."""
    found = [cell for value in wanted for cell in matches(as_text(value), cells)]
    numbers, asked = (pd.to_numeric(pd.Series(each), errors="coerce") for each in (cells, wanted))
    close = [np.isclose(number, asked, rtol=1e-6).any() for number in numbers]
    return found or [cell for cell, is_close in zip(cells, close, strict=True) if is_close]


def _holds(cells: pd.Series, wanted: list[Any], name: str) -> np.ndarray:
    codes, distinct = pd.factorize(cells)
    texts = [as_text(cell) for cell in distinct]
    if not (found := {text for value in wanted for text in matching(texts, [value])}):
        offered = listed([text for text in texts if is_wind(text)] or texts)
        raise NothingWanted(f"no row has {name} {listed(wanted)}; give where as one of {offered}.")
    return np.array([*(text in found for text in texts), False])[codes]


def _with_unmatched(table: Table, rows: pd.DataFrame, where: dict[int, list[Any]]) -> Table:
    """The table with a warning for each value in a list that no row has."""
    for column, values in where.items():
        texts = [as_text(cell) for cell in rows[column].dropna().unique()] if values[1:] else []
        for value in (value for value in values if texts and not matching(texts, [value])):
            table = table.with_warning(f"no row has {table.names[column]} {value!r}.")
    return table
