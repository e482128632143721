"""Whole commands on all cores: wall time, and the peak memory of all their processes together."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from benchmarks.reading import LAYOUTS, ROWS, write_record
from benchmarks.tools import header, part, row


def timed(
    arguments: list[str], folder: Path, env: dict[str, str] | None = None
) -> tuple[float, int]:
    """The seconds that Python takes with these arguments, and the peak bytes of its processes."""
    with (folder / "log").open("w+b") as log:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(
            [sys.executable, *arguments], cwd=folder, env=env, stdout=log, stderr=subprocess.STDOUT
        )
        while process.poll() is None:
            with suppress(psutil.Error):  # one of them has just ended
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
                process.wait(0.05)
    if process.returncode:
        sys.exit((folder / "log").read_text(encoding="utf-8"))
    return time.perf_counter() - start, peak


def measure(work: str, folder: Path, *arguments: str) -> None:
    seconds, peak = timed(["-m", "windlib", *arguments], folder)
    row(work, f"{seconds:.0f}", f"{peak / 1e6:,.0f}")


def write_stations(folder: Path, count: int, *, daily: bool = True) -> list[str]:
    """Files of 40 simulated years each, as daily values or as their annual maxima."""
    days = pd.date_range("1981-01-01", "2020-12-31", name="date")
    names = [f"{number}.csv" for number in range(count)]
    for seed, name in enumerate(names):
        speeds = 10 * np.random.default_rng(seed).weibull(2.2, len(days))
        record = pd.Series(speeds.round(1), days, name="speed (m/s)")
        (record if daily else record.groupby(days.year.rename("year")).max()).to_csv(folder / name)
    return names


def main(share: float) -> None:
    os.environ.pop("OMP_NUM_THREADS", None)  # as a user runs them
    header("Run", "Time, s", "Memory, MB")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for rows, minutes in ((part(ROWS, share), 10), (part(10 * ROWS, share), 1)):
            write_record(folder / "long.csv", rows, LAYOUTS["ISO dates"], minutes)
            measure(f"Site report, {rows:,} rows", folder, "site", "long.csv")

        names = write_stations(folder, part(1000, share))
        work = f"Tables only, {len(names):,} stations of 40 years' daily values"
        measure(work, folder, "batch", *names, "--tables-only")
