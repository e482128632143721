"""Signs that a station's model, or its extrapolation, is not credible."""

import calendar
from collections.abc import Iterator
from typing import Any

import pandas as pd

from windlib._utils.wording import listed
from windlib.fitting import Fit, fit
from windlib.goodness import calibrated_p_values
from windlib.records import block_table
from windlib.site.answer import model_name, years_of

_LEVEL = 0.05
_NO_BASIS = 0.02  # a storm with less chance than this discredits the whole record's model
_EVEN = 0.6  # the least that a calendar month may be covered, as a share of the best one
_RESAMPLES = 199
_FIRST_RESAMPLES, _PLAINLY_FITS = 20, 0.25
_FOR_CYCLONES = (
    "Where tropical cyclones strike, try the predictive speed with shape_prior (0.1, 0.1). The "
    "evidence for it is thin: it did better at 20 stations, but not in another typhoon region."
)


def model_warnings(model: Fit, design: pd.DataFrame, seed: Any) -> Iterator[str]:
    """A sentence for each."""
    for flag in model.flags:
        yield f"{model_name(model)}: {flag}."
    yield from _misfit(model, seed)
    yield from _outstanding_storm(model)
    cautions = design["caution"].to_dict()
    for caution in filter(None, dict.fromkeys(cautions.values())):
        periods = ", ".join(f"{period:g}" for period in cautions if cautions[period] == caution)
        yield f"Do not design on the speed for {periods} years from this record alone: {caution}."


def _misfit(model: Fit, seed: Any) -> Iterator[str]:
    """Anderson and Darling's test. Most records pass so plainly that a few resamples show it."""
    for resamples in (_FIRST_RESAMPLES, _RESAMPLES):
        p = calibrated_p_values(model, resamples=resamples, seed=seed).anderson_darling
        if p > _PLAINLY_FITS:
            return
    if p <= _LEVEL:
        values = "peaks" if model.is_of_peaks else "maxima"
        yield (
            f"{model_name(model)} does not fit these {values} (Anderson-Darling p = {p:.3f}), so "
            "its intervals cannot be trusted: compare the other models."
        )


def _outstanding_storm(model: Fit) -> Iterator[str]:
    """A highest value that the rest of the record hardly explains.

    A predictive distribution widens to take such a storm in, though not enough where hurricanes
    come. So the storm is judged by the single curve with a shape of 0.
    """
    advice = "" if "shape_prior" in model.options else f" {_FOR_CYCLONES}"
    if model.method == "predictive":
        law = "exponential" if model.is_of_peaks else "gumbel"
        about: dict[str, Any] = {"per_year": model.per_year, "threshold": model.threshold}
        model = fit(model.sample, law, "mle", **about)
    highest = model.sample.max()
    chance = 1 - model.cdf(highest) ** model.n
    if chance < _LEVEL:
        verdict = ", and this record is no basis for design" if chance < _NO_BASIS else ""
        yield (
            f"Under {model.name}, {years_of(model):.0f} years reach {highest:.1f} m/s, as this "
            f"record did, with a chance of only {chance:.1%}. If that storm was real, the design "
            f"speeds may be far too low{verdict}: hurricanes and thunderstorms need a model of "
            f"their own (see seasons).{advice}"
        )


def uneven_seasons(record: pd.Series) -> Iterator[str]:
    """Storms are counted over all the time that has values, as if any month were like another."""
    coverage = block_table(record, "month", screen=False)["coverage"]
    years = coverage.groupby(coverage.index.month).sum()
    if years.min() < _EVEN * years.max():
        thin = (calendar.month_abbr[month] for month in years.index[years < _EVEN * years.max()])
        yield (
            f"The record covers {listed(thin)} far less than its other months. If storms come "
            "mostly then, the design speeds are too low: give whole years."
        )
