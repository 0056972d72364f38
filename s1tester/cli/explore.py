"""s1tester explore."""

from typing import Any

import click

from s1tester.cli import debug, options
from s1tester.cli.run import carry_out
from s1tester.jobs.explore import DEFAULT_COUNT, ExploreOptions, explore_enb


@click.command()
@options.profile
@options.listen
@click.option("--out", metavar="DIR", type=options.PATH, help="[a new dated folder under reports/]")
@click.option(
    "--seed", metavar="N", type=int, help="The same one gives the same exchanges [random]."
)
@click.option(
    "--count", metavar="N", type=int, default=DEFAULT_COUNT, help=f"Exchanges [{DEFAULT_COUNT}]."
)
@options.transport
@options.udp_port
@click.option("--strict", is_flag=True, help="A warning is a failure, and gets a case too.")
@options.anonymise
@options.simulator
@options.verbose("Show each finding in full.")
@debug.option
def explore(verbose: bool, **given: Any) -> None:
    """Make exchanges up, and write a case into found/ for each rule that the eNB breaks.

    With neither --profile nor --listen it tests the built-in simulated eNB.

    Exit status: 0 nothing failed; 1 a rule was broken; 2 bad usage or input, nothing was sent;
    3 no failure, but the eNB accepted too little to explore, or the run was cut short.
    """
    carry_out(
        lambda screen, stop_on: explore_enb(ExploreOptions(**given), screen, stop_on), verbose
    )
