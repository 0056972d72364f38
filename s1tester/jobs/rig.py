"""A runner that listens, with the means to act on its eNB."""

import contextlib
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

from s1tester.clock import REAL_TIME, Clock, SimulatedClock
from s1tester.codec.protocol import PORTS
from s1tester.errors import InputError
from s1tester.files.model import Model
from s1tester.profile.load import Lab, lab_of
from s1tester.profile.model import Profile
from s1tester.runner.actions import Ask, LabActions, Outcome, Values
from s1tester.runner.runner import Runner
from s1tester.transport import Endpoint, Transport, TransportError, open_transport, parse_endpoint
from s1tester.transport.memory import LATENCY_S, MemoryNetwork, MemoryTransport

if TYPE_CHECKING:
    from s1tester.sim import Simulator
    from s1tester.sim.switches import Kind

Notify = Callable[[str], None]
Part = TypeVar("Part", bound=Model)


@dataclass
class Rig:
    runner: Runner
    transport: Transport
    simulator: "Simulator | None" = None


def _open(kind: str, udp_port: int, simulated: bool) -> contextlib.closing[Transport]:
    try:
        return contextlib.closing(open_transport(kind, udp_port=udp_port, simulated=simulated))
    except TransportError as error:
        raise InputError(str(error)) from None


@contextlib.contextmanager
def lab_rig(lab: Lab, ask: Ask, notify: Notify) -> Iterator[Rig]:
    profile = lab.profile
    if profile.listen is None:
        raise InputError("say where to listen: 'listen' in the profile, or --listen ADDR")
    endpoint = parse_endpoint(profile.listen, PORTS["s1ap"])
    with (
        contextlib.closing(LabActions(lab, ask)) as actions,
        _open(profile.transport, profile.udp_port, profile.simulated) as transport,
        contextlib.closing(Runner(lab, transport, actions, notify)) as runner,
    ):
        runner.supervision.listen(endpoint)
        actions.environment = {
            "mme-address": runner.supervision.endpoint.address,
            "mme-port": str(runner.supervision.endpoint.port),
            "udp-port": str(transport.udp_port or ""),
        }
        yield Rig(runner, transport)


def simulator_lab() -> Lab:
    from s1tester.sim import sim_profile

    return lab_of(sim_profile())


def switch_names(typed: Sequence[str], kind: "Kind") -> list[str]:
    from s1tester.sim.switches import full_name

    return [full_name(name, kind) for name in typed]


def _fitted(profile: Profile, switches: Sequence[str]) -> Profile:
    """With the entries that these switches change in the simulator's own profile."""
    from s1tester.sim import sim_profile

    def changed(given: Part, usual: Part, switched: Part) -> Part:
        differing = {name: value for name, value in switched if value != getattr(usual, name)}
        return given.model_copy(update=differing)

    usual, switched = sim_profile(), sim_profile(switches)
    return profile.model_copy(
        update={
            "listen": switched.listen,
            "enb": changed(profile.enb, usual.enb, switched.enb),
            "other_enbs": switched.other_enbs,
            "timers": changed(profile.timers, usual.timers, switched.timers),
        }
    )


@contextlib.contextmanager
def _both_ends(kind: str | None, udp_port: int) -> Iterator[tuple[Transport, Transport, Clock]]:
    if kind is None:
        network = MemoryNetwork(SimulatedClock())
        yield MemoryTransport(network), MemoryTransport(network), network.clock
        return
    with _open(kind, udp_port, True) as ours, _open(ours.name, 0, True) as theirs:
        yield ours, theirs, REAL_TIME


def _perform_in_simulated_time(
    runner: Runner, simulator: "Simulator", name: str, values: Values
) -> str:
    from s1tester.sim import ActionRefused
    from s1tester.sim.simulator import GIVE_UP_S

    session = runner.session
    session.wait_for(lambda: False, 2 * LATENCY_S)  # or it would overtake the last message
    outcome = simulator.begin(name, values)
    outcome.add_done_callback(lambda _: session.inbox.wake())
    if not session.wait_for(outcome.done, GIVE_UP_S):
        raise ActionRefused("the simulator did not get to it")
    return outcome.result()


@contextlib.contextmanager
def simulator_rig(
    lab: Lab,
    switches: Sequence[str] = (),
    kind: str | None = None,
    udp_port: int = 0,
    notify: Notify = lambda text: None,
) -> Iterator[Rig]:
    """In memory and on a simulated clock; or, given a `kind` of transport, in real time.

    It then uses free loopback ports, so that any number can run side by side.
    """
    from s1tester.sim import ActionRefused, Simulator

    def perform(name: str, values: Values, cancelled: threading.Event) -> Outcome:
        try:
            if kind is None:
                return Outcome(True, _perform_in_simulated_time(runner, simulator, name, values))
            simulator.catch_up(runner.session.sent_count)
            return Outcome(True, simulator.perform(name, values))
        except ActionRefused as refusal:
            return Outcome(False, str(refusal))

    with _both_ends(kind, udp_port) as (ours, theirs, clock):
        simulator = Simulator(theirs, switches, clock)
        profile = _fitted(lab.profile, switches)
        enb = profile.enb
        assert enb.x2 and enb.x2.address
        ports = {"port": simulator.listen_x2().port, "udp_port": theirs.udp_port, "listen_port": 0}
        enb = enb.model_copy(update={"x2": enb.x2.model_copy(update=ports)})
        lab = replace(lab, profile=profile.model_copy(update={"enb": enb}))
        runner = Runner(lab, ours, perform, notify, gateway_port=0, clock=clock)
        runner.supervision.listen(Endpoint(str(profile.listen), 0))
        simulator.start(
            runner.supervision.endpoint,
            mme_udp_port=ours.udp_port,
            x2_peer=runner.supervision.x2_endpoint,
            gateway_port=lambda: runner.session.gateway.port,
        )
        try:
            yield Rig(runner, ours, simulator)
        finally:
            simulator.stop()
            runner.close()
