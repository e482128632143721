"""From a station's pieces, out of one file or many, to one record."""

from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.wording import listed
from windlib.errors import InputError
from windlib.reading import companion
from windlib.reading.carried import CarriedTable
from windlib.reading.pieces import DROPPED, Piece, drop_list
from windlib.units import convert


class DroppedRows(CarriedTable):
    def __repr__(self) -> str:
        return f"<{len(self.rows)} rows: see windlib.records.dropped_rows>"


_Dropped = DroppedRows  # as a record that was pickled under release 0.1 names it


def dropped_rows(record: pd.Series) -> pd.DataFrame:
    """The rows that reading left out of a record.

    Parameters
    ----------
    record : Series
        From `read_wind` or `read_stations`. Any other has no such rows.

    Returns
    -------
    DataFrame
        Each row's "file", "line", "time", "value" as written, and "reason".
    """
    dropped = record.attrs.get("dropped_rows")
    return dropped.rows.copy() if dropped else pd.DataFrame(columns=DROPPED)


def join(pieces: list[Piece]) -> pd.Series:
    """One station's pieces as one record, with one value for each time."""
    files = listed(dict.fromkeys(piece.file for piece in pieces), 3)
    traits: dict[str, set[Any]] = {
        "kinds of time": {str(piece.speeds.index.dtype).partition("64")[0] for piece in pieces},
        "time zones": {"UTC" in str(piece.about["dates"]) for piece in pieces},
        "averaging times": {piece.about["averaging"] for piece in pieces},
    }
    for trait, found in traits.items():
        if len(found) > 1:
            raise InputError(f"{files} have different {trait}: read them one at a time.")
    speeds = pd.concat([piece.speeds for piece in pieces]) if pieces[1:] else pieces[0].speeds
    warnings = [f"{piece.file}: {words}" for piece in pieces for words in piece.warnings]
    dropped = [piece.dropped for piece in pieces]
    if speeds.empty:
        of = f" for station {pieces[0].station}" if pieces[0].station else ""
        raise InputError(
            f"{files}: column {pieces[0].about['column']!r} has no speeds{of}; give another."
        )
    if speeds.index.dtype.kind == "i":
        speeds.index = pd.RangeIndex(1, len(speeds) + 1, name="number")
    elif not (speeds.index.asi8[1:] > speeds.index.asi8[:-1]).all():
        speeds, repeats = _without_repeats(speeds, pieces, files)
        dropped.append(repeats)
        if (lower := (repeats["reason"] != "repeated row").sum()) > max(len(speeds), 2):
            warnings.append(
                f"{files}: {lower:,} rows share their time with a higher speed and were left out; "
                "if a column of hours was missed, give time as all the columns of the time."
            )
    attrs: dict[str, Any] = {"kind": "maxima", "per_year": 1}
    if isinstance(speeds.index, pd.DatetimeIndex):
        speeds.index, attrs = speeds.index.rename("time"), {"kind": "series"}
    elif speeds.index.dtype == "period[M]":
        speeds.index, attrs["per_year"] = speeds.index.rename("month"), 12
    elif isinstance(speeds.index, pd.PeriodIndex):
        speeds.index = pd.Index(speeds.index.year, dtype="int64", name="year")
    for key in pieces[0].about:
        attrs[key] = ", ".join(dict.fromkeys(filter(None, (p.about[key] for p in pieces)))) or None
    rows = pd.concat([part for part in dropped if len(part)] or dropped[:1], ignore_index=True)
    if speeds.index.name == "number":
        rows["time"] = pd.NaT
    speeds.name = "speed"
    speeds.attrs = attrs | {
        "station": next((piece.station for piece in pieces if piece.station), None),
        "highest": float(speeds.max()),
        "dropped": {reason: int(count) for reason, count in rows["reason"].value_counts().items()},
        "dropped_rows": DroppedRows(rows),
        "cautions": tuple(dict.fromkeys(warnings)),
    }
    if other_winds := companion.merge(piece.companion for piece in pieces):
        speeds.attrs[companion.KEY] = other_winds
    return speeds


def _without_repeats(
    speeds: pd.Series, pieces: list[Piece], files: str
) -> tuple[pd.Series, pd.DataFrame]:
    """Sort by time. Of speeds that share a time the highest stays, which is safe for design."""
    order = np.argsort(speeds.index.asi8, kind="stable")
    times, values = speeds.index.asi8[order], speeds.to_numpy()[order]
    starts = np.r_[True, times[1:] != times[:-1]]
    group = np.cumsum(starts) - 1
    highest = np.maximum.reduceat(values, np.flatnonzero(starts))[group]
    best = np.flatnonzero(values == highest)
    kept = np.zeros(len(order), dtype=bool)
    kept[best[np.r_[True, np.diff(group[best]) > 0]]] = True
    differs = ~np.isclose(values, highest)
    allowed = max(2, len(order) // 10) if isinstance(speeds.index, pd.DatetimeIndex) else 0
    if differs.sum() > allowed and not (pieces[0].about["provider"] and pieces[0].station):
        raise InputError(
            f"{files}: {speeds.index[order[differs][0]]} has several different speeds; if they are "
            "of different stations, elements or heights, give station or where to choose one, and "
            "otherwise give time as all the columns that make up the time."
        )
    gone = order[~kept]
    source = np.repeat(np.arange(len(pieces)), [len(piece.lines) for piece in pieces])[gone]
    sizes = np.array([convert(1.0, str(piece.about["units"]), "m/s") for piece in pieces])
    return speeds.iloc[order[kept]], drop_list(
        np.array([piece.file for piece in pieces], dtype=object)[source],
        np.concatenate([piece.lines for piece in pieces])[gone],
        speeds.index[gone],
        (values[~kept] / sizes[source]).round(9),
        np.where(differs[~kept], "repeated time with a lower speed", "repeated row"),
    )
