import numpy as np
import pandas as pd
import pytest

from tools.papers.gev_aggregation import scoring
from windlib.papers import scores
from windlib.papers.claims import paper_claims
from windlib.papers.errata import section

NAME = "gev_aggregation"


def test_neighbours_are_not_fitted_on_the_storms_that_are_scored():
    """The stations have the same maxima, so any use of a scored year would show as a gain."""
    shared = pd.Series(np.random.default_rng(0).gumbel(25, 3, 60), range(1961, 2021))
    about = {"source": "a", "quantity": "gust", "same_site_as": None, "lat": 50, "climate": "mild"}
    stations = pd.DataFrame(about | {"lon": [0, 0.1, 0.2, 0.3, 0.4, 9]}, list("abcdef"))
    sites = scoring._sites(stations, dict.fromkeys(stations.index, shared))
    assert list(sites) == list("abcde")  # f has no neighbour within 100 km
    assert list(sites["a"].neighbours) == list("bcde")

    rows = scores.Scores(pd.DataFrame(scoring._predictions(sites, stations["climate"])))
    for measure in (scores.PERIOD, scores.LOSS):
        own = rows.value(scoring.OWN, measure)
        assert rows.value(scoring.PAPERS, measure) == pytest.approx(own)


def test_the_fitted_years_are_counted_with_their_storms_together():
    """Ten stations exceed in the same 10 of 50 years, which is no more evidence than one gives."""
    one = pd.Series(np.arange(50) < 10, range(1961, 2011))
    alone, together = (scoring._observed_period(pd.concat([one] * n)) for n in (1, 10))
    assert together == alone
    assert together["low"] < together["value"] == 5 < together["high"]


def test_the_three_claims_and_their_verdicts():
    claims = paper_claims(NAME)
    assert [claim.at_its_site.partition(".")[0] for claim in claims] == ["Not tested"] * 3
    words = [claim.elsewhere.partition(".")[0] for claim in claims]
    assert words == ["Fails", "Partly holds", "Holds"]
    assert claims[0].elsewhere.index("fitted years") < claims[0].elsewhere.index("held-out years")


def test_the_errata_quote_the_stored_scores():
    stored, text = scores.stored(NAME), " ".join(section(NAME).split())
    periods = [stored.value(scoring.PAPERS, scoring.IN_FITTED_YEARS, "average")]
    periods += [stored.value(model, scores.PERIOD) for model in (scoring.PAPERS, scoring.OWN)]
    row = " | ".join(f"once in {period:.0f} years" for period in periods)
    assert f"| {stored.stations(scoring.PAPERS, scores.PERIOD)}, nearly all French | {row}" in text
    for model in (scoring.LIKELIHOOD, scoring.PREDICTIVE):
        assert f"once in {stored.value(model, scores.PERIOD):.0f} years" in text
    near, far = (
        stored.value(scoring.PAPERS, f"refit within 5% at {period} years (%)", "average")
        for period in (50, 1000)
    )
    assert f"in {near:.0f}% at 50 years, and in {far:.0f}% at 1,000" in text
