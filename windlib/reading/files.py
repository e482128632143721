"""From paths to bytes: wildcards, archives and the size limit.

A file's kind is told by its first bytes, never by its name.
"""

import glob
import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import IO, Any

from windlib._utils.wording import as_list, listed
from windlib.errors import InputError

MAX_BYTES = 2_000_000_000
MAX_LINES = 50_000_000

_NOT_DATA = re.compile(r"/$|^__MACOSX|(^|/)(\.|readme|licen[cs]e|metadat)", re.IGNORECASE)


def find_files(given: Any) -> list[Path]:
    """The files that one or several paths name. A wildcard is expanded, as not every shell does."""
    paths: list[Path] = []
    for item in as_list(given):
        if not isinstance(item, str | os.PathLike):
            raise InputError(
                f"Expected a file's path, not {type(item).__name__}: give a path, or a DataFrame, "
                "Series or DataArray."
            )
        path = Path(item).expanduser()
        found = [str(path)] if os.path.lexists(path) else sorted(glob.glob(str(path)))  # noqa: PTH207
        if not found:
            raise InputError(f"There is no file {path}: check the path.")
        if path.is_dir():
            raise InputError(f"{path} is a folder: give the files in it, such as {path / '*.csv'}.")
        paths += map(Path, found)
    if not paths:
        raise InputError("No file was given: give the path of at least one.")
    return list(dict.fromkeys(paths))


def unpack(path: Path, member: str | None) -> Iterator[tuple[str, bytes]]:
    """The name and the bytes of each file that is wanted, from within any archive."""
    try:
        check_size(path.stat().st_size)
        with path.open("rb") as stream:
            yield from _unpack(path.name, stream, member, depth=0)
    except (EOFError, UnicodeError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile) as error:
        raise InputError("the archive is cut short or damaged; download it again.") from error
    except (NotImplementedError, RuntimeError) as error:
        raise InputError("the archive is encrypted or oddly packed; unpack it first.") from error
    except OSError as error:
        raise InputError(
            f"it cannot be read ({error.strerror or error}); check the file."
        ) from error


def _unpack(
    name: str, stream: IO[bytes], member: str | None, depth: int
) -> Iterator[tuple[str, bytes]]:
    magic = stream.read(4)
    stream.seek(0)
    if depth > 3:
        raise InputError("it holds archives within archives; unpack it first.")
    if magic.startswith(b"\x1f\x8b"):
        _check_gzip_size(stream)
        with gzip.open(stream) as inner:
            yield from _unpack(name, io.BytesIO(_read(inner)), member, depth + 1)
    elif magic in (b"PK\x03\x04", b"PK\x05\x06"):
        with zipfile.ZipFile(stream) as archive:
            check_size(sum(item.file_size for item in archive.infolist()))
            if "xl/workbook.xml" in archive.namelist():
                stream.seek(0)
                yield name, stream.read()
                return
            chosen = _members(archive.namelist(), member)
            for item in chosen:
                with archive.open(item) as inner:
                    content = io.BytesIO(_read(inner))
                yield from _unpack(item if member else name, content, None, depth + 1)
    else:
        yield name, stream.read()


def check_size(size: int, lines: int = 0, proviso: str = "") -> None:
    if size > MAX_BYTES or lines > MAX_LINES:
        raise InputError(
            f"the input is over the limit of {MAX_BYTES / 1e9:g} GB unpacked or {MAX_LINES:,} lines"
            f"{proviso}; split it, or reduce it to hourly or daily maxima."
        )


def _check_gzip_size(stream: IO[bytes]) -> None:
    """Refuse at once by the size in the last four bytes, if deflate could reach that size."""
    packed = stream.seek(0, os.SEEK_END)
    stream.seek(max(packed - 4, 0))
    stated = int.from_bytes(stream.read(4), "little")
    stream.seek(0)
    if stated <= 1032 * packed:
        check_size(stated, proviso=" (unless it is cut short)")


def _read(stream: io.BufferedIOBase | IO[bytes]) -> bytes:
    """Unpack piece by piece, since an archive can understate its size."""
    content, lines = io.BytesIO(), 0
    while piece := stream.read(1 << 24):
        lines += piece.count(b"\n")
        check_size(content.tell() + len(piece), lines)
        content.write(piece)
    return content.getvalue()


def _members(names: list[str], member: str | None) -> list[str]:
    tables = [name for name in names if not _NOT_DATA.search(name)]
    if member is None and len(tables) == 1:
        return tables
    chosen = [name for name in names if name == member] or [
        name for name in tables if member and fnmatchcase(name, member)
    ]
    if not chosen:
        raise InputError(
            f"the archive holds {listed(tables) or 'no table'}; "
            "give member as the name of one, or as a pattern such as '*.csv'."
        )
    return chosen
