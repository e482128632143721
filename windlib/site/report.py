"""What the analysis of a site found, and the sentences that state it."""

from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from windlib.combining import Combination
from windlib.fitting import Fit
from windlib.site.answer import model_name, years_of
from windlib.site.other_models import PEAKS
from windlib.trend import Trend


@dataclass(frozen=True, eq=False, repr=False)
class SiteReport:
    """The result of `analyse_site`, in m/s. Print it, or show it in Jupyter, for the answer.

    Attributes
    ----------
    tables : dict
        DataFrames by name. "design_speeds" has the answer with its 95% limits, "years" each year's
        maximum and coverage, "screened" the values removed, and "models" the other models' speeds.
        "converted", "seasons" and "trend" are there where they apply.
    warnings : list of str
        One for each reason to doubt the answer, the gravest first. Read them before you use it.
    record : Series
        The record after screening.
    maxima : Series
        The annual maxima that were kept.
    peaks : Series or None
        The storm peaks, or None if the record is coarser than daily.
    model : Fit
        The `Fit` behind the answer.
    fits : dict
        That and each other model, by name; None for one with no fit.
    combination : Combination or None
        The seasons' fits and their whole, if `seasons` was given.
    trend : Trend or None
        The Gumbel distribution with a trend, if the maxima show one.
    period : float
        The return period that the headline is for: the one nearest to 50 years.
    converted_to : str
        What the speeds of "converted" are, such as "as a 3-second gust at 10 m".
    """

    tables: dict[str, pd.DataFrame]
    warnings: list[str]
    record: pd.Series
    maxima: pd.Series
    peaks: pd.Series | None
    model: Fit
    fits: dict[str, Fit | None]
    combination: Combination | None
    trend: Trend | None
    period: float
    converted_to: str

    @property
    def storms(self) -> Fit | None:
        """The Pareto distribution by likelihood on the storm peaks, if they are enough for one."""
        return self.fits.get(PEAKS)

    @property
    def summary(self) -> dict[str, Any]:
        """The main numbers by name: a station's row in a batch's table."""
        design, period = self.tables["design_speeds"], self.period
        cells = zip(design.index, design.to_numpy(), strict=True)
        rows = {each: dict(zip(design.columns, row, strict=True)) for each, row in cells}
        years = len(self.maxima) or round(years_of(self.model))  # the latter for a list of storms
        summary: dict[str, Any] = {"years": years, "model": model_name(self.model)}
        own = ["speed", "low", "high"]
        for each, row in rows.items():
            summary |= {f"{each:g}-year {key} (m/s)": row[key] for key in own}
        beside = [key for key in rows[period] if key not in [*own, "caution"]]
        summary |= {f"{period:g}-year {key} (m/s)": rows[period][key] for key in beside}
        if "converted" in self.tables:
            converted = self.tables["converted"].at[period, "speed"]
            summary[f"{period:g}-year speed {self.converted_to} (m/s)"] = converted
        return summary

    @property
    def headline(self) -> str:
        """The answer in one sentence."""
        row = self.tables["design_speeds"].loc[self.period]
        words = (
            f"The {self.period:g}-year speed is {row['speed']:.1f} m/s (95% interval "
            f"{row['low']:.1f} to {row['high']:.1f}), by {self._source}"
        )
        if self._is_converted:
            converted = self.tables["converted"].at[self.period, "speed"]
            outcome = self.converted_to.removeprefix("as recorded ")
            words += f"; converted, it is {converted:.1f} m/s {outcome}"
        return f"{words}."

    @property
    def explanation(self) -> str:
        """What kind of speed the answer is, and what stands beside it."""
        row = self.tables["design_speeds"].loc[self.period]
        averaging = self.record.attrs.get("averaging", "not stated")
        sentences = [
            *self._on_the_model(row),
            f"The record's speeds are for its own height and averaging time ({averaging}).",
        ]
        if self._is_converted and "gust" in self.converted_to:
            sentences.append(
                "The gust factor, 1.52 for an hourly mean over open country, is too low in "
                "tropical cyclones: WMO/TD-1555 gives 1.75 inland."
            )
        if pd.notna(row.get("combined speed")):
            sentences.append(f"The seasons, combined, give {row['combined speed']:.1f} m/s.")
        if count := len(self.warnings):
            warnings = "warning" if count == 1 else f"{count} warnings"
            sentences.append(f"Read the {warnings} before you use the answer.")
        return " ".join(sentences)

    @property
    def brief(self) -> pd.DataFrame:
        """A small table of the speeds, for a terminal."""
        design = self.tables["design_speeds"]
        table = design[["speed", "low", "high"]].copy()
        for name in ("Gumbel", "GEV", "combined"):
            if f"{name} speed" in design:
                table[name] = design[f"{name} speed"]
        if self._is_converted:
            table["converted"] = self.tables["converted"]["speed"]
        if "IS 875" in self.tables.get("converted", ()):
            table["IS 875"] = self.tables["converted"]["IS 875"]
        if (design["caution"] != "").any():
            table["caution"] = design["caution"]
        return table.rename(columns={"speed": "speed (m/s)"})

    @property
    def _is_converted(self) -> bool:
        speeds = self.tables["design_speeds"]["speed"]
        return "converted" in self.tables and not self.tables["converted"]["speed"].equals(speeds)

    @property
    def _source(self) -> str:
        model = self.model
        name = model_name(model).replace("Predictive", "the predictive")
        if model.threshold is None:
            return f"{name} on {model.n} annual maxima"
        return f"{name} ({model.n} above {model.threshold:.1f} m/s in {years_of(model):.1f} years)"

    def _on_the_model(self, row: pd.Series) -> list[str]:
        if self.model.method != "predictive":
            if pd.isna(row.get("GEV speed")):
                return []
            return [
                "That interval takes the distribution as true. With the shape of the tail left "
                f"free (GEV), the speed is {row['GEV speed']:.1f} m/s and the interval "
                f"{row['GEV low']:.1f} to {row['GEV high']:.1f}."
            ]
        sentences = [
            "This is the predictive speed: it averages over all the curves that the record leaves "
            "possible, and does not take the best-fitting one as true.",
            "At measured stations, the predictive GEV's 50-year speed was exceeded once in 49 "
            "years when fitted to 20 random years, once in 32 from 20 consecutive years, which is "
            "what a record holds, and once in 136 from the first 20. Records drift and decades "
            "differ, so compare the station with its neighbours, and where the risk matters read "
            "the speed for twice the return period too.",
        ]
        if self.maxima.empty:
            sentences.append("A list of storms has no annual maxima, so its peaks are used.")
        elif self.model.threshold is not None:
            sentences.append("So short a record has too few annual maxima, so its storms are used.")
        beside = [
            f"{row[f'{law} speed']:.1f} m/s ({law})"
            for law in ("Gumbel", "GEV")
            if pd.notna(row[f"{law} speed"])
        ]
        if beside:
            sentences.append(f"By likelihood, the annual maxima give {' and '.join(beside)}.")
        return sentences

    def __repr__(self) -> str:
        table = self.brief.reset_index().to_string(index=False, float_format=_speed, na_rep="-")
        warnings = [f"Warning: {words}" for words in self.warnings]
        return "\n".join([self.headline, table, *warnings])

    def _repr_html_(self) -> str:
        table = self.brief.reset_index().to_html(index=False, float_format=_speed, na_rep="–")
        warnings = "".join(f"<p><b>⚠ Warning:</b> {_text(words)}</p>" for words in self.warnings)
        lead = f"<p><b>{_text(self.headline)}</b> {_text(self.explanation)}</p>"
        return f'<div class="tex2jax_ignore mathjax_ignore">{lead}{table}{warnings}</div>'


def _speed(value: float) -> str:
    return f"{value:.1f}"


def _text(words: str) -> str:
    # JupyterLab typesets "$...$" in any one text node, whatever the class around it
    return escape(words).replace("$", "<span>$</span>")
