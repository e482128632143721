"""The paper's comparison at the corpus's stations: fit 20 years of months, and judge the fits."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from tools.papers import corpus
from tools.papers.stored_scores import from_backtest
from windlib.backtest.trials import backtest
from windlib.core.distributions import Array
from windlib.fitting import fit
from windlib.papers import scores
from windlib.papers.monthly_maxima import models
from windlib.papers.monthly_maxima.measures import measures
from windlib.papers.monthly_maxima.score_names import BASE, FITTED_RMSE, RMSE, WINS, wins_on_fitted

YEARS = 20
LEAST_UNSEEN = 5  # years
SPLITS = 8

Months = dict[str, pd.DataFrame]  # by station: years down, months across


def score(records: Path) -> pd.DataFrame:
    found = corpus.monthly_maxima(records / "corpus")
    months = {code: table for code, table in found.items() if len(table) >= YEARS + LEAST_UNSEEN}
    climates = corpus.stations(records / "corpus")["climate"]
    return pd.concat([comparison(months), design_speeds(months, climates)])


def comparison(months: Months, splits: int = 2, seed: int = 0) -> pd.DataFrame:
    """How often each model is best, by each measure on its own years and by RMSE on the rest."""
    rng, seen, unseen = np.random.default_rng(seed), [], []
    for table in months.values():
        for _ in range(splits):
            shuffled = rng.permutation(table.to_numpy())
            seen.append(shuffled[:YEARS].ravel())
            unseen.append(shuffled[YEARS:].ravel())

    trials = []
    for model, law in models.LAWS.items():
        for (trial,), one in fit(np.array(seen), law, "mle").singles():
            row = measures(one.cdf(seen[trial])) | {
                "unseen": measures(one.cdf(unseen[trial]))["RMSE"]
            }
            trials.append({"model": model, "trial": trial, **row})
    by_trial = pd.DataFrame(trials).pivot(index="trial", columns="model")
    by_trial["R2"] *= -1  # so that the least is the best by every measure

    def wins(measure: str) -> pd.Series:
        return 100 * by_trial[measure].idxmin(axis="columns").value_counts(normalize=True)

    columns = {wins_on_fitted(measure): wins(measure) for measure in models.MEASURES}
    columns[FITTED_RMSE] = by_trial["RMSE"].median()
    columns |= {WINS: wins("unseen"), RMSE: by_trial["unseen"].median()}
    table = pd.DataFrame(columns, pd.Index(models.LAWS, name="model")).fillna(0)
    rows = table.reset_index().melt("model", var_name="measure")
    return rows.assign(group="all", stations=len(months))


def design_speeds(months: Months, climates: pd.Series) -> pd.DataFrame:
    """How often each model's 50-year return level is exceeded in years that it has not seen."""

    def levels(law: str, station: str, years: Array, periods: Array) -> Array:
        samples = months[station].loc[years.ravel()].to_numpy().reshape(len(years), -1)
        return fit(samples, law, "mle", per_year=12).return_level(periods)

    annual = {station: table.max(axis="columns") for station, table in months.items()}
    monthly = {model: partial(levels, law) for model, law in models.LAWS.items()}
    found = backtest(
        annual,
        {BASE: ("gumbel", "mle"), **monthly},
        years=YEARS,
        return_periods=[50],
        groups=climates,
        splits=SPLITS,
    )
    rows = from_backtest(found)
    return rows[rows["measure"] == scores.PERIOD]
