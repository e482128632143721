"""Measure windlib's speed and statistical honesty, and print Markdown tables."""

import argparse
import importlib
import os

COMMANDS = {
    "speed": "ratios to other packages, side by side (the default; 2 minutes)",
    "shortcuts": "reading and simulation, against the plain way (1 minute)",
    "scaling": "time and memory from 10,000 to a million fits (2 minutes)",
    "coverage": "how often 95% intervals hold the true 50-year speed (7 minutes)",
    "predictive": "the predictive speed and its interval at each true shape (3 minutes)",
    "calibration": "how often the tests of fit reject a true law (3 minutes)",
    "reliability": "likelihood fits against a multi-start search (6 minutes)",
    "commands": "whole commands against peers and earlier releases (5 minutes)",
    "runs": "time and memory of long records and large batches (3 minutes)",
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.set_defaults(command="speed", share=1.0)
    commands = parser.add_subparsers(dest="command")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary.replace("%", "%%"))
        command.add_argument("--share", type=float, default=1.0, help="of the work; try 0.05")
    arguments = parser.parse_args()
    os.environ["OMP_NUM_THREADS"] = "1"  # before numpy loads: one core a process
    module = importlib.import_module(f"benchmarks.{arguments.command or 'speed'}")
    module.main(arguments.share)


if __name__ == "__main__":
    main()
