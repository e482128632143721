"""The wind records that ship with windlib, in m/s. data/README.md gives their sources and terms.

Each record has the `attrs` that `read_wind` gives, so it goes wherever a file's record does. As
there, ``attrs["units"]`` is the source's unit, and not that of the values.
"""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from windlib._utils.catalogue import DATA
from windlib._utils.wording import as_list
from windlib.errors import InputError
from windlib.units import convert

__all__ = [
    "dutch_gusts",
    "dutch_stations",
    "irish_daily",
    "irish_stations",
    "lisbon",
    "merra2_hourly",
]

MEASURED = DATA / "measured"


def dutch_gusts(
    stations: str | Iterable[str] | None = None, *, drop_suspect: bool = False
) -> pd.DataFrame:
    """Measured annual maximum gusts at 35 Dutch stations, 1971-2012: a column a station.

    They are KNMI's, through the R package SpatialExtremes. A year with no value is NaN. Two values
    of 48.0 m/s, at IJmuiden in 2012 and Hoek van Holland in 2005, stand far above those of the
    other stations. They are suspect, but not known to be false. ``attrs["suspect"]`` gives their
    years.

    Parameters
    ----------
    stations : str or list of str, optional
        The names of those wanted, from `dutch_stations`. By default, all.
    drop_suspect : bool
        Whether to leave those two values out.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> dutch_gusts(["De Bilt", "IJmuiden"]).attrs["suspect"]
    {'IJmuiden': 2012}
    """
    gusts = _chosen(_read("netherlands_annual_gust.csv"), "m/s", stations, "Dutch")
    years = dutch_stations().loc[gusts.columns, "suspect_year"].dropna()
    suspect = {station: int(year) for station, year in years.items()}
    if drop_suspect:
        for station, year in suspect.items():
            gusts.loc[year, station] = float("nan")
    about = {"kind": "maxima", "per_year": 1, "units": "m/s", "averaging": "gust"}
    return _described(gusts, **about, suspect=suspect)


def dutch_stations() -> pd.DataFrame:
    """Each Dutch station's `latitude` and `longitude`, in degrees, and its `altitude` in metres.

    `suspect_year` is the year of a station's suspect value in `dutch_gusts`, if it has one.
    """
    return _read("netherlands_stations.csv").astype({"suspect_year": "Int64"})


def irish_daily(stations: str | Iterable[str] | None = None) -> pd.DataFrame:
    """Measured daily *mean* speeds at 12 Irish stations, 1961-1978: a column a station, no gaps.

    They are Met Éireann's, through Haslett and Raftery (1989). A year's highest daily mean is far
    below its highest gust, so they test a method and give no design speeds.

    Parameters
    ----------
    stations : str or list of str, optional
        The names of those wanted, from `irish_stations`. By default, all.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> irish_daily(["Dublin", "Birr"]).shape
    (6574, 2)
    """
    speeds = _chosen(_read("ireland_daily_mean.csv", parse_dates=True), "knots", stations, "Irish")
    return _described(speeds, kind="series", units="knots", averaging="daily mean")


def irish_stations() -> pd.DataFrame:
    """The `latitude` and `longitude` of the Irish stations, in degrees north and east."""
    return _read("ireland_stations.csv")


def lisbon() -> pd.Series:
    """Measured annual maximum speeds at Lisbon, indexed by year, 1941-1970.

    They are from Tiago de Oliveira (1997), through the R package evd, which gives neither their
    height nor their averaging time.

    >>> round(float(lisbon()[1945]), 1)
    36.7
    """
    maxima = _read("lisbon_annual_maximum.csv")["speed (km/h)"]
    speeds = convert(maxima, "km/h", "m/s").rename("Lisbon")
    return _described(speeds, kind="maxima", per_year=1, units="km/h", station="Lisbon")


def merra2_hourly() -> pd.Series:
    """Hourly speeds at 50 m at one node of NASA's MERRA-2, 2000-2016.

    They are *reanalysis*, not measurement: a weather model's mean over a grid cell.
    """
    speeds = _read("merra2_reanalysis_hourly.csv.gz", parse_dates=True)["speed (m/s)"]
    named = speeds.rename("MERRA-2 node")
    return _described(named, kind="series", units="m/s", averaging="hourly mean")


def _read(name: str, *, parse_dates: bool = False) -> pd.DataFrame:
    return pd.read_csv(MEASURED / name, index_col=0, parse_dates=parse_dates, encoding="utf-8")


def _chosen(
    table: pd.DataFrame, unit: str, stations: str | Iterable[str] | None, nationality: str
) -> pd.DataFrame:
    """These stations' columns in m/s, from a table whose headings end in their unit."""
    speeds = convert(table, unit, "m/s").rename(columns=lambda c: c.removesuffix(f" ({unit})"))
    wanted = list(dict.fromkeys(as_list(stations) or speeds))
    if unknown := [name for name in wanted if name not in speeds]:
        raise InputError(
            f"There is no {nationality} station {unknown[0]!r}: give your own data, or choose from "
            f"{', '.join(speeds)}."
        )
    return speeds[wanted].copy()


def _described(speeds: Any, **attrs: Any) -> Any:
    usual = {"column": "speed", "averaging": "not stated", "provider": None, "station": None}
    speeds.attrs = usual | {"dropped": {}} | attrs
    return speeds
