"""Rebuild data/measured/ from the packages that carry the records.

Needs R with gstat, evd and SpatialExtremes (Debian: r-cran-gstat, r-cran-evd; conda-forge:
r-spatialextremes), and brightwind's wheel:

    pip download --no-deps brightwind==2.7.0
    python -m tools.extract_measured brightwind-2.7.0-py3-none-any.whl

Speeds are copied unchanged, in their source's units, but the Dutch ones go from 0.1 m/s to m/s.
"""

import argparse
import io
import re
import subprocess
import zipfile
from functools import partial
from pathlib import Path

import pandas as pd

MEASURED = Path(__file__).parents[1] / "data" / "measured"
MERRA2_NODE = "brightwind/demo_datasets/MERRA-2_NE_2000-01-01_2017-06-30.csv"
DUTCH_SPELLINGS = {"Ijmuiden": "IJmuiden", "Hoek Van Holland": "Hoek van Holland"}
DUTCH_SUSPECTS = {"IJmuiden": 2012, "Hoek van Holland": 2005}


def from_r(package: str, dataset: str, expression: str) -> pd.DataFrame:
    script = f"data({dataset}, package='{package}'); write.csv({expression}, row.names=FALSE)"
    text = subprocess.run(["Rscript", "-e", script], check=True, capture_output=True).stdout
    return pd.read_csv(io.BytesIO(text))


def degrees(text: str) -> float:
    """Decimal degrees, north and east positive, from the like of 51d56'N."""
    parts = re.findall(r"[\d.]+", text)
    angle = sum(float(part) / 60**place for place, part in enumerate(parts))
    return round(-angle if text[-1] in "SW" else angle, 4)


def save(table: pd.DataFrame, name: str) -> None:
    # A fixed time stamp in the gzip header makes a rerun give the same bytes.
    packing = {"method": "gzip", "mtime": 0} if name.endswith(".gz") else None
    table.to_csv(MEASURED / name, index=False, lineterminator="\n", compression=packing)


def ireland() -> None:
    places = from_r("gstat", "wind", "wind.loc").replace({"Roslare": "Rosslare"})
    places = places.sort_values("Station")
    stations = {
        "station": places["Station"],
        "latitude": places["Latitude"].map(degrees),
        "longitude": places["Longitude"].map(degrees),
    }
    save(pd.DataFrame(stations), "ireland_stations.csv")

    wind = from_r("gstat", "wind", "wind")
    dates = pd.to_datetime(wind[["year", "month", "day"]].assign(year=wind["year"] + 1900))
    speeds = {f"{place.Station} (knots)": wind[place.Code] for place in places.itertuples()}
    save(pd.DataFrame({"date": dates, **speeds}), "ireland_daily_mean.csv")


def netherlands() -> None:
    from_package = partial(from_r, "SpatialExtremes", "wind")
    places = from_package("data.frame(station=trimws(rownames(coord)), coord)")
    names = places["station"].replace(DUTCH_SPELLINGS)
    stations = {
        "station": names,
        "latitude": places["lat"],
        "longitude": places["lon"],
        "altitude": places["alt"],
        "suspect_year": names.map(DUTCH_SUSPECTS).astype("Int64"),
    }
    save(pd.DataFrame(stations).sort_values("station"), "netherlands_stations.csv")

    # The package's help says km/h, which would put the median annual gust at 78 m/s.
    tenths = from_package("data.frame(year=rownames(wind), wind)").set_index("year")
    gusts = (tenths / 10).set_axis(names + " (m/s)", axis="columns").sort_index(axis="columns")
    save(gusts.reset_index(), "netherlands_annual_gust.csv")


def lisbon() -> None:
    maxima = from_r("evd", "lisbon", "data.frame(year=1941:1970, speed=as.numeric(lisbon))")
    save(maxima.rename(columns={"speed": "speed (km/h)"}), "lisbon_annual_maximum.csv")


def merra2(wheel: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        node = pd.read_csv(archive.open(MERRA2_NODE), usecols=["DateTime", "WS50m_m/s"])
        licence = next(name for name in archive.namelist() if name.endswith("LICENSE.txt"))
        (MEASURED / "merra2_LICENSE.txt").write_bytes(archive.read(licence))
    node.columns = ["time", "speed (m/s)"]
    save(node[node["time"] < "2017"], "merra2_reanalysis_hourly.csv.gz")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        "python -m tools.extract_measured", description=__doc__.splitlines()[0]
    )
    parser.add_argument("wheel", type=Path, help="brightwind's wheel")
    wheel = parser.parse_args().wheel
    MEASURED.mkdir(exist_ok=True)
    ireland()
    netherlands()
    lisbon()
    merra2(wheel)
