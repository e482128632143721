"""Checking a function's arguments, with errors that name the one at fault."""

from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from windlib.core.distributions import Array
from windlib.errors import InputError


def as_numbers(values: Any, what: str) -> Array:
    """A float array, with NaN for masked values. A float array is not copied."""
    try:
        values = _unmasked(values)
        if isinstance(values, pd.Series | pd.DataFrame) and values.isna().any(axis=None):
            values = values.to_numpy(na_value=np.nan)
        array = np.asarray(values)
        if array.dtype.kind not in "fiuO":
            raise TypeError
        return array if array.dtype.kind == "f" else array.astype(float)
    except (TypeError, ValueError):
        raise InputError(
            f"{what} must be numbers, in rows of one length: convert text, and pad with NaN."
        ) from None


def _unmasked(values: Any) -> Any:
    """NaN for each masked value. numpy would drop the masks of rows that come in a list."""
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values.astype(float), np.nan)
    if isinstance(values, list | tuple):
        return [_unmasked(item) for item in values]
    return values


def as_periods(periods: Any, *, above: float = 1) -> Array:
    """Return periods in years, each finite and above 1, or above another bound."""
    periods = as_numbers(periods, "Return periods").astype(float)
    wrong = periods[~(np.isfinite(periods) & (periods > above))]
    if wrong.size:
        bound = "1 year" if above == 1 else f"{above:g} years"
        raise InputError(
            f"A return period must be a finite number above {bound}, not {wrong[0]:g}."
        )
    return periods


def as_number(value: Any, name: str, *, above: float = -np.inf, below: float = np.inf) -> float:
    """One finite number in an open range."""
    if isinstance(value, bool) or not isinstance(value, Real) or not above < float(value) < below:
        ends = {"above": above, "below": below}
        bounds = [f" {side} {end:g}" for side, end in ends.items() if np.isfinite(end)]
        raise InputError(f"{name} must be one finite number{' and'.join(bounds)}, not {value!r}.")
    return float(value)


def as_count(value: Any, name: str, *, least: int) -> int:
    """One whole number, no less than `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def as_generator(seed: Any) -> np.random.Generator:
    """The random generator of a seed."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(f"seed must be a whole number of at least 0, not {seed!r}.") from None
