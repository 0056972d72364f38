"""What the MME has decided for each UE's connection. What has come of it, the monitor knows."""

import itertools
from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from s1tester.codec.roles import UeIds
from s1tester.gtpu.flow import TunnelEnd
from s1tester.monitor.state import Request, Ue
from s1tester.monitor.tunnels import Tunnel, Use, tunnels_of
from s1tester.monitor.ue_state import State
from s1tester.profile.vocabulary import DUT

if TYPE_CHECKING:
    from s1tester.nas.mme import Dialogue
    from s1tester.runner.relay import Handover

MAX_UES = 15_000  # in one case
X2_IDS = 4095
MAX_OPEN_REQUESTS = 50_000
_MAX_IDS = 2 * MAX_UES + 20_000  # a UE has up to two, and other UEs come and go meanwhile
_IDS_KEPT_BETWEEN_CASES = 5000


def our_requests(ue: Ue) -> Iterator[Request]:
    """Those of the tester that have had no outcome."""
    return (each for each in ue.requests if each.has_outcomes and not each.seen.sender.judged)


@dataclass
class Leg:
    """A UE's signalling on one interface. On X2 the ids are the old and the new eNB's."""

    first_id: int | None
    ue: Ue | None = None  # the monitor's connection, once the eNB has given it an id
    named: list[Ue] = field(default_factory=list)  # that one, and any that wrong ids have named
    announced: bool = False  # the eNB has been told our id
    stream_out: int | None = None
    given_up: bool = False  # whatever the eNB still holds, we will not release it
    end_in_doubt: bool = False  # a damaged message may or may not have ended it

    @property
    def ids(self) -> UeIds:
        return UeIds(self.first_id, self.ue.ids.enb if self.ue else None)

    @property
    def open(self) -> bool:
        """The eNB holds a context that must be released."""
        if self.ue is None or self.given_up:
            return False
        return not self.ue.is_over or (self.end_in_doubt and not self.ue.is_gone)


@dataclass(eq=False)
class Connection:
    legs: dict[str, Leg]
    name: str = ""  # the case's name for the UE
    enb: str = DUT  # the profile's name for the eNB
    dialogue: "Dialogue | None" = None
    leaving: "Handover | None" = None  # the latest that its eNB has asked for
    arriving: "Handover | None" = None  # the one by which it came to be
    releasing: bool = False  # we have commanded that
    accept_sent: int | None = None  # the bearer that carries an Attach Accept
    accept_delivered: bool = False
    context_requested: bool = False  # for a UE of no case: Initial Context Setup was sent
    in_csg_cell: bool = False  # such a UE came in a closed or hybrid cell
    handover_type: str = "intralte"
    source_container: Any = None  # of the eNB's last Handover Required, or its X2 UE context
    subscription: dict[str, Any] = field(default_factory=dict)  # IEs that a target gets again
    chaining_count: int | None = None  # the last that the eNB was given with a key

    @property
    def s1(self) -> Leg:
        return self.legs["s1ap"]

    @property
    def x2(self) -> Leg:
        return self.legs["x2ap"]

    @property
    def released(self) -> bool:
        leg = self.s1
        return leg.given_up or (leg.ue is not None and leg.ue.state is State.RELEASED)

    @property
    def requests(self) -> list[Request]:
        return [each for leg in self.legs.values() for ue in leg.named for each in our_requests(ue)]

    @property
    def tunnels(self) -> list[Tunnel]:
        """The oldest first."""
        every = (each for leg in self.legs.values() for ue in leg.named for each in tunnels_of(ue))
        return sorted(dict.fromkeys(every), key=lambda each: each.named.serial)

    def end_in_use(self, bearer: int | None, use: Use) -> TunnelEnd | None:
        fitting = [e.end for e in self.tunnels if e.in_use and (e.bearer, e.use) == (bearer, use)]
        return fitting[-1] if fitting else None

    @property
    def awaits_outcome(self) -> bool:
        return any(each.is_awaited for each in self.requests)

    @property
    def spent(self) -> bool:
        """Released, or refused before it came to be: another handover needs another connection."""
        legs = self.legs.values()
        ended = not self.awaits_outcome and not any(leg.open for leg in legs)
        return self.released or (ended and any(leg.announced for leg in legs))

    def claim(self, protocol: str, ue: Ue) -> None:
        """What the monitor finds to be about that connection is about this UE."""
        if ue not in (named := self.legs[protocol].named):
            named.append(ue)
        ue.owner = ue.owner or self


class Connections:
    """Our ids are not used twice, so a late message can never be taken for another UE's."""

    def __init__(self, enb: str = DUT, sharing_ids_with: "Connections | None" = None) -> None:
        self._enb = enb
        self._mme_ids: Iterator[int] = (
            sharing_ids_with._mme_ids if sharing_ids_with else itertools.count(1001)
        )
        self._x2_ids = itertools.cycle(range(1, X2_IDS + 1))
        self._given: OrderedDict[tuple[str, int | None], Connection] = OrderedDict()
        # The UEs of no case whose procedure is under way, each with the time of its last step.
        self.served: dict[Connection, float] = {}

    def fresh_mme_id(self) -> int:
        return next(self._mme_ids)

    def fresh_x2_id(self) -> int:
        return next(self._x2_ids)

    def create(self, name: str = "") -> Connection:
        legs = {"s1ap": Leg(self.fresh_mme_id()), "x2ap": Leg(None)}
        connection = Connection(legs, name, self._enb)
        self.give("s1ap", connection.s1.first_id, connection)
        return connection

    def give(self, protocol: str, number: int | None, connection: Connection) -> None:
        if number is not None:
            self._given.pop((protocol, number), None)
            self._given[protocol, number] = connection
            self.forget_oldest(_MAX_IDS)

    def given(self, protocol: str, number: int | None) -> Connection | None:
        """The UE for which the tester has used this id of its own."""
        return self._given.get((protocol, number))

    def forget_oldest(self, kept: int = _IDS_KEPT_BETWEEN_CASES) -> None:
        while len(self._given) > kept:
            self._given.popitem(last=False)

    def forget_all(self) -> None:
        self._given.clear()
        self.served.clear()
