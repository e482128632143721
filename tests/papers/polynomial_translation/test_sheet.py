"""What the errata say of the paper's Table 2."""

import numpy as np
import pytest
from scipy import optimize

from windlib.papers.claims import paper_claims
from windlib.papers.ledger import paper_ledger, paper_sheet
from windlib.papers.polynomial_translation import printed
from windlib.papers.printed import read_printed
from windlib.translation import Cubic, exact_cubic, has_cubic, sheet_cubic, simulate
from windlib.translation.cubic import SHEET_POWERS

NAME = "polynomial_translation"
SHEET = printed.sheet().to_numpy()


def returned(skewness, kurtosis, sheet=SHEET, mirrored=True):
    return np.array(sheet_cubic(skewness, kurtosis, sheet, mirrored=mirrored).moments()[1:])


@pytest.mark.parametrize(
    ("given", "mirrored", "expected", "rounding"),
    [
        ((0.916, 1.255), True, (0.923, 1.266), 0.0005),
        ((0.916, 1.255), False, (1.60, 5.37), 0.005),
        ((1.175, 2.087), True, (1.160, 2.117), 0.0005),
        ((1.31, 1.40), True, (1.23, 1.43), 0.005),
        ((-0.916, 1.255), True, (-0.923, 1.266), 0.0005),
    ],
)
def test_the_sheet_is_written_for_negative_skewness(given, mirrored, expected, rounding):
    assert returned(*given, mirrored=mirrored) == pytest.approx(expected, abs=rounding)


def test_its_skewness_levels_off_at_the_papers_limit():
    skewness, _ = returned([1.5, 1.6, 1.7, 1.8, 1.9, 2.0], 2.087)
    assert set(skewness.round(1)) == {1.4}


def test_digits_that_the_rounding_hides_carry_it_to_a_kurtosis_of_12():
    skewness, kurtosis = (grid.ravel() for grid in np.mgrid[0:2:21j, 1.5:14:51j])
    exact = exact_cubic(skewness, kurtosis, nearest=True)
    used = has_cubic(skewness, kurtosis) & (exact.d >= 0)
    terms = np.transpose([(-skewness) ** i * kurtosis**j for i, j in SHEET_POWERS])[used]
    finer = SHEET.copy()
    for column, wanted in zip((1, 3, 5), (exact.b, -exact.c, exact.d), strict=True):
        miss = wanted[used] - terms @ SHEET[:, column]
        finer[:, column] += 4.9e-5 * optimize.lsq_linear(4.9e-5 * terms, miss, (-1, 1), "bvls").x
    np.testing.assert_allclose(finer.round(4), SHEET, atol=1e-12)

    given = np.array(np.broadcast_arrays(1.175, np.arange(2, 12.1, 0.5)))
    np.testing.assert_allclose(returned(*given, finer), given, rtol=0.06)
    assert returned(1.175, 5.5)[0] < 0.8 * 1.175 < returned(1.175, 5)[0]
    assert returned(1.175, 9)[0] < 0


def test_term_14_as_a_repeat_of_term_16_misses_tokyo():
    powers = [*SHEET_POWERS[:13], (3, 3), *SHEET_POWERS[14:]]
    b, c, d = [(-0.916) ** i * 1.255**j for i, j in powers] @ SHEET[:, ::2]
    assert Cubic(b, -c, d).moments()[1:] == pytest.approx((1.19, 2.02), abs=0.005)


def test_what_the_errata_say_of_the_simulation():
    def speed(site, law, **options):
        return simulate(site, law=law, **options).return_level(50)

    sites, own = printed.sites().values(), {"sheet": SHEET, "mirrored": True}
    ratios = [speed(site, "normal", sheet=SHEET) / speed(site, "normal") for site in sites]
    assert (min(ratios), max(ratios)) == pytest.approx((1.4, 3.7), abs=0.05)
    for site in sites:
        kept = speed(site, "lognormal", negative_branch=True, **own)
        assert kept == speed(site, "lognormal", **own)


def test_the_ledger_blames_neither_aikawa_nor_the_paper_for_our_copy():
    entries = paper_sheet(NAME).entries
    assert entries["table_3", "Aikawa", "E(kurtosis)"].status == "calibrated"
    assert entries["table_2", "14", "power of skewness"].status == "suspected_transcription"
    assert entries["text", "sheet holds up to", "skewness"].evidence == "recomputed"


@pytest.mark.parametrize(
    ("cell", "wrong"),
    [
        (("text", "record", "values a year"), "52650"),
        (("text", "sheet holds up to", "skewness"), "1.6"),
    ],
)
def test_a_corrupted_number_turns_its_row(cell, wrong):
    numbers = read_printed(NAME)
    numbers[cell] = numbers[cell]._replace(text=wrong)
    rows = paper_ledger(NAME, numbers).set_index(["item", "row", "column"])
    assert rows.at[cell, "status"] == "differs"


def test_a_limit_that_hidden_digits_can_meet_is_no_erratum():
    assert (
        paper_sheet(NAME).entries["text", "sheet holds up to", "kurtosis"].status == "needs_record"
    )


def test_the_claims_give_the_papers_criterion_first_and_then_the_exceedances():
    prediction, correlation, short_record = found = paper_claims(NAME)
    assert all(claim.at_its_site.startswith("Not tested") for claim in found)
    assert correlation.elsewhere.startswith("Holds")
    for claim in (prediction, short_record):
        outcome, own, held_out = claim.elsewhere.split(". ")
        assert outcome == "Holds"
        assert "equation 9" in own
        assert "was exceeded once in" in held_out
