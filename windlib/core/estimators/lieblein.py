"""Lieblein's estimator (Lieblein, 1954), with the weights of `windlib.lieblein`."""

from typing import Any

import numpy as np

from windlib.core.distributions import Array, Params
from windlib.lieblein import groups, variance_coefficients, weights


def gumbel(x: Array, group_size: int | None = None) -> Params:
    """loc = sum a_i x_(i) and scale = sum b_i x_(i) in each group, weighted by its size."""
    sizes = groups(x.shape[-1], group_size)
    parts = np.split(x, np.cumsum(sizes)[:-1], axis=-1)
    ordered = np.concatenate([np.sort(part, axis=-1) for part in parts], axis=-1)
    a, b = np.hstack([size / sum(sizes) * np.array(weights(size)) for size in sizes])
    least = x.min(axis=-1)
    above = ordered - least[..., None]
    varies = np.any([np.ptp(part, axis=-1) > 0 for part in parts], axis=0)
    return {"loc": least + above @ a, "scale": np.where(varies, above @ b, np.nan)}


def frechet(x: Array, group_size: int | None = None) -> Params:
    """The logarithm of a Frechet variable is Gumbel, with loc ln(scale) and scale 1 / shape."""
    logs = gumbel(np.log(x), group_size)
    return {"scale": np.exp(logs["loc"]), "shape": 1 / logs["scale"]}


def is_ranked(x: Array, group_size: int | None = None) -> Any:
    """Whether a sample of several groups comes sorted, which makes the scale far too small."""
    steps = np.diff(x, axis=-1)
    monotone = (steps >= 0).all(axis=-1) | (steps <= 0).all(axis=-1)
    return monotone & (len(groups(x.shape[-1], group_size)) > 1)


def standard_error(scale: Any, n: int, y: Any, *, group_size: int | None = None) -> Array:
    """Of the speed at reduced variate y: scale sqrt(sum over groups of (m/n)^2 (Ay^2 + By + C))."""
    shares = [(m / n) ** 2 * np.array(variance_coefficients(m)) for m in groups(n, group_size)]
    a, b, c = np.sum(shares, axis=0)
    return scale * np.sqrt(a * y**2 + b * y + c)
