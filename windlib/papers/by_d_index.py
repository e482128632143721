"""The comparison by D-index that both papers on Indian stations make, at other stations."""

import pandas as pd

CORPUS = "485 measured stations, with 20 years fitted and the rest held out"

PERIOD_1000 = "1000-year speed came every (years)"
WINS = "least D-index (%)"
WINS_UNSEEN = "least D-index on unseen years (%)"


def winner_table(
    maxima: pd.DataFrame, ranks: pd.DataFrame, speeds: pd.DataFrame, favourite: str
) -> pd.DataFrame:
    """Each station's winner beside the paper's, from tables of stations by models."""
    winners = ranks.idxmin(axis="columns")
    columns = {
        "years": maxima.count(),
        "winner": winners,
        f"rank of {favourite}": ranks[favourite].astype("Int64"),
        "50-year, winner": pd.Series({at: speeds.at[at, name] for at, name in winners.items()}),
        f"50-year, {favourite}": speeds[favourite],
    }
    return pd.DataFrame(columns).rename_axis("station")


def summary_table(ranks: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    """Each model's wins, from ranks by station and model, beside its `backtest` of one period."""
    wins = ranks.idxmin(axis="columns").value_counts().reindex(ranks.columns, fill_value=0)
    periods = found.droplevel("return_period")
    columns = {
        "stations won by D-index": wins,
        "held out: exceeded once in (years)": periods["realised_period"],
        "95% low": periods["realised_low"],
        "95% high": periods["realised_high"],
    }
    return pd.DataFrame(columns, periods.index)
