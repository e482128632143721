"""Profile-likelihood limits of quantiles.

The limits are the least and greatest quantile among all distributions whose log-likelihood lies
within a given drop of the maximum. That region is traced once, for all quantiles and many rows
together. With its end point fixed by t (see `estimators.end_point`) a GEV is a Gumbel distribution
and a Pareto an exponential one, whose log-likelihood is concave in its rate (1 / scale). So every
edge is the one root of a bracket, and no search can go astray. The shape is t / rate. Shapes below
-1, where the likelihood has no bound, are left out.

Samples are mapped onto z from 0 to 1, and log-likelihoods are means over the values.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from windlib.core.distributions import Array, Params, gumbel_variate, to_gumbel_variate
from windlib.core.estimators import end_point, fixed_shape, mle
from windlib.core.estimators.solvers import CHUNK
from windlib.core.fitted import Fitted

#: Points that crowd towards both ends of [0, 1], where the region's outline turns fastest. Along
#: them a quantile is smooth, so a parabola finds its extreme between the points.
_FEW = (1 - np.cos(np.linspace(0, np.pi, 17))) / 2
_MANY = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2


class _Region(NamedTuple):
    """Parameters that span the region, by (..., row, point), and the log-likelihood to spare."""

    t: Array
    rate: Array
    loc: Array
    slack: Array


def has_profile(fit: Fitted) -> bool:
    """Whether `profile_limits` can take this fit."""
    maxima = fit.law in ("gumbel", "gev", "frechet", "weibull")
    return fit.method == "mle" and (maxima or fit.threshold is not None)


@np.errstate(all="ignore")
def profile_limits(fit: Fitted, p: Array, drop: float) -> Array:
    """The low and high limits of the quantiles at p, of shape (2, *batch, p); inf for no limit.

    `fit` has no labels and no power.
    """
    limits = np.full((2, np.size(fit.n), len(p)), np.nan)
    for rows, part in fit.parts():
        pieces = min(len(rows), 1 + part.sample.size * len(_MANY) // (2 * CHUNK))
        for piece in np.array_split(np.arange(len(rows)), pieces):
            params = {name: values[piece] for name, values in part.params.items()}
            limits[:, rows[piece]] = _of_law(fit, part.sample[piece], params, p, drop)
    return limits.reshape(2, *np.shape(fit.n), len(p))


def _of_law(fit: Fitted, x: Array, params: Params, p: Array, drop: float) -> Array:
    """If x is Frechet, ln x is Gumbel; if it is Weibull, -ln x is."""
    if fit.law == "frechet":
        return np.exp(_limits(np.log(x), gumbel_variate(p), drop, 0.0, None))
    if fit.law == "weibull":
        return np.exp(-_limits(-np.log(x), gumbel_variate(1 - p), drop, 0.0, None))[::-1]
    variates = gumbel_variate(p) if fit.threshold is None else -np.log1p(-p)
    shape = fit.options.get("shape", params) if "shape" in params else 0.0
    return _limits(x, variates, drop, shape, fit.threshold)


def _limits(
    x: Array, variates: Array, drop: float, shape: float | Params, threshold: float | None
) -> Array:
    """`shape` is the value at which it is held, or if it is free, all the fitted parameters."""
    peaks = threshold is not None
    start = x.min(axis=1) if threshold is None else np.full(len(x), threshold)
    width = x.max(axis=1) - start
    z, allowed = (x - start[:, None]) / width[:, None], drop / x.shape[1]
    if isinstance(shape, dict):
        region, unbounded = _free_region(
            z, end_point.of_parameters(start, width, shape), allowed, peaks
        )
    else:
        region, unbounded = _fixed_region(z, shape, allowed, peaks), np.zeros(len(x), bool)
    limits = np.array([_extremes(region, variates, side, peaks) for side in (-1, 1)])
    limits[1, unbounded] = np.inf
    return start[:, None] + width[:, None] * limits


def _extremes(region: _Region, variates: Array, side: int, peaks: bool) -> Array:
    """The greatest quantile of z in the region, or for side -1 the least, by row and variate."""
    shift = 0.0 if peaks else _shift(np.maximum(region.slack, 1e-18), side)
    t, extremes = region.t, np.empty((region.t.shape[0], len(variates)))
    for column, variate in enumerate(variates):
        y = region.loc + (shift + variate) / region.rate
        if y.ndim > t.ndim:  # many rates for each t
            y = side * _top(side * np.moveaxis(y, 0, -1))
        quantiles = y * special.exprel(t * y) / special.exprel(t)
        # Under a heavy tail the quantile grows exponentially, which no parabola follows.
        extremes[:, column] = side * np.sinh(_top(side * np.arcsinh(quantiles)))
    return extremes


class _Sections:
    """The likelihood at given t, of shape (rows, points), as a function of the rate."""

    def __init__(self, z: Array, t: Array, peaks: bool) -> None:
        self.t, self.peaks = t, peaks
        self.y, self.jacobian = end_point.log_transform(t[..., None], z[:, None])
        self.mean = self.y.mean(axis=-1)

    def best_rate(self) -> Array:
        scale = self.mean if self.peaks else mle.gumbel(self.y)["scale"]
        return np.maximum(1 / scale, -self.t)

    def at(self, rate: Array) -> tuple[Array, Array]:
        """The log-likelihood at the best loc, and that loc."""
        log_likelihood = self.jacobian + np.log(rate) - rate * self.mean
        if self.peaks:
            return log_likelihood, np.zeros_like(log_likelihood)
        n, weights = self.y.shape[-1], self.y * -rate[..., None]
        log_mean = np.log(np.exp(weights, out=weights) @ np.full(n, 1 / n))
        return log_likelihood - log_mean - 1, -log_mean / rate


def _fixed_region(z: Array, shape: float, allowed: float, peaks: bool) -> _Region:
    """The distributions of one shape whose log-likelihood is at most `allowed` below the best."""
    estimator = fixed_shape.gpd_excess_with_shape if peaks else fixed_shape.gev_with_shape
    params = estimator(z, shape)
    scale_at_zero = params["scale"] - shape * params.get("loc", 0)
    best = np.log(to_gumbel_variate(1 / scale_at_zero, shape))[:, None]

    def at(log_rate: Array) -> tuple[Array, Array]:
        rate = np.exp(log_rate)
        return _Sections(z, shape * rate, peaks).at(rate)

    top, reach = at(best)[0], np.full((len(z), 2), [-3, 3]) * _reach(allowed)
    if (
        shape < 0
    ):  # by t = -25 the distribution's end is on the highest value, to nearly every digit
        reach[:, 1:] = np.clip(np.log(-25 / shape) - best, 0, reach[:, 1:])
    ends, _ = _first_edges(lambda log_rate: _excess(at(log_rate)[0], top, allowed), best, reach)
    log_rate = ends[:, :1] + np.diff(ends) * _MANY
    log_likelihood, loc = at(log_rate)
    return _Region(shape * np.exp(log_rate), np.exp(log_rate), loc, log_likelihood - top + allowed)


def _free_region(z: Array, fitted: Array, allowed: float, peaks: bool) -> tuple[_Region, Any]:
    """The same for any shape, round the `fitted` t; and the rows where it has no upper end."""

    def ridge(place: Array) -> Array:
        sections = _Sections(z, np.sinh(place), peaks)
        return sections.at(sections.best_rate())[0]

    best = np.arcsinh(fitted)[:, None]
    top, far = ridge(best), np.arcsinh(end_point.GRID[[0, -1]])
    reach = np.hstack([np.minimum(far[0] - best, 0), np.maximum(far[1] - best, 0)])
    ends, endless = _first_edges(lambda place: _excess(ridge(place), top, allowed), best, reach)

    sections = _Sections(z, np.sinh(ends[:, :1] + np.diff(ends) * _MANY), peaks)
    rate = sections.best_rate()
    crest = sections.at(rate)[0]
    spare = np.maximum(crest - top + allowed, 0)

    def rate_edge(bound: Array) -> Array:
        def excess(log_rate: Array) -> Array:
            return _excess(sections.at(np.exp(log_rate))[0], crest, spare)

        return _edge(excess, np.log(rate), np.log(bound))

    factor = np.exp(_reach(allowed))
    least, most = rate_edge(np.maximum(rate / factor, -sections.t)), rate_edge(rate * factor)
    rates = np.exp(least + (most - least) * _FEW[:, None, None])
    log_likelihood, loc = np.swapaxes([sections.at(each) for each in rates], 0, 1)
    return _Region(sections.t, rates, loc, log_likelihood - top + allowed), endless[:, 1]


def _reach(allowed: float) -> float:
    """A change in ln rate that surely costs more log-likelihood than is allowed."""
    return 4 * np.sqrt(allowed) + 2 * allowed


def _excess(log_likelihood: Array, top: Array, allowed: float | Array) -> Array:
    """Above 0 outside the region. The square roots make it nearly straight in the parameters."""
    fall = np.where(np.isfinite(log_likelihood), np.maximum(top - log_likelihood, 0), 100.0)
    return np.sqrt(fall) - np.sqrt(allowed)


def _first_edges(excess: Callable[[Array], Array], start: Array, reach: Array) -> tuple[Array, Any]:
    """Walk each row out from `start`, down and up by `reach`, to where it first leaves the region.

    Gives those places, of shape (rows, 2), and whether the walk ended without leaving it.
    """
    steps = 10
    stride = reach / steps
    walk = start[..., None] + stride[..., None] * np.arange(1, steps + 1)
    is_inside = excess(walk.reshape(len(start), -1)).reshape(walk.shape) <= 0
    taken = np.logical_and.accumulate(is_inside, axis=-1).sum(axis=-1)
    inside, outside = start + stride * taken, start + stride * np.minimum(taken + 1, steps)
    return _edge(excess, inside, outside), taken == steps


def _edge(excess: Callable[[Array], Array], inside: Array, outside: Array) -> Array:
    """Where `excess` passes 0 between two places, or `outside` if it does not.

    This is the rule of false position, with Anderson and Bjorck's damping of the end that is kept.
    """
    kept, latest = inside, outside
    at_kept, at_latest = excess(kept), excess(latest)
    passes = at_latest > 0
    for _ in range(6):
        share = np.clip(at_latest / (at_latest - at_kept), 0, 1)
        place = latest + (kept - latest) * np.where(np.isnan(share), 0, share)
        at_place = excess(place)
        crossed, damping = at_place * at_latest < 0, 1 - at_place / at_latest
        kept = np.where(crossed, latest, kept)
        at_kept = np.where(crossed, at_latest, at_kept * np.where(damping > 0, damping, 0.5))
        latest, at_latest = place, at_place
    return np.where(passes, latest, outside)


def _top(values: Array) -> Array:
    """The top of the parabola through the greatest value on the last axis and its neighbours."""
    middle = np.clip(values.argmax(axis=-1, keepdims=True), 1, values.shape[-1] - 2)
    trio = np.take_along_axis(values, middle + np.arange(-1, 2), axis=-1)
    left, centre, right = np.moveaxis(trio, -1, 0)
    slope, curvature = (right - left) / 2, 2 * centre - left - right
    return np.where(
        curvature > np.abs(slope), centre + slope**2 / (2 * curvature), trio.max(axis=-1)
    )


def _shift(slack: Array, side: int) -> Array:
    """Moving a Gumbel loc by d scales costs e^d - 1 - d a value: the d that costs `slack`."""
    root = side * np.sqrt(2 * slack)
    d = root / (1 + root / 6) if side > 0 else root - slack / 3
    for _ in range(3):
        rise = np.expm1(d)
        d -= (rise - d - slack) / rise
    return d
