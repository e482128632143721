"""Solve again for the series that match the papers' printed numbers, and store them.

The results are reconstructed, not observed. Each paper's reconstruction.py holds its solver.
"""

import argparse
from importlib import import_module

from windlib._utils.catalogue import PAPERS, PAPERS_FOLDER

SOLVED = [paper for paper in PAPERS if (PAPERS_FOLDER / paper / "reconstruction.py").is_file()]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("papers", nargs="*", metavar="PAPER", help=f"default: {' '.join(SOLVED)}")
    papers = parser.parse_args().papers or SOLVED
    if unknown := set(papers) - set(SOLVED):
        parser.error(f"{min(unknown)!r} has no solver; choose from {', '.join(SOLVED)}")
    for paper in papers:
        import_module(f"windlib.papers.{paper}.reconstruction").store()
