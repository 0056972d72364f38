"""Tables of parameters: one case as written becomes one case a row."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from s1tester.files.yaml import CHARACTERS_A_NODE, Items, Mapping, Problems, Text, at_line, line_of
from s1tester.text import find_name, fold

MAX_ROWS = 10_000
MAX_VALUES = 2_000_000  # that the tables of a file expand to
_PROSE = ("title", "requirement")
_IN_PROSE = re.compile(r"\$([A-Za-z][\w-]*\w|[A-Za-z])")

Row = dict[str, Any]


def within_bounds(documents: list[Any], problems: Problems) -> bool:
    """Reckoned before any row is made, so that a refusal is quick."""
    total = 0
    for document in documents:
        key = find_name("parameters", document) if isinstance(document, dict) else None
        if key and 0 < _count_rows(document[key]) <= MAX_ROWS:
            total += _expanded_size(document[key], [v for k, v in document.items() if k != key])
            if total > MAX_VALUES:
                problems.add(document[key], f"the rows make more than {MAX_VALUES:,} values in all")
                return False
    return True


def _expanded_size(table: Any, body: list[Any]) -> int:
    rows = _count_rows(table)
    uses = Counter(fold(n[1:]) for n in _nodes(body) if isinstance(n, str) and n.startswith("$"))
    if isinstance(table, dict):
        cells = [(name, _size(column) * rows // len(column)) for name, column in table.items()]
    else:
        cells = [(name, _size(value)) for row in table for name, value in row.items()]
    return rows * _size(body) + sum(size * max(1, uses[fold(name)]) for name, size in cells)


def _nodes(node: Any) -> Iterator[Any]:
    yield node
    if isinstance(node, dict | list):
        for child in [*node, *node.values()] if isinstance(node, dict) else node:
            yield from _nodes(child)


def _size(node: Any) -> int:
    return sum(1 + len(n) // CHARACTERS_A_NODE * isinstance(n, str) for n in _nodes(node))


def expand(document: Any, problems: Problems) -> Iterator[tuple[str, Any]]:
    """The label of each row, and the case with that row's values in place."""
    key = find_name("parameters", document) if isinstance(document, dict) else None
    if key is None:
        yield "", document
        return
    table = document[key]
    rows = _rows(table, problems)
    body = at_line(Mapping({k: v for k, v in document.items() if k != key}), line_of(document))
    labels: set[str] = set()
    for row in rows:
        label = _label(row, isinstance(table, dict), labels)
        unused = set(row) - {"row"}
        filled = _substitute(body, row, unused, problems)
        for name in unused:
            problems.add(next(k for k in row if k == name), f"the parameter ${name} is never used")
        yield label, filled


def _count_rows(table: Any) -> int:
    """0 for what is no table."""
    if table and isinstance(table, dict) and all(isinstance(v, list) for v in table.values()):
        return math.prod(map(len, table.values()))
    listed = isinstance(table, list) and all(isinstance(row, dict) and row for row in table)
    return len(table) if listed else 0


def _rows(table: Any, problems: Problems) -> list[Row]:
    if not (count := _count_rows(table)):
        cause = "write rows, as in '- {qci: 1}', or lists to combine, as in 'qci: [1, 2]'"
        problems.add(table, cause, "parameters")
        return []
    if count > MAX_ROWS:
        problems.add(table, f"more than {MAX_ROWS:,} rows", "parameters")
        return []
    if isinstance(table, dict):
        return [dict(zip(table, each, strict=True)) for each in itertools.product(*table.values())]
    return list(table)


def _label(row: Row, combined: bool, taken: set[str]) -> str:
    """The row's `row`; else its first value, or all of them if it is a combination."""
    values = [row["row"]] if "row" in row else list(row.values())[: None if combined else 1]
    words = [re.sub(r"[^\w.+-]+", "-", v).strip("-") for v in values if isinstance(v, str)]
    label = ",".join(words)
    while not label or label in taken:
        label = f"{label}-{len(taken) + 1}".lstrip("-")
    taken.add(label)
    return label


def _substitute(
    node: Any, row: Row, unused: set[str], problems: Problems, prose: bool = False
) -> Any:
    def value_of(typed: str) -> Any:
        name = find_name(typed, row)
        unused.discard(name or "")
        return row[name] if name else None

    if isinstance(node, dict):
        members = Mapping()
        for key, child in node.items():
            name = _substitute(key, row, unused, problems)
            name = name if isinstance(name, str) else key
            if name in members:
                problems.add(key, f"'{name}' is given twice, once by a parameter")
            members[name] = _substitute(child, row, unused, problems, bool(find_name(key, _PROSE)))
        return at_line(members, line_of(node))
    if isinstance(node, list):
        items = Items(_substitute(item, row, unused, problems) for item in node)
        return at_line(items, line_of(node))
    if prose:
        text = _IN_PROSE.sub(lambda found: str(value_of(found[1]) or found[0]), node)
        return at_line(Text(text), line_of(node))
    value = value_of(node[1:]) if node.startswith("$") else None
    return node if value is None else value
