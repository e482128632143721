"""The sites of a run: the paper's own series, each site's zone, and what imputing did at Delhi."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from windlib.core.estimators.moments import from_moments
from windlib.errors import FitError, InputError
from windlib.papers import reconstructed
from windlib.papers.curves import levels
from windlib.papers.five_distributions.models import NAME, SITES
from windlib.papers.ledger import paper_sheet
from windlib.runs.values import coerce

ZONES = {"Delhi": 47, "Kanyakumari": 39}  # IS 875's basic speeds, m/s


def papers_sites(series: int) -> dict[str, pd.Series]:
    """Reconstructed annual maxima in km/h, without Delhi's missing years."""
    return {name: reconstructed.load(site.series)[series].dropna() for name, site in SITES.items()}


def require_years(observed: Mapping[str, pd.Series]) -> None:
    """Refuse a site with too few years for a D-index, by its name."""
    for site, maxima in observed.items():
        if len(maxima) < 6:
            raise FitError(
                f"Station {site}: Too few values: the D-index needs at least 6 years, not "
                f"{len(maxima)}. Give a longer record, or leave it out with `stations`."
            )


def zones_of(zone: float | Mapping | None, sites: Iterable[str]) -> dict[str, float]:
    """The basic speed of each site that has one, from one speed for all or {site: speed}."""
    sites = list(sites)
    given = zone if isinstance(zone, Mapping) else dict.fromkeys(sites, zone)
    zones = {str(site): speed for site, speed in given.items() if speed is not None}
    if unknown := [site for site in zones if site not in sites]:
        raise InputError(f"zone names {unknown[0]!r}, but the stations are {', '.join(sites)}.")
    return {site: coerce("zone", speed, ("float",)) for site, speed in zones.items()}


def with_imputed(basis: str, samples: Mapping[str, pd.Series]) -> str:
    """What results on these samples rest on, naming the years that were imputed in them."""
    counts = {site: len(sample.attrs.get("imputed", ())) for site, sample in samples.items()}
    filled = [f"{count} at {site}" for site, count in counts.items() if count]
    return f"{basis}, with imputed years ({', '.join(filled)})" if filled else basis


def imputation_from_print() -> pd.DataFrame:
    """Delhi's moments and EV1 speeds from Table 2, with and without its twelve equal values."""
    value = paper_sheet(NAME).value
    years, missing = value("text", "years", "Delhi"), value("text", "missing years", "Delhi")
    top = value("text", "maximum (km/h)", "Delhi")
    mean, sd = value("table_2", "Delhi", "mean"), value("table_2", "Delhi", "SD")

    observed = years - missing
    observed_mean = (years * mean - missing * top) / observed
    between_groups = missing * (top - mean) ** 2 + observed * (observed_mean - mean) ** 2
    observed_sd = np.sqrt(((years - 1) * sd**2 - between_groups) / (observed - 1))

    moments = {
        f"all {years:.0f} years": (mean, sd),
        f"the {observed:.0f} observed": (observed_mean, observed_sd),
    }
    rows = {
        name: [*two, *levels("gumbel", from_moments("gumbel", *two), [50, 1000])]
        for name, two in moments.items()
    }
    return pd.DataFrame(rows, ["mean", "SD", "50-year", "1000-year"]).T.rename_axis("Delhi")
