"""How the papers' methods score on measured stations, as stored in data/corpus_scores.csv.

The corpus does not ship with the project, so the notebooks show these stored scores.
`python -m tools.score_corpus` computes them again.
"""

from pathlib import Path

import pandas as pd

from windlib._utils.catalogue import DATA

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


def read_all(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=dict.fromkeys(KEY, str), encoding="utf-8")


def stored(paper: str, path: Path = PATH) -> Scores:
    rows = read_all(path)
    return Scores(rows[rows["paper"] == paper].reset_index(drop=True))
