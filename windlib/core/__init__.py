"""The statistics behind `fit`: arrays in, arrays out.

In the order in which a fit passes through them:

- `samples/` turns what the user gave into values, with their rate and threshold.
- `models.py` checks the distribution and the method, and picks their estimator.
- `estimators/` has a module for each method, with a function for each distribution.
- `estimation.py` runs that estimator over the samples, and says why any has no fit.
- `fitted.py` gives return levels and probabilities, by the formulas of `distributions.py`.

`profile_likelihood.py`, `bootstrap.py` and `covariance.py` serve `windlib.uncertainty`.
"""
