"""Speed against return period: a sample under the curves of its fits."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from windlib._utils.wording import as_list, listed
from windlib.core.arguments import as_number, as_numbers
from windlib.core.distributions import Array
from windlib.core.fitted import Fitted
from windlib.core.ximis import Ximis
from windlib.errors import InputError
from windlib.goodness import plotting_positions
from windlib.plots import paper
from windlib.plots.style import DOTS, Style, add_legend, line_styles, new_axes, with_units
from windlib.uncertainty import confidence_interval

_BOLD: Style = {"linewidth": 2.6, "linestyle": "-", "zorder": 2.5}
_THIN: Style = {"linewidth": 1.1}
_IMPUTED: Style = DOTS | {"marker": "x", "color": "#D55E00", "mew": 1.0, "ms": 4.5}
_HEADROOM = 0.6  # how far a band or a stray curve may stretch the plot, as a share of its height
_TALLEST = 5  # the most that even the main curve may stretch it, in heights of the points
_PEAK_TICKS = (0.1, 0.3, 1)
_FEW_TICKS = (1.1, 2, 10, 100, 1000, 10_000, 100_000)
_INCHES_FOR_TICKS = 0.55  # of each unit of the abscissa, for 500 and 1000 to stand apart


def plot_fits(
    sample: ArrayLike,
    fits: Mapping[str, Fitted],
    ax: Axes | None = None,
    *,
    positions: str = "weibull",
    emphasise: str | None = None,
    band: str | Sequence[str] | None = None,
    imputed: Iterable[Any] | None = None,
    units: str | None = None,
    label: str | None = None,
    longest: float = 1000,
    ticks: Sequence[float] | None = None,
    styles: Mapping[str, Style] | None = None,
    legend: bool = True,
    level: float = 0.95,
    seed: Any = 0,
) -> Axes:
    """Draw a sample and the return levels of several fits, and return the Axes.

    Maxima go on Gumbel paper, whose abscissa is y = -ln(-ln(1 - 1/T)), so that a Gumbel
    distribution is a straight line. Storm peaks, most of which come oftener than once a year, go on
    ln T. A band, or a curve that strays far above the others, runs off the top and does not flatten
    the rest.

    Parameters
    ----------
    sample : array_like
        The values, drawn as points. The first fit says whether they are annual maxima, monthly
        maxima or peaks.
    fits : mapping
        ``{name: Fit}``, each of one sample. The names go in the legend.
    ax : matplotlib Axes, optional
        Where to draw. By default, on a new pyplot figure.
    positions : str
        The points' plotting positions, as `goodness.plotting_positions` names them.
    emphasise : str, optional
        The name of a fit to draw boldly, on top of the others.
    band : str or list of str, optional
        The name of a fit, or several, whose `confidence_interval` is shaded.
    imputed : list, optional
        The index labels of values that were filled in, to be drawn as crosses. By default
        ``sample.attrs["imputed"]``, which `comparison.impute_missing_years` sets.
    units : str, optional
        The values' unit, for the axis label. Nothing is converted.
    label : str, optional
        The points' name in the legend.
    longest : float
        The return period at which the curves end, in years.
    ticks : list of float, optional
        The return periods to mark. By default, as many as there is room for.
    styles : mapping, optional
        ``{name: keywords of Axes.plot}``, such as a colour, to overrule the default look.
    legend : bool
        Whether to add a legend.
    level : float
        The band's confidence level.
    seed : int or Generator
        For a band by bootstrap.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import windlib as wl
    >>> from matplotlib.figure import Figure
    >>> maxima = [21.3, 24.8, 19.9, 27.5, 22.6, 23.1, 30.2, 20.7, 25.4, 22.0]
    >>> fits = {law: wl.fit(maxima, law, "lmoments") for law in ["gumbel", "gev"]}
    >>> plot_fits(maxima, fits, Figure().subplots(), emphasise="gev", units="m/s").get_ylabel()
    'Return level (m/s)'
    """
    banded = as_list(band)
    check_fits(fits, [*as_list(emphasise), *banded])
    longest = as_number(longest, "longest", above=paper.SHORTEST)
    values, filled_in = _ordered(sample, imputed)
    axis = axis_of(next(iter(fits.values()))) if fits else PeriodAxis()
    x = axis.of_probability(plotting_positions(len(values), positions))
    left = x[0] if axis.peaks else min(x[0], axis.of_period(paper.SHORTEST))

    ax = ax or new_axes()[0]
    looks = _looks(fits, emphasise, styles or {})
    curves = {name: axis.curve(fit, left, longest) for name, fit in fits.items()}
    for name, curve in curves.items():
        ax.plot(*curve, label=name, **looks[name])
    ax.plot(x[~filled_in], values[~filled_in], label=label or axis.values_name, zorder=3, **DOTS)
    if filled_in.any():
        ax.plot(x[filled_in], values[filled_in], label="Imputed", zorder=3, **_IMPUTED)

    limits = []
    for name in banded:
        periods = periods_of(fits[name], longest, count=25)
        interval = confidence_interval(fits[name], periods, level=level, seed=seed)
        key = f"{name}: {100 * level:g}% {interval.method} interval"
        colour = looks[name]["color"]
        paper.shade(ax, axis.of_period(periods), interval.low, interval.high, key, colour)
        limits.append(interval.high[-1])

    ends = {name: speeds[-1] for name, (_, speeds) in curves.items()}
    axis.mark(ax, ticks, left, max(x[-1], axis.of_period(longest)))
    ax.set_ylim(speed_range(values, ends, emphasise, limits))
    ax.set_ylabel(with_units("Return level", units))
    if legend:
        add_legend(ax)
    return ax


class PeriodAxis(NamedTuple):
    """The abscissa for a kind of sample: Gumbel's variate, or else ln T."""

    per_year: float = 1
    peaks: bool = False
    logarithmic: bool = False

    @property
    def values_name(self) -> str:
        if self.peaks:
            return "Storm peaks"
        return {1.0: "Annual maxima", 12.0: "Monthly maxima"}.get(self.per_year, "Maxima")

    def of_period(self, periods: ArrayLike) -> Any:
        return np.log(periods) if self.logarithmic else paper.variate(periods)

    def of_probability(self, p: Array) -> Array:
        """Where a value goes that one maximum, or one peak, stays below with probability p."""
        return -np.log(self.per_year * (1 - p if self.peaks else -np.log(p)))

    def curve(self, fit: Fitted, left: float, longest: float) -> tuple[Array, Array]:
        """A fit's abscissae and speeds. One of the sample's own kind reaches its lowest point."""
        x = np.linspace(left, self.of_period(longest), 80)
        own_kind = axis_of(fit) == self
        if own_kind and self.logarithmic:
            return x, fit.return_level(np.exp(x))
        # A predictive fit averages over whole years, so a month's quantile is no return level.
        if not own_kind or (fit.method == "predictive" and self.per_year != 1):
            periods = periods_of(fit, longest)
            return self.of_period(periods), fit.return_level(periods)
        share = np.exp(-x) / self.per_year
        return x, fit.quantile(1 - share if self.peaks else np.exp(-share))

    def mark(self, ax: Axes, ticks: Sequence[float] | None, left: float, right: float) -> None:
        if ticks is None:
            inches = ax.bbox.width / ax.figure.dpi
            roomy = inches / (right - left) > _INCHES_FOR_TICKS
            ticks = paper.PERIOD_TICKS if roomy else _FEW_TICKS
            if self.logarithmic:
                ticks = [*_PEAK_TICKS, *(period for period in ticks if period >= 2)]
        ax.set_xticks(self.of_period(ticks), [f"{period:g}" for period in ticks])
        ax.set_xlim(left - paper.MARGIN, right + paper.MARGIN)
        ax.set_xlabel("Return period (years)")


def axis_of(fit: Fitted) -> PeriodAxis:
    """The periods of peaks may be under a year. Those of XIMIS are for the annual maximum."""
    logarithmic = fit.is_of_peaks and not isinstance(fit, Ximis)
    return PeriodAxis(fit.per_year, fit.is_of_peaks, logarithmic)


def periods_of(fit: Fitted, longest: float, count: int = 60) -> Array:
    """The return periods along a curve. Peaks have none shorter than the time between storms."""
    if not fit.is_of_peaks:
        return paper.curve_periods(longest, count)
    years_with_storms = -np.expm1(-fit.per_year)
    return np.geomspace(paper.SHORTEST / years_with_storms, longest, count)


def check_fits(fits: Mapping[str, Fitted], wanted: Iterable[str] = ()) -> None:
    """Refuse what cannot be drawn, before any figure is made."""
    if not isinstance(fits, Mapping):
        raise InputError("fits must map names to fits, such as {'Gumbel': fit}.")
    for name, fit in fits.items():
        if not isinstance(fit, Fitted):
            raise InputError(f"{name!r} is a {type(fit).__name__}: give the result of wl.fit.")
        if np.ndim(fit.n):
            raise InputError("A plot shows one sample, and this is a batch: fit one station of it.")
    for name in wanted:
        if name not in fits:
            raise InputError(f"There is no fit named {name!r}: choose from {listed(fits)}.")


def _ordered(sample: ArrayLike, imputed: Iterable[Any] | None) -> tuple[Array, Any]:
    """The values in rising order, and which of them were imputed."""
    values = as_numbers(sample, "A sample")
    if values.ndim != 1 or np.isnan(values).all():
        raise InputError("A plot shows one sample: give one station's values.")
    labels = sample.index if isinstance(sample, pd.Series) else pd.RangeIndex(len(values))
    if imputed is None:
        imputed = getattr(sample, "attrs", {}).get("imputed")
    filled_in = labels.isin(as_list(imputed))
    order = np.lexsort((filled_in, values))[: np.count_nonzero(~np.isnan(values))]
    return values[order], filled_in[order]


def _looks(
    names: Iterable[str], emphasise: str | None, styles: Mapping[str, Style]
) -> dict[str, Style]:
    # The emphasised fit comes first, which gives it the strongest colour.
    looks = line_styles(sorted(names, key=lambda name: name != emphasise))
    for name, look in looks.items():
        look |= normalize_kwargs(styles.get(name, {}), Line2D)
        if emphasise is not None:
            look |= _BOLD if name == emphasise else _THIN
    return looks


def speed_range(
    values: Array, ends: Mapping[str, float], emphasise: str | None, limits: Sequence[float]
) -> tuple[float, float]:
    """Room for the points and the main curve, and for as much of the rest as does not flatten them.

    The main curve is the one emphasised, or else the middle one.
    """
    heights = sorted(end for end in ends.values() if np.isfinite(end)) or [values[-1]]
    main = heights[(len(heights) - 1) // 2] if emphasise is None else ends[emphasise]
    least, highest = values[0], values[-1]
    needed = np.clip(main, highest, least + _TALLEST * (highest - least))
    wanted = np.nanmax([needed, *heights, *limits])
    top = min(wanted, needed + _HEADROOM * (needed - least))
    margin = 0.05 * (top - least)
    bottom = least - margin if least < 0 else max(least - margin, 0)
    return bottom, top + margin
