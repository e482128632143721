"""From an xarray Dataset to a frame: its wind variables, at one point or at stations."""

import math
import re
from typing import Any

import pandas as pd

from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading.layouts.elements import matching
from windlib.reading.names import is_ambiguous, is_no_speed, is_wind, plain, unit_in
from windlib.reading.request import Request
from windlib.reading.tables import as_text

_TIME = re.compile(r"time|date|^(year|month|day|hour)$", re.IGNORECASE)
_NO_STATIONS = re.compile(r"(?i)^[rx]?(lat|lon)|lev|height|depth|member|^(number|step|x|y|z)$")
_MOST_VALUES = 50_000_000


def flatten(dataset: Any, request: Request) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """A row for each time and station, and each variable's units and long name."""
    dataset = _select(dataset[_variables(dataset, request)], request)
    times = {dim for each in dataset.coords.values() if _is_time(each) for dim in each.dims}
    others = [dim for dim in dataset.dims if dim not in times and dim not in request.where]
    dataset = dataset.squeeze([dim for dim in others if dataset.sizes[dim] == 1], drop=True)
    others = [dim for dim in others if dim in dataset.dims]
    if len(others) > 1 or any(_NO_STATIONS.search(str(dim)) for dim in others):
        example = ", ".join(f"{dim}: {as_text(dataset[dim].values[0])}" for dim in others)
        raise InputError(f"it holds many points; give where as one, such as {{{example}}}.")
    if not dataset.dims or math.prod(dataset.sizes.values()) > _MOST_VALUES:
        raise InputError(f"it must hold from 2 to {_MOST_VALUES:,} values; give another part.")

    coordinates = [name for name in dataset.coords if _describes_rows(dataset[name], others)]
    chosen_by = [name for name in request.where if name in dataset.coords or name in dataset.dims]
    kept = dict.fromkeys([*dataset.data_vars, *others, *coordinates, *chosen_by])
    frame = dataset.to_dataframe().reset_index()[list(kept)]
    if times and others:
        frame = frame.rename(columns={others[0]: "station"})
    notes = {
        str(name): [str(each.attrs[key]) for key in ("units", "long_name") if key in each.attrs]
        for name, each in dataset.data_vars.items()
    }
    return frame, notes


def _variables(dataset: Any, request: Request) -> list[Any]:
    """The variables that are asked for, and those that may be wind at the same points."""
    asked = {plain(name) for name in (request.column, *request.components) if name is not None}
    named = [name for name in dataset.data_vars if plain(name) in asked]
    winds = [name for name, each in dataset.data_vars.items() if each.ndim and _may_be_wind(each)]
    if named:
        alongside = [name for name in winds if dataset[name].dims == dataset[named[0]].dims]
        return list(dict.fromkeys(named + alongside))
    if not winds:
        raise InputError("no variable looks like the wind speed; if one is, give it as column.")
    surely = [name for name in winds if is_wind(str(name)) or dataset[name].attrs.get("units")]
    return surely or winds


def _may_be_wind(variable: Any) -> bool:
    units, title = str(variable.attrs.get("units", "")), str(variable.attrs.get("long_name", ""))
    of_speed = not units or unit_in(units) or re.search(r"/ ?s|s\W*-1", units)
    ruled_out = is_no_speed(str(variable.name)) or is_ambiguous(title)
    return variable.dtype.kind in "fiu" and bool(of_speed) and not ruled_out


def _select(dataset: Any, request: Request) -> Any:
    """The places that `where` names. The nearest is never taken in silence."""
    for name, wanted in request.where.items():
        if name not in dataset.dims:
            continue
        texts = [as_text(value) for value in dataset[name].values]
        if not (found := matching(texts, wanted)):
            raise InputError(
                f"it has no {name} {listed(wanted)}; give where as one of {listed(texts, 40)}."
            )
        dataset = dataset.isel({name: [texts.index(text) for text in found]})
    if "expver" in dataset.dims:  # ERA5 keeps its final and its provisional days apart
        dataset = dataset.max("expver", keep_attrs=True)
    return dataset


def _is_time(coordinate: Any) -> bool:
    return coordinate.dtype.kind == "M" or bool(_TIME.search(str(coordinate.name)))


def _describes_rows(coordinate: Any, stations: list[Any]) -> bool:
    """Whether a coordinate gives the time, or the names of the stations."""
    names_stations = coordinate.dtype.kind in "OU" and list(coordinate.dims) == stations
    return coordinate.ndim > 0 and (_is_time(coordinate) or names_stations)
