"""The cubic of a standard normal variable that has a given skewness and kurtosis."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from windlib.errors import FitError, InputError

# The solver's range. No cubic at all passes skewness 6.5 or kurtosis 101.4.
MAX_SKEWNESS, MAX_KURTOSIS = 6.0, 85.0

# Powers of skewness and kurtosis in the 16 terms of Table 2. Our copy of the paper repeats term 16
# as term 14; (2, 3) is the only pair that the table otherwise lacks.
SHEET_POWERS = (
    *((0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (3, 0), (0, 3), (1, 1)),
    *((2, 1), (1, 2), (3, 1), (1, 3), (2, 2), (2, 3), (3, 2), (3, 3)),
)


class Cubic(NamedTuple):
    """Y = a + bX + cX^2 + dX^3 (equation 1), with a = -c so that its mean is 0 (equation 2).

    Call it on values of X.

    Attributes
    ----------
    b, c, d : ndarray
        Arrays of one shape, with one cubic an element.

    Examples
    --------
    >>> Cubic(b=1.0, c=0.25, d=0.0)([-1, 0, 2]).tolist()
    [-1.0, -0.25, 2.75]
    """

    b: np.ndarray
    c: np.ndarray
    d: np.ndarray

    def __call__(self, x: ArrayLike) -> np.ndarray:
        x = np.asarray(x)
        return ((self.d * x + self.c) * x + self.b) * x - self.c

    def moments(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Standard deviation, skewness and kurtosis of Y for standard normal X.

        Equations 4 and 5 hold at unit variance, so the cubic is first scaled by equation 3.
        """
        b, c, d = self
        std = np.sqrt(b * b + 6 * b * d + 2 * c * c + 15 * d * d)
        b, c, d = b / std, c / std, d / std
        return std, 2 * c * (b * b + 24 * b * d + 105 * d * d + 2), _kurtosis(b, c, d)

    def turning_points(self) -> np.ndarray:
        """The two roots of b + 2cX + 3dX^2 along a new first axis; NaN or infinite if absent."""
        b, c, d = self
        with np.errstate(invalid="ignore", divide="ignore"):
            q = -(c + np.copysign(np.sqrt(c * c - 3 * b * d), c))  # loses no digits as d -> 0
            return np.stack([q / (3 * d), b / q])


def exact_cubic(skewness: ArrayLike, kurtosis: ArrayLike, *, nearest: bool = False) -> Cubic:
    """Solve equations 2-5. Of their solutions this is the one that is Y = X for normal values.

    Too small a kurtosis for its skewness has no cubic, and raises FitError, as does a skewness
    beyond 6 or a kurtosis above 85.

    Parameters
    ----------
    skewness, kurtosis : array_like
        Numbers, or arrays that broadcast together. The kurtosis is the excess.
    nearest : bool
        Whether to bring such a pair within those limits, and then raise its kurtosis to the least
        that a cubic can have.

    Returns
    -------
    Cubic

    Examples
    --------
    >>> np.round(exact_cubic(0.916, 1.255), 4)
    array([0.9608, 0.1501, 0.0054])
    >>> print(exact_cubic(1.31, 1.40, nearest=True).moments()[2].round(2))
    1.54
    """
    skewness, kurtosis = _checked(skewness, kurtosis)
    cubic = _solve(skewness.clip(-MAX_SKEWNESS, MAX_SKEWNESS), kurtosis.clip(max=MAX_KURTOSIS))
    missed = ~matches(cubic, skewness, kurtosis)
    if missed.any() and not nearest:
        _, near_skewness, near_kurtosis = (moment[missed][0] for moment in cubic.moments())
        raise FitError(
            f"No cubic in the solver's range has skewness {skewness[missed][0]:g} and kurtosis "
            f"{kurtosis[missed][0]:g}: pass nearest=True to use {near_skewness:.3g} and "
            f"{near_kurtosis:.3g} instead."
        )
    return cubic


def has_cubic(skewness: ArrayLike, kurtosis: ArrayLike) -> np.ndarray:
    """Whether `exact_cubic` can give these moments.

    Parameters
    ----------
    skewness, kurtosis : array_like
        As for `exact_cubic`.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> has_cubic(1.31, [1.40, 1.60])
    array([False,  True])
    """
    return matches(exact_cubic(skewness, kurtosis, nearest=True), skewness, kurtosis)


def sheet_cubic(
    skewness: ArrayLike, kurtosis: ArrayLike, sheet: ArrayLike, *, mirrored: bool = False
) -> Cubic:
    """Approximate the cubic by equation 6, a sum of 16 terms for each coefficient.

    Parameters
    ----------
    skewness, kurtosis : array_like
        As for `exact_cubic`.
    sheet : array_like
        Laid out as Table 2: 16 rows, and for each of b, c and d one column for a kurtosis below 1.5
        and one for the rest.
    mirrored : bool
        For a sheet that is written for negative skewness, as the paper's Table 2 is. It is then
        read at minus the size of the skewness. Negating c mirrors the distribution of Y, and so
        gives back a positive skewness.

    Returns
    -------
    Cubic

    Examples
    --------
    >>> sheet = np.zeros((16, 6))
    >>> sheet[:2, 0], sheet[1, 2] = (1, 0.1), 1 / 6  # b = 1 + skewness / 10, c = skewness / 6
    >>> np.round(sheet_cubic(0.6, 0, sheet)[:2], 2)
    array([1.06, 0.1 ])
    >>> np.round(sheet_cubic(0.6, 0, sheet, mirrored=True)[:2], 2)
    array([0.94, 0.1 ])
    """
    skewness, kurtosis = _checked(skewness, kurtosis)
    sheet = np.asarray(sheet, dtype=float)
    if sheet.shape != (16, 6) or not np.isfinite(sheet).all():
        raise InputError("The sheet must hold 16 rows of 6 numbers, laid out as Table 2.")
    sign = np.where(skewness > 0, -1, 1) if mirrored else 1
    terms = np.stack([(sign * skewness) ** i * kurtosis**j for i, j in SHEET_POWERS], axis=-1)
    sums = terms @ sheet
    b, c, d = (np.where(kurtosis < 1.5, sums[..., low], sums[..., low + 1]) for low in (0, 2, 4))
    return Cubic(b, np.asarray(sign * c), d)


def corrected(skewness: ArrayLike, kurtosis: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """The smaller moments to hand to the sheet where it overshoots (equations 7 and 8).

    Each equation applies above its break point (1.751 and 14.468), where it lowers the moment.

    Parameters
    ----------
    skewness, kurtosis : array_like
        The wanted moments, as numbers or arrays.

    Returns
    -------
    skewness, kurtosis : ndarray

    Examples
    --------
    >>> np.round(corrected([1.0, 3.0], [2.0, 40.0]), 3)
    array([[ 1.   ,  2.058],
           [ 2.   , 18.503]])
    """
    skewness, kurtosis = _checked(skewness, kurtosis)
    return (
        np.minimum(skewness, (skewness - 1.751) * 0.307 / 1.249 + 1.751),
        np.minimum(kurtosis, (kurtosis - 14.468) * 4.035 / 25.532 + 14.468),
    )


def matches(cubic: Cubic, skewness: ArrayLike, kurtosis: ArrayLike) -> np.ndarray:
    """Whether a cubic has these moments, to six decimals."""
    _, its_skewness, its_kurtosis = cubic.moments()
    miss = np.maximum(abs(its_skewness - skewness), abs(its_kurtosis - kurtosis))
    return np.asarray(miss < 1e-6)


def _checked(skewness: ArrayLike, kurtosis: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    try:
        pair = np.array(np.broadcast_arrays(skewness, kurtosis), dtype=float)
    except (TypeError, ValueError):
        raise InputError("Skewness and kurtosis must be numbers, or arrays of one shape.") from None
    if not np.isfinite(pair).all():
        raise InputError("Skewness and kurtosis must be finite: drop the missing values first.")
    return pair[0, ...], pair[1, ...]


def _kurtosis(b: np.ndarray, c: np.ndarray, d: np.ndarray) -> np.ndarray:
    """Equation 5."""
    bd, cc, dd = b * d, c * c, d * d
    return 24 * (bd + cc * (1 + b * b + 28 * bd) + dd * (12 + 48 * bd + 141 * cc + 225 * dd))


def _solve(skewness: np.ndarray, kurtosis: np.ndarray) -> Cubic:
    """Bisect along the curve of cubics that have unit variance and the right skewness.

    Write c = u * skewness, b + 3d = r cos(t) and d = r sin(t) / sqrt(6). Equation 3 is then
    r^2 = 1 - 2c^2, and equation 4 gives t from u. As u grows the kurtosis falls to its least and
    rises again, so "too high and still falling" brackets the solution or, failing one, that least.
    Newton's method, the usual choice, is singular just there.
    """

    def on_curve(u: np.ndarray) -> tuple[Cubic, np.ndarray]:
        c = u * skewness
        r_squared = 1 - 2 * c * c
        sine = ((0.5 / u - 4 * c * c) / r_squared - 6) / np.sqrt(22.5)
        with np.errstate(invalid="ignore"):  # NaN beyond either end of the curve
            r = np.sqrt(r_squared)
            t = (np.arcsin(sine) + np.arctan(np.sqrt(2 / 3))) / 2
        d = r * np.sin(t) / np.sqrt(6)
        b = r * np.cos(t) - 3 * d
        # The curve starts at sine = 1 with |c| below 0.45, whatever the skewness.
        before_start = (sine > 1) & (abs(c) < 0.45)
        return Cubic(b, c, d), before_start

    u, step = np.full(skewness.shape, 0.04), 0.18  # every solution has u between 0.04 and 0.40
    for _ in range(42):
        cubic, before_start = on_curve(np.stack([u + step, u + step + 1e-8]))
        here, ahead = _kurtosis(*cubic)
        too_high_and_falling = (here > kurtosis) & (ahead < here)
        u = u + step * (before_start[0] | too_high_and_falling)
        step /= 2
    return Cubic(*map(np.asarray, on_curve(u)[0]))
