"""What the benchmarks share: samples, a clock and a table printer."""

import math
import time
from collections.abc import Callable

import numpy as np

from windlib.core.distributions import LAWS, Array
from windlib.fitting import fit


def gev_samples(count: int, n: int, shape: float | Array = 0.0, seed: int = 0) -> Array:
    """Annual maxima in m/s, with loc 25 and scale 4."""
    return LAWS["gev"].draw(np.random.default_rng(seed), (count, n), loc=25, scale=4, shape=shape)


def design_speeds(samples: Array, method: str) -> Array:
    """Fit a GEV to each sample, and give its 50-year speed."""
    return fit(samples, "gev", method).return_level(50)


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least processor time of several runs, which other programs disturb little."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def part(count: int, share: float) -> int:
    return max(2, math.ceil(count * share))


def ratio(times: float) -> str:
    return f"{times:,.0f}x" if times > 10 else f"{times:.2f}x"


def header(*cells: object) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
