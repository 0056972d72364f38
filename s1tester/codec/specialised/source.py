"""The text of one function, line by line."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from s1tester.codec.scalars import Type
from s1tester.codec.structures import Choice, Sequence, SequenceOf

_MOST_INLINED = 12  # parts of a type. A larger one has its own function, written if it is met


class Source:
    """Names from the schema enter it only through `repr`, and numbers as numbers."""

    def __init__(self, parameters: str) -> None:
        self._lines = [f"def specialised({parameters}):"]
        self._depth, self._variables = 1, 0
        self._globals: dict[str, Any] = {}

    def line(self, text: str) -> None:
        self._lines.append(" " * self._depth + text)

    def variable(self, expression: str | None = None) -> str:
        self._variables += 1
        name = f"x{self._variables}"
        if expression:
            self.line(f"{name} = {expression}")
        return name

    def constant(self, value: object) -> str:
        name = f"c{len(self._globals)}"
        self._globals[name] = value
        return name

    def later(self, write: Callable[[], Callable[..., Any]]) -> str:
        """The name of a function that is written when it is first called."""
        known = self._globals

        def first_call(*arguments: Any) -> Any:
            known[name] = write()
            return known[name](*arguments)

        name = self.constant(first_call)
        return name

    def decline_if(self, condition: str) -> None:
        self.line(f"if {condition}: raise ValueError")

    @contextmanager
    def block(self, head: str) -> Iterator[None]:
        self.line(f"{head}:")
        self._depth += 1
        length = len(self._lines)
        yield
        if len(self._lines) == length:
            self.line("pass")
        self._depth -= 1

    def compiled(self) -> Callable[..., Any]:
        try:
            exec(compile("\n".join(self._lines), "<specialised>", "exec"), self._globals)
        except MemoryError:  # the parser's word for an overlay's CHOICE of thousands
            raise ValueError from None
        function: Callable[..., Any] = self._globals["specialised"]
        return function


def is_large(kind: Type) -> bool:
    parts = [kind]
    for part in parts:
        if isinstance(part, Sequence | Choice):
            parts += (member.type for member in part.members.values())
        elif isinstance(part, SequenceOf):
            parts.append(part.item)
        if len(parts) > _MOST_INLINED:
            return True
    return False
