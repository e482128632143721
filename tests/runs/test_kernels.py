"""Kernels and workers that freeze, die or lose their parent. All are started here."""

import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import psutil
import pytest

from windlib.cli import main
from windlib.errors import RunError
from windlib.runs import kernels

pytestmark = pytest.mark.usefixtures("here")
BATCH = ["batch", "a.csv", "b.csv", "--notebook", "a.ipynb", "--jobs", "1"]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@posix
def test_a_frozen_kernel_is_stopped_but_a_busy_one_is_not(write_notebook, monkeypatch, capfd):
    monkeypatch.setattr(kernels, "SILENT_SECONDS", 3)
    holds_the_gil = "import ctypes, os, signal\nctypes.PyDLL(None).sleep(5)"
    write_notebook(Path("a.ipynb"), holds_the_gil, "os.kill(os.getpid(), signal.SIGSTOP)")
    before = set(psutil.Process().children())
    assert main(["run", "a.ipynb"]) == 1
    (line,) = capfd.readouterr().err.splitlines()
    assert "froze in cell 2" in line
    assert set(psutil.Process().children()) <= before
    assert not Path("results").exists()


def test_a_long_cell_is_told_of_and_a_timeout_ends_it(write_notebook, monkeypatch, capfd, caplog):
    monkeypatch.setattr(kernels, "NOTICE_SECONDS", 1)
    write_notebook(Path("a.ipynb"), "import time\ntime.sleep(100)")
    assert main(["run", "a.ipynb", "--timeout", "2"]) == 1
    assert "a.ipynb has been in cell 1 for 1 s" in caplog.text
    assert "Cell 1 was stopped at the --timeout of 2 s" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("bases", "status", "words"),
    [
        ("FitError", 2, "No good."),
        ("InputError, OSError", 1, "Cell 2 (raise Mine('No good.')...) raised Mine: No good."),
    ],
    ids=["bad input", "network fault"],
)
def test_an_errors_kind_and_not_its_name_sets_the_status(
    write_notebook, capfd, bases, status, words
):
    define = f"from windlib.errors import FitError, InputError\nclass Mine({bases}): ..."
    write_notebook(Path("a.ipynb"), define, "raise Mine('No good.')", "open('went on', 'w')")
    assert main(["run", "a.ipynb"]) == status
    assert capfd.readouterr().err.splitlines() == [f"windlib: {words}"]
    assert not Path("went on").exists()


def test_a_kernel_that_dies_on_starting_gets_one_line(here, write_notebook, monkeypatch, capfd):
    (here / "broken").mkdir()
    (here / "broken/ipykernel_launcher.py").write_text("raise ImportError('no zmq here')")
    monkeypatch.setenv("PYTHONPATH", str(here / "broken"))
    assert main(["run", str(write_notebook(Path("a.ipynb"), "x = 1"))]) == 1
    (line,) = capfd.readouterr().err.splitlines()
    assert "did not start (ImportError: no zmq here)" in line


@posix
@pytest.mark.parametrize(
    ("words", "name"), [(BATCH, "SIGTERM"), (BATCH, "SIGKILL"), (["run", "a.ipynb"], "SIGTERM")]
)
def test_workers_and_kernels_end_with_their_command(write_notebook, words, name):
    stuck = "import ctypes\nopen('started', 'w').close()\nctypes.PyDLL(None).sleep(200)"
    write_notebook(Path("a.ipynb"), "data = None", stuck)
    command = [sys.executable, "-m", "windlib", *words]
    with Path("log").open("wb") as log:
        parent = psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT)
    family = [parent]
    try:
        assert wait_until(Path("started").exists)
        family += parent.children(recursive=True)
        assert any("ipykernel_launcher" in process.cmdline() for process in family)
        parent.send_signal(getattr(signal, name))
        status = parent.wait(30)
        assert wait_until(lambda: all(map(has_ended, family)), 15)
    finally:
        for process in family:
            if not has_ended(process):
                process.kill()
    if name == "SIGTERM":
        assert status == 143
        assert "Traceback" not in Path("log").read_text()


def test_notebooks_that_share_a_kernel_share_no_variables_and_survive_a_failure(tmp_path):
    def shown(executor, source):
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
        (cell,) = executor.execute(notebook, tmp_path / "n.ipynb", {}).cells
        return cell.outputs[0].text.split()

    look = "import os; print(os.getpid(), 'left' in globals(), len(In)); left = 1"
    with kernels.Executor() as executor:
        first = shown(executor, look)
        assert shown(executor, look) == first == [first[0], "False", "2"]
        with pytest.raises(RunError, match="died in cell 1"):
            shown(executor, "import os; os._exit(1)")
        assert shown(executor, look)[0] != first[0]
