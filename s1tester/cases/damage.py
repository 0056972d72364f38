"""Deliberate damage to a message that is otherwise complete."""

from dataclasses import dataclass, field, replace

from s1tester.cases.syntax import ProcedureDamage
from s1tester.codec import Field, Pdu, Protocol


@dataclass(frozen=True)
class Damage:
    omit: list[str] = field(default_factory=list)
    repeat: list[str] = field(default_factory=list)
    first: list[str] = field(default_factory=list)
    reverse: bool = False
    criticality: dict[str, str] = field(default_factory=dict)
    octets: dict[str, bytes] = field(default_factory=dict)
    added_first: list[Field] = field(default_factory=list)
    added_last: list[Field] = field(default_factory=list)
    procedure: ProcedureDamage = field(default_factory=ProcedureDamage)
    truncate: int = 0
    unchecked: bool = False

    @property
    def touched(self) -> set[str]:
        return {*self.omit, *self.repeat, *self.first, *self.criticality, *self.octets}

    def encode(self, protocol: Protocol, pdu: Pdu) -> bytes:
        fields = []
        for item in pdu.fields:
            changed = replace(
                item,
                criticality=self.criticality.get(item.name, item.criticality),
                raw=self.octets.get(item.name, item.raw),
            )
            fields += [changed] * (0 if item.name in self.omit else 1 + (item.name in self.repeat))
        rank = {name: index for index, name in enumerate(self.first)}
        fields.sort(key=lambda item: rank.get(item.name, len(rank)))
        if self.reverse:
            fields.reverse()
        pdu.fields[:] = [*self.added_first, *fields, *self.added_last]
        envelope = self.procedure.model_dump(exclude_none=True)
        data = protocol.encode(replace(pdu, **envelope), unchecked=self.unchecked)
        return data[: max(1, len(data) - self.truncate)]

    def __str__(self) -> str:
        envelope = self.procedure.model_dump(exclude_none=True)
        added = self.added_first + self.added_last
        parts = [
            *(f"{name} left out" for name in self.omit),
            *(f"{name} repeated" for name in self.repeat),
            *(["IEs reordered"] if self.first or self.reverse else []),
            *(f"{name} with criticality {value}" for name, value in self.criticality.items()),
            *(f"{name} replaced by other octets" for name in self.octets),
            *(f"IE {item.id} added with criticality {item.criticality}" for item in added),
            *(f"procedure {key} {value}" for key, value in envelope.items()),
            *([f"the last {self.truncate} octets cut off"] if self.truncate else []),
            *(["constraints not kept"] if self.unchecked else []),
        ]
        return "Damaged on purpose: " + "; ".join(parts)
