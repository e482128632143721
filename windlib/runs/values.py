"""A parameter's value, from the text that a shell, papermill or a YAML file hands over."""

import ast
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from windlib.errors import InputError
from windlib.runs.safe_yaml import TooLarge, check_depth, load_yaml, read_yaml

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def _none(value: Any) -> None:
    if not (value is None or (isinstance(value, str) and value in ("None", "null"))):
        raise ValueError


def _truth(value: Any) -> bool:
    return _TRUTH[str(value).lower()]


def _number(value: Any) -> float:
    number = float(value)
    if isinstance(value, bool) or not math.isfinite(number):
        raise ValueError
    return int(number) if number.is_integer() else number


def _whole(value: Any) -> int:
    number = _number(value)
    if not isinstance(number, int):
        raise ValueError
    is_digits = isinstance(value, int) or str(value).isdigit()
    return int(value) if is_digits else number  # a long seed does not survive as a float


def _text(value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    is_collection = isinstance(value, Iterable) and not isinstance(value, str)
    if value is None or isinstance(value, bool) or is_collection:
        raise ValueError
    return str(value)


def _mapping(value: Any) -> dict[Any, Any]:
    mapping = read_yaml(value) if isinstance(value, str) else value
    if not hasattr(mapping, "items"):
        raise ValueError
    for key, item in mapping.items():
        if item is None and ":" in str(key):  # YAML reads {a:1} as the key "a:1" with no value
            raise ValueError
    return dict(mapping)


def _list_of(convert: Callable[[Any], Any]) -> Callable[[Any], list[Any]]:
    def convert_all(value: Any) -> list[Any]:
        if isinstance(value, str):
            bracketed = value if value.startswith("[") else f"[{value}]"
            value = load_yaml(bracketed)
        if hasattr(value, "columns") or isinstance(value, Mapping):
            raise ValueError
        items = value if isinstance(value, Iterable) else [value]
        return [convert(item) for item in items]

    return convert_all


def _anything(value: Any) -> Any:
    """For a parameter of no stated type: text is read as the number, list or mapping it spells."""
    if not isinstance(value, str) or not value:
        return value
    if value.startswith(("[", "{")):
        return read_yaml(value)
    is_one_word = re.fullmatch(r"[-+.\w]+", value) and value.strip("-")
    return read_yaml(value) if is_one_word else value


#: For each type, in the order in which they are tried: its converter, and its name in a message
_TYPES: dict[str, tuple[Callable[[Any], Any], str]] = {
    "None": (_none, "None"),
    "bool": (_truth, "true or false"),
    "int": (_whole, "a whole number"),
    "float": (_number, "a number"),
    "list[int]": (_list_of(_whole), "a list of whole numbers"),
    "list[float]": (_list_of(_number), "a list of numbers"),
    "str": (_text, "text"),
    "Path": (Path, "a path"),
    "list[str]": (_list_of(_text), "a list of texts"),
    "list": (_list_of(_anything), "a list"),
    "dict": (_mapping, "a mapping such as {key: value}"),
    "Any": (_anything, "a number, text, list or mapping"),
}


def annotated_types(annotation: str) -> tuple[str, ...]:
    """The types that an annotation allows. One that is not known here allows anything.

    >>> annotated_types("Optional[dict[str, int | float]]"), annotated_types("str | np.ndarray")
    (('dict', 'None'), ('str', 'Any'))
    >>> annotated_types("Union[str, list[str], None]")
    ('str', 'list[str]', 'None')
    """

    def known(name: str) -> str:
        outer = name.partition("[")[0].lower()
        return name if name in _TYPES else outer if outer in ("list", "dict") else "Any"

    plain = re.sub(r"\b(typing|pathlib)\.", "", annotation).replace("NoneType", "None")
    try:
        return tuple(map(known, _alternatives(ast.parse(plain, mode="eval").body)))
    except SyntaxError:
        return ("Any",)


def _alternatives(annotation: ast.expr) -> list[str]:
    """The members of a union, however it is spelt."""
    match annotation:
        case ast.BinOp(left, ast.BitOr(), right):
            return _alternatives(left) + _alternatives(right)
        case ast.Subscript(ast.Name("Optional"), inner):
            return [*_alternatives(inner), "None"]
        case ast.Subscript(ast.Name("Union"), ast.Tuple(members)):
            return [name for member in members for name in _alternatives(member)]
    return [ast.unparse(annotation)]


def types_like(default: Any) -> tuple[str, ...]:
    """The types that a parameter with no annotation allows, judged by its default."""
    if isinstance(default, bool):
        return ("bool", "None")
    if isinstance(default, int | float):
        return ("float", "None")
    if isinstance(default, list) and default and all(isinstance(item, str) for item in default):
        return ("list[str]", "None")
    for kind in (str, list, dict):
        if isinstance(default, kind):
            return (kind.__name__, "None")
    return ("Any",)


def _tuples_as_lists(value: Any) -> Any:
    """papermill hands a tuple over as its text, also inside a list or a mapping.

    >>> _tuples_as_lists({"Mine": "('gev', 'mle')", "mast": "(north)"})
    {'Mine': ['gev', 'mle'], 'mast': '(north)'}
    """
    if isinstance(value, dict):
        return {key: _tuples_as_lists(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_tuples_as_lists(item) for item in value]
    if isinstance(value, str) and value.startswith("("):
        with suppress(SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
            spelt = ast.literal_eval(value)
            if isinstance(spelt, tuple):
                return list(spelt)
    return value


def coerce(key: str, value: Any, types: tuple[str, ...]) -> Any:
    """The value as the first of these types that it can be, or an InputError that names `key`."""
    try:
        check_depth(value)
        return _first_type(key, value, types)
    except TooLarge as error:
        raise InputError(f"{key} cannot be read: {error}.") from None


def _first_type(key: str, value: Any, types: tuple[str, ...]) -> Any:
    order = [kind for kind in _TYPES if kind in types]
    if any(kind.startswith(("list", "dict", "Any")) for kind in order):
        value = _tuples_as_lists(value)
    if isinstance(value, str):
        spells_list = value.startswith("[") and value.endswith("]") and "list[str]" in order
        spells_mapping = value.startswith("{") and "dict" in order
        if spells_mapping:
            order = ["dict"]
        elif spells_list:
            order = [kind for kind in order if kind != "str"]
    for kind in order:
        convert, _ = _TYPES[kind]
        try:
            return convert(value)
        except TooLarge:
            raise
        except (ValueError, TypeError, KeyError, yaml.YAMLError):
            continue
    wanted = " or ".join(_TYPES[kind][1] for kind in reversed(order))
    raise InputError(f"{key} must be {wanted}, not {value!r}.")
