"""A case's events, laid out as a message sequence chart and as the list beneath it."""

from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

from s1tester.profile.vocabulary import DUT
from s1tester.report.packets import PPIDS
from s1tester.report.trace import Trace
from s1tester.results.model import Event, Finding, Party

MOST_EVENTS = 200  # of a flood, the page shows its start and what findings point at

_ROW = 34
_HEAD = 46
_PHASE_LABEL, _BAND_FOOT = 10, 5
_LEFT, _LANE_GAP, _RIGHT, _UE_NAME = 96, 340, 88, 100
_LABEL_LETTERS, _NAME_LETTERS = 44, 16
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
    start: int = 0  # the ends of the arrow, or the lanes on either side of the box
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

        self._lanes = _lanes(events, roles)
        self.lanes = list(self._lanes.values())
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
        enb = self._lanes["enb", _other_enb(event)]
        if event["kind"] != "message":
            start, end = sorted((enb.x, self._lanes["mme", ""].x))
            return Step(*place, _label(event), findings, severity, start=start, end=end)
        far = self._lanes["neighbour" if event["protocol"] == "x2ap" else "mme", ""]
        sender, receiver = (enb, far) if event["sender"] == "enb" else (far, enb)
        return Step(
            *place,
            _label(event),
            findings,
            severity,
            frame=self._trace.frame(event),
            sender=sender.name,
            receiver=receiver.name,
            start=sender.x,
            end=receiver.x,
            wrong_ppid=event["ppid"] != PPIDS[event["protocol"]],
        )


def _other_enb(event: Event) -> str:
    """The name of the eNB that the event is about; empty for the one under test."""
    if event["kind"] == "note":
        return ""
    name = event.get("enb", "") if event["kind"] == "message" else event["values"].get("enb", "")
    return "" if name == DUT else name


def _lanes(events: list[Event], roles: dict[Party, str]) -> dict[tuple[Party, str], Lane]:
    """Other eNBs stand to the left of the MME, so that a handover's arrows cross no lane."""
    others = [*filter(None, dict.fromkeys(map(_other_enb, events)))]
    ends: list[tuple[Party, str]] = [("enb", name) for name in reversed(others)]
    ends += [("mme", ""), ("enb", "")]
    if any(event.get("protocol") == "x2ap" for event in events):
        ends.append(("neighbour", ""))
    return {
        (party, name): Lane(
            _shortened(name, _NAME_LETTERS) or _NAMES[party],
            "another eNB" if name else roles[party],
            _LEFT + place * _LANE_GAP,
        )
        for place, (party, name) in enumerate(ends)
    }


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
    return _shortened(text, _LABEL_LETTERS)


def _shortened(text: str, letters: int) -> str:
    return text if len(text) <= letters else text[: letters - 1] + "…"
