"""The measured records on which released copies of the Indian notebooks compare their models."""

import pandas as pd

from windlib import datasets
from windlib.papers import scores
from windlib.papers.by_d_index import PERIOD_1000
from windlib.records import block_maxima

DIGITS = {scores.PERIOD: 0, scores.LOSS: 2, PERIOD_1000: 0}


def shipped_maxima() -> pd.DataFrame:
    """The annual maxima of the 12 Irish stations and of Lisbon in m/s, a column for each."""
    irish = {name: block_maxima(days) for name, days in datasets.irish_daily().items()}
    return pd.DataFrame(irish | {"Lisbon": datasets.lisbon()})
