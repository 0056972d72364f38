"""Writes asn1/ from the definitions in the installed pycrate: python -m s1tester.codec.generate"""

import json
from dataclasses import asdict
from typing import Any

import asn1tools

from s1tester.codec.generate.flatten import Flattener
from s1tester.codec.overlays import parse_overlay
from s1tester.resources import ASN1

_HEADER = """\
-- The definitions are 3GPP's ({standard}), here without classes and parameters.
-- {note}
-- Written by `python -m s1tester.codec.generate` from pycrate. Do not edit.

{name} DEFINITIONS AUTOMATIC TAGS ::= BEGIN

{body}

END
"""
_RRC_ROOTS = {
    "EUTRA_InterNodeDefinitions": [
        "HandoverPreparationInformation",
        "HandoverCommand",
        "UERadioAccessCapabilityInformation",
    ],
    "EUTRA_RRC_Definitions": [
        "DL_DCCH_Message",
        "UECapabilityInformation",
        "UE_EUTRA_Capability",
        "UE_EUTRA_Capability_v9a0_IEs",
        "SystemInformationBlockType1_v8h0_IEs",
    ],
}


def generated_files() -> dict[str, str]:
    """The text of every generated file, by its path under asn1/."""
    from pycrate_asn1dir import RRCLTE, S1AP, X2AP

    files = _application_protocol(S1AP, "S1AP", "TS 36.413")
    files |= _application_protocol(X2AP, "X2AP", "TS 36.423")
    rrc = Flattener(RRCLTE.GLOBAL.MOD, root_only=True)
    for module, names in _RRC_ROOTS.items():
        for name in names:
            rrc.define(getattr(getattr(RRCLTE, module), name))
    note = "Only what the containers need: PER skips the extensions that are left out."
    files |= _module("RRC", "TS 36.331", note, rrc)
    overlays = [
        asdict(parse_overlay(path.read_text("utf-8"), f"asn1/overlays/{path.name}"))
        for path in sorted((ASN1 / "overlays").glob("*.asn"))
    ]
    return files | {"parsed/overlays.json": _lines(overlays, "") + "\n"}


def _application_protocol(package: Any, name: str, standard: str) -> dict[str, str]:
    constants = getattr(package, f"{name}_Constants")
    named = [getattr(constants, each.replace("-", "_")) for each in constants._obj_]

    def names_of(kind: str) -> dict[int, str]:
        of_kind = (each for each in named if each._typeref and each._typeref.called[1] == kind)
        return {each._val: each._name.removeprefix("id-") for each in of_kind}

    flattener = Flattener(package.GLOBAL.MOD, ie_names=names_of("ProtocolIE-ID"))
    pdu = getattr(getattr(package, f"{name}_PDU_Descriptions"), f"{name}_PDU")
    known = pdu._cont["initiatingMessage"]._cont["procedureCode"]._const_tab._val
    procedure_names = names_of("ProcedureCode")
    procedures = [
        [procedure_names[row["procedureCode"]], row["procedureCode"], row["criticality"]]
        + [
            flattener.reference(row[kind], "") if kind in row else None
            for kind in ("InitiatingMessage", "SuccessfulOutcome", "UnsuccessfulOutcome")
        ]
        for row in sorted(known.root + (known.ext or []), key=lambda row: row["procedureCode"])
    ]
    flattener.define_containers()
    for container in ("SourceeNB_ToTargeteNB", "TargeteNB_ToSourceeNB") if name == "S1AP" else ():
        flattener.define(getattr(package.S1AP_IEs, f"{container}_TransparentContainer"))
    ies = ",\n".join(
        f'  "{place}": {_lines(rows, "  ")}' for place, rows in sorted(flattener.tables.items())
    )
    tables = f'{{\n"procedures": {_lines(procedures, "")},\n"ies": {{\n{ies}\n}}\n}}\n'
    note = f"{name.lower()}-tables.json lists the procedures, and the IEs of each container."
    return _module(name, standard, note, flattener) | {f"{name.lower()}-tables.json": tables}


def _module(name: str, standard: str, note: str, flattener: Flattener) -> dict[str, str]:
    definitions = sorted(flattener.definitions.items())
    body = "\n\n".join(f"{each} ::= {definition}" for each, definition in definitions)
    text = _HEADER.format(name=name, standard=standard, note=note, body=body)
    # Parsing takes seconds, so its result is kept.
    types = asn1tools.parse_string(text)[name]["types"]
    parsed = json.dumps(types, separators=(",", ":"))
    return {f"{name.lower()}.asn": text, f"parsed/{name.lower()}.json": parsed + "\n"}


def _lines(rows: list[Any], indent: str) -> str:
    """A JSON array with a row a line."""
    if not rows:
        return "[]"
    return "[\n" + ",\n".join(f"{indent}  {json.dumps(row)}" for row in rows) + f"\n{indent}]"
