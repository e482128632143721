"""The predictive fit: a distribution averaged over the posterior of its parameters."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from windlib.core.distributions import Array, Params
from windlib.core.estimators.predictive import SHAPE_PRIOR, Posterior, posteriors
from windlib.core.estimators.solvers import CHUNK
from windlib.core.fitted import Fitted

#: A batch of up to this many samples keeps its nodes. A larger one places them again at each call.
_MOST_ROWS_KEPT = 2000
#: So short a time that it holds one peak at most. Its hazard over its length is then P(peak > x).
_INSTANT = 1e-30


class Predictive(Fitted):
    """A fit by the method "predictive". It is a mixture of distributions.

    `cdf`, `pdf`, `quantile` and `distribution` are the mixture's, for one value. `return_level` and
    `return_period` average the distribution of a whole year, since its months or storms share the
    unknown parameters. `log_likelihood` and `aic` are those of the mixture's density.

    `params` are posterior means. They describe the sample, but the distribution at `params` is a
    fitted curve like any other, with return levels that are too low.
    """

    @property
    def shape_prior(self) -> tuple[float, float]:
        """The mean and standard deviation of the shape's prior; (0, 0) if there is no shape."""
        return self.options.get("shape_prior", SHAPE_PRIOR) if "shape" in self.params else (0, 0)

    @property
    def distribution(self) -> Any:
        """The averaged distribution of one value, as a frozen scipy distribution."""
        return self.own_distribution()

    @property
    def fixed(self) -> tuple[str, ...]:
        is_shape_given = "shape" in self.params and self.shape_prior[1] == 0
        return (*super().fixed, "shape") if is_shape_given else super().fixed

    def model_cdf(self, powered: Array) -> Array:
        if not self.is_of_peaks:
            return np.exp(-self._hazard(powered, 1))
        above = self._hazard(powered, _INSTANT) / _INSTANT
        return np.clip(1 - above, 0, 1) * (powered > self._start)

    @np.errstate(divide="ignore")
    def model_quantile(self, p: Array) -> Array:
        if not self.is_of_peaks:
            return self._speed(-np.log(p), 1)
        return self._speed(np.where(p == 0, np.inf, (1 - p) * _INSTANT), _INSTANT)

    @np.errstate(divide="ignore")
    def model_logpdf(self, powered: Array) -> Array:
        blocks = _INSTANT if self.is_of_peaks else 1
        density = self._each(lambda posterior, x: posterior.hazard(x, blocks)[1] / blocks, powered)
        return np.log(density * np.where(np.isnan(powered), np.nan, powered >= self._start))

    def row_return_level(self, periods: Array) -> Array:
        return self.from_power(self._speed(self._yearly_hazard(periods), self.per_year))

    @np.errstate(divide="ignore")
    def row_return_period(self, speeds: Array) -> Array:
        hazard = self._hazard(self.to_power(speeds), self.per_year)
        if self.threshold is None:
            return -1 / np.expm1(-hazard)
        return np.where(speeds < self.threshold, np.nan, 1 / hazard)

    def probability(self, periods: ArrayLike) -> Array:
        """The `cdf` of each return level. Unless the values are annual, it differs by row."""
        if self.per_year == 1 and not self.is_of_peaks:
            return super().probability(periods)
        bare = self.bare
        return bare.at_each(
            lambda t: bare.row_cdf(bare.row_return_level(t)), self.as_periods(periods)
        )

    def credible_limits(self, periods: Array, level: float) -> Array:
        """The central range that holds each true level, to the `power`, with this probability."""
        count = len(periods)
        variates = np.tile(self._variate(periods), 2)
        below = np.repeat([(1 - level) / 2, (1 + level) / 2], count)
        limits = self._each(Posterior.level_quantile, variates, below, fine=True)
        return np.maximum([limits[..., :count], limits[..., count:]], self._start)

    @np.errstate(all="ignore")
    def hazard_cdf(self, speed: float, hazards: Array) -> Array:
        """For one sample, the probability that the true yearly hazard at a speed is below each."""
        powered = float(self.to_power(np.asarray(speed)))
        return self._fine_posterior.level_cdf(powered, np.log(self.per_year / hazards))

    def row_level_deviation(self, periods: Array) -> Array:
        """The posterior standard deviation of each true level, to the `power`."""
        return self._each(Posterior.level_deviation, self._variate(periods))

    @np.errstate(all="ignore")
    def parameter_deviations(self) -> Params:
        """The posterior standard deviation of each parameter."""
        found = {name: np.full(np.size(self.n), np.nan) for name in self.params}
        for rows, posterior in self._posteriors(fine=False):
            deviations = posterior.deviations()
            for name in found:
                found[name][rows] = 0 if name in self.fixed else deviations[name]
        return {name: values.reshape(np.shape(self.n)) for name, values in found.items()}

    @property
    def _start(self) -> float:
        """The least that a value, to the power, can be."""
        return -np.inf if self.threshold is None else self.threshold**self.power

    def _yearly_hazard(self, periods: Array) -> Array:
        """-ln of the chance that a year stays below the level of each period.

        For peaks it is 1 / T, as with any fit to peaks, so that T = 1 has a level too.
        """
        return 1 / periods if self.is_of_peaks else -np.log1p(-1 / periods)

    def _variate(self, periods: Array) -> Array:
        return np.log(self.per_year / self._yearly_hazard(periods))

    @np.errstate(all="ignore")
    def _hazard(self, powered: Array, blocks: float) -> Array:
        batch, columns = np.shape(self.n), powered.shape[-1]
        found = np.full((np.size(self.n), columns), np.nan)
        speeds = np.broadcast_to(powered, (*batch, columns)).reshape(found.shape)
        for rows, posterior in self._posteriors(fine=False):
            values_at_once = max(1, CHUNK // 2 // posterior.weight.shape[1])
            rows_at_once = max(1, values_at_once // max(1, columns))
            pieces = product(range(0, len(rows), rows_at_once), range(0, columns, values_at_once))
            for row, column in pieces:
                own = slice(row, row + rows_at_once)
                at = rows[own], slice(column, column + values_at_once)
                found[at] = posterior.take(own).hazards(speeds[at], blocks)
        return found.reshape(*batch, columns)

    def _speed(self, hazard: Array, blocks: float) -> Array:
        speed = self._each(lambda posterior, hazard: posterior.speed(hazard, blocks), hazard)
        return np.maximum(speed, self._start)

    @np.errstate(all="ignore")
    def _each(self, function: Callable[..., Array], *given: Array, fine: bool = False) -> Array:
        """``function(posterior, *values)`` for each row and each of its given values."""
        batch, columns = np.shape(self.n), given[0].shape[-1]
        found = np.full((np.size(self.n), columns), np.nan)
        tables = [np.broadcast_to(each, (*batch, columns)).reshape(found.shape) for each in given]
        for rows, posterior in self._posteriors(fine=fine):
            if columns == 1:
                found[rows, 0] = function(posterior, *(table[rows, 0] for table in tables))
                continue
            count, at_once = len(rows) * columns, CHUNK // 2 // posterior.weight.shape[1]
            for first in range(0, count, at_once):
                row, column = np.divmod(np.arange(first, min(first + at_once, count)), columns)
                values = (table[rows[row], column] for table in tables)
                found[rows[row], column] = function(posterior.take(row), *values)
        return found.reshape(*batch, columns)

    def _posteriors(self, *, fine: bool) -> Iterable[tuple[Any, Posterior]]:
        """Flat row numbers and their posterior, for all the rows that have a fit."""
        if fine or np.size(self.n) > _MOST_ROWS_KEPT:
            return self._place(fine=fine)
        return self._kept

    @cached_property
    def _kept(self) -> list[tuple[Any, Posterior]]:
        return list(self._place(fine=False))

    @cached_property
    def _fine_posterior(self) -> Posterior:
        ((_, posterior),) = self._place(fine=True)
        return posterior

    def _place(self, *, fine: bool) -> Iterator[tuple[Any, Posterior]]:
        start = self._start if self.is_of_peaks else None
        for rows, part in self.parts():
            x = self.to_power(part.sample)
            for own_rows, posterior in posteriors(x, self.shape_prior, start, fine=fine):
                yield rows[own_rows], posterior

    def __getstate__(self) -> dict[str, Any]:
        """The nodes are many times the size of the sample, and are placed again on demand."""
        nodes = ("_kept", "_fine_posterior")
        return {name: value for name, value in vars(self).items() if name not in nodes}
