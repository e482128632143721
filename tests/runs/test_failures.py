"""A folder holds one whole run whatever fails, and a batch records only what its own code gave."""

import errno
import importlib
import os
import pickle
import sys
import types
from pathlib import Path

import pytest

from windlib.cli import main
from windlib.errors import RunError
from windlib.runs import jobs, pools, results
from windlib.runs.folders import Folder

OLD = {"a.csv": b"old a", "b.csv": b"old b", "edited.csv": b"old", "stale.csv": b"old"}
NEW = {"a.csv": b"new a", "b.csv": b"new b", "edited.csv": b"new", "more.csv": b"new"}


def everything(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def earlier(tmp_path):
    Folder(tmp_path).publish(OLD, {"notebook": "n"})
    (tmp_path / "edited.csv").write_text("mine")
    return everything(tmp_path)


@pytest.mark.parametrize("name", [*OLD, "more.csv", "run.json"])
def test_a_file_that_is_held_open_leaves_the_old_run_whole(tmp_path, earlier, monkeypatch, name):
    replace = Path.replace

    def as_on_windows(source, target):
        if tmp_path / name in (source, target):
            raise PermissionError(errno.EACCES, "It is being used by another process")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(RunError, match=f"{name} cannot be replaced"):
        Folder(tmp_path).publish(NEW, {"notebook": "n"})
    assert everything(tmp_path) == earlier


def no_room(*_):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def test_a_full_disk_is_named_and_leaves_the_old_run_whole(tmp_path, earlier, monkeypatch):
    monkeypatch.setattr(Path, "write_bytes", no_room)
    with pytest.raises(RunError, match=f"no room to write in {tmp_path}:"):
        Folder(tmp_path).publish(NEW, {"notebook": "n"})
    assert everything(tmp_path) == earlier


def test_a_full_disk_leaves_no_empty_copy_of_a_notebook(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(Path, "read_bytes", no_room)
    assert main(["notebooks", str(tmp_path)]) == 1
    assert f"no room to write in {tmp_path}" in capsys.readouterr().err
    assert everything(tmp_path) == {}


def planned(root, out, count=1):
    listing = out / "runs.yaml"
    lisbon = root / "data/measured/lisbon_annual_maximum.csv"
    listing.write_text("".join(f"- {{name: s{i}, data: '{lisbon}'}}\n" for i in range(count)))
    return jobs.plan([listing], "site_report", {}, out, only_tables=True)


def test_a_worker_with_other_code_refuses_the_job(root, tmp_path, monkeypatch):
    (job,) = planned(root, tmp_path)
    with monkeypatch.context() as other:
        other.setattr(jobs, "_AS_LOADED", ["another release"])
        assert "differs from the one that planned" in jobs.work(job).error
    assert not job.folder.exists()
    assert not jobs.work(job).error
    assert results.read_manifest(job.folder)["code"] == jobs.fingerprint("site_report")


GREEDY = """
from windlib.runs import plans

def fail(*_):
    raise MemoryError

class Text(str):
    def startswith(self, *_):
        plans.plan = fail  # the process never gets its memory back
        fail()
"""


def test_a_memory_error_does_not_fail_the_later_jobs(root, tmp_path, monkeypatch):
    (tmp_path / "greedy.py").write_text(GREEDY)
    monkeypatch.syspath_prepend(tmp_path)
    first, *later = planned(root, tmp_path, 3)
    greedy = {"station": importlib.import_module("greedy").Text("any")}
    first = first._replace(parameters=first.parameters | greedy)
    errors = {each.job.name: each.error for each in pools.locally([first, *later], 1)}
    assert errors == {"s0": jobs.OUT_OF_MEMORY, "s1": "", "s2": ""}


def test_a_clusters_task_needs_no_windlib_to_arrive_and_refuses_an_old_one(monkeypatch):
    sent = pytest.importorskip("cloudpickle").dumps(pools._task())
    monkeypatch.setitem(sys.modules, "windlib.runs.pools", None)
    monkeypatch.setitem(sys.modules, "windlib.runs.jobs", types.SimpleNamespace(work=print))
    assert pickle.loads(sent)(b"") is None
