"""The files around the code: environments, and the examples in the docs."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from scipy import stats

import windlib
from windlib import cli
from windlib._utils.catalogue import NAMES
from windlib.runs import parameters

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", ROOT / "data" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGES[page])


COMMANDS = [
    line
    for page in PAGES
    for block in blocks(page, "sh")
    for line in block.replace("\\\n", "").splitlines()
    if line.startswith("windlib ")
]


def test_environment_yml_is_in_step_with_pyproject():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    wanted = [f"python{PROJECT['requires-python']}", "pip", *PROJECT["dependencies"]]
    wanted += [*PROJECT["optional-dependencies"]["lab"], "nbval", "pytest"]
    assert sorted([*conda, *pip["pip"]]) == sorted([*wanted, "--editable ."])


def test_every_requirement_is_pinned_with_no_address():
    text = (ROOT / "requirements.txt").read_text(encoding="utf-8")
    pins = [Requirement(line) for line in text.splitlines() if not line.startswith("#")]
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    for wanted in map(Requirement, [*PROJECT["dependencies"], *extras]):
        same = [
            pin for pin in pins if canonicalize_name(pin.name) == canonicalize_name(wanted.name)
        ]
        versions = [str(pin.specifier).removeprefix("==") for pin in same]
        assert versions or wanted.name == PROJECT["name"]
        assert all(version in wanted.specifier for version in versions)
    assert "://" not in text


def test_the_citation_and_the_library_name_this_version():
    assert windlib.__version__ == PROJECT["version"]
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == PROJECT["version"]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", PAGES[page]):
        linked = (ROOT / page).parent / target if target else ROOT / page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_readmes_figure_is_there():
    (picture,) = re.findall(r'<img src="(.*?)"', PAGES["README.md"])
    assert (ROOT / picture).is_file()


def backtest_cells(heading):
    """Each row's label, column's label and cell, in the table under a heading."""
    section = PAGES["docs/evidence.md"].split(f"### {heading}\n")[1].split("\n#")[0]
    (_, *columns), *rows = [row.split(" | ") for row in re.findall(r"(?m)^\| (.*) \|$", section)]
    assert rows
    return [(label, *pair) for label, *cells in rows for pair in zip(columns, cells, strict=True)]


def test_the_backtests_tables_are_the_stored_scores():
    stored = pd.read_csv(ROOT / "data" / "backtest.csv", index_col=list(range(6))).sort_index()

    def written(series, years, scheme, model):
        score = stored.loc[series, years, scheme, "all", model, 50]
        return f"{score['realised_period']:.0f} ({score['relative_loss']:.2f})"

    for series in ["annual", "monthly", "daily"]:
        for model, column, cell in backtest_cells(f"{series.title()} maxima"):
            assert cell == written(series, int(column.removesuffix(" years")), "random", model)
    orders = {"As measured": "annual", "Shuffled": "shuffled", "Less a straight trend": "detrended"}
    for order, scheme, cell in backtest_cells("Why the order of the years matters"):
        assert cell == written(orders[order], 20, scheme, "Predictive GEV")


@pytest.mark.parametrize("name", NAMES)
def test_every_parameter_is_documented(name):
    assert [
        key for key in parameters.declared(name) if f"`{key}`" not in PAGES["docs/notebooks.md"]
    ] == []


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)


def run_python(page):
    variables = {}
    for block in blocks(page, "python"):
        exec(block, variables)
    return variables


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_python_examples_run(checkout, page):
    assert len(run_python(page)) > 1


@pytest.mark.parametrize("command", COMMANDS)
def test_command_examples_run_or_at_least_parse(checkout, command):
    """Those on shipped files are run. The others need a network, a cluster or the user's file."""
    words = shlex.split(command, comments=True)[1:]
    assert cli._parser().parse_args(words).command == words[0]
    if "runs.yaml" in words:
        Path("runs.yaml").write_text(blocks("docs/notebooks.md", "yaml")[0], encoding="utf-8")
    if "--scheduler" not in words and any(Path(word).is_file() for word in words):
        assert cli.main(words) == 0


def test_the_grid_example_is_lazy_and_right(checkout):
    variables = run_python("docs/methods.md")
    maxima, lazy = variables["grid"], variables["speed_50"]
    assert lazy.chunks is not None
    cell = maxima.isel(lat=3, lon=7).to_numpy()
    peer = stats.gumbel_r(*stats.gumbel_r.fit(cell)).ppf(0.98)
    assert lazy.isel(lat=3, lon=7).compute().item() == pytest.approx(peer)
    assert np.isnan(lazy.isel(lat=0, lon=0).compute().item())
