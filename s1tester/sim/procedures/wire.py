"""Faults that break the rules for every message, and variants in how messages go out."""

from s1tester.codec import INITIATING
from s1tester.codec.bits import Writer
from s1tester.sim.damage import (
    add_unknown,
    alters,
    mark,
    omit,
    on_stream,
    repeat,
    rewrite,
    swap_first_two,
    with_ppid,
)
from s1tester.sim.enb import Enb
from s1tester.sim.registry import outgoing
from s1tester.sim.state import ENB_ID, MME_ID, Outgoing
from s1tester.sim.switches import fault, variant

_SCTP = "TS 36.412 7"
_ACKNOWLEDGE, _RESPONSE = "HandoverRequestAcknowledge", "InitialContextSetupResponse"
_SLOW_S = 0.05


def _surplus_octet(out: Outgoing) -> None:
    for item in out.pdu.fields:
        if item.spec and item.name == ENB_ID:
            writer = Writer()
            item.spec.type.encode(item.value, writer)
            item.raw = writer.finish() + b"\x00"


alters(fault("wire-ppid-zero", _SCTP, "Sends S1AP with PPID 0"), with_ppid(0))
alters(fault("wire-ppid-swapped", _SCTP, "Sends the PPID byte-swapped"), with_ppid(18 << 24))
alters(
    fault("wire-common-on-ue-stream", _SCTP, "Sends acknowledgements for no UE on a UE stream"),
    on_stream(1),
    "ResetAcknowledge",
    "MMEConfigurationUpdateAcknowledge",
)
alters(
    fault("wire-procedure-criticality", "9.3.3", "Marks Initial UE Message reject"),
    lambda out: setattr(out.pdu, "criticality", "reject"),
    "InitialUEMessage",
)
alters(
    fault("wire-ie-criticality", "9.1.5.5", "Marks the admitted list reject"),
    mark("E-RABAdmittedList", "reject"),
    _ACKNOWLEDGE,
)
alters(
    fault("wire-cause-missing", "9.1", "Leaves the cause out of failure messages"),
    omit("Cause"),
    "HandoverFailure",
    "InitialContextSetupFailure",
)
alters(fault("wire-wrong-order", "9.3.0", "Swaps the two UE ids"), swap_first_two, _RESPONSE)
alters(fault("wire-repeated-ie", "9.3.0", "Repeats its own UE id"), repeat(ENB_ID), _ACKNOWLEDGE)
alters(
    fault("wire-wrong-mme-id", "9.2.3.3", "Answers with an MME UE S1AP ID that is off by one"),
    rewrite(MME_ID, lambda number: number ^ 1),
    _RESPONSE,
)
alters(
    fault("wire-wrong-enb-id", "9.2.3.4", "Completes a release under another eNB UE S1AP ID"),
    rewrite(ENB_ID, lambda number: number ^ 0x400000),
    "UEContextReleaseComplete",
)
alters(
    fault("wire-surplus-octet", "9.4", "Puts a surplus octet after its UE id"),
    _surplus_octet,
    _ACKNOWLEDGE,
)
alters(
    fault("wire-trailing-octets", "9.4", "Pads a PDU with two octets"),
    lambda out: setattr(out.pdu, "trailing", bytes(2)),
    _RESPONSE,
)
alters(
    fault("wire-unknown-ie-reject", "9.3.0", "Adds a private IE marked reject"),
    add_unknown("reject"),
    _ACKNOWLEDGE,
)
for _protocol, _name in (("s1ap", "later-release-ies"), ("x2ap", "x2-later-release-ies")):
    _switch = variant(_name, "10.3.2", "Adds an IE of a later release, marked ignore")
    alters(_switch, add_unknown("ignore"), protocol=_protocol)

ALL_ON_STREAM_0 = fault("wire-ue-on-stream-0", _SCTP, "Sends UE signalling on the non-UE stream")
HOPPING = fault("wire-stream-hopping", _SCTP, "Moves a UE's responses to another stream")
SLOW = variant("slow-answers", "9.5", "Takes 50 ms over every answer")


@outgoing
def choose_stream(enb: Enb, out: Outgoing) -> None:
    if out.stream and out.pdu.protocol == "s1ap":
        if enb.on(ALL_ON_STREAM_0):
            out.stream = 0
        elif out.pdu.name in (_RESPONSE, "UEContextReleaseComplete") and enb.on(HOPPING):
            out.stream = 1 + out.stream % (enb.links["s1ap"].association.streams_out - 1)


@outgoing
def take_time(enb: Enb, out: Outgoing) -> None:
    if out.pdu.kind != INITIATING and enb.on(SLOW):
        out.delay = _SLOW_S
