"""`s1tester doctor`: which transports work on this machine, and how to get the others."""

from pathlib import Path

import click

from s1tester.cli import options
from s1tester.gtpu.gateway import check_echo
from s1tester.gtpu.packets import PORT
from s1tester.jobs.lab import lab_from
from s1tester.profile.model import Profile
from s1tester.text import printable
from s1tester.transport import KINDS, automatic_order, parse_endpoint, probe


@click.command()
@options.profile
@options.listen
def doctor(profile: Path | None, listen: str | None) -> None:
    """Say which SCTP transports work on this machine, and whether GTP-U Echo can be answered.

    Each one is tried: an association is opened on loopback and carries a message. GTP-U is tried
    at the gateway address that --profile or --listen gives, or else on loopback.
    """
    gateways = _gateway_addresses(lab_from(profile, listen=listen).profile)
    working = []
    for kind in KINDS:
        found = probe(kind)
        detail = found.detail
        if found.works:
            working.append(kind)
            detail += "; IPv4 and IPv6" if probe(kind, "::1").works else "; IPv6 failed on ::1"
        _show(kind, found.works, detail)
    for address in gateways:
        problem = check_echo(address)
        answered = f"Echo Requests are answered on UDP port {PORT} of {address}"
        _show("GTP-U", not problem, problem or answered)

    click.echo()
    for subject, simulated in (("a real eNB", False), ("the simulator", True)):
        order = automatic_order(simulated=simulated)
        if choice := next((kind for kind in order if kind in working), None):
            click.echo(f"For {subject}, --transport auto takes {choice}.")
        else:
            click.echo(f"For {subject}, --transport auto needs {' or '.join(order)}: see above.")


def _gateway_addresses(profile: Profile) -> list[str]:
    listening = parse_endpoint(profile.listen or "127.0.0.1", 0).address
    second = filter(None, [profile.mme.second_user_plane_address])
    return [*(profile.mme.user_plane_address or listening).split("+"), *second]


def _show(subject: str, works: bool, detail: str) -> None:
    word, colour = ("works", "green") if works else ("unavailable", "yellow")
    click.echo(f"{subject:<8}{click.style(f'{word:<13}', fg=colour)}{printable(detail)}")
