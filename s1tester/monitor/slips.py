"""What a fault in a peer's message can have caused, and so excuses in the eNB.

A criticality counts only where the receiver does not comprehend the item (10.3.2). So a wrong one
may excuse a refusal, but neither silence nor a wrong answer.
"""

from s1tester.checks.breach import Breach
from s1tester.codec import SUCCESSFUL, UNSUCCESSFUL, Fields, Pdu
from s1tester.codec.containers import IeSpec
from s1tester.monitor.state import Request
from s1tester.monitor.step import Step

_ILL_FORMED = "falsely-constructed-message", "transfer-syntax-error"


def are_slips(step: Step) -> bool:
    """Whether the message, for all its faults, must be heeded and can have only one meaning."""
    tolerated = step.seen.ppid in step.context.tolerated_ppids
    return not step.seen.sender.judged and all(
        tolerated if each.check == "ppid" else _is_harmless_criticality(each, step.pdu)
        for each in step.faults
    )


def is_carried_out(answer: Step, request: Request) -> bool:
    """Whether the eNB has taken a faulty request for the sound one that was meant."""
    asked, required = request.pdu, request.required
    if asked and required and required.kind in ("notify", "ignore"):
        return answer.pdu.kind == UNSUCCESSFUL or "protocol/" not in str(answer.pdu.ies)
    if asked and answer.pdu.kind == UNSUCCESSFUL:  # a receiver goes by the criticality that it got
        # But it may call the message ill-formed, which it is (9.3.0).
        ill_formed = str(answer.pdu.get("Cause")).endswith(_ILL_FORMED)
        return not ill_formed and all(_is_harmless_criticality(e, asked) for e in request.faults)
    if asked is None or answer.pdu.kind != SUCCESSFUL or "protocol/" in str(answer.pdu.ies):
        return False
    return all(_leaves_the_meaning(each, asked) for each in request.faults)


def _leaves_the_meaning(fault: Breach, pdu: Pdu) -> bool:
    if fault.check == "order":
        return not fault.path  # with a path an IE is repeated, and either may count
    if fault.check == "unknown-ie":
        return len(fault.path) == 1
    if fault.check == "presence":  # what is marked ignore, a receiver does without
        missing = _outermost_ie(fault, pdu)
        lacks = len(fault.path) == 1 and fault.actual == "absent"
        return lacks and missing is not None and missing.criticality == "ignore"
    if fault.check == "criticality":
        return not fault.path or _is_harmless_criticality(fault, pdu)
    return fault.check == "ppid"


def _is_harmless_criticality(fault: Breach, pdu: Pdu) -> bool:
    """An eNB that lacks an optional IE passes over it, if it is no longer marked reject."""
    if fault.check != "criticality":
        return False
    if not fault.path or fault.expected != "reject":
        return True
    spec = _outermost_ie(fault, pdu)
    is_list_item = isinstance(fault.path[-1], int)
    return (
        spec is not None and spec.presence == "mandatory" and (len(fault.path) == 1 or is_list_item)
    )


def _outermost_ie(fault: Breach, pdu: Pdu) -> IeSpec | None:
    known = pdu.fields.table.by_name if isinstance(pdu.fields, Fields) else {}
    return known.get(str(fault.path[0])) if fault.path else None
