"""Each cause is told once, the gravest first, and a sound record gets none."""

import re

import numpy as np
import pandas as pd
import pytest

import windlib as wl
from windlib.site import analyse_site


def test_a_sound_record_gets_none_though_it_begins_and_ends_within_a_year(daily):
    report = analyse_site(daily["1981-09":"2010-02"])
    assert report.warnings == []
    assert "over 5 times" in report.tables["design_speeds"].at[1000, "caution"]
    assert "over 5 times" in report.brief.at[1000, "caution"]
    (gap,) = analyse_site(daily.drop(daily["1990-01-20":"1990-12"].index)).warnings
    assert "(1990)" in gap


def test_a_period_that_is_too_long_is_warned_of_if_it_was_asked_for(maxima):
    (warning,) = analyse_site(maxima, [50, 500, 1000]).warnings
    assert warning.startswith("Do not design on the speed for 500, 1000 years")


def test_the_notebooks_own_periods_were_not_asked_for(run_cells, maxima, tmp_path_factory):
    path = tmp_path_factory.mktemp("sound") / "sound.csv"
    maxima.rename("gust (m/s)").rename_axis("year").to_csv(path)
    assert run_cells("site_report", data=str(path))["report"].warnings == []


def test_a_step_that_is_also_a_trend_is_one_warning(maxima):
    (warning,) = analyse_site(maxima + 6 * (maxima.index > 1990)).warnings[-1:]
    assert all(words in warning for words in ["a trend of +", "a step of +", "m/s in 1971 and"])


def test_a_hurricane_is_one_warning_and_comes_before_the_rest(maxima):
    short = maxima[:15].copy()
    short[1980] = 70
    storm, length = analyse_site(short).warnings
    assert "70.0 m/s in 1980" in storm and "far too low" in storm and "models differ" in storm
    assert length.startswith("The record is short")


def test_a_wrong_unit_comes_first(maxima):
    assert "too high for m/s" in analyse_site(2.2 * maxima[:12]).warnings[0]


def test_equal_highest_values_are_both_named(maxima):
    maxima[[1980, 2000]] = 1.4 * maxima.max()
    (warning,) = wl.records.maxima_warnings(maxima)
    assert "1980)" in warning and "2000)" in warning


def test_no_warning_says_1_years_or_1_times_the_next(daily, maxima):
    maxima[[1980, 1990, 2000]] = 50.5, 49.5, 38
    warnings = analyse_site(daily["1981":"1982-02"]).warnings + wl.records.maxima_warnings(maxima)
    assert "1 year of maxima" in " ".join(warnings)
    assert not re.search(r"\b1 (years|storms|annual maxima)|1\.0 times", " ".join(warnings))


def test_undated_values_that_cannot_be_annual_maxima_are_refused(daily):
    undated = daily.set_axis(pd.RangeIndex(1, len(daily) + 1, name="number"))
    with pytest.raises(wl.InputError, match=r"10,957 values have no dates.*add a column of dates"):
        analyse_site(undated)


def storm_list(count):
    rng = np.random.default_rng(4)
    days = np.sort(rng.choice(30 * 365, count, replace=False))
    peaks = np.r_[20, 20 + rng.exponential(3, count - 1)].round(1)
    return pd.Series(peaks, pd.Timestamp("1981") + pd.to_timedelta(days, "D"))


@pytest.mark.parametrize("count", [12, 45, 150, 400])
@pytest.mark.parametrize("dated", [True, False])
def test_a_list_of_storms_is_fitted_by_its_peaks(count, dated):
    storms = storm_list(count)
    if not dated:
        storms.index = pd.RangeIndex(1, count + 1, name="number")
    report = analyse_site(storms, threshold=20, years=30, law="exponential")
    expected = 20 + (storms.mean() - 20) * np.log(50 * count / 30)
    assert report.summary["50-year speed (m/s)"] == pytest.approx(expected)
    assert analyse_site(storms, threshold=20, years=30).model.name == "Predictive Pareto"


def test_a_higher_threshold_takes_a_part_of_the_list():
    storms = storm_list(150)
    assert analyse_site(storms, threshold=23, years=30).model.n == (storms >= 23).sum()


def test_a_log_of_all_the_high_hours_is_declustered():
    storms = storm_list(45)[::2]
    log = pd.concat([storms + 1, storms.shift(freq="1h"), storms.shift(freq="2h")])
    assert analyse_site(log, threshold=20, years=30).peaks.tolist() == (storms + 1).tolist()


@pytest.mark.parametrize("count", [20, 150])
def test_a_list_without_threshold_and_years_is_told_of_them(count):
    with pytest.raises(wl.InputError, match="threshold and years"):
        analyse_site(storm_list(count))


def test_a_list_that_does_not_agree_with_its_arguments_is_warned_of():
    assert (
        "no storm below 20.0" in analyse_site(storm_list(150), threshold=15, years=30).warnings[0]
    )
    assert "years is 3," in analyse_site(storm_list(150), threshold=20, years=3).warnings[0]


def test_the_notebook_fits_a_list_of_storms(run_cells, tmp_path_factory):
    path = tmp_path_factory.mktemp("list") / "storms.csv"
    storm_list(150).rename("gust (m/s)").rename_axis("date").to_csv(path)
    run = run_cells("site_report", data=str(path), threshold=20, years=30)
    assert (run["model"].n, run["pareto"].per_year) == (150, 5)


def test_the_shared_list_of_storms(shared):
    report = analyse_site(wl.read_wind(shared / "faults/storm_list.csv"), threshold=20, years=30)
    assert (report.model.n, round(report.model.return_level(50), 1)) == (150, 38.7)
