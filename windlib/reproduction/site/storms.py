"""The site report's storm peaks, as the 0.1 notebook calls them."""

import pandas as pd

from windlib.records.thresholds import threshold_diagnostics
from windlib.site.layout import describe_storms as describe

__all__ = ["describe", "diagnostics"]


def diagnostics(record: pd.Series, separation: str, period: float) -> pd.DataFrame:
    return threshold_diagnostics(record, separation=separation, return_period=period)
