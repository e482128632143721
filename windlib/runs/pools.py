"""Doing a batch's jobs side by side: in processes of this machine, or on a dask cluster."""

import gc
import importlib
import logging
import multiprocessing
import os
import pickle
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, as_completed, wait
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from windlib.errors import InputError, RunError
from windlib.runs import lifetime
from windlib.runs.jobs import OTHER_CODE, OUT_OF_MEMORY, Job, Outcome, work

CONNECT_SECONDS = 10
WORKERLESS_SECONDS = 30  # for which a scheduler with no workers is awaited, unless told otherwise
_log = logging.getLogger("windlib")


def cores() -> int:
    """How many cores this process may use."""
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def share_cores() -> None:
    """Keep the processes to come from starting a thread a core, as together they fill the cores."""
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # glibc would hand the memory of each passing array back to the system, and fetch it again.
    os.environ.setdefault("MALLOC_TOP_PAD_", str(2**23))


def locally(jobs: Sequence[Job], workers: int) -> Generator[Outcome, None, None]:
    """The jobs' outcomes as they come, from so many processes."""
    share_cores()
    while jobs:
        done = set()
        for outcome in _until_a_process_dies(jobs, workers):
            done.add(outcome.job.folder)
            yield outcome
        lost = [job for job in jobs if job.folder not in done]
        if lost and len(jobs) == 1:
            yield Outcome(jobs[0], {}, "Its process died, most likely for lack of memory.")
            return
        # A dead process takes the pool with it. Those that were running are tried again alone.
        for job in lost[:workers]:
            yield from locally([job], 1)
        jobs = lost[workers:]


def _work_or_die(job: Job) -> Outcome:
    """A MemoryError can leave a process with no room, or half an import: it takes no more jobs."""
    outcome = work(job)
    if outcome.error == OUT_OF_MEMORY:
        os._exit(1)
    return outcome


def _until_a_process_dies(jobs: Sequence[Job], workers: int) -> Generator[Outcome, None, None]:
    context = multiprocessing.get_context("spawn")
    task = work if len(jobs) == 1 else _work_or_die
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(workers, context, lifetime.start_worker, (os.getpid(),)) as pool:
        try:
            for future in as_completed([pool.submit(task, job) for job in jobs]):
                if not isinstance(future.exception(), BrokenProcessPool):
                    yield future.result()
        except BrokenProcessPool:  # one died while the jobs were being handed in
            return
        except BaseException:  # on Ctrl-C the pool would first finish all that it has queued
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


def on_cluster(
    jobs: Sequence[Job], scheduler: str, patience: float | None
) -> Generator[Outcome, None, None]:
    """The jobs' outcomes as they come, from the workers of a dask scheduler.

    `patience` is the seconds to wait while it has no workers.
    """
    patience = patience or WORKERLESS_SECONDS
    with _connect(scheduler) as client:
        executor = client.get_executor(pure=False)
        pending = {executor.submit(_task(), pickle.dumps(job)): job for job in jobs}
        workerless = 0  # seconds
        try:
            while pending and workerless < patience:
                done, _ = wait(pending, timeout=1, return_when=FIRST_COMPLETED)
                for future in done:
                    yield _outcome(future, pending.pop(future))
                workerless = 0 if done or _has_workers(client) else workerless + 1
                if workerless == 1:
                    _log.warning("%s has no workers; waiting %g s for one.", scheduler, patience)
        finally:
            for future in pending:
                future.cancel()
    words = (
        f"The dask scheduler at {scheduler} had no workers for {patience:g} s; start one, or "
        "wait longer by --timeout."
    )
    if len(pending) == len(jobs):
        raise RunError(words)
    for job in pending.values():
        yield Outcome(job, {}, words)


def _task() -> Callable[[bytes], Outcome | None]:
    """What a cluster's worker does with a pickled job. None means that its windlib is unfit.

    A worker dies of a task that it cannot unpickle, so this one is sent whole, as an inner function
    is, and holds nothing of windlib's.
    """

    def work_if_same_code(job: bytes) -> Any:
        try:
            jobs = importlib.import_module("windlib.runs.jobs")
        except ImportError:
            return None
        if not hasattr(jobs, "check_code"):  # before release 0.3, a worker took any job
            return None
        outcome = jobs.work(pickle.loads(job))
        if outcome.error == jobs.OUT_OF_MEMORY:
            gc.collect()  # a cluster's process is not ours to end
        return outcome

    return work_if_same_code


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        words = "--scheduler needs dask; install this package's 'cluster' extra."
        raise InputError(words) from error
    try:
        return Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        raise InputError(f"{scheduler} is no address; write it as tcp://HOST:PORT.") from error
    except OSError as error:
        raise RunError(f"No dask scheduler answers at {scheduler}; check the address.") from error


def _has_workers(client: Any) -> bool:
    try:
        return bool(client.sync(client.scheduler.ncores, callback_timeout=CONNECT_SECONDS))
    except Exception:  # a scheduler that has gone raises many kinds, and has no workers either
        return False


def _outcome(future: Future[Outcome | None], job: Job) -> Outcome:
    try:
        return future.result() or Outcome(job, {}, OTHER_CODE)
    except Exception as error:
        return Outcome(job, {}, f"The cluster lost this job: {error}")
