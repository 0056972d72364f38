"""Clause 10, applied to every S1AP and X2AP message before its handler sees it."""

from functools import partial

from s1tester.codec import INITIATING, UNKNOWN_MESSAGE, CodecError
from s1tester.codec.pdu import KINDS
from s1tester.sim import comprehension, links
from s1tester.sim.deployment import LACKS_OVERLOAD, LACKS_PROCEDURES
from s1tester.sim.enb import Enb
from s1tester.sim.registry import HANDLERS, INCOMING, Handler, Refusal
from s1tester.sim.reporting import ANSWERS_ERRORS, indicate_error, refuse
from s1tester.sim.state import IgnorableIeMissing, Link, Message
from s1tester.sim.switches import fault
from s1tester.sim.syntax import MISSING, IeError, Reading
from s1tester.sim.ue_ids import identify, spell_out_ids

TRANSFER_SYNTAX = "protocol/transfer-syntax-error"
REJECTED = "protocol/abstract-syntax-error-reject"
NOTIFIED = "protocol/abstract-syntax-error-ignore-and-notify"
FALSELY_CONSTRUCTED = "protocol/abstract-syntax-error-falsely-constructed-message"
WRONG_STATE = "protocol/message-not-compatible-with-receiver-state"
SEMANTIC = "protocol/semantic-error"
_MOST_DIAGNOSTICS = 256

GARBAGE_DROPPED = fault("error-undecodable-dropped", "10.2", "Drops what it cannot decode silently")
GARBAGE_CRASHES = fault("error-undecodable-crashes", "10.2", "Crashes on what it cannot decode")
RANGE_UNCHECKED = fault("error-range-unchecked", "10.2", "Accepts a value or size out of range")
TYPE_DROPPED = fault(
    "error-message-type-dropped", "10.3.4.1A", "Drops a message with no type or code silently"
)
PROCEDURE_DROPPED = {
    criticality: fault(
        f"error-procedure-{criticality}-dropped",
        "10.3.4.1",
        f"Does not report an unknown procedure marked {criticality}",
    )
    for criticality in ("reject", "notify")
}
PROCEDURE_REPORTED = fault(
    "error-procedure-ignore-reported", "10.3.4.1", "Reports an unknown procedure marked ignore"
)
IGNORE_INDICATED = fault(
    "error-ignore-ie-indicated",
    "10.3.4.2",
    "Answers an unknown IE marked ignore with Error Indication alone",
)
EXTENSION_REFUSED = fault(
    "error-ignore-extension-rejected", "10.3.4.2", "Rejects an unknown extension marked ignore"
)
REJECT_SKIPPED = fault("error-reject-ie-skipped", "10.3.4.2", "Skips an unknown IE marked reject")
LATER_VALUE_UNDECODED = fault(
    "error-later-value-undecodable", "10.3.1", "Calls a later release's value a syntax error"
)
CARRIED_OUT = fault(
    "error-rejected-but-carried-out", "10.3.4.2", "Reports an IE marked reject, and goes on"
)
NESTED_SKIPPED = fault(
    "error-reject-extension-skipped", "10.3.4.2", "Skips an unknown extension marked reject"
)
NOTIFY_REFUSED = fault("error-notify-ie-rejected", "10.3.4.2", "Rejects an IE marked notify")
NOTIFY_UNREPORTED = fault(
    "error-notify-ie-unreported", "10.3.4.2", "Skips an IE marked notify without saying so"
)
FIRST_ONLY = fault("error-first-ie-only", "10.3.4.2", "Reports only the first of several bad IEs")
MISSING_DROPPED = fault(
    "error-missing-ie-dropped", "10.3.5", "Drops a request that lacks a mandatory IE silently"
)
MISSING_REFUSED = fault(
    "error-missing-ignore-ie-rejected", "10.3.5", "Rejects for a missing IE of criticality ignore"
)
MISSING_MISNAMED = fault(
    "error-missing-called-not-understood", "10.3.5", "Reports a missing IE as not understood"
)
ORDER_ACCEPTED = fault("error-wrong-order-accepted", "10.3.6", "Accepts IEs in the wrong order")
REPEAT_ACCEPTED = fault("error-repeated-ie-accepted", "10.3.6", "Accepts an IE that comes twice")
CONDITION_UNCHECKED = fault(
    "error-conditional-ie-accepted", "10.3.6", "Accepts a conditional IE that should be absent"
)
FALSE_CAUSE = fault(
    "error-falsely-constructed-cause", "10.3.6", "Gives another cause than falsely constructed"
)
USED_BEFORE_SETUP = fault(
    "error-used-before-setup", "10.4", "Serves requests on an interface that is not set up"
)
NOTIFY_AS_CAUSE = fault(
    "error-notify-hides-cause", "10.5", "Gives an IE marked notify as the cause of a failure"
)
RESPONSE_INDICATED = fault(
    "error-bad-response-indicated",
    "10.3.4.2",
    "Sends Error Indication for a response that calls for local handling",
)
_LACKED = {("s1ap", "MMEConfigurationUpdate"), ("s1ap", "HandoverRequest")}


def receive(enb: Enb, link: Link, data: bytes) -> None:
    try:
        pdu = link.protocol.decode(data)
    except CodecError:
        _unreadable(enb, link, data)
        return
    if (pdu.protocol, pdu.name) in _LACKED and enb.on(LACKS_PROCEDURES):
        return
    reading = Reading(pdu, partial(comprehension.lacks, enb.on, pdu))
    message = Message(link, pdu, reading.ies)
    spell_out_ids(message)
    handler = HANDLERS.get((pdu.protocol, pdu.name))
    if (
        reading.undecodable
        or (reading.out_of_range and not enb.on(RANGE_UNCHECKED))
        or (reading.later_value and enb.on(LATER_VALUE_UNDECODED))
    ):
        if _reports_garbage(enb):
            indicate_error(enb, message, TRANSFER_SYNTAX)
    elif handler is None or (pdu.name.startswith("Overload") and enb.on(LACKS_OVERLOAD)):
        _unsupported(enb, message)
    elif not (link.operational or handler.before_setup or enb.on(USED_BEFORE_SETUP)):
        _reject(enb, message, handler, Refusal(WRONG_STATE))
    elif pdu.protocol != "s1ap" or identify(enb, message):
        _handle(enb, message, handler, reading)


def _unreadable(enb: Enb, link: Link, data: bytes) -> None:
    own_code = bytes((0, link.protocol.procedure_of["ErrorIndication"].code))
    if data.startswith(own_code) and not enb.on(ANSWERS_ERRORS):
        return
    has_type = bool(data) and data[0] >> 5 < len(KINDS)
    if not (has_type and len(data) > 1) and enb.on(TYPE_DROPPED):
        return
    if not has_type or _reports_garbage(enb):
        enb.send("ErrorIndication", {"Cause": TRANSFER_SYNTAX}, link.protocol.name)


def _reports_garbage(enb: Enb) -> bool:
    if enb.on(GARBAGE_CRASHES):
        links.reboot(enb)
        return False
    return not enb.on(GARBAGE_DROPPED)


def _unsupported(enb: Enb, message: Message) -> None:
    pdu = message.pdu
    if pdu.kind != INITIATING and pdu.name != UNKNOWN_MESSAGE:
        return  # an answer to nothing that we asked: local handling (10.4)
    if pdu.criticality == "ignore":
        report = enb.on(PROCEDURE_REPORTED)
    else:
        report = not enb.on(PROCEDURE_DROPPED[pdu.criticality])
    if report:
        indicate_error(enb, message, REJECTED if pdu.criticality == "reject" else NOTIFIED)


def _handle(enb: Enb, message: Message, handler: Handler, reading: Reading) -> None:
    try:
        if _passes_abstract_syntax(enb, message, reading):
            for handle in (*INCOMING, handler.handle):
                handle(enb, message)
    except Refusal as refusal:
        _reject(enb, message, handler, refusal)
        return
    except IgnorableIeMissing:
        # There is nothing to act on, but a request is still owed an answer.
        if _has_answer(message):
            refuse(enb, message, SEMANTIC)
            return
    if message.notes and not _has_answer(message):
        indicate_error(enb, message, NOTIFIED)


def _has_answer(message: Message) -> bool:
    procedure = message.link.protocol.procedures[message.pdu.code]
    return message.pdu.kind == INITIATING and procedure.successful is not None


def _passes_abstract_syntax(enb: Enb, message: Message, reading: Reading) -> bool:
    """Raises Refusal, or fills in `message.notes`. Only a fault makes it false."""
    if (
        (reading.repeated and not enb.on(REPEAT_ACCEPTED))
        or (reading.misordered and not enb.on(ORDER_ACCEPTED))
        or (reading.wrongly_present and not enb.on(CONDITION_UNCHECKED))
    ):
        raise Refusal(SEMANTIC if enb.on(FALSE_CAUSE) else FALSELY_CONSTRUCTED)
    handling = {error: _handling(enb, error) for error in reading.errors}
    if "indicate" in handling.values():
        indicate_error(enb, message, REJECTED)
    if {"indicate", "drop"} & {*handling.values()}:
        return False
    notes = [error.diagnostics for error, how in handling.items() if how != "ignore"]
    for note in notes:
        if note["typeOfError"] == MISSING and enb.on(MISSING_MISNAMED):
            note["typeOfError"] = "not-understood"
    message.notes = notes[: 1 if len(notes) > 1 and enb.on(FIRST_ONLY) else _MOST_DIAGNOSTICS]
    if "reject" in handling.values():
        if message.pdu.kind != INITIATING or not enb.on(CARRIED_OUT):
            raise Refusal(REJECTED)
        indicate_error(enb, message, REJECTED)
        message.notes = []
    return True


def _handling(enb: Enb, error: IeError) -> str:
    """The error's own criticality, unless a fault treats it otherwise."""
    match error.kind == MISSING, error.criticality, error.nested:
        case True, "reject", _ if enb.on(MISSING_DROPPED):
            return "drop"
        case True, "ignore", _ if enb.on(MISSING_REFUSED):
            return "reject"
        case False, "ignore", False if enb.on(IGNORE_INDICATED):
            return "indicate"
        case False, "ignore", True if enb.on(EXTENSION_REFUSED):
            return "reject"
        case False, "reject", nested if enb.on(NESTED_SKIPPED if nested else REJECT_SKIPPED):
            return "ignore"
        case _, "notify", _ if enb.on(NOTIFY_REFUSED):
            return "reject"
        case _, "notify", _ if enb.on(NOTIFY_UNREPORTED):
            return "ignore"
    return error.criticality


def _reject(enb: Enb, message: Message, handler: Handler, refusal: Refusal) -> None:
    if message.pdu.kind == INITIATING:
        notified = any(note["iECriticality"] == "notify" for note in message.notes)
        cause = NOTIFIED if notified and enb.on(NOTIFY_AS_CAUSE) else refusal.cause
        refuse(enb, message, cause, refusal.more)
        return
    if enb.on(RESPONSE_INDICATED):
        indicate_error(enb, message, refusal.cause)
    if handler.failed:
        handler.failed(enb, message)
