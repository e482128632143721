"""The paper's tables, in its own layout."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from windlib.core.distributions import LAWS
from windlib.fitting import Fit
from windlib.papers.ledger import paper_sheet
from windlib.papers.monthly_maxima import models
from windlib.papers.monthly_maxima.models import SITES

Fits = Mapping[str, Mapping[str, Fit]]  # by site, then by model


def summary_table(samples: Mapping[str, pd.Series]) -> pd.DataFrame:
    columns = {s: [len(x), x.mean(), x.std(), x.min(), x.max()] for s, x in samples.items()}
    rows = pd.Index(["months", "mean", "SD", "minimum", "maximum"], name="statistic")
    return pd.DataFrame(columns, rows, dtype=object)


def parameter_table(fits: Fits, named: Mapping[str, Sequence]) -> pd.DataFrame:
    """Table 1: a row for each parameter of each named model, blank where it has no fit."""
    rows: dict[str, dict[str, float]] = {}
    for name, (law, *_) in named.items():
        rows |= {f"{name} {row}": {} for row in models.ROWS.get(law, ())}
        for site, own in fits.items():
            if name in own:
                for row, value in models.as_rows(own[name].law, own[name].params).items():
                    rows.setdefault(f"{name} {row}", {})[site] = value
    index = pd.Index(rows, name="parameter")
    return pd.DataFrame(list(rows.values()), index, columns=list(fits), dtype=float)


def level_table(fits: Fits, periods: Sequence[float], names: Iterable[str]) -> pd.DataFrame:
    columns = {
        f"{site} {period:g}-year": {name: one.return_level(period) for name, one in own.items()}
        for site, own in fits.items()
        for period in periods
    }
    return pd.DataFrame(columns, pd.Index(names, name="model"))


def printed_gev_table() -> pd.DataFrame:
    """What the GEV of the paper's Table 1 implies, beside the highest speed in its text.

    Copies of the released notebooks call this. Today's works it out in a cell.
    """
    printed, rows = paper_sheet("monthly_maxima").value, {}
    for site in SITES:
        gev = models.printed_params(printed, "GEV", site)
        highest = printed("text", "maximum", site)
        rows[site] = {
            "50-year speed": LAWS["gev"].quantile(0.98 ** (1 / 12), **gev),
            "highest recorded": highest,
            "months in 402 expected above it": 402 * (1 - LAWS["gev"].cdf(highest, **gev)),
        }
    return pd.DataFrame(rows).T.rename_axis("site")
