"""The predictive fit at each true shape: how often its speed comes, and its interval covers."""

import warnings

import numpy as np

from benchmarks.tools import header, part, row
from benchmarks.worlds import World, coverage
from windlib.core.models import name_of
from windlib.errors import DataWarning

SHAPES = (-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3)
RECORDS = [
    ("10 annual maxima", 10, "gev"),
    ("20 annual maxima", 20, "gev"),
    ("50 annual maxima", 50, "gev"),
    ("5 years of storms", 5, "gpd"),
    ("20 years of storms", 20, "gpd"),
]


def realised_period(world: World, count: int, years: int, law: str, method: str) -> str:
    """The mean time between speeds above the "50-year" one, over all the records with a fit."""
    levels = np.hstack([batch.return_level(50) for batch in world.fits(count, years, law, method)])
    return f"{1 / np.nanmean(world.frequency(levels)):,.0f}"


def main(share: float) -> None:
    warnings.simplefilter("ignore", DataWarning)
    header("Record", *(f"{shape:g}" for shape in SHAPES))
    for label, years, law in RECORDS:
        worlds = [World(shape, storms=law == "gpd") for shape in SHAPES]
        fits = [world.fits(part(2000, share), years, law, "predictive") for world in worlds]
        row(label, *map(coverage, fits, (world.level(50) for world in worlds)))

    header("Record", "Fit", *(f"{shape:g}" for shape in SHAPES))
    count = part(20_000, share)
    for label, years, law in (RECORDS[1], RECORDS[3]):
        worlds = [World(shape, storms=law == "gpd") for shape in SHAPES]
        no_shape = "gumbel" if law == "gev" else "exponential"
        for model in [(law, "predictive"), (law, "mle"), (no_shape, "mle")]:
            periods = (realised_period(world, count, years, *model) for world in worlds)
            row(label, name_of(*model), *periods)
