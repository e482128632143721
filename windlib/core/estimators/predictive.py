"""The GEV or Pareto distribution averaged over the parameters that a sample leaves possible.

The prior is flat in loc and in ln scale, and normal in the shape k. About a reference speed c the
distribution is F = exp(-L exp(-y)), y = ln(1 + k (x - c) / s) / k. Given (k, s), L is gamma with
shape n and rate S, so the mean of F^m is (1 + m exp(-y) / S)^(-n). The rest is a weighted sum over
the nodes of (k, s) that `predictive_nodes` places. For storm peaks c is the threshold, L the number
of storms in the mean time between two, and F the chance that such a time has none above x.

Probabilities are carried as the *hazard* -ln F, which keeps its digits in both tails.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
from scipy import special

from windlib.core.distributions import Array, Params
from windlib.core.estimators.predictive_nodes import grid, lattice
from windlib.core.estimators.predictive_surface import Nodes, Surface
from windlib.core.estimators.solvers import find_root

#: The mean and standard deviation of the shape, before the sample is seen.
SHAPE_PRIOR = (0.0, 0.1)
#: Searches for a speed cover sinh of this many scales either side of their first guess.
_REACH = 200.0
_MOST_ROWS_REMEMBERED = 100

#: Ways to place the nodes, with the rows that each takes at a time. They give about 100, 600,
#: 2,000 and 4,000 nodes.
_Stage = tuple[Callable[[Surface], tuple[Nodes, Any]], int]
_SMALL: _Stage = (partial(lattice, spacing=1.0, drop=17), 512)
_LARGE: _Stage = (partial(lattice, spacing=0.6, drop=36), 64)
_FINE: _Stage = (partial(lattice, spacing=0.25, drop=21), 16)
_GRID: _Stage = (grid, 8)


@dataclass(frozen=True)
class Posterior:
    """Weighted nodes for each of some samples of n values. A method takes one argument a row.

    `origin` (c) is a column. `shape` (k), `scale` (s), `total` (S) and `weight` are (rows, nodes).
    """

    n: int
    peaks: bool
    origin: Array
    shape: Array
    scale: Array
    total: Array
    weight: Array

    def take(self, rows: Any) -> "Posterior":
        """The same for some of the rows, which may repeat."""
        arrays = ("origin", "shape", "scale", "total", "weight")
        return replace(self, **{name: getattr(self, name)[rows] for name in arrays})

    def hazard(self, x: Array, blocks: float) -> tuple[Array, Array]:
        """-ln of the chance that x holds for this many blocks, and that chance's slope by x."""
        y, y_slope = self._variate(x)
        ratio = np.exp(-y) * (blocks / self.total)
        log_chance = -self.n * np.log1p(ratio)
        chance = np.exp(log_chance)
        holds, fails = self._mean(chance), self._mean(-np.expm1(log_chance))
        slope = self.n * self._mean(_or_zero(chance * ratio / (1 + ratio) * y_slope))
        return np.where(fails < 0.5, -np.log1p(-fails), -np.log(holds)), slope

    def hazards(self, x: Array, blocks: float) -> Array:
        """The first part of `hazard` alone, and for several speeds a row, which is much quicker."""
        shape, scale, total = (each[:, None] for each in (self.shape, self.scale, self.total))
        rise = np.maximum((x - self.origin)[..., None] * (shape / scale), -1)
        ratio = np.exp(np.log1p(rise, out=rise) * (-1 / shape), out=rise) * (blocks / total)
        log_chance = -self.n * np.log1p(ratio, out=ratio)
        weight = self.weight[..., None]
        holds = (np.exp(log_chance) @ weight)[..., 0]
        if not (holds > 1 - 1e-4).any():
            return -np.log(holds)
        fails = (-np.expm1(log_chance) @ weight)[..., 0]  # which keeps its digits in the far tail
        return np.where(fails < 0.5, -np.log1p(-fails), -np.log(holds))

    def speed(self, hazard: Array, blocks: float) -> Array:
        """The inverse of `hazard`, by Newton's method on its logarithm."""
        variate = np.log(blocks) - np.log(hazard)
        guess, unit = self._typical_level(variate)

        def miss(t: Array, rows: Any) -> tuple[Array, Array]:
            part = self if len(rows) == len(hazard) else self.take(rows)
            found, slope = part.hazard(guess[rows] + unit[rows] * np.sinh(t), blocks)
            by_speed = slope * np.exp(found) / found
            return np.log(hazard[rows] / found), by_speed * unit[rows] * np.cosh(t)

        start = np.where(np.isfinite(variate), 0.0, np.nan)
        found = guess + unit * np.sinh(find_root(miss, -_REACH, _REACH, start))
        return np.where(np.isinf(variate), variate, found)

    def level_cdf(self, x: float, variates: Array) -> Array:
        """For one sample, the posterior probability that each variate's true level is below x."""
        y, _ = self._variate(np.array([x]))
        return self._level_below(y, variates)[0]

    def _level_below(self, y: Array, variate: Array) -> tuple[Array, Array]:
        """The probability that the level is below the speed whose y this is; and a bound by node.

        A node's level is below the speed if ln(L S) is below that bound.
        """
        bound = y - variate[:, None] + np.log(self.total)
        return self._mean(np.interp(bound, *_log_gamma_cdf(self.n), left=0, right=1)), bound

    def level_quantile(self, variate: Array, q: Array) -> Array:
        """The posterior q-quantile of the true *level*: the speed where y = ln L + variate."""
        guess, unit = self._typical_level(variate)
        wanted = special.ndtri(q)

        def miss(t: Array, rows: Any) -> tuple[Array, Array]:
            part = self.take(rows)
            y, y_slope = part._variate(guess[rows] + unit[rows] * np.sinh(t))
            below, bound = part._level_below(y, variate[rows])
            density = np.exp(self.n * bound - np.exp(bound) - special.gammaln(self.n))
            # As a normal score the probability is nearly straight in t, which suits Newton.
            found = special.ndtri(np.minimum(below, 1))
            by_speed = part._mean(_or_zero(density * y_slope))
            by_speed *= np.sqrt(2 * np.pi) * np.exp(found**2 / 2)
            return found - wanted[rows], by_speed * unit[rows] * np.cosh(t)

        rough_error = np.hypot(1, 0.8 * variate) / np.sqrt(self.n)  # in scales, at shape 0
        start = np.arcsinh(wanted * rough_error)
        return guess + unit * np.sinh(find_root(miss, -_REACH, _REACH, start))

    def level_deviation(self, variate: Array) -> Array:
        """The posterior standard deviation of that level."""
        level, local_scale = self._levels(variate[:, None])
        return self._deviation(level, local_scale**2 * self._variance_over_rate())

    def means(self) -> Params:
        """The posterior means of the parameters."""
        loc, scale = self._loc_and_scale()
        return {"loc": self._mean(loc), "scale": self._mean(scale), "shape": self._mean(self.shape)}

    def deviations(self) -> Params:
        """The posterior standard deviations of the parameters."""
        loc, scale = self._loc_and_scale()
        within = 0.0 if self.peaks else scale**2 * self._variance_over_rate()
        return {
            "loc": self._deviation(loc, within),
            "scale": self._deviation(scale, self.shape**2 * within),
            "shape": self._deviation(self.shape, 0.0),
        }

    def _mean(self, values: Array) -> Array:
        return np.vecdot(self.weight, values)

    def _deviation(self, means: Array, variances: Any) -> Array:
        """Of a quantity that has these means and variances at the nodes."""
        return np.sqrt(self._mean((means - self._mean(means)[:, None]) ** 2 + variances))

    def _variate(self, x: Array) -> tuple[Array, Array]:
        """y at each node, infinite beyond that node's end point, and dy / dx."""
        rise = np.maximum((x[:, None] - self.origin) * (self.shape / self.scale), -1)
        return np.log1p(rise) / self.shape, 1 / (self.scale * (1 + rise))

    def _loc_and_scale(self) -> tuple[Array, Array]:
        """Their means at each node. The level at variate 0 is loc, and the local scale is scale."""
        if self.peaks:
            return np.broadcast_to(self.origin, self.scale.shape), self.scale
        return self._levels(0.0)

    def _levels(self, variate: Any) -> tuple[Array, Array]:
        """At each node, the means over L of the level at a variate and of the local scale there.

        Both need the mean of L^k, which is written by the cumulants of ln L to be smooth at k = 0.
        """
        k, (first, second, third) = self.shape, _log_gamma_cumulants(self.n)
        y = variate - np.log(self.total) + first + k * (second / 2 + k * third / 6)
        rise = np.expm1(k * y)
        return self.origin + self.scale * rise / k, self.scale * (1 + rise)

    def _variance_over_rate(self) -> Array:
        """What L adds to the variance of a level at each node, in squared local scales."""
        k, (_, second, third) = self.shape, _log_gamma_cumulants(self.n)
        return np.expm1(k**2 * (second + k * third)) / k**2

    def _typical_level(self, variate: Array) -> tuple[Array, Array]:
        """The level and local scale of the weightiest node, from which searches start."""
        at = np.arange(len(variate)), self.weight.argmax(axis=1)
        k, scale = self.shape[at], self.scale[at]
        rise = np.expm1(k * (variate + np.log(self.n / self.total[at])))
        return self.origin[:, 0] + scale * rise / k, scale * np.maximum(1 + rise, 0.1)


def posteriors(
    x: Array, shape_prior: tuple[float, float], threshold: float | None, *, fine: bool = False
) -> Iterator[tuple[Any, Posterior]]:
    """The rows of x that have a posterior, a few at a time: their numbers, and that posterior.

    `x` has shape (rows, n), and holds peaks if there is a `threshold`. `fine` asks for the many
    nodes that `Posterior.level_quantile` needs.
    """
    if fine or len(x) > _MOST_ROWS_REMEMBERED:
        return _placed(x, shape_prior, threshold, fine)
    return iter(_remembered(x.astype(float).tobytes(), len(x), tuple(shape_prior), threshold))


@lru_cache(maxsize=1)
def _remembered(values: bytes, rows: int, shape_prior: Any, threshold: float | None) -> list[Any]:
    """A fit places its nodes for its parameters, and at once again for its first return level."""
    return list(_placed(np.frombuffer(values).reshape(rows, -1), shape_prior, threshold, False))


def _placed(
    x: Array, shape_prior: tuple[float, float], threshold: float | None, fine: bool
) -> Iterator[tuple[Any, Posterior]]:
    origin = x.min(axis=1, keepdims=True) if threshold is None else np.full((len(x), 1), threshold)
    width = x.max(axis=1, keepdims=True) - origin
    surface = Surface((x - origin) / width, *shape_prior, peaks=threshold is not None)

    def posterior(rows: Any, nodes: Nodes) -> Posterior:
        at = origin[rows], nodes.shape, width[rows] * nodes.scale, nodes.total, nodes.weight
        return Posterior(x.shape[1], surface.peaks, *at)

    left = np.ones(len(x), bool)
    for place, size in _stages(surface.sd, fine):
        waiting = np.flatnonzero(left)
        for first in range(0, len(waiting), size):
            rows = waiting[first : first + size]
            nodes, sound = place(surface.take(rows))
            left[rows[sound]] = False
            if sound.all():
                yield rows, posterior(rows, nodes)
            elif sound.any():
                yield rows[sound], posterior(rows, nodes).take(sound)


def _stages(sd: float, fine: bool) -> list[_Stage]:
    """The ways to try in turn, each on the rows that the one before could not hold.

    The first is skipped under a wide prior, where the chance of a rare speed changes too fast
    between its nodes, and at a fixed shape, where the next costs little more.
    """
    stages = [_FINE, _GRID] if fine else [_SMALL, _LARGE, _GRID]
    return stages if 0 < sd <= 0.12 else stages[1:]


def gev(x: Array, shape_prior: tuple[float, float] = SHAPE_PRIOR) -> Params:
    """The posterior means of loc, scale and shape."""
    return _means(x, shape_prior, None, ("loc", "scale", "shape"))


def gumbel(x: Array) -> Params:
    """The posterior means of loc and scale."""
    return _means(x, (0, 0), None, ("loc", "scale"))


def gpd_excess(excess: Array, shape_prior: tuple[float, float] = SHAPE_PRIOR) -> Params:
    """The posterior means of scale and shape."""
    return _means(excess, shape_prior, 0.0, ("scale", "shape"))


def exponential_excess(excess: Array) -> Params:
    """The posterior mean of the scale."""
    return _means(excess, (0, 0), 0.0, ("scale",))


@np.errstate(all="ignore")
def _means(
    x: Array, shape_prior: tuple[float, float], threshold: float | None, names: tuple[str, ...]
) -> Params:
    means = {name: np.full(len(x), np.nan) for name in names}
    for rows, posterior in posteriors(x, shape_prior, threshold):
        found = posterior.means()
        if shape_prior[1] == 0:
            found["shape"][:] = shape_prior[0]  # to the last digit
        for name in names:
            means[name][rows] = found[name]
    return means


@lru_cache
def _log_gamma_cdf(n: int) -> tuple[Array, Array]:
    """A table of the cdf of ln Gamma(n), which is much quicker than the function."""
    least, greatest = special.gammaincinv(n, 1e-12), special.gammainccinv(n, 1e-12)
    logs = np.linspace(np.log(least), np.log(greatest), 2001)
    return logs, special.gammainc(n, np.exp(logs))


def _log_gamma_cumulants(n: int) -> tuple[float, float, float]:
    return special.digamma(n), special.zeta(2, n), -2 * special.zeta(3, n)


def _or_zero(values: Array) -> Array:
    """Beyond a node's end point its density is 0, though the formula gives 0 times infinity."""
    return np.where(np.isfinite(values), values, 0.0)
