"""NAS messages that must not reach the UE. An answer that is not ciphered shows that one did."""

from collections import Counter
from collections.abc import Iterator

from s1tester.monitor.procedures.nas import (
    WITHHOLDING_OUTCOMES,
    nas_answer_in,
    open_nas_requests,
    withheld_by,
)
from s1tester.monitor.state import Judgement, Seen
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_MSG_NAS_WITHHELD = declare("MSG-NAS-WITHHELD", provable=False)


@judges(*WITHHOLDING_OUTCOMES)
def _answered_before(step: Step) -> Iterator[Judgement]:
    if step.whole and step.seen.sender.judged and (kinds := withheld_by(step)):
        for kind, count in Counter(kinds).items():
            if open_nas_requests(step)[kind] < count:
                yield _reached_the_ue(step.seen)


@judges("UplinkNASTransport")
def _answered_after(step: Step) -> Iterator[Judgement]:
    fact = step.ue.facts.get("nas-withheld")
    if (
        step.whole
        and fact
        and (kind := nas_answer_in(step)) in fact.value
        and not open_nas_requests(step)[kind]
    ):
        yield _reached_the_ue(fact.source)


def _reached_the_ue(refusal: Seen) -> Judgement:
    summary = "The UE answers a NAS message that the eNB had to keep from it"
    return demand(
        _MSG_NAS_WITHHELD, False, summary, "no answer", "an UplinkNASTransport with the answer"
    ).under("ICS-FAILED-NAS-WITHHELD" * refusal.name.startswith("InitialContextSetup"))
