"""A station's years from NOAA's Global Surface Summary of the Day."""

import itertools
import os
import re
import sys
import time
import uuid
from collections.abc import Iterable
from datetime import date
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from typing import Any

from windlib._utils.wording import as_list, listed
from windlib.errors import InputError, warn

GSOD_URL = "https://www.ncei.noaa.gov/data/global-summary-of-the-day/access"
_FIRST_YEAR = 1929
_END = date(2025, 8, 29)
_WAITS = (0.5, 1.0, 2.0)  # seconds before each further try
_LONGEST_WAIT = 120  # seconds that a server may ask us to wait
_TIMEOUT = 30


class DownloadError(InputError, OSError):
    """A server that gave no answer. It is an OSError, which `except InputError` also catches."""


def download_gsod(
    station: str | int,
    years: int | str | Iterable[int] | None = None,
    *,
    cache: str | os.PathLike[str] | None = None,
    base_url: str | None = None,
) -> list[Path]:
    """Fetch a station's yearly files from NOAA's Global Surface Summary of the Day.

    NOAA ended GSOD on 2025-08-29. `read_wind` also reads the files of its successor, GHCNh.

    A year that was fetched after its end is never asked for again. One that the server lacks is
    skipped, and asked for again the next time. Progress goes to standard error.

    Parameters
    ----------
    station : str or int
        11 characters, the USAF number and then the WBAN number, such as "41923099999".
    years : int, str or list of int, optional
        A year, several, or text such as "1982-2015". By default all since 1929.
    cache : path, optional
        Where files are kept. By default $WINDLIB_CACHE, or else the user's cache folder.
    base_url : str, optional
        The server. By default $WINDLIB_GSOD_URL, or else NOAA's.

    Returns
    -------
    list of Path
        The cached files, for `read_wind`.

    Raises
    ------
    OSError
        If the server cannot be reached for a past year that was never fetched.

    Warns
    -----
    DataWarning
        If the server cannot be reached, and what is cached stands in.
    """
    from tqdm import tqdm

    name, wanted = _station(station), _years(years)
    url = (base_url or os.environ.get("WINDLIB_GSOD_URL") or GSOD_URL).rstrip("/")
    folder = _cache_folder(cache, url) / "gsod" / name
    paths = {year: folder / f"{name}_{year}.csv" for year in wanted}
    for path in paths.values():
        if os.path.lexists(path) and not _is_gsod(path):
            raise InputError(f"{path} is no GSOD table: move it, or give another folder as cache.")

    absent, unchecked = [], []
    outage: DownloadError | None = None
    with tqdm(wanted, desc=f"GSOD {name}", unit="year", file=sys.stderr) as progress:
        for year in progress:
            if _is_final(paths[year], year):
                continue
            try:
                if not outage and not _fetch(f"{url}/{year}/{name}.csv", paths[year]):
                    absent.append(year)
            except DownloadError as error:
                outage = error
            if outage and not _can_do_without(paths[year], year):
                raise outage
            if outage:
                unchecked.append(year)

    found = [path for path in paths.values() if path.is_file()]
    if not found:
        nothing = f"{url} has none of those years for {name}: check station and years."
        raise outage or InputError(nothing + _end_note(wanted))
    absent = [year for year in absent if not paths[year].is_file()]
    for year in absent:  # only now is it certain that the address and the station are right
        _absence_mark(paths[year], year).touch()
    if absent:
        print(f"Skipped, as the server lacks them: {listed(absent)}.", file=sys.stderr)
    if note := _end_note(wanted):
        print(note.strip(), file=sys.stderr)
    if outage:
        warn(f"{listed(unchecked)} may be missing or out of date. {outage}")
    return found


def _station(station: str | int) -> str:
    name = re.sub(r"[- ]", "", str(station)).upper()
    if not re.fullmatch(r"[A-Z0-9][0-9]{10}", name):
        raise InputError(
            f"{station!r} is no GSOD station: give its 6-digit USAF and 5-digit WBAN numbers, "
            "with any leading zeros, such as 41923099999."
        )
    return name


def _years(years: Any) -> list[int]:
    last = date.today().year
    found: set[int] = set()
    text = f"{_FIRST_YEAR}-{last}" if years is None else ",".join(map(str, as_list(years)))
    for item in text.split(","):
        span = re.fullmatch(r"\s*(\d{4})(?:\s*-\s*(\d{4}))?\s*", item)
        if not (span and _FIRST_YEAR <= int(span[1]) <= int(span[2] or span[1]) <= last):
            raise InputError(
                f"years is {years!r}: give years from {_FIRST_YEAR} to {last}, such as 1982-2015."
            )
        found.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return sorted(found)


def _end_note(years: list[int]) -> str:
    if years[-1] < _END.year:
        return ""
    return f" NOAA ended GSOD on {_END}; for later days, read the files of its successor, GHCNh."


def _cache_folder(cache: str | os.PathLike[str] | None, url: str) -> Path:
    import pooch

    # Another server's files must not pass for NOAA's in the user's own cache.
    server = "" if url == GSOD_URL else re.sub(r"\W+", "_", url)
    root = cache or os.environ.get("WINDLIB_CACHE") or pooch.os_cache("windlib") / server
    return Path(root).expanduser()


def _is_gsod(path: Path) -> bool:
    return path.is_file() and b"MXSPD" in path.read_bytes().partition(b"\n")[0]


def _is_over(year: int, day: date) -> bool:
    """Whether a year's last reports had arrived by that day."""
    return day > date(year + 1, 1, 7)


def _is_final(path: Path, year: int) -> bool:
    return path.is_file() and _is_over(year, date.fromtimestamp(path.stat().st_mtime))


def _absence_mark(path: Path, year: int) -> Path:
    """It says that the server once lacked the year, which matters only in an outage."""
    return path.with_name(f".absent_{year}")


def _can_do_without(path: Path, year: int) -> bool:
    """Whether a download is still of use when the server cannot be asked for this year."""
    seen_before = path.is_file() or _absence_mark(path, year).exists()
    return seen_before or year > _END.year or not _is_over(year, date.today())


def _fetch(url: str, path: Path) -> bool:
    """Whether the server has the file. It is tried again after any fault but its absence."""
    import requests

    asked_wait = 0.0
    for tries, wait in enumerate((0, *_WAITS), 1):  # noqa: B007
        time.sleep(max(wait, asked_wait))
        asked_wait = 0
        try:
            if _save(url, path):
                return True
            cause = "the reply is not a GSOD table"
        except requests.RequestException as error:
            cause = "the connection failed"
            if (reply := error.response) is not None:
                if reply.status_code == 404:
                    return False
                cause = f"HTTP status {reply.status_code}"
                asked_wait = _seconds_to_wait(reply.headers.get("Retry-After", ""))
        except OSError as error:
            raise InputError(
                f"Cannot write in {path.parent} ({error.strerror}): give another folder as cache."
            ) from error
        if asked_wait > _LONGEST_WAIT:
            cause += f"; the server asks for a wait of {asked_wait / 60:.0f} minutes"
            break
    raise DownloadError(
        f"Could not fetch {url} in {tries} {'tries' if tries > 1 else 'try'} ({cause}): check the "
        "network and run again, which keeps the years already fetched."
    )


def _seconds_to_wait(retry_after: str) -> float:
    """A Retry-After header holds seconds, or a date."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    moment = parsedate_tz(retry_after)
    return mktime_tz(moment) - time.time() if moment else 0


def _save(url: str, path: Path) -> bool:
    """Whether the reply was a whole GSOD table. Nothing else ever reaches `path`."""
    import pooch

    partial = path.with_suffix(f".{uuid.uuid4().hex}.part")
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        pooch.HTTPDownloader(timeout=_TIMEOUT)(url, str(partial), None)
        if not _is_gsod(partial):
            return False
        if path.exists() and not partial.read_bytes().startswith(path.read_bytes()):
            _set_aside(path)
        partial.replace(path)
        return True
    finally:
        partial.unlink(missing_ok=True)


def _set_aside(path: Path) -> None:
    """Keep a copy that differs from the server's, since someone may have edited it."""
    places = (path.with_name(f"{path.name}.old{number}") for number in itertools.count(1))
    place = next(place for place in places if not os.path.lexists(place))
    path.rename(place)
    print(f"{path.name} differed from the server's; it is kept as {place.name}.", file=sys.stderr)
