"""s1tester ticket."""

from pathlib import Path

import click

from s1tester.cli import options
from s1tester.cli.console import Screen
from s1tester.jobs.ticket import write_tickets


@click.command()
@click.argument("source", metavar="RESULTS.json", type=options.PATH)
@click.argument("defect", metavar="[DEFECT]", required=False)
@click.option(
    "--out",
    metavar="DIR",
    type=options.PATH,
    help="The ticket's folder; without DEFECT, the one that holds them [tickets/ beside RESULTS].",
)
@options.anonymise
def ticket(source: Path, defect: str | None, out: Path | None, anonymise: bool) -> None:
    """Write a defect out for the vendor: ticket.md, a capture of the exchange, and its case.

    DEFECT is an id from the report, such as D-1A2B3C. Without it, every defect gets a folder.
    The profile is not copied: it holds the SIMs' secrets.
    """
    screen = Screen()
    written = write_tickets(source, defect, out, anonymise)
    for path, remark in written:
        screen.say(f"Ticket: {path}")
        if remark:
            screen.say(f"  {remark}", "yellow")
    if not written:
        screen.say("These results have no defect, so no ticket was written.")
