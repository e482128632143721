"""From what a user passes to `fit`, to values with their rate and threshold.

Four things can be left unsaid: the axis of time, the values a year, the threshold, and codes for
missing values. Where the labels settle one, it is taken from them. Elsewhere a `DataWarning`
names the argument that does.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from windlib.core.arguments import as_number
from windlib.core.batches import as_rows
from windlib.core.distributions import Array
from windlib.core.labels import Labels
from windlib.core.samples import peaks, rates
from windlib.core.samples.axes import arrange, is_data_array
from windlib.core.samples.codes import without_codes
from windlib.core.samples.times import is_dated, is_time_name, times_of
from windlib.errors import FitError, InputError, warn


class Sample(NamedTuple):
    values: Array  # with time on the last axis, and NaN for an absent value
    per_year: float
    threshold: float | None
    labels: Labels | None = None


def as_sample(
    given: Any,
    *,
    per_year: float | None = None,
    threshold: float | None = None,
    dim: Any = None,
    missing: Any = None,
    positive: bool = False,
) -> Sample:
    """One sample or a batch. The arguments are those of `fit`.

    `positive` says that the distribution refuses values of 0 or less by itself.
    """
    if isinstance(given, Sample):
        return given
    values, index, labels = arrange(given, dim)
    attrs = getattr(given, "attrs", {})
    if index is None and values.ndim == 1 and not is_data_array(given) and np.isnan(values).any():
        raise FitError(
            f"{np.isnan(values).sum()} of the {len(values)} values are missing (NaN): "
            "drop or impute them, or give a Series, whose gaps are left out."
        )
    threshold = peaks.threshold_of(values, attrs, threshold)
    if threshold is None or missing is not None:
        values = without_codes(values, missing, low=not positive)

    if per_year is None or attrs.get("kind") == "series":
        all_times = None if index is None else times_of(index)
        times = all_times and all_times.at(~np.isnan(as_rows(values)).all(axis=0))
        if attrs.get("kind") == "series" and not rates.could_be_maxima(times):
            raise InputError("This is a raw record, not its extremes: fit block_maxima(record).")
    if per_year is not None:
        return Sample(values, as_number(per_year, "per_year", above=0), threshold, labels)

    # What release 0.1 refused is still refused. What it fitted gets a warning.
    strict = isinstance(given, pd.Series | pd.DataFrame) and is_dated(index)
    if threshold is not None:
        rate = peaks.rate_of_peaks(values, times, attrs, strict=strict)
        return Sample(values, rate, threshold, labels)
    rate = rates.rate_of_maxima(times, attrs, strict=strict)
    if times and times.order_assumed and rate != 1:
        warn(
            f"The dates could be day first or month first, and were taken as {rate:.3g} values a "
            "year: give per_year= to say so, or write them as 2024-01-31."
        )
    if all_times and values.ndim > 1 and 1 < rate <= 12:
        rates.warn_of_seasons(values, all_times)
    if times is None and index is not None and "per_year" not in attrs and _seems_timed(index):
        warn(
            f"The labels, such as {index[0]!r}, cannot be read as dates, so the values were taken "
            "as annual maxima: give per_year= as the number that a year has."
        )
    elif rate == 1:
        rates.warn_unless_annual(values, all_times)
    return Sample(values, rate, None, labels)


def _seems_timed(index: pd.Index) -> bool:
    """Whether labels that give no dates still speak of times, and of no mere count."""
    if index.empty or isinstance(index, pd.MultiIndex):
        return False
    of_months = str(index.name).lower() == "month"
    if index.dtype.kind in "iuf":
        return of_months
    return of_months or is_time_name(index.name) or index.dtype.kind in "mM" or _has_digits(index)


def _has_digits(index: pd.Index) -> bool:
    """As in 03/01 or Mar-01."""
    return bool(index.astype(str).str.contains(r"\w[-/.]\d\d").all())
