"""s1tester run."""

import signal
from collections.abc import Callable, Sequence
from typing import Any

import click

from s1tester.cli import debug, options
from s1tester.cli.console import Screen
from s1tester.jobs.run import FinishedRun, RunOptions, run_cases
from s1tester.results.outcome import EXIT_INCOMPLETE, exit_status


@click.command()
@options.paths
@options.profile
@options.listen
@click.option("--out", metavar="DIR", type=options.PATH, help="[a new dated folder under reports/]")
@options.only
@options.transport
@options.udp_port
@click.option("--strict", is_flag=True, help="A warning is a failure.")
@options.simulator
@click.option("--waivers", metavar="FILE", type=options.PATH, help="Known failures to let through.")
@click.option("--rerun", metavar="RESULTS", type=options.PATH, help="Only what did not pass there.")
@click.option(
    "--resume", metavar="RESULTS", type=options.PATH, help="Finish a run that was cut short."
)
@click.option(
    "--repeat", metavar="N", type=click.IntRange(1), default=1, help="Run each case N times."
)
@click.option("--shuffle", metavar="SEED", type=int, help="Run the cases in a random order.")
@options.anonymise
@options.verbose("Show every case, and each finding in full.")
@debug.option
def run(verbose: bool, **given: Any) -> None:
    """Run the cases in these files and folders, and write the report.

    With neither --profile nor --listen it tests the built-in simulated eNB.

    Exit status: 0 nothing failed; 1 a case failed; 2 bad usage or input, nothing was sent;
    3 no failure, but a case was inconclusive or in error, nothing ran, or the run was cut short.
    """
    carry_out(lambda screen, stop_on: run_cases(RunOptions(**given), screen, stop_on), verbose)


def carry_out(job: Callable[[Screen, Sequence[int]], FinishedRun], verbose: bool) -> None:
    """Shows the job on the screen, and exits with its status."""
    screen, stop_on = Screen(verbose), [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # unless under nohup
        stop_on.append(signal.SIGHUP)
    results, folder, unwritten, _ = job(screen, stop_on)
    screen.summary(results, None if unwritten else folder)
    if unwritten:
        screen.say(unwritten, "red")
    raise SystemExit(exit_status(results) or (EXIT_INCOMPLETE if unwritten else 0))
