import numpy as np
import pandas as pd
import pytest

from windlib import InputError, fit
from windlib.comparison import compare, impute_missing_years
from windlib.goodness import calibrated_p_values, d_index, ks

X = 25 + 4 * np.random.default_rng(1).gumbel(size=45)
PAIRS = [("gumbel", "moments"), ("gev", "mle"), ("exponential", "mle")]
CAPPED = [20, 24, 27, 28, 29, 30, 30, 30, 30, 30]


def test_each_row_holds_its_own_fit_and_the_d_index_ranks_them():
    table = compare(X, PAIRS, return_periods=[2.5, 50], resamples=99, seed=3)
    assert table.index.tolist() == PAIRS
    for pair, row in table.iterrows():
        one = fit(X, *pair)
        p = calibrated_p_values(one, resamples=99, seed=3)
        assert row.drop("rank").to_dict() == {
            "2.5-year": one.return_level(2.5),
            "50-year": one.return_level(50),
            "ks": ks(one),
            "d_index": d_index(one),
            "aic": one.aic,
            "p_ks": p.ks,
            "p_anderson_darling": p.anderson_darling,
            "note": "; ".join(one.flags),
        }
    assert table.sort_values("d_index")["rank"].tolist() == [1, 2, 3]


def test_a_pair_with_no_fit_leaves_a_gap_with_its_reason():
    table = compare(CAPPED, PAIRS, return_periods=50)
    assert table.drop(columns="note").isna().sum(axis=1).tolist() == [0, 5, 0]
    assert "no interior maximum" in table["note"].iloc[1]
    assert sorted(table["rank"].dropna()) == [1, 2]
    assert compare(CAPPED, [("gev", "mle")])["rank"].isna().all()


def test_failed_resamples_are_noted():
    assert "of 99 resamples had no fit" in compare(X[:10], PAIRS, resamples=99)["note"].iloc[1]


@pytest.mark.parametrize(
    ("sample", "pairs", "message"),
    [
        (X, [], "pairs must list"),
        (X, ("gev", "mle"), "pairs must list"),
        (X, [("gev", "mel")], "no method 'mel'"),
        ([X, X], PAIRS, "one sample"),
        ([30] * 9, PAIRS, "constant"),
        ([*X, np.nan], PAIRS, "missing"),
    ],
)
def test_a_fault_of_the_whole_comparison_raises(sample, pairs, message):
    with pytest.raises(InputError, match=message):
        compare(sample, pairs)


def test_missing_years_take_the_maximum_and_are_listed():
    maxima = pd.Series({1994: 19, 1990: 21, 1992: 25, 1993: np.nan}, name="speed")
    maxima.attrs = {"unit": "km/h"}
    imputed = impute_missing_years(maxima, 1989, 1995)
    assert imputed.index.tolist() == list(range(1989, 1996))
    assert imputed.tolist() == [25, 21, 25, 25, 25, 19, 25]
    assert imputed.attrs == {"unit": "km/h", "imputed": [1989, 1991, 1993, 1995]}
    assert maxima.attrs == {"unit": "km/h"}


@pytest.mark.parametrize(
    ("maxima", "span", "message"),
    [
        ([21, 25], (), "indexed by whole years"),
        (pd.Series([21, 25], [1990, 1990]), (), "1990 appears twice"),
        (pd.Series({1990: np.nan}), (), "no observed maximum"),
        (pd.Series({1990: 21}), (2000, 2005), "widen the span"),
        (pd.Series({1990: 21}), (1995, 1985), "last must be"),
    ],
)
def test_bad_imputation_is_named(maxima, span, message):
    with pytest.raises(InputError, match=message):
        impute_missing_years(maxima, *span)
