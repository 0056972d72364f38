"""Applies every rule to the messages of one association."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from s1tester.audit import admission, duties
from s1tester.audit.connections import Connections, Roster
from s1tester.audit.context import Context, Limits
from s1tester.audit.exchanges import Exchanges
from s1tester.audit.ledger import Ledger
from s1tester.audit.overload import Overload
from s1tester.audit.setup import Setup, Waits, starts_afresh
from s1tester.audit.standing import Standing, is_followed
from s1tester.audit.state import Request, Seen, Ue
from s1tester.audit.statistics import Statistics
from s1tester.checks.breach import Breach
from s1tester.codec import INITIATING, UNKNOWN_MESSAGE, CodecError, Pdu
from s1tester.codec.roles import SETUP_REQUESTS, UeIds, ue_ids

_RELEASE = "UEContextReleaseCommand"
# After these, whatever else was under way for the UE may come to nothing.
_ENDING = {_RELEASE, "UEContextReleaseRequest", "UEContextSuspendRequest", "UEContextRelease"}
_CLOSING = {"UEContextReleaseComplete", "HandoverFailure"}
_CLOUDING = {"PathSwitchRequestFailure", "UEContextSuspendRequest", "RerouteNASRequest"}
_ONE_PREPARATION = "HP-ONE-AT-A-TIME"


@dataclass
class Shared:
    """What all associations of a capture have in common."""

    limits: Limits
    ledger: Ledger = field(default_factory=Ledger)
    statistics: Statistics = field(default_factory=Statistics)
    roster: Roster = field(default_factory=Roster)
    waits: Waits = field(default_factory=dict)


class Association:
    def __init__(self, context: Context, shared: Shared) -> None:
        self.context = context
        self._statistics = shared.statistics
        self._standing = Standing(context)
        self._exchanges = Exchanges(context, shared.statistics)
        self._connections = Connections(context, shared.roster, self._exchanges.drop)
        self._setup = Setup(context, shared.waits)
        self._overload = Overload(context)
        self._enb_last_heard = 0.0

    def take(self, seen: Seen, decoded: Pdu | CodecError) -> None:
        context = self.context
        if seen.name == "S1SetupRequest":
            self._exchanges.end(self._enb_last_heard)
            context.restarted(seen.sender)
        context.heard(seen.sender)
        if seen.sender.audited:
            self._enb_last_heard = seen.time
        if isinstance(decoded, CodecError) or decoded.name == UNKNOWN_MESSAGE:
            self._unreadable(seen, decoded)
            return
        pdu, ue = decoded, self._connections.of(seen, decoded)
        ue.record(seen)
        self._statistics.message(context.protocol, pdu)
        faults = self._standing.check(seen, pdu, ue)
        if not is_followed(context.protocol, pdu):
            return
        if pdu.kind == INITIATING:
            self._initiated(seen, pdu, ue, faults)
        else:
            self._answered(seen, pdu, ue, not faults)
        if pdu.protocol == "s1ap":
            self._overload.follow(seen, pdu, ue, not faults)
        self._follow_ue(seen, pdu, ue, faults)

    def unattributed(self, decoded: Pdu | CodecError) -> None:
        """A message that either end may have sent. It leaves everything in doubt."""
        if isinstance(decoded, Pdu) and decoded.name != UNKNOWN_MESSAGE:
            self._statistics.message(self.context.protocol, decoded)
        self._exchanges.excuse()
        self._overload.clear()
        self.context.complete = False
        for ue in self._connections.open():
            ue.clouded = True

    def end(self) -> None:
        self._exchanges.end()
        self._connections.end()
        self.context.end()

    def _unreadable(self, seen: Seen, decoded: Pdu | CodecError) -> None:
        context, common = self.context, self.context.common
        common.record(seen)
        faults = self._standing.check(seen, decoded, common)
        if isinstance(decoded, Pdu):
            duty = duties.duty_for(context.protocol, decoded, faults, common)
            request = Request(seen, decoded, common, context.epoch, False, duty, False, False)
        else:
            duty = duties.duty_for_octets(context.protocol, seen.data)
            request = Request(seen, None, common, context.epoch, False, duty, False, False)
            if seen.sender.audited:  # it may have been any answer, or a new UE
                self.unattributed(decoded)
            elif seen.data[1:2] in self._overload_codes():
                self._overload.clear()
        self._exchanges.open(request)

    def _overload_codes(self) -> list[bytes]:
        known = self.context.protocol.procedure_of
        return [bytes([known[n].code]) for n in ("OverloadStart", "OverloadStop") if n in known]

    def _initiated(self, seen: Seen, pdu: Pdu, ue: Ue, faults: list[Breach]) -> None:
        context = self.context
        self._setup.initiated(seen, pdu, ue)
        if pdu.name == "ErrorIndication":
            ids = ue_ids(pdu)
            named = self._connections.named(ids) if ids.any else []
            self._exchanges.error(seen, pdu, named)
            for each in named:
                each.clouded = True
            return
        if pdu.name == "HandoverRequired":
            self._judge_preparation(seen, ue)
        elif pdu.name in ("Reset", "ResetRequest") or pdu.name in SETUP_REQUESTS.values():
            for each in self._reset_by(pdu):
                self._exchanges.abort(each, seen.time)
                each.ending = True
                each.clouded |= bool(faults)
        has_outcomes = bool(context.protocol.procedures[pdu.code].outcomes)
        duty = duties.duty_for(context.protocol, pdu, faults, ue) if self._is_current(ue) else None
        if duty and ue.ending and not ue.unknown_because:
            duty = None
        if has_outcomes or duty or faults:
            owed = has_outcomes and not faults and pdu.criticality == "reject"
            owed &= not (ue.clouded or ue.unknown_because)
            owed &= not ue.ending or (pdu.name == _RELEASE and not self._is_being_reset())
            self._exchanges.open(
                Request(seen, pdu, ue, context.epoch, not faults, duty, has_outcomes, owed)
            )

    def _is_current(self, ue: Ue) -> bool:
        return not ue.unknown_because or ue.epoch == self.context.epoch

    def _is_being_reset(self) -> bool:
        return any(e.seen.name == "Reset" and not e.settled for e in self.context.common.requests)

    def _reset_by(self, request: Pdu) -> Iterator[Ue]:
        listed = (request.get("ResetType") or {}).get("partOfS1-Interface")
        if listed is None:
            yield from self._connections.open()
        for pair in admission.reset_items(listed or []):
            named = self._connections.named(UeIds(*pair))
            for ue in named:
                # With ids of two UEs in one item, the eNB may go by either.
                ue.clouded |= any(a not in (None, b) for a, b in zip(pair, ue.ids, strict=True))
            yield from named

    def _judge_preparation(self, seen: Seen, ue: Ue) -> None:
        context = self.context
        if not (ue.born and context.is_certain(ue)):
            return
        running = [e.seen for e in ue.requests if e.seen.name == seen.name and not e.settled]
        if not running:
            context.ledger.kept(_ONE_PREPARATION, seen.sender)
            return
        # Cancelling on the expiry of TS1RELOCprep is only a "should".
        elapsed, timer = seen.since(running[-1]), context.limits.preparation
        within = elapsed is not None and elapsed < timer
        summary = "HandoverRequired comes while a preparation is neither answered nor cancelled"
        breach = Breach(
            "answer", summary, "HandoverCancel first", seen.name, (), "fail" if within else "warn"
        )
        context.suspect(context.charge(_ONE_PREPARATION, breach, seen, ue))

    def _answered(self, seen: Seen, pdu: Pdu, ue: Ue, sound: bool) -> None:
        context = self.context
        request = self._exchanges.answer(seen, pdu, ue, sound)
        self._setup.answered(request, seen, pdu, sound)
        asked = request.pdu if request and request.sound else None
        if request and asked:
            steady = context.is_certain(ue) and not (ue.requests or ue.ending)
            for rule, breach in admission.judge(
                context.protocol, asked, pdu, seen.sender, ue if steady else None
            ):
                if breach:
                    self._exchanges.accuse(rule, breach, request, seen)
                else:
                    context.ledger.kept(rule, seen.sender)
            self._complete_reset(request, asked, pdu)
        admission.follow_bearers(ue, asked, pdu)

    def _complete_reset(self, request: Request, asked: Pdu, answer: Pdu) -> None:
        afresh = starts_afresh(request, answer)
        if afresh or asked.name == "Reset":
            for each in list(self._reset_by(asked)):
                if each.ending and each.history and each.history[0].serial < request.seen.serial:
                    self._connections.close(each, f"that {asked.name} has erased")
                else:  # it began while the reset was under way
                    each.clouded = True
        elif asked.name in SETUP_REQUESTS.values():  # the UEs are retained
            for each in self._connections.open():
                each.clouded = True
        self.context.complete |= afresh and request.epoch == self.context.epoch

    def _follow_ue(self, seen: Seen, pdu: Pdu, ue: Ue, faults: list[Breach]) -> None:
        if ue is self.context.common:
            return
        if pdu.kind == INITIATING:
            admission.follow_bearers(ue, None, pdu)
        refused_on_x2 = pdu.protocol == "x2ap" and pdu.name in (
            "HandoverCancel",
            "HandoverPreparationFailure",
        )
        if pdu.name in _ENDING or refused_on_x2:
            self._exchanges.abort(ue, seen.time, lambda each: each.seen.name == _RELEASE)
            ue.ending = True
        elif pdu.name == "HandoverCancel":
            self._exchanges.abort(ue, seen.time, lambda each: each.seen.name != "HandoverRequired")
        elif pdu.name == "HandoverCommand":  # the UE leaves
            self._exchanges.abort(ue, seen.time, lambda each: each.seen.sender.audited)
        elif pdu.name in _CLOSING:
            self._exchanges.abort(ue, seen.time)
            self._connections.close(ue, "of a connection that has ended")
        # A faulty message that names a new connection may or may not have opened it.
        ue.clouded |= pdu.name in _CLOUDING or (bool(faults) and not seen.sender.audited)
