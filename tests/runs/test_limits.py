"""Input that is too deep, too large or oddly named gets a clear refusal, or works."""

import os
import sys

import pytest

from windlib import cli
from windlib.errors import InputError
from windlib.runs.safe_yaml import read_yaml
from windlib.runs.values import coerce

DEEP = "[" * 5000 + "]" * 5000
EXPANDING = (
    "{a0: &a0 [1, 1], "
    + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}, *a{n}], " for n in range(15))
    + "}"
)
CHAINED = "{a0: &a0 [1], " + "".join(f"a{n + 1}: &a{n + 1} [*a{n}], " for n in range(900)) + "}"
TOO_MUCH = [
    f"{{a: {DEEP}}}",
    '{"a": ' * 5000 + "1" + "}" * 5000,
    EXPANDING,
    CHAINED,
    "{a: &a [*a]}",
]
IDS = ["lists", "json", "aliases", "chain", "circle"]


@pytest.mark.parametrize("text", TOO_MUCH, ids=IDS)
def test_too_much_yaml_is_refused_as_a_parameter_and_as_a_batch(text, tmp_path, capsys):
    with pytest.raises(InputError, match=r"seasons cannot be read: it (is nested|has over)"):
        coerce("seasons", text, ("dict", "None"))
    (tmp_path / "runs.yaml").write_text(f"- seasons: {text}")
    assert cli.main(["batch", str(tmp_path / "runs.yaml"), "--out", str(tmp_path / "out")]) == 2
    assert "cannot be read as YAML: it " in capsys.readouterr().err


@pytest.mark.parametrize("value", [DEEP, "(" * 5000 + ")" * 5000])
def test_a_deep_list_is_refused(value):
    with pytest.raises(InputError, match="return_periods"):
        coerce("return_periods", value, ("list[float]",))


def test_a_list_that_holds_itself_is_refused():
    circle = []
    circle.append(circle)
    with pytest.raises(InputError, match="nested"):
        coerce("keep", circle, ("list",))


def test_ordinary_aliases_are_read():
    assert read_yaml("[&a {x: [1, 2]}, *a]") == [{"x": [1, 2]}] * 2


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such names")
@pytest.mark.parametrize("command", [["site"], ["batch", "--tables-only"]])
def test_a_file_whose_name_is_not_utf_8(root, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    name = os.fsdecode(b"K\xf6ln.csv")
    (tmp_path / name).write_bytes((root / "data/measured/lisbon_annual_maximum.csv").read_bytes())
    assert cli.main([*command, name]) == 0
    (table,) = tmp_path.rglob("design_speeds.csv")
    assert "as supplied in K\\xf6ln.csv" in table.read_text(encoding="utf-8")
