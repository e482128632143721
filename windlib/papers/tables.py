"""What the notebooks on maxima lay out alike. Nothing here fits or simulates."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from windlib.fitting import Fit
from windlib.goodness import PValues, ks, ks_critical
from windlib.runs.tables import by_period

IRISH_ANNUAL = (
    "measured (annual maxima: 12 Irish stations' daily means, 1961-1978; Lisbon, 1941-1970)"
)
DUTCH = "measured (annual maximum gusts at Dutch stations, 1971-2012)"
IRISH_MONTHLY = "measured (monthly maxima of 12 Irish stations' daily means, 1961-1978)"
TEST_DIGITS = {"KS": 3, "KS p": 3, "Anderson-Darling p": 3, "AIC": 1}


def level_table(
    fits: Mapping[str, Fit], names: Iterable[str], periods: Sequence[float]
) -> pd.DataFrame:
    """A column of return levels for each name. It is blank for a model with no fit."""
    levels = {name: fits[name].return_level(periods) if name in fits else np.nan for name in names}
    return by_period(levels, periods)


def parameter_table(fits: Mapping[str, Fit]) -> pd.DataFrame:
    """A row for each model: its distribution, its method and its parameters."""
    rows = {name: {"law": f.law, "method": f.method, **f.params} for name, f in fits.items()}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")


def test_table(fits: Mapping[str, Fit], p_values: Mapping[str, PValues]) -> pd.DataFrame:
    """The KS test against its tabled 5% point, beside p-values that allow for the fitting."""
    rows = {}
    for name, fit in fits.items():
        p = p_values[name]
        failed = [f"{p.failed} resamples had no fit"] if p.failed else []
        rows[name] = {
            "KS": ks(fit),
            "by 1.36/√N": "passes" if ks(fit) <= ks_critical(fit.n) else "fails",
            "KS p": p.ks,
            # Outside the support A^2 is infinite, and its p-value would read as a pass.
            "Anderson-Darling p": p.anderson_darling if np.isfinite(fit.aic) else np.nan,
            "AIC": fit.aic if fit.method == "mle" else np.nan,
            "note": "; ".join([*fit.flags, *failed]),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")


def tally(winners: pd.Series, entrants: Iterable[str] = ()) -> str:
    """How often each name occurs, the commonest first, and then the entrants that never won.

    >>> tally(pd.Series(["LN", "GEV", "GEV"]), ["W", "LN", "GEV"])
    'GEV 2, LN 1; none for W'
    """
    counts = winners.value_counts().sort_index().sort_values(ascending=False, kind="stable")
    wins = ", ".join(f"{name} {count}" for name, count in counts.items())
    losers = [str(name) for name in entrants if name not in counts]
    return f"{wins}; none for {', '.join(losers)}" if losers else wins
