"""The site report's figures."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windlib import plots
from windlib.fitting import Fit
from windlib.plots.levels import axis_of
from windlib.site.answer import model_name
from windlib.site.other_models import PEAKS
from windlib.site.report import SiteReport


def _main_fits(report: SiteReport) -> dict[str, Fit]:
    """The answer's model, and the textbook's models of the same sample."""
    on_maxima = report.model.threshold is None
    beside = ["Gumbel by likelihood", "GEV by likelihood"] if on_maxima else [PEAKS]
    names = [model_name(report.model), *beside]
    return {name: fit for name in names if (fit := report.fits.get(name)) is not None}


def return_levels(report: SiteReport, longest: float, seed: int) -> Figure:
    made, ax = plots.figure()
    name = model_name(report.model)
    plots.plot_fits(
        report.model.sample,
        _main_fits(report),
        ax,
        emphasise=name,
        band=name,
        longest=longest,
        seed=seed,
    )
    ax.set_ylabel("Wind speed (m/s)")
    return made


def years(report: SiteReport) -> Figure:
    table = report.tables["years"]
    made, (top, bottom) = plots.figure(2, sharex=True, height_ratios=[3, 1])
    for kept, marker, label in [(True, "o", "Used"), (False, "x", "Left out")]:
        rows = table[(table["kept"] == kept) & table["maximum"].notna()]
        if len(rows):
            top.plot(rows.index, rows["maximum"], marker, markersize=4.5, label=label)
    top.set_ylabel("Annual maximum (m/s)")
    plots.legend_above(made)
    bottom.bar(table.index, 100 * table["coverage"], color="0.7")
    bottom.set(xlabel=str(table.index.name).capitalize(), ylabel="Coverage (%)", ylim=(0, 100))
    bottom.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return made


def checks(report: SiteReport) -> Figure:
    made, (left, right) = plots.figure(1, 2, height=3.3)
    model = report.model
    plots.quantiles(left, model, "m/s")
    left.legend(title=model_name(model), title_fontsize=8)
    plots.densities(right, model.sample, _main_fits(report), axis_of(model).values_name, "m/s")
    right.margins(y=0.4)
    right.legend(loc="upper right")
    return made


def thresholds(table: pd.DataFrame, storms: Fit, period: float) -> Figure:
    made, axes = plots.figure(1, 3, height=2.9, sharex=True)
    plots.plot_thresholds(table, axes, chosen=storms.threshold, units="m/s")
    axes[-1].set_ylabel(f"{period:g}-year speed (m/s)")
    plots.legend_above(made)
    return made
