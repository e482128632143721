"""The backtest of every method on the corpus: its scores, and the picture in docs/evidence.md."""
