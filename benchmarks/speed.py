"""windlib against its peers, on the same samples, in processor time.

A peer fits one sample a call, so it is timed on the first few hundred and scaled up. The
batches have shapes from -0.2 to 0.2, since shape 0 alone is the easy case.
"""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks import peers
from benchmarks.tools import design_speeds, gev_samples, header, part, ratio, row, seconds
from windlib.fitting import fit
from windlib.goodness import calibrated_p_values
from windlib.uncertainty import confidence_interval

SEVEN_LAWS = ("weibull", "lognormal", "gamma", "gev", "gamma3", "gengamma", "lognormal3")
SCIPY = "`genextreme.fit`"


def duration(time: float) -> str:
    return f"{time:,.3g} s" if time >= 1 else f"{1000 * time:.3g} ms"


def compare(work: str, n: int, ours: Callable[[], object], others: dict[str, float | None]) -> None:
    """A row for each peer that is installed."""
    time = seconds(ours, 3)
    for peer, theirs in others.items():
        if theirs:
            row(work, n, peer, duration(time), duration(theirs), ratio(theirs / time))


def batches(n: int, share: float) -> None:
    count, intervals = part(20_000, share), part(1000, share)
    samples = gev_samples(count, n, np.random.default_rng(1).uniform(-0.2, 0.2, (count, 1)))
    few, more = samples[: part(100, share)], samples[:intervals]
    scipy, evd = peers.scipy_fit(few), peers.evd_fit(more)
    fits = fit(more, "gev", "mle")
    fittable = more[fits.converged][: len(few)]
    compare(
        f"{count:,} GEV likelihood fits",
        n,
        lambda: fit(samples, "gev", "mle"),
        {SCIPY: scipy * count, "`evd::fgev`": evd and evd * count},
    )
    compare(
        f"{count:,} predictive fits with their 50-year speeds",
        n,
        lambda: design_speeds(samples, "predictive"),
        {SCIPY: scipy * count},
    )
    compare(
        f"{intervals:,} profile intervals",
        n,
        lambda: confidence_interval(fits, 50),
        {f"as many {SCIPY}": scipy * intervals},
    )
    compare(
        f"{len(fittable)} GEV likelihood fits, one a call",
        n,
        lambda: [fit(x, "gev", "mle") for x in fittable],
        {SCIPY: scipy * len(fittable)},
    )
    compare(
        f"{count:,} GEV L-moment fits",
        n,
        lambda: fit(samples, "gev", "lmoments"),
        {"lmoments3": peers.lmoments3_fit(more) * count},
    )


def single_intervals(n: int) -> None:
    x = gev_samples(1, n)[0]
    compare(
        "one predictive fit with its interval",
        n,
        lambda: confidence_interval(fit(x, "gev", "predictive"), 50),
        {"pyextremes, Emcee": peers.pyextremes_interval(x, "Emcee")},
    )
    compare(
        "one likelihood fit with 1,000 resamples",
        n,
        lambda: confidence_interval(fit(x, "gev", "mle"), 50, "bootstrap"),
        {"pyextremes, MLE": peers.pyextremes_interval(x, "MLE", n_samples=1000)},
    )


def main(share: float) -> None:
    warnings.simplefilter("ignore")  # the peers' overflows
    header("Work", "n", "Against", "windlib", "Peer", "Ratio")
    for n in (20, 30, 50):
        batches(n, share)
    single_intervals(30)

    header("Work", "windlib")
    x, band = gev_samples(1, 50)[0], np.geomspace(1.1, 1000, 20)
    for name, one in [("profile", fit(x, "gev", "mle")), ("credible", fit(x, "gev", "predictive"))]:
        time = seconds(partial(confidence_interval, one, band))
        row(f"{name} band, 20 periods, n = 50", duration(time))
    monthly = [fit(gev_samples(1, 900, -0.15)[0], law, "mle", per_year=12) for law in SEVEN_LAWS]
    tests = seconds(lambda: [calibrated_p_values(one, resamples=200) for one in monthly], 2)
    row("p-values of seven laws, n = 900, 200 resamples", duration(tests))
