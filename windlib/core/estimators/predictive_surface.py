"""The posterior density behind the predictive fit.

About the reference speed c (the least value, or the threshold) the GEV is F = exp(-L exp(-y)), with
y = ln(1 + k (x - c) / s) / k. L integrates out, which leaves the shape k and the scale s. Here they
are replaced by two coordinates in which the posterior is nearly normal, and has no edge:

- the *score*, (k - prior mean) / prior sd;
- ln r, where the *span* r is the y of the highest value. Any r > 0 keeps every value in the
  support, and the likely r hardly depends on k.
"""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from windlib.core.distributions import Array
from windlib.core.estimators.solvers import CHUNK

#: No shape lies beyond these, however wide the prior.
_SHAPES = (-4.0, 8.0)
#: Beyond this size of k r, its exponential is too much for a float.
_LARGEST_KR = 300.0


class Nodes(NamedTuple):
    """For each row and node: k, s, the weight (summing to 1), and S: there L is Gamma(n, S)."""

    shape: Array
    scale: Array
    weight: Array
    total: Array


@dataclass(frozen=True)
class Surface:
    """The posterior density of each row of z, whose reference speed is 0 and highest value 1."""

    z: Array
    mean: float
    sd: float
    peaks: bool

    def take(self, rows: Any) -> "Surface":
        """The same for some of the rows."""
        return replace(self, z=self.z[rows])

    def shape(self, score: Array) -> Array:
        """k, moved off 0 by too little to matter so that it can divide."""
        shape = self.mean + self.sd * score
        return np.where(np.abs(shape) < 1e-8, 1e-8, shape)

    def shape_limits(self) -> tuple[Array, Array]:
        """Shapes a little short of those at which the weight has no finite sum.

        Rounding makes ties. If the highest or least value is repeated, a distribution with an
        extreme enough shape can pile itself up on that value and have any likelihood.
        """
        n = self.z.shape[1]
        highest, least = (np.sum(self.z == end, axis=1) for end in (1, 0))
        repeats = least if self.peaks else least - 1
        return (
            np.maximum(-0.9 * highest / (highest - 1), _SHAPES[0]),
            np.minimum(0.9 * (n - least) / repeats, _SHAPES[1]),
        )

    def log_density(self, score: Array, log_span: Array) -> Array:
        """The log-density, up to a constant, at nodes whose first axis is the row."""
        return self._evaluate(score, log_span)[0]

    def nodes(self, score: Array, log_span: Array, log_area: Any = 0.0) -> Nodes:
        """Weigh the nodes, each of which stands for a cell of the given area."""
        log_density, scale, total = self._evaluate(score, log_span)
        log_density = (log_density + log_area).reshape(len(self.z), -1)
        weight = np.exp(log_density - log_density.max(axis=1, keepdims=True))
        weight /= weight.sum(axis=1, keepdims=True)
        shape, scale, total = (
            np.broadcast_to(each, log_span.shape).reshape(weight.shape)
            for each in (self.shape(score), scale, total)
        )
        return Nodes(shape, scale, weight, total)

    def _evaluate(self, score: Array, log_span: Array) -> tuple[Array, Array, Array]:
        """The log-density, s and S.

        By ln s the density is prior(k) s^(1-n) S^(-n) exp(-(1 + k) sum y). For peaks the power of s
        is -n, and S is constant.
        """
        n, shape = self.z.shape[1], np.broadcast_to(self.shape(score), log_span.shape)
        kr = np.clip(shape * np.exp(log_span), -_LARGEST_KR, _LARGEST_KR)
        scale = shape / np.expm1(kr)
        sum_y, total = self._sums(shape, kr)
        log_s = np.log(scale)
        by_log_s = -(score**2) / 2 - n * log_s - (1 + shape) * sum_y
        if not self.peaks:
            by_log_s += log_s - n * np.log(total)
        log_jacobian = log_s + kr + log_span
        log_density = by_log_s + log_jacobian
        return np.where(np.abs(kr) < _LARGEST_KR, log_density, -np.inf), scale, total

    def _sums(self, shape: Array, kr: Array) -> tuple[Array, Array]:
        """sum y and S at each node, where y = ln((1 - z) + z exp(k r)) / k.

        S is sum exp(-y). For peaks it is the record's length, counted in mean gaps between peaks.
        Most of a fit's time goes here. So it works on pieces that stay in cache, by matrix
        products, and in base 2, all of which are quicker.
        """
        rows, n = self.z.shape
        shares = np.stack([1 - self.z, self.z], axis=-1)
        ends = np.ones((rows, 2, shape[0].size))
        ends[:, 1] = np.exp(kr).reshape(rows, -1)
        minus_inverse = -1 / shape.reshape(rows, 1, -1)

        sum_y, total = np.zeros((2, rows, shape[0].size))
        values_at_once = max(1, CHUNK // shape[0].size)
        rows_at_once = max(1, values_at_once // n)
        for row, value in product(range(0, rows, rows_at_once), range(0, n, values_at_once)):
            part = slice(row, row + rows_at_once)
            exponent = shares[part, value : value + values_at_once] @ ends[part]
            np.log2(exponent, out=exponent)
            exponent *= minus_inverse[part]  # 2 to this power is exp(-y)
            ones = np.ones(exponent.shape[1])
            sum_y[part] -= ones @ exponent
            total[part] += len(ones) if self.peaks else ones @ np.exp2(exponent, out=exponent)
        return np.log(2) * sum_y.reshape(shape.shape), total.reshape(shape.shape)
