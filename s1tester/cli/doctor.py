"""`s1tester doctor`: which transports work on this machine, and how to get the others."""

import click

from s1tester.text import printable
from s1tester.transport import KINDS, automatic_order, probe


@click.command()
def doctor() -> None:
    """Say which SCTP transports work on this machine.

    Each one is tried: an association is opened on loopback and carries a message.
    """
    working = []
    for kind in KINDS:
        found = probe(kind)
        detail = found.detail
        if found.works:
            working.append(kind)
            detail += "; IPv4 and IPv6" if probe(kind, "::1").works else "; IPv6 failed on ::1"
        word, colour = ("works", "green") if found.works else ("unavailable", "yellow")
        click.echo(f"{kind:<8}{click.style(f'{word:<13}', fg=colour)}{printable(detail)}")

    click.echo()
    for subject, simulated in (("a real eNB", False), ("the simulator", True)):
        order = automatic_order(simulated=simulated)
        if choice := next((kind for kind in order if kind in working), None):
            click.echo(f"For {subject}, --transport auto takes {choice}.")
        else:
            click.echo(f"For {subject}, --transport auto needs {' or '.join(order)}: see above.")
