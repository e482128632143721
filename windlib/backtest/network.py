"""What a network of stations must be before it is scored: annual maxima by year, in groups."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.wording import listed
from windlib.core.arguments import as_numbers
from windlib.core.samples.codes import find_codes
from windlib.core.samples.times import times_of
from windlib.errors import InputError, warn

ALL = "all"  # the group of every station


def as_stations(given: Mapping[Any, Any] | pd.DataFrame) -> dict[Hashable, pd.Series]:
    """Each station's annual maxima, from a mapping or from a table with a column a station."""
    if isinstance(given, pd.DataFrame):
        if "year" in (str(name).lower() for name in given.columns):
            raise InputError("The years are a column: make them the index, by set_index or pivot.")
        if _are_years(given.columns) and not _are_years(given.index):
            raise InputError("The years run across: give table.T, with a column for each station.")
        if given.columns.has_duplicates:
            raise InputError("Two columns have one name: give each station once.")
    elif not isinstance(given, Mapping):
        raise InputError(
            "maxima_by_station must map each station to its annual maxima, or be a DataFrame with "
            "a row a year and a column a station."
        )
    return {name: _annual_maxima(name, maxima) for name, maxima in given.items()}


def _are_years(index: pd.Index) -> bool:
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) or index.name == "year":
        return True
    return bool(index.astype(str).str.fullmatch(r"(1[89]|20)\d\d(\.0)?").all())


def _annual_maxima(name: Hashable, given: Any) -> pd.Series:
    """One station's maxima by year. Undated ones are numbered."""
    speeds = as_numbers(given, f"The maxima of {name}")
    if speeds.ndim != 1:
        raise InputError(f"The maxima of {name} are not one series: give one value a year.")
    if (coded := find_codes(speeds, low=False)).any():
        warn(
            f"Left out {speeds[coded].max():g} at {name}, as a code for a missing maximum: write a "
            "missing year as NaN."
        )
        speeds = np.where(coded, np.nan, speeds)
    index = given.index if isinstance(given, pd.Series) else None
    maxima = pd.Series(speeds, index, float).dropna()
    maxima = maxima.set_axis(_years(maxima.index)).sort_index()
    if maxima.index.hasnans:
        raise InputError(f"The maxima of {name} are not indexed by year: give their years.")
    if maxima.index.has_duplicates or getattr(given, "attrs", {}).get("kind") == "peaks":
        raise InputError(f"{name} has several values a year: give its block_maxima.")
    wrong = maxima[np.isinf(maxima) | (maxima <= 0)]
    if len(wrong):
        raise InputError(
            f"{name} has a maximum of {wrong.iloc[0]:g} in {wrong.index[0]}, which is no wind "
            "speed: write a missing year as NaN."
        )
    return maxima


def _years(index: pd.Index) -> pd.Index:
    """The year of each label, or its number if it is no time; NaN if it is neither."""
    if times := times_of(index):
        return pd.Index(times.years, name=index.name)
    return pd.to_numeric(index.map(str), errors="coerce")


def long_enough(stations: dict[Hashable, pd.Series], years: int) -> dict[Hashable, pd.Series]:
    """The stations that have more than so many years."""
    short = [name for name, maxima in stations.items() if len(maxima) <= years]
    if len(short) == len(stations):
        raise InputError(f"No station has a year to score after {years} are fitted: lower years.")
    if short:
        warn(f"Left out, having no year to score after years={years}: {listed(short)}.")
    return {name: maxima for name, maxima in stations.items() if len(maxima) > years}


def members_of(
    stations: Iterable[Hashable], groups: Mapping[Any, Any] | pd.Series | None
) -> dict[Any, Any]:
    """For each group, whether each station is in it."""
    names = list(stations)
    members = {ALL: np.ones(len(names), dtype=bool)}
    if groups is None:
        return members
    if not isinstance(groups, Mapping | pd.Series):
        raise InputError("groups must map each station's name to its group.")
    labels: list[Any] = [groups.get(name) for name in names]
    if lacking := [name for name, label in zip(names, labels, strict=True) if pd.isna(label)]:
        raise InputError(f"groups has no group for {listed(lacking)}: give one for each station.")
    if ALL in labels:
        raise InputError(f"The group {ALL!r} is that of every station: give yours another name.")
    for group in sorted(set(labels), key=str):
        members[group] = np.array([label == group for label in labels])
    return members
