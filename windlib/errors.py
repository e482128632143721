"""What windlib raises and warns of. Each message names the cause and the remedy."""

import sys
import warnings


class InputError(ValueError):
    """A file, sample or argument that cannot be used as it is."""


class FitError(InputError):
    """A sample for which the chosen distribution and method have no answer."""


class RunError(RuntimeError):
    """A notebook that stopped for a reason other than bad input."""


class DataWarning(UserWarning):
    """A result stands, but rests on something that its user should know."""


def warn(message: str) -> None:
    """Raise a `DataWarning` that points at the user's line, however deep its cause lies."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("windlib."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, DataWarning, stacklevel=depth)
