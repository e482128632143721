"""The parameters of the notebook that is running, as its own kernel sees them.

A kernel is not told which file it runs, and in JupyterLab that file may lack the latest edits.
So the parameters cell is looked for among the cells that have been run, which IPython keeps in
`In`. nbval keeps no such history, but runs each cell once and in order, so there the parameters
are the plain variables made so far.
"""

import inspect
import os
from collections.abc import Mapping, Sequence
from typing import Any

from windlib.runs import parameters
from windlib.runs.parameters import Parameter

_PLAIN = str | int | float | list | tuple | dict | os.PathLike | None


class Session:
    """What a notebook's variables tell of its parameters, at the moment that this is made.

    `declared` has the parameters, and `injected` the names that papermill's own cell has set.
    """

    def __init__(self, namespace: Mapping[str, Any]) -> None:
        self._history: Sequence[str] = namespace.get("In", [])  # which grows as cells are run
        self._cells_run = len(self._history)
        earlier = self._history[:-1]
        position = _parameters_cell(earlier)
        self._cell = "" if position is None else earlier[position]
        self.injected: list[str] = []
        if position is None:
            self.declared = _plain_variables(namespace)
            return
        in_cell = parameters.in_cell(self._cell)
        # A cell that failed half way has not set its later names.
        self.declared = {key: in_cell[key] for key in in_cell if key in namespace}
        for source in filter(_looks_injected, earlier[position + 1 :]):
            self.injected += parameters.in_cell(source)

    def is_stale(self) -> bool:
        """Whether the parameters cell has since been edited and run again."""
        since = self._history[self._cells_run :]
        reruns = [source for source in since if _is_version_of(self._cell, source)]
        return bool(reruns) and reruns[-1] != self._cell


def _looks_injected(source: str) -> bool:
    """Whether a cell has the form of papermill's: its heading, then bare assignments."""
    heading, _, lines = source.partition("\n")
    return heading == "# Parameters" and all(
        line.partition(" = ")[0].isidentifier() and "  # " not in line
        for line in lines.splitlines()
        if not line.startswith((" ", "]", "}", ")"))  # where black has wrapped a long value
    )


def _constants(source: str) -> set[str]:
    """The names to which a cell gives a value that it spells out."""
    return set(parameters.literal_values(parameters.in_cell(source)))


def _is_version_of(cell: str, source: str) -> bool:
    """Whether `source` is that cell, perhaps edited: it sets several and most of its constants."""
    shared = _constants(cell) & _constants(source)
    is_alike = len(shared) > max(1, len(_constants(cell)) / 2)
    return source == cell or (is_alike and not _looks_injected(source))


def _parameters_cell(history: Sequence[str]) -> int | None:
    """The position of the latest run of the parameters cell.

    That cell is the fullest of those that set output_dir or data, or that papermill's follows.
    """
    likely = [
        source
        for source, following in zip(history, [*history[1:], ""], strict=False)
        if _constants(source) & {"output_dir", "data"} or _looks_injected(following)
        if source and not _looks_injected(source) and "Study(" not in source
    ]
    if not likely:
        return None
    cell = max(reversed(likely), key=lambda source: len(_constants(source)))
    return max(place for place, source in enumerate(history) if _is_version_of(cell, source))


def _plain_variables(namespace: Mapping[str, Any]) -> dict[str, Parameter]:
    annotations = namespace.get("__annotations__", {})
    found = {}
    for key, value in namespace.items():
        if key in annotations:
            annotation = inspect.formatannotation(annotations[key]).strip("'")
            found[key] = parameters.parameter(key, annotation, value)
        elif isinstance(value, _PLAIN) and not key.startswith("_") and key not in ("In", "Out"):
            found[key] = parameters.parameter(key, None, value)
    return found
