"""One GEV model for a site with no record, from its neighbours' (Bera, Nagrale, Paul and Datta).

Equation numbers are the paper's.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from windlib._utils.wording import listed
from windlib.core.arguments import as_count, as_generator, as_number, as_numbers, as_periods
from windlib.core.distributions import LAWS, Array
from windlib.errors import FitError, InputError
from windlib.fitting import Fit
from windlib.uncertainty import parameter_errors

_GEV = LAWS["gev"]
_REFIT_AT = np.arange(1, 1000) / 1000  # the paper does not give its probabilities
_EARTH_RADIUS = 6371.0088  # km
_DESIGN_PERIOD = 50  # years
_USUAL_SHAPE = 0.4  # wind seldom has a GEV shape beyond plus or minus this
_REFIT_TOLERANCE = 0.05


@dataclass(frozen=True, eq=False)
class Aggregate:
    """A site's average model, as `aggregate` gives it.

    A predictive fit, or one to a power of the speed, has a tail that no GEV follows: the refit
    would cut it short. With any such fit, the model is the weighted mean itself, and `params` only
    describe its body.

    Attributes
    ----------
    fits : mapping
        By station.
    weights : dict
        By station. They sum to 1.
    params : dict
        The loc, scale and shape of the GEV that is refitted to the weighted mean.
    """

    fits: Mapping[Any, Fit] = field(repr=False)
    weights: dict[Any, float]
    params: dict[str, float]

    def mean_return_level(self, periods: ArrayLike) -> Any:
        """The weighted mean of the stations' return levels (equation 6), before the refit.

        Parameters
        ----------
        periods : array_like
            In years, each above 1.

        Returns
        -------
        float or ndarray
        """
        return _weighted_mean(self.fits, self.weights, periods)

    def return_level(self, periods: ArrayLike) -> Any:
        """The model's speed for each return period (equation 5).

        Parameters
        ----------
        periods : array_like
            In years, each above 1.

        Returns
        -------
        float or ndarray
        """
        if not self._uses_refit:
            return self.mean_return_level(periods)
        return self._refitted_level(periods)

    @np.errstate(divide="ignore")
    def return_period(self, speeds: ArrayLike) -> Any:
        """T = 1 / (1 - F) (equation 4); infinite beyond the model's upper end.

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
        if not self._uses_refit:
            return self._period_of_the_mean(speeds)
        return 1 / (1 - _GEV.cdf(speeds, **self.params))

    def refit_error(self, periods: ArrayLike) -> Any:
        """The refit's relative error. A mean of GEV quantiles is GEV only if the shapes agree.

        Parameters
        ----------
        periods : array_like
            In years, each above 1.

        Returns
        -------
        float or ndarray
        """
        return self._refitted_level(periods) / self.mean_return_level(periods) - 1

    def cautions(self, periods: ArrayLike = (), unit: str = "") -> list[tuple[str, str]]:
        """What to know before trusting the model, as (sentence, station); usually nothing.

        The station is "" for the average itself.

        Parameters
        ----------
        periods : array_like
            The return periods at which the refit is checked.
        unit : str
            The speeds' unit, for the sentences.

        Returns
        -------
        list of (str, str)
        """
        unit = f" {unit}" if unit else ""
        found = [
            (words, str(name))
            for name, fit in self.fits.items()
            for words in (_rules_out_a_maximum(fit, unit), _unusual_shape(fit))
        ]
        found += [(self._poor_refit(periods), ""), (self._below_every_record(unit), "")]
        return [(words, name) for words, name in found if words]

    @property
    def _uses_refit(self) -> bool:
        return not any(fit.method == "predictive" or fit.power != 1 for fit in self.fits.values())

    def _refitted_level(self, periods: ArrayLike) -> Any:
        return _GEV.quantile(1 - 1 / as_periods(periods), **self.params)

    def _period_of_the_mean(self, speeds: Array) -> Any:
        """Bisect on ln(T - 1), from periods just above 1 year to 10^11 years."""
        low, high = np.full(speeds.shape, -25.0), np.full(speeds.shape, 25.0)
        for _ in range(40):
            middle = (low + high) / 2
            too_short = self.mean_return_level(1 + np.exp(middle)) < speeds
            low, high = np.where(too_short, middle, low), np.where(too_short, high, middle)
        periods = np.where(high == 25, np.inf, 1 + np.exp(high))
        return np.where(np.isnan(speeds), np.nan, periods)[()]

    def _poor_refit(self, periods: ArrayLike) -> str:
        if not self._uses_refit:
            return ""
        periods = np.ravel(periods)
        misses = [
            f"{abs(error):.0%} {'below' if error < 0 else 'above'} it at {period:g} years"
            for period, error in zip(periods, self.refit_error(periods), strict=True)
            if abs(error) > _REFIT_TOLERANCE
        ]
        lead = "The stations' shapes differ, so the average model parts from the weighted mean"
        return f"{lead}: {', '.join(misses)}. Trust neither so far out." if misses else ""

    def _below_every_record(self, unit: str) -> str:
        """A record of over 50 years should pass the 50-year speed, so it must do so too often."""
        speed = self.return_level(_DESIGN_PERIOD)
        fits = [fit for name, fit in self.fits.items() if self.weights[name] > 0]
        too_often = [
            np.sum(fit.sample > speed) > fit.n / fit.per_year / _DESIGN_PERIOD for fit in fits
        ]
        if len(fits) < 2 or not all(too_often):
            return ""
        records = [fit.sample.max() for fit in fits]
        words = (
            f"The average model's {_DESIGN_PERIOD}-year speed, {speed:.1f}{unit}, lies below the "
            f"record of every station ({min(records):.1f} to {max(records):.1f}{unit}): do not use "
            "it for design."
        )
        if any(fit.method == "cdf_least_squares" for fit in fits):
            words += ' Least squares is more often too low than too high: try method "mle".'
        return words


def aggregate(
    fits: Mapping[Any, Fit],
    weights: str | Mapping[Any, float] = "equal",
    *,
    distances: Mapping[Any, float] | None = None,
) -> Aggregate:
    """Average the stations' quantiles, and fit a GEV to the result by least squares on its CDF.

    Parameters
    ----------
    fits : mapping
        From each station to a `Fit` of its own block maxima, all in one unit.
    weights : str or mapping
        "equal", "record_length", "distance" or a number for each station. "distance" is one over
        each distance; a station at the site itself takes all the weight.
    distances : mapping, optional
        From the site to each station, for the weights "distance".

    Returns
    -------
    Aggregate

    Examples
    --------
    >>> from windlib.fitting import fit
    >>> speeds = np.array([21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0])
    >>> fits = {"inland": fit(speeds), "coast": fit(speeds + 4)}
    >>> site = aggregate(fits, "distance", distances={"inland": 10, "coast": 30})
    >>> round(site.params["loc"] - fits["inland"].params["loc"], 3)
    1.0
    """
    from scipy.optimize import least_squares

    _check_fits(fits)
    shares = _shares(fits, weights, distances)

    speeds = _weighted_mean(fits, shares, 1 / (1 - _REFIT_AT))
    lower, centre, upper = np.percentile(speeds, [25, 50, 75])
    spread = upper - lower

    def params(free: Array) -> dict[str, float]:
        """The search is in units of the spread, so that the speeds' unit does not matter."""
        loc, scale = centre + spread * free[0], spread * np.exp(free[1])
        return {"loc": float(loc), "scale": float(scale), "shape": float(free[2])}

    found = least_squares(
        lambda free: _GEV.cdf(speeds, **params(free)) - _REFIT_AT, [-0.2, -0.4, 0], gtol=1e-12
    )
    if not found.success:
        raise FitError("No GEV fits the mean of these models: look for a station with a wild fit.")
    return Aggregate(dict(fits), shares, params(found.x))


def leave_one_out(
    fits: Mapping[Any, Fit],
    period: float = 50,
    weights: str | Mapping[Any, float] = "equal",
    *,
    places: pd.DataFrame | None = None,
    nearest: int | None = None,
) -> pd.DataFrame:
    """Treat each station as the site with no record, and predict its speed from the others.

    Neighbours share storms, so the errors are on the low side of those in other years.

    Parameters
    ----------
    fits, weights
        As for `aggregate`.
    period : float
        The speed's return period, in years.
    places : DataFrame, optional
        Each station's latitude and longitude, for the weights "distance" and for `nearest`.
    nearest : int, optional
        The number of neighbours to use. By default, all.

    Returns
    -------
    DataFrame
        A row for each station, with its `own` fit's speed, the `predicted` one and the `error (%)`;
        with `places`, also the `km to nearest`.

    Examples
    --------
    >>> from windlib.fitting import fit
    >>> speeds = np.array([21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0])
    >>> fits = {"inland": fit(speeds), "coast": fit(1.25 * speeds)}
    >>> leave_one_out(fits)["error (%)"].round().to_dict()
    {'inland': 25.0, 'coast': -20.0}
    """
    _check_fits(fits)
    period = as_number(period, "period", above=1)
    by_distance = isinstance(weights, str) and weights == "distance"
    count = None if nearest is None else as_count(nearest, "nearest", least=1)
    if len(fits) < 2:
        raise InputError("Leaving one station out needs at least two: give more fits.")
    if places is None and (by_distance or count):
        raise InputError('nearest and the weights "distance" need places: give the coordinates.')
    if places is not None and (missing := [name for name in fits if name not in places.index]):
        raise InputError(f"places must have a row for each station: add {listed(missing)}.")

    rows = []
    for name, own in fits.items():
        others, km = [other for other in fits if other != name], {}
        if places is not None:
            here = places.reindex(columns=["latitude", "longitude"]).loc[name]
            km = distances_from(here, places.loc[others])
            others = sorted(others, key=km.__getitem__)[:count]
        neighbours = {other: fits[other] for other in others}
        site = aggregate(neighbours, weights, distances=km if by_distance else None)
        level, predicted = own.return_level(period), site.return_level(period)
        row = {"own": level, "predicted": predicted, "error (%)": 100 * (predicted / level - 1)}
        rows.append(row | ({"km to nearest": min(km.values())} if km else {}))
    return pd.DataFrame(rows, pd.Index(fits, name="station left out"))


def distances_from(site: ArrayLike, places: pd.DataFrame) -> dict[Any, float]:
    """Great-circle km, by the haversine formula, from a site to each of several places.

    Parameters
    ----------
    site : array_like
        (latitude, longitude), or a row of `places`.
    places : DataFrame
        A table with those two columns, in degrees.

    Returns
    -------
    dict
        By the index of `places`.

    Examples
    --------
    >>> pole = pd.DataFrame({"latitude": [90], "longitude": [0]}, ["pole"])
    >>> round(distances_from((0, 25), pole)["pole"])
    10008
    """
    if isinstance(site, pd.Series) and {"latitude", "longitude"} <= set(site.index):
        site = site[["latitude", "longitude"]]
    here = np.radians(as_numbers(site, "Coordinates"))
    table = places.reindex(columns=["latitude", "longitude"])
    there = np.radians(as_numbers(table, "Coordinates"))
    points = np.vstack([there, here]) if here.shape == (2,) else np.full((1, 2), np.nan)
    if not (abs(points) <= [np.pi / 2, 2 * np.pi]).all():
        raise InputError("The site and each place need a latitude and a longitude, in degrees.")
    north, east = (np.sin((there - here) / 2) ** 2).T
    haversine = (north + np.cos(here[0]) * np.cos(there[:, 0]) * east).clip(max=1)
    kilometres = 2 * _EARTH_RADIUS * np.arcsin(np.sqrt(haversine))
    return dict(zip(places.index, kilometres.tolist(), strict=True))


def model_band(
    fit: Fit, periods: ArrayLike, *, level: float = 0.95, draws: int = 2000, seed: int | None = 0
) -> tuple[Any, Any]:
    """The paper's model uncertainty: limits of the return level over random parameters.

    Each parameter is drawn independently, from a normal distribution with its standard error; that
    of the scale is cut off at zero. For a least-squares fit the band is far too narrow to be a
    confidence interval: for that, use `confidence_interval`.

    Parameters
    ----------
    fit : Fit
        A GEV by "cdf_least_squares" or "mle".
    periods : array_like
        In years.
    level : float
        The share of the draws that the band holds. The paper states none.
    draws : int
        How many times the parameters are drawn.
    seed : int, optional
        Of those draws.

    Returns
    -------
    low, high : ndarray
    """
    if fit.law != "gev" or np.ndim(fit.n):
        raise InputError("The model band is for a GEV fit to one sample.")
    if fit.method not in ("cdf_least_squares", "mle"):
        raise InputError(
            f"The model band draws on the standard errors of 'cdf_least_squares' or 'mle', and "
            f"this fit is by {fit.method!r}: use confidence_interval."
        )
    tail = (1 - as_number(level, "level", above=0, below=1)) / 2
    count = as_count(draws, "draws", least=2)
    rng, drawn = as_generator(seed), {}
    for name, error in parameter_errors(fit).items():
        least = ndtr(-fit.params[name] / error) if name == "scale" and error else 0
        normal = ndtri(rng.uniform(least, 1, count))  # inverse sampling
        drawn[name] = fit.params[name] + error * normal
    probabilities = np.expand_dims(fit.probability(periods), -1)
    levels = fit.from_power(_GEV.quantile(probabilities, **drawn))
    low, high = np.quantile(levels, [tail, 1 - tail], axis=-1)
    return low, high


def _check_fits(fits: Mapping[Any, Fit]) -> None:
    if not isinstance(fits, Mapping) or not fits:
        raise InputError("Give at least one station's fit, as {station: fit}.")
    for name, fit in fits.items():
        if not isinstance(fit, Fit) or np.ndim(fit.n) or fit.is_of_peaks:
            raise InputError(f"Station {name} needs a fit to its own block maxima: see fit().")


def _rules_out_a_maximum(fit: Fit, unit: str) -> str:
    floor, ceiling = fit.quantile([0, 1])
    if fit.sample.max() > ceiling:
        limit, seen = f"above {ceiling:.1f}", fit.sample.max()
    elif fit.sample.min() < floor:
        limit, seen = f"below {floor:.1f}", fit.sample.min()
    else:
        return ""
    return f"The fit allows no maximum {limit}{unit}, yet the station recorded {seen:.1f}."


def _unusual_shape(fit: Fit) -> str:
    estimated = fit.law == "gev" and "shape" not in fit.fixed
    shape = fit.params["shape"] if estimated else 0
    if shape > 0:
        shape /= fit.power  # the shape of a heavy tail on plain speed
    if abs(shape) <= _USUAL_SHAPE:
        return ""
    tail = "far heavier" if shape > 0 else "far shorter"
    return (
        f"The fitted shape of {shape:.2f} gives a tail {tail} than is usual for wind, and the "
        "average model inherits its share of it."
    )


def _weighted_mean(fits: Mapping[Any, Fit], shares: Mapping[Any, float], periods: ArrayLike) -> Any:
    return sum(shares[name] * fit.return_level(periods) for name, fit in fits.items())


def _shares(fits: Mapping[Any, Fit], weights: Any, distances: Any) -> dict[Any, float]:
    rules = {
        "equal": lambda: np.ones(len(fits)),
        "record_length": lambda: np.array([fit.n / fit.per_year for fit in fits.values()]),
        "distance": lambda: _inverse(_by_station(fits, distances, "distances")),
    }
    if isinstance(weights, str) and weights not in rules:
        raise InputError(
            f"weights must be {', '.join(rules)} or a number for each station, not {weights!r}."
        )
    if distances is not None and not (isinstance(weights, str) and weights == "distance"):
        raise InputError(
            'distances would be ignored: set weights to "distance", or leave them out.'
        )
    raw = rules[weights]() if isinstance(weights, str) else _by_station(fits, weights, "weights")
    if not raw.any():
        raise InputError("The weights are all zero: give at least one station a positive weight.")
    return dict(zip(fits, (raw / raw.sum()).tolist(), strict=True))


def _inverse(distances: Array) -> Array:
    return 1 / distances if distances.all() else (distances == 0).astype(float)


def _by_station(fits: Mapping[Any, Fit], given: Any, what: str) -> Array:
    """Numbers in the stations' order. Names are compared as text, so 269 is "269"."""
    named = {str(name): value for name, value in given.items()} if hasattr(given, "items") else {}
    if missing := [str(name) for name in fits if str(name) not in named]:
        raise InputError(f"{what} must map each station to a number: add {', '.join(missing)}.")
    values = as_numbers([named[str(name)] for name in fits], what).astype(float)
    if values.ndim != 1 or not (np.isfinite(values) & (values >= 0)).all():
        raise InputError(f"{what} must be one finite number for each station, zero or more.")
    return values
