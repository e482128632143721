"""The paper's four models, and its design rule, on measured stations."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import pandas as pd

from tools.papers import by_d_index, corpus
from windlib.core.distributions import Array, gumbel_variate
from windlib.core.estimators import least_squares
from windlib.fitting import fit
from windlib.papers.kanyakumari_estimators.models import CHOSEN, DESIGN_RULE, MODELS


def _design_rule(
    stations: Mapping[str, pd.Series], station: str, years: Array, periods: Array
) -> Array:
    samples = stations[station].loc[years.ravel()].to_numpy().reshape(years.shape)
    line = fit(samples, *MODELS[CHOSEN])
    y = gumbel_variate(1 - 1 / periods)
    errors = least_squares.standard_error(line.expanded()["scale"], years.shape[1], y)
    return line.return_level(periods) + errors


def score(records: Path) -> pd.DataFrame:
    rule = partial(_design_rule, corpus.annual_maxima(records / "corpus"))
    models = {by_d_index.BASE: ("gumbel", "mle"), **MODELS, DESIGN_RULE: rule}
    blocks = [
        by_d_index.backtest_scores(records, models),
        by_d_index.d_index_scores(records, MODELS),
    ]
    return pd.concat(blocks, ignore_index=True)
