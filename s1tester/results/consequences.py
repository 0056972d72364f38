"""Which findings only follow from another in the same case, or in a capture in the same frame."""

from collections import defaultdict

from s1tester.results.sightings import WRONG_REPLIES, Sighting
from s1tester.results.symptoms import BEARER_LIST, Conduct


def mark_consequences(sightings: list[Sighting]) -> None:
    by_occasion = defaultdict(list)
    for each in sightings:
        by_occasion[each.occasion].append(each)
    for together in by_occasion.values():
        # An audit gives a finding twice: in an example with its messages, and under its rule.
        examples = {each.finding["summary"]: each for each in together if each.events}
        for each in together:
            if not each.events and "frame" in each.finding:
                each.follows_from = examples.get(each.finding["summary"])
        for each in [each for each in together if not each.follows_from]:
            others = (other for other in together if other is not each and not other.follows_from)
            each.follows_from = next((other for other in others if _explains(other, each)), None)


def _explains(first: Sighting, second: Sighting) -> bool:
    one, other = first.finding, second.finding
    check, second_check = one["check"], other["check"]
    if one["severity"] > other["severity"]:  # fail < warn
        return False
    if first.is_crash:
        return second.symptom.conduct is Conduct.SILENT
    if one["summary"].endswith("answers no request") and second_check == "case":
        return one.get("event", -1) == other.get("event")
    if second.changes_stream:  # the message is for another UE than it says, or is one too many
        return check in ("ue-ids", "answer") or first.symptom.conduct in WRONG_REPLIES
    if check == "ue-ids" and first.symptom.message == second.symptom.message:
        is_ue_id = second.symptom.conduct is Conduct.CONTENT and second.subject == "ue-ids"
        return second_check in ("answer", "bearers") or is_ue_id
    is_same_message = "frame" in one or one.get("event", -1) == other.get("event")
    is_of_a_rule = second_check in {"case", "answer"} - {check}
    return is_same_message and is_of_a_rule and _covers(first, second)


def _covers(first: Sighting, second: Sighting) -> bool:
    """Whether a standing check objects to the same part of a message as the second finding."""
    check, place, other = first.finding["check"], first.symptom.place, second.symptom.place
    if check in ("case", "criticality", "order", "ppid", "vague-cause"):
        return False
    if check == "stream":
        return not other and "stream" in second.finding["expected"]
    if check == "error-content" or (check == "decoding" and not place):
        return True
    if len(place) == 1 and BEARER_LIST.match(place[0]) and second.finding["check"] == "case":
        return second.symptom.conduct is Conduct.ACCEPTS and (bool(other) or check == "presence")
    return bool(place and other) and place[: len(other)] == other[: len(place)]
