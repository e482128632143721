"""The processor time of other packages' fits; None for a package that is not installed."""

import importlib.util
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from lmoments3 import distr
from scipy import stats

from benchmarks.tools import seconds
from windlib.core.distributions import Array

FGEV = """
library(evd)
x <- as.matrix(read.table(commandArgs(TRUE)[1]))
run <- function() for (i in seq_len(nrow(x))) try(evd::fgev(x[i, ], std.err = FALSE), TRUE)
cat(min(replicate(3, sum(system.time(run())[1:2]))) / nrow(x))
"""


def scipy_fit(samples: Array) -> float:
    """For each sample."""
    return seconds(lambda: [stats.genextreme.fit(x) for x in samples], 2) / len(samples)


def lmoments3_fit(samples: Array) -> float:
    """For each sample."""
    return seconds(lambda: [distr.gev.lmom_fit(x) for x in samples]) / len(samples)


def evd_fit(samples: Array) -> float | None:
    """For each sample, timed inside R."""
    if not shutil.which("Rscript"):
        return None
    with tempfile.TemporaryDirectory() as folder:
        script, table = Path(folder, "fgev.R"), Path(folder, "samples.txt")
        script.write_text(FGEV, encoding="utf-8")
        np.savetxt(table, samples)
        run = subprocess.run(["Rscript", script, table], capture_output=True, check=False)
    return None if run.returncode else float(run.stdout)


def pyextremes_interval(sample: Array, model: str, **options: int) -> float | None:
    """One GEV fit with its 50-year interval. The time of its worker processes is included."""
    if not importlib.util.find_spec("pyextremes"):
        return None
    from pyextremes import EVA

    years = pd.date_range("1970", periods=len(sample), freq="YS")
    analysis = EVA.from_extremes(pd.Series(sample, years), method="BM", block_size="365.2425D")
    start = sum(os.times()[:4])
    analysis.fit_model(model, "genextreme")
    analysis.get_return_value(50, alpha=0.95, **options)
    return sum(os.times()[:4]) - start
