"""Reproducing the papers: their notebooks side by side, then the claims, ledger and index."""

import re
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

from windlib._utils.catalogue import PAPERS, notebook_path
from windlib.errors import InputError
from windlib.runs import kernels, plans, pools, results, runner
from windlib.runs.folders import OVERVIEW, UNKNOWN, Folder

_FILES = ("claims.csv", "ledger.csv", "index.html")

# Release 0.1 kept no record of its ledger.csv and index.html, but they were the same in every run.
# These are the first digits of their checksums. The page is cut at each paper's heading, since a
# paper's part had two forms: with its results, and without.
_LEDGER_OF_0_1 = "65fd6385e3df9767"
_INDEX_OF_0_1 = [
    {"58f5f29f49c6fe5a"},
    {"e31099c5a6d083ec", "9f87b85ae10807dc"},
    {"9cc9611709be126e", "50cafa77129f1322"},
    {"c524c00a295c98c0", "bc3ee8f2f1194b71"},
    {"6fe5daedb6fbe1fd", "6c04435adff6bf86"},
    {"c8d9705e7ed5a81f", "c7d0cf93b8ffa6d9"},
]


def reproduce(
    papers: Sequence[str],
    out: Path,
    tell: Callable[[str], None],
    given: Mapping[str, Any] | None = None,
    timeout: float | None = None,
) -> dict[str, str]:
    """Run the papers' notebooks. Returns the reason for each one that failed.

    `papers` are their names, and none means all. `out` gets the index, and a folder for each.
    `tell` is called with each line of progress. `given` are parameters for every notebook, and
    `timeout` is the seconds that one cell may take.
    """
    if unknown := [paper for paper in papers if paper not in PAPERS]:
        raise InputError(f"There is no paper {unknown[0]!r}; choose from {', '.join(PAPERS)}.")
    papers = _longest_first(papers or PAPERS)
    given = given or {}
    folder = Folder(out, OVERVIEW, presumed={} if (out / OVERVIEW).exists() else _unrecorded(out))
    folder.check(_FILES)
    for paper in papers:
        planned = plans.plan(paper, given)
        Folder(out / paper, inputs=planned.reads).check(planned.writes)
    failures: dict[str, str] = {}

    def run(paper: str, executor: kernels.Executor) -> None:
        step, start = f"[{papers.index(paper) + 1}/{len(papers)}] {paper}", time.monotonic()
        tell(f"{step}: running")
        try:
            runner.run(paper, given, out / paper, timeout=timeout, executor=executor)
        except Exception as error:  # whatever stops one notebook must not stop the others
            failures[paper] = str(error)
            tell(f"{step}: FAILED. {error}")
        else:
            tell(f"{step}: done in {time.monotonic() - start:.0f} s")
            for notice in (results.read_manifest(out / paper) or {}).get("notices", ()):
                tell(f"Note: {notice}")

    def run_in_turn() -> None:
        with kernels.Executor() as executor, suppress(IndexError):  # of an empty queue
            while True:
                run(waiting.popleft(), executor)

    pools.share_cores()
    waiting = deque(papers)
    with ThreadPoolExecutor(pools.cores()) as pool:  # each thread only waits on its kernel
        running = [pool.submit(run_in_turn) for _ in range(pools.cores())]
        try:
            # Only now, so that the kernels need not wait for pandas to load
            from windlib.papers import claims, index, ledger
            from windlib.runs.tables import csv_bytes

            numbers, conclusions = ledger.ledger(), claims.claims()
            for future in running:
                future.result()
        except BaseException:
            waiting.clear()
            _abandon(running)
            raise
    files = {
        "claims.csv": csv_bytes(conclusions),
        "ledger.csv": csv_bytes(numbers, digits=10),
        "index.html": index.index_page(numbers, out, failures),
    }
    for notice in folder.publish(files, {}, sweep=False):
        tell(f"Note: {notice}")
    return failures


def _abandon(runs: Sequence[Future[None]]) -> None:
    """Kill the kernels of these runs, those yet to start too."""
    while wait(runs, timeout=0.1).not_done:
        kernels.stop_all()


def _longest_first(papers: Sequence[str]) -> list[str]:
    """So that no core is left with a long one at the end.

    Most of a run's time goes into its figures, and so does most of its notebook's size.
    """
    return sorted(set(papers), key=lambda paper: notebook_path(paper).stat().st_size, reverse=True)


def _unrecorded(out: Path) -> dict[str, str]:
    """The checksums of ledger.csv and index.html, if release 0.1 wrote them into this folder."""
    paths = [out / "ledger.csv", out / "index.html"]
    table, page = (path.read_bytes() if path.is_file() else b"" for path in paths)
    parts = [results.digest(part)[:16] for part in re.split(rb"(?=<h2 id=)", page)]
    known_parts = [part in forms for part, forms in zip(parts, _INDEX_OF_0_1, strict=False)]
    unedited = {
        "ledger.csv": results.digest(table).startswith(_LEDGER_OF_0_1),
        "index.html": all(known_parts) and len(parts) == len(_INDEX_OF_0_1),
    }
    has_our_title = b"<title>Five papers on extreme wind speed, reproduced</title>" in page
    has_our_columns = table.startswith(b"paper,item,row,column,printed,recomputed,tolerance,")
    if not (has_our_title or has_our_columns):
        return {}
    found = [path for path in paths if path.is_file()]
    return {path.name: results.checksum(path) if unedited[path.name] else UNKNOWN for path in found}
