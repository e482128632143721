"""Where the notebooks and data lie, in a wheel or in a checkout, and which papers there are."""

from pathlib import Path

from windlib.errors import InputError

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent
DATA = _ROOT / "data"
NOTEBOOKS = _ROOT / "notebooks"
PAPERS_FOLDER = _PACKAGE / "papers"

#: Each is the name of a notebook, and of a folder in windlib/papers
PAPERS = (
    "kanyakumari_estimators",
    "five_distributions",
    "gev_aggregation",
    "polynomial_translation",
    "monthly_maxima",
)
NAMES = (*PAPERS, "site_report")


def notebook_path(name: str) -> Path:
    if name not in NAMES:
        raise InputError(f"There is no notebook {name!r}; choose from {', '.join(NAMES)}.")
    return NOTEBOOKS / f"{name}.ipynb"
