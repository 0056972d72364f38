"""A whole message, decoded or about to be encoded."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from s1tester.codec.containers import Field, IeTable, plain

INITIATING, SUCCESSFUL, UNSUCCESSFUL = KINDS = (
    "initiatingMessage",
    "successfulOutcome",
    "unsuccessfulOutcome",
)
UNKNOWN_MESSAGE = "UnknownMessage"
TRANSPARENT = "Source-ToTarget-TransparentContainer", "Target-ToSource-TransparentContainer"
_TO_AN_ENB = {"HandoverRequest", "HandoverRequestAcknowledge"}
WITH_CONTAINERS = {*_TO_AN_ENB, "HandoverRequired", "HandoverCommand"}


def has_open_containers(message: str, handover_type: object) -> bool:
    """A transparent container is in the eNB's format if the eNB is the target, or the handover is
    within LTE. Otherwise it belongs to another system and stays octets.
    """
    return message in _TO_AN_ENB or (message in WITH_CONTAINERS and handover_type == "intralte")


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

    @property
    def criticalities(self) -> dict[str, str]:
        return {item.name: item.criticality for item in self.fields}

    def get(self, name: str) -> Any:
        """The plain value of an IE, or None if it is absent or cannot be read."""
        return None if name in self._unreadable else self.ies.get(name)

    @cached_property
    def _unreadable(self) -> set[str]:
        if all(item.readable for item in self.fields):
            return set()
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


class FlawlessPdu(Pdu):
    """A decoded message that is only to be read, and that is known to agree with the schema.

    At every depth its IEs are known, readable, in order and of the right criticality, none that is
    mandatory is missing, each address is one of IP, and the RRC that a node has written decodes.
    It has its plain form at once, and its wire form only if that is asked for.
    """

    def __init__(
        self,
        envelope: tuple[str, str, str, int, str],
        ies: dict[str, Any],
        data: bytes,
        table: IeTable,
        decode: Callable[[bytes], Pdu],
    ) -> None:
        self.protocol, self.name, self.kind, self.code, self.criticality = envelope
        self.raw, self.problem, self.trailing = None, "", b""
        self.ies, self._data, self._table, self._decode = ies, data, table, decode
        self.get = ies.get  # type: ignore[method-assign, assignment]

    @property
    def criticalities(self) -> dict[str, str]:
        return {name: self._table.by_name[name].criticality for name in self.ies}

    @cached_property
    def body(self) -> dict[str, Any]:  # type: ignore[override]
        return self._decode(self._data).body
