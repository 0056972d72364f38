"""UEs that reach an MME which has asked to be spared them (8.7.6).

S1 shows only the UEs that come through, so a capture can break this rule but never prove it kept.
"""

from collections.abc import Iterable

from s1tester.checks.breach import Breach
from s1tester.checks.lookup import dig
from s1tester.monitor.context import LOST
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, judges

_DATA = {"mo-Data", "mo-VoiceCall", "delay-TolerantAccess"}
_ORDINARY = _DATA | {"mo-Signalling", "mo-ExceptionData"}
# The action for CIoT UEs is left out: S1 does not show which UEs those are.
# Action: its rule, and the causes that it bars.
_ACTIONS = {
    "reject-non-emergency-mo-dt": (declare("OVL-REJECT-DATA"), _DATA),
    "reject-rrc-cr-signalling": (declare("OVL-REJECT-SIGNALLING"), _DATA | {"mo-Signalling"}),
    "permit-emergency-sessions-and-mobile-terminated-services-only": (
        declare("OVL-EMERGENCY-ONLY"),
        _ORDINARY | {"highPriorityAccess"},
    ),
    "permit-high-priority-sessions-and-mobile-terminated-services-only": (
        declare("OVL-PRIORITY-ONLY"),
        _ORDINARY | {"emergency"},
    ),
    "reject-delay-tolerant-access": (
        declare("OVL-REJECT-DELAY-TOLERANT"),
        {"delay-TolerantAccess"},
    ),
    "permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only": (
        declare("OVL-EXCEPTION-ONLY"),
        _DATA | {"mo-Signalling", "emergency"},
    ),
}
_UNPROVEN = "No UE came that was surely barred, and S1 does not show whether any tried."


def barred_by(action: str) -> set[str]:
    return _ACTIONS[action][1] if action in _ACTIONS else set()


@judges("OverloadStart")
def _started(step: Step) -> Iterable[Judgement]:
    if (action := dig(step.pdu, "OverloadResponse", "overloadAction")) in _ACTIONS:
        step.context.tallies.remark(_ACTIONS[action][0], _UNPROVEN)
    return ()


@judges("InitialUEMessage")
def _barred(step: Step) -> Iterable[Judgement]:
    context, seen, cause = step.context, step.seen, step.pdu.get("RRC-Establishment-Cause")
    code = (
        dig(step.pdu, "S-TMSI", "mMEC")
        if "S-TMSI" in step.pdu.ies
        else dig(step.pdu, "GUMMEI-ID", "mME-Code")
    )
    if (fact := context.overload.get(code) or context.overload.get(None)) is None:
        return ()
    (action, epoch, gummeis), start = fact.value, fact.source
    if action not in _ACTIONS:
        return ()
    rule, barred = _ACTIONS[action]
    of_another_pool = gummeis and step.pdu.get("GUMMEI-ID") not in (None, *gummeis)
    if cause not in barred or of_another_pool:
        return ()
    if epoch != context.epoch:
        context.tallies.undecided(rule, seen.sender, seen, f"it is barred, but {LOST}")
    elif not step.has_reached(start):
        why = "it is barred, but may have been on its way before the Overload Start"
        context.tallies.undecided(rule, seen.sender, seen, why)
    else:
        summary = f"A UE with the cause {cause} is let through during an overload"
        elapsed = seen.time - start.time
        actual = f"InitialUEMessage {elapsed:.3f} s after the Overload Start in frame {start.frame}"
        expected, path = f"no such UE under {action}", ("RRC-Establishment-Cause",)
        breach = Breach(
            "answer", summary, expected, actual, path, "warn" if fact.optional else "fail"
        )
        # Overload Start is marked ignore, so an eNB shows only at the Stop that it lacks both.
        stop = context.protocol.procedure_of["OverloadStop"].code
        context.report(context.violation(rule, breach, seen, step.ue, start), needs=stop)
    return ()
