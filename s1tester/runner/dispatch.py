"""Decodes and checks each message from the eNB, and decides whose it is."""

from s1tester.cases.model import Message
from s1tester.checks.bearers import BEARER_LISTS, bearer_ids, check_bearers
from s1tester.checks.breach import Breach
from s1tester.checks.carriage import check_ppid, check_stream, check_ue_ids
from s1tester.checks.syntax import check_syntax, undecodable
from s1tester.codec import INITIATING, UNKNOWN_MESSAGE, CodecError, Pdu
from s1tester.codec.roles import (
    ERROR_INDICATION,
    SETUP_REQUESTS,
    is_about_a_ue,
    named_procedure,
    ue_ids,
)
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import UNDECODABLE
from s1tester.runner import relay
from s1tester.runner.arrival import Arrival
from s1tester.runner.associations import Associations
from s1tester.runner.connections import Connection, Leg, Request, Requests
from s1tester.runner.known_cells import TELLING_THE_CELL
from s1tester.runner.link import Link
from s1tester.runner.nas_transport import NasTransport
from s1tester.runner.record import message_event
from s1tester.runner.refusals import causes_in, is_refusal
from s1tester.runner.responder import follow_handover, respond
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session
from s1tester.transport import MAX_MESSAGE_BYTES, Closed, Event, Opened, Received

# With these the eNB first names a UE, and from then on holds a context for it.
_OPENING = {"InitialUEMessage", "HandoverRequestAcknowledge", "PathSwitchRequest"}
_STALE_AFTER = 20  # response times: then an unanswered request is given up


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
        arrival = _decode(link, event, self._session.clock.epoch(event.time))
        if self._session.name != DUT:
            arrival.event["enb"], arrival.enb = self._session.name, self._session.role
        for tap in self._session.taps:
            tap(arrival.event, arrival.pdu)
        if arrival.message.name == SETUP_REQUESTS[link.protocol.name]:
            if self._associations.take_setup(link, event.association, arrival):
                self._route(link, arrival)
            return
        if event.association is not link.association:
            self._associations.before_setup(event.association, arrival)
            return
        link.last_heard = event.time
        if arrival.pdu and arrival.pdu.name != UNKNOWN_MESSAGE:
            arrival.connection = self._connection_of(link, arrival.pdu)
            self._check_in_context(link, arrival, arrival.pdu)
        self._route(link, arrival)

    def _connection_of(self, link: Link, pdu: Pdu) -> Connection | None:
        connections, running = self._session.connections, self._session.running
        every = running.connections if running else {}
        of_the_case = (each for each in every if each.enb == self._session.name)
        if pdu.name == "InitialUEMessage":
            return connections.create()
        if pdu.name == "PathSwitchRequest":
            prepared = [each for each in of_the_case if each.x2.open]
            found = connections.by_mme_id(pdu.get("SourceMME-UE-S1AP-ID"))
            if len(prepared) == 1 and not (found and found.x2.open):
                return prepared[0]  # so that a wrong source id is a finding
            return found
        if (pdu.protocol, pdu.name) == ("x2ap", "HandoverRequest"):
            found = connections.by_mme_id(
                (pdu.get("UE-ContextInformation") or {}).get("mME-UE-S1AP-ID")
            )
            if found:
                found.legs["x2ap"] = Leg(ue_ids(pdu), announced=True)
            return found
        found = connections.of(pdu)
        if found is None and ue_ids(pdu).mme is None and is_about_a_ue(link.protocol, pdu.name):
            # Our id is missing from it. An outcome can still be told by its request.
            return next((each for each in of_the_case if each.requests.of(pdu)), None)
        return found

    def _check_in_context(self, link: Link, arrival: Arrival, pdu: Pdu) -> None:
        connection = arrival.connection
        leg = connection.legs[pdu.protocol] if connection else None
        if link.common_stream is None and not ue_ids(pdu).any:
            link.common_stream = arrival.stream
        # An error about ids that were mixed up on purpose is of no UE in particular.
        echo = pdu.name == ERROR_INDICATION and leg is not None and ue_ids(pdu) != leg.ids
        ue_stream = leg.stream_in if leg and not echo else None
        arrival.breaches += check_stream(
            link.protocol, pdu, arrival.stream, link.common_stream, ue_stream
        )
        if connection and leg:
            if pdu.name in _OPENING and (leg.ids.enb is None or not leg.open):
                leg.ids, leg.open = leg.ids._replace(enb=ue_ids(pdu).enb), True
                self._session.connections.index(pdu.protocol, leg.ids, connection)
            if leg.stream_in is None and arrival.stream != link.common_stream and not echo:
                leg.stream_in = arrival.stream
            arrival.breaches += check_ue_ids(pdu, *leg.right_ids())
            _follow(connection, pdu)
            arrival.in_handover = relay.follow(connection, pdu)
        requests = connection.requests if connection else link.requests
        if pdu.kind != INITIATING and (connection or not ue_ids(pdu).any):
            self._close_request(link, requests, arrival, pdu)
        elif pdu.name == ERROR_INDICATION:
            for request in requests if connection or not ue_ids(pdu).any else ():
                request.doubtful |= named_procedure(pdu) in (None, request.pdu.code)

    def _close_request(self, link: Link, requests: Requests, arrival: Arrival, pdu: Pdu) -> None:
        response = self._session.profile.timers.response

        def given_up(each: Request) -> bool:
            patience = 1 if each.doubtful and not each.probe else _STALE_AFTER
            return each.stale and each.time < arrival.time - patience * response

        if requests and requests[0].stale:
            requests[:] = [each for each in requests if not given_up(each)]
        request = arrival.request = requests.close(pdu)
        if request is None:
            summary = f"{pdu.name} answers no request"
            arrival.breaches.append(Breach("answer", summary, "one outcome a request", "one more"))
            return
        arrival.ambiguous = request.stale
        if request.stale:  # if this was in truth for the newer request, that one stays unanswered
            for other in requests.of(pdu):
                other.doubtful = True
        arrival.breaches += check_bearers(request.pdu, pdu)
        arrival.event["procedure"] = link.protocol.procedures[pdu.code].name
        arrival.event["response_time"] = round(max(0.0, arrival.time - request.time), 6)
        if pdu.name == "X2SetupResponse":
            link.ready_since = arrival.time
        elif pdu.name == "ResetAcknowledge" and self._session.running and not request.stale:
            self._session.running.apply_reset(request.pdu, self._session.name)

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
    running.objections += blames_the_protocol or "CriticalityDiagnostics" in pdu.ies


def _belongs(session: Session, running: RunningCase, arrival: Arrival) -> bool:
    pdu = arrival.pdu
    if pdu is None:
        return True  # for all we know
    if arrival.connection or ue_ids(pdu).any:
        return session.is_the_cases(arrival.connection)
    if pdu.kind != INITIATING:
        begun = (pdu.protocol, pdu.code) in running.procedures
        return begun and not (arrival.request and arrival.request.probe)
    if pdu.name != ERROR_INDICATION:
        return arrival.message in running.named_at[arrival.enb]
    named = named_procedure(pdu)
    return named is None or running.sent_garbage or (pdu.protocol, named) in running.procedures


def _decode(link: Link, event: Received, at: float) -> Arrival:
    protocol = link.protocol
    breaches = list(check_ppid(protocol, event.ppid))
    pdu, remark = None, ""
    try:
        if event.oversized:
            raise CodecError(f"it is longer than {MAX_MESSAGE_BYTES:,} octets")
        pdu = protocol.decode(event.data)
        breaches += check_syntax(protocol, pdu)
    except CodecError as error:
        breaches.append(undecodable(error))
        remark = f"It does not decode: {error}"
    data = event.data[:4096] if event.oversized else event.data
    recorded = message_event(
        protocol.name, event.association, "enb", pdu, data, event.stream, event.ppid, at
    )
    if remark:
        recorded["remark"] = remark
    message = Message(protocol.name, pdu.name if pdu else UNDECODABLE)
    return Arrival(message, pdu, event.stream, event.time, recorded, breaches[:50])


def _follow(connection: Connection, pdu: Pdu) -> None:
    """Keep track of what the message says of its UE."""
    if pdu.name == "UEContextReleaseComplete":
        connection.s1.open, connection.released = False, True
    elif pdu.name == "UEContextRelease":
        connection.x2.open = False
    elif pdu.name == "HandoverRequired":
        connection.handover_type = pdu.get("HandoverType") or "intralte"
        connection.source_container = pdu.get("Source-ToTarget-TransparentContainer")
    elif (pdu.protocol, pdu.name) == ("x2ap", "HandoverRequest"):
        connection.source_container = pdu.get("UE-ContextInformation")
    elif pdu.name == "InitialContextSetupResponse":
        set_up = bearer_ids(pdu, BEARER_LISTS["s1ap", pdu.name].succeeded)
        connection.accept_delivered = connection.accept_sent in set_up
