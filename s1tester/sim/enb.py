"""The eNB as procedure modules see it: switches, contexts, timers and sending."""

import itertools
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from s1tester.clock import Job
from s1tester.codec import INITIATING, Pdu, Protocol
from s1tester.nas.ue import UeNas
from s1tester.profile.vocabulary import DUT
from s1tester.sim import config
from s1tester.sim.config import Cell
from s1tester.sim.deployment import Deployment
from s1tester.sim.loop import Loop
from s1tester.sim.state import (
    ENB_ID,
    MME_ID,
    OLD_X2_ID,
    UE_IDS,
    Context,
    Extensible,
    Ies,
    Link,
    Message,
    Outgoing,
    Ue,
    present,
)
from s1tester.sim.switches import Switch, Switchboard, fault, variant
from s1tester.transport import Endpoint, Event, Transport, TransportError

LARGE_IDS = variant("large-ue-ids", "9.2.3.4", "Counts eNB UE S1AP IDs down from the largest")
TWO_STREAMS = variant("two-streams", "TS 36.412 7", "Offers two streams, so all UEs share one")
UNEQUAL_STREAMS = variant(
    "unequal-streams", "TS 36.412 7", "Has 10 streams out and 16 in, and answers on the request's"
)
ONE_STREAM = fault("wire-one-stream", "TS 36.412 7", "Offers S1 one stream for everything")
ASKS_FOR_OPTIONS = variant(
    "phone-asks-for-options", "TS 24.008 10.5.6.3", "Its UEs ask for DNS servers and an MTU"
)

_DNS_AND_MTU = bytes.fromhex("80 000d00 000300 001000")
_LARGEST_ID = 2**24 - 1
_FIRST_ID = 500  # so that an id of ours is seldom equal to one of the MME's
_PEER_IDS_AHEAD = 7000  # so that the ids of the two eNBs are not mistaken for each other
_UNANSWERED_S = 60.0


@cache
def protocol(name: str) -> Protocol:
    return Protocol(name, ids=config.OVERLAY_IDS)


def new_ues(switches: Switchboard, cell: Cell) -> dict[str, Ue]:
    options = _DNS_AND_MTU if switches.on(ASKS_FOR_OPTIONS) else None
    return {sim.imsi: Ue(UeNas(sim, options=options), cell) for sim in config.SIMS}


Values = dict[str, str]  # of an action
Alter = Callable[["Enb", Outgoing], None]
# Each sees these messages, or all if none is named, before they are encoded.
OUTGOING: list[tuple[Alter, tuple[str, ...]]] = []


class ActionRefused(Exception):
    """The action cannot be carried out. Raise it before changing anything: it is tried again."""


@cache
def alterations_of(message: str) -> list[Alter]:
    return [alter for alter, named in OUTGOING if not named or message in named]


class Enb(Extensible):
    """Everything here runs on the loop's thread."""

    def __init__(
        self,
        transport: Transport,
        sink: Callable[["Enb", Event], None],
        loop: Loop,
        switches: Switchboard,
        deployed: Deployment,
        ues: dict[str, Ue],
    ) -> None:
        super().__init__()
        self._by_mme_id: dict[int | None, list[Context]] = {}  # a fault may give one id to several
        self.transport, self.sink, self.loop = transport, partial(sink, self), loop
        self.on = switches.on
        self.name, self.neighbours = deployed.name, deployed.neighbours
        self.cells, self.first_cell = deployed.cells, deployed.first_cell
        self.carrier = deployed.carrier
        self.others: list[Enb] = []
        self.mme: Endpoint | None = None
        self.x2_peer: Endpoint | None = None
        self.peer_udp_port: int | None = None
        self.gateway_port: Callable[[], int] = lambda: config.GTP_U_PORT
        self.user_plane_address = config.USER_PLANE_ADDRESSES[self.name]
        self.links: dict[str, Link] = {}
        self.hung = False
        self.contexts: dict[int, Context] = {}
        self.ues = ues  # by IMSI; all eNBs share them
        # UEs that came by complete-handover, by the IMSI they stand for.
        self.visitors: dict[str, Context] = {}
        self._ids = itertools.count(0 if self.name == DUT else _PEER_IDS_AHEAD)
        self._teids = itertools.count(0x51000001 if self.name == DUT else 0x52000001)

    @property
    def global_id(self) -> Ies:
        return {"pLMNidentity": config.PLMN, "eNB-ID": {"macroENB-ID": self.first_cell.id >> 8}}

    def owner_of(self, cell: Cell) -> "Enb":
        return next((other for other in self.others if cell.id in other.cells), self)

    def operational(self, interface: str) -> bool:
        return interface in self.links and self.links[interface].operational

    def new_context(self, cell: Cell, mme_id: int | None = None) -> Context:
        serial = next(self._ids) % (_LARGEST_ID - _FIRST_ID)
        enb_id = _LARGEST_ID - serial if self.on(LARGE_IDS) else _FIRST_ID + serial
        context = self.contexts[enb_id] = Context(enb_id, cell, clock=self.loop.clock)
        self.give_mme_id(context, mme_id)
        context.entered_cell = context.clock.now()
        if mme_id is None:
            self.loop.after(_UNANSWERED_S, lambda: self._drop_if_unanswered(context))
        return context

    def _drop_if_unanswered(self, context: Context) -> None:
        if context.mme_id is None:
            self.release(context)

    def new_teid(self) -> str:
        return f"{next(self._teids) % 2**32:08x}"

    def by_mme_id(self, mme_id: int | None) -> Context | None:
        named = self._by_mme_id.get(mme_id, ())
        return next((each for each in named if each.mme_id == mme_id and self.holds(each)), None)

    def give_mme_id(self, context: Context, mme_id: int | None) -> None:
        context.mme_id = mme_id
        if mme_id is not None:
            self._by_mme_id.setdefault(mme_id, []).append(context)

    def release(self, *contexts: Context | None) -> None:
        """Free contexts locally, telling nobody."""
        for context in contexts:
            if context and self.holds(context):
                del self.contexts[context.enb_id]
                context.leave_air()
                named = self._by_mme_id.get(context.mme_id, [])
                named[:] = [each for each in named if each is not context]
                if not named:
                    self._by_mme_id.pop(context.mme_id, None)

    def release_all(self) -> None:
        self.release(*self.contexts.values())

    def holds(self, context: Context) -> bool:
        return self.contexts.get(context.enb_id) is context

    def start(self, context: Context, timer: str, seconds: float, expired: Job) -> None:
        """Start or restart a timer that ends with the context."""
        context.stop(timer)
        context.timers[timer] = self.loop.after(seconds, expired)

    def store(self, context: Context, ies: Ies, forgetful: dict[str, Switch | None]) -> None:
        """Keep each named IE that is present, unless the fault beside its name is on."""
        for name, forgets in forgetful.items():
            if ies.get(name) is not None and not self.on(forgets):
                context.stored[name] = ies[name]

    def ue_of(self, values: Values) -> Ue:
        if ue := self.ues.get(values.get("imsi", "")):
            return ue
        raise ActionRefused(f"no simulated UE has the IMSI '{values.get('imsi', '')}'")

    def cell_of(self, values: Values) -> Cell:
        with suppress(KeyError, ValueError):
            return self.cells[int(values.get("cell") or hex(self.first_cell.id), 0)]
        raise ActionRefused(f"the eNB has no cell '{values['cell']}'")

    def context_of(self, values: Values) -> Context:
        """The context of the UE that an action names."""
        visitor = self.visitors.get(values.get("imsi", ""))
        context = visitor if visitor and self.holds(visitor) else self.ue_of(values).context
        if context is None:
            raise ActionRefused("the UE is not connected")
        if context.cell.id not in self.cells:
            raise ActionRefused("the UE is at the other eNB")
        return context

    def served(self, values: Values) -> Context:
        """The same, for an action that needs the UE on the air with its bearers."""
        context = self.context_of(values)
        if not (context.bearers and context.on_air and context.mme_id is not None):
            raise ActionRefused("the UE is not being served: it has no bearers, or has left")
        return context

    def tell(self, context: Context, name: str, ies: Ies | None = None) -> None:
        """Send an S1AP message about this UE."""
        self.send(name, context.ids | (ies or {}))

    def reply(self, request: Message, name: str, ies: Ies | None = None) -> None:
        """Answer with the request's UE ids, reporting the IEs that asked for it (10.3.4.2)."""
        table = request.link.protocol.ie_table(name).by_name
        known = (request.found.ids if request.found else {}) | request.ids
        answer = {key: value for key, value in known.items() if key in table}
        if request.notes:
            answer["CriticalityDiagnostics"] = {"iEsCriticalityDiagnostics": request.notes}
        self.send(name, answer | (ies or {}), request.link.protocol.name)

    def send(self, name: str, ies: Ies, interface: str = "s1ap") -> None:
        """IEs that are None or empty lists are left out. With the link down, nothing is sent."""
        link = self.links.get(interface)
        if link is None:
            return
        ies = present(ies)
        pdu = link.protocol.build(name, ies)
        out = Outgoing(pdu, self._stream(link, pdu, ies), link.protocol.ppid)
        for alter in alterations_of(name):
            alter(self, out)
        data = link.protocol.encode(out.pdu, unchecked=out.unchecked)

        def transmit() -> None:
            link.delayed -= 1
            with suppress(TransportError):  # the loss of the link comes as an event
                link.association.send(data, out.stream, out.ppid)

        link.delayed += 1
        if out.delay or link.delayed > 1:
            link.busy_until = max(link.busy_until, self.loop.clock.now() + out.delay)
            self.loop.at(link.busy_until, transmit)
        else:
            transmit()

    def _stream(self, link: Link, pdu: Pdu, ies: Ies) -> int:
        """Stream 0 is for what concerns no UE, and each UE keeps to one of the others."""
        streams = link.association.streams_out
        over_s1 = pdu.protocol == "s1ap"
        if (
            not any(name in ies for name in UE_IDS)
            or (over_s1 and self.on(ONE_STREAM))
            or streams < 2
        ):
            return 0
        context = self.contexts.get(ies.get(ENB_ID, -1)) or self.by_mme_id(ies.get(MME_ID))
        key = context.enb_id if context else int(ies.get(ENB_ID) or ies.get(OLD_X2_ID) or 0)
        stream = 1 if self.on(TWO_STREAMS) else 1 + key % (streams - 1)
        if not (over_s1 and self.on(UNEQUAL_STREAMS)):
            return stream
        if pdu.kind != INITIATING or pdu.name == "ErrorIndication":
            stream = link.last_stream or stream  # one that it cannot send on loses the answer
        if context:
            stream = context.stream = context.stream or stream
        return stream
