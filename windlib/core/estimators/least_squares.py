"""The Gumbel distribution by a straight line through the ranked speeds on probability paper.

The methods differ in the variate y that they give each rank, in the ranks' weights, and in which
of speed and variate is regressed on the other.
"""

from functools import cache
from typing import Any

import numpy as np
from scipy import special

from windlib.core.distributions import Array, Params, gumbel_variate
from windlib.core.positions import plotting_positions


def gumbel(x: Array, positions: str = "weibull") -> Params:
    """Regress the variate on the speed (Vivekanandan): scale = var(x) / cov(x, y)."""
    y = gumbel_variate(plotting_positions(x.shape[-1], positions))
    return _variate_on_speed(x, y, np.ones_like(y))


def regression(x: Array, positions: str = "weibull") -> Params:
    """Gumbel's (1958) line, speed on the variate: scale = cov(x, y) / var(y)."""
    y = gumbel_variate(plotting_positions(x.shape[-1], positions))
    mean, centred = x.mean(axis=-1), y - y.mean()
    scale = np.vecdot(np.sort(x, axis=-1) - mean[..., None], centred) / np.vecdot(centred, centred)
    return {"loc": mean - scale * y.mean(), "scale": scale}


def harris(x: Array) -> Params:
    """Regress each rank's mean variate on speed, weighted by 1 / its variance (Harris, 1996)."""
    mean, variance = variate_moments(x.shape[-1])
    return _variate_on_speed(x, mean, 1 / variance)


def ximis(x: Array, per_year: float) -> Params:
    """Harris's (2009) line through storm peaks, which describes the *annual* maximum.

    The m-th largest peak of a record has a variate with mean ln(years) - digamma(m) and variance
    trigamma(m), since the storms above it come as a Poisson process.
    """
    n = x.shape[-1]
    rank_from_top, years = np.arange(n, 0, -1), n / per_year
    mean = np.log(years) - special.digamma(rank_from_top)
    return _variate_on_speed(x, mean, 1 / special.polygamma(1, rank_from_top))


def _variate_on_speed(x: Array, y: Array, weights: Array) -> Params:
    """The weighted least-squares line y = (x - loc) / scale, with y in rising order."""
    shares = weights / weights.sum()
    ordered = np.sort(x, axis=-1)
    mean_speed, mean_variate = np.vecdot(ordered, shares), np.vecdot(y, shares)
    deviation = ordered - mean_speed[..., None]
    scale = np.vecdot(deviation**2, shares) / np.vecdot(deviation, shares * (y - mean_variate))
    return {"loc": mean_speed - scale * mean_variate, "scale": scale}


@cache
def variate_moments(n: int) -> tuple[Array, Array]:
    """The mean and variance of the Gumbel variate of each of n values, in rising order.

    The chance of exceeding the m-th largest is Beta(m, n - m + 1). Its quantiles at evenly spaced
    normal scores are smooth in the score, so a short sum gives both moments.
    """
    scores = np.linspace(-6, 6, 49)
    masses = special.softmax(-(scores**2) / 2)
    m = np.arange(n, 0, -1)[:, None]
    exceedance = special.betaincinv(m, n - m + 1, special.ndtr(scores))
    y = -np.log(-np.log1p(-exceedance))
    mean = y @ masses
    return mean, (y - mean[:, None]) ** 2 @ masses


def standard_error(scale: Any, n: Any, y: Any) -> Array:
    """Of the speed at reduced variate y: scale sqrt((1.1589 + 0.1919 y + 1.1 y^2) / n)."""
    return scale * np.sqrt((1.1589 + 0.1919 * y + 1.1 * y**2) / n)
