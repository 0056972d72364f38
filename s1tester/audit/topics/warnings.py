"""Public warnings: where they are broadcast, and which are off the air (8.12).

Another MME, whose S1 is not in the capture, may start or kill any warning. So one that should be
on the air proves nothing by being gone, and one that should be off only warns.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from s1tester.audit.state import Judgement, Seen
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.checks.identities import cell_of
from s1tester.checks.lookup import dig, dig_all, dig_typed
from s1tester.codec import Pdu
from s1tester.codec.roles import WARNING_IDS

_AREA, _COMPLETED, _CANCELLED = (
    "WarningAreaList",
    "BroadcastCompletedAreaList",
    "BroadcastCancelledAreaList",
)
_MOST_WARNINGS = 256

Key = tuple[int, int]
Ending = tuple[str, str, Seen]  # the rule by which a warning is off the air, why, and since when


@dataclass
class _Air:
    """What one eNB broadcasts, as far as that is known."""

    epoch: tuple[object, int]
    endings: dict[Key, Ending | None] = field(default_factory=dict)  # None: it may be on
    of_the_rest: Ending | None = None
    cells: dict[Key, set[int | None] | None] = field(
        default_factory=dict
    )  # all that were asked for


def _air(step: Step) -> _Air:
    epoch, key = (step.context, step.context.epoch), (step.site, "warnings")
    air: _Air | None = step.context.recent.get(key)
    # After a loss, or word from another MME, the order of events is no longer sure.
    if air is None or air.epoch != epoch or len(air.endings) + len(air.cells) > _MOST_WARNINGS:
        air = _Air(epoch)
        step.context.recent.put(key, air)
    return air


def _key(pdu: Pdu) -> Key:
    return pdu.get(WARNING_IDS[0]), pdu.get(WARNING_IDS[1])


@follows("WriteReplaceWarningRequest")
def _perhaps_on(step: Step) -> None:
    air, key = _air(step), _key(step.pdu)
    wanted, earlier = dig_typed(list, step.pdu, _AREA, "cellIDList"), air.cells.get(key, set())
    air.cells[key] = earlier | {*map(cell_of, wanted)} if wanted and earlier is not None else None
    was_off = air.endings.get(key, air.of_the_rest) or key not in air.endings
    silent = _stays_silent(step.pdu) if was_off and not step.faults else None
    air.endings[key] = (silent, "must not be broadcast", step.seen) if silent else None


def _stays_silent(request: Pdu) -> str | None:
    """The rule by which it does, if there is one. A primary notification goes out in any case."""
    count, period = request.get("NumberofBroadcastRequest"), request.get("RepetitionPeriod")
    if "WarningType" in request.ies:
        return None
    if count == 0 and "ConcurrentWarningMessageIndicator" not in request.ies:
        return "PWS-ZERO-COUNT"
    no_period = period == 0 and "ExtendedRepetitionPeriod" not in request.ies
    return "PWS-ZERO-PERIOD" if no_period and count != 1 else None


@follows("WriteReplaceWarningResponse")
def _replace(step: Step) -> None:
    request, air = step.asked, _air(step)
    if (
        not (request and step.request and _COMPLETED in step.pdu.ies)
        or step.context.common.requests
    ):
        return
    partial = request.ies.keys() & {_AREA, "ConcurrentWarningMessageIndicator", "WarningType"}
    if not partial and not _stays_silent(request):
        air.endings = {_key(request): None}
        air.of_the_rest = "PWS-REPLACE", "was replaced, or never started", step.request.seen


@follows("KillResponse")
def _kill(step: Step) -> None:
    request, air = step.asked, _air(step)
    if not (request and step.request) or _AREA in request.ies or step.context.common.requests:
        return
    if "KillAllWarningMessages" in request.ies:
        air.endings, air.of_the_rest = (
            {},
            ("PWS-KILL-ALL", "was killed with all", step.request.seen),
        )
    else:
        air.endings[_key(request)] = "PWS-KILL", "was killed before", step.request.seen


@judges("WriteReplaceWarningResponse")
def _within_the_area(step: Step) -> Iterator[Judgement]:
    """The answer to a repeated request lists all of the ongoing broadcast."""
    listed = _air(step).cells.get(_key(step.asked)) if step.asked else None
    if listed and (cells := {*map(cell_of, dig_all(step.pdu.get(_COMPLETED), "eCGI"))}):
        summary = "A warning is broadcast in a cell outside its area"
        yield demand("PWS-AREA", cells <= listed, summary, listed, cells, (_COMPLETED,), "warn")


@judges("WriteReplaceWarningResponse", "KillResponse")
def _same_warning(step: Step) -> Iterator[Judgement]:
    rule = "KILL-IDS" if step.pdu.name == "KillResponse" else "PWS-IDS"
    for name in WARNING_IDS if step.asked else ():
        asked, given = dig(step.asked, name), step.pdu.get(name)
        summary = f"{step.pdu.name} has another {name}"
        yield demand(rule, given in (None, asked), summary, asked, given, (name,))


@judges("KillResponse")
def _killed(step: Step) -> Iterator[Judgement]:
    if (request := step.asked) is None:
        return
    cancelled, air = step.pdu.get(_CANCELLED), _air(step)
    if "KillAllWarningMessages" in request.ies:
        if counts := {*dig_all(cancelled, "numberOfBroadcasts")}:
            summary = "The answer to Kill-all counts broadcasts"
            yield demand("PWS-KILL-ALL", counts == {0}, summary, 0, counts, (_CANCELLED,))
    elif ending := air.endings.get(_key(request), air.of_the_rest):
        rule, why, since = ending
        summary = f"A warning that {why} is reported as on the air"
        yield demand(
            rule, not cancelled, summary, "absent", "present", (_CANCELLED,), "warn"
        ).citing(since)
