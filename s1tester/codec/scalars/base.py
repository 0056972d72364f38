"""What every type has, and its constraints."""

import reprlib
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

from s1tester.codec.bits import CodecError, Reader, Writer


@dataclass(frozen=True, slots=True)
class Bounds:
    """A constraint on a value or a size. `maximum` is None where there is none."""

    minimum: int = 0
    maximum: int | None = None
    extensible: bool = False
    gaps: tuple[range, ...] = ()  # what a union of ranges leaves out

    def holds(self, number: int) -> bool:
        if self.gaps and any(number in gap for gap in self.gaps):
            return False
        return self.maximum is None or self.minimum <= number <= self.maximum

    def breach(self, what: str, number: int) -> str:
        if any(number in gap for gap in self.gaps):
            return f"{what} {number} is not among those allowed"
        same = self.minimum == self.maximum
        allowed = f"not {self.minimum}" if same else f"outside {self.minimum}..{self.maximum}"
        return f"{what} {number} is {allowed}"

    def check_read(self, what: str, number: int, marked: bool, reader: Reader) -> None:
        """The extension bit, `marked`, must be set for just what lies beyond the root."""
        if self.holds(number):
            if marked:
                reader.problem = f"{what} is marked as beyond the root, but is within it"
        elif not marked:
            reader.problem = self.breach(what, number)

    def check_write(self, what: str, number: int, writer: Writer) -> None:
        if self.extensible or self.holds(number):
            return
        if not writer.unchecked or number < self.minimum or self.minimum == self.maximum:
            raise CodecError(self.breach(what, number))

    def write_mark(self, what: str, number: int, writer: Writer) -> bool:
        """Check the number, write the extension bit if there is one, and say if it is set."""
        beyond = not self.holds(number)
        if self.extensible:
            writer.write(beyond, 1)
            return beyond
        if beyond:
            self.check_write(what, number, writer)
        return False


class Type:
    """Not an ABC: that would make isinstance, on which every walk of a value turns, slow."""

    @abstractmethod
    def decode(self, reader: Reader) -> Any: ...

    @abstractmethod
    def encode(self, value: Any, writer: Writer) -> None: ...

    @abstractmethod
    def blank(self) -> Any:
        """The least value that is valid."""


class Scalar(Type):
    @abstractmethod
    def parse(self, text: str) -> Any:
        """The value that a person meant by this text, in the form that `decode` gives."""


def expected(wanted: str, value: Any) -> CodecError:
    shown = repr(value[:40]) if isinstance(value, str) else reprlib.repr(value)[:40]
    return CodecError(f"expected {wanted}, not {shown}")


def require(value: Any, kind: type, wanted: str) -> None:
    if not isinstance(value, kind):
        raise expected(wanted, value)


def require_number(value: Any) -> None:
    if not isinstance(value, int) or value is True or value is False:
        raise expected("a whole number", value)
