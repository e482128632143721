"""What each `windlib` command does and prints. Each imports what it needs, to start quickly."""

import itertools
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from windlib._utils.catalogue import NAMES, notebook_path
from windlib.errors import InputError
from windlib.runs import folders, lifetime, notebooks, plans, results
from windlib.runs.settings import expand

# Beside the files, the parameters that say which record a run is about
_SUBJECT = ("station", "stations", "column", "sheet", "member")
_FURTHER_SUBJECT = ("where", "components")


def tell(words: str) -> None:
    """Print a line of the answer."""
    print(f"{words}\n", end="", flush=True)  # in one piece, as threads may print at once


def complain(words: object) -> None:
    """Print why something failed."""
    print(f"windlib: {words}", file=sys.stderr, flush=True)


def _tell_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        tell(f"Note: {notice}")


def reproduce(arguments: Namespace) -> int:
    with lifetime.without_hadoop():
        from windlib.papers.reproduce import reproduce

    out = arguments.out
    failures = reproduce(arguments.names, out, tell, arguments.parameters, arguments.timeout)
    tell(f"Open {out / 'index.html'}")
    if failures:
        complain(f"These notebooks failed: {', '.join(failures)}.")
    return 1 if failures else 0


def run(arguments: Namespace) -> int:
    return _run_notebook(arguments.name, arguments.parameters, arguments)


def site(arguments: Namespace) -> int:
    if "data" in arguments.parameters:
        raise InputError("site takes its data from the files that it is given; drop -p data.")
    files = [str(path) for pattern in arguments.files for path in expand(pattern)]
    return _run_notebook("site_report", arguments.parameters | {"data": files}, arguments)


def _run_notebook(notebook: str, given: Mapping[str, Any], arguments: Namespace) -> int:
    planned = plans.plan(notebook, given)
    subject = _subject(planned)
    chosen = arguments.out or given.get("output_dir")
    place = nullcontext(Path(chosen).expanduser()) if chosen else _own_folder(planned, subject)

    with lifetime.without_hadoop():
        from windlib.runs import runner

    with place as folder:
        page = runner.run(notebook, given, folder, timeout=arguments.timeout, subject=subject)
    manifest = results.read_manifest(folder) or {}
    for line in _answer(manifest):
        tell(line)
    for warning in manifest["warnings"]:
        tell(f"Warning: {warning}")
    _tell_notices(manifest.get("notices", ()))
    tell(f"Open {page}")
    return 0


def _answer(manifest: Mapping[str, Any]) -> list[str]:
    """The run's headline and its table, or else its summary, a line an entry."""

    def shown(value: Any) -> str:
        if not isinstance(value, float):
            return str(value)
        return f"{value:.1f}" if abs(value) >= 1 else f"{value:.3f}"

    headline = [manifest[key] for key in ("headline", "headline_table") if key in manifest]
    return headline or [f"{key}: {shown(value)}" for key, value in manifest["summary"].items()]


def _subject(planned: plans.Plan) -> str:
    """What a run is about. Another file, station or column must not replace its results unasked."""
    chosen = planned.given | (planned.given.get("options") or {})
    subject = [*(str(path.resolve()) for path in planned.data), *map(chosen.get, _SUBJECT)]
    subject += [chosen[key] for key in _FURTHER_SUBJECT if key in chosen]
    if planned.notebook not in NAMES:
        subject.append(str(notebooks.locate(planned.notebook).resolve()))
    return str(subject)


def _label(planned: plans.Plan) -> str:
    if planned.data:
        return f"{planned.name}-{planned.data[0].name.partition('.')[0]}"
    is_namesake = planned.name in NAMES and planned.notebook not in NAMES
    is_custom = is_namesake or planned.given.keys() - {"figure_formats"}
    return f"{planned.name}-custom" if is_custom else planned.name


@contextmanager
def _own_folder(planned: plans.Plan, subject: str) -> Iterator[Path]:
    """results/LABEL, or else LABEL-2 and so on: the first that is not another subject's.

    The folder is made at once, so that a run which starts meanwhile sees that it is taken.
    """
    label = _label(planned)
    folders.check_writable(Path("results"))
    had_results = Path("results").exists()
    numbered = (f"{label}-{number}" for number in itertools.count(2))
    for folder in (Path("results", name) for name in itertools.chain([label], numbered)):
        with suppress(FileExistsError), folders.naming_if_full(Path("results")):
            folder.mkdir(parents=True)
            break
        manifest = results.read_manifest(folder) or {}
        is_in_use = folder.is_dir() and any(folder.iterdir())
        if is_in_use and manifest.get("subject", subject) == subject:
            break
    try:
        yield folder
    except BaseException:
        with suppress(OSError):  # unless they are empty
            folder.rmdir()
            if not had_results:
                folder.parent.rmdir()
        raise


def batch(arguments: Namespace) -> int:
    from windlib.runs import jobs
    from windlib.runs.batch import run_batch

    if arguments.jobs is not None and arguments.jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {arguments.jobs}.")
    out = arguments.out
    planned = jobs.plan(
        arguments.files,
        arguments.notebook,
        common=arguments.parameters,
        out=out,
        only_tables=arguments.tables_only,
        timeout=arguments.timeout,
    )
    outcomes, notices = run_batch(planned, out, arguments.jobs, arguments.scheduler)
    failed = [outcome for outcome in outcomes if outcome.error]
    for outcome in failed:
        complain(f"{outcome.job.name}: {outcome.error}")
    _tell_notices(notices)
    reused = sum(outcome.reused for outcome in outcomes)
    tell(f"{len(outcomes) - reused - len(failed)} run, {reused} unchanged, {len(failed)} failed.")
    tell(f"Open {out / 'index.html'}")
    return 1 if failed else 0


def download(arguments: Namespace) -> int:
    from windlib.records import download_gsod

    years = None if arguments.years is None else _years(arguments.years)
    for path in download_gsod(arguments.station, years, cache=arguments.cache):
        tell(str(path))
    return 0


def _years(text: str) -> range:
    span = re.fullmatch(r"(\d{4})(?:-(\d{4}))?", text)
    years = range(int(span[1]), int(span[2] or span[1]) + 1) if span else range(0)
    if not years:
        raise InputError(f"--years must look like 1982-2015, not {text!r}.")
    return years


def copy(arguments: Namespace) -> int:
    folder = arguments.folder
    targets = {name: folder / f"{name}.ipynb" for name in NAMES}
    folders.check_writable(folder)
    if taken := [target for target in targets.values() if os.path.lexists(target)]:
        raise InputError(f"{taken[0]} exists and may hold your edits; choose another folder.")
    with folders.naming_if_full(folder), ExitStack() as undo:
        folder.mkdir(parents=True, exist_ok=True)
        for name, target in targets.items():
            with target.open("xb") as file:  # "x" fails on a file that has appeared meanwhile
                undo.callback(target.unlink)
                file.write(notebook_path(name).read_bytes())
        undo.pop_all()
    tell(f"Copied {len(targets)} notebooks to {folder}")
    return 0
