"""A message has the ids of its UE, and no two UEs have the same (10.6)."""

from s1tester.checks.breach import Breach, Severity
from s1tester.checks.carriage import check_ue_ids
from s1tester.codec import UNSUCCESSFUL, Pdu
from s1tester.monitor import events
from s1tester.monitor.context import Context
from s1tester.monitor.state import Seen, Ue
from s1tester.rules.declaring import declare

_MSG_UE_IDS = declare("MSG-UE-IDS")
_HRA_UNIQUE_UE_ID = declare("HRA-UNIQUE-UE-ID", provable=False)
_MGT_OWN_RESET_UE_KEPT = declare("MGT-OWN-RESET/ue-kept", provable=False)


@events.ids_used.check
def _right(context: Context, seen: Seen) -> None:
    context.tallies.kept(_MSG_UE_IDS, seen.sender)


@events.ids_mismatched.check
def _mismatched(context: Context, seen: Seen, pdu: Pdu, ue: Ue) -> None:
    mme_ids, enb_ids = ([] if number is None else [number] for number in ue.ids)
    for breach in check_ue_ids(pdu, mme_ids, enb_ids) if mme_ids else ():
        context.report(context.violation(_MSG_UE_IDS, breach, seen, ue))


@events.ids_unmatched.check
def _unmatched(context: Context, seen: Seen, ue: Ue) -> None:
    summary = f"{seen.name} has UE ids that match no connection"
    breach = Breach("ue-ids", summary, "the ids of a connection", f"{ue.ids.mme} and {ue.ids.enb}")
    context.report(context.violation(_MSG_UE_IDS, breach, seen, ue))


@events.id_taken_over.check
def _taken_over(context: Context, seen: Seen, ue: Ue) -> None:
    summary = "A new UE gets the id of a connection that nothing has ended"
    spoken = (each for each in reversed(ue.history) if each.sender.judged)
    # After more than a moment the eNB may have given the first UE up by a timer of its own.
    is_sure = (seen.since(next(spoken, seen)) or 0) < context.limits.moment
    is_sure &= ue.awaited and seen.name == "HandoverRequestAcknowledge"  # no radio has lost it
    rule = _HRA_UNIQUE_UE_ID if is_sure else _MGT_OWN_RESET_UE_KEPT
    severity: Severity = "fail" if is_sure else "warn"
    breach = Breach(
        "answer" if is_sure else "ue-ids",
        summary,
        "an id of its own",
        str(ue.ids.enb),
        severity=severity,
        rule="NAS-UNIQUE-ID" * (seen.name == "InitialUEMessage"),
    )
    context.report(context.violation(rule, breach, seen, ue))


@events.id_shared.check
def _shared(context: Context, seen: Seen, pdu: Pdu, ue: Ue, other: Ue) -> None:
    # An eNB may repeat the ids of a UE that it does not have, to end or refuse something.
    echo = pdu.name == "UEContextReleaseComplete" or "-ue-s1ap-id" in str(pdu.ies)
    if not echo and pdu.kind != UNSUCCESSFUL and other.ids.mme != ue.ids.mme:
        summary = "Two connections have the same eNB-UE-S1AP-ID"
        actual = f"{ue.ids.enb} was given to another UE, and is still used for this one"
        breach = Breach("ue-ids", summary, "an id of its own", actual, clause="9.2.3.4")
        context.report(context.violation(_MSG_UE_IDS, breach, seen, ue, *other.history[:1]))
