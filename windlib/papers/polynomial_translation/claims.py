"""The main conclusions of Lo, Kanda and Wada, each with a verdict.

The paper sets no limit for a fairly good prediction, so we take the largest error that it reports.
"""

from windlib.papers.claims import FAILS, HOLDS, PARTLY, UNTESTED, Claim, verdict
from windlib.papers.ledger import Sheet
from windlib.papers.polynomial_translation.score_names import (
    CORRELATION,
    ERROR,
    GUMBEL,
    LONG,
    MOMENTS,
    OWN_ERROR,
    PAPERS,
    SHORT,
)
from windlib.papers.scores import PERIOD, Scores

_KINDS = ("daily", "hourly")
_NO_RECORD = "The Japanese records are not published."
_STRONG = 0.7  # a correlation at which half of the variance is shared


def claims(sheet: Sheet, scores: Scores) -> list[Claim]:
    daily, hourly = (scores.stations(PAPERS, OWN_ERROR, kind) for kind in _KINDS)
    records = f"{daily} measured records of daily maxima and {hourly} of hourly means."
    errors = [sheet.value(*cell) for cell in sheet.cells("text", columns="error (%)")]
    return [
        _prediction(errors, scores, records),
        _correlation(sheet, scores, records),
        _short_record(max(errors), scores, records),
    ]


def _outcome(*tests: bool) -> str:
    return HOLDS if all(tests) else PARTLY if any(tests) else FAILS


def _prediction(errors: list[float], scores: Scores, evidence: str) -> Claim:
    daily, hourly = (scores.value(PAPERS, OWN_ERROR, kind) for kind in _KINDS)
    periods = [scores.value(PAPERS, PERIOD, f"{kind}, {LONG[kind]} years") for kind in _KINDS]
    worst = max(errors)
    return Claim(
        "Annual maxima that are simulated from four moments predict the observed ones fairly well.",
        verdict(UNTESTED, f"{_NO_RECORD} The paper reports errors of {min(errors)} to {worst}%."),
        verdict(
            _outcome(daily <= worst, hourly <= worst),
            f"The median error by its equation 9 is {daily:.0f}% on daily data and {hourly:.0f}% "
            f"on hourly, against {worst:.0f}% at its own worst site. But in unseen years the "
            f"50-year return level was exceeded once in {periods[0]:.0f} years on daily data, and "
            f"once in {periods[1]:.0f} on hourly.",
        ),
        evidence,
    )


def _correlation(sheet: Sheet, scores: Scores, evidence: str) -> Claim:
    japan = sheet.value("table_1", "mean", "skewness-kurtosis")
    daily, hourly = (scores.value(MOMENTS, CORRELATION, kind) for kind in _KINDS)
    return Claim(
        "Yearly skewness and kurtosis are highly correlated at most sites.",
        verdict(UNTESTED, f"{_NO_RECORD} Table 1 gives a mean correlation of {japan}."),
        verdict(
            _outcome(daily > _STRONG, hourly > _STRONG),
            f"The mean correlation is {daily:.2f} on daily data and {hourly:.2f} on hourly.",
        ),
        evidence,
    )


def _short_record(worst: float, scores: Scores, evidence: str) -> Claim:
    groups = [f"{kind}, {SHORT} years" for kind in _KINDS]
    daily, hourly = (scores.value(PAPERS, ERROR, group) for group in groups)
    periods = [scores.value(PAPERS, PERIOD, group) for group in groups]
    gumbel = [scores.value(GUMBEL, PERIOD, group) for group in groups]
    return Claim(
        "A short record is enough, once it gives good estimates of the moments.",
        verdict(UNTESTED, "The paper tries no short record."),
        verdict(
            _outcome(daily <= worst, hourly <= worst),
            f"From {SHORT} years, the median error by its equation 9 in the other years is "
            f"{daily:.0f}% on daily data and {hourly:.0f}% on hourly. But the 50-year return level "
            f"was exceeded once in {periods[0]:.0f} and {periods[1]:.0f} years, and that of a "
            f"Gumbel fit to the same years once in {gumbel[0]:.0f} and {gumbel[1]:.0f}.",
        ),
        evidence,
    )
