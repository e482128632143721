"""The papers' errata.md files. `python -m tools.errata` joins them into docs/errata.md."""

import re

from windlib._utils.catalogue import PAPERS_FOLDER


def section(paper: str) -> str:
    """A paper's errata.md."""
    return (PAPERS_FOLDER / paper / "errata.md").read_text(encoding="utf-8")


def titles(paper: str) -> list[str]:
    """The title of each of a paper's errata."""
    return re.findall(r"(?m)^### Erratum: (.+)$", section(paper))
