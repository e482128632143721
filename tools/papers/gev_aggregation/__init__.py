"""What maintainers compute for the notebook gev_aggregation."""
