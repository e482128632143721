"""The papers' errata.md files. `python -m windlib.papers.errata` joins them into docs/errata.md."""

import re
from pathlib import Path

from windlib._utils.catalogue import PAPERS, PAPERS_FOLDER
from windlib.papers.citation import citation

_OPENING = """\
<!-- Made by `python -m windlib.papers.errata` from windlib/papers/*/errata.md: edit those. -->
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


def section(paper: str) -> str:
    """A paper's errata.md."""
    return (PAPERS_FOLDER / paper / "errata.md").read_text(encoding="utf-8")


def titles(paper: str) -> list[str]:
    """The title of each of a paper's errata."""
    return re.findall(r"(?m)^### Erratum: (.+)$", section(paper))


def manual_page() -> str:
    """The text of docs/errata.md."""
    sections = [f"## {paper}\n\n{citation(paper)}\n\n{section(paper)}" for paper in PAPERS]
    return "\n".join([_OPENING, *sections])


if __name__ == "__main__":
    Path("docs/errata.md").write_text(manual_page(), encoding="utf-8", newline="\n")
