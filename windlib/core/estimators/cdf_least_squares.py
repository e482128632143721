"""The GEV by least squares on the empirical distribution function, i / n (Bera and others)."""

from functools import partial

import numpy as np

from windlib.core.distributions import Array, Params
from windlib.core.estimators.gev_surface import Variate, chain, descend, variate
from windlib.core.estimators.solvers import row_dot
from windlib.core.positions import plotting_positions


def gev(x: Array, positions: str | None = None) -> Params:
    """Minimise the sum of (F(x_(i)) - P_i)^2, where P_i is i / n unless `positions` is given."""
    x = np.sort(x, axis=-1)
    distinct = 1 + np.count_nonzero(np.diff(x, axis=-1), axis=-1)
    objective = partial(_half_sum_of_squares, positions=positions)
    params = descend(objective, x, steps=200)
    return {name: np.where(distinct >= 3, value, np.nan) for name, value in params.items()}


@np.errstate(all="ignore")
def error_axes(
    x: Array, loc: float, scale: float, shape: float, positions: str | None = None
) -> Array:
    """An A with A'A = s^2 (J'J)^-1, the covariance that curve-fitting programs report.

    The parameters are (loc, scale, shape), the first two in units of the scale.
    It treats the residuals as independent. They are not, so it is several times too small.
    """
    theta = np.array([[loc, np.log(scale), shape]])
    at, residual, slope, _ = _residuals(theta, np.sort(x)[None], positions)
    axes, sizes, _ = np.linalg.svd(slope * np.vstack([-at.w, -at.v, at.d]), full_matrices=False)
    return np.sqrt(np.sum(residual**2) / (len(x) - 3)) * (axes / sizes).T


def _empirical(n: int, positions: str | None) -> Array:
    return np.arange(1, n + 1) / n if positions is None else plotting_positions(n, positions)


def _residuals(
    theta: Array, x: Array, positions: str | None
) -> tuple[Variate, Array, Array, Array]:
    """F - P, and the first two derivatives of F = exp(-exp(-y)) by y."""
    at = variate(theta, x)
    outside = ~np.isfinite(at.y)
    for derivative in (at.w, at.v, at.d):
        derivative[outside] = 0
    y = np.where(outside, -50 * np.sign(at.shape[:, None]), np.maximum(at.y, -50))
    e = np.exp(-y)
    cdf = np.exp(-e)
    return at, cdf - _empirical(x.shape[-1], positions), cdf * e, cdf * e * (e - 1)


def _half_sum_of_squares(
    theta: Array, x: Array, positions: str | None = None
) -> tuple[Array, Array, Array]:
    at, residual, slope, curvature = _residuals(theta, x, positions)
    gradient, hessian = chain(at, residual * slope, slope**2 + residual * curvature)
    return row_dot(residual, residual) / 2, gradient, hessian
