"""An RRC SEQUENCE of which some extension groups, the [[ ]] after its marker, are read."""

from itertools import zip_longest
from typing import Any

from s1tester.codec.bits import Reader, UnalignedReader, UnalignedWriter, Writer
from s1tester.codec.scalars import require
from s1tester.codec.structures import ADDITIONS, Member, Sequence


class GroupedSequence(Sequence):
    """The fields of a known group stand beside the root's. The other groups stay hex."""

    def __init__(self, root: list[Member], groups: list[list[Member] | None]) -> None:
        super().__init__(root, extensible=True)
        # PER encodes a group as a SEQUENCE of its own.
        self._groups = [Sequence(group, extensible=False) if group else None for group in groups]
        later = (member for group in groups for member in group or [])
        self.members |= {member.name: member._replace(optional=True) for member in later}

    def read_additions(self, value: dict[str, Any], reader: Reader) -> None:
        super().read_additions(value, reader)
        additions = value.pop(ADDITIONS)
        for index, (group, text) in enumerate(zip(self._groups, additions, strict=False)):
            if group and text is not None:
                inner = UnalignedReader(bytes.fromhex(text), reader.allowance)
                value |= group.decode(inner)
                reader.problem = reader.problem or inner.problem
                additions[index] = None
        if any(text is not None for text in additions):
            value[ADDITIONS] = additions

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, dict, "named fields")
        root = dict(value)
        unread = root.get(ADDITIONS, [])
        require(unread, list, "a list of extension additions")
        additions = []
        for group, text in zip_longest(self._groups, unread):
            fields = {n: root.pop(n) for n in group.members if n in root} if group else {}
            if group and fields:
                inner = UnalignedWriter(writer.unchecked)
                group.encode(group.blank() | fields, inner)
                additions.append(inner.finish().hex())
            else:
                additions.append(text)
        if any(text is not None for text in additions):
            root[ADDITIONS] = additions
        super().encode(root, writer)
