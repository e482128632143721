"""A fit by XIMIS: the Gumbel distribution of the annual maximum, from the peaks of all storms."""

from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from windlib.core.arguments import as_periods
from windlib.core.distributions import LAWS, Array
from windlib.core.fitted import Fitted
from windlib.errors import InputError

_PEAK = LAWS["exponential"]


class Ximis(Fitted):
    """`params` are those of the annual maximum, and a year exceeds a return level with chance 1/T.

    That distribution puts exp(-(x - loc) / scale) storms a year above x. So one peak is
    exponential, and that is what `cdf`, `quantile` and `distribution` describe, as they do for any
    fit to peaks.
    """

    def _of_one_peak(self) -> dict[str, Array]:
        loc, scale = self.expanded().values()
        return {"loc": loc - scale * np.log(self.per_year), "scale": scale}

    def model_cdf(self, powered: Array) -> Array:
        return _PEAK.cdf(powered, **self._of_one_peak())

    def model_quantile(self, p: Array) -> Array:
        return _PEAK.quantile(p, **self._of_one_peak())

    def model_logpdf(self, powered: Array) -> Array:
        return _PEAK.logpdf(powered, **self._of_one_peak())

    def draw(self, rng: np.random.Generator, size: tuple[int, ...]) -> Array:
        return self.row_quantile(rng.random(size))

    @property
    def distribution(self) -> Any:
        return self.own_distribution()

    def as_periods(self, periods: ArrayLike) -> Array:
        years, shortest = as_periods(periods), -1 / np.expm1(-self.per_year)
        if (years < shortest).any():
            raise InputError(
                f"Only one year in {shortest:.3g} has a storm at all: ask for a longer return "
                "period, or lower the threshold."
            )
        return years

    def probability(self, periods: ArrayLike) -> Array:
        storms_a_year_above = -np.log1p(-1 / self.as_periods(periods))
        return 1 - storms_a_year_above / self.per_year

    def row_yearly_cdf(self, speeds: Array) -> Array:
        no_storm_above = np.exp(-self.per_year * (1 - self.row_cdf(speeds)))
        if self.threshold is None:
            return no_storm_above
        return np.where(speeds < self.threshold, np.nan, no_storm_above)

    @np.errstate(divide="ignore")
    def row_return_period(self, speeds: Array) -> Array:
        return 1 / (1 - self.row_yearly_cdf(speeds))

    @property
    def is_of_peaks(self) -> bool:
        return True

    @property
    def fixed(self) -> tuple[str, ...]:
        return ()

    def refit(self, samples: ArrayLike) -> Self:
        """Peaks drawn from the line may lie a little below the threshold."""
        return Fitted.refit(replace(self, threshold=None), samples)
