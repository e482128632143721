"""Whole commands against a peer or an earlier release, by turns, in wall time and peak memory.

The releases come from this clone's history, and run on the same libraries.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path

import nbformat

from benchmarks.runs import timed, write_stations
from benchmarks.tools import header, part, ratio, row

ROOT = Path(__file__).parent.parent
RELEASES = {"0.1": "deb0530", "0.2": "236a578"}
ONE_CELL = "import pandas, scipy\nimport matplotlib.pyplot as plt\nplt.plot([0, 1])\nplt.show()"

Command = tuple[list[str], Path]  # Python's arguments, and the folder that holds its windlib


def release(version: str, within: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASES[version]], cwd=ROOT)
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(within / version, filter="data")
    subprocess.run([sys.executable, "-m", "compileall", "-q", within / version], check=True)
    return within / version


def compare(work: str, peer: str, ours: Command, theirs: Command, folder: Path, turns: int) -> None:
    """A row with the median of each one's runs."""
    runs: tuple[list, list] = [], []
    for _ in range(turns):
        for found, (arguments, source) in zip(runs, (ours, theirs), strict=True):
            shutil.rmtree(folder / "results", ignore_errors=True)
            # A kernel drops a first entry that is its own folder, so the source comes second.
            search = os.pathsep.join([os.devnull, str(source)])
            found.append(timed(arguments, folder, os.environ | {"PYTHONPATH": search}))
    (time, peak), (their_time, their_peak) = (
        map(statistics.median, zip(*r, strict=True)) for r in runs
    )
    memory = f"{peak / 1e6:.0f} and {their_peak / 1e6:.0f}"
    row(work, peer, f"{time:.2f}", f"{their_time:.2f}", ratio(time / their_time), memory)


def main(share: float) -> None:
    os.environ.pop("OMP_NUM_THREADS", None)  # as a user runs them
    header("Work", "Against", "windlib, s", "Peer, s", "Times as long", "Memory of each, MB")
    with tempfile.TemporaryDirectory() as scratch:
        folder, windlib = Path(scratch), ["-m", "windlib"]
        first, second = release("0.1", folder), release("0.2", folder)
        cell = nbformat.v4.new_code_cell(ONE_CELL)
        nbformat.write(nbformat.v4.new_notebook(cells=[cell]), folder / "one.ipynb")
        turns = part(5, share)

        pandas = ["-c", "import pandas"], ROOT
        compare("--help", "importing pandas", ([*windlib, "--help"], ROOT), pandas, folder, turns)
        site = [*windlib, "site", str(ROOT / "data" / "measured" / "lisbon_annual_maximum.csv")]
        papermill = ["-m", "papermill", "one.ipynb", "out.ipynb", "-k", "python3", "-l", "python"]
        compare("site", "papermill, one cell", (site, ROOT), (papermill, ROOT), folder, turns)
        compare("site", "0.2", (site, ROOT), (site, second), folder, turns)
        papers = [*windlib, "reproduce"]
        compare("reproduce", "0.2", (papers, ROOT), (papers, second), folder, part(3, share))
        for label, daily, count in [("daily values", True, 100), ("annual maxima", False, 300)]:
            names = write_stations(folder, part(count, share), daily=daily)
            batch = [*windlib, "batch", *names, "--tables-only"]
            work = f"batch --tables-only, {len(names)} stations of {label}"
            compare(work, "0.1", (batch, ROOT), (batch, first), folder, part(3, share))
