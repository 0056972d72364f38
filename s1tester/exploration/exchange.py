"""A generated exchange: what the tester does, in the words of the case language.

It names only the tester's moves. The steps that wait for the eNB follow from them, so that taking
a move away leaves a case that is still whole.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from s1tester.cases.model import DEFAULT_UE, Case, Message
from s1tester.cases.read_case import read_case
from s1tester.codec import Protocol, standard
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.files.yaml import Problems

Tree = dict[str, Any]

# A move is a step, perhaps with one of these keys besides.
THEN = "then"  # the messages to wait for, where they are not the outcomes of a request
AT_ONCE = "at-once"  # the next move follows before the answer has come

OPENING = "HandoverRequest", "InitialContextSetupRequest"  # the later moves of a UE need these
# Every eNB has these, so it must report an error in one though it has no outcome.
_ALWAYS_HEEDED = ("DownlinkNASTransport", "Paging")


@dataclass(frozen=True)
class Exchange:
    moves: list[Tree]
    states: dict[str, str] = field(default_factory=dict)  # of the UEs that do not start as new
    cell: Tree = field(default_factory=dict)  # as `requires.cell` describes it

    def ues(self) -> list[str]:
        """In the order in which the moves come to them."""
        named = (
            name
            for move in self.moves
            for name in (move.get("ue"), *re.findall(r"\$([\w-]+)\.(?:mme|enb)-id", str(move)))
        )
        return [name for name in dict.fromkeys(named) if name not in (None, "unused")]

    def has_a_stranger(self) -> bool:
        """Whether a message is for a UE of which nothing has given the eNB a context."""
        with_context = {name for name, state in self.states.items() if state != "connected"}
        opening = (m for m in self.moves if "action" in m or m.get("send", "").endswith(OPENING))
        return bool({*self.ues()} - {move.get("ue") for move in opening} - with_context)

    def document(self, head: Tree) -> Tree:
        states = {name: self.states.get(name, "new") for name in self.ues()}
        steps, document = list(self._steps()), dict(head)
        if self.cell:
            document["requires"] = {"cell": self.cell}
        if len(states) > 1:
            return document | {"ues": states, "steps": steps}
        for name, state in states.items():
            steps = [_without(step, "ue") for step in renamed(steps, {name: DEFAULT_UE})]
            document |= {} if state == "new" else {"ue": state}
        return document | {"steps": steps}

    def _steps(self) -> Iterator[Tree]:
        waiting: list[Tree] = []
        for move in self.moves:
            yield _without(move, THEN, AT_ONCE)
            if awaited := move[THEN] if THEN in move else _answers(move):
                names = awaited[0] if len(awaited) == 1 else awaited
                waiting.append({"await": names} | ({"ue": move["ue"]} if "ue" in move else {}))
            if not move.get(AT_ONCE):
                yield from waiting
                waiting = []
        yield from waiting


def message_of(move: Tree) -> Message:
    name: str = move["send"]
    return Message("x2ap", name[3:]) if name.startswith("X2 ") else Message("s1ap", name)


def _answers(move: Tree) -> list[str]:
    if "send" not in move:
        return []
    protocol, name = message_of(move)
    procedure = standard(protocol).procedure_of[name]
    if name == procedure.initiating and procedure.outcomes:
        return [str(Message(protocol, outcome)) for outcome in procedure.outcomes]
    marks = {each for key, each in leaves(move) if key == "criticality"}
    damage, specs = move.get("damage", {}), standard(protocol).ie_table(name).by_name
    marks |= {specs[each].criticality for each in damage.get("omit", ())}
    is_faulty = marks - {"ignore"} or damage.keys() & {"repeat", "order"}
    return [ERROR_INDICATION] if is_faulty and name in _ALWAYS_HEEDED else []


def case_of(document: Tree, protocols: dict[str, Protocol]) -> Case | None:
    """None if it is no valid case, as may be after a part has been taken away."""
    return read_case(_as_text(document), "", protocols, Problems("generated"))


def _as_text(value: Any) -> Any:
    """The case reader takes every scalar as text."""
    if isinstance(value, dict):
        return {key: _as_text(each) for key, each in value.items()}
    return [_as_text(each) for each in value] if isinstance(value, list) else str(value)


def leaves(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Each scalar, with the name under which it stands."""
    if isinstance(value, dict):
        for name, each in value.items():
            yield from leaves(each, name)
    elif isinstance(value, list):
        for each in value:
            yield from leaves(each, key)
    else:
        yield key, value


def renamed(value: Any, names: dict[str, str], key: str = "") -> Any:
    """With other names for the UEs, also in variables."""
    if isinstance(value, dict):
        return {name: renamed(each, names, name) for name, each in value.items()}
    if isinstance(value, list):
        return [renamed(each, names) for each in value]
    if key == "ue":
        return names.get(value, value)
    if isinstance(value, str) and value.startswith("$"):
        owner, dot, rest = value[1:].partition(".")
        return f"${names.get(owner, owner)}{dot}{rest}"
    return value


def _without(tree: Tree, *keys: str) -> Tree:
    return {key: value for key, value in tree.items() if key not in keys}
