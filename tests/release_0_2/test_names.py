"""Every name in the API page of release 0.2 (236a578) keeps its path and its arguments."""

import inspect
import json
import pkgutil
from pathlib import Path
from typing import get_type_hints

import pytest

NAMES = json.loads(Path(__file__).with_name("names.json").read_bytes())


@pytest.mark.parametrize("name", [name for name in NAMES if NAMES[name] is None])
def test_a_released_class_or_attribute_is_still_there(name):
    path, _, last = name.rpartition(".")
    owner = pkgutil.resolve_name(path)
    assert hasattr(owner, last) or last in get_type_hints(owner)


@pytest.mark.parametrize("name", [name for name in NAMES if NAMES[name]])
def test_a_released_call_still_binds(name):
    positional, keyword, required = NAMES[name].values()
    signature = inspect.signature(pkgutil.resolve_name(name))
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(*positional, **dict.fromkeys(keyword))
    in_place = [each for each in required if each in positional]
    signature.bind(*in_place, **{each: None for each in required if each in keyword})
