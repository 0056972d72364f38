"""A message's IEs as a tree for the page, with the places that findings point at marked."""

import json
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from s1tester.results.model import Finding, MessageEvent

_OPEN_LEVELS = 3
_DEEPEST = 40  # far below any real container, and within Python's recursion limit
_LONGEST_VALUE = 8192

# A finding, and what is left of its path.
_Pointer = tuple[Finding, list[str | int]]


class Node(NamedTuple):
    name: str
    value: str
    children: list["Node"]
    findings: list[Finding]  # those that point exactly here
    open: bool = False
    criticality: str = ""
    absent: bool = False


Draw = Callable[[list[Node]], Markup]


def drawn_tree(message: MessageEvent, findings: list[Finding], draw: Draw) -> Markup:
    if findings:
        return draw(_ie_tree(message, findings))
    return Markup("").join(
        _drawn_ie(name, json.dumps(value), message["criticalities"].get(name, ""), draw)
        for name, value in message["ies"].items()
    )


@lru_cache(maxsize=512)
def _drawn_ie(name: str, value: str, criticality: str, draw: Draw) -> Markup:
    """Most IEs recur from case to case, and drawing them is most of a report's time."""
    return draw([_node(name, json.loads(value), [], 1)._replace(criticality=criticality)])


def _ie_tree(message: MessageEvent, findings: list[Finding]) -> list[Node]:
    pointers = [(finding, finding["path"]) for finding in findings if finding.get("path")]
    return [
        node._replace(criticality=message["criticalities"].get(node.name, ""))
        for node in _children(message["ies"].items(), pointers, 1)
    ]


def _children(
    items: Iterable[tuple[str | int, object]], pointers: list[_Pointer], level: int
) -> list[Node]:
    below: dict[str, list[_Pointer]] = {}
    for finding, path in pointers:
        below.setdefault(_label(path[0]), []).append((finding, path[1:]))
    nodes = [_node(_label(key), value, below.pop(_label(key), []), level) for key, value in items]
    for name, missing in below.items():
        nodes.append(Node(name, "absent", [], [finding for finding, _ in missing], absent=True))
    return nodes


def _node(name: str, value: object, pointers: list[_Pointer], level: int) -> Node:
    if not isinstance(value, dict | list) or level > _DEEPEST:
        return Node(name, _text(value), [], [finding for finding, _ in pointers])
    items = value.items() if isinstance(value, dict) else enumerate(value)
    children = _children(items, [pointer for pointer in pointers if pointer[1]], level + 1)
    here = [finding for finding, path in pointers if not path]
    size = f"{len(value)} item{'s' * (len(value) != 1)}" if isinstance(value, list) else ""
    is_open = level <= _OPEN_LEVELS or bool(pointers)
    return Node(name, size if value else "(empty)", children, here, is_open)


def _label(key: str | int) -> str:
    return f"Item {key}" if isinstance(key, int) else key  # from 0, as in Wireshark


def _text(value: object) -> str:
    if isinstance(value, dict | list):
        return "(nested too deeply to show)"
    if value is None or isinstance(value, bool):
        return {None: "NULL", True: "true", False: "false"}[value]
    text = str(value)
    if len(text) > _LONGEST_VALUE:
        return f"{text[:_LONGEST_VALUE]}… ({len(text)} characters in all)"
    return text
