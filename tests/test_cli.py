import hashlib
import json
import os
import re
import subprocess
import sys
from urllib.parse import unquote

import pandas as pd
import pytest

from windlib.cli import main
from windlib.errors import RunError
from windlib.runs import runner
from windlib.runs.folders import Folder

GOOD = "year,speed (m/s)\n" + "".join(f"{1990 + i},{20 + i * 7 % 11}\n" for i in range(25))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my results")
    (folder / "a station.csv").write_text(GOOD)
    assert main(["site", str(folder / "a station.csv"), "--out", str(folder / "out")]) == 0
    return folder / "out"


def test_a_report_records_its_input_parameters_and_versions(earlier):
    page = (earlier / "site_report.html").read_text(encoding="utf-8")
    assert hashlib.sha256((earlier.parent / "a station.csv").read_bytes()).hexdigest() in page
    assert "start_month = 1" in page
    assert f"pandas = {pd.__version__}" in page
    assert "<math" in page
    assert not re.search(r'(src|href)="(https?:)?//', page)


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        (GOOD, ["-p", "retrun_periods", "50"], "did you mean 'return_periods'"),
        (GOOD, ["--return-periods", "1"], "above 1"),
        (GOOD, ["--colum", "a"], "unrecognized arguments"),
        (GOOD, ["--law", "gamma", "--method", "lieblein"], "no method 'lieblein' for gamma"),
        (GOOD, ["--column", "gust"], "gust"),
        (None, [], "wind.csv"),
    ],
    ids=["misspelt", "period", "flag", "model", "column", "file"],
)
def test_bad_input_gets_one_line_and_loses_nothing(
    earlier, tmp_path, capfd, text, arguments, cause
):
    before = contents(earlier)
    if text:
        (tmp_path / "wind.csv").write_text(text)
    assert main(["site", str(tmp_path / "wind.csv"), *arguments, "--out", str(earlier)]) == 2
    (line,) = capfd.readouterr().err.splitlines()
    assert cause in line
    assert contents(earlier) == before


def test_one_notebooks_failure_stops_no_other(tmp_path, monkeypatch, capsys):
    run = runner.run

    def fail_one(name, *rest, **options):
        if name == "monthly_maxima":
            raise RunError("Cell 3 broke.")
        return run(name, *rest, **options)

    monkeypatch.setattr(runner, "run", fail_one)
    names = ["monthly_maxima", "kanyakumari_estimators"]
    assert main(["reproduce", *names, "--out", str(tmp_path)]) == 1
    assert "monthly_maxima" in capsys.readouterr().err
    assert len(pd.read_csv(tmp_path / "ledger.csv")) > 830
    index = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "Cell 3 broke." in index
    links = {unquote(link) for link in re.findall(r'(?:src|href)="([^#"][^"]*)"', index)}
    assert {f"{names[1]}/{file}" for file in ("figure_1.png", "table_3.csv")} <= links
    assert [link for link in links if not (tmp_path / link).is_file()] == []


def test_copied_notebooks_run_in_plain_papermill_and_are_not_overwritten(tmp_path):
    assert main(["notebooks", str(tmp_path)]) == 0
    assert main(["notebooks", str(tmp_path)]) == 2
    kernel = tmp_path / "kernels" / "own"
    kernel.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {"argv": argv, "display_name": "own", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec))

    def papermill(*pair):
        command = [sys.executable, "-m", "papermill", "site_report.ipynb", "out.ipynb", "-k", "own"]
        env = os.environ | {"JUPYTER_PATH": str(tmp_path)}
        return subprocess.run([*command, "-p", *pair], cwd=tmp_path, env=env, capture_output=True)

    assert papermill("return_periods", "[20,30]").returncode == 0
    table = pd.read_csv(tmp_path / "results/site_report-notebook/design_speeds.csv")
    assert list(table["return period (years)"]) == [20, 30]
    misspelt = papermill("return_period", "20")
    assert misspelt.returncode != 0
    assert b"did you mean 'return_periods'" in misspelt.stderr


def test_another_station_does_not_replace_the_firsts_report(tmp_path, monkeypatch):
    def publish(name, given, folder, **record):
        Folder(folder).publish({}, {"summary": {}, "warnings": [], **record})

    monkeypatch.setattr(runner, "run", publish)
    monkeypatch.chdir(tmp_path)
    for arguments in (["a/w.csv"], ["b/w.csv"], ["a/w.csv", "--station", "x"], ["a/w.csv"]):
        assert main(["site", *arguments]) == 0
    assert main(["run", "monthly_maxima", "-p", "series", "2"]) == 0
    folders = ["monthly_maxima-custom", "site_report-w", "site_report-w-2", "site_report-w-3"]
    assert sorted(path.name for path in (tmp_path / "results").iterdir()) == folders
