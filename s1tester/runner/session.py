"""The state that outlasts a case, sending, and the pump that brings in what the eNB sends."""

import contextlib
import copy
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from s1tester.cases.damage import Damage
from s1tester.cases.model import Message
from s1tester.cases.variables import Resolve, Variable
from s1tester.clock import Clock, SimulatedClock
from s1tester.codec import INITIATING, CodecError, Pdu
from s1tester.codec.roles import is_about_a_ue, ue_ids
from s1tester.gtpu.gateway import Gateway
from s1tester.monitor.association import Association
from s1tester.monitor.state import Request
from s1tester.monitor.step import Step
from s1tester.profile.load import Lab
from s1tester.profile.model import Cell
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import MessageEvent, Party
from s1tester.runner.arrival import Arrival
from s1tester.runner.connections import MAX_OPEN_REQUESTS, Connection, Connections
from s1tester.runner.defaults import Defaults
from s1tester.runner.device import Device, Setting
from s1tester.runner.enbs import Enbs
from s1tester.runner.endings import NotReachedError
from s1tester.runner.feed import Feed, Found, live_monitor
from s1tester.runner.fresh_values import FreshValues
from s1tester.runner.inbox import Inbox
from s1tester.runner.known_cells import KnownCells
from s1tester.runner.link import Link
from s1tester.runner.outages import Outages
from s1tester.runner.record import Record, message_event
from s1tester.runner.running_case import RunningCase
from s1tester.runner.user_plane import UserPlane
from s1tester.transport import Closed, Event, TransportError

if TYPE_CHECKING:
    from s1tester.nas.mme import Network


class Session:
    """With one eNB. `add_enb` makes those with the others, which share what is the MME's."""

    def __init__(
        self, lab: Lab, notify: Callable[[str], None], gateway: Gateway, clock: Clock
    ) -> None:
        self.notify = notify
        self.notes: list[str] = []  # what the report says of the run as a whole
        self.feed = Feed(live_monitor(lab), lab.protocols)
        self.gateway, self.user_plane = gateway, UserPlane(gateway, clock, self.feed)
        # Each is given every message of both directions, recorded or not, in the order of handling.
        self.taps: list[Callable[[MessageEvent, Pdu | None], None]] = []
        self.clock = clock
        self.fresh = FreshValues(repeatable=isinstance(clock, SimulatedClock))
        self.inbox = Inbox(clock)
        self.run_record = Record(clock)
        self.action_delays: deque[float] = deque(maxlen=3)  # from an action to what it set off
        self.last_probes: deque[Request] = deque(maxlen=100)  # their answers are no case's
        self.enbs = Enbs()
        self._begin_with(DUT, lab)

    def _begin_with(self, name: str, lab: Lab) -> None:
        """All that is about one eNB."""
        self.name, self.lab, self.profile = name, lab, lab.profile
        self.cells = KnownCells()
        self.outages = Outages()
        # Each sees every message from this eNB.
        self.watchers: list[Callable[[Arrival], None]] = []
        self.unrecorded: WeakSet[Connection] = WeakSet()  # the many trials of discovery
        # Requests whose plain form the eNB leaves unanswered, or rejects as an unknown procedure.
        self.unanswered: set[Message] = set()
        self.rejected: set[Message] = set()
        self.links = {name: Link(protocol) for name, protocol in lab.protocols.items()}
        self.connections: Connections = Connections(
            name, self.enbs[DUT].connections if self.enbs else None
        )
        self.device: Device | None = None
        self.address = ""  # from which it last set S1 up
        self.base_setting: Setting | None = None
        self.last_sent = 0.0
        self.handle: Callable[[str, Event], None] = lambda protocol, event: None
        self.enbs[name] = self

    def add_enb(self, name: str) -> "Session":
        other = copy.copy(self)
        other._begin_with(name, replace(self.lab, profile=self.profile.with_enb(name)))
        return other

    def at(self, enb: str) -> "Session":
        """The session with the eNB that a case or the profile calls so."""
        return self.enbs.get(enb) or self.enbs[str(self.profile.enb_called(enb))]

    @property
    def running(self) -> RunningCase | None:
        return self.enbs.running

    @running.setter
    def running(self, case: RunningCase | None) -> None:
        self.enbs.running = case

    @property
    def network(self) -> "Network | None":
        return self.enbs.network

    @property
    def sent_count(self) -> int:
        return self.enbs.sent_count

    @property
    def role(self) -> str:
        """The running case's name for this eNB. Empty if it has no part in one."""
        return self.running.roles.get(self.name, "") if self.running else ""

    @property
    def setting(self) -> Setting | None:
        return self.running.setting if self.running and self.name == DUT else self.base_setting

    @property
    def s1(self) -> Link:
        return self.links["s1ap"]

    @property
    def record(self) -> Record:
        return self.running.record if self.running else self.run_record

    def tell(self, text: str) -> None:
        """Say something once: in the terminal, and in the report."""
        if text not in self.notes and len(self.notes) < 100:
            self.notes.append(text)
            self.notify(text)

    @contextlib.contextmanager
    def watching(self, watcher: Callable[[Arrival], None]) -> Iterator[None]:
        self.watchers.append(watcher)
        try:
            yield
        finally:
            self.watchers.remove(watcher)

    def setting_in(self, cell: Cell | None) -> Setting:
        base = self.base_setting
        assert base
        return base if cell == base.declared_cell else replace(base, declared_cell=cell)

    def refresh_settings(self) -> None:
        """Bring in what has been learnt of the cells."""
        found, bands = tuple(self.cells.cells.values()), self.cells.ue_bands
        base = self.base_setting
        if base and (base.found, base.trial_bands) != (found, bands):
            self.base_setting = replace(base, found=found, trial_bands=bands)
            if self.running and self.name == DUT:
                self.running.setting = self.setting_in(self.running.setting.declared_cell)

    def open_gateway(self) -> None:
        """Take GTP-U at the addresses that bearers get. It is tried again until it works."""
        assert self.base_setting
        addresses = self.base_setting.values["mme.address"].split("+")
        addresses += filter(None, [self.profile.mme.second_user_plane_address])
        for problem in self.gateway.serve(addresses):
            self.tell(
                f"GTP-U Echo Requests are not answered, as {problem} An eNB that supervises the"
                " path may refuse bearers: mme.user-plane-address can name another address."
            )

    def is_the_cases(self, connection: Connection | None) -> bool:
        return bool(
            self.running
            and connection
            and connection.name
            and connection in self.running.connections
        )

    def wait_until(self, done: Callable[[], Any], deadline: float) -> bool:
        """Deal with what comes until `done` holds (True) or the deadline has passed (False)."""
        while not done():
            if entry := self.inbox.take(deadline):
                self.enbs.session_for(*entry).handle(*entry)
            elif self.clock.now() >= deadline and not self.inbox.holds_more():
                return bool(done())
        return True

    def wait_for(self, done: Callable[[], Any], seconds: float) -> bool:
        return self.wait_until(done, self.clock.now() + seconds)

    def forget_ues(self) -> None:
        """S1 Setup ends every UE's connection."""
        self.connections.forget_all()
        for connection in self.running.connections if self.running else ():
            if connection.enb == self.name:
                connection.s1.given_up = True

    def end_case(self) -> None:
        self.running = None
        for each in self.enbs.values():
            each.connections.forget_oldest()
        self.feed.case_ended(self._associations())

    def end_run(self) -> None:
        """The monitor decides what it has held back. After Ctrl-C a silence proves nothing."""
        self.feed.end(None if self.inbox.interrupted else self.clock.epoch(), self._associations())

    def _associations(self) -> list[Association | None]:
        return [link.followed for each in self.enbs.values() for link in each.links.values()]

    def observe(self, arrival: Arrival) -> None:
        """Report a message's faults against the run, not against a case."""
        where = self.running.case.id if self.running else ""
        index = None if self.running else arrival.index
        for breach in arrival.breaches:
            self.run_record.observe(breach, where, index, arrival.event.get("enb"))

    def defaults(
        self, connection: Connection, resolve: Resolve | None = None, setting: Setting | None = None
    ) -> Defaults:
        setting = setting or self.enbs[connection.enb].setting
        assert setting
        imsi = self.running.imsis.get(connection.name, "") if self.running else ""
        m_tmsi = self.network.latest_identity(imsi) if self.network else None
        return Defaults(
            setting, connection, resolve or _no_variables, imsi, m_tmsi, self.gateway.forward_to
        )

    def send(
        self,
        message: Message,
        connection: Connection | None = None,
        ies: dict[str, Any] | None = None,
        *,
        resolve: Resolve | None = None,
        damage: Damage | None = None,
        stream: int | None = None,
        aside: bool = False,
        setting: Setting | None = None,
        review: Callable[[Pdu], None] | None = None,
    ) -> None:
        """Complete the message with defaults and send it. Raises NotReachedError with no link.

        It goes to the eNB of its connection. `review` sees the finished message before it is
        encoded, and may change it.
        """
        if connection and connection.enb != self.name:
            self.enbs[connection.enb].send(message, connection, ies, aside=aside)
            return
        link = self.links[message.protocol]
        subject = connection or self.connections.create()
        if message == ("x2ap", "HandoverRequest") and subject.x2.first_id is None:
            subject.x2.first_id = self.connections.fresh_x2_id()
        pdu = self.defaults(subject, resolve, setting).build(link.protocol, message, ies or {})
        if review:
            review(pdu)
        ids = ue_ids(pdu)
        about = connection if ids.any or is_about_a_ue(link.protocol, pdu.name) else None
        data = damage.encode(link.protocol, pdu) if damage else link.protocol.encode(pdu)
        with self.user_plane.holding_packets():
            step = self.send_octets(link, data, about, stream, str(damage or ""), aside)
        if about:
            self._remember_id(about, pdu.protocol, ids.mme)
            # Behind a gateway, this is the id by which the eNB names the UE on X2.
            self.connections.give("s1ap", pdu.get("MME-UE-S1AP-ID-2"), about)
        if self.running and damage:
            self.running.damaged = True
        if step or not isinstance(link.protocol.read(data), Pdu):
            self._note_sent(link, step.pdu if step else pdu, about, damaged=damage is not None)

    def try_to_send(
        self, message: Message, connection: Connection | None, ies: dict[str, Any], aside: bool
    ) -> None:
        """The link may just have gone, or a request may hold values that cannot be sent back."""
        with contextlib.suppress(NotReachedError, CodecError):
            if self.base_setting:
                self.send(message, connection, ies, aside=aside)

    def send_raw(self, link: Link, data: bytes, connection: Connection, stream: int | None) -> None:
        """Octets that the case spelled out. If they decode, their answer is the case's."""
        pdu = link.protocol.read(data)
        about = connection if isinstance(pdu, Pdu) and ue_ids(pdu).any else None
        step = self.send_octets(link, data, about, stream, "Raw octets")
        if self.running:
            self.running.damaged = True
        if step and about:
            self._remember_id(about, step.pdu.protocol, step.ids.mme)
        if step:
            self._note_sent(link, step.pdu, about, damaged=True)

    def send_octets(
        self,
        link: Link,
        data: bytes,
        connection: Connection | None,
        stream: int | None = None,
        remark: str = "",
        aside: bool = False,
    ) -> Step | None:
        """Send and record. The record shows the octets as they decode, not as they were meant."""
        name = link.protocol.name
        if link.association is None:
            raise NotReachedError(f"The {link.title} association is down.")
        stream = link.stream_for(connection) if stream is None else stream
        if stream >= link.streams:
            raise NotReachedError(f"The association has no stream {stream} both ways.")
        now = self.clock.now()
        try:
            link.association.send(data, stream, link.protocol.ppid)
        except TransportError as error:
            link.association.abort()
            self.handle(name, Closed(link.association, str(error)))
            raise NotReachedError(f"Nothing could be sent to the eNB: {error}") from None
        self.last_sent = now
        self.enbs.sent_count += 1
        decoded = link.protocol.read(data)
        pdu = decoded if isinstance(decoded, Pdu) else None
        if self.running and not aside:
            self.running.procedures |= {(name, code) for code in data[1:2]}
            self.running.sent_garbage |= pdu is None
        sender: Party = "neighbour" if name == "x2ap" else "mme"
        event = message_event(
            name,
            link.association,
            sender,
            pdu,
            data,
            stream,
            link.protocol.ppid,
            self.clock.epoch(now),
        )
        if remark:
            event["remark"] = remark
        if connection and connection.name:
            event["ue"] = connection.name
        if not (connection and connection in self.unrecorded):
            self.record.add_message(event, aside)
        link.followed, step, _ = self.show(event, data, decoded)
        if step:
            if connection and step.ue is not step.context.common:
                connection.claim(name, step.ue)
            self.user_plane.follow(step, connection)
        return step

    def show(self, event: MessageEvent, data: bytes, decoded: Pdu | CodecError) -> Found:
        """Gives the monitor a message of either direction."""
        if self.name != DUT:
            event["enb"] = self.name
        self.user_plane.show_packets(event["time"])
        found = self.feed.take(event, data, decoded)
        for tap in self.taps:
            tap(event, decoded if isinstance(decoded, Pdu) else None)
        return found

    def _remember_id(self, connection: Connection, protocol: str, number: int | None) -> None:
        """A case may choose the UE's id, in the first message that has one."""
        leg = connection.legs[protocol]
        if not leg.announced and number is not None:
            leg.first_id, leg.announced = number, True
        self.connections.give(protocol, number, connection)

    def _note_sent(
        self, link: Link, pdu: Pdu, connection: Connection | None, damaged: bool
    ) -> None:
        procedure = link.protocol.procedures[pdu.code]
        if self.running:
            if len(sent := self.running.sent_to(self.name)) < MAX_OPEN_REQUESTS:
                sent.append(pdu)
            if pdu.kind != INITIATING:
                self.running.answered(procedure.initiating)
        if pdu.name in ("S1SetupResponse", "X2SetupResponse"):
            link.ready_since = self.last_sent
        elif connection and pdu.name == "UEContextReleaseCommand":
            connection.releasing = not damaged
        elif connection and (pdu.protocol, pdu.name) == ("x2ap", "HandoverCancel"):
            connection.x2.end_in_doubt = damaged


def _no_variables(variable: Variable) -> Any:
    raise LookupError(variable.name)
