"""The whole ledger. Each paper's folder tests its own checks, and test_sheet.py the rules."""

from pathlib import Path

import pandas as pd
import pytest

from windlib._utils.catalogue import PAPERS
from windlib.papers import counts
from windlib.papers.ledger import ledger

KEY = ["paper", "item", "row", "column"]


@pytest.fixture(scope="module")
def rows():
    return ledger()


@pytest.mark.parametrize("paper", PAPERS)
def test_each_rows_status_and_evidence_are_pinned(rows, paper):
    path = Path(__file__).parent / paper / "statuses.csv"  # pin.py writes it
    pinned = pd.read_csv(path, dtype=str, keep_default_na=False)
    ours = rows.loc[rows["paper"] == paper, [*KEY, "status", "evidence"]]
    assert ours.to_numpy().tolist() == pinned.to_numpy().tolist()


def test_the_ledger_has_its_columns_and_enough_that_reproduces(rows):
    assert list(rows) == [*KEY, "printed", "recomputed", "tolerance", "status", "note", "evidence"]
    assert not rows.duplicated(KEY).any()
    assert (rows["status"] == "reproduced").sum() >= 280
    assert (rows["status"] == "differs").sum() <= 15
    assert (rows["note"].str.len() > 10).all()


def test_a_status_follows_from_the_numbers_in_its_row(rows):
    miss = (rows["recomputed"] - rows["printed"].astype(float)).abs()
    within = miss <= 1.001 * rows["tolerance"]  # which is given to four digits
    outside = miss > 0.999 * rows["tolerance"]
    assert within[rows["status"].isin(["reproduced", "predicted"])].all()
    assert outside[rows["status"].isin(["differs", "suspected_transcription", "erratum"])].all()


def test_each_agreement_says_what_it_is_worth(rows):
    evidence = rows.groupby("status")["evidence"].agg(set).to_dict()
    assert evidence.pop("reproduced") == {"recomputed", "same_curve", "restated"}
    assert evidence.pop("predicted") == {"sharp", "weak"}
    assert set().union(*evidence.values()) == {""}
    sharp = rows[rows["evidence"] == "sharp"]
    assert (sharp["tolerance"] <= 0.1001 * sharp["printed"].astype(float).abs()).all()


def test_the_rank_that_an_erratum_gave_is_not_reproduced(rows):
    cell = ("five_distributions", "table_6", "GEV LMO", "Delhi rank")
    assert rows.set_index(KEY).at[cell, "status"] == "erratum"


def test_the_readme_gives_the_ledgers_counts(rows, root):
    readme = (root / "README.md").read_text(encoding="utf-8")
    assert counts.headline(rows) in " ".join(readme.split())
