"""How often each test of fit rejects a true distribution at a nominal 5%, on 45 values."""

import numpy as np

from benchmarks.tools import header, part, row
from windlib.core.distributions import LAWS
from windlib.fitting import fit
from windlib.goodness import calibrated_p_values, ks, ks_critical


def main(share: float) -> None:
    header("Law, method", "Values", "KS against 1.36/√n", "KS, simulated p", "Anderson-Darling")
    pairs = [("gumbel", "mle"), ("gumbel", "least_squares"), ("gev", "mle"), ("gev", "lmoments")]
    for seed, (law, method) in enumerate([*pairs, ("gpd", "mle")], start=100):
        threshold = 24.5 if law == "gpd" else None
        rng, size = np.random.default_rng(seed), (part(4000, share), 45)
        parent = LAWS["gpd" if threshold else "gev"]
        exact = parent.draw(rng, size, loc=threshold or 25, scale=4, shape=0)
        kinds = {"exact": exact, "whole m/s": exact.round()}
        if law == "gumbel" and method == "mle":
            kinds["tenths, then whole m/s"] = np.hstack(
                [exact[:, :15].round(1), exact[:, 15:].round()]
            )
        for label, samples in kinds.items():
            fits = fit(samples, law, method, threshold=threshold)
            p = calibrated_p_values(fits, resamples=199)
            rejected = (ks(fits) > ks_critical(45), p.ks <= 0.05, p.anderson_darling <= 0.05)
            rates = (f"{100 * np.mean(each[fits.converged]):.1f}" for each in rejected)
            row(f"{law}, {method}", label, *rates)
