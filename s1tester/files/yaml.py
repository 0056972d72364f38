"""YAML as text, lists and mappings that know their line. The reader gives nothing a type.

YAML 1.1 would read `010` as 8, `8.10` as 8.1 and `true` as a boolean.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import yaml

from s1tester.errors import InputError, Problem

MAX_DEPTH = 64
MAX_NODES = 1_000_000  # in a file, with aliases expanded
CHARACTERS_A_NODE = 64  # a longer text counts as several values
MAX_PROBLEMS = 500
_LONGEST_CAUSE = 1000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_BAD_INDENT = re.compile(r"^[ -]*[\t\u00a0][ \t\u00a0]*(?=[^\s#])", re.MULTILINE)
# Half a SIM key or more, however it is grouped.
_LIKE_A_KEY = re.compile(r"(?:(?:0x)?[0-9a-f][\s:,._-]{0,3}){16,}", re.IGNORECASE)


class Text(str):
    line = 0


class Items(list[Any]):
    line = 0


class Mapping(dict[str, Any]):
    line = 0


def line_of(node: Any) -> int:
    line: int = getattr(node, "line", 0)
    return line


def at_line(node: Any, line: int) -> Any:
    node.line = line
    return node


def as_node(value: Any, line: int) -> Any:
    """For text and mappings that the program adds to a file's. Those that have a line keep it."""
    if type(value) is dict:
        value = Mapping({as_node(key, line): as_node(each, line) for key, each in value.items()})
    elif type(value) is str:
        value = Text(value)
    else:
        return value
    return at_line(value, line)


@dataclass
class Problems:
    """Collects what is wrong with one file, so that all of it is told in one pass."""

    file: str
    found: list[Problem] = field(default_factory=list)
    holds_keys: bool = False  # then nothing that looks like a SIM key is quoted

    @property
    def full(self) -> bool:
        return len(self.found) > MAX_PROBLEMS

    def add(self, node: Any, cause: str, where: str = "") -> None:
        if self.full:
            return
        if len(self.found) == MAX_PROBLEMS:
            cause, where = f"more than {MAX_PROBLEMS} problems: the rest are not shown", ""
        if len(cause) > _LONGEST_CAUSE:  # it quotes a huge value
            cause = f"{cause[: _LONGEST_CAUSE // 2]} ... {cause[-_LONGEST_CAUSE // 2 :]}"
        if self.holds_keys:
            cause, where = (_LIKE_A_KEY.sub("(hidden)", t) for t in (cause, where[:_LONGEST_CAUSE]))
        line = node if type(node) is int else line_of(node)
        self.found.append(Problem(self.file, line, cause, where))

    def raise_any(self) -> None:
        if self.found:
            raise InputError.of(self.found)


def parse_documents(text: str, problems: Problems) -> list[Any]:
    """The documents that are not empty. After a syntax error, those that came before it."""
    text = "\n".join(line.rstrip(" \t") for line in text.split("\n"))
    misindented = list(islice(_BAD_INDENT.finditer(text), MAX_PROBLEMS + 1))
    line, counted = 1, 0
    for found in misindented:
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        what = "a tab" if "\t" in found[0] else "a no-break space"
        problems.add(line, f"{what} in the indentation: YAML indents with plain spaces")
    if problems.full:
        return []
    text = _BAD_INDENT.sub(lambda found: found[0].replace("\u00a0", " ").expandtabs(2), text)
    documents: list[Any] = []
    try:
        documents.extend(_Composer(yaml.parse(text, _LOADER), problems).documents())
    except yaml.MarkedYAMLError as error:
        if not misindented:  # else it may only come of our guess at the indentation
            problems.add(*_explain(error, text))
    except yaml.reader.ReaderError as error:
        control = re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, control.start() if control else 0) + 1
        problems.add(line, f"this is not a text file: {error.reason}")
    except _RefusedError as error:
        problems.add(*error.args)
    return documents


def _explain(error: yaml.MarkedYAMLError, text: str) -> tuple[int, str]:
    line = error.problem_mark.line + 1 if error.problem_mark else 0
    # Text from a word processor may have a no-break space after a key. YAML then sees no key, and
    # complains of that line or of the next.
    for number, content in list(enumerate(text.split("\n")[:line], 1))[-2:]:
        if re.match(r"[\w -]+:\u00a0", content):
            return number, "a no-break space after the colon: YAML needs a plain space there"
    # Not str(error): it quotes the line, which may hold a SIM key.
    cause = f"not valid YAML: {error.problem}"
    if error.context and error.context_mark:
        cause += f" ({error.context}, from line {error.context_mark.line + 1})"
    if "mapping values are not allowed" in cause:
        cause += "; check the indentation and the spaces, and put text that holds ': ' in quotes"
    return line, cause


class _RefusedError(Exception):
    """Line and cause."""


class _Composer:
    def __init__(self, events: Iterator[Any], problems: Problems) -> None:
        self._events = events
        self._problems = problems
        self._anchors: dict[str, tuple[Any, int, int]] = {}  # node, size, height
        self._nodes = 0
        self._deepest = 0

    def documents(self) -> Iterator[Any]:
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                self._anchors.clear()
                document = self._node(next(self._events), 1)
                if document != "":
                    yield document

    def _node(self, event: Any, depth: int) -> Any:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise _RefusedError(
                    line, f"*{event.anchor} has no &{event.anchor} before it in this document"
                )
            node, size, height = self._anchors[event.anchor]
            self._count(line, size, depth + height)
            return node
        if (event.tag and not event.tag.startswith("tag:yaml.org,2002:")) or "python" in str(
            event.tag
        ):
            self._problems.add(
                line, "YAML tags are not used: put text that starts with ! in quotes"
            )
        before, outer_deepest, self._deepest = self._nodes, self._deepest, 0
        self._count(line, 1, depth)
        if isinstance(event, yaml.ScalarEvent):
            node = Text(event.value)
            self._nodes += len(node) // CHARACTERS_A_NODE
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Items(self._children(depth))
        else:
            node = self._mapping(list(self._children(depth)))
        node.line = line
        if event.anchor:
            self._anchors[event.anchor] = node, self._nodes - before, self._deepest - depth
        self._deepest = max(self._deepest, outer_deepest)
        return node

    def _count(self, line: int, nodes: int, depth: int) -> None:
        self._nodes += nodes
        self._deepest = max(self._deepest, depth)
        if depth > MAX_DEPTH:
            raise _RefusedError(line, f"nested more than {MAX_DEPTH} levels deep")
        if self._nodes > MAX_NODES:
            raise _RefusedError(line, f"more than {MAX_NODES:,} values, with aliases expanded")

    def _children(self, depth: int) -> Iterator[Any]:
        for event in self._events:
            if isinstance(event, yaml.CollectionEndEvent):
                return
            yield self._node(event, depth + 1)

    def _mapping(self, children: list[Any]) -> Mapping:
        mapping, merged = Mapping(), []
        first_lines: dict[str, int] = {}
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Text):
                self._problems.add(key, "a key must be a plain name")
            elif key in first_lines:
                self._problems.add(key, f"'{key}' is given twice; first on line {first_lines[key]}")
            elif key == "<<":
                merged += value if isinstance(value, Items) else [value]
            else:
                mapping[key], first_lines[key] = value, key.line
        for source in merged:
            if isinstance(source, Mapping):
                mapping.update({key: source[key] for key in source if key not in mapping})
            else:
                self._problems.add(source, "only mappings can be merged with <<")
        return mapping
