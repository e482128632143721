"""Many samples in one array: the values on the last axis, and NaN where one is absent."""

from collections.abc import Iterator
from typing import Any, NoReturn

import numpy as np

from windlib.core.distributions import Array
from windlib.core.estimators.solvers import CHUNK


def as_rows(values: Array) -> Array:
    """The samples as the rows of a table, whatever the leading axes."""
    return values.reshape(int(np.prod(values.shape[:-1])), values.shape[-1])


def even_chunks(batch: Array, size: int = CHUNK) -> Iterator[tuple[Any, Array]]:
    """Row numbers and their values without NaN: rows of one length, `size` values at a time."""
    length = batch.shape[1]
    rows_at_once = max(1, 128 * CHUNK // max(1, length))
    for first in range(0, len(batch), rows_at_once):
        counts = length - np.isnan(batch[first : first + rows_at_once]).sum(axis=1)
        for n in set(counts.tolist()):
            same_length = first + np.flatnonzero(counts == n)
            step = max(1, size // max(1, n))
            for start in range(0, len(same_length), step):
                rows = same_length[start : start + step]
                x = batch[rows].astype(float, copy=False)
                yield rows, x if n == length else x[~np.isnan(x)].reshape(len(rows), n)


def plain(array: Any) -> Any:
    """A Python number in place of an array with no axes."""
    return array.item() if np.ndim(array) == 0 else array


def read_only(array: Any) -> Any:
    array.flags.writeable = False
    return array


class ReadOnlyDict(dict):
    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A fit's parameters cannot be changed: copy them with dict(fit.params).")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple:
        return type(self), (dict(self),)
