"""Extreme wind speeds: from a station's file to a design speed with its uncertainty.

Each name and module is loaded on first use, so a fit waits for neither readers nor plots.
"""

from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Any

from windlib._utils import old_paths
from windlib.errors import DataWarning, FitError, InputError

if TYPE_CHECKING:  # for editors and type checkers
    from windlib import lieblein
    from windlib.combining import Combination, combine
    from windlib.fitting import Fit, fit
    from windlib.records import block_maxima, read_stations, read_wind, storm_peaks
    from windlib.records.thresholds import threshold_diagnostics
    from windlib.site import SiteReport, analyse_site
    from windlib.trend import Trend, fit_trend
    from windlib.uncertainty import confidence_interval

__version__ = "0.3.0"
__all__ = [
    "Combination",
    "DataWarning",
    "Fit",
    "FitError",
    "InputError",
    "SiteReport",
    "Trend",
    "analyse_site",
    "block_maxima",
    "combine",
    "confidence_interval",
    "fit",
    "fit_trend",
    "lieblein",
    "read_stations",
    "read_wind",
    "storm_peaks",
    "threshold_diagnostics",
]

_MODULE_OF = {
    "Combination": "combining",
    "combine": "combining",
    "Fit": "fitting",
    "fit": "fitting",
    "block_maxima": "records",
    "read_stations": "records",
    "read_wind": "records",
    "storm_peaks": "records",
    "threshold_diagnostics": "records.thresholds",
    "SiteReport": "site",
    "analyse_site": "site",
    "Trend": "trend",
    "fit_trend": "trend",
    "confidence_interval": "uncertainty",
}

old_paths.install()


def __getattr__(name: str) -> Any:
    if name in _MODULE_OF:
        globals()[name] = getattr(import_module(f"windlib.{_MODULE_OF[name]}"), name)
        return globals()[name]
    if name.isidentifier() and not name.startswith("_") and find_spec(f"windlib.{name}"):
        return import_module(f"windlib.{name}")
    raise AttributeError(f"module 'windlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    modules = [module.name for module in iter_modules(__path__) if not module.name.startswith("_")]
    return sorted({*__all__, *modules, "__version__"})
