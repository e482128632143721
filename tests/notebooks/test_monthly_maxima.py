import re

import nbformat
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windlib as wl
from windlib.core.distributions import LAWS
from windlib.core.estimators import ESTIMATORS
from windlib.errors import InputError

NAME = "monthly_maxima"
QUICK = {"resamples": 20}
ITS_SITES = re.compile("Dhaka|Sylhet|Bangladesh|airport|reconstruct", re.IGNORECASE)


def labels(figure):
    return {line.get_label() for line in figure.axes[0].lines}


@pytest.fixture(scope="module")
def own(tmp_path_factory, write_station):
    path = tmp_path_factory.mktemp("own") / "wind.csv"
    speeds = write_station(path, years=12).drop(pd.date_range("1990-01-01", "1990-12-31"))
    speeds.rename("speed (m/s)").to_csv(path)
    return str(path), 3.6 * speeds.resample("MS").max().dropna()


def test_the_figure_draws_the_published_gev(run_cells):
    study = run_cells(NAME)["study"]
    printed = stats.genextreme(-0.5166852, 13.8419043, 9.2498732)
    (curve,) = (one for one in study.figures["figure_1"].axes[0].lines if one.get_label() == "GEV")
    speeds, density = curve.get_xydata().T
    np.testing.assert_allclose(density, printed.pdf(speeds), atol=5e-4)
    speed, _, months = study.tables["printed_gev"].loc["Dhaka"]
    assert speed == pytest.approx(printed.ppf(0.98 ** (1 / 12)))
    assert round(months) == 15
    irish = study.tables["elsewhere"]
    assert (irish["50-year, monthly GEV"] / irish["highest"]).between(0.9, 1.2).all()


def test_the_default_series_misses_no_published_number_by_more_than_1_percent(run_cells):
    unmet = run_cells(NAME)["study"].tables["unmet"]
    misses = (unmet["ours"] / unmet["printed"].astype(float) - 1).abs()
    assert misses.is_monotonic_decreasing
    assert misses.iloc[0] < 0.01


def test_what_the_prose_says(run_cells):
    tables = run_cells(NAME)["study"].tables
    assert tables["table_2"].loc["Stacy G"].isna().all()
    irish = tables["elsewhere"][["KS", "R2", "chi-square", "RMSE"]]
    assert (irish == "GEV").mean().between(1 / 3, 1 / 2).all()  # often, but not as a rule
    scores = tables["corpus"].drop("Annual Gumbel")
    assert scores.filter(like="RMSE on").max(axis=None) < 50
    assert scores["50-year speed came every (years)"].max() < 50
    errors = tables["held_out_years"]["median RMSE"]
    assert errors.max() < 1.3 * errors.min()


def test_the_first_picture_is_no_time_series(run_cells):
    for line in run_cells(NAME)["study"].figures["data"].axes[0].lines:
        assert list(line.get_xdata()) == list(range(1, 397))
        assert (np.diff(line.get_ydata()) >= 0).all()


def test_the_appendix_works_out_the_errata(run_cells):
    run = run_cells(NAME)
    tables = run["study"].tables
    assert (run["of_text"], run["of_fits"]) == ([401], [396])
    means = tables["erratum_means"].round(3).to_numpy().tolist()
    assert means == [[25.965, 25.891, 25.891], [27.402, 26.884, 26.884]]
    halves = 2 * tables["erratum_ranks"]
    is_a_rank = (halves - halves.round()).abs() < 0.01
    assert is_a_rank.all().tolist() == is_a_rank.any().tolist() == [True, True, False, False]
    stacy = stats.gengamma(1.160726 / 3.452904, 3.452904, scale=19.331254)
    assert tables["erratum_shifted_gamma"].iloc[0, 0] == pytest.approx(stacy.mean())
    shapes = tables["erratum_gamma_shape"]
    assert shapes["exact"].tolist() == pytest.approx([1.780474, 2.374259], rel=1e-5)
    assert (shapes["approximation"] < 0.95 * shapes["exact"]).all()


@pytest.mark.parametrize("is_own", [False, True])
def test_a_stretched_tail_moves_the_return_level_and_hardly_the_rmse(run_cells, own, is_own):
    run = run_cells(NAME, data=own[0], **QUICK) if is_own else run_cells(NAME)
    peer = stats.weibull_min(*stats.weibull_min.fit(run["v"], floc=0))
    start, level = peer.ppf([0.99, 0.98 ** (1 / 12)])
    assert run["spoilt_level"] == pytest.approx(start + 5 * (level - start), rel=1e-4)
    assert run["spoilt_rmse"] == pytest.approx(run["by_hand"]["RMSE"], rel=0.01)


def test_the_held_out_years_are_judged_by_a_fit_to_the_others(run_cells):
    run = run_cells(NAME)
    seen, unseen = run["fitting_halves"][0], run["held_out"][0]
    months = run["irish"].iloc[:, 0]
    assert sorted([*seen, *unseen]) == sorted(months)
    peer = stats.gamma(*stats.gamma.fit(seen, floc=0))
    miss = (np.arange(1, 109) - 0.4) / 108.2 - peer.cdf(unseen)
    assert run["trials"].at[0, "G"] == pytest.approx(np.sqrt(np.mean(miss**2)))


def test_an_edit_of_the_samples_reaches_the_answers(run_cells):
    before = run_cells(NAME)
    after = run_cells(NAME, edit="samples = {k: 1.2 * v for k, v in samples.items()}", **QUICK)

    def speeds(run):
        tables, picture = run["study"].tables, run["study"].figures["data"]
        return [
            *tables["return_levels"].dropna().to_numpy().ravel(),
            *tables["summary"].loc["mean"],
            *tables["table_1"].loc["GEV location"],
            picture.axes[0].lines[0].get_ydata().max(),
            run["spoilt_level"],
        ]

    assert speeds(after) == pytest.approx(1.2 * np.array(speeds(before)), rel=1e-4)


@pytest.mark.parametrize(
    ("edit", "reaches_ireland"),
    [
        ("all_models = {k: v for k, v in all_models.items() if k != 'GEV'}", True),
        ("fits = {site: {'3-P LN': own['3-P LN']} for site, own in fits.items()}", False),
    ],
)
def test_without_the_gev_the_papers_second_model_wins(run_cells, edit, reaches_ireland):
    run = run_cells(NAME, edit=edit, **QUICK)
    study = run["study"]
    assert run["best"] == {"Dhaka": "3-P LN", "Sylhet": "3-P LN"}
    for table in ("table_2", "tests_1", "return_levels"):
        assert "GEV" not in study.tables[table].dropna(how="all").index
    assert "GEV" not in labels(study.figures["figure_1"]) | labels(study.figures["return_levels"])
    assert ("GEV" not in study.tables["held_out_years"].index) == reaches_ireland


@pytest.mark.parametrize("label", ["{}", "{}-06-15"])
def test_annual_maxima_are_sent_to_a_notebook_that_takes_them(run_cells, tmp_path, label):
    lines = [f"{label.format(year)},{speed}" for year, speed in wl.datasets.lisbon().items()]
    path = tmp_path / "annual.csv"
    path.write_text(
        "\n".join(["year,speed (km/h)" if label == "{}" else "date,speed (km/h)", *lines])
    )
    with pytest.raises(InputError, match="no monthly maxima: give a finer record") as error:
        run_cells(NAME, data=str(path))
    assert "block" not in str(error.value)


def test_a_users_record_gets_its_own_results_and_no_word_of_the_papers(run_cells, own, said):
    run = run_cells(NAME, data=own[0], **QUICK)
    peer = stats.gamma(*stats.gamma.fit(own[1], floc=0))
    level = run["study"].tables["return_levels"].at["G", "wind 50-year"]
    assert level == pytest.approx(peer.ppf(0.98 ** (1 / 12)))
    assert not ITS_SITES.search(said(run))


def test_the_teaching_sections_say_nothing_of_the_papers_sites(root):
    cells = nbformat.read(root / "notebooks" / f"{NAME}.ipynb", 4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert not ITS_SITES.search(prose[prose.index("## 2. ") : prose.index("## 5. ")])


def test_positions_reach_the_measures_and_the_least_squares(run_cells, own):
    models = "{Line: [gumbel, regression]}"
    run = run_cells(NAME, data=own[0], positions="gringorten", models=models, **QUICK)
    x = np.sort(own[1])
    p = (np.arange(1, len(x) + 1) - 0.44) / (len(x) + 0.12)
    scale, loc = np.polyfit(stats.gumbel_r.ppf(p), x, 1)
    miss = p - stats.gumbel_r.cdf(x, loc, scale)
    tables = run["study"].tables
    assert tables["table_1"].at["Line scale", "wind"] == pytest.approx(scale)
    assert tables["table_2"].at["Line", "wind RMSE"] == pytest.approx(np.sqrt(np.mean(miss**2)))


def test_every_model_reaches_each_table_and_figure_or_is_named(run_cells, own, said, draw):
    models = {f"{law}/{method}": [law, method] for law in LAWS for method in [*ESTIMATORS, "ximis"]}
    models["pressure"] = ["gumbel", "harris", {"power": 2}]
    models["bounded"] = ["gev", "mle", {"shape": -0.1}]
    run = run_cells(NAME, data=own[0], models=models, **QUICK)
    study, fitted = run["study"], set(run["fits"]["wind"])
    assert fitted >= {"pressure", "bounded", "frechet/lmoments", "gev/predictive"}
    for name in models.keys() - fitted:
        assert f"{name} is left out" in said(run)
    for table in ("table_2", "tests_1", "return_levels"):
        assert set(study.tables[table].dropna(how="all").index) == fitted
    assert {row.split()[0] for row in study.tables["table_1"].dropna().index} >= fitted & set(
        models
    )
    assert set(study.tables["held_out_years"].index) >= fitted - {"Stacy G"}
    assert labels(study.figures["figure_1"]) >= fitted
    assert labels(study.figures["return_levels"]) >= fitted
    draw(run)


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"series": 21}, "series must be from 1 to 20"),
        ({"positions": "middle"}, "no plotting position 'middle'"),
        ({"models": {"Mine": "gev"}}, r"Mine: A model is \(law, method\)"),
    ],
)
def test_a_bad_parameter_is_named(run_cells, parameters, words):
    with pytest.raises(InputError, match=words):
        run_cells(NAME, **parameters)


def test_another_series_runs_and_idle_stations_are_named(run_cells, said):
    run = run_cells(NAME, series=20, stations=["a"], **QUICK)
    assert "series 20 of 20" in run["study"].basis
    assert "Setting stations has no effect without data" in said(run)


def test_a_copy_under_another_name_runs_without_the_papers_numbers(run_cells, root, tmp_path, said):
    text = (root / "notebooks" / f"{NAME}.ipynb").read_text(encoding="utf-8")
    copy = tmp_path / "mine.ipynb"
    copy.write_text(text.replace(f'PaperStudy(\\"{NAME}', 'PaperStudy(\\"mine'), encoding="utf-8")
    run = run_cells(copy, **QUICK)
    assert "table_2" in run["study"].tables
    assert "numbers, we recompute" not in said(run)


def test_dublin_airport(run_cells, shared):
    path = shared / "records/meteireann_dly532_dublin_airport.csv.gz"
    run = run_cells(NAME, data=str(path), **QUICK)
    (months,) = run["samples"].values()
    assert len(months) >= 74 * 12
    mean = run["study"].tables["table_1"].loc["LN mean of log"].item()
    assert mean == pytest.approx(np.log(months).mean())
