"""Carries out the lab's actions: by a command of the profile, or by asking the operator."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

from s1tester.clock import SimulatedClock
from s1tester.profile.load import Lab
from s1tester.profile.model import Action
from s1tester.results.model import ActionEvent
from s1tester.runner.endings import InterruptedRunError
from s1tester.runner.session import Session

MAX_OUTPUT_BYTES = 16_384  # the end of it is kept
_GRACE = 3.0  # seconds between SIGTERM and SIGKILL


class Outcome(NamedTuple):
    succeeded: bool
    output: str


Values = dict[str, str]
# Name, values, and a flag that is set when the run is interrupted.
Perform = Callable[[str, Values, threading.Event], Outcome]
# Shows a prompt; gives what the operator typed, or None if there is no answer.
Ask = Callable[[str, float | None, threading.Event], str | None]


def carry_out(session: Session, perform: Perform, name: str, values: Values) -> Outcome:
    record = session.record
    event = ActionEvent(
        kind="action",
        time=session.clock.epoch(),
        phase=record.phase,
        name=name,
        values=values,
        succeeded=False,
        output="",
    )
    record.events.append(event)
    if isinstance(session.clock, SimulatedClock):  # whose time passes only on this thread
        outcome = perform(name, values, threading.Event())
    else:
        outcome = _in_a_thread(session, perform, name, values)
    output = _without(session.profile.secrets(), outcome.output)
    event["succeeded"], event["output"] = outcome.succeeded, output
    return Outcome(outcome.succeeded, output)


def _in_a_thread(session: Session, perform: Perform, name: str, values: Values) -> Outcome:
    """The UE that an action starts needs answers while the action is still running."""
    results: list[Outcome | Exception] = []
    cancelled = threading.Event()

    def work() -> None:
        try:
            results.append(perform(name, values, cancelled))
        except Exception as error:
            results.append(error)
        session.inbox.wake()

    thread = threading.Thread(target=work, name=f"action {name}", daemon=True)
    thread.start()
    try:
        while not session.wait_for(lambda: results, 60):
            pass
    except InterruptedRunError:
        cancelled.set()
        thread.join(2 * _GRACE)
        raise
    if isinstance(results[0], Exception):
        raise results[0]
    return results[0]


def _without(secrets: list[bytes], text: str) -> str:
    for secret in secrets:
        octets = r"(?:[\s:,-]|0x)*".join(f"{octet:02x}" for octet in secret)
        text = re.sub(octets, "[SIM key]", text, flags=re.IGNORECASE)
    return text


class LabActions:
    """What a command leaves running, such as a UE, is stopped by `close`."""

    def __init__(self, lab: Lab, ask: Ask) -> None:
        self._lab = lab
        self._ask = ask
        self.environment: Values = {}
        self._scratch: tempfile.TemporaryDirectory[str] | None = None
        self._started: list[subprocess.Popen[bytes]] = []

    def __call__(self, name: str, values: Values, cancelled: threading.Event) -> Outcome:
        profile, enb = self._lab.profile, values.get("enb", "")
        action = (profile.with_enb(enb) if enb in profile.other_enbs else profile).actions[name]
        if action.command:
            return self._run(action, action.command, values | {"action": name}, cancelled)
        details = ", ".join(
            f"{key} {value}" for key, value in values.items() if value not in ("", "any")
        )
        limit = action.timeout if "timeout" in action.model_fields_set else None
        answer = self._ask(f"{action.prompt} ({details})", limit, cancelled)
        if answer is None:
            return Outcome(False, "The operator did not answer.")
        return Outcome(not answer, f"The operator: {answer or 'done'}")

    def _run(
        self, action: Action, command: list[str], values: Values, cancelled: threading.Event
    ) -> Outcome:
        self._scratch = self._scratch or tempfile.TemporaryDirectory(
            prefix="s1tester-", ignore_cleanup_errors=True
        )
        given = self.environment | values | {"scratch": self._scratch.name}
        environment = {f"S1TESTER_{key.upper().replace('-', '_')}": given[key] for key in given}
        # A file, not a pipe: what the command leaves running may keep it open.
        with tempfile.TemporaryFile(dir=self._scratch.name, mode="a+b") as output:
            try:
                process = subprocess.Popen(
                    [sys.executable if word == "{python}" else word for word in command],
                    cwd=self._lab.folder,
                    env=os.environ | environment,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    start_new_session=True,
                )
            except (OSError, ValueError) as error:
                return Outcome(False, f"{command[0]} cannot be started: {error}")
            self._started.append(process)
            status = _await_exit(process, action.timeout, cancelled)
            if status is None:
                _stop([process])
            # An empty group's id may go to a stranger, so it is forgotten as soon as it is seen.
            self._started = [each for each in self._started if _signal_group(each, 0)]
            skipped = max(0, output.seek(0, os.SEEK_END) - MAX_OUTPUT_BYTES)
            output.seek(skipped)
            text = output.read(MAX_OUTPUT_BYTES).decode(errors="replace")
        # A key that the cut has split would no longer be recognised.
        text = f"[...]{text[100:]}" if skipped else text
        if status is None:
            return Outcome(False, f"{text}\nStopped after {action.timeout:g} s.".lstrip())
        return Outcome(status == 0, f"{text}\nExit status {status}.".lstrip() if status else text)

    def close(self) -> None:
        _stop(self._started)
        self._started.clear()
        if self._scratch:
            self._scratch.cleanup()


def _await_exit(
    process: subprocess.Popen[bytes], seconds: float, cancelled: threading.Event
) -> int | None:
    deadline = time.monotonic() + seconds
    while not cancelled.is_set() and (left := deadline - time.monotonic()) > 0:
        with contextlib.suppress(subprocess.TimeoutExpired):
            return process.wait(min(left, 0.1))
    return None


def _signal_group(process: subprocess.Popen[bytes], number: int) -> bool:
    """Whether the command's process group still has members."""
    process.poll()
    try:
        os.killpg(process.pid, number)
    except (ProcessLookupError, PermissionError):
        return False
    return True


def _stop(processes: list[subprocess.Popen[bytes]]) -> None:
    alive = [each for each in processes if _signal_group(each, signal.SIGTERM)]
    deadline = time.monotonic() + _GRACE
    while alive and time.monotonic() < deadline:
        time.sleep(0.02)
        alive = [each for each in alive if _signal_group(each, 0)]
    for each in alive:
        _signal_group(each, signal.SIGKILL)
        each.wait()
