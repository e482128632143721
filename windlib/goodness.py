"""How well a fit follows its sample. Each statistic takes a batch too, with NaN for no fit."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from windlib.core.arguments import as_count, as_generator
from windlib.core.distributions import Array
from windlib.core.fitted import Fitted
from windlib.core.labels import keeps_labels
from windlib.core.positions import plotting_positions
from windlib.errors import InputError


@dataclass(frozen=True)
class PValues:
    """The p-values of two tests, and the number of simulated samples that had no fit."""

    ks: Any
    anderson_darling: Any
    failed: Any


@keeps_labels()
def ks(fit: Fitted, positions: str | None = None, *, signed: bool = False) -> Any:
    """The Kolmogorov-Smirnov distance: the greatest gap between empirical and fitted probability.

    Parameters
    ----------
    fit : Fit
        A `Fit`, to one sample or to a batch.
    positions : str, optional
        None for the true statistic, on both sides of each step. With the name of a plotting
        position P_i, it is max |P_i - F(x_(i))|.
    signed : bool
        Whether to drop the bars, and count only where the fit lies below the sample.

    Returns
    -------
    float or ndarray
    """
    return _ks(fit, _fitted(fit), positions, signed)


def _ks(fit: Fitted, fitted: Array, positions: str | None = None, signed: bool = False) -> Any:
    if positions is None:
        n = np.maximum(fit.n, 1)[..., None]
        over = np.arange(1, fitted.shape[-1] + 1) / n - fitted
        under = 1 / n - over
    else:
        over = plotting_positions(fit.n, positions) - fitted
        under = -over
    return np.fmax.reduce(over if signed else np.maximum(over, under), axis=-1, initial=np.nan)


def ks_critical(n: Any) -> Any:
    """1.36 / sqrt(n), the 5% point for a distribution that was *not* fitted to the same sample.

    Against a fitted distribution it almost never rejects: use `calibrated_p_values`.

    Parameters
    ----------
    n : int
        The number of values.

    Returns
    -------
    float or ndarray
    """
    if not np.all(np.asarray(n) >= 1):
        raise InputError(f"n must be the number of values, at least 1, not {n}.")
    return 1.36 / np.sqrt(n)


@keeps_labels()
def d_index(fit: Fitted, positions: str = "weibull") -> Any:
    """How far the six highest values x lie from the fit: sum |x - x*| / the mean of all values.

    Parameters
    ----------
    fit : Fit
        A `Fit`, to one sample or to a batch.
    positions : str
        The plotting position at which x* is the fitted quantile; i / (n + 1) by default.

    Returns
    -------
    float or ndarray
    """
    n = np.asarray(fit.n)[..., None]
    if n.ndim == 1 and fit.n < 6:
        raise InputError(f"The D-index needs at least 6 values, not {fit.n}.")
    x = _ordered(fit)
    miss = np.abs(x - fit.row_quantile(plotting_positions(fit.n, positions)))
    highest = np.arange(x.shape[-1]) >= n - 6
    return _total(fit, miss * highest) / np.where(n[..., 0] >= 6, _total(fit, x) / fit.n, np.nan)


@keeps_labels()
def r_squared(fit: Fitted, positions: str = "cunnane") -> Any:
    """S / (S + sum (P - F)^2), where S = sum (F - mean F)^2.

    Parameters
    ----------
    fit : Fit
        A `Fit`, which gives F for each value.
    positions : str
        The plotting position P of each value.

    Returns
    -------
    float or ndarray
    """
    fitted, squares = _squares(fit, positions)
    spread = _total(fit, (fitted - (_total(fit, fitted) / fit.n)[..., None]) ** 2)
    return spread / (spread + _total(fit, squares))


@np.errstate(divide="ignore", over="ignore")
@keeps_labels()
def chi_square(fit: Fitted, positions: str = "cunnane") -> Any:
    """sum (P - F)^2 / F: a distance, with no chi-square distribution.

    Parameters
    ----------
    fit : Fit
        A `Fit`, which gives F for each value.
    positions : str
        The plotting position P of each value.

    Returns
    -------
    float or ndarray
    """
    fitted, squares = _squares(fit, positions)
    return _total(fit, squares / fitted)


@keeps_labels()
def rmse(fit: Fitted, positions: str = "cunnane") -> Any:
    """sqrt(mean (P - F)^2).

    Parameters
    ----------
    fit : Fit
        A `Fit`, which gives F for each value.
    positions : str
        The plotting position P of each value.

    Returns
    -------
    float or ndarray
    """
    return np.sqrt(_total(fit, _squares(fit, positions)[1]) / fit.n)


@keeps_labels()
def anderson_darling(fit: Fitted) -> Any:
    """A^2 = -n - sum ((2i - 1) ln F + (2n + 1 - 2i) ln(1 - F)) / n; inf outside the support.

    Values equal to loc are left out where the distribution starts there by construction, as F is 0.

    Parameters
    ----------
    fit : Fit
        A `Fit`, to one sample or to a batch.

    Returns
    -------
    float or ndarray
    """
    return _anderson_darling(fit, _fitted(fit))


@np.errstate(divide="ignore", invalid="ignore")
def _anderson_darling(fit: Fitted, fitted: Array) -> Any:
    skipped = np.zeros((*np.shape(fit.n), 1), int)
    if fit.starts_at_loc:
        skipped = np.sum(fit.sample**fit.power == fit.expanded()["loc"], axis=-1, keepdims=True)
    i, n = np.arange(1, fitted.shape[-1] + 1) - skipped, np.asarray(fit.n)[..., None] - skipped
    terms = (2 * i - 1) * np.log(fitted) + (2 * n + 1 - 2 * i) * np.log1p(-fitted)
    return -n[..., 0] - _total(fit, np.where(i > 0, terms, 0)) / n[..., 0]


@keeps_labels()
def calibrated_p_values(fit: Fitted, *, resamples: int = 1000, seed: Any = 0) -> PValues:
    """How often a sample from the fitted distribution lies as far from its own fit as this one.

    This is Lilliefors's test by parametric bootstrap. Where the sample has ties, the simulated
    ones are rounded as coarsely, and both distances are taken with equal values spread over their
    rounding step. Those with no fit are counted in `failed` and left out; if they are the
    majority, the p-values are NaN.

    Parameters
    ----------
    fit : Fit
        A `Fit`, to one sample or to a batch.
    resamples : int
        How many samples to simulate.
    seed : int or Generator
        Of their random draws.

    Returns
    -------
    PValues
        With `ks`, `anderson_darling` and `failed`.
    """
    resamples, rng = as_count(resamples, "resamples", least=20), as_generator(seed)
    p, failed = np.full((2, *np.shape(fit.n)), np.nan), np.zeros(np.shape(fit.n), int)
    for index, single in fit.singles():
        one = _on_one_grid(single)
        samples = one.draw(rng, (resamples, one.n))
        step = _rounding_step(one.sample)
        refits = one.refit(_rounded_like(one, samples, step) if step else samples)
        kept = refits.converged
        failed[index] = resamples - kept.sum()
        if kept.mean() >= 0.5:
            observed, simulated = (_untied(f, step) if step else _fitted(f) for f in (one, refits))
            for row, statistic in enumerate((_ks, _anderson_darling)):
                as_far = statistic(refits, simulated)[kept] >= statistic(one, observed) - 1e-9
                p[(row, *index)] = (1 + as_far.sum()) / (1 + kept.sum())
    return PValues(p[0], p[1], failed[()])


def _on_one_grid(fit: Fitted) -> Fitted:
    """If part of the sample is rounded more coarsely than the rest, the fit to all rounded so.

    Archives change their unit or precision, and the clumps would otherwise pass for misfit.
    """
    x, (values, counts) = fit.sample, np.unique(fit.sample, return_counts=True)
    origin, fine = values[counts.argmax()], _rounding_step(x)
    steps = np.unique(np.abs(values[counts > 1] - origin))[:20]
    steps = steps[steps > 2.5 * fine]
    if fit.threshold is not None or not steps.size:
        return fit
    places = (x[x != origin] - origin) / steps[:, None]
    beyond_chance = np.mean(np.abs(places - places.round()) < 1e-3, axis=1) - fine / steps
    step = steps[beyond_chance.argmax()]
    if beyond_chance.max() < 0.2:
        return fit
    coarse = fit.refit([origin + step * np.round((x - origin) / step)])
    return next((one for _, one in coarse.singles()), fit)


def _rounding_step(x: Array) -> float:
    """The lower quartile of the gaps between distinct values; 0 if there are no ties."""
    gaps = np.diff(np.sort(x))
    return 0.0 if gaps.all() else float(np.quantile(gaps[gaps > 0], 0.25, method="lower"))


def _untied(fit: Fitted, step: float) -> Array:
    """The fitted probabilities, with each run of equal values spread evenly over its step.

    Left tied, a distance mostly measures the step, and the tests reject too seldom.
    """
    x = _ordered(fit)
    rank = np.arange(x.shape[-1])
    first = np.maximum.accumulate(rank * (np.diff(x, prepend=-np.inf) > 0), axis=-1)
    ends = np.where(np.diff(x, append=np.inf) > 0, rank, len(rank))
    last = np.minimum.accumulate(ends[..., ::-1], axis=-1)[..., ::-1]
    # A long rounded sample has few distinct values, and a predictive cdf is slow at each.
    distinct, places = np.unique(x, return_inverse=True)
    if len(distinct) < x.shape[-1]:
        at_distinct = (fit.row_cdf(distinct + half) for half in (-step / 2, step / 2))
        low, high = (np.take_along_axis(p, places.reshape(x.shape), axis=-1) for p in at_distinct)
    else:
        low, high = (fit.row_cdf(x + half) for half in (-step / 2, step / 2))
    return low + (high - low) * (rank - first + 0.5) / (last - first + 1)


def _rounded_like(fit: Fitted, samples: Array, step: float) -> Array:
    """Round to the sample's own grid, keeping above a threshold or a distribution's start at 0."""
    origin, least = np.quantile(fit.sample, 0.5, method="lower"), -np.inf
    if fit.threshold is not None:
        # Peaks are picked after rounding, so the lowest value that passes has a whole step.
        spare = np.ceil((fit.sample.min() - fit.threshold) / step - 0.01) - 1
        origin = least = fit.sample.min() - step * max(spare, 0)
        samples = samples + (least - step / 2 - fit.threshold)
    rounded = np.maximum(origin + step * np.round((samples - origin) / step), least)
    if "loc" in fit.params and fit.power == 1:
        return rounded
    return np.where(rounded < step / 99, fit.sample.min(), rounded)


def _ordered(fit: Fitted) -> Array:
    return np.sort(fit.sample, axis=-1)[..., : np.max(fit.n, initial=0)]


def _fitted(fit: Fitted) -> Array:
    return fit.row_cdf(_ordered(fit))


def _squares(fit: Fitted, positions: str) -> tuple[Array, Array]:
    fitted = _fitted(fit)
    return fitted, (plotting_positions(fit.n, positions) - fitted) ** 2


def _total(fit: Fitted, terms: Array) -> Any:
    return np.where(fit.converged, np.nansum(terms, axis=-1), np.nan)[()]
