"""The model behind a station's design speeds, and their table."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.caught import caught_warnings, sentences
from windlib._utils.wording import counted
from windlib.combining import Combination
from windlib.core.arguments import as_periods
from windlib.core.models import NoSuchModel
from windlib.core.samples import as_sample
from windlib.errors import FitError, InputError, warn
from windlib.fitting import Fit, fit
from windlib.records import storm_peaks
from windlib.records.screening import HIGHEST
from windlib.records.thresholds import USUAL, daily_quantiles, threshold_for_rate
from windlib.uncertainty import confidence_interval

SHORT = 10  # with fewer annual maxima, the answer comes from storm peaks if there are any
STORMS_A_YEAR = 4
REACH = 5  # return periods beyond this many times the record's length are flagged
TOO_LONG = f"over {REACH} times the record's length"


def model_name(model: Fit) -> str:
    return f"{model.name} on storm peaks" if model.is_of_peaks else model.name


def years_of(model: Fit) -> float:
    """The time that a model's sample stands for."""
    return model.n / model.per_year


def find_peaks(
    record: pd.Series,
    threshold: float | None,
    separation: str | timedelta,
    years: float | None,
    *,
    for_answer: bool,
) -> pd.Series | None:
    """The record's storm peaks. Maxima have none, which is an error only if some were asked for."""
    asked = threshold is not None or separation != "48h" or years is not None
    storms: dict[str, Any] = {"separation": separation, "years": years}
    try:
        if threshold is None and for_answer:
            threshold = threshold_for_rate(record, STORMS_A_YEAR, **storms)
        elif threshold is None:
            threshold = daily_quantiles(record, [USUAL]).item()
        return storm_peaks(record, threshold, **storms)
    except InputError:
        if asked:
            raise
        return None


def model_of_maxima(law: str | None, method: str | None, shape_prior: Any) -> dict[str, Any]:
    """`fit`'s arguments: the predictive GEV, unless `law` or `method` is given.

    The other of those two is then Gumbel or mle.
    """
    if law is None and method is None:
        law, method = "gev", "predictive"
    return {
        "law": "gumbel" if law is None else law,
        "method": "mle" if method is None else method,
        "shape_prior": shape_prior,
    }


def fit_maxima(maxima: pd.Series, model: Mapping[str, Any]) -> Fit:
    try:
        annual: Any = as_sample(maxima, per_year=1)  # per_year for `fit` itself would admit XIMIS
        return fit(annual, **model)
    except FitError as error:
        raise FitError(f"The record gives {_count(maxima)}. {error}") from None
    except NoSuchModel as error:
        raise InputError(
            f"{error} Here law and method are for annual maxima: the table of models has the "
            "fits to storm peaks."
        ) from None


def fit_peaks(peaks: pd.Series, maxima: pd.Series, shape_prior: Any) -> Fit:
    """A short record's answer. If its storms cannot give one, its annual maxima may."""
    try:
        return fit(peaks, "gpd", "predictive", shape_prior=shape_prior)
    except FitError as error:
        storms = counted(len(peaks), "storm")
        cause = f"The record has {storms} above {peaks.attrs['threshold']:.1f} m/s"
        try:
            model = fit_maxima(maxima, model_of_maxima(None, None, shape_prior))
        except FitError:
            raise FitError(
                f"{cause} and {_count(maxima)}, and neither can be fitted: give a "
                f"longer record, or another threshold. {error}"
            ) from None
        warn(f"{cause}, which cannot be fitted, so the answer rests on annual maxima. {error}")
        return model


def fit_listed(peaks: pd.Series, law: str | None, method: str | None, shape_prior: Any) -> Fit:
    """A list of storms has no annual maxima, so `law` and `method` are for its peaks."""
    usual_method = "predictive" if law is None else "mle"
    usual_law = "gumbel" if method == "ximis" else "gpd"
    return fit(peaks, law or usual_law, method or usual_method, shape_prior=shape_prior)


def _count(maxima: pd.Series) -> str:
    return counted(len(maxima), "annual maximum", "annual maxima")


def design_table(
    model: Fit,
    fits: Mapping[str, Fit | None],
    combination: Combination | None,
    periods: Sequence[float],
    seed: Any,
) -> pd.DataFrame:
    """The speeds with their 95% limits, those of the models that stand beside them, and cautions.

    `fits` holds the textbook's models by name, as `other_models.fit_all` gives them.
    """
    beside: dict[str, Fit | Combination | None] = {}
    if model.method == "predictive" or model.law != "gev":
        beside["GEV"] = fits["GEV by likelihood"]
    if model.method == "predictive":
        beside["Gumbel"] = fits["Gumbel by likelihood"]
    if combination is not None:
        beside["combined"] = combination

    columns = _speeds_and_limits(model, periods, seed)
    for name, other in beside.items():
        with caught_warnings() as caught:
            own = _speeds_and_limits(other, periods, seed)
        columns |= {f"{name} {key}": values for key, values in own.items()}
        for words in sentences(caught):  # which must not pass for warnings about the answer
            warn(f"On the {name} speeds beside the answer: {words}")
    columns["caution"] = _cautions(columns, periods, years_of(model))
    return pd.DataFrame(columns, pd.Index(periods, dtype=object, name="return period (years)"))


def _speeds_and_limits(
    model: Fit | Combination | None, periods: Sequence[float], seed: Any
) -> dict[str, Any]:
    if model is None:
        return dict.fromkeys(["speed", "low", "high"], np.nan)
    low, high = confidence_interval(model, periods, seed=seed)
    return {"speed": model.return_level(periods), "low": low, "high": high}


def _cautions(columns: Mapping[str, Any], periods: Sequence[float], years: float) -> list[str]:
    """For each return period, what speaks against designing on its speed."""
    high = columns["high"]
    signs = {
        TOO_LONG: np.array(periods) > REACH * years,
        "limit above any wind ever measured": high > HIGHEST,
        "the GEV lies above the interval": columns.get("GEV speed", high) > high,
    }
    return ["; ".join(words for words in signs if signs[words][row]) for row in range(len(high))]


def as_return_periods(given: Any) -> list[float]:
    """The user's return periods, with whole numbers as such so that they label rows neatly."""
    periods = [int(t) if t.is_integer() else t for t in as_periods(given).ravel().tolist()]
    if not periods or len(set(periods)) < len(periods):
        raise InputError(f"return_periods must be one or more different numbers, not {given!r}.")
    return periods
