"""How the ledger's counts and the claims look on a page."""

from collections.abc import Sequence

import pandas as pd

from windlib.papers import counts
from windlib.papers.claims import FAILS, HOLDS, PARTLY, UNTESTED, Claim
from windlib.papers.terms import terms_of
from windlib.runs import markup

COLOURS = {
    "recomputed": "#004C78",
    "sharp": "#0072B2",
    "same_curve": "#7DBFE6",
    "restated": "#A8D4EE",
    "weak": "#CFE7F6",
    "calibrated": "#999999",
    "needs_record": "#DDDDDD",
    "differs": "#E69F00",
    "suspected_transcription": "#CC79A7",
    "erratum": "#D55E00",
}
_TINTS = {HOLDS: "#0072B226", PARTLY: "#E69F0030", FAILS: "#D55E0038", UNTESTED: "#99999920"}
_LEFT = "text-align:left;vertical-align:top"


def _swatch(kind: str) -> str:
    return f'<span style="color:{COLOURS[kind]}">■</span>'


def status_bar(ledger: pd.DataFrame) -> str:
    """A sentence, a bar and a legend that count a ledger's rows, the strongest evidence first."""
    bar, legend = [], []
    for kind, count in counts.by_kind(ledger).items():
        if count:
            words = "in errata" if kind == "erratum" else kind
            bar.append(f'<div style="flex:{count};background:{COLOURS[kind]}"></div>')
            legend.append(
                f'<span style="white-space:nowrap;margin-right:1em" title="{counts.KINDS[kind]}">'
                f"{_swatch(kind)} {count} {words}</span>"
            )
    return (
        markup.paragraph(counts.headline(ledger))
        + f'<div style="display:flex;height:1.1em;max-width:50em">{"".join(bar)}</div>'
        + f"<p><small>{' '.join(legend)}</small></p>"
    )


def status_key() -> str:
    """What each word under a status bar means, folded."""
    rows = "".join(
        f'<tr><th style="{_LEFT};white-space:nowrap">{_swatch(kind)} {kind}</th>'
        f'<td style="{_LEFT}">{meaning}</td></tr>'
        for kind, meaning in counts.KINDS.items()
    )
    return f"<details><summary>What these words mean</summary><table>{rows}</table></details>"


def claims_key(claims: Sequence[Claim]) -> str:
    """What the terms in these claims mean, to stand before them."""
    items = "".join(
        f"<li><b>{term}:</b> {markup.text(meaning)}</li>"
        for term, meaning in terms_of(claims).items()
    )
    if not items:
        return ""
    lead = markup.paragraph("The verdicts use these terms.")
    return f'{lead}<ul {markup.PLAIN} style="font-size:.9em">{items}</ul>'


def claims_table(claims: Sequence[Claim]) -> str:
    """A paper's claims, with each verdict in bold on its own colour."""

    def judged(words: str) -> str:
        outcome, _, reason = words.partition(". ")
        style = f"{_LEFT};width:29%;background:{_TINTS[outcome]}"
        return f'<td style="{style}"><b>{outcome}.</b> {markup.text(reason)}</td>'

    headings = ("The paper concludes", "At its own site", "Elsewhere", "This rests on")
    head = "".join(f'<th style="{_LEFT}">{heading}</th>' for heading in headings)
    body = "\n".join(
        f'<tr><td style="{_LEFT};width:22%">{markup.text(claim.claim)}</td>'
        f"{judged(claim.at_its_site)}{judged(claim.elsewhere)}"
        f'<td style="{_LEFT}"><small>{markup.text(claim.evidence)}</small></td></tr>'
        for claim in claims
    )
    table = f"<table><thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>"
    return f'<div {markup.PLAIN} style="overflow-x:auto">{table}</div>'
