"""Setting an interface up: who the eNB is, what comes first, and Time To Wait."""

import re
from typing import Any, NamedTuple

from s1tester.audit.context import Context
from s1tester.audit.state import Node, Request, Seen, Ue
from s1tester.checks.breach import Breach
from s1tester.codec import INITIATING, SUCCESSFUL, UNSUCCESSFUL, Pdu
from s1tester.codec.roles import SETUP_REQUESTS

_WAIT_RULES = {
    ("s1ap", "S1SetupRequest"): "SETUP-WAIT",
    ("s1ap", "ENBConfigurationUpdate"): "UPDATE-WAIT",
    ("x2ap", "X2SetupRequest"): "X2-SETUP-WAIT",
}
_MOST_WAITS = 4096
_FIRST, _REFUSED = "SETUP-FIRST", "SETUP-REFUSED"


class Wait(NamedTuple):
    request: Seen
    failure: Seen
    seconds: int


# By rule, eNB and peer. A wait outlasts its association.
Waits = dict[tuple[str, str, str], Wait]


def identity_in(pdu: Pdu) -> str:
    """The sender's Global eNB ID, if this is its setup message."""
    names = {"S1SetupRequest": "Global-ENB-ID"} | dict.fromkeys(
        ("X2SetupRequest", "X2SetupResponse"), "GlobalENB-ID"
    )
    given = pdu.get(names[pdu.name]) if pdu.name in names else None
    if not given:
        return ""
    plmn = given.get("pLMNidentity") or given.get("pLMN-Identity")
    number = next(iter(given["eNB-ID"].values()), None)
    return f"0x{number:X} ({plmn})" if isinstance(number, int) else ""


class Setup:
    def __init__(self, context: Context, waits: Waits) -> None:
        self._context, self._waits = context, waits
        self._state = "unknown"  # or "asked", "refused", "done"
        self._refusal: Seen | None = None
        self._epoch = 0

    def initiated(self, seen: Seen, pdu: Pdu, ue: Ue) -> None:
        if rule := _WAIT_RULES.get((pdu.protocol, pdu.name)):
            self._judge_wait(rule, seen)
        if pdu.protocol != "s1ap" or not seen.sender.audited or pdu.name == "ErrorIndication":
            return
        context = self._context
        from_the_start = self._state == "unknown" and context.link.opened_by is not None
        if pdu.name == "S1SetupRequest":
            if from_the_start and not context.epoch:
                context.ledger.kept(_FIRST, seen.sender)
            if self._refusal and self._epoch == context.epoch:
                context.ledger.kept(_REFUSED, seen.sender)
            self._state = "asked" if self._state != "done" else "done"
            self._refusal = None
            seen.sender.setup = _configuration(pdu)
            seen.sender.given_name = str(pdu.get("eNBname") or "")
            return
        if pdu.name == "ENBConfigurationUpdate":  # in force or not, the earlier one is in doubt
            seen.sender.setup = {}
        if (from_the_start or self._refusal) and self._epoch == context.epoch:
            when = "after a failed S1 Setup" if self._refusal else "before S1 Setup"
            breach = Breach("setup-first", f"S1 is used {when}", "S1SetupRequest", pdu.name)
            cited = [self._refusal] if self._refusal else []
            context.suspect(context.charge(_REFUSED if cited else _FIRST, breach, seen, ue, *cited))
            self._state, self._refusal = "asked", None

    def answered(self, request: Request | None, seen: Seen, pdu: Pdu, sound: bool) -> None:
        context = self._context
        if pdu.name == "S1SetupResponse":
            self._state, self._refusal = "done", None
        if not (request and sound):
            return
        if pdu.name == "S1SetupFailure" and self._state == "asked":
            self._refusal, self._epoch = seen, context.epoch
        rule = _WAIT_RULES.get((pdu.protocol, request.seen.name))
        time = re.fullmatch(r"v(\d+)s", str(pdu.get("TimeToWait")))
        if rule and pdu.kind == UNSUCCESSFUL and time:
            self._waits[self._key(rule, request.seen.sender)] = Wait(
                request.seen, seen, int(time[1])
            )
            if len(self._waits) > _MOST_WAITS:
                del self._waits[next(iter(self._waits))]
        elif pdu.name == "S1SetupResponse":
            self._waits.pop(self._key("UPDATE-WAIT", request.seen.sender), None)

    def _key(self, rule: str, node: Node) -> tuple[str, str, str]:
        return rule, node.identity or node.address, self._context.peer(node).address

    def _judge_wait(self, rule: str, seen: Seen) -> None:
        context = self._context
        if (wait := self._waits.pop(self._key(rule, seen.sender), None)) is None:
            return
        waited, took = seen.since(wait.failure), wait.failure.since(wait.request)
        limits = context.limits
        if waited is None or took is None:
            context.ledger.undecided(rule, seen.sender, seen, "the capture's times are unusable")
        elif waited >= wait.seconds - limits.tolerance:
            context.ledger.kept(rule, seen.sender)
        elif took > 1 and waited < 0.5:
            why = "it may be a repeat that crossed the slow failure message"
            context.ledger.undecided(rule, seen.sender, seen, why)
        else:
            summary = f"{seen.name} is repeated before the Time To Wait is over"
            breach = Breach("answer", summary, f"at least {wait.seconds} s", f"{waited:.3f} s")
            charge = context.charge(rule, breach, seen, context.common, wait.request, wait.failure)
            context.ledger.broken(charge)


def _configuration(request: Pdu) -> dict[str, Any]:
    names = "SupportedTAs", "CSG-IdList"
    return {name: request.get(name) for name in names if request.get(name)}


def starts_afresh(request: Request | None, answer: Pdu) -> bool:
    """Whether this answer completes a setup that leaves no UE's connection standing."""
    if not (request and request.pdu and answer.kind == SUCCESSFUL):
        return False
    is_setup = request.pdu.kind == INITIATING and request.pdu.name in SETUP_REQUESTS.values()
    return is_setup and not all(
        "UE-RetentionInformation" in each.ies for each in (request.pdu, answer)
    )
