"""Who wrote a paper and where it appeared, from the citation.toml in its folder."""

import tomllib
from dataclasses import dataclass

from windlib._utils.catalogue import PAPERS_FOLDER


@dataclass(frozen=True)
class Citation:
    """A reference. What we could not find is left empty."""

    authors: str
    title: str
    journal: str = ""
    volume: str = ""
    pages: str = ""
    year: int | None = None
    doi: str = ""

    @property
    def source(self) -> str:
        """Where the paper appeared, as far as we know it."""
        doi = f"doi:{self.doi}" if self.doi else ""
        parts = [self.journal, self.volume, self.pages, self.year, doi]
        return ", ".join(str(part) for part in parts if part)

    def __str__(self) -> str:
        return " ".join(f"{part}." for part in (self.authors, self.title, self.source) if part)


def citation(paper: str) -> Citation:
    text = (PAPERS_FOLDER / paper / "citation.toml").read_text(encoding="utf-8")
    return Citation(**tomllib.loads(text))
