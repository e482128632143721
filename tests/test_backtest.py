import numpy as np
import pandas as pd
import pytest

import windlib as wl
from windlib.backtest.trials import BestOf, backtest
from windlib.goodness import d_index

GUMBEL, GEV = ("gumbel", "mle"), ("gev", "mle")


def network(stations=6, years=30, seed=0):
    speeds = np.random.default_rng(seed).gumbel(25, 3, (years, stations))
    return pd.DataFrame(speeds, range(1981, 1981 + years)).add_prefix("S")


def always(speed):
    return lambda station, years, periods: np.full((len(years), len(periods)), speed)


def test_the_scores_are_those_worked_by_hand():
    maxima, seen = network(2), []

    def highest(station, years, periods):
        seen.extend((station, row) for row in years)
        return [[maxima.loc[row, station].max()] for row in years]

    scores = backtest(maxima, {"30": always(30), "top": highest}, 10, [50], splits=5)
    exceeded, losses, first = [], [], []
    for station, row in seen:
        assert len(set(row)) == 10 and list(row) == sorted(row)
        q, median = maxima.loc[row, station].max(), maxima[station].median()
        for x in maxima[station].drop(row):
            exceeded.append(x > q)
            losses.append(max(0.98 * (x - q), 0.02 * (q - x)) / median)
            first.append(max(0.98 * (x - 30), 0.02 * (30 - x)) / median)
    found = scores.loc["top", 50]
    assert found["realised_period"] == pytest.approx(1 / np.mean(exceeded))
    assert found["loss"] == pytest.approx(np.mean(losses))
    assert found["relative_loss"] == pytest.approx(np.mean(losses) / np.mean(first))


def test_the_true_speed_comes_once_in_its_period_and_has_the_least_loss():
    true = 25 - 3 * np.log(-np.log(0.9))
    models = {"true": always(true), "low": always(true - 2), "high": always(true + 2)}
    scores = backtest(network(100, 200), models, 10, [10], splits=2).xs(10, level=1)
    assert scores.loc["true", "realised_period"] == pytest.approx(10, rel=0.07)  # 3 SE
    assert (scores.loc[["low", "high"], "relative_low"] > 1).all()


def test_stations_that_share_their_storms_do_not_narrow_the_error_bars():
    apart = network(50, 60)
    alike = pd.DataFrame(dict.fromkeys(apart, apart["S0"]))
    widths = []
    for maxima in (alike, apart):
        row = backtest(maxima, [always(28)], 10, [5]).iloc[0]
        widths.append(np.log(row["realised_high"] / row["realised_low"]))
    assert widths[0] / widths[1] == pytest.approx(np.sqrt(50), rel=0.3)


@pytest.mark.parametrize(("by", "mark"), [("aic", lambda one: one.aic), ("d_index", d_index)])
def test_a_rule_chooses_for_each_sample(by, mark):
    maxima = network(2)

    def one_at_a_time(station, years, periods):
        samples = [maxima.loc[row, station].to_numpy() for row in years]
        fits = [[wl.fit(x, *GUMBEL), wl.fit(x, "gev", "lmoments")] for x in samples]
        return [min(both, key=mark).return_level(periods) for both in fits]

    rule = BestOf([GUMBEL, ("gev", "lmoments")], by)
    scores = backtest(maxima, {"loop": one_at_a_time, "rule": rule}, splits=10)
    assert scores.loc["rule", "relative_loss"].tolist() == pytest.approx([1, 1])


def test_samples_with_no_fit_are_counted_and_not_scored():
    maxima = network(3).assign(stuck=20.0)
    scores = backtest(maxima, {"a": always(30), "b": GUMBEL, "c": BestOf([GUMBEL, GEV])}, 20, 50)
    assert scores["no_fit"].tolist() == [0, 0.25, 0.25]
    without = backtest(maxima.drop(columns="stuck"), {"a": always(30), "b": GUMBEL}, 20, 50)
    scored = ["realised_period", "loss", "relative_loss"]
    assert scores.loc[("b", 50), scored].tolist() == pytest.approx(without.loc[("b", 50), scored])


def test_a_speed_that_is_never_exceeded_has_an_infinite_period():
    row = backtest(network(), [always(99)]).iloc[0]
    assert row[["realised_period", "realised_low", "realised_high"]].tolist() == [np.inf] * 3


def test_groups_are_scored_apart():
    maxima = network(4)
    maxima[["S0", "S1"]] += 50
    groups = {"S0": "windy", "S1": "windy", "S2": "calm", "S3": "calm"}
    scores = backtest(maxima, [always(60)], 20, [50], groups=groups).droplevel([1, 2])
    assert scores["realised_period"].to_dict() == {"all": 2, "calm": np.inf, "windy": 1}
    assert scores["stations"].tolist() == [4, 2, 2]


def test_a_table_and_a_mapping_in_any_dating_agree():
    table = network(3)
    table.iloc[:4, 0] = np.nan
    dated = table["S1"].set_axis(pd.date_range("1981", periods=30, freq="YE"))
    mapping = {"S0": table["S0"].dropna()[::-1], "S1": dated, "S2": table["S2"].rename(str)}
    models = [GUMBEL, ("gumbel", "lieblein", {"group_size": 5})]
    scores = backtest(table, models)
    pd.testing.assert_frame_equal(scores, backtest(mapping, models))
    assert scores.index.unique("model").tolist() == ["gumbel mle", "gumbel lieblein group_size=5"]


def test_a_short_station_is_named():
    maxima = dict(network(2).items()) | {"new": [20.0, 22, 25]}
    with pytest.warns(wl.DataWarning, match="years=20: new"):
        assert (backtest(maxima, [GUMBEL])["stations"] == 2).all()


MONTHLY = pd.Series(20.0, pd.period_range("2001-01", periods=60, freq="M"))


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"maxima_by_station": network().T}, "years run across"),
        ({"maxima_by_station": network().reset_index(names="year")}, "make them the index"),
        ({"maxima_by_station": network()["S0"]}, "must map each station"),
        ({"maxima_by_station": {"A": MONTHLY}}, "several values a year"),
        ({"maxima_by_station": network().mask(network() < 22, -999)}, "missing year as NaN"),
        ({"pairs": GUMBEL}, "A model is"),
        ({"pairs": [GUMBEL, GUMBEL]}, "one name"),
        ({"pairs": [("gpd", "mle", {"threshold": 5})]}, "no option"),
        ({"pairs": [lambda *_: [30.0]]}, "a row for each row of years"),
        ({"years": 30}, "lower years"),
        ({"groups": {"S0": "coast"}}, "no group for S1"),
    ],
)
def test_bad_input(changed, words):
    with pytest.raises(wl.InputError, match=words):
        backtest(**{"maxima_by_station": network(), "pairs": [GUMBEL]} | changed)


def fitted_years(scheme, **options):
    seen = []

    def spy(station, years, periods):
        seen.extend(map(tuple, years))
        return np.full((len(years), len(periods)), 30)

    backtest(network(1).drop(1985), [spy], 26, scheme=scheme, **options)
    return seen


def test_consecutive_years_are_every_run_of_the_stations_years():
    years = tuple(network(1).drop(1985).index)
    assert set(fitted_years("consecutive")) == {years[start : start + 26] for start in range(4)}
    assert fitted_years("forward") == [years[:26]]
    assert fitted_years("random") == fitted_years("random", seed=0) != fitted_years("consecutive")


def test_forward_scores_only_the_later_years():
    maxima = {"S": pd.Series([40.0, 41, 42, 43, 44, 20, 35, 21, 22], range(2001, 2010))}
    scores = backtest(maxima, [always(30)], 5, [50], scheme="forward")
    assert scores["realised_period"].item() == 4


def test_an_unknown_scheme_is_refused():
    with pytest.raises(wl.InputError, match="random, consecutive, forward"):
        backtest(network(), [GUMBEL], scheme="backward")


@pytest.mark.parametrize("code", [999.9, 9999, 9.96921e36])
def test_a_missing_code_is_neither_fitted_nor_scored(code):
    coded, blank = network(), network()
    coded.iloc[3, 1], blank.iloc[3, 1] = code, np.nan
    with pytest.warns(wl.DataWarning, match="at S1, as a code") as caught:
        scores = backtest(coded, [GUMBEL])
    assert len(caught) == 1
    pd.testing.assert_frame_equal(scores, backtest(blank, [GUMBEL]))
