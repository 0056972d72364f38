"""The associations that an eNB lost, each with the last request before that.

An eNB that crashes sends ABORT or SHUTDOWN, or nothing at all. Then only its next S1 Setup tells.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from s1tester.capture.sctp import Close, Link
from s1tester.checks.breach import Breach
from s1tester.monitor.association import Association, Stretch
from s1tester.monitor.state import Node, Seen
from s1tester.results.model import Finding

MOST_LISTED = 1000
_MOST_KEPT = 20_000
_BEFORE_SETUP = {"S1SetupRequest", "S1SetupFailure", "X2SetupRequest", "X2SetupFailure"}
_SAME_MOMENT_S = 1.0  # in which a crash takes both S1 and X2


class _Ended(NamedTuple):
    stretch: Stretch
    enb: Node
    peer: Node
    close: Close | None
    by_the_enb: bool


class LostAssociations:
    def __init__(self) -> None:
        self._ended: list[_Ended] = []

    def note_end(self, link: Link, association: Association) -> None:
        nodes, close = association.context.nodes, link.close
        side = close.side if close and nodes[close.side].judged else int(not nodes[0].judged)
        if nodes[side].judged and len(self._ended) < _MOST_KEPT:
            by_the_enb = close is not None and close.side == side
            for stretch in association.stretches:
                self._ended.append(_Ended(stretch, nodes[side], nodes[1 - side], close, by_the_enb))

    def findings(self) -> list[Finding]:
        """In the order of the capture."""
        by_enb: dict[str, list[_Ended]] = defaultdict(list)
        for each in sorted(self._ended, key=lambda each: each.stretch.first.frame):
            by_enb[each.enb.address].append(each)
        found = [finding for ended in by_enb.values() for finding in _losses(ended)]
        return sorted(found, key=lambda each: each["frame"])


def _losses(ended: list[_Ended]) -> Iterator[Finding]:
    """Of the eNBs at one address."""
    on_s1 = [each for each in ended if each.stretch.first.protocol == "s1ap"]
    on_x2 = [each for each in ended if each.stretch.first.protocol == "x2ap"]
    successors: dict[tuple[str, str], _Ended] = {}  # the next setup, by MME and by eNB
    crashes = []
    for each in reversed(on_s1):
        successor = successors.get((each.peer.address, each.enb.identity))
        if successor and successor.stretch.first.frame < each.stretch.last.frame:
            successor = None
        if how := _how_it_was_lost(each, successor):
            end = successor.stretch.first.frame if successor else None
            requests = _requests_before(each, end, on_x2)
            crashes.append(max(seen.time for seen in (each.stretch.last, *requests)))
            yield _finding(each, how, requests)
        if each.stretch.first.name == "S1SetupRequest":
            successors[each.peer.address, each.enb.identity] = each
            successors[each.peer.address, ""] = each
    for each in on_x2:
        alone = all(abs(each.stretch.last.time - time) > _SAME_MOMENT_S for time in crashes)
        if each.by_the_enb and alone and (how := _how_it_was_lost(each, None)):
            yield _finding(each, how, list(each.stretch.requests))


def _how_it_was_lost(ended: _Ended, successor: _Ended | None) -> str:
    """Empty if it was never set up, still stands, or was shut down in the ordinary way."""
    close, last = ended.close, ended.stretch.last
    back = f"set S1 up again in frame {successor.stretch.first.frame}" if successor else ""
    if last.name in _BEFORE_SETUP or (close and not close.is_abort and not ended.by_the_enb):
        return ""
    if close is None:
        return back and f"the eNB {back}"
    if not (close.is_abort or back or not last.sender.judged):
        return ""  # it had said its last word, and was switched off
    who = "the eNB" if ended.by_the_enb else "the MME"
    how = f"{who} {'aborted it' if close.is_abort else 'shut it down'} in frame {close.frame}"
    return f"{how}, and the eNB {back}" if back else how


def _requests_before(ended: _Ended, end: int | None, on_x2: list[_Ended]) -> list[Seen]:
    """What brings an eNB down may have come over X2."""
    first, requests = ended.stretch.first.frame, list(ended.stretch.requests)
    for other in on_x2:
        if ended.enb.identity in (other.enb.identity, "") or not other.enb.identity:
            theirs = other.stretch.requests
            requests += [each for each in theirs if first < each.frame < (end or each.frame + 1)]
    return sorted(requests, key=lambda each: each.frame)[-2:]


def _finding(ended: _Ended, how: str, requests: list[Seen]) -> Finding:
    interface = ended.stretch.first.protocol[:2].upper()
    named = [f"{'X2 ' * (each.protocol == 'x2ap')}{each.name}" for each in requests]
    places = [f"{name} in frame {each.frame}" for name, each in zip(named, requests, strict=True)]
    summary = f"An {interface} association was lost" + (f" after {named[-1]}" if named else "")
    last = f"The last request was {', after '.join(reversed(places))}" if places else "No request"
    breach = Breach("crash", summary, "the eNB stays up", f"{how}. {last}", (), "warn")
    frame = (requests or [ended.stretch.last])[-1].frame
    return {**breach.finding(), "party": "enb", "frame": frame}
