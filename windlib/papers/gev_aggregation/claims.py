"""The conclusions of Bera, Nagrale, Paul and Datta, each with a verdict."""

from windlib.papers.claims import FAILS, HOLDS, PARTLY, UNTESTED, Claim, verdict
from windlib.papers.gev_aggregation.score_names import IN_FITTED_YEARS, OWN, PAPERS, YEARS
from windlib.papers.ledger import Sheet
from windlib.papers.scores import PERIOD, Scores

_NEARLY_ALL = 90  # per cent


def claims(sheet: Sheet, scores: Scores) -> list[Claim]:
    sites = scores.stations(PAPERS, PERIOD)
    km = scores.value(PAPERS, "median km to a neighbour", "average")
    evidence = (
        f"{sites} measured stations, each with four neighbours (a median {km:.0f} km away). Least "
        "squares at i/n is our reading of the paper."
    )
    return [claim(scores, evidence) for claim in (_design, _stays_gev, _return_periods)]


def _design(scores: Scores, evidence: str) -> Claim:
    """The paper sets no test, so its criterion is its definition of a return period."""
    fitted = scores.value(PAPERS, IN_FITTED_YEARS, "average")
    _, longest = scores.interval(PAPERS, IN_FITTED_YEARS, "average")
    held_out, of_own = (scores.value(model, PERIOD) for model in (PAPERS, OWN))
    return Claim(
        "The average model can be used to predict return periods, and for design, at a site that "
        "has no record.",
        verdict(UNTESTED, "The site has no record to try it on."),
        verdict(
            longest >= 50,
            f"In the fitted years, its 50-year speed was exceeded at the site once in {fitted:.0f} "
            f"years. In held-out years, after a fit to {YEARS}, it was exceeded once in "
            f"{held_out:.0f}, and that of the site's own fit once in {of_own:.0f}.",
        ),
        evidence,
    )


def _stays_gev(scores: Scores, evidence: str) -> Claim:
    near, far = (
        scores.value(PAPERS, f"refit within 5% at {period} years (%)", "average")
        for period in (50, 1000)
    )
    return Claim(
        "Aggregation preserves the GEV: the average of GEV models is again one.",
        verdict(
            UNTESTED, "That is exact for equal shapes, and the paper does not publish its four."
        ),
        verdict(
            HOLDS if far >= _NEARLY_ALL else PARTLY if near >= _NEARLY_ALL else FAILS,
            f"The refitted GEV is within 5% of the average at {near:.0f}% of the sites for the "
            f"50-year speed, and at {far:.0f}% for the 1,000-year.",
        ),
        evidence,
    )


def _return_periods(scores: Scores, evidence: str) -> Claim:
    low, high = (
        scores.value(PAPERS, f"tenfold at the {period}-year speed (%)", "average")
        for period in (2, 50)
    )
    return Claim(
        "The models' return periods are close at low speeds, and far apart at high ones.",
        verdict(UNTESTED, "The stations' records and fits are not published."),
        verdict(
            low < 50 < high,
            f"They differ tenfold at {low:.0f}% of the sites for the average's 2-year speed, and "
            f"at {high:.0f}% for its 50-year speed.",
        ),
        evidence,
    )
