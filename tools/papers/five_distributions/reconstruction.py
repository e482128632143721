"""Solving for series of each site's annual maxima that give the paper's numbers."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from tools.papers import solver
from windlib.core.distributions import LAWS, Array
from windlib.core.estimators.moments import from_moments
from windlib.papers import reconstructed
from windlib.papers.five_distributions import models
from windlib.papers.five_distributions.from_series import TESTS, calculator, fitted_cells
from windlib.papers.five_distributions.models import MODELS, MOMENTS, NAME, SITES
from windlib.papers.ledger import paper_sheet
from windlib.papers.printed import Cell, read_printed

STARTS = 25  # for each site, of which the nearest twenty are kept
_DELHI_TOP = ("text", "maximum (km/h)", "Delhi")


def every_cell(site: str) -> list[Cell]:
    """A site's numbers in Tables 2 to 6, less errata and the speeds that come from no fit."""
    sheet = paper_sheet(NAME)
    fits = [model for model in MODELS if model not in SITES[site].curves]
    cells = sheet.cells("table_2", site) + sheet.cells(SITES[site].table, None, fits)
    cells += [cell for item in TESTS for cell in sheet.cells(item, None, site)]
    unsound = ("erratum", "suspected_transcription")
    return [cell for cell in cells if sheet.entries[cell].status not in unsound]


class Record:
    """A site's unknown values. At Delhi thirteen are known: the maximum, and twelve set to it."""

    def __init__(self, site: str) -> None:
        self.site, self.printed = site, read_printed(NAME)
        years, missing = SITES[site].years, SITES[site].missing
        self.observed = [year for year in years if year not in missing]
        self.bounds, self.known = solver.BOUNDS, 0
        if missing:
            self.bounds = (solver.BOUNDS[0], self.printed[_DELHI_TOP].value)
            self.known = 1 + len(missing)
        self.unknown = len(years) - self.known

    def problem(self, cells: Sequence[Cell]) -> solver.Problem:
        def of_unknowns(series: Array) -> Callable[[Cell], Array]:
            return calculator(self.printed, self.site, self._completed(series))

        targets = solver.Targets(self.printed, cells, of_unknowns, TESTS)
        return solver.Problem([targets], self.bounds)

    def draw(self, seed: int) -> Array:
        """A sample of one of the five distributions with Table 2's moments, taking them in turn."""
        law = list(models.LAWS.values())[seed % len(models.LAWS)]
        moments = [self.printed["table_2", self.site, name].value for name in MOMENTS[:3]]
        params = from_moments(law, *moments)
        low, high = LAWS[law].cdf(self.bounds, **params)
        shares = np.random.default_rng(seed).uniform(low, high, self.unknown)
        return LAWS[law].quantile(shares, **params)

    def table(self, series: Array) -> pd.DataFrame:
        """The series by year, with the missing years blank."""
        observed = self._completed(series)[:, : len(self.observed)]
        if self.known:  # or the maximum would stand in the last year of every series
            observed = np.random.default_rng(0).permuted(observed, axis=1)
        return solver.as_table(observed, self.observed).reindex(SITES[self.site].years)

    def _completed(self, series: Array) -> Array:
        return np.hstack([series, np.full((len(series), self.known), self.bounds[1])])


def store() -> None:
    """Solve for the held-out series, then for the notebook's, which need the ledger's errata."""
    records = [Record(site) for site in SITES]
    for record in records:
        series = solver.exact_solutions(record.problem(fitted_cells(record.site)), record.draw)
        reconstructed.save(SITES[record.site].series, record.table(series), held_out=True)
    paper_sheet.cache_clear()

    for record in records:
        starts = map(record.draw, range(STARTS))
        series = solver.nearest_solutions(record.problem(every_cell(record.site)), starts)
        reconstructed.save(SITES[record.site].series, record.table(series))
