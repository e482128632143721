"""Where the predictive fit evaluates its posterior, a density of the score and ln r.

Sums over evenly spaced nodes converge very fast on a smooth density. `lattice` lays them round its
mode and checks that they hold it. `grid` assumes nothing about where the mode is or what form it
has, and serves the rows that fail that check. `predictive_surface` defines the coordinates.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from windlib.core.distributions import Array
from windlib.core.estimators.predictive_surface import Nodes, Surface

#: The grid covers the posterior until its log-density has dropped by this much.
_GRID_DROP = 20.0
#: The grid's number of shapes, of spans for each, and of spans where the shape is fixed.
_GRID_SHAPES, _GRID_SPANS, _GRID_SPANS_ALONE = 49, 81, 401


class _Frame(NamedTuple):
    """A normal approximation to each row's posterior, as columns. ln r rises by `tilt` a score."""

    score: Array
    log_span: Array
    score_sd: Array
    log_span_sd: Array
    tilt: Array

    def place(self, across: Array, along: Array) -> tuple[Array, Array]:
        """The score and ln r of points given in standard deviations from the mode."""
        move = self.score_sd * across
        return self.score + move, self.log_span + self.tilt * move + self.log_span_sd * along


def lattice(surface: Surface, *, spacing: float, drop: float) -> tuple[Nodes, Any]:
    """Nodes round the mode of each row's posterior, and the rows where they are enough.

    They lie `spacing` standard deviations apart, out to where the log-density should have fallen
    by `drop`. They are enough if the peak is wide beside the spacing, next to no weight reaches
    the outline, and there can be no other mode.
    """
    n, free_shape = surface.z.shape[1], surface.sd > 0
    across, along, to_outline = _pattern(n, spacing, drop, free_shape=free_shape)
    nodes = surface.nodes(*_mode(surface).place(across, along))

    weight = nodes.weight
    mean_across, mean_along = weight @ across, weight @ along
    var_across = weight @ across**2 - mean_across**2 if free_shape else 1.0
    covariance = weight @ (across * along) - mean_across * mean_along
    var_along = weight @ along**2 - mean_along**2 - covariance**2 / var_across
    resolved = np.minimum(var_across, var_along) > 0.7 * spacing**2
    # Weight lost at large spans, which are small scales, hardly moves a high speed.
    lost = weight @ (to_outline * np.where(along > 1, 0.02, 1))
    return nodes, resolved & (lost < 1e-5) & _is_unimodal(surface)


def _is_unimodal(surface: Surface) -> Any:
    """Whether no second mode can stand at an extreme shape, out of the lattice's sight.

    One does if ties bring the shape's limits within the prior's reach, or if an outlier squeezes
    most of the sample against one end of its range.
    """
    least, greatest = surface.shape_limits()
    clear = np.minimum(surface.mean - least, greatest - surface.mean) > 7 * surface.sd
    squeezed = np.mean(surface.z < 0.03, axis=1), np.mean(surface.z > 0.9, axis=1)
    return clear & (np.maximum(*squeezed) <= 0.5)


def _mode(surface: Surface) -> _Frame:
    """Climb towards each row's mode until a step is short."""
    frame, rows = np.array(_first_guess(surface)), np.arange(len(surface.z))
    for _ in range(12 + round(np.sqrt(surface.z.shape[1]))):  # a long sample starts further off
        frame[:, rows], length = _climb(surface.take(rows), _Frame(*frame[:, rows]))
        rows = rows[length > 0.5]
        if not rows.size:
            break
    return _Frame(*frame)


def _first_guess(surface: Surface) -> _Frame:
    """The span of the Gumbel or exponential distribution by moments, at the prior's mean shape."""
    z, zero = surface.z, np.zeros((len(surface.z), 1))
    n = z.shape[1]
    scale = z.mean(axis=1) if surface.peaks else 0.78 * z.std(axis=1)
    score_sd = 1 / np.sqrt(1 + 2 * n * surface.sd**2)
    return _Frame(zero, -np.log(scale)[:, None], zero + score_sd, zero + 0.8 / np.sqrt(n), zero)


#: In deviations. A long sample's ridge is narrow and curved, and a longer step leaves it.
_LONGEST_STEP = 4
#: Seven points that fix a quadratic: the middle, four neighbours and two corners.
_STENCIL = 0.7 * np.array([[0, 1, -1, 0, 0, 1, -1], [0, 0, 0, 1, -1, 1, -1]])


def _climb(surface: Surface, frame: _Frame) -> tuple[_Frame, Array]:
    """One Newton step, on differences as wide as the peak, and its length in deviations.

    Far from the mode the surface may not curve down, so curvatures have a floor and steps a limit.
    """
    step = _STENCIL.max()
    log_densities = surface.log_density(*frame.place(*_STENCIL))
    middle, east, west, north, south, north_east, south_west = log_densities.T[..., None]
    slope_across, slope_along = (east - west) / (2 * step), (north - south) / (2 * step)
    curve_across = (2 * middle - east - west) / step**2
    curve_along = np.maximum((2 * middle - north - south) / step**2, 0.1)
    curve_diagonal = (2 * middle - north_east - south_west) / step**2
    curve_mixed = (curve_diagonal - curve_across - curve_along) / 2

    ridge = -curve_mixed / curve_along  # how far the best `along` moves with `across`
    ridge_curve = np.maximum(curve_across + ridge * curve_mixed, 0.25)
    across = (slope_across + ridge * slope_along) / ridge_curve
    along = slope_along / curve_along + ridge * across
    length = np.hypot(across, slope_along / curve_along)
    shorten = np.minimum(1, np.clip(np.sqrt(surface.z.shape[1]) / 3, 2, _LONGEST_STEP) / length)
    moved = _Frame(
        *frame.place(shorten * across, shorten * along),
        frame.score_sd / np.sqrt(ridge_curve),
        frame.log_span_sd / np.sqrt(curve_along),
        frame.tilt + ridge * frame.log_span_sd / frame.score_sd,
    )
    return moved, length[:, 0]


@cache
def _pattern(n: int, spacing: float, drop: float, *, free_shape: bool) -> tuple[Array, ...]:
    """The lattice in standard deviations, and the share of a rim node's weight left at the outline.

    Alternate rows are offset by half a step, which packs the nodes best. The outline is that of a
    normal score and a gamma span: a short sample leaves a long tail towards small spans.
    """
    step = spacing * min(1.0, (n / 20) ** 0.2) * (1.15 if free_shape else 0.6)
    row, column = np.mgrid[-30:31, -120:121] if free_shape else np.mgrid[0:1, -120:121]
    across, along = row * spacing, (column + row % 2 / 2) * step

    def headroom(across: Array, along: Array) -> Array:
        log_ratio = along / np.sqrt(n)
        return drop - across**2 / 2 - n * (np.expm1(log_ratio) - log_ratio)

    neighbours = [(across, along + step), (across, along - step)]
    if free_shape:
        neighbours.append((np.abs(across) + spacing, along))
    on_rim = np.any([headroom(*each) <= 0 for each in neighbours], axis=0)
    room = headroom(across, along)
    inside = room > 0
    return across[inside], along[inside], on_rim[inside] * np.exp(-room[inside])


def grid(surface: Surface) -> tuple[Nodes, Any]:
    """Many nodes over all of each row's posterior, and the rows that have one.

    A row has none if weight is left at the end of the shapes that its ties allow.
    """
    rows, n = surface.z.shape

    def spans(score: Array) -> tuple[Array, Array, Array]:
        """For each score, the range of ln r that matters and the log of the weight in it."""
        low, high = np.full(score.shape, -12.0), np.full(score.shape, np.log(100 * n))
        return _zoom(lambda log_span: surface.log_density(score[..., None], log_span), low, high)

    score = np.zeros((rows, 1))
    if surface.sd > 0:
        low, high, _ = _zoom(lambda score: spans(score)[2], *_score_limits(surface))
        score = np.linspace(low, high, _GRID_SHAPES, axis=-1)
    low, high, log_mass = spans(score)
    log_span = np.linspace(low, high, _GRID_SPANS if surface.sd > 0 else _GRID_SPANS_ALONE, axis=-1)
    nodes = surface.nodes(score[..., None], log_span, np.log(high - low)[..., None])

    if surface.sd == 0:
        least, greatest = surface.shape_limits()
        return nodes, (least < surface.mean) & (surface.mean < greatest)
    at_ends = np.maximum(log_mass[:, 0], log_mass[:, -1]) - log_mass.max(axis=1)
    return nodes, at_ends < np.log(1e-3)


def _score_limits(surface: Surface) -> tuple[Array, Array]:
    """The shape's limits as scores. No sample outweighs the prior by a thousand deviations."""
    low, high = ((limit - surface.mean) / surface.sd for limit in surface.shape_limits())
    return np.clip(low, -1e3, 1e3), np.clip(high, -1e3, 1e3)


def _zoom(
    log_density: Callable[[Array], Array], low: Array, high: Array
) -> tuple[Array, Array, Array]:
    """Narrow each range until the peak fills over half of it. Also gives the log of its area.

    ``log_density(points)`` takes the points of each range on a last axis.
    """
    cells = 16
    found, going = np.full((3, *low.shape), np.nan), np.ones(low.shape, bool)
    for _ in range(12):
        cell = (high - low) / cells
        log_densities = log_density(low[..., None] + cell[..., None] * np.arange(cells + 1))
        top = log_densities.max(axis=-1)
        matters = log_densities >= top[..., None] - _GRID_DROP
        first = np.maximum(matters.argmax(axis=-1) - 1, 0)
        last = np.minimum(cells + 1 - matters[..., ::-1].argmax(axis=-1), cells)
        low, high = low + first * cell, low + last * cell
        log_area = top + np.log(cell * np.exp(log_densities - top[..., None]).sum(axis=-1))
        found = np.where(going, [low, high, np.where(top > -np.inf, log_area, top)], found)
        going &= last - first <= cells // 2
        if not going.any():
            break
    return found[0], found[1], found[2]
