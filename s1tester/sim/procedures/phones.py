"""Variants in which the UE behaves like a phone on a lab's desk."""

from s1tester.sim.enb import Enb
from s1tester.sim.procedures import nas_transport
from s1tester.sim.registry import outgoing
from s1tester.sim.state import ENB_ID, Outgoing, Ue
from s1tester.sim.switches import variant
from s1tester.sim.target import Expected

UNASKED = variant(
    "phone-attaches-unasked", "TS 24.301 5.5.1.2", "The first SIM attaches between two cases"
)


def _is_at_other(enb: Enb, phone: Ue) -> bool:
    return phone.context is not None and phone.context.cell.id not in enb.cells


@outgoing
def attach_unasked(enb: Enb, out: Outgoing) -> None:
    """Its moment is the release of the last UE, if that one was admitted and never came."""
    if out.pdu.name != "UEContextReleaseComplete" or len(enb.contexts) != 1:
        return
    last, phone = enb.contexts.get(out.value(ENB_ID)), next(iter(enb.ues.values()))
    awaited = last and last.part(Expected).arrived
    busy = phone.camped or phone.stays_away or _is_at_other(enb, phone)
    if awaited and not busy and enb.on(UNASKED):
        phone.failed_attaches = 0 if phone.nas.registered else phone.failed_attaches + 1
        phone.cell = phone.cell if phone.cell.id in enb.cells else enb.first_cell
        nas_transport.connect(enb, phone, "attach")
