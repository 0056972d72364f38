"""The tester's moves in one exchange. It keeps a rough account of what each UE should have.

The account only steers the choice of moves. The eNB may have refused anything in it, and the
rules go by what was really sent.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from s1tester.codec.roles import ERROR_INDICATION
from s1tester.exploration.exchange import THEN, Tree, leaves
from s1tester.exploration.generate.bearers import (
    DEFAULT_BEARER,
    Bearers,
    ids_among,
    judges_zero_values,
    surely_lawful,
)
from s1tester.exploration.generate.drawing import Draw
from s1tester.exploration.generate.requests import GROUNDS, RESTRICTIONS, Requests
from s1tester.exploration.generate.syntax_errors import with_syntax_errors
from s1tester.exploration.generate.values import ies_of, optional_ies, pruned, value_of
from s1tester.exploration.scope import FAULTY, HANDOVER, UNKNOWN_UE, Scope

_RELEASE_CAUSES = (
    "radioNetwork/handover-cancelled",
    "radioNetwork/handover-cancelled",
    "radioNetwork/tS1relocprep-expiry",
    "radioNetwork/load-balancing-tau-required",
    "radioNetwork/unspecified",
    "transport/transport-resource-unavailable",
    "nas/detach",
    "nas/authentication-failure",
    "misc/om-intervention",
)
_RESET_CAUSES = ("misc/hardware-failure", "misc/unspecified", "transport/unspecified")
_ASIDES = ("DownlinkNASTransport", "LocationReportingControl", "TraceStart", "DeactivateTrace")
_UNKNOWN_IN_A_RESET = {0: 16, 1: 12, 2: 6, 4: 4, 9: 2, 20: 2, 130: 1}
_MOST_MME_ID = 2**32 - 1
_ABOVE_THE_TESTERS = 2**22  # its own ids count up from about 1,000


def insist_on_restrictions(move: Tree) -> None:
    """Marked ignore, the list may be skipped. An eNB that accepts it marked reject has read it."""
    move.setdefault("damage", {})["criticality"] = {RESTRICTIONS: "reject"}


@dataclass
class Moves:
    draw: Draw
    scope: Scope
    requests: Requests
    made: list[Tree] = field(default_factory=list)
    held: dict[str, set[int]] = field(default_factory=dict)  # the bearers of each UE
    named: dict[str, set[int]] = field(default_factory=dict)  # those and the ones it has not got
    gone: list[str] = field(default_factory=list)  # released or reset
    real: set[str] = field(default_factory=set)  # the UEs that are on the radio
    highest_priority: int = 1  # the level, of any bearer
    _ues: int = 0
    _own_ids: list[int] = field(default_factory=list)  # those that were not left to the tester

    def send(self, message: str, ue: str | None, ies: Tree, errors: float = 0.0) -> Tree:
        """`errors` is the probability of an abstract syntax error."""
        move = pruned({"send": message, "ue": ue, "ies": ies})
        if self.draw.chance(errors):
            move = with_syntax_errors(self.draw, move)
        elif self.draw.chance(0.1):
            move = with_syntax_errors(self.draw, move, may_be_refused=False)
        self.made.append(move)
        if ue:
            bearers = (value for name, value in leaves(ies) if name == "e-RAB-ID")
            self.named.setdefault(ue, set()).update(bearers)
        return move

    def odds_of_errors(self, may_be_refused: bool) -> float:
        ground = self.requests.ground
        return float(ground == "syntax") if ground else 0.12 * may_be_refused

    def aim_at_a_refusal(self, *grounds: str) -> None:
        """With a second ground, an eNB that overlooks the first would refuse all the same."""
        weights = {name: GROUNDS[name] for name in grounds or GROUNDS}
        if not judges_zero_values(self.scope.profile.enb):
            weights.pop("rates", None)
        self.requests.ground = self.draw.weighted(weights)

    def new_ue(self) -> str:
        self._ues += 1
        return chr(ord("a") + self._ues - 1)

    def handover(self, may_be_refused: bool, id_of: str | None = None) -> str:
        draw, ue = self.draw, self.new_ue()
        ies = self.requests.handover(may_be_refused)
        if id_of:
            ies = {"MME-UE-S1AP-ID": f"${id_of}.mme-id"} | ies
        elif draw.chance(0.7 if self._own_ids else 0.15):
            ies = {"MME-UE-S1AP-ID": self._odd_id()} | ies
        is_foreign = ies.get(RESTRICTIONS, {}).get("servingPLMN") == "$enb.foreign-plmn"
        move = self.send(HANDOVER, ue, ies, self.odds_of_errors(may_be_refused and not is_foreign))
        if is_foreign and draw.chance(0.9):
            insist_on_restrictions(move)
        self.held[ue] = surely_lawful(ies["E-RABToBeSetupListHOReq"])
        return ue

    def _odd_id(self) -> int:
        """At a bound, or alike in its lower bits to another UE's."""
        draw, used = self.draw, self._own_ids
        edges = [0, 0, 255, 2**16, 2**24, 2**31, _MOST_MME_ID, _MOST_MME_ID]
        alike = [each ^ 2**bit for each in used for bit in (22, 24, 31)]
        anywhere = draw.number(_ABOVE_THE_TESTERS, _MOST_MME_ID)
        chosen = draw.one_of([*edges, *[anywhere] * 4, *alike * 4])
        used.append(anywhere if chosen in used else chosen)
        return used[-1]

    def handover_with_an_old_id(self) -> None:
        self.handover(False, id_of=self.gone.pop(self.draw.number(0, len(self.gone) - 1)))

    def handover_with_an_id_in_use(self) -> None:
        holder = self._some_ue()
        del self.held[self.handover(self.draw.chance(0.25), id_of=holder)]
        self._end_by_an_error(holder)

    def _end_by_an_error(self, *ues: str) -> None:
        """The eNB must let go of them (10.6), which only a further message shows."""
        for ue in (each for each in ues if self.held.pop(each, None) is not None):
            if self._probes() and self.draw.chance(0.5):
                self._probe(ue, {})

    def handover_cancelled_at_once(self) -> None:
        """The release crosses the answer, so the eNB may or may not send that."""
        ue = self.handover(may_be_refused=False)
        self.made[-1][THEN] = []
        self.send("UEContextReleaseCommand", ue, {"Cause": _RELEASE_CAUSES[0]})
        del self.held[ue]

    def refused_handover(self) -> None:
        """Its id is free again afterwards, and what the eNB made of it must not linger."""
        ue = self.new_ue()
        ies = self.requests.handover(may_be_refused=False)
        for item in ies["E-RABToBeSetupListHOReq"]:
            item["e-RABlevelQosParameters"] = {"qCI": self.draw.number(1, 4)} | (
                {"gbrQosInformation": "default"} if self.draw.chance(0.6) else {}
            )
        self.send(HANDOVER, ue, ies)
        if self.draw.chance(0.6):
            self.handover(False, id_of=ue if self.draw.chance(0.7) else None)

    def _some_ue(self) -> str:
        return self.draw.one_of(list(self.held))

    def _end(self, ue: str) -> None:
        del self.held[ue]
        self.gone.append(ue)

    def release(self, ue: str | None = None) -> None:
        draw, ue = self.draw, ue or self._some_ue()
        ies: Tree = {"Cause": draw.one_of(_RELEASE_CAUSES)} if draw.chance(0.7) else {}
        if ue not in self.real and draw.chance(0.25):  # as when a cancel crosses the answer
            ies["UE-S1AP-IDs"] = {"mME-UE-S1AP-ID": f"${ue}.mme-id"}
        self.send("UEContextReleaseCommand", ue, ies, 0.06)
        self._end(ue)

    def reset(self) -> None:
        draw = self.draw
        ies: Tree = {"Cause": draw.one_of(_RESET_CAUSES)} if draw.chance(0.3) else {}
        ended = list(self.held)
        if draw.chance(0.85):
            ended = draw.some(ended, 0.6)
            items = [self._reset_item(f"${ue}.mme-id", f"${ue}.enb-id") for ue in ended]
            items += draw.some(items, 0.12)
            for _ in range(draw.weighted(_UNKNOWN_IN_A_RESET) or int(not items)):
                unknown = draw.number(2**31 + 1, _MOST_MME_ID - 1), draw.number(0xF10000, 0xFFFFEF)
                items.append(self._reset_item(*unknown))
            items += [{}] * draw.weighted({0: 8, 1: 2, 2: 1})
            ies["ResetType"] = {"partOfS1-Interface": draw.shuffled(items)}
        self.send("Reset", None, ies, 0.06)
        for ue in ended:
            self._end(ue)

    def _reset_item(self, mme: object, enb: object) -> Tree:
        by_mme, by_enb = {"mME-UE-S1AP-ID": mme}, {"eNB-UE-S1AP-ID": enb}
        return self.draw.one_of([by_mme | by_enb, by_mme | by_enb, by_mme, by_enb])

    def _rates(self) -> Tree:
        return pruned({"uEaggregateMaximumBitrate": self.requests.rates(may_be_zero=False)})

    def _bearers(self, message: str) -> Bearers:
        return Bearers(self.draw, self.scope.profile.enb, message, True, self.highest_priority)

    def _lost(self, ue: str) -> set[int]:
        """The bearers that have failed or been released."""
        return self.named.get(ue, set()) - self.held[ue]

    def set_bearers_up(self) -> None:
        ue, message = self._some_ue(), "E-RABSetupRequest"
        items = self._bearers(message).to_add(self.held[ue], self._lost(ue))
        self.send(message, ue, self._rates() | {"E-RABToBeSetupListBearerSUReq": items}, 0.08)
        self.held[ue] |= surely_lawful(items)

    def modify_bearers(self) -> None:
        ue, message = self._some_ue(), "E-RABModifyRequest"
        items = self._bearers(message).to_modify(self.held[ue], self._lost(ue))
        self.send(message, ue, self._rates() | {"E-RABToBeModifiedListBearerModReq": items}, 0.08)

    def release_bearers(self) -> None:
        """One bearer stays, since an eNB may give up a UE that has none."""
        draw, ue = self.draw, self._some_ue()
        stays = DEFAULT_BEARER if DEFAULT_BEARER in self.held[ue] else min(self.held[ue], default=0)
        ids = [
            each
            for each in ids_among(draw, self.held[ue] - {stays}, self._lost(ue))
            if each != stays
        ] or [4]
        for again in draw.some(ids, draw.one_of([0, 0, 0.5])):
            ids.insert(draw.number(0, len(ids)), again)
        items = [
            {"e-RAB-ID": each} | ({"cause": draw.one_of(_RELEASE_CAUSES[4:])} if each % 2 else {})
            for each in ids
        ]
        self.send("E-RABReleaseCommand", ue, self._rates() | {"E-RABToBeReleasedList": items}, 0.08)
        self.held[ue] -= {*ids}

    def modify_context(self) -> None:
        ue = self._some_ue()
        ies = self.requests.modification(may_change_keys=ue not in self.real)
        self.send("UEContextModificationRequest", ue, ies, 0.12)

    def _probes(self) -> list[str]:
        names = "E-RABSetupRequest", "DownlinkNASTransport"
        return [name for name in names if f"{name} {UNKNOWN_UE}" in self.scope.answered]

    def _probe(self, ue: str, ies: Tree) -> None:
        move: Tree = pruned({"send": self.draw.one_of(self._probes()), "ue": ue, "ies": ies})
        has_outcome = move["send"] == "E-RABSetupRequest"
        self.made.append(move if has_outcome else move | {THEN: [ERROR_INDICATION]})

    def address_a_ue_that_is_gone(self) -> None:
        self._probe(self.draw.one_of(self.gone), {})

    def take_stock(self) -> None:
        """Only a message for a UE shows whether the eNB still has it."""
        for ue in self.draw.some(self.gone, 0.7) if self._probes() else ():
            self._probe(ue, {})
        for ue in list(self.held):
            self.made.append({"send": "UEContextReleaseCommand", "ue": ue})

    def mix_ids_up(self) -> None:
        ue, (name, which) = (
            self._some_ue(),
            self.draw.one_of([("MME-UE-S1AP-ID", "mme-id"), ("eNB-UE-S1AP-ID", "enb-id")]),
        )
        other = self.draw.one_of(["unused", *(each for each in self.held if each != ue)])
        self._probe(ue, {name: f"${other}.{which}"})
        self._end_by_an_error(ue, other)

    def aside(self) -> None:
        """A message that gets no answer, and must not disturb what follows."""
        draw = self.draw
        message = draw.one_of([each for each in _ASIDES if self.scope.supports(each)])
        table = ies_of(message)
        ies = optional_ies(draw, table, draw.one_of([0, 0.2]), but=[RESTRICTIONS])
        for name in table.by_name.keys() & {"RequestType", "TraceActivation"}:
            ies[name] = value_of(draw, table.by_name[name].type)
        self.send(message, self._some_ue(), ies)

    def start_overload(self) -> str:
        """Gives the action."""
        draw, table = self.draw, ies_of("OverloadStart").by_name
        ies = {"OverloadResponse": value_of(draw, table["OverloadResponse"].type)}
        if draw.chance(0.12):
            ies["TrafficLoadReductionIndication"] = draw.boundary(1, 99)
        self.send("OverloadStart", None, ies | self._gummeis())
        return str(ies["OverloadResponse"]["overloadAction"])

    def stop_overload(self) -> None:
        self.send("OverloadStop", None, self._gummeis())

    def _gummeis(self) -> Tree:
        if not self.draw.chance(0.15):
            return {}
        codes = self.draw.shuffled(["$mme.code", "$mme.foreign-code"])[: self.draw.number(1, 2)]
        return {"GUMMEIList": [{"mME-Code": code} for code in codes]}

    def update_configuration(self) -> None:
        """With the values of S1 Setup, so that nothing is left to undo."""
        names = self.draw.some(["ServedGUMMEIs", "RelativeMMECapacity"])
        self.send("MMEConfigurationUpdate", None, dict.fromkeys(names, "default"), 0.5)

    def page(self) -> None:
        ies = optional_ies(self.draw, ies_of("Paging"), 0.1)
        move = with_syntax_errors(self.draw, pruned({"send": "Paging", "ies": ies}))
        self.made.append(move)

    def on_contexts(self) -> dict[Callable[[], object], int]:
        """The moves that are possible now for the UEs that there are, with their weights."""
        scope, held, probes = self.scope, bool(self.held), bool(self._probes())

        def has(message: str) -> bool:
            return held and (scope.supports(message) if self.real else message in scope.answered)

        return {
            self.set_bearers_up: 9 * has("E-RABSetupRequest"),
            self.modify_bearers: 7 * has("E-RABModifyRequest"),
            self.release_bearers: 7 * has("E-RABReleaseCommand"),
            self.modify_context: 6 * has("UEContextModificationRequest"),
            self.release: (1 if self.real else 6) * held,
            self.reset: (1 if self.real else 9) * (held and "Reset" in scope.answered),
            self.aside: 2 * (held and any(map(scope.supports, _ASIDES))),
            self.mix_ids_up: int(held and probes and not self.real),
            self.address_a_ue_that_is_gone: (14 if self.real else 3) * (bool(self.gone) and probes),
        }

    def on_the_interface(self) -> dict[Callable[[], object], int]:
        scope = self.scope
        return {
            self.reset: 2 * ("Reset" in scope.answered),
            self.update_configuration: 1 * ("MMEConfigurationUpdate" in scope.answered),
            self.page: 1 * (f"Paging {FAULTY}" in scope.answered),
        }

    def make_one_of(self, weights: Mapping[Any, int]) -> None:
        if any(weights.values()):
            self.draw.weighted(weights)()
