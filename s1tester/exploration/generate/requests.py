"""The IEs of the requests that give an eNB a UE's context, or change it."""

from dataclasses import dataclass

from s1tester.checks.containers import SOURCE, X2_CONTEXT
from s1tester.codec.containers import IeContainer
from s1tester.codec.structures import Embedded, Sequence
from s1tester.exploration.exchange import Tree
from s1tester.exploration.generate.bearers import DEFAULT_BEARER, Bearers, judges_zero_values
from s1tester.exploration.generate.drawing import Draw
from s1tester.exploration.generate.values import (
    OTHER_PLMNS,
    ies_of,
    optional_ies,
    pruned,
    value_of,
)
from s1tester.profile.model import Enb, allowed_algorithms

RESTRICTIONS = "HandoverRestrictionList"
# For refusing a whole request, with their weights. EEA and EIA are the UE's algorithms.
GROUNDS = {"bearers": 5, "EEA": 3, "EIA": 3, "plmn": 3, "rrc": 2, "csg": 2, "rates": 1, "syntax": 5}
_MEMBERSHIP = "CSGMembershipStatus"
_SET_BY_MEANING = (RESTRICTIONS, _MEMBERSHIP, "uEaggregateMaximumBitrate", "RegisteredLAI")
_OF_RELEASE_8 = ("TraceActivation", "RequestType", "SRVCCOperationPossible")
_HANDOVER_CAUSES = (
    "time-critical-handover",
    "resource-optimisation-handover",
    "reduce-load-in-serving-cell",
    "s1-intra-system-handover-triggered",
    "unspecified",
)
_MOST_RATE = 10_000_000_000
_AREAS = {0: 4, 1: 3, 2: 2, 4: 2, 17: 2, 70: 1}  # how many more stand in a list
_INCOMPLETE_RRC: list[Tree] = [
    {"as-Config": "absent"},
    {"as-Context": "absent"},
    {"as-Context": {"reestablishmentInfo": "absent"}},
    {"as-Config": "absent", "as-Context": "absent"},
]


@dataclass
class Requests:
    draw: Draw
    enb: Enb
    access: str = "open"  # of the cell
    ground: str = ""  # one of GROUNDS, if the request is to be refused for that and nothing else

    def _rarely(self, probability: float, allowed: bool, ground: str = "other") -> bool:
        return ground == self.ground if self.ground else allowed and self.draw.chance(probability)

    def _bearers(
        self, message: str, may_be_refused: bool, default_bearer: int | None = None, level: int = 1
    ) -> list[Tree]:
        bearers = Bearers(self.draw, self.enb, message, may_be_refused and not self.ground, level)
        if self._rarely(0.06, may_be_refused and not default_bearer, "bearers"):
            return bearers.without_a_sound_non_gbr()
        return bearers.for_a_new_context(default_bearer)

    def _options(self, message: str) -> Tree:
        draw, table = self.draw, ies_of(message)
        density = draw.weighted({0.0: 6, 0.08: 5, 0.25: 5, 0.7: 3})
        ies = optional_ies(draw, table, density, but=_SET_BY_MEANING)
        for name in draw.some([each for each in _OF_RELEASE_8 if each in table.by_name], 0.12):
            ies[name] = value_of(draw, table.by_name[name].type)
        return ies

    def handover(self, may_be_refused: bool = True) -> Tree:
        draw = self.draw
        bearers = self._bearers("HandoverRequest", may_be_refused)
        ies: Tree = {
            "E-RABToBeSetupListHOReq": bearers,
            "uEaggregateMaximumBitrate": self.rates(may_be_refused),
            "UESecurityCapabilities": self.algorithms(may_be_refused),
            RESTRICTIONS: self.restrictions(may_be_refused) if self._has_restrictions() else None,
            SOURCE: self._container(bearers, may_be_refused),
        }
        if draw.chance(0.7):
            ies["SecurityContext"] = {"nextHopChainingCount": draw.number(0, 7)}
        if draw.chance(0.4):
            ies["Cause"] = f"radioNetwork/{draw.one_of(_HANDOVER_CAUSES)}"
        origins = [each for each in ("utran", "geran") if f"from-{each}" in self.enb.features]
        if self._rarely(0.08, may_be_refused and bool(origins)):
            ies["HandoverType"] = f"{draw.one_of(origins)}tolte"
            ies[SOURCE].pop("rRC-Container", None)
            ies[SOURCE].pop("uE-HistoryInformation", None)
        elif self._rarely(0.02, may_be_refused and bool(origins)):  # its condition does not hold
            ies["NASSecurityParameterstoE-UTRAN"] = draw.octets(6)
        if self._rarely(0.01, may_be_refused):
            ies["IAB-Authorized"] = draw.one_of(["authorized", "not-authorized"])
        return pruned(ies) | self._options("HandoverRequest") | self._csg(may_be_refused)

    def _has_restrictions(self) -> bool:
        return self.ground == "plmn" or self.draw.chance(0.35)

    def _csg(self, may_be_refused: bool) -> Tree:
        draw = self.draw
        if not self._rarely(0.05 if self.access == "open" else 0.7, may_be_refused, "csg"):
            return {}
        own = self.access != "open" and draw.chance(0.6)
        return {
            "CSG-Id": "$cell.csg-id" if own else "$cell.foreign-csg-id",
            _MEMBERSHIP: draw.one_of(["member", "not-member", "absent"]),
        }

    def _container(self, bearers: list[Tree], may_be_refused: bool) -> Tree:
        draw, kind = self.draw, ies_of("HandoverRequest").by_name[SOURCE].type
        assert isinstance(kind, Embedded) and isinstance(kind.content, Sequence)
        members, container = kind.content.members, dict[str, object]()
        ids = list(dict.fromkeys(item["e-RAB-ID"] for item in bearers))
        if draw.chance(0.35):
            listed = draw.shuffled(ids)[: draw.number(1, len(ids))] if draw.chance(0.5) else ids
            container["e-RABInformationList"] = [self._note_on(each) for each in listed]
        if draw.chance(0.12):
            container["subscriberProfileIDforRFP"] = draw.boundary(1, 256)
        if draw.chance(0.2):
            container["uE-HistoryInformation"] = self._history("cell-ID")
        if draw.chance(0.1):
            extensions = members["iE-Extensions"].type
            assert isinstance(extensions, IeContainer)
            container["iE-Extensions"] = optional_ies(draw, extensions.table, 0.4)
        if self._rarely(0.03, may_be_refused, "rrc"):
            container["rRC-Container"] = draw.one_of(_INCOMPLETE_RRC).copy()
        if self._rarely(0.015, may_be_refused):
            container["targetCell-ID"] = {"cell-ID": "$cell.unknown-id"}
        return pruned(container)

    def _note_on(self, bearer: int) -> Tree:
        note: Tree = {"e-RAB-ID": bearer}
        if self.draw.chance(0.7):
            note["dL-Forwarding"] = "dL-Forwarding-proposed"
            if "daps" in self.enb.features and self.draw.chance(0.15):
                note["iE-Extensions"] = {"DAPSRequestInfo": "default"}
        return note

    def _history(self, cell_field: str) -> list[Tree]:
        """The first is the source cell, which the defaults name."""
        draw = self.draw
        visits: list[Tree] = [{"time-UE-StayedInCell": draw.boundary(0, 4095)}]
        for _ in range(draw.weighted({0: 2, 1: 4, 2: 2, 7: 1, 14: 1, 15: 3})):
            cell = {"global-Cell-ID": {cell_field: draw.number(1, 2**28 - 1)}}
            visits.append(cell | {"time-UE-StayedInCell": draw.boundary(0, 4095)})
        return [{"e-UTRAN-Cell": visit} for visit in visits]

    def rates(self, may_be_zero: bool, ways: tuple[str, str] = ("DL", "UL")) -> Tree:
        draw = self.draw
        if self._rarely(0.01, may_be_zero and judges_zero_values(self.enb), "rates"):
            return {f"uEaggregateMaximumBitRate{way}": 0 for way in ways}
        if not draw.chance(0.25):
            return {}
        down, up = (draw.one_of([0, 1, 64_000, 2**32 - 1, 2**32, _MOST_RATE]) for _ in ways)
        if not (down or up):
            up = 1000
        rates: Tree = {
            f"uEaggregateMaximumBitRate{way}": rate
            for way, rate in zip(ways, (down, up), strict=True)
        }
        if down == _MOST_RATE and draw.chance(0.5):
            rates["iE-Extensions"] = {f"extended-uEaggregateMaximumBitRate{ways[0]}": 2 * down}
        return rates

    def algorithms(self, may_be_refused: bool, numbers: str = "123") -> Tree:
        draw, offered, varied = self.draw, {}, self.draw.one_of([0.0, 0.6, 1.0])
        for name, family in (
            ("encryptionAlgorithms", "EEA"),
            ("integrityProtectionAlgorithms", "EIA"),
        ):
            if self.ground == family:
                # Without a declaration, any that it lacks may be all that the eNB allows.
                allowed = allowed_algorithms(self.enb, None, family) or ()
                lacking = {each[3:] for each in allowed} or {*draw.one_of(["1", "2", "12", "12"])}
                offered[name] = [f"{family}{n}" for n in draw.some("123", 0.6) if n not in lacking]
            if name in offered or not draw.chance(varied):
                continue
            chosen = {*draw.some(numbers, 0.45)}
            if not chosen & {"1", "2"} and not self._rarely(0.2, may_be_refused):
                chosen.add(draw.one_of("12") if may_be_refused and not self.ground else "2")
            if len(numbers) > 2 and draw.chance(0.08):  # a bit that no algorithm has yet
                chosen.add(draw.one_of(["4", "9", "16"]))
            offered[name] = [f"{family}{number}" for number in sorted(chosen, key=int)]
        return offered

    def restrictions(self, may_be_refused: bool, message: str = "HandoverRequest") -> Tree:
        draw = self.draw
        given: Tree = value_of(draw, ies_of(message).by_name[RESTRICTIONS].type)
        is_foreign = self._rarely(0.12, may_be_refused, "plmn")
        given["servingPLMN"] = "$enb.foreign-plmn" if is_foreign else "$cell.plmn"
        if is_foreign and draw.chance(0.5):  # the cell's PLMN is then only an equivalent one
            others = draw.some(OTHER_PLMNS[1:], 0.3)
            given["equivalentPLMNs"] = draw.shuffled(["$cell.plmn", *others])
        return given

    def barring(self, target: str, message: str) -> Tree:
        """A restriction list that forbids the handover's target, among much else."""
        draw, given = self.draw, self.restrictions(False, message)
        if target in ("utran", "geran"):
            kinds = ["all", target, target, "geranandutran"]
            return given | {"forbiddenInterRATs": draw.one_of(kinds)}

        def others() -> list[int | str]:
            return [draw.boundary(1, 0xFFFD) for _ in range(draw.weighted(_AREAS))]

        barred = draw.shuffled(["$neighbour.tac", *others()])
        areas = [{"pLMN-Identity": "$neighbour.plmn", "forbiddenTACs": barred}]
        for plmn in draw.some(["$neighbour.plmn", *OTHER_PLMNS[:2]], 0.4):
            codes = others() or ["$enb.foreign-tac" if "neighbour" in plmn else "$neighbour.tac"]
            areas.append({"pLMN-Identity": plmn, "forbiddenTACs": codes})
        return given | {"forbiddenTAs": draw.shuffled(areas)}

    def x2_handover(self) -> Tree:
        draw, message = self.draw, "X2 HandoverRequest"
        context: Tree = {
            "e-RABs-ToBeSetup-List": self._bearers(message, True),
            "uESecurityCapabilities": self.algorithms(True),
            "uEaggregateMaximumBitRate": self.rates(True, ("Downlink", "Uplink")),
        }
        if draw.chance(0.5):
            context["aS-SecurityInformation"] = {"nextHopChainingCount": draw.number(0, 7)}
        if draw.chance(0.15):
            context["subscriberProfileIDforRFP"] = draw.boundary(1, 256)
        if self._has_restrictions():
            listed = self.restrictions(True)
            shared = ("servingPLMN", "equivalentPLMNs", "forbiddenTAs", "forbiddenLAs")
            context["handoverRestrictionList"] = {k: listed[k] for k in shared if k in listed}
        ies = {X2_CONTEXT: pruned(context)} | self._options(message)
        if draw.chance(0.15):
            ies["UE-HistoryInformation"] = self._history("eUTRANcellIdentifier")
        if self.access == "hybrid":
            ies[_MEMBERSHIP] = draw.one_of(["member", "not-member", "absent"])
        return {name: value for name, value in ies.items() if "ContextReference" not in name}

    def initial_context(self, may_be_refused: bool, highest_priority: int = 1) -> Tree:
        """For a real UE, which has a default bearer and the two mandatory algorithms."""
        draw, message = self.draw, "InitialContextSetupRequest"
        default = None if self._rarely(0.15, may_be_refused) else DEFAULT_BEARER
        bearers = self._bearers(message, may_be_refused, default, highest_priority)
        ies: Tree = {
            "E-RABToBeSetupListCtxtSUReq": bearers,
            "uEaggregateMaximumBitrate": self.rates(may_be_refused),
            "UESecurityCapabilities": self.algorithms(may_be_refused, "12"),
            RESTRICTIONS: self.restrictions(False, message) if draw.chance(0.4) else None,
        }
        if self.access == "hybrid" and may_be_refused:
            ies[_MEMBERSHIP] = draw.one_of(["member", "not-member", "absent"])
        return pruned(ies) | self._options(message)

    def modification(self, may_change_keys: bool) -> Tree:
        draw = self.draw
        ies = pruned({"uEaggregateMaximumBitrate": self.rates(False)})
        ies |= self._options("UEContextModificationRequest")
        if "SRVCCOperationPossible" in ies:
            ies.pop("SRVCCOperationNotPossible", None)
        security = draw.some(["SecurityKey", "UESecurityCapabilities"], 0.4)
        # Alone, a fallback would take the UE away, and a key would not be that of a real UE.
        if security and (not may_change_keys or draw.chance(0.6)):
            priority = draw.one_of(["required", "required", "high-priority"])
            ies["CSFallbackIndicator"] = f"cs-fallback-{priority}"
        return ies | dict.fromkeys(security, "default")
