"""The two RRC messages of a handover: from the source to the target, and back to the UE."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from s1tester.codec.bands import MAX_RELEASE_8_EARFCN, carrier
from s1tester.codec.rrc import cell as source_cell
from s1tester.codec.rrc.bearers import Fields, bearer_lists
from s1tester.codec.rrc.capability import COMMON_BANDS, NEXT, Ability, capability_list

CAPABILITIES = "ue-RadioAccessCapabilityInfo"

# RRC's names of the algorithms that came after Release 8, and their releases.
_LATER_ALGORITHMS = {
    "EIA0": ("eia0-v920", 9),
    "EEA3": ("eea3-v1130", 11),
    "EIA3": ("eia3-v1130", 11),
}
_MOST_IN_RELEASE_LIST = 11


def handover_preparation(
    *,
    plmn: str,
    tac: int,
    cell: int,
    eps_bearers: Sequence[int],
    band: int | None = None,
    earfcn: int | None = None,
    pci: int = 101,
    bands: Sequence[int] = (),
    qcis: Mapping[int, int] | None = None,
    algorithms: tuple[str, str] = ("EEA2", "EIA2"),
    abilities: Collection[Ability] = (),
) -> Fields:
    """HandoverPreparationInformation from this source cell, for a handover within LTE.

    The cell is on `band`, or else on the first of the UE's `bands`. `qcis` is by EPS bearer.
    """
    bands = bands or ([band] if band else COMMON_BANDS)
    source = carrier(band or bands[0], earfcn)
    drbs = bearer_lists(eps_bearers, qcis)
    names, releases = zip(
        *(_LATER_ALGORITHMS.get(a, (a.lower(), 8)) for a in algorithms), strict=True
    )
    release = 15 if "drb-ToAddModList-r15" in drbs else max(releases)
    preparation = {
        CAPABILITIES: capability_list([*dict.fromkeys([*bands, source.band])], abilities),
        "as-Config": {
            "sourceMeasConfig": {},
            "sourceRadioResourceConfig": source_cell.dedicated_configuration(source.tdd) | drbs,
            "sourceSecurityAlgorithmConfig": {
                "cipheringAlgorithm": names[0],
                "integrityProtAlgorithm": names[1],
            },
            "sourceUE-Identity": 0x1234,
            **source_cell.system_information(plmn, tac, cell, source),
            "antennaInfoCommon": {"antennaPortsCount": "an1"},
            "sourceDl-CarrierFreq": min(source.earfcn, MAX_RELEASE_8_EARFCN),
        },
        "as-Context": {"reestablishmentInfo": {"sourcePhysCellId": pci, "targetCellShortMAC-I": 0}},
    }
    if source.earfcn > MAX_RELEASE_8_EARFCN:
        high = {"as-Config-v9e0": {"sourceDl-CarrierFreq-v9e0": source.earfcn}}
        preparation[NEXT] = {"ue-ConfigRelease-r9": f"rel{max(release, 9)}", NEXT: {NEXT: high}}
    elif release > 8:
        preparation[NEXT] = {"ue-ConfigRelease-r9": f"rel{release}"}
    return preparation


def handover_command(
    *, pci: int, chaining_count: int = 0, tdd: bool = False, released_drbs: Sequence[int] = ()
) -> Fields:
    """The RRCConnectionReconfiguration that sends a UE to this cell, on the same carrier."""
    common = source_cell.common_configuration() | source_cell.frame_structure(tdd)
    command: Fields = {
        "mobilityControlInfo": {
            "targetPhysCellId": pci,
            "t304": "ms1000",
            "newUE-Identity": 0x2345,
            "radioResourceConfigCommon": common,
        },
        "securityConfigHO": {
            "handoverType": {
                "intraLTE": {"keyChangeIndicator": False, "nextHopChainingCount": chaining_count}
            }
        },
    }
    if released_drbs:
        suffix = "-r15" if len(released_drbs) > _MOST_IN_RELEASE_LIST else ""
        command["radioResourceConfigDedicated"] = {f"drb-ToReleaseList{suffix}": [*released_drbs]}
    return command


def with_captured(made_up: Fields, captured: Mapping[str, Any], keep_pci: bool = True) -> Fields:
    """A real UE and source in place of made-up ones.

    The bearers, the algorithms and the cell's identity stay, as the message around states them too.
    """
    if "as-Config" not in captured:
        return made_up | dict(captured)
    ours, theirs = made_up["as-Config"], captured["as-Config"]
    dedicated, sib1 = "sourceRadioResourceConfig", "sourceSystemInformationBlockType1"
    config = theirs | {
        dedicated: {n: v for n, v in theirs[dedicated].items() if not n.startswith("drb-")}
        | {n: v for n, v in ours[dedicated].items() if n.startswith("drb-")},
        sib1: theirs[sib1] | {"cellAccessRelatedInfo": ours[sib1]["cellAccessRelatedInfo"]},
        "sourceSecurityAlgorithmConfig": ours["sourceSecurityAlgorithmConfig"],
    }
    later = {NEXT: made_up[NEXT]} if NEXT in made_up else {}
    context = {} if keep_pci else {"as-Context": made_up["as-Context"]}
    return {**later, **captured, "as-Config": config, **context}
