"""One module a method: arrays in, parameters out, over the last axis.

An estimator takes complete samples of one length, shape (rows, n), and gives a dict of arrays of
shape (rows,), with NaN where it has no answer. `windlib.fitting.fit` guards and groups the rows.
"""

from collections.abc import Callable

from windlib.core.distributions import Params
from windlib.core.estimators import (
    cdf_least_squares,
    fixed_shape,
    least_squares,
    lieblein,
    lmoments,
    mle,
    moments,
    predictive,
)

Estimator = Callable[..., Params]

#: ESTIMATORS[method][law]
ESTIMATORS: dict[str, dict[str, Estimator]] = {
    "moments": moments.estimators(adjusted=False),
    "adjusted_moments": moments.estimators(adjusted=True),
    "lmoments": lmoments.ESTIMATORS,
    "mle": mle.ESTIMATORS,
    "predictive": {"gev": predictive.gev, "gumbel": predictive.gumbel},
    "least_squares": {"gumbel": least_squares.gumbel},
    "regression": {"gumbel": least_squares.regression},
    "harris": {"gumbel": least_squares.harris},
    "lieblein": {"gumbel": lieblein.gumbel, "frechet": lieblein.frechet},
    "cdf_least_squares": {"gev": cdf_least_squares.gev},
}

#: The same for excesses over a known threshold, which leave only scale and shape to estimate.
EXCESS_ESTIMATORS: dict[str, dict[str, Estimator]] = {
    "moments": {"gpd": moments.gpd_excess, "exponential": mle.exponential_excess},
    "lmoments": {"gpd": lmoments.gpd_excess, "exponential": mle.exponential_excess},
    "mle": {"gpd": mle.gpd_excess, "exponential": mle.exponential_excess},
    "predictive": {"gpd": predictive.gpd_excess, "exponential": predictive.exponential_excess},
}

#: The same two tables for a shape that is given, and not estimated
FIXED_SHAPE_ESTIMATORS: dict[str, dict[str, Estimator]] = {
    "lmoments": {"gev": lmoments.gev_with_shape, "gpd": lmoments.gpd_with_shape},
    "mle": {"gev": fixed_shape.gev_with_shape},
}
FIXED_SHAPE_EXCESS_ESTIMATORS: dict[str, dict[str, Estimator]] = {
    "lmoments": {"gpd": lmoments.gpd_excess_with_shape},
    "mle": {"gpd": fixed_shape.gpd_excess_with_shape},
}
