"""`s1tester sim`: the simulated eNB alone, for a tester in another process."""

import os
import signal
import sys
import threading
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import click
import yaml
from click.core import ParameterSource

from s1tester.codec.protocol import PORTS
from s1tester.errors import InputError
from s1tester.profile.vocabulary import ACTIONS
from s1tester.sim import SWITCHES, ActionRefused, Simulator, control
from s1tester.sim.profile import STANDALONE_TIMERS, profile_entries
from s1tester.sim.switches import full_name
from s1tester.text import printable
from s1tester.transport import (
    DEFAULT_UDP_PORT,
    Endpoint,
    Transport,
    TransportError,
    open_transport,
    parse_endpoint,
)
from s1tester.transport.addresses import source_for

_PREFIX = "S1TESTER_"
_PORT = click.IntRange(1, 65535)
_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command()
@click.option(
    "--connect", default="127.0.0.1", metavar="ADDR[:PORT]", help="Where the tester listens."
)
@click.option("--transport", type=click.Choice(["auto", "kernel", "raw", "udp"]), default="auto")
@click.option("--udp-port", type=_PORT, default=DEFAULT_UDP_PORT, help="The tester's UDP port.")
@click.option("--x2-port", type=_PORT, default=PORTS["x2ap"], help="The tester's X2 port.")
@click.option("--fault", "faults", multiple=True, metavar="NAME", help="Break one rule.")
@click.option("--variant", "variants", multiple=True, metavar="NAME", help="Use one freedom.")
@click.option("--lazy", "shortcuts", multiple=True, metavar="NAME", help="Be a lazy eNB.")
@click.option("--list-faults", is_flag=True, help="Print each fault, with the rule it breaks.")
@click.option("--list-variants", is_flag=True, help="Print the legal variants, one a line.")
@click.option("--list-lazy", is_flag=True, help="Print the lazy eNBs, one a line.")
@click.option("--write-profile", type=_FILE, help="Write a profile that drives this simulator.")
@click.option("--control", "socket_path", type=_FILE, help="The socket of a running simulator.")
@click.option("--perform", metavar="ACTION", help="Make that simulator carry out an action.")
def sim(
    connect: str,
    transport: str,
    udp_port: int,
    x2_port: int,
    faults: tuple[str, ...],
    variants: tuple[str, ...],
    shortcuts: tuple[str, ...],
    list_faults: bool,
    list_variants: bool,
    list_lazy: bool,
    write_profile: Path | None,
    socket_path: Path | None,
    perform: str | None,
) -> None:
    """Start the simulated eNB alone. It runs until Ctrl-C."""
    if list_faults or list_variants or list_lazy:
        _refuse_all_but("list_faults", "list_variants", "list_lazy")
        _list(["fault"] * list_faults + ["variant"] * list_variants + ["lazy"] * list_lazy)
        return
    if socket_path or perform:
        if not (socket_path and perform):
            raise InputError("--control and --perform go together")
        _refuse_all_but("socket_path", "perform")
        _perform(socket_path, perform)
        return
    switches = [full_name(name, "fault") for name in faults]
    switches += [full_name(name, "variant") for name in variants]
    switches += [full_name(name, "lazy") for name in shortcuts]
    mme = parse_endpoint(connect, PORTS["s1ap"])
    try:
        with closing(open_transport(transport, udp_port=0, simulated=True)) as opened:
            _run(opened, switches, mme, udp_port, Endpoint(mme.address, x2_port), write_profile)
    except TransportError as error:
        raise InputError(str(error)) from None


def _refuse_all_but(*used: str) -> None:
    """The other options are those of a simulator that is started."""
    context = click.get_current_context()
    given = {
        each.name in used: each.opts[0]
        for each in context.command.params
        if context.get_parameter_source(each.name or "") is ParameterSource.COMMANDLINE
    }
    if False in given:
        raise InputError(f"{given[False]} has no effect with {given[True]}")


def _list(kinds: list[str]) -> None:
    from s1tester.jobs.fault_rules import fault_table

    chosen = sorted(name for name, switch in SWITCHES.items() if switch.kind in kinds)
    width = max(map(len, chosen))
    rules = {row.fault: row.rule for row in fault_table()}
    for name in chosen:
        rule = f" [{rules[name]}]" if name in rules else ""
        mark = "For exploring: " if SWITCHES[name].for_exploring else ""
        click.echo(f"{name:<{width}}  {mark}{SWITCHES[name].description}{rule}")


def _perform(socket_path: Path, action: str) -> None:
    names = ("enb", "cell", "to-cell", "ue", "imsi", *ACTIONS.get(action, ("", {}))[1])
    given = {name: os.environ.get(_PREFIX + name.upper().replace("-", "_")) for name in names}
    try:
        said = control.ask(socket_path, action, {k: v for k, v in given.items() if v is not None})
    except ActionRefused as refusal:
        raise click.ClickException(printable(str(refusal))) from None
    click.echo(printable(said))


def _run(
    transport: Transport,
    switches: list[str],
    mme: Endpoint,
    udp_port: int,
    x2_peer: Endpoint,
    profile: Path | None,
) -> None:
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    simulator = Simulator(transport, switches)
    with ExitStack() as cleanup:
        cleanup.callback(simulator.stop)
        x2 = simulator.listen_x2(address=source_for(mme))
        if profile:
            entries = _entries(cleanup.enter_context(control.serve(simulator.perform)), switches)
            entries["listen"] = str(mme)
            entries["enb"]["x2"] = {
                "address": x2.address,
                "port": x2.port,
                "listen-port": x2_peer.port,
            }
            if transport.name != "local":
                entries["transport"] = transport.name
            if transport.name == "udp":
                entries["udp-port"], entries["enb"]["x2"]["udp-port"] = udp_port, transport.udp_port
            _write(profile, entries)
        simulator.start(mme, mme_udp_port=udp_port, x2_peer=x2_peer)
        click.echo(
            f"The simulated eNB connects to {mme} over {transport.description}. Ctrl-C ends it."
        )
        shown = 0
        while not stopping.wait(0.2):
            for crash in simulator.crashes[shown:]:
                click.echo(f"A bug in the simulator:\n{printable(crash)}", err=True)
                shown += 1


def _entries(socket_path: Path, switches: list[str]) -> dict[str, Any]:
    command = [sys.executable, "-m", "s1tester", "sim", "--control", str(socket_path), "--perform"]
    return profile_entries(lambda name: {"command": [*command, name]}, STANDALONE_TIMERS, switches)


def _write(path: Path, entries: dict[str, Any]) -> None:
    """The profile of an earlier simulator is replaced, but never a lab's own file."""
    heading = "# Written by `s1tester sim`. Its commands work while that simulator runs.\n"
    try:
        if path.is_file() and (old := path.read_bytes()) and not old.startswith(heading.encode()):
            raise InputError(f"{path} exists and is not a simulator's profile; choose another name")
        path.write_text(heading + yaml.safe_dump(entries, sort_keys=False), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    click.echo(f"Wrote {printable(str(path))}: give it to `s1tester run --profile`.")
