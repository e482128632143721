"""What maintainers compute for the notebook monthly_maxima."""
