"""Figures, panels, legends and line styles, in one colour-blind-safe look."""

from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

# Okabe and Ito's palette; dashes tell the lines apart in grey print too
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
DASHES = ("-", "--", "-.", ":", (0, (6, 1.5)), (0, (4, 1, 1, 1, 1, 1)), (0, (2, 2)))
RINGS: dict[str, Any] = {"marker": "o", "ls": "", "mfc": "none", "mew": 0.7}
DOTS: dict[str, Any] = RINGS | {"color": "black", "ms": 3.5}
_MOST_KEYS_INSIDE = 9

Style = dict[str, Any]


def use_style() -> None:
    """Make this style matplotlib's default, as a notebook's run does. No plot calls it."""
    style: dict[Any, Any] = {
        "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES),
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": 9.5,
        "axes.titlelocation": "left",
        "font.size": 9,
        "grid.color": "0.91",
        "legend.fontsize": 8,
        "legend.frameon": False,
        "lines.linewidth": 1.4,
        "lines.markersize": 3.5,
        "text.parse_math": False,  # a "$" in a station's name stays text
    }
    mpl.rcParams.update(style)


def figure(
    rows: int = 1, columns: int = 1, *, height: float = 3.8, width: float = 7.2, **sharing: Any
) -> tuple[Figure, Any]:
    """A figure as wide as a journal's page, and its Axes or array of them.

    Parameters
    ----------
    rows, columns : int
        How many panels there are, down and across.
    height, width : float
        Of the whole figure, in inches.
    **sharing
        Further keywords of matplotlib's `Figure.subplots`, such as ``sharey=True``.

    Returns
    -------
    figure : Figure
    axes : Axes or ndarray of Axes
    """
    made = Figure(figsize=(width, height), layout="constrained")
    return made, made.subplots(rows, columns, **sharing)


def panels(names: Sequence[str], height: float) -> tuple[Figure, dict[str, Axes]]:
    """A titled panel for each name, two to a row of that height."""
    rows, columns = (len(names) + 1) // 2, min(len(names), 2)
    made, axes = figure(rows, columns, height=max(3.8, 0.7 + height * rows), squeeze=False)
    for spare in axes.flat[len(names) :]:
        spare.remove()
    for name, ax in zip(names, made.axes, strict=True):
        ax.set_title(name)
    return made, dict(zip(names, made.axes, strict=True))


def legend_above(made: Figure, columns: int = 5) -> None:
    """One legend for all panels, with each label once."""
    keys: dict[str, Any] = {}
    for ax in made.axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            keys.setdefault(label, handle)
    made.legend(keys.values(), keys, loc="outside upper center", ncols=columns, columnspacing=1.2)


def line_styles(names: Iterable[str]) -> dict[str, Style]:
    """A colour and dashes for each name. No two of the first 49 are alike."""
    styles = {}
    for place, name in enumerate(names):
        lap, colour = divmod(place, len(COLOURS))
        dashes = (colour + lap) % len(DASHES)
        styles[name] = {"color": COLOURS[colour], "linestyle": DASHES[dashes]}
    return styles


def new_axes(columns: int = 1, height: float = 4.2) -> list[Axes]:
    """A row of Axes on a figure of pyplot's, which Jupyter and `plt.show()` then display."""
    from matplotlib import pyplot

    made = pyplot.figure(figsize=(7.2, height), layout="constrained")
    made.subplots(1, columns)
    for ax in made.axes:
        ax.grid(color="0.91")
        ax.set_axisbelow(True)
        ax.spines[["top", "right"]].set_visible(False)
    return made.axes


def add_legend(ax: Axes, corner: str = "upper left") -> None:
    """A legend in a corner of the Axes, or beside them if it would hide the curves."""
    _, labels = ax.get_legend_handles_labels()
    options: dict[str, Any] = {"loc": corner, "fontsize": 8, "frameon": False}
    if len(labels) > _MOST_KEYS_INSIDE:
        options |= {"loc": "upper left", "bbox_to_anchor": (1, 1), "labelspacing": 0.3}
    for text in ax.legend(**options).get_texts():
        text.set_parse_math(False)  # a "$" in a model's name stays text


def with_units(quantity: str, units: str | None) -> str:
    """An axis label, which names no unit unless one was given."""
    return f"{quantity} ({units})" if units else quantity
