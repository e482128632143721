"""Maximum likelihood with the shape held at a given value, as design codes hold it.

Only the scale is left to search for. It is taken at the end of the sample that is nearer to the
distribution's end point, where every scale above 0 keeps all the values inside the support.
"""

from typing import Any

import numpy as np

from windlib.core.distributions import Array, Params, from_gumbel_variate, to_gumbel_variate
from windlib.core.estimators.solvers import find_root

#: The search for ln(scale / range) covers this much either side of 0.
_REACH = 30.0


@np.errstate(all="ignore")
def gev_with_shape(x: Array, shape: float) -> Params:
    """The GEV of this shape that makes each row likeliest; NaN where there is no maximum.

    About a reference speed c the distribution is F = exp(-L exp(-y)), y = ln(1 + shape (x - c) / s)
    / shape. The best L is 1 / mean(exp(-y)). With v = -dy / d(ln s), the best s solves (1 + shape)
    mean(v) = 1 + (the mean of v, weighted by exp(-y)).

    `x` has shape (rows, n). There is no maximum for a `shape` of -1 or less, nor for a heavy tail
    when the least value is repeated n / (1 + shape) times or more.
    """
    reference = x.max(axis=-1) if shape < 0 else x.min(axis=-1)
    width = np.ptp(x, axis=-1)
    offsets = (x - reference[:, None]) / width[:, None]

    def equation(log_s: Array, rows: Any) -> tuple[Array, Array]:
        z = offsets[rows] * np.exp(-log_s)[:, None]
        weight, _ = _weights(to_gumbel_variate(z, shape))
        v = z / (1 + shape * z)
        v_slope = -v / (1 + shape * z)
        weighted_v = np.vecdot(weight, v)
        weighted_v_slope = np.vecdot(weight, v_slope + v * v) - weighted_v**2
        return (
            1 + weighted_v - (1 + shape) * v.mean(axis=-1),
            weighted_v_slope - (1 + shape) * v_slope.mean(axis=-1),
        )

    start = np.log(0.78 * offsets.std(axis=-1))
    s = np.exp(_interior(find_root(equation, -_REACH, _REACH, start), shape))
    _, log_rate = _weights(to_gumbel_variate(offsets / s[:, None], shape))
    return {
        "loc": reference + width * s * from_gumbel_variate(log_rate, shape),
        "scale": width * s * np.exp(shape * log_rate),
        "shape": np.where(np.isnan(s), np.nan, shape),
    }


@np.errstate(all="ignore")
def gpd_excess_with_shape(excess: Array, shape: float) -> Params:
    """The likeliest Pareto scale for each row, at this shape; NaN where there is no maximum.

    The scale solves (1 + shape) mean(excess / (scale + shape excess)) = 1, which has one root.
    `excess` has shape (rows, n). There is no maximum for a `shape` of -1 or less, nor for a heavy
    tail when n / (1 + shape) or more of the excesses are 0.
    """
    width = excess.max(axis=-1)
    z = excess / width[:, None]
    least_scale = max(-shape, 0.0)  # at which the distribution ends on the highest value

    def equation(log_s: Array, rows: Any) -> tuple[Array, Array]:
        s = np.exp(log_s)
        local_scale = s[:, None] + (least_scale + shape * z[rows])
        v = z[rows] / local_scale
        return 1 - (1 + shape) * v.mean(axis=-1), (1 + shape) * s * (v / local_scale).mean(axis=-1)

    s = np.exp(_interior(find_root(equation, -_REACH, _REACH, np.log(z.mean(axis=-1))), shape))
    return {"scale": width * (least_scale + s), "shape": np.where(np.isnan(s), np.nan, shape)}


def _weights(y: Array) -> tuple[Array, Array]:
    """exp(-y) scaled to sum to 1, and ln L = -ln mean(exp(-y)), both safe from overflow."""
    least = y.min(axis=-1)
    weight = np.exp(least[:, None] - y)
    total = weight.sum(axis=-1)
    return weight / total[:, None], least - np.log(total / y.shape[-1])


def _interior(log_s: Array, shape: float) -> Array:
    """NaN where the search ran to its end, as the likelihood rose all the way."""
    return np.where((np.abs(log_s) < _REACH - 5) & (shape > -1), log_s, np.nan)
