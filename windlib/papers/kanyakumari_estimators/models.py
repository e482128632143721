"""The paper's models, and which cells of its Table 3 fix each one's curve."""

NAME = "kanyakumari_estimators"
PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)
YEARS = range(1970, 2009)

MODELS = {
    "Gumbel MLS": ("gumbel", "least_squares"),
    "Gumbel OSA": ("gumbel", "lieblein"),
    "Frechet OSA": ("frechet", "lieblein"),
    "Weibull MLM": ("weibull", "mle"),
}
CHOSEN = "Gumbel MLS"
DESIGN_RULE = f"{CHOSEN} + 1 SE"

#: The held-out series are solved on these return periods alone.
ANCHORS = dict.fromkeys(["Gumbel MLS", "Gumbel OSA", "Frechet OSA"], (2, 1000))

#: The Weibull column is no Weibull fit, but the GEV through these three of its cells.
WEIBULL, WEIBULL_ANCHORS = "Weibull MLM", (2, 20, 1000)
