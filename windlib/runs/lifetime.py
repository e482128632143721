"""How our processes start, and that none outlives its parent, even if that one is killed."""

import atexit
import ctypes
import gc
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import TracebackType
from typing import Any

import psutil

from windlib.errors import InputError

PARENT = "WINDLIB_PARENT"  # the environment variables by which a kernel is told these things
NOTEBOOK_FOLDER = "WINDLIB_NOTEBOOK_FOLDER"
_PR_SET_PDEATHSIG = 1


def end_with(parent: int) -> None:
    """End this process when the one with this id ends."""
    if sys.platform == "linux":  # which does it even while this process is stuck or stopped
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    while any(ancestor.pid == parent for ancestor in _ancestors()):
        time.sleep(1)
    os._exit(1)


def _ancestors() -> list[psutil.Process]:
    try:
        return psutil.Process().parents()  # on Windows a launcher stands in between
    except psutil.Error:
        return []


def skip_slow_imports() -> None:
    """Spare this process a second or two where JupyterLab is installed.

    JupyterLab brings rfc3987_syntax, which builds its parsers on import. jsonschema, and so
    nbformat, loads it if it can, for a check of addresses that no notebook asks for.
    """
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


@contextmanager
def without_hadoop() -> Iterator[None]:
    """Import papermill without its reader of hdfs:// paths, which would load pyarrow and numpy."""
    is_hidden = sys.modules.setdefault("pyarrow.fs", None) is None  # type: ignore[arg-type]
    try:
        yield
    finally:
        if is_hidden:
            del sys.modules["pyarrow.fs"]


def collect_seldom() -> None:
    """Searching the libraries' objects for garbage, often and again on exit, takes a second."""
    gc.freeze()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def load_ipython_extension(shell: Any) -> None:
    """What a kernel does before its first cell."""
    end_with(int(os.environ.pop(PARENT)))
    # As in JupyterLab, a notebook may import the modules beside it. Last, they shadow nothing.
    sys.path.append(os.environ.pop(NOTEBOOK_FOLDER))
    shell.set_custom_exc((InputError,), _report_bad_input)
    collect_seldom()


def _report_bad_input(
    shell: Any, kind: type[Exception], error: Exception, trace: TracebackType, **_: Any
) -> None:
    """Report any kind of InputError under that name, since only a name leaves the kernel."""
    is_network_fault = isinstance(error, OSError)
    shell.showtraceback((kind if is_network_fault else InputError, error, trace))


def start_worker(parent: int) -> None:
    """What a batch's process does before its first job."""
    end_with(parent)
    skip_slow_imports()
    collect_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which kills this one
