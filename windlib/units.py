"""Wind speeds between units, averaging times and heights."""

import re
import unicodedata
from typing import Any

import numpy as np

from windlib.errors import InputError

__all__ = ["GUST_FACTOR", "canonical", "convert", "convert_height", "gust_factor"]

GUST_FACTOR = 1.52
"""The 3-second gust over the hourly mean, at 10 m in open terrain."""
GUST_SECONDS = 3
OPEN_COUNTRY = 0.03  # its roughness length, m

# Each unit: its size in m/s, and its spellings.
_UNITS = {
    "m/s": (1.0, r"m ?/ ?s(?:ec)?|m[ ._*]*s(?:\*\*|\^)?-1|m_?s|mps|м/с|"
            r"met(?:er|re)s?(?: ?/ ?|[ _]per[ _])sec(?:ond)?"),
    "km/h": (1 / 3.6, r"km[ ._*]*h(?:\*\*|\^)?-1|km ?[/_p]? ?h(?:r|our)?|kph|км/ч|"
             r"kilomet(?:er|re)s?(?: ?/ ?|[ _]per[ _])hour"),
    "knots": (1852 / 3600, r"knots?|kts?|kn"),
    "mph": (0.44704, r"mp/?h|mi/hr?|miles?(?: ?/ ?|[ _]per[ _])hour"),
}  # fmt: skip
_TENTHS = r"(?:0[.,]1|1/10|tenths?(?:[ _]of)?(?:[ _]an?)?)[ _]*"
_UNIT = "|".join(f"({spellings})" for _, spellings in _UNITS.values())
_PATTERN = re.compile(rf"(?<![^\W_])(?<!/)({_TENTHS})?(?:{_UNIT})(?![^\W_]|[/^])", re.IGNORECASE)
_OTHER_SCALE = re.compile(
    r"(?<!ma)[x×*/] ?10|10+ ?[x×*]|0[.,]0*1|10(\^|\*\*)?-\d|tenth|hundredth", re.I
)

# Durst's curve, as in the commentary of ASCE 7: seconds, and the peak mean over the hourly mean.
_DURST = {3: GUST_FACTOR, 20: 1.36, 60: 1.24, 600: 1.06, 3600: 1.0}


def split_label(label: str) -> tuple[str, str | None]:
    """Split a column's label into its name and the unit that it states, if it states just one.

    >>> split_label("Schiphol (0.1 m/s)"), split_label("rain (mm/s)")
    (('Schiphol', '0.1 m/s'), ('rain (mm/s)', None))
    """
    text = unicodedata.normalize("NFKC", label).replace("−", "-")
    found = list(_PATTERN.finditer(text))
    name = re.sub(r"\(\s*\)|\[\s*\]", "", _PATTERN.sub("", text)).strip(" _,")
    if len({match.lastindex for match in found}) != 1 or _OTHER_SCALE.search(name):
        return label, None
    tenths, *spelt = found[-1].groups()
    unit = next(unit for unit, spelling in zip(_UNITS, spelt, strict=True) if spelling)
    return name, f"0.1 {unit}" if tenths else unit


def canonical(name: str) -> str:
    """The usual spelling of a unit of speed.

    >>> canonical("KPH"), canonical("tenths of a knot")
    ('km/h', '0.1 knots')
    """
    rest, unit = split_label(str(name))
    if rest or unit is None:
        raise InputError(
            f"Unknown units {name!r}: give units as m/s, km/h, knots or mph, "
            "or tenths of one, such as '0.1 m/s'."
        )
    return unit


def convert(speed: Any, from_units: str, to_units: str) -> Any:
    """A speed in other units.

    Parameters
    ----------
    speed : array_like
        A number, an array or a pandas object.
    from_units, to_units : str
        "m/s", "km/h", "knots" or "mph", or tenths of one, as "0.1 m/s".

    Returns
    -------
    array_like
        Of the same kind as `speed`.

    Examples
    --------
    >>> round(convert(100, "knots", "km/h"), 1)
    185.2
    """
    (source, source_parts), (target, target_parts) = _size(from_units), _size(to_units)
    # Dividing by ten, where 0.1 would be inexact, keeps 231 tenths equal to 23.1.
    return _numeric(speed) * (source / target * target_parts) / source_parts


def _size(units: str) -> tuple[float, int]:
    tenths, _, unit = canonical(units).rpartition(" ")
    return _UNITS[unit][0], 10 if tenths else 1


def gust_factor(
    averaging_seconds: float, *, height: float = 10, roughness: float = OPEN_COUNTRY
) -> float:
    """The 3-second gust over a storm's highest mean of the given duration, at the same height.

    The highest mean over t seconds is U (1 + g(t) I), where U is the hourly mean and the turbulence
    intensity is I = 1 / ln(z / z0), as in EN 1991-1-4. The peak factor g(t) is set so that 10 m
    over open country gives Durst's curve (ASCE 7 commentary), linear in log time between 3, 20, 60,
    600 and 3600 s. It holds over flat ground in large storms, and not in thunderstorms.

    Its 1.52 for an hourly mean is too low in tropical cyclones, where WMO/TD-1555 (Harper, Kepert
    and Ginger, 2010) gives 1.75 inland.

    Parameters
    ----------
    averaging_seconds : float
        The duration of the means, from 3 to 3600 s.
    height : float
        Above the ground, in metres. Wind is less gusty higher up.
    roughness : float
        The roughness length z0 in metres: 0.03 is open country, and 0.3 a suburb.

    Returns
    -------
    float

    Examples
    --------
    >>> gust_factor(3600), round(gust_factor(600), 2)
    (1.52, 1.43)
    >>> round(gust_factor(3600, roughness=0.3), 2), round(gust_factor(3600, height=100), 2)
    (1.86, 1.37)
    """
    if not 0 < roughness < height < np.inf:
        raise InputError(
            f"A gust factor needs a positive roughness below the height, not roughness {roughness} "
            f"with height {height}: give both in metres."
        )
    gust = _peak_over_hourly(GUST_SECONDS, height, roughness)
    return gust / _peak_over_hourly(averaging_seconds, height, roughness)


def convert_height(
    speed: Any,
    height: float,
    target: float = 10,
    roughness: float = OPEN_COUNTRY,
    *,
    averaging_seconds: float = 3600,
) -> Any:
    """A mean speed or a gust at another height over the same flat ground, in a strong wind.

    The hourly mean follows the log law: it is proportional to ln(z / z0). Turbulence adds the same
    speed at every height (see `gust_factor`), so a shorter peak is proportional to ln(z / z0) + g,
    and changes less. For a 3-second gust g is 3.0.

    Parameters
    ----------
    speed : array_like
        A number, array or pandas object, in any unit.
    height : float
        That of the speed, in metres.
    target : float
        That wanted, in metres.
    roughness : float
        The roughness length z0 in metres: 0.03 is open country, and 0.3 a suburb.
    averaging_seconds : float
        The speed's duration, from 3 s for a gust to 3600 s.

    Returns
    -------
    array_like
        Of the same kind as `speed`.

    Examples
    --------
    >>> round(convert_height(30.0, 40), 1), round(convert_height(30.0, 40, averaging_seconds=3), 1)
    (24.2, 25.9)
    """
    if not (0 < roughness < height < np.inf and roughness < target < np.inf):
        raise InputError(
            f"The log law needs a positive roughness below both heights, not roughness {roughness} "
            f"with height {height} and target {target}: give all three in metres."
        )

    def profile(z: float) -> float:
        return np.log(z / roughness) * _peak_over_hourly(averaging_seconds, z, roughness)

    return _numeric(speed) * float(profile(target) / profile(height))


def _peak_over_hourly(seconds: float, height: float, roughness: float) -> float:
    """1 + g I: Durst's excess over the hourly mean, in proportion to the turbulence intensity."""
    if not GUST_SECONDS <= seconds <= 3600:
        raise InputError(
            f"Durst's curve has no gust factor for {seconds} s: "
            "give an averaging time from 3 to 3600 seconds."
        )
    durst = np.interp(np.log(seconds), np.log(list(_DURST)), list(_DURST.values()))
    relative_turbulence = np.log(10 / OPEN_COUNTRY) / np.log(height / roughness)
    return float(1 + (durst - 1) * relative_turbulence)


def _numeric(speed: Any) -> Any:
    return np.asarray(speed, dtype=float) if isinstance(speed, list | tuple) else speed
