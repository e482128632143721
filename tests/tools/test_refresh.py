import runpy
import shutil
import subprocess

import pytest

from windlib.errors import InputError
from windlib.runs import runner

NAME = "site_report"


@pytest.mark.skipif(not shutil.which("git"), reason="git is absent")
def test_a_refresh_replaces_only_what_git_or_the_last_refresh_holds(root, tmp_path, monkeypatch):
    refresh = runpy.run_path(str(root / "tools/refresh.py"))["refresh"]
    notebook, figures = tmp_path / f"{NAME}.ipynb", tmp_path / "figures" / NAME
    monkeypatch.setitem(refresh.__globals__, "ROOT", tmp_path)
    monkeypatch.setitem(refresh.__globals__, "notebook_path", lambda _: notebook)

    def run(text):
        files = dict.fromkeys(["years.csv", notebook.name, f"{NAME}.html"], text.encode())
        monkeypatch.setattr(runner, "execute", lambda *_: (files, {}))
        return refresh(NAME)

    notebook.write_text("0")
    figures.mkdir(parents=True)
    for name in ("years.csv", "stale.csv"):
        (figures / name).write_text("0")
    for words in (["init", "-q"], ["add", "figures"]):
        subprocess.run(["git", *words], cwd=tmp_path, check=True, capture_output=True)
    (figures / "notes.txt").write_text("mine")

    assert run("1") + run("2") == []
    (figures / "years.csv").write_text("edit")
    assert len(run("3")) == 1
    found = {path.name: path.read_text() for path in figures.iterdir()}
    assert found == {"years.csv": "3", "years.edited.csv": "edit", "notes.txt": "mine"}
    assert notebook.read_text() == "3"

    (figures / "design_speeds.csv").write_text("mine")
    with pytest.raises(InputError, match=r"design_speeds\.csv was not written"):
        run("4")
