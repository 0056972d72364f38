"""Where procedure modules register what they handle, do and support."""

from collections.abc import Callable
from dataclasses import dataclass

from s1tester.profile import vocabulary
from s1tester.sim.enb import OUTGOING, Alter, Enb, alterations_of
from s1tester.sim.enb import ActionRefused as ActionRefused
from s1tester.sim.enb import Values as Values
from s1tester.sim.state import Ies, Message

Handle = Callable[[Enb, Message], None]
Perform = Callable[[Enb, Values], "str | Slow"]


@dataclass(frozen=True)
class Slow:
    """What an action gives if it is to return only after a while."""

    text: str
    seconds: float


class Refusal(Exception):
    """Ends a handler. The failure message is sent, or Error Indication where there is none."""

    def __init__(self, cause: str, more: Ies | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.more = more or {}


@dataclass(frozen=True)
class Handler:
    handle: Handle
    failed: Handle | None
    before_setup: bool


@dataclass(frozen=True)
class Action:
    perform: Perform
    only: dict[str, list[str]]
    needs_s1: bool


HANDLERS: dict[tuple[str, str], Handler] = {}
ACTIONS: dict[str, Action] = {}
FEATURES: set[str] = set()
INCOMING: list[Handle] = []


def handles(
    *messages: str, protocol: str = "s1ap", failed: Handle | None = None, before_setup: bool = False
) -> Callable[[Handle], Handle]:
    """`failed` is the local error handling for a response that clause 10 throws out."""

    def register(handle: Handle) -> Handle:
        for message in messages:
            if (protocol, message) in HANDLERS:
                raise ValueError(f"{message} of {protocol} has two handlers")
            HANDLERS[protocol, message] = Handler(handle, failed, before_setup)
        return handle

    return register


def action(
    name: str, *, only: dict[str, list[str]] | None = None, needs_s1: bool = True
) -> Callable[[Perform], Perform]:
    def register(perform: Perform) -> Perform:
        if name in ACTIONS:
            raise ValueError(f"the action {name} is declared twice")
        known = vocabulary.known_name(name, vocabulary.ACTIONS, "action")
        ACTIONS[known] = Action(perform, only or {}, needs_s1)
        return perform

    return register


def supports(*features: str) -> None:
    FEATURES.update(vocabulary.known_name(f, vocabulary.FEATURES, "feature") for f in features)


def incoming(inspect: Handle) -> Handle:
    """Show this function every message that has passed clause 10. It may raise Refusal."""
    INCOMING.append(inspect)
    return inspect


def outgoing(alter: Alter, *messages: str) -> Alter:
    """Show this function these messages, or every one, before it is encoded."""
    OUTGOING.append((alter, messages))
    alterations_of.cache_clear()
    return alter
