"""The NAS and RRC inside a message, decoded for the reader. results.json keeps them as hex.

A run has thousands of them and few that differ, so each is decoded once, and only the IEs that can
hold one are looked into.
"""

from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from typing import Any

from s1tester.codec import CodecError, standard
from s1tester.codec.protocol import rrc_module
from s1tester.codec.structures import Embedded
from s1tester.nas.describe import describe

_LONGEST = 1 << 16  # hex digits


class Payload:
    """Equal octets give the same object, so that a page can hold it once."""

    def __init__(self, fields: Any) -> None:
        self.fields = fields  # which may hold further payloads

    @cached_property
    def whole(self) -> Any:
        return unfolded(self.fields)


def unfolded(value: Any) -> Any:
    """With each payload's fields in its place."""
    if isinstance(value, dict):
        return {name: unfolded(part) for name, part in value.items()}
    if isinstance(value, list):
        return list(map(unfolded, value))
    return value.whole if isinstance(value, Payload) else value


def with_payloads(ies: dict[str, Any]) -> dict[str, Any]:
    """The same object if there are none."""
    holders = _HOLDERS.keys() & ies.keys()
    return ies | {name: _HOLDERS[name](ies[name]) for name in holders} if holders else ies


def _within(path: tuple[str, ...], open_it: Callable[[Any], Any], value: Any) -> Any:
    """A copy in which what lies at the path is opened. It passes through lists."""
    if isinstance(value, list):
        return [_within(path, open_it, item) for item in value]
    if not path:
        return open_it(value)
    if not isinstance(value, dict) or path[0] not in value:
        return value
    return value | {path[0]: _within(path[1:], open_it, value[path[0]])}


def _opened(kind: str, value: Any) -> Any:
    if isinstance(value, str):
        return _payload(kind, value) if 0 < len(value) <= _LONGEST else value
    return _with_inner(value) if isinstance(value, dict) else value  # as the tester built it


@lru_cache(maxsize=2048)
def _payload(kind: str, text: str) -> Payload | str:
    try:
        octets = bytes.fromhex(text)
    except ValueError:
        return text
    if kind == "NAS":
        return Payload(describe(octets) | {"hex": text})
    module = standard("s1ap").module if kind == "UERadioCapability" else rrc_module()
    container: Any = (standard("x2ap").module if kind in _ON_X2 else module).type(kind)
    if not isinstance(container, Embedded):
        container = container.members["ueCapabilityRAT-Container"].type
    try:
        return Payload(_with_inner(container.expand(text)))
    except CodecError as error:
        return Payload({"does not decode": str(error), "hex": text})


def _with_inner(fields: dict[str, Any]) -> Any:
    for name in _INNER.keys() & fields.keys():
        fields = _within((name,), _INNER[name], fields)
    return fields


def _capability(item: Any) -> Any:
    if not isinstance(item, dict) or item.get("rat-Type") != "eutra":
        return item
    return _within(
        ("ueCapabilityRAT-Container",), partial(_opened, "UE-CapabilityRAT-Container"), item
    )


# X2AP has names for the two RRC messages that both protocols carry.
_COMMAND = "TargeteNBtoSource-eNBTransparentContainer"
_ON_X2 = "RRC-Context", _COMMAND
_nas, _preparation, _command = (partial(_opened, kind) for kind in ("NAS", *_ON_X2))
_INNER: dict[str, Callable[[Any], Any]] = {
    "ue-RadioAccessCapabilityInfo": _capability,
    "ue-CapabilityRAT-ContainerList": _capability,
    "dedicatedInfoNASList": _nas,
}
_HOLDERS: dict[str, Callable[[Any], Any]] = {
    "NAS-PDU": _nas,
    "E-RABToBeSetupListCtxtSUReq": partial(_within, ("nAS-PDU",), _nas),
    "E-RABToBeSetupListBearerSUReq": partial(_within, ("nAS-PDU",), _nas),
    "E-RABToBeModifiedListBearerModReq": partial(_within, ("nAS-PDU",), _nas),
    "Source-ToTarget-TransparentContainer": partial(_within, ("rRC-Container",), _preparation),
    "Target-ToSource-TransparentContainer": partial(_within, ("rRC-Container",), _command),
    "UE-ContextInformation": partial(_within, ("rRC-Context",), _preparation),
    _COMMAND: _command,
    "UERadioCapability": partial(_opened, "UERadioCapability"),
}
