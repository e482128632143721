"""Columns and rows that look like something else: stations, years, parts of dates and means."""

import numpy as np
import pandas as pd
import pytest

from windlib import DataWarning, InputError, read_stations, read_wind
from windlib.records import dropped_rows

DAYS = pd.date_range("2009-01-01", "2009-02-28")
HOURS = pd.date_range("2009-01-30", periods=96, freq="h")


def speeds(count=DAYS.size, seed=0):
    return np.random.default_rng(seed).uniform(2, 14, count).round(1)


def wide(names, **others):
    columns = {name: speeds(seed=seed) for seed, name in enumerate(names)}
    return pd.DataFrame({"date": DAYS, **columns, **others})


@pytest.mark.parametrize("unit", ["", " (m/s)"])
@pytest.mark.parametrize(
    "names",
    [
        ["Gustavus", "Juneau", "Rain", "Sitka", "LON"],
        ["Wind River", "Lander"],
        ["Gust Point", "Lander", "Snow Hill"],
        ["PAR", "LON", "LAT", "SLP"],
        ["Speedway", "Peak Hill", "Augusta"],
    ],
)
def test_a_station_may_be_named_like_the_weather(write, names, unit):
    table = wide([name + unit for name in names])
    found = read_stations(write(table.to_csv(index=False)), units="m/s")
    assert {name: own.tolist() for name, own in found.items()} == {
        name: table[name + unit].tolist() for name in names
    }


def test_gustavus_holds_no_gusts():
    record = read_wind(wide(["Gustavus", "Juneau"]), units="m/s", station="Gustavus")
    assert record.attrs["averaging"] == "not stated"


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Rain", [0.0] * 58 + [7.5]),
        ("LON", 8.5),
        ("Temperature", speeds()),
        ("Flag Island", speeds()),
    ],
)
def test_a_column_that_is_left_out_is_named_with_the_reason(name, values):
    table = wide(["Birr", "Cork"], **{name: values})
    with pytest.warns(DataWarning, match=rf"left out {name} \(named as no wind speed\)"):
        assert list(read_stations(table, units="m/s")) == ["Birr", "Cork"]


@pytest.mark.filterwarnings("ignore:.*by its name it is not")
def test_any_column_can_be_asked_for_as_a_station():
    table = wide(["Birr", "Flag Island", "Wind"])
    assert list(read_stations(table, units="m/s", stations=["Flag Island"])) == ["Flag Island"]


def test_beside_one_stations_wind_only_what_could_be_a_station_is_named():
    weather = wide(["wind speed (m/s)", "temperature"], direction=200.0 + speeds(), power=900.0)
    assert len(read_stations(weather)) == 1
    with pytest.warns(DataWarning, match=r"left out Cork \(not named as a speed\)"):
        assert len(read_stations(weather.assign(Cork=speeds()))) == 1


def test_spare_parts_of_the_date_are_no_stations():
    table = wide(["Birr", "Cork"], month=DAYS.month, day=DAYS.day)
    assert list(read_stations(table, units="m/s")) == ["Birr", "Cork"]


def numbered(first, count=12):
    return pd.DataFrame({"no": range(first, first + count), "gust (m/s)": speeds(count)})


@pytest.mark.parametrize("first_year", [1990, 2018])
def test_row_numbers_are_no_years(first_year):
    with pytest.raises(InputError, match="counts from 1"):
        read_wind(numbered(1), time="no", first_year=first_year)


def test_years_of_two_digits_begin_with_first_year_and_are_past(write):
    assert read_wind(numbered(1), time="no", first_year=2001).index[-1] == 2012
    with pytest.warns(DataWarning, match="give first_year as 1961"):
        assert read_wind(numbered(61), time="no", first_year=1950).index[0] == 1961
    with pytest.raises(InputError, match="2069, which is in the future"):
        read_wind(numbered(61), time="no", first_year=1970)
    with pytest.raises(InputError, match="2095, which is in the future"):
        read_wind(write(["date,gust (m/s)", "13 Jan 95,20", "14 Jan 95,21"]), first_year=2000)


def parts(times, names):
    fields = {
        "y": times.year,
        "m": times.month,
        "d": times.day,
        "h": times.hour,
        "v": speeds(len(times)),
    }
    return pd.DataFrame({name: fields[key] for key, name in names.items()})


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    ("times", "names"),
    [
        (DAYS, {"y": "Vuosi", "m": "Kuukausi", "d": "Päivä"}),
        (DAYS, {"y": "年/Year", "m": "月/Month", "d": "日/Day"}),
        (DAYS, {"y": "year", "m": "month", "d": "dzień"}),
        (DAYS, {"d": "Gün", "m": "Ay", "y": "Yıl"}),
        (DAYS, {"m": "Bulan", "d": "Hari", "y": "Tahun"}),
        (HOURS, {"y": "Rok", "m": "Měsíc", "d": "Den", "h": "Hodina"}),
        (HOURS, {"d": "Nap", "m": "Hónap", "y": "Év", "h": "Óra"}),
    ],
)
def test_parts_of_a_date_are_known_by_their_values(write, times, names, newest_first):
    table = parts(times, names | {"v": "arvo"})[:: -1 if newest_first else 1]
    record = read_wind(write(table.to_csv(index=False)), units="m/s")
    assert record.to_dict() == dict(zip(times, speeds(len(times)), strict=True))


def test_months_alone_are_known_only_if_all_twelve_come():
    months = pd.date_range("2001-01", periods=36, freq="MS")
    table = parts(months, {"y": "Vuosi", "m": "Kuukausi", "v": "gust (m/s)"})
    assert read_wind(table).attrs["per_year"] == 12
    with pytest.raises(InputError, match="several different speeds"):
        read_wind(table[table["Kuukausi"] <= 3])


def test_a_day_and_month_whose_order_is_open_are_not_guessed():
    firsts = pd.date_range("2001-01", periods=36, freq="MS")
    table = parts(firsts, {"m": "Ay", "d": "Gün", "y": "Yıl", "v": "gust (m/s)"})
    with pytest.raises(InputError, match="give time"):
        read_wind(table)


def test_the_date_of_a_years_storm_is_not_offered_as_its_speed():
    storms = pd.date_range("2001-03-05", periods=12, freq="370D")
    table = parts(storms, {"y": "Vuosi", "m": "Kuukausi", "d": "Päivä", "v": "arvo"})
    assert read_wind(table, units="m/s").tolist() == speeds(12).tolist()


def test_whole_speeds_beside_years_are_no_days():
    table = pd.DataFrame({"year": range(2001, 2013), "A": range(12, 0, -1), "B": range(20, 32)})
    assert list(read_stations(table, units="m/s")) == ["A", "B"]


@pytest.mark.parametrize("label", ["", "Mean", "Média"])
def test_each_months_means_and_totals_are_dropped_and_listed(write, label):
    days = pd.date_range("2009-01-01", "2009-12-31")
    lines = ["year,month,day,gust (m/s)"]
    for day, speed in zip(days, speeds(365), strict=True):
        lines.append(f"2009,{day.month},{day.day},{speed}")
        if day.is_month_end:
            lines += [f"2009,{day.month},{label},8.0", f"2009,{day.month},{label},240.0"]
    record = read_wind(write(lines))
    assert record.tolist() == speeds(365).tolist()
    assert dropped_rows(record)["value"].astype(float).tolist() == [8, 240] * 12


def test_a_storm_with_no_day_is_warned_of_and_many_such_rows_are_refused():
    table = parts(DAYS, {"y": "year", "m": "month", "d": "day", "v": "gust (m/s)"}).astype(float)
    table.loc[9, ["day", "gust (m/s)"]] = np.nan, 25
    with pytest.warns(DataWarning, match="line 10 has the highest speed but no date"):
        read_wind(table)
    table.loc[::3, "day"] = np.nan
    with pytest.raises(InputError, match="cannot be read"):
        read_wind(table)


def test_an_empty_column_is_never_chosen(write):
    table = wide(["FFM", "FXY"], wind_gust=np.nan)
    with pytest.raises(InputError, match="give column as one of FFM, FXY"):
        read_wind(write(table.to_csv(index=False)), units="m/s")
    assert read_wind(wide(["wind speed"], gust=np.nan), units="m/s").attrs["column"] == "wind speed"


def test_a_column_with_one_value_is_not_empty(write):
    days = pd.date_range("2001", periods=5000)
    table = pd.DataFrame({"date": days, "wind speed": 5.0, "gust": np.nan})
    table.loc[2501, "gust"] = 30
    with pytest.raises(InputError, match="one of wind speed, gust"):
        read_wind(write(table.to_csv(index=False)), units="m/s")


@pytest.mark.parametrize("other", ["%Y-%m-%d %H:%M:%S", "%d.%m.%Y %H:%M", "%Y-%m-%d"])
def test_two_time_columns_that_agree_need_no_choice(write, other):
    table = pd.DataFrame({"date": HOURS.strftime(other), "time": HOURS, "gust (m/s)": speeds(96)})
    assert read_wind(write(table.to_csv(index=False))).index.tolist() == HOURS.tolist()
    with pytest.raises(InputError, match="several columns hold dates"):
        read_wind(table.assign(time=HOURS + pd.Timedelta("2h")))


@pytest.mark.parametrize(
    ("name", "labels"),
    [("res", ["PT1H", "PT10M"]), ("kind", ["FM-12", "FM-15"]), ("Report", ["routine", "special"])],
)
def test_a_time_step_or_kind_of_report_is_no_station(name, labels):
    one = pd.DataFrame({"time": HOURS, "gust (m/s)": speeds(96)})
    table = pd.concat([one.assign(**{name: label}) for label in labels], ignore_index=True)
    assert read_wind(table).tolist() == speeds(96).tolist()
    assert len(read_stations(table)) == 1


def test_a_parquet_file_past_the_limit_is_refused_before_it_is_loaded(tmp_path, monkeypatch):
    pytest.importorskip("pyarrow")
    path = tmp_path / "wind.parquet"
    pd.DataFrame({"gust (m/s)": np.ones(100_000)}).to_parquet(path)
    monkeypatch.setattr("windlib.reading.files.MAX_BYTES", 10 * path.stat().st_size)
    monkeypatch.setattr(pd, "read_parquet", lambda *_: pytest.fail("It was loaded."))
    with pytest.raises(InputError, match="over the limit"):
        read_wind(path)
