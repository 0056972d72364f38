"""Hex dumps: lines with a column of offsets, and perhaps one of characters."""

import re
from typing import NamedTuple

from s1tester.capture.pasted.envelope import begins_pdu, length_of
from s1tester.codec import CodecError

_OFFSET = re.compile(
    r"(?<![^\s\]])(?:0x)?([0-9a-f]{2,16})h?( <[^>]*>:|:|\s*\||\s+-(?=\s))?(\s+|$)", re.I
)
_OCTETS = re.compile(
    r"(?:0x)?((?:[0-9a-f]{2})+)(?![^\s|-])(?:-|\s+-(?=\s+[0-9a-f]{2}\s))?(\s*)", re.I
)
_FRAMES = "||", "><", "[]", '""'  # around the characters
_LONGEST_LINE = 400
_MOST_REPEATED = 1 << 20


class DumpLine(NamedTuple):
    offset: str
    marked: bool  # something other than one space sets the offset apart
    prefixed: bool  # by a log's time or level
    groups: list[str]

    @property
    def data(self) -> bytes:
        return bytes.fromhex("".join(self.groups))


def dump_lines(line: str) -> list[DumpLine]:
    """The ways to read the line as one of a dump."""
    found = []
    for match in _OFFSET.finditer(line) if len(line) <= _LONGEST_LINE else ():
        prefix = line[: match.start()].strip()
        if prefix and re.fullmatch(r"[0-9a-fA-F\s]*", prefix):
            break
        if (groups := _groups(line[match.end() :])) is not None:
            marked = bool(match[2]) or len(match[3]) > 1
            found.append(DumpLine(match[1], marked, bool(prefix), groups))
    return found


def _groups(text: str) -> list[str] | None:
    """The characters may look like hex too, but they must spell the octets before them."""
    groups, at, before_a_gap = list[str](), 0, None
    while match := _OCTETS.match(text, at):
        groups.append(match[1])
        at, gap = match.end(), len(match[2].expandtabs(4))
        if gap > 1 and _spells(text[at:], bytes.fromhex("".join(groups))):
            return groups
        if gap > 2 and before_a_gap is None:
            before_a_gap = list(groups)
    rest = text[at:].strip()
    if not rest or (groups and (rest[0] in "|>" or _spells(rest, bytes.fromhex("".join(groups))))):
        return groups
    return before_a_gap or (groups if groups and text[:at].endswith("  ") else None)


def _spells(text: str, data: bytes) -> bool:
    text = text.strip()
    texts = [text, text[1:-1]] if text[:1] + text[-1:] in _FRAMES else [text]
    visible = bytes(each for each in data if 32 < each < 127 and chr(each).isalnum()).decode()
    return any(
        each and len(each) <= len(data) + 3 and re.sub("[^0-9A-Za-z]", "", each) == visible
        for each in texts
    )


class Dump:
    """One dump, from its first line on."""

    def __init__(self, first: DumpLine) -> None:
        self._first, self._latest = first, first.data
        self._data = bytearray(first.data)
        self._bases = [16, 8, 10] if len(first.offset) == 7 else [16, 10]  # od's are octal
        self._repeats = False
        self._length: int | None = None

    def repeat(self) -> None:
        """A star stands for lines that are the same as the last."""
        self._repeats = True

    def take(self, readings: list[DumpLine]) -> bool:
        """Whether the line goes on with this dump. Raises CodecError if one is missing before."""
        for line in readings:
            if bases := [base for base in self._bases if self._fits(line, base)]:
                self._bases, place = bases, self._place(line, bases[0])
                self._data += self._latest * ((place - len(self._data)) // len(self._latest))
                self._length = None if line.groups else place
                self._data += line.data
                self._latest, self._repeats = line.data or self._latest, False
                return True
        for line in readings[:1]:
            alike = (len(line.offset), line.marked) == (len(self._first.offset), self._first.marked)
            unfinished = (length_of(bytes(self._data)) or 0) > len(self._data)
            if alike and unfinished and self._place(line, 16) > 0 and not begins_pdu(line.data):
                raise CodecError(
                    f"the dump goes on at {line.offset} after {len(self._data)} octets:"
                    " a line is missing or damaged"
                )
        return False

    def _place(self, line: DumpLine, base: int) -> int:
        return int(line.offset, base) - int(self._first.offset, base)

    def _fits(self, line: DumpLine, base: int) -> bool:
        try:
            lacking = self._place(line, base) - len(self._data)
        except ValueError:
            return False
        if self._repeats:
            return 0 < lacking < _MOST_REPEATED - len(self._data) and not lacking % len(
                self._latest
            )
        return lacking == 0 or (lacking == -1 and not line.groups)  # a last word was filled up

    @property
    def data(self) -> bytes:
        data = bytes(self._data)
        if {*map(len, self._first.groups)} == {4} and not begins_pdu(data) and len(data) % 2 == 0:
            # Without options, hexdump shows words with the second octet first. So does od -x.
            swapped = bytearray(data)
            swapped[::2], swapped[1::2] = data[1::2], data[::2]
            data = bytes(swapped) if begins_pdu(bytes(swapped)) else data
        return data[: self._length]


def first_of_a_dump(readings: list[DumpLine], inside_a_pdu: bool) -> DumpLine | None:
    """`inside_a_pdu`: the lines before it are plain hex, and more of that is due."""
    for line in readings:
        at, width = int(line.offset, 16), len(line.offset)
        if not line.groups or (line.prefixed and (at or len(line.data) < 4 or width < 3)):
            continue
        set_apart = line.marked or width != len(line.groups[0])
        if set_apart and at == 0 and width > 2 and (not inside_a_pdu or begins_pdu(line.data)):
            return line
        as_plain = bytes.fromhex(line.offset.zfill(width + width % 2)) + line.data
        if line.marked and not inside_a_pdu and not begins_pdu(as_plain) and (width > 3 or not at):
            return line
    return None
