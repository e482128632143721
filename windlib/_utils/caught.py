"""Collecting warnings, so that a report can list them."""

import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from windlib.errors import DataWarning

_LOCK = threading.RLock()  # Python's warning filters are shared between threads


@contextmanager
def caught_warnings() -> Iterator[list[warnings.WarningMessage]]:
    """Collect the warnings raised inside, with every DataWarning however often it was seen."""
    with _LOCK, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        yield caught


def sentences(caught: Iterable[warnings.WarningMessage]) -> list[str]:
    """The text of each DataWarning, once."""
    return list(dict.fromkeys(str(each.message) for each in caught if each.category is DataWarning))
