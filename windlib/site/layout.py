"""Fits laid out as the site report's tables and sentences."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from windlib.core.distributions import Array
from windlib.core.models import name_of
from windlib.fitting import Fit
from windlib.uncertainty import confidence_interval

SPREAD = "Highest over lowest (%)"


def level_table(fits: Mapping[str, Fit | None], periods: Sequence[float]) -> pd.DataFrame:
    """The speeds by each model, and in the last row how far apart they are."""
    rows = {name: _levels(one, periods) for name, one in fits.items()}
    speeds = np.array(list(rows.values()))
    rows[SPREAD] = 100 * (np.fmax.reduce(speeds) / np.fmin.reduce(speeds) - 1)
    columns = [f"{period:g}-year" for period in periods]
    return pd.DataFrame(list(rows.values()), pd.Index(rows, name="model"), columns)


def _levels(model: Fit | None, periods: Sequence[float]) -> Array:
    """A model's speeds: blank with no fit, and for a period shorter than that between storms."""
    years, speeds = np.array(periods, dtype=float), np.full(len(periods), np.nan)
    if model is not None:
        # XIMIS counts the years that have a storm, and the other models count the storms.
        rate = -np.expm1(-model.per_year) if model.method == "ximis" else model.per_year
        reached = years * rate >= 1
        speeds[reached] = model.return_level(years[reached])
    return speeds


def ranking_table(compared: pd.DataFrame) -> pd.DataFrame:
    """A table of `comparison.compare` in the report's words, by D-index. No fit comes last."""
    names = {"ks": "KS", "d_index": "D-index", "aic": "AIC", "p_ks": "KS p"}
    table = compared.drop(columns=["rank", "p_anderson_darling"]).rename(columns=names)
    table["AIC"] = table["AIC"].where(table.index.get_level_values("method") == "mle")
    table.index = pd.Index([name_of(*pair) for pair in table.index], name="model")
    return table.sort_values("D-index", kind="stable")


def describe_storms(storms: Fit, period: float) -> str:
    """A Pareto fit to storm peaks in m/s, in words."""
    words = (
        f"{storms.n} storms pass {storms.threshold:.1f} m/s, or {storms.per_year:.1f} a year. "
        f"The Pareto scale is {storms.params['scale']:.2f} m/s and the shape "
        f"{storms.params['shape']:.3f}."
    )
    if period * storms.per_year < 1:
        return words
    low, high = confidence_interval(storms, period)
    speed = storms.return_level(period)
    return f"{words} The {period:g}-year speed is {speed:.1f} m/s (95%: {low:.1f} to {high:.1f})."
