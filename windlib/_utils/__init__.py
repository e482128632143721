"""Small helpers that know nothing of wind."""
