"""Solving for 396 monthly maxima that give the paper's tables. They are not the airports' records.

A series starts as a seeded sample from one of the six published fits, taken in turn so that none is
favoured. Its least and highest values are the published ones. The gaps between its ordered values
are then stretched, by short steps, to lessen the sum of squared relative errors against the paper.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

import numpy as np
import pandas as pd
from scipy import optimize, special

from windlib.core import distributions as laws
from windlib.core.distributions import Array
from windlib.errors import FitError
from windlib.fitting import fit
from windlib.goodness import plotting_positions
from windlib.papers import reconstructed
from windlib.papers.monthly_maxima import models
from windlib.papers.monthly_maxima.models import MONTHS
from windlib.papers.printed import read_printed

SERIES = 20
DECIMALS = 4
STEPS = 250
NEAR = 1e-4  # a relative error at which the search stops
STUCK = 1e-3  # a sum of squared errors that shows a search to have ended in a local minimum

#: The rank at which a fit's KS distance must be reached, since anywhere else the same gap would
#: take another fit past its published distance. A search by small steps would not find these.
WIDEST_AT = {
    "Dhaka": {"LN": 208, "G": 223, "3-P G": 224, "3-P LN": 208},
    "Sylhet": {"LN": 202, "G": 202, "3-P G": 202, "3-P LN": 202},
}

#: From ordered values to relative errors, and their slopes (errors by values)
Misfit = Callable[[Array], tuple[Array, Array]]


def _slopes(function: Callable[[Array], Array], at: Array, step: float = 1e-5) -> Array:
    """A function's slope along each of its arguments, by central differences."""
    changes = step * np.eye(len(at))
    return np.array([function(at + d) - function(at - d) for d in changes]) / (2 * step)


class PrintedFit:
    """One fit at one site: its `column` of parameters in Table 1, and its `measures` in Table 2."""

    def __init__(self, model: str, site: str) -> None:
        printed = read_printed("monthly_maxima")
        self.model, self.law = model, models.LAWS[model]
        self.column = np.array([printed[c].value for c in models.parameter_cells(model, site)])
        self.measures = [printed["table_2", model, f"{site} {m}"].value for m in models.MEASURES]
        self.widest_at = WIDEST_AT[site].get(model)

    def cdf(self, x: Array, column: Array) -> Array:
        return laws.LAWS[self.law].cdf(x, **models.as_params(self.law, column))

    def log_density(self, x: Array, column: Array) -> Array:
        return laws.LAWS[self.law].logpdf(x, **models.as_params(self.law, column))

    def scores(self, x: Array, column: Array) -> Array:
        """Each value's share in the slope of ln L: a row for each parameter."""
        return _slopes(partial(self.log_density, x), column)

    def misfit(self, x: Array, with_measures: bool, step: float = 1e-4) -> tuple[Array, Array]:
        """The likelihood fit to x against Table 1 and, if asked, Table 2. See `Misfit`."""
        params = fit(x, self.law, "mle", per_year=12).params
        column = np.array(list(models.as_rows(self.law, params).values()))
        # The scores sum to zero at the fit, and must go on doing so as a value moves.
        curvature = _slopes(lambda moved: self.scores(x, moved).sum(axis=1), column, step)
        pull = (self.scores(x + step, column) - self.scores(x - step, column)) / (2 * step)
        column_slopes = -np.linalg.solve(curvature, pull)
        errors, slopes = column / self.column - 1, column_slopes / self.column[:, None]
        if not with_measures:
            return errors, slopes

        # A value changes its own fitted probability, and through the fit all the others.
        measure_errors, by_probability = self._measure_misfit(self.cdf(x, column))
        directly = by_probability * np.exp(self.log_density(x, column))
        through_fit = by_probability @ _slopes(partial(self.cdf, x), column).T @ column_slopes
        return np.r_[errors, measure_errors], np.vstack([slopes, directly + through_fit])

    def _measure_misfit(self, fitted: Array) -> tuple[Array, Array]:
        """The measures' relative errors, and their slopes along each fitted probability.

        KS gives an error for the widest gap, and one for each gap that is wider than the paper's.
        """
        ks, r2, chi_square, rmse = self.measures
        miss = fitted - plotting_positions(MONTHS, models.POSITIONS)
        centred = fitted - fitted.mean()
        squares, spread = miss @ miss, centred @ centred
        deciding = np.abs(miss) > ks
        deciding[self.widest_at - 1 if self.widest_at else np.abs(miss).argmax()] = True

        ours = [
            spread / (spread + squares),
            np.sum(miss**2 / fitted),
            np.sqrt(squares / MONTHS),
            *np.abs(miss[deciding]),
        ]
        slopes = [
            2 * (squares * centred - spread * miss) / (spread + squares) ** 2,
            2 * miss / fitted - (miss / fitted) ** 2,
            miss / np.sqrt(squares * MONTHS),
            *np.diag(np.sign(miss))[deciding],
        ]
        printed = np.array([r2, chi_square, rmse, *[ks] * deciding.sum()])
        return np.array(ours) / printed - 1, np.array(slopes) / printed[:, None]


def _start(fits: list[PrintedFit], ends: Array, seed: int) -> Array:
    """Ordered draws from the distribution nearest (in entropy) to one of `fits` that suits all.

    Draws from that fit itself would have to move so far that they would end in clumps.
    """
    source = fits[seed % len(fits)]
    edges = np.geomspace(ends[0], ends[1], 2001)
    log_mass = np.log(np.maximum(np.diff(source.cdf(edges, source.column)), 1e-300))

    def scores(x: Array) -> Array:  # a mean of 1 is an error of about 0.1% in a parameter
        return np.hstack([1e3 * one.column * one.scores(x, one.column).T for one in fits])

    free = MONTHS - len(ends)
    misfits = (free * scores(edges[1:]) + scores(ends).sum(axis=0)) / MONTHS

    def masses(tilt: Array) -> Array:
        return special.softmax(log_mass + misfits @ tilt)

    best = optimize.minimize(
        lambda tilt: special.logsumexp(log_mass + misfits @ tilt) + tilt @ tilt / 2,
        np.zeros(misfits.shape[1]),
        jac=lambda tilt: masses(tilt) @ misfits + tilt,
        hess=lambda tilt: np.cov(misfits.T, aweights=masses(tilt), ddof=0) + np.eye(len(tilt)),
        method="trust-exact",
    )
    shares = np.random.default_rng(seed).uniform(size=free)
    return np.sort(np.r_[ends, np.interp(shares, np.r_[0, np.cumsum(masses(best.x))], edges)])


def _stretch(x: Array, misfits: list[Misfit], steps: int) -> tuple[Array, float]:
    """Levenberg and Marquardt's method on the logarithms of the gaps: the values and their cost."""
    least, span = x[0], x[-1] - x[0]

    def state(log_gaps: Array) -> tuple[Array, Array, Array]:
        shares = special.softmax(log_gaps)
        places = np.r_[0, np.cumsum(shares)]
        values = least + span * places
        errors, slopes = map(np.concatenate, zip(*(each(values) for each in misfits), strict=True))
        # A wider gap raises all the values above it, and all shrink back to keep the highest.
        above = np.cumsum(slopes[:, :0:-1], axis=1)[:, ::-1]
        return values, errors, span * shares * (above - (slopes @ places)[:, None])

    log_gaps = np.log(np.diff(x))
    x, errors, slopes = state(log_gaps)
    damping = errors @ errors
    for _ in range(steps):
        if np.abs(errors).max() < NEAR:
            break
        damped = slopes @ slopes.T + damping * np.eye(len(errors))
        trial = log_gaps - slopes.T @ np.linalg.solve(damped, errors)
        try:
            moved = state(trial)
        except FitError:
            moved = None
        if moved and moved[1] @ moved[1] < errors @ errors:
            log_gaps, (x, errors, slopes), damping = trial, moved, damping / 2
        else:
            damping *= 3
    return x, float(errors @ errors)


def solve(site: str, seed: int, held_out: bool, steps: int = STEPS) -> tuple[Array, float]:
    """One series and its sum of squared relative errors. A `held_out` one never sees Table 2."""
    printed = read_printed("monthly_maxima")
    ends = np.array([printed["text", end, site].value for end in ("minimum", "maximum")])
    names = [model for model in models.LAWS if not (held_out and model == "G")]
    fits = [PrintedFit(model, site) for model in names]
    misfits: list[Misfit] = [partial(one.misfit, with_measures=not held_out) for one in fits]
    ordered, cost = _stretch(_start(fits, ends, seed), misfits, steps)
    return np.random.default_rng(seed).permutation(ordered).round(DECIMALS), cost


def _solutions(site: str, held_out: bool) -> Iterator[tuple[Array, float]]:
    """Series from one seed after another. A start that has no fit, or sticks, is passed over."""
    for seed in range(10 * SERIES):
        with suppress(FitError):
            values, cost = solve(site, seed, held_out)
            if cost < STUCK:
                yield values, cost


def store() -> None:
    """Solve and store both sets for both sites, with the nearest series first."""
    months = pd.period_range("1982-01", periods=MONTHS, freq="M")
    for site in models.SITES:
        for held_out in (True, False):
            solved = sorted(islice(_solutions(site, held_out), SERIES), key=lambda found: found[1])
            series = {number: values for number, (values, _) in enumerate(solved, start=1)}
            reconstructed.save(site.lower(), pd.DataFrame(series, months), held_out)
            print(f"{site}, {held_out=}: costs from {solved[0][1]:.2g} to {solved[-1][1]:.2g}")
