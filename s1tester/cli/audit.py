"""s1tester audit."""

from pathlib import Path

import click

from s1tester.cli import debug, options
from s1tester.cli.console import Screen
from s1tester.cli.progress import progress_bar
from s1tester.jobs.audit import audit_file, write_audit
from s1tester.monitor.state import TITLES
from s1tester.results.model import Finding, Results
from s1tester.results.outcome import exit_status


@click.command()
@click.argument("files", metavar="CAPTURE...", nargs=-1, required=True, type=options.PATH)
@click.option("--out", metavar="DIR", type=options.PATH, help="[a new dated folder under reports/]")
@click.option("--strict", is_flag=True, help="A warning is a failure.")
@click.option("--waivers", metavar="FILE", type=options.PATH, help="Known failures to let through.")
@click.option("--profile", metavar="FILE", type=options.PATH, help="For its timers and vendor IEs.")
@options.anonymise
@options.verbose("Show every rule, and each finding in full.")
@debug.option
def audit(
    files: tuple[Path, ...],
    out: Path | None,
    strict: bool,
    waivers: Path | None,
    profile: Path | None,
    anonymise: bool,
    verbose: bool,
) -> None:
    """Judge the eNBs in a pcap or pcapng file, and write the report.

    Several files, in any order, are one capture. They may be compressed. - is standard input.

    Faults of an MME are shown, and count in no verdict.

    Exit status: 0 nothing failed; 1 an eNB broke a rule; 2 bad usage, no capture, or no PDU in it;
    3 no failure, but the capture leaves a rule undecided.
    """
    with progress_bar() as progress:
        if anonymise:
            from s1tester.jobs.anonymising import audit_anonymised

            results, folder = audit_anonymised(files, out, strict, waivers, profile, progress)
        else:
            results, folder = audit_file(files, out, strict, waivers, profile, progress), None
    _show(Screen(verbose), results, folder or write_audit(results, out))
    raise SystemExit(exit_status(results))


def _show(screen: Screen, results: Results, folder: Path) -> None:
    run = results["run"]
    if run["simulated"]:
        screen.say("The eNB is the SIMULATED one: no evidence about any device.", "bold yellow")
    for note in run["notes"]:
        screen.say(note, "bold yellow" if note.startswith("Warning") else "")
    for case in results["cases"]:
        if case["verdict"] != "skipped" and not case["events"]:
            screen.verdict({**case, "findings": [_placed(each) for each in case["findings"]]})
    placed = [_placed(each) for each in run["observations"]]
    screen.summary({**results, "run": {**run, "observations": placed}}, folder)


def _placed(finding: Finding) -> Finding:
    place = f"Frame {finding['frame']}, fault of the {TITLES[finding['party']]}"
    return {**finding, "summary": f"{place}: {finding['summary']}"}
