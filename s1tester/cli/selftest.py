"""s1tester selftest."""

import os
from pathlib import Path

import click

from s1tester.bench.selftest import prove
from s1tester.cli import options
from s1tester.resources import TESTCASES
from s1tester.text import printable


@click.command()
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=options.PATH)
@options.only
@click.option("--full", is_flag=True, help="Try every fault and variant on every case. Slow.")
@click.option(
    "--jobs",
    type=click.IntRange(1, 64),
    default=min(8, 2 * (os.cpu_count() or 1)),
    help="Processes.",
)
@click.option("--verbose", is_flag=True, help="Show the proof for each fault and each case.")
def selftest(
    paths: tuple[Path, ...], only: tuple[str, ...], full: bool, jobs: int, verbose: bool
) -> None:
    """Show that every case passes on the sound simulator and fails or warns under some fault, and
    that no legal variant fails a case.

    Without PATH it takes the shipped cases, and also shows that every fault is caught.
    Exit status 1 if any of that is not so.
    """
    everything = not (paths or only)
    proof = prove(
        paths or (TESTCASES,),
        only,
        everything,
        full,
        jobs,
        lambda text: click.echo(f"Trying {text}"),
    )
    catchers, breakers = proof.catchers(), proof.breakers()
    for title, trials in (("fault", catchers), ("case", breakers)) if verbose else ():
        for _, trial in sorted(trials.items()):
            how = trial.verdict + " (by a standing check)" * (not trial.by_the_case)
            click.echo(printable(f"{title}: {trial.switch} -> {trial.case}: {how}"))
    problems = proof.problems()
    for problem in problems:
        click.echo(printable(problem))
    own = sum(trial.by_the_case for trial in breakers.values())
    click.echo(
        f"{len(catchers)} of {len(proof.faults)} faults caught."
        f" {len(breakers)} of {len(proof.sound)} cases made to fail or warn,"
        f" {own} by their own demands."
        f" {len(proof.variants)} legal variants tried in {len(proof.varied)} runs."
        f" {len(problems)} problems."
    )
    raise SystemExit(1 if problems else 0)
