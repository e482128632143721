"""Each distribution once: its parameters, its three functions and its scipy form.

Every distribution is written for z = (x - loc) / scale. A GEV or Pareto ``shape`` above 0 is a
heavy tail; scipy's ``genextreme`` has the other sign, which is converted here and nowhere else.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from windlib.errors import InputError

Array = NDArray[np.float64]
Params = dict[str, Array]


@dataclass(frozen=True)
class Law:
    """A family of distributions. Values and parameters broadcast against each other.

    >>> LAWS["gumbel"].quantile(0.98, loc=20, scale=3).round(2).item()
    31.71
    """

    label: str
    parameters: tuple[str, ...]
    _cdf: Callable[..., Array]
    _quantile: Callable[..., Array]
    _logpdf: Callable[..., Array]
    _scipy_name: str
    _scipy_shapes: Callable[..., tuple] = lambda *shapes: shapes
    _draw: Callable[..., Array] | None = None  # where the quantile function is slow
    signed_shape: bool = False  # whether the shape may be 0 or less

    def __repr__(self) -> str:
        return f"<{self.label} distribution: {', '.join(self.parameters)}>"

    @np.errstate(all="ignore")
    def cdf(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The probability of a value no greater than x."""
        loc, scale, shapes = self._split(params)
        return self._cdf((np.asarray(x, float) - loc) / scale, *shapes)[()]

    @np.errstate(all="ignore")
    def quantile(self, p: ArrayLike, **params: ArrayLike) -> Array:
        """The value that is not exceeded with probability p; NaN unless 0 <= p <= 1."""
        loc, scale, shapes = self._split(params)
        p = np.asarray(p, float)
        return loc + scale * self._quantile(np.where((p >= 0) & (p <= 1), p, np.nan), *shapes)

    @np.errstate(all="ignore")
    def logpdf(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The logarithm of the density; -inf outside the support."""
        loc, scale, shapes = self._split(params)
        z = (np.asarray(x, float) - loc) / scale
        density = self._logpdf(z, *shapes) - np.log(scale)
        outside = np.isnan(density) & ~np.isnan(z)
        return np.where(outside, -np.inf, density)[()]

    def draw(self, rng: np.random.Generator, size: Any, **params: ArrayLike) -> Array:
        """Random values."""
        if self._draw is None:
            return self.quantile(rng.random(size), **params)
        loc, scale, shapes = self._split(params)
        return loc + scale * self._draw(rng, size, *shapes)

    def frozen(self, **params: ArrayLike) -> Any:
        """The same distribution as a frozen ``scipy.stats`` object."""
        from scipy import stats

        loc, scale, shapes = self._split(params)
        family = getattr(stats, self._scipy_name)
        return family(*self._scipy_shapes(*shapes), loc=loc, scale=scale)

    def _split(self, params: dict[str, ArrayLike]) -> tuple[Any, Any, list[Any]]:
        if params.keys() != set(self.parameters):
            raise InputError(
                f"The {self.label} distribution takes {', '.join(self.parameters)}, "
                f"not {', '.join(params) or 'nothing'}."
            )
        rest = {name: np.asarray(params[name], float)[()] for name in self.parameters}
        loc, scale = rest.pop("loc", 0.0), rest.pop("scale")
        if (scale <= 0).any():
            raise InputError(f"The scale of the {self.label} distribution must be above 0.")
        for name, shape in rest.items():
            if not self.signed_shape and (shape <= 0).any():
                raise InputError(f"The {name} of the {self.label} distribution must be above 0.")
            scale = scale + 0 * shape  # a missing shape leaves no answer, even outside the support
        return loc, scale, list(rest.values())


def to_gumbel_variate(z: Array, shape: ArrayLike) -> Array:
    """ln(1 + shape z) / shape, which turns a GEV into a Gumbel and a Pareto into an exponential.

    It is z at shape 0, and infinite beyond the end of the support.
    """
    zero = np.abs(shape) < 1e-100
    shape = np.where(zero, 1e-100, shape)
    return np.where(zero, z, np.log1p(np.maximum(shape * z, -1)) / shape)


def from_gumbel_variate(y: Array, shape: ArrayLike) -> Array:
    """(exp(shape y) - 1) / shape, the inverse of `to_gumbel_variate`."""
    zero = np.abs(shape) < 1e-100
    shape = np.where(zero, 1e-100, shape)
    return np.where(zero, y, np.expm1(shape * y) / shape)


def gumbel_variate(p: ArrayLike) -> Array:
    """The reduced variate y = -ln(-ln p)."""
    return -np.log(-np.log(p))


def _gev_logpdf(z: Array, shape: Array) -> Array:
    y = to_gumbel_variate(z, shape)
    return np.where(np.isinf(y), -np.inf, -(1 + shape) * y - np.exp(-y))


def _gpd_logpdf(z: Array, shape: Array) -> Array:
    y = to_gumbel_variate(z, shape)
    return np.where((z < 0) | np.isinf(y), -np.inf, -(1 + shape) * y)


def _gengamma_logpdf(z: Array, shape: Array, power: Any = 1.0) -> Array:
    kernel = special.xlogy(shape * power - 1, z) - z**power
    return np.where(z < 0, -np.inf, kernel + np.log(power) - special.gammaln(shape))


def _positive(z: Array) -> Array:
    return np.maximum(z, 0.0)


_SHIFTED = ("loc", "scale", "shape")

_WEIBULL = Law(
    "Weibull",
    ("scale", "shape"),
    lambda z, shape: -np.expm1(-(_positive(z) ** shape)),
    lambda p, shape: (-np.log1p(-p)) ** (1 / shape),
    lambda z, shape: _gengamma_logpdf(z, np.ones(()), shape),
    "weibull_min",
)
_LOGNORMAL = Law(
    "lognormal",
    ("scale", "shape"),
    lambda z, shape: special.ndtr(np.log(_positive(z)) / shape),
    lambda p, shape: np.exp(shape * special.ndtri(p)),
    lambda z, shape: -0.5 * (np.log(z) / shape) ** 2 - np.log(z * shape * np.sqrt(2 * np.pi)),
    "lognorm",
)
_GAMMA = Law(
    "gamma",
    ("scale", "shape"),
    lambda z, shape: special.gammainc(shape, _positive(z)),
    lambda p, shape: special.gammaincinv(shape, p),
    _gengamma_logpdf,
    "gamma",
    _draw=lambda rng, size, shape: rng.standard_gamma(shape, size),
)

LAWS: dict[str, Law] = {
    "gumbel": Law(
        "Gumbel",
        ("loc", "scale"),
        lambda z: np.exp(-np.exp(-z)),
        gumbel_variate,
        lambda z: -z - np.exp(-z),
        "gumbel_r",
    ),
    "frechet": Law(
        "Frechet",
        ("scale", "shape"),
        lambda z, shape: np.exp(-(_positive(z) ** -shape)),
        lambda p, shape: np.exp(gumbel_variate(p) / shape),
        lambda z, shape: np.log(shape) - (1 + shape) * np.log(z) - z**-shape,
        "invweibull",
    ),
    "weibull": _WEIBULL,
    "weibull3": replace(_WEIBULL, label="shifted Weibull", parameters=_SHIFTED),
    "gev": Law(
        "GEV",
        _SHIFTED,
        lambda z, shape: np.exp(-np.exp(-to_gumbel_variate(z, shape))),
        lambda p, shape: from_gumbel_variate(gumbel_variate(p), shape),
        _gev_logpdf,
        "genextreme",
        lambda shape: (-shape,),
        signed_shape=True,
    ),
    "gpd": Law(
        "Pareto",
        _SHIFTED,
        lambda z, shape: -np.expm1(-to_gumbel_variate(_positive(z), shape)),
        lambda p, shape: from_gumbel_variate(-np.log1p(-p), shape),
        _gpd_logpdf,
        "genpareto",
        signed_shape=True,
    ),
    "exponential": Law(
        "exponential",
        ("loc", "scale"),
        lambda z: -np.expm1(-_positive(z)),
        lambda p: -np.log1p(-p),
        lambda z: np.where(z < 0, -np.inf, -z),
        "expon",
    ),
    "lognormal": _LOGNORMAL,
    "lognormal3": replace(_LOGNORMAL, label="shifted lognormal", parameters=_SHIFTED),
    "gamma": _GAMMA,
    "gamma3": replace(_GAMMA, label="shifted gamma", parameters=_SHIFTED),
    # Stacy's (a, d, p) are (scale, shape * power, power).
    "gengamma": Law(
        "generalised gamma",
        ("scale", "shape", "power"),
        lambda z, shape, power: special.gammainc(shape, _positive(z) ** power),
        lambda p, shape, power: special.gammaincinv(shape, p) ** (1 / power),
        _gengamma_logpdf,
        "gengamma",
        _draw=lambda rng, size, shape, power: rng.standard_gamma(shape, size) ** (1 / power),
    ),
}
