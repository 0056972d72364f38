"""The public warnings that an eNB broadcasts, as far as that is known."""

from dataclasses import dataclass, field

from s1tester.checks.identities import cell_of
from s1tester.checks.lookup import dig_typed
from s1tester.codec import Pdu
from s1tester.codec.roles import WARNING_IDS
from s1tester.monitor.state import Seen
from s1tester.monitor.step import Step, follows

WARNING_AREA, COMPLETED_AREA, CANCELLED_AREA = (
    "WarningAreaList",
    "BroadcastCompletedAreaList",
    "BroadcastCancelledAreaList",
)
_MOST_WARNINGS = 256
Key = tuple[int, int]
OffTheAir = tuple[str, Seen]  # why a warning is off the air, and since when


@dataclass
class Broadcasts:
    """What one eNB broadcasts, as far as that is known."""

    epoch: tuple[object, int]
    endings: dict[Key, OffTheAir | None] = field(default_factory=dict)  # None: it may be on
    of_the_rest: OffTheAir | None = None
    cells: dict[Key, set[int | None] | None] = field(default_factory=dict)  # all asked for


def broadcasts_of(step: Step) -> Broadcasts:
    epoch, key = (step.context, step.context.epoch), (step.site, "warnings")
    air: Broadcasts | None = step.context.recent.get(key)
    # After a loss, or word from another MME, the order of events is no longer sure.
    if air is None or air.epoch != epoch or len(air.endings) + len(air.cells) > _MOST_WARNINGS:
        air = Broadcasts(epoch)
    return air


def _kept(step: Step) -> Broadcasts:
    air = broadcasts_of(step)
    step.context.recent.put((step.site, "warnings"), air)
    return air


def warning_key(pdu: Pdu) -> Key:
    return pdu.get(WARNING_IDS[0]), pdu.get(WARNING_IDS[1])


@follows("WriteReplaceWarningRequest")
def _perhaps_on(step: Step) -> None:
    air, key = _kept(step), warning_key(step.pdu)
    wanted, earlier = (
        dig_typed(list, step.pdu, WARNING_AREA, "cellIDList"),
        air.cells.get(key, set()),
    )
    air.cells[key] = earlier | {*map(cell_of, wanted)} if wanted and earlier is not None else None
    was_off = air.endings.get(key, air.of_the_rest) or key not in air.endings
    silent = _stays_silent(step.pdu) if was_off and not step.faults else None
    air.endings[key] = (silent, step.seen) if silent else None


def _stays_silent(request: Pdu) -> str | None:
    """Why it must not be broadcast, if so. A primary notification goes out in any case."""
    count, period = request.get("NumberofBroadcastRequest"), request.get("RepetitionPeriod")
    if "WarningType" in request.ies:
        return None
    if count == 0 and "ConcurrentWarningMessageIndicator" not in request.ies:
        return "zero-count"
    no_period = period == 0 and "ExtendedRepetitionPeriod" not in request.ies
    return "zero-period" if no_period and count != 1 else None


@follows("WriteReplaceWarningResponse")
def _replace(step: Step) -> None:
    request, air = step.asked, _kept(step)
    if (
        not (request and step.request and COMPLETED_AREA in step.pdu.ies)
        or step.context.common.requests
    ):
        return
    partial = request.ies.keys() & {
        WARNING_AREA,
        "ConcurrentWarningMessageIndicator",
        "WarningType",
    }
    if not partial and not _stays_silent(request):
        air.endings = {warning_key(request): None}
        air.of_the_rest = "replaced", step.request.seen


@follows("KillResponse")
def _kill(step: Step) -> None:
    request, air = step.asked, _kept(step)
    if (
        not (request and step.request)
        or WARNING_AREA in request.ies
        or step.context.common.requests
    ):
        return
    if "KillAllWarningMessages" in request.ies:
        air.endings, air.of_the_rest = ({}, ("all-killed", step.request.seen))
    else:
        air.endings[warning_key(request)] = "killed", step.request.seen
