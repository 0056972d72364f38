"""Warning message transmission (8.12)."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from s1tester.sim import config
from s1tester.sim.config import Cell
from s1tester.sim.damage import alters, omit, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.registry import Values, action, handles, supports
from s1tester.sim.state import Ies, Message
from s1tester.sim.switches import fault, variant

supports("etws", "warning")

_IDENTITY = ("MessageIdentifier", "SerialNumber")

AREA_IGNORED = fault("warning-area-ignored", "8.12.1.2", "Broadcasts outside the warning area")
NOT_REPLACED = fault("warning-not-replaced", "8.12.1.2", "Keeps a warning that should be replaced")
NEVER_CONCURRENT = fault("warning-concurrent-replaces", "8.12.1.2", "Replaces despite concurrency")
REPEAT_UNANSWERED = fault("warning-repeat-unanswered", "8.12.1.2", "Ignores a warning sent twice")
ZERO_COUNT_SENT = fault("warning-zero-count-broadcast", "8.12.1.3", "Takes a count of 0 as endless")
ZERO_PERIOD_SENT = fault("warning-zero-period-broadcast", "8.12.1.3", "Repeats with a period of 0")
ONCE_DROPPED = fault("warning-single-dropped", "8.12.1.3", "Needs a period for a single broadcast")
ENDLESS_DROPPED = fault("warning-endless-dropped", "8.12.1.2", "Never takes a count 0 as endless")
ENDLESS_ENDS = fault("warning-endless-sent-once", "8.12.1.2", "Takes a count of 0 for 1")
PRIMARY_DROPPED = fault("warning-primary-dropped", "8.12.1.2", "Needs a count for a primary one")
EXTENDED_IGNORED = fault("warning-extended-period-ignored", "8.12.1.2", "Reads the short period")
BY_CELL = variant("warning-areas-by-cell", "9.2.1.54", "Lists cells, whatever the request's form")
KILL_ANY_SERIAL = fault("warning-kill-any-serial", "8.12.2.2", "Kills whatever the serial number")
KILL_ALL_COUNTS = fault("warning-kill-all-counts", "8.12.2.2", "Counts broadcasts after Kill-all")
KILL_KEEPS = fault("warning-kill-keeps", "8.12.2.2", "Confirms a Kill, but goes on broadcasting")
KILL_ALL_IGNORED = fault("warning-kill-all-ignored", "8.12.2.2", "Kills only the named warning")
KILL_UNKNOWN = fault("warning-kill-unknown-unanswered", "8.12.2.2", "Ignores Kill for no broadcast")
alters(
    fault("warning-no-completed-area", "8.12.1.2", "Does not say where it broadcasts"),
    omit("BroadcastCompletedAreaList"),
    "WriteReplaceWarningResponse",
)
alters(
    fault("warning-no-cancelled-area", "8.12.2.2", "Does not say where it stopped"),
    omit("BroadcastCancelledAreaList"),
    "KillResponse",
)
alters(
    fault("warning-wrong-serial", "8.12.2.2", "Answers with another serial number"),
    rewrite("SerialNumber", lambda number: number ^ 1),
    "WriteReplaceWarningResponse",
    "KillResponse",
)
alters(
    fault("warning-indication-wrong-enb", "9.1.13", "PWS indications name another eNB"),
    rewrite("Global-ENB-ID", lambda own: own | {"eNB-ID": {"macroENB-ID": 0}}),
    "PWSRestartIndication",
    "PWSFailureIndication",
)


@dataclass
class Broadcasts:
    """The (message identifier, serial number) of each warning on the air, by cell."""

    running: dict[Cell, set[tuple[int, ...]]] = field(default_factory=lambda: defaultdict(set))


def _cells_in(enb: Enb, area: Ies) -> list[Cell]:
    inside = [
        cell
        for cell in enb.cells.values()
        if not area
        or cell.cgi in area.get("cellIDList", [])
        or cell.tai in area.get("trackingAreaListforWarning", [])
        or config.EMERGENCY_AREA in area.get("emergencyAreaIDList", [])
    ]
    everywhere = len(inside) < len(enb.cells) and enb.on(AREA_IGNORED)
    return list(enb.cells.values()) if everywhere else inside


def _area_list(
    enb: Enb, area: Ies, cells: list[Cell], verb: str, item: Callable[[Cell], Ies]
) -> Ies | None:
    """The cells in the form that the request used. `verb` is completed or cancelled."""
    suffix = "Broadcast" if verb == "completed" else "Cancelled"
    if not cells:
        return None
    if area and "cellIDList" not in area and enb.on(BY_CELL):
        area = {}
    if "trackingAreaListforWarning" in area:
        by_tac = {cell.tac: cell.tai for cell in cells}
        areas = [
            {"tAI": tai, f"{verb}CellinTAI": [item(cell) for cell in cells if cell.tac == tac]}
            for tac, tai in by_tac.items()
        ]
        return {f"tAI-{suffix}": areas}
    items = [item(cell) for cell in cells]
    if "emergencyAreaIDList" in area:
        whole = {"emergencyAreaID": config.EMERGENCY_AREA, f"{verb}CellinEAI": items}
        return {f"emergencyAreaID-{suffix}": [whole]}
    return {f"cellID-{suffix}": items}


def _is_broadcast(enb: Enb, ies: Ies) -> bool:
    """Some counts and periods mean that nothing goes on the air (8.12.1.3)."""
    count, period = ies["NumberofBroadcastRequest"], ies["RepetitionPeriod"]
    if "ExtendedRepetitionPeriod" in ies and not enb.on(EXTENDED_IGNORED):
        period = ies["ExtendedRepetitionPeriod"]
    if "WarningType" in ies and not enb.on(PRIMARY_DROPPED):
        return True
    if period == 0:
        return not enb.on(ONCE_DROPPED) if count == 1 else count > 1 and enb.on(ZERO_PERIOD_SENT)
    if count == 0:
        concurrent = "ConcurrentWarningMessageIndicator" in ies
        return not enb.on(ENDLESS_DROPPED) if concurrent else enb.on(ZERO_COUNT_SENT)
    return True


@handles("WriteReplaceWarningRequest")
def write_replace(enb: Enb, request: Message) -> None:
    ies, running = request.ies, enb.part(Broadcasts).running
    identity, area = {name: ies[name] for name in _IDENTITY}, ies.get("WarningAreaList", {})
    warning = tuple(identity.values())
    cells = _cells_in(enb, area) if _is_broadcast(enb, ies) else []
    if any(warning in running[cell] for cell in cells) and enb.on(REPEAT_UNANSWERED):
        return
    concurrent = "ConcurrentWarningMessageIndicator" in ies
    for cell in cells:
        others = running[cell] and warning not in running[cell]
        if others and (enb.on(NEVER_CONCURRENT) if concurrent else not enb.on(NOT_REPLACED)):
            running[cell].clear()
        running[cell].add(warning)
        if concurrent and ies["NumberofBroadcastRequest"] == 0 and enb.on(ENDLESS_ENDS):
            enb.loop.after(ies["RepetitionPeriod"], partial(running[cell].discard, warning))
    completed = _area_list(enb, area, cells, "completed", lambda cell: {"eCGI": cell.cgi})
    enb.reply(
        request, "WriteReplaceWarningResponse", identity | {"BroadcastCompletedAreaList": completed}
    )


@handles("KillRequest")
def kill(enb: Enb, request: Message) -> None:
    ies, running = request.ies, enb.part(Broadcasts).running
    identity, area = {name: ies[name] for name in _IDENTITY}, ies.get("WarningAreaList", {})
    everything = "KillAllWarningMessages" in ies and not enb.on(KILL_ALL_IGNORED)
    named = tuple(identity.values())

    def is_meant(warning: tuple[int, ...]) -> bool:
        same_kind = warning[0] == named[0]
        return everything or warning == named or (same_kind and enb.on(KILL_ANY_SERIAL))

    stopped = []
    for cell in _cells_in(enb, area):
        if doomed := set(filter(is_meant, running[cell])):
            stopped.append(cell)
            if not enb.on(KILL_KEEPS):
                running[cell] -= doomed
    if not stopped and enb.on(KILL_UNKNOWN):
        return
    count = {"numberOfBroadcasts": 0 if everything and not enb.on(KILL_ALL_COUNTS) else 1}
    cancelled = _area_list(enb, area, stopped, "cancelled", lambda cell: {"eCGI": cell.cgi} | count)
    enb.reply(request, "KillResponse", identity | {"BroadcastCancelledAreaList": cancelled})


@action("restart-warning-cells")
def restart_cells(enb: Enb, values: Values) -> str:
    enb.forget(Broadcasts)
    cells = enb.cells.values()
    ies = {
        "ECGIListForRestart": [cell.cgi for cell in cells],
        "Global-ENB-ID": enb.global_id,
        "TAIListForRestart": list({cell.tac: cell.tai for cell in cells}.values()),
        "EmergencyAreaIDListForRestart": [config.EMERGENCY_AREA],
    }
    enb.send("PWSRestartIndication", ies)
    return "the cells have restarted"


@action("fail-warning-cells")
def fail_cell(enb: Enb, values: Values) -> str:
    cell = enb.cell_of(values)
    enb.part(Broadcasts).running[cell].clear()
    ies = {"PWSfailedECGIList": [cell.cgi], "Global-ENB-ID": enb.global_id}
    enb.send("PWSFailureIndication", ies)
    return f"warning broadcast failed in cell {cell.id:#x}"
