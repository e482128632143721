"""How results are stored: tables as CSV, and the record of the run with their checksums."""

import hashlib
import json
import operator
import platform
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

MANIFEST = "run.json"
FORMAT = 1
_SEAL = "checksum"  # of the rest of a record, by which an edit of the record itself shows
_UNSEALED_KEYS = {  # all that release 0.1, which sealed no record, put in one
    *("notebook", "parameters", "inputs", "versions", "warnings", "summary"),
    *("basis", "captions", "subject", "job", "format", "files"),
}


def by_period(columns: Mapping[str, object], periods: Sequence[float]) -> pd.DataFrame:
    """A table of these columns with a row for each return period."""
    return pd.DataFrame(columns, pd.Index(periods, dtype=object, name="return period (years)"))


def _inert(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if not isinstance(value, str) or not value.lstrip().startswith(("=", "+", "-", "@")):
        return value
    try:
        float(value)
    except ValueError:
        return f"'{value}"
    return value


def csv_bytes(table: pd.DataFrame, digits: int = 7) -> bytes:
    """A table's columns, without its index, to so many significant digits."""
    safe = table.set_axis([_inert(name) for name in table.columns], axis="columns")
    for position, dtype in enumerate(table.dtypes):
        if dtype.kind in "biufM":  # numbers and times
            continue
        cells = table.iloc[:, position].tolist()
        inert = [_inert(cell) for cell in cells]
        is_mixed = pd.api.types.is_object_dtype(dtype)  # a new column gets its numbers' type
        if is_mixed or any(map(operator.is_not, inert, cells)):
            safe.isetitem(position, inert)
    text = safe.to_csv(index=False, float_format=f"%.{digits}g", lineterminator="\n")
    return text.encode("utf-8", "replace")


def table_bytes(table: pd.DataFrame, basis: str) -> bytes:
    """A table of results: its index, if named, its columns, and on each row what it rests on."""
    bare = pd.DataFrame(table)  # without its attrs, which pandas would copy at every step
    return csv_bytes(bare.reset_index(drop=table.index.names == [None]).assign(basis=basis))


def digest(content: bytes) -> str:
    """The SHA-256 of these bytes."""
    return hashlib.sha256(content).hexdigest()


def checksum(path: str | Path) -> str:
    """The SHA-256 of a file."""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def versions() -> dict[str, str]:
    """Of Python, and of the packages that the numbers depend on."""
    packages = ("extreme-winds", "numpy", "scipy", "pandas", "lmoments3")
    return {"python": platform.python_version(), **{name: version(name) for name in packages}}


def _as_json(record: Mapping[str, Any]) -> bytes:
    def plain(value: Any) -> Any:
        return value.tolist() if isinstance(value, np.generic | np.ndarray) else str(value)

    return json.dumps(record, indent=1, default=plain).encode("utf-8")


def record_bytes(record: Mapping[str, Any]) -> bytes:
    """A record as its file holds it, sealed."""
    unsealed = {key: value for key, value in record.items() if key != _SEAL}
    return _as_json({**unsealed, _SEAL: digest(_as_json(unsealed))})


def record_is_unedited(path: Path, record: Mapping[str, Any]) -> bool:
    """Whether the file from which a record was read is as windlib wrote it."""
    if record.keys() <= _UNSEALED_KEYS:
        return path.read_bytes() == _as_json(record)
    return path.read_bytes() == record_bytes(record)


def read_record(path: Path) -> dict[str, Any] | None:
    """The record in a file, or None if there is none, or windlib did not write it."""
    try:
        record = json.loads(path.read_bytes()) if path.is_file() else None
    except (OSError, ValueError, RecursionError):
        return None
    match record:
        case {"versions": {"extreme-winds": str()}, "format": int(), "files": dict()}:
            return record
    return None


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """The record of the finished run in a folder, or None if it holds no such run."""
    return read_record(folder / MANIFEST)


def is_whole(folder: Path, manifest: Mapping[str, Any]) -> bool:
    """Whether every file of a run is there, as that run wrote it."""
    files = manifest["files"].items()
    return all((folder / name).is_file() and checksum(folder / name) == was for name, was in files)
