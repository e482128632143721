"""A model is a distribution, a method and their options: its checks, its name and its estimator."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from windlib.core import estimators
from windlib.core.arguments import as_count, as_number
from windlib.core.distributions import LAWS, Array, Params
from windlib.core.estimators import Estimator, least_squares, lieblein
from windlib.core.positions import as_formula
from windlib.errors import InputError

#: (law, method), or (law, method, {option: value}) with options of `fit`
Model = Sequence[Any]
#: The methods that each option belongs to. `power` belongs to all.
OPTIONS = {
    "group_size": ("lieblein",),
    "positions": ("least_squares", "regression", "cdf_least_squares"),
    "shape": ("mle", "lmoments"),
    "shape_prior": ("predictive",),
}
METHODS = (*estimators.ESTIMATORS, "ximis")
_SHAPED = ("gev", "gpd")  # the distributions whose shape can be fixed, or given a prior
_METHOD_NAMES = {
    "mle": "likelihood",
    "lmoments": "L-moments",
    "lieblein": "Lieblein",
    "harris": "Harris",
    "ximis": "XIMIS",
}


class NoSuchModel(InputError):
    """A distribution and a method that both exist, but not together, or not for this sample."""


def name_of(law: str, method: str, options: Mapping[str, Any] | None = None) -> str:
    """The model in words.

    >>> name_of("gev", "mle", {"shape": -0.1}), name_of("gumbel", "harris", {"power": 2})
    ('GEV by likelihood, shape -0.1', 'Gumbel by Harris, on speed to the power 2')
    """
    label, options = LAWS[law].label, options or {}
    if method == "predictive":
        parts = [f"Predictive {label}"]
    else:
        by = _METHOD_NAMES.get(method, method.replace("_", " "))
        parts = [f"{label[0].upper()}{label[1:]} by {by}"]
    if "shape" in options:
        parts.append(f"shape {options['shape']:g}")
    if "shape_prior" in options:
        parts.append("shape prior {:g} ± {:g}".format(*options["shape_prior"]))
    if "positions" in options:
        parts.append(f"{options['positions'].capitalize()}'s positions")
    if "power" in options:
        parts.append(f"on speed to the power {options['power']:g}")
    return ", ".join(parts)


def as_model(model: Model) -> tuple[str, str, dict[str, Any]]:
    """A model's distribution, method and options."""
    parts = list(model) if isinstance(model, list | tuple) else []
    if len(parts) == 2:
        parts.append({})
    if len(parts) != 3 or not isinstance(parts[2], Mapping):
        raise InputError(
            f"A model is (law, method) or (law, method, options), such as ('gev', 'mle'), "
            f"not {model!r}."
        )
    law, method, options = parts
    known = ["power", *OPTIONS]
    if unknown := [key for key in options if key not in known]:
        raise InputError(f"A model has no option {unknown[0]!r}: it takes {', '.join(known)}.")
    return law, method, dict(options)


def checked_options(law: str, method: str, **given: Any) -> dict[str, Any]:
    """Those options that were given, once each is known to be sound and to have an effect."""
    if not isinstance(law, str) or law not in LAWS:
        raise InputError(f"There is no law {law!r}: choose from {', '.join(LAWS)}.")
    if method not in METHODS:
        raise InputError(_no_method(law, method, estimators.ESTIMATORS))
    options = {name: value for name, value in given.items() if value is not None}
    for name in options.keys() & OPTIONS:
        if method not in OPTIONS[name]:
            methods = " or ".join(map(repr, OPTIONS[name]))
            raise InputError(f"{name} belongs to the method {methods}, not to {method!r}.")
        if name.startswith("shape") and law not in _SHAPED:
            raise InputError(f"{name} belongs to the law 'gev' or 'gpd', not to {law!r}.")
    options = {name: _CHECKS[name](value) for name, value in options.items()}
    if options.get("power") == 1:
        del options["power"]
    return options


def _as_prior(prior: Any) -> tuple[float, float]:
    if isinstance(prior, str) or np.shape(prior) != (2,):
        raise InputError(f"shape_prior must be (mean, sd), such as (0, 0.1), not {prior!r}.")
    mean = as_number(prior[0], "The mean of shape_prior", above=-1, below=1)
    sd = as_number(prior[1], "The sd of shape_prior")
    if sd < 0:
        raise InputError(f"The sd of shape_prior must be 0 or more, not {sd:g}.")
    return mean, sd


def _as_group_size(size: Any) -> int:
    lieblein.groups(2, size)  # it refuses a size that has no weights
    return as_count(size, "group_size", least=2)


_CHECKS: dict[str, Any] = {
    "group_size": _as_group_size,
    "positions": as_formula,
    "power": partial(as_number, name="power", above=0, below=10),
    "shape": partial(as_number, name="shape", above=-1, below=1),
    "shape_prior": _as_prior,
}


def estimator_of(
    law: str, method: str, options: Mapping[str, Any], threshold: float | None, per_year: float
) -> Estimator:
    """The function from rows of speeds to parameters."""
    own = {name: value for name, value in options.items() if name != "power"}
    power = options.get("power", 1)
    if method == "ximis":
        if law != "gumbel":
            raise NoSuchModel(f"XIMIS fits the law 'gumbel', not {law!r}.")
        return lambda x: least_squares.ximis(x**power, per_year)
    estimator = partial(_look_up(law, method, threshold is not None, "shape" in own), **own)
    if threshold is None:
        return estimator if power == 1 else lambda x: estimator(x**power)
    if power != 1 and threshold < 0:
        raise InputError(f"power needs a threshold of 0 or more, not {threshold:g}.")

    def of_peaks(x: Array) -> Params:
        start = threshold**power
        return {"loc": np.full(len(x), start), **estimator(x**power - start)}

    return of_peaks


def _look_up(law: str, method: str, peaks: bool, fixed_shape: bool) -> Estimator:
    table = estimators.EXCESS_ESTIMATORS if peaks else estimators.ESTIMATORS
    if not any(law in laws for laws in table.values()):
        raise NoSuchModel(
            f"Peaks over a threshold follow 'gpd' or 'exponential', not {law!r}; "
            "or fit 'gumbel' by the method 'ximis'."
        )
    if law not in table.get(method, {}):
        for_peaks = law in estimators.EXCESS_ESTIMATORS.get(method, {})
        raise NoSuchModel(needs_peaks(law, method) if for_peaks else _no_method(law, method, table))
    if not fixed_shape:
        return table[method][law]
    fixed = estimators.FIXED_SHAPE_EXCESS_ESTIMATORS if peaks else estimators.FIXED_SHAPE_ESTIMATORS
    if law not in fixed[method]:
        raise NoSuchModel(needs_peaks(law, method))
    return fixed[method][law]


def _no_method(law: str, method: Any, table: Mapping[str, Mapping[str, Estimator]]) -> str:
    methods = ", ".join(name for name, laws in table.items() if law in laws)
    return f"There is no method {method!r} for {law}: use {methods}."


def needs_peaks(law: str, method: str) -> str:
    return (
        f"This fit of {law} by {method} is for storm peaks, not block maxima: give it "
        "storm_peaks(record, threshold), or peaks with threshold= and per_year=."
    )


def no_answer(law: str, method: str) -> str:
    """Why a sound sample has no fit."""
    label = LAWS[law].label
    if method == "predictive":
        return (
            f"Too few values differ for a predictive {label} distribution with so wide a prior: "
            "use a longer or less coarsely rounded record, or a narrower shape_prior."
        )
    if method != "mle":
        return f"No {label} distribution fits this sample by {method}: try another model."
    has_lmoments = law in estimators.ESTIMATORS["lmoments"]
    remedy = "L-moments (method 'lmoments')" if has_lmoments else "the lognormal distribution"
    return f"The {label} likelihood has no interior maximum for this sample: try {remedy}."
