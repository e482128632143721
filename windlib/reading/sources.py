"""From what the user gave to its tables: one for each file, member of an archive or sheet."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from windlib._utils.wording import as_list, legible
from windlib.errors import InputError
from windlib.reading import files, frames, layouts, workbooks
from windlib.reading.decoding import as_utf8
from windlib.reading.providers import PROVIDERS
from windlib.reading.request import Request
from windlib.reading.tables import Table


@dataclass(frozen=True)
class Source:
    """One table that is still to be read."""

    label: str  # for messages
    name: str  # for its station, if it names none
    content: Any  # text in UTF-8, a Parquet or NetCDF file's bytes, or a labelled object
    year: int | None = None
    month: int | None = None
    warning: str = ""

    def table(self, request: Request) -> Table:
        """Its ordinary table."""
        if isinstance(self.content, bytes):
            table = frames.from_binary(self.content, request)
            table = table or layouts.from_text(self.content, request)
        else:
            table = frames.from_labelled(self.content, request)
        table = table.with_warning(self.warning) if self.warning else table
        return layouts.ordinary(table, request, self.year, self.month)


@contextmanager
def naming(label: str) -> Iterator[None]:
    """Put the file's name before the message of a refusal."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}: {error}") from None


def sources(given: Any, request: Request) -> Iterator[Source]:
    items = [given] if frames.is_labelled(given) else as_list(given)
    if items and all(map(frames.is_labelled, items)):
        for number, item in enumerate(items, 1):
            kind = type(item).__name__
            label = f"{kind} {number}" if len(items) > 1 else f"The {kind}"
            own_name = item.name if kind in ("Series", "DataArray") else None
            yield Source(label, str(own_name or label.removeprefix("The ")), item)
        return
    paths = files.find_files(items)
    alike = len({path.name.partition(".")[0] for path in paths}) < len(paths)
    size = lines = 0
    for path in paths:
        label = legible(path if alike else path.name)
        with naming(label):
            for source in _in_file(path, label, request):
                size += len(source.content)
                lines += source.content.count(b"\n")
                files.check_size(size, lines)
                yield source


def _in_file(path: Path, file: str, request: Request) -> Iterator[Source]:
    # Names that are likely to be in the text, and so tell its code page.
    expected = [str(name) for name in (request.column, *request.stations)]
    expected += ["м/с", "км/ч", "風速", *(provider.pattern for provider in PROVIDERS)]
    for member, data in files.unpack(path, request.member):
        label = file if member == path.name else member
        name = re.sub(r"(\.[A-Za-z]{2,4}|\.parquet)+$", "", label)
        if data.startswith(b"PK\x03\x04"):
            yield from _in_workbook(data, label, name, request)
        elif frames.binary_kind(data):
            yield Source(label, name, data)
        else:
            data = as_utf8(data, request.encoding, expected)
            yield Source(label, name, data)


def _in_workbook(data: bytes, file: str, name: str, request: Request) -> Iterator[Source]:
    sheets = workbooks.sheets(data, Path(file).name, request)
    for sheet in sheets:
        text = as_utf8(sheet.text.encode(), "utf-8", [])
        label = f"{file}, sheet {sheet.title}" if len(sheets) > 1 else file
        of_a_station = len(sheets) > 1 and not (sheet.year or sheet.month)
        station = sheet.title if of_a_station else name
        yield Source(label, station, text, sheet.year, sheet.month, sheet.warning)
