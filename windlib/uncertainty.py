"""Confidence intervals and standard errors of return levels.

All of them measure sampling error alone: they take the distribution as true and the values as
independent. All but the predictive fit's take the number of peaks a year as known.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windlib.core import bootstrap, covariance
from windlib.core.arguments import as_count, as_generator, as_number
from windlib.core.batches import plain
from windlib.core.distributions import Array
from windlib.core.fitted import Fitted
from windlib.core.labels import keeps_labels
from windlib.core.predictive import Predictive
from windlib.core.profile_likelihood import has_profile, profile_limits
from windlib.errors import FitError, InputError, warn

#: The methods for a fitted curve. A predictive fit has "credible".
METHODS = ("profile", "bootstrap", "normal")


@dataclass(frozen=True)
class Interval:
    """Confidence limits, which unpack as ``low, high``. `failed` counts resamples with no fit."""

    low: Any
    high: Any
    method: str
    level: float
    failed: Any = 0

    def __iter__(self) -> Iterator[Any]:
        return iter((self.low, self.high))

    def __getitem__(self, index: int) -> Any:
        return (self.low, self.high)[index]

    def __len__(self) -> int:
        return 2


@keeps_labels("return_period")
def confidence_interval(
    fit: Any,
    periods: ArrayLike,
    method: str | None = None,
    level: float = 0.95,
    *,
    resamples: int = 1000,
    seed: Any = 0,
) -> Interval:
    """The limits of each return level, shaped as `Fit.return_level` gives it.

    Parameters
    ----------
    fit : Fit
        A `Fit`, a combination of fits, or a trend at one year.
    periods : array_like
        In years.
    method : str, optional
        "credible" (from the posterior), "profile" (likelihood), "bootstrap" (parametric) or
        "normal" (the level plus and minus 1.96 standard errors, which covers too seldom). The
        default is "credible" for a predictive fit, or a combination that has one; "profile" for
        Gumbel, Frechet, Weibull, GEV and peaks fitted by likelihood; and "bootstrap" for the rest.
    level : float
        The chance that the interval is meant to hold the true level.
    resamples, seed
        The number of a bootstrap's random samples, and their seed.

    Returns
    -------
    Interval
        It unpacks as ``low, high``.

    Notes
    -----
    A limit that the sample does not bound is inf, with a `DataWarning`.

    Examples
    --------
    >>> from windlib.fitting import fit
    >>> speeds = [21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0]
    >>> low, high = confidence_interval(fit(speeds, "gumbel"), 50)
    >>> round(low, 1), round(high, 1)
    (27.5, 39.1)
    """
    level = as_number(level, "level", above=0, below=1)
    resamples = as_count(resamples, "resamples", least=1)
    # A combination and a trend find their own. A scipy distribution has an `interval` too.
    if hasattr(fit, "interval") and hasattr(fit, "return_level"):
        return fit.interval(periods, method, level, resamples, seed)
    _require_a_fit(fit)
    years, rng = fit.as_periods(periods), as_generator(seed)
    method = _checked_method(fit, method)
    if method == "bootstrap" and not bootstrap.are_enough(resamples, level):
        raise InputError(f"{resamples} resamples are too few for a {level:g} interval: take more.")

    z, flat, batch = special.ndtri((1 + level) / 2), years.ravel(), np.shape(fit.n)
    failed, powered = np.zeros(batch, int), _of_powered_speed(fit)
    if method == "normal":
        centre, error = fit.return_level(flat), standard_error(fit, flat)
        limits = np.array([centre - z * error, centre + z * error])
    elif isinstance(powered, Predictive):
        limits = fit.from_power(powered.credible_limits(flat, level))
    elif method == "profile":
        limits = fit.from_power(profile_limits(powered, fit.probability(flat), z**2 / 2))
    else:
        p, limits = fit.probability(flat), np.full((2, *batch, flat.size), np.nan)
        for index, one in powered.singles() if flat.size else ():
            levels = bootstrap.plausible_quantiles(one, bootstrap.resample(one, resamples, rng), p)
            limits[:, *index] = bootstrap.central(levels, level)
            failed[index] = resamples - len(levels)
        limits = fit.from_power(limits)

    bootstrap.warn_of_failures(failed, resamples, level)
    if np.isinf(limits).any():
        warn("The sample sets no upper limit on a return level: fit a model with fewer parameters.")
    low, high = (plain(side.reshape(batch + years.shape)) for side in limits)
    return Interval(low, high, method, level, plain(failed))


def _require_a_fit(fit: Any) -> None:
    if not isinstance(fit, Fitted):
        raise InputError(f"This needs the result of fit(), not {type(fit).__name__}.")


def _checked_method(fit: Fitted, method: str | None) -> str:
    """The method that was asked for, if this fit has it, or else its default."""
    if isinstance(fit, Predictive):
        available = ["credible", "normal"]
    else:
        available = list(METHODS) if has_profile(fit) else ["bootstrap", "normal"]
    if method is None:
        return available[0]
    if method not in (*METHODS, "credible"):
        raise InputError(
            f"There is no interval method {method!r}: use {', '.join(METHODS)} or credible."
        )
    if method not in available:
        raise InputError(
            f"There is no {method} interval for {fit.law} by {fit.method}: use {available[0]!r}."
        )
    return method


def _of_powered_speed(fit: Fitted) -> Fitted:
    """The same fit, seen as a plain one of the speeds to its power, where its theory holds."""
    if fit.power == 1:
        return fit
    return replace(
        fit,
        sample=fit.to_power(fit.sample.astype(float)),
        threshold=fit.threshold and fit.threshold**fit.power,
        options={name: value for name, value in fit.options.items() if name != "power"},
    )


@keeps_labels("return_period")
def standard_error(fit: Fitted, periods: ArrayLike) -> Any:
    """The large-sample standard error of each return level.

    Gumbel by moments, least squares, regression and Lieblein have their own formulas. For Frechet
    by Lieblein it is W (exp(s) - 1), with s the error of ln W. Likelihood uses the delta method on
    the parameters' covariance. So does "cdf_least_squares", on the covariance that curve-fitting
    programs report, which is several times too small: design from its bootstrap interval. For a
    predictive fit it is the posterior standard deviation of the true level.

    Parameters
    ----------
    fit : Fit
        By one of those methods.
    periods : array_like
        In years.

    Returns
    -------
    float or ndarray
        Shaped as `Fit.return_level` gives it.
    """
    _require_a_fit(fit)
    years, powered = fit.as_periods(periods), _of_powered_speed(fit)
    if isinstance(powered, Predictive):
        errors = fit.at_each(powered.row_level_deviation, years)
    else:
        formula, p = covariance.level_formula(fit), fit.probability(years)
        errors = np.full(np.shape(fit.n) + years.shape, np.nan)
        for index, one in powered.singles():
            errors[index] = formula(one, p)
    if fit.power != 1:
        errors = errors / (fit.power * fit.return_level(years) ** (fit.power - 1))
    return plain(_defined(fit, np.asarray(errors)))


@keeps_labels()
def parameter_errors(fit: Fitted) -> dict[str, Any]:
    """The standard error of each parameter, from the observed information or the curve fit.

    A parameter that was given has error 0, and a loc at the least value has scale / n. For a
    predictive fit they are the posterior standard deviations.

    Parameters
    ----------
    fit : Fit
        By "mle", "cdf_least_squares" or "predictive".

    Returns
    -------
    dict
        By the names of `Fit.params`.
    """
    _require_a_fit(fit)
    if isinstance(fit, Predictive):
        return {name: plain(errors) for name, errors in fit.parameter_deviations().items()}
    if fit.method not in covariance.METHODS:
        raise InputError(
            "Parameter errors need the method 'predictive', 'mle' or 'cdf_least_squares', "
            f"not {fit.method!r}."
        )
    errors = np.full((*np.shape(fit.n), len(fit.params)), np.nan)
    for index, one in _of_powered_speed(fit).singles():
        errors[index] = covariance.parameter_errors(one)
    return dict(zip(fit.params, map(plain, np.moveaxis(_defined(fit, errors), -1, 0)), strict=True))


def _defined(fit: Fitted, errors: Array) -> Array:
    if fit.sample.ndim == 1 and not np.isfinite(errors).all():
        raise FitError("The fit is too near a boundary for standard errors: use the bootstrap.")
    return errors
