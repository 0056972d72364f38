"""Setting an interface up: who the eNB is, what comes first, and Time To Wait."""

import re

from s1tester.codec import INITIATING, SUCCESSFUL, UNSUCCESSFUL, Pdu
from s1tester.codec.roles import SETUP_REQUESTS
from s1tester.monitor import events
from s1tester.monitor.context import Context, Wait
from s1tester.monitor.state import Node, Request, Seen, Ue

# Their failure messages can have a Time To Wait.
_MAY_HAVE_TO_WAIT = {
    ("s1ap", "S1SetupRequest"),
    ("s1ap", "ENBConfigurationUpdate"),
    ("x2ap", "X2SetupRequest"),
}
_REQUESTS = {name for _, name in _MAY_HAVE_TO_WAIT}
_MOST_WAITS = 4096


class Setup:
    def __init__(self, context: Context) -> None:
        self._context, self._waits = context, context.waits
        self._state = "unknown"  # or "asked", "done"
        self._refusal: Seen | None = None
        self._first_request: Seen | None = None  # of the association, until a setup succeeds
        self._epoch = 0

    @property
    def _is_up(self) -> bool:
        return self._state == "done" and not (self._refusal or self._first_request)

    @property
    def is_awaited(self) -> bool:
        """The interface is known not to be up."""
        return self._state == "asked" and self._epoch == self._context.epoch

    def initiated(self, seen: Seen, pdu: Pdu, ue: Ue) -> None:
        if self._is_up and pdu.name not in _REQUESTS:
            return
        may_wait = (pdu.protocol, pdu.name) in _MAY_HAVE_TO_WAIT
        if may_wait and (wait := self._waits.pop(self._key(pdu.name, seen.sender), None)):
            events.request_repeated.tell(self._context, seen, wait)
        if pdu.name in SETUP_REQUESTS.values():
            self._context.operational = None
        if pdu.name == "X2SetupRequest":
            self._refusal = None
        if pdu.protocol != "s1ap" or not seen.sender.judged:
            return
        context = self._context
        link = context.link
        first = self._state == "unknown" and link.opened_by is not None and not context.epoch
        if first := first and link.from_the_start[context.nodes.index(seen.sender)]:
            events.first_message.tell(context, seen, ue)
        if pdu.name == "S1SetupRequest":
            if first and all(link.from_the_start):  # else the answer may be lost
                self._first_request = seen
            if self._refusal and self._epoch == context.epoch:
                events.setup_repeated.tell(context, seen)
            self._state = "asked" if self._state != "done" else "done"
            self._refusal, self._epoch = None, context.epoch
            seen.sender.given_name = str(pdu.get("eNBname") or "")
        elif first:
            self._state = "asked"
        else:
            self._note_early_use(seen, ue, is_answer=False)

    def _note_early_use(self, seen: Seen, ue: Ue, is_answer: bool) -> None:
        context, cited = self._context, self._refusal or self._first_request
        if cited is None or self._epoch != context.epoch:
            return
        events.used_before_setup.tell(context, seen, ue, cited, is_answer)
        self._refusal = self._first_request = None

    def _follow_outcome(self, request: Request | None, seen: Seen, pdu: Pdu) -> None:
        context = self._context
        if pdu.name in ("S1SetupResponse", "X2SetupResponse"):
            self._state, self._refusal, self._first_request = "done", None, None
            context.operational = seen
        elif pdu.name in ("S1SetupFailure", "X2SetupFailure"):
            context.operational = None
            if pdu.protocol == "x2ap" and request and request.seen.sender.judged:
                self._refusal, self._epoch = seen, context.epoch
        elif request and seen.sender.judged and pdu.kind == SUCCESSFUL:
            # On X2 the interface was up, and the request may have overtaken the failure.
            after = self._refusal and request.seen.since(self._refusal)
            if pdu.protocol == "s1ap" or (after and after >= context.limits.crossing):
                self._note_early_use(seen, request.ue, is_answer=True)

    def answered(self, request: Request | None, seen: Seen, pdu: Pdu, sound: bool) -> None:
        context = self._context
        if self._is_up and context.protocol.procedures[pdu.code].initiating not in _REQUESTS:
            return
        self._follow_outcome(request, seen, pdu)
        if not (request and sound):
            return
        if pdu.name == "S1SetupFailure" and self._state == "asked":
            self._refusal, self._epoch = seen, context.epoch
        may_wait = (pdu.protocol, request.seen.name) in _MAY_HAVE_TO_WAIT
        time = re.fullmatch(r"v(\d+)s", str(pdu.get("TimeToWait")))
        if may_wait and pdu.kind == UNSUCCESSFUL and time:
            self._waits[self._key(request.seen.name, request.seen.sender)] = Wait(
                request.seen, seen, int(time[1]), context, context.epoch
            )
            if len(self._waits) > _MOST_WAITS:
                del self._waits[next(iter(self._waits))]
        elif pdu.name == "S1SetupResponse":
            self._waits.pop(self._key("ENBConfigurationUpdate", request.seen.sender), None)

    def _key(self, request: str, node: Node) -> tuple[str, str, str]:
        return request, node.identity or node.address, self._context.peer(node).address


def starts_afresh(request: Request | None, answer: Pdu) -> bool:
    """Whether this answer completes a setup that leaves no UE's connection standing."""
    if not (request and request.pdu and answer.kind == SUCCESSFUL):
        return False
    is_setup = request.pdu.kind == INITIATING and request.pdu.name in SETUP_REQUESTS.values()
    return is_setup and not all(
        "UE-RetentionInformation" in each.ies for each in (request.pdu, answer)
    )
