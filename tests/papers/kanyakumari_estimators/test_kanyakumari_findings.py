"""What we say of the paper, confirmed by scipy and plain numpy."""

import numpy as np
import pytest
from scipy import optimize, stats

from tools.papers import solver
from tools.papers.kanyakumari_estimators import reconstruction
from windlib.papers import reconstructed
from windlib.papers.claims import paper_claims
from windlib.papers.kanyakumari_estimators import from_series
from windlib.papers.kanyakumari_estimators.models import NAME, PERIODS
from windlib.papers.ledger import paper_ledger, paper_sheet
from windlib.papers.printed import read_printed

CHANCES = 1 / np.array(PERIODS)


def column(name):
    printed = read_printed(NAME)
    return np.array([printed["table_3", str(period), name].value for period in PERIODS])


def rounded_twice(hourly):
    return np.round(1.52 * np.round(hourly, 1), 1)


def least_worst_miss(curve, start):
    hourly = np.round(column("Weibull MLM") / 1.52, 1)

    def worst(params):
        return np.abs(curve(*params).isf(CHANCES) - hourly).max()

    return optimize.minimize(worst, start, method="Nelder-Mead", options={"fatol": 1e-4}).fun


def test_only_a_bounded_gev_meets_the_weibull_columns_rounding():
    two = least_worst_miss(lambda shape, scale: stats.weibull_min(shape, 0, scale), [3.5, 44])
    three = least_worst_miss(stats.weibull_min, [1.68, 28.9, 15.3])
    assert [two, three] == pytest.approx([1.59, 0.08], abs=0.005)
    gev = stats.genextreme(0.0947, 38.59, 7.61)
    assert rounded_twice(gev.isf(CHANCES)).tolist() == column("Weibull MLM").tolist()


@pytest.mark.parametrize(
    ("model", "law", "params"),
    [
        ("Gumbel MLS", stats.gumbel_r(36.7923, 10.1210), {"scale": 10.1210}),
        ("Gumbel OSA", stats.gumbel_r(38.5818, 6.2932), {"scale": 6.2932}),
        ("Frechet OSA", stats.invweibull(6.979, 0, 37.91), {"scale": 37.91, "shape": 6.979}),
    ],
)
def test_rounding_twice_gives_table_3_to_the_last_digit(model, law, params):
    errors = from_series.standard_errors(model, params, 39)
    assert rounded_twice(law.isf(CHANCES)).tolist() == column(model).tolist()
    assert rounded_twice(errors).tolist() == column(f"{model} SE").tolist()


def test_the_printed_distance_fails_a_fair_test():
    x = np.sort(np.random.default_rng(1).gumbel(size=(4000, 39)))
    y = stats.gumbel_r.ppf(np.arange(1, 40) / 40)
    fitted = stats.gumbel_r.cdf([np.polyval(np.polyfit(row, y, 1), row) for row in x])
    p = np.mean(np.abs((np.arange(1, 40) - 0.35) / 39 - fitted).max(axis=1) >= 0.176)
    assert round(p, 2) == 0.01


def test_the_held_out_series_give_the_printed_least_squares_line():
    y = -np.log(-np.log(np.arange(1, 40) / 40))
    for _, hourly in reconstructed.load("kanyakumari_39", held_out=True).items():
        slope, intercept = np.polyfit(np.sort(hourly), y, 1)
        speeds = (stats.gumbel_r.ppf([0.5, 0.999]) - intercept) / slope
        assert rounded_twice(speeds).tolist() == [61.6, 162.2]


def test_what_they_were_solved_for_is_never_a_success():
    entries = paper_sheet(NAME).entries
    assert {entries[cell].status for cell in from_series.FITTED} == {"calibrated"}


def test_the_solver_finds_an_order_for_lieblein():
    problem = reconstruction.problem(from_series.FITTED)
    found = solver.solve(problem, reconstruction.draw(0), np.random.default_rng(0))
    fives, four = np.sort(found[:35].reshape(7, 5)), np.sort(found[35:])
    scale_of_fives = np.mean(fives @ [-0.503127, 0.006534, 0.130455, 0.181656, 0.184483])
    scale_of_four = four @ [-0.558619, 0.085903, 0.223919, 0.248797]  # Table 1
    assert (35 * scale_of_fives + 4 * scale_of_four) / 39 == pytest.approx(6.293, abs=0.02)


def test_least_squares_is_judged_by_the_papers_own_criterion_first():
    best = paper_claims(NAME)[0]
    assert best.at_its_site.startswith("Holds")
    assert best.elsewhere.startswith("Holds. It has the least D-index in 43% of the fits")


def test_the_two_papers_d_indices_want_different_highest_speeds():
    line = stats.gumbel_r(36.79, 10.12).ppf(np.arange(34, 40) / 40)  # Table 3, as hourly speeds
    left_for_the_others = 0.697 * 42.3 - (88 - line[-1])
    least = 88 + line[:-1].sum() - left_for_the_others
    later = stats.gumbel_r(38.23, 6.355).ppf(np.arange(40, 46) / 46)  # the later Table 4, EV1 MLM
    assert round(least) == 374
    assert later.sum() + 0.643 * 42.2 < 360


@pytest.mark.parametrize(
    ("cell", "wrong"),
    [
        (("table_1", "alpha 5", "2"), "0.246285"),
        (("table_3", "50", "Gumbel MLS"), "116.4"),
        (("table_5", "D-index", "Gumbel MLS"), "1.697"),
    ],
)
def test_a_corrupted_number_turns_its_row(cell, wrong):
    assert paper_sheet(NAME).entries[cell].status in ("reproduced", "predicted")
    printed = read_printed(NAME)
    printed[cell] = printed[cell]._replace(text=wrong)
    rows = paper_ledger(NAME, printed).set_index(["item", "row", "column"])
    assert rows.at[cell, "status"] == "differs"
