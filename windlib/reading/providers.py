"""The files of weather services, each described in a few lines. To add one, add an entry."""

import re
from dataclasses import dataclass, field, replace

from windlib.reading.names import plain


@dataclass(frozen=True)
class Provider:
    """What a provider's file does not say of itself. Its layout and times are found as usual."""

    name: str
    units: str  # empty if the file may be in any
    speeds: dict[str, str]  # each column's averaging time
    default: tuple[str, ...]  # the first of these that the file has is read unless told otherwise

    # How it is known: by these names in its header, and by this regular expression near the top.
    has: tuple[str, ...] = ()
    pattern: str = ""

    # What its header leaves out.
    names: str = ""  # the columns, where the header is absent or does not fit the rows
    station: str = ""  # a regular expression that finds the station above the header
    time: tuple[str, ...] = ()  # the columns of the time, if the file has them all
    period: str = ""  # "M" or "Y", if a row's date stands for its month or year
    first_year: int | None = None  # where years have two digits
    refused: dict[str, str] = field(default_factory=dict)  # what columns that are of no use hold

    # Its cells and quality marks. A mark is the speed's cell, or its flags, each with a "|" after.
    missing: tuple[float, ...] = ()
    number: str = ""  # a regular expression that finds the speed in its cell
    flags: tuple[str, ...] = ()  # the columns of a speed's flags; {} stands for its name
    flag_before: str = ""  # or a regular expression for the name of the column just before it
    rejected: dict[str, str] = field(default_factory=dict)  # by column or "*": marks of a failure
    incomplete: str = ""  # marks of a maximum over too few observations
    homogeneity: str = ""  # the column of a number that changes with the site or the instrument

    def describe(self, column: str) -> str | None:
        """The averaging time of one of its speeds, and None for any other column."""
        return entry(self.speeds, column)


def entry(by_column: dict[str, str], column: str) -> str | None:
    """A column's entry, whatever the letter case and the spaces in its name."""
    return {key(name): text for name, text in by_column.items()}.get(key(column))


def key(name: str) -> str:
    return plain(name).replace(" ", "")


_REPORTED = "mean as reported, usually over 2 or 10 minutes"
_REPORTED_GUST = "gust as reported"
_BEAUFORT = "the Beaufort force"

_GSOD = Provider(
    "NOAA GSOD", "knots",
    {"MXSPD": "daily highest sustained wind", "GUST": "daily highest gust", "WDSP": "daily mean"},
    ("MXSPD",), missing=(999.9,),
)  # fmt: skip
ISD = Provider(
    "NOAA ISD", "0.1 m/s", {"WND": _REPORTED, "OC1": _REPORTED_GUST}, ("WND",),
    has=("STATION", "DATE", "WND"), missing=(9999,),
    number=r"^(?:\d{3},\w,\w,)?(\d{1,4}),\w$", rejected={"*": r",[2367]$"},
)  # fmt: skip
GHCN_DAILY = Provider(
    "NOAA GHCN-Daily", "0.1 m/s",
    {"WSF5": "daily highest 5-second gust", "WSFG": "daily highest gust",
     "WSFI": "daily highest instantaneous gust", "WSF2": "daily highest 2-minute mean",
     "WSF1": "daily highest 1-minute mean", "WSFM": "daily fastest mile", "AWND": "daily mean"},
    ("WSF5", "WSFG", "WSFI", "WSF2", "WSF1", "WSFM"),
    missing=(-9999,), flags=("Q_FLAG",), rejected={"*": r"^[A-Z]\|$"},
)  # fmt: skip
# With a column for each element, the quality flag is the second of the attributes.
_GHCN_WIDE = replace(GHCN_DAILY, flags=("{}_ATTRIBUTES",), rejected={"*": r"^\w?,[A-Z],"})
_GHCN_ID = r"\"?[A-Z]{2}[0-9A-Z]{9}\"?,"
# Any code but those of a pass or a correction names a check that the value failed. In some
# sources 5 means "removed" and 1 "overflow".
_GHCN_HOURLY = Provider(
    "NOAA GHCNh", "m/s", {"wind_speed": _REPORTED, "wind_gust": _REPORTED_GUST},
    ("wind_speed", "wind_gust"), flags=("{}_Quality_Code", "{}_Source_Code"),
    rejected={"*": r"^(?![01459AUPIMR]\b)\w.*\||^5\|(22[0-3]|34[78])\||^1\|345\|"},
)  # fmt: skip
_NDBC = Provider(
    "NOAA NDBC", "m/s",
    {"WSPD": "2-minute mean on land, 8-minute on a buoy", "GST": "5- or 8-second gust"},
    ("WSPD",), has=("MM", "DD", "hh", "WSPD", "WVHT"), missing=(99,), first_year=1970,
)  # fmt: skip
_DWD = Provider(
    "DWD", "m/s",
    {"F": "hourly mean", "FF": _REPORTED, "FF_10": "10-minute mean", "FM": "daily mean",
     "FX_10": "10-minute highest gust",
     "FMX_10": "highest 1-minute mean of 3-second maxima",
     "FX_911": "hourly highest gust", "FX_911_3": "3-hourly highest gust",
     "FX_911_6": "6-hourly highest gust", "FX": "daily highest gust",
     "MX_FX": "monthly highest gust", "JA_MX_FX": "annual highest gust"},
    ("F", "FF", "FF_10", "FX_10", "FX_911", "FX_911_3", "FX_911_6", "FX", "MX_FX", "JA_MX_FX"),
    has=("STATIONS_ID", "MESS_DATUM"), missing=(-999,), time=("MESS_DATUM_BEGINN",),
    refused={"FK_TER": _BEAUFORT, "MO_FK": _BEAUFORT, "JA_FK": _BEAUFORT},
)  # fmt: skip
# A value marked "defective" goes. One that is "partially defective" was measured, and stays.
_EIREANN = Provider(
    "Met Eireann", "knots",
    {"hm": "daily highest 10-minute mean", "hg": "daily highest gust", "wdsp": "daily mean"},
    ("hm",), has=("date", "hm", "ddhm", "hg"), station=r"^\W*Station Name: *([^,;\t\"\n]+)",
    flags=("i{}",), flag_before=r"ind\b.*",
    rejected={"hm": r"^[34]\|", "hg": r"^1\|", "wdsp": r"^[34]\|"},
)  # fmt: skip
_EIREANN_MONTHLY = replace(
    _EIREANN, speeds=dict.fromkeys(["maxgt", "mxgt"], "monthly highest gust"),
    default=("maxgt", "mxgt"), refused={"wdsp": "monthly means, not maxima"},
)  # fmt: skip
# Quality 8 is normal, 5 or ")" nearly so, 4 or "]" from too few observations, 2 or "#" doubtful,
# 1 missing and 0 not observed.
JMA = Provider(
    "JMA", "m/s",
    {"最大風速(m/s)": "highest 10-minute mean", "最大瞬間風速(m/s)": "highest gust",
     "風速(m/s)": "10-minute mean", "平均風速(m/s)": "mean of the day or month"},
    ("最大風速(m/s)", "風速(m/s)", "最大瞬間風速(m/s)"), pattern="ダウンロードした時刻",
    number=r"^([\d.]+) ?[)\]]$", flags=("{} 品質情報",), homogeneity="{} 均質番号",
    rejected={"*": r"#$|^[012]\|$"}, incomplete=r"\]$|^4\|$",
)  # fmt: skip
EPW = Provider(
    "EnergyPlus weather file", "m/s", {"wind speed": "not stated"}, ("wind speed",),
    missing=(999,), station=r"\A\W*LOCATION\W+([^,;\t\"\n]+)",
)  # fmt: skip

# The first that fits is taken. EPW is known by its layout instead.
PROVIDERS = (
    replace(_GSOD, has=("STATION", "DATE", "MXSPD")),
    replace(
        _GSOD, pattern=r"\ASTN--- +WBAN +YEARMODA +TEMP ",
        names="USAF WBAN YEARMODA TEMP n DEWP n SLP n STP n VISIB n WDSP n MXSPD GUST MAX MIN "
        "PRCP SNDP FRSHTT",
    ),
    Provider(
        "NOAA ISD-lite", "0.1 m/s", {"speed": _REPORTED}, ("speed",), missing=(-9999,),
        pattern=r"\A\d{4}( [ \d]\d){3}( [ \d-]{4}\d){8}$",
        names="year month day hour temperature dewpoint pressure direction speed sky rain1 rain6",
    ),
    ISD,
    replace(ISD, has=("STATION", "DATE", "OC1")),
    replace(GHCN_DAILY, has=("ID", "DATE", "ELEMENT", "DATA_VALUE", "Q_FLAG")),
    replace(
        GHCN_DAILY, pattern=rf"\A{_GHCN_ID}\d{{8}},[A-Z0-9]{{4}},-?\d+(,\w*){{4}}$",
        names="STATION DATE ELEMENT VALUE M_FLAG Q_FLAG S_FLAG OBS_TIME",
    ),
    # The archive's own files pad their tenths. An order from Climate Data Online has other units.
    replace(_GHCN_WIDE, has=("STATION", "DATE"), pattern=rf'_ATTRIBUTES"\n{_GHCN_ID}.*," +-?\d+",'),
    replace(
        _GHCN_WIDE, units="", has=("STATION", "DATE"),
        pattern=rf"\b(WSF[125GIM]|AWND)\b.*\n{_GHCN_ID}.*\d{{4}}-\d\d-\d\d",
    ),
    *(
        replace(_GHCN_WIDE, units="", has=("DATE", f"{element}_ATTRIBUTES"))
        for element in GHCN_DAILY.speeds
    ),
    replace(_GHCN_HOURLY, has=("wind_speed", "wind_speed_Quality_Code")),
    replace(_GHCN_HOURLY, has=("wind_gust", "wind_gust_Quality_Code")),
    _NDBC,
    replace(
        _NDBC, speeds={"WSPD": "10-minute mean", "GST": "hourly highest 5-second gust"},
        has=("MM", "DD", "hh", "WSPD", "GTIME"),
    ),
    Provider(
        "KNMI", "0.1 m/s",
        {"FHX": "daily highest hourly mean", "FXX": "daily highest gust", "FG": "daily mean",
         "FH": "hourly mean", "FF": "10-minute mean", "FX": "hourly highest gust"},
        ("FHX", "FH"), has=("STN", "YYYYMMDD"), time=("YYYYMMDD", "H"),
    ),
    _DWD,
    replace(_DWD, has=("STATIONS_ID", "MESS_DATUM_BEGINN", "MX_FX"), period="M"),
    replace(_DWD, has=("STATIONS_ID", "MESS_DATUM_BEGINN", "JA_MX_FX"), period="Y"),
    _EIREANN,
    *(
        replace(
            _EIREANN, speeds={"wdsp": "hourly mean"}, default=("wdsp",),
            has=("date", flag, "wdsp", "wddir"),
        )
        for flag in ("ind", "iwdsp")
    ),
    replace(_EIREANN_MONTHLY, has=("year", "month", "wdsp", "maxgt")),
    replace(_EIREANN_MONTHLY, has=("year", "month", "wdsp", "meant")),
    JMA,
    replace(JMA, pattern="", has=("最大風速(m/s)",)),  # a table copied from its pages
    replace(JMA, pattern="", has=("最大瞬間風速(m/s)",)),
)  # fmt: skip


def recognise(head: str, names: list[str]) -> Provider | None:
    """The provider of a file that starts with `head` and has these columns."""
    present = set(map(key, names))
    for provider in PROVIDERS:
        has_names = present.issuperset(map(key, provider.has))
        if has_names and re.search(provider.pattern, head, re.MULTILINE):
            return provider
    return None
