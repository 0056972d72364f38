"""A case's events, laid out as a message sequence chart and as the list beneath it."""

from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

from s1tester.report.packets import PPIDS
from s1tester.report.trace import Trace
from s1tester.results.model import Event, Finding, Party

MOST_EVENTS = 200  # of a flood, the page shows its start and what findings point at

_ROW = 34
_HEAD = 46
_PHASE_LABEL, _BAND_FOOT = 10, 5
_LEFT, _LANE_GAP, _RIGHT, _UE_NAME = 96, 340, 88, 100
_LABEL_LETTERS = 44
_NAMES: dict[Party, str] = {"mme": "MME", "enb": "eNB", "neighbour": "Neighbour eNB"}


class Step(NamedTuple):
    number: int  # its index among the case's events
    event: Event
    seconds: float  # since the first event
    y: int
    label: str
    findings: list[Finding]
    severity: str  # the worst among the findings, or ""
    frame: int | None = None
    sender: str = ""
    receiver: str = ""
    start: int = 0  # the ends of the arrow
    end: int = 0
    wrong_ppid: bool = False

    @property
    def unplaced(self) -> list[Finding]:
        """The findings about the message as a whole, which its tree does not show."""
        return [finding for finding in self.findings if not finding.get("path")]


class Band(NamedTuple):
    phase: str
    y: int
    height: int


class Lane(NamedTuple):
    name: str
    role: str
    x: int


class Sequence:
    def __init__(
        self, events: list[Event], findings: list[Finding], trace: Trace, roles: dict[Party, str]
    ) -> None:
        self._trace = trace
        self._findings: dict[int | None, list[Finding]] = defaultdict(list)
        for finding in findings:
            self._findings[finding.get("event")].append(finding)
        shown = _shown(events, [n for n in range(len(events)) if n in self._findings])
        self.left_out = len(events) - len(shown)

        parties: list[Party] = ["mme", "enb"]
        if any(event.get("protocol") == "x2ap" for event in events):
            parties.append("neighbour")
        self._x = {party: _LEFT + place * _LANE_GAP for place, party in enumerate(parties)}
        self.lanes = [Lane(_NAMES[party], roles[party], x) for party, x in self._x.items()]
        self.several_ues = len({event.get("ue") for event in events} - {None}) > 1
        self.width = self.lanes[-1].x + _RIGHT + _UE_NAME * self.several_ues

        self.steps: list[Step] = []
        self.bands: list[Band] = []
        y = _HEAD
        for phase, numbers in groupby(shown, key=lambda number: events[number]["phase"]):
            top, y = y, y + _PHASE_LABEL
            for number in numbers:
                y += _ROW
                self.steps.append(self._step(number, events[number], events[0]["time"], y - 12))
            y += _BAND_FOOT
            self.bands.append(Band(phase, top, y - top))
        self.height = y + 1

    def _step(self, number: int, event: Event, zero: float, y: int) -> Step:
        findings = self._findings.get(number, [])
        severity = min((finding["severity"] for finding in findings), default="")  # fail < warn
        place = number, event, event["time"] - zero, y
        if event["kind"] != "message":
            return Step(*place, _label(event), findings, severity)
        peer: Party = "neighbour" if event["protocol"] == "x2ap" else "mme"
        ends: tuple[Party, Party] = ("enb", peer) if event["sender"] == "enb" else (peer, "enb")
        return Step(
            *place,
            _label(event),
            findings,
            severity,
            frame=self._trace.frame(event),
            sender=_NAMES[ends[0]],
            receiver=_NAMES[ends[1]],
            start=self._x[ends[0]],
            end=self._x[ends[1]],
            wrong_ppid=event["ppid"] != PPIDS[event["protocol"]],
        )


def _shown(events: list[Event], pointed_at: list[int]) -> list[int]:
    return sorted({*range(min(len(events), MOST_EVENTS)), *pointed_at[:MOST_EVENTS]})


def _label(event: Event) -> str:
    if event["kind"] == "message":
        text = event["name"]
    elif event["kind"] == "note":
        text = event["text"]
    else:
        values = ", ".join(event["values"].values())
        failed = "" if event["succeeded"] else "failed: "
        text = failed + event["name"] + (f" ({values})" if values else "")
    return text if len(text) <= _LABEL_LETTERS else text[: _LABEL_LETTERS - 1] + "…"
