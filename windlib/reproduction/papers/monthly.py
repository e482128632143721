"""The tables and figures of the 0.1 notebook monthly_maxima."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from windlib.goodness import chi_square, ks, r_squared, rmse
from windlib.papers import reconstructed
from windlib.papers.ledger import paper_sheet
from windlib.papers.monthly_maxima import tables
from windlib.papers.monthly_maxima.drawing import curves, densities
from windlib.papers.monthly_maxima.models import LAWS, SITES
from windlib.papers.monthly_maxima.tables import Fits, printed_gev_table, summary_table
from windlib.reproduction.models import MONTHLY

__all__ = ["curves", "densities", "printed_gev_table", "summary_table"]
_KS = partial(ks, positions="cunnane")
MEASURES: dict = {"KS": _KS, "R2": r_squared, "chi-square": chi_square, "RMSE": rmse}
parameter_table = partial(tables.parameter_table, named=MONTHLY)
level_table = partial(tables.level_table, names=MONTHLY)


def ranking_spread() -> str:
    spreads = paper_sheet("monthly_maxima").spreads
    errors = {
        model: np.concatenate([spreads["table_2", model, f"{site} RMSE"] for site in SITES])
        for model in LAWS
    }
    wins = pd.DataFrame(errors).idxmin(axis="columns") == "GEV"
    return f"The GEV has the least RMSE in {wins.sum()} of {len(wins)} held-out series."


def papers_sites(series: int) -> dict[str, pd.Series]:
    return {site: reconstructed.load(site.lower())[series] for site in SITES}


def error_table(fits: Fits) -> pd.DataFrame:
    columns = {
        f"{site} {name}": {model: measure(one) for model, one in own.items()}
        for site, own in fits.items()
        for name, measure in MEASURES.items()
    }
    return pd.DataFrame(columns, pd.Index(MONTHLY, name="model"))


def cautions(fits: Fits) -> Iterator[tuple[str, str]]:
    for site, own in fits.items():
        for model, one in own.items():
            if (ratio := one.return_level(50) / one.sample.max()) > 2:
                yield f"The 50-year speed by {model} is {ratio:.1f} times the highest value.", site
