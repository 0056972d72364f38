"""Errors in what the user gave us. They end a command with exit status 2."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True, order=True)
class Problem:
    """One thing wrong in one file."""

    file: str
    line: int
    cause: str
    field: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return ": ".join(part for part in (place, self.field, self.cause) if part)


class InputError(Exception):
    """Bad usage or input. The message is complete and is shown without a traceback."""

    problems: tuple[Problem, ...] = ()

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        ordered = tuple(sorted(set(problems)))
        error = cls("\n".join(map(str, ordered)))
        error.problems = ordered
        return error
