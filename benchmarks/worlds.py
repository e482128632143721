"""Simulated stations whose true 50-year speed is known, and how often intervals hold it."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from windlib.core.distributions import LAWS, Array, Law
from windlib.fitting import Fit, fit
from windlib.uncertainty import confidence_interval

STORMS_A_YEAR = 4


class World(NamedTuple):
    """Annual maxima are GEV with loc 25 and scale 4, or storms over 25 are Pareto with scale 4.

    With `squared` that is the distribution of the squared speed, with 625 for 25 and 200 for 4.
    """

    shape: float = 0.0
    storms: bool = False
    squared: bool = False

    def fits(self, count: int, years: int, law: str, method: str, **options: Any) -> Iterator[Fit]:
        """Batches of fits to `count` records in all. The number of storms varies, as in nature."""
        rng = np.random.default_rng([years, round(100 * self.shape) % 1000])
        sizes = rng.poisson(STORMS_A_YEAR * years, count) if self.storms else np.full(count, years)
        for n, rows in zip(*np.unique(sizes, return_counts=True), strict=True):
            samples = self.quantile(rng.random((rows, n)))
            marks = {"threshold": 25, "per_year": n / years} if self.storms else {}
            yield fit(samples, law, method, missing="none", **marks, **options)

    def quantile(self, p: Any) -> Array:
        """Of one maximum or storm."""
        if self.squared:
            return np.sqrt(self._law().quantile(p, loc=625, scale=200, shape=self.shape))
        return self._law().quantile(p, loc=25, scale=4, shape=self.shape)

    def level(self, years: float) -> Array:
        """The true speed of this return period."""
        return self.quantile(1 - 1 / (years * (STORMS_A_YEAR if self.storms else 1)))

    def frequency(self, speeds: Array) -> Array:
        """1 over the true return period of each speed, in a world that is not `squared`."""
        above = 1 - self._law().cdf(speeds, loc=25, scale=4, shape=self.shape)
        return above * (STORMS_A_YEAR if self.storms else 1)

    def _law(self) -> Law:
        return LAWS["gpd" if self.storms else "gev"]


def coverage(fits: Iterable[Fit], truth: Any, method: str | None = None) -> str:
    """The per cent of intervals that hold the truth; in brackets, of those that lie below it."""
    limits = [
        np.array(list(confidence_interval(batch, 50, method, resamples=199)))[:, batch.converged]
        for batch in fits
    ]
    low, high = np.hstack(limits)
    held, too_low = np.mean((low <= truth) & (truth <= high)), np.mean(high < truth)
    return f"{100 * held:.1f} ({100 * too_low:.1f})"
