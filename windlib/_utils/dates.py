"""What a written date looks like: from one cell to the format that reads its column."""

import calendar
import re
import unicodedata
from functools import lru_cache

YEAR = re.compile(r"(1[789]|2[01])\d\d(\.0)?")
CLOCK = re.compile(r"(\d\d?):(\d\d?)(?::(\d\d?)(\.\d+)?)?(\s*[AP]M)?", re.IGNORECASE)
MILITARY = re.compile(r"(\d\d)(\d\d) ?(?:Z|UTC|GMT|hrs?|h)", re.IGNORECASE)
ZONE = r"\s*(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)"
SERIAL = re.compile(r"[1-7]\d{4}([.,]\d+)?")  # a spreadsheet's days from 1927 on
_STAMP = re.compile(
    rf"(?P<date>.+?)(?:(?P<gap>[T\s,_-]+)(?P<clock>{CLOCK.pattern})(?P<zone>{ZONE})?)?", re.I
)
_STAMP_WITHOUT_COLON = re.compile(
    r"(?P<date>.{8,}?)(?P<gap>[T _:/-])(?P<clock>[01]?\d|2[0-4]|[012]\d[0-5]\d)"
    r"(?P<zone> ?(Z|UTC|GMT))?"
)
_COMPACT = re.compile(r"(?:1[789]|2[01])\d\d[01]\d[0-3]\d(?:([T_ -]?)((?:\d\d){1,3}))?")
_ALREADY_TIDY = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?", re.ASCII)  # the usual case
MONTHS = {
    name.casefold(): number
    for names in (calendar.month_name, calendar.month_abbr)
    for number, name in enumerate(names)
    if name
}
# The fields of a date by its shape (Y: four digits, n: one or two, b: a month's name), read
# day first, month first and year first.
ORDERS = ("day first", "month first", "year first")
_SHAPES = {
    "Ynn": ("Ymd",) * 3,
    "nbY": ("dbY",) * 3,
    "bnY": ("bdY",) * 3,
    "Ybn": ("Ybd",) * 3,
    "bnn": ("bdy",) * 3,
    "nbn": ("dby", "dby", "ybd"),
    "nnY": ("dmY", "mdY", ""),
    "nnn": ("dmy", "mdy", "ymd"),
    "Yn": ("Ym",) * 3,
    "nY": ("mY",) * 3,
    "bY": ("bY",) * 3,
    "Yb": ("Yb",) * 3,
}


def tidy(cell: object) -> str:
    """A cell without its padding, and in the spelling that strptime knows.

    >>> tidy(" 2024/ 1/31   6: 0"), tidy("2024年1月31日6時"), tidy("2024年")
    ('2024/1/31 6:0', '2024年1月31日 6:00', '2024')
    """
    if isinstance(cell, str) and _ALREADY_TIDY.fullmatch(cell):
        return cell
    text = " ".join(unicodedata.normalize("NFKC", str(cell)).split()) if cell == cell else ""
    text = re.sub(r"(?<=\d) ?([-/:]) ?(?=\d)", lambda gap: _unpadded(gap[0]), text)
    text = re.sub(r"([+-]\d{4}) UTC$", r"\1", text)  # OpenWeather's +0000 UTC
    text = re.sub(r"(:\d\d( ?[AP]M)?) (?!GMT)[A-Z]{2,3}T$", r"\1", text)  # IST stays as written
    text = re.sub(r"^(\d{4}([-/_])\d\d\2\d\d)\2(\d\d)\2(\d\d)$", r"\1 \3:\4", text)
    text = re.sub(r"^(\d{8,})\.0$", r"\1", text)  # 20240131, once it has been a float
    text = re.sub(r"^(\d\d?)\. ?(\d\d?)\. ?(?=\d\d)", r"\1.\2.", text)
    if not text.isascii():
        text = re.sub(r" ?(\d+)時(?:(\d+)分)?$", lambda time: f" {time[1]}:{time[2] or '00'}", text)
        text = re.sub(r"^(\d+)[年月日]$", r"\1", text.strip())
    return re.sub(r"(?i)\b(sep)t\b", r"\1", text)


def _unpadded(mark: str) -> str:
    """A hyphen with a space before it is a sign, or stands between two things."""
    return mark if mark.startswith(" -") else mark.strip()


@lru_cache(maxsize=4096)
def layout(cell: str, order: int = 0) -> str | None:
    """The strptime format of a cell, if it is a date. `order` is a place in ORDERS.

    >>> layout("31 Jan 2024 6:30 pm"), layout("2024-01-31-18"), layout("12.5")
    ('%d %b %Y %I:%M %p', '%Y-%m-%d-%H', None)
    """
    if compact := _COMPACT.fullmatch(cell):
        return "%Y%m%d" + (compact[1] or "") + "%H%M%S"[: len(compact[2] or "")]
    if not 6 <= len(cell) <= 50:
        return None
    for pattern in (_STAMP, _STAMP_WITHOUT_COLON):
        stamp = pattern.fullmatch(cell)
        date = stamp and _date_layout(stamp["date"], order)
        if stamp and date and not stamp["clock"]:
            return date
        if stamp and date and "%d" in date:
            zone = re.sub(r"Z|[+-].*", "%z", stamp["zone"] or "")
            return date + stamp["gap"] + _clock_layout(stamp["clock"]) + zone
    return None


def _clock_layout(clock: str) -> str:
    if not (parts := CLOCK.fullmatch(clock)):
        return "%H%M" if len(clock) == 4 else "%H"
    _, _, seconds, fraction, half = parts.groups()
    time = "%I:%M" if half else "%H:%M"
    if seconds:
        time += ":%S.%f" if fraction else ":%S"
    return time + re.sub(r"\S+", "%p", half or "")


def _date_layout(date: str, order: int) -> str | None:
    if len(date) == 8 and _COMPACT.fullmatch(date):
        return "%Y%m%d"
    pieces = re.split(r"([0-9]+|[A-Za-z]+)", date)
    fields, between = pieces[1::2], pieces[2:-1:2]
    shape = "".join(map(_shape, fields))
    one_mark = len(set(between)) == 1 and between[0] in ("-", "/", ".", " ", ". ")
    numeric = one_mark and (len(fields) == 3 or between[0] in "-/")
    spelt = ("b" in shape or "年" in between) and set("".join(between)) <= set("-/., 年月")
    if shape not in _SHAPES or pieces[0] or pieces[-1] not in "日月" or not (numeric or spelt):
        return None
    if not (codes := _SHAPES[shape][order]):
        return None
    pieces[1::2] = [
        "%B" if code == "b" and len(field) > 3 else f"%{code}"
        for code, field in zip(codes, fields, strict=True)
    ]
    return "".join(pieces)


def _shape(field: str) -> str:
    if field.isdigit():
        return "n" if len(field) <= 2 else "Y" if YEAR.fullmatch(field) else "?"
    return "b" if field.casefold() in MONTHS else "?"


def season(cell: str) -> str | None:
    """The first year of a season such as 1990/91."""
    years = re.fullmatch(r"(\d{4})[-/–](\d\d|\d{4})", cell)
    return years[1] if years and (int(years[2]) - int(years[1])) % 100 == 1 else None


def are_the_months(names: list[str]) -> bool:
    """Whether twelve names run from January to December, by their initials or as Roman numerals.

    >>> are_the_months("Ene Feb Mar Abr May Jun Jul Ago Sep Oct Nov Dic".split())
    True
    """
    initials = "".join(name.strip()[:1] for name in names).casefold()
    roman = " ".join(names).upper() == "I II III IV V VI VII VIII IX X XI XII"
    return roman or bool(re.fullmatch("[jeg]fmam[jg][jl]asond", initials))


def month_number(name: str) -> int | None:
    """The month that an English name stands for, or a name such as 3月."""
    numbered = re.fullmatch(r"(1[0-2]|[1-9])月", name)
    return int(numbered[1]) if numbered else MONTHS.get(tidy(name).casefold().rstrip("."))
