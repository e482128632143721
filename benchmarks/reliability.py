"""Likelihood fits against a multi-start search that shares no code with windlib.

Samples are wind-like: 15 to 80 GEV values (Pareto for the Pareto) of shape -0.4 to 0.5, and half
of them rounded to whole numbers. The reference runs Nelder-Mead on the textbook density from
several shapes. A run that ends on a limit of the search has found an edge, not a maximum.
"""

import sys
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize, special, stats

from benchmarks.tools import header, part, row
from windlib.core.distributions import Array
from windlib.errors import FitError
from windlib.fitting import fit

TOLERANCE = 1e-4  # in log-likelihood


class Model(NamedTuple):
    """A log-likelihood of free numbers, the last of which is a shape; and where to search."""

    log_likelihood: Callable[..., float]
    starts: Callable[[Array], list[list[float]]]
    shapes: tuple[float, float]
    samples: int


def _gev(x: Array, loc: float, log_scale: float, k: float) -> float:
    y = np.log1p(k * (x - loc) / np.exp(log_scale)) / k
    return -len(x) * log_scale - np.sum((1 + k) * y + np.exp(-y))


def _gev_starts(x: Array) -> list[list[float]]:
    loc = np.quantile(x, 0.37)
    return [
        [loc, np.log(max(0.78 * x.std(), 1.2 * np.max(-k * (x - loc)))), k]
        for k in (-0.8, -0.3, 0.05, 0.5, 1.5)
    ]


def _gpd(x: Array, log_scale: float, k: float) -> float:
    return -len(x) * log_scale - (1 + 1 / k) * np.log1p(k * (x - x.min()) / np.exp(log_scale)).sum()


def _weibull3(x: Array, log_gap: float, log_scale: float, log_k: float) -> float:
    z, k = (x - x.min() + np.exp(log_gap)) / np.exp(log_scale), np.exp(log_k)
    return np.sum(log_k - log_scale + (k - 1) * np.log(z) - z**k)


def _gamma3(x: Array, log_gap: float, log_scale: float, log_k: float) -> float:
    z, k = (x - x.min() + np.exp(log_gap)) / np.exp(log_scale), np.exp(log_k)
    return np.sum((k - 1) * np.log(z) - z - log_scale - special.gammaln(k))


def _lognormal3(x: Array, log_gap: float, centre: float, log_k: float) -> float:
    logs = np.log(x - x.min() + np.exp(log_gap))
    return -np.sum(
        ((logs - centre) / np.exp(log_k)) ** 2 / 2 + logs + log_k + np.log(2 * np.pi) / 2
    )


def _gengamma(x: Array, centre: float, log_spread: float, log_q: float) -> float:
    """In Prentice's (1974) parameters, in which a search does not crawl."""
    k, w = np.exp(-2 * log_q), np.exp(log_q - log_spread) * (np.log(x) - centre)
    constant = log_q - log_spread + k * np.log(k) - special.gammaln(k)
    return np.sum(constant + k * (w - np.exp(w)) - np.log(x))


def _shifted_starts(rest: Callable[[Array], list[float]]) -> Callable[[Array], list[list[float]]]:
    return lambda x: [
        [np.log(gap), *rest(x - x.min() + gap)] for gap in x.std() * np.array([0.01, 0.2, 1, 5])
    ]


MODELS = {
    "gev": Model(_gev, _gev_starts, (-1, 4), 10_000),
    "gpd": Model(
        _gpd,
        lambda x: [[np.log(max(x.std(), -1.2 * k * np.ptp(x))), k] for k in (-0.8, -0.3, 0.1, 1)],
        (-1, 4),
        2000,
    ),
    "weibull3": Model(
        _weibull3,
        _shifted_starts(lambda y: [np.log(y.mean()), np.log(1.1 + y.mean() / y.std())]),
        (0, 6),
        500,
    ),
    "gamma3": Model(
        _gamma3,
        _shifted_starts(lambda y: np.log([y.var() / y.mean(), 1 + y.mean() ** 2 / y.var()])),
        (0, 9),
        500,
    ),
    "lognormal3": Model(
        _lognormal3,
        _shifted_starts(lambda y: [np.log(y).mean(), np.log(np.log(y).std())]),
        (-5, 1.2),
        500,
    ),
    "gengamma": Model(
        _gengamma,
        lambda x: [[np.log(x).mean(), np.log(np.log(x).std()), q] for q in (-2, -0.7, 0.1, 1)],
        (-4, 2.5),
        500,
    ),
}


def reference(model: Model, x: Array) -> float:
    """The highest interior maximum that any start reaches, or -inf."""

    def cost(theta: Array) -> float:
        value = model.log_likelihood(x, *theta) if low < theta[-1] < high else np.nan
        return -value if np.isfinite(value) else 1e300

    def descend(start: Array) -> optimize.OptimizeResult:
        simplex = start + 0.05 * np.eye(len(start) + 1, len(start), -1)
        options = {"initial_simplex": simplex, "xatol": 1e-4, "fatol": 1e-7, "maxfev": 2000}
        return optimize.minimize(cost, start, method="Nelder-Mead", options=options)

    low, high = model.shapes
    for run in sorted((descend(np.array(s)) for s in model.starts(x)), key=lambda run: run.fun):
        again = descend(run.x)  # a run that stalled on a ridge moves on
        settled = again.success and np.abs(again.x - run.x).max() < 0.01
        if settled and low + 0.01 < again.x[-1] < high - 0.01 and np.abs(again.x).max() < 1e3:
            return -again.fun
    return -np.inf


def wind_like(law: str, seed: int) -> Array:
    rng = np.random.default_rng(seed)
    n, shape, scale = rng.integers(15, 81), rng.uniform(-0.4, 0.5), rng.uniform(2, 6)
    parent = (
        stats.genpareto(shape, 25, scale) if law == "gpd" else stats.genextreme(-shape, 25, scale)
    )
    x = parent.ppf(rng.random(n))
    return x.round() if seed % 2 else x


def outcome(law: str, x: Array) -> str:
    model = MODELS[law]
    best = reference(model, x)
    try:
        ours = fit(x, law, "mle").log_likelihood
    except FitError:
        return "neither" if np.isinf(best) else "refused"
    return "worse" if ours < best - TOLERANCE else "better" if ours > best + TOLERANCE else "same"


def main(share: float) -> None:
    warnings.simplefilter("ignore")  # the search steps outside the support
    columns = {
        "same": "Same maximum",
        "better": "windlib higher, or alone",
        "neither": "Neither finds one",
        "refused": "Only the reference does",
        "worse": "Silently worse",
    }
    header("Law", "Samples", *columns.values())
    for law, model in MODELS.items():
        seeds = range(part(model.samples, share))
        outcomes = [outcome(law, wind_like(law, seed)) for seed in seeds]
        row(law, f"{len(seeds):,}", *(f"{outcomes.count(key):,}" for key in columns))
        for seed in (seed for seed in seeds if outcomes[seed] in ("refused", "worse")):
            print(f"{outcomes[seed]}: wind_like({law!r}, {seed})", file=sys.stderr)

    samples = [wind_like("gev", seed) for seed in range(part(1000, share))]
    fits = [fit(x[None]) for x in samples]
    missed = [
        not one.log_likelihood[0] - 0.01 < stats.genextreme.logpdf(x, *theirs).sum()
        or not -4 < theirs[0] < 1
        for x, one in zip(samples, fits, strict=True)
        if one.converged[0]
        for theirs in [stats.genextreme.fit(x)]
    ]
    print(f"\n`genextreme.fit` misses the maximum on {sum(missed)} of {len(missed)} samples.")
