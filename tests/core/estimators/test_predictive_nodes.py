"""Hard cases, against a dense plain grid in the shape and ln s that shares no code with windlib."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special, stats

from windlib import confidence_interval, fit
from windlib.core.estimators.predictive import posteriors

PERIODS = [2, 50, 1000]


def sample(n, shape=0.0):
    return stats.genextreme(-shape, 25, 4).ppf(np.random.default_rng(n).random(n))


def dense(x, prior, shapes, log_scales):
    """The return levels, and the 95% limits of the 50-year one."""
    n, columns = len(x), []
    for k in shapes:
        c = x.min() if k > 0 else x.max()  # so that every scale is allowed
        y = np.log1p(k * (x[:, None] - c) / np.exp(log_scales)) / k
        log_total = special.logsumexp(-y, axis=0)
        height = (1 - n) * log_scales - n * log_total - (1 + k) * y.sum(axis=0)
        height += stats.norm.logpdf(k, *prior) if len(shapes) > 1 else 0
        columns.append(np.broadcast_arrays(c, k, np.exp(log_scales), log_total, height))
    table = np.hstack(columns)
    c, k, s, log_total, height = table[:, table[-1] > table[-1].max() - 25]
    weight = special.softmax(height)

    @np.errstate(divide="ignore", over="ignore")
    def solve(given_ratio, wanted):
        def miss(speed):
            y = np.log1p(np.maximum(k * (speed - c) / s, -1)) / k
            return weight @ given_ratio(np.exp(-y - log_total)) - wanted

        return optimize.brentq(miss, 0, 1e12, rtol=1e-7)

    levels = [solve(lambda ratio: (1 + ratio) ** -n, 1 - 1 / period) for period in PERIODS]
    limits = [solve(lambda r: special.gammainc(n, -np.log(0.98) / r), q) for q in (0.025, 0.975)]
    return levels, limits


SHAPES, LOG_SCALES = np.linspace(-1.2, 1.4, 130), np.linspace(-14, 12, 700)
CASES = {
    "5 values": (sample(5), (0, 0.1), SHAPES, LOG_SCALES),
    "2,000 heavy": (sample(2000, 0.3), (0, 0.1), np.linspace(0.15, 0.45, 40), np.r_[-0.5:1.5:200j]),
    "2,000 bounded": (sample(2000, -0.3), (0, 0.1), np.linspace(-0.4, -0.2, 40), np.r_[-7:0:200j]),
    "a far outlier": (np.append(sample(30), 1500), (0, 0.1), SHAPES, LOG_SCALES),
    "a farther one": (np.append(sample(30), 1e6), (0, 0.1), SHAPES, LOG_SCALES),
    "two hills": (np.append(sample(9), 1e9), (-0.2, 0.05), SHAPES, np.r_[-6:25:1500j]),
    "two hills, 5 values": (np.append(sample(4), 1e4), (0, 0.1), SHAPES, np.r_[-6:15:900j]),
    "a low outlier": (np.append(sample(30), -500), (0, 0.1), SHAPES, LOG_SCALES),
    "rounded": (sample(12).round(), (0, 0.1), SHAPES, LOG_SCALES),
    "a wide prior": (sample(30), (0, 1), SHAPES, LOG_SCALES),
    "a flat prior": (sample(30), (0, 1000), SHAPES, LOG_SCALES),
    "a wide prior, 5 values": (sample(5), (0, 0.5), 2.5 * SHAPES, 2 * LOG_SCALES),
    "a bounded prior": (sample(20, -0.3), (-0.3, 0.1), SHAPES, LOG_SCALES),
    "a prior of no width": (sample(5), (-0.3, 0), [-0.3], np.r_[-14:12:3000j]),
    "a prior of almost none": (sample(20), (0.1, 1e-12), [0.1], LOG_SCALES),
}


@pytest.mark.parametrize("case", CASES)
def test_levels_and_limits_agree_with_a_dense_grid(case):
    x, prior, *_ = CASES[case]
    one = fit(x, "gev", "predictive", shape_prior=prior, missing="none", per_year=1)
    levels, limits = dense(*CASES[case])
    assert_allclose(one.return_level(PERIODS), levels, rtol=0.003)
    assert_allclose(list(confidence_interval(one, 50)), limits, rtol=0.003)


@np.errstate(divide="ignore")
def test_a_long_sample_needs_no_more_nodes_than_a_short_one():
    """Where the climb missed the mode, the grid took over with forty times the nodes."""
    samples = stats.genextreme.rvs(0.06, 5.5, 3.1, (5, 11_000), random_state=0).round(1)
    counts = [posterior.weight.shape[1] for _, posterior in posteriors(samples, (0, 0.1), None)]
    assert max(counts) < 100
