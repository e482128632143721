"""The terms of the verdicts, for the index, whose reader has not met them in a notebook."""

import re
from collections.abc import Sequence

from windlib.papers.claims import Claim

#: Each term, with the pattern by which a claim is seen to use it and what it means.
TERMS = {
    "Came every": (
        r"came (about )?every",
        "A 50-year speed should be exceeded once in 50 years. We count how often it really was, "
        "in unseen years: those that were kept back from the fit. Less than 50 is unsafe.",
    ),
    "Loss": (
        r"\bloss\b",
        "A score of how far such a speed was off, in which too low costs more than too high. "
        "Lower is better.",
    ),
    "Gumbel, Frechet, Pareto, Weibull, GEV": (
        r"Gumbel|Frechet|Pareto|Weibull|GEV",
        "Laws, or probability distributions, for the highest speeds. GEV is the generalised "
        "extreme value law.",
    ),
    "Likelihood, least squares, L-moments": (
        r"likelihood|[Ll]east squares|L-moments",
        "Methods of fitting a law to a record.",
    ),
    "D-index": (r"D-ind", "How far a fitted curve misses the six highest speeds of its record."),
    "KS, RMSE": (
        r"\bKS\b|RMSE",
        "The widest gap (Kolmogorov-Smirnov) and the typical gap (root mean square error) between "
        "a law's probabilities and a record's.",
    ),
    "Skewness, kurtosis": (
        r"skewness|kurtosis",
        "How lopsided a set of speeds is, and how heavy its tails are.",
    ),
    "IS 875": (r"IS 875", "The Indian standard for wind loads."),
    "Series": (
        r"\bseries\b",
        "Speeds that we reconstructed from a paper's tables. Held-out series were solved on only "
        "a few printed numbers, so that the rest can be checked.",
    ),
}


def terms_of(claims: Sequence[Claim]) -> dict[str, str]:
    """The terms that these claims use, each with its meaning."""
    text = " ".join(words for claim in claims for words in claim)
    return {term: meaning for term, (sign, meaning) in TERMS.items() if re.search(sign, text)}
