"""What maintainers compute for the notebook polynomial_translation."""
