"""The years that a record's storms are counted over, which decide their yearly rate."""

import calendar

import numpy as np
import pandas as pd

from windlib._utils.wording import counted, listed
from windlib.core.arguments import as_number
from windlib.errors import warn
from windlib.records.coverage import DAY, YEAR, covered_by_day, months_of, time_step

_LONGEST_GAP = 30  # days; a longer gap counts as this, so that outages do not pass for a filter
_SCATTERED = 2 / 3  # the share of the time covered, below which a record has been filtered
_PATCHY = 0.85  # and below which it may have been; long measured records have over 0.9
_FEWEST_GAPS = 10
_FEWEST_MONTHS = 3  # lacking from every year, which show that a record holds only a season


def years_of_storms(record: pd.Series, given: float | None) -> float:
    """`given`, or else the time that the record covers, unless it shows that it was filtered.

    A gap is time in which storms were missed, and is not counted. What a filter took out is time
    without storms of the wanted kind, and is.
    """
    covered = covered_by_day(record)
    covered = covered[covered > 0]
    years = float(covered.sum() / YEAR)
    if given is not None:
        given = as_number(given, "years", above=0)
        covers_days = np.minimum(covered, DAY).sum() / YEAR
        if given < 0.9 * covers_days:
            warn(
                f"years is {given:g}, but the record's values cover {counted(covers_days, 'year')}."
            )
        return given

    with_values = np.unique(months_of(covered.index))
    spanned = np.arange(with_values[0], with_values[-1] + 1)
    in_season = np.isin(spanned % 12, with_values % 12)
    season = np.unique(with_values % 12)
    share = _share_between_gaps(covered)
    if share < _SCATTERED:
        years = in_season.sum() / len(season)
        sign = "comes in short pieces, like one direction sector or a log of high values"
    elif (~in_season).sum() >= _FEWEST_MONTHS:
        years = len(with_values) / len(season)
        lacking = (calendar.month_abbr[1 + month] for month in np.setdiff1d(range(12), season))
        sign = f"has no values in {listed(lacking)} of any year, like one season"
    else:
        if share < _PATCHY and time_step(record) < DAY:  # daily records often lack odd days
            warn(
                f"Many short gaps take {1 - share:.0%} of the record's time, so its storms were "
                f"counted over {counted(years, 'year')}: give years={years:.3g} if those are "
                "gaps, or the whole span if a filter such as a direction sector made them."
            )
        return years
    warn(
        f"The record {sign}. Its storms were counted over {counted(years, 'year')}, and not over "
        f"the {covered.sum() / YEAR:.3g} that its values cover: give years=, the time they "
        "stand for."
    )
    return float(years)


def _share_between_gaps(covered: pd.Series) -> float:
    """The share of the time that many short gaps leave, or 1. `covered` is in seconds by day."""
    days_to_next = np.diff(covered.index, append=covered.index[-1] + 1)
    lost = np.clip(days_to_next * DAY - covered, 0, _LONGEST_GAP * DAY)
    share = covered.sum() / (covered.sum() + lost.sum())
    return float(share) if (lost > DAY / 4).sum() >= _FEWEST_GAPS else 1.0
