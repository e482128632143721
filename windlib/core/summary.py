"""A fit in words and tables, for people to read."""

from html import escape

import numpy as np
import pandas as pd

from windlib.core import flags
from windlib.core.distributions import Array
from windlib.core.fitted import Fitted
from windlib.core.labels import GridLabels, TableLabels

_SHOWN_PERIOD = 50


def table(fit: Fitted, years: Array, lows: Array, highs: Array, interval: str) -> pd.DataFrame:
    """One sample's parameters, and its return levels with the limits of the named interval."""
    params = {
        name: {"estimate": value, "note": _about(fit, name)} for name, value in fit.params.items()
    }
    note = "; ".join([interval, *flags.phrases(fit)])
    rows = zip(_names(years), fit.return_level(years), lows, highs, strict=True)
    speeds = {
        name: {"estimate": speed, "low": low, "high": high, "note": note}
        for name, speed, low, high in rows
    }
    whole = pd.DataFrame.from_dict(params | speeds, orient="index")
    return whole.reindex(columns=["estimate", "low", "high", "note"]).rename_axis(columns=fit.name)


def _names(years: Array) -> list[str]:
    return [f"{period:.10g}-year" for period in years]


def _about(fit: Fitted, parameter: str) -> str:
    notes = {
        "fixed": parameter in fit.fixed,
        f"of speed to the power {fit.power:g}": fit.power != 1,
        "typical value only; speeds average over it": fit.method == "predictive",
    }
    return "; ".join(note for note, applies in notes.items() if applies)


def batch_table(fit: Fitted, years: Array) -> pd.DataFrame:
    """A row for each sample of a batch."""
    bare = fit.bare
    speeds = dict(zip(_names(years), np.moveaxis(bare.return_level(years), -1, 0), strict=True))
    columns = {"n": bare.n, **bare.params, **speeds}
    table = pd.DataFrame({name: np.ravel(values) for name, values in columns.items()}, _rows(fit))
    outcomes = zip(np.ravel(bare.reason), np.ravel(flags.phrases(bare)), strict=True)
    return table.assign(note=[reason or "; ".join(raised) for reason, raised in outcomes])


def _rows(fit: Fitted) -> pd.Index:
    """A label for each sample of a batch."""
    if isinstance(fit.labels, TableLabels):
        return fit.labels.stations
    if isinstance(fit.labels, GridLabels):
        return fit.n.to_series().index
    return pd.MultiIndex.from_product(map(range, fit.n.shape)) if fit.n.ndim > 1 else None


def _heading(fit: Fitted) -> str:
    if np.ndim(fit.n):
        failed = np.count_nonzero(~fit.bare.converged)
        return f"{fit.name}: {np.size(fit.n):,} samples, {failed:,} with no fit"
    if fit.is_of_peaks:
        above = "" if fit.threshold is None else f" above {fit.threshold:.4g}"
        return f"{fit.name}: {fit.n} storm peaks{above}, {fit.per_year:.3g} a year"
    if fit.per_year == 1:
        return f"{fit.name}: {fit.n} annual maxima"
    return f"{fit.name}: {fit.n} maxima, {fit.per_year:.3g} a year"


def _numbers(fit: Fitted) -> dict[str, str]:
    if np.ndim(fit.n):
        return {}
    numbers = dict(fit.params)
    if fit.per_year * _SHOWN_PERIOD > 2:
        numbers[f"{_SHOWN_PERIOD}-year level"] = fit.return_level(_SHOWN_PERIOD)
    return {
        name: f"{value:z.3f}" if abs(value) < 1 else f"{value:.4g}"
        for name, value in numbers.items()
    }


def _warnings(fit: Fitted) -> list[str]:
    return [] if np.ndim(fit.n) else [f"Caution: {flag}." for flag in flags.phrases(fit)]


def as_text(fit: Fitted) -> str:
    numbers = ", ".join(f"{name} {value}" for name, value in _numbers(fit).items())
    return "\n".join(filter(None, [_heading(fit), numbers, *_warnings(fit)]))


def as_html(fit: Fitted) -> str:
    numbers = _numbers(fit)
    head = "".join(f"<th>{name}</th>" for name in numbers)
    body = "".join(f"<td>{value}</td>" for value in numbers.values())
    table = f"<table><thead><tr>{head}</tr></thead><tbody><tr>{body}</tr></tbody></table>"
    cautions = "".join(f"<p>{escape(caution)}</p>" for caution in _warnings(fit))
    return f"<p><b>{escape(_heading(fit))}</b></p>{table if numbers else ''}{cautions}"
