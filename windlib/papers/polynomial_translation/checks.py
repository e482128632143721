"""Lo, Kanda and Wada: the sheet can be tried against mathematics; the rest needs their records."""

from itertools import product

import numpy as np

from windlib.papers.ledger import Reader, Sheet
from windlib.papers.polynomial_translation.printed import SHEET_COLUMNS
from windlib.translation import exact_cubic, has_cubic, sheet_cubic
from windlib.translation.cubic import SHEET_POWERS


def account(sheet: Sheet) -> None:
    japan = "Needs the 10-minute records of the Japanese sites."
    sheet.needs_record(sheet.cells("table_1") + sheet.cells("text", "Tokyo 2002"), japan)
    sheet.needs_record(sheet.cells("text", columns="error (%)"), japan)

    settings = sheet.cells("text", "record", ["sites", "first year", "last year"])
    settings += sheet.cells("text", "record", "averaging minutes")
    settings += sheet.cells("text", ["testing flow", "sheet", "simulation"])
    sheet.calibrated(settings, "A setting of the study.")
    sheet.calibrated(
        sheet.cells("text", ["equation 7", "equation 8"]),
        "An input: the authors read it from their sites' moments.",
    )
    sheet.calibrated(sheet.cells("table_3"), "An input to the simulation of Figure 12.")
    sheet.recompute(
        sheet.cells("text", "record", "values a year"),
        lambda p: 365 * 24 * 60 / p("text", "record", "averaging minutes"),
        "The 10-minute periods in 365 days.",
        evidence="restated",
    )
    _table_2(sheet)
    _range_of_the_sheet(sheet)


def _table_2(sheet: Sheet) -> None:
    normal = sheet.cells("table_2", 1, SHEET_COLUMNS[::2])
    sheet.recompute(
        normal,
        lambda p: np.round(exact_cubic(0, 0), 10) + 0.0,  # adding zero turns -0.0 into 0.0
        "Equations 2-5 for a normal distribution.",
        evidence="recomputed",
    )
    sheet.calibrated(
        [cell for cell in sheet.cells("table_2", columns=SHEET_COLUMNS) if cell not in normal],
        "An input to equation 6. The sheet returns the given moments if read at negative skewness.",
    )
    (lacking,) = set(product(range(4), repeat=2)) - {*SHEET_POWERS[:13], *SHEET_POWERS[14:]}
    sheet.recompute(
        sheet.cells("table_2", 14, "power of skewness"),
        lambda p: lacking[0],
        "The one product of powers up to 3 that the other 15 terms lack.",
        evidence="recomputed",
        transcription="Term 14 repeats term 16. Read as skewness^2 x kurtosis^3, the sheet works.",
    )


def _range_of_the_sheet(sheet: Sheet) -> None:
    """Raise the skewness from its fixed value in Figure 6, until the sheet fails."""
    skewness = sheet.value("text", "testing flow", "skewness") + 0.005 * np.arange(200)
    kurtosis = sheet.value("text", "testing flow", "kurtosis")
    exists = has_cubic(skewness, kurtosis)

    def first_failure(p: Reader) -> float:
        table = [[p("table_2", j, column) for column in SHEET_COLUMNS] for j in range(1, 17)]
        cubic = sheet_cubic(skewness, kurtosis, table, mirrored=True)
        _, its_skewness, its_kurtosis = cubic.moments()
        error = np.maximum(abs(its_skewness / skewness - 1), abs(its_kurtosis / kurtosis - 1))
        passes = exists & (error <= 0.2)
        return skewness[passes.argmin()]

    sheet.recompute(
        sheet.cells("text", "sheet holds up to", "skewness"),
        first_failure,
        "The skewness at which Figure 6's test first fails: no cubic exists, or Table 2, read at "
        "negative skewness, returns a moment that is 20% off.",
        evidence="recomputed",
    )
    sheet.needs_record(
        sheet.cells("text", "sheet holds up to", "kurtosis"),
        "Needs the sheet's unrounded weights. With four decimals it fails at 5.5, but weights "
        "that round to the same table pass up to 12.",
    )
