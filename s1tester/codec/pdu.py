"""A whole message, decoded or about to be encoded."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from s1tester.codec.containers import Field, plain

INITIATING, SUCCESSFUL, UNSUCCESSFUL = KINDS = (
    "initiatingMessage",
    "successfulOutcome",
    "unsuccessfulOutcome",
)
UNKNOWN_MESSAGE = "UnknownMessage"


@dataclass(frozen=True)
class Procedure:
    name: str
    code: int
    criticality: str
    initiating: str
    successful: str | None
    unsuccessful: str | None

    @property
    def messages(self) -> tuple[str, str | None, str | None]:
        """In the order of KINDS."""
        return self.initiating, self.successful, self.unsuccessful

    @property
    def outcomes(self) -> list[str]:
        return [name for name in (self.successful, self.unsuccessful) if name]


@dataclass
class Pdu:
    protocol: str
    name: str  # UNKNOWN_MESSAGE for a procedure or an outcome that the schema lacks
    kind: str
    code: int
    criticality: str
    body: dict[str, Any] = field(default_factory=dict)
    raw: bytes | None = None  # sent in place of the body; kept where the body would not give it
    problem: str = ""
    trailing: bytes = b""  # what follows the PDU

    @property
    def fields(self) -> list[Field]:
        """The IEs as they are on the wire. Change them to damage the message."""
        fields: list[Field] = self.body.get("protocolIEs", [])
        return fields

    @cached_property
    def ies(self) -> dict[str, Any]:
        """The IEs by name, as plain values. Read it only once the fields are final."""
        view: dict[str, Any] = plain(self.body.get("protocolIEs", self.body))
        return view

    def get(self, name: str) -> Any:
        """The plain value of an IE, or None if it is absent or cannot be read."""
        return None if name in self._unreadable else self.ies.get(name)

    @cached_property
    def _unreadable(self) -> set[str]:
        first_is_readable = {item.name: item.readable for item in reversed(self.fields)}
        return {name for name, readable in first_is_readable.items() if not readable}

    def to_json(self) -> dict[str, Any]:
        """For json.dumps, with `default=Field.to_json`."""
        written = {
            "protocol": self.protocol,
            "message": self.name,
            "kind": self.kind,
            "procedureCode": self.code,
            "criticality": self.criticality,
            **self.body,
        }
        if self.raw is not None:
            written["hex"] = self.raw.hex()
        if self.trailing:
            written["trailing"] = self.trailing.hex()
        if self.problem:
            written["problem"] = self.problem
        return written
