"""Lieblein's order statistics: the weights of the best linear unbiased Gumbel estimator.

The values are split into groups in time order and sorted within each, so the order of the years
matters. Each group's estimate counts in proportion to its size (Lieblein, 1954).
"""

from functools import cache
from numbers import Integral

import numpy as np
from numpy.typing import NDArray
from scipy import special

from windlib.errors import InputError

GROUP_SIZE = 5
LARGEST_GROUP = 100

Array = NDArray[np.float64]


def weights(n: int) -> tuple[Array, Array]:
    """The a and b for which loc = sum a_i x_(i) and scale = sum b_i x_(i), x_(1) the least.

    They are the best linear unbiased weights for the Gumbel distribution (Lieblein, 1954), derived
    from the means and covariances of its order statistics.

    Parameters
    ----------
    n : int
        The number of values in the group, from 2 to 100.

    Returns
    -------
    a, b : ndarray

    Examples
    --------
    >>> np.round(weights(2), 6).tolist()
    [[0.916373, 0.083627], [-0.721348, 0.721348]]
    """
    a, b = _best_linear(_checked(n))[0].copy()
    return a, b


def variance_coefficients(n: int) -> tuple[float, float, float]:
    """The A, B and C for which var(loc + y scale) = (A y^2 + B y + C) scale^2 in one group.

    Parameters
    ----------
    n : int
        The number of values in the group, from 2 to 100.

    Returns
    -------
    A, B, C : float
    """
    covariance = _best_linear(_checked(n))[1]
    return float(covariance[1, 1]), float(2 * covariance[0, 1]), float(covariance[0, 0])


def groups(n: int, group_size: int | None = None) -> list[int]:
    """The sizes of the groups. A remainder of one value has no spread, so it joins the last.

    Parameters
    ----------
    n : int
        The number of values.
    group_size : int, optional
        That of a full group; 5 by default.

    Returns
    -------
    list of int

    Examples
    --------
    >>> groups(14), groups(16)
    ([5, 5, 4], [5, 5, 6])
    """
    size = GROUP_SIZE if group_size is None else _checked(group_size)
    full, remainder = divmod(n, size)
    if remainder == 1 and full:
        return [size] * (full - 1) + [size + 1]
    return [size] * full + ([remainder] if remainder else [])


def _checked(size: object) -> int:
    if not isinstance(size, Integral) or not 2 <= int(size) <= LARGEST_GROUP:
        raise InputError(
            f"A Lieblein group size must be a whole number from 2 to {LARGEST_GROUP}, not {size!r}."
        )
    return int(size)


@cache
def _best_linear(n: int) -> tuple[Array, Array]:
    """Generalised least squares on the order statistics: the weights and their covariance."""
    mean, covariance = _order_statistic_moments(n)
    design = np.column_stack([np.ones(n), mean])
    weighted = np.linalg.solve(covariance, design).T
    inverse = np.linalg.inv(weighted @ design)
    return inverse @ weighted, inverse


def _order_statistic_moments(n: int) -> tuple[Array, Array]:
    """The means and covariances of n sorted standard Gumbel values, by the trapezoid rule.

    A Gumbel value is -ln E with E exponential. Given the i-th least E, the greater ones exceed it
    by n - i fresh exponential values, so every product moment is a sum over two independent ranks.
    """
    log_e, width = np.linspace(-36, 4, 801 if n > 16 else 401, retstep=True)
    e = np.exp(log_e)

    def masses(count: int) -> Array:
        rank = np.arange(1, count + 1)[:, None]
        log_density = (rank - 1) * np.log(-np.expm1(-e)) - (count - rank + 1) * e + log_e
        return width * np.exp(log_density - special.betaln(rank, count - rank + 1))

    mass = masses(n)
    mean = mass @ -log_e
    product = np.diag(mass @ log_e**2)
    given_rank = (mass * log_e) @ np.log(e[:, None] + e)
    for i in range(1, n):
        product[i - 1, i:] = product[i:, i - 1] = masses(n - i) @ given_rank[i - 1]
    return mean[::-1], (product - np.outer(mean, mean))[::-1, ::-1]
