"""The other models that engineers use."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from windlib.core.samples import as_sample
from windlib.errors import FitError, warn
from windlib.fitting import FEWEST, Fit, fit
from windlib.records.thresholds import FEWEST_STORMS

PEAKS = "Peaks over threshold"
XIMIS = "XIMIS on storm peaks"
_ON_MAXIMA: dict[str, dict[str, Any]] = {
    "Gumbel by likelihood": {"law": "gumbel", "method": "mle"},
    "Gumbel by L-moments": {"law": "gumbel", "method": "lmoments"},
    "GEV by likelihood": {"law": "gev", "method": "mle"},
    "GEV by L-moments": {"law": "gev", "method": "lmoments"},
    "Gumbel on squared speed": {"law": "gumbel", "method": "mle", "power": 2},
}


def fit_all(maxima: pd.Series, peaks: pd.Series | None) -> dict[str, Fit | None]:
    """Each model by name. One with no fit is None, and a warning says why."""
    if len(maxima) < FEWEST:  # which the warning of a short record covers
        fits: dict[str, Fit | None] = dict.fromkeys(_ON_MAXIMA)
    else:
        sample = as_sample(maxima, per_year=1)  # read once for all the models
        fits = {name: _fit(name, sample, model) for name, model in _ON_MAXIMA.items()}
    if peaks is None:
        return fits
    if len(peaks) >= FEWEST_STORMS:
        fits[PEAKS] = _fit(PEAKS, peaks, {"law": "gpd", "method": "mle"})
    else:
        warn(
            f"{PEAKS} by likelihood is left out: {FEWEST_STORMS} separate storms are needed above "
            f"{peaks.attrs['threshold']:.1f} m/s, and the record has {len(peaks)}."
        )
    if len(peaks) >= FEWEST:
        fits[XIMIS] = _fit(XIMIS, peaks, {"law": "gumbel", "method": "ximis"})
    return fits


def _fit(name: str, sample: Any, model: Mapping[str, Any]) -> Fit | None:
    try:
        return fit(sample, **model)
    except FitError as error:
        cause = str(error).partition(":")[0].rstrip(".")  # the remedy is for one who chose it
        warn(f"{name} is left blank. {cause}.")
        return None
