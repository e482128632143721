"""Users' copies of the notebooks of release 0.2 keep running, and give what they gave."""

import re
from pathlib import Path

import nbformat
import pandas as pd
import pytest

from windlib.runs import parameters

COPIES = Path(__file__).parent / "notebooks"
each = pytest.mark.parametrize("name", sorted(path.stem for path in COPIES.glob("*.ipynb")))


def released_files(name):
    return set((COPIES / f"{name}.txt").read_text(encoding="utf-8").split())


@each
def test_a_copy_runs_with_its_exercises_and_writes_the_files_that_it_did(run_cells, name):
    run = run_cells(COPIES / f"{name}.ipynb")
    assert released_files(name) <= {path.name for path in Path(run["output_dir"]).iterdir()}
    text = "\n".join(cell.source for cell in nbformat.read(COPIES / f"{name}.ipynb", 4).cells)
    for answer in re.findall(r"(?s)<details>.*?```python\n(.*?)```", text):
        if "careless" not in answer:  # that one quotes a ratio of 0.2's own reconstructed series
            exec(answer, dict(run))


@each
def test_on_a_users_stations_a_copy_gives_the_stored_numbers(stored, run_cells, said, name):
    def numbers(path):
        return pd.read_csv(path).select_dtypes("number")

    # corpus.csv copies out our stored scores, which follow the claims that we judge.
    tables = [path for path in Path(name).glob("*.csv") if path.name != "corpus.csv"]
    released = {path: numbers(path) for path in tables}
    copy = COPIES / f"{name}.ipynb"
    several = "stations" in parameters.declared(copy)
    which = {"stations": ["Dublin", "Birr", "Shannon"]} if several else {"station": "Dublin"}

    run = run_cells(copy, data="ireland.csv", output_dir=name, **which)

    assert "aside" not in said(run)
    assert released
    for path, table in released.items():
        pd.testing.assert_frame_equal(numbers(path), table, rtol=1e-4, atol=1e-6, obj=str(path))


@each
def test_todays_notebook_has_every_released_parameter_and_file(root, name):
    assert set(parameters.declared(COPIES / f"{name}.ipynb")) <= set(parameters.declared(name))
    assert released_files(name) <= {path.name for path in (root / "figures" / name).iterdir()}
