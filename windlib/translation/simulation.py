"""Simulated annual maxima from the eight moment parameters (Figure 11), and their error."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import bdtrc, betaincinv, ndtr, ndtri

from windlib.core.arguments import as_count, as_generator
from windlib.core.distributions import gumbel_variate
from windlib.errors import InputError
from windlib.translation.cubic import Cubic, corrected, exact_cubic, matches, sheet_cubic
from windlib.translation.moments import FEWEST_VALUES, MOMENTS

_OPEN_CASES = {
    "no_cubic": "no cubic has the moments that were drawn, so the nearest cubic stood in",
    "negative_branch": "the cubic turns the year's deepest lull into its highest speed",
    "negative_std": "the standard deviation that was drawn is negative, and was set to zero",
}
_FARTHEST_DRAW = 9.0  # no standard normal draw ever lies beyond this


@dataclass(frozen=True, eq=False)
class Simulation:
    """Simulated years, as `simulate` gives them.

    Attributes
    ----------
    maxima : ndarray
        Of shape (repeats, years).
    moments : DataFrame
        The four that were drawn, a row a year.
    counts : dict
        The number of years that met each of the cases that `simulate` describes.
    """

    maxima: np.ndarray
    moments: pd.DataFrame
    counts: dict[str, int]

    @property
    def median_curve(self) -> pd.Series:
        """The median over the repeats of each ranked maximum, by return period in years."""
        periods = pd.Index(median_periods(self.maxima.shape[1]), name="return period")
        return pd.Series(np.median(np.sort(self.maxima), axis=0), periods)

    def return_level(self, periods: ArrayLike) -> np.ndarray:
        """Read the median curve, linearly on Gumbel paper.

        Parameters
        ----------
        periods : array_like
            Return periods, in years.

        Returns
        -------
        float or ndarray
        """
        periods, curve = np.asarray(periods, dtype=float), self.median_curve
        if not ((periods >= curve.index[0]) & (periods <= curve.index[-1])).all():
            raise InputError(
                f"{len(curve)} simulated years cover return periods of {curve.index[0]:.3f} to "
                f"{curve.index[-1]:.1f} years only: simulate more years, or ask for other periods."
            )
        return np.interp(_variate(periods), _variate(curve.index), curve)

    def cautions(self, observed: ArrayLike | None = None) -> list[str]:
        """Sentences on why the curve should not be taken at face value; usually none.

        One is given where over a quarter of the years met a case that the paper leaves open, and
        one where the observed maxima contradict the curve.

        Parameters
        ----------
        observed : array_like, optional
            The site's annual maxima, in m/s.

        Returns
        -------
        list of str
        """
        found = []
        case, count = max(self.counts.items(), key=lambda item: item[1])
        if count > self.maxima.size / 4:
            found.append(
                f"In {count:,} of {self.maxima.size:,} simulated years {_OPEN_CASES[case]}. "
                "The curve is a rough guide at best."
            )
        if observed is not None:
            ranked = np.sort(_checked_maxima(observed, positive=True))
            if words := self._missed_storms(ranked) or self._missed_median(ranked):
                found.append(f"{words}: do not design from this curve.")
        return found

    def _missed_storms(self, ranked: np.ndarray) -> str:
        """A test at 5% of the three worst years, which equation 9 averages away."""
        worst = ranked[::-1][:3]
        reached = (self.maxima.ravel() >= worst[:, None]).sum(axis=1)
        # The chance that as many of the record's years, or more, would reach each of those speeds
        chances = bdtrc(np.arange(len(worst)), len(ranked), reached / self.maxima.size)
        rank = chances.argmin()
        if chances[rank] >= 0.05 / len(worst):
            return ""
        return (
            f"The worst storms are missed, as {reached[rank]} of {self.maxima.size:,} simulated "
            f"years reach {worst[rank]:.1f} m/s, against {rank + 1} of the record's {len(ranked)}"
        )

    def _missed_median(self, ranked: np.ndarray) -> str:
        bias = self.median_curve.median() / np.median(ranked) - 1
        if abs(bias) <= 0.1:
            return ""
        side = "below" if bias < 0 else "above"
        return f"The median maximum is {abs(bias):.0%} {side} the record's own"


def simulate(
    parameters: pd.DataFrame,
    *,
    law: str = "lognormal",
    values_per_year: int = 52_560,
    years: int = 100,
    repeats: int = 11,
    seed: int | None = 0,
    sheet: ArrayLike | None = None,
    mirrored: bool = False,
    negative_branch: bool = False,
    direct: bool = False,
) -> Simulation:
    """Draw four moments for each year, then the largest of its independent translated values.

    A year's mean and standard deviation are normal and independent. Its skewness and kurtosis are
    fully correlated.

    Parameters
    ----------
    parameters : DataFrame
        As `moment_parameters` gives them.
    law : str
        The distribution of the skewness and kurtosis, "normal" or "lognormal".
    values_per_year : int
        The number of independent values in a year.
    years, repeats : int
        The length of a run, and the number of runs.
    seed : int, optional
        Of all the draws.
    sheet : array_like, optional
        Coefficients for `sheet_cubic`, which are used with equations 7 and 8. By default the cubic
        is the exact one.
    mirrored : bool
        As for `sheet_cubic`. The paper's own method is its Table 2, mirrored.
    negative_branch : bool
        Whether a negative normal value may give a year's maximum (see the notes).
    direct : bool
        Whether to draw every value, which is the slow reference for the default.

    Returns
    -------
    Simulation

    Notes
    -----
    The paper leaves three cases open. `counts` gives the number of years that met each:

    no_cubic
        No cubic has the drawn moments: the exact solver takes the nearest (see `exact_cubic`).
    negative_branch
        The cubic turns up again on the left, so that a negative normal value, which stands for a
        lull, gave the largest speed. The maximum is taken over the positive values instead, unless
        `negative_branch` is true.
    negative_std
        The drawn standard deviation was negative, and is set to zero.

    Examples
    --------
    >>> site = pd.DataFrame([[5, 2, 0, 0], [0, 0, 0, 0]], ["E", "sd"], MOMENTS)  # normal wind
    >>> print(simulate(site, law="normal").return_level(2).round(1))  # 5 + 2 x 4.2
    13.4
    """
    if mirrored and sheet is None:
        raise InputError("mirrored says how a sheet is read: give a sheet, or leave it out.")
    as_count(values_per_year, "values_per_year", least=FEWEST_VALUES)
    as_count(years, "years", least=2)
    as_count(repeats, "repeats", least=1)
    rng = as_generator(seed)
    moments = _draw_moments(parameters, law, years * repeats, rng)
    mean, std, skewness, kurtosis = moments.to_numpy().T

    exact = exact_cubic(skewness, kurtosis, nearest=True)
    if sheet is None:
        cubic = exact
    else:
        cubic = sheet_cubic(*corrected(skewness, kurtosis), sheet, mirrored=mirrored)
    draw_largest = _largest_direct if direct else _largest
    left, right = draw_largest(cubic, values_per_year, rng)
    largest = np.maximum(left, right) if negative_branch else right
    maxima = mean + std.clip(0) * largest

    counts = {
        "no_cubic": int(np.sum(~matches(exact, skewness, kurtosis))),
        "negative_branch": int(np.sum(left > right)),
        "negative_std": int(np.sum(std < 0)),
    }
    return Simulation(maxima.reshape(repeats, years), moments, counts)


def possible_laws(parameters: pd.DataFrame) -> list[str]:
    """The values of `simulate`'s `law` that a site allows.

    A lognormal variable is positive, so it needs a positive mean skewness and kurtosis.

    Parameters
    ----------
    parameters : DataFrame
        As `moment_parameters` gives them.

    Returns
    -------
    list of str

    Examples
    --------
    >>> possible_laws(pd.DataFrame([[5, 2, 0.3, -0.1], [0, 0, 0, 0]], ["E", "sd"], MOMENTS))
    ['normal']
    """
    centre, _ = _checked_parameters(parameters)
    return ["normal", "lognormal"] if (centre[2:] > 0).all() else ["normal"]


def curve_error(simulated: ArrayLike, observed: ArrayLike) -> float:
    """Equation 9: the root-mean-square relative error of simulated maxima, in per cent.

    Both samples are ranked at their `median_periods`, and the observed ones are interpolated
    linearly on Gumbel paper. Simulated ranks beyond the observed ones are left out.

    Parameters
    ----------
    simulated, observed : array_like
        Annual maxima, in any order and of any two lengths.

    Returns
    -------
    float

    Examples
    --------
    >>> round(curve_error([22, 33, 44], [20, 30, 40]), 6)
    10.0
    """
    simulated = np.sort(_checked_maxima(simulated, positive=False))
    observed = np.sort(_checked_maxima(observed, positive=True))
    wanted_at = _variate(median_periods(simulated.size))
    known_at = _variate(median_periods(observed.size))
    interpolated = np.interp(wanted_at, known_at, observed, left=np.nan, right=np.nan)
    return float(100 * np.sqrt(np.nanmean((simulated / interpolated - 1) ** 2)))


def median_periods(n: int) -> np.ndarray:
    """The return period of the median of each of n ranked annual maxima, of any distribution.

    The usual i / (n + 1) would call the median of the largest of 100 a 101-year speed.

    >>> median_periods(100)[-2:].round(1)
    array([ 59.8, 144.8])
    """
    ranks = np.arange(1, n + 1)
    return 1 / (1 - betaincinv(ranks, n + 1 - ranks, 0.5))


def _checked_maxima(given: ArrayLike, *, positive: bool) -> np.ndarray:
    maxima = np.asarray(given, dtype=float)
    usable = maxima.ndim == 1 and maxima.size > 1 and np.isfinite(maxima).all()
    if not usable or (positive and maxima.min() <= 0):
        raise InputError(
            "Equation 9 and the cautions need lists of at least 2 finite maxima, the observed ones "
            "positive."
        )
    return maxima


def _checked_parameters(parameters: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The four moments' means, and their standard deviations."""
    table = pd.DataFrame(parameters).reindex(index=["E", "sd"], columns=MOMENTS)
    centre, spread = table.to_numpy(dtype=float)
    if not np.isfinite([centre, spread]).all() or (spread < 0).any() or centre[1] <= 0:
        raise InputError(
            'The moment parameters need finite rows "E" and "sd" and columns mean, std, skewness '
            "and kurtosis, with no negative spread: make them with moment_parameters."
        )
    return centre, spread


def _draw_moments(
    parameters: pd.DataFrame, law: str, size: int, rng: np.random.Generator
) -> pd.DataFrame:
    if law not in ("normal", "lognormal"):
        raise InputError(f'law must be "normal" or "lognormal", not {law!r}.')
    centre, spread = _checked_parameters(parameters)
    normal = rng.standard_normal((size, 3))[:, [0, 1, 2, 2]]  # skewness and kurtosis share a draw
    moments = centre + spread * normal
    if law == "lognormal":
        if law not in possible_laws(parameters):
            raise InputError(
                f"A lognormal skewness and kurtosis need positive means, and these are "
                f'{centre[2]:.3g} and {centre[3]:.3g}: use law="normal".'
            )
        variance = np.log1p((spread[2:] / centre[2:]) ** 2)
        moments[:, 2:] = centre[2:] * np.exp(np.sqrt(variance) * normal[:, 2:] - variance / 2)
    return pd.DataFrame(moments, columns=MOMENTS)


def _largest_direct(cubic: Cubic, n: int, rng: np.random.Generator) -> np.ndarray:
    """Each cubic's largest value over the negative, and over the positive, of n normal draws."""
    largest = []
    for one in zip(*cubic, strict=True):
        x = rng.standard_normal(n)
        y = Cubic(*one)(x)
        largest.append([np.where(side, y, -np.inf).max() for side in (x < 0, x >= 0)])
    return np.transpose(largest)


def _largest(cubic: Cubic, n: int, rng: np.random.Generator) -> np.ndarray:
    """The same in distribution as `_largest_direct`, from four draws a year in place of n.

    Zero and the turning points cut the line into four pieces, on each of which the cubic is
    monotone. The numbers of values in the pieces are multinomial, and only the value nearest a
    piece's high end matters. In probability, the nearest of k lies a Beta(1, k) part of the way in.
    """
    turns = np.nan_to_num(cubic.turning_points()).clip(-_FARTHEST_DRAW, _FARTHEST_DRAW)
    fixed = np.broadcast_to([[-_FARTHEST_DRAW], [0.0], [_FARTHEST_DRAW]], (3, turns.shape[1]))
    cuts = np.sort(np.concatenate([fixed, turns]), axis=0)
    starts, ends = cuts[:-1], cuts[1:]

    chance = ndtr(ends) - ndtr(starts)
    count = _multinomial(n, chance, rng)
    inward = rng.beta(1, count.clip(1))
    rising = cubic(ends) > cubic(starts)
    along = np.where(rising, 1 - inward, inward)
    x = ndtri(ndtr(starts) + chance * along).clip(starts, ends)
    y = np.where(count > 0, cubic(x), -np.inf)

    negative = starts < 0
    return np.array([np.where(side, y, -np.inf).max(axis=0) for side in (negative, ~negative)])


@np.errstate(divide="ignore", invalid="ignore")
def _multinomial(n: int, chance: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """How many of n values fall in each piece (a row), for each year (a column).

    The draws of numpy's own `multinomial` changed in 2.5. These are its earlier ones in every
    version, since numpy does promise to keep the stream of `RandomState.binomial`.
    """
    binomial = np.random.RandomState(rng.bit_generator).binomial
    rest = np.subtract.accumulate([np.ones(chance.shape[1]), *chance[:-2]])
    given_the_earlier = np.nan_to_num(chance[:-1] / rest).clip(0, 1)
    counts = []
    for chances in given_the_earlier.T.tolist():
        left = n
        for p in chances:
            counts.append(binomial(left, p) if left and p else 0)
            left -= counts[-1]
        counts.append(left)
    return np.reshape(counts, chance.T.shape).T


def _variate(periods: ArrayLike) -> np.ndarray:
    return gumbel_variate(1 - 1 / np.asarray(periods))
