"""A run's settings, and the files that they name. This loads no reader, so a kernel starts soon."""

import glob
import os
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from windlib._utils.wording import as_list
from windlib.errors import InputError
from windlib.runs import parameters, results

#: What a notebook's `options` may hold: the arguments of `read_wind` and of `block_maxima`
OPTIONS = (
    *("column", "units", "station", "where", "components", "dayfirst", "time", "first_year"),
    *("missing", "sheet", "member", "encoding"),
    *("start_month", "min_coverage", "screen", "keep", "drop"),
)


def settle(
    declared: Mapping[str, parameters.Parameter], given: Mapping[str, Any], name: str
) -> dict[str, Any]:
    """Checked values. Arguments of the reader that the notebook lacks go into `options`."""
    known = {**parameters.IMPLICIT, **declared}
    further = OPTIONS if "options" in declared else ()
    parameters.refuse_unknown(given, dict.fromkeys([*known, *further]), name)
    settings = parameters.checked(known, {key: given[key] for key in given if key in known})
    if options := {key: given[key] for key in given if key not in known}:
        earlier = settings["options"] if "options" in settings else declared["options"].default
        settings["options"] = (earlier if isinstance(earlier, dict) else {}) | options
    return settings


def expand(pattern: str | Path, within: Path = Path()) -> list[Path]:
    """The files that a wildcard matches, as not every shell expands it. Any other path stays."""
    path = Path(pattern).expanduser()
    if os.path.lexists(within / path):
        return [within / path]
    matches = [within / name for name in sorted(glob.glob(str(path), root_dir=within))]  # noqa: PTH207
    return [match for match in matches if not match.is_dir()] or [within / path]


def data_paths(settings: Mapping[str, Any]) -> list[Path]:
    """The user's files, or none for a run on the default data."""
    data = settings.get("data")
    files = [] if data is None else data if isinstance(data, list) else [data]
    if data is not None and not (files and all(files)):
        raise InputError("data is empty; give a file's path, or leave data out for the default.")
    return list(dict.fromkeys(path for file in files for path in expand(str(file))))


def result_names(expected: Iterable[str], settings: Mapping[str, Any]) -> set[str]:
    """A notebook's expected results, with those that these settings add."""
    of_reading = [] if settings.get("data") is None else ["dropped_rows.csv"]
    return in_all_formats([*expected, *of_reading], settings)


def in_all_formats(names: Collection[str], settings: Mapping[str, Any]) -> set[str]:
    """These file names, with each PNG's in the other formats that the run saves."""
    stems = [name.removesuffix(".png") for name in names if name.endswith(".png")]
    return {*names, *(f"{stem}.{suffix}" for stem in stems for suffix in figure_formats(settings))}


def figure_formats(settings: Mapping[str, Any]) -> list[str]:
    """The suffixes in which a run saves each figure. The page needs the PNG."""
    return list(dict.fromkeys(["png", *as_list(settings.get("figure_formats"))]))


def new_manifest(
    name: str, settings: Mapping[str, Any], notes: list[str], summary: Mapping[str, Any]
) -> dict[str, Any]:
    """The record of a run: enough to repeat it, and to tell whether its input has changed."""
    return {
        "notebook": name,
        "parameters": {key: value for key, value in settings.items() if key != "output_dir"},
        "inputs": {
            str(path): results.checksum(path) for path in data_paths(settings) if path.is_file()
        },
        "versions": results.versions(),
        "warnings": notes,
        "summary": {str(key): value for key, value in summary.items()},
    }
