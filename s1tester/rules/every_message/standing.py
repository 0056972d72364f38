"""Applies the standing checks to a message, and counts what each was tried on."""

from s1tester.checks.breach import CHECKS, Breach
from s1tester.checks.carriage import check_ppid, check_stream
from s1tester.checks.syntax import check_syntax, undecodable
from s1tester.codec import CodecError, Pdu
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.monitor import events
from s1tester.monitor.context import CUT, LATE, Context
from s1tester.monitor.state import RuleId, Seen, Ue
from s1tester.monitor.step import Step
from s1tester.monitor.tally import Violation
from s1tester.rules.declaring import declare

_NO_STREAM = -1
_MOST_BREACHES = 50  # a message
_ALWAYS = ("decoding", "procedure", "criticality", "presence", "order", "unknown-ie")
_SOMETIMES = ("container", "address", "error-content", "ppid", "stream")
_RULES = {check: declare(CHECKS[check].rule) for check in (*_ALWAYS, *_SOMETIMES)}
_OF_EVERY_MESSAGE = tuple(_RULES[check] for check in _ALWAYS)
_PPID, _STREAM = (_RULES["ppid"],), (_RULES["stream"],)
_WITH_ADDRESSES = {
    "E-RABSetupListCtxtSURes",
    "E-RABSetupListBearerSURes",
    "E-RABAdmittedList",
    "E-RABToBeSwitchedDLList",
}
_WITH_CONTAINERS = {"HandoverRequest", "HandoverRequestAcknowledge"}


_STANDING = {*_RULES.values(), CHECKS["ue-ids"].rule, "MSG-ANSWER/unasked"}


def is_standing(violation: Violation) -> bool:
    """Whether it counts in any case that takes the message, whatever that case is about."""
    rule = violation.rule
    return not violation.is_absence and (rule in _STANDING or violation.breach.check == "bearers")


@events.message.check
def _standing(step: Step) -> list[Breach]:
    context, seen, pdu, ue = step.context, step.seen, step.pdu, step.ue
    breaches = check_syntax(context.protocol, pdu, seen.sender.party)
    del breaches[_MOST_BREACHES:]
    tried = _tried(pdu) if seen.sender.judged else ()
    if step.stream_use == "is-judged" and (found := _stream(step)) is not None:
        breaches += found
        tried += _STREAM
    return _count(context, seen, ue, breaches, tried)


@events.cut.check
def _cut(context: Context, seen: Seen) -> None:
    for check in ("decoding", "criticality", "presence", "order", "unknown-ie"):
        context.tallies.undecided(_RULES[check], seen.sender, seen, CUT)


def check_unreadable(context: Context, seen: Seen, decoded: Pdu | CodecError) -> list[Breach]:
    if isinstance(decoded, CodecError):
        return _count(context, seen, context.common, [undecodable(decoded)], ())
    breaches = check_syntax(context.protocol, decoded, seen.sender.party)
    return _count(context, seen, context.common, breaches, ())


def _count(
    context: Context, seen: Seen, ue: Ue, breaches: list[Breach], tried: tuple[RuleId, ...]
) -> list[Breach]:
    """Gives the breaches, with that of the PPID."""
    if not context.link.bare:
        tried += _PPID
        if seen.ppid != context.protocol.ppid:
            breaches[:0] = check_ppid(context.protocol, seen.ppid)
    for breach in breaches:
        violation = context.violation(_RULES[breach.check], breach, seen, ue)
        if breach.check == "stream" and ue.streams.get(seen.sender, seen.stream) != seen.stream:
            context.report(violation)  # a lost message may have ended the UE's connection
        else:
            context.tallies.broken(violation)
        tried = tuple(filter(violation.rule.__ne__, tried))
    if seen.sender.judged:
        context.tallies.kept_together(tried)
    return breaches


def _stream(step: Step) -> list[Breach] | None:
    """None if the stream cannot be judged."""
    context, seen, pdu, ue, node = step.context, step.seen, step.pdu, step.ue, step.seen.sender
    common, stream = node.common_stream, seen.stream
    if (
        common is not None
        and stream != common
        and step.type.is_about_a_ue
        and ue.streams.get(node, stream) == stream
    ):
        return []
    steady = context.is_certain(ue) and not ue.is_gone and ue is not context.common
    usual = ue.streams.get(node) if steady and not ue.successor else None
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


def _tried(pdu: Pdu) -> tuple[RuleId, ...]:
    tried = _OF_EVERY_MESSAGE
    if pdu.name == ERROR_INDICATION:
        tried += (_RULES["error-content"],)
    if pdu.name in _WITH_CONTAINERS or pdu.get("HandoverType") == "intralte":
        tried += (_RULES["container"],)
    if not _WITH_ADDRESSES.isdisjoint(pdu.ies):
        tried += (_RULES["address"],)
    return tried
