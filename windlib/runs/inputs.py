"""From a notebook's parameters to the user's records and maxima, by the one reader."""

import glob
import inspect
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from windlib._utils.wording import as_list, counted, legible
from windlib.errors import InputError
from windlib.records import block_maxima, read_stations, read_wind
from windlib.runs import parameters, results, values
from windlib.site.analysis import USUAL_PERIODS, analyse_site

RECONSTRUCTED = "reconstructed, not observed"
# The types of those `options` that are not text, a list of texts or a mapping
_OPTION_TYPES = {
    "dayfirst": "bool",
    "screen": "bool",
    "first_year": "int",
    "start_month": "int",
    "min_coverage": "float",
}


def _keywords(function: Callable[..., Any]) -> list[str]:
    taken = inspect.signature(function).parameters.values()
    return [p.name for p in taken if p.default is not p.empty and p.name != "block"]


def option_names() -> list[str]:
    """What a notebook's `options` may hold: the arguments of the reader and of block_maxima."""
    return list(dict.fromkeys([*_keywords(read_wind), *_keywords(block_maxima)]))


def settle(
    declared: Mapping[str, parameters.Parameter], given: Mapping[str, Any], name: str
) -> dict[str, Any]:
    """Checked values. Arguments of the reader that the notebook lacks go into `options`."""
    known = {**parameters.IMPLICIT, **declared}
    further = option_names() if "options" in declared else []
    parameters.refuse_unknown(given, dict.fromkeys([*known, *further]), name)
    settings = parameters.checked(known, {key: given[key] for key in given if key in known})
    if options := {key: given[key] for key in given if key not in known}:
        earlier = settings["options"] if "options" in settings else declared["options"].default
        settings["options"] = (earlier if isinstance(earlier, dict) else {}) | options
    return settings


def arguments(function: Callable[..., Any], settings: Mapping[str, Any]) -> dict[str, Any]:
    """Those settings, from `options` too, that the function takes and that are not None."""
    options = settings.get("options") or {}
    parameters.refuse_unknown(options, option_names(), "options")
    given = dict(settings)
    for key, value in options.items():
        types = (_OPTION_TYPES[key],) if key in _OPTION_TYPES else ("str", "list[str]", "dict")
        given[key] = values.coerce(key, value, (*types, "None"))
    if function not in (read_wind, read_stations):
        given.pop("units", None)  # the file's unit: the reader has already turned it into m/s
    if given.get("return_periods") == list(USUAL_PERIODS) and function is analyse_site:
        del given["return_periods"]  # which the user did not ask for, and is not warned of
    return {key: given[key] for key in _keywords(function) if given.get(key) is not None}


def expand(pattern: str | Path, within: Path = Path()) -> list[Path]:
    """The files that a wildcard matches, as not every shell expands it. Any other path stays."""
    path = Path(pattern).expanduser()
    if os.path.lexists(within / path):
        return [within / path]
    matches = [within / name for name in sorted(glob.glob(str(path), root_dir=within))]  # noqa: PTH207
    return [match for match in matches if not match.is_dir()] or [within / path]


def paths(settings: Mapping[str, Any]) -> list[Path]:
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


def record(settings: Mapping[str, Any]) -> pd.Series:
    """The user's one station, in m/s."""
    return read_wind(paths(settings), **arguments(read_wind, settings))


def stations(settings: Mapping[str, Any]) -> dict[str, pd.Series]:
    """The user's stations, in m/s."""
    given = arguments(read_wind, settings)
    if "station" in given:
        given["stations"] = [given.pop("station")]
    return read_stations(paths(settings), **given | arguments(read_stations, settings))


def basis(settings: Mapping[str, Any]) -> str:
    """What the user's results rest on. Our own reconstructed files keep their label."""
    files, kind = paths(settings), settings.get("data_kind", "measured")
    for path in filter(Path.is_file, files):
        with path.open("rb") as file:
            if RECONSTRUCTED.encode() in file.read(4096):
                kind = "reconstructed"
    names = ", ".join(legible(path.name) for path in files[:3]) + (" and more" if files[3:] else "")
    return f"{RECONSTRUCTED if kind == 'reconstructed' else kind}, as supplied in {names}"


def describe(record: pd.Series) -> str:
    """Which column, unit and averaging time were read, and how many rows were dropped."""
    about = record.attrs
    sentences = [
        f"{counted(len(record), 'value')} of column {about['column']}, given in {about['units']}; "
        f"averaging time: {about['averaging']}."
    ]
    if gusts := about.get("gust_column"):
        sentences.append(f"The file has gusts too: to use those, set column to {gusts}.")
    dropped = ", ".join(f"{count:,} ({reason})" for reason, count in about["dropped"].items())
    sentences.append(
        f"Rows dropped, listed in dropped_rows.csv: {dropped}." if dropped else "No row dropped."
    )
    return " ".join(sentences)


def manifest(
    name: str, settings: Mapping[str, Any], notes: list[str], summary: Mapping[str, Any]
) -> dict[str, Any]:
    """The record of a run: enough to repeat it, and to tell whether its input has changed."""
    return {
        "notebook": name,
        "parameters": {key: value for key, value in settings.items() if key != "output_dir"},
        "inputs": {str(path): results.checksum(path) for path in paths(settings) if path.is_file()},
        "versions": results.versions(),
        "warnings": notes,
        "summary": {str(key): value for key, value in summary.items()},
    }
