"""The papers' contests on the records that ship with the project. Today's notebooks hold them."""

from collections.abc import Mapping

import pandas as pd

from windlib import block_maxima, datasets, fit
from windlib.goodness import d_index
from windlib.papers import by_d_index
from windlib.papers.tables import IRISH_ANNUAL as ANNUAL
from windlib.papers.tables import IRISH_MONTHLY as MONTHLY
from windlib.papers.tables import tally
from windlib.reproduction.papers.ireland_and_lisbon import shipped_maxima
from windlib.reproduction.papers.monthly import MEASURES

__all__ = ["ANNUAL", "MONTHLY", "tally"]


def d_index_contest(models: Mapping, favourite: str) -> pd.DataFrame:
    maxima = shipped_maxima()
    fits = {name: fit(maxima, *pair) for name, pair in models.items()}
    indices = pd.DataFrame({name: d_index(one) for name, one in fits.items()})
    speeds = pd.DataFrame({name: one.return_level(50) for name, one in fits.items()})
    return by_d_index.winner_table(maxima, indices.rank(axis=1, method="min"), speeds, favourite)


def monthly_contest(models: Mapping) -> pd.DataFrame:
    monthly = datasets.irish_daily().apply(block_maxima, block="month")
    annual = shipped_maxima()[monthly.columns]
    fits = {name: fit(monthly, *pair) for name, pair in models.items()}
    table = pd.DataFrame(index=monthly.columns.rename("station"))
    for name, measure in MEASURES.items():
        errors = pd.DataFrame({model: measure(one) for model, one in fits.items()})
        table[name] = errors.idxmax(axis=1) if name == "R2" else errors.idxmin(axis=1)
    table["50-year, monthly GEV"] = fit(monthly, "gev", "mle").return_level(50)
    table["50-year, annual Gumbel"] = fit(annual, "gumbel").return_level(50)
    return table.assign(highest=annual.max())
