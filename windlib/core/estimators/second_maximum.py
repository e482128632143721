"""A quick look for a second, higher maximum of the GEV likelihood.

It sketches the profile likelihood over t, which fixes the distribution's end point (see
`end_point`), on samples z that run from 0 to 1.
"""

import math
from typing import Any

import numpy as np

from windlib.core.distributions import Array
from windlib.core.estimators.solvers import CHUNK


def may_exist(z: Array, grid: Array, fitted: Array, log_likelihood: Array, caution: Array) -> Any:
    """For each row, whether the profile all but stops falling, on the way out from the `fitted` t,
    while still near that fit's `log_likelihood`.

    The margins allow for a rough profile on a coarse `grid`, and each row's are `caution` times
    the usual.
    """
    pieces = np.array_split(z, min(len(z), 1 + z.size * len(grid) // (4 * CHUNK)))
    profile = z.shape[-1] * np.hstack([rough_profile(grid, piece) for piece in pieces])
    high, rise = profile > log_likelihood - 0.5 * caution, np.diff(profile, axis=0)
    above = (grid[:-1, None] > fitted + 0.3) & (rise > -0.05 * caution) & high[1:]
    below = (grid[1:, None] < fitted - 0.3) & (rise < 0.05 * caution) & high[:-1]
    return (above | below).any(axis=0)


def rough_profile(grid: Array, z: Array) -> Array:
    """`mle.gev_profile`, of shape (grid, rows), with one Newton step in place of a root.

    Given t, y = ln(1 + (e^t - 1) z) / t is Gumbel. At the rate b = 1 / scale its mean
    log-likelihood is ln b - b mean(y) - ln mean(exp(-b y)) - 1. This takes the top of that
    function's parabola in ln b, about a first guess.
    """
    n, growth = z.shape[-1], np.expm1(grid)[:, None].astype(np.float32)
    # Single precision is enough for a sketch, and its logarithms are three times as quick.
    up, down = (np.ascontiguousarray(part.T, np.float32)[:, None] for part in (z, 1 - z))
    logs = up * np.exp(grid[:, None]).astype(np.float32)
    logs += down
    np.log(logs, out=logs)  # t y, by value, t and row
    mean_log = logs.mean(axis=0)
    guess = 0.6 + 0.47 * math.log(n)  # of b mean(y), which varies little with the form of y
    exponent = np.multiply(logs, -guess / mean_log, out=logs)  # -b y

    weight = np.exp(exponent)
    total = weight.sum(axis=0)
    weight *= exponent
    mean = weight.sum(axis=0) / total
    variance = np.einsum("i...,i...", weight, exponent) / total - mean**2

    at_guess = np.log(guess * growth / mean_log) - mean_log - guess - np.log(total / n) - 1
    slope, curvature = 1 - guess - mean, guess + mean + variance
    return at_guess + slope**2 / (2 * curvature)
