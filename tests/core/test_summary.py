import numpy as np
import pytest
import xarray as xr
from scipy import stats

import windlib as wl

X = 25 + 4 * np.random.default_rng(1).gumbel(size=30)
LOC, SCALE = stats.gumbel_r.fit(X)
SPEED = stats.gumbel_r(LOC, SCALE).ppf(0.98)


def test_the_summary_has_the_parameters_and_the_speeds_inside_their_limits():
    table = wl.fit(X, "gumbel").summary([50], level=0.9)
    expected = {"loc": LOC, "scale": SCALE, "50-year": SPEED}
    assert table["estimate"].to_dict() == pytest.approx(expected)
    assert table.at["50-year", "low"] < SPEED < table.at["50-year", "high"]
    assert table.at["50-year", "note"] == "90% profile interval"


def test_a_grids_summary_has_a_row_a_cell_and_the_reason_for_a_gap():
    grid = xr.DataArray([[X, np.nan * X]], {"lat": [5], "lon": [7, 8], "year": range(1981, 2011)})
    table = wl.fit(grid, "gumbel").summary()
    assert table.at[(5, 7), "50-year"] == pytest.approx(SPEED)
    assert "Too few" in table.at[(5, 8), "note"]
    assert len(wl.fit(grid.to_numpy(), "gumbel").summary()) == 2


def test_a_fit_shows_its_model_numbers_and_flags():
    gumbel = wl.fit(X, "gumbel")
    for shown in (str(gumbel), gumbel._repr_html_()):
        for words in ("Gumbel by likelihood: 30 annual maxima", f"{LOC:.2f}", f"{SPEED:.2f}"):
            assert words in shown
    assert "Caution: on a boundary" in str(wl.fit(X, "exponential"))
    assert str(wl.fit([X, np.nan * X], "gumbel")).endswith("2 samples, 1 with no fit")
