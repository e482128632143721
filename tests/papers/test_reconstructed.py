"""The stored series' layout. Each paper's folder tests its own series against print."""

import numpy as np
import pandas as pd
import pytest

from windlib._utils.catalogue import DATA
from windlib.papers import reconstructed

NAMES = sorted(path.stem for path in (DATA / "reconstructed").glob("*.csv"))


@pytest.mark.parametrize("name", NAMES)
def test_both_sets_hold_twenty_different_series_each_labelled(name):
    sets = [reconstructed.load(name, held_out) for held_out in (False, True)]
    assert [list(series) for series in sets] == [list(range(1, 21))] * 2
    pd.testing.assert_index_equal(sets[0].index, sets[1].index)
    assert not sets[0].equals(sets[1])
    for held_out, series in enumerate(sets):
        assert len(np.unique(series.dropna(), axis=1).T) == 20
        title = reconstructed.path(name, held_out).read_text(encoding="utf-8").splitlines()[0]
        assert "reconstructed, not observed" in title


@pytest.mark.parametrize("name", NAMES)
def test_saving_what_was_loaded_gives_the_same_file(name, tmp_path, monkeypatch):
    series, stored = reconstructed.load(name), reconstructed.path(name).read_bytes()
    monkeypatch.setattr(reconstructed, "DATA", tmp_path)
    (tmp_path / "reconstructed").mkdir()
    reconstructed.save(name, series)
    assert reconstructed.path(name).read_bytes() == stored
