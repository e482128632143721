"""index.html: each paper's claims, status bar, errata, figures and files."""

import re
from pathlib import Path
from urllib.parse import quote

import pandas as pd

from windlib._utils.catalogue import PAPERS
from windlib.papers import errata
from windlib.papers.citation import citation
from windlib.papers.claims import paper_claims
from windlib.papers.status_markup import claims_key, claims_table, status_bar, status_key
from windlib.runs import markup, pages, results


def _errata(paper: str) -> str:
    # The manual, to which the links lead, is not beside this page.
    unlinked = re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", errata.section(paper))
    return pages.markdown_html(unlinked.replace("### ", "#### "))


def _results(paper: str, folder: Path) -> str:
    manifest = results.read_manifest(folder / paper)
    if manifest is None:
        return markup.paragraph(f"No results here yet: run windlib reproduce {paper}.")

    def figure(name: str) -> str:
        path, caption = quote(f"{paper}/{name}"), markup.text(manifest["captions"][name])
        image = f'<img src="{path}" alt="{name}">'
        return f'<figure><a href="{path}">{image}</a><figcaption>{caption}</figcaption></figure>'

    tables = [pages.link(f"{paper}/{n}", n) for n in manifest["files"] if n.endswith(".csv")]
    figures = [figure(name) for name in manifest["files"] if name.endswith(".png")]
    return (
        f"<p><b>{pages.link(f'{paper}/{paper}.html', 'Read the notebook')}</b> "
        f"({pages.link(f'{paper}/{paper}.ipynb', 'ipynb')}). Tables: {', '.join(tables)}</p>"
        f'<div class="gallery">{"".join(figures)}</div>'
    )


def _claims(paper: str) -> str:
    cited = citation(paper)
    byline = " · ".join(part for part in (cited.authors, cited.source) if part)
    return (
        f"<h3>{markup.text(cited.title)}</h3>"
        f'<p>{markup.text(byline)} · <a href="#{paper}">notebook, errata and figures</a></p>'
        + claims_table(paper_claims(paper))
    )


def _section(paper: str, rows: pd.DataFrame, folder: Path, failure: str | None) -> str:
    stale = f"{failure} Any results below are from an earlier run."
    return (
        f'<h2 id="{paper}">{markup.text(citation(paper).title)}</h2><p><code>{paper}</code></p>'
        + (markup.paragraph(stale, "⚠ This run failed:") if failure else "")
        + status_bar(rows)
        + f"<details><summary>Errata and cautions</summary>{_errata(paper)}</details>"
        + _results(paper, folder)
    )


def index_page(ledger: pd.DataFrame, folder: Path, failures: dict[str, str]) -> bytes:
    """The page for the results in `folder`. `failures` says why each failed paper failed."""
    title = "Papers on extreme wind speed, reproduced"
    opening = (
        f"<h1>{title}</h1><p>None of the papers publishes its raw data. Series that we solved to "
        "match their tables are reconstructed, not observed, and no basis for design. "
        f"{pages.link('claims.csv')} lists the conclusions below. The ledger, "
        f"{pages.link('ledger.csv')}, accounts for each published number.</p>"
    )
    parts = [opening, status_bar(ledger), status_key(), "<h2>Which conclusions hold?</h2>"]
    parts.append(claims_key([claim for paper in PAPERS for claim in paper_claims(paper)]))
    parts += [_claims(paper) for paper in PAPERS]
    for paper in PAPERS:
        parts.append(_section(paper, ledger[ledger["paper"] == paper], folder, failures.get(paper)))
    return pages.page(title, "".join(parts))
