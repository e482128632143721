"""The record of a run, with the checksums of its files."""

import hashlib
import json
import platform
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

MANIFEST = "run.json"
FORMAT = 1
_SEAL = "checksum"  # of the rest of a record, by which an edit of the record itself shows
_UNSEALED_KEYS = {  # all that release 0.1, which sealed no record, put in one
    *("notebook", "parameters", "inputs", "versions", "warnings", "summary"),
    *("basis", "captions", "subject", "job", "format", "files"),
}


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
        return value.tolist() if type(value).__module__ == "numpy" else str(value)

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
