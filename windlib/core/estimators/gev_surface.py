"""The derivatives that let Newton's method fit a GEV, by likelihood or by least squares.

The parameters are theta = (loc, ln scale, shape). Both objectives are sums of a function of the
Gumbel variate y = ln(1 + shape z) / shape, z = (x - loc) / scale, so one chain rule serves both.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from windlib.core.distributions import Array, Params
from windlib.core.estimators.lmoments import rough_gev_shape, sample_lmoments
from windlib.core.estimators.solvers import minimise, row_dot, row_extremes


class Variate(NamedTuple):
    """y for each value. Its derivatives by theta are -w / scale, -v and d."""

    y: Array
    w: Array
    v: Array
    d: Array
    scale: Array
    shape: Array


def variate(theta: Array, x: Array) -> Variate:
    """y and its derivatives, NaN outside the support. Moves a shape of 0 to 1e-6, in place."""
    theta[np.abs(theta[:, 2]) < 1e-6, 2] = 1e-6
    scale, shape = np.exp(theta[:, 1]), theta[:, 2]
    inverse = 1 / shape[:, None]
    z = (x - theta[:, :1]) * (1 / scale[:, None])
    u = shape[:, None] * z
    y = np.log1p(u) * inverse
    w = 1 / (1 + u)
    v = z * w
    return Variate(y, w, v, (v - y) * inverse, scale, shape)


def chain(at: Variate, first: Array, second: Array) -> tuple[Array, Array]:
    """The gradient and Hessian of sum f(y) by theta, from f'(y) and f''(y)."""
    _, w, v, d, scale, shape = at
    dot = row_dot
    first_w, first_v, second_d = first * w, first * v, second * d
    by_scale, by_shape, first_d = second * v + first_w, first_v - second_d, dot(first, d)
    gradient = np.array([-dot(first, w) / scale, -dot(first, v), first_d])
    ll = (dot(second * w, w) - shape * dot(first_w, w)) / scale**2
    ls, lk = dot(by_scale, w) / scale, dot(by_shape, w) / scale
    ss, sk = dot(by_scale, v), dot(by_shape, v)
    kk = dot(second_d, d) - (dot(first_v, v) + 2 * first_d) / shape
    return gradient.T, np.array([[ll, ls, lk], [ls, ss, sk], [lk, sk, kk]]).T


def descend(
    objective: Callable[[Array, Array], tuple[Array, Array, Array]], x: Array, *, steps: int
) -> Params:
    """Minimise from the L-moment fit, in units of l2, so that units and offset do not matter."""
    l1, l2, t3 = sample_lmoments(x)
    z = (x - l1[:, None]) / l2[:, None]
    least, greatest = row_extremes(z)
    # A GEV with mean 0 and l2 = 1 ends at -1 / (2^shape - 1): keep that clear of the sample.
    reach = np.clip(2 ** rough_gev_shape(t3) - 1, -0.9 / greatest, -0.9 / least)
    shape = np.log2(1 + np.clip(reach, -0.4, 0.7))
    shape[np.abs(shape) < 1e-6] = 1e-6
    gamma = special.gamma(1 - shape)
    scale = shape / ((2**shape - 1) * gamma)
    start = np.array([scale * (1 - gamma) / shape, np.log(scale), shape]).T
    loc, log_scale, shape = minimise(objective, start, z, steps=steps).T
    return {"loc": l1 + l2 * loc, "scale": l2 * np.exp(log_scale), "shape": shape}
