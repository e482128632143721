"""What maintainers compute for the notebook five_distributions."""
