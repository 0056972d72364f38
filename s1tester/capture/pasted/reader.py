"""Divides pasted lines into PDUs.

A line of plain hex that is a whole PDU is one. Other lines are joined as the PDU's own length
asks. Plain lines are joined only if the result makes sense, so that one bad line costs no other.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from s1tester.capture.pasted.dumps import Dump, dump_lines, first_of_a_dump
from s1tester.capture.pasted.envelope import begins_pdu, is_whole, length_of
from s1tester.capture.pasted.literals import in_list, in_log_line, in_strings, without_comments
from s1tester.codec import CodecError
from s1tester.codec.notation import parse_hex

_LONGEST_CODE = 1 << 20  # characters; a longer line can only be plain hex
_MOST_JOINED = 1 << 20  # octets
_MOST_HELD = 1000  # lines of words
_MOST_DOUBTED = 256  # lines that are tried again one by one
_HEADING = re.compile(r"\[|#|//|/\*|\d[\d/-]*[T ]?\d\d:\d\d|\d\d:\d\d:\d\d|.*:$")
_NO_HEX = re.compile(r"[^0-9a-fA-FxX\s:,]")


class Pasted(NamedTuple):
    line: int  # its first
    data: bytes | CodecError


class _Line(NamedTuple):
    number: int
    data: bytes


class PastedReader:
    def __init__(self, decodes: Callable[[bytes], bool]) -> None:
        """`decodes` tells whether the octets are a PDU with nothing wrong in it."""
        self._decodes = decodes
        self._number = 0
        self._lines: list[_Line] = []  # of the PDU that is begun
        self._data = bytearray()
        self._plain = True  # nothing but their place says that they belong together
        self._dump: Dump | None = None
        self._decimal = False
        self._is_a_stream = False  # a PDU has begun in the middle of a line
        self._words: list[
            Pasted
        ] = []  # errors, unless they turn out to be part of a log or of code
        self._among_words = self._found = False

    def take(self, line: str) -> list[Pasted]:
        self._number += 1
        try:
            data = bytes.fromhex(line)
        except ValueError:
            data = b""
        if is_whole(data) and not (self._lines or self._dump or self._words):
            self._found = True
            return [Pasted(self._number, data)]
        found: list[Pasted] = []
        try:
            found.extend(self._take(line.strip()))
        except CodecError as error:
            found += [*self._finish(), Pasted(self._number, error.with_traceback(None))]
        return found

    def end(self) -> list[Pasted]:
        found = [*self._finish(), *self._release_words()]
        if self._among_words and not self._found:
            return [Pasted(1, CodecError("there is no PDU in hex here"))]
        return found

    @property
    def _inside_a_pdu(self) -> bool:
        return bool(self._lines) and (length_of(bytes(self._data[:70000])) or 0) > len(self._data)

    def _take(self, line: str) -> Iterator[Pasted]:
        if not line:
            if not self._inside_a_pdu or self._dump:
                yield from self._finish()
            return
        readings = dump_lines(line)
        if self._dump:
            if line == "*":
                return self._dump.repeat()
            if self._dump.take(readings):
                return
            yield from self._finish()
        try:
            plain: bytes | CodecError = parse_hex(line)
        except CodecError as error:
            plain = error
        is_pdu = isinstance(plain, bytes) and is_whole(plain) and begins_pdu(plain)
        if not is_pdu and (first := first_of_a_dump(readings, self._inside_a_pdu)):
            yield from self._finish()
            self._dump, self._lines = Dump(first), [_Line(self._number, b"")]
            self._words, self._among_words = [], True
        elif isinstance(plain, bytes) and not self._decimal:
            yield from self._add(plain, is_plain=self._plain or not self._lines)
        else:
            yield from self._take_code(line, plain)

    def _take_code(self, line: str, plain: bytes | CodecError) -> Iterator[Pasted]:
        code = without_comments(line) if len(line) < _LONGEST_CODE else ""
        data = in_strings(code, self._inside_a_pdu)
        if data is None and (listed := in_list(code, self._decimal)):
            data, self._decimal = listed
        if data is None and code:
            data = in_log_line(line, self._inside_a_pdu)
        if data is not None:
            self._words, self._among_words = [], True
            yield from self._add(data, is_plain=False)
        elif isinstance(plain, bytes):
            yield from self._add(plain, is_plain=True)
        elif code or len(line) >= _LONGEST_CODE:
            yield from self._take_words(line, plain)
        else:
            self._among_words = True
        if code.endswith(("{", "[")):
            self._decimal = True
        elif code.endswith((";", "}", "]", "},", "],")) and (data is not None or len(code) < 4):
            self._decimal = False
            yield from self._finish()

    def _take_words(self, line: str, error: CodecError) -> Iterator[Pasted]:
        if stray := _NO_HEX.search(line):
            error = CodecError(f"{error}, from column {stray.start() + 1}")
        groups = re.split(r"[\s:,]+", line[:1000])
        in_hex = sum(len(each) for each in groups if re.fullmatch("(0x)?[0-9a-fA-F]+", each))
        is_heading = _HEADING.match(line[:1000]) is not None
        one_word = len(groups) == 1 and not re.search(r"[(){}\[\];=]", line)
        if not is_heading and (one_word or in_hex > 0.7 * sum(map(len, groups))):
            yield from self._finish()
            yield from self._release_words()
            raise error
        yield from self._finish()
        self._among_words |= is_heading or line.endswith(("{", "[", "(", "="))
        if not is_heading and len(self._words) < _MOST_HELD:
            self._words.append(Pasted(self._number, error))

    def _release_words(self) -> list[Pasted]:
        words, self._words = self._words, []
        return [] if self._among_words else words

    def _add(self, data: bytes, is_plain: bool) -> Iterator[Pasted]:
        is_next = not self._inside_a_pdu or data[:7] == self._data[:7]
        is_next = is_next or (is_whole(data) and self._decodes(data))
        if is_next and begins_pdu(data):
            yield from self._finish()
        yield from self._release_words()
        self._plain = is_plain and (self._plain or not self._lines)
        self._lines.append(_Line(self._number, data))
        self._data += data
        is_junk = len(self._data) > 7 and not begins_pdu(bytes(self._data[:8]))
        if (self._plain and (is_junk or not self._inside_a_pdu)) or len(self._data) > _MOST_JOINED:
            yield from self._finish(more_may_come=self._plain)

    def _finish(self, more_may_come: bool = False) -> Iterator[Pasted]:
        lines, data = self._lines, self._dump.data if self._dump else bytes(self._data)
        plain = self._plain and not self._dump
        self._lines, self._data, self._plain, self._dump = [], bytearray(), True, None
        if not lines:
            return
        self._found = True
        length = length_of(data) or len(data)
        if not plain:
            yield from (Pasted(lines[0].number, each) for each in _split(data))
        elif len(lines) == 1 or (length == len(data) and self._belong_together(lines, data)):
            yield Pasted(lines[0].number, data)
        elif _runs_on(lines, data[length:], self._is_a_stream) and self._decodes(data[:length]):
            self._is_a_stream = True
            yield Pasted(lines[0].number, data[:length])  # the next begins within the line
            yield from self._again([_Line(lines[-1].number, data[length:])], more_may_come)
        elif _look_wrapped(lines):
            yield Pasted(lines[0].number, data)
        elif len(lines) > _MOST_DOUBTED:
            yield from (Pasted(*each) for each in lines)
        else:
            yield Pasted(*lines[0])
            yield from self._again(lines[1:], more_may_come)

    def _belong_together(self, lines: list[_Line], data: bytes) -> bool:
        """A truncated PDU's last IE may be one that takes any octets."""
        is_longer = len(lines) == 2 and len(lines[1].data) > len(lines[0].data) > 7
        return not (is_longer and begins_pdu(lines[1].data)) and self._decodes(data)

    def _again(self, lines: list[_Line], more_may_come: bool) -> Iterator[Pasted]:
        number = self._number
        for self._number, data in lines:
            yield from self._add(data, is_plain=True)
        self._number = number
        if not more_may_come:
            yield from self._finish()


def _look_wrapped(lines: list[_Line]) -> bool:
    """All are equally long but the last, and only the first begins like a PDU."""
    *full, last = (len(each.data) for each in lines)
    first, *rest = (each.data for each in lines)
    even = (
        len({*full}) == 1
        and last <= full[0]
        and (len(full) > 1 or full[0] % 8 == 0 or full[0] == 30)
    )
    anew = any(begins_pdu(each) or each[:3] == first[:3] for each in rest)
    return even and begins_pdu(first + b"".join(rest)) and not anew


def _runs_on(lines: list[_Line], rest: bytes, is_a_stream: bool) -> bool:
    """Whether another PDU begins within the last line, as in a file of several that is wrapped."""
    is_even = is_a_stream or len(lines[-1].data) == len(lines[-2].data)
    if not rest or (begins_pdu(lines[-1].data) and not is_even):
        return False
    return begins_pdu(rest) or (len(rest) < 8 and length_of(rest) is not None)


def _split(data: bytes) -> Iterator[bytes]:
    """A dump or an array may hold several PDUs."""
    at = 0
    while (length := length_of(data[at : at + 70000])) and begins_pdu(data[at + length :][:8]):
        yield data[at : at + length]
        at += length
    yield data[at:]
