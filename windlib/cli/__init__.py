"""The `windlib` command's arguments. Exit status: 0 done, 1 a run failed, 2 bad input."""

import argparse
import io
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any, NoReturn

from windlib._utils.catalogue import NAMES, PAPERS
from windlib.cli import commands
from windlib.errors import InputError, RunError
from windlib.runs import lifetime

# Notebook parameters that are also flags. -p sets these and all the others.
_FLAGS = {
    "column": "the speed column, if the file has several",
    "units": "its unit, if the file does not say: m/s, km/h, knots, mph, '0.1 m/s', ...",
    "station": "the station, if the file has several",
    "dayfirst": "true if 01/02/2020 is 1 February, false if it is 2 January",
    "return_periods": "in years, such as 10,50,100",
    "zone": "IS 875 basic speed in m/s, to set the standard beside the result",
    "law": "the site report's distribution, such as gumbel or gev",
    "method": "how it is fitted, such as mle",
    "seasons": "the site report's seasons, such as '{winter: 10-3, summer: 4-9}'",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help').")


class _SetParameter(argparse.Action):
    """Collects `-p KEY VALUE`, and the flags that stand for it, in `parameters`."""

    def __call__(self, parser: Any, arguments: Any, values: Any, flag: str | None = None) -> None:
        key, value = (self.const, values) if self.const else values
        if key in arguments.parameters:
            raise InputError(f"{key} is given twice; give a list as [a,b].")
        arguments.parameters = {**arguments.parameters, key: value}


def _add_flag(parser: argparse.ArgumentParser, key: str, words: str) -> None:
    parser.add_argument(
        f"--{key.replace('_', '-')}",
        action=_SetParameter,
        dest="parameters",
        default={},
        const=key,
        metavar=key.upper(),
        help=words,
    )


def _seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"it must be a number of seconds above 0, not {text!r}")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="windlib", description="Extreme wind speeds, from paper or station.")
    parser.add_argument("--version", action="version", version=version("extreme-winds"))
    subparsers = parser.add_subparsers(dest="command", required=True)

    def command(name: str, action: Any, summary: str) -> argparse.ArgumentParser:
        sub = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(action=action)
        return sub

    reproduce = command(
        "reproduce", commands.reproduce, "run the papers; write the claims, the ledger and an index"
    )
    reproduce.add_argument("names", nargs="*", metavar="NAME", help=", ".join(PAPERS))
    reproduce.add_argument("--out", type=Path, default=Path("results"), help="default: results")

    run = command("run", commands.run, "run one notebook with your own parameters")
    run.add_argument("name", metavar="NOTEBOOK", help=f"your own .ipynb, or {', '.join(NAMES)}")
    site = command("site", commands.site, "from a station's file to a report of design speeds")
    site.add_argument("files", nargs="+", type=Path, metavar="FILE", help="of one station")
    for sub in (run, site):
        sub.add_argument("--out", type=Path, help="default: results/NOTEBOOK-FILE")

    batch = command("batch", commands.batch, "run one notebook over many files or parameter sets")
    batch.add_argument("files", nargs="+", type=Path, metavar="FILE", help="data, or a YAML list")
    batch.add_argument(
        "--notebook", default="site_report", help="a name, or your own .ipynb; default: site_report"
    )
    batch.add_argument("--out", type=Path, default=Path("results", "batch"), metavar="DIR")
    batch.add_argument("--jobs", type=int, metavar="N", help="processes; default: one a core")
    batch.add_argument("--scheduler", metavar="ADDRESS", help="run on this dask scheduler")
    batch.add_argument("--tables-only", action="store_true", help="no kernels, figures or pages")

    for sub in (run, site, batch):
        sub.add_argument(
            "-p",
            "--parameter",
            action=_SetParameter,
            dest="parameters",
            default={},
            nargs=2,
            metavar=("KEY", "VALUE"),
            help="set any parameter",
        )
        for key, words in _FLAGS.items():
            _add_flag(sub, key, words)
    for sub in (reproduce, run, site, batch):
        _add_flag(sub, "figure_formats", "also save the figures as pdf, svg or pdf,svg")
        sub.add_argument(
            "--timeout", type=_seconds, metavar="SECONDS", help="the longest that a cell may take"
        )

    download = command("download", commands.download, "fetch and cache a station's yearly files")
    download.add_argument(
        "source",
        choices=["gsod"],
        help="NOAA's Global Summary of the Day, which ended on 2025-08-29; windlib also reads "
        "the files of its successor, GHCNh",
    )
    download.add_argument("station", metavar="STATION", help="11 digits, such as 41923099999")
    download.add_argument("--years", help="such as 1982-2015")
    download.add_argument("--cache", type=Path, metavar="DIR", help="default: your user cache")

    copy = command("notebooks", commands.copy, "copy the notebooks into a folder, to edit them")
    copy.add_argument("folder", nargs="?", type=Path, default=Path("notebooks"), metavar="DIR")
    return parser


class _Terminated(KeyboardInterrupt):
    """SIGTERM, raised so that all is tidied away as it is after Ctrl-C."""


@contextmanager
def _sigterm_raised() -> Iterator[None]:
    def terminate(*_: object) -> NoReturn:
        raise _Terminated

    if threading.current_thread() is not threading.main_thread():  # which alone has signals
        yield
        return
    before = signal.signal(signal.SIGTERM, terminate)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def main(argv: Sequence[str] | None = None) -> int:
    """Do the command that these words give, by default the process's, and return its status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console that is not UTF-8 must not crash us
            stream.reconfigure(errors="backslashreplace")
    lifetime.skip_slow_imports()
    if argv is None:  # the process is ours
        lifetime.collect_seldom()
    try:
        arguments = _parser().parse_args(argv)
        with _sigterm_raised():
            return int(arguments.action(arguments))
    except (RunError, OSError) as error:  # a network fault is an InputError too, yet no bad input
        commands.complain(error)
        return 1
    except InputError as error:
        commands.complain(error)
        return 2
    except KeyboardInterrupt as interruption:
        commands.complain("Interrupted; finished results are kept.")
        return 128 + (signal.SIGTERM if isinstance(interruption, _Terminated) else signal.SIGINT)
