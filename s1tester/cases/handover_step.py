"""The `handover` step, which stands for the steps of a whole S1 handover (TS 23.401 5.5.1.2)."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from s1tester.cases import syntax as s
from s1tester.cases.reading import is_word
from s1tester.files.yaml import Problems
from s1tester.text import find_name, suggestion

Node = dict[Any, Any]

ENB_STATUS, MME_STATUS = "ENBStatusTransfer", "MMEStatusTransfer"


class Stage(NamedTuple):
    kind: str  # of step
    at_target: bool


SEQUENCE = {
    "HandoverRequired": Stage("expect", False),
    "HandoverRequest": Stage("send", True),
    "HandoverRequestAcknowledge": Stage("expect", True),
    "HandoverCommand": Stage("send", False),
    ENB_STATUS: Stage("expect", False),
    MME_STATUS: Stage("send", True),
    "HandoverNotify": Stage("expect", True),
    "UEContextReleaseCommand": Stage("send", False),
    "UEContextReleaseComplete": Stage("expect", False),
}
# The UE may not have come through, and the source need not have a status to transfer.
_MAY_BE_MISSING = ENB_STATUS, "HandoverNotify"
_MOST_REPEATS = 100


class HandoverStep:
    def __init__(self, step: s.HandoverSyntax, problems: Problems) -> None:
        self._step, self._problems = step, problems
        self._changes = {name: getattr(step, s.HANDOVER_MESSAGES[name]) for name in SEQUENCE}
        names = list(SEQUENCE)
        first = names.index(self._message(step.from_, "from") or names[0])
        last = names.index(self._message(step.until, "until") or names[-1])
        if last < first:
            problems.add(step.until, f"{names[last]} comes before {names[first]}", "until")
        self.messages = names[first : last + 1]
        for name in (each for each in self.messages if each != MME_STATUS):
            if is_word(self._changes[name], "drop"):
                self.messages = self.messages[: self.messages.index(name) + 1]
                break
        for name, change in self._changes.items():
            if change is not None and name not in self.messages:
                problems.add(change, f"the step does not get to {name}", name)
        if step.with_ is not None and first:
            problems.add(step.with_, "only a step that begins the handover moves the UE", "with")

    @property
    def holds_status_back(self) -> bool:
        """The status is not simply passed on as it comes."""
        return self._changes[MME_STATUS] is not None

    def _message(self, typed: Any, key: str) -> str | None:
        name = None if typed is None else find_name(str(typed), SEQUENCE)
        if typed is not None and name is None:
            hint = suggestion(str(typed), SEQUENCE)
            self._problems.add(typed, f"'{typed}' is no message of a handover{hint}", key)
        return name

    def steps(self, ue: str, source: str, target: str) -> Iterator[Node]:
        """As a case would write them out."""
        if "HandoverRequired" in self.messages:
            values = self._keys(self._step.with_, "with") | {"to": target}
            yield {"action": "move-ue", "ue": ue, "enb": source, "with": values}
        for name in filter(self._is_a_step, self.messages):
            kind, at_target = SEQUENCE[name]
            step = {kind: name, "ue": ue, "enb": target if at_target else source}
            if kind == "send":
                yield from self._sending(step, name)
                continue
            given = self._keys(self._changes[name], name)
            lenient = name in _MAY_BE_MISSING and not find_name("if-missing", given)
            yield given | step | ({"if-missing": "inconclusive"} if lenient else {})

    def _is_a_step(self, name: str) -> bool:
        change, passed_on = self._changes[name], self._changes[MME_STATUS]
        if name == ENB_STATUS:
            ends_there = self.messages[-1] == name or (self.messages[-1], passed_on) == (
                MME_STATUS,
                None,
            )
            return change is not None or ends_there or isinstance(passed_on, dict)
        return not (is_word(change, "drop") and SEQUENCE[name].kind == "send") and (
            name != MME_STATUS or change is not None
        )

    def _sending(self, step: Node, name: str) -> Iterator[Node]:
        given = self._keys(self._changes[name], name)
        if key := find_name("delay", given):
            yield {"wait": given.pop(key)}
        times = given.pop(key) if (key := find_name("repeat", given)) else "1"
        digits = isinstance(times, str) and times.isascii() and times.isdigit()
        if not (digits and len(times) < 4 and 1 <= int(times) <= _MOST_REPEATS):
            self._problems.add(times, f"expected a number from 1 to {_MOST_REPEATS}", "repeat")
            return
        yield from [given | step] * int(times)

    def _keys(self, node: Any, where: str) -> Node:
        if not isinstance(node, dict | None):
            sent = where in SEQUENCE and SEQUENCE[where].kind == "send"
            self._problems.add(node, "expected keys with values" + ", or drop" * sent, where)
        keys = dict(node) if isinstance(node, dict) else {}
        for fixed in ("ue", "enb", "to", "send", "expect"):
            if key := find_name(fixed, keys):
                self._problems.add(key, f"the handover step itself settles '{fixed}'", where)
                del keys[key]
        return keys
