import ast
import gc
from pathlib import Path
from unittest import mock

import nbformat
import numpy as np
import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter

ROOT = Path(__file__).parent.parent


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Give all users of `run_cells` to one process, and each other file to one, to share runs."""
    for item in items:
        group = "notebooks" if "run_cells" in item.fixturenames else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party records and reference samples, which is read in place."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("../shared (third-party records and reference samples) is absent")
    return folder


def run_cell(source, variables, shown):
    """Runs a cell and, as a kernel does, shows the value of a last line that is an expression."""
    cell = ast.parse(source)
    last = cell.body.pop() if cell.body and isinstance(cell.body[-1], ast.Expr) else None
    exec(compile(cell, "<cell>", "exec"), variables)
    if last is not None:
        value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), variables)
        if value is not None:
            shown.append(DisplayFormatter().format(value)[0])


@pytest.fixture(scope="session")
def run_cells(tmp_path_factory):
    """Runs a notebook's code in this process, with no kernel, and returns its variables.

    `name` is a shipped notebook's, or a path. What it showed is under "shown". Runs with the same
    arguments are made once. `edit`, such as "maxima = 2 * maxima", is a line that a reader adds
    after the first cell that sets that variable. `skip` is text in the one cell to leave out.

    Figures are made but not drawn, and their files are empty. See `draw`.
    """
    runs = {}

    def run(name, edit="", skip="", **parameters):
        key = repr((name, edit, skip, parameters))
        if key not in runs:
            path = name if isinstance(name, Path) else ROOT / "notebooks" / f"{name}.ipynb"
            cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
            if skip:
                (skipped,) = (cell for cell in cells if skip in cell.source)
                cells.remove(skipped)
            variables, shown = {}, []
            with (
                mock.patch("windlib.runs.study.display", lambda o, **_: shown.append(o)),
                mock.patch("windlib.runs.images.image_bytes", lambda *_: b""),
            ):
                for cell in cells:
                    run_cell(cell.source, variables, shown)
                    if "parameters" in cell.metadata.get("tags", ()):
                        variables.update(output_dir=tmp_path_factory.mktemp(path.stem))
                        variables.update(parameters)
                    if edit and edit.partition(" = ")[0] in variables:
                        exec(edit, variables)
                        edit = ""
            assert not edit, "no cell sets the variable to edit"
            runs[key] = variables | {"shown": shown}
            gc.freeze()  # a run is kept to the end, so searching it for garbage is wasted time
        return runs[key]

    return run


@pytest.fixture(scope="session")
def draw():
    """Lays out a run's figures, which fails on a label that cannot be set or does not fit."""

    def draw_figures(run):
        assert run["study"].figures
        for figure in run["study"].figures.values():
            figure.draw_without_rendering()

    return draw_figures


@pytest.fixture(scope="session")
def write_station():
    """Writes a simulated record of daily speeds in m/s, and returns it."""

    def write(path, years=30, seed=0, label="speed (m/s)"):
        days = pd.date_range("1981-01-01", f"{1980 + years}-12-31", name="date")
        speeds = pd.Series(10 * np.random.default_rng(seed).weibull(2.2, len(days)), days).round(2)
        path.parent.mkdir(parents=True, exist_ok=True)
        speeds.rename(label).to_csv(path)
        return speeds

    return write


@pytest.fixture(scope="session")
def said():
    """All that a run of `run_cells` showed, as plain text."""
    return lambda run: "\n".join(shown["text/plain"] for shown in run["shown"])
