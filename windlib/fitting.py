"""`fit`, and the `Fit` that it returns. The equations are in `windlib/core/estimators/`."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windlib.core import flags, models, summary
from windlib.core.batches import ReadOnlyDict
from windlib.core.distributions import LAWS
from windlib.core.estimation import FEWEST, estimate
from windlib.core.fitted import Fitted
from windlib.core.labels import labelled
from windlib.core.predictive import Predictive
from windlib.core.samples import as_sample
from windlib.core.ximis import Ximis
from windlib.errors import warn
from windlib.uncertainty import confidence_interval

__all__ = ["FEWEST", "Fit", "fit"]

_ReadOnlyDict = ReadOnlyDict  # as a fit that was pickled under release 0.1 names it
_FASTEST = 420  # no wind has reached this, even in km/h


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
) -> "Fit":
    """Fit a distribution to block maxima, or to the peaks of storms.

    For a design speed, prefer the method "predictive": a single fitted curve errs low.

    Parameters
    ----------
    sample : array_like
        One sample, or a batch: a DataFrame of stations, a DataArray with a time dimension, or an
        array with time on its last axis. In a batch or a Series, NaN is an absent value.
    law : str
        The distribution: "gumbel", "gev", "frechet", "weibull", "weibull3", "gpd", "exponential",
        "lognormal", "lognormal3", "gamma", "gamma3" or "gengamma".
    method : str, optional
        "mle" (the default), "predictive", "lmoments", "moments" (which divides by n),
        "adjusted_moments" (as a spreadsheet), "least_squares", "regression", "harris", "lieblein",
        "cdf_least_squares", or for peaks "ximis". Their equations are in `windlib.core.estimators`,
        and docs/methods.md says which distributions each fits.
    per_year : float, optional
        The number of values a year. By default it is what the sample's time labels say, or what
        `storm_peaks` marked; with no labels it is 1. It may be below 1, for storms that are rarer
        than one a year. Give it to fit over 300 undated values, or a record that lacks most of its
        years, without a warning.
    threshold : float, optional
        Marks the values as peaks over it. By default it is what `storm_peaks` marked.
    dim : str or int, optional
        The axis of time in a batch, where its labels do not show it.
    missing : array_like or "none", optional
        The codes of absent values. By default a code such as 0 or -999 that stands apart from the
        rest is left out, with a warning.
    power : float, optional
        Fit the speed to this power (2 is pressure). The results are speeds again.
    shape : float, optional
        Hold the shape of "gev" or "gpd" at this value, for "mle" and "lmoments".
    shape_prior : (float, float), optional
        The mean and standard deviation of the shape's prior, for "predictive".
    positions : str, optional
        The plotting positions of "least_squares", "regression" and "cdf_least_squares".
    group_size : int, optional
        The years in each group of "lieblein".

    Returns
    -------
    Fit
        In a batch, a sample with no fit has `converged` False, NaN parameters and a `reason`.

    Raises
    ------
    FitError
        If there is one sample, and it has no fit.

    Warns
    -----
    DataWarning
        Of whatever had to be guessed.

    Examples
    --------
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
    fields = estimate(values, law, chosen, options)
    found = _FIT_TYPES.get(chosen, Fit)(**fields).with_labels(values.labels)
    if method is None and shape is None and values.values.ndim == 1:
        _warn_of_heavy_tail(found)
    return found


class Fit(Fitted):
    """A distribution fitted to one sample, or to each sample of a batch. `fit` makes it.

    Its `return_level`, `return_period`, `cdf`, `pdf` and `quantile` are those of `core.fitted`.

    Attributes
    ----------
    law, method, options
        The model, as it was given to `fit`.
    params : dict
        The parameters by name. With `power`, they are those of the speed to that power.
    sample, n
        The values that were fitted, and their number.
    per_year, threshold
        The values a year, and for storm peaks their threshold.
    converged, reason
        Whether there is a fit, and if not, why.

    Notes
    -----
    For a batch, `params`, `n`, `converged`, `reason`, `flags`, `log_likelihood` and `aic` have the
    batch's shape, and the methods give shape (*batch, *argument). They keep a batch's labels.
    """

    @cached_property
    def flags(self) -> Any:
        """Short phrases on what to know before trusting the fit; usually none."""
        return labelled(flags.phrases(self.bare), self.labels)

    def summary(
        self, periods: Sequence[float] = (10, 50, 100), *, level: float = 0.95, seed: Any = 0
    ) -> pd.DataFrame:
        """A table of the parameters, and of the return levels with their intervals and flags.

        A batch has a row for each sample, and no intervals.

        Parameters
        ----------
        periods : sequence of float
            The return periods, in years.
        level : float
            The confidence level of the intervals, which are those of `confidence_interval`.
        seed : int or Generator
            Of a bootstrap's random draws.
        """
        years = self.as_periods(periods).ravel()
        if np.ndim(self.n):
            return summary.batch_table(self, years)
        interval = confidence_interval(self, years, level=level, seed=seed)
        named = f"{100 * level:g}% {interval.method} interval"
        return summary.table(self, years, interval.low, interval.high, named)

    def plot(self, kind: str = "return_levels", ax: Any = None, **options: Any) -> Any:
        """Draw the fit with its sample, and return the Axes.

        Parameters
        ----------
        kind : {"return_levels", "qq", "density"}
            The first has the points and a 95% band.
        ax : matplotlib Axes, optional
            A new figure by default.
        **options
            Those of `windlib.plots.plot_fit`, such as `units`.
        """
        from windlib.plots import plot_fit  # matplotlib is slow to load

        if not isinstance(kind, str):  # fit.plot(ax)
            return plot_fit(self, ax=kind, **options)
        return plot_fit(self, kind, ax, **options)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A fit that was pickled under release 0.1 has no options but its group size."""
        size = state.get("group_size")
        vars(self).update({"options": {} if size is None else {"group_size": size}} | state)

    def _repr_html_(self) -> str:
        return summary.as_html(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def __str__(self) -> str:
        return summary.as_text(self)


class PredictiveFit(Fit, Predictive):
    """A fit by the method "predictive": an average of distributions. See `core.predictive`."""


class XimisFit(Fit, Ximis):
    """A fit by XIMIS: the annual maximum's distribution, from storm peaks. See `core.ximis`."""


#: The methods whose fit is not simply the distribution at its parameters
_FIT_TYPES: dict[str, type[Fit]] = {"predictive": PredictiveFit, "ximis": XimisFit}


def _warn_of_heavy_tail(found: Fit) -> None:
    """Whoever left the method to us is told when its answer is no wind speed."""
    highest = found.sample.max()
    could_be_wind = found.sample.min() > 0 and highest < _FASTEST
    if found.law in ("gev", "gpd") and could_be_wind and flags.tail_shape(found) >= 0.5:
        warn(
            f"The fitted shape, {found.params['shape']:.2f}, is far heavier than wind has, so long "
            f"return levels will lie far above the record of {highest:g}: give "
            "method='predictive', or method='mle' to keep this fit."
        )
