"""The published numbers that were kept out of a reconstruction, against what its series predict."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from windlib import plots
from windlib.papers.ledger import Sheet
from windlib.papers.printed import Cell

CAPTION = (
    "The paper's numbers against those of twenty series that were not solved to match them. "
    "A diamond should lie among its dots"
)
_SERIES: dict[str, Any] = {
    "marker": "o",
    "ls": "",
    "ms": 3,
    "mew": 0,
    "alpha": 0.45,
    "color": plots.COLOURS[0],
}
_DIAMOND: dict[str, Any] = {"marker": "D", "ls": "", "ms": 5.5, "mec": "white", "mew": 0.6}
_ROW_HEIGHT = 0.19  # inches


def table(sheet: Sheet) -> pd.DataFrame:
    rows = []
    for cell, values in sheet.spreads.items():
        entry, spread = sheet.entries[cell], (values.min(), values.mean(), values.max())
        rows.append((*cell, sheet.printed[cell].text, *spread, entry.status, entry.evidence))
    columns = ["item", "row", "column", "printed", "least", "mean", "greatest"]
    return pd.DataFrame(rows, columns=[*columns, "status", "evidence"])


def summary(rows: pd.DataFrame) -> str:
    """A `table` in words."""
    sharp, weak = ((rows["evidence"] == kind).sum() for kind in ("sharp", "weak"))
    return (
        f"Of these {len(rows)} published numbers, {sharp + weak} lie within our tolerance, which "
        "is their rounding plus twice the standard deviation among the series. For "
        f"{weak} of those the test is weak: the tolerance is over 10%, or half of the other "
        "models' values would pass too."
    )


def _panels(sheet: Sheet) -> dict[str, dict[str, Cell]]:
    """The held-out cells by the panel that they stand in, and by their label there."""
    cells = [cell for cell in sheet.printed if cell in sheet.spreads]
    panels: dict[str, dict[str, Cell]] = {}
    for cell in cells:
        item, row, column = cell
        alone_in_column = sum(other[::2] == (item, column) for other in cells) == 1
        shared, label = (row, column) if alone_in_column else (column, row)
        title = f"{item.replace('_', ' ').capitalize()}: {shared}"
        panels.setdefault(title, {})[label] = cell
    return panels


def _draw(ax: Axes, sheet: Sheet, cells: dict[str, Cell]) -> None:
    """For each cell, its value in each series and in the paper."""
    for row, cell in enumerate(cells.values()):
        values = sheet.spreads[cell]
        ax.plot(values, np.full(len(values), row), label="A reconstructed series", **_SERIES)
        if sheet.entries[cell].status == "predicted":
            colour, label = "black", "The paper"
        else:
            colour, label = plots.COLOURS[1], "The paper, outside our tolerance"
        ax.plot(sheet.printed[cell].value, row, color=colour, label=label, **_DIAMOND)
    ax.set_yticks(range(len(cells)), list(cells))
    ax.set_ylim(len(cells) - 0.4, -0.6)
    ax.locator_params(axis="x", nbins=4)


def figure(sheet: Sheet, quantities: Mapping[str, str]) -> Figure:
    """A panel for each column or row of a table. `quantities` says what each table holds."""
    panels = sorted(_panels(sheet).items(), key=lambda panel: -len(panel[1]))
    across = 2 if len(panels) in (2, 4) else min(3, len(panels))
    lengths = [len(cells) for _, cells in panels[::across]]  # each row's longest panel
    height = 0.6 + np.sum(0.7 + _ROW_HEIGHT * np.array(lengths))
    made, axes = plots.figure(
        len(lengths), across, height=height, squeeze=False, height_ratios=lengths
    )
    for ax, (title, cells) in zip(axes.flat, panels, strict=False):
        (item,) = {cell[0] for cell in cells.values()}
        ax.set(title=title, xlabel=quantities.get(item, ""))
        _draw(ax, sheet, cells)
    for spare in axes.flat[len(panels) :]:
        spare.remove()
    plots.legend_above(made)
    return made
