"""The files that release 0.1 wrote above its runs, and kept no record of."""

import tarfile
from pathlib import Path

import pandas as pd
import pytest

from windlib.cli import main
from windlib.runs import jobs, pools, runner

RERUNS = {
    "tables": ["batch", "lisbon.csv", "--tables-only"],
    "reproduce": ["reproduce", "kanyakumari_estimators"],
}


@pytest.fixture(autouse=True)
def stored(root, here, monkeypatch):
    with tarfile.open(root / "tests/release_0_1/folders.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            Path(member.name).parent.mkdir(parents=True, exist_ok=True)
            Path(member.name).write_bytes(archive.extractfile(member).read())
    # Neither the notebooks nor the papers' numbers are at issue, and they take long.
    monkeypatch.setattr(runner, "run", lambda *_, **__: None)
    monkeypatch.setattr(pools, "locally", lambda todo, _: (jobs.Outcome(j, {}, "-") for j in todo))
    for name in ("ledger", "claims"):
        monkeypatch.setattr(f"windlib.papers.{name}.{name}", lambda: pd.DataFrame({"a": [1]}))
    monkeypatch.setattr("windlib.papers.index.index_page", lambda *_: b"new")


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("tables/summary.csv", "39.84884", "39.84885"),
        ("tables/summary.csv", "lisbon.csv,ok", "Lisboa,ok"),
        ("tables/summary.csv", "name,status", "place,status"),
        ("tables/summary.csv", "96ec14540b\n", "96ec14540b\nmy note\n"),
        ("tables/index.html", "<td>39.8</td>", "<td>40</td>"),
        ("tables/index.html", "16px", "18px"),
        ("tables/index.html", "</body>", "my note</body>"),
        ("reproduce/ledger.csv", "0.9163730886", "0.9163730887"),
        ("reproduce/index.html", "</body>", "my note</body>"),
        ("reproduce/index.html", "Read the notebook", "Lies das Notebook"),
    ],
)
def test_an_edit_is_set_aside(capsys, name, old, new):
    path = Path(name)
    assert old.encode() in path.read_bytes()
    edited = path.read_bytes().replace(old.encode(), new.encode())
    path.write_bytes(edited)
    main([*RERUNS[path.parent.name], "--out", str(path.parent)])
    assert path.with_stem(f"{path.stem}.edited").read_bytes() == edited
    assert f"{path} had been edited" in capsys.readouterr().out


def test_a_batch_that_is_interrupted_still_knows_them_as_unedited(monkeypatch, capsys):
    def change_the_evidence(*_):
        next(Path("tables").glob("*/run.json")).unlink()
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(pools, "locally", change_the_evidence)
        assert main([*RERUNS["tables"], "--out", "tables"]) == 130
    main([*RERUNS["tables"], "--out", "tables"])
    assert "Failed" in Path("tables/index.html").read_text(encoding="utf-8")
    assert list(Path("tables").glob("*edited*")) == []
