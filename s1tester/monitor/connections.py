"""Which UE a message is about, by its ids (10.6).

Ids are reused freely, and a connection can end with no message on S1, as after an X2 handover.
So an id that is taken anew is no fault, unless the eNB then goes on using the old connection too.
"""

from collections import OrderedDict
from collections.abc import Callable

from s1tester.codec import INITIATING, Pdu
from s1tester.codec.roles import ERROR_INDICATION, ID_IES, UeIds
from s1tester.monitor import events
from s1tester.monitor.context import Context
from s1tester.monitor.state import Seen, Ue
from s1tester.monitor.ue_state import MOVES, IdUse, State, Trigger

MOST_CLOSED = 500
_NO_IDS = None, None
_OPENED_BY_ENB = {"InitialUEMessage", "PathSwitchRequest", "ENBCPRelocationIndication"}


class UeLimit:
    """Bounds the UEs of all associations together. The longest silent is forgotten first."""

    def __init__(self, most_open: int) -> None:
        self.most_open, self.forgotten = most_open, 0
        self._open: OrderedDict[Ue, Connections] = OrderedDict()
        self._closed: OrderedDict[Ue, Connections] = OrderedDict()

    def touch(self, ue: Ue, owner: "Connections") -> None:
        if ue in self._open and not ue.is_over:
            self._open.move_to_end(ue)
            return
        self.remove(ue)
        ues, most = (self._closed, MOST_CLOSED) if ue.is_over else (self._open, self.most_open)
        ues[ue] = owner
        if len(ues) > most:
            oldest, its_owner = ues.popitem(last=False)
            self.forgotten += not oldest.is_over
            its_owner.forget(oldest)

    def remove(self, ue: Ue) -> None:
        self._open.pop(ue, None)
        self._closed.pop(ue, None)


class Connections:
    def __init__(self, context: Context, ue_limit: UeLimit, drop: Callable[[Ue], None]) -> None:
        self._context, self._ue_limit, self._drop = context, ue_limit, drop
        self._all: dict[Ue, list[object]] = {}  # each with its keys
        self._index: dict[object, Ue] = {}  # by both ids; an open one also by each alone

    def of(self, seen: Seen, pdu: Pdu, ids: UeIds) -> Ue:
        if ids == _NO_IDS:
            return self._context.common
        if pdu.protocol == "x2ap":
            ue = self._on_x2(seen, pdu, ids)
        elif pdu.name == ERROR_INDICATION:
            ue = next(iter(self.named(ids)), None) or self._context.common
        elif seen.sender.judged:
            ue = self._from_enb(seen, pdu, ids)
        else:
            ue = self._from_mme(seen, pdu, ids)
        if ue in self._all:
            self._ue_limit.touch(ue, self)
        return ue

    def named(self, ids: UeIds) -> list[Ue]:
        """Every connection that has one of these ids."""
        keys = ids, (ids.mme, None), (None, ids.enb)
        return list(dict.fromkeys(self._index[key] for key in keys if key in self._index))

    def has(self, ids: UeIds) -> bool:
        """Whether a connection, open or lately closed, has just these ids."""
        return ids in self._index

    def open(self) -> list[Ue]:
        return [ue for ue in self._all if not ue.is_gone]

    def move(self, ue: Ue, trigger: Trigger) -> None:
        """The only place where a UE's state changes."""
        ue.state = MOVES[ue.state].get(trigger, ue.state)
        if ue.is_over and ue in self._all:
            if ue.is_gone:
                self._unindex(ue, keep=ue.ids if None not in ue.ids else None)
            self._ue_limit.touch(ue, self)

    def forget(self, ue: Ue) -> None:
        self._drop(ue)
        self._unindex(ue)
        self._ue_limit.remove(ue)
        del self._all[ue]
        self._context.complete &= ue.is_over

    def end(self) -> None:
        for ue in list(self._all):
            self.forget(ue)

    def _unindex(self, ue: Ue, keep: object = None) -> None:
        for key in self._all[ue]:
            if key != keep and self._index.get(key) is ue:
                del self._index[key]

    def _file(self, ue: Ue, *keys: object) -> Ue:
        for key in keys:
            if key != _NO_IDS:
                self._all.setdefault(ue, []).append(key)
                self._index[key] = ue
        return ue

    def _bind(self, ue: Ue, ids: UeIds) -> Ue:
        """Gives the UE these ids, of which one or both are new to it."""
        by_mme, by_enb = (ids.mme, None), (None, ids.enb)
        if (former := self._index.get(by_enb)) and former is not ue:
            # If only the MME has named the former, the two may be one, recorded out of order.
            former.successor, ue.successor = ue if former.held else None, None
        ue.ids = ids
        return self._file(ue, ids, by_mme, by_enb)

    def _new(self, ids: UeIds, seen_opening: bool, held: bool) -> Ue:
        return self._bind(Ue(ids, self._context.epoch, seen_opening, held), ids)

    def _holders(self, ids: UeIds) -> tuple[Ue | None, Ue | None]:
        return self._index.get((ids[0], None)), self._index.get((None, ids[1]))

    def _from_enb(self, seen: Seen, pdu: Pdu, ids: UeIds) -> Ue:
        by_mme, by_enb = self._holders(ids)
        if pdu.name in _OPENED_BY_ENB:
            self._check_new_id(seen, by_enb)
            ue = self._new(UeIds(None, ids.enb), seen_opening=True, held=True)
            ue.all_bearers_known = pdu.name == "InitialUEMessage"
            return ue
        if by_mme and by_mme.ids.enb is None and _awaits(by_mme, pdu):
            self._check_new_id(seen, by_enb if ids.enb is not None else None)
            return self._bind(by_mme, ids)
        if known := self._index.get(ids):
            known.held = True
            self._check_sole_use(seen, pdu, known)
            return known
        if pdu.name != "HandoverRequestAcknowledge" and (meant := self._meant(pdu, by_mme, by_enb)):
            events.ids_mismatched.tell(self._context, seen, pdu, meant)
            meant.uncertain = True
            return meant
        return self._new(ids, seen_opening=False, held=True)

    def _check_new_id(self, seen: Seen, holder: Ue | None) -> None:
        """The eNB has given one id to two UEs, or dropped the first without a word."""
        context = self._context
        if holder and context.surely_holds(holder, seen):
            events.id_taken_over.tell(context, seen, holder)

    def _meant(self, pdu: Pdu, by_mme: Ue | None, by_enb: Ue | None) -> Ue | None:
        """The UE that a message with a mismatched pair of ids is surely about."""
        context = self._context
        holders = [ue for ue in (by_enb, by_mme) if ue and ue.held and ue.ids.enb is not None]
        if asked := next(
            (e for e in holders if e.epoch == context.epoch and _awaits(e, pdu)), None
        ):
            return asked
        # In a handover within one eNB two connections may share the MME's id.
        certain = filter(context.is_certain, holders)
        return next((ue for ue in certain if ue is by_enb or context.complete), None)

    def _check_sole_use(self, seen: Seen, pdu: Pdu, ue: Ue) -> None:
        context, other = self._context, ue.successor
        if not context.is_certain(ue) or ue.is_gone:
            return
        if other is None:
            if ue.seen_opening:
                events.ids_used.tell(context, seen)
        elif other.seen_opening and context.is_certain(other) and not other.is_gone:
            events.id_shared.tell(context, seen, pdu, ue, other)
            ue.uncertain = other.uncertain = True

    def _from_mme(self, seen: Seen, pdu: Pdu, ids: UeIds) -> Ue:
        context, (by_mme, by_enb) = self._context, self._holders(ids)
        if pdu.name == "HandoverRequest":
            ue = self._new(UeIds(ids.mme, None), seen_opening=True, held=True)
            ue.all_bearers_known = True
            if context.complete and not by_mme:
                ue.id_use = IdUse.FREE
            if by_mme and context.surely_holds(by_mme, seen, even_on_the_radio=True):
                by_mme.uncertain, ue.same_mme_id, ue.id_use = True, by_mme, IdUse.TAKEN
                return ue
        elif by_enb and by_enb.ids.mme is None and ids.mme is not None:
            ue = self._bind(by_enb, ids)
            if pdu.kind != INITIATING:  # after a path switch the UE may be back under its old id
                if by_mme:
                    by_mme.uncertain, ue.same_mme_id = True, by_mme
                return ue
        elif known := self._index.get(ids):
            return known
        else:
            return self._unmatched(seen, ids, by_mme, by_enb)
        if by_mme:  # the eNB may take the id for one in use, and release both
            by_mme.uncertain = ue.uncertain = True
        return ue

    def _unmatched(self, seen: Seen, ids: UeIds, by_mme: Ue | None, by_enb: Ue | None) -> Ue:
        context = self._context
        holders = [ue for ue in (by_enb, by_mme) if ue]
        sure = context.complete or bool(by_enb and by_enb.seen_opening)
        sure &= all(context.is_certain(ue) and ue.ids.enb is not None for ue in holders)
        if not (holders or sure):
            return self._new(ids, seen_opening=False, held=False)
        state = State.UNMATCHED if sure and None not in ids else State.CONNECTED
        ue = self._file(Ue(ids, context.epoch, state=state), ids)
        ue.history = list(holders[0].history) if holders else []
        for holder in holders:
            holder.uncertain = True
        if state is State.UNMATCHED:
            events.ids_unmatched.tell(context, seen, ue)
        return ue

    def _on_x2(self, seen: Seen, pdu: Pdu, ids: UeIds) -> Ue:
        """Each eNB numbers the UEs that it hands over. Only the preparation is followed."""
        context = self._context
        from_source = pdu.kind == INITIATING and pdu.name not in (
            "UEContextRelease",
            "HandoverSuccess",
        )
        source = seen.sender if from_source else context.peer(seen.sender)
        old_id = ids.mme, pdu.get(f"{ID_IES['x2ap'][0]}-Extension")
        if pdu.name == "HandoverRequest":
            former = self._index.get((source, old_id))
            if former and any(each.has_outcomes and not each.settled for each in former.requests):
                return former  # a conditional handover prepares several cells at once
            return self._file(self._prepared(seen, pdu, ids, former), (source, old_id), ids)
        known = self._index.get((source, old_id))
        if known and pdu.name == "HandoverRequestAcknowledge" and known.ids.enb is None:
            known.ids = ids
        return known or Ue(ids, context.epoch, uncertain=True)

    def _prepared(self, seen: Seen, request: Pdu, ids: UeIds, former: Ue | None) -> Ue:
        context = self._context
        ue = Ue(ids, context.epoch, seen_opening=True, held=True)
        ue.conditional = "CHOinformation-REQ" in request.ies
        elapsed = (seen.since(former.history[-1]) or 0) if former else 0
        if former is None:
            ue.id_use = IdUse.FREE if context.complete else IdUse.UNKNOWN
        elif not former.ending:
            # After a while the target may have given the first UE up, with no word on X2.
            plain = not ue.conditional and elapsed < context.limits.crossing
            ue.uncertain = not (plain and context.surely_holds(former, seen))
            ue.id_use = IdUse.UNKNOWN if ue.uncertain else IdUse.TAKEN
        elif any(each.has_outcomes for each in former.requests):
            ue.uncertain, ue.id_use = True, IdUse.JUST_FREED
        elif context.is_certain(former) and elapsed >= context.limits.in_flight:
            ue.id_use = IdUse.FREE
        return ue


def _awaits(ue: Ue, pdu: Pdu) -> bool:
    return pdu.kind != INITIATING and any(
        request.pdu and request.pdu.code == pdu.code for request in ue.requests
    )
