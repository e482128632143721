"""A table of results as text and as HTML."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from windlib.runs.markup import PLAIN, text

Digits = int | Mapping[str, int]
#: From a cell's (row, column) to the paper's number, and whether ours is `APART` from it
Beside = Mapping[tuple[str, str], tuple[str, bool]]
APART = 0.02  # as a share of the paper's number


def formatted(table: pd.DataFrame, digits: Digits) -> pd.DataFrame:
    """Each cell as text. `digits` gives the decimals, for all columns or for each by name."""

    def show(value: Any, decimals: int) -> str:
        if pd.api.types.is_scalar(value) and pd.isna(value):
            return "–"
        if isinstance(value, float | np.floating):
            return f"{value:z.{decimals}f}" if abs(float(value)) < 1e7 else f"{value:.2g}"
        return str(value)

    def decimals(column: str) -> int:
        return digits if isinstance(digits, int) else digits.get(column, 1)

    shown = {c: [show(value, decimals(c)) for value in table[c]] for c in table.columns}
    return pd.DataFrame(shown, index=table.index)


def table_text(shown: pd.DataFrame) -> str:
    """A table of text as aligned lines, for a terminal."""
    flat = shown.rename_axis(index=None, columns=shown.index.name) if shown.index.name else shown
    return str(flat.to_string())


def table_html(shown: pd.DataFrame, beside: Beside | None = None) -> str:
    """A table of text. A cell that is in `beside` stands over the paper's number."""
    beside = beside or {}
    wordy = [column for column in shown if shown[column].map(len).gt(24).any()]

    def cell(row: object, column: object, value: str) -> str:
        style = "text-align:left" if column in wordy else "white-space:nowrap"
        content = text(value)
        if (key := (str(row), str(column))) in beside:
            published, is_apart = beside[key]
            style += ";background:#E69F0040" if is_apart else ""
            mark = "≠ " if is_apart else ""
            content += f'<br><small style="opacity:.75">{mark}({text(published)})</small>'
        return f'<td style="{style}">{content}</td>'

    left = '<th style="text-align:left;white-space:nowrap">'
    head = f'<th style="text-align:left">{text(shown.index.name or "")}</th>' + "".join(
        f"{left if column in wordy else '<th>'}{text(column)}</th>" for column in shown
    )
    body = "\n".join(
        f"<tr>{left}{text(row)}</th>{''.join(cell(row, c, v) for c, v in values.items())}</tr>"
        for row, values in shown.iterrows()
    )
    meaning = f"≠ marks a gap of more than {APART:.0%} that its rounding does not explain."
    key = f"<small>In brackets: the paper's number. {meaning}</small>" if beside else ""
    return (
        f'<div {PLAIN} style="overflow-x:auto"><table><thead><tr>{head}</tr></thead>\n'
        f"<tbody>{body}</tbody></table></div>{key}"
    )
