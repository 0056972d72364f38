"""Reset (8.7.1) and eNB Configuration Update (8.7.4)."""

from collections.abc import Callable, Iterator

from s1tester.codec import INITIATING
from s1tester.codec.roles import ERROR_INDICATION, UeIds
from s1tester.monitor import events
from s1tester.monitor.reading import id_pairs, listed_connections
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_MGT_RESET_ECHO = declare("MGT-RESET-ECHO")
_MGT_OWN_RESET = declare("MGT-OWN-RESET")
_MGT_RESET_ABORTS = declare("MGT-RESET-ABORTS", provable=False)
_MGT_UPDATE_ONE_AT_A_TIME = declare("MGT-UPDATE-ONE-AT-A-TIME")

_CONNECTION_LIST = "UE-associatedLogicalS1-ConnectionListResAck"


def _shown(pairs: list[UeIds]) -> str:
    shown = ("/".join("-" if each is None else str(each) for each in pair) for pair in pairs)
    return f"MME id/eNB id: {', '.join(shown) or 'none'}"


def _repeats(asked: list[UeIds], given: list[UeIds]) -> bool:
    return len(asked) == len(given) and all(
        wanted in (None, got)
        for one, other in zip(asked, given, strict=True)
        for wanted, got in zip(one, other, strict=True)
    )


@judges("ResetAcknowledge")
def _echo(step: Step) -> Iterator[Judgement]:
    if asked := step.asked and listed_connections(step.asked):
        given = id_pairs(step.pdu.get(_CONNECTION_LIST))
        # The text wants an item for each connection, so one that is named twice may come once.
        same = _repeats(asked, given) or _repeats([*dict.fromkeys(asked)], given)
        summary = "ResetAcknowledge does not repeat the connections of the Reset"
        yield demand(
            _MGT_RESET_ECHO, same, summary, _shown(asked), _shown(given), (_CONNECTION_LIST,)
        )


@events.reset_begun.check
def _own(step: Step, is_connection: Callable[[UeIds], bool]) -> None:
    for judgement in _own_list(step, is_connection):
        step.context.record(judgement, step.seen, step.ue, None)


def _own_list(step: Step, is_connection: Callable[[UeIds], bool]) -> Iterator[Judgement]:
    """A partial Reset of the eNB. It may well name connections that the capture does not have."""
    listed = listed_connections(step.pdu)
    if listed is None or not step.seen.sender.judged:
        return
    path, expected = ("ResetType",), "the ids of a connection"
    yield demand(
        _MGT_OWN_RESET,
        listed,
        "A partial Reset names no connection",
        expected,
        "empty items",
        path,
        "warn",
    )
    for pair in (pair for pair in listed if None not in pair and not is_connection(pair)):
        if is_connection(UeIds(*reversed(pair))):
            summary = "A partial Reset has a connection's two ids swapped"
            yield demand(_MGT_OWN_RESET, False, summary, expected, _shown([pair]), path)


@judges(INITIATING)
def _after_reset(step: Step) -> Iterator[Judgement]:
    reset, pdu = step.ue.reset, step.pdu
    if not (reset and pdu.protocol == "s1ap" and step.seen.sender.judged and step.certain):
        return
    if pdu.name != ERROR_INDICATION and step.follows_by(reset, step.context.limits.crossing):
        summary = "The eNB goes on with a connection that is reset"
        yield demand(_MGT_RESET_ABORTS, False, summary, "no message", pdu.name).citing(reset)


@judges("ENBConfigurationUpdate")
def _one_update_at_a_time(step: Step) -> Iterator[Judgement]:
    requests = step.context.common.requests
    open_ones = (e for e in requests if e.epoch == step.context.epoch and not e.settled)
    others = [
        e.seen for e in open_ones if e.seen.name == step.seen.name and e.seen.data != step.seen.data
    ]
    summary = "An update comes while a different one is unanswered"
    yield demand(
        _MGT_UPDATE_ONE_AT_A_TIME, not others, summary, "the same update again", "another"
    ).citing(*others[-1:])
