"""The conclusions of Hossain, Abdulla and Majumder, and whether they hold."""

import pandas as pd

from windlib.goodness import ks_critical
from windlib.papers.claims import FAILS, HOLDS, PARTLY, Claim, verdict
from windlib.papers.ledger import Sheet
from windlib.papers.monthly_maxima import score_names
from windlib.papers.monthly_maxima.models import LAWS, MEASURES, MONTHS, SITES
from windlib.papers.scores import Scores

OTHERS = [model for model in LAWS if model != "GEV"]
NEAR = 1.1  # an RMSE below this many times the GEV's is not a large error


def claims(sheet: Sheet, scores: Scores) -> list[Claim]:
    evidence = (
        f"The paper's Table 2; {scores.stations('GEV', score_names.WINS)} measured stations, "
        "for which the paper makes no claim."
    )
    table = scores.table()
    return [
        Claim(
            "Of six distributions, the GEV fits the monthly maxima of its two airports best.",
            _best_in_table_2(sheet),
            _best_elsewhere(table),
            evidence,
        ),
        Claim(
            "The other five have large errors there, and are inadequate.",
            _inadequate_in_table_2(sheet),
            _inadequate_elsewhere(table),
            evidence,
        ),
    ]


def _outcome(is_met: pd.Series) -> str:
    """Whether a claim holds in all of its parts, in some, or in none."""
    return HOLDS if is_met.all() else PARTLY if is_met.any() else FAILS


def _table_2(sheet: Sheet, measure: str) -> pd.DataFrame:
    """One published measure, with a row for each model and a column for each site."""
    columns = {
        site: {model: sheet.value("table_2", model, f"{site} {measure}") for model in LAWS}
        for site in SITES
    }
    return pd.DataFrame(columns)


def _best_in_table_2(sheet: Sheet) -> str:
    tables = {measure: _table_2(sheet, measure) for measure in MEASURES}
    tables["R2"] *= -1  # so that the least is the best by every measure
    wins = pd.concat([table.idxmin() for table in tables.values()]) == "GEV"
    return verdict(
        _outcome(wins),
        f"The GEV is best in {wins.sum()} of the {len(wins)} columns of Table 2, which has four "
        "measures for each airport.",
    )


def _best_elsewhere(scores: pd.DataFrame) -> str:
    wins = scores[[score_names.wins_on_fitted(measure) for measure in MEASURES]]
    leads = wins.idxmax() == "GEV"
    gev, best_other = wins.loc["GEV"], wins.loc[OTHERS].max()
    unseen = scores[score_names.WINS]
    return verdict(
        _outcome(leads),
        f"By the paper's four measures the GEV is best in {gev.min():.0f} to {gev.max():.0f}% of "
        f"trials, and the strongest other model in {best_other.min():.0f} to "
        f"{best_other.max():.0f}%; the GEV leads by {leads.sum()} of the four. On held-out years "
        f"it has the least RMSE in {unseen['GEV']:.0f}%, against {unseen[OTHERS].max():.0f}% for "
        f"{unseen[OTHERS].idxmax()}.",
    )


def _inadequate_in_table_2(sheet: Sheet) -> str:
    limit = ks_critical(MONTHS)
    distances = _table_2(sheet, "KS").loc[OTHERS].unstack()
    rejected = distances > limit
    site, model = distances.idxmin()
    errors = _table_2(sheet, "RMSE")[site]
    return verdict(
        _outcome(rejected),
        f"Of their {len(rejected)} KS distances, {rejected.sum()} exceed even the lenient textbook "
        f"limit of {limit:.3f}; the paper sets no limit. The least is that of {model} at {site}, "
        f"whose RMSE of {errors[model]:.3f} is near the GEV's {errors['GEV']:.3f}.",
    )


def _inadequate_elsewhere(scores: pd.DataFrame) -> str:
    fitted, unseen = scores[score_names.FITTED_RMSE], scores[score_names.RMSE]
    large, large_unseen = (rmse[OTHERS] > NEAR * rmse["GEV"] for rmse in (fitted, unseen))
    return verdict(
        _outcome(large),
        f"On the fitted years, the median RMSE is over a tenth above the GEV's for {large.sum()} "
        f"of the five ({', '.join(large.index[large])}). On held-out years that is so for "
        f"{large_unseen.sum()} ({', '.join(large_unseen.index[large_unseen])}).",
    )
