"""The program's entry. It imports next to nothing before it can take Ctrl-C quietly."""

import os
import signal
import sys

_EXIT_INTERRUPTED = 3  # EXIT_INCOMPLETE, whose module takes too long to import here


def main() -> None:
    interrupted = False

    def interrupt(number: int, frame: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    def unraisable(event: "sys.UnraisableHookArgs") -> None:
        """Ctrl-C may land in a destructor, where Python would print it and go on."""
        if isinstance(event.exc_value, KeyboardInterrupt):
            _end_interrupted()
        sys.__unraisablehook__(event)

    try:
        if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:  # as in a background job
            signal.signal(signal.SIGINT, interrupt)
        sys.unraisablehook = unraisable
        from s1tester.cli.main import main as commands

        try:
            commands()
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # only Python's own shutdown is left
    except BaseException as error:
        # An import that is interrupted may raise anything, and click turns it into an exit.
        if interrupted or isinstance(error, KeyboardInterrupt):
            _end_interrupted()
        _flush()
        raise


def _flush() -> None:
    """Python would complain at its exit of output that a closed pipe no longer takes."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _end_interrupted() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _flush()
    try:
        os.write(2, b"\nInterrupted.\n")
    finally:
        os._exit(_EXIT_INTERRUPTED)
