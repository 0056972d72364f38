"""s1tester audit."""

import contextlib
from datetime import date
from pathlib import Path

import click

from s1tester.audit.capture import Capture
from s1tester.audit.results import audit_capture
from s1tester.audit.state import TITLES
from s1tester.bench.campaign import SIMULATOR_NAME, requirements_of
from s1tester.bench.rig import simulator_lab
from s1tester.cases.requirements import tables_beside
from s1tester.cli import options
from s1tester.cli.console import Screen
from s1tester.errors import InputError
from s1tester.report import write_reports
from s1tester.report.trace import SIMULATED
from s1tester.resources import TESTCASES
from s1tester.results.model import Finding, Requirement, Results
from s1tester.results.outcome import exit_status
from s1tester.results.output import RESULTS
from s1tester.results.store import prepare_output, save_results
from s1tester.results.waivers import apply_waivers, load_waivers


@click.command()
@click.argument("file", metavar="CAPTURE", type=options.PATH)
@click.option("--out", metavar="DIR", type=options.PATH, help="[a new dated folder under reports/]")
@click.option("--strict", is_flag=True, help="A warning is a failure.")
@click.option("--waivers", metavar="FILE", type=options.PATH, help="Known failures to let through.")
@click.option("--profile", metavar="FILE", type=options.PATH, help="For its timers and vendor IEs.")
def audit(
    file: Path, out: Path | None, strict: bool, waivers: Path | None, profile: Path | None
) -> None:
    """Judge the eNBs in a pcap or pcapng file, and write the report.

    Faults of an MME are shown, and count in no verdict.

    Exit status: 0 nothing failed; 1 an eNB broke a rule; 2 bad usage, no capture, or no S1AP in it;
    3 no failure, but the capture leaves a rule undecided.
    """
    screen = Screen()
    entries = load_waivers(waivers) if waivers else []
    with contextlib.closing(Capture(file)) as capture:
        of_the_simulator = SIMULATED in capture.comment
        lab = simulator_lab() if of_the_simulator and not profile else options.lab_from(profile)
        if out and out.exists():  # refuse it before a long capture is read, not after
            prepare_output(out)
            if file.name.endswith(".partial") and out.samefile(file.parent):
                raise InputError(f"{file}: has the name of a scratch file of the report; rename it")
        results = audit_capture(capture, lab, shipped_requirements(), strict)
    run = results["run"]
    named = any(text.startswith(SIMULATOR_NAME) for text in run["observed"].values())
    run["simulated"] |= of_the_simulator or named
    apply_waivers(results, entries, date.today())
    folder = prepare_output(out)
    save_results(results, folder / RESULTS)
    write_reports(results, folder)
    _show(screen, results, folder)
    raise SystemExit(exit_status(results))


def shipped_requirements() -> list[Requirement]:
    return requirements_of(tables_beside(sorted(TESTCASES.glob("*/requirements.yaml"))))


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
