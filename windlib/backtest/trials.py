"""How often a model's T-year speed is exceeded in years that it has not seen."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windlib._utils.wording import listed
from windlib.backtest.network import ALL, as_stations, long_enough, members_of
from windlib.backtest.schemes import SCHEMES
from windlib.core.arguments import as_count, as_generator, as_numbers, as_periods
from windlib.core.distributions import Array
from windlib.core.models import as_model
from windlib.errors import InputError
from windlib.fitting import FEWEST, Fit, fit
from windlib.goodness import d_index

_CRITERIA: dict[str, Callable[[Fit], Any]] = {"aic": lambda one: one.aic, "d_index": d_index}
_ERROR_BAR = [0.025, 0.975]


@dataclass(frozen=True)
class BestOf:
    """A rule for `backtest`: fit several models to each sample, and use the best of them.

    Parameters
    ----------
    models : list
        A list of ``(law, method)`` or ``(law, method, options)``.
    by : str or callable
        "aic", "d_index", or a function that gives a number for each row of a batch `Fit`. The
        lowest wins.
    """

    models: Sequence[Any]
    by: str | Callable[[Fit], Any] = "aic"

    def __post_init__(self) -> None:
        if not self.models:
            raise InputError("BestOf needs models to choose from, such as [('gev', 'mle')].")
        if not callable(self.by) and self.by not in _CRITERIA:
            raise InputError(f"by is {self.by!r}: give {listed(_CRITERIA)}, or a function.")


def backtest(
    maxima_by_station: Mapping[Any, Any] | pd.DataFrame,
    pairs: Mapping[str, Any] | Iterable[Any],
    years: int = 20,
    return_periods: ArrayLike = (50, 200),
    *,
    scheme: str = "random",
    groups: Mapping[Any, Any] | pd.Series | None = None,
    splits: int = 40,
    resamples: int = 1000,
    seed: Any = 0,
) -> pd.DataFrame:
    """Fit some years of each station, and score the T-year speeds on its other years.

    Parameters
    ----------
    maxima_by_station : mapping or DataFrame
        Each station's annual maxima as a Series indexed by year, or a DataFrame with a row a year
        and a column a station. NaN is an absent year.
    pairs : mapping or list
        The models, in a list or by name. Each is ``(law, method)``, ``(law, method, options)`` with
        options for `fit`, a `BestOf`, or a function ``f(station, years, return_periods)``. A
        function gets the years to fit, a row for each split, and gives a row of speeds for each.
    years : int
        How many years are fitted. They are the same for every model.
    return_periods : array_like
        The T of the speeds to score.
    scheme : {"random", "consecutive", "forward"}
        Which years those are: any, drawn at random; a run of the station's years in order, from a
        random start; or its first. Random years hide the drifts and steps of a real record, and so
        flatter every model. A run passes over absent years.
    groups : mapping or Series, optional
        Each station's group, such as its climate. The group "all" comes first.
    splits : int
        How many times the years are drawn at each station. "forward" has only one split.
    resamples : int
        How many resamples make the error bars. Each draws whole years, with all their stations,
        since neighbours share storms. The fits are not repeated.
    seed : int or Generator
        Of the draws and the resamples.

    Returns
    -------
    DataFrame
        A row for each (group,) model and return period. The notes give the columns.

    Notes
    -----
    The columns of the result are

    - `realised_period`: years scored over years that exceeded the speed. It should be T.
    - `loss`: the mean of (x - q) (1[x > q] - 1/T) for a year's maximum x and the speed q, over the
      station's median. The true T-year speed has the least of this quantile loss.
    - `relative_loss`: the loss over the first model's, where both have a fit.
    - `realised_low`, `realised_high`, `loss_low` and so on: the ends of 95% error bars.
    - `no_fit`: the share of the samples with no speed. They are not scored.
    - `stations`: how many took part.

    Examples
    --------
    >>> maxima = pd.DataFrame(np.random.default_rng(0).gumbel(25, 3, (40, 200)), range(1981, 2021))
    >>> scores = backtest(maxima, [("gumbel", "mle")], years=10, return_periods=[50])
    >>> bool(scores.loc[("gumbel mle", 50), "realised_high"] < 35)
    True
    """
    years = as_count(years, "years", least=FEWEST)
    splits = as_count(splits, "splits", least=1)
    resamples = as_count(resamples, "resamples", least=1)
    periods = pd.unique(as_periods(return_periods).ravel())
    if not periods.size:
        raise InputError("return_periods is empty: give one or more, such as [50, 200].")
    if not isinstance(scheme, str) or scheme not in SCHEMES:
        raise InputError(f"scheme is {scheme!r}: give one of {listed(SCHEMES)}.")
    models = _named(pairs)
    stations = long_enough(as_stations(maxima_by_station), years)
    members = members_of(stations, groups)

    random = as_generator(seed)
    draw = SCHEMES[scheme]
    drawn = {name: draw(len(maxima), years, splits, random) for name, maxima in stations.items()}
    trial = _Trial(stations, drawn, periods)
    speeds = np.stack([trial.speeds(model) for model in models.values()])
    tallies = trial.tallies(speeds)
    unfitted = np.isnan(speeds).mean(axis=2)  # by model, station and period

    labels = [int(period) if period.is_integer() else period for period in periods]
    rows = pd.MultiIndex.from_product([list(models), labels], names=["model", "return_period"])
    tables = {}
    for group, inside in members.items():
        own = tallies[inside[tallies.index.get_level_values("station")]]
        by_year = own.groupby(level="year", sort=False).sum()
        table = pd.DataFrame(_scores(by_year, resamples, random), rows)
        table["no_fit"] = unfitted[:, inside].mean(axis=1).ravel()
        table["stations"] = inside.sum()
        tables[group] = table
    return tables[ALL] if groups is None else pd.concat(tables, names=["group"])


class _Trial:
    """The years drawn at each station, and what the models make of them."""

    def __init__(
        self, stations: dict[Hashable, pd.Series], drawn: dict[Hashable, np.ndarray], periods: Array
    ) -> None:
        self.stations, self.drawn, self.periods = stations, drawn, periods
        self.samples = np.stack([stations[name].to_numpy()[at] for name, at in self.drawn.items()])
        self._fits: dict[str, Fit] = {}

    def speeds(self, model: Any) -> Array:
        """A model's speeds by station, split and period, with NaN where it has none."""
        if isinstance(model, BestOf):
            found = self._best_speeds(model)
        elif callable(model):
            found = np.stack([self._own_speeds(model, name) for name in self.stations])
        else:
            found = self._fit(model).return_level(self.periods)
        return np.where(np.isfinite(found), found, np.nan)

    def _fit(self, model: Any) -> Fit:
        """All the samples are one batch, which is fitted once however many rules use it."""
        law, method, options = as_model(model)
        key = repr((law, method, options))
        if key not in self._fits:
            self._fits[key] = fit(
                self.samples, law, method, dim=-1, per_year=1, missing="none", **options
            )
        return self._fits[key]

    def _best_speeds(self, rule: BestOf) -> Array:
        criterion = rule.by if callable(rule.by) else _CRITERIA[rule.by]
        speeds = np.stack([self.speeds(model) for model in rule.models])
        marks = np.stack([criterion(self._fit(model)) for model in rule.models])
        marks = np.where(np.isnan(marks) | np.isnan(speeds).any(axis=-1), np.inf, marks)
        best = np.take_along_axis(speeds, marks.argmin(axis=0)[None, ..., None], axis=0)[0]
        best[np.isposinf(marks).all(axis=0)] = np.nan
        return best

    def _own_speeds(self, function: Callable[..., Any], name: Hashable) -> Array:
        years = self.stations[name].index.to_numpy()[self.drawn[name]]
        found = as_numbers(function(name, years, self.periods), "A model's speeds")
        if found.shape != (wanted := (len(years), len(self.periods))):
            raise InputError(
                f"A model gave speeds of shape {found.shape}: give {wanted}, which is a row for "
                "each row of years and a column for each return period."
            )
        return found

    def tallies(self, speeds: Array) -> pd.DataFrame:
        """Sums over the splits, with a row for each station (by number) and year.

        Under each sum's name is a column for each model and period.
        """
        tables = {}
        for number, (name, maxima) in enumerate(self.stations.items()):
            unseen = np.ones((len(self.drawn[name]), len(maxima)), dtype=bool)
            np.put_along_axis(unseen, self.drawn[name], False, axis=1)
            # The axes are split, year, model and period.
            q = speeds[:, number].swapaxes(0, 1)[:, None]
            x = maxima.to_numpy()[None, :, None, None]
            fitted = ~np.isnan(q)
            scored = unseen[:, :, None, None] & fitted
            loss = (x - q) * ((x > q) - 1 / self.periods) / maxima.median()
            paired = scored & fitted[:, :, :1]
            terms = {
                "scored": scored,
                "exceeded": scored & (x > q),
                "loss": np.where(scored, loss, 0),
                "paired loss": np.where(paired, loss, 0),
                "first model's loss": np.where(paired, loss[:, :, :1], 0),
            }
            sums = np.hstack([term.sum(axis=0).reshape(len(maxima), -1) for term in terms.values()])
            tables[number] = pd.DataFrame(sums, maxima.index)
        table = pd.concat(tables, names=["station", "year"])
        columns = pd.MultiIndex.from_product([list(terms), range(table.shape[1] // len(terms))])
        return table.set_axis(columns, axis=1)


def _scores(by_year: pd.DataFrame, resamples: int, random: np.random.Generator) -> dict[str, Array]:
    """Each score, a ratio of two sums over the years, and its error bar."""
    count = len(by_year)
    resampled_years = random.integers(count, size=(resamples, count))
    times_drawn = np.array([np.bincount(row, minlength=count) for row in resampled_years])
    ratios = {
        "realised_period": ("scored", "exceeded"),
        "loss": ("loss", "scored"),
        "relative_loss": ("paired loss", "first model's loss"),
    }
    scores = {}
    for name, (above, below) in ratios.items():
        top, bottom = by_year[above].to_numpy(), by_year[below].to_numpy()
        with np.errstate(divide="ignore", invalid="ignore"):
            scores[name] = top.sum(axis=0) / bottom.sum(axis=0)
            resampled = pd.DataFrame((times_drawn @ top) / (times_drawn @ bottom))
        # The nearest resample, since a speed that is never exceeded has an infinite period.
        low, high = resampled.quantile(_ERROR_BAR, interpolation="nearest").to_numpy()
        stem = name.partition("_")[0]
        scores[f"{stem}_low"], scores[f"{stem}_high"] = low, high
    return scores


def _named(pairs: Mapping[str, Any] | Iterable[Any]) -> dict[str, Any]:
    if isinstance(pairs, Mapping):
        models = dict(pairs)
    else:
        listing = list(pairs)
        models = {_name(model): model for model in listing}
        if len(models) < len(listing):
            raise InputError("Two models have one name: give pairs as a mapping of your own names.")
    if not models:
        raise InputError("pairs is empty: give models, such as [('gumbel', 'mle')].")
    return models


def _name(model: Any) -> str:
    if isinstance(model, BestOf):
        return f"best by {getattr(model.by, '__name__', model.by)}"
    if callable(model):
        return getattr(model, "__name__", "function")
    law, method, options = as_model(model)
    return " ".join([law, method, *(f"{key}={value}" for key, value in options.items())])
