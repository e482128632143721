"""`fit_trend`: its arguments, and a fit for each station."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from windlib.core.arguments import as_numbers
from windlib.core.batches import plain
from windlib.core.distributions import LAWS, Array
from windlib.core.estimation import FEWEST, estimate
from windlib.core.labels import Labels, labelled
from windlib.core.samples import Sample, as_sample, rates
from windlib.core.samples.axes import arrange
from windlib.core.samples.times import Times, is_time_name, times_of
from windlib.errors import FitError, InputError, warn
from windlib.fitting import Fit
from windlib.trend.likelihood import Likelihood
from windlib.trend.results import Solution, Trend


def fit_trend(
    maxima: ArrayLike,
    law: str = "gumbel",
    covariates: Any = None,
    *,
    dim: Any = None,
    per_year: float | None = None,
) -> Trend:
    """Fit a distribution by likelihood, with loc linear in the year or in given covariates.

    In a wind record, a trend comes more often from the instrument or its surroundings than from
    the climate. Look there first, and do not carry it into the future.

    Parameters
    ----------
    maxima : array_like
        Annual maxima, indexed by year or date; or a batch, as for `fit`.
    law : str
        "gumbel" or "gev".
    covariates : DataFrame, Series or mapping, optional
        In place of the year, a DataFrame, a named Series, or a mapping from names to values. A
        Series or DataFrame is matched to the maxima by its index; a list or array is taken in
        order. To keep the year beside the others, give it as one of them.
    dim : str or int, optional
        The axis of time in a batch, as for `fit`.
    per_year : 1, optional
        Says that each value is a year's maximum, where their years or their number leave it open.

    Returns
    -------
    Trend

    Examples
    --------
    >>> speeds = [21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0]
    >>> trend = fit_trend(pd.Series(speeds, range(2001, 2011)))
    >>> list(trend.params), bool(trend.p_value < 0.05)
    (['loc', 'year', 'scale'], False)
    """
    if law not in ("gumbel", "gev"):
        raise InputError(f"A trend is fitted to the law 'gumbel' or 'gev', not {law!r}.")
    arranged = arrange(maxima, dim)
    table = _covariates(covariates, arranged.ticks, arranged.values.shape[-1])
    values, labels = _annual_maxima(maxima, dim, per_year, table)
    origin = {name: float(table[name].min()) if _is_years(table[name]) else 0.0 for name in table}
    offsets = (table - pd.Series(origin)).to_numpy()

    batch, (_, *others) = values.shape[:-1], LAWS[law].parameters
    names = ["loc", *origin, *others]
    estimates, errors = np.full((2, len(names), *batch), np.nan)
    with_trend, without_trend = np.full(batch, np.nan), np.full(batch, np.nan)
    reason, flags = np.full(batch, "", object), np.empty(batch, object)
    solutions = {}
    for index in np.ndindex(batch):
        flags[index], present = (), ~np.isnan(values[index])
        likelihood = Likelihood(law, values[index][present].astype(float), offsets[present])
        try:
            solutions[index] = solution = _solve(likelihood)
        except FitError as error:
            if not batch:
                raise
            reason[index] = str(error)
            continue
        estimates[:, *index], errors[:, *index] = _estimates(solution)
        with_trend[index] = likelihood.log_likelihood(solution.theta)
        without_trend[index] = _steady(likelihood)
        flags[index] = _flags(solution)
    if not batch and flags[()]:
        warn(f"This fit has {' and '.join(flags[()])}. Try the law 'gumbel'.")

    def result(array: Any) -> Any:
        return labelled(plain(np.asarray(array)), labels)

    ratio = np.maximum(2 * (with_trend - without_trend), 0)
    return Trend(
        law=law,
        params=dict(zip(names, map(result, estimates), strict=True)),
        standard_errors=dict(zip(names, map(result, errors), strict=True)),
        origin=origin,
        log_likelihood=result(with_trend),
        likelihood_ratio=result(ratio),
        p_value=result(special.chdtrc(len(origin), ratio)),
        converged=result(reason == ""),
        reason=result(reason),
        flags=result(flags),
        sample=values.astype(float),
        covariates=table,
        solutions=solutions,
        labels=labels,
    )


def _annual_maxima(
    maxima: Any, dim: Any, per_year: float | None, covariates: pd.DataFrame
) -> tuple[Array, Labels | None]:
    """The values and their labels. Where the maxima have no times, a covariate may date them."""
    index_is_time = times_of(covariates.index) is not None
    times = None if index_is_time or per_year is not None else _times_among(covariates)
    sample = as_sample(maxima, dim=dim, per_year=per_year if times is None else 1)
    several_a_year = times is not None and rates.is_several_a_year(times)
    if several_a_year or sample.per_year != 1 or sample.threshold is not None:
        raise InputError(
            "A trend is fitted to annual maxima, one value a year: give block_maxima(record), or "
            "the highest of each year's values."
        )
    if times is not None:
        rates.warn_unless_annual(sample.values, times)
    return sample.values, sample.labels


def _times_among(covariates: pd.DataFrame) -> Times | None:
    """The times of the first covariate that is named as time, or that counts calendar years."""
    for name, column in covariates.items():
        if times := times_of(pd.Index(column)):
            year_by_year = np.diff(np.unique(times.years)) == 1
            in_order = column.is_monotonic_increasing and year_by_year.sum() > len(year_by_year) / 2
            if is_time_name(name) or in_order:
                return times
    return None


def _covariates(given: Any, index: pd.Index | None, length: int) -> pd.DataFrame:
    """A column for each covariate, and a row for each of the maxima."""
    if given is None:
        times = None if index is None else times_of(index)
        if times is None:
            raise InputError(
                "These maxima have no years, and a row's number is none: index them by year, or "
                "give covariates={'year': years}."
            )
        return pd.DataFrame({"year": times.years.astype(float)}, index)
    if isinstance(given, pd.Series) and given.name is not None:
        given = given.to_frame()
    if not isinstance(given, Mapping | pd.DataFrame) or not len(given.keys()):
        raise InputError("covariates must be a table, or a mapping such as {'SOI': values}.")
    columns = {}
    for name, column in given.items():
        if name in ("loc", "scale", "shape"):
            raise InputError(f"A covariate cannot be called {name!r}: rename it.")
        if isinstance(column, pd.Series) and index is not None and not column.index.equals(index):
            if column.index.has_duplicates:
                raise InputError(f"The covariate {name} has several values a year: give one.")
            column = column.reindex(index)
        columns[str(name)] = numbers = as_numbers(column, f"The covariate {name}").astype(float)
        if numbers.shape != (length,):
            raise InputError(f"The covariate {name} needs a value for each of {length} maxima.")
    return pd.DataFrame(columns, index)


def _is_years(column: pd.Series) -> bool:
    return "year" in str(column.name).lower() and column.min() > 1700


def _solve(likelihood: Likelihood) -> Solution:
    n, count = likelihood.covariates.shape
    if n < FEWEST + count:
        raise FitError(f"Too few values: this trend needs at least {FEWEST + count}, not {n}.")
    if not np.isfinite(likelihood.covariates).all():
        raise FitError(
            "A covariate lacks a value for some maxima: give it the same index, or drop those."
        )
    centred = likelihood.covariates - likelihood.covariates[0]
    if (
        not centred.any(axis=0).all()
        or np.linalg.matrix_rank(centred / centred.std(axis=0)) < count
    ):
        raise FitError("A covariate is constant, or follows from the others: leave it out.")
    estimate(Sample(likelihood.x, 1, None), "gumbel", "mle", {})  # it names a fault in the values
    theta = likelihood.maximum()
    return Solution(likelihood, theta, likelihood.error_axes(theta))


def _estimates(solution: Solution) -> tuple[Array, Array]:
    """The parameters and their standard errors, with the scale in place of its logarithm."""
    estimates, errors = solution.theta.copy(), np.linalg.norm(solution.error_axes, axis=0)
    scale = 1 + solution.likelihood.covariates.shape[1]
    estimates[scale] = np.exp(estimates[scale])
    errors[scale] *= estimates[scale]
    return estimates, errors


def _steady(likelihood: Likelihood) -> float:
    """The log-likelihood with no trend; NaN if it has no maximum, which leaves no test."""
    try:
        return likelihood.log_likelihood(
            likelihood.given_slopes(np.zeros(likelihood.covariates.shape[1]))
        )
    except FitError:
        return np.nan


def _flags(solution: Solution) -> tuple[str, ...]:
    """Those of the ordinary fit, once the trend is taken off."""
    (law, x, covariates), theta, _ = solution
    steady = x - covariates @ theta[1 : 1 + covariates.shape[1]]
    return Fit(**estimate(Sample(steady, 1, None), law, "mle", {})).flags
