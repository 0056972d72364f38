"""A message has the ids of its UE, and no two UEs have the same (10.6)."""

from s1tester.checks.breach import Breach
from s1tester.checks.carriage import check_ue_ids
from s1tester.codec import UNSUCCESSFUL
from s1tester.monitor.context import Context
from s1tester.monitor.events import IdShared, IdsMismatched, IdsUnmatched, IdsUsed, IdTakenOver
from s1tester.rules.declaring import declare, judges_event

_MSG_UE_IDS = declare("MSG-UE-IDS")
_MGT_OWN_RESET_UE_KEPT = declare("MGT-OWN-RESET/ue-kept", provable=False)


@judges_event(IdsUsed)
def _right(context: Context, event: IdsUsed) -> None:
    context.tallies.kept(_MSG_UE_IDS, event.seen.sender)


@judges_event(IdsMismatched)
def _mismatched(context: Context, event: IdsMismatched) -> None:
    seen, pdu, ue = event
    mme_ids, enb_ids = ([] if number is None else [number] for number in ue.ids)
    for breach in check_ue_ids(pdu, mme_ids, enb_ids) if mme_ids else ():
        context.report(context.violation(_MSG_UE_IDS, breach, seen, ue))


@judges_event(IdsUnmatched)
def _unmatched(context: Context, event: IdsUnmatched) -> None:
    seen, ue = event
    summary = f"{seen.name} has UE ids that match no connection"
    breach = Breach("ue-ids", summary, "the ids of a connection", f"{ue.ids.mme} and {ue.ids.enb}")
    context.report(context.violation(_MSG_UE_IDS, breach, seen, ue))


@judges_event(IdTakenOver)
def _taken_over(context: Context, event: IdTakenOver) -> None:
    seen, ue = event
    summary = "A new UE gets the id of a connection that nothing has ended"
    breach = Breach("ue-ids", summary, "an id of its own", str(ue.ids.enb), severity="warn")
    context.report(context.violation(_MGT_OWN_RESET_UE_KEPT, breach, seen, ue))


@judges_event(IdShared)
def _shared(context: Context, event: IdShared) -> None:
    seen, pdu, ue, other = event
    # An eNB may repeat the ids of a UE that it does not have, to end or refuse something.
    echo = pdu.name == "UEContextReleaseComplete" or "-ue-s1ap-id" in str(pdu.ies)
    if not echo and pdu.kind != UNSUCCESSFUL and other.ids.mme != ue.ids.mme:
        summary = "Two connections have the same eNB-UE-S1AP-ID"
        actual = f"{ue.ids.enb} was given to another UE, and is still used for this one"
        breach = Breach("ue-ids", summary, "an id of its own", actual, clause="9.2.3.4")
        context.report(context.violation(_MSG_UE_IDS, breach, seen, ue, *other.history[:1]))
