"""A whole run: every case in turn, each verdict on disk at once, and the reports at the end."""

import contextlib
import signal
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from s1tester import __version__
from s1tester.cases.requirements import Table
from s1tester.errors import InputError
from s1tester.jobs.lab import SIMULATOR_NAME
from s1tester.jobs.plan import Plan
from s1tester.jobs.rig import Rig
from s1tester.jobs.watching import Watcher
from s1tester.profile.model import Enb
from s1tester.results.model import FORMAT, CaseResult, OtherEnb, Results, Run
from s1tester.results.store import Journal
from s1tester.rules.tables import requirements_of
from s1tester.runner.crashes import CrashPinning
from s1tester.runner.session import Session

# The simulator gives this name in S1 Setup, so it is known also when it was started alone.


def blank_results(
    rig: Rig, plan: Plan, tables: list[Table], digest: str, strict: bool, rerun: list[str]
) -> Results:
    lab = rig.runner.session.lab
    now = rig.runner.session.clock.epoch()
    run = Run(
        kind="run",
        state="running",
        tool_version=__version__,
        started=min([now, *(each["started"] for each in plan.carried)]),
        finished=now,
        simulated=lab.profile.simulated or bool(plan.earlier and plan.earlier["run"]["simulated"]),
        strict=strict,
        transport=rig.transport.description,
        lab=dict(lab.profile.lab),
        declared=_declared(lab.profile.enb),
        observed=dict(plan.earlier["run"]["observed"]) if plan.earlier else {},
        addresses={},
        digests={name: each for name, each in (("cases", digest), ("profile", lab.digest)) if each},
        rerun=rerun,
        planned=len(plan.turns) + len(plan.carried),
        notes=list(plan.notes),
        events=[],
        observations=list(plan.observations),
    )
    if plan.earlier and plan.earlier["run"]["digests"].get("profile", "") != lab.digest:
        run["notes"].append("The profile differs from that of the earlier run.")
    return Results(
        format=FORMAT,
        run=run,
        cases=list(plan.carried),
        requirements=requirements_of(tables),
        waivers=[],
    )


def _declared(enb: Enb) -> dict[str, str]:
    timers = enb.timers
    declared = {
        "Vendor": enb.vendor,
        "Model": enb.model,
        "Firmware": enb.firmware,
        "Serial number": enb.serial,
        "Release": str(enb.release or ""),
        "Cells": ", ".join(f"0x{cell.id:X} ({cell.access})" for cell in enb.cells),
        "Algorithms": ", ".join([*(enb.ciphering or ()), *(enb.integrity or ())]),
        "QCIs": ", ".join(map(str, enb.qcis or ())),
        "TS1RELOCprep": f"{timers.ts1relocprep:g} s" if timers.ts1relocprep else "",
        "TS1RELOCoverall": f"{timers.ts1relocoverall:g} s" if timers.ts1relocoverall else "",
        "Declared unsupported": ", ".join(enb.unsupported),
        "Features": ", ".join(enb.features),
    }
    return {label: text for label, text in declared.items() if text}


def run_campaign(
    rig: Rig,
    plan: Plan,
    results: Results,
    folder: Path,
    reached: Callable[[CaseResult], None],
    revised: Callable[[CaseResult], None] = lambda result: None,
) -> Journal:
    """Fills `results`. The caller finishes the journal."""
    runner, run = rig.runner, results["run"]
    journal = Journal(folder, results)
    watcher = Watcher(runner.session, results)
    runner.prepare([case for case, _ in plan.turns])
    runner.session.run_record.findings += plan.observations
    pinning = CrashPinning(runner, run["strict"], lambda c: run["rerun"] + plan.options_for(c))
    before, stopped = None, ""
    for case, number in plan.turns:
        if runner.session.inbox.interrupted:
            break
        *earlier, result = pinning.run(case)
        if number is not None:
            result["round"] = number
        note_simulator_failure(rig, result)
        watcher.case_ended(result)
        now = learn(runner.session, run)
        results["cases"].append(result)
        try:
            if now != before:
                _check_same_device(plan, run)
                journal.update_run(run)
                before = now
            journal.add(result, revised=earlier)
        except InputError as error:
            stopped = f"The run was stopped. {error}."
        for each in earlier:
            revised(each)
        reached(result)
        if stopped:
            break
    for each in [] if stopped else pinning.finish():
        revised(each)
    learn(runner.session, run)
    if runner.session.inbox.interrupted:
        stopped = stopped or "The run was interrupted."
    watcher.finish()
    run["state"] = "cut-short" if stopped else "finished"
    run["finished"] = runner.session.clock.epoch()
    if stopped:
        run["notes"].append(stopped)
    return journal


def note_simulator_failure(rig: Rig, result: CaseResult) -> None:
    if rig.simulator and rig.simulator.crashes:
        crash = rig.simulator.crashes.pop().strip().splitlines()[-1]
        result["verdict"], result["reason"] = "error", f"The simulator itself failed: {crash}"


def learn(session: Session, run: Run) -> tuple[object, ...]:
    """Bring the run's data up to date. What it returns changes when that does."""
    record = session.run_record
    run["events"], run["observations"] = record.events, record.findings
    if session.device:
        run["observed"] = session.device.describe()
        run["simulated"] |= run["observed"].get("Name", "").startswith(SIMULATOR_NAME)
    if learnt := session.cells.describe(session.profile.enb.cells):
        run["learnt"] = learnt
    run["notes"] += [note for note in session.notes if note not in run["notes"]]
    if association := session.s1.association:
        run["addresses"] = {"enb": association.peer.address, "mme": association.local.address}
    others = [each for each in session.enbs.values() if each is not session and each.device]
    if others:
        run["other_enbs"] = list(map(_other_enb, others))
    findings = [(each["summary"], each.get("fails_run")) for each in record.findings]
    sizes = len(record.events), len(run["notes"]), len(others)
    return sizes, findings, learnt, run["observed"], run["addresses"]


def _other_enb(session: Session) -> OtherEnb:
    assert session.device
    return OtherEnb(
        name=session.name,
        address=session.address,
        declared=_declared(session.profile.enb),
        observed=session.device.describe(),
    )


def _check_same_device(plan: Plan, run: Run) -> None:
    was = plan.earlier["run"]["observed"].get("Global eNB ID") if plan.earlier else None
    note = f"The results that were carried over are of another eNB: {was}."
    if was not in (None, run["observed"].get("Global eNB ID")) and note not in run["notes"]:
        run["notes"].append(note)


@contextlib.contextmanager
def interruptible(rig: Rig, numbers: Sequence[int]) -> Iterator[None]:
    """One of these signals ends the running case, which still cleans up. A second one ends that."""
    inbox = rig.runner.session.inbox
    previous = [signal.signal(number, lambda *_: inbox.interrupt()) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, previous, strict=True):
            signal.signal(number, handler)
