"""A message's IEs as a tree for the page, with the places that findings point at marked.

For the cases that the page keeps packed, tree.js draws the same tree of a message without findings.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from s1tester.report.markup import SIGNS, text
from s1tester.report.payloads import unfolded, with_payloads
from s1tester.results.model import Finding, MessageEvent

_OPEN_LEVELS = 3
_DEEPEST = 40  # far below any real container, and within Python's recursion limit
_LONGEST_VALUE = 8192

# A finding, and what is left of its path.
_Pointer = tuple[Finding, list[str | int]]


def shown_ies(message: MessageEvent) -> dict[str, Any]:
    """What the tree of this message shows: its IEs, with NAS and RRC decoded."""
    ies = message["ies"]
    opened = with_payloads(ies)
    return {name: each if each is ies[name] else unfolded(each) for name, each in opened.items()}


def tree(message: MessageEvent, findings: list[Finding]) -> str:
    pointers = [(finding, finding["path"]) for finding in findings if finding.get("path")]
    return "".join(_children(shown_ies(message).items(), pointers, 1, message["criticalities"]))


def marks(findings: list[Finding]) -> str:
    return "".join(
        f'<mark class="{each["severity"]}">{SIGNS[each["severity"]]} {text(each["summary"])}</mark>'
        for each in findings
    )


def _children(
    items: Iterable[tuple[str | int, object]],
    pointers: list[_Pointer],
    level: int,
    criticalities: dict[str, str],
) -> Iterator[str]:
    below: dict[str, list[_Pointer]] = {}
    for finding, path in pointers:
        below.setdefault(_label(path[0]), []).append((finding, path[1:]))
    for key, value in items:
        name = _label(key)
        yield _node(name, value, below.pop(name, []), level, criticalities.get(name, ""))
    for name, missing in below.items():
        yield _line("p", f"{text(name)} <i>absent</i>", [finding for finding, _ in missing])


def _node(name: str, value: object, pointers: list[_Pointer], level: int, criticality: str) -> str:
    tail = f" <small>{text(criticality)}</small>" if criticality else ""
    if not isinstance(value, dict | list) or level > _DEEPEST:
        words = f"{text(name)} <b>{text(_written(value))}</b>{tail}"
        return _line("p", words, [finding for finding, _ in pointers])
    items = value.items() if isinstance(value, dict) else enumerate(value)
    children = "".join(_children(items, [each for each in pointers if each[1]], level + 1, {}))
    here = [finding for finding, path in pointers if not path]
    if not children:
        return _line("p", f"{text(name)} <b>(empty)</b>{tail}", here)
    size = f" <i>{len(value)} item{'s' * (len(value) != 1)}</i>" if isinstance(value, list) else ""
    summary = _line("summary", f"{text(name)}{size}{tail}", here)
    is_open = level <= _OPEN_LEVELS or bool(pointers)
    return f"<details{' open' * is_open}>{summary}{children}</details>"


def _line(tag: str, content: str, findings: list[Finding]) -> str:
    if not findings:
        return f"<{tag}>{content}</{tag}>"
    severity = min(finding["severity"] for finding in findings)  # fail < warn
    return f'<{tag} class="mismatch {severity}">{content}{marks(findings)}</{tag}>'


def _label(key: str | int) -> str:
    return f"Item {key}" if isinstance(key, int) else key  # from 0, as in Wireshark


def _written(value: object) -> str:
    if isinstance(value, dict | list):
        return "(nested too deeply to show)"
    if value is None or isinstance(value, bool):
        return {None: "NULL", True: "true", False: "false"}[value]
    written = str(value)
    if len(written) > _LONGEST_VALUE:
        return f"{written[:_LONGEST_VALUE]}… ({len(written)} characters in all)"
    return written
