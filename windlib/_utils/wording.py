"""What the arguments and messages of this package share."""

from collections.abc import Iterable
from typing import Any


def listed(items: Iterable[Any], most: int = 12) -> str:
    """The first few items, for a message.

    >>> listed(range(5), most=3)
    '0, 1, 2 and 2 more'
    """
    texts = [str(item)[:60] for item in items]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def as_list(given: Any) -> list[Any]:
    """An argument that may be none, one or several things, as a list."""
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
