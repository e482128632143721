"""The stored series for the papers' own sites. They are reconstructed, and no basis for design.

Each site has two sets of twenty. The notebooks run on the first, which is solved on every printed
number that is no erratum, and so can check none. The ledger predicts from the held-out set, which
is solved on the `calibrated` numbers alone. `python -m tools.reconstruct` makes both.
"""

from pathlib import Path

import pandas as pd

from windlib._utils.catalogue import DATA

BASIS = "reconstructed, not observed"


def path(name: str, held_out: bool = False) -> Path:
    folder = DATA / "reconstructed"
    return (folder / "held_out" if held_out else folder) / f"{name}.csv"


def load(name: str, held_out: bool = False) -> pd.DataFrame:
    """A site's series in km/h: columns 1 to 20, indexed by year or month. Missing years are NaN.

    Column 1 is the notebooks' default.
    """
    table = pd.read_csv(path(name, held_out), skiprows=1, encoding="utf-8")
    index = pd.Index(table.pop("year"))
    if "month" in table:
        index = pd.PeriodIndex.from_ordinals(12 * (index - 1970) + table.pop("month") - 1, freq="M")
    return table.set_axis(index).set_axis(range(1, table.shape[1] + 1), axis="columns")


def save(name: str, table: pd.DataFrame, held_out: bool = False) -> None:
    """Store a table that is shaped as `load` returns it."""
    if isinstance(table.index, pd.PeriodIndex):
        dates = {"year": table.index.year, "month": table.index.month}
    else:
        dates = {"year": table.index}
    speeds = {f"series {number} (km/h)": table[number].to_numpy() for number in table}
    title = f'"# {name}: {BASIS}. No basis for design; the dates are labels only."'
    text = pd.DataFrame(dates | speeds).to_csv(index=False, lineterminator="\n")
    path(name, held_out).write_text(f"{title}\n{text}", encoding="utf-8", newline="\n")
