"""Follows the messages of one association, and shows each to the rules."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from s1tester.codec import INITIATING, SUCCESSFUL, UNKNOWN_MESSAGE, CodecError, Pdu
from s1tester.codec.roles import ERROR_INDICATION, SETUP_REQUESTS, ue_ids
from s1tester.monitor import events
from s1tester.monitor.connections import Connections, UeLimit
from s1tester.monitor.context import Context, Received
from s1tester.monitor.exchanges import Exchanges
from s1tester.monitor.expected import add_expected, expire_expected, match_expected
from s1tester.monitor.procedures.arrival import connection_for
from s1tester.monitor.procedures.stored import source_on_s1
from s1tester.monitor.reading import RESETS, blames_ids, listed_connections, trigger_of
from s1tester.monitor.setup import Setup, starts_afresh
from s1tester.monitor.slips import are_slips, is_carried_out
from s1tester.monitor.state import Judgement, Request, Seen, Ue
from s1tester.monitor.step import Check, MessageType, Step
from s1tester.monitor.streams import note_stream, stream_use
from s1tester.monitor.ue_state import IdUse, Trigger

_RELEASE = "UEContextReleaseCommand"
_MOST_STRETCHES = 1000
_ERASING = {*RESETS, *SETUP_REQUESTS.values()}
# After these it is not clear whether the eNB still holds the UE.
_UNCLEAR_AFTER = {"PathSwitchRequestFailure", "RerouteNASRequest", "MMECPRelocationIndication"}
# Of a conditional handover, with these only some of the candidate cells end.
_ONE_CANDIDATE = {"CandidateCellsToBeCancelledList", "RequestedTargetCellID"}
_SECURING = {"InitialContextSetupRequest", "HandoverNotify", "PathSwitchRequest"}
_CANCELLED = "HandoverRequired", "HandoverCommand"  # a report of its IEs is no longer due
_CHANGING_THE_UE = {*_UNCLEAR_AFTER, *_SECURING, "HandoverCancel", "HandoverCommand"}


@dataclass(slots=True)
class Stretch:
    """The messages of an association, or in a bare capture those from one S1 Setup to the next."""

    first: Seen
    last: Seen
    requests: deque[Seen] = field(default_factory=lambda: deque(maxlen=2))  # the last, to the eNB


class Association:
    def __init__(self, context: Context, ue_limit: UeLimit, types: dict[str, MessageType]) -> None:
        self.context, self._types = context, types
        self._exchanges = Exchanges(context)
        self._connections = Connections(context, ue_limit, self._drop)
        self._setup = Setup(context)
        self._enb_last_heard = 0.0
        self.stretches: deque[Stretch] = deque(maxlen=_MOST_STRETCHES)

    def take(self, seen: Seen, pdu: Pdu | CodecError) -> Step | None:
        context, sender = self.context, seen.sender
        context.found.clear()
        if seen.name == "S1SetupRequest":
            self._exchanges.end(self._enb_last_heard)
            context.restarted(sender)
        if not self.stretches or (seen.name == "S1SetupRequest" and context.link.bare):
            self.stretches.append(Stretch(seen, seen))
        self.stretches[-1].last = seen
        context.heard(seen)
        if sender.judged:
            self._enb_last_heard = seen.time
        elif isinstance(pdu, CodecError) or pdu.kind != SUCCESSFUL:
            self.stretches[-1].requests.append(seen)
        if isinstance(pdu, CodecError) or pdu.name == UNKNOWN_MESSAGE:
            self._unreadable(seen, pdu)
            return None
        if (kind := self._types.get(pdu.name)) is None:
            kind = self._types[pdu.name] = MessageType(context.protocol, pdu)
        ids = ue_ids(pdu)
        ue = self._connections.of(seen, pdu, ids)
        ue.record(seen)
        context.statistics.message(context.protocol, pdu)
        receiver = context.nodes[sender is context.nodes[0]]
        site = (receiver if sender.party == "mme" else sender).site
        use = stream_use(context, seen, kind.is_about_a_ue or ids.any) if kind.is_followed else None
        step = Step(context, seen, pdu, kind, kind.label, ids, ue, site, use, [], [])
        if breaches := events.message.tell(step):
            step.breaches, step.faults = breaches, [e for e in breaches if e.check != "stream"]
        note_stream(seen, use, ue)
        if receiver.judged:
            context.receive(seen, ue, pdu.code, ids, not step.faults)
        if kind.is_followed:
            self._follow(step)
        return step

    def lost(self, side: int) -> None:
        """A gap: something that this side sent is missing here."""
        self.context.lost(self.context.nodes[side])

    def unattributed(self, decoded: Pdu | CodecError) -> None:
        """A message that either end may have sent. It leaves everything in doubt."""
        if isinstance(decoded, Pdu) and decoded.name != UNKNOWN_MESSAGE:
            self.context.statistics.message(self.context.protocol, decoded)
        self._exchanges.excuse()
        self.context.overload.clear()
        self.context.complete = False
        for ue in self._connections.open():
            ue.uncertain = True

    def expire_requests(self) -> None:
        self._exchanges.expire(self._enb_last_heard)

    def end(self) -> None:
        self._exchanges.end()
        self._connections.end()
        self.context.end()

    def _drop(self, ue: Ue) -> None:
        self._exchanges.drop(ue)
        expire_expected(self.context, ue)
        ue.forget()

    def _unreadable(self, seen: Seen, decoded: Pdu | CodecError) -> None:
        context, common = self.context, self.context.common
        common.record(seen)
        required = events.unreadable.tell(context, seen, decoded)
        pdu = decoded if isinstance(decoded, Pdu) else None
        request = Request(seen, pdu, common, context.epoch, False, required, False, False)
        if pdu is None:
            if seen.sender.judged:  # it may have been any answer, or a new UE
                self.unattributed(decoded)
            elif seen.data[1:2] in self._overload_codes():
                context.overload.clear()
        self._exchanges.open(request)
        if context.peer(seen.sender).judged:
            context.receive(seen, common, None, common.ids, False)

    def _overload_codes(self) -> list[bytes]:
        known = self.context.protocol.procedure_of
        return [bytes([known[n].code]) for n in ("OverloadStart", "OverloadStop") if n in known]

    def _follow(self, step: Step) -> None:
        if step.pdu.kind != INITIATING:
            self._answered(step)
        elif step.pdu.name == ERROR_INDICATION:
            self._indicated(step)
        else:
            self._initiated(step)
        if step.ue.expected_messages:
            match_expected(self.context, step.ue, step.seen)
        if not step.faults or all(each.check != "procedure" for each in step.faults):
            if step.label == "X2 HandoverRequest":
                step.source = source_on_s1(step)
            self._check(step, step.type.checks_before)
            for follower in step.type.followers:
                follower(step)
            if step.type.checks_after:
                self._check(step, step.type.checks_after)
        if step.request and step.asked and step.asked.name in _ERASING:
            self._complete_reset(step.request, step.asked, step)
        if step.type.trigger or step.faults or step.label in _CHANGING_THE_UE:
            self._follow_ue(step)

    def _check(self, step: Step, checks: list[Check]) -> None:
        for check in checks:
            try:
                results = [*check(step)]
            except Exception as error:
                if self.context.on_failed_check is None:
                    raise
                self.context.on_failed_check(error)
                continue
            for result in results:
                if not isinstance(result, Judgement):
                    add_expected(*connection_for(step, result), result)
                elif result.breach is None:
                    self.context.tallies.kept(result.rule, step.seen.sender)
                else:
                    s1 = step.source[0] if step.source else None
                    self.context.record(result, step.seen, step.ue, step.request, s1)

    def _await(self, step: Step) -> None:
        """Opens what the receiver must send for the message: an outcome, a report, or silence."""
        context, seen, pdu, ue = self.context, step.seen, step.pdu, step.ue
        faults, has_outcomes = step.faults, step.type.has_outcomes
        required = events.reaction_due.tell(step)
        if not (has_outcomes or required or faults):
            return
        outdated = ue.epoch != context.epoch if ue.is_gone else ue.ending
        early = self._setup.is_awaited and not seen.sender.judged
        if required and (outdated or early) and required.kind != "keep-quiet":
            required = None
        if has_outcomes or required or faults:
            due = has_outcomes and (not faults or are_slips(step)) and pdu.criticality == "reject"
            due &= not (ue.uncertain or ue.is_gone or early)
            due &= not ue.ending or (pdu.name == _RELEASE and not context.is_being_reset)
            request = Request(seen, pdu, ue, context.epoch, not faults, required, has_outcomes, due)
            request.faults = faults
            request.ambiguous = ue.id_use is IdUse.JUST_FREED
            self._exchanges.open(request)

    def _initiated(self, step: Step) -> None:
        self._setup.initiated(step.seen, step.pdu, step.ue)
        if step.pdu.name in _ERASING:
            events.reset_begun.tell(step, self._connections.has)
            for each in self._reset_by(step.pdu):
                self._exchanges.abort(each, step.seen.time)
                self._connections.move(each, Trigger.RELEASE_BEGUN)
                each.uncertain |= bool(step.faults)
            if step.pdu.protocol == "x2ap":  # also what is about no UE
                common = self.context.common
                self._exchanges.abort(common, step.seen.time, lambda e: e.seen.name in _ERASING)
        self._await(step)

    def _indicated(self, step: Step) -> None:
        ids, trigger = step.ids, trigger_of(step)
        named = self._connections.named(ids) if ids.any else []
        provoked = self._exchanges.error(step.seen, step.pdu, named)
        if trigger and trigger.sound and not provoked and step.seen.sender.judged:
            events.error_unprovoked.tell(step, trigger)
        if None in ids and not provoked and step.seen.sender.judged:
            events.error_lacks_id.tell(step, trigger)
        if step.pdu.protocol == "s1ap" and blames_ids(step.pdu) and not step.faults:
            self._mark_release_due(step, named, trigger)
        self._await(step)
        for each in named:
            each.uncertain = True

    def _mark_release_due(self, step: Step, named: list[Ue], trigger: Received | None) -> None:
        """Both nodes release the connections that have a wrong id (10.6)."""
        ids, cause = step.ids, str(step.pdu.get("Cause"))
        for ue in [*named, *(each.same_mme_id for each in named if each.same_mme_id)]:
            wrong = (ue.ids.mme == ids.mme and "-enb-" not in cause) or (
                ue.ids.enb == ids.enb and "-mme-" not in cause
            )
            # One that began while the report was on its way has had the id only since.
            if step.seen.sender.judged:
                older = trigger is not None and ue.serial < trigger.seen.serial
            else:
                older = ue.ids == ids
            if wrong and older and ue.seen_opening and ue.epoch == self.context.epoch:
                ue.release_due = ue.release_due or step.seen

    def _reset_by(self, request: Pdu) -> Iterator[Ue]:
        listed = listed_connections(request)
        if listed is None:
            yield from self._connections.open()
        for pair in listed or []:
            named = self._connections.named(pair)
            for ue in named:
                # With ids of two UEs in one item, the eNB may go by either.
                ue.uncertain |= any(a not in (None, b) for a, b in zip(pair, ue.ids, strict=True))
            yield from named

    def _answered(self, step: Step) -> None:
        sound = not step.faults
        likeliest = step.likeliest_request = self._exchanges.answer(
            step.seen, step.pdu, step.ue, sound
        )
        request = step.request = None if likeliest and likeliest.ambiguous else likeliest
        step.asked = request.pdu if request and request.sound else None
        if request and not request.sound and step.seen.sender.judged:
            self.context.tolerated_ppids.add(request.seen.ppid)
            step.asked = request.pdu if is_carried_out(step, request) else None
            step.ue.uncertain |= step.asked is None and step.ue is not self.context.common
        self._setup.answered(request, step.seen, step.pdu, sound)
        if not sound:
            self._await(step)

    def _complete_reset(self, request: Request, asked: Pdu, step: Step) -> None:
        afresh = starts_afresh(request, step.pdu)
        if afresh or asked.name in RESETS:
            for each in list(self._reset_by(asked)):
                known = (seen for seen in each.history if seen.sender is request.seen.sender)
                if each.ending and next(known, step.seen).serial < request.seen.serial:
                    each.reset = step.seen
                    self._connections.move(each, Trigger.RESET_DONE)
                else:  # it may have begun while the reset was under way
                    each.uncertain = True
        else:  # a setup by which the UEs are retained
            for each in self._connections.open():
                each.uncertain = True
        self.context.complete |= afresh and request.epoch == self.context.epoch

    def _follow_ue(self, step: Step) -> None:
        ue, label, now = step.ue, step.label, step.seen.time
        if ue is self.context.common:
            return
        trigger = step.type.trigger
        if trigger in (Trigger.RELEASE_BEGUN, Trigger.X2_END):  # what is under way need not end
            self._exchanges.abort(ue, now, lambda each: _outlasts(each, step))
            ue.uncertain |= ue.conditional and bool(_ONE_CANDIDATE & step.pdu.ies.keys())
        elif trigger is Trigger.RELEASE_DONE:
            self._exchanges.abort(ue, now)
        elif trigger is Trigger.RESUMED and any("Release" in e.seen.name for e in ue.requests):
            trigger = Trigger.RELEASE_BEGUN
        elif label == "HandoverCancel":
            self._exchanges.abort(ue, now, lambda each: each.seen.name not in _CANCELLED)
        elif label == "HandoverCommand":  # the UE leaves
            self._exchanges.abort(
                ue, now, lambda each: each.seen.sender.judged or each.seen is step.seen
            )
        if trigger:
            self._connections.move(ue, trigger)
        ue.secured |= label in _SECURING
        # A faulty message that names a new connection may or may not have opened it.
        ue.uncertain |= label in _UNCLEAR_AFTER or (
            bool(step.faults) and not step.seen.sender.judged and not are_slips(step)
        )


def _outlasts(request: Request, ending: Step) -> bool:
    """A release request is no answer to an Initial Context Setup that the eNB already had."""
    if request.seen.name == "InitialContextSetupRequest":
        return ending.label == "UEContextReleaseRequest" and ending.has_reached(request.seen)
    return request.seen.name == _RELEASE
