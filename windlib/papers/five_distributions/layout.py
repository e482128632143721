"""The paper's tables and figures, laid out from what the notebook has computed."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from windlib import is875, plots
from windlib.core.distributions import Array
from windlib.core.estimators.moments import sample_moments
from windlib.fitting import Fit
from windlib.papers.five_distributions.models import CHOSEN, LAWS, MODELS, MOMENTS, NAME
from windlib.papers.ledger import paper_sheet
from windlib.runs.tables import by_period
from windlib.units import GUST_FACTOR

TO_METRES = 0.278  # the paper's m/s in a km/h
_PANELS = {"MoM": "By moments", "MLM": "By likelihood", "LMO": "By L-moments"}


def labels(place: int) -> tuple[int | str, int | str]:
    """Of a site's table and figure: the paper's numbers for the first two."""
    return (3 + place, 1 + place) if place < 2 else (f"levels_{place + 1}",) * 2


def added(names: Iterable[str]) -> list[str]:
    """Those models that are not among the paper's fifteen."""
    return [name for name in names if name not in MODELS]


def law_table() -> pd.DataFrame:
    """Table 1, with the distributions that the paper's results follow."""
    rows = {
        "EXP": ("1 - exp(-z)", "loc + scale ln T"),
        "EV1": ("exp(-exp(-z))", "loc + scale y"),
        "EV2": ("exp(-(w / scale)^-shape)", "scale exp(y / shape)"),
        "GEV": ("exp(-(1 + shape z)^(-1 / shape))", "loc + scale (exp(shape y) - 1) / shape"),
        "GP": ("1 - (1 + shape z)^(-1 / shape)", "loc + scale (T^shape - 1) / shape"),
    }
    columns = ["F(w), z = (w - loc) / scale", "T-year speed, y = -ln(-ln(1 - 1/T))"]
    return pd.DataFrame(rows, columns).T.rename_axis("law")


def moment_table(samples: Mapping[str, pd.Series]) -> pd.DataFrame:
    """Table 2."""
    rows = {site: sample_moments(sample) for site, sample in samples.items()}
    table = pd.DataFrame(rows, MOMENTS, dtype=float).T.rename_axis("site")
    return table.assign(years=[len(sample) for sample in samples.values()])


def statistic_table(names: Iterable[str], by_site: Mapping[str, Mapping]) -> pd.DataFrame:
    """Table 5: a row for each name and a column for each site."""
    return pd.DataFrame(by_site, pd.Index(names, name="model"))


def with_ranks(table: pd.DataFrame, ranks: pd.DataFrame) -> pd.DataFrame:
    """Table 6: each site's column, followed by its ranks."""
    both = table.join(ranks.astype("Int64").add_suffix(" rank"))
    return both[[name for site in table for name in (site, f"{site} rank")]]


def exchange_table() -> pd.DataFrame:
    """Delhi's five least D-indices as the ledger has them, from printed numbers alone."""
    sheet = paper_sheet(NAME)
    cells = sheet.cells("table_6", None, "Delhi")
    rows = {cell[1]: (sheet.ours(*cell), sheet.value(*cell)) for cell in cells}
    table = pd.DataFrame(rows, ["from Table 3", "printed in Table 6"]).T.rename_axis("model")
    return table.nsmallest(5, "from Table 3")


def design_table(
    gusts: Mapping[tuple[str, str], ArrayLike],
    factors: Mapping[str, float],
    periods: Sequence[float],
) -> pd.DataFrame:
    """Table 7: the gusts in m/s of each site and source, and the same as recorded, in km/h."""
    columns = {}
    for (site, source), speeds in gusts.items():
        name = f"{site} {'GEV' if source == CHOSEN else source}"
        as_recorded = "hourly" if factors[site] == GUST_FACTOR else "as recorded"
        columns[f"{name} 3-s"] = speeds
        columns[f"{name} {as_recorded}"] = np.divide(speeds, factors[site] * TO_METRES)
    return by_period(columns, periods)


def headline(fits: Mapping[str, Mapping[str, Fit]], design: pd.DataFrame) -> str:
    """Table 7's gust at the longest return period, and the name of its model."""
    last = design.index.max()
    model = next(iter(fits.values()))[CHOSEN].name
    gusts = ", ".join(f"{design.at[last, f'{site} GEV 3-s']:.1f} m/s at {site}" for site in fits)
    return f"The {last:g}-year design gust ({model}) is {gusts}."


def summary(
    fits: Mapping[str, Mapping[str, Fit]],
    indices: pd.DataFrame,
    period: float,
    design: pd.DataFrame | None = None,
) -> dict[str, Any]:
    """A batch's row: each site's design gust as in Table 7, then its winner by the D-index."""
    row: dict[str, Any] = {}
    for site, own in fits.items():
        which = f"{site}: " if len(fits) > 1 else ""
        if design is not None:
            row[f"{which}design model"] = own[CHOSEN].name
            row[f"{which}{period:g}-year design gust (m/s)"] = design.at[period, f"{site} GEV 3-s"]
        winner = indices[site].idxmin()
        row[f"{which}least D-index"] = winner
        row[f"{which}its {period:g}-year speed (km/h)"] = own[winner].return_level(period)
    return row


def imputation_table(speeds: Mapping[str, Sequence[Array]]) -> pd.DataFrame:
    """From each fit's 50- and 1000-year speeds, without the imputed years and with them."""
    rows = {}
    for name, (without, imputed) in speeds.items():
        change = 100 * (imputed / without - 1)
        rows[name] = np.transpose([without, imputed, change]).ravel()
    columns = [f"{t}-year {what}" for t in (50, 1000) for what in ("without", "with", "change (%)")]
    return pd.DataFrame(rows, columns).T.rename_axis("fit")


def choice_table(picks: Mapping[str, pd.Series], names: Iterable[str]) -> pd.DataFrame:
    """For each true distribution, the per cent of records in which each model was picked."""
    law_of = {name: name.split()[0] for name in MODELS}
    rows = {}
    for truth, picked in picks.items():
        laws = picked.replace(law_of)
        rows[truth] = {f"picks {law}": 100 * (laws == law).mean() for law in [*LAWS, *added(names)]}
    return pd.DataFrame(rows).T.rename_axis("true law")


def error_table(errors: Mapping[str, Array]) -> pd.DataFrame:
    """From each model's errors at 50 and 1000 years, a row a record: their mean and scatter."""
    rows = {}
    for name, values in errors.items():
        each = pd.DataFrame(values, columns=["50-year", "1000-year"])
        row: dict[str, float] = {}
        for period, column in each.items():
            row |= {f"{period} bias": column.mean(), f"{period} SD": column.std(ddof=0)}
        rows[name] = row | {"no fit": 100 * each["50-year"].isna().mean()}
    return pd.DataFrame(rows).T.rename_axis("model")


def curves(site: str, sample: pd.Series, fits: Mapping[str, Fit], **options: Any) -> Figure:
    """Figure 1 or 2: a panel for each method, and one for added models.

    Each distribution keeps its look, and the paper's choice is bold. Options go to `plot_fits`.
    """
    panels = {
        f"{title} ({tag})": {law: fits[f"{law} {tag}"] for law in LAWS if f"{law} {tag}" in fits}
        for tag, title in _PANELS.items()
    }
    if extra := added(fits):
        panels["Added models"] = {name: fits[name] for name in extra}
    styles = plots.line_styles(list(dict.fromkeys(["GEV", *LAWS, *extra])))
    for name in extra:
        styles[name] |= {"linewidth": 2}  # the later colours are pale
    height = 4.2 + 0.04 * len(extra)  # room for the legend
    figure, axes = plots.figure(1, len(panels), height=height, sharey=True)
    if extra:  # four panels leave no room for the usual ticks
        options = {"ticks": (2, 10, 50, 1000, 100_000), **options}
    heights = []
    for ax, (title, own) in zip(axes, panels.items(), strict=True):
        bold = "GEV" if CHOSEN in fits and own.get("GEV") is fits[CHOSEN] else None
        plots.plot_fits(
            sample, own, ax, emphasise=bold, band=bold, styles=styles, legend=False, **options
        )
        ax.set(title=title, ylabel="")
        heights.append(ax.get_ylim()[1])
    axes[0].set_ylim(top=max(heights))
    axes[0].set_ylabel(f"Annual maximum at {site} (km/h)")
    plots.legend_above(figure, 4)
    return figure


def zone_figure(terrain: int) -> Figure:
    """Figure 3: IS 875's design speeds in each of its zones."""
    figure, ax = plots.figure()
    periods = np.geomspace(2, 1000, 30)
    for zone in reversed(is875.ZONES):
        speeds = is875.design_speed(zone, periods, terrain=terrain)
        ax.plot(plots.variate(periods), speeds, label=f"{zone} m/s")
    plots.gumbel_paper(ax, "Design speed, 3-second gust at 10 m (m/s)")
    ax.set_xlim(left=0.2)
    ax.legend(title="Basic speed")
    return figure
