"""Credible limits of the return level that several independent kinds of storm make together.

A kind's yearly *hazard* at a speed is -ln of the chance that a year stays below it, and hazards
add. So the true T-year level lies below a speed if the kinds' hazards there sum to less than
-ln(1 - 1/T). Each hazard is uncertain, and the distribution of their sum is a convolution.
"""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from windlib.core import bootstrap
from windlib.core.distributions import Array
from windlib.core.fitted import Fitted
from windlib.core.predictive import Predictive

#: Each kind's share of the hazard is rounded to a multiple of one in this many.
_STEPS = 32
_EDGES = (np.arange(_STEPS + 1) + 0.5) / _STEPS

#: From a speed to the probability that a kind's true hazard there is below each of some hazards
_HazardCdf = Callable[[float], Array]


def credible_limits(
    fits: Sequence[Fitted],
    refits: Sequence[Fitted | None],
    period: float,
    estimate: float,
    level: float,
) -> list[float]:
    """The low and high limits at one return period, where the combination gives `estimate`.

    A fit that is not predictive has no posterior, so its bootstrap `refits` stand in for one.
    """
    hazards = -np.log1p(-1 / period) * _EDGES
    kinds = [_hazard_cdf(fit, others, hazards) for fit, others in zip(fits, refits, strict=True)]
    least = max(-np.inf if fit.threshold is None else fit.threshold for fit in fits)
    step = min(float(np.std(fit.sample)) for fit in fits)

    def level_cdf(speed: float) -> float:
        shares = [np.diff(kind(speed), prepend=0) for kind in kinds]
        total = reduce(np.convolve, shares)
        return total[:_STEPS].sum() + total[_STEPS] / 2  # half of what rounds to 1 is below it

    tails = (1 - level) / 2, (1 + level) / 2
    return [_quantile(level_cdf, q, estimate, step, least) for q in tails]


def _hazard_cdf(fit: Fitted, refits: Fitted | None, hazards: Array) -> _HazardCdf:
    if isinstance(fit, Predictive):
        return lambda speed: fit.hazard_cdf(speed, hazards)
    assert refits is not None
    if fit.is_of_peaks:
        periods = np.maximum(1 / hazards, (1 + 1e-9) / fit.per_year)  # no level is below threshold
    else:
        periods = -1 / np.expm1(-hazards)
    levels = bootstrap.plausible_quantiles(fit, refits, fit.probability(periods))
    return lambda speed: np.mean(levels <= speed, axis=0)


def _quantile(
    cdf: Callable[[float], float], q: float, start: float, step: float, least: float
) -> float:
    """Where a cdf reaches q, but no lower than `least`. The search widens from `start`."""
    from scipy.optimize import brentq

    direction = 1 if cdf(start) < q else -1
    near = start
    for doublings in range(60):
        far = max(start + direction * step * 2**doublings, least)
        if (cdf(far) - q) * direction > 0:
            return brentq(lambda speed: cdf(speed) - q, near, far, xtol=1e-4 * step)
        near = far
    return least if direction < 0 else np.inf
