import re
from functools import partial
from unittest import mock

import nbformat
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from windlib import datasets
from windlib.aggregation import distances_from
from windlib.errors import FitError, InputError
from windlib.papers.errata import section
from windlib.papers.gev_aggregation import shipped
from windlib.runs import inputs

NAME = "gev_aggregation"
DUTCH = ["Schiphol", "Deelen", "Valkenburg", "Rotterdam"]
IRISH = {"stations": ["Mullingar", "Kilkenny", "Shannon", "Claremorris"], "weights": "distance"}
SAMPLE = stats.genextreme(0.1, 80, 10).rvs(30, random_state=np.random.default_rng(2)).round(1)


def line(ax, label):
    (found,) = (line for line in ax.lines if line.get_label() == label)
    return found.get_xydata().T


def words(run):
    return "\n".join(shown["text/plain"] for shown in run["shown"])


def curve_fit(maxima):
    """scipy's least-squares GEV, frozen."""
    x, start = np.sort(maxima), [0.01, np.median(maxima), np.std(maxima)]
    best, _ = optimize.curve_fit(stats.genextreme.cdf, x, np.arange(1, len(x) + 1) / len(x), start)
    return stats.genextreme(*best)


@pytest.fixture(scope="module")
def default(run_cells):
    return run_cells(NAME)


@pytest.fixture(scope="module")
def run_briefly(run_cells):
    """Leaves out the simulation of coverage, which takes most of the time and uses no station."""
    return partial(run_cells, NAME, skip="coverage = ")


@pytest.fixture(scope="module")
def gusts(root):
    """The Dutch stations that have every year, in km/h."""
    table = pd.read_csv(root / "data/measured/netherlands_annual_gust.csv", index_col=0)
    return 3.6 * table.dropna(axis=1).rename(columns=lambda name: name.removesuffix(" (m/s)"))


def test_the_default_is_the_four_whole_records_nearest_to_de_bilt(default, gusts):
    assert list(default["maxima"]) == DUTCH
    assert "Dutch" in default["study"].basis
    assert "Warning" not in words(default)
    for name in DUTCH:
        drawn = line(default["study"].figures["data"].axes[0], name)
        np.testing.assert_allclose(drawn, [range(1971, 2013), gusts[name]])


def test_figure_3_draws_each_stations_least_squares_fit(default, gusts):
    ax = default["study"].figures["figure_3"].axes[0]
    for name in DUTCH:
        speeds, p = line(ax, name)
        np.testing.assert_allclose(curve_fit(gusts[name]).cdf(speeds), p, atol=1e-4)


def test_figure_4_draws_equation_4(default):
    ax = default["study"].figures["figure_4"].axes[0]
    speeds, periods = line(ax, "The paper's model,\nfor its own site")
    np.testing.assert_allclose(1 / stats.genextreme(0.04216, 34.9559, 6.34007).sf(speeds), periods)
    speeds, periods = line(ax, "Average model")
    level = default["study"].tables["return_levels"].loc["Average model", "100 years"]
    assert np.interp(np.log(100), np.log(periods), speeds) == pytest.approx(level, rel=1e-3)


def test_what_the_prose_says(default):
    tables = default["study"].tables
    coverage = tables["coverage"]
    short, long = coverage["band holds it (%)"]
    assert long + 10 < short < 100 * 2 / 3
    assert (coverage["bootstrap holds it (%)"] > 92).all()
    assert (coverage["bias of the fit (%)"] < -1).all()
    assert all(0.2 < np.mean(misses > 0) < 0.5 for misses in default["misses"].values())

    errors = tables["elsewhere"]
    typical = errors.loc["Root mean square"]
    assert round(typical["equal weights"]) == 10 < typical["nearest alone"] < 13
    assert errors["equal weights"].abs().idxmax() == "De Bilt"
    means = default["gusts"].mean()
    assert (means[["Schiphol", "Valkenburg", "Rotterdam"]] > means["De Bilt"] + 5).all()
    same, held_out = default["same"], default["held_out"]
    assert same["above the average"] < same["expected above"]
    assert 2 * held_out["expected above"] < held_out["above the average"]
    assert held_out["above the average"] <= held_out["above own fit"]
    assert default["early"].mean(axis=None) > default["late"].mean(axis=None) + 5


def test_the_opening_quotes_the_stored_scores(default, root):
    opening = nbformat.read(root / "notebooks" / f"{NAME}.ipynb", 4).cells[0].source
    for quoted in ("at 394 measured stations", "was exceeded once in 11 years"):
        assert quoted in opening
        assert quoted in default["headline"]


def test_the_errata_quote_the_notebook(default):
    tables, text = default["study"].tables, " ".join(section(NAME).split())
    shapes, refit = tables["stations"]["shape"], -tables["return_levels"].iloc[-1]
    assert f"shapes from {shapes.min():.2f} to {shapes.max():.2f}" in text
    assert f"{refit['50 years']:.1f}% below the weighted mean at 50" in text
    assert f"{refit['1000 years']:.1f}% below it at 1,000" in text
    (periods,) = re.findall(r"once in (\d+) years. In the held.*?(\d+), .*?(\d+)", words(default))
    assert "| 14 Dutch | " + " | ".join(f"once in {n} years" for n in periods) in text
    for years, (bias, band, _, bootstrap, _) in tables["coverage"].iterrows():
        scatter = "{:+.0f}% to {:+.0f}%".format(
            *np.nanpercentile(default["misses"][years], [5, 95])
        )
        assert f"| {years} | {bias:.0f}% | {scatter} | {band:.0f}% | {bootstrap:.0f}% |" in text


def test_the_held_out_count_is_that_of_scipys_fits(default, gusts):
    places = datasets.dutch_stations().loc[gusts.columns, ["latitude", "longitude"]]
    fitted, counted = gusts.loc[1971::2], gusts.loc[1972::2]
    own = {name: curve_fit(fitted[name]).ppf(0.98) for name in gusts}
    above = 0
    for name in gusts:
        km = distances_from(places.loc[name], places)
        above += sum(counted[name] > np.mean([own[other] for other in sorted(km, key=km.get)[1:5]]))
    row = default["study"].tables["exceedances"].loc["odd years, even years"]
    assert (row["maxima"], row["above the average"]) == (14 * 21, above)
    assert row["above own fit"] == sum(sum(counted[name] > own[name]) for name in gusts)


def test_irish_names_give_what_they_gave_in_release_0_2(run_cells, root):
    run = run_cells(NAME, **IRISH)
    released = run_cells(root / "tests/release_0_2/notebooks" / f"{NAME}.ipynb", **IRISH)["study"]
    assert run["study"].basis == released.basis
    assert "Irish daily means" in released.basis
    for name, table in released.tables.items():
        ours = run["study"].tables[name]
        assert list(ours) == list(table)
        if name != "elsewhere":  # which is of the Dutch stations now
            pd.testing.assert_frame_equal(ours, table)
    assert "Warning (Claremorris)" in words(run)
    assert "below it at 1000 years" in words(run)
    assert "at 10 years" not in words(run)


def test_dutch_names_are_weighted_from_de_bilt_and_a_suspect_value_is_named_once(run_briefly):
    run = run_briefly(stations=["IJmuiden", "Soesterberg"], weights="distance")
    assert run["study"].tables["stations"]["years"].to_dict() == {"IJmuiden": 29, "Soesterberg": 38}
    # They lie 57 and 7.4 km from De Bilt.
    assert run["site"].weights["IJmuiden"] == pytest.approx(7.4 / (57 + 7.4), rel=0.02)
    assert words(run).count("suspect") == 1
    assert "Warning (IJmuiden): The gust of 173 km/h in 2012" in words(run)


def test_an_edit_of_the_maxima_reaches_every_answer(run_briefly, default):
    run = run_briefly(edit="maxima = {k: 1.2 * v for k, v in maxima.items()}")
    moved = {"stations": "loc", "limits": "bootstrap high", "methods": "speed (km/h)"}
    for name, column in (moved | {"average_model": "50 years"}).items():
        ours, before = (each["study"].tables[name][column].iloc[0] for each in (run, default))
        assert ours == pytest.approx(1.2 * before, rel=1e-3)
    for name in ("data", "figure_3", "figure_4", "bands"):
        ours, before = (each["study"].figures[name].axes[0].lines[0] for each in (run, default))
        speeds = int(name in ("data", "bands"))  # which axis has them
        np.testing.assert_allclose(
            ours.get_data()[speeds], 1.2 * np.array(before.get_data()[speeds]), 1e-3
        )
    assert f"{1.2 * default['site'].return_level(50):.1f} km/h" in run["headline"]


def test_an_edit_of_the_fits_reaches_every_answer(run_briefly, gusts):
    run = run_briefly(edit="fits = fit_stations(dict(list(maxima.items())[2:]), 'mle')")
    fitted = [stats.genextreme.fit(gusts[name], 0.1, loc=100, scale=10) for name in DUTCH[2:]]
    level = np.mean([stats.genextreme(*params).ppf(0.98) for params in fitted])
    tables = run["study"].tables
    assert list(tables["stations"].index) == list(tables["limits"].index) == DUTCH[2:]
    assert tables["return_levels"].loc["Weighted mean", "50 years"] == pytest.approx(level, 1e-4)
    assert tables["methods"].loc["mle", "speed (km/h)"] == pytest.approx(level, 5e-3)
    assert "fits by likelihood" in run["headline"]


def test_an_edit_of_the_average_reaches_every_answer(run_briefly, gusts):
    run = run_briefly(edit="site = aggregate(fits, {k: int(k == 'Deelen') for k in fits})")
    level, tables = curve_fit(gusts["Deelen"]).ppf(0.98), run["study"].tables
    assert tables["return_levels"].loc["Weighted mean", "50 years"] == pytest.approx(level, 1e-4)
    assert tables["methods"]["speed (km/h)"].iloc[0] == pytest.approx(level, 1e-4)
    assert f"{level:.1f} km/h" in run["headline"]


def test_no_legend_credits_the_paper_with_a_level(default):
    for name in ("figure_3", "bands"):
        (legend,) = default["study"].figures[name].legends
        labels = [text.get_text() for text in legend.get_texts()]
        assert any("95%" in label for label in labels)
        assert not any("paper" in label for label in labels)


@pytest.mark.parametrize("choice", [{}, IRISH])
def test_a_panel_holds_all_of_both_bands_and_does_not_flatten_the_maxima(
    default, run_briefly, choice
):
    study = (run_briefly(**choice) if choice else default)["study"]
    panels = zip(study.figures["bands"].axes, study.tables["limits"].to_numpy(), strict=True)
    for ax, (*speeds, _) in panels:
        bottom, top = ax.get_ylim()
        assert bottom <= ax.dataLim.ymin < min(speeds)
        assert max(speeds) <= ax.dataLim.ymax <= top
        heights = ax.transData.transform(line(ax, "Maxima").T)[:, 1]
        assert np.ptp(heights) > 0.1 * ax.bbox.height


def test_a_station_left_out_has_no_part_in_its_own_prediction(default):
    tables = default["study"].tables
    de_bilt = tables["elsewhere"].loc["De Bilt"]
    predicted = de_bilt["own fit (km/h)"] * (1 + de_bilt["equal weights"] / 100)
    assert "De Bilt" not in tables["stations"].index
    assert predicted == pytest.approx(tables["return_levels"].loc["Average model", "50 years"])


@pytest.fixture(scope="module")
def three_stations(tmp_path_factory):
    """Ready maxima in km/h whose fits share a shape, so that the average is known."""
    table = pd.DataFrame({"year": range(1981, 2011), "a": SAMPLE, "b": SAMPLE + 20})
    path = tmp_path_factory.mktemp("own") / "stations.csv"
    table.assign(c=2 * SAMPLE).to_csv(path, index=False)
    return str(path)


@pytest.mark.parametrize(
    "choice",
    [
        {"weights": "{a: 4, b: 1, c: 1}"},  # as text, as papermill passes it
        {"weights": "distance", "distances": {"a": 5, "b": 20, "c": 20}},
    ],
)
def test_own_maxima_give_the_weighted_model(run_briefly, three_stations, choice):
    run = run_briefly(data=three_stations, units="km/h", return_periods=[50], **choice)
    level, table = curve_fit(SAMPLE).ppf(0.98), run["study"].tables["average_model"]
    assert list(table.index) == ["Average model"]
    assert table["50 years"].item() == pytest.approx((7 * level + 20) / 6, rel=1e-4)
    assert "The paper:" not in words(run)
    assert "different averaging times" not in words(run)
    assert "parts from the weighted mean" not in words(run)
    predicted = run["study"].tables["left_out"].loc["c", "from the others (km/h)"]
    assert predicted == pytest.approx(level + 10, rel=1e-4)


def test_the_likelihood_fit_is_offered_and_the_users_results_come_first(
    run_briefly, three_stations
):
    run = run_briefly(data=three_stations, units="km/h", method="mle")
    level = stats.genextreme(*stats.genextreme.fit(SAMPLE, 0.1, loc=80, scale=10)).ppf(0.98)
    tables = run["study"].tables
    assert tables["average_model"]["50 years"].item() == pytest.approx((4 * level + 20) / 3, 1e-4)
    by_least_squares = tables["methods"].loc["cdf_least_squares", "speed (km/h)"]
    assert by_least_squares == pytest.approx((4 * curve_fit(SAMPLE).ppf(0.98) + 20) / 3, 1e-4)
    assert list(tables)[-4:] == ["left_out", "elsewhere", "exceedances", "corpus"]


def test_a_file_of_one_station_is_refused(run_cells, root):
    with pytest.raises(InputError, match="needs two or more stations"):
        run_cells(NAME, data=str(root / "data/measured/lisbon_annual_maximum.csv"))


def test_distance_weights_need_distances(run_cells, three_stations):
    with pytest.raises(InputError, match="distances must map each station"):
        run_cells(NAME, data=three_stations, units="km/h", weights="distance")


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"return_periods": [1, 50]}, "each above 1"),
        ({"draws": 0}, "draws must be"),
        ({"method": "moments"}, "method must be"),
        ({"stations": ["Cork"]}, "no Dutch or Irish station 'Cork'"),
        ({"stations": ["Birr", "Eelde"]}, "Eelde has Dutch gusts and Birr has Irish daily means"),
        ({"stations": ["Eelde", "Eelde"]}, "two or more stations, and there is only 'Eelde'"),
        ({"stations": ["Dublin"]}, "two or more stations"),
    ],
)
def test_bad_parameters_are_refused(run_cells, choice, message):
    with pytest.raises(InputError, match=message):
        run_cells(NAME, **choice)


def test_a_station_with_no_fit_is_named(run_cells, tmp_path):
    table = pd.DataFrame({"year": range(1981, 2011), "good": SAMPLE, "short": SAMPLE})
    table.loc[3:, "short"] = np.nan
    table.to_csv(tmp_path / "stations.csv", index=False)
    with pytest.raises(FitError, match="Station short: Too few"):
        run_cells(NAME, data=str(tmp_path / "stations.csv"), units="km/h")


def test_five_dutch_stations(run_briefly, shared):
    names, path = ["269", "273", "278", "279", "283"], shared / "records/knmi_daily_wind.csv.gz"
    places = pd.read_csv(shared / "records/knmi_stations.csv", index_col="STN")
    places = places.rename(columns={"lat": "latitude", "lon": "longitude"})
    choice = {"weights": "distance", "distances": distances_from((52.5, 6.1), places)}
    run = run_briefly(data=str(path), column="FHX", stations=names, **choice)

    raw = pd.read_csv(path).query("STN == 273 and YYYYMMDD < 20260000")
    maxima = 0.36 * raw.groupby(raw["YYYYMMDD"] // 10_000)["FHX"].max()
    table = run["study"].tables["return_levels"]
    assert table.loc["273", "50 years"] == pytest.approx(curve_fit(maxima).ppf(0.98), rel=1e-4)
    own = table.loc[names]
    assert own["weight"].idxmax() == "278"  # Heino is the nearest to Zwolle
    mean = own["weight"] @ own["50 years"]
    assert table.loc["Average model", "50 years"] == pytest.approx(mean, rel=0.02)
    assert "Warning (283): The fit allows no maximum above" in words(run)


@pytest.mark.parametrize("method", ["cdf_least_squares", "mle"])
def test_the_dutch_average_is_disowned_if_it_lies_below_every_record(run_briefly, shared, method):
    names, path = ["269", "273", "278", "279", "283"], shared / "records/knmi_daily_wind.csv.gz"
    run = run_briefly(data=str(path), column="FHX", stations=names, method=method)
    speed = run["study"].tables["average_model"]["50 years"].item()
    below_all = speed < run["study"].tables["stations"]["largest"].min()
    assert below_all == (method == "cdf_least_squares")
    advice = re.search(r"do not use it for design\. .*try method", words(run))
    assert bool(advice) == below_all


def test_stations_with_different_averaging_times_are_warned_of(run_briefly, three_stations):
    def read(settings):
        records = stations(settings)
        records["a"].attrs["averaging"] = "3-second gust"
        return records

    stations = inputs.stations
    with mock.patch.object(inputs, "stations", read):
        run = run_briefly(data=three_stations, units="km/h", stations=["a", "b"])
    assert "different averaging times" in words(run)
    assert "left_out" not in run["study"].tables


def test_the_fit_by_hand_agrees_at_whichever_shipped_station_comes_first(default, root):
    cells = nbformat.read(root / "notebooks" / f"{NAME}.ipynb", 4).cells
    (by_hand,) = (cell.source for cell in cells if "def gev_cdf" in cell.source)
    dutch = shipped.neighbours(list(datasets.dutch_stations().index)).maxima
    for name, maxima in (dutch | shipped.irish_maxima()).items():
        study = mock.Mock(default=True, check=default["study"].check)
        fits = {name: mock.Mock(sample=maxima)}
        exec(by_hand, default | {"fits": fits, "first": name, "study": study})
        assert "strays" not in study.say.call_args.args[0]
