"""The shape of the library: which way imports point, and what is public."""

import ast
import importlib.metadata
import inspect
import pkgutil
import re
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path
from typing import get_type_hints

import nbformat
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import windlib
from windlib._utils.catalogue import NAMES, PAPERS
from windlib._utils.old_paths import MOVED

ROOT = Path(__file__).parent.parent
SOURCES = sorted((ROOT / "windlib").rglob("*.py"))
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in SOURCES
}
#: From the top down. A module imports from its own line and from those below it.
LAYERS = [
    "__main__ reproduction",
    "cli",
    "papers",
    "runs",
    "site",
    "records datasets",
    "reading",
    "comparison aggregation combining trend translation",
    "backtest",
    "fitting",
    "plots",
    "goodness uncertainty",
    "core",
    "lieblein is875 units",
    "_utils",
    "errors",
]
DEPTH = {name: depth for depth, line in enumerate(LAYERS) for name in line.split()}


def imports(source):
    """Every name that is imported, also inside a function or for type checkers only."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def room(path):
    return path.relative_to(ROOT / "windlib").parts[0].removesuffix(".py")


def import_graph():
    graph = {}
    for module, path in MODULES.items():
        ours = [name for name in imports(path.read_bytes()) if name.startswith("windlib")]
        graph[module] = {name if name in MODULES else name.rpartition(".")[0] for name in ours}
    return graph


def test_there_is_no_import_cycle():
    graph = import_graph()
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)  # and no old path is used


def test_imports_point_one_way():
    upwards = [
        (module, imported)
        for module, all_imported in import_graph().items()
        for imported in all_imported
        if "windlib" not in (module, imported)
        if DEPTH[imported.split(".")[1]] < DEPTH[module.split(".")[1]]
    ]
    assert upwards == []


def test_a_fit_loads_only_the_statistics():
    script = (
        "import sys, windlib as wl; wl.fit([21, 25, 20, 28, 23, 30], 'gumbel').summary(); "
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    rooms = {name.split(".")[1] for name in loaded if name.startswith("windlib.")}
    assert min(DEPTH[name] for name in rooms) == DEPTH["fitting"]
    assert "matplotlib" not in loaded


def test_every_documented_module_is_there_after_import_windlib():
    modules = {name.split(".")[1] for name in PUBLIC} & set(DEPTH)
    script = "import windlib as wl; from windlib.lieblein import weights; "
    subprocess.run(
        [sys.executable, "-c", script + "; ".join(f"wl.{m}" for m in modules)], check=True
    )


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_leads_to_the_names_of_its_new_home(old):
    module, home = (import_module(f"windlib.{path}") for path in (old, MOVED[old][0]))
    name = next(name for name in vars(home) if not name.startswith("_"))
    assert getattr(module, name) is getattr(home, name)
    assert f"windlib.{old}" not in MODULES


def test_no_shared_code_names_a_paper():
    shared = [p for p in SOURCES if room(p) != "reproduction" and p.parent.name not in PAPERS]
    naming = [p.name for p in shared if re.search("|".join(PAPERS), p.read_text(encoding="utf-8"))]
    assert naming == ["catalogue.py", "old_paths.py"]


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [line for lines in project["optional-dependencies"].values() for line in lines]
    wanted = [Requirement(line) for line in [*project["dependencies"], *extras]]
    declared = {canonicalize_name(name) for each in wanted for name in (each.name, *each.extras)}
    modules = {name.partition(".")[0] for path in SOURCES for name in imports(path.read_bytes())}
    providers = importlib.metadata.packages_distributions()
    for module in modules - sys.stdlib_module_names - {"windlib"}:
        assert declared & set(map(canonicalize_name, providers[module])), module


def documented():
    """The names of docs/api.md, and for a class the attributes in its row."""
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    for module, section in re.findall(r"(?ms)^## `([\w.]+)`$(.*?)(?=^## |\Z)", page):
        for names, words in re.findall(r"(?m)^\| (`.*?) \| (.*) \|$", section):
            for name in re.findall(r"`(\w+)`", names):
                yield f"{module}.{name}"
                if name[0].isupper() and words.startswith("`"):
                    attributes = re.findall(r"`(\w+)`", words)
                    yield from (f"{module}.{name}.{attribute}" for attribute in attributes)


PUBLIC = list(documented())


def test_the_manual_lists_all_that_windlib_exports():
    assert {f"windlib.{name}" for name in windlib.__all__} - {"windlib.lieblein"} <= set(PUBLIC)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_exists_and_its_docstring_gives_each_argument(name):
    path, _, last = name.rpartition(".")
    owner = pkgutil.resolve_name(path)
    if inspect.isclass(owner) and last in get_type_hints(owner):
        return
    found = getattr(owner, last)
    if inspect.isfunction(found):
        arguments = set(inspect.signature(found).parameters) - {"self"}
        assert arguments - set(re.findall(r"\w+", found.__doc__)) == set()


@pytest.mark.parametrize("name", NAMES)
def test_a_notebooks_statistics_come_by_public_names(name):
    """Only running the notebook, and a paper's or the site's layout and drawing, are private."""
    cells = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4).cells
    source = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    used = {each for each in imports(source) if each.startswith("windlib.")}
    prefixes = {"wl": "windlib"} | {each.rpartition(".")[2]: each for each in used}
    for short, rest in re.findall(r"(?<![\w.])(\w+)\.([\w.]+)\(", source):
        if short in prefixes:
            used.add(f"{prefixes[short]}.{rest}")
    modules = {each.rpartition(".")[0] for each in PUBLIC}
    plumbing = ("windlib.papers", "windlib.runs", "windlib.site.")
    assert {each for each in used - {*PUBLIC, *modules} if not each.startswith(plumbing)} == set()
