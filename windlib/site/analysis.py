"""The steps from a station's record to its report."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windlib._utils.caught import caught_warnings, sentences
from windlib.core.arguments import as_number
from windlib.core.samples.rates import LONGEST_RECORD
from windlib.errors import InputError, warn
from windlib.fitting import Fit
from windlib.records import block_table, plausibility
from windlib.records.blocks import MIN_COVERAGE, kept_maxima, left_out
from windlib.records.intake import with_unit
from windlib.records.screening import screen_if
from windlib.site import answer, checks, other_models, storm_list
from windlib.site.conversion import Conversion, holds_daily_means
from windlib.site.drift import find_trend, trend_table
from windlib.site.layout import level_table
from windlib.site.report import SiteReport
from windlib.site.seasons import as_seasons, fit_seasons, season_table
from windlib.units import OPEN_COUNTRY, convert

USUAL_PERIODS = (10, 50, 100, 1000)


def analyse_site(
    record: pd.Series,
    return_periods: ArrayLike = USUAL_PERIODS,
    *,
    law: str | None = None,
    method: str | None = None,
    shape_prior: tuple[float, float] | None = None,
    units: str | None = None,
    start_month: int = 1,
    min_coverage: float = MIN_COVERAGE,
    screen: bool = True,
    keep: Any = (),
    drop: Any = (),
    threshold: float | None = None,
    separation: str | timedelta = "48h",
    years: float | None = None,
    seasons: Mapping[str, Any] | None = None,
    averaging_seconds: float | None = None,
    anemometer_height: float | None = None,
    height: float = 10,
    roughness: float = OPEN_COUNTRY,
    zone: float | None = None,
    terrain: int = 2,
    k2: float | None = None,
    k3: float = 1,
    k4: float = 1,
    seed: Any = 0,
    maxima: pd.Series | None = None,
) -> SiteReport:
    """A station's design speeds in m/s, with the evidence and the warnings.

    With neither `law` nor `method`, the answer is the predictive speed: that of the GEV on annual
    maxima, or, if daily or finer values give fewer than ten of those, that of the Pareto
    distribution on about four storm peaks a year. No `DataWarning` is raised: each is in the
    report's `warnings`, the gravest first.

    Parameters
    ----------
    record : Series
        Speeds indexed by time, or maxima by month or year, as `read_wind` gives them. With
        `threshold` and `years`, it may be a list of storms, whose peaks then give the answer.
    return_periods : array_like
        In years, each above 1. One that is too long for the record is marked in its row, and is
        warned of too if you gave it.
    law : str, optional
        A distribution of `fit` for the annual maxima; "gumbel" if only `method` is given.
    method : str, optional
        A method of `fit`; "mle" if only `law` is given.
    shape_prior : (float, float), optional
        The mean and standard deviation of the shape's prior in a predictive GEV or Pareto answer,
        and in its seasons; (0, 0.1) by default. Where tropical cyclones strike, try (0.1, 0.1).
    units : str, optional
        The unit of the record and the threshold, if not m/s. `read_wind` gives m/s.
    start_month : int
        The month in which a year begins; 7 keeps a northern winter whole.
    min_coverage : float
        The share of a year that must have values for its maximum to count.
    screen : bool
        Whether to remove impossible values and isolated spikes.
    keep : list
        Times or dates to keep, whatever screening says.
    drop : list
        Times or dates to remove.
    threshold : float, optional
        For storm peaks. By default the speed that 2% of days exceed, or, where the peaks give the
        answer, the one that four storms a year do.
    separation : str or timedelta
        The calm that parts two storms.
    years : float, optional
        The time over which the storms are counted, if not the time that the values cover.
    seasons : mapping, optional
        Names and their months, such as ``{"winter": [10, 11, 12, 1, 2, 3], "summer": "Apr-Sep"}``.
        Each is fitted alone, and their combination stands beside the answer.
    averaging_seconds : float, optional
        The duration of the record's means, to convert them to 3-second gusts.
    anemometer_height : float, optional
        In metres, to convert the speeds to `height`. Without it, the gust factor is that at 10 m.
    height : float
        In metres, for that conversion and for IS 875.
    roughness : float
        The ground's roughness length in metres, for both conversions.
    zone : float, optional
        The basic speed of IS 875 in m/s, to set the standard beside the answer.
    terrain : int
        The standard's terrain category, 1 to 4.
    k2 : float, optional
        Its terrain and height factor, in place of `terrain` and `height`.
    k3 : float
        Its topography factor.
    k4 : float
        Its cyclone factor.
    seed : int or Generator
        For the test of fit, and for any interval by bootstrap.
    maxima : Series, optional
        Annual maxima to fit in place of the record's own, such as corrected ones, by year and in
        the record's unit. Storm peaks and seasons still come from the record.

    Returns
    -------
    SiteReport

    Examples
    --------
    >>> from windlib import datasets
    >>> report = analyse_site(datasets.lisbon(), [50, 100])
    >>> round(float(report.summary["50-year speed (m/s)"]), 1), report.summary["model"]
    (39.5, 'Predictive GEV')
    """
    periods = answer.as_return_periods(return_periods)
    period = min(periods, key=lambda each: abs(np.log(each / 50)))
    conversion = Conversion(
        averaging_seconds=averaging_seconds,
        anemometer_height=anemometer_height,
        height=height,
        roughness=roughness,
        zone=zone,
        terrain=terrain,
        k2=k2,
        k3=k3,
        k4=k4,
    )
    with caught_warnings() as on_input:
        record, unit = with_unit(record, units)
        if threshold is not None:
            threshold = convert(as_number(threshold, "threshold"), unit, "m/s")
        conversion.check(record)
        is_list = storm_list.is_one(record, threshold, years)
        if not is_list:
            refuse_undated_series(record)

        # The extremes
        record, screened = screen_if(screen, record, keep, drop)
        if is_list:
            by_year = storm_list.by_year(record)
            own_maxima = by_year["maximum"].iloc[:0]
        else:
            by_year = block_table(
                record, start_month=start_month, min_coverage=min_coverage, screen=False
            )
            own_maxima = kept_maxima(by_year, record, "year", min_coverage)
        maxima = own_maxima if maxima is None else _in_place_of(own_maxima, maxima, unit)
        by_storms = law is None and method is None and len(maxima) < answer.SHORT

        # The answer's model
        of_maxima = answer.model_of_maxima(law, method, shape_prior)
        if is_list and threshold is not None and years is not None:
            peaks: Any = storm_list.peaks(record, threshold, separation, years)
            model = answer.fit_listed(peaks, law, method, shape_prior)
        else:
            peaks = answer.find_peaks(record, threshold, separation, years, for_answer=by_storms)
            if by_storms and peaks is not None:
                model = answer.fit_peaks(peaks, maxima, shape_prior)
            else:
                model = answer.fit_maxima(maxima, of_maxima)
        if len(maxima) and not maxima.equals(own_maxima):
            _warn_of_edit(model)

    with caught_warnings() as on_the_rest:
        # The models that stand beside it
        months = {} if seasons is None else as_seasons(seasons)
        trend = find_trend(maxima)
        fits = {answer.model_name(model): model} | other_models.fit_all(maxima, peaks)
        combination = fit_seasons(record, months, of_maxima, min_coverage) if months else None

        # Their speeds
        design = answer.design_table(model, fits, combination, periods, seed)
        models = level_table(fits, periods)
        tables = {"design_speeds": design, "years": by_year, "screened": screened, "models": models}
        if trend is not None:
            tables["trend"] = trend_table(trend, periods, period)
        if combination is not None:
            tables["seasons"] = season_table(months, combination, model, periods)
        if conversion.wanted:
            tables["converted"] = conversion.table(design, record)

        on_answer = checks.on_the_answer(
            model,
            peaks if model.is_of_peaks else maxima,
            tables,
            maxima=maxima,
            trend=trend,
            period=period,
            periods_were_asked=return_periods is not USUAL_PERIODS,
            seed=seed,
        )

    gravest_first = [
        *_on_the_speeds(record, own_maxima),
        *sentences(on_input),
        *on_answer,
        *(checks.uneven_seasons(record) if model.is_of_peaks and not is_list else []),
        *_on_single_values(record, by_year, screened, min_coverage),
        *conversion.warnings(record),
        *sentences(on_the_rest),
    ]
    return SiteReport(
        tables=tables,
        warnings=list(dict.fromkeys(gravest_first)),
        record=record,
        maxima=maxima,
        peaks=peaks,
        model=model,
        fits=fits,
        combination=combination,
        trend=trend,
        period=period,
        converted_to=conversion.outcome,
    )


def _in_place_of(own: pd.Series, given: pd.Series, unit: str) -> pd.Series:
    """The user's annual maxima in m/s, described as the record's own are."""
    if not isinstance(given, pd.Series) or given.index.dtype.kind not in "iu":
        raise InputError("maxima must be a Series with a value for each year, indexed by year.")
    maxima = convert(given.dropna(), unit, "m/s").rename(own.name).rename_axis(own.index.name)
    maxima.attrs = own.attrs
    return maxima


def _warn_of_edit(model: Fit) -> None:
    reach = (
        "That does not move the answer, which rests on storm peaks: change the record itself."
        if model.is_of_peaks
        else "The answer follows them, but storm peaks, seasons and the table of years do not."
    )
    warn(f"The annual maxima are not the record's own. {reach}")


def refuse_undated_series(record: pd.Series) -> None:
    """Values with no times are taken as annual maxima, which so many cannot be."""
    if record.index.name == "number" and len(record) > LONGEST_RECORD:
        raise InputError(
            f"The {len(record):,} values have no dates, and are too many to be annual maxima: add "
            "a column of dates such as 2024-01-31, or columns of year, month and day. For a list "
            "of storms, give threshold and years."
        )


def _on_the_speeds(record: pd.Series, maxima: pd.Series) -> list[str]:
    """Signs that the values are not what the answer takes them for."""
    daily_means = "These are daily means, far below a storm's peak: no design speeds."
    return [
        *([daily_means] if holds_daily_means(record) else []),
        *plausibility.on_unit(record, maxima),
        *record.attrs.get("cautions", ()),  # what reading the file warned of
        *plausibility.on_mixed_steps(record),
    ]


def _on_single_values(
    record: pd.Series, by_year: pd.DataFrame, screened: pd.DataFrame, min_coverage: float
) -> list[str]:
    """What was kept though doubtful, and what was left out."""
    kept = by_year[by_year["kept"]]
    # A record seldom begins or ends with its year, and nothing can be done about that.
    inner_years = by_year.loc[kept.index[0] : kept.index[-1]] if len(kept) else kept
    return [
        *plausibility.on_downbursts(record, kept.set_index("time")["maximum"]),
        *left_out(inner_years, record, screened, "year", min_coverage),
    ]
