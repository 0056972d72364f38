"""The Python interface: `run`, `explore` and `audit` do what the commands of those names do.

They print nothing and never exit the process. docs/python.md has examples.
"""

import os
import signal
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from s1tester.errors import InputError
from s1tester.jobs.audit import audit_file, write_audit
from s1tester.jobs.observer import Observer
from s1tester.jobs.run import FinishedRun, RunOptions, run_cases
from s1tester.results import model
from s1tester.results.model import Defect, Finding, Verdict
from s1tester.results.outcome import acceptance, counted, counts, exit_status

__all__ = ["CaseResult", "InputError", "ReportError", "Results", "audit", "explore", "run"]

PathName = str | os.PathLike[str]


@dataclass(frozen=True)
class CaseResult:
    """Of a case, of a row of one, or in an audit of a rule."""

    id: str
    title: str
    verdict: Verdict
    reason: str
    findings: list[Finding]
    data: model.CaseResult = field(repr=False)  # as in results.json, with the messages


@dataclass(frozen=True)
class Results:
    cases: list[CaseResult] = field(repr=False)
    headline: str
    counts: dict[Verdict, int]
    exit_status: int  # the one that the command would give
    folder: Path | None  # where the four files are
    data: model.Results = field(repr=False)  # the whole of results.json

    @property
    def defects(self) -> list[Defect]:
        return self.data["defects"]


class ReportError(Exception):
    """The cases ran, but their files could not be written. The verdicts are in `results`."""

    def __init__(self, message: str, results: Results) -> None:
        super().__init__(message)
        self.results = results


def run(
    paths: PathName | Iterable[PathName],
    *,
    profile: PathName | None = None,
    listen: str | None = None,
    only: str | Iterable[str] | None = None,
    out: PathName | None = None,
    transport: str | None = None,
    udp_port: int | None = None,
    strict: bool = False,
    sim_fault: str | Iterable[str] | None = None,
    sim_variant: str | Iterable[str] | None = None,
    sim_lazy: str | Iterable[str] | None = None,
    real_time: bool = False,
    waivers: PathName | None = None,
    rerun: PathName | None = None,
    resume: PathName | None = None,
    repeat: int = 1,
    shuffle: int | None = None,
    anonymise: bool = False,
    anonymize: bool = False,
    on_result: Callable[[CaseResult], object] | None = None,
    on_notice: Callable[[str], object] | None = None,
    on_prompt: Callable[[str], str] | None = None,
) -> Results:
    """Run cases against an eNB, or with neither `profile` nor `listen` against the simulator.

    Files are written only with `out` or `resume`. Raises InputError, and has then sent nothing, or
    ReportError. Ctrl-C cleans up on the eNB, writes the files, and then raises KeyboardInterrupt.
    """
    named = [paths] if isinstance(paths, str | os.PathLike) else paths
    options = RunOptions(
        paths=tuple(map(_path, named)),
        profile=_optional(profile),
        listen=listen,
        out=_optional(out),
        only=_several(only),
        transport=transport,
        udp_port=udp_port,
        strict=strict,
        sim_fault=_several(sim_fault),
        sim_variant=_several(sim_variant),
        sim_lazy=_several(sim_lazy),
        real_time=real_time,
        waivers=_optional(waivers),
        rerun=_optional(rerun),
        resume=_optional(resume),
        repeat=repeat,
        shuffle=shuffle,
        anonymise=anonymise or anonymize,
    )
    observer = _Callbacks(on_result, on_notice, on_prompt)
    return _finished(run_cases(options, observer, _signals(), bool(out or resume)))


def explore(
    *,
    profile: PathName | None = None,
    listen: str | None = None,
    out: PathName | None = None,
    seed: int | None = None,
    count: int = 500,
    transport: str | None = None,
    udp_port: int | None = None,
    strict: bool = False,
    sim_fault: str | Iterable[str] | None = None,
    sim_variant: str | Iterable[str] | None = None,
    sim_lazy: str | Iterable[str] | None = None,
    real_time: bool = False,
    anonymise: bool = False,
    anonymize: bool = False,
    on_result: Callable[[CaseResult], object] | None = None,
    on_notice: Callable[[str], object] | None = None,
    on_prompt: Callable[[str], str] | None = None,
) -> Results:
    """Make exchanges up, and shrink each breach to a case. It raises what `run` raises.

    Files are written only with `out`, the cases into its folder `found`. `on_result` is given each
    defect and each kind of warning once.
    """
    from s1tester.jobs.explore import ExploreOptions, explore_enb  # only this needs Hypothesis

    options = ExploreOptions(
        profile=_optional(profile),
        listen=listen,
        out=_optional(out),
        seed=seed,
        count=count,
        transport=transport,
        udp_port=udp_port,
        strict=strict,
        sim_fault=_several(sim_fault),
        sim_variant=_several(sim_variant),
        sim_lazy=_several(sim_lazy),
        real_time=real_time,
        anonymise=anonymise or anonymize,
    )
    observer = _Callbacks(on_result, on_notice, on_prompt)
    return _finished(explore_enb(options, observer, _signals(), bool(out)))


def _signals() -> list[int]:
    """Python lets only the main thread handle signals, and a caller's own handler is left alone."""
    ours = threading.current_thread() is threading.main_thread() and (
        signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    return [signal.SIGINT] * ours


def _finished(finished: FinishedRun) -> Results:
    if finished.interrupted:
        raise KeyboardInterrupt
    results = _results(finished.results, finished.folder)
    if finished.unwritten:
        raise ReportError(finished.unwritten, results)
    return results


def audit(
    capture: PathName | Iterable[PathName],
    *more: PathName,
    out: PathName | None = None,
    profile: PathName | None = None,
    strict: bool = False,
    waivers: PathName | None = None,
    anonymise: bool = False,
    anonymize: bool = False,
) -> Results:
    """Judge the eNBs in a capture of one file or several; "-" is standard input.

    Files are written only with `out`. Raises InputError.
    """
    names = [*([capture] if isinstance(capture, str | os.PathLike) else capture), *more]
    if not names:
        raise InputError("no capture is named")
    folder = _optional(out)
    given = [*map(_path, names)], folder, strict, _optional(waivers), _optional(profile)
    if anonymise or anonymize:
        from s1tester.jobs.anonymising import audit_anonymised

        return _results(*audit_anonymised(*given, keep_files=bool(folder)))
    results = audit_file(*given)
    return _results(results, write_audit(results, folder) if folder else None)


@dataclass
class _Callbacks(Observer):
    on_result: Callable[[CaseResult], object] | None
    on_notice: Callable[[str], object] | None
    on_prompt: Callable[[str], str] | None

    def notice(self, text: str, important: bool = False) -> None:
        if self.on_notice:
            self.on_notice(text)

    def verdict(self, result: model.CaseResult) -> None:
        if self.on_result:
            self.on_result(_case_result(result))

    finding = verdict

    def ask(self, prompt: str, limit: float | None, cancelled: threading.Event) -> str | None:
        return self.on_prompt(prompt) if self.on_prompt else None


def _path(name: PathName) -> Path:
    if not os.fspath(name):  # Path would take it for the current folder
        raise InputError("a path is empty")
    return Path(name)


def _optional(name: PathName | None) -> Path | None:
    return None if name is None else _path(name)


def _several(given: str | Iterable[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given or ())


def _case_result(case: model.CaseResult) -> CaseResult:
    return CaseResult(
        case["id"], case["title"], case["verdict"], case["reason"], case["findings"], case
    )


def _results(data: model.Results, folder: Path | None) -> Results:
    cases = list(map(_case_result, data["cases"]))
    headline = acceptance(data).headline
    return Results(cases, headline, counts(counted(data)), exit_status(data), folder, data)
