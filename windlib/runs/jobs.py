"""A batch's jobs: one for each file or parameter set, each done only if it has to be."""

import json
import os
import platform
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import yaml

import windlib
from windlib._utils import catalogue
from windlib._utils.wording import legible
from windlib.errors import InputError, RunError
from windlib.runs import notebooks, plans, results
from windlib.runs.folders import UNKNOWN, Folder
from windlib.runs.notebooks import Notebook
from windlib.runs.safe_yaml import load_yaml, read_yaml
from windlib.runs.settings import expand

PACKAGE = Path(__file__).parent.parent
_WITHOUT_NOTEBOOK = "site_report"  # the one that --tables-only can do
OTHER_CODE = (
    "The worker's windlib or notebook differs from the one that planned the batch; install the "
    "same on every machine, and restart the workers."
)
OUT_OF_MEMORY = "It ran out of memory; give it fewer --jobs, or a shorter record."


class Job(NamedTuple):
    name: str
    notebook: Notebook
    parameters: dict[str, Any]
    folder: Path
    tables_only: bool
    code: str  # fingerprint of the code that does the work
    timeout: float | None = None
    spared: tuple[Path, ...] = ()  # other jobs' inputs that lie in this one's folder


class Outcome(NamedTuple):
    job: Job
    manifest: dict[str, Any]
    error: str = ""
    reused: bool = False


def _digest(*things: Any) -> str:
    return results.digest(json.dumps(things, sort_keys=True, default=str).encode())


def _library_checksums() -> list[str]:
    """Of the code and data, in an order that is the same wherever they are installed."""
    files = {*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.csv"), *catalogue.DATA.rglob("*.csv*")}
    return sorted(results.checksum(file) for file in files if file.is_file())


#: A process goes on running the code that it loaded, whatever has been installed since.
_AS_LOADED = _library_checksums()


def fingerprint(notebook: Notebook, library: list[str] | None = None) -> str:
    """A checksum of a notebook, the modules beside it, and the library and data under it."""
    path = notebooks.locate(notebook)
    own = [results.checksum(source) for source in [path, *sorted(path.parent.glob("*.py"))]]
    return _digest(own, library or _library_checksums())


def check_code(job: Job) -> None:
    """Refuse a job that was planned with other code than would do it here."""
    here = {fingerprint(job.notebook, _AS_LOADED)}
    if not job.tables_only:  # a new kernel loads what is installed now
        here.add(fingerprint(job.notebook))
    if here != {job.code}:
        raise RunError(f"{OTHER_CODE} (on {platform.node()}, windlib {windlib.__version__})")


def _entries(path: Path) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """Each entry of a YAML list twice: all as text, and with the numbers in its mappings read."""
    try:
        as_text = load_yaml(path.read_bytes())
        typed = read_yaml(path.read_bytes())
    except (OSError, yaml.YAMLError) as error:
        reason = " ".join(str(error).split())
        raise InputError(f"{path} cannot be read as YAML: {reason}") from error
    if not (isinstance(typed, list) and typed and all(isinstance(each, dict) for each in typed)):
        raise InputError(f"{path} must be a list of parameter sets, such as '- data: a.csv'.")
    for entry, read in zip(as_text, typed, strict=True):
        mappings = {key: value for key, value in read.items() if isinstance(value, dict)}
        yield entry, entry | mappings


def _data_of_jobs(data: Any, within: Path) -> list[dict[str, Any]]:
    """An entry's data, for each job that it makes: a list is one job, a wildcard one a file."""
    if not data or isinstance(data, dict):
        return [{}]
    if isinstance(data, list):
        files = [file for each in data for file in expand(str(each), within)]
        return [{"data": [str(file.resolve()) for file in files]}]
    return [{"data": [str(file.resolve())]} for file in expand(data, within)]


def _parameter_sets(path: Path) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """For each job that a file makes: what identifies it, and its parameters."""
    if path.suffix.lower() not in (".yaml", ".yml"):
        data = {"data": [str(path.resolve())]}
        yield data, data
        return
    for as_text, entry in _entries(path):
        each_data = _data_of_jobs(as_text.get("data"), path.parent)
        for data in each_data:
            parameters = entry | data
            if len(each_data) > 1 and entry.get("name"):
                parameters["name"] = f"{entry['name']}: {Path(data['data'][0]).name}"
            yield as_text | data, parameters


def plan(
    files: Sequence[Path],
    notebook: Notebook,
    common: Mapping[str, Any],
    out: Path,
    only_tables: bool,
    timeout: float | None = None,
) -> list[Job]:
    """A job for each data file, and for each entry of a YAML file, which overrides `common`."""
    if only_tables and notebook != _WITHOUT_NOTEBOOK:
        raise InputError(
            f"--tables-only is for the shipped {_WITHOUT_NOTEBOOK}; leave it out to run {notebook}."
        )
    if "data" in common:
        raise InputError("A batch takes its data from the files that it is given; drop -p data.")
    plans.plan(notebook, common)
    if notebook not in catalogue.NAMES:
        notebook = notebooks.locate(notebook).resolve()
    code, jobs = fingerprint(notebook), {}
    for path in (path for pattern in files for path in expand(pattern)):
        for identity, entry in _parameter_sets(path):
            name = legible(entry.get("name") or _default_name(entry, notebook))
            parameters = {**common, **{key: entry[key] for key in entry if key != "name"}}
            slug = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")[:40] or "run"
            # The digest keeps equal file names apart.
            folder = out.resolve() / f"{slug}-{_digest(notebook, identity)[:10]}"
            jobs[folder] = Job(
                name,
                notebook,
                parameters,
                folder,
                tables_only=only_tables,
                code=code,
                timeout=timeout,
            )
    for file in map(Path, data_files(list(jobs.values()))):
        if holder := jobs.get(file.parent):
            jobs[file.parent] = holder._replace(spared=(*holder.spared, file))
    return list(jobs.values())


def _default_name(entry: Mapping[str, Any], notebook: Notebook) -> str:
    data = entry.get("data")
    return Path(data[0]).name if data and isinstance(data, list) else notebooks.name_of(notebook)


def data_files(jobs: Sequence[Job]) -> list[str]:
    """The files that these jobs were given."""
    lists = [job.parameters.get("data") for job in jobs]
    return [file for files in lists if isinstance(files, list) for file in files]


def _checked_folder(job: Job, planned: plans.Plan) -> Folder:
    """The job's folder. Its name shows that we made it, even where its record is lost."""
    has_record = os.path.lexists(job.folder / results.MANIFEST)
    strays = [] if has_record else job.folder.glob("*")
    presumed = {path.name: UNKNOWN for path in strays if path.name in planned.writes}
    folder = Folder(job.folder, inputs=[*planned.reads, *job.spared], presumed=presumed)
    folder.check(name for name in planned.writes if name.endswith(".csv") or not job.tables_only)
    return folder


def check_folder(job: Job) -> None:
    """Raise an InputError if the job's results would replace a file that is not ours."""
    if not os.path.lexists(job.folder):
        return
    try:
        planned = plans.plan(job.notebook, job.parameters)
    except InputError:
        return  # the job will fail alone, with this in its row
    _checked_folder(job, planned)


def work(job: Job) -> Outcome:
    """Do a job, unless its folder holds the whole result of the same input, settings and code."""
    try:
        check_code(job)
        planned = plans.plan(job.notebook, job.parameters)
        checksums = [path.is_file() and results.checksum(path) for path in planned.data]
        key = _digest(repr(sorted(planned.given.items())), checksums, job.code)
        manifest = results.read_manifest(job.folder) or {}
        same = manifest.get("job") == key and results.is_whole(job.folder, manifest)
        if same and (job.tables_only or f"{planned.name}.html" in manifest["files"]):
            return Outcome(job, manifest, reused=True)

        folder = _checked_folder(job, planned)
        if job.tables_only:
            from windlib.runs import tables_only  # which a batch's parent never needs

            files, manifest = tables_only.execute(planned)
        else:
            from windlib.runs import runner  # which takes a second to import

            files, manifest = runner.execute(planned, job.folder, job.timeout)
        folder.publish(files, manifest | {"job": key, "code": job.code})
        return Outcome(job, results.read_manifest(job.folder) or {})
    except (InputError, RunError) as error:
        return Outcome(job, {}, str(error))
    except MemoryError:
        return Outcome(job, {}, OUT_OF_MEMORY)
    except Exception as error:  # whatever stops one job must not stop the others
        return Outcome(job, {}, f"{type(error).__name__}: {error}")
