"""Which UE a message is about, and whether its ids are right (10.6).

Ids are reused freely, and a connection can end with no message on S1, as after an X2 handover.
So an id that is taken anew is no fault, unless the eNB then goes on using the old connection too.
"""

from collections import OrderedDict
from collections.abc import Callable

from s1tester.audit.context import Context
from s1tester.audit.state import Seen, Ue
from s1tester.checks.breach import Breach
from s1tester.checks.carriage import check_ue_ids
from s1tester.codec import INITIATING, UNSUCCESSFUL, Pdu
from s1tester.codec.roles import ERROR_INDICATION, ID_IES, UeIds, ue_ids

MOST_OPEN = 10_000
MOST_CLOSED = 500
_OPENED_BY_ENB = {"InitialUEMessage", "PathSwitchRequest", "ENBCPRelocationIndication"}
_RULE = "UE-IDS"


class Roster:
    """Bounds the UEs of all associations together. The longest silent is forgotten first."""

    def __init__(self) -> None:
        self.forgotten = 0
        self._open: OrderedDict[Ue, Connections] = OrderedDict()
        self._closed: OrderedDict[Ue, Connections] = OrderedDict()

    def touch(self, ue: Ue, owner: "Connections") -> None:
        self.remove(ue)
        ues, most = (self._closed, MOST_CLOSED) if ue.is_over else (self._open, MOST_OPEN)
        ues[ue] = owner
        if len(ues) > most:
            oldest, its_owner = ues.popitem(last=False)
            self.forgotten += not oldest.is_over
            its_owner.forget(oldest)

    def remove(self, ue: Ue) -> None:
        self._open.pop(ue, None)
        self._closed.pop(ue, None)


class Connections:
    def __init__(self, context: Context, roster: Roster, drop: Callable[[Ue], None]) -> None:
        self._context, self._roster, self._drop = context, roster, drop
        self._all: dict[Ue, list[object]] = {}  # each with its keys
        self._index: dict[object, Ue] = {}  # by both ids; an open one also by each alone

    def of(self, seen: Seen, pdu: Pdu) -> Ue:
        ids = ue_ids(pdu)
        if not ids.any:
            return self._context.common
        if pdu.protocol == "x2ap":
            ue = self._on_x2(seen, pdu, ids)
        elif pdu.name == ERROR_INDICATION:
            ue = next(iter(self.named(ids)), None) or self._context.common
        elif seen.sender.audited:
            ue = self._from_enb(seen, pdu, ids)
        else:
            ue = self._from_mme(seen, pdu, ids)
        if ue in self._all:
            self._roster.touch(ue, self)
        return ue

    def named(self, ids: UeIds) -> list[Ue]:
        """Every connection that has one of these ids."""
        keys = ids, UeIds(ids.mme, None), UeIds(None, ids.enb)
        return list(dict.fromkeys(self._index[key] for key in keys if key in self._index))

    def has(self, ids: UeIds) -> bool:
        """Whether a connection, open or lately closed, has just these ids."""
        return ids in self._index

    def open(self) -> list[Ue]:
        return [ue for ue in self._all if not ue.unknown_because]

    def close(self, ue: Ue, because: str) -> None:
        if ue in self._all:
            ue.unknown_because = because
            self._unindex(ue, keep=ue.ids if None not in ue.ids else None)
            self._roster.touch(ue, self)

    def retire(self, ue: Ue) -> None:
        if ue in self._all:
            ue.retired = True
            self._roster.touch(ue, self)

    def forget(self, ue: Ue) -> None:
        self._drop(ue)
        self._unindex(ue)
        self._roster.remove(ue)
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
            if key != (None, None):
                self._all.setdefault(ue, []).append(key)
                self._index[key] = ue
        return ue

    def _bind(self, ue: Ue, ids: UeIds) -> Ue:
        """Gives the UE these ids, of which one or both are new to it."""
        by_mme, by_enb = UeIds(ids.mme, None), UeIds(None, ids.enb)
        if (former := self._index.get(by_enb)) and former is not ue:
            former.successor, ue.successor = ue, None
        ue.ids = ids
        return self._file(ue, ids, by_mme, by_enb)

    def _new(self, ids: UeIds, born: bool, held: bool) -> Ue:
        return self._bind(Ue(ids, self._context.epoch, born, held), ids)

    def _holders(self, ids: UeIds) -> tuple[Ue | None, Ue | None]:
        return self._index.get(UeIds(ids.mme, None)), self._index.get(UeIds(None, ids.enb))

    def _from_enb(self, seen: Seen, pdu: Pdu, ids: UeIds) -> Ue:
        by_mme, by_enb = self._holders(ids)
        if pdu.name in _OPENED_BY_ENB:
            self._check_new_id(seen, by_enb)
            ue = self._new(UeIds(None, ids.enb), born=True, held=True)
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
            mme_ids, enb_ids = ([] if number is None else [number] for number in meant.ids)
            if mme_ids:
                for breach in check_ue_ids(pdu, mme_ids, enb_ids):
                    self._context.suspect(self._context.charge(_RULE, breach, seen, meant))
            meant.clouded = True
            return meant
        return self._new(ids, born=False, held=True)

    def _check_new_id(self, seen: Seen, holder: Ue | None) -> None:
        """The eNB has given one id to two UEs, or dropped the first without a word."""
        context = self._context
        if holder and context.surely_holds(holder, seen):
            summary = "A new UE gets the id of a connection that nothing has ended"
            expected, actual = "an id of its own", str(holder.ids.enb)
            breach = Breach("ue-ids", summary, expected, actual, severity="warn")
            context.suspect(context.charge("UE-KEPT", breach, seen, holder))

    def _meant(self, pdu: Pdu, by_mme: Ue | None, by_enb: Ue | None) -> Ue | None:
        """The UE that a message with a mismatched pair of ids is surely about."""
        context = self._context
        holders = [
            ue
            for ue in (by_enb, by_mme)
            if ue and ue.held and ue.ids.enb is not None and context.is_certain(ue)
        ]
        asked = next((ue for ue in holders if _awaits(ue, pdu)), None)
        # In a handover within one eNB two connections may share the MME's id.
        return asked or next((ue for ue in holders if ue is by_enb or context.complete), None)

    def _check_sole_use(self, seen: Seen, pdu: Pdu, ue: Ue) -> None:
        context, other = self._context, ue.successor
        if not context.is_certain(ue) or ue.unknown_because:
            return
        if other is None:
            if ue.born:
                context.ledger.kept(_RULE, seen.sender)
        elif other.born and context.is_certain(other) and not other.unknown_because:
            # An eNB may repeat the ids of a UE that it does not have, to end or refuse something.
            echo = pdu.name == "UEContextReleaseComplete" or "-ue-s1ap-id" in str(pdu.ies)
            if not echo and pdu.kind != UNSUCCESSFUL and other.ids.mme != ue.ids.mme:
                summary = "Two connections have the same eNB-UE-S1AP-ID"
                actual = f"{ue.ids.enb} was given to another UE, and is still used for this one"
                breach = Breach("ue-ids", summary, "an id of its own", actual, clause="9.2.3.4")
                context.suspect(context.charge(_RULE, breach, seen, ue, *other.history[:1]))
            ue.clouded = other.clouded = True

    def _from_mme(self, seen: Seen, pdu: Pdu, ids: UeIds) -> Ue:
        context, (by_mme, by_enb) = self._context, self._holders(ids)
        if pdu.name == "HandoverRequest":
            ue = self._new(UeIds(ids.mme, None), born=True, held=True)
            ue.all_bearers_known, ue.id_was_free = True, context.complete and not by_mme
            if by_mme and context.surely_holds(by_mme, seen):
                by_mme.clouded, ue.namesake, ue.id_was_taken = True, by_mme, True
                return ue
        elif by_enb and by_enb.ids.mme is None and ids.mme is not None:
            ue = self._bind(by_enb, ids)
            if pdu.kind != INITIATING:  # after a path switch the UE may be back under its old id
                if by_mme:
                    by_mme.clouded, ue.namesake = True, by_mme
                return ue
        elif known := self._index.get(ids):
            return known
        else:
            return self._stranger(seen, pdu, ids, by_mme, by_enb)
        if by_mme:  # the eNB may take the id for one in use, and release both
            by_mme.clouded = ue.clouded = True
        return ue

    def _stranger(
        self, seen: Seen, pdu: Pdu, ids: UeIds, by_mme: Ue | None, by_enb: Ue | None
    ) -> Ue:
        context = self._context
        holders = [ue for ue in (by_enb, by_mme) if ue]
        sure = context.complete or bool(by_enb and by_enb.born)
        sure &= all(context.is_certain(ue) and ue.ids.enb is not None for ue in holders)
        if not (holders or sure):
            return self._new(ids, born=False, held=False)
        ue = self._file(Ue(ids, context.epoch), ids)
        ue.history = list(holders[0].history) if holders else []
        for holder in holders:
            holder.clouded = True
        if sure and None not in ids:
            ue.unknown_because = "that match no connection"
            summary = f"{pdu.name} has UE ids that match no connection"
            expected = "the ids of a connection"
            breach = Breach("ue-ids", summary, expected, f"{ids.mme} and {ids.enb}")
            context.suspect(context.charge(_RULE, breach, seen, ue))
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
            if former and not all(request.settled for request in former.requests):
                return former  # a conditional handover prepares several cells at once
            return self._file(self._prepared(seen, pdu, ids, former), (source, old_id), ids)
        known = self._index.get((source, old_id))
        if known and pdu.name == "HandoverRequestAcknowledge" and known.ids.enb is None:
            known.ids = ids
        return known or Ue(ids, context.epoch, clouded=True)

    def _prepared(self, seen: Seen, request: Pdu, ids: UeIds, former: Ue | None) -> Ue:
        context = self._context
        ue = Ue(ids, context.epoch, born=True, held=True)
        ue.conditional = "CHOinformation-REQ" in request.ies
        elapsed = (seen.since(former.history[-1]) or 0) if former else 0
        if former is None:
            ue.id_was_free = context.complete
        elif former.ending:
            ue.clouded = ue.shadowed = any(each.has_outcomes for each in former.requests)
            ue.id_was_free = context.is_certain(former) and elapsed >= context.limits.on_their_way
        else:  # after a while the target may have given the first UE up, with no word on X2
            plain = not ue.conditional and elapsed < context.limits.crossing
            ue.id_was_taken = plain and context.surely_holds(former, seen)
            ue.clouded = not ue.id_was_taken
        return ue


def _awaits(ue: Ue, pdu: Pdu) -> bool:
    return pdu.kind != INITIATING and any(
        request.pdu and request.pdu.code == pdu.code for request in ue.requests
    )
