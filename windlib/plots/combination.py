"""Kinds of storm, each under the whole that they make."""

from collections.abc import Mapping
from typing import Any, Protocol, runtime_checkable

import numpy as np
from matplotlib.axes import Axes

from windlib.core.arguments import as_number
from windlib.core.distributions import Array
from windlib.core.fitted import Fitted
from windlib.errors import InputError
from windlib.goodness import plotting_positions
from windlib.plots import paper
from windlib.plots.levels import PeriodAxis, axis_of, check_fits, speed_range
from windlib.plots.style import DOTS, add_legend, line_styles, new_axes, with_units
from windlib.uncertainty import confidence_interval

_WHOLE = "Combined"


@runtime_checkable
class Combination(Protocol):
    """What is drawn of a `windlib.Combination`."""

    @property
    def fits(self) -> Mapping[Any, Fitted]: ...
    def return_level(self, periods: Any) -> Any: ...
    def return_period(self, speeds: Any) -> Any: ...
    @property
    def bare(self) -> Any: ...


def plot_combination(
    combination: Combination,
    ax: Axes | None = None,
    *,
    units: str | None = None,
    band: bool = True,
    level: float = 0.95,
    longest: float = 1000,
    seed: Any = 0,
) -> Axes:
    """Draw each kind's values and curve under the curve of the whole, and return the Axes.

    All are on Gumbel paper, so a kind fitted to peaks also shows what a *year* exceeds.

    Parameters
    ----------
    combination : Combination
        The result of `combine`, for one station.
    ax : matplotlib Axes, optional
        Where to draw. By default, on a new pyplot figure.
    units : str, optional
        The speeds' unit, for the axis label.
    band : bool
        Whether to shade the whole's `confidence_interval`.
    level : float
        The band's confidence level.
    longest : float
        The return period at which the curves end, in years.
    seed : int or Generator
        For the band's bootstrap.

    Returns
    -------
    Axes
    """
    if not isinstance(combination, Combination):
        raise InputError(f"This is a {type(combination).__name__}: give the result of combine.")
    kinds = combination.fits
    check_fits(kinds)
    top = combination.return_level(as_number(longest, "longest", above=paper.SHORTEST))
    values = np.sort(np.concatenate([fit.sample for fit in kinds.values()]))
    speeds = np.linspace(values[0], max(top, values[-1]), 400)

    ax = ax or new_axes()[0]
    whole = _variates(combination.return_period(speeds))
    ax.plot(whole, speeds, "-", color="black", linewidth=2.2, label=_WHOLE)
    for name, look in line_styles(kinds).items():
        fit = kinds[name]
        with np.errstate(divide="ignore"):
            by_year = 1 / (1 - fit.row_yearly_cdf(speeds))  # also for a fit to peaks
        ax.plot(_variates(by_year), speeds, label=f"{name}", **look)
        x = axis_of(fit).of_probability(plotting_positions(fit.n, "weibull"))
        ax.plot(x, np.sort(fit.sample), **DOTS | {"color": look["color"]})

    limits = []
    if band:
        periods = paper.curve_periods(longest, 12)
        periods = periods[paper.variate(periods) >= np.nanmin(whole)]
        interval = confidence_interval(combination, periods, level=level, resamples=399, seed=seed)
        key = f"{_WHOLE}: {100 * level:g}% {interval.method} interval"
        paper.band(ax, periods, interval.low, interval.high, key, "0.3")
        limits.append(interval.high[-1])

    PeriodAxis().mark(ax, None, paper.LEFT_EDGE, paper.variate(longest).item())
    ax.set_ylim(speed_range(values, {_WHOLE: top}, _WHOLE, limits))
    ax.set_ylabel(with_units("Return level", units))
    add_legend(ax)
    return ax


@np.errstate(divide="ignore")
def _variates(periods: Array) -> Array:
    """Where each speed goes on Gumbel paper; NaN for one that every year exceeds, or none does."""
    y = paper.variate(periods)
    return np.where(np.isfinite(y), y, np.nan)
