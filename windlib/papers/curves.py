"""The curve behind a published column of return levels: its parameters, and its tests of fit."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from windlib.core.distributions import LAWS, Array
from windlib.goodness import plotting_positions


def levels(law: str, params: dict, periods: ArrayLike) -> Array:
    return LAWS[law].quantile(1 - 1 / np.asarray(periods, dtype=float), **params)


def through(law: str, periods: Sequence[float], speeds: Sequence[float]) -> dict[str, float]:
    """The parameters that give these return levels: one speed for each parameter."""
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


def curve_tests(series: Array, law: str, params: dict, positions: str) -> tuple[Array, Array]:
    """Each series' KS distance on `positions`, and its D-index, against one given curve."""
    ordered, n = np.sort(series), series.shape[-1]
    gaps = plotting_positions(n, positions) - LAWS[law].cdf(ordered, **params)
    expected = LAWS[law].quantile(plotting_positions(n, "weibull")[-6:], **params)
    misses = np.abs(ordered[:, -6:] - expected).sum(axis=-1)
    return np.abs(gaps).max(axis=-1), misses / series.mean(axis=-1)
