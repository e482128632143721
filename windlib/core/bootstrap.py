"""The bootstrap-t interval (Efron and Tibshirani, 1993, chapter 12).

Each resample's error is measured in units of the rise of its own curve between two return periods.
That rise grows with scale and shape much as the standard error does, and costs nothing. The
interval is exact where no shape is estimated. Plain percentiles miss high speeds far too often.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from windlib.core.distributions import Array
from windlib.core.fitted import Fitted
from windlib.errors import warn

_Curve = Callable[[Array], Array]


def are_enough(resamples: int, level: float) -> bool:
    """Whether one resample or more lies beyond each end of the interval."""
    return (resamples + 1) * (1 - level) >= 2 - 1e-9


def central(levels: Array, level: float) -> Any:
    """The limits that hold this share of some plausible levels; NaN from too few of them."""
    if not are_enough(len(levels), level):
        return np.nan
    return np.quantile(levels, [(1 - level) / 2, (1 + level) / 2], axis=0, method="weibull")


def plausible_levels(curve: _Curve, resampled_curves: _Curve, at: Array, beside: Array) -> Array:
    """What a curve's true levels would be, had it erred as each resample did: a row for each.

    The rise is between the points `at` and `beside`. Resamples with no fit are left out.
    """
    both = np.array([at, beside])
    (estimate, other), resampled = curve(both), resampled_curves(both)
    resampled = resampled[np.isfinite(resampled).all(axis=(1, 2))]
    rise = np.abs(estimate - other)
    rises = np.maximum(np.abs(resampled[:, 0] - resampled[:, 1]), 1e-12 * rise + 1e-300)
    return estimate - (resampled[:, 0] - estimate) / rises * rise


def plausible_quantiles(fit: Fitted, refits: Fitted, p: Array) -> Array:
    """`plausible_levels` of one fit, by the rise from the level of sqrt(T) values to that of T."""
    return plausible_levels(fit.quantile, refits.quantile, p, 1 - np.sqrt(1 - p))


def resample(fit: Fitted, resamples: int, rng: np.random.Generator) -> Any:
    """The same model, fitted to each of so many samples that are drawn from one fit."""
    return fit.refit(fit.draw(rng, (resamples, fit.n)))


def warn_of_failures(failed: Any, resamples: int, level: float) -> None:
    """Warn if more resamples had no fit than lie beyond one end of the interval."""
    if failed.max(initial=0) > resamples * (1 - level) / 2:
        warn(
            f"{failed.max()} of {resamples} resamples had no fit and were left out, so the "
            "interval may be too narrow: fit by L-moments, or a model with fewer parameters."
        )
