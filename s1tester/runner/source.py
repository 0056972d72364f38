"""The source eNB that the tester plays: its cell, and its RRC container for a UE."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from s1tester.cases.filling import Whole
from s1tester.codec import rrc
from s1tester.codec.bands import MAX_RELEASE_8_EARFCN, Carrier, band_of, carrier
from s1tester.codec.rrc.cell import SPECIAL_SUBFRAME, SUBFRAME_ASSIGNMENT
from s1tester.codec.rrc.handover import CAPABILITIES, with_captured
from s1tester.profile.model import allowed_algorithms
from s1tester.runner.device import Setting
from s1tester.runner.field_defaults import DEFAULT_BEARER, Values
from s1tester.runner.ue_abilities import DescribedUe


def capabilities(setting: Setting, message: Any) -> list[Values]:
    """The radio capability of the UE in this message."""
    captured: list[Values] | None = setting.captured.get(CAPABILITIES)
    return captured or rrc.capability_list(_bands(setting), DescribedUe(message).abilities())


def preparation(setting: Setting, message: Any, on_x2: bool = False) -> Whole:
    """HandoverPreparationInformation for the UE in this message."""
    ue, neighbour, source = DescribedUe(message), setting.neighbour, source_carrier(setting)
    allowed = (allowed_algorithms(setting.profile.enb, setting.cell, f) for f in ("EEA", "EIA"))
    made_up = _made_up(
        tuple(ue.qcis.items()) or ((DEFAULT_BEARER, 9),),
        plmn=neighbour.plmn or "",
        tac=neighbour.tac,
        cell=neighbour.cell,
        pci=neighbour.pci,
        bands=_bands(setting),
        band=source.band,
        earfcn=source.earfcn,
        algorithms=tuple(map(ue.algorithm, ("EEA", "EIA"), allowed)),
        abilities=ue.abilities(),
    )
    if not setting.captured:
        return made_up
    # X2 Setup has told the eNB the source's physical cell id.
    return Whole(with_captured(made_up, setting.captured, keep_pci=not on_x2))


@lru_cache(maxsize=128)
def _made_up(qcis: tuple[tuple[int, int], ...], **source: Any) -> Whole:
    bearers = dict(qcis)
    return Whole(rrc.handover_preparation(eps_bearers=[*bearers], qcis=bearers, **source))


def _bands(setting: Setting) -> tuple[int, ...]:
    """Where a profile's band and EARFCN disagree, either may be the true one."""
    other = None if setting.cell.earfcn is None else band_of(setting.cell.earfcn)
    return tuple(dict.fromkeys([*setting.ue_bands, *([other.number] if other else [])]))


@lru_cache(maxsize=16)
def source_carrier(setting: Setting) -> Carrier:
    if captured := rrc.source_carrier(setting.captured):
        return captured
    bands = rrc.bands_of(setting.captured.get(CAPABILITIES, [])) or setting.ue_bands
    band = next((each for each in setting.ue_bands if each in bands), bands[0])
    return carrier(band, setting.cell.earfcn)


def x2_mode_info(setting: Setting) -> Values:
    """EUTRA-Mode-Info of the source cell (TS 36.423 9.2.8)."""
    source = source_carrier(setting)
    config = setting.captured.get("as-Config", {})
    blocks = config.get("sourceMasterInformationBlock", {}).get("dl-Bandwidth", "")[1:]
    width = f"bw{blocks or source.resource_blocks}"
    if source.tdd:
        frame = config.get("sourceSystemInformationBlockType1", {}).get("tdd-Config", {})
        special = frame.get("specialSubframePatterns", SPECIAL_SUBFRAME)
        return {
            "tDD": {
                **_earfcns({("eARFCN", "eARFCNExtension"): source.earfcn}),
                "transmission-Bandwidth": width,
                "subframeAssignment": frame.get("subframeAssignment", SUBFRAME_ASSIGNMENT),
                "specialSubframe-Info": {"specialSubframePatterns": special},
            }
        }
    earfcns = {
        ("uL-EARFCN", "UL-EARFCNExtension"): source.uplink_earfcn,
        ("dL-EARFCN", "DL-EARFCNExtension"): source.earfcn,
    }
    widths = {f"{way}-Transmission-Bandwidth": width for way in ("uL", "dL")}
    return {"fDD": _earfcns(earfcns) | widths}


def _earfcns(by_field_and_extension: Mapping[tuple[str, str], int]) -> Values:
    fields: Values = {}
    for (name, extension), earfcn in by_field_and_extension.items():
        fields[name] = min(earfcn, MAX_RELEASE_8_EARFCN)
        if earfcn > MAX_RELEASE_8_EARFCN:
            fields.setdefault("iE-Extensions", {})[extension] = earfcn
    return fields
