"""What copies of release 0.1's kanyakumari_estimators call."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from windlib import Fit, FitError, confidence_interval, fit, lieblein, plots
from windlib.goodness import ks
from windlib.papers.kanyakumari_estimators import layout
from windlib.uncertainty import standard_error


def weight_table() -> pd.DataFrame:
    return layout.weight_table({n: lieblein.weights(n) for n in range(2, 7)})


def variance_table() -> pd.DataFrame:
    return layout.variance_table({n: lieblein.variance_coefficients(n) for n in range(2, 7)})


def level_table(fits: Mapping[str, Fit], periods: Sequence[float]) -> pd.DataFrame:
    speeds, errors = {name: one.return_level(periods) for name, one in fits.items()}, {}
    for name, one in fits.items():
        with suppress(FitError):
            errors[name] = standard_error(one, periods)
    return layout.speed_table([*layout.PAPERS_MODELS, *fits], speeds, errors, periods)


def statistic_table(label: str, values: Mapping[str, float]) -> pd.DataFrame:
    return layout.statistic_table(label, layout.PAPERS_MODELS, values)


def p_of_printed_distance(seed: int) -> float:
    records = np.random.default_rng(seed).gumbel(100, 10, (10_000, 39))
    return float(np.mean(ks(fit(records, "gumbel", "least_squares"), "hosking") >= 0.176))


def curves(gusts: pd.Series, fits: Mapping[str, Fit], longest: float, label: str) -> Figure:
    return layout.curves(gusts, fits, longest=longest, label=label)


def limits(gusts: pd.Series, line: Fit, longest: float, label: str, seed: int) -> Figure:
    name, periods = "Gumbel MLS", plots.curve_periods(longest)
    figure = layout.curves(gusts, {name: line}, band=name, longest=longest, label=label, seed=seed)
    layout.add_limits(figure, periods, *confidence_interval(line, periods, "normal"))
    return figure
