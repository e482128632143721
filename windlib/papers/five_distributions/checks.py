"""Vivekanandan, Jagtap and Srishailam's numbers: fifteen fits at two sites, ranked."""

from collections.abc import Mapping
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from windlib import is875
from windlib.core.distributions import LAWS, Array
from windlib.core.estimators.lmoments import from_lmoments
from windlib.core.estimators.moments import from_moments
from windlib.goodness import ks_critical
from windlib.papers import reconstructed
from windlib.papers.curves import levels, through
from windlib.papers.five_distributions import from_series
from windlib.papers.five_distributions.models import (
    ANCHORS,
    CHOSEN,
    MODELS,
    MOMENTS,
    NAME,
    PERIODS,
    SITES,
)
from windlib.papers.ledger import Erratum, Reader, Sheet
from windlib.papers.printed import Cell, read_printed

SETTINGS = [
    *("years", "missing years", "maximum (km/h)"),
    *("basic speed (m/s)", "A", "B", "gust factor", "km/h to m/s"),
]
FROM_SERIES = f"Mean over 20 series ({reconstructed.BASIS}) that were not fitted to this cell."

_NO_FIT = partial(Erratum, "Four likelihood columns are not likelihood fits")
_EXCHANGED = Erratum(
    "Two of Delhi's D-indices are exchanged",
    "The L-moment GEV and Pareto values stand in each other's rows: Delhi's six highest values are "
    "all 85 km/h, so the paper's own Table 3 settles both.",
)
_COLUMN_ERRATA = {
    ("Delhi", "EXP MLM"): _NO_FIT(
        "An exponential curve rises by the same amount each time T doubles; this column rises by "
        "11.2, 5.0, 12.6 and 11.9 km/h."
    ),
    ("Delhi", "GEV MLM"): _NO_FIT(
        "The column falls from 96.0 to 95.7 km/h at its end, which no quantile function does."
    ),
    ("Kanyakumari", "EXP MLM"): _NO_FIT(
        "A likelihood fit of the exponential distribution keeps the sample's mean, 42.2 km/h. "
        "This column's curve has the mean 46.6."
    ),
    ("Kanyakumari", "GP MLM"): _NO_FIT(
        "The other eight cells lie on one Pareto curve and this one does not. The text's second "
        "conclusion relies on it, so our copy is not at fault."
    ),
}
_D_INDEX_ERRATA = {
    "GEV LMO": _EXCHANGED,
    "GP LMO": _EXCHANGED,
    "EXP MLM": _NO_FIT("Table 3's own column lies far nearer to 85 km/h than this."),
}
_OFF_LATTICE = (
    "Of the 270 speeds in Tables 3 and 4, only this one is no multiple of 0.1 m/s. Its column's "
    "curve gives 79.9 or 80.2."
)


def account(sheet: Sheet) -> None:
    sheet.calibrated(sheet.cells("text", SETTINGS), "A setting of the study.")
    for site in SITES:
        sheet.calibrated(
            from_series.fitted_cells(site),
            "Used to back out parameters, and to solve for the held-out series.",
        )
        _return_levels(sheet, site)
        _tests(sheet, site)
        _design_speeds(sheet, site)
    sheet.recompute(
        sheet.cells("text", "KS critical value"),
        lambda p: ks_critical(p("text", "years", "Delhi")),
        "1.36 / sqrt(N).",
        evidence="recomputed",
    )


def held_out_series(site: str) -> Array:
    """A row for each held-out series, with any missing years set to its maximum."""
    series = reconstructed.load(SITES[site].series, held_out=True)
    return series.fillna(series.max()).T.to_numpy()


def _lmoments(p: Reader, site: str, three: bool) -> tuple[float, float, float]:
    """l1 is the mean. The EV1 and GEV 1000-year cells then give l2 and t3."""
    l1, item = p("table_2", site, "mean"), SITES[site].table

    def level(law: str, *lmoments: float) -> float:
        return float(levels(law, from_lmoments(law, *lmoments), 1000))

    l2 = (p(item, 1000, "EV1 LMO") - l1) / level("gumbel", 0, 1)
    if not three:
        return l1, l2, np.nan
    target = p(item, 1000, "GEV LMO")
    return l1, l2, brentq(lambda t3: level("gev", l1, l2, t3) - target, -0.6, 0.8)


def _anchors(site: str, model: str) -> tuple[int, ...]:
    """The return periods at which a column is an input."""
    if (site, model) == ("Kanyakumari", "EXP MLM"):
        return (1000,)  # and the mean, which such a fit must keep
    return (ANCHORS | SITES[site].curves).get(model, ())


def _params(p: Reader, site: str, model: str) -> dict:
    """A model's parameters from printed numbers alone."""
    law, method = MODELS[model]
    if method == "lmoments":
        return from_lmoments(law, *_lmoments(p, site, len(LAWS[law].parameters) == 3))
    if method != "mle":
        return from_moments(law, *(p("table_2", site, name) for name in MOMENTS[:3]))
    anchors = _anchors(site, model)
    speeds = [p(SITES[site].table, period, model) for period in anchors]
    if len(anchors) == 1:  # an exponential distribution's mean is its return level at T = e
        return through(law, (np.e, *anchors), [p("table_2", site, "mean"), *speeds])
    return through(law, anchors, speeds)


def _levels(site: str, model: str, periods: ArrayLike, p: Reader) -> Array:
    return levels(MODELS[model][0], _params(p, site, model), periods)


def _return_levels(sheet: Sheet, site: str) -> None:
    item = SITES[site].table
    for model in SITES[site].curves:
        cells = sheet.cells(item, _anchors(site, model), model)
        sheet.calibrated(cells, "Used to back out this column's curve.")
    notes = {
        "adjusted_moments": "From the moments in Table 2.",
        "lmoments": "From the L-moments that the mean and the EV1 and GEV 1000-year cells imply.",
        "mle": "The curve through this column's calibrated cells: it checks the form, not the fit.",
    }
    value = from_series.calculator(sheet.printed, site, held_out_series(site))
    for model, (_, method) in MODELS.items():
        anchors = _anchors(site, model)
        rest = [period for period in PERIODS if period not in anchors]
        cells = sheet.cells(item, rest, model)
        if method == "mle" and not anchors:
            speeds = np.column_stack([value(cell) for cell in cells])
            sheet.predict(cells, speeds, FROM_SERIES, others="row")
            continue
        sheet.recompute(
            cells,
            partial(_levels, site, model, rest),
            notes[method],
            evidence="same_curve" if anchors else "recomputed",
            erratum=_COLUMN_ERRATA.get((site, model)),
            transcription=_OFF_LATTICE if (site, model) == ("Kanyakumari", "GP LMO") else None,
        )


def _delhi_d_index(model: str, p: Reader) -> float:
    periods = (p("text", "years", "Delhi") + 1) / np.arange(1, 7)
    misses = _levels("Delhi", model, periods, p) - p("text", "maximum (km/h)", "Delhi")
    return float(np.abs(misses).sum() / p("table_2", "Delhi", "mean"))


def published_parameters(site: str, model: str) -> dict[str, float]:
    """A model's parameters in km/h, as they follow from the paper's numbers alone."""
    return _params(Sheet(read_printed(NAME)).value, site, model)


def greatest_ks(site: str, model: str) -> float:
    """The most that the KS distance of a fit by moments or L-moments can be, with a true CDF.

    It is the chosen model's distance plus the widest gap between the two curves, with each number
    behind them at the worse end of its rounding.
    """
    printed = read_printed(NAME)
    inputs = [("table_2", site, name) for name in MOMENTS[:3]]
    inputs += [(SITES[site].table, "1000", name) for name in ("EV1 LMO", CHOSEN)]
    ends = [printed[cell].centre + np.array([-1, 1]) * printed[cell].rounding for cell in inputs]

    def widest_gap(values: Mapping[Cell, float]) -> float:
        def read(item: str, row: object, column: object) -> float:
            return values[item, str(row), str(column)]

        curves = {name: _params(read, site, name) for name in (model, CHOSEN)}
        corner = curves[model].get("loc", 0)  # at a lower bound the gap peaks sharply
        speeds = np.append(np.linspace(0, 200, 2001), corner)
        one, other = (LAWS[MODELS[name][0]].cdf(speeds, **curves[name]) for name in curves)
        return float(np.abs(one - other).max())

    chosen = printed["table_5", CHOSEN, site]
    gaps = [widest_gap(dict(zip(inputs, each, strict=True))) for each in product(*ends)]
    return chosen.value + chosen.rounding + max(gaps)


def _impossible_ks(sheet: Sheet, site: str, model: str) -> Erratum | None:
    distance = sheet.value("table_5", model, site)
    is_suspect = distance > sheet.value("text", "KS critical value", "value")
    if MODELS[model][1] == "mle" or not is_suspect:
        return None
    most = greatest_ks(site, model)
    if distance <= most:
        return None
    return Erratum(
        "Two of Kanyakumari's Pareto KS values cannot come from a true CDF",
        f"This curve lies so near the L-moment GEV's that its distance is at most {most:.2f}, "
        "unless its formula is used below its lower bound.",
    )


def _tests(sheet: Sheet, site: str) -> None:
    value = from_series.calculator(sheet.printed, site, held_out_series(site))

    def predict(item: str, model: str, note: str = "", erratum: Erratum | None = None) -> None:
        cell = (item, model, site)
        if from_series.uses_printed_curve(site, cell):
            note += " Against the curve through the paper's column."
        sheet.predict([cell], value(cell), FROM_SERIES + note, others="column", erratum=erratum)

    for model in MODELS:
        absolute = " With the absolute value that equation 1 lacks."
        predict("table_5", model, absolute, _impossible_ks(sheet, site, model))
        if site == "Delhi":
            sheet.recompute(
                sheet.cells("table_6", model, site),
                partial(_delhi_d_index, model),
                "The curve behind Table 3 against the six highest values, all imputed at 85 km/h.",
                evidence="recomputed",
                erratum=_D_INDEX_ERRATA.get(model),
            )
        else:
            predict("table_6", model)
    sheet.recompute(
        sheet.cells("table_6", None, f"{site} rank"),
        lambda p: np.argsort(np.argsort([p("table_6", model, site) for model in MODELS])) + 1,
        "The order of the published D-indices.",
        evidence="restated",
    )


def _design_speeds(sheet: Sheet, site: str) -> None:
    def to_gust(p: Reader) -> float:
        return p("text", "gust factor", "value") * p("text", "km/h to m/s", "value")

    def basic(p: Reader) -> float:
        return p("text", "basic speed (m/s)", site)

    def by_gev(p: Reader) -> Array:
        hourly = [p(SITES[site].table, period, CHOSEN) for period in PERIODS]
        return np.outer(hourly, [to_gust(p), 1])

    def by_standard(p: Reader) -> Array:
        k1 = is875.risk_factor(basic(p), PERIODS).round(2)
        return basic(p) * k1 * is875.terrain_factor(1)

    def off_basic(p: Reader) -> list[float]:
        gusts = [p("table_7", 50, f"{site} {source} 3-s") for source in ("GEV", "IS 875")]
        return [100 * abs(gust / basic(p) - 1) for gust in gusts]

    def recommended(p: Reader) -> list[float]:
        return [p("table_7", 1000, f"{site} {column}") for column in ("GEV hourly", "IS 875 3-s")]

    restate = partial(sheet.recompute, evidence="restated")
    cells = sheet.cells("table_7", None, [f"{site} GEV 3-s", f"{site} GEV hourly"])
    restate(cells, by_gev, "The L-moment GEV column again, and equation 5.")
    cells = sheet.cells("table_7", None, f"{site} IS 875 3-s")
    note = "Equations 3 and 4 with k2 = 1.05, and k1 rounded to two decimals."
    sheet.recompute(cells, by_standard, note, evidence="recomputed")
    cells = sheet.cells("table_7", None, f"{site} IS 875 hourly")
    restate(cells, lambda p: by_standard(p) / to_gust(p), "The same speeds, by equation 5.")
    cells = sheet.cells("text", ["GEV off basic speed (%)", "IS 875 off basic speed (%)"], site)
    restate(cells, off_basic, "From Table 7's 50-year row.")
    rows = ["design speed by GEV (km/h)", "design speed by IS 875 (m/s)"]
    restate(sheet.cells("text", rows, site), recommended, "Table 7's 1000-year row again.")
