"""What a run shows in the terminal. Foreign text is never read as markup."""

import contextlib
import os
import select
import sys
import textwrap
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console
from rich.text import Text

from s1tester.jobs.observer import Observer
from s1tester.results.model import CaseResult, Finding, Results
from s1tester.results.outcome import acceptance, counted, counts, run_failures, varying
from s1tester.results.output import PAGE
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


class Terminal(Console):
    def on_broken_pipe(self) -> None:
        """A closed pipe must not cost hours of testing their report."""
        self.quiet = True


class Screen(Observer):
    def __init__(self) -> None:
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
        if not self._console.is_terminal:
            yield
            return
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

        columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        with Progress(*columns, console=self._console, transient=True) as self._progress:
            self._progress.add_task("", total=total)
            yield
        self._progress = None

    def verdict(self, result: CaseResult) -> None:
        self.finding(result)
        self.advance()

    def revised(self, result: CaseResult) -> None:
        self.say(f"The verdict of {result['id']} is revised:", "dim")
        self.finding(result)

    def finding(self, result: CaseResult) -> None:
        verdict = result["verdict"]
        number = f" (round {result['round']})" if "round" in result else ""
        heading = " ".join(f"{result['id']}{number}  {result['title']}".split("\n"))
        line = Text.assemble((f"{verdict.upper():<5} ", _STYLES[verdict]), printable(heading))
        self._print(line)
        judged = verdict in ("fail", "warn")
        for finding in result["findings"][:_SHOWN_FINDINGS]:
            self._finding(finding)
        if verdict != "pass" and not (judged and result["findings"]):
            self.say(textwrap.indent(result["reason"], _INDENT), "dim")

    def advance(self) -> None:
        if self._progress:
            self._progress.advance(self._progress.task_ids[0])

    def milestone(self, text: str) -> None:
        if not self._progress:
            self.say(text, "dim")

    def _finding(self, finding: Finding) -> None:
        self.say(textwrap.indent(finding["summary"], _INDENT), "bold")
        for label, text in (
            ("requirement", f"{finding['requirement']} [{finding['clause']}]"),
            ("expected", finding["expected"].replace("\n", "\nor ")),
            ("actual", finding["actual"]),
        ):
            self.say(f"{_INDENT}  {label + ':':<13}" + text.replace("\n", f"\n{_INDENT}{' ' * 15}"))

    def summary(self, results: Results, folder: Path | None) -> None:
        self.say("")
        for finding in run_failures(results):
            self.say("FAIL  The run as a whole", _STYLES["fail"])
            self._finding(finding)
        observed = [each for each in results["run"]["observations"] if not each.get("fails_run")]
        for finding in observed[:20]:
            self.say(f"Seen outside the cases: {finding['summary']}: {finding['actual']}", "yellow")
        for case, tally in varying(results).items():
            self.say(
                f"Varies: {case} ({', '.join(f'{n} {v}' for v, n in tally.items())})", "yellow"
            )
        for waiver in results["waivers"]:
            self.say(f"Waiver {waiver['state']}: {waiver['case']}", "yellow")
        parts = [
            Text(f"{n} {v}", _STYLES[v] if n else "dim")
            for v, n in counts(counted(results)).items()
        ]
        self._print(Text(", ").join(parts))
        outcome = acceptance(results)
        self.say(f"{outcome.headline}. {' '.join(outcome.reasons)}", "bold")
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
