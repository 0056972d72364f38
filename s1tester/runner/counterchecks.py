"""The second runs that a verdict must stand up to, each derived from the way that the first went.

A control sends the message less its fault, and a twin UE is spared the stimulus. Each starts from
the preamble again, after the clean-up, so that it needs no second SIM.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from s1tester.cases import model as m
from s1tester.cases.patterns import MISSING, Equals, Members, Pattern
from s1tester.cases.variables import Variable
from s1tester.checks.bearers import BEARER_LISTS, GBR_QCIS
from s1tester.codec import UNSUCCESSFUL, Protocol
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.profile.vocabulary import DUT
from s1tester.runner.running_case import RunningCase

# The twin is watched for longer than the event took, since the eNB's timers are not exact.
_TWIN_DELAY, _TWIN_WATCH = 1.2, 1.5


class Countercheck(NamedTuple):
    title: str
    case: m.Case  # all of it is a preamble: it judges nothing, and must only be met
    lasts: bool = False  # once met, it need not be run again


def counterchecks(
    running: RunningCase, protocols: dict[str, Protocol], silence: float
) -> Iterator[Countercheck]:
    """Only where one can tell something: an eNB may have room for few UEs in a run."""
    if running.lost or running.timed_out:
        return
    held = not running.record.has_failure
    done = [step for step, _ in running.path]
    for position, step in enumerate(done):
        control = control_of(step, running)
        if control and (answers_a_refusal(control, running) or (held and control.then)):
            answer = control.then or _acceptance(control.send, protocols)
            steps = [*done[:position], control.send, *answer]
            lasts = bool(running.refusals) and not running.may_be_full
            yield Countercheck("The control", _as_preamble(running.case, steps), lasts)
    if held and (steps := list(_for_the_twin(running, silence))):
        if isinstance(done[0], m.Send | m.Act):  # the end of its attach is no sign of anything
            steps.insert(0, m.Wait(0.0, stands_for_a_stimulus=True))
        yield Countercheck("The twin UE", _as_preamble(running.case, steps))


def control_of(step: m.Step, running: RunningCase) -> m.Control | None:
    """Bearers that were refused without GBR QoS Information are offered again with it.

    Not if the whole request was refused, as it may be anyway, or if the lab would have to act.
    """
    if not isinstance(step, m.Send):
        return None
    if step.control or step.has_syntax_error or step.enb != DUT or running.actions:
        return step.control
    if UNSUCCESSFUL in running.outcomes or (whole := _with_gbr_rates(step.ies)) == step.ies:
        return None
    return m.Control(replace(step, ies=whole, breaks=frozenset()), implied=True)


def _with_gbr_rates(given: Any) -> Any:
    if isinstance(given, list):
        return list(map(_with_gbr_rates, given))
    if not isinstance(given, dict):
        return given
    qci = given.get("qCI")
    if qci == Variable("enb.gbr-qci") or (isinstance(qci, int) and qci in GBR_QCIS):
        return {"gbrQosInformation": {}} | given
    return {name: _with_gbr_rates(each) for name, each in given.items()}


def answers_a_refusal(control: m.Control, running: RunningCase) -> bool:
    """A case about Error Indication may use a request that would fail anyway, as for no UE."""
    return bool(running.refusals - {ERROR_INDICATION} if control.implied else running.refusals)


def _as_preamble(case: m.Case, steps: list[m.Step]) -> m.Case:
    return replace(case, preamble=[*case.preamble, *steps], steps=[], control=[])


def _acceptance(send: m.Send, protocols: dict[str, Protocol]) -> list[m.Step]:
    protocol = send.message.protocol
    successful = protocols[protocol].procedure_of[send.message.name].successful
    if successful is None or successful == send.message.name:
        error = m.Message(protocol, ERROR_INDICATION)
        return [
            m.Silence(
                [error], send.ue, Members(), None, None, None, "inconclusive", "", enb=send.enb
            )
        ]
    lists = BEARER_LISTS.get((protocol, successful))
    none_failed: dict[str, Pattern] = {lists.failed: Equals(MISSING)} if lists else {}
    return [
        m.Expect(
            m.Message(protocol, successful), send.ue, Members(none_failed), Members(), enb=send.enb
        )
    ]


def _for_the_twin(running: RunningCase, silence: float) -> Iterator[m.Step]:
    """The marked steps, at the times at which the first UE met them."""
    clock = 0.0
    for step, elapsed in running.path:
        if isinstance(step, m.Send | m.Act) and step.twin:
            yield m.Wait(max(0.0, _TWIN_DELAY * elapsed - clock))
            yield step
            clock = max(clock, _TWIN_DELAY * elapsed)
        elif isinstance(step, m.Expect) and step.twin:
            length = max(_TWIN_WATCH * elapsed - clock, silence)
            yield m.Silence(
                [step.message],
                step.ue,
                step.ies,
                length,
                None,
                None,
                "fail",
                step.nas,
                enb=step.enb,
            )
            clock += length
        elif isinstance(step, m.Silence) and step.twin:
            if step.beyond is not None:  # the eNB's timer may be longer than an expect waits
                yield m.Wait(max(0.0, elapsed - clock))
                clock = max(clock, elapsed)
            yield m.Either(
                [
                    [m.Expect(message, step.ue, step.ies, Members(), nas=step.nas, enb=step.enb)]
                    for message in step.messages
                ]
            )
