"""The figures of the notebook monthly_maxima: a panel for each site, and a look for each model."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from windlib import plots
from windlib.papers.monthly_maxima.tables import Fits
from windlib.plots.paper import LEFT_EDGE

_FAVOURITE = "GEV"  # the paper's, which is drawn boldest
_TICKS = (1.1, 2, 5, 10, 50, 200, 1000, 10_000)


def _styles(fits: Fits) -> dict[str, dict]:
    names = dict.fromkeys([_FAVOURITE, *(name for own in fits.values() for name in own)])
    styles = {name: look | {"linewidth": 1.1} for name, look in plots.line_styles(names).items()}
    styles[_FAVOURITE] |= {"linewidth": 2.2, "zorder": 2.5}
    return styles


def densities(samples: Mapping[str, pd.Series], fits: Fits, label: str) -> Figure:
    """Figure 1: each site's histogram, called `label`, under its fitted densities."""
    made, panels = plots.panels(list(fits), 3)
    styles = _styles(fits)
    for site, ax in panels.items():
        plots.densities(ax, samples[site], fits[site], label, "km/h")
        for line in ax.lines:
            line.set(**styles[str(line.get_label())])
    plots.legend_above(made)
    return made


def curves(
    samples: Mapping[str, pd.Series],
    fits: Fits,
    longest: float,
    label: str,
    seed: int,
    positions: str = "weibull",
) -> Figure:
    """The fitted models on Gumbel paper, with the GEV's interval and the stormier months."""
    made, panels = plots.panels(list(fits), 3)
    for site, ax in panels.items():
        favourite = _FAVOURITE if _FAVOURITE in fits[site] else None
        plots.plot_fits(
            samples[site],
            fits[site],
            ax,
            positions=positions,
            emphasise=favourite,
            band=favourite,
            units="km/h",
            label=label,
            longest=longest,
            ticks=_TICKS,
            styles=_styles(fits),
            legend=False,
            seed=seed,
        )
        ax.set_xlim(left=LEFT_EDGE)  # the calmer months would fill half of the axis
    plots.legend_above(made)
    return made
