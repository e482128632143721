import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

import windlib as wl
from windlib.site import analyse_site


def warned(report, words):
    return any(words in warning for warning in report.warnings)


def test_the_default_is_the_predictive_speed_with_the_textbooks_beside_it(gumbel):
    lisbon = wl.datasets.lisbon()
    report = analyse_site(lisbon, [50, 1000])
    row = report.tables["design_speeds"].loc[50]
    by_quadrature = np.array([142.28, 126.1, 165.9]) / 3.6
    assert list(row[["speed", "low", "high"]]) == pytest.approx(by_quadrature, rel=0.003)
    assert row["Gumbel speed"] == pytest.approx(gumbel(lisbon).ppf(0.98))
    gev = stats.genextreme(*stats.genextreme.fit(lisbon, 0.1, loc=27, scale=3))
    assert row["GEV speed"] == pytest.approx(gev.ppf(0.98), rel=1e-4)
    assert report.headline.startswith("The 50-year speed is 39.5 m/s")
    assert report.explanation.startswith("This is the predictive speed")


def test_released_columns_and_summary_keys_stay(maxima):
    report = analyse_site(maxima, [50])
    columns = ["speed", "low", "high", "GEV speed", "GEV low", "GEV high"]
    assert {*columns, "caution"} < set(report.tables["design_speeds"])
    assert {"years", "model", *(f"50-year {key} (m/s)" for key in columns)} < set(report.summary)


@pytest.mark.parametrize("given", [{"law": "gumbel"}, {"method": "mle"}])
def test_either_law_or_method_means_gumbel_by_likelihood_on_maxima(daily, gumbel, given):
    short = daily[:"1987"]
    report = analyse_site(short, **given)
    speed = gumbel(short.resample("YS").max()).ppf(0.98)
    assert report.summary["50-year speed (m/s)"] == pytest.approx(speed)
    assert report.summary["model"] == "Gumbel by likelihood"


def test_the_other_of_law_and_method_keeps_its_released_default(maxima):
    assert analyse_site(maxima, law="gev").summary["model"] == "GEV by likelihood"
    assert analyse_site(maxima, method="lmoments").summary["model"] == "Gumbel by L-moments"


@pytest.mark.parametrize("years", [3, 5, 9])
def test_a_short_record_is_answered_by_four_storms_a_year(daily, years):
    report = analyse_site(daily[: str(1980 + years)])
    assert (report.model.law, report.model.method) == ("gpd", "predictive")
    assert report.model.per_year == pytest.approx(4, abs=0.5)
    true_speed = stats.weibull_min(2.2, scale=10).ppf(0.98 ** (1 / 365.25))
    row = report.tables["design_speeds"].loc[50]
    assert row["low"] < true_speed < row["high"]
    assert np.isnan(row["Gumbel speed"]) == (years < 5)
    assert report.summary["years"] == years
    assert warned(report, "The record is short")


def test_a_short_record_that_misses_a_season_is_warned_of(daily):
    short = daily[:"1988"]
    winters_lost = short[(short.index.year == 1981) | (short.index.month > 2)]
    assert warned(analyse_site(winters_lost), "covers Jan, Feb far less")
    assert not warned(analyse_site(short), "far less")


def test_what_reading_warned_of_stays_with_the_report(maxima):
    maxima.attrs["cautions"] = ("The station moved.",)
    assert analyse_site(maxima, [50]).warnings == ["The station moved."]


def test_ten_years_or_ready_maxima_are_answered_by_the_gev(daily, maxima):
    assert analyse_site(daily[:"1990"]).summary["model"] == "Predictive GEV"
    assert analyse_site(maxima.iloc[:6]).summary["model"] == "Predictive GEV"
    with pytest.raises(wl.FitError, match="gives 4 annual maxima"):
        analyse_site(maxima.iloc[:4])


def test_a_short_record_with_too_high_a_threshold_says_what_it_did(daily):
    short = daily[:"1986"]
    report = analyse_site(short, threshold=short.nlargest(3).min())
    assert report.summary["model"] == "Predictive GEV"
    assert warned(report, "the answer rests on annual maxima")


def test_the_rivals_on_peaks_agree_with_scipy_and_a_weighted_line(daily):
    levels = analyse_site(daily, threshold=19, separation="0h").tables["models"]["50-year"]
    peaks = daily[daily > 19].sort_values(ascending=False)
    pareto = stats.genpareto(*stats.genpareto.fit(peaks - 19, floc=0))
    expected = 19 + pareto.isf(30 / len(peaks) / 50)
    assert levels["Peaks over threshold"] == pytest.approx(expected, rel=1e-4)

    ranks = np.arange(1, len(peaks) + 1)
    variates, variances = np.log(30) - special.digamma(ranks), special.polygamma(1, ranks)
    slope, intercept = np.polyfit(peaks, variates, 1, w=variances**-0.5)
    expected = (stats.gumbel_r.ppf(0.98) - intercept) / slope
    assert levels["XIMIS on storm peaks"] == pytest.approx(expected, rel=1e-4)


def test_years_sets_the_time_over_which_storms_are_counted(daily):
    storms = analyse_site(daily, years=60).storms
    assert storms.per_year == pytest.approx(storms.n / 60)


def test_the_default_threshold_falls_between_rounded_values(daily):
    speeds = daily.round()
    assert analyse_site(speeds).storms.threshold == speeds.quantile(0.98) + 0.5


def test_a_record_in_other_units_gives_the_same_speeds(daily):
    in_knots = analyse_site(daily * 3600 / 1852, units="knots", threshold=19.005 * 3600 / 1852)
    expected = analyse_site(daily, threshold=19.005)
    pd.testing.assert_frame_equal(in_knots.tables["models"], expected.tables["models"])


def test_a_true_gumbel_record_raises_no_doubt(maxima):
    assert analyse_site(maxima, [50, 100]).warnings == []


@pytest.mark.parametrize("law", [None, "gumbel"])
def test_a_lone_hurricane_and_a_far_extrapolation_are_warned_of(maxima, law):
    maxima[2011] = 62
    report = analyse_site(maxima, law=law)
    assert warned(report, "may be far too low")
    assert "over 5 times" in report.tables["design_speeds"].at[1000, "caution"]
    assert "over 5 times" not in report.tables["design_speeds"].at[100, "caution"]


def test_a_law_that_does_not_fit_is_warned_of(maxima):
    two_climates = 20 + 10 * (np.arange(40) % 2) + maxima / 10
    assert warned(analyse_site(two_climates), "does not fit")


def test_a_trend_is_sized_by_calendar_year_and_blamed_on_the_station(maxima):
    falling = (maxima - 0.3 * (maxima.index - 1971)).drop(range(1980, 1990))
    report = analyse_site(falling)
    first, last = report.tables["trend"]["50-year"][[1971, 2010]]

    def depth(theta):
        loc, slope, scale = theta
        return -stats.gumbel_r.logpdf(falling, loc + slope * (falling.index - 1971), scale).sum()

    loc, slope, scale = optimize.minimize(depth, [25, -0.3, 3], method="Nelder-Mead").x
    expected = stats.gumbel_r.ppf(0.98, [loc, loc + 39 * slope], scale)
    assert [first, last] == pytest.approx(expected, rel=1e-4)
    assert warned(report, f"{first:.1f} m/s in 1971 and {last:.1f} m/s in 2010")
    assert warned(report, "instrument or its surroundings")
    assert "trend" not in analyse_site(maxima).tables


def test_a_trend_is_never_fitted_to_row_numbers(maxima):
    undated = (maxima + 0.3 * np.arange(40)).set_axis(pd.RangeIndex(1, 41, name="number"))
    report = analyse_site(undated)
    assert report.trend is None
    assert warned(report, "have no years")


def test_a_spike_is_listed_and_can_be_kept(daily):
    daily["1990-06-01"] = 110
    report = analyse_site(daily)
    assert list(report.tables["screened"]["speed"]) == [110]
    assert max(report.maxima.max(), report.peaks.max()) < 40
    for overrule in ({"keep": "1990-06-01"}, {"screen": False}):
        report = analyse_site(daily, **overrule)
        assert report.maxima[1990] == report.peaks.max() == 110


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"threshold": 20}, "daily or finer"),
        ({"threshold": "high"}, "threshold must be"),
        ({"law": "gumble"}, "no law 'gumble'"),
        ({"return_periods": [50, 50]}, "different numbers"),
        ({"method": "ximis"}, "the table of models has"),
        ({"anemometer_height": "ten"}, "anemometer_height must be"),
        ({"return_periods": [1]}, "above 1"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(maxima, given, cause):
    with pytest.raises(wl.InputError, match=cause):
        analyse_site(maxima, **given)


def test_the_display_has_the_answer_and_warnings_and_keeps_text_as_text(maxima):
    maxima.attrs["averaging"] = "<b>$x$"
    report = analyse_site(maxima)
    speed = f"{report.summary['100-year speed (m/s)']:.1f}"
    for shown in (repr(report), report._repr_html_()):
        assert speed in shown
        assert "over 5 times the record's length" in shown
    assert "&lt;b&gt;<span>$</span>x" in report._repr_html_()


def test_the_analysis_loads_no_drawing_and_no_notebook_machinery():
    code = (
        "import sys, windlib as wl; wl.analyse_site(wl.datasets.lisbon()); "
        "print(*{'matplotlib', 'papermill', 'windlib.runs', 'windlib.papers'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


def test_fowey_rocks_keeps_its_hurricane_and_is_no_basis_for_design(shared):
    report = analyse_site(wl.read_wind(shared / "records/ndbc_fwyf1_hourly.csv.gz", "wspd_ms"))
    assert report.maxima[1992] == 63.1
    assert warned(report, "may be far too low, and this record is no basis for design")


def test_key_west_gets_its_predictive_speed_and_a_warning(shared):
    report = analyse_site(wl.read_wind(shared / "reference/key_west.csv"))
    assert report.summary["50-year speed (m/s)"] == pytest.approx(96.58 * 0.44704, rel=0.003)
    assert "the GEV lies above the interval" in report.tables["design_speeds"].at[50, "caution"]


def test_maxima_of_ones_own_take_the_place_of_the_records():
    record = wl.datasets.lisbon()
    corrected = record.drop(1945)
    report = wl.analyse_site(record, law="gumbel", maxima=corrected)
    peer = stats.gumbel_r(*stats.gumbel_r.fit(corrected))
    assert report.summary["50-year speed (m/s)"] == pytest.approx(peer.ppf(0.98))
    assert any("not the record's own" in words for words in report.warnings)
    with pytest.raises(wl.InputError, match="maxima must be a Series"):
        wl.analyse_site(record, maxima=list(corrected))


def test_the_shape_prior_reaches_the_answer_on_maxima_on_peaks_and_by_season():
    record, prior = wl.datasets.irish_daily()["Dublin"], (0.1, 0.1)
    report = analyse_site(record, [50], shape_prior=prior, seasons={"a": "1-6", "b": "7-12"})
    own = wl.fit(wl.block_maxima(record), "gev", "predictive", shape_prior=prior)
    assert report.summary["50-year speed (m/s)"] == pytest.approx(own.return_level(50))
    short = analyse_site(record[:"1966"], [50], shape_prior=list(prior)).model
    assert short.is_of_peaks
    assert {fit.shape_prior for fit in [short, *report.combination.fits.values()]} == {prior}
    with pytest.raises(wl.InputError, match="shape_prior"):
        analyse_site(record, law="gumbel", shape_prior=prior)


def test_a_lone_hurricane_brings_the_prior_for_cyclones_until_one_is_given():
    maxima = wl.datasets.lisbon().copy()
    maxima[1960] = 62
    assert warned(analyse_site(maxima), "shape_prior (0.1, 0.1). The evidence for it is thin")
    assert not warned(analyse_site(maxima, shape_prior=(0.1, 0.1)), "shape_prior")


def test_a_converted_gust_is_said_to_be_low_in_cyclones():
    assert "1.75" in analyse_site(wl.datasets.lisbon(), averaging_seconds=3600).explanation
    assert "1.75" not in analyse_site(wl.datasets.lisbon()).explanation
