"""Roots, peaks and minima of many small problems at once.

scipy solves one problem a call. Here each row is a problem, and drops out when it is solved, so a
row's answer does not depend on its neighbours. A row with no answer is NaN.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from windlib.core.distributions import Array

#: Arrays of about this many numbers stay in the processor's cache.
CHUNK = 2**16


def in_quick_order(x: Array) -> Array:
    """The same table, stored so that numpy's inner loops run along its longer side."""
    return np.asfortranarray(x) if len(x) > 4 * x.shape[1] else np.ascontiguousarray(x)


def row_extremes(x: Array) -> tuple[Array, Array]:
    """The least and the greatest of each row."""
    quick = in_quick_order(x)
    return quick.min(axis=1), quick.max(axis=1)


def row_dot(a: Array, b: Array) -> Array:
    """The sum of a b in each row, in whichever order they are stored."""
    return np.vecdot(a, b) if a.flags.c_contiguous else np.einsum("ij,ij->i", a, b)


def find_root(
    function: Callable[[Array, Any], tuple[Array, Array]], low: Any, high: Any, start: Array
) -> Array:
    """Where a function rises through 0: Newton's method, bisecting when a step leaves the bracket.

    ``function(t, rows)`` gives the value and the slope for the given rows.
    """
    root = np.full(len(start), np.nan)
    rows = np.flatnonzero(np.isfinite(start))
    t, low, high = (np.broadcast_to(each, root.shape)[rows] for each in (start, low, high))
    for turn in range(150):
        if not rows.size:
            break
        value, slope = function(t, rows)
        low, high = np.where(value < 0, t, low), np.where(value > 0, t, high)
        newton = t - value / slope
        may_be_cycling = turn > 20 and turn % 2 == 1
        inside = (newton >= low) & (newton <= high) & (not may_be_cycling)
        moved = np.where(inside, newton, (low + high) / 2)
        done = np.abs(moved - t) <= np.where(inside, 1e-7, 1e-10) * (0.1 + np.abs(t))
        root[rows[done]] = moved[done]
        going = ~done & ~np.isnan(value)
        rows, t, low, high = rows[going], moved[going], low[going], high[going]
    return root


def invert(function: Callable[[Array], Array], target: Array, low: float, high: float) -> Array:
    """The t between low and high at which a rising function takes each target value."""
    grid = np.linspace(low, high, 200)
    flat = np.ravel(target)

    def miss(t: Array, rows: Any) -> tuple[Array, Array]:
        value = function(t)
        return value - flat[rows], (function(t + 1e-7) - value) / 1e-7

    start = np.interp(flat, function(grid), grid, left=np.nan, right=np.nan)
    return find_root(miss, low, high, start).reshape(np.shape(target))


def highest_peak(profile: Callable[[Array, Array], Array], x: Array, grid: Array) -> Array:
    """The t of the highest local maximum of ``profile(t, x)`` strictly inside a grid.

    The profile takes t of shape (rows, k, 1) and x of shape (rows, 1, n), and gives (rows, k).
    The ends never count: there the likelihood of a three-parameter distribution may rise without
    bound.
    """
    pieces = np.array_split(grid, min(len(grid), 1 + x.size * len(grid) // CHUNK))
    values = np.hstack([profile(piece[None, :, None], x[:, None]) for piece in pieces])
    middle = values[:, 1:-1]
    is_peak = (middle > values[:, :-2]) & (middle >= values[:, 2:])
    best = np.where(is_peak, middle, -np.inf).argmax(axis=1) + 1
    step = 1e-3

    def descent(t: Array, rows: Any) -> tuple[Array, Array]:
        stencil = t[:, None] + step * np.array([-1, 0, 1])
        left, centre, right = profile(stencil[..., None], x[rows, None]).T
        return (left - right) / (2 * step), (2 * centre - left - right) / step**2

    start = np.where(is_peak.any(axis=1), grid[best], np.nan)
    return find_root(descent, grid[best - 1], grid[best + 1], start)


def minimise(
    objective: Callable[[Array, Array], tuple[Array, Array, Array]],
    start: Array,
    x: Array,
    *,
    steps: int,
) -> Array:
    """A local minimum in three parameters, by Newton steps that shorten until they descend.

    ``objective(theta, x)`` gives the value (NaN where theta is not allowed), the gradient and the
    Hessian. A row is solved only where the gradient vanishes and the Hessian is positive definite.
    """
    answer = np.full_like(start, np.nan)
    rows, theta, step = np.arange(len(x)), start, np.zeros_like(start)
    lowest = np.full(len(x), np.inf)
    for _ in range(steps):
        trial = theta + step
        value, gradient, hessian = _in_pieces(objective, trial, x)
        better = value <= lowest
        if not better.all():
            gradient[~better], hessian[~better] = 0.0, np.eye(3)
        newton, convex = _newton_step(gradient, hessian)
        lowest = np.where(better, value, lowest)
        theta = np.where(better[:, None], trial, theta)
        step = np.where(better[:, None], newton, step / 3)
        done = better & convex & (np.vecdot(gradient, newton) > -1e-9)
        if done.any():
            answer[rows[done]] = (theta + step)[done]
            if done.all():
                break
            rows, theta, step, lowest, x = (a[~done] for a in (rows, theta, step, lowest, x))
    return answer


def _in_pieces(objective: Callable[..., tuple[Array, ...]], theta: Array, x: Array) -> Any:
    """The objective, on pieces that stay in cache."""
    at_once = max(1, CHUNK // 4 // x.shape[1])
    parts = [slice(first, first + at_once) for first in range(0, len(x), at_once)]
    pieces = [objective(theta[part], in_quick_order(x[part])) for part in parts]
    return pieces[0] if len(pieces) == 1 else map(np.concatenate, zip(*pieces, strict=True))


def _newton_step(gradient: Array, hessian: Array) -> tuple[Array, Any]:
    """A downhill step no longer than 1, and whether the surface is convex there."""
    step, convex = _solve_symmetric(hessian, -gradient)
    if not convex.all():  # each axis's curvature counts as upward, whatever its sign
        curvature, axes = np.linalg.eigh(np.nan_to_num(hessian[~convex], posinf=0, neginf=0))
        curvature = np.abs(curvature) + 1e-6 * (1 + np.abs(curvature).max(axis=1, keepdims=True))
        along_axes = -gradient[~convex, None] @ axes / curvature[:, None]
        step[~convex] = (along_axes @ axes.mT)[:, 0]
    return step / np.sqrt(np.maximum(np.vecdot(step, step), 1))[:, None], convex


def _solve_symmetric(matrix: Array, right: Array) -> tuple[Array, Any]:
    """Three equations a row, by elimination; and whether the matrix is positive definite."""
    (a, b, c), (_, d, e), (_, _, f) = matrix.transpose(1, 2, 0)
    p, q, r = right.T
    d, e, f = d - b * b / a, e - b * c / a, f - c * c / a
    q, r = q - b * p / a, r - c * p / a
    third = (r - e * q / d) / (f - e * e / d)
    second = (q - e * third) / d
    first = (p - b * second - c * third) / a
    return np.array([first, second, third]).T, (a > 0) & (d > 0) & (d * f > (1 + 1e-9) * e * e)
