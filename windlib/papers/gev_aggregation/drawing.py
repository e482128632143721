"""The figures of the gev_aggregation notebook. Speeds are in km/h, as in the paper."""

from collections.abc import Mapping
from itertools import cycle, pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import ConnectionPatch
from matplotlib.ticker import LogFormatter
from scipy.special import ndtri

from windlib import plots
from windlib.aggregation import Aggregate
from windlib.core.distributions import LAWS
from windlib.papers.gev_aggregation.tables import AVERAGE, BAND_PERIODS, Bands, Fits, Intervals
from windlib.plots import COLOURS

SPEED = "Annual maximum (km/h)"
MOST_PANELS = 8
_TALLEST = 3  # the top of a linear axis of speed, in multiples of the largest maximum
_LOWEST = 0.25  # the bottom of any, as a share of the smallest
_BAND = "Monte Carlo band: the middle 95% of the draws"  # the paper states no level
_AVERAGE: dict[str, Any] = {"color": "black", "lw": 2.2, "ls": "-", "label": AVERAGE}


def inverse_sampling(xi: float = 0.8) -> Figure:
    """Figure 2: a uniform number goes up to its CDF, across to the normal's, and down."""
    figure, ((top_left, top_right), (left, right)) = plots.figure(2, 2, height=4.4, sharex="col")
    u = np.linspace(0.0005, 0.9995, 400)
    z, drawn = ndtri(u), ndtri(xi)
    left.plot([0, 0, 1, 1], [0, 1, 1, 0])
    top_left.plot([0, 1], [0, 1])
    top_right.plot(z, u)
    right.plot(z, np.exp(-z * z / 2) / np.sqrt(2 * np.pi))
    top_left.set(title="Uniform distribution", ylabel="Cumulative probability", ylim=(0, 1.05))
    top_right.set(title="Wanted distribution (normal)", ylim=(0, 1.05))
    top_right.tick_params(labelleft=False)
    left.set(xlabel="Random number ξ", ylabel="Density", ylim=(0, 1.3))
    right.set(xlabel="Parameter, in standard errors from its estimate", ylim=(0, 0.5))
    path = [(left, (xi, 0)), (top_left, (xi, xi)), (top_right, (drawn, xi)), (right, (drawn, 0))]
    style: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 13, "color": COLOURS[1]}
    for (start_ax, start), (end_ax, end) in pairwise(path):
        arrow = ConnectionPatch(start, end, start_ax.transData, end_ax.transData, ls=":", **style)
        figure.add_artist(arrow)
    left.text(xi - 0.02, 0.08, f"ξ = {xi:g}", ha="right", color=COLOURS[1])
    right.text(drawn - 0.12, 0.03, f"draw = {drawn:.2f}", ha="right", color=COLOURS[1])
    return figure


def distributions(site: Aggregate, bands: Bands) -> Figure:
    """Figure 3: each station's empirical and fitted CDF, its band, and the average."""
    figure, ax = plots.figure(height=4.2)
    p = np.concatenate([np.linspace(0.001, 0.95, 150), 1 - np.geomspace(0.049, 0.001, 40)])
    styles = plots.line_styles(site.fits)
    for (name, fit), marker in zip(site.fits.items(), cycle("osD^v")):
        ax.plot(fit.quantile(p), p, label=name, **styles[name])
        colour, ranks = styles[name]["color"], np.arange(1, fit.n + 1) / fit.n
        ax.plot(np.sort(fit.sample), ranks, marker, ls="", color=colour, mfc="none", mew=0.7)
        ax.fill_betweenx(1 - 1 / BAND_PERIODS, *bands[name], color=colour, alpha=0.16, lw=0)
    ax.plot(site.return_level(1 / (1 - p)), p, **_AVERAGE)
    ax.plot([], [], "o", color="0.3", mfc="none", mew=0.7, label="Maxima, at i / n")
    ax.fill_between([], [], color="0.3", alpha=0.16, lw=0, label=_BAND.replace(": ", ":\n"))
    speeds = np.concatenate([fit.sample for fit in site.fits.values()])
    margin = np.ptp(speeds) * np.array([-0.1, 0.2])
    ax.set(xlim=np.add([speeds.min(), speeds.max()], margin), ylim=(0, 1.02))
    ax.set(xlabel=SPEED, ylabel="Cumulative probability F")
    figure.legend(loc="outside right upper", ncols=1 + len(site.fits) // 18)
    return figure


def return_periods(site: Aggregate, longest: float, printed: Mapping[str, float] | None) -> Figure:
    """Figure 4: the return period of each speed, under each model."""
    figure, ax = plots.figure(height=4)
    periods = plots.curve_periods(longest, 120)
    for name, style in plots.line_styles(site.fits).items():
        ax.plot(site.fits[name].return_level(periods), periods, label=name, **style)
    ax.plot(site.return_level(periods), periods, **_AVERAGE)
    mean = site.mean_return_level(periods)
    ax.plot(mean, periods, "--", color="black", lw=1, label="Weighted mean")
    if printed:
        speeds = LAWS["gev"].quantile(1 - 1 / periods, **printed)
        ax.plot(speeds, periods, "-", color="0.6", label="The paper's model,\nfor its own site")
    ax.set(yscale="log", ylim=(1, longest), xlabel=SPEED, ylabel="Return period (years)")
    ax.set_xlim(right=min(ax.get_xlim()[1], 1.25 * mean.max()))  # one wild tail must not set it
    ax.yaxis.set_major_formatter("{x:g}")
    ax.yaxis.set_minor_formatter("")
    figure.legend(loc="outside right upper", ncols=1 + len(site.fits) // 18)
    return figure


def bands(fits: Fits, monte_carlo: Bands, bootstrap: Intervals) -> Figure:
    """The Monte Carlo band and a bootstrap interval, on Gumbel paper: a panel a station.

    A panel holds all of both. Where that would flatten the maxima, its speeds are logarithmic.
    Only a lower limit that falls towards zero or below, as from a very short record, is cut off.
    """
    figure, panels = plots.panels(list(fits)[:MOST_PANELS], 2.3)
    for name, ax in panels.items():
        fit = fits[name]
        longest = max(50, fit.n + 1)
        shown = longest >= BAND_PERIODS
        periods = BAND_PERIODS[shown]
        plots.points(ax, fit.sample, "Maxima", zorder=3)
        plots.return_levels(ax, fit, "Fitted GEV", longest, color=COLOURS[1], ls="-")
        for limit, label in zip(monte_carlo[name], [_BAND, None], strict=True):
            x = plots.variate(periods)
            ax.plot(x, limit[shown], "--", color=COLOURS[1], lw=0.9, label=label)
        low, high = bootstrap[name]
        plots.band(ax, periods, low[shown], high[shown], "95% bootstrap interval")
        plots.gumbel_paper(ax, SPEED, longest)
        if ax.dataLim.ymax > _TALLEST * fit.sample.max():
            ax.set(yscale="log", title=f"{name} (logarithmic axis of speed)")
            ax.yaxis.set_major_formatter(LogFormatter())
            ax.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 0.4)))
        ax.set_ylim(bottom=max(ax.get_ylim()[0], _LOWEST * fit.sample.min()))
    plots.legend_above(figure, 2)
    return figure
