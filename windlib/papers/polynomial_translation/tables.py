"""The layout of the translation notebook's tables. Speeds are in m/s."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from windlib.papers.polynomial_translation import printed
from windlib.papers.polynomial_translation.score_names import ERROR
from windlib.papers.scores import LOSS, PERIOD, Scores
from windlib.translation import Cubic, Simulation, curve_error
from windlib.translation.cubic import SHEET_POWERS
from windlib.translation.moments import MOMENTS

Frames = Mapping[str, pd.DataFrame]
Runs = Mapping[tuple[str, str], Simulation]  # by site and distribution
Maxima = Mapping[str, pd.Series]
CORPUS_DIGITS = {PERIOD: 0, LOSS: 2}
_ROUNDING = 0.00005  # of each number on the sheet


def correlation_summary(moments: Frames, *, with_printed: bool) -> pd.DataFrame:
    """Table 1: each pair of moments' correlation over the years, summed up over the stations."""
    pairs = list(combinations(MOMENTS, 2))
    rows = [{f"{a}-{b}": years[a].corr(years[b]) for a, b in pairs} for years in moments.values()]
    table = pd.DataFrame(rows).agg(["mean", "std"]).set_axis(["mean", "standard deviation"])
    if with_printed:
        japan = printed.table("table_1").rename(index="{}, Japan (printed)".format)
        table = pd.concat([table, japan])
    return table.rename_axis("over the stations")


def parameter_table(sites: Frames) -> pd.DataFrame:
    """Table 3: the eight moment parameters, a row a site."""
    columns = [f"{row}({moment})" for row in ("E", "sd") for moment in MOMENTS]
    rows = [parameters.to_numpy().ravel() for parameters in sites.values()]
    return pd.DataFrame(rows, pd.Index(sites, name="site"), columns)


def sheet_trials(
    cases: Mapping[str, tuple[float, float]], cubics: Mapping[tuple[str, str], Cubic]
) -> pd.DataFrame:
    """Each case's skewness and kurtosis, its cubic by each solver, and the moments returned."""
    rows = {}
    for (case, solver), cubic in cubics.items():
        skewness, kurtosis = cases[case]
        terms = sum(skewness**i * kurtosis**j for i, j in SHEET_POWERS)
        reach = np.nan if solver == "exact" else _ROUNDING * terms
        rows[f"{case}, {solver}"] = [*cubic, reach, *cubic.moments(), skewness, kurtosis]
    columns = ["b", "c", "d", "rounding can move each by", *MOMENTS[1:]]
    columns += ["given skewness", "given kurtosis"]
    return pd.DataFrame(list(rows.values()), pd.Index(rows, name="case"), columns, dtype=float)


def simulation_table(
    runs: Runs, counts: Mapping[str, int], periods: Sequence[float], maxima: Maxima
) -> pd.DataFrame:
    """Return levels, equation 9 where there are observed maxima, and each open case's years."""
    rows = []
    for (name, law), run in runs.items():
        row: dict[str, Any] = {"site": name, "law": law, "values a year": counts[name]}
        row |= {f"{period:g} years": float(run.return_level(period)) for period in periods}
        if name in maxima:
            row["largest recorded"] = maxima[name].max()
            row["error (%)"] = curve_error(run.median_curve, maxima[name])
        row |= {case.replace("_", " "): count for case, count in run.counts.items()}
        rows.append(row)
    return pd.DataFrame(rows).set_index("site")


def side_by_side(by_sheet: Runs, exact: Runs, period: float, maxima: Maxima) -> pd.DataFrame:
    """One return level by the paper's method and by the exact cubic, and the error of each."""
    rows = []
    for name, law in exact:
        runs = {"paper's method": by_sheet[name, law], "exact cubic": exact[name, law]}
        row: dict[str, Any] = {"site": name, "law": law}
        row |= {method: float(run.return_level(period)) for method, run in runs.items()}
        row["difference (%)"] = 100 * (row["paper's method"] / row["exact cubic"] - 1)
        if name in maxima:
            for method, run in runs.items():
                row[f"error (%), {method}"] = curve_error(run.median_curve, maxima[name])
        rows.append(row)
    return pd.DataFrame(rows).set_index("site")


def trial_row(
    moments: pd.DataFrame,
    count: int,
    curve: pd.Series,
    maxima: pd.Series,
    error: float,
    by_chance: Sequence[float],
) -> dict[str, float]:
    """A station's row: its curve's `error` against its maxima, and against simulated records."""
    return {
        "values a year": count,
        "skewness-kurtosis": moments["skewness"].corr(moments["kurtosis"]),
        "error (%)": error,
        "error by chance (%)": float(np.median(by_chance)),
        "bias of the median (%)": 100 * (curve.median() / maxima.median() - 1),
    }


def by_row(rows: Mapping[str, Mapping[str, Any]], heading: str) -> pd.DataFrame:
    """A table from {row: {column: value}}."""
    return pd.DataFrame.from_dict(dict(rows), orient="index").rename_axis(heading)


def corpus_table(scores: Scores) -> pd.DataFrame:
    """The stored scores of each model, for each kind and length of record."""
    groups = scores.by_group(ERROR).columns
    blocks = {group: scores.table(group)[[ERROR, PERIOD, LOSS]] for group in groups}
    return pd.concat(blocks, names=["record"]).reset_index("model")


def summary(levels: pd.DataFrame) -> dict[str, object]:
    """The first row of `simulation_table`, for a batch's summary."""
    row = levels.reset_index().to_dict("records")[0]
    speeds = [key for key in row if key.endswith((" years", "recorded"))]
    return {f"{key} (m/s)" if key in speeds else key: value for key, value in row.items()}
