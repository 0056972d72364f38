"""The output folder: which files a run puts there, and how each is replaced safely."""

import itertools
import os
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from s1tester.errors import InputError

RESULTS = "results.json"
JOURNAL = "results.journal"
PAGE = "report.html"
JUNIT = "junit.xml"
TRACE = "trace.pcapng"


def prepare_output(out: Path | None) -> Path:
    """A writable folder that holds no earlier run: `out`, or a new dated one under reports/."""
    folder = out or Path("reports")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if out is None:
            folder = _new_dated_folder(folder)
        names = (RESULTS, JOURNAL, PAGE, JUNIT, TRACE)
        if earlier := [name for name in names if os.path.lexists(folder / name)]:
            raise InputError(
                f"{folder}: holds the output of an earlier run ({', '.join(earlier)});"
                " choose another --out folder, or move those files away"
            )
        # Permission bits do not tell of a read-only or a full disk. Writing does.
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"\n")
    except FileExistsError:
        raise InputError(f"{folder}: is a file, and the output needs a folder") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot write the output here: {error.strerror}") from None
    return folder


def _new_dated_folder(parent: Path) -> Path:
    stamp = time.strftime("%Y-%m-%d_%H%M%S")
    numbers = itertools.count(2)
    folder = parent / stamp
    while True:
        try:
            folder.mkdir()
        except FileExistsError:
            folder = parent / f"{stamp}_{next(numbers)}"
        else:
            return folder


def replace_file(path: Path, pieces: Iterable[bytes], *, durable: bool = False) -> None:
    """Write a file so that a reader, or a crash, finds either the old one or all of the new."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            try:
                file.writelines(pieces)
                file.flush()
                if durable:
                    os.fsync(file.fileno())
            except BaseException:
                partial.unlink()
                raise
        partial.replace(path)
        if durable:
            sync_folder(path.parent)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def sync_folder(folder: Path) -> None:
    """Make the folder's new names outlast a power cut, where the file system can."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError:
        pass  # network shares refuse this, and the files themselves are synced
