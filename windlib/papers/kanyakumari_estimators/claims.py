"""The paper's main conclusions, tried on its own numbers and on measured stations."""

from windlib.papers import by_d_index
from windlib.papers.claims import UNTESTED, Claim, verdict
from windlib.papers.kanyakumari_estimators.models import CHOSEN, DESIGN_RULE, MODELS
from windlib.papers.ledger import Sheet
from windlib.papers.scores import Scores


def claims(sheet: Sheet, scores: Scores) -> list[Claim]:
    return [_least_d_index(sheet, scores), _below_standard(sheet), _design_speed(sheet, scores)]


def _least_d_index(sheet: Sheet, scores: Scores) -> Claim:
    others = [model for model in MODELS if model != CHOSEN]
    own = sheet.value("table_5", "D-index", CHOSEN)
    next_least = min(sheet.value("table_5", "D-index", model) for model in others)
    wins = scores.table()[[by_d_index.WINS, by_d_index.WINS_UNSEEN]]
    fitted, held_out = wins.loc[CHOSEN]
    best_fitted, best_held_out = wins.loc[others].max()
    return Claim(
        "Of four models, Gumbel by least squares fits the highest speeds best, by the D-index.",
        verdict(own < next_least, f"Its D-index is {own}, and the next is {next_least}."),
        verdict(
            fitted > best_fitted,
            f"It has the least D-index in {fitted:.0f}% of the fits, and the next model in "
            f"{best_fitted:.0f}%. On held-out years the shares are {held_out:.0f}% and "
            f"{best_held_out:.0f}%.",
        ),
        f"The paper's Table 5; {by_d_index.CORPUS}.",
    )


def _below_standard(sheet: Sheet) -> Claim:
    cells = sheet.cells("text", "below IS 875 (%)")
    gaps = [sheet.ours(*cell) for cell in cells]
    return Claim(
        "Its speeds at Kanyakumari lie 15% to 21% below those of IS 875.",
        verdict(
            all(sheet.entries[cell].status == "reproduced" for cell in cells),
            f"We get {min(gaps):.1f}% to {max(gaps):.1f}%.",
        ),
        verdict(UNTESTED, "The claim is about this site alone."),
        "The paper's Table 6, and the standard's formula.",
    )


def _design_speed(sheet: Sheet, scores: Scores) -> Claim:
    speed, error = (sheet.value("table_6", 1000, name) for name in (CHOSEN, f"{CHOSEN} SE"))
    period = scores.value(DESIGN_RULE, by_d_index.PERIOD_1000)
    return Claim(
        "Design for its 1000-year gust plus one standard error, which makes 50.1 m/s.",
        verdict(
            UNTESTED,
            "That needs later years at the station. The sum is right, but the paper's own upper "
            f"95% limit is higher, at {speed + 1.96 * error:.1f} m/s.",
        ),
        verdict(
            period >= 1000,
            "The paper gives no test of this rule. In held-out years such a speed was exceeded "
            f"about once in {round(period, -2):.0f} years.",
        ),
        f"The paper's Table 6; {by_d_index.CORPUS}. Few storms are as rare as this.",
    )
