"""Score the papers' methods on measured stations, and store the result in corpus_scores.csv."""

import argparse
from pathlib import Path

from tools.papers import stored_scores
from windlib._utils.catalogue import PAPERS
from windlib.errors import InputError

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m tools.score_corpus", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds corpus/ and records/; see data/README.md")
    parser.add_argument("papers", nargs="*", metavar="PAPER", help="default: all of them")
    arguments = parser.parse_args()
    if unknown := set(arguments.papers) - set(PAPERS):
        parser.error(f"there is no paper {min(unknown)!r}; choose from {', '.join(PAPERS)}")
    for paper in arguments.papers or PAPERS:
        try:
            rows = stored_scores.compute(paper, arguments.folder)
        except InputError as error:
            parser.error(str(error))
        stored_scores.store(paper, rows)
        print(f"{paper}: {len(rows)} scores")
