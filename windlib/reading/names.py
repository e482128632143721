"""What a name says of its column: whether it holds wind, of what kind, and in which unit."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from windlib.units import split_label

_GUST = re.compile(  # but not August, nor a word that runs on, as Gustavus does
    r"(?<!au)gust(?![aeiou](?!ng|vg))|\bgst|böe|windspitze|windstoot|rafale|rajada|raffic|瞬間"
)
_WIND = re.compile(
    r"speed|spd|geschw|veloc|風速|风速|"
    r"\b(wind|vento|viento|vent|ws|wsp|wdsp|sknt|ff|wsf [125]|wsf[gim]|awnd)\b"
)
# Other services' names. They say what a column holds, but are too little known to choose it by.
_RARER_GUST = re.compile(
    r"r[áa]faga|byvind|极大风|阵风|порыв|\b(racha|wpgt|fx[ix]|fg 10|(i )?10 fg)\b"
)
_RARER_WIND = re.compile(r"vindhast|скорость|\b(ffm|fxy|fhx|mxspd|si 10|velmedia)\b")
_HINT = re.compile(r"\b(fx|vel|max|maximum|peak|mean|avg|average|sustained)\b")
_DIRECTION = re.compile(
    r"\b(w|wd|wind)?dir(ection|[ed]|ec[cç]\w+)?\b|\b(deg|degrees|bearing|drct)\b|richtung|°|風向|风向"
)
# What is said about a speed, and is none: its quality, its spread, its time, its effects.
_ABOUT_A_SPEED = re.compile(
    r"\b(flags?|quality|qc|qn|attributes|std|stdev|stddev|sd|chill|windchill)\b|"
    r"\b(time|hour|date|day) of (?!year)|.\b(time|code|status|type|count|source)\)?$|"
    r"\buncert|品質|均質|時分"
)
_ANOTHER_QUANTITY = re.compile(
    r"temperat|pressure|humidit|precipit|radiation|visibility|clearness|気温|気圧|湿度|降水|"
    r"\b(temp|rain|rainfall|lat|lon|latitude|longitude|elevation|altitude|allsky|clrsky)\b|"
    r"\b(tmax|tmin|tavg|tmean|t 2 m|prcp|slp|mslp|rh|dew ?point|dewp|precip|humid)\b|"
    r"^(rank|id|staid|souid|index|no|count|n|record|height|level)$|"
    r"^(snow|snow depth|cloud cover|sunshine)$|"
    r"^(num|numero|codigo) |(station|site|location|logger|sensor) id$"
)
_ALSO_A_PLACE = re.compile(r"\b(rain|lat|lon|snow|slp|level|height|sunshine)\b")
_ANOTHER_UNIT = r"h?pa|kpa|mb|mbar|millibars|inhg|mm|%|°? ?[cf]|deg ?[cf]|celsius|w/m2"
_SOMETHING_ELSE_MOVING = re.compile(r"\b(current|wave|water|ship|vessel|rotor|sound|vertical)\b")
_GLUED_UNIT = re.compile(
    r"(?i)(speed|spd|gust|wind|max|mean|avg)(?=(mph|kmp?h|kph|km/h|knots?|kts?|mps|m/?s)(\b|_))"
)
_TWO_LETTERS = re.compile(r"(?i)(^|[ _,.])(ms|kn|kt)($|[ _])")
# The words for a kind of wind. What is left of a name without them tells the place or the sensor.
_KIND_OF_WIND = re.compile(
    rf"\w*({_RARER_GUST.pattern}|{_RARER_WIND.pattern}|geschw|böe|rafale|raffic|風速|风速)\w*|"
    r"\b(windspitze|vento?|viento|velocidad|vitesse|m[ée]di[ao]|moyen|ветра|de|del|du)\b|"
    r"\d+ (min|sec|s\b)[a-z]*|\bw?(spd|gust|gst)[sm]?\b|\bwsf [125]\b|wind|speed|"
    r"\b(ws|wsf[gim]|awnd|wdsp|sknt|ff|fx|max|maximum|peak|highest|fastest|mean|avg|average|"
    r"sustained|daily|hourly|of|the|day|rajada|maxima|velocidade|horaria)\b"
)


def plain(name: Any) -> str:
    """A name without its letter case, odd spaces and typographic forms."""
    text = unicodedata.normalize("NFKC", str(name)).casefold()
    return " ".join(text.replace("_", " ").replace("\0", " ").split())


def words(name: Any) -> str:
    """A name taken apart into its words.

    >>> words("Max.TemperatureF"), words("WS10M")
    ('max temperature f', 'ws 10 m')
    """
    joints = r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)|(?<=\d)(?=[A-Za-z])|[.-]"
    return plain(re.sub(joints, " ", str(name)))


def matches(wanted: Any, names: Iterable[str]) -> list[str]:
    """The names that `wanted` may mean. A number has lost its leading zeros on the way here."""
    text = str(wanted).strip()
    exact = [name for name in names if name == text]
    alike = [name for name in names if plain(name).lstrip("0") == plain(text).lstrip("0")]
    return exact if exact and isinstance(wanted, str) else alike


def is_gust(name: Any) -> bool:
    return _says_gust(name) or bool(_RARER_GUST.search(words(name)))


def _says_gust(name: Any) -> bool:
    return bool(_GUST.search(plain(name)) or _GUST.search(words(name)))


def is_wind(name: str) -> bool:
    """Whether a name says in so many words that it is a wind speed."""
    said = bool(_WIND.search(words(name))) or _says_gust(name)
    return said and not is_no_speed(name) and not is_ambiguous(name)


def is_any_wind(name: str) -> bool:
    """As `is_wind`, but with the rarer names too."""
    rarer = is_gust(name) or _RARER_WIND.search(words(name))
    return is_wind(name) or bool(rarer and not is_no_speed(name))


def hints_at_wind(name: str) -> bool:
    return bool(_HINT.search(words(name)))


def is_lowest(name: str) -> bool:
    return bool(re.search(r"(?<!\d )\b(min|minimum|lowest|low|lull)\b", words(name)))


def is_direction(name: str) -> bool:
    return bool(_DIRECTION.search(words(name)))


def is_no_speed(name: str) -> bool:
    """Whether a name rules out a speed: a direction, a flag, a temperature and their like."""
    text = words(name)
    if is_direction(name) or _ABOUT_A_SPEED.search(text):
        return True
    if _WIND.search(text) or is_gust(name) or (unit_in(name) and not is_ambiguous(name)):
        return False
    in_another_unit = re.search(rf"[(\[]({_ANOTHER_UNIT})[)\]]", plain(name))
    return bool(in_another_unit or _ANOTHER_QUANTITY.search(text))


def may_be_a_place(name: str) -> bool:
    """Whether a name with a word of the weather in it could be a station's.

    >>> [may_be_a_place(name) for name in ("Wind River", "LON", "Wind Speed", "Rain (mm)")]
    [True, True, False, False]
    """
    text = words(name)
    if is_no_speed(name):
        return bool(_ALSO_A_PLACE.search(text)) and not is_no_speed(_ALSO_A_PLACE.sub("a", text))
    own_words = re.findall(r"[^\W\d]{3,}", _KIND_OF_WIND.sub(" ", text))
    return name.istitle() and not unit_in(name) and 0 < len(own_words) >= len(text.split()) - 1


def is_other_symbol(name: str) -> bool:
    """Whether it is the usual symbol of temperature, pressure or rain. A station may be too."""
    return bool(re.fullmatch("t[agdmnptx]?|pp?|ps|sp|rr", plain(name)))


def rules_out_speed(note: str) -> bool:
    """Whether a cell under a column's name gives another quantity's unit, or says "Std"."""
    return bool(re.fullmatch(f"{_ANOTHER_UNIT}|deg|std", plain(note).strip("()[]")))


def is_ambiguous(name: str) -> bool:
    """Whether a name that passes for a speed's may be something else's.

    >>> is_ambiguous("CLEAR_KT"), is_ambiguous("current (m/s)"), is_ambiguous("gust_kt")
    (True, True, False)
    """
    text = words(name)
    if _SOMETHING_ELSE_MOVING.search(text):
        return "wind" not in text and not is_gust(name)
    of_wind = _WIND.search(text) or is_gust(name) or hints_at_wind(name)
    return bool(_TWO_LETTERS.search(name)) and not of_wind and len(bare(name)) > 1


def unit_in(label: str) -> str | None:
    """The unit of speed that a label states, even if it is glued to the name.

    >>> unit_in("Max Gust SpeedMPH"), unit_in("Triumph")
    ('mph', None)
    """
    return split_label(_GLUED_UNIT.sub(r"\1 ", label))[1]


def bare(label: str) -> str:
    """A label without its unit."""
    return split_label(label)[0] or label


def same_place(one: str, other: str) -> bool:
    """Whether two wind columns can be of one anemometer, and not of two stations or heights.

    >>> same_place("Birr gust", "Birr mean wind"), same_place("Birr gust", "Cork mean wind")
    (True, False)
    """
    apart = (words(bare(_GLUED_UNIT.sub(r"\1 ", name))) for name in (one, other))
    first, second = (re.findall(r"\w+", _KIND_OF_WIND.sub(" ", text)) for text in apart)
    return first == second or not first or not second
