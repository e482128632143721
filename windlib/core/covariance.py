"""The large-sample errors of one sample's fit, which has no labels and no power."""

from collections.abc import Callable

import numpy as np

from windlib.core.distributions import LAWS, Array, gumbel_variate
from windlib.core.estimators import cdf_least_squares, least_squares, lieblein, moments
from windlib.core.fitted import Fitted
from windlib.errors import InputError

#: The methods whose parameters have a covariance
METHODS = ("mle", "cdf_least_squares")


def level_formula(fit: Fitted) -> Callable[[Fitted, Array], Array]:
    """The function from such a fit, and probabilities, to the standard errors of its quantiles."""
    if fit.method in METHODS:
        return _delta_method
    if (fit.law, fit.method) not in _FORMULAS:
        raise InputError(
            f"There is no standard error for {fit.law} by {fit.method}: "
            "use confidence_interval with method 'bootstrap'."
        )
    return lambda one, p: _FORMULAS[one.law, one.method](one, gumbel_variate(p))


def parameter_errors(fit: Fitted) -> Array:
    """In the order of `params`."""
    return np.linalg.norm(_error_axes(fit), axis=0) * _units(fit)


@np.errstate(invalid="ignore")
def observed_information(log_likelihood: Callable[[Array], Array], steps: Array) -> Array:
    """Minus the Hessian of a log-likelihood at its maximum, by central second differences.

    Each row of `steps` is a small move of the parameters, and the result is in those units.
    `log_likelihood` takes moves from the maximum, on its last axis.
    """
    a, b = steps[:, None], steps
    corners = log_likelihood(np.array([a + b, -a - b, a - b, b - a]))
    along, across = corners[0] + corners[1], corners[2] + corners[3]
    return (across - along) / 4


def _frechet_by_lieblein(fit: Fitted, y: Array) -> Array:
    scale = 1 / fit.params["shape"]
    of_log = lieblein.standard_error(scale, fit.n, y, group_size=fit.group_size)
    return fit.params["scale"] * np.exp(scale * y) * np.expm1(of_log)


def _gumbel_by(formula: Callable[..., Array]) -> Callable[[Fitted, Array], Array]:
    return lambda fit, y: formula(fit.params["scale"], fit.n, y)


_FORMULAS: dict[tuple[str, str], Callable[[Fitted, Array], Array]] = {
    ("gumbel", "moments"): _gumbel_by(moments.gumbel_standard_error),
    ("gumbel", "adjusted_moments"): _gumbel_by(moments.gumbel_standard_error),
    # In a large sample either line, on any positions, varies as much as the fit by moments.
    ("gumbel", "regression"): _gumbel_by(least_squares.standard_error),
    ("gumbel", "least_squares"): _gumbel_by(least_squares.standard_error),
    ("gumbel", "lieblein"): lambda fit, y: lieblein.standard_error(
        fit.params["scale"], fit.n, y, group_size=fit.group_size
    ),
    ("frechet", "lieblein"): _frechet_by_lieblein,
}


def _units(fit: Fitted) -> Array:
    """A natural size for each parameter, so that nothing depends on the speeds' unit."""
    signed = LAWS[fit.law].signed_shape
    sizes = {**fit.params, "loc": fit.params["scale"], **({"shape": 1.0} if signed else {})}
    return np.array([sizes[name] for name in fit.params])


def _moved(fit: Fitted, steps: Array) -> dict[str, Array]:
    """The parameters after steps (in `_units`, on the last axis), ready to broadcast."""
    values = np.array(list(fit.params.values())) + steps * _units(fit)
    return {name: values[..., i, None] for i, name in enumerate(fit.params)}


def _error_axes(fit: Fitted) -> Array:
    """An A, in `_units`, for which A'A is the parameters' covariance; NaN if there is none."""
    if fit.method == "cdf_least_squares":
        return cdf_least_squares.error_axes(fit.sample, **fit.params, **fit.options)
    held = {*fit.fixed, "loc"} if fit.starts_at_loc else fit.fixed
    axes = 1e-3 * np.eye(len(fit.params))[[name not in held for name in fit.params]]

    def log_likelihood(steps: Array) -> Array:
        return LAWS[fit.law].logpdf(fit.sample, **_moved(fit, steps)).sum(axis=-1)

    # Second differences along the axes, which then are made to match the curvature found.
    for step in (1e-2, 1e-3, 1e-3):
        information = observed_information(log_likelihood, step * axes) / step**2
        if not np.isfinite(information).all():
            return np.full_like(axes, np.nan)
        curvature, directions = np.linalg.eigh(information)
        axes = (directions / np.sqrt(np.abs(curvature))).T @ axes
    if fit.starts_at_loc and fit.threshold is None:
        return np.vstack([np.eye(len(fit.params))[0] / fit.n, axes])
    return axes


def _delta_method(fit: Fitted, p: Array) -> Array:
    steps = 1e-5 * _error_axes(fit)
    up, down = LAWS[fit.law].quantile(p.ravel(), **_moved(fit, np.array([steps, -steps])))
    return np.linalg.norm((up - down) / 2e-5, axis=0).reshape(p.shape)
