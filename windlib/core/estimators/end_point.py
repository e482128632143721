"""One number, t, for where a distribution ends. Given t, the other parameters are easy to fit.

The sample is mapped onto z, from 0 to 1, and the end point is at z = -1 / (e^t - 1): below the
sample for t > 0, above it for t < 0, and infinitely far at t = 0.
"""

import numpy as np
from scipy import special

from windlib.core.distributions import Array, Params

#: Where to look for t: an end point from 1e-7 of the range away, to infinitely far
GRID = 3 * np.sinh(np.linspace(-2.4, 2.8, 72))


def log_transform(t: Array, z: Array) -> tuple[Array, Array]:
    """y = ln(1 + (e^t - 1) z) / t, and the mean of ln(dy/dz). It maps [0, 1] onto itself.

    If z is GEV or Pareto with that end point, then y is Gumbel or exponential.
    """
    t = np.where(t == 0, 1e-100, t)
    y = np.log1p(np.expm1(t) * z) / t
    return y, np.log(special.exprel(t[..., 0])) - t[..., 0] * y.mean(axis=-1)


def unit_range(x: Array) -> tuple[Array, Array, Array]:
    """The sample mapped onto [0, 1], its least value and its range."""
    least, width = x.min(axis=-1), np.ptp(x, axis=-1)
    return (x - least[..., None]) / width[..., None], least, width


def of_parameters(start: Array, width: Array, params: Params) -> Array:
    """The t of a GEV or Pareto distribution, for values from `start` to `start + width`."""
    scale_at_start = params["scale"] + params["shape"] * (start - params["loc"])
    return np.log1p(params["shape"] * width / scale_at_start)
