"""results.json on disk, and the journal that keeps a run's verdicts until it ends.

A run writes results.json at its start, in state "running", and then only appends to the journal:
one JSON object a line, either {"case": ...} or {"run": ..., "events_kept": N}. At its end it
replaces results.json and removes the journal. A reader that finds "running" replays the journal.
"""

import contextlib
import fcntl
import json
import os
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from s1tester.errors import InputError
from s1tester.results.conclusion import conclude
from s1tester.results.defects import find_defects
from s1tester.results.model import CaseResult, Event, Results, Run
from s1tester.results.output import JOURNAL, RESULTS, prepare_output, replace_file, sync_folder

__all__ = ["Journal", "is_live", "load_results", "prepare_output", "results_file", "save_results"]

_SYNC_INTERVAL = 0.1  # seconds
_encode = json.JSONEncoder(check_circular=False).encode


class Journal:
    """Puts each verdict on disk as it is reached. It never changes what it is given."""

    def __init__(self, folder: Path, results: Results) -> None:
        self._folder = folder
        self._synced = 0.0
        self._events: list[Event] = list(results["run"]["events"])
        _write(folder / RESULTS, {**results, "run": {**results["run"], "state": "running"}})
        with self._writing():
            self._file = (folder / JOURNAL).open("wb", buffering=0)
        # The lock tells a live run from a dead one. Some network shares have no locks.
        with contextlib.suppress(OSError):
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        sync_folder(folder)

    def add(self, case: CaseResult, revised: Iterable[CaseResult] = ()) -> None:
        """`revised` were added before, and have changed since."""
        for each in revised:
            self._append({"revised": each})
        self._append({"case": case})

    def update_run(self, run: Run) -> None:
        """Record the run's data as it is now. Events that are on disk are not written again."""
        events = run["events"]
        kept = len(self._events) if events[: len(self._events)] == self._events else 0
        self._append({"run": {**run, "events": events[kept:]}, "events_kept": kept})
        self._events = list(events)

    def finish(self, results: Results) -> None:
        save_results(results, self._folder / RESULTS)
        self.close()

    def close(self) -> None:
        """Let go of the journal and leave it in place, as the death of the process would."""
        self._file.close()

    def _append(self, entry: dict[str, Any]) -> None:
        line = _json(entry) + b"\n"
        with self._writing():
            while line:
                line = line[self._file.write(line) :]
            # What is written outlives the process. Only a power cut needs this, which is slow.
            if time.monotonic() - self._synced > _SYNC_INTERVAL:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            journal = self._folder / JOURNAL
            raise InputError(f"{journal}: cannot be written: {error.strerror}") from None


def save_results(results: Results, file: Path) -> None:
    """Replace the file with results that are complete, which ends the use of its journal."""
    _write(file, results)
    if file.name == RESULTS and results["run"]["state"] != "running":
        file.with_name(JOURNAL).unlink(missing_ok=True)


def results_file(path: Path) -> Path:
    return path / RESULTS if os.path.isdir(path) else path  # noqa: PTH112 (never raises)


def is_live(path: Path) -> bool:
    """Whether a run is still writing to these results."""
    try:
        with results_file(path).with_name(JOURNAL).open("rb") as journal:
            fcntl.flock(journal, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def load_results(path: Path) -> Results:
    """Read a results.json, or the one in a folder. A run that died comes back as cut short."""
    from s1tester.results.validate import checked_results  # only readers pay for pydantic

    file = results_file(path)
    try:
        results = checked_results(_parse(file), file)
        if died := results["run"]["state"] == "running":
            journal = file.with_name(JOURNAL)
            _replay(journal, results)
            checked_results(results, journal)
            _mark_cut_short(results, live=is_live(file))
    except OSError as error:
        raise InputError(f"{error.filename or file}: cannot be read: {error.strerror}") from None
    if died:
        conclude(results)
    else:  # anew, so that results of every release are grouped alike
        results["defects"] = find_defects(results)
    return results


def _parse(file: Path) -> object:
    try:
        return json.loads(file.read_bytes())
    except json.JSONDecodeError as error:
        cause = f"not a results.json: {error.msg} (column {error.colno})"
        raise InputError(f"{file}:{error.lineno}: {cause}") from None
    except (ValueError, RecursionError):
        raise InputError(f"{file}: not a results.json: it cannot be read as JSON text") from None


def _replay(journal: Path, results: Results) -> None:
    if not journal.exists():
        return
    # A run resumed in place can die between rewriting results.json and emptying the journal.
    known = {_identity(case) for case in results["cases"]}
    damaged = []
    with journal.open("rb") as lines:
        for number, line in enumerate(lines, 1):
            try:
                entry = json.loads(line)
                if "run" in entry:
                    entry["run"]["events"][:0] = results["run"]["events"][: entry["events_kept"]]
                    results["run"] = entry["run"]
                elif revised := entry.get("revised"):
                    for case in results["cases"]:
                        if _identity(case) == _identity(revised):
                            case.update(revised)
                elif _identity(entry["case"]) not in known:
                    results["cases"].append(entry["case"])
            except (ValueError, KeyError, TypeError, RecursionError):
                if line.endswith(b"\n"):  # else it is the last, torn as the process died
                    damaged.append(str(number))
    if damaged:
        note = f"Damaged lines of the journal were left out: {', '.join(damaged)}."
        results["run"].setdefault("notes", []).append(note)


def _identity(case: CaseResult) -> tuple[str, float, int | None]:
    return case["id"], case["started"], case.get("round")


def _mark_cut_short(results: Results, *, live: bool) -> None:
    run, cases = results["run"], results["cases"]
    run["state"] = "cut-short"
    ends = (case["started"] + case["duration"] for case in cases)
    run["finished"] = max(run["started"], run["finished"], *ends)
    run["notes"].append(
        "The run was still going when these results were read."
        if live
        else "The tester stopped before the end of the run. Every finished case was recovered."
    )


def _write(file: Path, results: Results) -> None:
    replace_file(file, _pieces(results), durable=True)


def _pieces(results: Results) -> Iterator[bytes]:
    """One case a line: nothing large is held twice, and grep and diff work on the file."""
    for position, (key, value) in enumerate(results.items()):
        yield (b",\n" if position else b"{\n") + _json(key) + b": "
        if isinstance(value, list) and value:
            for index, item in enumerate(value):
                yield (b",\n  " if index else b"[\n  ") + _json(item)
            yield b"\n]"
        else:
            yield _json(value)
    yield b"\n}\n"


def _json(value: object) -> bytes:
    return _encode(value).encode("ascii")
