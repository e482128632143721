"""The method of moments: match the sample's mean, standard deviation and skewness.

``"moments"`` takes the sample's own moments (divisor n). ``"adjusted_moments"`` takes the
bias-adjusted ones of `sample_moments`, as spreadsheets and hydrological software do.
The formulas are those of Rao and Hamed (2000), Flood Frequency Analysis.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy import special

from windlib.core.distributions import Array, Params
from windlib.core.estimators.solvers import invert
from windlib.errors import InputError

_ORDERS = np.arange(2, 14)
_LOG_GAMMA_SERIES = special.zeta(_ORDERS) / _ORDERS  # ln Gamma(1 - k) = 0.5772 k + sum c_j k^j


@np.errstate(all="ignore")
def sample_moments(x: ArrayLike, *, adjusted: bool = True) -> tuple[Array, Array, Array, Array]:
    """Mean, standard deviation, skewness and excess kurtosis over the last axis, without NaN.

    Adjusted, they are a spreadsheet's AVERAGE, STDEV, SKEW and KURT, and the method that fits a
    distribution to them is ``"adjusted_moments"``.

    >>> np.round(sample_moments([3, 4, 5, 2, 3, 4, 5, 6, 4, 7]), 4).tolist()
    [4.3, 1.4944, 0.3595, -0.1518]
    """
    x = np.asarray(x, float)
    n = np.sum(~np.isnan(x), axis=-1)
    mean = np.nansum(x, axis=-1) / n
    d = np.where(np.isnan(x), 0, x - mean[..., None])
    square = d * d
    m2, m3, m4 = square.sum(axis=-1) / n, np.vecdot(square, d) / n, np.vecdot(square, square) / n
    skewness, kurtosis = m3 / m2**1.5, m4 / m2**2 - 3
    if not adjusted:
        return mean, np.sqrt(m2), skewness, kurtosis
    return (
        mean,
        np.sqrt(m2 * n / (n - 1)),
        skewness * np.sqrt(n * (n - 1)) / (n - 2),
        ((n + 1) * kurtosis + 6) * (n - 1) / ((n - 2) * (n - 3)),
    )


@np.errstate(all="ignore")
def from_moments(law: str, mean: Any, sd: Any, skewness: Any = np.nan) -> Params:
    """The parameters of the distribution with these moments; NaN where it has none.

    >>> {k: round(float(v), 2) for k, v in from_moments("gumbel", 42.2, 9.7).items()}
    {'loc': 37.83, 'scale': 7.56}
    """
    if law not in _FORMULAS:
        raise InputError(f"Moments fit only {', '.join(_FORMULAS)}, not {law!r}.")
    mean, sd, skewness = np.broadcast_arrays(*(np.asarray(m, float) for m in (mean, sd, skewness)))
    params = _FORMULAS[law](mean, np.where(sd > 0, sd, np.nan), skewness)
    return {name: value[()] for name, value in params.items()}


def gev_mean(shape: Array) -> Array:
    """(Gamma(1 - shape) - 1) / shape: the mean of a GEV with loc 0 and scale 1."""
    series = np.euler_gamma + shape * polyval(shape, _LOG_GAMMA_SERIES)
    slope = np.where(np.abs(shape) < 0.02, series, special.gammaln(1 - shape) / shape)
    return slope * special.exprel(slope * shape)


def _gev_spread(shape: Array) -> tuple[Array, Array]:
    """The standard deviation and skewness of a GEV with scale 1.

    With g_r = Gamma(1 - r k), they follow from a = ln(g2 / g1^2) / k^2 and
    b = ln(g3 g1^3 / g2^3) / k^3, which near k = 0 come from the series, where nothing cancels.
    """
    k, small = shape, np.abs(shape) < 0.02
    g1, g2, g3 = (special.gammaln(1 - r * k) for r in (1, 2, 3))
    a_series = polyval(k, _LOG_GAMMA_SERIES * (2.0**_ORDERS - 2))
    b_series = polyval(k, (_LOG_GAMMA_SERIES * (3.0**_ORDERS - 3 * 2.0**_ORDERS + 3))[1:])
    a = np.where(small, a_series, (g2 - 2 * g1) / k**2)
    b = np.where(small, b_series, (g3 - 3 * g2 + 3 * g1) / k**3)
    variance = a * special.exprel(a * k**2)
    third = np.exp(3 * a * k**2) * b * special.exprel(b * k**3)
    third += k * variance**2 * (3 + variance * k**2)
    return np.exp(g1) * np.sqrt(variance), third / variance**1.5


def _gumbel(mean: Array, sd: Array, skewness: Array) -> Params:
    """scale = sd sqrt(6) / pi and loc = mean - 0.5772 scale (Gumbel, 1958)."""
    scale = sd * np.sqrt(6) / np.pi
    return {"loc": mean - np.euler_gamma * scale, "scale": scale}


def _exponential(mean: Array, sd: Array, skewness: Array) -> Params:
    """scale = sd and loc = mean - sd."""
    return {"loc": mean - sd, "scale": sd}


def _frechet(mean: Array, sd: Array, skewness: Array) -> Params:
    """(sd / mean)^2 = Gamma(1 - 2k) / Gamma(1 - k)^2 - 1, where k = 1 / shape."""
    k = invert(lambda k: k * _gev_spread(k)[0] / special.gamma(1 - k), sd / mean, 0, 0.4999)
    return {"scale": mean / special.gamma(1 - k), "shape": 1 / k}


def _gev(mean: Array, sd: Array, skewness: Array) -> Params:
    """The skewness depends on the shape alone (see `_gev_spread`), and exists below 1/3."""
    shape = invert(lambda k: np.arcsinh(_gev_spread(k)[1]), np.arcsinh(skewness), -5, 0.333)
    scale = sd / _gev_spread(shape)[0]
    return {"loc": mean - scale * gev_mean(shape), "scale": scale, "shape": shape}


def _gpd(mean: Array, sd: Array, skewness: Array) -> Params:
    """skewness = 2 (1 + k) sqrt(1 - 2k) / (1 - 3k) (Hosking and Wallis, 1987)."""

    def log_skewness(k: Array) -> Array:
        return np.arcsinh(2 * (1 + k) * np.sqrt(1 - 2 * k) / (1 - 3 * k))

    shape = invert(log_skewness, np.arcsinh(skewness), -100, 0.333)
    scale = sd * (1 - shape) * np.sqrt(1 - 2 * shape)
    return {"loc": mean - scale / (1 - shape), "scale": scale, "shape": shape}


_FORMULAS = {
    "exponential": _exponential,
    "gumbel": _gumbel,
    "frechet": _frechet,
    "gev": _gev,
    "gpd": _gpd,
}


def estimators(*, adjusted: bool) -> dict[str, Callable[..., Params]]:
    """The estimator of each distribution, from the plain or the adjusted moments."""

    def estimate(law: str, x: Array) -> Params:
        return from_moments(law, *sample_moments(x, adjusted=adjusted)[:3])

    return {law: partial(estimate, law) for law in _FORMULAS}


def gumbel_standard_error(scale: Any, n: Any, y: Any) -> Array:
    """Of the speed at reduced variate y: sd sqrt((1 + 1.1396 K + 1.1 K^2) / n) (Kaczmarek, 1957).

    K is the speed's distance from the mean in standard deviations; 1.1396 is Gumbel's skewness.
    """
    sd = np.pi / np.sqrt(6)
    k = (y - np.euler_gamma) / sd
    return scale * sd * np.sqrt((1 + 2 * special.zeta(3) / sd**3 * k + 1.1 * k**2) / n)


def gpd_excess(excess: Array) -> Params:
    """shape = (1 - mean^2 / variance) / 2, scale = mean (1 - shape) (Hosking and Wallis, 1987)."""
    mean = excess.mean(axis=-1)
    shape = (1 - mean**2 / excess.var(axis=-1)) / 2
    return {"scale": mean * (1 - shape), "shape": shape}
