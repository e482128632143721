import subprocess
import sys

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from scipy import stats

import windlib as wl
from windlib import datasets, plots
from windlib.comparison import impute_missing_years
from windlib.records.thresholds import threshold_diagnostics

MAXIMA = pd.Series(stats.gumbel_r(25, 3).rvs(30, random_state=1), range(1981, 2011))
PEAKS = 20 + stats.expon(scale=2).rvs(80, random_state=2)
FITS = {
    "annual": wl.fit(MAXIMA, "gumbel"),
    "monthly": wl.fit(MAXIMA.to_numpy(), "gumbel", per_year=12),
    "peaks": wl.fit(PEAKS, "exponential", threshold=20, per_year=4),
    "ximis": wl.fit(PEAKS, "gumbel", "ximis", threshold=20, per_year=4),
}


@pytest.fixture
def ax():
    return Figure().subplots()


def drawn(ax, label):
    return next(line for line in ax.lines if line.get_label() == label).get_xydata().T


@pytest.mark.parametrize("sample", FITS)
def test_the_curve_passes_through_the_return_level_at_its_tick(ax, sample):
    assert plots.plot_fit(FITS[sample], ax=ax) is ax
    tick = next(tick for tick in ax.get_xticklabels() if tick.get_text() == "10")
    law = stats.gumbel_r(*stats.gumbel_r.fit(MAXIMA))
    expected = {
        "annual": law.ppf(0.9),
        "monthly": law.ppf(0.9 ** (1 / 12)),
        "peaks": 20 + (PEAKS.mean() - 20) * np.log(4 * 10),
        "ximis": stats.gumbel_r(**FITS["ximis"].params).ppf(0.9),
    }
    at_tick = np.interp(tick.get_position()[0], *ax.lines[0].get_xydata().T)
    assert at_tick == pytest.approx(expected[sample], rel=1e-5)


@pytest.mark.parametrize("sample", FITS)
def test_every_point_is_in_view_under_a_band(ax, sample):
    plots.plot_fit(FITS[sample], ax=ax)
    dots = ax.lines[1].get_xydata()
    assert len(dots) == FITS[sample].n
    assert all(ax.viewLim.contains(*dot) for dot in dots)
    assert len(ax.collections) == 1


def test_the_points_stand_at_their_plotting_positions(ax):
    plots.plot_fit(FITS["annual"], ax=ax, positions="gringorten")
    y, speeds = drawn(ax, "Annual maxima")
    np.testing.assert_allclose(stats.gumbel_r.cdf(y), (np.arange(1, 31) - 0.44) / 30.12)
    np.testing.assert_array_equal(speeds, np.sort(MAXIMA))


def test_the_highest_of_twenty_years_of_peaks_stands_near_twenty_years(ax):
    plots.plot_fit(FITS["peaks"], ax=ax)
    assert np.exp(drawn(ax, "Storm peaks")[0].max()) == pytest.approx(81 / 4)


def test_qq_and_density_follow_scipy():
    law = stats.gumbel_r(*stats.gumbel_r.fit(MAXIMA))
    left, right = Figure().subplots(1, 2)
    fitted, _ = plots.plot_fit(FITS["annual"], "qq", left).lines[1].get_xydata().T
    np.testing.assert_allclose(fitted, law.ppf(np.arange(1, 31) / 31), rtol=1e-6)
    speeds, density = plots.plot_fit(FITS["annual"], "density", right).lines[0].get_xydata().T
    np.testing.assert_allclose(density, law.pdf(speeds), atol=1e-6)


@pytest.mark.parametrize("kind", ["return_levels", "qq", "density"])
def test_one_pyplot_figure_is_made_with_no_unit_and_no_setting_changed(kind):
    pyplot.switch_backend("agg")
    before, figures = dict(mpl.rcParams), len(pyplot.get_fignums())
    ax = plots.plot_fit(wl.fit(datasets.lisbon() * 3.6, "gumbel"), kind)
    assert len(pyplot.get_fignums()) == figures + 1
    pyplot.close(ax.figure)
    assert "/" not in ax.get_xlabel() + ax.get_ylabel()
    assert dict(mpl.rcParams) == before


def test_a_wild_curve_and_its_band_do_not_flatten_the_rest(ax):
    heavy = stats.genextreme(-0.8, 40, 7).ppf(np.arange(1, 20) / 20)
    fits = {law: wl.fit(heavy, law, "mle") for law in ("gev", "gumbel")}
    plots.plot_fits(heavy, fits, ax, emphasise="gumbel", band="gev")
    assert fits["gev"].return_level(1000) > 500
    assert fits["gumbel"].return_level(1000) < ax.get_ylim()[1] < 250


def test_many_models_look_different_and_one_stands_out(ax):
    fits = {f"model {number}": FITS["annual"] for number in range(20)}
    plots.plot_fits(MAXIMA, fits, ax, emphasise="model 12")
    curves = ax.lines[:20]
    assert max(curves, key=lambda line: line.get_linewidth()).get_label() == "model 12"
    assert len({str(style) for style in plots.line_styles(fits).values()}) == 20


def test_imputed_years_are_marked(ax):
    filled = impute_missing_years(MAXIMA.drop([1985, 1999]))
    plots.plot_fits(filled, {"Gumbel": wl.fit(filled, "gumbel")}, ax)
    assert list(drawn(ax, "Imputed")[1]) == [filled.max()] * 2
    assert len(drawn(ax, "Annual maxima")[1]) == 28


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: plots.plot_fit(FITS["annual"], "pp"), "no plot of kind 'pp'"),
        (lambda: plots.plot_fit(wl.fit([PEAKS, PEAKS], "gumbel")), "a batch"),
        (lambda: plots.plot_fits(MAXIMA, FITS, band="mine"), "no fit named 'mine'"),
        (lambda: plots.plot_fits(MAXIMA, [FITS["annual"]]), "map names to fits"),
        (lambda: plots.plot_thresholds(MAXIMA), "threshold_diagnostics"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(wl.InputError, match=cause):
        call()


def test_the_threshold_plot_draws_its_table():
    table = threshold_diagnostics(datasets.irish_daily()["Dublin"], return_period=100)
    axes = plots.plot_thresholds(table, Figure().subplots(1, 3), chosen=11, units="m/s")
    np.testing.assert_allclose(axes[1].lines[0].get_xydata(), table[["threshold", "shape"]])
    assert axes[2].get_ylabel() == "100-year speed (m/s)"


def test_the_parts_load_no_pyplot():
    code = "import sys, windlib.plots; sys.exit('matplotlib.pyplot' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_each_kind_is_drawn_under_the_whole(ax):
    whole = wl.combine({"gales": FITS["annual"], "thunderstorms": FITS["peaks"]})
    assert plots.plot_combination(whole, ax) is ax
    y, speeds = drawn(ax, "Combined")
    gales = stats.gumbel_r(*stats.gumbel_r.fit(MAXIMA)).cdf(speeds)
    thunderstorms = np.exp(-4 * stats.expon(20, PEAKS.mean() - 20).sf(speeds))
    thunderstorms[speeds < 20] = np.nan  # a fit to peaks says nothing below its threshold
    np.testing.assert_allclose(stats.gumbel_r.cdf(y), gales * thunderstorms, atol=1e-6)
    np.testing.assert_allclose(stats.gumbel_r.cdf(drawn(ax, "thunderstorms")[0]), thunderstorms)
    assert len(ax.collections) == 1


def test_a_trend_is_drawn_by_calendar_year(ax):
    rising = (MAXIMA + 0.2 * np.arange(30)).drop([1990, 1991])
    trend = wl.fit_trend(rising)
    assert plots.plot_trend(trend, ax, return_period=100) is ax
    years, levels = drawn(ax, "100-year level")
    loc, slope, scale = trend.params.values()
    np.testing.assert_array_equal(years, rising.index)
    np.testing.assert_allclose(
        levels, stats.gumbel_r(loc + slope * (years - 1981), scale).ppf(0.99)
    )


def test_a_trend_in_several_covariates_is_drawn_along_the_index(ax):
    trend = wl.fit_trend(MAXIMA, covariates={"year": MAXIMA.index, "SOI": np.sin(MAXIMA.index)})
    np.testing.assert_array_equal(drawn(plots.plot_trend(trend, ax), "Median")[0], MAXIMA.index)


@pytest.mark.parametrize("sample", ["annual", "monthly", "peaks"])
def test_a_predictive_curve_ends_at_its_return_level(ax, sample):
    plain = FITS[sample]
    about = {"per_year": plain.per_year, "threshold": plain.threshold}
    fit = wl.fit(plain.sample, plain.law, "predictive", **about)
    speeds = plots.plot_fit(fit, ax=ax, longest=200).lines[0].get_ydata()
    assert speeds[-1] == pytest.approx(fit.return_level(200))
    assert (np.diff(speeds) > 0).all()
