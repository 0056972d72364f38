"""A defect as a Markdown text for the vendor, and as a capture of just its exchange."""

import re
import shlex
from collections.abc import Iterator
from typing import NamedTuple

import yaml

from s1tester.report.names import device_name, roles_of
from s1tester.report.render import moment
from s1tester.report.sequence import Sequence
from s1tester.report.trace import Trace
from s1tester.report.tree import shown_ies
from s1tester.results.defects import findings_of
from s1tester.results.model import CaseResult, Defect, Event, Finding, MessageEvent, Results
from s1tester.results.outcome import plural
from s1tester.text import printable

TEXT, CAPTURE = "ticket.md", "exchange.pcapng"
_MARKUP = re.compile(r"[\\`*_\[\]|#~!@$]|(?<=:)/(?=/)|(?<=www)\.|^[-+=]|(?<=^\d)[.)](?= )")
_LANE = 46  # columns from one lane of the chart to the next
_MOST_CASES, _MOST_OCTETS, _MOST_LINES = 60, 2048, 400


class Exchange(NamedTuple):
    """The messages that show a defect, as results of their own."""

    finding: Finding
    case: CaseResult | None
    events: list[Event]
    trace: Trace


class Repeat(NamedTuple):
    how: str  # a sentence or two, which the command follows
    command: list[str]


def exchange_of(defect: Defect, results: Results) -> Exchange:
    case, finding = findings_of(defect, results)[0]
    run = results["run"]
    if case is None and "event" not in finding:
        seen_in = (each for each in results["cases"] if each["id"] in defect["cases"][:1])
        case = next(seen_in, None)
    events = case["events"] if case else run["events"]
    excerpt: Results = {
        **results,
        # As a run, so that the capture has frame numbers of its own, and no gaps between them.
        "run": {**run, "kind": "run", "events": [] if case else events},
        "cases": [case] if case else [],
    }
    return Exchange(finding, case, events, Trace(excerpt))


def ticket(defect: Defect, results: Results, exchange: Exchange, repeat: Repeat | None) -> str:
    run, finding = results["run"], exchange.finding
    flow = Sequence(exchange.events, [finding], exchange.trace, roles_of(run))
    parts = [f"# {defect['id']}: {_text(defect['title'])}"]
    if run["simulated"]:
        parts.append("**Simulator run. No device was tested.**")
    parts += [
        _table(dict(_facts(defect, results, exchange))),
        "## Requirement",
        _text(defect["requirement"]),
        "## Expected",
        "\n\nor ".join(map(_text, finding["expected"].splitlines())) or "As required above.",
        "## Actual",
        _text(finding["actual"]) or "As below.",
        _text(finding["summary"].rstrip(".") + "."),
        "## The exchange",
        f"It is in [{CAPTURE}]({CAPTURE}), with made-up IP and SCTP headers.",
        _fenced("\n".join(_chart(flow))),
    ]
    for step in flow.steps:
        if step.findings and step.event["kind"] == "message":
            parts += _message(step.event)
    if repeat:
        command = printable(shlex.join(repeat.command))
        parts += ["## To repeat it", repeat.how, _fenced(command, "sh")]
    if others := list(_other_cases(defect, results, exchange)):
        parts += ["## Other cases that it affects", "\n".join(others)]
    return "\n\n".join(parts) + "\n"


def _facts(defect: Defect, results: Results, exchange: Exchange) -> Iterator[tuple[str, str]]:
    run = results["run"]
    yield "Device", device_name(run)
    yield "Severity", "failure" if defect["severity"] == "fail" else "warning"
    yield "Clause", "TS 36.413 " * defect["clause"][:1].isdigit() + defect["clause"]
    yield "Rule", ", ".join(defect["rules"])
    if exchange.case:
        yield "Case", f"{exchange.case['id']}: {exchange.case['title']}"
    if "frame" in exchange.finding:
        yield "Place", f"frame {exchange.finding['frame']} of {run['declared'].get('File', '')}"
    yield from run["observed"].items()
    yield "Seen", moment(exchange.events[0]["time"] if exchange.events else run["started"])
    yield "Privacy", next((note for note in run["notes"] if note.startswith("Anonymised:")), "")
    yield "Tool", f"s1tester {run['tool_version']}"


def _chart(flow: Sequence) -> Iterator[str]:
    """In plain characters, which every issue tracker shows alike."""
    columns = {lane.x: number * _LANE for number, lane in enumerate(flow.lanes)}
    width = max(columns.values()) + 1
    yield " " * 10 + "".join(_line(lane.name).ljust(_LANE) for lane in flow.lanes).rstrip()
    for step in flow.steps:
        left, right = sorted((columns[step.start], columns[step.end]))
        room, label = right - left - 1, f" {_line(step.label)} "
        if step.event["kind"] != "message":
            inside = f"({label.strip()})"[:room].center(room)
        elif step.start < step.end:
            inside = label[: room - 1].center(room - 1, "-") + ">"
        else:
            inside = "<" + label[: room - 1].center(room - 1, "-")
        lanes = "".join("|" if at % _LANE == 0 else " " for at in range(width))
        notes = [
            f"frame {step.frame}" if step.frame else "",
            step.event["phase"] if step.event["phase"] != "test" else "",
            "<== HERE" if step.findings else "",
        ]
        row = lanes[: left + 1] + inside + lanes[right:]
        yield f"{step.seconds:7.3f} s {row} {', '.join(filter(None, notes))}".rstrip()
    if flow.left_out:
        yield f"... and {plural(flow.left_out, 'more event')}"


def _message(message: MessageEvent) -> list[str]:
    lines = yaml.safe_dump(shown_ies(message), sort_keys=False, width=100).splitlines()
    shown = lines[:_MOST_LINES] + ["# cut here"] * (len(lines) > _MOST_LINES)
    octets = bytes.fromhex(message["hex"])[:_MOST_OCTETS].hex()
    return [
        f"The message marked HERE is this {_text(message['name'])}, on stream {message['stream']}:",
        _fenced("\n".join(shown), "yaml"),
        _fenced(octets),
    ]


def _other_cases(defect: Defect, results: Results, exchange: Exchange) -> Iterator[str]:
    found = {
        case["id"]: (case, each) for case, each in reversed(findings_of(defect, results)) if case
    }
    names = [name for name in defect["cases"] if name in found]
    others = [found[name] for name in names if found[name][0] is not exchange.case]
    for case, finding in others[:_MOST_CASES]:
        yield f"- {_text(case['id'])}: {_text(case['title'])}. {_text(finding['summary'])}"
    if len(others) > _MOST_CASES:
        yield f"- and {len(others) - _MOST_CASES} more"


def _line(words: str) -> str:
    return " ".join(printable(words).split())


def _text(words: str) -> str:
    """On one line, with nothing that Markdown or an issue tracker would act on."""
    plain = _line(words).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _MARKUP.sub(lambda found: "\\" + found[0], plain)


def _table(facts: dict[str, str]) -> str:
    rows = (f"| {_text(label)} | {_text(words)} |" for label, words in facts.items() if words)
    return "\n".join(["| | |", "| --- | --- |", *rows])


def _fenced(lines: str, language: str = "text") -> str:
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", lines)), default=0))
    return f"{fence}{language}\n{lines}\n{fence}"
