"""The overload actions that an MME has asked for."""

from s1tester.checks.lookup import dig, dig_typed
from s1tester.codec.roles import ERROR_INDICATION, named_procedure
from s1tester.monitor.state import Fact
from s1tester.monitor.step import Step, follows


@follows("OverloadStart")
def _start(step: Step) -> None:
    context = step.context
    action = dig(step.pdu, "OverloadResponse", "overloadAction")
    _stop(step)
    applies = action is not None and not step.faults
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


@follows(ERROR_INDICATION)
def _note_lacking(step: Step) -> None:
    """A rejection that names no IE is for the procedure itself (10.3.4.1)."""
    stop = step.context.protocol.procedure_of["OverloadStop"].code
    diagnostics = dig_typed(dict, step.pdu, "CriticalityDiagnostics")
    unknown = step.pdu.get("Cause") == "protocol/abstract-syntax-error-reject"
    if (
        unknown
        and named_procedure(step.pdu) == stop
        and "iEsCriticalityDiagnostics" not in diagnostics
    ):
        step.context.lacking.add(stop)
