"""Backing a law's parameters out of a few cells of a printed column of return levels."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from windlib.core.distributions import LAWS, Array


def levels(law: str, params: dict, periods: ArrayLike) -> Array:
    return LAWS[law].quantile(1 - 1 / np.asarray(periods, dtype=float), **params)


def through(law: str, periods: Sequence[float], speeds: Sequence[float]) -> dict[str, float]:
    """The law whose return levels are these speeds: one speed for each of its parameters."""
    names = LAWS[law].parameters
    params = {name: 0.0 if name == "loc" else 1.0 for name in names}

    def offsets(values: ArrayLike) -> Array:  # proportional to the scale, and free of loc
        values = np.asarray(values)
        return values[1:] - values[0] if "loc" in names else values

    def mismatch(shape: float) -> float:
        ours, theirs = offsets(levels(law, params | {"shape": shape}, periods)), offsets(speeds)
        return float(ours[1] / ours[0] - theirs[1] / theirs[0])

    if "shape" in names:
        params["shape"] = brentq(mismatch, *((-3, 2) if law in ("gev", "gpd") else (0.3, 50)))
    standard = levels(law, params, periods)
    params["scale"] = offsets(speeds)[-1] / offsets(standard)[-1]
    if "loc" in names:
        params["loc"] = speeds[0] - params["scale"] * standard[0]
    return params
