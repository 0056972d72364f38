"""Setting an interface up: who the eNB is, what comes first, and Time To Wait."""

import re
from typing import NamedTuple

from s1tester.audit.context import LOST, Context
from s1tester.audit.state import Node, Request, Seen, Ue
from s1tester.checks.breach import Breach, Severity
from s1tester.checks.identities import EnbId, enb_id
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
    context: Context
    epoch: int


# By rule, eNB and peer. A wait outlasts its association.
Waits = dict[tuple[str, str, str], Wait]


def identity_in(pdu: Pdu) -> EnbId | None:
    """The sender's Global eNB ID, if this is its setup message."""
    if pdu.name not in ("S1SetupRequest", "X2SetupRequest", "X2SetupResponse"):
        return None
    return enb_id(pdu.get("Global-ENB-ID") or pdu.get("GlobalENB-ID"))


class Setup:
    def __init__(self, context: Context, waits: Waits) -> None:
        self._context, self._waits = context, waits
        self._state = "unknown"  # or "asked", "done"
        self._refusal: Seen | None = None
        self._first_request: Seen | None = None  # of the association, until a setup succeeds
        self._epoch = 0

    @property
    def is_awaited(self) -> bool:
        """The interface is known not to be up."""
        return self._state == "asked" and self._epoch == self._context.epoch

    def initiated(self, seen: Seen, pdu: Pdu, ue: Ue) -> None:
        if rule := _WAIT_RULES.get((pdu.protocol, pdu.name)):
            self._judge_wait(rule, seen)
        if pdu.name in SETUP_REQUESTS.values():
            self._context.operational = None
        if pdu.name == "X2SetupRequest":
            self._refusal = None
        if pdu.protocol != "s1ap" or not seen.sender.audited:
            return
        context = self._context
        link = context.link
        from_the_start = self._state == "unknown" and link.opened_by is not None
        from_the_start &= link.flows[context.nodes.index(seen.sender)].from_the_start
        if pdu.name == "S1SetupRequest":
            if from_the_start and not context.epoch:
                context.ledger.kept(_FIRST, seen.sender)
                if all(flow.from_the_start for flow in link.flows):  # else the answer may be lost
                    self._first_request = seen
            if self._refusal and self._epoch == context.epoch:
                context.ledger.kept(_REFUSED, seen.sender)
            self._state = "asked" if self._state != "done" else "done"
            self._refusal, self._epoch = None, context.epoch
            seen.sender.given_name = str(pdu.get("eNBname") or "")
            return
        if from_the_start and not context.epoch:
            breach = Breach("setup-first", "S1 is used before S1 Setup", "S1SetupRequest", pdu.name)
            context.suspect(context.charge(_FIRST, breach, seen, ue))
            self._state = "asked"
        else:
            self._judge_early_use(seen, ue, "fail")

    def _judge_early_use(self, seen: Seen, ue: Ue, severity: Severity) -> None:
        context, cited = self._context, self._refusal or self._first_request
        if cited is None or self._epoch != context.epoch:
            return
        interface = context.protocol.name[:2].upper()
        when = (
            f"after a failed {interface} Setup" if self._refusal else "before the setup is answered"
        )
        summary, expected = f"{interface} is used {when}", "a successful setup first"
        breach = Breach("setup-first", summary, expected, seen.name, severity=severity)
        rule = _REFUSED if interface == "S1" else "X2-SETUP-REFUSED"
        context.suspect(context.charge(rule, breach, seen, ue, cited))
        self._refusal = self._first_request = None

    def _follow_outcome(self, request: Request | None, seen: Seen, pdu: Pdu) -> None:
        context = self._context
        if pdu.name in ("S1SetupResponse", "X2SetupResponse"):
            self._state, self._refusal, self._first_request = "done", None, None
            context.operational = seen
        elif pdu.name in ("S1SetupFailure", "X2SetupFailure"):
            context.operational = None
            if pdu.protocol == "x2ap" and request and request.seen.sender.audited:
                self._refusal, self._epoch = seen, context.epoch
        elif request and seen.sender.audited and pdu.kind == SUCCESSFUL:
            # On X2 the interface was up, and the request may have overtaken the failure.
            after = self._refusal and request.seen.since(self._refusal)
            if pdu.protocol == "s1ap" or (after and after >= context.limits.crossing):
                self._judge_early_use(seen, request.ue, "warn")  # the peer is out of order too

    def answered(self, request: Request | None, seen: Seen, pdu: Pdu, sound: bool) -> None:
        context = self._context
        self._follow_outcome(request, seen, pdu)
        if not (request and sound):
            return
        if pdu.name == "S1SetupFailure" and self._state == "asked":
            self._refusal, self._epoch = seen, context.epoch
        rule = _WAIT_RULES.get((pdu.protocol, request.seen.name))
        time = re.fullmatch(r"v(\d+)s", str(pdu.get("TimeToWait")))
        if rule and pdu.kind == UNSUCCESSFUL and time:
            self._waits[self._key(rule, request.seen.sender)] = Wait(
                request.seen, seen, int(time[1]), context, context.epoch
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
        elif wait.context.epoch != wait.epoch:
            context.ledger.undecided(rule, seen.sender, seen, LOST)
        elif took > 1 and waited < 0.5:
            why = "it may be a repeat that crossed the slow failure message"
            context.ledger.undecided(rule, seen.sender, seen, why)
        else:
            summary = f"{seen.name} is repeated before the Time To Wait is over"
            breach = Breach("answer", summary, f"at least {wait.seconds} s", f"{waited:.3f} s")
            charge = context.charge(rule, breach, seen, context.common, wait.request, wait.failure)
            context.ledger.broken(charge)


def starts_afresh(request: Request | None, answer: Pdu) -> bool:
    """Whether this answer completes a setup that leaves no UE's connection standing."""
    if not (request and request.pdu and answer.kind == SUCCESSFUL):
        return False
    is_setup = request.pdu.kind == INITIATING and request.pdu.name in SETUP_REQUESTS.values()
    return is_setup and not all(
        "UE-RetentionInformation" in each.ies for each in (request.pdu, answer)
    )
