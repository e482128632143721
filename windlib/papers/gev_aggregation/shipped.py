"""The shipped stations that stand in for the paper's four, whose records it does not publish."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from windlib import datasets
from windlib.aggregation import distances_from
from windlib.errors import InputError
from windlib.papers.tables import DUTCH

IRISH = "measured (annual maxima of Irish daily means, 1961-1978)"
KMH = 3.6  # per m/s


class Neighbours(NamedTuple):
    """The stations around a site that is taken to have no record."""

    basis: str
    maxima: dict[str, pd.Series]  # km/h
    km: dict[str, float]  # from the site
    suspect: dict[str, int]  # the year of a station's suspect value


def neighbours(stations: Sequence[str] | None = None) -> Neighbours:
    """Dutch stations around De Bilt, or Irish ones around Birr. By default, four Dutch ones."""
    if stations and _are_irish(stations):
        km = distances("Birr", datasets.irish_stations(), stations)
        return Neighbours(IRISH, irish_maxima(km), km, {})
    places = datasets.dutch_stations()
    if not stations:
        places = places.loc[datasets.dutch_gusts().dropna(axis="columns").columns]
    km = distances("De Bilt", places, stations)
    gusts = datasets.dutch_gusts(km)
    maxima = {name: KMH * gusts[name].dropna() for name in km}
    return Neighbours(DUTCH, maxima, km, gusts.attrs["suspect"])


def irish_maxima(stations: Iterable[str] | None = None) -> dict[str, pd.Series]:
    """The largest daily mean of each year, in km/h. No day is missing."""
    daily = datasets.irish_daily(stations)
    largest = KMH * daily.groupby(daily.index.year.rename("year")).max()
    largest.attrs = {}  # they describe the daily record
    return dict(largest.items())


def distances(site: str, places: pd.DataFrame, names: Sequence[str] | None) -> dict[str, float]:
    """The km from one of the places to the named ones, or to its four nearest."""
    km = distances_from(places.loc[site], places)
    nearest = sorted(km, key=km.__getitem__)[1:5]
    return {name: km[name] for name in names or nearest}


def _are_irish(stations: Sequence[str]) -> bool:
    """Whether all are Irish, and not all Dutch. Anything else is refused."""
    dutch, irish = datasets.dutch_stations().index, datasets.irish_stations().index
    if unknown := [name for name in stations if name not in dutch and name not in irish]:
        raise InputError(
            f"There is no Dutch or Irish station {unknown[0]!r}: give your own data, or choose "
            f"from the Dutch ({', '.join(dutch)}) or the Irish ({', '.join(irish)})."
        )
    in_ireland = [name for name in stations if name in irish]
    if in_ireland and (in_the_netherlands := [name for name in stations if name in dutch]):
        raise InputError(
            f"{in_the_netherlands[0]} has Dutch gusts and {in_ireland[0]} has Irish daily means, "
            "which cannot be averaged: choose stations of one country."
        )
    return bool(in_ireland)
