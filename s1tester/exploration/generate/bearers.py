"""Lists of E-RABs: sound and unsound ones together, in any number and order."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from s1tester.checks.bearers import GBR_QCIS, NON_GBR_QCIS
from s1tester.exploration.exchange import Tree
from s1tester.exploration.generate.drawing import Draw
from s1tester.exploration.generate.values import pruned
from s1tester.profile.model import Enb

DEFAULT_BEARER = 5
_USUAL_IDS = range(5, 16)
_MOST_RATE = 10_000_000_000  # beyond it an extension holds the rate
_RATES = (0, 1, 1000, 64_000, 65_536, 128_000, 1_000_000, 16_777_216, 2**32, _MOST_RATE)
_COUNTS = {1: 6, 2: 14, 3: 18, 4: 16, 5: 12, 6: 8, 7: 6, 8: 6, 9: 4, 10: 3, 11: 4}
_COUNTS |= {12: 1, 13: 1, 14: 1, 15: 2, 16: 1}
_FEW = {1: 10, 2: 16, 3: 14, 4: 10, 5: 5, 6: 3, 7: 2, 8: 2}
_LONG_LISTS = {17: 6, 33: 3, 65: 1, 129: 1, 256: 1}  # only repeated ids can fill them
_ODD_QCIS = (0, 11, 64, 127, 128, 200, 254, 255)  # reserved, spare, or the operator's own
_LATEST_QCIS_RELEASE = 16


class Form(NamedTuple):
    """How a message spells an E-RAB."""

    qos: str
    priority: str = "allocationRetentionPriority"
    marked_ignore: tuple[str, ...] = ()  # its extensions


_LOCAL_GATEWAY = ("Correlation-ID", "SIPTO-Correlation-ID", "Ethernet-Type")
FORMS = {
    "HandoverRequest": Form(
        "e-RABlevelQosParameters", marked_ignore=("Data-Forwarding-Not-Possible", "Ethernet-Type")
    ),
    "InitialContextSetupRequest": Form("e-RABlevelQoSParameters", marked_ignore=_LOCAL_GATEWAY),
    "E-RABSetupRequest": Form("e-RABlevelQoSParameters", marked_ignore=_LOCAL_GATEWAY),
    "E-RABModifyRequest": Form("e-RABLevelQoSParameters"),
    "X2 HandoverRequest": Form("e-RAB-Level-QoS-Parameters", "allocationAndRetentionPriority"),
}


@dataclass
class Bearers:
    """Each list has odds of its own, so that some are full of one thing and free of another."""

    draw: Draw
    enb: Enb
    message: str
    may_be_refused: bool = True  # as a whole
    highest_priority: int = 1  # the level

    def __post_init__(self) -> None:
        draw = self.draw
        self._form = FORMS[self.message]
        self._unsound = draw.weighted({0.0: 5, 0.2: 6, 0.4: 6, 0.7: 2})
        self._guaranteed = draw.one_of([0.1, 0.35, 0.6])
        self._extended = draw.weighted({0.0: 4, 0.3: 4, 0.7: 2})
        self._exotic = draw.weighted({0.0: 9, 0.35: 6, 0.8: 4})
        self._alike = draw.one_of([0.0, 0.0, 0.6])  # that a QCI or an ARP is the last one again
        self._last_qcis: dict[bool, int] = {}
        self._last_priority: Tree = {}
        self._needs_support = self.may_be_refused and draw.chance(
            0.1 if self.enb.features else 0.04
        )

    def for_a_new_context(self, default_bearer: int | None = None) -> list[Tree]:
        draw = self.draw
        ids = self._ids(draw.weighted(_COUNTS if self.may_be_refused else _FEW))
        if default_bearer and default_bearer not in ids:
            ids[draw.number(0, len(ids) - 1)] = default_bearer
        anchor = default_bearer or draw.one_of(ids)
        is_admissible = not self.may_be_refused or draw.chance(0.9)
        items = [self._item(each, is_admissible and each == anchor) for each in ids]
        spared = [anchor] if not self.may_be_refused or draw.chance(0.6) else []
        items = self._with_repeats(items, spared)
        if self.may_be_refused and len(ids) > 1 and draw.chance(0.02):
            filler = [each for each in ids if each != anchor][: draw.number(1, 3)]
            for _ in range(draw.weighted(_LONG_LISTS) - len(items)):
                plain = {"e-RAB-ID": draw.one_of(filler), self._form.qos: {"qCI": 9}}
                items.insert(draw.number(0, len(items)), plain)
        return items

    def without_a_sound_non_gbr(self) -> list[Tree]:
        """Whether the whole must fail then shows only after each has been judged."""
        draw, items = self.draw, []
        for bearer in self._ids(draw.weighted(_FEW)):
            kind = draw.weighted({"guaranteed": 6, "repeated": 3, "without rates": 2, "odd": 1})
            if kind == "repeated":
                items += [self._item(bearer, is_plain=True), self._item(bearer)]
                continue
            item = self._item(bearer, is_plain=True)
            qos = item[self._form.qos]
            qos["qCI"] = draw.one_of(_ODD_QCIS) if kind == "odd" else self._qci(self._gbr_qcis())
            items.append(item)
            if kind == "guaranteed":
                qos["gbrQosInformation"] = self._rates()
        return draw.shuffled(items)

    def to_add(self, held: set[int], lost: set[int]) -> list[Tree]:
        draw, free = self.draw, [each for each in _USUAL_IDS if each not in held | lost]
        ids = (free if draw.chance(0.5) else draw.shuffled(free))[: draw.weighted(_FEW)]
        again = [*draw.some(sorted(held), draw.one_of([0, 0, 0.3, 0.6])), *draw.some(sorted(lost))]
        for each in again:
            ids.insert(draw.number(0, len(ids)), each)
        return self._with_repeats([self._item(each) for each in ids or [DEFAULT_BEARER]], ())

    def to_modify(self, held: set[int], lost: set[int]) -> list[Tree]:
        ids = ids_among(self.draw, held, lost)
        return self._with_repeats([self._item(each) for each in ids], ())

    def _ids(self, count: int) -> list[int]:
        draw = self.draw
        least = 5 if count <= len(_USUAL_IDS) else 16 - count
        if self.may_be_refused and draw.chance(0.12):
            least = min(least, draw.one_of([0, 1, 1]))
        order = draw.weighted({"from the least": 3, "rising": 2, "falling": 1, "any": 5})
        ids = list(range(least, 16))
        if order == "from the least":
            return ids[:count]
        ids = draw.shuffled(ids)[:count]
        return ids if order == "any" else sorted(ids, reverse=order == "falling")

    def _with_repeats(self, items: list[Tree], spared: Collection[int]) -> list[Tree]:
        draw = self.draw
        others = [item for item in items if item["e-RAB-ID"] not in spared]
        for original in draw.shuffled(others)[: draw.weighted({0: 13, 1: 5, 2: 2})]:
            for _ in range(draw.weighted({1: 7, 2: 3, 3: 1})):
                again = original if draw.chance(0.3) else self._item(original["e-RAB-ID"])
                beside = items.index(original) + 1
                items.insert(beside if draw.chance(0.2) else draw.number(0, len(items)), again)
        return items

    def _item(self, bearer: int, is_plain: bool = False) -> Tree:
        draw = self.draw
        qos: Tree = {"qCI": self._qci(NON_GBR_QCIS, True)} if is_plain else self._qos()
        qos[self._form.priority] = self._priority(is_plain)
        if draw.chance(self._extended / 4):
            way = draw.one_of(["Downlink", "Uplink"])
            qos["iE-Extensions"] = {f"{way}PacketLossRate": draw.boundary(0, 1000)}
        item = {"e-RAB-ID": bearer, self._form.qos: pruned(qos)}
        if self.message == "HandoverRequest":
            item |= self._tunnel()
        if self.message == "X2 HandoverRequest" and draw.chance(self._extended):
            item["dL-Forwarding"] = "dL-forwardingProposed"
        return pruned(item | {"iE-Extensions": self._extensions()})

    def _qos(self) -> Tree:
        draw = self.draw
        if not draw.chance(self._unsound):
            if draw.chance(self._guaranteed):
                return {"qCI": self._qci(self._gbr_qcis()), "gbrQosInformation": self._rates()}
            with_rates = {"gbrQosInformation": self._rates()} if draw.chance(0.12) else {}
            return {"qCI": self._qci(NON_GBR_QCIS), **with_rates}
        if draw.chance(0.8):
            return {"qCI": self._qci(self._gbr_qcis())}
        with_rates = {"gbrQosInformation": self._rates()} if draw.chance(0.3) else {}
        return {"qCI": draw.one_of(_ODD_QCIS), **with_rates}

    def _gbr_qcis(self) -> frozenset[int]:
        """To an eNB of an earlier release a later QCI is not one of a GBR bearer."""
        is_recent = (self.enb.release or _LATEST_QCIS_RELEASE) >= _LATEST_QCIS_RELEASE
        return GBR_QCIS if is_recent else GBR_QCIS & {1, 2, 3, 4, *(self.enb.qcis or ())}

    def _qci(self, kind: frozenset[int], must_be_usual: bool = False) -> int:
        draw, is_gbr = self.draw, kind <= GBR_QCIS
        usual = kind & {*(self.enb.qcis or ())} or kind & {*range(1, 10)}
        if must_be_usual:
            return 9 if 9 in usual and draw.chance(0.5) else draw.one_of(sorted(usual))
        if not (self._last_qcis.get(is_gbr) in kind and draw.chance(self._alike)):
            others = sorted(kind - usual)
            if draw.chance(0.35):  # the oldest of the later ones are the most widely known
                others = others[:3]
            is_exotic = others and draw.chance(self._exotic)
            self._last_qcis[is_gbr] = draw.one_of(others if is_exotic else sorted(usual))
        return self._last_qcis[is_gbr]

    def _rates(self) -> Tree | str:
        draw = self.draw
        if draw.chance(0.45):
            return "default"
        rates: Tree = {}
        for way in draw.one_of([("DL",), ("UL",), ("DL", "UL")]):
            guaranteed, maximum = sorted([draw.one_of(_RATES), draw.one_of(_RATES)])
            if draw.chance(0.25):
                guaranteed = maximum
            elif draw.chance(self._unsound / 3):
                guaranteed, maximum = maximum, guaranteed
            rates[f"e-RAB-MaximumBitrate{way}"] = maximum
            rates[f"e-RAB-GuaranteedBitrate{way}"] = guaranteed
            if maximum == _MOST_RATE and draw.chance(0.5):
                extended = {f"extended-e-RAB-MaximumBitrate{way}": 2 * _MOST_RATE}
                rates["iE-Extensions"] = rates.get("iE-Extensions", {}) | extended
        return rates

    def _priority(self, is_plain: bool) -> Tree:
        draw = self.draw
        if draw.chance(self._alike / 2):
            return self._last_priority
        if draw.chance(0.12):
            return {}
        level = draw.one_of([1, 1, 2, 14, 15, 15]) if draw.chance(0.45) else draw.number(1, 15)
        level = max(level, self.highest_priority)
        odds = 8 if judges_zero_values(self.enb) else 25
        if self.may_be_refused and not is_plain and draw.chance(self._unsound / odds):
            level = 0
        capability = draw.one_of(["shall-not-trigger-pre-emption", "may-trigger-pre-emption"])
        priority = {
            "priorityLevel": level,
            "pre-emptionCapability": capability,
            "pre-emptionVulnerability": draw.one_of(["not-pre-emptable", "pre-emptable"]),
        }
        self._last_priority = priority if level else {}
        return priority

    def _tunnel(self) -> Tree:
        """The UE never arrives, so nothing is sent into it. Other addresses are the loopback's."""
        draw, tunnel = self.draw, {}
        if draw.chance(self._exotic / 3):
            tunnel["gTP-TEID"] = draw.one_of(["00000001", "7fffffff", "80000000", "ffffffff"])
        if self.may_be_refused and draw.chance(self._exotic / 3):
            tunnel["transportLayerAddress"] = draw.one_of(["::1", "127.0.0.1+::1"])
        return tunnel

    def _extensions(self) -> Tree:
        draw, extensions = self.draw, {}
        for name in self._form.marked_ignore:
            if draw.chance(self._extended / (1 if name.startswith("Data") else 3)):
                extensions[name] = draw.octets(4) if "Correlation" in name else "default"
        if "Correlation-ID" in self._form.marked_ignore and draw.chance(self._unsound / 5):
            extensions |= {name: draw.octets(4) for name in _LOCAL_GATEWAY[:2]}
        if not (self._needs_support and draw.chance(0.5)) or self.message == "E-RABModifyRequest":
            return extensions
        if "user-plane-integrity" not in self.enb.features or draw.chance(0.5):
            return extensions | {"BearerType": "non-IP"}
        policy = draw.one_of(["required", "preferred", "not-needed"])
        return extensions | {"SecurityIndication": {"integrityProtectionIndication": policy}}


def judges_zero_values(enb: Enb) -> bool:
    """The text calls them logical errors from Release 10 on, so the rules need a declaration."""
    return (enb.release or 0) >= 10


def ids_among(draw: Draw, held: Collection[int], lost: Collection[int] = ()) -> list[int]:
    """Some that the UE should have, and at times some that it should not."""
    ids = draw.shuffled(sorted(held))[: draw.weighted(_FEW)]
    others = draw.shuffled([each for each in _USUAL_IDS if each not in (*held, *lost)])
    for each in [*others[: draw.weighted({0: 6, 1: 3, 2: 1})], *draw.some(sorted(lost))]:
        ids.insert(draw.number(0, len(ids)), each)
    return ids or [DEFAULT_BEARER + 1]


def surely_lawful(items: list[Tree]) -> set[int]:
    """The ids of those that no rule bars. Whether the eNB has admitted them is not known."""
    ids = [item["e-RAB-ID"] for item in items]

    def lacks_rates(item: Tree) -> bool:
        qos = next(value for name, value in item.items() if "qos" in name.lower())
        return qos["qCI"] in GBR_QCIS and "gbrQosInformation" not in qos

    return {e["e-RAB-ID"] for e in items if ids.count(e["e-RAB-ID"]) == 1 and not lacks_rates(e)}
