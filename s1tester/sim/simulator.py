"""The two simulated eNBs, as other threads use them."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from functools import partial
from ipaddress import ip_address

from s1tester.clock import REAL_TIME, Clock, SimulatedClock
from s1tester.profile import vocabulary
from s1tester.profile.vocabulary import DUT
from s1tester.sim import config, inbound, links, user_plane
from s1tester.sim.deployment import deployment
from s1tester.sim.enb import Enb, new_ues
from s1tester.sim.loop import Loop, SimulatedLoop
from s1tester.sim.registry import ACTIONS, ActionRefused, Slow, Values
from s1tester.sim.switches import Switchboard
from s1tester.text import find_name, suggestion
from s1tester.transport import Closed, Endpoint, Event, Listener, Opened, Received, Transport
from s1tester.transport.addresses import source_for

# An action takes a shorter way than SCTP does, and could overtake the message sent before it.
# So it can wait for those messages, and one that finds the eNB in the wrong state is tried again.
_PATIENCE_S = 0.5
GIVE_UP_S = 10.0


class Simulator:
    """`crashes` holds the tracebacks of bugs in the simulator itself."""

    def __init__(
        self, transport: Transport, switches: Iterable[str] = (), clock: Clock = REAL_TIME
    ) -> None:
        names = list(switches)
        self._switches = Switchboard(names)
        self._loop = SimulatedLoop(clock) if isinstance(clock, SimulatedClock) else Loop()
        deployed = deployment(self._switches.on)
        build = partial(Enb, transport, self._sink, self._loop)
        ues = new_ues(self._switches, deployed.first_cell)
        self._enb = build(self._switches, deployed, ues)
        peer = build(Switchboard(names, of_peer=True), deployed.peer(), ues)
        self._enb.others, peer.others = [peer], [self._enb]
        self._enbs = {enb.name: enb for enb in (self._enb, peer)}
        self._listeners: list[Listener] = []
        self.crashes = self._loop.crashes
        self._received = 0
        self._arrival = threading.Condition()

    def listen_x2(self, port: int = 0, address: str = config.IPV4) -> Endpoint:
        local = Endpoint(address, port)
        enb = self._enb
        self._listeners.append(enb.transport.listen(local, enb.sink, streams=links.STREAMS))
        return self._listeners[-1].local

    def start(
        self,
        mme: Endpoint,
        *,
        mme_udp_port: int | None = None,
        x2_peer: Endpoint | None = None,
        gateway_port: Callable[[], int] | None = None,
    ) -> None:
        """Connect and send S1 Setup, and do so again whenever the association is lost.

        The second eNB stays off until its action start-enb.
        """
        for enb in self._enbs.values():
            enb.mme, enb.peer_udp_port = mme, mme_udp_port
            enb.gateway_port = gateway_port or enb.gateway_port
        if not ip_address(mme.address).is_loopback:
            self._enb.user_plane_address = source_for(mme)
        self._enb.x2_peer = x2_peer
        links.connect_s1(self._enb)
        self._loop.start()

    def stop(self) -> None:
        self._loop.stop()
        for enb in self._enbs.values():
            user_plane.close_port(enb)
            for link in enb.links.values():
                link.association.close()
        while self._listeners:
            self._listeners.pop().close()

    def take_consulted(self) -> set[str]:
        """The switches that the device under test looked at since the last call."""
        return self._switches.take_consulted()

    def catch_up(self, sent: int) -> None:
        """Wait until that many messages have come in all. Those that do not are written off."""
        with self._arrival:
            self._arrival.wait_for(lambda: self._received >= sent, _PATIENCE_S)
            self._received = max(self._received, sent)

    def perform(self, action: str, values: Values) -> str:
        """Carry out an action, from any thread, and say what happened. It needs real time."""
        try:
            return self.begin(action, values).result(GIVE_UP_S)
        except TimeoutError:
            raise ActionRefused("the simulator did not get to it") from None

    def begin(self, action: str, values: Values) -> Future[str]:
        """Like `perform`, but it does not wait."""
        if action not in ACTIONS:
            raise ActionRefused(f"there is no action '{action}'{suggestion(action, ACTIONS)}")
        if (enb := values.get("enb") or DUT) not in self._enbs:
            raise ActionRefused(f"there is no eNB '{enb}'{suggestion(enb, self._enbs)}")
        if not self._loop.running:
            raise ActionRefused("the simulator is not running")
        outcome: Future[str] = Future()
        deadline = self._loop.clock.now() + _PATIENCE_S
        attempt = partial(self._attempt, action, _checked(action, values), outcome, deadline)
        self._loop.post(attempt)
        return outcome

    def _attempt(self, name: str, values: Values, outcome: Future[str], deadline: float) -> None:
        enb, action = self._enbs[values.get("enb") or DUT], ACTIONS[name]
        try:
            if action.needs_s1 and (enb.hung or not enb.operational("s1ap")):
                raise ActionRefused("S1 is not set up")
            done = action.perform(enb, values)
            if isinstance(done, Slow):
                self._loop.after(done.seconds, partial(outcome.set_result, done.text))
            else:
                outcome.set_result(done)
        except ActionRefused as refusal:
            if self._loop.clock.now() < deadline:
                self._loop.after(0.01, partial(self._attempt, name, values, outcome, deadline))
            else:
                outcome.set_exception(refusal)
        except Exception as error:
            outcome.set_exception(ActionRefused(f"a bug in the simulator: {error!r}"))
            raise

    def _sink(self, enb: Enb, event: Event) -> None:
        self._loop.post(partial(self._on_event, enb, event))
        if isinstance(event, Received):
            with self._arrival:
                self._received += 1
                self._arrival.notify_all()

    def _on_event(self, enb: Enb, event: Event) -> None:
        link = next(
            (one for one in enb.links.values() if one.association is event.association), None
        )
        if isinstance(event, Opened):
            if any(event.association.local.port == one.local.port for one in self._listeners):
                links.accept_x2(enb, event.association)
            else:
                event.association.abort()  # a peer that we dialled has restarted: dial it afresh
        elif link and isinstance(event, Closed):
            links.lost(enb, link)
        elif link and isinstance(event, Received) and not enb.hung:
            link.last_stream = event.stream
            inbound.receive(enb, link, event.data)


def _checked(action: str, given: Values) -> Values:
    """The values with their defaults, each spelled as the vocabulary does."""
    values = dict(given)
    for name, choices in vocabulary.ACTIONS[action][1].items():
        allowed = ACTIONS[action].only.get(name, choices)
        if allowed:
            typed = values.get(name) or allowed[0]
            if not (choice := find_name(typed, allowed)):
                raise ActionRefused(f"{name} cannot be '{typed}'{suggestion(typed, allowed)}")
            values[name] = choice
    return values
