"""The paper's sites and distributions, and how its Table 1 names their parameters."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from windlib.core import distributions as laws
from windlib.papers.ledger import Reader
from windlib.papers.printed import Cell

SITES = ("Dhaka", "Sylhet")
MONTHS = 396  # the 33 whole years: no other count suits both gamma fits' means (see errata.md)
POSITIONS = "cunnane"
MEASURES = ("KS", "R2", "chi-square", "RMSE")

#: The six distributions of Tables 1 and 2, each fitted by likelihood
LAWS = {
    "W": "weibull",
    "LN": "lognormal",
    "G": "gamma",
    "GEV": "gev",
    "3-P G": "gamma3",
    "3-P LN": "lognormal3",
}

_LOGARITHMIC = {"mean of log": "scale", "SD of log": "shape"}
#: For each distribution, its rows of Table 1 (after the model's name), and our parameter in each
ROWS = {
    "weibull": {"shape": "shape", "scale": "scale"},
    "lognormal": _LOGARITHMIC,
    "gamma": {"shape": "shape", "scale": "scale"},
    "gev": {"shape": "shape", "scale": "scale", "location": "loc"},
    "gamma3": {"shape": "shape", "scale": "scale", "threshold": "loc"},
    "lognormal3": {**_LOGARITHMIC, "threshold": "loc"},
    "gengamma": {"shape": "shape", "scale": "scale", "power": "power"},
}


def parameter_cells(model: str, site: str) -> list[Cell]:
    return [("table_1", f"{model} {row}", site) for row in ROWS[LAWS[model]]]


def as_params(law: str, column: Iterable[float]) -> dict[str, float]:
    """A distribution's parameters, from its numbers in the order of Table 1."""
    rows = ROWS[law]
    return {
        rows[row]: np.exp(value) if row == "mean of log" else value
        for row, value in zip(rows, column, strict=True)
    }


def as_rows(law: str, params: Mapping[str, float]) -> dict[str, float]:
    """A distribution's parameters as Table 1 gives them. One that is not in it keeps our names."""
    rows = ROWS.get(law, {name: name for name in params})
    return {
        row: np.log(params[name]) if row == "mean of log" else params[name]
        for row, name in rows.items()
    }


def printed_params(p: Reader, model: str, site: str) -> dict[str, float]:
    """A distribution's parameters in Table 1, whose cells `p` reads."""
    return as_params(LAWS[model], [p(*cell) for cell in parameter_cells(model, site)])


def printed_cdf(p: Reader, model: str, site: str, speeds: ArrayLike) -> laws.Array:
    return laws.LAWS[LAWS[model]].cdf(speeds, **printed_params(p, model, site))
