import re

import nbformat
import pandas as pd
import pytest

from windlib._utils.catalogue import NAMES, PAPERS
from windlib.runs import parameters

NUMBERED = {  # the papers' tables and figures
    "kanyakumari_estimators": (6, 2),
    "five_distributions": (7, 3),
    "gev_aggregation": (0, 4),
    "polynomial_translation": (3, 12),
    "monthly_maxima": (2, 1),
}
each = pytest.mark.parametrize("name", NAMES)


def cells(root, name):
    return nbformat.read(root / "notebooks" / f"{name}.ipynb", 4).cells


@each
def test_it_is_committed_executed_with_one_parameters_cell(root, name):
    code = [cell for cell in cells(root, name) if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    tags = [set(cell.metadata.get("tags", ())) for cell in code]
    assert "parameters" in tags[0]
    assert set().union(*tags[1:]) <= {"plumbing", "paper-only"}
    kinds = {output.output_type for cell in code for output in cell.outputs}
    assert kinds <= {"display_data", "execute_result"}  # no error, and no warning on stderr


@each
def test_committed_tables_are_those_of_a_fresh_run(root, run_cells, name):
    committed, fresh = root / "figures" / name, root / run_cells(name)["output_dir"]
    files = {path.name for path in fresh.iterdir()} - {"run.json"}
    assert {path.name for path in committed.iterdir()} == files
    for file in (file for file in files if file.endswith(".csv")):
        tables = [pd.read_csv(folder / file) for folder in (committed, fresh)]
        pd.testing.assert_frame_equal(*tables, rtol=1e-4, atol=1e-6, check_dtype=False, obj=file)


@pytest.mark.parametrize("name", PAPERS)
def test_each_table_and_figure_of_the_paper_has_a_counterpart(run_cells, name):
    study, (tables, figures) = run_cells(name)["study"], NUMBERED[name]
    assert {f"table_{i + 1}" for i in range(tables)} <= set(study.tables)
    assert {f"figure_{i + 1}" for i in range(figures)} <= set(study.figures)


def irish_data(root, name):
    several = "stations" in parameters.declared(name)
    which = {"stations": ["Dublin", "Birr"]} if several else {"station": "Dublin"}
    return which | {"data": str(root / "data/measured/ireland_daily_mean.csv")}


@each
def test_the_figures_of_a_users_data_can_be_drawn(root, run_cells, draw, name):
    draw(run_cells(name, **irish_data(root, name)))  # nbval draws those of the default data


@each
@pytest.mark.parametrize("release", ["release_0_1", "release_0_2"])
def test_the_figures_of_a_released_copy_can_be_drawn(root, run_cells, draw, name, release):
    draw(run_cells(root / "tests" / release / "notebooks" / f"{name}.ipynb"))


@each
@pytest.mark.parametrize("own_data", [False, True])
def test_the_exercises_answers_hold(root, run_cells, name, own_data):
    run = run_cells(name, **irish_data(root, name)) if own_data else run_cells(name)
    text = "\n".join(cell.source for cell in cells(root, name) if cell.cell_type == "markdown")
    answers = re.findall(r"(?s)<details>.*?```python\n(.*?)```", text)
    assert len(answers) == text.count("<details>") >= 2
    for answer in answers:
        assert "assert" in answer
        exec(answer, dict(run))


@pytest.mark.parametrize(
    ("name", "tables", "figures"),
    [
        ("kanyakumari_estimators", [3, 4, 5, 6], [1, 2]),
        ("five_distributions", [2, 3, 4, 5, 6, 7], [1, 2]),
        ("monthly_maxima", [1, 2], [1]),
    ],
)
def test_what_rests_on_a_reconstruction_says_so(root, run_cells, name, tables, figures):
    for number in tables:
        basis = pd.read_csv(root / "figures" / name / f"table_{number}.csv")["basis"]
        assert basis.str.startswith("reconstructed, not observed").all()
    for number in figures:
        stamp = run_cells(name)["study"].figures[f"figure_{number}"].get_supxlabel()
        assert "reconstructed, not observed" in stamp


@pytest.mark.parametrize("name", ["five_distributions", "monthly_maxima", "gev_aggregation"])
def test_a_users_text_stays_text(run_cells, draw, write_station, tmp_path, name):
    hostile = ["=cmd<script>x</script>", r"$\nosuch{$ *a*", "third"]
    records = {
        f"{label} (m/s)": write_station(tmp_path / "a.csv", 20, seed)
        for seed, label in enumerate(hostile)
    }
    pd.DataFrame(records).to_csv(tmp_path / "a.csv")
    run = run_cells(name, data=str(tmp_path / "a.csv"))
    draw(run)
    html = "".join(shown.get("text/html", "") for shown in run["shown"])
    assert "&lt;script&gt;" in html
    assert "<script>" not in html
    assert "the paper's number" not in html
    for path in (tmp_path / run["output_dir"]).glob("*.csv"):
        assert not re.search(r'(^|,)"?=', path.read_text(encoding="utf-8"), re.MULTILINE)
