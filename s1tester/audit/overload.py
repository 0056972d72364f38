"""UEs that reach an MME which has asked to be spared them (8.7.6).

S1 shows only the UEs that come through, so a capture can break this rule but never prove it kept.
"""

from s1tester.audit.context import LOST, Context
from s1tester.audit.state import Seen, Ue
from s1tester.checks.breach import Breach
from s1tester.codec import Pdu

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


class Overload:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._start: Seen | None = None
        self._action = ""
        self._epoch = 0

    def follow(self, seen: Seen, pdu: Pdu, ue: Ue, sound: bool) -> None:
        if pdu.name == "InitialUEMessage":
            self._judge(seen, pdu, ue)
        elif pdu.name == "OverloadStart":
            self._begin(seen, pdu, sound)
        elif pdu.name in ("OverloadStop", "S1SetupRequest"):
            self.clear()
        elif pdu.name == "ErrorIndication" and ue is self._context.common:
            code = (pdu.get("CriticalityDiagnostics") or {}).get("procedureCode")
            if code in (None, self._context.protocol.procedure_of["OverloadStart"].code):
                self.clear()  # the eNB may not have understood the action

    def clear(self) -> None:
        self._start = None

    def _begin(self, seen: Seen, pdu: Pdu, sound: bool) -> None:
        self._action = (pdu.get("OverloadResponse") or {}).get("overloadAction", "")
        partial = pdu.ies.keys() & {"TrafficLoadReductionIndication", "GUMMEIList"}
        applies = sound and self._action in _ACTIONS and not partial
        self._start, self._epoch = seen if applies else None, self._context.epoch
        if self._action in _ACTIONS:
            self._context.ledger.remark(_ACTIONS[self._action][0], _UNPROVEN)

    def _judge(self, seen: Seen, pdu: Pdu, ue: Ue) -> None:
        context, start, cause = self._context, self._start, pdu.get("RRC-Establishment-Cause")
        if start is None:
            return
        rule, barred = _ACTIONS[self._action]
        if cause not in barred:
            return
        elapsed = seen.since(start)
        if self._epoch != context.epoch:
            context.ledger.undecided(rule, seen.sender, seen, f"it is barred, but {LOST}")
        elif elapsed is None or elapsed < context.limits.on_their_way:
            why = "it is barred, but may have been on its way before the Overload Start"
            context.ledger.undecided(rule, seen.sender, seen, why)
        else:
            summary = f"A UE with the cause {cause} is let through during an overload"
            actual = (
                f"InitialUEMessage {elapsed:.3f} s after the Overload Start in frame {start.frame}"
            )
            expected = f"no such UE under {self._action}"
            breach = Breach("answer", summary, expected, actual, ("RRC-Establishment-Cause",))
            context.suspect(context.charge(rule, breach, seen, ue, start))
