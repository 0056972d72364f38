"""An early build: it dies a moment after a procedure, has little room, or is slow on X2."""

import math
from dataclasses import dataclass, field

from s1tester.sim import links
from s1tester.sim.admission import NO_RESOURCES
from s1tester.sim.enb import OUTGOING, Enb
from s1tester.sim.registry import INCOMING, Refusal
from s1tester.sim.state import Link, Message, Outgoing
from s1tester.sim.switches import fault, variant

_LITTLE_ROOM, _LEAST_ROOM = 16, 2
_MOST_DRBS = 8
_DELAY_S = 0.02
_NOTICES_AFTER_S = 0.3
_FOR_EVER_S = 86_400

DIES_AFTER_MODIFY = fault(
    "erab-modify-crashes-after-release",
    "10.1",
    "Crashes 20 ms after releasing such a UE",
)
HANGS_AFTER_RELEASE = fault(
    "erab-release-hangs-later", "10.1", "Hangs 20 ms after releasing a UE that had lost a bearer"
)
DIES_AFTER_ANSWER = fault(
    "ics-crashes-after-answer", "10.1", "Crashes just after it has set up several bearers"
)
DIES_OF_A_NINTH = fault(
    "erab-setup-crashes-at-ninth", "10.1", "Crashes when a UE is to get a ninth bearer"
)
DIES_WITHOUT_CONTEXT = fault(
    "erab-setup-crashes-before-context", "10.1", "Crashes at E-RAB Setup for a UE without context"
)
X2_HANGS = fault("x2-hangs-after-status", "10.1", "Falls silent on X2 after SN Status Transfer")
DIES_WHEN_FULL = fault("crashes-when-full", "10.1", "Has room for two UEs, and crashes at a third")
LITTLE_ROOM = variant("few-contexts", "8.4.2.3", "Has room for 16 UEs", declines=True)
SLOW_SHUTDOWN = variant(
    "x2-slow-to-notice-shutdown",
    "TS 36.423 8.3.3.3",
    "Refuses a neighbour whose old association it has not yet missed",
)


@dataclass
class Used:
    """The requests that a UE's context has been through."""

    names: set[str] = field(default_factory=set)


@dataclass
class LastX2:
    link: Link | None = None
    heard: float = -math.inf
    hung: bool = False


def _hang(enb: Enb) -> None:
    enb.hung = True


def _weaken(enb: Enb, message: Message) -> None:
    name, context = message.pdu.name, message.found
    if name == "HandoverRequest" and len(enb.contexts) >= _LEAST_ROOM and enb.on(DIES_WHEN_FULL):
        links.reboot(enb)
        raise Refusal("misc/unspecified")  # which goes nowhere
    if name == "HandoverRequest" and enb.on(LITTLE_ROOM) and len(enb.contexts) >= _LITTLE_ROOM:
        raise Refusal(NO_RESOURCES if message.pdu.protocol == "s1ap" else "misc/unspecified")
    if len(message.ies.get("E-RABToBeSetupListCtxtSUReq", ())) > 1 and enb.on(DIES_AFTER_ANSWER):
        enb.loop.after(0, lambda: links.reboot(enb))
    added = len(message.ies.get("E-RABToBeSetupListBearerSUReq", ()))
    is_ninth = context and len(context.bearers) + added > _MOST_DRBS
    is_early = context and not context.established
    if added and (
        (is_ninth and enb.on(DIES_OF_A_NINTH)) or (is_early and enb.on(DIES_WITHOUT_CONTEXT))
    ):
        links.reboot(enb)
        raise Refusal("misc/unspecified")
    if context and name in ("E-RABModifyRequest", "E-RABReleaseCommand"):
        context.part(Used).names.add(name)
    elif context and name == "UEContextReleaseCommand":
        if "E-RABModifyRequest" in context.part(Used).names and enb.on(DIES_AFTER_MODIFY):
            enb.loop.after(_DELAY_S, lambda: links.reboot(enb))
        if "E-RABReleaseCommand" in context.part(Used).names and enb.on(HANGS_AFTER_RELEASE):
            enb.loop.after(_DELAY_S, lambda: _hang(enb))


def _weaken_x2(enb: Enb, message: Message) -> None:
    if message.pdu.protocol != "x2ap":
        return
    last, now = enb.part(LastX2), enb.loop.clock.now()
    soon = message.link is not last.link and now < last.heard + _NOTICES_AFTER_S
    if soon and message.pdu.name == "X2SetupRequest" and enb.on(SLOW_SHUTDOWN):
        raise Refusal("protocol/unspecified")
    last.link, last.heard = message.link, now
    last.hung |= message.pdu.name == "SNStatusTransfer" and enb.on(X2_HANGS)


def _hold_back(enb: Enb, out: Outgoing) -> None:
    if out.pdu.protocol == "x2ap" and enb.part(LastX2).hung:
        out.delay = _FOR_EVER_S


INCOMING.extend([_weaken, _weaken_x2])
OUTGOING.append((_hold_back, ()))
