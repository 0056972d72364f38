"""Draft and vendor IEs: small ASN.1 modules whose comments say where each IE goes."""

import json
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from s1tester.codec.bits import CodecError
from s1tester.codec.compiler import Descriptor, Module
from s1tester.codec.overlay_types import parse_types
from s1tester.errors import InputError, Problem
from s1tester.resources import ASN1
from s1tester.text import find_name, suggestion

_DIRECTIVE = re.compile(r"\s*--\s*IE\s")
_PLACEMENT = re.compile(
    r"\s*--\s*IE\s+(?P<name>\S+)\s+in\s+(?P<protocol>s1ap|x2ap)\s+(?P<place>\S+)"
    r"\s+criticality\s+(?P<criticality>reject|ignore|notify)(\s+after\s+(?P<after>\S+))?\s*"
)
_FORM = "-- IE <Type> in s1ap|x2ap <message or type> criticality reject|ignore|notify [after <IE>]"


@dataclass(frozen=True)
class Overlay:
    file: str
    protocol: str
    types: dict[str, Descriptor]
    placements: list[dict[str, Any]]


def parse_overlay(text: str, file: str) -> Overlay:
    placements: list[dict[str, Any]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if found := _PLACEMENT.fullmatch(line):
            placements.append(found.groupdict() | {"line": number})
        elif _DIRECTIVE.match(line):
            raise InputError.of([Problem(file, number, f"write this line as: {_FORM}")])
    protocols = {placement["protocol"] for placement in placements}
    if len(protocols) != 1:
        raise InputError.of([Problem(file, 1, f"an overlay adds IEs to one protocol: {_FORM}")])
    return Overlay(file, protocols.pop(), parse_types(text, file), placements)


@cache
def shipped_overlays() -> list[Overlay]:
    return [Overlay(**each) for each in json.loads((ASN1 / "parsed/overlays.json").read_bytes())]


def apply_overlays(overlays: list[Overlay], ids: dict[str, int], module: Module) -> list[str]:
    """Add types and table rows to the module, and give the names of the new IEs."""
    for overlay in overlays:
        if taken := sorted(overlay.types.keys() & module.descriptors.keys()):
            raise InputError.of([Problem(overlay.file, 1, f"the type {taken[0]} exists already")])
        module.descriptors.update(overlay.types)
    placed = [(overlay, placement) for overlay in overlays for placement in overlay.placements]
    # Every row must be in place before any type is compiled with its table.
    for step in (_add_row, _compile):
        for overlay, placement in placed:
            try:
                step(placement, ids, module)
            except CodecError as error:
                problem = Problem(overlay.file, placement["line"], str(error))
                raise InputError.of([problem]) from None
    return [placement["name"] for _, placement in placed]


def _add_row(placement: dict[str, Any], ids: dict[str, int], module: Module) -> None:
    name, place, after = placement["name"], placement["place"], placement["after"]
    if place not in module.rows:
        raise CodecError(f"{place} has no IEs or extensions{suggestion(place, module.rows)}")
    rows = list(module.rows[place])
    names = [row[0] for row in rows]
    ie_id = ids.get(find_name(name, ids) or name)
    if clash := [row[0] for row in rows if row[0] == name or row[1] == ie_id is not None]:
        raise CodecError(f"{name} would take the name or id of {clash[0]} in {place}")
    if after and after not in names:
        raise CodecError(f"{place} has no IE {after}{suggestion(after, names)}")
    position = names.index(after) + 1 if after else len(rows)
    rows.insert(position, [name, ie_id, placement["criticality"], "optional", name, True])
    module.rows[place] = rows


def _compile(placement: dict[str, Any], ids: dict[str, int], module: Module) -> None:
    try:
        module.type(placement["name"])
    except RecursionError:
        raise CodecError("a type must not contain itself") from None
