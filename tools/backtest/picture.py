"""The picture in docs/evidence.md: how often each method's 50-year speed was exceeded."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import blended_transform_factory

from tools.backtest.comparisons import BY_AIC, BY_D_INDEX

_YEARS, _PERIOD = 20, 50
_MARGIN = 0.02  # of the figure's width
_OURS = "Predictive GEV"
_SHOWN = {  # each model's label, and a line on whose it is
    _OURS: (_OURS, "the site report's answer"),
    "Gumbel by least squares": ("Gumbel by least squares", "the Kanyakumari paper's line"),
    "Gumbel by Harris": ("Gumbel by Harris", "a weighted line, on plain speed"),
    "Gumbel by likelihood": ("Gumbel by likelihood", "the usual fit for wind"),
    BY_D_INDEX: ("Best of 15 by D-index", "the five-distributions paper's rule"),
    BY_AIC: (BY_AIC, "pyextremes' default rule"),
    "Gumbel by likelihood, on speed to the power 2": ("Gumbel on squared speed", "wind pressure"),
    "GEV by likelihood": ("GEV by likelihood", "the textbook's choice"),
    "GEV by cdf least squares": ("GEV fitted to the CDF", "the aggregation paper's fit"),
}
_SCHEMES = {  # each panel's title and subtitle
    "consecutive": ("20 years in a row", "as a real record is"),
    "random": ("20 random years", "which hides drifts and steps"),
    "forward": ("The first 20 years", "the later decades were calmer"),
}
_BLUE, _GREY, _RED, _INK, _FAINT = "#0072B2", "#5f6b76", "#b8430b", "#1d2329", "#69727b"


def draw(scores: pd.DataFrame) -> Figure:
    """`scores` is data/backtest.csv, indexed by its first six columns."""
    fitted = scores.xs(
        ("annual", _YEARS, _PERIOD), level=["series", "years", "return_period"]
    ).sort_index()
    rows = fitted.loc["consecutive", "all"].loc[list(_SHOWN)]
    cyclones = fitted.loc["consecutive", "tropical_cyclone_mixed"].loc[_OURS]

    figure = Figure(figsize=(11.5, 6.4), facecolor="white")
    layout = {"left": 0.215, "right": 0.985, "top": 0.745, "bottom": 0.145, "wspace": 0.09}
    *panels, losses = figure.subplots(
        1, 4, sharey=True, width_ratios=[1, 1, 1.35, 0.85], gridspec_kw=layout
    )
    for ax, (scheme, titles) in zip(panels, _SCHEMES.items(), strict=True):
        _draw_periods(ax, fitted.loc[scheme, "all"].loc[list(_SHOWN)], *titles)
    _draw_losses(losses, rows)
    periods = panels[0]
    beside_rows = blended_transform_factory(figure.transFigure, periods.transData)
    for place, (name, (label, whose)) in enumerate(_SHOWN.items()):
        at = {"x": _MARGIN, "transform": beside_rows}
        ours = {"color": _BLUE, "weight": "bold"} if name == _OURS else {"color": _INK}
        periods.text(y=place - 0.03, s=label, size=11, va="baseline", **at, **ours)
        periods.text(y=place + 0.3, s=whose, size=8.5, va="baseline", color=_FAINT, **at)

    title = f"How often is the “{_PERIOD}-year” speed exceeded?"
    method = (
        f"Each method was fitted to {_YEARS} years at each of {rows['stations'].max()} measured "
        "stations, and scored on their other years. In the shaded part, the speed is too low."
    )
    limits = (
        "Bars are 95% intervals, from resampling whole years. Most stations are French. At the "
        f"{cyclones['stations']:.0f} with tropical cyclones, the predictive speed from years in a "
        f"row was exceeded once in {cyclones['realised_period']:.0f} years."
    )
    figure.text(_MARGIN, 0.935, title, size=17, weight="bold", color=_INK)
    figure.text(_MARGIN, 0.885, method, size=10.5, color=_FAINT)
    figure.text(_MARGIN, 0.025, limits, size=8.3, color=_FAINT)
    return figure


def _draw_periods(ax: Axes, rows: pd.DataFrame, title: str, subtitle: str) -> None:
    longest = max(100, 1.1 * rows["realised_high"].max())
    ticks = [tick for tick in (10, 20, 50, 100, 200) if tick < longest]
    ax.set(xscale="log", xlim=(7, longest), ylim=(len(rows) - 0.45, -0.55))
    ax.set_xticks(ticks, labels=map(str, ticks))
    ax.axvspan(1, _PERIOD, color=_RED, alpha=0.06, lw=0)
    ax.axvline(_PERIOD, color=_INK, lw=1.1, zorder=1)
    for place, (name, row) in enumerate(rows.iterrows()):
        colour = _bar(ax, place, name, row["realised_low"], row["realised_high"])
        tag = {"boxstyle": "round,pad=0.28,rounding_size=0.7", "fc": colour, "ec": "white"}
        text: dict[str, Any] = {
            "color": "white",
            "weight": "bold",
            "size": 10,
            "ha": "center",
            "va": "center",
        }
        ax.text(row["realised_period"], place, f"{row['realised_period']:.0f}", bbox=tag, **text)
    _frame(ax, title, subtitle, "exceeded once in … years")


def _draw_losses(ax: Axes, rows: pd.DataFrame) -> None:
    ax.set_xlim(0.92, 1.6)
    ax.set_xticks([1, 1.2, 1.4])
    ax.axvline(1, color="0.8", lw=1, zorder=1)
    for place, (name, row) in enumerate(rows.iterrows()):
        colour = _bar(ax, place, name, row["relative_low"], row["relative_high"])
        ax.plot(row["relative_loss"], place, "o", color=colour, ms=6)
        written = f"{row['relative_loss']:.2f}"
        ax.text(row["relative_high"] + 0.03, place, written, color=colour, size=9.5, va="center")
    _frame(ax, "Error", "years in a row; less is better", "quantile loss, over Gumbel's")


def _bar(ax: Axes, place: int, name: str, low: float, high: float) -> str:
    """Draw a model's error bar, and return its colour."""
    colour = _BLUE if name == _OURS else _GREY
    ax.plot([low, high], [place, place], color=colour, lw=3, alpha=0.35, solid_capstyle="round")
    return colour


def _frame(ax: Axes, title: str, subtitle: str, unit: str) -> None:
    ax.set_title(title, loc="left", size=11, weight="bold", color=_INK, pad=20)
    ax.text(0, 1.015, subtitle, size=9, color=_FAINT, transform=ax.transAxes)
    ax.set_xlabel(unit, size=9.5, color=_FAINT, labelpad=2)
    ax.minorticks_off()
    ax.set_yticks([])
    ax.tick_params(colors=_FAINT, labelsize=9.5)
    ax.spines[["top", "right", "left"]].set_visible(False)
    ax.spines["bottom"].set_color("0.8")
