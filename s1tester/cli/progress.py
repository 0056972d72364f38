"""The progress of a long audit, on standard error if that is a terminal."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

from s1tester.cli.console import Terminal

SHOWN_AFTER = 0.5  # seconds, so that a short audit does not flicker


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int | None], None] | None]:
    """Gives what to call with the stage, how much of it is done, and its size if that is known."""
    console = Terminal(file=sys.stderr)
    if not console.is_terminal:
        yield None
        return
    from rich.progress import Progress

    bar, stages = Progress(console=console, transient=True), {}
    due = time.monotonic() + SHOWN_AFTER

    def advance(stage: str, done: int, total: int | None) -> None:
        if stage not in stages:
            for earlier in bar.task_ids:
                bar.remove_task(earlier)
            stages[stage] = bar.add_task(stage, total=total)
        bar.update(stages[stage], completed=done)
        if time.monotonic() >= due:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
