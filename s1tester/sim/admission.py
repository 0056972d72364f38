"""Which bearers and algorithms the eNB accepts: once, for every procedure on S1 and X2.

A procedure passes in its own faults, so that each fault spoils one procedure only.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from s1tester.sim import config, gateway_path, user_plane
from s1tester.sim.config import Cell
from s1tester.sim.deployment import FEW_QCIS
from s1tester.sim.enb import Enb
from s1tester.sim.registry import Refusal, supports
from s1tester.sim.state import Bearer, Ies, extension
from s1tester.sim.switches import Switch, lazy, variant

supports("ipv6", "user-plane-integrity")

REPEATED_ID = "radioNetwork/multiple-E-RAB-ID-instances"
INVALID_QOS = "radioNetwork/invalid-qos-combination"
UNSUPPORTED_QCI = "radioNetwork/not-supported-QCI-value"
NO_RESOURCES = "radioNetwork/radio-resources-not-available"
NO_ALGORITHM = "radioNetwork/encryption-and-or-integrity-protection-algorithms-not-supported"
_QOS_NAMES = (
    "e-RABlevelQoSParameters",
    "e-RABlevelQosParameters",
    "e-RABLevelQoSParameters",
    "e-RAB-Level-QoS-Parameters",
)
_USER_PLANE_INTEGRITY = "EIA7"  # the bit by which a UE offers it (9.2.1.40)

PER_INSTANCE = variant(
    "repeated-bearer-per-instance",
    "8.2.1.4",
    "Lists a repeated E-RAB ID once for each instance, which is warned of",
)
REVERSED = variant("bearer-lists-reversed", "9.1", "Lists bearers in the reverse of their order")
QCI_CAUSE = variant(
    "gbr-missing-other-cause", "8.2.1.4", "Gives not-supported-QCI-value for missing GBR data"
)
OLDER_ALGORITHMS = variant("prefers-snow3g", "TS 33.401 7.2.4", "Ranks EEA1 and EIA1 first")
NO_GBR = variant("no-room-for-gbr", "8.2.1.2", "Has no resources for a GBR bearer", declines=True)
ONE_BEARER = variant(
    "no-room-for-second-bearer", "8.2.1.2", "Has resources for one bearer a request", declines=True
)
VAGUE_CAUSES = variant(
    "vague-causes", "9.2.1.3", "Gives every refusal the cause unspecified", declines=True
)
# Each shortcut, and the bearers that it refuses unchecked, given their position in the list.
_UNUSUAL: dict[Switch, Callable[[Bearer, int], object]] = {
    lazy("refuses-gbr", "Refuses every bearer with a GBR QCI, unchecked"): (
        lambda bearer, position: bearer.gbr and bearer.qci in config.QCIS
    ),
    lazy("refuses-second-bearer", "Refuses all bearers of a request but the first, unchecked"): (
        lambda bearer, position: position
    ),
    lazy("refuses-bearer-options", "Refuses every bearer that has an optional IE, unchecked"): (
        lambda bearer, position: bearer.item.get("iE-Extensions")
    ),
}


@dataclass(frozen=True)
class Objection:
    """Why one item of a request is about to fail."""

    requested: list[Bearer]
    position: int
    cause: str

    @property
    def bearer(self) -> Bearer:
        return self.requested[self.position]

    @property
    def before(self) -> list[Bearer]:
        return self.requested[: self.position]


@dataclass(frozen=True)
class BearerFaults:
    repeats_admitted: Switch | None = None
    first_repeat_admitted: Switch | None = None
    only_adjacent_repeats: Switch | None = None
    gbr_unchecked: Switch | None = None
    gbr_checked_for_qci_1: Switch | None = None
    gbr_checked_in_first_item: Switch | None = None
    qci_unchecked: Switch | None = None
    both_correlations_admitted: Switch | None = None
    integrity_unchecked: Switch | None = None
    gbr_alone_admitted: Switch | None = None
    all_or_nothing: Switch | None = None
    failed_unreported: Switch | None = None
    last_unreported: Switch | None = None
    reported_twice: Switch | None = None
    vague_cause: Switch | None = None
    overlooks: Callable[[Enb, Objection], bool] = lambda enb, objection: False


@dataclass(frozen=True)
class SecurityFaults:
    cipher_unchecked: Switch | None = None
    integrity_unchecked: Switch | None = None
    null_cipher_refused: Switch | None = None
    null_integrity_refused: Switch | None = None


@dataclass
class Admission:
    admitted: list[Bearer] = field(default_factory=list)
    failed: list[Ies] = field(default_factory=list)  # e-RAB-ID and cause

    def fail(self, enb: Enb, bearer_id: int, cause: str) -> None:
        listed = any(item["e-RAB-ID"] == bearer_id for item in self.failed)
        if not listed or enb.on(PER_INSTANCE):
            self.failed.append({"e-RAB-ID": bearer_id, "cause": cause})


def admit(
    enb: Enb,
    items: list[Ies],
    faults: BearerFaults,
    capabilities: Ies,
    objection: Callable[[Bearer], str | None] = lambda bearer: None,
) -> Admission:
    """Judge each requested bearer. `objection` gives the procedure's own cause to fail one."""
    bearers = [
        Bearer(item["e-RAB-ID"], next(item[name] for name in _QOS_NAMES if name in item), item)
        for item in items
    ]
    result = Admission()
    for position, bearer in enumerate(bearers):
        if any(test(bearer, position) and enb.on(switch) for switch, test in _UNUSUAL.items()):
            cause: str | None = NO_RESOURCES
        elif _repeated(enb, [each.id for each in bearers], position, faults):
            cause = REPEATED_ID
        else:
            cause = objection(bearer) or _unfit(enb, bearer, position, faults, capabilities)
        if cause and not faults.overlooks(enb, Objection(bearers, position, cause)):
            result.fail(enb, bearer.id, cause)
        else:
            user_plane.open_port(enb)
            bearer.teid, bearer.own_address = enb.new_teid(), enb.user_plane_address
            result.admitted.append(bearer)
    return result


def _repeated(enb: Enb, ids: list[int], position: int, faults: BearerFaults) -> bool:
    own = ids[position]
    if Counter(ids)[own] == 1 or enb.on(faults.repeats_admitted):
        return False
    if ids.index(own) == position and enb.on(faults.first_repeat_admitted):
        return False
    adjacent = ids[max(0, position - 1) : position + 2].count(own) > 1
    return adjacent or not enb.on(faults.only_adjacent_repeats)


def _unfit(
    enb: Enb, bearer: Bearer, position: int, faults: BearerFaults, capabilities: Ies
) -> str | None:
    if extension(bearer.item, "TransportInformation"):
        return None  # only the tunnel moves, and the QoS is ignored (8.2.2.2)
    if bearer.qci not in config.QCIS and not enb.on(faults.qci_unchecked):
        return UNSUPPORTED_QCI
    if bearer.qci not in config.FEW_QCIS and enb.on(FEW_QCIS):
        return UNSUPPORTED_QCI
    if (
        bearer.gbr
        and "gbrQosInformation" not in bearer.qos
        and not enb.on(faults.gbr_unchecked)
        and (bearer.qci == 1 or not enb.on(faults.gbr_checked_for_qci_1))
        and (position == 0 or not enb.on(faults.gbr_checked_in_first_item))
    ):
        return UNSUPPORTED_QCI if enb.on(QCI_CAUSE) else INVALID_QOS
    both = all(extension(bearer.item, name) for name in ("Correlation-ID", "SIPTO-Correlation-ID"))
    if both and not enb.on(faults.both_correlations_admitted):
        return "protocol/semantic-error"
    unprotected = bearer.integrity == "required" and not protects_user_plane(capabilities)
    if unprotected and not enb.on(faults.integrity_unchecked):
        return "radioNetwork/up-integrity-protection-not-possible"
    if gateway_path.is_broken(enb, bearer):
        return "transport/transport-resource-unavailable"
    if position and enb.on(ONE_BEARER):
        return "misc/not-enough-user-plane-processing-resources"
    return NO_RESOURCES if bearer.gbr and enb.on(NO_GBR) else None


def protects_user_plane(capabilities: Ies) -> bool:
    return _USER_PLANE_INTEGRITY in capabilities["integrityProtectionAlgorithms"]


def require_default_bearer(enb: Enb, result: Admission, faults: BearerFaults) -> None:
    """A context needs at least one non-GBR bearer (8.3.1.3, 8.4.2.3)."""
    # A bearer that lacked only room could have carried the UE, so that is the reason.
    causes = sorted((each["cause"] for each in result.failed), key=NO_RESOURCES.__ne__)
    refusal = Refusal(causes[0] if causes else INVALID_QOS)
    if not result.admitted:
        raise refusal
    if all(bearer.gbr for bearer in result.admitted) and not enb.on(faults.gbr_alone_admitted):
        raise refusal
    if result.failed and enb.on(faults.all_or_nothing):
        raise refusal


def report(
    enb: Enb, done: list[Ies], failed: list[Ies], faults: BearerFaults
) -> tuple[list[Ies], list[Ies]]:
    """The two lists of a response."""
    if failed and (enb.on(faults.vague_cause) or enb.on(VAGUE_CAUSES)):
        failed = [item | {"cause": "radioNetwork/unspecified"} for item in failed]
    if failed and enb.on(faults.failed_unreported):
        failed = []
    if len(done) > 1 and enb.on(faults.last_unreported):
        done = done[:-1]
    if done and enb.on(faults.reported_twice):
        done = [*done, done[-1]]
    if max(len(done), len(failed)) > 1 and enb.on(REVERSED):
        return done[::-1], failed[::-1]
    return done, failed


def select_algorithms(
    enb: Enb, cell: Cell, capabilities: Ies, faults: SecurityFaults
) -> tuple[str, str]:
    """The cipher and the integrity algorithm. Every UE has the null ones, which have no bit."""
    integrity = _select(
        enb,
        cell.integrity,
        [*capabilities["integrityProtectionAlgorithms"], "EIA0"],
        faults.integrity_unchecked,
        faults.null_integrity_refused,
    )
    # With EIA0 the keys are ignored, so nothing can be ciphered.
    ciphers = [] if integrity == "EIA0" else capabilities["encryptionAlgorithms"]
    cipher = _select(
        enb, cell.ciphering, [*ciphers, "EEA0"], faults.cipher_unchecked, faults.null_cipher_refused
    )
    return cipher, integrity


def _select(
    enb: Enb,
    allowed: tuple[str, ...],
    offered: list[str],
    unchecked: Switch | None,
    null_refused: Switch | None,
) -> str:
    shared = [name for name in allowed if name in offered]
    if not shared and enb.on(unchecked):
        return allowed[0]
    if not shared or (shared[0].endswith("0") and enb.on(null_refused)):
        raise Refusal(NO_ALGORITHM)
    real = [name for name in shared if not name.endswith("0")]
    return min(real) if len(real) > 1 and enb.on(OLDER_ALGORITHMS) else shared[0]
