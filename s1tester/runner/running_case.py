"""What belongs to the running case, and what has come for it."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from s1tester.cases import model as m
from s1tester.codec import Pdu
from s1tester.codec.roles import ID_FIELDS, reset_items
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import MessageEvent
from s1tester.runner.arrival import Arrival
from s1tester.runner.connections import Connection
from s1tester.runner.device import Setting
from s1tester.runner.mailbox import Mailbox
from s1tester.runner.record import Record

_CARRIAGE = "stream", "ppid"


@dataclass
class RunningCase:
    case: m.Case
    setting: Setting
    imsis: dict[str, str]  # by the case's name for the UE
    record: Record
    # The case's name for each eNB that takes part, by the profile's.
    roles: dict[str, str] = field(default_factory=lambda: {DUT: DUT})
    ues: dict[str, Connection] = field(default_factory=dict)  # where each is now
    latest: dict[tuple[str, str], Connection] = field(default_factory=dict)  # by eNB and UE
    connections: dict[Connection, None] = field(default_factory=dict)  # in order
    unidentified: dict[Connection, Arrival] = field(default_factory=dict)  # UEs not yet identified
    crowd: list[Arrival] = field(default_factory=list)  # whatever a count step looks for
    sent: list[Pdu] = field(default_factory=list)  # to the eNB under test
    unanswered: list[Arrival] = field(default_factory=list)  # requests left to the case
    came_instead: str = ""  # of what an `await` has missed: completes "nothing came"
    set_aside: list[str] = field(default_factory=list)  # the names of the last few
    aside_count: int = 0
    lost: str = ""  # how the association ended
    disturbed: str = ""  # what else has made the case pointless
    other_fault: str = ""  # what another eNB has done wrong, which leaves the case unjudged
    aborted: set[Connection] = field(default_factory=set)  # the eNB's Reset crossed a request
    outcomes: set[str] = field(default_factory=set)  # the kinds of message that the steps met
    admits: bool = True  # False if the eNB was found to refuse every ordinary handover
    role: str = ""  # of a second run, such as "The control"
    insists: bool = False  # the IEs that the eNB could skip are sent marked reject
    test_begun: float = math.inf  # finite only while the judged steps run
    path: list[tuple[m.Step, float]] = field(default_factory=list)  # the judged steps, and when
    ignorable: dict[str, None] = field(default_factory=dict)  # the names of those IEs, in order
    refusals: set[str] = field(default_factory=set)  # the messages by which the steps were refused
    may_be_full: bool = False  # lack of room could explain one, since it names no protocol error
    is_short_of_resources: bool = False  # the cause of one says so
    refused_wrongly: bool = False  # a refusal came where the steps demand an acceptance
    objections: int = 0  # messages in which the eNB reports a protocol error
    procedures: set[tuple[str, int]] = field(default_factory=set)  # by the codes on the wire
    sent_garbage: bool = False  # in which the eNB may read any procedure code
    damaged: bool = False  # something was sent that is wrong on purpose
    timed_out: bool = False
    waited: float = 0.0
    steps_left_out: int = 0  # of a case with `keeps`, since their UE did not get that far
    rules_kept: dict[str, int] = field(default_factory=dict)  # by such a case, and how often

    def __post_init__(self) -> None:
        steps = list(self.case.all_steps())
        self.mailbox = Mailbox(len(steps))
        self.named_at: dict[str, set[m.Message]] = defaultdict(set)  # what the steps look for
        for step in steps:
            if isinstance(step, m.Expect) and not step.recalled:
                self.named_at[step.enb].add(step.message)
            elif isinstance(step, m.Silence | m.Await):
                self.named_at[step.enb].update(step.messages)
        self.named = self.named_at[DUT]
        self._sent: dict[str, list[Pdu]] = defaultdict(list, {DUT: self.sent})
        self.timers = self.setting.profile.timers
        if patience := self.case.patience:
            shorter = {"response": patience, "late": 0.0, "silence": patience / 5}
            self.timers = self.timers.model_copy(update=shorter)
        self.actions: dict[str, set[str | None]] = {}  # each with the UEs that it acts on
        for act in (step for step in steps if isinstance(step, m.Act)):
            self.actions.setdefault(act.name, set()).add(act.ue)
        self.counted = {step.message for step in steps if isinstance(step, m.Count)}

    def adopt(self, connection: Connection, name: str) -> None:
        connection.name = name
        self.latest[connection.enb, name] = connection
        self.connections[connection] = None
        if not connection.arriving:
            self.ues[name] = connection

    def messages_about(self, connection: Connection) -> list[MessageEvent]:
        return [
            event
            for event in self.record.events
            if event["kind"] == "message" and event.get("ue") == connection.name
        ]

    def sent_to(self, enb: str) -> list[Pdu]:
        return self._sent[enb]

    def covered_by(self, reset: Pdu, enb: str = DUT) -> list[Connection]:
        items = reset_items(reset)
        named = {pair for item in items or [] for pair in item.items()}
        return [
            each
            for each in self.connections
            if each.enb == enb
            and (items is None or named & {*zip(ID_FIELDS, each.s1.ids, strict=True)})
        ]

    def answered(self, request: str) -> None:
        """We have sent the outcome of the eNB's requests of this name."""
        self.unanswered = [each for each in self.unanswered if each.message.name != request]

    def passed(self, step: m.Step, at: float) -> None:
        if self.test_begun < math.inf:
            self.path.append((step, max(0.0, at - self.test_begun)))

    def _note_faults_of_another(self, arrival: Arrival) -> None:
        """How a message was carried can mislead neither the tester nor the eNB under test."""
        serious = (b for b in arrival.breaches if b.severity == "fail" and b.check not in _CARRIAGE)
        if self.record.phase != "cleanup" and (breach := next(serious, None)):
            blame = f"The eNB '{arrival.event['enb']}' is at fault: {breach.summary}."
            self.other_fault = self.other_fault or blame

    def deliver(self, arrival: Arrival) -> None:
        if arrival.enb != DUT:
            self._note_faults_of_another(arrival)
        elif arrival.pdu and self.record.phase == "test":
            self.outcomes.add(arrival.pdu.kind)
        self.mailbox.add(arrival)
