"""s1tester selftest."""

import os
from pathlib import Path
from typing import TextIO

import click

from s1tester.cli import options
from s1tester.jobs.fault_rules import known_pairs
from s1tester.jobs.selftest import QUICK_LAZY_SAMPLE, QUICK_SAMPLE, prove
from s1tester.resources import TESTCASES
from s1tester.text import printable


@click.command()
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=options.PATH)
@options.only
@click.option(
    "--quick",
    is_flag=True,
    help=f"Try each variant on at most {QUICK_SAMPLE} cases. Without PATH and --only, also try"
    f" the lazy eNBs and the choosy one on at most {QUICK_LAZY_SAMPLE}.",
)
@click.option(
    "--jobs",
    type=click.IntRange(1, 64),
    default=min(12, os.cpu_count() or 1),
    help="Processes.",
)
@click.option("--verbose", is_flag=True, help="Show which fault proved each case.")
@click.option(
    "--save-pairs",
    type=click.File("w", lazy=True),
    help="Write the proofs here, a fault and a case a line.",
)
def selftest(
    paths: tuple[Path, ...],
    only: tuple[str, ...],
    quick: bool,
    jobs: int,
    verbose: bool,
    save_pairs: TextIO | None,
) -> None:
    """Show that every case passes on the sound simulator and fails or warns under some fault,
    that no legal variant fails a case, and that no lazy eNB passes one whose rule it breaks.

    Without PATH and --only it takes the shipped cases, and also shows that every fault is caught.
    Exit status 1 if any of that is not so.
    """
    proof = prove(
        paths or (TESTCASES,),
        only,
        everything=not (paths or only),
        quick=quick,
        known=known_pairs(),
        jobs=jobs,
        notify=lambda text: click.echo(f"Trying {text}"),
    )
    breakers = proof.breakers()
    for case, trial in sorted(breakers.items()) if verbose else ():
        how = trial.verdict + " (by a standing check)" * (not trial.by_the_case)
        click.echo(printable(f"{case}: {how} under {trial.switch}"))
    if save_pairs:
        save_pairs.writelines(f"{fault} {case}\n" for fault, case in sorted(proof.pairs()))
    problems = list(proof.problems())
    for problem in problems:
        click.echo(printable(problem))
    own = sum(trial.by_the_case for trial in breakers.values())
    click.echo(
        f"{len(proof.catchers())} of {len(proof.faults)} faults caught."
        f" {len(breakers)} of {len(proof.sound)} cases made to fail or warn,"
        f" {own} by their own demands."
        f" {len(proof.variants)} legal variants tried in {len(proof.varied)} runs."
        f" {len(proof.empty_passes)} empty passes on lazy eNBs."
        f" {len(problems)} problems."
    )
    raise SystemExit(1 if problems else 0)
