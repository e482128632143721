"""Solving for the papers' series, and scoring their methods on the corpus."""
