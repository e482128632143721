"""What copies of release 0.1's five_distributions call."""

# ruff: noqa: F401
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from windlib import Fit, fit, is875
from windlib.core.distributions import LAWS
from windlib.core.estimators.lmoments import from_lmoments
from windlib.goodness import d_index
from windlib.papers import reconstructed
from windlib.papers.five_distributions import layout, models, sites
from windlib.papers.five_distributions.layout import exchange_table, labels, law_table, moment_table
from windlib.papers.five_distributions.sites import ZONES, imputation_from_print, papers_sites

Fits = Mapping[str, Mapping[str, Fit]]  # by site, then by model
zone_figure = layout.zone_figure


def ranked(table: pd.DataFrame) -> pd.DataFrame:
    return layout.with_ranks(table, table.rank(method="min"))


def imputation_spread() -> str:
    series = reconstructed.load("delhi_45", held_out=True)
    without, imputed = (
        fit(table.T.to_numpy(), "gev", "lmoments").return_level([50, 1000])
        for table in (series, series.fillna(series.max()))
    )
    least, most = np.percentile(100 * (imputed / without - 1), [0, 100], axis=0)
    return (
        f"Over 20 reconstructions, imputing moves the L-moment GEV's 50-year speed by "
        f"{least[0]:+.0f}% to {most[0]:+.0f}%, and its 1000-year speed by {least[1]:+.0f}% to "
        f"{most[1]:+.0f}%. So imputing lowers the very speed that the paper recommends for design."
    )


def curves(site: str, sample: pd.Series, fits: Any, longest: float, label: str, seed: int) -> Any:
    return layout.curves(site, sample, fits, longest=longest, label=label, seed=seed)


def statistic_table(fits: Fits, statistic: Callable[[Fit], float]) -> pd.DataFrame:
    values = {site: {m: statistic(one) for m, one in own.items()} for site, own in fits.items()}
    return layout.statistic_table(models.MODELS, values)


def imputation_table(observed: Mapping, used: Mapping) -> pd.DataFrame:
    speeds = {}
    for site in (site for site in used if len(used[site]) > len(observed[site])):
        for short, law in models.LAWS.items():
            fits = [fit([sample[site].to_numpy()], law, "lmoments") for sample in (observed, used)]
            speeds[f"{site}, {short} LMO"] = [one.return_level([50, 1000])[0] for one in fits]
    return layout.imputation_table(speeds)


def design_table(fits: Fits, zone: Any, settings: Mapping[str, Any]) -> pd.DataFrame:
    periods, factor = settings["return_periods"], settings["gust_factor"]
    zones, gusts = sites.zones_of(zone, fits), {}
    for site, own in fits.items():
        recorded = own["GEV LMO"].return_level(periods) if "GEV LMO" in own else np.nan
        gusts[site, "GEV LMO"] = factor * layout.TO_METRES * recorded
        if site in zones:
            k1 = is875.risk_factor(zones[site], periods).round(2)
            gusts[site, "IS 875"] = zones[site] * k1 * is875.terrain_factor(settings["terrain"])
    return layout.design_table(gusts, dict.fromkeys(fits, factor), periods)


def _simulate(short: str, trials: int, seed: int) -> tuple[Any, dict[str, Fit], pd.Series]:
    """The true 50- and 1000-year speeds, the fits to simulated records, and the D-index's picks."""
    law, truth = LAWS[models.LAWS[short]], from_lmoments(models.LAWS[short], 42, 4.7, 0.26)
    records = law.draw(np.random.default_rng(seed), (trials, 45), **truth)
    fits = {name: fit(records, *model) for name, model in models.MODELS.items()}
    picks = pd.DataFrame({name: d_index(one) for name, one in fits.items()}).idxmin(axis=1)
    return law.quantile([0.98, 0.999], **truth), fits, picks


def choice_table(trials: int, seed: int) -> pd.DataFrame:
    return layout.choice_table({law: _simulate(law, trials, seed)[2] for law in models.LAWS}, [])


def error_table(law: str, trials: int, seed: int) -> pd.DataFrame:
    true, fits, picks = _simulate(law, trials, seed)
    errors = {name: 100 * (one.return_level([50, 1000]) / true - 1) for name, one in fits.items()}
    errors["The D-index's pick"] = np.array([errors[name][row] for row, name in picks.items()])
    return layout.error_table(errors)


def summary(fits: Fits, indices: pd.DataFrame, periods: Sequence[float]) -> dict[str, Any]:
    return layout.summary(fits, indices, max(periods))
