"""A run from its options to its reports, for the command and for the Python interface."""

import contextlib
import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

from s1tester.cases.load import load_cases, select
from s1tester.cases.requirements import Table, tables_beside
from s1tester.errors import InputError
from s1tester.jobs.campaign import blank_results, interruptible, run_campaign
from s1tester.jobs.lab import check_listen, lab_from
from s1tester.jobs.observer import Observer
from s1tester.jobs.plan import Plan, carry_over, make_plan
from s1tester.jobs.rig import Rig, lab_rig, simulator_lab, simulator_rig, switch_names
from s1tester.profile.load import Lab
from s1tester.report import write_reports
from s1tester.results.model import Results
from s1tester.results.output import RESULTS
from s1tester.results.store import Journal, prepare_output, results_file, save_results
from s1tester.results.waivers import apply_waivers, load_waivers
from s1tester.runner.kept_rules import check_rule_names

_SIMULATED = "Testing the built-in SIMULATED eNB. This run is no evidence about any device."
_REPEATED_OPTIONS = (
    *("profile", "listen", "transport", "udp_port"),
    *("sim_fault", "sim_variant", "sim_lazy"),
)


@dataclass(frozen=True, kw_only=True)
class LabOptions:
    """Which eNB is tested, and where the results go. Named as the commands' options are."""

    profile: Path | None = None
    listen: str | None = None
    out: Path | None = None
    transport: str | None = None
    udp_port: int | None = None
    strict: bool = False
    sim_fault: tuple[str, ...] = ()
    sim_variant: tuple[str, ...] = ()
    sim_lazy: tuple[str, ...] = ()
    real_time: bool = False
    anonymise: bool = False

    def __post_init__(self) -> None:
        if (self.sim_fault or self.sim_variant or self.sim_lazy) and not self.simulated:
            raise InputError(
                "--sim-fault, --sim-variant and --sim-lazy go with neither --profile nor --listen"
            )

    @property
    def simulated(self) -> bool:
        return self.profile is None and self.listen is None

    def lab_words(self) -> list[str]:
        """The options that reach the same eNB."""
        words = []
        for name in _REPEATED_OPTIONS:
            given = getattr(self, name)
            for value in given if isinstance(given, tuple) else [given] * (given is not None):
                words += [f"--{name.replace('_', '-')}", str(value)]
        return words + ["--strict"] * self.strict + ["--real-time"] * self.real_time

    def output_folder(self) -> Path:
        return prepare_output(self.out)


@dataclass(frozen=True)
class RunOptions(LabOptions):
    paths: tuple[Path, ...]
    only: tuple[str, ...] = ()
    waivers: Path | None = None
    rerun: Path | None = None
    resume: Path | None = None
    repeat: int = 1
    shuffle: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rerun and self.resume:
            raise InputError("give either --rerun or --resume")
        if self.repeat < 1:
            raise InputError(f"--repeat takes a number from 1, not {self.repeat}")
        if not self.paths:
            raise InputError("give at least one file or folder of cases")

    def command(self) -> list[str]:
        """What runs the same cases against the same eNB."""
        return ["s1tester", "run", *map(str, self.paths), *self.lab_words()]

    def output_folder(self) -> Path:
        """A run is resumed in its own folder, unless --out names another or it is anonymised."""
        file = results_file(self.resume) if self.resume and not self.anonymise else None
        if (
            file
            and file.name == RESULTS
            and (self.out or file.parent).resolve() == file.parent.resolve()
        ):
            return file.parent
        return prepare_output(self.out)


class FinishedRun(NamedTuple):
    results: Results
    folder: Path | None  # None if no files were asked for
    unwritten: str  # why the reports could not be written; empty if they were
    interrupted: bool


def run_cases(
    options: RunOptions, observer: Observer, stop_on: Sequence[int], keep_files: bool = True
) -> FinishedRun:
    """Raises InputError, and has then sent nothing. The signals `stop_on` cut the run short."""
    lab = lab_for(options)
    catalogue = load_cases(options.paths, lab.protocols)
    check_rule_names(catalogue.cases)
    tables = tables_beside(catalogue.files)
    waivers = load_waivers(options.waivers) if options.waivers else []
    plan = make_plan(select(catalogue.cases, options.only), options.repeat, options.shuffle)
    if earlier := options.resume or options.rerun:
        carry_over(
            plan,
            earlier,
            catalogue,
            resume=bool(options.resume),
            strict=options.strict,
            simulated=options.simulated,
        )

    def campaign(rig: Rig, results: Results, folder: Path) -> Journal:
        results["run"]["rerun"] = options.command()
        apply_waivers(results, waivers, date.today())
        with observer.progress(len(plan.turns)):
            journal = run_campaign(rig, plan, results, folder, observer.verdict, observer.revised)
        apply_waivers(results, waivers, date.today())
        return journal

    written = tables, catalogue.digest
    return conduct(options, lab, plan, campaign, observer, stop_on, keep_files, *written)


def conduct(
    options: LabOptions,
    lab: Lab,
    plan: Plan,
    campaign: Callable[[Rig, Results, Path], Journal],
    observer: Observer,
    stop_on: Sequence[int],
    keep_files: bool,
    tables: Sequence[Table] = (),
    digest: str = "",
) -> FinishedRun:
    """Sets the lab and the folder up, lets the campaign fill the results, and writes them."""
    with contextlib.ExitStack() as until_the_end, contextlib.ExitStack() as while_testing:
        rig = while_testing.enter_context(_rig(options, lab, plan, observer))
        out = options.output_folder() if keep_files else None
        if out is None:
            folder = Path(until_the_end.enter_context(tempfile.TemporaryDirectory()))
        elif options.anonymise:
            # The journal has the originals, so it stays out of a folder that is to be shared.
            # It is removed only once the results are safely there.
            folder = Path(tempfile.mkdtemp(prefix="s1tester-"))
            observer.notice(f"Until the run ends, its results are kept in {folder}.")
        else:
            folder = out
        until_the_end.enter_context(interruptible(rig, stop_on))
        results = blank_results(rig, plan, [*tables], digest, options.strict, [])
        for note in [_SIMULATED] * results["run"]["simulated"] + plan.notes:
            observer.notice(note, important=True)
        journal = campaign(rig, results, folder)
        while_testing.close()
        unwritten = ""
        try:
            if options.anonymise:
                from s1tester.jobs.anonymising import anonymised_run

                results = anonymised_run(results, folder, out)
            if out:
                save_results(results, out / RESULTS)
                write_reports(results, out)
                if folder != out:
                    shutil.rmtree(folder)
        except InputError as error:  # not raised, since that would say that nothing was sent
            unwritten = f"{error}. What is on disk is recovered by: s1tester report {folder}"
            unwritten += " --anonymise --out DIR" * options.anonymise
        finally:
            journal.close()
    interrupted = rig.runner.session.inbox.interrupted
    return FinishedRun(results, out, unwritten, interrupted)


def lab_for(options: LabOptions) -> Lab:
    if options.simulated:
        return simulator_lab()
    overrides = {name: getattr(options, name) for name in ("listen", "transport", "udp_port")}
    lab = lab_from(options.profile, **overrides)
    if options.profile and options.listen is None:
        check_listen(options.profile, lab)
    return lab


def _rig(
    options: LabOptions, lab: Lab, plan: Plan, observer: Observer
) -> contextlib.AbstractContextManager[Rig]:
    if not options.simulated:
        return lab_rig(lab, observer.ask, observer.notice)
    switches = [
        *switch_names(options.sim_fault, "fault"),
        *switch_names(options.sim_variant, "variant"),
        *switch_names(options.sim_lazy, "lazy"),
    ]
    if switches:
        plan.notes.append(f"The simulator ran with: {', '.join(switches)}.")
    on_sockets = options.real_time or options.udp_port is not None
    kind = options.transport or ("auto" if on_sockets else None)
    return simulator_rig(lab, switches, kind, options.udp_port or 0, observer.notice)
