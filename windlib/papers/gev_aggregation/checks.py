"""Bera, Nagrale, Paul and Datta publish their result, but nothing from which it would follow."""

from windlib.papers.ledger import Sheet


def account(sheet: Sheet) -> None:
    sheet.calibrated(sheet.cells("text", "record"), "A setting of the study.")
    sheet.needs_record(
        sheet.cells("text", ["average model", "stations 1 and 3 enclose the rest"]),
        "Needs the four stations' maxima or their fitted parameters; the paper gives neither.",
    )
