"""How often a 95% interval holds the true 50-year speed of a GEV (and of peaks, and months)."""

import warnings

import numpy as np

from benchmarks.tools import gev_samples, header, part, row
from benchmarks.worlds import World, coverage
from windlib.core.distributions import LAWS
from windlib.core.models import name_of
from windlib.errors import DataWarning
from windlib.fitting import Fit, fit

SHAPES = (-0.2, 0.0, 0.2)
BOUNDED, BOUNDED_STORMS, SQUARED = World(-0.1), World(-0.1, storms=True), World(squared=True)
#: Fits with options, each in a world where its distribution is true
WITH_OPTIONS: list[tuple[World, str, str, dict]] = [
    (BOUNDED, "gev", "mle", {"shape": -0.1}),
    (BOUNDED, "gev", "lmoments", {"shape": -0.1}),
    (BOUNDED_STORMS, "gpd", "mle", {"shape": -0.1}),
    (BOUNDED_STORMS, "gpd", "lmoments", {"shape": -0.1}),
    (World(), "gumbel", "regression", {}),
    (World(), "gumbel", "regression", {"positions": "gringorten"}),
    (World(), "gumbel", "least_squares", {"positions": "gringorten"}),
    (World(), "gumbel", "harris", {}),
    (SQUARED, "gumbel", "harris", {"power": 2}),
    (SQUARED, "gumbel", "mle", {"power": 2}),
    (SQUARED, "gev", "mle", {"power": 2}),
    (World(storms=True), "gumbel", "ximis", {}),
    (World(storms=True, squared=True), "gumbel", "ximis", {"power": 2}),
]


def covered(fits: Fit, shape: float, method: str | None) -> str:
    """Per cent of the samples that have a fit; in brackets, those whose interval lies too low."""
    parent = LAWS["gev" if fits.threshold is None else "gpd"]
    truth = parent.quantile(fits.probability(50), loc=25, scale=4, shape=shape)
    return coverage([fits], truth, method)


def main(share: float) -> None:
    warnings.simplefilter("ignore", DataWarning)
    for table in (gev_table, gumbel_table, other_fits_table, options_table):
        table(part(2000, share))


def gev_table(count: int) -> None:
    header("n", "Shape", "No fit, %", "Profile", "Bootstrap", "Normal", "L-moments, bootstrap")
    for n in (20, 40, 80):
        for seed, shape in enumerate(SHAPES, start=n):
            samples = gev_samples(count, n, shape, seed)
            fits = fit(samples, "gev", "mle")
            cells = [covered(fits, shape, method) for method in ("profile", "bootstrap", "normal")]
            cells.append(covered(fit(samples, "gev", "lmoments"), shape, None))
            row(n, shape, f"{100 * np.mean(~fits.converged):.1f}", *cells)


def gumbel_table(count: int) -> None:
    header("Gumbel by likelihood, profile: n", *(f"Shape {shape}" for shape in SHAPES))
    for n in (20, 40, 80):
        cells = [
            covered(fit(gev_samples(count, n, shape, seed), "gumbel"), shape, "profile")
            for seed, shape in enumerate(SHAPES, start=n)
        ]
        row(n, *cells)


def other_fits_table(count: int) -> None:
    header("Default interval, n = 40", *(f"Shape {shape}" for shape in SHAPES))
    for label, law, method, options in [
        ("GEV by moments", "gev", "moments", {}),
        ("GEV by least squares on the CDF", "gev", "cdf_least_squares", {}),
        ("GEV by likelihood, 12 values a year", "gev", "mle", {"per_year": 12}),
        ("Pareto by likelihood, 4 peaks a year", "gpd", "mle", {"per_year": 4, "threshold": 25}),
    ]:
        cells = []
        for seed, shape in enumerate(SHAPES):
            rng = np.random.default_rng(seed)
            samples = LAWS[law].draw(rng, (count, 40), loc=25, scale=4, shape=shape)
            cells.append(covered(fit(samples, law, method, **options), shape, None))
        row(label, *cells)


def options_table(count: int) -> None:
    header("Default interval", "10 years", "30 years")
    for world, law, method, options in WITH_OPTIONS:
        fits = [world.fits(count, years, law, method, **options) for years in (10, 30)]
        row(name_of(law, method, options), *(coverage(each, world.level(50)) for each in fits))
