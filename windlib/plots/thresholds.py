"""How a fit to storm peaks depends on the threshold."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes

from windlib.errors import InputError
from windlib.plots.style import COLOURS, new_axes, with_units


def plot_thresholds(
    table: pd.DataFrame,
    axes: Sequence[Axes] | None = None,
    *,
    chosen: float | None = None,
    units: str | None = None,
) -> list[Axes]:
    """Draw the mean excess, the Pareto shape and the speed against the threshold.

    Above a high enough threshold the first runs straight, and the other two stay level within
    their bars, which reach 1.96 standard errors each way. Returns the three Axes.

    Parameters
    ----------
    table : DataFrame
        The result of `threshold_diagnostics`.
    axes : list of Axes, optional
        Three Axes to draw on. By default, those of a new pyplot figure.
    chosen : float, optional
        A threshold to mark with a dashed line.
    units : str, optional
        The speeds' unit, for the axis labels.

    Returns
    -------
    list of Axes
    """
    if "mean excess SE" not in getattr(table, "columns", ()):
        raise InputError("There is nothing to draw: give the table of threshold_diagnostics.")
    if axes is not None and (isinstance(axes, Axes) or len(axes) != 3):
        raise InputError("The diagnostics take three Axes, such as those of plt.subplots(1, 3).")
    period = table.attrs.get("return_period")
    labels = {
        "mean excess": with_units("Mean excess", units),
        "shape": "Pareto shape",
        "speed": with_units(f"{period:g}-year speed" if period else "Return level", units),
    }
    panels = new_axes(3, height=2.9) if axes is None else list(axes)
    for ax, (column, label) in zip(panels, labels.items(), strict=True):
        bars = 1.96 * table[f"{column} SE"]
        ax.errorbar(
            table["threshold"], table[column], bars, fmt="o-", color=COLOURS[0], label="± 1.96 SE"
        )
        if chosen is not None:
            ax.axvline(chosen, color=COLOURS[1], ls="--", label="Threshold used")
        ax.set(xlabel=with_units("Threshold", units), ylabel=label)
    return panels
