"""What an audit remembers: nodes, messages, UEs and their open requests."""

import itertools
from dataclasses import dataclass, field
from typing import Any

from s1tester.codec import Pdu
from s1tester.codec.roles import UeIds
from s1tester.results.model import Party

HISTORY = 16  # messages of a UE that a chart can show
_TITLES = {"enb": "eNB", "mme": "MME", "neighbour": "neighbour eNB"}
_serials = itertools.count()


@dataclass(eq=False)
class Node:
    """One end of an association."""

    party: Party
    address: str
    identity: str = ""  # the Global eNB ID
    common_stream: int | None = None
    setup: dict[str, Any] = field(default_factory=dict)  # its configuration, while that is certain
    given_name: str = ""

    @property
    def audited(self) -> bool:
        return self.party == "enb"

    @property
    def name(self) -> str:
        place = f"at {self.address}" if self.address else ""
        return " ".join(filter(None, [_TITLES[self.party], self.identity, place]))


@dataclass(slots=True, eq=False)
class Seen:
    """A message as evidence. It is decoded again if a report needs it."""

    protocol: str
    name: str
    sender: Node
    frame: int
    time: float  # 0 if the capture gives none
    stream: int
    ppid: int
    data: bytes
    response_time: float | None = None
    serial: int = field(default_factory=_serials.__next__)

    def since(self, earlier: "Seen") -> float | None:
        elapsed = self.time - earlier.time
        return elapsed if self.time and earlier.time and elapsed >= 0 else None


@dataclass(frozen=True)
class Duty:
    """What clause 10 demands of the receiver of a faulty message."""

    rule: str
    fault: str  # completes "a message ..."
    ies: frozenset[int] = frozenset()  # those that the diagnostics must name
    cause: str = ""
    by_failure: bool = False  # the procedure has a failure message, and it can be filled
    ids: UeIds | None = None  # those that an Error Indication must repeat
    plain: bool = True  # it has no other fault, which might be the one reported


@dataclass(slots=True, eq=False)
class Request:
    """A message that awaits an outcome or an Error Indication."""

    seen: Seen
    pdu: Pdu | None
    ue: "Ue"
    epoch: int
    sound: bool
    duty: Duty | None = None
    has_outcomes: bool = True
    owed: bool = True  # its receiver must send an outcome
    ambiguous: bool = False  # an outcome may have been meant for it or for another
    settled: bool = False  # nothing is owed any longer, though an outcome may still come


@dataclass(slots=True, eq=False)
class Ue:
    """A UE's connection. One with no ids stands for an association's other signalling."""

    ids: UeIds
    epoch: int
    born: bool = False  # the capture has its first message
    held: bool = False  # the eNB has shown that it knows these ids
    clouded: bool = False  # after an error nobody can say what the eNB holds
    ending: bool = False  # its release has been asked for, or it has been sent away
    unknown_because: str = ""  # the eNB cannot hold it, for this reason
    successor: "Ue | None" = None  # the connection that took over its eNB id
    streams: dict[Node, int] = field(default_factory=dict)
    bearers: dict[int, int | None] = field(default_factory=dict)  # the QCI of each that is set up
    all_bearers_known: bool = False
    requests: list[Request] = field(default_factory=list)
    history: list[Seen] = field(default_factory=list)
    serial: int = field(default_factory=_serials.__next__)

    def record(self, seen: Seen) -> None:
        self.history.append(seen)
        del self.history[:-HISTORY]
