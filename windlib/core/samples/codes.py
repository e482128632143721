"""Numbers that stand for a missing year, such as 0 and -999."""

from typing import Any

import numpy as np

from windlib._utils.missing_codes import HIGH_CODES
from windlib._utils.wording import listed
from windlib.core.arguments import as_numbers
from windlib.core.batches import as_rows
from windlib.core.distributions import Array
from windlib.errors import warn

_CODES = np.array([0, -1, -9, -9.9, -9.99, *HIGH_CODES, *np.negative(HIGH_CODES)], np.float32)
_FILL = 1e19  # NetCDF's fill values lie beyond this


def without_codes(values: Array, missing: Any = None, *, low: bool = True) -> Array:
    """The values with NaN for each code: those of `missing`, or those found, with a warning.

    A usual code counts as one only where it stands apart from the rest of its sample. With `low`
    false, only those above the sample are looked for.
    """
    if missing is not None:
        none = isinstance(missing, str) and missing == "none"
        codes = as_numbers(() if none else missing, "missing").astype(values.dtype)
        return np.where(np.isin(values, codes), np.nan, values) if codes.size else values

    coded = find_codes(values, low=low)
    if not coded.any():
        return values
    found = listed(f"{code:g}" for code in np.unique(values[coded]))
    count = "1 value" if coded.sum() == 1 else f"{coded.sum()} values"
    warn(
        f"Left out {count} of {found}, as a code for a missing maximum: give missing= as the "
        "codes to say so, or as 'none' to fit every value."
    )
    return np.where(coded, np.nan, values)


def find_codes(values: Array, *, low: bool) -> Any:
    """Whether each value is a usual code that stands apart; plain False if no row has one."""
    rows = as_rows(values)
    suspects = _rows_with_a_code(rows)
    if not suspects.size:
        return np.False_
    coded = np.zeros(rows.shape, bool)
    coded[suspects] = _stands_apart(rows[suspects], low)
    return coded.reshape(values.shape)


@np.errstate(over="ignore")
def _is_code(x: Array) -> Any:
    return np.isin(x.astype(np.float32), _CODES) | (np.isfinite(x) & (np.abs(x) > _FILL))


def _rows_with_a_code(rows: Array) -> Any:
    """A code that stands apart is its row's least or greatest value, which is quick to find."""
    if not rows.size or (np.fmin.reduce(rows, None) > 0 and np.fmax.reduce(rows, None) < 99):
        return np.array([], int)
    least, greatest = np.fmin.reduce(rows, axis=1), np.fmax.reduce(rows, axis=1)
    return np.flatnonzero(_is_code(least) | _is_code(greatest) | _far_below(least, greatest))


def _far_below(least: Array, greatest: Array) -> Any:
    return np.isfinite(least) & (greatest > 0) & (least < -3 * greatest)


def _is_rescaled_code(rows: Array) -> Any:
    """Such as -999 after a change of unit: the only negative number, and far below the rest."""
    least = np.fmin.reduce(rows, axis=1, keepdims=True)
    greatest = np.fmax.reduce(rows, axis=1, keepdims=True)
    alone = ~((least < rows) & (rows < 0)).any(axis=1, keepdims=True)
    return (rows == least) & alone & _far_below(least, greatest)


@np.errstate(all="ignore")
def _stands_apart(x: Array, low: bool) -> Any:
    is_code = _is_code(x) | _is_rescaled_code(x)
    others = np.sort(np.where(is_code, np.nan, x), axis=1)
    count = np.isfinite(others).sum(axis=1, keepdims=True)
    least, greatest = others[:, :1], np.fmax.reduce(others, axis=1, keepdims=True)
    median = np.take_along_axis(others, count // 2, axis=1)
    gaps = np.diff(others, axis=1)
    rounding = np.min(gaps, axis=1, keepdims=True, where=gaps > 0, initial=np.inf)

    far_above = (x >= 99) & (x > 3 * np.abs(greatest))
    far_below = least - x > 10 * (greatest - least)
    # The lower tail of maxima is short, so a nought below positive values need not lie far off.
    below_positive = (least > 0) & (least - x > np.maximum((median - least) / 2, 2.5 * rounding))
    below = low & (x <= 0) & (far_below | below_positive)
    return is_code & (count >= 3) & (far_above | below)
