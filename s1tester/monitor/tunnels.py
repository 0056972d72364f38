"""The ends of a UE's GTP-U tunnels: which message has named each, and which are in use."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from s1tester.checks.bearers import BEARER_LISTS, bearer_ids
from s1tester.checks.containers import X2_CONTEXT
from s1tester.codec import Pdu
from s1tester.gtpu.flow import TunnelEnd
from s1tester.monitor.context import Context
from s1tester.monitor.procedures.bearers import ACKNOWLEDGEMENTS, TAKEN_AWAY
from s1tester.monitor.state import Fact, Node, Seen, Ue
from s1tester.monitor.step import Step

MOST_ALIKE = 64  # tunnels of one UE, or with one end
# The messages that give the gateway's end. Any other end that a peer gives is for forwarding.
_WITH_UPLINK = {
    "InitialContextSetupRequest",
    "HandoverRequest",
    "E-RABSetupRequest",
    "E-RABModifyRequest",
    "PathSwitchRequestAcknowledge",
    "X2 HandoverRequest",
}
_FOR_EVERY_BEARER = "PathSwitchRequestAcknowledge", "HandoverCommand"


class Use(Enum):
    # The eNB's own ends.
    DOWNLINK = auto()
    FORWARDED_DOWNLINK = auto()
    FORWARDED_UPLINK = auto()
    # Those to which it may send.
    UPLINK = auto()
    FORWARDS_DOWNLINK = auto()
    FORWARDS_UPLINK = auto()


OWN = Use.DOWNLINK, Use.FORWARDED_DOWNLINK, Use.FORWARDED_UPLINK


@dataclass(slots=True, eq=False)
class Tunnel:
    end: TunnelEnd
    bearer: int | None
    use: Use
    context: Context
    enb: Node
    ue: Ue
    named: Seen
    in_use: bool = False  # its procedure has succeeded, and it is neither released nor replaced
    replaced_by: Seen | None = None
    ended: Seen | None = None  # the answer after which data in it is surely a breach
    epoch: int = 0  # of its association when it ended
    is_counted: bool = False  # a rule has been judged by it


def tunnels_of(ue: Ue) -> list[Tunnel]:
    """The oldest first. As a fact they go with a UE that comes over X2 to its S1 connection."""
    fact = ue.facts.get("tunnels")
    return fact.value if fact else []


def follow_tunnels(step: Step) -> list[Tunnel]:
    """Gives the ends that the message names."""
    named, held = list(_named_by(step)), tunnels_of(step.ue)
    if named and step.ue is not step.context.common:
        held = [*held[-MOST_ALIKE:], *named]
        step.ue.facts["tunnels"] = Fact(held, step.seen, "confirmed")
    if held:
        _take_into_use(step, held)
        _release(step, held)
    return named


def ends_in(pdu: Pdu) -> Iterator[tuple[int | None, str, TunnelEnd]]:
    """Each with its bearer, and the name of the field that holds it."""
    for name, value in pdu.ies.items():
        if "E-RAB" in name or name == X2_CONTEXT:
            yield from _ends(value, None, "")


def _ends(
    value: Any, bearer: int | None, field: str
) -> Iterator[tuple[int | None, str, TunnelEnd]]:
    """A TEID comes after its address. On X2 the two stand in a field of their own."""
    if isinstance(value, list):
        for item in value:
            yield from _ends(item, bearer, "")
    elif isinstance(value, dict):
        bearer, address = value.get("e-RAB-ID", bearer), ""
        for name, part in value.items():
            if isinstance(part, dict | list):
                yield from _ends(part, bearer, name)
            elif name.endswith("ransportLayerAddress"):
                address = part
            elif name.endswith("TEID") and address:
                yield bearer, field or name, TunnelEnd(address, int(part, 16))


def _named_by(step: Step) -> Iterator[Tunnel]:
    sender, receiver = step.seen.sender, step.context.peer(step.seen.sender)
    acknowledges = step.label in ACKNOWLEDGEMENTS
    for bearer, field, end in ends_in(step.pdu):
        uses: dict[Node, Use] = {}
        if receiver.judged:
            forwards = Use.FORWARDS_UPLINK if field.startswith("uL") else Use.FORWARDS_DOWNLINK
            uses[receiver] = Use.UPLINK if step.label in _WITH_UPLINK else forwards
        if sender.judged and acknowledges and field.startswith(("uL", "dL")):
            is_uplink = field.startswith("uL")
            uses[sender] = Use.FORWARDED_UPLINK if is_uplink else Use.FORWARDED_DOWNLINK
        elif sender.judged and step.pdu.protocol == "s1ap":
            uses[sender] = Use.DOWNLINK
        for enb, use in uses.items():
            yield Tunnel(end, bearer, use, step.context, enb, step.ue, step.seen)


def _succeeded(step: Step) -> list[int]:
    if step.label == "E-RABModificationConfirm":
        return bearer_ids(step.pdu, "E-RABModifyListBearerModConf")
    lists = BEARER_LISTS.get((step.pdu.protocol, step.pdu.name))
    return bearer_ids(step.pdu, lists.succeeded) if lists else []


def _take_into_use(step: Step, held: list[Tunnel]) -> None:
    """The ends that an outcome or its request names for a bearer that has succeeded."""
    done, for_all = _succeeded(step), step.label in _FOR_EVERY_BEARER
    if not (done or for_all):
        return
    naming = step.seen, step.likeliest_request and step.likeliest_request.seen
    new = {
        (e.bearer, e.use): e for e in held if e.named in naming and (for_all or e.bearer in done)
    }
    is_sure = not step.faults if for_all else step.asked is not None
    for each in held:
        if (successor := new.get((each.bearer, each.use))) and each.named in naming:
            each.in_use = True
        elif successor and each.named.serial < successor.named.serial and not each.ended:
            if each.in_use and each.end != successor.end:
                each.replaced_by = step.seen
            each.in_use = False
            moves = step.label in ("PathSwitchRequestAcknowledge", "E-RABModifyResponse")
            if each.use is Use.UPLINK and moves and is_sure:
                each.ended, each.epoch = step.seen, step.context.epoch


def _release(step: Step, held: list[Tunnel]) -> None:
    request, is_sure = step.request, False
    if step.label == "UEContextReleaseComplete":
        is_sure = request is not None
    elif step.label == "E-RABReleaseResponse":
        done, asked_at = _succeeded(step), (request or step).seen.serial
        held = [each for each in held if each.bearer in done and each.named.serial <= asked_at]
        is_sure = step.asked is not None
    elif step.label in TAKEN_AWAY:
        gone = bearer_ids(step.pdu, TAKEN_AWAY[step.label])
        held = [each for each in held if each.bearer in gone]
    else:
        return
    for each in held:
        each.in_use = False
        # A source may go on forwarding after the UE has left.
        if is_sure and not each.ended and each.use in (*OWN, Use.UPLINK):
            each.ended, each.epoch = step.seen, step.context.epoch
