"""A fitted trend, and the distribution that it gives for one year."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from windlib.core.arguments import as_number, as_numbers, as_periods
from windlib.core.batches import plain
from windlib.core.distributions import LAWS, Array
from windlib.core.labels import Labels, keeps_labels, labelled
from windlib.errors import InputError, warn
from windlib.trend.likelihood import Likelihood
from windlib.uncertainty import Interval


class Solution(NamedTuple):
    """One station's fit."""

    likelihood: Likelihood
    theta: Array
    error_axes: Array


@dataclass(frozen=True, eq=False)
class Trend:
    """A Gumbel or GEV distribution whose loc is linear in some covariates. `fit_trend` makes it.

    Attributes
    ----------
    params : dict
        "loc" where each covariate is at its `origin`; a slope under each covariate's name, in speed
        per unit of it; "scale"; and for the GEV "shape".
    standard_errors : dict
        The same names, from the curvature of the likelihood.
    origin : dict
        The first year for a covariate of years, and 0 for any other.
    likelihood_ratio, p_value
        Twice the gain in `log_likelihood` over the same distribution with no trend, and the chance
        of as great a gain if there is none.
    converged, reason, flags
        As for a `Fit`. For a batch, all of these have its shape and labels.
    sample, covariates
        The maxima, with NaN for an absent one, and a table of their covariates.
    """

    law: str
    params: dict[str, Any]
    standard_errors: dict[str, Any]
    origin: dict[str, float]
    log_likelihood: Any
    likelihood_ratio: Any
    p_value: Any
    converged: Any = field(repr=False)
    reason: Any = field(repr=False)
    flags: Any = field(repr=False)
    sample: Array = field(repr=False)
    covariates: pd.DataFrame = field(repr=False)
    solutions: dict[tuple[int, ...], Solution] = field(repr=False)
    labels: Labels | None = field(repr=False)

    def at(self, values: Mapping[str, float] | None = None, /, **named: float) -> "TrendAt":
        """The distribution of a year with these covariates, such as ``trend.at(year=2020)``.

        Parameters
        ----------
        values, **named
            A number for each covariate, in a mapping or as keywords.

        Returns
        -------
        TrendAt
        """
        given = {str(name).lower(): value for name, value in {**(values or {}), **named}.items()}
        if given.keys() != {name.lower() for name in self.origin}:
            wanted = ", ".join(f"{name}=" for name in self.origin)
            raise InputError(f"Give a value for each covariate, and no other: {wanted}.")
        point = pd.Series({name: as_number(given[name.lower()], name) for name in self.origin})
        least, most = self.covariates.min(), self.covariates.max()
        beyond = np.maximum(least - point, point - most) > most - least
        for name in point.index[beyond]:
            warn(
                f"{name}={point[name]:g} lies far outside the record's {least[name]:g} to "
                f"{most[name]:g}, and a straight line is no forecast: check {name}."
            )
        return TrendAt(self, (point - pd.Series(self.origin)).to_numpy(), self.labels)

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the maxima under the fitted trend, and return the Axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            A matplotlib Axes; a new figure by default.
        **options
            Those of `windlib.plots.plot_trend`.

        Returns
        -------
        Axes
        """
        from windlib.plots import plot_trend  # matplotlib is slow to load

        return plot_trend(self, ax, **options)


@dataclass(frozen=True, eq=False)
class TrendAt:
    """The distribution of the annual maximum, if the covariates stayed as they are in one year."""

    trend: Trend = field(repr=False)
    offsets: Array  # of the covariates from their origin
    labels: Labels | None = field(repr=False)

    @property
    def params(self) -> dict[str, Any]:
        """loc in that year, scale, and for the GEV shape."""
        return labelled({k: plain(v) for k, v in self._params(0).items()}, self.labels)

    @keeps_labels("return_period")
    def return_level(self, periods: ArrayLike) -> Any:
        """The speed that such a year exceeds with probability 1 / T.

        Parameters
        ----------
        periods : array_like
            In years, each above 1.

        Returns
        -------
        float or ndarray
        """
        p = 1 - 1 / as_periods(periods)
        return plain(LAWS[self.trend.law].quantile(p, **self._params(p.ndim)))

    @keeps_labels("speed")
    @np.errstate(divide="ignore")
    def return_period(self, speeds: ArrayLike) -> Any:
        """The inverse of `return_level`.

        Parameters
        ----------
        speeds : array_like
            In the unit of the maxima.

        Returns
        -------
        float or ndarray
            In years.
        """
        speeds = as_numbers(speeds, "Speeds")
        return plain(1 / (1 - LAWS[self.trend.law].cdf(speeds, **self._params(speeds.ndim))))

    def interval(
        self, periods: ArrayLike, method: str | None, level: float, resamples: int, seed: Any
    ) -> Interval:
        """For `confidence_interval`: the profile-likelihood limits, which draw no resamples."""
        if method not in (None, "profile"):
            raise InputError(f"A trend has no {method!r} interval: use 'profile'.")
        p, z = 1 - 1 / as_periods(periods), special.ndtri((1 + level) / 2)
        limits = np.full((2, *self.trend.sample.shape[:-1], *p.shape), np.nan)
        unsolved = 0
        for index, (likelihood, theta, axes) in self.trend.solutions.items():
            for side, *place in np.ndindex(2, *p.shape):
                limit = likelihood.profile_limit(
                    theta, axes, self.offsets, p[*place], (-z, z)[side]
                )
                limits[side, *index, *place] = limit
                unsolved += np.isnan(limit)
        if unsolved:
            warn("The record sets no limit on a speed, so it is NaN: fit the law 'gumbel'.")
        return Interval(plain(limits[0]), plain(limits[1]), "profile", level)

    @property
    def bare(self) -> "TrendAt":
        return TrendAt(self.trend, self.offsets, None)

    def _params(self, added_axes: int) -> dict[str, Array]:
        fitted = {name: np.asarray(value) for name, value in self.trend.params.items()}
        slopes = np.stack([fitted.pop(name) for name in self.trend.origin], axis=-1)
        fitted["loc"] = fitted["loc"] + slopes @ self.offsets
        return {k: np.reshape(v, np.shape(v) + (1,) * added_axes) for k, v in fitted.items()}
