"""What a run of a notebook will read and write, worked out before any kernel starts."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from windlib.errors import InputError
from windlib.runs import notebooks, parameters
from windlib.runs.notebooks import Notebook
from windlib.runs.settings import data_paths, result_names, settle


class Plan(NamedTuple):
    notebook: Notebook
    name: str  # of the executed notebook and its page
    given: dict[str, Any]  # the values to inject, checked
    settings: dict[str, Any]  # those, over the defaults that the notebook spells out
    takes_output_dir: bool
    data: list[Path]
    writes: set[str]  # as far as they can be foreseen

    @property
    def reads(self) -> list[Path]:
        return [notebooks.locate(self.notebook), *self.data]


def plan(notebook: Notebook, given: Mapping[str, Any]) -> Plan:
    """Check the values given for a notebook, and foresee its files.

    A notebook that a run has saved holds that run's values, which stand unless given anew.
    """
    name, declared = notebooks.name_of(notebook), parameters.declared(notebook)
    has_study = notebooks.has_study(notebook)
    if (given or has_study) and not notebooks.code(notebook, "parameters"):
        raise InputError(
            f"{notebooks.locate(notebook)} has no cell tagged 'parameters'; in JupyterLab, add "
            "that tag under Property Inspector, Common Tools."
        )
    earlier: dict[str, Any] = {}
    for cell in notebooks.code(notebook, "injected-parameters"):
        earlier |= parameters.literal_values(parameters.in_cell(cell))
    values = {key: value for key, value in (earlier | dict(given)).items() if key != "output_dir"}
    values = settle(declared, values, name)

    settings = parameters.literal_values(declared) | values
    expected = notebooks.expected_results(notebook)
    writes = {f"{name}.ipynb", f"{name}.html", *result_names(expected, settings)}
    return Plan(
        notebook,
        name,
        given=values,
        settings=settings,
        takes_output_dir=has_study or "output_dir" in declared,
        data=data_paths(settings),
        writes=writes,
    )
