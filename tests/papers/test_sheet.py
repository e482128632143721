"""The ledger's rules, on invented numbers."""

import numpy as np
import pytest

from windlib.papers.ledger import Erratum, Sheet
from windlib.papers.printed import Printed, rounded_twice

SLIP = Erratum("A slip", "It should be 5.")


def sheet(**numbers):
    return Sheet({("t", name, "c"): Printed(text, 0.05, "") for name, text in numbers.items()})


def entry(page, name):
    return page.entries["t", name, "c"]


def test_the_tolerance_is_the_rounding_of_the_cell_and_its_inputs():
    page = sheet(a="2.0", b="3.0", product="6.3")
    page.calibrated(page.cells("t", ["a", "b"]), "")
    page.recompute(
        page.cells("t", "product"),
        lambda p: p("t", "a", "c") * p("t", "b", "c"),
        "",
        evidence="restated",
    )
    assert entry(page, "product")[:3] == (6, pytest.approx(0.05 * 6), "reproduced")
    assert (entry(page, "product").evidence, entry(page, "a").evidence) == ("restated", "")


def test_a_cell_cannot_vouch_for_itself():
    page = sheet(a="2.0")
    with pytest.raises(KeyError, match="before it is accounted for"):
        page.recompute(page.cells("t"), lambda p: p("t", "a", "c"), "", evidence="recomputed")


@pytest.mark.parametrize(
    ("reason", "status"),
    [
        ({}, "differs"),
        ({"erratum": SLIP}, "erratum"),
        ({"transcription": "Our copy is smudged."}, "suspected_transcription"),
    ],
)
def test_a_reason_names_a_miss_and_leaves_an_agreement_alone(reason, status):
    page = sheet(right="5.0", wrong="5.1")
    page.recompute(page.cells("t"), lambda p: [5, 5], "", evidence="recomputed", **reason)
    assert [e.status for e in page.entries.values()] == ["reproduced", status]
    assert [e.evidence for e in page.entries.values()] == ["recomputed", ""]


def test_ranks_that_an_erratum_upsets_belong_to_it():
    page = sheet(a="1.0", b="3.0", c="9.0", rank_a="1", rank_b="2", rank_c="3")
    page.recompute(
        page.cells("t", list("abc")), lambda p: [5, 3, 9], "", evidence="recomputed", erratum=SLIP
    )
    ranks = page.cells("t", ["rank_a", "rank_b", "rank_c"])
    page.recompute(
        ranks,
        lambda p: np.argsort(np.argsort([p("t", name, "c") for name in "abc"])) + 1,
        "",
        evidence="restated",
    )
    found = [(page.entries[cell].value, page.entries[cell].erratum) for cell in ranks]
    assert found == [(2, SLIP), (1, SLIP), (3, None)]
    assert [page.entries[cell].status for cell in ranks] == ["erratum", "erratum", "reproduced"]


def test_a_prediction_may_miss_by_two_standard_deviations():
    page = sheet(near="4.0", far="4.1")
    page.predict(page.cells("t"), np.repeat([[1.0], [2.0], [3.0]], 2, axis=1), "", others=None)
    assert [e.status for e in page.entries.values()] == ["predicted", "differs"]


@pytest.mark.parametrize(
    ("deviation", "others", "origin", "evidence"),
    [
        (4, ("80.0", "120.0", "95.0"), 0, "sharp"),  # one other of three would pass
        (4, ("80.0", "105.0"), 0, "weak"),  # half would
        (5, ("80.0", "120.0"), 0, "weak"),  # a tolerance of 10.05%
        (4, ("80.0", "120.0"), 110, "weak"),  # 8 of the 10 that lie between print and origin
    ],
)
def test_a_sharp_prediction_is_narrow_and_excludes_the_others(deviation, others, origin, evidence):
    page = sheet(ours="100.0", **{f"other {text}": text for text in others})
    values = 100 + deviation * np.array([-1, 0, 1])
    page.predict(page.cells("t", "ours"), values, "", others="column", origin=origin)
    assert entry(page, "ours").evidence == evidence


def test_others_may_stand_in_the_row():
    page = Sheet({("t", "r", model): Printed("9.0", 0.05, "") for model in "ab"})
    page.predict(page.cells("t", columns="a"), [9, 9], "", others="row")
    assert page.entries["t", "r", "a"].evidence == "weak"


@pytest.mark.parametrize("factor", [1.52, 1 / 0.278, 0.3])
def test_a_number_rounded_twice_stands_for_just_the_values_that_print_so(factor):
    values = np.arange(30.00013, 32, 0.001)
    texts = np.array([f"{round(value, 1) * factor + 1e-9:.1f}" for value in values])
    for text in set(texts[300:-300]):
        number = rounded_twice(text, 0.1 * factor)
        ours = np.array([number.meets(value * factor) for value in values])
        assert ours[texts == text].all()
        if (
            factor > 1
        ):  # with 0.3, some multiples lie on an edge and may have been rounded either way
            assert not ours[texts != text].any()


def test_a_number_that_no_double_rounding_gives_is_refused():
    with pytest.raises(ValueError, match=r"No multiple of 0\.152 rounds to 61\.5"):
        rounded_twice("61.5", 0.152)  # the multiples are 61.408 and 61.56
