"""The text of a case with the stand-ins of its results."""

from collections.abc import Iterator
from contextlib import suppress

import yaml

from s1tester.anonymise.nas import rewrite_nas
from s1tester.anonymise.results import Anonymiser
from s1tester.anonymise.text import kind_of
from s1tester.codec.notation import parse_hex
from s1tester.text import fold

_AS_THEY_ARE = {"clause", "etsi"}
_NAMES = {"mmename", "enbname", "apn"}


def rewrite_case(anonymiser: Anonymiser, text: str) -> str:
    """`text` is one YAML document."""
    root = yaml.compose(text, yaml.BaseLoader)
    assert root
    # An anchor's node is met once for each alias, and must be changed only once.
    for node, key in dict(_scalars(root, "")).items():
        if fold(key) not in _AS_THEY_ARE and node.value not in ("present", "absent", "default"):
            node.value = _value(anonymiser, key, node.value)
    return yaml.serialize(root, Dumper=yaml.BaseDumper, allow_unicode=True, width=100)


def _scalars(node: yaml.Node, key: str) -> Iterator[tuple[yaml.Node, str]]:
    if isinstance(node, yaml.MappingNode):
        for name, value in node.value:
            yield from _scalars(value, str(name.value))
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _scalars(item, key)
    else:
        yield node, key


def _value(anonymiser: Anonymiser, key: str, text: str) -> str:
    if fold(key) in _NAMES and text.encode() in anonymiser.stand_ins.names:
        return anonymiser.text.name(text)
    with suppress(ValueError):  # it is not hex
        octets = parse_hex(text)
        if fold(key) == "naspdu":
            return rewrite_nas(anonymiser.stand_ins, octets).hex()
        is_number = kind_of(key) or (text.isdigit() and fold(key) != "hex")
        if len(octets) >= 4 and not is_number:  # however it is spaced
            new = anonymiser.text.scrub(octets.hex())
            return text if new == octets.hex() else "0x" * text.startswith("0x") + new
    return anonymiser.text.value_of(key, text)
