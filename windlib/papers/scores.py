"""How the papers' methods score on measured stations, as stored in data/corpus_scores.csv.

The corpus does not ship with the project, so the notebooks show these stored scores.
data/score_corpus.py computes them again.
"""

from importlib import import_module
from pathlib import Path

import pandas as pd

from windlib._utils.catalogue import DATA, PAPERS

PATH = DATA / "corpus_scores.csv"
BASIS = "measured (stored scores; data/README.md credits the records)"
KEY = ["model", "group", "measure"]
COLUMNS = ["paper", *KEY, "value", "low", "high", "stations"]

PERIOD = "50-year speed came every (years)"
LOSS = "loss against Gumbel"
NO_FIT = "no fit (%)"


class Scores:
    """One paper's scores: a value for each model, group of stations and measure."""

    def __init__(self, rows: pd.DataFrame) -> None:
        self.rows = rows
        self._keyed = rows.set_index(KEY)

    def value(self, model: str, measure: str, group: str = "all") -> float:
        return float(self._keyed.at[(model, group, measure), "value"])

    def interval(self, model: str, measure: str, group: str = "all") -> tuple[float, float]:
        """The 95% limits of a value, from resampling whole years."""
        row = self._keyed.loc[model, group, measure]
        return float(row["low"]), float(row["high"])

    def stations(self, model: str, measure: str, group: str = "all") -> int:
        """How many stations a value rests on."""
        return int(self._keyed.at[(model, group, measure), "stations"])

    def table(self, group: str = "all") -> pd.DataFrame:
        """A row for each model and a column for each measure."""
        return _spread(self.rows[self.rows["group"] == group], "measure")

    def by_group(self, measure: str) -> pd.DataFrame:
        """A row for each model and a column for each group."""
        return _spread(self.rows[self.rows["measure"] == measure], "group")


def _spread(rows: pd.DataFrame, across: str) -> pd.DataFrame:
    table = rows.pivot(index="model", columns=across, values="value")
    in_order = table.loc[rows["model"].unique(), rows[across].unique()]
    return in_order.rename_axis(columns=None)


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=dict.fromkeys(KEY, str), encoding="utf-8")


def stored(paper: str, path: Path = PATH) -> Scores:
    rows = _read(path)
    return Scores(rows[rows["paper"] == paper].reset_index(drop=True))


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
    rows = import_module(f"windlib.papers.{paper}.scoring").score(records)
    if rows.duplicated(KEY).any():
        raise ValueError(f"{paper} gives two values for one model, group and measure.")
    return rows.assign(paper=paper).reindex(columns=COLUMNS).reset_index(drop=True)


def store(paper: str, rows: pd.DataFrame, path: Path = PATH) -> None:
    """Replace one paper's rows. A blank line parts the papers, so that their changes merge."""
    earlier = _read(path)
    blocks = [rows if name == paper else earlier[earlier["paper"] == name] for name in PAPERS]
    texts = [
        block.to_csv(header=False, index=False, float_format="%.4g", lineterminator="\n")
        for block in blocks
    ]
    path.write_text(",".join(COLUMNS) + "\n" + "\n".join(texts), encoding="utf-8", newline="\n")
