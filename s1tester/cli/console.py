"""What a run shows in the terminal. Foreign text is never read as markup."""

import contextlib
import os
import select
import sys
import textwrap
import threading
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console
from rich.text import Text

from s1tester.jobs.observer import Observer
from s1tester.results.conclusion import waiver_of
from s1tester.results.defects import findings_of, is_the_enbs
from s1tester.results.model import CaseResult, Defect, Finding, Results
from s1tester.results.openings import openings
from s1tester.results.outcome import acceptance, counted, counts, plural, varying
from s1tester.results.output import PAGE
from s1tester.results.waiver_rules import named_by
from s1tester.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress

_STYLES = {
    "pass": "green",
    "warn": "yellow",
    "fail": "bold red",
    "inconclusive": "magenta",
    "skipped": "dim",
    "error": "bold white on red",
}
_INDENT = " " * 6
_SHOWN_FINDINGS = 5
_DEFECTS_IN_FULL = 6  # with more, expected and actual are left to -v and the page
_SHOWN_REASONS = 3
_PROGRESS_INTERVAL = 30.0  # seconds between two lines of progress in a log


class Terminal(Console):
    def on_broken_pipe(self) -> None:
        """A closed pipe must not cost hours of testing their report."""
        self.quiet = True


class Screen(Observer):
    def __init__(self, verbose: bool = False) -> None:
        self._verbose = verbose
        self._total = self._done = self._failed = 0
        self._last_told = time.monotonic()
        self._console = Terminal(markup=False, emoji=False, highlight=False, soft_wrap=True)
        self._progress: Progress | None = None

    def say(self, text: str, style: str = "") -> None:
        self._print(Text(printable(text), style))

    def notice(self, text: str, important: bool = False) -> None:
        self.say(text, "bold yellow" if important else "")

    def _print(self, text: Text) -> None:
        with contextlib.suppress(OSError):  # the terminal may have hung up
            self._console.print(text)

    @contextlib.contextmanager
    def progress(self, total: int) -> Iterator[None]:
        self._total = total
        if not self._console.is_terminal:
            yield
            return
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

        columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), "{task.description}"
        with Progress(*columns, console=self._console, transient=True) as self._progress:
            self._progress.add_task("", total=total)
            yield
        self._progress = None

    def verdict(self, result: CaseResult) -> None:
        if self._verbose or result["verdict"] in ("fail", "error"):
            self.finding(result)
        self._failed += result["verdict"] == "fail"
        self.advance()
        if self._total and time.monotonic() - self._last_told > _PROGRESS_INTERVAL:
            self._last_told = time.monotonic()
            done = f"{self._done} of {plural(self._total, 'case')} done"
            self.milestone(f"{done}, {self._failed} failed.")

    def advance(self) -> None:
        self._done += 1
        if self._progress:
            failed = f"{self._failed} failed" * bool(self._failed)
            self._progress.update(self._progress.task_ids[0], advance=1, description=failed)

    def milestone(self, text: str) -> None:
        if not self._progress:
            self.say(text, "dim")

    def revised(self, result: CaseResult) -> None:
        self.say(f"The verdict of {result['id']} is revised:", "dim")
        self.finding(result)

    def finding(self, result: CaseResult) -> None:
        verdict, findings = result["verdict"], result["findings"]
        number = f" (round {result['round']})" if "round" in result else ""
        heading = _one_line(f"{result['id']}{number}  {result['title']}")
        line = Text.assemble((f"{verdict.upper():<5} ", _STYLES[verdict]), heading)
        is_explained = bool(findings) and verdict in ("fail", "warn")
        if not self._verbose:
            why = findings[0]["summary"] if is_explained else result["reason"]
            self._print(line if why in heading else line.append(f"  [{_one_line(why)}]", "dim"))
            return
        self._print(line)
        for finding in findings[:_SHOWN_FINDINGS]:
            self.say(textwrap.indent(finding["summary"], _INDENT), "bold")
            self._details(_requirement(finding) | _comparison(finding))
        if verdict != "pass" and not is_explained:
            self.say(textwrap.indent(result["reason"], _INDENT), "dim")

    def _details(self, details: dict[str, str]) -> None:
        for label, text in details.items():
            if text:
                lines = text.replace("\n", f"\n{_INDENT}{' ' * 15}")
                self.say(f"{_INDENT}  {label + ':':<13}{lines}")

    def _defect(self, defect: Defect, results: Results, in_full: bool) -> None:
        word = "waived" if waiver_of(defect, results) else defect["severity"]
        label = f"{defect['id']}  {word}{', crash' * defect['crash']}  "
        first, *others = defect["cases"] or ["no case"]
        is_brief = not in_full and word != "fail"
        rule = f"{defect['rule']}: " * bool(is_brief and defect["rule"])
        where = f"  [{rule}{first}{f' and {len(others)} more' * bool(others)}]"
        title = _one_line(defect["title"])
        self._print(Text.assemble((label, _STYLES.get(word, "")), title, (_one_line(where), "dim")))
        _, finding = findings_of(defect, results)[0]
        if not is_brief:
            self._details(_requirement(finding) | (_comparison(finding) if in_full else {}))

    def _not_tested(self, results: Results) -> None:
        if best := next(openings(results), None):
            opened = plural(best.cases, "skipped case")
            self.say(f"To run {opened}, add to the profile: {'; '.join(best.entries)}.")
        # In an audit most rules are skipped, only because the capture does not exercise them.
        tells_skipped = not best and results["run"]["kind"] == "run"
        verdicts = ("inconclusive", "skipped") if tells_skipped else ("inconclusive",)
        by_reason: dict[str, list[str]] = {}
        for case in results["cases"] if not self._verbose else ():
            if case["verdict"] in verdicts:
                by_reason.setdefault(f"{case['verdict']}: {case['reason']}", []).append(case["id"])
        sizes = Counter({reason: len(names) for reason, names in by_reason.items()})
        for reason, number in sizes.most_common(_SHOWN_REASONS):
            others = f" and {number - 1} more" * (number > 1)
            self.say(_one_line(f"{by_reason[reason][0]}{others} {reason}"), "dim")

    def summary(self, results: Results, folder: Path | None, with_limits: bool = False) -> None:
        self.say("")
        if defects := results["defects"]:
            failing = sum(each["severity"] == "fail" for each in defects)
            self.say(f"{plural(len(defects), 'defect')}, {failing} failing:", "bold")
            for defect in defects:
                self._defect(defect, results, self._verbose or len(defects) <= _DEFECTS_IN_FULL)
            self.say("")
        of_others = [each for each in results["run"]["observations"] if not is_the_enbs(each)]
        for finding in of_others[: None if self._verbose else _SHOWN_FINDINGS]:
            whose = f"Of the eNB {finding['enb']}" if "enb" in finding else "Not the eNB's"
            self.say(f"{whose}: {finding['summary']}: {finding['actual']}", "yellow")
        self._not_tested(results)
        for case, tally in varying(results).items():
            self.say(
                f"Varies: {case} ({', '.join(f'{n} {v}' for v, n in tally.items())})", "yellow"
            )
        for waiver in results["waivers"]:
            self.say(f"Waiver {waiver['state']}: {named_by(waiver)}", "yellow")
        parts = [
            Text(f"{n} {v}", _STYLES[v] if n else "dim")
            for v, n in counts(counted(results)).items()
        ]
        self._print(Text(", ").join(parts))
        outcome = acceptance(results)
        self.say(f"{outcome.headline}. {' '.join(outcome.reasons)}", "bold")
        for limit in outcome.limits if with_limits else ():
            self.say(f"  {limit}")
        if folder:
            self.say(f"Report: {folder / PAGE}")

    def ask(self, prompt: str, limit: float | None, cancelled: threading.Event) -> str | None:
        if self._progress:
            self._progress.stop()
        self.say(f"\n{prompt}", "bold cyan")
        self.say("Press Enter when that is done, or type why it cannot be done.")
        try:
            return _read_line(time.monotonic() + (limit or float("inf")), cancelled)
        finally:
            if self._progress:
                self._progress.start()


def _one_line(text: str) -> str:
    return printable(text).replace("\n", " ")


def _requirement(finding: Finding) -> dict[str, str]:
    source = ", ".join(filter(None, [finding["clause"], finding.get("rule")]))
    return {"requirement": f"{finding['requirement']} [{source}]"}


def _comparison(finding: Finding) -> dict[str, str]:
    return {"expected": finding["expected"].replace("\n", "\nor "), "actual": finding["actual"]}


def _read_line(deadline: float, cancelled: threading.Event) -> str | None:
    """Unbuffered, so that answers typed ahead stay for the prompts that they are meant for."""
    line = b""
    with contextlib.suppress(OSError, ValueError, AttributeError):
        while not cancelled.is_set() and time.monotonic() < deadline:
            if select.select([sys.stdin], [], [], 0.1)[0]:
                octet = os.read(sys.stdin.fileno(), 1)
                if octet in (b"", b"\n"):
                    return line.decode(errors="replace").strip() if octet else None
                line += octet
    return None
