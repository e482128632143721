import numpy as np
import pandas as pd
import pytest

from tools.papers import stored_scores
from windlib._utils.catalogue import PAPERS
from windlib.backtest.trials import backtest
from windlib.papers import scores


def rows(paper, value):
    table = [
        (paper, "B", "all", "wins", value, 1, 9, 12),
        (paper, "B", "coast", "wins", 7, None, None, 3),
        (paper, "A", "all", "wins", 5, None, None, 12),
    ]
    return pd.DataFrame(table, columns=scores.COLUMNS)


def test_storing_one_papers_scores_leaves_the_others_lines_alone(tmp_path):
    path = tmp_path / "scores.csv"
    path.write_bytes(scores.PATH.read_bytes())
    stored_scores.store(PAPERS[1], rows(PAPERS[1], 2.5), path)

    def others(file):
        lines = file.read_text(encoding="utf-8").splitlines()
        return [line for line in lines if not line.startswith(PAPERS[1])]

    assert others(path) == others(scores.PATH)
    stored = scores.stored(PAPERS[1], path)
    assert (stored.value("B", "wins"), stored.interval("B", "wins")) == (2.5, (1, 9))
    assert stored.stations("B", "wins", "coast") == 3
    assert list(stored.table()["wins"].items()) == [("B", 2.5), ("A", 5)]
    assert stored.by_group("wins").loc["B"].to_dict() == {"all": 2.5, "coast": 7}


def test_a_backtest_becomes_scores():
    def highest_in_half_the_splits(station, years, periods):
        return np.where(np.arange(len(years))[:, None] % 2, np.nan, np.full(len(periods), 28.5))

    maxima = {"a": pd.Series(np.arange(10.0, 30), range(1980, 2000))}
    models = {"Gumbel": ("gumbel", "moments"), "Half": highest_in_half_the_splits}
    found = backtest(maxima, models, years=10, groups=pd.Series({"a": "coast"}), splits=400)
    stored = scores.Scores(stored_scores.from_backtest(found))
    assert stored.value("Half", scores.NO_FIT, "coast") == 50
    assert stored.value("Half", scores.PERIOD) == pytest.approx(20, rel=0.2)  # one year exceeds it
    assert stored.value("Gumbel", scores.LOSS) == 1


@pytest.mark.parametrize("paper", PAPERS)
def test_the_stored_scores_are_those_of_the_corpus(shared, paper):
    fresh, stored = stored_scores.compute(paper, shared), scores.stored(paper).rows
    pd.testing.assert_frame_equal(stored, fresh, rtol=0.01, atol=1e-3, check_dtype=False)
