"""A method's steps as a flow chart."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from windlib.plots.style import COLOURS, figure

_LOOP: dict[str, Any] = {"color": COLOURS[1], "shrinkA": 5, "shrinkB": 0}


def flow_figure(steps: Sequence[str], loops: Sequence[tuple[int, int, str]] = ()) -> Figure:
    """A flow chart of boxes from top to bottom.

    Parameters
    ----------
    steps : list of str
        The text of each box.
    loops : list of tuple
        Arrows back to an earlier step, each as (from, to, label). Steps count from 0.

    Returns
    -------
    Figure
    """
    made, ax = figure(height=0.55 * len(steps) + 0.2)
    ax.set(xlim=(0, 1), ylim=(len(steps) - 0.5, -0.5))
    ax.axis("off")
    box = {"boxstyle": "round,pad=0.45", "facecolor": "#E8F1F8", "edgecolor": COLOURS[0]}
    boxes = [ax.text(0.42, i, s, ha="center", va="center", bbox=box) for i, s in enumerate(steps)]

    def arrow(start: int, end: int, side: tuple[Any, Any], **style: Any) -> None:
        props = {"arrowstyle": "-|>", "color": "0.25", "shrinkA": 5, "shrinkB": 5} | style
        ax.annotate("", side[1], side[0], boxes[end], boxes[start], arrowprops=props)

    for step in range(len(steps) - 1):
        arrow(step, step + 1, ((0.5, 0), (0.5, 1)))
    for depth, (start, end, label) in enumerate(loops):
        x = 0.8 + 0.1 * depth
        ax.annotate("", (x, start), (1, 0.5), "data", boxes[start], {"arrowstyle": "-", **_LOOP})
        ax.plot([x, x], [start, end], "-", color=_LOOP["color"], lw=1)
        back = {"arrowstyle": "-|>", **_LOOP, "shrinkA": 0, "shrinkB": 5}
        ax.annotate("", (1, 0.5), (x, end), boxes[end], "data", back)
        ax.text(x + 0.01, (start + end) / 2, label, rotation=90, va="center", fontsize=8)
    return made
