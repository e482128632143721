"""The paper's main conclusions, tried on its own numbers and on measured stations."""

from windlib.papers import by_d_index
from windlib.papers.claims import UNTESTED, Claim, verdict
from windlib.papers.five_distributions.models import CHOSEN, MODELS
from windlib.papers.ledger import Sheet
from windlib.papers.scores import PERIOD, Scores


def claims(sheet: Sheet, scores: Scores) -> list[Claim]:
    return [
        _best_at_delhi(sheet, scores),
        _best_at_kanyakumari(sheet, scores),
        _design_speeds(scores),
    ]


def _best_elsewhere(scores: Scores) -> str:
    wins = scores.table()[by_d_index.WINS]
    return verdict(
        wins.idxmax() == CHOSEN,
        f"It has the least D-index in {wins[CHOSEN]:.0f}% of the fits, and the leader, "
        f"{wins.idxmax()}, in {wins.max():.0f}%. On held-out years its share is "
        f"{scores.value(CHOSEN, by_d_index.WINS_UNSEEN):.0f}%.",
    )


def _best_at_delhi(sheet: Sheet, scores: Scores) -> Claim:
    order = sorted(MODELS, key=lambda model: sheet.ours("table_6", model, "Delhi"))
    return Claim(
        "The GEV by L-moments is the best of 15 models at Delhi, by the D-index.",
        verdict(
            order[0] == CHOSEN,
            "Two D-indices are exchanged. By the paper's own Table 3 its rank is "
            f"{order.index(CHOSEN) + 1}, and {order[0]} wins.",
        ),
        _best_elsewhere(scores),
        f"The paper's Tables 2 and 3; {by_d_index.CORPUS}.",
    )


def _best_at_kanyakumari(sheet: Sheet, scores: Scores) -> Claim:
    own = sheet.value("table_6", CHOSEN, "Kanyakumari")
    next_least = min(sheet.value("table_6", m, "Kanyakumari") for m in MODELS if m != CHOSEN)
    return Claim(
        "It is the best at Kanyakumari too.",
        verdict(
            UNTESTED,
            f"It leads narrowly, by {own} to {next_least}, and only the record could confirm that.",
        ),
        _best_elsewhere(scores),
        f"The paper's Table 6; {by_d_index.CORPUS}.",
    )


def _design_speeds(scores: Scores) -> Claim:
    period = scores.value(CHOSEN, by_d_index.PERIOD_1000)
    return Claim(
        "Design for its 1000-year speeds: 104 km/h at Delhi and 105 km/h at Kanyakumari.",
        verdict(UNTESTED, "That needs later years at the stations."),
        verdict(
            period >= 1000,
            "The paper gives no test of this rule. In held-out years its 1000-year speed was "
            f"exceeded once in {period:.0f} years, and its 50-year speed once in "
            f"{scores.value(CHOSEN, PERIOD):.0f}.",
        ),
        f"{by_d_index.CORPUS}.",
    )
