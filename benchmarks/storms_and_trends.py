"""How often the intervals of `combine` and `fit_trend` cover, and the trend test rejects.

Run it as ``python -m benchmarks.storms_and_trends``. The records are simulated.
"""

import warnings

import numpy as np
import pandas as pd
from scipy import optimize, stats

import windlib as wl

TRIALS, YEARS = 400, 40
PERIODS = [50, 1000]


def combined(law: str, method: str, shape: float, rng: np.random.Generator) -> np.ndarray:
    """The share of the intervals that hold the true speed, for each of PERIODS."""
    kinds = [stats.genextreme(-shape, 25, 2), stats.genextreme(-shape, 20, 4)]

    def surplus(speed: float, period: float) -> float:
        return kinds[0].cdf(speed) * kinds[1].cdf(speed) - (1 - 1 / period)

    truth = [optimize.brentq(surplus, 20, 200, args=(period,)) for period in PERIODS]
    samples = [kind.rvs((TRIALS, YEARS), random_state=rng) for kind in kinds]
    whole = wl.combine({place: wl.fit(x, law, method) for place, x in enumerate(samples)})
    low, high = wl.confidence_interval(whole, PERIODS, resamples=199)
    return np.mean((low < truth) & (truth < high), axis=0)


def trend(law: str, shape: float, rng: np.random.Generator) -> tuple[float, float]:
    steady = stats.genextreme(-shape, 25, 3)
    maxima = pd.DataFrame(steady.rvs((YEARS, TRIALS), random_state=rng), range(1981, 1981 + YEARS))
    found = wl.fit_trend(maxima, law)
    low, high = wl.confidence_interval(found.at(year=1980 + YEARS), 50)
    truth = steady.ppf(0.98)
    return ((low < truth) & (truth < high)).mean(), (found.p_value < 0.05).mean()


def main() -> None:
    warnings.simplefilter("ignore", wl.DataWarning)
    rng = np.random.default_rng(0)
    for law, method, shape in [
        ("gumbel", "mle", 0),
        ("gev", "lmoments", -0.1),
        ("gev", "lmoments", 0.1),
        *(("gev", "predictive", shape) for shape in (-0.1, 0, 0.1, 0.2)),
    ]:
        covers = zip(PERIODS, combined(law, method, shape, rng), strict=True)
        shares = ", ".join(f"{share:.1%} at {period} years" for period, share in covers)
        print(f"combine, {law} by {method}, shape {shape}: {shares}")
    for law, shape in [("gumbel", 0), ("gev", -0.1), ("gev", 0.1)]:
        covered, rejects = trend(law, shape, rng)
        print(f"fit_trend, {law}, shape {shape}: covers {covered:.1%}, rejects {rejects:.1%}")


if __name__ == "__main__":
    main()
