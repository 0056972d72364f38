"""A UE's way from one simulated eNB to the other (TS 36.331 5.3.5.4).

The UE knows only the RRC command that the source gave it. It gets in where that leads it to a
context whose key and algorithms are the ones that the UE has derived.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from s1tester.codec import CodecError
from s1tester.sim import pdcp, radio, user_plane
from s1tester.sim.config import Cell
from s1tester.sim.enb import Enb
from s1tester.sim.registry import outgoing
from s1tester.sim.state import ENB_ID, Context, Ies, Outgoing, extension
from s1tester.sim.switches import fault, variant
from s1tester.sim.target import Expected, radio_identity
from s1tester.sim.ue_capability import find
from s1tester.sim.ue_keys import RadioKeys

_ACCESS_S = 0.03  # from the command until the UE is heard in the target cell
_END_MARKER_S = 0.05  # for which the target waits for one
_ACCESS = "random access"

UNVERIFIED = fault(
    "s1h-key-unverified", "8.4.3.2", "Takes a UE for arrived whose integrity check has failed"
)
NO_DATA = fault("s1h-target-carries-nothing", "8.4.2.2", "Connects no tunnel when the UE has come")
ONE_BEARER = fault("s1h-only-default-carries", "8.4.2.2", "Connects only the first bearer's tunnel")
OLD_GATEWAY = fault("s1h-gateway-address-unused", "8.4.2.2", "Sends uplink to its usual gateway")
NEEDS_MARKER = fault(
    "s1h-waits-for-end-marker", "8.4.2.2", "Waits for an End Marker where nothing is forwarded"
)
LATE_STATUS = variant(
    "s1h-late-status", "8.4.6.2", "Its status transfer is slower than the UE is on its way"
)


@dataclass
class Reach:
    """The other eNB's cell that the UE of this context can get into, if it is sent there."""

    cell: Cell | None = None


@outgoing
def delay_status(enb: Enb, out: Outgoing) -> None:
    context = out.pdu.name == "ENBStatusTransfer" and enb.contexts.get(out.value(ENB_ID))
    if context and context.part(Reach).cell and enb.on(LATE_STATUS):
        out.delay = 2 * _ACCESS_S


def follow_command(enb: Enb, context: Context, container: Ies | str) -> None:
    """The source passes the target's container to the UE."""
    cell = context.part(Reach).cell
    if cell is None or isinstance(container, str):
        return
    with suppress(CodecError):
        kind = radio.embedded("TargeteNBtoSource-eNBTransparentContainer", "x2ap")
        command = kind.expand(container["rRC-Container"])
        access = partial(_access, enb, context, cell, command)
        enb.start(context, _ACCESS, _ACCESS_S, access)


def _access(source: Enb, left: Context, cell: Cell, command: Ies) -> None:
    target, ue = source.owner_of(cell), left.ue
    mobility, security = find(command, "mobilityControlInfo"), find(command, "intraLTE")
    if left.on_air or not (ue and ue.keys and mobility and security) or target.hung:
        return
    context = _prepared(target, cell, mobility)
    if context is None:
        return
    keys = ue.keys
    if security["keyChangeIndicator"]:
        keys = RadioKeys.initial(ue.nas.kasme, ue.nas.kenb)
    else:
        count = security["nextHopChainingCount"]
        keys = keys.after_handover(count, cell.pci, target.carrier.downlink)
    algorithms = security.get("securityAlgorithmConfig", radio.rrc_algorithms(left))
    verified = algorithms == radio.rrc_algorithms(context) and (
        context.key == keys.kenb.hex() or context.algorithms[1] == "EIA0"
    )
    arrived = context.part(Expected).arrived
    assert arrived
    if verified:
        left.ue, context.ue, context.on_air = None, ue, True
        ue.context, ue.cell, ue.keys = context, cell, keys
        ue.nas.bearers &= context.bearers.keys()
        pdcp.bring_counts(left, context)
        _await_end_markers(target, context)
        _spoil_tunnels(target, left, context)
    elif not target.on(UNVERIFIED):
        return
    context.forget(Expected)
    context.entered_cell = target.loop.clock.now()
    arrived(target, context)
    user_plane.deliver_held(target, context)
    if verified and context.on_air and ue.nas.registered and cell.tac != left.cell.tac:
        radio.pass_up(target, context, [ue.nas.tau_request(active=False, connected=True)])


def _await_end_markers(target: Enb, context: Context) -> None:
    for bearer in context.bearers.values():
        if bearer.forwarding_teid:
            bearer.awaits_end_marker = True
            give_up = partial(user_plane.end_forwarding, target, context, bearer)
            target.start(context, f"end marker {bearer.id}", _END_MARKER_S, give_up)
        elif extension(bearer.item, "Data-Forwarding-Not-Possible"):
            bearer.awaits_end_marker = target.on(NEEDS_MARKER)


def _spoil_tunnels(target: Enb, left: Context, context: Context) -> None:
    for place, bearer in enumerate(context.bearers.values()):
        if target.on(NO_DATA) or (place and target.on(ONE_BEARER)):
            bearer.awaits_status = True  # its downlink is held for good
        address, teid = bearer.gateway.values()
        usual = left.bearers.get(bearer.id, bearer).gateway["transportLayerAddress"]
        if address != usual and target.on(OLD_GATEWAY):
            bearer.move_gateway(usual, teid)


def _prepared(target: Enb, cell: Cell, mobility: Ies) -> Context | None:
    if mobility["targetPhysCellId"] != cell.pci:
        return None
    for context in target.contexts.values():
        named = context.cell == cell and radio_identity(context) == mobility["newUE-Identity"]
        if named and context.part(Expected).arrived:
            return context
    return None
