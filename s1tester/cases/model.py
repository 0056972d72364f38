"""A case after it has been checked."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, Literal, NamedTuple

from s1tester.cases.controls import without_unknown
from s1tester.cases.damage import Damage
from s1tester.cases.patterns import Pattern
from s1tester.cases.syntax import Requires
from s1tester.cases.traffic import UserPlaneStep
from s1tester.cases.variables import Variable
from s1tester.profile.vocabulary import DUT

Outcome = Literal["fail", "warn", "inconclusive"]
Time = float | Variable

DEFAULT_UE = "ue"
ALL_RULES = "all"  # in `keeps`
WRONG_UE_STREAM = "came on the non-UE stream"  # ends the summary of that finding


class Message(NamedTuple):
    protocol: str
    name: str

    def __str__(self) -> str:
        return f"X2 {self.name}" if self.protocol == "x2ap" else self.name


@dataclass
class Relay:
    """What the steps of one handover between two eNBs have in common."""

    passes_status_on: bool = True  # as it comes. Not if a step sends or drops the MME's
    forwards_indirectly: bool = False  # even if the source has a direct path


@dataclass(frozen=True)
class Send:
    message: Message
    ue: str
    ies: dict[str, Any] = field(default_factory=dict)
    damage: Damage | None = None
    raw: bytes | None = None
    stream: int | None = None
    breaks: frozenset[str] = frozenset()  # names in violations.VIOLATIONS
    line: int = field(default=0, compare=False, repr=False)  # 0 in the preamble of a UE's state
    control: "Control | None" = None
    twin: bool = False  # a twin UE gets it too
    needs_support: bool = True  # of its optional IEs marked ignore, for the case to fail
    enb: str = DUT
    relay: Relay | None = None  # set if it passes on what the other eNB has said

    @property
    def has_syntax_error(self) -> bool:
        """Whether it is damaged, or holds an IE or a value that no release defines."""
        return bool(self.damage or self.raw) or without_unknown(self.ies) != self.ies


@dataclass(frozen=True)
class Control:
    """The message less its fault, and what must then happen. By default it must be accepted."""

    send: Send
    then: list["Step"] = field(default_factory=list)
    implied: bool = False  # the case does not name it


@dataclass(frozen=True)
class Expect:
    message: Message
    ue: str
    ies: Pattern
    prefer: Pattern
    within: Time | None = None
    not_before: Time | None = None
    at: Time | None = None
    since: Message | None = None
    stream: str | None = None
    otherwise: Outcome = "fail"
    if_missing: Outcome | None = None
    nas: str = ""  # how the name of the NAS message in it begins
    recalled: bool = False
    if_refused: Outcome | None = None
    twin: bool = False  # a twin UE must not show it
    enb: str = DUT


@dataclass(frozen=True)
class Await:
    """Waits for one of the messages, or an Error Indication in its place, and judges nothing."""

    messages: list[Message]
    ue: str
    enb: str = DUT


@dataclass(frozen=True)
class Silence:
    messages: list[Message]  # none: any message
    ue: str
    ies: Pattern
    duration: Time | None
    beyond: Time | None
    since: Message | None
    otherwise: Outcome
    nas: str
    twin: bool = False  # a twin UE must show one of the messages
    enb: str = DUT


@dataclass(frozen=True)
class Count:
    message: Message
    ies: Pattern
    attempts: int
    percent: int
    confidence: float
    otherwise: Outcome


@dataclass(frozen=True)
class Either:
    """Each branch begins with an Expect, but one may begin with a Silence."""

    branches: list[list["Step"]]


@dataclass(frozen=True)
class Act:
    name: str
    ue: str | None
    values: dict[str, str | Variable]
    twin: bool = False
    enb: str = DUT


@dataclass(frozen=True)
class Wait:
    duration: Time
    stands_for_a_stimulus: bool = False  # for a twin UE: what came before it does not count


@dataclass(frozen=True)
class ConnectX2:
    pass


@dataclass(frozen=True)
class Conclude:
    outcome: Outcome
    reason: str


Step = (
    Send
    | Expect
    | Await
    | Silence
    | Count
    | Either
    | Act
    | Wait
    | ConnectX2
    | Conclude
    | UserPlaneStep
)


def enb_of(step: Step) -> str:
    name: str = getattr(step, "enb", DUT)
    return name


def flatten(steps: Iterable[Step]) -> Iterator[Step]:
    for step in steps:
        yield step
        if isinstance(step, Either):
            for branch in step.branches:
                yield from flatten(branch)


@dataclass(frozen=True)
class Case:
    id: str  # ID/row for a row of a parameter table
    title: str
    clause: str
    requirement: str
    etsi: list[str]
    requires: Requires
    preamble: list[Step]
    steps: list[Step]
    control: list[Step]  # run where the steps met a refusal, which might be of everything
    finally_: list[Step]
    sim_ues: list[str]  # the UEs that need a SIM, in the order in which they get one
    variables: set[str]  # the built-in ones that it uses
    overlay_ies: set[str]
    file: str
    line: int
    group: str
    other_enbs: tuple[str, ...] = ()  # by its own names for them
    keeps: tuple[str, ...] = ()  # the rules that judge it, in place of its steps
    patience: float | None = None  # seconds to wait for an answer, in place of the lab's timers

    @property
    def base_id(self) -> str:
        return self.id.partition("/")[0]

    def all_steps(self) -> Iterator[Step]:
        """Those of the controls too, which come last."""
        steps = list(flatten([*self.preamble, *self.steps, *self.control, *self.finally_]))
        controls = (step.control for step in steps if isinstance(step, Send) and step.control)
        return chain(steps, *(flatten(control.then) for control in controls))

    def messages(self, enb: str = DUT) -> set[Message]:
        """Every message that it sends to this eNB, or looks for."""
        steps = [step for step in self.all_steps() if enb_of(step) == enb]
        single = {step.message for step in steps if isinstance(step, Send | Expect | Count)}
        several = (step.messages for step in steps if isinstance(step, Silence | Await))
        return single.union(*several)
