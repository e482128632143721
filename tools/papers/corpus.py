"""Reading the corpus: the maxima of 485 measured stations, in m/s.

The project publishes scores computed from the corpus, but not its records, so each function takes
the folder that holds its files. data/README.md describes them, and credits their producers.
"""

from pathlib import Path

import pandas as pd

from windlib.errors import InputError

LEAST_DAYS = 25  # with a reading, for a month's maximum to count


def _read(folder: str | Path, name: str) -> pd.DataFrame:
    path = Path(folder) / name
    if not path.is_file():
        raise InputError(f"{folder} has no {name}: give the folder that holds the corpus.")
    return pd.read_csv(path, dtype={"station": str, "flag": str}, low_memory=False)


def stations(folder: str | Path) -> pd.DataFrame:
    """Each station's place, quantity and (model-labelled) `climate`, indexed by its code."""
    return _read(folder, "stations.csv").set_index("station")


def annual_maxima(folder: str | Path) -> dict[str, pd.Series]:
    """Each station's annual maxima by year, without those flagged as suspected spikes.

    A few stations' source gives no dates. Their years are numbered from 1, in the source's order.
    """
    table = _read(folder, "annual_maxima.csv.gz")
    numbered = table.groupby("station").cumcount() + 1
    table["year"] = table["year"].fillna(numbered).astype(int)
    spikes = table["flag"].fillna("").str.contains("suspected_spike")
    speeds = table[~spikes].set_index("year").groupby("station", sort=False)["speed_ms"]
    return {station: maxima.sort_index().rename(station) for station, maxima in speeds}


def monthly_maxima(folder: str | Path) -> dict[str, pd.DataFrame]:
    """Each station's monthly maxima, with a row for each year and the columns 1 to 12.

    A year is kept if `annual_maxima` keeps it and each of its months has 25 days of readings.
    """
    annual = annual_maxima(folder)
    table = _read(folder, "monthly_maxima.csv.gz")
    counted = table[table["days"] >= LEAST_DAYS]
    years = counted.pivot(index=["station", "year"], columns="month", values="speed_ms").dropna()
    found = {}
    for station, rows in years.groupby("station"):
        by_year = rows.droplevel("station")
        found[station] = by_year[by_year.index.isin(annual[station].index)]
    return found


def daily_maxima(folder: str | Path) -> dict[str, pd.Series]:
    """Each station's daily maxima by date, unscreened. Only some stations have them."""
    table = _read(folder, "daily_maxima.csv.gz")
    speeds = table.set_index(pd.to_datetime(table["date"])).groupby("station")["speed_ms"]
    return {station: record.rename(station) for station, record in speeds}
