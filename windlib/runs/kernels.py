"""Executing a notebook through papermill, on this environment's own Python, under watch."""

import asyncio
import logging
import os
import sys
import tempfile
import threading
from collections.abc import Mapping
from contextlib import ExitStack, nullcontext, suppress
from pathlib import Path
from typing import IO, Any

import nbformat
import papermill
import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop, run_sync

from windlib.errors import InputError, RunError
from windlib.runs import lifetime

START_SECONDS = 60  # that a kernel may take to start
SILENT_SECONDS = 20  # without a heartbeat, after which a kernel counts as frozen
NOTICE_SECONDS = 60  # in one cell, after which the user is told; then at twice as many, and so on
_RESET = "get_ipython().reset(); __import__('gc').collect()"
_log = logging.getLogger("windlib")
_running: set["_Kernel"] = set()


class _Kernel(AsyncKernelManager):
    """Starts the running interpreter, whichever kernels the user has registered, and watches it."""

    def __init__(self, path: Path, timeout: float | None, log: IO[bytes]) -> None:
        super().__init__()
        self.cell = 0  # how many code cells it has been given
        self.stopped_because = ""
        self.own_client: Any = None
        self.path, self._timeout, self._stderr = path, timeout, log
        self._done = threading.Event()
        self._watcher: threading.Thread | None = None

    @property
    def kernel_spec(self) -> KernelSpec:
        # -P: a numpy.py or windlib/ in the user's folder must not shadow the installed one
        launch = [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        settings = [
            "--IPKernelApp.log_level=CRITICAL",
            "--InteractiveShellApp.ignore_cwd=True",
            f"--InteractiveShellApp.extra_extensions={lifetime.__name__}",
        ]
        return KernelSpec(argv=launch + settings, language="python", display_name="windlib")

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        environment = os.environ | {
            lifetime.PARENT: str(os.getpid()),
            lifetime.NOTEBOOK_FOLDER: str(self.path.resolve().parent),
        }
        if environment.get("PYTHONPATH"):  # the launcher drops a first entry that is the cwd
            environment["PYTHONPATH"] = os.devnull + os.pathsep + environment["PYTHONPATH"]
        await super().start_kernel(**options, env=environment, stderr=self._stderr)
        _running.add(self)

    def client(self, **options: Any) -> Any:
        self.own_client = super().client(**options)
        return self.own_client

    async def forget(self, **_: Any) -> None:
        """Clear the variables and the history that an earlier notebook has left."""
        if self.cell:
            self.cell = 0
            await self.own_client.execute(_RESET, silent=True, reply=True)

    def on_cell(self, **_: Any) -> None:
        self.cell += 1
        if self._watcher is None:
            self._watcher = threading.Thread(target=self._watch, daemon=True)
            self._watcher.start()

    def _watch(self) -> None:
        """Stop a kernel that is frozen or out of time, and tell of a cell that takes long.

        A kernel answers heartbeats even while it computes. Seconds are counted, not read from a
        clock, so that a laptop's sleep is not held against it.
        """
        cell = seconds = silent = 0
        notice_at = NOTICE_SECONDS
        while not self._done.wait(1):
            if self.cell != cell:
                cell, seconds, notice_at = self.cell, 0, NOTICE_SECONDS
            seconds += 1
            silent = 0 if self._heart_beats() else silent + 1
            if silent >= SILENT_SECONDS:
                self.kill(f"The kernel froze in cell {cell}: it did not answer for {silent} s.")
            elif self._timeout is not None and seconds >= self._timeout:
                self.kill(f"Cell {cell} was stopped at the --timeout of {self._timeout:g} s.")
            elif seconds >= notice_at:
                words = "%s has been in cell %d for %d s; --timeout sets a limit."
                _log.warning(words, self.path.name, cell, seconds)
                notice_at *= 2

    def _heart_beats(self) -> bool:
        return self._done.is_set() or bool(self.own_client.hb_channel.is_beating())

    def kill(self, because: str = "") -> None:
        """End the kernel, and what it has started, at once. Any thread may call this."""
        self._done.set()
        self.stopped_because = self.stopped_because or because
        process = getattr(self.provisioner, "process", None)
        if process is not None and process.poll() is None:
            with suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
            process.kill()
            process.wait()

    def rest(self) -> None:
        """Stop watching and listening, until the next notebook."""
        self._done.set()
        if self._watcher is not None:
            self._watcher.join()
        if self.own_client is not None and self.own_client.channels_running:
            self.own_client.stop_channels()
        self._done, self._watcher = threading.Event(), None

    def close(self) -> None:
        """Let a kernel that still lives exit in its own way, and free its sockets and files."""
        self.rest()
        if run_sync(self.is_alive)():
            self.shutting_down = True
            run_sync(self.request_shutdown)()
            run_sync(self.finish_shutdown)(pollinterval=0.01)
        run_sync(self.cleanup_resources)()
        _running.discard(self)

    def death(self) -> RunError:
        """Why the kernel has gone, with its last words if it had any."""
        if self.stopped_because:
            return RunError(self.stopped_because)
        if self.cell:
            return RunError(f"The kernel died in cell {self.cell}: killed, or out of memory.")
        self._stderr.seek(0)
        lines = self._stderr.read().decode(errors="replace").strip().splitlines()
        last_words = f" ({lines[-1].strip()})" if lines else ""
        return RunError(
            f"The kernel did not start{last_words}; check that {sys.executable} -m "
            "ipykernel_launcher runs."
        )


def stop_all() -> None:
    """Kill this process's kernels, so that the threads which wait on them end."""
    for kernel in list(_running):
        kernel.kill("Interrupted.")


class Executor(ExitStack):
    """Executes notebooks of one folder in turn, within one thread and one `with` block.

    They share a kernel until one fails, since a third of a short run goes into its imports. That
    suits only notebooks that change nothing but their own variables, as the papers' do.
    """

    _kernel: _Kernel | None = None

    def execute(
        self,
        notebook: nbformat.NotebookNode,
        path: Path,
        parameters: Mapping[str, Any],
        timeout: float | None = None,
    ) -> nbformat.NotebookNode:
        """The notebook with its outputs. A cell's InputError is raised; all else is a RunError."""
        if self._kernel is None:
            self.callback(_close_loop)
            log = self.enter_context(tempfile.TemporaryFile())  # noqa: SIM115 (this is a stack)
            self._kernel = _Kernel(path, timeout, log)
            self.callback(self._kernel.close)
            self.callback(setattr, self, "_kernel", None)
        self._kernel.path = path
        try:
            executed = _through_papermill(notebook, parameters, self._kernel)
        except BaseException:
            self.close()
            raise
        self._kernel.rest()
        return executed


def execute(
    notebook: nbformat.NotebookNode,
    path: Path,
    parameters: Mapping[str, Any],
    timeout: float | None = None,
    executor: Executor | None = None,
) -> nbformat.NotebookNode:
    """`Executor.execute`, by default in a kernel of its own."""
    with nullcontext(executor) if executor else Executor() as chosen:
        return chosen.execute(notebook, path, parameters, timeout)


def _through_papermill(
    notebook: nbformat.NotebookNode, parameters: Mapping[str, Any], kernel: _Kernel
) -> nbformat.NotebookNode:
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    try:
        return papermill.execute_notebook(
            notebook,
            None,
            parameters=dict(parameters),
            kernel_name="python3",
            language="python",
            progress_bar=False,
            start_timeout=START_SECONDS,
            km=kernel,
            on_notebook_start=kernel.forget,
            on_cell_execute=kernel.on_cell,
        )
    except papermill.PapermillExecutionError as error:
        for ours in (InputError, RunError):
            if error.ename == ours.__name__:
                raise ours(error.evalue) from error
        beginning = error.source.strip().partition("\n")[0][:40]
        words = f"Cell {error.exec_count} ({beginning}...) raised {error.ename}: {error.evalue}"
        raise RunError(words) from error
    except (RuntimeError, TimeoutError) as error:  # how nbclient reports a kernel's death
        failure = kernel.death()
        kernel.kill()
        raise failure from error
    except BaseException:
        kernel.kill()
        raise
    finally:
        _cancel_tasks()


def _cancel_tasks() -> None:
    """End what nbclient was waiting for, which would otherwise fail later, with a traceback."""
    loop = ensure_event_loop()
    if not loop.is_running() and (tasks := asyncio.all_tasks(loop)):
        for task in tasks:
            task.cancel()
        loop.run_until_complete(asyncio.gather(*tasks, return_exceptions=True))


def _close_loop() -> None:
    """Close a side thread's event loop, which papermill would leave open."""
    loop = ensure_event_loop()
    if not loop.is_running() and threading.current_thread() is not threading.main_thread():
        loop.close()
