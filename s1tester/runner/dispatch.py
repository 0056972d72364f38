"""Shows each message from the eNB to the monitor, and decides whose it is."""

from s1tester.cases.model import Message
from s1tester.checks.bearers import BEARER_LISTS, bearer_ids
from s1tester.checks.containers import X2_CONTEXT
from s1tester.checks.lookup import dig
from s1tester.codec import INITIATING, CodecError, Pdu
from s1tester.codec.roles import (
    ERROR_INDICATION,
    SETUP_REQUESTS,
    named_procedure,
    ue_ids,
)
from s1tester.monitor.state import Request
from s1tester.monitor.step import Step
from s1tester.profile.vocabulary import DUT
from s1tester.runner import relay
from s1tester.runner.arrival import Arrival
from s1tester.runner.associations import Associations
from s1tester.runner.connections import Connection, Leg
from s1tester.runner.feed import Found
from s1tester.runner.known_cells import TELLING_THE_CELL
from s1tester.runner.link import Link
from s1tester.runner.nas_transport import NasTransport
from s1tester.runner.record import message_event
from s1tester.runner.refusals import TEMPORARY_CAUSES, causes_in, is_refusal
from s1tester.runner.responder import follow_handover, respond
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session
from s1tester.transport import MAX_MESSAGE_BYTES, Closed, Event, Opened, Received

# With these the eNB first names a UE, and from then on holds a context for it.
_OPENING = {"InitialUEMessage", "HandoverRequestAcknowledge", "PathSwitchRequest"}
_TOO_LONG = CodecError(f"it is longer than {MAX_MESSAGE_BYTES:,} octets")


class Dispatcher:
    def __init__(self, session: Session, associations: Associations) -> None:
        self._session = session
        self._associations = associations
        self._nas = NasTransport(session)

    def handle(self, protocol: str, event: Event) -> None:
        link = self._session.links[protocol]
        if isinstance(event, Opened):
            self._associations.opened(link, event.association)
        elif isinstance(event, Closed):
            self._associations.closed(link, event)
        elif event.association is link.association or self._associations.is_new(event.association):
            self._receive(link, event)

    def _receive(self, link: Link, event: Received) -> None:
        arrival, (followed, step, _) = self._read(link, event)
        if arrival.message.name == SETUP_REQUESTS[link.protocol.name]:
            if self._associations.take_setup(link, event.association, arrival):
                link.followed = followed
                self._route(link, arrival)
            return
        if event.association is not link.association:
            self._associations.before_setup(event.association, arrival)
            return
        link.last_heard, link.followed = event.time, followed
        if step:
            if connection := self._connection_of(step):
                self._follow(connection, step)
                arrival.connection = connection
                self._session.user_plane.follow(step, connection)
                arrival.in_handover = relay.follow(connection, step)
            if step.likeliest_request:
                self._note_answer(link, arrival, step.likeliest_request)
        self._route(link, arrival)

    def _read(self, link: Link, event: Received) -> tuple[Arrival, Found]:
        session, protocol = self._session, link.protocol
        decoded = _TOO_LONG if event.oversized else protocol.read(event.data)
        pdu = decoded if isinstance(decoded, Pdu) else None
        data = event.data[:4096] if event.oversized else event.data
        at = session.clock.epoch(event.time)
        recorded = message_event(
            protocol.name, event.association, "enb", pdu, data, event.stream, event.ppid, at
        )
        if pdu is None:
            recorded["remark"] = f"It does not decode: {decoded}"
        if session.inbox.has_gap():
            session.feed.lose_messages()
        found = session.show(recorded, data, decoded)
        message = Message(protocol.name, recorded["name"])
        arrival = Arrival(message, pdu, event.stream, event.time, recorded, found.breaches[:50])
        arrival.enb = session.role or session.name
        return arrival, found

    def _connection_of(self, step: Step) -> Connection | None:
        """The monitor's answer. Where it knows no such UE, our own id in the message tells."""
        connections, running, pdu = self._session.connections, self._session.running, step.pdu
        every = running.connections if running else {}
        of_the_case = (each for each in every if each.enb == self._session.name)
        if pdu.name == "InitialUEMessage":
            return connections.create()
        if pdu.name == "PathSwitchRequest":
            prepared = [each for each in of_the_case if each.x2.open]
            found = connections.given("s1ap", pdu.get("SourceMME-UE-S1AP-ID"))
            if len(prepared) == 1 and not (found and found.x2.open):
                return prepared[0]  # so that a wrong source id is a finding
            return found
        if step.label == "X2 HandoverRequest":
            return connections.given("s1ap", dig(pdu, X2_CONTEXT, "mME-UE-S1AP-ID"))
        found = step.ue.owner or connections.given(pdu.protocol, step.ids.mme)
        if found is None and step.ids.mme is None and step.type.is_about_a_ue:
            # Our id is missing from it. An outcome can still be told by its request.
            return next((each for each in of_the_case if _awaits(each, pdu)), None)
        return found

    def _follow(self, connection: Connection, step: Step) -> None:
        """Keeps what the MME needs of the message for its own."""
        pdu, leg = step.pdu, connection.legs[step.pdu.protocol]
        if step.label == "X2 HandoverRequest":  # the UE stays the eNB's, so none is ours to cancel
            connection.legs["x2ap"] = Leg(step.ids.mme, step.ue, announced=True, given_up=True)
            connection.source_container = pdu.get(X2_CONTEXT)
            connection.claim("x2ap", step.ue)
        elif pdu.name in _OPENING and not leg.open and step.ue is not step.context.common:
            leg.ue, leg.given_up = step.ue, False
            connection.claim(pdu.protocol, step.ue)
        elif pdu.name == "HandoverRequired":
            connection.handover_type = pdu.get("HandoverType") or "intralte"
            connection.source_container = pdu.get("Source-ToTarget-TransparentContainer")
        elif pdu.name == "InitialContextSetupResponse":
            set_up = bearer_ids(pdu, BEARER_LISTS["s1ap", pdu.name].succeeded)
            connection.accept_delivered = connection.accept_sent in set_up

    def _note_answer(self, link: Link, arrival: Arrival, request: Request) -> None:
        assert arrival.pdu
        arrival.request = request
        of_no_ue = not request.ue.ids.any and request.pdu is not None
        arrival.ambiguous = of_no_ue and request.seen.frame <= self._session.feed.count_at_last_case
        arrival.event["procedure"] = link.protocol.procedures[arrival.pdu.code].name
        elapsed = arrival.event["time"] - request.seen.time
        arrival.event["response_time"] = round(max(0.0, elapsed), 6)
        if arrival.pdu.name == "X2SetupResponse":
            link.ready_since = arrival.time

    def _route(self, link: Link, arrival: Arrival) -> None:
        session, running, connection = self._session, self._session.running, arrival.connection
        if session.device and arrival.pdu and arrival.pdu.name in TELLING_THE_CELL:
            session.cells.learn_from(session.device, arrival.pdu)
            session.refresh_settings()
        for watcher in session.watchers:
            watcher(arrival)
        owned = running is not None and bool(session.role) and _belongs(session, running, arrival)
        is_setup = arrival.message.name == "S1SetupRequest"
        if connection and owned:
            arrival.event["ue"] = connection.name
        if not (connection and connection in session.unrecorded):
            arrival.index = session.record.add_message(
                arrival.event, not (owned or (is_setup and not running))
            )
        if running and arrival.message in running.counted and len(running.crowd) <= 10_000:
            running.crowd.append(arrival)
        if running and owned:
            running.deliver(arrival)
            _note_refusal(running, arrival)
            follow_handover(session, running, arrival)
        else:
            session.observe(arrival)
            if running:
                running.aside_count += 1
                running.set_aside = [*running.set_aside[-4:], str(arrival.message)]
        if arrival.pdu is None:
            return
        if connection and arrival.pdu.name in ("InitialUEMessage", "UplinkNASTransport"):
            self._nas.receive(connection, arrival, arrival.pdu)
        elif running and owned and arrival.message in running.named_at[arrival.enb]:
            if connection is None and not arrival.is_reply:
                running.unanswered = [*running.unanswered[-9:], arrival]
        else:
            respond(session, arrival, owned)


def _note_refusal(running: RunningCase, arrival: Arrival) -> None:
    if (pdu := arrival.pdu) is None or arrival.enb != DUT or running.record.phase == "cleanup":
        return
    blames_the_protocol = any(cause.startswith("protocol/") for cause in causes_in(pdu))
    if is_refusal(pdu) and running.record.phase == "test":
        running.refusals.add(pdu.name)
        running.may_be_full |= not (blames_the_protocol or pdu.name == ERROR_INDICATION)
        running.is_short_of_resources |= not {*causes_in(pdu)}.isdisjoint(TEMPORARY_CAUSES)
    running.objections += blames_the_protocol or "CriticalityDiagnostics" in pdu.ies


def _belongs(session: Session, running: RunningCase, arrival: Arrival) -> bool:
    pdu = arrival.pdu
    if pdu is None:
        return True  # for all we know
    if pdu.name == ERROR_INDICATION and not arrival.connection and ue_ids(pdu).mme is not None:
        # We have never used that id, so only the procedure tells what the report is about.
        return (pdu.protocol, named_procedure(pdu)) in running.procedures
    if arrival.connection or ue_ids(pdu).any:
        return session.is_the_cases(arrival.connection)
    if pdu.kind != INITIATING:
        begun = (pdu.protocol, pdu.code) in running.procedures
        return begun and arrival.request not in session.last_probes
    if pdu.name != ERROR_INDICATION:
        return arrival.message in running.named_at[arrival.enb]
    named = named_procedure(pdu)
    return named is None or running.sent_garbage or (pdu.protocol, named) in running.procedures


def _awaits(connection: Connection, outcome: Pdu) -> bool:
    asked = (each.pdu for each in connection.requests if each.pdu)
    return any((each.protocol, each.code) == (outcome.protocol, outcome.code) for each in asked)
