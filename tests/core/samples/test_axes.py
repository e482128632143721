"""The fit runs along time wherever that is, and its results keep the other labels."""

import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy import stats

from windlib import DataWarning, InputError, confidence_interval, fit, goodness
from windlib.uncertainty import parameter_errors, standard_error

X = 25 + 4 * np.random.default_rng(1).gumbel(size=30)
YEARS = range(1981, 2011)
SPEED = stats.gumbel_r(*stats.gumbel_r.fit(X)).ppf([0.9, 0.98])
TABLE = pd.DataFrame({"north": X, "south": 2 * X}, YEARS)
FACTORS = 1 + np.arange(48).reshape(6, 8) / 50
GRID = xr.DataArray(
    X[:, None, None] * FACTORS,
    {"time": pd.date_range("1981", periods=30, freq="YS"), "lat": range(6), "lon": range(8)},
).assign_coords(height=10, depth=(("lat", "lon"), FACTORS))


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        TABLE.reset_index(drop=True),
        TABLE.set_axis([269, 273], axis=1),
        TABLE.set_axis([1975, 2011], axis=1).rename_axis("year"),
        TABLE.set_axis(list(map(str, YEARS))),
    ],
)
def test_a_table_of_stations_gives_results_by_station(table):
    found = fit(table, "gumbel")
    expected = pd.DataFrame([SPEED, 2 * SPEED], table.columns, [10, 50])
    pd.testing.assert_frame_equal(found.return_level([10, 50]), expected, check_names=False)
    pd.testing.assert_series_equal(found.return_level(50), expected[50], check_names=False)


def test_every_result_of_a_table_has_its_labels():
    found = pickle.loads(pickle.dumps(fit(TABLE.assign(empty=np.nan), "gumbel")))
    results = [
        *(found.n, found.converged, found.reason, found.flags, found.aic, found.params["loc"]),
        *(found.cdf(30), found.pdf([30, 31]), found.quantile(0.5), found.return_period(speeds=40)),
        *confidence_interval(found, [10, 50]),
        *(standard_error(found, 50), parameter_errors(found)["scale"], found.summary()),
        *(goodness.ks(fit=found), goodness.d_index(found), goodness.rmse(found)),
        goodness.calibrated_p_values(found, resamples=20).ks,
    ]
    assert all(result.index.tolist() == ["north", "south", "empty"] for result in results)
    assert "Too few" in found.reason["empty"]


def test_years_across_give_the_bare_arrays_of_the_first_release_unless_dim_is_given():
    assert fit(TABLE.T, "gumbel").return_level([10, 50])[1, 0] == pytest.approx(2 * SPEED[0])
    by_station = fit(TABLE.T, "gumbel", dim="columns").return_level(50)
    assert by_station["south"] == pytest.approx(2 * SPEED[1])


def test_a_table_with_no_times_warns_or_is_refused():
    with pytest.warns(DataWarning, match="dim="):
        fit(pd.DataFrame(TABLE.to_numpy()), "gumbel")
    with pytest.raises(InputError, match="dim="):
        fit(TABLE.set_axis([f"row {i}" for i in range(30)]), "gumbel")
    with pytest.raises(InputError, match=r"set_index\('Year'\)"):
        fit(TABLE.reset_index(names="Year"), "gumbel")


@pytest.mark.parametrize(
    "grid",
    [
        GRID,
        GRID.transpose("lat", "time", "lon"),
        GRID.rename(time="t"),
        GRID.rename(time="winter").assign_coords(winter=YEARS),
        GRID.drop_vars("time"),
        GRID.assign_coords(lon=range(1801, 1809)),
        GRID.chunk(time=7),
    ],
)
def test_a_grid_is_fitted_along_its_time(grid):
    levels = fit(grid, "gumbel").return_level([10, 50])
    assert levels.dims == ("lat", "lon", "return_period")
    assert_allclose(levels.sel(return_period=50), SPEED[1] * FACTORS)
    assert set(levels.coords) == {"lat", "lon", "height", "depth", "return_period"}


def test_a_grid_with_no_time_is_warned_of():
    unnamed = xr.DataArray(GRID.to_numpy())
    for grid in (unnamed, GRID.to_numpy()):
        with pytest.warns(DataWarning, match="dim="):
            fit(grid, "gumbel")
        assert_allclose(fit(grid, "gumbel", dim=0).return_level(50), SPEED[1] * FACTORS)


@pytest.mark.parametrize("cells", [(6, 8), (1, 48), (2, 3, 8)])
def test_a_bare_grid_is_fitted_along_its_last_axis(cells):
    factors = FACTORS.reshape(cells)
    grid = factors[..., None] * X
    assert_allclose(fit(grid, "gumbel").return_level(50), SPEED[1] * factors)
    assert_allclose(fit(grid, "gumbel", dim=-1).return_level(50), SPEED[1] * factors)


@pytest.mark.parametrize("sample", [TABLE, GRID, GRID.to_numpy()])
def test_an_unknown_dim_is_refused(sample):
    with pytest.raises(InputError, match="dim must be"):
        fit(sample, dim="depth of field")
