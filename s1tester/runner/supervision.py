"""Gets the eNB connected and keeps it so: listening, waiting, probing, restarting."""

import contextlib
import ipaddress
import math

from s1tester.cases.model import Case, Message
from s1tester.errors import InputError
from s1tester.profile.model import X2
from s1tester.profile.vocabulary import DUT
from s1tester.runner.actions import Perform, carry_out
from s1tester.runner.associations import Associations
from s1tester.runner.dispatch import Dispatcher
from s1tester.runner.endings import LabFailureError, NotReachedError
from s1tester.runner.outages import FELL_SILENT, Outage
from s1tester.runner.probes import Probes
from s1tester.runner.session import Session
from s1tester.transport import Endpoint, Transport, TransportError

SETUP_ATTEMPTS = 3  # for one case, where the eNB goes away again before it is ready


class Supervision:
    def __init__(self, session: Session, transport: Transport, perform: Perform) -> None:
        self.session = session
        self._transport = transport
        self._perform = perform
        self.probes = Probes(session)
        self._timers = session.profile.timers
        self._begun = False
        self._silent_since: float | None = None  # the eNB answered no probe
        self._given_up = ""
        self.unanswered_since = 0.0  # when a clean-up asked for something in vain
        self.restart_due = ""  # why, if a clean-up has left something behind
        self.can_restart = "restart-enb" in session.profile.actions
        self.x2_pause = self._timers.settle  # for the eNB to notice that X2 was closed
        self.reopened_in_haste = False
        self._x2_closed = -math.inf
        self.endpoint = Endpoint("", 0)
        self.x2_endpoint: Endpoint | None = None
        session.handle = Dispatcher(session, Associations(session)).handle
        self._all = {session.name: self}
        for name in session.profile.other_enbs if session.name == DUT else ():
            other = self._all[name] = Supervision(session.add_enb(name), transport, perform)
            other._all = self._all

    def at(self, enb: str) -> "Supervision":
        """That of the eNB which a case or the profile calls so."""
        return self._all[self.session.at(enb).name]

    def listen(self, endpoint: Endpoint) -> None:
        inbox, x2 = self.session.inbox, self.session.profile.enb.x2
        try:
            self.endpoint = self._transport.listen(endpoint, inbox.sink("s1ap")).local
            for each in self._all.values():
                each.endpoint = self.endpoint
            if x2:
                local = Endpoint(endpoint.address, x2.listen_port)
                self.x2_endpoint = self._transport.listen(local, inbox.sink("x2ap")).local
        except TransportError as error:
            raise InputError(str(error)) from None

    def act(self, name: str, values: dict[str, str] | None = None, ue: str | None = None) -> None:
        """An action that the profile lacks is one that a lab can do without."""
        session, running = self.session, self.session.running
        if name not in session.profile.actions:
            return
        known = {"cell": f"0x{session.setting.cell.id:X}"} if session.setting else {}
        if session.profile.other_enbs:
            known["enb"] = session.name
        if running and ue:
            known |= {"ue": ue, "imsi": running.imsis.get(ue, "")}
        if name == "open-x2":
            self._pause_for_x2()
        with session.outages.acting(name, session.clock):
            outcome = carry_out(session, self._perform, name, (values or {}) | known)
        if not outcome.succeeded:
            last_lines = " ".join(
                [line for line in outcome.output.splitlines() if line.strip()][-2:]
            )
            # An operator who has said why it cannot be done is not asked again.
            by_prompt = session.profile.actions[name].prompt is not None
            error = NotReachedError if by_prompt else LabFailureError
            raise error(f"The action {name} failed: {last_lines[-300:]}")
        if name == "open-x2" and not session.s1.ready:  # the lab has restarted the eNB for it
            self.await_setup("s1ap")

    def hang_up(self, protocol: str) -> None:
        link = self.session.links[protocol]
        was_open = link.association is not None
        link.hang_up()
        if was_open and protocol == "x2ap":
            self._x2_closed = self.session.clock.now()

    def _pause_for_x2(self) -> None:
        self.session.wait_until(lambda: False, self._x2_closed + self.x2_pause)
        self.reopened_in_haste |= self.session.clock.now() < self._x2_closed + self._timers.response

    def restart(self, why: str) -> bool:
        """Of an eNB that is up. False if the profile has no way to, or if that had no effect."""
        session = self.session
        if not self.can_restart or session.inbox.interrupted:
            return False
        self.await_late_crash()
        asked = session.clock.now()
        self._notify(f"{why} Restarting it.")
        session.run_record.note(f"{why} Restarting it.")
        self.restart_due = ""
        self.hang_up("x2ap")
        with contextlib.suppress(NotReachedError):
            self.act("restart-enb")
            session.wait_for(lambda: (session.s1.ready_since or 0) > asked, self._timers.reconnect)
        if session.s1.ready and (session.s1.ready_since or 0) <= asked:
            self.can_restart = False
            session.tell("The action restart-enb did not restart an eNB that was running.")
            return False
        session.outages.starts.append(asked)
        self.ensure_s1()
        return True

    def await_late_crash(self) -> None:
        """A restart would hide it."""
        self.session.wait_for(lambda: self.session.outages.first, self._timers.silence)

    def watch(self, seconds: float) -> None:
        """Leave the eNB alone for that long, and then make sure that it is still there."""
        outages = self.session.outages
        self.session.wait_for(lambda: outages.first, seconds)
        self._settle_doubtful_loss()
        if self._is_up() and not outages.first and self.is_alive():
            self.check_x2()

    def _settle_doubtful_loss(self) -> None:
        outages = self.session.outages
        if outages.doubtful and not self.session.wait_for(self._is_up, self._timers.reconnect):
            outages.add(outages.doubtful)
        outages.doubtful = None

    def _notify(self, text: str) -> None:
        name = self.session.name
        self.session.notify(text if name == DUT else f"{name}: {text}")

    def ensure_others(self, case: Case) -> None:
        """Another eNB is started only once a case needs it."""
        for other in map(self.at, case.other_enbs):
            try:
                other.ensure_s1()
            except NotReachedError as error:
                raise NotReachedError(f"At the eNB '{other.session.name}': {error}") from None

    def _is_up(self) -> bool:
        link = self.session.s1
        return link.ready and (self._silent_since is None or link.last_heard > self._silent_since)

    def ensure_s1(self) -> None:
        """Raises NotReachedError if there is no eNB to test."""
        session = self.session
        session.wait_for(lambda: False, 0)
        asked, self.unanswered_since = self.unanswered_since, 0.0
        if self._is_up() and session.s1.last_heard < asked:
            self.is_alive()  # a hang that began in the last case must not fail the next
        self._settle_doubtful_loss()
        if (why := self.restart_due) and self._is_up():
            self.restart(why)
        self.restart_due = ""
        for _ in range(SETUP_ATTEMPTS):
            self._ensure_setup()
            self.await_readiness()
            if session.s1.ready:
                session.open_gateway()
                return
        raise NotReachedError("The S1 association was lost straight after S1 Setup.")

    def _ensure_setup(self) -> None:
        if not self._is_up():
            if self._given_up:
                raise NotReachedError(self._given_up)
            try:
                self._bring_up()
            except NotReachedError as error:
                self._given_up = str(error)
                self.session.run_record.note(self._given_up)
                raise
        self._begun, self._silent_since, self._given_up = True, None, ""

    def _bring_up(self) -> None:
        session, timers = self.session, self._timers
        if not self._begun:
            limit, entry, what = (
                timers.connect,
                "timers.connect",
                "to connect and send S1 Setup Request",
            )
            self.act("start-enb")
        else:
            limit, entry, what = timers.reconnect, "timers.reconnect", "to come back"
            if "restart-enb" in session.profile.actions and not session.wait_for(
                self._is_up, timers.silence
            ):
                self._notify("The eNB is gone or silent. Restarting it.")
                self.hang_up("x2ap")
                self.act("restart-enb")
                session.outages.starts.append(session.outages.action_begun)
        if session.wait_for(self._is_up, min(limit, 0.5)):
            return
        udp = f", UDP port {self._transport.udp_port}" if self._transport.udp_port else ""
        where = f"{self.endpoint} ({self._transport.name}{udp})"
        self._notify(f"Waiting up to {limit:g} s ({entry}) for the eNB {what}, on {where}.")
        if not (
            session.wait_for(self._is_up, limit - 0.5) or (session.s1.ready and self.is_alive())
        ):
            state = "did not come back" if self._begun else f"did not complete S1 Setup on {where}"
            if self._silent_since is not None:
                state = "had fallen silent, and " + state
            raise NotReachedError(f"The eNB {state} within {limit:g} s ({entry}).")

    def await_readiness(self) -> None:
        link = self.session.s1
        left = (link.ready_since or 0.0) + self._timers.ready - self.session.clock.now()
        if link.ready and left > 0:
            self._notify(
                f"S1 is up. Giving the eNB {self._timers.ready:g} s (timers.ready) to get ready."
            )
            self.session.wait_for(lambda: not link.ready, left)

    def await_setup(self, protocol: str) -> None:
        link = self.session.links[protocol]
        if not self.session.wait_for(lambda: link.ready, self._timers.reconnect):
            raise NotReachedError(f"The eNB did not set {link.title} up within timers.reconnect.")
        self.await_readiness()

    def connect_x2(self, x2: X2 | None = None) -> None:
        """A new association, on which nothing has been said."""
        link, x2 = self.session.links["x2ap"], x2 or self.session.profile.enb.x2
        assert x2 and x2.address
        self.hang_up("x2ap")
        self._pause_for_x2()
        try:
            association = self._transport.connect(
                Endpoint(x2.address, x2.port),
                self.session.inbox.sink("x2ap"),
                peer_udp_port=x2.udp_port,
                timeout=self._timers.response,
                local=self._x2_origin(x2.address),
            )
        except TransportError as error:
            raise NotReachedError(f"X2 could not be opened: {error}") from None
        link.use(association)

    def _x2_origin(self, peer: str) -> Endpoint | None:
        """Some eNBs know their neighbours by address, so X2 starts where the tester listens."""
        session, ours = self.session, self.x2_endpoint or Endpoint(self.endpoint.address, 0)
        if ipaddress.ip_address(ours.address).is_unspecified and session.s1.association:
            ours = Endpoint(session.s1.association.local.address, ours.port)
        return ours if (":" in ours.address) == (":" in peer) else None

    def ensure_x2(self, x2: X2 | None = None) -> None:
        session, x2 = self.session, x2 or self.session.profile.enb.x2
        link = session.links["x2ap"]
        if link.ready:
            return
        if x2 and x2.address:
            self.connect_x2(x2)
            session.send(Message("x2ap", "X2SetupRequest"))
            session.wait_for(lambda: link.ready or not any(link.requests()), self._timers.response)
            if not link.ready:
                raise NotReachedError("The eNB did not accept X2 Setup.")
        else:
            self.act("open-x2")
            self.await_setup("x2ap")

    def check_x2(self) -> None:
        """X2 may hang while S1 goes on. Without a restart, a new association may still help."""
        session, asked = self.session, self.session.clock.now()
        if session.links["x2ap"].ready and self.probes.hangs("x2ap") and session.s1.ready:
            how, uptime = f"{FELL_SILENT} on X2", asked - (session.s1.ready_since or asked)
            session.outages.add(Outage(how, asked, uptime, is_hang=True))
            self.hang_up("x2ap")
            self.restart_due = f"{how}."

    def is_alive(self) -> bool:
        session, asked = self.session, self.session.clock.now()
        was_up, uptime = self._is_up(), asked - (session.s1.ready_since or asked)
        if hangs := self.probes.hangs():
            if was_up:
                session.outages.add(Outage(FELL_SILENT, asked, uptime, is_hang=True))
            self._silent_since = asked
        else:
            self._silent_since = None
        return not hangs
