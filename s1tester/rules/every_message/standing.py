"""Applies the standing checks to a message, and counts what each was tried on."""

from collections.abc import Iterator

from s1tester.checks.breach import CHECKS, Breach
from s1tester.checks.carriage import check_ppid, check_stream
from s1tester.checks.syntax import check_syntax, undecodable
from s1tester.codec import UNKNOWN_MESSAGE, CodecError, Pdu
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.monitor.context import LATE, Context
from s1tester.monitor.state import Seen, Ue
from s1tester.monitor.streams import names_common_stream, stream_counts
from s1tester.rules.declaring import declare

_NO_STREAM = -1
_MOST_BREACHES = 50  # a message
_ALWAYS = ("decoding", "procedure", "criticality", "presence", "order", "unknown-ie")
_SOMETIMES = ("container", "address", "error-content", "ppid", "stream")
_RULES = {check: declare(CHECKS[check].rule) for check in (*_ALWAYS, *_SOMETIMES)}
_WITH_ADDRESSES = {
    "E-RABSetupListCtxtSURes",
    "E-RABSetupListBearerSURes",
    "E-RABAdmittedList",
    "E-RABToBeSwitchedDLList",
}
_WITH_CONTAINERS = {"HandoverRequest", "HandoverRequestAcknowledge"}


def check_standing(context: Context, seen: Seen, decoded: Pdu | CodecError, ue: Ue) -> list[Breach]:
    """Gives the faults for which the receiver may refuse the message."""
    protocol = context.protocol
    faults: list[Breach] = []
    streams, tried = [], []
    if not context.link.bare:
        faults += check_ppid(protocol, seen.ppid)
        tried.append("ppid")
    if isinstance(decoded, CodecError):
        faults.append(undecodable(decoded))
    else:
        faults += check_syntax(protocol, decoded, seen.sender.party)[:_MOST_BREACHES]
        tried += _tried(decoded)
        if (found := _stream(context, seen, decoded, ue)) is not None:
            streams = found
            tried.append("stream")
    for breach in faults + streams:
        violation = context.violation(_RULES[breach.check], breach, seen, ue)
        if breach in streams and ue.streams.get(seen.sender, seen.stream) != seen.stream:
            context.report(violation)  # a lost message may have ended the UE's connection
        else:
            context.tallies.broken(violation)
    for check in {*tried} - {breach.check for breach in faults + streams}:
        context.tallies.kept(_RULES[check], seen.sender)
    return faults


def _stream(context: Context, seen: Seen, pdu: Pdu, ue: Ue) -> list[Breach] | None:
    """None if the stream cannot be judged."""
    node = seen.sender
    if not stream_counts(context, seen, pdu) or names_common_stream(context, seen, pdu):
        return None
    steady = context.is_certain(ue) and not ue.is_gone and ue is not context.common
    usual = ue.streams.get(node) if steady and not ue.successor else None
    common = node.common_stream
    found = list(
        check_stream(
            context.protocol, pdu, seen.stream, _NO_STREAM if common is None else common, usual
        )
    )
    if common is None and not found:
        if node.judged:
            why = f"{LATE.capitalize()} to show which is the non-UE stream."
            context.tallies.remark(_RULES["stream"], why, "inconclusive")
        return None
    return found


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
