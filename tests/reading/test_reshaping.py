"""Layouts that have to be reshaped, and whether the advice of each refusal leads to the answer."""

import calendar
import io
import re

import numpy as np
import pandas as pd
import pytest
import yaml

from windlib import DataWarning, InputError, block_maxima, read_stations, read_wind
from windlib.records import block_table, dropped_rows, screen

NAMES = list(calendar.month_abbr)[1:]
MONTHLY = pd.Series(
    np.random.default_rng(0).integers(100, 400, 36) / 10,
    pd.period_range("1990-01", periods=36, freq="M"),
)
DAILY = pd.Series(
    np.random.default_rng(1).integers(10, 300, 366) / 10, pd.date_range("1992", periods=366)
)


def same(record, expected):
    assert record.index.tolist() == expected.index.tolist()
    np.testing.assert_allclose(record, expected)


def years(before="{y}", cell="{v}", after="", gap=","):
    return [
        gap.join([before.format(y=year), *(cell.format(v=v) for v in values)]) + after
        for year, values in MONTHLY.groupby(MONTHLY.index.year)
    ]


def months(before="{m.year},{m.month}", filler="", gap=","):
    return [
        gap.join([before.format(m=month), *map(str, values), *[filler] * (31 - len(values))])
        for month, values in DAILY.groupby(DAILY.index.to_period("M"))
    ]


def days():
    grid = DAILY.groupby([DAILY.index.day, DAILY.index.month]).max().unstack()
    return grid.to_csv(header=False).splitlines()


ACROSS = ",".join(NAMES)
NUMBERS = ",".join(map(str, range(1, 32)))
MONTHS_ACROSS = {
    "plain": [f"Year,{ACROSS}", *years()],
    "spaces": ["Station: Dhaka", f"YEAR {ACROSS.upper().replace(',', ' ')}", *years(gap="  ")],
    "long names": ["year," + ",".join(list(calendar.month_name)[1:]), *years()],
    "full stops": ["Year," + ACROSS.replace(",", ".,").replace("Sep", "Sept"), *years()],
    "Spanish": ["año,ene,feb,mar,abr,may,jun,jul,ago,sep,oct,nov,dic", *years()],
    "misspelt": ["Year," + ACROSS.replace("Aug", "Agust"), *years()],
    "numbers": [f"Year,{NUMBERS[:26]}", *years()],
    "no name for the year": [f",{ACROSS}", *years()],
    "totals": [f"Year,{ACROSS},Annual,Date", *years(after=",40,1990-05-05"), "Mean" + ",9" * 13],
    "a station and a counter": [f"Sl,Station,Year,{ACROSS}", *years("1,Dhaka,{y}")],
    "a repeated header": [f"Year,{ACROSS}", *years()[:1], f"Year,{ACROSS}", *years()[1:]],
    "directions beside": [
        "Year," + ",,".join(NAMES) + ",",
        ",Dir,Spd" * 12,
        *years(cell="270,{v}"),
    ],
    "directions in the cells": [f"Year,{ACROSS}", *years(cell="{v}/NW")],
}
DAYS_ACROSS = {
    "blanks": [f"Year,Month,{NUMBERS}", *months()],
    "zeros for no day": [f"Year,Month,{NUMBERS}", *months(filler="0")],
    "stars, and a mean": [
        f"Station,Year,Month,{NUMBERS},Avg",
        *(f"{row},9" for row in months("Dhaka,{m.year},{m.month}", "****")),
    ],
    "short rows": [
        f"Year Month {NUMBERS.replace(',', ' ')}",
        *months("{m.year} {m.month}", gap=" "),
    ],
    "named days": ["Year,Month," + re.sub(r"(\d+)", r"Day_\1", NUMBERS), *months()],
    "as in India": [f"INDEX,YEAR,MN,{NUMBERS}", *months("42182,{m.year},{m.month}")],
    "months as dates": [f"month,{NUMBERS}", *months("{m}")],
    "days down": ["Year: 1992", f"Date,{ACROSS}", *days()],
    "days down, with years": [f"Year,Day,{ACROSS}", *(f"1992,{row}" for row in days())],
}


@pytest.mark.parametrize("name", MONTHS_ACROSS)
def test_months_across(write, name):
    maxima = read_wind(write(["Maximum wind speed in m/s", *MONTHS_ACROSS[name]]))
    same(maxima, MONTHLY)
    assert maxima.attrs["per_year"] == 12


@pytest.mark.parametrize("name", DAYS_ACROSS)
def test_days_across(write, name):
    record = read_wind(write(DAYS_ACROSS[name]), units="m/s")
    same(record, DAILY)
    assert record.attrs["dropped"] == {}


def test_no_month_is_lost_in_silence(write):
    with pytest.raises(InputError, match="but not Okt; name each month in English"):
        read_wind(write(["Year,Aug,Sep,Okt,Nov", "1990,5,6,7,8", "1991,5,6,7,8"]), units="m/s")
    rows = months()
    rows[7] = rows[7].replace("1992,8", "1992,Agust")
    with pytest.raises(InputError, match="line 9 has a speed but its time"):
        read_wind(write([f"Year,Month,{NUMBERS}", *rows]), units="m/s")


def test_hours_across(write):
    path = write(["date,00:00,06:00,12:00,18:00", "2001-01-13,1,2,3,4", "2001-01-14,5,6,7,8"])
    expected = pd.Series(range(1, 9), pd.date_range("2001-01-13", periods=8, freq="6h"))
    same(read_wind(path, units="m/s"), expected)


def test_stations_with_months_across(write):
    lines = [f"Station,Year,{ACROSS}", *years("Dhaka,{y}"), *years("Sylhet,{y}", "1{v}")]
    found = read_stations(write(lines), units="km/h")
    same(found["Dhaka"], MONTHLY / 3.6)
    same(found["Sylhet"], (MONTHLY + 100) / 3.6)


def test_a_gap_in_a_year_is_listed_with_its_line(write):
    lines = [f"Year,{ACROSS}", *years(), "1993,****,,20" + ",21" * 9]
    dropped = dropped_rows(read_wind(write(lines), units="m/s"))
    assert dropped[["line", "reason"]].values.tolist() == [[5, "not a number"], [5, "missing"]]


def test_one_month_of_twelve_is_warned_of(write):
    path = write(MONTHS_ACROSS["totals"][:-1])
    with pytest.warns(DataWarning, match="one month of many; leave out column"):
        read_wind(path, "Jan", "m/s", time="Year")
    assert read_wind(path, "Annual", "m/s", time="Year").tolist() == [40, 40, 40]


def test_the_title_says_what_a_grid_holds(write):
    gusts = read_wind(write(["Highest gust (km/h)", *MONTHS_ACROSS["plain"]]))
    assert (gusts.attrs["units"], gusts.attrs["averaging"][:4]) == ("km/h", "gust")
    with pytest.raises(InputError, match="holds means"):
        block_maxima(read_wind(write(["Monthly mean wind speed (m/s)", *MONTHS_ACROSS["plain"]])))
    lines = [f"Year,{ACROSS}", *years()[:2], "Now in knots", *years()[2:]]
    with pytest.raises(InputError, match="another table"):
        read_wind(write(lines), units="m/s")


def workbook(sheets):
    with pd.ExcelWriter(content := io.BytesIO()) as book:
        for title, cells in sheets.items():
            pd.DataFrame(cells).to_excel(book, sheet_name=title, header=False, index=False)
    return content.getvalue()


def sheet_a_month(title, day="Day", record=DAILY):
    return {
        month.strftime(title): [
            (day, "T", "max wind (m/s)"),
            *((t.day, 20, v) for t, v in part.items()),
        ]
        for month, part in record.groupby(record.index.to_period("M"))
    }


@pytest.mark.parametrize(
    ("title", "day", "file", "arguments"),
    [
        ("%B %Y", "Day", "wind.xlsx", {}),
        ("%B %Y", "Tarikh", "wind.xlsx", {}),
        ("%Y-%m", "Date", "wind.xlsx", {}),
        ("%b-%y", None, "wind_1992.xlsx", {}),
        ("%b%y", "Day", "wind.xlsx", {"first_year": 1992}),
        ("%B", "Day", "export_2024.xlsx", {"first_year": 1992}),
    ],
)
def test_a_sheet_a_month(write, title, day, file, arguments):
    same(read_wind(write(workbook(sheet_a_month(title, day)), file), **arguments), DAILY)


def test_the_year_of_a_sheet_is_never_guessed_in_silence(write):
    for title in ("%B", "%B %y"):
        with pytest.raises(InputError, match="give first_year"):
            read_wind(write(workbook(sheet_a_month(title)), "wind.xlsx"))
    with pytest.warns(DataWarning, match="1992 was taken from the file's name"):
        same(read_wind(write(workbook(sheet_a_month("%B")), "1992.xlsx")), DAILY)


def test_months_that_run_into_the_next_year(write):
    winter = pd.Series(5.5, pd.date_range("1992-11-01", "1993-02-28"))
    same(read_wind(write(workbook(sheet_a_month("%B", record=winter))), first_year=1992), winter)
    lines = ["month,day,speed (m/s)", *winter.index.strftime("%m,%d,5.5")]
    same(read_wind(write(lines), first_year=1992), winter)


def test_a_sheet_a_year_and_a_summary(write):
    grid = [["Day", *NAMES], *([day] + [5] * 12 for day in range(1, 29))]
    path = write(workbook({"1991": grid, "1992": grid, "Summary": [[1991, 5], [1992, 5]]}))
    with pytest.warns(DataWarning, match="and not Summary"):
        record = read_wind(path, units="m/s")
    assert record.index.year.value_counts().to_dict() == {1991: 336, 1992: 336}


def test_a_sheet_a_station(write):
    sheets = {
        name: [["year", "gust (m/s)"], [1990, v], [1991, 20]] for name, v in [("A", 9), ("B", 8)]
    }
    found = read_stations(write(workbook(sheets)), sheet="*")
    assert {name: each.tolist() for name, each in found.items()} == {"A": [9, 20], "B": [8, 20]}


def dated(*forms):
    """Twelve days of each form, in which `d` is the day."""
    return [f"2001-01-{d:02},{form.format(d=d)}" for form in forms for d in range(1, 13)]


@pytest.mark.parametrize(
    "names",
    [
        "u,v",
        "U10M,V10M",
        "10u,10v",
        "uwnd,vwnd",
        "eastward_wind,northward_wind",
        "u_component_of_wind_10m,v_component_of_wind_10m",
    ],
)
def test_components_that_pair_up(write, names):
    path = write([f"time,{names},t2m,tp", *dated("-3,4,280,0"), "2001-02-01,-999,4,280,0"])
    assert read_wind(path, units="m/s").tolist() == [5] * 12
    with pytest.warns(DataWarning, match=f"one component.*give components as {names}"):
        read_wind(path, names.split(",")[1], "m/s")


def test_components_by_argument(write):
    path = write(["time,x (km/h),y (km/h),z (m/s)", *dated("-10.8,14.4,1")])
    for components in ("x,y", ("x", "y"), [2, 3]):
        assert read_wind(path, components=components).tolist() == pytest.approx([5] * 12)
    for components, cause in [
        ("x", "two columns"),
        ("x,z", "different units"),
        ("x,w", "no column"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_wind(path, components=components)
    with pytest.warns(DataWarning, match="negative; if it is a component"):
        read_wind(path, "x")


def test_a_typographic_minus_hides_no_component(write):
    assert set(read_wind(write(["time,u,v", *dated("\N{MINUS SIGN}3,4")]), units="m/s")) == {5}


def test_stations_whose_names_suggest_something_else(write):
    names = ["Mast U", "Mast V", "Sunshine Coast", "Boise ID", "Swift Current"]
    for suffix in ("", " gust"):
        path = write([",".join(["date", *(n + suffix for n in names)]), *dated("1,2,3,4,5")])
        assert list(read_stations(path, units="m/s")) == [name + suffix for name in names]


def test_a_speed_beside_its_components_is_read_as_it_is(write):
    assert set(read_wind(write(["time,u10,v10,speed", *dated("-3,4,6")]), units="m/s")) == {6}


def test_where_chooses_any_rows(write):
    path = write(
        ["date,type,code,speed (m/s)", *dated("FM-12,03772,5", "FM-15,03772,7", "FM-15,1,9")]
    )
    assert set(read_wind(path, where={"type": "fm-15", "code": 3772})) == {7}
    with pytest.warns(DataWarning, match="no row has type 'FM-21'"):
        assert set(read_wind(path, where={"type": ["FM-12", "FM-21"]})) == {5}
    for where, cause in [({"type": "SOD"}, "one of FM-12, FM-15"), ("FM-15", "a column and its")]:
        with pytest.raises(InputError, match=cause):
            read_wind(path, where=where)


def test_each_element_has_its_own_unit(write):
    lines = ["date,name,value,unit", *dated("temperature,20,C", "wind gust,36,km/h", "wind,5,m/s")]
    record = read_wind(write(lines), where={"name": "wind gust"})
    assert record.tolist() == pytest.approx([10] * 12)
    assert (record.attrs["dropped"], record.attrs["averaging"][:4]) == ({}, "gust")


@pytest.mark.parametrize("name", ["NOM_USUEL", "Aeropuerto", "variable", "x"])
def test_a_station_column_under_any_name(write, name):
    path = write([f"date,{name},value,weather", *dated("A,5,fog", "B,7,sun")])
    found = read_stations(path, units="m/s")
    assert {name: set(record) for name, record in found.items()} == {"A": {5}, "B": {7}}
    assert set(read_wind(path, units="m/s", station="B")) == {7}
    with pytest.raises(InputError, match=r"no station 'C'.* A, B"):
        read_wind(path, units="m/s", station="C")


def test_a_station_by_its_number_or_its_name(write):
    path = write(["date,dir,k,station,speed (m/s)", *dated("{d},7,Birr,5", "{d},8,Cork,6")])
    assert set(read_wind(path, station=8)) == set(read_wind(path, station="cork")) == {6}
    with pytest.raises(InputError, match="no station 9"):
        read_wind(path, station=9)


def test_stations_that_follow_one_another_are_not_merged(write):
    later = [row.replace("2001", "2002") for row in dated("B,7")]
    with pytest.raises(InputError, match="give station as one of A, B"):
        read_wind(write(["date,estacion,speed (m/s)", *dated("A,5"), *later]))


ADVICE = {  # twelve days, whose right speed is 5 m/s
    "two heights of components": ["time,u10,v10,u100,v100", *dated("-3,4,-6,8")],
    "components and a gust": ["time,u10 (m/s),v10 (m/s),i10fg (m/s)", *dated("-3,4,9")],
    "u and v, all positive": ["time,u,v", *dated("3,4")],
    "elements": ["date,element,value", *dated("TMAX,20", "WSF5,5", "PRCP,0")],
    "elements by another name": ["date,Parametro,valor", *dated("temp,20", "viento,5")],
    "speed and gust": ["date,TemperatureF,flag,Wind SpeedMPS,Gust SpeedMPS", *dated("60,1,5,9")],
    "an index in knots": ["date,CLEAR_KT,WS10M,T2M", *dated("0.5,5,20")],
    "symbols and flags": ["STAID,date,T,FX,Q_FX,P", *(f"7,{row}" for row in dated("20,5,0,999"))],
    "a current": ["date,current (m/s),wind", *dated("0.5,5")],
    "stations": ["date,lieu,FXI", *dated("A,5", "B,7")],
}


@pytest.mark.parametrize("name", ADVICE)
def test_following_the_first_advice_of_each_refusal_gives_the_right_answer(write, name):
    path, arguments = write(ADVICE[name]), {}
    for _ in range(3):
        try:
            record = read_wind(path, **arguments)
            break
        except InputError as error:
            assert not re.search("(?i)temp|tmax|prcp|flag|t2m|clear|current", str(error))
            advice = r"give (\w+) as (?:one of )?(\{.*?\}|.+?)(?:, | or |[.;](?: |$))"
            argument, value = re.search(advice, str(error)).groups()
            arguments[argument] = yaml.safe_load(value)
    assert arguments
    assert record.tolist() == [5] * 12


@pytest.mark.parametrize(
    ("first", "last", "label", "counted"),
    [
        (1, 31, "", "days"),
        (1, 28, "No", "days"),
        (1, 24, "", "hours"),
        (0, 23, "x", "hours"),
        (1, 12, "", "months"),
    ],
)
def test_numbered_rows_are_not_taken_for_years_in_silence(write, first, last, label, counted):
    rows = [f"{n},{20 + n % 7}" for n in range(first, last + 1)]
    with pytest.warns(DataWarning, match=f"numbered like {counted}.*annual maxima"):
        read_wind(write([f"{label},max wind (m/s)", *rows]))
    for header in ("rank,max wind (m/s)", f"{label},annual max wind (m/s)"):
        assert len(read_wind(write([header, *rows]))) == len(rows)


@pytest.mark.parametrize(
    "header", ["ALLSKY_KT,T2M", "Max TemperatureF,QN_3", "p (hPa),wind_speed_flag"]
)
def test_what_is_no_speed_is_never_read_or_offered(write, header):
    path = write([f"date,{header}", *dated("0.5,1")])
    with pytest.raises(InputError, match=r"no column looks like .*DataFrame") as refusal:
        read_wind(path, units="m/s")
    assert not any(name in str(refusal.value) for name in header.split(","))
    with pytest.warns(DataWarning, match="by its name it is not"):
        read_wind(path, 3, "m/s")


def test_a_unit_alone_does_not_make_a_wind(write):
    path = write(["date,CLEAR_KT", *dated("0.5")])
    with pytest.warns(DataWarning, match="'CLEAR_KT' was taken for wind speed"):
        read_wind(path)


@pytest.mark.parametrize(
    "title",
    [
        ["Gusts above 30 knots"],
        ["Wind, converted from knots"],
        ["Wind in m/s", "Scale factor 10"],
        ["Wind in m/s", "Gust in knots"],
        ["Logged by MS Excel"],
        ["Wind at Jackson MS"],
        ["Jackson,MS,USA"],
    ],
)
def test_a_heading_that_is_unclear_gives_no_unit(write, title):
    with pytest.raises(InputError, match="give units"):
        read_wind(write([*title, "date,speed", *dated("5")]))


@pytest.mark.parametrize("gap", [",", " "])
def test_numbers_without_a_name_come_last(write, gap):
    lines = [line.replace(",", gap) for line in ["date,speed_ms", *dated("5,270")]]
    with pytest.warns(DataWarning, match="3 cells and its header 2 names"):
        assert set(read_wind(write(lines))) == {5}


def test_cells_without_names_that_may_have_shifted_the_rest(write):
    with pytest.warns(DataWarning, match="check that they line up"):
        read_wind(write(["date,remark,speed (m/s)", *dated("ice,fog,5.5")]), 4, "m/s")
    with pytest.raises(InputError, match="does not have 2 cells"):
        read_wind(write(["date,speed (m/s)", *dated("31,5")]))


def march(row):
    """A month of winds up to 8 m/s, with a gust on every third day and a false one on the 15th."""
    gusts = {day: 70 if day == 15 else 14 for day in range(3, 32, 3)}
    return [row.format(day=day, wind=5 + day % 4, gust=gusts.get(day, "")) for day in range(1, 32)]


@pytest.mark.parametrize(
    ("header", "row", "arguments"),
    [
        (
            "date,Max.Wind.SpeedMPS,Max.Gust.SpeedMPS",
            "2001-03-{day:02},{wind},{gust}",
            {"column": 3},
        ),
        ("date,wind,gust", "2001-03-{day:02},{wind},{gust}", {"column": 3, "units": "m/s"}),
        ("STATIONS_ID;MESS_DATUM;FM;FX", "1;200103{day:02};{wind};{gust}", {}),
        (
            "date,element,value",
            "200103{day:02},WSF2,{wind}\n200103{day:02},WSF5,{gust}",
            {"where": {"element": "WSF5"}, "units": "m/s"},
        ),
    ],
)
def test_the_other_wind_columns_travel_with_the_record(write, header, row, arguments):
    record = read_wind(write([header, *march(row)]), **arguments)
    assert screen(record)[1]["speed"].tolist() == [70]
    assert block_table(record, "month", screen=False)["coverage"].iloc[0] == 1


def test_a_remark_on_the_wind_is_no_element(write):
    path = write(["date,value,remark", *dated("5,fog")[:6], *dated("9,strong wind")[6:]])
    assert len(read_wind(path, units="m/s")) == 12


@pytest.mark.parametrize("other", ["Cork wind", "min wind"])
def test_another_stations_wind_and_a_lull_do_not_travel(write, other):
    lines = [f"date,{other} (m/s),Birr gust (m/s)", *march("2001-03-{day:02},{wind},{gust}")]
    assert "companion" not in read_wind(write(lines), "Birr gust").attrs
