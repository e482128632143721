import numpy as np
import pandas as pd
import pytest
from scipy import stats

from windlib.errors import InputError

NAME = "site_report"
SAMPLE = stats.gumbel_r(25, 3).ppf(np.random.default_rng(0).permutation(np.arange(0.5, 40)) / 40)


def maxima_file(folder, speeds):
    table = pd.DataFrame({"year": 1971 + np.arange(len(speeds)), "speed (m/s)": speeds})
    table.to_csv(folder / "maxima.csv", index=False)
    return str(folder / "maxima.csv")


def gumbel(sample):
    return stats.gumbel_r(*stats.gumbel_r.fit(sample))


def test_the_answer_is_stated_and_the_plot_draws_it(run_cells, write_station, tmp_path, said):
    peer = gumbel(write_station(tmp_path / "<i>a.csv").resample("YS").max())
    run = run_cells(NAME, data=str(tmp_path / "<i>a.csv"), law="gumbel")
    assert f"\nThe 50-year speed is {peer.ppf(0.98):.1f} m/s (95%" in said(run)
    assert not any("<i>" in shown.get("text/html", "") for shown in run["shown"])
    y, speeds = run["study"].figures["return_levels"].axes[0].lines[0].get_xydata().T
    np.testing.assert_allclose(speeds, peer.ppf(stats.gumbel_r.cdf(y)), rtol=1e-6)
    assert {"years", "checks", "thresholds"} < set(run["study"].figures)
    assert run["study"].tables["ranking"]["D-index"].dropna().is_monotonic_increasing


def test_the_cells_steps_give_the_tables_of_analyse_site(run_cells):
    run = run_cells(NAME)
    assert run["model"].name == "Predictive GEV"
    for name, table in run["report"].tables.items():
        pd.testing.assert_frame_equal(run["study"].tables[name], table)


@pytest.mark.parametrize("variable", ["maxima", "record"])
def test_an_edit_reaches_the_design_speeds(run_cells, said, variable):
    plain, edited = run_cells(NAME), run_cells(NAME, edit=f"{variable} = 1.2 * {variable}")
    before, after = (run["study"].tables["design_speeds"].iloc[:, :3] for run in (plain, edited))
    np.testing.assert_allclose(after, 1.2 * before, rtol=1e-6)
    assert ("not the record's own" in said(edited)) == (variable == "maxima")
    assert "not the record's own" not in said(plain)


def test_an_edit_that_cannot_reach_the_answer_is_told(run_cells, write_station, tmp_path, said):
    write_station(tmp_path / "a.csv", years=3)
    run = run_cells(NAME, edit="maxima = 1.2 * maxima", data=str(tmp_path / "a.csv"))
    assert "does not move the answer, which rests on storm peaks" in said(run)


@pytest.mark.parametrize("years", [5, 40])
def test_ready_maxima_need_no_storms(run_cells, tmp_path, said, years):
    run = run_cells(NAME, data=maxima_file(tmp_path, SAMPLE[:years]))
    models = run["study"].tables["models"]["50-year"]
    squared = gumbel(SAMPLE[:years] ** 2).ppf(0.98) ** 0.5
    assert models["Gumbel on squared speed"] == pytest.approx(squared)
    assert "Peaks over threshold" not in models
    assert ("The record is short" in said(run)) == (years < 20)


@pytest.mark.parametrize(
    ("speeds", "cause"),
    [([20, 21, 25], "Too few values"), ([20] * 25, "constant"), ([np.nan] * 25, "speed")],
    ids=["few", "constant", "nan"],
)
def test_maxima_that_have_no_answer_are_refused_in_one_line(run_cells, tmp_path, speeds, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        run_cells(NAME, data=maxima_file(tmp_path, speeds))
    assert "\n" not in str(refusal.value)


def test_three_years_of_days_are_answered_by_their_storms(
    run_cells, draw, write_station, tmp_path, said
):
    write_station(tmp_path / "a.csv", years=3)
    run = run_cells(NAME, data=str(tmp_path / "a.csv"))
    assert "by the predictive Pareto on storm peaks" in said(run)
    assert run["model"].return_level(50) == run["report"].summary["50-year speed (m/s)"]
    draw(run)


def test_a_trend_and_seasons_get_their_tables_and_figures(run_cells, draw, write_station, tmp_path):
    speeds = write_station(tmp_path / "a.csv")
    (speeds * np.linspace(1.3, 1, len(speeds))).rename("speed (m/s)").to_csv(tmp_path / "a.csv")
    seasons = "{winter: [10, 11, 12, 1, 2, 3], $ummer$: Apr-Sep}"  # as a shell hands it over
    run = run_cells(NAME, data=str(tmp_path / "a.csv"), seasons=seasons)
    draw(run)
    study = run["study"]
    assert {"trend", "seasons"} <= set(study.tables) & set(study.figures)
    assert list(study.tables["seasons"].index[:2]) == ["winter", "$ummer$"]
