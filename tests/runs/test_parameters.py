import inspect
import subprocess
import sys

import pandas as pd
import pytest

from windlib.errors import InputError
from windlib.records import block_maxima, read_wind
from windlib.runs import inputs, plans, values
from windlib.runs.settings import OPTIONS


def settle(notebook, given):
    return plans.plan(notebook, given).given


@pytest.mark.parametrize(
    ("key", "given", "meant"),
    [
        ("return_periods", "[10,50]", [10, 50]),
        ("return_periods", "10, 2.5", [10, 2.5]),
        ("return_periods", 50, [50]),
        ("return_periods", "(10, 50)", [10, 50]),  # as papermill hands over a tuple
        ("return_periods", "(50,)", [50]),
        ("data", "('a.csv', 'b.csv')", ["a.csv", "b.csv"]),
        ("data", "(1).csv", "(1).csv"),
        ("station", "(1, 2)", "(1, 2)"),
        ("seasons", {"winter": "(12, 1, 2)"}, {"winter": [12, 1, 2]}),
        ("station", "03772", "03772"),
        ("column", 9, "9"),
        ("dayfirst", "False", False),
        ("zone", "None", None),
        ("data", "a, b.csv", "a, b.csv"),
        ("data", "[a.csv, b.csv]", ["a.csv", "b.csv"]),
        ("keep", "1992-08-24 08:00", ["1992-08-24 08:00"]),
        ("options", "{sheet: Wind}", {"sheet": "Wind"}),
    ],
)
def test_text_becomes_the_declared_type(key, given, meant):
    assert settle("site_report", {key: given}) == {key: meant}


@pytest.mark.parametrize(
    ("key", "given"),
    [
        *(("return_periods", bad) for bad in ("1", "[50,0.5]", "nan", "[]", "[50,50]", "fifty")),
        ("seed", "-1"),
        ("seed", "1.5"),
        ("dayfirst", "perhaps"),
        ("data_kind", "observed"),
        ("figure_formats", "gif"),
        ("data", pd.DataFrame({"a": [1]})),
    ],
)
def test_a_bad_value_is_named(key, given):
    with pytest.raises(InputError, match=f"^{key} must be"):
        settle("five_distributions", {key: given})


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(InputError, match="'return_period'; did you mean 'return_periods'"):
        settle("site_report", {"return_period": "50"})
    with pytest.raises(InputError, match="'shet'; did you mean 'sheet'"):
        inputs.arguments(read_wind, {"options": {"shet": "Wind"}})


def test_every_notebook_takes_the_readers_arguments_as_text():
    given = {"start_month": "7", "screen": "false", "drop": "[1990, 1991]", "first_year": "1961"}
    settings = settle("monthly_maxima", given)
    blocks = inputs.arguments(block_maxima, settings)
    assert blocks == {"start_month": 7, "screen": False, "drop": ["1990", "1991"]}
    assert inputs.arguments(read_wind, settings) == {"first_year": 1961}


def test_a_reconstructed_file_keeps_its_label_as_a_users_data(root):
    settings = {"data": str(root / "data/reconstructed/dhaka.csv"), "data_kind": "measured"}
    assert inputs.basis(settings).startswith("reconstructed, not observed")


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("{03772: 39, 1E4: 1e+1}", {"03772": 39, "1E4": 10}),
        (
            "{station: 03772, NO: 12:30, day: 1992-08-24}",
            {"station": "03772", "NO": "12:30", "day": "1992-08-24"},
        ),
        ("{winter: [12, 1, 2]}", {"winter": [12, 1, 2]}),
        ("{Mine: [gev, mle, {shape: -.1}]}", {"Mine": ["gev", "mle", {"shape": -0.1}]}),
        ("{a: true, b: null, c: '5'}", {"a": True, "b": None, "c": "5"}),
    ],
)
def test_in_a_mapping_only_plain_decimals_become_numbers(text, meant):
    assert values.coerce("key", text, ("dict",)) == meant


@pytest.mark.parametrize("text", ["{a:1}", "{a: 1, a: 2}", "{a: [1}", "[a, b]"])
def test_a_mapping_that_yaml_would_misread_is_refused(text):
    with pytest.raises(InputError, match="key must be a mapping"):
        values.coerce("key", text, ("dict",))


def test_a_files_unit_is_applied_by_the_reader_alone():
    def takes_units(record, units=None): ...

    assert inputs.arguments(read_wind, {"units": "knots"}) == {"units": "knots"}
    assert inputs.arguments(takes_units, {"units": "knots"}) == {}


def test_the_options_are_the_arguments_of_the_reader_and_of_block_maxima():
    taken = [list(inspect.signature(each).parameters)[1:] for each in (read_wind, block_maxima)]
    assert set(OPTIONS) == {*taken[0], *taken[1]} - {"block"}


def test_a_command_starts_its_kernel_before_it_loads_pandas():
    code = "import sys, windlib.cli, windlib.runs.runner; assert 'pandas' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
