"""One run of a notebook: from the values given to a folder with its results and its page."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
from papermill.translators import PythonTranslator

from windlib.errors import InputError, RunError
from windlib.runs import kernels, notebooks, pages, results
from windlib.runs.folders import Folder, naming_if_full
from windlib.runs.notebooks import Notebook
from windlib.runs.plans import Plan, plan
from windlib.runs.settings import new_manifest


def run(
    notebook: Notebook,
    given: Mapping[str, Any],
    folder: Path,
    *,
    timeout: float | None = None,
    executor: kernels.Executor | None = None,
    **record: Any,
) -> Path:
    """Run a notebook, fill `folder` with its results, and return the path of its HTML page.

    The folder changes only if the run succeeds. `timeout` is the seconds that one cell may take,
    and `record` is added to run.json. Without an `executor`, the run has a kernel to itself.
    """
    planned = plan(notebook, given)
    target = Folder(folder, inputs=planned.reads)
    target.check(planned.writes)
    files, manifest = execute(planned, folder, timeout, executor)
    target.publish(files, manifest | record)
    return folder / f"{planned.name}.html"


def execute(
    planned: Plan,
    folder: Path,
    timeout: float | None = None,
    executor: kernels.Executor | None = None,
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """A run's files and its record. Nothing is written to `folder`, which they only name."""
    notebook, path = _read(planned.notebook), notebooks.locate(planned.notebook)
    with naming_if_full(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as scratch:
        redirect = {"output_dir": scratch} if planned.takes_output_dir else {}
        notebook = kernels.execute(notebook, path, planned.given | redirect, timeout, executor)
        manifest = results.read_manifest(Path(scratch))
        files = _files_in(Path(scratch), manifest)
    if manifest is None:
        if notebooks.has_study(planned.notebook):
            raise RunError(f"{path.name} ended without calling study.finish().")
        manifest = new_manifest(planned.name, planned.settings, [], {})

    if manifest["inputs"]:
        notebook.cells = [cell for cell in notebook.cells if not _is_paper_only(cell)]
    where = {"output_dir": str(folder)} if planned.given and redirect else {}
    _tidy(notebook, planned.given | where)
    notebook.metadata["windlib"] = {"results": sorted(manifest.get("captions", ()))}
    page = pages.notebook_page(notebook, manifest | {"files": list(files)})
    files[f"{planned.name}.ipynb"] = (nbformat.writes(notebook) + "\n").encode("utf-8", "replace")
    files[f"{planned.name}.html"] = page
    return files, manifest


def _read(notebook: Notebook) -> nbformat.NotebookNode:
    """The notebook without the values of an earlier run, which the plan has taken over."""
    path = notebooks.locate(notebook)
    try:
        document = nbformat.read(path, as_version=4)
    except (ValueError, nbformat.ValidationError) as error:
        raise InputError(f"{path} cannot be read as a notebook; save it from Jupyter.") from error
    document.cells = [cell for cell in document.cells if "injected-parameters" not in _tags(cell)]
    return document


def _files_in(scratch: Path, manifest: Mapping[str, Any] | None) -> dict[str, bytes]:
    """The Study's results in their order, then whatever else the cells put in output_dir."""
    found = [path.relative_to(scratch).as_posix() for path in scratch.rglob("*") if path.is_file()]
    of_study = [name for name in (manifest or {}).get("files", ()) if name in found]
    names = [name for name in [*of_study, *sorted(found)] if name != results.MANIFEST]
    return {name: (scratch / name).read_bytes() for name in dict.fromkeys(names)}


def _tags(cell: nbformat.NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", ()))


def _is_paper_only(cell: nbformat.NotebookNode) -> bool:
    """Whether a cell is about the notebook's own data, and has shown nothing on the user's."""
    return "paper-only" in _tags(cell) and not cell.get("outputs")


def _tidy(notebook: nbformat.NotebookNode, injected: Mapping[str, Any]) -> None:
    """Strip what changes from run to run, and show the parameters as the user would give them."""
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    for cell in list(notebook.cells):
        tags = _tags(cell)
        kept = {"tags": tags, "jupyter": cell.metadata.get("jupyter")}  # the latter folds a cell
        cell.metadata = {key: value for key, value in kept.items() if value}
        if "injected-parameters" in tags:
            cell.update(id="injected-parameters", source=PythonTranslator.codify(injected))
            if not injected:
                notebook.cells.remove(cell)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for count, cell in enumerate(code, start=1):
        for node in [cell, *cell.outputs]:
            if "execution_count" in node:
                node.execution_count = count
