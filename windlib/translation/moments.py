"""The four moments of each year of a record, and how well a cubic gives them back."""

import numpy as np
import pandas as pd

from windlib.core.arguments import as_count, as_generator
from windlib.errors import InputError
from windlib.translation.cubic import Cubic

MOMENTS = ["mean", "std", "skewness", "kurtosis"]
FEWEST_VALUES = 50
FEWEST_YEARS = 3


def yearly_moments(record: pd.Series) -> pd.DataFrame:
    """Mean, std, skewness and excess kurtosis of each calendar year: a row a year.

    The estimators are the usual bias-adjusted ones, and missing values are skipped.

    Parameters
    ----------
    record : Series
        Speeds indexed by time. It must hold whole years only, since part of a year has the moments
        of its season: see `windlib.records.whole_years`.

    Returns
    -------
    DataFrame
    """
    if not isinstance(record, pd.Series) or not isinstance(record.index, pd.DatetimeIndex):
        raise InputError("Yearly moments need a Series of speeds indexed by time, not maxima.")
    speeds = record.dropna()
    if speeds.empty or not np.isfinite(speeds).all():
        raise InputError("The record is empty or holds an infinite speed: check how it was read.")
    years = speeds.groupby(speeds.index.year.rename("year"))
    unusable = (years.size() < FEWEST_VALUES) | (years.max() == years.min())
    if unusable.any():
        raise InputError(
            f"The year {unusable.idxmax()} has fewer than {FEWEST_VALUES} speeds, or one speed "
            "throughout: give whole years of daily or more frequent values."
        )
    return years.agg(["mean", "std", "skew", pd.Series.kurt]).set_axis(MOMENTS, axis="columns")


def moment_parameters(moments: pd.DataFrame) -> pd.DataFrame:
    """The eight moment parameters: each yearly moment's mean (row "E") and spread (row "sd").

    Parameters
    ----------
    moments : DataFrame
        Three rows or more, as `yearly_moments` gives them.

    Returns
    -------
    DataFrame
    """
    if len(moments) < FEWEST_YEARS:
        raise InputError(
            f"The moment parameters need at least {FEWEST_YEARS} whole years and there are "
            f"{len(moments)}: give a longer record."
        )
    yearly = moments[MOMENTS]
    return pd.DataFrame({"E": yearly.mean(), "sd": yearly.std()}).T


def resultant_moments(
    given: pd.DataFrame, cubic: Cubic, *, values: int | None = None, seed: int | None = 0
) -> pd.DataFrame:
    """The testing flow of Figure 5: translate normal values, and take their four moments.

    Parameters
    ----------
    given : DataFrame
        A table with the columns mean, std, skewness and kurtosis.
    cubic : Cubic
        One cubic for each of its rows.
    values : int, optional
        How many normal values are drawn for each, as in the paper. None gives the limit of
        endlessly many, free of sampling error.
    seed : int, optional
        Of those draws.

    Returns
    -------
    DataFrame
    """
    if np.shape(cubic.b) != (len(given),):
        raise InputError("Give one cubic for each row of the given moments.")
    if values is None:
        of_y = np.array([np.zeros(len(given)), *cubic.moments()])
    else:
        as_count(values, "values", least=FEWEST_VALUES)
        rng = as_generator(seed)
        draws = (Cubic(*one)(rng.standard_normal(values)) for one in zip(*cubic, strict=True))
        of_y = np.transpose([_four_moments(pd.Series(y)) for y in draws])
    mean_of_y, std_of_y, skewness, kurtosis = of_y
    mean = given["mean"] + given["std"] * mean_of_y
    std = given["std"] * std_of_y
    return pd.DataFrame({"mean": mean, "std": std, "skewness": skewness, "kurtosis": kurtosis})


def _four_moments(values: pd.Series) -> list[float]:
    return [values.mean(), values.std(), values.skew(), values.kurt()]
