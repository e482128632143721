"""The names of this paper's models and measures in data/corpus_scores.csv."""

GUMBEL, PAPERS, MOMENTS = "Gumbel by likelihood", "The paper's method", "Yearly moments"
ERROR = "equation 9's error (%)"  # in the years that a model was not given
OWN_ERROR = "equation 9's error on the whole record (%)"
CORRELATION = "correlation of skewness and kurtosis"
SHORT = 5  # years of record
LONG = {"daily": 20, "hourly": 10}  # the hourly records are the shorter ones
