"""Each provider's layout, with invented values: two speeds and, between them, a missing one."""

import pandas as pd
import pytest

from windlib.errors import DataWarning, InputError
from windlib.reading.providers import EPW, PROVIDERS
from windlib.records import dropped_rows, read_wind

KNOT = 1852 / 3600
DAILY, HOURLY = "1992-03-03", "1992-03-01 03:00"
NDBC = "2-minute mean on land, 8-minute on a buoy"
REPORTED = "mean as reported, usually over 2 or 10 minutes"
GUST_5 = "daily highest 5-second gust"
GHCNH_WIND = "|".join(
    f"wind_{kind}{part}"
    for kind in ("speed", "gust")
    for part in ("", "_Measurement_Code", "_Quality_Code", "_Report_Type", "_Source_Code", "_ID")
)

# Header, row, the three cells, then what is expected: provider, station, averaging, last time, and
# the size in m/s of one of the file's units.
FILES = {
    "GSOD csv": (
        '"STATION","DATE","NAME","WDSP","MXSPD","GUST"',
        '"01234099999","1992-03-0{n}","TOWN, XX","  3.0","{v}"," 50.0"',
        (" 12.0", "999.9", " 31.0"),
        ("NOAA GSOD", "01234099999", "daily highest sustained wind", DAILY, KNOT),
    ),
    "GSOD op": (
        "STN--- WBAN   YEARMODA    TEMP       DEWP      SLP        STP       VISIB      WDSP     "
        "MXSPD   GUST    MAX     MIN   PRCP   SNDP   FRSHTT",
        "012340 99999  1992030{n}    50.0 24    40.0 24  1000.0 24  1000.0 24    9.0 24    3.0 24  "
        "{v}   50.0    60.0*   40.0   0.00G 999.9  000000",
        (" 12.0", "999.9", " 31.0"),
        ("NOAA GSOD", "01234099999", "daily highest sustained wind", DAILY, KNOT),
    ),
    "ISD-lite": (
        "",
        "1992 03 01 0{n}   100    50 10000   180 {v}     4 -9999 -9999",
        ("   12", "-9999", "   31"),
        ("NOAA ISD-lite", None, REPORTED, HOURLY, 0.1),
    ),
    "ISD csv": (
        '"STATION","DATE","NAME","WND","TMP"',
        '"01234099999","1992-03-01T0{n}:00:00","TOWN, XX","180,1,N,{v}","+0100,1"',
        ("0012,1", "9999,9", "0031,5"),
        ("NOAA ISD", "01234099999", REPORTED, HOURLY, 0.1),
    ),
    "ISD, fixed width": (
        "",
        "000001234099999199203010{n}004+10000+020000FM-12+001099999V0201801N{v}220001CN0300001N9"
        "+01001+00501101001ADDMA1999999101001OC104001REMSYN004OC19",
        ("00121", "99999", "00315"),
        ("NOAA ISD", "01234099999", REPORTED, HOURLY, 0.1),
    ),
    "GHCN-Daily, by station": (
        "",
        "USW00012345,1992030{n},WSF5,{v},W,",
        ("12,,", "900,,X", "31,,"),
        ("NOAA GHCN-Daily", "USW00012345", GUST_5, DAILY, 0.1),
    ),
    "GHCN-Daily, by station, with a header": (
        "ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME",
        "USW00012345,1992030{n},WSF5,{v},W,\nUSW00012345,1992030{n},TMAX,200,,,W,2400",
        ("12,,", "900,,X", "31,,"),
        ("NOAA GHCN-Daily", "USW00012345", GUST_5, DAILY, 0.1),
    ),
    "GHCN-Daily, a column an element": (
        '"STATION","DATE","NAME","TMAX","TMAX_ATTRIBUTES","WSF5","WSF5_ATTRIBUTES"',
        '"USW00012345","1992-03-0{n}","TOWN, XX","  200",",,W",{v}',
        ('"   12",",,W"', '"  900",",X,W"', '"   31",",,W"'),
        ("NOAA GHCN-Daily", "USW00012345", GUST_5, DAILY, 0.1),
    ),
    "GHCNh, with the parts of the time": (
        f"Station_ID|Station_name|Year|Month|Day|Hour|Minute|Latitude|{GHCNH_WIND}",
        "USW00012345|TOWN|1992|03|01|0{n}|00|50.1|{v}|FM15|343|x|40.0||5|FM15|343|x",
        ("12.0|N|5", "80.0|N|7", "31.0|N-Normal|9-Missing"),
        ("NOAA GHCNh", "USW00012345", REPORTED, HOURLY, 1),
    ),
    "GHCNh, with a date": (
        f"STATION|Station_name|DATE|LATITUDE|{GHCNH_WIND}",
        "USW00012345|TOWN|1992-03-01T0{n}:00:00|50.1|{v}|FM15|223|x||||||",
        ("12.0||", "80.0||S", "31.0||1"),
        ("NOAA GHCNh", "USW00012345", REPORTED, HOURLY, 1),
    ),
    "EPW": (
        "LOCATION,A TOWN,-,XXX,Made up,0,10,20,1,5\nDESIGN CONDITIONS,0\nCOMMENTS 1,\n"
        "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31",
        "1992,3,1,{n},60,?9?9,5.0,2.0,80,100000,0,1400,290,0,0,0,0,0,0,0,300,{v},6,6,20.0",
        ("12.0", "999", "31.0"),
        ("EnergyPlus weather file", "A TOWN", "not stated", HOURLY, 1),
    ),
    "KNMI hourly, older header": (
        "# BRON: KNMI\n# STN,YYYYMMDD,    H,   FH,   FF,   FX\n# ",
        "  123,19920301,    {n},{v},   10,   90",
        ("   12", "     ", "   31"),
        ("KNMI", "123", "hourly mean", HOURLY, 0.1),
    ),
    "DWD synoptic": (
        "STATIONS_ID;MESS_DATUM;QN_8;  FF;  DD;eor",
        "        123;199203010{n};   10;{v}; 180;eor",
        ("  12.0", "-999", "  31.0"),
        ("DWD", "123", REPORTED, HOURLY, 1),
    ),
    "DWD gusts": (
        "STATIONS_ID;MESS_DATUM;QN_8;FX_911_6;eor",
        "        123;199203010{n};   10;{v};eor",
        ("  12.0", "-999", "  31.0"),
        ("DWD", "123", "6-hourly highest gust", HOURLY, 1),
    ),
    "NDBC, two-digit years": (
        "YY MM DD hh WD   WSPD GST  WVHT",
        "92 03 01 0{n} 180 {v} 50.0 99.00",
        ("12.0", "99.0", "31.0"),
        ("NOAA NDBC", None, NDBC, HOURLY, 1),
    ),
    "NDBC, real time": (
        "#YY  MM DD hh mm WDIR WSPD GST  WVHT\n#yr  mo dy hr mn degT m/s  m/s     m",
        "1992 03 01 0{n} 00 180 {v} 50.0    MM",
        ("12.0", "  MM", "31.0"),
        ("NOAA NDBC", None, NDBC, HOURLY, 1),
    ),
    "NDBC, continuous": (
        "#YY  MM DD hh mm WDIR WSPD GDR GST GTIME\n#yr  mo dy hr mn degT m/s degT m/s hhmm",
        "1992 03 01 0{n} 00 180 {v} 999 99.0 9999",
        ("12.0", "99.0", "31.0"),
        ("NOAA NDBC", None, "10-minute mean", HOURLY, 1),
    ),
    "KNMI daily": (
        "A preamble, of 2 lines\nFHX = in 0.1 m/s\n\n# STN,YYYYMMDD,   FG,  FHX,  FXX\n",
        "  123,1992030{n},    5,{v},   90",
        ("   12", "     ", "   31"),
        ("KNMI", "123", "daily highest hourly mean", DAILY, 0.1),
    ),
    "KNMI hourly": (
        "# STN,YYYYMMDD,   HH,   FH,   FF,   FX",
        "  123,19920301,    {n},{v},   10,   90",
        ("   12", "     ", "   31"),
        ("KNMI", "123", "hourly mean", HOURLY, 0.1),
    ),
    "DWD": (
        "STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor",
        "        123;199203010{n};   10;{v}; 180;eor",
        ("  12.0", "-999", "  31.0"),
        ("DWD", "123", "hourly mean", HOURLY, 1),
    ),
    "Met Eireann daily": (
        "Station Name: A TOWN\nLatitude:53.0  ,Longitude: -8.0\n\ndate,ind,wdsp,ind,hm,ddhm,hg",
        "0{n}-mar-1992,0,3.0,0,{v},180,50",
        ("12", " ", "31"),
        ("Met Eireann", "A TOWN", "daily highest 10-minute mean", DAILY, KNOT),
    ),
    "Met Eireann hourly": (
        "Station Name: A TOWN\n\ndate,ind,wdsp,ind,wddir",
        "01-mar-1992 0{n}:00,2,{v},2,180",
        ("12", " ", "31"),
        ("Met Eireann", "A TOWN", "hourly mean", HOURLY, KNOT),
    ),
    "JMA": (
        "ダウンロードした時刻：2020/01/02 03:04:05\n\n,,,東京,東京\n"
        "年,月,日,最大風速(m/s),最大風速(m/s)\n,,,,風向\n,,,,",
        "1992,3,{n},{v},北",
        ("12.0", "", "31.0 )"),
        ("JMA", "東京", "highest 10-minute mean", DAILY, 1),
    ),
}


def content(name, cells=None):
    header, row, usual, _ = FILES[name]
    rows = [row.format(n=n, v=cell) for n, cell in enumerate(cells or usual, 1)]
    return "\n".join([header, *rows]).lstrip("\n").encode("cp932")


@pytest.mark.parametrize("name", FILES)
def test_a_provider_needs_no_arguments(write, name):
    *about, last, size = FILES[name][-1]
    record = read_wind(write(content(name)))
    assert record.tolist() == pytest.approx([12 * size, 31 * size])
    assert record.index[-1] == pd.Timestamp(last)
    assert [record.attrs[key] for key in ("provider", "station", "averaging")] == about
    assert len(dropped_rows(record)) == 1


def test_every_provider_has_a_sample_here():
    assert {provider.name for provider in (*PROVIDERS, EPW)} == {
        file[-1][0] for file in FILES.values()
    }


def test_another_column_brings_its_own_averaging_time(write):
    record = read_wind(write(content("KNMI daily")), "fxx")
    assert (record.tolist(), record.attrs["averaging"]) == ([9, 9, 9], "daily highest gust")


def test_values_that_failed_the_providers_checks_are_dropped(write):
    record = read_wind(write(content("ISD csv", [f"0100,{flag}" for flag in range(1, 8)])))
    assert record.index.hour.tolist() == [1, 4, 5]
    assert record.attrs["dropped"] == {"rejected by the provider": 4}


def test_a_providers_unit_is_not_overruled(write):
    with pytest.raises(InputError, match="is in knots, not m/s"):
        read_wind(write(content("GSOD csv")), units="m/s")


def test_fractions_show_that_tenths_were_converted(write):
    path = write(content("KNMI daily", ["1.2", "3.1"]))
    with pytest.raises(InputError, match="give units"):
        read_wind(path)
    assert read_wind(path, units="m/s").tolist() == [1.2, 3.1]


@pytest.mark.parametrize(
    ("name", "column"),
    [("ISD, fixed width", "OC1"), ("GHCNh, with the parts of the time", "wind_gust")],
)
def test_reported_gusts(write, name, column):
    record = read_wind(write(content(name)), column)
    assert (record.tolist(), record.attrs["averaging"]) == ([40, 40, 40], "gust as reported")


def test_the_flag_of_an_isd_gust_is_no_decimal(write):
    cells = enumerate(["0330,1", "0450,2", "", "0120,5"], 1)
    rows = [f'"1","1992-03-01T0{n}:00:00","180,1,N,0050,1","{cell}"' for n, cell in cells]
    assert read_wind(write(["STATION,DATE,WND,OC1", *rows]), "OC1").tolist() == [33, 12]


@pytest.mark.parametrize(
    ("source", "kept"), [("343", "01459AUPIMR"), ("223", "0149AUPIMR"), ("345", "0459AUPIMR")]
)
def test_the_quality_codes_of_ghcnh_depend_on_the_source(write, source, kept):
    codes = "012345679AUPIMRLoFDdWKCTSVwNEH"
    rows = [f"X|2001-01-{day:02}|{day}|{code}|{source}" for day, code in enumerate(codes, 1)]
    header = "STATION|DATE|wind_speed|wind_speed_Quality_Code|wind_speed_Source_Code"
    assert "".join(codes[int(day) - 1] for day in read_wind(write([header, *rows]))) == kept


def dly(month, element, values, flagged=()):
    days = [f"{value:5} {'X' if day in flagged else ' '}W" for day, value in enumerate(values, 1)]
    return f"USW000123451992{month:02}{element}" + "".join(days) + "-9999   " * (31 - len(values))


def test_ghcn_daily_in_fixed_width(write):
    lines = [
        dly(2, "TMAX", [200] * 29),
        dly(2, "WSF2", [80] * 29),
        dly(2, "WSF5", range(101, 130), flagged=[3]),
        dly(3, "WSFG", [150] * 31),
    ]
    path = write(lines)
    gusts = read_wind(path)
    assert gusts.to_dict() == {
        pd.Timestamp(1992, 2, d): (100 + d) / 10 for d in range(1, 30) if d != 3
    }
    assert dropped_rows(gusts)[["line", "reason"]].values.tolist() == [
        [3, "rejected by the provider"]
    ]
    assert set(read_wind(path, "wsf2")) == set(read_wind(path, where={"element": "WSF2"})) == {8}
    both = read_wind(path, where={"element": ["WSF5", "WSFG"]})
    assert (len(both), both.max(), both.attrs["averaging"][:4]) == (28 + 31, 15, "gust")
    with pytest.raises(InputError, match="give column as one of WSF2, WSF5, WSFG"):
        read_wind(path, "TMAX")
    with pytest.warns(DataWarning, match="dry.dly: this station reports no wind"):
        assert len(read_wind([write(lines[:1], "dry.dly"), path])) == 28


@pytest.mark.parametrize("cell", ["17.9", "18"])
def test_an_order_from_climate_data_online_may_be_in_any_unit(write, cell):
    rows = [f'"USW00012345","1992-03-0{n}","{cell}",",,W"' for n in (1, 2)]
    path = write(['"STATION","DATE","WSF5","WSF5_ATTRIBUTES"', *rows])
    with pytest.raises(InputError, match="give units"):
        read_wind(path)
    assert read_wind(path, units="mph").max() == pytest.approx(float(cell) * 0.44704)


def test_a_typical_year_is_warned_of(write):
    header, row, *_ = FILES["EPW"]
    rows = [row.format(n=1, v=5).replace("1992,3", f"{1990 + m},{m}") for m in range(1, 13)]
    with pytest.warns(DataWarning, match="typical year"):
        read_wind(write([header, *rows]))


def test_dwd_months_and_years_are_maxima(write):
    header = "STATIONS_ID;MESS_DATUM_BEGINN;MESS_DATUM_ENDE;MO_FK;MX_FX;eor"
    path = write([header, "1;19920101;19920131;2.6;19.5;eor", "1;19930201;19930228;2.6;21.5;eor"])
    assert read_wind(path).to_dict() == {pd.Period("1992-01"): 19.5, pd.Period("1993-02"): 21.5}
    with pytest.raises(InputError, match="Beaufort force; give column as MX_FX"):
        read_wind(path, "MO_FK")
    years = write(path.read_text().replace("MX_FX", "JA_MX_FX"))
    assert read_wind(years).to_dict() == {1992: 19.5, 1993: 21.5}


@pytest.mark.parametrize(("column", "kept"), [("hm", [1, 2, 3, 6, 7]), ("hg", [1, 3, 4, 5, 6, 7])])
def test_what_met_eireann_marks_as_defective_goes(write, column, kept):
    rows = [f"0{day}-mar-1992,0,{day - 1},{day},1,180,{day - 1},{day}" for day in range(1, 8)]
    record = read_wind(write(["date,wdsp,ind,hm,ind,ddhm,ind,hg", *rows]), column)
    assert record.index.day.tolist() == kept


def test_flags_and_dates_that_a_spreadsheet_has_made_floats(write):
    rows = ["19920301.0,2.0,5.0,180.0", "19920302.0,4.0,45.0,180.0"]
    assert read_wind(write(["date,ind,wdsp,wddir", *rows])).tolist() == pytest.approx([5 * KNOT])


def test_a_year_without_any_gust_is_passed_over(write):
    calm, gusty = write(content("ISD csv"), "a.csv"), write(content("ISD, fixed width"), "b.txt")
    with pytest.warns(DataWarning, match="a.csv: it has no column 'OC1'"):
        assert set(read_wind([calm, gusty], "OC1")) == {40}


def test_met_eireanns_monthly_means_are_no_maxima(write):
    path = write(["year,month,meant,wdsp,maxgt", "1990,1,6.9,9.1,51", "1990,2,6.9,9.2,54"])
    assert read_wind(path).tolist() == pytest.approx([51 * KNOT, 54 * KNOT])
    with pytest.raises(InputError, match="monthly means, not maxima; give column as maxgt"):
        read_wind(path, "wdsp")


def test_a_missed_column_of_hours_is_warned_of(write):
    rows = [f"123,19920301,{hour},{hour + 10}" for hour in range(1, 25)]
    path = write(["STN,YYYYMMDD,UURVAK,FH", *rows])
    with pytest.warns(DataWarning, match="23 rows share their time.*give time"):
        read_wind(path)
    assert len(read_wind(path, time=["YYYYMMDD", "UURVAK"])) == 24


def test_ghcnh_in_the_layout_and_codes_of_version_1_1(write):
    """Its own checks have small letters, some of which are those of a correction in capitals."""
    fields = ["", "_Measurement_Code", "_Quality_Code", "_Report_Type", "_Source_Code"]
    names = "STATION|Station_name|DATE|Year|Month|Day|Hour|Minute|LATITUDE|LONGITUDE|ELEVATION"
    header = "|".join(
        [names, *(wind + each for wind in ("wind_speed", "wind_gust") for each in fields)]
    )
    rows = [
        f"USW00012345|PORT|2024-03-{day:02}T06:53:00|2024|03|{day:02}|06|53|40.1|-80.2|12.0|"
        f"{day}.0|N-Normal|{code}|FM15-METAR-Aviation-routine-wx|343|||||"
        for day, code in enumerate(["", "5", *"abcdefhiklmnoprstuvwxz"], 1)
    ]
    record = read_wind(write([header, *rows], "port.psv"))
    assert record.to_dict() == {pd.Timestamp(2024, 3, day, 6, 53): day for day in (1, 2)}


def test_dwds_fmx_10_is_no_ten_minute_mean(write):
    header = "STATIONS_ID;MESS_DATUM;QN;FX_10;FNX_10;FMX_10;DX_10;eor"
    rows = [f"11;2024010100{minute}0;3;9.5;3.1;7.2;200;eor" for minute in range(3)]
    assert (
        "1-minute mean of 3-second"
        in read_wind(write([header, *rows]), "FMX_10").attrs["averaging"]
    )
