"""The outline of the ASN.1 of S1AP or X2AP: which procedures, IEs, fields and values it has.

Dating needs no more than that, and so can read texts that a compiler would refuse for a misprint.
"""

import re
from functools import cached_property

_NAME = r"[A-Za-z][\w-]*"
_COMMENT = re.compile(r"--.*?(--(?!-)|$)", re.MULTILINE)
# A name, perhaps with parameters or a class, before "::=".
_ASSIGNMENT = re.compile(
    rf"^[ \t]*({_NAME})\s*?(?:\{{[^{{}}]*\}}|[ \t]{_NAME})?\s*::=", re.MULTILINE
)
_ROW = re.compile(rf"\bID\s+({_NAME})\s+CRITICALITY\s+\w+\s+(?:TYPE|EXTENSION)\s+({_NAME})")
_IE_SET = re.compile(rf"\{{\s*\{{\s*({_NAME})\s*\}}\s*\}}")
_LIST = re.compile(r"SEQUENCE\s*(?:\(\s*SIZE[^{]*?\))?\s*OF\b")
_MESSAGE_KINDS = ("INITIATING MESSAGE", "SUCCESSFUL OUTCOME", "UNSUCCESSFUL OUTCOME")


class Outline:
    """A type is handled as its text."""

    def __init__(self, text: str) -> None:
        _, *parts = _ASSIGNMENT.split(_COMMENT.sub("", text))
        self._definitions = dict(zip(parts[::2], map(str.strip, parts[1::2]), strict=True))

    @cached_property
    def messages(self) -> dict[tuple[int, int], str]:
        """By procedure code and kind of message."""
        found = {}
        for text in self._definitions.values():
            if code := re.search(r"PROCEDURE CODE\s+(id-[\w-]+)", text):
                for kind, words in enumerate(_MESSAGE_KINDS):
                    if message := re.search(rf"\b{words}\s+({_NAME})", text):
                        found[self._number(code[1]), kind] = message[1]
        return found

    def parts(self, text: str) -> list[str]:
        """The type of each field or alternative, or an empty text for each enumerated value."""
        parts, depth = [""], 0
        for character in self._resolved(text).partition("{")[2]:
            depth += (character in "{(") - (character in "})")
            if depth < 0:
                break
            if character == "," and not depth:
                parts.append("")
            else:
                parts[-1] += character
        named = (re.match(rf"\s*{_NAME}(.*)", part, re.DOTALL) for part in parts)
        return [each[1].strip() for each in named if each]

    def item(self, text: str) -> str:
        """Of a list. A parameterised list of IEs stands for its item too."""
        text = self._resolved(text)
        found = _LIST.match(text)
        return text[found.end() :].strip() if found else text

    def ies(self, text: str) -> dict[int, str]:
        """The type of each IE of a container, by its id."""
        named = _IE_SET.search(self._resolved(text))
        rows = _ROW.findall(self._definitions.get(named[1], "")) if named else []
        return {self._number(name): type_name for name, type_name in rows}

    def _resolved(self, text: str) -> str:
        """Follows references, but not those with parameters."""
        seen = set()
        while (name := re.match(rf"({_NAME})(?![\w-]|\s*\{{)", text)) and name[1] not in seen:
            seen.add(name[1])
            text = self._definitions.get(name[1], text)
        return text

    def _number(self, name: str) -> int:
        found = re.match(r"\d+", self._definitions.get(name, ""))
        if found is None:
            raise ValueError(f"{name} has no value")
        return int(found[0])
