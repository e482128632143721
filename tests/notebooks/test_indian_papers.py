"""kanyakumari_estimators and five_distributions."""

import json
import re
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from lmoments3 import distr
from scipy import stats

import windlib as wl
from windlib.core.estimators import ESTIMATORS
from windlib.errors import FitError, InputError
from windlib.papers.five_distributions import models as five
from windlib.papers.kanyakumari_estimators import models as kanyakumari
from windlib.papers.ledger import paper_sheet
from windlib.papers.printed import published

KANYAKUMARI, FIVE = "kanyakumari_estimators", "five_distributions"
QUICK = {"resamples": 50}
QUICKEST = {KANYAKUMARI: {"resamples": 20}, FIVE: {"resamples": 20, "trials": 20}}
DUBLIN = "records/meteireann_dly532_dublin_airport.csv.gz"
both = pytest.mark.parametrize("name", [KANYAKUMARI, FIVE])


def line(ax, label):
    (found,) = (line for line in ax.lines if line.get_label() == label)
    return found.get_xydata().T


def least_squares(maxima, period):
    y = stats.gumbel_r.ppf(np.arange(1, len(maxima) + 1) / (len(maxima) + 1))
    slope, intercept = np.polyfit(np.sort(maxima), y, 1)
    return (stats.gumbel_r.isf(1 / period) - intercept) / slope


def manifest(run):
    return json.loads(Path(run["output_dir"], "run.json").read_text(encoding="utf-8"))


def test_the_notebooks_fit_the_models_that_the_ledger_checks(run_cells):
    assert run_cells(FIVE)["MODELS"] == five.MODELS
    assert run_cells(KANYAKUMARI)["MODELS"].items() >= kanyakumari.MODELS.items()


def test_kanyakumaris_figures_draw_the_curves_and_the_papers_limits(run_cells):
    run = run_cells(KANYAKUMARI)
    figures = run["study"].figures
    y, speeds = line(figures["figure_1"].axes[0], "Frechet OSA")
    assert np.interp(stats.gumbel_r.isf(0.01), y, speeds) == pytest.approx(111.4, abs=0.3)
    widths = {each.get_label(): each.get_linewidth() for each in figures["figure_1"].axes[0].lines}
    assert max(widths, key=widths.get) == "Gumbel MLS"

    y, low = line(figures["figure_2"].axes[0], "The paper's 95% limits: ± 1.96 SE")
    at_2, at_1000 = least_squares(run["gusts"], np.array([2, 1000]))
    scale = (at_1000 - at_2) / (y[-1] - stats.gumbel_r.ppf(0.5))
    error = scale * np.sqrt((1.1589 + 0.1919 * y[-1] + 1.1 * y[-1] ** 2) / 39)
    assert low[-1] == pytest.approx(at_1000 - 1.96 * error)


def test_only_delhi_is_said_and_drawn_to_be_imputed(run_cells):
    figures = run_cells(FIVE)["study"].figures
    assert "12 at Delhi" in figures["figure_1"].get_supxlabel()
    assert "imputed" not in figures["figure_2"].get_supxlabel()
    _, imputed = line(figures["figure_1"].axes[0], "Imputed")
    assert imputed.tolist() == [85] * 12


def test_kanyakumari_estimators_reproduces_its_gumbel_and_frechet_columns(run_cells):
    tables, models = run_cells(KANYAKUMARI)["study"].tables, list(kanyakumari.ANCHORS)
    assert list(tables["table_4"].loc["KS", models]) == pytest.approx(
        [0.176, 0.15, 0.109], abs=5e-4
    )
    indices = tables["table_5"].loc["D-index", list(kanyakumari.MODELS)]
    assert list(indices[models]) == pytest.approx([0.697, 1.098, 1.063], abs=5e-4)
    assert indices.idxmin() == "Gumbel MLS"
    for item, rounding in {"table_3": 0.13, "table_6": 0.09}.items():  # each was rounded twice
        paper = published(KANYAKUMARI, item).filter(regex="Gumbel|Frechet|IS 875")
        assert (tables[item].loc[paper.index, paper.columns] - paper).abs().max(
            axis=None
        ) < rounding


def test_five_distributions_comes_near_its_sound_columns(run_cells):
    tables = run_cells(FIVE)["study"].tables
    for site, item in {"Delhi": "table_3", "Kanyakumari": "table_4"}.items():
        sound = [model for model in five.MODELS if model not in five.SITES[site].curves]
        gaps = (tables[item][sound] - published(FIVE, item)[sound]).abs()
        gaps.loc[1000, "GP LMO"] *= site == "Delhi"  # at Kanyakumari, a slip in our copy
        assert gaps.max(axis=None) < 0.4


@pytest.mark.parametrize("name", [KANYAKUMARI, FIVE])
def test_the_mark_stands_only_where_the_reader_sees_a_gap(run_cells, name):
    html = "".join(shown.get("text/html", "") for shown in run_cells(name)["shown"])
    cells = re.findall(r">([-\d.]+)<br><small[^>]*>(≠ )?\(([-\d.]+)\)", html)
    gaps = np.array([abs(float(ours) / float(paper) - 1) for ours, _, paper in cells])
    marked = np.array([bool(mark) for _, mark, _ in cells])
    assert marked.any()
    assert gaps[marked].min() > 0.02
    assert gaps[~marked].max() < 0.06  # 1.7 beside 1.8, which was rounded twice


def test_the_appendix_works_out_kanyakumaris_evidence(run_cells, said):
    run = run_cells(KANYAKUMARI)
    misses = run["study"].tables["weibull_column"]["worst miss (km/h)"]
    assert list(misses < 0.05) == [False, False, True]
    assert "374 km/h or more by this paper, and to 360 or less" in said(run)
    assert "Only 1% of them do" in said(run)


def test_the_appendix_of_five_distributions_agrees_with_the_ledger(run_cells):
    tables, sheet = run_cells(FIVE)["study"].tables, paper_sheet(FIVE)
    for model, index in tables["exchange"]["from Table 3"].items():
        assert index == pytest.approx(sheet.ours("table_6", model, "Delhi"), abs=0.01)
    limits = tables["pareto_ks"]
    assert (limits["most possible"] < limits["with the worst rounding"]).all()
    assert (limits["with the worst rounding"] < limits["the paper's KS"]).all()


@pytest.mark.parametrize(
    ("name", "edit", "columns"),
    [
        (KANYAKUMARI, "maxima = 1.2 * maxima", ["Gumbel MLS"]),
        (KANYAKUMARI, "gusts = 1.2 * gusts", ["Gumbel MLS"]),
        (FIVE, "observed = {s: 1.2 * v for s, v in observed.items()}", ["Delhi GEV 3-s"]),
        (FIVE, "samples = {s: 1.2 * v for s, v in samples.items()}", ["Delhi GEV 3-s"]),
    ],
)
def test_an_edit_reaches_the_answer(run_cells, name, edit, columns):
    plain, edited = run_cells(name), run_cells(name, edit=edit, **QUICKEST[name])
    np.testing.assert_allclose(edited["design"][columns], 1.2 * plain["design"][columns])
    before, after = (
        pd.Series(manifest(run)["summary"]).filter(like="gust") for run in (plain, edited)
    )
    assert list(after) == pytest.approx(list(1.2 * before))


def test_a_year_can_be_edited_out(run_cells):
    run = run_cells(KANYAKUMARI, edit="gusts = gusts.drop(gusts.idxmax())", resamples=20)
    assert len(run["gusts"]) == 38
    assert run["levels"].at[50, "Gumbel MLS"] == pytest.approx(least_squares(run["gusts"], 50))


def test_elsewhere_is_computed_on_the_dutch_gusts(run_cells):
    tables = run_cells(KANYAKUMARI)["study"].tables
    de_bilt = wl.datasets.dutch_gusts()["De Bilt"]
    speed = tables["elsewhere"].at["De Bilt", "50-year, Gumbel MLS"]
    assert speed == pytest.approx(least_squares(de_bilt, 50))
    wins = tables["backtest"]["stations won by D-index"]
    assert (wins.sum(), wins.idxmax()) == (len(tables["elsewhere"]), "Gumbel MLS")


def test_a_miss_is_not_laid_to_the_paper_after_a_change_of_method(run_cells, said):
    changed = run_cells(KANYAKUMARI, positions="gringorten", **QUICKEST[KANYAKUMARI])
    assert "you have changed positions," in said(changed)
    assert "you have changed" not in said(run_cells(KANYAKUMARI))


def test_a_rank_is_not_off_by_a_percentage(run_cells):
    unmet = run_cells(FIVE)["study"].tables["unmet"]
    ranks = unmet[unmet["column"].str.endswith(" rank")]
    assert len(ranks) > 0
    assert ranks["off by (%)"].isna().all()


def test_what_the_prose_of_five_distributions_says(run_cells):
    tables = run_cells(FIVE)["study"].tables
    assert tables["exchange"].index[0] == "GP LMO"
    imputed, observed = tables["imputation_print"]["50-year"]
    assert imputed == pytest.approx(106.5, abs=0.2)  # Table 3
    assert round(100 * (imputed / observed - 1)) == 16
    assert tables["imputation"].loc["Delhi, GEV LMO", "1000-year change (%)"] < -10
    assert tables["table_3"][["GEV MLM", "GP MLM"]].isna().all(axis=None)
    assert np.mean(tables["choices"].to_numpy().diagonal()) < 30
    errors = tables["errors"]
    assert errors.filter(like="EV1", axis=0).filter(like="bias").abs().max(axis=None) < 2
    assert 2 < errors.at["GEV LMO", "1000-year SD"] / errors.at["EV1 LMO", "1000-year SD"] < 3.5
    assert errors.at["The D-index's pick", "1000-year SD"] > errors.at["GEV LMO", "1000-year SD"]


def test_only_the_predictive_speed_comes_once_in_50_years(run_cells):
    every = run_cells(FIVE)["study"].tables["too_often"]["comes every (years)"]
    assert every["Predictive Gumbel"] == pytest.approx(50, rel=0.06)  # exact but for the noise
    assert every[["EV1 MLM", "GEV LMO"]].max() < 36


def test_the_observed_years_moments_follow_from_print(run_cells):
    run = run_cells(FIVE)
    observed, table = run["observed"]["Delhi"], run["study"].tables["imputation_print"]
    assert list(table.iloc[1, :2]) == pytest.approx([observed.mean(), observed.std()], abs=0.15)


def test_figure_3_draws_the_zones(run_cells):
    _, speeds = line(run_cells(FIVE)["study"].figures["figure_3"].axes[0], "47 m/s")
    assert speeds[[0, -1]] == pytest.approx([27.6, 66.6], abs=0.25)  # Table 7


@pytest.fixture(scope="module")
def own(tmp_path_factory, write_station):
    path = tmp_path_factory.mktemp("own") / "wind.csv"
    speeds = write_station(path).drop(pd.date_range("1990-01-01", "1991-12-31"))
    speeds.rename("speed (m/s)").to_csv(path)
    return str(path), 3.6 * speeds


def test_own_record_in_kanyakumari_estimators(run_cells, own, said):
    run = run_cells(KANYAKUMARI, data=own[0], return_periods="[50]", **QUICK)
    gusts = 1.52 * own[1].groupby(own[1].index.year).max()
    table = run["study"].tables["table_6"]
    assert table.at[50, "Gumbel MLS"] == pytest.approx(least_squares(gusts, 50) / 3.6)
    assert "IS 875" not in table
    assert "The gust factor 1.52 is for hourly means" in said(run)
    assert "reconstruct" not in said(run)


@pytest.mark.parametrize(("impute", "added"), [(None, 0), (True, 2)])
def test_own_record_is_imputed_only_on_request(run_cells, own, said, impute, added):
    run = run_cells(FIVE, data=own[0], impute=impute, trials=20, zone=44, **QUICK)
    maxima = list(own[1].groupby(own[1].index.year).max())
    peer = distr.gev(**distr.gev.lmom_fit(maxima + [max(maxima)] * added))
    tables = run["study"].tables
    assert tables["table_3"].at[100, "GEV LMO"] == pytest.approx(peer.ppf(0.99), rel=1e-5)
    assert tables["table_7"].at[50, "wind IS 875 3-s"] == pytest.approx(44 * 0.99 * 1.05)
    assert ("imputed years" in run["study"].basis) == bool(added)
    assert "Delhi" not in said(run)


@pytest.mark.parametrize(
    ("label", "factor", "words"),
    [("gust", 1.43, "calls for 1.00"), ("daily mean wind", 1.43, "daily means"), ("gust", 1, None)],
)
def test_a_gust_factor_is_checked(run_cells, write_station, tmp_path, said, label, factor, words):
    write_station(tmp_path / "a.csv", label=f"{label} (m/s)")
    shown = said(run_cells(KANYAKUMARI, data=str(tmp_path / "a.csv"), gust_factor=factor, **QUICK))
    assert words in shown if words else "Warning: gust_factor" not in shown


def test_a_zone_for_an_unknown_station_is_refused(run_cells, own):
    with pytest.raises(InputError, match="zone names 'Wind'"):
        run_cells(FIVE, data=own[0], zone={"Wind": 44}, **QUICK)


@both
def test_too_few_years_are_a_named_error(run_cells, write_station, tmp_path, name):
    write_station(tmp_path / "short.csv", years=4)
    with pytest.raises(FitError, match="Too few values"):
        run_cells(name, data=str(tmp_path / "short.csv"))


def test_both_on_dublin_airport(run_cells, shared, said):
    path = shared / DUBLIN
    first = run_cells(KANYAKUMARI, data=str(path), column="hg", **QUICK)
    assert len(first["gusts"]) >= 74
    assert first["gusts"].max() == pytest.approx(80 * 1.852)
    level = first["study"].tables["table_3"].at[50, "Gumbel MLS"]
    assert level == pytest.approx(least_squares(first["gusts"], 50))
    assert round(first["study"].tables["table_6"].at[50, "Gumbel MLS"], 1) == 42.3

    second = run_cells(FIVE, data=str(path), gust_factor=1.43, trials=20, **QUICK)
    assert "The file has gusts too: to use those, set column to hg." in said(second)
    assert "gusts too" not in said(first)
    (maxima,) = second["samples"].values()
    assert second["study"].tables["table_7"].filter(like="hourly").empty
    assert maxima.max() == pytest.approx(55 * 1.852)
    peer = stats.gumbel_r(*stats.gumbel_r.fit(maxima))
    assert second["study"].tables["table_3"].at[50, "EV1 MLM"] == pytest.approx(peer.ppf(0.98))


@pytest.mark.parametrize(
    ("label", "given", "factor"),
    [("gust", None, 1), ("10-minute mean", None, 1.43), ("gust", 1.52, 1.52)],
)
def test_the_gust_factor_is_the_records_unless_given(
    run_cells, write_station, tmp_path, label, given, factor
):
    speeds = write_station(tmp_path / "a.csv", label=f"{label} (m/s)")
    run = run_cells(KANYAKUMARI, data=str(tmp_path / "a.csv"), gust_factor=given, resamples=20)
    assert run["gusts"].max() == pytest.approx(factor * 3.6 * speeds.max(), rel=0.003)


def test_each_station_has_its_own_factor_and_the_terminal_agrees_with_table_7(
    run_cells, write_station, tmp_path
):
    files = [tmp_path / "a.csv", tmp_path / "b.csv"]
    speeds = write_station(files[0], label="gust (m/s)")
    write_station(files[1], label="hourly mean (m/s)")
    run = run_cells(FIVE, data=list(map(str, files)), return_periods=[50], **QUICKEST[FIVE])
    peer = distr.gev(**distr.gev.lmom_fit(speeds.groupby(speeds.index.year).max())).ppf(0.98)
    gusts = run["study"].tables["table_7"].loc[50, ["a GEV 3-s", "b GEV 3-s"]]
    assert list(gusts) == pytest.approx([peer, 1.52 * peer], rel=0.001)  # 0.278 is rounded
    about = manifest(run)
    assert f"(GEV by L-moments) is {gusts.iloc[0]:.1f} m/s at a, " in about["headline"]
    assert "it runs low" in about["headline"]
    assert about["summary"]["b: 50-year design gust (m/s)"] == pytest.approx(gusts.iloc[1])


@both
def test_no_prose_before_the_appendix_speaks_of_the_papers_sites(root, name):
    cells = nbformat.read(root / "notebooks" / f"{name}.ipynb", 4).cells
    shown = [c for c in cells if not {"paper-only", "plumbing"} & set(c.metadata.get("tags", ()))]
    assert not [c.source for c in shown if "Delhi" in c.source or "Kanyakumari" in c.source]


EVERY_MODEL = {f"{law} by {by}": [law, by] for by, laws in ESTIMATORS.items() for law in laws} | {
    "squared": ["gumbel", "harris", {"power": 2}],
    "bounded": ["gev", "mle", {"shape": -0.1}],
    "storms": ["gumbel", "ximis"],
    "impossible": ["gamma", "lieblein"],
}


def assert_reaches(run, said, places):
    """Each added model has a number in each table and a curve in each figure, or a reason."""
    left_out = {name for name in EVERY_MODEL if f"{name} is left out. " in said(run)}
    assert "impossible" in left_out
    assert len(left_out) < 6
    for place, names in places.items():
        assert not set(EVERY_MODEL) - left_out - set(names), place


def curve_names(figure):
    return [each.get_label() for ax in figure.axes for each in ax.lines]


def test_any_model_reaches_all_of_kanyakumari_estimators(run_cells, said, draw):
    run = run_cells(KANYAKUMARI, models=EVERY_MODEL, positions="gringorten", resamples=20)
    tables, figures = run["study"].tables, run["study"].figures
    places = {n: tables[f"table_{n}"].dropna(axis="columns").columns for n in (3, 4, 5, 6)}
    places |= {name: tables[name].index for name in ("parameters", "tests")}
    places |= {name: curve_names(figures[name]) for name in ("figure_1", "figure_2")}
    assert_reaches(run, said, places | {"elsewhere": run["far_indices"].columns})
    draw(run)

    y = stats.gumbel_r.ppf((np.arange(1, 40) - 0.44) / 39.12)
    slope = np.polyfit(np.sort(run["gusts"]), y, 1)[0]
    assert tables["parameters"].at["Gumbel MLS", "scale"] == pytest.approx(1 / slope)


def test_any_model_reaches_all_of_five_distributions(run_cells, said, draw, own):
    settings = {"models": EVERY_MODEL, "positions": "cunnane", "impute": True}
    run = run_cells(FIVE, data=own[0], **settings, **QUICKEST[FIVE])
    tables = run["study"].tables
    by_row = ("parameters_1", "table_5", "tests_1", "table_6", "errors", "too_often")
    places = {name: tables[name].dropna(how="all").index for name in by_row} | {
        "table_3": tables["table_3"].dropna(axis="columns").columns,
        "table_7": [name.removeprefix("wind ").removesuffix(" 3-s") for name in tables["table_7"]],
        "imputation": tables["imputation"].index.str.removeprefix("wind, "),
        "choices": tables["choices"].columns.str.removeprefix("picks "),
        "figure_1": curve_names(run["study"].figures["figure_1"]),
        "elsewhere": run["far_indices"].columns,
    }
    assert_reaches(run, said, places)
    draw(run)

    x = np.sort(run["samples"]["wind"])
    gaps = (np.arange(1, 31) - 0.4) / 30.2 - stats.gumbel_r(*stats.gumbel_r.fit(x)).cdf(x)
    assert tables["table_5"].at["EV1 MLM", "wind"] == pytest.approx(np.abs(gaps).max())


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        (KANYAKUMARI, {"gust_factor": 0.5}, "gust_factor must be from 1"),
        (KANYAKUMARI, {"series": 21}, "series must be from 1 to 20"),
        (KANYAKUMARI, {"models": {"Mine": "gev"}}, "Model Mine"),
        (KANYAKUMARI, {"models": {"Gumbel MLS": ["gamma", "lieblein"]}}, "Gumbel MLS has a fit"),
        (FIVE, {"gust_factor": 4}, "gust_factor must be from 1"),
        (FIVE, {"series": 0}, "series must be from 1 to 20"),
        (FIVE, {"trials": 5}, "trials must be 20 or more"),
        (FIVE, {"positions": "mine"}, "plotting position"),
    ],
)
def test_a_bad_parameter_is_named(run_cells, name, settings, words):
    with pytest.raises(InputError, match=words):
        run_cells(name, **settings)


def test_a_parameter_without_effect_is_named(run_cells, own, said):
    shown = said(run_cells(KANYAKUMARI, data=own[0], series=2, terrain=3, resamples=20))
    assert "series has no effect with your own data" in shown
    assert "terrain has no effect without zone" in shown
