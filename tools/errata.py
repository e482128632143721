"""Join the papers' errata.md files into docs/errata.md."""

from pathlib import Path

from windlib._utils.catalogue import PAPERS
from windlib.papers.citation import citation
from windlib.papers.errata import section

PAGE = Path(__file__).parents[1] / "docs" / "errata.md"

_OPENING = """\
<!-- Made by `python -m tools.errata` from windlib/papers/*/errata.md: edit those. -->
# Errata

What is wrong in each paper, and what that does to its conclusions. We worked from machine
transcriptions without the figures, and from none of the authors' data. Each paper's notebook shows
the evidence, and `ledger.csv` has it cell by cell.

| Heading | Meaning |
|---|---|
| Erratum | The paper contradicts itself or mathematics. It counts once, in however many cells. |
| Caution | What the paper says may be right, but could mislead. |
| Transcription | The fault may lie in our copy of the paper. |
"""


def manual_page() -> str:
    """The text of docs/errata.md."""
    sections = [f"## {paper}\n\n{citation(paper)}\n\n{section(paper)}" for paper in PAPERS]
    return "\n".join([_OPENING, *sections])


if __name__ == "__main__":
    PAGE.write_text(manual_page(), encoding="utf-8", newline="\n")
