"""s1tester report."""

from datetime import date
from pathlib import Path

import click

from s1tester.cli import options
from s1tester.cli.console import Screen
from s1tester.errors import InputError
from s1tester.report import write_reports
from s1tester.results.outcome import exit_status
from s1tester.results.output import RESULTS
from s1tester.results.store import is_live, load_results, prepare_output, results_file, save_results


@click.command()
@click.argument("source", metavar="RESULTS.json", type=click.Path(path_type=Path))
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="Write everything here, and leave the run's own folder as it is.",
)
@click.option(
    "--waivers",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="Apply these waivers in place of the run's own.",
)
@options.anonymise
@options.verbose("Show each defect in full.")
def report(
    source: Path, out: Path | None, waivers: Path | None, anonymise: bool, verbose: bool
) -> None:
    """Draw report.html, junit.xml and trace.pcapng again from a results.json or its folder.

    The finished cases of a run that was killed are recovered. The exit status is the run's.
    With --anonymise all four files go into --out, or into anonymised/ beside the results.
    """
    file = results_file(source)
    if anonymise:  # never in place, since the originals could not be had back
        out = out or file.parent / "anonymised"
    # Beside a renamed copy there may be the output of another run.
    in_place = file.name == RESULTS and (out is None or out.resolve() == file.parent.resolve())
    in_place &= not anonymise
    if in_place and is_live(file):
        raise InputError(f"{file}: the run is still going; give --out DIR for a report so far")
    results = load_results(file)
    if waivers:
        from s1tester.results.waivers import apply_waivers, load_waivers

        apply_waivers(results, load_waivers(waivers), date.today())
    folder = file.parent if in_place else prepare_output(out)
    if anonymise:
        from s1tester.jobs.anonymising import anonymised

        results = anonymised(results)
    if not in_place or waivers or results["run"]["state"] != "finished":
        save_results(results, folder / RESULTS)
    write_reports(results, folder)

    Screen(verbose).summary(results, folder, with_limits=True)
    raise SystemExit(exit_status(results))
