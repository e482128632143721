import json
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from windlib.errors import InputError

NAME = "polynomial_translation"


def line(ax, label):
    (found,) = (line for line in ax.lines if line.get_label() == label)
    return found.get_xydata().T


def words(run):
    return "\n".join(shown["text/plain"] for shown in run["shown"])


@pytest.fixture(scope="module")
def default(run_cells):
    return run_cells(NAME)


def test_figures_1_and_2_show_the_first_stations_record(default, root):
    table = pd.read_csv(root / "data/measured/ireland_daily_mean.csv", parse_dates=["date"])
    years = (table["Belmullet (knots)"] * 1852 / 3600).groupby(table["date"].dt.year)
    figures = default["study"].figures
    peak = line(figures["figure_1"].axes[1], "Annual maximum")
    np.testing.assert_allclose(peak.ravel(), [years.max()[1978], 1 / 366])
    kurtosis = years.agg(lambda x: stats.kurtosis(x, bias=False))
    drawn = line(figures["figure_2"].axes[1], "Kurtosis β₄")
    np.testing.assert_allclose(drawn, [kurtosis.index, kurtosis])


def test_figure_6_shows_the_sheet_sound_up_to_the_papers_limit(default):
    axes = default["study"].figures["figure_6"].axes
    for label in ("Exact cubic", "Published sheet"):
        x, kurtosis = line(axes[3], label)  # the mean varies
        assert (x[0], x[-1]) == (1.003, 9.887)
        assert kurtosis.mean() == pytest.approx(2.087, abs=0.1)
    given, returned = line(axes[10], "Published sheet")  # the skewness varies
    np.testing.assert_allclose(returned, np.minimum(given, 1.4), atol=0.1)


def test_figure_7_returns_the_recorded_years_and_marks_what_leaves_its_scale(default):
    axes = default["study"].figures["figure_7"].axes
    np.testing.assert_allclose(*line(axes[2], "Sheet, recorded years"), atol=0.1)
    _, std = line(axes[1], "Sheet, simulated years")
    assert len(line(axes[1], "Off the scale")[0]) == np.sum(std > axes[1].get_ylim()[1]) > 0
    assert [ax.get_ylabel() for ax in axes] == ["Resultant", "", "", ""]


def test_the_central_picture_sets_simulated_against_observed_maxima(default, root):
    table = pd.read_csv(root / "data/measured/ireland_daily_mean.csv", parse_dates=["date"])
    maxima = (table["Dublin (knots)"] * 1852 / 3600).groupby(table["date"].dt.year).max()
    ax = default["study"].figures["observed"].axes[2]
    x, observed = line(ax, "The record")
    np.testing.assert_allclose(observed, np.sort(maxima))
    for label in ("Exact cubic, normal", "The paper's method, normal"):
        np.testing.assert_allclose(np.interp(x, *line(ax, label)), observed, rtol=0.08)


@pytest.mark.parametrize("number", [7, 10])
def test_the_line_of_no_error_is_the_diagonal_on_any_scale(default, number):
    for ax in default["study"].figures[f"figure_{number}"].axes:
        np.testing.assert_array_equal(*line(ax, "No error"))


def test_figure_9_draws_equations_7_and_8(default):
    axes = default["study"].figures["figure_9"].axes
    skewness, kurtosis = (line(ax, "L2 of equations 7 and 8") for ax in axes)
    np.testing.assert_allclose(skewness, [[1.751, 2.058], [1.751, 3]])
    np.testing.assert_allclose(kurtosis, [[14.468, 18.503], [14.468, 40]])


def test_figure_12_agrees_with_its_table_and_invents_no_observations(default):
    axes, table = default["study"].figures["figure_12"].axes, default["study"].tables["simulation"]
    assert [ax.get_title("left") for ax in axes] == list(table.index.unique())
    for ax, level in zip(axes, table.query("law == 'lognormal'")["50 years"], strict=True):
        drawn = np.interp(stats.gumbel_r.ppf(0.98), *line(ax, "Exact cubic, lognormal"))
        assert drawn == pytest.approx(level)
    observed = ["The record" in [line.get_label() for line in ax.lines] for ax in axes]
    assert observed == [True, False, False, False, False]  # only the Irish station has a record
    assert table.drop("Belmullet")[["largest recorded", "error (%)"]].isna().all(axis=None)
    assert list(table["values a year"]) == [365] * 2 + [52_560] * 8


def test_what_the_prose_says_of_the_sheet_and_of_aikawa(default):
    tables = default["study"].tables
    trials, moments = tables["sheet_trials"], ["skewness", "kurtosis"]
    assert list(trials.loc["Tokyo 2002, sheet", moments].round(3)) == [0.923, 1.266]
    assert list(trials.loc["Tokyo 2002, sheet read plainly", moments].round(2)) == [1.60, 5.37]
    assert list(trials.loc["Aikawa, sheet", moments].round(2)) == [1.23, 1.43]
    reach = trials.loc["break points, sheet", "rounding can move each by"]
    assert (trials.loc["break points, exact", ["b", "c", "d"]] < reach).all()

    dropped, kept, sheet, sheet_kept = tables["sensitivity"].drop("Belmullet").T.to_numpy()
    assert kept[0] > 1.5 * dropped[0]
    assert sheet[0] / dropped[0] == pytest.approx(1.2, abs=0.03)
    np.testing.assert_allclose(sheet[1:], dropped[1:], rtol=0.1)
    assert (sheet_kept[2:] > 150).all()
    normal = tables["papers_method"].drop("Belmullet").query("law == 'normal'")
    np.testing.assert_allclose(normal[["paper's method", "exact cubic"]].T, [sheet, dropped])
    assert (tables["simulation"].loc["Aikawa", "no cubic"] > 1000).all()
    assert "Warning (Aikawa)" in words(default)


def test_the_numbers_that_the_prose_quotes(default):
    japan = default["study"].tables["table_3"].drop("Belmullet")
    assert japan["E(mean)"].mean() == pytest.approx(3.76, abs=0.005)
    far = default["study"].tables["sheet_trials"].loc["break points, exact"]
    skewness, kurtosis = far[["skewness", "kurtosis"]]
    assert (skewness * kurtosis) ** 3 == pytest.approx(16_000, abs=500)
    for name in ("Ishigakijima", "Kumijima"):
        negative = default["runs"][name, "normal"].moments["kurtosis"] < 0
        assert negative.mean() == pytest.approx(1 / 6, abs=0.03)
    x, y = line(default["study"].figures["cubics"].axes[1], "Aikawa")
    assert x[y.argmax()] == -4.5


def test_a_table_with_published_rows_does_not_pass_for_measured(default):
    basis = pd.read_csv(Path(default["output_dir"], "table_1.csv"))["basis"]
    assert "published in the paper" in basis.iloc[-1]
    basis = pd.read_csv(Path(default["output_dir"], "table_3.csv"))["basis"]
    assert "the paper's Table 3 for the other sites" in basis.iloc[-1]


def about(run):
    return json.loads(Path(run["output_dir"], "run.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "edit",
    [
        "records = {name: 1.2 * record for name, record in records.items()}",
        "moments = {name: yearly * [1.2, 1.2, 1, 1] for name, yearly in moments.items()}",
        "parameters = {name: site * [1.2, 1.2, 1, 1] for name, site in parameters.items()}",
        "sites = {name: site * [1.2, 1.2, 1, 1] for name, site in sites.items()}",
    ],
    ids=lambda edit: edit.split()[0],
)
def test_speeds_that_are_a_fifth_higher_raise_the_return_levels_by_a_fifth(
    run_cells, default, edit
):
    edited = run_cells(NAME, edit=edit)
    columns = {
        "table_3": ["E(mean)", "sd(std)"],
        "simulation": ["10 years", "50 years", "100 years"],
        "papers_method": ["paper's method", "exact cubic"],
        "sensitivity": slice(None),
    }
    for name, speeds in columns.items():
        before, after = (
            run["study"].tables[name].loc["Belmullet", speeds] for run in (default, edited)
        )
        np.testing.assert_allclose(after, 1.2 * before, rtol=1e-6, err_msg=name)

    level = 1.2 * about(default)["summary"]["50 years (m/s)"]
    assert about(edited)["summary"]["50 years (m/s)"] == pytest.approx(level, abs=0.01)
    assert f"{level:.1f}" in about(edited)["headline_table"].splitlines()[1]
    # Equation 9 is relative, so it changes only if the observed maxima stay as they were.
    errors = [run["study"].tables["own_trial"]["error (%)"].item() for run in (default, edited)]
    assert (errors[1] == pytest.approx(errors[0])) == edit.startswith("records")


def test_the_appendix_works_out_what_the_errata_say(default):
    tables = default["study"].tables
    tokyo = tables["sheet_readings"].loc["Tokyo 2002"]
    np.testing.assert_allclose(tokyo, [0.916, 1.255, 1.596, 5.366, 0.923, 1.266], atol=0.0005)
    ratios = tables["sheet_levels"]["read plainly / exact"]
    assert (ratios.min(), ratios.max()) == pytest.approx((1.4, 3.7), abs=0.05)
    pd.testing.assert_frame_equal(default["finer"].round(4), default["weights"])
    back = tables["sheet_decimals"]
    np.testing.assert_allclose(back["skewness, more decimals"], 1.175, rtol=0.06)
    np.testing.assert_allclose(back["kurtosis, more decimals"], back.index, rtol=0.06)


def test_what_the_prose_says_of_ireland(default):
    irish = default["study"].tables["elsewhere"].iloc[:12]
    assert irish["error (%)"].round().between(2, 6).all()
    assert irish["error (%)"].mean() == pytest.approx(irish["error by chance (%)"].mean(), rel=0.2)
    means = default["study"].tables["table_1"].loc["mean"]
    assert means.abs().idxmax() == "skewness-kurtosis"
    assert means.max() == pytest.approx(0.82, abs=0.005)


@pytest.fixture(scope="module")
def own(run_cells, tmp_path_factory):
    """Independent six-hourly speeds: Weibull at one mast, light-tailed at another.

    The first has a spike, and both end in a part of a year.
    """
    times, rng = pd.date_range("1981-01-01", "2011-03-01", freq="6h"), np.random.default_rng(0)
    hill, flat = 7 * rng.weibull(1.6, len(times)), 12 * rng.beta(4, 5, len(times))
    hill[1000] = 110
    table = pd.DataFrame({"time": times.strftime("%d/%m/%Y %H:%M"), "$hill$": hill, "flat": flat})
    path = tmp_path_factory.mktemp("own") / "masts.csv"
    table.to_csv(path, index=False, float_format="%.2f")
    return run_cells(NAME, data=str(path), units="m/s", dayfirst=True, data_kind="simulated")


def test_own_stations_give_their_own_moments_without_the_spike_or_the_part_year(own):
    weibull, table = stats.weibull_min(1.6, scale=7), own["study"].tables["table_3"]
    expected = [weibull.mean(), weibull.std(), *weibull.stats("sk")]
    np.testing.assert_allclose(table.iloc[0, :4], expected, rtol=0.08)
    assert list(own["moments"]["$hill$"].index) == list(range(1981, 2011))
    assert list(own["study"].tables["table_1"].index) == ["mean", "standard deviation"]
    assert "2.97" not in words(own)


def test_a_users_page_names_the_papers_sites_only_in_an_exercise_and_puts_their_trial_first(
    own, root
):
    cells = nbformat.read(root / "notebooks" / f"{NAME}.ipynb", 4).cells
    kept = [cell for cell in cells if "paper-only" not in cell.metadata.get("tags", ())]
    page = words(own) + "".join(cell.source for cell in kept if "<details>" not in cell.source)
    for site in ("Japan", "Tokyo", "Aikawa", "Sapporo", "Ishigakijima", "Kumijima"):
        assert site not in page
    order = list(own["study"].tables)
    assert order.index("own_trial") < order.index("elsewhere")
    assert (own["study"].tables["own_trial"]["error in unseen years (%)"] < 10).all()


def test_a_station_whose_name_looks_like_a_formula_can_be_drawn(own, draw):
    draw(own)


def test_the_terminal_gives_every_station_and_no_design_speed(own):
    assert "For design, use site_report" in about(own)["headline"]
    assert len(own["records"]) > 1
    assert all(name in about(own)["headline_table"] for name in own["records"])


def test_own_stations_simulate_the_true_distribution_of_their_maxima(own):
    table = own["study"].tables["simulation"]
    assert (table["values a year"] == 1460).all()
    truth = stats.weibull_min(1.6, scale=7).ppf(0.9 ** (1 / 1460))
    np.testing.assert_allclose(table.loc["$hill$", "10 years"], truth, rtol=0.08)
    ax = own["study"].figures["figure_12"].axes[0]
    np.testing.assert_allclose(line(ax, "The record")[1], np.sort(own["maxima"]["$hill$"]))


def test_a_station_with_no_lognormal_is_told_so_and_the_rest_goes_on(own):
    assert list(own["study"].tables["simulation"]["law"]) == ["normal", "lognormal", "normal"]
    assert "(flat): A lognormal distribution needs" in words(own)


def test_molasses_reef(run_cells, shared):
    path = shared / "records/ndbc_mlrf1_hourly.csv.gz"
    run = run_cells(NAME, data=str(path), column="wspd_ms")
    raw = pd.read_csv(path, parse_dates=["time_utc"], index_col="time_utc")["wspd_ms"]
    (moments,) = run["moments"].values()
    assert moments.loc[2005, "kurtosis"] == pytest.approx(raw["2005"].kurt(), abs=0.01)
    assert 1987 not in moments.index
    assert 0.68 < run["study"].tables["table_1"].loc["mean", "skewness-kurtosis"] < 0.95
    table = run["study"].tables["simulation"]
    assert list(table["values a year"]) == [8760, 8760]
    assert table["error (%)"].between(1, 25).all()
    assert (table["largest recorded"] == raw.max()).all()
    assert "2 of the record's 29: do not design from this curve" in words(run)  # two hurricanes
    assert "figure_4" not in run["study"].figures


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,speed (m/s)\n" + "".join(f"{1990 + i},{20 + i % 7}\n" for i in range(20)), "maxima"),
        (
            "date,speed (m/s)\n"
            + "".join(f"{d:%Y-%m-%d},{d.day / 4}\n" for d in pd.date_range("2001", "2003")),
            "2 complete years",
        ),
    ],
    ids=["ready maxima", "two years"],
)
def test_records_that_cannot_give_moments_are_refused(run_cells, tmp_path, text, message):
    (tmp_path / "mast.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"mast .*{message}"):
        run_cells(NAME, data=str(tmp_path / "mast.csv"))


def test_an_unknown_irish_station_is_refused(run_cells):
    with pytest.raises(InputError, match="no Irish station 'Cork'"):
        run_cells(NAME, stations=["Cork"])
