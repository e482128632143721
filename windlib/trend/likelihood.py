"""The likelihood of one station's maxima, when loc is linear in some covariates.

theta is (loc where the covariates are 0, a slope for each, ln scale), and then the GEV's shape.
"""

from typing import NamedTuple

import numpy as np

from windlib.core.covariance import observed_information
from windlib.core.distributions import (
    LAWS,
    Array,
    from_gumbel_variate,
    gumbel_variate,
    to_gumbel_variate,
)
from windlib.core.estimation import estimate
from windlib.core.samples import Sample
from windlib.errors import FitError

_MOST_BOXES = 40


class Likelihood(NamedTuple):
    law: str
    x: Array
    covariates: Array  # a row for each value

    def split(self, theta: Array, covariates: Array) -> tuple[Array, Array, Array]:
        """loc at these covariates, scale and shape."""
        count = self.covariates.shape[1]
        loc = theta[0] + covariates @ theta[1 : 1 + count]
        return loc, np.exp(theta[1 + count]), theta[-1] if self.law == "gev" else np.zeros(())

    def log_likelihood(self, theta: Array) -> float:
        loc, scale, shape = self.split(theta, self.covariates)
        return LAWS["gev"].logpdf(self.x, loc=loc, scale=scale, shape=shape).sum()

    def quantile(self, theta: Array, covariates: Array, p: float) -> Array:
        loc, scale, shape = self.split(theta, covariates)
        return loc + scale * from_gumbel_variate(gumbel_variate(p), shape)

    def given_slopes(self, slopes: Array) -> Array:
        """The best theta with these slopes: an ordinary fit, once the trend is taken off."""
        steady = Sample(self.x - self.covariates @ slopes, 1, None)
        loc, scale, *shape = estimate(steady, self.law, "mle", {})["params"].values()
        return np.array([loc, *slopes, np.log(scale), *shape])

    def maximum(self) -> Array:
        """The best theta, searched from no trend and from the least-squares line."""
        design = np.column_stack([np.ones(len(self.x)), self.covariates])
        line = np.linalg.lstsq(design, self.x)[0][1:]
        maxima = [
            theta for start in (0 * line, line) if (theta := self._local_maximum(start)) is not None
        ]
        if not maxima:
            remedy = "try the law 'gumbel'" if self.law == "gev" else "check the maxima"
            raise FitError(f"With this trend the likelihood has no interior maximum: {remedy}.")
        return max(maxima, key=self.log_likelihood)

    def _local_maximum(self, start: Array) -> Array | None:
        """The maximum that a search from these slopes finds, or None if it ends on a boundary."""
        from scipy.optimize import minimize

        # A step of 1 is then about one standard error, whatever the units.
        unit = self.x.std() / self.covariates.std(axis=0) / np.sqrt(len(self.x))
        centred = self.covariates - self.covariates.mean(axis=0)

        def negative_log_likelihood(steps: Array) -> tuple[float, Array]:
            try:
                theta = self.given_slopes(steps * unit)
            except FitError:
                return 1e10, np.full(len(steps), np.nan)
            loc, scale, shape = self.split(theta, self.covariates)
            y = to_gumbel_variate((self.x - loc) / scale, shape)
            by_loc = (1 + shape - np.exp(-y)) * np.exp(-shape * y) / scale
            return -self.log_likelihood(theta), -unit * (by_loc @ centred)

        found = minimize(
            negative_log_likelihood, start / unit, jac=True, method="BFGS", options={"gtol": 1e-6}
        )
        return self.given_slopes(found.x * unit) if np.abs(found.jac).max() < 1e-3 else None

    def error_axes(self, theta: Array) -> Array:
        """An A for which A'A is theta's covariance, from the curvature at the maximum."""
        scale, count = self.split(theta, self.covariates)[1], self.covariates.shape[1]
        sizes = np.ones(len(theta))
        sizes[: 1 + count] = scale / np.array([1, *self.covariates.std(axis=0)])
        steps = 1e-4 * np.diag(sizes)
        # Moving a slope alone would swing the line about a far origin, so loc moves with it.
        slopes = slice(1, 1 + count)
        steps[slopes, 0] = -steps[slopes, slopes] @ self.covariates.mean(axis=0)

        def after(moves: Array) -> Array:
            return np.apply_along_axis(self.log_likelihood, -1, theta + moves)

        information = observed_information(after, steps)
        if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
            raise FitError("With this trend the fit lies on a boundary: try the law 'gumbel'.")
        return np.linalg.solve(np.linalg.cholesky(information), steps).astype(float)

    def profile_limit(self, theta: Array, axes: Array, at: Array, p: float, z: float) -> float:
        """The furthest quantile, on the side of z, of any theta within z^2 / 2 of the maximum.

        The search moves in standard errors along `axes`, within a box that follows it: one long
        step would leave the distribution's support. It gives NaN if it finds no end.
        """
        from scipy.optimize import Bounds, minimize

        floor = self.log_likelihood(theta) - z**2 / 2
        centre, scale = self.quantile(theta, at, p), self.split(theta, at)[1]

        def shortfall(steps: Array) -> float:
            beyond = (self.quantile(theta + steps @ axes, at, p) - centre) / scale
            return -np.sign(z) * np.arcsinh(beyond)  # a heavy tail would swamp the search

        def slacks(steps: Array) -> list[float]:
            """Below a shape of -1 the likelihood has no bound."""
            moved = theta + steps @ axes
            return [
                max(self.log_likelihood(moved) - floor, -50),
                float(self.split(moved, at)[2]) + 1,
            ]

        steps, reach = np.zeros(len(theta)), 1.0
        for _ in range(_MOST_BOXES):
            found = minimize(
                shortfall,
                steps,
                method="SLSQP",
                bounds=Bounds(steps - reach, steps + reach),
                constraints={"type": "ineq", "fun": slacks},
                options={"ftol": 1e-9, "maxiter": 40},
            )
            if min(slacks(found.x)) < -1e-6:
                reach /= 3
                continue
            inside_box = np.abs(found.x - steps).max() < 0.999 * reach
            if found.success and inside_box and slacks(found.x)[0] < 1e-4:
                return float(self.quantile(theta + found.x @ axes, at, p))
            steps, reach = found.x, min(1.5 * reach, 1.0)
        return np.nan
