"""The names of this paper's models and measures in data/corpus_scores.csv."""

BASE = "Annual Gumbel"

WINS = "least RMSE on unseen years (%)"
RMSE = "median RMSE on unseen years"
FITTED_RMSE = "median RMSE on fitted years"


def wins_on_fitted(measure: str) -> str:
    return f"best {measure} on fitted years (%)"
