"""Gumbel paper: the axis of return periods, and the points, curves and bands that go on it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from windlib.core.distributions import Array
from windlib.core.fitted import Fitted
from windlib.goodness import plotting_positions
from windlib.plots.style import COLOURS, DOTS

PERIOD_TICKS = (1.1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000)
SHORTEST = 1.02  # years: where curves and bands begin
LEFT_EDGE = -1.7
MARGIN = 0.15


def variate(periods: ArrayLike) -> Array:
    """The abscissa of Gumbel paper, y = -ln(-ln(1 - 1/T)).

    Parameters
    ----------
    periods : array_like
        The return periods T, in years.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> round(float(variate(50)), 3)
    3.902
    """
    return -np.log(-np.log1p(-1 / np.asarray(periods, dtype=float)))


def curve_periods(longest: float = 1000, count: int = 60) -> Array:
    """Return periods that are evenly spaced on Gumbel paper."""
    return -1 / np.expm1(-np.exp(-np.linspace(variate(SHORTEST), variate(longest), count)))


def gumbel_paper(
    ax: Axes, ylabel: str, longest: float = 1000, ticks: Sequence[float] = PERIOD_TICKS
) -> None:
    """Mark the abscissa in return periods, so that a Gumbel distribution is a straight line."""
    shown = [period for period in ticks if period <= longest]
    ax.set_xticks(variate(shown), [f"{period:g}" for period in shown])
    ax.set_xlim(LEFT_EDGE, variate(longest).item() + MARGIN)
    ax.set(xlabel="Return period (years)", ylabel=ylabel)


def points(
    ax: Axes, sample: ArrayLike, label: str | None, per_year: float = 1, **style: Any
) -> None:
    """Block maxima on Gumbel paper, at the positions i / (N + 1)."""
    ordered = np.sort(np.asarray(sample, dtype=float))
    yearly = -per_year * np.log(plotting_positions(len(ordered), "weibull"))
    ax.plot(-np.log(yearly), ordered, label=label, **(DOTS | style))


def return_levels(
    ax: Axes, fit: Fitted, label: str | None, longest: float = 1000, **style: Any
) -> None:
    """One curve on Gumbel paper, of anything that has a `return_level`."""
    periods = curve_periods(longest)
    ax.plot(variate(periods), fit.return_level(periods), label=label, **style)


def band(
    ax: Axes,
    periods: ArrayLike,
    low: ArrayLike,
    high: ArrayLike,
    label: str | None,
    color: str = COLOURS[0],
) -> None:
    """Shade an interval on Gumbel paper. An unbounded limit runs off the top of the plot."""
    shade(ax, variate(periods), low, high, label, color)


def shade(
    ax: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, label: str | None, color: str
) -> None:
    """As `band`, over any abscissa."""
    lower, upper = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    if np.isposinf(upper).any():
        top = max(ax.get_ylim()[1], *upper[np.isfinite(upper)], *lower[np.isfinite(lower)])
        upper = np.where(np.isposinf(upper), 2 * top, upper)
        ax.set_ylim(top=top)
    ax.fill_between(x, lower, upper, color=color, alpha=0.16, lw=0, label=label)
