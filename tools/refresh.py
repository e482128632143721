"""Rewrite the committed notebooks and figures/ from a fresh default run (`make refresh`).

figures/NAME is guarded as any folder of results is. A file there is ours if git holds it, or if
the last refresh wrote it; the record of that is kept under build/.
"""

import subprocess
import sys
from pathlib import Path

from windlib._utils.catalogue import NAMES, notebook_path
from windlib.errors import InputError, RunError
from windlib.runs import plans, results, runner
from windlib.runs.folders import UNKNOWN, Folder

ROOT = Path(__file__).resolve().parent.parent


def committed(folder: Path) -> dict[str, str]:
    """The checksums of the results that git holds for a folder. Without git, none is known."""

    def git(*words: str) -> bytes:
        return subprocess.run(["git", *words], cwd=folder, check=True, capture_output=True).stdout

    try:
        names = git("ls-files", "-z").decode().split("\0")
        names = [name for name in names if name.endswith((".csv", ".png"))]
        return {name: results.digest(git("show", f":./{name}")) for name in names}
    except (OSError, subprocess.CalledProcessError):
        return {path.name: UNKNOWN for path in folder.glob("*") if path.suffix in (".csv", ".png")}


def ours(folder: Path, record: Path) -> dict[str, str]:
    """The checksums that the files of a folder of figures have, unless they have been edited."""
    last = (results.read_record(record) or {}).get("files", {})
    present = {path.name: results.checksum(path) for path in folder.glob("*") if path.is_file()}
    still = {name: checksum for name, checksum in last.items() if present.get(name) == checksum}
    return last | committed(folder) | still


def refresh(name: str) -> list[str]:
    """Run a shipped notebook and keep its results. Returns what there is to tell of edits."""
    path, planned = notebook_path(name), plans.plan(name, {})
    figures, record = ROOT / "figures" / name, ROOT / "build" / "refresh" / f"{name}.json"
    folder = Folder(figures, presumed=ours(figures, record))
    folder.check(planned.writes - {path.name, f"{name}.html"})
    source = path.read_bytes()
    files, _ = runner.execute(planned, figures)
    if path.read_bytes() != source:
        raise InputError(f"{path} was saved while it ran, and is left as it is; refresh again.")
    executed = files.pop(path.name)
    del files[f"{name}.html"]
    notices = folder.publish(files, {})
    record.parent.mkdir(parents=True, exist_ok=True)
    (figures / results.MANIFEST).replace(record)
    unfinished = path.with_name(f".{path.name}.unfinished")
    unfinished.write_bytes(executed)
    unfinished.replace(path)
    return notices


if __name__ == "__main__":
    try:
        for name in sys.argv[1:] or NAMES:
            print(name, flush=True)
            for notice in refresh(name):
                print(f"Note: {notice}")
    except (InputError, RunError) as error:
        sys.exit(str(error))
