"""Which of a station's years are fitted. The others are scored.

Each scheme takes the number of years that the station has, and gives the positions of those to fit,
in time order, with a row for each split.
"""

import numpy as np
from numpy.random import Generator


def _random(length: int, years: int, splits: int, random: Generator) -> np.ndarray:
    shuffled = random.random((splits, length)).argsort(axis=1)
    return np.sort(shuffled[:, :years], axis=1)


def _consecutive(length: int, years: int, splits: int, random: Generator) -> np.ndarray:
    starts = random.integers(length - years, size=(splits, 1), endpoint=True)
    return starts + np.arange(years)


def _forward(length: int, years: int, splits: int, random: Generator) -> np.ndarray:
    return np.arange(years)[None]


SCHEMES = {"random": _random, "consecutive": _consecutive, "forward": _forward}
