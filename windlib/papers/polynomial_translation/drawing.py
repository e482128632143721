"""The figures of the polynomial_translation notebook."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windlib import plots, translation
from windlib.papers.polynomial_translation import printed
from windlib.papers.polynomial_translation.tables import Maxima, Runs
from windlib.plots import COLOURS, RINGS
from windlib.translation.moments import MOMENTS
from windlib.translation.simulation import median_periods

LABELS = {
    "mean": "Mean μ (m/s)",
    "std": "Std σ (m/s)",
    "skewness": "Skewness β₃",
    "kurtosis": "Kurtosis β₄",
}
MOST_PANELS = 12
_BARS: dict[str, Any] = {"color": "0.75", "edgecolor": "white"}
_OFF = "Off the scale"
_THIN: dict[str, Any] = {"color": "black", "ls": "-", "lw": 0.8}


def one_year(speeds: pd.Series) -> Figure:
    """Figure 1: a year's histogram, and the upper tail that the cubic must reach."""
    figure, (body, tail) = plots.figure(1, 2, height=3)
    mean, std, skewness, kurtosis = translation.yearly_moments(speeds).iloc[0]
    body.hist(speeds, _bins(speeds), density=True, **_BARS)
    body.set(xlabel="Wind speed (m/s)", ylabel="Density (per m/s)")
    title = f"μ = {mean:.2f}, σ = {std:.2f} m/s, β₃ = {skewness:.2f}, β₄ = {kurtosis:.2f}"
    body.set_title(title.replace("-", "−"))
    ordered = np.sort(speeds)
    above = np.arange(len(ordered), 0, -1) / (len(ordered) + 1)
    tail.semilogy(ordered, above, color=COLOURS[0], label="The year's speeds")
    tail.plot(ordered[-1], above[-1], "o", color=COLOURS[1], ms=6, label="Annual maximum")
    tail.yaxis.set_major_formatter("{x:g}")
    tail.set(xlabel="Wind speed (m/s)", ylabel="Probability of exceedance")
    tail.legend(loc="lower left")
    return figure


def yearly_variation(moments: pd.DataFrame) -> Figure:
    """Figure 2: the moments year by year, and kurtosis against skewness."""
    figure, (levels, shapes, pairs) = plots.figure(1, 3, height=2.8)
    every_year = moments.reindex(range(moments.index.min(), moments.index.max() + 1))
    for ax, names, label in [(levels, MOMENTS[:2], "m/s"), (shapes, MOMENTS[2:], "no unit")]:
        for name in names:
            ax.plot(every_year[name], marker=".", label=LABELS[name].removesuffix(" (m/s)"))
        ax.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        ax.set(xlabel="Year", ylabel=f"Moment ({label})")
        ax.legend(ncols=2, loc="lower left", bbox_to_anchor=(-0.1, 0.98), columnspacing=1)
    pairs.plot(moments["skewness"], moments["kurtosis"], color="black", **RINGS)
    pairs.set(xlabel=LABELS["skewness"], ylabel=LABELS["kurtosis"])
    pairs.set_title(f"Correlation {moments['skewness'].corr(moments['kurtosis']):.2f}")
    return figure


def histograms(table: pd.DataFrame, counted: str) -> Figure:
    """Figures 3 and 4: a histogram of each column, four to a row."""
    rows = table.shape[1] // 4
    figure, axes = plots.figure(rows, 4, height=0.4 + 1.6 * rows, sharey=True, squeeze=False)
    for ax, (name, values) in zip(axes.flat, table.items(), strict=True):
        ax.hist(values, int(np.clip(np.sqrt(len(values)) + 2, 3, 15)), **_BARS)
        unit = " (m/s)" if "mean" in str(name) or "std" in str(name) else ""
        ax.set_xlabel(LABELS.get(str(name), f"{name}{unit}"))
        ax.locator_params(axis="x", nbins=3)
    for ax in axes[:, 0]:
        ax.set_ylabel(counted)
        ax.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    return figure


def varied_in_turn(given: pd.DataFrame, by_sheet: pd.DataFrame, exact: pd.DataFrame) -> Figure:
    """Figure 6: a row for each moment that varies, a column for each that comes back."""
    figure, axes = plots.figure(4, 4, height=6.4, sharex="row")
    for row, varied in zip(axes, MOMENTS, strict=True):
        x = given.loc[varied, varied]
        for ax, name in zip(row, MOMENTS, strict=True):
            asked = given.loc[varied, name]
            ax.plot(x, asked, label="Given", **_THIN)
            ax.set_ylim(-0.05 * asked.max(), 1.5 * asked.max())
            _marks(ax, x, exact.loc[varied, name], "Exact cubic", "o", COLOURS[0])
            _marks(ax, x, by_sheet.loc[varied, name], "Published sheet", "+", COLOURS[1])
            ax.set_xlabel(f"Given {LABELS[varied][0].lower()}{LABELS[varied][1:]}")
            ax.locator_params(nbins=3)
    for ax, name in zip(axes[0], MOMENTS, strict=True):
        ax.set_title(LABELS[name])
    figure.supylabel("Resultant moment", fontsize=9)
    plots.legend_above(figure)
    return figure


def given_and_resultant(
    given: pd.DataFrame, by_sheet: pd.DataFrame, exact: pd.DataFrame | None = None
) -> Figure:
    """Figures 7 and 10. The rows are indexed first by "record" or "simulated"."""
    figure, axes = plots.figure(1, 4, height=2.7)
    kinds = {
        "simulated": ("Sheet, simulated years", "+", COLOURS[2]),
        "record": ("Sheet, recorded years", "o", COLOURS[1]),
    }
    for ax, name in zip(axes, MOMENTS, strict=True):
        ends = np.array([given[name].min(), given[name].max()])
        ax.plot(ends, ends, label="No error", zorder=3, **_THIN)
        ax.set_ylim(ends + np.ptp(ends) * np.array([-0.15, 0.4]))
        for kind, look in kinds.items():
            own = given.index.get_level_values(0) == kind
            _marks(ax, given.loc[own, name], by_sheet.loc[own, name], *look)
        if exact is not None:
            ax.plot(given[name], exact[name], ".", ms=2, color=COLOURS[0], label="Exact cubic")
        ax.set(xlabel="Given", title=LABELS[name])
        ax.locator_params(nbins=4)
    axes[0].set_ylabel("Resultant")
    plots.legend_above(figure)
    return figure


def bilinear(given: pd.DataFrame, by_sheet: pd.DataFrame) -> Figure:
    """Figure 8: the sheet's results about the two lines that equations 7 and 8 presume."""
    figure, axes = plots.figure(1, 2, height=3.3)
    for ax, (name, (wanted, handed)) in zip(axes, _corrections().items(), strict=True):
        x, y = given[name], by_sheet[name]
        near = (y - x).abs() < 0.2 * x.abs()
        ax.plot(x[near], y[near], color=COLOURS[0], label="Error below 20%", **RINGS)
        ax.plot(x[~near], y[~near], "+", mew=0.7, color=COLOURS[1], label="Error of 20% or more")
        _two_lines(ax, wanted, handed)
        ax.set(xlabel="Given", ylabel="Resultant", title=LABELS[name])
    plots.legend_above(figure)
    return figure


def inverse_estimation() -> Figure:
    """Figure 9: from a wanted moment across to L2, and down to the value for the sheet."""
    figure, axes = plots.figure(1, 2, height=3.1)
    for ax, (name, (wanted, handed)) in zip(axes, _corrections().items(), strict=True):
        _two_lines(ax, wanted, handed)
        goal, lowered = wanted[1:].mean(), handed[1:].mean()
        ax.plot([goal, goal, lowered, lowered], [0, goal, goal, 0], ":", color=COLOURS[1])
        ax.plot(goal, 0, "^", ms=7, color=COLOURS[0], clip_on=False, label="Wanted")
        ax.plot(lowered, 0, "v", ms=7, color=COLOURS[1], clip_on=False, label="Handed to the sheet")
        ax.set(xlabel="Given", ylabel="Resultant", xlim=(0, None), ylim=(0, None))
        ax.set_title(f"{LABELS[name]}: {goal:.2f} becomes {lowered:.2f}")
    plots.legend_above(figure)
    return figure


def reach(sites: Mapping[str, pd.DataFrame]) -> Figure:
    """Where cubics exist, and the cubic of each site's mean moments."""
    figure, (plane, curves) = plots.figure(1, 2, height=3.3)
    means = np.array([site.loc["E", MOMENTS[2:]] for site in sites.values()])
    skewness = np.linspace(min(0, means[:, 0].min()), max(2, 1.1 * means[:, 0].max()), 80)
    least = translation.exact_cubic(skewness, -2, nearest=True).moments()[2]
    plane.fill_between(skewness, -2, least, color="0.85", lw=0, label="No cubic")
    x = np.linspace(-4.5, 4.5, 200)
    for name, pair, marker in zip(sites, means, "osD^vP*", strict=False):
        cubic = translation.exact_cubic(*pair, nearest=True)
        (line,) = curves.plot(x, cubic(x), marker=marker, ms=5, markevery=[0, -1], label=name)
        plane.plot(*pair, marker, ms=5, color=line.get_color())
    plane.set(xlabel=LABELS["skewness"], ylabel=LABELS["kurtosis"], ylim=(-2, None))
    plane.margins(x=0)
    curves.set(xlabel="Standard normal value X", ylabel="Standardised speed Y")
    plots.legend_above(figure)
    return figure


def median_curves(exact: Runs, maxima: Maxima, by_sheet: Runs | None = None) -> Figure:
    """Figure 12: a panel a site, on Gumbel paper, with its observed maxima if there are any."""
    names = list(dict.fromkeys(name for name, _ in exact))[:MOST_PANELS]
    figure, panels = plots.panels(names, 2.3)
    methods = {"Exact cubic": exact, "The paper's method": by_sheet or {}}
    two_distributions = len({law for _, law in exact}) > 1
    for (method, runs), colour in zip(methods.items(), COLOURS, strict=False):
        for (name, law), run in runs.items():
            if name in panels:
                x, y = plots.variate(run.median_curve.index), run.median_curve.to_numpy()
                dashes = "--" if law == "normal" and two_distributions else "-"
                panels[name].plot(x, y, ls=dashes, color=colour, label=f"{method}, {law}")
    for name, ax in panels.items():
        longest = next(iter(exact.values())).median_curve.index[-1]
        if name in maxima:
            periods, ranked = median_periods(len(maxima[name])), np.sort(maxima[name])
            ax.plot(plots.variate(periods), ranked, color="black", label="The record", **RINGS)
            longest = max(longest, periods[-1])
        plots.gumbel_paper(ax, "Annual maximum (m/s)", longest, (1.1, 2, 5, 20, 100, 1000, 10_000))
    plots.legend_above(figure, 3 if maxima else 2)
    return figure


def _marks(ax: Axes, x: pd.Series, y: pd.Series, label: str, marker: str, colour: str) -> None:
    """Points within the axis's present limits. Those beyond stand at its edge, as arrowheads."""
    bottom, top = ax.get_ylim()
    ax.plot(x, y, marker, ms=4.5, mfc="none", mew=0.7, color=colour, label=label)
    for beyond, edge, arrowhead in [(y > top, top, "^"), (y < bottom, bottom, "v")]:
        if beyond.any():
            at_edge = np.full(beyond.sum(), edge)
            ax.plot(x[beyond], at_edge, arrowhead, color="0.35", clip_on=False, label=_OFF)


def _two_lines(ax: Axes, wanted: np.ndarray, handed: np.ndarray) -> None:
    ax.plot(wanted, wanted, label="L1: no error", **_THIN)
    ax.plot(handed[1:], wanted[1:], "--", color="black", label="L2 of equations 7 and 8")


def _corrections() -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Zero, the break point and the far end of equations 7 and 8, before and after them."""
    equations = printed.table("text").loc[["equation 7", "equation 8"]]
    start = equations["break point"].to_numpy()
    end = start + equations["denominator"].to_numpy()
    wanted = np.transpose([0 * start, start, end])
    handed = translation.corrected(*wanted)
    return {name: (wanted[i], handed[i]) for i, name in enumerate(MOMENTS[2:])}


def _bins(speeds: pd.Series) -> np.ndarray:
    """About 25 bins, each a whole number of the record's steps wide, lest rounding draw a comb."""
    step = max(np.median(np.diff(np.unique(speeds))), np.ptp(speeds) / 1000)
    width = step * np.ceil(np.ptp(speeds) / 25 / step)
    return np.arange(speeds.min() - step / 2, speeds.max() + width, width)
