"""s1tester run."""

import contextlib
import gc
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import click

from s1tester.bench.campaign import blank_results, interruptible, run_campaign
from s1tester.bench.plan import Plan, carry_over, make_plan
from s1tester.bench.rig import Rig, lab_rig, simulator_lab, simulator_rig, switch_names
from s1tester.cases.load import load_cases, select
from s1tester.cases.requirements import tables_beside
from s1tester.cli import options
from s1tester.cli.console import Screen
from s1tester.errors import InputError
from s1tester.profile.load import Lab
from s1tester.report import write_reports
from s1tester.results.outcome import EXIT_INCOMPLETE, exit_status
from s1tester.results.output import RESULTS
from s1tester.results.store import prepare_output, results_file
from s1tester.results.waivers import apply_waivers, load_waivers

_SIMULATED = "Testing the built-in SIMULATED eNB. This run is no evidence about any device."
_REPEATED_OPTIONS = (
    "profile",
    "listen",
    "transport",
    "udp_port",
    "sim_fault",
    "sim_variant",
    "sim_lazy",
)


@dataclass(frozen=True)
class Arguments:
    paths: tuple[Path, ...]
    profile: Path | None
    listen: str | None
    out: Path | None
    only: tuple[str, ...]
    transport: str | None
    udp_port: int | None
    strict: bool
    sim_fault: tuple[str, ...]
    sim_variant: tuple[str, ...]
    sim_lazy: tuple[str, ...]
    waivers: Path | None
    rerun: Path | None
    resume: Path | None
    repeat: int
    shuffle: int | None

    @property
    def simulated(self) -> bool:
        return self.profile is None and self.listen is None

    def command(self) -> list[str]:
        """What runs the same cases against the same eNB."""
        words = ["s1tester", "run", *map(str, self.paths)]
        for name in _REPEATED_OPTIONS:
            given = getattr(self, name)
            for value in given if isinstance(given, tuple) else [given] * (given is not None):
                words += [f"--{name.replace('_', '-')}", str(value)]
        return words + ["--strict"] * self.strict


@click.command()
@options.paths
@options.profile
@options.listen
@click.option("--out", metavar="DIR", type=options.PATH, help="[a new dated folder under reports/]")
@options.only
@options.transport
@options.udp_port
@click.option("--strict", is_flag=True, help="A warning is a failure.")
@click.option("--sim-fault", metavar="NAME", multiple=True, help="Make the simulator break a rule.")
@click.option("--sim-variant", metavar="NAME", multiple=True, help="Make it use a legal freedom.")
@click.option("--sim-lazy", metavar="NAME", multiple=True, help="Make it a lazy eNB.")
@click.option("--waivers", metavar="FILE", type=options.PATH, help="Known failures to let through.")
@click.option("--rerun", metavar="RESULTS", type=options.PATH, help="Only what did not pass there.")
@click.option(
    "--resume", metavar="RESULTS", type=options.PATH, help="Finish a run that was cut short."
)
@click.option(
    "--repeat", metavar="N", type=click.IntRange(1), default=1, help="Run each case N times."
)
@click.option("--shuffle", metavar="SEED", type=int, help="Run the cases in a random order.")
def run(**given: Any) -> None:
    """Run the cases in these files and folders, and write the report.

    With neither --profile nor --listen it tests the built-in simulated eNB.

    Exit status: 0 nothing failed; 1 a case failed; 2 bad usage or input, nothing was sent;
    3 no failure, but a case was inconclusive or in error, nothing ran, or the run was cut short.
    """
    gc.set_threshold(50_000)  # a run keeps what it makes, so collecting often frees nothing
    args, screen = Arguments(**given), Screen()
    if (args.sim_fault or args.sim_variant or args.sim_lazy) and not args.simulated:
        raise click.UsageError(
            "--sim-fault, --sim-variant and --sim-lazy go with neither --profile nor --listen"
        )
    if args.rerun and args.resume:
        raise click.UsageError("give either --rerun or --resume")
    if args.simulated:
        lab = simulator_lab()
    else:
        lab = options.lab_from(
            args.profile, listen=args.listen, transport=args.transport, udp_port=args.udp_port
        )
    catalogue = load_cases(args.paths, lab.protocols)
    tables = tables_beside(catalogue.files)
    waivers = load_waivers(args.waivers) if args.waivers else []
    plan = make_plan(select(catalogue.cases, args.only), args.repeat, args.shuffle)
    if earlier := args.resume or args.rerun:
        carry_over(
            plan,
            earlier,
            catalogue,
            resume=bool(args.resume),
            strict=args.strict,
            simulated=args.simulated,
        )

    with contextlib.ExitStack() as until_the_end, contextlib.ExitStack() as while_testing:
        rig = while_testing.enter_context(_rig(args, lab, plan, screen))
        folder = _output_folder(args)
        until_the_end.enter_context(interruptible(rig))
        results = blank_results(rig, plan, tables, catalogue.digest, args.strict, args.command())
        apply_waivers(results, waivers, date.today())
        for note in [_SIMULATED] * results["run"]["simulated"] + plan.notes:
            screen.say(note, "bold yellow")
        with screen.progress(len(plan.turns)):
            journal = run_campaign(rig, plan, results, folder, screen.verdict)
        while_testing.close()
        apply_waivers(results, waivers, date.today())
        try:
            journal.finish(results)
            write_reports(results, folder)
        except InputError as error:  # not exit status 2, which says that nothing was sent
            screen.summary(results, None)
            screen.say(f"{error}. What is on disk is recovered by: s1tester report {folder}", "red")
            raise SystemExit(exit_status(results) or EXIT_INCOMPLETE) from None
        screen.summary(results, folder)
    raise SystemExit(exit_status(results))


def _rig(
    args: Arguments, lab: Lab, plan: Plan, screen: Screen
) -> contextlib.AbstractContextManager[Rig]:
    if not args.simulated:
        return lab_rig(lab, screen.ask, screen.say)
    switches = switch_names(args.sim_fault, "fault") + switch_names(args.sim_variant, "variant")
    switches += switch_names(args.sim_lazy, "lazy")
    if switches:
        plan.notes.append(f"The simulator ran with: {', '.join(switches)}.")
    return simulator_rig(lab, switches, args.transport, args.udp_port or 0, screen.say)


def _output_folder(args: Arguments) -> Path:
    """A run is resumed in its own folder, unless --out names another."""
    file = results_file(args.resume) if args.resume else None
    if (
        file
        and file.name == RESULTS
        and (args.out or file.parent).resolve() == file.parent.resolve()
    ):
        return file.parent
    return prepare_output(args.out)
