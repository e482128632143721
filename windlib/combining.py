"""Independent kinds of storm, seasons or direction sectors, each with its own fit.

A year stays below a speed only if every kind does, so their yearly probabilities multiply.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windlib.core import bootstrap, combined_limits
from windlib.core.arguments import as_generator, as_numbers, as_periods
from windlib.core.batches import plain
from windlib.core.distributions import Array
from windlib.core.labels import Labels, keeps_labels
from windlib.core.predictive import Predictive
from windlib.errors import InputError, warn
from windlib.fitting import Fit
from windlib.uncertainty import Interval


@dataclass(frozen=True, eq=False)
class Combination:
    """A year's highest speed over all kinds of storm. `fits` holds each kind's fit, by name."""

    fits: dict[Any, Fit]

    @keeps_labels("return_period")
    def return_level(self, periods: ArrayLike) -> Any:
        """The speed that a year exceeds with probability 1 / T, by a storm of any kind.

        Parameters
        ----------
        periods : array_like
            In years, each above 1.

        Returns
        -------
        float or ndarray
        """
        years = as_periods(periods)
        levels = self._first.at_each(self._row_return_level, years)
        if not np.ndim(self._first.n) and np.isnan(levels).any():
            raise InputError(
                f"The {years[np.isnan(levels)].max():g}-year speed lies below the threshold of one "
                "kind, whose fit says nothing there: ask for a longer period, or lower it."
            )
        return levels

    @keeps_labels("speed")
    @np.errstate(divide="ignore")
    def return_period(self, speeds: ArrayLike) -> Any:
        """The inverse of `return_level`; NaN below any kind's threshold.

        Parameters
        ----------
        speeds : array_like
            In the unit of the fits.

        Returns
        -------
        float or ndarray
            In years.
        """
        speeds = as_numbers(speeds, "Speeds")
        return self._first.at_each(lambda x: 1 / (1 - self._row_yearly_cdf(x)), speeds)

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw each kind under the whole, and return the Axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            A matplotlib Axes; a new figure by default.
        **options
            Those of `windlib.plots.plot_combination`.

        Returns
        -------
        Axes
        """
        from windlib.plots import plot_combination  # matplotlib is slow to load

        return plot_combination(self, ax, **options)

    def interval(
        self, periods: ArrayLike, method: str | None, level: float, resamples: int, seed: Any
    ) -> Interval:
        """For `confidence_interval`: credible if any kind is predictive, else by the bootstrap."""
        method = self._interval_method(method)
        limits_of = Combination._credible if method == "credible" else Combination._bootstrap
        years, rng, batch = as_periods(periods), as_generator(seed), np.shape(self._first.n)
        self.return_level(years)  # it names a period that has no answer
        limits, failed = np.full((2, *batch, years.size), np.nan), np.zeros(batch, int)
        singles = {name: dict(fit.singles()) for name, fit in self.fits.items()}
        for index in np.ndindex(batch):
            if all(index in kind for kind in singles.values()):
                one = Combination({name: kind[index] for name, kind in singles.items()})
                limits[:, *index], failed[index] = limits_of(
                    one, years.ravel(), level, resamples, rng
                )
        bootstrap.warn_of_failures(failed, resamples, level)
        low, high = (plain(side.reshape(batch + years.shape)) for side in limits)
        return Interval(low, high, method, level, plain(failed))

    @property
    def labels(self) -> Labels | None:
        return self._first.labels

    @property
    def bare(self) -> "Combination":
        return Combination({name: fit.bare for name, fit in self.fits.items()})

    @property
    def _first(self) -> Fit:
        return next(iter(self.fits.values()))

    def _row_yearly_cdf(self, speeds: Array) -> Array:
        return np.prod([fit.row_yearly_cdf(speeds) for fit in self.fits.values()], axis=0)

    def _row_return_level(self, periods: Array) -> Array:
        from scipy.optimize.elementwise import find_root

        fits = self.fits.values()
        # At `high` no kind takes more than half its even share of the yearly risk.
        share = 1 / (2 * len(fits) * periods)
        high = np.max([fit.row_quantile(1 - share / max(fit.per_year, 1)) for fit in fits], axis=0)
        low = np.max([_least_speed(fit) + np.zeros_like(high) for fit in fits], axis=0)
        trial = high.copy()

        def surplus(speeds: Array, places: Any) -> Array:
            """The solver passes only the places that it has not solved yet."""
            trial.flat[places] = speeds
            return (self._row_yearly_cdf(trial) - (1 - 1 / periods)).flat[places]

        places = np.arange(high.size).reshape(high.shape)
        found = find_root(surplus, (low, high), args=(places,), tolerances={"xrtol": 1e-11})
        return np.where(found.success, found.x, np.nan)

    def _interval_method(self, asked: str | None) -> str:
        is_predictive = any(isinstance(fit, Predictive) for fit in self.fits.values())
        own = "credible" if is_predictive else "bootstrap"
        if asked == "bootstrap" and is_predictive:
            warn(
                "A bootstrap of predictive fits is too narrow, so this is the credible interval: "
                "leave method out."
            )
        elif asked not in (None, own):
            raise InputError(f"This combination has no {asked!r} interval: use {own!r}.")
        return own

    def _credible(
        self, periods: Array, level: float, resamples: int, rng: np.random.Generator
    ) -> tuple[Any, int]:
        """The limits, and the most resamples that any kind could not fit."""
        fits = list(self.fits.values())
        refits = [
            None if isinstance(fit, Predictive) else bootstrap.resample(fit, resamples, rng)
            for fit in fits
        ]
        failed = max((np.sum(~each.converged) for each in refits if each), default=0)
        if any(refits) and not bootstrap.are_enough(resamples - failed, level):
            return np.nan, failed
        limits = [
            [np.nan, np.nan]
            if np.isnan(estimate)
            else combined_limits.credible_limits(fits, refits, period, estimate, level)
            for period, estimate in zip(periods, self._row_return_level(periods), strict=True)
        ]
        return np.transpose(limits), failed

    def _bootstrap(
        self, periods: Array, level: float, resamples: int, rng: np.random.Generator
    ) -> tuple[Any, int]:
        """The limits, and the resamples with no answer. Each kind is refitted, and all combined."""
        refits = Combination(
            {name: bootstrap.resample(fit, resamples, rng) for name, fit in self.fits.items()}
        )
        # The rise is from sqrt(T), as for one fit, unless that is too near a kind's threshold.
        near_threshold = np.isnan(self._row_return_level(periods**0.25))
        beside = np.where(near_threshold, 2 * periods, np.sqrt(periods))
        levels = bootstrap.plausible_levels(self.return_level, refits.return_level, periods, beside)
        return bootstrap.central(levels, level), resamples - len(levels)


def combine(fits: Mapping[Any, Fit]) -> Combination:
    """Join the fits of independent kinds of storm, seasons or direction sectors.

    One distribution fitted to the mixture follows the common kind, and errs low where the rare one
    rules. The kinds must not share storms: one that is counted in two sectors makes the answer too
    high.

    Parameters
    ----------
    fits : mapping
        From each kind's name to its `Fit`, to block maxima or to storm peaks, all in one unit.
        Batches must hold the same stations.

    Returns
    -------
    Combination

    Examples
    --------
    >>> from windlib.fitting import fit
    >>> speeds = [21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0]
    >>> half = fit(speeds, "gumbel")
    >>> whole = combine({"summer": half, "winter": half})
    >>> rise = (whole.return_level(50) - half.return_level(50)) / half.params["scale"]
    >>> round(rise, 3)  # ln 2
    0.693
    """
    if not isinstance(fits, Mapping) or not fits:
        raise InputError("Give each kind's fit by name, as {'gales': a, 'thunderstorms': b}.")
    for name, fit in fits.items():
        if not isinstance(fit, Fit):
            raise InputError(f"{name} is a {type(fit).__name__}: give what fit() makes of it.")
        if not _same_stations(fit, next(iter(fits.values()))):
            raise InputError(
                f"{name} is for other stations than the first: give them in one order."
            )
    return Combination(dict(fits))


def _same_stations(one: Fit, other: Fit) -> bool:
    if type(one.labels) is not type(other.labels) or np.shape(one.n) != np.shape(other.n):
        return False
    if isinstance(one.n, pd.Series):
        return one.n.index.equals(other.n.index)
    return one.labels is None or (0 * one.n).equals(0 * other.n)


def _least_speed(fit: Fit) -> Any:
    """The least speed of which a fit has anything to say."""
    return fit.row_quantile(np.array([1e-12])) if fit.threshold is None else fit.threshold
