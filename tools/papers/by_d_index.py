"""The comparison by D-index that both papers on Indian stations make, on the corpus."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from tools.papers import corpus
from tools.papers.stored_scores import from_backtest
from windlib.backtest.trials import backtest
from windlib.core.distributions import Array
from windlib.fitting import Fit, fit
from windlib.goodness import d_index, plotting_positions
from windlib.papers.by_d_index import PERIOD_1000, WINS, WINS_UNSEEN

YEARS = 20  # that are fitted at each station of the corpus
SPLITS = 10  # of each station, in the comparison by D-index
BASE = "Gumbel by likelihood"


def backtest_scores(records: Path, models: Mapping[str, Any]) -> pd.DataFrame:
    """How often each model's speeds were exceeded in the years that were held out."""
    found = backtest(corpus.annual_maxima(records / "corpus"), models, YEARS, [50, 1000])
    rows = from_backtest(pd.concat({"all": found}, names=["group"]))
    rare = found.xs(1000, level="return_period").reset_index()
    rare = rare.assign(group="all", measure=PERIOD_1000, value=rare["realised_period"])
    rare = rare[["model", "group", "measure", "value", "stations"]]
    return pd.concat([rows, rare], ignore_index=True)


def d_index_scores(records: Path, models: Mapping[str, Any]) -> pd.DataFrame:
    """How often each model has the least D-index, on 20 random years and on the others."""
    seen, unseen = _split(corpus.annual_maxima(records / "corpus"))
    fits = [fit(seen, *model) for model in models.values()]
    shares = {
        WINS: _share_least(np.array([d_index(one) for one in fits])),
        WINS_UNSEEN: _share_least(np.array([_unseen_d_index(one, unseen) for one in fits])),
    }
    table = 100 * pd.DataFrame(shares, pd.Index(models, name="model"))
    rows = table.reset_index().melt("model", var_name="measure")
    return rows.assign(group="all", stations=len(seen))


def _split(stations: Mapping[str, pd.Series]) -> tuple[Array, Array]:
    """The years to fit, in time order, and the others, padded with NaN: station, split, year."""
    random = np.random.default_rng(0)
    longest = max(map(len, stations.values()))
    seen = np.empty((len(stations), SPLITS, YEARS))
    unseen = np.full((len(stations), SPLITS, longest - YEARS), np.nan)
    for place, maxima in enumerate(stations.values()):
        shuffled = random.random((SPLITS, len(maxima))).argsort(axis=1)
        seen[place] = maxima.to_numpy()[np.sort(shuffled[:, :YEARS], axis=1)]
        unseen[place, :, : len(maxima) - YEARS] = maxima.to_numpy()[shuffled[:, YEARS:]]
    return seen, unseen


def _unseen_d_index(one: Fit, unseen: Array) -> Array:
    """The D-index of years that were not fitted; NaN where they are fewer than six."""
    count = np.sum(~np.isnan(unseen), axis=-1)
    ordered = np.sort(unseen)[..., : count.max()]
    misses = np.abs(ordered - one.row_quantile(plotting_positions(count, "weibull")))
    highest_six = np.maximum(count[..., None] - np.arange(1, 7), 0)
    total = np.take_along_axis(misses, highest_six, axis=-1).sum(axis=-1)
    return np.where(count >= 6, total / np.nanmean(unseen, axis=-1), np.nan)


def _share_least(marks: Array) -> Array:
    """How often each model, on the first axis, has the least mark. NaN never wins."""
    marks = marks.reshape(len(marks), -1)
    judged = marks[:, ~np.isnan(marks).all(axis=0)]
    return np.bincount(np.nanargmin(judged, axis=0), minlength=len(marks)) / judged.shape[1]
