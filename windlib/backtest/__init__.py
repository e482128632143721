"""Scoring models on years that they have not seen. `windlib.comparison` exports the two names."""
