"""The files of ../shared that stand for a kind of fault, against their independent answers."""

import pytest

from windlib import DataWarning, InputError, read_wind
from windlib.records import block_table, dropped_rows, screen

WSF5 = {"where": {"element": "WSF5"}, "units": "0.1 m/s"}


@pytest.mark.parametrize(
    ("name", "arguments", "count", "highest"),
    [
        ("faults/kt_in_other_name.csv", {"units": "m/s"}, 14, 9.6),
        ("faults/year_by_month.csv", {}, 240, 27.27),
        ("faults/era5_uv.csv", {"units": "m/s"}, 24, 17.61),
        ("faults/hour_0000_utc.csv", {}, 30, 16.5),
        ("faults/hour_after_dash.txt", {}, 30, 14.9),
        ("faults/metadata_pair_above_header.csv", {}, 24, 7.9),
        ("faults/weather.epw", {}, 24, 15.3),
        (
            "faults/station_column*",
            {"column": "FXI", "units": "m/s", "station": "PORT-A"},
            10,
            21.6,
        ),
        ("faults/long_format_elements.csv", WSF5, 12, 21.8),
        ("faults/sheet_a_month_2011.xlsx", {"first_year": 2011}, 30, 9.39),
        ("faults/unit_glued_to_name.csv", {}, 14, 14.31),
        ("faults/isd_fixed_width.txt", {}, 24, 16.4),
        ("faults/isd_types.csv", {"column": "OC1"}, 2, 33.0),
        ("faults/jma_two_stations.csv", {"station": "那覇"}, 20, 27.0),
        ("faults/eireann_defective.csv", {}, 18, 11.83),
        ("faults/eireann_monthly.csv", {}, 264, 34.98),
        ("faults/knmi_hourly_H.txt", {}, 48, 4.4),
        ("faults/dwd_monthly.txt", {}, 12, 30.5),
        ("faults/dwd_synop.txt", {}, 19, 20.5),
        ("faults/dwd_subdaily_ext.txt", {}, 20, 28.5),
        (
            "faults/means_row_2009.xlsx",
            {"column": "VM", "units": "km/h", "first_year": 2009},
            59,
            6.56,
        ),
        ("faults/step_column_as_station.csv", {"where": {"elementId": "wind_speed"}}, 24, 12.0),
        ("faults/empty_column_chosen.csv", {"column": "FXY", "units": "m/s"}, 20, 15.7),
        ("faults/date_parts_finnish.csv", {}, 24, 12.4),
        ("faults/date_parts_two_languages.csv", {}, 25, 10.75),
        ("faults/two_equal_times.nc", {"units": "m/s"}, 24, 13.83),
        ("formats/jma_daily_tokyo_with_quality.csv", {}, 365, 17.8),
        ("formats/gsod_722874-93134-2007.op.gz", {}, 364, 8.80),
        ("formats/ndbc_41001c1990.nc", {}, 34788, 19.7),
    ],
)
def test_answers(shared, name, arguments, count, highest):
    if name.endswith(".nc"):
        pytest.importorskip("xarray")
    record = read_wind(shared / name, **arguments)
    assert (len(record), round(record.max(), 2)) == (count, highest)


def test_days_are_not_years(shared):
    with pytest.warns(DataWarning, match="numbered like days"):
        read_wind(shared / "faults/days_as_years.csv")


@pytest.mark.parametrize(("name", "years"), [("marks", [1996, 2003]), ("annual", [1993])])
def test_jma_incomplete_years(shared, name, years):
    with pytest.warns(DataWarning, match="incomplete|homogeneity"):
        maxima = read_wind(shared / f"faults/jma_{name}.csv")
    assert sorted(set(range(1991, 2011)) - set(maxima.index)) == years


def test_monthly_means_are_refused(shared):
    with pytest.raises(InputError, match="means"):
        read_wind(shared / "faults/eireann_monthly.csv", "wdsp")


def test_a_false_spike_and_a_blank_gust(shared):
    clean, flagged = screen(read_wind(shared / "faults/false_daily_spike.csv", "max wind (mph)"))
    assert (flagged["speed"].round(2).tolist(), round(clean.max(), 2)) == ([55.88], 9.83)
    gusts = read_wind(shared / "faults/gust_only_when_gusty.csv", "max gust (mph)")
    month = block_table(gusts, "month").iloc[0]
    assert (month["coverage"], round(month["maximum"], 2)) == (1, 16.99)


def test_ghcn_daily(shared):
    """Of its 6011 values, NOAA flags the highest, and five more are false."""
    record = read_wind(shared / "formats/ghcnd_USW00003870.dly.gz", "WSF5")
    rejected = dropped_rows(record).query("reason == 'rejected by the provider'")
    assert (len(record), rejected["value"].astype(int).tolist()) == (6010, [1381])
    assert sorted(screen(record)[1]["speed"])[-5:] == [71.5, 80.5, 89.4, 93.9, 98.3]
