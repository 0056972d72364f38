"""Applies the standing checks to a captured message, and counts what each was tried on."""

from collections.abc import Iterator

from s1tester.audit.context import LATE, Context
from s1tester.audit.state import Seen, Ue
from s1tester.checks.breach import Breach
from s1tester.checks.carriage import check_ppid, check_stream
from s1tester.checks.syntax import check_syntax, undecodable
from s1tester.codec import UNKNOWN_MESSAGE, CodecError, Pdu, Protocol
from s1tester.codec.roles import ERROR_INDICATION, is_about_a_ue, ue_ids

_NO_STREAM = -1
_MOST_BREACHES = 50  # a message
_ALWAYS = ("decoding", "procedure", "criticality", "presence", "order", "unknown-ie")
_WITH_ADDRESSES = {
    "E-RABSetupListCtxtSURes",
    "E-RABSetupListBearerSURes",
    "E-RABAdmittedList",
    "E-RABToBeSwitchedDLList",
}
_WITH_CONTAINERS = {"HandoverRequest", "HandoverRequestAcknowledge"}
_SETUP = {"S1SetupRequest", "S1SetupResponse", "X2SetupRequest", "X2SetupResponse"}
_FOLLOWED_ON_X2 = {
    "HandoverRequest",
    "HandoverCancel",
    "SNStatusTransfer",
    "UEContextRelease",
    ERROR_INDICATION,
}
_EITHER_STREAM = {ERROR_INDICATION, "PrivateMessage"}


class Standing:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._on_the_wire = bool(context.link.ends[0].packed)  # else there is no PPID or stream

    def check(self, seen: Seen, decoded: Pdu | CodecError, ue: Ue) -> list[Breach]:
        """Gives the faults for which the receiver may refuse the message."""
        context, protocol = self._context, self._context.protocol
        faults: list[Breach] = []
        streams, tried = [], []
        if self._on_the_wire:
            faults += check_ppid(protocol, seen.ppid)
            tried.append("ppid")
        if isinstance(decoded, CodecError):
            faults.append(undecodable(decoded))
        else:
            faults += check_syntax(protocol, decoded, seen.sender.party)[:_MOST_BREACHES]
            tried += _tried(decoded)
            if (found := self._stream(seen, decoded, ue)) is not None:
                streams = found
                tried.append("stream")
        for breach in faults + streams:
            charge = context.charge(breach.check.upper(), breach, seen, ue)
            if breach in streams and ue.streams.get(seen.sender, seen.stream) != seen.stream:
                context.suspect(charge)  # a lost message may have ended the UE's connection
            else:
                context.ledger.broken(charge)
        for check in {*tried} - {breach.check for breach in faults + streams}:
            context.ledger.kept(check.upper(), seen.sender)
        return faults

    def _stream(self, seen: Seen, pdu: Pdu, ue: Ue) -> list[Breach] | None:
        """None if the stream cannot be judged."""
        context, node = self._context, seen.sender
        if (
            not self._on_the_wire
            or pdu.name == UNKNOWN_MESSAGE
            or not is_followed(context.protocol, pdu)
        ):
            return None
        if context.link.stream_limits[context.nodes.index(node)] < 2:
            return None  # its peer left it no choice
        if not (ue_ids(pdu).any or is_about_a_ue(context.protocol, pdu.name)):
            if pdu.name in _EITHER_STREAM:
                return None
            if pdu.name in _SETUP or node.common_stream is None:
                node.common_stream = seen.stream
                return None
        steady = context.is_certain(ue) and not ue.unknown_because and ue is not context.common
        usual = ue.streams.get(node) if steady and not ue.successor else None
        if seen.stream != node.common_stream and pdu.name not in _EITHER_STREAM:
            ue.streams.setdefault(node, seen.stream)
        common = node.common_stream
        found = list(
            check_stream(
                context.protocol, pdu, seen.stream, _NO_STREAM if common is None else common, usual
            )
        )
        if common is None and not found:
            if node.audited:
                why = f"{LATE.capitalize()} to show which is the non-UE stream."
                context.ledger.remark("STREAM", why, "inconclusive")
            return None
        return found


def is_followed(protocol: Protocol, pdu: Pdu) -> bool:
    """Not the procedures of X2, such as dual connectivity, that name their UEs in other ways."""
    procedure = protocol.procedures[pdu.code]
    if protocol.name == "s1ap" or procedure.initiating in _FOLLOWED_ON_X2:
        return True
    return not any("X2AP-ID" in name for name in protocol.ie_table(procedure.initiating).by_name)


def _tried(pdu: Pdu) -> Iterator[str]:
    if pdu.name == UNKNOWN_MESSAGE:
        return
    yield from _ALWAYS
    if pdu.name == ERROR_INDICATION:
        yield "error-content"
    if pdu.name in _WITH_CONTAINERS or pdu.get("HandoverType") == "intralte":
        yield "container"
    if _WITH_ADDRESSES & pdu.ies.keys():
        yield "address"
