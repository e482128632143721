"""What maintainers compute for the notebook kanyakumari_estimators."""
