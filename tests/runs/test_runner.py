"""A user's own notebook, through the command line."""

import json
from pathlib import Path

import nbformat
import pandas as pd
import pytest

from windlib._utils.catalogue import NAMES
from windlib.cli import main
from windlib.runs import jobs, kernels, plans

pytestmark = pytest.mark.usefixtures("here")
PAPER_ONLY = nbformat.v4.new_markdown_cell(
    "On the paper's site.", metadata={"tags": ["paper-only"]}
)
CELLS = [
    "data = None\nfactor = 1\nmodels: dict | None = None\noutput_dir = 'unused'",
    PAPER_ONLY,
    "from beside import TEN\nfrom windlib.runs import Study\nstudy = Study('mine', globals())",
    "open(f'{output_dir}/own.txt', 'w').write('kept')",
    "study.finish({'answer': TEN * factor, 'models': repr(models)}, headline=f'It is {factor}.')",
]


@pytest.fixture
def copy(write_notebook):
    path = write_notebook(Path("my notebooks/my_copy.ipynb"), *CELLS)
    (path.parent / "beside.py").write_text("TEN = 10")
    Path("a.csv").write_text("year,speed (m/s)\n2000,20\n")
    return path


def record(folder):
    return json.loads(Path(folder, "run.json").read_bytes())


def test_a_users_notebook_runs_with_its_own_parameters(copy, capsys):
    models = "{Mine: [gev, mle, {shape: -0.1}], 03772: 1}"
    assert main(["run", str(copy), "-p", "factor", "1.5", "-p", "models", models]) == 0
    folder = Path("results/my_copy-custom")
    assert capsys.readouterr().out.splitlines() == ["It is 1.5.", f"Open {folder}/my_copy.html"]
    meant = {"Mine": ["gev", "mle", {"shape": -0.1}], "03772": 1}
    assert record(folder)["summary"] == {"answer": 15, "models": repr(meant)}
    assert (folder / "own.txt").read_text() == "kept"
    assert "On the paper" in (folder / "my_copy.html").read_text(encoding="utf-8")

    saved = plans.plan(folder / "my_copy.ipynb", {"factor": "2"})  # it holds that run's values
    assert saved.given == {"factor": 2, "models": meant}


def test_a_batch_of_a_users_notebook_notices_an_edit(copy, write_notebook):
    Path("sets.yaml").write_text("- {data: a.csv, models: {Mine: [gev, mle, {shape: 0.1}]}}")

    def work():
        (job,) = jobs.plan([Path("sets.yaml")], str(copy), {}, Path("out"), False)
        return jobs.work(job)

    first = work()
    assert first.manifest["summary"]["models"] == repr({"Mine": ["gev", "mle", {"shape": 0.1}]})
    for name in ("my_copy.html", "my_copy.ipynb"):
        assert "On the paper" not in (first.job.folder / name).read_text(encoding="utf-8")
    assert work().reused
    write_notebook(copy, CELLS[0].replace("factor = 1", "factor = 3"), *CELLS[1:])
    second = work()
    assert (second.job.folder, second.manifest["summary"]["answer"]) == (first.job.folder, 30)


@pytest.mark.parametrize("name", NAMES)
def test_all_that_a_shipped_notebook_writes_is_foreseen(root, name):
    written = {path.name for path in (root / "figures" / name).iterdir()}
    assert written <= plans.plan(name, {}).writes
    released = root / "tests/release_0_1/notebooks" / f"{name}.ipynb"
    written_by_0_1 = set(released.with_suffix(".txt").read_text(encoding="utf-8").split())
    assert written_by_0_1 - {"run.json"} <= plans.plan(released, {}).writes


@pytest.fixture
def no_work(monkeypatch):
    def fail(*_):
        pytest.fail("the work began")

    monkeypatch.setattr(kernels, "execute", fail)
    monkeypatch.setattr("windlib.runs.pools.locally", fail)


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (["site", "years.csv"], "years.csv"),
        (["site", "a.csv"], "site_report.ipynb"),
        (["site", "a.csv"], "design_speeds.csv"),
        (["site", "a.csv"], "run.json"),
        (["site", "a.csv", "--figure-formats", "pdf"], "return_levels.pdf"),
        (["run", "five_distributions"], "table_3.csv"),
        (["run", "COPY OF 0.1"], "table_5.csv"),
        (["batch", "a.csv"], "summary.csv"),
        (["batch", "a.csv", "--tables-only"], "index.html"),
        (["reproduce"], "index.html"),
        (["reproduce"], "ledger.csv"),
        (["reproduce"], "claims.csv"),
        (["reproduce"], "monthly_maxima/figure_1.png"),
    ],
)
def test_a_users_file_is_refused_before_any_work(root, no_work, capsys, arguments, name):
    released = str(root / "tests/release_0_1/notebooks/kanyakumari_estimators.ipynb")
    arguments = [released if word == "COPY OF 0.1" else word for word in arguments]
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text("mine")
    assert main([*arguments, "--out", "."]) == 2
    assert Path(name).name in capsys.readouterr().err
    assert {path: path.read_text() for path in Path().rglob("*.*")} == {Path(name): "mine"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["my notebooks/my_copy.ipynb", "--out", "my notebooks"], "my_copy.ipynb is an input"),
        (["my notebooks/my_copy.ipynb", "-p", "factr", "2"], "did you mean 'factor'"),
        (["my notebooks/my_copy.ipynb", "-p", "factor", "big"], "factor must be a number"),
        (["absent.ipynb"], "no file absent.ipynb"),
        (["my_copy"], "path of an .ipynb"),
        (["text.ipynb"], "cannot be read as a notebook"),
        (["untagged.ipynb"], "no cell tagged 'parameters'"),
    ],
)
def test_a_notebook_that_cannot_be_run_gets_one_line(copy, no_work, capsys, arguments, cause):
    Path("text.ipynb").write_text("words")
    Path("untagged.ipynb").write_text(copy.read_text().replace('"parameters"', '"other"'))
    assert main(["run", *arguments]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


def test_a_copy_of_release_0_1_runs_on_a_wildcard(root, write_station):
    speeds = write_station(Path("whole.csv"), years=12).rename("speed (m/s)")
    speeds[:"1986"].to_csv("part-1.csv")
    speeds["1987":].to_csv("part-2.csv")
    released = root / "tests/release_0_1/notebooks/site_report.ipynb"
    assert main(["run", str(released), "-p", "data", "part-*.csv", "--out", "."]) == 0
    assert list(record(".")["inputs"]) == ["part-1.csv", "part-2.csv"]
    assert len(pd.read_csv("years.csv")) == 12
