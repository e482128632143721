"""The design wind speed of the Indian standard IS 875 (Part 3): V_z = V_b k1 k2 k3 k4.

Speeds are 3-second gusts in m/s. The coefficients come from secondary sources and were not checked
against the standard itself.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from windlib.errors import InputError, warn

# basic speed in m/s: (A, B) in km/h
ZONES = {
    33: (83.2, 9.2),
    39: (84.0, 14.0),
    44: (88.0, 18.0),
    47: (88.0, 20.5),
    50: (88.8, 22.8),
    55: (90.8, 27.3),
}
_HEIGHTS = (10, 15, 20, 30, 50, 100, 150, 200)
_K2 = {  # by terrain category, 2015 edition
    1: (1.05, 1.09, 1.12, 1.15, 1.20, 1.26, 1.30, 1.32),
    2: (1.00, 1.05, 1.07, 1.12, 1.17, 1.24, 1.28, 1.30),
    3: (0.91, 0.97, 1.01, 1.06, 1.12, 1.20, 1.24, 1.27),
    4: (0.80, 0.80, 0.80, 0.97, 1.10, 1.20, 1.24, 1.27),
}
_ROUGHNESS = {1: 0.002, 2: 0.02, 3: 0.2, 4: 2.0}  # m, by terrain category


def risk_factor(zone: float, years: ArrayLike, *, risk: float | None = None) -> NDArray[np.float64]:
    """k1 = (A - B ln(-ln(1 - P) / N)) / (A + 4B), in the zone with that basic speed.

    Parameters
    ----------
    zone : float
        The basic speed in m/s: 33, 39, 44, 47, 50 or 55.
    years : array_like
        A return period T (N = 1, P = 1/T), or, if `risk` is given, a design life N.
    risk : float, optional
        The probability P that the speed is exceeded within that life.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> risk_factor(39, [5, 100], risk=0.63).round(2)
    array([0.76, 1.06])
    """
    if zone not in ZONES:
        raise InputError(f"IS 875 has no zone {zone!r}; give a basic speed from {list(ZONES)} m/s.")
    span = np.asarray(years, dtype=float)
    if risk is None:
        if not np.all(np.isfinite(span) & (span > 1)):
            raise InputError(f"A return period must be above 1 year, not {years!s}.")
        yearly = -np.log1p(-1 / span)
    else:
        if not (0 < risk < 1 and np.all(np.isfinite(span) & (span > 0))):
            raise InputError(
                f"A design life must be positive and its risk between 0 and 1, not {years!s} "
                f"and {risk}."
            )
        yearly = -np.log1p(-risk) / span
    a, b = ZONES[int(zone)]
    return (a - b * np.log(yearly)) / (a + 4 * b)


def terrain_factor(terrain: int, height: float = 10) -> float:
    """k2, linear between the tabulated heights and constant below 10 m.

    Parameters
    ----------
    terrain : int
        The category, from 1 (coasts and treeless plains) to 4 (city centres).
    height : float
        Above the ground, in metres, up to 200.

    Returns
    -------
    float

    Examples
    --------
    >>> round(terrain_factor(3, 25), 3)
    1.035
    """
    if terrain not in _K2:
        raise InputError(f"The terrain category must be 1, 2, 3 or 4, not {terrain!r}.")
    if not height > 0:
        raise InputError(f"The height must be above 0 m, not {height}.")
    if height > _HEIGHTS[-1]:
        raise InputError(
            f"Our sources disagree on k2 above 200 m; look it up for {height} m and give it as k2."
        )
    return float(np.interp(height, _HEIGHTS, _K2[terrain]))


def terrain_category(roughness: float) -> int:
    """The category whose roughness length is nearest, by ratio, to this one in metres.

    >>> terrain_category(0.03), terrain_category(0.3)
    (2, 3)
    """
    if not 0 < roughness < np.inf:
        raise InputError(f"The roughness must be a length above 0 m, not {roughness}.")
    return min(_ROUGHNESS, key=lambda terrain: abs(np.log(roughness / _ROUGHNESS[terrain])))


def design_speed(
    zone: float,
    years: ArrayLike,
    *,
    risk: float | None = None,
    terrain: int = 2,
    height: float = 10,
    k2: float | None = None,
    k3: float = 1.0,
    k4: float = 1.0,
) -> NDArray[np.float64]:
    """V_z = V_b k1 k2 k3 k4, in m/s.

    Parameters
    ----------
    zone : float
        The basic speed V_b in m/s.
    years : array_like
        A return period, or with `risk` a design life (see `risk_factor`).
    risk : float, optional
        The probability that the speed is exceeded within that life.
    terrain : int
        The category, 1 to 4.
    height : float
        Above the ground, in metres.
    k2 : float, optional
        The terrain and height factor, in place of `terrain` and `height`.
    k3 : float
        The topography factor: 1 on level ground, and more on a hill or an escarpment.
    k4 : float
        The importance factor on a cyclone coast: 1, 1.15 or 1.3.

    Returns
    -------
    ndarray

    Notes
    -----
    A k3 or k4 below 1 is used as given, with a `DataWarning`.

    Examples
    --------
    >>> design_speed(39, [50, 1000], terrain=1).round(1)
    array([40.5, 52.9])
    """
    k2 = terrain_factor(terrain, height) if k2 is None else k2
    for name, factor in {"k2": k2, "k3": k3, "k4": k4}.items():
        if not 0 < factor < np.inf:
            raise InputError(f"{name} must be a positive factor, not {factor}.")
        if name != "k2" and factor < 1:
            warn(
                f"{name} is {factor:g}, which lowers the design speed, but IS 875 has no {name} "
                "below 1: give 1 where it does not apply."
            )
    return risk_factor(zone, years, risk=risk) * zone * k2 * k3 * k4
