"""The ledger: every printed number, what we compute for it, and whether the two agree.

There is one rule for a tolerance, and no check can set its own. A printed number x stands for
x +- h, where h is its rounding (see `printed`). A cell computed as f(x_1, x_2, ...) may be off by

    h(cell) + sum over i of |f(x_i + h_i) - f(x_i - h_i)| / 2.

A cell predicted from reconstructed series may be off their mean by h(cell) plus twice their
standard deviation.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windlib._utils.catalogue import PAPERS
from windlib.core.distributions import Array
from windlib.papers.printed import Cell, Printed, read_printed

STATUSES = {
    "reproduced": "follows from mathematics or from other published numbers",
    "predicted": "follows from reconstructed series that were not fitted to it",
    "calibrated": "an input, or used to back out parameters or a series",
    "needs_record": "cannot be checked without the raw data",
    "differs": "we get another value and cannot say why",
    "suspected_transcription": "we get another value, and suspect our copy of the paper",
    "erratum": "the paper contradicts itself or mathematics",
}
SHARP_TOLERANCE = 0.1  # as a share of the printed number
EVIDENCE = {
    "recomputed": "follows from mathematics, or by the paper's method from other published numbers",
    "sharp": (
        f"predicted with a tolerance of {SHARP_TOLERANCE:.0%} or less, which fewer than half of "
        "the other models' values would also pass"
    ),
    "same_curve": "lies on a curve that was backed out of its own column",
    "restated": "repeats, converts or sorts other published numbers",
    "weak": "predicted, but with a wider tolerance, or one that does not tell the models apart",
}
COLUMNS = [
    *("paper", "item", "row", "column", "printed"),
    *("recomputed", "tolerance", "status", "note", "evidence"),
]

Reader = Callable[[str, object, object], float]
Others = Literal["row", "column"] | None


class Erratum(NamedTuple):
    """One fault of a paper, which may show in many cells."""

    title: str  # of its section in the paper's errata.md
    evidence: str


class Entry(NamedTuple):
    """What the ledger says of one cell."""

    value: float
    tolerance: float
    status: str
    note: str
    evidence: str = ""
    erratum: Erratum | None = None


class Sheet:
    """One paper's page of the ledger. Each cell is entered once, and only then can it be an input.

    That order is what stops two cells from vouching for each other.
    """

    def __init__(self, printed: Mapping[Cell, Printed]) -> None:
        self.printed = printed
        self.entries: dict[Cell, Entry] = {}
        self.spreads: dict[Cell, Array] = {}

    def cells(self, item: str, rows: object = None, columns: object = None) -> list[Cell]:
        """An item's cells in the file's order. Rows and columns are a label, a list or None."""

        def among(label: str, wanted: object) -> bool:
            labels = wanted if isinstance(wanted, list | tuple) else [wanted]
            return wanted is None or label in map(str, labels)

        found = [
            c for c in self.printed if c[0] == item and among(c[1], rows) and among(c[2], columns)
        ]
        if not found:
            raise KeyError(f"no printed cell matches {item}, {rows}, {columns}")
        return found

    def value(self, item: str, row: object, column: object) -> float:
        """A cell as printed."""
        return self.printed[item, str(row), str(column)].value

    def ours(self, item: str, row: object, column: object) -> float:
        """A cell as we compute it; NaN if we cannot."""
        return self.entries[item, str(row), str(column)].value

    def calibrated(self, cells: Sequence[Cell], note: str) -> None:
        for cell in cells:
            self._enter(cell, Entry(np.nan, np.nan, "calibrated", note))

    def needs_record(self, cells: Sequence[Cell], note: str) -> None:
        for cell in cells:
            self._enter(cell, Entry(np.nan, np.nan, "needs_record", note))

    def recompute(
        self,
        cells: Sequence[Cell],
        compute: Callable[[Reader], ArrayLike],
        note: str,
        *,
        evidence: Literal["recomputed", "same_curve", "restated"],
        erratum: Erratum | None = None,
        transcription: str | None = None,
    ) -> None:
        """Check cells against `compute(p)`, which reads its inputs as `p(item, row, column)`.

        `evidence` says what an agreement is worth. A cell outside its tolerance differs, unless an
        `erratum` or a reason to doubt our `transcription` is given. A cell that agrees only
        because one of its inputs is an erratum belongs to that erratum.
        """
        inputs: dict[Cell, Entry] = {}

        def evaluate(changed: Mapping[Cell, float]) -> Array:
            def read(item: str, row: object, column: object) -> float:
                cell = (item, str(row), str(column))
                if cell not in self.entries:
                    raise KeyError(f"{cell} is used as an input before it is accounted for")
                inputs[cell] = self.entries[cell]
                return changed.get(cell, self.printed[cell].centre)

            return np.asarray(compute(read), dtype=float).reshape(len(cells))

        values = evaluate({})
        tolerances = np.array([self.printed[cell].reach for cell in cells])
        for source in [cell for cell in inputs if self.printed[cell].rounding]:
            centre, h = self.printed[source].centre, self.printed[source].rounding
            swing = evaluate({source: centre + h}) - evaluate({source: centre - h})
            tolerances += np.abs(swing) / 2
        mended = {fault: evaluate(ours) for fault, ours in _corrections(inputs).items()}

        for i, cell in enumerate(cells):
            entry = Entry(values[i], tolerances[i], "reproduced", note, evidence)
            upset = [f for f in mended if not self._passes(cell, mended[f][i], entry.tolerance)]
            if not self._passes(cell, entry.value, entry.tolerance):
                entry = _missed(entry, erratum, transcription)
            elif upset:
                carried = (
                    f"{note} It agrees with the paper only through an erratum among its inputs."
                )
                entry = _missed(entry._replace(value=mended[upset[0]][i], note=carried), upset[0])
            self._enter(cell, entry)

    def predict(
        self,
        cells: Sequence[Cell],
        values: ArrayLike,
        note: str,
        *,
        others: Others,
        origin: float = 0,
        erratum: Erratum | None = None,
        transcription: str | None = None,
    ) -> None:
        """Check cells against their `values` in each held-out series (series by cells).

        `others` says whether the other models' printed values stand in a cell's "row" or in its
        "column"; it is None if there are none. A cell's size, by which its tolerance is judged, is
        counted from `origin`: 1 for R², which is always near that. The rest is as for `recompute`.
        """
        spreads = np.asarray(values, dtype=float).reshape(-1, len(cells)).T
        for cell, spread in zip(cells, spreads, strict=True):
            self.spreads[cell] = spread
            mean, tolerance = spread.mean(), self.printed[cell].reach + 2 * spread.std(ddof=1)
            narrow = tolerance <= SHARP_TOLERANCE * abs(self.printed[cell].value - origin)
            sharp = narrow and self._excludes_others(cell, mean, tolerance, others)
            entry = Entry(mean, tolerance, "predicted", note, "sharp" if sharp else "weak")
            if not self._passes(cell, mean, tolerance):
                entry = _missed(entry, erratum, transcription)
            self._enter(cell, entry)

    def _passes(self, cell: Cell, value: float, tolerance: float) -> bool:
        return abs(value - self.printed[cell].value) <= tolerance + 1e-12  # float noise only

    def _excludes_others(self, cell: Cell, value: float, tolerance: float, others: Others) -> bool:
        if others is None:
            return True
        item, row, column = cell
        line = self.cells(item, rows=row) if others == "row" else self.cells(item, columns=column)
        also_pass = [self._passes(other, value, tolerance) for other in line if other != cell]
        return sum(also_pass) < len(also_pass) / 2

    def _enter(self, cell: Cell, entry: Entry) -> None:
        if cell in self.entries:
            raise KeyError(f"{cell} is accounted for twice")
        self.entries[cell] = entry._replace(
            value=float(f"{entry.value:.10g}"),
            tolerance=float(f"{entry.tolerance:.4g}"),
            note=f"{entry.note} {self.printed[cell].remark}".strip(),
        )


def _missed(entry: Entry, erratum: Erratum | None, transcription: str | None = None) -> Entry:
    """The entry of a cell that lies outside its tolerance."""
    if erratum:
        status, why = "erratum", erratum.evidence
    elif transcription:
        status, why = "suspected_transcription", transcription
    else:
        status, why = "differs", ""
    return Entry(entry.value, entry.tolerance, status, f"{entry.note} {why}".strip(), "", erratum)


def _corrections(entries: Mapping[Cell, Entry]) -> dict[Erratum, dict[Cell, float]]:
    """For each erratum among these cells, our values in place of the printed ones."""
    corrections: dict[Erratum, dict[Cell, float]] = {}
    for cell, entry in entries.items():
        if entry.erratum and np.isfinite(entry.value):
            corrections.setdefault(entry.erratum, {})[cell] = entry.value
    return corrections


def _account(paper: str, printed: Mapping[Cell, Printed]) -> Sheet:
    sheet = Sheet(printed)
    import_module(f"windlib.papers.{paper}.checks").account(sheet)
    if missed := [cell for cell in sheet.printed if cell not in sheet.entries]:
        raise KeyError(f"{paper}: {len(missed)} cells are not accounted for, first {missed[0]}")
    return sheet


@cache
def paper_sheet(paper: str) -> Sheet:
    return _account(paper, read_printed(paper))


def paper_ledger(paper: str, printed: Mapping[Cell, Printed] | None = None) -> pd.DataFrame:
    """One row for each number that the paper prints, or for `printed` in their place."""
    sheet = paper_sheet(paper) if printed is None else _account(paper, printed)
    rows = []
    for cell, number in sheet.printed.items():
        value, tolerance, status, note, evidence, _ = sheet.entries[cell]
        rows.append((paper, *cell, number.text, value, tolerance, status, note, evidence))
    return pd.DataFrame(rows, columns=COLUMNS)


def ledger(papers: Sequence[str] = PAPERS) -> pd.DataFrame:
    return pd.concat([paper_ledger(paper) for paper in papers], ignore_index=True)
