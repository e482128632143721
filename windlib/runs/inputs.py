"""From a notebook's parameters to the user's records and maxima, by the one reader."""

import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from windlib._utils.wording import counted, legible
from windlib.records import read_stations, read_wind
from windlib.runs import parameters, values
from windlib.runs.settings import OPTIONS, data_paths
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


def arguments(function: Callable[..., Any], settings: Mapping[str, Any]) -> dict[str, Any]:
    """Those settings, from `options` too, that the function takes and that are not None."""
    options = settings.get("options") or {}
    parameters.refuse_unknown(options, OPTIONS, "options")
    given = dict(settings)
    for key, value in options.items():
        types = (_OPTION_TYPES[key],) if key in _OPTION_TYPES else ("str", "list[str]", "dict")
        given[key] = values.coerce(key, value, (*types, "None"))
    if function not in (read_wind, read_stations):
        given.pop("units", None)  # the file's unit: the reader has already turned it into m/s
    if given.get("return_periods") == list(USUAL_PERIODS) and function is analyse_site:
        del given["return_periods"]  # which the user did not ask for, and is not warned of
    return {key: given[key] for key in _keywords(function) if given.get(key) is not None}


def record(settings: Mapping[str, Any]) -> pd.Series:
    """The user's one station, in m/s."""
    return read_wind(data_paths(settings), **arguments(read_wind, settings))


def stations(settings: Mapping[str, Any]) -> dict[str, pd.Series]:
    """The user's stations, in m/s."""
    given = arguments(read_wind, settings)
    if "station" in given:
        given["stations"] = [given.pop("station")]
    return read_stations(data_paths(settings), **given | arguments(read_stations, settings))


def basis(settings: Mapping[str, Any]) -> str:
    """What the user's results rest on. Our own reconstructed files keep their label."""
    files, kind = data_paths(settings), settings.get("data_kind", "measured")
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
