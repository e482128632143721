"""Plotting positions: the probability given to each rank of a sample."""

from typing import Any

import numpy as np

from windlib.core.distributions import Array
from windlib.errors import InputError

#: (a, b) in (i - a) / (n + b)
FORMULAS = {
    "weibull": (0.0, 1.0),
    "hosking": (0.35, 0.0),
    "cunnane": (0.4, 0.2),
    "gringorten": (0.44, 0.12),
}


def as_formula(name: Any) -> str:
    if not isinstance(name, str) or name not in FORMULAS:
        raise InputError(f"There is no plotting position {name!r}: use {', '.join(FORMULAS)}.")
    return name


def plotting_positions(n: Any, formula: str = "weibull") -> Array:
    """The probability (i - a) / (n + b) given to the i-th least of n values.

    Parameters
    ----------
    n : int
        The number of values. An array of counts gives a row for each, padded with NaN.
    formula : str
        "weibull" (a = 0, b = 1), "hosking" (0.35, 0), "cunnane" (0.4, 0.2) or "gringorten" (0.44,
        0.12).

    Returns
    -------
    ndarray

    Examples
    --------
    >>> plotting_positions(4, "weibull").tolist()
    [0.2, 0.4, 0.6, 0.8]
    """
    a, b = FORMULAS[as_formula(formula)]
    n = np.asarray(n)
    if n.dtype.kind not in "iu" or (n < 0).any():
        raise InputError(f"n must be the number of values, not {n}.")
    rank, n = np.arange(1, n.max(initial=0) + 1), n[..., None]
    return np.where(rank <= n, rank - a, np.nan) / np.maximum(n + b, 1)
