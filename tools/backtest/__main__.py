"""Backtest every method on the corpus, and write data/backtest.csv and docs/backtest.png."""

import argparse
from pathlib import Path

import pandas as pd

from tools.backtest import comparisons, picture
from windlib.errors import InputError

ROOT = Path(__file__).parents[2]
SCORES, PICTURE = ROOT / "data" / "backtest.csv", ROOT / "docs" / "backtest.png"

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m tools.backtest", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the corpus's folder; see data/README.md")
    folder = parser.parse_args().corpus
    tables = []
    for series, (load, trials) in comparisons.COMPARISONS.items():
        try:
            maxima, models = load(folder)
        except InputError as error:
            parser.error(str(error))
        for years, scheme in trials:
            print(f"{len(models)} models on {years} years of {series} maxima, {scheme}", flush=True)
            scores = comparisons.score(folder, maxima, models, years, scheme)
            names = ["series", "years", "scheme"]
            tables.append(pd.concat({(series, years, scheme): scores}, names=names))
    pd.concat(tables).to_csv(SCORES, float_format="%.4g", lineterminator="\n")
    picture.draw(pd.read_csv(SCORES, index_col=list(range(6)))).savefig(PICTURE, dpi=170)
