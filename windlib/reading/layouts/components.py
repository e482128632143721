"""The wind as an eastward and a northward component, as models give it."""

import numpy as np
import pandas as pd

from windlib._utils.missing_codes import NINES
from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading import stated_units
from windlib.reading.columns import find_column
from windlib.reading.names import bare, is_gust, is_wind
from windlib.reading.request import Request
from windlib.reading.speed_columns import component_pairs, sure_and_unknown
from windlib.reading.speeds import GOOD, parse_speeds
from windlib.reading.tables import Table

_NO_COMPONENT = 9000  # in any unit, so such as -32767 is a code


def combine(table: Table, request: Request) -> Table:
    """The table with the speed, the square root of u² + v², in place of u and v."""
    pair = [find_column(table, name, "components") for name in request.components]
    if not pair and request.column is None and table.speed is None:
        pair = _only_pair(table)
    if not pair:
        return table
    names = [table.names[i] for i in pair]
    units = {stated_units.of_column(table, i, np.array([]), set()) for i in pair}
    if len(units) > 1:
        raise InputError(f"{listed(names)} are in different units; write both in one.")
    rows = table.load(pair)
    east, north = (_component(table, rows.pop(i), request) for i in pair)
    name = f"speed from {bare(names[0])} and {bare(names[1])}"
    rows[name] = np.hypot(east, north)
    notes = {name: [unit for unit in units if unit]}
    return table.reshaped(rows, notes, speed=rows.shape[1] - 1)


def _only_pair(table: Table) -> list[int]:
    """The components to use unasked: none if the table has their speed already."""
    pairs = component_pairs(table)
    if not pairs:
        return []
    speeds = [table.names[i] for i in sure_and_unknown(table, set())[0]]
    gusts = [name for name in speeds if is_gust(name) or not is_wind(name)]
    if len(speeds) > len(gusts):
        return []
    if len(pairs) == 1 and not gusts:
        return list(pairs[0])
    offered = " or ".join(",".join(table.names[i] for i in pair) for pair in pairs)
    or_column = f", or column as one of {listed(gusts)}" if gusts else ""
    raise InputError(f"it holds several winds; give components as {offered}{or_column}.")


def _component(table: Table, cells: pd.Series, request: Request) -> np.ndarray:
    values, reasons = parse_speeds(cells, table.decimal([cells.name]), None, request.missing)
    coded = np.isin(np.abs(values), NINES) | (np.abs(values) > _NO_COMPONENT)
    return np.where((reasons == GOOD) & ~coded, values, np.nan)
