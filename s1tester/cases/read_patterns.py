"""Reads `ies` and `prefer` of a message to expect."""

import re
from dataclasses import dataclass
from typing import Any

from s1tester.cases import patterns as p
from s1tester.cases.reading import Reading, is_variable, is_word, unwrapped
from s1tester.cases.variables import LAB_VARIABLES
from s1tester.codec import CodecError
from s1tester.codec.containers import IeContainer
from s1tester.codec.notation import parse_number
from s1tester.codec.scalars import Algorithms, Scalar, Type
from s1tester.codec.structures import Cause, Choice, Embedded, Sequence, SequenceOf
from s1tester.text import find_name, suggestion

_ON_LISTS = ("contains", "in-order", "each", "first", "none")
MATCHERS = ("equals", "one-of", "all-of", "not", "range", "save", *_ON_LISTS)
_RANGE = re.compile(r"\s*([-+]?\w+)\s*\.\.\s*([-+]?\w+)\s*")


@dataclass
class PatternReader:
    reading: Reading
    exact_lists: bool = True  # under `prefer`, a list names only the items that it is about

    def read(self, kind: Type, node: Any, where: str) -> p.Pattern:
        kind = unwrapped(kind)
        if isinstance(node, str):
            return self._text(kind, node, where)
        if isinstance(node, dict) and (matchers := self._matchers(kind, node, where)):
            return matchers[0] if len(matchers) == 1 else p.AllOf(matchers)
        if isinstance(kind, Embedded) and isinstance(node, dict):
            return p.Opened(kind, self.read(kind.content, node, where))
        if isinstance(kind, SequenceOf):
            return p.Items(self._each(kind.item, node, where, may_be_empty=True), self.exact_lists)
        return self._literal(kind, node, where)

    def _literal(self, kind: Type, node: Any, where: str) -> p.Pattern:
        if isinstance(kind, Scalar):
            return p.Equals(self.reading.scalar(kind, node, where))
        if isinstance(kind, SequenceOf):
            return p.InOrder(self._each(kind.item, node, where))
        members = self.reading.members(kind, node, where)
        return p.Members({name: self.read(of, child, place) for name, of, child, place in members})

    def _text(self, kind: Type, node: str, where: str) -> p.Pattern:
        if is_word(node, "present"):
            return p.Present()
        if is_word(node, "absent"):
            return p.Equals(p.MISSING)
        if is_variable(node):
            return p.Equals(self.reading.typed_variable(kind, node, where))
        if isinstance(kind, Cause) and (group := find_name(node.removesuffix("/*"), kind.groups)):
            return p.CauseGroup(group)
        if isinstance(kind, Choice):
            found = self.reading.member(kind, node, where)
            return p.Members({found[0]: p.Present()} if found else {})
        if _RANGE.fullmatch(node) and type(kind.blank()) is int:
            return self._range(kind, node, where)
        return self._literal(kind, node, where)

    def _matchers(self, kind: Type, node: dict[str, Any], where: str) -> list[p.Pattern]:
        """The matchers among the keys. Fields beside them make one more."""
        content = kind.content if isinstance(kind, Embedded) else kind
        fields = content.members if isinstance(content, Sequence | Choice) else {}
        named = {key: find_name(key, MATCHERS) for key in node if not find_name(key, fields)}
        found = [self._matcher(m, kind, node[key], where) for key, m in named.items() if m]
        others = {key: child for key, child in node.items() if not named.get(key)}
        has_fields = fields or isinstance(content, IeContainer)
        if others and has_fields and found:
            found.append(self.read(kind, others, where))
        elif others and not has_fields and (found or not _takes_keys(kind, others)):
            for key in others:
                cause = f"unknown matcher '{key}'{suggestion(key, MATCHERS)}"
                if isinstance(kind, SequenceOf):
                    cause += " (a list of items is written in [ ])"
                self.reading.problems.add(key, cause, where)
            found.append(p.Present())
        return found

    def _matcher(self, matcher: str, kind: Type, node: Any, where: str) -> p.Pattern:
        if matcher in _ON_LISTS:
            return self._on_list(matcher, kind, node, where)
        if matcher == "equals":
            return self._literal(kind, node, where)
        if matcher == "not":
            return p.Not(PatternReader(self.reading).read(kind, node, where))
        if matcher == "range":
            text = "..".join(map(str, node)) if isinstance(node, list) else node
            return self._range(kind, text, where, node)
        if matcher == "save":
            return self._save(kind, node, where)
        options = self._each(kind, node, where)
        return p.OneOf(options) if matcher == "one-of" else p.AllOf(options)

    def _on_list(self, matcher: str, kind: Type, node: Any, where: str) -> p.Pattern:
        if not isinstance(kind, SequenceOf):
            hint = "; list all the algorithms" if isinstance(kind, Algorithms) else ""
            self.reading.problems.add(node, f"'{matcher}' is for lists{hint}", where)
            return p.Present()
        if matcher == "in-order":
            return p.InOrder(self._each(kind.item, node, where))
        if matcher == "contains":
            nodes = node if isinstance(node, list) else [node]
            return p.Items(self._each(kind.item, nodes, where), exactly=False)
        item = self.read(kind.item, node, where)
        if matcher == "none":
            return p.Not(p.Items([item], exactly=False))
        return p.Each(item, first=matcher == "first")

    def _each(
        self, kind: Type, node: Any, where: str, may_be_empty: bool = False
    ) -> list[p.Pattern]:
        if not isinstance(node, list) or not (node or (may_be_empty and self.exact_lists)):
            self.reading.problems.add(node, "expected a list, as in '[first, second]'", where)
            return []
        return [self.read(kind, item, f"{where}[{index}]") for index, item in enumerate(node)]

    def _range(self, kind: Type, text: Any, where: str, node: Any = None) -> p.Pattern:
        found = _RANGE.fullmatch(str(text))
        try:
            if not found or type(kind.blank()) is not int:
                raise CodecError("a range is for numbers, and is written low..high")
            low, high = parse_number(found[1]), parse_number(found[2])
            if low > high:
                raise CodecError(f"nothing lies in {low}..{high}")
        except CodecError as error:
            self.reading.problems.add(node or text, str(error), where)
            return p.Present()
        return p.Range(low, high)

    def _save(self, kind: Type, node: Any, where: str) -> p.Pattern:
        name = str(node).removeprefix("$")
        if not re.fullmatch(r"[\w-]+", name) or find_name(name, LAB_VARIABLES):
            self.reading.problems.add(node, "save takes a name of letters, digits and -", where)
        self.reading.saved[name] = kind
        return p.Present(save_as=name)


def _takes_keys(kind: Type, keys: dict[str, Any]) -> bool:
    if isinstance(kind, Cause):  # it can be written {group: value}
        return any(find_name(key, kind.groups) for key in keys)
    return not isinstance(kind, Scalar | SequenceOf)
