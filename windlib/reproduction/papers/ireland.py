"""The Irish stations, as copies of the 0.1 and 0.2 notebooks call them."""

from collections.abc import Iterable

from windlib import datasets
from windlib.papers.gev_aggregation import shipped

BASIS, KMH, maxima = shipped.IRISH, shipped.KMH, shipped.irish_maxima


def neighbours(site: str, stations: Iterable[str] | None = None) -> dict[str, float]:
    """The km from an Irish station to the named others, or to its four nearest."""
    names = list(datasets.irish_daily(stations)) if stations else None  # refuses an unknown name
    return shipped.distances(site, datasets.irish_stations(), names)
