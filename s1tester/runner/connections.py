"""UE-associated connections, the requests that await an answer, and finding both by UE id."""

import itertools
from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from s1tester.checks.bearers import results_fit
from s1tester.codec import INITIATING, Pdu
from s1tester.codec.roles import UeIds, ue_ids
from s1tester.profile.vocabulary import DUT

if TYPE_CHECKING:
    from s1tester.nas.mme import Dialogue
    from s1tester.runner.relay import Handover

MAX_UES = 15_000  # in one case
X2_IDS = 4095
MAX_OPEN_REQUESTS = 50_000
_MAX_IDS = 4 * MAX_UES + 20_000  # a UE has up to four, and other UEs come and go meanwhile
_IDS_KEPT_BETWEEN_CASES = 5000


@dataclass(eq=False)
class Request:
    pdu: Pdu
    time: float
    doubtful: bool  # damaged, or met by an Error Indication: it may rightly have no outcome
    stale: bool = False  # its case is over
    probe: bool = False  # of no case, and its answer may come at any time


class Requests(list[Request]):
    def of(self, pdu: Pdu) -> list[Request]:
        return [
            each for each in self if (each.pdu.protocol, each.pdu.code) == (pdu.protocol, pdu.code)
        ]

    def close(self, answer: Pdu) -> Request | None:
        """Take out the request that this outcome most likely answers."""

        def unlikely(request: Request) -> tuple[bool, bool, float]:
            misfit = not results_fit(request.pdu, answer)
            return request.doubtful, misfit, -request.time if request.doubtful else request.time

        same = (r for r in self if (r.pdu.protocol, r.pdu.code) == (answer.protocol, answer.code))
        # The oldest sound one that fits is the likeliest, and mostly the first of thousands.
        request = next((each for each in same if unlikely(each)[:2] == (False, False)), None)
        request = request or min(self.of(answer), key=unlikely, default=None)
        if request:
            self.remove(request)
        return request


@dataclass
class Leg:
    """A UE's signalling on one interface. On X2 the ids are the old and the new eNB's."""

    ids: UeIds
    open: bool = False  # the eNB holds a context that must be released
    announced: bool = False  # the eNB has been told our id
    stream_out: int | None = None
    stream_in: int | None = None
    sent_ids: list[UeIds] = field(default_factory=list)  # wrong on purpose, and so may come back

    def right_ids(self) -> tuple[set[int], set[int]]:
        pairs = [self.ids, *self.sent_ids]
        return {p.mme for p in pairs if p.mme is not None}, {
            p.enb for p in pairs if p.enb is not None
        }


@dataclass(eq=False)
class Connection:
    legs: dict[str, Leg]
    name: str = ""  # the case's name for the UE
    enb: str = DUT  # the profile's name for the eNB
    dialogue: "Dialogue | None" = None
    leaving: "Handover | None" = None  # the latest that its eNB has asked for
    arriving: "Handover | None" = None  # the one by which it came to be
    requests: Requests = field(default_factory=Requests)
    released: bool = False
    releasing: bool = False
    accept_sent: int | None = None  # the bearer that carries an Attach Accept
    accept_delivered: bool = False
    context_requested: bool = False  # for a UE of no case: Initial Context Setup was sent
    in_csg_cell: bool = False  # such a UE came in a closed or hybrid cell
    handover_type: str = "intralte"
    source_container: Any = None  # of the eNB's last Handover Required, or its X2 UE context
    chaining_count: int | None = None  # the last that the eNB was given with a key

    @property
    def s1(self) -> Leg:
        return self.legs["s1ap"]

    @property
    def spent(self) -> bool:
        """Released, or refused before it came to be: another handover needs another connection."""
        legs = self.legs.values()
        pending = any(not request.doubtful for request in self.requests)
        tried = any(leg.announced for leg in legs)
        return self.released or (tried and not pending and not any(leg.open for leg in legs))

    @property
    def x2(self) -> Leg:
        return self.legs["x2ap"]


class Connections:
    """Our ids are not used twice, so a late message can never be taken for another UE's."""

    def __init__(self, enb: str = DUT, sharing_ids_with: "Connections | None" = None) -> None:
        self._enb = enb
        self._mme_ids: Iterator[int] = (
            sharing_ids_with._mme_ids if sharing_ids_with else itertools.count(1001)
        )
        self._x2_ids = itertools.cycle(range(1, X2_IDS + 1))
        self._by_id: OrderedDict[tuple[str, int, int | None], Connection] = OrderedDict()
        # The UEs of no case whose procedure is under way, each with the time of its last step.
        self.served: dict[Connection, float] = {}

    def fresh_mme_id(self) -> int:
        return next(self._mme_ids)

    def fresh_x2_id(self) -> int:
        return next(self._x2_ids)

    def create(self, name: str = "") -> Connection:
        s1, x2 = Leg(UeIds(self.fresh_mme_id(), None)), Leg(UeIds(None, None))
        connection = Connection({"s1ap": s1, "x2ap": x2}, name, self._enb)
        self.index("s1ap", s1.ids, connection)
        return connection

    def index(self, protocol: str, ids: UeIds, connection: Connection) -> None:
        for position, number in enumerate(ids):
            if number is not None:
                self._by_id.pop((protocol, position, number), None)
                self._by_id[protocol, position, number] = connection
        self.forget_oldest(_MAX_IDS)

    def forget_oldest(self, kept: int = _IDS_KEPT_BETWEEN_CASES) -> None:
        while len(self._by_id) > kept:
            self._by_id.popitem(last=False)

    def by_mme_id(self, number: int | None) -> Connection | None:
        return None if number is None else self._by_id.get(("s1ap", 0, number))

    def of(self, pdu: Pdu) -> Connection | None:
        """By our id. Failing that by the eNB's, so that a wrong id is a finding, not a silence."""
        ids = ue_ids(pdu)
        by_ours, by_theirs = (self._by_id.get((pdu.protocol, *key)) for key in enumerate(ids))
        if by_ours and pdu.kind != INITIATING and by_ours.requests.of(pdu):
            return by_ours  # it awaits this outcome, and the eNB may give a freed id again
        if by_theirs and not by_theirs.released:
            exact = by_theirs.legs[pdu.protocol].ids == ids  # two may share our id, on purpose
            return by_theirs if exact or by_ours is None else by_ours
        return by_ours

    def forget_all(self) -> None:
        self._by_id.clear()
        self.served.clear()
