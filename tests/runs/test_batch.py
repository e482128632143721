import json
import multiprocessing
import threading
import time
from pathlib import Path

import pandas as pd
import pytest
from scipy import stats

from windlib.cli import main
from windlib.runs import jobs, pools, results


def gumbel_50(speeds):
    return stats.gumbel_r(*stats.gumbel_r.fit(speeds.resample("YS").max())).ppf(0.98)


def run(out, *arguments):
    """A batch by Gumbel's law, which scipy can check."""
    status = main(["batch", *map(str, arguments), "--law", "gumbel", "--out", str(out)])
    return status, pd.read_csv(out / "summary.csv")


@pytest.fixture
def no_pool(monkeypatch):
    """Does the jobs in this process, as a new one takes seconds to start."""
    monkeypatch.setattr(pools, "locally", lambda todo, _: (jobs.work(job) for job in todo))


def test_equal_names_do_not_collide_and_a_bad_file_stops_nothing(
    tmp_path, no_pool, write_station, capsys
):
    files = [tmp_path / "north side/wind.csv", tmp_path / "<b>bad.csv", tmp_path / "south/wind.csv"]
    north, south = write_station(files[0], seed=1), write_station(files[2], seed=2)
    files[1].write_text("date,rain (mm)\n2001-01-01,3\n")
    status, summary = run(tmp_path / "out", *files, "--tables-only")
    assert status == 1
    assert "<b>bad.csv" in capsys.readouterr().err
    assert list(summary["status"]) == ["ok", "failed", "ok"]
    assert summary["basis"][0] == "measured, as supplied in wind.csv"
    speeds = summary["50-year speed (m/s)"].dropna()
    assert list(speeds) == pytest.approx([gumbel_50(north), gumbel_50(south)], rel=1e-5)
    assert "<b>bad" not in (tmp_path / "out/index.html").read_text(encoding="utf-8")


def test_a_whole_result_has_a_page_and_the_same_tables(here, no_pool, write_station):
    speeds = write_station(here / "wind.csv")
    _, summary = run(here / "out", "wind.csv")
    (folder,) = summary["folder"]
    assert summary["50-year speed (m/s)"].item() == pytest.approx(gumbel_50(speeds), rel=1e-5)
    index = (here / "out/index.html").read_text(encoding="utf-8")
    assert f'href="{folder}/site_report.html"' in index

    run(here / "out", "wind.csv", "--tables-only")  # the whole result serves, and stays
    assert (here / "out" / folder / "site_report.html").is_file()

    run(here / "tables", "wind.csv", "--tables-only")
    for table in ("design_speeds.csv", "models.csv", "years.csv", "screened.csv"):
        alone, whole = (here / out / folder / table for out in ("tables", "out"))
        assert alone.read_bytes() == whole.read_bytes()


def test_a_rerun_does_only_what_is_missing_changed_or_half_written(tmp_path, write_station):
    files = [tmp_path / f"{name}.csv" for name in ("same", "changed", "cut", "lost", "unfinished")]
    for seed, file in enumerate(files):
        write_station(file, years=12, seed=seed)

    def reused(**common):
        planned = jobs.plan(files, "site_report", common, tmp_path / "out", True)
        outcomes = [jobs.work(job) for job in planned]
        assert [outcome.error for outcome in outcomes] == [""] * 5
        return [outcome.reused for outcome in outcomes], [job.folder for job in planned]

    first, folders = reused()
    assert first == [False] * 5
    write_station(files[1], years=12, seed=9)
    (folders[2] / "design_speeds.csv").write_text("return period")
    (folders[3] / "models.csv").unlink()
    (folders[4] / "run.json").write_text('{"notebook": "site')
    assert reused()[0] == [True, False, False, False, False]
    assert reused()[0] == [True] * 5
    assert reused(start_month="7")[0] == [False] * 5


@pytest.mark.parametrize(
    "changed", ["windlib/core/estimators/mle.py", "data/measured/lisbon_annual_maximum.csv"]
)
def test_a_change_of_the_library_or_its_data_outdates_a_result(root, monkeypatch, changed):
    before, checksum = jobs.fingerprint("site_report"), results.checksum
    monkeypatch.setattr(
        results, "checksum", lambda path: "new" if path.samefile(root / changed) else checksum(path)
    )
    assert jobs.fingerprint("site_report") != before


def test_a_batch_in_which_all_fail_still_has_its_summary(tmp_path, no_pool):
    status, summary = run(tmp_path / "out", tmp_path / "absent.csv", "--tables-only")
    assert (status, list(summary["status"])) == (1, ["failed"])
    assert "Failed: " in (tmp_path / "out/index.html").read_text(encoding="utf-8")


def test_a_yaml_list_gives_a_run_for_each_set(tmp_path, no_pool, write_station):
    speeds = write_station(tmp_path / "in/a.csv", label="speed")
    (tmp_path / "in/sets.yaml").write_text(
        "- {name: metric, data: a.csv, units: m/s}\n"
        "- {name: nautical, data: a.csv, units: knots}\n"
        "- {name: misspelt, data: a.csv, unit: knots}\n"
    )
    status, summary = run(tmp_path / "out", tmp_path / "in/sets.yaml", "--tables-only")
    assert status == 1
    expected = [gumbel_50(speeds), gumbel_50(speeds) * 1852 / 3600]
    assert list(summary["50-year speed (m/s)"][:2]) == pytest.approx(expected, rel=1e-5)
    assert "did you mean 'units'" in summary["error"][2]


@pytest.fixture
def stations(tmp_path, write_station):
    return {
        tmp_path / f"{seed}.csv": gumbel_50(write_station(tmp_path / f"{seed}.csv", 20, seed))
        for seed in range(12)
    }


def run_and_kill(out, stations, victim, *arguments):
    """Run a batch, and kill a worker once the first result is there. Gives how many were."""
    done_then = []

    def kill():
        deadline = time.monotonic() + 120
        while not (done := list(out.glob("*/run.json"))) and time.monotonic() < deadline:
            time.sleep(0.005)
        victim().kill()
        done_then.append(len(done))

    killer = threading.Thread(target=kill)
    killer.start()
    status, summary = run(out, *stations, "--tables-only", *arguments)
    killer.join()
    assert status == 0
    assert list(summary["50-year speed (m/s)"]) == pytest.approx(list(stations.values()), rel=1e-5)
    assert all(json.loads(path.read_bytes())["files"] for path in out.glob("*/run.json"))
    return done_then[0]


def test_a_local_process_may_die_part_way(tmp_path, stations):
    def victim():
        return multiprocessing.active_children()[0]

    assert 0 < run_and_kill(tmp_path / "out", stations, victim, "--jobs", 2) < len(stations)


@pytest.mark.filterwarnings("ignore")  # dask's own, on losing a worker
def test_a_dask_worker_may_die_part_way(tmp_path, stations):
    import psutil
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 2}
    with LocalCluster(n_workers=2, local_directory=tmp_path, **options) as cluster:
        worker = psutil.Process(cluster.workers[0].pid)
        address = ["--scheduler", cluster.scheduler_address]
        assert (
            0 < run_and_kill(tmp_path / "out", stations, lambda: worker, *address) < len(stations)
        )
        assert not worker.is_running()


@pytest.mark.filterwarnings("ignore")  # dask's own, on closing
def test_a_scheduler_with_no_workers_is_not_awaited_for_ever(tmp_path, capsys, caplog):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with LocalCluster(n_workers=0, **options) as cluster:
        address = ["--scheduler", cluster.scheduler_address, "--timeout", "2"]
        assert main(["batch", "a.csv", *address, "--out", str(tmp_path / "out")]) == 1
    assert "has no workers; waiting 2 s" in caplog.text
    assert "had no workers for 2 s" in capsys.readouterr().err


def test_a_wildcard_gives_a_job_for_each_file_and_a_list_one_for_all(here):
    folder = here / "my [1] data"
    folder.mkdir()
    for name in ("a.csv", "b.csv"):
        (folder / name).touch()
    (folder / "sets.yaml").write_text(
        "- {name: each, data: '*.csv'}\n- {name: one, data: ['*.csv']}\n- {data: 'absent*.csv'}"
    )

    def planned(pattern):
        found = jobs.plan([Path(pattern)], "site_report", {}, here / "out", True)
        return {job.name: [Path(file).name for file in job.parameters["data"]] for job in found}

    assert planned("my*/*.csv") == {"a.csv": ["a.csv"], "b.csv": ["b.csv"]}
    assert planned("my*/*.yaml") == {
        "each: a.csv": ["a.csv"],
        "each: b.csv": ["b.csv"],
        "one": ["a.csv", "b.csv"],
        "absent*.csv": ["absent*.csv"],
    }


def test_a_batch_sets_edits_aside_and_spares_its_inputs(here, no_pool, write_station, capsys):
    write_station(here / "a.csv", years=12)
    (here / "run.json").write_text("another tool's, and unrelated to a batch")
    _, summary = run(here, "a.csv", "--tables-only")
    edits = [here / "summary.csv", here / summary["folder"][0] / "design_speeds.csv"]
    for path in edits:
        path.write_text("edit")
    assert run(here, "a.csv", "--tables-only")[0] == 0
    assert capsys.readouterr().out.count("was set aside") == 2
    assert [path.with_stem(f"{path.stem}.edited").read_text() for path in edits] == ["edit"] * 2

    for earlier_result in edits:
        assert run(here, "a.csv", earlier_result, "--tables-only")[0] == 2
        assert f"{earlier_result.name} is an input" in capsys.readouterr().err

    (edits[1].parent / "run.json").unlink()
    assert run(here, "a.csv", "--tables-only")[0] == 0
    assert "set aside" not in capsys.readouterr().out


def test_the_readers_choices_come_from_a_yaml_file(here):
    rows = [
        f"{1981 + i},{code},{3 * i + 30},{4 * i + 40}"
        for i in range(20)
        for code in ("03772", "2042")
    ]
    Path("uv.csv").write_text("\n".join(["year,site,east,north", *rows]).replace("2042,", "2042,1"))
    Path("sets.yaml").write_text(
        "- {data: uv.csv, units: 0.1 m/s, components: [east, north], where: {site: 03772}}"
    )
    (job,) = jobs.plan([Path("sets.yaml")], "site_report", {}, here / "out", True)
    assert jobs.work(job).error == ""
    maxima = pd.read_csv(job.folder / "years.csv")["maximum"]
    assert list(maxima) == pytest.approx([0.5 * i + 5 for i in range(20)])
