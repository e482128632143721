"""The import paths of earlier releases, which users' programs, notebooks and pickles still name."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

#: Each old module, and where its names are now. What lies under a package has moved with it.
MOVED = {
    "arguments": ["core.arguments"],
    "backtesting": ["backtest.trials"],
    "batches": ["core.batches"],
    "catalogue": ["_utils.catalogue"],
    "commands": ["cli.commands"],
    "covariance": ["core.covariance"],
    "estimators": ["core.estimators"],
    "fitted": ["fitting", "core.batches"],
    "flags": ["core.flags"],
    "labels": ["core.labels"],
    "laws": ["core.distributions"],
    "models": ["core.models"],
    "network": ["backtest.network"],
    "papers.contest": ["papers.by_d_index", "reproduction.papers.ireland_and_lisbon"],
    "papers.gev_aggregation.ireland": ["reproduction.papers.ireland"],
    "papers.gev_aggregation.scoring": ["papers.gev_aggregation.score_names"],
    "positions": ["core.positions"],
    "predictive": ["fitting"],
    "profile_likelihood": ["core.profile_likelihood"],
    "reading.dates": ["_utils.dates"],
    "records.doubts": ["records.plausibility"],
    "records.joining": ["reading.joining"],
    "reproduction.measured": ["datasets"],
    "reproduction.reconstructed": ["papers.reconstructed"],
    "samples": ["core.samples"],
    "site.caught": ["_utils.caught"],
    "site.doubts": ["site.checks"],
    "site.rivals": ["site.other_models"],
    "summary": ["core.summary"],
    "thresholds": ["records.thresholds"],
    "wording": ["_utils.wording"],
    "ximis": ["fitting"],
}


def new_paths(path: str) -> list[str]:
    """The modules that have an old one's names; none if it has not moved.

    >>> new_paths("windlib.estimators.mle"), new_paths("windlib.fitting")
    (['windlib.core.estimators.mle'], [])
    """
    for old, homes in MOVED.items():
        if f"{path}.".startswith(f"windlib.{old}."):
            rest = path.removeprefix(f"windlib.{old}")
            return [f"windlib.{home}{rest}" for home in homes]
    return []


class _OldPaths(MetaPathFinder, Loader):
    """Makes a module at an old path, which looks each name up in its new home."""

    def find_spec(
        self, path: str, within: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(path, self, is_package=True) if new_paths(path) else None

    def exec_module(self, module: ModuleType) -> None:
        homes = [import_module(path) for path in new_paths(module.__name__)]

        def look_up(name: str) -> Any:
            for home in homes:
                if hasattr(home, name):
                    return getattr(home, name)
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

        vars(module)["__getattr__"] = look_up


def install() -> None:
    """Python asks this finder last, so it hides no real module."""
    sys.meta_path.append(_OldPaths())
