"""YAML that is read without guesses, and within limits."""

import re
from collections.abc import ValuesView
from typing import Any

import yaml

_DEEPEST = 20
_MOST_ITEMS = 1_000_000
_TOO_DEEP = f"it is nested over {_DEEPEST} deep"
_NESTING = list | tuple | ValuesView


class TooLarge(yaml.YAMLError):
    """A value that would take without end to read, or overflow the stack."""


class _PlainLoader(yaml.SafeLoader):
    """YAML without its guesses: 03772 is not octal, 12:30 is not 750, and NO is not false."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012 (PyYAML's own class attribute)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        mapping = super().construct_mapping(node, deep)
        if len(mapping) < len(node.value):
            raise yaml.YAMLError("a key is given twice")
        return mapping


_DIGITS = r"[-+]?(0|[1-9]\d*)"
for _tag, _pattern in {
    "null": r"~|null|None|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": _DIGITS,
    "float": rf"({_DIGITS}(\.\d*)?|[-+]?\.\d+)([eE][-+]\d+)?",  # 1E4 is an airfield
}.items():
    _PlainLoader.add_implicit_resolver(
        f"tag:yaml.org,2002:{_tag}", re.compile(f"({_pattern})$"), None
    )


def read_yaml(text: str | bytes) -> Any:
    """YAML in which only plain decimals become numbers.

    >>> read_yaml("{03772: [1, 2.5, 1e-3], NO: 1992-08-24}")
    {'03772': [1, 2.5, 0.001], 'NO': '1992-08-24'}
    """
    return load_yaml(text, _PlainLoader)


def load_yaml(text: str | bytes, loader: Any = yaml.BaseLoader) -> Any:
    """By default with every item as text. What is too deep or too large is refused first."""
    sizes: dict[str, int] = {}  # of each anchor's node, with its own aliases expanded
    open_nodes: list[tuple[str | None, int]] = []  # each one's anchor, and the count at its start
    count = 0
    for event in yaml.parse(text, yaml.BaseLoader):
        if isinstance(event, yaml.AliasEvent):
            is_circular = any(anchor == event.anchor for anchor, _ in open_nodes)
            count += _MOST_ITEMS + 1 if is_circular else sizes.get(event.anchor or "", 1)
        elif isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append((event.anchor, count))
            count += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = open_nodes.pop()
            sizes[anchor or ""] = count - start
        else:
            count += 1
        if count > _MOST_ITEMS:
            raise TooLarge(f"it has over {_MOST_ITEMS:,} items once its aliases are expanded")
        if len(open_nodes) > _DEEPEST:
            raise TooLarge(_TOO_DEEP)
    loaded = yaml.load(text, loader)
    check_depth(loaded)  # aliases can nest without brackets
    return loaded


def check_depth(value: Any) -> None:
    """Raise TooLarge for lists or mappings that are nested too deeply, or in themselves."""
    level = [value]
    for _ in range(_DEEPEST + 1):
        lists = [each.values() if isinstance(each, dict) else each for each in level]
        level = [item for each in lists if isinstance(each, _NESTING) for item in each]
        if len(level) > _MOST_ITEMS:
            raise TooLarge(f"it has over {_MOST_ITEMS:,} items")
    if level:
        raise TooLarge(_TOO_DEEP)
