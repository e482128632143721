"""`fit`: from a sample and a model to a `Fit`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from windlib import models
from windlib.batches import as_rows, even_chunks, plain, read_only
from windlib.errors import FitError, warn
from windlib.fitted import Fit, ReadOnlyDict
from windlib.flags import tail_shape
from windlib.laws import LAWS, Array
from windlib.predictive import PredictiveFit
from windlib.samples import Sample, as_sample
from windlib.ximis import XimisFit

__all__ = ["FEWEST", "Fit", "fit", "fit_sample"]

_ReadOnlyDict = ReadOnlyDict  # as a fit that was pickled under release 0.1 names it

FEWEST = 5
_LARGEST_COPY = 2**22
_FASTEST = 420  # no wind has reached this, even in km/h
#: The methods whose fit is not simply the law at its parameters
_FIT_TYPES: dict[str, type[Fit]] = {"predictive": PredictiveFit, "ximis": XimisFit}


def fit(
    sample: ArrayLike,
    law: str = "gev",
    method: str | None = None,
    *,
    per_year: float | None = None,
    threshold: float | None = None,
    dim: Any = None,
    missing: Any = None,
    power: float | None = None,
    shape: float | None = None,
    shape_prior: tuple[float, float] | None = None,
    positions: str | None = None,
    group_size: int | None = None,
) -> Fit:
    """Fit a law to block maxima, or to the peaks of storms.

    For a design speed, prefer the method "predictive": a single fitted curve errs low.

    sample: one sample, or a batch: a DataFrame of stations, a DataArray with a time dimension, or
        an array with time on its last axis. In a batch or a Series, NaN is an absent value.
    law: "gumbel", "gev", "frechet", "weibull", "weibull3", "gpd", "exponential", "lognormal",
        "lognormal3", "gamma", "gamma3" or "gengamma".
    method: "mle" (the default), "predictive", "lmoments", "moments" (which divides by n),
        "adjusted_moments" (as a spreadsheet), "least_squares", "regression", "harris", "lieblein",
        "cdf_least_squares", or for peaks "ximis". docs/methods.md says which laws each fits.
    per_year: the number of values a year. By default it is what the sample's time labels say, or
        what `storm_peaks` marked; with no labels it is 1.
    threshold: marks the values as peaks over it. By default it is what `storm_peaks` marked.
    dim: the axis of time in a batch, by name or number, where its labels do not show it.
    missing: the codes of absent values, or "none". By default a code such as 0 or -999 that stands
        apart from the rest is left out, with a warning.
    power: fit the speed to this power (2 is pressure). The results are speeds again.
    shape: hold the shape of "gev" or "gpd" at this value, for "mle" and "lmoments".
    shape_prior: the mean and standard deviation of the shape's prior, for "predictive".
    positions: the plotting position of "least_squares", "regression" and "cdf_least_squares".
    group_size: the years in each group of "lieblein".

    One sample with no fit raises `FitError`. In a batch such a row has `converged` False, NaN
    parameters and a `reason`. Whatever had to be guessed raises a `DataWarning`.

    >>> speeds = [21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0]
    >>> fit(speeds, "gumbel", "lmoments").return_level([50, 100]).round(1).tolist()
    [32.8, 34.7]
    """
    chosen = "mle" if method is None else method
    options = models.checked_options(
        law,
        chosen,
        power=power,
        shape=shape,
        shape_prior=shape_prior,
        positions=positions,
        group_size=group_size,
    )
    positive = "loc" not in LAWS[law].parameters
    values = as_sample(
        sample, per_year=per_year, threshold=threshold, dim=dim, missing=missing, positive=positive
    )
    if chosen == "ximis" and values.threshold is None and per_year is None:
        raise models.NoSuchModel(models.needs_peaks(law, chosen))
    found = fit_sample(values, law, chosen, options)
    if method is None and shape is None and values.values.ndim == 1:
        _doubt_default(found)
    return found


def fit_sample(sample: Sample, law: str, method: str, options: Mapping[str, Any]) -> Fit:
    """`fit`, once its arguments are checked and nothing is left to infer."""
    values, per_year, threshold, labels = sample
    estimator = models.estimator_of(law, method, options, threshold, per_year)
    batch, names = as_rows(values), LAWS[law].parameters
    table = np.full((len(names), len(batch)), np.nan)
    n, reason = np.zeros(len(batch), int), np.full(len(batch), "", object)
    with np.errstate(all="ignore"):
        for rows, x in even_chunks(batch):
            n[rows] = x.shape[1]
            for faulty, text in _faults(x, law, threshold, "power" in options):
                reason[rows[faulty]] = text
            usable = reason[rows] == ""
            if usable.any():
                found = estimator(x if usable.all() else x[usable])
                table[:, rows[usable]] = [found[name] for name in names]

    converged = np.isfinite(table).all(axis=0) & (table[names.index("scale")] > 0)
    if not converged.all():
        table[:, ~converged] = np.nan
        reason[~converged & (reason == "")] = models.no_answer(law, method)
        if values.ndim == 1:
            raise FitError(reason[0])

    def shaped(array: Any) -> Any:
        return plain(read_only(array.reshape(values.shape[:-1])))

    return _FIT_TYPES.get(method, Fit)(
        law=law,
        method=method,
        params=ReadOnlyDict(zip(names, map(shaped, table), strict=True)),
        sample=read_only(_kept(values)),
        n=shaped(n),
        per_year=per_year,
        threshold=threshold,
        converged=shaped(converged),
        reason=shaped(reason),
        group_size=options.get("group_size"),
        options=ReadOnlyDict(options),
    ).with_labels(labels)


def _kept(values: Array) -> Array:
    """A batch too large to copy is only viewed: it must not change while the fit is in use."""
    if values.ndim == 1:
        return values[~np.isnan(values)].astype(float)
    return values.astype(float) if values.size <= _LARGEST_COPY else values.view()


def _faults(x: Array, law: str, threshold: float | None, powered: bool) -> list[tuple[Any, str]]:
    """Which rows cannot be fitted, and why. A later fault overrules an earlier one."""
    if x.shape[1] < FEWEST:
        return [(slice(None), f"Too few values: a fit needs at least {FEWEST}, not {x.shape[1]}.")]
    least, most = x.min(axis=1), x.max(axis=1)
    constant = most - least <= 1e-14 * np.abs(most)
    faults = [(constant, "The values are constant, so they have no spread: check the column.")]
    if powered:
        faults.append((least < 0, "A negative value has no power: drop it, or leave out power."))
    if "loc" not in LAWS[law].parameters:
        text = f"The {LAWS[law].label} distribution needs positive values: drop those of 0 or less."
        faults.append((least <= 0, text))
    if threshold is not None:
        text = f"Some values lie below the threshold of {threshold:g}: pass only the peaks over it."
        faults.append((least < threshold, text))
    return [*faults, (np.isinf(least) | np.isinf(most), "A value is infinite: drop it.")]


def _doubt_default(found: Fit) -> None:
    """Whoever left the method to us is told when its answer is no wind speed."""
    highest = found.sample.max()
    could_be_wind = found.sample.min() > 0 and highest < _FASTEST
    if found.law in ("gev", "gpd") and could_be_wind and tail_shape(found) >= 0.5:
        warn(
            f"The fitted shape, {found.params['shape']:.2f}, is far heavier than wind has, so long "
            f"return levels will lie far above the record of {highest:g}: give "
            "method='predictive', or method='mle' to keep this fit."
        )
