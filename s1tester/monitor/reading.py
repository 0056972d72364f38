"""What the monitor reads from Error Indications and Resets."""

import re

from s1tester.checks.lookup import dig
from s1tester.codec import Pdu
from s1tester.codec.roles import ID_FIELDS, UeIds, named_procedure
from s1tester.monitor.context import Received
from s1tester.monitor.step import Step

WRONG_STATE = "protocol/message-not-compatible-with-receiver-state"
RESETS = "Reset", "ResetRequest"  # on S1 and on X2


def blames_ids(report: Pdu) -> bool:
    return bool(re.search("unknown-.*ap-id", str(report.get("Cause")), re.IGNORECASE))


def blames_no_message(report: Pdu) -> bool:
    """It names neither a message nor a protocol error."""
    is_of_the_protocol = str(report.get("Cause")).startswith("protocol/")
    return not (is_of_the_protocol or "CriticalityDiagnostics" in report.ies)


def trigger_of(step: Step) -> Received | None:
    """The latest message that this Error Indication can be about, if it says enough to tell."""
    context, code, ids = step.context, named_procedure(step.pdu), step.ids
    if code is None and not ids.any:
        return None
    fitting = []
    for each in reversed(context.received):
        elapsed = step.seen.since(each.seen)
        if each.epoch != context.epoch or elapsed is None or elapsed >= context.limits.unanswered:
            break
        pairs = zip(ids, each.ids, strict=True)
        same_ue = not ids.any or any(ours is not None and ours == theirs for ours, theirs in pairs)
        if each.seen.sender is not step.seen.sender and code in (None, each.code) and same_ue:
            fitting.append(each)
    # One of the ids may since have gone to another UE.
    return min(fitting, key=lambda each: ids.any and each.ids != ids, default=None)


def id_pairs(items: object) -> list[UeIds]:
    listed = items if isinstance(items, list) else []
    pairs = (UeIds(*(dig(item, name) for name in ID_FIELDS)) for item in listed)
    return [pair for pair in pairs if pair.any]


def listed_connections(request: Pdu) -> list[UeIds] | None:
    """None if the request is about all of them. Empty items are left out."""
    items = dig(request, "ResetType", "partOfS1-Interface")
    return None if items is None else id_pairs(items)
