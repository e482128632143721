"""One fit against its sample: return levels, quantiles or density."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from windlib.core.fitted import Fitted
from windlib.errors import InputError
from windlib.goodness import plotting_positions
from windlib.plots.levels import axis_of, check_fits, plot_fits
from windlib.plots.style import COLOURS, DOTS, add_legend, line_styles, new_axes, with_units

KINDS = ("return_levels", "qq", "density")


def plot_fit(
    fit: Fitted,
    kind: str = "return_levels",
    ax: Axes | None = None,
    *,
    positions: str | None = None,
    units: str | None = None,
    band: bool = True,
    level: float = 0.95,
    longest: float = 1000,
    seed: Any = 0,
) -> Axes:
    """Draw a fit against its own sample, and return the Axes.

    Parameters
    ----------
    fit : Fit
        A `Fit` of one sample: annual maxima, monthly maxima or storm peaks.
    kind : str
        ``"return_levels"`` is speed against return period, as `plot_fits` draws it. ``"qq"`` is
        each value against the fitted quantile of its rank. ``"density"`` is the fitted density over
        a histogram.
    ax : matplotlib Axes, optional
        Where to draw. By default, on a new pyplot figure.
    positions : str, optional
        The points' plotting positions, as `goodness.plotting_positions` names them. By default
        those that the fit was given, or else i / (N + 1).
    units : str, optional
        The values' unit, for the axis labels. A fit does not know it.
    band : bool
        Whether to shade the return levels' `confidence_interval`.
    level : float
        The band's confidence level.
    longest : float
        The return period at which the curve ends, in years.
    seed : int or Generator
        For a band by bootstrap.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import windlib as wl
    >>> from matplotlib.figure import Figure
    >>> fit = wl.fit([21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0], "gumbel")
    >>> plot_fit(fit, "qq", Figure().subplots(), units="m/s").get_xlabel()
    'Fitted quantile (m/s)'
    """
    if kind not in KINDS:
        raise InputError(f"There is no plot of kind {kind!r}: choose from {', '.join(KINDS)}.")
    check_fits({"fit": fit})
    name = fit.name
    positions = positions or fit.options.get("positions", "weibull")
    if kind == "return_levels":
        return plot_fits(
            fit.sample,
            {name: fit},
            ax,
            positions=positions,
            band=name if band else None,
            units=units,
            longest=longest,
            level=level,
            seed=seed,
        )
    ax = ax or new_axes()[0]
    if kind == "qq":
        quantiles(ax, fit, units, positions)
        add_legend(ax)
    else:
        densities(ax, fit.sample, {name: fit}, axis_of(fit).values_name, units)
        ax.margins(y=0.25)  # room for the legend
        add_legend(ax, "upper right")
    return ax


def quantiles(ax: Axes, fit: Fitted, units: str | None, positions: str = "gringorten") -> None:
    """A Q-Q plot of the sample against its fit."""
    ordered = np.sort(fit.sample)
    fitted = fit.quantile(plotting_positions(len(ordered), positions))
    ax.axline((ordered[0], ordered[0]), slope=1, color=COLOURS[0], label="Perfect fit")
    ax.plot(fitted, ordered, **DOTS)
    ax.set_xlabel(with_units("Fitted quantile", units))
    ax.set_ylabel(with_units(axis_of(fit).values_name, units))


def densities(
    ax: Axes, sample: ArrayLike, fits: Mapping[str, Fitted], label: str, units: str | None
) -> None:
    """A histogram of the sample under the density of each fit."""
    values = np.asarray(sample, dtype=float)
    bins = int(np.clip(np.sqrt(len(values)), 5, 24))
    ax.hist(values, bins, density=True, color="0.85", edgecolor="white", label=label)
    least, margin = values.min(), 0.1 * np.ptp(values)
    start = least - margin if least < 0 else max(least - margin, 0)
    speeds = np.linspace(start, values.max() + margin, 300)
    for name, look in line_styles(fits).items():
        ax.plot(speeds, fits[name].pdf(speeds), label=name, **look)
    ax.set_xlabel(f"Wind speed ({units})" if units else "Value")
    ax.set_ylabel(with_units("Density", units and f"per {units}"))
