"""Which association is the eNB's: who may connect, setup, replacement and loss."""

import contextlib
import ipaddress

from s1tester.cases.applicability import usual_cells
from s1tester.checks.breach import Breach
from s1tester.profile.vocabulary import DUT
from s1tester.runner.arrival import Arrival
from s1tester.runner.device import Device, Setting
from s1tester.runner.endings import NotReachedError
from s1tester.runner.link import Link
from s1tester.runner.losses import note_loss
from s1tester.runner.nas_transport import open_network
from s1tester.runner.record import note_close
from s1tester.runner.session import Session
from s1tester.transport import Association, Closed

MAX_WAITING_ASSOCIATIONS = 16


class Associations:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._new = session.enbs.new

    def is_new(self, association: Association) -> bool:
        return association in self._new

    def opened(self, link: Link, association: Association) -> None:
        allowed = self._session.profile.accept.addresses
        peer = ipaddress.ip_address(association.peer.address)
        if allowed and not any(peer in ipaddress.ip_network(each) for each in allowed):
            self._session.tell(
                f"Refused an association from {peer}, which accept.addresses does not list."
            )
            association.abort()
            return
        self._new[association] = ""
        if len(self._new) > MAX_WAITING_ASSOCIATIONS:
            oldest = next(iter(self._new))
            del self._new[oldest]
            oldest.abort()

    def closed(self, link: Link, event: Closed) -> None:
        self._new.pop(event.association, None)
        if event.association is link.association:
            link.association = None
            note_close(event.association, "enb")
            self._lose(link, f"The {link.title} association was lost: {event.reason}")
            link.use(None)

    def before_setup(self, association: Association, arrival: Arrival) -> None:
        self._new[association] = self._new[association] or str(arrival.message)
        arrival.index = self._session.record.add_message(arrival.event, aside=True)
        if len(self._session.enbs) == 1:  # else it is not known whose message this is
            self._session.observe(arrival)
        self._session.tell(f"{association.peer.address} sent {arrival.message} before any setup.")

    def take_setup(self, link: Link, association: Association, arrival: Arrival) -> bool:
        """Make this the association in use, unless the setup is not from our eNB."""
        if link.protocol.name == "s1ap" and (refusal := self._learn(association, arrival)):
            self._refuse(link, association, arrival, refusal)
            return False
        if early := self._new.pop(association, ""):
            summary = "A message came before the setup request"
            arrival.breaches.append(Breach("setup-first", summary, arrival.message.name, early))
        how = f"The eNB restarted: it began {link.title} Setup again"
        self._lose(link, how, successor=association)
        link.use(association)
        link.setup, link.last_heard = arrival, arrival.time
        if link.protocol.name == "s1ap":
            self._session.forget_ues()
        return True

    def _learn(self, association: Association, arrival: Arrival) -> str:
        session, profile = self._session, self._session.profile
        device = Device.from_setup(arrival.pdu) if arrival.pdu else None
        if device is None and association is session.s1.association:
            device = session.device
        if device is None:
            return "its Global eNB ID or Supported TAs cannot be read"
        if profile.accept.enb_id not in (None, device.id):
            return f"eNB 0x{device.id:X} is not the one in accept.enb-id"
        if session.device and session.device.global_id != device.global_id:
            return f"eNB 0x{device.id:X} is not the one under test"
        session.device, session.address = device, association.peer.address
        session.base_setting = Setting(
            profile,
            device,
            usual_cells(profile.enb)[0],
            association.local.address,
            session.fresh,
            captured=session.lab.captured,
        )
        session.refresh_settings()
        session.open_gateway()
        session.enbs.network = session.network or open_network(
            session.base_setting, session.fresh.random_bytes
        )
        if profile.mme.plmn not in (None, *device.plmns):
            self._session.tell(f"mme.plmn is {profile.mme.plmn}, which the eNB does not broadcast.")
        return ""

    def _refuse(self, link: Link, association: Association, arrival: Arrival, why: str) -> None:
        self._session.tell(f"Refused S1 Setup from {association.peer.address}: {why}.")
        arrival.index = self._session.record.add_message(arrival.event, aside=True)
        if self._session.device is None:
            self._session.observe(arrival)
        failure = link.protocol.build(
            "S1SetupFailure", {"Cause": "misc/unspecified", "TimeToWait": "v10s"}
        )
        with contextlib.suppress(NotReachedError):
            other = Link(link.protocol, association)
            self._session.send_octets(other, link.protocol.encode(failure), None, aside=True)

    def _lose(self, link: Link, how: str, successor: Association | None = None) -> None:
        """After a refused setup the eNB is free to close the association, and nothing is lost."""
        running = self._session.running
        if not link.ready:
            return
        if self._session.name != DUT:
            how = f"At the eNB '{self._session.name}': {how}."
            self._session.record.note(how)
            if running and self._session.role and running.record.phase != "cleanup":
                running.disturbed = running.other_fault = running.other_fault or how
            return
        self._session.record.note(f"{how}.")
        if not note_loss(self._session, link, how, successor):
            return
        uses_it = running and any(
            each.protocol == link.protocol.name for each in running.case.messages()
        )
        if running and (uses_it or link.protocol.name == "s1ap"):
            running.lost = running.lost or how
