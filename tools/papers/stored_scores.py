"""Computing a paper's rows of data/corpus_scores.csv, and storing them."""

from importlib import import_module
from pathlib import Path

import pandas as pd

from windlib._utils.catalogue import PAPERS
from windlib.papers.scores import COLUMNS, KEY, LOSS, NO_FIT, PATH, PERIOD, read_all


def from_backtest(found: pd.DataFrame) -> pd.DataFrame:
    """The 50-year rows of a `backtest` by groups, whose first model is Gumbel's, as scores."""
    at_50 = found.xs(50, level="return_period").reset_index()
    measures = {
        PERIOD: {"value": "realised_period", "low": "realised_low", "high": "realised_high"},
        LOSS: {"value": "relative_loss", "low": "relative_low", "high": "relative_high"},
        NO_FIT: {"value": "no_fit"},
    }
    at_50["no_fit"] *= 100
    blocks = []
    for measure, sources in measures.items():
        numbers = {column: at_50[source] for column, source in sources.items()}
        blocks.append(at_50[["model", "group", "stations"]].assign(measure=measure, **numbers))
    return pd.concat(blocks, ignore_index=True)


def compute(paper: str, records: Path) -> pd.DataFrame:
    """A paper's rows, scored afresh. `records` holds the folders corpus/ and records/."""
    rows = import_module(f"tools.papers.{paper}.scoring").score(records)
    if rows.duplicated(KEY).any():
        raise ValueError(f"{paper} gives two values for one model, group and measure.")
    return rows.assign(paper=paper).reindex(columns=COLUMNS).reset_index(drop=True)


def store(paper: str, rows: pd.DataFrame, path: Path = PATH) -> None:
    """Replace one paper's rows. A blank line parts the papers, so that their changes merge."""
    earlier = read_all(path)
    blocks = [rows if name == paper else earlier[earlier["paper"] == name] for name in PAPERS]
    texts = [
        block.to_csv(header=False, index=False, float_format="%.4g", lineterminator="\n")
        for block in blocks
    ]
    path.write_text(",".join(COLUMNS) + "\n" + "\n".join(texts), encoding="utf-8", newline="\n")
