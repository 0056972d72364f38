"""Public warnings: where they are broadcast, and which are off the air (8.12).

Another MME, whose S1 is not in the capture, may start or kill any warning. So one that should be
on the air proves nothing by being gone, and one that should be off only warns.
"""

from collections.abc import Iterator

from s1tester.checks.identities import cell_of, enb_id
from s1tester.checks.lookup import dig, dig_all
from s1tester.codec.roles import WARNING_IDS
from s1tester.monitor.procedures.warning import (
    CANCELLED_AREA,
    COMPLETED_AREA,
    broadcasts_of,
    warning_key,
)
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_PWS_KILL_ALL = declare("PWS-KILL-ALL")
_PWS_BROADCAST_AREA = declare("PWS-BROADCAST/area")
_PWS_KILL_RESPONSE = declare("PWS-KILL-RESPONSE")
_PWS_BROADCAST_IDS = declare("PWS-BROADCAST/ids")
_PWS_RESTART = declare("PWS-RESTART")
_PWS_FAILURE = declare("PWS-FAILURE")


# Why a warning is off the air: the rule that says so, and its description.
_OFF_THE_AIR = {
    "zero-count": (declare("PWS-ZERO-COUNT"), "must not be broadcast"),
    "zero-period": (declare("PWS-ZERO-PERIOD"), "must not be broadcast"),
    "replaced": (declare("PWS-REPLACE"), "was replaced, or never started"),
    "all-killed": (_PWS_KILL_ALL, "was killed with all"),
    "killed": (declare("PWS-KILL"), "was killed before"),
}


@judges("WriteReplaceWarningResponse")
def _within_the_area(step: Step) -> Iterator[Judgement]:
    """The answer to a repeated request lists all of the ongoing broadcast."""
    listed = broadcasts_of(step).cells.get(warning_key(step.asked)) if step.asked else None
    if listed and (cells := {*map(cell_of, dig_all(step.pdu.get(COMPLETED_AREA), "eCGI"))}):
        summary = "A warning is broadcast in a cell outside its area"
        yield demand(
            _PWS_BROADCAST_AREA, cells <= listed, summary, listed, cells, (COMPLETED_AREA,), "warn"
        )


@judges("WriteReplaceWarningResponse", "KillResponse")
def _same_warning(step: Step) -> Iterator[Judgement]:
    rule = _PWS_KILL_RESPONSE if step.pdu.name == "KillResponse" else _PWS_BROADCAST_IDS
    for name in WARNING_IDS if step.asked else ():
        asked, given = dig(step.asked, name), step.pdu.get(name)
        summary = f"{step.pdu.name} has another {name}"
        yield demand(rule, given in (None, asked), summary, asked, given, (name,))


@judges("KillResponse")
def _killed(step: Step) -> Iterator[Judgement]:
    if (request := step.asked) is None:
        return
    cancelled, air = step.pdu.get(CANCELLED_AREA), broadcasts_of(step)
    if "KillAllWarningMessages" in request.ies:
        if counts := {*dig_all(cancelled, "numberOfBroadcasts")}:
            summary = "The answer to Kill-all counts broadcasts"
            yield demand(_PWS_KILL_ALL, counts == {0}, summary, 0, counts, (CANCELLED_AREA,))
    elif ending := air.endings.get(warning_key(request), air.of_the_rest):
        (rule, why), since = _OFF_THE_AIR[ending[0]], ending[1]
        summary = f"A warning that {why} is reported as on the air"
        yield demand(
            rule, not cancelled, summary, "absent", "present", (CANCELLED_AREA,), "warn"
        ).citing(since)


@judges("PWSRestartIndication", "PWSFailureIndication")
def _own_id(step: Step) -> Iterator[Judgement]:
    own, given = step.site.id, enb_id(step.pdu.get("Global-ENB-ID"))
    if own and given:
        rule = _PWS_RESTART if step.pdu.name == "PWSRestartIndication" else _PWS_FAILURE
        summary, severity = f"{step.pdu.name} names another eNB", step.site.severity_for_cells
        yield demand(
            rule, own == given, summary, str(own), str(given), ("Global-ENB-ID",), severity
        )
