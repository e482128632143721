"""How many values a year a sample of block maxima holds, as its labels say."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from windlib.core.arguments import as_number
from windlib.core.batches import as_rows
from windlib.core.distributions import Array
from windlib.core.samples.times import Times
from windlib.errors import InputError, warn

_FILLED = 0.6  # the least share of its years' blocks that a regular series must have
LONGEST_RECORD = 300  # years; no station has measured the wind for longer
ASK = "There are several values a year: say how many with per_year=."


def rate_of_maxima(times: Times | None, attrs: Mapping[str, Any], *, strict: bool) -> float:
    """The number of blocks a year. If that is unclear, `strict` refuses, and otherwise it warns.

    The labels overrule `attrs`, which pandas hands down to a season or to yearly maxima.
    """
    marked = attrs.get("per_year")
    marked = None if marked is None else as_number(marked, "per_year", above=0)
    if times is None or len(times.years) < 2:
        if marked == 12 and attrs.get("kind") == "maxima":
            warn(
                "These monthly maxima have lost their dates, and were still taken as 12 a year: "
                "give per_year= as the number that a year has."
            )
        return marked or 1.0
    if regular := regular_rate(times):
        return regular
    if marked not in (None, 1, 12):  # not ours, so the user's own word
        return marked
    if not is_several_a_year(times) and marked != 12:
        return 1.0
    if marked == 12 or _is_by_month(times):
        warn(
            "These monthly maxima were taken as 12 a year, but many months are absent. If those "
            "were left out on purpose, give per_year= as the number that a year has."
        )
        return 12.0
    if strict and marked is None:
        raise InputError(ASK)
    usual = usual_count(times)
    warn(
        f"There are about {usual:.3g} values a year, and they were taken as so many independent "
        "maxima: give per_year= to say so, or fit block_maxima of them."
    )
    return usual


def warn_unless_annual(values: Array, times: Times | None) -> None:
    """For values that were taken as one a year: whether their number or their years deny it."""
    if times is None:
        if values.shape[-1] > LONGEST_RECORD:
            warn(
                f"The {values.shape[-1]:,} undated values were taken as annual maxima, but no wind "
                "record is so long: fit block_maxima of the dated record, or give per_year=1 if "
                "they are, as in a simulation."
            )
        return
    present = ~np.isnan(as_rows(values))
    steps = np.diff(np.sort(times.years[present.any(axis=0)]))
    if len(steps) > 3 and steps.min() == steps.max() > 1:
        warn(
            f"There is one value every {steps[0]} years, and each was taken as one year's maximum: "
            f"give per_year=1 to say so, or per_year=1/{steps[0]} if it is that of them all."
        )
    elif sparse := most_years_lacking(present, times.years):
        count, span = sparse
        warn(
            f"{'There' if values.ndim == 1 else 'In one of the samples there'} are only {count} "
            f"values in {span} years, and they were taken as annual maxima: give per_year=1 if the "
            f"other years are gaps, or per_year={count}/{span} if they had no such storm."
        )


def most_years_lacking(present: np.ndarray, years: np.ndarray) -> tuple[int, int] | None:
    """The count and the span in years of the first row in whose span most years have no value."""
    if not years.size:
        return None
    by_row = np.broadcast_to(years, present.shape)
    first = by_row.min(axis=1, where=present, initial=years.max())
    last = by_row.max(axis=1, where=present, initial=years.min())
    counts, spans = present.sum(axis=1), last - first + 1
    sparse = np.flatnonzero((counts > 1) & (2 * counts < spans))
    return (int(counts[sparse[0]]), int(spans[sparse[0]])) if sparse.size else None


def could_be_maxima(times: Times | None) -> bool:
    return times is not None and bool(regular_rate(times) or not is_several_a_year(times))


def regular_rate(times: Times) -> float | None:
    """1 for years, 12 for months, 3 for December to February, 4 for quarters; else None."""
    steps = np.diff(np.sort(times.in_months()))
    if not steps.size or steps.min() == 0:
        return None
    if (steps % 12 == 0).all():
        return 1.0
    months, years = np.unique(np.asarray(times.months)), np.unique(times.years)
    if steps.sum() < 24 and np.median(steps) == 1 and steps.max() < 4:
        return 12.0  # too short to show a season
    whole_years = max(1, len(years) - 1)  # the first and the last may be parts
    filled = len(times.years) / (len(months) * whole_years)
    return float(len(months)) if filled >= _FILLED and is_several_a_year(times) else None


def is_several_a_year(times: Times) -> bool:
    """Annual maxima dated by their storms can fall two to a calendar year, but not throughout."""
    steps = np.diff(np.sort(times.in_months()))
    # A gap of decades must not hide how close the values lie on either side of it.
    return len(steps) > 1.5 * np.minimum(steps, 24).sum() / 12


def _is_by_month(times: Times) -> bool:
    steps = np.diff(np.sort(times.in_months()))
    return bool(steps.min() == 1 and np.median(steps) == 1)


def usual_count(times: Times) -> float:
    """The number of values in a typical year of the record."""
    counts = np.unique(times.years, return_counts=True)[1]
    if len(counts) > 2 or times.months is None:
        return float(np.median(counts))
    return float(12 * counts.sum() / (np.ptp(times.in_months()) + 1))


def warn_of_seasons(values: Array, times: Times) -> None:
    """A batch has one rate, which is wrong for a station that holds only a season."""
    if times.months is None:
        return
    present = ~np.isnan(as_rows(values))
    by_month = [present[:, times.months == month].sum(axis=1) for month in np.unique(times.months)]
    seasonal = (np.min(by_month, axis=0) == 0) & (np.max(by_month, axis=0) >= 5)
    if seasonal.any() and not seasonal.all():
        warn(
            f"{seasonal.sum()} of the samples lack a calendar month that the others have, but all "
            "were given the same number of values a year: fit those apart, or give per_year=."
        )
