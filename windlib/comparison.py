"""Many distributions and methods on one sample, side by side."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windlib.backtest.trials import BestOf, backtest
from windlib.core import models
from windlib.core.arguments import as_count, as_numbers, as_periods
from windlib.core.models import Model, as_model
from windlib.core.samples import as_sample
from windlib.errors import FitError, InputError, warn
from windlib.fitting import Fit, fit
from windlib.goodness import calibrated_p_values, d_index, ks

__all__ = ["BestOf", "backtest", "compare", "fit_models", "impute_missing_years"]

Pair = tuple[str, str]


def fit_models(
    sample: ArrayLike,
    named: Mapping[str, Model],
    *,
    positions: str | None = None,
    group_size: int | None = None,
    per_year: float | None = None,
) -> dict[str, Fit]:
    """The fit of each named model. A `DataWarning` says why any other has none.

    Parameters
    ----------
    sample : array_like
        Block maxima or storm peaks, as for `fit`. In a batch, a row with no fit is NaN.
    named : mapping
        From a name to (law, method), or to (law, method, {option: value}).
    positions, group_size
        As for `fit`. Each goes to the methods that take it, unless the model has its own.
    per_year : float, optional
        As for `fit`.

    Returns
    -------
    dict
        From each name to its `Fit`, in the order given.

    Examples
    --------
    >>> speeds = [21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0]
    >>> named = {"Plain": ("gumbel", "mle"), "Bounded": ("gev", "mle", {"shape": -0.1})}
    >>> [one.name for one in fit_models(speeds, named).values()]
    ['Gumbel by likelihood', 'GEV by likelihood, shape -0.1']
    """
    if not isinstance(named, Mapping):
        raise InputError("Give the models by name, as {'Mine': ('frechet', 'lmoments')}.")
    shared: dict[str, Any] = {"positions": positions, "group_size": group_size}
    settled, fits = _usable(sample, per_year), {}
    for name, model in named.items():
        try:
            law, method, options = as_model(model)
            settings = {key: shared[key] for key in shared if method in models.OPTIONS[key]}
            fits[name] = fit(settled, law, method, **settings | options)
        except (FitError, models.NoSuchModel) as error:
            warn(f"{name} is left out. {error}")
        except InputError as error:
            raise InputError(f"Model {name}: {error}") from None
    return fits


def _usable(sample: ArrayLike, per_year: float | None) -> Any:
    """The sample with its rate and threshold settled once. One that no model could take raises."""
    settled: Any = as_sample(sample, per_year=per_year)
    if settled.values.ndim == 1:
        fit(settled, "exponential", "moments")  # it fits any usable sample
    return settled


def compare(
    sample: ArrayLike,
    pairs: Iterable[Pair],
    *,
    return_periods: ArrayLike = (),
    resamples: int = 0,
    seed: Any = 0,
    per_year: float | None = None,
) -> pd.DataFrame:
    """Fit several distributions and methods to one sample, and rank them by D-index.

    Parameters
    ----------
    sample : array_like
        Block maxima or storm peaks, as for `fit`.
    pairs : list of (str, str)
        Such as [("gumbel", "mle"), ("gev", "lmoments")].
    return_periods : array_like
        In years.
    resamples, seed
        As for `goodness.calibrated_p_values`; with 0 there are no tests.
    per_year : float, optional
        As for `fit`.

    Returns
    -------
    DataFrame
        A row for each pair, in the order given. The columns are the return levels (``"50-year"``),
        `ks`, `d_index` and `aic`; with `resamples`, the simulated p-values `p_ks` and
        `p_anderson_darling`; `rank` by D-index; and `note`, which gives the reason for a row with
        no fit, or the fit's flags.
    """
    pairs = list(pairs)
    if not pairs or any(isinstance(pair, str) or len(pair) != 2 for pair in pairs):
        raise InputError("pairs must list (law, method) pairs, such as [('gev', 'mle')].")
    one_sample = _usable(sample, per_year)
    if one_sample.values.ndim != 1:
        raise InputError("A comparison takes one sample: pass the stations one at a time.")
    periods = as_periods(return_periods, above=0).ravel()
    levels = [f"{period:.10g}-year" for period in periods]
    tests = ["p_ks", "p_anderson_darling"] if as_count(resamples, "resamples", least=0) else []
    rows: dict[Pair, dict[str, Any]] = {}
    for law, method in pairs:
        try:
            one = fit(one_sample, law, method)
        except FitError as error:
            rows[law, method] = {"note": str(error)}
            continue
        row = dict(zip(levels, one.return_level(periods), strict=True))
        row.update(ks=ks(one), d_index=d_index(one), aic=one.aic)
        notes = list(one.flags)
        if tests:
            p = calibrated_p_values(one, resamples=resamples, seed=seed)
            row.update(p_ks=p.ks, p_anderson_darling=p.anderson_darling)
            if p.failed:
                notes.append(f"{p.failed} of {resamples} resamples had no fit")
        rows[law, method] = {**row, "note": "; ".join(notes)}
    table = pd.DataFrame(
        list(rows.values()),
        index=pd.MultiIndex.from_tuples(rows, names=["law", "method"]),
        columns=[*dict.fromkeys(levels), "ks", "d_index", "aic", *tests, "rank", "note"],
    )
    return table.assign(rank=table["d_index"].rank(method="min").astype("Int64"))


def impute_missing_years(
    maxima: pd.Series, first: int | None = None, last: int | None = None
) -> pd.Series:
    """The years from first to last, with each missing one set to the greatest of those observed.

    The five-distributions paper does so for Delhi, to be conservative. It raises the mean, but it
    also piles values at the top, which can *lower* long return levels. ``attrs["imputed"]`` lists
    the years.

    Parameters
    ----------
    maxima : Series
        Annual maxima, indexed by year.
    first, last : int, optional
        The years to span; by default those of the index.

    Returns
    -------
    Series

    Examples
    --------
    >>> impute_missing_years(pd.Series({1990: 21.0, 1992: 25.0, 1993: 19.0})).tolist()
    [21.0, 25.0, 25.0, 19.0]
    """
    if not isinstance(maxima, pd.Series) or maxima.index.dtype.kind not in "iu":
        raise InputError("Imputing needs a Series of annual maxima indexed by whole years.")
    if maxima.index.has_duplicates:
        repeated = maxima.index[maxima.index.duplicated()][0]
        raise InputError(f"The year {repeated} appears twice: keep one maximum a year.")
    observed = pd.Series(as_numbers(maxima, "The maxima"), maxima.index, name=maxima.name)
    if observed.isna().all():
        raise InputError("There is no observed maximum to impute from.")
    first = as_count(observed.index.min() if first is None else first, "first", least=0)
    last = as_count(observed.index.max() if last is None else last, "last", least=first)
    full = observed.reindex(pd.Index(np.arange(first, last + 1), name=maxima.index.name))
    if full.isna().all():
        raise InputError(f"No year from {first} to {last} was observed: widen the span.")
    imputed = full.fillna(full.max())
    imputed.attrs = {**maxima.attrs, "imputed": full.index[full.isna()].tolist()}
    return imputed
