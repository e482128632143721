"""What a user should know before trusting a fit."""

from typing import Any

import numpy as np

from windlib.core.estimators import lieblein
from windlib.core.estimators.mle import EDGES
from windlib.core.fitted import Fitted
from windlib.core.predictive import Predictive

OUTSIDE = "the support excludes an observation"
TOO_HEAVY = "a tail far heavier than wind has (shape 0.5 or more): long return levels are absurd"
NO_MEAN = "a tail so heavy that the mean is infinite"
OVERRULED = "a tail far heavier than the shape prior: look for a false value or a second storm type"


def phrases(fit: Fitted) -> Any:
    """The flags of a fit without labels: a tuple of phrases for each sample."""
    return _as_phrases(_raised(fit), np.shape(fit.n))


def _raised(fit: Fitted) -> dict[str, Any]:
    """Each phrase that can apply to this kind of fit, and for which rows it does."""
    if fit.method == "ximis":  # its line is not tied to the threshold, so a low peak is no fault
        return {}
    tail = tail_shape(fit)
    of_tail = {TOO_HEAVY: (tail >= 0.5) & (tail < 1), NO_MEAN: tail >= 1}
    if isinstance(fit, Predictive):
        mean, sd = fit.shape_prior
        return of_tail | {OVERRULED: sd > 0 and fit.params["shape"] > mean + 3 * sd}

    raised = {OUTSIDE: np.isneginf(fit.log_likelihood)}
    if fit.starts_at_loc and fit.threshold is None:
        raised["on a boundary: loc is the least value"] = fit.converged
    raised |= of_tail
    if fit.method == "lieblein":
        ranked = fit.by_row(lambda part: lieblein.is_ranked(part.sample, fit.group_size))
        raised["the values are sorted: Lieblein's groups need time order"] = ranked == 1
    if fit.method == "mle" and fit.law in EDGES and "shape" not in fit.options:
        higher = fit.by_row(_is_higher_on_the_edge)
        raised["a local maximum: the likelihood is higher on a boundary"] = higher == 1
    return raised


def tail_shape(fit: Fitted) -> Any:
    """The GEV shape of the speed's tail, if it is heavy. From 0.5 the variance is infinite."""
    if fit.law == "frechet":
        return 1 / np.asarray(fit.params["shape"]) / fit.power
    return (
        np.asarray(fit.params["shape"]) / fit.power if fit.law in ("gev", "gpd") else np.zeros(())
    )


def _is_higher_on_the_edge(fit: Fitted) -> Any:
    powered = fit.sample**fit.power
    return EDGES[fit.law](powered, fit.params["loc"]) > fit.model_logpdf(powered).mean(axis=-1)


def _as_phrases(raised: dict[str, Any], batch: tuple[int, ...]) -> Any:
    """A tuple of phrases for each row. Rows with the same flags share one tuple."""
    combinations = np.empty(2 ** len(raised), object)
    for code in range(len(combinations)):
        combinations[code] = tuple(text for bit, text in enumerate(raised) if code >> bit & 1)
    codes = np.zeros(batch, int)
    for bit, on in enumerate(raised.values()):
        codes += 2**bit * on
    return combinations[codes]
