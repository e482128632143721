"""A batch's summary.csv and index.html, with a row for each job."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from windlib.runs import markup, pages, results, table_markup
from windlib.runs.folders import UNKNOWN
from windlib.runs.tables import csv_bytes

NAMES = ("summary.csv", "index.html")
_FIRST = ["name", "status"]
_LAST = ["error", "warnings", "basis", "data", "folder"]
_TITLE = re.compile(r"<title>(\w+): \d+ runs, \d+ failed</title>")
_STYLE = re.compile(rb"</title>.*?(?=<body>)", re.DOTALL)
_STYLE_OF_0_1 = "393e3311d7cad1dc43876a2bd8e9c74249543754fd5ebdb7f4d2bc1175bb4dad"


class Row(NamedTuple):
    name: str
    data: str  # the job's files
    folder: str
    error: str
    manifest: Mapping[str, Any]  # empty if the job failed


def files(notebook: str, rows: Sequence[Row]) -> dict[str, bytes]:
    """The two files, for a batch of the notebook of this name."""
    table = _table(rows)
    return {"summary.csv": csv_bytes(table), "index.html": _index(notebook, rows, table)}


def _table(rows: Sequence[Row]) -> pd.DataFrame:
    def cells(row: Row) -> dict[str, Any]:
        summary = row.manifest.get("summary", {})
        return {
            "name": row.name,
            "status": "failed" if row.error else "ok",
            **{f"its {key}" if key in _FIRST + _LAST else key: summary[key] for key in summary},
            "error": row.error,
            "warnings": " ".join(row.manifest.get("warnings", [])),
            "basis": row.manifest.get("basis", ""),
            "data": row.data,
            "folder": "" if row.error else row.folder,
        }

    table = pd.DataFrame(map(cells, rows))
    return table[[*table.columns.drop(_LAST), *_LAST]]


def _row_html(row: Row, values: Sequence[str]) -> str:
    written = list(row.manifest.get("files", ()))
    targets = [name for name in written if name.endswith(".html")][-1:] or written[:1]
    name = pages.link(f"{row.folder}/{targets[0]}", row.name) if targets else markup.text(row.name)
    head = f'<th title="{markup.attribute(row.data)}">{name}</th>'
    if row.error:
        cell = f'<td colspan="{len(values)}">Failed: {markup.text(row.error)}</td>'
        return f'<tr style="background:#D55E0040">{head}<td></td>{cell}</tr>'
    warnings = row.manifest.get("warnings", [])
    listed = "".join(f"<p>{markup.text(words)}</p>" for words in warnings)
    folded = f"<details><summary>{len(warnings)}</summary>{listed}</details>" if warnings else ""
    cells = "".join(f"<td>{markup.text(value)}</td>" for value in values)
    return f"<tr>{head}<td>{folded}</td>{cells}</tr>"


def _index(notebook: str, rows: Sequence[Row], table: pd.DataFrame) -> bytes:
    shown = table_markup.formatted(table.drop(columns=_FIRST + _LAST).convert_dtypes(), 1)
    head = "".join(f"<th>{markup.text(column)}</th>" for column in ["name", "warnings", *shown])
    body = "\n".join(map(_row_html, rows, shown.to_numpy().tolist()))
    failed = sum(bool(row.error) for row in rows)
    title = f"{notebook}: {len(rows)} runs, {failed} failed"
    return pages.page(
        title,
        f"<h1>{markup.text(title)}</h1><p>{pages.link('summary.csv')} holds this table, with what "
        'each row rests on.</p><div style="overflow-x:auto">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>",
    )


def unrecorded(folder: Path) -> dict[str, str]:
    """The checksums of the two files in a batch's folder of release 0.1, which recorded none.

    A file is unedited only if the jobs' own records give it again, byte for byte. Names and errors
    are in no record, so they count as unedited only where the two files agree on them.
    """
    found = {name: (folder / name).read_bytes() for name in NAMES if (folder / name).is_file()}
    page, rows = found.get("index.html", b""), _rows_in(found.get("summary.csv", b""), folder)
    title = _TITLE.search(page.decode(errors="replace"))
    if not (title or any(row.manifest for row in rows)):
        return {}
    checksums = dict.fromkeys(found, UNKNOWN)
    if not (title and rows):
        return checksums

    again = files(title[1], rows)
    words, words_again = _without_style(page), _without_style(again["index.html"])
    table_again = words_again.partition(b"<table>")[2].partition(b"</table>")[0]
    if found["summary.csv"] == again["summary.csv"] and table_again in words:
        checksums["summary.csv"] = results.digest(found["summary.csv"])
    style = _STYLE.search(page)
    if words == words_again and style and results.digest(style[0]) == _STYLE_OF_0_1:
        checksums["index.html"] = results.digest(page)
    return checksums


def _without_style(page: bytes) -> bytes:
    """A page, less the two things in which those of release 0.1 differ from today's."""
    return _STYLE.sub(b"", page, count=1).replace(b"<span>$</span>", b"$")


def _rows_in(content: bytes, folder: Path) -> list[Row]:
    """The rows of a summary.csv, each with its job's record. Empty if it is no such table."""
    try:
        lines = list(
            csv.DictReader(io.StringIO(content.decode("utf-8-sig", "replace")), restval="")
        )
        return [
            Row(
                re.sub(r"^'(?=\s*[=+\-@])", "", line["name"]),  # as it was before it was made inert
                line["data"],
                line["folder"],
                line["error"],
                (results.read_manifest(folder / line["folder"]) or {}) if line["folder"] else {},
            )
            for line in lines
        ]
    except (csv.Error, KeyError):
        return []
