"""Never guessing, the account of dropped rows, and several stations."""

import numpy as np
import pandas as pd
import pytest

from windlib.errors import DataWarning, InputError
from windlib.records import dropped_rows, read_stations, read_wind

HEADER = "date,speed (m/s)"
SPEEDS = [day + 0.5 for day in range(1, 13)]
KNOT = 1852 / 3600


def rows(form="2001-01-{d:02},{v}"):
    """`d` runs from 1 to 12, `y` from 1981, and `v` and `w` are speeds."""
    return [form.format(d=d, y=1980 + d, v=v, w=v + 20) for d, v in enumerate(SPEEDS, 1)]


TWO, FEBRUARY = rows("2001-01-{d:02},{v},{w}"), rows("2001-02-{d:02},{v}")
UNCLEAR = {
    "no unit": (["date,speed", *rows()], "units .* not stated", {"units": "m/s"}),
    "two units": (["date,speed (m/s)", ",knots", *rows()], "not stated", {"units": "m/s"}),
    "a scaled unit": (["date,speed (m/s x 10)", *rows()], "not stated", {"units": "m/s"}),
    "a state's letters": (["date,Jackson MS", *rows()], "not stated", {"units": "m/s"}),
    "speed and gust": (["date,speed (m/s),gust (m/s)", *TWO], "several col", {"column": "SPEED"}),
    "mean and gust": (["date,mean,gust (m/s)", *TWO], "several", {"column": 2, "units": "m/s"}),
    "two towns": (["date,Boston,Augusta", *TWO], "several col", {"column": 2, "units": "m/s"}),
    "day first": ([HEADER, *rows("{d}/01/2001,{v}")], "day first or month", {"dayfirst": True}),
    "month first": ([HEADER, *rows("01/{d}/2001,{v}")], "day first or month", {"dayfirst": False}),
    "century": (
        ["yy,mm,dd,speed (m/s)", *rows("01,1,{d},{v}")],
        "two digits",
        {"first_year": 1990},
    ),
    "two dates": (
        ["date,speed (m/s),date checked", *rows("2001-01-{d:02},{v},2005-06-07")],
        "several columns hold dates",
        {"time": "date"},
    ),
    "a marked cell": ([HEADER, *rows(), "2001-02-01,>50"], "line 14 has '>50'", {"missing": ">50"}),
}


@pytest.mark.parametrize("name", UNCLEAR)
def test_an_unclear_file_names_its_cause_and_the_argument_that_settles_it(write, name):
    lines, cause, settles = UNCLEAR[name]
    with pytest.raises(InputError, match=f"wind.csv: .*{cause}.*give .*{next(iter(settles))}"):
        read_wind(write(lines))
    record = read_wind(write(lines), **settles)
    assert record.to_dict() == dict(zip(pd.date_range("2001", periods=12), SPEEDS, strict=True))


REFUSALS = {
    "empty": ([], "no rows of numbers"),
    "header only": ([HEADER], "no rows of numbers"),
    "no speeds": ([HEADER, *rows("2001-01-{d:02},")], "has no speeds"),
    "no such date": ([HEADER, *rows(), "2001-02-30,40"], "line 14 .*'2001-02-30'"),
    "bad first date": ([HEADER, "2001-0l-01,40", *rows()], "line 2 .*'2001-0l-01'"),
    "both orders": ([HEADER, "13/01/2001,5", "14/01/2001,5", "01/15/2001,5"], "line 4"),
    "some zones": ([HEADER, "2001-01-01 06:00Z,5", "2001-01-02 06:00,5"], "time zone"),
    "days from an epoch": (["mjd,speed (m/s)", *rows("519{d:02},{v}")], "no dates that can be"),
    "yymmdd or serial": ([HEADER, *rows("101{d:02},{v}"), "10201,5"], "begin with the year"),
    "Unix times": (["t,speed (m/s)", *rows("16000000{d:02},{v}")], "no dates that can be read"),
    "foreign months": (["fecha,speed (m/s)", *rows("{d} ene 2001,{v}")], "no dates that can be"),
    "the same, timed": (["fecha,v (m/s)", *rows("2{d} ene {y} 06:00,{v}")], "no dates that can be"),
    "unquoted comma": ([HEADER, *rows(), "2001-02-01,31,5"], "line 14 does not have 2 cells"),
    "slipped cell": (
        ["date speed_ms dir", *rows("2001-01-{d:02} {v} 90"), "2001-02-01 90"],
        "line 14 does not have 3 cells",
    ),
    "open quote": ([f"{HEADER},note", '2001-02-01,5,"ice', *rows()], "quotation mark"),
    "stray quotes": (
        [f"{HEADER},note", '2001-02-01,5,"ice', *rows(), '2001-02-02,5,2" of ice'],
        "quotation mark on line 2",
    ),
    "thousands": (["date;speed (m/s)", *rows("2001-01-{d:02};{v}"), "2001-02-01;1,234"], "1,234"),
    "one number or two": (rows("{d},5"), "one number or two"),
    "another unit below": ([HEADER, *rows(), "date,speed (knots)", *FEBRUARY], "line 14.*table"),
    "a short table first": ([HEADER, *rows()[:2], "date,speed (mph)", *FEBRUARY], "line 4.*table"),
    "columns exchanged": (
        [f"{HEADER},dir", *TWO, "date,dir,speed (m/s)", *rows("2001-02-{d:02},90,{v}")],
        "line 14 has 'dir'",
    ),
    "two bare tables": (["v (m/s)", *rows("{v}"), "v (mph)", *rows("{w}")], "another table"),
    "mixed units": (["date,speed,unit", "2001-01-01,5,kt", "2001-01-02,5,mph"], "mix knots, mph"),
    "a unit that we lack": (["date,speed (ft/s)", *rows()], "in ft/s; convert"),
    "side by side": (["year,Birr,year,Cork", *rows("{y},{v},20{d:02},{w}")], "side by side"),
    "years across": (["station,1990,1991", "Birr,21.5,22.5", "Cork,24.1,22.2"], "across the page"),
    "unnamed stations": ([HEADER, *rows(), *rows("2001-01-{d:02},{w}")], "different speeds"),
    "a year twice": (["year,speed (m/s)", *rows("{y},{v}"), "1981,30"], "1981 has several"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_what_could_be_misread_is_refused(write, name):
    lines, cause = REFUSALS[name]
    with pytest.raises(InputError, match=cause):
        read_wind(write(lines))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"column": "sped"}, "no column 'sped'; give column as one of date, speed"),
        ({"column": "date"}, "not a speed"),
        ({"units": "furlongs"}, "Unknown units"),
        ({"units": "knots"}, "is in m/s, not knots"),
        ({"station": "Birr"}, "names no station"),
        ({"dayfirst": "perhaps"}, "true or false"),
        ({"first_year": 61}, "such as 1961"),
        ({"encoding": "runes"}, "unknown; give encoding"),
    ],
)
def test_bad_arguments(write, arguments, cause):
    with pytest.raises(InputError, match=cause):
        read_wind(write([HEADER, *rows()]), **arguments)


def test_hours_that_run_on_past_midnight_settle_the_order_of_a_date(write):
    times = pd.date_range("2016-01-09 15:00", periods=30, freq="h")
    for form, order in (("%d/%m/%Y", "day first"), ("%m/%d/%Y", "month first")):
        record = read_wind(write([HEADER, *times.strftime(f"{form} %H:%M,5")]))
        assert record.index.tolist() == times.tolist()
        assert record.attrs["dates"] == order


def test_two_digit_years_run_on_from_the_first_year(write):
    path = write([HEADER, "31/12/61,5", "31/12/99,6", "31/12/05,7"])
    assert read_wind(path, dayfirst=True, first_year=1961).index.year.tolist() == [1961, 1999, 2005]


def test_every_dropped_row_is_listed_with_its_line_and_reason(write):
    code = "code for a missing value"
    cells = {
        "NA": "missing", "-": "missing", "": "missing", "-999": code, "999.9": code, "-7": code,
        "iced": "not a number", "#DIV/0!": "not a number", "inf": "not a number",
    }  # fmt: skip
    faulty = [f"2001-02-{day:02},{cell}" for day, cell in enumerate(cells, 1)]
    rest = [HEADER, "2001-03-01,Calm", "2001-01-01,1.5", "2001-01-02,1", "Mean,7"]
    record = read_wind(write(["Mast 7", HEADER, *rows(), *faulty, *rest]), missing=-7)
    assert record.tolist() == [*SPEEDS, 0]
    dropped = dropped_rows(record).set_index("line")
    expected = dict(enumerate(cells.values(), 15)) | {
        24: "repeated header",
        26: "repeated row",
        27: "repeated time with a lower speed",
        28: "no time",
    }
    assert dropped["reason"].to_dict() == expected
    assert dropped.loc[21].tolist()[:3] == ["wind.csv", pd.Timestamp("2001-02-07"), "iced"]
    assert record.attrs["dropped"] == pd.Series(expected).value_counts().to_dict()


def test_the_higher_of_two_speeds_at_one_time_stays(write):
    assert read_wind(write([HEADER, *rows(), "2001-01-01,30"])).iloc[0] == 30


def test_a_gap_in_a_bare_column_is_a_missing_year(write):
    maxima = read_wind(write(["speed (m/s)", "NA", "21.5", "", "23.5", "22", ""]))
    assert maxima.tolist() == [21.5, 23.5, 22]
    assert dropped_rows(maxima)["line"].tolist() == [2, 4]


def test_nines_that_could_be_a_wind_are_asked_about(write):
    path = write(["date,speed (knots)", *rows(), "2001-02-01,99"])
    for other_code in (None, -1):
        with pytest.raises(InputError, match=r"99 knots .* wind or a code.* missing"):
            read_wind(path, missing=other_code)
    assert read_wind(path, missing=99).max() == pytest.approx(12.5 * KNOT)
    assert read_wind(path, missing="none").max() == pytest.approx(99 * KNOT)
    among_others = write(["year,speed (km/h)", "1990,92", "1991,99", "1992,108"])
    assert read_wind(among_others)[1991] == pytest.approx(27.5)


def test_a_record_says_what_was_read(write):
    about = read_wind(write(["date,Gust [kt]", *rows()])).attrs
    assert (about["column"], about["units"], about["provider"]) == ("Gust [kt]", "knots", None)
    assert about["averaging"] == "gust, duration not stated"


STATIONS = {
    "wide": ["date,Birr (m/s),03772 (m/s)", *TWO],
    "wide, units row": ["date,Birr,03772", ",m/s,m/s", *TWO],
    "long": [
        "station,date,speed (m/s)",
        *rows("Birr,2001-01-{d:02},{v}"),
        *rows("03772,2001-01-{d:02},{w}"),
    ],
    "long, untidy": [
        "date,speed (m/s),Site",
        *rows("2001-01-{d:02},{v},Birr")[:10],
        *rows("2001-01-{d:02},{w},03772"),
        "2001-01-11,11.5, BIRR ",
        "2001-01-12,12.5,Birr\0",
    ],
    "long, undated": ["station,speed (m/s)", *rows("Birr,{v}"), *rows("03772,{w}")],
}


@pytest.mark.parametrize("name", STATIONS)
def test_several_stations_in_one_file(write, name):
    path = write(STATIONS[name])
    found = {station: record.tolist() for station, record in read_stations(path).items()}
    assert found == {"Birr": SPEEDS, "03772": [speed + 20 for speed in SPEEDS]}
    assert list(read_stations(path, stations=[3772, "birr"])) == ["03772", "Birr"]
    assert read_wind(path, station=3772).tolist() == found["03772"]
    with pytest.raises(InputError, match=r"give (station|column) as one of Birr.*03772"):
        read_wind(path)
    with pytest.raises(InputError, match=r"no station 'Cork'.* Birr, 03772"):
        read_stations(path, stations=["Birr", "Cork"])
    with pytest.raises(InputError, match="named twice"):
        read_stations(path, stations=["Birr", "birr"])


def test_each_station_has_its_own_unit_and_dropped_rows(write):
    found = read_stations(write(["date,Birr (knots),Cork (m/s)", *TWO, "2001-02-01,,9"]))
    np.testing.assert_allclose(found["Birr"], np.multiply(SPEEDS, KNOT))
    assert [record.attrs["dropped"] for record in found.values()] == [{"missing": 1}, {}]


def test_a_file_of_one_station_gives_it_its_name(write):
    paths = [write([HEADER, *rows()], "Birr.csv"), write([HEADER, *FEBRUARY], "Cork.txt")]
    found = read_stations(paths)
    assert {name: record.index[0].month for name, record in found.items()} == {"Birr": 1, "Cork": 2}


def test_a_station_without_speeds_is_left_out_with_a_warning(write):
    path = write(["date,Birr,Cork,Sligo", *rows("2001-01-{d:02},{v},,{w}")])
    with pytest.warns(DataWarning, match="no speeds: Cork"):
        assert list(read_stations(path, units="m/s")) == ["Birr", "Sligo"]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["date,speed (m/s),gust (m/s)", *TWO], "several columns"),
        (["date,Birr (m/s),Birr (mph)", *TWO], "one name"),
        ([*STATIONS["long"], ",2001-02-01,40"], "line 26 names no station"),
    ],
)
def test_what_is_no_set_of_stations_is_refused(write, lines, cause):
    with pytest.raises(InputError, match=cause):
        read_stations(write(lines), units="m/s")


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (["year,speed (m/s)", *rows("{y},{v}")], "kinds of time"),
        ([HEADER, *rows("2001-02-{d:02}T06:00Z,{v}")], "time zones"),
        (["date,gust (m/s)", *FEBRUARY], "averaging times"),
    ],
)
def test_unlike_files_are_not_joined(write, other, cause):
    with pytest.raises(InputError, match=f"a.csv, b.csv have different {cause}"):
        read_wind([write([HEADER, *rows()], "a.csv"), write(other, "b.csv")])


def test_choosing_a_station_passes_over_no_file_in_silence(write):
    paths = [write(STATIONS["long"], "a.csv"), write([HEADER, *FEBRUARY], "b.csv")]
    with pytest.raises(InputError, match=r"b\.csv names no station"):
        read_wind(paths, station="Birr")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Мурманск", "cp1251"), ("乌鲁木齐", "gbk"), ("ナゴヤ", "cp932")]
)
def test_a_name_in_an_unmarked_code_page_is_warned_of(write, name, encoding):
    lines = ["station,date,speed (m/s)", *rows(name + ",2001-01-{d:02},{v}")]
    path = write("\n".join(lines).encode(encoding))
    with pytest.warns(DataWarning, match="garbled: give encoding"):
        assert read_wind(path).tolist() == SPEEDS
    assert read_wind(path, encoding=encoding).attrs["station"] == name
    assert read_wind(path, station=name).attrs["station"] == name


def test_an_accent_is_one_letter_however_it_was_typed(write):
    path = write(["date,Ma\N{COMBINING ACUTE ACCENT}laga (m/s),Birr (m/s)", *TWO])
    assert list(read_stations(path)) == ["Málaga", "Birr"]


def test_a_code_page_may_be_given_by_number(write):
    path = write("\n".join(["date,Łódź (m/s)", *rows()]).encode("cp1250"))
    assert read_wind(path, encoding=1250).attrs["column"] == "Łódź (m/s)"
