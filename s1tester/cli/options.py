"""Arguments that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from s1tester.profile.model import TRANSPORTS

Command = TypeVar("Command", bound=Callable[..., Any])


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "":  # an unset shell variable, which would mean the current folder
            self.fail("the path is empty", param, ctx)
        return super().convert(value, param, ctx)


PATH = _Path(path_type=Path)


def verbose(meaning: str) -> Callable[[Command], Command]:
    return click.option("-v", "--verbose", is_flag=True, help=meaning)


paths = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH)
profile = click.option("--profile", metavar="FILE", type=PATH, help="The lab's profile.")
only = click.option(
    "--only", metavar="ID-GLOB", multiple=True, help="Only the cases with such an id."
)
listen = click.option(
    "--listen", metavar="ADDR[:PORT]", help="Wait here for a real eNB to connect."
)
transport = click.option("--transport", type=click.Choice(TRANSPORTS), help="See s1tester doctor.")
anonymise = click.option(
    "--anonymise",
    "--anonymize",
    "anonymise",
    is_flag=True,
    help="Replace identities, addresses, names and keys in the files, to share them.",
)
_SIMULATOR = (
    click.option(
        "--sim-fault",
        metavar="NAME",
        multiple=True,
        help="Make the simulator break a rule; with peer:NAME, its second eNB.",
    ),
    click.option(
        "--sim-variant", metavar="NAME", multiple=True, help="Make it use a legal freedom."
    ),
    click.option("--sim-lazy", metavar="NAME", multiple=True, help="Make it a lazy eNB."),
    click.option("--real-time", is_flag=True, help="Reach it over SCTP, on the real clock."),
)
udp_port = click.option(
    "--udp-port",
    metavar="N",
    type=click.IntRange(0, 65535),
    help="The local port of the udp transport [9899].",
)


def simulator(command: Any) -> Any:
    for option in reversed(_SIMULATOR):
        command = option(command)
    return command
