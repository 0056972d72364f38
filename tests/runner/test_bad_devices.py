"""What real eNBs get wrong, and eNBs that crash, hang or babble."""

import random
from dataclasses import replace

import pytest

from s1tester.codec import Field
from s1tester.runner import inbox, record
from s1tester.transport import MAX_MESSAGE_BYTES
from tests.runner.scripted import S1AP, handovers, setup_ies

SETUP_CASE = "id: S\ntitle: Setup\nclause: 8.7.3\nsteps: [{recall: S1SetupRequest}]\n---"
OTHER_SETUP_CASE = """
id: S2
title: Areas
clause: 8.7.3
steps: [{recall: S1SetupRequest, ies: {SupportedTAs: present}}]
---"""


@pytest.mark.parametrize(
    "octets", ["0100615f62", "8003616263"], ids=["underscore", "extension-bit"]
)
def test_a_bad_name_is_one_finding(bench, octets):
    setup = S1AP.build("S1SetupRequest", setup_ies())
    setup.fields[1] = replace(setup.fields[1], raw=bytes.fromhex(octets))
    bench.enb.connect(setup)
    first, *others = bench.run(SETUP_CASE + OTHER_SETUP_CASE + handovers(1))
    assert [each["path"] for each in first["findings"]] == [["eNBname"]]
    assert [each["verdict"] for each in (first, *others)] == ["fail", "pass", "pass"]
    assert bench.observations == []


@pytest.mark.parametrize("ppid", [0, 0x12000000])
def test_a_wrong_ppid_is_read_and_reported(bench, ppid):
    bench.enb.ppid = ppid
    (result,) = bench.run(handovers(1))
    (finding,) = bench.runner.session.run_record.findings
    assert (result["verdict"], finding["check"], finding["fails_run"]) == ("pass", "ppid", True)
    assert f"{ppid:08x}" in finding["actual"]
    assert {event.ppid for _, event in bench.enb.received} == {18}


def test_three_ues_share_the_one_ue_stream(bench):
    bench.enb.connect(streams=2)
    bench.enb.on["Reset"] = lambda _: bench.enb.tell("ResetAcknowledge", stream=0)
    head = "ues: {a: admitted, b: admitted, c: admitted}"
    assert bench.steps("  - send: Reset\n  - expect: ResetAcknowledge", head)["verdict"] == "pass"
    streams = {(pdu.name, event.stream) for pdu, event in bench.enb.received}
    assert streams - {("UEContextReleaseCommand", 1)} == {
        ("S1SetupResponse", 0),
        ("HandoverRequest", 1),
        ("MMEConfigurationUpdate", 0),
        ("Reset", 0),
    }


@pytest.mark.parametrize("size", [2217, 16384, 70000])
def test_a_large_capability(bench, size):
    def answer(request):
        acknowledgement = bench.enb.acknowledgement(request)
        ids = {key: acknowledgement.ies[key] for key in ("MME-UE-S1AP-ID", "eNB-UE-S1AP-ID")}
        bench.enb.send(acknowledgement)
        bench.enb.tell("UECapabilityInfoIndication", ids | {"UERadioCapability": "5a" * size})

    bench.enb.on["HandoverRequest"] = answer
    result = bench.steps(f"""
  - send: HandoverRequest
  - expect: HandoverRequestAcknowledge
  - {{expect: UECapabilityInfoIndication, ies: {{UERadioCapability: {"5a" * size}}}}}""")
    assert result["verdict"] == "pass"


@pytest.mark.parametrize(
    ("enb_id", "cell"),
    [
        ({"macroENB-ID": 0}, 1),
        ({"macroENB-ID": 0xFFFFF}, 0xFFFFF01),
        ({"homeENB-ID": 0xABCDEF1}, 0xABCDEF1),
        ({"long-macroENB-ID": 3}, 0x181),
    ],
)
def test_enb_ids_and_a_three_digit_mnc(new_bench, enb_id, cell):
    bench = new_bench("enb: {}")
    bench.enb.connect(S1AP.build("S1SetupRequest", setup_ies(enb_id, "311-280")))
    assert bench.verdicts(handovers(1)) == ["pass"]
    container = bench.enb.first("HandoverRequest").ies["Source-ToTarget-TransparentContainer"]
    assert container["targetCell-ID"] == {"pLMNidentity": "311-280", "cell-ID": cell}
    assert bytes.fromhex("132108") in bench.enb.received[0][1].data


@pytest.mark.parametrize("address", ["192.0.2.1", "2001:db8::1", "192.0.2.1+2001:db8::1"])
def test_the_user_plane_address_is_the_profiles(new_bench, address):
    bench = new_bench(f"mme: {{user-plane-address: '{address}'}}")
    bench.run(handovers(1))
    (bearer,) = bench.enb.first("HandoverRequest").ies["E-RABToBeSetupListHOReq"]
    assert bearer["transportLayerAddress"] == address


@pytest.mark.parametrize(("criticality", "verdict"), [("ignore", "pass"), ("reject", "fail")])
def test_an_ie_of_another_message_is_judged_by_its_criticality(bench, criticality, verdict):
    setup = S1AP.build("S1SetupRequest", setup_ies())
    setup.fields.append(Field(44, criticality, raw=b"\x12\x34"))
    bench.enb.connect(setup)
    first, second = bench.run(SETUP_CASE + handovers(1))
    assert (first["verdict"], second["verdict"]) == (verdict, "pass")
    assert first["events"][0]["ies"]["id-44"] == "1234"


def test_a_new_association_replaces_one_that_looks_alive(bench):
    assert bench.verdicts(handovers(1)) == ["pass"]
    reborn = bench.another_enb()
    bench.enb.on["HandoverRequest"] = lambda _: reborn.connect()
    first, second = bench.run(handovers(2))
    assert "restarted" in first["reason"]
    assert (first["verdict"], second["verdict"]) == ("fail", "pass")
    assert reborn.names().count("HandoverRequest") == 1


def test_another_enb_is_refused_and_disturbs_nothing(bench):
    bench.run(handovers(1))
    stranger = bench.another_enb()
    stranger.on["S1SetupFailure"] = lambda _: bench.enb.acknowledge(bench.enb.received[-1][0])
    setup = S1AP.build("S1SetupRequest", setup_ies({"macroENB-ID": 2}))
    bench.enb.on["HandoverRequest"] = lambda _: stranger.connect(setup)
    assert bench.verdicts(handovers(1)) == ["pass"]


@pytest.mark.parametrize("accept", ["{enb-id: 5}", "{addresses: 192.0.2.0/24}"])
def test_the_profile_restricts_who_may_connect(new_bench, accept):
    bench = new_bench(f"accept: {accept}\ntimers: {{connect: 700ms}}")
    assert bench.verdicts(handovers(2)) == ["inconclusive"] * 2
    assert "S1SetupResponse" not in bench.enb.names()
    assert any("Refused" in notice and "accept." in notice for notice in bench.notices)


def test_the_wait_for_a_slow_enb_says_what_it_is_for(new_bench):
    bench = new_bench()
    bench.enb.association = False
    bench.enb.later(0.8, bench.enb.connect)
    assert bench.verdicts(handovers(1)) == ["pass"]
    assert "timers.connect" in bench.notices[0]
    assert "S1 Setup Request" in bench.notices[0]


@pytest.mark.parametrize("ending", ["abort", "close"])
def test_a_crash_costs_one_case(bench, ending):
    enb = bench.enb

    def crash(_):
        enb.later(0, getattr(enb.association, ending))
        enb.later(0.2, enb.connect)

    enb.in_turn("HandoverRequest", crash, enb.acknowledge)
    first, second = bench.run(handovers(2))
    assert (first["verdict"], second["verdict"]) == ("fail", "pass")
    assert "association was lost" in first["reason"]


def test_an_enb_that_never_returns(bench):
    bench.enb.on["HandoverRequest"] = lambda _: bench.enb.later(0, bench.enb.association.abort)
    results = bench.run(handovers(4))
    assert [each["verdict"] for each in results] == ["fail"] + ["inconclusive"] * 3
    assert "did not come back" in results[-1]["reason"]
    assert sum("Waiting" in notice and "come back" in notice for notice in bench.notices) == 1


def test_an_enb_that_hangs_does_not_fail_the_cases_after(bench):
    bench.enb.on["HandoverRequest"] = lambda _: bench.enb.on.clear()
    results = bench.run(handovers(3))
    assert [each["verdict"] for each in results] == ["fail", "inconclusive", "inconclusive"]
    assert "fallen silent" in results[0]["reason"]


def test_the_restart_action_is_called(new_bench, tmp_path):
    mark = tmp_path / "restarted"
    bench = new_bench(f"actions: {{restart-enb: {{command: [touch, '{mark}']}}}}")
    enb = bench.enb

    def come_back():
        enb.connect() if mark.exists() else enb.later(0.02, come_back)

    enb.in_turn(
        "HandoverRequest",
        lambda _: enb.later(0, lambda: (enb.association.abort(), come_back())),
        enb.acknowledge,
    )
    assert bench.verdicts(handovers(2)) == ["fail", "pass"]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: b"\xff" * 20,
        lambda data: data[:-5],
        lambda data: data[:1],
        lambda data: data + bytes(MAX_MESSAGE_BYTES),
    ],
    ids=["garbage", "truncated", "one-octet", "oversized"],
)
def test_an_unreadable_answer_is_a_finding(bench, spoil):
    enb = bench.enb
    enb.in_turn(
        "HandoverRequest",
        lambda r: enb.send(spoil(S1AP.encode(enb.acknowledgement(r)))),
        enb.acknowledge,
    )
    first, second = bench.run(handovers(2))
    assert (first["verdict"], second["verdict"]) == ("fail", "pass")
    assert "decoding" in {each["check"] for each in first["findings"]}


def test_a_flood_is_a_finding_and_is_not_kept(bench):
    enb = bench.enb
    noise = S1AP.encode(S1AP.build("ENBConfigurationTransfer", {}))

    def flood(request):
        for _ in range(4000):
            enb.send(noise, 0)
        enb.acknowledge(request)

    enb.in_turn("HandoverRequest", flood, enb.acknowledge)
    patient = handovers(1) + "    within: 30s\n"
    (result,) = bench.run(patient)
    assert [each["check"] for each in result["findings"]] == ["flood"]
    assert len(result["events"]) < record.MAX_MESSAGES + 10
    assert bench.verdicts(handovers(1)) == ["pass"]


def test_messages_that_were_dropped_cannot_fail_a_case(bench, monkeypatch):
    bench.run(handovers(1))
    monkeypatch.setattr(inbox, "MAX_WAITING_MESSAGES", 0)
    assert bench.verdicts(handovers(1)) == ["inconclusive"]


def test_mutated_messages_never_put_a_case_in_error(new_bench):
    bench = new_bench("""
sims: [{imsi: '001010000000001', k: 000102030405060708090a0b0c0d0e0f, algorithm: xor}]
timers: {ready: 0s, response: 100ms, late: 0s, silence: 20ms, reconnect: 200ms}""")
    chance, enb = random.Random(36413), bench.enb
    names = [name for name in S1AP.procedure_of if name not in ("PrivateMessage", "S1SetupRequest")]

    def babble(request):
        enb.acknowledge(request)
        for name in chance.sample(names, 30):
            ies = S1AP.module.type(name).blank()["protocolIEs"]
            ids = {key: request.ies[key] for key in ("MME-UE-S1AP-ID",) if key in ies}
            data = bytearray(S1AP.encode(S1AP.build(name, ies | ids)))
            for _ in range(chance.randrange(3)):
                data[chance.randrange(2, len(data))] = chance.randrange(256)
            enb.send(bytes(data), chance.randrange(3))

    enb.on["HandoverRequest"] = babble
    results = bench.run(handovers(25))
    assert [each["reason"] for each in results if each["verdict"] == "error"] == []
    assert sum(len(each["events"]) for each in results) > 500


def test_a_hang_in_the_clean_up_does_not_fail_the_next_case(bench):
    bench.enb.on["UEContextReleaseCommand"] = lambda _: bench.enb.on.clear()
    assert bench.verdicts(handovers(2)) == ["pass", "inconclusive"]


def test_a_crash_before_the_enb_is_ready_costs_no_case(new_bench):
    bench = new_bench("timers: {ready: 500ms}")

    def crash():
        bench.enb.association.abort()
        bench.enb.connect()

    bench.enb.in_turn("S1SetupResponse", lambda _: bench.enb.later(0, crash), lambda _: None)
    assert bench.verdicts(handovers(1)) == ["pass"]
