"""Tables of parameters: one case as written becomes one case a row."""

import itertools
import math
import re
from collections.abc import Iterator
from typing import Any

from s1tester.files.yaml import MAX_NODES, Items, Mapping, Problems, Text, at_line, line_of
from s1tester.text import find_name

MAX_ROWS = 10_000
_PROSE = ("title", "requirement")
_IN_PROSE = re.compile(r"\$([A-Za-z][\w-]*\w|[A-Za-z])")

Row = dict[str, Any]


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
    budget = _Budget()
    for row in rows:
        label = _label(row, isinstance(table, dict), labels)
        unused = set(row) - {"row"}
        filled = _substitute(body, row, unused, budget)
        for name in unused:
            problems.add(next(k for k in row if k == name), f"the parameter ${name} is never used")
        if budget.nodes > 2 * MAX_NODES:
            problems.add(table, f"the rows make more than {2 * MAX_NODES:,} values in all")
            return
        yield label, filled


class _Budget:
    nodes = 0


def _rows(table: Any, problems: Problems) -> list[Row]:
    combined = isinstance(table, dict) and all(isinstance(v, list) and v for v in table.values())
    listed = isinstance(table, list) and all(isinstance(row, dict) and row for row in table)
    if not table or not (combined or listed):
        cause = "write rows, as in '- {qci: 1}', or lists to combine, as in 'qci: [1, 2]'"
        problems.add(table, cause, "parameters")
        return []
    if (math.prod(map(len, table.values())) if combined else len(table)) > MAX_ROWS:
        problems.add(table, f"more than {MAX_ROWS:,} rows", "parameters")
        return []
    if combined:
        return [dict(zip(table, each, strict=True)) for each in itertools.product(*table.values())]
    return list(table)


def _label(row: Row, combined: bool, taken: set[str]) -> str:
    """The row's `row`; else its first value, or all of them if it is a combination."""
    values = [row["row"]] if "row" in row else list(row.values())[: None if combined else 1]
    words = [re.sub(r"[^\w.+-]+", "-", v).strip("-") for v in values if isinstance(v, str)]
    label = ",".join(words)
    if not label or label in taken:
        label = f"{label}-{len(taken) + 1}".lstrip("-")
    taken.add(label)
    return label


def _substitute(node: Any, row: Row, unused: set[str], budget: _Budget, prose: bool = False) -> Any:
    def value_of(typed: str) -> Any:
        name = find_name(typed, row)
        unused.discard(name or "")
        return row[name] if name else None

    budget.nodes += 1
    if isinstance(node, dict):
        members = Mapping()
        for key, child in node.items():
            name = _substitute(key, row, unused, budget)
            members[name if isinstance(name, str) else key] = _substitute(
                child, row, unused, budget, prose=bool(find_name(key, _PROSE))
            )
        return at_line(members, line_of(node))
    if isinstance(node, list):
        items = Items(_substitute(item, row, unused, budget) for item in node)
        return at_line(items, line_of(node))
    if prose:
        text = _IN_PROSE.sub(lambda found: str(value_of(found[1]) or found[0]), node)
        return at_line(Text(text), line_of(node))
    value = value_of(node[1:]) if node.startswith("$") else None
    return node if value is None else value
