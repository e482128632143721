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


def counted(number: float, one: str, several: str | None = None) -> str:
    """A number with its noun.

    >>> counted(1, "year"), counted(2.5, "year"), counted(1200, "maximum", "maxima")
    ('1 year', '2.5 years', '1,200 maxima')
    """
    written = f"{number:,.0f}" if number >= 100 else f"{number:.3g}"
    noun = one if written == "1" else several or f"{one}s"
    return f"{written} {noun}"


def legible(name: object) -> str:
    r"""A file's name as text that can be shown and stored, even if its bytes are not UTF-8.

    >>> print(legible("K\udcf6ln.csv"), legible("Köln.csv"))
    K\xf6ln.csv Köln.csv
    """
    return str(name).encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")
