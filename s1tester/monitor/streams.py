"""The streams that a node uses for each UE, and for what is about no UE (TS 36.412 7)."""

from s1tester.codec import UNKNOWN_MESSAGE, Pdu, Protocol
from s1tester.codec.roles import ERROR_INDICATION, is_about_a_ue, ue_ids
from s1tester.monitor.context import Context
from s1tester.monitor.state import Seen, Ue

_SETUP = {"S1SetupRequest", "S1SetupResponse", "X2SetupRequest", "X2SetupResponse"}
_FOLLOWED_ON_X2 = {
    "HandoverRequest",
    "HandoverCancel",
    "SNStatusTransfer",
    "UEContextRelease",
    ERROR_INDICATION,
}
_EITHER_STREAM = {ERROR_INDICATION, "PrivateMessage"}


def is_followed(protocol: Protocol, pdu: Pdu) -> bool:
    """Not the procedures of X2, such as dual connectivity, that name their UEs in other ways."""
    procedure = protocol.procedures[pdu.code]
    if protocol.name == "s1ap" or procedure.initiating in _FOLLOWED_ON_X2:
        return True
    return not any("X2AP-ID" in name for name in protocol.ie_table(procedure.initiating).by_name)


def stream_counts(context: Context, seen: Seen, pdu: Pdu) -> bool:
    """Whether the sender chose the message's stream, and a rule says which to choose."""
    if context.link.bare or pdu.name == UNKNOWN_MESSAGE or not is_followed(context.protocol, pdu):
        return False
    if context.link.stream_limits[context.nodes.index(seen.sender)] < 2:
        return False
    return _is_of_a_ue(context, pdu) or pdu.name not in _EITHER_STREAM


def names_common_stream(context: Context, seen: Seen, pdu: Pdu) -> bool:
    """Whether this message shows which stream its sender keeps for non-UE signalling."""
    first = pdu.name in _SETUP or seen.sender.common_stream is None
    return first and not _is_of_a_ue(context, pdu)


def note_stream(context: Context, seen: Seen, pdu: Pdu, ue: Ue) -> None:
    if not stream_counts(context, seen, pdu):
        return
    if names_common_stream(context, seen, pdu):
        seen.sender.common_stream = seen.stream
    elif seen.stream != seen.sender.common_stream and pdu.name not in _EITHER_STREAM:
        ue.streams.setdefault(seen.sender, seen.stream)


def _is_of_a_ue(context: Context, pdu: Pdu) -> bool:
    return ue_ids(pdu).any or is_about_a_ue(context.protocol, pdu.name)
