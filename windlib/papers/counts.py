"""The ledger in a few numbers, with the strong evidence first."""

import pandas as pd

from windlib.papers import errata
from windlib.papers.ledger import EVIDENCE, STATUSES

#: The kinds of row, from the strongest evidence down. An agreement is known by its evidence.
KINDS = EVIDENCE | {
    status: meaning
    for status, meaning in STATUSES.items()
    if status not in ("reproduced", "predicted")
}


def by_kind(ledger: pd.DataFrame) -> pd.Series:
    """How many of the ledger's rows are of each kind."""
    kinds = ledger["evidence"].where(ledger["evidence"] != "", ledger["status"])
    return kinds.value_counts().reindex(list(KINDS), fill_value=0)


def errata_count(ledger: pd.DataFrame) -> int:
    """How many errata the ledger's papers have. Each counts once, however many cells show it."""
    return sum(len(errata.titles(paper)) for paper in ledger["paper"].unique())


def headline(ledger: pd.DataFrame) -> str:
    """The strong counts, then the weaker ones and the rest, and the number of errata."""
    count = by_kind(ledger)
    phrases = {
        "recompute {}": count["recomputed"],
        "predict {} sharply": count["sharp"],
        "match {} on weaker evidence": count[["same_curve", "restated", "weak"]].sum(),
        "cannot check {}": count[["calibrated", "needs_record"]].sum(),
        "disagree with {}": count[["differs", "suspected_transcription", "erratum"]].sum(),
    }
    *first, last = [phrase.format(number) for phrase, number in phrases.items() if number]
    done = f"{', '.join(first)} and {last}" if first else last
    faults = errata_count(ledger)
    found = f"{faults} errata" if faults > 1 else f"{faults or 'no'} erratum"
    return f"Of {len(ledger)} published numbers, we {done}. We find {found}."
