"""A distribution with its parameters, and all that follows from them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from windlib._utils.wording import counted
from windlib.core.arguments import as_numbers, as_periods
from windlib.core.batches import ReadOnlyDict, as_rows, even_chunks, plain, read_only
from windlib.core.distributions import LAWS, Array
from windlib.core.estimation import estimate
from windlib.core.labels import Labels, keeps_labels, labelled
from windlib.core.models import name_of
from windlib.core.samples import Sample
from windlib.errors import InputError


@dataclass(frozen=True, eq=False)
class Fitted:
    """All of a `windlib.Fit` that is arithmetic. Intervals, tests and plots need no more."""

    law: str
    method: str
    params: dict[str, Any]
    sample: Array = field(repr=False)
    n: Any
    per_year: float
    threshold: float | None
    converged: Any = field(repr=False)
    reason: Any = field(repr=False)
    group_size: int | None = field(default=None, repr=False)
    options: Mapping[str, Any] = field(default_factory=dict, repr=False)
    labels: Labels | None = field(default=None, repr=False)

    @keeps_labels("return_period")
    def return_level(self, periods: ArrayLike) -> Any:
        """The speed for each return period T.

        For block maxima, a year exceeds it with probability 1 / T. For peaks, it is exceeded once
        in T years on average (Coles, 2001, section 4.3.3).

        Parameters
        ----------
        periods : array_like
            In years; above 1 for block maxima.

        Returns
        -------
        float or ndarray
        """
        return self.at_each(self.row_return_level, self.as_periods(periods))

    @keeps_labels("speed")
    def return_period(self, speeds: ArrayLike) -> Any:
        """The inverse of `return_level`: inf beyond the distribution's end, NaN below a threshold.

        Parameters
        ----------
        speeds : array_like
            In the sample's unit.

        Returns
        -------
        float or ndarray
            In years.
        """
        return self.at_each(self.row_return_period, as_numbers(speeds, "Speeds"))

    @keeps_labels("speed")
    def cdf(self, x: ArrayLike) -> Any:
        """The probability that one value (a block's maximum, or a peak) is no greater than x.

        Parameters
        ----------
        x : array_like
            Speeds, in the sample's unit.

        Returns
        -------
        float or ndarray
        """
        return self.at_each(self.row_cdf, as_numbers(x, "Speeds"))

    @keeps_labels("speed")
    def pdf(self, x: ArrayLike) -> Any:
        """The density of one value at x.

        Parameters
        ----------
        x : array_like
            Speeds, in the sample's unit.

        Returns
        -------
        float or ndarray
        """
        return self.at_each(lambda x: np.exp(self.row_logpdf(x)), as_numbers(x, "Speeds"))

    @keeps_labels("probability")
    def quantile(self, p: ArrayLike) -> Any:
        """The inverse of `cdf`: the speed that one value stays below with probability p.

        Parameters
        ----------
        p : array_like
            Probabilities, from 0 to 1.

        Returns
        -------
        float or ndarray
        """
        p = as_numbers(p, "Probabilities")
        if ((p < 0) | (p > 1)).any():
            raise InputError("A probability must lie from 0 to 1; for years use return_level.")
        return self.at_each(self.row_quantile, p)

    @property
    def distribution(self) -> Any:
        """The fitted distribution of one value, as a frozen scipy distribution."""
        if self.power == 1:
            return LAWS[self.law].frozen(**self.bare.params)
        return self.own_distribution()

    @cached_property
    @keeps_labels()
    def log_likelihood(self) -> Any:
        """Of the speeds at these parameters; -inf if the support excludes an observation."""
        return plain(self.by_row(lambda part: part.row_logpdf(part.sample).sum(axis=-1)))

    @property
    def aic(self) -> Any:
        """2 k - 2 ln L for k estimated parameters. Lower is better; it is meant for ``"mle"``."""
        return 2 * (len(self.params) - len(self.fixed)) - 2 * self.log_likelihood

    @property
    def name(self) -> str:
        """The model in words, such as "Gumbel by likelihood"."""
        return name_of(self.law, self.method, self.options)

    # The rest serves the library. It is for bare fits, and what it takes and gives has a batch's
    # axes first and one more last, so that each row can have its own speeds or probabilities.

    def model_cdf(self, powered: Array) -> Array:
        """Of one speed to the `power`. A subclass may replace these three."""
        return LAWS[self.law].cdf(powered, **self.expanded())

    def model_quantile(self, p: Array) -> Array:
        return LAWS[self.law].quantile(p, **self.expanded())

    def model_logpdf(self, powered: Array) -> Array:
        return LAWS[self.law].logpdf(powered, **self.expanded())

    def to_power(self, speeds: Array) -> Array:
        if self.power == 1:
            return speeds
        return np.where(speeds < 0, -np.inf, np.abs(speeds) ** self.power)

    def from_power(self, powered: Array) -> Array:
        """A distribution may give the power a value below 0, which is a calm."""
        return powered if self.power == 1 else np.maximum(powered, 0) ** (1 / self.power)

    def row_cdf(self, x: Array) -> Array:
        return self.model_cdf(self.to_power(x))

    def row_quantile(self, p: Array) -> Array:
        return self.from_power(self.model_quantile(p))

    @np.errstate(divide="ignore")
    def row_logpdf(self, x: Array) -> Array:
        density = self.model_logpdf(self.to_power(x))
        if self.power == 1:
            return density
        return density + np.log(self.power * np.abs(x) ** (self.power - 1))

    def row_return_level(self, periods: Array) -> Array:
        return self.row_quantile(self.probability(periods))

    @np.errstate(divide="ignore")
    def row_return_period(self, speeds: Array) -> Array:
        p = self.row_cdf(speeds)
        if self.threshold is None:
            return 1 / (1 - p**self.per_year)
        return np.where(speeds < self.threshold, np.nan, 1 / (self.per_year * (1 - p)))

    def row_yearly_cdf(self, speeds: Array) -> Array:
        """The probability that a whole year stays below each speed. Storms come at random."""
        exceeded = 1 / self.row_return_period(speeds)
        return 1 - exceeded if self.threshold is None else np.exp(-exceeded)

    def as_periods(self, periods: ArrayLike) -> Array:
        """Return periods that this fit has a speed for."""
        years = as_periods(periods, above=1 if self.threshold is None else 0)
        if self.threshold is not None and (years * self.per_year < 1).any():
            between_storms = counted(1 / self.per_year, "year")
            raise InputError(
                f"The threshold itself is passed only once in {between_storms}: "
                "ask for a longer return period, or lower the threshold."
            )
        return years

    def probability(self, periods: ArrayLike) -> Array:
        """The `cdf` of each return level: F^per_year = 1 - 1/T, or 1 - F = 1 / (per_year T)."""
        years = self.as_periods(periods)
        if self.threshold is None:
            return (1 - 1 / years) ** (1 / self.per_year)
        return 1 - 1 / (years * self.per_year)

    def at_each(self, by_row: Callable[[Array], Array], given: Array) -> Any:
        """A function of rows at the same values for every row, in shape (*batch, *given)."""
        return plain(by_row(given.astype(float).ravel()).reshape(np.shape(self.n) + given.shape))

    def draw(self, rng: np.random.Generator, size: tuple[int, ...]) -> Array:
        """Random values from the fit to one sample."""
        return self.from_power(LAWS[self.law].draw(rng, size, **self.params))

    def own_distribution(self) -> Any:
        """A frozen scipy distribution, for a distribution that scipy lacks."""
        from scipy import stats

        if np.ndim(self.n):
            raise InputError(f"A batch of {self.name} has no scipy form: use its cdf and quantile.")
        methods = {"_cdf": self.cdf, "_pdf": self.pdf, "_ppf": self.quantile}
        family = type("fitted", (stats.rv_continuous,), {k: _of_one(f) for k, f in methods.items()})
        start, end = self.quantile([0, 1])
        return family(a=start, b=end, name=self.name)()

    def expanded(self, axes: int = 1) -> dict[str, Array]:
        """The parameters with trailing axes added, to broadcast against each row's values."""
        return {k: np.reshape(v, np.shape(v) + (1,) * axes) for k, v in self.bare.params.items()}

    @property
    def power(self) -> float:
        return self.options.get("power", 1)

    @property
    def is_of_peaks(self) -> bool:
        return self.threshold is not None

    @property
    def fixed(self) -> tuple[str, ...]:
        """The parameters that were given, and not estimated."""
        is_given = {"loc": self.threshold is not None, "shape": "shape" in self.options}
        return tuple(name for name in is_given if is_given[name])

    @property
    def starts_at_loc(self) -> bool:
        """Whether loc is set at the threshold or the least value, and not found by a search."""
        on_least = self.method == "mle" and self.law in ("exponential", "gpd")
        return on_least or "loc" in self.fixed

    @property
    def bare(self) -> Self:
        """The same fit without its labels."""
        if self.labels is None:
            return self
        return self._mapped(np.asarray, labels=None)

    def with_labels(self, labels: Labels | None) -> Self:
        return self._mapped(lambda each: labelled(each, labels), labels=labels) if labels else self

    def singles(self) -> Iterator[tuple[Any, Self]]:
        """The index and the own fit of each row that has one; for one sample, () and itself."""
        bare = self.bare
        for index in map(tuple, np.argwhere(bare.converged)):
            x = bare.sample[index].astype(float)
            x = read_only(x[~np.isnan(x)])
            params = ReadOnlyDict({k: float(np.asarray(v)[index]) for k, v in bare.params.items()})
            yield index, replace(bare, params=params, sample=x, n=len(x), converged=True, reason="")

    def parts(self) -> Iterator[tuple[Any, Self]]:
        """The rows that have a fit, as small batches without NaN, with their flat row numbers."""
        flat = self._mapped(np.ravel, labels=None)
        for rows, x in even_chunks(as_rows(self.sample)):
            if (fitted := flat.converged[rows]).any():
                kept = rows[fitted]
                yield kept, flat._mapped(lambda each, kept=kept: each[kept], sample=x[fitted])

    def by_row(self, statistic: Callable[[Self], Any]) -> Array:
        """A statistic of each row, computed a part at a time; NaN where there is no fit."""
        result = np.full(np.size(self.n), np.nan)
        for rows, part in self.parts():
            result[rows] = statistic(part)
        return result.reshape(np.shape(self.n))

    def refit(self, samples: ArrayLike) -> Self:
        """The same model, rate and threshold, fitted to other values as they are."""
        sample = Sample(as_numbers(samples, "A sample"), self.per_year, self.threshold)
        return type(self)(**estimate(sample, self.law, self.method, self.options))

    def _mapped(self, change: Callable[..., Any], **others: Any) -> Self:
        """A copy with a change made to every field that has a value for each row."""
        params = ReadOnlyDict({name: change(value) for name, value in self.params.items()})
        outcome = {name: change(getattr(self, name)) for name in ("n", "converged", "reason")}
        return replace(self, params=params, **outcome, **others)


def _of_one(function: Callable[[Array], Any]) -> Callable[[Any, Array], Any]:
    """As a method of one argument: scipy would take any further one for a shape parameter."""
    return lambda self, x: function(x)
