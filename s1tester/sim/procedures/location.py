"""Location reporting (8.11), and the UE's move to another cell of this eNB."""

from dataclasses import dataclass

from s1tester.sim.damage import alters, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.registry import Values, action, handles, supports
from s1tester.sim.state import Context, Ies, Message, extension
from s1tester.sim.switches import fault, variant

supports("location-reporting")

ON_CHANGE = "change-of-serve-cell"
_HOLD_S = 0.02

NO_DIRECT = fault("location-direct-ignored", "8.11.1.2", "Sends no report when asked for one")
NO_CHANGE = fault("location-change-unreported", "8.11.1.2", "Does not report a change of cell")
ONCE = fault("location-change-reported-once", "8.11.1.2", "Reports only the first change of cell")
STOP_IGNORED = fault("location-stop-ignored", "8.11.1.2", "Goes on reporting after being stopped")
OLD_CELL = fault("location-old-cell", "8.11.3.2", "Reports the cell that the UE has left")
NO_FAILURE = fault("location-failure-unreported", "8.11.2.2", "Is silent about a UE that has left")
DIRECT_STAYS = fault("location-direct-kept", "8.11.1.2", "Goes on reporting after a direct request")
NO_RESTART = fault("location-stop-is-final", "8.11.1.2", "Cannot start again once it was stopped")
NEEDS_PSCELL = fault(
    "location-needs-pscell", "8.11.1.2", "Sends no report if asked for a PSCell that the UE lacks"
)
alters(
    fault("location-wrong-tac", "8.11.1.2", "Reports its TAC with the octets swapped"),
    rewrite("TAI", lambda tai: tai | {"tAC": tai["tAC"] >> 8 | (tai["tAC"] & 0xFF) << 8}),
    "LocationReport",
)
alters(
    fault("location-always-direct", "9.1.12.3", "Gives the event type direct in every report"),
    rewrite("RequestType", lambda wanted: wanted | {"eventType": "direct"}),
    "LocationReport",
)
AT_ONCE = variant("location-reports-at-once", "8.11.3.2", "Answers every request with a report")
DESPITE_HANDOVER = variant(
    "location-despite-handover", "8.11.1.2", "Reports while it prepares a handover"
)
HOLDS_REQUEST = variant(
    "location-held-in-preparation", "8.11.1.2", "Holds a request until a preparation has ended"
)


@dataclass
class Reporting:
    was_stopped: bool = False


@handles("LocationReportingControl")
def control(enb: Enb, message: Message) -> None:
    context, wanted = message.context, message.ies["RequestType"]
    if not context.leaving or (context.on_air and enb.on(DESPITE_HANDOVER)):
        obey(enb, context, wanted)
    elif context.on_air and enb.on(HOLDS_REQUEST):
        enb.start(context, "location request", _HOLD_S, lambda: control(enb, message))
    elif not enb.on(NO_FAILURE):
        enb.tell(context, "LocationReportingFailureIndication", {"Cause": context.leaving})


def obey(enb: Enb, context: Context, wanted: Ies) -> None:
    event, reporting = wanted["eventType"], context.part(Reporting)
    if extension(wanted, "RequestTypeAdditionalInfo") and enb.on(NEEDS_PSCELL):
        return
    if event == ON_CHANGE:
        if not (reporting.was_stopped and enb.on(NO_RESTART)):
            context.stored["RequestType"] = wanted
    elif event == "direct":
        if enb.on(DIRECT_STAYS):
            context.stored["RequestType"] = wanted
    elif "RequestType" in context.stored and not enb.on(STOP_IGNORED):
        del context.stored["RequestType"]
        reporting.was_stopped = True
    if not enb.on(NO_DIRECT) if event == "direct" else enb.on(AT_ONCE):
        enb.tell(context, "LocationReport", context.location | {"RequestType": wanted})


@action("change-cell")
def change_cell(enb: Enb, values: Values) -> str:
    context = enb.served(values)
    left = context.location
    context.history.insert(0, context.visit())
    context.cell = next(
        cell for cell in enb.cells.values() if cell.access == "open" and cell != context.cell
    )
    context.entered_cell = enb.loop.clock.now()
    wanted = context.stored.get("RequestType")
    if wanted and not enb.on(NO_CHANGE):
        where = left if enb.on(OLD_CELL) else context.location
        enb.tell(context, "LocationReport", where | {"RequestType": wanted})
        if enb.on(ONCE):
            del context.stored["RequestType"]
    return f"the UE moved to cell {context.cell.id:#x}"
