"""What we say of the paper and of its series, confirmed by scipy and plain numpy."""

import numpy as np
import pytest
from lmoments3 import distr
from scipy import stats

from tools.papers import solver
from tools.papers.five_distributions import reconstruction
from windlib.papers import reconstructed
from windlib.papers.claims import paper_claims
from windlib.papers.five_distributions import checks, from_series
from windlib.papers.five_distributions.models import NAME, SITES
from windlib.papers.ledger import paper_ledger, paper_sheet
from windlib.papers.printed import read_printed

MOMENTS = {"delhi_45": (66.6, 15.4, -0.007, -1.584), "kanyakumari_45": (42.2, 9.7, 2.546, 10.557)}


@pytest.mark.parametrize("name", MOMENTS)
def test_the_held_out_series_have_table_2s_moments(name):
    x = reconstructed.load(name, held_out=True).fillna(85)
    assert np.abs(np.array([x.mean(), x.std()]).T - MOMENTS[name][:2]).max() <= 0.0501
    assert np.abs(np.array([x.skew(), x.kurt()]).T - MOMENTS[name][2:]).max() <= 0.000501


@pytest.mark.parametrize("held_out", [False, True])
def test_delhi_lacks_the_papers_twelve_years_and_peaks_at_85(held_out):
    series = reconstructed.load("delhi_45", held_out)
    missing = [1974, 1979, 1980, 1981, 1983, 1984, 1985, 1986, 1987, 1988, 1990, 2004]
    assert list(series.index[series.isna().any(axis="columns")]) == missing
    assert (series.max() == 85).all()


def test_kanyakumaris_moments_call_for_one_storm_of_88():
    highest = reconstructed.load("kanyakumari_45", held_out=True).max()
    assert list(highest) == pytest.approx([88] * 20, abs=0.25)


def test_the_default_series_meets_tests_that_the_held_out_ones_only_approach():
    x = np.sort(reconstructed.load("delhi_45")[1].fillna(85))
    gev = distr.gev(**distr.gev.lmom_fit(x))
    assert np.abs(np.arange(1, 46) / 46 - gev.cdf(x)).max() == pytest.approx(0.182, abs=0.0005)
    frechet = stats.invweibull(*stats.invweibull.fit(x, floc=0))
    misses = np.abs(x[-6:] - frechet.ppf(np.arange(40, 46) / 46))
    assert misses.sum() / x.mean() == pytest.approx(1.863, abs=0.001)


def test_the_nearest_series_comes_first():
    series = reconstructed.load("kanyakumari_45").T.to_numpy()
    problem = reconstruction.Record("Kanyakumari").problem(reconstruction.every_cell("Kanyakumari"))
    misses = [problem.misses(one) for one in series]
    assert misses[0] == min(misses)


def test_the_solver_meets_the_anchors_from_a_seed():
    record = reconstruction.Record("Kanyakumari")
    problem = record.problem(from_series.fitted_cells("Kanyakumari"))
    x = solver.solve(problem, record.draw(1), np.random.default_rng(1))
    assert stats.skew(x, bias=False) == pytest.approx(2.546, abs=0.000501)
    assert stats.gumbel_r(*stats.gumbel_r.fit(x)).ppf(0.999) == pytest.approx(82.0, abs=0.2)


@pytest.mark.parametrize("site", SITES)
def test_what_a_series_was_solved_for_is_never_a_success(site):
    entries = paper_sheet(NAME).entries
    assert {entries[cell].status for cell in from_series.fitted_cells(site)} == {"calibrated"}


def test_delhis_rank_of_one_is_no_reproduction():
    assert paper_sheet(NAME).entries["table_6", "GEV LMO", "Delhi rank"].status == "erratum"


def test_exchanging_delhis_d_indices_back_mends_both():
    printed = read_printed(NAME)
    gev, pareto = (("table_6", model, "Delhi") for model in ("GEV LMO", "GP LMO"))
    printed[gev], printed[pareto] = printed[pareto], printed[gev]
    status = paper_ledger(NAME, printed).set_index(["item", "row", "column"])["status"]
    assert status[gev] == status[pareto] == "reproduced"


def test_the_pareto_distance_by_lmoments_cannot_come_from_a_true_cdf():
    ratios, speeds = [42.21, 4.679, 0.261], np.linspace(20, 100, 2000)
    gev, pareto = (law(**law.lmom_fit(lmom_ratios=ratios)) for law in (distr.gev, distr.gpa))
    most = 0.099 + np.abs(gev.cdf(speeds) - pareto.cdf(speeds)).max()
    assert most < checks.greatest_ks("Kanyakumari", "GP LMO") < most + 0.01  # with the rounding
    assert most + 0.01 < 0.203 < 0.259


def test_only_the_suspected_cell_is_no_multiple_of_a_tenth_of_a_metre_a_second():
    printed = read_printed(NAME)
    speeds = {cell: n.value for cell, n in printed.items() if cell[0] in ("table_3", "table_4")}
    off = [cell for cell, v in speeds.items() if round(round(0.278 * v, 1) / 0.278, 1) != v]
    assert off == [("table_4", "1000", "GP LMO")]
    assert paper_sheet(NAME).entries[off[0]].status == "suspected_transcription"


def test_a_claim_fails_at_its_site_only_on_the_papers_own_numbers():
    verdicts = [claim.at_its_site.partition(".")[0] for claim in paper_claims(NAME)]
    assert verdicts == [
        "Fails",
        "Not tested",
        "Not tested",
    ]  # Delhi, Kanyakumari, the design speeds


@pytest.mark.parametrize(
    ("cell", "wrong"),
    [(("table_3", "100", "GEV MoM"), "102.7"), (("table_7", "100", "Delhi IS 875 3-s"), "53.1")],
)
def test_a_corrupted_number_turns_its_row(cell, wrong):
    assert paper_sheet(NAME).entries[cell].status == "reproduced"
    printed = read_printed(NAME)
    printed[cell] = printed[cell]._replace(text=wrong)
    rows = paper_ledger(NAME, printed).set_index(["item", "row", "column"])
    assert rows.at[cell, "status"] == "differs"
