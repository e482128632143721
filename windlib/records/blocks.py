"""The maximum of each year or month, and whether the block is complete enough to count."""

import re
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.wording import listed
from windlib.errors import InputError, warn
from windlib.reading import companion
from windlib.records import averaging, plausibility, screening
from windlib.records.coverage import DAY, covered_by_day, months_of, time_step
from windlib.records.intake import checked, is_series

_MONTHS = {"year": 12, "month": 1}
MIN_COVERAGE = 0.8
_HIGH = 0.75  # the quantile of the complete blocks' maxima that an incomplete block must exceed
_STORM_LIST = "For a list of storms, give the site report threshold and years."
_NO_MONTHS = (
    "The record has one value a year, and so no monthly maxima: give a finer record, or analyse "
    "its annual maxima, as the site report does."
)


def block_maxima(
    record: pd.Series,
    block: str = "year",
    *,
    start_month: int = 1,
    min_coverage: float = MIN_COVERAGE,
    screen: bool = True,
    keep: Any = (),
    drop: Any = (),
    units: str | None = None,
) -> pd.Series:
    """The highest speed of each year or month of a record, in m/s.

    Parameters
    ----------
    record : Series or DataArray
        Speeds, indexed by time. Ready maxima pass through.
    block : {"year", "month"}
        The time that each maximum is of.
    start_month : int
        A year begins in it, and is named after the calendar year in which it begins.
    min_coverage : float
        A block that covers less of its time is left out, unless its maximum is above the upper
        quartile of the complete blocks': anemometers fail in the storms that matter.
    screen : bool
        Whether faulty values go first, as by `screen`.
    keep, drop : time or list of times
        These overrule the screening.
    units : str, optional
        The record's unit, if it is not m/s. One from `read_wind` is in m/s already.

    Returns
    -------
    Series
        Indexed by year or by month, with "per_year" in its `attrs`.

    Warns
    -----
    DataWarning
        One says what was left out (`block_table` gives the details), and names the maxima that
        stand far above the rest or above their day's wind, which are kept.

    Examples
    --------
    >>> days = pd.date_range("2001-01-01", "2002-12-31")
    >>> block_maxima(pd.Series(days.month + days.year % 10, index=days)).to_dict()
    {2001: 13.0, 2002: 14.0}
    """
    record = checked(record, units)
    table, clean, flagged = _blocks(
        record, block, start_month, min_coverage, screen=screen, keep=keep, drop=drop
    )
    maxima = kept_maxima(table, clean, block, min_coverage)
    messages = left_out(table, clean, flagged, block, min_coverage)
    messages += plausibility.on_mixed_steps(clean)
    if screen:
        messages += _warnings(table, clean, record.index[screening.select(record, keep, "keep")])
    if messages:
        warn(" ".join(messages))
    return maxima


def kept_maxima(
    table: pd.DataFrame, clean: pd.Series, block: str, min_coverage: float
) -> pd.Series:
    """`block_maxima` from the `block_table` of a screened record."""
    _check_ready_maxima(clean)
    if table["maximum"].max() == 0:
        raise InputError("The record has nothing but calms: check column, or the anemometer.")
    if not table["kept"].any():
        raise InputError(
            f"No {block} has {min_coverage:.0%} of its time covered (the best has "
            f"{table['coverage'].max():.0%}): give a longer record, or lower min_coverage. "
            f"{_STORM_LIST}"
        )
    maxima = table.loc[table["kept"], "maximum"].rename("speed")
    about = {"kind": "maxima", "per_year": 12 // _MONTHS[block]}
    maxima.attrs = companion.without(clean.attrs) | about
    return maxima


def left_out(
    table: pd.DataFrame, clean: pd.Series, flagged: pd.DataFrame, block: str, min_coverage: float
) -> list[str]:
    """A sentence on what screening removed, and on the blocks that were not kept; or none."""
    faulty = flagged[flagged["reason"] != screening.REQUESTED]
    incomplete = table.index[~table["kept"] & table["maximum"].notna()]
    notes = []
    if len(faulty):
        top = faulty.loc[faulty["speed"].idxmax()]
        has_unit = "units" in clean.attrs
        remedy = "keep overrules this"
        if not has_unit:
            remedy += ", and units= is for speeds not in m/s"
        values = "value" if len(faulty) == 1 else "values"
        notes.append(
            f"{len(faulty)} impossible or isolated {values} "
            f"(up to {top['speed']:.1f} m/s, at {top['time']}; {remedy})"
        )
    if len(incomplete):
        blocks = block if len(incomplete) == 1 else f"{block}s"
        notes.append(
            f"{len(incomplete)} {blocks} with less than "
            f"{min_coverage:.0%} coverage or no wind ({listed(incomplete)})"
        )
    return [f"Left out {' and '.join(notes)}."] if notes else []


def _warnings(table: pd.DataFrame, clean: pd.Series, trusted: Any) -> list[str]:
    """What should be looked at among the kept maxima, apart from those at the `trusted` times."""
    times = table["time"] if is_series(clean) else table.index
    kept = table[table["kept"] & ~times.isin(trusted)]
    annual = kept["maximum"]
    if isinstance(annual.index, pd.PeriodIndex):
        annual = annual.groupby(annual.index.year.rename("year")).max()
    return [
        *plausibility.on_unit(clean, annual),
        *plausibility.on_outstanding(annual),
        *plausibility.on_downbursts(clean, kept.set_index("time")["maximum"]),
    ]


def block_table(
    record: pd.Series,
    block: str = "year",
    *,
    start_month: int = 1,
    min_coverage: float = MIN_COVERAGE,
    screen: bool = True,
    keep: Any = (),
    drop: Any = (),
    units: str | None = None,
) -> pd.DataFrame:
    """Each block of a record as `block_maxima` sees it, whether it is kept or not.

    Parameters
    ----------
    record, block, start_month, min_coverage, screen, keep, drop, units
        As for `block_maxima`.

    Returns
    -------
    DataFrame
        Each block's "maximum", "time", "coverage" (0 to 1), "kept" and "reason". Ready maxima have
        no time, and count as complete.
    """
    record = checked(record, units)
    table, _, _ = _blocks(
        record, block, start_month, min_coverage, screen=screen, keep=keep, drop=drop
    )
    return table


def _blocks(
    record: pd.Series,
    block: str,
    start_month: int,
    min_coverage: float,
    *,
    screen: bool,
    keep: Any,
    drop: Any,
) -> tuple[pd.DataFrame, pd.Series, pd.DataFrame]:
    if block not in tuple(_MONTHS):
        raise InputError(f"block is {block!r}: give 'year' or 'month'.")
    if start_month not in range(1, 13):
        raise InputError(f"start_month is {start_month!r}: give a month's number, from 1 to 12.")
    if not (isinstance(min_coverage, Real) and 0 <= min_coverage <= 1):
        raise InputError(f"min_coverage is {min_coverage!r}: give a share from 0 to 1.")
    if record.attrs.get("kind") == "peaks":
        raise InputError("Storm peaks do not show a block's coverage: give the record itself.")
    clean, flagged = screening.screen_if(screen, record, keep, drop)
    if not is_series(clean) and clean.index.has_duplicates:
        repeated = clean.index[clean.index.duplicated()][0]
        raise InputError(f"There are several maxima for {repeated}: give one for each.")
    if is_series(clean) or clean.index.dtype == "period[M]":
        table = _tabulate(clean, block, int(start_month))
    else:
        table = _ready_years(clean, block, start_month)
    calm = table["maximum"] == 0  # a stuck anemometer, or a zero written for a missing year
    complete = table["maximum"].notna() & ~calm & (table["coverage"] >= min_coverage)
    high = table["maximum"] > table.loc[complete, "maximum"].quantile(_HIGH)
    table["kept"] = complete | high
    table["reason"] = np.select(
        [complete, high, calm, table["maximum"].isna()],
        ["complete", "incomplete, but its maximum is high", "nothing but calm", "no values"],
        "incomplete",
    )
    return table, clean, flagged


def _check_ready_maxima(record: pd.Series) -> None:
    """One value a month or a year is taken as its maximum, unless its label says otherwise."""
    if is_series(record) and time_step(record) <= 20 * DAY:
        return
    name, text = record.attrs.get("column", record.name), averaging.label(record)
    if record.index.name == "number" and re.search("month|daily|week", text) and "ann" not in text:
        raise InputError(
            f"Undated values are taken as annual maxima, which {name!r} does not seem to hold: "
            "add their dates, or columns of year and month."
        )
    if averaging.holds_means(record):
        if re.search("month|annual|year", text):
            raise InputError(f"{name!r} holds means, not maxima: give maxima, or a finer record.")
        warn(f"The values of {name!r} were taken as maxima. If they are means, all is too low.")


def _ready_years(maxima: pd.Series, block: str, start_month: int) -> pd.DataFrame:
    if block == "month":
        raise InputError(_NO_MONTHS)
    if start_month != 1:
        raise InputError("Annual maxima cannot be regrouped: leave start_month at 1.")
    index = maxima.index.year if isinstance(maxima.index, pd.PeriodIndex) else maxima.index
    index = pd.Index(index, dtype="int64", name="number" if index.name == "number" else "year")
    return pd.DataFrame({"maximum": maxima.to_numpy(), "time": pd.NaT, "coverage": 1.0}, index)


def _tabulate(record: pd.Series, block: str, start_month: int) -> pd.DataFrame:
    """The maximum, its time and the coverage of every block from the first to the last."""
    length = _MONTHS[block]
    shift = start_month - 1 if block == "year" else 0
    dated = record if is_series(record) else record.to_timestamp()
    step = time_step(dated)
    days = companion.daily_highest(dated).index
    months = np.unique(months_of(days))
    numbers = (months - shift) // length
    every = np.arange(numbers[0], numbers[-1] + 2)  # the blocks, and one more to end the last
    edges = (every * length + shift).astype("datetime64[M]").astype("datetime64[s]")
    bounds = dated.index.tz_localize(None).searchsorted(edges)

    if is_series(record) and step > 200 * DAY:  # annual maxima, each with its date
        coverage = np.diff(bounds).astype(float)
        if block == "month":
            raise InputError(_NO_MONTHS)
        if coverage.max() > 1:
            raise InputError(
                f"The record has one value a year, but several in {every[coverage.argmax()] + 1970}"
                ": give start_month as the month in which its years begin, or date them by year. "
                f"{_STORM_LIST}"
            )
    elif step > 20 * DAY or not is_series(record):  # monthly maxima
        coverage = np.bincount(numbers - every[0]) / length
    else:
        covered = covered_by_day(record)
        by_block = covered.groupby((months_of(covered.index) - shift) // length).sum()
        coverage = by_block.reindex(every[:-1], fill_value=0) / np.diff(edges).astype(float)

    speeds = record.to_numpy()
    filled = np.flatnonzero(np.diff(bounds))
    top = [bounds[i] + speeds[bounds[i] : bounds[i + 1]].argmax() for i in filled]
    table = pd.DataFrame({"maximum": speeds[top], "time": record.index[top]}, filled)
    table = table.reindex(range(len(coverage)))
    table["coverage"] = np.minimum(np.asarray(coverage), 1)
    if block == "year":
        return table.set_axis(pd.Index(every[:-1] + 1970, name="year"))
    return table.set_axis(pd.PeriodIndex.from_ordinals(every[:-1], freq="M", name="month"))
