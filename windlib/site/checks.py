"""What speaks against a station's design speeds: each cause once, and the gravest first."""

import calendar
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.wording import counted, listed
from windlib.core.arguments import as_generator
from windlib.fitting import Fit, fit
from windlib.goodness import calibrated_p_values
from windlib.records import block_table, homogeneity
from windlib.site import drift
from windlib.site.answer import TOO_LONG, model_name, years_of
from windlib.site.layout import SPREAD
from windlib.trend import Trend

APART = 20  # per cent between models, which is about 45% in wind load
_LEVEL = 0.05
_NO_BASIS = 0.02  # a storm with less chance than this discredits the whole record's model
_EVEN = 0.6  # the least that a calendar month may be covered, as a share of the best one
_STAGES = (20, 40, 60, 79)  # resamples, 199 in all
_PLAINLY_FITS = 0.25
_FOR_CYCLONES = (
    "Where tropical cyclones strike, try the predictive speed with shape_prior (0.1, 0.1). The "
    "evidence for it is thin: it did better at 20 stations, but not in another typhoon region."
)


def on_the_answer(
    model: Fit,
    sample: pd.Series,
    tables: dict[str, pd.DataFrame],
    *,
    maxima: pd.Series,
    trend: Trend | None,
    period: float,
    periods_were_asked: bool,
    seed: Any,
) -> list[str]:
    """The warnings on a model of a `sample`, which is the `maxima` or the storm peaks."""
    found = homogeneity.findings(maxima) if len(maxima) else {}
    cautions = tables["design_speeds"]["caution"]
    too_long = cautions.str.contains(TOO_LONG)

    storm = _joined([found.get("outstanding"), _outstanding_storm(model, sample)])
    misfit = _joined([*_flags(model), _misfit(model, seed)])
    short = found.get("short")
    # An uncertain tail shows in the table's other models, whatever its cause.
    tail = _joined([*_do_not_design(cautions[~too_long]), _disagreement(tables["models"], period)])
    if storm:
        advice = None if "shape_prior" in model.options else _FOR_CYCLONES
        storm, misfit, tail = _joined([storm, misfit, tail, advice]), "", ""
    elif misfit:
        misfit, tail = _joined([misfit, tail]), ""
    elif short:
        short, tail = _joined([short, tail]), ""

    change = found.get("change") and _joined([found["change"], drift.size(trend, maxima, period)])
    reach = ""
    if periods_were_asked and too_long.any():
        reach = _joined(_do_not_design(pd.Series(TOO_LONG, cautions.index[too_long])))
    if short:
        short, reach = _joined([short, reach]), ""
    in_order = [storm, found.get("gaps"), misfit, tail, change, short, reach, found.get("sorted")]
    return [words for words in in_order if words]


def _joined(sentences: Iterable[str | None]) -> str:
    return " ".join(filter(None, sentences))


def _flags(model: Fit) -> list[str]:
    return [f"{model_name(model)}: {flag}." for flag in model.flags]


def _do_not_design(cautions: pd.Series) -> list[str]:
    """A sentence for each kind of caution in some rows of the table of design speeds."""
    sentences = []
    for caution in filter(None, cautions.unique()):
        periods = ", ".join(f"{period:g}" for period in cautions.index[cautions == caution])
        sentences.append(
            f"Do not design on the speed for {periods} years from this record alone: {caution}."
        )
    return sentences


def _disagreement(levels: pd.DataFrame, period: float) -> str:
    spread = levels.at[SPREAD, f"{period:g}-year"]
    if not spread > APART:
        return ""
    return f"The models differ by {spread:.0f}% at {period:g} years: see their table."


def _misfit(model: Fit, seed: Any) -> str:
    """Anderson and Darling's test, on resamples in stages, as most records plainly pass it."""
    rng, as_far, fitted = as_generator(seed), 0, 0
    for resamples in _STAGES:
        found = calibrated_p_values(model, resamples=resamples, seed=rng)
        if np.isnan(found.anderson_darling):
            return ""
        kept = resamples - found.failed
        as_far, fitted = as_far + round(found.anderson_darling * (1 + kept)) - 1, fitted + kept
        p = (1 + as_far) / (1 + fitted)
        cannot_fail = 1 + as_far > _LEVEL * (1 + sum(_STAGES))
        if p > _PLAINLY_FITS or cannot_fail:
            return ""
    if p > _LEVEL:
        return ""
    values = "peaks" if model.is_of_peaks else "maxima"
    return (
        f"{model_name(model)} does not fit these {values} (Anderson-Darling p = {p:.3f}), so "
        "its intervals cannot be trusted: compare the other models."
    )


def _outstanding_storm(model: Fit, sample: pd.Series) -> str:
    """A highest value that the rest of the record hardly explains.

    A predictive distribution widens to take such a storm in, though not enough where hurricanes
    come. So the storm is judged by the single curve with a shape of 0.
    """
    if model.method == "predictive":
        law = "exponential" if model.is_of_peaks else "gumbel"
        about: dict[str, Any] = {"per_year": model.per_year, "threshold": model.threshold}
        model = fit(model.sample, law, "mle", **about)
    highest = model.sample.max()
    chance = 1 - model.cdf(highest) ** model.n
    if not chance < _LEVEL:
        return ""
    times = sample.index[sample == highest].astype(str)
    when = "" if sample.index.name == "number" else f" in {listed(times)}"
    verdict = ", and this record is no basis for design" if chance < _NO_BASIS else ""
    return (
        f"The record reached {highest:.1f} m/s{when}. Under {model.name}, the chance of that in "
        f"{counted(round(years_of(model)), 'year')} is only {chance:.1%}. If that storm was real, "
        f"the design speeds may be far too low{verdict}: hurricanes and thunderstorms need a "
        "model of their own (see seasons)."
    )


def uneven_seasons(record: pd.Series) -> list[str]:
    """Storms are counted over all the time that has values, as if any month were like another."""
    coverage = block_table(record, "month", screen=False)["coverage"]
    years = coverage.groupby(coverage.index.month).sum()
    thin = [calendar.month_abbr[month] for month in years.index[years < _EVEN * years.max()]]
    if not thin:
        return []
    return [
        f"The record covers {listed(thin)} far less than its other months. If storms come "
        "mostly then, the design speeds are too low: give whole years."
    ]
