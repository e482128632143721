"""Vivekanandan's numbers: Lieblein's constants, four fitted curves, and IS 875."""

from functools import partial

import numpy as np

from windlib import is875, lieblein
from windlib.core.distributions import Array
from windlib.goodness import ks_critical
from windlib.papers import reconstructed
from windlib.papers.curves import levels, through
from windlib.papers.kanyakumari_estimators import from_series
from windlib.papers.kanyakumari_estimators.models import (
    ANCHORS,
    MODELS,
    PERIODS,
    WEIBULL,
    WEIBULL_ANCHORS,
)
from windlib.papers.ledger import Erratum, Reader, Sheet

SETTINGS = ["years", "gust factor", "basic speed (m/s)", "A", "B", "k2", "k3"]
LONG = (50, 100, 200, 500, 1000)  # the periods of Table 6
NOT_WEIBULL = Erratum(
    "The Weibull column is not the distribution described",
    "No Weibull curve of two or three parameters meets this column's rounding. A bounded GEV does.",
)


def account(sheet: Sheet) -> None:
    sheet.calibrated(sheet.cells("text", SETTINGS), "A setting of the study.")
    sheet.calibrated(
        from_series.FITTED,
        "Used to back out this column's parameters, and to solve for the held-out series.",
    )
    sheet.calibrated(
        sheet.cells("table_3", WEIBULL_ANCHORS, WEIBULL), "Used to back out this column's curve."
    )
    _lieblein_constants(sheet)
    _return_levels(sheet)
    _tests(sheet)
    _design_speeds(sheet)


def _lieblein_constants(sheet: Sheet) -> None:
    note = "Generalised least squares on the Gumbel order statistics, by quadrature."
    sizes = range(2, 7)
    weights = np.hstack([lieblein.weights(n) for n in sizes])
    sheet.recompute(sheet.cells("table_1"), lambda p: weights, note, evidence="recomputed")
    variances = [lieblein.variance_coefficients(n) for n in sizes]
    sheet.recompute(sheet.cells("table_2"), lambda p: variances, note, evidence="recomputed")


def _params(p: Reader, model: str) -> dict[str, float]:
    ends = (PERIODS[0], PERIODS[-1])
    return through(MODELS[model][0], ends, [p("table_3", period, model) for period in ends])


def _levels(model: str, periods: list[int], p: Reader) -> Array:
    return levels(MODELS[model][0], _params(p, model), periods)


def _errors(model: str, p: Reader) -> Array:
    years = int(p("text", "years", "value"))
    return from_series.standard_errors(model, _params(p, model), years)


def _return_levels(sheet: Sheet) -> None:
    for model, anchors in (ANCHORS | {WEIBULL: WEIBULL_ANCHORS}).items():
        rest = [period for period in PERIODS if period not in anchors]
        sheet.recompute(
            sheet.cells("table_3", rest, model),
            partial(_levels, model, rest),
            "The stated distribution through this column's 2- and 1000-year cells.",
            evidence="same_curve",
            erratum=NOT_WEIBULL if model == WEIBULL else None,
        )
    formulas = {
        "Gumbel MLS": "The paper's formula",
        "Gumbel OSA": "The paper's formula for seven groups of 5 and one of 4",
        "Frechet OSA": "W (exp(s) - 1), where s is the Lieblein error of ln W,",
    }
    for model, formula in formulas.items():
        sheet.recompute(
            sheet.cells("table_3", None, f"{model} SE"),
            partial(_errors, model),
            f"{formula} with the scale behind the column of speeds.",
            evidence="recomputed",
        )
    sheet.needs_record(
        sheet.cells("table_3", None, f"{WEIBULL} SE"),
        "The paper gives no formula, and its Weibull column is not the fit that it describes.",
    )


def _tests(sheet: Sheet) -> None:
    series = reconstructed.load(from_series.SERIES, held_out=True).T.to_numpy()
    value = from_series.calculator(sheet.printed, series)
    note = (
        f"Mean over 20 series ({reconstructed.BASIS}) that were not fitted to this cell. "
        "For Weibull, against the bounded GEV through Table 3's column."
    )
    notes = {"table_4": f"{note} With the absolute value that equation 1 lacks.", "table_5": note}
    for item, words in notes.items():
        cells = sheet.cells(item)
        sheet.predict(cells, np.column_stack([value(cell) for cell in cells]), words, others="row")
    sheet.recompute(
        sheet.cells("text", "KS critical value"),
        lambda p: ks_critical(p("text", "years", "value")),
        "1.36 / sqrt(N).",
        evidence="recomputed",
    )


def _design_speeds(sheet: Sheet) -> None:
    columns = ["Gumbel MLS", "Gumbel MLS SE"]

    def by_standard(p: Reader) -> Array:
        zone, k2, k3 = (p("text", row, "value") for row in ("basic speed (m/s)", "k2", "k3"))
        return is875.design_speed(zone, LONG, k2=k2, k3=k3)

    def in_metres(p: Reader) -> list[list[float]]:
        return [[p("table_3", period, column) / 3.6 for column in columns] for period in LONG]

    def shortfalls(p: Reader) -> list[float]:
        return [100 - 100 * p("table_6", t, "Gumbel MLS") / p("table_6", t, "IS 875") for t in LONG]

    def recommended(p: Reader) -> list[float]:
        return [sum(p(item, 1000, column) for column in columns) for item in ("table_6", "table_3")]

    cells = sheet.cells("table_6", None, "IS 875")
    sheet.recompute(cells, by_standard, "Equations 3 and 4.", evidence="recomputed")
    cells = sheet.cells("table_6", None, columns)
    sheet.recompute(cells, in_metres, "Table 3 in m/s.", evidence="restated")
    cells = sheet.cells("text", "below IS 875 (%)")
    sheet.recompute(cells, shortfalls, "From Table 6.", evidence="restated")
    note = "The 1000-year speed plus one standard error, which is not the upper 95% limit."
    sheet.recompute(sheet.cells("text", "design speed"), recommended, note, evidence="restated")
