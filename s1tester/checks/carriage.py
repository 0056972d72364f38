"""How a PDU was carried: its PPID, its stream, and the UE ids that address it."""

from collections.abc import Collection, Iterator

from s1tester.checks.breach import Breach, Severity
from s1tester.codec import UNKNOWN_MESSAGE, Pdu, Protocol
from s1tester.codec.roles import ERROR_INDICATION, ID_IES, is_about_a_ue, ue_ids

# These refuse to open a UE's connection, or may answer a message whose UE is in doubt.
# Whether they are UE-associated can be argued, so the wrong stream only warns.
_WITHOUT_CONNECTION = {"HandoverFailure", "HandoverPreparationFailure", "ErrorIndication"}
NON_UE_STREAM = "ERR-NON-UE-STREAM"


def check_ppid(protocol: Protocol, ppid: int) -> Iterator[Breach]:
    if ppid != protocol.ppid:
        swapped = " (in the wrong byte order)" * (ppid == protocol.ppid << 24)
        summary = f"The PPID of {protocol.name.upper()} messages is {ppid}{swapped}"
        yield Breach("ppid", summary, str(protocol.ppid), f"{ppid} ({ppid:08x} on the wire)")


def check_stream(
    protocol: Protocol, pdu: Pdu, stream: int, common: int | None, ue_stream: int | None
) -> Iterator[Breach]:
    """`common` is the stream that carried the sender's setup; `ue_stream` this UE's so far."""
    if common is None or pdu.name in (UNKNOWN_MESSAGE, "PrivateMessage"):
        return
    severity: Severity = "warn" if pdu.name in _WITHOUT_CONNECTION else "fail"
    actual = f"stream {stream}"
    if not (ue_ids(pdu).any or is_about_a_ue(protocol, pdu.name)):
        if stream != common and pdu.name != "ErrorIndication":
            summary = f"{pdu.name} is not on the non-UE stream"
            yield Breach("stream", summary, f"stream {common}", actual, rule=NON_UE_STREAM)
    elif stream == common:
        summary = f"{pdu.name} is on the non-UE stream"
        yield Breach("stream", summary, f"a stream other than {common}", actual, (), severity)
    elif ue_stream not in (None, stream):
        summary = f"{pdu.name} is not on the stream that its UE has used"
        yield Breach("stream", summary, f"stream {ue_stream}", actual, (), severity)


def check_ue_ids(pdu: Pdu, mme_ids: Collection[int], enb_ids: Collection[int]) -> Iterator[Breach]:
    """Each id that the message has must be one of those given."""
    for name, found, right in zip(
        ID_IES[pdu.protocol], ue_ids(pdu), (mme_ids, enb_ids), strict=True
    ):
        # An Error Indication about a first message may bring the eNB's id with it (8.7.2.2).
        if found is not None and found not in right and (right or pdu.name != ERROR_INDICATION):
            summary = f"{pdu.name} has the wrong {name}"
            yield Breach("ue-ids", summary, "\n".join(map(str, sorted(right))), str(found), (name,))
