"""One notebook over many files or parameter sets: in parallel, resumable, with one summary."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from tqdm import tqdm

from windlib._utils.wording import legible
from windlib.runs import notebooks, pools, summary
from windlib.runs.folders import OVERVIEW, Folder
from windlib.runs.jobs import Job, Outcome, check_folder, data_files


def run_batch(
    jobs: Sequence[Job], out: Path, workers: int | None = None, scheduler: str | None = None
) -> tuple[list[Outcome], list[str]]:
    """Do the jobs, then write summary.csv and index.html with a row for each, in their order.

    Returns each job's outcome, and a sentence for each edited result that was in the way.
    """
    presumed = {} if (out / OVERVIEW).exists() else summary.unrecorded(out)
    given = map(Path, data_files(jobs))
    folder = Folder(out, OVERVIEW, inputs=given, presumed=presumed)
    folder.check(summary.NAMES)
    for job in jobs:
        check_folder(job)
    folder.record_presumed()

    if scheduler:
        stream = pools.on_cluster(jobs, scheduler, jobs[0].timeout)
    else:
        stream = pools.locally(jobs, min(workers or pools.cores(), len(jobs)))
    with closing(stream), tqdm(stream, total=len(jobs), unit="run", ascii=True) as progress:
        done = {outcome.job.folder: outcome for outcome in progress}
    outcomes = [done[job.folder] for job in jobs]

    files = summary.files(notebooks.name_of(jobs[0].notebook), list(map(_row, outcomes)))
    fresh = [outcome.manifest for outcome in outcomes if not outcome.reused]
    notices = [notice for manifest in fresh for notice in manifest.get("notices", ())]
    return outcomes, notices + folder.publish(files, {}, sweep=False)


def _row(outcome: Outcome) -> summary.Row:
    job = outcome.job
    data = "; ".join(map(legible, data_files([job])))
    return summary.Row(job.name, data, job.folder.name, outcome.error, outcome.manifest)
