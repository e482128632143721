"""A run of a paper's notebook: a `Study` that sets the published numbers beside its own."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from windlib._utils.catalogue import PAPERS
from windlib.errors import InputError
from windlib.papers import counts, held_out, reconstructed, scores
from windlib.papers.citation import citation
from windlib.papers.claims import paper_claims
from windlib.papers.ledger import Sheet, paper_ledger, paper_sheet
from windlib.papers.printed import Cell, Printed, read_printed
from windlib.papers.status_markup import claims_table, status_bar, status_key
from windlib.runs import table_markup
from windlib.runs.study import Study

_MOST_UNMET = 8  # on the page


class PaperStudy(Study):
    """The published numbers show with the default data, and drop out with a user's.

    Args:
        name, namespace: As for `Study`.
        paper: The paper whose numbers to show, if `name` is not a paper's. With none, the notebook
            runs as a plain `Study` would.
    """

    def __init__(self, name: str, namespace: dict[str, Any], paper: str | None = None) -> None:
        if paper is not None and paper not in PAPERS:
            raise InputError(f"There is no paper {paper!r}; choose from {', '.join(PAPERS)}.")
        super().__init__(name, namespace)
        self.paper = paper or name
        self._beside_print = self.default and self.paper in PAPERS

    @cached_property
    def ledger(self) -> pd.DataFrame:
        """The paper's rows of the ledger."""
        return paper_ledger(self.paper)

    @cached_property
    def scores(self) -> scores.Scores:
        """The paper's stored scores on measured stations."""
        if self.paper not in PAPERS:
            raise InputError(
                f"{self.name!r} names no paper, so it has no stored scores: add paper=NAME to "
                f"PaperStudy(...), where NAME is one of {', '.join(PAPERS)}."
            )
        return scores.stored(self.paper)

    @property
    def points_label(self) -> str:
        """What a legend calls the maxima."""
        return "Reconstructed maxima" if self.basis.startswith("reconstructed") else "Maxima"

    @property
    def _sheet(self) -> Sheet:
        return paper_sheet(self.paper)

    @cached_property
    def _printed(self) -> dict[Cell, Printed]:
        return read_printed(self.paper)

    def verdict(self) -> None:
        """Show the paper's claims and the ledger's counts."""
        if not self._beside_print:
            return
        self.say(str(citation(self.paper)), "The paper:")
        claims = paper_claims(self.paper)
        plain = "\n".join(" | ".join(claim) for claim in claims)
        self._show(claims_table(claims), plain)
        self._show(status_bar(self.ledger) + status_key(), counts.headline(self.ledger))

    def evidence(
        self, label: str, table: pd.DataFrame, caption: str, digits: table_markup.Digits = 1
    ) -> None:
        """Show and keep a table that rests on the paper's numbers alone, on the default data."""
        if self.default:
            self.table(label, table, caption, basis="the paper's own numbers", digits=digits)

    def unmet(self, *items: str, choices: Sequence[str] = ()) -> None:
        """List the published numbers of these saved tables that this run's series does not give.

        `choices` names the parameters that can take a run away from the paper's own method.
        """
        if not self._beside_print:
            return
        table = pd.concat([self._against_print(item) for item in items])
        missed = table[~table["met"]].drop(columns="met")
        missed = missed.sort_values("off by (%)", key=abs, ascending=False, kind="stable")
        meaning = (
            "Its series was solved to match them, so that is no check of the paper: it shows how "
            "nearly they can all be true at once."
        )
        if changed := [key for key in choices if not self.unchanged(key)]:
            meaning = (
                f"But you have changed {', '.join(changed)}, and its series was solved for the "
                "paper's choices. So a miss here may come from your change."
            )
        self.say(
            f"This run gives {table['met'].sum()} of the {len(table)} published numbers in these "
            f"tables to the last digit, errata aside. {meaning}"
        )
        self.save("unmet", missed, "The published numbers that this run does not give")
        if len(missed):
            decimals = max(len(text.partition(".")[2]) for text in missed["printed"])
            worst = table_markup.formatted(
                missed.head(_MOST_UNMET), {"ours": decimals, "off by (%)": 2}
            )
            worst = worst.rename(columns={"printed": "published"})
            self.say(f"The worst {len(worst)} of the {len(missed)} misses, which unmet.csv lists:")
            self._show(table_markup.table_html(worst), worst.to_string())

    def held_out(self, **quantities: str) -> None:
        """Show the published numbers that were predicted from series not solved to match them.

        `quantities` labels the axes, such as ``table_5="KS distance"``.
        """
        if not self._beside_print:
            return
        table, basis = held_out.table(self._sheet), f"{reconstructed.BASIS} (20 held-out series)"
        self.save("held_out", table, "Held-out numbers over the reconstructed series", basis)
        figure = held_out.figure(self._sheet, quantities)
        self.figure("held_out", figure, held_out.CAPTION, basis=basis)
        self.say(held_out.summary(table))

    def _against_print(self, item: str) -> pd.DataFrame:
        """A saved table's published numbers, errata aside, with ours and whether the two agree."""
        rows = []
        for cell, ours in self._printed_cells(item, self.tables[item]):
            number = self._printed[cell]
            if self._sheet.entries[cell].status != "erratum":
                has_size = number.value and not cell[2].endswith(" rank")
                off = 100 * (ours / number.value - 1) if has_size else math.nan
                rows.append((*cell, number.text, ours, off, number.meets(ours)))
        columns = ["item", "row", "column", "printed", "ours", "off by (%)", "met"]
        return pd.DataFrame(rows, columns=columns).set_index("item")

    def _printed_cells(self, item: str, table: pd.DataFrame) -> Iterator[tuple[Cell, float]]:
        """Each cell of a table that the paper prints too, with our value."""
        for row, values in table.iterrows():
            for column, ours in values.items():
                if (cell := (item, str(row), str(column))) in self._printed:
                    yield cell, math.nan if pd.isna(ours) else ours

    def _beside(self, item: str, table: pd.DataFrame, shown: pd.DataFrame) -> table_markup.Beside:
        if not (self._beside_print and item.startswith(("table_", "text"))):
            return {}
        as_shown = dict(self._printed_cells(item, shown.apply(pd.to_numeric, errors="coerce")))
        beside = {}
        for cell, ours in self._printed_cells(item, table.head(len(shown))):
            number = self._printed[cell]
            looks_near = abs(as_shown[cell] - number.value) <= table_markup.APART * abs(
                number.value
            )
            beside[cell[1:]] = (number.text, not (looks_near or number.meets(ours)))
        return beside
