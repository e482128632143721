"""Hossain, Abdulla and Majumder's numbers: six likelihood fits at two airports, with errors."""

import numpy as np
from scipy import optimize, special

from windlib.core.distributions import Array
from windlib.papers import reconstructed
from windlib.papers.ledger import Erratum, Reader, Sheet
from windlib.papers.monthly_maxima import models
from windlib.papers.monthly_maxima.measures import measures, position
from windlib.papers.monthly_maxima.models import MONTHS, SITES, printed_cdf

#: Models whose KS distances are reached at one speed and rank. The first two give that point.
SHARE_A_GAP = {"Dhaka": ("LN", "GEV", "3-P LN"), "Sylhet": ("LN", "G", "3-P G", "3-P LN")}
TWO_SAMPLES = Erratum(
    "The summary and the fits come from different samples",
    "The text's summary suits 401 months, and the fits 396.",
)
KNOT = 1.852  # km/h
FROM_SERIES = f"Mean over 20 series of {MONTHS} months ({reconstructed.BASIS}) not fitted to it."


def account(sheet: Sheet) -> None:
    for site in SITES:
        cells = sheet.cells("text", ["minimum", "maximum"], site)
        for model in models.LAWS:
            if model != "G":
                cells += models.parameter_cells(model, site)
        sheet.calibrated(cells, "Used to reconstruct the series.")
        _gamma(sheet, site)
        _shared_gap(sheet, site)
        _held_out(sheet, site)


def fitted_mean(p: Reader, site: str) -> float:
    """The mean of the sample behind Table 1, which a likelihood fit of a shifted gamma keeps."""
    shape, scale, threshold = (p(*cell) for cell in models.parameter_cells("3-P G", site))
    total = round(MONTHS * (shape * scale + threshold), 1)  # each speed is given to 0.1 km/h
    return total / MONTHS


def _gamma(sheet: Sheet, site: str) -> None:
    def params(p: Reader) -> list[float]:
        mean = fitted_mean(p, site)
        gap = np.log(mean) - p("table_1", "LN mean of log", site)
        shape = optimize.brentq(lambda a: np.log(a) - special.digamma(a) - gap, 0.1, 100)
        return [shape, mean / shape]

    sheet.recompute(
        models.parameter_cells("G", site),
        params,
        f"The exact likelihood equations, with LN's mean of log and the shifted gamma's mean over "
        f"{MONTHS} months. A miss in the last digits may be where the authors' optimiser stopped.",
        evidence="recomputed",
    )
    sheet.recompute(
        sheet.cells("text", "mean", site),
        lambda p: fitted_mean(p, site),
        "The mean that both gamma fits of Table 1 imply.",
        evidence="recomputed",
        erratum=TWO_SAMPLES,
    )


def widest_gap(p: Reader, site: str, first: str, second: str) -> tuple[float, float]:
    """The speed, to 0.1 km/h, and the rank at which two fits both have their published KS distance.

    The rank may end in a half, as the mean rank of equal speeds does.
    """
    speeds = (
        np.arange(10 * p("text", "minimum", site), 10 * p("text", "maximum", site)).round() / 10
    )
    reached = np.array(
        [
            printed_cdf(p, law, site, speeds) + p("table_2", law, f"{site} KS")
            for law in (first, second)
        ]
    )
    ranks = np.round(2 * (reached[0] * (MONTHS + 0.2) + 0.4)) / 2
    best = np.abs(reached - position(ranks, MONTHS)).max(axis=0).argmin()
    return speeds[best], ranks[best]


def _shared_gap(sheet: Sheet, site: str) -> None:
    first, second, *others = SHARE_A_GAP[site]
    sheet.calibrated(
        sheet.cells("table_2", [first, second], f"{site} KS"),
        "Used to find the speed and rank at which the gap is widest.",
    )

    def distances(p: Reader) -> list[Array]:
        speed, rank = widest_gap(p, site, first, second)
        return [position(rank, MONTHS) - printed_cdf(p, law, site, speed) for law in others]

    speed, rank = widest_gap(sheet.value, site, first, second)
    sheet.recompute(
        sheet.cells("table_2", others, f"{site} KS"),
        distances,
        f"Table 1's fit at {speed:g} km/h, which has rank {rank:g} of {MONTHS} by the distances of "
        f"{first} and {second}. Which fits share that point was found by trial.",
        evidence="recomputed",
    )


def _held_out(sheet: Sheet, site: str) -> None:
    series = reconstructed.load(site.lower(), held_out=True).T.to_numpy()
    sheet.needs_record(
        sheet.cells("text", "SD", site),
        f"It describes 401 months, and Table 1 tells nothing of five of them. The other {MONTHS} "
        f"have an SD of about {series.std(axis=1, ddof=1).mean():.2f}.",
    )
    # The published extremes show that the record was kept in knots, so it has many equal speeds.
    rounded = np.maximum(KNOT * np.round(series / KNOT), series.min())
    note = f"{FROM_SERIES} Table 1's fit against them in whole knots, with mean ranks."
    for model in models.LAWS:
        for name, values in measures(printed_cdf(sheet.value, model, site, rounded)).items():
            if (cell := ("table_2", model, f"{site} {name}")) not in sheet.entries:
                origin = 1 if name == "R2" else 0
                sheet.predict([cell], values, note, others="column", origin=origin)
