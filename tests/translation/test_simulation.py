import numpy as np
import pandas as pd
import pytest
from scipy import stats

from windlib.errors import InputError
from windlib.translation import Simulation, curve_error, exact_cubic, simulate, simulation


def site(means, spreads=(0, 0, 0, 0)):
    return pd.DataFrame([means, spreads], ["E", "sd"], ["mean", "std", "skewness", "kurtosis"])


AIKAWA = site([4.32, 3.33, 1.31, 1.40], [0.41, 0.30, 0.12, 0.48])
KUMIJIMA = site([3.70, 1.96, 0.92, 5.05], [0.18, 0.15, 0.60, 5.30])
SHAPES = {
    "normal": (0, 0),
    "monotone": (1.28, 6.32),
    "turns up on the left": (0.94, 0.88),
    "left branch competes": (1.31, 1.56),
    "peak among the draws": (0.2, -0.8),
    "skewed to the left": (-1.0, 0.6),
    "dips in the middle": (1.0, 60),
    "rising, with a wide dip": (3.0, 14),
}


@pytest.mark.parametrize("negative_branch", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_shortcut_agrees_in_distribution_with_the_direct_draw(shape, negative_branch):
    options = {"law": "normal", "values_per_year": 800, "years": 2000, "repeats": 1}
    options["negative_branch"] = negative_branch
    fast = simulate(site([0, 1, *SHAPES[shape]]), seed=1, **options)
    slow = simulate(site([0, 1, *SHAPES[shape]]), seed=2, direct=True, **options)
    assert stats.ks_2samp(fast.maxima[0], slow.maxima[0]).pvalue > 0.001
    counts = [run.counts["negative_branch"] for run in (fast, slow)]
    assert abs(counts[0] - counts[1]) <= 4 * np.sqrt(sum(counts))


@pytest.mark.parametrize("shape", SHAPES)
def test_the_shortcut_has_the_exact_law_of_the_largest_of_52560(shape):
    """P(max <= y) = P(Y <= y)^n, with P(Y > y) summed between the roots of the cubic."""
    b, c, d = map(float, exact_cubic(*SHAPES[shape]))

    def cdf(y):
        roots = np.roots([d, c, b, -c - y])
        cuts = np.sort([-12, 12, *roots[np.isreal(roots)].real.clip(-12, 12)])
        above = np.polyval([d, c, b, -c], (cuts[1:] + cuts[:-1]) / 2) > y
        return (1 - np.diff(stats.norm.cdf(cuts)) @ above) ** 52_560

    run = simulate(site([0, 1, *SHAPES[shape]]), law="normal", negative_branch=True, seed=3)
    assert stats.kstest([cdf(y) for y in run.maxima.ravel()], "uniform").pvalue > 0.001


def test_speeds_are_the_mean_plus_std_times_the_cubic():
    unit, scaled = (simulate(site([m, s, 1, 2]), seed=0).maxima for m, s in [(0, 1), (5, 3)])
    assert unit.shape == (11, 100)
    np.testing.assert_allclose(scaled, 5 + 3 * unit)


@pytest.mark.parametrize(("law", "straighten"), [("normal", np.asarray), ("lognormal", np.log)])
def test_drawn_moments_keep_their_parameters_and_are_fully_correlated(law, straighten):
    moments = simulate(KUMIJIMA, law=law, years=5000, seed=0).moments
    np.testing.assert_allclose(moments.agg(["mean", "std"]), KUMIJIMA, rtol=0.04)
    straight = straighten(moments[["skewness", "kurtosis"]].to_numpy())
    assert np.corrcoef(straight.T)[0, 1] == pytest.approx(1)
    assert abs(stats.skew(straight[:, 0])) < 0.05
    assert abs(np.triu(moments.corr().iloc[:3, :3], 1)).max() < 0.02


def test_each_rule_is_counted():
    aikawa = simulate(site([4.32, 3.33, 1.31, 1.40]), seed=0)
    assert aikawa.counts["no_cubic"] == 1100
    assert set(simulate(site([4, 2, 1, 3]), seed=0).counts.values()) == {0}

    dropped, kept = (simulate(AIKAWA, seed=0, negative_branch=keep) for keep in (False, True))
    assert (kept.maxima >= dropped.maxima).all()
    assert (kept.maxima > dropped.maxima).sum() == dropped.counts["negative_branch"] > 1000

    wild = simulate(site([4, 1, 1, 3], [0, 1, 0, 0]), seed=0)
    assert wild.counts["negative_std"] == (wild.maxima == 4).sum()
    assert wild.counts["negative_std"] == pytest.approx(1100 * stats.norm.cdf(-1), rel=0.2)


def test_a_sheet_is_used_with_the_corrected_moments():
    sheet = np.zeros((16, 6))
    sheet[1, :2] = 1  # b = skewness, c = d = 0
    one, three = (simulate(site([0, 1, s, 20]), sheet=sheet, seed=0).maxima for s in (1, 3))
    np.testing.assert_allclose(three / one, 1.751 + 0.307)


def test_a_mirrored_sheet_is_read_after_the_correction():
    sheet = np.zeros((16, 6))
    sheet[1, :2] = -1  # b = -skewness, which is positive only when the sheet is mirrored
    options = {"sheet": sheet, "mirrored": True}
    one, three = (simulate(site([0, 1, s, 20]), **options).maxima for s in (1, 3))
    assert one.min() > 3
    np.testing.assert_allclose(three / one, 1.751 + 0.307)
    with pytest.raises(InputError, match="give a sheet"):
        simulate(AIKAWA, mirrored=True)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda x: x, None),
        (lambda x: np.append(x[:-1], 100), " 0 of 1,100 simulated years reach 100.0 m/s"),
        (lambda x: np.append(x[:-2], [33, 33]), "reach 33.0 m/s, against 2 of the record's 30"),
        (lambda x: x / 1.2, "median maximum is 20% above"),
    ],
)
def test_a_curve_that_the_record_contradicts_is_flagged(spoil, message):
    simulated, observed = (stats.gumbel_r(20, 2).ppf((np.arange(n) + 0.5) / n) for n in (1100, 30))
    run = Simulation(simulated.reshape(100, 11).T, pd.DataFrame(), {"no_cubic": 0})
    found = run.cautions(spoil(observed))
    assert [message in said for said in found] == ([True] if message else [])


def test_a_curve_that_rests_on_an_open_case_says_which():
    (said,) = simulate(site([4.32, 3.33, 1.31, 1.40])).cautions()
    assert "In 1,100 of 1,100 simulated years no cubic has the moments" in said
    assert simulate(site([4, 2, 1, 3])).cautions() == []


def test_the_median_curve_is_the_median_of_each_rank():
    run = Simulation(np.array([[3, 1, 2], [10, 30, 20], [6, 5, 4]]), pd.DataFrame(), {})
    assert list(run.median_curve) == [4, 5, 6]
    top = 0.5 ** (1 / 3)  # the largest of three lies below this probability half the time
    np.testing.assert_allclose(run.median_curve.index, [1 / top, 2, 1 / (1 - top)])
    assert run.return_level(2) == pytest.approx(5)
    for period in (1, 5, np.nan):
        with pytest.raises(InputError, match=r"1\.260 to 4\.8 years"):
            run.return_level(period)


def test_the_median_curve_gives_unbiased_return_levels():
    run = simulate(site([0, 1, 0, 0]), law="normal", values_per_year=365, repeats=500, seed=0)
    periods = np.array([2, 50, 100])
    exact = stats.norm.ppf((1 - 1 / periods) ** (1 / 365))
    np.testing.assert_allclose(run.return_level(periods), exact, rtol=0.008)


def test_equation_9_is_relative_to_the_observed_and_ignores_order():
    assert curve_error([44, 10], [20, 40]) == pytest.approx(100 * np.sqrt((0.25 + 0.01) / 2))


def test_equation_9_interpolates_on_gumbel_paper_and_does_not_extrapolate():
    positions = (stats.beta(np.arange(1, n + 1), np.arange(n, 0, -1)).median() for n in (100, 18))
    simulated, observed = map(stats.gumbel_r(20, 3).ppf, positions)
    simulated[-1] = 1000
    assert curve_error(simulated, observed) == pytest.approx(0, abs=1e-10)


@pytest.mark.parametrize("observed", [[20], [20, np.nan], [0, 20], [[20, 21], [22, 23]]])
def test_equation_9_refuses_bad_maxima(observed):
    with pytest.raises(InputError, match="Equation 9"):
        curve_error([20, 30], observed)


@pytest.mark.parametrize(
    ("parameters", "options", "words"),
    [
        (AIKAWA, {"law": "gamma"}, "law must be"),
        (AIKAWA, {"values_per_year": 12}, "values_per_year must be"),
        (AIKAWA, {"years": 100.5}, "years must be"),
        (AIKAWA, {"repeats": 0}, "repeats must be"),
        (AIKAWA.T, {}, "moment parameters need"),
        (-AIKAWA, {}, "moment parameters need"),
        (site([5, 2, 0.5, -0.02]), {}, 'use law="normal"'),
    ],
)
def test_bad_arguments_are_refused(parameters, options, words):
    with pytest.raises(InputError, match=words):
        simulate(parameters, **options)


def test_the_counts_in_the_pieces_are_multinomial_and_the_same_in_every_numpy():
    """The first year's are those of `Generator.multinomial` in numpy 2.4."""
    chance = np.tile([[0.0], [0.5], [0.3], [0.2]], 20_000)
    counts = simulation._multinomial(365, chance, np.random.default_rng(0))
    assert counts[:, 0].tolist() == [0, 166, 118, 81]
    p = chance[:, 0]
    assert np.cov(counts) == pytest.approx(365 * (np.diag(p) - np.outer(p, p)), abs=3)
