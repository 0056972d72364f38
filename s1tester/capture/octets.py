"""The octets of a file or of standard input, uncompressed."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import stat
import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

from s1tester.errors import InputError

STANDARD_INPUT = Path("-")
# Captures shrink to a twentieth at best, and made-up ones to a hundredth.
FREE_EXPANSION, MOST_EXPANSION = 32 << 20, 200
MOST_COMPRESSIONS = 3  # one inside the other
_BLOCK = 1 << 18
_MAGIC_LENGTH = 6


class DamageError(Exception):
    """Nothing can be read past this point."""


def _zstd(file: Any) -> tuple[Any, type[Exception]]:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd.ZstdFile(file), zstd.ZstdError


def _lz4(file: Any) -> tuple[Any, type[Exception]]:
    import lz4.frame

    return lz4.frame.LZ4FrameFile(file), RuntimeError


# How a file begins: what opens it, and gives the error that damage then raises.
_COMPRESSIONS: dict[bytes, Callable[[Any], tuple[Any, type[Exception]]]] = {
    b"\x1f\x8b": lambda file: (gzip.GzipFile(fileobj=file), zlib.error),
    b"BZh": lambda file: (bz2.BZ2File(file), OSError),
    b"\xfd7zXZ\0": lambda file: (lzma.LZMAFile(file), lzma.LZMAError),  # noqa: SIM115
    b"\x28\xb5\x2f\xfd": _zstd,
    b"\x50\x2a\x4d\x18": _zstd,  # a frame to be skipped, with which pzstd begins
    b"\x04\x22\x4d\x18": _lz4,
}


class _Stream:
    """Shows how a stream begins without using that up, and counts what is read of it."""

    def __init__(self, file: io.BufferedIOBase) -> None:
        self._file = file
        self.start = self._unread = file.read(_MAGIC_LENGTH)
        self.position = len(self.start)

    def read(self, size: int = _BLOCK) -> bytes:
        if self._unread:
            data, self._unread = self._unread[:size], self._unread[size:]
            return data
        data = self._file.read1(size)  # read() would lose what it has if damage follows
        self.position += len(data)
        return data


class Octets:
    """Read once, front to back, so that a pipe will do."""

    def __init__(self, path: Path) -> None:
        self.name = "standard input" if path == STANDARD_INPUT else str(path)
        self.digest = hashlib.sha256()
        self.size: int | None = None  # known for a file on disk, which can be opened again
        self._own = path != STANDARD_INPUT
        if not self._own and (sys.stdin is None or sys.stdin.isatty()):
            raise InputError("standard input: no capture is piped into it")
        try:
            self._file = path.open("rb") if self._own else cast(io.BufferedReader, sys.stdin.buffer)
            if self._own and stat.S_ISREG((status := os.fstat(self._file.fileno())).st_mode):
                self.size = status.st_size
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{path}: cannot be read: {cause}") from None
        self._streams: list[_Stream] = []  # from the outermost in
        self._errors: list[type[Exception]] = [OSError, MemoryError]

    @property
    def position(self) -> int:
        return self._streams[0].position if self._streams else 0

    def close(self) -> None:
        if self._own:
            self._file.close()

    def read(self) -> bytes:
        """Some more octets, or none at the end."""
        try:
            if not self._streams:
                self._uncompress()
            data = self._streams[-1].read()
        except EOFError:
            raise DamageError("the file is truncated") from None
        except tuple(self._errors) as error:
            raise DamageError(f"the file cannot be read ({error or 'out of memory'})") from None
        if self._streams[-1].position > FREE_EXPANSION + MOST_EXPANSION * self.position:
            raise InputError(
                f"{self.name}: expands to more than {FREE_EXPANSION >> 20} MB and"
                f" {MOST_EXPANSION} times its size, which is the limit."
                " If it is a real capture, uncompress it first."
            )
        self.digest.update(data)
        return data

    def _uncompress(self) -> None:
        self._streams.append(stream := _Stream(self._file))
        while magic := next(filter(stream.start.startswith, _COMPRESSIONS), None):
            if len(self._streams) > MOST_COMPRESSIONS:
                raise InputError(
                    f"{self.name}: is compressed more than {MOST_COMPRESSIONS} times over,"
                    " which is the limit"
                )
            file, error = _COMPRESSIONS[magic](stream)
            self._errors.append(error)
            self._streams.append(stream := _Stream(file))
