"""A notebook's file, shipped or the user's own, and what can be told from it without running it."""

import ast
import json
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from windlib._utils.catalogue import NAMES, notebook_path
from windlib.errors import InputError

#: The name of a shipped notebook, or the path of any
Notebook = str | Path
SUFFIXES = {"table": "csv", "figure": "png"}
_STUDY = re.compile(r"""Study\(\s*(?:name\s*=\s*)?["']([^"']+)["']""")
_RESULT = re.compile(r"""\bstudy\.(table|save|figure)\(\s*(?:(\d+)|["']([^"']+)["'])\s*,""")


def locate(notebook: Notebook) -> Path:
    """The file of a notebook."""
    if isinstance(notebook, str) and notebook in NAMES:
        return notebook_path(notebook)
    path = Path(notebook).expanduser()
    if path.suffix.lower() != ".ipynb":
        raise InputError(
            f"There is no notebook {str(notebook)!r}; choose from {', '.join(NAMES)}, or give "
            "the path of an .ipynb file."
        )
    if not path.is_file():
        raise InputError(f"There is no file {path}; check the notebook's path.")
    return path


def name_of(notebook: Notebook) -> str:
    """What a notebook's executed copy and page are called."""
    return locate(notebook).stem


def read(notebook: Notebook) -> dict[str, Any]:
    """The notebook as JSON, which the caller must not change."""
    return _read_shipped(notebook) if notebook in NAMES else _read_file(locate(notebook))


@cache
def _read_shipped(name: str) -> dict[str, Any]:
    return _read_file(notebook_path(name))


def _read_file(path: Path) -> dict[str, Any]:
    try:
        return _parsed(path.read_bytes())
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path} cannot be read as a notebook; save it from Jupyter.") from error


@lru_cache(maxsize=8)
def _parsed(content: bytes) -> dict[str, Any]:
    document = json.loads(content)
    for cell in document["cells"]:
        cell["source"] = "".join(cell["source"])
        cell["tags"] = cell.get("metadata", {}).get("tags", ())
    return dict(document)


def code(notebook: Notebook, tag: str | None = None) -> list[str]:
    """The source of each code cell, or of each that has this tag."""
    return [
        cell["source"]
        for cell in read(notebook)["cells"]
        if cell["cell_type"] == "code" and (tag is None or tag in cell["tags"])
    ]


def statements(source: str) -> list[ast.stmt]:
    """A cell's top-level statements, less IPython's % and ! lines. Empty if not Python."""
    for text in (source, re.sub(r"(?m)^[%!].*$", "", source)):
        try:
            return ast.parse(text).body
        except SyntaxError:
            continue
    return []


def has_study(notebook: Notebook) -> bool:
    """Whether the notebook makes a Study."""
    return any(re.search(r"(?m)^[^#\n]*Study\(", source) for source in code(notebook))


def result_stem(kind: str, label: int | str) -> str:
    """A result's file name without its suffix: table_3 for table 3, spread for "spread"."""
    return f"{kind}_{label}" if isinstance(label, int) else label


def expected_results(notebook: Notebook) -> set[str]:
    """The tables and PNG figures that a run may write, as far as they can be foreseen.

    They are those that its cells name, and those of the run that it was saved from. A notebook
    whose Study has a shipped notebook's name is also expected to write what that one does.
    """
    names = set(read(notebook).get("metadata", {}).get("windlib", {}).get("results", ()))
    source = "\n".join(code(notebook))
    for method, number, word in _RESULT.findall(source):
        kind = "figure" if method == "figure" else "table"
        names.add(f"{result_stem(kind, word or int(number))}.{SUFFIXES[kind]}")
    study = _STUDY.search(source)
    if study and study[1] in NAMES and study[1] != notebook:
        names |= expected_results(study[1])
    return names
