"""s1tester init."""

import shlex
from pathlib import Path

import click

from s1tester.cli import options
from s1tester.jobs.lab import lab_from
from s1tester.jobs.starter import CASES, PROFILE, check_vacant, meet_enb, write_lab
from s1tester.results.outcome import EXIT_INCOMPLETE
from s1tester.runner.endings import NotReachedError
from s1tester.text import printable


@click.command()
@click.argument("folder", metavar="[DIR]", type=options.PATH, default=".")
@options.listen
@options.transport
@options.udp_port
def init(folder: Path, listen: str | None, transport: str | None, udp_port: int | None) -> None:
    """Write profile.yaml and testcases/ into DIR, by default the current folder.

    With --listen it waits for the eNB and fills the profile in from its S1 Setup, and with
    the cell and band that it finds by ordinary handovers, which it releases again.
    If none is admitted, it asks the eNB for its cells by X2 Setup.
    """
    check_vacant(folder)
    lab = lab_from(None, listen=listen, transport=transport, udp_port=udp_port)
    enb = None
    if listen:
        try:
            enb = meet_enb(lab, _say)
        except NotReachedError as error:
            _say(f"{error} Nothing was written.")
            raise SystemExit(EXIT_INCOMPLETE) from None
        for label, text in enb.device.describe().items():
            _say(f"{label}: {text}")
    copied = write_lab(folder, lab, enb)
    profile, cases = folder / PROFILE, folder / CASES
    _say(f"Wrote {profile}" + (f" and {cases}." if copied else f", and left {cases} as it is."))
    command = shlex.join(["s1tester", "run", str(cases), "--profile", str(profile)])
    _say(f"Edit the profile, then: {command}")


def _say(text: str) -> None:
    click.echo(printable(text))
