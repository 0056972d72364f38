"""UEs that reach an MME which has asked to be spared them (8.7.6).

S1 shows only the UEs that come through, so a capture can break this rule but never prove it kept.
"""

from collections.abc import Iterator

from s1tester.audit.context import LOST
from s1tester.audit.state import Fact, Judgement
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.checks.lookup import dig, dig_typed
from s1tester.codec.roles import ERROR_INDICATION, named_procedure

_DATA = {"mo-Data", "mo-VoiceCall", "delay-TolerantAccess"}
_ORDINARY = _DATA | {"mo-Signalling", "mo-ExceptionData"}
# The action for CIoT UEs is left out: S1 does not show which UEs those are.
# Action: its rule, and the causes that it bars.
_ACTIONS = {
    "reject-non-emergency-mo-dt": ("OVERLOAD-DATA", _DATA),
    "reject-rrc-cr-signalling": ("OVERLOAD-SIGNALLING", _DATA | {"mo-Signalling"}),
    "permit-emergency-sessions-and-mobile-terminated-services-only": (
        "OVERLOAD-EMERGENCY",
        _ORDINARY | {"highPriorityAccess"},
    ),
    "permit-high-priority-sessions-and-mobile-terminated-services-only": (
        "OVERLOAD-PRIORITY",
        _ORDINARY | {"emergency"},
    ),
    "reject-delay-tolerant-access": ("OVERLOAD-DELAY-TOLERANT", {"delay-TolerantAccess"}),
    "permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only": (
        "OVERLOAD-EXCEPTION",
        _DATA | {"mo-Signalling", "emergency"},
    ),
}
_UNPROVEN = "No UE came that was surely barred, and S1 does not show whether any tried."


@follows("OverloadStart")
def _start(step: Step) -> None:
    context = step.context
    action = dig(step.pdu, "OverloadResponse", "overloadAction")
    _stop(step)
    if action in _ACTIONS:
        context.ledger.remark(_ACTIONS[action][0], _UNPROVEN)
    applies = action in _ACTIONS and not step.faults
    applies &= "TrafficLoadReductionIndication" not in step.pdu.ies
    # An eNB without the GUMMEI List applies the action to all UEs, and so to the listed ones too.
    for code in (_codes(step) or [None]) if applies else ():
        context.overload[code] = Fact(
            (action, context.epoch, step.pdu.get("GUMMEIList")), step.seen, "sent"
        )


@follows("OverloadStop", "S1SetupRequest")
def _stop(step: Step) -> None:
    running, codes = step.context.overload, _codes(step)
    by_gummei = codes and step.site.has("overload-gummei") and not step.faults
    for code in [None, *codes] if by_gummei else list(running):
        running.pop(code, None)


@follows("Reset")
def _perhaps_ended(step: Step) -> None:
    """The text neither lets a Reset end an overload, nor rules that out in so many words."""
    for fact in step.context.overload.values():
        fact.optional = True


def _codes(step: Step) -> list[int | None]:
    return [each["mME-Code"] for each in dig_typed(list, step.pdu, "GUMMEIList")]


@follows(ERROR_INDICATION)
def _perhaps_not_understood(step: Step) -> None:
    start = step.context.protocol.procedure_of["OverloadStart"].code
    if step.ue is step.context.common and named_procedure(step.pdu) in (None, start):
        step.context.overload.clear()


@judges("InitialUEMessage")
def _barred(step: Step) -> Iterator[Judgement]:
    context, seen, cause = step.context, step.seen, step.pdu.get("RRC-Establishment-Cause")
    code = (
        dig(step.pdu, "S-TMSI", "mMEC")
        if "S-TMSI" in step.pdu.ies
        else dig(step.pdu, "GUMMEI-ID", "mME-Code")
    )
    if (fact := context.overload.get(code) or context.overload.get(None)) is None:
        return
    (action, epoch, gummeis), start = fact.value, fact.source
    rule, barred = _ACTIONS[action]
    of_another_pool = gummeis and step.pdu.get("GUMMEI-ID") not in (None, *gummeis)
    if cause not in barred or of_another_pool:
        return
    if epoch != context.epoch:
        context.ledger.undecided(rule, seen.sender, seen, f"it is barred, but {LOST}")
    elif not step.has_reached(start):
        why = "it is barred, but may have been on its way before the Overload Start"
        context.ledger.undecided(rule, seen.sender, seen, why)
    else:
        summary = f"A UE with the cause {cause} is let through during an overload"
        elapsed = seen.time - start.time
        actual = f"InitialUEMessage {elapsed:.3f} s after the Overload Start in frame {start.frame}"
        expected, path = f"no such UE under {action}", ("RRC-Establishment-Cause",)
        yield demand(
            rule, False, summary, expected, actual, path, "warn" if fact.optional else "fail"
        ).citing(start)
