"""Maximum likelihood (Coles, 2001, chapters 3 and 4).

The likelihood of most three-parameter distributions rises without bound as an end point meets an
observation, so the estimate is the highest *interior* maximum, and NaN where there is none
(Smith, 1985). Each such distribution is a two-parameter distribution of a transformed variable,
which leaves one number to search for over its whole range. The GEV tries Newton's method first, for
speed.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from windlib.core.distributions import LAWS, Array, Params
from windlib.core.estimators import end_point, second_maximum
from windlib.core.estimators.gev_surface import chain, descend, variate
from windlib.core.estimators.lmoments import weibull_from_mirrored_gev
from windlib.core.estimators.solvers import find_root, highest_peak, in_quick_order, row_dot

#: Where to look for ln t (see `end_point`), if the end point can only lie below the sample
_LOG_T = np.log(np.concatenate([[0.004, 0.02, 0.08], np.linspace(0.5, 4.6, 29) ** 2]))
_LOG_POWERS = np.linspace(np.log(0.004), np.log(60), 30)


def exponential_excess(excess: Array) -> Params:
    """The scale is the mean excess, by moments and L-moments too."""
    return {"scale": excess.mean(axis=-1)}


def exponential(x: Array) -> Params:
    """loc = min(x), since the likelihood rises with loc up to there, and scale = mean(x) - loc."""
    least = x.min(axis=-1)
    return {"loc": least, **exponential_excess(x - least[..., None])}


def gumbel(x: Array) -> Params:
    """Solve scale = mean(x) - sum(x w) / sum(w), w = exp(-x / scale), which has one root.

    Then loc = -scale ln(mean w) (Gumbel, 1958).
    """
    samples = in_quick_order(x.reshape(-1, x.shape[-1]))
    least = samples.min(axis=-1)
    above = samples - least[:, None]
    unit = above.mean(axis=-1)
    z = above / unit[:, None]

    def equation(scale: Array, rows: Any) -> tuple[Array, Array]:
        values = z if len(rows) == len(z) else in_quick_order(z[rows])
        weight = np.exp(values * (-1 / scale[:, None]))
        total, weighted = weight.sum(axis=-1), weight * values
        mean = weighted.sum(axis=-1) / total
        return scale - 1 + mean, 1 + (row_dot(weighted, values) / total - mean**2) / scale**2

    scale = find_root(equation, 0, 1, np.minimum(0.78 * z.std(axis=-1), 0.9))
    loc = -scale * np.log(np.exp(z * (-1 / scale[:, None])).mean(axis=-1))
    batch = x.shape[:-1]
    return {"loc": (least + unit * loc).reshape(batch), "scale": (unit * scale).reshape(batch)}


def frechet(x: Array) -> Params:
    """ln x is Gumbel."""
    logs = gumbel(np.log(x))
    return {"scale": np.exp(logs["loc"]), "shape": 1 / logs["scale"]}


def weibull(x: Array) -> Params:
    """1 / x is Frechet."""
    inverse = frechet(1 / x)
    return {"scale": 1 / inverse["scale"], "shape": inverse["shape"]}


def lognormal(x: Array) -> Params:
    """The mean and standard deviation (divisor n) of ln x."""
    logs = np.log(x)
    return {"scale": np.exp(logs.mean(axis=-1)), "shape": logs.std(axis=-1)}


def gamma(x: Array) -> Params:
    """Solve ln(shape) - digamma(shape) = ln(mean x) - mean(ln x)."""
    mean = x.mean(axis=-1)
    shape, _ = _gamma_shape(-np.log(x / mean[..., None]).mean(axis=-1))
    return {"scale": mean / shape, "shape": shape}


def _gamma_shape(gap: Array) -> tuple[Array, Array]:
    """From gap = ln(mean x) - mean(ln x): the shape, and the mean log-density of ln x."""
    k = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)  # Minka (2002)
    for _ in range(3):
        step = (np.log(k) - special.digamma(k) - gap) / (k - k**2 * special.zeta(2, k))
        k = np.where(k > 1e4, k, 1 / (1 / k + step))
    stirling = 0.5 * np.log(k / (2 * np.pi)) - 1 / (12 * k) + 1 / (360 * k**3)
    return k, np.where(k > 200, stirling, k * np.log(k) - k - special.gammaln(k)) - k * gap


def gev_profile(t: Array, z: Array) -> Array:
    """The greatest mean log-likelihood of a GEV whose end point is fixed by t."""
    y, jacobian = end_point.log_transform(t, z)
    loc, scale = gumbel(y).values()
    return jacobian - np.log(scale) - (y.mean(axis=-1) - loc) / scale - 1


def _gev_by_search(x: Array) -> Params:
    z, least, width = end_point.unit_range(x)
    t = highest_peak(gev_profile, z, end_point.GRID)
    loc, scale = gumbel(end_point.log_transform(t[:, None], z)[0]).values()
    width = width / special.exprel(t)
    return {
        "loc": least + width * loc * special.exprel(t * loc),
        "scale": width * scale * np.exp(t * loc),
        "shape": t * scale,
    }


def _gev_negative_log_likelihood(theta: Array, x: Array) -> tuple[Array, Array, Array]:
    """n ln(scale) + sum((1 + shape) y + exp(-y)), its gradient and its Hessian."""
    at, n = variate(theta, x), x.shape[-1]
    e, total = np.exp(-at.y), at.y.sum(axis=-1)
    value = n * theta[:, 1] + (1 + at.shape) * total + e.sum(axis=-1)
    gradient, hessian = chain(at, (1 + at.shape[:, None]) - e, e)
    gradient[:, 1] += n
    gradient[:, 2] += total
    cross = np.array([-at.w.sum(axis=-1) / at.scale, -at.v.sum(axis=-1), at.d.sum(axis=-1)]).T
    hessian[:, 2] += cross
    hessian[:, :, 2] += cross
    return np.where(at.shape > -1, value, np.nan), gradient, hessian


def gev(x: Array) -> Params:
    """Newton's method from the L-moment fit, then the full search wherever that may fail.

    It minimises n ln(scale) + sum((1 + shape) y + exp(-y)), y = ln(1 + shape z) / shape, where
    z = (x - loc) / scale (Prescott and Walden, 1980).

    A second maximum is seen in short samples, and in two-humped ones, whose L-kurtosis is below 0.
    Short ones are screened for it first, since the full search costs ten times the fit.
    """
    params = descend(_gev_negative_log_likelihood, x, steps=25)
    two_humped = _fourth_lmoment(x) < 0
    unsure = _may_have_a_higher_maximum(x, params, two_humped) if x.shape[-1] < 30 else two_humped
    unsure |= np.isnan(params["shape"])
    rows = np.flatnonzero(unsure)
    if rows.size:
        newton, searched = {k: v[rows] for k, v in params.items()}, _gev_by_search(x[rows])
        old, new = (LAWS["gev"].logpdf(x[rows].T, **p).sum(axis=0) for p in (newton, searched))
        better = np.isnan(old) | (new > old + 1e-9)
        for name in params:
            params[name][rows[better]] = searched[name][better]
    return params


def _may_have_a_higher_maximum(x: Array, params: Params, two_humped: Any) -> Any:
    x = in_quick_order(x)
    z, least, width = end_point.unit_range(x)
    fitted = end_point.of_parameters(least, width, params)
    # At the maximum exp(-y) sums to n, which leaves this of the log-likelihood of z.
    n, (loc, scale, shape) = x.shape[-1], (each[:, None] for each in params.values())
    total = (np.log1p((x - loc) * (shape / scale)).sum(axis=-1, keepdims=True) / shape)[:, 0]
    log_likelihood = n * np.log(width / params["scale"]) - (1 + params["shape"]) * total - n
    caution = np.where(two_humped, 2.5, 1)  # whose profile is sketched less well
    return second_maximum.may_exist(z, end_point.GRID[::2], fitted, log_likelihood, caution)


def _fourth_lmoment(x: Array) -> Array:
    n = x.shape[-1]
    powers = np.cumprod((np.arange(n)[:, None] - [0, 1, 2]) / (n - np.arange(1, 4)), axis=1)
    return np.sort(x, axis=-1) @ (powers @ [12, -30, 20] - 1) / n


def weibull3(x: Array) -> Params:
    """-x is GEV with a bounded tail."""
    return weibull_from_mirrored_gev(gev(-x))


def gpd_profile(t: Array, z: Array) -> Array:
    """The greatest mean log-likelihood of a Pareto distribution whose end point is fixed by t."""
    y, jacobian = end_point.log_transform(t, z)
    return jacobian - np.log(y.mean(axis=-1)) - 1


def gpd_excess(excess: Array) -> Params:
    """Search over shape / scale, given which the shape is a mean (Grimshaw, 1993)."""
    width = excess.max(axis=-1)
    z = excess / width[:, None]
    t = highest_peak(gpd_profile, z, end_point.GRID)
    mean = end_point.log_transform(t[:, None], z)[0].mean(axis=-1)
    return {"scale": width * mean / special.exprel(t), "shape": t * mean}


def gpd(x: Array) -> Params:
    """The likelihood rises with loc up to the least value."""
    least = x.min(axis=-1)
    return {"loc": least, **gpd_excess(x - least[:, None])}


def _shifted(
    profile: Callable[[Array, Array], Array], unshifted: Callable[[Array], Params], x: Array
) -> Params:
    z, least, width = end_point.unit_range(x)
    distance = width / np.expm1(np.exp(highest_peak(profile, z, _LOG_T)))
    return {"loc": least - distance, **unshifted(x - least[:, None] + distance[:, None])}


def lognormal3(x: Array) -> Params:
    """Search over loc, given which x - loc is lognormal (Cohen and Whitten, 1980)."""

    def profile(log_t: Array, z: Array) -> Array:
        y, jacobian = end_point.log_transform(np.exp(log_t), z)
        return jacobian - np.log(y.std(axis=-1))

    return _shifted(profile, lognormal, x)


def gamma3(x: Array) -> Params:
    """Search over loc, given which x - loc is gamma."""

    def profile(log_t: Array, z: Array) -> Array:
        rate = np.expm1(np.exp(log_t))
        mean_log = np.log1p(rate * z).mean(axis=-1)
        gap = np.log1p(rate[..., 0] * z.mean(axis=-1)) - mean_log
        return _gamma_shape(gap)[1] - mean_log + np.log(rate[..., 0])

    return _shifted(profile, gamma, x)


def gengamma(x: Array) -> Params:
    """Search over the power, given which x^power is gamma. Towards 0, x becomes lognormal."""
    logs = np.log(x)
    centre, spread = logs.mean(axis=-1), logs.std(axis=-1)
    z = (logs - centre[:, None]) / spread[:, None]

    def gap(log_power: Array, z: Array) -> Array:
        return np.log1p(np.expm1(np.exp(log_power) * z).mean(axis=-1))

    t = highest_peak(lambda t, z: _gamma_shape(gap(t, z))[1] + t[..., 0], z, _LOG_POWERS)
    log_mean, power = gap(t[:, None], z), np.exp(t) / spread
    shape, _ = _gamma_shape(log_mean)
    log_scale = (log_mean - np.log(shape)) / power
    # So near the lognormal limit that the scale would underflow.
    scale = np.where(log_scale > -600, np.exp(centre + log_scale), np.nan)
    return {"scale": scale, "shape": shape, "power": power}


ESTIMATORS: dict[str, Callable[..., Params]] = {
    "exponential": exponential,
    "gumbel": gumbel,
    "frechet": frechet,
    "weibull": weibull,
    "lognormal": lognormal,
    "gamma": gamma,
    "gev": gev,
    "gpd": gpd,
    "weibull3": weibull3,
    "lognormal3": lognormal3,
    "gamma3": gamma3,
    "gengamma": gengamma,
}


def _exponential_limit(x: Array, loc: Array) -> Array:
    return -np.log(x.mean(axis=-1) - x.min(axis=-1)) - 1


#: The mean log-likelihood at the edge of the shapes (-1 for GEV and Pareto, else 1), where the
#: distribution turns into an exponential or uniform one that ends on an observation.
EDGES: dict[str, Callable[[Array, Array], Array]] = {
    "gev": lambda x, loc: _exponential_limit(-x, loc),
    "gpd": lambda x, loc: -np.log(x.max(axis=-1) - loc),
    "weibull3": _exponential_limit,
    "gamma3": _exponential_limit,
}
