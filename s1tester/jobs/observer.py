"""What a job tells whoever started it."""

import contextlib
import threading

from s1tester.results.model import CaseResult


class Observer:
    """Is told how a run goes. This one shows nothing, and can answer no prompt."""

    def notice(self, text: str, important: bool = False) -> None:
        """Something about the run as a whole, such as what it is waiting for."""

    def progress(self, total: int) -> contextlib.AbstractContextManager[None]:
        return contextlib.nullcontext()

    def verdict(self, result: CaseResult) -> None:
        """A case has ended."""

    def revised(self, result: CaseResult) -> None:
        """An earlier case has turned out to crash the eNB, and so has another verdict."""

    def finding(self, result: CaseResult) -> None:
        """Exploring has come upon something. That is no step of its progress."""

    def advance(self) -> None:
        """One more of the total is done, and there is no verdict to show for it."""

    def milestone(self, text: str) -> None:
        """How far it has come, for where no progress bar is shown."""

    def ask(self, prompt: str, limit: float | None, cancelled: threading.Event) -> str | None:
        """Empty if the operator has done it, else why not. None if there is no answer."""
        return None
