"""The paper's fifteen models, its rule of choice and its imputation, on measured stations."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from tools.papers import by_d_index, corpus
from windlib.backtest.trials import BestOf
from windlib.core.distributions import Array
from windlib.fitting import fit
from windlib.papers.five_distributions.models import CHOSEN, MODELS

PICK, PREDICTIVE = "The D-index's pick", "Predictive GEV"
LEFT_OUT, IMPUTED = f"{CHOSEN}, 5 years lost", f"{CHOSEN}, 5 years imputed"
_LOST = 5  # of the 20, which is about Delhi's share


def _with_gaps(
    stations: Mapping[str, pd.Series], impute: bool, station: str, years: Array, periods: Array
) -> Array:
    """The chosen model's speeds when some years are lost, or set to the highest of the rest."""
    samples = stations[station].loc[years.ravel()].to_numpy().reshape(years.shape)
    kept = np.random.default_rng(0).permuted(samples, axis=1)[:, _LOST:]
    if impute:
        kept = np.hstack([kept, np.repeat(kept.max(axis=1, keepdims=True), _LOST, axis=1)])
    return fit(kept, *MODELS[CHOSEN]).return_level(periods)


def score(records: Path) -> pd.DataFrame:
    with_gaps = partial(_with_gaps, corpus.annual_maxima(records / "corpus"))
    models = {
        "EV1 MLM": MODELS["EV1 MLM"],  # the first is the base of the losses
        **MODELS,
        PICK: BestOf(list(MODELS.values()), by="d_index"),
        PREDICTIVE: ("gev", "predictive"),
        LEFT_OUT: partial(with_gaps, False),
        IMPUTED: partial(with_gaps, True),
    }
    blocks = [
        by_d_index.backtest_scores(records, models),
        by_d_index.d_index_scores(records, MODELS),
    ]
    return pd.concat(blocks, ignore_index=True)
