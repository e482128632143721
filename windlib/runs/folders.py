"""Writing results into a folder that may also hold the user's own files.

A file is ours only if a record in the folder lists it, and unedited only if it still has the
checksum listed there. What becomes of a file follows from that:

                      a result takes its name    no result does
    ours, unedited    replaced                   deleted
    ours, edited      set aside                  left
    an input          the run is refused         left
    anything else     the run is refused         left
"""

import errno
import itertools
import os
import re
import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePath
from typing import Any

from windlib.errors import InputError, RunError
from windlib.runs import results

OVERVIEW = "index.windlib.json"  # the record of the files that stand above runs
UNKNOWN = ""  # the checksum of a file that we wrote, but whose bytes then are not known
_STAGING = ".unfinished-"
_OLD = ".replaced"  # within that, the last run's files, until the new ones are in place
_FULL = (errno.ENOSPC, errno.EDQUOT)
_Checksums = Mapping[str, set[str]]  # for each file of ours, those it may have if unedited


class Folder:
    """A folder to write results to, which need not exist yet.

    `record` names the file in it that lists what we wrote. `inputs` are files that must stay.
    `presumed` has the checksums of files that are known to be ours though no record lists them.
    """

    def __init__(
        self,
        path: Path,
        record: str = results.MANIFEST,
        *,
        inputs: Iterable[Path] = (),
        presumed: Mapping[str, str] | None = None,
    ) -> None:
        self.path = path
        self._record = path / record
        self._inputs = list(inputs)
        self._presumed = dict(presumed or {})

    def check(self, names: Iterable[str]) -> None:
        """Raise an InputError unless files of these names can be written with nothing lost."""
        check_writable(self.path)
        if self.path.exists():
            with _locked(self.path):
                self._refuse_obstacles(names)

    def publish(
        self, files: Mapping[str, bytes], about: Mapping[str, Any], *, sweep: bool = True
    ) -> list[str]:
        """Write the files and their record. Returns a sentence for each edit that was in the way.

        `about` is added to the record. `sweep` deletes what we wrote before and do not write again.
        """
        check_writable(self.path)
        with naming_if_full(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
        with naming_if_full(self.path), _locked(self.path):
            ours = self._refuse_obstacles(files)
            leftovers = self._stagings()
            edited = [name for name in files if self._would_lose_edits(name, files[name], ours)]
            if self._record_is_edited():
                edited.append(self._record.name)
            asides = {name: self._free_name(name) for name in edited}
            others = [name for name in ours if self._is_left_over(name, files)]
            stale = [name for name in others if sweep and self._may_delete(name, ours)]
            kept = {name: min(ours[name]) for name in others if name not in stale}

            notices = [
                f"{self.path / name} had been edited, and was set aside as {aside}."
                for name, aside in asides.items()
            ]
            if sweep:
                notices += self._notices_of_kept(kept)
            record = self._new_record(files, about, kept, notices)
            staging = self._stage({self._record.name: record, **files})

            self._swap(staging, list(files), stale, asides)
            shutil.rmtree(staging)
            for leftover, listed in leftovers.items():
                _clear(leftover, [*listed, self._record.name])
        return notices

    def record_presumed(self) -> None:
        """Put the presumed files on record, before the evidence that they are ours can change."""
        if self._presumed:
            self.publish({}, {}, sweep=False)

    # Which files are ours

    def _stagings(self) -> dict[Path, Mapping[str, str]]:
        """Where runs that were cut short had put their files, and the checksums of those."""
        folders = [path for path in self.path.glob(f"{_STAGING}*") if not path.is_symlink()]
        records = {folder: results.read_record(folder / self._record.name) for folder in folders}
        return {folder: record["files"] for folder, record in records.items() if record}

    def _ours(self) -> _Checksums:
        record = results.read_record(self._record) or {}
        lists = [self._presumed, record.get("kept", {}), record.get("files", {})]
        ours = defaultdict(set)
        for listed in [*lists, *self._stagings().values()]:
            for name, checksum in listed.items():
                if _stays_inside(name) and name != self._record.name:
                    ours[name].add(str(checksum))
        return dict(ours)

    def _checksums(self, name: str, ours: _Checksums) -> set[str]:
        """Those of the file at this name. Some file systems know it by another case too."""
        path = self.path / name
        spellings = [other for other in ours if other.casefold() == name.casefold()]
        return set().union(*(ours[s] for s in spellings if _same_file(self.path / s, path)))

    def _is_input(self, path: Path) -> bool:
        return any(_same_file(path, each) for each in self._inputs)

    def _record_is_damaged(self) -> bool:
        """Whether the record's file is ours, but can no longer be read as a record."""
        if not self._record.is_file() or results.read_record(self._record):
            return False
        text = self._record.read_bytes().strip()
        cut_short = re.match(rb'\{\s*"notebook":', text) and not text.endswith(b"}")
        has_our_versions = re.search(rb'"versions":\s*\{[^}]*"extreme-winds":', text)
        return bool(cut_short or has_our_versions or self._record.name in self._presumed)

    def _record_is_edited(self) -> bool:
        record = results.read_record(self._record)
        if record is None:
            return self._record_is_damaged()
        return not results.record_is_unedited(self._record, record)

    # What becomes of them

    def _refuse_obstacles(self, names: Iterable[str]) -> _Checksums:
        """Raise an InputError for what stands where a result would go. Returns our files."""
        record = results.read_record(self._record)
        if record and record["format"] > results.FORMAT:
            raise InputError(
                f"{self._record} was written by a later windlib; upgrade, or choose another folder."
            )
        ours, names = dict(self._ours()), sorted(names)
        is_damaged = self._record_is_damaged()
        if is_damaged:  # which files were ours cannot be told, so all in the way count as edited
            ours = {name: {UNKNOWN} for name in names} | ours
        own_record = {self._record.name: {UNKNOWN}} if record or is_damaged else {}
        found = [self._obstacle(name, ours | own_record) for name in [self._record.name, *names]]
        if obstacles := list(dict.fromkeys(filter(None, found))):
            it = "it" if len(obstacles) == 1 else "them"
            more = f"; and {len(obstacles) - 3} more" if len(obstacles) > 3 else ""
            raise InputError(
                f"{'; '.join(obstacles[:3])}{more}. The results would replace {it}: choose "
                f"another output folder, or move {it}."
            )
        return ours

    def _obstacle(self, name: str, ours: _Checksums) -> str | None:
        path = self.path / name
        for parent in (self.path / each for each in PurePath(name).parents[:-1]):
            if parent.is_symlink() or parent.is_file():
                return f"{parent} is not a folder"
        if not os.path.lexists(path):
            return None
        if self._is_input(path):
            return f"{path} is an input of this run"
        if path.is_symlink():
            return f"{path} is a link"
        if path.is_dir():
            return f"{path} is a folder"
        if not (path.is_file() and self._checksums(name, ours)):
            return f"{path} was not written by windlib"
        return None

    def _would_lose_edits(self, name: str, content: bytes, ours: _Checksums) -> bool:
        path = self.path / name
        harmless = self._checksums(name, ours) | {results.digest(content)}
        return path.exists() and results.checksum(path) not in harmless

    def _is_left_over(self, name: str, files: Iterable[str]) -> bool:
        """Whether a file of ours is still there, and none of the new files takes its place."""
        path = self.path / name
        namesakes = [self.path / new for new in files if new.casefold() == name.casefold()]
        replaced = any(_same_file(path, namesake) for namesake in namesakes)
        return path.is_file() and not path.is_symlink() and not replaced

    def _may_delete(self, name: str, ours: _Checksums) -> bool:
        path = self.path / name
        behind_a_link = path.resolve() != self.path.resolve() / name
        return not (behind_a_link or self._is_input(path)) and results.checksum(path) in ours[name]

    def _free_name(self, name: str) -> str:
        """table.edited.csv for table.csv, or else table.edited-2.csv and so on."""
        path = PurePath(name)
        marks = itertools.chain(["edited"], (f"edited-{n}" for n in itertools.count(2)))
        names = (path.with_name(f"{path.stem}.{mark}{path.suffix}") for mark in marks)
        return str(next(free for free in names if not os.path.lexists(self.path / free)))

    def _notices_of_kept(self, kept: Iterable[str]) -> list[str]:
        last_run = (results.read_record(self._record) or {}).get("files", {})
        return [
            f"{self.path / name} had been edited, and was left as it is: it is from an earlier run."
            for name in kept
            if name in last_run and not self._is_input(self.path / name)
        ]

    # Writing

    @staticmethod
    def _new_record(
        files: Mapping[str, bytes],
        about: Mapping[str, Any],
        kept: Mapping[str, str],
        notices: list[str],
    ) -> bytes:
        record = {**about, "versions": results.versions(), "format": results.FORMAT}
        record["files"] = {name: results.digest(content) for name, content in files.items()}
        if kept:
            record["kept"] = kept
        if notices:
            record["notices"] = notices
        return results.record_bytes(record)

    def _stage(self, files: Mapping[str, bytes]) -> Path:
        """Write the files into a hidden folder, so that a full disk spoils no earlier result."""
        staging = Path(tempfile.mkdtemp(dir=self.path, prefix=_STAGING))
        try:
            for name, content in files.items():
                (staging / name).parent.mkdir(parents=True, exist_ok=True)
                (staging / name).write_bytes(content)
        except BaseException:
            shutil.rmtree(staging)
            raise
        return staging

    def _swap(
        self, staging: Path, new: list[str], stale: list[str], asides: Mapping[str, str]
    ) -> None:
        """Move the old run out and the staged one in, or else put everything back.

        No new file comes before the last old one has gone, so even a crash mixes no two runs. The
        record goes last. Until then, the staged one shows that the new files are ours.
        """
        old = [
            name for name in [*new, *stale] if (self.path / name).exists() and name not in asides
        ]
        moves = [(self.path / name, self.path / aside) for name, aside in asides.items()]
        moves += [(self.path / name, staging / _OLD / name) for name in old]
        moves += [(staging / name, self.path / name) for name in [*new, self._record.name]]
        done = []
        try:
            for source, target in moves:
                target.parent.mkdir(parents=True, exist_ok=True)
                done.append((source.replace(target), source))
        except OSError as error:
            for moved, origin in reversed(done):
                moved.replace(origin)
            shutil.rmtree(staging)
            if error.errno in _FULL:
                raise
            file = target if source.is_relative_to(staging) else source
            raise RunError(
                f"{file} cannot be replaced ({error.strerror or error}); if it is open in another "
                "program, close it and run again. The folder keeps its earlier results."
            ) from error


@contextmanager
def naming_if_full(folder: Path) -> Iterator[None]:
    """Turn the error of a full disk, which names no file, into one that names the folder."""
    try:
        yield
    except OSError as error:
        if error.errno not in _FULL:
            raise
        raise RunError(
            f"There is no room to write in {folder}: its disk or quota is full. Free some space, "
            "and run again. Earlier results are kept."
        ) from error


def check_writable(folder: Path) -> None:
    """Refuse a folder that cannot be made or written to, before any work is spent on it."""
    nearest = next(filter(os.path.lexists, [folder.absolute(), *folder.absolute().parents]))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise InputError(f"{nearest} is not a folder that can be written to; choose another.")


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def _stays_inside(name: str) -> bool:
    """Whether a name from a record cannot lead out of the folder."""
    path = PurePath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts


def _clear(staging: Path, names: Iterable[str]) -> None:
    """Remove what a run that was cut short had staged. Anything else there stays."""
    for name in filter(_stays_inside, names):
        with suppress(OSError):
            (staging / name).unlink()
    shutil.rmtree(staging / _OLD, ignore_errors=True)
    with suppress(OSError):
        staging.rmdir()


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Make other runs wait. The lock needs no file, and ends with its process, however that ends.

    Windows and some network drives cannot lock a folder; runs there must not share one.
    """
    if sys.platform == "win32":
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)
