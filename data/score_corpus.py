"""Score the papers' methods on measured stations, and store the result in corpus_scores.csv."""

import argparse
from pathlib import Path

from windlib._utils.catalogue import PAPERS
from windlib.errors import InputError
from windlib.papers import scores

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds corpus/ and records/; see README.md")
    parser.add_argument("papers", nargs="*", metavar="PAPER", help="default: all of them")
    arguments = parser.parse_args()
    if unknown := set(arguments.papers) - set(PAPERS):
        parser.error(f"there is no paper {min(unknown)!r}; choose from {', '.join(PAPERS)}")
    for paper in arguments.papers or PAPERS:
        try:
            rows = scores.compute(paper, arguments.folder)
        except InputError as error:
            parser.error(str(error))
        scores.store(paper, rows)
        print(f"{paper}: {len(rows)} scores")
