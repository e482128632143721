"""What users stored with release 0.2 still opens, whole."""

import json
from pathlib import Path

import pandas as pd
import pytest

import windlib as wl
from windlib import cli

RERUNS = {
    "site": ["site", "lisbon.csv"],
    "batch": ["batch", "lisbon.csv"],
    "tables": ["batch", "lisbon.csv", "--tables-only"],
    "reproduce": ["reproduce", "kanyakumari_estimators"],
}


@pytest.mark.parametrize("folder", RERUNS)
def test_a_rerun_keeps_every_file_column_and_key(stored, capsys, folder):
    def keys(path):
        record = json.loads(path.read_bytes())
        return {*record, *record["files"], *record["summary"]}

    # corpus.csv copies out our stored scores, which follow the claims that we judge.
    tables = [path for path in Path(folder).rglob("*.csv") if path.name != "corpus.csv"]
    columns = {path: set(pd.read_csv(path)) for path in tables}
    records = {path: keys(path) for path in Path(folder).rglob("run.json")}

    assert cli.main([*RERUNS[folder], "--out", folder]) == 0

    assert "aside" not in "".join(capsys.readouterr())
    for path, released in columns.items():
        assert released <= set(pd.read_csv(path)), path
    for path, released in records.items():
        assert released <= keys(path), path


def test_pickled_results_give_what_they_gave():
    stored = pd.read_pickle(Path(__file__).with_name("lisbon.pickle.xz"))
    speeds = {name: model.return_level(50) for name, model in stored["models"].items()}
    assert speeds == pytest.approx(stored["speeds"])
    assert stored["trend"].at(year=1970).return_level(50) == pytest.approx(stored["trend speed"])
    assert stored["report"].headline == wl.analyse_site(stored["record"]).headline
    interval = wl.confidence_interval(stored["models"]["fit"], 50)
    assert [*interval] == pytest.approx([*stored["interval"]])
