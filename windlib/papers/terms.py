"""The terms of the verdicts, for the index, whose reader has not met them in a notebook."""

import re
from collections.abc import Sequence

from windlib.papers.claims import Claim

#: Each term, with the pattern by which a claim is seen to use it and what it means.
TERMS = {
    "Held-out years": (
        r"held[- ]out|unseen",
        "Years that were kept back from a fit. A 50-year speed, or return level, should be "
        "exceeded in one of every 50. More often is unsafe.",
    ),
    "Gumbel, GEV, GP": (
        r"Gumbel|GEV|\bGP\b",
        "Probability distributions for the highest speeds. GEV is the generalised extreme value "
        "distribution, and GP the generalised Pareto.",
    ),
    "Least squares, L-moments (LMO)": (
        r"[Ll]east squares|L-moments",
        "Methods of fitting a distribution to a record.",
    ),
    "D-index": (r"D-ind", "How far a fitted curve misses the six highest speeds of its record."),
    "KS, RMSE": (
        r"\bKS\b|RMSE",
        "The widest gap (Kolmogorov-Smirnov) and the typical gap (root mean square error) between "
        "a fit's probabilities and a record's.",
    ),
    "W, G, LN, 3-P": (
        r"\bLN\b",
        "The Weibull, gamma and lognormal distributions, and those with a third parameter.",
    ),
    "Skewness, kurtosis": (
        r"skewness|kurtosis",
        "How lopsided a set of speeds is, and how heavy its tails are.",
    ),
    "IS 875": (r"IS 875", "The Indian standard for wind loads."),
}


def terms_of(claims: Sequence[Claim]) -> dict[str, str]:
    """The terms that these claims use, each with its meaning."""
    text = " ".join(words for claim in claims for words in claim)
    return {term: meaning for term, (sign, meaning) in TERMS.items() if re.search(sign, text)}
