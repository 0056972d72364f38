"""A PER reader that can write over what it has just read."""

from collections.abc import Callable

from s1tester.codec.bits import CodecError, Reader, UnalignedReader

Change = Callable[[bytes], bytes]  # it keeps the length


class Editor(Reader):
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.edited = bytearray(data)

    def overwrite(self, bits: int, value: int, stop: int | None = None) -> None:
        """The bits before `stop`, by default those that were read last."""
        stop = self.position if stop is None else stop
        first, last, shift = (stop - bits) >> 3, (stop + 7) >> 3, -stop & 7
        around = int.from_bytes(self.edited[first:last]) & ~((1 << bits) - 1 << shift)
        self.edited[first:last] = (around | value << shift).to_bytes(last - first)

    def overwrite_octets(self, octets: bytes, stop: int | None = None) -> None:
        self.overwrite(8 * len(octets), int.from_bytes(octets), stop)

    def edit_open(self, change: Change) -> bytes:
        """Reads an open type or an unbounded string, and changes as much of it as is there."""
        self.align()
        parts: list[tuple[bytes, int]] = []
        try:
            for length in self.read_length_determinant_chunks():
                present = min(length, (self.end - self.position) >> 3)
                parts.append((self.read_bytes(present), self.position))
                if present < length:
                    raise CodecError("the data ends too early")
        finally:
            content = b"".join(part for part, _ in parts)
            rest = change(content)
            for part, stop in parts:
                self.overwrite_octets(rest[: len(part)], stop)
                rest = rest[len(part) :]
        return content

    def blank_rest(self, error: CodecError | None) -> bool:
        """Whether there was any. What led to an error stays, so that the error does too."""
        kept = self.position
        if kept > self.end:  # the octet in which the unfinished value begins may hold other bits
            kept = min(8 * ((error.offset or 0) + 1), self.end) if error else self.end
        if self.end - kept < 8:
            return False
        before = bytes(self.edited)
        self.overwrite(self.end - kept, 0, self.end)
        return before != self.edited


class UnalignedEditor(Editor, UnalignedReader):
    country = "000"  # the MCC that was read last
