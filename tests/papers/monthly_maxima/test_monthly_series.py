"""The stored series against the paper, by scipy and not by the code that solved for them."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tools.papers.monthly_maxima import reconstruction, scoring
from windlib.papers import scores
from windlib.papers.ledger import paper_ledger, paper_sheet
from windlib.papers.monthly_maxima import claims
from windlib.papers.monthly_maxima.checks import widest_gap
from windlib.papers.monthly_maxima.measures import measures
from windlib.papers.printed import read_printed
from windlib.papers.reconstructed import load

CUNNANE = (np.arange(1, 397) - 0.4) / 396.2


@pytest.mark.parametrize("held_out", [False, True])
@pytest.mark.parametrize(
    ("name", "shape", "scale", "ends"),
    [("dhaka", 1.296405, 28.281896, (3.5, 94.3)), ("sylhet", 1.453077, 30.028883, (5.4, 103.5))],
)
def test_the_months_give_the_published_weibull_fit(name, shape, scale, ends, held_out):
    series = load(name, held_out)
    assert len(series) == 396
    for _, x in series.items():
        assert stats.weibull_min.fit(x, floc=0)[::2] == pytest.approx((shape, scale), rel=0.005)
        assert (x.min(), x.max()) == ends


def lognormal_errors(x):
    miss = CUNNANE - stats.lognorm(*stats.lognorm.fit(x, floc=0)).cdf(np.sort(x))
    return np.abs(miss).max(), np.sqrt(np.mean(miss**2))


def test_the_default_series_gives_table_2():
    assert lognormal_errors(load("dhaka")[1]) == pytest.approx((0.08927, 0.03657), rel=0.005)
    assert lognormal_errors(load("sylhet")[1]) == pytest.approx((0.10855, 0.05932), rel=0.005)


def test_the_committed_solver_finds_a_series_from_a_seed():
    x, _ = reconstruction.solve("Dhaka", seed=3, held_out=False, steps=50)
    assert lognormal_errors(x) == pytest.approx((0.08927, 0.03657), rel=0.02)
    assert np.log(x).mean() == pytest.approx(2.9475227, rel=0.005)


def test_a_held_out_series_does_not_depend_on_table_2(monkeypatch):
    before, _ = reconstruction.solve("Sylhet", seed=3, held_out=True, steps=5)
    printed = read_printed("monthly_maxima")
    changed = {c: n._replace(text="0.5") if c[0] == "table_2" else n for c, n in printed.items()}
    monkeypatch.setattr(reconstruction, "read_printed", lambda paper: changed)
    after, _ = reconstruction.solve("Sylhet", seed=3, held_out=True, steps=5)
    assert (before == after).all()


def test_what_the_held_out_series_were_solved_for_is_never_a_success():
    rows = paper_ledger("monthly_maxima")
    parameters = (rows["item"] == "table_1") & ~rows["row"].str.startswith("G ")
    solved = rows[parameters | rows["row"].isin(["minimum", "maximum"])]
    assert list(solved["status"]) == ["calibrated"] * 30


def test_only_396_months_suit_both_gamma_fits():
    def suits(n, shape, scale):
        total, slack = n * shape * scale, n * 5e-7 * (shape + scale)
        return abs(total - round(total, 1)) <= slack

    fits = [(1.780474, 14.541727), (2.374259, 11.322937)]
    assert [n for n in range(150, 403) if all(suits(n, *one) for one in fits)] == [396]


def test_the_ks_distances_give_back_a_speed_and_its_rank():
    printed = paper_sheet("monthly_maxima").value
    assert widest_gap(printed, "Sylhet", "3-P G", "3-P LN") == (18.3, 202)
    assert widest_gap(printed, "Dhaka", "G", "3-P G") == (18.3, 223.5)


@pytest.mark.parametrize(
    ("cell", "wrong"),
    [
        (("table_1", "G shape", "Sylhet"), "2.374269"),
        (("table_2", "3-P LN", "Dhaka KS"), "0.06358"),
        (("table_2", "LN", "Sylhet RMSE"), "0.04932"),
    ],
)
def test_a_corrupted_number_turns_its_row(cell, wrong):
    assert paper_sheet("monthly_maxima").entries[cell].status in ("reproduced", "predicted")
    printed = read_printed("monthly_maxima")
    printed[cell] = printed[cell]._replace(text=wrong)
    rows = paper_ledger("monthly_maxima", printed).set_index(["item", "row", "column"])
    assert rows.at[cell, "status"] == "differs"


def test_the_scores_give_equal_speeds_their_mean_rank():
    fitted = np.array([0.9, 0.5, 0.5, 0.1])  # ranks 4, 2.5, 2.5 and 1
    miss = 0.6 / 4.2 - 0.1
    found = measures(fitted)
    assert (found["KS"], found["RMSE"]) == pytest.approx((miss, miss / np.sqrt(2)))


def test_the_true_distribution_wins_the_comparison():
    rng = np.random.default_rng(0)
    months = {str(i): pd.DataFrame(20 * rng.weibull(5, (60, 12))) for i in range(10)}
    wins = scoring.comparison(months).set_index(["measure", "model"])["value"][scoring.WINS]
    assert wins.idxmax() == "W"
    assert wins.sum() == pytest.approx(100)


def test_at_its_sites_the_claims_are_judged_on_table_2(monkeypatch):
    sheet, stored = paper_sheet("monthly_maxima"), scores.stored("monthly_maxima")
    best, inadequate = (claim.at_its_site for claim in claims.claims(sheet, stored))
    assert best.startswith("Holds. The GEV is best in 8 of the 8")
    assert inadequate.startswith("Partly holds. Of their 10 KS distances, 9 exceed")  # not 0.06356

    cell = ("table_2", "GEV", "Sylhet R2")
    monkeypatch.setitem(sheet.printed, cell, sheet.printed[cell]._replace(text="0.9"))
    assert claims.claims(sheet, stored)[0].at_its_site.startswith("Partly holds.")
