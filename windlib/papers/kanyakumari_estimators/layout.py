"""The paper's tables and figures, laid out from what the notebook has computed."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from windlib import plots
from windlib.core.distributions import Array
from windlib.fitting import Fit
from windlib.papers.kanyakumari_estimators.models import CHOSEN, MODELS
from windlib.plots.style import add_legend
from windlib.runs.tables import by_period

SITE = "Kanyakumari, 1970-2008"
PAPERS_MODELS = (*MODELS, "Weibull-3 MLM")  # any other was added by the reader
_SPEED = "3-second gust (km/h)"


def weight_table(weights: Mapping[int, Sequence[ArrayLike]]) -> pd.DataFrame:
    """Table 1, from each group size's weights for location and for scale."""
    rows = {
        f"{name} {n}": pd.Series(pair[which], range(1, n + 1))
        for which, name in enumerate(["alpha", "beta"])
        for n, pair in weights.items()
    }
    return pd.DataFrame(rows).T.rename_axis("weight, n")


def variance_table(coefficients: Mapping[int, Sequence[float]]) -> pd.DataFrame:
    """Table 2, from each group size's A, B and C."""
    return pd.DataFrame(coefficients, ["A", "B", "C"]).T.rename_axis("n")


def speed_table(
    names: Iterable[str],
    speeds: Mapping[str, ArrayLike],
    errors: Mapping[str, ArrayLike],
    periods: Sequence[float],
) -> pd.DataFrame:
    """Table 3: each model's speeds and their standard errors, blank where there are none."""
    columns = {}
    for name in names:
        columns[name] = speeds.get(name, np.nan)
        columns[f"{name} SE"] = errors.get(name, np.nan)
    return by_period(columns, periods)


def statistic_table(label: str, names: Iterable[str], values: Mapping[str, float]) -> pd.DataFrame:
    """Table 4 or 5: one row, with a column for each name."""
    return pd.DataFrame(values, pd.Index([label], name="statistic"), list(names), dtype=float)


def curves(gusts: pd.Series, fits: Mapping[str, Fit], **options: Any) -> Figure:
    """Figure 1: the paper's choice drawn boldly among the others. Options go to `plot_fits`."""
    figure, ax = plots.figure(height=max(3.8, 1 + 0.15 * len(fits)))  # room for the legend
    plots.plot_fits(gusts, fits, ax, emphasise=CHOSEN, **options)
    ax.set_ylabel(_SPEED)
    return figure


def add_limits(figure: Figure, periods: ArrayLike, low: Array, high: Array) -> None:
    """Draw the paper's own limits on a figure of `curves`."""
    (ax,) = figure.axes
    look: dict[str, Any] = {"linestyle": "--", "color": "0.25", "linewidth": 1.0}
    ax.plot(plots.variate(periods), low, label="The paper's 95% limits: ± 1.96 SE", **look)
    ax.plot(plots.variate(periods), high, **look)
    ax.set_ylim(top=max(ax.get_ylim()[1], 1.03 * np.max(high)))
    add_legend(ax)
