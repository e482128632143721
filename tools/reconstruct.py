"""Solve again for the series that match the papers' published numbers, and store them.

The results are reconstructed, not observed. Each paper's reconstruction.py holds its solver.
"""

import argparse
from importlib import import_module
from pathlib import Path

from windlib._utils.catalogue import PAPERS

FOLDER = Path(__file__).parent / "papers"
SOLVED = [paper for paper in PAPERS if (FOLDER / paper / "reconstruction.py").is_file()]

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m tools.reconstruct", description=__doc__)
    parser.add_argument("papers", nargs="*", metavar="PAPER", help=f"default: {' '.join(SOLVED)}")
    papers = parser.parse_args().papers or SOLVED
    if unknown := set(papers) - set(SOLVED):
        parser.error(f"{min(unknown)!r} has no solver; choose from {', '.join(SOLVED)}")
    for paper in papers:
        import_module(f"tools.papers.{paper}.reconstruction").store()
