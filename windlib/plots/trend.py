"""Annual maxima under their fitted trend."""

from collections.abc import Mapping
from typing import Any, Protocol, runtime_checkable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from windlib.core.arguments import as_number
from windlib.core.distributions import Array
from windlib.errors import InputError
from windlib.plots.paper import shade
from windlib.plots.style import COLOURS, DOTS, add_legend, new_axes, with_units
from windlib.uncertainty import confidence_interval

_BAND_POINTS = 7


@runtime_checkable
class Trend(Protocol):
    """What is drawn of a `windlib.Trend`."""

    @property
    def sample(self) -> Array: ...
    @property
    def covariates(self) -> pd.DataFrame: ...
    def at(self, values: Mapping[str, float], /) -> Any: ...


def plot_trend(
    trend: Trend,
    ax: Axes | None = None,
    *,
    return_period: float = 50,
    units: str | None = None,
    band: bool = True,
    level: float = 0.95,
) -> Axes:
    """Draw the maxima with each year's fitted median and return level, and return the Axes.

    The abscissa is the covariate, or if there are several, the maxima's own index.

    Parameters
    ----------
    trend : Trend
        The result of `fit_trend`, for one station.
    ax : matplotlib Axes, optional
        Where to draw. By default, on a new pyplot figure.
    return_period : float
        That of the upper line, in years.
    units : str, optional
        The speeds' unit, for the axis label.
    band : bool
        Whether to shade the upper line's `confidence_interval`, if there is one covariate.
    level : float
        The band's confidence level.

    Returns
    -------
    Axes
    """
    if not isinstance(trend, Trend):
        raise InputError(f"This is a {type(trend).__name__}: give the result of fit_trend.")
    if trend.sample.ndim != 1:
        raise InputError("A plot shows one sample, and this is a batch: fit one station of it.")
    period = as_number(return_period, "return_period", above=1)
    present = ~np.isnan(trend.sample)
    covariates = trend.covariates[present]
    alone = covariates.shape[1] == 1
    abscissa = pd.Index(covariates.iloc[:, 0]) if alone else covariates.index
    x = np.asarray(abscissa.to_timestamp() if isinstance(abscissa, pd.PeriodIndex) else abscissa)
    order = np.argsort(x)
    years = [trend.at(row) for row in covariates.iloc[order].to_dict("records")]
    medians, levels = np.transpose([year.return_level([2, period]) for year in years])

    ax = ax or new_axes()[0]
    ax.plot(x[order], levels, "-", color=COLOURS[0], label=f"{period:g}-year level")
    ax.plot(x[order], medians, "--", color=COLOURS[1], label="Median")
    ax.plot(x, trend.sample[present], label="Annual maxima", **DOTS)
    if band and alone:
        places = np.linspace(x.min(), x.max(), _BAND_POINTS)
        at_places = [trend.at({abscissa.name: place}) for place in places]
        low, high = np.transpose(
            [[*confidence_interval(a, period, level=level)] for a in at_places]
        )
        shade(ax, places, low, high, f"{100 * level:g}% profile interval", COLOURS[0])

    if str(abscissa.name).lower() == "year" and x.dtype.kind in "iuf":
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel=str(abscissa.name or ""), ylabel=with_units("Annual maximum", units))
    bottom, top = ax.get_ylim()
    ax.set_ylim(top=top + 0.25 * (top - bottom))  # room for the legend
    add_legend(ax, "upper left" if levels[0] < levels[-1] else "upper right")
    return ax
