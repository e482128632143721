"""Each paper's conclusions, and whether they hold at its own site and at other stations."""

from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np
import pandas as pd

from windlib._utils.catalogue import PAPERS
from windlib.papers import scores
from windlib.papers.ledger import paper_sheet

HOLDS, PARTLY, FAILS, UNTESTED = "Holds", "Partly holds", "Fails", "Not tested"


class Claim(NamedTuple):
    """A conclusion in our words, two verdicts on it, and what those rest on."""

    claim: str
    at_its_site: str
    elsewhere: str
    evidence: str


def verdict(outcome: bool | np.bool_ | str, reason: str) -> str:
    """A verdict and its reason. `outcome` is a truth value, or one of the four words above.

    >>> verdict(0.40 < 0.27, "The Pareto distribution has the lower D-index.")
    'Fails. The Pareto distribution has the lower D-index.'
    """
    if not isinstance(outcome, str):
        outcome = HOLDS if outcome else FAILS
    return f"{outcome}. {reason}"


def paper_claims(paper: str) -> list[Claim]:
    if find_spec(f"windlib.papers.{paper}.claims") is None:
        return []
    module = import_module(f"windlib.papers.{paper}.claims")
    return module.claims(paper_sheet(paper), scores.stored(paper))


def claims(papers: Sequence[str] = PAPERS) -> pd.DataFrame:
    """The rows of claims.csv: paper, claim, at_its_site, elsewhere and evidence."""
    rows = [(paper, *claim) for paper in papers for claim in paper_claims(paper)]
    return pd.DataFrame(rows, columns=["paper", *Claim._fields])
