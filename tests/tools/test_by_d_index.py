import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tools.papers import by_d_index
from windlib import fit


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    """A corpus of 150 Gumbel stations with 40 years each."""
    folder = tmp_path_factory.mktemp("records") / "corpus"
    folder.mkdir()
    index = pd.MultiIndex.from_product([range(150), range(1981, 2021)], names=["station", "year"])
    speeds = np.random.default_rng(0).gumbel(25, 3, len(index))
    pd.DataFrame({"speed_ms": speeds, "flag": ""}, index).to_csv(folder / "annual_maxima.csv.gz")
    return folder.parent


def test_a_needless_parameter_wins_more_on_the_years_that_were_fitted(records):
    models = {"true": ("gumbel", "lmoments"), "flexible": ("gev", "lmoments")}
    rows = by_d_index.d_index_scores(records, models)
    table = rows.pivot(index="model", columns="measure", values="value")
    assert table.at["flexible", by_d_index.WINS] > table.at["flexible", by_d_index.WINS_UNSEEN]
    assert table.sum().tolist() == pytest.approx([100, 100])


def test_the_d_index_of_unseen_years_takes_their_own_six_highest():
    seen, later = np.random.default_rng(0).gumbel(25, 3, (2, 20))
    unseen = np.full((2, 20), np.nan)
    unseen[0, :9], unseen[1, :5] = later[:9], later[:5]
    expected = stats.gumbel_r(*stats.gumbel_r.fit(seen)).ppf(np.arange(4, 10) / 10)
    index = np.abs(np.sort(later[:9])[3:] - expected).sum() / later[:9].mean()
    found = by_d_index._unseen_d_index(fit([seen, seen], "gumbel", "mle"), unseen)
    assert found == pytest.approx([index, np.nan], nan_ok=True)
