"""Finds the UE context that an S1AP message names, and handles wrong ids (10.6)."""

from s1tester.sim.enb import Enb
from s1tester.sim.reporting import indicate_error
from s1tester.sim.state import ENB_ID, MME_ID, Context, Ies, Message
from s1tester.sim.switches import fault, variant

UNKNOWN_DROPPED = fault("id-unknown-dropped", "10.6", "Drops a message with wrong UE ids silently")
MME_ID_UNCHECKED = fault(
    "id-mme-id-unchecked", "10.6", "Finds the UE by the eNB's id alone, whatever the MME's id"
)
KNOWN_REPORTED = fault("id-known-reported", "10.6", "Calls the right ids of a UE an unknown pair")
REUSE_ACCEPTED = fault(
    "id-reused-mme-id-accepted", "10.6", "Takes an MME UE S1AP ID that another UE already has"
)
CONTEXT_KEPT = fault(
    "id-error-keeps-context", "10.6", "Keeps the connections whose ids were used wrongly"
)
ONE_KEPT = fault("id-error-releases-one", "10.6", "Of two UEs whose ids were mixed, releases one")
ALL_RELEASED = fault("id-error-releases-all", "10.6", "Releases every UE after one wrong id")
OWN_ID_ADDED = fault(
    "id-first-message-both-ids", "10.6", "Adds an id of its own when it reports a first message"
)
LAST_REPORTED = fault("id-last-message-indicated", "10.6", "Reports wrong ids in a last message")
REPORT_IGNORED = fault(
    "id-error-indication-ignored", "10.6", "Keeps a connection whose ids the MME reports as wrong"
)
SUCCESS_REPORTED = fault(
    "handover-success-indicated", "8.4.8.3", "Reports a Handover Success for an unknown context"
)
ONE_CAUSE = variant("id-errors-one-cause", "8.7.2.2", "Calls every wrong id an unknown pair")
NEW_ID = variant(
    "id-first-message-new-id", "8.7.2.2", "Reports a first message with a new id of its own"
)
RELEASES_LATER = variant("id-error-releases-later", "10.6", "Needs a moment for the local release")
UNKNOWN_ID_ONLY = variant(
    "id-error-unknown-id-only", "10.6", "Keeps a UE whose right id came beside an unknown one"
)

_RELEASE_SECONDS = 0.02
_SPARE_ID = 0xABCDEF
_UNKNOWN_PAIR = "radioNetwork/unknown-pair-ue-s1ap-id"
# After these nothing more is said of the connection, in either direction.
_LAST_MESSAGES = {"PathSwitchRequestFailure"}


def spell_out_ids(message: Message) -> None:
    """Give UE Context Release Command its ids in the form that all other messages use."""
    given = message.ies.get("UE-S1AP-IDs", {})
    given = given.get("uE-S1AP-ID-pair", given)
    for name, member in ((MME_ID, "mME-UE-S1AP-ID"), (ENB_ID, "eNB-UE-S1AP-ID")):
        if member in given:
            message.ies[name] = given[member]


def identify(enb: Enb, message: Message) -> bool:
    """Set `message.found`. False if the ids are wrong, which has then been dealt with."""
    if message.pdu.name == "ErrorIndication":
        return not (message.ids and enb.on(REPORT_IGNORED))
    mme_id, enb_id = message.ies.get(MME_ID), message.ies.get(ENB_ID)
    ours, theirs = enb.contexts.get(enb_id) if enb_id is not None else None, enb.by_mme_id(mme_id)
    if message.pdu.name == "HandoverRequest":
        cause = "unknown-mme-ue-s1ap-id" if theirs and not enb.on(REUSE_ACCEPTED) else None
    elif mme_id is not None and enb_id is not None:
        cause = _wrong_pair(enb, ours, theirs)
        if ours and not cause:
            message.first_returned = ours.mme_id is None
            if ours.mme_id is None:
                enb.give_mme_id(ours, mme_id)
            message.found = ours
    else:
        message.found = ours or theirs
        lone = "UE-S1AP-IDs" in message.ies
        cause = "unknown-mme-ue-s1ap-id" if lone and not theirs else None
    if cause and (message.pdu.name != "HandoverSuccess" or enb.on(SUCCESS_REPORTED)):
        _report(enb, message, f"radioNetwork/{cause}", message.ids, (ours, theirs))
    return not cause


def _wrong_pair(enb: Enb, ours: Context | None, theirs: Context | None) -> str | None:
    if ours is None:
        return "unknown-enb-ue-s1ap-id"
    if ours is theirs:
        return "unknown-pair-ue-s1ap-id" if enb.on(KNOWN_REPORTED) else None
    if ours.mme_id is None:  # the first returned message brings the MME's id
        return "unknown-pair-ue-s1ap-id" if theirs and not enb.on(REUSE_ACCEPTED) else None
    if enb.on(MME_ID_UNCHECKED):
        return None
    return "unknown-pair-ue-s1ap-id" if theirs else "unknown-mme-ue-s1ap-id"


def _report(
    enb: Enb, message: Message, cause: str, ids: Ies, touched: tuple[Context | None, ...]
) -> None:
    ours, theirs = touched
    if theirs and message.pdu.name == "HandoverRequest" and enb.on(OWN_ID_ADDED):
        ids = theirs.ids
    elif message.pdu.name == "HandoverRequest" and enb.on(NEW_ID):
        ids = ids | {ENB_ID: _SPARE_ID}
    last = message.pdu.name in _LAST_MESSAGES
    if enb.on(LAST_REPORTED) if last else not enb.on(UNKNOWN_DROPPED):
        indicate_error(enb, message, _UNKNOWN_PAIR if enb.on(ONE_CAUSE) else cause, ids)
    # The text has "either id" for a last message, and "the erroneous id" for the others.
    one_unknown = not last and len(message.ids) == 2 and any(touched) and not all(touched)
    if any(touched) and not (one_unknown and enb.on(UNKNOWN_ID_ONLY)) and not enb.on(CONTEXT_KEPT):
        ended = ours, None if ours and theirs and enb.on(ONE_KEPT) else theirs
        if enb.on(RELEASES_LATER):
            enb.loop.after(_RELEASE_SECONDS, lambda: enb.release(*ended))
        else:
            enb.release(*ended)
    if any(each not in touched for each in enb.contexts.values()) and enb.on(ALL_RELEASED):
        enb.release_all()
