"""A Study in the sessions that it meets. The cells run here, with the history that each keeps."""

import json
from pathlib import Path

import pandas as pd
import pytest

from windlib.errors import InputError
from windlib.runs import Study, notebooks
from windlib.runs.folders import Folder

pytestmark = pytest.mark.usefixtures("here")
OWN = """\
data = None
options = None
factor = 1  # no annotation
label = "007"
periods = [10, 50]
anything = None
count: int = 3
output_dir = "out"
"""
STUDY = 'from windlib.runs import Study\nstudy = Study("mine", globals())'
SHIPPED = notebooks.code("site_report", "parameters")[0]
TABLE = 'import pandas as pd\nstudy.save("{}", pd.DataFrame({{"a": [1]}}), "A", "simulated")'


@pytest.fixture(autouse=True)
def shown(monkeypatch):
    texts = []
    monkeypatch.setattr("windlib.runs.study.display", lambda o, **_: texts.append(o["text/plain"]))
    return texts


def session(*cells, history=True):
    variables = {"In": [""]}
    for cell in cells:
        if history:
            variables["In"].append(cell)
        exec(cell, variables)
    return variables


def injected(**values):
    return "# Parameters\n" + "".join(f"{key} = {value!r}\n" for key, value in values.items())


def test_a_users_own_parameters_take_their_types_from_papermills_text():
    given = injected(factor="1.5", label=9, periods="20,30", anything="{03772: 2}", count="4")
    run = session("import math\nscratch = 1", OWN, given, STUDY)
    meant = {"factor": 1.5, "periods": [20, 30], "anything": {"03772": 2}, "count": 4}
    assert {key: run[key] for key in meant} == meant
    assert "scratch" not in run["study"].settings
    assert run["study"].unchanged("options")
    assert not run["study"].unchanged("factor")


def test_a_misspelt_parameter_is_refused_but_a_readers_argument_is_an_option():
    with pytest.raises(InputError, match="did you mean 'factor'"):
        session(OWN, injected(factr=2), STUDY)
    run = session(OWN, injected(data="a.csv", first_year=1990), STUDY)
    assert run["study"].settings["options"] == {"first_year": 1990}


def test_with_no_history_as_under_nbval_the_variables_are_the_parameters():
    settings = session(OWN, STUDY, history=False)["study"].settings
    assert list(settings) == [line.split()[0].rstrip(":") for line in OWN.splitlines()]
    assert settings["label"] == "007"


def test_cells_rerun_and_out_of_order_as_in_jupyterlab():
    later = 'result: dict = {"a": 1}\nlow = 2'
    edited = OWN.replace("factor = 1", "factor = 2\nadded = 5").replace("anything = None\n", "")
    run = session(OWN, STUDY, later, edited, later, "output_dir = 'elsewhere'", STUDY)
    settings = run["study"].settings
    assert (settings["factor"], settings["added"], settings["output_dir"]) == (2, 5, "elsewhere")
    assert not {"result", "low", "anything"} & set(settings)


def test_results_are_not_saved_under_parameters_that_have_since_been_edited():
    study = session(OWN, STUDY, OWN.replace("factor = 1", "factor = 2"), "pass")["study"]
    assert not study.unchanged()
    with pytest.raises(InputError, match="run all the cells again"):
        study.finish()
    session(OWN, STUDY, OWN, "study.finish()")
    assert Path("out/run.json").is_file()


def test_a_later_cell_that_reuses_a_parameters_name_is_no_edit():
    later = "data = [1, 2]\nlow = 1\nhigh = 2"
    session("data = None\noutput_dir = 'out'", STUDY, later, "study.finish()")
    assert Path("out/run.json").is_file()


def test_the_parameters_may_stand_in_the_studys_own_cell():
    cells = [f"{OWN}factor = {factor}\n{STUDY}" for factor in (2, 3)]
    run = session(*cells, "study.finish()")
    assert json.loads(Path("out/run.json").read_bytes())["parameters"]["factor"] == 3
    assert "study" not in run["study"].settings


@pytest.mark.parametrize("history", [True, False])
def test_a_finding_goes_when_a_reader_edits_a_shipped_default(shown, history):
    cells = [STUDY.replace("mine", "site_report"), 'study.finding("So it is.", "seed")']
    session(SHIPPED, *cells, history=history)
    assert shown == ["So it is."]
    session(SHIPPED.replace("seed: int = 0", "seed: int = 1"), *cells, history=history)
    assert shown == ["So it is."]


def test_a_notebook_states_its_own_rules(shown):
    study = session(OWN, injected(factor=9, options={"sheet": "a"}), STUDY)["study"]
    study.require("factor", True, "anything")
    with pytest.raises(InputError, match=r"^factor must be below 3, not 9\.$"):
        study.require("factor", False, "below 3")
    study.no_effect("factor", when=False, reason="ever")
    study.no_effect("count", "factor", "absent", when=True, reason="today")
    assert shown == [
        "⚠ Warning: Setting options has no effect without data.",
        "⚠ Warning: Setting factor has no effect today.",
    ]


def test_a_storm_far_above_the_rest_is_warned_of_once(shown, write_station):
    record = write_station(Path("a.csv"))
    record["1992-08-23":"1992-08-25"] = [45, 70, 45]
    session(OWN, STUDY)["study"].maxima(record)
    assert " ".join(shown).count("The highest maximum, 70.0") == 1


def test_the_headline_and_its_table_are_kept_beside_the_summary():
    study = session(OWN, STUDY)["study"]
    table = pd.DataFrame({"speed": [30.04]}, pd.Index([50], name="years"))
    study.finish({"n": pd.Series([3]).sum()}, headline="It is 30.", table=table)
    record = json.loads(Path("out/run.json").read_bytes())
    assert (record["summary"], record["headline"]) == ({"n": 3}, "It is 30.")
    assert record["headline_table"].split() == ["years", "speed", "50", "30.0"]


def test_under_a_shipped_name_a_users_file_is_refused_before_any_work():
    Path("years.csv").write_text("mine")
    with pytest.raises(InputError, match=r"years\.csv was not written by windlib"):
        session(SHIPPED, injected(output_dir="."), STUDY.replace("mine", "site_report"))


def test_under_any_other_name_a_file_is_refused_when_its_name_is_first_used():
    Path("years.csv").write_text("mine")
    start = [SHIPPED, injected(output_dir="."), STUDY, TABLE.format("other")]
    session(*start, "study.finish()")
    with pytest.raises(InputError, match=r"years\.csv was not written"):
        session(*start, TABLE.format("years"))
    assert Path("years.csv").read_text() == "mine"
    with pytest.raises(InputError, match=r"Other\.csv would replace other\.csv"):
        session(*start, TABLE.format("Other"))
    with pytest.raises(InputError, match="cannot name a file"):
        session(*start, TABLE.format("../up"))


def test_an_edit_is_told_and_a_saved_notebook_in_the_folder_stays(shown):
    Folder(Path("out")).publish({"a.csv": b"1", "mine.ipynb": b"{}", "mine.html": b"old"}, {})
    Path("out/a.csv").write_text("edit")
    session(OWN, STUDY, TABLE.format("a"), "study.finish()")
    assert shown == [
        f"Note: {Path('out/a.csv')} had been edited, and was set aside as a.edited.csv."
    ]
    names = sorted(path.name for path in Path("out").iterdir())
    assert names == ["a.csv", "a.edited.csv", "mine.ipynb", "run.json"]


def test_figures_are_also_saved_as_pdf_and_svg_and_the_same_each_time(monkeypatch):
    draw = (
        "from windlib import plots\nfigure, ax = plots.figure()\nax.plot([1, 2], 'o')\n"
        "study.figure(1, figure, 'A line', basis='simulated')\nstudy.finish()"
    )
    for folder, epoch in [("a", "0"), ("b", "1000000")]:
        monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)  # what matplotlib takes for the time
        session(OWN, injected(figure_formats="pdf,svg", output_dir=folder), STUDY, draw)
    for suffix, mark in {"png": b"PNG", "pdf": b"%PDF", "svg": b"<svg"}.items():
        first, second = (Path(folder, f"figure_1.{suffix}").read_bytes() for folder in "ab")
        assert mark in first[:300]
        assert first == second


def test_a_formula_that_differs_from_the_library_gives_both_results():
    Study.check("loc and scale", [25, 3.0000001], {"loc": 25.0, "scale": 3.0})
    with pytest.raises(
        AssertionError, match=r"scale, this cell gives 25, 2\.5 and windlib gives 25, 3"
    ):
        Study.check("loc and scale", [25, 2.5], {"loc": 25.0, "scale": 3.0})
