"""From what pandas and xarray hold, and from Parquet and NetCDF files, to a table."""

import io
import re
import sys
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.dates import YEAR, month_number
from windlib.errors import InputError
from windlib.reading import grids
from windlib.reading.files import check_size
from windlib.reading.providers import recognise
from windlib.reading.request import ANY_TABLE, Request
from windlib.reading.tables import Table, from_frame

_MAGIC = {b"PAR1": "Parquet", b"CDF\x01": "NetCDF", b"CDF\x02": "NetCDF", b"\x89HDF": "NetCDF"}


def is_labelled(given: Any) -> bool:
    """Whether it is a DataFrame, Series, DataArray or Dataset."""
    if isinstance(given, pd.Series):  # one of paths is a list of files
        return not (len(given) and _names_a_file(given.iloc[0]))
    xarray = sys.modules.get("xarray")
    of_xarray = xarray is not None and isinstance(given, xarray.DataArray | xarray.Dataset)
    return of_xarray or isinstance(given, pd.DataFrame)


def _names_a_file(cell: Any) -> bool:
    return hasattr(cell, "__fspath__") or bool(re.search(r"\.[A-Za-z]\w+$|[/\\]\w\w", str(cell)))


def from_labelled(given: Any, request: Request) -> Table:
    if isinstance(given, pd.Series):
        return _from_pandas(given.to_frame("speed" if given.name is None else given.name))
    if isinstance(given, pd.DataFrame):
        return _from_pandas(given)
    dataset = given if hasattr(given, "data_vars") else given.to_dataset(name=given.name or "speed")
    return _from_pandas(*grids.flatten(dataset, request))


def binary_kind(data: bytes) -> str | None:
    return next((kind for magic, kind in _MAGIC.items() if data.startswith(magic)), None)


def from_binary(data: bytes, request: Request) -> Table | None:
    """The table in a Parquet or NetCDF file, and None for any other."""
    if not (kind := binary_kind(data)):
        return None
    try:
        opened = _open_parquet(data) if kind == "Parquet" else _open_netcdf(data)
    except InputError:
        raise
    except ImportError as error:
        raise InputError(
            f"reading {kind} needs an extra; in the project's folder, "
            f"run pip install '.[{kind.lower()}]'."
        ) from error
    except Exception as error:  # each library has errors of its own
        raise InputError(
            f"it cannot be opened as {kind} ({str(error)[:80]}); download it again, or {ANY_TABLE}."
        ) from error
    return from_labelled(opened, request)


def _open_parquet(data: bytes) -> pd.DataFrame:
    """A file of a few kilobytes can hold billions of equal values, so its metadata come first."""
    from pyarrow import parquet

    about = parquet.read_metadata(io.BytesIO(data))
    unpacked = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
    as_floats = 8 * about.num_rows * about.num_columns
    check_size(max(unpacked, as_floats), about.num_rows)
    return pd.read_parquet(io.BytesIO(data))


def _open_netcdf(data: bytes) -> Any:
    import xarray

    engine = "scipy" if data.startswith(b"CDF") else "h5netcdf"
    if engine == "h5netcdf":
        import h5netcdf  # noqa: F401  (xarray would report its absence as a ValueError)
    return xarray.open_dataset(io.BytesIO(data), engine=engine, decode_timedelta=False)


def _from_pandas(frame: pd.DataFrame, notes: dict[str, list[str]] | None = None) -> Table:
    """The columns, and after them the index, so that a column keeps its number."""
    if frame.empty:
        raise InputError("it is empty; give a table of wind speeds.")
    names = [_flat(label) for label in frame.columns]
    columns = [frame.iloc[:, i] for i in range(len(names))]
    if not frame.index.equals(pd.RangeIndex(len(frame))) or frame.index.name:
        for level, name in enumerate(_level_names(frame.index)):
            values = frame.index.get_level_values(level)
            dated = isinstance(values, pd.DatetimeIndex | pd.PeriodIndex)
            name = str(name) if name is not None else "date" if dated else "index"
            if name not in names:
                names.append(name)
                columns.append(values.to_series())
    lines = pd.RangeIndex(1, len(frame) + 1)
    cells = pd.DataFrame({i: _plain(cells).set_axis(lines) for i, cells in enumerate(columns)})
    by_place = {i: (notes or {}).get(name, []) for i, name in enumerate(names)}
    provider = recognise("", names)
    return from_frame(cells.set_axis(names, axis=1), notes=by_place, provider=provider)


def _level_names(index: pd.Index) -> list[Any]:
    """`stack` and `groupby([index.year, index.month])` leave two levels with one name, or none."""
    if index.nlevels != 2 or index.names[1] not in (None, index.names[0]):
        return list(index.names)
    years, months = (index.unique(level).astype(str) for level in (0, 1))
    is_month = [month_number(name) or name in map(str, range(1, 13)) for name in months]
    if all(map(YEAR.fullmatch, years)) and all(is_month):
        return ["year", "month"]
    return [index.names[0], "second index"]


def _flat(label: Any) -> str:
    """The name of a column that may have several levels."""
    levels = label if isinstance(label, tuple) else [label]
    return " ".join(str(each).strip() for each in levels if "_level_" not in str(each)).strip()


def _plain(cells: pd.Series) -> pd.Series:
    """A column as times, floats or objects."""
    if isinstance(cells.dtype, pd.PeriodDtype):
        frequency = cells.array.freqstr[0]
        if frequency in "YM":
            return cells.dt.strftime("%Y" if frequency == "Y" else "%Y-%m").astype(object)
        return cells.dt.to_timestamp()
    if cells.dtype.kind in "fiu":
        values = cells.to_numpy(dtype=float, na_value=np.nan)
        single = cells.dtype.kind == "f" and cells.dtype.itemsize < 8
        return pd.Series(_seven_digits(values) if single else values)
    return cells if cells.dtype.kind == "M" else cells.astype(object)


def _seven_digits(values: np.ndarray) -> np.ndarray:
    """Numbers of single precision as they were written: 999.9, and not 999.900024."""
    size = np.where(np.isfinite(values) & (values != 0), np.abs(values), 1)
    scale = 10 ** (6 - np.floor(np.log10(size)))
    return np.round(values * scale) / scale
