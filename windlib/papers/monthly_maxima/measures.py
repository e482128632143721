"""The four measures of fit as the paper's Table 2 has them: equal speeds share their mean rank.

`windlib.goodness` gives equal speeds successive ranks, as the paper's text does.
"""

import numpy as np
import pandas as pd

from windlib.core.distributions import Array


def position(rank: Array | float, n: int) -> Array:
    """Cunnane's plotting position, for a rank that need not be whole."""
    return (np.asarray(rank) - 0.4) / (n + 0.2)


def measures(fitted: Array) -> dict[str, Array]:
    """Each measure of samples whose fitted probabilities lie along the last axis, in any order."""
    n = fitted.shape[-1]
    ranks = pd.DataFrame(fitted.reshape(-1, n)).rank(axis=1).to_numpy().reshape(fitted.shape)
    miss = position(ranks, n) - fitted
    mean_square, spread = np.mean(miss**2, axis=-1), fitted.var(axis=-1)
    with np.errstate(divide="ignore", over="ignore"):
        chi_square = np.sum(miss**2 / fitted, axis=-1)
    return {
        "KS": np.abs(miss).max(axis=-1),
        "R2": spread / (spread + mean_square),
        "chi-square": chi_square,
        "RMSE": np.sqrt(mean_square),
    }
