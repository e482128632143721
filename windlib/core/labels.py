"""Labels in, labels out: the results for a DataFrame or DataArray carry its stations or grid.

All the arithmetic is done on bare arrays. The labels are taken off before, and put back after.
"""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
import pandas as pd

Function = TypeVar("Function", bound=Callable[..., Any])


class TableLabels(NamedTuple):
    """The stations of a DataFrame."""

    stations: pd.Index

    def attach(self, values: np.ndarray, axis: str, along: Any) -> Any:
        if values.ndim == 1:
            return pd.Series(values, self.stations)
        columns = pd.Index(np.ravel(along), name=axis)
        return pd.DataFrame(
            values.reshape(len(self.stations), len(columns)), self.stations, columns
        )


class GridLabels(NamedTuple):
    """The dimensions and coordinates of a DataArray, without its time."""

    dims: tuple[Hashable, ...]
    coords: Mapping[Hashable, Any]

    def attach(self, values: np.ndarray, axis: str, along: Any) -> Any:
        import xarray as xr

        added = values.ndim - len(self.dims)
        new_dims = [axis] if added == 1 else [f"{axis}_{number}" for number in range(added)]
        grid = xr.DataArray(values, dims=(*self.dims, *new_dims)).assign_coords(self.coords)
        return grid.assign_coords({axis: (new_dims, np.asarray(along))}) if added else grid


Labels = TableLabels | GridLabels


def labelled(result: Any, labels: Labels | None, axis: str = "", along: Any = None) -> Any:
    """A batch's array with its labels; or a dict or dataclass with each of its arrays so.

    Axes beyond the batch's are named `axis`, and labelled by the values `along` them.
    """
    if labels is None:
        return result
    if isinstance(result, np.ndarray):
        return labels.attach(result, axis, along)
    if isinstance(result, dict):
        return type(result)({k: labelled(v, labels, axis, along) for k, v in result.items()})
    if dataclasses.is_dataclass(result) and not isinstance(result, type):
        return dataclasses.replace(result, **labelled(vars(result), labels, axis, along))
    return result


def keeps_labels(axis: str = "") -> Callable[[Function], Function]:
    """Let a function of a fit work on `fit.bare`, and give its result the fit's labels.

    `axis` names the axis that the function's second argument adds, if it adds one.
    """

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)

        @functools.wraps(function)
        def wrapper(*args: Any, **kwargs: Any) -> Any:
            if args and getattr(args[0], "labels", None) is None:
                return function(*args, **kwargs)
            given = signature.bind(*args, **kwargs).arguments
            first, *others = given
            fit = given[first]
            result = function(**given | {first: fit.bare})
            return labelled(result, fit.labels, axis, given[others[0]] if axis else None)

        return cast(Function, wrapper)

    return decorate
