"""Bytes on disk to text: the one place that knows about encodings and line endings."""

import codecs
import re
from pathlib import Path

from s1tester.errors import InputError, Problem

MAX_FILE_BYTES = 8 << 20

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)

# Whole words of high octets are another code page; an accent in UTF-8 means damaged UTF-8.
_NOT_WESTERN = re.compile(
    rb"[\xa1-\xff]{4}|[\x81-\x9f][\x40-\xff][\x81-\x9f].[\x81-\x9f]|\xc3[\xa0-\xbf]"
)


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError.of([Problem(str(path), 0, error.strerror or str(error))]) from None
    except ValueError:
        raise InputError.of([Problem(str(path), 0, "this cannot be the name of a file")]) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError.of([Problem(str(path), 0, f"larger than {MAX_FILE_BYTES >> 20} MiB")])
    return decode_text(data, str(path))


def decode_text(data: bytes, file: str) -> str:
    encoding = _marked_encoding(data) or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = "this is not text in UTF-8, UTF-16 or Windows-1252: save the file as UTF-8"
        raise InputError.of([Problem(file, line, cause)]) from None
    # Files that were joined carry a mark in the middle; DOS editors end with Ctrl-Z.
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def is_wide(start: bytes) -> bool:
    """Whether text that starts like this is UTF-16 or UTF-32."""
    return b"\0" in start[:2] or _marked_encoding(start) not in (None, "utf-8")


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_encoding(data: bytes) -> str:
    if data[:1] == b"\0":
        return "utf-16-be"
    if data[1:2] == b"\0":
        return "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # If it is plainly something else, UTF-8 will fail and name the line.
        return "utf-8" if _NOT_WESTERN.search(data) else "cp1252"
    return "utf-8"
