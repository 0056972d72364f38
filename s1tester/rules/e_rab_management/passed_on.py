"""What a handover's source tells the target of the UE's bearers shows what it has made of them."""

from collections.abc import Iterator

from s1tester.checks.bearers import bearer_items
from s1tester.checks.containers import is_within_lte, source_drbs_in
from s1tester.checks.lookup import dig
from s1tester.checks.requests import priority, qos
from s1tester.codec.rrc.bearers import USUAL_DRBS
from s1tester.monitor.state import Bearer, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges
from s1tester.rules.initial_context_setup.passed_on import DEPARTURES, leaving_ue

_RAB_RADIO_BEARERS = declare("RAB-RADIO-BEARERS")
_RAB_HEADER_COMPRESSION = declare("RAB-HEADER-COMPRESSION")
_X2_SOURCE_REQUEST_QOS = declare("X2-SOURCE-REQUEST/qos")


def _settled_bearers(step: Step) -> dict[int, Bearer]:
    """Empty unless all are known, and no request of the MME's is under way."""
    ue = leaving_ue(step) if is_within_lte(step.pdu) else None
    is_settled = ue and ue.all_bearers_known and all(e.seen.sender.judged for e in ue.requests)
    return ue.bearers if ue and is_settled else {}


@judges(*DEPARTURES)
def _radio_bearers(step: Step) -> Iterator[Judgement]:
    """It only warns: a bearer with NR's PDCP, or one that has just been lost, is not listed."""
    held, drbs = _settled_bearers(step), source_drbs_in(step.pdu)
    if not (drbs and 0 < len(held) <= USUAL_DRBS) or None in drbs:
        return
    summary = "The UE's radio bearers, as the target is told them, are not those of its E-RABs"
    # Of an eNB that no profile describes, a bearer without a DRB may be on another node.
    if step.site.declared.release or not {*drbs} < {*held}:
        yield demand(_RAB_RADIO_BEARERS, {*held} == {*drbs}, summary, {*held}, {*drbs}, (), "warn")
    for number in (each for each in drbs if each in held and held[each].is_non_ip):
        plain = dig(drbs[number], "pdcp-Config", "headerCompression", "rohc") is None
        summary = "A non-IP bearer has header compression"
        yield demand(_RAB_HEADER_COMPRESSION, plain, summary, "notUsed", "rohc")


@judges("X2 HandoverRequest")
def _qos(step: Step) -> Iterator[Judgement]:
    held = _settled_bearers(step)
    for item in bearer_items(step.pdu, "e-RABs-ToBeSetup-List"):
        if (bearer := held.get(item["e-RAB-ID"])) and bearer.qci is not None:
            given = (bearer.qci, bearer.priority), (qos(item).get("qCI"), priority(item))
            expected, actual = (f"QCI {qci}, priority {level}" for qci, level in given)
            summary = "The target is not given the QoS that a bearer was last set to"
            yield demand(_X2_SOURCE_REQUEST_QOS, expected == actual, summary, expected, actual)
