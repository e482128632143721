"""The names of this paper's models and measures in data/corpus_scores.csv."""

GUMBEL, OWN = "Own record: Gumbel by likelihood", "Own record: GEV by least squares"
PAPERS, NEAREST = "Average of least-squares fits", "Nearest station alone"
LIKELIHOOD, PREDICTIVE = "Average of likelihood fits", "Average of predictive fits"
IN_FITTED_YEARS = "fitted years for each exceedance of the 50-year speed"
YEARS = 20  # that are fitted
