"""Location reporting (8.11), and the UE's move to another cell of this eNB."""

import time

from s1tester.sim import config
from s1tester.sim.enb import Enb
from s1tester.sim.registry import Values, action, handles, supports
from s1tester.sim.state import Context, Ies, Message
from s1tester.sim.switches import fault

supports("location-reporting")

ON_CHANGE = "change-of-serve-cell"

NO_DIRECT = fault("location-direct-ignored", "8.11.1.2", "Sends no report when asked for one")
NO_CHANGE = fault("location-change-unreported", "8.11.1.2", "Does not report a change of cell")
ONCE = fault("location-change-reported-once", "8.11.1.2", "Reports only the first change of cell")
STOP_IGNORED = fault("location-stop-ignored", "8.11.1.2", "Goes on reporting after being stopped")
OLD_CELL = fault("location-old-cell", "8.11.3.2", "Reports the cell that the UE has left")
NO_FAILURE = fault("location-failure-unreported", "8.11.2.2", "Is silent about a UE that has left")


@handles("LocationReportingControl")
def control(enb: Enb, message: Message) -> None:
    context, wanted = message.context, message.ies["RequestType"]
    if not context.leaving:
        obey(enb, context, wanted)
    elif not enb.on(NO_FAILURE):
        enb.tell(context, "LocationReportingFailureIndication", {"Cause": context.leaving})


def obey(enb: Enb, context: Context, wanted: Ies) -> None:
    if wanted["eventType"] == ON_CHANGE:
        context.stored["RequestType"] = wanted
    elif wanted["eventType"] == "direct":
        if not enb.on(NO_DIRECT):
            enb.tell(context, "LocationReport", context.location | {"RequestType": wanted})
    elif "RequestType" in context.stored and not enb.on(STOP_IGNORED):
        del context.stored["RequestType"]


@action("change-cell")
def change_cell(enb: Enb, values: Values) -> str:
    context = enb.served(values)
    left = context.location
    context.history.insert(0, context.visit())
    context.cell = next(
        cell for cell in config.CELLS.values() if cell.access == "open" and cell != context.cell
    )
    context.entered_cell = time.monotonic()
    wanted = context.stored.get("RequestType")
    if wanted and not enb.on(NO_CHANGE):
        where = left if enb.on(OLD_CELL) else context.location
        enb.tell(context, "LocationReport", where | {"RequestType": wanted})
        if enb.on(ONCE):
            del context.stored["RequestType"]
    return f"the UE moved to cell {context.cell.id:#x}"
