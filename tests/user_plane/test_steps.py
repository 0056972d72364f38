"""Traffic steps against a scripted eNB, whose user plane is written on pycrate and dpkt."""

import itertools
from contextlib import ExitStack

import dpkt
import pytest
from pycrate_mobile import TS29281_GTPU as pycrate

from s1tester.gtpu.gateway import Gateway
from tests.cases.support import problems
from tests.runner.scripted import Bench

ADDRESS = "127.0.6.2"
ADMITTED = "ue: admitted"
FLOWED = f"{ADMITTED}\npreamble: [traffic: echo]"


class UserPlane:
    """`deliver` gives, for the nth reply, the delay of each copy that is sent."""

    def __init__(self, bench):
        self.bench, self.clock = bench, bench.runner.session.clock
        self.deliver = lambda number: [0.005]
        self.alter = lambda datagram: datagram
        self.address, self.uplink, self._numbers = ADDRESS, None, itertools.count()
        self.gateway = bench.runner.session.gateway
        self.gateway.serve(["127.0.0.1"])
        self.port = bench.datagrams.bind((ADDRESS, self.gateway.port), self._receive)
        bench.enb.on["HandoverRequest"] = self._admit

    def _admit(self, request):
        (item,) = request.ies["E-RABToBeSetupListHOReq"]
        self.uplink = int(item["gTP-TEID"], 16)
        admitted = [{"e-RAB-ID": 5, "transportLayerAddress": self.address, "gTP-TEID": "00000001"}]
        self.bench.enb.send(
            self.bench.enb.acknowledgement(request, **{"E-RABAdmittedList": admitted})
        )

    def send(self, datagram):
        self.port.send(datagram, ("127.0.0.1", self.gateway.port))

    def _receive(self, data, _):
        message, _ = pycrate.parse_GTPU(data)
        if not isinstance(message, pycrate.GPDU) or message[0]["TEID"]() != 1:
            return
        ping = dpkt.ip.IP(message["TPDU"]())
        icmp = dpkt.icmp.ICMP(type=0, data=ping.data.data)
        reply = bytes(dpkt.ip.IP(src=ping.dst, dst=ping.src, p=1, data=icmp))
        message[0]["TEID"].set_val(self.uplink)
        message["TPDU"].set_val(reply)
        datagram = self.alter(message.to_bytes())
        for delay in self.deliver(next(self._numbers)):
            self.clock.at(self.clock.now() + delay, lambda: self.send(datagram))

    def run(self, *steps, head=ADMITTED):
        return self.bench.steps("".join(f"  - {step}\n" for step in steps), head)


@pytest.fixture
def enb(tmp_path):
    with ExitStack() as stack:
        yield UserPlane(Bench(stack, tmp_path))


def test_loss_duplicates_reordering_and_the_gap_are_counted(enb):
    odd = {3: [], 4: [], 5: [], 10: [0.005, 0.006], 14: [0.03]}
    enb.deliver = lambda number: odd.get(number, [0.005])
    result = enb.run("{traffic: echo, packets: 20}")
    (flow,) = result["user_plane"]["flows"]
    counts = [flow[name] for name in ("sent", "received", "lost", "duplicates", "reordered")]
    assert (result["verdict"], counts) == ("pass", [20, 17, 3, 1, 1])
    assert flow["gap"] == pytest.approx(0.08, abs=0.001)
    assert [flow["rate"], flow["offered_rate"]] == pytest.approx([25_600] * 2, rel=0.001)
    assert sum(flow["timeline"]["received"]["dut"]) == 17


@pytest.mark.parametrize(
    ("demand", "verdict"),
    [
        ("arrives: all", "fail"),
        ("at-most: {lost: 5}", "pass"),
        ("at-most: {lost: 4}", "fail"),
        ("at-most: {gap: 90ms}", "fail"),  # the packets have stopped for good
        ("at-most: {gap: 110ms}", "pass"),
        ("at-least: {rate: 12kbit/s}", "pass"),
        ("at-least: {rate: 14kbit/s}, otherwise: warn", "warn"),
    ],
)
def test_limits(enb, demand, verdict):
    enb.deliver = lambda number: [0.001] * (number < 15)
    assert enb.run(f"{{traffic: echo, packets: 20, {demand}}}")["verdict"] == verdict


@pytest.mark.parametrize(
    "step",
    [
        "traffic: echo",
        "{traffic: echo, arrives: all, if-missing: fail}",
        "{traffic: echo, tunnel: unknown, arrives: none, answer: ErrorIndication}",
        "gtpu: EchoRequest",
    ],
)
def test_an_enb_from_which_no_gtp_u_comes_is_inconclusive(enb, step):
    enb.deliver = lambda number: []
    assert enb.run(step)["verdict"] == "inconclusive"


def test_silence_counts_only_once_data_has_flowed(enb):
    steps = "{traffic: echo, tunnel: unknown, arrives: none}", "traffic: echo"
    assert "proves nothing" in enb.run(*steps)["reason"]
    assert enb.run(*steps, head=FLOWED)["verdict"] == "pass"


def test_a_bearer_that_stops_carrying_fails(enb):
    enb.deliver = lambda number: [0.005] * (number < 5)
    assert enb.run("traffic: echo", head=FLOWED)["reason"].startswith("Bearer 5 carries no data")


def test_data_that_stops_altogether_does_not_pass_for_a_limited_rate(enb):
    enb.deliver = lambda number: [0.005] * (number % 20 < 5)
    result = enb.run("{traffic: echo, packets: 20, at-most: {rate: 10kbit/s}}")
    assert result["verdict"] == "inconclusive"


def test_a_ue_that_is_slow_to_begin_is_pinged_again(enb):
    enb.deliver = lambda number: [0.005] * (number >= 10)
    assert enb.run("traffic: echo")["verdict"] == "pass"


@pytest.mark.parametrize("address", ["127.0.0.1", "0.0.0.0", "::1"])
def test_an_address_that_the_tester_cannot_send_to_is_inconclusive(enb, address):
    enb.address = address
    result = enb.run("traffic: echo")
    assert result["verdict"] == "inconclusive"
    assert "mme.user-plane-address" in result["reason"]


def test_other_traffic_of_the_ue_is_counted_and_changes_nothing(enb):
    def with_another(datagram):
        enb.send(datagram[:20] + bytes(4) + datagram[24:])  # from another address
        enb.send(bytes.fromhex("30ff0001") + datagram[4:8] + b"\x60")
        return datagram

    enb.alter = with_another
    result = enb.run("{traffic: echo, arrives: all, at-most: {duplicates: 0}}")
    assert (result["verdict"], result["user_plane"]["dropped"]) == ("pass", {"of no flow": 10})


def test_malformed_gtp_u_is_the_enbs_only_if_it_comes_from_its_address(enb):
    stranger = enb.bench.datagrams.bind(("127.0.6.9", 0), print)
    enb.alter = lambda data: stranger.send(b"hello", ("127.0.0.1", enb.gateway.port)) or data
    result = enb.run("traffic: echo")
    assert (result["verdict"], result["user_plane"]["dropped"]) == ("pass", {"malformed": 5})
    enb.alter = lambda data: enb.send(data[:-1]) or data
    (finding,) = enb.run("traffic: echo")["findings"]
    assert (finding["severity"], finding["rule"]) == ("fail", "UP-HEADER")


def test_an_error_indication_without_its_elements_still_shows_that_a_tunnel_is_unknown(enb):
    answer = enb.bench.datagrams.receivers[enb.port.local]

    def bare_indication(data, sender):
        if data[4:8] != bytes.fromhex("00000001"):
            enb.send(bytes.fromhex("321a0004") + data[4:8] + bytes(4))
        answer(data, sender)

    enb.bench.datagrams.receivers[enb.port.local] = bare_indication
    unknown = "{traffic: echo, tunnel: unknown, arrives: none, answer: ErrorIndication}"
    assert enb.run("traffic: echo", head=f"{ADMITTED}\npreamble: [{unknown}]")["verdict"] == "pass"
    assert len(enb.bench.observations) == 2
    assert {each["rule"] for each in enb.run(unknown)["findings"]} == {"UP-UNKNOWN-TEID"}


def test_a_rate_that_the_tester_cannot_reach_is_inconclusive(enb, monkeypatch):
    send_next = Gateway.send_next

    def slowly(gateway, flow):
        send_next(gateway, flow)
        enb.clock._now += 0.002

    monkeypatch.setattr(Gateway, "send_next", slowly)
    result = enb.run("{traffic: echo, packets: 30, rate: 512kbit/s, at-least: {rate: 500kbit/s}}")
    assert result["verdict"] == "inconclusive"
    assert "of the 512 kbit/s asked for" in result["reason"]


def test_after_a_stall_the_tester_makes_up_for_it_without_a_long_burst(enb):
    def stall_once(number):
        enb.clock._now += 0.1 * (number == 0)
        return [0.001]

    enb.deliver = stall_once
    result = enb.run("{traffic: echo, packets: 230, rate: 512kbit/s, at-most: {gap: 1s}}")
    (flow,) = result["user_plane"]["flows"]
    assert flow["offered_rate"] == pytest.approx(512_000, rel=0.01)
    assert 64 <= max(flow["timeline"]["sent"]) < 70


def test_loss_in_the_testers_own_buffer_is_inconclusive(enb, monkeypatch):
    enb.deliver = lambda number: [0.005] * (number != 2)
    drops = itertools.count()
    monkeypatch.setattr(Gateway, "overflows", lambda _: next(drops))
    assert "no room" in enb.run("{traffic: echo, arrives: all}")["reason"]


def test_without_the_action_uplink_traffic_is_skipped(enb):
    result = enb.run("traffic: uplink")
    assert (result["verdict"], "actions.send-uplink" in result["reason"]) == ("skipped", True)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("{traffic: echo, rate: 5}", "is not a rate"),
        ("{traffic: echo, rate: 1Mbit/s, interval: 1ms}", "either rate or interval"),
        ("{traffic: echo, rate: 1Gbit/s, for: 1min}", "more than 1,000,000 packets"),
        ("{traffic: echo, at-most: {rate: 1Mbit/s}}", "a limit must lie below"),
        ("{traffic: echo, background: a, arrives: all}", "its stop-traffic step"),
        ("{traffic: uplink, tunnel: old}", "only with 'traffic: echo'"),
        ("{traffic: echo, extension-headers: {type: 1, hex: '00'}}", "2, 6, 10"),
        ("{traffic: echo, arrives: none}", "silence proves nothing"),
        ("{traffic: echo, background: a}", "check nothing"),
        ("stop-traffic: a", "no earlier step"),
        ("gtpu: raw", "'gtpu: raw' and 'hex'"),
    ],
)
def test_a_wrong_step_is_refused_with_its_line(tmp_path, step, cause):
    (problem,) = problems(tmp_path, f"id: T\ntitle: T\nclause: 8\nsteps:\n  - {step}\n")
    assert cause in problem.cause
    assert problem.line in (4, 5)


def test_signalling_with_a_wrong_length_is_judged_only_where_it_is_awaited(enb):
    enb.alter = lambda data: enb.send(bytes.fromhex("321a0008 00000007 00010000")) or data
    assert enb.run("traffic: echo")["verdict"] == "pass"
    assert any("Length field" in each for each in enb.bench.observations)
    enb.bench.datagrams.receivers[enb.port.local] = lambda data, _: enb.send(
        bytes.fromhex("32020008 00000000") + data[8:12] + b"\x0e\x00"
    )
    (finding,) = enb.run("gtpu: EchoRequest")["findings"]
    assert (finding["severity"], finding["rule"]) == ("fail", "UP-HEADER")
