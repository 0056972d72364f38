"""S1 Setup comes first, agrees with the profile, and keeps to Time To Wait (8.7.3).

An update and X2 Setup share some of these checks.
"""

from collections.abc import Iterator

from s1tester.checks.breach import Breach, Severity
from s1tester.monitor import events
from s1tester.monitor.context import LOST, Context, Wait
from s1tester.monitor.procedures.configuration import areas_in, csgs_in
from s1tester.monitor.state import Judgement, Seen, Ue
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_SET_DATA = declare("SET-DATA")
_MGT_UPDATE_WHOLE_TAS = declare("MGT-UPDATE-WHOLE-TAS")
_SET_CSG = declare("SET-CSG")
_MGT_UPDATE_WHOLE_CSGS = declare("MGT-UPDATE-WHOLE-CSGS")
_SET_FIRST = declare("SET-FIRST")
_SET_OPERATIONAL = declare("SET-OPERATIONAL")
_X2_SETUP_CROSSING = declare("X2-SETUP-CROSSING", provable=False)


@judges("S1SetupRequest", "ENBConfigurationUpdate")
def _against_the_profile(step: Step) -> Iterator[Judgement]:
    """A cell that is switched off need not be listed, so a missing one only warns."""
    cells, is_setup = step.site.declared.cells, step.pdu.name == "S1SetupRequest"
    tacs, closed = (
        {c.tac for c in cells} - {None},
        {c.csg_id for c in cells if c.access == "closed"},
    )
    of_areas = _SET_DATA if is_setup else _MGT_UPDATE_WHOLE_TAS
    of_csgs = _SET_CSG if is_setup else _MGT_UPDATE_WHOLE_CSGS
    if tacs and (listed := {tac for _, tac in areas_in(step)}):
        summary = f"{step.pdu.name} lacks the tracking area of a declared cell"
        yield demand(of_areas, tacs <= listed, summary, tacs, listed, ("SupportedTAs",), "warn")
    if closed and step.site.id and (is_setup or "CSG-IdList" in step.pdu.ies):
        summary = f"{step.pdu.name} lacks the CSG Id of a declared cell"
        yield demand(
            of_csgs,
            closed <= csgs_in(step),
            summary,
            closed,
            csgs_in(step),
            ("CSG-IdList",),
            "warn",
        )


@events.first_message.check
def _first(context: Context, seen: Seen, ue: Ue) -> None:
    if seen.name == "S1SetupRequest":
        context.tallies.kept(_SET_FIRST, seen.sender)
    else:
        breach = Breach("setup-first", "S1 is used before S1 Setup", "S1SetupRequest", seen.name)
        context.report(context.violation(_SET_FIRST, breach, seen, ue))


@events.setup_repeated.check
def _repeated(context: Context, seen: Seen) -> None:
    context.tallies.kept(_SET_OPERATIONAL, seen.sender)


@events.used_before_setup.check
def _early_use(context: Context, seen: Seen, ue: Ue, setup: Seen, is_answer: bool) -> None:
    interface = context.protocol.name[:2].upper()
    after_failure = setup.name.endswith("Failure")
    when = f"after a failed {interface} Setup" if after_failure else "before the setup is answered"
    summary, expected = f"{interface} is used {when}", "a successful setup first"
    severity: Severity = "warn" if is_answer else "fail"  # the peer was out of order to ask
    breach = Breach("setup-first", summary, expected, seen.name, severity=severity)
    rule = _SET_OPERATIONAL if interface == "S1" else _X2_SETUP_CROSSING
    context.report(context.violation(rule, breach, seen, ue, setup))


_WAIT_RULES = {
    "S1SetupRequest": declare("SET-TIME-TO-WAIT"),
    "ENBConfigurationUpdate": declare("MGT-UPDATE-TIME-TO-WAIT"),
    "X2SetupRequest": declare("X2-SETUP-WAIT"),
}


@events.request_repeated.check
def _time_to_wait(context: Context, seen: Seen, wait: Wait) -> None:
    rule = _WAIT_RULES[seen.name]
    waited, took = seen.since(wait.failure), wait.failure.since(wait.request)
    limits = context.limits
    if waited is None or took is None:
        context.tallies.undecided(rule, seen.sender, seen, "the capture's times are unusable")
    elif waited >= wait.seconds - limits.tolerance:
        context.tallies.kept(rule, seen.sender)
    elif wait.context.epoch != wait.epoch:
        context.tallies.undecided(rule, seen.sender, seen, LOST)
    elif took > 1 and waited < 0.5:
        why = "it may be a repeat that crossed the slow failure message"
        context.tallies.undecided(rule, seen.sender, seen, why)
    else:
        summary = f"{seen.name} is repeated before the Time To Wait is over"
        breach = Breach("answer", summary, f"at least {wait.seconds} s", f"{waited:.3f} s")
        violation = context.violation(
            rule, breach, seen, context.common, wait.request, wait.failure
        )
        context.tallies.broken(violation)
