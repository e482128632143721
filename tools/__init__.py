"""What maintainers run, as `python -m tools.NAME`. None of it is installed."""
