"""Reads the steps of the user plane."""

import math
from typing import Any

from s1tester.cases import syntax as s
from s1tester.cases.read_values import read_hex
from s1tester.cases.reading import Reading
from s1tester.cases.traffic import Demands, SendGtpu, StopTraffic, Traffic
from s1tester.profile.vocabulary import DUT
from s1tester.text import show_rate, suggestion

_USUAL_PACKETS, _USUAL_INTERVAL_S = 5, 0.02
_MAX_RAW_OCTETS = 65_000
_JUDGING_KEYS = {"arrives", "at_most", "at_least", "answer", "otherwise", "if_missing"}


class TrafficReader:
    def __init__(self, reading: Reading) -> None:
        self._reading, self._problems = reading, reading.problems
        self._background: dict[str, Traffic] = {}

    def _enb(self, typed: str | None) -> str:
        return self._reading.whereabouts.enb_for(self._reading.ue, typed, True)

    def traffic(self, given: s.TrafficSyntax, node: Any) -> Traffic:
        if given.rate and given.interval:
            self._problems.add(node, "give either rate or interval")
        if given.packets and given.for_:
            self._problems.add(node, "give either packets or for")
        interval = 8 * given.size / given.rate if given.rate else given.interval
        interval = interval or _USUAL_INTERVAL_S
        endless = given.background and given.traffic == "echo"
        packets = math.ceil(round(given.for_ / interval, 6)) if given.for_ else given.packets
        if packets and packets > s.MAX_PACKETS:
            self._problems.add(node, f"that makes more than {s.MAX_PACKETS:,} packets", "for")
        if given.background and _JUDGING_KEYS & given.model_fields_set:
            self._problems.add(node, "what must come of it goes in its stop-traffic step")
        into_the_enb = {"tunnel", "extension_headers", "pdcp_number"} & given.model_fields_set
        if given.traffic == "uplink" and into_the_enb:
            key = min(into_the_enb).replace("_", "-")
            self._problems.add(node, "this goes only with 'traffic: echo'", key)
        step = Traffic(
            given.traffic,
            self._reading.ue,
            given.bearer,
            given.tunnel,
            packets or (None if endless else _USUAL_PACKETS),
            given.size,
            interval,
            Demands("any") if given.background else _demands(given),
            needs_its_rate=bool(given.rate),
            background=given.background or "",
            extensions=tuple(self._extension(each, node) for each in given.extension_headers),
            pdcp_number=given.pdcp_number,
            enb=self._enb(given.enb),
        )
        if step.background:
            self._background[step.background] = step
        self._check_demands(step, step.demands, node)
        return step

    def _extension(self, given: s.ExtensionHeaderSyntax, node: Any) -> tuple[int, bytes]:
        content = read_hex(self._reading, given.hex)
        if len(content) % 4 != 2 or len(content) > 1018:
            cause = "the content has 2, 6, 10 ... up to 1018 octets"
            self._problems.add(node, cause, "extension-headers")
        return given.type, content

    def stop(self, given: s.StopTrafficSyntax, node: Any) -> StopTraffic:
        name, demands = given.stop_traffic, _demands(given)
        if started := self._background.get(name):
            self._check_demands(started, demands, node)
        else:
            cause = f"no earlier step has 'background: {name}'{suggestion(name, self._background)}"
            self._problems.add(node, cause, "stop-traffic")
        enb = self._enb(given.enb) if given.enb else DUT
        return StopTraffic(name, demands, enb, names_its_enb=bool(given.enb))

    def _check_demands(self, step: Traffic, demands: Demands, node: Any) -> None:
        offered = 8 * step.size / step.interval
        limits = (each["rate"] for each in (demands.at_most, demands.at_least) if "rate" in each)
        if any(limit >= offered for limit in limits):
            cause = f"the traffic has only {show_rate(offered)}: a limit must lie below that"
            self._problems.add(node, cause, "rate")
        if demands.arrives == "none" and demands.at_least.keys() & {"received", "rate"}:
            self._problems.add(node, "nothing arrives, so this cannot be met", "at-least")
        if step.kind == "uplink" and (demands.answer or demands.arrives == "none"):
            self._problems.add(node, "answer and 'arrives: none' go only with 'traffic: echo'")

    def message(self, given: s.GtpuSyntax, node: Any) -> SendGtpu:
        raw = b"" if given.hex is None else read_hex(self._reading, given.hex)
        if (given.gtpu == "raw") != bool(raw) or len(raw) > _MAX_RAW_OCTETS:
            cause = f"1 to {_MAX_RAW_OCTETS:,} octets are sent with 'gtpu: raw' and 'hex'"
            self._problems.add(node, cause)
        answer = given.answer or "EchoResponse" * (given.gtpu == "EchoRequest")
        demands = Demands("any", {}, {}, answer, given.otherwise, given.if_missing)
        ue, enb = self._reading.ue, self._enb(given.enb)
        return SendGtpu(given.gtpu, ue, given.bearer, given.tunnel, raw, demands, enb)


def _demands(given: s.FlowDemandsSyntax) -> Demands:
    at_most, at_least = (
        each.model_dump(exclude_none=True) for each in (given.at_most, given.at_least)
    )
    answer = given.answer or ""
    return Demands(given.arrives, at_most, at_least, answer, given.otherwise, given.if_missing)
