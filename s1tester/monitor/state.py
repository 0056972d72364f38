"""What the monitor remembers: nodes, messages, UEs and their open requests."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, NewType

from s1tester.checks.breach import Breach, Severity
from s1tester.codec import Pdu
from s1tester.codec.roles import UeIds
from s1tester.monitor.site import Site
from s1tester.monitor.ue_state import GONE, LIVE, IdUse, State
from s1tester.results.model import Party

HISTORY = 16  # messages of a UE that a chart can show
TITLES = {"enb": "eNB", "mme": "MME", "neighbour": "neighbour eNB"}
_CONNECTED = State.CONNECTED
_serials = itertools.count()

# The id of a rule in the requirements tables, perhaps with /part. It means nothing to the monitor.
RuleId = NewType("RuleId", str)


@dataclass(eq=False)
class Node:
    """One end of an association."""

    party: Party
    address: str
    identity: str = ""  # the Global eNB ID
    common_stream: int | None = None
    setup: dict[str, Any] = field(default_factory=dict)  # its configuration, while that is certain
    configured: "Seen | None" = None  # the message that last changed that
    site: Site = field(default_factory=Site)
    given_name: str = ""
    enb: "Node | None" = None  # of an MME: the other end

    def __post_init__(self) -> None:
        self.becomes(self.party)

    def becomes(self, party: Party) -> None:
        self.party, self.judged = party, party == "enb"

    @property
    def name(self) -> str:
        place = f"at {self.address}" if self.address else ""
        return " ".join(filter(None, [TITLES[self.party], self.identity, place]))


@dataclass(slots=True, eq=False)
class Seen:
    """A message as evidence. It is decoded again if a report needs it."""

    protocol: str
    name: str
    sender: Node
    frame: int  # of the capture; in a live run the messages are numbered
    time: float  # 0 if the capture gives none
    stream: int
    ppid: int
    data: bytes
    response_time: float | None = None
    serial: int = field(default_factory=_serials.__next__)

    def since(self, earlier: "Seen") -> float | None:
        elapsed = self.time - earlier.time
        return elapsed if self.time and earlier.time and elapsed >= 0 else None


class Judgement(NamedTuple):
    """A rule that the message exercised, with the breach if it was broken."""

    rule: RuleId
    breach: Breach | None
    cited: tuple[Seen, ...] = ()  # evidence from outside the UE's own messages

    def under(self, row: str) -> "Judgement":
        """Its finding names this row of the tables, which is more exact here than the check's."""
        return self._replace(breach=replace(self.breach, rule=row)) if self.breach else self

    def citing(self, *evidence: Seen | None) -> "Judgement":
        return self._replace(cited=tuple(filter(None, evidence))) if self.breach else self


@dataclass(frozen=True)
class RequiredReaction:
    """What clause 10 demands of the receiver of a faulty message."""

    rule: RuleId
    fault: str  # completes "a message ..."
    kind: Literal["refuse", "notify", "ignore", "keep-quiet"] = "refuse"
    ies: Mapping[int, str] = field(default_factory=dict)  # the type of error of each that is meant
    around: frozenset[int] = frozenset()  # IEs that may be named in place of those inside them
    cause: str = ""
    by_failure: bool = False  # the procedure has a failure message, and it can be filled
    ids: UeIds | None = None  # those that an Error Indication must repeat
    plain: bool = True  # it has no other fault, which might be the one reported
    notices: bool = False  # it also has an unknown IE marked notify
    due: bool = True  # silence is a breach
    severity: Severity = "fail"


@dataclass(slots=True, eq=False)
class Request:
    """A message that awaits an outcome or an Error Indication."""

    seen: Seen
    pdu: Pdu | None
    ue: "Ue"
    epoch: int
    sound: bool
    required: RequiredReaction | None = None
    has_outcomes: bool = True
    due: bool = True  # its receiver must send an outcome
    ambiguous: bool = False  # an outcome may have been meant for it or for another
    faults: Sequence[Breach] = ()
    maybe_answered: bool = False  # an outcome that was not taken for its own may have been
    settled: bool = False  # nothing is due any longer, though an outcome may still come
    reported: bool = False  # an Error Indication has come about it

    @property
    def is_awaited(self) -> bool:
        return self.sound and not self.settled


class Bearer(NamedTuple):
    qci: int | None
    priority: int | None = None
    tunnel: tuple[str, str] | None = None  # the eNB's end
    qos: dict[str, Any] | None = None  # as it was asked for
    is_non_ip: bool = False


@dataclass(slots=True)
class Fact:
    """Something that the eNB knows of a UE."""

    # asked: in a request that is still open. sent: in a message that gets no answer.
    Stage = Literal["asked", "sent", "confirmed"]

    value: Any
    source: Seen
    state: Stage
    optional: bool = False  # the eNB is not bound to keep it


@dataclass(slots=True, eq=False)
class ExpectedMessage:
    """A message that an eNB must send for a UE, and that is no outcome of a request."""

    rule: RuleId
    summary: str
    sender: Node
    cause: Seen
    satisfied_by: tuple[str, ...]
    ended_by: frozenset[str]
    within: float
    ended: Seen | None = None


@dataclass(slots=True)
class Departure:
    """A UE's latest S1 handover away from the eNB."""

    required: Seen
    kind: str  # its Handover Type
    acknowledged_mode: set[int]  # the bearers whose PDCP status is frozen at the command
    needs_integrity: set[int]
    answer: Seen | None = None
    objection: str | None = None  # why the command is void: "syntax", "tunnel" or "integrity"
    is_protected: bool = False  # the command reports all the integrity that is needed
    is_fitting: bool = False  # it is of the same type, and leaves the UE a bearer
    forwarded: set[int] = field(default_factory=set)
    cancel: Seen | None = None
    cancel_done: bool = False
    refusal: Seen | None = None  # of an E-RAB procedure, for the handover's sake
    returned: bool = False

    @property
    def within_lte(self) -> bool:
        return self.kind == "intralte"

    @property
    def preparing(self) -> bool:
        return not (self.answer or self.cancel)

    @property
    def command(self) -> Seen | None:
        """The Handover Command by which the UE has left, unless it is void or the UE is back."""
        answer = self.answer
        stands = not (self.cancel or self.objection or self.returned)
        return answer if answer and answer.name == "HandoverCommand" and stands else None


@dataclass(slots=True, eq=False)
class Ue:
    """A UE's connection. One with no ids stands for an association's other signalling."""

    ids: UeIds
    epoch: int
    seen_opening: bool = False  # its first message was seen
    held: bool = False  # the eNB has shown that it knows these ids
    uncertain: bool = False  # after an error nobody can say what the eNB holds
    state: State = State.CONNECTED
    id_use: IdUse = IdUse.UNKNOWN
    secured: bool = False  # with a security context it can leave over X2, unseen on S1
    conditional: bool = False  # it is being prepared for a conditional handover
    successor: "Ue | None" = None  # the connection that took over its eNB id
    same_mme_id: "Ue | None" = None  # the connection that had its MME id
    release_due: Seen | None = None  # the Error Indication on which it had to be released
    reset: Seen | None = None  # the acknowledgement by which it was erased
    streams: dict[Node, int] = field(default_factory=dict)
    bearers: dict[int, Bearer] = field(default_factory=dict)
    all_bearers_known: bool = False
    facts: dict[str, Fact] = field(default_factory=dict)
    departure: Departure | None = None
    expected_messages: list[ExpectedMessage] = field(default_factory=list)
    requests: list[Request] = field(default_factory=list)
    forgotten_requests: int = 0  # for want of room; their outcomes may still come
    unasked: Seen | None = None  # its latest outcome that had no request
    history: list[Seen] = field(default_factory=list)
    handover_messages: Sequence[Seen] = ()  # at both eNBs, of its latest S1 handover
    owner: Any = None  # what the monitor's user keeps of this UE. The monitor never reads it
    serial: int = field(default_factory=_serials.__next__)

    def record(self, seen: Seen) -> None:
        self.history.append(seen)
        if len(self.history) > HISTORY:
            del self.history[0]

    def forget(self) -> None:
        """Frees its memory. Whatever still refers to it then finds nothing that is certain."""
        self.uncertain, self.history, self.facts, self.bearers = True, [], {}, {}
        self.departure = self.same_mme_id = self.successor = None
        self.handover_messages = ()

    def may_have_timed_out(self, moment: float) -> bool:
        """Whether the eNB's latest message answers the MME's first, which took its time.

        Until it has the MME's id, an eNB can drop an inactive UE only without a word.
        """
        is_first_reply = len(self.history) == 3 and self.history[0].name == "InitialUEMessage"
        return is_first_reply and (self.history[1].since(self.history[0]) or 0) > moment

    @property
    def ending(self) -> bool:
        """Its end has begun, or is complete."""
        return self.state is not _CONNECTED

    @property
    def is_over(self) -> bool:
        return self.state not in LIVE

    @property
    def is_gone(self) -> bool:
        """The eNB cannot hold it, and must treat its ids as unknown."""
        return self.state in GONE

    @property
    def awaited(self) -> bool:
        """It is being handed over to the eNB, and has not arrived."""
        return not self.secured and any(seen.name == "HandoverRequest" for seen in self.history[:1])

    @property
    def is_all_in_history(self) -> bool:
        return self.seen_opening and len(self.history) < HISTORY
