"""Running an estimator over one sample or many, with the reason for each that has no fit."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from windlib.core import models
from windlib.core.batches import ReadOnlyDict, as_rows, even_chunks, plain, read_only
from windlib.core.distributions import LAWS, Array
from windlib.core.estimators.solvers import CHUNK, row_extremes
from windlib.core.samples import Sample
from windlib.errors import FitError

FEWEST = 5
_BY_NEWTON = [("gev", "mle"), ("gev", "cdf_least_squares")]
_LARGEST_COPY = 2**22


def estimate(sample: Sample, law: str, method: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of a fit, once the arguments are checked and nothing is left to infer."""
    values, per_year, threshold, _ = sample
    estimator = models.estimator_of(law, method, options, threshold, per_year)
    batch, names = as_rows(values), LAWS[law].parameters
    table = np.full((len(names), len(batch)), np.nan)
    n, reason = np.zeros(len(batch), int), np.full(len(batch), "", object)
    # Newton's method keeps its own work in cache, and its last slow rows are best done together.
    size = 5 * CHUNK // 2 if (law, method) in _BY_NEWTON and "shape" not in options else CHUNK
    with np.errstate(all="ignore"):
        for rows, x in even_chunks(batch, size):
            n[rows] = x.shape[1]
            for faulty, text in _faults(x, law, threshold, "power" in options):
                reason[rows[faulty]] = text
            usable = reason[rows] == ""
            if usable.any():
                found = estimator(x if usable.all() else x[usable])
                table[:, rows[usable]] = [found[name] for name in names]

    converged = np.isfinite(table).all(axis=0) & (table[names.index("scale")] > 0)
    if not converged.all():
        table[:, ~converged] = np.nan
        reason[~converged & (reason == "")] = models.no_answer(law, method)
        if values.ndim == 1:
            raise FitError(reason[0])

    def shaped(array: Any) -> Any:
        return plain(read_only(array.reshape(values.shape[:-1])))

    return {
        "law": law,
        "method": method,
        "params": ReadOnlyDict(zip(names, map(shaped, table), strict=True)),
        "sample": read_only(_kept(values)),
        "n": shaped(n),
        "per_year": per_year,
        "threshold": threshold,
        "converged": shaped(converged),
        "reason": shaped(reason),
        "group_size": options.get("group_size"),
        "options": ReadOnlyDict(options),
    }


def _kept(values: Array) -> Array:
    """A batch too large to copy is only viewed: it must not change while the fit is in use."""
    if values.ndim == 1:
        return values[~np.isnan(values)].astype(float)
    return values.astype(float) if values.size <= _LARGEST_COPY else values.view()


def _faults(x: Array, law: str, threshold: float | None, powered: bool) -> list[tuple[Any, str]]:
    """Which rows cannot be fitted, and why. A later fault overrules an earlier one."""
    if x.shape[1] < FEWEST:
        return [(slice(None), f"Too few values: a fit needs at least {FEWEST}, not {x.shape[1]}.")]
    least, most = row_extremes(x)
    constant = most - least <= 1e-14 * np.abs(most)
    faults = [(constant, "The values are constant, so they have no spread: check the column.")]
    if powered:
        faults.append((least < 0, "A negative value has no power: drop it, or leave out power."))
    if "loc" not in LAWS[law].parameters:
        text = f"The {LAWS[law].label} distribution needs positive values: drop those of 0 or less."
        faults.append((least <= 0, text))
    if threshold is not None:
        text = f"Some values lie below the threshold of {threshold:g}: pass only the peaks over it."
        faults.append((least < threshold, text))
    return [*faults, (np.isinf(least) | np.isinf(most), "A value is infinite: drop it.")]
