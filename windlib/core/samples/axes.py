"""Which axis of a table or grid is time. The fit runs along it, and the others are the batch."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from windlib.core.arguments import as_numbers
from windlib.core.distributions import Array
from windlib.core.labels import GridLabels, Labels, TableLabels
from windlib.core.samples.times import is_dated, is_time_name, times_of
from windlib.errors import InputError, warn

_TABLE_AXES = {0: 0, "index": 0, 1: 1, -1: 1, "columns": 1}


class Arranged(NamedTuple):
    values: Array  # with time on the last axis
    ticks: pd.Index | None  # the labels of that axis
    labels: Labels | None  # those of the other axes


def arrange(sample: Any, dim: Any = None) -> Arranged:
    """A sample's values with time last: along `dim`, or along the axis that is labelled as time.

    A bare array has time on its last axis. A grid is as often stored with its time first, so one
    of three or more axes warns if the values along the last are far from independent.
    """
    if is_data_array(sample) and sample.ndim:
        return _grid(sample, dim)
    if isinstance(sample, pd.DataFrame):
        return _table(sample, dim)
    values = as_numbers(sample, "A sample")
    if values.ndim == 0:
        raise InputError("A sample must be a sequence of maxima, not a single value.")
    if dim is None and values.ndim > 2 and _lag_one_correlation(values) > 0.5:
        warn(
            "This array was fitted along its last axis, where neighbouring values are alike, as "
            "cells of a grid are and years are not: give the axis of time as dim=."
        )
    if dim in range(-values.ndim, values.ndim):
        values = np.moveaxis(values, dim, -1)
    elif dim is not None:
        raise InputError(f"dim must be an axis from 0 to {values.ndim - 1}, not {dim!r}.")
    return Arranged(values, sample.index if isinstance(sample, pd.Series) else None, None)


@np.errstate(all="ignore")
def _lag_one_correlation(grid: Array) -> float:
    """Between neighbours on the last axis, about each line's mean, in a corner of the grid."""
    lines = grid[(slice(40),) * grid.ndim].astype(float)
    counts = np.isfinite(lines).sum(axis=-1, keepdims=True)
    deviations = lines - np.nansum(lines, axis=-1, keepdims=True) / counts
    return np.nansum(deviations[..., 1:] * deviations[..., :-1]) / np.nansum(deviations**2)


def is_data_array(sample: Any) -> bool:
    """Told without importing xarray, which is optional."""
    return all(hasattr(sample, name) for name in ("dims", "coords", "dtype"))


def _table(table: pd.DataFrame, dim: Any) -> Arranged:
    axes = {table.columns.name: 1, table.index.name: 0, **_TABLE_AXES}
    if dim is not None and dim not in axes:
        raise InputError(f"For a table, dim must be 'index' or 'columns', not {dim!r}.")
    axis = _time_axis(table) if dim is None else axes[dim]
    by_station = table.T if axis == 0 else table
    if named := [station for station in by_station.index if is_time_name(station)]:
        raise InputError(f"{named[0]!r} is no station: give table.set_index({named[0]!r}).")
    # Programs index the bare arrays that release 0.1 gave for such a table.
    as_released = dim is None and axis == 1
    labels = None if as_released else TableLabels(by_station.index)
    return Arranged(as_numbers(by_station, "A sample"), by_station.columns, labels)


def _time_axis(table: pd.DataFrame) -> int:
    timed = [number for number, axis in enumerate(table.axes) if times_of(axis)]
    if len(timed) == 2:  # stations may be numbered as years are
        timed = [number for number, axis in enumerate(table.axes) if _is_surely_time(axis)]
    if len(timed) == 1:
        return timed[0]
    if table.columns.dtype.kind == "i" and not times_of(table.index):
        warn(
            "Neither axis of this table is labelled by time, so each row was fitted as a station: "
            "give dim='columns' to say so, or dim='index' if each column is one."
        )
        return 1
    if table.index.dtype.kind in "iu" and not times_of(table.columns):
        return 0  # numbered rows under named stations
    raise InputError(
        "It is not clear which way the years run in this table: give dim='index' if they run "
        "down, or dim='columns' if they run across."
    )


def _is_surely_time(index: pd.Index) -> bool:
    return is_time_name(index.name) or (is_dated(index) and index.dtype.kind not in "iu")


def _grid(grid: Any, dim: Any) -> Arranged:
    if dim is None:
        dim = _time_dimension(grid)
    elif dim in range(-grid.ndim, grid.ndim):
        dim = grid.dims[dim]
    elif dim not in grid.dims:
        raise InputError(f"dim must be one of {', '.join(map(str, grid.dims))}, not {dim!r}.")
    grid = grid.transpose(..., dim)
    along_time = [name for name, coordinate in grid.coords.items() if dim in coordinate.dims]
    labels = GridLabels(grid.dims[:-1], grid.drop_vars(along_time).coords.to_dataset().coords)
    values = as_numbers(grid, "A sample")
    return Arranged(values, _time_coordinate(grid, dim), labels if grid.ndim > 1 else None)


def _time_coordinate(grid: Any, dim: Any) -> pd.Index | None:
    """The dimension's own coordinate, or another along it that is plainly one of times."""
    if dim in grid.indexes and " since " in str(grid[dim].attrs.get("units")):
        return _decoded(grid[dim])
    if dim in grid.indexes and times_of(grid.indexes[dim]):
        return grid.indexes[dim]
    for name, coordinate in grid.coords.items():
        if coordinate.dims == (dim,) and (coordinate.dtype.kind == "M" or is_time_name(name)):
            return pd.Index(coordinate.to_numpy(), name=name)
    # Nothing dates these, but by their name they are no years.
    return pd.RangeIndex(grid.sizes[dim], name=dim) if dim == "month" else None


def _decoded(coordinate: Any) -> pd.Index:
    """The times of numbers such as "days since 2000-01-01", or else their text, for a warning."""
    import xarray

    try:
        return xarray.decode_cf(coordinate.coords.to_dataset()).indexes[coordinate.name]
    except (ValueError, ImportError):  # months, or a model's calendar
        unit = coordinate.attrs["units"].partition(" since ")[0]
        return pd.Index([f"{unit} {float(count):e}" for count in coordinate], name="time")


def _time_dimension(grid: Any) -> Any:
    def holds_dates(dim: Any) -> bool:
        index = _time_coordinate(grid, dim)
        return index is not None and (_is_surely_time(index) or index.dtype.kind == "O")

    def holds_years(dim: Any) -> bool:
        return dim in grid.indexes and is_dated(grid.indexes[dim])

    found = [dim for dim in grid.dims if is_time_name(dim) or holds_dates(dim)]
    found = found or [dim for dim in grid.dims if holds_years(dim)]
    chosen = (found or grid.dims)[-1]
    if len(found) != 1 and grid.ndim > 1:
        warn(
            f"{'Several' if found else 'None'} of this array's dimensions "
            f"{'are' if found else 'is'} labelled by time, and it was fitted along {chosen!r}: "
            "name the right one with dim=."
        )
    return chosen
