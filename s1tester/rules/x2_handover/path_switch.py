"""A UE that comes by X2 handover: its path switch, and the release of its source (8.4.4)."""

from collections.abc import Iterator
from dataclasses import replace

from s1tester.checks.requests import capabilities_in
from s1tester.monitor.procedures.arrival import Arrival, arrival_for
from s1tester.monitor.procedures.stored import UNKNOWN
from s1tester.monitor.state import ExpectedMessage, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, expect, judges
from s1tester.rules.initial_context_setup.passed_on import basic_algorithms

_X2_PATH_SWITCH = declare("X2-PATH-SWITCH")
_X2_PATH_SWITCH_GUMMEI = declare("X2-PATH-SWITCH-GUMMEI")
_X2_CONTEXT_RELEASE_ORDER = declare("X2-CONTEXT-RELEASE-ORDER")
_X2_CONTEXT_RELEASE = declare("X2-CONTEXT-RELEASE")


@judges("PathSwitchRequest")
def _request(step: Step) -> Iterator[Judgement]:
    if (arrival := arrival_for(step)) is None:
        return
    fact, actual = (
        arrival.ue.facts.get("capabilities"),
        basic_algorithms(capabilities_in(step.pdu), step.site),
    )
    if fact and actual is not UNKNOWN:
        expected, path = basic_algorithms(fact.value, step.site), ("UESecurityCapabilities",)
        summary = "PathSwitchRequest has other security capabilities than the source gave"
        yield demand(_X2_PATH_SWITCH, actual == expected, summary, expected, actual, path).citing(
            arrival.request
        )
    if step.site.is_of_release(10):
        name, summary = (
            "SourceMME-GUMMEI",
            "PathSwitchRequest lacks the GUMMEI that the source gave",
        )
        yield demand(
            _X2_PATH_SWITCH_GUMMEI, name in step.pdu.ies, summary, "present", None, (name,), "warn"
        ).citing(arrival.request)


@judges("X2 UEContextRelease")
def _release(step: Step) -> Iterator[Judgement]:
    arrival: Arrival | None = step.known("arrival")
    # With no S1 in sight, the path switch may have gone to an MME that the capture lacks.
    if arrival is None or arrival.s1 is None or step.ids != step.ue.ids:
        return
    (s1, epoch), switch = arrival.s1, arrival.switch
    summary, expected = (
        "The source is released, and the UE's path is not switched",
        "a successful path switch first",
    )
    rule, breach, cited = judgement = demand(
        _X2_CONTEXT_RELEASE_ORDER, arrival.switched, summary, expected, step.pdu.name
    ).citing(switch)
    if breach is None or (switch and not switch.sender.judged):
        yield judgement
    elif s1.epoch == epoch and s1.is_level_with(step.seen):
        # The missing message of the path switch may yet prove to be lost.
        depends_on = next(node for node in s1.nodes if node.judged == (switch is None))
        violation = step.context.violation(rule, breach, step.seen, step.ue, *cited)
        s1.report(violation, depends_on, weak=True)


@judges("PathSwitchRequestAcknowledge")
def _release_is_due(step: Step) -> Iterator[ExpectedMessage]:
    fact, request = step.ue.facts.get("arrival"), step.asked
    if not (fact and request) or step.faults:
        return
    # Without a membership status the target may take the switch for failed (8.4.4.4).
    if request.get("CellAccessMode") != "hybrid" or "CSGMembershipStatus" in step.pdu.ies:
        summary, arrival = "The source is not released after the path switch", fact.value
        release = expect(
            step, _X2_CONTEXT_RELEASE, summary, ["UEContextRelease"], ["HandoverCancel"]
        )
        yield replace(release, sender=arrival.context.peer(arrival.request.sender))
