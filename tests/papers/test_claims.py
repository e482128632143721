"""The claims, the errata and the page that they open."""

import pandas as pd
import pytest

from tools.errata import manual_page
from windlib._utils.catalogue import PAPERS, PAPERS_FOLDER
from windlib.papers import counts, errata
from windlib.papers.citation import Citation
from windlib.papers.claims import Claim, claims, verdict
from windlib.papers.index import index_page
from windlib.papers.ledger import ledger, paper_sheet
from windlib.papers.status_markup import claims_table
from windlib.papers.terms import terms_of
from windlib.runs import markup

each = pytest.mark.parametrize("paper", PAPERS)


def test_each_paper_has_claims_with_two_verdicts_and_their_evidence():
    table = claims()
    assert list(table) == ["paper", "claim", "at_its_site", "elsewhere", "evidence"]
    assert table["paper"].value_counts().reindex(PAPERS).between(1, 3).all()
    for column in ("at_its_site", "elsewhere"):
        assert table[column].str.match(r"(Holds|Partly holds|Fails|Not tested)\. \S").all()
    assert table["evidence"].str.len().gt(10).all()
    assert not table.stack().str.contains(r"\b(?:nan|inf)\b").any()


def test_a_claims_text_is_escaped():
    html = claims_table([Claim("a < b", verdict(True, "<i>"), verdict(False, "No."), "x & y")])
    assert "a &lt; b" in html
    assert "<b>Holds.</b> &lt;i&gt;" in html


def test_only_the_terms_that_the_claims_use_are_defined():
    claim = Claim(
        "It wins by the D-index.", "Holds. Yes.", "Fails. Not in held-out years.", "Print."
    )
    assert list(terms_of([claim])) == ["Held-out years", "D-index"]


def test_the_index_defines_a_term_before_it_uses_it(tmp_path):
    page = index_page(ledger(), tmp_path, {}).decode()
    assert page.index("D-index") == page.index("D-index:</b>")


@each
def test_each_erratum_of_the_ledger_has_its_section(paper):
    named = {entry.erratum.title for entry in paper_sheet(paper).entries.values() if entry.erratum}
    assert named <= set(errata.titles(paper))
    headings = [line for line in errata.section(paper).splitlines() if line.startswith("#")]
    kinds = ("### Erratum: ", "### Caution: ", "### Transcription: ")
    assert all(heading.startswith(kinds) for heading in headings)


def test_the_manuals_errata_are_the_papers(root):
    page = (root / "docs" / "errata.md").read_text(encoding="utf-8")
    assert page == manual_page(), "run python -m tools.errata"


def test_the_shared_files_name_no_paper():
    for path in PAPERS_FOLDER.glob("*.py"):
        text = path.read_text(encoding="utf-8").lower()
        names = {*PAPERS, "kanyakumari", "delhi", "dhaka"}
        assert not [name for name in names if name in text]


def test_a_citation_gives_only_what_was_found():
    assert str(Citation("A and B", "Wind")) == "A and B. Wind."
    found = Citation("A", "Wind", journal="Gales", year=2012, doi="10.1/x")
    assert str(found) == "A. Wind. Gales, 2012, doi:10.1/x."


def test_the_headline_counts_evidence_and_errata_not_their_cells():
    kinds = [("reproduced", "recomputed"), ("reproduced", "restated"), ("predicted", "weak")]
    kinds += [("calibrated", ""), *[("erratum", "")] * 7]
    rows = pd.DataFrame(kinds, columns=["status", "evidence"]).assign(paper="monthly_maxima")
    assert counts.headline(rows) == (
        "Of 11 published numbers, we recompute 1, match 2 on weaker evidence, cannot check 1 and "
        "disagree with 7. We find 2 errata."
    )
    unchecked = rows[rows["status"] == "calibrated"].assign(paper="gev_aggregation")
    assert counts.headline(unchecked).endswith("we cannot check 1. We find no erratum.")


def test_the_index_opens_with_every_claim(tmp_path):
    page = index_page(ledger(), tmp_path, {PAPERS[0]: "It broke."}).decode()
    opening, _ = page.split(f'<h2 id="{PAPERS[0]}"')
    assert all(markup.text(claim) in opening for claim in claims()["claim"])
    assert page.count("This run failed") == 1
