"""One capture, in one file or in several."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from s1tester.capture.formats import Batch, CaptureFile, Record
from s1tester.capture.octets import STANDARD_INPUT, DamageError, Octets
from s1tester.errors import InputError

LATEST_TIME = 2.0**33


class Frame(NamedTuple):
    number: int
    time: float  # 0 if the file gives none
    link_type: int
    data: bytes


class Frames(NamedTuple):
    first: int  # the number of the first
    # Counts the files and sections that go back in time, and so were recorded beside the others.
    recording: int
    records: list[Record]


class _Part:
    """One file, opened and read as far as its first frame."""

    def __init__(self, path: Path) -> None:
        self.path, self.damage = path, ""
        self.octets = Octets(path)
        try:
            self.file = CaptureFile(self.octets)
            self._rest = self._up_to_damage()
            self._first = next(self._rest, None)
        except DamageError as error:
            self.octets.close()
            name = self.octets.name
            raise InputError(f"{name}: is not a pcap or pcapng capture: {error}") from None
        except InputError:
            self.octets.close()
            raise
        self.begins = self._first.records[0][0] if self._first else LATEST_TIME

    def _up_to_damage(self) -> Iterator[Batch]:
        try:
            yield from self.file.batches()
        except DamageError as error:
            self.damage = str(error)

    def batches(self) -> Iterator[Batch]:
        if self._first:
            yield self._first
            yield from self._rest


class Capture:
    """The files are read in the order of their first frames, and the frames numbered through."""

    def __init__(self, path: Path, *more: Path) -> None:
        paths = path, *more
        if paths.count(STANDARD_INPUT) > 1:
            raise InputError("standard input (-) is named twice")
        self.frames = self.position = 0
        self.size: int | None = 0  # like `position`, in octets as stored; unknown for a pipe
        self.comment = self.damage = ""
        self.first_frames: list[tuple[str, int]] = []  # of each file
        self._digests: list[str] = []
        self._open: dict[Path, _Part] = {}
        try:
            self.paths = sorted(paths, key=lambda each: (self._look_into(each, bool(more)), each))
        except InputError:
            self.close()
            raise
        self.path = self.paths[0]

    def _look_into(self, path: Path, one_of_several: bool) -> float:
        if one_of_several and _is_empty(path):  # a ring buffer's newest file may be
            return LATEST_TIME
        part = _Part(path)
        size = part.octets.size
        self.size = None if size is None or self.size is None else self.size + size
        self.comment = self.comment or part.file.comment
        if one_of_several and size is not None:  # a ring buffer has more files than can be open
            part.octets.close()
        else:
            self._open[path] = part
        return part.begins

    @property
    def name(self) -> str:
        first = "standard input" if self.path == STANDARD_INPUT else self.path.name
        return first + f" and {len(self.paths) - 1:,} more" * (len(self.paths) > 1)

    @property
    def digest(self) -> str:
        """SHA-256 of what was read, uncompressed. Of several files, that of their digests."""
        joined = "".join(self._digests)
        return joined if len(self._digests) == 1 else hashlib.sha256(joined.encode()).hexdigest()

    def close(self) -> None:
        for part in self._open.values():
            part.octets.close()

    def __iter__(self) -> Iterator[Frame]:
        for first, _, records in self.batches():
            for number, (time, link_type, data, *_) in enumerate(records, first):
                yield Frame(number, time if 0 < time < LATEST_TIME else 0.0, link_type, data)

    def batches(self) -> Iterator[Frames]:
        recording, latest = 0, 0.0
        for part in self._parts():
            section, before = -1, self.position
            for batch in part.batches():
                recording += batch.section != section and batch.records[0][0] < latest
                section, latest = batch.section, batch.records[-1][0]
                self.position = before + part.octets.position
                first, self.frames = self.frames + 1, self.frames + len(batch.records)
                yield Frames(first, recording, batch.records)

    def _parts(self) -> Iterator[_Part]:
        for path in self.paths:
            if path not in self._open and _is_empty(path):
                continue
            part = self._open[path] = self._open.get(path) or _Part(path)
            self.first_frames.append((path.name, self.frames + 1))
            yield part
            self._open.pop(path).octets.close()
            self._digests.append(part.octets.digest.hexdigest())
            if part.damage:
                what = part.octets.name if len(self.paths) > 1 else "The capture"
                told = f"{what} was read up to frame {self.frames:,} only: {part.damage}."
                self.damage = f"{self.damage} {told}".lstrip()


def _is_empty(path: Path) -> bool:
    try:
        return path != STANDARD_INPUT and path.is_file() and not path.stat().st_size
    except OSError:
        return False
