"""report.html: gathers what the templates show."""

import base64
import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from markupsafe import Markup

from s1tester.report.entries import Entry, grouped_entries, natural
from s1tester.report.findings import Findings, printed_cases, unjudged
from s1tester.report.flows import user_plane
from s1tester.report.names import device_name, roles_of
from s1tester.report.packing import Packs
from s1tester.report.render import TEMPLATES, render
from s1tester.report.sequence import MOST_EVENTS, Sequence
from s1tester.report.trace import Trace
from s1tester.results.coverage import STANDINGS, rule_coverage
from s1tester.results.model import CaseResult, Event, Finding, Results, Run
from s1tester.results.openings import openings
from s1tester.results.outcome import acceptance, varying
from s1tester.results.waiver_rules import covers, named_by

# Up to so many events, a report is plain HTML, which needs no script.
MOST_PLAIN_EVENTS = 800
_PLAIN_ROOM = 400_000  # characters, in a larger one
_SMALL_REPORTS_ROOM = 2_000_000  # which only the decoded capabilities of real UEs fill
_MOST_OPENINGS = 6


class Timing(NamedTuple):
    procedure: str
    answers: int
    least: float
    median: float
    most: float


def page(results: Results, trace: Trace) -> Iterator[bytes]:
    run = results["run"]
    groups = grouped_entries(results)
    entries = [entry for group in groups for entry in group.entries]
    findings = Findings(results, entries, trace)
    defects = list(findings.defects())
    coverage = sorted(rule_coverage(results), key=lambda covered: natural(covered.rule["clause"]))
    standings = Counter(covered.standing for covered in coverage)
    printed = printed_cases(defects)
    plain, roles = _plain_evidence(run, entries, printed), roles_of(run)
    packs = Packs(_SMALL_REPORTS_ROOM if "outside" in plain else _PLAIN_ROOM)

    def draw_evidence(events: list[Event], findings: list[Finding], anchor: str) -> Markup:
        flow = Sequence(events, findings, trace, roles)
        return packs.add(flow, anchor, plain=anchor in plain)

    script = _joined("tree.js", "page.js")
    return render(
        "page.html",
        run=run,
        audit=run["kind"] == "audit",
        device=device_name(run),
        outcome=acceptance(results),
        groups=groups,
        tally=sum((group.tally for group in groups), Counter[str]()),
        telling_entry=partial(_telling_entry, {id(entry.case): entry for entry in entries}),
        defects=defects,
        of_others=findings.of_others(),
        openings=list(islice(openings(results), _MOST_OPENINGS)),
        printed=printed,
        unjudged=unjudged(entries),
        varying=varying(results),
        waivers=[
            (
                waiver,
                named_by(waiver),
                [case for case in results["cases"] if covers(waiver, case["id"])],
            )
            for waiver in results["waivers"]
        ],
        coverage=coverage,
        standings={standing: standings[standing] for standing in STANDINGS},
        timings=_timings(trace),
        evidence=draw_evidence,
        packs=packs,
        user_plane=lambda case: Markup(user_plane(case)),
        style=Markup(_joined("page.css", "evidence.css", "print.css")),
        script=Markup(script),
        script_digest=Markup(base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()),
    )


def _telling_entry(entry_of: dict[int, Entry], cases: list[CaseResult]) -> Entry:
    """Of a case's rows and rounds, the one that stands in the way of a plain pass."""
    order = ("fail", "waived", "error", "inconclusive", "skipped", "warn", "pass")
    return min((entry_of[id(case)] for case in cases), key=lambda entry: order.index(entry.shown))


def _plain_evidence(run: Run, entries: list[Entry], printed: set[str]) -> set[str]:
    """The anchors of what is not packed: everything in a small report, else what is at fault."""
    sizes = {entry.anchor: len(entry.case["events"]) for entry in entries}
    sizes["outside"] = len(run["events"])
    if sum(sizes.values()) <= MOST_PLAIN_EVENTS:
        return set(sizes)
    faulty = [entry.anchor for entry in entries if entry.case["verdict"] in ("fail", "warn")]
    plain, room = set(), MOST_PLAIN_EVENTS // 2
    for anchor in sorted(faulty, key=lambda anchor: anchor not in printed):
        if (size := min(sizes[anchor], MOST_EVENTS)) <= room:
            plain.add(anchor)
            room -= size
    return plain


def _joined(*names: str) -> str:
    return "".join((TEMPLATES / name).read_text(encoding="utf-8") for name in names)


def _timings(trace: Trace) -> list[Timing]:
    """How quickly the eNB answered. The tester's own answers are of no interest."""
    by_procedure = defaultdict(list)
    for message in trace.messages():
        if message["sender"] == "enb" and "response_time" in message:
            prefix = "X2 " if message["protocol"] == "x2ap" else ""
            procedure = prefix + message.get("procedure", message["name"])
            by_procedure[procedure].append(message["response_time"])
    timings = []
    for procedure, times in sorted(by_procedure.items()):
        times.sort()
        median = (times[len(times) // 2] + times[(len(times) - 1) // 2]) / 2
        timings.append(Timing(procedure, len(times), times[0], median, times[-1]))
    return timings
