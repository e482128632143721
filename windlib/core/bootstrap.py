"""The bootstrap-t interval (Efron and Tibshirani, 1993, chapter 12).

Each resample's error is measured in units of the rise of its own curve between two return periods.
That rise grows with scale and shape much as the standard error does, and costs nothing. The
interval is exact where no shape is estimated. Plain percentiles miss high speeds far too often.
"""

from typing import Any

import numpy as np

from windlib.core.distributions import Array
from windlib.errors import warn


def are_enough(resamples: int, level: float) -> bool:
    """Whether one resample or more lies beyond each end of the interval."""
    return (resamples + 1) * (1 - level) >= 2 - 1e-9


def limits(estimate: Array, rise: Array, resampled: Array, rises: Array, level: float) -> Any:
    """The low and high limits of some return levels; NaN from too few resamples.

    `resampled` and `rises` are as `estimate` and `rise`, with a row for each resample.
    """
    if not are_enough(len(resampled), level):
        return np.nan
    tails = [(1 + level) / 2, (1 - level) / 2]
    t = np.quantile((resampled - estimate) / rises, tails, axis=0, method="weibull")
    return estimate - t * rise


def warn_of_failures(failed: Any, resamples: int, level: float) -> None:
    """Warn if more resamples had no fit than lie beyond one end of the interval."""
    if failed.max(initial=0) > resamples * (1 - level) / 2:
        warn(
            f"{failed.max()} of {resamples} resamples had no fit and were left out, so the "
            "interval may be too narrow: fit by L-moments, or a model with fewer parameters."
        )
