import numpy as np
import pandas as pd
import pytest
from scipy import stats

from windlib import DataWarning, fit, read_wind

X = 25 + 4 * np.random.default_rng(1).gumbel(size=30)


def params(sample, **options):
    return list(fit(sample, "gumbel", **options).params.values())


@pytest.mark.parametrize("code", [0, -1, -99, -99.9, -999, -9999, 999.9, 9999, 9.96921e36])
@pytest.mark.parametrize("form", [np.array, np.float32, pd.Series])
def test_a_code_is_left_out_with_a_warning(code, form):
    coded = form([*X[:9], code, code, *X[9:]])
    with pytest.warns(DataWarning, match="Left out 2 values.*missing="):
        assert params(coded) == pytest.approx(stats.gumbel_r.fit(X))
    assert params(coded, missing=code) == pytest.approx(stats.gumbel_r.fit(X))


def test_none_fits_every_value():
    assert params([*X, 0], missing="none") == pytest.approx(stats.gumbel_r.fit([*X, 0]))


def test_a_batch_loses_only_its_codes_and_its_input_is_untouched():
    batch = np.array([[*X, -999], [*X, 30], [*X - 30, 0], np.zeros(31)])
    with pytest.warns(DataWarning, match="Left out 1 value of -999"):
        assert fit(batch, "gumbel").n.tolist() == [30, 31, 31, 31]
    assert batch[0, -1] == -999


@pytest.mark.parametrize(
    "honest",
    [(X - 26).round(), (X - 21).round().clip(0), X - 1000, [*X - X.min() + 0.1, 0], [*2.5 * X, 99]],
    ids=["anomalies", "counts", "far below zero", "excesses", "a real 99"],
)
def test_honest_noughts_negatives_and_nines_stay_in_silence(honest):
    assert params(honest) == pytest.approx(stats.gumbel_r.fit(honest))


def test_masked_rows_in_a_list_keep_their_masks():
    row = np.ma.masked_equal([*X, 1234], 1234)
    for batch in ([row, row], [[row], [row]], (list(row), list(row))):
        assert np.ravel(params(batch, dim=-1)[1]) == pytest.approx(stats.gumbel_r.fit(X)[1])


@pytest.mark.parametrize("dtype", [float, "Float64", object])
def test_a_series_with_gaps_is_fitted_as_a_batch_row_is(dtype):
    found = fit(pd.Series([*X[:9], None, *X[9:]], dtype=dtype), "gumbel")
    assert found.n == len(found.sample) == 30
    assert list(found.params.values()) == pytest.approx(stats.gumbel_r.fit(X))


@pytest.mark.parametrize("code", [-999 * 0.5144, -999 / 3.6, -888, -9.99, 8888, -9999.99])
def test_a_rescaled_or_rarer_code_is_left_out_too(code):
    with pytest.warns(DataWarning, match="Left out 2 values"):
        assert params([code, *X, code]) == pytest.approx(stats.gumbel_r.fit(X))


@pytest.mark.parametrize("code", [999, 999.9, 999.99, 9999, 9999.9, 9999.99, -99, -9999.99])
def test_the_reader_and_the_fit_know_the_same_nines(code):
    coded = [*X, code]
    assert read_wind(pd.Series(coded, range(1981, 2012), name="gust (m/s)")).tolist() == list(X)
    with pytest.warns(DataWarning, match="Left out 1 value"):
        assert params(coded) == pytest.approx(stats.gumbel_r.fit(X))
