"""L-moments: match the sample's l1, l2 and t3 (Hosking and Wallis, 1997, appendix)."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windlib.core.distributions import Array, Params
from windlib.core.estimators.moments import gev_mean
from windlib.errors import InputError

_LN2, _LN3 = np.log(2), np.log(3)


@np.errstate(all="ignore")
def sample_lmoments(x: ArrayLike) -> tuple[Array, Array, Array]:
    """The unbiased l1, l2 and t3 = l3 / l2 over the last axis, without NaN.

    >>> np.round(sample_lmoments([1, 2, 3, 4, 10]), 4).tolist()
    [4.0, 2.0, 0.5]
    """
    x = np.sort(np.asarray(x, float), axis=-1)
    least, absent = x[..., 0], np.isnan(x)
    above, rank = x - x[..., :1], np.arange(x.shape[-1], dtype=float)
    n: Any = x.shape[-1]
    if absent.any():
        above[absent], n = 0, n - absent.sum(axis=-1)
    b0 = above.sum(axis=-1) / n
    b1 = np.vecdot(above, rank) / (n * (n - 1))
    b2 = np.vecdot(above, rank * (rank - 1)) / (n * (n - 1.0) * (n - 2))
    l2 = 2 * b1 - b0
    return least + b0, l2, (6 * b2 - 6 * b1 + b0) / l2


@np.errstate(all="ignore")
def from_lmoments(law: str, l1: Any, l2: Any, t3: Any = np.nan) -> Params:
    """The parameters of the distribution with these L-moments; NaN where it has none.

    >>> {k: round(float(v), 3) for k, v in from_lmoments("gev", 42.21, 4.679, 0.261).items()}
    {'loc': 37.926, 'scale': 5.848, 'shape': 0.137}
    """
    if law not in _FORMULAS:
        raise InputError(f"L-moments fit only {', '.join(_FORMULAS)}, not {law!r}.")
    l1, l2, t3 = np.broadcast_arrays(*(np.asarray(each, float) for each in (l1, l2, t3)))
    # |t3| is 1 when all values but one are equal, which leaves a third parameter undefined.
    l2, t3 = np.where(l2 > 0, l2, np.nan), np.where(np.abs(t3) < 1 - 1e-9, t3, np.nan)
    return {name: value[()] for name, value in _FORMULAS[law](l1, l2, t3).items()}


def _gumbel(l1: Array, l2: Array, t3: Array) -> Params:
    """scale = l2 / ln 2 and loc = l1 - 0.5772 scale."""
    return {"loc": l1 - np.euler_gamma * l2 / _LN2, "scale": l2 / _LN2}


def _exponential(l1: Array, l2: Array, t3: Array) -> Params:
    """scale = 2 l2 and loc = l1 - scale."""
    return {"loc": l1 - 2 * l2, "scale": 2 * l2}


def _variation(l1: Array, l2: Array) -> Array:
    """l2 / l1, which lies between 0 and 1 for any distribution of positive values."""
    return np.where(l2 < l1, l2 / l1, np.nan)


def _frechet(l1: Array, l2: Array, t3: Array) -> Params:
    """l2 / l1 = 2^k - 1 and l1 = scale Gamma(1 - k), where k = 1 / shape."""
    k = np.log1p(_variation(l1, l2)) / _LN2
    return {"scale": l1 / special.gamma(1 - k), "shape": 1 / k}


def _weibull(l1: Array, l2: Array, t3: Array) -> Params:
    """l2 / l1 = 1 - 2^-k and l1 = scale Gamma(1 + k), where k = 1 / shape."""
    k = -np.log1p(-_variation(l1, l2)) / _LN2
    return {"scale": l1 / special.gamma(1 + k), "shape": 1 / k}


def _lognormal(l1: Array, l2: Array, t3: Array) -> Params:
    """l2 / l1 = erf(shape / 2) and l1 = scale exp(shape^2 / 2)."""
    shape = 2 * special.erfinv(_variation(l1, l2))
    return {"scale": l1 * np.exp(-(shape**2) / 2), "shape": shape}


def rough_gev_shape(t3: Array) -> Array:
    """The approximation of Hosking, Wallis and Wood (1985), within 0.001 for |shape| < 0.5."""
    c = 2 / (3 + t3) - _LN2 / _LN3
    return -7.859 * c - 2.9554 * c**2


def _gev(l1: Array, l2: Array, t3: Array) -> Params:
    """(3 + t3) / 2 = (3^shape - 1) / (2^shape - 1), solved by Newton's method."""

    def ratio(k: Array) -> Array:
        return _LN3 * special.exprel(k * _LN3) / (_LN2 * special.exprel(k * _LN2))

    shape = rough_gev_shape(t3)
    for _ in range(40):
        value = ratio(shape)
        step = (value - (3 + t3) / 2) * 1e-5 / (ratio(shape + 1e-5) - value)
        shape = shape - step
        if not (np.abs(step) > 1e-8).any():
            break
    return _gev_given(shape, l1, l2)


def _gev_given(shape: Array, l1: Array, l2: Array) -> Params:
    """l2 = scale (2^shape - 1) Gamma(1 - shape) / shape, and l1 is the mean."""
    scale = l2 / (_LN2 * special.exprel(shape * _LN2) * special.gamma(1 - shape))
    return {"loc": l1 - scale * gev_mean(shape), "scale": scale, "shape": shape}


def _gpd(l1: Array, l2: Array, t3: Array) -> Params:
    """shape = (3 t3 - 1) / (1 + t3)."""
    return _gpd_given((3 * t3 - 1) / (1 + t3), l1, l2)


def _gpd_given(shape: Array, l1: Array, l2: Array) -> Params:
    """scale = (1 - shape) (2 - shape) l2 and loc = l1 - (2 - shape) l2."""
    return {"loc": l1 - (2 - shape) * l2, "scale": (1 - shape) * (2 - shape) * l2, "shape": shape}


def weibull_from_mirrored_gev(gev: Params) -> Params:
    """If -x is GEV with a shape below 0, then x is Weibull, starting at the GEV's end point."""
    shape = np.where(gev["shape"] < 0, -1 / gev["shape"], np.nan)
    scale = gev["scale"] * shape
    return {"loc": -gev["loc"] - scale, "scale": scale, "shape": shape}


def _weibull3(l1: Array, l2: Array, t3: Array) -> Params:
    """-x is GEV, with L-moments -l1, l2 and -t3."""
    return weibull_from_mirrored_gev(_gev(-l1, l2, -t3))


def _by_lmoments3(name: str, keys: tuple[str, ...], valid: Any, *lmoments: Any) -> list[Array]:
    """The distributions with no closed form, which lmoments3 fits one sample at a time."""
    from lmoments3 import distr

    ratios = np.stack(np.broadcast_arrays(*lmoments), axis=-1)
    values = np.full((*np.shape(valid), len(keys)), np.nan)
    for index in map(tuple, np.argwhere(valid)):
        params = getattr(distr, name).lmom_fit(lmom_ratios=list(ratios[index]))
        values[index] = [params[key] for key in keys]
    return list(np.moveaxis(values, -1, 0))


def _gamma(l1: Array, l2: Array, t3: Array) -> Params:
    """l2 / l1 = Gamma(shape + 1/2) / (sqrt(pi) Gamma(shape + 1)) and l1 = shape scale."""
    scale, shape = _by_lmoments3("gam", ("scale", "a"), l2 < l1, l1, l2, 0.0)
    return {"scale": scale, "shape": shape}


def _gamma3(l1: Array, l2: Array, t3: Array) -> Params:
    """Hosking's Pearson type III, whose skewness is 2 / sqrt(shape). It needs t3 above 0."""
    sd, skew = _by_lmoments3("pe3", ("scale", "skew"), (t3 > 1e-5) & (l2 > 0), l1, l2, t3)
    return {"loc": l1 - 2 * sd / skew, "scale": sd * skew / 2, "shape": 4 / skew**2}


def _lognormal3(l1: Array, l2: Array, t3: Array) -> Params:
    """Hosking's generalised normal, whose k is -shape. It needs t3 from 0 to 0.95."""
    valid = (t3 > 1e-5) & (t3 < 0.95) & (l2 > 0)
    median, spread, k = _by_lmoments3("gno", ("loc", "scale", "k"), valid, l1, l2, t3)
    return {"loc": median + spread / k, "scale": -spread / k, "shape": -k}


_FORMULAS = {
    "exponential": _exponential,
    "gumbel": _gumbel,
    "frechet": _frechet,
    "gev": _gev,
    "gpd": _gpd,
    "weibull": _weibull,
    "weibull3": _weibull3,
    "lognormal": _lognormal,
    "lognormal3": _lognormal3,
    "gamma": _gamma,
    "gamma3": _gamma3,
}


def _estimate(law: str, x: Array) -> Params:
    return from_lmoments(law, *sample_lmoments(x))


ESTIMATORS: dict[str, Callable[..., Params]] = {law: partial(_estimate, law) for law in _FORMULAS}


def gpd_excess(excess: Array) -> Params:
    """shape = 2 - l1 / l2 and scale = l1 (1 - shape)."""
    l1, l2, _ = sample_lmoments(excess)
    shape = 2 - l1 / l2
    return {"scale": l1 * (1 - shape), "shape": shape}


def gev_with_shape(x: Array, shape: float) -> Params:
    """Match l1 and l2 alone. They exist for a shape below 1."""
    l1, l2, _ = sample_lmoments(x)
    return _gev_given(np.full(len(x), shape), l1, l2)


def gpd_with_shape(x: Array, shape: float) -> Params:
    """Match l1 and l2 alone."""
    l1, l2, _ = sample_lmoments(x)
    return _gpd_given(np.full(len(x), shape), l1, l2)


def gpd_excess_with_shape(excess: Array, shape: float) -> Params:
    """Match the mean excess, which is scale / (1 - shape)."""
    return {"scale": (1 - shape) * excess.mean(axis=-1), "shape": np.full(len(excess), shape)}
