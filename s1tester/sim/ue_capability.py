"""What the eNB reads in a UE's radio capability (TS 36.331 6.3.6 and annex B)."""

from dataclasses import dataclass
from typing import Any

from s1tester.codec.protocol import rrc_module
from s1tester.codec.structures import Embedded, Sequence
from s1tester.sim.state import Ies

FDD_TDD_HANDOVER = 30
# For SRVCC to each system: its bands in the capability, and the feature group.
_SRVCC = {"utran": ("utraFDD", 27), "geran": ("geran", 9)}


def find(value: Any, name: str) -> Any:
    """The first field of this name, at any depth, or None."""
    if isinstance(value, dict) and name in value:
        return value[name]
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    for each in inner:
        if isinstance(each, (dict, list)) and (found := find(each, name)) is not None:
            return found
    return None


def _expand(holder: str, field: str, value: Any) -> Any:
    sequence = rrc_module().type(holder)
    assert isinstance(sequence, Sequence)
    kind = sequence.members[field].type
    assert isinstance(kind, Embedded)
    return kind.expand(value) if isinstance(value, str) else value


@dataclass(frozen=True)
class Capability:
    eutra: Ies
    bands: list[int]

    @property
    def release(self) -> int:
        """One that is too new to be named counts as the latest."""
        name = self.eutra["accessStratumRelease"]
        return int(name[3:]) if name.startswith("rel") else 99

    def has_group(self, number: int) -> bool:
        """A UE that gives no feature groups has them all (annex B.1)."""
        return bool(self.eutra.get("featureGroupIndicators", 2**32 - 1) >> 32 - number & 1)

    def can_srvcc(self, rat: str) -> bool:
        bands, group = _SRVCC[rat]
        return bands in self.eutra["interRAT-Parameters"] and self.has_group(group)

    @property
    def has_daps(self) -> bool:
        return any(
            find(self.eutra, f"{kind}FreqDAPS-r16") is not None for kind in ("intra", "inter")
        )


def read(containers: list[Ies]) -> Capability | None:
    """None if the list has no E-UTRA capability. Raises CodecError."""
    field = "ueCapabilityRAT-Container"
    own = next((item[field] for item in containers if item["rat-Type"] == "eutra"), None)
    if own is None:
        return None
    eutra = _expand("UE-CapabilityRAT-Container", field, own)
    bands = [each["bandEUTRA"] for each in eutra["rf-Parameters"]["supportedBandListEUTRA"]]
    v940 = eutra.get("nonCriticalExtension", {}).get("nonCriticalExtension", {})
    field = "lateNonCriticalExtension"
    late = _expand("UE-EUTRA-Capability-v940-IEs", field, v940.get(field, {}))
    # A band above 64 stands at the same place in a second list.
    for place, each in enumerate((find(late, "supportedBandListEUTRA-v9e0") or [])[: len(bands)]):
        bands[place] = each.get("bandEUTRA-v9e0", bands[place])
    return Capability(eutra, bands)
