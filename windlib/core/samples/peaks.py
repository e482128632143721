"""The threshold and the yearly rate of storm peaks.

`storm_peaks` marks both in `attrs`. pandas hands those down to whatever is made of the peaks, so
each mark is checked against the values before it is believed.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from windlib.core.arguments import as_number
from windlib.core.distributions import Array
from windlib.core.samples.rates import ASK, is_several_a_year
from windlib.core.samples.times import Times
from windlib.errors import InputError, warn


def threshold_of(values: Array, attrs: Mapping[str, Any], given: Any) -> float | None:
    """The threshold as given, else as marked; None for block maxima."""
    if given is not None:
        given = as_number(given, "threshold")
    if attrs.get("threshold") is None:
        if given is None and attrs.get("kind") == "peaks":
            raise InputError("These are peaks over a threshold: give it as threshold=.")
        return given

    marked, peaks = as_number(attrs["threshold"], "threshold"), values[np.isfinite(values)]
    followed = _followed(marked, peaks, attrs)
    if given is not None:
        if followed is not None and followed - given > 0.1 * (peaks.mean() - followed):
            warn(
                f"These peaks were picked above {followed:g}, so those from threshold={given:g} "
                "up to there are absent: call storm_peaks with the lower threshold."
            )
        return given
    if followed is None:
        _check_marked_threshold(marked, peaks, attrs)
    return marked if followed is None else followed


def _followed(marked: float, peaks: Array, attrs: Mapping[str, Any]) -> float | None:
    """The threshold after a change of unit, a factor or an offset; None after any other change."""
    if "range" not in attrs or len(peaks) != attrs.get("count") or len(np.unique(peaks)) < 3:
        return None
    least, mean, greatest = attrs["range"]
    if (least, greatest) == (peaks.min(), peaks.max()):
        return marked
    factor = np.ptp(peaks) / (greatest - least)

    def moved(speed: float) -> float:
        return float(peaks.min() + factor * (speed - least))

    # The two ends fix the change, and the mean checks it, with room for a little rounding.
    miss, usual_excess = abs(moved(mean) - peaks.mean()), factor * (mean - marked)
    return moved(marked) if miss < 0.01 * usual_excess else None


def _check_marked_threshold(marked: float, peaks: Array, attrs: Mapping[str, Any]) -> None:
    """Speak up unless the peaks could be a part of those marked, or those rounded."""
    excess = np.unique(peaks) - marked
    if len(excess) > 15 and excess[0] > 0.6 * excess.mean():
        raise InputError(
            f"These peaks start far above their marked threshold of {marked:g}, as if their "
            "unit had changed: give the right one as threshold=."
        )
    if "range" not in attrs or not len(peaks):
        return
    least, mean, greatest = attrs["range"]
    usual_excess = mean - marked
    # The least of n exponential excesses passes 7 / n of their mean once in a thousand times.
    starts_higher = peaks.min() - least > usual_excess * max(7 / len(peaks), 0.05)
    ends_higher = peaks.max() - greatest > 0.05 * usual_excess
    if starts_higher or ends_higher:
        warn(
            f"These peaks have changed since they were picked above {marked:g}, which was still "
            "taken as their threshold: give the right one as threshold=."
        )


def rate_of_peaks(
    values: Array, times: Times | None, attrs: Mapping[str, Any], *, strict: bool
) -> float:
    """The storms a year. If unknown, `strict` refuses dated peaks, and otherwise it warns."""
    if attrs.get("per_year") is not None and attrs.get("kind") in (None, "peaks"):
        count = np.count_nonzero(~np.isnan(values))
        if attrs.get("count") not in (None, count):
            raise InputError(
                f"These are {count} of {attrs['count']} storm peaks, so their yearly rate is "
                "unknown: call storm_peaks on the part and threshold that you want, or give "
                "per_year=."
            )
        return as_number(attrs["per_year"], "per_year", above=0)

    remedy = "give per_year= as the number of storms over the years of record"
    if times is None or len(times.years) < 2:
        warn(f"These peaks were taken as one storm a year, for want of their rate: {remedy}.")
        return 1.0
    shares_a_month = len(np.unique(times.in_months())) < len(times.years)
    if strict and shares_a_month and is_several_a_year(times) and "per_year" not in attrs:
        raise InputError(ASK)
    rate = len(times.years) / (np.ptp(times.years) + 1)
    warn(f"These peaks were taken as {rate:.3g} storms a year, from their dates alone: {remedy}.")
    return float(rate)
