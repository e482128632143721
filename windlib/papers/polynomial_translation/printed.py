"""The paper's published numbers, in the shapes that `windlib.translation` takes."""

import numpy as np
import pandas as pd

from windlib.papers.printed import read_printed
from windlib.translation.cubic import SHEET_POWERS
from windlib.translation.moments import MOMENTS

SHEET_COLUMNS = [f"{letter} {half}" for letter in "bcd" for half in ("low", "high")]


def table(item: str) -> pd.DataFrame:
    """One of the paper's tables, such as "table_1", or the numbers in its "text"."""
    rows: dict[str, dict[str, float]] = {}
    for (its_item, row, column), number in read_printed("polynomial_translation").items():
        if its_item == item:
            rows.setdefault(row, {})[column] = number.value
    return pd.DataFrame.from_dict(rows, orient="index").loc[list(rows)]


def sheet() -> pd.DataFrame:
    """Table 2, indexed by j and the term that each row multiplies."""
    powers = ("", "{}", "{}²", "{}³")
    terms = [powers[i].format("β₃") + powers[j].format("β₄") or "1" for i, j in SHEET_POWERS]
    labels = [f"{j}: {term}" for j, term in enumerate(terms, start=1)]
    return table("table_2")[SHEET_COLUMNS].set_axis(pd.Index(labels, name="term"))


def sites() -> dict[str, pd.DataFrame]:
    """The moment parameters of the four sites of Table 3."""
    return {
        name: pd.DataFrame(row.to_numpy().reshape(2, 4), ["E", "sd"], MOMENTS)
        for name, row in table("table_3").iterrows()
    }


def cases(*, with_sites: bool) -> dict[str, tuple[float, float]]:
    """Pairs of skewness and kurtosis in the paper, with or without two of its sites'."""
    text = table("text")
    pairs = {
        "Figure 6": tuple(text.loc["testing flow", MOMENTS[2:]]),
        "break points": tuple(text.loc[["equation 7", "equation 8"], "break point"]),
    }
    if not with_sites:
        return pairs
    tokyo = tuple(text.loc["Tokyo 2002", MOMENTS[2:]])
    aikawa = tuple(sites()["Aikawa"].loc["E", MOMENTS[2:]])
    return {"Tokyo 2002": tokyo, **pairs, "Aikawa": aikawa}


def one_at_a_time() -> pd.DataFrame:
    """The given moments of Figure 6, indexed first by the one that varies.

    Only the mean's range is published. Where it is fixed, it is the mean of Table 3's four sites.
    """
    flow = table("text").loc["testing flow"]
    fixed = {"mean": table("table_3")["E(mean)"].mean(), **flow[MOMENTS[1:]]}
    ranges = {
        "mean": (flow["least mean"], flow["greatest mean"]),
        "std": (0.5, 5),
        "skewness": (0, 2),
        "kurtosis": (1, 16),
    }
    sets = {name: fixed | {name: np.linspace(*ends, 11)} for name, ends in ranges.items()}
    return pd.concat({name: pd.DataFrame(given) for name, given in sets.items()})
